//! The ways to read one token as several words: *populus|que*, *uide|n*, *opu|st*.

use crate::analyse::{Lemmatiser, Query};
use crate::build::AttestedDivision;
use crate::lexicon::Lexicon;
use crate::reading::Origin;
use crate::search::Boldness;
use bytemuck::{Pod, Zeroable};
use compact_str::CompactString;
use priscian_corpus::flat::{Index, Strings};
use priscian_corpus::spelling::{self, fold};
use serde::{Deserialize, Serialize};
use std::cell::LazyCell;

/// What is written, and the word it stands for.
const ENCLITICS: [(&str, &str); 9] = [
    ("que", "que"),
    ("ne", "ne"),
    ("ue", "ue"),
    ("cum", "cum"),
    ("'st", "est"),
    ("st", "est"),
    ("'s", "es"),
    ("n'", "ne"),
    ("n", "ne"),
];
const HOSTS_OF_CUM: [&str; 10] = ["me", "te", "se", "nobis", "uobis", "qui", "quo", "qua", "quibus", "sese"];

/// Later writers join these to a following form of *ipse*.
const HOSTS_OF_IPSE: [&str; 11] = ["me", "te", "se", "mihi", "tibi", "sibi", "sui", "nos", "uos", "semet", "id"];

/// The key under which a word is counted when it is attached to the word before it.
pub fn enclitic_key(folded: &str) -> CompactString {
    if matches!(folded, "que" | "ne" | "ue" | "cum") { ["-", folded].concat().into() } else { folded.into() }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub form: CompactString,
    /// How many bytes of the token are this part's.
    pub length: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Division {
    pub parts: Vec<Part>,
    /// Log-odds for it, beyond what its words' own frequencies say.
    pub bias: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
struct Seen {
    /// The folded words, joined by `+`.
    parts: u32,
    count: u32,
}

/// The divisions in the corpus that the rules alone would not get right.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Divisions {
    seen: Index<Seen>,
    parts: Strings,
}

impl Divisions {
    pub fn new(attested: &[AttestedDivision], is_whole_word: impl Fn(&str) -> bool) -> Self {
        let mut parts = Strings::default();
        let is_plain = |division: &AttestedDivision| matches!(&division.parts[..], [host, last] if last == "que" && division.form == [host, "que"].concat());
        let needed = attested.iter().filter(|division| !is_plain(division) || is_whole_word(&division.form));
        let pairs = needed.map(|division| {
            (division.form.clone(), Seen { parts: parts.add(&division.parts.join("+")), count: division.count })
        });
        Self { seen: Index::new(pairs.collect()), parts }
    }

    pub fn attested(&self) -> Vec<AttestedDivision> {
        let one = |form: &str, seen: &Seen| AttestedDivision {
            form: form.into(),
            parts: self.parts.get(seen.parts).split('+').map(Into::into).collect(),
            count: seen.count,
        };
        self.seen.iter().flat_map(|(form, all)| all.iter().map(move |seen| one(form, seen))).collect()
    }
}

/// Cuts the written token where its folded words meet. A part that is not written in full
/// takes its folded spelling.
fn written_parts(token: &str, words: &[&str]) -> Vec<Part> {
    let mut rest = token;
    let mut parts = Vec::with_capacity(words.len());
    for (place, &word) in words.iter().enumerate() {
        let is_last = place + 1 == words.len();
        let ends = rest.char_indices().skip(1).map(|(at, _)| at).chain(is_last.then_some(rest.len()));
        let cut = if is_last {
            rest.len()
        } else {
            ends.take_while(|&end| word.starts_with(fold(&rest[..end]).as_str())).last().unwrap_or(0)
        };
        let (own, after) = rest.split_at(cut);
        let form = match word.strip_prefix(fold(own).as_str()) {
            Some(missing) if place == 0 || missing.is_empty() => [own, missing].concat().into(),
            _ => word.into(),
        };
        parts.push(Part { form, length: cut });
        rest = after;
    }
    parts
}

impl Lexicon {
    fn count(&self, key: &str) -> f32 {
        self.forms.get(key).iter().map(|entry| entry.count() as f32).sum()
    }

    /// The share of the corpus's words that are this folded word, attached to another.
    pub(crate) fn enclitic_rate(&self, word: &str) -> f32 {
        (self.count(&enclitic_key(word)) + 0.5) / self.words.max(1) as f32
    }
}

impl Lemmatiser<'_> {
    /// The ways to divide a token, and whether it can also be read whole.
    pub fn divisions(self, query: Query) -> (Vec<Division>, bool) {
        let token = query.form;
        let (lexicon, folded) = (self.lexicon, fold(token));
        let seen = lexicon.divisions.seen.get(&folded);
        let mut candidates: Vec<(String, f32)> =
            seen.iter().map(|seen| (lexicon.divisions.parts.get(seen.parts).into(), 0.0)).collect();
        self.by_rule(&folded, "", 0.0, &mut candidates);
        let with_ipse = folded.find("ips").map(|at| folded.split_at(at)).filter(|_| seen.is_empty());
        if let Some((host, ipse)) =
            with_ipse.filter(|(host, ipse)| HOSTS_OF_IPSE.contains(host) && lexicon.count(ipse) > 0.0)
        {
            candidates.push((format!("{host}+{ipse}"), 0.0));
        }
        if candidates.is_empty() {
            return (Vec::new(), true);
        }
        let support = |form: &str, boldest| {
            let readings = self.known_readings(Query { form, ..query }, boldest);
            let sure = |respelt: bool| if respelt { 0.05 } else { 1.0 };
            readings.iter().map(|reading| reading.weight * sure(reading.origin.has(Origin::RESPELT))).sum::<f32>()
        };
        let whole = LazyCell::new(|| {
            support(token, if folded.ends_with("que") { Boldness::Assimilated } else { Boldness::Medieval })
        });
        let is_attested = lexicon.count(&folded) > 0.0;
        let is_unknown = || !is_attested && *whole == 0.0;
        let mut divisions = Vec::new();
        for (words, rarity) in &candidates {
            let times = seen
                .iter()
                .find(|seen| lexicon.divisions.parts.get(seen.parts) == words)
                .map_or(0.0, |seen| seen.count as f32);
            let words: Vec<&str> = words.split('+').collect();
            let parts = written_parts(token, &words);
            let host = support(&parts[0].form, if is_unknown() { Boldness::Medieval } else { Boldness::Assimilated });
            // No ending but -que is distinctive enough to be cut from an unknown word.
            if times == 0.0
                && host == 0.0
                && !(is_unknown() && words[1..] == ["que"] && words[0].len() > 2 && !words[0].ends_with("scum"))
            {
                continue;
            }
            let expected = host * words[1..].iter().map(|word| lexicon.enclitic_rate(word)).product::<f32>();
            let bias = match times > 0.0 || is_attested {
                true if times > 0.0 => (times / expected.max(1e-9)).ln().max(-8.0),
                true => rarity - (1.0 + expected * rarity.exp() * 8.0).ln(),
                false => *rarity,
            };
            if (expected.max(1e-9).ln() + bias).exp() > *whole * 1e-3 {
                divisions.push(Division { parts, bias });
            }
        }
        // A guess for the whole competes only with the endings that many names share.
        let may_be_name = spelling::starts_with_capital(token) && !folded.ends_with("que") && !folded.ends_with("st");
        let stays_whole = divisions.is_empty() || !is_unknown() || may_be_name && seen.is_empty();
        (divisions, stays_whole)
    }

    /// Adds each division of `form` by the rules, as words joined by `+` and followed by `tail`.
    fn by_rule(self, form: &str, tail: &str, rarity: f32, candidates: &mut Vec<(String, f32)>) {
        for (written, word) in
            ENCLITICS.into_iter().filter(|enclitic| enclitic.0.as_bytes().last() == form.as_bytes().last())
        {
            let Some(host) = form.strip_suffix(written).filter(|host| !host.is_empty() && !host.ends_with('\'')) else {
                continue;
            };
            let is_sum = word.starts_with("es");
            let possible = match written {
                "cum" => HOSTS_OF_CUM.contains(&host),
                "ue" => !host.ends_with('q'),
                "n" | "n'" => host.ends_with(['e', 'i', 'u', 'o', 'a']) && tail.is_empty(),
                _ if is_sum => host.ends_with(['a', 'e', 'i', 'o', 'u', 'm']) && tail.is_empty(),
                _ => true,
            };
            if !possible || self.lexicon.count(&enclitic_key(word)) + self.lexicon.count(word) == 0.0 {
                continue;
            }
            let rarity = rarity
                + match written {
                    "n" => -3.0,
                    "ne" => -0.5,
                    "cum" => 3.0,
                    _ if is_sum => -2.5,
                    _ => 0.0,
                };
            // The host may have lost its final s.
            let lost_s = (is_sum && host.ends_with(['u', 'i']) || written.len() < 3 && word == "ne" && written != "ne")
                .then_some("s");
            for restored in [Some(""), lost_s].into_iter().flatten() {
                let words = format!("{host}{restored}+{word}{tail}");
                let same = |known: &(String, f32)| {
                    known.0 == words || known.0 == format!("{host}+{word}{tail}") && known.1 == 0.0
                };
                if !candidates.iter().any(same) {
                    candidates.push((
                        words,
                        rarity - if is_sum && host.ends_with('u') && restored.is_empty() { 2.0 } else { 0.0 },
                    ));
                }
            }
            if tail.is_empty() && (is_sum || written == "que") {
                self.by_rule(host, &format!("+{word}"), rarity - if is_sum { 0.0 } else { 1.0 }, candidates);
            }
        }
    }
}
