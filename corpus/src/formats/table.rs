//! A table for reading on a terminal.

use crate::document::Sentence;
use std::fmt::Write as _;

/// Below this confidence a word is marked for checking.
const UNSURE: f32 = 0.9;

pub(super) fn write(sentence: &Sentence, out: &mut String) {
    if let Some(run) = sentence.comment(super::PROVENANCE) {
        _ = writeln!(out, "{run}\n");
    }
    let place = sentence.tokens.first().and_then(|token| token.citation.as_ref());
    let place = place.map(|place| format!("[{}] ", place.replace('_', " ").replace(',', ", "))).unwrap_or_default();
    _ = writeln!(out, "{place}{}", sentence.text());
    for word in sentence.tokens.iter().filter(|token| !token.is_punctuation()).flat_map(|token| &token.words) {
        let mark = if word.confidence.is_some_and(|confidence| confidence < UNSURE) { '?' } else { ' ' };
        let mut line = format!("{mark} {:<17}", word.form);
        if let Some(analysis) = &word.analysis {
            _ = write!(line, " {:<17} {:<34}", analysis.headword(), analysis.tag);
        }
        if let Some(confidence) = word.confidence {
            _ = write!(line, " {confidence:.2}");
        }
        if let Some(source @ (crate::Source::Guess | crate::Source::Pinned | crate::Source::Checked)) = word.source {
            _ = write!(line, " {}", source.name());
        } else if word.new_lemma {
            line.push_str(" new lemma");
        }
        _ = writeln!(out, "{}", line.trim_end());
        for candidate in &word.candidates {
            let (analysis, division) = (&candidate.analysis, candidate.division.as_deref().unwrap_or_default());
            let (headword, source) = (analysis.headword(), candidate.source.name());
            _ = writeln!(
                out,
                "    {division:<15} {headword:<17} {:<34} {:.2} {source}",
                analysis.tag, candidate.probability
            );
        }
        if let Some(explanation) = &word.explanation {
            _ = writeln!(out, "      rather than {}:", explanation.runner_up);
            explanation.reasons.iter().for_each(|(reason, weight)| _ = writeln!(out, "        {weight:+6.2} {reason}"));
        }
    }
    out.push('\n');
}
