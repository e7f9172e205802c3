//! An analysis without its lemma: part of speech, category and features.

use crate::hash;
use crate::morph::{Morph, Upos};
use compact_str::CompactString;
use std::sync::Arc;

/// The features that must match for two analyses to count as the same. Gender is not among
/// them, because LASLA gives the genders a form allows and not the one its context selects.
pub const CORE_FEATURES: [&str; 9] =
    ["Aspect", "Case", "Degree", "Mood", "Number", "Person", "Tense", "VerbForm", "Voice"];

/// Part of speech, category and features, in the conventions of the corpus they came from.
/// Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Tag(Arc<Parts>);

#[derive(Clone, Debug)]
struct Parts {
    upos: Upos,
    xpos: CompactString,
    features: Box<str>,
    morph: Morph,
    core: u32,
}

fn pairs(features: &str) -> impl Iterator<Item = (&str, &str)> {
    features.split('|').filter_map(|item| item.split_once('='))
}

impl Tag {
    /// `xpos` is empty for none. The features may come in any order; of two with one name the
    /// later is kept.
    pub fn new<'a>(upos: Upos, xpos: &str, features: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let mut sorted: Vec<_> = features.into_iter().collect();
        sorted.reverse();
        let lower = |name: &'a str| name.bytes().map(|byte| byte.to_ascii_lowercase());
        sorted.sort_by(|a, b| lower(a.0).cmp(lower(b.0)));
        sorted.dedup_by_key(|pair| pair.0);
        let mut text = String::with_capacity(128);
        let mut core = upos as u32 + 1;
        for &(name, value) in &sorted {
            let value = if (name, value) == ("Number", "Plural") { "Plur" } else { value };
            text.extend([if text.is_empty() { "" } else { "|" }, name, "=", value]);
            if CORE_FEATURES.contains(&name) {
                core = hash::mix(hash::mix(core, hash::text(name)), hash::text(value));
            }
        }
        let morph = Morph::from_ud(sorted.into_iter());
        Self(Arc::new(Parts { upos, xpos: xpos.into(), features: text.into(), morph, core }))
    }

    /// From a CoNLL-U FEATS column such as `Case=Nom|Number=Sing`.
    pub fn parse(upos: Upos, xpos: &str, features: &str) -> Self {
        Self::new(upos, xpos, pairs(features))
    }

    pub fn upos(&self) -> Upos {
        self.0.upos
    }

    /// The corpus's own category, such as LASLA's `A3`; empty when it has none.
    pub fn xpos(&self) -> &str {
        &self.0.xpos
    }

    /// The features as CoNLL-U writes them; empty when there are none.
    pub fn features_text(&self) -> &str {
        &self.0.features
    }

    pub fn features(&self) -> impl Iterator<Item = (&str, &str)> {
        pairs(&self.0.features)
    }

    pub fn feature(&self, name: &str) -> Option<&str> {
        self.features().find(|pair| pair.0 == name).map(|pair| pair.1)
    }

    #[doc(hidden)]
    pub fn morph(&self) -> Morph {
        self.0.morph
    }

    /// A hash of the part of speech and the [`CORE_FEATURES`].
    #[doc(hidden)]
    pub fn core(&self) -> u32 {
        self.0.core
    }

    #[doc(hidden)]
    pub fn with_xpos(&self, xpos: &str) -> Self {
        Self(Arc::new(Parts { xpos: xpos.into(), ..Parts::clone(&self.0) }))
    }

    #[doc(hidden)]
    pub fn with_feature(&self, name: &str, value: &str) -> Self {
        Self::new(self.upos(), self.xpos(), self.features().chain([(name, value)]))
    }

    /// Whether this is the participle of a compound tense (LASLA's `Y1` to `Y6`).
    #[doc(hidden)]
    pub fn is_compound_participle(&self) -> bool {
        self.upos().is_verb() && matches!(self.xpos().as_bytes(), [b'Y', b'1'..=b'6'])
    }

    /// Whether this is the auxiliary of a compound tense (LASLA's `Z1` to `Z6`).
    #[doc(hidden)]
    pub fn is_compound_auxiliary(&self) -> bool {
        self.upos().is_verb() && matches!(self.xpos().as_bytes(), [b'Z'] | [b'Z', b'1'..=b'6'] | [b'#'])
    }

    /// The same verb form as the participle of a compound tense, or on its own.
    #[doc(hidden)]
    pub fn in_compound(&self, compound: bool) -> Self {
        match self.xpos().as_bytes() {
            [b'B' | b'Y', b'1'..=b'6'] if self.upos().is_verb() => {
                self.with_xpos(&format!("{}{}", if compound { 'Y' } else { 'B' }, &self.xpos()[1..]))
            }
            _ => self.clone(),
        }
    }

    fn key(&self) -> (Upos, &str, &str) {
        (self.upos(), self.xpos(), self.features_text())
    }
}

impl PartialEq for Tag {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.key() == other.key()
    }
}

impl Eq for Tag {}

impl PartialOrd for Tag {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Tag {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.key().cmp(&other.key())
    }
}

impl std::hash::Hash for Tag {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.0.core, self.morph().genders, self.xpos()).hash(state);
    }
}

/// Writes `NOUN abl sg f`.
impl std::fmt::Display for Tag {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(format!("{} {}", self.upos().short(), self.morph()).trim_end())
    }
}
