//! Where a command's tables go, and in what shape.

use super::{Reading, files, print, warn};
use crate::{Error, Result, Sentence};
use clap::{Args, ValueEnum};
use priscian_corpus::formats::Reader;
use priscian_corpus::input::{Input, files_under};
use priscian_corpus::output::write_file;
use priscian_corpus::report::Report;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Shape {
    #[value(alias = "text")]
    Table,
    Csv,
    Json,
    Html,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// [default: by the output's extension, or else table]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Shape>,
    /// [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// The value that a file's extension names.
pub fn by_extension<T: ValueEnum>(path: Option<&Path>) -> Option<T> {
    let extension = path?.extension()?.to_str()?;
    T::from_str(if extension == "htm" { "html" } else { extension }, true).ok()
}

/// Writes a file that is none of the `inputs`, or else to standard output.
pub fn deliver<'a>(path: Option<&Path>, inputs: impl IntoIterator<Item = &'a PathBuf>, text: &str) -> Result<()> {
    let Some(path) = path.filter(|path| path.as_os_str() != "-") else { return print(text) };
    files::protect(inputs, path)?;
    write_file(path, text.as_bytes())
}

impl Output {
    pub fn shape(&self) -> Shape {
        self.to.or(by_extension(self.output.as_deref())).unwrap_or(Shape::Table)
    }

    pub fn is_standard(&self) -> bool {
        self.output.is_none()
    }

    pub fn write<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>, text: &str) -> Result<()> {
        deliver(self.output.as_deref(), inputs, text)
    }

    pub fn report<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>, report: &Report) -> Result<()> {
        let text = match self.shape() {
            Shape::Table => report.to_text(),
            Shape::Csv => report.to_csv(),
            Shape::Json => report.to_json(),
            Shape::Html => report.to_html(),
        };
        self.write(inputs, &text)
    }
}

/// The files that were named or lie in the named folders; standard input if there are no names.
pub fn inputs(named: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let Some(first) = named.first() else { return Ok(vec!["-".into()]) };
    Some(files_under(named)?)
        .filter(|found| !found.is_empty())
        .ok_or_else(|| Error::file(first.display(), "there is no file in this folder"))
}

impl Reading {
    /// `-` is standard input.
    pub(super) fn open(&self, path: &Path) -> Result<Reader> {
        let options = self.options();
        match path.as_os_str() == "-" {
            true => Reader::new(Input::new("standard input", std::io::stdin(), options.encoding)?, &options),
            false => Reader::open(path, &options),
        }
    }

    pub(super) fn for_each(&self, path: &Path, mut take: impl FnMut(Sentence)) -> Result<()> {
        let mut reader = self.open(path)?;
        reader.by_ref().try_for_each(|sentence| sentence.map(&mut take))?;
        reader.take_warnings().iter().for_each(warn);
        Ok(())
    }
}
