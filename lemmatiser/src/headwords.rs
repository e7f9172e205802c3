//! From a headword and its inflection class to a paradigm and stems, by rule.

use crate::lexicon::Lexicon;
use crate::paradigms::{self, PARADIGMS};
use ahash::AHashMap;
use priscian_corpus::Genders;

/// How a headword inflects.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub paradigm: &'static str,
    /// As an entry gives them: the oblique stem, or a verb's perfect and supine. Empty where the
    /// paradigm's own rule makes it.
    pub stems: [String; 2],
    /// What a person should look at.
    pub doubt: Option<&'static str>,
}

/// The classes by their usual names, each with the other names that lists use for it: Lemlat's
/// and LiLa's codes begin like these, and a plain digit is a declension.
const CLASSES: [(&str, &str); 15] = [
    ("1st declension", "n1 1 a"),
    ("2nd declension", "n2 2 b"),
    ("3rd declension", "n3 3 c"),
    ("4th declension", "n4 4 d"),
    ("5th declension", "n5 5 e"),
    ("1st-class adjective", "n6 adj1"),
    ("2nd-class adjective", "n7 adj3"),
    ("1st conjugation", "v1"),
    ("2nd conjugation", "v2"),
    ("3rd conjugation", "v3"),
    ("4th conjugation", "v4"),
    ("mixed conjugation", "v5"),
    ("irregular verb", "v6"),
    ("perfect only", "v7"),
    ("uninflected", "n i 0 indecl indeclinable"),
];

/// For each class: the lemma's ending and the paradigm that it takes. The first that fits counts.
const PARADIGM_RULES: [&str; 15] = [
    "ae:diuitiae a:rosa as:aeneas es:achilles e:circe",
    "ius:filius eus:seruus us:seruus os:seruus um:donum on:donum om:donum a:arma i:liberi r:ager",
    "",
    "us:fructus u:cornu o:dido",
    "es:dies",
    "us:altus os:altus r:pulcher i:pauci",
    "is:fortis er:acer ior:prior nor:prior :prudens",
    "or:hortor o:amo",
    "eor:uereor eo:moneo et:moneo",
    "or:sequor o:rego it:rego",
    "ior:partior io:audio",
    "ior:patior io:capio",
    "fero:fero sum:sum fio:fio uolo:uolo eo:eo",
    "i:memini",
    ":invariable",
];

/// The oblique stems of the third declension. Where the ending does not decide between several,
/// all are taken, and the word is left for a person to check. The longest ending that fits counts.
const OBLIQUE: &str = "o>on tudo>tudin edo>edin ido>idin ago>agin igo>igin ugo>ugin io>ion on>on,ont or>or tas>tat as>at,ad,ant \
    ias>iad,iat ns>nt rs>rt ens>ent ix>ic ax>ac ox>oc ux>uc yx>yc,yg ex>ic,ec,eg fex>fic plex>plic x>c,g ps>p ceps>cip,cipit bs>b \
    is>,id ensis>ens alis>al aris>ar ilis>il polis>pol sis>s xis>x itis>itid,it eis>eid ais>aid ois>oid es>,it,et les>l enses>ens ones>on \
    os>ot,or us>ut,unt,or ys>y,yd er>er,r ter>tr,ter ar>ar al>al ul>ul il>il el>el ol>ol ur>ur ir>ir en>en,in men>min an>an in>in yn>yn";
const OBLIQUE_NEUTER: &str =
    "men>min ma>mat e> al>al ar>ar us>or,er ur>or,ur er>er el>ell or>or t>t,it os>,or as>at,as es> ns>nt en>in,en";

/// The class's usual name, and the gender that a code such as `BM` or `n2n` includes.
pub fn class_named(code: &str) -> Option<(&'static str, Genders)> {
    let code = code.trim().to_lowercase();
    let is_named = |name: &str| {
        code == name || name.len() == 2 && name.ends_with(|c: char| c.is_ascii_digit()) && code.starts_with(name)
    };
    let by_code = CLASSES.iter().find(|class| class.0 == code || class.1.split(' ').any(is_named));
    let by_letter = || {
        let (letter, gender) = code.split_at_checked(1)?;
        Some((
            CLASSES[..5].iter().find(|class| class.1.split(' ').any(|name| name == letter))?.0,
            Genders::from_short(gender)?,
        ))
    };
    let is_neuter = code.starts_with('n') && code.get(2..3) == Some("n");
    by_code.map(|class| (class.0, if is_neuter { Genders::NEUT } else { Genders::default() })).or_else(by_letter)
}

fn oblique(lemma: &str, rules: &str) -> Option<(String, bool)> {
    let fitting =
        rules.split_whitespace().filter_map(|rule| rule.split_once('>')).filter(|rule| lemma.ends_with(rule.0));
    let (ending, stems) = fitting.max_by_key(|rule| rule.0.len())?;
    let root = &lemma[..lemma.len() - ending.len()];
    let all: Vec<String> = stems.split(',').map(|stem| [root, stem].concat()).filter(|stem| !stem.is_empty()).collect();
    (!all.is_empty()).then(|| (all.join(","), all.len() > 1))
}

/// Makes plans. The verbs of a corpus lend their perfect and supine to their compounds.
pub struct Planner {
    principal_parts: AHashMap<(u16, String), [Vec<String>; 2]>,
}

impl Planner {
    pub fn new(lexicon: &Lexicon) -> Self {
        let mut principal_parts: AHashMap<_, [Vec<String>; 2]> = AHashMap::new();
        for (text, stems) in lexicon.segmenter.stems.iter() {
            for stem in stems.iter().filter(|stem| stem.inferred == 0 && (2..=3).contains(&stem.number)) {
                let parts = principal_parts.entry((stem.paradigm, lexicon.lemma(stem.entry).to_string())).or_default();
                parts[stem.number as usize - 2].push(text.into());
            }
        }
        Self { principal_parts }
    }

    /// The perfect or supine of the known verb that ends most like this one.
    fn borrowed(&self, paradigm: u16, lemma: &str, part: usize) -> Option<String> {
        (0..lemma.len().saturating_sub(3)).filter(|&cut| lemma.is_char_boundary(cut)).find_map(|cut| {
            let stems = &self.principal_parts.get(&(paradigm, lemma[cut..].to_string()))?[part];
            (!stems.is_empty())
                .then(|| stems.iter().map(|stem| [&lemma[..cut], stem].concat()).collect::<Vec<_>>().join(","))
        })
    }

    /// `lemma` is folded, and `class` comes from [`class_named`]. The error says why no rule fits.
    pub fn plan(&self, lemma: &str, class: &str, genders: Genders) -> Result<Plan, &'static str> {
        if lemma.is_empty() || !lemma.bytes().all(|letter| letter.is_ascii_lowercase()) {
            return Err("it is not one word of Latin letters");
        }
        let no_rule = "its ending fits no rule of its class";
        let is_neuter = genders == Genders::NEUT;
        let rules = CLASSES.iter().position(|known| known.0 == class).map_or("", |place| PARADIGM_RULES[place]);
        let ruled =
            rules.split_whitespace().filter_map(|rule| rule.split_once(':')).find(|rule| lemma.ends_with(rule.0));
        let paradigm = match (class, ruled) {
            ("3rd declension", _) if is_neuter && lemma.ends_with("ia") => "moenia",
            ("3rd declension", _) => {
                if is_neuter {
                    "nomen"
                } else {
                    "consul"
                }
            }
            (_, Some((_, "seruus"))) if is_neuter => "uulgus",
            (_, ruled) => ruled.ok_or(no_rule)?.1,
        };
        let mut plan = Plan { paradigm, stems: Default::default(), doubt: None };
        let number = paradigms::find(paradigm).ok_or(no_rule)?;
        match paradigm {
            "consul" | "nomen" | "prudens" => {
                let (stems, is_open) =
                    oblique(lemma, if paradigm == "nomen" { OBLIQUE_NEUTER } else { OBLIQUE }).ok_or(no_rule)?;
                (plan.stems[0], plan.doubt) = (stems, is_open.then_some("its ending allows several stems"));
            }
            "ager" | "pulcher" if lemma.ends_with("er") && !lemma.ends_with("fer") && !lemma.ends_with("ger") => {
                plan.stems[0] = format!("{}r,{lemma}", &lemma[..lemma.len() - 2]);
                plan.doubt = Some("its stem may keep or drop the e");
            }
            "moneo" | "uereor" | "rego" | "sequor" | "capio" | "patior" | "audio" | "partior" => {
                let borrowed = [0, 1].map(|part| self.borrowed(number, lemma, part));
                let is_ruled = |stem: u8| {
                    PARADIGMS.all[number as usize].stems.get(&stem).is_some_and(|rule| rule.apply(lemma).is_some())
                };
                if borrowed == [None, None] && !is_ruled(2) && !is_ruled(3) {
                    plan.doubt = Some("no rule gives its perfect and supine");
                }
                plan.stems = borrowed.map(Option::unwrap_or_default);
            }
            _ => {}
        }
        Ok(plan)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stems_follow_from_class_and_ending() {
        let planner = Planner {
            principal_parts: [(
                (paradigms::find("rego").unwrap(), "mitto".into()),
                [vec!["mis".into()], vec!["miss".into()]],
            )]
            .into(),
        };
        let plan = |lemma, code| {
            let (class, genders) = class_named(code).unwrap();
            planner.plan(lemma, class, genders).map(|plan| (plan.paradigm, plan.stems.join("|"), plan.doubt.is_some()))
        };
        assert_eq!(plan("drappo", "CM"), Ok(("consul", "drappon|".into(), false)));
        assert_eq!(plan("zelamis", "3"), Ok(("consul", "zelam,zelamid|".into(), true)));
        assert_eq!(plan("glossema", "n3ne"), Ok(("nomen", "glossemat|".into(), false)));
        assert_eq!(plan("supramitto", "v3r"), Ok(("rego", "supramis|supramiss".into(), false)));
        assert_eq!(plan("zorgo", "v3r"), Ok(("rego", "|".into(), true)));
        assert!(plan("rosax", "n1").is_err() && class_named("x9").is_none());
    }
}
