//! One thread's way through a passage: divide the tokens, decode, annotate.

mod dividing;

use crate::annotate::{Fixed, annotate};
use crate::cache::{Cache, Key};
use crate::choose::{Chooser, Decoder, Scorers};
use crate::explain::Case;
use crate::finish::Finisher;
use crate::model::Model;
use crate::pins;
use crate::rules::Rules;
use crate::style::{Shape, Style, is_word};
use crate::word::{Choice, Item};
use priscian_corpus::{Candidate, Sentence, Word, mend};
use priscian_lemmatiser::{Habits, Lemmatiser, Origin};
use std::ops::Range;

/// Sentences are tagged in passages of about this many tokens. A passage is the reach of what
/// one sentence tells about another, so the same text must always be cut in the same way.
pub const PASSAGE_TOKENS: usize = 2000;
/// Longer sentences are decoded in pieces, which bounds memory.
const LONGEST_RUN: usize = 400;
/// The memory for word types, which the threads share out.
const CACHE_BYTES: usize = 56 << 20;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub decoder: Decoder,
    pub candidates: bool,
    pub explain: bool,
    /// Keep what the input says about a word.
    pub pin: bool,
    pub rules: Rules,
    pub threads: usize,
    /// Annotate only the sentence at this place in the passage; the others are its context.
    pub focus: Option<usize>,
}

/// What all workers of one tagger share. A worker must always be used with the same model,
/// lexicons and decoder.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub model: &'a Model,
    pub lemmatiser: Lemmatiser<'a>,
    pub settings: &'a Settings,
}

impl<'a> Setup<'a> {
    pub(crate) fn scorers(&self) -> Scorers<'a> {
        self.model.scorers(self.settings.decoder)
    }
}

/// A word that takes part in decoding.
#[derive(Clone, Copy)]
struct Unit {
    /// Its place in the cache.
    word: u32,
    token: usize,
    part: usize,
    /// The probability that its token is divided as it is.
    division: f32,
}

/// The word of a token that is yet to be divided.
const UNDECIDED: u32 = u32::MAX;

#[derive(Default)]
pub struct Worker {
    cache: Cache,
    chooser: Chooser,
    finisher: Finisher,
    fixed: Fixed,
    units: Vec<Unit>,
    /// Readings of the divisions that lost, each with the unit that lists it.
    other_divisions: Vec<(usize, Candidate)>,
}

impl Worker {
    /// Annotates every word of a passage.
    pub fn tag(&mut self, setup: &Setup, passage: &mut [Sentence]) {
        self.cache.trim((CACHE_BYTES / setup.settings.threads.max(1)).max(CACHE_BYTES / 6));
        let mut style = Style::of(passage);
        style.habits.medieval |= style.may_be_medieval && self.has_e_for_ae(setup, &style, passage);
        self.units.clear();
        self.other_divisions.clear();
        let mut sentences = Vec::with_capacity(passage.len());
        for sentence in passage.iter_mut() {
            let first = self.units.len();
            self.gather(setup, &style, sentence);
            sentences.push(first..self.units.len());
        }
        let mut items: Vec<Item> = self.units.iter().map(|unit| Item::new(self.cache.word(unit.word))).collect();
        let mut rules_applied = Vec::new();
        for (sentence, range) in passage.iter().zip(&sentences) {
            constrain(setup, sentence, &self.units[range.clone()], &mut items[range.clone()]);
            setup
                .settings
                .rules
                .constrain(&mut items[range.clone()], |at, rule| rules_applied.push((range.start + at, rule)));
        }
        let pieces = |range: &Range<usize>| {
            let (end, length) = (range.end, range.len().div_ceil(range.len().div_ceil(LONGEST_RUN).max(1)).max(1));
            range.clone().step_by(length).map(move |start| start..end.min(start + length))
        };
        let runs: Vec<Range<usize>> = sentences.iter().flat_map(pieces).collect();
        let scorers = setup.scorers();
        self.chooser.choose(scorers, &items, &runs);

        for (number, (sentence, range)) in passage.iter_mut().zip(&sentences).enumerate() {
            if setup.settings.focus.is_some_and(|focus| focus != number) {
                continue;
            }
            for run in pieces(range) {
                for (at, unit) in self.units[run.clone()].iter().enumerate() {
                    let case =
                        Case { scorers, chooser: &self.chooser, sentence: &items[run.clone()], first: run.start, at };
                    let rule = rules_applied
                        .iter()
                        .rev()
                        .filter(|_| setup.settings.explain)
                        .find(|applied| applied.0 == run.start + at);
                    let word = &mut sentence.tokens[unit.token].words[unit.part];
                    annotate(word, setup, &case, unit.division, rule.map(|applied| applied.1));
                    if setup.settings.candidates {
                        word.candidates.extend(
                            self.other_divisions
                                .iter()
                                .filter(|other| other.0 == run.start + at)
                                .map(|other| other.1.clone()),
                        );
                        word.candidates.sort_by(|a, b| b.probability.total_cmp(&a.probability));
                    }
                }
            }
            sentence
                .words_mut()
                .filter(|word| !is_word(&word.form))
                .for_each(|word| self.fixed.annotate(word, setup.settings.pin));
            self.finisher.finish(&mut sentence.words_mut().collect::<Vec<_>>());
            // A row that the LASLA release overwrote has its neighbour's form, and so its analysis.
            for token in sentence.tokens.iter_mut().filter(|token| mend::overwritten_part(token).is_some()) {
                let mut copy = token.words[1].clone();
                copy.row = token.words[0].row.take();
                token.words[0] = copy;
            }
        }
    }

    /// Whether a short passage has a word that is unknown or unheard of unless its final *e* is *ae*.
    fn has_e_for_ae(&mut self, setup: &Setup, style: &Style, passage: &[Sentence]) -> bool {
        let forms = passage
            .iter()
            .flat_map(Sentence::words)
            .map(|word| &word.form)
            .filter(|form| form.ends_with('e') && !form.ends_with("ue"));
        forms.into_iter().any(|form| {
            let habits = Habits { medieval: true, ..style.habits };
            let place =
                self.cache.find(setup, &Key { form: form.clone(), shape: Shape::Unknown, enclitic: false, habits });
            let (word, is_respelt) = (self.cache.word(place), |choice: &Choice| choice.origin.has(Origin::RESPELT));
            let is_plausible =
                |choice: &Choice| !is_respelt(choice) && (choice.origin.has(Origin::CORPUS) || choice.prior > 0.02);
            let likeliest = word.likeliest();
            is_respelt(likeliest)
                && likeliest.morph().case.is_some()
                && likeliest.analysis.lemma.ends_with(['a', 's'])
                && !word.choices.iter().any(is_plausible)
        })
    }

    /// Adds the units of a sentence, dividing its tokens if the input has not.
    fn gather(&mut self, setup: &Setup, style: &Style, sentence: &mut Sentence) {
        if !sentence.divided && setup.model.lexicon.has_phrases() {
            dividing::join_phrases(&setup.model.lexicon, sentence);
        }
        let first = self.units.len();
        let mut doubtful = Vec::new();
        for (place, (token, shape)) in sentence.tokens.iter().zip(style.shapes(sentence)).enumerate() {
            let restored = mend::overwritten_part(token);
            for (part, word) in token.words.iter().enumerate().filter(|word| is_word(&word.1.form)) {
                let form = restored.as_ref().filter(|_| part == 0).unwrap_or(&word.form).clone();
                let key = Key {
                    form,
                    shape: if part == 0 { shape } else { Shape::Small },
                    enclitic: part > 0,
                    habits: style.habits,
                };
                let is_pinned = pins::has_pin(word, setup.settings.pin);
                let mut found = if sentence.divided || is_pinned || token.words.len() > 1 {
                    self.cache.find(setup, &key)
                } else {
                    self.cache.recall(&key).unwrap_or_else(|| {
                        setup.lemmatiser.prefetch(&key.form);
                        doubtful.push((self.units.len(), key));
                        UNDECIDED
                    })
                };
                if is_pinned && self.cache.word(found).mask(|choice| pins::allows(word, choice)) == 0 {
                    found =
                        self.cache.add(setup, pins::outside_lexicon(word, self.cache.word(found), &setup.model.hmm));
                }
                self.units.push(Unit { word: found, token: place, part, division: 1.0 });
            }
        }
        doubtful
            .retain(|(at, key)| self.cache.find_single(setup, key).map(|place| self.units[*at].word = place).is_none());
        self.divide(setup, sentence, first, doubtful);
    }
}

/// Notes the punctuation around each word, and what its pin leaves open.
fn constrain(setup: &Setup, sentence: &Sentence, units: &[Unit], items: &mut [Item]) {
    let is_pause = |place: usize| {
        sentence.tokens.get(place).is_some_and(|token| matches!(token.form.as_str(), "," | ";" | ":" | "." | "?" | "!"))
    };
    for (unit, item) in units.iter().zip(items) {
        let token = &sentence.tokens[unit.token];
        item.before_pause = unit.part + 1 == token.words.len() && is_pause(unit.token + 1);
        item.after_pause = unit.part == 0 && (unit.token == 0 || is_pause(unit.token - 1));
        let word: &Word = &token.words[unit.part];
        if pins::has_pin(word, setup.settings.pin) {
            let open = item.word.mask(|choice| pins::allows(word, choice));
            let exact = item.word.mask(|choice| pins::is_complete(word, choice)) & open;
            item.allowed = [exact, open].into_iter().find(|&mask| mask != 0).unwrap_or(item.allowed);
        }
    }
}
