//! What the page asks for, and the history of changes.

use crate::layout::Layout;
use crate::readings::{self, Entered};
use crate::search::{self, Target};
use crate::text::{Place, Refusal, Text, is_fixed};
use crate::{Engine, decode, structure};
use priscian_corpus::Word;
use priscian_corpus::spelling::fold;
use priscian_dictionary::import::genders;
use priscian_dictionary::module::Lemma;
use serde::Deserialize;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// A step of the history holds a pointer for each sentence, so a long text keeps fewer.
const HISTORY_POINTERS: usize = 10_000_000;

#[derive(Deserialize)]
pub struct Request {
    /// The revision that the page shows.
    pub revision: u64,
    pub at: Place,
    /// Under this confidence a word is doubtful.
    pub threshold: f32,
    change: Option<Change>,
    /// Where to go afterwards.
    go: Option<Target>,
    #[serde(default)]
    backwards: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Change {
    /// By its place in the list, from 0.
    Choose(usize),
    Enter(Entered),
    AcceptWord,
    AcceptSentence,
    Uncheck,
    ApplyTo(Vec<Place>),
    AddLemma {
        lemma: String,
        paradigm: String,
        stems: [String; 2],
        gender: String,
        translation: String,
    },
    Divide(String),
    Link(Place),
    Unlink,
    Boundary,
    Mend(String),
    Cite(String),
    Clause(String),
    Undo,
    Redo,
}

#[derive(Clone, Default)]
pub struct Outcome {
    pub at: Place,
    /// The words that decoding changed.
    pub changed: Vec<Place>,
    pub note: String,
    pub is_refused: bool,
}

pub struct Editing {
    pub text: Text,
    pub layout: Layout,
    pub engine: Box<dyn Engine>,
    pub revision: u64,
    /// The text before each change, with the place of the change; and the same for what was undone.
    pub history: [Vec<(Text, Place)>; 2],
    /// The last word that was looked at, as the tagger saw it at that revision.
    seen: RefCell<Option<(u64, Place, Word)>>,
}

impl Editing {
    pub fn new(text: Text, engine: Box<dyn Engine>) -> Self {
        Self {
            layout: Layout::of(&text),
            text,
            engine,
            revision: 0,
            history: Default::default(),
            seen: RefCell::default(),
        }
    }

    pub fn unbiased(&self, at: Place) -> Word {
        let mut seen = self.seen.borrow_mut();
        seen.take_if(|seen| (seen.0, seen.1) != (self.revision, at));
        seen.get_or_insert_with(|| (self.revision, at, decode::unbiased(&*self.engine, &self.text, at))).2.clone()
    }

    pub fn answer(&mut self, request: &Request) -> Outcome {
        let at = self.text.clamp(request.at);
        let mut attempt = || {
            let mut outcome =
                match &request.change {
                    None => Outcome { at, ..Outcome::default() },
                    Some(_) if request.revision != self.revision => return Err(
                        "The text was changed in another tab, so this change was not made. The page is now up to date."
                            .into(),
                    ),
                    Some(Change::Undo) => self.travel(0)?,
                    Some(Change::Redo) => self.travel(1)?,
                    Some(change) => self.change(change, at)?,
                };
            if let Some(target) = &request.go {
                (outcome.at, outcome.note) =
                    search::seek(&self.text, self.layout, outcome.at, target, request.backwards, request.threshold)?;
            }
            Ok(outcome)
        };
        attempt().unwrap_or_else(|note: Refusal| Outcome { at, note, is_refused: true, ..Outcome::default() })
    }

    /// Undoes (0) or redoes (1).
    fn travel(&mut self, way: usize) -> Result<Outcome, Refusal> {
        let (text, at) =
            self.history[way].pop().ok_or(["There is nothing to undo.", "There is nothing to redo."][way])?;
        self.history[1 - way].push((std::mem::replace(&mut self.text, text), at));
        self.revision += 1;
        Ok(Outcome { at: self.text.clamp(at), note: ["Undone.", "Redone."][way].into(), ..Outcome::default() })
    }

    /// Works on a copy, so that a refused change leaves no trace.
    fn change(&mut self, change: &Change, mut at: Place) -> Result<Outcome, Refusal> {
        let (engine, mut text, from) = (&*self.engine, self.text.clone(), at);
        let (mut touched, mut note) = (BTreeSet::from([at.0]), String::new());
        let listed = || readings::listed(self.text.word(from), &self.unbiased(from)).0;
        match change {
            Change::Choose(number) => readings::set(
                engine,
                &mut text,
                at,
                listed().get(*number).ok_or("There is no reading with that number.")?.analysis.clone(),
            ),
            Change::Enter(entered) => readings::set(engine, &mut text, at, entered.analysis(&listed())?),
            Change::AcceptWord => readings::check(text.word_mut(at)),
            Change::AcceptSentence => {
                text.sentence_mut(at.0).words_mut().for_each(readings::check);
                at = text.clamp(Place(at.0, usize::MAX, usize::MAX));
            }
            Change::Uncheck => text.word_mut(at).clear(),
            Change::ApplyTo(places) => {
                let (analysis, offered) = (
                    text.word(at).analysis.clone().ok_or("This word has no analysis.")?,
                    search::occurrences(&text, at),
                );
                for &place in places.iter().filter(|place| offered.binary_search(place).is_ok()).chain([&at]) {
                    readings::set(engine, &mut text, place, analysis.clone());
                    touched.insert(place.0);
                }
                note = format!("Applied to {} more.", places.len());
            }
            Change::AddLemma { lemma, paradigm, stems, gender, translation } => {
                let translation =
                    Some((engine.language().into(), translation.clone())).filter(|_| !translation.trim().is_empty());
                let genders = genders(gender).ok_or("The gender is m, f or n.")?;
                let new = Lemma {
                    lemma: lemma.trim().into(),
                    paradigm: paradigm.clone(),
                    stems: stems.clone().map(|stem| stem.trim().into()),
                    genders,
                    translation,
                };
                let (key, wiser) = engine.with_lemma(&new).map_err(|error| error.to_string())?;
                let paradigms = wiser.dictionary().map_err(|error| error.to_string())?.inflect(&key);
                let forms: BTreeSet<_> =
                    paradigms.iter().flat_map(|paradigm| &paradigm.forms).map(|form| fold(&form.form)).collect();
                touched.extend(
                    text.words()
                        .filter(|word| !is_fixed(word.1) && forms.contains(&fold(&word.1.form)))
                        .map(|word| word.0.0),
                );
                note = format!("{} is now in your personal lexicon.", new.lemma);
                self.engine = wiser;
            }
            Change::Divide(parts) => structure::divide(engine, &mut text, at, parts)?,
            Change::Link(other) => readings::link(engine, &mut text, at, Some(*other))?,
            Change::Unlink => readings::link(engine, &mut text, at, None)?,
            Change::Boundary => {
                at = structure::toggle_boundary(&mut text, at)?;
                touched = BTreeSet::from([at.0, at.0.min(from.0)]);
            }
            Change::Mend(form) => structure::mend(engine, &mut text, at, form)?,
            Change::Cite(citation) => structure::set_citation(&mut text, at, citation)?,
            Change::Clause(code) => readings::set_clause(text.word_mut(at), code)?,
            Change::Undo | Change::Redo => {}
        }
        let changed = decode::again(&*self.engine, &mut text, &touched);
        let [done, undone] = &mut self.history;
        done.drain(..done.len().saturating_sub(HISTORY_POINTERS / text.len()));
        done.push((std::mem::replace(&mut self.text, text), from));
        undone.clear();
        // A word's own choice does not change what the tagger offers for it.
        if let (Change::Choose(_), Some(seen)) = (change, self.seen.get_mut()) {
            seen.0 += 1;
        }
        self.revision += 1;
        Ok(Outcome { at: self.text.clamp(at), changed, note, is_refused: false })
    }
}
