//! Which features get an embedding, and the embeddings of each word type.

use crate::examples::Examples;
use ahash::AHashMap;
use priscian_corpus::flat::Groups;
use priscian_tagger::network::features::{self, Scope};
use std::cmp::Reverse;

/// Each takes 136 bytes of the model.
const MOST_EMBEDDINGS: usize = 24_000;
const FEWEST_USES: u32 = 3;

#[derive(Clone, Copy)]
pub struct Use {
    pub row: u32,
    pub weight: f32,
    pub scope: Scope,
}

pub struct Vocabulary {
    /// The feature of each row. The first is [`features::HIDDEN`].
    pub features: Vec<u32>,
    /// Whether each row belongs to choices and not to inputs.
    pub is_output: Vec<bool>,
    pub inputs: Groups<Use>,
    outputs: Groups<(u32, Scope)>,
    first_choices: Vec<u32>,
}

impl Vocabulary {
    /// `inherited` keeps its rows.
    pub fn new(examples: &Examples, inherited: &[u32]) -> Self {
        let mut uses = vec![[0u32; 2]; examples.types.len()];
        for example in examples.texts.iter().flat_map(|text| &text.examples) {
            (0..2).for_each(|side| uses[example[side].word as usize][side] += 1);
        }
        let mut counts: AHashMap<u32, (u32, bool)> = AHashMap::new();
        for (word, [without, with]) in examples.types.iter().zip(uses) {
            // Lemmata are counted without Collatinus, so that none of its own gets into the model.
            let mut count = |feature, scope, is_output, share: f32| {
                let times = if scope == Scope::General { without.max(with) } else { without };
                counts.entry(feature).or_insert((0, is_output)).0 += (times as f32 * share * 4.0) as u32;
            };
            features::input(word, |feature, weight, scope| {
                count(feature, scope, false, if scope == Scope::Form { 0.3 } else { weight })
            });
            for choice in word.choices.iter().filter(|_| word.choices.len() > 1) {
                let doubt = (choice.prior * (1.0 - choice.prior)).sqrt();
                features::output(word, choice, |feature, scope| {
                    count(feature, scope, true, if scope == Scope::General { 1.0 } else { doubt })
                });
            }
        }
        let mut features = if inherited.is_empty() { vec![features::HIDDEN] } else { inherited.to_vec() };
        let mut rows: AHashMap<u32, u32> = features.iter().copied().zip(0..).collect();
        let mut ranked: Vec<_> = counts
            .iter()
            .filter(|count| count.1.0 >= FEWEST_USES * 4 && !rows.contains_key(count.0))
            .map(|(&feature, count)| (Reverse(count.0), feature))
            .collect();
        ranked.sort_unstable();
        for (_, feature) in ranked.into_iter().take(MOST_EMBEDDINGS) {
            rows.insert(feature, features.len() as u32);
            features.push(feature);
        }
        let is_output = features.iter().map(|feature| counts.get(feature).is_some_and(|count| count.1)).collect();
        let mut vocabulary = Self {
            features,
            is_output,
            inputs: Groups::default(),
            outputs: Groups::default(),
            first_choices: Vec::new(),
        };
        for word in &examples.types {
            let mut found = Vec::new();
            features::input(word, |feature, weight, scope| {
                found.extend(rows.get(&feature).map(|&row| Use { row, weight, scope }))
            });
            vocabulary.inputs.push(found);
            vocabulary.first_choices.push(vocabulary.outputs.len() as u32);
            for choice in word.choices.iter().filter(|_| word.choices.len() > 1) {
                let mut found = Vec::new();
                features::output(word, choice, |feature, scope| {
                    found.extend(rows.get(&feature).map(|&row| (row, scope)))
                });
                vocabulary.outputs.push(found);
            }
        }
        vocabulary
    }

    pub fn outputs(&self, word: u32, choice: usize) -> &[(u32, Scope)] {
        self.outputs.get(self.first_choices[word as usize] + choice as u32)
    }
}
