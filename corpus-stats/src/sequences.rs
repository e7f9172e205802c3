//! Runs of tags or words within a sentence, and what they tell about the next.

use crate::collection::{Collection, Unit, Values};
use crate::plots;
use ahash::AHashMap;
use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::report::Report;
use rayon::prelude::*;

/// In bits. The counts are sorted first, so that the sum does not depend on a hash table's order.
fn entropy<T: std::hash::Hash + Eq>(samples: impl Iterator<Item = T>) -> f64 {
    let mut counts: AHashMap<T, u64> = AHashMap::new();
    samples.for_each(|sample| *counts.entry(sample).or_default() += 1);
    let mut counts: Vec<u64> = counts.into_values().collect();
    counts.sort_unstable();
    let total = counts.iter().sum::<u64>() as f64;
    counts.into_iter().fold(0.0, |sum, count| sum + count as f64 / total * (total / count as f64).log2())
}

impl Collection {
    fn sequence(&self, values: &Values) -> Vec<u32> {
        self.words.iter().map(|word| values.of_type[word.kind as usize]).collect()
    }

    fn runs<'a>(&'a self, sequence: &'a [u32], length: usize) -> impl Iterator<Item = &'a [u32]> {
        self.sentences.iter().flat_map(move |sentence| sequence[sentence.words.clone()].windows(length))
    }

    pub fn ngrams(&self, unit: Unit, length: usize, fewest: usize) -> Report {
        let values = self.values(unit);
        let (sequence, mut counts) = (self.sequence(&values), AHashMap::new());
        self.runs(&sequence, length).for_each(|run| *counts.entry(run).or_insert(0usize) += 1);
        let note = format!("{} runs; {} different.", counts.values().sum::<usize>(), counts.len());
        let mut counts: Vec<_> = counts.into_iter().filter(|run| run.1 >= fewest).collect();
        counts.par_sort_unstable_by_key(|run| (std::cmp::Reverse(run.1), run.0));
        let row = |(run, count): (&[u32], usize)| {
            run.iter().map(|&value| Cell::from(values.labels[value as usize].as_str())).chain([count.into()]).collect()
        };
        let columns = (1..=length).map(|place| format!("{}_{place}", unit.name())).chain(["count".into()]);
        let grid = Grid { columns: columns.collect(), rows: counts.into_iter().map(row).collect() };
        Report {
            notes: vec![note],
            plots: vec![plots::bars(&grid, &(0..length).collect::<Vec<_>>(), length)],
            ..Report::new(&format!("Runs of {length}"), grid)
        }
    }

    /// The entropy of a word's value given none, one and two before it, and its mutual
    /// information with the value at each distance up to `farthest`.
    pub fn entropy(&self, unit: Unit, farthest: usize) -> Report {
        let sequence = self.sequence(&self.values(unit));
        let measure = |(is_mutual, reach): (bool, usize)| {
            let runs = || self.runs(&sequence, reach + 1);
            let (name, bits) = match is_mutual {
                false => (
                    if reach == 0 { "entropy" } else { "conditional_entropy" },
                    entropy(runs()) - entropy(runs().map(|run| &run[..reach])),
                ),
                true => (
                    "mutual_information",
                    entropy(runs().map(|run| run[0])) + entropy(runs().map(|run| run[reach]))
                        - entropy(runs().map(|run| (run[0], run[reach]))),
                ),
            };
            vec![name.into(), reach.into(), bits.max(0.0).into(), runs().count().into()]
        };
        let measures: Vec<_> =
            (0..=2).map(|reach| (false, reach)).chain((1..=farthest).map(|reach| (true, reach))).collect();
        let grid = Grid::new(
            &["measure", "distance", "bits", "samples"],
            measures.into_par_iter().map(measure).collect::<Vec<_>>(),
        );
        let plots = [&grid.rows[..3], &grid.rows[3..]]
            .map(|rows| plots::bars(&Grid { columns: grid.columns.clone(), rows: rows.into() }, &[0, 1], 2));
        let note = "These are the sample's own figures. With few samples for each value, context seems to tell more than it does.";
        Report {
            notes: vec![note.into()],
            plots: plots.into(),
            ..Report::new(&format!("What context tells about a {}", unit.name()), grid)
        }
    }
}
