//! Cuts one line into words, numbers and punctuation marks.

use crate::spelling::{is_apostrophe, is_closing_bracket, is_invisible, is_opening_bracket};
use std::ops::Range;
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    Mark,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub kind: Kind,
    pub range: Range<usize>,
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || !c.is_ascii() && (c.is_alphabetic() || is_combining_mark(c))
}

/// The length of the start of `text` whose characters all pass the test.
fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

fn letters(text: &str) -> usize {
    let plain = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    plain + run(&text[plain..], |c| is_letter(c) || is_invisible(c) && c != '\u{200B}')
}

/// The length of a bracketed group of letters such as `[mi]` at the start of `text`.
fn bracketed(text: &str) -> Option<usize> {
    let open = text.chars().next().filter(|&c| is_opening_bracket(c))?.len_utf8();
    let inside = letters(&text[open..]);
    let close = text[open + inside..].chars().next().filter(|&c| is_closing_bracket(c))?.len_utf8();
    (inside > 0).then_some(open + inside + close)
}

/// Remembers an open single quote, whose closing mark is no elided *s*.
#[derive(Default)]
pub struct Scanner {
    in_single_quotes: bool,
}

impl Scanner {
    pub fn scan(&mut self, line: &str, pieces: &mut Vec<Piece>) {
        pieces.clear();
        let mut start = 0;
        while let Some(first) = line[start..].chars().next() {
            if first.is_whitespace() || first.is_control() || is_invisible(first) {
                start += first.len_utf8();
                continue;
            }
            let rest = &line[start..];
            let (kind, length) = match self.word(rest) {
                0 if first.is_numeric() => (Kind::Number, number(rest)),
                0 if matches!(first, '.' | '-' | '*' | '_') => (Kind::Mark, run(rest, |c| c == first)),
                0 => (Kind::Mark, first.len_utf8()),
                length => (Kind::Word, length),
            };
            if kind == Kind::Mark && (is_apostrophe(first) || matches!(first, '‘' | '`')) {
                let opens = pieces.last().is_none_or(|last| last.range.end < start || last.kind == Kind::Mark);
                self.in_single_quotes = opens && letters(&rest[length..]) > 0;
            }
            pieces.push(Piece { kind, range: start..start + length });
            start += length;
        }
    }

    /// The length of the word at the start of `text`, with the brackets that lie inside it.
    fn word(&self, text: &str) -> usize {
        let plain = text.bytes().take_while(u8::is_ascii_alphabetic).count();
        if plain > 0 && matches!(text.as_bytes().get(plain), None | Some(b' ' | b',' | b'.')) {
            return plain;
        }
        let mut end = bracketed(text).filter(|&length| letters(&text[length..]) > 0).unwrap_or(0);
        loop {
            end += letters(&text[end..]);
            let Some(next) = text[end..].chars().next() else { return end };
            let after = &text[end + next.len_utf8()..];
            let following = &after[..letters(after)];
            end += match next {
                _ if is_apostrophe(next) && following == "st" => next.len_utf8(),
                _ if end == 0 => return 0,
                _ if is_apostrophe(next) && following == "s" => next.len_utf8(),
                _ if is_apostrophe(next) => {
                    let elided =
                        text[..end].ends_with(['u', 'i', 'n']) && !self.in_single_quotes || &text[..end] == "M";
                    return end + if elided && following.is_empty() { next.len_utf8() } else { 0 };
                }
                _ if is_opening_bracket(next) || is_closing_bracket(next) => match bracketed(&text[end..]) {
                    Some(length) => length,
                    // A supplement may begin or end inside a word; a parenthesis does not.
                    None if !following.is_empty() && !matches!(next, '(' | ')') => next.len_utf8(),
                    None => return end,
                },
                _ => return end,
            };
        }
    }
}

/// The length of a number such as `12`, `1.2.3` or `28a`.
fn number(text: &str) -> usize {
    let mut end = run(text, char::is_numeric);
    while text[end..].starts_with(['.', ',', ':']) && text[end + 1..].starts_with(|c: char| c.is_ascii_digit()) {
        end += 1 + run(&text[end + 1..], |c| c.is_ascii_digit());
    }
    let suffix = text[end..].starts_with(|c| matches!(c, 'a'..='e')) && letters(&text[end..]) == 1;
    end + usize::from(suffix && text[..end].is_ascii())
}
