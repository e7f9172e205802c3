//! A tagger's lexicons, asked about single words.

use crate::lexicons::{open_layers, places};
use crate::{Options, Paradigm, Reading, Result, Tagger};
use priscian_dictionary::module::{Lemma, Module};
use priscian_dictionary::{Dictionary, Translations};
use priscian_lemmatiser::collatinus::Layer;

impl Tagger {
    /// Every reading of a word out of context, the most frequent first. A word that no lexicon
    /// knows has none.
    ///
    /// ```
    /// let tagger = priscian::Tagger::new(&priscian::Options::default())?;
    /// let readings = tagger.analyse("attuli")?;
    /// assert_eq!(readings[0].analysis.lemma, "affero");
    /// # Ok::<(), priscian::Error>(())
    /// ```
    pub fn analyse(&self, word: &str) -> Result<Vec<Reading>> {
        let word = word.trim();
        let is_word = !word.is_empty() && word.chars().count() <= priscian_corpus::limits::WORD_LENGTH;
        Ok(if is_word { self.dictionary(&[])?.analyse(word) } else { Vec::new() })
    }

    /// The declension or conjugation of each word that has this lemma. `populus 2` names a homograph.
    ///
    /// ```
    /// let tagger = priscian::Tagger::new(&priscian::Options::default())?;
    /// let paradigms = tagger.inflect("rosa")?;
    /// assert!(paradigms[0].forms.iter().any(|form| form.description == "genitive plural"));
    /// # Ok::<(), priscian::Error>(())
    /// ```
    pub fn inflect(&self, lemma: &str) -> Result<Vec<Paradigm>> {
        Ok(self.dictionary(&[])?.inflect(lemma))
    }

    /// Writes to the personal lexicon, which only a tagger made afterwards knows. Returns the
    /// entry's key, and whether it is new.
    pub(crate) fn add_lemma(&self, new: &Lemma, options: &Options) -> Result<(String, bool)> {
        let folder = places::personal_to_change(&options.personal)?;
        Module::new(self.dictionary(&[])?).edit(&folder, |module| module.add(new, || self.layers()))
    }

    /// The files of Collatinus, the modules and the personal lexicon, read anew.
    pub(crate) fn layers(&self) -> Result<Vec<Layer>> {
        open_layers(self.lexicons.stack.as_ref().map_or(&[], |stack| &stack.paths))
    }

    /// `chosen` names the lexicons to ask, unless it is empty.
    pub(crate) fn dictionary<'a>(&'a self, chosen: &'a [String]) -> Result<Dictionary<'a>> {
        let translations = match self.translations.get() {
            Some(translations) => translations,
            None => {
                let read = Translations::read(&self.layers()?, &self.language)?;
                self.translations.get_or_init(|| read)
            }
        };
        Ok(Dictionary { reference: self.reference(), translations, chosen })
    }
}
