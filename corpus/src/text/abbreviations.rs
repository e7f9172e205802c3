//! Words whose full stop belongs to them and ends no sentence.

use crate::spelling::{fold, starts_with_capital};

/// First names, which need their capital.
const PRAENOMINA: &[&str] = &[
    "a", "ap", "app", "c", "cn", "d", "k", "l", "m", "m'", "mam", "n", "p", "q", "s", "ser", "sex", "sp", "t", "ti",
    "tib", "cl", "fl",
];

/// Dates, offices and formulae that spell no Latin word.
const ALWAYS: &[&str] = &[
    "kal", "kalend", "ian", "feb", "febr", "mart", "apr", "april", "mai", "iun", "iul", "quint", "quinct", "sext",
    "sextil", "aug", "sept", "oct", "octob", "nou", "nouemb", "dec", "decemb", "coss", "procos", "pr", "propr", "prid",
    "tr", "trib", "pl", "imp", "aed", "pont", "max", "leg", "praef", "cf", "cfr", "etc", "sc", "scil", "cap", "lib",
    "uid", "hs",
];

/// Words that a number follows: after them `C.` is a hundred and ends the sentence.
const COUNTED: &[&str] =
    &["passuum", "milia", "milibus", "pedum", "pedes", "numero", "circiter", "annos", "annorum", "dies"];

/// Whether `word` takes the full stop after it. `previous` is the token before it, and `next`
/// the rest of the line.
pub fn takes_full_stop(word: &str, previous: &str, next: &str) -> bool {
    if word.len() > 7 {
        return false;
    }
    let (folded, next) = (fold(word), next.trim_start());
    let capital = starts_with_capital(word);
    let next_word = next.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let next_is_short = next[next_word.len()..].starts_with('.') && (1..=3).contains(&next_word.len());
    let in_series = previous.len() > 1 && previous.ends_with('.') && previous.starts_with(char::is_alphabetic);
    match folded.as_str() {
        "c" | "d" | "l" | "m" if capital => !COUNTED.contains(&fold(previous).as_str()),
        name if capital && PRAENOMINA.contains(&name) => true,
        // These are also words: *id*, *non*, *cos*, *sal*.
        "id" | "non" => capital && (is_month(next_word) || in_series),
        "cos" | "sal" => starts_with_capital(previous) && !starts_with_capital(next_word),
        "i" | "u" | "x" => !capital && (next_is_short && next_word.len() == 1),
        "a" | "e" | "o" => next_is_short || in_series,
        letter if letter.len() == 1 => true,
        other => ALWAYS.contains(&other),
    }
}

fn is_month(word: &str) -> bool {
    const MONTHS: [&str; 13] =
        ["ian", "feb", "mar", "apr", "mai", "iun", "iul", "quin", "sex", "aug", "sep", "oct", "nou"];
    let folded = fold(word);
    starts_with_capital(word) && MONTHS.iter().chain(&["dec"]).any(|month| folded.starts_with(month))
}

/// Whether a Roman numeral's full stop makes it an ordinal, as in *a. d. V. Kal. Apr.*
pub fn is_ordinal_stop(next: &str) -> bool {
    let next = next.trim_start();
    next.starts_with(char::is_lowercase)
        || ["Kal", "Id.", "Idus", "Non.", "Nonas"].iter().any(|day| next.starts_with(day))
}
