//! Sentences and tokens from printed Latin.

mod abbreviations;
mod markers;
mod references;
mod scan;
mod splitter;

pub use references::{Level, References};
pub(crate) use splitter::Splitter;

/// What ends a sentence in plain text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum SentenceEnds {
    /// Any of these marks, a heading, or a blank line.
    Marks(String),
    /// The end of each line, and nothing else.
    Line,
}

impl Default for SentenceEnds {
    fn default() -> Self {
        Self::Marks(".?!;:".into())
    }
}

/// Reads `line`, or marks such as `.?!`.
impl std::str::FromStr for SentenceEnds {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "line" | "lines" => Ok(Self::Line),
            _ if crate::spelling::is_punctuation(text) => Ok(Self::Marks(text.into())),
            _ => Err("give 'line', or the marks that end a sentence, such as '.?!'".into()),
        }
    }
}

/// `Liber_1,Capitulum_2` as `1.2`.
pub fn short_citation(citation: &str) -> String {
    citation.split(',').map(|level| level.rsplit('_').next().unwrap_or_default()).collect::<Vec<_>>().join(".")
}
