//! Turns entries and irregular forms into stems and endings.

use super::models::{self, Model};
use super::{Dictionary, Entry, Kind, LISTED, Layer, OWN_PREFIX, Summary, numbers, plain_key, records, standing};
use crate::paradigms::{self, PARADIGMS};
use crate::segmenter::{Ending, Segmenter, Sounds, Stem};
use crate::slots::Group;
use ahash::{AHashMap, AHashSet};
use compact_str::CompactString;
use priscian_corpus::flat::Index;
use priscian_corpus::spelling::{fold_with_marks, starts_with_capital};
use priscian_corpus::{Error, Genders, Morph, Result};

/// Models of Collatinus, and the paradigms of ours that stand in for them when it is not there.
const STAND_INS: &str = "uita=rosa roma=rosa epulae=diuitiae cybele=circe lupus=seruus puer=ager templum=donum miles=consul \
    corpus=nomen mare=nomen turris=ciuis manus=fructus res=dies doctus=altus miser=pulcher infans=prudens felix=prudens \
    uetus=prudens lego=rego imitor=hortor potior=partior inv=invariable adv=invariable absum=sum";

#[derive(Default)]
pub(crate) struct Builder {
    models: Vec<Model>,
    model_numbers: AHashMap<String, u16>,
    dictionary: Dictionary,
    by_key: AHashMap<String, u32>,
    stems: Vec<(CompactString, Stem)>,
    own_paradigms: AHashSet<u16>,
    irregular_cells: AHashSet<(u16, bool)>,
    referred_keys: Vec<(u32, String)>,
}

fn sounds(marked: &str) -> (CompactString, Sounds) {
    let (text, marks) = fold_with_marks(marked);
    let letters = text.as_bytes();
    // Only a u with a quantity mark is sure to be a vowel.
    let is_vowel_u = |&place: &usize| letters[place] == b'u' && (marks.long | marks.short) >> place & 1 == 1;
    let u = (0..letters.len().min(16)).filter(is_vowel_u).fold(0, |bits, place| bits | 1 << place);
    (text, Sounds { long: marks.long as u16, short: marks.short as u16, v: marks.v as u16, u })
}

fn noted_part(note: &str) -> Option<u8> {
    const NOTED: [(&str, u8); 11] = [
        ("adv", b'd'),
        ("prép", b'r'),
        ("prep", b'r'),
        ("conj", b'c'),
        ("interj", b'i'),
        ("excl.", b'i'),
        ("num.", b'm'),
        ("pron.", b'p'),
        ("adj.", b'a'),
        ("indécl", b'n'),
        ("indecl", b'n'),
    ];
    NOTED.iter().find(|noted| note.contains(noted.0)).map(|noted| noted.1)
}

impl Builder {
    pub fn new(models: Vec<Model>, layers: Vec<Summary>) -> Self {
        let model_names: Vec<String> = models.iter().map(|model| model.name.clone()).collect();
        let model_numbers = model_names.iter().cloned().zip(0..).collect();
        let first_irregular = (models.len() + PARADIGMS.all.len() + 1) as u16;
        let dictionary = Dictionary { model_names, first_irregular, layers, ..Dictionary::default() };
        Self { models, model_numbers, dictionary, ..Self::default() }
    }

    pub(super) fn read(layers: &[Layer]) -> Result<Dictionary> {
        let mut faults = vec![Vec::new(); layers.len()];
        let mut report = |place: usize, fault: Error| match layers[place].kind {
            Kind::Collatinus => Err(fault),
            _ => {
                faults[place].push(fault.to_string());
                Ok(())
            }
        };
        let texts = layers.iter().map(|layer| layer.text("modeles.la")).collect::<Result<Vec<_>>>()?;
        let models =
            models::read(&texts, layers.first().is_some_and(|layer| layer.kind == Kind::Collatinus), &mut report)?;
        if models.len() > 60_000 {
            return Err(Error::file(&texts[0].0, "too many models"));
        }
        let summary = |layer: &Layer| Summary {
            name: layer.name.clone(),
            is_collatinus: layer.kind == Kind::Collatinus,
            ..Summary::default()
        };
        let mut builder = Self::new(models, layers.iter().map(summary).collect());
        for file in ["lemmes.la", "lem_ext.la", "irregs.la", "vargraph.la"] {
            // Of two entries with one key the first is kept, so the layer that wins is read first.
            let order =
                (0..layers.len()).map(|place| if file == "vargraph.la" { place } else { layers.len() - 1 - place });
            for (place, layer) in order.map(|place| (place, &layers[place])) {
                let is_base = layer.kind == Kind::Collatinus;
                if file == if is_base { "vargraph.la" } else { "lem_ext.la" } {
                    continue;
                }
                let (name, text) = layer.text(file)?;
                let standing = match (layer.kind, file) {
                    (Kind::Personal, _) => standing::PERSONAL,
                    (_, "lem_ext.la") => standing::RARE,
                    _ => standing::COMMON,
                };
                for (number, line) in records(&text) {
                    let read = match file {
                        "irregs.la" => builder.irregular(line, is_base),
                        "vargraph.la" => builder.dictionary.respelling.add(line),
                        _ => builder.entry(line, Entry { standing, layer: place as u8, ..Entry::default() }, is_base),
                    };
                    read.or_else(|cause| report(place, Error::line(&name, number, cause)))?;
                }
                if is_base && file == "lemmes.la" && records(&text).next().is_none() {
                    return Err(Error::file(name, "it holds no lemma"));
                }
            }
        }
        builder.dictionary.layers.iter_mut().zip(faults).for_each(|(layer, faults)| layer.faults = faults);
        Ok(builder.finish())
    }

    fn add_stem(&mut self, (text, sounds): (CompactString, Sounds), entry: u32, paradigm: u16, number: u8) {
        if text.bytes().all(|letter| letter.is_ascii_lowercase()) {
            self.stems.push((text, Stem { entry, paradigm, number, inferred: 0, sounds }));
        }
    }

    /// The number of one of our own paradigms among the models.
    pub fn own_model(&self, paradigm: u16) -> u16 {
        self.models.len() as u16 + paradigm
    }

    fn model(&self, name: &str, is_base: bool) -> Result<u16, String> {
        let stand_in = STAND_INS.split_whitespace().find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='));
        let own = paradigms::find(name.strip_prefix(OWN_PREFIX).or(stand_in).unwrap_or(name)).filter(|_| !is_base);
        let listed = (name == LISTED).then_some(self.dictionary.first_irregular - 1);
        self.model_numbers.get(name).copied().or(listed).or(own.map(|own| self.own_model(own))).ok_or_else(|| {
            match (is_base, self.dictionary.has_collatinus()) {
                (true, _) => format!("modeles.la has no model '{name}'; do the two files come from one version?"),
                (_, true) => format!("there is no model '{name}'"),
                (_, false) => {
                    format!("there is no model '{name}'; if it is one of Collatinus, run 'priscian lexicon install'")
                }
            }
        })
    }

    /// Adds an entry without stems, and returns its number.
    pub fn push(&mut self, key: String, entry: Entry) -> u32 {
        self.dictionary.layers[entry.layer as usize].lemmata += 1;
        self.dictionary.entries.push(entry);
        let number = self.dictionary.keys.push(key.bytes());
        self.by_key.insert(key, number);
        number
    }

    /// Adds the stems of one spelling of a lemma that follows a paradigm of ours.
    pub fn add_own_stems(&mut self, entry: u32, paradigm: u16, spelling: &str, given: [&str; 2]) -> Result<(), String> {
        let (lemma, known) = sounds(spelling);
        for (number, stem) in
            PARADIGMS.all[paradigm as usize].stems_of(&lemma, given, !starts_with_capital(spelling))?
        {
            let (text, mut own) = sounds(&stem);
            // A stem made by rule has the marks of the lemma, as far as it has its letters.
            let shared =
                (1u32 << text.bytes().zip(lemma.bytes()).take_while(|pair| pair.0 == pair.1).count().min(16)) - 1;
            if own == Sounds::default() {
                let [long, short, v, u] = [known.long, known.short, known.v, known.u].map(|bits| bits & shared as u16);
                own = Sounds { long, short, v, u };
            }
            self.add_stem((text, own), entry, self.own_model(paradigm), number);
        }
        self.own_paradigms.insert(paradigm);
        Ok(())
    }

    fn add_model_stems(&mut self, entry: u32, paradigm: u16, spellings: &str, given: [&str; 2]) {
        let given = (1..).zip(given).filter(|given| !given.1.is_empty());
        let mut stems: Vec<(u8, String)> = Vec::new();
        for (number, listed) in given.clone() {
            stems.extend(listed.split(',').filter(|&stem| stem != "-").map(|stem| (number, stem.into())));
        }
        for spelling in spellings.split(',') {
            let letters: Vec<char> =
                spelling.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\u{306}').chars().collect();
            let model = &self.models[paradigm as usize];
            let ruled = model.stems.iter().filter(|rule| given.clone().all(|given| given.0 != *rule.0));
            stems.extend(ruled.filter_map(|(&number, rule)| {
                let (cut, added) = rule.as_ref().filter(|rule| !model.is_stray(&rule.1))?;
                Some((
                    number,
                    letters[..letters.len().checked_sub(*cut)?].iter().copied().chain(added.chars()).collect(),
                ))
            }));
        }
        stems.into_iter().for_each(|(number, stem)| self.add_stem(sounds(stem.trim()), entry, paradigm, number));
    }

    fn entry(&mut self, line: &str, mut entry: Entry, is_base: bool) -> Result<(), String> {
        // Modules often leave out the frequency.
        let fields: Vec<&str> = line.split('|').chain((!is_base).then_some("")).collect();
        let [head, model, first, second, note, frequency, ..] = fields[..] else {
            return Err("an entry needs six fields separated by '|'".into());
        };
        let (key, spellings) = head.split_once('=').unwrap_or((head, head));
        let (is_list, mut key, number) = (key.contains(','), plain_key(key), self.dictionary.entries.len() as u32);
        // Modules repeat a word to give it more spellings, without a digit.
        if is_list
            && !is_base
            && self
                .by_key
                .get(&key)
                .is_some_and(|&earlier| self.dictionary.entries[earlier as usize].layer == entry.layer)
        {
            key = (10..)
                .map(|digits: u32| format!("{key}{digits}"))
                .find(|key| !self.by_key.contains_key(key))
                .unwrap_or(key);
        }
        match self.by_key.get(&key).map(|&earlier| self.dictionary.entries[earlier as usize].layer) {
            Some(layer) if layer == entry.layer && !is_base => {
                return Err(format!(
                    "the key '{key}' is taken by an earlier line; add a digit to tell homographs apart"
                ));
            }
            Some(_) => return Ok(()),
            None if model.is_empty() && is_base => return Ok(()),
            None if !key.starts_with(char::is_alphabetic) && !is_base => return Err("the entry has no lemma".into()),
            None => {}
        }
        entry.model = self.model(model.trim(), is_base)?;
        let words = note.split([' ', ',']).filter_map(|word| Genders::from_short(word.strip_suffix('.')?));
        entry.genders = words.fold(Genders::default(), Genders::or).bits() as u8;
        let plain = noted_part(note).unwrap_or(if entry.genders == 0 { b'd' } else { b'n' });
        entry.part = if let Some(model) = self.models.get(entry.model as usize) {
            let part = model.part.or(noted_part(note)).unwrap_or(if model.endings.len() > 3 { b'p' } else { b'd' });
            self.add_model_stems(number, entry.model, spellings, [first, second]);
            part
        } else if let Some(own) = self.dictionary.own_paradigm(entry.model) {
            let mut added = spellings.split(',').map(|spelling| {
                self.add_own_stems(
                    number,
                    own,
                    spelling.trim().trim_end_matches(|c: char| c.is_ascii_digit()),
                    [first, second],
                )
            });
            // A further spelling that fits no rule is only an abbreviation or a variant.
            added.next().transpose()?;
            added.for_each(drop);
            match PARADIGMS.all[own as usize].group {
                Some(Group::Noun) => b'n',
                Some(Group::Adjective) => b'a',
                Some(Group::Verb) => b'v',
                _ => plain,
            }
        } else {
            plain
        };
        if let Some((category, index)) =
            note.split_once("LASLA:").and_then(|rest| rest.1.split(' ').next()?.split_once(':'))
        {
            entry.category = std::array::from_fn(|place| category.as_bytes().get(place).copied().unwrap_or(0));
            entry.index = index.bytes().next().filter(u8::is_ascii_alphanumeric).unwrap_or(0);
            entry.part = match entry.category[0] {
                b'A' => b'n',
                b'B' => b'v',
                b'C' => b'a',
                b'D' => b'm',
                b'E'..=b'L' => b'p',
                b'R' => b'r',
                b'S' | b'T' => b'c',
                b'U' => b'i',
                _ => b'd',
            };
        }
        let digits = frequency.trim().split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        entry.frequency = digits.parse::<u32>().map_or(1, |count| count.min(u16::MAX.into()) as u16);
        entry.is_name = starts_with_capital(&key).into();
        self.referred_keys.extend(note.split_once("cf.").map(|reference| (number, plain_key(reference.1))));
        self.push(key, entry);
        Ok(())
    }

    fn irregular_paradigm(&self, number: u16, deponent: bool) -> u16 {
        self.dictionary.first_irregular + number * 2 + u16::from(deponent)
    }

    fn irregular(&mut self, line: &str, is_base: bool) -> Result<(), String> {
        let [form, key, list] = line.split(':').collect::<Vec<_>>()[..] else {
            return Err("an irregular form needs three fields separated by ':'".into());
        };
        let list = numbers::list(list.split('!').next().unwrap_or_default())?;
        let Some(&entry) = self.by_key.get(&plain_key(key)) else {
            return if is_base { Ok(()) } else { Err(format!("no lexicon in use has the key '{key}'")) };
        };
        let Entry { model, part, .. } = self.dictionary.entries[entry as usize];
        let looks_deponent = part == b'v' && self.dictionary.headword(entry).ends_with("or");
        let deponent = self.models.get(model as usize).map_or(looks_deponent, |model| model.deponent);
        for number in list {
            self.add_stem(
                sounds(form.trim_end_matches('*').trim()),
                entry,
                self.irregular_paradigm(number, deponent),
                0,
            );
            self.irregular_cells.insert((number, deponent));
            let replaced = numbers::slot(number, deponent).filter(|_| form.ends_with('*'));
            self.dictionary.suppressed.extend(replaced.map(|slot| [entry, slot.bits()]));
        }
        Ok(())
    }

    fn endings(&self) -> Vec<(CompactString, Ending)> {
        let mut endings = Vec::new();
        let mut add = |marked: &str, paradigm: u16, stem: u8, rare: bool, slot: Option<Morph>| {
            let (text, Sounds { long, short, .. }) = sounds(marked);
            endings.extend(
                slot.map(|slot| (text, Ending { paradigm, stem, rank: rare.into(), slot: slot.bits(), long, short })),
            );
        };
        for (paradigm, model) in (0..).zip(&self.models) {
            for ending in &model.endings {
                add(&ending.text, paradigm, ending.stem, ending.rare, numbers::slot(ending.number, model.deponent));
            }
        }
        for &(number, deponent) in &self.irregular_cells {
            add("", self.irregular_paradigm(number, deponent), 0, false, numbers::slot(number, deponent));
        }
        for &own in &self.own_paradigms {
            endings.extend(
                PARADIGMS.all[own as usize].endings(self.own_model(own)).map(|(text, ending)| (text.into(), ending)),
            );
        }
        endings
    }

    pub fn finish(mut self) -> Dictionary {
        let endings = self.endings();
        let references = self.referred_keys.iter().filter_map(|(entry, key)| Some([*entry, *self.by_key.get(key)?]));
        self.dictionary.cross_references = references.collect();
        self.dictionary.suppressed.sort_unstable();
        let respelling = &mut self.dictionary.respelling;
        if respelling.has_levelling() {
            let stems = self.stems.iter().map(|(text, stem)| (respelling.level(text), *stem)).collect();
            let endings = endings.iter().map(|(text, ending)| (respelling.level(text), *ending)).collect();
            respelling.levelled = Some(Segmenter::new(Index::new(stems), Index::new(endings)));
        }
        Dictionary { segmenter: Segmenter::new(Index::new(self.stems), Index::new(endings)), ..self.dictionary }
    }
}
