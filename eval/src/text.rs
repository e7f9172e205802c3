//! The report for a terminal.

use crate::report::{Report, Scores};
use std::fmt;

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line =
            |cells: &mut dyn Iterator<Item = String>| cells.map(|cell| format!("{cell:>8} ")).collect::<String>();
        writeln!(out, "{}", line(&mut Scores::COLUMNS.into_iter().map(String::from)).trim_end())?;
        for (name, scores) in self.rows() {
            writeln!(out, "{} {name}", line(&mut scores.cells()))?;
        }
        writeln!(out, "\n   words    right  feature")?;
        for (name, score) in &self.features {
            writeln!(out, "{:>8} {:>8.2}  {name}", score.words, score.accuracy)?;
        }
        if !self.confusions.is_empty() {
            writeln!(out, "\n  errors  {:<32} {:<32} example", "gold", "tagged as")?;
        }
        for confusion in self.confusions.iter().take(15) {
            let example = confusion.examples.first().map_or("", |example| &example[1]);
            writeln!(out, "{:>8}  {:<32} {:<32} {example}", confusion.count, confusion.gold, confusion.system)?;
        }
        Ok(())
    }
}
