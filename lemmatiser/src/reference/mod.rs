//! The lexicons as works of reference: every reading of a word, and every form of a lemma.

mod details;
mod forms;
mod proposals;
mod segments;

pub use details::Detail;
pub use forms::{Form, Headword};
pub use proposals::{Proposal, paradigms_for};
pub use segments::Segments;

use crate::analyse::Lemmatiser;
use crate::lexicon::index_char;
use crate::newcomers::parts_of_speech;
use crate::search::Shelf;
use crate::slots::Group;
use crate::variants;
use ahash::AHashMap;
use compact_str::CompactString;
use priscian_corpus::spelling::fold_lemma;
use priscian_corpus::{Analysis, Genders, Upos};
use std::sync::OnceLock;

/// The name of the model's own lexicon.
pub const BUILT_IN: &str = "built-in";

/// An entry of one of the lexicons.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EntryId(Shelf, u32);

/// Tables that are made when they are first needed. They belong to one [`Lemmatiser`].
#[derive(Default)]
pub struct Indexes {
    by_lemma: OnceLock<AHashMap<CompactString, Vec<EntryId>>>,
    referred: OnceLock<AHashMap<u32, u32>>,
    pieces: [OnceLock<forms::Pieces>; 3],
}

#[derive(Clone, Copy)]
pub struct Reference<'a> {
    pub lemmatiser: Lemmatiser<'a>,
    pub indexes: &'a Indexes,
}

impl<'a> Reference<'a> {
    /// The names of the lexicons in use.
    pub fn lexicons(self) -> Vec<&'a str> {
        let layers = [Shelf::Stack, Shelf::Bank].into_iter().filter_map(|shelf| self.lemmatiser.aligned(shelf));
        std::iter::once(BUILT_IN)
            .chain(layers.flat_map(|aligned| aligned.layers()).map(|layer| layer.name.as_str()))
            .collect()
    }

    /// The entries of Collatinus, the modules and the personal lexicon.
    pub fn stacked_entries(self) -> Vec<EntryId> {
        self.entries(Shelf::Stack).collect()
    }

    fn entries(self, shelf: Shelf) -> impl Iterator<Item = EntryId> {
        let count = match shelf {
            Shelf::BuiltIn => self.lemmatiser.lexicon.lexemes.len(),
            _ => self.lemmatiser.aligned(shelf).map_or(0, |aligned| aligned.dictionary.len()),
        };
        (0..count as u32).map(move |entry| EntryId(shelf, entry))
    }

    /// The lemmata of the corpus that an entry stands for.
    fn lexemes(self, id: &'_ EntryId) -> Vec<u32> {
        self.lemmatiser.aligned(id.0).map_or_else(|| vec![id.1], |aligned| aligned.links.get(id.1).to_vec())
    }

    /// The entries under a lemma, as their own lexicon spells it or as the corpus does.
    fn listed(self, lemma: &str) -> Vec<EntryId> {
        let by_lemma = self.indexes.by_lemma.get_or_init(|| {
            let mut by_lemma: AHashMap<CompactString, Vec<EntryId>> = AHashMap::new();
            for id in [Shelf::Stack, Shelf::BuiltIn, Shelf::Bank].into_iter().flat_map(|shelf| self.entries(shelf)) {
                let own = self.lemmatiser.aligned(id.0).map(|aligned| aligned.dictionary.headword(id.1));
                for lemma in self
                    .lexemes(&id)
                    .into_iter()
                    .map(|lexeme| fold_lemma(self.lemmatiser.lexicon.lemma(lexeme)))
                    .chain(own)
                {
                    by_lemma.entry(lemma).or_default().push(id);
                }
            }
            by_lemma
        });
        let mut spellings = vec![(fold_lemma(lemma), 1.0)];
        variants::assimilated(&fold_lemma(lemma), 1.0, &mut spellings);
        let mut ids: Vec<EntryId> =
            spellings.iter().filter_map(|spelling| by_lemma.get(&spelling.0)).flatten().copied().collect();
        ids.sort();
        ids.dedup();
        ids
    }

    /// The words that have this lemma, each from the first of the `wanted` lexicons that has it.
    /// `populus 2` names LASLA's index, and `populus2` the key in Collatinus.
    pub fn headwords(self, lemma: &str, wanted: &dyn Fn(&str) -> bool) -> Vec<Headword> {
        let (lemma, index) = match lemma.trim().rsplit_once(' ') {
            Some((lemma, index)) if index.len() == 1 => (lemma, index.chars().next()),
            _ => (lemma.trim(), None),
        };
        let mut found: Vec<Headword> = Vec::new();
        for id in self.listed(lemma).into_iter().filter(|id| wanted(self.lemmatiser.lexicon_name(id.0, id.1))) {
            let (own, lexemes) = (self.headword(id), self.lexemes(&id));
            let is_same_word = |earlier: &Headword| {
                let is_alike = Group::of(earlier.upos) == Group::of(own.upos) && earlier.is_name == own.is_name;
                earlier.id.0 != id.0
                    && (is_alike && id.0 == Shelf::Bank
                        || self.lexemes(&earlier.id).iter().any(|lexeme| lexemes.contains(lexeme)))
            };
            let has_index = |lexeme: &u32| index_char(self.lemmatiser.lexicon.lexemes[*lexeme as usize].index) == index;
            let is_asked = (index.is_none() || lexemes.iter().any(has_index) || own.index == index)
                && (!lemma.ends_with(|c: char| c.is_ascii_digit()) || own.key == crate::collatinus::plain_key(lemma));
            if is_asked && !found.iter().any(is_same_word) {
                found.push(own);
            }
        }
        let is_capital = priscian_corpus::spelling::starts_with_capital(lemma);
        found.sort_by_key(|headword| (headword.is_name != is_capital, std::cmp::Reverse(headword.count)));
        found
    }

    /// The entry that says most about the lemma of an analysis.
    pub fn entry_for(self, analysis: &Analysis) -> Option<Headword> {
        let lexicon = self.lemmatiser.lexicon;
        let is_own = |lexeme: &u32| {
            index_char(lexicon.lexemes[*lexeme as usize].index) == analysis.index
                && lexicon.lemma(*lexeme) == analysis.lemma
        };
        let is_name = analysis.tag.upos() == Upos::Propn || analysis.index.is_some_and(char::is_alphabetic);
        let merit = |id: EntryId| {
            let (own, lexemes) = (self.headword(id), self.lexemes(&id));
            let (is_linked, is_alike) =
                (lexemes.iter().any(is_own), Group::of(own.upos) == Group::of(analysis.tag.upos()));
            // An entry that belongs to a homograph would give the wrong meaning.
            let is_free = lexemes.is_empty()
                || analysis.index.is_none() && lexemes.iter().all(|&lexeme| lexicon.lemma(lexeme) == analysis.lemma);
            let is_spelt_so = own.lemma == fold_lemma(&analysis.lemma);
            let rank = (std::cmp::Reverse(id.0), is_linked, is_alike, is_spelt_so, own.count, std::cmp::Reverse(id.1));
            (is_linked || is_free && is_alike && own.is_name == is_name).then_some((rank, own))
        };
        self.listed(&analysis.lemma).into_iter().filter_map(merit).max_by_key(|merited| merited.0).map(|best| best.1)
    }

    pub fn headword(self, id: EntryId) -> Headword {
        let (lexicon, aligned) = (self.lemmatiser.lexicon, self.lemmatiser.aligned(id.0));
        let commonest = self.lexemes(&id).into_iter().max_by_key(|&lexeme| lexicon.lexemes[lexeme as usize].count);
        let mut headword =
            Headword { id, lexicon: self.lemmatiser.lexicon_name(id.0, id.1).into(), ..Headword::blank() };
        if let Some((number, lexeme)) = commonest.map(|number| (number, lexicon.lexemes[number as usize])) {
            let kind = lexicon.kind(lexicon.tag_id(lexeme.class, 0));
            (headword.lemma, headword.index, headword.count) =
                (lexicon.lemma(number).into(), index_char(lexeme.index), lexeme.count);
            (headword.upos, headword.genders, headword.is_name) =
                (kind.upos(), kind.morph().genders, lexeme.is_name != 0);
            headword.paradigm = crate::paradigms::name(lexicon.cells.classes[lexeme.class as usize].paradigm).into();
        }
        let Some(aligned) = aligned else { return headword };
        let (dictionary, entry) = (&aligned.dictionary, aligned.dictionary.entries[id.1 as usize]);
        if commonest.is_none() {
            headword.index = aligned.new_lemma(id.1).and_then(|new| index_char(new.index));
        }
        if commonest.is_none() || Group::of(headword.upos) != entry.group() && entry.group() != Group::Particle {
            headword.upos = parts_of_speech(entry)[0];
        }
        if entry.genders != 0 && entry.part == b'n' {
            headword.genders = Genders::from_bits(entry.genders);
        }
        (headword.lemma, headword.is_name) = (dictionary.headword(id.1).into(), entry.is_name != 0);
        headword.paradigm = dictionary.model_name(entry.model).into();
        if id.0 == Shelf::Stack {
            let referred = self
                .indexes
                .referred
                .get_or_init(|| dictionary.cross_references.iter().map(|&[from, to]| (from, to)).collect());
            headword.key = dictionary.key(id.1).into();
            headword.see = referred.get(&id.1).map(|&other| dictionary.key(other).into());
        }
        headword
    }
}
