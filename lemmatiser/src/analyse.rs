//! Lookup and segmentation side by side, merged into one weighted list.

use crate::align::Aligned;
use crate::bank::Bank;
use crate::lexicon::Lexicon;
use crate::reading::{Origin, Reading};
use crate::search::{Boldness, EXCLUDED, Search};
use crate::tags::{Role, TagId};
use priscian_corpus::{hash, spelling};

/// How the passage around a word is spelt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Habits {
    /// It has *v* for the consonant.
    pub writes_v: bool,
    /// It marks its long vowels.
    pub marks_long: bool,
    /// It has *e* for *ae*.
    pub medieval: bool,
}

/// A word to analyse.
#[derive(Clone, Copy, Debug)]
pub struct Query<'a> {
    /// As it is written.
    pub form: &'a str,
    /// It may be a name: it has a capital, or its letter case says nothing.
    pub capital: bool,
    /// It is attached to the word before it.
    pub enclitic: bool,
    pub habits: Habits,
}

impl<'a> Query<'a> {
    pub fn new(form: &'a str) -> Self {
        Self { form, capital: spelling::starts_with_capital(form), enclitic: false, habits: Habits::default() }
    }
}

#[derive(Clone, Copy)]
pub struct Lemmatiser<'a> {
    pub lexicon: &'a Lexicon,
    /// With the modules and the personal lexicon, or those alone.
    pub collatinus: Option<&'a Aligned>,
    pub bank: Option<&'a Bank>,
}

/// The total weight of guesses, and the weight of real readings above which none are made.
const GUESS_MASS: f32 = 0.01;
const WELL_KNOWN: f32 = 0.25;
/// Few endings have more letters.
const USUAL_ENDING: usize = 5;
const MOST_READINGS: usize = 20;
/// Readings this much lighter than the best are dropped, unless the corpus has them.
const FAINTEST: f32 = 2e-4;

impl<'a> Lemmatiser<'a> {
    /// Prepares for the analysis of a word that is about to come.
    pub fn prefetch(self, form: &str) {
        let form = spelling::fold(form);
        self.lexicon.forms.prefetch(hash::content(form.as_bytes()));
        for length in form.len().saturating_sub(USUAL_ENDING)..=form.len() {
            let stem = hash::content(&form.as_bytes()[..length]);
            self.lexicon.segmenter.stems.prefetch(stem);
            self.collatinus.into_iter().for_each(|aligned| aligned.dictionary.segmenter.stems.prefetch(stem));
        }
    }

    /// Every reading that a lexicon supports, not yet merged. Empty if there is none.
    pub(crate) fn known_readings(self, query: Query, boldest: Boldness) -> Vec<Reading> {
        self.search(query, boldest, &mut Search::new(self, None))
    }

    pub(crate) fn search(self, query: Query, boldest: Boldness, search: &mut Search<'a>) -> Vec<Reading> {
        let (form, marks) = spelling::fold_with_marks(query.form);
        let is_capital = query.capital;
        if form.starts_with(spelling::is_greek) {
            return vec![Reading::new(query.form, None, self.lexicon.open.foreign, 1.0, Origin::PARADIGMS)];
        }
        (search.marks, search.habits) = (marks, query.habits);
        if !(query.enclitic && search.look_up(&["-", &form].concat(), 1.0)) {
            match form.strip_suffix('.') {
                Some(bare) => _ = search.look_up(&form, 1.0) || search.look_up(bare, 0.5),
                None if form.is_ascii() => search.all_spellings(&form, is_capital, boldest),
                None => _ = search.look_up(&form, 1.0),
            }
        }
        if !query.enclitic && !form.ends_with('.') {
            search.by_module_rules(query.form);
            // The bank has every spelling of every period as a lemma, so it only fills gaps.
            let support = |names: bool| {
                search.readings().filter(|reading| reading.is_name || !names).map(|reading| reading.weight).sum::<f32>()
            };
            if self.bank.is_some()
                && (search.tracing.is_some()
                    || support(false) < WELL_KNOWN
                    || is_capital && support(true) == 0.0 && support(false) < 20.0)
            {
                search.in_bank(&form, is_capital, boldest);
            }
        }
        if is_capital && form.len() <= 3 && !form.ends_with('.') {
            search.look_up(&[&form, "."].concat(), 0.02);
        }
        let is_numeral = !query.form.contains(char::is_lowercase)
            || search.found.iter().all(|found| found.origin.has(Origin::RESPELT));
        let numeral = form.trim_end_matches('.');
        let is_numeral = is_numeral && spelling::roman_value(numeral).is_some();
        let listed = is_numeral && search.look_up(&["#", numeral].concat(), if numeral == form { 1.0 } else { 0.1 });
        let mut readings = Vec::with_capacity(search.found.len());
        readings.extend(search.readings());
        if is_numeral && !listed {
            let reading = Reading::new(&form.replace('u', "v"), None, self.lexicon.open.roman, 0.5, Origin::PARADIGMS);
            readings.push(Reading { is_name: is_capital, ..reading });
        }
        // Editors are not always consistent, so u and v decide only between sound readings.
        let heaviest = readings.iter().map(|reading| reading.weight).fold(0.0, f32::max);
        let is_sound = |reading: &Reading| reading.weight > heaviest * 0.002 && !reading.origin.has(Origin::RESPELT);
        if readings.iter().any(|reading| reading.misfit < EXCLUDED && is_sound(reading)) {
            readings.retain(|reading| reading.misfit < EXCLUDED);
        }
        readings.iter_mut().filter(|reading| reading.misfit >= EXCLUDED).for_each(|reading| reading.misfit = 0.0);
        let least = readings.iter().map(|reading| reading.misfit).fold(f32::MAX, f32::min);
        readings.iter_mut().for_each(|reading| reading.misfit -= least);
        readings
    }

    /// The known readings, with guesses where they are few or faint. Never empty.
    pub fn readings(self, query: Query) -> Vec<Reading> {
        let mut readings = self.known_readings(query, Boldness::Twice);
        let is_capital = query.capital;
        let form = spelling::fold(query.form);
        let support = |names: bool| {
            readings.iter().filter(|reading| reading.is_name || !names).map(|reading| reading.weight).sum::<f32>()
        };
        let (any, named) = (support(false), support(true));
        let (lexicon, is_word) = (self.lexicon, readings.iter().any(|reading| !reading.origin.has(Origin::RESPELT)));
        if form.len() > 1 && form.bytes().all(|letter| letter.is_ascii_lowercase()) {
            let mass = if self.collatinus.is_some_and(|aligned| aligned.dictionary.has_collatinus()) {
                GUESS_MASS * 0.3
            } else {
                GUESS_MASS
            };
            if any < WELL_KNOWN {
                lexicon.guesser.guess(&form, false, mass, &mut readings);
            }
            if is_capital && named < WELL_KNOWN && any < 200.0 {
                lexicon.guesser.guess(&form, true, if is_word { GUESS_MASS * 0.15 } else { GUESS_MASS }, &mut readings);
            }
        }
        if readings.is_empty() {
            let unknown = || {
                Reading::new(
                    if form.is_empty() { query.form } else { &form },
                    None,
                    lexicon.open.foreign,
                    GUESS_MASS,
                    Origin::GUESS,
                )
            };
            readings.push(
                form.strip_suffix('.').and_then(|start| self.expansion(start, is_capital)).unwrap_or_else(unknown),
            );
        }
        self.merge(readings, is_capital)
    }

    /// The commonest lemma that an abbreviation can stand for.
    fn expansion(self, start: &str, is_capital: bool) -> Option<Reading> {
        let lexicon = self.lexicon;
        let fitting = (0..)
            .zip(&lexicon.lexemes)
            .filter(|lexeme| !start.is_empty() && lexicon.lemma(lexeme.0).starts_with(start));
        let (best, _) = fitting.max_by_key(|(_, lexeme)| ((lexeme.is_name != 0) == is_capital, lexeme.count))?;
        Some(lexicon.reading(best, lexicon.open.abbreviated, GUESS_MASS, Origin::GUESS))
    }

    fn same_analysis(self, a: TagId, b: TagId) -> bool {
        let tags = &self.lexicon.tags;
        tags.core(a) == tags.core(b)
            && (tags.role(a) == Role::Participle) == (tags.role(b) == Role::Participle)
            && tags.morph(a).genders.allows(tags.morph(b).genders)
    }

    /// Joins readings that differ in nothing that matters, and drops the faintest.
    fn merge(self, mut readings: Vec<Reading>, is_capital: bool) -> Vec<Reading> {
        readings.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let mut merged: Vec<Reading> = Vec::with_capacity(readings.len());
        for reading in readings {
            let same = |kept: &&mut Reading| {
                kept.index == reading.index && self.same_analysis(kept.tag, reading.tag) && kept.lemma == reading.lemma
            };
            let Some(kept) = merged.iter_mut().find(same) else {
                merged.push(reading);
                continue;
            };
            kept.weight += reading.weight;
            kept.count += reading.count;
            if !reading.origin.has(Origin::GUESS) {
                // These three hold only if they hold for both.
                let doubts = (Origin::NEW_LEMMA | Origin::RESPELT | Origin::GUESS).0;
                kept.origin =
                    Origin((kept.origin.0 | reading.origin.0) & !doubts | kept.origin.0 & reading.origin.0 & doubts);
            }
        }
        // A capital speaks for names, so that they are not lost behind a common word.
        let rank = |reading: &Reading| {
            let capital = if !reading.is_name {
                1.0
            } else if is_capital {
                100.0
            } else {
                0.02
            };
            reading.weight * capital * if reading.misfit == 0.0 { 1.0 } else { (-reading.misfit).exp() }
        };
        merged.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
        let best = |names: bool| merged.iter().find(|reading| reading.is_name == names).map_or(0.0, rank);
        let floors = [best(false), best(true).max(best(false) * 0.1)].map(|best| best.min(100.0) * FAINTEST);
        merged.retain(|reading| {
            rank(reading) >= floors[usize::from(reading.is_name)]
                || reading.count >= 1.0 && reading.is_name <= is_capital
        });
        merged.truncate(MOST_READINGS);
        merged
    }
}
