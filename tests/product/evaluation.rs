use crate::{Sandbox, fixture};
use serde_json::Value;

const GOLD: &str = "1-2\tRexque\t_\t_\t_\t_\t_\t_\t_\t_\n1\tRex\trex\tNOUN\t_\tCase=Nom\t_\t_\t_\t_\n2\tque\tque\tCCONJ\t_\t_\t_\t_\t_\t_\n\
    3\t<b>\tuolo\tVERB\t_\tMood=Ind\t_\t_\t_\tLASLAVariant=3\n4\trosa\trosa\tNOUN\t_\tCase=Abl|Gender=Fem\t_\t_\t_\t_\n5\t.\t.\tPUNCT\t_\t_\t_\t_\t_\t_\n";

fn report(sandbox: &Sandbox, arguments: &[&str]) -> Value {
    serde_json::from_str(&sandbox.ok(&[&["eval", "--json"], arguments].concat(), "")).unwrap()
}

fn figures(report: &Value, names: &[&str]) -> Vec<f64> {
    names.iter().map(|name| report[name].as_f64().unwrap()).collect()
}

#[test]
fn another_tools_output_is_scored() {
    let sandbox = Sandbox::new();
    sandbox.write("gold.conllu", GOLD);
    sandbox.write(
        "theirs.conllu",
        GOLD.replace("\tuolo", "\tVolo2").replace("Variant=3", "Variant=1").replace("Abl|Gender=Fem", "Nom"),
    );
    let scored = report(&sandbox, &["gold.conllu", "--system", "theirs.conllu", "--html", "report.html"]);
    assert_eq!(figures(&scored, &["words", "lemma", "upos", "morph", "exact"]), [4.0, 100.0, 100.0, 75.0, 50.0]);
    assert_eq!(scored["features"]["Case"]["accuracy"], 50.0);
    assert_eq!(scored["confusions"][0]["gold"], "NOUN abl");
    let page = sandbox.read("report.html");
    assert!(page.contains("&lt;b&gt;") && !page.contains("<b>"));
}

#[test]
fn differing_divisions_are_aligned_and_another_text_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("gold.conllu", GOLD);
    let rest = GOLD.lines().skip(3).collect::<Vec<_>>().join("\n");
    sandbox.write("theirs.conllu", format!("1\tRexque\trex\tNOUN\t_\t_\t_\t_\t_\t_\n{rest}"));
    assert_eq!(
        figures(&report(&sandbox, &["gold.conllu", "--system", "theirs.conllu"]), &["split", "exact"]),
        [50.0, 50.0]
    );
    sandbox.write("theirs.conllu", GOLD.replace("4\trosa", "4\tviola"));
    sandbox.fails(
        &["eval", "gold.conllu", "--system", "theirs.conllu"],
        "",
        "gold.conllu:1: the tagged text is not this text",
    );
}

#[test]
fn the_model_is_measured_on_rows_and_on_print() {
    let (sandbox, gold) = (Sandbox::new(), fixture("small.conllu"));
    for more in [&[][..], &["--printed"], &["--system", &fixture("small.txt")]] {
        let scored = report(&sandbox, &[&[gold.as_str(), "--html", "report.html"], more].concat());
        assert!(figures(&scored, &["lemma", "split", "coverage"]).iter().all(|&figure| figure > 95.0), "{scored}");
        assert!(
            scored["warnings"].as_array().unwrap().is_empty()
                && scored["forms"]["ambiguous"]["words"].as_u64().unwrap() > 20
        );
        assert_eq!(sandbox.read("report.html").matches("<svg").count(), 2);
    }
}

#[test]
fn gold_that_was_trained_on_gets_a_warning() {
    let outcome = Sandbox::new().run(&["eval", &fixture("small.conllu"), "--model", &fixture("version-1.model")], "");
    assert!(outcome.status == 0 && outcome.err.contains("was in the model's training data"), "{}", outcome.err);
}
