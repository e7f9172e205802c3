use super::Record;
use crate::document::{Candidate, Sentence, Token};
use crate::error::{Error, Result};
use crate::formats::{Source, checked_form, clean_citation};
use crate::input::Input;
use crate::lasla::{self, Clause, Code};

struct Line {
    number: usize,
    /// The work and the sentence number.
    sentence: String,
    record: Record,
    candidates: Vec<Candidate>,
}

#[derive(Default)]
pub(in crate::formats) struct Records {
    /// The first line of the next sentence.
    ahead: Option<Line>,
}

fn parse(number: usize, line: &str) -> Result<Line, String> {
    let letters: Vec<char> = line.chars().collect();
    let field = |first: usize, last: usize| letters.iter().take(last).skip(first - 1).collect::<String>();
    let letter = |column: usize| letters.get(column - 1).copied().unwrap_or(' ');
    if line.contains('\t') {
        return Err("a tab stands in a line of fixed columns".into());
    }
    if !"&=#@+?".contains(letter(4)) || !(5..=8).all(|column| letter(column).is_ascii_digit()) {
        return Err("columns 4 to 8 must hold a link sign and a four-digit sentence number".into());
    }
    let text = |first, last| field(first, last).trim().to_string();
    let code = Code::parse(field(68, 76).trim_end(), u8::try_from(letter(80)).unwrap_or(b' '))?;
    let record = Record {
        sign: letter(4),
        lemma: text(9, 29),
        index: letter(30),
        form: text(31, 55),
        reference: text(56, 67),
        clause: Clause::parse(&text(77, 78)),
        code,
    };
    checked_form(&record.own_form())?;
    if code.places[0] == b' ' && !matches!(record.lemma.as_str(), "" | "#") {
        return Err("the line has a lemma but no code in columns 68 to 76; is it cut short?".into());
    }
    Ok(Line { number, sentence: field(1, 3) + &field(5, 8), record, candidates: Vec::new() })
}

/// A candidate as we write it. Any other line that starts with `!` is a comment.
fn candidate(line: &str) -> Option<Candidate> {
    let ["!", record, probability, source] = line.split('\t').collect::<Vec<_>>()[..] else { return None };
    Some(Candidate::new(
        parse(0, record).ok()?.record.analysis(None)?,
        probability.parse().ok()?,
        crate::Source::from_name(source)?,
    ))
}

impl Source for Records {
    fn next(&mut self, input: &mut Input) -> Result<Option<Sentence>> {
        let mut lines: Vec<Line> = self.ahead.take().into_iter().collect();
        while let Some((number, line)) = input.line()? {
            if line.starts_with('!') || line.trim_matches([' ', '\t', '\u{1A}']).is_empty() {
                lines.last_mut().into_iter().for_each(|last| last.candidates.extend(candidate(line)));
                continue;
            }
            let line = parse(number, line).map_err(|cause| Error::line(input.name(), number, cause))?;
            if lines.first().is_some_and(|first| first.sentence != line.sentence) {
                self.ahead = Some(line);
                break;
            }
            lines.push(line);
        }
        Ok(lines.first().map(|first| Sentence {
            tokens: tokens(&lines),
            divided: true,
            line: first.number,
            ..Sentence::default()
        }))
    }
}

fn tokens(lines: &[Line]) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    for (place, Line { record, candidates, .. }) in lines.iter().enumerate() {
        let own = record.own_form();
        let near = lines
            .iter()
            .enumerate()
            .take(place + 100)
            .skip(place.saturating_sub(100))
            .filter(|_| record.code.places[0] == b'#');
        let partners =
            near.filter(|other| other.1.record.is_compound() && record.form.contains(&other.1.record.own_form()));
        let partner = partners.min_by_key(|other| other.0.abs_diff(place)).map(|other| &other.1.record);
        let mut token = Token::new(&own);
        let word = &mut token.words[0];
        (word.analysis, word.candidates) = (record.analysis(partner), candidates.clone());
        word.clause = record.clause;
        // `#` also links the parts of a number, which are words of their own.
        let is_attached = record.sign == '=' || matches!(record.sign, '#' | '@') && record.form.starts_with('<');
        if let Some(host) = tokens.last_mut().filter(|_| is_attached) {
            word.form = lasla::restored(&own).into();
            host.form.push_str(&own);
            host.words.extend(token.words);
            continue;
        }
        // The file does not name its units.
        let values: Vec<&str> = record.reference.split(',').filter(|value| !value.is_empty()).collect();
        let names = ["Pars", "Sectio", "Locus"].iter().skip(3usize.saturating_sub(values.len()));
        token.citation = clean_citation(
            &names.zip(values).map(|(name, value)| format!("{name}_{}", value.trim())).collect::<Vec<_>>().join(","),
        );
        tokens.push(token);
    }
    tokens
}
