//! LASLA's nine-character code, to and from an analysis.

use super::categories;
use crate::document::Analysis;
use crate::morph::{Case, Degree, Genders, Mood, Morph, Number, Person, Tense, Upos, Voice};
use crate::tag::Tag;

/// Category and class, then a digit or a space each for case, number, degree, mood, tense, voice
/// and person. The gender is LASLA's digit from column 80.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Code {
    pub places: [u8; 9],
    pub gender: u8,
}

pub(crate) const CASE: usize = 2;
pub(crate) const NUMBER: usize = 3;
pub(crate) const DEGREE: usize = 4;
pub(crate) const MOOD: usize = 5;
pub(crate) const TENSE: usize = 6;
pub(crate) const VOICE: usize = 7;
pub(crate) const PERSON: usize = 8;

/// [`Genders::bits`] for the digits 1 to 6.
const GENDERS: [u32; 6] = [7, 2, 3, 1, 5, 4];
/// A perfect participle's tense in a compound, by the auxiliary's mood and tense.
const COMPOUND_TENSES: [(&[u8; 2], u8); 13] = [
    (b"11", b'4'),
    (b"12", b'5'),
    (b"13", b'6'),
    (b"14", b'7'),
    (b"15", b'8'),
    (b"16", b'9'),
    (b"31", b'4'),
    (b"32", b'5'),
    (b"34", b'7'),
    (b"35", b'8'),
    (b"71", b'4'),
    (b"74", b'8'),
    (b"74", b'7'),
];
const SEMI_DEPONENTS: [&str; 7] = ["audeo", "gaudeo", "soleo", "assoleo", "fido", "confido", "diffido"];

fn digit(code: u32) -> u8 {
    if code == 0 { b' ' } else { b'0' + code as u8 }
}

impl Code {
    pub const UNANALYSED: Self = Self { places: *b"0        ", gender: b' ' };

    /// A short code is padded with spaces.
    pub fn parse(text: &str, gender: u8) -> Result<Self, String> {
        let mut places = [b' '; 9];
        places
            .get_mut(..text.len())
            .ok_or_else(|| format!("the code '{text}' is longer than nine characters"))?
            .copy_from_slice(text.as_bytes());
        let in_range = |(&place, &highest): (&u8, &u8)| place == b' ' || (b'0'..=highest).contains(&place);
        if !matches!(places[0], b'A'..=b'U' | b'#' | b'0' | b'9' | b' ')
            || !places[1..].iter().zip(b"98239943").all(in_range)
        {
            return Err(format!("'{text}' is not a LASLA code"));
        }
        Ok(Self { places, gender })
    }

    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.places).unwrap_or_default()
    }

    /// The code of a word on its own: the parts of a compound tense keep their own features.
    pub fn of(analysis: &Analysis) -> Self {
        let (tag, morph) = (analysis.tag.in_compound(false), analysis.tag.morph());
        let mut places = [b' '; 9];
        let category = match *tag.xpos().as_bytes() {
            _ if tag.is_compound_auxiliary() => *b"B6",
            [letter @ b'A'..=b'U'] => [letter, b' '],
            [letter @ b'A'..=b'U', class @ b'1'..=b'9'] => [letter, class],
            _ => categories::category(tag.upos(), tag.feature("PronType"), tag.feature("Poss").is_some()),
        };
        places[..2].copy_from_slice(&category);
        let (is_verb, is_supine) = (category[0] == b'B', morph.mood == Some(Mood::Supine));
        if morph.case.is_some() && !is_supine || morph.is_finite() {
            (places[CASE], places[NUMBER]) = (digit(Case::code(morph.case)), digit(Number::code(morph.number)));
        } else if matches!(category[0], b'A' | b'C' | b'E'..=b'L') || matches!(&category, b"D1" | b"D2") {
            places[CASE] = b'8';
        }
        if is_verb && morph.mood.is_some() {
            places[MOOD] = digit(Mood::code(morph.mood)) + u8::from(is_supine && morph.case == Some(Case::Abl));
            places[TENSE] = b'0' + Tense::code(morph.tense) as u8;
            places[VOICE] = match morph.voice {
                _ if analysis.lemma.ends_with('r') => b'3',
                _ if SEMI_DEPONENTS.contains(&analysis.lemma.as_str()) => b'4',
                Some(Voice::Passive) if morph.mood != Some(Mood::Gerund) => b'2',
                _ => b'1',
            };
            places[PERSON] = digit(Person::code(morph.person));
        } else {
            places[DEGREE] = digit(Degree::code(morph.degree));
        }
        Self {
            places,
            gender: GENDERS
                .iter()
                .position(|&bits| bits == morph.genders.bits())
                .map_or(b' ', |place| b'1' + place as u8),
        }
    }

    /// The code that LASLA puts on a participle for the whole compound tense.
    pub(crate) fn in_compound(mut self, auxiliary: Self) -> Self {
        let series = [auxiliary.places[MOOD], auxiliary.places[TENSE]];
        let tense = COMPOUND_TENSES.iter().find(|entry| *entry.0 == series).map(|entry| entry.1);
        self.places[TENSE] = match (self.places[TENSE], &series) {
            (b'3' | b'0', b"71") => b'3',
            (b'3', b"74") => b'9',
            (b'4', _) if tense.is_some() => tense.unwrap_or(b'4'),
            _ => return self,
        };
        (self.places[MOOD], self.places[PERSON]) = (series[0], auxiliary.places[PERSON]);
        if series[0] != b'7' {
            (self.places[CASE], self.places[NUMBER]) = (b' ', auxiliary.places[NUMBER]);
        }
        self
    }

    /// Undoes [`Self::in_compound`]: the participle and the auxiliary.
    pub(crate) fn out_of_compound(self) -> Option<(Self, Self)> {
        let (mood, tense) = (self.places[MOOD], self.places[TENSE]);
        let is_future = mood == b'7' && matches!(tense, b'3' | b'9');
        let own_tense = match (mood, tense) {
            (b'7', b'3' | b'6') => b'1',
            (b'7', b'9') => b'4',
            (b'3', b'6') => b'2',
            _ => COMPOUND_TENSES.iter().find(|entry| entry.0[0] == mood && entry.1 == tense)?.0[1],
        };
        let (mut participle, mut auxiliary) = (self, Self { places: *b"B6     1 ", gender: b' ' });
        (auxiliary.places[MOOD], auxiliary.places[TENSE], auxiliary.places[PERSON]) =
            (mood, own_tense, self.places[PERSON]);
        (participle.places[MOOD], participle.places[TENSE], participle.places[PERSON]) =
            (b'4', if is_future { b'3' } else { b'4' }, b' ');
        if mood != b'7' {
            (auxiliary.places[NUMBER], participle.places[CASE]) = (self.places[NUMBER], b'1');
        } else if is_future && self.places[VOICE] == b'2' {
            participle.places[CASE..=VOICE].copy_from_slice(b"   801");
        }
        (self.places[0] == b'B').then_some((participle, auxiliary))
    }

    fn morph(self, lemma: &str) -> Morph {
        let value = |place: usize| u32::from(self.places[place].saturating_sub(b'0'));
        let genders = GENDERS.get(usize::from(self.gender.wrapping_sub(b'1'))).copied().unwrap_or(0);
        let mut morph = Morph::from_bits(genders << 5);
        (morph.case, morph.number, morph.degree) =
            (Case::from_code(value(CASE)), Number::from_code(value(NUMBER)), Degree::from_code(value(DEGREE)));
        (morph.mood, morph.person) = (Mood::from_code(value(MOOD).min(8)), Person::from_code(value(PERSON)));
        morph.tense = Tense::from_code(if value(TENSE) > 6 { value(TENSE) - 3 } else { value(TENSE) });
        let is_active_participle = morph.mood == Some(Mood::Participle) && morph.tense != Some(Tense::Perfect);
        morph.voice = match (morph.mood, value(VOICE)) {
            (None | Some(Mood::Supine), _) => None,
            _ if lemma == "sum" => None,
            (Some(Mood::Gerund | Mood::Gerundive), _) | (_, 2) => Some(Voice::Passive),
            (_, 3) if !is_active_participle => Some(Voice::Passive),
            (Some(Mood::Participle), 4) if !is_active_participle => Some(Voice::Passive),
            _ => Some(Voice::Active),
        };
        if morph.mood == Some(Mood::Supine) {
            morph.case = Some(if value(MOOD) == 9 { Case::Abl } else { Case::Acc });
        } else if morph.mood.is_some() && morph.case.is_some() {
            morph.degree = Some(Degree::Positive);
        }
        if morph.case.is_none() && morph.mood.is_some() {
            morph.genders = Genders::default();
        }
        morph
    }

    /// The analysis in the conventions of the CoNLL-U release. `lemma` is in small letters.
    pub fn analysis(self, lemma: &str, index: Option<char>) -> Analysis {
        let category = [self.places[0], self.places[1]];
        let upos = categories::upos(category, lemma, index);
        let mut morph = self.morph(lemma);
        if upos == Upos::Num && morph.case.is_none() {
            morph.number = Some(Number::Plur);
        }
        let class = usize::from(category[1].wrapping_sub(b'1'));
        let inflection = match category[0] {
            _ if self.places[CASE] == b'8' => Some("Ind"),
            b'A' => ["IndEurA", "IndEurO", "IndEurX", "IndEurU", "IndEurE"].get(class).copied(),
            b'B' => ["LatA", "LatE", "LatX", "LatI", "LatI2", "LatAnom"].get(class).copied(),
            _ => None,
        };
        let person = [("ego", "1"), ("nos", "1"), ("tu", "2"), ("uos", "2"), ("sui", "3")]
            .into_iter()
            .find(|pronoun| pronoun.0 == lemma && upos == Upos::Pron);
        let features = morph.to_ud();
        let features = features.iter().map(|(name, value)| (*name, value.as_str()));
        let features = features
            .chain(inflection.map(|value| ("InflClass", value)))
            .chain(person.map(|pronoun| ("Person", pronoun.1)));
        let xpos = if upos == Upos::X { "" } else { self.text().get(..2).unwrap_or_default().trim_end() };
        Analysis::new(lemma, index, Tag::new(upos, xpos, features))
    }

    /// The three-character tag of LASLA's own tagger.
    pub(crate) fn short_tag(self, enclitic: bool) -> [u8; 3] {
        match (self.places[0], self.places[MOOD]) {
            (b' ' | b'0', _) => *b"X  ",
            (category @ (b'S' | b'O' | b'R'), _) if enclitic => [category, b'e', b' '],
            (b'B', b'4'..=b'6') => [b'V', self.places[CASE], self.places[NUMBER]],
            (b'B', mood) => [b'B', mood, if self.places[TENSE] == b'1' { b'1' } else { b' ' }],
            (category, _) => [category, self.places[CASE], self.places[NUMBER]],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_and_analyses_correspond() {
        for (text, lemma, expected) in [
            ("A171     ", "roma", "NOUN loc sg"),
            ("C1112    ", "magnus", "ADJ nom sg comp"),
            ("B1 1 1113", "amo", "VERB pres ind act 3 sg"),
            ("B3 2 3233", "sequor", "VERB impf subj pass 3 pl"),
            ("B341 601 ", "lego", "VERB gerund pass gen sg"),
            ("B3   901 ", "dico", "VERB supine abl"),
            ("B211 444 ", "audeo", "VERB perf part pass nom sg"),
            ("B6   711 ", "sum", "AUX pres inf"),
            ("J 31     ", "qui", "PRON acc sg"),
        ] {
            let analysis = Code::parse(text, b' ').unwrap().analysis(lemma, None);
            assert_eq!(analysis.tag.to_string(), expected);
            assert_eq!(Code::of(&analysis).text(), text);
        }
        assert!(Code::parse("A191", b' ').is_err());
    }

    #[test]
    fn a_compound_code_holds_both_parts() {
        for (participle, auxiliary, whole) in [
            ("B511 442 ", "B6 1 1213", "B5 1 1523"),
            ("B531 442 ", "B6   711 ", "B531 742 "),
            ("B132 431 ", "B6   741 ", "B132 791 "),
        ] {
            let [participle, auxiliary, whole] =
                [participle, auxiliary, whole].map(|text| Code::parse(text, b' ').unwrap());
            assert_eq!(participle.in_compound(auxiliary), whole);
            assert_eq!(whole.out_of_compound(), Some((participle, auxiliary)));
        }
    }
}
