//! The formats' names, and how a file's format is recognised.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Running text, also from .docx and .odt.
    Text,
    /// One word on each line.
    Words,
    Conllu,
    /// For reading on a terminal; output only.
    Table,
}

/// Each format's name, then its file extensions.
const NAMES: [(Format, &str, &[&str]); 4] = [
    (Format::Text, "text", &[]),
    (Format::Words, "words", &[]),
    (Format::Conllu, "conllu", &["conllu", "conllup", "conll"]),
    (Format::Table, "table", &["txt"]),
];

impl Format {
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }

    /// The usual extension of a file in this format.
    pub fn extension(self) -> &'static str {
        NAMES.iter().find(|entry| entry.0 == self).and_then(|entry| entry.2.first()).unwrap_or(&"txt")
    }

    /// The format that an output file's extension asks for.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        NAMES.iter().find(|entry| entry.2.contains(&extension.as_str())).map(|entry| entry.0)
    }

    pub(super) fn recognise(name: &str, head: &str) -> Self {
        let named = Self::from_path(Path::new(name.trim_end_matches(".gz")));
        if super::conllu::looks_like(head) || named == Some(Self::Conllu) { Self::Conllu } else { Self::Text }
    }
}

impl std::fmt::Display for Format {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(self.name())
    }
}

impl std::str::FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = NAMES.iter().find(|entry| entry.1.eq_ignore_ascii_case(name));
        found.map(|entry| entry.0).ok_or_else(|| format!("the formats are {}", NAMES.map(|entry| entry.1).join(", ")))
    }
}
