//! Many digits for less than Newton's method takes on each root: by the quadratic formula, or by symmetry.
//!
//! A root of a polynomial in `x^k` times a `k`-th root of unity is a root too, which takes one product. Whatever is found
//! so holds some root, and [`Root::adopt`] tells whose it is.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::Deflated;
use super::discs::Disc;
use crate::interval::{Dyadic, Interval, Point, Rectangle};
use crate::roots::evaluator::Evaluator;
use crate::roots::root::{Kind, Root};
use crate::roots::wide::Wide;
use crate::{Context, Integer, Result, cutoff};

/// Narrows some of the roots, which come orbit by orbit and within each by their angles.
pub(super) fn narrow(f: &Evaluator, stride: usize, roots: &mut [Root], cx: &Context) -> Result<()> {
    let Some(bits) = roots.iter().find(|root| root.is_wide()).map(Root::bits) else { return Ok(()) };
    if let [c, b, a] = &f.re[..] {
        return by_formula([a, b, c], roots, bits, cx);
    }
    let (real, others) = roots.split_at_mut(roots.partition_point(Root::is_real));
    if stride.is_multiple_of(2) {
        let mut positive: Vec<Root> = real.iter().step_by(2).cloned().collect();
        Root::narrow_all(&mut positive, cx)?;
        for (pair, narrow) in real.chunks_mut(2).zip(positive) {
            pair[pair.len() - 1].adopt(narrow.enclosure().re.neg().into());
            pair[0] = narrow;
        }
    }
    if stride >= cutoff::turned_roots().max(3) && !others.is_empty() {
        by_turns(stride, others, bits, cx)
    } else {
        Ok(())
    }
}

fn by_formula([a, b, c]: [&Integer; 3], roots: &mut [Root], bits: usize, cx: &Context) -> Result<()> {
    let least = roots.iter().map(|root| root.enclosure().least_part().top()).min().unwrap_or(0);
    let places = (bits as i64 + 4 - least).max(0) as usize;
    cx.limits().check_coefficient_bits(places as u128)?;
    let discriminant = b * b - (a * c).shifted_left(2);
    let (radical, middle) = (discriminant.shifted_left(2 * places).square_root(), -b.shifted_left(places));
    // The radical and the quotient are each off by less than a unit.
    let over_twice_a = |numerator: &Integer| {
        let centre = Dyadic::new(numerator.euclidean_division(&a.shifted_left(1)).0, -(places as i64));
        Interval::around(&centre, &Dyadic::power(1 - places as i64))
    };
    let found = if discriminant.is_negative() {
        vec![Rectangle { re: over_twice_a(&middle), im: over_twice_a(&radical).abs() }]
    } else {
        vec![over_twice_a(&(&middle - &radical)).into(), over_twice_a(&(middle + radical)).into()]
    };
    for rectangle in found {
        roots.iter_mut().any(|root| root.adopt(rectangle.clone()));
    }
    Ok(())
}

fn by_turns(stride: usize, roots: &mut [Root], bits: usize, cx: &Context) -> Result<()> {
    let mut binomial = vec![Integer::ZERO; stride + 1];
    (binomial[0], binomial[stride]) = (-Integer::ONE, Integer::ONE);
    let binomial = Arc::new(Evaluator::real(binomial));
    let guess = Wide::from_polar(0.0, TAU / stride as f64);
    let Some(disc) = Deflated::new(&binomial, false).and_then(|g| Disc::around(&g, guess)) else { return Ok(()) };
    // The seed, the root of unity and each rounding are within `2^-precision` of the modulus. So the errors of all the
    // turns add up to less than `2^-(bits + 6)` of it.
    let precision = bits + roots.len().ilog2() as usize + 9;
    let sharp = |root: &Root| root.sharpened(precision, cx).map(|rectangle| rectangle.midpoint());
    let turn = sharp(&Root::new(disc.rectangle(), Kind::Complex(binomial, disc.basin), 1))?;
    let mut previous = None::<Point>;
    for root in roots {
        cx.check()?;
        let around = |point: &Point| Rectangle::around(point, &Dyadic::power(point.top() - bits as i64 - 4));
        let turned = previous.map(|point| point.mul(&turn).rounded_at(point.top() - precision as i64 - 2));
        previous = turned.filter(|point| root.adopt(around(point)));
        if previous.is_none() {
            let seed = sharp(root)?;
            root.adopt(around(&seed));
            previous = Some(seed);
        }
    }
    Ok(())
}
