//! Running text, and text with one word on each line.

use super::{ReadOptions, Source};
use crate::document::{Sentence, Token};
use crate::error::{Error, Result};
use crate::input::Input;
use crate::limits;
use crate::text::{SentenceEnds, Splitter};

pub(super) struct Text(Splitter);

impl Text {
    pub fn new(input: &Input, options: &ReadOptions) -> Self {
        Self(Splitter::new(&options.sentence_ends, &options.references, input.head()))
    }
}

impl Source for Text {
    fn next(&mut self, input: &mut Input) -> Result<Option<Sentence>> {
        while self.0.done.is_empty() {
            let Some(line) = input.piece(32 << 10)? else {
                self.0.flush();
                break;
            };
            let number = line.number;
            self.0.feed(&line).map_err(|cause| Error::line(input.name(), number, cause))?;
        }
        Ok(self.0.done.pop_front())
    }
}

/// Each line is one word, which is not divided further.
pub(super) struct Words(pub SentenceEnds);

impl Source for Words {
    fn next(&mut self, input: &mut Input) -> Result<Option<Sentence>> {
        let mut sentence = Sentence { divided: true, ..Sentence::default() };
        while let Some(line) = input.piece(limits::ROW_BYTES)? {
            let (number, form) = (line.number, line.text.trim());
            if form.is_empty() && sentence.tokens.is_empty() {
                continue;
            } else if form.is_empty() {
                break;
            }
            let start = line.offset + line.text.len() - line.text.trim_start().len();
            let mut token = match super::checked_form(form) {
                Ok(form) => Token::new(form),
                Err(cause) => return Err(Error::line(input.name(), number, cause)),
            };
            token.words[0].span = Some(start..start + form.len());
            let ends = matches!(&self.0, SentenceEnds::Marks(marks) if marks.contains(form));
            sentence.line = if sentence.tokens.is_empty() { number } else { sentence.line };
            sentence.tokens.push(token);
            if ends || sentence.tokens.len() >= limits::SENTENCE_TOKENS {
                break;
            }
        }
        Ok(Some(sentence).filter(|sentence| !sentence.tokens.is_empty()))
    }
}
