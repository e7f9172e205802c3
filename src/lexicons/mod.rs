//! The lexicons that are read at run time, aligned with a model.

mod cache;
pub(crate) mod install;
pub(crate) mod places;

use crate::options::Options;
use priscian_corpus::input::Input;
use priscian_corpus::{Error, Result, hash};
use priscian_lemmatiser::bank::Bank;
use priscian_lemmatiser::collatinus::{Dictionary, Kind, Layer, Summary};
use priscian_lemmatiser::{Aligned, Overrides};
use priscian_tagger::Model;
use std::path::{Path, PathBuf};

/// Collatinus, the modules and the personal lexicon as one dictionary.
pub(crate) struct Stack {
    pub aligned: Aligned,
    pub paths: Vec<(PathBuf, Kind)>,
    /// Of each layer's files, and last of the user's links.
    checksums: Vec<u64>,
}

pub(crate) struct Lexicons {
    pub stack: Option<Stack>,
    /// With its file and a checksum.
    pub bank: Option<(Bank, PathBuf, u64)>,
}

pub(crate) fn open_layers(paths: &[(PathBuf, Kind)]) -> Result<Vec<Layer>> {
    let open = |(path, kind): &(PathBuf, Kind)| {
        if *kind == Kind::Collatinus { Layer::collatinus(path) } else { Layer::module(path, *kind) }
    };
    paths.iter().map(open).collect()
}

fn overrides(links: Option<&Path>) -> Result<Overrides> {
    let Some(path) = links else { return Ok(Overrides::default()) };
    let mut input = Input::open(path, None)?;
    let text = input.read_all()?;
    Overrides::parse(input.name(), &text)
}

fn load_stack(options: &Options, model: &Model) -> Result<Option<Stack>> {
    let (paths, links) = (places::layers(options)?, options.links.as_deref());
    if paths.is_empty() {
        return links.map_or(Ok(None), |links| {
            Err(Error::file(links.display(), "these links need Collatinus, which is not in use"))
        });
    }
    let (layers, overrides) = (open_layers(&paths)?, overrides(links)?);
    let checksums: Vec<u64> = layers.iter().map(Layer::checksum).chain([overrides.checksum()]).collect();
    // A module's name and faults are stored with it, and they quote its path.
    let modules: Vec<_> = paths.iter().filter(|layer| layer.1 != Kind::Collatinus).collect();
    let inputs = format!("stack {} {checksums:?} {modules:?}", model.checksum);
    let aligned = cache::or_build(
        options.cache.then_some(&inputs),
        |stored: &Aligned| stored.suits(&model.lexicon),
        || Aligned::new(Dictionary::parse(&layers)?, &model.lexicon, &overrides),
    )?;
    Ok(Some(Stack { aligned, paths, checksums }))
}

fn load_bank(options: &Options, model: &Model) -> Result<Option<(Bank, PathBuf, u64)>> {
    let Some((file, links)) = places::bank(&options.lila)? else { return Ok(None) };
    let sum = |path: &PathBuf| {
        std::fs::read(path).map(|bytes| hash::content(&bytes)).map_err(|source| Error::io(path.display(), source))
    };
    let checksum = sum(&file)? ^ links.as_ref().map_or(Ok(0), sum)?.rotate_left(1);
    let inputs = format!("bank {} {checksum}", model.checksum);
    let bank = cache::or_build(
        options.cache.then_some(&inputs),
        |stored: &Bank| stored.suits(&model.lexicon),
        || {
            Bank::parse(
                Input::open(&file, None)?,
                links.as_deref().map(|path| Input::open(path, None)).transpose()?,
                &model.lexicon,
            )
        },
    )?;
    Ok(Some((bank, file, checksum)))
}

impl Lexicons {
    pub fn load(options: &Options, model: &Model) -> Result<Self> {
        Ok(Self { stack: load_stack(options, model)?, bank: load_bank(options, model)? })
    }

    pub fn layers(&self) -> &[Summary] {
        self.stack.as_ref().map_or(&[], |stack| stack.aligned.layers())
    }

    pub fn has_collatinus(&self) -> bool {
        self.layers().first().is_some_and(|layer| layer.is_collatinus)
    }

    /// Each lexicon with its size and checksum, for the comment at the top of a tagged file.
    pub fn description(&self) -> String {
        let checksums = self.stack.as_ref().map_or(&[][..], |stack| &stack.checksums);
        let mut parts = Vec::new();
        if !self.has_collatinus() {
            parts.push("Collatinus none".into());
        }
        for (layer, checksum) in self.layers().iter().zip(checksums) {
            let name = if layer.is_collatinus {
                "Collatinus".into()
            } else {
                format!("module {}", layer.name.replace(char::is_control, " "))
            };
            parts.push(format!("{name} {} lemmata ({checksum:016x})", layer.lemmata));
        }
        let links = checksums.last().filter(|&&links| links != Overrides::default().checksum());
        parts.extend(links.map(|links| format!("links ({links:016x})")));
        parts.extend(
            self.bank.as_ref().map(|(bank, _, checksum)| format!("LiLa {} lemmata ({checksum:016x})", bank.size())),
        );
        parts.join("; ")
    }

    /// One line for each module that has bad lines.
    pub fn warnings(&self) -> Vec<String> {
        let warning = |layer: &Summary| {
            Some(match layer.faults.as_slice() {
                [] => return None,
                [only] => format!("{only}; the line is left out"),
                [first, rest @ ..] => format!(
                    "{first}; this line and {} more are left out, which 'priscian lexicon check' lists",
                    rest.len()
                ),
            })
        };
        self.layers().iter().filter_map(warning).collect()
    }
}
