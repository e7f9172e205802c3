//! What training counts: forms with their analyses, divided tokens, and tag trigrams.

use ahash::AHashMap;
use priscian_corpus::spelling::{fold, starts_with_capital};
use priscian_corpus::{Analysis, Sentence, Tag, Upos};
use std::collections::BTreeMap;

/// A folded form with one of its analyses.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Triple {
    pub form: String,
    /// It is attached to the word before it.
    pub enclitic: bool,
    pub analysis: Analysis,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub count: u32,
    /// Those with a capital, leaving out the first word of a sentence.
    pub capitals: u32,
}

/// Counts kept apart for each part of a corpus, so that any one part can be left out.
pub struct Counts {
    triples: Vec<(Triple, Vec<Tally>)>,
    /// A folded token, followed by its folded words.
    divisions: BTreeMap<Vec<String>, Vec<u32>>,
}

/// The analysed words of a sentence other than punctuation and figures, each with whether it is enclitic.
fn analysed(sentence: &Sentence) -> impl Iterator<Item = (&str, bool, &Analysis)> {
    let words = sentence.tokens.iter().flat_map(|token| token.words.iter().enumerate());
    let analysed = words.filter_map(|(place, word)| Some((word.form.as_str(), place > 0, word.analysis.as_ref()?)));
    analysed.filter(|word| word.2.tag.upos() != Upos::Punct && word.0.contains(char::is_alphabetic))
}

impl Counts {
    /// Each sentence comes with the number of its part, which is less than `parts`.
    pub fn new<'a>(sentences: impl Iterator<Item = (usize, &'a Sentence)>, parts: usize) -> Self {
        let mut triples: AHashMap<_, Vec<Tally>> = AHashMap::new();
        let mut divisions: BTreeMap<Vec<String>, Vec<u32>> = BTreeMap::new();
        for (part, sentence) in sentences {
            for (place, (form, enclitic, analysis)) in analysed(sentence).enumerate() {
                let tally = &mut triples
                    .entry((fold(form), enclitic, analysis))
                    .or_insert_with(|| vec![Tally::default(); parts])[part];
                tally.count += 1;
                tally.capitals += u32::from(place > 0 && starts_with_capital(form));
            }
            for token in sentence.tokens.iter().filter(|token| token.words.len() > 1) {
                let forms = [&token.form].into_iter().chain(token.words.iter().map(|word| &word.form));
                divisions.entry(forms.map(|form| fold(form).into()).collect()).or_insert_with(|| vec![0; parts])
                    [part] += 1;
            }
        }
        let owned = triples.into_iter().map(|((form, enclitic, analysis), tallies)| {
            (Triple { form: form.into(), enclitic, analysis: analysis.clone() }, tallies)
        });
        let mut triples: Vec<_> = owned.collect();
        triples.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        Self { triples, divisions }
    }

    /// In order of form.
    pub fn triples(&self, without: Option<usize>) -> impl Iterator<Item = (&Triple, Tally)> {
        let summed = self.triples.iter().map(move |(triple, tallies)| {
            let kept = tallies.iter().enumerate().filter(|part| Some(part.0) != without);
            (
                triple,
                kept.fold(Tally::default(), |sum, (_, tally)| Tally {
                    count: sum.count + tally.count,
                    capitals: sum.capitals + tally.capitals,
                }),
            )
        });
        summed.filter(|triple| triple.1.count > 0)
    }

    /// Each divided token, its words, and how often it is so divided.
    pub fn divisions(&self, without: Option<usize>) -> impl Iterator<Item = (&str, &[String], u32)> {
        let summed = self.divisions.iter().map(move |(forms, counts)| {
            (forms[0].as_str(), &forms[1..], counts.iter().sum::<u32>() - without.map_or(0, |part| counts[part]))
        });
        summed.filter(|division| division.2 > 0)
    }
}

/// Counts each three states in a row. `state` is given a tag and whether its word is enclitic;
/// `boundary` stands twice before each sentence and once after it.
pub fn trigrams(sentences: &[Sentence], boundary: u32, state: impl Fn(&Tag, bool) -> u32) -> BTreeMap<[u32; 3], u32> {
    let mut counts: AHashMap<[u32; 3], u32> = AHashMap::new();
    for sentence in sentences.iter().filter(|sentence| analysed(sentence).next().is_some()) {
        let mut window = [boundary; 3];
        for next in analysed(sentence).map(|(_, enclitic, analysis)| state(&analysis.tag, enclitic)).chain([boundary]) {
            window = [window[1], window[2], next];
            *counts.entry(window).or_default() += 1;
        }
    }
    counts.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use priscian_corpus::Token;

    fn sentence(forms: &[&str]) -> Sentence {
        let mut sentence = Sentence::default();
        for form in forms {
            let mut token = Token::new(form);
            token.words[0].analysis = Some(Analysis::new(&fold(form), None, Tag::parse(Upos::Noun, "", "")));
            sentence.tokens.push(token);
        }
        sentence
    }

    #[test]
    fn a_part_can_be_left_out() {
        let sentences = [sentence(&["Via", "Roma"]), sentence(&["uia", "."])];
        let counts = Counts::new(sentences.iter().enumerate(), 2);
        let listed = |without| {
            counts
                .triples(without)
                .map(|(triple, tally)| (triple.form.as_str(), tally.count, tally.capitals))
                .collect::<Vec<_>>()
        };
        assert_eq!(listed(None), [("roma", 1, 1), ("uia", 2, 0)]);
        assert_eq!(listed(Some(0)), [("uia", 1, 0)]);
        assert_eq!(trigrams(&sentences, 0, |_, _| 1)[&[0, 0, 1]], 2);
    }
}
