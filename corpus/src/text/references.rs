//! Where in a work the reader is, from markers in the text or from counting blank lines.

use crate::spelling::{fold, roman_value};
use std::sync::Arc;

/// A unit of citation, from the largest down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Level {
    Book,
    Chapter,
    Paragraph,
    Line,
}

/// How the words of plain text get their citations.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum References {
    /// From headings and numbers in the text; by line where it has none.
    #[default]
    Markers,
    /// One line end starts a line, two a paragraph, three a chapter, four a book. Only the
    /// given levels are counted, each from its given number.
    BlankLines(Vec<(Level, u32)>),
    /// No citations, and every number is a token.
    None,
}

/// Reads `markers`, `none`, or levels such as `book=2,chapter,line`.
impl std::str::FromStr for References {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let level = |item: &str| {
            let (name, start) = item.split_once('=').unwrap_or((item, "1"));
            let level = match name.trim() {
                "book" => Level::Book,
                "chapter" => Level::Chapter,
                "paragraph" => Level::Paragraph,
                "line" => Level::Line,
                _ => return Err(format!("'{name}' is none of markers, none, book, chapter, paragraph, line")),
            };
            Ok((level, start.trim().parse().map_err(|_| format!("'{start}' is not a number"))?))
        };
        match text {
            "markers" => Ok(Self::Markers),
            "none" => Ok(Self::None),
            _ => text.split(',').map(level).collect::<Result<_, _>>().map(Self::BlankLines),
        }
    }
}

pub(super) struct Place {
    rule: References,
    values: [Option<String>; 4],
    verse: bool,
    /// Chapters are numbered in brackets or Roman figures, so a bare number is a paragraph.
    pub chapters_are_marked: bool,
    citation: Option<Arc<str>>,
}

fn leading_number(text: &str) -> Option<u32> {
    text.trim_end_matches(char::is_alphabetic).parse().ok()
}

impl Place {
    pub fn new(rule: &References, verse: bool) -> Self {
        let mut values = [const { None }; 4];
        if let References::BlankLines(levels) = rule {
            levels.iter().for_each(|&(level, start)| values[level as usize] = Some(start.to_string()));
        }
        Self { rule: rule.clone(), values, verse, chapters_are_marked: false, citation: None }
    }

    pub fn reads_markers(&self) -> bool {
        self.rule != References::None
    }

    pub fn number(&self, level: Level) -> u32 {
        self.values[level as usize].as_deref().and_then(leading_number).unwrap_or(0)
    }

    /// Whether `text` is the number that comes next at this level.
    pub fn expects(&self, level: Level, text: &str) -> bool {
        leading_number(text) == Some(self.number(level).saturating_add(1))
    }

    /// Notes a marker. Numbering starts again at the levels below it.
    pub fn mark(&mut self, level: Level, value: &str) {
        if self.rule == References::Markers {
            self.forget(level);
            self.values[level as usize] = Some(value.into());
        }
    }

    /// Takes back the markers of this level and those below it.
    pub fn forget(&mut self, level: Level) {
        if self.rule == References::Markers {
            self.values[level as usize..].fill(None);
            self.citation = None;
        }
    }

    /// Notes a marker of one to three parts, such as `1.2`. A single part is of the given level.
    pub fn mark_parts(&mut self, single: Level, text: &str) {
        let parts: Vec<&str> = text.split(['.', ',', ':']).collect();
        let levels: &[Level] = match parts.len() {
            1 => &[single],
            2 => &[Level::Chapter, Level::Paragraph],
            _ => &[Level::Book, Level::Chapter, Level::Paragraph],
        };
        levels.iter().zip(parts).for_each(|(&level, part)| self.mark(level, part));
    }

    /// Notes a heading such as *LIBER SECVNDVS* or *Caput 4*; false if it is none.
    pub fn heading(&mut self, words: &[&str]) -> bool {
        const ORDINALS: [&str; 12] = [
            "prim", "secund", "terti", "quart", "quint", "sext", "septim", "octau", "non", "decim", "undecim",
            "duodecim",
        ];
        let value = |word: &str| {
            let folded = fold(word);
            let stem = folded.strip_suffix("us").or(folded.strip_suffix("um")).or(folded.strip_suffix('a'));
            let ordinal = ORDINALS.iter().position(|&ordinal| Some(ordinal) == stem).map(|place| place as u32 + 1);
            ordinal.or_else(|| word.parse().ok()).or_else(|| roman_value(word))
        };
        for (place, word) in words.iter().enumerate() {
            let level = match fold(word).trim_end_matches('.') {
                "liber" | "lib" | "commentarius" => Level::Book,
                "caput" | "capitulum" | "cap" | "carmen" | "epistula" | "epistola" | "ecloga" => Level::Chapter,
                _ => continue,
            };
            let numbers: Vec<u32> = words[place + 1..].iter().map_while(|word| value(word)).take(2).collect();
            if !numbers.is_empty() && place + 1 + numbers.len() == words.len() {
                self.mark(level, &numbers.iter().fold(0u32, |sum, &part| sum.saturating_add(part)).to_string());
                self.chapters_are_marked |= level == Level::Chapter;
                return true;
            }
        }
        false
    }

    /// Moves on to a line of text that follows so many line ends (none for the first line).
    pub fn next_line(&mut self, line_ends: usize, is_heading: bool) {
        let stepped = match (&self.rule, line_ends) {
            (References::Markers, _) if !is_heading => Level::Line as usize,
            (References::BlankLines(_), 1..) => {
                let wanted = if line_ends > 4 { 3 } else { 4 - line_ends };
                let Some(counted) = (wanted..4).find(|&level| self.values[level].is_some()) else { return };
                self.values[counted + 1..].iter_mut().flatten().for_each(|value| *value = "1".into());
                counted
            }
            _ => return,
        };
        let current = self.values[stepped].as_deref().and_then(leading_number).unwrap_or(0);
        self.values[stepped] = Some(current.saturating_add(1).to_string());
        self.citation = None;
    }

    pub fn citation(&mut self) -> Option<Arc<str>> {
        if self.citation.is_none() && self.reads_markers() {
            let names = ["Liber", "Capitulum", "Paragraphus", if self.verse { "Versus" } else { "Linea" }];
            let by_section =
                self.rule == References::Markers && !self.verse && self.values[1..3].iter().any(Option::is_some);
            let shown = names.iter().zip(&self.values).take(if by_section { 3 } else { 4 });
            let parts: Vec<String> =
                shown.filter_map(|(name, value)| Some(format!("{name}_{}", value.as_ref()?))).collect();
            self.citation = Some(if parts.is_empty() { "Titulus".into() } else { parts.join(",").into() });
        }
        self.citation.clone()
    }
}
