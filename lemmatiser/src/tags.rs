//! Tags as two small numbers: what belongs to the lemma, and what belongs to the form.
//!
//! *rosae* `NOUN A1 Case=Gen|Gender=Fem|InflClass=IndEurA|Number=Sing` has the kind
//! `NOUN A1 Gender=Fem|InflClass=IndEurA` and the inflection `Case=Gen|Number=Sing`. Any kind
//! combines with any inflection, so a form can get a tag that the corpus never used.

use bytemuck::{Pod, Zeroable};
use priscian_corpus::{Morph, Tag, Upos};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub struct TagId {
    pub kind: u16,
    pub inflection: u16,
}

/// A word's part in a compound tense.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Role {
    Alone,
    Participle,
    Auxiliary,
}

impl Role {
    pub fn of(tag: &Tag) -> Self {
        match (tag.is_compound_participle(), tag.is_compound_auxiliary()) {
            (true, _) => Self::Participle,
            (_, true) => Self::Auxiliary,
            _ => Self::Alone,
        }
    }
}

/// Half a tag. An inflection's part of speech is `X`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "StoredHalf", try_from = "StoredHalf")]
pub(crate) struct Half {
    pub tag: Tag,
    pub role: Role,
}

#[derive(Serialize, Deserialize)]
struct StoredHalf(String, String, String, Role);

impl From<Half> for StoredHalf {
    fn from(Half { tag, role }: Half) -> Self {
        Self(tag.upos().short().into(), tag.xpos().into(), tag.features_text().into(), role)
    }
}

impl TryFrom<StoredHalf> for Half {
    type Error = &'static str;

    fn try_from(StoredHalf(upos, xpos, features, role): StoredHalf) -> Result<Self, Self::Error> {
        Ok(Self { tag: Tag::parse(Upos::from_short(&upos).ok_or("unknown part of speech")?, &xpos, &features), role })
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct TagSet {
    pub(crate) kinds: Vec<Half>,
    pub(crate) inflections: Vec<Half>,
}

impl TagSet {
    fn halves(&self, id: TagId) -> (&Tag, &Tag) {
        (&self.kinds[id.kind as usize].tag, &self.inflections[id.inflection as usize].tag)
    }

    pub fn contains(&self, id: TagId) -> bool {
        (id.kind as usize) < self.kinds.len() && (id.inflection as usize) < self.inflections.len()
    }

    /// The whole tag. An auxiliary's category is `Z6` until its participle is known.
    pub fn tag(&self, id: TagId) -> Tag {
        let (kind, inflection) = self.halves(id);
        let xpos = if kind.xpos().is_empty() { inflection.xpos() } else { kind.xpos() };
        let tag = Tag::new(kind.upos(), xpos, kind.features().chain(inflection.features()));
        match self.role(id) {
            Role::Alone => tag,
            Role::Participle => tag.in_compound(true),
            Role::Auxiliary => tag.with_xpos("Z6"),
        }
    }

    /// The part of the tag that belongs to the lemma.
    pub fn kind(&self, id: TagId) -> &Tag {
        self.halves(id).0
    }

    pub fn upos(&self, id: TagId) -> Upos {
        self.kind(id).upos()
    }

    pub fn role(&self, id: TagId) -> Role {
        self.inflections[id.inflection as usize].role
    }

    pub fn morph(&self, id: TagId) -> Morph {
        let (kind, inflection) = self.halves(id);
        let mut morph = inflection.morph();
        morph.genders = morph.genders.or(kind.morph().genders);
        morph
    }

    /// Equal for tags with the same part of speech and core features.
    pub fn core(&self, id: TagId) -> u32 {
        let (kind, inflection) = self.halves(id);
        inflection.core() ^ kind.upos() as u32
    }
}
