//! The paradigms of `modeles.la`.

use super::{numbers, records};
use priscian_corpus::spelling::fold;
use priscian_corpus::{Error, Result};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq)]
pub struct Ending {
    pub number: u16,
    pub stem: u8,
    /// With its quantity marks.
    pub text: String,
    pub rare: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub name: String,
    /// Collatinus's letter for the part of speech.
    pub part: Option<u8>,
    /// How many characters to cut from the canonical form and what to add; None if the entry
    /// must give the stem.
    pub stems: BTreeMap<u8, Option<(usize, String)>>,
    pub endings: Vec<Ending>,
    pub deponent: bool,
}

impl Model {
    /// The other conjugations inherit the first's rules for perfect and supine, which would give *attollavi*.
    pub fn is_stray(&self, added: &str) -> bool {
        let is_other = |ending: &Ending| ending.number == 187 && !fold(&ending.text).starts_with("ar");
        matches!(added, "āv" | "āt") && self.endings.iter().any(is_other)
    }
}

/// A model whose lines are still being read.
#[derive(Default)]
struct Block {
    model: Model,
    parent: Option<Model>,
    replaced: Vec<u16>,
    absent: Vec<u16>,
    optional_suffixes: Vec<(Vec<u16>, String)>,
    has_compulsory_suffix: bool,
}

/// The lines of one `modele:`, each with its number, and the layer that they come from.
struct Lines<'a> {
    layer: usize,
    name: &'a str,
    lines: Vec<(usize, &'a str)>,
}

/// Reads the named texts of all layers; `report` hears each bad line with its layer. A module's
/// block with the name of an earlier model changes that model, and so all that inherit from it.
pub fn read(
    texts: &[(String, String)],
    has_base: bool,
    report: &mut dyn FnMut(usize, Error) -> Result<()>,
) -> Result<Vec<Model>> {
    let mut constants: Vec<(&str, &str)> = Vec::new();
    let mut blocks: Vec<Lines> = Vec::new();
    for (layer, (file, text)) in texts.iter().enumerate() {
        for (number, line) in records(text) {
            if let Some(constant) = line.split_once('=').filter(|_| line.starts_with('$')) {
                constants.push(constant);
            } else if let Some(name) = line.strip_prefix("modele:") {
                blocks.push(Lines { layer, name: name.trim(), lines: Vec::new() });
            } else if let Some(block) = blocks.last_mut().filter(|block| block.layer == layer) {
                block.lines.push((number, line));
            } else {
                report(
                    layer,
                    Error::line(
                        file,
                        number,
                        "before the first 'modele:' only constants such as '$name=a;b' can stand",
                    ),
                )?;
            }
        }
    }
    let is_change = |place: usize| {
        let own = &blocks[place];
        let is_new = own.layer == 0 && has_base || own.lines.iter().any(|line| line.1.starts_with("pere:"));
        !is_new && blocks[..place].iter().any(|earlier| earlier.name == own.name)
    };
    let (changes, originals): (Vec<usize>, Vec<usize>) = (0..blocks.len()).partition(|&place| is_change(place));
    let mut models: Vec<Model> = Vec::new();
    for original in originals {
        let (name, mut model) = (blocks[original].name, None);
        let own = changes.iter().copied().filter(|&change| change > original && blocks[change].name == name);
        for Lines { layer, lines, .. } in std::iter::once(original).chain(own).map(|place| &blocks[place]) {
            let mut block =
                Block { model: Model { name: name.into(), ..Model::default() }, parent: model, ..Block::default() };
            for &(number, line) in lines {
                block
                    .read(line, &models, &constants)
                    .or_else(|cause| report(*layer, Error::line(&texts[*layer].0, number, cause)))?;
            }
            model = Some(block.finish());
        }
        models.extend(model);
    }
    Ok(models)
}

/// The items of an ending list, with each constant written out.
fn expand(list: &str, constants: &[(&str, &str)]) -> Result<Vec<String>, String> {
    let mut items = Vec::new();
    for item in list.split(';') {
        let Some((before, name)) = item.split_once('$') else {
            items.push(item.into());
            continue;
        };
        let constant = constants.iter().rfind(|constant| constant.0[1..] == *name.trim());
        let endings = constant.ok_or_else(|| format!("the constant ${name} is not defined"))?.1.split(';');
        items.extend(endings.map(|alternatives| {
            alternatives.split(',').map(|ending| [before, ending].concat()).collect::<Vec<_>>().join(",")
        }));
    }
    Ok(items)
}

impl Block {
    fn read(&mut self, line: &str, earlier: &[Model], constants: &[(&str, &str)]) -> Result<(), String> {
        let stem_number = |text: &str| text.parse::<u8>().map_err(|_| format!("'{text}' is not a stem number"));
        match line.split(':').map(str::trim).collect::<Vec<_>>()[..] {
            ["pere", name] => {
                let parent = earlier.iter().rfind(|model| model.name == name);
                self.parent =
                    Some(parent.ok_or_else(|| format!("the parent model '{name}' is not defined above"))?.clone());
            }
            ["pos", letter] => self.model.part = letter.bytes().next(),
            ["R", number, rule] => {
                let (cut, added) = rule.split_once(',').unwrap_or((rule, "0"));
                let rule = match cut {
                    "-" => None,
                    "K" => Some((0, String::new())),
                    _ => Some((stem_number(cut)?.into(), added.replace('0', ""))),
                };
                self.model.stems.insert(stem_number(number)?, rule);
            }
            [keyword @ ("des" | "des+"), list, stem, endings] => {
                let (list, stem, items) = (numbers::list(list)?, stem_number(stem)?, expand(endings, constants)?);
                for (place, &number) in list.iter().enumerate() {
                    for (rank, text) in items[place.min(items.len() - 1)].split(',').enumerate() {
                        let bare = text.trim_end_matches(|c: char| c.is_ascii_digit());
                        self.model.endings.push(Ending {
                            number,
                            stem,
                            text: bare.replace('-', ""),
                            rare: rank > 0 || bare != text || keyword == "des+",
                        });
                    }
                }
                self.replaced.extend(list.into_iter().filter(|_| keyword == "des"));
            }
            ["abs", list] => self.absent = numbers::list(list)?,
            ["abs+", list] => self.absent.extend(numbers::list(list)?),
            ["suf", list, suffix] => self.optional_suffixes.push((numbers::list(list)?, suffix.into())),
            ["sufd", suffix] | ["sufd", _, suffix] => {
                let inherited = self
                    .parent
                    .iter()
                    .flat_map(|parent| &parent.endings)
                    .filter(|ending| !self.absent.contains(&ending.number));
                self.model
                    .endings
                    .extend(inherited.map(|ending| Ending { text: [&ending.text, suffix].concat(), ..ending.clone() }));
                self.has_compulsory_suffix = true;
            }
            _ => return Err(format!("'{line}' is no line of a Collatinus model")),
        }
        Ok(())
    }

    fn finish(self) -> Model {
        let mut model = self.model;
        model.deponent = model.name == "imitor";
        if let Some(parent) = self.parent {
            let inherited = |ending: &Ending| {
                !self.has_compulsory_suffix
                    && !self.replaced.contains(&ending.number)
                    && !self.absent.contains(&ending.number)
            };
            model.endings.extend(parent.endings.into_iter().filter(inherited));
            model.stems = parent.stems.into_iter().chain(model.stems).collect();
            model.part = model.part.or(parent.part);
            model.deponent |= parent.deponent;
        }
        for (list, suffix) in self.optional_suffixes {
            let suffixed = model.endings.iter().filter(|ending| list.contains(&ending.number));
            let suffixed: Vec<Ending> = suffixed
                .map(|ending| Ending { text: [ending.text.as_str(), &suffix].concat(), rare: true, ..*ending })
                .collect();
            model.endings.extend(suffixed);
        }
        model
    }
}
