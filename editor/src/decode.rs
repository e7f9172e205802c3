//! Asking the tagger again, around what is fixed.

use crate::Engine;
use crate::text::{Place, Text, is_fixed, words_of};
use priscian_corpus::review::is_checked;
use priscian_corpus::spelling::{fold_lemma, is_punctuation};
use priscian_corpus::{Analysis, Sentence, Source, Word};
use priscian_tagger::PASSAGE_TOKENS;
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::ops::Range;

/// The same reading, though gender may be narrowed and a compound tense linked.
pub fn is_same(a: &Analysis, b: &Analysis) -> bool {
    let same_index = a.index == b.index || a.index.is_none() || b.index.is_none();
    fold_lemma(&a.lemma) == fold_lemma(&b.lemma) && same_index && a.tag.core() == b.tag.core()
}

/// Tags what has no analysis. An analysis that came with the file may be a person's, so it is
/// kept unless it has a confidence and is what the tagger says anyway. It gets as its confidence
/// the probability that we give it, and so stands out where we disagree.
pub fn complete(engine: &dyn Engine, sentences: &mut [Sentence]) {
    let has_any = |word: &Word| word.analysis.is_some() || word.partial.is_some();
    let is_whole = |word: &Word| matches!(word.columns(), [lemma, upos, xpos, features] if !lemma.is_empty() && !upos.is_empty() && (xpos, features) != ("", ""));
    if !sentences.iter().flat_map(Sentence::words).any(has_any) {
        return engine.tag(sentences, false);
    }
    for sentence in sentences.iter_mut() {
        let is_annotated = sentence.words().any(has_any);
        sentence.divided |= is_annotated;
    }
    let mut free = sentences.to_vec();
    free.iter_mut().flat_map(Sentence::words_mut).filter(|word| !is_checked(word)).for_each(Word::clear);
    engine.tag(&mut free, true);
    for (sentence, mut free) in sentences.iter_mut().zip(free) {
        if !sentence.divided {
            free.words_mut().for_each(|word| word.candidates = Vec::new());
            *sentence = free;
            continue;
        }
        let kept: Vec<bool> = sentence.words().map(has_any).collect();
        if sentence.words().any(|word| has_any(word) && !is_whole(word) && !is_punctuation(&word.form)) {
            let mut filled = [sentence.clone()];
            engine.decode(&mut filled, None, false);
            sentence
                .words_mut()
                .zip(filled[0].words())
                .filter(|pair| !is_whole(pair.0))
                .for_each(|(word, filled)| *word = filled.clone());
        }
        for ((word, free), is_kept) in sentence.words_mut().zip(free.words_mut()).zip(kept) {
            let candidates = std::mem::take(&mut free.candidates);
            let is_ours =
                word.confidence.is_some() && word.analysis == free.analysis && word.source != Some(Source::Pinned);
            if word.analysis.is_none() || is_ours {
                *word = std::mem::take(free);
            } else if is_kept && !is_checked(word) {
                let fitting = candidates
                    .iter()
                    .filter(|candidate| word.analysis.as_ref().is_some_and(|own| is_same(own, &candidate.analysis)));
                let probability: f32 =
                    if candidates.is_empty() { 1.0 } else { fitting.map(|candidate| candidate.probability).sum() };
                (word.confidence, word.margin, word.source) =
                    (Some(probability.clamp(0.0, 1.0)), None, Some(Source::Pinned));
            }
        }
    }
}

/// The passages as `priscian tag` cuts them, so that decoding again changes only what a change bears on.
pub fn passages(text: &Text) -> Vec<Range<usize>> {
    let (mut all, mut start, mut tokens) = (Vec::new(), 0, 0);
    for (number, sentence) in text.sentences().enumerate() {
        tokens += sentence.tokens.len();
        if tokens >= PASSAGE_TOKENS || number + 1 == text.len() {
            all.push(start..number + 1);
            (start, tokens) = (number + 1, 0);
        }
    }
    all
}

/// A copy of a passage in which only the fixed words have an analysis.
pub fn opened(text: &Text, passage: Range<usize>) -> Vec<Sentence> {
    let mut sentences: Vec<Sentence> = passage.map(|number| text.sentence(number).clone()).collect();
    sentences.iter_mut().flat_map(Sentence::words_mut).filter(|word| !is_fixed(word)).for_each(Word::clear);
    sentences
}

/// Decodes these sentences again. Returns the words whose reading changed.
pub fn again(engine: &dyn Engine, text: &mut Text, numbers: &BTreeSet<usize>) -> Vec<Place> {
    let decode = |passage: Range<usize>| {
        let own: Vec<usize> = numbers.range(passage.clone()).copied().collect();
        let first = own.first()? - passage.start;
        let mut sentences = opened(text, passage.clone());
        engine.decode(&mut sentences, (own.len() == 1).then_some(first), false);
        Some(
            own.into_iter()
                .map(|number| (number, std::mem::take(&mut sentences[number - passage.start])))
                .collect::<Vec<_>>(),
        )
    };
    let decoded: Vec<_> = passages(text).into_par_iter().filter_map(decode).flatten().collect();
    let mut changed = Vec::new();
    for (number, sentence) in decoded {
        for (at, new) in words_of(number, &sentence) {
            let word = text.word_mut(at);
            if !is_fixed(word) {
                changed.extend(word.analysis.as_ref().filter(|&old| Some(old) != new.analysis.as_ref()).map(|_| at));
                *word = new.clone();
            }
        }
    }
    changed
}

/// A word as the tagger sees it when nothing is fixed about it, with its candidates and explanation.
pub fn unbiased(engine: &dyn Engine, text: &Text, at: Place) -> Word {
    let passage = passages(text).into_iter().find(|passage| passage.contains(&at.0)).unwrap_or(at.0..at.0 + 1);
    let (focus, mut sentences) = (at.0 - passage.start, opened(text, passage));
    sentences[focus].tokens[at.1].words[at.2].clear();
    engine.decode(&mut sentences, Some(focus), true);
    std::mem::take(&mut sentences[focus].tokens[at.1].words[at.2])
}
