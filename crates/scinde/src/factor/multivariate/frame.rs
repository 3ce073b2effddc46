//! A change of variables under which a polynomial has a single term of highest degree.
//!
//! Weights `w` give each term the degree `w . e` in a main variable `t`, which takes the place of a variable of weight
//! 1 or -1, so the change is invertible. If one term is highest, the same holds for every factor. Then a factor is
//! known from its monic images in `t` with no leading coefficient to find, and only monomials are free of `t`, so
//! there is no content either.
//!
//! A greedy search looks for low weights, and random ones are the last resort (Mulmuley, Vazirani and Vazirani's
//! isolation lemma). For `T` terms in `n` variables, a try takes O(n) steps of O(n T) operations at most.

use std::sync::Arc;

use rand::RngExt;
use scinde_kernels::{Path, vectorised};
use smallvec::SmallVec;

use crate::context::Rng;
use crate::mpoly::{MPoly, Variables};
use crate::poly::Coefficients;
use crate::sorting::Sort;
use crate::{Context, Error, Result, cutoff};

/// Exponents in a frame: that of `t`, and then one for each axis.
pub(super) type Exponents = SmallVec<[i32; 10]>;

/// A polynomial in a frame, whose exponents may be negative.
pub(super) type Terms<E> = Vec<(Exponents, E)>;

/// The exponents of a polynomial's terms, by variable, each counted from its least.
#[derive(Clone)]
pub struct Support {
    pub columns: Vec<Arc<Vec<i32>>>,
    pub degrees: Vec<usize>,
}

impl Support {
    /// Takes columns whose least entry is 0.
    pub fn new(columns: Vec<Vec<i32>>) -> Self {
        let degrees = columns.iter().map(|column| extremes(column).1 as usize).collect();
        Self { columns: columns.into_iter().map(Arc::new).collect(), degrees }
    }

    /// A term of the highest degree in the first variable.
    pub fn top(&self) -> usize {
        self.columns[0].iter().position(|&e| e as usize == self.degrees[0]).expect("there is a term")
    }

    /// The number of monomials within the degrees.
    pub fn volume(&self) -> f64 {
        self.degrees.iter().map(|&degree| degree as f64 + 1.0).product()
    }

    /// The weighted degree of each term, or nothing if it may overflow.
    fn weighted(&self, weights: &[i32]) -> Option<Vec<i32>> {
        let span: u64 = weights.iter().zip(&self.degrees).map(|(w, &d)| u64::from(w.unsigned_abs()) * d as u64).sum();
        let mut sums = (span <= MAX_DEGREE).then(|| vec![0; self.columns[0].len()])?;
        weights.iter().zip(&self.columns).for_each(|(&weight, column)| add_multiple(&mut sums, weight, column));
        Some(sums)
    }
}

const MAX_DEGREE: u64 = (1 << 30) - 1;

fn too_high() -> Error {
    Error::limit("in several variables, the limit on the degrees of gcds and factorisations is 2^30")
}

fn extremes(values: &[i32]) -> (i32, i32) {
    vectorised!(Path::current(), values.iter().fold((i32::MAX, i32::MIN), |(low, high), &e| (low.min(e), high.max(e))))
}

fn add_multiple(sums: &mut [i32], weight: i32, column: &[i32]) {
    if weight != 0 {
        vectorised!(Path::current(), sums.iter_mut().zip(column).for_each(|(sum, e)| *sum += weight * e));
    }
}

/// The terms of highest weighted degree, and how far that is from the lowest.
fn top_face(sums: &[i32]) -> (Vec<usize>, usize) {
    let ((low, high), mut face) = (extremes(sums), Vec::new());
    for (block, chunk) in sums.chunks(64).enumerate().filter(|(_, chunk)| chunk.contains(&high)) {
        face.extend((0..chunk.len()).filter(|&i| chunk[i] == high).map(|i| 64 * block + i));
    }
    (face, (high - low) as usize)
}

/// The polynomials as given, without their monomial factors and the variables that then do not occur.
pub(super) struct Shape {
    names: Variables,
    /// For each column, its variable and the number that its exponents were divided by.
    variables: Vec<(usize, u64)>,
    supports: Vec<Support>,
}

impl Shape {
    /// The polynomials have the same variables, and the first has several terms. Common divisors of a variable's
    /// exponents are taken out if `deflate`, which keeps gcds but not factors.
    pub fn new<R: Coefficients>(polynomials: &[&MPoly<R>], deflate: bool, cx: &Context) -> Result<Self> {
        let (names, terms) = (polynomials[0].variables().clone(), polynomials.iter().map(|f| f.len()).sum::<usize>());
        let found = cx.map(8 * terms * names.len(), 0..names.len(), |variable| {
            let spans: Vec<_> = polynomials.iter().map(|f| f.span(variable)).collect();
            let all = polynomials.iter().zip(&spans);
            let mut stride = u64::from(!deflate);
            for mut exponent in all.clone().flat_map(|(f, &(low, _))| f.column(variable).map(move |e| e - low)) {
                if stride == 1 {
                    break;
                }
                while exponent > 0 {
                    (stride, exponent) = (exponent, stride % exponent);
                }
            }
            let column = |(f, &(low, _)): (&&MPoly<R>, _)| match stride {
                1 => f.column(variable).map(|e| (e - low) as i32).collect(),
                _ => f.column(variable).map(|e| ((e - low) / stride) as i32).collect(),
            };
            match spans.iter().map(|(low, high)| (high - low) / stride.max(1)).max() {
                None | Some(0) => Ok(None),
                Some(..=MAX_DEGREE) => Ok(Some(((variable, stride), all.map(column).collect::<Vec<Vec<i32>>>()))),
                Some(_) => Err(too_high()),
            }
        })?;
        let (variables, mut columns): (_, Vec<_>) = found.into_iter().flatten().unzip();
        let support =
            |side: usize| Support::new(columns.iter_mut().map(|both| std::mem::take(&mut both[side])).collect());
        Ok(Self { names, variables, supports: (0..polynomials.len()).map(support).collect() })
    }

    /// A frame for the first polynomial, of low degree in `t` unless it is to be `random`.
    pub fn frame(&self, random: bool, rng: &mut Rng, cx: &Context) -> Result<Frame> {
        let (first, count) = (&self.supports[0], self.variables.len());
        let degrees: Vec<usize> = (0..count).map(|i| self.supports.iter().map(|s| s.degrees[i]).sum()).collect();
        let mut starts: Vec<usize> = (0..count).filter(|&i| first.degrees[i] > 0).collect();
        starts.order_by_key(|&i| degrees[i]);
        let tries = (cutoff::frame_search() / first.columns[0].len()).clamp(2, 16);
        let signed = starts.iter().flat_map(|&i| [(i, 1), (i, -1)]).take(if random { 0 } else { tries });
        let found = signed.filter_map(|(start, sign)| self.climb(start, sign, &degrees));
        let mut frame = found.min_by_key(|&(_, degree)| degree).and_then(|(weights, _)| self.weighted(weights));
        // By the isolation lemma, weights of up to twice the number of variables succeed at least half the time.
        for round in 0..64 + 16 * count as i32 {
            if let Some(frame) = frame {
                return Ok(frame);
            }
            cx.check()?;
            let mut weights: Vec<i32> = (0..count).map(|_| rng.random_range(-1 - round / 4..=1 + round / 4)).collect();
            weights[starts[rng.random_range(0..starts.len())]] = if rng.random() { 1 } else { -1 };
            frame = self.weighted(weights);
        }
        frame.ok_or_else(too_high)
    }

    /// Starts from one variable, and keeps adding weight to the one that best thins out the highest terms.
    fn climb(&self, start: usize, sign: i32, degrees: &[usize]) -> Option<(Vec<i32>, usize)> {
        let (support, mut weights) = (&self.supports[0], vec![0; degrees.len()]);
        weights[start] = sign;
        let (mut sums, mut span) = (support.weighted(&weights)?, degrees[start]);
        for _ in 0..3 * degrees.len() {
            let (face, degree) = top_face(&sums);
            if face.len() == 1 {
                return Some((weights, degree));
            }
            let score = |(i, sign): (usize, i32)| {
                let exponents = || face.iter().map(|&term| sign * support.columns[i][term]);
                let high = exponents().max()?;
                let kept = exponents().filter(|&e| e == high).count();
                let gain = (face.len() as f64 / kept as f64).ln() / degrees[i] as f64;
                (kept < face.len()).then_some((gain, i, sign))
            };
            // The last wins a tie, and in two variables the four starts then reach the four corners.
            let favoured = |i: usize| if degrees.len() > 2 { 1 } else { sign * (i as i32 - start as i32) };
            let steps = (0..degrees.len()).filter(|&i| i != start).flat_map(|i| [(i, -favoured(i)), (i, favoured(i))]);
            let steps = steps.filter(|&(i, sign)| weights[i] * sign >= 0).filter_map(score);
            let (_, variable, sign) = steps.max_by(|a, b| a.0.total_cmp(&b.0))?;
            span = Some(span + degrees[variable]).filter(|&span| span as u64 <= MAX_DEGREE)?;
            weights[variable] += sign;
            add_multiple(&mut sums, sign, &support.columns[variable]);
        }
        None
    }

    /// The frame with these weights, if they single out a term.
    fn weighted(&self, weights: Vec<i32>) -> Option<Frame> {
        let units = (0..weights.len()).filter(|&i| weights[i].abs() == 1);
        let pivot = units.max_by_key(|&i| self.supports[0].degrees[i])?;
        let change = |(index, support): (usize, &Support)| {
            let mut sums = support.weighted(&weights).filter(|sums| index > 0 || top_face(sums).0.len() == 1)?;
            let low = extremes(&sums).0;
            sums.iter_mut().for_each(|sum| *sum -= low);
            let mut changed = Support::new(vec![sums]);
            for axis in (0..weights.len()).filter(|&i| i != pivot) {
                changed.columns.push(Arc::clone(&support.columns[axis]));
                changed.degrees.push(support.degrees[axis]);
            }
            Some(changed)
        };
        let supports = self.supports.iter().enumerate().map(change).collect::<Option<_>>()?;
        Some(Frame { names: self.names.clone(), variables: self.variables.clone(), weights, pivot, supports })
    }
}

/// Polynomials in the main variable `t` and the others, the *axes*. The first has a single term of highest degree.
pub struct Frame {
    names: Variables,
    variables: Vec<(usize, u64)>,
    weights: Vec<i32>,
    /// The column that `t` replaces.
    pivot: usize,
    pub supports: Vec<Support>,
}

impl Frame {
    /// The number of variables, `t` included.
    pub fn dimension(&self) -> usize {
        self.weights.len()
    }

    /// The polynomial in the original variables that is these terms times a monomial, and that no variable divides.
    pub fn restore<R: Coefficients>(&self, ring: &R, terms: Terms<R::Elem>) -> MPoly<R> {
        let count = self.names.len();
        let (mut exponents, mut coefficients) = (vec![0i64; terms.len() * count], Vec::with_capacity(terms.len()));
        for (row, (own, c)) in exponents.chunks_mut(count).zip(terms) {
            let mut rest = i64::from(own[0]);
            for (column, &e) in (0..self.dimension()).filter(|&i| i != self.pivot).zip(&own[1..]) {
                row[self.variables[column].0] = e.into();
                rest -= i64::from(e) * i64::from(self.weights[column]);
            }
            row[self.variables[self.pivot].0] = rest * i64::from(self.weights[self.pivot]);
            coefficients.push(c);
        }
        let mut shifted = vec![0; exponents.len()];
        for &(variable, stride) in &self.variables {
            let places = (variable..exponents.len()).step_by(count);
            let low = places.clone().map(|i| exponents[i]).min().unwrap_or(0);
            places.for_each(|i| shifted[i] = exponents[i].abs_diff(low).saturating_mul(stride));
        }
        MPoly::from_terms(ring, &self.names, &shifted, coefficients)
    }

    /// How far the highest degree in `t` of a divisor of the first polynomial is from its lowest.
    pub fn degree<R: Coefficients>(&self, f: &MPoly<R>) -> usize {
        let mut sums = vec![0i64; f.len()];
        for (&(variable, stride), &weight) in self.variables.iter().zip(&self.weights) {
            let exponents = f.column(variable).map(|e| (e / stride) as i64);
            sums.iter_mut().zip(exponents).for_each(|(sum, e)| *sum += e * i64::from(weight));
        }
        sums.iter().max().zip(sums.iter().min()).map_or(0, |(high, low)| (high - low) as usize)
    }
}
