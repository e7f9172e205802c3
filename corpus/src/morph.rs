//! Grammatical features as a grammar book names them, whatever a corpus calls them.

macro_rules! feature {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $short:literal),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum $name { $($variant),+ }

        impl $name {
            #[doc(hidden)]
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The abbreviation used in tables and paradigm files.
            pub fn short(self) -> &'static str {
                match self { $(Self::$variant => $short),+ }
            }

            pub fn from_short(text: &str) -> Option<Self> {
                match text { $($short => Some(Self::$variant),)+ _ => None }
            }

            /// The value's place in `ALL`, from 1; 0 stands for no value.
            #[doc(hidden)]
            pub fn code(value: Option<Self>) -> u32 {
                value.map_or(0, |value| value as u32 + 1)
            }

            #[doc(hidden)]
            pub fn from_code(code: u32) -> Option<Self> {
                Self::ALL.get((code as usize).wrapping_sub(1)).copied()
            }
        }
    };
}

feature! {
    /// A part of speech of Universal Dependencies.
    Upos {
        Adj = "ADJ", Adp = "ADP", Adv = "ADV", Aux = "AUX", Cconj = "CCONJ", Det = "DET",
        Intj = "INTJ", Noun = "NOUN", Num = "NUM", Part = "PART", Pron = "PRON", Propn = "PROPN",
        Punct = "PUNCT", Sconj = "SCONJ", Sym = "SYM", Verb = "VERB", X = "X",
    }
}
// The values below are in the order of LASLA's digits.
feature! { Case { Nom = "nom", Voc = "voc", Acc = "acc", Gen = "gen", Dat = "dat", Abl = "abl", Loc = "loc" } }
feature! { Number { Sing = "sg", Plur = "pl" } }
feature! { Degree { Positive = "pos", Comparative = "comp", Superlative = "superl" } }
feature! {
    /// Finite moods and the non-finite forms, which exclude each other.
    Mood {
        Indicative = "ind", Imperative = "imper", Subjunctive = "subj", Participle = "part",
        Gerundive = "gerundive", Gerund = "gerund", Infinitive = "inf", Supine = "supine",
    }
}
feature! {
    Tense {
        Present = "pres", Imperfect = "impf", Future = "fut", Perfect = "perf",
        Pluperfect = "plupf", FuturePerfect = "futperf",
    }
}
feature! { Voice { Active = "act", Passive = "pass" } }
feature! { Person { First = "1", Second = "2", Third = "3" } }

impl Upos {
    pub fn is_verb(self) -> bool {
        matches!(self, Self::Verb | Self::Aux)
    }

    pub fn is_noun(self) -> bool {
        matches!(self, Self::Noun | Self::Propn)
    }
}

impl Mood {
    pub fn is_finite(self) -> bool {
        self <= Self::Subjunctive
    }
}

/// The genders a form allows; empty when it has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Genders(u8);

impl Genders {
    pub const MASC: Self = Self(1);
    pub const FEM: Self = Self(2);
    pub const NEUT: Self = Self(4);
    pub const EACH: [Self; 3] = [Self::MASC, Self::FEM, Self::NEUT];
    const NAMES: [(Self, &str, &str); 3] =
        [(Self::FEM, "Fem", "f"), (Self::MASC, "Masc", "m"), (Self::NEUT, "Neut", "n")];

    pub fn from_short(text: &str) -> Option<Self> {
        Self::NAMES.iter().find(|name| name.2 == text).map(|name| name.0)
    }

    fn from_ud(value: &str) -> Self {
        let named = Self::NAMES.iter().filter(|name| value.contains(name.1));
        named.fold(Self::default(), |all, name| all.or(name.0))
    }

    /// The value of UD's `Gender`, such as `Fem,Masc`.
    pub fn ud(self) -> String {
        let named = Self::NAMES.iter().filter(|name| self.0 & name.0.0 != 0);
        named.map(|name| name.1).collect::<Vec<_>>().join(",")
    }

    pub fn from_bits(bits: u8) -> Self {
        Self(bits & 7)
    }

    pub fn bits(self) -> u32 {
        self.0.into()
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// Whether the two can agree. No gender agrees with any.
    pub fn allows(self, other: Self) -> bool {
        self.0 == 0 || other.0 == 0 || self.0 & other.0 != 0
    }
}

/// The inflection of a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Morph {
    pub case: Option<Case>,
    pub number: Option<Number>,
    pub genders: Genders,
    pub degree: Option<Degree>,
    pub mood: Option<Mood>,
    pub tense: Option<Tense>,
    pub voice: Option<Voice>,
    pub person: Option<Person>,
}

impl Morph {
    /// Reads UD features in the conventions of LASLA or of the Latin treebanks.
    pub fn from_ud<'a>(features: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let mut morph = Self::default();
        let (mut aspect, mut tense) = ("", "");
        for (name, value) in features {
            match (name, value) {
                ("Case", _) => morph.case = Case::from_short(&value.to_ascii_lowercase()),
                ("Number", "Sing") => morph.number = Some(Number::Sing),
                ("Number", "Plur" | "Plural") => morph.number = Some(Number::Plur),
                ("Gender", _) => morph.genders = Genders::from_ud(value),
                ("Degree", "Pos") => morph.degree = Some(Degree::Positive),
                ("Degree", "Cmp") => morph.degree = Some(Degree::Comparative),
                ("Degree", "Abs" | "Sup") => morph.degree = Some(Degree::Superlative),
                ("Mood", "Ind") => morph.mood = Some(Mood::Indicative),
                ("Mood", "Imp") => morph.mood = Some(Mood::Imperative),
                ("Mood", "Sub") => morph.mood = Some(Mood::Subjunctive),
                ("VerbForm", "Part") => morph.mood = Some(Mood::Participle),
                ("VerbForm", "Gdv") => morph.mood = Some(Mood::Gerundive),
                ("VerbForm", "Ger") => morph.mood = Some(Mood::Gerund),
                ("VerbForm", "Inf") => morph.mood = Some(Mood::Infinitive),
                ("VerbForm", "Sup" | "Conv") => morph.mood = Some(Mood::Supine),
                ("Voice", "Act") => morph.voice = Some(Voice::Active),
                ("Voice", "Pass") => morph.voice = Some(Voice::Passive),
                ("Person", _) => morph.person = Person::from_short(value),
                ("Aspect", _) => aspect = value,
                ("Tense", _) => tense = value,
                _ => {}
            }
        }
        // The treebanks write the gerundive as a prospective passive participle.
        if morph.mood == Some(Mood::Participle) && aspect == "Prosp" && morph.voice == Some(Voice::Passive) {
            morph.mood = Some(Mood::Gerundive);
        }
        morph.tense = match (morph.mood, aspect, tense) {
            (None | Some(Mood::Gerundive | Mood::Gerund | Mood::Supine), ..) => None,
            (_, _, "Pqp") => Some(Tense::Pluperfect),
            (_, "Perf", "Fut") => Some(Tense::FuturePerfect),
            (_, "Imp" | "Inch", "Past") => Some(Tense::Imperfect),
            (_, "Perf", _) | (_, _, "Past") => Some(Tense::Perfect),
            (_, "Prosp", _) | (_, _, "Fut") => Some(Tense::Future),
            (_, "", "") => None,
            _ => Some(Tense::Present),
        };
        morph
    }

    /// The features as the LASLA release writes them.
    pub fn to_ud(self) -> Vec<(&'static str, String)> {
        let capitalised = |short: &str| short[..1].to_uppercase() + &short[1..];
        let pick = |code: u32, values: &str| values.split(' ').nth((code as usize).wrapping_sub(1)).map(String::from);
        let (mood, tense) = (Mood::code(self.mood), Tense::code(self.tense));
        let aspect = match self.mood {
            Some(Mood::Gerundive | Mood::Gerund | Mood::Supine) => Some("Prosp".into()),
            Some(Mood::Participle | Mood::Infinitive) => pick(tense, "Imp Imp Prosp Perf Perf Perf"),
            _ => pick(tense, "Imp Imp Imp Perf Perf Perf"),
        };
        let features = [
            ("Aspect", aspect),
            ("Case", self.case.map(|case| capitalised(case.short()))),
            ("Degree", pick(Degree::code(self.degree), "Pos Cmp Abs")),
            ("Gender", Some(self.genders.ud()).filter(|genders| !genders.is_empty())),
            ("Mood", pick(mood, "Ind Imp Sub")),
            ("Number", pick(Number::code(self.number), "Sing Plur")),
            ("Person", self.person.map(|person| person.short().into())),
            ("Tense", pick(tense, "Pres Past Fut Past Pqp Fut").filter(|_| self.is_finite())),
            ("VerbForm", pick(mood, "Fin Fin Fin Part Gdv Ger Inf Sup")),
            ("Voice", pick(Voice::code(self.voice), "Act Pass")),
        ];
        features.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
    }

    /// Reads abbreviations such as `perf part abl sg`. The error is the word that names nothing.
    pub fn parse(text: &str) -> Result<Self, &str> {
        let mut morph = Self::default();
        text.split_whitespace().find(|word| !morph.set_short(word)).map_or(Ok(morph), Err)
    }

    /// Sets the feature that an abbreviation such as `abl` names; false if it names none.
    pub fn set_short(&mut self, word: &str) -> bool {
        fn set<T>(field: &mut Option<T>, value: Option<T>) -> bool {
            value.map(|value| *field = Some(value)).is_some()
        }
        set(&mut self.case, Case::from_short(word))
            || set(&mut self.number, Number::from_short(word))
            || set(&mut self.degree, Degree::from_short(word))
            || set(&mut self.mood, Mood::from_short(word))
            || set(&mut self.tense, Tense::from_short(word))
            || set(&mut self.voice, Voice::from_short(word))
            || set(&mut self.person, Person::from_short(word))
            || Genders::from_short(word).map(|gender| self.genders = self.genders.or(gender)).is_some()
    }

    /// The features packed into 21 bits. Stored in models, so the layout is fixed.
    pub fn bits(self) -> u32 {
        Case::code(self.case)
            | Number::code(self.number) << 3
            | self.genders.bits() << 5
            | Degree::code(self.degree) << 8
            | Mood::code(self.mood) << 10
            | Tense::code(self.tense) << 14
            | Voice::code(self.voice) << 17
            | Person::code(self.person) << 19
    }

    pub fn from_bits(bits: u32) -> Self {
        Self {
            case: Case::from_code(bits & 7),
            number: Number::from_code(bits >> 3 & 3),
            genders: Genders((bits >> 5 & 7) as u8),
            degree: Degree::from_code(bits >> 8 & 3),
            mood: Mood::from_code(bits >> 10 & 15),
            tense: Tense::from_code(bits >> 14 & 7),
            voice: Voice::from_code(bits >> 17 & 3),
            person: Person::from_code(bits >> 19 & 3),
        }
    }

    pub fn is_finite(self) -> bool {
        self.mood.is_some_and(Mood::is_finite)
    }

    /// Whether both have a case and match in case, number and gender.
    pub fn agrees_with(self, other: Self) -> bool {
        self.case.is_some()
            && self.case == other.case
            && self.number == other.number
            && self.genders.allows(other.genders)
    }
}

/// Writes the features as a grammar does: `perf part pass abl sg f`.
impl std::fmt::Display for Morph {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let genders = ["", "m", "f", "m/f", "n", "m/n", "f/n", "m/f/n"][self.genders.0 as usize];
        let words = [
            self.tense.map(Tense::short),
            self.mood.map(Mood::short),
            self.voice.map(Voice::short),
            self.person.map(Person::short),
            self.case.map(Case::short),
            self.number.map(Number::short),
            Some(genders).filter(|text| !text.is_empty()),
            self.degree.filter(|&degree| degree != Degree::Positive).map(Degree::short),
        ];
        out.pad(&words.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(features: &str) -> Morph {
        Morph::from_ud(features.split('|').filter_map(|item| item.split_once('=')))
    }

    #[test]
    fn aspect_and_tense_make_the_six_tenses() {
        for (features, expected) in [
            ("Aspect=Imp|Mood=Ind|Tense=Past", "impf ind"),
            ("Aspect=Perf|Mood=Ind|Tense=Past", "perf ind"),
            ("Aspect=Perf|Mood=Ind|Tense=Fut", "futperf ind"),
            ("Aspect=Perf|Mood=Sub|Tense=Pqp", "plupf subj"),
            ("Aspect=Prosp|VerbForm=Part|Voice=Act", "fut part act"),
            ("Aspect=Prosp|VerbForm=Part|Voice=Pass", "gerundive pass"),
        ] {
            assert_eq!(read(features).to_string(), expected);
        }
    }

    #[test]
    fn bits_keep_every_feature() {
        let morph =
            read("Aspect=Perf|Case=Loc|Degree=Abs|Gender=Fem,Neut|Number=Plur|Person=3|VerbForm=Inf|Voice=Pass");
        assert_eq!(Morph::from_bits(morph.bits()), morph);
    }
}
