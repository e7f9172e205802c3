//! Gold text as a tagger would meet it.

use priscian_corpus::Sentence;

/// The same rows without their annotation.
pub fn blind(gold: &[Sentence]) -> Vec<Sentence> {
    let mut sentences = gold.to_vec();
    sentences.iter_mut().flat_map(Sentence::words_mut).for_each(|word| word.clear());
    sentences
}

/// The text as an edition prints it: enclitics joined, and each sentence with a capital and a final mark.
pub fn printed(gold: &[Sentence]) -> String {
    let mut text = String::new();
    for sentence in gold {
        let line = sentence.text();
        let mut letters = line.chars();
        text.extend(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
        let has_mark = sentence.tokens.last().is_some_and(|last| last.is_punctuation());
        text.push_str(if has_mark { "\n\n" } else { ".\n\n" });
    }
    text
}
