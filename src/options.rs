//! What a tagger is made from.

use priscian_tagger::Decoder;
use std::path::PathBuf;

/// Whether to use the Collatinus lexicon, and which copy.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Collatinus {
    /// The one that `PRISCIAN_COLLATINUS` names, or else an installed copy if there is one.
    #[default]
    Installed,
    Folder(PathBuf),
    None,
}

/// `none`, or a folder.
impl From<PathBuf> for Collatinus {
    fn from(path: PathBuf) -> Self {
        if path.as_os_str() == "none" { Self::None } else { Self::Folder(path) }
    }
}

/// Start from the default and change the fields you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// A model file; without one, the embedded model of the LASLA corpus.
    pub model: Option<PathBuf>,
    pub collatinus: Collatinus,
    /// A file of your own links between Collatinus and the model's lemmata.
    pub links: Option<PathBuf>,
    /// Keep the alignment of Collatinus with the model in the user's cache folder. On by default.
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
            collatinus: Collatinus::Installed,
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
