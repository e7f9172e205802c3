use crate::document::{Analysis, Row, Sentence, Token, Word};
use crate::formats::push_decimal;
use std::fmt::Write as _;

/// `number` becomes the `sent_id` of a sentence that did not come from CoNLL-U.
pub(in crate::formats) fn write(sentence: &Sentence, number: usize, out: &mut String) {
    sentence.comments.iter().for_each(|comment| out.extend([comment, "\n"]));
    let has_rows = sentence.words().all(|word| word.row.is_some());
    if !has_rows && sentence.comment("sent_id").is_none() {
        _ = writeln!(out, "# sent_id = {number}");
    }
    if !has_rows && sentence.comment("text").is_none() {
        out.extend(["# text = ", &sentence.text(), "\n"]);
    }
    let mut next_id = 1;
    for token in &sentence.tokens {
        let is_range = token.words.len() > 1 || token.row.is_some();
        if is_range {
            match token.row.as_ref().filter(|_| has_rows) {
                Some(row) => out.extend([row.before.as_str(), &row.id]),
                None => _ = write!(out, "{next_id}-{}", next_id + token.words.len() - 1),
            }
            out.extend(["\t", &token.form, "\t_\t_\t_\t_\t_\t_\t_\t"]);
            let mut misc = Misc::new(out);
            misc.kept(token.row.as_deref(), false);
            misc.spacing(token);
            misc.end();
        }
        for word in &token.words {
            match word.row.as_ref().filter(|_| has_rows) {
                Some(row) => out.extend([row.before.as_str(), &row.id]),
                None => push_decimal(out, next_id as f32, 0),
            }
            next_id += 1;
            columns(word, out);
            let mut misc = Misc::new(out);
            misc.annotation(word, token.citation.as_deref());
            misc.kept(word.row.as_deref(), !word.candidates.is_empty());
            if !is_range {
                misc.spacing(token);
            }
            misc.end();
            out.extend(word.row.as_ref().map(|row| row.after.as_str()));
        }
    }
    out.push('\n');
}

/// FORM to DEPS.
fn columns(word: &Word, out: &mut String) {
    let [lemma, upos, xpos, features] = word.columns();
    let syntax = word.row.as_ref().map(|row| row.syntax.as_str()).filter(|syntax| !syntax.is_empty());
    for cell in [&word.form, lemma, upos, xpos, features, syntax.unwrap_or("_\t_\t_")] {
        out.push('\t');
        out.push_str(if cell.is_empty() { "_" } else { cell });
    }
    out.push('\t');
}

struct Misc<'a> {
    start: usize,
    out: &'a mut String,
}

impl<'a> Misc<'a> {
    fn new(out: &'a mut String) -> Self {
        Self { start: out.len(), out }
    }

    #[inline(always)]
    fn item(&mut self, beginning: &str) -> &mut String {
        if self.out.len() > self.start {
            self.out.push('|');
        }
        self.out.push_str(beginning);
        self.out
    }

    fn annotation(&mut self, word: &Word, citation: Option<&str>) {
        if let Some(index) = word.index() {
            self.item("LASLAVariant=").push(index);
        }
        if let Some(confidence) = word.confidence {
            push_decimal(self.item("Conf="), confidence, 4);
        }
        if let Some(margin) = word.margin {
            push_decimal(self.item("Margin="), margin, 2);
        }
        if let Some(source) = word.source {
            self.item("Source=").push_str(source.name());
        }
        if word.new_lemma {
            self.item("NewLemma=Yes");
        }
        if let Some(address) = &word.lila {
            self.item("LiLa=").push_str(address);
        }
        if let Some(clause) = word.clause {
            self.item("Subordination=").push_str(clause.text());
        }
        if word.compound > 0 {
            push_decimal(self.item("Compound="), word.compound.into(), 0);
        }
        if let Some(citation) = citation {
            self.item("CitationHierarchy=").push_str(citation);
        }
        if !word.candidates.is_empty() {
            let listed = word.candidates.iter().map(|candidate| {
                let division = candidate.division.as_ref().map(|words| format!("/{words}")).unwrap_or_default();
                format!(
                    "{}/{:.4}/{}{division}",
                    reading(&candidate.analysis),
                    candidate.probability,
                    candidate.source.name()
                )
            });
            self.item("Candidates=").push_str(&escape(&listed.collect::<Vec<_>>().join(";")));
        }
        if let Some(explanation) = &word.explanation {
            self.item("RunnerUp=").push_str(&escape(&reading(&explanation.runner_up)));
            let reasons = explanation.reasons.iter().map(|(reason, weight)| format!("{reason}:{weight:+.2}"));
            self.item("Why=").push_str(&escape(&reasons.collect::<Vec<_>>().join(";")));
        }
    }

    fn kept(&mut self, row: Option<&Row>, has_candidates: bool) {
        let items = row.into_iter().flat_map(|row| row.misc.split('|')).filter(|item| !item.is_empty());
        for item in items.filter(|item| !(has_candidates && item.starts_with("Candidates="))) {
            self.item(item);
        }
    }

    fn spacing(&mut self, token: &Token) {
        if !token.space_after {
            self.item("SpaceAfter=No");
        }
    }

    fn end(self) {
        self.out.push_str(if self.out.len() == self.start { "_\n" } else { "\n" });
    }
}

fn reading(analysis: &Analysis) -> String {
    let tag = &analysis.tag;
    format!("{}/{}/{}/{}", analysis.headword(), tag.upos().short(), tag.xpos(), tag.morph())
}

fn escape(value: &str) -> String {
    value.replace('|', "\\p").replace(' ', "_")
}
