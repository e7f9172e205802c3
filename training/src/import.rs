//! A model from the lists of LASLA's own tagger.

use priscian_corpus::lasla::statistics::{self, ShortTag, Statistics};
use priscian_corpus::spelling::{fold, starts_with_capital};
use priscian_corpus::{Error, Result};
use priscian_lemmatiser::{Attested, Lexicon, enclitic_key};
use priscian_tagger::calibration::Calibration;
use priscian_tagger::hmm::{BOUNDARY, Hmm, state_key};
use priscian_tagger::{Model, Record};
use std::collections::BTreeMap;

/// Its tags are not our states: `A11` is both nouns and names. Each trigram is shared out among
/// the states in proportion to the words that the form list has in each.
pub fn import(statistics: &Statistics) -> Result<Model> {
    let mut states: BTreeMap<ShortTag, BTreeMap<u32, f32>> =
        BTreeMap::from([(statistics::BOUNDARY, BTreeMap::from([(BOUNDARY, 1.0)]))]);
    let mut words = Vec::new();
    for (form, analysis, tag, count) in statistics.words().filter(|word| word.3 > 0) {
        let (enclitic, capitals) = (tag[1] == b'e', if starts_with_capital(&form) { count } else { 0 });
        *states.entry(tag).or_default().entry(state_key(&analysis.tag, enclitic)).or_default() += count as f32;
        // The lists give an auxiliary no features, so it takes those of the same form on its own.
        if analysis.lemma == "sum" && analysis.tag.morph().case.is_none() {
            let auxiliary = priscian_corpus::Analysis::new("sum", Some('2'), analysis.tag.with_xpos("Z6"));
            *states.entry(*b"#  ").or_default().entry(state_key(&auxiliary.tag, false)).or_default() += count as f32;
            words.push(Attested { form: fold(&form), analysis: auxiliary, count: count.div_ceil(3), capitals: 0 });
        }
        words.push(Attested {
            form: if enclitic { enclitic_key(&fold(&form)) } else { fold(&form) },
            analysis,
            count,
            capitals,
        });
    }
    if words.is_empty() {
        return Err(Error::Other("the lists hold no analysed word".into()));
    }
    for shares in states.values_mut() {
        let total: f32 = shares.values().sum();
        shares.values_mut().for_each(|share| *share /= total);
    }
    let mut counts: BTreeMap<[u32; 3], f32> = BTreeMap::new();
    for (tags, count) in statistics.trigrams() {
        let mut shared = vec![([BOUNDARY; 3], count as f32)];
        for shares in tags.iter().map(|tag| states.get(tag)) {
            // Our sentences start afresh, where theirs run on from the one before.
            let extend = |&([_, b, c], count): &([u32; 3], f32)| {
                shares
                    .into_iter()
                    .flatten()
                    .map(move |(&state, share)| ([if c == BOUNDARY { BOUNDARY } else { b }, c, state], count * share))
            };
            shared = shared.iter().flat_map(extend).filter(|part| part.1 > 0.01).collect();
        }
        shared.into_iter().for_each(|(states, count)| *counts.entry(states).or_default() += count);
    }
    let counts = counts
        .into_iter()
        .map(|(states, count)| (states, count.round() as u32))
        .filter(|counted| counted.1 > 0)
        .collect();
    words.sort_by(|a, b| a.form.cmp(&b.form));
    let mut record = Record::default();
    record.name = "imported".into();
    record.files.push(("listForm9.csv".into(), words.iter().map(|word| u64::from(word.count)).sum()));
    Ok(Model {
        record,
        lexicon: Lexicon::build(&words, &[])?,
        hmm: Hmm::new(&counts),
        hmm_calibration: Calibration::default(),
        context: None,
        checksum: 0,
    })
}
