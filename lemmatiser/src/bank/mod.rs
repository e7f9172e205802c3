//! The LiLa Lemma Bank: a lexicon of last resort, the addresses of lemmata, and word families.

mod read;

use crate::align::{Aligned, Overrides};
use crate::collatinus::{Builder, Entry, Summary, standing};
use crate::headwords::{Planner, class_named};
use crate::lexicon::Lexicon;
use crate::paradigms;
use crate::slots::Group;
use ahash::AHashMap;
use bytemuck::{Pod, Zeroable};
use priscian_corpus::flat::{Groups, Index, Strings, raw};
use priscian_corpus::input::Input;
use priscian_corpus::spelling::{fold, fold_lemma};
use priscian_corpus::{Analysis, Genders, Result, Upos};
use read::{Graph, Id, Record};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const NAME: &str = "lila";

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Stored {
    number: u32,
    is_hypolemma: u8,
    upos: u8,
    genders: u8,
    /// The digit of its declension or conjugation, or 0.
    class: u8,
}

/// One lemma of the bank.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member<'a> {
    pub lemma: &'a str,
    pub upos: Upos,
    /// Such as `in (negation)-` and `-bil`.
    pub affixes: Vec<&'a str>,
    /// The numbers of its word families: none, one, or two for a compound.
    pub families: &'a [u32],
    pub address: String,
}

/// For each class: its headwords, those that the rules settle, and those entered with a doubt.
pub type Recall = BTreeMap<String, [usize; 3]>;

#[derive(Serialize, Deserialize)]
pub struct Bank {
    pub(crate) aligned: Aligned,
    #[serde(with = "raw")]
    lemmata: Vec<Stored>,
    labels: Groups<u8>,
    by_spelling: Index<u32>,
    by_lasla: Index<u32>,
    families: Groups<u32>,
    affixes: Groups<u32>,
    affix_labels: Strings,
    pub recall: Recall,
}

/// The supine stems that the bank's perfect participles show.
fn supines(graph: &Graph) -> AHashMap<Id, Vec<&str>> {
    let mut supines: AHashMap<Id, Vec<&str>> = AHashMap::new();
    for record in graph.records.values().filter(|record| record.upos == Some(Upos::Adj)) {
        let stems = record.spellings.iter().filter_map(|spelling| spelling.strip_suffix("us"));
        let stems =
            stems.map(|stem| stem.strip_suffix("ur").unwrap_or(stem)).filter(|stem| stem.ends_with(['t', 's', 'x']));
        record.parent.into_iter().for_each(|parent| supines.entry(parent).or_default().extend(stems.clone()));
    }
    supines
}

/// Enters a lemma, if the rules can inflect any of its spellings. Some(true) if they leave no doubt.
fn enter(builder: &mut Builder, planner: &Planner, id: Id, record: &Record, supines: &[&str]) -> Option<bool> {
    let (class, genders) = class_named(&record.class)?;
    let (label, genders) = (fold(&record.label), genders.or(record.genders));
    let is_name = record.upos == Some(Upos::Propn);
    let part = match record.upos? {
        Upos::Noun | Upos::Propn => b'n',
        Upos::Verb => b'v',
        Upos::Adj | Upos::Det => b'a',
        Upos::Pron => b'p',
        Upos::Num => b'm',
        Upos::Adp => b'r',
        Upos::Cconj | Upos::Sconj => b'c',
        Upos::Intj => b'i',
        _ => b'd',
    };
    let spellings = std::iter::once(label.as_str())
        .chain(record.spellings.iter().map(String::as_str).filter(|&other| other != label));
    let (mut entry, mut is_sure) = (None, None);
    for spelling in spellings {
        let Ok(mut plan) = planner.plan(spelling, class, genders) else { continue };
        if part == b'v' && !supines.is_empty() {
            plan.stems[1] = supines.join(",");
        }
        let is_compared = part == b'd' && (spelling.ends_with('e') || spelling.ends_with("ter"));
        let paradigm = paradigms::find(if is_compared { "alte" } else { plan.paradigm })?;
        let number = *entry.get_or_insert_with(|| {
            let (model, genders) = (builder.own_model(paradigm), genders.bits() as u8);
            let entry = Entry {
                model,
                frequency: 1,
                part,
                genders,
                is_name: is_name.into(),
                standing: standing::RARE,
                ..Entry::default()
            };
            builder.push(format!("{label}{}", id.1), entry)
        });
        if builder.add_own_stems(number, paradigm, spelling, [&plan.stems[0], &plan.stems[1]]).is_ok() {
            is_sure.get_or_insert(plan.doubt.is_none());
        }
    }
    is_sure
}

impl Bank {
    /// `lasla` is the table that links LASLA's lemmata to the bank.
    pub fn parse(turtle: Input, lasla: Option<Input>, lexicon: &Lexicon) -> Result<Self> {
        let graph = Graph::parse(turtle)?;
        let (planner, supines, mut recall) = (Planner::new(lexicon), supines(&graph), Recall::new());
        let mut builder = Builder::new(Vec::new(), vec![Summary { name: NAME.into(), ..Summary::default() }]);
        // Participles belong to their verbs, but a derived adverb is a lemma in the corpora.
        for (&id, record) in graph.records.iter().filter(|(id, record)| !id.0 || record.upos == Some(Upos::Adv)) {
            let outcome = enter(&mut builder, &planner, id, record, supines.get(&id).map_or(&[], Vec::as_slice));
            let counts = recall.entry(class_named(&record.class).map_or("other", |class| class.0).into()).or_default();
            for (count, holds) in counts.iter_mut().zip([true, outcome == Some(true), outcome == Some(false)]) {
                *count += usize::from(holds && !id.0);
            }
        }
        let places: AHashMap<Id, u32> = graph.records.keys().copied().zip(0..).collect();
        let links = lasla.map(read::lasla_links).transpose()?.unwrap_or_default();
        let stored = |(id, record): (&Id, &Record)| Stored {
            number: id.1,
            is_hypolemma: id.0.into(),
            upos: Upos::code(record.upos) as u8,
            genders: record.genders.bits() as u8,
            class: record.class.as_bytes().get(1).copied().unwrap_or(0),
        };
        let records = || graph.records.values();
        let spellings = (0..)
            .zip(records())
            .flat_map(|(place, record)| record.spellings.iter().map(move |spelling| (spelling.as_str(), place)));
        let mut affix_labels = Strings::default();
        let mut affixes = |record: &Record| {
            let labels = record.affixes.iter().filter_map(|affix| graph.affix_labels.get(affix));
            labels.map(|label| affix_labels.add(label)).collect::<Vec<_>>()
        };
        Ok(Self {
            aligned: Aligned::new(builder.finish(), lexicon, &Overrides::default())?,
            lemmata: graph.records.iter().map(stored).collect(),
            labels: records().map(|record| record.label.bytes()).collect(),
            by_spelling: Index::new(spellings.collect()),
            by_lasla: Index::new(links.into_iter().filter_map(|(key, id)| Some((key, *places.get(&id)?))).collect()),
            families: records().map(|record| record.bases.iter().copied()).collect(),
            affixes: records().map(&mut affixes).collect(),
            affix_labels,
            recall,
        })
    }

    /// The number of its lemmata, without participles and derived adverbs.
    pub fn size(&self) -> usize {
        self.lemmata.partition_point(|lemma| lemma.is_hypolemma == 0)
    }

    pub fn suits(&self, lexicon: &Lexicon) -> bool {
        self.aligned.suits(lexicon)
    }

    fn address(&self, place: u32) -> String {
        let lemma = self.lemmata[place as usize];
        format!(
            "http://lila-erc.eu/data/id/{}/{}",
            if lemma.is_hypolemma == 0 { "lemma" } else { "hypolemma" },
            lemma.number
        )
    }

    fn member(&self, place: u32) -> Member<'_> {
        Member {
            lemma: std::str::from_utf8(self.labels.get(place)).unwrap_or_default(),
            upos: Upos::from_code(self.lemmata[place as usize].upos.into()).unwrap_or(Upos::X),
            affixes: self.affixes.get(place).iter().map(|&affix| self.affix_labels.get(affix)).collect(),
            families: self.families.get(place),
            address: self.address(place),
        }
    }

    pub fn members(&self) -> impl Iterator<Item = Member<'_>> {
        (0..self.lemmata.len() as u32).map(|place| self.member(place))
    }

    /// The lemmata that are spelt so.
    pub fn find(&self, lemma: &str) -> Vec<Member<'_>> {
        self.by_spelling.get(fold(lemma)).iter().map(|&place| self.member(place)).collect()
    }

    /// The address of an analysis's lemma; several, between commas, where homographs fit alike.
    pub fn link(&self, analysis: &Analysis) -> Option<String> {
        let (tag, lemma) = (&analysis.tag, fold_lemma(&analysis.lemma));
        let category = if tag.upos().is_verb() { "B" } else { tag.xpos().get(..1).unwrap_or_default() };
        let index = if tag.is_compound_auxiliary() { Some('1') } else { analysis.index };
        if let &[place] =
            self.by_lasla.get(read::lasla_key(&lemma, &index.map(String::from).unwrap_or_default(), category))
        {
            return Some(self.address(place));
        }
        let merit = |place: u32| {
            let own = self.lemmata[place as usize];
            let upos = Upos::from_code(own.upos.into())?;
            let fits =
                Group::of(upos) == Group::of(tag.upos()) || Group::of(tag.upos()) == Group::Particle && own.class == 0;
            let same_class = tag.xpos().as_bytes().get(1) == Some(&own.class);
            let same_gender = !upos.is_noun() || Genders::from_bits(own.genders).allows(tag.morph().genders);
            fits.then_some((
                upos == tag.upos(),
                same_class,
                self.labels.get(place) == lemma.as_bytes(),
                same_gender,
                own.is_hypolemma == 0,
            ))
        };
        let places = self.by_spelling.get(&lemma).iter().copied();
        let best = places.clone().filter_map(merit).max()?;
        Some(
            places
                .filter(|&place| merit(place) == Some(best))
                .map(|place| self.address(place))
                .collect::<Vec<_>>()
                .join(","),
        )
    }
}
