//! Counts which inflections stand in which cells.

use super::Draft;
use super::fit::Fit;
use super::halves::Halver;
use crate::cells::{Cell, Cells, Class, key};
use crate::paradigms::PARADIGMS;
use crate::segmenter::Segmenter;
use crate::slots::{self, Group};
use crate::tags::{Half, Role};
use priscian_corpus::{Morph, Tag, Upos};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Scope {
    Class { kind: u16, paradigm: u16 },
    Paradigm(Upos, u16),
    Part(Upos),
}

#[derive(Default)]
struct Table {
    counts: BTreeMap<(u32, u16), f32>,
    total: f32,
}

/// A lemma counts as at most this many words, so that a few common ones do not speak for all.
const LOUDEST: f32 = 40.0;

/// The tables, and the class of each lexeme.
pub fn count(drafts: &[Draft], fits: &[Fit], segmenter: &Segmenter, halver: &mut Halver) -> (Cells, Vec<u16>) {
    let filled = |(lexeme, draft): (usize, &Draft)| {
        let scale = (LOUDEST / draft.count.max(1) as f32).min(1.0);
        let mut cells = Vec::new();
        for form in &draft.forms {
            let mut keys = BTreeSet::new();
            segmenter.split(&form.text, |split| {
                if split.stem.entry as usize == lexeme && slots::fits(Morph::from_bits(split.ending.slot), form.morph) {
                    keys.insert((split.ending.slot, split.ending.rank));
                }
            });
            cells.extend(keys.into_iter().map(|(slot, rank)| (slot, rank, form.inflection, form.count as f32 * scale)));
        }
        cells
    };
    let filled: Vec<_> = drafts.par_iter().enumerate().map(filled).collect();
    let scopes = |draft: &Draft, fit: &Fit| {
        let upos = draft.kind_tag.upos();
        [
            Scope::Class { kind: draft.kind, paradigm: fit.paradigm },
            Scope::Paradigm(upos, fit.paradigm),
            Scope::Part(upos),
        ]
    };
    let mut tables: BTreeMap<Scope, Table> = BTreeMap::new();
    for ((draft, fit), cells) in drafts.iter().zip(fits).zip(filled) {
        for scope in scopes(draft, fit) {
            let table = tables.entry(scope).or_default();
            table.total += (draft.count as f32).min(LOUDEST);
            for &(slot, rank, inflection, count) in &cells {
                let rank = if matches!(scope, Scope::Part(_)) { 0 } else { rank };
                *table.counts.entry((key(slot, rank), inflection)).or_default() += count;
            }
        }
    }
    for (scope, table) in &mut tables {
        if let Scope::Part(upos) = scope {
            fill_gaps(*upos, table, halver);
        }
    }
    // Classes sort first, so a class's number is also its table's.
    let numbers: BTreeMap<Scope, u32> = tables.keys().copied().zip(0..).collect();
    let mut classes = BTreeMap::new();
    let mut class_of = |(draft, fit): (&Draft, &Fit)| {
        let tables = scopes(draft, fit).map(|scope| numbers[&scope]);
        classes.insert(tables[0], Class { kind: draft.kind, paradigm: fit.paradigm, tables });
        tables[0] as u16
    };
    let of_lexemes = drafts.iter().zip(fits).map(&mut class_of).collect();
    let totals = tables.values().map(|table| table.total).collect();
    (
        Cells {
            classes: classes.into_values().collect(),
            tables: tables.values().map(without_slips).collect(),
            totals,
            ..Cells::default()
        },
        of_lexemes,
    )
}

/// A table's cells, without the inflections that annotators put there by mistake.
fn without_slips(table: &Table) -> Vec<Cell> {
    let cells: Vec<Cell> = table
        .counts
        .iter()
        .map(|(&(key, inflection), &count)| Cell { key, inflection: inflection.into(), count })
        .collect();
    let kept = cells.chunk_by(|a, b| a.key == b.key).flat_map(|cell| {
        let most = cell.iter().map(|filler| filler.count).fold(0.0, f32::max);
        cell.iter().filter(move |filler| filler.count >= most * 0.02)
    });
    kept.copied().collect()
}

/// Gives each cell that the corpus never fills an inflection modelled on a neighbouring cell.
fn fill_gaps(upos: Upos, table: &mut Table, halver: &mut Halver) {
    let mut seen: Vec<(Morph, u16, f32)> = table
        .counts
        .iter()
        .map(|(&(key, inflection), &count)| (Morph::from_bits(key >> 8), inflection, count))
        .collect();
    seen.retain(|cell| halver.tags.inflections[cell.1 as usize].role == Role::Alone);
    let paradigms = PARADIGMS.all.iter().filter(|paradigm| paradigm.group == Some(Group::of(upos)));
    let slots: BTreeSet<u32> = paradigms.flat_map(|paradigm| paradigm.cells.keys().copied()).collect();
    for slot in slots.into_iter().map(Morph::from_bits).filter(|slot| seen.iter().all(|cell| cell.0 != *slot)) {
        let series = |morph: Morph| (morph.mood, morph.tense, morph.voice, morph.degree, morph.case.is_some());
        let closeness = |cell: &&(Morph, u16, f32)| {
            (cell.0.genders == slot.genders, cell.0.number == slot.number, (cell.2 * 100.0) as u32)
        };
        let Some(model) = seen.iter().filter(|cell| series(cell.0) == series(slot)).max_by_key(closeness) else {
            continue;
        };
        let model = &halver.tags.inflections[model.1 as usize].tag;
        let own = slot.to_ud();
        let own = own.iter().filter(|feature| {
            matches!(feature.0, "Case" | "Number" | "Person" | "Gender") && model.feature(feature.0).is_some()
        });
        let own = own.map(|(name, value)| (*name, value.as_str()));
        let tag = Tag::new(Upos::X, "", model.features().chain(own));
        table.counts.insert((key(slot.bits(), 0), halver.inflection(Half { tag, role: Role::Alone })), 0.3);
    }
}
