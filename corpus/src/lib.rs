//! Latin texts as Priscian sees them: sentences, words and analyses, and the files they live in.
//!
//! This crate serves the other Priscian crates and may change in any release. Programs should
//! use the `priscian` crate.
//!
//! ```
//! use priscian_corpus::formats::{ReadOptions, Reader};
//! use priscian_corpus::input::Input;
//!
//! let input = Input::from_text("example", "Cn. Fabius uenit. Quis manet?");
//! let sentences = Reader::new(input, &ReadOptions::default())?.collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(sentences[0].tokens[0].form, "Cn.");
//! assert_eq!(sentences[1].text(), "Quis manet?");
//! # Ok::<(), priscian_corpus::Error>(())
//! ```

mod document;
mod encoding;
pub mod english;
pub mod envelope;
mod error;
pub mod flat;
pub mod formats;
pub mod grid;
pub mod hash;
pub mod html;
pub mod input;
pub mod lasla;
pub mod limits;
mod morph;
pub mod output;
pub mod pattern;
pub mod report;
pub mod review;
pub mod spelling;
mod tag;
pub mod text;

pub use document::{Analysis, Candidate, Explanation, Partial, Row, Sentence, Source, Token, Word, headword};
pub use encoding::Encoding;
pub use error::{Error, Result};
pub use lasla::mend;
pub use morph::{Case, Degree, Genders, Mood, Morph, Number, Person, Tense, Upos, Voice};
pub use tag::{CORE_FEATURES, Tag};
