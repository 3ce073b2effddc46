//! Factoring over finite fields: square-free parts, then distinct degrees, then equal degrees.

mod distinct_degree;
mod equal_degree;
mod frobenius;
mod polynomials;
mod squarefree;
#[cfg(test)]
mod tests;

pub(crate) use distinct_degree::DistinctDegrees;
pub(crate) use equal_degree::split_equal_degree;
pub(crate) use polynomials::{Dense, FieldPolynomials};

use super::{Factorable, Factorization};
use crate::poly::dense::monic;
use crate::ring::{GaloisField, with_native_field};
use crate::{Context, FieldElement, FiniteField, Result};

impl Factorable for FiniteField {
    fn factor(&self, f: &[FieldElement], cx: &Context) -> Result<Factorization<Self>> {
        let factors = with_native_field!(self, |field| {
            let factors = factor_monic(&Dense(field), &monic(field, field.decode_all(f)), cx)?;
            factors.iter().map(|(factor, multiplicity)| (field.encode_all(factor), *multiplicity)).collect()
        });
        Ok(Factorization::new(self, f[f.len() - 1].clone(), factors))
    }
}

/// The irreducible factors of a monic polynomial with their multiplicities, in no particular order.
pub(crate) fn factor_monic<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<Vec<(P::Poly, usize)>> {
    let mut factors = Vec::new();
    for (part, multiplicity) in squarefree::squarefree_parts(ring, f, cx)? {
        factors.extend(factor_squarefree(ring, &part, cx)?.into_iter().map(|factor| (factor, multiplicity)));
    }
    Ok(factors)
}

/// The irreducible factors of a monic square-free polynomial of positive degree, by rising degree.
pub(crate) fn factor_squarefree<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<Vec<P::Poly>> {
    if ring.degree(f) == 1 {
        return Ok(vec![f.clone()]);
    }
    let (mut products, mut factors) = (DistinctDegrees::new(ring, f, cx)?, Vec::new());
    while let Some((product, degree)) = products.next(cx)? {
        factors.extend(split_equal_degree(ring, product, degree, products.frobenius_image(), cx)?);
    }
    Ok(factors)
}
