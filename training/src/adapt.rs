//! Rewrites a base model's words in the conventions of the corpus that it is adapted to.
//!
//! The forms that both have, with the same grammar, show how lemmata and features correspond.

use ahash::AHashMap;
use priscian_corpus::spelling::fold_lemma;
use priscian_corpus::{Analysis, Degree, Mood, Morph, Tag, Upos};
use priscian_lemmatiser::Attested;
use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hash;

struct Votes<K, V>(AHashMap<K, BTreeMap<V, u32>>);

impl<K: Hash + Eq, V: Ord> Votes<K, V> {
    fn new(votes: impl Iterator<Item = (K, V)>) -> Self {
        let mut all: AHashMap<K, BTreeMap<V, u32>> = AHashMap::new();
        votes.for_each(|(key, value)| *all.entry(key).or_default().entry(value).or_default() += 1);
        Self(all)
    }

    /// The value that has more than half the votes, and at least `fewest`.
    fn winner(&self, key: &K, fewest: u32) -> Option<&V> {
        let votes = self.0.get(key)?;
        let total: u32 = votes.values().sum();
        votes.iter().find(|vote| vote.1 * 2 > total && *vote.1 >= fewest).map(|vote| vote.0)
    }
}

fn same_grammar(a: Morph, b: Morph) -> bool {
    let essence =
        |morph: Morph| (morph.case, morph.mood, morph.tense, morph.degree.filter(|&degree| degree != Degree::Positive));
    essence(a) == essence(b)
        && (a.case.is_none() && a.mood.is_none() || a.number == b.number)
        && (!a.is_finite() || a.person == b.person)
}

/// The words whose features follow one pattern.
fn series(tag: &Tag) -> (Upos, Option<Mood>, bool) {
    (tag.upos(), tag.morph().mood, tag.morph().case.is_some())
}

/// Returns whether the conventions differ, so that anything was rewritten.
pub fn convert(base: &mut [Attested], own: &[Attested]) -> bool {
    let mut by_form: AHashMap<&str, Vec<usize>> = AHashMap::new();
    base.iter().enumerate().for_each(|(place, word)| by_form.entry(&word.form).or_default().push(place));
    let counterpart = |word: &Attested| {
        let fitting = by_form.get(word.form.as_str())?.iter().map(|&place| &base[place]);
        let fitting = fitting.filter(|other| same_grammar(other.analysis.tag.morph(), word.analysis.tag.morph()));
        let likeness = |other: &&Attested| {
            (
                other.analysis.lemma == fold_lemma(&word.analysis.lemma),
                other.analysis.tag.upos() == word.analysis.tag.upos(),
                other.count,
            )
        };
        Some((fitting.max_by_key(likeness)?.analysis.clone(), word.analysis.clone()))
    };
    let pairs: Vec<(Analysis, Analysis)> = own.iter().filter_map(counterpart).collect();
    let alike = pairs.iter().filter(|(old, new)| {
        old.tag.core() == new.tag.core() && old.tag.in_compound(false).xpos() == new.tag.in_compound(false).xpos()
    });
    if alike.count() * 10 >= pairs.len() * 8 {
        return false;
    }

    let lemmata = Votes::new(
        pairs.iter().map(|(old, new)| ((old.headword(), old.tag.upos()), (&new.lemma, new.index, new.tag.upos()))),
    );
    let names: BTreeSet<&str> = pairs
        .iter()
        .flat_map(|(old, new)| old.tag.features().chain(new.tag.features()))
        .map(|feature| feature.0)
        .collect();
    let changes = pairs.iter().flat_map(|(old, new)| {
        names.iter().map(move |&name| (old, name, old.tag.feature(name), new.tag.feature(name)))
    });
    let by_series =
        Votes::new(changes.clone().map(|(old, name, from, to)| ((series(&old.tag), name, from.map(String::from)), to)));
    let by_value = Votes::new(changes.clone().map(|(_, name, from, to)| ((name, from.map(String::from)), to)));
    let by_lemma = Votes::new(
        changes.map(|(old, name, from, to)| ((old.headword(), series(&old.tag), name, from.map(String::from)), to)),
    );
    let categories = Votes::new(own.iter().map(|word| (word.analysis.tag.with_xpos(""), word.analysis.tag.xpos())));
    let used: BTreeSet<(&str, &str)> = own.iter().flat_map(|word| word.analysis.tag.features()).collect();
    let used_names: BTreeSet<&str> = used.iter().map(|feature| feature.0).collect();
    let has_indices = own.iter().any(|word| word.analysis.index.is_some());
    for word in base {
        let old = &word.analysis;
        let unchanged = (&old.lemma, old.index.filter(|_| has_indices), old.tag.upos());
        let known = lemmata.winner(&(old.headword(), old.tag.upos()), 1).copied();
        let (lemma, index, upos) = known.unwrap_or(unchanged);
        let feature = |&name: &&'_ str| {
            let from = old.tag.feature(name);
            // What the corpus drops and never uses is dropped also in the kinds of word that it lacks.
            let is_unused = |value| {
                !used.contains(&(name, value)) && by_value.winner(&(name, Some(value.into())), 2) == Some(&None)
            };
            if from.is_some_and(is_unused) || !used_names.contains(name) {
                return None;
            }
            // A list of genders says what the form allows, whichever one a context chose.
            if name == "Gender"
                && from.is_some()
                && by_series.winner(&(series(&old.tag), name, from.map(String::from)), 1) != Some(&None)
            {
                return from;
            }
            let of_lemma = known
                .and_then(|_| by_lemma.winner(&(old.headword(), series(&old.tag), name, from.map(String::from)), 1));
            of_lemma
                .or_else(|| by_series.winner(&(series(&old.tag), name, from.map(String::from)), 2))
                .copied()
                .unwrap_or(from)
        };
        let tag = Tag::new(upos, "", names.iter().filter_map(|name| Some((*name, feature(name)?))));
        let tag = categories.winner(&tag, 1).map_or_else(|| tag.clone(), |xpos| tag.with_xpos(xpos));
        word.analysis = Analysis::new(lemma, index, tag);
    }
    true
}

/// Lets the user's corpus outweigh the base on the forms that it has, where the rewriting may be wrong.
pub fn subdue(base: &mut [Attested], own: &[Attested]) {
    let mut totals: AHashMap<&str, u32> = AHashMap::new();
    own.iter().for_each(|word| *totals.entry(&word.form).or_default() += word.count);
    for readings in base.chunk_by_mut(|a, b| a.form == b.form) {
        let Some(&own_total) = totals.get(readings[0].form.as_str()) else { continue };
        let scale = ((own_total / 4 + 4) as f32 / readings.iter().map(|word| word.count as f32).sum::<f32>()).min(1.0);
        for word in readings {
            word.count = ((word.count as f32 * scale) as u32).max(1);
            word.capitals = word.capitals.min(word.count);
        }
    }
}
