//! A Collatinus module that we write: the personal lexicon, or an imported list.

use crate::Dictionary;
use crate::principal_parts::{capitalised, gender_marks};
use ahash::{AHashMap, AHashSet};
use priscian_corpus::spelling::{fold, starts_with_capital};
use priscian_corpus::{Error, Genders, Result, output};
use priscian_lemmatiser::collatinus::{
    self, Kind, Layer, OWN_PREFIX, VERSION, VERSION_LINE, is_translation, plain_key, records,
};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Cursor, Write};
use std::path::Path;

/// A lemma with the paradigm that it follows.
#[derive(Clone, Debug, Default)]
pub struct Lemma {
    /// With a capital if it is a name; it may have quantities.
    pub lemma: String,
    /// One of ours, or else a model of Collatinus.
    pub paradigm: String,
    /// The oblique stem, or a verb's perfect and supine stems; empty where the paradigm's rule holds.
    pub stems: [String; 2],
    pub genders: Genders,
    /// Language and meaning.
    pub translation: Option<(String, String)>,
}

impl Lemma {
    /// The fields between an entry's key and its frequency.
    pub(crate) fn fields(&self) -> String {
        let own = if collatinus::is_own_paradigm(&self.paradigm) { OWN_PREFIX } else { "" };
        format!("{own}{}|{}|{}|{}", self.paradigm, self.stems[0], self.stems[1], gender_marks(self.genders, " "))
    }
}

/// Letters and their marks only, so that it cannot break a line of the module.
pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphabetic() || ('\u{300}'..='\u{36F}').contains(&c))
        && fold(text).is_ascii()
}

fn key_of(file: &str, line: &str) -> Option<String> {
    match file {
        "lemmes.la" => line.split(['|', '=']).next(),
        "irregs.la" => line.split(':').nth(1),
        _ => line.split(':').next().filter(|_| is_translation(file)),
    }
    .map(plain_key)
}

#[derive(Default)]
pub struct Module {
    files: BTreeMap<String, String>,
    /// The keys of all lexicons in use. An entry that took one would replace that word.
    taken: AHashSet<String>,
    /// The key of each entry, by its lemma and fields.
    entered: AHashMap<(String, String), String>,
    irregular: AHashSet<String>,
}

impl Module {
    pub fn new(beside: Dictionary) -> Self {
        let reference = beside.reference;
        Self {
            taken: reference.stacked_entries().into_iter().map(|id| reference.headword(id).key).collect(),
            ..Self::default()
        }
    }

    pub fn with_files_of(mut self, layer: &Layer) -> Result<Self> {
        for name in layer.file_names() {
            self.files.insert(name.clone(), layer.text(&name)?.1);
        }
        for (_, line) in records(self.files.get("lemmes.la").map_or("", String::as_str)) {
            let (key, fields) = (
                key_of("lemmes.la", line).unwrap_or_default(),
                line.split('|').skip(1).take(4).collect::<Vec<_>>().join("|"),
            );
            self.entered.insert((key.trim_end_matches(|c: char| c.is_ascii_digit()).into(), fields), key.clone());
            self.taken.insert(key);
        }
        self.irregular =
            records(self.files.get("irregs.la").map_or("", String::as_str)).map(|line| line.1.into()).collect();
        Ok(self)
    }

    /// Changes the module in a folder, which is made if need be. Other processes wait their turn.
    pub fn edit<T>(self, folder: &Path, change: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let fail = |source| Error::io(folder.display(), source);
        std::fs::create_dir_all(folder).map_err(fail)?;
        let lock = File::create(folder.join(".lock")).map_err(fail)?;
        lock.lock().map_err(fail)?;
        let mut module = self.with_files_of(&Layer::module(folder, Kind::Personal)?)?;
        let before = module.files.clone();
        let outcome = change(&mut module)?;
        module.stamp();
        // No state between two writes may have a form whose lemma is missing.
        let shrinks = module.files.get("lemmes.la").map(String::len) < before.get("lemmes.la").map(String::len);
        let mut changed: Vec<_> = module.files.iter().filter(|(name, text)| before.get(*name) != Some(text)).collect();
        changed.sort_by_key(|file| (file.0 != "info.txt", (file.0 == "lemmes.la") == shrinks));
        changed.into_iter().try_for_each(|(name, text)| output::write_file(&folder.join(name), text.as_bytes()))?;
        Ok(outcome)
    }

    fn stamp(&mut self) {
        if !self.files.get("info.txt").is_some_and(|info| info.contains(VERSION_LINE)) {
            self.append("info.txt", &format!("{VERSION_LINE}{VERSION}"));
        }
    }

    fn append(&mut self, file: &str, line: &str) {
        let text = self.files.entry(file.into()).or_default();
        // A file that ends its lines with a return alone would else become one long line.
        if !text.contains('\n') {
            *text = text.replace('\r', "\n");
        }
        text.extend([if text.is_empty() || text.ends_with('\n') { "" } else { "\n" }, line, "\n"]);
    }

    /// Adds an entry unless it is there. Returns its key, and whether it is new.
    pub(crate) fn enter(&mut self, lemma: &str, fields: String, frequency: u32) -> (String, bool) {
        let lemma = capitalised(&lemma.to_lowercase(), starts_with_capital(lemma));
        let plain = plain_key(&lemma);
        if let Some(key) = self.entered.get(&(plain.clone(), fields.clone())) {
            return (key.clone(), false);
        }
        let number = (1..)
            .map(|number: u32| if number == 1 { String::new() } else { number.to_string() })
            .find(|number| !self.taken.contains(&format!("{plain}{number}")))
            .unwrap_or_default();
        self.append("lemmes.la", &format!("{lemma}{number}|{fields}|{frequency}"));
        self.taken.insert(format!("{plain}{number}"));
        self.entered.insert((plain.clone(), fields), format!("{plain}{number}"));
        (plain + &number, true)
    }

    pub(crate) fn enter_form(&mut self, form: &str, key: &str, numbers: &[u16]) {
        let line = format!("{form}:{key}:{}", numbers.iter().map(u16::to_string).collect::<Vec<_>>().join(","));
        if self.irregular.insert(line.clone()) {
            self.append("irregs.la", &line);
        }
    }

    /// Adds a lemma that the lexicons in `below` can inflect. Returns its key, and whether it is new.
    pub fn add(&mut self, new: &Lemma, below: impl FnOnce() -> Result<Vec<Layer>>) -> Result<(String, bool)> {
        let fail = |cause: &str| Error::Other(format!("'{}' was not added: {cause}", new.lemma.escape_debug()));
        if !is_word(&new.lemma)
            || !new
                .stems
                .iter()
                .flat_map(|stems| stems.split(','))
                .all(|stem| matches!(stem, "" | "-") || is_word(stem))
        {
            return Err(fail("a lemma and its stems are single words of Latin letters"));
        }
        if !new.paradigm.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-')) {
            return Err(fail("there is no such paradigm"));
        }
        let mut layers = if collatinus::is_own_paradigm(&new.paradigm) { Vec::new() } else { below()? };
        layers.push(Layer::with_entries(&format!("{}|{}|1", new.lemma, new.fields())));
        if let Some(fault) =
            collatinus::Dictionary::parse(&layers)?.layers.last().and_then(|layer| layer.faults.first())
        {
            return Err(fail(fault.split_once(":1: ").map_or(fault, |located| located.1)));
        }
        let translation = new.translation.as_ref().map(|(language, meaning)| (format!("lemmes.{language}"), meaning));
        if translation.as_ref().is_some_and(|(file, _)| !is_translation(file)) {
            return Err(fail("a language is named by two small letters, such as en"));
        }
        let (key, is_new) = self.enter(&new.lemma, new.fields(), 1);
        if let Some((file, meaning)) = translation {
            self.drop_lines(|name, own| name == file && own == key);
            self.append(&file, &format!("{key}:{}", meaning.split_whitespace().collect::<Vec<_>>().join(" ")));
        }
        Ok((key, is_new))
    }

    fn drop_lines(&mut self, is_dropped: impl Fn(&str, &str) -> bool) {
        for (name, text) in &mut self.files {
            let end = if text.contains('\n') { '\n' } else { '\r' };
            let is_kept = |line: &&str| {
                line.trim_start().starts_with('!') || !key_of(name, line).is_some_and(|key| is_dropped(name, &key))
            };
            *text = text.split_inclusive(end).filter(is_kept).collect();
        }
    }

    /// Removes the entry with this key, or else the only one with this lemma, with its forms and
    /// translations. Returns its key.
    pub fn remove(&mut self, name: &str) -> Result<String> {
        let wanted = plain_key(name);
        let mut keys: Vec<String> = self
            .entered
            .iter()
            .filter(|(entry, key)| entry.0 == wanted || **key == wanted)
            .map(|entry| entry.1.clone())
            .collect();
        keys.sort();
        let key = match &keys[..] {
            [] => {
                return Err(Error::Other(format!(
                    "there is no lemma '{name}' in the personal lexicon, and no added module of that name"
                )));
            }
            [only] => only.clone(),
            _ if keys.contains(&wanted) => wanted,
            _ => return Err(Error::Other(format!("'{name}' has several entries; name one of {}", keys.join(", ")))),
        };
        self.drop_lines(|_, own| own == key);
        Ok(key)
    }

    /// The lines of `lemmes.la`.
    pub fn entries(&self) -> impl Iterator<Item = &str> {
        records(self.files.get("lemmes.la").map_or("", String::as_str)).map(|line| line.1)
    }

    /// As a `.col` file.
    pub fn pack(mut self) -> Result<Vec<u8>> {
        self.stamp();
        let pack = || -> zip::result::ZipResult<Vec<u8>> {
            let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
            for (name, text) in &self.files {
                archive.start_file(name, zip::write::SimpleFileOptions::default())?;
                archive.write_all(text.as_bytes())?;
            }
            Ok(archive.finish()?.into_inner())
        };
        pack().map_err(|cause| Error::Other(format!("the module cannot be packed: {cause}")))
    }
}
