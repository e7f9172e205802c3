//! How strongly what can be seen of a word and its neighbours goes with its part of speech.

use crate::collection::{Collection, Type, Values};
use crate::plots;
use ahash::AHashMap;
use priscian_corpus::Upos;
use priscian_corpus::grid::Grid;
use priscian_corpus::report::Report;
use priscian_corpus::spelling::{roman_value, starts_with_capital};
use rayon::prelude::*;
use statrs::distribution::{ChiSquared, ContinuousCDF};

type Feature = fn(&Type) -> String;

fn ending(own: &Type, letters: usize) -> String {
    own.folded.chars().rev().take(letters).collect()
}

const FEATURES: [(&str, Feature); 9] = [
    ("form", |own| own.folded.clone()),
    ("lemma", |own| own.analysis.lemma.to_string()),
    ("upos", |own| own.analysis.tag.upos().short().into()),
    ("last_1", |own| ending(own, 1)),
    ("last_2", |own| ending(own, 2)),
    ("last_3", |own| ending(own, 3)),
    ("capital", |own| starts_with_capital(&own.form).to_string()),
    ("numeral", |own| {
        (own.form.starts_with(char::is_numeric)
            || own.form.chars().all(char::is_uppercase) && roman_value(&own.form).is_some())
        .to_string()
    }),
    ("length", |own| (own.folded.chars().count().saturating_sub(1) / 3).min(3).to_string()),
];

impl Collection {
    /// χ² and the degrees of freedom, over the words that have a neighbour at this offset in their sentence.
    fn chi_squared(&self, values: &Values, offset: isize) -> (f64, usize) {
        let (mut cells, mut rows, mut columns) =
            (AHashMap::new(), vec![0.0; values.labels.len()], vec![0.0; Upos::ALL.len()]);
        for words in self.sentences.iter().map(|sentence| &self.words[sentence.words.clone()]) {
            for (word, other) in words
                .iter()
                .enumerate()
                .filter_map(|(at, word)| Some((word, words.get(at.checked_add_signed(offset)?)?)))
            {
                let (row, column) =
                    (values.of_type[other.kind as usize] as usize, self.type_of(word).analysis.tag.upos() as usize);
                *cells.entry((row, column)).or_insert(0u32) += 1;
                (rows[row], columns[column]) = (rows[row] + 1.0, columns[column] + 1.0);
            }
        }
        let mut cells: Vec<_> = cells.into_iter().collect();
        cells.sort_unstable();
        let sum: f64 = cells
            .into_iter()
            .map(|((row, column), count)| f64::from(count).powi(2) / (rows[row] * columns[column]))
            .sum();
        let free = |margins: &[f64]| margins.iter().filter(|&&count| count > 0.0).count().saturating_sub(1);
        ((columns.iter().sum::<f64>() * (sum - 1.0)).max(0.0), free(&rows) * free(&columns))
    }

    /// Each χ² is divided by its critical value at 5 %, so that features with different numbers of values compare.
    pub fn contingency(&self) -> Report {
        let measure = |&(name, feature): &(&str, Feature)| {
            let values = self.values_by(feature);
            let one = |offset: isize| {
                let (statistic, freedom) = self.chi_squared(&values, offset);
                let critical = ChiSquared::new(freedom as f64).ok()?.inverse_cdf(0.95);
                Some((format!("{name}[{offset}]"), statistic, freedom, critical))
            };
            (-2..=2).filter(|&offset| (name, offset) != ("upos", 0)).filter_map(one).collect::<Vec<_>>()
        };
        let mut rows: Vec<_> = FEATURES.par_iter().flat_map_iter(measure).collect();
        rows.sort_by(|a, b| (b.1 / b.3).total_cmp(&(a.1 / a.3)));
        let row = |(name, statistic, freedom, critical): (String, f64, usize, f64)| {
            vec![name.into(), statistic.into(), freedom.into(), critical.into(), (statistic / critical).into()]
        };
        let grid = Grid::new(
            &["feature", "chi_squared", "degrees_of_freedom", "critical", "ratio"],
            rows.into_iter().map(row),
        );
        let note = "A ratio above 1 shows a relation to the part of speech. The number in brackets is the place of the word that has the feature.";
        Report {
            notes: vec![note.into()],
            plots: vec![plots::bars(&grid, &[0], 4)],
            ..Report::new("Features against part of speech", grid)
        }
    }
}
