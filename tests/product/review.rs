//! The editor's server, without a browser. `editor/tests` tries the page.

use crate::{Sandbox, fixture, row, rows};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;
use std::time::Duration;

struct Editor {
    child: Child,
    host: String,
    path: String,
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// The status and the body; None if the server is gone.
fn exchange(host: &str, head: &str, body: &str) -> Option<(u16, String)> {
    let (mut stream, mut answer) = (TcpStream::connect(host).ok()?, String::new());
    stream.write_all(format!("{head}\r\nConnection: close\r\n\r\n{body}").as_bytes()).ok()?;
    stream.read_to_string(&mut answer).ok()?;
    Some((answer.get(9..12)?.parse().ok()?, answer.split_once("\r\n\r\n")?.1.into()))
}

fn call(host: &str, path: &str, request: &Value) -> Option<Value> {
    let body = request.to_string();
    let head = format!("POST {path}call HTTP/1.1\r\nHost: {host}\r\nContent-Length: {}", body.len());
    serde_json::from_str(&exchange(host, &head, &body)?.1).ok()
}

fn step(revision: u64, at: [usize; 3], change: Value) -> Value {
    json!({"view": {"revision": revision, "at": at, "threshold": 0.9, "change": change}})
}

impl Editor {
    fn open(sandbox: &Sandbox, file: &str) -> Self {
        let (mut child, mut address) =
            (sandbox.command(&["review", file, "--no-open"]).spawn().unwrap(), String::new());
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let (host, path) = address.trim().strip_prefix("http://").and_then(|rest| rest.split_once('/')).unwrap();
        Self { child, host: host.into(), path: format!("/{path}") }
    }

    fn call(&self, request: Value) -> Value {
        call(&self.host, &self.path, &request).unwrap_or_else(|| panic!("no answer to {request}"))
    }

    fn change(&self, at: [usize; 3], change: Value) -> Value {
        self.call(step(self.call(step(0, at, Value::Null))["revision"].as_u64().unwrap(), at, change))
    }

    fn save(&self) -> Value {
        self.call(json!({"save": {"aside": false}}))
    }

    fn export(&self, format: &str) -> String {
        self.call(json!({"export": {"format": format, "work": "X01"}}))["content"].as_str().unwrap().into()
    }
}

#[test]
fn every_confirmed_change_survives_a_kill() {
    let (sandbox, mut random, mut confirmed) = (Sandbox::new(), fastrand::Rng::with_seed(6), Vec::new());
    let source = "Puella rosam matri dat. ".repeat(600);
    sandbox.write("text.txt", &source);
    for round in 0..30 {
        let editor = Editor::open(&sandbox, "text.txt");
        let (host, path) = (editor.host.clone(), editor.path.clone());
        let (tell, told) = std::sync::mpsc::channel();
        let typist = std::thread::spawn(move || {
            (0..20).try_for_each(|revision| {
                let sentence = round * 20 + revision as usize;
                call(&host, &path, &step(revision, [sentence, 1, 0], json!("accept_word")))?;
                let saved = call(&host, &path, &json!({"save": {"aside": false}}))?;
                assert_eq!(saved["revision"], revision + 1);
                tell.send(sentence).ok()
            })
        });
        confirmed.push(told.recv().unwrap());
        std::thread::sleep(Duration::from_micros(random.u64(..40_000)));
        drop(editor);
        typist.join().unwrap();
        confirmed.extend(told);
        let reopened = Editor::open(&sandbox, ["text.txt", "text.review.conllu"][round % 2]).export("conllu");
        let words = rows(&reopened);
        assert_eq!(words.len(), 3000);
        assert!(
            confirmed.iter().all(|sentence| words[sentence * 5 + 1][9].contains("Source=checked")),
            "round {round}"
        );
    }
    assert_eq!(sandbox.read("text.txt"), source);
}

#[test]
fn only_the_page_gets_in() {
    let sandbox = Sandbox::new();
    sandbox.write("text.txt", "Rex uenit.");
    let editor = Editor::open(&sandbox, "text.txt");
    let Editor { host, path, .. } = &editor;
    assert!(host.starts_with("127.0.0.1:") && path.len() > 32);
    let status = |head: String| exchange(host, &head, "").unwrap().0;
    let get = |path: &str, more: &str| status(format!("GET {path} HTTP/1.1\r\nHost: {host}{more}"));
    assert_eq!([get(path, ""), get(path, &format!("\r\nOrigin: http://{host}"))], [200, 200]);
    assert_eq!([get("/", ""), get("/main.js", ""), get(&format!("/{}/", "0".repeat(32)), "")], [403; 3]);
    assert_eq!([get(path, "\r\nOrigin: http://other.example"), get(path, "\r\nOrigin: null")], [403; 2]);
    assert_eq!(status(format!("GET {path} HTTP/1.1\r\nHost: {}", host.replace("127.0.0.1", "other.example"))), 403);
    assert_eq!(["text.txt", "../text.txt", "call"].map(|name| get(&format!("{path}{name}"), "")), [404; 3]);
    assert_eq!(
        [999_999_999, 0]
            .map(|length| status(format!("POST {path}call HTTP/1.1\r\nHost: {host}\r\nContent-Length: {length}"))),
        [413, 400]
    );
    let first = path.clone();
    drop(editor);
    assert_ne!(Editor::open(&sandbox, "text.txt").path, first);
}

#[test]
fn no_other_work_is_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.write("text.txt", "Rex uenit.");
    let editor = Editor::open(&sandbox, "text.txt");
    sandbox.fails(&["review", "text.txt", "--no-open"], "", "has it open");
    editor.change([0, 0, 0], json!("accept_word"));
    assert_eq!(editor.call(step(0, [0, 1, 0], json!("accept_word")))["refused"], true);
    std::fs::create_dir(sandbox.path(".text.review.conllu.part")).unwrap();
    assert!(editor.save()["error"].is_string() && editor.save()["revision"] == 0);
    std::fs::remove_dir(sandbox.path(".text.review.conllu.part")).unwrap();
    assert_eq!(editor.save()["revision"], 1);
    drop(editor);

    sandbox.write("text.md", "Alius textus.");
    sandbox.fails(&["review", "text.md", "--no-open"], "", "this is the review of 'text.txt'");
    sandbox.ok(&["tag", "text.txt", "-o", "tagged.conllu"], "");
    sandbox.fails(&["review", "tagged.conllu", "-o", "tagged.conllu", "--no-open"], "", "not a saved review");
    sandbox.write("newer.conllu", sandbox.read("text.review.conllu").replace("review = 1", "review = 2"));
    sandbox.fails(&["review", "newer.conllu", "--no-open"], "", "format version 2");
}

#[test]
fn what_a_file_already_says_is_kept_and_doubted_where_the_tagger_disagrees() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "given.conllu",
        sandbox.ok(&["tag"], "Puella rosam dat.").replace("\trosa\t", "\trosula\t").replacen(
            "\t_\t_\t_\t",
            "\t3\tnsubj\t_\t",
            1,
        ),
    );
    let editor = Editor::open(&sandbox, "given.conllu");
    editor.change([0, 0, 0], json!({"mend": "Puellae"}));
    assert_eq!(editor.change([0, 1, 0], json!("boundary"))["refused"], true);
    let out = editor.export("conllu");
    assert!(
        row(&out, "rosam")[2] == "rosula" && row(&out, "rosam")[9].starts_with("Conf=0.0000|Source=pinned"),
        "{out}"
    );
    assert_eq!(row(&out, "Puellae")[6..8], ["3", "nsubj"]);
}

#[test]
fn only_checked_words_feed_training_and_evaluation() {
    let sandbox = Sandbox::new();
    sandbox.write("text.txt", std::fs::read(fixture("small.txt")).unwrap());
    let editor = Editor::open(&sandbox, "text.txt");
    editor.change([1, 0, 0], json!("accept_sentence"));
    editor.save();
    let scored = |more: &[&str]| {
        serde_json::from_str::<Value>(&sandbox.ok(&[&["eval", "--json", "text.review.conllu"], more].concat(), ""))
            .unwrap()["words"]
            .as_u64()
            .unwrap()
    };
    assert!(scored(&[]) == 4 && scored(&["--unchecked"]) > 100);
    sandbox.ok(&["train", "text.review.conllu", "--hmm-only", "-o", "m"], "");
    assert!(sandbox.ok(&["model", "show", "m"], "").contains("trained on 5 words"));
}

/// The fuzz target of the editor. `FUZZ_ROUNDS` makes it run longer.
#[test]
fn fuzzed_changes_are_saved_whole_and_can_all_be_undone() {
    let sandbox = Sandbox::new();
    let edition = "<TEI><text><body><l n='1'>Rex popu<hi>lus</hi>que, urbs capta est.</l><l n='2'>Mecum uiden quoque? <w>Ēn</w> opust</l></body></text></TEI>";
    sandbox.write("poem.xml", edition);
    let (editor, mut random) = (Editor::open(&sandbox, "poem.xml"), fastrand::Rng::with_seed(7));
    let (first, mut made) = (editor.export("conllu"), 0);
    for _ in 0..std::env::var("FUZZ_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap()) {
        let mut place = || [random.usize(..4), random.usize(..7), random.usize(..2)];
        let (at, other) = (place(), place());
        let text = ["", "quo que", "populusque", "est", "ā|=", "Me cum", "a\tb", "<x>", "capta", "BN", "Ē n", "_"]
            [random.usize(..12)];
        let entered = json!({"lemma": text, "index": "", "upos": "VERB", "category": "B3", "features": "perf part nom", "code": ""});
        let changes = json!([{"choose": other[1]}, {"enter": entered}, "accept_sentence", "uncheck", {"apply_to": [other]}, {"divide": text}, {"link": other},
            "unlink", "boundary", {"mend": text}, {"cite": text}, {"clause": text}]);
        made += usize::from(editor.change(at, changes[random.usize(..12)].clone())["refused"] == false);
        let untagged = |document: &str| {
            document.split('<').filter_map(|piece| piece.split_once('>')).map(|piece| piece.1).collect::<String>()
        };
        assert_eq!(untagged(&editor.export("tei")), untagged(edition));
    }
    editor.save();
    sandbox.write("copy/poem.xml", edition);
    sandbox.write("copy/poem.review.conllu", sandbox.read("poem.review.conllu"));
    let again = Editor::open(&sandbox, "copy/poem.xml");
    ["conllu", "tei"].into_iter().for_each(|format| assert_eq!(again.export(format), editor.export(format)));
    (0..made).for_each(|_| assert_eq!(editor.change([0; 3], json!("undo"))["refused"], false));
    assert!(made > 100 && editor.export("conllu") == first);
}

#[test]
fn a_review_of_format_version_1_opens_whole() {
    let sandbox = Sandbox::new();
    ["version-1.xml", "version-1.review.conllu"]
        .into_iter()
        .for_each(|name| sandbox.write(name, std::fs::read(fixture(name)).unwrap()));
    let editor = Editor::open(&sandbox, "version-1.xml");
    let edition = editor.export("tei");
    assert!(edition.contains("norm=\"populus\">poplus</w>") && edition.contains("function=\"BN\""), "{edition}");
    ["accept_word", "undo"].into_iter().for_each(|change| _ = editor.change([0; 3], json!(change)));
    assert_eq!(editor.save()["revision"], 2);
    assert_eq!(
        sandbox.read("version-1.review.conllu"),
        std::fs::read_to_string(fixture("version-1.review.conllu")).unwrap()
    );
}
