//! Berlekamp's method.
//!
//! The `v` with `v^q = v` modulo `f` are those that are constant modulo each irreducible factor. They form the kernel
//! of a matrix, whose dimension is the number of factors, and any two factors differ on some vector of a basis.
//!
//! For degree `n`, the matrix takes O(n + log q) modular products and its kernel O(n^3) operations. A vector then takes
//! up to `q` gcds, or in a large field random splits of O(log q) modular products each.

use super::split_by_values;
use crate::explain::{self, native, natives, product, vector};
use crate::factor::finite::polynomials::FieldPolynomials;
use crate::matrix::{echelon, transposed};
use crate::poly::dense::padded;
use crate::poly::quotient::Residues;
use crate::{Context, FactorMethod, FieldElement, Integer, Result, Ring, effort, step};

pub(crate) fn factor<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<Vec<P::Poly>> {
    let (field, n) = (ring.field(), ring.degree(f));
    if (n as f64).powi(3) * field.sum_cost().max(8) as f64 / 32.0 > effort::HOPELESS_CYCLES {
        return Err(FactorMethod::Berlekamp.hopeless(format!("it must reduce a matrix of size {n}")));
    }
    let rows = matrix(ring, f, cx)?;
    for (i, row) in rows.chunks(n).enumerate().filter(|_| cx.is_observed()) {
        step!(cx, "berlekamp.power", i, exponent = ring.order() * Integer::from(i), remainder = natives(field, row));
    }
    let mut system = transposed(&rows, n);
    drop(rows);
    system.iter_mut().step_by(n + 1).for_each(|entry| *entry = field.sub(entry, &field.one()));
    let entry = |i: usize, j: usize| native(field, &system[j * n + i]);
    step!(cx, "berlekamp.matrix", matrix = explain::matrix((0..n).map(|i| (0..n).map(move |j| entry(i, j))), None));
    let basis = echelon::kernel(field, system, n, cx)?;
    let (count, mut factors) = (basis.len(), vec![f.clone()]);
    for (i, v) in basis.iter().enumerate() {
        let entries = v.iter().map(|c| native(field, c));
        step!(cx, "berlekamp.vector", i = i + 1, vector = vector(entries.clone()), v = natives(field, v));
    }
    step!(cx, if count == 1 { "berlekamp.irreducible" } else { "berlekamp.count" }, count);
    for v in basis.into_iter().map(|v| ring.polynomial(v)) {
        if factors.len() == count {
            break;
        }
        for piece in std::mem::take(&mut factors) {
            factors.extend(split_by_values(ring, piece, &v, cx)?);
        }
    }
    if count > 1 {
        step!(cx, "berlekamp.done", count, factors = product(factors.iter().map(|g| (ring.show(g), 1))));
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
