//! The 416 analyses that Collatinus numbers.

use priscian_corpus::{Case, Genders, Mood, Morph, Number, Person};

pub const LAST: u16 = 416;

const DECLINED: [(u16, &str); 8] = [
    (13, ""),
    (49, "comp"),
    (85, "superl"),
    (189, "pres part act"),
    (225, "fut part act"),
    (303, "perf part pass"),
    (339, "gerundive"),
    (375, "perf part pass"),
];

const FINITE: [(u16, &str); 15] = [
    (121, "pres ind act"),
    (127, "impf ind act"),
    (133, "fut ind act"),
    (139, "perf ind act"),
    (145, "plupf ind act"),
    (151, "futperf ind act"),
    (157, "pres subj act"),
    (163, "impf subj act"),
    (169, "perf subj act"),
    (175, "plupf subj act"),
    (267, "pres ind pass"),
    (273, "impf ind pass"),
    (279, "fut ind pass"),
    (285, "pres subj pass"),
    (291, "impf subj pass"),
];

const SINGLE: [(u16, &[&str]); 4] = [
    (
        181,
        &[
            "pres imper act 2 sg",
            "pres imper act 2 pl",
            "fut imper act 2 sg",
            "fut imper act 3 sg",
            "fut imper act 2 pl",
            "fut imper act 3 pl",
            "pres inf act",
            "perf inf act",
        ],
    ),
    (261, &["gerund acc", "gerund gen", "gerund dat", "gerund abl", "supine acc", "supine abl"]),
    (
        297,
        &[
            "pres imper pass 2 sg",
            "pres imper pass 2 pl",
            "fut imper pass 2 sg",
            "fut imper pass 3 sg",
            "fut imper pass 3 pl",
            "pres inf pass",
        ],
    ),
    (411, &["comp", "superl", "loc sg", "", "fut inf act", ""]),
];

fn read(features: &str) -> Morph {
    Morph::parse(features).unwrap_or_default()
}

/// The cell that a number stands for. Collatinus gives deponents the active numbers.
pub fn slot(number: u16, deponent: bool) -> Option<Morph> {
    let within = |first: u16, size: usize| number.checked_sub(first).map(usize::from).filter(|&place| place < size);
    let declined = |features: &str, place: usize, gendered: bool| {
        let mut morph = read(features);
        (morph.case, morph.number) = (Some(Case::ALL[place % 6]), Some(Number::ALL[place / 6 % 2]));
        morph.genders = if gendered { Genders::EACH[place / 12] } else { Genders::default() };
        morph
    };
    let finite = |features: &str, place: usize| {
        let mut morph = read(features);
        (morph.number, morph.person) = (Some(Number::ALL[place / 3]), Some(Person::ALL[place % 3]));
        morph
    };
    let mut morph = within(1, 12)
        .map(|place| declined("", place, false))
        .or_else(|| DECLINED.iter().find_map(|&(first, features)| Some(declined(features, within(first, 36)?, true))))
        .or_else(|| FINITE.iter().find_map(|&(first, features)| Some(finite(features, within(first, 6)?))))
        .or_else(|| SINGLE.iter().find_map(|&(first, cells)| Some(read(cells[within(first, cells.len())?]))))?;
    if deponent && morph.case.is_none() && morph.voice.is_some() {
        morph.set_short("pass");
    }
    Some(morph)
}

/// The numbers whose cells a word with these features can stand in.
pub fn numbers_of(morph: Morph, deponent: bool) -> Vec<u16> {
    let is_repeated = |number: u16| (375..=410).contains(&number) || matches!(number, 414 | 415);
    let is_kin =
        |slot: Morph| (slot.genders.count() == 0) == (morph.genders.count() == 0) || slot.mood == Some(Mood::Gerund);
    (1..=LAST)
        .filter(|&number| {
            !is_repeated(number)
                && slot(number, deponent).is_some_and(|slot| crate::slots::fits(slot, morph) && is_kin(slot))
        })
        .collect()
}

/// Reads a list such as `1-3,7`.
pub fn list(text: &str) -> Result<Vec<u16>, String> {
    let number = |text: &str| {
        let parsed = text.trim().parse().ok().filter(|number| (1..=LAST).contains(number));
        parsed.ok_or_else(|| format!("'{text}' is not an analysis number from 1 to {LAST}"))
    };
    let mut numbers = Vec::new();
    for item in text.split(',').filter(|item| !item.trim().is_empty()) {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        numbers.extend(number(first)?..=number(last)?);
    }
    Ok(numbers)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_number_has_its_cell() {
        assert!((1..=LAST).all(|number| slot(number, false).is_some()));
        for (number, cell) in [
            (11, "dat pl"),
            (45, "acc pl n"),
            (141, "perf ind act 3 sg"),
            (318, "perf part pass gen sg f"),
            (413, "loc sg"),
        ] {
            assert_eq!(slot(number, false).unwrap().to_string(), cell);
        }
        assert_eq!(slot(187, true).unwrap().to_string(), "pres inf pass");
    }
}
