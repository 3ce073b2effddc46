//! Factoring over number fields.

mod several;
mod trager;

use super::{Factorable, Factorization, Irreducibility, Reason};
use crate::number_field::Element;
use crate::{Context, FactorMethod, NumberField, Poly, Rationals, Result, refuse, refuse_if};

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
        trager::factor(self, f, cx)
    }

    fn factor_by(&self, _: &[Element], method: FactorMethod, _: &Context) -> Result<Factorization<Self>> {
        refuse!("the method {method} does not work over a number field")
    }

    fn irreducibility(&self, f: &[Element], cx: &Context) -> Result<Irreducibility<Self>> {
        let mut factors = self.factor(f, cx)?.into_factors();
        Ok(match factors[..] {
            [(_, 1)] if f.len() == 2 => Irreducibility::Irreducible(Reason::Linear),
            [(_, 1)] => Irreducibility::Irreducible(Reason::Factorization),
            _ => Irreducibility::Reducible(factors.swap_remove(0).0),
        })
    }
}
