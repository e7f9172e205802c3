//! Lexicons in the files of Collatinus, stacked and read into the tables that segmentation uses.

mod builder;
mod layer;
mod models;
pub mod numbers;
mod respelling;

pub(crate) use builder::Builder;
pub use layer::{FILES, Kind, Layer, VERSION, VERSION_LINE, is_translation};

use crate::segmenter::{Segmenter, Split};
use crate::slots::Group;
use bytemuck::{Pod, Zeroable};
use compact_str::CompactString;
use priscian_corpus::flat::{Groups, raw};
use priscian_corpus::spelling::{fold, starts_with_capital};
use priscian_corpus::{Error, Result};
use respelling::Respelling;
use serde::{Deserialize, Serialize};

/// Before the name of one of our own paradigms, where an entry names its model.
pub const OWN_PREFIX: &str = "priscian-";
/// The model of an entry that has only the forms that `irregs.la` lists.
pub const LISTED: &str = "priscian-listed";

pub fn is_own_paradigm(name: &str) -> bool {
    crate::paradigms::find(name).is_some()
}

/// The numbered lines of a Collatinus file, without comments.
pub fn records(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split(if text.contains('\n') { '\n' } else { '\r' }).map(str::trim);
    (1..).zip(lines).filter(|(_, line)| !line.is_empty() && !line.starts_with('!'))
}

/// The key as other files refer to it: no marks, *u* and *i*, but its capital kept. Of a list of
/// spellings, the first.
pub fn plain_key(marked: &str) -> String {
    let folded = fold(marked.split(',').next().unwrap_or_default().trim());
    match folded.get(..1).filter(|_| starts_with_capital(marked)) {
        Some(first) => first.to_uppercase() + &folded[1..],
        None => folded.into(),
    }
}

/// The values of [`Entry::standing`].
pub(crate) mod standing {
    pub const COMMON: u8 = 0;
    /// From `lem_ext.la` or the Lemma Bank.
    pub const RARE: u8 = 1;
    /// The user entered it.
    pub const PERSONAL: u8 = 2;
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entry {
    pub model: u16,
    pub frequency: u16,
    /// Collatinus's letter for the part of speech.
    pub part: u8,
    pub genders: u8,
    pub is_name: u8,
    pub standing: u8,
    /// Its place in [`Dictionary::layers`].
    pub layer: u8,
    /// LASLA's homograph index and category, where the entry's note gives them; else 0.
    pub index: u8,
    pub category: [u8; 2],
}

impl Entry {
    pub fn group(self) -> Group {
        match self.part {
            b'n' => Group::Noun,
            b'a' | b'p' | b'm' => Group::Adjective,
            b'v' => Group::Verb,
            _ => Group::Particle,
        }
    }
}

/// What one layer put into a dictionary.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Summary {
    pub name: String,
    pub is_collatinus: bool,
    pub lemmata: usize,
    /// The lines that were left out, each with its file, number and cause.
    pub faults: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Dictionary {
    /// Such as `uolo2`.
    keys: Groups<u8>,
    #[serde(with = "raw")]
    pub(crate) entries: Vec<Entry>,
    pub(crate) segmenter: Segmenter,
    /// The sorted (entry, slot) pairs whose regular forms an irregular one replaces.
    #[serde(with = "raw")]
    suppressed: Vec<[u32; 2]>,
    /// Each entry that is another spelling of a second, by a `cf.` in its note.
    #[serde(with = "raw")]
    pub(crate) cross_references: Vec<[u32; 2]>,
    /// The models of the files. Our own paradigms are numbered after them, then the model of listed
    /// forms, and from `first_irregular` on, paradigms that hold one irregular form's cell each.
    model_names: Vec<String>,
    first_irregular: u16,
    pub(crate) respelling: Respelling,
    pub layers: Vec<Summary>,
}

impl Dictionary {
    /// Later layers replace the lemmata of earlier ones. A bad line is an error in Collatinus
    /// itself; in a module it is left out and noted in [`Summary::faults`].
    pub fn parse(layers: &[Layer]) -> Result<Self> {
        if layers.len() > 200 {
            return Err(Error::Other("more than 200 modules cannot be stacked".into()));
        }
        Builder::read(layers)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(crate) fn has_collatinus(&self) -> bool {
        self.layers.first().is_some_and(|layer| layer.is_collatinus)
    }

    pub(crate) fn key(&self, entry: u32) -> &str {
        std::str::from_utf8(self.keys.get(entry)).unwrap_or_default()
    }

    /// The lemma, folded and without its digit.
    pub(crate) fn headword(&self, entry: u32) -> CompactString {
        fold(self.key(entry).trim_end_matches(|c: char| c.is_ascii_digit()))
    }

    /// Which of our own paradigms a model is.
    pub(crate) fn own_paradigm(&self, model: u16) -> Option<u16> {
        model.checked_sub(self.model_names.len() as u16).filter(|_| model + 1 < self.first_irregular)
    }

    pub(crate) fn model_name(&self, model: u16) -> &str {
        let own = self.own_paradigm(model).map_or("listed", crate::paradigms::name);
        self.model_names.get(model as usize).map_or(own, String::as_str)
    }

    /// Whether an irregular form takes the place of what this paradigm would put in the cell.
    pub(crate) fn is_suppressed(&self, entry: u32, paradigm: u16, slot: u32) -> bool {
        paradigm < self.first_irregular && self.suppressed.binary_search(&[entry, slot]).is_ok()
    }

    pub(crate) fn split<'a>(&'a self, form: &str, found: impl FnMut(Split<'a>)) {
        self.split_with(&self.segmenter, form, found);
    }

    pub(crate) fn split_with<'a>(&'a self, segmenter: &'a Segmenter, form: &str, mut found: impl FnMut(Split<'a>)) {
        segmenter.split(form, |split| {
            if !self.is_suppressed(split.stem.entry, split.stem.paradigm, split.ending.slot) {
                found(split);
            }
        });
    }
}
