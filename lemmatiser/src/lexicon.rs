//! What training learned about the words of a corpus.

use crate::build::{Attested, AttestedDivision};
use crate::cells::Cells;
use crate::divide::Divisions;
use crate::guesser::Guesser;
use crate::reading::{Origin, Reading};
use crate::segmenter::Segmenter;
use crate::tags::{TagId, TagSet};
use bytemuck::{Pod, Zeroable};
use priscian_corpus::flat::{Groups, Index, raw};
use priscian_corpus::{Analysis, Morph, Tag};
use serde::{Deserialize, Serialize};

/// A lemma in one part of speech and class.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Lexeme {
    pub count: u32,
    pub class: u16,
    /// The homograph index, or 0.
    pub index: u8,
    pub is_name: u8,
}

pub(crate) fn index_char(index: u8) -> Option<char> {
    (index != 0).then_some(index.into())
}

/// One analysis of a form in the corpus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entry {
    pub lexeme: u32,
    pub inflection: u16,
    /// Exact below 2^15, and in steps of 256 above.
    count: u16,
}

impl Entry {
    const EXACT: u32 = 1 << 15;

    pub fn new(lexeme: u32, inflection: u16, count: u32) -> Self {
        let packed = if count < Self::EXACT { count } else { Self::EXACT + (count - Self::EXACT) / 256 };
        Self { lexeme, inflection, count: packed.try_into().unwrap_or(u16::MAX) }
    }

    pub fn count(self) -> u32 {
        let packed = u32::from(self.count);
        if packed < Self::EXACT { packed } else { Self::EXACT + (packed - Self::EXACT) * 256 }
    }
}

/// Tags for the words that no lexicon lists.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct OpenTags {
    pub roman: TagId,
    pub foreign: TagId,
    /// The inflection of an abbreviation.
    pub abbreviated: u16,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lexicon {
    pub(crate) tags: TagSet,
    /// The lemma of each lexeme.
    pub(crate) lemmata: Groups<u8>,
    #[serde(with = "raw")]
    pub(crate) lexemes: Vec<Lexeme>,
    /// By folded form. Enclitics have `-` before them, and Roman numerals `#`.
    pub(crate) forms: Index<Entry>,
    /// The first words of the forms that have several.
    pub(crate) phrase_starts: Index<u8>,
    pub(crate) segmenter: Segmenter,
    pub(crate) cells: Cells,
    pub(crate) guesser: Guesser,
    pub(crate) divisions: Divisions,
    pub(crate) open: OpenTags,
    pub(crate) words: u64,
}

impl Lexicon {
    pub(crate) fn lemma(&self, lexeme: u32) -> &str {
        std::str::from_utf8(self.lemmata.get(lexeme)).unwrap_or_default()
    }

    pub(crate) fn tag_id(&self, class: u16, inflection: u16) -> TagId {
        TagId { kind: self.cells.classes[class as usize].kind, inflection }
    }

    pub(crate) fn entry_tag(&self, entry: Entry) -> TagId {
        self.tag_id(self.lexemes[entry.lexeme as usize].class, entry.inflection)
    }

    pub(crate) fn reading(&self, number: u32, inflection: u16, weight: f32, origin: Origin) -> Reading {
        let lexeme = self.lexemes[number as usize];
        let reading = Reading::new(
            self.lemma(number),
            index_char(lexeme.index),
            self.tag_id(lexeme.class, inflection),
            weight,
            origin,
        );
        Reading { lemma_count: lexeme.count as f32, is_name: lexeme.is_name != 0, ..reading }
    }

    /// The whole tag; making it takes a microsecond, so callers keep it.
    pub fn tag(&self, id: TagId) -> Tag {
        self.tags.tag(id)
    }

    /// The part of a tag that belongs to the lemma.
    pub fn kind(&self, id: TagId) -> &Tag {
        self.tags.kind(id)
    }

    pub fn morph(&self, id: TagId) -> Morph {
        self.tags.morph(id)
    }

    pub fn role(&self, id: TagId) -> crate::Role {
        self.tags.role(id)
    }

    pub fn lemma_count(&self) -> usize {
        self.lexemes.len()
    }

    /// Whether the corpus has this folded form.
    pub fn has_form(&self, folded: &str) -> bool {
        ["", "-", "#"].iter().any(|sign| !self.forms.get([sign, folded].concat()).is_empty())
    }

    /// Whether a form of several words begins with this folded word.
    pub fn starts_phrase(&self, folded: &str) -> bool {
        !self.phrase_starts.get(folded).is_empty()
    }

    pub fn has_phrases(&self) -> bool {
        !self.phrase_starts.values().is_empty()
    }

    /// The counts that the lexicon was built from.
    pub fn attested(&self) -> (Vec<Attested>, Vec<AttestedDivision>) {
        let entries = self.forms.iter().flat_map(|(form, entries)| entries.iter().map(move |entry| (form, *entry)));
        let attested = entries.map(|(form, entry)| {
            let reading = self.reading(entry.lexeme, entry.inflection, 0.0, Origin::CORPUS);
            let analysis = Analysis::new(&reading.lemma, reading.index, self.tag(reading.tag));
            let capitals = if reading.is_name { entry.count() } else { 0 };
            Attested { form: form.trim_start_matches('#').into(), analysis, count: entry.count(), capitals }
        });
        (attested.collect(), self.divisions.attested())
    }

    /// Whether every number in the tables points at something. True of all that training writes.
    pub fn is_sound(&self) -> bool {
        let inflection = |id: u32| (id as usize) < self.tags.inflections.len();
        let lexeme = |id: u32| (id as usize) < self.lexemes.len();
        let cells = &self.cells;
        self.forms.values().iter().all(|entry| lexeme(entry.lexeme) && inflection(entry.inflection.into()))
            && self.segmenter.stems.values().iter().all(|stem| lexeme(stem.entry))
            && self.lexemes.iter().all(|lexeme| (lexeme.class as usize) < cells.classes.len())
            && cells.classes.iter().all(|class| (class.kind as usize) < self.tags.kinds.len())
            && cells.classes.iter().flat_map(|class| class.tables).all(|table| (table as usize) < cells.totals.len())
            && cells.tables.items().iter().all(|cell| inflection(cell.inflection))
            && self.guesser.tags().chain([self.open.roman, self.open.foreign]).all(|tag| self.tags.contains(tag))
            && inflection(self.open.abbreviated.into())
    }
}
