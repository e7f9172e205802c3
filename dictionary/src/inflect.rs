//! A lemma's declension or conjugation.

use crate::Dictionary;
use crate::principal_parts::{capitalised, principal_parts};
use priscian_corpus::english::{inflection, part_of_speech};
use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::{Genders, Morph, Upos};
use priscian_lemmatiser::Query;
use priscian_lemmatiser::reference::EntryId;
use rayon::prelude::*;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// One form of a [`Paradigm`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inflected {
    /// With quantities, as far as the lexicon knows them.
    pub form: String,
    /// As in the FEATS column of CoNLL-U.
    pub features: String,
    /// Such as `genitive plural`.
    pub description: String,
    pub is_rare: bool,
    /// Its stem was inferred from similar words, and the corpus does not show it.
    pub is_inferred: bool,
    slot: Morph,
}

/// All the forms of one lemma.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Paradigm {
    pub lemma: String,
    pub index: Option<char>,
    pub upos: Upos,
    /// The lemma with its principal parts, as a dictionary gives it.
    pub entry: String,
    /// The name of the paradigm that it follows.
    pub name: String,
    pub lexicon: String,
    pub translation: Option<String>,
    pub forms: Vec<Inflected>,
}

impl Dictionary<'_> {
    /// One paradigm for each word that has this lemma, the commonest first.
    pub fn inflect(self, lemma: &str) -> Vec<Paradigm> {
        let headwords = self.reference.headwords(lemma, &|name| self.is_chosen(name));
        let paradigms = headwords.into_iter().map(|headword| {
            let all = self.reference.forms(headword.id);
            let mut seen = BTreeSet::new();
            let forms = all.iter().filter(|form| seen.insert((form.slot, &form.text))).map(|form| Inflected {
                form: capitalised(&form.text, headword.is_name),
                features: form
                    .slot
                    .to_ud()
                    .iter()
                    .map(|(name, value)| format!("{name}={value}"))
                    .collect::<BTreeSet<_>>()
                    .into_iter()
                    .collect::<Vec<_>>()
                    .join("|"),
                description: inflection(form.slot),
                is_rare: form.is_rare,
                is_inferred: form.is_inferred,
                slot: form.slot,
            });
            let (forms, entry, translation) =
                (forms.collect(), principal_parts(&headword, &all), self.translations.of(&headword));
            let (lemma, name, lexicon) = (headword.lemma, headword.paradigm, headword.lexicon);
            Paradigm { lemma, index: headword.index, upos: headword.upos, entry, name, lexicon, translation, forms }
        });
        paradigms.collect()
    }

    /// Inflects every entry of Collatinus and the modules, and analyses each form. Returns the
    /// number of forms, and a line for each that does not lead back to its entry.
    pub fn round_trip(self, step: &(dyn Fn() + Sync)) -> (usize, Vec<String>) {
        let check = |id: EntryId| {
            let headword = self.reference.headword(id);
            let forms: BTreeSet<String> =
                self.reference.forms(id).iter().map(|form| capitalised(&form.text, headword.is_name)).collect();
            let is_lost = |form: &&String| {
                !self.reference.details(Query::new(form), &|_| true).iter().any(|detail| detail.entries.contains(&id))
            };
            let lost = forms
                .iter()
                .filter(is_lost)
                .map(|form| format!("{}: '{form}' does not analyse back to {}", headword.lexicon, headword.key));
            step();
            (forms.len(), lost.collect::<Vec<_>>())
        };
        let checked: Vec<_> = self.reference.stacked_entries().into_par_iter().map(check).collect();
        (checked.iter().map(|entry| entry.0).sum(), checked.into_iter().flat_map(|entry| entry.1).collect())
    }
}

/// What its cells have in common, and each form with its row and column.
type Table<'a> = (Morph, Vec<(Morph, Morph, &'a Inflected)>);

/// The table that a cell belongs in, and its row and column there.
fn place(slot: Morph) -> [Morph; 3] {
    let [mut table, mut row, mut column] = [slot, Morph::default(), Morph::default()];
    if slot.case.is_some() && slot.number.is_some() {
        (row.case, table.case, table.number, table.genders) = (slot.case, None, None, Genders::default());
        match slot.genders.count() {
            0 => column.number = slot.number,
            _ => (row.number, column.genders) = (slot.number, slot.genders),
        }
    } else if slot.person.is_some() {
        (row.person, row.number, column.tense) = (slot.person, slot.number, slot.tense);
        (table.person, table.number, table.tense) = (None, None, None);
    } else {
        (row, table) = (slot, Morph::default());
    }
    [table, row, column]
}

impl Paradigm {
    #[doc(hidden)]
    pub fn heading(&self) -> String {
        let meaning = self.translation.iter().map(|meaning| format!(": {meaning}")).collect::<String>();
        format!("{} ({}; paradigm {}; {}){meaning}", self.entry, part_of_speech(self.upos), self.name, self.lexicon)
    }

    /// Titled tables as a grammar sets them out. Rare forms stand in brackets, and inferred ones after `*`.
    #[doc(hidden)]
    pub fn tables(&self) -> Vec<(String, Grid)> {
        let mut tables: BTreeMap<_, Table> = BTreeMap::new();
        for form in &self.forms {
            let [table, row, column] = place(form.slot);
            let rank = if row.person.is_some() {
                0
            } else if row.case.is_some() && row.mood.is_none() {
                1 + usize::from(table.mood.is_some()) * 2
            } else {
                2
            };
            let order = (rank, table.voice.filter(|_| rank == 0), table.mood, table.tense, table.voice, table.degree);
            tables.entry(order).or_insert((table, Vec::new())).1.push((row, column, form));
        }
        let shown = |form: &Inflected| {
            let text = format!("{}{}", if form.is_inferred { "*" } else { "" }, form.form);
            if form.is_rare { format!("({text})") } else { text }
        };
        let grid = |(table, cells): Table| {
            let rows: BTreeSet<_> = cells.iter().map(|cell| (cell.0.mood, cell.0.number, cell.0)).collect();
            let columns: BTreeSet<Morph> = cells.iter().map(|cell| cell.1).collect();
            let line = |&(_, _, row): &(_, _, Morph)| {
                let filled = |&column: &Morph| {
                    let own = cells.iter().filter(|cell| (cell.0, cell.1) == (row, column));
                    Cell::from(own.map(|cell| shown(cell.2)).collect::<Vec<_>>().join(" "))
                };
                std::iter::once(inflection(row).into()).chain(columns.iter().map(filled)).collect()
            };
            let names = std::iter::once(String::new()).chain(columns.iter().map(|&column| inflection(column)));
            let title = if table == Morph::default() && rows.iter().any(|row| row.0.is_some()) {
                "other forms".into()
            } else {
                inflection(table)
            };
            (title, Grid { columns: names.collect(), rows: rows.iter().map(line).collect() })
        };
        tables.into_values().map(grid).collect()
    }

    #[doc(hidden)]
    pub fn to_json(&self) -> Value {
        let form = |form: &Inflected| json!({"form": form.form, "feats": form.features, "description": form.description, "rare": form.is_rare, "inferred": form.is_inferred});
        json!({
            "lemma": self.lemma, "index": self.index, "upos": self.upos.short(), "entry": self.entry, "paradigm": self.name,
            "lexicon": self.lexicon, "translation": self.translation, "forms": self.forms.iter().map(form).collect::<Vec<_>>(),
        })
    }
}
