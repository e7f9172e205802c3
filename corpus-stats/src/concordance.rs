//! Every match of a pattern, in its context.

use crate::collection::{Collection, Span};
use crate::plots;
use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::pattern::Pattern;
use priscian_corpus::report::Report;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sorting {
    Text,
    /// By the words before the match, from the nearest backwards.
    Left,
    /// By the match and the words after it.
    Right,
}

impl Collection {
    /// `width` words of the sentence stand on each side.
    pub fn concordance(&self, pattern: &Pattern, width: usize, sorting: Sorting) -> Report {
        let mut matches = self.matches(pattern);
        let around = |sentence: &Span, covered: &Range<usize>| {
            covered.start.saturating_sub(width).max(sentence.words.start)
                ..covered.end.saturating_add(width).min(sentence.words.end)
        };
        let folded = |range: Range<usize>| self.words[range].iter().map(|word| self.type_of(word).folded.as_str());
        match sorting {
            Sorting::Text => {}
            Sorting::Left => matches.sort_by_cached_key(|(sentence, _, covered)| {
                folded(around(sentence, covered).start..covered.start).rev().collect::<Vec<_>>()
            }),
            Sorting::Right => matches.sort_by_cached_key(|(sentence, _, covered)| {
                folded(covered.start..around(sentence, covered).end).collect::<Vec<_>>()
            }),
        }
        let written = |range: Range<usize>| {
            self.words[range]
                .iter()
                .flat_map(|word| [self.type_of(word).form.as_str(), &self.gaps[word.after as usize]])
                .collect::<String>()
        };
        let row = |(sentence, at, covered): &(&Span, usize, Range<usize>)| {
            let (word, shown, last) = (&self.words[*at], around(sentence, covered), &self.words[covered.end - 1]);
            let (analysis, right) = (
                &self.type_of(word).analysis,
                self.gaps[last.after as usize].clone() + &written(covered.end..shown.end),
            );
            vec![
                self.names[sentence.text].as_str().into(),
                self.reference(sentence, word).into(),
                Cell::Leading(written(shown.start..covered.start).trim().into()),
                (written(covered.start..covered.end - 1) + &self.type_of(last).form).into(),
                right.trim().into(),
                analysis.headword().into(),
                analysis.tag.to_string().into(),
            ]
        };
        let mut counts = vec![(0, 0); self.names.len()];
        self.sentences.iter().for_each(|sentence| counts[sentence.text].1 += sentence.words.len());
        matches.iter().for_each(|found| counts[found.0.text].0 += 1);
        let mut rates: Vec<_> =
            self.names.iter().zip(counts).map(|(name, (own, all))| (name, 1e4 * f64::from(own) / all as f64)).collect();
        rates.sort_by(|a, b| b.1.total_cmp(&a.1));
        let rates = Grid::new(
            &["text", "matches in 10,000 words"],
            rates.into_iter().map(|(name, rate)| vec![name.as_str().into(), rate.into()]),
        );
        let grid = Grid::new(&["text", "reference", "left", "match", "right", "lemma", "tag"], matches.iter().map(row));
        let plots = (self.names.len() > 1).then(|| plots::bars(&rates, &[0], 1)).into_iter().collect();
        Report { notes: vec![format!("{} matches.", matches.len())], plots, ..Report::new("Concordance", grid) }
    }
}
