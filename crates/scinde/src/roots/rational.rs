//! Rational roots among real ones that are already enclosed.
//!
//! The digits suggest a fraction, and exact division proves it, in O(n) operations for degree `n`. A long leading
//! coefficient could hide one beyond the digits; unless a tiny prime rules that out, Loos's method looks for it.

use super::evaluator::Evaluator;
use super::root::Root;
use crate::factor::{deflated, extract_roots, has_no_rational_root, integral_squarefree_parts};
use crate::interval::{Dyadic, Rounding};
use crate::poly::integral::primitive_part;
use crate::{Context, Integer, Rational, Result};

/// Makes exact those that are rational, among the real roots of `f`.
pub(super) fn recognise(f: &Evaluator, roots: &mut [Root], cx: &Context) -> Result<()> {
    // A root times the leading coefficient is an integer, which is plain to see if the enclosure is narrow enough.
    let lead = &f.re[f.degree()];
    if roots.iter().any(|root| root.enclosure().re.width().top() + lead.bits() as i64 > -1) {
        return if has_no_rational_root(&f.re) { Ok(()) } else { search(f.re.clone(), roots, cx) };
    }
    let scale = Dyadic::new(lead.abs(), 0);
    for root in roots {
        cx.check()?;
        let interval = &root.enclosure().re;
        let numerator = (&interval.low * &scale).multiple(0, Rounding::Up);
        if numerator <= (&interval.high * &scale).multiple(0, Rounding::Down) {
            let value = Rational::reduced(numerator, &lead.abs());
            if is_root(f, &value) {
                *root = Root::rational(value, root.digits());
            }
        }
    }
    Ok(())
}

/// The same for a long leading coefficient. Simple fractions are divided out first.
fn search(mut rest: Vec<Integer>, roots: &mut [Root], cx: &Context) -> Result<()> {
    let len = rest.len();
    for root in &mut *roots {
        cx.check()?;
        if let Some((quotient, value)) = simple_fraction(root).and_then(|r| Some((deflated(&rest, &r)?, r))) {
            (rest, *root) = (quotient, Root::rational(value, root.digits()));
        }
    }
    if roots.iter().all(|root| root.exact().is_some()) || rest.len() < len && has_no_rational_root(&rest) {
        return Ok(());
    }
    for (mut part, _) in integral_squarefree_parts(primitive_part(rest), cx)? {
        for value in extract_roots(&mut part, cx)? {
            let [numerator, denominator] = [value.numerator(), value.denominator()].map(|n| Dyadic::new(n.clone(), 0));
            let mut open = roots.iter_mut().filter(|root| root.exact().is_none());
            if let Some(root) = open.find(|root| holds(root, &numerator, &denominator)) {
                *root = Root::rational(value, root.digits());
            }
        }
    }
    Ok(())
}

fn holds(root: &Root, numerator: &Dyadic, denominator: &Dyadic) -> bool {
    let interval = &root.enclosure().re;
    &interval.low * denominator <= *numerator && *numerator <= &interval.high * denominator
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
    holds(root, &Dyadic::new(numerators[1], 0), &Dyadic::new(denominators[1], 0))
        .then(|| Rational::reduced(numerators[1].into(), &denominators[1].into()))
}
