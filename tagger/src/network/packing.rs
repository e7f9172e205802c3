//! Sentences in order of falling length, so that those still running at a step are the first few.

use std::ops::Range;

#[derive(Default)]
pub struct Packing {
    pub sentences: Vec<Range<usize>>,
}

impl Packing {
    pub fn arrange(&mut self, sentences: &[Range<usize>]) {
        self.sentences.clear();
        self.sentences.extend(sentences.iter().filter(|sentence| !sentence.is_empty()).cloned());
        self.sentences.sort_by_key(|sentence| std::cmp::Reverse(sentence.len()));
    }
}
