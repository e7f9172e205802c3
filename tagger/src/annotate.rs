//! Writes the decoder's result onto the words.

use crate::calibration::{self, Calibration};
use crate::choose::Scorers;
use crate::explain::Case;
use crate::pins;
use crate::worker::Setup;
use priscian_corpus::{Analysis, Candidate, Explanation, Source, Tag, Upos, Word};
use priscian_lemmatiser::Origin;

/// The margin of a word that has no other reading.
const WIDEST_MARGIN: f32 = 20.0;

fn is_settled(word: &Word) -> bool {
    priscian_corpus::review::is_checked(word) && word.analysis.is_some()
}

/// The tags of what stays out of the lattice.
pub(crate) struct Fixed {
    punctuation: Tag,
    symbol: Tag,
    number: Tag,
    blank: Tag,
}

impl Default for Fixed {
    fn default() -> Self {
        let tag = |upos, features| Tag::parse(upos, "", features);
        Self {
            punctuation: tag(Upos::Punct, ""),
            symbol: tag(Upos::Sym, ""),
            number: tag(Upos::Num, "NumForm=Digit"),
            blank: tag(Upos::X, ""),
        }
    }
}

impl Fixed {
    pub fn annotate(&self, word: &mut Word, keeps_pins: bool) {
        if is_settled(word) {
            return;
        }
        let tag = match word.form.chars().next() {
            Some(first) if first.is_numeric() => &self.number,
            Some('_') => &self.blank,
            Some('%' | '+' | '=' | '$' | '€' | '£' | '°' | '@' | '&' | '#' | '×') => &self.symbol,
            _ => &self.punctuation,
        };
        let mut analysis = Analysis::new(&word.form, None, tag.clone());
        let is_pinned = pins::has_pin(word, keeps_pins);
        if is_pinned {
            analysis = pins::overlay(word, &analysis);
        }
        word.clear();
        word.analysis = Some(analysis);
        (word.confidence, word.source) = (Some(1.0), Some(if is_pinned { Source::Pinned } else { Source::Lexicon }));
    }
}

/// `division` is the probability that the token is divided as it is, and `rule` the last hard
/// rule that took readings from the word.
pub(crate) fn annotate(word: &mut Word, setup: &Setup, case: &Case, division: f32, rule: Option<&str>) {
    if is_settled(word) {
        return;
    }
    let (item, at) = (&case.sentence[case.at], case.first + case.at);
    let (choices, best, probabilities) = (&item.word.choices, case.chooser.best(at), case.chooser.probabilities(at));
    let choice = &choices[best];
    let is_pinned = pins::has_pin(word, setup.settings.pin);
    let is_given = is_pinned && pins::is_complete(word, choice);
    let analysis = if is_pinned { pins::overlay(word, &choice.analysis) } else { choice.analysis.clone() };
    word.clear();
    word.analysis = Some(analysis);
    word.source = Some(if is_given { Source::Pinned } else { choice.origin.source() });
    word.new_lemma = choice.origin.has(Origin::NEW_LEMMA);

    let probability = case.chooser.answer_probability(at, choices, best);
    // A reading that stayed out of the lattice is taken to be far less likely than without context.
    let chance = |place: usize| {
        if probabilities[place] > 0.0 || item.allowed >> place & 1 == 0 {
            probabilities[place]
        } else {
            choices[place].prior * 0.1
        }
    };
    let rivals = (0..choices.len()).rev().filter(|&place| choices[place].answer != choice.answer);
    let rival = rivals.map(|place| (place, chance(place))).max_by(|a, b| a.1.total_cmp(&b.1));
    let (rival, against) =
        (rival.map(|rival| rival.0), rival.map_or(0.0, |rival| rival.1 * division).max(1.0 - division));
    word.margin = Some((probability * division / against).ln().clamp(-WIDEST_MARGIN, WIDEST_MARGIN))
        .filter(|margin| !margin.is_nan());
    let signs = calibration::signs(item.word, choice, probability);
    word.confidence = Some(match case.scorers {
        _ if is_given => 1.0,
        Scorers::Context(_, context, _) => context.calibration.confidence(&signs) * division,
        Scorers::Hmm(_) => setup.model.hmm_calibration.confidence(&signs) * division,
        Scorers::Frequency => Calibration::default().confidence(&signs) * division,
    });

    if setup.settings.candidates {
        let listed = choices.iter().zip(probabilities);
        word.candidates = listed
            .map(|(choice, probability)| {
                Candidate::new(choice.analysis.clone(), probability * division, choice.origin.source())
            })
            .collect();
    }
    if let Some(rival) = rival.filter(|_| setup.settings.explain) {
        let mut reasons = case.reasons(best, rival);
        if item.allowed >> rival & 1 == 0 {
            reasons.push((
                rule.map_or_else(|| "the input fixes it".into(), |rule| format!("the rule '{rule}'")),
                WIDEST_MARGIN,
            ));
        }
        word.explanation = Some(Box::new(Explanation::new(choices[rival].analysis.clone(), reasons)));
    }
}
