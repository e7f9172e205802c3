//! Gathers the evidence for one word from every lexicon, under each of its spellings.

use crate::align::Aligned;
use crate::analyse::{Habits, Lemmatiser};
use crate::lexicon::index_char;
use crate::reading::{Origin, Reading};
use crate::segmenter::Split;
use crate::variants::{self, Spellings};
use compact_str::CompactString;
use priscian_corpus::spelling::{Marks, fold};

/// How many words of a lemma it takes for its own counts to outweigh its class's.
const CLASS_WEIGHT: f32 = 12.0;
/// The weight of a lemma from `vocabulary.txt`.
const LATER_WORD: f32 = 1.5;
/// Stands for a *u* or *v* that rules a reading out.
pub(crate) const EXCLUDED: f32 = 100.0;

/// The three sets of stems that can be searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Shelf {
    /// Collatinus, the modules and the personal lexicon.
    Stack,
    BuiltIn,
    Bank,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Owner {
    Lexeme(u32),
    /// An entry that the corpus lacks.
    New(Shelf, u32),
}

/// The evidence for one analysis, before it is weighed.
pub(crate) struct Found {
    pub owner: Owner,
    pub inflection: u16,
    count: f32,
    share: f32,
    pub origin: Origin,
    /// The least misfit among the splits of our paradigms, and among those of the other lexicons.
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

/// One way in which the word was split, for those who ask how a reading came about.
pub(crate) struct Trace<'a> {
    pub shelf: Shelf,
    pub split: Split<'a>,
    pub spelling: CompactString,
    pub is_respelt: bool,
    pub is_excluded: bool,
    /// What it led to; nothing if the corpus has no tag for its cell.
    pub led_to: Vec<(Owner, u16)>,
}

pub(crate) struct Tracing<'a> {
    /// Whether a lexicon takes part, by its name.
    pub wanted: &'a dyn Fn(&str) -> bool,
    pub traces: Vec<Trace<'a>>,
}

pub(crate) struct Search<'a> {
    lemmatiser: Lemmatiser<'a>,
    pub marks: Marks,
    pub habits: Habits,
    pub found: Vec<Found>,
    pub tracing: Option<Tracing<'a>>,
    is_in_bank: bool,
}

impl<'a> Lemmatiser<'a> {
    pub(crate) fn aligned(self, shelf: Shelf) -> Option<&'a Aligned> {
        match shelf {
            Shelf::BuiltIn => None,
            Shelf::Stack => self.collatinus,
            Shelf::Bank => self.bank.map(|bank| &bank.aligned),
        }
    }

    /// The name of the lexicon that an entry or lexeme belongs to.
    pub(crate) fn lexicon_name(self, shelf: Shelf, entry: u32) -> &'a str {
        let dictionary = self.aligned(shelf).map(|aligned| &aligned.dictionary);
        dictionary
            .map_or(crate::reference::BUILT_IN, |own| &own.layers[own.entries[entry as usize].layer as usize].name)
    }
}

impl<'a> Search<'a> {
    pub fn new(lemmatiser: Lemmatiser<'a>, tracing: Option<Tracing<'a>>) -> Self {
        Self {
            lemmatiser,
            marks: Marks::default(),
            habits: Habits::default(),
            found: Vec::with_capacity(16),
            tracing,
            is_in_bank: false,
        }
    }

    fn wants(&self, shelf: Shelf, entry: u32) -> bool {
        self.tracing.as_ref().is_none_or(|tracing| (tracing.wanted)(self.lemmatiser.lexicon_name(shelf, entry)))
    }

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

    pub fn look_up(&mut self, key: &str, weight: f32) -> bool {
        let entries = if self.wants(Shelf::BuiltIn, 0) { self.lemmatiser.lexicon.forms.get(key) } else { &[] };
        for entry in entries {
            self.note(Owner::Lexeme(entry.lexeme), entry.inflection, Origin::CORPUS, weight < 1.0).count +=
                entry.count() as f32 * weight;
        }
        !entries.is_empty()
    }

    fn misfit(&self, form: &str, split: &Split, weight: f32) -> f32 {
        match weight < 1.0 {
            true => 0.0,
            false if split.contradicts_v(self.marks, self.habits.writes_v || self.marks.v != 0) => EXCLUDED,
            false if self.habits.marks_long || self.marks.long | self.marks.short != 0 => {
                split.quantity_misfit(form, self.marks, self.habits.marks_long)
            }
            false => 0.0,
        }
    }

    fn note_split(&mut self, shelf: Shelf, form: &str, split: Split<'a>, weight: f32) {
        let (lexicon, entry) = (self.lemmatiser.lexicon, split.stem.entry);
        if !self.wants(shelf, entry) {
            return;
        }
        let (misfit, aligned) = (self.misfit(form, &split, weight), self.lemmatiser.aligned(shelf));
        if let Some(tracing) = &mut self.tracing {
            let (is_respelt, is_excluded) = (weight < 1.0, misfit >= EXCLUDED);
            tracing.traces.push(Trace {
                shelf,
                split,
                spelling: form.into(),
                is_respelt,
                is_excluded,
                led_to: Vec::new(),
            });
        }
        let lexemes = aligned.map_or(std::slice::from_ref(&split.stem.entry), |aligned| aligned.links.get(entry));
        let known = lexemes.iter().map(|&lexeme| (Owner::Lexeme(lexeme), lexicon.lexemes[lexeme as usize].class));
        let new = aligned.and_then(|aligned| aligned.new_lemma(entry)).map(|new| (Owner::New(shelf, entry), new.class));
        for (owner, class) in known.chain(new) {
            // Other lexicons rank their endings in their own way, so these count as the usual one of their cell.
            let (origin, rank, rarity) = match (aligned, owner) {
                (None, _) => (Origin::PARADIGMS, split.ending.rank, 1.0),
                (_, Owner::Lexeme(_)) => (Origin::COLLATINUS, 0, 0.1),
                (_, Owner::New(..)) => (Origin::COLLATINUS, 0, if split.ending.rank == 0 { 1.0 } else { 0.2 }),
            };
            lexicon.cells.inflections(class, split.ending.slot, rank, |inflection, share| {
                if let Some(trace) = self.tracing.as_mut().and_then(|tracing| tracing.traces.last_mut()) {
                    trace.led_to.push((owner, inflection));
                }
                let found = self.note(owner, inflection, origin, weight < 1.0);
                found.share = found.share.max(share * rarity * weight * split.rarity());
                let least = &mut found.misfits[usize::from(aligned.is_some())];
                if weight >= 1.0 {
                    *least = Some(least.map_or(misfit, |least| least.min(misfit)));
                }
            });
        }
    }

    fn spelling(&mut self, form: &str, weight: f32) {
        let shelf = if self.is_in_bank { Shelf::Bank } else { Shelf::Stack };
        if !self.is_in_bank {
            self.look_up(form, weight);
            self.lemmatiser.lexicon.segmenter.split(form, |split| self.note_split(Shelf::BuiltIn, form, split, weight));
        }
        if let Some(aligned) = self.lemmatiser.aligned(shelf) {
            aligned.dictionary.split(form, |split| self.note_split(shelf, form, split, weight));
        }
    }

    /// Tries the form as it is, then ever bolder respellings while it stays unknown.
    pub fn all_spellings(&mut self, form: &str, is_capital: bool, boldest: Boldness) {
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

    pub fn in_bank(&mut self, form: &str, is_capital: bool, boldest: Boldness) {
        self.is_in_bank = true;
        if form.is_ascii() {
            self.all_spellings(form, is_capital, boldest);
        }
        self.is_in_bank = false;
    }

    /// Tries the spelling rules of the modules, unless the corpus has the word as it is written.
    pub fn by_module_rules(&mut self, written: &str) {
        let Some(dictionary) = self.lemmatiser.collatinus.map(|aligned| &aligned.dictionary) else { return };
        let is_attested = |found: &Found| found.count >= 1.0 && !found.origin.has(Origin::RESPELT);
        // A mark may stand for letters, as in *regnū*.
        if dictionary.respelling.is_empty()
            || written.len() > 64
            || written.is_ascii() && self.found.iter().any(is_attested)
        {
            return;
        }
        let (rules, small) = (&dictionary.respelling, written.to_lowercase());
        let mut spellings: Vec<String> = rules.variants(&small).collect();
        spellings.iter().for_each(|spelling| self.spelling(&fold(spelling), 0.1));
        spellings.push(small.replace('v', "u").replace('j', "i"));
        for (levelled, spelling) in
            rules.levelled.iter().flat_map(|levelled| spellings.iter().map(move |spelling| (levelled, spelling)))
        {
            let form = rules.level(spelling);
            dictionary.split_with(levelled, &form, |split| self.note_split(Shelf::Stack, &form, split, 0.3));
        }
    }

    /// One reading for each of [`Self::found`] that has one.
    pub fn readings(&self) -> impl Iterator<Item = Reading> {
        self.found.iter().filter_map(|found| self.weigh(found))
    }

    pub fn weigh(&self, found: &Found) -> Option<Reading> {
        let lexicon = self.lemmatiser.lexicon;
        let reading = match found.owner {
            Owner::Lexeme(lexeme) if lexicon.lexemes[lexeme as usize].count == 0 => {
                lexicon.reading(lexeme, found.inflection, LATER_WORD * found.share, found.origin | Origin::NEW_LEMMA)
            }
            Owner::Lexeme(lexeme) => {
                let total = lexicon.lexemes[lexeme as usize].count as f32;
                let weight = total * (found.count + CLASS_WEIGHT * found.share) / (total + CLASS_WEIGHT);
                lexicon.reading(lexeme, found.inflection, weight.max(found.count * 0.3), found.origin)
            }
            Owner::New(shelf, entry) => {
                let aligned = self.lemmatiser.aligned(shelf)?;
                let new = aligned.new_lemma(entry)?;
                let (tag, origin) = (lexicon.tag_id(new.class, found.inflection), found.origin | Origin::NEW_LEMMA);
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
