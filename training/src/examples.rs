//! The corpus as the scorers will see new text: each word with the readings of a lexicon that
//! has not seen its part of the corpus.

use crate::Progress;
use crate::sources::Sources;
use ahash::AHashMap;
use priscian_corpus::{Analysis, Result, Sentence};
use priscian_lemmatiser::collatinus::Dictionary;
use priscian_lemmatiser::{Aligned, Lemmatiser, Overrides, Query};
use priscian_tagger::hmm::Hmm;
use priscian_tagger::network::Network;
use priscian_tagger::style::{Shape, Style, is_word};
use priscian_tagger::{Item, PASSAGE_TOKENS, TagCache, WordType};
use rayon::prelude::*;
use std::ops::Range;

pub const FOLDS: usize = 12;
/// Longer sentences are cut, which keeps batches even.
const LONGEST: usize = 70;
/// The most words that are kept from the scorers, to tune and calibrate them on.
const HELD_OUT_WORDS: usize = 24_000;

pub struct Passage {
    pub sentences: Range<usize>,
    pub fold: usize,
    pub held_out: bool,
}

/// How the corpus is cut into passages and folds.
pub struct Layout {
    pub passages: Vec<Passage>,
}

impl Layout {
    pub fn new(sentences: &[Sentence]) -> Self {
        let total: usize = sentences.iter().map(|sentence| sentence.tokens.len()).sum();
        let size = (total / 400).clamp(1, PASSAGE_TOKENS / 2);
        // A fold is made of stretches as long as a short work, which keeps a work's own words together.
        let stretch = (total / FOLDS).clamp(1, 12_000);
        let every = (total / HELD_OUT_WORDS).max(10);
        let (mut passages, mut first, mut before, mut seen) = (Vec::new(), 0, 0, 0);
        for (place, sentence) in sentences.iter().enumerate() {
            seen += sentence.tokens.len();
            if seen - before >= size || place + 1 == sentences.len() {
                passages.push(Passage {
                    sentences: first..place + 1,
                    fold: before / stretch % FOLDS,
                    held_out: passages.len() % every == every - 1,
                });
                (first, before) = (place + 1, seen);
            }
        }
        Self { passages }
    }
}

/// One word as one lexicon sees it.
#[derive(Clone, Copy, Default)]
pub struct View {
    pub word: u32,
    /// One bit for each right choice.
    pub right: u32,
    /// Those of them that also have the right part in a compound tense, if any has.
    pub best: u32,
}

/// Without Collatinus, and with it if training has it.
pub type Example = [View; 2];

pub struct Text {
    pub examples: Vec<Example>,
    pub sentences: Vec<Range<usize>>,
    pub held_out: bool,
}

pub struct Examples {
    pub types: Vec<WordType>,
    pub texts: Vec<Text>,
}

struct Viewer<'a> {
    lemmatisers: Vec<Lemmatiser<'a>>,
    hmm: &'a Hmm,
    tags: TagCache,
    known: AHashMap<(String, Shape, bool, priscian_lemmatiser::Habits), [u32; 2]>,
    types: Vec<WordType>,
}

impl Viewer<'_> {
    fn view(&mut self, query: Query, shape: Shape, gold: Option<&Analysis>) -> Example {
        let places = *self.known.entry((query.form.into(), shape, query.enclitic, query.habits)).or_insert_with(|| {
            let first = self.types.len() as u32;
            self.types.extend(
                self.lemmatisers
                    .iter()
                    .map(|&lemmatiser| WordType::new(lemmatiser, self.hmm, query, shape, &mut self.tags)),
            );
            [first, self.types.len() as u32 - 1]
        });
        places.map(|place| {
            let (word, Some(gold)) = (&self.types[place as usize], gold) else {
                return View { word: place, ..View::default() };
            };
            let right = word.mask(|choice| choice.matches(gold));
            let alike = word.mask(|choice| {
                choice.analysis.tag.is_compound_participle() == gold.tag.is_compound_participle()
                    && choice.morph().genders.allows(gold.tag.morph().genders)
            });
            View { word: place, right, best: if right & alike == 0 { right } else { right & alike } }
        })
    }

    fn text(&mut self, sentences: &[Sentence], passage: &Passage) -> Text {
        let style = Style::of(sentences);
        let mut random = fastrand::Rng::with_seed(passage.sentences.start as u64);
        let mut text = Text { examples: Vec::new(), sentences: Vec::new(), held_out: passage.held_out };
        for sentence in sentences {
            let first = text.examples.len();
            // Printed texts have capitals that mean nothing, which a corpus may lack.
            let blur = if passage.held_out {
                0.0
            } else if random.f32() < 0.03 {
                1.0
            } else {
                0.03
            };
            for (token, shape) in sentence.tokens.iter().zip(style.shapes(sentence)) {
                for (part, word) in token.words.iter().enumerate().filter(|word| is_word(&word.1.form)) {
                    let blurred = random.f32() < if text.examples.len() == first { 0.5 } else { blur };
                    let shape = if part > 0 {
                        Shape::Small
                    } else if blurred {
                        Shape::Unknown
                    } else {
                        shape
                    };
                    let query = Query {
                        form: &word.form,
                        capital: shape != Shape::Small,
                        enclitic: part > 0,
                        habits: style.habits,
                    };
                    text.examples.push(self.view(query, shape, word.analysis.as_ref()));
                }
            }
            let (end, words) = (text.examples.len(), text.examples.len() - first);
            let length = words.div_ceil(words.div_ceil(LONGEST).max(1)).max(1);
            text.sentences.extend((first..end).step_by(length).map(|start| start..end.min(start + length)));
        }
        text
    }
}

impl Examples {
    pub fn new(
        sentences: &[Sentence],
        layout: &Layout,
        sources: &Sources,
        hmm: &Hmm,
        collatinus: Option<&Dictionary>,
        progress: &dyn Progress,
    ) -> Result<Self> {
        progress.begin("Finding readings", FOLDS);
        let of_fold = |fold: usize| {
            let lexicon = sources.lexicon(Some(fold))?;
            let aligned = collatinus
                .map(|dictionary| Aligned::new(dictionary.clone(), &lexicon, &Overrides::default()))
                .transpose()?;
            let lemmatisers = [None].into_iter().chain(aligned.as_ref().map(Some)).map(|collatinus| Lemmatiser {
                lexicon: &lexicon,
                collatinus,
                bank: None,
            });
            let mut viewer = Viewer {
                lemmatisers: lemmatisers.collect(),
                hmm,
                tags: TagCache::default(),
                known: AHashMap::new(),
                types: Vec::new(),
            };
            let passages = layout.passages.iter().filter(|passage| passage.fold == fold);
            let texts = passages.map(|passage| viewer.text(&sentences[passage.sentences.clone()], passage)).collect();
            progress.step();
            Ok(Self { types: viewer.types, texts })
        };
        let mut all = Self { types: Vec::new(), texts: Vec::new() };
        for mut fold in (0..FOLDS).into_par_iter().map(of_fold).collect::<Result<Vec<_>>>()? {
            let views = fold.texts.iter_mut().flat_map(|text| text.examples.iter_mut().flatten());
            views.for_each(|view| view.word += all.types.len() as u32);
            all.types.append(&mut fold.types);
            all.texts.append(&mut fold.texts);
        }
        Ok(all)
    }

    pub fn items(&self, examples: &[Example], side: usize) -> Vec<Item<'_>> {
        examples.iter().map(|example| Item::new(&self.types[example[side].word as usize])).collect()
    }

    pub fn encode_held_out(&mut self, network: &Network) {
        for view in self.texts.iter().filter(|text| text.held_out).flat_map(|text| text.examples.iter().flatten()) {
            network.encode(&mut self.types[view.word as usize]);
        }
    }
}
