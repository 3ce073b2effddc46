//! The logarithmic part of an integral, for one irreducible factor of the denominator.
//!
//! By the theorem of Rothstein and Trager, the integral of `a / p` is the sum of `t log S(t, x)` over the residues `t`,
//! where `S = gcd(p, a - t p')`. Lazard, Rioboo and Trager read `S` off a subresultant. For an irreducible `p` whose
//! residues are quadratic, `S' / S` is already known, so Newton's identities give the same `S` with no growth of
//! coefficients.
//!
//! For degree `n` that takes O(n^2) operations on rationals. Rioboo's conversion to arctangents takes up to `n / 2`
//! extended gcds.

use super::{Polynomial, coefficient, degree, leading, ratio, remainder, scaled};
use crate::algebraic::square_part;
use crate::poly::dense::monomial;
use crate::{Context, Integer, Rational, Rationals, Result, Ring};

/// The fraction `(mean factor' + rest) / factor`, in which the residues of `rest / factor` add up to 0.
#[derive(Clone, Debug)]
pub(super) struct SimplePoles {
    pub(super) factor: Polynomial,
    pub(super) mean: Rational,
    pub(super) rest: Polynomial,
    /// The integral of the rest, if its residues are quadratic.
    pub(super) conjugates: Option<Conjugates>,
}

/// `scale sqrt(d) log((a + b sqrt(d)) / (a - b sqrt(d)))`, where `d` is the radicand and `[a, b]` are the parts. The
/// first is monic and has the higher degree.
#[derive(Clone, Debug)]
pub(super) struct Conjugates {
    pub(super) scale: Rational,
    pub(super) radicand: Integer,
    pub(super) parts: [Polynomial; 2],
}

impl SimplePoles {
    pub(super) fn new(numerator: &Polynomial, factor: Polynomial, cx: &Context) -> Result<Self> {
        let slope = factor.derivative();
        let mean = ratio(&coefficient(numerator, degree(&slope)), &leading(&slope));
        let rest = numerator - scaled(&slope, &mean);
        let may_be_quadratic = !rest.is_zero() && degree(&factor).is_multiple_of(2);
        let conjugates = if may_be_quadratic { Conjugates::new(&rest, &factor, cx)? } else { None };
        Ok(Self { factor, mean, rest, conjugates })
    }
}

impl Conjugates {
    fn new(rest: &Polynomial, factor: &Polynomial, cx: &Context) -> Result<Option<Self>> {
        // The residues are the values of `rest / factor'`, and they are quadratic when their square is rational.
        let (slope, primitive) = (factor.derivative(), rest.primitive_part());
        let [above, below] = [&primitive, &slope].map(|f| remainder(&f.limited_mul(f, cx)?, factor, cx));
        let (above, below) = (above?, below?);
        let square = ratio(&leading(&above), &leading(&below));
        if above != scaled(&below, &square) {
            return Ok(None);
        }
        // With `r^2 = square`, `S' / S = (factor' + r primitive / square) / (2 factor)`, which is the series of the
        // power sums of the roots of `S`.
        let half = degree(factor) / 2;
        let shift = factor.sibling(monomial(&Rationals, half + 1));
        let power_sums = |f: &Polynomial, divisor: Rational| -> Result<Vec<Rational>> {
            let series = scaled(&(f * &shift).div_rem(factor, cx)?.0, &divisor.inverse()?);
            Ok((0..half).map(|k| coefficient(&series, k)).collect())
        };
        let (u, v) = (power_sums(&slope, 2.into())?, power_sums(&primitive, &square + &square)?);
        let (mut a, mut b) = (vec![Rational::ONE], vec![Rational::ZERO]);
        for k in 1..=half {
            cx.check()?;
            let (u, v, divisor) = (&u[half - k..], &v[half - k..], -Rational::from(k));
            let next_a = Rationals.dot(u, &a) + Rationals.dot(v, &b) * &square;
            let next_b = Rationals.dot(u, &b) + Rationals.dot(v, &a);
            a.push(ratio(&next_a, &divisor));
            b.push(ratio(&next_b, &divisor));
        }
        let [a, b] = [a, b].map(|part| factor.sibling(part.into_iter().rev().collect()));
        // The radicand is taken from `S`, which is free of the large squares that the residues may have.
        let (root, radicand) = square_part(&(&square * &b.content().raised(2)), cx)?;
        let unit = ratio(&root, &b.content());
        Ok(Some(Self { scale: &unit * &rest.content(), radicand, parts: [a, scaled(&b, &unit)] }))
    }

    /// Rioboo's conversion, for a negative radicand `-d`: polynomials `q` such that this is `2 scale sqrt(d)` times the
    /// sum of `atan(sqrt(d) q)`, which unlike the arctangent of a fraction has no jump.
    pub(super) fn arctangents(&self, cx: &Context) -> Result<Vec<Polynomial>> {
        let (d, mut arguments) = (Rational::from(self.radicand.abs()), Vec::new());
        // What remains is `atan(sqrt(d) a / b)`, with `a` coprime to `b` and of higher degree.
        let (mut a, mut b) = (self.parts[0].clone(), scaled(&self.parts[1], &d));
        while degree(&b) > 0 {
            let [_, s, t] = a.extended_gcd(&b, cx)?;
            arguments.push(a.limited_mul(&t, cx)? - scaled(&b.limited_mul(&s, cx)?, &d.inverse()?));
            (a, b) = (t, -s);
        }
        arguments.push(scaled(&a, &leading(&b).inverse()?));
        Ok(arguments)
    }
}
