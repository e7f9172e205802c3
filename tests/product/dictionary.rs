use crate::{Sandbox, fixture, row};
use serde_json::Value;

fn readings(sandbox: &Sandbox, word: &str) -> Vec<Value> {
    let mut all: Value = serde_json::from_str(&sandbox.ok(&["analyse", word, "--to", "json"], "")).unwrap();
    serde_json::from_value(all[0]["readings"].take()).unwrap()
}

#[test]
fn a_word_gets_its_readings_and_segments_most_frequent_first() {
    let sandbox = Sandbox::new();
    for (word, lemma, segments) in [
        ("acrimoniae", "acrimonia", "acrimoni ae"),
        ("amasse", "amo", "am a sse"),
        ("attuli", "affero", "attul i"),
        ("trafero", "transfero", "transfer o"),
        ("castigatissimusque", "castigo", "castig at issim us que"),
    ] {
        let all = readings(&sandbox, word);
        let own = all.iter().find(|reading| reading["lemma"] == lemma).unwrap_or_else(|| panic!("{word}: {all:?}"));
        assert_eq!(own["segments"], Value::from(segments.split(' ').collect::<Vec<_>>()), "{word}");
        assert!(all.is_sorted_by(|a, b| a["share"].as_f64() >= b["share"].as_f64()));
    }
    let has_uoluo = |word| readings(&sandbox, word).iter().any(|reading| reading["lemma"] == "uoluo");
    assert!(has_uoluo("uoluit") && !has_uoluo("voluit"));
    assert!(
        readings(&sandbox, "est").iter().all(|reading| ["sum", "edo"].contains(&reading["lemma"].as_str().unwrap()))
    );
}

#[test]
fn lemlats_layouts_leave_unknown_words_to_their_own_list() {
    let sandbox = Sandbox::new();
    sandbox.write("words.txt", "Aquae, zorxq; mēnsamque.");
    let csv = sandbox.ok(&["analyse", "--file", "words.txt", "--to", "csv", "--unknown", "unknown.txt"], "");
    assert!(csv.starts_with("Aquae,aquae,aqua,N1,,f,NcA\n") && !csv.contains("zorxq"), "{csv}");
    assert_eq!(sandbox.read("unknown.txt"), "zorxq\n");
    let xml = sandbox.ok(&["analyse", "--to", "xml"], "mēnsamque");
    for part in [
        "<input_worform>m&#275;nsamque<",
        "<enc>que<",
        "<les>mens<",
        "<sf>am<",
        ">--afs--<",
        "lemma=\"mensa\" codmorf=\"NcA\"",
    ] {
        assert!(xml.contains(part), "{part} in {xml}");
    }
    sandbox.fails(&["analyse", "--file", "words.txt", "--unknown", "words.txt"], "", "would be overwritten");
    sandbox.fails(&["analyse", "rosa", "--lexicon", "lila"], "", "'lila' is not in use");
}

#[test]
fn a_lemma_is_inflected_with_the_quantities_that_are_known() {
    let sandbox = Sandbox::new();
    let table = sandbox.ok(&["inflect", "laudo"], "");
    assert!(table.starts_with("laudō, laudāre, ") && table.contains("laudābāmus"), "{table}");
    let toy = ["--collatinus", &fixture("collatinus")];
    let table = sandbox.ok(&[&["inflect", "populus", "2"], &toy[..]].concat(), "");
    assert!(
        table.starts_with("pōpŭlŭs, pōpŭlī, f.") && table.contains("pōpŭlōrŭm (pōpŭlŭm)") && !table.contains("pŏp"),
        "{table}"
    );
    assert!(sandbox.ok(&[&["lexicon", "check", "--forms"], &toy[..]].concat(), "").contains(" of them analyse back"));
    sandbox.fails(&["inflect", "tulisti"], "", "it is a form of fero");
}

#[test]
fn a_glossary_has_the_lemma_chosen_in_context() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["lexicon", "add", "zorbula", "--paradigm", "rosa", "--gender", "f", "--translation", "=<zorble>"], "");
    let text = "Rex leges scripsit. Zorbulam et zorbulas reges timent.";
    let lemmata = |options: &[&str]| {
        let csv = sandbox.ok(&[&["glossary", "--to", "csv"], options].concat(), text);
        csv.lines().skip(1).map(|line| line.split([',', ' ']).next().unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(lemmata(&[]), "rex lex scribo zorbula et timeo");
    assert_eq!(lemmata(&["--order", "frequency"]), "rex zorbula et lex scribo timeo");
    sandbox.write("known.txt", "et\nREX, regis\n");
    assert_eq!(lemmata(&["--order", "alphabetical", "--known", "known.txt"]), "lex scribo timeo zorbula");
    assert!(sandbox.ok(&["glossary", "--to", "csv"], text).contains(",'=<zorble>,"));
    assert!(
        sandbox
            .ok(&["glossary", "--to", "html"], text)
            .contains("zorbula, zorbulae, f.</b> <i>noun</i> =&lt;zorble&gt;")
    );
    sandbox.fails(&["glossary", "--language", "xx"], text, "the lexicons have en");
}

#[test]
fn coverage_sorts_the_unknown_and_proposes_lemmata() {
    let sandbox = Sandbox::new();
    let report =
        sandbox.ok(&["eval", "--coverage", "--json", "-"], "Rex zorbulam zorbularum zorbulae 1492 ἀβγδ rex amat.");
    let report: Value = serde_json::from_str(&report).unwrap();
    let column = |table: &str, name: &str| {
        report[table].as_array().unwrap().iter().map(|row| row[name].clone()).collect::<Value>().to_string()
    };
    assert_eq!(
        [column("known", "types"), column("known", "tokens"), column("unknown", "tokens")],
        ["[2,2]", "[3,3]", "[1,0,1,3]"]
    );
    assert_eq!([column("proposals", "lemma"), column("proposals", "paradigm")], ["[\"zorbula\"]", "[\"rosa\"]"]);
}

#[test]
fn the_lemma_bank_adds_names_addresses_and_families() {
    let sandbox = Sandbox::new();
    sandbox.fails(&["family", "zorbo"], "", "priscian lexicon install lila");
    sandbox.ok(&["lexicon", "install", "lila", "--from", &fixture("bank.ttl")], "");
    let out = sandbox.ok(&["tag"], "Rex Drappilonem zorbauit.");
    assert_eq!(["Drappilonem", "zorbauit"].map(|form| row(&out, form)[2]), ["drappilo", "zorbo"]);
    assert!(
        row(&out, "Drappilonem")[9]
            .contains("Source=lexicon|NewLemma=Yes|LiLa=http://lila-erc.eu/data/id/lemma/900004")
    );
    assert!(row(&out, "Rex")[9].contains("LiLa=http://lila-erc.eu/data/id/lemma/900005"));
    let lemmata = |query: &[&str]| {
        sandbox
            .ok(&[&["family", "--to", "csv"], query].concat(), "")
            .lines()
            .skip(1)
            .map(|line| line.split(',').next().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(lemmata(&["zorbo"]), "zorbo inzorbabilis zorbator");
    assert_eq!(
        [lemmata(&["--affix", "tor"]), lemmata(&["--affix", "in-", "--pos", "adj"])],
        ["zorbator", "inzorbabilis"]
    );
    sandbox.write("bad.ttl", "<a> <b> <c> .\n<a> <b> .\n");
    sandbox.fails(&["lexicon", "install", "lila", "--from", "bad.ttl"], "", "bad.ttl:2: not Turtle");
    assert_eq!(sandbox.ok(&["tag"], "Rex Drappilonem zorbauit."), out);
}
