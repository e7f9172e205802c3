//! The conventions of the LASLA: its morphological code, its Greek, and its release's faults.

mod beta;
mod categories;
mod code;
pub mod mend;
pub mod statistics;

pub(crate) use beta::{from_beta_code, to_beta_code};
pub use code::Code;

use crate::document::{Sentence, Token};
use crate::spelling::fold;

/// The pairs of compound participle and auxiliary in a sentence, as places among its words.
pub(crate) fn compounds(sentence: &Sentence) -> Vec<(usize, usize)> {
    let places = |test: fn(&crate::Tag) -> bool| {
        let words = sentence.words().enumerate();
        words
            .filter(|word| word.1.analysis.as_ref().is_some_and(|analysis| test(&analysis.tag)))
            .map(|word| word.0)
            .collect::<Vec<_>>()
    };
    let mut participles = places(crate::Tag::is_compound_participle);
    let pair = |auxiliary: usize| {
        let nearest = (0..participles.len()).min_by_key(|&place| participles[place].abs_diff(auxiliary))?;
        Some((participles.remove(nearest), auxiliary))
    };
    places(crate::Tag::is_compound_auxiliary).into_iter().filter_map(pair).collect()
}

/// How each word of a token is written in it: *necessest* is *necesse* and *st*.
pub(crate) fn written_parts(token: &Token) -> Vec<&str> {
    let mut rest = token.form.as_str();
    let mut parts = Vec::new();
    for word in token.words[1..].iter().rev() {
        let whole = fold(&word.form);
        let spellings: &[&str] = match whole.as_str() {
            "est" => &["'st", "st"],
            "es" => &["'s", "s"],
            "ne" => &["ne", "n'", "n"],
            other => &[other],
        };
        let cuts = || rest.char_indices().skip(1).map(|letter| letter.0);
        let cut = spellings.iter().find_map(|spelling| cuts().find(|&cut| fold(&rest[cut..]) == *spelling));
        let Some(cut) = cut else { return token.words.iter().map(|word| word.form.as_str()).collect() };
        parts.push(&rest[cut..]);
        rest = &rest[..cut];
    }
    parts.push(rest);
    parts.reverse();
    parts
}

/// The word that the later part of a token stands for.
pub(crate) fn restored(part: &str) -> &str {
    match part.trim_matches(crate::spelling::is_apostrophe) {
        "st" => "est",
        "s" => "es",
        "n" => "ne",
        _ => part,
    }
}
