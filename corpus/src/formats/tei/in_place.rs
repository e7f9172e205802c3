//! Writes an edition back with `w` and `pc` added, and every other character as it was.

use super::flatten::Markup;
use super::{Edition, attributes, push_attributes};
use crate::document::{Sentence, Token, Word};
use crate::spelling::fold;
use std::ops::Range;
use std::sync::LazyLock;

/// Text to put in place of a stretch of the source, which is mostly empty. At one place, end tags
/// come before start tags.
type Insertion = (Range<usize>, bool, String);

static ATTRIBUTE: LazyLock<regex::Regex> =
    LazyLock::new(|| regex::Regex::new(r#"\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')"#).expect("the pattern is valid"));

impl Edition {
    /// The tagged document, and the number of words that had to stay untagged because they
    /// share an entity or a CDATA section with others.
    pub fn with_annotation(&self, sentences: &[Sentence]) -> (String, usize) {
        let mut insertions: Vec<Insertion> = Vec::new();
        let mut untagged = 0;
        for token in sentences.iter().flat_map(|sentence| &sentence.tokens) {
            let spans: Vec<Range<usize>> = token.words.iter().filter_map(|word| word.span.clone()).collect();
            let own_elements = spans
                .windows(2)
                .all(|pair| self.marked(pair[0].start).is_none_or(|marked| marked.flat.end <= pair[1].start));
            if own_elements
                && spans.len() == token.words.len()
                && spans.iter().all(|span| !span.is_empty() && self.has_edges(span))
            {
                for (place, (word, span)) in token.words.iter().zip(spans).enumerate() {
                    self.mark(token, &span, self.describe(token, word, place, &span), &mut insertions);
                }
            } else if let Some(span) =
                token.span().filter(|span| self.has_edges(span) || self.marked(span.start).is_some())
            {
                self.mark(token, &span, together(token), &mut insertions);
            } else {
                untagged += 1;
            }
        }
        insertions.sort_by_key(|insertion| (insertion.0.start, insertion.1));
        let mut tagged = String::with_capacity(self.source.len() * 8);
        let mut done = 0;
        for (replaced, _, text) in insertions {
            tagged.extend([&self.source[done..replaced.start.max(done)], &text]);
            done = replaced.end.max(done);
        }
        tagged.push_str(&self.source[done..]);
        (declared_as_utf8(tagged), untagged)
    }

    /// Whether markup can stand at both ends of a stretch of the running text.
    fn has_edges(&self, span: &Range<usize>) -> bool {
        let fits =
            |run: &super::flatten::Run| run.is_literal || span.start <= run.flat.start && run.flat.end <= span.end;
        let runs = self.runs(span);
        !runs.is_empty() && runs.iter().all(fits) && self.flat.text.get(span.clone()).is_some()
    }

    fn describe(&self, token: &Token, word: &Word, place: usize, span: &Range<usize>) -> Vec<(&'static str, String)> {
        let mut described =
            if token.is_punctuation() { attributes(word)[..2].to_vec() } else { attributes(word).to_vec() };
        let letters = |text: &str| fold(text).replace(|c: char| !c.is_alphanumeric(), "");
        if letters(&self.flat.text[span.clone()]) != letters(&word.form) {
            described.push(("norm", word.form.to_string()));
        }
        described.extend((place > 0).then(|| ("join", "left".into())));
        described
    }

    fn mark(
        &self,
        token: &Token,
        span: &Range<usize>,
        mut described: Vec<(&'static str, String)>,
        insertions: &mut Vec<Insertion>,
    ) {
        let mut text = String::new();
        if let Some(marked) = self.marked(span.start) {
            // The editor's own values stay, and a part of speech of theirs gets no features of ours.
            // Only what a person has checked since replaces them.
            let is_checked = token.words.iter().any(crate::review::is_checked);
            let is_replaced = |name: &str| {
                is_checked
                    && described.iter().any(|(ours, value)| *ours == name && (!value.is_empty() || name != "function"))
            };
            for found in
                ATTRIBUTE.captures_iter(&self.source[marked.start_tag.clone()]).filter(|found| is_replaced(&found[1]))
            {
                let within = found.get(0).map_or(0..0, |whole| whole.range());
                insertions.push((
                    marked.start_tag.start + within.start..marked.start_tag.start + within.end,
                    true,
                    String::new(),
                ));
            }
            let has = |name: &str| !is_checked && marked.attributes.contains_key(name);
            let is_theirs = |name: &str| {
                has(name)
                    || has("pos") && name != "lemma"
                    || name == "subtype" && has("type")
                    || matches!(name, "cert" | "subtype" | "lemmaRef") && has("lemma")
            };
            described.retain(|attribute| !is_theirs(attribute.0));
            push_attributes(described, &mut text);
            return insertions.push((marked.start_tag.end - 1..marked.start_tag.end - 1, true, text));
        }
        let name = format!("{}{}", self.flat.prefix, if token.is_punctuation() { "pc" } else { "w" });
        push_attributes(described, &mut text);
        let runs = self.runs(span).iter().map(|run| Self::within(run, span));
        let pieces: Vec<Range<usize>> = runs.filter(|piece| !self.source[piece.clone()].trim().is_empty()).collect();
        let Some((first, last)) = pieces.first().zip(pieces.last()) else { return };
        let pieces = self.balanced(first.start..last.end).map_or(pieces, |whole| Vec::from([whole]));
        for (place, piece) in pieces.iter().enumerate() {
            let part = match place {
                _ if pieces.len() == 1 => "",
                0 => " part=\"I\"",
                _ if place + 1 == pieces.len() => " part=\"F\"",
                _ => " part=\"M\"",
            };
            insertions.extend([
                (piece.start..piece.start, true, format!("<{name}{text}{part}>")),
                (piece.end..piece.end, false, format!("</{name}>")),
            ]);
        }
    }

    /// Widens a stretch of the source over the tags that touch it until its elements are whole.
    fn balanced(&self, mut range: Range<usize>) -> Option<Range<usize>> {
        let markup = &self.flat.markup;
        let first = markup.partition_point(|tag| tag.source.start < range.start || tag.source.end <= range.start);
        let end = first + markup[first..].partition_point(|tag| tag.source.start < range.end);
        let (mut unclosed, mut unopened) = (0usize, 0);
        for Markup { opens, .. } in &markup[first..end] {
            unopened += usize::from(!opens && unclosed == 0);
            unclosed = if *opens { unclosed + 1 } else { unclosed.saturating_sub(1) };
        }
        // An element that TEI does not allow inside `w` must not get there.
        let is_phrase = |tag: &Markup| {
            !["l", "p", "lg", "sp", "div", "q", "quote", "s"].contains(
                &self.source[tag.source.clone()]
                    .trim_start_matches(['<', '/'])
                    .split([' ', '>', '/'])
                    .next()
                    .unwrap_or_default(),
            )
        };
        let (before, after) = (markup.get(first.checked_sub(unopened)?..first)?, markup.get(end..end + unclosed)?);
        for tag in before.iter().rev() {
            range.start = (tag.opens && tag.source.end == range.start).then_some(tag.source.start)?;
        }
        for tag in after {
            range.end = (!tag.opens && tag.source.start == range.end).then_some(tag.source.end)?;
        }
        markup[first..end].iter().all(is_phrase).then_some(range)
    }
}

/// The attributes of one element for all the words of a token, with spaces between their values.
fn together(token: &Token) -> Vec<(&'static str, String)> {
    let all: Vec<_> = token.words.iter().map(attributes).collect();
    let joined = |place: usize| {
        all.iter()
            .map(|own| if own[place].1.is_empty() && all.len() > 1 { "_" } else { &own[place].1 })
            .collect::<Vec<_>>()
            .join(" ")
    };
    (0..3).map(|place| (all[0][place].0, joined(place))).collect()
}

fn declared_as_utf8(mut document: String) -> String {
    let declaration = document.strip_prefix("<?xml").and_then(|rest| rest.split("?>").next()).unwrap_or_default();
    let label = declaration.split_once("encoding").and_then(|rest| rest.1.split(['"', '\'']).nth(1));
    if let Some(label) = label.filter(|label| !label.eq_ignore_ascii_case("utf-8")).map(String::from) {
        document = document.replacen(&label, "UTF-8", 1);
    }
    document
}
