//! Scinde's calculator: its values, its one table of functions, and the [`Request`] through which front ends use them.
//!
//! This crate serves the command line and Python. Its interface may change in any release; programs should use `scinde`.

#![forbid(unsafe_code)]

mod arithmetic;
mod calculator;
mod call;
mod certify;
mod choice;
mod digits;
mod domain;
mod explain;
mod failure;
mod functions;
mod identity;
mod input;
mod matrix;
mod matrix_formats;
mod pieces;
mod plot;
mod radicals;
pub mod reference;
mod request;
mod response;
#[cfg(test)]
mod tests;
mod value;
mod verification;

pub use calculator::{Calculator, Report, Spelling};
pub use call::{Area, Argument, CERTIFICATE, Call, Conditions, Function, Setting, Settings, Yields};
pub use choice::FieldOption;
pub use domain::{Closure, Domain, NamedField, NamedNumberField};
pub use explain::{Explainer, Format, Language};
pub use failure::{Failure, FailureKind, Place, limit_option};
pub use functions::roots::styled;
pub use functions::{find, functions};
pub use input::{Evaluator, Input, Node};
pub use matrix_formats::{are_one_matrix, bracketed_row, starts_table};
pub use plot::Figure;
pub use request::{Request, Task};
pub use response::{Extras, Response};
pub use value::{Answer, Claim, Construction, Data, Form, Json, Record, Scalars, Value, exponents, sparse};
pub use verification::Verification;
