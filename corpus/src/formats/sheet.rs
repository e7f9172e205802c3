//! Tables with a header row, also as a spreadsheet saves them: our CSV, and Pyrrha's TSV.

use super::{Tags, checked_form, clean_citation, pyrrha};
use crate::document::{Analysis, Partial, Sentence, Token};
use crate::error::{Error, Result};
use crate::input::Input;
use crate::lasla::Clause;
use crate::limits;

const VERSION: &str = "1";
const HEADER: [&str; 17] = [
    "sentence",
    "citation",
    "token",
    "form",
    "lemma",
    "index",
    "upos",
    "xpos",
    "features",
    "confidence",
    "margin",
    "source",
    "new_lemma",
    "space_after",
    "subordination",
    "lila",
    "priscian_format",
];
/// A spreadsheet would read a cell that starts with one of these as a formula. An apostrophe
/// before it prevents that.
const FORMULA_STARTS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];
/// How many lines may stand above the header.
const TITLE_LINES: usize = 10;

pub(crate) fn guarded(cell: &str) -> String {
    if cell.starts_with(FORMULA_STARTS) { format!("'{cell}") } else { cell.into() }
}

fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(cell)
}

pub(super) fn write_csv(sentence: &Sentence, number: usize, out: &mut String) -> Result<(), String> {
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    if number == 1 {
        // Without the mark, Excel does not take the file for UTF-8.
        out.push('\u{FEFF}');
        writer.write_record(HEADER).map_err(|cause| cause.to_string())?;
    }
    for token in &sentence.tokens {
        for (place, word) in token.words.iter().enumerate() {
            let [lemma, upos, xpos, features] = word.columns();
            let figure = |value: Option<f32>, decimals: usize| {
                value.map_or(String::new(), |value| format!("{value:.decimals$}"))
            };
            let (number, index) = (number.to_string(), word.index().map(String::from).unwrap_or_default());
            // A margin below zero would need the guard, and so would stop being a number.
            let (confidence, margin) =
                (figure(word.confidence, 4), figure(word.margin.map(|margin| margin.max(0.0)), 2));
            let (citation, written) =
                (token.citation.as_deref().unwrap_or_default(), if place == 0 { &token.form } else { "" });
            let (source, new, spaced) = (
                word.source.map_or("", crate::Source::name),
                if word.new_lemma { "yes" } else { "" },
                if token.space_after { "" } else { "no" },
            );
            let cells = [
                number.as_str(),
                citation,
                written,
                &word.form,
                lemma,
                &index,
                upos,
                xpos,
                features,
                &confidence,
                &margin,
                source,
                new,
                spaced,
                word.clause.as_ref().map_or("", Clause::text),
                word.lila.as_deref().unwrap_or_default(),
                VERSION,
            ];
            writer.write_record(cells.map(guarded)).map_err(|cause| cause.to_string())?;
        }
    }
    out.push_str(&String::from_utf8_lossy(&writer.into_inner().map_err(|cause| cause.to_string())?));
    Ok(())
}

/// The header row of a table.
pub(super) struct Header {
    /// How many lines and bytes stand before it.
    lines: usize,
    offset: usize,
    pub delimiter: u8,
    names: Vec<String>,
}

impl Header {
    pub fn find(text: &str) -> Option<Self> {
        let mut offset = 0;
        for (lines, line) in
            text.split_inclusive(if text.contains('\n') { '\n' } else { '\r' }).take(TITLE_LINES).enumerate()
        {
            for delimiter in [b'\t', b',', b';'] {
                let names = line
                    .split(char::from(delimiter))
                    .take(200)
                    .map(|name| name.trim().trim_matches('"').to_lowercase().replace([' ', '-'], "_"))
                    .collect();
                let header = Self { lines, offset, delimiter, names };
                if header
                    .column(&["form", "token", "tokens"])
                    .and(header.column(&["lemma", "lemmas", "upos", "pos"]))
                    .is_some()
                {
                    return Some(header);
                }
            }
            offset += line.len();
        }
        None
    }

    /// The place of the first of these names that the header has.
    fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.names.iter().position(|own| own == name))
    }

    pub fn is_pyrrha(&self) -> bool {
        self.column(&["upos"]).is_none() && self.column(&["pos", "morph"]).is_some()
    }
}

/// The cells of one row, by name.
pub(super) struct Row<'a> {
    header: &'a Header,
    cells: &'a [String],
}

impl Row<'_> {
    pub fn get(&self, names: &[&str]) -> &str {
        self.header.column(names).and_then(|column| self.cells.get(column)).map_or("", |cell| unguarded(cell.trim()))
    }

    pub fn form(&self) -> Result<&str, String> {
        match self.get(&["form", "token", "tokens"]) {
            lost @ ("#NAME?" | "#VALUE!" | "#REF!") => {
                Err(format!("the form is '{lost}': a spreadsheet took it for a formula"))
            }
            form => checked_form(form),
        }
    }

    /// The row as a token of one word, and whether that word belongs to the token before.
    fn token(&self, tags: &mut Tags) -> Result<(Token, bool), String> {
        if !matches!(self.get(&["priscian_format"]).split(['.', ',']).next(), Some("" | VERSION)) {
            return Err(format!(
                "the table has format version {}, and this Priscian reads up to version {VERSION}",
                self.get(&["priscian_format"])
            ));
        }
        let mut token = Token::new(self.form()?);
        let given =
            |names: &[&str]| Some(self.get(names)).filter(|&cell| cell != "_" || token.form == "_").unwrap_or_default();
        let (lemma, upos, xpos, features) =
            (given(&["lemma", "lemmas"]), given(&["upos"]), given(&["xpos"]), given(&["features", "feats"]));
        let index = self.get(&["index"]);
        if index.chars().count() > 1 {
            return Err(format!("the index '{index}' is not one digit or letter"));
        }
        let figure = |name: &str| {
            Some(self.get(&[name]))
                .filter(|cell| !cell.is_empty())
                .and_then(|cell| cell.replace(',', ".").parse::<f32>().ok())
        };
        let (word, index) = (&mut token.words[0], index.chars().next());
        if !upos.is_empty() {
            word.analysis = Some(Analysis::new(lemma, index, tags.get(&upos.to_uppercase(), xpos, features)?));
        } else if [lemma, xpos, features] != [""; 3] {
            word.partial = Some(Box::new(Partial {
                lemma: Some(lemma.into()).filter(|_| !lemma.is_empty()),
                index,
                xpos: xpos.into(),
                features: features.into(),
            }));
        }
        (word.confidence, word.margin) = (
            figure("confidence").filter(|value| (0.0..=1.0).contains(value)),
            figure("margin").filter(|value| value.is_finite()),
        );
        (word.source, word.new_lemma) =
            (crate::Source::from_name(&self.get(&["source"]).to_lowercase()), !self.get(&["new_lemma"]).is_empty());
        // A spreadsheet saves the code 00 as 0.
        let clause = Some(self.get(&["subordination"])).filter(|&code| code != "0").unwrap_or("00");
        (word.clause, word.lila) = (Clause::parse(clause), clean_citation(self.get(&["lila"])));
        token.space_after = !self.get(&["space_after"]).eq_ignore_ascii_case("no");
        let written = self.get(&["token"]);
        if !written.is_empty() {
            token.form = checked_form(written)?.into();
        }
        Ok((token, written.is_empty() && self.header.column(&["token"]).is_some()))
    }
}

/// What stands on a line, with the line's number.
type Numbered<T> = (usize, T);

/// Pyrrha quotes nothing, but a spreadsheet that saved its file does.
fn rows(text: &str, header: &Header) -> Result<Vec<Numbered<Vec<String>>>, Numbered<String>> {
    let text = text[header.offset..].replace("\r\n", "\n").replace('\r', "\n");
    if header.delimiter == b'\t' && header.is_pyrrha() {
        return Ok((header.lines + 1..)
            .zip(text.lines())
            .skip(1)
            .map(|(number, line)| (number, line.split('\t').map(pyrrha::unescape).collect()))
            .collect());
    }
    let mut reader = csv::ReaderBuilder::new().delimiter(header.delimiter).flexible(true).from_reader(text.as_bytes());
    let row = |record: csv::Result<csv::StringRecord>| {
        let record = record.map_err(|cause| {
            (header.lines + cause.position().map_or(0, |position| position.line() as usize), cause.to_string())
        })?;
        let cells = record.iter().map(|cell| if header.is_pyrrha() { pyrrha::unescape(cell) } else { cell.into() });
        Ok((header.lines + record.position().map_or(0, |position| position.line() as usize), cells.collect()))
    };
    reader.records().map(row).collect()
}

pub(super) fn read(input: &mut Input) -> Result<Vec<Sentence>> {
    let text = input.read_all()?;
    if text.trim().is_empty() {
        return Ok(Vec::new());
    }
    let header = Header::find(&text)
        .ok_or_else(|| Error::line(input.name(), 1, "no header row names the columns 'form' and 'lemma'"))?;
    let rows = rows(&text, &header).map_err(|(line, cause)| Error::line(input.name(), line, cause))?;
    let is_blank = |cells: &[String]| cells.iter().all(|cell| cell.trim().is_empty());
    let numbering = if header.is_pyrrha() { ["index"] } else { ["sentence"] };
    let ends_by_marks = header.column(&numbering).is_none()
        && !rows.windows(2).any(|pair| is_blank(&pair[0].1) && !is_blank(&pair[1].1));
    let (mut sentences, mut tags, mut current) = (Vec::<Sentence>::new(), Tags::default(), None::<String>);
    for (line, cells) in &rows {
        if is_blank(cells) {
            // Where sentences are numbered, an empty row is only a gap.
            current = current.filter(|number| !number.is_empty() && !header.is_pyrrha());
            continue;
        }
        let (row, fail) = (Row { header: &header, cells }, |cause| Error::line(input.name(), *line, cause));
        let least = header.column(&["features", "morph", "upos", "pos"]).map_or(1, |column| column + 1);
        if cells.len() < least || !is_blank(cells.get(header.names.len()..).unwrap_or_default()) {
            return Err(fail(format!("the row has {} cells where the header has {}", cells.len(), header.names.len())));
        } else if cells.iter().any(|cell| cell.contains(['\n', '\t'])) {
            return Err(fail("a cell holds a tab or runs over several lines; is a quotation mark missing?".into()));
        }
        let (mut token, is_attached) =
            if header.is_pyrrha() { pyrrha::token(&row) } else { row.token(&mut tags) }.map_err(fail)?;
        token.citation = clean_citation(row.get(&["citation", "token_reference", "ref"]));
        // A row that someone added may lack its sentence number.
        let number = Some(row.get(&numbering))
            .filter(|number| !number.is_empty())
            .or(current.as_deref())
            .unwrap_or_default()
            .to_string();
        if current.replace(number.clone()) != Some(number) {
            sentences.push(Sentence { divided: true, line: *line, ..Sentence::default() });
        }
        let Some(Sentence { tokens, .. }) = sentences.last_mut() else { continue };
        if ends_by_marks
            && (matches!(token.form.as_str(), "." | "?" | "!" | ";" | ":") || tokens.len() >= limits::SENTENCE_TOKENS)
        {
            current = None;
        }
        match tokens.last_mut().filter(|host| is_attached && !host.is_punctuation()) {
            Some(host) => {
                host.form.push_str(if header.is_pyrrha() { &token.form } else { "" });
                host.words.extend(token.words);
            }
            None => tokens.push(token),
        }
    }
    // A corrected form is the token's form too.
    let single = sentences.iter_mut().flat_map(|sentence| &mut sentence.tokens).filter(|token| token.words.len() == 1);
    single.for_each(|token| token.form = token.words[0].form.clone());
    Ok(sentences)
}
