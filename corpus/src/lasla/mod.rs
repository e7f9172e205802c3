//! The conventions of the LASLA: its morphological code, its Greek, and its release's faults.

mod beta;
mod categories;
mod clauses;
mod code;
pub mod mend;
pub mod statistics;

pub(crate) use beta::{from_beta_code, to_beta_code};
pub use clauses::{Clause, clause_codes};
pub use code::Code;

use crate::document::{Sentence, Token};
use crate::spelling::fold;

/// The pairs of compound participle and auxiliary in a sentence, as places among its words. Those
/// that a person linked come first; any other auxiliary takes the nearest participle left.
pub fn compounds(sentence: &Sentence) -> Vec<(usize, usize)> {
    let places = |test: fn(&crate::Tag) -> bool| {
        let words = sentence.words().enumerate();
        let fitting = words.filter(|word| word.1.analysis.as_ref().is_some_and(|analysis| test(&analysis.tag)));
        fitting.map(|(place, word)| (place, word.compound)).collect::<Vec<_>>()
    };
    let (mut participles, mut auxiliaries) =
        (places(crate::Tag::is_compound_participle), places(crate::Tag::is_compound_auxiliary));
    auxiliaries.sort_by_key(|auxiliary| auxiliary.1 == 0);
    let pair = |(auxiliary, label): (usize, u8)| {
        let distance = |&at: &usize| (participles[at].1 != label, participles[at].0.abs_diff(auxiliary));
        let nearest = (0..participles.len()).min_by_key(distance)?;
        Some((participles.remove(nearest).0, auxiliary))
    };
    auxiliaries.into_iter().filter_map(pair).collect()
}

/// How each word of a token is written in it: *necessest* is *necesse* and *st*.
pub fn written_parts(token: &Token) -> Vec<&str> {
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
pub fn restored(part: &str) -> &str {
    match part.trim_matches(crate::spelling::is_apostrophe) {
        "st" => "est",
        "s" => "es",
        "n" => "ne",
        _ => part,
    }
}
