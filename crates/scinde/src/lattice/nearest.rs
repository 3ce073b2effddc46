//! Shortest and closest vectors, exactly.
//!
//! The basis is reduced by LLL and by `blocks`. Then `enumeration` lists every point that may be nearer than the best
//! so far, and integers decide. Doubles cannot see a short vector beside a very long one, so the basis is cut into
//! *tiers* of like lengths, and each point of one tier starts an exact new search in the tier below.

use std::ops::Range;

use super::enumeration::{Tree, expected_nodes, gaussian_radius, widths};
use super::exact::{self, Metric, Orthogonal};
use super::rows::Rows;
use super::{LllOptions, blocks};
use crate::ring::Notation;
use crate::{Context, Error, Integer, Integers, Matrix, Rational, Rationals, Result, Ring, effort, margin};
use crate::{refuse, refuse_if};

impl Matrix<Integers> {
    /// A shortest vector, other than 0, of the lattice that the rows span. Its first entry other than 0 is positive.
    ///
    /// ```
    /// use scinde::{Context, Integer, Integers, Matrix};
    ///
    /// let rows = Matrix::from_integers(Integers, [[101, 0], [30, 1]])?;
    /// assert_eq!(rows.shortest_vector(&Context::new())?, [3, -10].map(Integer::from));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If every row is 0, or the search is out of reach, as it is for a random lattice of more than some 50 dimensions.
    pub fn shortest_vector(&self, cx: &Context) -> Result<Vec<Integer>> {
        let cx = &cx.quiet();
        let mut search = Search::new(self, None, cx)?;
        refuse_if!(search.rows.is_empty(), "the lattice has no vector but 0");
        search.prepare()?;
        let vector = search.run()?;
        let is_negative = vector.iter().find(|entry| !entry.is_zero()).is_some_and(Integer::is_negative);
        Ok(if is_negative { vector.iter().map(|entry| -entry).collect() } else { vector })
    }

    /// A vector of the lattice that the rows span, than which none is closer to the target.
    ///
    /// ```
    /// use scinde::{Context, Integer, Integers, Matrix};
    ///
    /// let rows = Matrix::from_integers(Integers, [[2, 0], [1, 3]])?;
    /// assert_eq!(rows.closest_vector(&[5.into(), 4.into()], &Context::new())?, [5, 3].map(Integer::from));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the target is not as long as a row, or the search is out of reach.
    pub fn closest_vector(&self, target: &[Rational], cx: &Context) -> Result<Vec<Integer>> {
        let width = self.column_count();
        if target.len() != width {
            refuse!("mismatched sizes: the rows have length {width}, but the target has length {}", target.len());
        }
        let cx = &cx.quiet();
        cx.limits().check_working_bytes((Rationals.height(target) / 8.0) as u128 * self.entries().len() as u128)?;
        let (target, scale) = Rationals::clear_denominators(target);
        let scaled = Self::new(Integers, self.rows().map(|row| row.iter().map(|entry| entry * &scale)))?;
        let mut search = Search::new(&scaled, Some(target), cx)?;
        if search.rows.is_empty() {
            return Ok(vec![Integer::ZERO; width]);
        }
        search.prepare()?;
        Ok(Integers.exact_quotients(search.run()?, &scale))
    }
}

struct Search<'a> {
    rows: Vec<Vec<Integer>>,
    numbers: Orthogonal,
    /// A search for a shortest vector has none.
    target: Option<Vec<Integer>>,
    tiers: Vec<(Range<usize>, Tree)>,
    cx: &'a Context,
}

/// A lattice point whose coefficients are settled from some level `k` on, and its difference `w` from the target.
#[derive(Clone)]
struct Point {
    coefficients: Vec<Integer>,
    /// The Gram-Schmidt coefficients of `w` below `k`, each times the volume that clears its denominator.
    lambda: Vec<Integer>,
    /// The Gram determinant of `w` and the first `k` rows. At the last it is the squared distance.
    volume: Integer,
}

/// `a / b` within three roundings, for a positive `b`, but no more than `2^900` in size, and 0 below `2^-900`.
fn quotient(a: &Integer, b: &Integer) -> f64 {
    let [above, below] = [a, b].map(|n| n.bits().saturating_sub(64));
    let exponent = above as i64 - below as i64;
    let scale = if exponent < -900 { 0.0 } else { 2f64.powi(exponent.min(900) as i32) };
    a.shifted_right(above).to_f64() / b.shifted_right(below).to_f64() * scale
}

impl<'a> Search<'a> {
    fn new(lattice: &Matrix<Integers>, target: Option<Vec<Integer>>, cx: &'a Context) -> Result<Self> {
        let rows: Vec<_> = lattice.lll(&LllOptions::default(), cx)?.basis().rows().map(<[_]>::to_vec).collect();
        let numbers = exact::orthogonalise(&rows, Metric::plain(lattice.column_count()), cx)?;
        Ok(Self { rows, numbers, target, tiers: Vec::new(), cx })
    }

    /// Cuts the basis into tiers, improves those that are hard, and refuses what stays hopeless.
    fn prepare(&mut self) -> Result<()> {
        let width = self.rows[0].len();
        self.cut();
        let radii = self.radii(effort::HOPELESS_ENUMERATION)?;
        let mut has_changed = false;
        for ((levels, tree), radius) in self.tiers.iter().zip(radii) {
            let len = levels.len();
            if expected_nodes(&tree.norms, radius) < 16.0 * len.pow(3) as f64 {
                continue;
            }
            let mut coordinates = Rows::zeros(len, len);
            for (i, k) in (0..len).flat_map(|i| (0..=i).map(move |k| (i, k))) {
                let mu = if k == i { 1.0 } else { self.mu(levels.start + i, levels.start + k) };
                coordinates[i][k] = mu * tree.norms[k].sqrt();
            }
            let doubles = blocks::improve(&coordinates, self.target.as_ref().map(|_| radius), self.cx)?;
            let transform =
                Matrix::from_integers(Integers, (0..len).map(|i| doubles[i][..len].iter().map(|&x| x as i64)))?;
            let old = Matrix::from_rows(Integers, width, self.rows[levels.clone()].iter().map(Vec::as_slice));
            let new = transform.mul(&old, self.cx)?;
            self.rows[levels.clone()].iter_mut().zip(new.rows()).for_each(|(row, new)| row.clone_from_slice(new));
            has_changed = true;
        }
        if has_changed {
            let rows = Matrix::from_rows(Integers, width, self.rows.iter().map(Vec::as_slice));
            *self = Self::new(&rows, self.target.take(), self.cx)?;
            self.cut();
        }
        self.radii(effort::ENUMERATION_NODES).map(drop)
    }

    fn mu(&self, i: usize, k: usize) -> f64 {
        quotient(&self.numbers.lambda[i][k], &self.numbers.volumes[k + 1])
    }

    /// `above / below`, in units of the squared Gram-Schmidt norm of a row.
    fn in_units(&self, above: &Integer, below: &Integer, row: usize) -> f64 {
        quotient(&(above * &self.numbers.volumes[row]), &(below * &self.numbers.volumes[row + 1]))
    }

    fn cut(&mut self) {
        let volumes = &self.numbers.volumes;
        let mut len = self.rows.len();
        // A vector that is shorter than the first row cannot involve a last row whose Gram-Schmidt vector is not.
        while self.target.is_none() && len > 1 && volumes[len] >= &volumes[len - 1] * &volumes[1] {
            len -= 1;
        }
        let mut start = 0;
        while start < len {
            let mut least = f64::INFINITY;
            let is_alike = |norm: &f64| {
                least = least.min(*norm);
                self.target.is_none() || *norm <= margin::TIER_RATIO * least
            };
            let norm = |k: usize| self.in_units(&volumes[k + 1], &volumes[k], start);
            let norms: Vec<f64> = (start..len).map(norm).take_while(is_alike).collect();
            let levels = start..start + norms.len();
            let tree = Tree::new(norms, &|i, k| self.mu(start + i, start + k));
            start = levels.end;
            self.tiers.push((levels, tree));
        }
    }

    /// The point 0 with nothing settled, and a first answer: Babai's, or the first row.
    fn start(&self) -> [Point; 2] {
        let len = self.tiers[self.tiers.len() - 1].0.end;
        let mut lambda = match &self.target {
            Some(target) => self.numbers.coordinates(&self.rows, target, Metric::plain(target.len())),
            None => vec![Integer::ZERO; len + 1],
        };
        let volume = lambda.pop().expect("the volume comes last");
        let origin = Point { coefficients: vec![Integer::ZERO; len], lambda, volume };
        let mut first = origin.clone();
        match self.target {
            Some(_) => self.round(&mut first, 0..len),
            None => self.add(&mut first, 0, &Integer::ONE),
        }
        self.settle(&mut first, 0..len);
        [origin, first]
    }

    /// For each tier, the squared radius within which Babai's point can be bettered there and below. Fails if the search
    /// is expected to take more than so many nodes.
    fn radii(&self, most: f64) -> Result<Vec<f64>> {
        let [mut point, best] = self.start();
        let mut radii = Vec::new();
        for (levels, tree) in self.tiers.iter().rev() {
            let radius = self.radius(levels, &point, &best);
            if expected_nodes(&tree.norms, radius) > most
                || tree.norms.iter().any(|norm| !(1e-200..1e200).contains(norm))
            {
                let (len, most) = (self.rows.len(), effort::ENUMERATION_NODES.log2());
                return Err(Error::limit(format!(
                    "the dimension {len} is out of reach for this lattice: an exact search would pass the limit of \
                     2^{most:.0} steps, which is about 50 dimensions; lll finds short vectors in many more"
                )));
            }
            radii.insert(0, radius);
            self.round(&mut point, levels.clone());
            self.settle(&mut point, levels.clone());
        }
        Ok(radii)
    }

    /// What is left for a tier of a squared distance below the best, which is an integer.
    fn radius(&self, levels: &Range<usize>, point: &Point, best: &Point) -> f64 {
        let volume = &self.numbers.volumes[levels.end];
        self.in_units(&((&best.volume - Integer::ONE) * volume - &point.volume), volume, levels.start)
    }

    fn add(&self, point: &mut Point, row: usize, multiple: &Integer) {
        if !multiple.is_zero() {
            point.coefficients[row] += multiple;
            let own = self.numbers.lambda[row].iter().chain([&self.numbers.volumes[row + 1]]);
            point.lambda.iter_mut().zip(own).for_each(|(lambda, own)| *lambda -= multiple * own);
        }
    }

    /// Babai's nearest plane.
    fn round(&self, point: &mut Point, levels: Range<usize>) {
        for k in levels.rev() {
            let volume = &self.numbers.volumes[k + 1];
            self.add(point, k, &(&point.lambda[k] + volume.shifted_right(1)).euclidean_division(volume).0);
        }
    }

    fn settle(&self, point: &mut Point, levels: Range<usize>) {
        let volumes = &self.numbers.volumes;
        for k in levels.rev() {
            point.volume = (&point.volume * &volumes[k] + point.lambda[k].raised(2)).exact_quotient(&volumes[k + 1]);
        }
    }

    fn run(&self) -> Result<Vec<Integer>> {
        let [origin, mut best] = self.start();
        self.descend(self.tiers.len(), origin, &mut best)?;
        let entry =
            |j: usize| best.coefficients.iter().zip(&self.rows).fold(Integer::ZERO, |sum, (x, row)| sum + x * &row[j]);
        Ok((0..self.rows[0].len()).map(entry).collect())
    }

    /// Settles the first `count` tiers in every way that may better the best point.
    fn descend(&self, count: usize, mut point: Point, best: &mut Point) -> Result<()> {
        self.cx.check()?;
        let Some((levels, tree)) = self.tiers[..count].last() else {
            if point.volume < best.volume && (self.target.is_some() || !point.volume.is_zero()) {
                *best = point;
            }
            return Ok(());
        };
        self.round(&mut point, levels.clone());
        let centre: Vec<f64> =
            levels.clone().map(|k| quotient(&point.lambda[k], &self.numbers.volumes[k + 1])).collect();
        let centre = self.target.as_ref().map(|_| &centre[..]);
        let len = levels.len();
        // A radius that is too large costs much, so it grows from what should just suffice.
        let is_short = widths(&tree.norms, self.radius(levels, &point, best)).sum::<f64>() < 1e5;
        let mut cap = if is_short { f64::INFINITY } else { margin::FIRST_RADIUS * gaussian_radius(&tree.norms) };
        loop {
            let radius = |best: &Point| self.radius(levels, &point, best).min(cap);
            let finish = |split: usize, start: &[f64], best: &mut Point| {
                let first = radius(best);
                let mut visit = |x: &[f64]| {
                    let mut next = point.clone();
                    levels.clone().zip(x).for_each(|(k, &x)| self.add(&mut next, k, &Integer::from(x as i64)));
                    self.settle(&mut next, levels.clone());
                    self.descend(count - 1, next, best).map(|()| radius(best))
                };
                tree.walk(centre, (0..split, start), first, &mut visit, self.cx)
            };
            let nodes = expected_nodes(&tree.norms, radius(best));
            let depth = widths(&tree.norms, radius(best)).position(|width| width > (nodes / 1e6).min(1e5));
            match depth.filter(|&depth| nodes > 1e7 && depth + 1 < len) {
                None => finish(len, &vec![0.0; len], best)?,
                // The first best point in the order of the walk wins, whichever thread has it.
                Some(depth) => {
                    let split = len - 1 - depth;
                    let mut done = 0;
                    let mut flush = |starts: &mut Vec<Vec<f64>>, best: &mut Point| {
                        self.cx.report("enumerating lattice points", done, 0)?;
                        done += starts.len();
                        let subtree = |start: Vec<f64>| {
                            let mut own = best.clone();
                            finish(split, &start, &mut own).map(|()| own)
                        };
                        let found = self.cx.map(usize::MAX, starts.drain(..), subtree)?;
                        found.into_iter().for_each(|own| {
                            if own.volume < best.volume {
                                *best = own
                            }
                        });
                        Ok(())
                    };
                    let mut starts = Vec::new();
                    let first = radius(best);
                    let mut gather = |x: &[f64]| {
                        starts.push(x.to_vec());
                        if starts.len() >= 8 * self.cx.threads() {
                            flush(&mut starts, best)?;
                        }
                        Ok(radius(best))
                    };
                    tree.walk(centre, (split..len, &vec![0.0; len]), first, &mut gather, self.cx)?;
                    flush(&mut starts, best)?;
                }
            }
            if self.radius(levels, &point, best) <= cap {
                return Ok(());
            }
            cap *= margin::RADIUS_GROWTH;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::ErrorKind;
    use crate::testing::{integer, rng};

    fn distance(a: &[Integer], b: &[Integer]) -> Integer {
        a.iter().zip(b).fold(Integer::ZERO, |sum, (x, y)| sum + (x - y).raised(2))
    }

    /// The vectors `v` with `v . (1, w) = 0` modulo `q`.
    fn modular(weights: &[i64], q: i64) -> Matrix<Integers> {
        let entry = |i: usize, j: usize| {
            if j > 0 {
                i64::from(i == j)
            } else if i == 0 {
                q
            } else {
                -weights[i - 1]
            }
        };
        Matrix::from_integers(Integers, (0..=weights.len()).map(|i| (0..=weights.len()).map(move |j| entry(i, j))))
            .unwrap()
    }

    #[test]
    fn no_point_of_a_box_is_nearer() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for _ in 0..30 {
            let q = rng.random_range(2..150);
            let weights = [(); 3].map(|()| rng.random_range(0..q));
            let holds = |v: &[i64; 4]| (v[0] + v[1] * weights[0] + v[2] * weights[1] + v[3] * weights[2]) % q == 0;
            let points = (0..11i64.pow(4)).map(|k| [1, 11, 121, 1331].map(|place| k / place % 11 - 5)).filter(holds);
            let points: Vec<_> = points.map(|v| v.map(Integer::from)).collect();
            let zero = [Integer::ZERO; 4];
            let shortest = modular(&weights, q).shortest_vector(cx).unwrap();
            assert!(points.iter().any(|v| v[..] == shortest));
            assert!(points.iter().all(|v| *v == zero || distance(v, &zero) >= distance(&shortest, &zero)));
            let target = [(); 4].map(|()| integer(rng, 1));
            let closest = modular(&weights, q).closest_vector(&target.clone().map(Rational::from), cx).unwrap();
            assert!(holds(&std::array::from_fn(|k| i64::try_from(&closest[k]).unwrap())));
            assert!(points.iter().all(|v| distance(v, &target) >= distance(&closest, &target)));
        }
    }

    #[test]
    fn a_short_vector_counts_beside_very_long_ones() {
        let long = Integer::ONE.shifted_left(3000);
        let rows = [[10.into(), Integer::ZERO], [3.into(), long.shifted_left(1)]];
        let lattice = Matrix::new(Integers, rows).unwrap();
        let closest = |x: i32| lattice.closest_vector(&[x.into(), long.clone().into()], &Context::new()).unwrap();
        assert_eq!(closest(71), [70.into(), Integer::ZERO]);
        assert_eq!(closest(72), [73.into(), long.shifted_left(1)]);
    }

    #[test]
    fn a_hopeless_dimension_is_refused() {
        let rng = &mut rng(2);
        let rows =
            (0..90).map(|i| Vec::from_iter((0..90).map(|j| if i == j { 5000.0 * 0.96f64.powi(i) } else { 0.0 })));
        let mut rows: Vec<_> = rows.collect();
        for i in 1..90 {
            (0..i).for_each(|j| rows[i][j] = rows[j][j] * if j + 1 == i { 0.49 } else { rng.random_range(-0.4..0.4) });
        }
        let lattice = Matrix::from_integers(Integers, rows.iter().map(|row| row.iter().map(|&x| x as i64))).unwrap();
        assert_eq!(lattice.shortest_vector(&Context::new()).unwrap_err().kind(), ErrorKind::Limit);
    }
}
