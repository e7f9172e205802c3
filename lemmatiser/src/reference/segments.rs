//! A form cut into root, suffixes and ending.

use priscian_corpus::{Degree, Mood, Morph, Tense};

/// *castig-at-issim-us* is a root, two suffixes and an ending. Any but the root may be missing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Segments {
    pub root: String,
    pub suffixes: Vec<String>,
    pub ending: String,
}

impl Segments {
    pub(super) fn whole(form: &str) -> Self {
        Self { root: form.into(), ..Self::default() }
    }

    /// `at` is where the lexicon's stem ends in the folded form. A stem or an ending of the lexicon
    /// may hold suffixes, which the lemma and the cell tell.
    pub(super) fn new(form: &str, at: usize, lemma: &str, slot: Morph) -> Self {
        if !form.is_ascii() {
            return Self::whole(form);
        }
        let mut cuts = vec![at];
        let root = ["eor", "ior", "or", "eo", "io", "o"].iter().find_map(|ending| lemma.strip_suffix(ending));
        cuts.extend(
            root.filter(|root| slot.mood.is_some() && form.starts_with(root) && root.len() <= at).map(str::len),
        );
        let last = |infixes: &[&str]| {
            infixes.iter().find_map(|infix| form.rfind(infix).map(|start| (start, start + infix.len())))
        };
        let suffix = match (slot.degree, slot.mood, slot.tense) {
            (Some(Degree::Superlative), ..) => last(&["issim", "issum", "rim", "lim"]),
            (Some(Degree::Comparative), ..) => last(&["ior", "ius"]),
            (_, Some(Mood::Gerund | Mood::Gerundive), _) => last(&["nd"]).map(|(_, end)| (at, end)),
            (_, Some(Mood::Participle), Some(Tense::Future)) => last(&["ur"]),
            (_, Some(Mood::Participle), Some(Tense::Present)) => last(&["nt"]).map(|(_, end)| (at, end)),
            _ => None,
        };
        if let Some((start, end)) = suffix.filter(|&(start, end)| end >= at && start > 0) {
            cuts.retain(|&cut| cut <= start);
            cuts.extend([start, end]);
        }
        cuts.retain(|&cut| cut > 0);
        cuts.sort_unstable();
        cuts.dedup();
        let Some((&first, &end)) = cuts.first().zip(cuts.last()) else { return Self::whole(form) };
        let suffixes = cuts.windows(2).map(|pair| form[pair[0]..pair[1]].into()).collect();
        Self { root: form[..first].into(), suffixes, ending: form[end..].into() }
    }

    pub fn parts(&self) -> impl Iterator<Item = &str> {
        [&self.root]
            .into_iter()
            .chain(&self.suffixes)
            .chain([&self.ending])
            .map(String::as_str)
            .filter(|part| !part.is_empty())
    }
}
