//! `priscian eval`.

use super::{Reading, Tagging, files, print, warn};
use crate::{Error, Options, Result, Sentence, Tagger};
use clap::Args;
use priscian_corpus::formats::{Format, ReadOptions, Reader};
use priscian_corpus::input::Input;
use priscian_corpus::text::References;
use priscian_corpus::{output, spelling};
use priscian_dictionary::coverage::Types;
use priscian_eval::{Evaluation, blind, printed};
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Eval {
    /// Annotated files, or folders of them
    #[arg(required = true)]
    gold: Vec<PathBuf>,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// Also write the report as a page with plots
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Score this file, which holds all the gold text in order. Plain text is tagged first
    #[arg(long, value_name = "FILE")]
    system: Option<PathBuf>,
    /// Tag the gold as an edition prints it: enclitics joined, capitals and full stops
    #[arg(long, conflicts_with = "system")]
    printed: bool,
    /// Report how much of a text each lexicon knows; the text need not be annotated
    #[arg(long, conflicts_with_all = ["system", "printed"])]
    coverage: bool,
    /// From a reviewed text, also take the words that nobody checked
    #[arg(long)]
    unchecked: bool,
    #[command(flatten)]
    tagging: Tagging,
    #[command(flatten)]
    reading: Reading,
}

/// Above this share of sentences in common, the gold was trained on.
const OVERLAP: f32 = 0.2;
/// The most rows of one table on a terminal.
const LISTED: usize = 40;

fn read(path: &Path, options: &ReadOptions) -> Result<(Vec<Sentence>, Format)> {
    let mut reader = Reader::open(path, options)?;
    let sentences = reader.by_ref().collect::<Result<_>>()?;
    reader.take_warnings().iter().for_each(warn);
    Ok((sentences, reader.format()))
}

impl Eval {
    pub fn run(&self) -> Result<()> {
        let paths = super::present::inputs(&self.gold)?;
        self.html
            .iter()
            .try_for_each(|html| files::protect(paths.iter().chain(&self.system).chain(self.tagging.files()), html))?;
        let tagger = super::load(&Options { candidates: true, ..self.tagging.options() })?;
        if self.coverage {
            return self.coverage(&tagger, &paths);
        }
        let mut unformatted = self.reading.options();
        unformatted.format = None;
        let mut given = self.system.as_deref().map(|path| read(path, &unformatted)).transpose()?;
        let is_ours = given.as_ref().is_none_or(|given| given.1 == Format::Text);
        given.iter_mut().filter(|_| is_ours).for_each(|given| tagger.tag(&mut given.0));

        let mut evaluation = Evaluation::default();
        evaluation.with_unchecked = self.unchecked;
        for (place, path) in paths.iter().enumerate() {
            let (name, gold) = (path.display().to_string(), read(path, &self.reading.options())?.0);
            let system = match &mut given {
                Some((rest, _)) => {
                    let count =
                        if place + 1 == paths.len() { rest.len() } else { Evaluation::sentences_for(&gold, rest) };
                    rest.drain(..count).collect()
                }
                None => self.tag(&tagger, &name, &gold)?,
            };
            let overlap = tagger.model.record.overlap(&gold);
            if is_ours && overlap > OVERLAP {
                evaluation.warnings.push(format!(
                    "{name}: about {:.0} % of it was in the model's training data, so its figures are too high",
                    overlap * 100.0
                ));
            }
            evaluation.add(&name, &gold, &system, |form| Some(tagger.model.lexicon.has_form(&spelling::fold(form))))?;
        }
        let report = evaluation.report();
        report.warnings.iter().for_each(warn);
        self.html.iter().try_for_each(|path| output::write_file(path, report.to_html().as_bytes()))?;
        match self.json {
            true => {
                print(&(serde_json::to_string_pretty(&report).map_err(|cause| Error::Other(cause.to_string()))? + "\n"))
            }
            false => print(&report.to_string()),
        }
    }

    fn coverage(&self, tagger: &Tagger, paths: &[PathBuf]) -> Result<()> {
        let mut types = Types::default();
        paths.iter().try_for_each(|path| self.reading.for_each(path, |sentence| types.add(sentence)))?;
        let mut report = tagger.dictionary(&[])?.coverage(&types);
        super::words::suggest_more(tagger, true);
        self.html.iter().try_for_each(|path| output::write_file(path, report.to_html().as_bytes()))?;
        if self.json {
            return print(&report.to_json());
        }
        for (name, grid) in report.tables.iter_mut().filter(|table| table.1.rows.len() > LISTED) {
            report
                .notes
                .push(format!("Of {} {name}, {LISTED} are shown; --json and --html list all.", grid.rows.len()));
            grid.rows.truncate(LISTED);
        }
        print(&report.to_text())
    }

    fn tag(&self, tagger: &Tagger, name: &str, gold: &[Sentence]) -> Result<Vec<Sentence>> {
        let mut options = self.reading.options();
        (options.format, options.references) = (Some(Format::Text), References::None);
        let mut sentences = match self.printed {
            true => Reader::new(Input::from_text(name, &printed(gold)), &options)?.collect::<Result<_>>()?,
            false => blind(gold),
        };
        tagger.tag(&mut sentences);
        Ok(sentences)
    }
}
