//! The features of one choice, of two in a row, and of three.

use super::surroundings::{Near, Passage, Surroundings};
use crate::word::{Choice, Facts, WordType};
use priscian_corpus::hash::mix;
use priscian_corpus::{Number, Upos};

/// The kinds of feature, as an explanation names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    Word,
    Capital,
    Neighbours,
    Agreement,
    Preposition,
    Verb,
    Clause,
    Passage,
}

#[inline(always)]
fn key(template: u32, a: u32, b: u32) -> u32 {
    mix(a.wrapping_add(template.wrapping_mul(0x9E37_79B1)), b)
}

/// The form if it is common enough to have weights of its own, and else its ending.
fn common_form(word: &WordType) -> u32 {
    if word.count >= 6 { word.form } else { word.endings[1] }
}

#[inline(always)]
pub fn single(around: &Surroundings, passage: &Passage, choice: &Choice, mut emit: impl FnMut(Evidence, u32)) {
    let word = around.sentence[around.at].word;
    let Facts { common_lemma: lemma, tag, coarse, function, upos, .. } = choice.facts;
    let mut put = |evidence, template, a, b| emit(evidence, key(template, a, b));
    let (count, lemma_count, origin) =
        (u32::from(choice.count), u32::from(choice.lemma_count), u32::from(choice.origin.0));
    put(Evidence::Word, 1, tag, choice.facts.category);
    put(Evidence::Word, 2, common_form(word), mix(tag, lemma));
    put(Evidence::Word, 3, lemma, function);
    put(Evidence::Word, 4, word.ambiguity, coarse);
    put(Evidence::Word, 5, origin << 8 | count.min(2), lemma_count.min(7));
    put(Evidence::Word, 6, origin << 8 | count.min(1), upos);
    put(Evidence::Word, 7, (-choice.log_prior * 1.5).min(15.0) as u32, u32::from(word.count / 2) << 1 | count.min(1));
    put(
        Evidence::Capital,
        8,
        upos << 8 | (word.shape as u32) << 1 | u32::from(choice.is_name),
        u32::from(word.count.min(2)),
    );

    for (side, offset) in [(0, -1), (10, 1)] {
        let Some(next) = around.neighbour(offset) else {
            put(Evidence::Neighbours, 10 + side, tag, 0);
            put(Evidence::Neighbours, 11 + side, lemma, function);
            continue;
        };
        put(Evidence::Neighbours, 12 + side, common_form(next), coarse);
        put(Evidence::Neighbours, 13 + side, next.ambiguity, coarse);
        if word.count >= 7 {
            put(Evidence::Neighbours, 14 + side, common_form(next), mix(lemma, function));
        }
        if let Some(further) = around.neighbour(offset * 2) {
            put(Evidence::Neighbours, 15 + side, common_form(further), function);
        }
    }
    if choice.facts.agreement != 0 {
        agreement(around, choice, &mut put);
    }
    government(around, choice, &mut put);
    if word.has_homographs {
        put(
            Evidence::Passage,
            70,
            passage.supports(word, choice).into(),
            lemma_count.min(11) << 8 | u32::from(choice.is_name),
        );
        for near in (-4..=4)
            .filter(|&offset| offset != 0 && choice.lemma_count >= 6)
            .filter_map(|offset| around.neighbour(offset))
        {
            put(Evidence::Neighbours, 71, near.likeliest().facts.common_lemma, lemma);
        }
    }
}

/// The nearest noun and the nearest modifier on each side that could agree with the choice.
#[inline(always)]
fn agreement(around: &Surroundings, choice: &Choice, put: &mut impl FnMut(Evidence, u32, u32, u32)) {
    let Facts { agreement, function, upos, .. } = choice.facts;
    let mut partners = 0;
    for (template, (direction, kind)) in (30..).zip([(-1, 0), (1, 0), (-1, 1), (1, 1)]) {
        let mut others = (1..=7).map_while(|distance| Some((distance as u32, around.neighbour(distance * direction)?)));
        let Some((distance, other)) = others.find(|other| other.1.agreement[kind] & agreement != 0) else { continue };
        let likeliest = other.likeliest();
        let sureness =
            if likeliest.facts.agreement & agreement == 0 { 0 } else { 1 + u32::from(likeliest.prior > 0.9) };
        put(Evidence::Agreement, template, upos << 8 | likeliest.facts.upos, distance << 2 | sureness);
        put(Evidence::Agreement, template + 4, choice.facts.common_lemma, likeliest.facts.common_lemma);
        partners |= 1 << (template - 30);
    }
    put(Evidence::Agreement, 38, function, partners);
    put(Evidence::Agreement, 39, choice.facts.common_lemma, u32::from(partners & 3 != 0));
}

#[inline(always)]
fn government(around: &Surroundings, choice: &Choice, put: &mut impl FnMut(Evidence, u32, u32, u32)) {
    let Facts { common_lemma: lemma, tag, coarse, function, morph, .. } = choice.facts;
    let (word, case_or_mood) = (around.sentence[around.at].word, function & 0xFFFF);
    let number = Number::code(choice.morph().number);
    if let Some(Near { choice: preposition, distance }) = around.preposition {
        put(Evidence::Preposition, 40, preposition.facts.common_lemma, case_or_mood << 4 | distance);
    }
    for side in 0..2 {
        if let Some(Near { choice: verb, distance }) = around.verbs[side] {
            put(Evidence::Verb, 41, verb.facts.common_lemma, case_or_mood << 1 | u32::from(distance > 2));
            put(Evidence::Verb, 42 + side as u32, verb.facts.tag, case_or_mood << 4 | distance.min(3));
        }
        let finite = around.finite[side].map_or(0, |near| near.choice.facts.morph);
        // Person, voice and number of the verb, then its mood and tense.
        put(Evidence::Verb, 44 + side as u32, finite & 0x1E_0018, (function << 2 | number) ^ around.sure_cases << 24);
        if choice.morph().is_finite() {
            put(Evidence::Verb, 46 + side as u32, finite, morph);
        } else if word.count >= 8 {
            put(Evidence::Clause, 48 + side as u32, finite & 0x1_FC00, mix(lemma, function));
        }
    }
    match around.subordinator {
        Some(near) if choice.upos().is_verb() => {
            put(Evidence::Clause, 50, near.choice.facts.common_lemma, morph & 0x1_FC00)
        }
        near => put(Evidence::Clause, 51, near.map_or(0, |near| near.distance.min(4)), function),
    }
    put(Evidence::Clause, 52, around.sure_cases, function);
    if choice.upos() == Upos::Aux {
        let near = around.participle.map_or((0, 0), |near| (near.choice.facts.tag, near.distance.min(4)));
        put(Evidence::Verb, 53, mix(near.0, near.1), mix(lemma, morph & 0x3C18));
    } else if let Some(Near { choice: sum, distance }) = around.sum {
        put(
            Evidence::Verb,
            54,
            (sum.facts.morph & 0x3C18) << 4 | distance.min(3),
            if choice.upos().is_verb() { tag } else { coarse },
        );
    }
}

fn concord(a: &Facts, b: &Facts) -> u32 {
    match (a.agreement, b.agreement) {
        (0, _) | (_, 0) => 0,
        (first, second) if first & second != 0 => 1,
        _ => 2 + u32::from(a.morph & 7 == b.morph & 7) + 2 * u32::from(a.morph & 0x18 == b.morph & 0x18),
    }
}

/// The default [`Facts`] stand for the edge of the sentence.
#[inline(always)]
pub fn pair(b: &Facts, c: &Facts) -> [u32; 5] {
    [
        key(80, b.tag, c.tag),
        key(81, b.coarse, c.coarse),
        key(82, b.common_lemma, c.function),
        key(83, b.function, c.common_lemma),
        key(84, b.upos << 8 | c.upos, concord(b, c)),
    ]
}

#[inline(always)]
pub fn triple(a: &Facts, b: &Facts, c: &Facts) -> [u32; 2] {
    [
        key(90, mix(a.function, b.function), c.function),
        key(91, a.upos << 16 | b.upos << 8 | c.upos, concord(a, c) << 8 | concord(a, b) << 4 | concord(b, c)),
    ]
}
