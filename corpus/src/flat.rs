//! Tables kept in a few large arrays, so that a model loads by copying and not by parsing.

use ahash::RandomState;
use bytemuck::Pod;
use hashbrown::HashTable;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::sync::OnceLock;

#[cfg(target_endian = "big")]
compile_error!("model files hold little-endian numbers");

/// Asks the processor to fetch something that will soon be read. Tagging mostly waits for memory,
/// and fetches that are asked for together overlap.
#[inline(always)]
pub fn prefetch<T>(item: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, and it reads nothing.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(std::ptr::from_ref(item).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = item;
}

/// For `#[serde(with = "flat::raw")]`: stores a vector of plain numbers as its bytes.
pub mod raw {
    use super::*;

    pub fn serialize<T: Pod, S: Serializer>(items: &[T], out: S) -> Result<S::Ok, S::Error> {
        out.serialize_bytes(bytemuck::cast_slice(items))
    }

    pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(input: D) -> Result<Vec<T>, D::Error> {
        let bytes = <&[u8]>::deserialize(input)?;
        if !bytes.len().is_multiple_of(size_of::<T>()) {
            return Err(D::Error::custom("an array is cut short"));
        }
        Ok(bytemuck::pod_collect_to_vec(bytes))
    }
}

/// Numbered lists, stored end to end.
#[derive(Clone, Debug)]
pub struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Groups<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Groups<T> {
    /// Adds a list and returns its number.
    pub fn push(&mut self, group: impl IntoIterator<Item = T>) -> u32 {
        self.items.extend(group);
        self.starts.push(self.items.len() as u32);
        self.starts.len() as u32 - 2
    }

    /// The list with this number; empty if there is none.
    #[inline]
    pub fn get(&self, number: u32) -> &[T] {
        match self.starts.get(number as usize..number as usize + 2) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The items of all lists.
    pub fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T, G: IntoIterator<Item = T>> FromIterator<G> for Groups<T> {
    fn from_iter<I: IntoIterator<Item = G>>(groups: I) -> Self {
        let mut all = Self::default();
        for group in groups {
            all.push(group);
        }
        all
    }
}

/// Lengths are stored, not offsets: most fit in one byte.
#[derive(Serialize, Deserialize)]
struct StoredGroups<'a> {
    lengths: Vec<u32>,
    items: &'a [u8],
}

impl<T: Pod> Serialize for Groups<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let lengths = self.starts.windows(2).map(|pair| pair[1] - pair[0]).collect();
        StoredGroups { lengths, items: bytemuck::cast_slice(&self.items) }.serialize(out)
    }
}

impl<'de, T: Pod> Deserialize<'de> for Groups<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let StoredGroups { lengths: mut starts, items } = StoredGroups::deserialize(input)?;
        let mut total = 0u32;
        for start in &mut starts {
            let length = std::mem::replace(start, total);
            total = total.saturating_add(length);
        }
        starts.push(total);
        if total as usize * size_of::<T>() != items.len() {
            return Err(D::Error::custom("a table has the wrong length"));
        }
        Ok(Self { starts, items: bytemuck::pod_collect_to_vec(items) })
    }
}

/// Distinct strings, numbered in the order in which they were added.
#[derive(Clone, Debug, Default)]
pub struct Strings {
    bytes: Groups<u8>,
    index: HashTable<u32>,
    hasher: RandomState,
}

impl Strings {
    /// The string's number, new if need be.
    pub fn add(&mut self, text: &str) -> u32 {
        self.find(text).unwrap_or_else(|| {
            let number = self.bytes.push(text.bytes());
            self.enter(number);
            number
        })
    }

    fn enter(&mut self, number: u32) {
        let hash = |&number: &u32| self.hasher.hash_one(self.bytes.get(number));
        self.index.insert_unique(hash(&number), number, hash);
    }

    #[inline]
    pub fn find(&self, text: impl AsRef<[u8]>) -> Option<u32> {
        let bytes = text.as_ref();
        self.index.find(self.hasher.hash_one(bytes), |&number| self.bytes.get(number) == bytes).copied()
    }

    /// The string with this number; empty if there is none.
    pub fn get(&self, number: u32) -> &str {
        std::str::from_utf8(self.bytes.get(number)).unwrap_or_default()
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }
}

impl Serialize for Strings {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.bytes.serialize(out)
    }
}

impl<'de> Deserialize<'de> for Strings {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let bytes = Groups::deserialize(input)?;
        let mut strings = Self { index: HashTable::with_capacity(bytes.len()), bytes, hasher: RandomState::new() };
        (0..strings.len() as u32).for_each(|number| strings.enter(number));
        Ok(strings)
    }
}

/// A list of plain values under each of many strings.
///
/// A lookup reads one slot and then the values. It compares 32 bits of hash, beyond those that
/// chose the slot, in place of the key; that saves three cache misses and errs once in four
/// thousand million.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "T: Pod")]
pub struct Index<T> {
    keys: Groups<u8>,
    values: Groups<T>,
    /// Open addressing: the hash, and where the values start and end.
    #[serde(skip)]
    slots: OnceLock<Vec<[u32; 3]>>,
}

impl<T> Default for Index<T> {
    fn default() -> Self {
        Self { keys: Groups::default(), values: Groups::default(), slots: OnceLock::new() }
    }
}

impl<T: Copy + Ord> Index<T> {
    /// Groups the pairs by key. Each list is sorted and free of repeats.
    pub fn new<K: AsRef<str> + Ord>(mut pairs: Vec<(K, T)>) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        let mut index = Self::default();
        for group in pairs.chunk_by(|a, b| a.0 == b.0) {
            index.keys.push(group[0].0.as_ref().bytes());
            index.values.push(group.iter().map(|pair| pair.1));
        }
        index
    }
}

#[inline]
fn home(slots: &[[u32; 3]], hash: u64) -> usize {
    (((hash >> 32) * slots.len() as u64) >> 32) as usize
}

/// The slot that holds a key, or the empty one where it belongs; and the key's hash.
#[inline]
fn probe(slots: &[[u32; 3]], key: &[u8]) -> (usize, u32) {
    let hash = crate::hash::content(key);
    let mut place = home(slots, hash);
    while slots[place][2] != 0 && slots[place][0] != hash as u32 {
        place = if place + 1 == slots.len() { 0 } else { place + 1 };
    }
    (place, hash as u32)
}

impl<T> Index<T> {
    #[inline]
    pub fn get(&self, key: impl AsRef<[u8]>) -> &[T] {
        let slots = self.slots.get_or_init(|| self.fill_slots());
        let [_, start, end] = slots[probe(slots, key.as_ref()).0];
        &self.values.items[start as usize..end as usize]
    }

    /// Prepares for [`Self::get`], with the key's [`content`](crate::hash::content) hash.
    #[inline]
    pub fn prefetch(&self, hash: u64) {
        self.slots.get().into_iter().for_each(|slots| prefetch(&slots[home(slots, hash)]));
    }

    fn fill_slots(&self) -> Vec<[u32; 3]> {
        let mut slots = vec![[0; 3]; self.keys.len() * 7 / 4 + 1];
        for (number, range) in (0..self.keys.len() as u32).zip(self.values.starts.windows(2)) {
            let (place, hash) = probe(&slots, self.keys.get(number));
            slots[place] = [hash, range[0], range[1]];
        }
        slots
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &[T])> {
        let key = |number| std::str::from_utf8(self.keys.get(number)).unwrap_or_default();
        (0..self.keys.len() as u32).map(move |number| (key(number), self.values.get(number)))
    }

    /// The values under all keys.
    pub fn values(&self) -> &[T] {
        self.values.items()
    }
}
