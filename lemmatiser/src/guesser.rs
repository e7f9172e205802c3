//! Analyses for a form that no lexicon knows, from rare words that end like it.

use crate::lexicon::index_char;
use crate::reading::{Origin, Reading};
use crate::tags::TagId;
use ahash::AHashMap;
use bytemuck::{Pod, Zeroable};
use priscian_corpus::flat::{Index, Strings};
use serde::{Deserialize, Serialize};

/// Cut so many letters from the form, add an ending, and this is the lemma.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
struct Rule {
    tag: TagId,
    added: u16,
    cut: u8,
    index: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
struct Counted {
    rule: Rule,
    count: u16,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Guesser {
    /// By a form's last letters, after `N` for names and `c` for common words.
    rules: Index<Counted>,
    endings: Strings,
}

/// A word to learn from; form and lemma are folded.
pub struct Example<'a> {
    pub form: &'a str,
    pub lemma: &'a str,
    pub index: u8,
    pub tag: TagId,
    pub is_name: bool,
    /// Unknown words are like rare ones. Common words only show the long endings, which rare ones seldom have.
    pub is_rare: bool,
}

/// The letters that are always looked at. More count only for an ending that is itself so long, as *-auerunt* is.
const LONG: usize = 6;
const LONGEST: usize = 10;
const RULES_KEPT: usize = 12;

fn key(form: &str, length: usize, is_name: bool) -> Option<String> {
    Some([if is_name { "N" } else { "c" }, form.get(form.len().checked_sub(length)?..)?].concat())
}

impl Guesser {
    pub fn learn<'a>(examples: impl Iterator<Item = Example<'a>>) -> Self {
        let mut endings = Strings::default();
        let mut counts: AHashMap<String, AHashMap<Rule, u16>> = AHashMap::new();
        for Example { form, lemma, index, tag, is_name, is_rare } in
            examples.filter(|word| word.form.is_ascii() && word.lemma.is_ascii())
        {
            let shared = form.bytes().zip(lemma.bytes()).take_while(|(a, b)| a == b).count();
            let cut = form.len() - shared;
            if cut > LONGEST || !is_rare && cut <= LONG || shared < 2 || lemma.len() - shared > 4 {
                continue;
            }
            let rule = Rule { tag, added: endings.add(&lemma[shared..]) as u16, cut: cut as u8, index };
            for key in (cut..=LONGEST.min(form.len() - 1)).filter_map(|length| key(form, length, is_name)) {
                let count = counts.entry(key).or_default().entry(rule).or_default();
                *count = count.saturating_add(1);
            }
        }
        let mut pairs = Vec::new();
        for (key, rules) in counts {
            let mut rules: Vec<Counted> = rules.into_iter().map(|(rule, count)| Counted { rule, count }).collect();
            let is_needed = key.len() <= LONG + 1
                || rules.iter().any(|counted| usize::from(counted.rule.cut) + 1 == key.len() && counted.count >= 3);
            if key.len() <= 3 || is_needed && rules.iter().map(|counted| u32::from(counted.count)).sum::<u32>() >= 4 {
                rules.sort_by_key(|counted| (std::cmp::Reverse(counted.count), counted.rule));
                pairs.extend(rules.into_iter().take(RULES_KEPT).map(|counted| (key.clone(), counted)));
            }
        }
        Self { rules: Index::new(pairs), endings }
    }

    /// Adds guesses whose weights sum to about `mass`. Longer endings have the first say.
    pub fn guess(&self, form: &str, is_name: bool, mass: f32, readings: &mut Vec<Reading>) {
        let mut shares: Vec<(Rule, f32)> = Vec::new();
        let mut left = 1.0;
        for key in (0..=LONGEST.min(form.len().saturating_sub(2))).rev().filter_map(|length| key(form, length, is_name))
        {
            let rules = self.rules.get(&key);
            let total = rules.iter().map(|counted| f32::from(counted.count)).sum::<f32>();
            if key.len() == 1 && !shares.is_empty() {
                break;
            }
            for counted in rules {
                let share = left * f32::from(counted.count) / (total + 5.0);
                match shares.iter_mut().find(|known| known.0 == counted.rule) {
                    Some(known) => known.1 += share,
                    None => shares.push((counted.rule, share)),
                }
            }
            left *= 5.0 / (total + 5.0);
        }
        shares.sort_by(|a, b| b.1.total_cmp(&a.1));
        let least = shares.first().map_or(0.0, |best| best.1 * 0.01);
        for (rule, share) in shares.into_iter().take(10).filter(|guess| guess.1 >= least) {
            let Some(kept) = form.get(..form.len().saturating_sub(rule.cut.into())) else { continue };
            let lemma = [kept, self.endings.get(rule.added.into())].concat();
            let reading =
                Reading::new(&lemma, index_char(rule.index), rule.tag, mass * share, Origin::GUESS | Origin::NEW_LEMMA);
            readings.push(Reading { is_name, ..reading });
        }
    }

    pub fn tags(&self) -> impl Iterator<Item = TagId> {
        self.rules.values().iter().map(|counted| counted.rule.tag)
    }
}
