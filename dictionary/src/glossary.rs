//! The vocabulary of a tagged text, for readers.

use crate::Dictionary;
use ahash::AHashMap;
use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::html::{escape, page};
use priscian_corpus::input::significant_lines;
use priscian_corpus::spelling::{fold, fold_lemma};
use priscian_corpus::{Analysis, Sentence, Source, Upos, english};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Text,
    Alphabetical,
    Frequency,
}

/// The lemmata that the reader knows, each with an index if only that homograph is meant.
#[derive(Default)]
pub struct Known(BTreeSet<(String, Option<char>)>);

impl Known {
    /// A line begins with a lemma, so an earlier glossary's CSV is such a list.
    pub fn add(&mut self, text: &str) {
        for (_, line) in significant_lines(text) {
            let mut words =
                line.split([',', ';', '\t', ':']).next().unwrap_or_default().trim_matches('"').split_whitespace();
            let lemma = words.next().unwrap_or_default();
            let index = words
                .next()
                .and_then(|word| word.parse::<char>().ok())
                .filter(|index| index.is_ascii_digit() || index.is_ascii_uppercase());
            self.0.insert((fold_lemma(lemma).into(), index));
        }
    }

    fn has(&self, lemma: &str, index: Option<char>) -> bool {
        [None, index].into_iter().any(|index| self.0.contains(&(fold_lemma(lemma).into(), index)))
    }
}

struct Item {
    analysis: Analysis,
    entry: String,
    translation: String,
    count: usize,
    forms: Vec<String>,
    /// Of its first occurrence.
    citation: String,
    is_guess: bool,
}

pub struct Glossary {
    items: Vec<Item>,
    order: Order,
}

const STYLE: &str = "body{font-family:Georgia,serif}main{columns:2 18rem;column-gap:2rem}\
main p{margin:0 0 .3rem 1.2rem;text-indent:-1.2rem;break-inside:avoid}small{color:#555}\
h2{font-size:1rem;margin:.8rem 0 .3rem;break-after:avoid;border-bottom:1px solid #999}\
@media print{body{font-size:10.5pt;margin:0;max-width:none}}";

impl Dictionary<'_> {
    pub fn glossary(self, sentences: &[Sentence], known: &Known, order: Order) -> Glossary {
        let (mut items, mut places): (Vec<Item>, AHashMap<_, Option<usize>>) = Default::default();
        let tokens = sentences.iter().filter(|sentence| !sentence.is_label).flat_map(|sentence| &sentence.tokens);
        for (token, word) in tokens.flat_map(|token| token.words.iter().map(move |word| (token, word))) {
            let is_word = |analysis: &&Analysis| {
                analysis.lemma.contains(char::is_alphabetic) && !matches!(analysis.tag.upos(), Upos::Punct | Upos::Sym)
            };
            let Some(mut analysis) = word.analysis.as_ref().filter(is_word).cloned() else { continue };
            // LASLA numbers the auxiliary apart from *sum*, which a reader does not.
            if analysis.tag.is_compound_auxiliary() && analysis.lemma == "sum" {
                analysis.index = analysis.index.map(|_| '1');
            }
            let key = (analysis.lemma.clone(), analysis.index, analysis.tag.upos().is_verb());
            let place = *places.entry(key).or_insert_with(|| {
                let (entry, translation) = self.entry(&analysis);
                if [&analysis.lemma, entry.split(',').next()?].iter().any(|lemma| known.has(lemma, analysis.index)) {
                    return None;
                }
                let citation = token.citation.as_deref().unwrap_or_default().replace('_', " ").replace(',', ", ");
                items.push(Item {
                    analysis,
                    entry,
                    translation: translation.unwrap_or_default(),
                    count: 0,
                    forms: Vec::new(),
                    citation,
                    is_guess: true,
                });
                Some(items.len() - 1)
            });
            let Some(item) = place.map(|place| &mut items[place]) else { continue };
            (item.count, item.is_guess) = (item.count + 1, item.is_guess && word.source == Some(Source::Guess));
            if !item.forms.iter().any(|form| fold(form) == fold(&word.form)) {
                item.forms.push(word.form.to_string());
            }
        }
        if order != Order::Text {
            items.sort_by_cached_key(|item| {
                (
                    std::cmp::Reverse(if order == Order::Frequency { item.count } else { 0 }),
                    fold(&item.entry),
                    item.analysis.index,
                )
            });
        }
        Glossary { items, order }
    }
}

impl Glossary {
    pub fn grid(&self) -> Grid {
        let row = |item: &Item| {
            let part = english::part_of_speech(item.analysis.tag.upos());
            let note = if item.is_guess { "guess" } else { "" };
            let cells = [
                &item.analysis.headword(),
                &item.entry,
                part,
                &item.translation,
                &item.forms.join(" "),
                &item.citation,
                note,
            ];
            cells.map(Cell::from).into_iter().chain([item.count.into()]).collect()
        };
        Grid::new(
            &["lemma", "entry", "part_of_speech", "translation", "forms", "first", "note", "count"],
            self.items.iter().map(row),
        )
    }

    pub fn to_text(&self) -> String {
        let line = |item: &Item| {
            let colon = if item.translation.is_empty() { "" } else { ": " };
            format!("{}{}{colon}{}\n", item.entry, if item.is_guess { " (guess)" } else { "" }, item.translation)
        };
        self.items.iter().map(line).collect()
    }

    pub fn to_html(&self, title: &str) -> String {
        let (mut body, mut heading) = (String::from("<main>\n"), String::new());
        for item in &self.items {
            let own = match self.order {
                Order::Text => item.citation.clone(),
                Order::Alphabetical => fold(&item.entry)
                    .chars()
                    .take(1)
                    .flat_map(char::to_uppercase)
                    .collect::<String>()
                    .replace('U', "U, V"),
                Order::Frequency => String::new(),
            };
            if own != heading && !own.is_empty() {
                body += &format!("<h2>{}</h2>\n", escape(&own));
                heading = own;
            }
            let note = match self.order {
                Order::Text => item.forms[0].clone(),
                _ => format!("{}×", item.count),
            };
            let part = if item.is_guess { "guess" } else { english::part_of_speech(item.analysis.tag.upos()) };
            let [entry, translation, note] = [&item.entry, &item.translation, &note].map(|text| escape(text));
            body += &format!("<p><b lang=\"la\">{entry}</b> <i>{part}</i> {translation} <small>({note})</small></p>\n");
        }
        page(title, STYLE, &(body + "</main>\n"))
    }
}
