//! How a file shows that a person has checked some of its words.

use crate::{Sentence, Source, Word};

/// The comment that carries the format version of the review editor's saved work.
pub const HEADER: &str = "priscian_review";

pub fn is_checked(word: &Word) -> bool {
    word.source == Some(Source::Checked)
}

/// In such a text the words that nobody checked are a tagger's output, and no evidence.
pub fn is_reviewed(sentences: &[Sentence]) -> bool {
    sentences.iter().any(|sentence| sentence.comment(HEADER).is_some() || sentence.words().any(is_checked))
}

/// How many words of a reviewed text are not checked, punctuation aside.
pub fn count_unchecked(sentences: &[Sentence]) -> usize {
    sentences
        .iter()
        .flat_map(Sentence::words)
        .filter(|word| !is_checked(word) && !crate::spelling::is_punctuation(&word.form))
        .count()
}

/// The warning for a reviewed text of which only the checked words are used.
pub fn left_out(file: &str, unchecked: usize) -> Option<String> {
    (unchecked > 0)
        .then(|| format!("{file}: {unchecked} words that nobody checked are left out; --unchecked includes them"))
}
