//! Lookup and segmentation side by side, merged into one weighted list.

use crate::align::Aligned;
use crate::lexicon::{Lexicon, index_char};
use crate::reading::{Origin, Reading};
use crate::segmenter::Split;
use crate::tags::{Role, TagId};
use crate::variants::{self, Spellings};
use priscian_corpus::spelling::{self, Marks};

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
    pub collatinus: Option<&'a Aligned>,
}

/// How many words of a lemma it takes for its own counts to outweigh its class's.
const CLASS_WEIGHT: f32 = 12.0;
/// The total weight of guesses, and the weight of real readings above which none are made.
const GUESS_MASS: f32 = 0.01;
const WELL_KNOWN: f32 = 0.25;
/// The weight of a lemma from `vocabulary.txt`.
const LATER_WORD: f32 = 1.5;
const MOST_READINGS: usize = 20;
/// Readings this much lighter than the best are dropped, unless the corpus has them.
const FAINTEST: f32 = 2e-4;

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Lexeme(u32),
    /// An entry of Collatinus that the corpus lacks.
    New(u32),
}

/// The evidence for one analysis, before it is weighed.
struct Found {
    owner: Owner,
    inflection: u16,
    count: f32,
    share: f32,
    origin: Origin,
    /// The least misfit among the splits of our paradigms, and among those of Collatinus.
    misfits: [Option<f32>; 2],
}

/// How far a spelling may be from the written one.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Boldness {
    Assimilated,
    Archaic,
    Medieval,
    Twice,
}

/// Stands for a *u* or *v* that rules a reading out.
const EXCLUDED: f32 = 100.0;

struct Search<'a> {
    lemmatiser: Lemmatiser<'a>,
    marks: Marks,
    habits: Habits,
    found: Vec<Found>,
}

impl Search<'_> {
    fn note(&mut self, owner: Owner, inflection: u16, origin: Origin, respelt: bool) -> &mut Found {
        let known = self.found.iter().position(|found| (found.owner, found.inflection) == (owner, inflection));
        let place = known.unwrap_or_else(|| {
            let origin = if respelt { Origin::RESPELT } else { Origin::default() };
            self.found.push(Found { owner, inflection, count: 0.0, share: 0.0, origin, misfits: [None; 2] });
            self.found.len() - 1
        });
        let found = &mut self.found[place];
        found.origin = found.origin | origin;
        found
    }

    fn look_up(&mut self, key: &str, weight: f32) -> bool {
        let entries = self.lemmatiser.lexicon.forms.get(key);
        for entry in entries {
            self.note(Owner::Lexeme(entry.lexeme), entry.inflection, Origin::CORPUS, weight < 1.0).count +=
                entry.count() as f32 * weight;
        }
        !entries.is_empty()
    }

    fn note_split(&mut self, form: &str, split: &Split, owner: Owner, class: u16, weight: f32, external: bool) {
        let misfit = match weight < 1.0 {
            true => 0.0,
            false if split.contradicts_v(self.marks, self.habits.writes_v || self.marks.v != 0) => EXCLUDED,
            false if self.habits.marks_long || self.marks.long | self.marks.short != 0 => {
                split.quantity_misfit(form, self.marks, self.habits.marks_long)
            }
            false => 0.0,
        };
        // Collatinus ranks its endings in its own way, so they count as the usual one of their cell.
        let (origin, rank, rarity) = match (external, owner) {
            (false, _) => (Origin::PARADIGMS, split.ending.rank, 1.0),
            (true, Owner::Lexeme(_)) => (Origin::COLLATINUS, 0, 0.1),
            (true, Owner::New(_)) => (Origin::COLLATINUS, 0, if split.ending.rank == 0 { 1.0 } else { 0.2 }),
        };
        self.lemmatiser.lexicon.cells.inflections(class, split.ending.slot, rank, |inflection, share| {
            let found = self.note(owner, inflection, origin, weight < 1.0);
            found.share = found.share.max(share * rarity * weight * split.rarity());
            let least = &mut found.misfits[usize::from(external)];
            if weight >= 1.0 {
                *least = Some(least.map_or(misfit, |least| least.min(misfit)));
            }
        });
    }

    fn spelling(&mut self, form: &str, weight: f32) {
        let Lemmatiser { lexicon, collatinus } = self.lemmatiser;
        let class = |lexeme: u32| lexicon.lexemes[lexeme as usize].class;
        self.look_up(form, weight);
        lexicon.segmenter.split(form, |split| {
            self.note_split(form, &split, Owner::Lexeme(split.stem.entry), class(split.stem.entry), weight, false);
        });
        let Some(aligned) = collatinus else { return };
        aligned.dictionary.split(form, |split| {
            let entry = split.stem.entry;
            for &lexeme in aligned.links.get(entry) {
                self.note_split(form, &split, Owner::Lexeme(lexeme), class(lexeme), weight, true);
            }
            if let Some(new) = aligned.new_lemma(entry) {
                self.note_split(form, &split, Owner::New(entry), new.class, weight, true);
            }
        });
    }

    /// Tries the form as it is, then ever bolder respellings while it stays unknown.
    fn all_spellings(&mut self, form: &str, is_capital: bool, boldest: Boldness) {
        let mut spellings: Spellings = vec![(form.into(), 1.0)];
        if let Some(elided) = form.strip_suffix('\'') {
            spellings.push(([elided, "s"].concat().into(), 0.5));
        }
        variants::assimilated(form, 0.5, &mut spellings);
        if self.habits.medieval {
            variants::with_diphthong(form, 0.9, &mut spellings);
        }
        spellings.iter().for_each(|(spelling, weight)| self.spelling(spelling, *weight));
        for boldness in [Boldness::Archaic, Boldness::Medieval, Boldness::Twice] {
            // A lemma of the corpus settles it. A rare one of Collatinus may be only a spelling.
            let settles = |found: &Found| match boldness {
                Boldness::Archaic => found.share > 2e-3 && matches!(found.owner, Owner::Lexeme(_)),
                Boldness::Medieval if self.habits.medieval => false,
                _ => found.share > 1e-4,
            };
            if boldness > boldest
                || form.len() > 24
                || self.found.iter().any(|found| found.count > 0.0 || settles(found))
            {
                return;
            }
            let tried = spellings.len();
            for place in 0..tried {
                let (base, weight) = spellings[place].clone();
                match boldness {
                    Boldness::Archaic => variants::archaic(&base, weight * 0.2, &mut spellings),
                    Boldness::Medieval if weight >= 0.5 => variants::medieval(&base, weight * 0.05, &mut spellings),
                    Boldness::Twice if !is_capital && weight >= 0.05 => {
                        variants::with_diphthong(&base, weight * 0.2, &mut spellings);
                        variants::assimilated(&base, weight * 0.5, &mut spellings);
                    }
                    _ => {}
                }
            }
            spellings[tried..].iter().for_each(|(spelling, weight)| self.spelling(spelling, *weight));
        }
    }

    fn weigh(&self, found: &Found) -> Option<Reading> {
        let Lemmatiser { lexicon, collatinus } = self.lemmatiser;
        let reading = match found.owner {
            Owner::Lexeme(lexeme) if lexicon.lexemes[lexeme as usize].count == 0 => {
                lexicon.reading(lexeme, found.inflection, LATER_WORD * found.share, found.origin | Origin::NEW_LEMMA)
            }
            Owner::Lexeme(lexeme) => {
                let total = lexicon.lexemes[lexeme as usize].count as f32;
                let weight = total * (found.count + CLASS_WEIGHT * found.share) / (total + CLASS_WEIGHT);
                lexicon.reading(lexeme, found.inflection, weight.max(found.count * 0.3), found.origin)
            }
            Owner::New(entry) => {
                let aligned = collatinus?;
                let new = aligned.new_lemma(entry)?;
                let tag = lexicon.tag_id(new.class, found.inflection);
                let origin = found.origin | Origin::NEW_LEMMA;
                let reading = Reading::new(
                    &aligned.spelling(entry),
                    index_char(new.index),
                    tag,
                    new.weight * found.share,
                    origin,
                );
                Reading { is_name: new.is_name != 0, ..reading }
            }
        };
        Some(Reading { count: found.count, misfit: found.misfits.into_iter().flatten().fold(0.0, f32::max), ..reading })
    }
}

impl Lemmatiser<'_> {
    /// Every reading that a lexicon supports, not yet merged. Empty if there is none.
    pub(crate) fn known_readings(self, query: Query, boldest: Boldness) -> Vec<Reading> {
        let (form, marks) = spelling::fold_with_marks(query.form);
        let is_capital = query.capital;
        if form.starts_with(spelling::is_greek) {
            return vec![Reading::new(query.form, None, self.lexicon.open.foreign, 1.0, Origin::PARADIGMS)];
        }
        let mut search = Search { lemmatiser: self, marks, habits: query.habits, found: Vec::with_capacity(16) };
        if !(query.enclitic && search.look_up(&["-", &form].concat(), 1.0)) {
            match form.strip_suffix('.') {
                Some(bare) => _ = search.look_up(&form, 1.0) || search.look_up(bare, 0.5),
                None if form.is_ascii() => search.all_spellings(&form, is_capital, boldest),
                None => _ = search.look_up(&form, 1.0),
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
        readings.extend(search.found.iter().filter_map(|found| search.weigh(found)));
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
            let mass = if self.collatinus.is_some() { GUESS_MASS * 0.3 } else { GUESS_MASS };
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
