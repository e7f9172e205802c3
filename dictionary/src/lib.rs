//! The lexicons as a reader uses them: analyses out of context, paradigms, glossaries, word
//! families and coverage, and the module that holds one's own words.
//!
//! This crate serves the other Priscian crates and may change in any release. Programs should
//! use the `priscian` crate.

pub mod coverage;
pub mod family;
pub mod glossary;
pub mod import;
mod inflect;
pub mod lemlat;
pub mod module;
mod principal_parts;
mod readings;
mod translations;

pub use inflect::{Inflected, Paradigm};
pub use readings::Reading;
pub use translations::Translations;

use priscian_lemmatiser::reference::Reference;

#[derive(Clone, Copy)]
pub struct Dictionary<'a> {
    pub reference: Reference<'a>,
    pub translations: &'a Translations,
    /// The names of the lexicons to ask; all that are in use if it is empty.
    pub chosen: &'a [String],
}

impl Dictionary<'_> {
    fn is_chosen(self, lexicon: &str) -> bool {
        self.chosen.is_empty() || self.chosen.iter().any(|name| name == lexicon)
    }
}
