use crate::{read, refusal, sample, try_write, write};
use priscian_corpus::formats::Format;

#[test]
fn records_have_lasla_columns_and_notation() {
    let expected = [
        "X01&0001ROMA                 NRoma                     1,2         A111        ",
        "X01&0001CAPIO                2capta <erat>                         B5 1 1523** 2",
        "X01&0001SVM                  2<capta> erat                         #           ",
        "X01&0001VIR                   uiri                                 A212        ",
        "X01=0001QVE                   que                                  S           ",
        "X01&0001FVGO                  fugati (sunt)                        B1 2 1423** 4",
        "X01&0002NECESSE               necesse<st>                          C68 1       ",
        "X01#0002SVM                  1<necesse>st                          B6 1 1113** ",
        "X01&0002#                     $lo/gos$                             0           ",
    ];
    assert_eq!(write(Format::Apn, &sample()).lines().collect::<Vec<_>>(), expected);
}

#[test]
fn reading_restores_the_words() {
    let (original, apn) = (sample(), write(Format::Apn, &sample()));
    let read_back = read(apn.clone());
    let words = |sentences: &[priscian_corpus::Sentence]| {
        let analyses = sentences.iter().flat_map(|sentence| sentence.words()).filter_map(|word| word.analysis.as_ref());
        analyses
            .filter(|analysis| analysis.lemma != ".")
            .map(|analysis| (analysis.headword(), analysis.tag.core(), analysis.tag.xpos().to_string()))
            .collect::<Vec<_>>()
    };
    assert_eq!(words(&read_back), words(&original));
    assert_eq!(
        (read_back[1].tokens[0].form.as_str(), read_back[1].tokens[0].words[1].form.as_str()),
        ("necessest", "est")
    );
    assert_eq!(write(Format::Apn, &read_back), apn);
}

#[test]
fn nothing_is_cut_silently() {
    assert!(try_write(Format::Apn, &read("a".repeat(26))).unwrap_err().contains("wider than its 25 columns"));
    let apn = write(Format::Apn, &sample());
    assert!(refusal(&apn[..80 + 50]).starts_with("file:2: the line has a lemma but no code"));
    assert!(refusal(apn.replace("A212", "A292")).starts_with("file:4: 'A292' is not a LASLA code"));
}
