//! Where each lexicon lies on this computer.

use crate::options::{Location, Options};
use priscian_corpus::{Error, Result};
use priscian_lemmatiser::collatinus::Kind;
use std::path::{Path, PathBuf};

/// The names under which the Lemma Bank is published, and of its table of LASLA's lemmata.
pub(super) const BANK_FILES: [&str; 4] = ["lemmaBank.gz", "lemmaBank.ttl.gz", "lemmaBank.ttl", "lemmaBank"];
pub(super) const BANK_LINKS: [&str; 2] = ["lemma_LiLaRef.tsv.gz", "lemma_LiLaRef.tsv"];

fn variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// A folder among the user's data, such as `collatinus` or `modules`.
pub(crate) fn own_folder(name: &str) -> Result<PathBuf> {
    let home = variable("PRISCIAN_HOME").or_else(|| Some(dirs::data_dir()?.join("priscian")));
    home.map(|home| home.join(name)).ok_or_else(|| Error::Other("there is no home folder; set PRISCIAN_HOME".into()))
}

pub(super) fn cache_folder() -> Option<PathBuf> {
    variable("PRISCIAN_HOME").map(|home| home.join("cache")).or_else(|| Some(dirs::cache_dir()?.join("priscian")))
}

/// What the environment says, where the caller left the choice open.
fn settled(choice: &Location, name: &str) -> Location {
    variable(name).filter(|_| *choice == Location::Installed).map_or_else(|| choice.clone(), Into::into)
}

/// The data folder in or under `folder`, which may be a checkout or an application's folder.
pub(super) fn data_folder(folder: &Path) -> PathBuf {
    let under = [&[][..], &["data"], &["bin", "data"], &["Contents", "MacOS", "data"]];
    let under = under.map(|steps| steps.iter().fold(folder.to_path_buf(), |path, step| path.join(step)));
    under.into_iter().find(|path| path.join("lemmes.la").is_file()).unwrap_or_else(|| folder.into())
}

/// Where the system's packages and installers put Collatinus.
fn system_copies() -> Vec<PathBuf> {
    if cfg!(windows) {
        return ["ProgramFiles", "ProgramFiles(x86)"]
            .into_iter()
            .filter_map(variable)
            .map(|folder| folder.join("Collatinus"))
            .collect();
    }
    let shared = variable("XDG_DATA_DIRS").unwrap_or("/usr/local/share:/usr/share".into());
    let application = cfg!(target_os = "macos").then(|| "/Applications/Collatinus.app".into());
    std::env::split_paths(&shared).map(|folder| folder.join("collatinus")).chain(application).collect()
}

pub(crate) fn collatinus(choice: &Location) -> Result<Option<PathBuf>> {
    match settled(choice, "PRISCIAN_COLLATINUS") {
        Location::None => Ok(None),
        Location::Path(folder) if folder.is_dir() => Ok(Some(data_folder(&folder))),
        Location::Path(folder) => {
            Err(Error::file(folder.display(), "no such folder; give the data folder of Collatinus, or 'none'"))
        }
        Location::Installed => {
            let places = own_folder("collatinus").into_iter().chain(system_copies());
            Ok(places.map(|place| data_folder(&place)).find(|folder| folder.join("lemmes.la").is_file()))
        }
    }
}

/// The folder of the personal lexicon, which need not exist yet.
pub(crate) fn personal(choice: &Location) -> Option<PathBuf> {
    match settled(choice, "PRISCIAN_PERSONAL") {
        Location::None => None,
        Location::Path(folder) => Some(folder),
        Location::Installed => own_folder("personal").ok(),
    }
}

pub(crate) fn personal_to_change(choice: &Location) -> Result<PathBuf> {
    personal(choice)
        .ok_or_else(|| Error::Other("no personal lexicon is in use; name its folder with --personal".into()))
}

/// The modules that `lexicon add` copied in, by name.
pub(crate) fn added_modules() -> Vec<PathBuf> {
    let entries = own_folder("modules").ok().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let mut modules: Vec<PathBuf> =
        entries.map(|entry| entry.path()).filter(|path| path.extension().is_some_and(|kind| kind == "col")).collect();
    modules.sort();
    modules
}

/// Collatinus, the modules and the personal lexicon, in the order in which they are stacked.
pub(super) fn layers(options: &Options) -> Result<Vec<(PathBuf, Kind)>> {
    let added = if options.added_modules { added_modules() } else { Vec::new() };
    let modules = added.into_iter().chain(options.modules.iter().cloned()).map(|path| (path, Kind::Module));
    let personal = personal(&options.personal).filter(|path| path.exists()).map(|path| (path, Kind::Personal));
    Ok(collatinus(&options.collatinus)?
        .map(|path| (path, Kind::Collatinus))
        .into_iter()
        .chain(modules)
        .chain(personal)
        .collect())
}

/// The Lemma Bank's file, and the table of LASLA's lemmata if it lies beside it.
pub(crate) fn bank(choice: &Location) -> Result<Option<(PathBuf, Option<PathBuf>)>> {
    let first = |folder: &Path, names: &[&str]| {
        [folder.into(), folder.join("rdf")]
            .iter()
            .flat_map(|folder: &PathBuf| names.iter().map(|name| folder.join(name)))
            .find(|path| path.is_file())
    };
    let file = match settled(choice, "PRISCIAN_LILA") {
        Location::None => None,
        Location::Installed => own_folder("lila").ok().and_then(|folder| first(&folder, &BANK_FILES)),
        Location::Path(path) if path.is_file() => Some(path),
        Location::Path(path) => Some(first(&path, &BANK_FILES).ok_or_else(|| {
            Error::file(path.display(), "there is no Lemma Bank here; give lemmaBank.gz or its folder, or 'none'")
        })?),
    };
    Ok(file.map(|file| {
        let links = file.parent().and_then(|folder| first(folder, &BANK_LINKS));
        (file, links)
    }))
}
