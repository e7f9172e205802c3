//! Frequency lists and the index of lemmata.

use crate::collection::{Collection, Unit, ranked};
use crate::plots;
use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::pattern::Pattern;
use priscian_corpus::report::Report;
use std::collections::BTreeMap;

impl Collection {
    /// The commonest first; with `per_text`, a column for each text follows the count.
    pub fn frequencies(&self, unit: Unit, filter: Option<&Pattern>, fewest: usize, per_text: bool) -> Report {
        let values = self.values(unit);
        let ((texts, totals), shown) = (self.by_text(&values, filter), if per_text { self.names.len() } else { 0 });
        let row = |value: u32| {
            let each = texts[..shown].iter().map(|counts| counts.get(&value).copied().unwrap_or(0).into());
            [values.labels[value as usize].as_str().into(), totals[value as usize].into()]
                .into_iter()
                .chain(each)
                .collect()
        };
        let (order, columns) =
            (ranked(&totals), [unit.name(), "count"].into_iter().chain(self.names[..shown].iter().map(String::as_str)));
        let note = format!("{} words; {} different.", totals.iter().sum::<usize>(), order.len());
        let grid = Grid::new(
            &columns.collect::<Vec<_>>(),
            order.into_iter().filter(|&value| totals[value as usize] >= fewest).map(row),
        );
        Report {
            notes: vec![note],
            plots: vec![plots::bars(&grid, &[0], 1)],
            ..Report::new(&format!("Frequency by {}", unit.name()), grid)
        }
    }

    /// Each lemma in alphabetical order, with its forms, their analyses and where they stand.
    pub fn index(&self, filter: Option<&Pattern>) -> Report {
        let values = [Unit::Headword, Unit::Form, Unit::Tag].map(|unit| self.values(unit));
        let mut entries: BTreeMap<[u32; 3], (usize, String, Option<usize>)> = BTreeMap::new();
        for (sentence, word) in self.selected(filter) {
            let (count, references, last_text) =
                entries.entry(values.each_ref().map(|values| values.of_type[word.kind as usize])).or_default();
            // The text is named once for a run of references into it.
            let is_other_text = self.names.len() > 1 && last_text.replace(sentence.text) != Some(sentence.text);
            references.push_str(if *count == 0 {
                ""
            } else if is_other_text {
                "; "
            } else {
                ", "
            });
            references.extend(is_other_text.then(|| format!("{} ", self.names[sentence.text])));
            references.push_str(&self.reference(sentence, word));
            *count += 1;
        }
        let row = |(key, (count, references, _)): ([u32; 3], (usize, String, _))| {
            let labels =
                values.iter().zip(key).map(|(values, value)| Cell::from(values.labels[value as usize].as_str()));
            labels.chain([count.into(), references.into()]).collect()
        };
        Report::new(
            "Index of lemmata",
            Grid::new(&["lemma", "form", "tag", "count", "references"], entries.into_iter().map(row)),
        )
    }
}
