//! In what a word's analysis is right.

use priscian_corpus::spelling::fold_lemma;
use priscian_corpus::{Analysis, CORE_FEATURES, Word};

/// The features that are scored one by one. EvaLatin 2022 scored all but the last.
pub const FEATURES: [&str; 13] = [
    "Aspect",
    "Case",
    "Degree",
    "Mood",
    "Number",
    "Person",
    "Tense",
    "VerbForm",
    "Voice",
    "Abbr",
    "InflClass",
    "InflClass[nominal]",
    "Gender",
];

#[derive(Clone, Copy, Default)]
pub struct Verdict {
    pub is_split: bool,
    pub lemma: bool,
    pub upos: bool,
    pub index: bool,
    /// For each of [`FEATURES`]: None if neither side has it.
    pub features: [Option<bool>; FEATURES.len()],
    /// None where the system lists no candidates.
    pub is_covered: Option<bool>,
    pub is_ambiguous: bool,
    pub confidence: Option<f32>,
}

fn feature<'a>(features: &'a str, name: &str) -> Option<&'a str> {
    features.split('|').find_map(|item| item.strip_prefix(name)?.strip_prefix('='))
}

impl Verdict {
    pub fn new(gold: &Word, system: Option<&Word>) -> Self {
        let [lemma, upos, _, features] = gold.columns();
        let Some(system) = system else {
            return Self { features: FEATURES.map(|name| feature(features, name).map(|_| false)), ..Self::default() };
        };
        let [our_lemma, our_upos, _, ours] = system.columns();
        let compare = |name| match (feature(features, name), feature(ours, name)) {
            (None, None) => None,
            // LASLA lists the genders that a form allows, and any of them is right.
            (Some(allowed), Some(given)) if name == "Gender" => {
                Some(given.split(',').all(|gender| allowed.contains(gender)))
            }
            (a, b) => Some(a == b),
        };
        let is_gold = |candidate: &Analysis| {
            let same = |gold: &Analysis| gold.tag.core() == candidate.tag.core() && (gold.index == candidate.index);
            gold.analysis.as_ref().is_some_and(same) && fold_lemma(&candidate.lemma) == fold_lemma(lemma)
        };
        let mut candidates = system
            .candidates
            .iter()
            .filter(|candidate| candidate.division.is_none())
            .map(|candidate| &candidate.analysis);
        let first = candidates.clone().next();
        Self {
            is_split: true,
            lemma: fold_lemma(lemma) == fold_lemma(our_lemma),
            upos: upos == our_upos,
            index: gold.index() == system.index(),
            features: FEATURES.map(compare),
            is_covered: first.map(|_| candidates.clone().any(is_gold)),
            is_ambiguous: first.is_some_and(|first| {
                candidates.any(|other| other.tag.core() != first.tag.core() || other.headword() != first.headword())
            }),
            // As it would be written, so that scoring the written file gives the same figures.
            confidence: system.confidence.map(|confidence| (confidence * 1e4).round() / 1e4),
        }
    }

    fn has_features(&self, count: usize) -> bool {
        self.is_split && self.features[..count].iter().all(|right| *right != Some(false))
    }

    pub fn morph(&self) -> bool {
        self.upos && self.has_features(CORE_FEATURES.len())
    }

    pub fn feats(&self) -> bool {
        self.has_features(FEATURES.len() - 1)
    }

    pub fn exact(&self) -> bool {
        self.lemma && self.morph() && self.index
    }
}
