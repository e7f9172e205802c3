//! What the page is told. `page/types.d.ts` declares the same shapes.

use crate::editing::{Editing, Outcome};
use crate::layout::before;
use crate::text::{Place, Text, is_doubtful, is_guessed, is_open};
use crate::{decode, readings, search, structure};
use priscian_corpus::english::describe;
use priscian_corpus::lasla::{Code, written_parts};
use priscian_corpus::review::is_checked;
use priscian_corpus::spelling::is_punctuation;
use priscian_corpus::text::short_citation;
use priscian_corpus::{Analysis, Candidate, Word};
use priscian_lemmatiser::reference::{Proposal, paradigms_for};
use serde_json::{Value, json};
use std::ops::Range;

/// The most occurrences that one preview lists.
const PREVIEWED: usize = 500;

fn state(word: &Word, threshold: f32) -> &'static str {
    match word {
        _ if is_checked(word) => "checked",
        _ if is_punctuation(&word.form) => "mark",
        _ if is_guessed(word) => "guessed",
        _ if is_doubtful(word, threshold) => "doubtful",
        _ => "plain",
    }
}

fn in_words(analysis: Option<&Analysis>) -> String {
    analysis.map(|analysis| format!("{}: {}", analysis.headword(), describe(&analysis.tag))).unwrap_or_default()
}

fn tokens(editing: &Editing, page: Range<usize>, threshold: f32) -> Vec<Value> {
    let text = &editing.text;
    let places = page
        .clone()
        .flat_map(|number| (0..text.sentence(number).tokens.len()).map(move |place| Place(number, place, 0)));
    let describe = |at: Place| {
        let (token, is_first) = (text.token(at), at == Place(page.start, 0, 0));
        let is_new_place =
            is_first || before(text, at).next().is_none_or(|previous| previous.citation != token.citation);
        let words = token
            .words
            .iter()
            .zip(written_parts(token))
            .map(|(word, written)| json!({"text": written, "state": state(word, threshold)}));
        json!({
            "at": at, "words": words.collect::<Vec<_>>(), "space": token.space_after, "label": text.sentence(at.0).is_label,
            "line": (is_first || editing.layout.starts_line(text, at)).then(|| if editing.layout.is_verse(token) { "verse" } else { "prose" }),
            "reference": token.citation.as_deref().filter(|_| is_new_place && !text.sentence(at.0).is_label).map(short_citation),
        })
    };
    places.map(describe).collect()
}

fn progress(text: &Text, threshold: f32) -> Value {
    let ([mut open, mut checked, mut doubtful, mut unknown], mut errors) = ([0usize; 4], 0.0);
    for (_, word) in text.words() {
        checked += usize::from(is_checked(word));
        if is_open(word) {
            (open, errors) = (open + 1, errors + f64::from(1.0 - word.confidence.unwrap_or(0.0)));
            (doubtful, unknown) =
                (doubtful + usize::from(is_doubtful(word, threshold)), unknown + usize::from(is_guessed(word)));
        }
    }
    json!({"words": open + checked, "checked": checked, "doubtful": doubtful, "unknown": unknown, "errors": errors})
}

fn selected(editing: &Editing, at: Place, threshold: f32) -> Value {
    let (engine, text) = (&*editing.engine, &editing.text);
    let (word, token, unbiased) = (text.word(at), text.token(at), editing.unbiased(at));
    let (listed, current) = readings::listed(word, &unbiased);
    let dictionary = engine.dictionary().ok();
    let reading = |Candidate { analysis, probability, source, .. }: &Candidate| {
        let (entry, translation) = dictionary.map(|dictionary| dictionary.entry(analysis)).unwrap_or_default();
        json!({
            "lemma": analysis.lemma.as_str(), "index": analysis.index, "upos": analysis.tag.upos().short(), "category": analysis.tag.xpos(),
            "features": analysis.tag.morph().to_string(), "description": describe(&analysis.tag), "code": Code::of(analysis).text(),
            "probability": probability, "source": source.name(), "entry": entry, "translation": translation,
        })
    };
    let why = unbiased.explanation.as_ref().map(|explanation| {
        json!({"winner": in_words(unbiased.analysis.as_ref()), "runnerUp": in_words(Some(&explanation.runner_up)), "reasons": explanation.reasons})
    });
    let spelt = |parts: Vec<priscian_lemmatiser::Part>| {
        parts.iter().map(|part| part.form.as_str()).collect::<Vec<_>>().join(" ")
    };
    let whole = (token.words.len() > 1).then(|| token.form.to_string());
    let present = token.words.iter().map(|word| word.form.as_str()).collect::<Vec<_>>().join(" ");
    let divisions = whole
        .into_iter()
        .chain(structure::divisions(engine, &token.form).0.into_iter().map(spelt))
        .filter(|division| *division != present);
    let named = |at: Place| json!({"at": at, "form": text.word(at).form.as_str()});
    json!({
        "form": word.form.as_str(), "token": token.form.as_str(), "state": state(word, threshold), "confidence": word.confidence,
        "citation": token.citation.as_deref().unwrap_or_default(), "clause": word.clause.as_ref().map(|clause| clause.text()),
        "readings": listed.iter().map(reading).collect::<Vec<_>>(), "current": current, "why": why, "divisions": divisions.collect::<Vec<_>>(),
        "partner": readings::partner(text, at).map(named), "partners": readings::partners(text, at).into_iter().map(named).collect::<Vec<_>>(),
    })
}

pub fn view(editing: &Editing, outcome: &Outcome, threshold: f32) -> Value {
    let (text, pages) = (&editing.text, editing.layout.pages(&editing.text));
    let page = pages.partition_point(|page| page.end <= outcome.at.0);
    let changed = |&at: &Place| json!({"at": at, "form": text.word(at).form.as_str(), "reading": in_words(text.word(at).analysis.as_ref())});
    json!({
        "revision": editing.revision, "at": outcome.at, "note": outcome.note, "refused": outcome.is_refused,
        "changed": outcome.changed.iter().take(PREVIEWED).map(changed).collect::<Vec<_>>(),
        "page": page + 1, "pages": pages.len(), "tokens": tokens(editing, pages[page].clone(), threshold),
        "word": selected(editing, outcome.at, threshold), "progress": progress(text, threshold),
        "canUndo": !editing.history[0].is_empty(), "canRedo": !editing.history[1].is_empty(),
    })
}

/// The other occurrences of a word's form, each in its context and with its present reading.
pub fn occurrences(text: &Text, at: Place) -> Value {
    let (at, all) = (text.clamp(at), search::occurrences(text, text.clamp(at)));
    let row = |&place: &Place| {
        let (word, tokens) = (text.word(place), &text.sentence(place.0).tokens);
        let spelt = |range: Range<usize>| {
            tokens[range]
                .iter()
                .flat_map(|token| [token.form.as_str(), if token.space_after { " " } else { "" }])
                .collect::<String>()
        };
        json!({
            "at": place, "reference": tokens[place.1].citation.as_deref().map(short_citation), "before": spelt(place.1.saturating_sub(5)..place.1),
            "form": spelt(place.1..place.1 + 1), "after": spelt(place.1 + 1..tokens.len().min(place.1 + 6)), "reading": in_words(word.analysis.as_ref()),
            "agrees": word.analysis.as_ref().zip(text.word(at).analysis.as_ref()).is_some_and(|(a, b)| decode::is_same(a, b)),
        })
    };
    json!({"total": all.len(), "rows": all.iter().take(PREVIEWED).map(row).collect::<Vec<_>>()})
}

/// The paradigms that a lemma can follow, each with a few of its forms.
pub fn paradigms(lemma: &str, stems: &[String; 2]) -> Value {
    let row = |proposal: Proposal| json!({"name": proposal.paradigm, "part": priscian_corpus::english::part_of_speech(proposal.upos), "forms": proposal.forms});
    let is_word = !lemma.trim().is_empty() && lemma.len() < 100;
    is_word
        .then(|| paradigms_for(lemma.trim(), [stems[0].trim(), stems[1].trim()]))
        .into_iter()
        .flatten()
        .map(row)
        .collect()
}
