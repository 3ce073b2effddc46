//! The real roots of `f(x) = g(x^k)`, as the real `k`-th roots of those of `g`.
//!
//! Newton's method finds the `k`-th root of each end of an enclosure, and a power of an interval proves on which side it
//! lies. That takes O(log k) products for each root, and `f` is not evaluated.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::root::{Kind, Root};
use super::{Wanted, find};
use crate::interval::{Dyadic, Interval, Rounding};
use crate::poly::dense::inflated;
use crate::{Context, Integers, Rational, Result};

/// The real roots in no particular order, if `f` is a polynomial in a power of `x`. `f(0)` is not 0.
pub(super) fn real_roots(f: &Arc<Evaluator>, digits: usize, cx: &Context) -> Result<Option<Vec<Root>>> {
    let k @ 2.. = f.stride() else { return Ok(None) };
    let mut roots = Vec::new();
    for y in find(f.re.iter().step_by(k).cloned().collect(), Wanted::Real(None), digits, cx)? {
        let is_negative = y.enclosure().re.high.is_negative();
        let signs: &[bool] = match (k % 2, is_negative) {
            (0, true) => continue,
            (0, false) => &[true, false],
            _ => &[is_negative],
        };
        let mut add = |root: &dyn Fn(bool) -> Root| {
            for &is_negative in signs {
                let mut root = root(is_negative);
                root.multiplicity = y.multiplicity;
                roots.push(root);
            }
        };
        if let Some(value) = y.exact()
            && let Some(numerator) = value.numerator().abs().exact_root(k, cx)?
            && let Some(denominator) = value.denominator().exact_root(k, cx)?
        {
            let value = Rational::in_lowest_terms(numerator, denominator);
            add(&|is_negative| Root::rational(if is_negative { -&value } else { value.clone() }, digits));
            continue;
        }
        // The roots of `g` print apart, so each is a hundred times further from the others than these bits can blur.
        let (size, precision) = (y.enclosure().re.abs(), y.bits() + k.ilog2() as usize + 6);
        let ends = (root_bound(&size.low, k, precision, false, cx)?, root_bound(&size.high, k, precision, true, cx)?);
        let (Some(low), Some(high)) = ends else { return Ok(None) };
        let interval = Interval { low, high };
        let f = match y.multiplicity {
            1 => Arc::clone(f),
            _ => Arc::new(Evaluator::real(inflated(&Integers, &y.polynomial(), k))),
        };
        add(&|is_negative| {
            let interval = if is_negative { interval.neg() } else { interval.clone() };
            Root::new(interval.into(), Kind::Real(Arc::clone(&f), None), digits)
        });
    }
    Ok(Some(roots))
}

/// A number just above or below the `k`-th root of a positive `y`, if it is proven to be within `2^(2 - precision)` of
/// its size.
fn root_bound(y: &Dyadic, k: usize, precision: usize, is_above: bool, cx: &Context) -> Result<Option<Dyadic>> {
    let (top, loss) = (y.top(), k.ilog2() as usize + 2);
    let logarithm = (top.rem_euclid(k as i64) as f64 + y.to_f64(top).log2()) / k as f64;
    let (mut x, mut bits) = (Dyadic::from_f64(logarithm.exp2()).scaled(top.div_euclid(k as i64)), 48);
    let power = |x: &Dyadic, bits: usize| Interval::from(x.clone()).pow(k, bits + 8);
    while bits < precision + 4 {
        cx.check()?;
        bits = (2 * bits - loss).min(precision + 4);
        let power = power(&x, bits).low;
        let step = (y - &power).quotient(&(&power * &Dyadic::new(k, 0)), bits, Rounding::Nearest);
        x = (&x + &(&x * &step)).rounded(bits + 8, Rounding::Nearest);
    }
    let Interval { low, high } = Interval::around(&x, &x.clone().scaled(-(precision as i64)));
    let is_proven = power(&low, precision).high < *y && *y < power(&high, precision).low;
    Ok(is_proven.then_some(if is_above { high } else { low }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{IsolationMethod, Poly};

    #[test]
    fn they_are_the_roots_that_sturm_isolates() {
        let cx = &Context::new();
        let close = "(y^2 - 2)*(10^40*y^2 - 2*10^40 - 1)*(y + 3)";
        for (g, k) in
            [(close, 2), (close, 3), ("(27*y + 8)^2*(y - 64)*(y - 5)^3*(y^2 - 7)^2", 3), ("(y - 1)*(y + 4)^2", 6)]
        {
            let f: Poly<_> = g.replace('y', &format!("(x^{k})")).parse().unwrap();
            let evaluator = Arc::new(Evaluator::real(f.whole_multiple(cx).unwrap()));
            let mut ours = real_roots(&evaluator, 5, cx).unwrap().unwrap();
            Root::separate(&mut ours, cx).unwrap();
            let theirs = f.real_roots_by(IsolationMethod::Sturm, 60, cx).unwrap();
            assert_eq!(ours.len(), theirs.len(), "{g}");
            for (mut ours, theirs) in ours.into_iter().zip(theirs) {
                assert!(ours.compare(&theirs, cx).unwrap().is_eq(), "{g}");
                ours.refine(60, cx).unwrap();
                assert_eq!(format!("{ours:?}"), format!("{theirs:?}"));
            }
        }
    }
}
