//! Everything about a word that does not depend on its neighbours.

use crate::hmm::{self, Hmm};
use crate::network::Encoded;
use crate::style::Shape;
use ahash::AHashMap;
use compact_str::CompactString;
use priscian_corpus::hash::{self, mix};
use priscian_corpus::{Analysis, Case, Degree, Genders, Mood, Morph, Number, Tag, Upos, spelling};
use priscian_lemmatiser::{Lemmatiser, Origin, Query, Reading, Role, TagId};

/// One reading, with the numbers that the scorers look at. The hashes are made from the
/// grammar and not from a corpus's names for it, so that a model can be adapted to another corpus.
#[derive(Clone, Debug)]
pub struct Choice {
    pub analysis: Analysis,
    pub origin: Origin,
    pub is_name: bool,
    /// How often the corpus has this reading of the form, and its lemma, as [`magnitude`]s.
    pub count: u8,
    pub lemma_count: u8,
    /// Its probability without context, and the logarithm of that.
    pub prior: f32,
    pub log_prior: f32,
    /// Log-odds against it from the writer's vowel marks.
    pub misfit: f32,
    pub emission: f32,
    pub state: u16,
    /// The first choice of the word that counts as the same answer.
    pub answer: u8,
    pub facts: Facts,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Facts {
    pub lemma: u32,
    /// The lemma if it is common, and else only its part of speech.
    pub common_lemma: u32,
    pub upos: u32,
    /// The tag without gender; its HMM state; and its part of speech with case or mood.
    pub tag: u32,
    pub coarse: u32,
    pub function: u32,
    pub category: u32,
    pub morph: u32,
    /// One bit for each combination of case, number and gender that it agrees with.
    pub agreement: u64,
}

/// A count as a small number that grows with its logarithm: 0, 1, 2, 3-4, 5-8 …
pub fn magnitude(count: f32) -> u8 {
    if count < 0.5 { 0 } else { (33 - (count as u32).saturating_sub(1).leading_zeros()).min(12) as u8 }
}

impl Facts {
    fn of(tag: &Tag, enclitic: bool) -> Self {
        let mut morph = tag.morph();
        morph.degree = morph.degree.filter(|&degree| degree != Degree::Positive && morph.mood.is_none());
        let mut agreement = 0;
        if let Some(case) =
            morph.case.filter(|&case| case != Case::Loc && !matches!(morph.mood, Some(Mood::Gerund | Mood::Supine)))
        {
            let genders = if morph.genders.count() == 0 { 7 } else { morph.genders.bits() };
            agreement = u64::from(genders) << (case as u32 * 6 + u32::from(morph.number == Some(Number::Plur)) * 3);
        }
        let (upos, with_gender) = (tag.upos() as u32 + 1, morph.bits());
        morph.genders = Genders::default();
        Self {
            upos,
            tag: mix(upos | (Role::of(tag) as u32) << 8, morph.bits()),
            coarse: hmm::state_key(tag, enclitic),
            function: upos << 16 | Case::code(morph.case) << 8 | Mood::code(morph.mood),
            category: hash::text(tag.in_compound(false).xpos()),
            morph: with_gender,
            agreement,
            ..Self::default()
        }
    }
}

/// Readings this much rarer than the likeliest almost never win under the HMM.
const PLAUSIBLE: f32 = 0.01;

/// The whole tags made so far.
#[derive(Default)]
pub struct TagCache(AHashMap<(TagId, bool), (Tag, Facts, u16)>);

impl Choice {
    fn new(reading: Reading, (tag, facts, state): (Tag, Facts, u16), shape: Shape, hmm: &Hmm) -> Self {
        let lemma = mix(hash::text(&reading.lemma), reading.index.map_or(0, u32::from));
        let common_lemma = if reading.lemma_count >= 20.0 { lemma } else { facts.upos };
        let weight = reading.weight.max(1e-12) * shape.likelihood(reading.is_name);
        let log_weight = weight.ln();
        let mut analysis = Analysis::new("", reading.index, tag);
        analysis.lemma = reading.lemma;
        Self {
            analysis,
            origin: reading.origin,
            is_name: reading.is_name,
            count: magnitude(reading.count),
            lemma_count: magnitude(reading.lemma_count),
            prior: weight,
            log_prior: log_weight,
            misfit: reading.misfit,
            emission: log_weight - hmm.log_count(state),
            state,
            answer: 0,
            facts: Facts { lemma, common_lemma, ..facts },
        }
    }

    /// A reading that the input gave and no lexicon has.
    pub(crate) fn given(&self, analysis: Analysis, enclitic: bool, hmm: &Hmm) -> Self {
        let facts = Facts::of(&analysis.tag, enclitic);
        let lemma = mix(hash::text(&analysis.lemma), analysis.index.map_or(0, u32::from));
        let facts = Facts { lemma, common_lemma: lemma, ..facts };
        Self { analysis, origin: Origin::PINNED, state: hmm.state(facts.coarse), facts, ..self.clone() }
    }

    pub fn upos(&self) -> Upos {
        self.analysis.tag.upos()
    }

    pub fn morph(&self) -> Morph {
        self.analysis.tag.morph()
    }

    /// Whether it has this lemma, index, part of speech and core features.
    pub fn matches(&self, analysis: &Analysis) -> bool {
        self.analysis.tag.core() == analysis.tag.core()
            && self.analysis.index == analysis.index
            && self.analysis.lemma == analysis.lemma
    }
}

#[derive(Clone, Debug)]
pub struct WordType {
    pub folded: CompactString,
    pub shape: Shape,
    pub enclitic: bool,
    /// Never empty, at most 32, the likeliest first.
    pub choices: Vec<Choice>,
    /// How often the corpus has the form, as a [`magnitude`].
    pub count: u8,
    pub form: u32,
    /// Its last one, two and three letters.
    pub endings: [u32; 3],
    /// The set of its likely states.
    pub ambiguity: u32,
    /// What it may agree with as a noun or pronoun, and as a modifier.
    pub agreement: [u64; 2],
    /// Whether its readings have more than one lemma.
    pub has_homographs: bool,
    /// One bit for each choice that is likely enough for the HMM to weigh.
    pub plausible: u32,
    pub encoded: Option<Box<Encoded>>,
}

impl WordType {
    pub fn new(lemmatiser: Lemmatiser, hmm: &Hmm, query: Query, shape: Shape, tags: &mut TagCache) -> Self {
        let readings = lemmatiser.readings(query);
        let count = magnitude(readings.iter().map(|reading| reading.count).sum());
        let choice = |reading: Reading| {
            let tag = tags.0.entry((reading.tag, query.enclitic)).or_insert_with(|| {
                let tag = lemmatiser.lexicon.tag(reading.tag);
                let facts = Facts::of(&tag, query.enclitic);
                (tag, facts, hmm.state(facts.coarse))
            });
            Choice::new(reading, tag.clone(), shape, hmm)
        };
        let mut choices = Vec::with_capacity(readings.len());
        choices.extend(readings.into_iter().map(choice));
        choices.sort_by(|a, b| b.prior.total_cmp(&a.prior));
        let total: f32 = choices.iter().map(|choice| choice.prior).sum();
        let log_total = total.ln();
        for choice in &mut choices {
            choice.prior /= total;
            choice.log_prior -= log_total;
        }
        let folded = spelling::fold(query.form);
        let ending =
            |length: usize| folded.bytes().rev().take(length).fold(0, |bits, letter| bits << 8 | u32::from(letter));
        let (form, endings) = (mix(hash::text(&folded), query.enclitic.into()), [1, 2, 3].map(ending));
        let mut word = Self {
            folded,
            shape,
            enclitic: query.enclitic,
            choices,
            count,
            form,
            endings,
            ambiguity: 0,
            agreement: [0; 2],
            has_homographs: false,
            plausible: 0,
            encoded: None,
        };
        word.summarise();
        word
    }

    /// Brings what is said of the whole word into line with its choices.
    pub(crate) fn summarise(&mut self) {
        (self.ambiguity, self.agreement) = (0, [0; 2]);
        let marked = self.choices.iter().any(|choice| choice.misfit > 0.0);
        self.plausible = self.mask(|choice| marked || choice.prior > self.likeliest().prior * PLAUSIBLE);
        for place in 0..self.choices.len() {
            let (earlier, choice) = (&self.choices[..place], &self.choices[place]);
            if choice.prior > 0.08 && earlier.iter().all(|other| other.facts.coarse != choice.facts.coarse) {
                self.ambiguity = self.ambiguity.wrapping_add(mix(choice.facts.coarse, 1));
            }
            if choice.prior > 0.02 {
                self.agreement[usize::from(!choice.upos().is_noun() && choice.upos() != Upos::Pron)] |=
                    choice.facts.agreement;
            }
            self.has_homographs |= choice.facts.lemma != self.choices[0].facts.lemma;
            self.choices[place].answer = earlier
                .iter()
                .position(|other| {
                    other.facts.lemma == choice.facts.lemma && other.analysis.tag.core() == choice.analysis.tag.core()
                })
                .unwrap_or(place) as u8;
        }
    }

    pub fn likeliest(&self) -> &Choice {
        &self.choices[0]
    }

    /// One bit for each choice that passes the test.
    pub fn mask(&self, test: impl Fn(&Choice) -> bool) -> u32 {
        self.choices.iter().enumerate().fold(0, |mask, (place, choice)| mask | u32::from(test(choice)) << place)
    }
}

/// A word in its sentence.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub word: &'a WordType,
    /// One bit for each choice that pins and rules leave open; never none.
    pub allowed: u32,
    /// Punctuation stands directly before it, or after it.
    pub after_pause: bool,
    pub before_pause: bool,
}

impl<'a> Item<'a> {
    pub fn new(word: &'a WordType) -> Self {
        Self { word, allowed: u32::MAX >> (32 - word.choices.len()), after_pause: false, before_pause: false }
    }
}
