//! Finds the Collatinus lexicon, and keeps its alignment with a model in a cache.

pub(crate) mod install;

use crate::options::{Collatinus, Options};
use priscian_corpus::envelope::Envelope;
use priscian_corpus::input::Input;
use priscian_corpus::{Error, Result, hash, output};
use priscian_lemmatiser::collatinus::{Dictionary, Files};
use priscian_lemmatiser::{Aligned, Overrides};
use priscian_tagger::Model;
use std::path::{Path, PathBuf};

const CACHE: Envelope = Envelope { signature: *b"PRSCACHE", version: 1, noun: "cache" };
/// Each takes some megabytes, and one is made for each model.
const CACHES_KEPT: usize = 6;

/// Where `lexicon install` puts it.
pub(crate) fn own_folder() -> Option<PathBuf> {
    Some(dirs::data_dir()?.join("priscian").join("collatinus"))
}

/// The data folder in or under `folder`, which may be a checkout or an application's folder.
pub(crate) fn data_folder(folder: &Path) -> PathBuf {
    let under = ["", "data", "bin/data", "Contents/MacOS/data"].map(|path| folder.join(path));
    under.into_iter().find(|path| path.join("lemmes.la").is_file()).unwrap_or_else(|| folder.into())
}

pub(crate) fn find(choice: &Collatinus) -> Result<Option<PathBuf>> {
    let named =
        std::env::var_os("PRISCIAN_COLLATINUS").filter(|name| !name.is_empty() && *choice == Collatinus::Installed);
    match &named.map_or_else(|| choice.clone(), |name| PathBuf::from(name).into()) {
        Collatinus::None => Ok(None),
        Collatinus::Folder(folder) if folder.is_dir() => Ok(Some(data_folder(folder))),
        Collatinus::Folder(folder) => {
            Err(Error::file(folder.display(), "no such folder; give the data folder of Collatinus, or 'none'"))
        }
        Collatinus::Installed => {
            let shared = std::env::var_os("XDG_DATA_DIRS")
                .filter(|list| !list.is_empty())
                .unwrap_or("/usr/local/share:/usr/share".into());
            let shared = std::env::split_paths(&shared).map(|folder| folder.join("collatinus"));
            let places = own_folder().into_iter().chain(shared).chain(["/Applications/Collatinus.app".into()]);
            Ok(places.map(|place| data_folder(&place)).find(|folder| folder.join("lemmes.la").is_file()))
        }
    }
}

fn overrides(links: Option<&Path>) -> Result<Overrides> {
    let Some(path) = links else { return Ok(Overrides::default()) };
    let mut input = Input::open(path, None)?;
    let text = input.read_all()?;
    Overrides::parse(input.name(), &text)
}

/// Collatinus aligned with the model, and a checksum of its files and the user's links.
pub(crate) fn load(options: &Options, model: &Model) -> Result<Option<(Aligned, u64)>> {
    let (choice, links) = (&options.collatinus, options.links.as_deref());
    let Some(folder) = find(choice)? else {
        return links.map_or(Ok(None), |links| {
            Err(Error::file(links.display(), "these links need Collatinus, which is not in use"))
        });
    };
    let (files, overrides) = (Files::read(&folder)?, overrides(links)?);
    let checksum = hash::content(&[files.checksum(), overrides.checksum()].map(u64::to_le_bytes).concat());
    let key = hash::content(format!("{} {checksum} {}", env!("CARGO_PKG_VERSION"), model.checksum).as_bytes());
    let cache = dirs::cache_dir()
        .filter(|_| options.cache)
        .map(|folder| folder.join("priscian").join(format!("{key:016x}.lexicon")));
    let stored = cache.as_ref().and_then(|path| std::fs::read(path).ok());
    let opened = stored.and_then(|bytes| CACHE.open::<(u64, Aligned)>(&bytes).ok());
    if let Some(((_, aligned), _)) =
        opened.filter(|((stored_key, aligned), _)| *stored_key == key && aligned.suits(&model.lexicon))
    {
        return Ok(Some((aligned, checksum)));
    }
    let aligned = Aligned::new(Dictionary::parse(&files)?, &model.lexicon, &overrides)?;
    // Without a cache the next start is only slower, so a failure here is no error.
    _ = cache.and_then(|path| store(&path, &CACHE.seal(&(key, &aligned))));
    Ok(Some((aligned, checksum)))
}

fn store(path: &Path, bytes: &[u8]) -> Option<()> {
    let folder = path.parent()?;
    std::fs::create_dir_all(folder).ok()?;
    output::write_file(path, bytes).ok()?;
    let caches = folder
        .read_dir()
        .ok()?
        .flatten()
        .filter(|entry| entry.path().extension().is_some_and(|extension| extension == "lexicon"));
    let mut by_age: Vec<_> =
        caches.filter_map(|entry| Some((entry.metadata().ok()?.modified().ok()?, entry.path()))).collect();
    by_age.sort();
    by_age.iter().rev().skip(CACHES_KEPT).try_for_each(|old| std::fs::remove_file(&old.1).ok())
}
