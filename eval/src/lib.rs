//! Compares a tagger's output with gold annotation.
//!
//! This crate serves the other Priscian crates and may change in any release.

mod align;
mod html;
mod judge;
mod print;
mod report;
mod text;

pub use print::{blind, printed};
pub use report::{Evaluation, Report};
