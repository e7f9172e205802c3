//! Readings in the CSV and XML layouts of Lemlat 3. We hold no entry numbers and no derivations.

use crate::Reading;
use priscian_corpus::formats::escape_xml;
use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::lasla::Code;
use priscian_corpus::spelling::fold;
use priscian_corpus::{Case, Degree, Genders, Mood, Morph, Number, Person, Tense, Upos, Voice};

pub const XML_HEADER: &str = "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<LEMLAT>\n";
pub const XML_FOOTER: &str = "</LEMLAT>\n";

fn letter(letters: &str, code: u32) -> char {
    letters.chars().nth(code as usize).unwrap_or('-')
}

fn gender(genders: Genders) -> char {
    letter("-mf2n13*", genders.bits())
}

/// The lemma's class (`codlem`), and the three positions that describe it (`codmorf`).
fn lemma_codes(reading: &Reading) -> (String, String) {
    let ([category, class, ..], upos) = (Code::of(&reading.analysis).places, reading.analysis.tag.upos());
    let class = u32::from(class.saturating_sub(b'0'));
    let kind = if upos == Upos::Propn { 'p' } else { 'c' };
    match (category, class) {
        (b'A', 1..=5) => {
            (format!("N{class}{}", if class == 3 { "B" } else { "" }), format!("N{kind}{}", letter("-ABCDE", class)))
        }
        (b'A', _) => ("N".into(), format!("N{kind}-")),
        (b'B', 1..=5) => (format!("V{class}"), format!("Vm{}", letter("-FGHLM", class))),
        (b'B', _) => ("VA".into(), "VmN".into()),
        (b'C', 1) => ("N2/1".into(), "Af-".into()),
        (b'C', 2..=5) => ("N3A".into(), "Af-".into()),
        (b'C' | b'D', _) if reading.analysis.tag.morph().case.is_some() => ("N".into(), "A--".into()),
        (b'E'..=b'L', _) => ("PR".into(), "P--".into()),
        _ => ("I".into(), "X--".into()),
    }
}

/// Positions 4 to 10.
fn form_codes(morph: Morph) -> String {
    let moods = if morph.voice == Some(Voice::Passive) { "-bfdkrmhq" } else { "-aecjrmgp" };
    let codes = [
        letter(moods, Mood::code(morph.mood)),
        letter("-123456", Tense::code(morph.tense)),
        letter("-nvagdbr", Case::code(morph.case)),
        gender(morph.genders),
        letter("-sp", Number::code(morph.number)),
        letter("-123", Person::code(morph.person)),
        letter("-123", Degree::code(morph.degree)),
    ];
    codes.iter().collect()
}

fn lemma_gender(reading: &Reading) -> String {
    gender(reading.genders).to_string().replace('-', "")
}

/// Lemlat counts as one analysis all the readings with one segmentation and lemma.
fn analyses(readings: &[Reading]) -> Vec<Vec<&Reading>> {
    let mut groups: Vec<Vec<&Reading>> = Vec::new();
    for reading in readings {
        let key = |reading: &Reading| (reading.analysis.headword(), reading.segments.clone(), lemma_codes(reading));
        match groups.iter_mut().find(|group| key(group[0]) == key(reading)) {
            Some(group) => group.push(reading),
            None => groups.push(vec![reading]),
        }
    }
    groups
}

pub fn csv(word: &str, readings: &[Reading]) -> String {
    let row = |group: Vec<&Reading>| {
        let (class, codes) = lemma_codes(group[0]);
        [word, &fold(word), &group[0].analysis.lemma, &class, "", &lemma_gender(group[0]), &codes]
            .map(Cell::from)
            .into()
    };
    Grid::new(&[], analyses(readings).into_iter().map(row)).to_csv().replace('\u{FEFF}', "")
}

/// What lies outside ASCII becomes a reference, so the declared encoding is true.
fn text(text: &str) -> String {
    escape_xml(text).chars().map(|c| if c.is_ascii() { c.into() } else { format!("&#{};", u32::from(c)) }).collect()
}

/// One word's element; nothing for an unknown word.
pub fn xml(word: &str, readings: &[Reading]) -> String {
    let element = |depth: usize, name: &str, content: &str| match content {
        "" => String::new(),
        _ => format!("{}<{name}>{}</{name}>\n", "\t".repeat(depth), text(content)),
    };
    let around =
        |depth: usize, name: &str, content: String| format!("{0}<{name}>\n{content}{0}</{name}>\n", "\t".repeat(depth));
    let analysis = |group: Vec<&Reading>| {
        let (first, parts) = (group[0], &group[0].parts);
        let (one, rest) =
            parts.suffixes.split_first().map_or(("", String::new()), |(one, rest)| (one.as_str(), rest.concat()));
        let segments = [("les", parts.root.as_str()), ("sm1", one), ("sm2", &rest), ("sf", &parts.ending)];
        let features =
            group.iter().map(|reading| element(4, "morphological_feats", &form_codes(reading.analysis.tag.morph())));
        let (class, codes) = lemma_codes(first);
        let lemma = format!(
            "\t\t\t\t<Lemma lemma=\"{}\" codmorf=\"{codes}\" codlem=\"{class}\" gen=\"{}\" n_id=\"\"/>\n",
            text(&first.analysis.lemma),
            lemma_gender(first)
        );
        let children = [
            element(3, "enc", &first.enclitics.concat()),
            around(3, "segmentation", segments.map(|(name, content)| element(4, name, content)).concat()),
            around(3, "morphological_analyses", features.collect()),
            around(3, "Lemmas", lemma),
        ];
        around(2, "Analysis", children.concat())
    };
    if readings.is_empty() {
        return String::new();
    }
    let forms = [element(2, "input_worform", word), element(2, "analysed_worform", &fold(word))];
    around(1, "Analyses", forms.into_iter().chain(analyses(readings).into_iter().map(analysis)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn features_take_lemlats_positions() {
        for (features, codes) in [
            ("gen sg f", "--gfs--"),
            ("plupf subj pass 3 pl", "d5--p3-"),
            ("perf part pass superl abl pl m n", "k4b1p-3"),
        ] {
            assert_eq!(form_codes(Morph::parse(features).unwrap()), codes);
        }
    }
}
