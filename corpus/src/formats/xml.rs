//! Escaping for the XML that we write, and entities in the XML that we read.

use crate::limits;
use ahash::AHashMap;
use std::sync::LazyLock;

/// Fit for text and for attributes. Characters that XML forbids become U+FFFD.
pub fn escape(text: &str) -> String {
    let forbidden = |c: char| c < ' ' && c != '\t' || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    quick_xml::escape::escape(text.replace(forbidden, "\u{FFFD}")).into()
}

/// The named characters that older editions take from an external DTD.
const NAMED: &str = "aelig æ AElig Æ oelig œ OElig Œ nbsp \u{A0} shy \u{AD} mdash — ndash – hellip … ldquo “ rdquo ” lsquo ‘ rsquo ’ laquo « raquo » \
    dagger † Dagger ‡ sect § para ¶ middot · lsqb [ rsqb ] lpar ( rpar ) lang ⟨ rang ⟩ ast * amp & lt < gt > quot \" apos '";
const ACCENTS: [(&str, char); 7] = [
    ("acute", '\u{301}'),
    ("grave", '\u{300}'),
    ("circ", '\u{302}'),
    ("uml", '\u{308}'),
    ("macr", '\u{304}'),
    ("breve", '\u{306}'),
    ("cedil", '\u{327}'),
];

#[derive(Default)]
pub(super) struct Entities {
    /// None for an external entity, which is never fetched.
    declared: AHashMap<String, Option<String>>,
    expanded: usize,
    pub skipped: Option<String>,
}

impl Entities {
    pub fn declare(&mut self, doctype: &str) {
        static DECLARATION: LazyLock<regex::Regex> = LazyLock::new(|| {
            regex::Regex::new(r#"<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)"#)
                .expect("the pattern is valid")
        });
        for found in DECLARATION.captures_iter(doctype) {
            self.declared
                .entry(found[1].into())
                .or_insert_with(|| found.get(2).or(found.get(3)).map(|value| value.as_str().into()));
        }
    }

    /// Adds the text that `&name;` stands for.
    pub fn expand(&mut self, name: &str, depth: usize, out: &mut String) -> Result<(), String> {
        let Some(declared) = self.declared.get(name).cloned() else {
            let words: Vec<&str> = NAMED.split(' ').collect();
            let named = words.chunks(2).find(|pair| pair[0] == name).map(|pair| pair[1].to_string());
            let accented = || {
                ACCENTS.iter().find_map(|(accent, mark)| {
                    name.strip_suffix(accent).filter(|letter| letter.len() == 1).map(|letter| format!("{letter}{mark}"))
                })
            };
            let numbered = || quick_xml::escape::unescape(&format!("&{name};")).ok().map(String::from);
            out.push_str(
                &named
                    .or_else(accented)
                    .or_else(numbered)
                    .ok_or_else(|| format!("the entity &{name}; is not declared in this file"))?,
            );
            return Ok(());
        };
        let Some(value) = declared else {
            self.skipped = Some(name.into());
            out.push(' ');
            return Ok(());
        };
        // Each reference costs something, so that empty entities cannot multiply for ever either.
        self.expanded += value.len() + 16;
        if self.expanded > limits::ENTITY_BYTES || depth > 16 {
            return Err(format!(
                "entities refer to themselves, or grow past the limit of {} MiB",
                limits::ENTITY_BYTES >> 20
            ));
        }
        let mut rest = value.as_str();
        while let Some(at) = rest.find(['&', '<']) {
            out.push_str(&rest[..at]);
            let is_entity = rest[at..].starts_with('&');
            let (inside, after) = rest[at + 1..]
                .split_once(if is_entity { ';' } else { '>' })
                .ok_or_else(|| format!("the entity &{name}; is not well-formed"))?;
            if is_entity {
                self.expand(inside, depth + 1, out)?;
            }
            rest = after;
        }
        out.push_str(rest);
        Ok(())
    }
}
