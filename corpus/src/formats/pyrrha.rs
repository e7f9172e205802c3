//! The columns of the Pyrrha correction interface, with its "LASLA Latin" tags.

use super::sheet::Row;
use crate::document::{Analysis, Partial, Sentence, Token};
use crate::lasla::Code;
use crate::morph::Upos;
use crate::spelling::{fold, starts_with_capital};
use crate::tag::Tag;

const CATEGORIES: [(&str, &str); 28] = [
    ("A", "NOMcom"),
    ("A", "NOMpro"),
    ("B", "VER"),
    ("C", "ADJqua"),
    ("D1", "ADJcar"),
    ("D2", "ADJord"),
    ("D3", "ADJdis"),
    ("D4", "ADJmul"),
    ("D5", "ADJadv.ord"),
    ("D6", "ADJadv.mul"),
    ("E", "PROper"),
    ("F", "PROpos"),
    ("G", "PROref"),
    ("H", "PROpos.ref"),
    ("I", "PROdem"),
    ("J", "PROrel"),
    ("K", "PROint"),
    ("L", "PROind"),
    ("M", "ADV"),
    ("N", "ADVrel"),
    ("O", "ADVint"),
    ("P", "ADVneg"),
    ("Q", "ADVint.neg"),
    ("R", "PRE"),
    ("S", "CONcoo"),
    ("T", "CONsub"),
    ("U", "INJ"),
    ("B6", "VERaux"),
];

/// In Pyrrha's order: each feature, its place in the code (9 for the gender), and its values from digit 1.
const FEATURES: [(&str, usize, &str); 8] = [
    ("Case", 2, "Nom Voc Acc Gen Dat Abl Loc Ind"),
    ("Numb", 3, "Sing Plur"),
    ("Gend", 9, "Com Fem MascFem Masc MascNeut Neut"),
    ("Deg", 4, "Pos Comp Sup"),
    ("Mood", 5, "Ind Imp Sub Par Adj Ger Inf SupUm SupU"),
    ("Tense", 6, "Pres Impa Fut Perf Pqp FutAnt PeriPerf PeriPqp PeriFut"),
    ("Voice", 7, "Act Pass Dep SemDep"),
    ("Person", 8, "1 2 3"),
];
const LONGEST_FORM: usize = 128;

fn escape(cell: &str) -> String {
    // A lone sign is punctuation and no formula; anything longer gets the guard.
    let cell = if cell.chars().count() > 1 { super::sheet::guarded(cell) } else { cell.into() };
    cell.replace('\\', "\\\\").replace('"', "\\\"")
}

pub(super) fn unescape(cell: &str) -> String {
    let quoted = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|inside| !inside.is_empty());
    let cell = quoted.map_or(cell.into(), |inside| inside.replace("\"\"", "\""));
    let mut letters = cell.chars();
    std::iter::from_fn(|| letters.next().map(|c| if c == '\\' { letters.next().unwrap_or(c) } else { c })).collect()
}

/// Lemma, POS and morph.
fn columns(analysis: &Analysis) -> [String; 3] {
    let (code, tag) = (Code::of(analysis), &analysis.tag);
    let category = match tag.upos() {
        Upos::Punct | Upos::Sym => "PUNC",
        Upos::Propn => "NOMpro",
        _ if tag.is_compound_auxiliary() => "VERaux",
        _ => CATEGORIES.iter().find(|entry| code.text().starts_with(entry.0)).map_or("OUT", |entry| entry.1),
    };
    let is_name = matches!(analysis.index, Some('N' | 'A' | 'O')) || tag.upos() == Upos::Propn;
    let mut letters = analysis.lemma.chars();
    let first =
        letters.next().into_iter().flat_map(|first| if is_name { first.to_uppercase().collect() } else { vec![first] });
    let lemma = first.chain(letters).chain(analysis.index.filter(char::is_ascii_digit)).collect();
    let has_gender = !matches!(code.places[0], b'A' | b'E' | b'G')
        && code.places[5] != b'6'
        && (b'1'..b'8').contains(&code.places[2]);
    let feature = |&(name, place, values): &(&str, usize, &str)| {
        // Pyrrha's list wants a gender on whatever agrees.
        let digit = if place < 9 {
            code.places[place]
        } else if has_gender {
            code.gender.max(b'1')
        } else {
            b' '
        };
        Some(format!("{name}={}", values.split(' ').nth(digit.checked_sub(b'1')?.into())?))
    };
    let morph = FEATURES.iter().filter_map(feature).collect::<Vec<_>>().join("|");
    [lemma, category.into(), if morph.is_empty() { "MORPH=empty".into() } else { morph }]
}

pub(super) fn write(sentence: &Sentence, number: usize, out: &mut String) -> Result<(), String> {
    out.push_str(if number == 1 { "form\tlemma\tPOS\tmorph\ttoken_reference\n" } else { "\n" });
    for token in &sentence.tokens {
        for word in &token.words {
            if word.form.chars().count() > LONGEST_FORM {
                return Err(format!(
                    "the form '{}' is longer than the {LONGEST_FORM} characters that Pyrrha takes",
                    word.form
                ));
            }
            let [lemma, category, morph] = word
                .analysis
                .as_ref()
                .map_or_else(|| [word.columns()[0].into(), String::new(), String::new()], columns);
            let cells = [word.form.as_str(), &lemma, &category, &morph, token.citation.as_deref().unwrap_or_default()];
            out.extend([&cells.map(escape).join("\t"), "\n"]);
        }
    }
    Ok(())
}

/// The row as a token of one word, and whether that word belongs to the token before.
pub(super) fn token(row: &Row) -> Result<(Token, bool), String> {
    let mut token = Token::new(row.form()?);
    let (written, category) = (row.get(&["lemma", "lemmas"]), row.get(&["pos"]));
    // The APN converter writes `SVM_1`, and NOM1 to NOM7.
    let (bare, suffix) = match written.char_indices().last() {
        Some((at, last)) if at > 1 && written[..at].ends_with('_') => (&written[..at - 1], Some(last)),
        Some((at, last @ '1'..='5')) if written[..at].ends_with(char::is_alphabetic) => (&written[..at], Some(last)),
        _ => (written, None),
    };
    let is_name = starts_with_capital(bare) && bare.contains(char::is_lowercase);
    let index = suffix.or((category == "NOMpro").then_some('N')).or((is_name && category == "ADJqua").then_some('A'));
    let lemma = fold(bare);
    let declension = category.strip_prefix("NOM").filter(|class| class.len() == 1).map(|class| format!("A{class}"));
    let known = declension.as_deref().or(CATEGORIES.iter().find(|entry| entry.1 == category).map(|entry| entry.0));
    let word = &mut token.words[0];
    match (category, known) {
        ("" | "_", _) => {
            word.partial =
                (!written.is_empty()).then(|| Box::new(Partial { lemma: Some(lemma), index, ..Partial::default() }))
        }
        ("PUNC" | "OUT", _) => {
            word.analysis = Some(Analysis::new(
                written,
                None,
                Tag::parse(if category == "OUT" { Upos::X } else { Upos::Punct }, "", ""),
            ))
        }
        (_, None) => return Err(format!("'{category}' is not in Pyrrha's list of LASLA parts of speech")),
        (_, Some(known)) => {
            let mut analysis = code(known, row.get(&["morph"]))?.analysis(&lemma, index);
            analysis.tag = if category == "VERaux" { analysis.tag.with_xpos("Z") } else { analysis.tag };
            word.analysis = Some(analysis);
        }
    }
    let is_enclitic =
        matches!(fold(&token.form).as_str(), "que" | "ue") && token.words[0].columns()[0] == fold(&token.form);
    Ok((token, is_enclitic))
}

fn code(category: &str, morph: &str) -> Result<Code, String> {
    let mut code = Code::parse(category, b' ')?;
    for item in
        morph.split('|').filter(|item| !item.is_empty() && *item != "_" && !item.eq_ignore_ascii_case("MORPH=empty"))
    {
        let (name, value) = item.split_once('=').unwrap_or_default();
        let value = if value == "Mac" { "Masc" } else { value };
        let found = FEATURES
            .iter()
            .find(|feature| feature.0 == name)
            .and_then(|feature| Some((feature.1, feature.2.split(' ').position(|own| own == value)?)));
        let (place, digit) = found.ok_or_else(|| format!("'{item}' is not in Pyrrha's list of LASLA features"))?;
        *code.places.get_mut(place).unwrap_or(&mut code.gender) = b'1' + digit as u8;
    }
    Ok(code)
}
