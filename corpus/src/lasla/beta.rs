//! Greek in Beta Code, as LASLA's files have it.

use unicode_normalization::UnicodeNormalization;

const GREEK: &str = "αβγδεζηθικλμνξοπρστυφχψω\u{313}\u{314}\u{301}\u{300}\u{342}\u{345}\u{308}";
const BETA: &str = "abgdezhqiklmncoprstufxyw)(/\\=|+";

fn translate(c: char, from: &str, to: &str) -> char {
    from.chars().zip(to.chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1)
}

pub(crate) fn to_beta_code(greek: &str) -> String {
    let mut beta = String::new();
    for c in greek.nfd() {
        beta.extend(c.is_uppercase().then_some('*'));
        beta.extend(c.to_lowercase().map(|c| translate(if c == 'ς' { 'σ' } else { c }, GREEK, BETA)));
    }
    beta
}

/// A capital's accents may stand before or after it.
pub(crate) fn from_beta_code(beta: &str) -> String {
    let (mut greek, mut waiting) = (String::new(), None::<String>);
    for c in beta.chars().map(|c| translate(c.to_ascii_lowercase(), BETA, GREEK)) {
        match (c, &mut waiting) {
            ('*', _) => waiting = Some(String::new()),
            (_, Some(marks)) if unicode_normalization::char::is_combining_mark(c) => marks.push(c),
            (_, Some(_)) => greek.extend(c.to_uppercase().chain(waiting.take().unwrap_or_default().chars())),
            _ => greek.push(c),
        }
    }
    let final_sigma = |word: &str| word.strip_suffix('σ').map_or(word.into(), |rest| format!("{rest}ς"));
    greek.split(' ').map(final_sigma).collect::<Vec<String>>().join(" ").nfc().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn greek_survives_the_journey() {
        assert_eq!(to_beta_code("ἄνδρα"), "a)/ndra");
        assert_eq!(from_beta_code("*)aqh=nai"), "Ἀθῆναι");
        for word in ["λόγος", "Ὅμηρος", "τῇ"] {
            assert_eq!(from_beta_code(&to_beta_code(word)), word);
        }
    }
}
