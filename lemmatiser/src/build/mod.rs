//! From the counts of a corpus to a [`Lexicon`].

mod fit;
mod halves;
mod later;
mod tables;

use crate::divide::Divisions;
use crate::guesser::{Example, Guesser};
use crate::lexicon::{Entry, Lexeme, Lexicon, OpenTags};
use crate::paradigms::PARADIGMS;
use crate::segmenter::Segmenter;
use crate::tags::TagId;
use compact_str::CompactString;
use halves::Halver;
use priscian_corpus::flat::Index;
use priscian_corpus::spelling::{fold_lemma, is_greek, roman_value};
use priscian_corpus::{Analysis, Error, Morph, Result, Tag, Upos};
use std::collections::BTreeMap;

/// How often a corpus has a form with an analysis.
#[derive(Clone, Debug)]
pub struct Attested {
    /// Folded; for an enclitic, its [`enclitic_key`](crate::enclitic_key).
    pub form: CompactString,
    pub analysis: Analysis,
    pub count: u32,
    /// How many of them have a capital that no sentence start explains.
    pub capitals: u32,
}

/// How often a corpus divides a folded token into these folded words.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct AttestedDivision {
    pub form: CompactString,
    pub parts: Vec<CompactString>,
    pub count: u32,
}

struct Form {
    text: CompactString,
    inflection: u16,
    morph: Morph,
    count: u32,
}

/// A lexeme while it is being built.
struct Draft {
    lemma: CompactString,
    folded: CompactString,
    index: u8,
    kind: u16,
    kind_tag: Tag,
    forms: Vec<Form>,
    count: u32,
    capitals: u32,
}

impl Draft {
    fn is_name(&self) -> bool {
        self.kind_tag.upos() == Upos::Propn
            || matches!(self.index, b'N' | b'A' | b'O')
            || self.capitals * 2 > self.count
    }

    fn is_roman_numeral(&self) -> bool {
        let own_lemma = self.forms.iter().all(|form| form.text == self.folded && form.morph.case.is_none());
        matches!(self.kind_tag.upos(), Upos::Num | Upos::Adj) && own_lemma && roman_value(&self.folded).is_some()
    }
}

/// Lemmata up to this count stand for the words that the corpus lacks.
const RARE: u32 = 6;

fn drafts(attested: &[Attested], halver: &mut Halver) -> Vec<Draft> {
    let mut drafts = BTreeMap::new();
    for Attested { form, analysis, count, capitals } in attested {
        let TagId { kind, inflection } = halver.id(&analysis.tag);
        let index = analysis.index.and_then(|index| u8::try_from(index).ok()).unwrap_or(0);
        let draft = drafts.entry((&analysis.lemma, index, kind)).or_insert_with(|| Draft {
            lemma: analysis.lemma.clone(),
            folded: fold_lemma(&analysis.lemma),
            index,
            kind,
            kind_tag: halver.tags.kinds[kind as usize].tag.clone(),
            forms: Vec::new(),
            count: 0,
            capitals: 0,
        });
        draft.count = draft.count.saturating_add(*count);
        draft.capitals = draft.capitals.saturating_add(*capitals);
        match draft
            .forms
            .iter_mut()
            .rev()
            .take_while(|known| known.text == *form)
            .find(|known| known.inflection == inflection)
        {
            Some(known) => known.count = known.count.saturating_add(*count),
            None => {
                draft.forms.push(Form { text: form.clone(), inflection, morph: analysis.tag.morph(), count: *count })
            }
        }
    }
    drafts.into_values().collect()
}

/// The commonest tag among the chosen forms, or else `otherwise`.
fn commonest(drafts: &[Draft], chosen: impl Fn(&Draft, &Form) -> bool, otherwise: impl FnOnce() -> TagId) -> TagId {
    let mut counts = BTreeMap::new();
    for draft in drafts {
        for form in draft.forms.iter().filter(|form| chosen(draft, form)) {
            *counts.entry(TagId { kind: draft.kind, inflection: form.inflection }).or_insert(0) += 1;
        }
    }
    counts.into_iter().max_by_key(|counted| counted.1).map_or_else(otherwise, |counted| counted.0)
}

fn guesser(drafts: &[Draft]) -> Guesser {
    let is_open =
        |draft: &&Draft| matches!(draft.kind_tag.upos(), Upos::Noun | Upos::Propn | Upos::Adj | Upos::Verb | Upos::Adv);
    Guesser::learn(drafts.iter().filter(is_open).filter(|draft| !draft.is_roman_numeral()).flat_map(|draft| {
        let index = if draft.index.is_ascii_digit() {
            0
        } else if draft.index == b'O' {
            b'N'
        } else {
            draft.index
        };
        draft.forms.iter().map(move |form| {
            let tag = TagId { kind: draft.kind, inflection: form.inflection };
            Example {
                form: &form.text,
                lemma: &draft.folded,
                index,
                tag,
                is_name: draft.is_name(),
                is_rare: draft.count <= RARE,
            }
        })
    }))
}

impl Lexicon {
    /// Both lists must be sorted by form, so that the same corpus gives the same lexicon.
    pub fn build(attested: &[Attested], divisions: &[AttestedDivision]) -> Result<Self> {
        let mut halver = Halver::new(attested);
        let mut drafts = drafts(attested, &mut halver);
        let mut default = |upos, features| halver.id(&Tag::parse(upos, "", features));
        let open = OpenTags {
            roman: commonest(&drafts, |draft, _| draft.is_roman_numeral(), || default(Upos::Num, "NumForm=Roman")),
            foreign: commonest(&drafts, |_, form| form.text.starts_with(is_greek), || default(Upos::X, "")),
            abbreviated: commonest(&drafts, |_, form| form.text.ends_with('.'), || default(Upos::X, "Abbr=Yes"))
                .inflection,
        };
        let mut fits = fit::fit(&drafts);
        later::add_words(&mut drafts, &mut fits);
        let segmenter = Segmenter::new(fit::stem_index(&fits), PARADIGMS.endings.clone());
        let (cells, classes) = tables::count(&drafts, &fits, &segmenter, &mut halver);
        if [halver.tags.kinds.len(), halver.tags.inflections.len(), cells.classes.len()]
            .iter()
            .any(|&size| size > u16::MAX.into())
        {
            return Err(Error::Other(
                "the corpus has more than 65,535 different tags; is some other text in XPOS or FEATS?".into(),
            ));
        }
        let entries = (0..).zip(&drafts).flat_map(|(lexeme, draft)| {
            let sign = if draft.is_roman_numeral() { "#" } else { "" };
            draft.forms.iter().map(move |form| {
                (CompactString::from_iter([sign, &form.text]), Entry::new(lexeme, form.inflection, form.count))
            })
        });
        let forms = Index::new(entries.collect());
        let phrases =
            attested.iter().filter(|word| word.count > 1).filter_map(|word| Some((word.form.split_once(' ')?.0, 1)));
        let lexeme = |(draft, class): (&Draft, u16)| Lexeme {
            count: draft.count,
            class,
            index: draft.index,
            is_name: draft.is_name().into(),
        };
        Ok(Self {
            tags: halver.tags,
            lemmata: drafts.iter().map(|draft| draft.lemma.bytes()).collect(),
            lexemes: drafts.iter().zip(classes).map(lexeme).collect(),
            phrase_starts: Index::new(phrases.collect()),
            divisions: Divisions::new(divisions, |form| !forms.get(form).is_empty()),
            forms,
            segmenter,
            cells,
            guesser: guesser(&drafts),
            open,
            words: attested.iter().map(|word| u64::from(word.count)).sum(),
        })
    }
}
