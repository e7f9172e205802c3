//! The calls that the page can make. None of them names a file.

use crate::editing::Request;
use crate::open::Review;
use crate::text::{Place, is_open};
use crate::{export, view};
use priscian_corpus::formats::{Format, Writer};
use priscian_corpus::lasla::clause_codes;
use priscian_corpus::review::is_checked;
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Call {
    About,
    View(Request),
    Save {
        /// Go on in a new file.
        aside: bool,
    },
    Occurrences(Place),
    Paradigms {
        lemma: String,
        stems: [String; 2],
    },
    Export {
        format: String,
        work: String,
    },
}

/// A change is made on a copy, so a panic leaves the state whole.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Review {
    pub(crate) fn call(&self, call: Call) -> Value {
        match call {
            Call::About => {
                let formats: Vec<_> = Format::all().map(Format::name).collect();
                let text = &lock(&self.editing).text;
                let start = text
                    .words()
                    .filter(|word| is_checked(word.1))
                    .last()
                    .or_else(|| text.words().find(|word| is_open(word.1)))
                    .map(|word| word.0);
                json!({"start": start.unwrap_or_default(), "title": self.origin.name, "warnings": self.warnings, "formats": formats, "inPlace": self.edition.is_some(), "clauses": clause_codes().collect::<Vec<_>>()})
            }
            Call::View(request) => {
                let mut editing = lock(&self.editing);
                let outcome = editing.answer(&request);
                view::view(&editing, &outcome, request.threshold)
            }
            Call::Save { aside } => self.save(aside),
            Call::Occurrences(at) => view::occurrences(&lock(&self.editing).text, at),
            Call::Paradigms { lemma, stems } => view::paradigms(&lemma, &stems),
            Call::Export { format, work } => self.export(&format, work).unwrap_or_else(|error| json!({"error": error})),
        }
    }

    /// Answers with the revision that is on disk.
    pub(crate) fn save(&self, aside: bool) -> Value {
        let mut guard = lock(&self.store);
        let (store, saved) = &mut *guard;
        let (text, revision) = {
            let editing = lock(&self.editing);
            (editing.text.clone(), editing.revision)
        };
        let moved = if aside { store.move_aside() } else { Ok(()) };
        let written = moved
            .and_then(|()| if aside || revision != *saved { store.save(&self.origin.header(), &text) } else { Ok(()) });
        if written.is_ok() {
            *saved = revision;
        }
        json!({"revision": *saved, "file": store.path.display().to_string(), "error": written.err().map(|error| error.to_string())})
    }

    /// Does in advance what would make the first change slow.
    pub(crate) fn warm_up(&self) {
        let text = lock(&self.editing).text.clone();
        text.stored().for_each(drop);
    }

    fn export(&self, format: &str, work: String) -> Result<Value, String> {
        let (format, editing) = (format.parse::<Format>()?, lock(&self.editing));
        let title = Path::new(self.origin.name.trim_end_matches(".gz"))
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let name = format!("{title}.reviewed.{}", format.extension());
        let (content, warning) =
            export::export(&*editing.engine, &editing.text, self.edition.as_ref(), &Writer { format, title, work })?;
        Ok(json!({"name": name, "content": content, "warning": warning}))
    }
}
