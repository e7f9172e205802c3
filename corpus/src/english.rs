//! Analyses in the words of an English grammar.

use crate::{Degree, Morph, Tag, Upos};

/// Each abbreviation that [`Morph`] prints, written out.
const WORDS: [(&str, &str); 37] = [
    ("nom", "nominative"),
    ("voc", "vocative"),
    ("acc", "accusative"),
    ("gen", "genitive"),
    ("dat", "dative"),
    ("abl", "ablative"),
    ("loc", "locative"),
    ("sg", "singular"),
    ("pl", "plural"),
    ("m", "masculine"),
    ("f", "feminine"),
    ("n", "neuter"),
    ("m/f", "masculine or feminine"),
    ("m/n", "masculine or neuter"),
    ("f/n", "feminine or neuter"),
    ("m/f/n", "of any gender"),
    ("pos", "positive"),
    ("comp", "comparative"),
    ("superl", "superlative"),
    ("ind", "indicative"),
    ("imper", "imperative"),
    ("subj", "subjunctive"),
    ("part", "participle"),
    ("inf", "infinitive"),
    ("pres", "present"),
    ("impf", "imperfect"),
    ("fut", "future"),
    ("perf", "perfect"),
    ("plupf", "pluperfect"),
    ("futperf", "future perfect"),
    ("act", "active"),
    ("pass", "passive"),
    ("1", "1st person"),
    ("2", "2nd person"),
    ("3", "3rd person"),
    ("gerund", "gerund"),
    ("supine", "supine"),
];

const KINDS: [(&str, &str); 6] = [
    ("Rel", "relative"),
    ("Int", "interrogative"),
    ("Ind", "indefinite"),
    ("Dem", "demonstrative"),
    ("Neg", "negative"),
    ("Tot", "collective"),
];

pub fn part_of_speech(upos: Upos) -> &'static str {
    match upos {
        Upos::Adj => "adjective",
        Upos::Adp => "preposition",
        Upos::Adv => "adverb",
        Upos::Aux | Upos::Verb => "verb",
        Upos::Cconj => "coordinating conjunction",
        Upos::Det => "determiner",
        Upos::Intj => "interjection",
        Upos::Noun => "noun",
        Upos::Num => "numeral",
        Upos::Part => "particle",
        Upos::Pron => "pronoun",
        Upos::Propn => "proper noun",
        Upos::Punct => "punctuation",
        Upos::Sconj => "subordinating conjunction",
        Upos::Sym => "symbol",
        Upos::X => "foreign or unanalysed",
    }
}

/// Such as `perfect participle passive, ablative singular feminine`.
pub fn inflection(morph: Morph) -> String {
    let written_out = |morph: Morph| {
        let short = morph.to_string();
        let long = short.split(' ').map(|short| WORDS.iter().find(|word| word.0 == short).map_or(short, |word| word.1));
        long.collect::<Vec<_>>().join(" ")
    };
    let verbal = Morph { tense: morph.tense, mood: morph.mood, voice: morph.voice, ..Morph::default() };
    let nominal = Morph { tense: None, mood: None, voice: None, degree: None, ..morph };
    let degree = Morph { degree: morph.degree.filter(|&degree| degree != Degree::Positive), ..Morph::default() };
    [verbal, degree, nominal]
        .map(written_out)
        .into_iter()
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(", ")
}

/// Such as `relative pronoun, nominative plural masculine`.
pub fn describe(tag: &Tag) -> String {
    let kind = KINDS.iter().find(|kind| tag.feature("PronType") == Some(kind.0)).map(|kind| format!("{} ", kind.1));
    let role = match (tag.is_compound_participle(), tag.is_compound_auxiliary()) {
        (true, _) => " in a compound tense",
        (_, true) => " as auxiliary",
        _ => "",
    };
    let (part, inflection) = (part_of_speech(tag.upos()), inflection(tag.morph()));
    format!("{}{part}{role}{}{inflection}", kind.unwrap_or_default(), if inflection.is_empty() { "" } else { ", " })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_reads_as_in_a_grammar() {
        let described = |upos, xpos, features| describe(&Tag::parse(upos, xpos, features));
        assert_eq!(described(Upos::Adp, "R", ""), "preposition");
        assert_eq!(
            described(Upos::Pron, "J", "Case=Dat|Gender=Masc,Neut|Number=Plur|PronType=Rel"),
            "relative pronoun, dative plural masculine or neuter"
        );
        assert_eq!(
            described(Upos::Verb, "Y1", "Aspect=Perf|Case=Nom|Number=Sing|VerbForm=Part|Voice=Pass"),
            "verb in a compound tense, perfect participle passive, nominative singular"
        );
    }
}
