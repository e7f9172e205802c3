//! The sentences of an edition.

use super::flatten::{BLOCK_END, Flat, Marked, Run, flatten};
use crate::document::{Analysis, Partial, Sentence, Token, Word};
use crate::error::{Error, Result};
use crate::formats::{ReadOptions, Tags, checked_form, clean_citation};
use crate::input::{Input, Line};
use crate::morph::Upos;
use crate::text::{References, Splitter};
use std::ops::Range;

/// A TEI document, kept whole so that it can be written back with its words marked up. The spans
/// of its words count in its running text until [`Edition::locate`] is applied.
pub struct Edition {
    pub(super) source: String,
    pub(super) flat: Flat,
    line_starts: Vec<usize>,
}

impl Edition {
    pub(in crate::formats) fn read(input: &mut Input, options: &ReadOptions) -> Result<(Self, Vec<Sentence>)> {
        let source = input.read_all()?;
        let line_starts: Vec<usize> =
            source.match_indices(if source.contains('\n') { '\n' } else { '\r' }).map(|end| end.0 + 1).collect();
        let line = |offset: usize| 1 + line_starts.partition_point(|&start| start <= offset);
        let flat = flatten(&source).map_err(|(offset, cause)| Error::line(input.name(), line(offset), cause))?;
        let edition = Self { source, flat, line_starts };
        let sentences = edition.sentences(options).map_err(|(line, cause)| Error::line(input.name(), line, cause))?;
        if let Some(name) = &edition.flat.entities.skipped {
            input.warnings.push(format!(
                "{}: the external entity &{name}; is not fetched, so its text is not tagged",
                input.name()
            ));
        }
        if sentences.is_empty() && !edition.source.trim().is_empty() {
            input.warnings.push(format!(
                "{}: no Latin text found outside the header, notes and passages in other languages",
                input.name()
            ));
        }
        Ok((edition, sentences))
    }

    /// The runs that a stretch of the running text touches.
    pub(super) fn runs(&self, flat: &Range<usize>) -> &[Run] {
        let runs = &self.flat.runs[self.flat.runs.partition_point(|run| run.flat.end <= flat.start)..];
        &runs[..runs.partition_point(|run| run.flat.start < flat.end)]
    }

    /// Where in the source the part of a run lies that is within `flat`.
    pub(super) fn within(run: &Run, flat: &Range<usize>) -> Range<usize> {
        if !run.is_literal {
            return run.source.clone();
        }
        run.source.start + flat.start.saturating_sub(run.flat.start)
            ..run.source.end - run.flat.end.saturating_sub(flat.end)
    }

    fn in_source(&self, flat: &Range<usize>) -> Option<Range<usize>> {
        let runs = self.runs(flat);
        Some(Self::within(runs.first()?, flat).start..Self::within(runs.last()?, flat).end)
    }

    /// Makes the spans of a sentence's words count in the source.
    pub fn locate(&self, sentence: &mut Sentence) {
        sentence.words_mut().for_each(|word| word.span = word.span.as_ref().and_then(|span| self.in_source(span)));
    }

    fn line(&self, flat: usize) -> usize {
        let offset = self.in_source(&(flat..self.flat.text.len())).map_or(0, |source| source.start);
        1 + self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The existing `w` or `pc` around a place in the running text.
    pub(super) fn marked(&self, flat: usize) -> Option<&Marked> {
        self.flat
            .marked
            .get(self.flat.marked.partition_point(|marked| marked.flat.end <= flat))
            .filter(|marked| marked.flat.start <= flat)
    }

    fn sentences(&self, options: &ReadOptions) -> Result<Vec<Sentence>, (usize, String)> {
        let mut splitter = Splitter::new(&options.sentence_ends, &References::None, "");
        let mut offset = 0;
        for block in self.flat.text.split(BLOCK_END) {
            let marked = &self.flat.marked[self.flat.marked.partition_point(|marked| marked.flat.end <= offset)..];
            splitter.keep_whole(
                marked
                    .iter()
                    .take_while(|marked| marked.flat.start < offset + block.len())
                    .map(|marked| marked.flat.clone()),
            );
            for text in block.split('\n') {
                if !text.trim().is_empty() {
                    splitter
                        .feed(&Line { text, number: 0, offset, complete: true })
                        .map_err(|cause| (self.line(offset), cause))?;
                }
                offset += text.len() + 1;
            }
            splitter.flush();
        }
        let mut tags = Tags::default();
        let complete = |mut sentence: Sentence| {
            let start = sentence.tokens[0].span().unwrap_or_default().start;
            sentence.line = self.line(start);
            let speaker = self.flat.speakers.get(self.flat.speakers.partition_point(|speaker| speaker.end <= start));
            sentence.is_label = speaker.is_some_and(|speaker| speaker.contains(&start));
            self.adopt(&mut sentence, &mut tags).map_err(|cause| (sentence.line, cause))?;
            Ok(sentence)
        };
        splitter.done.into_iter().map(complete).collect()
    }

    /// Gives the tokens their citations, and what existing `w` elements say about them.
    fn adopt(&self, sentence: &mut Sentence, tags: &mut Tags) -> Result<(), String> {
        sentence.divided = true;
        for mut token in std::mem::take(&mut sentence.tokens) {
            let span = token.span().unwrap_or_default();
            let citations =
                &self.flat.citations[..self.flat.citations.partition_point(|citation| citation.0 <= span.start)];
            token.citation = citations.last().and_then(|citation| citation.1.clone());
            let marked = self.marked(span.start);
            let value =
                |name: &str| marked.and_then(|marked| marked.attributes.get(name)).map_or("", |value| value.trim());
            sentence.divided &= token.is_punctuation()
                || !value("lemma").is_empty()
                || !value("pos").is_empty()
                || value("join") == "left";
            token.citation =
                Some(value("n")).filter(|name| name.contains('_')).and_then(clean_citation).or(token.citation);
            annotate(&mut token.words[0], value, tags)?;
            let Some(previous) = sentence.tokens.last_mut() else {
                sentence.tokens.push(token);
                continue;
            };
            let before = previous.span().unwrap_or_default();
            let gap = before.end..span.start;
            if marked.or(self.marked(before.start)).is_some() {
                // The spaces around a `w` in the running text are ours; only those in a run are the edition's.
                previous.space_after = value("join") != "left"
                    && (!self.runs(&gap).is_empty() || self.flat.text.get(gap).is_some_and(|gap| gap.contains('\n')));
            }
            if value("join") == "left"
                && !previous.is_punctuation()
                && !token.is_punctuation()
                && self.marked(before.start).is_some()
            {
                join(previous, token, value("norm"))?;
            } else {
                if !value("norm").is_empty()
                    && self
                        .marked(span.end + 2)
                        .is_some_and(|next| next.attributes.get("join").is_some_and(|side| side == "left"))
                {
                    token.words[0].form = checked_form(value("norm"))?.into();
                }
                sentence.tokens.push(token);
            }
        }
        Ok(())
    }
}

fn join(host: &mut Token, mut enclitic: Token, full_form: &str) -> Result<(), String> {
    if !full_form.is_empty() {
        enclitic.words[0].form = checked_form(full_form)?.into();
    }
    host.form.push_str(&enclitic.form);
    host.space_after = enclitic.space_after;
    host.words.extend(enclitic.words);
    Ok(())
}

fn annotate<'a>(word: &mut Word, value: impl Fn(&str) -> &'a str, tags: &mut Tags) -> Result<(), String> {
    let given = |name: &str| {
        Some(value(name)).filter(|&value| value != "_" || name == "lemma" && word.form == "_").unwrap_or_default()
    };
    let (lemma, category, features) = (given("lemma"), given("pos"), given("msd"));
    let index = given("subtype").parse().ok();
    let features = if features.split('|').all(|item| item.contains('=')) { features } else { "" };
    if Upos::from_short(category).is_some() {
        word.analysis = Some(Analysis::new(lemma, index, tags.get(category, given("type"), features)?));
        (word.lila, word.clause) = (
            clean_citation(value("lemmaRef")).filter(|address| address.contains("lila-erc.eu")),
            crate::lasla::Clause::parse(value("function")),
        );
        word.confidence = value("cert").parse().ok().filter(|confidence| (0.0..=1.0).contains(confidence));
    } else if !lemma.is_empty() {
        word.partial = Some(Box::new(Partial { lemma: Some(lemma.into()), index, ..Partial::default() }));
    }
    Ok(())
}
