//! From annotated corpora to a model.
//!
//! The lexicon and the HMM are counted. The learned scorers then train on readings from lexicons
//! that each lack one part of the corpus, so that they meet unseen words as they will in use.
//! Work is cut into fixed shares, so the model does not depend on the number of threads.
//!
//! This crate serves the other Priscian crates and may change in any release.

mod adapt;
mod corpus;
mod crf;
mod examples;
mod import;
mod network;
mod sources;
mod tune;

pub use corpus::Corpus;
pub use import::import;

use examples::Examples;
use priscian_corpus::Result;
use priscian_lemmatiser::collatinus::Dictionary;
use priscian_tagger::calibration::Calibration;
use priscian_tagger::choose::{Mixture, Scorers};
use priscian_tagger::{Context, Model, Rules};
use sources::Sources;

/// How much of a model to train.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Effort {
    /// Only what is counted: the lexicon and the HMM.
    Counts,
    Quick,
    #[default]
    Full,
}

#[derive(Default)]
pub struct Options<'a> {
    pub name: String,
    pub credit: String,
    pub effort: Effort,
    /// Passes of the network over the corpus, if not those that the effort implies.
    pub epochs: Option<usize>,
    /// With it the scorers learn to weigh its readings too. None of its entries is stored.
    pub collatinus: Option<&'a Dictionary>,
    /// A model to adapt.
    pub base: Option<&'a Model>,
    pub rules: Rules,
}

/// Hears how far training has come.
pub trait Progress: Sync {
    fn begin(&self, _stage: &str, _steps: usize) {}
    fn step(&self) {}
    fn note(&self, _message: &str) {}
}

impl Progress for () {}

pub fn train(corpus: &Corpus, options: &Options, progress: &dyn Progress) -> Result<Model> {
    progress.begin("Counting", 1);
    let layout = examples::Layout::new(&corpus.sentences);
    let sources = Sources::new(corpus, &layout, options.base);
    let mut record = options.base.map(|base| base.record.clone()).unwrap_or_default();
    record.name.clone_from(&options.name);
    record.credit = [record.credit.as_str(), &options.credit].join(" ").trim().into();
    record.files.extend(corpus.files.iter().cloned());
    record.remember(corpus.sentences.iter());
    let (lexicon, hmm) = rayon::join(|| sources.lexicon(None), || sources.hmm(corpus));
    let mut model =
        Model { record, lexicon: lexicon?, hmm, hmm_calibration: Calibration::default(), context: None, checksum: 0 };
    if options.effort == Effort::Counts {
        return Ok(model);
    }

    let mut examples = Examples::new(&corpus.sentences, &layout, &sources, &model.hmm, options.collatinus, progress)?;
    let base = options.base.and_then(|base| base.context.as_ref());
    let rules = Rules::try_from(
        base.map(|base| String::from(base.rules.clone())).unwrap_or_default() + &String::from(options.rules.soft()),
    )?;
    let quick = options.effort == Effort::Quick;
    let crf = crf::train(&examples, &rules, base.map(|base| &base.crf), if quick { 1 } else { 3 }, progress);
    let network = network::train(&examples, base.map(|base| &base.network), options.epochs, quick, progress);
    examples.encode_held_out(&network);

    progress.begin("Calibrating", 1);
    let mixture = Mixture { network: 0.6, crf: 0.4, hmm: 0.0 };
    let mut context = Context { network, crf, rules, mixture, calibration: Calibration::default() };
    context.mixture = tune::mixture(&examples, &model.hmm, &context, progress);
    context.calibration = tune::calibration(&examples, Scorers::Context(&model.hmm, &context, context.mixture));
    model.hmm_calibration = tune::calibration(&examples, Scorers::Hmm(&model.hmm));
    model.context = Some(context);
    Ok(model)
}
