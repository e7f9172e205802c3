//! Stems and endings put together again.

use super::{EntryId, Reference};
use crate::search::Shelf;
use crate::segmenter::{Ending, Sounds, Stem};
use crate::slots;
use ahash::AHashMap;
use compact_str::CompactString;
use priscian_corpus::spelling::{fold, is_vowel};
use priscian_corpus::{Genders, Morph, Upos};

/// What a lexicon says about a word as a whole.
#[derive(Clone, Debug)]
pub struct Headword {
    pub id: EntryId,
    /// As its own lexicon spells it, folded.
    pub lemma: String,
    pub index: Option<char>,
    pub upos: Upos,
    pub genders: Genders,
    pub is_name: bool,
    /// How often the corpus has it.
    pub count: u32,
    pub lexicon: String,
    pub paradigm: String,
    /// Where its translation is listed, and the key that it refers to for one; empty for none.
    pub key: String,
    pub see: Option<String>,
}

impl Headword {
    pub(super) fn blank() -> Self {
        let (lemma, lexicon, paradigm, key) = Default::default();
        Self {
            id: EntryId(Shelf::BuiltIn, 0),
            lemma,
            index: None,
            upos: Upos::X,
            genders: Genders::default(),
            is_name: false,
            count: 0,
            lexicon,
            paradigm,
            key,
            see: None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    /// With *v* and the quantities, as far as the lexicon knows them.
    pub text: String,
    pub slot: Morph,
    pub is_rare: bool,
    /// Its stem was inferred from similar words, and no form shows it.
    pub is_inferred: bool,
}

/// One shelf's stems by entry and endings by paradigm, and the corpus's forms by lexeme.
#[derive(Default)]
pub(super) struct Pieces {
    stems: AHashMap<u32, Vec<(CompactString, Stem)>>,
    endings: AHashMap<(u16, u8), Vec<(CompactString, Ending)>>,
    attested: AHashMap<u32, Vec<(CompactString, Morph, u32)>>,
}

fn push_marked(letters: &str, sounds: Sounds, out: &mut String) {
    for (place, letter) in letters.chars().enumerate() {
        let has = |bits: u16| place < 16 && bits >> place & 1 == 1;
        let vowel = "aeiouy".find(letter).filter(|_| !has(sounds.v));
        match vowel {
            Some(vowel) if has(sounds.long) => out.extend("āēīōūȳ".chars().nth(vowel)),
            Some(5) if has(sounds.short) => out.push_str("y\u{306}"),
            Some(vowel) if has(sounds.short) => out.extend("ăĕĭŏŭ".chars().nth(vowel)),
            _ => out.push(if has(sounds.v) { 'v' } else { letter }),
        }
    }
}

impl<'a> Reference<'a> {
    fn pieces(self, shelf: Shelf) -> &'a Pieces {
        self.indexes.pieces[shelf as usize].get_or_init(|| {
            let (lexicon, aligned, mut pieces) =
                (self.lemmatiser.lexicon, self.lemmatiser.aligned(shelf), Pieces::default());
            let segmenter = aligned.map_or(&lexicon.segmenter, |aligned| &aligned.dictionary.segmenter);
            for (text, stems) in segmenter.stems.iter() {
                stems.iter().for_each(|stem| pieces.stems.entry(stem.entry).or_default().push((text.into(), *stem)));
            }
            for (text, endings) in
                segmenter.endings.iter().filter(|ending| ending.0.bytes().all(|letter| letter.is_ascii_lowercase()))
            {
                endings.iter().for_each(|ending| {
                    pieces.endings.entry((ending.paradigm, ending.stem)).or_default().push((text.into(), *ending))
                });
            }
            for (form, entries) in lexicon
                .forms
                .iter()
                .filter(|form| aligned.is_none() && form.0.bytes().all(|letter| letter.is_ascii_lowercase()))
            {
                for &entry in entries {
                    pieces.attested.entry(entry.lexeme).or_default().push((
                        form.into(),
                        lexicon.morph(lexicon.entry_tag(entry)),
                        entry.count(),
                    ));
                }
            }
            pieces
        })
    }

    /// Every form of an entry, the usual one of each cell first.
    pub fn forms(self, id: EntryId) -> Vec<Form> {
        let (pieces, dictionary) =
            (self.pieces(id.0), self.lemmatiser.aligned(id.0).map(|aligned| &aligned.dictionary));
        let mut forms = Vec::new();
        let (stems, attested) = (
            pieces.stems.get(&id.1).map_or(&[][..], Vec::as_slice),
            pieces.attested.get(&id.1).map_or(&[][..], Vec::as_slice),
        );
        let uses =
            |letters: &str| attested.iter().filter(|seen| seen.0.starts_with(letters)).map(|seen| seen.2).sum::<u32>();
        for (letters, stem) in stems {
            // As *tetul-* beside *tul-*.
            let is_minor =
                stems.iter().any(|other| other.1.number == stem.number && uses(&other.0) > uses(letters) * 4);
            // Our own tables mark the long vowels only.
            let is_ours = dictionary.is_none_or(|dictionary| dictionary.own_paradigm(stem.paradigm).is_some());
            for (ending_letters, ending) in pieces.endings.get(&(stem.paradigm, stem.number)).into_iter().flatten() {
                if dictionary.is_some_and(|dictionary| dictionary.is_suppressed(id.1, stem.paradigm, ending.slot)) {
                    continue;
                }
                let mut text = String::new();
                push_marked(letters, if dictionary.is_none() { Sounds::default() } else { stem.sounds }, &mut text);
                // An ending does not record its v, but between a vowel and i or e, u is one.
                let joined = [letters.as_bytes(), ending_letters.as_bytes()].concat();
                let is_v = |&at: &usize| {
                    at > 0
                        && joined[at] == b'u'
                        && is_vowel(joined[at - 1])
                        && matches!(joined.get(at + 1), Some(b'i' | b'e'))
                };
                let v = (letters.len()..joined.len().min(letters.len() + 16))
                    .filter(is_v)
                    .fold(0, |bits, at| bits | 1 << (at - letters.len()));
                let v = if is_ours { 0 } else { v & !(ending.long | ending.short) };
                push_marked(
                    ending_letters,
                    Sounds { long: ending.long, short: if is_ours { 0 } else { ending.short }, v, u: 0 },
                    &mut text,
                );
                forms.push(Form {
                    text,
                    slot: Morph::from_bits(ending.slot),
                    is_rare: ending.rank > 0 || is_minor,
                    is_inferred: stem.inferred != 0,
                });
            }
        }
        forms.retain(|form| !form.text.is_empty());
        if id.0 == Shelf::BuiltIn {
            correct_by_corpus(&mut forms, attested);
        }
        forms.sort_by_key(|form| (form.slot, form.is_rare, form.is_inferred));
        forms
    }
}

/// A fitted paradigm knows no irregular forms, nor which of a cell's endings a word takes. Where
/// the corpus fills a cell, it decides.
fn correct_by_corpus(forms: &mut Vec<Form>, attested: &[(CompactString, Morph, u32)]) {
    let mut cells: Vec<Morph> = forms.iter().map(|form| form.slot).collect();
    // A word that fits no paradigm has one form without features.
    if attested.iter().any(|seen| seen.1.case.is_some() || seen.1.mood.is_some())
        && cells.iter().all(|&cell| cell == Morph::default())
    {
        (cells, *forms) = Default::default();
    }
    for &(_, morph, count) in attested {
        if count > 1 && !cells.iter().any(|&cell| slots::fits(cell, morph)) {
            let mut cell = morph;
            cell.degree = cell.degree.filter(|&degree| degree != priscian_corpus::Degree::Positive);
            cell.person = cell.person.filter(|_| cell.mood.is_some());
            cells.push(cell);
        }
    }
    cells.sort();
    cells.dedup();
    for cell in cells {
        let mut seen: Vec<(&str, u32)> = Vec::new();
        for (text, _, count) in attested.iter().filter(|seen| slots::fits(cell, seen.1)) {
            match seen.iter_mut().find(|known| known.0 == text) {
                Some(known) => known.1 += count,
                None => seen.push((text, *count)),
            }
        }
        seen.sort_by_key(|seen| std::cmp::Reverse(seen.1));
        let most = seen.first().map_or(0, |seen| seen.1);
        // One word alone may be an annotator's slip.
        for form in forms.iter_mut().filter(|form| form.slot == cell && most > 2) {
            form.is_rare = true;
        }
        for (text, count) in seen {
            let is_rare = count * 4 < most || most <= 2;
            match forms.iter_mut().find(|form| form.slot == cell && fold(&form.text) == text) {
                Some(form) => (form.is_rare, form.is_inferred) = (form.is_rare && is_rare, false),
                None if count > 1 => forms.push(Form { text: text.into(), slot: cell, is_rare, is_inferred: false }),
                None => {}
            }
        }
    }
}
