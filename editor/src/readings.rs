//! Changes to what a word is.

use crate::Engine;
use crate::decode::{is_same, unbiased};
use crate::text::{Place, Refusal, Text, words_of};
use priscian_corpus::lasla::{Clause, Code, compounds};
use priscian_corpus::spelling::is_punctuation;
use priscian_corpus::{Analysis, CORE_FEATURES, Candidate, Degree, Mood, Morph, Source, Tag, Tense, Upos, Word};
use serde::Deserialize;

/// An analysis that the user puts together.
#[derive(Deserialize)]
pub struct Entered {
    lemma: String,
    index: String,
    upos: String,
    category: String,
    /// Abbreviations such as `abl sg`.
    features: String,
    /// LASLA's nine characters, in place of the three fields above.
    code: String,
}

/// The word's readings, likeliest first, and the place of its present one. A present reading that
/// the tagger does not offer comes last, without probability.
pub fn listed(word: &Word, unbiased: &Word) -> (Vec<Candidate>, Option<usize>) {
    let mut readings = unbiased.candidates.clone();
    let Some(own) = &word.analysis else { return (readings, None) };
    let likeness = |reading: &Candidate| {
        let [a, b] = [own, &reading.analysis];
        let fits = is_same(a, b) && a.index == b.index && a.tag.morph().genders.allows(b.tag.morph().genders);
        fits.then_some((
            a == b,
            a.tag.is_compound_participle() == b.tag.is_compound_participle(),
            a.tag.xpos() == b.tag.xpos(),
        ))
    };
    let nearest = readings
        .iter()
        .enumerate()
        .rev()
        .filter_map(|(place, reading)| Some((place, likeness(reading)?)))
        .max_by_key(|pair| pair.1);
    let place = nearest.map_or(readings.len(), |nearest| nearest.0);
    match readings.get_mut(place) {
        Some(reading) => reading.analysis = own.clone(),
        None => readings.push(Candidate::new(own.clone(), f32::NAN, word.source.unwrap_or(Source::Pinned))),
    }
    (readings, Some(place))
}

pub fn check(word: &mut Word) {
    if word.analysis.is_some() && !is_punctuation(&word.form) {
        (word.source, word.confidence, word.margin) = (Some(Source::Checked), Some(1.0), None);
    }
}

fn can_be_participle(analysis: &Analysis) -> bool {
    let morph = analysis.tag.morph();
    let is_formed = matches!(morph.mood, Some(Mood::Participle | Mood::Supine)) && morph.tense != Some(Tense::Present);
    is_formed && analysis.tag.in_compound(true).is_compound_participle()
}

fn can_be_auxiliary(word: &Word) -> bool {
    word.analysis.as_ref().is_some_and(|analysis| {
        analysis.tag.upos().is_verb()
            && (analysis.lemma == "sum" || analysis.lemma == "eo" && word.form.eq_ignore_ascii_case("iri"))
    })
}

/// The words of the sentence that can make a compound tense with this one.
pub fn partners(text: &Text, at: Place) -> Vec<Place> {
    let is_participle = |word: &Word| word.analysis.as_ref().is_some_and(can_be_participle);
    let own = text.word(at);
    let fits =
        |other: &Word| is_participle(own) && can_be_auxiliary(other) || can_be_auxiliary(own) && is_participle(other);
    let mut places: Vec<Place> =
        words_of(at.0, text.sentence(at.0)).filter(|word| word.0 != at && fits(word.1)).map(|word| word.0).collect();
    places.sort_by_key(|place| place.1.abs_diff(at.1));
    places
}

/// The other half of the compound tense that a word is in.
pub fn partner(text: &Text, at: Place) -> Option<Place> {
    let places: Vec<Place> = words_of(at.0, text.sentence(at.0)).map(|word| word.0).collect();
    let pairs = compounds(text.sentence(at.0)).into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
    pairs.map(|(a, b)| (places[a], places[b])).find(|pair| pair.0 == at).map(|pair| pair.1)
}

/// LASLA gives an auxiliary the conjugation of its participle.
fn as_auxiliary(tag: &Tag, participle: &Word) -> Tag {
    tag.with_xpos(&format!("Z{}", participle.columns()[2].get(1..).unwrap_or_default()))
}

/// Gives a word an analysis, and marks it as checked.
pub fn set(engine: &dyn Engine, text: &mut Text, at: Place, mut analysis: Analysis) {
    if text.word(at).analysis.as_ref() != Some(&analysis) {
        let is_other_lemma = text.word(at).analysis.as_ref().is_none_or(|old| old.headword() != analysis.headword());
        let (reference, word) = (engine.dictionary().ok().map(|dictionary| dictionary.reference), text.word_mut(at));
        (word.analysis, word.compound) = (Some(analysis.clone()), 0);
        word.clause = word.clause.filter(|_| analysis.tag.upos().is_verb());
        if is_other_lemma {
            word.lila = reference.and_then(|reference| reference.lemmatiser.bank?.link(&analysis)).map(Into::into);
            word.new_lemma =
                reference.is_some_and(|reference| reference.entry_for(&analysis).is_none_or(|entry| entry.count == 0));
        }
        if let Some(&participle) = partners(text, at).first().filter(|_| analysis.tag.is_compound_auxiliary()) {
            analysis.tag = as_auxiliary(&analysis.tag, text.word(participle));
            text.word_mut(at).analysis = Some(analysis);
        }
    }
    check(text.word_mut(at));
}

impl Entered {
    /// What belongs to the lemma and not to the form is taken from a reading in `known` that has the same lemma.
    pub fn analysis(&self, known: &[Candidate]) -> Result<Analysis, Refusal> {
        let (lemma, index, category) = (self.lemma.trim(), self.index.trim(), self.category.trim());
        if lemma.is_empty() || lemma == "_" || lemma.len() > 200 || lemma.contains(char::is_control) {
            return Err("The lemma must be a word.".into());
        }
        let index = Some(index)
            .filter(|index| !index.is_empty())
            .map(|index| {
                index.parse().ok().filter(char::is_ascii_alphanumeric).ok_or("The index is one digit or letter.")
            })
            .transpose()?;
        let mut morph = Morph::parse(&self.features).map_err(|word| format!("'{word}' names no feature."))?;
        if !self.code.trim().is_empty() {
            return Ok(Code::parse(self.code.trim_end(), b' ')?.analysis(lemma, index));
        }
        let upos = Upos::from_short(&self.upos).ok_or("Choose a part of speech.")?;
        if category.len() > 20 || !category.chars().all(|c| c.is_ascii_graphic()) {
            return Err("The category is a short code, such as A1 or B3.".into());
        }
        let kin = known.iter().map(|known| &known.analysis).find(|known| {
            known.lemma == lemma && known.tag.upos() == upos && (category.is_empty() || known.tag.xpos() == category)
        });
        let category = if category.is_empty() { kin.map_or("", |kin| kin.tag.xpos()) } else { category };
        if category.starts_with(['B', 'C', 'Y']) && morph.case.is_some() && morph.mood != Some(Mood::Supine) {
            morph.degree.get_or_insert(Degree::Positive);
        }
        let by_code =
            Code::of(&Analysis::new(lemma, index, Tag::parse(upos, category, "Case=Nom"))).analysis(lemma, index);
        let lexical =
            kin.or(Some(&by_code).filter(|_| !category.is_empty())).into_iter().flat_map(|kin| kin.tag.features());
        let (own, lexical) =
            (morph.to_ud(), lexical.filter(|feature| !CORE_FEATURES.contains(&feature.0) && feature.0 != "Gender"));
        let features = lexical.chain(own.iter().map(|(name, value)| (*name, value.as_str())));
        Ok(Analysis::new(lemma, index, Tag::new(upos, category, features)))
    }
}

/// Makes a word part of a compound tense with `other`, or of none.
fn set_role(engine: &dyn Engine, text: &mut Text, at: Place, other: Option<Place>) {
    let Some(mut analysis) = text.word(at).analysis.clone() else { return };
    if can_be_participle(&analysis) {
        analysis.tag = analysis.tag.in_compound(other.is_some());
    } else {
        let bare = |tag: &Tag| (tag.morph().mood, tag.morph().tense, tag.morph().person, tag.morph().number);
        let fits = |reading: &Analysis| {
            reading.lemma == analysis.lemma
                && bare(&reading.tag) == bare(&analysis.tag)
                && reading.tag.is_compound_auxiliary() == other.is_some()
        };
        let offered = unbiased(engine, text, at).candidates.into_iter().map(|candidate| candidate.analysis).find(fits);
        let index = analysis.index.map(|index| {
            if analysis.lemma != "sum" {
                index
            } else if other.is_some() {
                '2'
            } else {
                '1'
            }
        });
        analysis = offered.unwrap_or_else(|| Analysis::new(&analysis.lemma, index, analysis.tag.with_xpos("B6")));
        analysis.tag =
            other.map_or(analysis.tag.clone(), |participle| as_auxiliary(&analysis.tag, text.word(participle)));
    }
    let word = text.word_mut(at);
    (word.analysis, word.compound) = (Some(analysis), 0);
    check(word);
}

/// Links a word with `other` as a compound tense. With no `other`, parts the one that it is in.
pub fn link(engine: &dyn Engine, text: &mut Text, at: Place, other: Option<Place>) -> Result<(), Refusal> {
    let Some(other) = other else {
        let linked = partner(text, at).ok_or("This word is in no compound tense.")?;
        [at, linked].into_iter().for_each(|place| set_role(engine, text, place, None));
        return Ok(());
    };
    if !partners(text, at).contains(&other) {
        return Err("A compound tense needs a perfect or future participle and a form of sum in one sentence.".into());
    }
    for left in
        [at, other].map(|place| partner(text, place)).into_iter().flatten().filter(|left| ![at, other].contains(left))
    {
        text.word_mut(left).clear();
    }
    let label =
        (1..=u8::MAX).find(|&label| text.sentence(at.0).words().all(|word| word.compound != label)).unwrap_or(0);
    for (place, partner) in [(at, other), (other, at)] {
        set_role(engine, text, place, Some(partner));
        text.word_mut(place).compound = label;
    }
    Ok(())
}

/// An empty code removes it.
pub fn set_clause(word: &mut Word, code: &str) -> Result<(), Refusal> {
    if !word.analysis.as_ref().is_some_and(|analysis| analysis.tag.upos().is_verb()) {
        return Err("Only a verb has a subordination code.".into());
    }
    let code = code.trim().to_uppercase();
    word.clause = Some(code.as_str())
        .filter(|code| !code.is_empty())
        .map(|code| Clause::parse(code).ok_or("A subordination code has two letters, such as AG."))
        .transpose()?;
    check(word);
    Ok(())
}
