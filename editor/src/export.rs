//! The reviewed text in any output format.

use crate::text::{Refusal, Text};
use crate::{Engine, decode};
use priscian_corpus::Sentence;
use priscian_corpus::formats::{Edition, Format, Writer};

/// The file's content, and a warning if it lacks something.
pub fn export(
    engine: &dyn Engine,
    text: &Text,
    edition: Option<&Edition>,
    writer: &Writer,
) -> Result<(String, Option<String>), Refusal> {
    let mut sentences: Vec<Sentence> = text.sentences().cloned().collect();
    if let Some(edition) = edition.filter(|_| writer.format == Format::Tei) {
        let (document, untagged) = edition.with_annotation(&sentences);
        return Ok((
            document,
            (untagged > 0)
                .then(|| format!("{untagged} words have no place of their own in the markup, and are left untagged.")),
        ));
    }
    if writer.format == Format::Zpn {
        let mut again = decode::opened(text, 0..text.len());
        engine.tag(&mut again, true);
        let pairs =
            sentences.iter_mut().flat_map(Sentence::words_mut).zip(again.iter_mut().flat_map(Sentence::words_mut));
        pairs.for_each(|(word, listed)| word.candidates = std::mem::take(&mut listed.candidates));
    }
    let mut content = String::new();
    for (number, sentence) in (1..).zip(&mut sentences) {
        edition.iter().for_each(|edition| edition.locate(sentence));
        sentence.words_mut().filter(|_| edition.is_none()).for_each(|word| word.span = None);
        writer.write(sentence, number, &mut content).map_err(|cause| format!("Sentence {number}: {cause}"))?;
    }
    Ok((content + writer.footer(), None))
}
