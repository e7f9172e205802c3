//! Chooses among the readings of each word in its context.
//!
//! A [`Model`] is shared and never changes. Each thread has a [`Worker`], which annotates one
//! passage at a time: it finds the [`WordType`] of each word, scores the choices, and decodes the
//! [`Lattice`].
//!
//! This crate serves the other Priscian crates and may change in any release. Programs should
//! use the `priscian` crate.

mod annotate;
mod cache;
pub mod calibration;
pub mod choose;
pub mod crf;
mod explain;
mod finish;
pub mod hmm;
mod lattice;
mod model;
pub mod network;
mod pins;
mod rules;
pub mod simd;
pub mod style;
mod word;
mod worker;

pub use choose::Decoder;
pub use lattice::Lattice;
pub use model::{Context, Model, Record};
pub use rules::Rules;
pub use word::{Choice, Facts, Item, TagCache, WordType};
pub use worker::{PASSAGE_TOKENS, Settings, Setup, Worker};
