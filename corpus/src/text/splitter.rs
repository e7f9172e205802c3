//! Gathers the pieces of successive lines into sentences.

use super::markers::Pieces;
use super::references::{Level, Place, References};
use super::scan::{Kind, Piece, Scanner};
use super::{SentenceEnds, abbreviations};
use crate::document::{Sentence, Token};
use crate::input::Line;
use crate::limits;
use crate::spelling::{is_all_capitals, is_closing_bracket, is_greek, roman_value, starts_with_capital};
use std::collections::VecDeque;
use std::ops::Range;

pub(crate) struct Splitter {
    ends: SentenceEnds,
    scanner: Scanner,
    pieces: Vec<Piece>,
    place: Place,
    sentence: Sentence,
    /// The sentence has had its final mark; only closing quotes may still join it.
    ending: bool,
    /// The sentence so far stands on lines of capitals.
    in_heading: bool,
    /// The last token is a hyphen after the first half of a word.
    broken_word: bool,
    /// Line ends since the last line of text.
    line_ends: usize,
    mid_line: bool,
    numbers_in_a_row: usize,
    /// Stretches that the input marks as one token each.
    whole: VecDeque<Range<usize>>,
    pub done: VecDeque<Sentence>,
}

fn is_numeral(word: &str) -> bool {
    !word.contains(char::is_lowercase) && roman_value(word).is_some()
}

impl Splitter {
    /// `sample` is the start of the text, which shows whether it is numbered verse.
    pub fn new(ends: &SentenceEnds, references: &References, sample: &str) -> Self {
        let (mut scanner, mut pieces) = (Scanner::default(), Vec::new());
        let lines = sample.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).take(40);
        let verse = (1..).zip(lines).any(|(number, line)| {
            scanner.scan(line, &mut pieces);
            Pieces { line, all: &pieces }.margin_number(number).is_some()
        });
        Self {
            ends: ends.clone(),
            scanner: Scanner::default(),
            pieces,
            place: Place::new(references, verse),
            sentence: Sentence::default(),
            ending: false,
            in_heading: false,
            broken_word: false,
            line_ends: 0,
            mid_line: false,
            numbers_in_a_row: 0,
            whole: VecDeque::new(),
            done: VecDeque::new(),
        }
    }

    /// Makes each of these stretches of the coming lines one token.
    pub fn keep_whole(&mut self, stretches: impl Iterator<Item = Range<usize>>) {
        self.whole = stretches.collect();
    }

    fn merge_whole(&mut self, pieces: &mut Vec<Piece>, offset: usize) {
        pieces.dedup_by(|next, piece| {
            while self.whole.front().is_some_and(|whole| whole.end <= offset + piece.range.start) {
                self.whole.pop_front();
            }
            let holds = |whole: &Range<usize>| {
                whole.start <= offset + piece.range.start && offset + next.range.end <= whole.end
            };
            let is_one = self.whole.front().is_some_and(holds);
            if is_one {
                (piece.range.end, piece.kind) =
                    (next.range.end, if next.kind == Kind::Word { next.kind } else { piece.kind });
            }
            is_one
        });
    }

    /// Ends the sentence in hand.
    pub fn flush(&mut self) {
        if !self.sentence.tokens.is_empty() {
            let mut words = self.sentence.tokens.iter().filter(|token| !token.is_punctuation());
            let lone = words.next().filter(|_| words.next().is_none());
            self.sentence.is_label |= lone.is_some_and(|word| is_all_capitals(&word.form) && !is_numeral(&word.form));
            self.done.push_back(std::mem::take(&mut self.sentence));
        }
        (self.ending, self.broken_word) = (false, false);
    }

    /// Takes the next line. The error is the cause of a refusal.
    pub fn feed(&mut self, line: &Line) -> Result<(), String> {
        let mut all = std::mem::take(&mut self.pieces);
        self.scanner.scan(line.text, &mut all);
        if !self.whole.is_empty() {
            self.merge_whole(&mut all, line.offset);
        }
        let starts_line = !std::mem::replace(&mut self.mid_line, !line.complete);
        let whole = Pieces { line: line.text, all: &all };
        if !(all.is_empty() || self.place.reads_markers() && whole.is_navigation()) {
            // A column of bare numbers is a list of links too.
            let is_number = all.len() == 1 && all[0].kind == Kind::Number;
            self.numbers_in_a_row = if is_number { self.numbers_in_a_row + 1 } else { 0 };
            let pieces = if starts_line { self.begin_line(whole) } else { whole };
            self.take(pieces, line, starts_line)?;
            self.line_ends = 0;
            if self.numbers_in_a_row > 2 {
                self.place.forget(Level::Chapter);
            }
        }
        self.line_ends += usize::from(line.complete && (self.line_ends > 0 || !all.is_empty()));
        if line.complete && self.ends == SentenceEnds::Line {
            self.flush();
        }
        self.pieces = all;
        Ok(())
    }

    /// Deals with what sets a line apart, and returns it without its verse number.
    fn begin_line<'a>(&mut self, mut pieces: Pieces<'a>) -> Pieces<'a> {
        let capitals =
            !pieces.line.contains(char::is_lowercase) && pieces.words().any(|word| word.len() > 2 && !is_numeral(word));
        let first = pieces.words().next().unwrap_or_default();
        let open = self.sentence.tokens.last().is_some_and(|last| last.form == "," || self.broken_word);
        let runs_on = open || first.starts_with(char::is_lowercase) && !self.in_heading;
        if self.line_ends > 1 && !runs_on || capitals != self.in_heading && !self.broken_word && !first.is_empty() {
            self.flush();
        }
        self.in_heading = capitals;
        let short = pieces.all.len() <= if capitals { 20 } else { 4 }
            && starts_with_capital(first)
            && self.is_between_sentences();
        let names_part = short && {
            let words = (0..pieces.all.len()).filter(|&at| !pieces.is(at, Kind::Mark)).map(|at| pieces.text(at));
            self.place.heading(&words.collect::<Vec<_>>())
        };
        self.in_heading |= names_part;
        self.place.next_line(self.line_ends, self.in_heading || first.is_empty());
        if let Some(at) =
            pieces.margin_number(self.place.number(Level::Line)).filter(|_| self.place.reads_markers() && !names_part)
        {
            self.place.mark(Level::Line, pieces.text(at));
            pieces.all = if at == 0 { &pieces.all[1..] } else { &pieces.all[..at] };
        }
        pieces
    }

    fn is_between_sentences(&self) -> bool {
        self.ending || self.sentence.tokens.is_empty()
    }

    /// The number of pieces in a speaker's name at the start of a line.
    fn label(&self, pieces: Pieces) -> Option<usize> {
        let name = pieces.text(0);
        if self.in_heading
            || self.broken_word
            || !is_all_capitals(name)
            || is_numeral(name)
            || self.ends == SentenceEnds::Line
        {
            return None;
        }
        let speech = pieces.text(1);
        let set_off = pieces.after(0).starts_with('\t') || pieces.after(0).starts_with("  ");
        match speech {
            "." if abbreviations::takes_full_stop(name, "", pieces.after(1)) => None,
            "." | ":" => Some(2),
            _ => (set_off || starts_with_capital(speech) && !is_all_capitals(speech) && self.is_between_sentences())
                .then_some(1),
        }
    }

    fn take(&mut self, pieces: Pieces, line: &Line, mut starts_line: bool) -> Result<(), String> {
        let label = self.label(pieces).filter(|_| starts_line);
        if label.is_some() {
            self.flush();
        }
        let mut at = 0;
        while let Some(piece) = pieces.all.get(at) {
            let may_mark = piece.kind != Kind::Word && self.place.reads_markers() && !self.in_heading;
            if let Some(length) =
                may_mark.then(|| pieces.marker(at, self.is_between_sentences(), &mut self.place)).flatten()
            {
                at += length;
                if let Some(last) = self.sentence.tokens.last_mut() {
                    last.space_after |= !pieces.is_attached(at) || pieces.is(at, Kind::Word);
                }
                continue;
            }
            let text = pieces.text(at);
            let stop_follows = piece.kind == Kind::Word && pieces.text(at + 1) == "." && pieces.is_attached(at + 1);
            let previous = self.sentence.tokens.last().map_or("", |token| &token.form);
            let abbreviated = stop_follows && abbreviations::takes_full_stop(text, previous, pieces.after(at + 1));
            if stop_follows && !abbreviated && at == 0 && starts_line && self.is_between_sentences() && is_numeral(text)
            {
                self.place.mark(Level::Chapter, &roman_value(text).unwrap_or_default().to_string());
                self.place.chapters_are_marked = true;
            }
            let last = at + usize::from(abbreviated);
            let range = piece.range.start..pieces.all[last].range.end;
            let span = line.offset + range.start..line.offset + range.end;
            let form = &line.text[range];
            if !(std::mem::take(&mut self.broken_word) && piece.kind == Kind::Word && self.join(form, span.end)) {
                if self.ending && !self.closes(form, piece.kind, pieces.is_attached(at))
                    || self.sentence.tokens.len() >= limits::SENTENCE_TOKENS
                {
                    self.flush();
                }
                self.push(form, span, line.number, starts_line);
            }
            let Some(token) = self.sentence.tokens.last_mut() else { break };
            if token.form.len() > limits::WORD_LENGTH && token.form.chars().count() > limits::WORD_LENGTH {
                return Err(format!("a word is longer than the limit of {} characters", limits::WORD_LENGTH));
            }
            token.space_after = !pieces.is_attached(last + 1);
            starts_line &= piece.kind == Kind::Mark;
            self.ending |= piece.kind == Kind::Mark && self.is_final(pieces, at);
            at = last + 1;
            if label == Some(at) {
                self.sentence.is_label = true;
                self.flush();
                starts_line = true;
            }
        }
        let end = pieces.all.len().wrapping_sub(1);
        let hyphen = matches!(pieces.text(end), "-" | "‐" | "‑" | "¬")
            && pieces.is_attached(end)
            && pieces.is(end - 1, Kind::Word);
        self.broken_word |= line.complete && (hyphen || pieces.text(end).ends_with('\u{AD}'));
        Ok(())
    }

    fn push(&mut self, form: &str, span: Range<usize>, line: usize, starts_line: bool) {
        if self.sentence.tokens.is_empty() {
            self.sentence.line = line;
            self.sentence.tokens.reserve(24);
        }
        let mut token = Token::new(form);
        token.words[0].span = Some(span);
        token.starts_line = starts_line;
        token.citation = self.place.citation();
        self.sentence.tokens.push(token);
    }

    /// Adds the second half of a word that was broken at a line end, if this can be one.
    fn join(&mut self, half: &str, end: usize) -> bool {
        let tokens = &mut self.sentence.tokens;
        let Some(first) = tokens.iter().rposition(|token| !token.is_punctuation()) else { return false };
        if starts_with_capital(half) && tokens[first].form.contains(char::is_lowercase) {
            return false;
        }
        tokens.truncate(first + 1);
        let token = &mut tokens[first];
        token.form = [token.form.trim_end_matches('\u{AD}'), half].concat().into();
        token.words[0].form = token.form.clone();
        token.words[0].span = token.span().map(|span| span.start..end);
        true
    }

    fn is_final(&self, pieces: Pieces, at: usize) -> bool {
        let SentenceEnds::Marks(marks) = &self.ends else { return false };
        let (mark, before) = (pieces.text(at), pieces.text(at.wrapping_sub(1)));
        let lacuna =
            mark.starts_with("..") || mark == "…" || mark == "." && (before == "." || pieces.text(at + 1) == ".");
        if lacuna {
            return marks.contains('.') && starts_with_capital(pieces.text(at + 1));
        }
        let ordinal = mark == "." && at > 1 && is_numeral(before) && abbreviations::is_ordinal_stop(pieces.after(at));
        // `(?)` and `(!)` are an editor's doubt.
        let aside = matches!((before, pieces.text(at + 1)), ("(", ")") | ("[", "]"));
        let greek_question = mark == ";" && before.chars().any(is_greek);
        marks.contains(mark) && !ordinal && !aside && !greek_question
    }

    /// Whether a token after the final mark still belongs to the sentence.
    fn closes(&self, form: &str, kind: Kind, attached: bool) -> bool {
        let closing = |c| is_closing_bracket(c) || matches!(c, '»' | '”' | '’' | '.' | '?' | '!' | ',' | ';');
        kind == Kind::Mark
            && (form.starts_with(closing) || attached && matches!(form, "\"" | "'" | "“" | "‘" | "«" | "†"))
    }
}
