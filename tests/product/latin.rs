//! What the embedded model makes of Latin.

use crate::fixture;
use priscian::{Decoder, Options, Sentence, Tagger, Word};
use std::sync::LazyLock;

pub fn tagger(change: impl FnOnce(&mut Options)) -> Tagger {
    let mut options = crate::bare_options();
    change(&mut options);
    Tagger::new(&options).unwrap()
}

static TAGGER: LazyLock<Tagger> = LazyLock::new(|| tagger(|options| options.candidates = true));

fn words(text: &str) -> Vec<Word> {
    let sentences = TAGGER.tag_text(text).unwrap();
    sentences.iter().flat_map(Sentence::words).filter(|word| word.columns()[1] != "PUNCT").cloned().collect()
}

fn assert_lemmata(cases: &[(&str, &str)]) {
    let lemmata = |text| words(text).iter().map(|word| word.columns()[0]).collect::<Vec<_>>().join(" ");
    let wrong: Vec<_> = cases
        .iter()
        .map(|&(text, expected)| (lemmata(text), expected))
        .filter(|(found, expected)| found != expected)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn offers(text: &str, form: &str, lemma: &str) -> bool {
    let words = words(text);
    words
        .iter()
        .find(|word| word.form == form)
        .unwrap()
        .candidates
        .iter()
        .any(|candidate| candidate.analysis.lemma == lemma)
}

#[test]
fn inputs_that_trip_other_tools() {
    let cases: serde_json::Value =
        serde_json::from_str(&std::fs::read_to_string(fixture("cases.json")).unwrap()).unwrap();
    for case in cases.as_array().unwrap() {
        let words = words(case["text"].as_str().unwrap());
        for expected in case["expect"].as_array().unwrap() {
            let fits = |word: &Word| {
                let [lemma, upos, ..] = word.columns();
                expected["form"] == word.form.as_str()
                    && expected["lemma"] == lemma
                    && expected.get("upos").is_none_or(|wanted| wanted == upos)
            };
            assert!(
                words.iter().any(fits),
                "{}: {expected} in {:?}",
                case["kind"],
                words.iter().map(Word::columns).collect::<Vec<_>>()
            );
        }
    }
}

#[test]
fn enclitics_are_cut_only_where_they_are() {
    assert_lemmata(&[
        ("Viden hoc?", "uideo ne hic"),
        ("Pecunia opust.", "pecunia opus sum"),
        ("Mecumque venit.", "ego cum que uenio"),
        ("Bis terve clamavit.", "bis ter ue clamo"),
        ("Mentione facta tacuit.", "mentio facio taceo"),
        ("Denique undique venerunt.", "denique undique uenio"),
        ("Cum Catone et Cicerone loquitur.", "cum cato et cicero loquor"),
        ("Nave longa venit.", "nauis longus uenio"),
    ]);
}

#[test]
fn a_token_lists_its_other_division() {
    let words = words("Nos quoque venimus.");
    assert_eq!(words[1].form, "quoque");
    assert!(words[1].candidates.iter().any(|candidate| candidate.division.as_deref() == Some("quo+que")));
}

#[test]
fn contractions_and_assimilations() {
    assert_lemmata(&[
        ("Servi aquam portarant.", "seruus aqua porto"),
        ("Muros aedificassent.", "murus aedifico"),
        ("Milites urbem custodierant.", "miles urbs custodio"),
        ("Verba conligebamus.", "uerbum colligo"),
        ("Inpetum adferetis.", "impetus affero"),
    ]);
}

#[test]
fn old_and_medieval_spellings() {
    assert_lemmata(&[
        ("Quom venit, maxumas gratias egit.", "cum uenio magnus gratia ago"),
        ("Rex michi dampnum fecit.", "rex ego damnum facio"),
        ("Iusticia et pacientia nichil timent.", "iustitia et patientia nihil timeo"),
        ("Filie regine celum vident.", "filia regina caelum uideo"),
        ("Rex seipsum amat.", "rex sui ipse amo"),
        ("Domine, serve bone, veni!", "dominus seruus bonus uenio"),
        ("Abbas monachos baptizavit.", "abbas monachus baptizo"),
        ("Quam celeriter bene equos agis!", "quam celeriter bene equus ago"),
    ]);
}

#[test]
fn a_v_rules_readings_out() {
    assert!(offers("Saxum uoluit.", "uoluit", "uoluo") && offers("Saxum uoluit.", "uoluit", "uolo"));
    assert!(!offers("Saxum voluit.", "voluit", "uoluo"));
    assert!(!offers("Saxum volvit.", "volvit", "uolo"));
}

#[test]
fn a_macron_decides_the_case() {
    let case = |text: &str| words(text)[0].analysis.as_ref().unwrap().tag.feature("Case").unwrap().to_string();
    assert_eq!(case("Fortuna venit."), "Nom");
    assert_eq!(case("Fortūnā venit."), "Abl");
}

#[test]
fn agreement_settles_the_gender() {
    let gender = |text: &str| words(text)[1].analysis.as_ref().unwrap().tag.feature("Gender").unwrap().to_string();
    assert_eq!(gender("Cum magnis navibus venit."), "Fem");
    assert_eq!(gender("Cum magnis donis venit."), "Neut");
}

#[test]
fn a_compound_tense_has_both_its_parts() {
    let words = words("Urbs ab hostibus capta est.");
    assert_eq!([words[3].columns()[2], words[4].columns()[2]], ["Y5", "Z5"]);
    assert_eq!(words[4].index(), Some('2'));
}

#[test]
fn no_word_goes_without_an_analysis() {
    let text = "Rex urbem blorpavit. zzz Qwrtius λόγος 漢字 12 x XIV ß a\u{301}\u{301} ǅ 'st que.";
    for decoder in [Decoder::Context, Decoder::Hmm, Decoder::Frequency] {
        let sentences = tagger(|options| options.decoder = decoder).tag_text(text).unwrap();
        let words: Vec<_> = sentences.iter().flat_map(Sentence::words).collect();
        assert!(
            words.iter().all(|word| !word.columns()[0].is_empty() && (0.0..=1.0).contains(&word.confidence.unwrap()))
        );
        assert_eq!(
            (words[2].columns()[0], words[2].source, words[2].new_lemma),
            ("blorpo", Some(priscian::Source::Guess), true)
        );
    }
}

#[test]
fn a_long_ending_is_guessed_whole() {
    assert_lemmata(&[
        ("Hostes castra grumificaverunt.", "hostis castra grumifico"),
        ("Si urbem blorpavissent.", "si urbs blorpo"),
    ]);
}

#[test]
fn noise_on_the_page_changes_no_analysis() {
    let analyses = |text: &str| words(text).into_iter().map(|word| word.analysis.unwrap()).collect::<Vec<_>>();
    let clean = analyses("Homines in silvis errabant. Tandem viam invenerunt.");
    for noisy in [
        "[ 1 ] Ho[mi]nes in sil-\r\nvis errabant. 2 Tandem viam invenerunt.",
        "1.2 Homines\u{A0}in †silvis† erra\u{AD}bant. “Tandem <viam> invenerunt.”",
    ] {
        assert_eq!(analyses(noisy), clean, "{noisy}");
    }
}
