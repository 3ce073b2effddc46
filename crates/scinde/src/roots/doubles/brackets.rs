//! The real roots by Descartes' rule in doubles, with an error bound for each coefficient.
//!
//! With `y = c t / (1 - t)`, the coefficients over binomials are those of a Bernstein form on `0 <= t <= 1`. For degree
//! `m`, each halving by de Casteljau's rule takes O(m^2) operations. Newton's method, kept within the bracket, follows.

use scinde_kernels::floats::halve;

use super::arithmetic::Complex;
use super::{Deflated, Sample};
use crate::interval::power_of_two;
use crate::{Context, Result, cutoff, margin};

/// The `c` above. It keeps simple fractions off the cuts.
const STRETCH: f64 = 1.037_924_618_305_7;

/// To this depth the cuts and their distances from 1 are exact.
const DEPTH: i64 = 50;

/// A coefficient, and what it would be if no term were negative.
type Coefficient = [f64; 2];

/// A part of the `t`, of width `2^-depth`.
struct Cell {
    start: f64,
    depth: i64,
}

/// A guess at each real root of the scaled `g` that has a real root of `f` over it. They are proven simple, and their
/// number is exact.
pub(super) fn real_roots(g: &Deflated, cx: &Context) -> Result<Option<Vec<Complex>>> {
    let (len, mut roots) = (g.scaled.len(), Vec::new());
    let [least, most] = g.polygon.root_range().map(power_of_two);
    let (mut cells, mut forms) = (Vec::new(), Vec::<Coefficient>::new());
    for side in [1.0, -1.0].into_iter().take(1 + g.stride % 2) {
        let signed = || g.scaled.iter().enumerate().map(|(j, c)| if j % 2 == 1 { side * c } else { *c });
        let mut found = |ends: [f64; 2], starts_negative: bool| {
            let [low, high] = ends.map(|t| (STRETCH * t / (1.0 - t)).clamp(least, most));
            roots.push(Complex::from(side * approach(g, side, [low, high], starts_negative)));
        };
        match variations(signed().filter(|&c| c != 0.0)) {
            0 => continue,
            1 => {
                found([0.0, 1.0], g.scaled[0] < 0.0);
                continue;
            }
            _ if len > cutoff::bernstein_degree().min(256) + 1 => return Ok(None),
            _ => {}
        }
        let mut weight = 1.0;
        forms.reserve(4 * len);
        for (j, c) in signed().enumerate() {
            forms.push([c * weight, c.abs() * weight]);
            weight *= STRETCH * (j + 1) as f64 / (len - 1 - j) as f64;
        }
        cells.push(Cell { start: 0.0, depth: 0 });
        // The last form is that of the last cell.
        while let Some(Cell { start, depth }) = cells.pop() {
            let (first, width) = (forms.len() - len, power_of_two(-depth));
            // The weights round `3 m + 2` times, and each halving `m` times more. With at most 256 terms no bound falls
            // below `2^-912` unless it is 0, so underflow adds nothing.
            let error = ((2 + depth) * len as i64) as f64 * f64::EPSILON;
            let is_certain = |[value, size]: &Coefficient| value.abs() > error * size;
            let form = &forms[first..];
            let count = if form.iter().all(is_certain) { variations(form.iter().map(|c| c[0])) } else { 2 };
            if count == 1 {
                found([start, start + width], form[0][0] < 0.0);
            }
            if count <= 1 {
                forms.truncate(first);
            } else if depth == DEPTH || !is_certain(&form[0]) || !is_certain(&form[len - 1]) {
                return Ok(None);
            } else {
                cx.check()?;
                forms.extend_from_within(first..);
                let (right, left) = forms[first..].split_at_mut(len);
                halve(right, left);
                cells.extend([start + width / 2.0, start].map(|start| Cell { start, depth: depth + 1 }));
            }
        }
    }
    Ok(Some(roots))
}

fn variations(values: impl Iterator<Item = f64>) -> usize {
    let mut signs = values.map(f64::is_sign_negative);
    let first = signs.next().unwrap_or(false);
    signs.fold((0, first), |(count, last), sign| (count + usize::from(sign != last), sign)).0
}

/// The magnitude of the root between these, on one side of 0. A step that fails to shrink gives way to bisection.
fn approach(g: &Deflated, side: f64, [mut low, mut high]: [f64; 2], starts_negative: bool) -> f64 {
    let (mut y, mut last) = ((low * high).sqrt(), 1.0);
    for _ in 0..2 * f64::MANTISSA_DIGITS {
        let Sample { value, slope, size } = g.sample((side * y).into());
        let step = value.re / slope.re;
        if step.abs() < margin::SETTLED_STEP {
            return y - y * step;
        }
        if value.re.abs() < f64::EPSILON * size {
            break;
        }
        // Beyond the unit circle the sample is over `y^m`.
        let is_turned = y * y > 1.0 && side < 0.0 && g.degree() % 2 == 1;
        *(if (value.re < 0.0) == (starts_negative != is_turned) { &mut low } else { &mut high }) = y;
        let next = y - y * step;
        y = if low < next && next < high && step.abs() < 0.6 * last { next } else { (low * high).sqrt() };
        last = step.abs();
    }
    y
}
