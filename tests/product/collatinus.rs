use crate::{Sandbox, fixture, row};

const TEXT: &str = "Zythopolabus grumiculum adflixit.";

fn installed() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&["lexicon", "install", "--from", &fixture("collatinus")], "");
    sandbox
}

#[test]
fn an_installed_copy_is_found_and_adds_lemmata() {
    let sandbox = installed();
    let out = sandbox.ok(&["tag"], TEXT);
    assert!(out.contains("Collatinus 7 lemmata"));
    assert_eq!(
        ["Zythopolabus", "grumiculum", "adflixit"].map(|form| row(&out, form)[2]),
        ["zythopola", "grumiculus", "affligo"]
    );
    assert!(
        row(&out, "grumiculum")[9].contains("Source=lexicon|NewLemma=Yes")
            && !row(&out, "adflixit")[9].contains("NewLemma")
    );
    assert!(row(&sandbox.ok(&["tag"], "Zythopolis dedit."), "Zythopolis")[9].contains("Source=guess"));
    assert!(row(&sandbox.ok(&["tag", "--collatinus", "none"], TEXT), "grumiculum")[9].contains("Source=guess"));
}

#[test]
fn homographs_are_linked_and_links_can_be_overridden() {
    let sandbox = installed();
    let linked = sandbox.ok(&["lexicon", "align", "--list", "linked,doubtful"], "");
    assert!(
        ["\tpopulus\tpopulus 1\t", "\tpopulus2\tpopulus 2\t", "\tadfligo\taffligo\t"]
            .iter()
            .all(|link| linked.contains(link)),
        "{linked}"
    );
    sandbox.write("links.txt", "grumiculus = tumulus  # a guess of ours\n");
    assert_eq!(row(&sandbox.ok(&["tag", "--links", "links.txt"], TEXT), "grumiculum")[2], "tumulus");
    sandbox.write("links.txt", "\ngrumiculus = zorx\n");
    sandbox.fails(&["tag", "--links", "links.txt"], TEXT, "links.txt:2: the model has no lemma 'zorx'");
}

#[test]
fn the_cache_follows_the_content_and_may_be_damaged_or_impossible() {
    let sandbox = installed();
    let first = sandbox.ok(&["tag"], TEXT);
    let cache = sandbox.path("home/cache").read_dir().unwrap().next().unwrap().unwrap().path();
    let bytes = std::fs::read(&cache).unwrap();
    std::fs::write(&cache, &bytes[..bytes.len() - 9]).unwrap();
    assert_eq!(sandbox.ok(&["tag"], TEXT), first);
    assert!(std::fs::read(&cache).unwrap() == bytes);

    std::fs::remove_dir_all(sandbox.path("home/cache")).unwrap();
    std::thread::scope(|scope| (0..2).for_each(|_| _ = scope.spawn(|| assert_eq!(sandbox.ok(&["tag"], TEXT), first))));
    sandbox.write("home/collatinus/lem_ext.la", "zorxa|terra|||ae, f.|1\n");
    assert!(sandbox.ok(&["tag"], TEXT).contains("Collatinus 8 lemmata"));

    std::fs::remove_dir_all(sandbox.path("home/cache")).unwrap();
    sandbox.write("home/cache", "a file where the folder should be");
    assert!(sandbox.ok(&["tag"], TEXT).contains("Collatinus 8 lemmata"));
}

#[test]
fn a_bad_source_leaves_the_installed_copy() {
    let sandbox = installed();
    for name in ["modeles.la", "irregs.la"] {
        sandbox.write(&format!("bad/{name}"), std::fs::read(fixture(&format!("collatinus/{name}"))).unwrap());
    }
    sandbox.write("bad/lemmes.la", "silva|terra|||f.|1\nrosa|nowhere|||f.|1\n");
    sandbox.fails(&["lexicon", "install", "--from", "bad"], "", "lemmes.la:2: modeles.la has no model 'nowhere'");
    sandbox.fails(&["lexicon", "install", "--from", "bad/lemmes.la"], "", "not a Debian package");
    sandbox.fails(&["tag", "--collatinus", "nowhere"], TEXT, "nowhere: no such folder");
    assert!(sandbox.ok(&["tag"], TEXT).contains("Collatinus 7 lemmata"));
}

/// The fuzz target of the readers of Collatinus, links and rules. `FUZZ_ROUNDS` makes it run longer.
#[test]
fn fuzzed_lexicons_and_rules_never_panic() {
    let sandbox = Sandbox::new();
    let mut files = ["modeles.la", "lemmes.la", "irregs.la"]
        .map(|name| (name, std::fs::read_to_string(fixture(&format!("collatinus/{name}"))).unwrap()))
        .to_vec();
    files.extend([
        ("links", "grumiculus = rosa\nsilua = -".into()),
        ("rules", "force ^ ![form=*a|b Case!=Nom]* {!abl agrees} [index=1]? $".into()),
    ]);
    let (mut opened, mut refused) = (0, 0);
    for seed in 0..std::env::var("FUZZ_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let victim = random.usize(..files.len());
        for (place, (name, text)) in files.iter().enumerate() {
            let mut letters: Vec<char> = text.chars().collect();
            for _ in (0..random.usize(1..4)).filter(|_| place == victim) {
                let (at, with) = (random.usize(..letters.len()), letters[random.usize(..letters.len())]);
                letters.splice(
                    at..(at + random.usize(..3)).min(letters.len()),
                    [with, 'λ', '9'][random.usize(..3)].to_string().chars(),
                );
            }
            sandbox.write(name, letters.into_iter().collect::<String>());
        }
        let mut options = crate::bare_options();
        (options.model, options.collatinus) =
            (Some(fixture("version-1.model").into()), priscian::Location::Path(sandbox.path("")));
        (options.links, options.rules, options.cache) =
            (Some(sandbox.path("links")), Some(sandbox.path("rules")), false);
        match priscian::Tagger::new(&options) {
            Ok(tagger) => opened += tagger.tag_text("Silvā populos adflixit en zythopolabus").unwrap().len(),
            Err(_) => refused += 1,
        }
    }
    assert!(opened > 0 && refused > 0);
}
