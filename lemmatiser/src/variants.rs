//! Other spellings under which a folded form may be listed.

use compact_str::CompactString;
use priscian_corpus::spelling::is_vowel;

/// A prefix as its etymology spells it, and as it is pronounced.
pub const ASSIMILATIONS: [(&str, &str); 36] = [
    ("adc", "acc"),
    ("adf", "aff"),
    ("adg", "agg"),
    ("adl", "all"),
    ("adn", "ann"),
    ("adn", "agn"),
    ("adp", "app"),
    ("adq", "acq"),
    ("adr", "arr"),
    ("adsc", "asc"),
    ("adsp", "asp"),
    ("adst", "ast"),
    ("ads", "ass"),
    ("adt", "att"),
    ("abs", "aps"),
    ("conb", "comb"),
    ("conl", "coll"),
    ("conm", "comm"),
    ("conp", "comp"),
    ("conr", "corr"),
    ("ecf", "eff"),
    ("exs", "ex"),
    ("inb", "imb"),
    ("inl", "ill"),
    ("inm", "imm"),
    ("inp", "imp"),
    ("inr", "irr"),
    ("obc", "occ"),
    ("obf", "off"),
    ("obp", "opp"),
    ("subc", "succ"),
    ("subf", "suff"),
    ("subg", "sugg"),
    ("subm", "summ"),
    ("subp", "supp"),
    ("subr", "surr"),
];

/// Written, then listed. `^` and `$` tie a rule to the start or the end of the word.
const ARCHAIC: &[(&str, &str)] = &[
    ("ssum", "ssim"),
    ("rrum", "rrim"),
    ("llum", "llim"),
    ("xum", "xim"),
    ("tum", "tim"),
    ("cum", "cim"),
    ("umus$", "imus"),
    ("rum", "rim"),
    ("lub", "lib"),
    ("uf", "if"),
    ("iba", "ieba"),
    ("assi", "aueri"),
    ("asso$", "auero"),
    ("essi", "ueri"),
    ("xi", "xeri"),
    ("duim", "dam"),
    ("duin", "dan"),
    ("cup", "cip"),
    ("nub", "nib"),
    ("uos$", "uus"),
    ("uom$", "uum"),
    ("uont", "uunt"),
    ("uol", "uul"),
    ("uor", "uer"),
    ("uost", "uest"),
    ("quo", "cu"),
    ("quu", "cu"),
    ("cu", "quu"),
    ("cut", "quut"),
    ("quom", "cum"),
    ("und", "end"),
    ("ai$", "ae"),
    ("^ops", "obs"),
    ("^opt", "obt"),
    ("^supt", "subt"),
    ("^sups", "subs"),
    ("^trans", "tra"),
    ("^tra", "trans"),
    ("^tras", "trans"),
    ("^transs", "trans"),
    ("nq", "mq"),
    ("mq", "nq"),
    ("iens$", "ies"),
    ("ies$", "iens"),
    ("ensim", "esim"),
    ("cl", "cul"),
    ("ii", "i"),
    ("uss", "us"),
    ("nd", "md"),
    ("md", "nd"),
    ("mt", "mpt"),
    ("ms", "mps"),
];

const MEDIEVAL: &[(&str, &str)] = &[
    ("e", "ae"),
    ("e", "oe"),
    ("oe", "ae"),
    ("ae", "oe"),
    ("ae", "e"),
    ("oe", "e"),
    ("ci", "ti"),
    ("ti", "ci"),
    ("ch", "h"),
    ("ch", "c"),
    ("mpn", "mn"),
    ("y", "i"),
    ("i", "y"),
    ("f", "ph"),
    ("ph", "f"),
    ("th", "t"),
    ("t", "th"),
    ("c", "ch"),
    ("k", "c"),
    ("^h", ""),
    ("^", "h"),
    ("w", "u"),
    ("w", "uu"),
    ("t$", "d"),
    ("d$", "t"),
    ("ngn", "gn"),
    ("np", "mp"),
    ("nb", "mb"),
    ("mf", "nf"),
    ("ct", "t"),
    ("ut", "uct"),
    ("ei", "i"),
];

pub type Spellings = Vec<(CompactString, f32)>;

fn add(spellings: &mut Spellings, parts: [&str; 3], weight: f32) {
    let spelling: CompactString = parts.into_iter().collect();
    if spellings.iter().all(|known| known.0 != spelling) {
        spellings.push((spelling, weight));
    }
}

fn rewrite(form: &str, rules: &[(&str, &str)], weight: f32, spellings: &mut Spellings) {
    // One bit for each letter of the form, so that most rules are dismissed at a glance.
    let present = form.bytes().fold(0u32, |bits, letter| bits | 1 << (letter % 32));
    for &(rule, listed) in rules {
        let (is_initial, is_final) = (rule.as_bytes()[0] == b'^', rule.as_bytes()[rule.len() - 1] == b'$');
        let written = &rule.as_bytes()[usize::from(is_initial)..rule.len() - usize::from(is_final)];
        let Some(last) = form
            .len()
            .checked_sub(written.len())
            .filter(|_| written.iter().all(|letter| present >> (letter % 32) & 1 == 1))
        else {
            continue;
        };
        for at in (if is_final { last } else { 0 }..=if is_initial { 0 } else { last })
            .filter(|&at| begins(&form.as_bytes()[at..], written))
        {
            let (before, after) = (&form[..at], &form[at + written.len()..]);
            let pointless = match rule {
                "e" => before.ends_with(['a', 'o']),
                "ci" | "ti" | "^" => !after.bytes().next().is_some_and(is_vowel),
                _ => false,
            };
            if !pointless {
                add(spellings, [before, listed, after], weight);
            }
        }
    }
}

/// Like `starts_with`, but with no call to `memcmp` for two or three letters.
pub fn begins(text: &[u8], start: &[u8]) -> bool {
    text.len() >= start.len() && text.iter().zip(start).all(|(a, b)| a == b)
}

/// A quick test that every word with one of the [`ASSIMILATIONS`] passes.
pub fn may_have_prefix(form: &str) -> bool {
    matches!(form.as_bytes(), [b'a', b'b'..=b'd' | b'f' | b'g' | b'l' | b'n' | b'p' | b'r'..=b't', ..] | [b'e', b'c' | b'f' | b'x', ..] | [b'i', b'l'..=b'n' | b'r', ..] | [b'o', b'b' | b'c' | b'f' | b'p', ..] | [b'c', b'o', ..] | [b's', b'u', ..])
}

/// The form with its prefix assimilated, or with the assimilation undone.
pub fn assimilated(form: &str, weight: f32, spellings: &mut Spellings) {
    if !may_have_prefix(form) {
        return;
    }
    let after = |prefix: &str| begins(form.as_bytes(), prefix.as_bytes()).then(|| &form[prefix.len()..]);
    for (apart, joined) in &ASSIMILATIONS {
        match (after(apart), after(joined)) {
            (Some(rest), _) if rest.len() > 1 => add(spellings, [joined, rest, ""], weight),
            (None, Some(rest)) if rest.len() > 1 => add(spellings, [apart, rest, ""], weight),
            _ => {}
        }
    }
}

/// The classical spellings of an archaic form, and the like.
pub fn archaic(form: &str, weight: f32, spellings: &mut Spellings) {
    rewrite(form, ARCHAIC, weight, spellings);
}

/// The form with *ae* for one *e*.
pub fn with_diphthong(form: &str, weight: f32, spellings: &mut Spellings) {
    rewrite(form, &MEDIEVAL[..1], weight, spellings);
}

/// The classical spellings that are one change away from a medieval form.
pub fn medieval(form: &str, weight: f32, spellings: &mut Spellings) {
    rewrite(form, &MEDIEVAL[..1], weight * 3.0, spellings);
    rewrite(form, MEDIEVAL, weight, spellings);
    let letters = form.as_bytes();
    for at in (1..letters.len().saturating_sub(1)).filter(|&at| b"cflmprst".contains(&letters[at])) {
        if letters[at + 1] == letters[at] {
            add(spellings, [&form[..at], &form[at + 1..], ""], weight * 0.3);
        } else if is_vowel(letters[at - 1]) && is_vowel(letters[at + 1]) {
            add(spellings, [&form[..=at], &form[at..], ""], weight * 0.3);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_test_misses_no_prefix() {
        assert!(ASSIMILATIONS.iter().all(|(apart, joined)| may_have_prefix(apart) && may_have_prefix(joined)));
    }
}
