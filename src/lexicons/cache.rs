//! Lexicons that are already aligned with a model, kept under a key made from their content.

use priscian_corpus::envelope::Envelope;
use priscian_corpus::{Result, hash, output};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::path::Path;

const CACHE: Envelope = Envelope { signature: *b"PRSCACHE", version: 1, noun: "cache" };
/// Each takes some megabytes, and one is made for each model and set of lexicons.
const KEPT: usize = 8;

/// What is stored for `inputs` if it is whole and `suits`; else what `build` makes, now stored.
/// With no `inputs` the cache is not touched.
pub(super) fn or_build<T: Serialize + DeserializeOwned>(
    inputs: Option<&str>,
    suits: impl Fn(&T) -> bool,
    build: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let Some((inputs, folder)) = inputs.zip(super::places::cache_folder()) else { return build() };
    let key = hash::content(format!("{} {inputs}", env!("CARGO_PKG_VERSION")).as_bytes());
    let path = folder.join(format!("{key:016x}.lexicon"));
    let opened = std::fs::read(&path).ok().and_then(|bytes| CACHE.open::<(u64, T)>(&bytes).ok());
    if let Some(((_, stored), _)) = opened.filter(|((stored_key, stored), _)| *stored_key == key && suits(stored)) {
        return Ok(stored);
    }
    let built = build()?;
    // Without a cache the next start is only slower, so a failure here is no error.
    _ = store(&path, &CACHE.seal(&(key, &built)));
    Ok(built)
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
    by_age.iter().rev().skip(KEPT).try_for_each(|old| std::fs::remove_file(&old.1).ok())
}
