//! What a tagger is made from.

use priscian_tagger::Decoder;
use std::path::PathBuf;

/// Whether to use a lexicon, and which copy.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Location {
    /// The one that the lexicon's environment variable names, or else an installed copy if there is one.
    #[default]
    Installed,
    Path(PathBuf),
    None,
}

/// `none`, or a path.
impl From<PathBuf> for Location {
    fn from(path: PathBuf) -> Self {
        if path.as_os_str() == "none" { Self::None } else { Self::Path(path) }
    }
}

/// Start from the default and change the fields you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// A model file; without one, the embedded model of the LASLA corpus.
    pub model: Option<PathBuf>,
    /// The data folder of Collatinus; its variable is `PRISCIAN_COLLATINUS`.
    pub collatinus: Location,
    /// Modules to stack on Collatinus: `.col` files or folders. Later ones replace earlier ones' lemmata.
    pub modules: Vec<PathBuf>,
    /// Stack the modules that `priscian lexicon add` copied in, before the others. On by default.
    pub added_modules: bool,
    /// The folder of the personal lexicon; its variable is `PRISCIAN_PERSONAL`.
    pub personal: Location,
    /// The LiLa Lemma Bank; its variable is `PRISCIAN_LILA`.
    pub lila: Location,
    /// The language of translations, such as `en`, the default, or `fr`.
    pub language: String,
    /// A file of your own links between Collatinus and the model's lemmata.
    pub links: Option<PathBuf>,
    /// Keep the lexicons, aligned with the model, in the user's cache folder. On by default.
    pub cache: bool,
    /// A file of context rules.
    pub rules: Option<PathBuf>,
    pub decoder: Decoder,
    /// Fill in [`Word::candidates`](crate::Word::candidates).
    pub candidates: bool,
    /// Fill in [`Word::explanation`](crate::Word::explanation).
    pub explain: bool,
    /// Keep what the input says about a word, and decode the rest around it.
    pub pin: bool,
    /// The most threads to use; without it, one for each core.
    pub threads: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            model: None,
            collatinus: Location::Installed,
            modules: Vec::new(),
            added_modules: true,
            personal: Location::Installed,
            lila: Location::Installed,
            language: "en".into(),
            links: None,
            cache: true,
            rules: None,
            decoder: Decoder::Context,
            candidates: false,
            explain: false,
            pin: false,
            threads: None,
        }
    }
}
