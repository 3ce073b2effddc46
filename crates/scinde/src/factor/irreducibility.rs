//! The answer of an irreducibility test, with its evidence.

use std::fmt;

use crate::{Poly, Ring};

/// What [`Poly::irreducibility`] found.
#[derive(Clone, Debug, PartialEq)]
pub enum Irreducibility<R: Ring> {
    /// A constant, which counts as neither irreducible nor reducible.
    Constant,
    /// Irreducible, for this reason.
    Irreducible(Reason),
    /// Reducible, with this irreducible factor of lower degree.
    Reducible(Poly<R>),
}

impl<R: Ring> Irreducibility<R> {
    /// Whether the polynomial is irreducible.
    pub fn is_irreducible(&self) -> bool {
        matches!(self, Self::Irreducible(_))
    }
}

/// Why a polynomial is irreducible. It displays as a clause for people.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Its degree is 1.
    Linear,
    /// Over `F_q`, it is coprime to `x^(q^d) - x` for every `d` up to half its degree.
    BenOr,
    /// Over `F_q`, it divides `x^(q^n) - x` for its degree `n`, and is coprime to `x^(q^(n/r)) - x` for each prime `r`
    /// that divides `n`.
    Rabin,
    /// Its full factorisation has one factor.
    Factorization,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Linear => f.write_str("its degree is 1"),
            Self::BenOr => f.write_str("it has no factor of up to half its degree (Ben-Or's test)"),
            Self::Rabin => {
                f.write_str("its roots lie in the extension of its degree and in no smaller one (Rabin's test)")
            }
            Self::Factorization => f.write_str("its full factorisation has one factor"),
        }
    }
}
