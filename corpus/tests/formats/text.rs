use crate::{citation, read, read_with, refusal, shape};
use std::io::Write;

#[test]
fn sentences_and_tokens() {
    for (text, expected) in [
        ("Cn. Fabius a. d. V. Kal. Apr. venit. Quis manet?", "Cn. Fabius a. d. V . Kal. Apr. venit . | Quis manet ?"),
        ("Ivit milia passuum C. Postea rediit.", "Ivit milia passuum C . | Postea rediit ."),
        ("Dixit: \"Veni!\" Tum abiit.", "Dixit : | \" Veni ! \" | Tum abiit ."),
        ("ho[mi]nes [et] <f>eminae (sic) †res† ... desunt", "ho[mi]nes [ et ] <f>eminae ( sic ) † res † ... desunt"),
        ("impe-\n  rator Graeco-\nRomanus", "imperator Graeco - Romanus"),
        ("omnibu' rebus 'veni' dixit", "omnibu' rebus ' veni ' dixit"),
        ("DE BELLO\nRex venit\n\nRegina manet,\n\net tacet", "DE BELLO | Rex venit | Regina manet , et tacet"),
        ("SOS. Quis es?\nMERC. Deus sum", "SOS . | Quis es ? | MERC . | Deus sum"),
        ("Misit 300 milites et 12 naves.", "Misit 300 milites et 12 naves ."),
        ("Rex¹ venit2 hodie.", "Rex venit hodie ."),
    ] {
        assert_eq!(shape(&read(text)), expected);
    }
}

#[test]
fn the_user_chooses_how_sentences_end() {
    let text = "Rex venit; tacet\nregina. Manet";
    assert_eq!(
        shape(&read_with(text, |options| options.sentence_ends = ".?".parse().unwrap()).unwrap()),
        "Rex venit ; tacet regina . | Manet"
    );
    assert_eq!(
        shape(&read_with(text, |options| options.sentence_ends = "line".parse().unwrap()).unwrap()),
        "Rex venit ; tacet | regina . Manet"
    );
    assert_eq!(
        shape(&read_with("res publica\n.\nRex\n\nest", |options| options.format = "words".parse().ok()).unwrap()),
        "res publica . | Rex | est"
    );
}

#[test]
fn markers_become_citations() {
    let prose =
        read("LIBER SECVNDVS\n1 2 3\n[ 1 ] Rex venit. 2 Regina manet, 3 servus fugit.\n[2] Nox est.\n4.5 Dies redit.");
    assert!(!shape(&prose).contains(char::is_numeric));
    let expected = [
        "Liber_2,Capitulum_1",
        "Liber_2,Capitulum_1,Paragraphus_3",
        "Liber_2,Capitulum_2",
        "Liber_2,Capitulum_4,Paragraphus_5",
    ];
    assert_eq!(["Rex", "servus", "Nox", "Dies"].map(|form| citation(&prose, form)), expected);

    let verse = read("unus\nduo\ntres\nquattuor\nquinque ho-   5\nmines sex\n");
    assert_eq!(shape(&verse), "unus duo tres quattuor quinque homines sex");
    assert_eq!(["duo", "sex"].map(|form| citation(&verse, form)), ["Versus_2", "Versus_6"]);
    assert_eq!(citation(&read("1\n2\n3\n\nPraefatio"), "Praefatio"), "Linea_1");
}

#[test]
fn blank_lines_can_be_counted() {
    let sentences = read_with("unus\nduo\n\ntres\n\n\nquattuor\n\n\n\nquinque", |options| {
        options.references = "book=3,chapter,line".parse().unwrap()
    })
    .unwrap();
    let expected = ["Liber_3,Capitulum_1,Linea_3", "Liber_3,Capitulum_2,Linea_1", "Liber_4,Capitulum_1,Linea_1"];
    assert_eq!(["tres", "quattuor", "quinque"].map(|form| citation(&sentences, form)), expected);
}

#[test]
fn every_encoding_and_line_end_reads_alike() {
    let text = "“Cæsar” aër videt.\nPœna — dura.";
    let wide = |order: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    for bytes in [
        format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into_bytes(),
        wide(u16::to_le_bytes, "\u{FEFF}"),
        wide(u16::to_be_bytes, ""),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        encoding_rs::MACINTOSH.encode(&text.replace('\n', "\r")).0.into(),
        gzip.finish().unwrap(),
    ] {
        assert_eq!(shape(&read(bytes)), shape(&read(text)));
    }
}

#[test]
fn what_is_not_text_is_refused() {
    assert!(refusal(*b"Rex\nc\xC3\xA6lum \xC3\xA6s \xFF").starts_with("file:2: these bytes are not valid UTF-8"));
    assert!(refusal(*b"Rex \xB5 venit").contains("--encoding"));
    assert_eq!(shape(&read_with(*b"Rex \xB5", |options| options.encoding = "latin1".parse().ok()).unwrap()), "Rex µ");
    assert!(refusal(vec![1; 500]).contains("binary"));
    assert!(refusal(format!("Rex\n{}", "a".repeat(1001))).starts_with("file:2: a word is longer"));
    let mut bomb = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    bomb.write_all(&vec![b' '; 40 << 20]).unwrap();
    assert!(refusal(bomb.finish().unwrap()).contains("limit"));
}

pub fn zipped(name: &str, content: &str) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file(name, zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))
        .unwrap();
    zip.write_all(content.as_bytes()).unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn word_processor_files() {
    let docx = "<w:document><w:p><w:pPr><w:pStyle w:val=\"Heading1\"/></w:pPr><w:r><w:t>De rege</w:t></w:r></w:p><w:p><w:r><w:t>Re</w:t></w:r>\
        <w:del><w:r><w:t>gina</w:t></w:r></w:del><w:r><w:t>x</w:t><w:tab/><w:t>v&#233;nit.</w:t></w:r></w:p></w:document>";
    let odt = "<office:text><text:h>De rege</text:h><text:p>Re<text:span>x</text:span><text:note><text:p>nota</text:p></text:note><text:s/>vénit.</text:p></office:text>";
    for file in [zipped("word/document.xml", docx), zipped("content.xml", odt)] {
        assert_eq!(shape(&read(file)), "De rege | Rex vénit .");
    }
    assert!(refusal(zipped("xl/workbook.xml", "")).contains("not a .docx"));
}

#[test]
fn faults_in_conllu_name_their_line() {
    let row = |id: &str, upos: &str| format!("{id}\tRex\trex\t{upos}\t_\t_\t_\t_\t_\t_\n");
    for (text, message) in [
        (row("1", "NOUN") + &row("2", "NOMEN"), "file:2: 'NOMEN'"),
        (row("1", "X") + &row("2", "X") + &row("1", "X"), "file:3: ID 1 follows ID 2"),
        (row("1-2", "_") + &row("1", "X") + "\n", "file:3: the sentence ends before"),
        (row("1", "X") + &row("two", "X"), "file:2: 'two' is not"),
    ] {
        assert!(refusal(text.clone()).starts_with(message), "{}", refusal(text));
    }
}
