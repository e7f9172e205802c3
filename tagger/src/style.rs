//! What a passage's spelling and capitals can be trusted to show.

use priscian_corpus::spelling::{self, is_all_capitals, is_vowel, starts_with_capital};
use priscian_corpus::{Sentence, Token};
use priscian_lemmatiser::Habits;

/// What a word's first letter says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Small,
    Capital,
    /// Nothing: it begins a sentence or verse, or the text makes no difference.
    Unknown,
}

impl Shape {
    pub(crate) fn likelihood(self, is_name: bool) -> f32 {
        match (self, is_name) {
            (Self::Small, true) => 0.003,
            (Self::Capital, false) => 0.003,
            _ => 1.0,
        }
    }
}

/// Whether a token takes part in decoding: punctuation and Arabic numbers do not.
#[inline]
pub fn is_word(form: &str) -> bool {
    form.as_bytes().first().is_some_and(u8::is_ascii_alphabetic) || has_later_letter(form)
}

#[cold]
fn has_later_letter(form: &str) -> bool {
    !form.starts_with(char::is_numeric) && form.contains(char::is_alphabetic)
}

pub struct Style {
    pub habits: Habits,
    /// The passage has no *ae*, but is too short for that to prove it medieval.
    pub(crate) may_be_medieval: bool,
    has_capitals: bool,
    capitalises_sentences: bool,
    capitalises_lines: bool,
}

/// Classical Latin has *ae* in one word of twenty.
const WORDS_WITHOUT_AE: usize = 150;

impl Style {
    pub fn of(passage: &[Sentence]) -> Self {
        let [mut words, mut capitals, mut with_ae, mut with_v, mut with_u, mut with_macron] = [0usize; 6];
        // How many sentences and lines begin with a small letter, and with a capital.
        let (mut sentences, mut lines) = ([0usize; 2], [0usize; 2]);
        for sentence in passage {
            for (place, token) in sentence.tokens.iter().filter(|token| is_word(&token.form)).enumerate() {
                let (form, capital) = (token.form.as_bytes(), starts_with_capital(&token.form));
                words += 1;
                capitals += usize::from(capital);
                sentences[usize::from(capital)] += usize::from(place == 0);
                lines[usize::from(capital)] += usize::from(place > 0 && token.starts_line);
                with_v += usize::from(form.contains(&b'v'));
                with_u += usize::from(matches!(form, [b'u', next, ..] if is_vowel(*next)));
                if form.is_ascii() {
                    with_ae +=
                        usize::from(with_ae == 0 && form.windows(2).any(|pair| pair.eq_ignore_ascii_case(b"ae")));
                } else {
                    let (folded, marks) = spelling::fold_with_marks(&token.form);
                    with_ae += usize::from(folded.contains("ae"));
                    with_macron += usize::from(marks.long != 0);
                }
            }
        }
        let medieval = with_ae == 0 && words >= WORDS_WITHOUT_AE;
        Self {
            habits: Habits {
                writes_v: with_v > with_u * 20,
                marks_long: with_macron * 5 >= words * 2 && with_macron > 1,
                medieval,
            },
            may_be_medieval: with_ae == 0 && !medieval,
            has_capitals: capitals > 0,
            capitalises_sentences: sentences[1] * 2 > sentences[0],
            capitalises_lines: lines[1] > lines[0],
        }
    }

    /// The shape of each token of a sentence.
    pub fn shapes<'a>(&'a self, sentence: &'a Sentence) -> impl Iterator<Item = Shape> + 'a {
        let words = || sentence.tokens.iter().map(|token| token.form.as_str()).filter(|form| is_word(form));
        let is_title = words().all(starts_with_capital) && (words().nth(2).is_some() || words().any(is_all_capitals));
        let mut is_first = true;
        let mut previous: Option<&Token> = None;
        sentence.tokens.iter().map(move |token| {
            let form = token.form.as_str();
            let opens_speech =
                |mark: &Token| mark.form.starts_with(['"', '“', '‘', '\'', '«', '„', ':', '.', '?', '!', '—']);
            let shape = if !self.has_capitals || is_title && !sentence.is_label {
                Shape::Unknown
            } else if !starts_with_capital(form) {
                Shape::Small
            } else if sentence.is_label || is_all_capitals(form) && spelling::roman_value(form).is_some() {
                Shape::Capital
            } else if is_first && self.capitalises_sentences
                || token.starts_line && self.capitalises_lines
                || is_all_capitals(form)
                || previous.is_some_and(opens_speech)
            {
                Shape::Unknown
            } else {
                Shape::Capital
            };
            is_first &= !is_word(form);
            previous = Some(token);
            shape
        })
    }
}
