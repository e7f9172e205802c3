//! The paradigms that a lemma can take, and the lemmata that unknown forms point to.

use super::Reference;
use crate::paradigms::{self, PARADIGMS};
use crate::slots::Group;
use priscian_corpus::spelling::fold;
use priscian_corpus::{Morph, Upos};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    pub lemma: String,
    pub paradigm: &'static str,
    pub upos: Upos,
    /// The oblique stem, or a verb's perfect and supine.
    pub stems: [String; 2],
    /// The unknown forms that it explains, or a few forms that show how it inflects.
    pub forms: Vec<String>,
}

/// The paradigms that take new words, the commonest first.
const OPEN: &str = "rosa seruus donum altus amo consul nomen fortis prudens rego hortor audio moneo capio fructus filius ager ciuis \
    pulcher acer dies circe aeneas achilles diuitiae liberi arma moenia maiores cornu uereor sequor partior patior fero eo sum alte invariable";

fn upos(group: Option<Group>) -> Upos {
    match group {
        Some(Group::Noun) => Upos::Noun,
        Some(Group::Adjective) => Upos::Adj,
        Some(Group::Verb) => Upos::Verb,
        _ => Upos::Adv,
    }
}

/// The paradigms that a lemma can follow by its ending, the likeliest first. With no lemma, all
/// that take new words, each shown on its own name.
pub fn paradigms_for(lemma: &str, given: [&str; 2]) -> Vec<Proposal> {
    let propose = |name: &str| {
        let paradigm = &PARADIGMS.all[paradigms::find(name)? as usize];
        let lemma = fold(if lemma.is_empty() { name } else { lemma });
        let stems = paradigm.stems_of(&lemma, given, false).ok()?;
        let stem = |number: u8| stems.iter().find(|stem| stem.0 == number).map(|stem| stem.1.clone());
        let form = |cell: &str| {
            let (number, endings) = paradigm.cells.get(&Morph::parse(cell).ok()?.bits())?;
            Some([fold(&stem(*number)?), fold(endings.first()?)].concat())
        };
        let cells =
            "gen sg,acc sg,gen pl,nom sg f,nom sg n,gen sg m,pres inf act,pres inf pass,perf ind act 1 sg,supine acc";
        let numbers = if paradigm.group == Some(Group::Verb) { [2, 3] } else { [1, 0] };
        let named =
            paradigm.stems[&1].rewrites.iter().find(|rule| lemma.ends_with(rule.0)).map_or(0, |rule| rule.0.len());
        let (forms, stems) =
            (cells.split(',').filter_map(form).collect(), numbers.map(|number| stem(number).unwrap_or_default()));
        Some((
            named,
            Proposal { lemma: lemma.to_string(), paradigm: paradigm.name, upos: upos(paradigm.group), stems, forms },
        ))
    };
    let mut all: Vec<_> = OPEN.split_whitespace().filter_map(propose).collect();
    all.sort_by_key(|proposed| proposed.0 == 0 && !lemma.is_empty());
    all.into_iter().map(|proposed| proposed.1).collect()
}

impl Reference<'_> {
    /// The lemmata that each explain several of these unknown, folded forms.
    pub fn proposals(self, forms: &[&str]) -> Vec<Proposal> {
        let open: Vec<u16> = OPEN.split_whitespace().take(15).filter_map(paradigms::find).collect();
        let all: BTreeSet<&str> = forms.iter().copied().collect();
        // For each paradigm and stem: the forms, and how well the guesser likes the lemma for each.
        let mut groups: BTreeMap<(usize, &str, String), BTreeMap<&str, f32>> = BTreeMap::new();
        for &form in forms.iter().filter(|form| form.is_ascii()) {
            let mut guesses = Vec::new();
            [false, true]
                .into_iter()
                .for_each(|is_name| self.lemmatiser.lexicon.guesser.guess(form, is_name, 1.0, &mut guesses));
            for (stem, rest) in (3..=form.len()).map(|at| form.split_at(at)) {
                let endings = PARADIGMS.endings.get(rest).iter().filter(|ending| ending.stem == 1 && ending.rank == 0);
                for rank in endings.filter_map(|ending| open.iter().position(|&paradigm| paradigm == ending.paradigm)) {
                    let rewrites = PARADIGMS.all[open[rank] as usize].stems[&1].rewrites.iter().rev();
                    let Some((from, to)) =
                        rewrites.filter(|rule| stem.ends_with(rule.1)).max_by_key(|rule| rule.1.len())
                    else {
                        continue;
                    };
                    let lemma = [&stem[..stem.len() - to.len()], from].concat();
                    let liking = guesses.iter().filter(|guess| guess.lemma == lemma).map(|guess| guess.weight).sum();
                    let group = groups.entry((rank, stem, lemma.clone())).or_default();
                    group.insert(form, liking);
                    if let Some(&nominative) = all.get(lemma.as_str()) {
                        group.entry(nominative).or_insert(0.5);
                    }
                }
            }
        }
        let liking = |forms: &BTreeMap<&str, f32>| forms.values().sum::<f32>();
        let mut groups: Vec<_> = groups.into_iter().filter(|group| group.1.len() > 1).collect();
        groups.sort_by(|a, b| b.1.len().cmp(&a.1.len()).then(liking(&b.1).total_cmp(&liking(&a.1))));
        let mut explained = BTreeSet::new();
        let mut proposals = Vec::new();
        for ((rank, stem, lemma), forms) in groups {
            if forms.keys().all(|form| !explained.contains(form)) {
                explained.extend(forms.keys().copied());
                let paradigm = &PARADIGMS.all[open[rank] as usize];
                let stems = [if paradigm.stems[&1].learned { stem.into() } else { String::new() }, String::new()];
                proposals.push(Proposal {
                    lemma,
                    paradigm: paradigm.name,
                    upos: upos(paradigm.group),
                    stems,
                    forms: forms.into_keys().map(String::from).collect(),
                });
            }
        }
        proposals
    }
}
