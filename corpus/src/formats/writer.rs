//! Sends a sentence to the writer of its format.

use super::{Format, apn, conllu, jsonl, pyrrha, sheet, table, tei, vertical};
use crate::document::Sentence;

/// It keeps no state, so that threads can write sentences side by side.
#[derive(Clone, Debug)]
pub struct Writer {
    pub format: Format,
    /// For the header of a TEI document.
    pub title: String,
    /// The three characters that begin each line of an APN file.
    pub work: String,
}

impl Writer {
    pub fn new(format: Format) -> Self {
        Self { format, title: "Latin text".into(), work: "X01".into() }
    }

    /// Adds one sentence to `out`, after the file's header if its `number` is 1. The error says
    /// which value the format cannot hold.
    pub fn write(&self, sentence: &Sentence, number: usize, out: &mut String) -> Result<(), String> {
        match self.format {
            Format::Conllu => conllu::write(sentence, number, out),
            Format::Table => table::write(sentence, out),
            Format::Text => out.extend([&sentence.text(), "\n"]),
            Format::Words => out.extend(sentence.words().flat_map(|word| [&word.form, "\n"]).chain(["\n"])),
            Format::Tei => tei::write(sentence, &self.title, number, out),
            Format::Vertical => vertical::write(sentence, number, out),
            Format::Apn | Format::Zpn => apn::write(sentence, &self.work, number, self.format == Format::Zpn, out)?,
            Format::Tsv => pyrrha::write(sentence, number, out)?,
            Format::Csv => sheet::write_csv(sentence, number, out)?,
            Format::Jsonl => jsonl::write(sentence, number, out)?,
        }
        Ok(())
    }

    /// What ends a file that has sentences.
    pub fn footer(&self) -> &'static str {
        if self.format == Format::Tei { tei::FOOTER } else { "" }
    }
}
