//! The running text of .docx and .odt files. Notes, comments and deleted text are left out.

use crate::error::{Error, Result};
use crate::limits;
use quick_xml::events::Event;
use std::io::{Cursor, Read};

/// Elements whose content is no part of the running text.
const ASIDE: [&[u8]; 12] = [
    b"del",
    b"moveFrom",
    b"instrText",
    b"Fallback",
    b"pPr",
    b"rt",
    b"note",
    b"annotation",
    b"tracked-changes",
    b"automatic-styles",
    b"desc",
    b"title",
];

pub(crate) fn text(name: &str, bytes: Vec<u8>) -> Result<String> {
    let damaged =
        |cause: &dyn std::fmt::Display| Error::file(name, format!("the zip archive is damaged or cut short ({cause})"));
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(&cause))?;
    let part = ["word/document.xml", "content.xml"].into_iter().find(|part| archive.index_for_name(part).is_some());
    let not_text = || {
        Error::file(
            name,
            "this is a zip archive or a spreadsheet, not a .docx or .odt text; unpack it, or save it as CSV",
        )
    };
    let part = part.ok_or_else(not_text)?;
    let entry = archive.by_name(part).map_err(|cause| damaged(&cause))?;
    let too_large =
        || Error::file(name, format!("it unpacks to more than the limit of {} MiB", limits::DOCUMENT_BYTES >> 20));
    if entry.size() > limits::DOCUMENT_BYTES {
        return Err(too_large());
    }
    let mut xml = String::new();
    entry.take(limits::DOCUMENT_BYTES + 1).read_to_string(&mut xml).map_err(|cause| damaged(&cause))?;
    if xml.len() as u64 > limits::DOCUMENT_BYTES {
        return Err(too_large());
    }
    if xml.contains("<office:spreadsheet") {
        return Err(not_text());
    }
    paragraphs(&xml, part != "content.xml").map_err(|cause| Error::file(name, format!("{part}: {cause}")))
}

/// One line for each paragraph, and a blank line around each heading.
fn paragraphs(xml: &str, is_word: bool) -> Result<String, Box<dyn std::error::Error>> {
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let mut text = String::new();
    let (mut depth, mut in_text, mut heading) = (0, 0usize, false);
    let mut aside_from = None;
    let holds_text = |name: &[u8]| if is_word { name == b"t" } else { matches!(name, b"p" | b"h") };
    loop {
        let shown = aside_from.is_none() && in_text > 0;
        match reader.read_event()? {
            Event::Start(element) => {
                depth += 1;
                if depth > limits::XML_DEPTH {
                    return Err(format!("elements lie deeper than the limit of {}", limits::XML_DEPTH).into());
                }
                let name = element.local_name().into_inner();
                let style = String::from_utf8_lossy(element.attributes_raw());
                if name == b"h" || name == b"pStyle" && (style.contains("Heading") || style.contains("Title")) {
                    heading = true;
                    text.push_str(if text.is_empty() || text.ends_with("\n\n") { "" } else { "\n" });
                }
                in_text += usize::from(holds_text(name));
                match name {
                    _ if aside_from.is_some() => {}
                    _ if ASIDE.contains(&name) => aside_from = Some(depth),
                    b"br" | b"cr" | b"line-break" => text.push('\n'),
                    b"tab" => text.push('\t'),
                    b"s" => text.push(' '),
                    b"noBreakHyphen" => text.push('-'),
                    _ => {}
                }
            }
            Event::End(element) => {
                let name = element.local_name().into_inner();
                in_text = in_text.saturating_sub(usize::from(holds_text(name)));
                if aside_from.is_none() && matches!(name, b"p" | b"h") {
                    text.push_str(if std::mem::take(&mut heading) { "\n\n" } else { "\n" });
                }
                aside_from = aside_from.filter(|&from| from < depth);
                depth = depth.saturating_sub(1);
            }
            Event::Text(piece) if shown => text.push_str(&piece.decode()?.replace(['\n', '\r'], " ")),
            Event::CData(piece) if shown => text.push_str(&piece.decode()?),
            Event::GeneralRef(entity) if shown => {
                text.push_str(&quick_xml::escape::unescape(&format!("&{};", entity.decode()?))?)
            }
            Event::Eof if depth > 0 => return Err("the document is cut short".into()),
            Event::Eof => return Ok(text),
            _ => {}
        }
    }
}
