//! The running Latin of an edition as plain text, with the way back to the source.

use super::places::Places;
use crate::formats::xml::Entities;
use crate::limits;
use quick_xml::events::{BytesStart, Event};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// Elements whose content is not the author's running text.
const LEFT_OUT: [&str; 24] = [
    "teiHeader",
    "note",
    "rdg",
    "fw",
    "figDesc",
    "desc",
    "bibl",
    "biblStruct",
    "listBibl",
    "listWit",
    "wit",
    "witDetail",
    "facsimile",
    "standOff",
    "gap",
    "formula",
    "certainty",
    "index",
    "interp",
    "interpGrp",
    "listApp",
    "metamark",
    "am",
    "sourceDoc",
];
/// Elements at whose edges a sentence ends.
const BLOCKS: [&str; 20] = [
    "p",
    "ab",
    "head",
    "sp",
    "speaker",
    "item",
    "cell",
    "label",
    "trailer",
    "opener",
    "closer",
    "person",
    "castItem",
    "s",
    "text",
    "body",
    "argument",
    "salute",
    "dateline",
    "titlePart",
];
/// Of the children of `choice`, these give way to any other.
const LESSER: [&str; 4] = ["sic", "orig", "abbr", "del"];

/// Separates two sentences in the flat text.
pub(super) const BLOCK_END: char = '\u{C}';

/// A stretch of the flat text, and where it comes from.
#[derive(Clone)]
pub(super) struct Run {
    pub flat: Range<usize>,
    pub source: Range<usize>,
    /// False for an entity or CDATA section, which markup cannot enter.
    pub is_literal: bool,
}

/// A start tag or an end tag; an empty element has both, the second with no length.
pub(super) struct Markup {
    pub source: Range<usize>,
    pub opens: bool,
}

/// A `w` or `pc` that the edition already has.
pub(super) struct Marked {
    pub flat: Range<usize>,
    pub start_tag: Range<usize>,
    pub attributes: BTreeMap<String, String>,
}

#[derive(Default)]
pub(super) struct Flat {
    pub text: String,
    pub runs: Vec<Run>,
    pub markup: Vec<Markup>,
    pub marked: Vec<Marked>,
    /// Each with the place in `text` from which it holds.
    pub citations: Vec<(usize, Option<Arc<str>>)>,
    pub speakers: Vec<Range<usize>>,
    /// What the root's name has before `TEI`, such as `tei:`.
    pub prefix: String,
    pub entities: Entities,
}

#[derive(Default)]
struct Open {
    name: String,
    is_left_out: bool,
    is_foreign: bool,
    /// The length of the flat text at its start.
    start: usize,
    /// For `choice` and `subst`: where the text of the child in use starts, and whether it is a lesser one.
    chosen: Option<(usize, bool)>,
    marked: Option<Marked>,
}

#[derive(Default)]
struct Walker {
    flat: Flat,
    open: Vec<Open>,
    places: Places,
    /// A break that divides no word has just passed, so white space is not to be kept.
    joining: bool,
    has_root: bool,
}

/// The error has its place in the source.
pub(super) fn flatten(source: &str) -> Result<Flat, (usize, String)> {
    let mut reader = quick_xml::Reader::from_str(source);
    reader.config_mut().expand_empty_elements = true;
    let mut walker = Walker::default();
    // The reader skips a byte-order mark without counting it.
    let skipped = source.len() - source.trim_start_matches('\u{FEFF}').len();
    loop {
        let start = skipped + reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|cause| {
            (skipped + reader.error_position() as usize, format!("the XML is not well-formed: {cause}"))
        })?;
        let range = start..skipped + reader.buffer_position() as usize;
        let text = source.get(range.clone()).ok_or((0, "the XML is not well-formed".to_string()))?;
        let fail = |cause: String| (start, cause);
        match event {
            Event::Start(element) => walker.start(&element, range).map_err(fail)?,
            Event::End(_) => walker.end(range),
            Event::Text(_) if walker.open.is_empty() && !text.trim().is_empty() => {
                return Err(fail("text stands outside the root element".into()));
            }
            Event::Text(_) => walker.text(text, range, true),
            Event::CData(data) => walker.text(&String::from_utf8_lossy(&data), range, false),
            Event::DocType(_) => walker.flat.entities.declare(text),
            Event::GeneralRef(_) if walker.is_shown() => {
                let mut value = String::new();
                walker.flat.entities.expand(text.trim_matches(['&', ';']), 0, &mut value).map_err(fail)?;
                walker.text(&value, range, false);
            }
            Event::Eof => match walker.open.last() {
                Some(open) => return Err(fail(format!("the file ends inside <{}>", open.name))),
                None if !walker.has_root && !source.trim().is_empty() => {
                    return Err(fail("the file has no root element".into()));
                }
                None => return Ok(walker.flat),
            },
            _ => {}
        }
    }
}

impl Walker {
    fn is_shown(&self) -> bool {
        self.open.last().is_some_and(|open| !open.is_left_out && !open.is_foreign)
    }

    fn text(&mut self, mut text: &str, mut source: Range<usize>, is_literal: bool) {
        let is_layout =
            |open: &Open| matches!(open.name.as_str(), "choice" | "app" | "subst" | "rdgGrp") && text.trim().is_empty();
        if !self.is_shown() || self.open.last().is_some_and(is_layout) {
            return;
        }
        if self.joining && is_literal {
            source.start += text.len() - text.trim_start().len();
            text = text.trim_start();
        }
        if !text.is_empty() {
            self.joining = false;
            let start = self.flat.text.len();
            // The line ends of the file are only white space. Each keeps its one byte.
            self.flat.text.extend(text.chars().map(|c| if c < ' ' { ' ' } else { c }));
            self.flat.runs.push(Run { flat: start..self.flat.text.len(), source, is_literal });
        }
    }

    fn truncate(&mut self, length: usize) {
        let flat = &mut self.flat;
        flat.text.truncate(length);
        flat.runs.truncate(flat.runs.partition_point(|run| run.flat.start < length));
        if let Some(run) = flat.runs.last_mut().filter(|run| run.flat.end > length) {
            run.source.end -= if run.is_literal { run.flat.end - length } else { 0 };
            run.flat.end = length;
        }
        flat.marked.truncate(flat.marked.partition_point(|marked| marked.flat.start < length));
        flat.citations
            .iter_mut()
            .rev()
            .take_while(|citation| citation.0 > length)
            .for_each(|citation| citation.0 = length);
    }

    fn start(&mut self, element: &BytesStart, source: Range<usize>) -> Result<(), String> {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (name, depth) = (text(element.local_name().as_ref()), self.open.len() + 1);
        if depth > limits::XML_DEPTH {
            return Err(format!("elements lie deeper than the limit of {}", limits::XML_DEPTH));
        }
        if depth == 1 {
            if std::mem::replace(&mut self.has_root, true) || name.eq_ignore_ascii_case("html") {
                return Err("this is a web page or has several roots, and is not TEI; save it as plain text".into());
            }
            self.flat.prefix = element.name().prefix().map_or(String::new(), |prefix| text(prefix.as_ref()) + ":");
        }
        let mut attributes = BTreeMap::new();
        for attribute in element.attributes() {
            let attribute = attribute.map_err(|cause| format!("the XML is not well-formed: {cause}"))?;
            let value = text(&attribute.value);
            let value = quick_xml::escape::unescape(&value).map_or(value.clone(), String::from);
            attributes.insert(text(attribute.key.as_ref()), value.replace(char::is_control, " "));
        }
        self.flat.markup.push(Markup { source: source.clone(), opens: true });

        let is_latin =
            |language: &String| matches!(language.to_lowercase().split('-').next(), Some("la" | "lat" | "latin"));
        // The root's language is commonly the header's.
        let language =
            attributes.get("xml:lang").or(attributes.get("lang")).filter(|language| depth > 1 && !language.is_empty());
        let (was_shown, parent) = (self.is_shown(), self.open.last());
        let is_foreign = language
            .map_or(name == "foreign" || parent.is_some_and(|parent| parent.is_foreign), |language| {
                !is_latin(language)
            });
        let mut is_left_out = LEFT_OUT.contains(&name.as_str()) || parent.is_some_and(|parent| parent.is_left_out);
        if let Some(parent) = parent.filter(|parent| parent.name == "choice" || parent.name == "subst" && name == "del")
        {
            let is_lesser = LESSER.contains(&name.as_str());
            match parent.chosen {
                _ if parent.name == "subst" => is_left_out = true,
                Some((start, true)) if !is_lesser => self.truncate(start.min(self.flat.text.len())),
                Some(_) => is_left_out = true,
                None => {}
            }
            self.open[depth - 2].chosen =
                if is_left_out { self.open[depth - 2].chosen } else { Some((self.flat.text.len(), is_lesser)) };
        }
        let is_inside_word = self.open.iter().any(|open| open.marked.is_some());
        let divides_no_word = attributes.get("break").is_some_and(|value| value == "no")
            || attributes.get("type").is_some_and(|value| value == "inWord");
        match name.as_str() {
            _ if is_left_out && name != "gap" || !was_shown && depth > 1 && is_foreign => {}
            "lb" | "pb" | "cb" | "milestone" if divides_no_word || is_inside_word => {
                self.truncate(self.flat.text.trim_end().trim_end_matches(['-', '\u{AD}']).len());
                self.joining = true;
            }
            "l" | "lb" => self.flat.text.push('\n'),
            "pb" | "cb" if self.flat.text.trim_end().ends_with('-') => self.flat.text.push('\n'),
            "pb" | "cb" | "milestone" | "space" | "gap" | "stage" | "w" | "pc" => {
                self.flat.text.extend((was_shown && !is_inside_word).then_some(' '))
            }
            _ if is_foreign => self.flat.text.push(' '),
            _ if BLOCKS.contains(&name.as_str()) || name.starts_with("div") => self.flat.text.push(BLOCK_END),
            _ => {}
        }
        let start = self.flat.text.len();
        if !is_left_out && self.places.open(&name, |key| attributes.get(key).cloned(), depth) {
            self.flat.citations.push((start, self.places.citation()));
        }
        let is_marked = matches!(name.as_str(), "w" | "pc") && !is_inside_word && !is_left_out;
        let marked = is_marked.then_some(Marked { flat: start..start, start_tag: source, attributes });
        self.open.push(Open { name, is_left_out, is_foreign, start, chosen: None, marked });
        Ok(())
    }

    fn end(&mut self, source: Range<usize>) {
        self.flat.markup.push(Markup { source, opens: false });
        let (depth, end) = (self.open.len(), self.flat.text.len());
        let Some(open) = self.open.pop().filter(|open| !open.is_left_out) else { return };
        if let Some(marked) = open.marked.filter(|marked| marked.flat.start < end) {
            self.flat.marked.push(Marked { flat: marked.flat.start..end, ..marked });
            self.flat.text.push(' ');
        }
        if open.name == "speaker" {
            self.flat.speakers.push(open.start..end);
        }
        match open.name.as_str() {
            name if BLOCKS.contains(&name) || name.starts_with("div") => self.flat.text.push(BLOCK_END),
            "l" => self.flat.text.push('\n'),
            "stage" => self.flat.text.push(' '),
            _ => {}
        }
        if self.places.close(depth) {
            self.flat.citations.push((self.flat.text.len(), self.places.citation()));
        }
    }
}
