//! The user's context rules. `docs/rules.md` gives their syntax.

use crate::word::{Choice, Item};
use priscian_corpus::input::significant_lines;
use priscian_corpus::pattern::{Conditions, Pattern};
use priscian_corpus::{Error, Result, hash};
use serde::{Deserialize, Serialize};

/// A neighbour can be read in a way if that reading has at least this probability out of context.
const PLAUSIBLE: f32 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Action {
    Force,
    Forbid,
    Soft,
}

#[derive(Clone, Debug)]
struct Rule {
    text: String,
    action: Action,
    pattern: Pattern,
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

impl Rule {
    fn parse(line: &str) -> Result<Self, String> {
        let (action, rest) = match line.split_once(char::is_whitespace).unwrap_or((line, "")) {
            ("force", rest) => (Action::Force, rest),
            ("forbid", rest) => (Action::Forbid, rest),
            ("soft", rest) => (Action::Soft, rest),
            (other, _) => return Err(format!("a rule begins with force, forbid or soft, not '{other}'")),
        };
        Ok(Self { text: line.split_whitespace().collect::<Vec<_>>().join(" "), action, pattern: Pattern::parse(rest)? })
    }

    fn matches(&self, sentence: &[Item], at: usize, choice: &Choice) -> bool {
        let fits = |item: &Item, conditions: &Conditions| {
            let is_fixed = item.allowed.count_ones() == 1;
            let open = crate::choose::places(item.allowed).map(|place| &item.word.choices[place]);
            let mut plausible = open.filter(|reading| is_fixed || reading.prior >= PLAUSIBLE);
            plausible.any(|reading| conditions.hold(&item.word.folded, &reading.analysis, choice.morph()))
        };
        self.pattern.target.hold(&sentence[at].word.folded, &choice.analysis, choice.morph())
            && self.pattern.reach(sentence, at, fits).is_some()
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
