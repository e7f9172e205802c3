//! `priscian analyse`.

use super::present::{by_extension, deliver};
use super::words::Consulting;
use super::{files, print, say};
use crate::{Error, Reading, Result};
use clap::{Args, ValueEnum};
use priscian_corpus::formats::{Format, ReadOptions, Reader};
use priscian_corpus::input::Input;
use priscian_corpus::text::References;
use priscian_corpus::{Encoding, spelling};
use priscian_dictionary::{Dictionary, lemlat};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{IsTerminal, Write};
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Layout {
    Text,
    Json,
    /// As Lemlat's
    Csv,
    /// As Lemlat's
    Xml,
}

#[derive(Args)]
pub struct Analyse {
    /// [default: the words of standard input, or a prompt on a terminal]
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    /// Analyse the words of a file
    #[arg(short, long, short_alias = 'i', value_name = "FILE")]
    file: Option<PathBuf>,
    /// The file's encoding [default: recognised]
    #[arg(long)]
    encoding: Option<Encoding>,
    /// [default: by the output's extension, or else text]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Layout>,
    /// [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the words that no lexicon knows to this file
    #[arg(long, value_name = "FILE")]
    unknown: Option<PathBuf>,
    #[command(flatten)]
    consulting: Consulting,
}

fn words_of(input: Input, format: Option<Format>) -> Result<Vec<String>> {
    let mut options = ReadOptions::default();
    (options.format, options.references) = (format, References::None);
    let mut words = Vec::new();
    for sentence in Reader::new(input, &options)? {
        let tokens = sentence?.tokens.into_iter().filter(|token| token.form.contains(char::is_alphabetic));
        words.extend(tokens.filter(|token| !spelling::is_punctuation(&token.form)).map(|token| token.form.to_string()));
    }
    Ok(words)
}

fn typed(text: &str) -> Result<Vec<String>> {
    words_of(Input::from_text("the words", text), Some(Format::Text))
}

/// The output, and the unknown words in the order of the text.
fn analysed<'a>(dictionary: Dictionary, words: &'a [String], layout: Layout) -> (String, Vec<&'a str>) {
    let render = |word: &'a String| {
        let readings = dictionary.analyse(word);
        let text = match layout {
            Layout::Text => Reading::to_text(word, &readings),
            Layout::Json => {
                serde_json::json!({"form": word, "readings": readings.iter().map(Reading::to_json).collect::<Vec<_>>()})
                    .to_string()
            }
            Layout::Csv => lemlat::csv(word, &readings),
            Layout::Xml => lemlat::xml(word, &readings),
        };
        (word, (text, readings.is_empty()))
    };
    let types: BTreeMap<_, _> = words.iter().collect::<BTreeSet<_>>().into_par_iter().map(render).collect();
    let texts: Vec<&str> = words.iter().map(|word| types[word].0.as_str()).collect();
    let text = match layout {
        Layout::Text => texts.join("\n"),
        Layout::Json => format!("[\n{}\n]\n", texts.join(",\n")),
        Layout::Csv => texts.concat(),
        Layout::Xml => [lemlat::XML_HEADER, &texts.concat(), lemlat::XML_FOOTER].concat(),
    };
    let mut seen = BTreeSet::new();
    (text, words.iter().filter(|word| types[word].1 && seen.insert(*word)).map(String::as_str).collect())
}

fn prompt(dictionary: Dictionary, layout: Layout) -> Result<()> {
    say("type Latin words; an empty line ends");
    loop {
        _ = write!(std::io::stderr(), "> ");
        let mut line = String::new();
        std::io::stdin().read_line(&mut line).map_err(|source| Error::io("standard input", source))?;
        if matches!(line.trim(), "" | "\\q") {
            return Ok(());
        }
        match typed(&line) {
            Ok(words) => print(&analysed(dictionary, &words, layout).0)?,
            Err(error) => say(error),
        }
    }
}

impl Analyse {
    pub fn run(&self) -> Result<()> {
        let tagger = self.consulting.load()?;
        let dictionary = self.consulting.dictionary(&tagger)?;
        let layout = self.to.or(by_extension(self.output.as_deref())).unwrap_or(Layout::Text);
        let mut words = typed(&self.words.join("\n\n"))?;
        match &self.file {
            Some(path) if path.as_os_str() != "-" => words.extend(words_of(Input::open(path, self.encoding)?, None)?),
            None if !self.words.is_empty() => {}
            None if std::io::stdin().is_terminal() && self.output.is_none() && self.unknown.is_none() => {
                return prompt(dictionary, layout);
            }
            _ => words.extend(words_of(Input::new("standard input", std::io::stdin(), self.encoding)?, None)?),
        }
        let inputs = || self.file.iter().chain(self.consulting.lexicons.files());
        self.unknown.iter().try_for_each(|path| files::protect(inputs(), path))?;
        let (text, unknown) = analysed(dictionary, &words, layout);
        deliver(self.output.as_deref(), inputs(), &text)?;
        if let Some(path) = &self.unknown {
            deliver(Some(path), &self.output, &unknown.iter().flat_map(|word| [*word, "\n"]).collect::<String>())?;
        }
        if !unknown.is_empty() {
            let more = if unknown.len() > 10 {
                format!(" and {} more; --unknown FILE lists them", unknown.len() - 10)
            } else {
                String::new()
            };
            say(format_args!("unknown: {}{more}", unknown[..unknown.len().min(10)].join(", ")));
        }
        super::words::suggest_more(&tagger, !unknown.is_empty());
        Ok(())
    }
}
