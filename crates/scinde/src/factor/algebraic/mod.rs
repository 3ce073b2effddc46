//! Factoring over number fields: square-free parts, then structure, then Belabas's method.

mod belabas;
mod ideal;
mod places;
mod splitting;
mod structure;
#[cfg(test)]
mod tests;
mod trager;

use places::Survey;

use super::squarefree::squarefree_parts;
use super::{Factorable, Factorization, Irreducibility, Powers, Reason, rational};
use crate::SquarefreeMethod::Yun;
use crate::explain::{element, over, product, taught};
use crate::method::MethodRing;
use crate::number_field::Element;
use crate::poly::dense::derivative;
use crate::poly::{Divisibility, Polynomials};
use crate::{Context, FactorMethod, Integer, NumberField, Poly, Rationals, Result, Ring, refuse, refuse_if, step};

impl NumberField {
    /// `Q[a]/(f)`, for an irreducible `f`, which need not be monic.
    ///
    /// ```
    /// use scinde::NumberField;
    ///
    /// assert_eq!(NumberField::new(&"3a^2 + 1".parse()?)?.degree(), 2);
    /// assert!(NumberField::new(&"a^2 - 4".parse()?).is_err());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `f` is constant or reducible, or its degree is above the default limit on that of a field.
    pub fn new(f: &Poly<Rationals>) -> Result<Self> {
        Self::new_with(f, &Context::new())
    }

    /// As [`NumberField::new`], under a context.
    pub fn new_with(f: &Poly<Rationals>, cx: &Context) -> Result<Self> {
        Self::new_in(f, "a", cx)
    }

    /// As [`NumberField::new_with`], with the variable's name for an error.
    #[doc(hidden)]
    pub fn new_in(f: &Poly<Rationals>, variable: &str, cx: &Context) -> Result<Self> {
        refuse_if!(f.degree() < Some(1), "an extension needs a polynomial of positive degree");
        cx.limits().check_field_degree(f.coefficients().len() as u128 - 1)?;
        if let Irreducibility::Reducible(factor) = f.irreducibility_with(&cx.quiet())? {
            let factor = factor.display().variable(variable).to_string();
            refuse!("the defining polynomial is reducible: it has the factor {factor}");
        }
        Self::of_irreducible(f.coefficients(), cx)
    }
}

impl Factorable for NumberField {
    fn factor(&self, f: &[Element], cx: &Context) -> Result<Factorization<Self>> {
        let bits = || f.iter().flat_map(|c| c.numerators().iter().chain([c.denominator()])).map(Integer::bits).max();
        if let Some(method) = taught::factoring_over_numbers([f.len() - 1, self.degree()], &bits, cx) {
            return self.factor_by(f, method, cx);
        }
        let unit = f[f.len() - 1].clone();
        let (mut factors, f) = without_variable(self, f);
        let mut add = |found: Vec<Vec<Element>>, count: usize| factors.extend(found.into_iter().map(|g| (g, count)));
        let lowest = self.holding_all(&[f]);
        if f.len() == 3 {
            let mut found = structure::quadratic_factors(self, f, cx)?;
            found.dedup();
            let count = if found.len() == 1 && found[0].len() == 2 { 2 } else { 1 };
            add(found, count);
        } else if f.len() > 2 && lowest.degree() == 1 {
            let (_, powers) = rational::factor(Element::integers(f), &cx.quiet())?;
            step!(cx, "belabas.rational", factors = product(powers.iter().map(|(g, count)| (g, *count))));
            for (g, count) in powers {
                add(structure::climbed(lowest, self, Element::monic(&g), cx)?, count);
            }
        } else if f.len() > 1 && is_squarefree(lowest, f, cx)? {
            // It is not made monic, which would lengthen its coordinates by a factor of the degree of the field.
            add(structure::irreducibles(self, f, cx)?, 1);
        } else {
            for (part, count) in squarefree_parts(&Polynomials(self.clone()), &self.monic(f, cx)?, Yun, cx)? {
                add(structure::irreducibles(self, &part, cx)?, count);
            }
        }
        Ok(Factorization::new(self, unit, factors))
    }

    fn factor_by(&self, f: &[Element], method: FactorMethod, cx: &Context) -> Result<Factorization<Self>> {
        method.check_ring(MethodRing::NumberField)?;
        let unit = f[f.len() - 1].clone();
        if unit != self.one() {
            step!(cx, "factor.monic", lead = element(self, &unit));
        }
        let f = self.monic(f, cx)?;
        let (mut factors, f) = without_variable(self, &f);
        if let [(x, zeros)] = &factors[..] {
            step!(cx, "factor.variable", power = product([(over(self, x), *zeros)]), f = over(self, f));
        }
        for (part, count) in squarefree_parts(&Polynomials(self.clone()), &f.to_vec(), Yun, cx)? {
            let found = match method {
                _ if part.len() == 2 => {
                    step!(cx, "factor.linear", f = over(self, &part));
                    vec![part]
                }
                FactorMethod::Trager => trager::split(self, &part, cx)?,
                _ => belabas::split(self, &part, 1, belabas::Choice::Named, cx)?,
            };
            factors.extend(found.into_iter().map(|g| (g, count)));
        }
        Ok(Factorization::new(self, unit, factors))
    }

    fn irreducibility(&self, f: &[Element], cx: &Context) -> Result<Irreducibility<Self>> {
        if let Some(reason) = short_reason(self, f, &cx.quiet())? {
            reason.explain(cx);
            return Ok(Irreducibility::Irreducible(reason));
        }
        Ok(match self.factor(f, cx)?.into_factors().swap_remove(0).0 {
            factor if factor.coefficients().len() < f.len() => Irreducibility::Reducible(factor),
            _ => Irreducibility::Irreducible(Reason::Factorization),
        })
    }
}

/// The power of `x` that divides `f`, unless it is 1, and the quotient.
fn without_variable<'a>(field: &NumberField, f: &'a [Element]) -> (Powers<Element>, &'a [Element]) {
    let zeros = f.iter().take_while(|c| c.is_zero()).count();
    (Vec::from_iter((zeros > 0).then(|| (vec![field.zero(), field.one()], zeros))), &f[zeros..])
}

/// For a polynomial of positive degree with a constant term.
fn is_squarefree(field: &NumberField, f: &[Element], cx: &Context) -> Result<bool> {
    Ok(f[1..f.len() - 1].iter().all(Element::is_zero) || field.gcd(f, &derivative(field, f), cx)?.len() == 1)
}

/// A reason short of factoring, if a short search finds one, for `f` of positive degree.
fn short_reason(field: &NumberField, f: &[Element], cx: &Context) -> Result<Option<Reason>> {
    let degree = f.len() - 1;
    if degree == 1 || f[0].is_zero() {
        return Ok((degree == 1).then_some(Reason::Linear));
    }
    if degree == 2 {
        let root = structure::square_root(field, &structure::discriminant(field, f), cx)?;
        return Ok(root.is_none().then_some(Reason::Discriminant));
    }
    if field.holding_all(&[f]).degree() == 1 && structure::common_divisor(degree, field.degree()) == 1 {
        let is_irreducible = matches!(rational::factor(Element::integers(f), cx)?.1[..], [(_, 1)]);
        return Ok(is_irreducible.then_some(Reason::CoprimeDegree));
    }
    if is_squarefree(field, f, cx)?
        && let Survey::Irreducible(patterns) = places::survey(field, &Element::primitive(f), 1, true, cx)?
    {
        return Ok(Some(Reason::PrimeIdeals { patterns }));
    }
    Ok(None)
}
