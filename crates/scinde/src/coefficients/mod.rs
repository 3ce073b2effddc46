//! The two bounds of generic code. Each gathers the capabilities that the folders below ask of a ring.

#[cfg(test)]
pub(crate) mod axioms;
#[cfg(test)]
mod quadratic;

use std::hash::Hash;

use crate::certificate::Provable;
use crate::factor::FactorialDomain;
use crate::matrix::MatrixRing;
use crate::parameters::Parametric;
use crate::{Field, FiniteField, Integers, NumberField, Rationals, Ring};

/// A ring over which there are polynomials and matrices: [`Integers`], [`Rationals`], a [`FiniteField`] or a [`NumberField`].
///
/// It is the one bound that generic code needs. It is sealed. The undocumented traits in this crate's signatures each
/// name one capability, and are internal: this trait implies them all, or [`CoefficientField`] does.
///
/// ```
/// use scinde::{CoefficientRing, FiniteField, Integers, Poly};
///
/// fn count_factors<R: CoefficientRing>(ring: R) -> scinde::Result<usize> {
///     Ok(Poly::from_integers(ring, [1, 0, 0, 0, 1]).factor()?.factors().len())
/// }
///
/// assert_eq!(count_factors(Integers)?, 1);
/// assert_eq!(count_factors(FiniteField::prime(17)?)?, 4);
/// # Ok::<(), scinde::Error>(())
/// ```
pub trait CoefficientRing: Ring + Eq + Hash + MatrixRing + FactorialDomain {}

impl CoefficientRing for Integers {}
impl CoefficientRing for Rationals {}
impl CoefficientRing for FiniteField {}
impl CoefficientRing for NumberField {}

/// A [`CoefficientRing`] in which every element but 0 has an inverse: [`Rationals`], a [`FiniteField`] or a [`NumberField`].
pub trait CoefficientField: CoefficientRing + Field + Provable + Parametric {}

impl CoefficientField for Rationals {}
impl CoefficientField for FiniteField {}
impl CoefficientField for NumberField {}
