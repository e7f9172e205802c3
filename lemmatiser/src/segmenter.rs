//! Splitting a form into a known stem and an ending of that stem's paradigm.

use crate::slots;
use bytemuck::{Pod, Zeroable};
use priscian_corpus::flat::{Index, prefetch};
use priscian_corpus::spelling::{Marks, is_vowel};
use priscian_corpus::{Case, Morph, Number};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use std::sync::OnceLock;

/// What a lexicon knows about the first 16 letters of a stem or ending, one bit a letter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub struct Sounds {
    /// Long by nature or by position.
    pub long: u16,
    pub short: u16,
    /// Each *u* that is a consonant, and each that is a vowel.
    pub v: u16,
    pub u: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub struct Stem {
    /// The word it belongs to.
    pub entry: u32,
    pub paradigm: u16,
    pub number: u8,
    /// 1 if the stem was inferred and no form shows it.
    pub inferred: u8,
    pub sounds: Sounds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub struct Ending {
    pub paradigm: u16,
    pub stem: u8,
    /// 0 for the usual ending of its cell, more for the alternatives.
    pub rank: u8,
    /// [`Morph::bits`] of the cell.
    pub slot: u32,
    pub long: u16,
    pub short: u16,
}

/// How the written form departs from stem + ending.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joint {
    Plain,
    /// *amasse* for *amauisse*, *audiit* for *audiuit*.
    Contracted,
    /// *ingeni* for *ingenii*.
    SingleI,
}

#[derive(Clone, Copy)]
pub struct Split<'a> {
    pub stem: &'a Stem,
    pub ending: &'a Ending,
    pub joint: Joint,
    /// The letters of the form that belong to the stem.
    pub at: usize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Segmenter {
    pub stems: Index<Stem>,
    pub endings: Index<Ending>,
    /// The endings read backwards. The root is the first node.
    #[serde(skip)]
    tree: OnceLock<Vec<Node>>,
}

#[derive(Clone, Debug, Default)]
struct Node {
    /// For each letter, the node of the ending that is longer by it; or 0.
    longer: [u16; 26],
    endings: Box<[Ending]>,
}

fn longer<'a>(tree: &'a [Node], node: &Node, letter: u8) -> Option<&'a Node> {
    node.longer
        .get(usize::from(letter.wrapping_sub(b'a')))
        .filter(|&&next| next != 0)
        .map(|&next| &tree[usize::from(next)])
}

/// The endings of one stem of one paradigm, from a sorted list.
fn endings_of(endings: &[Ending], paradigm: u16, stem: u8) -> impl Iterator<Item = &Ending> {
    let first = endings.partition_point(|ending| (ending.paradigm, ending.stem) < (paradigm, stem));
    endings[first..].iter().take_while(move |ending| (ending.paradigm, ending.stem) == (paradigm, stem))
}

impl Segmenter {
    pub fn new(stems: Index<Stem>, endings: Index<Ending>) -> Self {
        Self { stems, endings, tree: OnceLock::new() }
    }

    fn grow_tree(&self) -> Vec<Node> {
        let mut tree = vec![Node::default()];
        for (text, endings) in
            self.endings.iter().filter(|ending| ending.0.bytes().all(|letter| letter.is_ascii_lowercase()))
        {
            if tree.len() + text.len() > u16::MAX.into() {
                break;
            }
            let node = text.bytes().rev().map(|letter| usize::from(letter - b'a')).fold(0, |node: usize, letter| {
                if tree[node].longer[letter] == 0 {
                    tree[node].longer[letter] = tree.len() as u16;
                    tree.push(Node::default());
                }
                tree[node].longer[letter].into()
            });
            tree[node].endings = endings.into();
        }
        tree
    }

    /// Calls `found` for every way to split a folded form.
    pub fn split<'a>(&'a self, form: &str, mut found: impl FnMut(Split<'a>)) {
        let (form, tree) = (form.as_bytes(), self.tree.get_or_init(|| self.grow_tree()));
        // All the stems are looked up before any is read, so that the waits for memory overlap.
        let mut pairs = SmallVec::<[(&[Stem], &[Ending], Joint, usize); 8]>::new();
        let mut node = &tree[0];
        for at in (0..=form.len()).rev() {
            let (head, rest) = form.split_at(at);
            let mut pair = |added: &[u8], node: Option<&'a Node>, joint: Joint| {
                let Some(endings) = node.map(|node| &node.endings).filter(|endings| !endings.is_empty()) else {
                    return;
                };
                let mut joined = SmallVec::<[u8; 32]>::new();
                if !added.is_empty() {
                    joined.extend_from_slice(head);
                    joined.extend_from_slice(added);
                }
                let stems = self.stems.get(if added.is_empty() { head } else { &joined });
                if let Some(first) = stems.first() {
                    prefetch(first);
                    pairs.push((stems, endings, joint, at));
                }
            };
            pair(b"", Some(node), Joint::Plain);
            let Some(&last) = head.last() else { break };
            match (last, rest) {
                (b'a' | b'e' | b'o' | b'i', [b's', b's' | b't', ..]) => {
                    pair(b"u", longer(tree, node, b'i'), Joint::Contracted)
                }
                (b'a' | b'e' | b'o', [b'r', ..]) if rest != b"re" => {
                    pair(b"u", longer(tree, node, b'e'), Joint::Contracted)
                }
                (b'i', [b'e', b'r', ..] | [b'i', ..]) => pair(b"u", Some(node), Joint::Contracted),
                (_, [b'i', ..]) if last != b'i' => pair(b"i", Some(node), Joint::SingleI),
                _ => {}
            }
            let Some(next) = longer(tree, node, last) else { break };
            node = next;
        }
        for (stems, endings, joint, at) in pairs {
            let allowed = |ending: &&Ending| {
                joint != Joint::Contracted || slots::is_perfect_system(Morph::from_bits(ending.slot))
            };
            for stem in stems {
                endings_of(endings, stem.paradigm, stem.number)
                    .filter(allowed)
                    .for_each(|ending| found(Split { stem, ending, joint, at }));
            }
        }
    }
}

impl Split<'_> {
    /// How much rarer this split is than the plain spelling of the cell.
    pub fn rarity(&self) -> f32 {
        let slot = Morph::from_bits(self.ending.slot);
        let joint = match self.joint {
            Joint::Plain => 1.0,
            Joint::Contracted => 0.4,
            Joint::SingleI if (slot.case, slot.number) == (Some(Case::Gen), Some(Number::Sing)) => 0.3,
            Joint::SingleI => 0.01,
        };
        if self.stem.inferred == 0 { joint } else { joint * 0.6 }
    }

    fn bits(&self, of_stem: u16, of_ending: u16) -> u32 {
        let stem = u32::from(of_stem) & ((1 << self.at.min(16)) - 1);
        if self.joint == Joint::Plain && self.at <= 16 { stem | u32::from(of_ending) << self.at } else { stem }
    }

    /// Whether the writer's *u* and *v* contradict the stem: *voluit* is not from *volvo*.
    pub fn contradicts_v(&self, marks: Marks, writes_v: bool) -> bool {
        let sounds = self.stem.sounds;
        // A capital V may stand for either, so the first letter proves nothing.
        marks.v & self.bits(sounds.u, 0) != 0 || writes_v && self.bits(sounds.v, 0) & !marks.v & !1 != 0
    }

    /// The log-odds against this split from the writer's macrons and breves. In a text that
    /// marks its long vowels, the lack of a macron counts too.
    pub fn quantity_misfit(&self, form: &str, marks: Marks, marks_long: bool) -> f32 {
        let form = form.as_bytes();
        let letter = |place: usize| form.get(place).copied();
        // Only in an open or last syllable does a lexicon's long mark speak of the vowel.
        let open = |&place: &usize| match (letter(place + 1), letter(place + 2)) {
            (None, _) | (Some(b's'), None) => true,
            (Some(next), Some(after)) => !is_vowel(next) && !matches!(next, b'x' | b'z') && is_vowel(after),
            _ => false,
        };
        let open = (0..form.len().min(32)).filter(open).fold(0, |bits, place| bits | 1 << place);
        let long = self.bits(self.stem.sounds.long, self.ending.long) & open;
        let short = self.bits(self.stem.sounds.short, self.ending.short);
        let contradicted = marks.long & short != 0 || marks.short & long != 0;
        let unmarked = marks_long && long & !marks.long != 0;
        if contradicted {
            6.0
        } else if unmarked {
            2.5
        } else {
            0.0
        }
    }
}
