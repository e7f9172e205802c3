//! The command line: arguments, messages and exit status.

mod eval;
mod files;
mod lexicon;
mod model;
mod progress;
mod train;

use crate::{Collatinus, Decoder, Error, Options, Result, Tagger};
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
#[command(name = "priscian", version)]
enum Command {
    /// Give each word its lemma, part of speech and features
    Tag(Tag),
    /// Change a file's format without tagging it
    Convert(files::Job),
    /// Build a model from annotated files
    Train(train::Train),
    /// Measure a model, or another tool's output, against annotated files
    Eval(eval::Eval),
    /// Install the Collatinus lexicon, or see how it is linked to the model
    #[command(subcommand)]
    Lexicon(lexicon::Lexicon),
    /// Say what a model was trained on, or exchange statistics with LASLA's own tagger
    #[command(subcommand)]
    Model(model::Model),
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
        let collatinus = self.collatinus.clone().map_or(Collatinus::Installed, Into::into);
        Options { model: self.model.clone(), collatinus, links: self.links.clone(), ..Options::default() }
    }
}

impl Tagging {
    fn options(&self) -> Options {
        Options { decoder: self.decoder, rules: self.rules.clone(), threads: self.threads, ..self.lexicons.options() }
    }

    /// The files that are read besides the texts.
    fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.lexicons.model, &self.lexicons.links, &self.rules].into_iter().flatten()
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
            let tagger = Tagger::new(&Options {
                candidates: candidates || job.needs_candidates(),
                explain,
                pin,
                ..tagging.options()
            });
            tagger.and_then(|tagger| {
                let outcome = job.run(Some(&tagger), &tagging.files().cloned().collect::<Vec<_>>());
                // The process is about to end, and freeing the word caches takes time.
                std::mem::forget(tagger);
                outcome
            })
        }
        Command::Convert(job) => job.run(None, &[]),
        Command::Train(train) => train.run(),
        Command::Eval(eval) => eval.run(),
        Command::Lexicon(lexicon) => lexicon.run(),
        Command::Model(model) => model.run(),
    };
    match outcome {
        Err(error) if !error.is_closed_pipe() => {
            say(error);
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
