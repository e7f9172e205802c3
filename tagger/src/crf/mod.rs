//! A conditional random field over hashed features of agreement, government and neighbours.

mod features;
mod surroundings;

pub use features::{Evidence, pair, single, triple};
pub use surroundings::{Passage, Surroundings};

use priscian_corpus::flat::raw;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Crf {
    /// As many as a power of two; a feature's hash picks one.
    #[serde(with = "raw")]
    weights: Vec<i8>,
}

/// The size of one step of a stored weight.
const STEP: f32 = 1.0 / 50.0;

impl Crf {
    pub fn new(weights: impl Iterator<Item = f32>) -> Self {
        Self { weights: weights.map(|weight| (weight / STEP).round() as i8).collect() }
    }

    pub fn weights(&self) -> impl Iterator<Item = f32> {
        self.weights.iter().map(|&weight| f32::from(weight) * STEP)
    }

    #[inline]
    pub fn weight(&self, feature: u32) -> f32 {
        f32::from(self.weights[feature as usize & (self.weights.len() - 1)]) * STEP
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.weights.len().is_power_of_two()
    }
}

/// What a choice scores before its features speak.
pub fn base_score(choice: &crate::Choice) -> f32 {
    0.5 * choice.log_prior
}
