//! Prime numbers and the factoring of integers.
//!
//! A factor above `2^64` counts as prime when it passes the Baillie-PSW test. Proofs come afterwards.

mod factorization;
mod floyd;
mod group_order;
mod multiplicative;
mod primality;
mod proof;
mod quadratic;
mod rho_and_curves;
mod sieve;
mod splitting;
mod squares;
#[cfg(test)]
mod tests;
mod trial;
mod word;

use rand::Rng as _;

pub(crate) use factorization::merged;
pub use factorization::{FactorStatus, IntegerFactorization, try_curves};
pub(crate) use group_order::GroupOrder;
pub use primality::Primality;
pub use proof::{Proof, ProvenPower};
pub(crate) use sieve::primes_in;

use crate::Context;

/// The seed of the first batch of curves. It is short, so that their parameters fit in a word.
fn first_curve(cx: &Context) -> u64 {
    cx.rng().next_u64() >> 40
}
