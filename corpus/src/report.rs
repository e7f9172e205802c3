//! Titled tables with their notes and plots, as one output.

use crate::grid::Grid;
use crate::html::{escape, page};

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub title: String,
    /// Sentences for a reader. CSV and JSON leave them out.
    pub notes: Vec<String>,
    /// Markup for the page.
    pub plots: Vec<String>,
    pub tables: Vec<(String, Grid)>,
}

impl Report {
    pub fn new(title: &str, grid: Grid) -> Self {
        Self { title: title.into(), tables: vec![(String::new(), grid)], ..Self::default() }
    }

    pub fn to_text(&self) -> String {
        let table = |(name, grid): &(String, Grid)| {
            if name.is_empty() { grid.to_text() } else { format!("{name}\n{}", grid.to_text()) }
        };
        let notes = Some(self.notes.iter().map(|note| format!("{note}\n")).collect::<String>())
            .filter(|notes| !notes.is_empty());
        self.tables.iter().map(table).chain(notes).collect::<Vec<_>>().join("\n")
    }

    /// The first table.
    pub fn to_csv(&self) -> String {
        self.tables.first().map(|table| table.1.to_csv()).unwrap_or_default()
    }

    /// A list of rows; or, if the tables have names, an object of such lists.
    pub fn to_json(&self) -> String {
        let member = |(name, grid): &(String, Grid)| {
            format!("{}: {}", serde_json::Value::from(name.as_str()), grid.to_json().trim_end())
        };
        match &self.tables[..] {
            [(name, only)] if name.is_empty() => only.to_json(),
            tables => format!("{{{}}}\n", tables.iter().map(member).collect::<Vec<_>>().join(",\n")),
        }
    }

    pub fn to_html(&self) -> String {
        let notes = self.notes.iter().map(|note| format!("<p>{}</p>\n", escape(note)));
        let heading = |name: &str| if name.is_empty() { String::new() } else { format!("<h2>{}</h2>\n", escape(name)) };
        let tables = self.tables.iter().map(|(name, grid)| heading(name) + &grid.to_html());
        page(&self.title, "", &notes.chain(self.plots.iter().cloned()).chain(tables).collect::<String>())
    }
}
