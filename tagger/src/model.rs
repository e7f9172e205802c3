//! The model and its file.

use crate::calibration::Calibration;
use crate::choose::{Decoder, Mixture, Scorers};
use crate::crf::Crf;
use crate::hmm::Hmm;
use crate::network::Network;
use crate::rules::Rules;
use priscian_corpus::envelope::Envelope;
use priscian_corpus::flat::raw;
use priscian_corpus::{Error, Result, Sentence, hash, spelling};
use priscian_lemmatiser::Lexicon;
use serde::{Deserialize, Serialize};

/// Any change to what is stored, or to how a stored hash is made, needs a new version and a
/// reader for the old one.
const FILE: Envelope = Envelope { signature: *b"PRISCIAN", version: 1, noun: "model" };

/// What a model was trained on.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Record {
    pub name: String,
    /// Who made the corpus, and under which licence.
    pub credit: String,
    pub files: Vec<(String, u64)>,
    /// The smallest fingerprints of the sentences, sorted: a fair sample that holds no text.
    #[serde(with = "raw")]
    sample: Vec<u32>,
}

impl Record {
    const SAMPLE: usize = 16_384;

    /// None for a sentence so short that two works may share it.
    fn fingerprint(sentence: &Sentence) -> Option<u32> {
        let words = sentence.tokens.iter().filter(|token| !token.is_punctuation() && token.form != "_");
        let (count, print) = words.fold((0, 0), |(count, print), token| {
            (count + 1, hash::mix(print, hash::text(&spelling::fold(&token.form))))
        });
        (count >= 6).then_some(print)
    }

    pub fn remember<'a>(&mut self, sentences: impl Iterator<Item = &'a Sentence>) {
        let limit = self.limit();
        self.sample.extend(sentences.filter_map(Self::fingerprint).filter(|&print| print <= limit));
        self.sample.sort_unstable();
        self.sample.dedup();
        self.sample.truncate(Self::SAMPLE);
    }

    fn limit(&self) -> u32 {
        self.sample.get(Self::SAMPLE - 1).copied().unwrap_or(u32::MAX)
    }

    /// The share of these sentences that training saw, as far as the sample can tell.
    pub fn overlap(&self, sentences: &[Sentence]) -> f32 {
        let prints: Vec<u32> =
            sentences.iter().filter_map(Self::fingerprint).filter(|&print| print <= self.limit()).collect();
        prints.iter().filter(|print| self.sample.binary_search(print).is_ok()).count() as f32
            / prints.len().max(1) as f32
    }
}

/// The learned scorers.
#[derive(Serialize, Deserialize)]
pub struct Context {
    pub network: Network,
    pub crf: Crf,
    /// The soft rules that the CRF has weights for.
    pub rules: Rules,
    pub mixture: Mixture,
    pub calibration: Calibration,
}

#[derive(Serialize, Deserialize)]
pub struct Model {
    pub record: Record,
    pub lexicon: Lexicon,
    pub hmm: Hmm,
    pub hmm_calibration: Calibration,
    pub context: Option<Context>,
    /// Of the file that it was read from.
    #[serde(skip)]
    pub checksum: u64,
}

impl Model {
    /// `name` is for messages.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self> {
        let (model, checksum): (Self, u64) = FILE.open(bytes).map_err(|cause| Error::file(name, cause))?;
        let scorers = model.context.as_ref().is_none_or(|context| context.network.is_sound() && context.crf.is_sound());
        if !(scorers && model.lexicon.is_sound() && model.hmm.is_sound()) {
            return Err(Error::file(
                name,
                "the model is damaged (its tables do not fit together); copy or build it again",
            ));
        }
        Ok(Self { checksum, ..model })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        FILE.seal(self)
    }

    /// A model without learned scorers decodes with its HMM.
    pub fn scorers(&self, decoder: Decoder) -> Scorers<'_> {
        match (decoder, &self.context) {
            (Decoder::Frequency, _) => Scorers::Frequency,
            (Decoder::Context, Some(context)) => Scorers::Context(&self.hmm, context, context.mixture),
            _ => Scorers::Hmm(&self.hmm),
        }
    }
}
