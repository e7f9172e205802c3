//! Repairs for the faults of the LASLA release that would mislead training.

use crate::document::{Sentence, Token};
use crate::spelling;
use compact_str::CompactString;

/// The release overwrote the first part of *etsi*, *nonne* and the like with a copy of the
/// second, ID included. For such a token, this is the part that was lost.
pub fn overwritten_part(token: &Token) -> Option<CompactString> {
    let [first, second] = token.words.as_slice() else { return None };
    let copied = first.row.as_ref()?.id == second.row.as_ref()?.id && first.form == second.form;
    let kept = token.form.chars().count().checked_sub(second.form.chars().count())?;
    (copied && kept > 0).then(|| token.form.chars().take(kept).collect())
}

/// Restores lost forms, and takes away analyses that belong to no word. A word that is left
/// without an analysis still serves as context.
pub fn mend(sentence: &mut Sentence) {
    sentence.tokens.retain(|token| token.form != "_");
    for token in &mut sentence.tokens {
        if let Some(form) = overwritten_part(token) {
            token.words[0].form = form;
            token.words[0].clear();
        }
        for word in &mut token.words {
            // In `<prius> quam` the bracketed word has a row of its own.
            if let Some(own) = word.form.split(' ').find(|part| word.form.contains('<') && !part.contains('<')) {
                word.form = own.into();
            }
            let Some(analysis) = &mut word.analysis else { continue };
            if analysis.lemma.is_empty() && analysis.tag.upos() == crate::Upos::X {
                analysis.lemma = spelling::fold(&word.form);
            } else if analysis.lemma.is_empty() {
                word.clear();
            }
        }
    }
}
