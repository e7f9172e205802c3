use crate::{Sandbox, fixture, row};

#[test]
fn the_same_corpus_gives_the_same_bytes_on_any_threads() {
    let (sandbox, corpus) = (Sandbox::new(), fixture("small.conllu"));
    for threads in ["1", "3"] {
        let outcome = sandbox.run(
            &["train", &corpus, "-o", threads, "--quick", "--threads", threads, "--collatinus", &fixture("collatinus")],
            "",
        );
        assert!(outcome.status == 0 && outcome.err.contains("Training the network"), "{}", outcome.err);
    }
    assert!(std::fs::read(sandbox.path("1")).unwrap() == std::fs::read(sandbox.path("3")).unwrap());
    assert!(sandbox.ok(&["model", "show", "1"], "").contains("small.conllu"));
    // The corpus lacks this form, so it comes from the fitted paradigm.
    assert_eq!(row(&sandbox.ok(&["tag", "--model", "1"], "Puellarum rosas laudabant."), "laudabant")[2], "laudo");
}

/// The small corpus with no XPOS, index or gender, and with another lemma for *ab*.
fn other_conventions() -> String {
    let line = |line: &str| {
        let mut cells: Vec<String> = line.split('\t').map(String::from).collect();
        if cells.len() == 10 {
            let features: Vec<&str> =
                cells[5].split('|').filter(|item| !item.starts_with("Gender") && *item != "Degree=Pos").collect();
            cells[5] = if features.is_empty() { "_".into() } else { features.join("|") };
            (cells[2], cells[4], cells[9]) =
                (if cells[2] == "ab" { "a".into() } else { cells[2].clone() }, "_".into(), "_".into());
        }
        cells.join("\t") + "\n"
    };
    std::fs::read_to_string(fixture("small.conllu")).unwrap().lines().map(line).collect()
}

#[test]
fn a_model_follows_the_conventions_of_its_corpus() {
    let sandbox = Sandbox::new();
    sandbox.write("other.conllu", other_conventions());
    for more in [&["--quick"][..], &["--hmm-only", "--adapt", "default"]] {
        sandbox.ok(&[&["train", "other.conllu", "-o", "m"], more].concat(), "");
        let out = sandbox.ok(&["tag", "--model", "m"], "Populus ab hostibus victus est et leones timuit.");
        assert!(
            !out.contains("LASLAVariant")
                && !out.contains("Gender")
                && crate::rows(&out).iter().all(|row| row[4] == "_"),
            "{out}"
        );
        assert_eq!(row(&out, "ab")[2], "a");
    }
    assert_eq!(row(&sandbox.ok(&["tag", "--model", "m"], "Leones timuit."), "Leones")[2], "leo");
}

#[test]
fn a_trained_model_can_be_adapted_with_soft_rules() {
    // The first word decides the case of the last, from farther than any other feature sees.
    let words = |first: &str| format!("{first} {}rosae", "non ".repeat(9));
    let sentence = |number: usize| {
        let (first, case) = [("sed", "Dat"), ("et", "Gen")][number % 2];
        let row = |(id, form): (usize, &str)| {
            let analysis = if form == "rosae" {
                format!("rosa\tNOUN\tA1\tCase={case}|Number=Sing")
            } else {
                format!("{form}\tPART\tP\t_")
            };
            format!("{id}\t{form}\t{analysis}\t_\t_\t_\t_\n")
        };
        (1..).zip(words(first).split(' ')).map(row).collect::<String>() + "\n"
    };
    let sandbox = Sandbox::new();
    sandbox.write("far.conllu", (0..60).map(sentence).collect::<String>());
    sandbox.write("my.rules", "soft [form=sed] []* {dat}");
    sandbox.ok(&["train", "far.conllu", "-o", "m", "--adapt", &fixture("version-1.model"), "--rules", "my.rules"], "");
    let out = sandbox.ok(&["tag", "--model", "m", "--rules", "my.rules", "--explain"], &words("sed"));
    assert!(row(&out, "rosae")[5].contains("Case=Dat") && row(&out, "rosae")[9].contains("the_soft_rules:+"), "{out}");
}

#[test]
fn corrected_tables_and_apn_train_too() {
    let sandbox = Sandbox::new();
    for file in ["a.apn", "a.csv", "a.tsv", "a.jsonl", "a.xml"] {
        sandbox.ok(&["convert", &fixture("small.conllu"), "-o", file], "");
        sandbox.ok(&["train", file, "-o", "m", "--hmm-only"], "");
        let out = sandbox.ok(&["tag", "--model", "m"], "Milites dominumque timent.");
        assert_eq!(
            crate::rows(&out).iter().map(|row| row[2]).collect::<Vec<_>>(),
            ["miles", "dominus", "que", "timeo", "."],
            "{file}"
        );
    }
}

#[test]
fn lists_of_the_reference_tagger_go_out_and_come_in() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["model", "export", &fixture("small.conllu"), "-o", "lists"], "");
    assert!(sandbox.read("lists/listForm9.csv").contains("\nrosam,ROSA, ,A131     ,A31,1\n"));
    assert!(
        sandbox.read("lists/list_1T9.csv").contains("\nSe ,2\n")
            && sandbox.read("lists/list_3T9.csv").contains(",snt,")
    );
    sandbox.ok(&["model", "import", "lists", "-o", "m"], "");
    assert!(row(&sandbox.ok(&["tag", "--model", "m"], "Puellae rosam dant."), "dant")[5].contains("Number=Plur"));
}

#[test]
fn what_cannot_be_learned_from_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.fails(&["train", &fixture("small.txt"), "-o", "m"], "", "small.txt: it has no word with a lemma");
    sandbox.write("one.conllu", "1\tRex\trex\tNOUN\t_\t_\t_\t_\t_\t_\n");
    sandbox.fails(&["train", "one.conllu", "-o", "one.conllu"], "", "would be overwritten");
    sandbox.ok(&["train", "one.conllu", "-o", "m"], "");
    assert_eq!(crate::rows(&sandbox.ok(&["tag", "--model", "m"], "Regina venit.")).len(), 3);
}
