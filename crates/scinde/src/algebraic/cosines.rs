//! Roots of unity, and the cosines and sines of rational multiples of pi.
//!
//! Where a few square roots suffice, the half-angle formula gives them. Any other cosine is a generator, whose minimal
//! polynomial is the cyclotomic one folded by `y = x + 1/x`.

use super::{Algebraic, ratio};
use crate::number_field::{Element, Symbol};
use crate::poly::dense::{dilate, sub};
use crate::poly::families::{cyclotomic, totient};
use crate::{Context, Integer, Integers, NumberField, Rational, Result, Ring};

/// `g` with `f = x^n g(x + 1/x)`, for an `f` of degree `2 n` that reads the same backwards.
pub(super) fn folded<R: Ring>(ring: &R, f: &[R::Elem], cx: &Context) -> Result<Vec<R::Elem>> {
    // These are `x^k + x^-k` as polynomials in `y`.
    let mut previous = vec![ring.element(2)];
    let mut current = vec![ring.zero(), ring.one()];
    let mut g = crate::poly::dense::padded(ring, &f[f.len() / 2..][..1], f.len() / 2 + 1);
    for c in &f[f.len() / 2 + 1..] {
        cx.check()?;
        ring.combine(&mut g[..current.len()], &ring.one(), [(c, &current)]);
        let next = sub(ring, &[&[ring.zero()], &current[..]].concat(), &previous);
        previous = std::mem::replace(&mut current, next);
    }
    Ok(g)
}

/// Whether the cosine and the sine of this multiple of pi are written with square roots.
pub(super) fn is_constructed(turn: &Rational) -> bool {
    matches!(turn.denominator().limbs(), [1..=6 | 8 | 10 | 12])
}

/// The turn from 0 to 1/2 whose cosine has the same magnitude, and whether the two have opposite signs.
pub(super) fn acute(turn: &Rational) -> (Rational, bool) {
    let period = turn.denominator().shifted_left(1);
    let turn = Rational::reduced(turn.numerator().symmetric_modulo(&period).abs(), turn.denominator());
    if turn > ratio(1, 2) { (Rational::ONE - turn, true) } else { (turn, false) }
}

impl Algebraic {
    /// `cos(pi turn)`.
    ///
    /// ```
    /// use scinde::{Algebraic, Context, Rational};
    ///
    /// let cx = &Context::new();
    /// assert_eq!(Algebraic::cos_pi(&Rational::new(1, 5)?, cx)?.to_string(), "(1 + sqrt(5))/4");
    /// let sine = Algebraic::sin_pi(&Rational::new(1, 18)?, cx)?;
    /// assert_eq!(sine.minimal_polynomial(cx)?.to_string(), "8*x^3 - 6*x + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn cos_pi(turn: &Rational, cx: &Context) -> Result<Self> {
        Self::cosine(turn, Symbol::Cosine, cx)
    }

    /// `sin(pi turn)`.
    pub fn sin_pi(turn: &Rational, cx: &Context) -> Result<Self> {
        Self::cosine(&(ratio(1, 2) - turn), |acute| Symbol::Sine(ratio(1, 2) - acute), cx)
    }

    fn cosine(turn: &Rational, symbol: fn(Rational) -> Symbol, cx: &Context) -> Result<Self> {
        let (turn, is_negative) = acute(turn);
        let denominator = usize::try_from(turn.denominator()).unwrap_or(usize::MAX);
        let value = match denominator {
            1 => 1.into(),
            2 => Self::ZERO,
            3 => ratio(1, 2).into(),
            5 => Self::from(5).sqrt(cx)?.plus(&if turn.numerator().is_one() { 1 } else { -1 }.into()).half().half(),
            _ if is_constructed(&turn) => Self::cos_pi(&(&turn + &turn), cx)?.plus(&1.into()).half().sqrt(cx)?,
            _ => {
                cx.limits().check_field_degree(denominator as u128 / 16)?;
                let order = if turn.numerator().bit(0) { 2 * denominator } else { denominator };
                cx.limits().check_field_degree(totient(order) as u128 / 2)?;
                let mut f = folded(&Integers, &cyclotomic(order, cx)?, cx)?;
                dilate(&Integers, f.iter_mut(), &Integer::from(2));
                let monic = Vec::from_iter(f.iter().map(|c| Element::new(vec![c.clone()], f[f.len() - 1].clone())));
                NumberField::RATIONALS.adjoin_irreducible(&monic, symbol(turn), cx)?
            }
        };
        Ok(if is_negative { -value } else { value })
    }
}
