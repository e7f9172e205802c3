//! Keeping what the input already says about a word.

use crate::hmm::Hmm;
use crate::word::{Choice, WordType};
use priscian_corpus::review::is_checked;
use priscian_corpus::{Analysis, Tag, Word, spelling};

fn features(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split('|').filter_map(|item| item.split_once('='))
}

/// A word that a person checked is pinned even where `pins_all` is off.
pub(crate) fn has_pin(word: &Word, pins_all: bool) -> bool {
    (pins_all || is_checked(word)) && (word.analysis.is_some() || word.partial.is_some())
}

/// Whether the input leaves nothing to decide. A lemma with only a part of speech is complete
/// unless some reading with both has more to say.
pub(crate) fn is_complete(word: &Word, choice: &Choice) -> bool {
    word.analysis
        .as_ref()
        .is_some_and(|given| !given.lemma.is_empty() && given.tag.core() == choice.analysis.tag.core())
}

/// Whether a choice has everything that the input gives.
pub(crate) fn allows(word: &Word, choice: &Choice) -> bool {
    let ([lemma, upos, xpos, given], tag) = (word.columns(), &choice.analysis.tag);
    let has = |(name, value): (&str, &str)| {
        tag.feature(name).is_some_and(|own| own == value || own.split(',').any(|part| part == value))
    };
    (lemma.is_empty() || spelling::fold(lemma) == spelling::fold(&choice.analysis.lemma))
        && (word.index().is_none() || word.index() == choice.analysis.index)
        && (upos.is_empty() || upos == tag.upos().short())
        && (xpos.is_empty() || xpos == tag.xpos() || tag.is_compound_auxiliary() && xpos.starts_with('Z'))
        && features(given).all(has)
}

/// A reading with the input's values in place of its own.
pub(crate) fn overlay(word: &Word, reading: &Analysis) -> Analysis {
    let [lemma, _, xpos, given] = word.columns();
    let upos = word.analysis.as_ref().map_or(reading.tag.upos(), |analysis| analysis.tag.upos());
    let same_kind = upos == reading.tag.upos();
    let xpos = if xpos.is_empty() && same_kind { reading.tag.xpos() } else { xpos };
    let tag = Tag::new(upos, xpos, reading.tag.features().filter(|_| same_kind).chain(features(given)));
    let same_lemma = lemma.is_empty() || spelling::fold(lemma) == spelling::fold(&reading.lemma);
    Analysis::new(
        if lemma.is_empty() { &reading.lemma } else { lemma },
        word.index().or(reading.index.filter(|_| same_lemma)),
        tag,
    )
}

/// The word with one reading only: what the input gives, which no lexicon offers.
pub(crate) fn outside_lexicon(word: &Word, known: &WordType, hmm: &Hmm) -> WordType {
    let upos = word.analysis.as_ref().map(|analysis| analysis.tag.upos());
    let nearest = known.choices.iter().find(|choice| Some(choice.upos()) == upos).unwrap_or(known.likeliest());
    let whole = word.analysis.as_ref().filter(|given| !given.lemma.is_empty() && !given.tag.features_text().is_empty());
    let analysis = whole.cloned().unwrap_or_else(|| overlay(word, &nearest.analysis));
    let mut pinned = WordType {
        choices: vec![Choice { prior: 1.0, log_prior: 0.0, ..nearest.given(analysis, known.enclitic, hmm) }],
        ..known.clone()
    };
    pinned.summarise();
    pinned
}
