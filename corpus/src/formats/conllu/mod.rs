//! CoNLL-U, and CoNLL-U Plus as the LASLA release uses it.

mod read;
mod write;

pub(super) use read::Rows;
pub(super) use write::write;

pub(super) fn looks_like(head: &str) -> bool {
    let mut lines = head.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    let is_comment = |line: &str| {
        ["# sent_id", "# text =", "# global.columns", "# newdoc"].iter().any(|start| line.starts_with(start))
    };
    let is_row = |line: &str| {
        let id = line.split('\t').next().unwrap_or_default();
        id.starts_with(|c: char| c.is_ascii_digit()) && line.matches('\t').count() >= 5
    };
    lines.clone().take(5).any(is_comment) || lines.find(|line| !line.starts_with('#')).is_some_and(is_row)
}
