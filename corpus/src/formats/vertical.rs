//! TreeTagger's vertical format: form, tag and lemma, with `<s>` lines around each sentence.

use super::{Source, checked_form, clean_citation, xml};
use crate::document::{Analysis, Partial, Sentence, Token};
use crate::error::{Error, Result};
use crate::input::Input;
use crate::limits;
use crate::morph::{Degree, Morph, Upos};
use crate::tag::Tag;
use std::fmt::Write as _;

const UNKNOWN: &str = "<unknown>";

pub(super) fn looks_like(head: &str) -> bool {
    let mut rows = head.lines().filter(|line| !line.trim().is_empty() && !is_markup(line)).take(3).peekable();
    let is_row = |line: &str| matches!(line.split('\t').collect::<Vec<_>>()[..], [form, tag, lemma] if !form.is_empty() && !lemma.is_empty() && tag.len() > 1 && tag.starts_with(char::is_uppercase) && !line.contains(' '));
    rows.peek().is_some() && rows.all(is_row)
}

fn is_markup(line: &str) -> bool {
    line.starts_with('<') && line.ends_with('>') && !line.contains('\t')
}

pub(super) fn write(sentence: &Sentence, number: usize, out: &mut String) {
    let citation = sentence.tokens.first().and_then(|token| token.citation.as_deref());
    _ = writeln!(
        out,
        "<s n=\"{number}\"{}>",
        citation.map(|citation| format!(" ref=\"{}\"", xml::escape(citation))).unwrap_or_default()
    );
    for word in sentence.words() {
        let positive = |tag: &Tag| if tag.morph().degree == Some(Degree::Positive) { ":pos" } else { "" };
        let tag = word
            .analysis
            .as_ref()
            .map_or(UNKNOWN.into(), |analysis| analysis.tag.to_string().replace(' ', ":") + positive(&analysis.tag));
        let tag = if tag == "PUNCT" && matches!(word.form.as_str(), "." | "?" | "!") { "SENT" } else { &tag };
        let lemma = Some(word.columns()[0]).filter(|lemma| !lemma.is_empty()).unwrap_or(UNKNOWN);
        _ = writeln!(out, "{}\t{tag}\t{lemma}", word.form);
    }
    out.push_str("</s>\n");
}

/// Our own tags, such as `NOUN:abl:sg:f`.
fn tag(text: &str) -> Option<Tag> {
    let mut parts = text.split([':', '/']);
    let upos = parts.next().and_then(|name| if name == "SENT" { Some(Upos::Punct) } else { Upos::from_short(name) })?;
    let mut morph = Morph::default();
    let features = parts.all(|part| morph.set_short(part)).then(|| morph.to_ud())?;
    Some(Tag::new(upos, "", features.iter().map(|(name, value)| (*name, value.as_str()))))
}

pub(super) struct Lines;

impl Source for Lines {
    fn next(&mut self, input: &mut Input) -> Result<Option<Sentence>> {
        let mut sentence = Sentence { divided: true, ..Sentence::default() };
        let (mut is_enclosed, mut citation) = (false, None);
        while let Some((number, line)) = input.line()? {
            if line.trim().is_empty() || is_markup(line.trim_end()) {
                if (line.trim().is_empty() || line.starts_with("</s>")) && !sentence.tokens.is_empty() {
                    break;
                }
                is_enclosed |= line.starts_with("<s ") || line.starts_with("<s>");
                let reference = line
                    .split_once(" ref=\"")
                    .and_then(|rest| quick_xml::escape::unescape(rest.1.split('"').next()?).ok());
                citation = reference.and_then(|reference| clean_citation(&reference)).or(citation);
                continue;
            }
            let row = match line.split('\t').collect::<Vec<_>>()[..] {
                [form, category, lemma] => {
                    checked_form(form).map(|form| (Token::new(form), category.to_string(), lemma.replace(UNKNOWN, "")))
                }
                _ => Err("a line needs form, tag and lemma, separated by tabs".into()),
            };
            let (mut token, category, lemma) = row.map_err(|cause| Error::line(input.name(), number, cause))?;
            match tag(&category) {
                Some(tag) => token.words[0].analysis = Some(Analysis::new(&lemma, None, tag)),
                None if category == UNKNOWN && lemma.is_empty() => {}
                None => {
                    token.words[0].partial = Some(Box::new(Partial {
                        lemma: Some(lemma.into()),
                        xpos: category.replace(UNKNOWN, "").into(),
                        ..Partial::default()
                    }))
                }
            }
            token.citation = citation.clone();
            sentence.line = if sentence.tokens.is_empty() { number } else { sentence.line };
            sentence.tokens.push(token);
            if !is_enclosed && (category == "SENT" || sentence.tokens.len() >= limits::SENTENCE_TOKENS) {
                break;
            }
        }
        Ok(Some(sentence).filter(|sentence| !sentence.tokens.is_empty()))
    }
}
