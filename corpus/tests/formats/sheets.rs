use crate::{read, refusal, sample, shape, write};
use priscian_corpus::formats::Format;

#[test]
fn pyrrha_gets_its_own_tags() {
    let tsv = write(Format::Tsv, &sample());
    assert!(tsv.starts_with(
        "form\tlemma\tPOS\tmorph\ttoken_reference\nRoma\tRoma\tNOMpro\tCase=Nom|Numb=Sing\tLiber_1,Capitulum_2\n"
    ));
    assert!(tsv.contains(
        "capta\tcapio2\tVER\tCase=Nom|Numb=Sing|Gend=Fem|Mood=Par|Tense=Perf|Voice=Pass\t\nerat\tsum2\tVERaux\t"
    ));
    assert!(tsv.contains("que\tque\tCONcoo\tMORPH=empty"));
    assert!(refusal(tsv.replace("Numb=Plur", "Numb=Dual")).starts_with("file:5: 'Numb=Dual'"));
}

#[test]
fn no_cell_is_a_formula() {
    let rows =
        ["=SUM(A1)", "+x", "-", "@a", "'b"].map(|form| format!("1\t{form}\t{form}\tX\t_\t_\t_\t_\t_\tMargin=-1\n\n"));
    let sentences = read(rows.concat());
    let csv = write(Format::Csv, &sentences);
    assert!(csv.starts_with('\u{FEFF}') && csv.split([',', '\n']).all(|cell| !cell.starts_with(['=', '+', '-', '@'])));
    assert_eq!(shape(&read(csv)), shape(&sentences));
    assert_eq!(shape(&read(write(Format::Tsv, &sentences))), shape(&sentences));
}

#[test]
fn a_spreadsheet_may_save_it_its_own_way() {
    let saved = "Corrections, Cæsar;;;;\r\nsentence;form;lemma;upos;features;confidence\r\n1;Cæsar;caesar;PROPN;Case=Nom;0,75\r\n;;;;;\r\n1;\";\";\";\";PUNCT;;\r\n2;venit;uenio;VERB;;\r\n;;;;;\r\n";
    let sentences = read(encoding_rs::WINDOWS_1252.encode(saved).0);
    assert_eq!(shape(&sentences), "Cæsar ; | venit");
    assert_eq!(sentences[0].tokens[0].words[0].confidence, Some(0.75));
    let pyrrha = read(
        "My corpus\nform;lemma;POS;morph\nRex;rex;NOMcom;Case=Nom|Numb=Sing\n.;.;PUNC;MORPH=empty\nest;sum1;VER;Numb=Sing|Mood=Ind|Tense=Pres|Voice=Act|Person=3\n",
    );
    assert_eq!(pyrrha[1].tokens[0].words[0].analysis.as_ref().unwrap().to_string(), "sum 1 AUX pres ind 3 sg");
}

#[test]
fn a_broken_table_names_its_line() {
    for (rows, message) in [
        ("Rex,rex\n", "file:2: the row has 2 cells"),
        ("a,a,X\n#NAME?,x,X\n", "file:3: the form is '#NAME?'"),
        ("a,a,X,Y\n", "file:2: the row has 4"),
    ] {
        assert!(refusal(format!("form,lemma,upos\n{rows}")).starts_with(message), "{rows}");
    }
    assert!(refusal(write(Format::Csv, &sample()).replace(",1\r", ",2\r")).contains("format version 2"));
    assert!(refusal(write(Format::Jsonl, &sample()).replace("format\":1", "format\":2")).contains("format version 2"));
}
