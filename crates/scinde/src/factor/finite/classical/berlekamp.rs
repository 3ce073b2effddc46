//! Berlekamp's method.
//!
//! The `v` with `v^q = v` modulo `f` are those that are constant modulo each irreducible factor. They form the kernel
//! of a matrix, whose dimension is the number of factors, and any two factors differ on some vector of a basis.

use super::split_by_values;
use crate::factor::finite::polynomials::{FieldPolynomials, Residues};
use crate::matrix::{echelon, transposed};
use crate::poly::dense::padded;
use crate::{Context, FactorMethod, FieldElement, Result, Ring, cutoff};

pub(crate) fn factor<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<Vec<P::Poly>> {
    let (field, n) = (ring.field(), ring.degree(f));
    if (n as f64).powi(3) * field.sum_cost().max(8) as f64 / 32.0 > cutoff::HOPELESS_CYCLES {
        return Err(FactorMethod::Berlekamp.hopeless(format!("it must reduce a matrix of size {n}")));
    }
    let mut system = transposed(&matrix(ring, f, cx)?, n);
    system.iter_mut().step_by(n + 1).for_each(|entry| *entry = field.sub(entry, &field.one()));
    let basis = echelon::kernel(field, system, n, cx)?;
    let (count, mut factors) = (basis.len(), vec![f.clone()]);
    for v in basis.into_iter().map(|v| ring.polynomial(v)) {
        if factors.len() == count {
            break;
        }
        factors = cx.map(false, factors, |piece| split_by_values(ring, piece, &v, cx))?.concat();
    }
    Ok(factors)
}

/// The matrix whose row `i` is `x^(q i)` modulo a monic `f` of positive degree.
pub(crate) fn matrix<P: FieldPolynomials>(
    ring: &P,
    f: &P::Poly,
    cx: &Context,
) -> Result<Vec<<P::Field as Ring>::Elem>> {
    let n = ring.degree(f);
    let entry = size_of::<FieldElement>() + ring.order().bits() / 8;
    cx.limits().check_expansion_bytes((n as u128).pow(2) * entry as u128)?;
    let residues = ring.residues(f);
    let step = residues.multiplier(&ring.frobenius_image(&residues, cx)?);
    let (mut row, mut matrix) = (ring.monomial(0), Vec::with_capacity(n * n));
    for _ in 0..n {
        cx.check()?;
        matrix.extend(padded(ring.field(), &ring.coefficients(&row), n));
        row = residues.mul_prepared(&row, &step);
    }
    Ok(matrix)
}
