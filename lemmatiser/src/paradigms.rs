//! The reader of `paradigms.txt`, which describes its own syntax.

use crate::segmenter::Ending;
use crate::slots::Group;
use ahash::AHashMap;
use priscian_corpus::flat::Index;
use priscian_corpus::input::significant_lines;
use priscian_corpus::spelling::{fold_with_marks, is_vowel};
use priscian_corpus::{Case, Genders, Morph, Number, Person};
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// How one stem comes from the lemma.
#[derive(Clone, Debug, Default)]
pub struct StemRule {
    pub rewrites: Vec<(&'static str, &'static str)>,
    /// The corpus is asked before the rewrites.
    pub learned: bool,
}

impl StemRule {
    pub fn apply(&self, lemma: &str) -> Option<String> {
        self.rewrites.iter().find_map(|(from, to)| Some([lemma.strip_suffix(from)?, to].concat()))
    }
}

/// For each slot, the number of its stem and its endings.
type Cells = BTreeMap<u32, (u8, Vec<String>)>;

#[derive(Clone, Debug)]
pub struct Paradigm {
    pub name: &'static str,
    /// None for a table.
    pub group: Option<Group>,
    pub genders: Genders,
    pub stems: BTreeMap<u8, StemRule>,
    pub cells: Cells,
}

pub struct Paradigms {
    pub all: Vec<Paradigm>,
    pub endings: Index<Ending>,
}

pub static PARADIGMS: LazyLock<Paradigms> =
    LazyLock::new(|| Paradigms::parse(include_str!("../paradigms.txt")).expect("a test reads paradigms.txt"));

impl Paradigms {
    fn parse(text: &'static str) -> Result<Self, String> {
        let mut all: Vec<Paradigm> = Vec::new();
        let mut known = AHashMap::new();
        for (number, line) in significant_lines(text) {
            let words: Vec<&str> = line.split_whitespace().collect();
            if let [keyword @ ("table" | "paradigm"), name, ref rest @ ..] = words[..] {
                known.extend(all.last().map(|last| ((last.group.is_some(), last.name), last.clone())));
                let groups = [
                    ("noun", Group::Noun),
                    ("adjective", Group::Adjective),
                    ("verb", Group::Verb),
                    ("particle", Group::Particle),
                ];
                let group = groups.iter().find(|group| rest.contains(&group.0)).map(|group| group.1);
                if group.is_some() != (keyword == "paradigm") {
                    return Err(format!("line {number}: a paradigm has a group, and a table has none"));
                }
                let genders =
                    rest.iter().filter_map(|word| Genders::from_short(word)).fold(Genders::default(), Genders::or);
                all.push(Paradigm { name, group, genders, stems: BTreeMap::new(), cells: Cells::new() });
            } else {
                let read = all.last_mut().and_then(|current| current.read(line, &words, &known));
                read.ok_or_else(|| format!("line {number}: cannot read '{line}'"))?;
            }
        }
        all.retain(|paradigm| paradigm.group.is_some());
        for paradigm in &mut all {
            paradigm.stems.retain(|&number, _| number == 1 || paradigm.cells.values().any(|cell| cell.0 == number));
        }
        let endings = (0..).zip(&all).flat_map(|(id, paradigm)| paradigm.endings(id)).collect();
        Ok(Self { endings: Index::new(endings), all })
    }
}

fn features(words: &[&str]) -> Option<Morph> {
    Morph::parse(&words.join(" ")).ok()
}

/// A paradigm's number. Models store it, so new paradigms go at the end of the file.
pub fn find(name: &str) -> Option<u16> {
    PARADIGMS.all.iter().position(|paradigm| paradigm.name == name).map(|place| place as u16)
}

pub fn name(number: u16) -> &'static str {
    PARADIGMS.all.get(number as usize).map_or("", |paradigm| paradigm.name)
}

impl Paradigm {
    fn read(
        &mut self,
        line: &'static str,
        words: &[&'static str],
        known: &AHashMap<(bool, &str), Paradigm>,
    ) -> Option<()> {
        match *words {
            ["like", name] => {
                let parent = known.get(&(true, name))?;
                (self.stems, self.cells) = (parent.stems.clone(), parent.cells.clone());
            }
            ["without", ref dropped @ ..] => self.drop_cells(dropped)?,
            ["deponent"] => {
                ["ind", "subj", "imper", "inf"].into_iter().try_for_each(|mood| self.drop_cells(&[mood, "act"]))?
            }
            [keyword @ ("stem" | "learned"), number, ref rules @ ..] => {
                let rewrites = rules.iter().map(|rule| rule.split_once('>')).collect::<Option<_>>()?;
                self.stems.insert(number.parse().ok()?, StemRule { rewrites, learned: keyword == "learned" });
            }
            _ => {
                let (head, endings) = line.split_once(':')?;
                let mut head: Vec<&str> = head.split_whitespace().collect();
                let stem = if self.group.is_some() { head.remove(0).parse().ok()? } else { 0 };
                self.row(stem, features(&head)?, endings.trim(), known)?;
            }
        }
        Some(())
    }

    fn drop_cells(&mut self, words: &[&str]) -> Option<()> {
        // Giving a cell features that it already has changes nothing.
        features(words)?;
        self.cells.retain(|&slot, _| {
            let mut morph = Morph::from_bits(slot);
            words.iter().for_each(|word| _ = morph.set_short(word));
            morph.bits() != slot
        });
        Some(())
    }

    fn row(&mut self, stem: u8, head: Morph, endings: &str, known: &AHashMap<(bool, &str), Paradigm>) -> Option<()> {
        if let Some((before, table)) = endings.split_once('@') {
            let (name, after) = table.split_once('+').unwrap_or((table, ""));
            for (slot, (_, endings)) in &known.get(&(false, name))?.cells {
                let endings = endings.iter().map(|ending| [before.trim_end_matches('+'), ending, after].concat());
                self.cells.insert(slot | head.bits(), (stem, endings.collect()));
            }
            return Some(());
        }
        let columns: Vec<&str> = endings.split_whitespace().collect();
        if !matches!(columns.len(), 1 | 6) {
            return None;
        }
        for (column, text) in columns.iter().enumerate().filter(|column| *column.1 != "-") {
            let mut slot = head;
            match (columns.len(), head.number) {
                (6, Some(_)) => slot.case = Some(Case::ALL[column]),
                (6, None) => {
                    (slot.number, slot.person) = (Some(Number::ALL[column / 3]), Some(Person::ALL[column % 3]))
                }
                _ => {}
            }
            let genders = Genders::EACH.map(|gender| gender.and(head.genders));
            for gender in genders.into_iter().filter(|gender| gender.count() == head.genders.count().min(1)) {
                slot.genders = gender;
                self.cells.insert(slot.bits(), (stem, text.split('/').map(|ending| ending.replace('0', "")).collect()));
            }
        }
        Some(())
    }

    /// The numbered stems of a folded lemma. `given` are those of its entry, with commas between
    /// alternatives and `-` for none: the oblique stem, or a verb's perfect and supine.
    pub fn stems_of(&self, lemma: &str, given: [&str; 2], compares: bool) -> Result<Vec<(u8, String)>, String> {
        let numbers: &[u8] = if self.group == Some(Group::Verb) { &[2, 3] } else { &[1] };
        let mut stems: Vec<(u8, String)> = Vec::new();
        for (&number, rule) in &self.stems {
            let listed = numbers.iter().zip(given).find(|(own, listed)| **own == number && !listed.trim().is_empty());
            let first: Vec<String> = stems.iter().filter(|stem| stem.0 == 1).map(|stem| stem.1.clone()).collect();
            let found: Vec<String> = match (listed, self.group, number) {
                (Some((_, listed)), ..) => {
                    listed.split(',').map(str::trim).filter(|&stem| stem != "-").map(String::from).collect()
                }
                (_, Some(Group::Adjective | Group::Particle), 3 | 4) if !compares => Vec::new(),
                (_, Some(Group::Adjective), 3) => first.into_iter().map(|stem| stem + "i").collect(),
                (_, Some(Group::Adjective), 4) if !lemma.ends_with("er") => {
                    first.into_iter().map(|stem| stem + "issim").collect()
                }
                _ => rule.apply(lemma).into_iter().collect(),
            };
            if number == 1 && found.is_empty() {
                let endings: Vec<String> = rule.rewrites.iter().map(|rewrite| format!("-{}", rewrite.0)).collect();
                return Err(format!(
                    "'{lemma}' cannot follow the paradigm {}, whose lemmata end in {}",
                    self.name,
                    endings.join(", ")
                ));
            }
            stems.extend(found.into_iter().map(|stem| (number, stem)));
        }
        Ok(stems)
    }

    pub fn endings(&self, paradigm: u16) -> impl Iterator<Item = (String, Ending)> {
        self.cells.iter().flat_map(move |(&slot, (stem, endings))| {
            (0..).zip(endings).map(move |(rank, marked)| {
                let (text, marks) = fold_with_marks(marked);
                let letters = text.as_bytes();
                let is_short = |&place: &usize| {
                    let closed = letters
                        .get(place + 1..place + 3)
                        .is_some_and(|next| !next.iter().any(|&letter| is_vowel(letter)));
                    is_vowel(letters[place])
                        && !closed
                        && !text[place..].starts_with("ae")
                        && !text[..=place].ends_with("ae")
                };
                let short = (0..letters.len().min(16)).filter(is_short).fold(0u16, |bits, place| bits | 1 << place);
                let long = marks.long as u16;
                (text.to_string(), Ending { paradigm, stem: *stem, rank, slot, long, short: short & !long })
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cell(paradigm: &str, slot: &str) -> Option<String> {
        let paradigm = PARADIGMS.all.iter().find(|found| found.name == paradigm).unwrap();
        let slot = features(&slot.split(' ').collect::<Vec<_>>()).unwrap();
        paradigm.cells.get(&slot.bits()).map(|cell| cell.1.join("/"))
    }

    #[test]
    fn children_inherit_replace_and_drop_cells() {
        assert_eq!(cell("capio", "fut ind act 3 pl").unwrap(), "ient");
        assert_eq!(cell("capio", "pres inf act").unwrap(), "ere");
        assert_eq!(cell("patior", "pres part act gen sg f").unwrap(), "iēntis");
        assert_eq!(cell("patior", "pres ind act 3 sg"), None);
        assert_eq!(cell("quilibet", "acc pl f").unwrap(), "quāslibet");
    }

    #[test]
    fn every_cell_has_a_stem_rule() {
        for paradigm in &PARADIGMS.all {
            assert!(paradigm.cells.values().all(|cell| paradigm.stems.contains_key(&cell.0)), "{}", paradigm.name);
        }
    }

    #[test]
    fn paradigms_keep_the_numbers_that_models_store() {
        assert_eq!(
            ["rosa", "dies", "altus", "hic", "amo", "sum", "alte"].map(|name| find(name).unwrap()),
            [0, 22, 25, 45, 46, 59, 63]
        );
    }

    #[test]
    fn a_wrong_line_is_named() {
        assert_eq!(Paradigms::parse("paradigm x noun\n1 sg: a b").err().unwrap(), "line 2: cannot read '1 sg: a b'");
    }
}
