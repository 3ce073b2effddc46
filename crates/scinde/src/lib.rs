//! Exact computer algebra, whose main job is to factor polynomials.
//!
//! ```
//! use scinde::{FiniteField, Poly};
//!
//! let over_q = "x^4 + 4".parse::<Poly<_>>()?.factor()?;
//! assert_eq!(over_q.to_string(), "(x^2 - 2*x + 2)*(x^2 + 2*x + 2)");
//!
//! let modulo_5 = Poly::from_integers(FiniteField::prime(5)?, [1, 0, 1]).factor()?;
//! assert_eq!(modulo_5.to_string(), "(x + 2)*(x + 3)");
//! # Ok::<(), scinde::Error>(())
//! ```
//!
//! A [`Ring`] is a value: [`Integers`], [`Rationals`], a [`FiniteField`] or a [`NumberField`]. Over it are [`Poly`] in one variable,
//! [`MPoly`] in several, and [`Matrix`]. [`Integer`] has primality and factoring, and [`Code`] corrects errors.
//! Generic code is bounded by [`CoefficientRing`] or [`CoefficientField`].
//!
//! Whatever can run long takes a [`Context`] last, which holds the deadline, the cancellation, the threads and the
//! [`Limits`]. The commonest calls have a short form without one, such as [`Poly::factor`] beside
//! [`Poly::factor_with`]. A form that ends in `_by` runs a named algorithm.
//!
//! # Errors
//!
//! Bad arguments give an [`Error`], not a panic. Besides the errors that it lists, every operation fails if its
//! operands are over different rings. One that takes a context also fails if the work would pass a limit, or if the
//! context stops it.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod absolute;
mod algebraic;
mod certificate;
mod codes;
mod coefficients;
mod constants;
mod context;
mod error;
mod explain;
mod factor;
mod fraction;
mod integer;
#[doc(hidden)]
pub mod internal;
mod interval;
mod lattice;
mod matrix;
mod method;
mod mpoly;
mod notation;
mod number_field;
mod parameters;
mod poly;
mod primes;
mod ring;
mod roots;
mod sorting;
#[cfg(test)]
mod testing;
mod textbook;

pub use absolute::AbsoluteFactorization;
pub use algebraic::{Algebraic, ClosedForm, SplitFactorization};
pub use certificate::Certificate;
pub use codes::{Code, Symbol, hamming_bound, singleton_bound};
pub use coefficients::{CoefficientField, CoefficientRing};
use constants::{cutoff, effort, legibility, margin};
pub use context::{Canceller, Context, Limits, Progress};
pub use error::{Error, ErrorKind, Result};
use error::{refuse, refuse_if};
pub use factor::multivariate::MFactorization;
pub use factor::{Factorization, Irreducibility, ModularRoots, Reason};
pub use fraction::{
    Antiderivative, Fraction, FractionFactorization, Integral, PartialFractions, PartialTerm, SplitFractions,
};
pub use integer::{Integer, Rational};
pub use interval::Endpoint;
pub use lattice::{LllOptions, ReducedBasis};
pub use matrix::{Matrix, SolutionSet};
pub use method::{FactorMethod, IntegerFactorMethod, IsolationMethod, PrimalityMethod, SquarefreeMethod};
pub use mpoly::MPoly;
pub use notation::Formatted;
pub use number_field::{NumberField, NumberFieldElement};
pub use parameters::{Conditions, FunctionField, FunctionFieldElement};
pub use poly::Poly;
pub use poly::recurrence::recurrence_term;
pub use primes::{FactorStatus, IntegerFactorization, Primality};
pub(crate) use ring::Field;
pub use ring::{FieldElement, FiniteField, Integers, IntegersModulo, Rationals, Ring};
pub use roots::{Bound, Intersection, Root};

/// The vector instructions in use: `"avx512"`, `"avx2"` or `"portable"`.
///
/// The fastest that the processor has is chosen at run time. The environment variable `SCINDE_VECTOR_PATH` forces
/// another by its name, if the processor has that one.
pub fn vector_path() -> &'static str {
    scinde_kernels::Path::current().name()
}

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Tour;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/number-fields.md")]
struct NumberFields;
