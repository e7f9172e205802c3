//! Pairs each gold word with the system's, also where the two divide the text differently.

use priscian_corpus::spelling::fold;
use priscian_corpus::{Error, Result, Sentence, Token, Word, mend};

pub struct Pair<'a> {
    pub sentence: &'a Sentence,
    pub gold: &'a Word,
    /// None if the system has no such word.
    pub system: Option<&'a Word>,
}

fn letters(form: &str) -> String {
    fold(form).chars().filter(|c| c.is_alphabetic()).collect()
}

struct Spelt<'a> {
    sentence: &'a Sentence,
    token: &'a Token,
    letters: String,
}

fn spelt(sentences: &[Sentence]) -> impl Iterator<Item = Spelt<'_>> {
    let tokens = sentences.iter().flat_map(|sentence| {
        sentence.tokens.iter().map(move |token| Spelt { sentence, token, letters: letters(&token.form) })
    });
    tokens.filter(|token| !token.letters.is_empty())
}

/// `name` is the gold file's, for messages.
pub fn align<'a>(name: &str, gold: &'a [Sentence], system: &'a [Sentence]) -> Result<Vec<Pair<'a>>> {
    let gold_words = || gold.iter().flat_map(|sentence| sentence.words().map(move |word| (sentence, word)));
    let system_words = || system.iter().flat_map(Sentence::words);
    if gold_words().map(|word| &word.1.form).eq(system_words().map(|word| &word.form)) {
        return Ok(gold_words()
            .zip(system_words())
            .map(|((sentence, gold), word)| Pair { sentence, gold, system: Some(word) })
            .collect());
    }
    let mut pairs = Vec::new();
    let mut sides = [spelt(gold), spelt(system)];
    let mut line = 1;
    loop {
        // The fewest tokens on each side that spell the same letters.
        let (mut texts, mut tokens) = ([String::new(), String::new()], [Vec::new(), Vec::new()]);
        while texts[0].is_empty() || texts[0] != texts[1] {
            let side = usize::from(texts[1].len() < texts[0].len());
            let next = sides[side].next().filter(|_| texts[1 - side].starts_with(&texts[side]));
            match next {
                Some(token) => {
                    line = if side == 0 { token.sentence.line } else { line };
                    texts[side].push_str(&token.letters);
                    tokens[side].push(token);
                }
                None if texts[0].is_empty() && sides[1].next().is_none() => return Ok(pairs),
                None => {
                    return Err(Error::line(
                        name,
                        line,
                        format!(
                            "the tagged text is not this text: gold has '{}' where it has '{}'",
                            texts[0], texts[1]
                        ),
                    ));
                }
            }
        }
        let offered: Vec<&Word> = tokens[1].iter().flat_map(|spelt| &spelt.token.words).collect();
        let mut next = 0;
        for Spelt { sentence, token, .. } in &tokens[0] {
            // The row that the LASLA release overwrote is no word of the text.
            for gold in token.words.iter().skip(mend::overwritten_part(token).is_some().into()) {
                let found = offered[next..].iter().position(|word| letters(&word.form) == letters(&gold.form));
                next += found.map_or(0, |place| place + 1);
                pairs.push(Pair { sentence, gold, system: found.map(|_| offered[next - 1]) });
            }
        }
    }
}

/// How many of the system's first sentences spell the gold text.
pub fn covering(gold: &[Sentence], system: &[Sentence]) -> usize {
    let length = |sentence: &Sentence| sentence.tokens.iter().map(|token| letters(&token.form).len()).sum::<usize>();
    let mut left: usize = gold.iter().map(length).sum();
    let within = system.iter().map(length).take_while(|&length| {
        let fits = left > 0 || length == 0;
        left = left.saturating_sub(length);
        fits
    });
    within.count()
}
