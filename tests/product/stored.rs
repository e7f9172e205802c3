//! What users have stored must keep opening, and what is damaged must be refused.

use crate::{Sandbox, fixture, row};
use priscian_corpus::envelope::Envelope;

#[test]
fn files_of_format_version_1_open() {
    let sandbox = Sandbox::new();
    let out = sandbox.ok(&["tag", "--model", &fixture("version-1.model")], "Milites reginas laudabant.");
    assert!(
        out.contains("decoder context")
            && row(&out, "reginas")[2] == "regina"
            && row(&out, "reginas")[5].contains("Case=Acc")
    );
    for file in ["version-1.csv", "version-1.jsonl"] {
        let out = sandbox.ok(&["convert", &fixture(file)], "");
        assert!(out.contains("\n2-3\tpopulusque\t"));
        assert_eq!(row(&out, "populus")[2..5], ["populus", "NOUN", "A2"]);
        assert!(row(&out, "populus")[9].starts_with("LASLAVariant=1|Conf=0.9"));
    }
}

#[test]
fn a_personal_lexicon_of_version_1_opens_and_a_newer_one_is_refused() {
    let sandbox = Sandbox::new();
    for lexicon in [["--personal", &fixture("version-1.personal")], ["--module", &fixture("version-1.col")]] {
        let out = sandbox.ok(&[&["analyse", "zorxerunt", "zorbexim"], &lexicon[..]].concat(), "");
        assert!(
            out.contains("zorgo") && out.contains("to zorge") && out.contains("zorbix 2") && !out.contains("unknown"),
            "{out}"
        );
    }
    sandbox.write("newer/info.txt", "priscian_format = 2\n");
    sandbox.fails(&["tag", "--personal", "newer"], "Rex.", "format version 2");
}

#[test]
fn a_damaged_or_newer_model_is_refused_by_name() {
    let (sandbox, good) = (Sandbox::new(), std::fs::read(fixture("version-1.model")).unwrap());
    let changed = |place: usize| [&good[..place], &[good[place] + 1], &good[place + 1..]].concat();
    for (bytes, message) in [
        (changed(8), "my.model: the model has format version 2"),
        (changed(21), "my.model: the model is damaged"),
        (good[..good.len() / 2].to_vec(), "my.model: the model is damaged"),
        (Vec::new(), "my.model: not a Priscian model"),
    ] {
        sandbox.write("my.model", bytes);
        sandbox.fails(&["tag", "--model", "my.model"], "Rex.", message);
    }
}

/// The fuzz target of the model loader. `FUZZ_ROUNDS` makes it run longer.
#[test]
fn fuzzed_models_with_a_true_checksum_never_panic() {
    let (sandbox, good) = (Sandbox::new(), std::fs::read(fixture("version-1.model")).unwrap());
    let (mut opened, mut refused) = (0, 0);
    for seed in 0..std::env::var("FUZZ_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap()) {
        let (mut random, mut body) = (fastrand::Rng::with_seed(seed), good[20..].to_vec());
        // The tables come first; most of the rest is weights, where any byte is valid.
        let reach = if random.bool() { body.len() } else { body.len().min(120_000) };
        (0..random.usize(1..30))
            .for_each(|_| body[random.usize(..reach)] = [0, 0x7F, 0xFF, random.u8(..)][random.usize(..4)]);
        sandbox.write("m", Envelope { signature: *b"PRISCIAN", version: 1, noun: "model" }.wrap(&body));
        let mut options = crate::bare_options();
        (options.model, options.collatinus) =
            (Some(sandbox.path("m")), priscian::Location::Path(fixture("collatinus").into()));
        (options.candidates, options.explain, options.cache) = (true, true, false);
        match priscian::Tagger::new(&options) {
            Ok(tagger) => {
                opened += tagger.tag_text("Rex populusque mecum XII zorxes silvae Cn. urbs capta est").unwrap().len()
            }
            Err(_) => refused += 1,
        }
    }
    assert!(opened > 0 && refused > 0);
}
