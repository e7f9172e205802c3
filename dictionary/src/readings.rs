//! Every reading of a word out of context.

use crate::Dictionary;
use crate::principal_parts::{capitalised, principal_parts};
use priscian_corpus::lasla::Code;
use priscian_corpus::spelling::fold;
use priscian_corpus::{Analysis, Genders, Upos, english};
use priscian_lemmatiser::Query;
use priscian_lemmatiser::reference::{Detail, Headword, Segments};
use serde_json::{Value, json};

/// One reading of a word, with what the lexicons say of its lemma.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    pub analysis: Analysis,
    /// Such as `noun, genitive singular feminine`.
    pub description: String,
    /// Root, suffixes, ending and enclitics.
    pub segments: Vec<String>,
    pub enclitics: Vec<String>,
    /// The lemma with its principal parts, as a dictionary gives it.
    pub entry: String,
    /// The name of the paradigm that the lemma follows.
    pub paradigm: Option<String>,
    pub translation: Option<String>,
    /// The lexicons that have the reading.
    pub lexicons: Vec<String>,
    /// Its estimated share of the word's occurrences, from 0 to 1.
    pub share: f32,
    /// How often the model's corpus has it.
    pub count: u32,
    /// It was found only under another spelling.
    pub is_respelt: bool,
    /// The lemma's address in the LiLa Lemma Bank, if that is in use.
    pub lila: Option<String>,
    pub(crate) parts: Segments,
    /// The lemma's own, for a noun.
    pub(crate) genders: Genders,
}

impl Dictionary<'_> {
    /// The lemma of an analysis with its principal parts, and its translation.
    pub fn entry(self, analysis: &Analysis) -> (String, Option<String>) {
        self.entry_of(self.reference.entry_for(analysis).as_ref(), analysis)
    }

    fn entry_of(self, headword: Option<&Headword>, analysis: &Analysis) -> (String, Option<String>) {
        match headword {
            Some(headword) => {
                (principal_parts(headword, &self.reference.forms(headword.id)), self.translations.of(headword))
            }
            None => (capitalised(&analysis.lemma, analysis.tag.upos() == Upos::Propn), None),
        }
    }

    /// The most frequent comes first. There is no guess among them.
    pub fn analyse(self, word: &str) -> Vec<Reading> {
        let details = self.reference.details(Query::new(word), &|name| self.is_chosen(name));
        let total: f32 = details.iter().map(|detail| detail.weight).sum();
        details.into_iter().map(|detail| self.reading(detail, total)).collect()
    }

    fn reading(self, detail: Detail, total: f32) -> Reading {
        let Detail { analysis, segments: parts, enclitics, .. } = detail;
        let traced = detail.entries.iter().map(|&id| self.reference.headword(id));
        // A participle that serves as a noun is traced to its verb, but has an entry of its own.
        let own = self.reference.entry_for(&analysis).filter(|own| self.is_chosen(&own.lexicon));
        let headword = traced.clone().find(|traced| own.as_ref().is_none_or(|own| own.id == traced.id)).or(own);
        let (entry, translation) = self.entry_of(headword.as_ref(), &analysis);
        let genders = headword.as_ref().map_or(analysis.tag.morph().genders, |headword| headword.genders);
        Reading {
            description: english::describe(&analysis.tag),
            segments: parts.parts().map(String::from).chain(enclitics.iter().cloned()).collect(),
            entry,
            paradigm: headword.map(|headword| headword.paradigm).filter(|name| !name.is_empty()),
            translation: translation.or_else(|| traced.clone().find_map(|traced| self.translations.of(&traced))),
            lexicons: detail.lexicons,
            share: if total > 0.0 { detail.weight / total } else { 0.0 },
            count: detail.count,
            is_respelt: detail.is_respelt,
            lila: self.reference.lemmatiser.bank.and_then(|bank| bank.link(&analysis)),
            genders: if analysis.tag.upos().is_noun() { genders } else { Genders::default() },
            analysis,
            enclitics,
            parts,
        }
    }
}

impl Reading {
    #[doc(hidden)]
    pub fn to_json(&self) -> Value {
        let (analysis, tag) = (&self.analysis, &self.analysis.tag);
        json!({
            "lemma": analysis.lemma.as_str(), "index": analysis.index, "upos": tag.upos().short(), "xpos": tag.xpos(),
            "feats": tag.features_text(), "lasla": Code::of(analysis).text(), "description": self.description,
            "segments": self.segments, "enclitics": self.enclitics, "entry": self.entry, "paradigm": self.paradigm,
            "translation": self.translation, "lexicons": self.lexicons, "share": (f64::from(self.share) * 1e4).round() / 1e4,
            "count": self.count, "respelt": self.is_respelt, "lila": self.lila,
        })
    }

    /// A word's readings for a terminal, grouped by lemma.
    #[doc(hidden)]
    pub fn to_text(word: &str, readings: &[Self]) -> String {
        let mut text = format!("{word}\n{}", if readings.is_empty() { "  unknown\n" } else { "" });
        let is_kin = |a: &Self, b: &Self| (a.analysis.headword(), &a.entry) == (b.analysis.headword(), &b.entry);
        for (place, head) in readings.iter().enumerate() {
            if readings[..place].iter().any(|earlier| is_kin(earlier, head)) {
                continue;
            }
            let paradigm = head.paradigm.iter().map(|name| format!("paradigm {name}; ")).collect::<String>();
            text +=
                &format!("  {}: {} [{paradigm}{}]\n", head.analysis.headword(), head.entry, head.lexicons.join(", "));
            text.extend([&head.translation, &head.lila].into_iter().flatten().map(|note| format!("    {note}\n")));
            for reading in readings[place..].iter().filter(|reading| is_kin(reading, head)) {
                let is_other = reading.is_respelt && reading.segments.concat() != fold(word);
                let note = if is_other { " (another spelling)" } else { "" };
                text += &format!(
                    "    {:>3.0} %  {}  {}{note}\n",
                    reading.share * 100.0,
                    reading.segments.join("-"),
                    reading.description
                );
            }
        }
        text
    }
}
