//! Changes to the words, sentences and references themselves.

use crate::Engine;
use crate::stored::{add_item, renumber, set_comment};
use crate::text::{Place, Refusal, Text};
use priscian_corpus::formats::{checked_form, clean_citation};
use priscian_corpus::spelling::fold;
use priscian_corpus::{Sentence, Token, Word};
use priscian_lemmatiser::{Part, Query};
use std::collections::BTreeSet;

/// Heads and empty nodes refer to IDs, which would shift.
fn allow_renumbering(sentence: &Sentence) -> Result<(), Refusal> {
    let has_syntax = |word: &Word| {
        word.row.as_ref().is_some_and(|row| !(row.syntax.is_empty() && row.before.is_empty() && row.after.is_empty()))
    };
    match sentence.words().any(has_syntax) {
        true => Err("This sentence has syntax columns, which would no longer fit its words.".into()),
        false => Ok(()),
    }
}

/// The ways in which the tagger can divide a token, and whether it can read it whole.
pub fn divisions(engine: &dyn Engine, form: &str) -> (Vec<Vec<Part>>, bool) {
    let found = engine.dictionary().map(|dictionary| dictionary.reference.lemmatiser.divisions(Query::new(form)));
    found.map_or((Vec::new(), true), |(divisions, whole)| {
        (divisions.into_iter().map(|division| division.parts).collect(), whole)
    })
}

/// What the token's rows say beyond the analysis goes to its first word.
fn set_parts(token: &mut Token, parts: &[Part]) {
    let rows = token.row.iter().chain(token.words.iter().filter_map(|word| word.row.as_ref()));
    let items: BTreeSet<String> =
        rows.flat_map(|row| row.misc.split('|')).filter(|item| !item.is_empty()).map(String::from).collect();
    token.row = None;
    token.divide(parts.iter().map(|part| (part.form.as_str(), part.length)));
    items.iter().for_each(|item| add_item(token.words[0].row.get_or_insert_default(), item));
}

fn literal(parts: &[&str]) -> Vec<Part> {
    parts.iter().map(|&part| Part { form: part.into(), length: part.len() }).collect()
}

/// Divides a token into the words that `wanted` has between spaces; into one, if it has no space.
pub fn divide(engine: &dyn Engine, text: &mut Text, at: Place, wanted: &str) -> Result<(), Refusal> {
    allow_renumbering(text.sentence(at.0))?;
    let (form, words) =
        (text.token(at).form.clone(), wanted.split([' ', '+']).filter(|word| !word.is_empty()).collect::<Vec<_>>());
    let is_wanted =
        |parts: &Vec<Part>| parts.iter().map(|part| fold(&part.form)).eq(words.iter().map(|word| fold(word)));
    let parts = match divisions(engine, &form).0.into_iter().find(is_wanted) {
        Some(parts) => parts,
        None if wanted == form => literal(&[&form]),
        None if words.concat() == form => literal(&words),
        None => return Err(format!("The parts must spell '{form}'.")),
    };
    let sentence = text.sentence_mut(at.0);
    set_parts(&mut sentence.tokens[at.1], &parts);
    renumber(sentence);
    Ok(())
}

/// Puts other text in a token's place: one word, several, or none. MISC keeps what stood there.
pub fn mend(engine: &dyn Engine, text: &mut Text, at: Place, new: &str) -> Result<(), Refusal> {
    let forms = new.split_whitespace().map(checked_form).collect::<Result<Vec<_>, _>>()?;
    let old = text.token(at).clone();
    if new.contains(char::is_control) || forms.len() > 20 {
        return Err("Give a few words at most, with spaces between them.".into());
    } else if forms.is_empty() && text.sentence(at.0).tokens.len() == 1 {
        return Err("This is the sentence's only word; join the sentence to the one before it first.".into());
    }
    let can_shift = allow_renumbering(text.sentence(at.0));
    let mut whole = old.clone();
    set_parts(&mut whole, &literal(&[&old.form]));
    // A typo has its place in an edition as one stretch, which the new words share out from its end.
    let span = old.span();
    let mut start = span.as_ref().map_or(0, |span| span.start);
    let mut tokens = Vec::new();
    for (place, &form) in forms.iter().enumerate() {
        let mut token = if place == 0 { whole.clone() } else { Token::new(form) };
        (token.form, token.words[0].form, token.citation) = (form.into(), form.into(), old.citation.clone());
        token.space_after = place + 1 < forms.len() || old.space_after;
        token.words[0].span =
            span.as_ref().map(|span| start..span.end.saturating_sub(forms[place + 1..].concat().len()).max(start));
        start = token.words[0].span.as_ref().map_or(0, |span| span.end);
        let (divisions, can_be_whole) = divisions(engine, form);
        if let Some(parts) = divisions.first().filter(|_| can_shift.is_ok() && (!can_be_whole || old.words.len() > 1)) {
            set_parts(&mut token, parts);
        }
        tokens.push(token);
    }
    if let Some(row) = tokens
        .first_mut()
        .map(|token| token.words[0].row.get_or_insert_default())
        .filter(|row| !row.misc.contains("Original="))
    {
        add_item(row, &format!("Original={}", old.form.replace(['|', ' '], "_")));
    }
    let sentence = text.sentence_mut(at.0);
    if let Err(refusal) = can_shift {
        let ([token], [word]) = (&mut tokens[..], &old.words[..]) else { return Err(refusal) };
        let misc = token.words[0].row.take().unwrap_or_default().misc;
        token.words[0].row.insert(word.row.clone().unwrap_or_default()).misc = misc;
        sentence.tokens[at.1] = token.clone();
        set_comment(sentence, "text", Some(&sentence.text()));
        return Ok(());
    }
    sentence.tokens.splice(at.1..=at.1, tokens);
    if forms.is_empty() {
        sentence.tokens.get_mut(at.1).into_iter().for_each(|next| next.starts_line |= old.starts_line);
        sentence
            .tokens
            .get_mut(at.1.wrapping_sub(1))
            .into_iter()
            .for_each(|before| before.space_after = old.space_after);
    }
    renumber(sentence);
    Ok(())
}

/// Begins a sentence at this token; if one begins there, joins it to the one before. Returns the token's new place.
pub fn toggle_boundary(text: &mut Text, at: Place) -> Result<Place, Refusal> {
    allow_renumbering(text.sentence(at.0))?;
    if at.1 > 0 {
        let id = text.sentence(at.0).comment("sent_id").unwrap_or_default();
        let mut ids = (2..).map(|number| format!("{id}-{number}"));
        let id = ids.find(|id| text.sentences().all(|sentence| sentence.comment("sent_id") != Some(id)));
        let (first, mut second) = (text.sentence_mut(at.0), Sentence::default());
        (second.tokens, second.divided, second.line) = (first.tokens.split_off(at.1), true, first.line);
        set_comment(&mut second, "sent_id", id.as_deref());
        [first, &mut second].into_iter().for_each(renumber);
        text.insert(at.0 + 1, second);
        return Ok(Place(at.0 + 1, 0, at.2));
    }
    let before = at.0.checked_sub(1).ok_or("The first sentence has none before it.")?;
    allow_renumbering(text.sentence(before))?;
    let mut second = text.remove(at.0);
    ["sent_id", "text"].into_iter().for_each(|name| set_comment(&mut second, name, None));
    let first = text.sentence_mut(before);
    let (place, labels) = (first.tokens.len(), first.words().map(|word| word.compound).max().unwrap_or(0));
    second
        .words_mut()
        .filter(|word| word.compound > 0)
        .for_each(|word| word.compound = word.compound.saturating_add(labels));
    first.tokens.append(&mut second.tokens);
    first.comments.append(&mut second.comments);
    first.is_label &= second.is_label;
    renumber(first);
    Ok(Place(before, place, at.2))
}

/// Changes the reference from this token on, as far as the old one reached.
pub fn set_citation(text: &mut Text, at: Place, new: &str) -> Result<(), Refusal> {
    if new.len() > 200 {
        return Err("That is too long for a reference.".into());
    }
    let (old, new) = (
        text.token(at).citation.clone(),
        clean_citation(&new.split(',').map(|level| level.trim().replace(' ', "_")).collect::<Vec<_>>().join(",")),
    );
    for number in at.0..text.len() {
        let first = if number == at.0 { at.1 } else { 0 };
        let reach = text.sentence(number).tokens[first..].iter().take_while(|token| token.citation == old).count();
        text.sentence_mut(number).tokens[first..first + reach]
            .iter_mut()
            .for_each(|token| token.citation = new.clone());
        if first + reach < text.sentence(number).tokens.len() {
            break;
        }
    }
    Ok(())
}
