//! `priscian model`.

use super::{files, print, say, warn};
use crate::tagger::load_model;
use crate::{Error, Result};
use clap::Subcommand;
use priscian_corpus::formats::ReadOptions;
use priscian_corpus::input::files_under;
use priscian_corpus::lasla::statistics::Statistics;
use priscian_corpus::output::write_file;
use priscian_training::Corpus;
use std::path::{Path, PathBuf};

#[derive(Subcommand)]
pub enum Model {
    /// Print a model's name, credit and training files
    Show {
        /// A model file [default: the embedded model]
        model: Option<PathBuf>,
    },
    /// Count a corpus into the lists of LASLA's tagger: listForm9.csv, list_1T9.csv and the rest
    Export {
        /// Annotated files, or folders of them
        #[arg(required = true)]
        corpus: Vec<PathBuf>,
        /// The folder to write the lists to
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
    },
    /// Build a model for the hmm decoder from the lists of LASLA's tagger
    Import {
        /// The folder with listForm9.csv and list_3T9.csv
        lists: PathBuf,
        /// The model file to write
        #[arg(short, long, value_name = "MODEL")]
        output: PathBuf,
    },
}

impl Model {
    pub(super) fn run(&self) -> Result<()> {
        match self {
            Self::Show { model } => show(model.as_deref()),
            Self::Export { corpus, output } => export(&files_under(corpus)?, output),
            Self::Import { lists, output } => {
                files::protect(
                    &files_under(std::slice::from_ref(lists))?
                        .into_iter()
                        .filter(|path| path.extension().is_some_and(|kind| kind == "csv"))
                        .collect::<Vec<_>>(),
                    output,
                )?;
                let model = priscian_training::import(&Statistics::read(lists, warn)?)?;
                write_file(output, &model.to_bytes())
            }
        }
    }
}

fn show(path: Option<&Path>) -> Result<()> {
    let model = load_model(path)?;
    let (record, decoders) =
        (&model.record, if model.context.is_some() { "context, hmm, frequency" } else { "hmm, frequency" });
    let words: u64 = record.files.iter().fold(0, |sum, file| sum.saturating_add(file.1));
    let mut text = format!(
        "name: {}\nchecksum: {:016x}\ncredit: {}\ndecoders: {decoders}\n",
        record.name, model.checksum, record.credit
    );
    text += &format!("trained on {words} words in {} files:\n", record.files.len());
    text.extend(record.files.iter().map(|(name, words)| format!("{words:>9} {name}\n")));
    print(&text)
}

fn export(paths: &[PathBuf], folder: &Path) -> Result<()> {
    let corpus = Corpus::read(paths, &ReadOptions::default(), false)?;
    corpus.warnings.iter().for_each(warn);
    let mut statistics = Statistics::default();
    corpus.sentences.iter().for_each(|sentence| statistics.add(sentence));
    let lists = statistics.files()?;
    std::fs::create_dir_all(folder).map_err(|source| Error::io(folder.display(), source))?;
    lists.iter().try_for_each(|list| files::protect(paths, &folder.join(&list.0)))?;
    lists.iter().try_for_each(|(name, text)| write_file(&folder.join(name), text.as_bytes()))?;
    say(format_args!("wrote {} lists to {}", lists.len(), folder.display()));
    Ok(())
}
