//! Counts over annotated Latin: those that a model is built from, and the queries of `priscian stats`.
//!
//! This crate serves the other Priscian crates and may change in any release. Programs should
//! use the `priscian` crate.

mod association;
mod collection;
mod concordance;
mod contingency;
mod correspondence;
mod counts;
mod frequency;
mod plots;
mod sequences;

pub use collection::{Collection, Unit};
pub use concordance::Sorting;
pub use counts::{Counts, Tally, Triple, trigrams};
