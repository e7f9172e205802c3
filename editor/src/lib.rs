//! The review editor: a text under correction, its saved work, and the server of its page.
//!
//! The page keeps no state of its own. It sends a [`editing::Request`], and gets back the whole view.
//!
//! This crate serves the other Priscian crates and may change in any release. Programs should
//! use the `priscian` crate.

mod api;
mod decode;
mod editing;
mod export;
mod layout;
mod open;
mod readings;
mod search;
mod server;
mod store;
mod stored;
mod structure;
mod text;
mod view;

pub use open::Review;
pub use server::Server;

use priscian_corpus::{Result, Sentence};
use priscian_dictionary::Dictionary;
use priscian_dictionary::module::Lemma;

/// The tagger, as the editor needs it. Whatever a word already has is kept.
pub trait Engine: Send + Sync {
    /// Tags a whole text.
    fn tag(&self, sentences: &mut [Sentence], with_candidates: bool);
    /// Tags one passage, or only the sentence in `focus`, with candidates and explanations if `explains`.
    fn decode(&self, passage: &mut [Sentence], focus: Option<usize>, explains: bool);
    fn dictionary(&self) -> Result<Dictionary<'_>>;
    /// The language of translations.
    fn language(&self) -> &str;
    /// Adds to the personal lexicon. Returns the entry's key, and an engine that knows it.
    fn with_lemma(&self, lemma: &Lemma) -> Result<(String, Box<dyn Engine>)>;
    /// Names the model and lexicons in a sentence's comments.
    fn sign(&self, sentence: &mut Sentence);
}
