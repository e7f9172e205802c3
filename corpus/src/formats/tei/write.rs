//! A new TEI document. As TXM prefers, punctuation is `w` too, and all words have the same attributes.

use super::{attributes, push_attributes};
use crate::document::Sentence;
use crate::formats::PROVENANCE;
use crate::formats::xml::escape;
use crate::lasla;
use std::fmt::Write as _;

pub(in crate::formats) const FOOTER: &str = "</p>\n</body>\n</text>\n</TEI>\n";

pub(in crate::formats) fn write(sentence: &Sentence, title: &str, number: usize, out: &mut String) {
    if number == 1 {
        let (title, run) = (escape(title), escape(sentence.comment(PROVENANCE).unwrap_or("Converted by Priscian")));
        _ = write!(
            out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<TEI xmlns=\"http://www.tei-c.org/ns/1.0\">\n<teiHeader>\n<fileDesc>\n\
             <titleStmt><title>{title}</title></titleStmt>\n<publicationStmt><p>Unpublished</p></publicationStmt>\n\
             <sourceDesc><p>{title}</p></sourceDesc>\n</fileDesc>\n<encodingDesc><p>{run}</p></encodingDesc>\n</teiHeader>\n\
             <text xml:lang=\"la\">\n<body>\n<p>\n"
        );
    }
    _ = write!(out, "<s n=\"{number}\">");
    for token in &sentence.tokens {
        for (place, (word, written)) in token.words.iter().zip(lasla::written_parts(token)).enumerate() {
            out.push_str("<w");
            let citation = ("n", token.citation.as_deref().unwrap_or_default().into());
            let filled = |(name, value): (&'static str, String)| {
                (
                    name,
                    if value.is_empty() && !matches!(name, "cert" | "lemmaRef" | "function") {
                        "_".into()
                    } else {
                        value
                    },
                )
            };
            push_attributes(attributes(word).into_iter().chain([citation]).map(filled), out);
            push_attributes(
                [
                    ("norm", if written == word.form { "" } else { &word.form }.into()),
                    ("join", if place > 0 { "left" } else { "" }.into()),
                ],
                out,
            );
            out.extend([">", &escape(written), "</w>"]);
        }
        out.push_str(if token.space_after { " " } else { "" });
    }
    out.push_str("</s>\n");
}
