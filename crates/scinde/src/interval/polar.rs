//! Roots of any index, and points of the unit circle.
//!
//! A real root comes from Newton's iteration and is proven by its power. `exp(i t)` is Taylor's series at a small part
//! of `t`, squared back. At `p` bits they take O(log p) and O(sqrt p) products.

use super::{Dyadic, Interval, Rectangle, Rounding};
use crate::{Context, Rational, Result};

/// Encloses the root of a positive number.
fn positive_root(x: &Dyadic, index: usize, precision: usize, cx: &Context) -> Result<Interval> {
    let working = precision + 64;
    let logarithm = x.log2() / index as f64;
    let mut y = Dyadic::from_f64((logarithm - logarithm.floor()).exp2()).scaled(logarithm.floor() as i64);
    loop {
        cx.check()?;
        let margin = y.clone().scaled(-(precision as i64)).rounded(8, Rounding::Up);
        let candidate = Interval::around(&y, &margin);
        let [low, high] = [&candidate.low, &candidate.high].map(|end| Interval::from(end.clone()).pow(index, working));
        if low.high <= *x && *x <= high.low {
            return Ok(candidate);
        }
        let ratio = x.quotient(&Interval::from(y.clone()).pow(index, working).low, working, Rounding::Down);
        let step = (&y * &(&ratio - &Dyadic::ONE)).quotient(&Dyadic::new(index, 0), working, Rounding::Down);
        y = (&y + &step).rounded(working, Rounding::Nearest);
    }
}

impl Interval {
    /// The positive root, if the whole interval is positive.
    fn root(&self, index: usize, precision: usize, cx: &Context) -> Result<Option<Self>> {
        Ok(Some(match index {
            _ if !self.low.is_positive() => return Ok(None),
            2 => self.square_root(precision),
            _ => {
                let [low, high] = [&self.low, &self.high].map(|end| positive_root(end, index, precision, cx));
                Self { low: low?.low, high: high?.high }
            }
        }))
    }

    /// The least that it can be in magnitude is above 0, and its width is at most `2^-bits` of that.
    pub(crate) fn is_narrow(&self, bits: usize) -> bool {
        !self.contains_zero() && self.width().scaled(bits as i64) <= self.abs().low
    }
}

impl Rectangle {
    pub(crate) fn from_rational(value: &Rational, precision: usize) -> Self {
        if value.is_zero() { Self::default() } else { Interval::from_rational(value, precision).into() }
    }

    pub(crate) fn add(&self, other: &Self, precision: usize) -> Self {
        Self { re: self.re.add(&other.re, precision), im: self.im.add(&other.im, precision) }
    }

    pub(crate) fn pow(&self, exponent: usize, precision: usize) -> Self {
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(
            Interval::from(Dyadic::ONE).into(),
            |power: Self, bit| {
                let square = power.mul(&power, precision);
                if exponent >> bit & 1 == 1 { square.mul(self, precision) } else { square }
            },
        )
    }

    pub(crate) fn contains_zero(&self) -> bool {
        self.re.contains_zero() && self.im.contains_zero()
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.re.meets(&other.re) && self.im.meets(&other.im)
    }

    /// Whether it has no breadth off the real axis.
    pub(crate) fn is_real(&self) -> bool {
        self.im.low.is_zero() && self.im.high.is_zero()
    }

    /// `exp(i angle)`.
    fn on_circle(angle: &Interval, precision: usize, cx: &Context) -> Result<Self> {
        let halvings = precision.isqrt() + angle.abs().high.top().max(0) as usize + 1;
        let working = precision + 2 * halvings + 32;
        let small = Self { re: Interval::default(), im: angle.clone().scaled(-(halvings as i64)) };
        let negligible = Dyadic::power(-(working as i64));
        let size = |z: &Self| z.re.abs().high.max(z.im.abs().high);
        let mut sum = Self::default();
        let mut term = Self::from(Interval::from(Dyadic::ONE));
        for k in 1u64.. {
            cx.check()?;
            sum = sum.add(&term, working);
            let reciprocal = Self::from_rational(&Rational::reduced(1.into(), &k.into()), working);
            term = term.mul(&small, working).mul(&reciprocal, working);
            if size(&term) <= negligible {
                break;
            }
        }
        // Each later term is at most half of the one before.
        sum = sum.widened(&negligible.scaled(1));
        (0..halvings).try_fold(sum, |z, _| cx.check().map(|()| z.mul(&z, working)))
    }

    /// `exp(i pi turn)`.
    pub(crate) fn turned(turn: &Rational, precision: usize, cx: &Context) -> Result<Self> {
        let twice = turn + turn;
        if twice.is_integer() {
            let unit = Self { re: Interval::default(), im: Dyadic::ONE.into() };
            let quarters = usize::try_from(&twice.numerator().modulo(&4.into()))?;
            return Ok(unit.pow(quarters, precision));
        }
        let angle = Interval::pi(precision, cx)?.mul(&Interval::from_rational(turn, precision), precision);
        Self::on_circle(&angle, precision, cx)
    }

    /// The principal root, unless it holds 0 or reaches across the negative axis.
    pub(crate) fn root(&self, index: usize, precision: usize, cx: &Context) -> Result<Option<Self>> {
        if self.is_real() {
            let Some(root) = self.re.abs().root(index, precision, cx)? else { return Ok(None) };
            let turn = Rational::reduced(u8::from(self.re.low.is_negative()).into(), &index.into());
            return Ok(Some(Self::turned(&turn, precision, cx)?.mul(&root.into(), precision)));
        }
        let modulus = self.square_modulus(precision).square_root(precision);
        // The tangent of half the argument, in the form that does not cancel.
        let tangent = match self.re.low.is_positive() {
            true => modulus.add(&self.re, precision).inverse(precision).map(|scale| scale.mul(&self.im, precision)),
            false => self.im.inverse(precision).map(|scale| scale.mul(&modulus.sub(&self.re, precision), precision)),
        };
        let Some((tangent, size)) = tangent.zip(modulus.root(index, precision, cx)?) else { return Ok(None) };
        if !tangent.is_narrow(2) && tangent.width() > Dyadic::power(-2) {
            return Ok(None);
        }
        let share = Interval::from_rational(&Rational::reduced(2.into(), &index.into()), precision);
        let angle = tangent.arctangent(precision, cx)?.mul(&share, precision);
        Ok(Some(Self::on_circle(&angle, precision, cx)?.mul(&size.into(), precision)))
    }
}
