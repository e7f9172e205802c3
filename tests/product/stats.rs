use crate::Sandbox;

/// Three texts of words written as `form/lemma/UPOS/Case`, with `.` after each sentence.
fn corpus() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, text) in [
        ("a_1", "In/in/ADP/ urbe/urbs/NOUN/Abl ,/,/PUNCT/ rex/rex/NOUN/Nom . In/in/ADP/ urbem/urbs/NOUN/Acc"),
        ("a_2", "rex/rex/NOUN/Nom in/in/ADP/ . urbe/urbs/NOUN/Abl"),
        ("b_1", "rex/rex/NOUN/Nom regem/rex/NOUN/Acc =<i>/=<i>/X/"),
    ] {
        let row = |(id, word): (usize, &str)| {
            let [form, lemma, upos, case] = word.split('/').collect::<Vec<_>>()[..] else { panic!("{word}") };
            let features = if case.is_empty() { "_".into() } else { format!("Case={case}") };
            format!("{id}\t{form}\t{lemma}\t{upos}\t_\t{features}\t_\t_\t_\t_\n")
        };
        sandbox.write(
            &format!("c/{name}.conllu"),
            text.split(" . ")
                .map(|sentence| (1..).zip(sentence.split(' ')).map(row).collect::<String>() + "\n")
                .collect::<String>(),
        );
    }
    sandbox
}

fn csv(sandbox: &Sandbox, query: &[&str]) -> String {
    sandbox.ok(&[&["stats"], query, &["c", "--to", "csv"]].concat(), "")
}

#[test]
fn words_are_counted_indexed_and_found_within_their_sentences() {
    let sandbox = corpus();
    assert_eq!(csv(&sandbox, &["freq", "--by", "lemma"]), "lemma,count\nrex,4\nin,3\nurbs,3\n'=<i>,1\n");
    assert_eq!(
        csv(&sandbox, &["freq", "--by", "form", "--where", "acc", "--per-text", "--authors"]),
        "form,count,a,b\nregem,1,0,1\nurbem,1,1,0\n"
    );
    assert!(csv(&sandbox, &["index"]).contains("in,in,ADP,3,\"a_1 §1, §2; a_2 §1\"\n"));
    assert_eq!(
        csv(&sandbox, &["concordance", "[ADP] [NOUN abl]"]),
        "text,reference,left,match,right,lemma,tag\na_1,§1,,In urbe,\", rex\",in,ADP\n"
            .replace("text,", "\u{FEFF}text,")
    );
    assert_eq!(
        csv(&sandbox, &["ngrams", "--by", "upos", "--min", "2"]),
        "upos_1,upos_2,count\nADP,NOUN,2\nNOUN,NOUN,2\n"
    );
    assert_eq!(sandbox.run(&["stats", "concordance", "[NOUN ablativ]", "c"], "").status, 2);
    sandbox.fails(&["stats", "freq"], "Rex uenit.", "run 'priscian tag'");
}

#[test]
fn measures_are_those_worked_out_by_formula() {
    let sandbox = corpus();
    // Of 11 words, 7 are nouns, 3 prepositions and 1 other.
    let bits: f64 = [7.0, 3.0, 1.0].map(|count: f64| count / 11.0 * (11.0 / count).log2()).iter().sum();
    assert!(csv(&sandbox, &["entropy", "--by", "upos"]).contains(&format!("entropy,0,{bits:.6},11\n")));
    let z = (2.0 - 12.0 / 11.0) / f64::sqrt(12.0 / 11.0 * 8.0 / 11.0);
    assert!(csv(&sandbox, &["keyness", "--target", "b_1"]).contains(&format!("b_1,rex,2,2,1.090909,{z:.6},")));
    assert!(csv(&sandbox, &["cooccurrence", "lemma=in", "--window", "1"]).contains("\nurbs,2,1,1.125000,"));
    // The lemma decides the part of speech, so χ² is at its greatest.
    assert!(csv(&sandbox, &["features"]).contains("lemma[0],22.000000,6,12.591587,"));
}

#[test]
fn a_page_has_its_plot_and_keeps_text_as_text() {
    let sandbox = corpus();
    for query in ["freq", "correspondence"] {
        let page = sandbox.ok(&["stats", query, "c", "--to", "html"], "");
        assert!(page.contains("<svg") && page.contains("=&lt;i&gt;") && !page.contains("<i>") && !page.contains("NaN"));
    }
    sandbox.fails(&["stats", "freq", "c", "-o", "c/a_1.conllu"], "", "would be overwritten");
    sandbox.fails(&["stats", "correspondence", "c", "--authors"], "", "three texts");
}
