//! The wrapping of our binary files: a signature, a version and a checksum.

use crate::hash;
use serde::{Deserialize, Serialize};

/// One kind of binary file.
pub struct Envelope {
    pub signature: [u8; 8],
    pub version: u32,
    /// What to call it in messages.
    pub noun: &'static str,
}

const HEADER: usize = 8 + 4 + 8;

impl Envelope {
    pub fn seal(&self, content: &impl Serialize) -> Vec<u8> {
        let body = postcard::to_stdvec(content).expect("our types hold nothing that postcard refuses");
        self.wrap(&body)
    }

    /// Puts a header before content that is already encoded.
    pub fn wrap(&self, body: &[u8]) -> Vec<u8> {
        [&self.signature[..], &self.version.to_le_bytes(), &hash::content(body).to_le_bytes(), body].concat()
    }

    /// The content and its checksum, or the reason why it cannot be read.
    pub fn open<'a, T: Deserialize<'a>>(&self, bytes: &'a [u8]) -> Result<(T, u64), String> {
        let noun = self.noun;
        let damaged = |how: &str| format!("the {noun} is damaged ({how}); copy or build it again");
        let rest = bytes.strip_prefix(&self.signature).ok_or_else(|| format!("not a Priscian {noun}"))?;
        let (version, rest) = rest.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
        let (checksum, _) = rest.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
        let (version, checksum) = (u32::from_le_bytes(*version), u64::from_le_bytes(*checksum));
        if version > self.version {
            return Err(format!(
                "the {noun} has format version {version}, and this Priscian reads up to version {}; install a newer Priscian",
                self.version
            ));
        }
        if version < self.version {
            return Err(damaged(&format!("no release wrote format version {version}")));
        }
        if hash::content(&bytes[HEADER..]) != checksum {
            return Err(damaged("its checksum does not match"));
        }
        let content = postcard::from_bytes(&bytes[HEADER..]).map_err(|_| damaged("its tables cannot be read"))?;
        Ok((content, checksum))
    }
}
