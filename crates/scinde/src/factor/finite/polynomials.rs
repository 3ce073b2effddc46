//! What factoring needs of `F_q[x]`, so that one code serves every representation.

use super::powers::short_power;
use crate::context::Rng;
use crate::explain::{Value, natives};
use crate::factor::squarefree;
use crate::integer::power;
use crate::poly::quotient::{Quotient, Residues};
use crate::poly::{dense, division, gcd};
use crate::ring::GaloisField;
use crate::{Context, FieldElement, Integer, Result, Ring};

/// The ring `F_q[x]`, with `q = p^k`.
pub(crate) trait FieldPolynomials: Sync {
    type Field: GaloisField;
    type Poly: Clone + PartialEq + Send + Sync;
    type Residues: Residues<Poly = Self::Poly>;

    fn field(&self) -> &Self::Field;

    /// From its coefficients, trimmed or not.
    fn polynomial(&self, coefficients: Vec<<Self::Field as Ring>::Elem>) -> Self::Poly;

    fn coefficients(&self, f: &Self::Poly) -> Vec<<Self::Field as Ring>::Elem>;

    /// The monic associate of a polynomial from outside.
    fn decode_monic(&self, f: &[FieldElement]) -> Self::Poly {
        self.polynomial(dense::monic(self.field(), self.field().decode_all(f)))
    }

    fn encode(&self, f: &Self::Poly) -> Vec<FieldElement> {
        self.field().encode_all(&self.coefficients(f))
    }

    fn show(&self, f: &Self::Poly) -> Value {
        natives(self.field(), &self.coefficients(f))
    }

    fn order(&self) -> Integer {
        self.field().order()
    }

    /// The degree, taken as 0 for 0.
    fn degree(&self, f: &Self::Poly) -> usize;

    fn is_zero(&self, f: &Self::Poly) -> bool;

    fn monomial(&self, degree: usize) -> Self::Poly;

    /// A uniformly random polynomial of degree below `len`.
    fn random(&self, len: usize, rng: &mut Rng) -> Self::Poly;

    fn add(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly;

    fn sub(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly;

    fn mul(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly;

    fn div(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly;

    fn rem(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly;

    /// The monic gcd.
    fn gcd(&self, f: &Self::Poly, g: &Self::Poly, cx: &Context) -> Result<Self::Poly>;

    fn derivative(&self, f: &Self::Poly) -> Self::Poly;

    /// The `p`-th root of a polynomial whose derivative is 0.
    fn pth_root(&self, f: &Self::Poly) -> Self::Poly;

    /// The residues modulo a monic polynomial of positive degree.
    fn residues(&self, modulus: &Self::Poly) -> Self::Residues;

    /// `x^q`.
    fn frobenius_image(&self, residues: &Self::Residues, cx: &Context) -> Result<Self::Poly> {
        residues.power_of_x(&self.order(), cx)
    }

    /// A positive power of a residue.
    fn power(
        &self,
        residues: &Self::Residues,
        base: &Self::Poly,
        exponent: &Integer,
        cx: &Context,
    ) -> Result<Self::Poly> {
        if *base == self.monomial(1) { residues.power_of_x(exponent, cx) } else { residues.pow(base, exponent, cx) }
    }

    /// `g + g^p + ... + g^(q / p)`, if there is a faster way to it than by powers.
    fn absolute_trace(&self, _: &Self::Residues, _g: &Self::Poly, _: &Context) -> Result<Option<Self::Poly>> {
        Ok(None)
    }
}

impl<P: FieldPolynomials> squarefree::Differential for P {
    type Poly = P::Poly;

    fn degree(&self, f: &P::Poly) -> usize {
        FieldPolynomials::degree(self, f)
    }

    fn shown(&self, f: &P::Poly) -> Value {
        self.show(f)
    }

    fn derivative(&self, f: &P::Poly) -> P::Poly {
        FieldPolynomials::derivative(self, f)
    }

    fn sub(&self, f: &P::Poly, g: &P::Poly) -> P::Poly {
        FieldPolynomials::sub(self, f, g)
    }

    fn cofactors(&self, f: &P::Poly, g: &P::Poly, cx: &Context) -> Result<[P::Poly; 3]> {
        let gcd = self.gcd(f, g, cx)?;
        let [f, g] =
            [f, g].map(|a| if FieldPolynomials::degree(self, &gcd) == 0 { a.clone() } else { self.div(a, &gcd) });
        Ok([gcd, f, g])
    }

    fn root_of_quotient(&self, f: &P::Poly, powers: &[(P::Poly, usize)]) -> Result<P::Poly> {
        let raise = |(base, count): &(P::Poly, usize)| power(base, &(*count).into(), |a, b| Ok(self.mul(a, b)));
        let rest = powers.iter().try_fold(f.clone(), |rest, part| raise(part).map(|g| self.div(&rest, &g)))?;
        Ok(self.pth_root(&rest))
    }
}

/// Polynomials as vectors of field elements.
#[derive(Clone, Copy)]
pub(crate) struct Dense<'a, F>(pub &'a F);

impl<F: GaloisField> FieldPolynomials for Dense<'_, F> {
    type Field = F;
    type Poly = Vec<F::Elem>;
    type Residues = Quotient<F>;

    fn field(&self) -> &F {
        self.0
    }

    fn polynomial(&self, coefficients: Self::Poly) -> Self::Poly {
        dense::trimmed(self.0, coefficients)
    }

    fn coefficients(&self, f: &Self::Poly) -> Self::Poly {
        f.clone()
    }

    fn degree(&self, f: &Self::Poly) -> usize {
        f.len().saturating_sub(1)
    }

    fn is_zero(&self, f: &Self::Poly) -> bool {
        f.is_empty()
    }

    fn monomial(&self, degree: usize) -> Self::Poly {
        dense::monomial(self.0, degree)
    }

    fn random(&self, len: usize, rng: &mut Rng) -> Self::Poly {
        dense::trimmed(self.0, (0..len).map(|_| self.0.random(rng)).collect())
    }

    fn add(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly {
        dense::add(self.0, f, g)
    }

    fn sub(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly {
        dense::sub(self.0, f, g)
    }

    fn mul(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly {
        dense::mul(self.0, f, g)
    }

    fn div(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly {
        division::div(self.0, f, g)
    }

    fn rem(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly {
        division::rem(self.0, f, g)
    }

    fn gcd(&self, f: &Self::Poly, g: &Self::Poly, cx: &Context) -> Result<Self::Poly> {
        gcd::gcd(self.0, f, g, cx)
    }

    fn derivative(&self, f: &Self::Poly) -> Self::Poly {
        dense::derivative(self.0, f)
    }

    fn pth_root(&self, f: &Self::Poly) -> Self::Poly {
        // The p-th root of c is c^(q / p).
        let step = usize::try_from(&self.0.characteristic()).unwrap_or(usize::MAX);
        self.0.conjugates(&f.iter().step_by(step).cloned().collect::<Vec<_>>(), self.0.degree() - 1)
    }

    fn residues(&self, modulus: &Self::Poly) -> Quotient<F> {
        Quotient::new(self.0, modulus.clone())
    }

    fn frobenius_image(&self, residues: &Quotient<F>, cx: &Context) -> Result<Self::Poly> {
        match self.doubled_frobenius(residues, None, cx)? {
            Some(image) => Ok(image),
            None => self.power(residues, &residues.monomial(1), &self.order(), cx),
        }
    }

    fn power(&self, residues: &Quotient<F>, base: &Self::Poly, exponent: &Integer, cx: &Context) -> Result<Self::Poly> {
        let (field, one) = (self.0, self.0.one());
        if let Some(power) = short_power(field, residues.modulus(), base, exponent, cx)? {
            return Ok(dense::trimmed(field, power));
        }
        match &base[..] {
            [constant, lead] if *lead == one && field.is_zero(constant) => residues.power_of_x(exponent, cx),
            // A product with x + c takes linear time.
            [constant, lead] if *lead == one => residues.power_by(base.clone(), exponent, cx, &mut |power, _| {
                self.add(&dense::scaled(field, power.clone(), constant), &residues.shift(power))
            }),
            _ => residues.pow(base, exponent, cx),
        }
    }

    fn absolute_trace(&self, residues: &Quotient<F>, g: &Self::Poly, cx: &Context) -> Result<Option<Self::Poly>> {
        self.doubled_frobenius(residues, Some(g), cx)
    }
}

impl<F: GaloisField> Dense<'_, F> {
    /// `x^q`, or the absolute trace of a residue, by doubling if that pays (Kaltofen and Shoup): `g^(p^j)` is `g` with
    /// its coefficients conjugated `j` times, at `x^(p^j)`.
    #[inline]
    fn doubled_frobenius(
        &self,
        residues: &Quotient<F>,
        traced: Option<&Vec<F::Elem>>,
        cx: &Context,
    ) -> Result<Option<Vec<F::Elem>>> {
        let k = self.0.degree();
        if k == 1 {
            return Ok(None);
        }
        let (p, uses) = (self.0.characteristic(), 1 + usize::from(traced.is_some()));
        let pays = |j: usize| residues.composing_is_cheaper(uses, 0.7 * j as f64 * p.log2());
        if !pays(k / 2 / uses) && (traced.is_none() || !p.bit(0) || !pays(k / 2)) {
            return Ok(None);
        }
        // The image of x and the trace for `j` steps, joined with those for any number.
        let join = |first: &[Vec<F::Elem>], j: usize, second: &[Vec<F::Elem>]| {
            let composer = pays(j).then(|| residues.composer(&first[0], uses, cx)).transpose()?;
            let mut joined = Vec::new();
            for g in second {
                joined.push(match &composer {
                    Some(composer) => residues.compose(&self.0.conjugates(g, j), composer, cx)?,
                    None => residues.pow(g, &p.raised(j), cx)?,
                });
            }
            joined[1..].iter_mut().for_each(|trace| *trace = self.add(trace, &first[1]));
            Ok(joined)
        };
        let mut first = vec![residues.power_of_x(&p, cx)?];
        first.extend(traced.cloned());
        let mut state = first.clone();
        for bit in (0..k.ilog2()).rev() {
            state = join(&state, k >> (bit + 1), &state)?;
            if k >> bit & 1 == 1 {
                state = join(&first, 1, &state)?;
            }
        }
        Ok(state.pop())
    }
}
