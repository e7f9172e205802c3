//! From the decoder's probability to the chance of being right.
//!
//! The decoder shares out probability among the readings it was given, and the right one may be
//! missing. A logistic regression, fitted on held-out text, allows for that.

use crate::word::{Choice, WordType};
use priscian_lemmatiser::Origin;
use serde::{Deserialize, Serialize};

pub const SIGNS: usize = 12;

/// What speaks for or against a choice that the decoder gave this probability.
pub fn signs(word: &WordType, choice: &Choice, probability: f32) -> [f32; SIGNS] {
    let bounded = probability.clamp(1e-4, 1.0 - 1e-4);
    let odds = (bounded / (1.0 - bounded)).ln();
    let flag = |holds: bool| f32::from(u8::from(holds));
    // Doubts about the list of readings matter most where the decoder itself has none.
    let sure = odds.max(0.0) / 9.0;
    [
        1.0,
        odds,
        (odds - 3.0).max(0.0),
        odds.min(0.0),
        flag(choice.origin.has(Origin::GUESS)),
        flag(choice.origin.has(Origin::GUESS)) * sure,
        flag(choice.origin.has(Origin::NEW_LEMMA)) * sure,
        flag(choice.origin.has(Origin::RESPELT)) * sure,
        flag(choice.count == 0) * sure,
        flag(choice.is_name) * sure,
        f32::from(word.count.min(8)) / 8.0 * sure,
        f32::from(choice.lemma_count.min(8)) / 8.0 * sure,
    ]
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Calibration(pub [f32; SIGNS]);

/// Leaves the probability as it is.
impl Default for Calibration {
    fn default() -> Self {
        Self(std::array::from_fn(|sign| f32::from(u8::from(sign == 1))))
    }
}

impl Calibration {
    pub fn confidence(&self, signs: &[f32; SIGNS]) -> f32 {
        let odds: f32 = self.0.iter().zip(signs).map(|(weight, sign)| weight * sign).sum();
        if odds.is_nan() { 0.0 } else { 1.0 / (1.0 + (-odds).exp()) }
    }
}
