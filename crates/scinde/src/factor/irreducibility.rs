//! The answer of an irreducibility test, with its evidence.

use std::fmt;

use crate::explain::list;
use crate::{Context, Poly, Ring, step};

/// What [`Poly::irreducibility`] found. There will never be a fourth case.
///
/// ```
/// use scinde::{Irreducibility, Poly};
///
/// let f: Poly<_> = "x^3 + x^2 + x + 1".parse()?;
/// assert_eq!(f.irreducibility()?, Irreducibility::Reducible("x + 1".parse()?));
/// assert!(!f.irreducibility()?.is_irreducible());
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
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
///
/// ```
/// use scinde::{Irreducibility, Poly, Reason};
///
/// let f: Poly<_> = "x^3 - 2".parse()?;
/// assert!(matches!(f.irreducibility()?, Irreducibility::Irreducible(Reason::Eisenstein { prime: 2, .. })));
/// # Ok::<(), scinde::Error>(())
/// ```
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
    /// Over Q, Eisenstein's criterion holds for it or for its reversal.
    #[non_exhaustive]
    Eisenstein {
        /// The prime that divides every coefficient but the one at one end, and that at the other end only once.
        prime: u64,
    },
    /// Over Q, it keeps its degree and is irreducible modulo a prime.
    #[non_exhaustive]
    IrreducibleModulo {
        /// That prime.
        prime: u64,
    },
    /// Over Q, no smaller degree is a sum of degrees of its factors modulo each of some primes.
    #[non_exhaustive]
    DegreePatterns {
        /// Each prime, with the degrees of the factors modulo it.
        patterns: Vec<(u64, Vec<usize>)>,
    },
    /// Its full factorisation has one factor.
    Factorization,
    /// Over a number field, it is a quadratic whose discriminant is not a square there.
    Discriminant,
    /// Over a number field, it is irreducible over Q, and its degree is coprime to that of the field.
    CoprimeDegree,
    /// Over a number field, no smaller degree is a sum of degrees of its factors modulo each of some prime ideals of
    /// degree one.
    #[non_exhaustive]
    PrimeIdeals {
        /// The prime in each ideal, with the degrees of the factors modulo the ideal.
        patterns: Vec<(u64, Vec<usize>)>,
    },
}

impl Reason {
    pub(super) fn explain(&self, cx: &Context) {
        match self {
            Self::Linear => step!(cx, "reason.linear"),
            Self::BenOr => step!(cx, "reason.ben-or"),
            Self::Rabin => step!(cx, "reason.rabin"),
            Self::Eisenstein { prime } => step!(cx, "reason.eisenstein", prime),
            Self::IrreducibleModulo { prime } => step!(cx, "reason.modulo", prime),
            Self::Discriminant => step!(cx, "reason.discriminant"),
            Self::CoprimeDegree => step!(cx, "reason.coprime"),
            Self::DegreePatterns { patterns } | Self::PrimeIdeals { patterns } => {
                if matches!(self, Self::PrimeIdeals { .. }) {
                    step!(cx, "belabas.places");
                }
                patterns.iter().for_each(|(p, degrees)| {
                    step!(cx, "primes.pattern", p, count = degrees.len(), degrees = list(degrees))
                });
                step!(cx, "primes.irreducible");
            }
            Self::Factorization => {}
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Linear => f.write_str("its degree is 1"),
            Self::BenOr => f.write_str("it has no factor of up to half its degree (Ben-Or's test)"),
            Self::Rabin => {
                f.write_str("its roots lie in the extension of its degree and in no smaller one (Rabin's test)")
            }
            Self::Eisenstein { prime } => write!(f, "Eisenstein's criterion holds at the prime {prime}"),
            Self::IrreducibleModulo { prime } => write!(f, "it stays irreducible modulo {prime}"),
            Self::Discriminant => f.write_str("its discriminant is not a square in the field"),
            Self::CoprimeDegree => {
                f.write_str("it is irreducible over Q, and its degree is coprime to that of the field")
            }
            Self::DegreePatterns { patterns } | Self::PrimeIdeals { patterns } => {
                let ideal = if matches!(self, Self::PrimeIdeals { .. }) { "a prime ideal above " } else { "" };
                let pattern = |(prime, degrees): &(u64, Vec<usize>)| {
                    format!(
                        "{} modulo {ideal}{prime}",
                        degrees.iter().map(usize::to_string).collect::<Vec<_>>().join(" + ")
                    )
                };
                let patterns: Vec<String> = patterns.iter().map(pattern).collect();
                write!(f, "no factor fits the degrees of its modular factors: {}", patterns.join(", "))
            }
            Self::Factorization => f.write_str("its full factorisation has one factor"),
        }
    }
}
