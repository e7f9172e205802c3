//! The word types that a worker has met, so that each is analysed once.

use crate::choose::Scorers;
use crate::network::WIDTH;
use crate::style::Shape;
use crate::word::{Choice, TagCache, WordType};
use crate::worker::Setup;
use ahash::AHashMap;
use compact_str::CompactString;
use priscian_corpus::flat::prefetch;
use priscian_lemmatiser::{Division, Habits, Query};
use std::hash::{Hash, Hasher};

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Key {
    pub form: CompactString,
    pub shape: Shape,
    pub enclitic: bool,
    pub habits: Habits,
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(self.form.as_bytes());
    }
}

impl Key {
    fn query(&self) -> Query<'_> {
        Query { form: &self.form, capital: self.shape != Shape::Small, enclitic: self.enclitic, habits: self.habits }
    }
}

#[derive(Clone, Copy)]
struct Entry {
    place: u32,
    uses: u16,
    /// It is known to have no division.
    is_single: bool,
}

#[derive(Default)]
pub(crate) struct Cache {
    entries: AHashMap<Key, Entry>,
    words: Vec<WordType>,
    /// The tokens that can be divided, each with whether it can also stay whole.
    divided: AHashMap<Key, (Box<[Division]>, bool)>,
    tags: TagCache,
    /// How many of the words have been measured, and their bytes.
    measured: (usize, usize),
}

/// Roughly the memory that a type takes.
fn size(word: &WordType) -> usize {
    200 + word.choices.len() * size_of::<Choice>()
        + word.encoded.as_ref().map_or(0, |_| (1 + word.choices.len()) * (WIDTH + 16))
}

impl Cache {
    /// The place of a word's type.
    pub fn find(&mut self, setup: &Setup, key: &Key) -> u32 {
        self.entry(setup, key).place
    }

    fn entry(&mut self, setup: &Setup, key: &Key) -> &mut Entry {
        let entry = self.entries.entry(key.clone()).or_insert_with(|| {
            let word = WordType::new(setup.lemmatiser, &setup.model.hmm, key.query(), key.shape, &mut self.tags);
            Entry { place: push(&mut self.words, setup, word), uses: 0, is_single: false }
        });
        entry.uses = entry.uses.saturating_add(1);
        entry
    }

    /// The place of a token's type, if it has been met and has no division.
    #[inline]
    pub fn recall(&mut self, key: &Key) -> Option<u32> {
        let entry = self.entries.get_mut(key).filter(|entry| entry.is_single)?;
        entry.uses = entry.uses.saturating_add(1);
        prefetch(&self.words[entry.place as usize].choices);
        Some(entry.place)
    }

    /// The place of a token's type, or None if it has [`Self::divisions`].
    pub fn find_single(&mut self, setup: &Setup, key: &Key) -> Option<u32> {
        if self.divided.contains_key(key) {
            return None;
        }
        let (divisions, stays_whole) = setup.lemmatiser.divisions(key.query());
        if !divisions.is_empty() {
            self.divided.insert(key.clone(), (divisions.into(), stays_whole));
            return None;
        }
        let entry = self.entry(setup, key);
        entry.is_single = true;
        Some(entry.place)
    }

    pub fn divisions(&self, key: &Key) -> (&[Division], bool) {
        self.divided.get(key).map_or((&[], true), |known| (&known.0, known.1))
    }

    /// Adds a type that no key leads to. It lasts until the cache is next trimmed.
    pub fn add(&mut self, setup: &Setup, word: WordType) -> u32 {
        push(&mut self.words, setup, word)
    }

    pub fn word(&self, place: u32) -> &WordType {
        &self.words[place as usize]
    }

    /// When the cache is larger than `most_bytes`, keeps the half that was used most. Earlier
    /// places become invalid.
    pub fn trim(&mut self, most_bytes: usize) {
        if self.divided.len() * 1500 > most_bytes {
            self.divided.clear();
        }
        self.measured =
            (self.words.len(), self.measured.1 + self.words[self.measured.0..].iter().map(size).sum::<usize>());
        if self.measured.1 <= most_bytes {
            return;
        }
        self.measured = (0, 0);
        let mut uses = vec![0; self.words.len()];
        self.entries.values().for_each(|entry| uses[entry.place as usize] = entry.uses);
        let median = *uses.clone().select_nth_unstable(self.words.len() / 2).1;
        let mut places = 0..;
        let moved: Vec<Option<u32>> =
            uses.iter().map(|&uses| if uses > median { places.next() } else { None }).collect();
        let mut stays = moved.iter().map(Option::is_some);
        self.words.retain(|_| stays.next() == Some(true));
        self.entries.retain(|_, entry| {
            entry.uses /= 2;
            moved[entry.place as usize].map(|place| entry.place = place).is_some()
        });
    }
}

fn push(words: &mut Vec<WordType>, setup: &Setup, mut word: WordType) -> u32 {
    if let Scorers::Context(_, context, _) = setup.scorers() {
        context.network.encode(&mut word);
    }
    words.push(word);
    words.len() as u32 - 1
}
