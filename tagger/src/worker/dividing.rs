//! Decides which tokens are several words, and which runs of tokens are one.

use super::{Setup, Unit, Worker};
use crate::cache::Key;
use crate::style::Shape;
use crate::word::Item;
use priscian_corpus::{Candidate, Sentence, Token, spelling};
use priscian_lemmatiser::{Division, Lexicon};

/// One way to read a token: whole if it has no division.
struct Alternative {
    division: Option<Division>,
    words: Vec<u32>,
    score: f32,
}

/// How many words on each side have a say in a division.
const WINDOW: usize = 2;

impl Worker {
    /// Divides the doubtful units of the sentence that starts at unit `first`. Where a token can
    /// be read in several ways, the HMM weighs each among its neighbours.
    pub(super) fn divide(&mut self, setup: &Setup, sentence: &mut Sentence, first: usize, doubtful: Vec<(usize, Key)>) {
        let mut added = 0;
        let all: Vec<_> = doubtful.iter().map(|(_, key)| self.options(setup, key)).collect();
        // Until its turn comes, a token stands in its neighbours' windows as its first reading.
        doubtful.iter().zip(&all).for_each(|((at, _), options)| self.units[*at].word = options[0].words[0]);
        for ((at, key), mut options) in doubtful.into_iter().zip(all) {
            let at = at + added;
            let unit = self.units[at];
            if options.len() > 1 {
                let before = &self.units[at.saturating_sub(WINDOW).max(first)..at];
                let after = &self.units[at + 1..self.units.len().min(at + 1 + WINDOW)];
                for option in &mut options {
                    let words = before
                        .iter()
                        .map(|unit| &unit.word)
                        .chain(&option.words)
                        .chain(after.iter().map(|unit| &unit.word));
                    let items: Vec<Item> = words.map(|&word| Item::new(self.cache.word(word))).collect();
                    option.score += self.chooser.likelihood(&setup.model.hmm, &items);
                }
                options.sort_by(|a, b| b.score.total_cmp(&a.score));
            }
            let most = options[0].score;
            let total: f32 = options.iter().map(|option| (option.score - most).exp()).sum();
            let total = if total.is_finite() { total } else { 1.0 };
            for other in options.iter().skip(1).filter(|_| setup.settings.candidates) {
                let parts = other
                    .division
                    .iter()
                    .flat_map(|division| &division.parts)
                    .map(|part| part.form.as_str())
                    .collect::<Vec<_>>();
                for choice in &self.cache.word(other.words[0]).choices {
                    let mut candidate = Candidate::new(
                        choice.analysis.clone(),
                        choice.prior * (other.score - most).exp() / total,
                        choice.origin.source(),
                    );
                    candidate.division = Some(if parts.is_empty() { key.form.to_string() } else { parts.join("+") });
                    self.other_divisions.push((at, candidate));
                }
            }
            let best = &options[0];
            if let Some(division) = &best.division {
                sentence.tokens[unit.token].divide(division.parts.iter().map(|part| (part.form.as_str(), part.length)));
            }
            self.units.splice(
                at..=at,
                best.words.iter().enumerate().map(|(part, &word)| Unit { word, part, division: 1.0 / total, ..unit }),
            );
            added += best.words.len() - 1;
        }
    }

    fn options(&mut self, setup: &Setup, key: &Key) -> Vec<Alternative> {
        let (divisions, stays_whole) = self.cache.divisions(key);
        let divisions = divisions.to_vec();
        let mut options = Vec::new();
        if stays_whole {
            options.push(Alternative { division: None, words: vec![self.cache.find(setup, key)], score: 0.0 });
        }
        for division in divisions {
            let words = division.parts.iter().enumerate().map(|(place, part)| {
                let shape = if place == 0 { key.shape } else { Shape::Small };
                self.cache.find(setup, &Key { form: part.form.clone(), shape, enclitic: place > 0, habits: key.habits })
            });
            options.push(Alternative { words: words.collect(), score: division.bias, division: Some(division) });
        }
        options
    }
}

/// Makes one token of neighbours that the corpus has as one form, such as *quem ad modum*.
pub(super) fn join_phrases(lexicon: &Lexicon, sentence: &mut Sentence) {
    let mut at = 0;
    while at < sentence.tokens.len() {
        if lexicon.starts_phrase(&spelling::fold(&sentence.tokens[at].form)) {
            let phrase = |length: usize| {
                let tokens = sentence
                    .tokens
                    .get(at..at + length)
                    .filter(|tokens| tokens.iter().all(|token| token.words.len() == 1))?;
                let form = tokens.iter().map(|token| token.form.as_str()).collect::<Vec<_>>().join(" ");
                lexicon.has_form(&spelling::fold(&form)).then_some((length, form))
            };
            if let Some((length, form)) = (2..=4).rev().find_map(phrase) {
                let last = sentence.tokens.drain(at + 1..at + length).next_back();
                let token = &mut sentence.tokens[at];
                token.words[0].span =
                    token.span().zip(last.as_ref().and_then(Token::span)).map(|(first, last)| first.start..last.end);
                token.space_after = last.is_none_or(|last| last.space_after);
                (token.words[0].form, token.form) = (form.as_str().into(), form.into());
            }
        }
        at += 1;
    }
}
