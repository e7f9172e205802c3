use crate::latin::tagger;
use crate::{Sandbox, fixture};
use priscian::{Format, Sentence, Tagger};

#[test]
fn spans_lead_back_to_the_source() {
    let text = "Rēgēs popu-\nlusque  venērunt.";
    let sentences = tagger(|_| ()).tag_text(text).unwrap();
    let written: Vec<&str> = sentences[0].words().map(|word| &text[word.span.clone().unwrap()]).collect();
    assert_eq!(written, ["Rēgēs", "popu-\nlus", "que", "venērunt", "."]);
}

#[test]
fn spans_of_an_edition_count_in_its_xml() {
    let (sandbox, xml) = (Sandbox::new(), "<TEI><text><p>Rex &amp; <hi>regina</hi></p></text></TEI>");
    sandbox.write("a.xml", xml);
    let sentences = Tagger::read(&sandbox.path("a.xml")).unwrap();
    let written: Vec<&str> =
        sentences.iter().flat_map(Sentence::words).map(|word| &xml[word.span.clone().unwrap()]).collect();
    assert_eq!(written, ["Rex", "&amp;", "regina"]);
}

#[test]
fn the_library_writes_what_the_program_does() {
    let mut output = Vec::new();
    let file = std::fs::File::open(fixture("small.txt")).unwrap();
    assert!(tagger(|_| ()).tag_stream("small", file, Format::Conllu, &mut output).unwrap().is_empty());
    assert_eq!(String::from_utf8(output).unwrap(), Sandbox::new().ok(&["tag", &fixture("small.txt")], ""));
}

#[test]
fn a_text_without_any_punctuation_is_tagged_whole() {
    let sentences = tagger(|options| options.decoder = priscian::Decoder::Hmm)
        .tag_text(&"puella rosam amat ".repeat(15_000))
        .unwrap();
    assert_eq!(sentences.iter().flat_map(Sentence::words).filter(|word| word.analysis.is_some()).count(), 45_000);
}
