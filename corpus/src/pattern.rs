//! Patterns over a word and its neighbours, for rules and concordances. `docs/rules.md` gives the syntax.

use crate::{Analysis, Morph, Upos, spelling};

/// `*` stands for at most this many words.
const LONGEST_GAP: usize = 12;

#[derive(Clone, Debug)]
enum Value {
    Form(String),
    Lemma(String),
    Upos(Upos),
    /// An abbreviation such as `abl`.
    Grammar(String),
    /// XPOS, the index, or a feature by its name in CoNLL-U.
    Other(String, String),
    Agrees,
}

#[derive(Clone, Debug)]
struct Condition {
    any_of: Vec<Value>,
    negated: bool,
}

/// What stands between one pair of brackets.
#[derive(Clone, Debug)]
pub struct Conditions(Vec<Condition>);

#[derive(Clone, Debug)]
enum Element {
    Edge,
    Word { conditions: Conditions, negated: bool, fewest: usize, most: usize },
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub target: Conditions,
    /// To the left and to the right, each from the target outwards.
    sides: [Vec<Element>; 2],
}

/// Compares with a pattern that may begin or end with `*`.
fn like(text: &str, pattern: &str) -> bool {
    match (pattern.strip_prefix('*'), pattern.strip_suffix('*')) {
        (Some(end), _) => text.ends_with(end),
        (_, Some(start)) => text.starts_with(start),
        _ => text == pattern,
    }
}

impl Condition {
    fn parse(text: &str) -> Result<Self, String> {
        let (name, values) = text.split_once('=').unwrap_or(("", text));
        let negated = name.ends_with('!') || values.starts_with('!');
        let name = name.trim_end_matches('!');
        let value = |value: &str| {
            match name {
            _ if value.is_empty() => Err(format!("'{text}' lacks a value")),
            "form" => Ok(Value::Form(spelling::fold(value).into())),
            "lemma" => Ok(Value::Lemma(spelling::fold(value).into())),
            "xpos" | "index" => Ok(Value::Other(name.into(), value.into())),
            _ if name.starts_with(char::is_uppercase) => Ok(Value::Other(name.into(), value.into())),
            "" if value == "agrees" => Ok(Value::Agrees),
            "" if Morph::default().set_short(value) => Ok(Value::Grammar(value.into())),
            "" | "upos" => Upos::from_short(value).map(Value::Upos).ok_or_else(|| {
                format!("'{value}' is no part of speech (such as NOUN) or feature (such as abl); a word is form={value} or lemma={value}")
            }),
            _ => Err(format!("'{name}' is none of form, lemma, index, upos, xpos, or a feature such as Case")),
        }
        };
        Ok(Self { any_of: values.trim_start_matches('!').split('|').map(value).collect::<Result<_, _>>()?, negated })
    }

    fn holds(&self, folded: &str, analysis: &Analysis, target: Morph) -> bool {
        let (tag, morph) = (&analysis.tag, analysis.tag.morph());
        let holds = |value: &Value| match value {
            Value::Form(pattern) => like(folded, pattern),
            Value::Lemma(pattern) => like(&spelling::fold(&analysis.lemma), pattern),
            Value::Upos(upos) => tag.upos() == *upos,
            Value::Grammar(short) => {
                let mut with = morph;
                with.set_short(short) && with == morph
            }
            Value::Other(name, pattern) => match name.as_str() {
                "xpos" => like(tag.xpos(), pattern),
                "index" => analysis.index.is_some_and(|index| pattern.starts_with(index)),
                _ => tag.feature(name).is_some_and(|values| values.split(',').any(|value| value == pattern)),
            },
            Value::Agrees => morph.agrees_with(target),
        };
        self.any_of.iter().any(holds) != self.negated
    }
}

impl Conditions {
    pub fn parse(text: &str) -> Result<Self, String> {
        text.split_whitespace().map(Condition::parse).collect::<Result<_, _>>().map(Self)
    }

    /// Whether all hold for a reading of a folded form. `target` is what `agrees` refers to.
    pub fn hold(&self, folded: &str, analysis: &Analysis, target: Morph) -> bool {
        self.0.iter().all(|condition| condition.holds(folded, analysis, target))
    }
}

impl Pattern {
    pub fn parse(mut rest: &str) -> Result<Self, String> {
        let (mut target, mut sides) = (None, [Vec::new(), Vec::new()]);
        while let Some(first) = rest.trim_start().chars().next() {
            rest = &rest.trim_start()[first.len_utf8()..];
            let side = &mut sides[usize::from(target.is_some())];
            let negated = first == '!' && rest.starts_with('[');
            let close = match first {
                '^' | '$' if (first == '$') == target.is_some() => {
                    side.push(Element::Edge);
                    continue;
                }
                '{' if target.is_none() => '}',
                _ if first == '[' || negated => ']',
                _ => {
                    return Err(format!(
                        "unexpected '{first}'; a pattern has neighbours in [ ] around one word in {{ }}"
                    ));
                }
            };
            let (inside, after) =
                rest[usize::from(negated)..].split_once(close).ok_or_else(|| format!("a '{close}' is missing"))?;
            let conditions = Conditions::parse(inside)?;
            rest = after;
            if close == '}' {
                target = Some(conditions);
                continue;
            }
            let (fewest, most) =
                if after.starts_with('*') { (0, LONGEST_GAP) } else { (usize::from(!after.starts_with('?')), 1) };
            rest = &after[1 - fewest..];
            side.push(Element::Word { conditions, negated, fewest, most });
        }
        sides[0].reverse();
        Ok(Self { target: target.ok_or("a pattern needs the word it is about, in { }")?, sides })
    }

    /// As [`Self::parse`], but with no `{ }` the first plain `[ ]` takes its place, and
    /// conditions without any brackets describe one word.
    pub fn parse_query(text: &str) -> Result<Self, String> {
        let plain = |(open, _): (usize, &str)| {
            let close = open + text[open..].find(']')?;
            (!text[..open].ends_with('!') && !text[close + 1..].starts_with(['*', '?'])).then_some((open, close))
        };
        match text.match_indices('[').find_map(plain) {
            _ if !text.contains(['{', '[']) => Self::parse(&format!("{{{text}}}")),
            Some((open, close)) if !text.contains('{') => {
                Self::parse(&format!("{}{{{}}}{}", &text[..open], &text[open + 1..close], &text[close + 1..]))
            }
            _ => Self::parse(text),
        }
    }

    /// The fewest words to the left and right of `sentence[at]` that the neighbours cover, if
    /// they match. `fits` says whether a word meets conditions.
    pub fn reach<W>(&self, sentence: &[W], at: usize, fits: impl Fn(&W, &Conditions) -> bool) -> Option<[usize; 2]> {
        let side = |side: usize| {
            let neighbour =
                |distance: usize| sentence.get(if side == 0 { at.checked_sub(distance)? } else { at + distance });
            // One bit for each number of words that the elements so far can cover.
            let mut covered = 1u64;
            for element in &self.sides[side] {
                let ends =
                    (0..63.min(64 - covered.leading_zeros() as usize)).filter(|&length| covered >> length & 1 == 1);
                covered = ends.fold(0, |next, length| match element {
                    Element::Edge => next | u64::from(neighbour(length + 1).is_none()) << length,
                    Element::Word { conditions, negated, fewest, most } => {
                        let goes_on = |more: &usize| {
                            neighbour(length + more).is_some_and(|word| fits(word, conditions) != *negated)
                        };
                        let run = (1..=*most).take_while(goes_on).count();
                        (*fewest..=run).fold(next, |next, more| next | 1 << (length + more).min(63))
                    }
                });
            }
            (covered != 0).then_some(covered.trailing_zeros() as usize)
        };
        Some([side(0)?, side(1)?])
    }
}
