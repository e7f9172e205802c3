//! What the lexicons hold, and whether it is sound.

use crate::cli::{load, print, progress};
use crate::{Error, Options, Result, Tagger};
use priscian_corpus::english::part_of_speech;
use priscian_corpus::grid::{Cell, Grid};
use priscian_dictionary::import::recall_grid;
use priscian_dictionary::module::Module;
use priscian_lemmatiser::collatinus::Kind;
use priscian_lemmatiser::reference::{BUILT_IN, Proposal, paradigms_for};
use priscian_lemmatiser::{Status, bank};

pub fn list(options: &Options) -> Result<()> {
    let tagger = load(options)?;
    let row = |name: &str, lemmata: usize, mut languages: Vec<String>, place: String| {
        languages.sort();
        languages.dedup();
        vec![name.into(), lemmata.into(), languages.join(" ").into(), place.into()]
    };
    let mut rows = vec![row(
        BUILT_IN,
        tagger.model.lexicon.lemma_count(),
        Vec::new(),
        format!("the model {}", tagger.model.record.name),
    )];
    let mut entries = String::new();
    for (layer, summary) in tagger.layers()?.iter().zip(tagger.lexicons.layers()) {
        rows.push(row(&summary.name, summary.lemmata, layer.languages(), layer.path.display().to_string()));
        if layer.kind == Kind::Personal {
            entries = Module::default().with_files_of(layer)?.entries().map(|line| format!("\n{line}")).collect();
        }
    }
    rows.extend(
        tagger
            .lexicons
            .bank
            .iter()
            .map(|(bank, path, _)| row(bank::NAME, bank.size(), Vec::new(), path.display().to_string())),
    );
    crate::cli::words::suggest_more(&tagger, true);
    let end = if entries.is_empty() { "" } else { "\n" };
    print(&format!("{}{entries}{end}", Grid::new(&["lexicon", "lemmata", "translations", "place"], rows).to_text()))
}

pub fn check(options: &Options, with_forms: bool) -> Result<()> {
    let tagger = Tagger::new(options)?;
    let mut faults: Vec<String> = tagger.lexicons.layers().iter().flat_map(|layer| layer.faults.clone()).collect();
    let mut text: String = tagger
        .lexicons
        .layers()
        .iter()
        .map(|layer| format!("{}: {} lemmata, {} bad lines\n", layer.name, layer.lemmata, layer.faults.len()))
        .collect();
    if with_forms {
        let bar = progress::bar(tagger.reference().stacked_entries().len() as u64);
        let (forms, lost) = tagger.dictionary(&[])?.round_trip(&|| bar.inc(1));
        text += &format!("{forms} forms were generated, and {} of them analyse back\n", forms - lost.len());
        faults.extend(lost);
    }
    text.extend(
        tagger
            .reference()
            .lemmatiser
            .bank
            .map(|bank| format!("{}:\n{}", bank::NAME, recall_grid(&bank.recall).to_text())),
    );
    print(if text.is_empty() { "Only the built-in lexicon is in use.\n" } else { &text })?;
    faults.iter().for_each(crate::cli::say);
    if faults.is_empty() { Ok(()) } else { Err(Error::Other(format!("faults found: {}", faults.len()))) }
}

pub fn paradigms(lemma: &str) -> Result<()> {
    let row = |proposal: Proposal| {
        [proposal.paradigm, part_of_speech(proposal.upos), &proposal.forms.join(", ")].map(Cell::from).into()
    };
    print(&Grid::new(&["paradigm", "for", "forms"], paradigms_for(lemma, ["", ""]).into_iter().map(row)).to_text())
}

pub const STATUSES: [(Status, &str, &str); 5] = [
    (Status::Linked, "linked", "same headword, and the forms agree"),
    (Status::Doubtful, "doubtful", "linked, but the headword differs, few forms agree, or another entry fits as well"),
    (Status::Overridden, "overridden", "set by --links"),
    (Status::Unlinked, "unlinked", "in the model only"),
    (Status::New, "new", "in Collatinus only; tagged with NewLemma=Yes"),
];

pub fn align(tagger: &Tagger, listed: &[String]) -> Result<()> {
    let aligned = tagger
        .reference()
        .lemmatiser
        .collatinus
        .ok_or_else(|| Error::Other("Collatinus is not in use; run 'priscian lexicon install'".into()))?;
    let mut links = aligned.report(&tagger.model.lexicon);
    links.sort_by_key(|link| std::cmp::Reverse(link.count));
    let mut text = String::from(if listed.is_empty() { "" } else { "status\tcollatinus\tlemma\tcount\n" });
    for (status, name, meaning) in STATUSES {
        let links = links.iter().filter(|link| link.status == status);
        if listed.is_empty() {
            text += &format!("{:>7} {name:<11} {meaning}\n", links.count());
        } else if listed.iter().any(|wanted| wanted == name) {
            text.extend(links.map(|link| format!("{name}\t{}\t{}\t{}\n", link.key, link.lemma, link.count)));
        }
    }
    print(&text)
}
