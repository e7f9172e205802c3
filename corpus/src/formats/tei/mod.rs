//! TEI: reading an edition, tagging it in place, and writing a new document.

mod flatten;
mod in_place;
mod places;
mod read;
mod write;

pub use read::Edition;
pub(super) use write::{FOOTER, write};

use crate::document::Word;

pub(super) fn looks_like(head: &str) -> bool {
    let head = head.trim_start();
    let root = head.strip_prefix('<').and_then(|rest| rest.split([' ', '>', '\n', '\r']).next());
    root.is_some_and(|name| name.ends_with(":TEI"))
        || ["<?xml", "<!DOCTYPE", "<!doctype", "<!--", "<TEI", "<tei", "<html"]
            .iter()
            .any(|start| head.starts_with(start))
}

/// A word's attributes. `type` and `subtype` hold LASLA's category and homograph index.
fn attributes(word: &Word) -> [(&'static str, String); 8] {
    let [lemma, upos, xpos, features] = word.columns().map(String::from);
    let (index, confidence) =
        (word.index().map(String::from), word.confidence.map(|confidence| format!("{confidence:.4}")));
    // TEI allows no subtype without a type.
    let xpos = if xpos.is_empty() && index.is_some() { "_".into() } else { xpos.replace(' ', "_") };
    [
        ("lemma", lemma),
        ("pos", upos),
        ("msd", features),
        ("type", xpos),
        ("subtype", index.unwrap_or_default()),
        ("cert", confidence.unwrap_or_default()),
        ("lemmaRef", word.lila.as_deref().filter(|address| !address.contains(',')).unwrap_or_default().into()),
        ("function", word.clause.map(|clause| clause.text().into()).unwrap_or_default()),
    ]
}

fn push_attributes<'a>(attributes: impl IntoIterator<Item = (&'a str, String)>, out: &mut String) {
    for (name, value) in attributes.into_iter().filter(|attribute| !attribute.1.is_empty()) {
        out.extend([" ", name, "=\"", &super::xml::escape(&value), "\""]);
    }
}
