//! Hashes that are the same on every machine and in every release: models store them.

pub fn text(text: &str) -> u32 {
    xxhash_rust::xxh3::xxh3_64(text.as_bytes()) as u32
}

/// Combines two values; their order matters.
#[inline]
pub const fn mix(a: u32, b: u32) -> u32 {
    let product = ((a as u64) << 32 | b as u64).wrapping_add(0x632B_E59B_D9B4_E019).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((product ^ product >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 32) as u32
}

/// A checksum of any amount of data.
pub fn content(bytes: &[u8]) -> u64 {
    xxhash_rust::xxh3::xxh3_64(bytes)
}
