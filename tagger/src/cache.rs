//! The word types that a worker has met, so that each is analysed once.

use crate::choose::Scorers;
use crate::style::Shape;
use crate::word::{TagCache, WordType};
use crate::worker::Setup;
use ahash::AHashMap;
use compact_str::CompactString;
use priscian_lemmatiser::{Division, Habits, Query};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub form: CompactString,
    pub shape: Shape,
    pub enclitic: bool,
    pub habits: Habits,
}

impl Key {
    fn query(&self) -> Query<'_> {
        Query { form: &self.form, capital: self.shape != Shape::Small, enclitic: self.enclitic, habits: self.habits }
    }
}

struct Slot {
    word: WordType,
    /// The ways to divide it and whether it can stay whole, once that has been asked.
    divisions: Option<(Box<[Division]>, bool)>,
    uses: u32,
}

#[derive(Default)]
pub(crate) struct Cache {
    places: AHashMap<Key, u32>,
    slots: Vec<Slot>,
    tags: TagCache,
}

/// About a kilobyte each.
const MOST_TYPES: usize = 36_000;

impl Cache {
    pub fn find(&mut self, setup: &Setup, key: &Key) -> u32 {
        if let Some(&place) = self.places.get(key) {
            self.slots[place as usize].uses += 1;
            return place;
        }
        let word = WordType::new(setup.lemmatiser(), &setup.model.hmm, key.query(), key.shape, &mut self.tags);
        let place = self.add(setup, word);
        self.places.insert(key.clone(), place);
        place
    }

    /// Adds a type that no key leads to. It lasts until the next [`Self::trim`] that acts.
    pub fn add(&mut self, setup: &Setup, mut word: WordType) -> u32 {
        if let Scorers::Context(_, context, _) = setup.scorers() {
            context.network.encode(&mut word);
        }
        self.slots.push(Slot { word, divisions: None, uses: 0 });
        self.slots.len() as u32 - 1
    }

    pub fn word(&self, place: u32) -> &WordType {
        &self.slots[place as usize].word
    }

    pub fn divisions(&mut self, setup: &Setup, key: &Key, place: u32) -> (&[Division], bool) {
        let known = self.slots[place as usize].divisions.get_or_insert_with(|| {
            let (divisions, stays_whole) = setup.lemmatiser().divisions(key.query());
            (divisions.into(), stays_whole)
        });
        (&known.0, known.1)
    }

    /// When the cache is full, keeps the half that was used most. Earlier places become invalid.
    pub fn trim(&mut self) {
        if self.slots.len() < MOST_TYPES {
            return;
        }
        let mut uses: Vec<u32> = self.slots.iter().map(|slot| slot.uses).collect();
        let median = *uses.select_nth_unstable(self.slots.len() / 2).1;
        let mut moved = Vec::with_capacity(self.slots.len());
        let mut kept = 0;
        self.slots.retain_mut(|slot| {
            let stays = slot.uses > median;
            moved.push(stays.then_some(kept));
            kept += u32::from(stays);
            slot.uses -= slot.uses / 2;
            stays
        });
        self.places.retain(|_, place| moved[*place as usize].map(|new| *place = new).is_some());
    }
}
