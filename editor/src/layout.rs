//! Where the lines and pages of the text begin.

use crate::text::{Place, Text};
use priscian_corpus::Token;
use std::ops::Range;

/// A page ends at the first new line after so many tokens, or anyhow after twice as many.
const PAGE_TOKENS: usize = 500;
/// Tokens in a typical line: a verse has at most the first, and a paragraph at least the second.
const VERSE: usize = 9;
const PARAGRAPH: usize = 25;

#[derive(Clone, Copy)]
pub struct Layout {
    /// The median number of tokens in a line of the source; 0 if it has no lines.
    line: usize,
}

fn cites_verse(citation: &str) -> bool {
    let name = citation.rsplit(',').next().and_then(|level| level.split_once('_')).map(|level| level.0.to_lowercase());
    name.is_some_and(|name| ["versus", "verse", "line", "l"].contains(&name.as_str()))
}

/// The tokens before one, from the nearest backwards.
pub fn before(text: &Text, at: Place) -> impl Iterator<Item = &Token> {
    let earlier = (0..at.0).rev().flat_map(|number| text.sentence(number).tokens.iter().rev());
    text.sentence(at.0).tokens[..at.1].iter().rev().chain(earlier)
}

impl Layout {
    pub fn of(text: &Text) -> Self {
        let tokens = text.sentences().flat_map(|sentence| &sentence.tokens).enumerate();
        let starts: Vec<usize> = tokens.filter(|token| token.1.starts_line).map(|token| token.0).collect();
        let mut lengths: Vec<usize> = starts.windows(2).map(|pair| pair[1] - pair[0]).collect();
        lengths.sort_unstable();
        Self { line: lengths.get(lengths.len() / 2).copied().unwrap_or(0) }
    }

    pub fn is_verse(self, token: &Token) -> bool {
        (1..=VERSE).contains(&self.line) || token.citation.as_deref().is_some_and(cites_verse)
    }

    /// Prose that an editor wrapped is set anew, and only its paragraphs are kept.
    pub fn starts_line(self, text: &Text, at: Place) -> bool {
        let (token, Some(previous)) = (text.token(at), before(text, at).next()) else { return true };
        let is_new_place = token.citation != previous.citation;
        if token.citation.as_deref().is_some_and(cites_verse) && (is_new_place || self.line == 0) {
            return is_new_place;
        } else if self.is_verse(token) {
            return token.starts_line;
        }
        let upper = |token: &Token| {
            token.citation.as_deref().and_then(|citation| Some(citation.rsplit_once(',')?.0.to_string()))
        };
        // A third level is a section, which runs on. A second is one too, if the source has paragraphs of its own.
        let is_section = upper(token).is_some_and(|upper| self.line > 0 || upper.contains(','));
        let is_new_chapter = is_new_place && (!is_section || upper(token) != upper(previous));
        let follows_short_line = || before(text, at).take(self.line * 3 / 5).any(|token| token.starts_line);
        let is_new_paragraph = token.starts_line && (self.line >= PARAGRAPH || is_new_place || follows_short_line());
        at.1 == 0
            && (is_new_chapter
                || is_new_paragraph
                || text.sentence(at.0).is_label
                || self.line == 0 && token.citation.is_none())
    }

    /// As ranges of sentences.
    pub fn pages(self, text: &Text) -> Vec<Range<usize>> {
        let (mut pages, mut start, mut tokens) = (Vec::new(), 0, 0);
        for (number, sentence) in text.sentences().enumerate() {
            if tokens >= 2 * PAGE_TOKENS || tokens >= PAGE_TOKENS && self.starts_line(text, Place(number, 0, 0)) {
                pages.push(start..number);
                (start, tokens) = (number, 0);
            }
            tokens += sentence.tokens.len();
        }
        pages.push(start..text.len());
        pages
    }
}
