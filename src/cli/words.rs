//! `priscian inflect`, `glossary` and `family`.

use super::present::{Output, Shape, inputs};
use super::{Lexicons, Reading, Tagging, load, say};
use crate::{Error, Options, Paradigm, Result, Tagger, Upos};
use clap::{Args, ValueEnum};
use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::input::Input;
use priscian_corpus::report::Report;
use priscian_dictionary::glossary::{Known, Order};
use priscian_dictionary::{Dictionary, family};
use std::path::PathBuf;

#[derive(Args)]
pub struct Consulting {
    /// Ask only these: built-in, collatinus, personal, lila, or a module's name [default: all]
    #[arg(long = "lexicon", value_name = "NAME", value_delimiter = ',')]
    chosen: Vec<String>,
    /// The language of translations, such as en, fr or de
    #[arg(long, alias = "lang", value_name = "CODE")]
    language: Option<String>,
    #[command(flatten)]
    pub(super) lexicons: Lexicons,
}

pub fn in_language(options: Options, language: Option<&String>) -> Result<Tagger> {
    let Some(language) = language else { return load(&options) };
    let tagger = load(&Options { language: language.clone(), ..options })?;
    match &tagger.dictionary(&[])?.translations.languages {
        known if known.contains(language) => {}
        known if known.is_empty() => super::warn("no lexicon in use has translations"),
        known => {
            return Err(Error::Other(format!(
                "there are no translations in '{language}'; the lexicons have {}",
                known.join(", ")
            )));
        }
    }
    Ok(tagger)
}

/// Says what to install for more, if anything is missing that would help.
pub fn suggest_more(tagger: &Tagger, has_unknown: bool) {
    if !tagger.lexicons.has_collatinus() {
        say("for translations, quantities and more words, run 'priscian lexicon install'");
    } else if has_unknown && tagger.lexicons.bank.is_none() {
        say("for names and later words, run 'priscian lexicon install lila'");
    }
}

impl Consulting {
    pub fn load(&self) -> Result<Tagger> {
        in_language(self.lexicons.options(), self.language.as_ref())
    }

    pub fn dictionary<'a>(&'a self, tagger: &'a Tagger) -> Result<Dictionary<'a>> {
        let names = tagger.reference().lexicons();
        match self.chosen.iter().find(|name| !names.contains(&name.as_str())) {
            Some(name) => Err(Error::Other(format!(
                "the lexicon '{name}' is not in use, only {}; see 'priscian lexicon --help'",
                names.join(", ")
            ))),
            None => tagger.dictionary(&self.chosen),
        }
    }
}

#[derive(Args)]
pub struct Inflect {
    /// `populus 2` names LASLA's homograph, and `populus2` that of Collatinus
    #[arg(required = true, num_args = 1..=2)]
    lemma: Vec<String>,
    #[command(flatten)]
    consulting: Consulting,
    #[command(flatten)]
    output: Output,
}

fn paradigm_report(paradigm: &Paradigm) -> Report {
    let marks = [
        (paradigm.forms.iter().any(|form| form.is_rare), "Forms in brackets are rare."),
        (
            paradigm.forms.iter().any(|form| form.is_inferred),
            "Forms after * have a stem that was inferred from similar words.",
        ),
    ];
    let notes = marks.into_iter().filter(|mark| mark.0).map(|mark| mark.1.into()).collect();
    Report { title: paradigm.heading(), notes, tables: paradigm.tables(), ..Report::default() }
}

impl Inflect {
    pub fn run(&self) -> Result<()> {
        let (tagger, lemma) = (self.consulting.load()?, self.lemma.join(" "));
        let dictionary = self.consulting.dictionary(&tagger)?;
        let paradigms = dictionary.inflect(&lemma);
        suggest_more(&tagger, paradigms.is_empty());
        if paradigms.is_empty() {
            let hint = tagger
                .analyse(&lemma)?
                .first()
                .map(|reading| format!("; it is a form of {}", reading.analysis.headword()));
            return Err(Error::Other(format!("no lexicon has the lemma '{lemma}'{}", hint.unwrap_or_default())));
        }
        let reports = paradigms.iter().map(paradigm_report);
        let text = match self.output.shape() {
            Shape::Table => {
                reports.map(|report| format!("{}\n\n{}", report.title, report.to_text())).collect::<Vec<_>>().join("\n")
            }
            Shape::Json => format!("{:#}\n", paradigms.iter().map(Paradigm::to_json).collect::<serde_json::Value>()),
            Shape::Csv => {
                let rows = paradigms.iter().flat_map(|paradigm| {
                    paradigm.forms.iter().map(|form| {
                        let note = if form.is_inferred {
                            "inferred"
                        } else if form.is_rare {
                            "rare"
                        } else {
                            ""
                        };
                        [
                            &priscian_corpus::headword(&paradigm.lemma, paradigm.index),
                            &form.form,
                            &form.features,
                            &form.description,
                            note,
                        ]
                        .map(Cell::from)
                        .into()
                    })
                });
                Grid::new(&["lemma", "form", "feats", "description", "note"], rows).to_csv()
            }
            Shape::Html => {
                let mut page = Report { title: lemma, ..Report::default() };
                for report in reports {
                    page.tables.extend([(report.title, Grid::default())].into_iter().chain(report.tables));
                    page.notes.extend(report.notes);
                }
                page.notes.sort();
                page.notes.dedup();
                page.to_html()
            }
        };
        self.output.write(self.consulting.lexicons.files(), &text)
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Sorting {
    Text,
    #[value(alias = "alpha")]
    Alphabetical,
    Frequency,
}

#[derive(Args)]
pub struct Glossary {
    /// Files or folders. Lemmata that they already have are kept [default: standard input]
    #[arg(value_name = "TEXT")]
    texts: Vec<PathBuf>,
    /// The order of the entries
    #[arg(long, default_value = "text")]
    order: Sorting,
    /// Leave out the lemmata that this file lists, one on each line. May be given several times
    #[arg(long, value_name = "FILE")]
    known: Vec<PathBuf>,
    /// The language of translations, such as en, fr or de
    #[arg(long, alias = "lang", value_name = "CODE")]
    language: Option<String>,
    /// The heading of the page [default: the file's name]
    #[arg(long)]
    title: Option<String>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    tagging: Tagging,
    #[command(flatten)]
    reading: Reading,
}

impl Glossary {
    pub fn run(&self) -> Result<()> {
        let tagger = in_language(Options { pin: true, ..self.tagging.options() }, self.language.as_ref())?;
        let (paths, mut known, mut sentences) = (inputs(&self.texts)?, Known::default(), Vec::new());
        for path in &self.known {
            known.add(&Input::open(path, None)?.read_all()?);
        }
        for path in &paths {
            let first = sentences.len();
            self.reading.for_each(path, |sentence| sentences.push(sentence))?;
            tagger.tag(&mut sentences[first..]);
        }
        let order = [Order::Text, Order::Alphabetical, Order::Frequency][self.order as usize];
        let glossary = tagger.dictionary(&[])?.glossary(&sentences, &known, order);
        let named = self
            .texts
            .first()
            .and_then(|path| path.file_stem())
            .map(|name| format!("Vocabulary of {}", name.display()));
        let text = match self.output.shape() {
            Shape::Table => glossary.to_text(),
            Shape::Csv => glossary.grid().to_csv(),
            Shape::Json => glossary.grid().to_json(),
            Shape::Html => glossary.to_html(self.title.as_deref().or(named.as_deref()).unwrap_or("Vocabulary")),
        };
        suggest_more(&tagger, false);
        self.output.write(paths.iter().chain(&self.known).chain(self.tagging.files()), &text)
    }
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("question").required(true).multiple(true))]
pub struct Family {
    /// List the words that share a root with this lemma
    #[arg(group = "question")]
    lemma: Option<String>,
    /// Only words with this prefix or suffix, such as `in-` or `bil`. May be given several times
    #[arg(long, value_name = "AFFIX", allow_hyphen_values = true, group = "question")]
    affix: Vec<String>,
    /// Only this part of speech, such as NOUN or ADJ
    #[arg(long, alias = "upos", group = "question", value_parser = part_of_speech)]
    pos: Option<Upos>,
    /// List the affixes themselves
    #[arg(long, group = "question", conflicts_with_all = ["lemma", "affix", "pos"])]
    affixes: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    lexicons: Lexicons,
}

fn part_of_speech(text: &str) -> Result<Upos, String> {
    Upos::from_short(&text.to_uppercase()).ok_or_else(|| {
        format!("give one of {}", Upos::ALL.iter().map(|upos| upos.short()).collect::<Vec<_>>().join(", "))
    })
}

impl Family {
    pub fn run(&self) -> Result<()> {
        let tagger = load(&self.lexicons.options())?;
        let bank = tagger.reference().lemmatiser.bank;
        let bank = bank.ok_or_else(|| {
            Error::Other("word families come from the LiLa Lemma Bank; run 'priscian lexicon install lila'".into())
        })?;
        let grid = match self.affixes {
            true => family::affixes(bank),
            false => family::select(bank, self.lemma.as_deref(), &self.affix, self.pos).map_err(Error::Other)?,
        };
        let title = self.lemma.as_ref().map_or("Word formation".into(), |lemma| format!("The family of {lemma}"));
        self.output.report(self.lexicons.files(), &Report::new(&title, grid))
    }
}
