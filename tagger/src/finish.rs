//! What follows from the chosen readings: gender by agreement, and compound tenses.

use ahash::AHashMap;
use priscian_corpus::{Genders, Mood, Source, Tag, Tense, Upos, Word};

/// Tags that differ from another in one value, kept because making a tag is slow.
#[derive(Default)]
pub(crate) struct Finisher {
    narrowed: AHashMap<(Tag, Genders), Tag>,
    categorised: AHashMap<(Tag, [u8; 2]), Tag>,
}

/// How many words may stand between a modifier and its noun.
const REACH: usize = 3;

fn tag<'a>(word: &'a &mut Word) -> Option<&'a Tag> {
    word.analysis.as_ref().map(|analysis| &analysis.tag)
}

fn replace(word: &mut Word, tag: Tag) {
    if let Some(analysis) =
        word.analysis.as_mut().filter(|_| !matches!(word.source, Some(Source::Pinned | Source::Checked)))
    {
        analysis.tag = tag;
    }
}

impl Finisher {
    pub fn finish(&mut self, words: &mut [&mut Word]) {
        for at in 0..words.len() {
            let Some(own) = tag(&words[at]) else { continue };
            if own.is_compound_auxiliary() {
                self.link_compound(words, at);
            } else if own.morph().genders.count() > 1
                && matches!(own.upos(), Upos::Adj | Upos::Det | Upos::Num | Upos::Verb)
            {
                self.narrow_gender(words, at);
            }
        }
    }

    /// A modifier takes the gender of the nouns near it that it agrees with, if they all have one.
    fn narrow_gender(&mut self, words: &mut [&mut Word], at: usize) {
        let Some(own) = tag(&words[at]) else { return };
        let in_phrase = |tag: &&Tag| !tag.morph().is_finite() && !matches!(tag.upos(), Upos::Punct | Upos::Sconj);
        let left = words[..at].iter().rev().take(REACH + 1).filter_map(tag).take_while(in_phrase);
        let right = words[at + 1..].iter().take(REACH + 1).filter_map(tag).take_while(in_phrase);
        let nouns = left.chain(right).filter(|other| other.upos().is_noun() && other.morph().agrees_with(own.morph()));
        let genders = nouns.fold(Genders::default(), |all, noun| all.or(noun.morph().genders)).and(own.morph().genders);
        if genders.count() == 1 {
            let narrowed = self
                .narrowed
                .entry((own.clone(), genders))
                .or_insert_with(|| own.with_feature("Gender", &genders.ud()))
                .clone();
            replace(words[at], narrowed);
        }
    }

    /// LASLA gives an auxiliary the conjugation of its participle.
    fn link_compound(&mut self, words: &mut [&mut Word], at: usize) {
        let cost = |(place, word): (usize, &&mut Word)| {
            let (tag, distance) = (tag(word)?, place.abs_diff(at));
            let morph = tag.morph();
            let could_be = morph.mood == Some(Mood::Participle)
                && morph.tense != Some(Tense::Present)
                && tag.xpos().starts_with('B');
            let cost = if tag.is_compound_participle() {
                distance
            } else {
                Some(distance + 8).filter(|_| could_be && distance < 5)?
            };
            Some((cost, place, *tag.xpos().as_bytes().get(1)?))
        };
        let near = words.iter().enumerate().skip(at.saturating_sub(30)).take(60);
        let Some((_, participle, digit)) = near.filter_map(cost).min() else { return };
        for (place, letter) in [(at, b'Z'), (participle, b'Y')] {
            let Some(own) = tag(&words[place]) else { continue };
            let category = [letter, digit];
            let made = self
                .categorised
                .entry((own.clone(), category))
                .or_insert_with(|| own.with_xpos(&String::from_utf8_lossy(&category)));
            replace(words[place], made.clone());
        }
    }
}
