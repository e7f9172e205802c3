//! Links the lemmata of Collatinus to those of the corpus.
//!
//! Each form of the corpus is analysed with Collatinus. An entry that gives a form the corpus's
//! own analysis gets a vote from that form's lemma, and each lemma goes to its best entry.

use crate::collatinus::{Dictionary, standing};
use crate::lexicon::{Lexicon, index_char};
use crate::newcomers::{NewLemma, new_lemmata};
use crate::slots::{self, Group};
use crate::variants::{self, ASSIMILATIONS};
use ahash::AHashSet;
use compact_str::CompactString;
use priscian_corpus::flat::{Groups, raw};
use priscian_corpus::input::significant_lines;
use priscian_corpus::spelling::fold_lemma;
use priscian_corpus::{Error, Morph, Result, headword};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Status {
    /// The headwords are the same, and the forms agree.
    Linked,
    /// Only the forms agree, or few of them do, or another entry fits as well.
    Doubtful,
    /// The user made the link.
    Overridden,
    /// The corpus has a lemma that Collatinus lacks.
    Unlinked,
    /// Collatinus has a lemma that the corpus lacks.
    New,
}

/// One line of the alignment.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Link {
    pub status: Status,
    /// The key in Collatinus, such as `populus2`; empty if there is none.
    pub key: String,
    /// The corpus's lemma with its index; empty if there is none.
    pub lemma: String,
    /// How often the corpus has the lemma.
    pub count: u32,
}

/// The user's own links: lines of `key = lemma index`, or `key = -` for none.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    file: String,
    lines: Vec<(usize, String, String)>,
}

impl Overrides {
    pub fn parse(file: &str, text: &str) -> Result<Self> {
        let line = |(number, line): (usize, &str)| {
            let (key, lemma) = line
                .split_once('=')
                .ok_or_else(|| Error::line(file, number, "write a link as 'populus2 = populus 2'"))?;
            Ok((number, key.trim().into(), lemma.split_whitespace().collect::<Vec<_>>().join(" ")))
        };
        Ok(Self { file: file.into(), lines: significant_lines(text).map(line).collect::<Result<_>>()? })
    }

    pub fn checksum(&self) -> u64 {
        priscian_corpus::hash::content(
            self.lines.iter().flat_map(|line| [&line.1, "=", &line.2, "\n"]).collect::<String>().as_bytes(),
        )
    }
}

/// Collatinus, with its links to one lexicon.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Aligned {
    pub(crate) dictionary: Dictionary,
    /// The lexemes of each entry.
    pub(crate) links: Groups<u32>,
    pub(crate) statuses: Vec<Status>,
    #[serde(with = "raw")]
    new: Vec<NewLemma>,
    /// The [`ASSIMILATIONS`] that the corpus's lemmata prefer.
    assimilated: Vec<bool>,
}

fn upos_group(lexicon: &Lexicon, lexeme: u32) -> Group {
    let class = lexicon.lexemes[lexeme as usize].class;
    Group::of(lexicon.tags.upos(lexicon.tag_id(class, 0)))
}

/// For each lexeme, how many of its forms each entry explains.
fn votes(dictionary: &Dictionary, lexicon: &Lexicon) -> Vec<BTreeMap<u32, u32>> {
    let forms: Vec<_> = lexicon.forms.iter().collect();
    let of_form = |&(form, entries): &(&str, &[crate::lexicon::Entry])| {
        let mut spellings = vec![(form.trim_start_matches('-').into(), 1.0)];
        variants::assimilated(form, 1.0, &mut spellings);
        let mut pairs = Vec::new();
        for (spelling, _) in &spellings {
            dictionary.split(spelling, |split| {
                let slot = Morph::from_bits(split.ending.slot);
                let agreeing =
                    entries.iter().filter(|&&entry| slots::fits(slot, lexicon.morph(lexicon.entry_tag(entry))));
                pairs.extend(agreeing.map(|entry| (entry.lexeme, entry.inflection, split.stem.entry)));
            });
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    };
    let mut votes = vec![BTreeMap::new(); lexicon.lexemes.len()];
    for (lexeme, _, entry) in forms.par_iter().flat_map_iter(of_form).collect::<Vec<_>>() {
        *votes[lexeme as usize].entry(entry).or_default() += 1;
    }
    votes
}

/// The entries that a lexeme belongs to.
fn choose(
    dictionary: &Dictionary,
    lexicon: &Lexicon,
    lexeme: u32,
    votes: &BTreeMap<u32, u32>,
    forms: u32,
) -> Vec<(u32, Status)> {
    let own = lexicon.lexemes[lexeme as usize];
    let mut spellings = vec![(fold_lemma(lexicon.lemma(lexeme)), 1.0)];
    variants::assimilated(&spellings[0].0.clone(), 1.0, &mut spellings);
    let genders = lexicon.kind(lexicon.tag_id(own.class, 0)).morph().genders.bits() as u8;
    let mut merits: Vec<(f32, u32, bool)> = Vec::new();
    for (&number, &count) in votes {
        let (entry, headword) = (dictionary.entries[number as usize], dictionary.headword(number));
        let same = spellings.iter().any(|spelling| spelling.0 == headword);
        let share = count as f32 / forms as f32;
        let group = upos_group(lexicon, lexeme);
        let alike = entry.group() == group && entry.is_name == own.is_name;
        let same_gender = genders == 0 || entry.genders == 0 || genders & entry.genders != 0;
        let is_meant = same || entry.standing != standing::PERSONAL;
        if alike && is_meant && (same || share >= 0.7 && same_gender && group != Group::Particle)
            || same && entry.group() == Group::Particle
        {
            let bonus = f32::from(u8::from(same) * 5 + u8::from(alike) * 3 + u8::from(same_gender) * 2) / 10.0;
            // Homographs that inflect alike are told apart by how common they are.
            let distance = (f32::from(entry.frequency).ln_1p() - (own.count as f32).ln_1p()).abs();
            merits.push((share + bonus - 0.01 * distance, number, same && share >= 0.5));
        }
    }
    merits.sort_by(|a, b| b.0.total_cmp(&a.0));
    let Some(&(best, entry, sure)) = merits.first() else { return Vec::new() };
    let contested = merits.get(1).is_some_and(|second| best - second.0 < 0.005);
    vec![(entry, if sure && !contested { Status::Linked } else { Status::Doubtful })]
}

impl Aligned {
    pub fn new(dictionary: Dictionary, lexicon: &Lexicon, overrides: &Overrides) -> Result<Self> {
        let votes = votes(&dictionary, lexicon);
        let mut forms = vec![0; lexicon.lexemes.len()];
        lexicon.forms.values().iter().for_each(|entry| forms[entry.lexeme as usize] += 1);
        let mut links = vec![Vec::new(); dictionary.len()];
        let mut statuses = vec![Status::New; dictionary.len()];
        let mut shadowed = AHashSet::new();
        for (lexeme, votes) in (0..).zip(&votes) {
            for (entry, status) in choose(&dictionary, lexicon, lexeme, votes, forms[lexeme as usize]) {
                links[entry as usize].push(lexeme);
                statuses[entry as usize] = statuses[entry as usize].min(status);
            }
            shadowed.extend(
                votes
                    .iter()
                    .filter(|vote| *vote.1 >= 2 || lexicon.lexemes[lexeme as usize].count > 5)
                    .map(|vote| *vote.0),
            );
        }
        for (from, to) in dictionary.cross_references.iter().map(|&[from, to]| (from as usize, to as usize)) {
            for (bare, linked) in [(from, to), (to, from)] {
                let [one, other] = [bare, linked].map(|entry| dictionary.entries[entry]);
                if links[bare].is_empty()
                    && !links[linked].is_empty()
                    && (one.model, one.is_name) == (other.model, other.is_name)
                {
                    (links[bare], statuses[bare]) = (links[linked].clone(), Status::Doubtful);
                }
            }
        }
        apply(overrides, &dictionary, lexicon, &mut links, &mut statuses)?;

        let new = new_lemmata(&dictionary, lexicon, &links, &shadowed);
        let starting = |prefix: &str| {
            (0..lexicon.lexemes.len() as u32)
                .filter(|&lexeme| lexicon.lemmata.get(lexeme).starts_with(prefix.as_bytes()))
                .count()
        };
        let prefers =
            |(apart, joined): (&str, &str)| !apart.starts_with(joined) && starting(joined) > 2 * starting(apart);
        Ok(Self {
            links: links.into_iter().collect(),
            statuses,
            new,
            assimilated: ASSIMILATIONS.map(prefers).into(),
            dictionary,
        })
    }

    pub(crate) fn new_lemma(&self, entry: u32) -> Option<NewLemma> {
        self.new.get(entry as usize).copied().filter(|new| new.weight > 0.0)
    }

    /// An entry's lemma as the corpus would spell it.
    pub(crate) fn spelling(&self, entry: u32) -> CompactString {
        let lemma = self.dictionary.headword(entry);
        if !crate::variants::may_have_prefix(&lemma) {
            return lemma;
        }
        let preferred = ASSIMILATIONS.iter().zip(&self.assimilated).filter(|pair| *pair.1);
        let respelt = preferred.into_iter().find_map(|((apart, joined), _)| {
            crate::variants::begins(lemma.as_bytes(), apart.as_bytes())
                .then(|| [joined, &lemma[apart.len()..]].concat())
        });
        respelt.map_or(lemma, Into::into)
    }

    pub fn layers(&self) -> &[crate::collatinus::Summary] {
        &self.dictionary.layers
    }

    /// Whether its numbers point into this lexicon.
    pub fn suits(&self, lexicon: &Lexicon) -> bool {
        self.links.items().iter().all(|&lexeme| (lexeme as usize) < lexicon.lexemes.len())
            && self.new.iter().all(|new| (new.class as usize) < lexicon.cells.classes.len())
    }

    /// Every link, and every lemma of either side that has none.
    pub fn report(&self, lexicon: &Lexicon) -> Vec<Link> {
        let name = |lexeme: u32| headword(lexicon.lemma(lexeme), index_char(lexicon.lexemes[lexeme as usize].index));
        let mut counts: BTreeMap<String, u32> = BTreeMap::new();
        (0..)
            .zip(&lexicon.lexemes)
            .for_each(|(number, lexeme)| *counts.entry(name(number)).or_default() += lexeme.count);
        let mut report = Vec::new();
        for (entry, &status) in (0..).zip(&self.statuses) {
            let key = self.dictionary.key(entry);
            let lemmata = self.links.get(entry).iter().map(|&lexeme| name(lexeme));
            let lemmata = lemmata.chain(self.links.get(entry).is_empty().then(String::new));
            report.extend(lemmata.map(|lemma| Link {
                status,
                key: key.into(),
                count: counts.get(&lemma).copied().unwrap_or(0),
                lemma,
            }));
        }
        report.iter().for_each(|link| _ = counts.remove(&link.lemma));
        report.extend(counts.into_iter().filter(|lemma| lemma.1 > 0).map(|(lemma, count)| Link {
            status: Status::Unlinked,
            key: String::new(),
            lemma,
            count,
        }));
        report.sort();
        report.dedup();
        report
    }
}

fn apply(
    overrides: &Overrides,
    dictionary: &Dictionary,
    lexicon: &Lexicon,
    links: &mut [Vec<u32>],
    statuses: &mut [Status],
) -> Result<()> {
    for (line, key, lemma) in &overrides.lines {
        let fail = |cause: String| Error::line(&overrides.file, *line, cause);
        let entry = (0..dictionary.len()).find(|&entry| dictionary.key(entry as u32) == key);
        let entry = entry.ok_or_else(|| fail(format!("Collatinus has no key '{key}'")))?;
        let named = (0..)
            .zip(&lexicon.lexemes)
            .filter(|(number, lexeme)| headword(lexicon.lemma(*number), index_char(lexeme.index)) == *lemma);
        let named: Vec<u32> = named.map(|lexeme| lexeme.0).collect();
        if named.is_empty() && lemma != "-" {
            return Err(fail(format!("the model has no lemma '{lemma}'")));
        }
        if std::mem::replace(&mut statuses[entry], Status::Overridden) != Status::Overridden {
            links[entry].clear();
        }
        links[entry].extend(named);
    }
    Ok(())
}
