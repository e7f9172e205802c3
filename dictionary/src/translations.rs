//! What the lemmata mean, in one language.

use ahash::AHashMap;
use priscian_corpus::Result;
use priscian_lemmatiser::collatinus::Layer;
use priscian_lemmatiser::reference::Headword;

#[derive(Default)]
pub struct Translations {
    by_key: AHashMap<String, String>,
    /// All the languages that the lexicons have.
    pub languages: Vec<String>,
}

impl Translations {
    /// Later layers replace the translations of earlier ones.
    pub fn read(layers: &[Layer], language: &str) -> Result<Self> {
        let mut translations = Self::default();
        for layer in layers {
            translations.by_key.extend(layer.translations(language)?);
            translations.languages.extend(layer.languages());
        }
        translations.languages.sort();
        translations.languages.dedup();
        Ok(translations)
    }

    pub fn of(&self, headword: &Headword) -> Option<String> {
        self.by_key.get(&headword.key).or_else(|| self.by_key.get(headword.see.as_ref()?)).cloned()
    }
}
