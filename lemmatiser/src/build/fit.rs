//! Gives each lexeme the paradigm and stems that explain most of its forms.

use super::Draft;
use crate::paradigms::{PARADIGMS, Paradigm, StemRule};
use crate::segmenter::{Ending, Sounds, Stem};
use crate::slots::{self, Group};
use ahash::AHashMap;
use priscian_corpus::flat::Index;
use priscian_corpus::spelling::is_vowel;
use priscian_corpus::{Morph, Upos};
use rayon::prelude::*;
use std::collections::BTreeMap;

pub struct Fit {
    pub paradigm: u16,
    /// Each stem's number, its letters, and whether it is only inferred.
    stems: Vec<(u8, String, bool)>,
}

impl Fit {
    /// For a lemma with no forms to learn from.
    pub fn by_rule(paradigm: u16, lemma: &str, first_stem: Option<&str>) -> Self {
        let stem = |(&number, rule): (&u8, &StemRule)| {
            Some((number, first_stem.filter(|_| number == 1).map(String::from).or_else(|| rule.apply(lemma))?, false))
        };
        Self { paradigm, stems: PARADIGMS.all[paradigm as usize].stems.iter().filter_map(stem).collect() }
    }
}

/// For each form, the stems that would explain it and the endings they would take.
type Options<'a> = Vec<Vec<(&'a str, &'static Ending)>>;

fn options<'a>(draft: &'a Draft) -> Options<'a> {
    let of_form = |form: &'a super::Form| {
        let super::Form { text, morph, .. } = form;
        let cuts = (0..=text.len()).filter(|&at| text.is_char_boundary(at));
        let splits =
            cuts.flat_map(|at| PARADIGMS.endings.get(&text[at..]).iter().map(move |ending| (&text[..at], ending)));
        splits.filter(|split| slots::fits(Morph::from_bits(split.1.slot), *morph)).collect()
    };
    draft.forms.iter().map(of_form).collect()
}

fn shared_start(a: &str, b: &str) -> usize {
    a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count()
}

fn is_open_to(paradigm: &Paradigm, draft: &Draft) -> bool {
    let upos = draft.kind_tag.upos();
    let group = paradigm.group == Some(Group::of(upos)) && (paradigm.name != "alte" || upos == Upos::Adv)
        || paradigm.name == "invariable";
    group
        && paradigm.genders.allows(draft.kind_tag.morph().genders)
        && paradigm.stems[&1].apply(&draft.folded).is_some()
}

/// The stems that a paradigm needs for a lexeme, and how well they do.
fn try_paradigm(id: u16, draft: &Draft, options: &Options) -> (f32, Fit) {
    let paradigm = &PARADIGMS.all[id as usize];
    let lemma = draft.folded.as_str();
    let ruled: BTreeMap<u8, String> =
        paradigm.stems.iter().filter_map(|(&number, rule)| Some((number, rule.apply(lemma)?))).collect();
    let mut stems: Vec<_> = ruled
        .iter()
        .filter(|stem| !paradigm.stems[stem.0].learned)
        .map(|(&number, stem)| (number, stem.clone(), false))
        .collect();
    let own = |form: usize| options[form].iter().filter(move |option| option.1.paradigm == id);
    let mut open: Vec<usize> = (0..options.len()).collect();
    let mut score = 0.0;
    loop {
        open.retain(|&form| {
            let explaining =
                own(form).filter(|(stem, ending)| stems.iter().any(|known| known.0 == ending.stem && known.1 == *stem));
            let rank = explaining.map(|option| option.1.rank).min();
            score += rank.map_or(0.0, |rank| if rank == 0 { 1.0 } else { 0.8 });
            rank.is_none()
        });
        let mut votes: BTreeMap<(u8, &str), f32> = BTreeMap::new();
        for &form in &open {
            let mut offered: Vec<_> = own(form).map(|(stem, ending)| (ending.stem, *stem, ending.rank)).collect();
            offered.sort_unstable();
            offered.dedup_by_key(|offer| (offer.0, offer.1));
            offered.into_iter().for_each(|(number, stem, rank)| {
                *votes.entry((number, stem)).or_default() += if rank == 0 { 1.0 } else { 0.9 }
            });
        }
        let is_first = |number: u8| paradigm.stems[&number].learned && stems.iter().all(|known| known.0 != number);
        let plausible = |&(&(number, stem), &votes): &(&(u8, &str), &f32)| {
            let resembles = shared_start(stem, lemma) * 2 >= stem.len().min(lemma.len())
                || paradigm.group == Some(Group::Verb)
                || number > 2;
            stem.len() > 1
                && (votes > 2.5 || paradigm.stems[&number].learned && resembles && (is_first(number) || votes > 1.5))
        };
        let merit = |&(&(number, stem), &votes): &(&(u8, &str), &f32)| {
            votes + if ruled.get(&number).is_some_and(|ruled| ruled == stem) { 0.5 } else { 0.0 }
        };
        let Some((&(number, stem), &votes)) =
            votes.iter().filter(plausible).max_by(|a, b| merit(a).total_cmp(&merit(b)))
        else {
            break;
        };
        // A stem that no rule predicts costs something, and a second one most of what it gains.
        score -= if !is_first(number) {
            votes * 0.7
        } else if ruled.get(&number).is_some_and(|ruled| ruled == stem) {
            0.01
        } else {
            0.3
        };
        stems.push((number, stem.into(), false));
    }
    // Between equals: the paradigm that names more of the lemma's ending, and that suits LASLA's class.
    let named = paradigm.stems[&1].rewrites.iter().find(|rule| lemma.ends_with(rule.0)).map_or(0, |rule| rule.0.len());
    let is_special =
        matches!(paradigm.name, "eo" | "solus" | "domus" | "uulgus" | "dido" | "orpheus" | "moenia" | "dies" | "fio");
    score += if is_special { -0.05 } else { 0.002 * named as f32 } + if paradigm.name == "alte" { 0.01 } else { 0.0 };
    (score, Fit { paradigm: id, stems })
}

/// Each paradigm that explains the lexeme about as well as any.
fn contenders(draft: &Draft) -> Vec<(f32, Fit)> {
    let options = options(draft);
    let open = (0..).zip(&PARADIGMS.all).filter(|paradigm| is_open_to(paradigm.1, draft));
    let mut tried: Vec<(f32, Fit)> = open.map(|(id, _)| try_paradigm(id, draft, &options)).collect();
    tried.sort_by(|a, b| b.0.total_cmp(&a.0));
    let best = tried[0].0;
    tried.retain(|fit| fit.0 > best - 0.5);
    tried
}

pub fn fit(drafts: &[Draft]) -> Vec<Fit> {
    let tried: Vec<_> = drafts.par_iter().map(contenders).collect();
    // Where a lexeme's own forms do not decide, the clear cases of its kind do.
    let mut clear: AHashMap<(u16, u16), f32> = AHashMap::new();
    for (draft, tried) in drafts.iter().zip(&tried).filter(|pair| pair.1.len() == 1) {
        *clear.entry((draft.kind, tried[0].1.paradigm)).or_default() += 1.0;
    }
    let choose = |(draft, tried): (&Draft, Vec<(f32, Fit)>)| {
        let merit = |(score, fit): &(f32, Fit)| {
            let is_default = PARADIGMS.all[fit.paradigm as usize].name == "invariable";
            let peers = if is_default || Group::of(draft.kind_tag.upos()) == Group::Particle {
                None
            } else {
                clear.get(&(draft.kind, fit.paradigm))
            };
            score + 0.03 * peers.map_or(0.0, |count| count.ln_1p())
        };
        tried.into_iter().rev().max_by(|a, b| merit(a).total_cmp(&merit(b))).map(|best| best.1)
    };
    let mut fits: Vec<Fit> = drafts.iter().zip(tried).filter_map(choose).collect();
    for (draft, fit) in drafts.iter().zip(&mut fits) {
        if draft.is_roman_numeral() || draft.kind_tag.upos() == Upos::X {
            fit.stems.clear();
        }
        // *audiit* shows the perfect stem of *audiuit*.
        for stem in
            fit.stems.iter_mut().filter(|stem| draft.kind_tag.upos().is_verb() && stem.0 == 2 && stem.1.ends_with('i'))
        {
            stem.1.push('u');
        }
    }
    infer_missing_stems(drafts, &mut fits);
    fits
}

/// A stem that no form shows is modelled on the lemmata that end most like this one:
/// *conficio* gets *confec-* from *efficio*, *effec-*.
fn infer_missing_stems(drafts: &[Draft], fits: &mut [Fit]) {
    let endings = |lemma: &str, shortest: usize| {
        (shortest.max(2)..=lemma.len().min(9))
            .rev()
            .filter_map(|length| Some(lemma.get(lemma.len() - length..)?.to_string()))
            .collect::<Vec<_>>()
    };
    let mut models: AHashMap<_, BTreeMap<(usize, String), u32>> = AHashMap::new();
    for (draft, fit) in drafts.iter().zip(fits.iter()).filter(|pair| pair.0.folded.is_ascii()) {
        for (number, stem, _) in fit
            .stems
            .iter()
            .filter(|stem| stem.1.is_ascii() && PARADIGMS.all[fit.paradigm as usize].stems[&stem.0].learned)
        {
            let shared = shared_start(stem, &draft.folded);
            let cut = draft.folded.len() - shared;
            for ending in endings(&draft.folded, cut + 1) {
                *models
                    .entry((fit.paradigm, *number, ending))
                    .or_default()
                    .entry((cut, stem[shared..].into()))
                    .or_default() += 1;
            }
        }
    }
    for (draft, fit) in drafts.iter().zip(fits).filter(|pair| !pair.1.stems.is_empty() && pair.0.folded.is_ascii()) {
        let paradigm = &PARADIGMS.all[fit.paradigm as usize];
        for (&number, rule) in &paradigm.stems {
            let is_degree = number > 2 && paradigm.group != Some(Group::Verb);
            let compares = matches!(draft.kind_tag.upos(), Upos::Adj | Upos::Adv) && !draft.is_name();
            if fit.stems.iter().any(|stem| stem.0 == number) || is_degree && !compares {
                continue;
            }
            let model =
                endings(&draft.folded, 0).into_iter().find_map(|ending| models.get(&(fit.paradigm, number, ending)));
            let best = model.and_then(|votes| votes.iter().max_by_key(|vote| vote.1));
            let modelled = best.map(|((cut, added), _)| [&draft.folded[..draft.folded.len() - cut], added].concat());
            let ruled = rule.apply(&draft.folded);
            let inferred = if is_degree && ruled.is_none() { [None, None] } else { [modelled, ruled] };
            fit.stems.extend(inferred.into_iter().flatten().map(|stem| (number, stem, true)));
        }
    }
}

/// The corpus writes no *v*, but the last letter of a stem can often be told: *uolu-* is
/// *volv-* in the present of *uoluo*, and *volu-* in the perfect of *uolo*.
fn last_u(stem: &str, number: u8, fit: &Fit) -> Sounds {
    let ([.., before, b'u'], ..=16) = (stem.as_bytes(), stem.len()) else { return Sounds::default() };
    let bit = 1 << (stem.len() - 1);
    let is_new_in_perfect = number == 2
        && PARADIGMS.all[fit.paradigm as usize].group == Some(Group::Verb)
        && !fit.stems.iter().any(|other| other.0 == 1 && other.1.ends_with('u'));
    let consonant =
        ["olu", "alu", "aru", "uru", "seru", "feru", "ceru", "neru"].iter().any(|ending| stem.ends_with(ending));
    match is_new_in_perfect {
        true if !is_vowel(*before) => Sounds { u: bit, ..Sounds::default() },
        false if consonant => Sounds { v: bit, ..Sounds::default() },
        _ => Sounds::default(),
    }
}

pub fn stem_index(fits: &[Fit]) -> Index<Stem> {
    let stems = (0..).zip(fits).flat_map(|(entry, fit)| {
        fit.stems.iter().map(move |(number, text, inferred)| {
            let sounds = last_u(text, *number, fit);
            (
                text.as_str(),
                Stem { entry, paradigm: fit.paradigm, number: *number, inferred: (*inferred).into(), sounds },
            )
        })
    });
    Index::new(stems.collect())
}
