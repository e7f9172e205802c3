use crate::document::{Analysis, Partial, Row, Sentence, Token, Word};
use crate::error::{Error, Result};
use crate::formats::{Source, Tags, checked_form};
use crate::input::Input;
use crate::lasla::Clause;
use smallvec::SmallVec;
use std::sync::Arc;

const COLUMNS: [&str; 10] = ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"];

#[derive(Default)]
pub(in crate::formats) struct Rows {
    /// Where each of the ten columns stands, if `# global.columns` says so.
    layout: Option<[Option<usize>; 10]>,
    tags: Tags,
    citation: Option<Arc<str>>,
    sentence: Sentence,
    /// How many words the last range row still lacks, and the last ID it covers.
    awaited: (usize, usize),
    last_id: usize,
    empty_nodes: String,
}

impl Source for Rows {
    fn next(&mut self, input: &mut Input) -> Result<Option<Sentence>> {
        let mut last_line = 0;
        while let Some((number, line)) = input.line()? {
            last_line = number;
            if !line.trim().is_empty() {
                self.line(number, line).map_err(|cause| Error::line(input.name(), number, cause))?;
            } else if !self.sentence.tokens.is_empty() {
                break;
            }
        }
        if self.awaited.0 > 0 {
            return Err(Error::line(
                input.name(),
                last_line,
                "the sentence ends before all the words of a range row have come",
            ));
        }
        let mut sentence = std::mem::take(&mut self.sentence);
        if let Some(row) = sentence.words_mut().last().and_then(|word| word.row.as_mut()) {
            row.after = std::mem::take(&mut self.empty_nodes);
        }
        if sentence.tokens.is_empty() && sentence.comment("text").is_some() {
            return Err(Error::line(
                input.name(),
                last_line,
                "the file ends after a sentence's comments, before its words",
            ));
        }
        sentence.divided = true;
        self.last_id = 0;
        Ok(Some(sentence).filter(|sentence| !sentence.tokens.is_empty()))
    }
}

impl Rows {
    fn line(&mut self, number: usize, line: &str) -> Result<(), String> {
        if let Some(names) = line.strip_prefix("# global.columns") {
            let names: Vec<&str> = names.trim_start_matches([' ', '=']).split_whitespace().collect();
            let layout = COLUMNS.map(|column| names.iter().position(|&name| name == column));
            self.layout = Some(layout);
            return layout[0].and(layout[1]).map(drop).ok_or_else(|| "global.columns names no ID or no FORM".into());
        }
        if line.starts_with('#') {
            self.sentence.comments.push(line.into());
            return Ok(());
        }
        let cells: SmallVec<[&str; 20]> = line.split('\t').collect();
        let needed = self.layout.map_or(10, |layout| layout.into_iter().flatten().max().unwrap_or(0) + 1);
        if cells.len() < needed {
            return Err(format!(
                "a CoNLL-U row needs {needed} columns separated by tabs, and this has {}",
                cells.len()
            ));
        }
        let cell =
            |column: usize| self.layout.map_or(Some(column), |layout| layout[column]).map_or("_", |place| cells[place]);
        let fields: [&str; 10] = std::array::from_fn(cell);
        if self.sentence.tokens.is_empty() {
            self.sentence.line = number;
        }
        let id = fields[0];
        let parse = |text: &str| text.parse::<usize>().map_err(|_| format!("'{id}' is not a word's ID"));
        if let Some((word, node)) = id.split_once('.') {
            parse(word).and(parse(node))?;
            self.empty_nodes.extend([&fields.join("\t"), "\n"]);
            return Ok(());
        }
        let (first, last) = id.split_once('-').unwrap_or((id, id));
        let (first, last) = (parse(first)?, parse(last)?);
        if first == 1 && self.last_id > 1 {
            return Err(format!("ID 1 follows ID {}: the blank line between two sentences is missing", self.last_id));
        }
        let is_range = id.contains('-');
        if self.awaited.0 > 0 && (is_range || first > self.awaited.1) {
            return Err("the range row before this one lacks some of its words".into());
        }
        let mut token = self.token(&fields)?;
        if is_range {
            let length = last.checked_sub(first).ok_or_else(|| format!("the range {id} runs backwards"))?;
            self.awaited = (length.saturating_add(1), last);
            token.row = token.words.pop().and_then(|word| word.row);
            self.sentence.tokens.push(token);
            return Ok(());
        }
        self.last_id = first;
        match self.sentence.tokens.last_mut().filter(|_| self.awaited.0 > 0) {
            Some(range) => {
                self.awaited.0 -= 1;
                range.citation = range.citation.take().or(token.citation);
                range.words.extend(token.words);
            }
            None => self.sentence.tokens.push(token),
        }
        Ok(())
    }

    /// One row, as a token of one word.
    fn token(&mut self, fields: &[&str; 10]) -> Result<Token, String> {
        let [id, form, lemma, upos, xpos, features, head, relation, dependencies, misc] = *fields;
        let mut token = Token::new(checked_form(form)?);
        let syntax = [head, relation, dependencies].map(|cell| if cell.is_empty() { "_" } else { cell });
        let syntax = if syntax == ["_"; 3] { Default::default() } else { syntax.join("\t").into() };
        let mut row = Row { id: id.into(), syntax, before: std::mem::take(&mut self.empty_nodes), ..Row::default() };
        let mut index = None;
        for item in misc.split('|').filter(|&item| !item.is_empty() && item != "_") {
            let word: &mut Word = &mut token.words[0];
            match item.split_once('=').unwrap_or_default() {
                ("LASLAVariant", value) if value.chars().count() == 1 => index = value.chars().next(),
                ("SpaceAfter", "No") => token.space_after = false,
                ("CitationHierarchy", value) => {
                    if self.citation.as_deref() != Some(value) {
                        self.citation = Some(value.into());
                    }
                    token.citation = self.citation.clone();
                }
                ("Conf", value) => {
                    let probability = value.parse().ok().filter(|value| (0.0..=1.0).contains(value));
                    word.confidence =
                        Some(probability.ok_or_else(|| format!("Conf={value} is not a number from 0 to 1"))?);
                }
                ("Margin", value) if value.parse::<f32>().is_ok() => word.margin = value.parse().ok(),
                ("Source", value) if crate::Source::from_name(value).is_some() => {
                    word.source = crate::Source::from_name(value)
                }
                ("NewLemma", "Yes") => word.new_lemma = true,
                ("LiLa", value) if value.starts_with("http") => word.lila = Some(value.into()),
                ("Subordination", value) if Clause::parse(value).is_some() => word.clause = Clause::parse(value),
                ("Compound", value) if value.parse::<u8>().is_ok_and(|label| label > 0) => {
                    word.compound = value.parse().unwrap_or(0)
                }
                _ => row.misc.extend([if row.misc.is_empty() { "" } else { "|" }, item]),
            }
        }
        let given = |cell| if cell == "_" { "" } else { cell };
        let (lemma, xpos, features) = (if form == "_" { lemma } else { given(lemma) }, given(xpos), given(features));
        let word = &mut token.words[0];
        if !given(upos).is_empty() {
            word.analysis = Some(Analysis::new(lemma, index, self.tags.get(upos, xpos, features)?));
        } else if index.is_some() || [given(lemma), xpos, features] != [""; 3] {
            let lemma = Some(lemma).filter(|lemma| !lemma.is_empty()).map(Into::into);
            word.partial = Some(Box::new(Partial { lemma, index, xpos: xpos.into(), features: features.into() }));
        }
        word.row = Some(Box::new(row));
        Ok(token)
    }
}
