//! The cells of a paradigm, and how they relate to a corpus's tags.

use priscian_corpus::{Degree, Mood, Morph, Tense, Upos};

/// The broad kinds of paradigm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Group {
    Noun,
    Adjective,
    Verb,
    Particle,
}

impl Group {
    pub fn of(upos: Upos) -> Self {
        match upos {
            Upos::Noun | Upos::Propn => Self::Noun,
            Upos::Adj | Upos::Det | Upos::Pron | Upos::Num => Self::Adjective,
            Upos::Verb | Upos::Aux => Self::Verb,
            _ => Self::Particle,
        }
    }
}

/// Whether a word tagged `tag` can stand in the cell `slot`. Corpora differ in which features
/// they bother to give, so a feature that the tag lacks is seldom held against it.
pub fn fits(slot: Morph, tag: Morph) -> bool {
    fn agree<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
        a.is_none() || b.is_none() || a == b
    }
    let degree = |morph: Morph| morph.degree.unwrap_or(Degree::Positive);
    slot.mood == tag.mood
        && (slot.case == tag.case || slot.mood == Some(Mood::Supine) && tag.case.is_none())
        && agree(slot.number, tag.number)
        && agree(slot.tense, tag.tense)
        && agree(slot.person, tag.person)
        && slot.genders.allows(tag.genders)
        && (slot.mood.is_some() || degree(slot) == degree(tag))
        && (slot.case.is_some() || agree(slot.voice, tag.voice))
}

/// Whether the cell is built on the perfect stem.
pub fn is_perfect_system(slot: Morph) -> bool {
    slot.case.is_none() && matches!(slot.tense, Some(Tense::Perfect | Tense::Pluperfect | Tense::FuturePerfect))
}
