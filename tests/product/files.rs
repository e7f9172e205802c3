//! Inputs, outputs and exit status.

use crate::{Sandbox, fixture, row, rows};

#[test]
fn conllu_has_a_header_ranges_and_misc() {
    let out = Sandbox::new().ok(&["tag"], "Rex populusque venerunt.");
    assert!(out.starts_with(&format!("# tagger = Priscian {}; model lasla (", env!("CARGO_PKG_VERSION"))));
    assert!(
        out.contains("# sent_id = 1\n# text = Rex populusque venerunt.\n") && out.contains("\n2-3\tpopulusque\t_\t")
    );
    let misc: Vec<&str> = row(&out, "populus")[9].split('|').map(|item| item.split('=').next().unwrap()).collect();
    assert_eq!(misc, ["LASLAVariant", "Conf", "Margin", "Source", "CitationHierarchy"]);
    assert!(row(&out, "venerunt")[9].ends_with("SpaceAfter=No"));
}

#[test]
fn divided_input_keeps_its_rows() {
    let input = "# note = mine\n1\tRexque\t_\t_\t_\t_\t2\tnsubj\t_\tMine=1\n1.1\tx\t_\t_\t_\t_\t_\t_\t2:dep\t_\n2\tvenit\t_\t_\t_\t_\t0\troot\t_\t_\n\
        3-4\tetsi\t_\t_\t_\t_\t_\t_\t_\t_\n4\tsi\t_\t_\t_\t_\t_\t_\t_\t_\n4\tsi\t_\t_\t_\t_\t_\t_\t_\t_\n\n";
    let out = Sandbox::new().ok(&["tag"], input);
    let kept = |text: &str| {
        text.lines()
            .map(|line| {
                line.split('\t')
                    .enumerate()
                    .filter(|cell| matches!(cell.0, 0 | 1 | 6..=8))
                    .map(|cell| cell.1)
                    .collect::<String>()
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(kept(&out)[1..], kept(input));
    assert!(row(&out, "Rexque")[9].ends_with("Mine=1") && rows(&out)[2][2] == "si");
}

#[test]
fn threads_change_no_byte() {
    let (sandbox, text) = (Sandbox::new(), std::fs::read_to_string(fixture("small.txt")).unwrap().repeat(70));
    assert_eq!(sandbox.ok(&["tag", "--threads", "1"], &text), sandbox.ok(&["tag", "--threads", "3"], &text));
}

#[test]
fn a_folder_goes_to_a_folder_and_a_bad_file_is_skipped() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.txt", "Rex venit.");
    sandbox.write("in/a.xml", "<TEI><text><p>Regina manet.</p></text></TEI>");
    sandbox.write("in/b.pdf", "%PDF-1.4");
    sandbox.write("in/deep/c.txt", "Miles pugnat.");
    sandbox.fails(&["tag", "in", "-o", "out"], "", "b.pdf: this is a PDF file");
    for (file, form) in [("a.txt.conllu", "Rex"), ("a.xml.conllu", "Regina"), ("deep/c.conllu", "Miles")] {
        assert_eq!(rows(&sandbox.read(&format!("out/{file}")))[0][1], form);
    }
    assert!(!sandbox.path("out/b.conllu").exists());
    let together = sandbox.run(&["tag", "in"], "");
    assert_eq!((together.status, rows(&together.out).len()), (1, 9));
}

#[test]
fn a_failure_leaves_the_old_output_and_never_harms_an_input() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.conllu", "1\tRex\t_\t_\t_\t_\t_\t_\t_\t_\n\n1\tvenit\n");
    sandbox.write("out.conllu", "old");
    sandbox.fails(&["tag", "bad.conllu", "-o", "out.conllu"], "", "bad.conllu:3: a CoNLL-U row needs 10 columns");
    sandbox.fails(&["tag", "out.conllu", "-o", "./out.conllu"], "", "would be overwritten");
    assert_eq!(sandbox.read("out.conllu"), "old");
    assert!(
        sandbox.path("").read_dir().unwrap().all(|entry| !entry
            .unwrap()
            .file_name()
            .to_string_lossy()
            .ends_with(".part"))
    );
}

#[test]
fn exit_status_and_quiet_cases() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(&["tag", "--decoder", "oracle"], "").status, 2);
    sandbox.fails(&["tag", "missing.txt"], "", "missing.txt");
    for format in ["conllu", "tei", "csv", "tsv", "apn", "jsonl", "vertical", "table"] {
        assert_eq!(sandbox.ok(&["tag", "--to", format], " \n"), "");
    }
    let english =
        sandbox.run(&["tag"], "The quick brown fox jumps over the lazy dog, and then it runs away through the woods.");
    assert!(english.status == 0 && english.err.contains("may not be Latin"));
    assert_eq!(sandbox.run(&["tag", &fixture("small.txt")], "").err, "");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("long.txt", "Rex venit. ".repeat(20_000));
    let mut child = sandbox.command(&["tag", "long.txt"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    Sandbox::new().fails(&["tag", "-o", "/dev/full"], "Rex venit.", "/dev/full");
}

#[test]
fn the_extension_chooses_the_format_and_zpn_has_candidates() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["tag", "-o", "a.ZPN", "--work", "A01"], "Rosae florent.");
    let zpn = sandbox.read("a.ZPN");
    assert!(zpn.starts_with("A01&0001ROSA ") && zpn.matches("\n!\tA01&0001ROSA ").count() > 2);
    assert_eq!(sandbox.ok(&["convert", "a.ZPN", "--to", "zpn", "--work", "A01"], ""), zpn);
}

#[test]
fn an_edition_is_tagged_in_place() {
    let edition = "<TEI><teiHeader>Titulus</teiHeader><text><l n=\"1\">Rex <hi>popu</hi>lusque <note>a note</note>venit.</l></text></TEI>";
    let out = Sandbox::new().ok(&["tag", "--to", "tei"], edition);
    assert!(out.contains("><hi>popu</hi>lus</w><w lemma=\"que\" pos=\"CCONJ\""), "{out}");
    let added = |piece: &&str| !["w ", "/w>", "pc ", "/pc>"].iter().any(|name| piece.starts_with(name));
    let bare = out
        .split('<')
        .skip(1)
        .map(|piece| if added(&piece) { format!("<{piece}") } else { piece.split_once('>').unwrap().1.into() });
    assert_eq!(bare.collect::<String>(), edition);
}
