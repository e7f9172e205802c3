//! Changing the personal lexicon and the added modules.

use crate::cli::{Lexicons, files, load, print, say, warn};
use crate::lexicons::places;
use crate::{Error, Options, Result, Tagger};
use clap::Args;
use priscian_corpus::Genders;
use priscian_corpus::input::{Input, files_under};
use priscian_corpus::output::write_file;
use priscian_dictionary::import::{genders, recall_grid};
use priscian_dictionary::module::{Lemma, Module};
use priscian_lemmatiser::collatinus::{Kind, Layer};
use priscian_lemmatiser::reference::paradigms_for;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Add {
    /// A lemma, with a capital if it is a name; or, without --paradigm, a .col file or a module's folder
    #[arg(value_name = "LEMMA|MODULE")]
    name: PathBuf,
    /// One that `lexicon paradigms` lists, or a model of Collatinus
    #[arg(long, alias = "like", value_name = "NAME")]
    paradigm: Option<String>,
    /// m, f, n or m/f
    #[arg(long, requires = "paradigm", value_parser = |text: &str| genders(text).ok_or("give m, f, n or m/f"))]
    gender: Option<Genders>,
    /// The stem of the genitive, or of a verb's perfect, if the paradigm's rule does not give it
    #[arg(long, alias = "perfect", requires = "paradigm")]
    stem: Option<String>,
    /// The stem of a verb's supine
    #[arg(long, value_name = "STEM", requires = "paradigm")]
    supine: Option<String>,
    /// What it means
    #[arg(long, value_name = "TEXT", requires = "paradigm")]
    translation: Option<String>,
    /// The language of the translation
    #[arg(long, alias = "lang", value_name = "CODE", default_value = "en")]
    language: String,
    #[command(flatten)]
    lexicons: Lexicons,
}

fn packed(path: &Path) -> Result<Vec<u8>> {
    Module::default().with_files_of(&Layer::module(path, Kind::Module)?)?.pack()
}

fn add_module(path: &Path, options: Options) -> Result<()> {
    let (folder, bytes) = (places::own_folder("modules")?, packed(path)?);
    let name = Layer::module(path, Kind::Module)?.name;
    let tagger = load(&Options { modules: vec![path.into()], ..options })?;
    let lemmata = tagger.lexicons.layers().iter().rfind(|layer| layer.name == name).map_or(0, |layer| layer.lemmata);
    std::fs::create_dir_all(&folder).map_err(|source| Error::io(folder.display(), source))?;
    let target = folder.join(format!("{name}.col"));
    if std::fs::read(&target).is_ok_and(|there| there != bytes) {
        return Err(Error::file(
            path.display(),
            format!("another module '{name}' is already added; remove that first"),
        ));
    }
    write_file(&target, &bytes)?;
    say(format_args!("added the module '{name}', with {lemmata} lemmata"));
    Ok(())
}

impl Add {
    pub fn run(&self) -> Result<()> {
        let (options, lemma) = (self.lexicons.options(), self.name.to_string_lossy().into_owned());
        let Some(paradigm) = self.paradigm.clone() else {
            if self.name.exists() || self.name.extension().is_some() {
                return add_module(&self.name, options);
            }
            let fitting: Vec<_> = paradigms_for(&lemma, ["", ""]).iter().map(|proposal| proposal.paradigm).collect();
            return Err(Error::Other(format!(
                "'{lemma}' is no module; for a lemma, give --paradigm with one of {}",
                fitting.join(", ")
            )));
        };
        let stems = [&self.stem, &self.supine].map(|stem| stem.clone().unwrap_or_default());
        let translation = self.translation.clone().map(|meaning| (self.language.clone(), meaning));
        let new = Lemma { lemma, paradigm, stems, genders: self.gender.unwrap_or_default(), translation };
        let (key, is_new) = load(&options)?.add_lemma(&new, &options)?;
        let paradigms = Tagger::new(&options)?.dictionary(&["personal".into()])?.inflect(&key);
        let entry = paradigms.first().map_or(&key, |paradigm| &paradigm.entry);
        say(format_args!(
            "{} {entry}; 'priscian inflect {key}' shows its forms",
            if is_new { "added" } else { "the lexicon already has" }
        ));
        Ok(())
    }
}

pub fn remove(name: &str, options: &Options) -> Result<()> {
    let is_named = |path: &PathBuf| [path.file_stem(), path.file_name()].contains(&Some(name.as_ref()));
    if let Some(module) = places::added_modules().into_iter().find(is_named) {
        std::fs::remove_file(&module).map_err(|source| Error::io(module.display(), source))?;
        say(format_args!("removed the module '{name}'"));
        return Ok(());
    }
    let key = Module::default().edit(&places::personal_to_change(&options.personal)?, |module| module.remove(name))?;
    say(format_args!("removed '{key}'"));
    Ok(())
}

pub fn import(file: &PathBuf, output: Option<&Path>, options: &Options) -> Result<()> {
    let (tagger, mut input) = (load(options)?, Input::open(file, None)?);
    let (dictionary, text) = (tagger.dictionary(&[])?, input.read_all()?);
    let mut module = Module::new(dictionary);
    let imported = match output {
        None => module.edit(&places::personal_to_change(&options.personal)?, |module| {
            dictionary.import(input.name(), &text, module)
        })?,
        Some(path) => {
            files::protect(options.modules.iter().chain([file]), path)?;
            let imported = dictionary.import(input.name(), &text, &mut module)?;
            write_file(path, &module.pack()?)?;
            imported
        }
    };
    imported.notes.iter().for_each(warn);
    say(format_args!("added {} lemmata; {} lines need a person", imported.added, imported.notes.len()));
    if imported.recall.is_empty() { Ok(()) } else { print(&recall_grid(&imported.recall).to_text()) }
}

pub fn export(module: Option<&Path>, output: &Path, options: &Options) -> Result<()> {
    let personal = places::personal(&options.personal).filter(|folder| folder.join("lemmes.la").exists());
    let source =
        module.map(PathBuf::from).or(personal).ok_or_else(|| Error::Other("the personal lexicon is empty".into()))?;
    let read = files_under(std::slice::from_ref(&source))?;
    files::protect(
        read.iter().filter(|&path| *path == source || path.extension().is_none_or(|kind| kind != "col")),
        output,
    )?;
    write_file(output, &packed(&source)?)
}
