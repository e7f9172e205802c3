//! How much of a text each lexicon knows, without guessing.

use crate::Dictionary;
use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::report::Report;
use priscian_corpus::spelling::{fold, is_punctuation, roman_value, starts_with_capital};
use priscian_corpus::{Sentence, Upos, mend};
use priscian_lemmatiser::Query;
use priscian_lemmatiser::reference::Detail;
use rayon::prelude::*;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Default)]
struct Tally {
    count: usize,
    lower_case: usize,
}

/// The word types of a text. Letter case and vowel marks make no new type.
#[derive(Default)]
pub struct Types(BTreeMap<String, (String, Tally)>);

impl Types {
    pub fn add(&mut self, mut sentence: Sentence) {
        mend::mend(&mut sentence);
        for word in sentence.words().filter(|word| !is_punctuation(&word.form)) {
            let form = &word.form;
            let (shown, tally) =
                self.0.entry(fold(form).into()).or_insert_with(|| (form.to_string(), Tally::default()));
            let is_lower_case = form.starts_with(char::is_lowercase) && fold(form).is_ascii();
            if is_lower_case && starts_with_capital(shown) {
                *shown = form.to_string();
            }
            (tally.count, tally.lower_case) = (tally.count + 1, tally.lower_case + usize::from(is_lower_case));
        }
    }
}

const KINDS: [&str; 4] = ["numerals", "abbreviations", "foreign words", "other words"];

/// Its place in [`KINDS`].
fn kind(form: &str) -> usize {
    let (folded, bare) = (fold(form), form.trim_matches('.'));
    if form.contains(char::is_numeric) || roman_value(bare).is_some() {
        0
    } else if form.ends_with('.') || folded.chars().count() == 1 && folded.is_ascii() {
        1
    } else if !folded.is_ascii() || folded.contains('w') {
        2
    } else {
        3
    }
}

impl Dictionary<'_> {
    fn knows(self, form: &str, lexicon: Option<&str>) -> bool {
        let details = self.reference.details(Query::new(form), &|name| lexicon.is_none_or(|lexicon| lexicon == name));
        // Figures and Greek get a reading by rule, which is no knowledge of the word.
        let is_listed = |detail: &Detail| {
            (detail.count > 0 || !detail.entries.is_empty() || kind(form) == 3) && detail.analysis.tag.upos() != Upos::X
        };
        details.iter().any(|detail| is_listed(detail) && !(detail.is_respelt && kind(form) < 2))
    }

    pub fn coverage(self, types: &Types) -> Report {
        let names = self.reference.lexicons();
        let judge = |(_, (form, tally)): (&String, &(String, Tally))| {
            let mut known: Vec<bool> = names.iter().map(|&name| self.knows(form, Some(name))).collect();
            known.push(known.contains(&true));
            (form.clone(), *tally, known)
        };
        let judged: Vec<(String, Tally, Vec<bool>)> = types.0.par_iter().map(judge).collect();
        let counts = |is_counted: &dyn Fn(&str, &[bool]) -> bool| {
            let counted = judged.iter().filter(|word| is_counted(&word.0, &word.2));
            counted.fold([0; 3], |sums, word| [sums[0] + 1, sums[1] + word.1.count, sums[2] + word.1.lower_case])
        };
        let all = counts(&|_, _| true);
        let row = |name: &str, own: [usize; 3]| {
            let share = |place: usize| Cell::Figure(100.0 * own[place] as f64 / all[place].max(1) as f64);
            vec![name.into(), own[0].into(), share(0), own[1].into(), share(1), own[2].into(), share(2)]
        };
        let columns =
            |first| [first, "types", "types_percent", "tokens", "tokens_percent", "lower_case", "lower_case_percent"];
        let lexicons = names
            .iter()
            .copied()
            .chain(["any"])
            .enumerate()
            .map(|(place, name)| row(name, counts(&|_, known| known[place])));
        let kinds = KINDS
            .iter()
            .enumerate()
            .map(|(place, name)| row(name, counts(&|form, known| !known[names.len()] && kind(form) == place)));

        let mut unknown: Vec<_> = judged.iter().filter(|word| !word.2[names.len()]).collect();
        unknown.sort_by_key(|word| std::cmp::Reverse((kind(&word.0), word.1.count)));
        let words: BTreeMap<String, &str> = unknown
            .iter()
            .filter(|word| kind(&word.0) >= 2)
            .map(|word| (fold(&word.0).into(), word.0.as_str()))
            .collect();
        let proposals =
            self.reference.proposals(&words.keys().map(String::as_str).collect::<Vec<_>>()).into_iter().map(
                |proposal| {
                    let forms: Vec<&str> = proposal.forms.iter().map(|form| words[form]).collect();
                    let lemma = crate::principal_parts::capitalised(
                        &proposal.lemma,
                        forms.iter().all(|form| starts_with_capital(form)),
                    );
                    [&lemma, proposal.paradigm, &proposal.stems[0], &forms.join(" ")].map(Cell::from).into()
                },
            );
        let listed =
            unknown.iter().map(|word| vec![word.0.as_str().into(), KINDS[kind(&word.0)].into(), word.1.count.into()]);
        let tables = [
            ("known", Grid::new(&columns("lexicon"), lexicons)),
            ("unknown", Grid::new(&columns("kind"), kinds)),
            ("forms", Grid::new(&["form", "kind", "count"], listed)),
            ("proposals", Grid::new(&["lemma", "paradigm", "stem", "forms"], proposals)),
        ];
        Report {
            title: "Coverage".into(),
            tables: tables.map(|(name, grid)| (name.into(), grid)).into(),
            ..Report::default()
        }
    }
}
