//! The two bounds of generic code. Each gathers the internal traits through which the folders reach a ring.

use std::hash::Hash;

use crate::certificate::Provable;
use crate::factor::Factorable;
use crate::matrix::{MatrixField, MatrixRing};
use crate::notation::Notation;
use crate::poly::toolbox::GcdDomain;
use crate::{FiniteField, Integers, Rationals, Ring};

/// A ring over which there are polynomials and matrices: [`Integers`], [`Rationals`] or a [`FiniteField`].
///
/// It is the one bound that generic code needs. It is sealed, and its undocumented supertraits are internal.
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
pub trait CoefficientRing: Ring + Eq + Hash + GcdDomain + MatrixRing + Factorable + Notation {}

impl CoefficientRing for Integers {}
impl CoefficientRing for Rationals {}
impl CoefficientRing for FiniteField {}

/// A [`CoefficientRing`] in which every element but 0 has an inverse: [`Rationals`] or a [`FiniteField`].
pub trait CoefficientField: CoefficientRing + MatrixField + Provable {}

impl CoefficientField for Rationals {}
impl CoefficientField for FiniteField {}
