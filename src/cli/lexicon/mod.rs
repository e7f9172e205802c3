//! `priscian lexicon`.

mod inspect;
mod personal;

use super::{Lexicons, load, say};
use crate::Result;
use crate::lexicons::{install, places};
use clap::{Subcommand, ValueEnum};
use std::path::PathBuf;

#[derive(Clone, Copy, ValueEnum)]
pub enum Published {
    /// 82,000 lemmata with quantities and translations
    Collatinus,
    /// The LiLa Lemma Bank: names, later words and word families
    Lila,
}

#[derive(Subcommand)]
pub enum Lexicon {
    /// Put a published lexicon where Priscian finds it; needs no root
    Install {
        #[arg(default_value = "collatinus")]
        which: Published,
        /// A folder, a file, a mirror's address, or `debian` [default: upstream; for Collatinus, else Debian's package]
        #[arg(long, value_name = "SOURCE")]
        from: Option<String>,
    },
    /// List the lexicons in use, and your own lemmata
    List(Lexicons),
    /// Add a lemma to your personal lexicon, or add a module for every later run
    Add(personal::Add),
    /// Remove a lemma from your personal lexicon, or an added module
    Remove {
        #[arg(value_name = "LEMMA|MODULE")]
        name: String,
        #[command(flatten)]
        lexicons: Lexicons,
    },
    /// Add a list of headwords with class and gender, or the perso.csv of LASLA's tagger
    Import {
        file: PathBuf,
        /// Make a module of it, and leave the personal lexicon alone
        #[arg(short, long, value_name = "FILE.col")]
        output: Option<PathBuf>,
        #[command(flatten)]
        lexicons: Lexicons,
    },
    /// Pack your personal lexicon, or a module's folder, into a .col file to share
    #[command(alias = "pack")]
    Export {
        /// [default: the personal lexicon]
        module: Option<PathBuf>,
        #[arg(short, long, value_name = "FILE.col")]
        output: PathBuf,
        #[command(flatten)]
        lexicons: Lexicons,
    },
    /// Report every bad line of the modules, and how much of the Lemma Bank can be inflected
    Check {
        /// Modules to check beside those in use
        #[arg(value_name = "MODULE")]
        paths: Vec<PathBuf>,
        /// Also generate every form of every entry, and check that it analyses back
        #[arg(long)]
        forms: bool,
        #[command(flatten)]
        lexicons: Lexicons,
    },
    /// List the paradigms that a new lemma can follow
    Paradigms {
        /// Show only those that fit this lemma, with its forms
        lemma: Option<String>,
    },
    /// Count the linked, doubtful and unlinked lemmata, and list them
    Align {
        /// Which to list, with tabs between the columns
        #[arg(long, value_name = "STATUS", value_delimiter = ',', value_parser = inspect::STATUSES.map(|status| status.1))]
        list: Vec<String>,
        #[command(flatten)]
        lexicons: Lexicons,
    },
}

fn install(which: Published, source: Option<&str>) -> Result<()> {
    let (folder, lemmata, credit) = match which {
        Published::Collatinus => {
            let folder = places::own_folder("collatinus")?;
            let lemmata = install::collatinus(source, &folder, |notice| say(notice))?;
            (folder, lemmata, "Collatinus is by Yves Ouvrard and Philippe Verkerk, under the GPL")
        }
        Published::Lila => {
            let folder = places::own_folder("lila")?;
            let lemmata = install::bank(source, &folder)?;
            (folder, lemmata, "The Lemma Bank is by the LiLa project (CIRCSE, Milan), under CC BY-NC-SA 4.0")
        }
    };
    say(format_args!("installed {lemmata} lemmata in {}. {credit}", folder.display()));
    Ok(())
}

impl Lexicon {
    pub(super) fn run(&self) -> Result<()> {
        match self {
            Self::Install { which, from } => install(*which, from.as_deref()),
            Self::List(lexicons) => inspect::list(&lexicons.options()),
            Self::Add(add) => add.run(),
            Self::Remove { name, lexicons } => personal::remove(name, &lexicons.options()),
            Self::Import { file, output, lexicons } => personal::import(file, output.as_deref(), &lexicons.options()),
            Self::Export { module, output, lexicons } => {
                personal::export(module.as_deref(), output, &lexicons.options())
            }
            Self::Check { paths, forms, lexicons } => {
                let mut options = lexicons.options();
                options.modules.extend_from_slice(paths);
                inspect::check(&options, *forms)
            }
            Self::Paradigms { lemma } => inspect::paradigms(lemma.as_deref().unwrap_or_default()),
            Self::Align { list, lexicons } => inspect::align(&load(&lexicons.options())?, list),
        }
    }
}
