//! The command line: arguments, messages and exit status.

mod analyse;
mod eval;
mod examples;
mod files;
mod lexicon;
mod model;
mod present;
mod progress;
mod review;
mod shell;
mod stats;
mod train;
mod words;

use crate::{Decoder, Error, Location, Options, Result, Tagger};
use clap::{Args, Parser};
use priscian_corpus::Encoding;
use priscian_corpus::formats::{Format, ReadOptions};
use priscian_corpus::text::{References, SentenceEnds};
use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;

/// A Latin lemmatiser and tagger
#[derive(Parser)]
#[command(name = "priscian", version, after_help = examples::GENERAL)]
enum Command {
    /// Give each word its lemma, part of speech and features
    #[command(after_help = examples::TAG)]
    Tag(Tag),
    /// Correct a tagged text in the browser
    #[command(after_help = examples::REVIEW)]
    Review(review::Review),
    /// Change a file's format without tagging it
    #[command(after_help = examples::CONVERT)]
    Convert(files::Job),
    /// Build a model from annotated files
    #[command(after_help = examples::TRAIN)]
    Train(train::Train),
    /// Measure a model, or another tool's output, against annotated files
    #[command(after_help = examples::EVAL)]
    Eval(eval::Eval),
    /// List every reading of a word, out of context
    #[command(alias = "analyze", after_help = examples::ANALYSE)]
    Analyse(analyse::Analyse),
    /// Decline or conjugate a lemma
    #[command(after_help = examples::INFLECT)]
    Inflect(words::Inflect),
    /// List a text's vocabulary with translations
    #[command(after_help = examples::GLOSSARY)]
    Glossary(words::Glossary),
    /// List a lemma's word family, or the words with an affix
    #[command(after_help = examples::FAMILY)]
    Family(words::Family),
    /// Install lexicons, and manage modules and your own words
    #[command(subcommand, after_help = examples::LEXICON)]
    Lexicon(lexicon::Lexicon),
    /// Say what a model was trained on, or exchange statistics with LASLA's own tagger
    #[command(subcommand, after_help = examples::MODEL)]
    Model(model::Model),
    /// Count, search and compare annotated texts
    #[command(subcommand, after_help = examples::STATS)]
    Stats(stats::Stats),
    /// Print a script that lets a shell complete the commands
    #[command(after_help = examples::COMPLETIONS)]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, for `man`
    #[command(alias = "man")]
    Manual,
}

#[derive(Args)]
struct Tag {
    #[command(flatten)]
    job: files::Job,
    /// List every reading with its probability and source
    #[arg(long)]
    candidates: bool,
    /// Say why each word's reading beat the runner-up
    #[arg(long)]
    explain: bool,
    /// Keep the lemmata and tags that the input gives, and decode the rest around them
    #[arg(long)]
    pin: bool,
    #[command(flatten)]
    tagging: Tagging,
}

#[derive(Args)]
#[command(next_help_heading = "Model")]
struct Lexicons {
    /// A model from `priscian train` [default: the embedded LASLA model]
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// The data folder of Collatinus, or `none` [default: $PRISCIAN_COLLATINUS, or an installed copy]
    #[arg(long, value_name = "DIR")]
    collatinus: Option<PathBuf>,
    /// A Collatinus module to stack on top: a .col file or a folder. May be given several times
    #[arg(long = "module", value_name = "PATH")]
    modules: Vec<PathBuf>,
    /// Leave out the modules that `lexicon add` copied in
    #[arg(long)]
    no_added_modules: bool,
    /// The folder of your personal lexicon, or `none` [default: $PRISCIAN_PERSONAL, or the one among your data]
    #[arg(long, value_name = "DIR")]
    personal: Option<PathBuf>,
    /// The LiLa Lemma Bank, or `none` [default: $PRISCIAN_LILA, or an installed copy]
    #[arg(long, value_name = "PATH")]
    lila: Option<PathBuf>,
    /// Your own links from Collatinus to the model's lemmata
    #[arg(long, value_name = "FILE", env = "PRISCIAN_LINKS")]
    links: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Model")]
struct Tagging {
    #[command(flatten)]
    lexicons: Lexicons,
    /// context, hmm or frequency
    #[arg(long, default_value = "context")]
    decoder: Decoder,
    /// Context rules that force or forbid readings
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// [default: one for each core]
    #[arg(long, value_name = "N", value_parser = thread_count)]
    threads: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
struct Reading {
    /// text, words, conllu, tei, apn, zpn, tsv, csv, vertical or jsonl [default: recognised]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// Such as utf-8, utf-16le, windows-1252 or macroman [default: recognised]
    #[arg(long)]
    encoding: Option<Encoding>,
    /// The marks that end a sentence, or `line` for one sentence a line
    #[arg(long, value_name = "MARKS", default_value = ".?!;:")]
    sentences: SentenceEnds,
    /// Citations in plain text: `markers`, `none`, or the levels to count by blank lines, such as `book=2,chapter,line`
    #[arg(long, value_name = "RULE", default_value = "markers")]
    references: References,
}

fn thread_count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().map(NonZero::get).filter(|&count: &usize| count <= 1024).ok_or("give a number from 1 to 1024")
}

impl Lexicons {
    fn options(&self) -> Options {
        let [collatinus, personal, lila] = [&self.collatinus, &self.personal, &self.lila]
            .map(|path| path.clone().map_or(Location::Installed, Into::into));
        let (model, modules, links) = (self.model.clone(), self.modules.clone(), self.links.clone());
        Options {
            model,
            collatinus,
            modules,
            added_modules: !self.no_added_modules,
            personal,
            lila,
            links,
            ..Options::default()
        }
    }

    /// The files that are read besides the texts.
    fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.model, &self.links, &self.personal, &self.lila].into_iter().flatten().chain(&self.modules)
    }
}

/// Loads the model and lexicons, and says what had to be left out.
fn load(options: &Options) -> Result<Tagger> {
    Tagger::new(options).inspect(|tagger| tagger.warnings().iter().for_each(warn))
}

impl Tagging {
    fn options(&self) -> Options {
        Options { decoder: self.decoder, rules: self.rules.clone(), threads: self.threads, ..self.lexicons.options() }
    }

    /// The files that are read besides the texts.
    fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.lexicons.files().chain(&self.rules)
    }
}

impl Reading {
    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.format, options.encoding) = (self.from, self.encoding);
        (options.sentence_ends, options.references) = (self.sentences.clone(), self.references.clone());
        options
    }
}

/// A message on standard error, which may be closed.
fn say(message: impl std::fmt::Display) {
    _ = writeln!(std::io::stderr(), "priscian: {message}");
}

fn warn(message: impl std::fmt::Display) {
    say(format_args!("warning: {message}"));
}

fn print(text: &str) -> Result<()> {
    std::io::stdout().write_all(text.as_bytes()).map_err(|source| Error::io("standard output", source))
}

/// Runs the program with the arguments of this process.
pub fn run() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Tag(Tag { job, candidates, explain, pin, tagging }) => {
            let tagger =
                load(&Options { candidates: candidates || job.needs_candidates(), explain, pin, ..tagging.options() });
            tagger.and_then(|tagger| {
                let outcome = job.run(Some(&tagger), &tagging.files().cloned().collect::<Vec<_>>());
                // The process is about to end, and freeing the word caches takes time.
                std::mem::forget(tagger);
                outcome
            })
        }
        Command::Review(review) => review.run(),
        Command::Convert(job) => job.run(None, &[]),
        Command::Train(train) => train.run(),
        Command::Eval(eval) => eval.run(),
        Command::Analyse(analyse) => analyse.run(),
        Command::Inflect(inflect) => inflect.run(),
        Command::Glossary(glossary) => glossary.run(),
        Command::Family(family) => family.run(),
        Command::Lexicon(lexicon) => lexicon.run(),
        Command::Model(model) => model.run(),
        Command::Stats(stats) => stats.run(),
        Command::Completions { shell } => shell::completions(shell),
        Command::Manual => shell::manual(),
    };
    match outcome {
        Err(error) if !error.is_closed_pipe() => {
            say(error);
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
