//! Why one reading beat another, with the other words held as they were decoded.

use crate::choose::{Chooser, Mixture, Scorers, writer_score};
use crate::crf::{self, Evidence, Surroundings};
use crate::network::features::base_score;
use crate::word::{Choice, Facts, Item};
use std::collections::BTreeMap;

const FREQUENCY: &str = "how common the reading is";
const SEQUENCE: &str = "the sequence of tags";

fn name(evidence: Evidence) -> &'static str {
    match evidence {
        Evidence::Word => FREQUENCY,
        Evidence::Capital => "the capital or its lack",
        Evidence::Neighbours => "the neighbouring words",
        Evidence::Agreement => "agreement",
        Evidence::Preposition => "the preposition before it",
        Evidence::Verb => "the nearest verbs",
        Evidence::Clause => "the clause it stands in",
        Evidence::Passage => "the lemma elsewhere in the passage",
    }
}

/// One word of a decoded sentence. `first` is the sentence's first item in the passage.
pub(crate) struct Case<'a> {
    pub scorers: Scorers<'a>,
    pub chooser: &'a Chooser,
    pub sentence: &'a [Item<'a>],
    pub first: usize,
    pub at: usize,
}

impl Case<'_> {
    /// The log-odds of `winner` over `rival` from each kind of evidence.
    pub fn reasons(&self, winner: usize, rival: usize) -> Vec<(String, f32)> {
        let mut sums: BTreeMap<&str, f32> = BTreeMap::new();
        for (place, sign) in [(winner, 1.0), (rival, -1.0)] {
            self.scores(place, &mut |reason, score| *sums.entry(reason).or_default() += sign * score);
        }
        sums.into_iter().filter(|sum| sum.1.abs() >= 0.05).map(|(reason, sum)| (reason.into(), sum)).collect()
    }

    fn scores(&self, place: usize, add: &mut dyn FnMut(&'static str, f32)) {
        let item = &self.sentence[self.at];
        let choice = &item.word.choices[place];
        add("the vowel marks", -choice.misfit);
        add("the punctuation", writer_score(item, choice) + choice.misfit);
        let (hmm, context, mixture) = match self.scorers {
            Scorers::Frequency => return add(FREQUENCY, choice.log_prior),
            Scorers::Hmm(hmm) => (hmm, None, Mixture { network: 0.0, crf: 0.0, hmm: 1.0 }),
            Scorers::Context(hmm, context, mixture) => (hmm, Some(context), mixture),
        };
        let chosen = |offset: isize| -> Option<&Choice> {
            let at = self.at.checked_add_signed(offset)?;
            let word = self.sentence.get(at)?.word;
            Some(if offset == 0 { choice } else { &word.choices[self.chooser.best(self.first + at)] })
        };
        add(FREQUENCY, mixture.hmm * choice.log_prior);
        add(SEQUENCE, mixture.hmm * (choice.emission - choice.log_prior));
        for last in (0..3).filter(|&last| self.at + last as usize <= self.sentence.len()) {
            let window = [last - 2, last - 1, last].map(chosen);
            let [a, b, c] = window.map(|choice| choice.map_or(0, |choice| choice.state));
            add(SEQUENCE, mixture.hmm * hmm.row(a, b).log_probability(c));
            let Some(context) = context else { continue };
            let [a, b, c] = window.map(|choice| choice.map_or_else(Facts::default, |choice| choice.facts));
            for feature in crf::pair(&b, &c).into_iter().chain(crf::triple(&a, &b, &c)) {
                add(SEQUENCE, mixture.crf * context.crf.weight(feature));
            }
        }
        let Some(context) = context else { return };
        add(FREQUENCY, mixture.network * base_score(choice) + mixture.crf * crf::base_score(choice));
        add(
            "the whole sentence, as the network reads it",
            mixture.network * (self.chooser.alone(self.first + self.at)[place] - base_score(choice)),
        );
        let weight = |feature| mixture.crf * context.crf.weight(feature);
        let around = Surroundings::new(self.sentence, self.at);
        crf::single(&around, &self.chooser.passage, choice, |evidence, feature| add(name(evidence), weight(feature)));
        context.rules.soft_features(self.sentence, self.at, choice, |feature| add("the soft rules", weight(feature)));
    }
}
