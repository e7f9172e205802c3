//! The unread files of one lexicon: the data folder of Collatinus, or a module.

use priscian_corpus::input::Input;
use priscian_corpus::{Error, Result, hash, limits};
use std::collections::{BTreeMap, BTreeSet};
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

/// The files of Collatinus that analysis needs. Only `lem_ext.la`, the rarer words, may be missing.
pub const FILES: [&str; 4] = ["modeles.la", "lemmes.la", "lem_ext.la", "irregs.la"];
/// A module may have any of these.
const MODULE_FILES: [&str; 5] = ["modeles.la", "lemmes.la", "irregs.la", "vargraph.la", "info.txt"];
/// The line of `info.txt` in a module that Priscian wrote, without its number.
pub const VERSION_LINE: &str = "priscian_format = ";
pub const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Collatinus,
    Module,
    /// The module of the user's own words.
    Personal,
}

pub struct Layer {
    pub name: String,
    pub kind: Kind,
    pub path: PathBuf,
    files: BTreeMap<String, Vec<u8>>,
}

/// Whether a file holds translations, as `lemmes.en` does.
pub fn is_translation(name: &str) -> bool {
    let language = name.strip_prefix("lemmes.").or(name.strip_prefix("lem_ext."));
    language.is_some_and(|language| {
        language.len() == 2 && language != "la" && language.bytes().all(|letter| letter.is_ascii_lowercase())
    })
}

fn from_folder(folder: &Path, names: &[&str]) -> Result<BTreeMap<String, Vec<u8>>> {
    let read = |name: &&str| match std::fs::read(folder.join(name)) {
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => None,
        Err(source) => Some(Err(Error::io(folder.join(name).display(), source))),
        Ok(bytes) => Some(Ok((name.to_string(), bytes))),
    };
    names.iter().filter_map(read).collect()
}

fn from_archive(path: &Path) -> Result<BTreeMap<String, Vec<u8>>> {
    let bytes = std::fs::read(path).map_err(|source| Error::io(path.display(), source))?;
    let unpack = || -> Result<_, Box<dyn std::error::Error>> {
        let (mut archive, mut files, mut room) =
            (zip::ZipArchive::new(Cursor::new(bytes))?, BTreeMap::new(), limits::DOCUMENT_BYTES);
        for place in 0..archive.len() {
            let (member, mut content) = (archive.by_index(place)?, Vec::new());
            let name = member.name().rsplit(['/', '\\']).next().unwrap_or_default().to_string();
            if MODULE_FILES.contains(&name.as_str()) || is_translation(&name) {
                member.take(room + 1).read_to_end(&mut content)?;
                room = room.checked_sub(content.len() as u64).ok_or("it unpacks to more than the limit")?;
                if files.insert(name.clone(), content).is_some() {
                    return Err(format!("it holds {name} twice").into());
                }
            }
        }
        Ok(files)
    };
    unpack().map_err(|cause| Error::file(path.display(), format!("not a module of Collatinus 12 ({cause})")))
}

impl Layer {
    pub fn collatinus(folder: &Path) -> Result<Self> {
        let files = from_folder(folder, &FILES)?;
        if let Some(name) = FILES.iter().find(|&&name| name != "lem_ext.la" && !files.contains_key(name)) {
            return Err(Error::file(folder.display(), format!("not a Collatinus data folder: it has no {name}")));
        }
        Ok(Self { name: "collatinus".into(), kind: Kind::Collatinus, path: folder.into(), files })
    }

    /// A `.col` file, or a folder of the same files.
    pub fn module(path: &Path, kind: Kind) -> Result<Self> {
        let files = if path.is_dir() { from_folder(path, &MODULE_FILES) } else { from_archive(path) }?;
        if !files.keys().any(|name| name.ends_with(".la")) && kind == Kind::Module {
            return Err(Error::file(
                path.display(),
                "not a module: it has no lemmes.la, irregs.la, modeles.la or vargraph.la",
            ));
        }
        let name = if kind == Kind::Personal {
            "personal".into()
        } else {
            path.file_stem().unwrap_or_default().to_string_lossy().into()
        };
        let layer = Self { name, kind, path: path.into(), files };
        let (file, info) = layer.text("info.txt").unwrap_or_default();
        match info.lines().find_map(|line| line.strip_prefix(VERSION_LINE)?.trim().parse::<u32>().ok()) {
            Some(version) if version > VERSION => Err(Error::file(
                file,
                format!("the lexicon has format version {version}, and this Priscian reads up to version {VERSION}"),
            )),
            _ => Ok(layer),
        }
    }

    /// A module that exists only in memory.
    pub fn with_entries(lines: &str) -> Self {
        Self {
            name: String::new(),
            kind: Kind::Module,
            path: PathBuf::new(),
            files: [("lemmes.la".into(), lines.into())].into(),
        }
    }

    /// Of what analysis depends on.
    pub fn checksum(&self) -> u64 {
        let analysed = self.files.iter().filter(|file| file.0.ends_with(".la"));
        let sums: Vec<u64> = analysed.flat_map(|(name, bytes)| [name.as_bytes(), bytes].map(hash::content)).collect();
        hash::content(bytemuck::cast_slice(&sums))
    }

    /// The files that it has, translations included.
    pub fn file_names(&self) -> BTreeSet<String> {
        let listed = self
            .path
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.file_name().to_string_lossy().into_owned());
        listed.filter(|name| is_translation(name)).chain(self.files.keys().cloned()).collect()
    }

    /// The languages that it has translations in.
    pub fn languages(&self) -> Vec<String> {
        self.file_names().iter().filter(|name| is_translation(name)).map(|name| name[name.len() - 2..].into()).collect()
    }

    /// A file's name for messages, and its text; empty if there is no such file.
    pub fn text(&self, name: &str) -> Result<(String, String)> {
        let shown = self.path.join(name).display().to_string();
        let unread = if self.path.is_dir() && !self.files.contains_key(name) {
            from_folder(&self.path, &[name])?
        } else {
            BTreeMap::new()
        };
        let bytes = self.files.get(name).or(unread.get(name)).cloned().unwrap_or_default();
        let text = Input::new(&shown, Cursor::new(bytes), None)?.read_all()?;
        Ok((shown, text))
    }

    /// The translations of its keys in one language.
    pub fn translations(&self, language: &str) -> Result<Vec<(String, String)>> {
        let mut pairs = Vec::new();
        for name in
            ["lem_ext", "lemmes"].map(|file| format!("{file}.{language}")).iter().filter(|name| is_translation(name))
        {
            let text = self.text(name)?.1;
            let lines = super::records(&text).filter_map(|line| line.1.split_once(':'));
            pairs.extend(
                lines
                    .filter(|line| !line.1.trim().is_empty())
                    .map(|(key, meaning)| (super::plain_key(key), meaning.trim().into())),
            );
        }
        Ok(pairs)
    }
}
