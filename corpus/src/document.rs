//! Sentences, tokens, words and what is known about them.

use crate::spelling;
use crate::tag::Tag;
use compact_str::CompactString;
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::Arc;

/// One reading of a word.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Analysis {
    pub lemma: CompactString,
    /// LASLA's homograph index: `1` to `5`, `N` for a name, `A` for an adjective from a name.
    pub index: Option<char>,
    pub tag: Tag,
}

impl Analysis {
    pub fn new(lemma: &str, index: Option<char>, tag: Tag) -> Self {
        Self { lemma: lemma.into(), index, tag }
    }

    /// The lemma with its index, as in `populus 1`.
    pub fn headword(&self) -> String {
        headword(&self.lemma, self.index)
    }
}

/// A lemma with its index, as in `populus 1`.
pub fn headword(lemma: &str, index: Option<char>) -> String {
    index.map_or_else(|| lemma.to_string(), |index| format!("{lemma} {index}"))
}

impl std::fmt::Display for Analysis {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(&format!("{} {}", self.headword(), self.tag))
    }
}

/// Where a reading came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Source {
    /// The training corpus has the form with this analysis.
    Corpus,
    /// A stem and an ending, or the rules for numerals and punctuation, give it.
    Lexicon,
    Both,
    /// No lexicon knows it: it rests on the form's ending.
    Guess,
    /// The input fixed it.
    Pinned,
    /// A person chose or accepted it in the review editor. Tagging never changes such a word.
    Checked,
}

impl Source {
    pub fn name(self) -> &'static str {
        match self {
            Self::Corpus => "corpus",
            Self::Lexicon => "lexicon",
            Self::Both => "both",
            Self::Guess => "guess",
            Self::Pinned => "pinned",
            Self::Checked => "checked",
        }
    }

    #[doc(hidden)]
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Corpus, Self::Lexicon, Self::Both, Self::Guess, Self::Pinned, Self::Checked]
            .into_iter()
            .find(|source| source.name() == name)
    }
}

/// A reading with its probability in context.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    pub analysis: Analysis,
    pub probability: f32,
    pub source: Source,
    /// Set for a reading that divides the token otherwise: its words, as in `quo+que`.
    pub division: Option<String>,
}

impl Candidate {
    #[doc(hidden)]
    pub fn new(analysis: Analysis, probability: f32, source: Source) -> Self {
        Self { analysis, probability, source, division: None }
    }
}

/// Why the chosen reading beat the runner-up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    pub runner_up: Analysis,
    /// Each kind of evidence with its log-odds for the chosen reading, strongest first.
    pub reasons: Vec<(String, f32)>,
}

impl Explanation {
    #[doc(hidden)]
    pub fn new(runner_up: Analysis, mut reasons: Vec<(String, f32)>) -> Self {
        reasons.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        Self { runner_up, reasons }
    }
}

/// The columns of a CoNLL-U row that tagging leaves as they came.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Row {
    pub id: CompactString,
    /// HEAD, DEPREL and DEPS, with the tabs between them.
    pub syntax: CompactString,
    /// The MISC items that have no field of their own.
    pub misc: String,
    /// Empty nodes, as whole lines, that stand before and after this row.
    pub before: String,
    pub after: String,
}

/// What the input says about a word whose analysis it leaves partly open.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Partial {
    pub lemma: Option<CompactString>,
    pub index: Option<char>,
    pub xpos: CompactString,
    pub features: String,
}

/// A syntactic word: *populusque* is one token of two words.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Word {
    pub form: CompactString,
    /// Its lemma is empty where the input gave only a tag.
    pub analysis: Option<Analysis>,
    /// What the input gave, if that was no part of speech.
    #[doc(hidden)]
    pub partial: Option<Box<Partial>>,
    /// The probability that lemma, index, part of speech and core features are all right.
    pub confidence: Option<f32>,
    /// Log-odds of the chosen reading over the runner-up.
    pub margin: Option<f32>,
    pub source: Option<Source>,
    /// The lemma is not in the corpus that the model was trained on.
    pub new_lemma: bool,
    /// Every reading, likeliest first, if they were asked for.
    pub candidates: Vec<Candidate>,
    pub explanation: Option<Box<Explanation>>,
    /// Where the word stands in the source text, in bytes of UTF-8.
    pub span: Option<Range<usize>>,
    /// The lemma's address in the LiLa Lemma Bank; several, between commas, if homographs fit alike.
    pub lila: Option<Arc<str>>,
    #[doc(hidden)]
    pub clause: Option<crate::lasla::Clause>,
    /// The two parts of a compound tense that a person linked share a number above 0.
    #[doc(hidden)]
    pub compound: u8,
    #[doc(hidden)]
    pub row: Option<Box<Row>>,
}

impl Word {
    pub fn new(form: &str) -> Self {
        Self { form: form.into(), ..Self::default() }
    }

    /// Lemma, part of speech, category and features as far as they are known.
    #[inline]
    pub fn columns(&self) -> [&str; 4] {
        match (&self.analysis, &self.partial) {
            (Some(Analysis { lemma, tag, .. }), _) => [lemma, tag.upos().short(), tag.xpos(), tag.features_text()],
            (_, Some(partial)) => [partial.lemma.as_deref().unwrap_or_default(), "", &partial.xpos, &partial.features],
            _ => [""; 4],
        }
    }

    /// The lemma's homograph index.
    pub fn index(&self) -> Option<char> {
        self.analysis.as_ref().map_or_else(|| self.partial.as_ref()?.index, |analysis| analysis.index)
    }

    /// Forgets everything that annotation added.
    #[doc(hidden)]
    pub fn clear(&mut self) {
        if let Some(row) = self.row.as_mut().filter(|row| !row.misc.is_empty()) {
            let stale = |item: &&str| ["Candidates=", "RunnerUp=", "Why="].iter().any(|name| item.starts_with(name));
            row.misc = row.misc.split('|').filter(|item| !stale(item)).collect::<Vec<_>>().join("|");
        }
        *self = Self {
            form: std::mem::take(&mut self.form),
            span: self.span.take(),
            row: self.row.take(),
            clause: self.clause,
            ..Self::default()
        };
    }
}

/// A run of characters between spaces and punctuation, or a punctuation mark.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Token {
    pub form: CompactString,
    /// Never empty.
    pub words: SmallVec<[Word; 1]>,
    pub space_after: bool,
    /// The token is the first on its line, where verse has a capital.
    pub starts_line: bool,
    /// The reference, as in `Liber_1,Capitulum_2`.
    pub citation: Option<Arc<str>>,
    /// The range row of a token of several words.
    #[doc(hidden)]
    pub row: Option<Box<Row>>,
}

impl Token {
    #[inline]
    pub fn new(form: &str) -> Self {
        let form = CompactString::from(form);
        Self {
            words: SmallVec::from_buf([Word { form: form.clone(), ..Word::default() }]),
            form,
            space_after: true,
            starts_line: false,
            citation: None,
            row: None,
        }
    }

    /// Where the token stands in the source text, in bytes of UTF-8.
    pub fn span(&self) -> Option<Range<usize>> {
        Some(self.words.first()?.span.as_ref()?.start..self.words.last()?.span.as_ref()?.end)
    }

    /// Replaces its words by new ones, each with the number of the token's bytes that are its own.
    #[doc(hidden)]
    pub fn divide<'a>(&mut self, parts: impl Iterator<Item = (&'a str, usize)>) {
        // Counted from the end, because a word broken at a line end is longer in the source.
        let (span, whole) = (self.span(), self.form.len());
        let place = |remaining: usize| {
            span.as_ref().map(|span| {
                if remaining == whole { span.start } else { span.end.saturating_sub(remaining).max(span.start) }
            })
        };
        let mut remaining = whole;
        let words = parts.map(|(form, length)| {
            let start = place(remaining);
            remaining -= length;
            Word { span: start.zip(place(remaining)).map(|(start, end)| start..end), ..Word::new(form) }
        });
        self.words = words.collect();
    }

    pub fn is_punctuation(&self) -> bool {
        spelling::is_punctuation(&self.form)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Sentence {
    /// Comment lines, each with its `#`.
    pub comments: Vec<String>,
    pub tokens: Vec<Token>,
    /// The input already divided the tokens into words, so tagging must not.
    pub divided: bool,
    /// A speaker's name before a speech.
    pub is_label: bool,
    /// The line of the input on which it begins, from 1.
    pub line: usize,
}

impl Sentence {
    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.tokens.iter().flat_map(|token| &token.words)
    }

    pub fn words_mut(&mut self) -> impl Iterator<Item = &mut Word> {
        self.tokens.iter_mut().flat_map(|token| &mut token.words)
    }

    /// The tokens, spaced as in the source.
    pub fn text(&self) -> String {
        let mut text = String::with_capacity(self.tokens.len() * 8);
        for token in &self.tokens {
            text.push_str(&token.form);
            if token.space_after {
                text.push(' ');
            }
        }
        text.truncate(text.trim_end_matches(' ').len());
        text
    }

    /// The value of a comment such as `# sent_id = 7`.
    pub fn comment(&self, name: &str) -> Option<&str> {
        self.comments.iter().find_map(|line| {
            let (key, value) = line.strip_prefix('#')?.split_once('=')?;
            (key.trim() == name).then(|| value.trim())
        })
    }
}
