//! The Turtle of the LiLa Lemma Bank, and its table of LASLA's lemmata.

use ahash::AHashMap;
use oxrdf::{NamedOrBlankNode, Term};
use priscian_corpus::input::Input;
use priscian_corpus::spelling::fold;
use priscian_corpus::{Error, Genders, Result, Upos};
use std::collections::BTreeMap;

/// Whether it is a hypolemma (a participle or a derived adverb), and its number.
pub type Id = (bool, u32);

#[derive(Default)]
pub struct Record {
    pub label: String,
    pub spellings: Vec<String>,
    pub class: String,
    pub upos: Option<Upos>,
    pub genders: Genders,
    pub bases: Vec<u32>,
    /// Such as `prefix/20`.
    pub affixes: Vec<String>,
    /// The lemma that a hypolemma belongs to.
    pub parent: Option<Id>,
}

#[derive(Default)]
pub struct Graph {
    pub records: BTreeMap<Id, Record>,
    pub affix_labels: AHashMap<String, String>,
}

const PARTS: [(&str, Upos); 13] = [
    ("noun", Upos::Noun),
    ("proper_noun", Upos::Propn),
    ("adjective", Upos::Adj),
    ("verb", Upos::Verb),
    ("adverb", Upos::Adv),
    ("adposition", Upos::Adp),
    ("coordinating_conjunction", Upos::Cconj),
    ("subordinating_conjunction", Upos::Sconj),
    ("interjection", Upos::Intj),
    ("numeral", Upos::Num),
    ("particle", Upos::Part),
    ("pronoun", Upos::Pron),
    ("determiner", Upos::Det),
];

/// `lemma/7` or `prefix/20`, from a whole address.
fn local(address: &str) -> &str {
    address.rsplit_once("/id/").map_or(address, |parts| parts.1)
}

fn id(address: &str) -> Option<Id> {
    let (kind, number) = local(address).split_once('/')?;
    Some((["lemma", "hypolemma"].iter().position(|&known| known == kind)? == 1, number.parse().ok()?))
}

impl Graph {
    pub fn parse(mut input: Input) -> Result<Self> {
        let (text, mut graph) = (input.read_all()?, Self::default());
        for triple in oxttl::TurtleParser::new().lenient().for_slice(&text) {
            let triple = triple.map_err(|fault| {
                Error::line(
                    input.name(),
                    fault.location().start.line as usize + 1,
                    format!("not Turtle ({})", fault.message()),
                )
            })?;
            let NamedOrBlankNode::NamedNode(subject) = &triple.subject else { continue };
            let value = match &triple.object {
                Term::NamedNode(node) => node.as_str(),
                Term::Literal(literal) => literal.value(),
                _ => continue,
            };
            graph.add(subject.as_str(), triple.predicate.as_str().rsplit(['/', '#']).next().unwrap_or_default(), value);
        }
        graph.records.retain(|_, record| !record.label.is_empty());
        graph.drop_stray_suffixes();
        match graph.records.is_empty() {
            true => Err(Error::file(input.name(), "not the LiLa Lemma Bank: it has no lemma")),
            false => Ok(graph),
        }
    }

    /// The bank gives *-br* to thousands of words without it. A suffix that most of its lemmata do
    /// not show is kept only for those that do.
    fn drop_stray_suffixes(&mut self) {
        let plain = |label: &'_ String| {
            label
                .strip_prefix('-')
                .filter(|letters| letters.bytes().all(|letter| letter.is_ascii_lowercase()))
                .map(String::from)
        };
        let shows =
            |record: &Record, affix: &String| Some(record.label.contains(&plain(self.affix_labels.get(affix)?)?));
        let mut balance: AHashMap<String, isize> = AHashMap::new();
        for (record, affix) in
            self.records.values().flat_map(|record| record.affixes.iter().map(move |affix| (record, affix)))
        {
            *balance.entry(affix.clone()).or_default() += if shows(record, affix) == Some(false) { -1 } else { 1 };
        }
        for record in self.records.values_mut() {
            let kept = record.affixes.iter().filter(|affix| balance[*affix] >= 0 || shows(record, affix) == Some(true));
            record.affixes = kept.cloned().collect();
        }
    }

    fn add(&mut self, subject: &str, property: &str, value: &str) {
        let Some(record) = id(subject).map(|id| self.records.entry(id).or_default()) else {
            if property == "label" {
                self.affix_labels.insert(local(subject).into(), value.into());
            }
            return;
        };
        let name = value.rsplit('/').next().unwrap_or_default();
        match property {
            "label" => record.label = value.replace(char::is_control, " "),
            "writtenRep" => record.spellings.push(fold(value).into()),
            "hasInflectionType" => record.class = name.into(),
            "hasPOS" => record.upos = PARTS.iter().find(|part| part.0 == name).map(|part| part.1),
            "hasGender" => {
                record.genders = record.genders.or(name.get(..1).and_then(Genders::from_short).unwrap_or_default())
            }
            "hasBase" => record.bases.extend(name.parse::<u32>()),
            "hasPrefix" | "hasSuffix" => record.affixes.push(local(value).into()),
            "isHypolemma" => record.parent = id(value),
            _ => {}
        }
    }
}

/// How [`lasla_links`] names a lemma of LASLA.
pub fn lasla_key(lemma: &str, index: &str, category: &str) -> String {
    format!("{} {index} {category}", fold(lemma))
}

/// The rows of `lemma_LiLaRef.tsv` that name one lemma of the bank.
pub fn lasla_links(mut input: Input) -> Result<Vec<(String, Id)>> {
    let mut links = Vec::new();
    let name = input.name().to_string();
    while let Some((number, line)) = input.line()? {
        match line.split('\t').map(str::trim).collect::<Vec<_>>()[..] {
            [_, lemma, index, category, _, kind, address, ..] => {
                links.extend(id(address).filter(|_| kind == "1:1").map(|id| (lasla_key(lemma, index, category), id)));
            }
            [""] => {}
            _ => return Err(Error::line(name, number, "a row needs seven columns separated by tabs")),
        }
    }
    Ok(links)
}
