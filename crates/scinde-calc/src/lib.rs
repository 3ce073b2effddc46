//! Scinde's calculator: its values, and the one table of functions behind commands, `eval`, help and completion.
//!
//! This crate serves the command line and Python. Its interface may change in any release; programs should use `scinde`.

#![forbid(unsafe_code)]

mod answer;
mod calculator;
mod call;
mod claim;
mod data;
mod direct;
mod domain;
mod explain;
mod functions;
mod matrix;
mod plot;
pub mod reference;
mod table;
mod tables;
#[cfg(test)]
mod tests;
mod value;

pub use answer::{Answer, Figure, Json};
pub use calculator::{Calculator, Report};
pub use call::{Argument, Call};
pub use claim::Claim;
pub use data::Data;
pub use domain::{Domain, Scalars};
pub use explain::{Explainer, Format, Language};
pub use functions::codes::Construction;
pub use functions::roots::styled;
pub use table::{Area, Function, Setting, Yields, find, functions};
pub use tables::starts_table;
pub use value::Value;
