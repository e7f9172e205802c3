//! A table of results, written for a terminal, a spreadsheet, a program or a page.

use crate::formats::guarded;
use crate::html::escape;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    /// Set flush right, as the words before a concordance's keyword are.
    Leading(String),
    Count(u64),
    Figure(f64),
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl From<f64> for Cell {
    fn from(figure: f64) -> Self {
        Self::Figure(figure)
    }
}

impl Cell {
    pub fn shown(&self, decimals: usize) -> String {
        match self {
            Self::Text(text) | Self::Leading(text) => text.clone(),
            Self::Count(count) => count.to_string(),
            Self::Figure(figure) => format!("{figure:.decimals$}"),
        }
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Count(count) => Some(count as f64),
            Self::Figure(figure) => Some(figure),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Grid {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Grid {
    pub fn new(columns: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self { columns: columns.iter().map(|&name| name.into()).collect(), rows: rows.into_iter().collect() }
    }

    fn is_flush_left(&self, column: usize) -> bool {
        self.rows.first().is_none_or(|row| matches!(row.get(column), Some(Cell::Text(_))))
    }

    pub fn to_text(&self) -> String {
        // Vowel marks take no room, and a few long cells should not stretch a column.
        let width = |text: &str| text.chars().filter(|c| !('\u{300}'..='\u{36F}').contains(c)).count();
        let shown = |cell: &Cell| cell.shown(3).replace(char::is_control, " ");
        let rows = self.rows.iter().map(|row| row.iter().map(shown).collect());
        let lines: Vec<Vec<String>> =
            Some(self.columns.clone()).filter(|names| !names.concat().is_empty()).into_iter().chain(rows).collect();
        let widest =
            |column: usize| lines.iter().filter_map(|line| Some(width(line.get(column)?))).max().unwrap_or(0).min(60);
        let widths: Vec<usize> = (0..self.columns.len()).map(widest).collect();
        let mut text = String::new();
        for line in &lines {
            for (column, (cell, room)) in line.iter().zip(&widths).enumerate() {
                let gap = " ".repeat(room.saturating_sub(width(cell)));
                text.extend(if self.is_flush_left(column) { [cell, &gap, "  "] } else { [&gap, cell.as_str(), "  "] });
            }
            text.truncate(text.trim_end_matches(' ').len());
            text.push('\n');
        }
        text
    }

    /// With a byte-order mark only where Excel needs it to see UTF-8.
    pub fn to_csv(&self) -> String {
        let cell = |cell: &Cell| if cell.number().is_some() { cell.shown(6) } else { guarded(&cell.shown(0)) };
        let header =
            Some(self.columns.iter().map(|name| guarded(name)).collect::<Vec<_>>()).filter(|names| !names.is_empty());
        let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
        // Writing to memory cannot fail.
        header
            .into_iter()
            .chain(self.rows.iter().map(|row| row.iter().map(cell).collect()))
            .for_each(|row| _ = writer.write_record(row));
        let text = String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned();
        if text.is_ascii() { text } else { format!("\u{FEFF}{text}") }
    }

    /// A list with one object for each row.
    pub fn to_json(&self) -> String {
        let field = |(name, cell): (&String, &Cell)| {
            let value: serde_json::Value = match cell {
                Cell::Count(count) => (*count).into(),
                Cell::Figure(figure) => (*figure).into(),
                Cell::Text(text) | Cell::Leading(text) => text.as_str().into(),
            };
            format!("{}: {value}", serde_json::Value::from(name.as_str()))
        };
        let object = |row: &Vec<Cell>| {
            format!("\n  {{{}}}", self.columns.iter().zip(row).map(field).collect::<Vec<_>>().join(", "))
        };
        format!("[{}\n]\n", self.rows.iter().map(object).collect::<Vec<_>>().join(","))
    }

    pub fn to_html(&self) -> String {
        let row = |element: &str, cells: &mut dyn Iterator<Item = String>| {
            let cell = |(column, text): (usize, String)| {
                let class = if self.is_flush_left(column) { " class=\"text\"" } else { "" };
                format!("<{element}{class}>{}</{element}>", escape(&text))
            };
            format!("<tr>{}</tr>\n", cells.enumerate().map(cell).collect::<String>())
        };
        let body: String =
            self.rows.iter().map(|cells| row("td", &mut cells.iter().map(|cell| cell.shown(3)))).collect();
        format!("<table>\n{}{body}</table>\n", row("th", &mut self.columns.iter().cloned()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_and_numbers_stay_numbers() {
        let grid = Grid::new(&["word", "score"], [vec!["=<b>,".into(), (-1.5).into()]]);
        assert_eq!(grid.to_csv(), "word,score\n\"'=<b>,\",-1.500000\n");
        assert_eq!(grid.to_text(), "word    score\n=<b>,  -1.500\n");
        assert_eq!(grid.to_json(), "[\n  {\"word\": \"=<b>,\", \"score\": -1.5}\n]\n");
        assert!(grid.to_html().contains(">=&lt;b&gt;,</td>"));
    }
}
