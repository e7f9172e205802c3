//! What the network sees of a word and of each of its choices. Each feature names an embedding.

use crate::word::{Choice, WordType};
use priscian_corpus::hash::mix;
use priscian_corpus::{Case, Morph, Number};
use priscian_lemmatiser::Origin;

/// How particular a feature is. Training hides the particular ones at random.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    General,
    Lemma,
    Form,
}

/// Stands for a word that training has hidden.
pub const HIDDEN: u32 = mix(0, 0);

/// The features of the word, each with its weight.
pub fn input(word: &WordType, mut emit: impl FnMut(u32, f32, Scope)) {
    emit(mix(1, word.form), 1.0, Scope::Form);
    emit(mix(2, word.endings[1]), 0.6, Scope::General);
    emit(mix(3, word.endings[2]), 0.6, Scope::Lemma);
    emit(
        mix(4, word.shape as u32 | u32::from(word.enclitic) << 2 | u32::from(word.count.min(3)) << 3),
        0.6,
        Scope::General,
    );
    for (place, choice) in word.choices.iter().enumerate().take_while(|choice| choice.1.prior > 0.004) {
        let (facts, weight) = (&choice.facts, choice.prior.sqrt());
        emit(mix(5, facts.tag), weight, Scope::General);
        emit(mix(6, facts.morph & 0xFF), weight, Scope::General);
        emit(mix(7, facts.function), weight, Scope::General);
        if word.choices[..place].iter().all(|earlier| earlier.facts.lemma != facts.lemma) {
            let same = word.choices[place..].iter().filter(|other| other.facts.lemma == facts.lemma);
            let weight: f32 = same.map(|other| other.prior).sum();
            emit(mix(8, facts.lemma), weight.sqrt(), Scope::Lemma);
            emit(mix(9, mix(facts.category, facts.upos | u32::from(choice.is_name) << 8)), weight, Scope::General);
        }
    }
}

/// The features of one choice.
pub fn output(word: &WordType, choice: &Choice, mut emit: impl FnMut(u32, Scope)) {
    let (facts, morph) = (&choice.facts, Morph::from_bits(choice.facts.morph));
    let doubts = u32::from(choice.origin.0 & !Origin::CORPUS.0);
    let prior = (-choice.log_prior * 1.5).min(15.0) as u32;
    let general = [
        facts.tag,
        facts.upos,
        Case::code(morph.case),
        facts.morph & 0xFF,
        Number::code(morph.number) | facts.morph & 0xE0,
        facts.morph >> 10 << 2 | if morph.is_finite() { Number::code(morph.number) } else { 0 },
        doubts << 8 | u32::from(choice.count.min(2)) << 4 | u32::from(choice.lemma_count.min(6)),
        prior << 8 | u32::from(word.count / 2) << 1 | u32::from(choice.count > 0),
        facts.upos << 8 | (word.shape as u32) << 1 | u32::from(choice.is_name),
    ];
    (20..).zip(general).for_each(|(template, value)| emit(mix(template, value), Scope::General));
    if word.has_homographs {
        emit(mix(30, facts.lemma), Scope::Lemma);
    }
    emit(mix(31, mix(facts.lemma, facts.function)), Scope::Form);
}

/// What a choice scores before the network speaks.
pub fn base_score(choice: &Choice) -> f32 {
    0.6 * choice.log_prior
}
