//! Pins, rules, candidates and explanations.

use crate::{Sandbox, row};

fn conllu(rows: &[&str]) -> String {
    let line = |(id, row): (usize, &&str)| {
        format!("{id}\t{}\n", row.split(' ').chain(["_"; 9]).take(9).collect::<Vec<_>>().join("\t"))
    };
    (1..).zip(rows).map(line).collect()
}

#[test]
fn a_pin_is_kept_and_its_neighbour_follows() {
    let sandbox = Sandbox::new();
    for case in ["Gen", "Dat"] {
        let out = sandbox
            .ok(&["tag", "--pin"], &conllu(&["bonae", &format!("puellae _ _ _ Case={case}"), "librum", "dedit"]));
        assert!(row(&out, "puellae")[5].contains(case) && row(&out, "bonae")[5].contains(case), "{out}");
    }
}

#[test]
fn a_pin_may_be_unknown_to_every_lexicon() {
    let (sandbox, input) = (Sandbox::new(), conllu(&["rosa zorx NOUN _ Case=Loc", "floret"]));
    let out = sandbox.ok(&["tag", "--pin"], &input);
    assert_eq!(
        row(&out, "rosa")[2..],
        ["zorx", "NOUN", "_", "Case=Loc", "_", "_", "_", "Conf=1.0000|Margin=20.00|Source=pinned"]
    );
    assert_eq!(row(&sandbox.ok(&["tag"], &input), "rosa")[2], "rosa");
}

#[test]
fn rules_force_and_forbid() {
    let sandbox = Sandbox::new();
    let case_under = |rule: &str| {
        sandbox.write("my.rules", rule);
        let out = sandbox.ok(&["tag", "--rules", "my.rules"], "Puella magnam rosam matris amat.");
        row(&out, "Puella")[5].split('|').next().unwrap().to_string()
    };
    assert_eq!(case_under("# none"), "Case=Nom");
    assert_eq!(case_under("force ^ {lemma=puella abl} [acc]* [form=*is] [VERB]? $"), "Case=Abl");
    assert_eq!(case_under("force {abl} [acc] [gen]"), "Case=Nom");
    assert_eq!(case_under("forbid {nom|abl} ![agrees]"), "Case=Voc");
    assert_eq!(case_under("forbid {lemma=puella}"), "Case=Nom");
    sandbox.ok(&["tag", "--rules", concat!(env!("CARGO_MANIFEST_DIR"), "/examples/context.rules")], "Cum amico venit.");
}

#[test]
fn a_wrong_rule_is_named() {
    let sandbox = Sandbox::new();
    for (rule, message) in [
        ("\nforce {ablative}", "my.rules:2: 'ablative'"),
        ("force [abl]", "my.rules:1: a pattern needs"),
        ("soft {abl}", "no weight"),
    ] {
        sandbox.write("my.rules", rule);
        sandbox.fails(&["tag", "--rules", "my.rules"], "Rex.", message);
    }
}

#[test]
fn candidates_sum_to_one_and_reasons_favour_the_winner() {
    let sandbox = Sandbox::new();
    for decoder in ["context", "hmm", "frequency"] {
        let out =
            sandbox.ok(&["tag", "--candidates", "--explain", "--to", "jsonl", "--decoder", decoder], "In villa manet.");
        let sentence: serde_json::Value = serde_json::from_str(&out).unwrap();
        let word = &sentence["tokens"][1]["words"][0];
        let sum = |list: &str, value: fn(&serde_json::Value) -> &serde_json::Value| {
            word[list].as_array().unwrap().iter().map(|item| value(item).as_f64().unwrap()).sum::<f64>()
        };
        assert!((sum("candidates", |candidate| &candidate["confidence"]) - 1.0).abs() < 0.01);
        assert!(sum("reasons", |reason| &reason[1]) > 0.0 && word["margin"].as_f64().unwrap() > 0.0, "{word}");
        assert_ne!(word["runner_up"]["features"]["Case"], word["features"]["Case"]);
    }
}
