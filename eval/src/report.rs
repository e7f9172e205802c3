//! Sums the verdicts up.

use crate::align::{Pair, align, covering};
use crate::judge::{FEATURES, Verdict};
use priscian_corpus::review;
use priscian_corpus::{Result, Sentence, Upos, Word, headword};
use serde::Serialize;
use std::collections::BTreeMap;

const CONFUSIONS_LISTED: usize = 30;
const EXAMPLES_KEPT: usize = 3;

/// Percentages of a set of words.
#[derive(Clone, Debug, Serialize)]
pub struct Scores {
    pub words: usize,
    pub lemma: f64,
    pub upos: f64,
    pub morph: f64,
    pub exact: f64,
    pub feats: f64,
    /// The words that the system divided as gold does.
    pub split: f64,
    /// The words whose right reading was among the candidates.
    pub coverage: Option<f64>,
    /// The share of the errors that lie among the tenth of words with the lowest confidence.
    pub caught: Option<f64>,
    /// Expected calibration error, in points.
    pub ece: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct FileScores {
    pub file: String,
    #[serde(flatten)]
    pub scores: Scores,
}

#[derive(Clone, Debug, Serialize)]
pub struct FeatureScore {
    /// The words that have the feature on either side.
    pub words: usize,
    pub accuracy: f64,
}

/// The words of one tenth of the range of confidence.
#[derive(Clone, Debug, Serialize)]
pub struct Bin {
    pub words: usize,
    pub confidence: f64,
    pub accuracy: f64,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Confusion {
    pub gold: String,
    pub system: String,
    pub count: usize,
    /// The words before, the word, and the words after.
    pub examples: Vec<[String; 3]>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Report {
    #[serde(flatten)]
    pub overall: Scores,
    pub files: Vec<FileScores>,
    /// `known`, `unseen` and `ambiguous` forms.
    pub forms: BTreeMap<&'static str, Scores>,
    pub features: BTreeMap<&'static str, FeatureScore>,
    pub reliability: Vec<Bin>,
    /// The percentage of errors found after checking the least sure 0, 1, 2 … 100 % of words.
    pub errors_found: Vec<f64>,
    pub confusions: Vec<Confusion>,
    pub warnings: Vec<String>,
}

#[derive(Default)]
pub struct Evaluation {
    /// Score all words of a reviewed text, and not only the checked ones.
    pub with_unchecked: bool,
    /// Each with whether the model's corpus has the form.
    verdicts: Vec<(Verdict, Option<bool>)>,
    files: Vec<(String, usize)>,
    has_indices: bool,
    confusions: BTreeMap<(String, String), Confusion>,
    pub warnings: Vec<String>,
}

fn percent(part: usize, whole: usize) -> f64 {
    if whole == 0 { 100.0 } else { rounded(100.0 * part as f64 / whole as f64) }
}

fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

/// The confidence of each word that has one and whether it is right, the least sure first.
fn ranked(verdicts: &[Verdict]) -> Vec<(f64, bool)> {
    let confident = verdicts
        .iter()
        .filter_map(|verdict| Some(((f64::from(verdict.confidence?) * 1e4).round() / 1e4, verdict.exact())));
    let mut ranked: Vec<_> = confident.collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    ranked
}

fn errors(ranked: &[(f64, bool)]) -> usize {
    ranked.iter().filter(|word| !word.1).count()
}

fn bins(ranked: &[(f64, bool)]) -> impl Iterator<Item = (usize, f64, usize)> {
    let bin = |word: &(f64, bool)| ((word.0 * 10.0) as usize).min(9);
    ranked
        .chunk_by(move |a, b| bin(a) == bin(b))
        .map(|words| (words.len(), words.iter().map(|word| word.0).sum(), words.len() - errors(words)))
}

impl Scores {
    fn of(verdicts: &[Verdict]) -> Self {
        let share = |test: fn(&Verdict) -> bool| {
            percent(verdicts.iter().filter(|verdict| test(verdict)).count(), verdicts.len())
        };
        let ranked = Some(ranked(verdicts)).filter(|ranked| !ranked.is_empty());
        let gaps = |ranked: &Vec<_>| {
            bins(ranked).map(|(_, confidence, right)| (confidence - right as f64).abs()).sum::<f64>()
                / ranked.len() as f64
        };
        Self {
            words: verdicts.len(),
            lemma: share(|verdict| verdict.lemma),
            upos: share(|verdict| verdict.upos),
            morph: share(Verdict::morph),
            exact: share(Verdict::exact),
            feats: share(Verdict::feats),
            split: share(|verdict| verdict.is_split),
            coverage: verdicts
                .iter()
                .any(|verdict| verdict.is_covered.is_some())
                .then(|| share(|verdict| verdict.is_covered.unwrap_or(verdict.exact()))),
            caught: ranked.as_ref().map(|ranked| percent(errors(&ranked[..ranked.len() / 10]), errors(ranked))),
            ece: ranked.as_ref().map(|ranked| rounded(100.0 * gaps(ranked))),
        }
    }
}

/// The lemma if that is the fault, and else the tag.
fn describe(word: &Word, verdict: &Verdict) -> String {
    let Some(analysis) = &word.analysis else { return "nothing".into() };
    match verdict.lemma && verdict.index {
        true => {
            let mut morph = analysis.tag.morph();
            morph.genders = Default::default();
            format!("{} {morph}", analysis.tag.upos().short()).trim_end().into()
        }
        false => format!("{} {}", headword(&analysis.lemma, analysis.index), analysis.tag.upos().short()),
    }
}

impl Evaluation {
    /// How many of the system's first sentences belong to this gold file.
    pub fn sentences_for(gold: &[Sentence], system: &[Sentence]) -> usize {
        covering(gold, system)
    }

    /// Scores one file. `is_known` says whether the model's corpus has a form.
    pub fn add(
        &mut self,
        file: &str,
        gold: &[Sentence],
        system: &[Sentence],
        is_known: impl Fn(&str) -> Option<bool>,
    ) -> Result<()> {
        let mut pairs = align(file, gold, system)?;
        pairs.retain(|pair| pair.gold.analysis.as_ref().is_none_or(|analysis| analysis.tag.upos() != Upos::Punct));
        if !self.with_unchecked && review::is_reviewed(gold) {
            self.warnings.extend(review::left_out(file, review::count_unchecked(gold)));
            pairs.retain(|pair| review::is_checked(pair.gold));
            if pairs.is_empty() {
                return Err(priscian_corpus::Error::file(
                    file,
                    "no word in it has been checked; --unchecked scores the others too",
                ));
            }
        }
        if pairs.iter().all(|pair| pair.gold.analysis.is_none() && pair.gold.partial.is_none()) {
            return Err(priscian_corpus::Error::file(file, "it has no annotated word to score against"));
        }
        let has_indices = pairs.iter().any(|pair| pair.gold.index().is_some());
        self.has_indices |= has_indices;
        for pair in &pairs {
            let verdict = Verdict::new(pair.gold, pair.system);
            let shown = Verdict { index: verdict.index || !has_indices, ..verdict };
            if !shown.exact() {
                self.confuse(pair, &shown);
            }
            self.verdicts.push((verdict, is_known(&pair.gold.form)));
        }
        self.files.push((file.into(), pairs.len()));
        Ok(())
    }

    fn confuse(&mut self, pair: &Pair, verdict: &Verdict) {
        let names = (
            describe(pair.gold, verdict),
            pair.system.map_or_else(|| "divided otherwise".into(), |word| describe(word, verdict)),
        );
        let confusion = self.confusions.entry(names).or_insert_with_key(|(gold, system)| Confusion {
            gold: gold.clone(),
            system: system.clone(),
            ..Confusion::default()
        });
        confusion.count += 1;
        if confusion.examples.len() < EXAMPLES_KEPT {
            let forms: Vec<&str> = pair.sentence.words().map(|word| word.form.as_str()).collect();
            let at = pair.sentence.words().position(|word| std::ptr::eq(word, pair.gold)).unwrap_or(0);
            confusion.examples.push(
                [&forms[at.saturating_sub(5)..at], &forms[at..=at], &forms[at + 1..forms.len().min(at + 6)]]
                    .map(|forms| forms.join(" ")),
            );
        }
    }

    pub fn report(self) -> Report {
        let verdicts: Vec<Verdict> = self
            .verdicts
            .iter()
            .map(|(verdict, _)| Verdict { index: verdict.index || !self.has_indices, ..*verdict })
            .collect();
        let mut rest = &verdicts[..];
        let files = self
            .files
            .into_iter()
            .map(|(file, words)| FileScores { file, scores: Scores::of(rest.split_off(..words).unwrap_or_default()) });
        let group = |name: &'static str| {
            let belongs = |(verdict, known): &(Verdict, Option<bool>)| {
                if name == "ambiguous" { verdict.is_ambiguous } else { *known == Some(name == "known") }
            };
            let members: Vec<Verdict> =
                verdicts.iter().zip(&self.verdicts).filter(|word| belongs(word.1)).map(|word| *word.0).collect();
            (!members.is_empty()).then(|| (name, Scores::of(&members)))
        };
        let feature = |(place, name): (usize, &'static str)| {
            let judged = verdicts.iter().filter_map(|verdict| verdict.features[place]);
            let words = judged.clone().count();
            (words > 0).then(|| {
                (name, FeatureScore { words, accuracy: percent(judged.filter(|&right| right).count(), words) })
            })
        };
        let ranked = ranked(&verdicts);
        let mut confusions: Vec<Confusion> = self.confusions.into_values().collect();
        confusions.sort_by_key(|confusion| std::cmp::Reverse(confusion.count));
        confusions.truncate(CONFUSIONS_LISTED);
        Report {
            overall: Scores::of(&verdicts),
            files: files.collect(),
            forms: ["known", "unseen", "ambiguous"].into_iter().filter_map(group).collect(),
            features: FEATURES.into_iter().enumerate().filter_map(feature).collect(),
            reliability: bins(&ranked)
                .map(|(words, sum, right)| Bin {
                    words,
                    confidence: rounded(100.0 * sum / words as f64),
                    accuracy: percent(right, words),
                })
                .collect(),
            errors_found: (0..=100)
                .filter(|_| !ranked.is_empty())
                .map(|share| percent(errors(&ranked[..ranked.len() * share / 100]), errors(&ranked)))
                .collect(),
            confusions,
            warnings: self.warnings,
        }
    }
}

impl Report {
    /// The rows of the main table, each with its name.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (String, &Scores)> {
        let files = self
            .files
            .iter()
            .filter(|_| self.files.len() > 1)
            .map(|file| (file.file.rsplit(['/', '\\']).next().unwrap_or_default().into(), &file.scores));
        [("all words".into(), &self.overall)]
            .into_iter()
            .chain(self.forms.iter().map(|(name, scores)| (format!("{name} forms"), scores)))
            .chain(files)
    }
}

impl Scores {
    pub(crate) const COLUMNS: [&str; 10] =
        ["words", "lemma", "upos", "morph", "exact", "feats", "split", "coverage", "caught", "ece"];

    pub(crate) fn cells(&self) -> impl Iterator<Item = String> {
        let figures = [self.lemma, self.upos, self.morph, self.exact, self.feats, self.split]
            .map(Some)
            .into_iter()
            .chain([self.coverage, self.caught, self.ece]);
        [self.words.to_string()]
            .into_iter()
            .chain(figures.map(|figure| figure.map_or("-".into(), |figure| format!("{figure:.2}"))))
    }
}
