//! Aberth's iteration in doubles. For degree `m` a sweep takes O(m^2) operations. Nothing here is proven.

use super::arithmetic::Complex;
use super::{Deflated, Sample};
use crate::{Context, Result, margin};

/// The roots of the scaled `g`, of which those that seem real are exactly so. There are none if one of them proves too
/// ill-conditioned, or the iteration does not settle.
pub(super) fn roots(g: &Deflated, cx: &Context) -> Result<Option<Vec<Complex>>> {
    let guesses = g.polygon.guesses().into_iter().map(|guess| guess.to_f64(0));
    let mut roots: Vec<Complex> = guesses.map(|[re, im]| Complex { re, im }).collect();
    let mut moving: Vec<usize> = (0..roots.len()).collect();
    for _ in 0..margin::ABERTH_SWEEPS {
        cx.check()?;
        let mut is_hopeless = false;
        moving.retain(|&i| {
            let (y, Sample { value, slope, size }) = (roots[i], g.sample(roots[i]));
            let others = roots[..i].iter().chain(&roots[i + 1..]);
            let repulsion = others.fold(Complex::ZERO, |sum, &other| sum + (y - other).inverse());
            let step = value.scaled(1.0 / size) * (slope - value * y * repulsion).scaled(1.0 / size).inverse();
            // The squares of the relative errors that rounding and the iteration leave.
            let noise = (4.0 * f64::EPSILON).powi(2) / slope.scaled(1.0 / size).norm() * g.degree() as f64;
            let is_settled = step.norm() <= noise.max(margin::SETTLED_STEP.powi(2));
            is_hopeless |= !step.norm().is_finite() || is_settled && noise > margin::DOUBLES_NOISE.powi(2);
            roots[i] = y - y * step;
            if is_settled && roots[i].im.powi(2) <= y.norm() * (4.0 * noise).max(margin::SETTLED_STEP.powi(3)) {
                roots[i].im = 0.0;
            }
            !is_settled
        });
        if is_hopeless || moving.is_empty() {
            return Ok((!is_hopeless).then_some(roots));
        }
    }
    Ok(None)
}
