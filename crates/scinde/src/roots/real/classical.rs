//! The textbook methods of isolation, in exact arithmetic.
//!
//! Each takes a square-free polynomial without rational roots, and isolates the roots between 0 and `2^bound`, which
//! are all the positive ones.

use crate::roots::bounds::positive_root_exponent;
use crate::roots::count::{SturmChain, variations};
use crate::{Context, Integer, Integers, Poly, Rational, Result};

type Ends = [Rational; 2];

fn power(exponent: usize) -> Integer {
    Integer::ONE.shifted_left(exponent)
}

fn shifted(f: Vec<Integer>, offset: &Integer, cx: &Context) -> Result<Vec<Integer>> {
    Ok(Poly::from_elements(Integers, f).shift(offset, cx)?.into_coefficients())
}

/// `(x + 1)^n f(1 / (x + 1))`, whose positive roots stand for those of `f` between 0 and 1.
fn unit_interval(f: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
    shifted(f.iter().rev().cloned().collect(), &Integer::ONE, cx)
}

/// Bisects, and counts the roots in each part by Sturm's theorem.
pub(super) fn sturm(f: &[Integer], bound: usize, cx: &Context) -> Result<Vec<Ends>> {
    let chain = SturmChain::new(f, cx)?;
    let mark = |x: Rational| chain.variations(&x, cx).map(|count| (x, count));
    let (mut found, mut open) = (Vec::new(), vec![(mark(Rational::ZERO)?, mark(power(bound).into())?)]);
    while let Some((low, high)) = open.pop() {
        match low.1 - high.1 {
            0 => {}
            1 => found.push([low.0, high.0]),
            _ => {
                let middle = mark((&low.0 + &high.0) * Rational::new(1, 2)?)?;
                open.extend([(low, middle.clone()), (middle, high)]);
            }
        }
    }
    Ok(found)
}

/// Bisects, and bounds the roots in each part by Descartes' rule: Collins and Akritas's form of Uspensky's method.
pub(super) fn uspensky(f: &[Integer], bound: usize, cx: &Context) -> Result<Vec<Ends>> {
    let scaled = f.iter().enumerate().map(|(k, c)| c.shifted_left(k * bound)).collect::<Vec<_>>();
    // The roots of g between 0 and 1 stand for those of f in part `index` of `2^depth`.
    let (mut found, mut open) = (Vec::new(), vec![(scaled, Integer::ZERO, 0)]);
    while let Some((g, index, depth)) = open.pop() {
        match variations(&unit_interval(&g, cx)?) {
            0 => {}
            1 => found.push(
                [&index, &(&index + Integer::ONE)].map(|i| Rational::reduced(i.shifted_left(bound), &power(depth))),
            ),
            _ => {
                let left: Vec<_> = g.iter().enumerate().map(|(k, c)| c.shifted_left(g.len() - 1 - k)).collect();
                open.push((shifted(left.clone(), &Integer::ONE, cx)?, index.shifted_left(1) + Integer::ONE, depth + 1));
                open.push((left, index.shifted_left(1), depth + 1));
            }
        }
    }
    Ok(found)
}

/// Expands the roots in continued fractions, until Descartes' rule tells them apart, as Vincent's theorem promises.
pub(super) fn vincent(f: &[Integer], bound: usize, cx: &Context) -> Result<Vec<Ends>> {
    // The positive roots y of g stand for the roots (a y + b) / (c y + d) of f.
    let (mut found, mut open) = (Vec::new(), vec![(f.to_vec(), [1, 0, 0, 1].map(Integer::from))]);
    while let Some((g, [a, b, c, d])) = open.pop() {
        match variations(&g) {
            0 => {}
            1 => {
                let far = if c.is_zero() { power(bound).into() } else { Rational::reduced(a, &c) };
                let near = Rational::reduced(b, &d);
                found.push(if near < far { [near, far] } else { [far, near] });
            }
            _ => {
                let reversed = g.iter().rev().cloned().collect::<Vec<_>>();
                let least = usize::try_from(-positive_root_exponent(&reversed)).ok();
                if least.is_none() {
                    open.push((unit_interval(&g, cx)?, [b.clone(), &a + &b, d.clone(), &c + &d]));
                }
                let step = power(least.unwrap_or(0));
                let (b, d) = (&a * &step + b, &c * &step + d);
                open.push((shifted(g, &step, cx)?, [a, b, c, d]));
            }
        }
    }
    Ok(found)
}
