//! `priscian train`.

use super::progress::Stages;
use super::{Reading, files, thread_count, warn};
use crate::lexicons::places;
use crate::tagger::{load_model, load_rules};
use crate::{Error, Location, Result};
use clap::Args;
use priscian_corpus::input::files_under;
use priscian_corpus::output::AtomicFile;
use priscian_lemmatiser::collatinus::{Dictionary, Layer};
use priscian_training::{Corpus, Effort, Options, Progress};
use std::io::Write;
use std::path::PathBuf;

#[derive(Args)]
pub struct Train {
    /// Annotated files, or folders of them
    #[arg(required = true)]
    corpus: Vec<PathBuf>,
    /// The model file to write
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
    /// Train for minutes, at some cost in accuracy
    #[arg(long)]
    quick: bool,
    /// Only count: a model for the hmm and frequency decoders, in seconds
    #[arg(long, conflicts_with_all = ["quick", "epochs", "rules"])]
    hmm_only: bool,
    /// Passes of the network over the corpus
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    epochs: Option<u16>,
    /// Start from a model: a file, or `default` for the embedded one
    #[arg(long, value_name = "MODEL")]
    adapt: Option<PathBuf>,
    /// From a reviewed text, also take the words that nobody checked
    #[arg(long)]
    unchecked: bool,
    /// Context rules; the soft ones get weights
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// The data folder of Collatinus, or `none`. Its readings are practised on, and none is stored [default: as for `tag`]
    #[arg(long, value_name = "DIR")]
    collatinus: Option<PathBuf>,
    /// The name by which tagged files cite the model
    #[arg(long, default_value = "custom")]
    name: String,
    /// Who made the corpus, and under which licence
    #[arg(long, value_name = "TEXT")]
    credit: Option<String>,
    /// [default: one for each core]
    #[arg(long, value_name = "N", value_parser = thread_count)]
    threads: Option<usize>,
    #[command(flatten)]
    reading: Reading,
}

impl Train {
    pub fn run(&self) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0)).build();
        pool.map_err(|cause| Error::Other(format!("cannot start threads: {cause}")))?.install(|| self.train())
    }

    fn train(&self) -> Result<()> {
        let paths = files_under(&self.corpus)?;
        files::protect(paths.iter().chain(&self.rules).chain(&self.adapt), &self.output)?;
        // Find out now, and not after an hour, whether the model can be written.
        drop(AtomicFile::create(&self.output)?);
        let base = self
            .adapt
            .as_deref()
            .map(|path| load_model(Some(path).filter(|path| path.as_os_str() != "default")))
            .transpose()?;
        let rules = load_rules(self.rules.as_deref())?;
        let folder = places::collatinus(&self.collatinus.clone().map_or(Location::Installed, Into::into))?
            .filter(|_| !self.hmm_only);
        let dictionary = folder.map(|folder| Dictionary::parse(&[Layer::collatinus(&folder)?])).transpose()?;

        let progress = Stages::new();
        progress.begin("Reading", 1);
        let corpus = Corpus::read(&paths, &self.reading.options(), self.unchecked)?;
        corpus.warnings.iter().for_each(warn);
        let words: u64 = corpus.files.iter().map(|file| file.1).sum();
        progress.note(&format!(
            "{words} words in {} files, {} Collatinus",
            corpus.files.len(),
            if dictionary.is_some() { "with" } else { "without" }
        ));
        let options = Options {
            name: self.name.split_whitespace().collect::<Vec<_>>().join(" "),
            credit: self.credit.clone().unwrap_or_default(),
            effort: if self.hmm_only {
                Effort::Counts
            } else if self.quick {
                Effort::Quick
            } else {
                Effort::Full
            },
            epochs: self.epochs.map(usize::from),
            collatinus: dictionary.as_ref(),
            base: base.as_ref(),
            rules,
        };
        let bytes = priscian_training::train(&corpus, &options, &progress)?.to_bytes();
        let mut file = AtomicFile::create(&self.output)?;
        file.write_all(&bytes).map_err(|source| Error::io(self.output.display(), source))?;
        file.commit()?;
        progress.note(&format!("Wrote {} ({:.1} MB)", self.output.display(), bytes.len() as f64 / 1e6));
        std::mem::forget(corpus);
        Ok(())
    }
}
