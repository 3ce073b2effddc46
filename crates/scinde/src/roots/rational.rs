//! Rational roots among real ones that are already enclosed.
//!
//! The digits suggest a fraction, and exact division proves it, in O(n) operations for degree `n`. A long leading
//! coefficient could hide one beyond the digits; unless a tiny prime rules that out, the root is narrowed to its length.

use super::evaluator::Evaluator;
use super::root::Root;
use crate::factor::{deflated, has_no_rational_root};
use crate::interval::{Dyadic, Rounding};
use crate::{Context, Integer, Rational, Result};

/// Makes exact those that are rational, among real roots of `f` that each have a basin.
pub(super) fn recognise(f: &Evaluator, roots: &mut [Root], cx: &Context) -> Result<()> {
    // A root times the leading coefficient is an integer, which is plain to see if the enclosure is narrow enough.
    let is_vague = |root: &Root, lead: &Integer| root.enclosure().re.width().top() + lead.bits() as i64 > -8;
    let mut lead = f.re[f.degree()].abs();
    if roots.iter().any(|root| is_vague(root, &lead)) {
        if has_no_rational_root(&f.re) {
            return Ok(());
        }
        let mut rest = f.re.clone();
        for root in &mut *roots {
            cx.check()?;
            if let Some((quotient, value)) = simple_fraction(root).and_then(|r| Some((deflated(&rest, &r)?, r))) {
                (rest, *root) = (quotient, Root::rational(value, root.digits()));
            }
        }
        if roots.iter().all(|root| root.exact().is_some()) || rest.len() < f.re.len() && has_no_rational_root(&rest) {
            return Ok(());
        }
        lead = rest[rest.len() - 1].abs();
    }
    for root in roots.iter_mut().filter(|root| root.exact().is_none()) {
        cx.check()?;
        if is_vague(root, &lead) {
            root.sharpen((root.enclosure().re.high.top() + lead.bits() as i64 + 10).max(1) as usize, cx)?;
        }
        let (interval, scale) = (&root.enclosure().re, Dyadic::new(lead.clone(), 0));
        let numerator = (&interval.low * &scale).multiple(0, Rounding::Up);
        if Dyadic::new(numerator.clone(), 0) <= &interval.high * &scale {
            let value = Rational::reduced(numerator, &lead);
            if is_root(f, &value) {
                *root = Root::rational(value, root.digits());
            }
        }
    }
    Ok(())
}

/// Whether `f(value) = 0`. For `f(x) = g(x^k)` it asks `g`, once the power is seen to be no larger than a root can be.
fn is_root(f: &Evaluator, value: &Rational) -> bool {
    let k = f.stride();
    if k == 1 {
        return deflated(&f.re, value).is_some();
    }
    let fits = |part: &Integer, end: &Integer| part.bits().saturating_sub(1).saturating_mul(k) < end.bits();
    fits(value.numerator(), &f.re[0])
        && fits(value.denominator(), &f.re[f.degree()])
        && deflated(&Vec::from_iter(f.re.iter().step_by(k).cloned()), &value.raised(k)).is_some()
}

/// A convergent of the continued fraction that lies in the enclosure, and is far simpler than chance would allow.
fn simple_fraction(root: &Root) -> Option<Rational> {
    const BITS: i64 = 100;
    let interval = &root.enclosure().re;
    let unit = interval.high.top().max(0) - BITS;
    let most = 1i128 << ((-interval.width().top().max(unit) - 4) / 2).clamp(0, BITS);
    let mut pair = [i128::try_from(&interval.low.multiple(unit, Rounding::Down)).ok()?, 1 << (-unit).max(0)];
    let (mut numerators, mut denominators) = ([0i128, 1], [1i128, 0]);
    while pair[1] != 0 {
        let quotient = pair[0].div_euclid(pair[1]);
        let next = |[before, last]: [i128; 2]| Some([last, last.checked_mul(quotient)?.checked_add(before)?]);
        let Some(deeper) = next(denominators).filter(|deeper| deeper[1] <= most) else { break };
        (numerators, denominators, pair) = (next(numerators)?, deeper, [pair[1], pair[0] - quotient * pair[1]]);
    }
    let (numerator, denominator) = (Dyadic::new(numerators[1], 0), Dyadic::new(denominators[1], 0));
    (&interval.low * &denominator <= numerator && numerator <= &interval.high * &denominator)
        .then(|| Rational::reduced(numerators[1].into(), &denominators[1].into()))
}
