//! The equation of a rational plane curve.

use crate::mpoly::Variables;
use crate::{CoefficientRing, Context, Error, MPoly, Result};

impl<R: CoefficientRing> MPoly<R> {
    /// The irreducible polynomial in `x` and `y` that vanishes where they are these fractions, each a numerator and a
    /// denominator, of the parameter. It is normalised as a factor is. Other variables are taken as constants.
    ///
    /// # Errors
    /// If a denominator is 0, neither fraction depends on the parameter, `x` or `y` occurs as a constant, the work would
    /// pass a limit, or the context stops it.
    pub fn implicitize(x: [&Self; 2], y: [&Self; 2], parameter: &str, cx: &Context) -> Result<Self> {
        // No text can name this variable.
        const HIDDEN: &str = " ";
        let variable = |name| Self::variable(x[0].ring(), &Variables::new([name]), 0);
        let equation = |[numerator, denominator]: [&Self; 2], name| {
            if denominator.is_zero() {
                return Err(Error::division_by_zero());
            }
            let mut names = [numerator, denominator].into_iter().flat_map(Self::occurring_variables);
            if let Some(name) = names.find(|&name| name != parameter && ["x", "y"].contains(&name)) {
                return Err(Error::domain(format!(
                    "{name} is a coordinate of the curve, so it cannot also be a constant"
                )));
            }
            // A common root of a numerator and its denominator would make the resultant 0.
            let common = numerator.gcd(denominator, cx)?;
            let [above, below] = [numerator, denominator].map(|f| {
                f.exact_quotient(&common, cx)?.expect("the gcd divides").substitute(parameter, &variable(HIDDEN), cx)
            });
            below?.mul(&variable(name), cx)?.sub(&above?, cx)
        };
        let (f, g) = (equation(x, "x")?, equation(y, "y")?);
        // The resultant is a constant times the power of the equation that counts how often the curve is traced.
        let is_curve = |f: &Self| f.occurring_variables().iter().any(|name| ["x", "y"].contains(name));
        let factors = f.resultant(&g, HIDDEN, cx)?.factor_with(cx)?.into_factors();
        let curve = factors.into_iter().map(|(factor, _)| factor).find(is_curve);
        curve.ok_or_else(|| {
            Error::domain(format!("neither coordinate depends on {parameter}, so this is a point and not a curve"))
        })
    }
}
