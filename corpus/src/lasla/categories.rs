//! LASLA's categories, and the parts of speech that its CoNLL-U release gives them.

use crate::morph::Upos::{self, *};

/// Each category's usual part of speech. The first entry that fits counts.
const USUAL: [(&str, Upos); 25] = [
    ("A", Noun),
    ("B", Verb),
    ("C", Adj),
    ("D1", Num),
    ("D5", Adv),
    ("D6", Adv),
    ("D", Adj),
    ("E", Pron),
    ("F", Det),
    ("G", Pron),
    ("H", Det),
    ("I", Det),
    ("J", Det),
    ("K", Det),
    ("L", Det),
    ("M", Adv),
    ("N", Sconj),
    ("O", Adv),
    ("P", Adv),
    ("Q", Adv),
    ("R", Adp),
    ("S", Cconj),
    ("T", Sconj),
    ("U", Intj),
    ("#", Aux),
];

/// The lemmata that depart from it.
const EXCEPTIONS: [(u8, Upos, &str); 16] = [
    (b'B', Aux, "sum"),
    (b'C', Det, "multus cunctus ceterus paucus complures"),
    (b'D', Det, "unus ambo"),
    (b'J', Pron, "qui quantum quantulum"),
    (b'K', Pron, "quis quantum quantulum ecquis numquis ecquisnam quotusquisque cuias"),
    (b'L', Pron, "nihil quis aliquis quisquam nemo quisquis aliquantum nescioquis nonnihil"),
    (b'M', Part, "quidem equidem nam ne enim enimuero"),
    (b'M', Cconj, "scilicet uidelicet"),
    (b'M', Det, "eiusmodi huiusmodi istiusmodi"),
    (b'N', Adv, "ubi quare quotiens"),
    (b'O', Part, "an ne num numnam"),
    (b'P', Part, "non ne haud ni"),
    (b'Q', Cconj, "necne"),
    (b'S', Part, "enim nam namque quippe"),
    (b'S', Sconj, "quod tametsi"),
    (b'T', Cconj, "siue seu ac"),
];

pub(super) fn upos(category: [u8; 2], lemma: &str, index: Option<char>) -> Upos {
    let exception =
        EXCEPTIONS.iter().find(|entry| entry.0 == category[0] && entry.2.split(' ').any(|listed| listed == lemma));
    let usual = USUAL.iter().find(|entry| category.starts_with(entry.0.as_bytes())).map_or(X, |entry| entry.1);
    match exception {
        Some(entry) => entry.1,
        None if usual == Noun && matches!(index, Some('N' | 'O')) => Propn,
        None => usual,
    }
}

/// The category of a word from a corpus that has none of LASLA's.
pub(super) fn category(upos: Upos, pronoun_type: Option<&str>, is_possessive: bool) -> [u8; 2] {
    *match (upos, pronoun_type) {
        (Noun | Propn, _) => b"A ",
        (Verb | Aux, _) => b"B ",
        (Adj, _) => b"C ",
        (Num, _) => b"D1",
        (Pron | Det, _) if is_possessive => b"F ",
        (Pron, Some("Prs")) => b"E ",
        (Pron | Det, Some("Rel")) => b"J ",
        (Pron | Det, Some("Int")) => b"K ",
        (Pron | Det, Some("Dem" | "Prs")) => b"I ",
        (Pron | Det, _) => b"L ",
        (Adv | Part, _) => b"M ",
        (Adp, _) => b"R ",
        (Cconj, _) => b"S ",
        (Sconj, _) => b"T ",
        (Intj, _) => b"U ",
        _ => b"0 ",
    }
}
