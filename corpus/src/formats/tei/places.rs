//! Citations from an edition's divisions, lines and milestones.

use crate::formats::clean_citation;
use std::sync::Arc;

const UNITS: [(&str, &str); 14] = [
    ("book", "Liber"),
    ("chapter", "Capitulum"),
    ("section", "Paragraphus"),
    ("paragraph", "Paragraphus"),
    ("para", "Paragraphus"),
    ("poem", "Carmen"),
    ("letter", "Epistola"),
    ("act", "Actus"),
    ("scene", "Scaena"),
    ("line", "Linea"),
    ("verse", "Versus"),
    ("fragment", "Fragmentum"),
    ("page", "Pagina"),
    ("textpart", "Pars"),
];

struct Level {
    name: String,
    value: String,
    /// The depth of the element whose end ends it.
    depth: usize,
}

#[derive(Default)]
pub(super) struct Places {
    levels: Vec<Level>,
    /// The depth of each open division.
    divisions: Vec<usize>,
    last_verse: u32,
}

fn name(unit: &str) -> String {
    let unit = unit.to_lowercase();
    let mut letters = unit.chars().filter(|c| c.is_alphanumeric());
    let own = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    UNITS.iter().find(|known| known.0 == unit).map_or(own, |known| known.1.into())
}

impl Places {
    fn set(&mut self, name: String, value: &str, depth: usize) {
        // A milestone ends the one before it of its unit, and all that are smaller.
        if let Some(same) = self.levels.iter().position(|level| level.name == name && level.depth == depth) {
            self.levels.truncate(same);
        }
        if self.levels.len() < 12 {
            self.levels.push(Level { name, value: value.replace(',', "."), depth });
        }
    }

    /// Notes an element's start. Returns whether the citation has changed.
    pub fn open(&mut self, element: &str, attribute: impl Fn(&str) -> Option<String>, depth: usize) -> bool {
        let number = attribute("n").filter(|number| !number.is_empty() && !number.starts_with("urn:"));
        let division = self.divisions.last().copied().unwrap_or(0);
        match (element, number) {
            (_, number) if element.starts_with("div") => {
                self.divisions.push(depth);
                let unit = attribute("subtype").or_else(|| attribute("type")).unwrap_or("textpart".into());
                let Some(number) = number.filter(|_| !matches!(unit.as_str(), "edition" | "translation")) else {
                    return false;
                };
                self.last_verse *= u32::from(matches!(unit.as_str(), "act" | "scene" | "card"));
                self.set(name(&unit), &number, depth);
            }
            ("l", number) => {
                let written = number
                    .as_ref()
                    .map(|number| number.trim_end_matches(char::is_alphabetic).parse().unwrap_or(self.last_verse));
                self.last_verse = written.unwrap_or(self.last_verse.saturating_add(1));
                self.set("Versus".into(), &number.unwrap_or(self.last_verse.to_string()), depth);
            }
            ("p" | "ab", Some(number)) => self.set("Paragraphus".into(), &number, depth),
            ("milestone", Some(number)) => {
                let unit = name(&attribute("unit").unwrap_or("section".into()));
                if matches!(unit.as_str(), "Pagina" | "Card") {
                    return false;
                }
                self.set(unit, &number, division);
            }
            ("lb", Some(number)) if self.levels.iter().all(|level| level.name != "Versus") => {
                self.set("Linea".into(), &number, division)
            }
            _ => return false,
        }
        true
    }

    /// Notes the end of the element at this depth. Returns whether the citation has changed.
    pub fn close(&mut self, depth: usize) -> bool {
        let before = self.levels.len();
        self.levels.retain(|level| level.depth < depth);
        self.divisions.retain(|&division| division < depth);
        self.levels.len() < before
    }

    pub fn citation(&self) -> Option<Arc<str>> {
        clean_citation(
            &self.levels.iter().map(|level| format!("{}_{}", level.name, level.value)).collect::<Vec<_>>().join(","),
        )
    }
}
