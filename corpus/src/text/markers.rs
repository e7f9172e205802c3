//! Tells the numbers that mark a place from the numbers that are part of the text.

use super::references::{Level, Place};
use super::scan::{Kind, Piece};
use crate::spelling::roman_value;

/// The pieces of one line.
#[derive(Clone, Copy)]
pub(super) struct Pieces<'a> {
    pub line: &'a str,
    pub all: &'a [Piece],
}

impl<'a> Pieces<'a> {
    pub fn text(self, place: usize) -> &'a str {
        self.all.get(place).map_or("", |piece| &self.line[piece.range.clone()])
    }

    pub fn is(self, place: usize, kind: Kind) -> bool {
        self.all.get(place).is_some_and(|piece| piece.kind == kind)
    }

    /// Whether the piece follows the one before it without a space.
    pub fn is_attached(self, place: usize) -> bool {
        place > 0 && self.all.get(place).is_some_and(|piece| piece.range.start == self.all[place - 1].range.end)
    }

    /// The line after this piece.
    pub fn after(self, place: usize) -> &'a str {
        self.all.get(place).map_or("", |piece| &self.line[piece.range.end..])
    }

    pub fn words(self) -> impl Iterator<Item = &'a str> {
        self.all.iter().filter(|piece| piece.kind == Kind::Word).map(move |piece| &self.line[piece.range.clone()])
    }

    /// A row of links to the chapters, as downloaded pages begin with.
    pub fn is_navigation(self) -> bool {
        self.words().next().is_none() && self.all.iter().filter(|piece| piece.kind == Kind::Number).count() >= 3
    }

    /// The place of a verse number in either margin.
    pub fn margin_number(self, expected: u32) -> Option<usize> {
        let last = self.all.len().checked_sub(1).filter(|&last| last > 0 && self.line.trim().len() < 120)?;
        let fits = |place: usize, gap: &str| {
            let number =
                self.text(place).trim_end_matches(char::is_alphabetic).parse::<u32>().ok().filter(|_| !gap.is_empty());
            let set_off = gap.chars().count() > 1 || gap == "\t";
            number.is_some_and(|number| {
                number.is_multiple_of(5) && (set_off || number.abs_diff(expected) <= 2) || set_off && place > 0
            })
        };
        let gap = |before: usize| &self.line[self.all[before].range.end..self.all[before + 1].range.start];
        [(last, gap(last - 1)), (0, gap(0))].into_iter().find(|&(place, gap)| fits(place, gap)).map(|found| found.0)
    }

    /// If a marker starts at `at`, notes it and returns how many pieces it has.
    pub fn marker(self, at: usize, between_sentences: bool, place: &mut Place) -> Option<usize> {
        let (first, second) = (self.text(at), self.text(at + 1));
        let closed = matches!((first, self.text(at + 2)), ("[", "]") | ("(", ")") | ("{", "}") | ("<", ">"));
        if closed && self.is(at + 1, Kind::Number) {
            // Within a chapter, bracketed numbers that count on from its start are its paragraphs.
            let in_chapter =
                place.number(Level::Chapter) > 0 && (place.expects(Level::Paragraph, second) || second == "2");
            let is_chapter = first == "[" && !(in_chapter && (at > 0 || !place.expects(Level::Chapter, second)));
            place.mark_parts(if is_chapter { Level::Chapter } else { Level::Paragraph }, second);
            place.chapters_are_marked |= is_chapter;
            return Some(3);
        }
        if closed && at == 0 && first == "[" && !second.contains(char::is_lowercase) && between_sentences {
            place.mark(Level::Chapter, &roman_value(second)?.to_string());
            place.chapters_are_marked = true;
            return Some(3);
        }
        if first == "§" && self.is(at + 1, Kind::Number) {
            place.mark_parts(Level::Paragraph, second);
            return Some(2);
        }
        if !self.is(at, Kind::Number) {
            return None;
        }
        if at > 0 && self.is(at - 1, Kind::Word) && self.is_attached(at) || !first.is_ascii() {
            // A footnote's number.
            return Some(1);
        }
        let dotted = matches!(second, "." | ")") && self.is_attached(at + 1);
        let before_capital = self.after(at).trim_start().chars().next().is_none_or(|c| !c.is_lowercase());
        let counts_on = place.expects(Level::Paragraph, first) || first == "2" && place.number(Level::Paragraph) == 0;
        let in_sections = place.number(Level::Chapter) + place.number(Level::Paragraph) > 0;
        let opens = between_sentences && (dotted || before_capital || counts_on || first.contains('.'));
        let continues = in_sections
            && (counts_on
                || first.split_once('.').is_some_and(|parts| parts.0.parse() == Ok(place.number(Level::Chapter))));
        if !opens && !continues && self.all.len() > 1 {
            return None;
        }
        let is_chapter = at == 0 && !place.chapters_are_marked && (dotted || self.all.len() == 1) && between_sentences;
        if between_sentences || continues {
            place.mark_parts(if is_chapter { Level::Chapter } else { Level::Paragraph }, first);
        }
        Some(1 + usize::from(dotted && between_sentences))
    }
}
