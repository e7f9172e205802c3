//! JSON Lines: one sentence on each line.

use super::{Source, Tags, checked_form, clean_citation};
use crate::document::{Analysis, Candidate, Explanation, Partial, Sentence, Token, Word};
use crate::error::{Error, Result};
use crate::input::Input;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Line {
    #[serde(default)]
    priscian_format: u32,
    #[serde(default)]
    sentence: usize,
    #[serde(default)]
    text: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    comments: Vec<String>,
    tokens: Vec<JsonToken>,
}

#[derive(Serialize, Deserialize)]
struct JsonToken {
    form: String,
    space_after: Option<bool>,
    citation: Option<String>,
    words: Vec<Reading>,
}

/// A word, one of its candidates, or its runner-up.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Reading {
    #[serde(skip_serializing_if = "String::is_empty")]
    form: String,
    lemma: String,
    index: Option<char>,
    upos: String,
    xpos: String,
    features: BTreeMap<String, String>,
    confidence: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    margin: Option<f64>,
    source: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    new_lemma: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<[usize; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lila: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    subordination: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    compound: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    division: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    candidates: Vec<Reading>,
    #[serde(skip_serializing_if = "Option::is_none")]
    runner_up: Option<Box<Reading>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    reasons: Vec<(String, f64)>,
}

fn rounded(value: f32) -> f64 {
    (f64::from(value) * 1e4).round() / 1e4
}

impl Reading {
    fn of(word: &Word) -> Self {
        let [lemma, upos, xpos, features] = word.columns().map(String::from);
        let features = features
            .split('|')
            .filter_map(|item| item.split_once('='))
            .map(|(name, value)| (name.into(), value.into()))
            .collect();
        let bare = |analysis: &Analysis| Self::of(&Word { analysis: Some(analysis.clone()), ..Word::default() });
        let candidate = |candidate: &Candidate| Self {
            confidence: Some(rounded(candidate.probability)),
            source: Some(candidate.source.name().into()),
            division: candidate.division.clone(),
            ..bare(&candidate.analysis)
        };
        Self {
            form: word.form.to_string(),
            lemma,
            index: word.index(),
            upos,
            xpos,
            features,
            confidence: word.confidence.map(rounded),
            margin: word.margin.map(rounded),
            source: word.source.map(|source| source.name().into()),
            new_lemma: word.new_lemma,
            span: word.span.as_ref().map(|span| [span.start, span.end]),
            lila: word.lila.as_deref().map(String::from),
            subordination: word.clause.map(|clause| clause.text().into()),
            compound: Some(word.compound).filter(|&label| label > 0),
            division: None,
            candidates: word.candidates.iter().map(candidate).collect(),
            runner_up: word.explanation.as_ref().map(|explanation| Box::new(bare(&explanation.runner_up))),
            reasons: word
                .explanation
                .iter()
                .flat_map(|explanation| &explanation.reasons)
                .map(|(reason, weight)| (reason.clone(), rounded(*weight)))
                .collect(),
        }
    }

    fn features(&self) -> Result<String, String> {
        let features =
            self.features.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join("|");
        let has_break = [&self.lemma, &self.xpos, &features].iter().any(|text| text.contains(char::is_control));
        if has_break { Err("a lemma or tag holds a tab or a line end".into()) } else { Ok(features) }
    }

    fn analysis(&self, tags: &mut Tags) -> Result<Analysis, String> {
        Ok(Analysis::new(
            &self.lemma,
            self.index.filter(|index| index.is_alphanumeric()),
            tags.get(&self.upos, &self.xpos, &self.features()?)?,
        ))
    }

    fn word(&self, tags: &mut Tags) -> Result<Word, String> {
        let source = |reading: &Self| reading.source.as_deref().and_then(crate::Source::from_name);
        let mut word = Word::new(checked_form(&self.form)?);
        if !self.upos.is_empty() {
            word.analysis = Some(self.analysis(tags)?);
        } else if !(self.lemma.is_empty() && self.xpos.is_empty() && self.features.is_empty()) {
            word.partial = Some(Box::new(Partial {
                lemma: Some(self.lemma.as_str().into()),
                index: self.index,
                xpos: self.xpos.as_str().into(),
                features: self.features()?,
            }));
        }
        (word.confidence, word.margin) = (
            self.confidence.map(|value| value.clamp(0.0, 1.0) as f32),
            self.margin.map(|value| value.clamp(-1e3, 1e3) as f32),
        );
        (word.source, word.new_lemma, word.span) =
            (source(self), self.new_lemma, self.span.map(|[start, end]| start..end));
        (word.lila, word.compound) = (self.lila.as_deref().and_then(clean_citation), self.compound.unwrap_or(0));
        word.clause = self.subordination.as_deref().and_then(crate::lasla::Clause::parse);
        for other in &self.candidates {
            let candidate = Candidate::new(
                other.analysis(tags)?,
                other.confidence.unwrap_or(0.0) as f32,
                source(other).unwrap_or(crate::Source::Guess),
            );
            word.candidates.push(Candidate {
                division: other.division.as_ref().map(|words| words.replace(char::is_control, " ")),
                ..candidate
            });
        }
        if let Some(runner_up) = &self.runner_up {
            let reasons =
                self.reasons.iter().map(|(reason, weight)| (reason.replace(char::is_control, " "), *weight as f32));
            word.explanation = Some(Box::new(Explanation::new(runner_up.analysis(tags)?, reasons.collect())));
        }
        Ok(word)
    }
}

pub(super) fn write(sentence: &Sentence, number: usize, out: &mut String) -> Result<(), String> {
    let token = |token: &Token| JsonToken {
        form: token.form.to_string(),
        space_after: Some(token.space_after),
        citation: token.citation.as_deref().map(String::from),
        words: token.words.iter().map(Reading::of).collect(),
    };
    let line = Line {
        priscian_format: VERSION,
        sentence: number,
        text: sentence.text(),
        comments: sentence.comments.clone(),
        tokens: sentence.tokens.iter().map(token).collect(),
    };
    out.extend([&serde_json::to_string(&line).map_err(|cause| cause.to_string())?, "\n"]);
    Ok(())
}

#[derive(Default)]
pub(super) struct Lines(Tags);

impl Lines {
    fn sentence(&mut self, number: usize, text: &str) -> Result<Sentence, String> {
        let value: serde_json::Value = serde_json::from_str(text)
            .map_err(|cause| format!("not JSON, or not one sentence on one line ({cause})"))?;
        if let Some(version) = value["priscian_format"].as_u64().filter(|&version| version > VERSION.into()) {
            return Err(format!(
                "the line has format version {version}, and this Priscian reads up to version {VERSION}"
            ));
        }
        let line: Line =
            serde_json::from_value(value).map_err(|cause| format!("not a sentence as Priscian writes it ({cause})"))?;
        let comment = |text: &String| {
            if text.starts_with('#') { text.clone() } else { format!("# {text}") }.replace(['\n', '\r'], " ")
        };
        let mut sentence = Sentence {
            comments: line.comments.iter().map(comment).collect(),
            divided: true,
            line: number,
            ..Sentence::default()
        };
        for JsonToken { form, space_after, citation, words } in line.tokens {
            let mut token = Token::new(checked_form(&form)?);
            if !words.is_empty() {
                token.words = words.iter().map(|word| word.word(&mut self.0)).collect::<Result<_, _>>()?;
            }
            (token.space_after, token.citation) =
                (space_after.unwrap_or(true), citation.as_deref().and_then(clean_citation));
            sentence.tokens.push(token);
        }
        if sentence.tokens.is_empty() { Err("the sentence has no tokens".into()) } else { Ok(sentence) }
    }
}

impl Source for Lines {
    fn next(&mut self, input: &mut Input) -> Result<Option<Sentence>> {
        while let Some((number, line)) = input.line()? {
            if !line.trim().is_empty() {
                return self.sentence(number, line).map(Some).map_err(|cause| Error::line(input.name(), number, cause));
            }
        }
        Ok(None)
    }
}
