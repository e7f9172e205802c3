//! Every reading of a word out of context, with how it was found.

use super::{BUILT_IN, EntryId, Reference, Segments};
use crate::analyse::Query;
use crate::paradigms::{self, PARADIGMS};
use crate::reading::Origin;
use crate::search::{Boldness, Search, Trace, Tracing};
use crate::segmenter::Joint;
use crate::slots;
use priscian_corpus::spelling::fold;
use priscian_corpus::{Analysis, Case, Genders, Mood, Morph, Number, Tag, Tense};

#[derive(Clone, Debug)]
pub struct Detail {
    pub analysis: Analysis,
    /// How often it is expected in a text the size of the corpus, and how often the corpus has it.
    pub weight: f32,
    pub count: u32,
    pub segments: Segments,
    /// The words attached after it, as they are written.
    pub enclitics: Vec<String>,
    /// The entries whose stems give it, the most informative first.
    pub entries: Vec<EntryId>,
    /// The lexicons that have it.
    pub lexicons: Vec<String>,
    /// It was found only under another spelling.
    pub is_respelt: bool,
}

/// The weight of a reading whose cell the corpus never fills.
const UNHEARD_OF: f32 = 1e-7;

fn tag_from(morph: Morph, like: &Tag) -> Tag {
    let features = morph.to_ud();
    Tag::new(like.upos(), like.xpos(), features.iter().map(|(name, value)| (*name, value.as_str())))
}

fn add(details: &mut Vec<Detail>, new: Detail) {
    let is_same = |known: &&mut Detail| {
        let [a, b] = [&known.analysis, &new.analysis];
        // *est* is one reading, whether or not it serves as an auxiliary.
        let same_index = a.index == b.index || a.tag.is_compound_auxiliary() || b.tag.is_compound_auxiliary();
        a.lemma == b.lemma
            && same_index
            && a.tag.core() == b.tag.core()
            && a.tag.morph().genders.allows(b.tag.morph().genders)
            && known.enclitics == new.enclitics
    };
    let Some(known) = details.iter_mut().find(is_same) else { return details.push(new) };
    if known.analysis.tag.is_compound_auxiliary() {
        known.analysis = new.analysis;
    }
    if known.entries.is_empty() {
        known.segments = new.segments;
    }
    (known.weight, known.count, known.is_respelt) =
        (known.weight + new.weight, known.count + new.count, known.is_respelt && new.is_respelt);
    known.entries.extend(new.entries);
    known.lexicons.extend(new.lexicons);
}

/// A corpus has its slips: a forgotten index, a feature too many, or a reading that no paradigm
/// gives and that is far rarer than the word's others. `sorted` has the heaviest first.
fn without_slips(sorted: Vec<Detail>) -> Vec<Detail> {
    let heaviest = sorted.first().map_or(0.0, |detail| detail.weight);
    let mut kept: Vec<Detail> = Vec::new();
    for detail in sorted {
        let is_meant = |known: &&mut Detail| {
            let [usual, mut own] = [&known.analysis, &detail.analysis].map(|analysis| analysis.tag.morph());
            (own.genders, own.person) = if usual.genders.count() == 0 && usual.mood.is_none() {
                (usual.genders, usual.person)
            } else {
                (own.genders, own.person)
            };
            let has_index = detail.analysis.index.is_some() && detail.analysis.index == known.analysis.index;
            let is_same_word = known.analysis.lemma == detail.analysis.lemma
                && (has_index || detail.entries.iter().any(|entry| known.entries.contains(entry)));
            let is_same_cell = usual != Morph::default() && (slots::fits(usual, own) || slots::fits(own, usual));
            is_same_word && is_same_cell && known.enclitics == detail.enclitics && detail.weight < known.weight * 0.02
        };
        if let Some(known) = kept.iter_mut().find(is_meant) {
            known.entries.extend(detail.entries);
            known.lexicons.extend(detail.lexicons);
        } else if !detail.entries.is_empty() || detail.weight >= heaviest * 0.01 {
            kept.push(detail);
        }
    }
    kept
}

impl Reference<'_> {
    /// The readings that the `wanted` lexicons give, the most frequent first. There is no guess among them.
    pub fn details(self, query: Query, wanted: &dyn Fn(&str) -> bool) -> Vec<Detail> {
        let mut details = self.undivided(query, wanted);
        for division in self.lemmatiser.divisions(query).0 {
            let rarity = division.parts[1..]
                .iter()
                .map(|part| self.lemmatiser.lexicon.enclitic_rate(&fold(&part.form)))
                .product::<f32>()
                * division.bias.exp();
            let enclitics: Vec<String> = division.parts[1..].iter().map(|part| fold(&part.form).into()).collect();
            for host in self.undivided(Query { form: &division.parts[0].form, ..query }, wanted) {
                add(
                    &mut details,
                    Detail { weight: host.weight * rarity, count: 0, enclitics: enclitics.clone(), ..host },
                );
            }
        }
        // Other spellings are a last resort here, where every reading is shown.
        let plain = details.iter().filter(|detail| !detail.is_respelt).map(|detail| detail.weight).fold(0.0, f32::max);
        details.retain(|detail| !detail.is_respelt || detail.weight > plain * 0.02);
        details.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let mut details = without_slips(details);
        for detail in &mut details {
            detail.entries.sort();
            detail.entries.dedup();
            let order = self.lexicons();
            detail.lexicons = order
                .into_iter()
                .filter(|name| detail.lexicons.iter().any(|own| own == name))
                .map(String::from)
                .collect();
        }
        details
    }

    fn undivided(self, query: Query, wanted: &dyn Fn(&str) -> bool) -> Vec<Detail> {
        let mut details = self.found(query, wanted);
        self.compared_participles(&fold(query.form), wanted, &mut details);
        details
    }

    fn traced(self, detail: Detail, traces: &[&Trace]) -> Detail {
        let entries: Vec<EntryId> = traces.iter().map(|trace| EntryId(trace.shelf, trace.split.stem.entry)).collect();
        let plainest = traces.iter().min_by_key(|trace| {
            (trace.is_respelt, trace.split.joint != Joint::Plain, trace.split.at == trace.spelling.len(), trace.shelf)
        });
        let segments = plainest.map(|trace| {
            Segments::new(
                &trace.spelling,
                trace.split.at,
                &detail.analysis.lemma,
                Morph::from_bits(trace.split.ending.slot),
            )
        });
        let lexicons =
            entries.iter().map(|id| self.lemmatiser.lexicon_name(id.0, id.1).into()).chain(detail.lexicons).collect();
        Detail { segments: segments.unwrap_or(detail.segments), entries, lexicons, ..detail }
    }

    fn found(self, query: Query, wanted: &dyn Fn(&str) -> bool) -> Vec<Detail> {
        let lexicon = self.lemmatiser.lexicon;
        let mut search = Search::new(self.lemmatiser, Some(Tracing { wanted, traces: Vec::new() }));
        let mut readings = self.lemmatiser.search(query, Boldness::Twice, &mut search);
        readings.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let traces = search.tracing.take().map(|tracing| tracing.traces).unwrap_or_default();
        let weighed: Vec<_> = search
            .found
            .iter()
            .filter_map(|found| Some((search.weigh(found)?, (found.owner, found.inflection))))
            .collect();
        let bare = |analysis, weight, is_respelt| {
            let (enclitics, entries, lexicons) = Default::default();
            Detail {
                analysis,
                weight,
                count: 0,
                segments: Segments::whole(&fold(query.form)),
                enclitics,
                entries,
                lexicons,
                is_respelt,
            }
        };
        let (mut details, mut is_shown) = (Vec::new(), vec![false; traces.len()]);
        for reading in readings {
            let causes: Vec<_> = weighed
                .iter()
                .filter(|(own, _)| (&own.lemma, own.index, own.tag) == (&reading.lemma, reading.index, reading.tag))
                .map(|pair| pair.1)
                .collect();
            let own: Vec<usize> = (0..traces.len())
                .filter(|&place| traces[place].led_to.iter().any(|cause| causes.contains(cause)))
                .collect();
            own.iter().for_each(|&place| is_shown[place] = true);
            let analysis = Analysis::new(&reading.lemma, reading.index, lexicon.tag(reading.tag).in_compound(false));
            let weight =
                reading.weight * (-reading.misfit).exp() * if reading.is_name == query.capital { 1.0 } else { 0.05 };
            let mut detail = bare(analysis, weight, reading.origin.has(Origin::RESPELT));
            detail.count = if detail.is_respelt { 0 } else { reading.count as u32 };
            detail.lexicons.extend(
                (reading.origin.has(Origin::CORPUS) || own.is_empty() && wanted(BUILT_IN)).then(|| BUILT_IN.into()),
            );
            add(&mut details, self.traced(detail, &own.iter().map(|&place| &traces[place]).collect::<Vec<_>>()));
        }
        for (trace, _) in traces.iter().zip(is_shown).filter(|(trace, is_shown)| !is_shown && !trace.is_excluded) {
            let (headword, mut morph) = (
                self.headword(EntryId(trace.shelf, trace.split.stem.entry)),
                Morph::from_bits(trace.split.ending.slot),
            );
            morph.genders = if headword.upos.is_noun() { headword.genders } else { morph.genders };
            let tag = tag_from(morph, &Tag::parse(headword.upos, "", ""));
            add(
                &mut details,
                self.traced(
                    bare(Analysis::new(&headword.lemma, headword.index, tag), UNHEARD_OF, trace.is_respelt),
                    &[trace],
                ),
            );
        }
        details
    }

    /// *castigatissimus* and *amantior*, which no paradigm of a verb holds.
    fn compared_participles(self, form: &str, wanted: &dyn Fn(&str) -> bool, details: &mut Vec<Detail>) {
        for (infix, stem) in [("issim", 4), ("i", 3)] {
            for (at, _) in form.match_indices(infix).filter(|found| form[..found.0].ends_with(['t', 's', 'x'])) {
                let endings = PARADIGMS.endings.get(&form[at + infix.len()..]).iter();
                let slots: Vec<_> = endings
                    .filter(|ending| (paradigms::name(ending.paradigm), ending.stem, ending.rank) == ("altus", stem, 0))
                    .collect();
                let (ending, tense, case) = if form[..at].ends_with("nt") {
                    ("is", Tense::Present, Case::Gen)
                } else {
                    ("us", Tense::Perfect, Case::Nom)
                };
                let positive = [&form[..at], ending].concat();
                let is_positive = |detail: &Detail| {
                    let own = detail.analysis.tag.morph();
                    (own.mood, own.tense, own.case, own.number)
                        == (Some(Mood::Participle), Some(tense), Some(case), Some(Number::Sing))
                        && own.genders.allows(Genders::MASC)
                        && !detail.is_respelt
                };
                let participles = if slots.is_empty() { Vec::new() } else { self.found(Query::new(&positive), wanted) };
                for (participle, slot) in participles
                    .iter()
                    .filter(|detail| is_positive(detail))
                    .flat_map(|participle| slots.iter().map(move |slot| (participle, slot)))
                {
                    let (like, mut morph) = (&participle.analysis, Morph::from_bits(slot.slot));
                    (morph.mood, morph.tense, morph.voice) =
                        (Some(Mood::Participle), Some(tense), like.tag.morph().voice);
                    let analysis = Analysis::new(&like.lemma, like.index, tag_from(morph, &like.tag));
                    let weight = participle.weight.min(1.0) * if morph.case == Some(Case::Voc) { 1e-4 } else { 0.01 };
                    let segments = Segments::new(form, at, &like.lemma, morph);
                    add(details, Detail { analysis, weight, count: 0, segments, ..participle.clone() });
                }
            }
        }
    }
}
