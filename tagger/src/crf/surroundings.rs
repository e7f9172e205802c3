//! The words around a word that may govern it, judged by their likeliest readings.

use crate::word::{Choice, Item, WordType};
use ahash::AHashMap;
use priscian_corpus::{Case, Mood, Tense, Upos};

/// How much of each lemma a passage has.
#[derive(Default)]
pub struct Passage {
    /// For each rarer lemma: the first form seen with it, and whether another form has it too.
    lemmata: AHashMap<u32, (u32, bool)>,
}

impl Passage {
    pub fn read<'a>(&mut self, words: impl Iterator<Item = &'a WordType>) {
        self.lemmata.clear();
        for word in words {
            let choice = word.likeliest();
            if choice.lemma_count < 11 && (choice.prior > 0.8 || !word.has_homographs) {
                let seen = self.lemmata.entry(choice.facts.lemma).or_insert((word.form, false));
                seen.1 |= seen.0 != word.form;
            }
        }
    }

    /// Whether some other form in the passage clearly has this lemma.
    pub fn supports(&self, word: &WordType, choice: &Choice) -> bool {
        self.lemmata.get(&choice.facts.lemma).is_some_and(|seen| seen.1 || seen.0 != word.form)
    }
}

/// A word some way off.
#[derive(Clone, Copy)]
pub(super) struct Near<'a> {
    pub choice: &'a Choice,
    pub distance: u32,
}

pub struct Surroundings<'a> {
    pub(super) sentence: &'a [Item<'a>],
    pub(super) at: usize,
    pub(super) preposition: Option<Near<'a>>,
    pub(super) subordinator: Option<Near<'a>>,
    /// To the left and to the right.
    pub(super) verbs: [Option<Near<'a>>; 2],
    pub(super) finite: [Option<Near<'a>>; 2],
    pub(super) sum: Option<Near<'a>>,
    pub(super) participle: Option<Near<'a>>,
    /// One bit for each case that another word of the clause surely has.
    pub(super) sure_cases: u32,
}

impl<'a> Surroundings<'a> {
    pub fn new(sentence: &'a [Item<'a>], at: usize) -> Self {
        let side = |right: bool, reach: usize| {
            let places = (1..=reach).map_while(move |distance| {
                Some((if right { at + distance } else { at.checked_sub(distance)? }, distance))
            });
            places.map_while(|(place, distance)| {
                Some(Near { choice: sentence.get(place)?.word.likeliest(), distance: distance as u32 })
            })
        };
        let both = |reach: usize, test: &dyn Fn(&Choice) -> bool| {
            [false, true].map(|right| side(right, reach).find(|near| test(near.choice)))
        };
        let nearest = |found: [Option<Near<'a>>; 2]| found.into_iter().flatten().min_by_key(|near| near.distance);
        let opens_clause = |choice: &Choice| {
            choice.upos() == Upos::Sconj || choice.analysis.lemma.starts_with("qui") && choice.upos() == Upos::Pron
        };
        let mut sure_cases = 0;
        for right in [false, true] {
            for near in
                side(right, 8).take_while(|near| !near.choice.morph().is_finite() && near.choice.upos() != Upos::Sconj)
            {
                sure_cases |= u32::from(near.choice.prior > 0.9) << Case::code(near.choice.morph().case);
            }
        }
        let is_compoundable = |choice: &Choice| {
            let morph = choice.morph();
            morph.mood == Some(Mood::Participle)
                && morph.tense != Some(Tense::Present)
                && matches!(morph.case, Some(Case::Nom | Case::Acc))
        };
        Self {
            sentence,
            at,
            preposition: side(false, 4).find(|near| near.choice.upos() == Upos::Adp),
            subordinator: side(false, 14)
                .take_while(|near| !near.choice.morph().is_finite())
                .find(|near| opens_clause(near.choice)),
            verbs: both(8, &|choice| choice.upos().is_verb()),
            finite: both(16, &|choice| choice.morph().is_finite()),
            sum: nearest(both(5, &|choice| choice.upos() == Upos::Aux)),
            participle: nearest(both(7, &is_compoundable)),
            sure_cases: sure_cases & 0b1_1010,
        }
    }

    pub(super) fn neighbour(&self, offset: isize) -> Option<&'a WordType> {
        Some(self.sentence.get(self.at.checked_add_signed(offset)?)?.word)
    }
}
