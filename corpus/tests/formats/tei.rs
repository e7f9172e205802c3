use crate::{citation, read, refusal, shape};
use priscian_corpus::formats::{ReadOptions, Reader};
use priscian_corpus::input::Input;
use priscian_corpus::{Analysis, Sentence, Tag, Upos};

fn document(body: &str) -> String {
    format!("<TEI xml:lang=\"en\"><teiHeader><title>Header</title></teiHeader><text>{body}</text></TEI>")
}

/// The document with every word given the lemma `x`.
fn marked_up(xml: &str) -> String {
    let mut reader = Reader::new(Input::from_text("file", xml), &ReadOptions::default()).unwrap();
    let edition = reader.take_edition().unwrap();
    let mut sentences: Vec<Sentence> = reader.map(Result::unwrap).collect();
    sentences
        .iter_mut()
        .flat_map(Sentence::words_mut)
        .for_each(|word| word.analysis = Some(Analysis::new("x", None, Tag::parse(Upos::X, "", ""))));
    edition.with_annotation(&sentences).0.replace(" lemma=\"x\" pos=\"X\"", "*")
}

#[test]
fn words_are_wrapped_and_all_else_is_kept() {
    for (body, expected) in [
        ("<p>Rex<note>a note</note> venit.</p>", "<p><w*>Rex</w><note>a note</note> <w*>venit</w><pc*>.</pc></p>"),
        ("impe\n <lb break='no'/>rator", "<w*>impe\n <lb break='no'/>rator</w>"),
        ("impe-\n<lb/>rator", "<w*>impe-\n<lb/>rator</w>"),
        ("<hi>R</hi>ex ho<supplied>mo</supplied>", "<w*><hi>R</hi>ex</w> <w*>ho<supplied>mo</supplied></w>"),
        ("<hi>et Ro</hi>ma", "<hi><w*>et</w> <w* part=\"I\">Ro</w></hi><w* part=\"F\">ma</w>"),
        (
            "<choice><sic>rxe</sic> <corr>rex</corr></choice>",
            "<choice><sic>rxe</sic> <corr><w*>rex</w></corr></choice>",
        ),
        (
            "<choice><expan>rex</expan><abbr>r</abbr></choice>",
            "<choice><expan><w*>rex</w></expan><abbr>r</abbr></choice>",
        ),
        ("<app><lem>rex</lem><rdg>lex</rdg></app>", "<app><lem><w*>rex</w></lem><rdg>lex</rdg></app>"),
        (
            "<foreign>the</foreign><q xml:lang='grc'>kai <q xml:lang='la'>et</q></q>",
            "<foreign>the</foreign><q xml:lang='grc'>kai <q xml:lang='la'><w*>et</w></q></q>",
        ),
        ("C&aelig;sar &amp; <!-- no -->&#x72;ex", "<w*>C&aelig;sar</w> <pc*>&amp;</pc> <!-- no --><w*>&#x72;ex</w>"),
        (
            "<w n='1'>res publica</w><w lemma='mine'>est</w>",
            "<w n='1'*>res publica</w><w lemma='mine' pos=\"X\">est</w>",
        ),
    ] {
        assert_eq!(marked_up(&document(body)), document(expected));
    }
    assert_eq!(
        marked_up("<t:TEI xmlns:t='u'><t:p>Rex</t:p></t:TEI>"),
        "<t:TEI xmlns:t='u'><t:p><t:w*>Rex</t:w></t:p></t:TEI>"
    );
}

#[test]
fn structure_gives_sentences_and_citations() {
    let sentences = read(document(
        "<div type='edition' n='urn:x'><div type='textpart' subtype='book' n='2'><head>Titulus</head><div type='chapter' n='3'><p><milestone unit='section' n='1'/>Rex \
         venit<milestone unit='section' n='2'/>hodie</p></div><sp><speaker>Davus</speaker><l n='7'>quis</l><l>es</l></sp></div></div>",
    ));
    assert_eq!(shape(&sentences), "Titulus | Rex venit hodie | Davus | quis es");
    assert_eq!(
        ["Titulus", "hodie", "es"].map(|form| citation(&sentences, form)),
        ["Liber_2", "Liber_2,Capitulum_3,Paragraphus_2", "Liber_2,Versus_8"]
    );
    assert!(sentences[2].is_label);
}

#[test]
fn entities_are_bounded_and_never_fetched() {
    let with = |declarations: &str, body: &str| format!("<!DOCTYPE TEI [{declarations}]>{}", document(body));
    assert_eq!(
        shape(&read(with("<!ENTITY r 'r&e;x'><!ENTITY e \"e\"><!ENTITY out SYSTEM 'Cargo.toml'>", "&r; &out; venit"))),
        "rex venit"
    );
    let laughs: String =
        (1..12).map(|level| format!("<!ENTITY a{level} '{}'>", format!("&a{};", level - 1).repeat(10))).collect();
    assert!(refusal(with(&format!("<!ENTITY a0 ''>{laughs}"), "&a11;")).contains("limit"));
    assert!(refusal(with("<!ENTITY a '&a;'>", "&a;")).contains("refer to themselves"));
    assert!(refusal(document("\n&zorx;")).starts_with("file:2: the entity &zorx;"));
}

#[test]
fn broken_xml_names_its_line() {
    assert!(refusal(document("<p>\n\nRex</l>")).starts_with("file:3: the XML is not well-formed"));
    assert!(refusal("<TEI>\n<text>Rex").starts_with("file:2: the file ends inside <text>"));
    assert!(refusal(document(&"<hi>".repeat(300))).contains("deeper than the limit"));
    assert!(refusal("<!DOCTYPE html><html></html>").contains("web page"));
}
