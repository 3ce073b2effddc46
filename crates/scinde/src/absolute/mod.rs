//! Absolute factoring: over the algebraic closure of Q.
//!
//! The absolute factors of an irreducible polynomial are the `s` conjugates of one, which is defined over a field of
//! degree `s`. The Newton polytope mostly shows that `s` is 1. Otherwise a smooth point modulo a prime bounds the degree
//! of a factor from below, and gives a candidate for its field (Bertone, Chèze and Galligo). A factor of that degree over
//! that field is then absolutely irreducible. The work is a factorisation modulo a prime, a lattice of dimension `s + 1`,
//! and a factorisation over the field.

mod generator;
mod smooth;
#[cfg(test)]
mod tests;

use crate::factor::multivariate::algebraic;
use crate::number_field::Element;
use crate::{Context, Integer, Integers, MPoly, NumberField, Poly, Rational, Rationals, Result, Ring, step};

/// A unit times, for each of some absolutely irreducible polynomials, a power of the product of its conjugates.
///
/// Each factor is monic, and its [ring](MPoly::ring) is the field of its coefficients. So it has as many conjugates as
/// that field's [degree](NumberField::degree), which is 1 for a rational factor. The classes are in the order of their
/// products in a factorisation over Q.
///
/// ```
/// use scinde::{Context, MPoly};
///
/// let f: MPoly<_> = "3x^3 - 6x*y^2".parse()?;
/// let product = f.absolute_factors(&Context::new())?;
/// assert_eq!(product.to_string(), "3*x*conjugates(x - a*y, a^2 - 2)");
/// let (factor, multiplicity) = &product.factors()[1];
/// assert_eq!((factor.ring().degree(), *multiplicity), (2, 1));
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AbsoluteFactorization {
    unit: Rational,
    factors: Vec<(MPoly<NumberField>, usize)>,
    generator: String,
}

impl AbsoluteFactorization {
    /// The constant factor, which is the leading coefficient.
    pub fn unit(&self) -> &Rational {
        &self.unit
    }

    /// One factor from each class of conjugates, with its multiplicity.
    pub fn factors(&self) -> &[(MPoly<NumberField>, usize)] {
        &self.factors
    }

    /// One factor from each class of conjugates, with its multiplicity.
    pub fn into_factors(self) -> Vec<(MPoly<NumberField>, usize)> {
        self.factors
    }

    /// The name under which the generator of each field is printed: `a`, unless that is one of the variables.
    pub fn generator(&self) -> &str {
        &self.generator
    }
}

impl NumberField {
    /// For a field of one generator, the primitive polynomial over Z of which that is a root.
    #[doc(hidden)]
    pub fn primitive_modulus(&self) -> Poly<Integers> {
        let mut modulus = self.modulus();
        if let Some(top) = self.top() {
            crate::poly::dense::dilate(&Integers, modulus.iter_mut(), &top.scale);
        }
        Poly::from_elements(Integers, crate::poly::integral::primitive_part(modulus))
    }
}

impl MPoly<Rationals> {
    /// Factors over the algebraic closure of Q, in any number of variables. The answer is certain.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let cx = Context::new();
    /// let f: MPoly<_> = "(x^2 + y)^2 - 12z^2".parse()?;
    /// assert_eq!(f.absolute_factors(&cx)?.to_string(), "conjugates(x^2 + y - 2*a*z, a^2 - 3)");
    /// let circle: MPoly<_> = "x^2 + y^2 - 1".parse()?;
    /// assert_eq!(circle.absolute_factors(&cx)?.factors()[0].0.ring().degree(), 1);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or a factor has more conjugates than the limit on the degree of a field.
    pub fn absolute_factors(&self, cx: &Context) -> Result<AbsoluteFactorization> {
        let pieces = self.factor_with(&cx.quiet())?.into_factors();
        step!(cx, "absolute.rational", count = pieces.len());
        let mut factors = Vec::new();
        for (piece, multiplicity) in pieces {
            factors.push((absolute_factor(&piece, cx)?, multiplicity));
        }
        let taken = self.occurring_variables();
        let mut names = ('a'..='d').map(String::from).chain((1..).map(|index: usize| format!("a{index}")));
        let generator = names.find(|name| !taken.contains(&&**name)).expect("the names do not run out");
        Ok(AbsoluteFactorization { unit: self.coefficients()[0].clone(), factors, generator })
    }
}

/// One monic absolute factor of a primitive irreducible polynomial.
fn absolute_factor(f: &MPoly<Rationals>, cx: &Context) -> Result<MPoly<NumberField>> {
    let divisor = f.vertex_divisor();
    if divisor == 1 {
        step!(cx, "absolute.polytope", f = *f);
    } else if let Some(factor) = binomial_factor(f, divisor, cx)? {
        step!(cx, "absolute.line", f = *f, count = factor.ring().degree());
        return Ok(factor);
    } else if let Some(factor) = smooth::proper_factor(f, cx)? {
        return generator::simplified(&factor, &cx.quiet());
    }
    Ok(algebraic(&f.clone().scaled(&f.coefficients()[0].inverse()?, cx)?, &NumberField::RATIONALS))
}

/// The factor `u - c v`, if the polynomial is a form of this degree in two monomials `u` and `v`. No lattice point lies
/// between those, so it is absolutely irreducible.
fn binomial_factor(f: &MPoly<Rationals>, degree: u64, cx: &Context) -> Result<Option<MPoly<NumberField>>> {
    let [u, v] = [0, f.len() - 1].map(|term| Vec::from_iter(f.exponents(term).map(|e| e / degree)));
    let guide = u.iter().position(|&e| e > 0).expect("it is not constant");
    let power = |term: usize| {
        let power = f.exponents(term).nth(guide)? / u[guide];
        let rest = degree.checked_sub(power)?;
        let expected = u.iter().zip(&v).map(|(i, j)| i * power + j * rest);
        f.exponents(term).eq(expected).then_some(power)
    };
    let Some(powers) = (0..f.len()).map(power).collect::<Option<Vec<_>>>() else { return Ok(None) };
    cx.limits().check_field_degree(degree.into())?;
    let mut form = vec![Integer::ZERO; degree as usize + 1];
    powers.iter().zip(f.coefficients()).for_each(|(&power, c)| form[power as usize] = c.numerator().clone());
    let cx = &cx.quiet();
    let scale = generator::remove_scale(&mut form, cx)?;
    let field = generator::field_of(&form, cx)?;
    let root: Element = field.last_generator().scaled(&scale);
    let factor = MPoly::from_terms(&field, f.variables(), &[u, v].concat(), vec![field.one(), root.negated()]);
    // Beyond a square root, no generator is plainer than the root itself.
    Ok(Some(if degree == 2 { generator::simplified(&factor, cx)? } else { factor }))
}
