//! Lists of words, read into a module: headwords with their classes, or the perso.csv of LASLA's tagger.

use crate::Dictionary;
use crate::module::{Lemma, Module, is_word};
use crate::principal_parts::capitalised;
use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::lasla::Code;
use priscian_corpus::spelling::fold;
use priscian_corpus::{Error, Genders, Result};
use priscian_lemmatiser::bank::Recall;
use priscian_lemmatiser::collatinus::{LISTED, numbers};
use priscian_lemmatiser::headwords::{Planner, class_named};

#[derive(Default)]
pub struct Imported {
    pub added: usize,
    /// Empty for a list of forms.
    pub recall: Recall,
    /// What needs a person, each with its file and line.
    pub notes: Vec<String>,
}

/// For each class, the share of headwords that the rules settle.
pub fn recall_grid(recall: &Recall) -> Grid {
    let total = recall.values().fold([0; 3], |sums, own| std::array::from_fn(|place| sums[place] + own[place]));
    let row = |(class, &[all, settled, doubtful]): (&str, &[usize; 3])| {
        let counts = [all, settled, doubtful, all - settled - doubtful].map(Cell::from);
        [class.into()]
            .into_iter()
            .chain(counts)
            .chain([Cell::Figure(100.0 * settled as f64 / all.max(1) as f64)])
            .collect()
    };
    let classes = recall.iter().map(|(class, counts)| (class.as_str(), counts)).chain([("all", &total)]);
    Grid::new(&["class", "headwords", "settled", "doubtful", "left_out", "recall"], classes.map(row))
}

/// Reads `m`, `f.`, `m/f`, `neuter` and the like.
pub fn genders(text: &str) -> Option<Genders> {
    let named = |word: &str| {
        let full = ["masculine", "feminine", "neuter"].into_iter().position(|full| full.starts_with(word));
        full.map(|place| Genders::EACH[place]).or(matches!(word, "c" | "mf").then_some(Genders::MASC.or(Genders::FEM)))
    };
    let text = text.to_lowercase();
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .try_fold(Genders::default(), |all, word| Some(all.or(named(word)?)))
}

fn form(module: &mut Module, [form, lemma, index, code, _, count]: [&str; 6]) -> Result<bool, String> {
    let (code, index) = (Code::parse(code, b' ')?, index.trim().chars().next());
    let count = count.trim().parse::<u32>().map_err(|_| "the last field is not a count")?;
    if !is_word(form) || !is_word(lemma) || !index.is_none_or(|index| index.is_ascii_alphanumeric()) {
        return Err(format!("'{form}' or its lemma is not one word of Latin letters"));
    }
    let (lemma, category) = (fold(lemma), code.text()[..2].trim());
    let morph = code.analysis(&lemma, index).tag.morph();
    let cells = numbers::numbers_of(morph, category.starts_with('B') && lemma.ends_with("or"));
    if cells.is_empty() || !category.starts_with(char::is_alphabetic) {
        return Err(format!("no cell of a paradigm has the code '{}'", code.text()));
    }
    let fields = format!("{LISTED}|||LASLA:{category}:{}", index.unwrap_or('-'));
    let (key, is_new) = module.enter(&capitalised(&lemma, index.is_some_and(char::is_alphabetic)), fields, count);
    module.enter_form(&fold(form), &key, &cells);
    Ok(is_new)
}

/// Whether the entry is new, and any doubt about it.
fn headword(
    module: &mut Module,
    planner: &Planner,
    fields: &[&str],
    recall: &mut Recall,
) -> Result<(bool, Option<String>), String> {
    let (lemma, code, gender) = match *fields {
        [lemma, code] => (lemma.trim(), code, ""),
        [lemma, code, gender] => (lemma.trim(), code, gender),
        _ => return Err("a line has a headword, its class and perhaps its gender".into()),
    };
    let class = class_named(code);
    let counts = recall.entry(class.map_or("other", |class| class.0).into()).or_default();
    counts[0] += 1;
    let (class, implied) = class.ok_or_else(|| format!("{lemma}: '{code}' is no inflection class"))?;
    let genders = genders(gender).ok_or_else(|| format!("{lemma}: '{gender}' is none of m, f and n"))?.or(implied);
    let folded = if is_word(lemma) { fold(lemma) } else { "".into() };
    let plan = planner.plan(&folded, class, genders).map_err(|cause| format!("{lemma}: {cause}"))?;
    counts[1 + usize::from(plan.doubt.is_some())] += 1;
    let entry =
        Lemma { lemma: lemma.into(), paradigm: plan.paradigm.into(), stems: plan.stems, genders, translation: None };
    Ok((
        module.enter(lemma, entry.fields(), 1).1,
        plan.doubt.map(|doubt| format!("{lemma}: {doubt}; entered as {}", entry.fields())),
    ))
}

/// Without the empty ones at the end.
fn cells(line: &str, delimiter: Option<u8>) -> Vec<String> {
    let Some(delimiter) = delimiter else { return line.split_whitespace().map(String::from).collect() };
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .buffer_capacity(256)
        .delimiter(delimiter)
        .trim(csv::Trim::All)
        .from_reader(line.as_bytes());
    let mut cells: Vec<String> =
        reader.records().next().and_then(Result::ok).unwrap_or_default().iter().map(String::from).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// Where headword, class and gender stand, if this row is a header that names the first two.
fn columns(row: &[String]) -> Option<[Option<usize>; 3]> {
    let find = |names: &[&str]| row.iter().position(|cell| names.iter().any(|name| cell.to_lowercase().contains(name)));
    let places = [&["lemma", "word", "name"][..], &["class", "declension", "inflection", "codles"], &["gen"]].map(find);
    (places[0].is_some() && places[1].is_some() && places[0] != places[1]).then_some(places)
}

impl Dictionary<'_> {
    /// Adds what it can of a list. A list of which no line is understood is an error.
    pub fn import(self, file: &str, text: &str, module: &mut Module) -> Result<Imported> {
        let is_comment = |line: &str| line.trim().is_empty() || line.starts_with(['#', '!']);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let lines: Vec<(usize, &str)> = (1..).zip(text.lines()).filter(|line| !is_comment(line.1)).collect();
        let uses = |mark: &u8| lines.iter().filter(|line| line.1.contains(char::from(*mark))).count();
        let delimiter = [b',', b';', b'\t'].into_iter().max_by_key(uses).filter(|mark| uses(mark) > 0);
        let rows: Vec<_> = lines
            .iter()
            .map(|&(number, line)| (number, cells(line, delimiter)))
            .filter(|row| !row.1.is_empty())
            .collect();
        let header = rows.iter().take(10).enumerate().find_map(|(place, row)| Some((place + 1, columns(&row.1)?)));
        let (planner, mut imported, mut understood) =
            (Planner::new(self.reference.lemmatiser.lexicon), Imported::default(), 0);
        for (number, cells) in &rows[header.map_or(0, |header| header.0)..] {
            let fields: Vec<&str> = match header {
                Some((_, places)) => places
                    .iter()
                    .map(|&place| place.and_then(|place| cells.get(place)).map_or("", String::as_str))
                    .collect(),
                None => cells.iter().map(String::as_str).collect(),
            };
            let outcome = match <[&str; 6]>::try_from(&fields[..]) {
                Ok(fields) => form(module, fields).map(|is_new| (is_new, None)),
                Err(_) => headword(module, &planner, &fields, &mut imported.recall),
            };
            understood += usize::from(outcome.is_ok());
            let (is_new, note) = outcome.unwrap_or_else(|cause| (false, Some(cause + "; left out")));
            imported.added += usize::from(is_new);
            imported.notes.extend(note.map(|note| Error::line(file, *number, note).to_string()));
        }
        match imported.notes.first().filter(|_| understood == 0) {
            Some(note) => Err(Error::Other(format!("{note}, as is every other line"))),
            None if understood == 0 => Err(Error::file(file, "it holds no word")),
            None => Ok(imported),
        }
    }
}
