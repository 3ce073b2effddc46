//! Certificates: an answer with the evidence for it, in a file that anyone can check.
//!
//! `prove` searches for evidence once the answer is known. `check` trusts none of it, and calls no search code: it
//! uses only the arithmetic of numbers and polynomials. The file is the stable interface, not this module.

mod check;
mod format;
mod prove;
#[cfg(test)]
mod tests;

pub use check::{Verdict, size_limit, verify};
pub use prove::{Certificate, Provable, Prover};
