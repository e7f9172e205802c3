//! What is commoner in a part of the corpus than in the rest: near a word, or in one text.

use crate::collection::{Collection, Unit};
use crate::plots;
use ahash::AHashMap;
use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::pattern::Pattern;
use priscian_corpus::report::Report;

const MEASURES: [&str; 5] = ["count", "elsewhere", "expected", "z", "log_likelihood"];

/// A value's count in the part and in the whole, and the sizes of both.
#[derive(Clone, Copy)]
struct Contrast {
    count: usize,
    total: usize,
    part: usize,
    whole: usize,
}

impl Contrast {
    fn expected(self) -> f64 {
        self.total as f64 * self.part as f64 / self.whole as f64
    }

    /// The reduced deviation of Hyperbase, which takes the count to be binomial.
    fn z(self) -> f64 {
        (self.count as f64 - self.expected()) / (self.expected() * (1.0 - self.part as f64 / self.whole as f64)).sqrt()
    }

    /// Dunning's G² over all four cells.
    fn log_likelihood(self) -> f64 {
        let Self { count, total, part, whole } = self;
        let cells = [
            (count, total, part),
            (total - count, total, whole - part),
            (part - count, whole - total, part),
            (whole - part - (total - count), whole - total, whole - part),
        ];
        let term = |(seen, row, column): (usize, usize, usize)| {
            if seen == 0 { 0.0 } else { seen as f64 * (seen as f64 * whole as f64 / (row as f64 * column as f64)).ln() }
        };
        (2.0 * cells.into_iter().map(term).sum::<f64>()).max(0.0)
    }

    fn cells(self) -> [Cell; 5] {
        [
            self.count.into(),
            (self.total - self.count).into(),
            self.expected().into(),
            self.z().into(),
            self.log_likelihood().into(),
        ]
    }
}

/// The values that occur or are expected `fewest` times in the part. The most in excess comes first, and the most lacking last.
fn contrasts(counts: &AHashMap<u32, usize>, totals: &[usize], fewest: usize) -> Vec<(usize, Contrast)> {
    let (part, whole) = (counts.values().sum(), totals.iter().sum());
    let all = totals.iter().enumerate().map(|(value, &total)| {
        (value, Contrast { count: counts.get(&(value as u32)).copied().unwrap_or(0), total, part, whole })
    });
    let is_shown = |contrast: &Contrast| {
        0 < part
            && part < whole
            && contrast.total > 0
            && contrast.expected().max(contrast.count as f64) >= fewest as f64
    };
    let mut scored: Vec<_> =
        all.filter(|pair| is_shown(&pair.1)).map(|pair| (pair.1.log_likelihood().copysign(pair.1.z()), pair)).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|scored| scored.1).collect()
}

impl Collection {
    /// The words within `window` words of a match and in its sentence, against all others. Each
    /// counts once, and the matches themselves count on neither side.
    pub fn cooccurrence(&self, pattern: &Pattern, unit: Unit, window: usize, fewest: usize) -> Report {
        let (values, matches) = (self.values(unit), self.matches(pattern));
        let mut is_near = vec![Some(false); self.words.len()];
        for (sentence, _, covered) in &matches {
            is_near[covered.start.saturating_sub(window).max(sentence.words.start)
                ..covered.end.saturating_add(window).min(sentence.words.end)]
                .fill(Some(true));
        }
        matches.iter().for_each(|found| is_near[found.2.clone()].fill(None));
        let (mut counts, mut totals) = (AHashMap::new(), vec![0; values.labels.len()]);
        for (value, is_near) in self
            .words
            .iter()
            .zip(is_near)
            .filter_map(|(word, is_near)| Some((values.of_type[word.kind as usize], is_near?)))
        {
            *counts.entry(value).or_default() += usize::from(is_near);
            totals[value as usize] += 1;
        }
        let row = |(value, contrast): (usize, Contrast)| {
            [values.labels[value].as_str().into()].into_iter().chain(contrast.cells()).collect()
        };
        let grid = Grid::new(
            &[&[unit.name()], &MEASURES[..]].concat(),
            contrasts(&counts, &totals, fewest).into_iter().map(row),
        );
        let note = format!("{} matches, with {} words near them.", matches.len(), counts.values().sum::<usize>());
        Report { notes: vec![note], plots: vec![plots::bars(&grid, &[0], 5)], ..Report::new("Co-occurrence", grid) }
    }

    /// The texts whose names contain `target` against the rest; with no target, each text in turn,
    /// with its `top` first rows.
    pub fn keyness(
        &self,
        target: Option<&str>,
        unit: Unit,
        filter: Option<&Pattern>,
        fewest: usize,
        top: usize,
    ) -> Result<Report, String> {
        let values = self.values(unit);
        let (texts, totals) = self.by_text(&values, filter);
        let mut parts: Vec<(&str, AHashMap<u32, usize>)> = self.names.iter().map(String::as_str).zip(texts).collect();
        let mut notes = Vec::new();
        if let Some(target) = target {
            let is_exact = self.names.iter().any(|name| name == target);
            parts.retain(|part| {
                if is_exact { part.0 == target } else { part.0.to_lowercase().contains(&target.to_lowercase()) }
            });
            if parts.is_empty() || parts.len() == self.names.len() {
                return Err(format!(
                    "'{target}' must be in the names of some of the texts, but not all; they are {}",
                    self.names.join(", ")
                ));
            }
            notes.push(format!(
                "{} against the {} others.",
                parts.iter().map(|part| part.0).collect::<Vec<_>>().join(", "),
                self.names.len() - parts.len()
            ));
            let mut joined = AHashMap::new();
            parts
                .iter()
                .flat_map(|part| &part.1)
                .for_each(|(&value, count)| *joined.entry(value).or_default() += count);
            parts = vec![(target, joined)];
        } else if parts.len() < 2 {
            return Err("a comparison needs at least two texts".into());
        }
        let rows = parts.iter().flat_map(|(name, counts)| {
            let row = |(value, contrast): (usize, Contrast)| {
                [name, values.labels[value].as_str()].map(Cell::from).into_iter().chain(contrast.cells()).collect()
            };
            contrasts(counts, &totals, fewest).into_iter().take(top).map(row)
        });
        let grid = Grid::new(&[&["text", unit.name()], &MEASURES[..]].concat(), rows);
        let plot = plots::bars(&grid, if target.is_some() { &[1] } else { &[0, 1] }, 5);
        Ok(Report { notes, plots: vec![plot], ..Report::new("What marks a text", grid) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_measures_are_those_worked_out_by_formula() {
        let contrast = Contrast { count: 10, total: 10, part: 50, whole: 100 };
        // 2 (10 ln 2 + 40 ln 8/9 + 50 ln 10/9), and 5 / √2.5.
        assert!((contrast.log_likelihood() - 14.9764).abs() < 1e-4);
        assert!((contrast.z() - 10f64.sqrt()).abs() < 1e-12);
    }
}
