//! The Collatinus lexicon, read from its data folder into the tables that segmentation uses.

mod models;
mod numbers;

use crate::segmenter::{Ending, Segmenter, Sounds, Split, Stem};
use crate::slots::Group;
use ahash::{AHashMap, AHashSet};
use bytemuck::{Pod, Zeroable};
use compact_str::CompactString;
use models::Model;
use priscian_corpus::flat::{Groups, Index, raw};
use priscian_corpus::spelling::{fold, fold_with_marks, starts_with_capital};
use priscian_corpus::{Error, Genders, Result, hash};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// The files that are read. Only `lem_ext.la`, the rarer words, may be missing.
pub const FILES: [&str; 4] = ["modeles.la", "lemmes.la", "lem_ext.la", "irregs.la"];

/// The unread content of a data folder.
pub struct Files {
    folder: PathBuf,
    contents: Vec<Vec<u8>>,
}

impl Files {
    pub fn read(folder: &Path) -> Result<Self> {
        let read = |name: &&str| match std::fs::read(folder.join(name)) {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => match *name {
                "lem_ext.la" => Ok(Vec::new()),
                _ => Err(Error::file(folder.display(), format!("not a Collatinus data folder: it has no {name}"))),
            },
            other => other.map_err(|source| Error::io(folder.join(name).display(), source)),
        };
        Ok(Self { folder: folder.into(), contents: FILES.iter().map(read).collect::<Result<_>>()? })
    }

    pub fn checksum(&self) -> u64 {
        hash::content(bytemuck::cast_slice(&self.contents.iter().map(|bytes| hash::content(bytes)).collect::<Vec<_>>()))
    }

    fn text(&self, which: usize) -> Result<(String, &str)> {
        let (name, bytes) = (self.folder.join(FILES[which]).display().to_string(), &self.contents[which]);
        match std::str::from_utf8(bytes) {
            Ok(text) => Ok((name, text.trim_start_matches('\u{FEFF}'))),
            Err(fault) => Err(Error::line(
                name,
                bytes[..fault.valid_up_to()].split(|&byte| byte == b'\n').count(),
                "not valid UTF-8",
            )),
        }
    }
}

/// The numbered lines of a Collatinus file, without comments.
fn records(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split(if text.contains('\n') { '\n' } else { '\r' }).map(str::trim);
    (1..).zip(lines).filter(|(_, line)| !line.is_empty() && !line.starts_with('!'))
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entry {
    pub model: u16,
    pub frequency: u16,
    /// Collatinus's letter for the part of speech.
    pub part: u8,
    pub genders: u8,
    pub is_name: u8,
    /// 1 for the rarer words of `lem_ext.la`.
    pub is_rare: u8,
}

impl Entry {
    pub fn group(self) -> Group {
        match self.part {
            b'n' => Group::Noun,
            b'a' | b'p' | b'm' => Group::Adjective,
            b'v' => Group::Verb,
            _ => Group::Particle,
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Dictionary {
    /// Such as `uolo2`.
    keys: Groups<u8>,
    #[serde(with = "raw")]
    pub(crate) entries: Vec<Entry>,
    pub(crate) segmenter: Segmenter,
    /// The sorted (entry, slot) pairs whose regular forms an irregular one replaces.
    #[serde(with = "raw")]
    suppressed: Vec<[u32; 2]>,
    /// Each entry that is another spelling of a second, by a `cf.` in its note.
    #[serde(skip)]
    pub(crate) cross_references: Vec<(u32, u32)>,
    /// Paradigms from this number on hold one irregular form's cell each.
    first_irregular: u16,
}

impl Dictionary {
    pub fn parse(files: &Files) -> Result<Self> {
        let (name, text) = files.text(0)?;
        let models = models::read(&name, text)?;
        let first_irregular = u16::try_from(models.len())
            .ok()
            .filter(|&count| count < 60_000)
            .ok_or_else(|| Error::file(&name, "too many models"))?;
        let mut builder =
            Builder { models: &models, dictionary: Self { first_irregular, ..Self::default() }, ..Builder::default() };
        builder.model_numbers = models.iter().zip(0..).map(|(model, number)| (model.name.as_str(), number)).collect();
        for which in 1..FILES.len() {
            let (name, text) = files.text(which)?;
            for (number, line) in records(text) {
                let read = if FILES[which] == "irregs.la" {
                    builder.irregular(line)
                } else {
                    builder.entry(line, FILES[which] == "lem_ext.la")
                };
                read.map_err(|cause| Error::line(&name, number, cause))?;
            }
            if builder.dictionary.entries.is_empty() {
                return Err(Error::file(name, "it holds no lemma"));
            }
        }
        Ok(builder.finish())
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(crate) fn key(&self, entry: u32) -> &str {
        std::str::from_utf8(self.keys.get(entry)).unwrap_or_default()
    }

    /// The lemma, folded and without its digit.
    pub(crate) fn headword(&self, entry: u32) -> CompactString {
        fold(self.key(entry).trim_end_matches(|c: char| c.is_ascii_digit()))
    }

    pub(crate) fn split<'a>(&'a self, form: &str, mut found: impl FnMut(Split<'a>)) {
        self.segmenter.split(form, |split| {
            if split.stem.paradigm >= self.first_irregular
                || self.suppressed.binary_search(&[split.stem.entry, split.ending.slot]).is_err()
            {
                found(split);
            }
        });
    }
}

#[derive(Default)]
struct Builder<'a> {
    models: &'a [Model],
    model_numbers: AHashMap<&'a str, u16>,
    dictionary: Dictionary,
    by_key: AHashMap<String, u32>,
    stems: Vec<(CompactString, Stem)>,
    irregular_cells: AHashSet<(u16, bool)>,
    referred_keys: Vec<(u32, String)>,
}

/// The key as other files refer to it: no marks, *u* and *i*, but its capital kept.
fn plain_key(marked: &str) -> String {
    let folded = fold(marked);
    match folded.get(..1).filter(|_| starts_with_capital(marked)) {
        Some(first) => first.to_uppercase() + &folded[1..],
        None => folded.into(),
    }
}

fn sounds(marked: &str) -> (CompactString, Sounds) {
    let (text, marks) = fold_with_marks(marked);
    let letters = text.as_bytes();
    // Only a u with a quantity mark is sure to be a vowel.
    let is_vowel_u = |&place: &usize| letters[place] == b'u' && (marks.long | marks.short) >> place & 1 == 1;
    let u = (0..letters.len().min(16)).filter(is_vowel_u).fold(0, |bits, place| bits | 1 << place);
    (text, Sounds { long: marks.long as u16, short: marks.short as u16, v: marks.v as u16, u })
}

fn part_of_speech(note: &str, model: &Model) -> u8 {
    const NOTED: [(&str, u8); 10] = [
        ("adv", b'd'),
        ("prép", b'r'),
        ("conj", b'c'),
        ("interj", b'i'),
        ("excl.", b'i'),
        ("num.", b'm'),
        ("pron.", b'p'),
        ("adj.", b'a'),
        ("indécl", b'n'),
        ("indecl", b'n'),
    ];
    let noted = NOTED.iter().find(|noted| note.contains(noted.0)).map(|noted| noted.1);
    model.part.or(noted).unwrap_or(if model.endings.len() > 3 { b'p' } else { b'd' })
}

impl Builder<'_> {
    fn add_stem(&mut self, marked: &str, entry: u32, paradigm: u16, number: u8) {
        let (text, sounds) = sounds(marked.trim());
        if text.bytes().all(|letter| letter.is_ascii_lowercase()) {
            self.stems.push((text, Stem { entry, paradigm, number, inferred: 0, sounds }));
        }
    }

    fn entry(&mut self, line: &str, is_rare: bool) -> Result<(), String> {
        let [head, model, first, second, note, frequency, ..] = line.split('|').collect::<Vec<_>>()[..] else {
            return Err("an entry needs six fields separated by '|'".into());
        };
        let (key, spellings) = head.split_once('=').unwrap_or((head, head));
        let (key, entry) = (plain_key(key), self.dictionary.entries.len() as u32);
        if model.is_empty() || self.by_key.contains_key(&key) {
            return Ok(());
        }
        let paradigm = *self
            .model_numbers
            .get(model)
            .ok_or_else(|| format!("modeles.la has no model '{model}'; do the two files come from one version?"))?;
        let model = &self.models[paradigm as usize];
        let given = [(1, first), (2, second)].into_iter().filter(|given| !given.1.is_empty());
        for (number, stems) in given.clone() {
            stems.split(',').filter(|&stem| stem != "-").for_each(|stem| self.add_stem(stem, entry, paradigm, number));
        }
        for spelling in spellings.split(',') {
            let letters: Vec<char> =
                spelling.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\u{306}').chars().collect();
            for (&number, rule) in model.stems.iter().filter(|rule| given.clone().all(|given| given.0 != *rule.0)) {
                let Some((kept, added)) =
                    rule.as_ref().and_then(|(cut, added)| Some((letters.len().checked_sub(*cut)?, added)))
                else {
                    continue;
                };
                self.add_stem(
                    &letters[..kept].iter().copied().chain(added.chars()).collect::<String>(),
                    entry,
                    paradigm,
                    number,
                );
            }
        }
        let words = note.split([' ', ',']).filter_map(|word| Genders::from_short(word.strip_suffix('.')?));
        let digits = frequency.trim().split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        self.dictionary.entries.push(Entry {
            model: paradigm,
            frequency: digits.parse::<u32>().map_or(1, |count| count.min(u16::MAX.into()) as u16),
            part: part_of_speech(note, model),
            genders: words.fold(Genders::default(), Genders::or).bits() as u8,
            is_name: starts_with_capital(&key).into(),
            is_rare: is_rare.into(),
        });
        self.referred_keys.extend(note.split_once("cf.").map(|reference| (entry, plain_key(reference.1.trim()))));
        self.dictionary.keys.push(key.bytes());
        self.by_key.insert(key, entry);
        Ok(())
    }

    fn irregular_paradigm(&self, number: u16, deponent: bool) -> u16 {
        self.dictionary.first_irregular + number * 2 + u16::from(deponent)
    }

    fn irregular(&mut self, line: &str) -> Result<(), String> {
        let [form, key, list] = line.split(':').collect::<Vec<_>>()[..] else {
            return Err("an irregular form needs three fields separated by ':'".into());
        };
        let list = numbers::list(list.split('!').next().unwrap_or_default())?;
        let Some(&entry) = self.by_key.get(&plain_key(key)) else { return Ok(()) };
        let deponent = self.models[self.dictionary.entries[entry as usize].model as usize].deponent;
        for number in list {
            self.add_stem(form.trim_end_matches('*'), entry, self.irregular_paradigm(number, deponent), 0);
            self.irregular_cells.insert((number, deponent));
            let replaced = numbers::slot(number, deponent).filter(|_| form.ends_with('*'));
            self.dictionary.suppressed.extend(replaced.map(|slot| [entry, slot.bits()]));
        }
        Ok(())
    }

    fn finish(mut self) -> Dictionary {
        let mut endings = Vec::new();
        let mut add = |marked: &str, paradigm: u16, stem: u8, rare: bool, slot: Option<priscian_corpus::Morph>| {
            let (text, Sounds { long, short, .. }) = sounds(marked);
            endings.extend(
                slot.map(|slot| (text, Ending { paradigm, stem, rank: rare.into(), slot: slot.bits(), long, short })),
            );
        };
        for (paradigm, model) in (0..).zip(self.models) {
            model.endings.iter().for_each(|ending| {
                add(&ending.text, paradigm, ending.stem, ending.rare, numbers::slot(ending.number, model.deponent))
            });
        }
        for &(number, deponent) in &self.irregular_cells {
            add("", self.irregular_paradigm(number, deponent), 0, false, numbers::slot(number, deponent));
        }
        let references = self.referred_keys.iter().filter_map(|(entry, key)| Some((*entry, *self.by_key.get(key)?)));
        self.dictionary.cross_references = references.collect();
        self.dictionary.suppressed.sort_unstable();
        Dictionary { segmenter: Segmenter::new(Index::new(self.stems), Index::new(endings)), ..self.dictionary }
    }
}
