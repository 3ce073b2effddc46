//! Vectorised arithmetic on slices: every `unsafe` line of Scinde.
//!
//! This crate is internal. Its interface changes without notice; use the `scinde` crate.
//!
//! Each kernel is written once over a small trait of vector operations, and a [`Path`] picks the implementation once
//! a call. Every function is safe to call, and panics if the lengths of its slices do not fit together.

#![warn(clippy::undocumented_unsafe_blocks)]

mod buffer;
mod carryless;
mod cutoff;
mod digits;
pub mod floats;
mod lazy;
pub mod limbs;
mod modulus;
mod montgomery;
mod path;
mod registers;
mod sieve;
mod sums;
#[cfg(test)]
mod testing;
mod transform;
#[doc(hidden)]
pub mod tuning;

pub use buffer::{Buffer, prefer_huge_pages};
pub use carryless::Carryless;
pub use digits::{Digits, IntegerProduct, Limbs, Weights};
pub use lazy::Lazy;
pub use modulus::{Modulus, word_inverse};
pub use montgomery::Montgomery;
pub use path::Path;
pub use registers::{Instruction, Operand, Registers};
pub use sieve::Sieve;
pub use sums::VectorModulus;
pub use transform::{Basis, Plan, Product, Spectrum, transform_primes};
