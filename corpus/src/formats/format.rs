//! The formats' names, and how a file's format is recognised.

use super::{apn, conllu, sheet, tei, vertical};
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
    Tei,
    /// LASLA's fixed columns; BPN has the same.
    Apn,
    /// APN with every candidate.
    Zpn,
    /// The columns of the Pyrrha correction interface.
    Tsv,
    Csv,
    /// TreeTagger's form, tag and lemma.
    Vertical,
    Jsonl,
}

/// Each format's names, then its file extensions; the usual one comes first.
const NAMES: [(Format, &[&str], &[&str]); 11] = [
    (Format::Text, &["text", "txt", "docx", "odt"], &[]),
    (Format::Words, &["words"], &[]),
    (Format::Conllu, &["conllu", "conllup"], &["conllu", "conllup", "conll"]),
    (Format::Table, &["table"], &["txt"]),
    (Format::Tei, &["tei", "xml"], &["xml", "tei"]),
    (Format::Apn, &["apn", "bpn"], &["apn", "bpn"]),
    (Format::Zpn, &["zpn"], &["zpn"]),
    (Format::Tsv, &["tsv", "pyrrha"], &["tsv"]),
    (Format::Csv, &["csv"], &["csv"]),
    (Format::Vertical, &["vertical", "treetagger", "vrt"], &["vrt", "vert", "tt"]),
    (Format::Jsonl, &["jsonl", "json"], &["jsonl", "ndjson", "json"]),
];

impl Format {
    #[doc(hidden)]
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1[0])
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

    /// By the content if that is clear, and else by the name.
    pub(super) fn recognise(name: &str, head: &str) -> Self {
        let named = Self::from_path(Path::new(name.trim_end_matches(".gz"))).filter(|&format| format != Self::Table);
        match sheet::Header::find(head) {
            _ if tei::looks_like(head) => Self::Tei,
            _ if head.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) => {
                Self::Jsonl
            }
            Some(header) if !head.starts_with('#') => {
                if header.is_pyrrha() {
                    Self::Tsv
                } else {
                    Self::Csv
                }
            }
            _ if conllu::looks_like(head) => Self::Conllu,
            _ if apn::looks_like(head) => Self::Apn,
            _ if vertical::looks_like(head) => Self::Vertical,
            _ => named.unwrap_or(Self::Text),
        }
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
        let found = NAMES.iter().find(|entry| entry.1.contains(&name.to_ascii_lowercase().as_str()));
        found
            .map(|entry| entry.0)
            .ok_or_else(|| format!("the formats are {}", NAMES.map(|entry| entry.1[0]).join(", ")))
    }
}
