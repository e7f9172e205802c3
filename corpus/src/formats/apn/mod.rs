//! LASLA's fixed-column files: APN, BPN, and ZPN with its candidates.

mod read;
mod write;

pub(super) use read::Records;
pub(crate) use write::records;
pub(super) use write::write;

use crate::document::Analysis;
use crate::lasla::{self, Clause, Code};
use crate::spelling::fold;

/// One line, without its work and sentence number.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub sign: char,
    pub lemma: String,
    pub index: char,
    /// With its notation: `<…>` is analysed on another record, `(…)` is understood.
    pub form: String,
    pub reference: String,
    pub code: Code,
    pub clause: Option<Clause>,
}

impl Default for Record {
    fn default() -> Self {
        Self {
            sign: '&',
            lemma: "#".into(),
            index: ' ',
            form: String::new(),
            reference: String::new(),
            code: Code::UNANALYSED,
            clause: None,
        }
    }
}

impl Record {
    /// The letters that this record analyses.
    pub fn own_form(&self) -> String {
        if let Some(greek) = self.form.strip_prefix('$') {
            return lasla::from_beta_code(&greek.replace('$', ""));
        }
        let mut depth = 0;
        let outside = self.form.chars().filter(|c| {
            depth += i32::from(matches!(c, '<' | '('));
            let is_outside = depth <= 0;
            depth -= i32::from(matches!(c, '>' | ')'));
            is_outside
        });
        let own = outside.collect::<String>().trim().to_string();
        if own.is_empty() { self.form.clone() } else { own }
    }

    fn is_compound(&self) -> bool {
        let has_partner = self.form.contains(['<', '(']) && self.code.places[0] == b'B';
        // A perfect active that is written with an enclitic is no compound.
        has_partner
            && (self.code.places[2] != b' ' || self.code.places[7] != b'1')
            && self.code.out_of_compound().is_some()
    }

    /// An auxiliary takes its features from its `partner`, the record of its participle.
    pub fn analysis(&self, partner: Option<&Self>) -> Option<Analysis> {
        let lemma = fold(self.lemma.trim_start_matches('_'));
        let index = Some(self.index).filter(char::is_ascii_alphanumeric);
        if matches!(self.code.places[0], b'0' | b' ' | b'9') || matches!(lemma.as_str(), "" | "#") {
            return self
                .form
                .starts_with('$')
                .then(|| Code::UNANALYSED.analysis(&self.own_form().to_lowercase(), None));
        }
        let parts = partner.unwrap_or(self).code.out_of_compound();
        let mut analysis = self.code.analysis(&lemma, index);
        analysis.tag = match (self.code.places[0], parts) {
            (b'#', Some((participle, auxiliary))) if (b'1'..=b'6').contains(&participle.places[1]) => {
                auxiliary.analysis("sum", None).tag.with_xpos(&format!("Z{}", char::from(participle.places[1])))
            }
            (b'B', Some((participle, _))) if self.is_compound() => {
                participle.analysis(&lemma, index).tag.in_compound(true)
            }
            _ => analysis.tag,
        };
        Some(analysis)
    }
}

pub(super) fn looks_like(head: &str) -> bool {
    let first =
        head.split(['\n', '\r']).find(|line| !line.trim().is_empty() && !line.starts_with('!')).unwrap_or_default();
    matches!(first.as_bytes(), [_, _, _, b'&' | b'=' | b'#' | b'@', number @ ..] if number.len() > 50 && number[..4].iter().all(u8::is_ascii_digit))
}
