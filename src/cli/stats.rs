//! `priscian stats`.

use super::present::{Output, Shape, inputs};
use super::{Reading, warn};
use crate::{Error, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand, ValueEnum, value_parser};
use priscian_corpus::pattern::Pattern;
use priscian_corpus::report::Report;
use priscian_corpus_stats::{Collection, Sorting, Unit};
use std::io::IsTerminal;
use std::path::PathBuf;

/// The rows that are shown of a ranking on a terminal or a page, and of each text in a comparison of all.
const ON_TERMINAL: usize = 50;
const ON_PAGE: usize = 1000;
const FOR_EACH_TEXT: usize = 10;

#[derive(Args)]
pub struct Texts {
    /// Annotated files, or folders of them; each file is a text [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Take as one text the files whose names are the same up to the first `_`
    #[arg(long)]
    authors: bool,
    /// Only the first rows; 0 for all [default: all, but 50 of a ranking on a terminal and 1000 on a page]
    #[arg(long, value_name = "N")]
    top: Option<usize>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub struct Selection {
    /// Count only the words that match a pattern, such as `NOUN abl`
    #[arg(long = "where", value_name = "PATTERN", value_parser = pattern)]
    filter: Option<Pattern>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Order {
    Text,
    Left,
    Right,
}

fn unit() -> impl TypedValueParser<Value = Unit> {
    PossibleValuesParser::new(Unit::NAMES.map(|unit| unit.0))
        .map(|name| Unit::NAMES.iter().find(|unit| unit.0 == name).map_or(Unit::Lemma, |unit| unit.1))
}

/// A bare word that names no feature is a form.
fn pattern(text: &str) -> Result<Pattern, String> {
    let is_words = text.split_whitespace().all(|word| word.trim_matches('*').chars().all(char::is_alphabetic));
    let as_forms =
        || Pattern::parse_query(&text.split_whitespace().map(|word| format!("[form={word}]")).collect::<String>());
    let has_feature =
        text.split_whitespace().count() > 1 && text.split_whitespace().any(|word| Pattern::parse_query(word).is_ok());
    Pattern::parse_query(text).or_else(|cause| if is_words && !has_feature { as_forms() } else { Err(cause) })
}

#[derive(Subcommand)]
pub enum Stats {
    /// Count lemmata, forms or tags
    Freq {
        /// What to count; a headword is a lemma with its homograph index
        #[arg(long, default_value = "lemma", value_parser = unit())]
        by: Unit,
        /// Leave out what is rarer than this
        #[arg(long, value_name = "N", default_value = "1")]
        min: usize,
        /// Add a column for each text
        #[arg(long)]
        per_text: bool,
        /// Give the index of lemmata, as `stats index` does
        #[arg(long, conflicts_with_all = ["min", "per_text"])]
        index: bool,
        #[command(flatten)]
        selection: Selection,
        #[command(flatten)]
        texts: Texts,
    },
    /// List each lemma with its forms and their references
    Index {
        #[command(flatten)]
        selection: Selection,
        #[command(flatten)]
        texts: Texts,
    },
    /// Show each match of a pattern in its context
    #[command(alias = "kwic")]
    Concordance {
        /// A form, `lemma=urbs`, `NOUN abl`, or a sequence such as `[ADP] [NOUN abl]`
        #[arg(value_parser = pattern)]
        pattern: Pattern,
        /// Words of context on each side
        #[arg(long, value_name = "N", default_value = "5")]
        width: usize,
        /// By place in the text, or by the words to the left or right
        #[arg(long, default_value = "text")]
        sort: Order,
        #[command(flatten)]
        texts: Texts,
    },
    /// Rank the words that stand near a pattern
    #[command(alias = "cooc")]
    Cooccurrence {
        /// As for a concordance
        #[arg(value_parser = pattern)]
        pattern: Pattern,
        /// Words on each side, within the sentence [default: the whole sentence]
        #[arg(long, value_name = "N")]
        window: Option<usize>,
        /// What to count
        #[arg(long, default_value = "lemma", value_parser = unit())]
        by: Unit,
        /// Leave out what is neither found nor expected so often
        #[arg(long, value_name = "N", default_value = "2")]
        min: usize,
        #[command(flatten)]
        texts: Texts,
    },
    /// Rank what marks one text or author against the rest
    Keyness {
        /// The texts whose names contain this [default: each text in turn, with ten rows]
        #[arg(long, value_name = "NAME")]
        target: Option<String>,
        /// What to count
        #[arg(long, default_value = "lemma", value_parser = unit())]
        by: Unit,
        /// Leave out what is neither found nor expected so often
        #[arg(long, value_name = "N", default_value = "2")]
        min: usize,
        #[command(flatten)]
        selection: Selection,
        #[command(flatten)]
        texts: Texts,
    },
    /// Place the texts on two axes by their commonest words
    #[command(alias = "ca")]
    Correspondence {
        /// What to count
        #[arg(long, default_value = "lemma", value_parser = unit())]
        by: Unit,
        /// How many of the commonest to use
        #[arg(long, value_name = "N", default_value = "100")]
        items: usize,
        #[command(flatten)]
        selection: Selection,
        #[command(flatten)]
        texts: Texts,
    },
    /// Count runs of tags or words
    Ngrams {
        /// The length of a run
        #[arg(short = 'n', long, value_name = "N", default_value = "2", value_parser = value_parser!(u8).range(1..=10))]
        length: u8,
        /// What to count
        #[arg(long, default_value = "tag", value_parser = unit())]
        by: Unit,
        /// Leave out what is rarer than this
        #[arg(long, value_name = "N", default_value = "1")]
        min: usize,
        #[command(flatten)]
        texts: Texts,
    },
    /// Measure how much the tags before a word tell about its own
    Entropy {
        /// What to predict
        #[arg(long, default_value = "tag", value_parser = unit())]
        by: Unit,
        /// The greatest distance for mutual information
        #[arg(long, value_name = "N", default_value = "8", value_parser = value_parser!(u8).range(1..=50))]
        distance: u8,
        #[command(flatten)]
        texts: Texts,
    },
    /// Test features of a word and its neighbours against its part of speech, by χ²
    #[command(alias = "chi2")]
    Features(Texts),
}

impl Texts {
    /// `is_ranking` says that the first rows are the ones that matter.
    fn answer(&self, is_ranking: bool, query: impl FnOnce(&Collection) -> Result<Report, String>) -> Result<()> {
        let paths = inputs(&self.files)?;
        let mut collection = Collection::read(&paths, |path| self.reading.open(path))?;
        collection.warnings.iter().for_each(warn);
        if self.authors {
            collection.join_authors();
        }
        let mut report = query(&collection).map_err(Error::Other)?;
        let usual = match self.output.shape() {
            Shape::Table if self.output.is_standard() && std::io::stdout().is_terminal() => ON_TERMINAL,
            Shape::Html => ON_PAGE,
            _ => 0,
        };
        let (rows, top) = (&mut report.tables[0].1.rows, self.top.unwrap_or(if is_ranking { usual } else { 0 }));
        if (1..rows.len()).contains(&top) {
            report.notes.push(format!("The first {top} of {} rows are shown; --top 0 shows all.", rows.len()));
            rows.truncate(top);
        }
        let written = self.output.report(&paths, &report);
        // The process is about to end, and freeing millions of strings takes time.
        std::mem::forget((collection, report));
        written
    }
}

impl Stats {
    pub(super) fn run(self) -> Result<()> {
        match self {
            Self::Freq { index: true, selection, texts, .. } | Self::Index { selection, texts } => {
                texts.answer(false, |all| Ok(all.index(selection.filter.as_ref())))
            }
            Self::Freq { by, min, per_text, selection, texts, .. } => {
                texts.answer(true, |all| Ok(all.frequencies(by, selection.filter.as_ref(), min, per_text)))
            }
            Self::Concordance { pattern, width, sort, texts } => texts.answer(false, |all| {
                Ok(all.concordance(&pattern, width, [Sorting::Text, Sorting::Left, Sorting::Right][sort as usize]))
            }),
            Self::Cooccurrence { pattern, window, by, min, texts } => {
                texts.answer(true, |all| Ok(all.cooccurrence(&pattern, by, window.unwrap_or(usize::MAX), min)))
            }
            Self::Keyness { target, by, min, selection, mut texts } => {
                let each = if target.is_some() { 0 } else { texts.top.take().unwrap_or(FOR_EACH_TEXT) };
                let each = if each == 0 { usize::MAX } else { each };
                texts.answer(target.is_some(), |all| {
                    all.keyness(target.as_deref(), by, selection.filter.as_ref(), min, each)
                })
            }
            Self::Correspondence { by, items, selection, texts } => {
                texts.answer(false, |all| all.correspondence(by, selection.filter.as_ref(), items))
            }
            Self::Ngrams { length, by, min, texts } => texts.answer(true, |all| Ok(all.ngrams(by, length.into(), min))),
            Self::Entropy { by, distance, texts } => texts.answer(false, |all| Ok(all.entropy(by, distance.into()))),
            Self::Features(texts) => texts.answer(false, |all| Ok(all.contingency())),
        }
    }
}
