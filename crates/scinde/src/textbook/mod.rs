//! The methods that are taught, where the library otherwise has only a fast form.
//!
//! Each function computes its answer by such a method if the context is observed and the problem is small, and
//! otherwise leaves it to the fast form.

mod elimination;
mod euclid;

pub use elimination::{determinant, image, inverse, kernel, rank, rref, solve};
pub use euclid::{Euclidean, chinese_remainder, extended_gcd, gcd, inverse_mod};
