//! One possible analysis of a form, with the evidence for it.

use crate::tags::TagId;
use compact_str::CompactString;
use priscian_corpus::Source;

/// The ways in which a reading was found; several may hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin(pub u8);

impl Origin {
    pub const CORPUS: Self = Self(1);
    pub const PARADIGMS: Self = Self(2);
    pub const COLLATINUS: Self = Self(4);
    pub const GUESS: Self = Self(8);
    /// The lemma is not in the corpus.
    pub const NEW_LEMMA: Self = Self(16);
    /// Found only under another spelling.
    pub const RESPELT: Self = Self(32);
    pub const PINNED: Self = Self(64);

    pub fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }

    pub fn source(self) -> Source {
        match (self.has(Self::CORPUS), self.has(Self::PARADIGMS | Self::COLLATINUS)) {
            _ if self.has(Self::PINNED) => Source::Pinned,
            (true, true) => Source::Both,
            (true, false) => Source::Corpus,
            (false, true) => Source::Lexicon,
            (false, false) => Source::Guess,
        }
    }
}

impl std::ops::BitOr for Origin {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Debug)]
pub struct Reading {
    pub lemma: CompactString,
    pub index: Option<char>,
    pub tag: TagId,
    /// How often the form is expected with this analysis in a text the size of the corpus.
    pub weight: f32,
    /// How often the corpus has it, and how often it has the lemma.
    pub count: f32,
    pub lemma_count: f32,
    /// Log-odds against it from the writer's vowel marks.
    pub misfit: f32,
    /// It is written with a capital.
    pub is_name: bool,
    pub origin: Origin,
}

impl Reading {
    pub(crate) fn new(lemma: &str, index: Option<char>, tag: TagId, weight: f32, origin: Origin) -> Self {
        Self {
            lemma: lemma.into(),
            index,
            tag,
            weight,
            count: 0.0,
            lemma_count: 0.0,
            misfit: 0.0,
            is_name: false,
            origin,
        }
    }
}
