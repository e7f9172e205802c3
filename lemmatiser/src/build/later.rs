//! Adds the words of `vocabulary.txt` that the corpus lacks.

use super::Draft;
use super::fit::Fit;
use ahash::AHashMap;
use priscian_corpus::input::significant_lines;
use priscian_corpus::spelling::fold;

/// They get no forms and a count of 0, which marks them as new lemmata.
pub fn add_words(drafts: &mut Vec<Draft>, fits: &mut Vec<Fit>) {
    let mut commonest: AHashMap<_, usize> = AHashMap::new();
    for (place, draft) in drafts.iter().enumerate().filter(|draft| !draft.1.is_name()) {
        let known = commonest.entry(draft.folded.clone()).or_insert(place);
        *known = if drafts[*known].count < draft.count { place } else { *known };
    }
    for (model, words) in
        significant_lines(include_str!("../../vocabulary.txt")).filter_map(|line| line.1.split_once(':'))
    {
        let Some(&model) = commonest.get(model) else { continue };
        for word in words.split_whitespace().map(fold) {
            let (lemma, stem) = word.split_once('/').map_or((word.as_str(), None), |(lemma, stem)| (lemma, Some(stem)));
            if !commonest.contains_key(lemma) {
                let Draft { kind, kind_tag, .. } = &drafts[model];
                drafts.push(Draft {
                    lemma: lemma.into(),
                    folded: lemma.into(),
                    index: 0,
                    kind: *kind,
                    kind_tag: kind_tag.clone(),
                    forms: Vec::new(),
                    count: 0,
                    capitals: 0,
                });
                fits.push(Fit::by_rule(fits[model].paradigm, lemma, stem));
            }
        }
    }
}
