use super::Record;
use crate::document::{Analysis, Sentence, Word};
use crate::lasla::{self, Code};
use crate::morph::{Case, Number, Upos};
use crate::spelling::{fold, is_greek};
use std::fmt::Write as _;

/// LASLA's spelling: ASCII, with small *u* and capital *V*.
fn spell(form: &str) -> String {
    if form.contains(is_greek) {
        return format!("${}$", lasla::to_beta_code(form));
    }
    let letter = |c: char| if c.is_uppercase() { capitals(&c.to_string()) } else { fold(&c.to_string()).into() };
    form.chars().map(letter).collect()
}

fn capitals(text: &str) -> String {
    fold(text).to_uppercase().replace('U', "V")
}

fn analysed(analysis: Option<&Analysis>) -> Record {
    let Some(analysis) = analysis.filter(|analysis| analysis.tag.upos() != Upos::X && !analysis.lemma.is_empty())
    else {
        return Record::default();
    };
    let mut code = Code::of(analysis);
    code.gender = if analysis.tag.upos().is_noun() { b' ' } else { code.gender };
    Record { lemma: capitals(&analysis.lemma), index: analysis.index.unwrap_or(' '), code, ..Record::default() }
}

/// The last three levels of a citation, without their names.
fn reference(citation: Option<&str>) -> String {
    let values: Vec<&str> =
        citation.unwrap_or_default().split(',').filter_map(|level| Some(level.split_once('_')?.1)).collect();
    values[values.len().saturating_sub(3)..].join(",")
}

/// The auxiliary that a compound participle without one implies.
fn understood(word: &Word) -> Option<(&'static str, Code)> {
    let morph = word.analysis.as_ref().filter(|analysis| analysis.tag.is_compound_participle())?.tag.morph();
    let (form, code) = match (morph.case, morph.number) {
        (Some(Case::Nom), Some(Number::Plur)) => ("sunt", "B6 2 1113"),
        (Some(Case::Nom), _) => ("est", "B6 1 1113"),
        _ => ("esse", "B6   711"),
    };
    Some((form, Code::parse(code, b' ').ok()?))
}

/// A record for each word; punctuation has none.
pub(crate) fn records(sentence: &Sentence) -> Vec<Record> {
    let mut records: Vec<Option<Record>> = Vec::new();
    for token in &sentence.tokens {
        let parts: Vec<String> = lasla::written_parts(token).into_iter().map(spell).collect();
        let is_crasis = parts[1..].iter().any(|part| !matches!(fold(part).as_str(), "que" | "ne" | "ue" | "cum"));
        for (place, word) in token.words.iter().enumerate() {
            let others = |parts: &[String]| {
                if parts.is_empty() || !is_crasis { String::new() } else { format!("<{}>", parts.concat()) }
            };
            let form = [others(&parts[..place]), parts[place].clone(), others(&parts[place + 1..])].concat();
            let sign = if place == 0 {
                '&'
            } else if is_crasis {
                '#'
            } else {
                '='
            };
            let record = Record {
                sign,
                form,
                reference: reference(token.citation.as_deref()),
                clause: word.clause,
                ..analysed(word.analysis.as_ref())
            };
            records.push((!token.is_punctuation()).then_some(record));
        }
    }
    let pairs = lasla::compounds(sentence);
    for &(participle, auxiliary) in &pairs {
        let Ok([Some(main), Some(helper)]) = records.get_disjoint_mut([participle, auxiliary]) else { continue };
        let code = main.code.in_compound(helper.code);
        if code == main.code {
            continue;
        }
        main.clause = main.clause.or(helper.clause.take());
        (main.code, helper.code) = (code, Code { places: *b"#        ", gender: b' ' });
        let (first, second) = if participle < auxiliary { (main, helper) } else { (helper, main) };
        let (first_form, second_form) = (first.own_form(), second.own_form());
        if !(first.form.contains('<') && second.sign == '#' && participle.abs_diff(auxiliary) == 1) {
            (first.form, second.form) =
                (format!("{} <{second_form}>", first.form), format!("<{first_form}> {}", second.form));
        }
    }
    for (place, (word, record)) in sentence.words().zip(&mut records).enumerate() {
        if let Some(((form, auxiliary), record)) =
            understood(word).zip(record.as_mut()).filter(|_| pairs.iter().all(|pair| pair.0 != place))
        {
            let code = record.code.in_compound(auxiliary);
            if std::mem::replace(&mut record.code, code) != code {
                record.form = format!("{} ({form})", record.form);
            }
        }
    }
    records.into_iter().flatten().collect()
}

fn line(work: &str, number: usize, record: &Record) -> Result<String, String> {
    let Record { sign, lemma, index, form, reference, code, clause } = record;
    for (what, value, width) in [
        ("work code", work, 3),
        ("sentence number", &number.to_string(), 4),
        ("lemma", lemma, 21),
        ("form", form, 25),
        ("reference", reference, 12),
    ] {
        if value.chars().count() > width {
            return Err(format!("the {what} '{value}' is wider than its {width} columns in an APN file"));
        }
    }
    // `**` asks for the subordination code, which no tagger predicts.
    let clause = clause.as_ref().map_or(if code.places[0] == b'B' { "**" } else { "" }, lasla::Clause::text);
    let gender = if code.gender == b' ' { String::new() } else { char::from(code.gender).into() };
    Ok(format!("{work:3}{sign}{number:04}{lemma:21}{index}{form:25}{reference:12}{}{clause:3}{gender}", code.text()))
}

/// With `candidates`, each record is followed by its word's readings, as in a ZPN file.
pub(in crate::formats) fn write(
    sentence: &Sentence,
    work: &str,
    number: usize,
    candidates: bool,
    out: &mut String,
) -> Result<(), String> {
    let words = sentence.tokens.iter().filter(|token| !token.is_punctuation()).flat_map(|token| &token.words);
    for (record, word) in records(sentence).iter().zip(words) {
        _ = writeln!(out, "{}", line(work, number, record)?);
        for candidate in word.candidates.iter().filter(|candidate| candidates && candidate.division.is_none()) {
            let other = Record {
                sign: record.sign,
                form: record.own_form(),
                reference: record.reference.clone(),
                ..analysed(Some(&candidate.analysis))
            };
            _ = writeln!(
                out,
                "!\t{}\t{:.4}\t{}",
                line(work, number, &other)?,
                candidate.probability,
                candidate.source.name()
            );
        }
    }
    Ok(())
}
