//! The spelling rules of a module's `vargraph.la`.

use crate::segmenter::Segmenter;
use compact_str::CompactString;
use priscian_corpus::spelling::fold;
use regex::{Regex, RegexBuilder};
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

/// No rule may make a word longer than this.
const LONGEST: usize = 64;

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Rule {
    pattern: String,
    replacement: String,
    /// It applies to the lexicon as well as to the text, and together with the others of its kind.
    levels: bool,
    #[serde(skip)]
    compiled: OnceLock<Option<Regex>>,
}

fn compile(pattern: &str) -> Result<Regex, regex::Error> {
    RegexBuilder::new(pattern).size_limit(1 << 20).build()
}

impl Rule {
    fn apply(&self, text: &str) -> Option<String> {
        let regex = self.compiled.get_or_init(|| compile(&self.pattern).ok()).as_ref()?;
        regex
            .is_match(text)
            .then(|| regex.replace_all(text, &self.replacement).into_owned())
            .filter(|text| text.len() <= LONGEST)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Respelling {
    rules: Vec<Rule>,
    /// The stems and endings under the rules that level spellings, if there are any.
    pub levelled: Option<Segmenter>,
}

impl Respelling {
    pub fn add(&mut self, line: &str) -> Result<(), String> {
        let levels = !line.contains('>');
        let (pattern, replacement) =
            line.split_once(if levels { ';' } else { '>' }).ok_or("a spelling rule needs ';' or '>'")?;
        if pattern.is_empty() || compile(pattern).is_err() {
            return Err(format!("'{pattern}' is not a regular expression"));
        }
        let replacement = (1..=9).fold(replacement.replace('$', "$$"), |text, group| {
            text.replace(&format!("\\{group}"), &format!("${{{group}}}"))
        });
        self.rules.push(Rule { pattern: pattern.into(), replacement, levels, compiled: OnceLock::new() });
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.rules.is_empty()
    }

    pub fn has_levelling(&self) -> bool {
        self.rules.iter().any(|rule| rule.levels)
    }

    pub fn level(&self, text: &str) -> CompactString {
        let levelling = self.rules.iter().filter(|rule| rule.levels);
        fold(&levelling.fold(text.to_string(), |text, rule| rule.apply(&text).unwrap_or(text)))
    }

    /// What each rule for the text alone makes of a word in small letters.
    pub fn variants<'a>(&'a self, word: &'a str) -> impl Iterator<Item = String> + 'a {
        self.rules.iter().filter(|rule| !rule.levels).filter_map(move |rule| rule.apply(word))
    }
}
