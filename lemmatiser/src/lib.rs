//! Every possible analysis of a Latin form.
//!
//! A [`Lexicon`] is built from a corpus. A [`Lemmatiser`] looks a form up in it, splits the form
//! into stem and ending with the lexicon's own paradigms and with Collatinus, and merges the
//! results into weighted [`Reading`]s.
//!
//! This crate serves the other Priscian crates and may change in any release. Programs should
//! use the `priscian` crate.

mod align;
mod analyse;
pub mod bank;
mod build;
mod cells;
pub mod collatinus;
mod divide;
mod guesser;
pub mod headwords;
mod lexicon;
mod newcomers;
mod paradigms;
mod reading;
pub mod reference;
mod search;
mod segmenter;
mod slots;
mod tags;
mod variants;

pub use align::{Aligned, Link, Overrides, Status};
pub use analyse::{Habits, Lemmatiser, Query};
pub use build::{Attested, AttestedDivision};
pub use divide::{Division, Part, enclitic_key};
pub use lexicon::Lexicon;
pub use reading::{Origin, Reading};
pub use tags::{Role, TagId};
