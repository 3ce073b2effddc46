//! The real roots of a square-free polynomial without rational roots.

mod bernstein;
mod classical;
mod descartes;
mod refine;

pub(super) use refine::narrow;

use super::IsolationMethod;
use super::count::{reflected, variations};
use super::evaluator::Evaluator;
use crate::interval::{Dyadic, Interval, Rounding};
use crate::{Context, Integer, Rational, Result, cutoff};

/// One interval for each real root, which holds no other.
pub(super) fn isolate(f: &Evaluator, method: IsolationMethod, cx: &Context) -> Result<Vec<Interval>> {
    let (positive, negative) = if f.re.iter().skip(1).step_by(2).all(Integer::is_zero) {
        let positive = isolate_positive(f, method, cx)?;
        (positive.clone(), positive)
    } else {
        let positive = isolate_positive(f, method, cx)?;
        (positive, isolate_positive(&Evaluator::real(reflected(&f.re)), method, cx)?)
    };
    Ok(negative.iter().map(Interval::neg).chain(positive).collect())
}

fn isolate_positive(f: &Evaluator, method: IsolationMethod, cx: &Context) -> Result<Vec<Interval>> {
    let classical = match method {
        IsolationMethod::Sturm => classical::sturm,
        IsolationMethod::Uspensky => classical::uspensky,
        IsolationMethod::Vincent => classical::vincent,
        IsolationMethod::Descartes if variations(&f.re) == 0 => return Ok(Vec::new()),
        IsolationMethod::Descartes => {
            // The roots above 1 are the inverses of the reversed polynomial's roots below 1.
            let reversed = Evaluator::real(f.re.iter().rev().cloned().collect());
            let threaded = f.degree() >= cutoff::THREADED_PIECES && variations(&f.re) < f.degree();
            let (small, large) =
                cx.join(threaded, || descartes::isolate(f, cx), || descartes::isolate(&reversed, cx))?;
            let inverse = |y: &Interval| Ok([y.high.to_rational().inverse()?, y.low.to_rational().inverse()?]);
            return Ok([small, shrink(f, large.iter().map(inverse).collect::<Result<_>>()?, cx)?].concat());
        }
    };
    let bound = f.polygon.root_range()[1].max(0) as usize;
    cx.limits().check_expansion_bytes((f.degree() as u128).pow(2) * (bound as u128 + 1) / 16)?;
    shrink(f, classical(&f.re, bound, cx)?, cx)
}

/// Moves the ends of isolating intervals inward to binary fractions, without passing the root.
fn shrink(f: &Evaluator, mut open: Vec<[Rational; 2]>, cx: &Context) -> Result<Vec<Interval>> {
    let (mut found, mut precision) = (Vec::new(), 32);
    while !open.is_empty() {
        let inward = |[low, high]: &[Rational; 2]| Interval {
            low: Dyadic::from_rational(low, precision, Rounding::Up),
            high: Dyadic::from_rational(high, precision, Rounding::Down),
        };
        let inner: Vec<_> = open.iter().map(inward).collect();
        let changes = f.changes_sign(&inner, cx)?;
        for ((ends, inner), changes) in std::mem::take(&mut open).into_iter().zip(inner).zip(changes) {
            if changes && inner.low < inner.high { found.push(inner) } else { open.push(ends) }
        }
        precision *= 2;
    }
    Ok(found)
}
