//! What is fitted on the held-out passages: the scorers' mixture, and the calibration.

use crate::Progress;
use crate::examples::Examples;
use priscian_tagger::Context;
use priscian_tagger::calibration::{Calibration, SIGNS, signs};
use priscian_tagger::choose::{Chooser, Mixture, Scorers, places};
use priscian_tagger::hmm::Hmm;
use rayon::prelude::*;

struct Outcome {
    signs: [f32; SIGNS],
    is_right: bool,
    /// The probability given to the right reading, if it was on offer.
    of_right: Option<f32>,
}

/// Tags the held-out passages, once with each lexicon.
fn outcomes(examples: &Examples, scorers: Scorers) -> Vec<Outcome> {
    let texts: Vec<_> =
        examples.texts.iter().filter(|text| text.held_out).flat_map(|text| [(text, 0), (text, 1)]).collect();
    let tagged = texts.par_iter().map_init(Chooser::default, |chooser, &(text, side)| {
        let items = examples.items(&text.examples, side);
        chooser.choose(scorers, &items, &text.sentences);
        let outcome = |at: usize| {
            let (word, best, right) = (items[at].word, chooser.best(at), text.examples[at][side].right);
            let of_right = (right != 0).then(|| places(right).map(|place| chooser.probabilities(at)[place]).sum());
            Outcome {
                signs: signs(word, &word.choices[best], chooser.answer_probability(at, &word.choices, best)),
                is_right: right >> best & 1 == 1,
                of_right,
            }
        };
        (0..items.len()).map(outcome).collect::<Vec<_>>()
    });
    tagged.flatten().collect()
}

/// With fewer held-out words than this, the usual mixture is safer than a tuned one.
const ENOUGH: usize = 1000;

/// The mixture under which the right readings are likeliest, by coordinate search.
pub fn mixture(examples: &Examples, hmm: &Hmm, context: &Context, progress: &dyn Progress) -> Mixture {
    let tagged = |[network, crf, weight]: [f32; 3]| {
        outcomes(examples, Scorers::Context(hmm, context, Mixture { network, crf, hmm: weight }))
    };
    let loss = |weights| {
        tagged(weights)
            .iter()
            .filter_map(|outcome| outcome.of_right)
            .map(|right| -f64::from(right + 1e-3).ln())
            .sum::<f64>()
    };
    let mut weights = [context.mixture.network, context.mixture.crf, context.mixture.hmm];
    if tagged(weights).len() < 2 * ENOUGH {
        return context.mixture;
    }
    let mut least = loss(weights);
    for step in [0.16, 0.08, 0.04] {
        for direction in [[1.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, -0.5, 0.5]] {
            for sign in [step, -step] {
                let tried: [f32; 3] = std::array::from_fn(|part| (weights[part] + sign * direction[part]).max(0.0));
                let found = loss(tried);
                if found < least {
                    (weights, least) = (tried, found);
                    break;
                }
            }
        }
    }
    let accuracy = |weights| {
        let outcomes = tagged(weights);
        100.0 * outcomes.iter().filter(|outcome| outcome.is_right).count() as f32 / outcomes.len() as f32
    };
    let [all, network, crf] = [weights, [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(accuracy);
    progress
        .note(&format!("Held-out words exactly right: {all:.2} % (network alone {network:.2}, CRF alone {crf:.2})"));
    progress.note(&format!("Mixture: network {:.2}, CRF {:.2}, HMM {:.2}", weights[0], weights[1], weights[2]));
    Mixture { network: weights[0], crf: weights[1], hmm: weights[2] }
}

/// Logistic regression by coordinate-wise Newton steps, drawn towards leaving the probability alone.
pub fn calibration(examples: &Examples, scorers: Scorers) -> Calibration {
    const PULL: f64 = 2.0;
    let outcomes = outcomes(examples, scorers);
    let (neutral, mut fitted) = (Calibration::default(), Calibration::default());
    let mut odds: Vec<f32> = outcomes.iter().map(|outcome| outcome.signs[1]).collect();
    for sign in (0..SIGNS).cycle().take(SIGNS * 200) {
        let (mut slope, mut curvature) = (PULL * f64::from(fitted.0[sign] - neutral.0[sign]), PULL);
        for (outcome, odds) in outcomes.iter().zip(&odds) {
            let (probability, value) = (1.0 / (1.0 + (-odds).exp()), outcome.signs[sign]);
            slope += f64::from((probability - f32::from(u8::from(outcome.is_right))) * value);
            curvature += f64::from(probability * (1.0 - probability) * value * value);
        }
        let step = (-slope / curvature).clamp(-0.3, 0.3) as f32;
        fitted.0[sign] += step;
        odds.iter_mut().zip(&outcomes).for_each(|(odds, outcome)| *odds += step * outcome.signs[sign]);
    }
    fitted
}
