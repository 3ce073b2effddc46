//! Factoring over finite fields: square-free parts, then distinct degrees, then equal degrees.

mod binary;
mod classical;
mod conway;
mod distinct_degree;
mod elements;
mod equal_degree;
mod evaluation;
mod formulas;
mod frobenius;
mod irreducible;
mod logarithm;
mod memory;
mod one_word;
mod polynomials;
mod powers;
mod queries;
#[cfg(test)]
mod query_tests;
mod residue_roots;
mod search;
mod short;
mod square_roots;
#[cfg(test)]
mod tests;

pub(crate) use binary::Packed;
pub(crate) use distinct_degree::DistinctDegrees;
pub(crate) use equal_degree::split_equal_degree;
pub(crate) use polynomials::{Dense, FieldPolynomials};
pub(crate) use queries::distinct_roots;
pub(crate) use short::Short;

use super::squarefree::squarefree_parts;
use super::{Factorable, Factorization, Powers};
use crate::explain::{element, taught};
use crate::poly::dense;
use crate::ring::{GaloisField, Native, with_native_field};
use crate::{Context, FactorMethod, FieldElement, FiniteField, Irreducibility, Result, Ring, SquarefreeMethod, step};

/// Evaluates `$body` with `$ring` bound to a reference to the fastest [`FieldPolynomials`] over a [`FiniteField`].
macro_rules! with_polynomials {
    ($field:expr, |$ring:ident| $body:expr) => {{
        use $crate::factor::finite::{Dense, Packed};
        // An extension of degree 1 has the codes of its prime field.
        let field = if $field.degree() == 1 { &$field.prime_field() } else { $field };
        match &Packed::over(field) {
            Some($ring) => $body,
            None => $crate::ring::with_native_field!(field, |native| {
                let $ring = &Dense(native);
                $body
            }),
        }
    }};
}

pub(crate) use with_polynomials;

impl Factorable for FiniteField {
    fn factor(&self, f: &[FieldElement], cx: &Context) -> Result<Factorization<Self>> {
        if taught::allows_shortcuts(cx)
            && let Some(factors) = short_factors(self, f, cx)?
        {
            return Ok(Factorization::new(self, f[f.len() - 1].clone(), factors));
        }
        let method = taught::factoring_over_field(self, f.len() - 1, cx).unwrap_or(FactorMethod::KaltofenShoup);
        self.factor_by(f, method, cx)
    }

    fn factor_by(&self, f: &[FieldElement], method: FactorMethod, cx: &Context) -> Result<Factorization<Self>> {
        if f[f.len() - 1] != self.one() {
            step!(cx, "factor.monic", lead = element(self, &f[f.len() - 1]));
        }
        let short = match (&*self.0, method) {
            (Native::Word(field), FactorMethod::KaltofenShoup) => Short::over(field, f.len()),
            _ => None,
        };
        let factors = match &short {
            Some(ring) => encoded(ring, factor_parts(ring, &ring.decode_monic(f), (method, factor_squarefree), cx)?),
            None => {
                with_polynomials!(self, |ring| encoded(ring, factor_monic_by(ring, &ring.decode_monic(f), method, cx)?))
            }
        };
        Ok(Factorization::new(self, f[f.len() - 1].clone(), factors))
    }

    fn irreducibility(&self, f: &[FieldElement], cx: &Context) -> Result<Irreducibility<Self>> {
        let factors = with_polynomials!(self, |ring| {
            let f = ring.decode_monic(f);
            match irreducible::reason(ring, &f, cx)? {
                Some(reason) => {
                    reason.explain(cx);
                    return Ok(Irreducibility::Irreducible(reason));
                }
                None => encoded(ring, irreducible::lowest_factors(ring, &f, cx)?),
            }
        });
        step!(cx, "reason.reducible", degree = factors[0].0.len() - 1);
        Ok(Irreducibility::Reducible(
            Factorization::new(self, FieldElement(1.into()), factors).factors.swap_remove(0).0,
        ))
    }
}

/// The factors of a polynomial that is too short to repay the general method.
fn short_factors(field: &FiniteField, f: &[FieldElement], cx: &Context) -> Result<Option<Powers<FieldElement>>> {
    match &*field.0 {
        Native::Word(field) if field.modulus().value() == 2 && f.len() <= 64 => {
            let coefficients = |g: u64| (0..g.ilog2() + 1).map(|i| field.encode(&(g >> i & 1))).collect();
            let factors = one_word::factor(f.iter().rfold(0, |word, c| word << 1 | field.decode(c)));
            Ok(Some(factors.into_iter().map(|(g, multiplicity)| (coefficients(g), multiplicity)).collect()))
        }
        _ if f.len() <= 4 => with_native_field!(field, |field| by_formula(field, f, cx)),
        _ => Ok(None),
    }
}

/// The factors of a polynomial of degree at most 3, if a formula gives its roots.
fn by_formula<F: GaloisField>(field: &F, f: &[FieldElement], cx: &Context) -> Result<Option<Powers<FieldElement>>> {
    Ok(formulas::roots(field, dense::monic(field, field.decode_all(f)), false, cx)?.map(|found| {
        let mut factors = Vec::with_capacity(f.len() - 1);
        for (root, multiplicity) in found.counted() {
            factors.push((vec![field.encode(&field.neg(root)), FieldElement(1.into())], multiplicity));
        }
        if found.rest.len() > 1 {
            factors.push((field.encode_all(&found.rest), 1));
        }
        factors
    }))
}

/// The monic square-free parts of a polynomial other than 0.
pub(super) fn squarefree(
    field: &FiniteField,
    f: &[FieldElement],
    method: SquarefreeMethod,
    cx: &Context,
) -> Result<Powers<FieldElement>> {
    Ok(with_polynomials!(field, |ring| encoded(ring, squarefree_parts(ring, &ring.decode_monic(f), method, cx)?)))
}

fn encoded<P: FieldPolynomials>(ring: &P, powers: Vec<(P::Poly, usize)>) -> Powers<FieldElement> {
    powers.iter().map(|(f, multiplicity)| (ring.encode(f), *multiplicity)).collect()
}

/// The irreducible factors of a monic polynomial with their multiplicities, in no particular order.
pub(crate) fn factor_monic<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<Vec<(P::Poly, usize)>> {
    factor_monic_by(ring, f, FactorMethod::KaltofenShoup, &cx.quiet())
}

fn factor_monic_by<P: FieldPolynomials>(
    ring: &P,
    f: &P::Poly,
    method: FactorMethod,
    cx: &Context,
) -> Result<Vec<(P::Poly, usize)>> {
    let split = match method {
        FactorMethod::Berlekamp => classical::berlekamp::factor,
        FactorMethod::CantorZassenhaus => classical::cantor_zassenhaus::factor,
        FactorMethod::McEliece => classical::mceliece::factor,
        FactorMethod::KaltofenShoup => factor_squarefree,
        _ => return Err(method.misfit(crate::method::MethodRing::FiniteField)),
    };
    factor_parts(ring, f, (method, split), cx)
}

/// Gives the irreducible factors of a monic square-free polynomial.
type Splitter<P, Poly> = fn(&P, &Poly, &Context) -> Result<Vec<Poly>>;

fn factor_parts<P: FieldPolynomials>(
    ring: &P,
    f: &P::Poly,
    (method, split): (FactorMethod, Splitter<P, P::Poly>),
    cx: &Context,
) -> Result<Vec<(P::Poly, usize)>> {
    let mut factors = Vec::new();
    for (part, multiplicity) in squarefree_parts(ring, f, SquarefreeMethod::Yun, cx)? {
        if ring.degree(&part) == 1 {
            step!(cx, "factor.linear", f = ring.show(&part));
            factors.push((part, multiplicity));
            continue;
        }
        step!(cx, format!("method.{method}"), f = ring.show(&part), q = ring.order(), n = ring.degree(&part));
        factors.extend(split(ring, &part, cx)?.into_iter().map(|factor| (factor, multiplicity)));
    }
    Ok(factors)
}

/// The irreducible factors of a monic square-free polynomial of positive degree, by rising degree: Kaltofen and Shoup's
/// method.
pub(crate) fn factor_squarefree<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<Vec<P::Poly>> {
    if ring.degree(f) == 1 {
        return Ok(vec![f.clone()]);
    }
    let (mut products, mut factors) = (DistinctDegrees::new(ring, f, cx)?, Vec::new());
    while let Some((product, degree)) = products.next(cx)? {
        step!(cx, "shoup.row", degree, count = ring.degree(&product) / degree, product = ring.show(&product));
        factors.extend(split_equal_degree(ring, product, degree, products.frobenius_image(), cx)?);
    }
    Ok(factors)
}
