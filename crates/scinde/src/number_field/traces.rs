//! Traces, norms and minimal polynomials.
//!
//! The traces of an element's powers give its characteristic polynomial by Newton's identities. In degree `n` that
//! takes `n` products by the element, which are cheap for a sum of a few radicals even where `n` is in the thousands.

use super::{Element, NumberField};
use crate::poly::dense::{derivative, dilate, monomial, signed};
use crate::poly::integral::{gcd_with_cofactors, primitive_part};
use crate::poly::size::check_size;
use crate::poly::{Divisibility, from_power_sums};
use crate::ring::Notation;
use crate::{Context, Integer, Integers, NumberFieldElement, Poly, Rational, Rationals, Result, Ring};

fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    a.iter().zip(b).filter(|(a, b)| !a.is_zero() && !b.is_zero()).fold(Integer::ZERO, |sum, (a, b)| sum + a * b)
}

impl NumberField {
    /// The traces of the scaled basis.
    pub(crate) fn basis_traces(&self, cx: &Context) -> Result<&[Integer]> {
        static OF_ONE: [Integer; 1] = [Integer::ONE];
        let Some(top) = self.top() else { return Ok(&OF_ONE) };
        if let Some(known) = top.traces.get() {
            return Ok(known);
        }
        let (below, step) = (&top.below, top.step());
        // Newton's identities give the traces of the powers of `theta` to the field below.
        let mut sums = vec![vec![Integer::from(step)]];
        for k in 1..step {
            cx.check()?;
            let mut sum = vec![Integer::ZERO; below.degree()];
            Integers.add_slice(&mut sum, &below.product(&top.relation[step - k], &[k.into()]));
            for i in (1..k).filter(|i| !top.relation[step - i].is_empty()) {
                Integers.add_slice(&mut sum, &below.product(&top.relation[step - i], &sums[k - i]));
            }
            sums.push(below.reduced(sum));
        }
        let lower = below.basis_traces(cx)?;
        let mut traces = Vec::with_capacity(top.degree);
        for (sum, i) in sums.iter().flat_map(|sum| (0..lower.len()).map(move |i| (sum, i))) {
            cx.check()?;
            traces.push(match &sum[..] {
                [] => Integer::ZERO,
                [factor] => factor * &lower[i],
                _ => dot(lower, &below.product(sum, &monomial(&Integers, i))),
            });
        }
        Ok(top.traces.get_or_init(|| traces))
    }

    /// The lowest field of the tower that holds the element.
    pub(crate) fn holding(&self, a: &Element) -> &Self {
        match self.top() {
            Some(top) if a.numerators.len() <= top.below.degree() => top.below.holding(a),
            _ => self,
        }
    }

    /// The monic characteristic polynomial of an element with integer coordinates.
    fn characteristic_polynomial(&self, a: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
        let degree = self.degree();
        let height = self.height(&[Element::new(a.to_vec(), Integer::ONE)]);
        check_size::<Integers>(degree as u128, height / 2.0, cx)?;
        let traces = self.basis_traces(cx)?;
        let mut sums = vec![Integer::from(degree)];
        let mut power = vec![Integer::ONE];
        let matrix = self.sparse_multiplication(a, cx)?;
        for done in 0..degree {
            cx.report("taking the traces of powers", done, degree)?;
            power = matrix.as_ref().map_or_else(|| self.product(a, &power), |matrix| matrix.times(&power));
            sums.push(dot(traces, &power));
        }
        from_power_sums(&Integers, Integer::ONE, &sums, &|a, k| a.exact_quotient(&k.into()), cx)
    }

    /// The minimal polynomial over Z: primitive, and with a positive leading coefficient.
    pub(crate) fn integral_minimal_polynomial(&self, a: &Element, cx: &Context) -> Result<Vec<Integer>> {
        let power = self.holding(a).characteristic_polynomial(&a.numerators, cx)?;
        let [_, mut f, _] = gcd_with_cofactors(&power, &derivative(&Integers, &power), cx)?;
        dilate(&Integers, f.iter_mut(), &a.denominator);
        Ok(primitive_part(f))
    }

    /// The monic minimal polynomial of an element over Q.
    ///
    /// ```
    /// use scinde::{Context, NumberField, Ring};
    ///
    /// let cx = Context::new();
    /// let field = NumberField::new(&"a^4 - 2".parse()?)?;
    /// let a = &field.generators()[0];
    /// let b = field.add(&field.mul(a, a), &field.one());
    /// assert_eq!(field.minimal_polynomial(&b, &cx)?.to_string(), "x^2 - 2*x - 1");
    /// assert_eq!((field.trace(&b, &cx)?, field.norm(&b, &cx)?), (4.into(), 1.into()));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn minimal_polynomial(&self, a: &NumberFieldElement, cx: &Context) -> Result<Poly<Rationals>> {
        let f = self.integral_minimal_polynomial(&self.adopt(a.clone()), cx)?;
        let lead = f[f.len() - 1].clone();
        Ok(Poly::from_elements(Rationals, Rational::all_over(f, &lead)))
    }

    /// The sum of an element's conjugates, one for each embedding of the field in C.
    pub fn trace(&self, a: &NumberFieldElement, cx: &Context) -> Result<Rational> {
        let a = self.adopt(a.clone());
        Ok(Rational::reduced(dot(self.basis_traces(cx)?, &a.numerators), &a.denominator))
    }

    /// The product of an element's conjugates, one for each embedding of the field in C.
    pub fn norm(&self, a: &NumberFieldElement, cx: &Context) -> Result<Rational> {
        let a = self.adopt(a.clone());
        let degree = self.degree();
        check_size::<Integers>(1, (degree * (a.denominator.bits() - 1)) as f64, cx)?;
        let numerator = match &a.numerators[..] {
            [] => Integer::ZERO,
            numerators if self.is_simple() => Integers.resultant(&self.modulus(), numerators, cx)?,
            numerators => signed(&Integers, self.characteristic_polynomial(numerators, cx)?.swap_remove(0), degree),
        };
        Ok(Rational::reduced(numerator, &a.denominator.raised(degree)))
    }
}
