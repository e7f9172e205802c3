//! Finds out which features a corpus ties to the lemma, and splits its tags accordingly.

use super::Attested;
use crate::tags::{Half, Role, TagId, TagSet};
use ahash::{AHashMap, AHashSet};
use priscian_corpus::{CORE_FEATURES, Tag, Upos};

/// Stands for XPOS among the names of features.
const CATEGORY: &str = "";

pub struct Halver {
    /// The features that change from form to form of one lemma.
    varying: AHashSet<(Upos, String)>,
    pub tags: TagSet,
    ids: AHashMap<Tag, TagId>,
    numbers: [AHashMap<Half, u16>; 2],
}

/// The tag of a verb form outside a compound tense.
fn alone(tag: &Tag) -> Tag {
    match Role::of(tag) {
        Role::Alone => tag.clone(),
        Role::Participle => tag.in_compound(false),
        Role::Auxiliary => tag.with_xpos("B6"),
    }
}

impl Halver {
    pub fn new(attested: &[Attested]) -> Self {
        let mut by_lemma: AHashMap<_, AHashSet<&Tag>> = AHashMap::new();
        for Attested { analysis, .. } in attested {
            by_lemma.entry((&analysis.lemma, analysis.index, analysis.tag.upos())).or_default().insert(&analysis.tag);
        }
        // For each feature, the lemmata that have it and those in which it varies.
        let mut votes: AHashMap<(Upos, String), (u32, u32)> = AHashMap::new();
        for ((.., upos), tags) in by_lemma.into_iter().filter(|lemma| lemma.1.len() > 1) {
            let tags: Vec<Tag> = tags.into_iter().map(alone).collect();
            let mut values: AHashMap<&str, (&str, usize)> = AHashMap::new();
            for (name, value) in tags.iter().flat_map(|tag| tag.features().chain([(CATEGORY, tag.xpos())])) {
                let first = values.entry(name).or_insert((value, 0));
                first.1 += usize::from(first.0 == value);
            }
            for (name, (_, agreeing)) in values {
                let vote = votes.entry((upos, name.into())).or_default();
                *vote = (vote.0 + 1, vote.1 + u32::from(agreeing < tags.len()));
            }
        }
        let varying =
            votes.into_iter().filter(|(_, (having, varying))| varying * 3 > *having).map(|vote| vote.0).collect();
        Self { varying, tags: TagSet::default(), ids: AHashMap::new(), numbers: Default::default() }
    }

    fn is_lexical(&self, upos: Upos, name: &str) -> bool {
        let inflects = CORE_FEATURES.contains(&name) || name == "Abbr" || name == "Gender" && !upos.is_noun();
        !inflects && !self.varying.contains(&(upos, name.into()))
    }

    pub fn id(&mut self, tag: &Tag) -> TagId {
        if let Some(&id) = self.ids.get(tag) {
            return id;
        }
        let (plain, upos) = (alone(tag), tag.upos());
        let half = |lexical: bool, part: Upos| {
            let xpos = if self.is_lexical(upos, CATEGORY) == lexical { plain.xpos() } else { "" };
            Tag::new(part, xpos, plain.features().filter(|feature| self.is_lexical(upos, feature.0) == lexical))
        };
        let (kind, inflection) = (
            Half { tag: half(true, upos), role: Role::Alone },
            Half { tag: half(false, Upos::X), role: Role::of(tag) },
        );
        let id = TagId {
            kind: number(&mut self.numbers[0], &mut self.tags.kinds, kind),
            inflection: self.inflection(inflection),
        };
        self.ids.insert(tag.clone(), id);
        id
    }

    pub fn inflection(&mut self, half: Half) -> u16 {
        number(&mut self.numbers[1], &mut self.tags.inflections, half)
    }
}

/// Past 65,535 the numbers wrap, and the caller refuses the corpus.
fn number(numbers: &mut AHashMap<Half, u16>, list: &mut Vec<Half>, half: Half) -> u16 {
    *numbers.entry(half).or_insert_with_key(|half| {
        list.push(half.clone());
        (list.len() - 1) as u16
    })
}
