//! Word families and affixes, from the LiLa Lemma Bank.

use priscian_corpus::Upos;
use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::spelling::fold;
use priscian_lemmatiser::bank::{Bank, Member};
use std::collections::BTreeMap;

/// Whether `wanted` names an affix that the bank labels as `-(t)or` or `in (negation)-`.
fn names(wanted: &str, label: &str) -> bool {
    if wanted.starts_with('-') && !label.starts_with('-') || wanted.ends_with('-') && !label.ends_with('-') {
        return false;
    }
    let (wanted, label) = (wanted.trim_matches('-'), label.trim_matches('-'));
    let mut spellings = vec![String::new()];
    for (place, piece) in label.split(' ').take(1).flat_map(|word| word.split(['(', ')'])).enumerate() {
        let choices: Vec<&str> = if place % 2 == 1 { piece.split('/').chain([""]).collect() } else { vec![piece] };
        spellings =
            spellings.iter().flat_map(|start| choices.iter().map(move |choice| [start, *choice].concat())).collect();
    }
    wanted == label
        || spellings.iter().flat_map(|spelling| spelling.split('/')).any(|spelling| fold(spelling) == fold(wanted))
}

/// The lemmata that are kin to `lemma`, have all the `affixes`, and are of one part of speech, as
/// far as each is given. The error says what the bank lacks.
pub fn select(bank: &Bank, lemma: Option<&str>, affixes: &[String], upos: Option<Upos>) -> Result<Grid, String> {
    let own = lemma.map(|lemma| bank.find(lemma)).unwrap_or_default();
    if let Some(lemma) = lemma.filter(|_| own.is_empty()) {
        return Err(format!("the Lemma Bank has no lemma '{lemma}'"));
    }
    let labels = affix_counts(bank);
    let fitting = |wanted: &String| {
        let found: Vec<&str> = labels.keys().copied().filter(|label| names(wanted, label)).collect();
        if found.is_empty() {
            Err(format!("the Lemma Bank has no affix '{wanted}'; --affixes lists them"))
        } else {
            Ok(found)
        }
    };
    let affixes = affixes.iter().map(fitting).collect::<Result<Vec<_>, _>>()?;
    let is_wanted = |member: &Member| {
        (lemma.is_none()
            || own
                .iter()
                .any(|own| own == member || own.families.iter().any(|family| member.families.contains(family))))
            && upos.is_none_or(|upos| upos == member.upos)
            && affixes.iter().all(|labels| labels.iter().any(|label| member.affixes.contains(label)))
    };
    let mut members: Vec<Member> = bank.members().filter(is_wanted).collect();
    members.sort_by(|a, b| (!own.contains(a), a).cmp(&(!own.contains(b), b)));
    let row = |member: &Member| {
        let side = |is_suffix: bool| {
            member
                .affixes
                .iter()
                .filter(|affix| affix.starts_with('-') == is_suffix)
                .map(|affix| affix.trim_matches('-'))
                .collect::<Vec<_>>()
                .join(" + ")
        };
        let families = member.families.iter().map(u32::to_string).collect::<Vec<_>>().join(" + ");
        [member.lemma, member.upos.short(), &side(false), &side(true), &families, &member.address]
            .map(Cell::from)
            .into()
    };
    Ok(Grid::new(&["lemma", "upos", "prefix", "suffix", "family", "lila"], members.iter().map(row)))
}

fn affix_counts(bank: &Bank) -> BTreeMap<&str, usize> {
    let mut counts = BTreeMap::new();
    bank.members().flat_map(|member| member.affixes).for_each(|affix| *counts.entry(affix).or_default() += 1);
    counts
}

pub fn affixes(bank: &Bank) -> Grid {
    let row = |(label, count): (&str, usize)| {
        vec![
            label.trim_matches('-').into(),
            if label.starts_with('-') { "suffix" } else { "prefix" }.into(),
            count.into(),
        ]
    };
    Grid::new(&["affix", "kind", "lemmata"], affix_counts(bank).into_iter().map(row))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_affix_is_named_with_or_without_its_variable_parts() {
        for (wanted, label) in [
            ("tor", "-(t)or"),
            ("-or", "-(t)or"),
            ("tio", "-(t)io(n)"),
            ("uncul", "-(us/un)cul"),
            ("tat", "-tas/tat"),
            ("in-", "in (negation)-"),
            ("in (negation)", "in (negation)-"),
        ] {
            assert!(names(wanted, label), "{wanted}");
        }
        assert!(!names("in-", "-in") && !names("t", "-(t)or"));
    }
}
