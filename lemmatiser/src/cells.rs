//! Which of the corpus's inflections fill each cell of a paradigm, and how often.

use ahash::AHashMap;
use bytemuck::{Pod, Zeroable};
use priscian_corpus::flat::{Groups, raw};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::OnceLock;

/// The lemmata that share a paradigm and a kind.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Class {
    pub kind: u16,
    pub paradigm: u16,
    /// The tables of the class itself, of its paradigm with this part of speech, and of the
    /// whole part of speech.
    pub tables: [u32; 3],
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Cell {
    /// See [`key`].
    pub key: u32,
    pub inflection: u32,
    pub count: f32,
}

pub fn key(slot: u32, rank: u8) -> u32 {
    slot << 8 | u32::from(rank)
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Cells {
    #[serde(with = "raw")]
    pub classes: Vec<Class>,
    /// Each table is sorted by key.
    pub tables: Groups<Cell>,
    #[serde(with = "raw")]
    pub totals: Vec<f32>,
    /// Where in its table each cell lies.
    #[serde(skip)]
    pub places: OnceLock<AHashMap<(u32, u32), Range<u32>>>,
}

/// The weight of the wider table, in words.
const SMOOTHING: f32 = 60.0;

impl Cells {
    fn cell(&self, table: u32, key: u32) -> (&[Cell], f32) {
        let places = self.places.get_or_init(|| {
            let mut places = AHashMap::with_capacity(self.tables.items().len());
            for table in 0..self.tables.len() as u32 {
                for (place, cell) in (0..).zip(self.tables.get(table)) {
                    places.entry((table, cell.key)).or_insert(place..place).end = place + 1;
                }
            }
            places
        });
        let cells = places
            .get(&(table, key))
            .map_or(&[][..], |range| &self.tables.get(table)[range.start as usize..range.end as usize]);
        (cells, self.totals[table as usize])
    }

    /// Calls `found` with each inflection of a cell and its share of the class's words.
    pub fn inflections(&self, class: u16, slot: u32, rank: u8, mut found: impl FnMut(u16, f32)) {
        let [own, paradigm, part] = self.classes[class as usize].tables;
        let (own, own_total) = self.cell(own, key(slot, rank));
        let (mut wider, mut total) = self.cell(paradigm, key(slot, rank));
        if wider.is_empty() {
            // Never seen in this paradigm, so rarer than one in all its words.
            let paradigm_total = total;
            (wider, total) = self.cell(part, key(slot, 0));
            let share = wider.iter().map(|cell| cell.count).sum::<f32>() / total;
            total *= (1.0 + share * paradigm_total) * if rank == 0 { 1.5 } else { 8.0 };
        }
        for cell in wider {
            let seen = own.iter().find(|own| own.inflection == cell.inflection).map_or(0.0, |own| own.count);
            found(cell.inflection as u16, (seen + SMOOTHING * cell.count / total) / (own_total + SMOOTHING));
        }
    }
}
