//! Finding the next word of a kind.

use crate::layout::Layout;
use crate::text::{Place, Refusal, Text, is_doubtful, is_guessed, is_open, words_of};
use priscian_corpus::pattern::Pattern;
use priscian_corpus::spelling::{fold, is_punctuation};
use priscian_corpus::text::short_citation;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Target {
    Word,
    /// Punctuation too.
    Token,
    Sentence,
    Page,
    Doubtful,
    Unknown,
    Unchecked,
    Match(String),
}

/// A form, the beginning of one before `*`, a lemma, a reference, or a pattern.
fn matches(text: &Text, query: &str) -> Result<Vec<Place>, Refusal> {
    let (query, folded) = (query.trim(), fold(query.trim()));
    if query.starts_with(|c: char| c.is_ascii_digit()) {
        let is_cited = |at: &Place| {
            text.token(*at)
                .citation
                .as_deref()
                .is_some_and(|citation| (short_citation(citation) + ".").starts_with(&format!("{query}.")))
        };
        if let Some(first) = text.words().map(|word| word.0).find(is_cited) {
            return Ok(vec![first]);
        }
    }
    let patterns = match query.contains(['=', '[', '{']) {
        true => vec![query.into()],
        false if query.contains(' ') => vec![folded.split_whitespace().map(|form| format!("[form={form}]")).collect()],
        false => vec![format!("form={folded}"), format!("lemma={folded}")],
    };
    let patterns =
        patterns.iter().map(|pattern: &String| Pattern::parse_query(pattern)).collect::<Result<Vec<_>, _>>()?;
    let mut found = Vec::new();
    for (number, sentence) in text.sentences().enumerate() {
        let words = words_of(number, sentence).filter(|word| !is_punctuation(&word.1.form));
        let words: Vec<_> =
            words.filter_map(|(at, word)| Some((at, fold(&word.form), word.analysis.as_ref()?))).collect();
        for (place, (at, form, analysis)) in words.iter().enumerate() {
            let morph = analysis.tag.morph();
            let fits = |pattern: &Pattern| {
                pattern.target.hold(form, analysis, morph)
                    && pattern
                        .reach(&words, place, |word, conditions| conditions.hold(&word.1, word.2, morph))
                        .is_some()
            };
            let token = text.token(*at);
            found.extend(
                (patterns.iter().any(fits) || at.2 == 0 && token.words.len() > 1 && fold(&token.form) == folded)
                    .then_some(*at),
            );
        }
    }
    Ok(found)
}

/// Where to go from `at`, and a note for the user. A search goes round the text; a step stops at its ends.
pub fn seek(
    text: &Text,
    layout: Layout,
    at: Place,
    target: &Target,
    backwards: bool,
    threshold: f32,
) -> Result<(Place, String), Refusal> {
    let such = |test: &dyn Fn(&priscian_corpus::Word) -> bool| {
        text.words().filter(|word| test(word.1)).map(|word| word.0).collect::<Vec<_>>()
    };
    let first_word = |number: usize| {
        words_of(number, text.sentence(number))
            .find(|word| !is_punctuation(&word.1.form))
            .map_or(Place(number, 0, 0), |word| word.0)
    };
    let (places, lack) = match target {
        Target::Word => (such(&|word| !is_punctuation(&word.form)), None),
        Target::Token => (such(&|_| true), None),
        Target::Sentence => ((0..text.len()).map(first_word).collect(), None),
        Target::Page => (
            layout
                .pages(text)
                .into_iter()
                .filter(|page| !page.contains(&at.0))
                .map(|page| first_word(page.start))
                .collect(),
            None,
        ),
        Target::Doubtful => (such(&|word| is_doubtful(word, threshold)), Some("No doubtful word is left.")),
        Target::Unknown => (such(&is_guessed), Some("No unknown word is left.")),
        Target::Unchecked => (such(&is_open), Some("Every word is checked.")),
        Target::Match(query) => (matches(text, query)?, Some("Nothing matches.")),
    };
    let onward = if backwards {
        places.iter().rposition(|&place| place < at)
    } else {
        places.iter().position(|&place| place > at)
    };
    let Some(lack) = lack else { return Ok((onward.map_or(at, |next| places[next]), String::new())) };
    let next = onward.unwrap_or(if backwards { places.len().saturating_sub(1) } else { 0 });
    let note = match target {
        Target::Match(_) => format!("Match {} of {}.", next + 1, places.len()),
        _ if onward.is_none() => format!("Went on from the {}.", if backwards { "end" } else { "beginning" }),
        _ => String::new(),
    };
    Ok(places.get(next).map_or((at, lack.into()), |&place| (place, note)))
}

/// The other words with the same form that nobody has checked.
pub fn occurrences(text: &Text, at: Place) -> Vec<Place> {
    let form = fold(&text.word(at).form);
    let is_other = |(place, word): &(Place, &priscian_corpus::Word)| {
        *place != at && (place.2 > 0) == (at.2 > 0) && is_open(word) && fold(&word.form) == form
    };
    text.words().filter(is_other).map(|word| word.0).collect()
}
