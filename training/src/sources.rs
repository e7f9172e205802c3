//! The counts that lexicons and the HMM are made from: the corpus's, and the base model's.

use crate::adapt;
use crate::corpus::Corpus;
use crate::examples::{FOLDS, Layout};
use priscian_corpus::Result;
use priscian_corpus_stats::{Counts, trigrams};
use priscian_lemmatiser::{Attested, AttestedDivision, Lexicon, enclitic_key};
use priscian_tagger::Model;
use priscian_tagger::hmm::{BOUNDARY, Hmm, outside_compound, state_key};

/// When a model is adapted, a word of the user's corpus counts as this many of the base's.
const OWN_WEIGHT: u32 = 4;

pub struct Sources<'a> {
    counts: Counts,
    base: Option<&'a Model>,
    inherited: (Vec<Attested>, Vec<AttestedDivision>),
    /// The base followed other conventions.
    is_converted: bool,
}

impl<'a> Sources<'a> {
    pub fn new(corpus: &Corpus, layout: &Layout, base: Option<&'a Model>) -> Self {
        let sentences = layout.passages.iter().flat_map(|passage| {
            corpus.sentences[passage.sentences.clone()].iter().map(|sentence| (passage.fold, sentence))
        });
        let mut sources =
            Self { counts: Counts::new(sentences, FOLDS), base, inherited: Default::default(), is_converted: false };
        if let Some((mut words, divisions)) = base.map(|base| base.lexicon.attested()) {
            sources.is_converted = adapt::convert(&mut words, &sources.own(None));
            sources.inherited = (words, divisions);
        }
        sources
    }

    fn weight(&self) -> u32 {
        if self.base.is_some() { OWN_WEIGHT } else { 1 }
    }

    fn own(&self, without: Option<usize>) -> Vec<Attested> {
        let attested = self.counts.triples(without).map(|(triple, tally)| Attested {
            form: if triple.enclitic { enclitic_key(&triple.form) } else { triple.form.as_str().into() },
            analysis: triple.analysis.clone(),
            count: tally.count * self.weight(),
            capitals: tally.capitals * self.weight(),
        });
        attested.collect()
    }

    /// The lexicon of the whole corpus, or of all but one fold.
    pub fn lexicon(&self, without: Option<usize>) -> Result<Lexicon> {
        let (mut words, mut inherited) = (self.own(without), self.inherited.0.clone());
        if self.is_converted {
            adapt::subdue(&mut inherited, &words);
        }
        words.append(&mut inherited);
        words.sort_by(|a, b| a.form.cmp(&b.form));
        let own = self.counts.divisions(without).map(|(form, parts, count)| AttestedDivision {
            form: form.into(),
            parts: parts.iter().map(Into::into).collect(),
            count: count * self.weight(),
        });
        let mut divisions: Vec<_> = own.chain(self.inherited.1.iter().cloned()).collect();
        divisions.sort();
        divisions.dedup_by(|later, kept| {
            let same = (&later.form, &later.parts) == (&kept.form, &kept.parts);
            kept.count += if same { later.count } else { 0 };
            same
        });
        Lexicon::build(&words, &divisions)
    }

    pub fn hmm(&self, corpus: &Corpus) -> Hmm {
        let mut counts = trigrams(&corpus.sentences, BOUNDARY, state_key);
        counts.values_mut().for_each(|count| *count *= self.weight());
        let marks_compounds = self.inherited.0.iter().any(|word| word.analysis.tag.is_compound_participle());
        for (states, count) in self.base.iter().flat_map(|base| base.hmm.counts()) {
            *counts.entry(if marks_compounds { states } else { states.map(outside_compound) }).or_default() += count;
        }
        Hmm::new(&counts)
    }
}
