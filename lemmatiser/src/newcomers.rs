//! How the entries that the corpus lacks are tagged, and how much they weigh.

use crate::collatinus::{Dictionary, Entry, standing};
use crate::lexicon::Lexicon;
use ahash::{AHashMap, AHashSet};
use bytemuck::{Pod, Zeroable};
use priscian_corpus::Upos;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct NewLemma {
    /// 0 for an entry that is no new lemma.
    pub weight: f32,
    pub class: u16,
    pub index: u8,
    pub is_name: u8,
}

/// A class of the corpus with the index letter that its lemmata have, and how many they are.
type Counts = BTreeMap<(u16, u8), u32>;

/// Ever looser descriptions of an entry, by which it finds linked entries like it.
fn likenesses(entry: Entry) -> [(u16, u8, u8, u8); 4] {
    let Entry { model, part, genders, is_name, .. } = entry;
    [
        (model, part, genders, is_name),
        (u16::MAX, part, genders, is_name),
        (model, part, u8::MAX, is_name),
        (u16::MAX, part, u8::MAX, is_name),
    ]
}

fn class_and_letter(lexicon: &Lexicon, lexeme: u32) -> (u16, u8) {
    let lexeme = lexicon.lexemes[lexeme as usize];
    (lexeme.class, if lexeme.index.is_ascii_digit() { 0 } else { lexeme.index })
}

/// The parts of speech that Collatinus's letter can stand for, the likeliest first.
pub(crate) fn parts_of_speech(entry: Entry) -> &'static [Upos] {
    match entry.part {
        b'n' if entry.is_name != 0 => &[Upos::Propn, Upos::Noun],
        b'n' => &[Upos::Noun],
        b'a' => &[Upos::Adj, Upos::Det],
        b'p' => &[Upos::Pron, Upos::Det],
        b'm' => &[Upos::Num, Upos::Adj, Upos::Adv],
        b'v' => &[Upos::Verb],
        b'r' => &[Upos::Adp],
        b'c' => &[Upos::Sconj, Upos::Cconj],
        b'i' => &[Upos::Intj],
        _ => &[Upos::Adv, Upos::Part],
    }
}

/// The class that is most like what the entry says of itself.
fn described(entry: Entry, paradigm: Option<u16>, lexicon: &Lexicon, all: &Counts) -> Option<(u16, u8)> {
    let merit = |(&(class, index), &count): (&(u16, u8), &u32)| {
        let kind = lexicon.kind(lexicon.tag_id(class, 0));
        let rank = parts_of_speech(entry).iter().position(|&upos| upos == kind.upos())?;
        let same_category =
            entry.category[0] != 0 && kind.xpos().bytes().eq(entry.category.into_iter().filter(|&letter| letter != 0));
        let same_paradigm = Some(lexicon.cells.classes[class as usize].paradigm) == paradigm;
        let same_gender = entry.part != b'n' || kind.morph().genders.bits() == u32::from(entry.genders);
        let same_case = (index != 0) == (entry.is_name != 0) && index != b'O';
        Some(((same_category, std::cmp::Reverse(rank), same_paradigm, same_case, same_gender, count), (class, index)))
    };
    all.iter().filter_map(merit).max().map(|best| best.1)
}

/// `shadowed` are the entries whose forms the corpus gives to other lemmata.
pub(crate) fn new_lemmata(
    dictionary: &Dictionary,
    lexicon: &Lexicon,
    links: &[Vec<u32>],
    shadowed: &AHashSet<u32>,
) -> Vec<NewLemma> {
    let mut habits: AHashMap<_, Counts> = AHashMap::new();
    for (entry, linked) in dictionary.entries.iter().zip(links) {
        for (&lexeme, likeness) in
            linked.iter().flat_map(|lexeme| likenesses(*entry).map(|likeness| (lexeme, likeness)))
        {
            *habits.entry(likeness).or_default().entry(class_and_letter(lexicon, lexeme)).or_default() += 1;
        }
    }
    let commonest = |seen: &Counts| seen.iter().max_by_key(|seen| seen.1).map(|seen| *seen.0);
    let usual: AHashMap<_, _> =
        habits.iter().filter_map(|(likeness, seen)| Some((*likeness, commonest(seen)?))).collect();
    let mut all = Counts::new();
    (0..lexicon.lexemes.len() as u32)
        .for_each(|lexeme| *all.entry(class_and_letter(lexicon, lexeme)).or_default() += 1);
    let mut by_description = AHashMap::new();
    let mut new_lemma = |number: u32, entry: Entry| {
        let like_linked = likenesses(entry).iter().find_map(|likeness| usual.get(likeness)).copied();
        let own = dictionary.own_paradigm(entry.model);
        let is_described = own.is_some() || entry.category[0] != 0 || !dictionary.has_collatinus();
        let (class, index) = match like_linked.filter(|_| !is_described) {
            None if !dictionary.layers[entry.layer as usize].is_collatinus => *by_description
                .entry((likenesses(entry)[0], entry.category))
                .or_insert_with(|| described(entry, own, lexicon, &all)),
            found => found,
        }?;
        // A shadowed entry is seldom a word of its own, unless the user says so.
        let doubt = if shadowed.contains(&number) { 0.1 } else { 1.0 };
        let weight = match entry.standing {
            standing::PERSONAL => 20.0,
            standing::RARE => 0.03 * doubt,
            _ => 0.3 * f32::from(entry.frequency.clamp(1, 9)).sqrt() * doubt,
        };
        Some(NewLemma {
            weight,
            class,
            index: if entry.category[0] == 0 { index } else { entry.index },
            is_name: entry.is_name,
        })
    };
    let unlinked = (0..)
        .zip(&dictionary.entries)
        .map(|(number, &entry)| links[number as usize].is_empty().then(|| new_lemma(number, entry))?);
    unlinked.map(|new| new.unwrap_or_else(NewLemma::zeroed)).collect()
}
