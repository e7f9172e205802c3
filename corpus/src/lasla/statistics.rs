//! The lists that LASLA's own tagger works from: forms with their codes, and tag n-grams.

use super::Code;
use crate::document::{Analysis, Sentence};
use crate::error::{Error, Result};
use crate::formats::apn::{self, Record};
use crate::input::Input;
use std::collections::BTreeMap;
use std::path::Path;

/// Three characters, such as `A31`.
pub type ShortTag = [u8; 3];
pub const BOUNDARY: ShortTag = *b"snt";

/// Form, lemma, index, code and tag.
type Listed = (String, String, char, Code, ShortTag);

#[derive(Default)]
pub struct Statistics {
    forms: BTreeMap<Listed, u32>,
    /// One, two and three tags in a row.
    grams: [BTreeMap<Vec<ShortTag>, u32>; 3],
    recent: Vec<ShortTag>,
}

const FORM_FILES: [&str; 2] = ["listForm9.csv", "listComp9.csv"];

impl Statistics {
    /// Counts the next sentence. As in LASLA's tagger, n-grams run on across sentence ends.
    pub fn add(&mut self, sentence: &Sentence) {
        let mut tags = Vec::new();
        for Record { sign, lemma, index, form, code, .. } in apn::records(sentence) {
            let code = Code { gender: b' ', ..code };
            tags.push(code.short_tag(sign == '='));
            *self.forms.entry((form, lemma, index, code, code.short_tag(sign == '='))).or_default() += 1;
        }
        if self.recent.is_empty() {
            self.recent.push(BOUNDARY);
        }
        for tag in tags.into_iter().chain([BOUNDARY]) {
            self.recent.drain(..self.recent.len().saturating_sub(2));
            self.recent.push(tag);
            for start in 0..self.recent.len() {
                *self.grams[self.recent.len() - start - 1].entry(self.recent[start..].to_vec()).or_default() += 1;
            }
        }
    }

    /// The name and content of each file. The format has no quoting, so a comma in a word is an error.
    pub fn files(&self) -> Result<Vec<(String, String)>> {
        let mut files: Vec<(String, String)> = FORM_FILES.map(|name| (name.into(), String::new())).into();
        for ((form, lemma, index, code, tag), count) in &self.forms {
            if form.contains(',')
                || lemma.contains(',')
                || [form, lemma].iter().any(|text| text.starts_with(['!', '=', '+', '@']))
            {
                return Err(Error::Other(format!(
                    "the word '{form}' holds a comma or begins with a sign, which these lists cannot carry"
                )));
            }
            let line = format!("{form},{lemma},{index},{},{},{count}\n", code.text(), String::from_utf8_lossy(tag));
            files[usize::from(form.contains([' ', '<', '(', '$']))].1.push_str(&line);
        }
        for (length, grams) in (1..).zip(&self.grams) {
            let line = |(tags, count): (&Vec<ShortTag>, &u32)| {
                format!("{},{count}\n", String::from_utf8_lossy(&tags.join(&b',')))
            };
            files.push((format!("list_{length}T9.csv"), grams.iter().map(line).collect()));
        }
        Ok(files)
    }

    /// Reads `listForm9.csv` and `list_3T9.csv`, and `listComp9.csv` and `perso.csv` if they are
    /// there. The shorter n-grams follow from the trigrams. Slips in the lists become warnings.
    pub fn read(folder: &Path, mut warn: impl FnMut(Error)) -> Result<Self> {
        let mut statistics = Self::default();
        for name in FORM_FILES.into_iter().chain(["perso.csv", "list_3T9.csv"]) {
            if matches!(name, "listComp9.csv" | "perso.csv") && !folder.join(name).exists() {
                continue;
            }
            let mut input = Input::open(&folder.join(name), None)?;
            let file = input.name().to_string();
            while let Some((number, line)) = input.line()? {
                let fail = |cause: &str| Error::line(&file, number, cause);
                let tag = |text: &str| {
                    ShortTag::try_from(format!("{text:3}").as_bytes()).map_err(|_| fail("a tag has three characters"))
                };
                let count = |text: &str| text.trim().parse::<u32>().map_err(|_| fail("the last field is not a count"));
                let add = |total: &mut u32, text: &str| count(text).map(|count| *total = total.saturating_add(count));
                match line.split(',').collect::<Vec<_>>()[..] {
                    _ if line.trim().is_empty() || line.starts_with('!') => {}
                    [a, b, c, times] if name == "list_3T9.csv" => {
                        add(statistics.grams[2].entry(vec![tag(a)?, tag(b)?, tag(c)?]).or_default(), times)?
                    }
                    [form, lemma, index, code, short, times] if name != "list_3T9.csv" => match Code::parse(code, b' ')
                    {
                        Ok(code) => add(
                            statistics
                                .forms
                                .entry((
                                    form.into(),
                                    lemma.into(),
                                    index.chars().next().unwrap_or(' '),
                                    code,
                                    tag(short)?,
                                ))
                                .or_default(),
                            times,
                        )?,
                        Err(cause) => warn(fail(&format!("{cause}; the line is left out"))),
                    },
                    _ => return Err(fail("the line has the wrong number of fields separated by commas")),
                }
            }
        }
        Ok(statistics)
    }

    /// Each written word with its analysis, its tag in the n-grams, and its count.
    pub fn words(&self) -> impl Iterator<Item = (String, Analysis, ShortTag, u32)> {
        self.forms.iter().filter_map(|((form, lemma, index, code, tag), &count)| {
            let record = Record {
                sign: '&',
                lemma: lemma.clone(),
                index: *index,
                form: form.clone(),
                code: *code,
                ..Record::default()
            };
            let own = record.own_form();
            let word = if form.starts_with('<') { super::restored(&own).into() } else { own };
            Some((word, record.analysis(None).filter(|_| code.places[0] != b'#')?, *tag, count))
        })
    }

    pub fn trigrams(&self) -> impl Iterator<Item = (&[ShortTag], u32)> {
        self.grams[2].iter().map(|(tags, &count)| (tags.as_slice(), count))
    }
}
