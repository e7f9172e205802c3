//! One spelling for lookup, and what a word's own spelling says beyond it.

use compact_str::CompactString;
use unicode_normalization::char::{decompose_compatible, is_combining_mark};

/// What a written word shows about its letters. Bit `n` is letter `n` of the folded form;
/// letters past the 32nd are not recorded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    /// Vowels with a macron or circumflex.
    pub long: u32,
    /// Vowels with a breve.
    pub short: u32,
    /// Each *u* that is written as a small *v*.
    pub v: u32,
}

/// Characters that editors put inside a word and that are no part of it.
pub fn is_editorial(c: char) -> bool {
    is_opening_bracket(c) || is_closing_bracket(c) || is_invisible(c)
}

pub fn is_opening_bracket(c: char) -> bool {
    matches!(c, '[' | '<' | '(' | '{' | '⟨' | '\u{2329}' | '\u{3008}' | '⟦' | '⌊' | '⸢')
}

pub fn is_closing_bracket(c: char) -> bool {
    matches!(c, ']' | '>' | ')' | '}' | '⟩' | '\u{232A}' | '\u{3009}' | '⟧' | '⌋' | '⸣')
}

/// Soft hyphens, joiners, direction marks and stray byte-order marks.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

pub fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | 'ʼ')
}

pub fn is_greek(c: char) -> bool {
    matches!(c, '\u{370}'..='\u{3FF}' | '\u{1F00}'..='\u{1FFF}') && c.is_alphabetic()
}

/// Whether a token has neither letter nor digit.
pub fn is_punctuation(form: &str) -> bool {
    !form.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric) && !form.chars().any(char::is_alphanumeric)
}

/// The spelling under which words are looked up: small letters, *u* and *i* for *v* and *j*,
/// ligatures undone, no marks and no editorial brackets.
pub fn fold(form: &str) -> CompactString {
    if is_folded(form) { form.into() } else { fold_with_marks(form).0 }
}

#[inline]
fn is_folded(form: &str) -> bool {
    const FOLDED: [bool; 256] = {
        let (mut table, mut letter) = ([false; 256], b'a');
        while letter <= b'z' {
            table[letter as usize] = letter != b'v' && letter != b'j';
            letter += 1;
        }
        table
    };
    form.bytes().all(|letter| FOLDED[usize::from(letter)])
}

/// [`fold`], with what the folding took away.
pub fn fold_with_marks(form: &str) -> (CompactString, Marks) {
    if is_folded(form) {
        return (form.into(), Marks::default());
    } else if form.len() <= 24 && form.bytes().all(|letter| letter.is_ascii_alphabetic()) {
        return fold_plain(form);
    }
    let mut folded = CompactString::default();
    let mut marks = Marks::default();
    let bit = |place: usize| if place < 32 { 1 << place } else { 0 };
    let mut push = |c: char, folded: &mut CompactString| {
        let last = bit(folded.len().wrapping_sub(1));
        match c {
            'v' => {
                marks.v |= bit(folded.len());
                folded.push('u');
            }
            'V' => folded.push('u'),
            'j' | 'J' | 'ı' => folded.push('i'),
            _ if c.is_ascii() => folded.push(c.to_ascii_lowercase()),
            'æ' | 'Æ' => folded.push_str("ae"),
            'œ' | 'Œ' => folded.push_str("oe"),
            // Collatinus and several macronisers write a short y with the Cyrillic letter.
            'у' | 'У' if folded.is_ascii() => folded.push('y'),
            '\u{304}' | '\u{302}' => marks.long |= last,
            '\u{306}' => marks.short |= last,
            // E caudata stands for ae.
            '\u{328}' | '\u{327}' if folded.ends_with('e') => folded.insert(folded.len() - 1, 'a'),
            _ if is_combining_mark(c) => {}
            _ if is_apostrophe(c) => folded.push('\''),
            _ => folded.extend(c.to_lowercase()),
        }
    };
    for c in form.chars().filter(|&c| c.is_ascii_alphabetic() || !is_editorial(c)) {
        if c.is_ascii() {
            push(c, &mut folded);
        } else {
            decompose_compatible(c, |part| push(part, &mut folded));
        }
    }
    // A vowel with both marks may be either.
    let common = marks.long & marks.short;
    marks.long &= !common;
    marks.short &= !common;
    (folded, marks)
}

/// The short way for the great majority of words.
fn fold_plain(form: &str) -> (CompactString, Marks) {
    let (mut letters, mut v) = ([0; 24], 0);
    for (place, (folded, letter)) in letters.iter_mut().zip(form.bytes()).enumerate() {
        v |= u32::from(letter == b'v') << place;
        *folded = match letter.to_ascii_lowercase() {
            b'v' => b'u',
            b'j' => b'i',
            other => other,
        };
    }
    (CompactString::from_utf8(&letters[..form.len()]).unwrap_or_default(), Marks { v, ..Marks::default() })
}

/// A lemma as it is compared between corpora: folded, without a homograph digit.
pub fn fold_lemma(lemma: &str) -> CompactString {
    let folded = fold(lemma);
    match folded.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "" => folded,
        bare => bare.into(),
    }
}

pub fn starts_with_capital(form: &str) -> bool {
    match form.bytes().next() {
        Some(first) if first.is_ascii_alphabetic() => first.is_ascii_uppercase(),
        _ => form.chars().find(|c| c.is_alphabetic()).is_some_and(char::is_uppercase),
    }
}

/// Whether a word of two letters or more has no small one.
pub fn is_all_capitals(form: &str) -> bool {
    !form.chars().any(char::is_lowercase) && form.chars().filter(|c| c.is_uppercase()).nth(1).is_some()
}

pub fn is_vowel(letter: u8) -> bool {
    matches!(letter, b'a' | b'e' | b'i' | b'o' | b'u' | b'y')
}

/// The value of a Roman numeral in either letter case. Additive spellings such as *IIII* and
/// *XXXX* count, and so do *IIX* and *XXC*.
pub fn roman_value(form: &str) -> Option<u32> {
    if form.bytes().any(|letter| letter.is_ascii_alphabetic() && !b"ijuvxlcdm".contains(&letter.to_ascii_lowercase())) {
        return None;
    }
    let mut rest = fold(form).to_string();
    let mut total = 0;
    while rest.starts_with('m') && total < 20_000 {
        rest.remove(0);
        total += 1000;
    }
    for (unit, [one, five, ten]) in [(100, ['c', 'd', 'm']), (10, ['x', 'l', 'c']), (1, ['i', 'u', 'x'])] {
        let letters: Vec<char> = rest.chars().take(7).collect();
        let ones = |from: usize| letters.iter().skip(from).take(4).take_while(|&&c| c == one).count();
        let (length, digit) = match (ones(0), letters.get(ones(0))) {
            (count @ (1 | 2), Some(&next)) if next == ten => (count + 1, 10 - count),
            (1, Some(&next)) if next == five => (2, 4),
            (0, Some(&next)) if next == five => (1 + ones(1), 5 + ones(1)),
            (count, _) => (count, count),
        };
        rest.drain(..length);
        total += unit * digit as u32;
    }
    (rest.is_empty() && total > 0).then_some(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_removes_what_editions_differ_in() {
        for (written, folded) in [
            ("POPVLVS", "populus"),
            ("Jūlĭæ", "iuliae"),
            ("Ma\u{304}ter", "mater"),
            ("ho[mi]nes", "homines"),
            ("ﬁnis", "finis"),
            ("ſunt", "sunt"),
            ("terrę", "terrae"),
            ("aër", "aer"),
            ("Sўrus", "syrus"),
            ("im\u{AD}pe", "impe"),
            ("meu’", "meu'"),
            ("ǣtās", "aetas"),
        ] {
            assert_eq!(fold(written), folded, "{written}");
        }
    }

    #[test]
    fn marks_follow_the_folded_letters() {
        assert_eq!(fold_with_marks("ævō").1, Marks { long: 0b1000, short: 0, v: 0b100 });
    }

    #[test]
    fn roman_numerals() {
        for (form, value) in [("XIV", 14), ("VIIII", 9), ("MDCCCXC", 1890), ("xxiij", 23), ("XIIX", 18), ("CCCC", 400)]
        {
            assert_eq!(roman_value(form), Some(value), "{form}");
        }
        for word in ["VIM", "DIC", "ILLI", "CIVIL", "", "VIXI"] {
            assert_eq!(roman_value(word), None, "{word}");
        }
    }
}
