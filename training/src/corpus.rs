//! The sentences to train on.

use ahash::AHashMap;
use priscian_corpus::formats::{ReadOptions, Reader};
use priscian_corpus::{Analysis, Error, Result, Sentence, mend, review, spelling};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::PathBuf;

pub struct Corpus {
    pub sentences: Vec<Sentence>,
    /// The name of each file, and its number of analysed words.
    pub files: Vec<(String, u64)>,
    pub warnings: Vec<String>,
}

impl Corpus {
    /// Of a reviewed text only the checked words count, unless `with_unchecked`.
    pub fn read(paths: &[PathBuf], options: &ReadOptions, with_unchecked: bool) -> Result<Self> {
        let read = |path: &PathBuf| {
            let mut reader = Reader::open(path, options)?;
            let tidy = |mut sentence: Sentence| {
                mend::mend(&mut sentence);
                sentence.words_mut().for_each(|word| word.row = None);
                sentence.tokens.shrink_to_fit();
                sentence
            };
            let mut sentences = reader.by_ref().map(|sentence| sentence.map(tidy)).collect::<Result<Vec<_>>>()?;
            let mut warnings = reader.take_warnings();
            if !with_unchecked && review::is_reviewed(&sentences) {
                warnings.extend(review::left_out(reader.name(), review::count_unchecked(&sentences)));
                sentences.retain(|sentence| sentence.words().any(review::is_checked));
                let words = sentences.iter_mut().flat_map(Sentence::words_mut);
                words
                    .filter(|word| !review::is_checked(word) && !spelling::is_punctuation(&word.form))
                    .for_each(|word| word.clear());
                if sentences.is_empty() {
                    return Err(Error::file(
                        path.display(),
                        "no word in it has been checked; --unchecked trains on the tagger's own output",
                    ));
                }
            }
            let words = sentences.iter().flat_map(Sentence::words).filter(|word| word.analysis.is_some()).count();
            if words == 0 {
                return Err(Error::file(
                    path.display(),
                    "it has no word with a lemma and a part of speech to learn from",
                ));
            }
            Ok((
                sentences,
                (path.file_name().unwrap_or_default().to_string_lossy().into_owned(), words as u64),
                warnings,
            ))
        };
        let mut corpus = Self { sentences: Vec::new(), files: Vec::new(), warnings: Vec::new() };
        for file in paths.par_iter().map(read).collect::<Vec<Result<_>>>() {
            let (sentences, file, warnings) = file?;
            corpus.sentences.extend(sentences);
            corpus.files.push(file);
            corpus.warnings.extend(warnings);
        }
        if corpus.files.is_empty() {
            return Err(Error::Other("there is no file to train on".into()));
        }
        corpus.analyse_restored_parts();
        Ok(corpus)
    }

    /// The first part of *etsi* and the like lost its analysis in the LASLA release. It gets the
    /// commonest one of its form.
    fn analyse_restored_parts(&mut self) {
        let tokens = self.sentences.iter().flat_map(|sentence| &sentence.tokens);
        let bare = tokens.filter(|token| token.words.len() > 1 && token.words[0].analysis.is_none());
        let mut seen: AHashMap<_, BTreeMap<Analysis, u32>> =
            bare.map(|token| (spelling::fold(&token.words[0].form), BTreeMap::new())).collect();
        for word in self.sentences.iter().flat_map(Sentence::words) {
            if let Some((counts, analysis)) = seen.get_mut(&word.form).zip(word.analysis.as_ref()) {
                *counts.entry(analysis.clone()).or_default() += 1;
            }
        }
        for token in self.sentences.iter_mut().flat_map(|sentence| &mut sentence.tokens) {
            if let [first @ priscian_corpus::Word { analysis: None, .. }, _, ..] = &mut token.words[..] {
                let counts = seen.get(&spelling::fold(&first.form));
                first.analysis = counts
                    .and_then(|counts| counts.iter().max_by_key(|counted| counted.1))
                    .map(|counted| counted.0.clone());
            }
        }
    }
}
