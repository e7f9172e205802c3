use crate::{Sandbox, fixture, row};

fn lemma(sandbox: &Sandbox, options: &[&str], form: &str) -> Option<String> {
    let out = sandbox.ok(&[&["tag"], options].concat(), &format!("Rex {form} dat."));
    Some(row(&out, form)).filter(|row| !row[9].contains("Source=guess")).map(|row| row[2].into())
}

#[test]
fn modules_stack_and_name_their_bad_lines() {
    let sandbox = Sandbox::new();
    sandbox.write("one/modeles.la", "modele:terrula\npere:terra\ndes:3:1:ŏom\n");
    sandbox.write(
        "one/lemmes.la",
        "zorbula|terrula|||ae, f.|5\n! a comment\nquorbus|nowhere|||m.|1\nzorbula,sorbola|terra|||f.|1\n",
    );
    sandbox.write("one/irregs.la", "zorbulabubus:zorbula:11\n");
    sandbox.write("one/vargraph.la", "zz>z\n");
    sandbox.write("two/lemmes.la", "zorbula|fixum|||adv.|5\n");
    let one = ["--collatinus", &fixture("collatinus"), "--module", "one"];
    for form in ["zorbuloom", "zorbulabubus", "zzorbularum", "sorbolarum"] {
        assert_eq!(lemma(&sandbox, &one, form).as_deref(), Some("zorbula"), "{form}");
    }
    assert_eq!(lemma(&sandbox, &[&one[..], &["--module", "two"]].concat(), "zorbuloom"), None);
    assert!(
        sandbox.run(&[&["tag"], &one[..]].concat(), "Rex.").err.contains("lemmes.la:3: there is no model 'nowhere'")
    );
    sandbox.fails(&[&["lexicon", "check"], &one[..]].concat(), "", "lemmes.la:3");
    sandbox.write("not.col", "no archive");
    sandbox.fails(&["tag", "--module", "not.col"], "Rex.", "not.col: not a module");
}

#[test]
fn the_personal_lexicon_is_added_to_shared_and_taken_from() {
    let (mine, yours) = (Sandbox::new(), Sandbox::new());
    mine.ok(
        &[
            "lexicon",
            "add",
            "zorgo",
            "--paradigm",
            "rego",
            "--perfect",
            "zorx",
            "--supine",
            "zorct",
            "--translation",
            "to zorge",
        ],
        "",
    );
    mine.fails(&["lexicon", "add", "zorgo", "--paradigm", "rosa"], "", "was not added");
    mine.fails(&["lexicon", "add", "a|b", "--paradigm", "rosa"], "", "single words");
    assert_eq!(lemma(&mine, &[], "zorxerunt").as_deref(), Some("zorgo"));
    assert!(mine.ok(&["lexicon", "list"], "").contains("zorgo|priscian-rego|zorx|zorct"));
    mine.ok(&["lexicon", "export", "-o", "gift.col"], "");
    mine.ok(&["lexicon", "remove", "zorgo"], "");
    assert_eq!(lemma(&mine, &[], "zorxerunt"), None);

    yours.ok(&["lexicon", "add", mine.path("gift.col").to_str().unwrap()], "");
    assert!(yours.ok(&["analyse", "zorctum", "--lexicon", "gift"], "").contains("to zorge"));
    yours.ok(&["lexicon", "remove", "gift"], "");
    assert_eq!(lemma(&yours, &[], "zorxerunt"), None);
}

#[test]
fn additions_at_the_same_time_are_all_kept() {
    let sandbox = Sandbox::new();
    std::thread::scope(|scope| {
        for lemma in ["zorba", "zorca", "zorda", "zorfa"] {
            scope.spawn(|| sandbox.ok(&["lexicon", "add", lemma, "--paradigm", "rosa"], ""));
        }
    });
    assert_eq!(sandbox.read("home/personal/lemmes.la").lines().count(), 4);
}

#[test]
fn lists_of_headwords_and_of_forms_are_imported() {
    let sandbox = Sandbox::new();
    sandbox.write("names.csv", "Gender;Lemma;Note;Class;\nm;Drappilo;a count, perhaps;3;\nf;Zelamis;;3;\nf;Zorx;;1;\n");
    let outcome = sandbox.run(&["lexicon", "import", "names.csv"], "");
    assert!(
        outcome.err.contains("names.csv:3: Zelamis: its ending allows several")
            && outcome.err.contains("names.csv:4: Zorx"),
        "{}",
        outcome.err
    );
    assert!(
        outcome.out.lines().any(|line| line.split_whitespace().eq("3rd declension 2 1 1 0 50.000".split(' '))),
        "{}",
        outcome.out
    );
    assert_eq!(lemma(&sandbox, &[], "Drappiloni").as_deref(), Some("drappilo"));

    sandbox.write("perso.csv", "zorbexim,ZORBIX,2,A331     ,A31,1\n");
    (0..2).for_each(|_| _ = sandbox.ok(&["lexicon", "import", "perso.csv"], ""));
    let out = sandbox.ok(&["tag"], "Rex zorbexim dat.");
    assert!(
        row(&out, "zorbexim").join(" ").contains("zorbix NOUN A3 Case=Acc")
            && row(&out, "zorbexim")[9].starts_with("LASLAVariant=2"),
        "{out}"
    );
    assert_eq!(sandbox.read("home/personal/irregs.la").lines().count(), 1);
    sandbox.write("prose.txt", "Haec non est tabula ulla.\n");
    sandbox.fails(&["lexicon", "import", "prose.txt"], "", "prose.txt:1");
}
