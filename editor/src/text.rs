//! The sentences under review. A copy shares them, so that undoing and saving cost little.

use priscian_corpus::review::is_checked;
use priscian_corpus::{Sentence, Source, Token, Word, spelling};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// Sentence, token, and word within the token, each from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place(pub usize, pub usize, pub usize);

/// Why a change was refused, for the user to read.
pub type Refusal = String;

#[derive(Clone)]
struct Shared {
    sentence: Sentence,
    stored: OnceLock<String>,
}

#[derive(Clone, Default)]
pub struct Text(Vec<Arc<Shared>>);

fn share(sentence: Sentence) -> Arc<Shared> {
    Arc::new(Shared { sentence, stored: OnceLock::new() })
}

/// A word that a person has yet to look at.
pub fn is_open(word: &Word) -> bool {
    !is_checked(word) && !spelling::is_punctuation(&word.form)
}

pub fn is_doubtful(word: &Word, threshold: f32) -> bool {
    word.confidence.is_none_or(|confidence| confidence < threshold) && is_open(word)
}

pub fn is_guessed(word: &Word) -> bool {
    word.source == Some(Source::Guess)
}

/// Decoding leaves it alone: a person checked it, or it came with the file.
pub fn is_fixed(word: &Word) -> bool {
    matches!(word.source, Some(Source::Checked | Source::Pinned))
}

pub fn words_of(number: usize, sentence: &Sentence) -> impl Iterator<Item = (Place, &Word)> {
    let tokens = sentence.tokens.iter().enumerate();
    tokens.flat_map(move |(place, token)| {
        token.words.iter().enumerate().map(move |(part, word)| (Place(number, place, part), word))
    })
}

impl Text {
    pub fn new(sentences: Vec<Sentence>) -> Self {
        Self(sentences.into_iter().map(share).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn sentence(&self, number: usize) -> &Sentence {
        &self.0[number].sentence
    }

    pub fn sentence_mut(&mut self, number: usize) -> &mut Sentence {
        let own = Arc::make_mut(&mut self.0[number]);
        own.stored.take();
        &mut own.sentence
    }

    pub fn sentences(&self) -> impl Iterator<Item = &Sentence> {
        self.0.iter().map(|shared| &shared.sentence)
    }

    pub fn insert(&mut self, number: usize, sentence: Sentence) {
        self.0.insert(number, share(sentence));
    }

    pub fn remove(&mut self, number: usize) -> Sentence {
        Arc::unwrap_or_clone(self.0.remove(number)).sentence
    }

    pub fn token(&self, at: Place) -> &Token {
        &self.sentence(at.0).tokens[at.1]
    }

    pub fn word(&self, at: Place) -> &Word {
        &self.token(at).words[at.2]
    }

    pub fn word_mut(&mut self, at: Place) -> &mut Word {
        &mut self.sentence_mut(at.0).tokens[at.1].words[at.2]
    }

    pub fn words(&self) -> impl Iterator<Item = (Place, &Word)> {
        self.sentences().enumerate().flat_map(|(number, sentence)| words_of(number, sentence))
    }

    /// The nearest place that exists.
    pub fn clamp(&self, at: Place) -> Place {
        let sentence = at.0.min(self.len() - 1);
        let token = at.1.min(self.sentence(sentence).tokens.len() - 1);
        Place(sentence, token, at.2.min(self.token(Place(sentence, token, 0)).words.len() - 1))
    }

    /// Each sentence as the work file has it.
    pub fn stored(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|shared| shared.stored.get_or_init(|| crate::stored::write(&shared.sentence)).as_str())
    }
}
