//! A Latin lemmatiser and tagger.
//!
//! ```
//! use priscian::{Options, Tagger, Upos};
//!
//! let tagger = Tagger::new(&Options::default())?;
//! let sentences = tagger.tag_text("Agricola filiaeque rosas legunt.")?;
//! let words: Vec<_> = sentences[0].words().collect();
//! assert_eq!(words[2].form, "que");
//! let verb = words[4].analysis.as_ref().unwrap();
//! assert_eq!((verb.lemma.as_str(), verb.tag.upos()), ("lego", Upos::Verb));
//! # Ok::<(), priscian::Error>(())
//! ```
//!
//! What this page lists keeps working in later releases.

mod cli;
mod dictionary;
mod lexicons;
mod options;
mod stream;
mod tagger;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use options::{Location, Options};
pub use priscian_corpus::formats::Format;
pub use priscian_corpus::{Analysis, Candidate, Error, Explanation, Result, Sentence, Source, Tag, Token, Upos, Word};
pub use priscian_dictionary::{Inflected, Paradigm, Reading};
pub use priscian_tagger::Decoder;
pub use tagger::Tagger;
