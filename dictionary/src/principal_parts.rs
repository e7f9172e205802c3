//! A word as a dictionary heads it: *rosa, rosae, f.*

use priscian_corpus::spelling::fold;
use priscian_corpus::{Genders, Morph};
use priscian_lemmatiser::reference::{Form, Headword};

pub(crate) fn capitalised(text: &str, is_name: bool) -> String {
    let mut letters = text.chars();
    match letters.next().filter(|_| is_name) {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => text.into(),
    }
}

/// Such as `m./f.`; empty for no gender.
pub(crate) fn gender_marks(genders: Genders, between: &str) -> String {
    let marks = Genders::EACH.into_iter().zip(["m.", "f.", "n."]).filter(|gender| genders.and(gender.0).count() > 0);
    marks.map(|gender| gender.1).collect::<Vec<_>>().join(between)
}

pub(crate) fn principal_parts(headword: &Headword, forms: &[Form]) -> String {
    let cell = |wanted: &str| {
        let wanted = Morph::parse(wanted).ok()?;
        let fits = |form: &&Form| {
            let genders = form.slot.genders;
            let mut slot = form.slot;
            slot.genders = wanted.genders;
            slot == wanted && genders.allows(wanted.genders) && !form.is_inferred
        };
        // Of several spellings, the one that begins as the lemma does.
        let shared = |form: &Form| {
            fold(&form.text).bytes().zip(headword.lemma.bytes()).take_while(|pair| pair.0 == pair.1).count().min(4)
        };
        let best = forms
            .iter()
            .filter(fits)
            .min_by_key(|form| (fold(&form.text) != headword.lemma, form.is_rare, 4 - shared(form)))?;
        Some(capitalised(&best.text, headword.is_name))
    };
    let first = |cells: &[&str]| cells.iter().find_map(|wanted| cell(wanted));
    let is_lemma = |part: &Option<String>| part.as_ref().is_some_and(|part| fold(part) == headword.lemma);
    let number = if is_lemma(&cell("nom pl m")) && !is_lemma(&cell("nom sg m")) || cell("nom sg").is_none() {
        "pl"
    } else {
        "sg"
    };
    let declined = |case: &str, gender: &str| cell(format!("{case} {number} {gender}").trim());
    let mut parts = if headword.upos.is_verb() {
        let (active, passive) = (first(&["pres ind act 1 sg", "pres ind act 3 sg"]), cell("pres ind pass 1 sg"));
        match active.is_none() && passive.is_some() {
            true => vec![
                passive,
                cell("pres inf pass"),
                cell("perf part pass nom sg m").map(|participle| participle + " sum"),
            ],
            false => vec![
                active,
                cell("pres inf act"),
                first(&["perf ind act 1 sg", "perf ind act 3 sg"]),
                cell("supine acc"),
            ],
        }
    } else if headword.upos.is_noun() {
        vec![declined("nom", ""), declined("gen", "")]
    } else {
        match ["m", "f", "n"].map(|gender| declined("nom", gender)) {
            [m, f, n] if m == f && f == n => vec![m, declined("gen", "m")],
            [m, f, n] if m == f => vec![m, n],
            all => all.into(),
        }
    };
    if parts.iter().all(Option::is_none) {
        let plain =
            forms.iter().find(|form| fold(&form.text) == headword.lemma).map_or(&headword.lemma, |form| &form.text);
        parts = vec![Some(capitalised(plain, headword.is_name))];
    }
    if headword.upos.is_noun() && (1..3).contains(&headword.genders.count()) {
        parts.push(Some(gender_marks(headword.genders, "/")));
    }
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
