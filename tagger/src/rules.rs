//! The user's context rules. `docs/rules.md` gives their syntax.

use crate::word::{Choice, Item, WordType};
use priscian_corpus::input::significant_lines;
use priscian_corpus::{Error, Morph, Result, Upos, hash, spelling};
use serde::{Deserialize, Serialize};

/// `*` stands for at most this many words.
const LONGEST_GAP: usize = 12;
/// A neighbour can be read in a way if that reading has at least this probability out of context.
const PLAUSIBLE: f32 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Action {
    Force,
    Forbid,
    Soft,
}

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

#[derive(Clone, Debug)]
enum Element {
    Edge,
    Word { conditions: Vec<Condition>, negated: bool, fewest: usize, most: usize },
}

#[derive(Clone, Debug)]
struct Rule {
    text: String,
    action: Action,
    target: Vec<Condition>,
    /// To the left and to the right, each from the target outwards.
    sides: [Vec<Element>; 2],
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Rules(Vec<Rule>);

impl From<Rules> for String {
    fn from(rules: Rules) -> Self {
        rules.0.iter().flat_map(|rule| [&rule.text, "\n"]).collect()
    }
}

impl TryFrom<String> for Rules {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        Self::parse("rules", &text)
    }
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
        let value = |value: &str| match name {
            _ if value.is_empty() => Err(format!("'{text}' lacks a value")),
            "form" => Ok(Value::Form(spelling::fold(value).into())),
            "lemma" => Ok(Value::Lemma(spelling::fold(value).into())),
            "xpos" | "index" => Ok(Value::Other(name.into(), value.into())),
            _ if name.starts_with(char::is_uppercase) => Ok(Value::Other(name.into(), value.into())),
            "" if value == "agrees" => Ok(Value::Agrees),
            "" if Morph::default().set_short(value) => Ok(Value::Grammar(value.into())),
            "" | "upos" => Upos::from_short(value)
                .map(Value::Upos)
                .ok_or_else(|| format!("'{value}' is no part of speech (such as NOUN) or feature (such as abl)")),
            _ => Err(format!("'{name}' is none of form, lemma, index, upos, xpos, or a feature such as Case")),
        };
        Ok(Self { any_of: values.trim_start_matches('!').split('|').map(value).collect::<Result<_, _>>()?, negated })
    }

    fn holds(&self, word: &WordType, choice: &Choice, target: &Choice) -> bool {
        let (analysis, morph) = (&choice.analysis, choice.morph());
        let holds = |value: &Value| match value {
            Value::Form(pattern) => like(&word.folded, pattern),
            Value::Lemma(pattern) => like(&spelling::fold(&analysis.lemma), pattern),
            Value::Upos(upos) => choice.upos() == *upos,
            Value::Grammar(short) => {
                let mut with = morph;
                with.set_short(short) && with == morph
            }
            Value::Other(name, pattern) => match name.as_str() {
                "xpos" => like(analysis.tag.xpos(), pattern),
                "index" => analysis.index.is_some_and(|index| pattern.starts_with(index)),
                _ => analysis.tag.feature(name).is_some_and(|values| values.split(',').any(|value| value == pattern)),
            },
            Value::Agrees => morph.agrees_with(target.morph()),
        };
        self.any_of.iter().any(holds) != self.negated
    }
}

impl Rule {
    fn parse(line: &str) -> Result<Self, String> {
        let (action, mut rest) = match line.split_once(char::is_whitespace).unwrap_or((line, "")) {
            ("force", rest) => (Action::Force, rest),
            ("forbid", rest) => (Action::Forbid, rest),
            ("soft", rest) => (Action::Soft, rest),
            (other, _) => return Err(format!("a rule begins with force, forbid or soft, not '{other}'")),
        };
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
                        "unexpected '{first}'; a rule has neighbours in [ ] around one reading in {{ }}"
                    ));
                }
            };
            let (inside, after) =
                rest[usize::from(negated)..].split_once(close).ok_or_else(|| format!("a '{close}' is missing"))?;
            let conditions = inside.split_whitespace().map(Condition::parse).collect::<Result<Vec<_>, _>>()?;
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
        let target = target.ok_or("a rule needs the reading it is about, in { }")?;
        Ok(Self { text: line.split_whitespace().collect::<Vec<_>>().join(" "), action, target, sides })
    }

    fn matches(&self, sentence: &[Item], at: usize, choice: &Choice) -> bool {
        let neighbour = |side: usize, distance: usize| {
            sentence.get(if side == 0 { at.checked_sub(distance)? } else { at + distance })
        };
        let side_matches = |(side, elements): (usize, &Vec<Element>)| {
            // One bit for each number of words that the elements so far can cover.
            let mut covered = 1u64;
            for element in elements {
                let ends = (0..63).filter(|&length| covered >> length & 1 == 1);
                covered = ends.fold(0, |next, length| match element {
                    Element::Edge => next | u64::from(neighbour(side, length + 1).is_none()) << length,
                    Element::Word { conditions, negated, fewest, most } => {
                        let fits = |item: &Item| {
                            let is_fixed = item.allowed.count_ones() == 1;
                            let open = crate::choose::places(item.allowed).map(|place| &item.word.choices[place]);
                            let mut plausible = open.filter(|reading| is_fixed || reading.prior >= PLAUSIBLE);
                            plausible.any(|reading| {
                                conditions.iter().all(|condition| condition.holds(item.word, reading, choice))
                            }) != *negated
                        };
                        let run =
                            (1..=*most).take_while(|more| neighbour(side, length + more).is_some_and(fits)).count();
                        (*fewest..=run).fold(next, |next, more| next | 1 << (length + more).min(63))
                    }
                });
            }
            covered != 0
        };
        self.target.iter().all(|condition| condition.holds(sentence[at].word, choice, choice))
            && self.sides.iter().enumerate().all(side_matches)
    }
}

impl Rules {
    pub fn parse(file: &str, text: &str) -> Result<Self> {
        let rule = |(number, line)| Rule::parse(line).map_err(|cause| Error::line(file, number, cause));
        significant_lines(text).map(rule).collect::<Result<_>>().map(Self)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn soft(&self) -> Self {
        Self(self.0.iter().filter(|rule| rule.action == Action::Soft).cloned().collect())
    }

    /// The rules of this set that `other` lacks, as they are written.
    pub fn missing_from<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(|rule| other.0.iter().all(|known| known.text != rule.text)).map(|rule| rule.text.as_str())
    }

    /// Applies the hard rules in order, and notes each that rules something out. A rule that
    /// would leave a word no reading is passed over.
    pub(crate) fn constrain<'a>(&'a self, sentence: &mut [Item], mut applied: impl FnMut(usize, &'a str)) {
        for rule in self.0.iter().filter(|rule| rule.action != Action::Soft) {
            for at in 0..sentence.len() {
                let matching = sentence[at].word.mask(|choice| rule.matches(sentence, at, choice));
                let left = sentence[at].allowed & if rule.action == Action::Force { matching } else { !matching };
                if left != 0 && left != sentence[at].allowed {
                    sentence[at].allowed = left;
                    applied(at, &rule.text);
                }
            }
        }
    }

    /// A feature for each soft rule that matches the choice.
    #[inline]
    pub fn soft_features(&self, sentence: &[Item], at: usize, choice: &Choice, mut emit: impl FnMut(u32)) {
        for rule in self.0.iter().filter(|rule| rule.action == Action::Soft && rule.matches(sentence, at, choice)) {
            emit(hash::text(&rule.text));
        }
    }
}
