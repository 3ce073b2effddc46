//! Values and local expansions of a polynomial, to a proven absolute error.
//!
//! Both are Horner's rule in fixed point, at the precision that the Newton polygon shows to be needed. For degree `n` a
//! value takes O(n) products, on several points at once, and an expansion of `d` terms O(n d). Long points go by
//! Paterson and Stockmeyer's blocks, and sparse polynomials by powers that leap the gaps.

use std::collections::VecDeque;

use scinde_kernels::floats::{Binary, DigitPoly, Expansion, LANES};
use scinde_kernels::{Lazy, Path};

use super::polygon::{Polygon, log_sum};
use crate::interval::{Dyadic, Interval, Point, Rounding};
use crate::poly::dense::derivative;
use crate::sorting::Sort;
use crate::{Context, Integer, Integers, Result, cutoff};

/// Added to the logarithm of a modulus to make it an upper bound.
const LOG_MARGIN: f64 = 1e-6;

/// A polynomial `re + i im` over the Gaussian integers, prepared for evaluation.
#[derive(Debug)]
pub(super) struct Evaluator {
    pub(super) re: Vec<Integer>,
    /// Empty, or as long as `re`.
    im: Vec<Integer>,
    pub(super) polygon: Polygon,
    /// The products that Horner's rule takes if it leaps the gaps.
    leaps: usize,
    digits: Lazy<DigitPoly>,
}

impl Evaluator {
    pub(super) fn real(coefficients: Vec<Integer>) -> Self {
        Self::new(coefficients, Vec::new())
    }

    pub(super) fn new(mut re: Vec<Integer>, mut im: Vec<Integer>) -> Self {
        let mut sizes: Vec<f64> = re.iter().map(Integer::log2).collect();
        if !im.is_empty() {
            let len = re.len().max(im.len());
            re.resize(len, Integer::ZERO);
            im.resize(len, Integer::ZERO);
            sizes =
                re.iter().zip(&im).map(|(a, b)| log_sum([a, b].map(|c| 2.0 * c.log2()).into_iter()) / 2.0).collect();
        }
        let (mut leaps, mut previous, mut last_gap) = (0, 0, 1);
        for k in (1..sizes.len()).filter(|&k| sizes[k].is_finite()) {
            let gap = k - previous;
            leaps += if gap == last_gap { 1 } else { (gap.ilog2() + gap.count_ones()) as usize };
            (previous, last_gap) = (k, gap);
        }
        Self { re, im, polygon: Polygon::new(sizes), leaps, digits: Lazy::new() }
    }

    pub(super) fn degree(&self) -> usize {
        self.re.len() - 1
    }

    /// The largest `k` for which this is a polynomial in `x^k`, or 0 for a constant.
    pub(super) fn stride(&self) -> usize {
        crate::poly::dense::stride((1..self.re.len()).filter(|&k| self.polygon.sizes[k].is_finite()))
    }

    pub(super) fn is_real(&self) -> bool {
        self.im.is_empty()
    }

    pub(super) fn coefficient(&self, k: usize) -> Point {
        let im = self.im.get(k).cloned().unwrap_or_default();
        Point { re: Dyadic::new(self.re[k].clone(), 0), im: Dyadic::new(im, 0) }
    }

    /// The derivative over a known divisor of its coefficients.
    pub(super) fn derivative(&self, divisor: usize) -> Self {
        let divisor = Integer::from(divisor);
        let part = |part| derivative(&Integers, part).iter().map(|c| c.exact_quotient(&divisor)).collect();
        Self::new(part(&self.re), part(&self.im))
    }

    fn digits(&self) -> &DigitPoly {
        fn binary(c: Option<&Integer>) -> Binary<'_> {
            Binary { negative: c.is_some_and(Integer::is_negative), limbs: c.map_or(&[], Integer::limbs), exponent: 0 }
        }
        self.digits
            .get_or_init(|| DigitPoly::new((0..self.re.len()).map(|k| [self.re.get(k), self.im.get(k)].map(binary))))
    }

    /// The value at each point, to within 2 to the power that comes with it.
    pub(super) fn values(&self, requests: &[(Point, i64)], cx: &Context) -> Result<Vec<Point>> {
        if requests.len() * self.leaps <= cutoff::unbatched_steps() {
            let value = |request: &(Point, i64)| {
                let radius = request.0.log2() + LOG_MARGIN;
                cx.limits().check_coefficient_bits((self.polygon.largest_term(radius) - request.1 as f64) as u128)?;
                self.long_value(request, radius, cx)
            };
            return requests.iter().map(value).collect();
        }
        let radii: Vec<f64> = requests.iter().map(|(point, _)| point.log2() + LOG_MARGIN).collect();
        let precision = |radius, tolerance: i64| (self.polygon.largest_term(radius) - tolerance as f64).max(0.0);
        let mut order: Vec<usize> = (0..requests.len()).collect();
        order.order_by(|&i, &j| radii[i].total_cmp(&radii[j]));
        // The points of a batch share the largest modulus and the least tolerance, so they must be alike.
        let (mut batches, mut rest, mut work) = (Vec::new(), &order[..], 0.0);
        while let [first, ..] = *rest {
            let (mut tolerance, mut least) = (requests[first].1, precision(radii[first], requests[first].1));
            let joins = |&&i: &&usize| {
                least = least.min(precision(radii[i], requests[i].1));
                let joint = tolerance.min(requests[i].1);
                let alike = radii[i] - radii[first] < cutoff::shared_spread()
                    && precision(radii[i], joint) < cutoff::shared_precision(least);
                tolerance = if alike { joint } else { tolerance };
                alike
            };
            let batch;
            (batch, rest) = rest.split_at(1 + rest[1..].iter().take(LANES - 1).take_while(joins).count());
            cx.limits().check_coefficient_bits(least as u128)?;
            work += (least + 64.0) * self.re.len() as f64;
            batches.push((batch, tolerance));
        }
        let evaluate = |(batch, tolerance): (&[usize], i64)| {
            cx.check()?;
            let radius = radii[batch[batch.len() - 1]];
            if radius == f64::NEG_INFINITY {
                return Ok(vec![self.coefficient(0); batch.len()]);
            }
            let points: Vec<_> =
                batch.iter().map(|&i| [&requests[i].0.re, &requests[i].0.im].map(Dyadic::as_binary)).collect();
            let point_limbs = points.iter().flatten().map(|part| part.limbs.len()).fold(1, usize::max);
            let bits = precision(radius, tolerance) as usize;
            let is_scalar = batch.len() * self.leaps * cutoff::scalar_step_cycles(bits, point_limbs)
                < self.re.len() * cutoff::lane_step_cycles(bits, point_limbs);
            let in_lanes =
                || self.digits().evaluate(Path::current(), &points, (radius, tolerance as f64), Dyadic::from_binary);
            match if is_scalar { None } else { in_lanes() } {
                Some(values) => Ok(values.into_iter().map(|[re, im]| Point { re, im }).collect()),
                None => cx.map((2.0 * work) as usize, batch, |&i| self.long_value(&requests[i], radii[i], cx)),
            }
        };
        let mut values = vec![Point::default(); requests.len()];
        let found = cx.map((2.0 * work) as usize, batches, evaluate)?;
        order.iter().zip(found.into_iter().flatten()).for_each(|(&i, value)| values[i] = value);
        Ok(values)
    }

    /// The unit to which `rows` numbers may be rounded at each power of Horner's rule.
    fn units(&self, radius: f64, tolerance: i64, rows: usize) -> impl Iterator<Item = (usize, i64)> {
        let allowed = tolerance as f64 - ((rows * self.re.len()) as f64).log2() - 1.0;
        (0..self.re.len()).rev().map(move |k| (k, (allowed - k as f64 * radius).floor() as i64))
    }

    /// Horner's rule in `x^m`, on blocks of `m` terms (Paterson and Stockmeyer). Where the coefficients are short, that
    /// takes `2 sqrt n` long products.
    ///
    /// With `r = 2^radius`, each power `x^j` of the table adds an error below `e r^j`, so `x^k` is in effect off by less
    /// than `2 k e r^k` while `k e <= 1/2`. Over all the terms that is a quarter of the tolerance.
    fn long_value(&self, (point, tolerance): &(Point, i64), radius: f64, cx: &Context) -> Result<Point> {
        if radius == f64::NEG_INFINITY {
            return Ok(self.coefficient(0));
        }
        let (len, terms) = (self.re.len(), (self.re.len() as f64).log2());
        let point_bits = [&point.re, &point.im].map(|part| 64 * part.as_binary().limbs.len());
        let is_short = self.polygon.largest_term(0.0) <= point_bits[0].max(point_bits[1]) as f64;
        let error = (*tolerance as f64 - self.polygon.largest_term(radius)).min(0.0) - 2.0 * terms - 3.0;
        if self.leaps <= if is_short { 2 * len.isqrt() } else { len } {
            return self.leaping_value(point, (radius, *tolerance), error, cx);
        }
        let affordable = (4.0 * cx.limits().expansion_bytes as f64 / -error) as usize;
        let block = if is_short { len.isqrt().min(affordable).max(1) } else { 1 };
        let mut powers = vec![Point::from(Dyadic::ONE)];
        for j in 1..=block {
            cx.check()?;
            powers.push(powers[j - 1].mul(point).rounded_at((error + j as f64 * radius).floor() as i64));
        }
        let mut starts = self.units(radius, *tolerance, 2).filter(|(k, _)| k % block == 0);
        starts.try_fold(Point::default(), |value, (start, unit)| {
            let mut sum = self.coefficient(start);
            for k in (start + 1..len.min(start + block)).filter(|&k| self.polygon.sizes[k].is_finite()) {
                cx.check()?;
                sum = sum.add(&self.coefficient(k).mul(&powers[k - start]).rounded_at(unit));
            }
            cx.check().map(|()| value.mul(&powers[block]).add(&sum).rounded_at(unit))
        })
    }

    /// Horner's rule on the terms that are not 0. Each gap is crossed by a power, with the errors of the table above.
    fn leaping_value(&self, point: &Point, (radius, tolerance): (f64, i64), error: f64, cx: &Context) -> Result<Point> {
        let (mut value, mut previous) = (Point::default(), None);
        let (mut power, mut exponent) = (point.clone(), 1);
        let allowed = tolerance as f64 - (self.re.len() as f64).log2() - 2.0;
        for k in (0..self.re.len()).rev().filter(|&k| k == 0 || self.polygon.sizes[k].is_finite()) {
            cx.check()?;
            let gap: usize = previous.replace(k).map_or(exponent, |previous| previous - k);
            if gap != exponent {
                (power, exponent) = (point.clone(), gap);
                for bit in (0..gap.ilog2()).rev() {
                    cx.check()?;
                    let unit = |j: usize| (error + j as f64 * radius).floor() as i64;
                    power = power.mul(&power).rounded_at(unit(gap >> bit & !1));
                    if gap >> bit & 1 == 1 {
                        power = power.mul(point).rounded_at(unit(gap >> bit));
                    }
                }
            }
            let unit = (allowed - if k == 0 { 0.0 } else { k as f64 * radius }).floor() as i64;
            value = value.mul(&power).rounded_at(unit).add(&self.coefficient(k).rounded_at(unit));
        }
        Ok(value)
    }

    /// Values of a real polynomial at points that are not roots, as in [`Evaluator::values`], and with a relative
    /// error below a thousandth besides.
    pub(super) fn signed_values(&self, requests: Vec<(Dyadic, i64)>, cx: &Context) -> Result<Vec<Dyadic>> {
        let mut values = vec![Dyadic::ZERO; requests.len()];
        let mut open: (Vec<usize>, Vec<(Point, i64)>) =
            requests.into_iter().map(|(x, tolerance)| (x.into(), tolerance)).enumerate().unzip();
        while !open.0.is_empty() {
            let found = self.values(&open.1, cx)?;
            let (indices, requests) = std::mem::take(&mut open);
            for ((index, (point, tolerance)), value) in indices.into_iter().zip(requests).zip(found) {
                if value.re.top() > tolerance + 11 {
                    values[index] = value.re;
                } else {
                    let precision = self.polygon.largest_term(point.log2()) as i64 - tolerance;
                    let more = if value.re.top() > tolerance + 2 { 12 } else { precision.max(64) };
                    open.extend([(index, (point, tolerance - more))]);
                }
            }
        }
        Ok(values)
    }

    /// The [`Evaluator::signed_values`] at both ends of each interval.
    pub(super) fn end_values<'a>(
        &self,
        intervals: impl Iterator<Item = &'a Interval>,
        cx: &Context,
    ) -> Result<Vec<[Dyadic; 2]>> {
        let request = |x: &Dyadic| (x.clone(), self.polygon.largest_term(x.log2()) as i64 - 96);
        let values = self.signed_values(intervals.flat_map(|x| [&x.low, &x.high].map(request)).collect(), cx)?;
        Ok(values.as_chunks().0.to_vec())
    }

    /// Whether a real polynomial has opposite signs at the ends of each interval, none of which is a root.
    pub(super) fn changes_sign(&self, intervals: &[Interval], cx: &Context) -> Result<Vec<bool>> {
        Ok(self.end_values(intervals.iter(), cx)?.iter().map(|[a, b]| a.is_negative() != b.is_negative()).collect())
    }

    /// A short polynomial `g` and an exponent `e` such that the coefficients of `f(centre + radius t) - 2^e g(t)` sum
    /// in magnitude to at most `2^tolerance`, for a real `f`.
    pub(super) fn expansion(
        &self,
        centre: &Dyadic,
        radius: &Dyadic,
        tolerance: i64,
        cx: &Context,
    ) -> Result<(Self, i64)> {
        let reach = |stretch: i64| (&centre.abs() + &radius.clone().scaled(stretch)).log2() + LOG_MARGIN;
        let (terms, share) = ((self.re.len() as f64).log2(), tolerance - 2);
        // By Cauchy's estimate on a disc 2^s times as wide, the terms from t^d on sum to at most 2^(-s d) times the
        // sum of the magnitudes of f's terms there.
        let needed = |s: i64| (self.polygon.largest_term(reach(s)) + terms + 0.1 - share as f64) / s as f64;
        let widest = (centre.top() - radius.top() - terms as i64).max(1);
        let counts = [1, 2, 3, 4, 6, 8, 12, widest].map(|s| needed(s).ceil() as usize);
        let count = counts.into_iter().fold(self.re.len(), usize::min).max(1);
        let precision = (self.polygon.largest_term(reach(0)) - share as f64) as u128;
        cx.limits().check_coefficient_bits(precision)?;
        cx.limits().check_expansion_bytes(precision * count as u128)?;

        let line = [centre, radius].map(Dyadic::as_binary);
        let mut g = match Expansion::new(self.digits(), Path::current(), line, (reach(0), share as f64), count) {
            Some(expansion) => in_waves(&expansion, cx)?,
            None => self.long_expansion([centre, radius], reach(0), share, count, cx)?,
        };
        // Rounding and dropping what is negligible take a quarter of the error each.
        let unit = share - (count as f64).log2().ceil() as i64;
        g.truncate(g.iter().rposition(|c| c.top() > unit).map_or(1, |last| last + 1));
        Ok((Self::real(g.iter().map(|c| c.multiple(unit, Rounding::Nearest)).collect()), unit))
    }

    fn long_expansion(
        &self,
        [a, b]: [&Dyadic; 2],
        reach: f64,
        tolerance: i64,
        count: usize,
        cx: &Context,
    ) -> Result<Vec<Dyadic>> {
        let mut g = vec![Dyadic::ZERO; count];
        for (k, unit) in self.units(reach, tolerance, count) {
            cx.check()?;
            for j in (0..count.min(self.re.len() - k)).rev() {
                let lower = if j == 0 { self.coefficient(k).re } else { &g[j - 1] * b };
                g[j] = (&(&g[j] * a) + &lower).rounded_at(unit, Rounding::Nearest);
            }
        }
        Ok(g)
    }
}

/// In each wave every stretch moves up one band, so the tiles of a wave are independent.
fn in_waves(expansion: &Expansion, cx: &Context) -> Result<Vec<Dyadic>> {
    let (mut bands, mut stretches, mut moving) = (expansion.bands(), expansion.stretches(), VecDeque::new());
    loop {
        moving.truncate(bands.len() - 1);
        moving.push_front(stretches.next());
        let tiles = bands.iter_mut().zip(&mut moving).filter_map(|(band, stretch)| Some((band, stretch.as_mut()?)));
        let tiles: Vec<_> = tiles.collect();
        if tiles.is_empty() {
            return Ok(expansion.coefficients(&bands, Dyadic::from_binary));
        }
        let cycles = tiles.iter().map(|(band, stretch)| expansion.cost(band, stretch)).sum();
        cx.map(cycles, tiles, |(band, stretch)| cx.check().map(|()| expansion.advance(band, stretch)))?;
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{integer, rng};

    /// Returns the length of the expansion.
    fn check_expansion(f: &Evaluator, [centre, radius]: [&Dyadic; 2], tolerance: i64, cx: &Context) -> usize {
        let mut exact = Vec::new();
        for k in (0..f.re.len()).rev() {
            exact.push(Dyadic::ZERO);
            (1..exact.len()).rev().for_each(|j| exact[j] = &(&exact[j] * centre) + &(&exact[j - 1] * radius));
            exact[0] = &(&exact[0] * centre) + &f.coefficient(k).re;
        }
        let (g, unit) = f.expansion(centre, radius, tolerance, cx).unwrap();
        g.re.iter().zip(&mut exact).for_each(|(c, exact)| *exact = &*exact - &Dyadic::new(c.clone(), unit));
        assert!(log_sum(exact.iter().map(Dyadic::log2)) <= tolerance as f64);
        g.re.len()
    }

    #[test]
    fn expansions_of_several_bands_and_stretches_are_within_their_tolerance() {
        let rng = &mut rng(1);
        for (len, bits, threads) in [(65, 3, 1), (128, 30, 2), (193, 60, 1), (420, 5, 3)] {
            let f = Evaluator::real((0..len).map(|_| integer(rng, 50)).collect());
            let [centre, radius] = [-1, 2].map(|scale| Dyadic::new(scale * ((1i64 << bits) - 3), -bits - 1));
            let cx = Context::new().with_threads(threads);
            assert_eq!(check_expansion(&f, [&centre, &radius], -600, &cx), len);
        }
    }

    #[test]
    fn values_and_expansions_are_within_their_tolerance_of_the_exact_ones() {
        let (rng, cx) = (&mut rng(1), Context::new());
        for round in 0..200 {
            let (len, bits) = (rng.random_range(1..40), [3, 24, 70, 900][round % 4]);
            let [re, im] = [len, len * (round % 3 / 2)].map(|len| {
                let mut coefficient = |_| {
                    let bits = if round % 7 > 4 && rng.random_range(0..9) > 0 { 0 } else { rng.random_range(0..=bits) };
                    integer(rng, bits)
                };
                (0..len).map(&mut coefficient).collect::<Vec<_>>()
            });
            let (f, scale) = (Evaluator::new(re, im), [0, 1, -30, 100, -2000][round % 5]);
            let length = [1, 20, 53, 130, 700, 1500][rng.random_range(0..6)];
            let mut number = || Dyadic::new(integer(rng, length), scale - length as i64);
            let points: Vec<_> =
                (0..11).map(|i| Point { re: number(), im: if i < 9 { number() } else { Dyadic::ZERO } }).collect();
            let (centre, radius) = (number(), &number().abs().scaled(-(round as i64 % 9)) + &Dyadic::power(scale - 9));
            let tolerance = f.polygon.largest_term(scale as f64).max(0.0) as i64 - rng.random_range(-20..1000);

            let requests: Vec<_> = points.iter().map(|point| (point.clone(), tolerance)).collect();
            for (point, value) in points.iter().zip(f.values(&requests, &cx).unwrap()) {
                let exact = (0..len).rev().fold(Point::default(), |value, k| value.mul(point).add(&f.coefficient(k)));
                assert!(exact.sub(&value).log2() <= tolerance as f64);
            }
            let f = Evaluator::real(f.re);
            check_expansion(&f, [&centre, &radius], tolerance, &cx);

            let point = [[centre.as_binary(), radius.as_binary()]];
            let on =
                |path| f.digits().evaluate(path, &point, (scale as f64 + 1.0, tolerance as f64), Dyadic::from_binary);
            assert!(Path::available().into_iter().all(|path| on(path) == on(Path::PORTABLE)));
        }
    }
}
