//! The gcd over a finite field: Brown's dense interpolation or Zippel's sparse one, of monic gcds in `t`.
//!
//! One image in `t` gives the degree, and one bivariate image for each axis the exponents there. The gcd is then
//! interpolated, or a cofactor if that is much smaller. With `n` axes of degree `d`, Brown's takes O((d + 1)^n) gcds in
//! `t`, and Zippel's O(n d s), where a coefficient in `t` has at most `s` terms.

use super::grid::Grid;
use super::zippel::{self, Stage};
use super::{Anchored, Window, lanes, random_anchor, random_unit, scale_by_powers, unanchored, zeros};
use crate::context::{Rng, offshoot};
use crate::factor::multivariate::frame::{Exponents, Frame, Terms};
use crate::poly::dense::{evaluate, trimmed};
use crate::poly::{division, gcd};
use crate::ring::GaloisField;
use crate::{Context, Result, cutoff};

/// What was interpolated.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Target {
    /// The degree of the gcd in `t` is at most this.
    pub degree: usize,
    /// The operand whose cofactor it is, since that is the smallest; otherwise it is the gcd.
    pub dividend: Option<usize>,
}

/// The gcd of the frame's two polynomials with its highest term scaled to a power of `t`, or the quotient by that.
pub(crate) fn candidate<F: GaloisField>(
    field: &F,
    frame: &Frame,
    [a, b]: [Vec<F::Elem>; 2],
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<(Target, Terms<F::Elem>)>> {
    let anchor = random_anchor(field, frame.dimension(), rng);
    let [a, b] =
        [(a, 0), (b, 1)].map(|(values, side)| Anchored::new(field, &frame.supports[side], values, &anchor, cx));
    let inputs = [a?, b?];
    let images = [inputs[0].univariate(field, cx)?, inputs[1].univariate(field, cx)?];
    if field.is_zero(&images[0][images[0].len() - 1]) || field.is_zero(&images[1][images[1].len() - 1]) {
        return Ok(None);
    }
    let common = gcd::gcd(field, &images[0], &trimmed(field, images[1].clone()), cx)?;
    let (degree, side) = (common.len() - 1, usize::from(images[1].len() < images[0].len()));
    // A cofactor costs a division more.
    let dividend = (3 * (images[side].len() - common.len()) < 2 * degree).then_some(side);
    let (target, top) = (Target { degree, dividend }, frame.supports[0].top());
    let image = dividend.map_or_else(|| common.clone(), |side| division::div(field, &images[side], &common));
    if image.len() == 1 && dividend != Some(1) {
        return Ok(Some((target, vec![(Exponents::from_elem(0, frame.dimension()), field.one())])));
    }
    let problem = Problem { field, inputs, target, cx };
    let cycles = 20 * problem.inputs[0].values.len() + 100 * images[0].len().pow(2);
    let windows = cx.map(cycles, (1..frame.dimension()).map(|axis| (axis, offshoot(rng))), |(axis, mut rng)| {
        let [own, other] = [0, 1].map(|side| frame.supports[side].degrees[axis]);
        let lead = frame.supports[0].columns[axis][top];
        let mut window = match dividend {
            Some(side) => Window { low: 0, count: frame.supports[side].degrees[axis] + 1 },
            None => {
                let [below, above] = [lead, own as i32 - lead].map(|reach| reach.min(other as i32));
                Window { low: -below, count: (below + above) as usize + 1 }
            }
        };
        if frame.dimension() == 2 && dividend.is_none() && window.count > cutoff::probed_window() {
            window = problem.probed(window, &mut rng)?.unwrap_or(window);
        } else if frame.dimension() > 2 && window.count > 1 {
            let Some(tensor) = problem.dense(&[axis], &[window], &mut rng)? else { return Ok(None) };
            window = window.narrowed(|e| tensor[e..].iter().step_by(window.count).any(|c| !field.is_zero(c)));
        }
        Ok(Some(window))
    })?;
    let Some(windows) = windows.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
    let terms = if is_dense(frame) { problem.brown(&windows, rng)? } else { problem.zippel(image, &windows, rng)? };
    Ok(terms.map(|terms| (target, unanchored(field, terms, &anchor))))
}

/// Whether the two polynomials fill enough of their boxes for Brown's method.
pub(crate) fn is_dense(frame: &Frame) -> bool {
    frame.supports.iter().all(|support| support.volume() <= cutoff::dense_gcd() * support.columns[0].len() as f64)
}

/// As [`candidate`], where another prime has shown the target and its monomials. It takes one gcd in `t` for each term
/// of a coefficient.
pub(crate) fn with_monomials<F: GaloisField>(
    field: &F,
    frame: &Frame,
    [a, b]: [Vec<F::Elem>; 2],
    (target, monomials): (Target, Vec<Exponents>),
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Terms<F::Elem>>> {
    let inputs =
        [Anchored { support: &frame.supports[0], values: a }, Anchored { support: &frame.supports[1], values: b }];
    if field.is_zero(&inputs[0].values[frame.supports[0].top()]) {
        return Ok(None);
    }
    let solve = |tensors: Vec<Vec<F::Elem>>, count: usize| {
        lanes::gcds(field, [&tensors[0], &tensors[1]], [count, target.degree], target.dividend, cx)
    };
    zippel::with_monomials(field, &inputs, monomials, &solve, rng, cx)
}

struct Problem<'a, F: GaloisField> {
    field: &'a F,
    inputs: [Anchored<'a, F>; 2],
    target: Target,
    cx: &'a Context,
}

impl<F: GaloisField> Problem<'_, F> {
    /// The target in `t` and some axes, from the operands there. The tensors have a last index of length `depth`.
    fn solve(
        &self,
        [a, b]: [Vec<F::Elem>; 2],
        axes: &[usize],
        windows: &[Window],
        depth: usize,
        rng: &mut Rng,
    ) -> Result<Option<Vec<F::Elem>>> {
        let (field, cx) = (self.field, self.cx);
        // The grid's matrices are checked before anything is set up.
        for (&axis, window) in axes.iter().zip(windows) {
            let degree = self.inputs[0].support.degrees[axis].max(self.inputs[1].support.degrees[axis]);
            super::check_shape::<F>(&[2, degree + 1, window.count], cx)?;
        }
        let grid = Grid::new(field, windows, depth, rng, cx)?;
        let [a, b] = [(a, 0), (b, 1)].map(|(tensor, side)| {
            let sides: Vec<usize> = axes.iter().map(|&axis| self.inputs[side].support.degrees[axis] + 1).collect();
            grid.evaluate(field, tensor, &sides, cx)
        });
        let values = lanes::gcds(field, [&a?, &b?], [grid.lanes(), self.target.degree], self.target.dividend, cx)?;
        values.map(|values| grid.interpolate(field, values, cx)).transpose()
    }

    /// The target in `t` and some axes, with the others at the anchor.
    fn dense(&self, axes: &[usize], windows: &[Window], rng: &mut Rng) -> Result<Option<Vec<F::Elem>>> {
        let [a, b] = self.inputs.each_ref().map(|input| input.dense(self.field, axes, self.cx));
        self.solve([a?, b?], axes, windows, 1, rng)
    }

    /// The part of a window that the gcd fills, where there is one axis `y`, unless the random points are bad.
    ///
    /// Its image in `y` has its degree there. Its monic images in `t` at two values of `y` differ from that image's
    /// values by a power of their ratio, which is the least exponent.
    fn probed(&self, window: Window, rng: &mut Rng) -> Result<Option<Window>> {
        let (field, cx) = (self.field, self.cx);
        let [t, y] = [(); 2].map(|()| random_unit(field, rng));
        let image = |kept: usize, other: &F::Elem| {
            let mut pair = Vec::new();
            for Anchored { support, values } in &self.inputs {
                let (mut values, mut image) = (values.clone(), zeros(field, &[support.degrees[kept] + 1], cx)?);
                scale_by_powers(field, &mut values, support, 1 - kept, other, cx)?;
                for (&power, value) in support.columns[kept].iter().zip(&values) {
                    image[power as usize] = field.add(&image[power as usize], value);
                }
                pair.push(trimmed(field, image));
            }
            gcd::gcd(field, &pair[0], &pair[1], cx)
        };
        let (across, one) = (image(1, &t)?, field.one());
        let mut ratio = field.mul(&evaluate(field, &image(0, &y)?, &t), &evaluate(field, &across, &one));
        let unshifted = field.mul(&evaluate(field, &image(0, &one)?, &t), &evaluate(field, &across, &y));
        let mut lows = (window.low..=0).rev().filter(|_| {
            let next = field.mul(&ratio, &y);
            std::mem::replace(&mut ratio, next) == unshifted
        });
        let low = lows.next().filter(|_| lows.next().is_none() && (1..window.count).contains(&across.len()));
        Ok(low.map(|low| Window { low, count: across.len() }))
    }

    fn brown(&self, windows: &[Window], rng: &mut Rng) -> Result<Option<Terms<F::Elem>>> {
        let tensor = self.dense(&Vec::from_iter(1..=windows.len()), windows, rng)?;
        Ok(tensor.map(|tensor| super::grid::terms(self.field, tensor, windows)))
    }

    fn zippel(&self, image: Vec<F::Elem>, windows: &[Window], rng: &mut Rng) -> Result<Option<Terms<F::Elem>>> {
        let solve = |Stage { axis, count, mut inputs, .. }, rng: &mut Rng| {
            let operands = [0, 1].map(|side| std::mem::take(&mut inputs[side]));
            Ok(self.solve(operands, &[axis], &windows[axis - 1..axis], count, rng)?.map(|tensor| vec![tensor]))
        };
        let windows: Vec<_> = windows.iter().map(|&window| vec![window]).collect();
        let found = zippel::interpolate(self.field, &self.inputs, &[image], &windows, &solve, rng, self.cx)?;
        Ok(found.and_then(|mut found| found.pop()))
    }
}
