//! What each method for a resultant would cost, from an estimate of the terms in the minors of Sylvester's matrix.
//!
//! A minor on `i` rows of one polynomial and `j` of the other has terms that are products of `i` and `j` of theirs, all
//! of one weight in the main variable. It also fits a box of degrees. The lesser of the two counts is taken.

use super::frame::Support;
use crate::integer::binomial;
use crate::mpoly::product_cycles;
use crate::poly::multimodular::PRIME_BITS;
use crate::{cutoff, effort};

/// What a sum of products costs before its first term, and for each term that it reads or makes.
const SUM: f64 = 1500.0;
const TERM: f64 = 100.0;

/// The size of a ring's elements.
pub(super) enum Growth {
    /// The bits that a coefficient of each polynomial adds to a product.
    Integers([f64; 2]),
    Field {
        bits: f64,
        is_prime: bool,
    },
}

/// Two polynomials of positive degree in the first variable, of which the first has the higher.
pub(super) struct Model {
    degrees: [usize; 2],
    terms: [f64; 2],
    /// The different monomials that they have in the other variables.
    monomials: f64,
    /// Their degrees on each axis, and the coefficients that the resultant may have there.
    axes: Vec<([f64; 2], f64)>,
    growth: Growth,
}

impl Model {
    pub fn new(supports: &[Support; 2], growth: Growth) -> Self {
        let degrees = supports.each_ref().map(|support| support.degrees[0]);
        let [m, n] = degrees.map(|degree| degree as f64);
        let axis = |axis: usize| {
            // Sylvester's matrix bounds the degree row by row, and Bezout's theorem by the degrees in both variables.
            let [d, e] = supports.each_ref().map(|support| {
                support.columns[0].iter().zip(&*support.columns[axis]).map(|(i, j)| i + j).max().map_or(0.0, f64::from)
            });
            let own = supports.each_ref().map(|support| support.degrees[axis] as f64);
            (own, (n * own[0] + m * own[1]).min(d * n + e * m - m * n) + 1.0)
        };
        let mut hashes = Vec::new();
        for support in supports {
            let first = hashes.len();
            hashes.resize(first + support.columns[0].len(), 0usize);
            for column in &support.columns[1..] {
                let mix =
                    |(hash, &e): (&mut usize, &i32)| *hash = hash.wrapping_mul(0x9e37_79b9).wrapping_add(e as usize);
                hashes[first..].iter_mut().zip(column.iter()).for_each(mix);
            }
        }
        hashes.sort_unstable();
        hashes.dedup();
        let terms = supports.each_ref().map(|support| support.columns[0].len() as f64);
        let axes = (1..supports[0].degrees.len()).map(axis).collect();
        Self { degrees, terms, monomials: hashes.len() as f64, axes, growth }
    }

    /// The coefficients that the resultant may have along each axis.
    pub fn sides(&self) -> impl Iterator<Item = f64> {
        self.axes.iter().map(|&(_, side)| side)
    }

    /// A minor on so many rows of each polynomial.
    fn minor(&self, rows: [usize; 2]) -> Minor {
        let ([m, n], [i, j]) = (self.degrees.map(|degree| degree as f64), rows.map(|count| count as f64));
        let cells: f64 = self.axes.iter().map(|&([d, e], side)| (i * d + j * e + 1.0).min(side)).product();
        let choices =
            |terms: f64, count: usize| binomial(terms as usize + count - 1, count.min(terms as usize - 1).min(100));
        // The weights of all the products spread about so widely.
        let spread = (0.5 * (i * m * m + j * n * n)).sqrt().max(1.0);
        let apart = choices(self.terms[0], rows[0]) * choices(self.terms[1], rows[1]) / spread;
        let tied = (spread * self.monomials / self.terms[0].max(self.terms[1])).clamp(1.0, spread);
        let tied = if 2.0 * self.monomials > self.terms[0].max(self.terms[1]) { tied } else { 1.0 };
        let shared = choices(self.monomials, rows[0] + rows[1]) / tied;
        let bits = match self.growth {
            Growth::Integers([a, b]) => i * a + j * b,
            Growth::Field { bits, is_prime: true } => bits,
            // About as slow as integers that are just too long for digits.
            Growth::Field { bits, .. } => bits.max(800.0),
        };
        let filled = cells * 0.8f64.powi(self.axes.len() as i32);
        Minor { terms: apart.min(shared).min(filled).max(1.0), bits, cells }
    }

    /// Evaluation and interpolation, which is infinite if the grid is too large.
    pub fn grid(&self) -> f64 {
        let [m, n] = self.degrees.map(|degree| degree as f64);
        let points: f64 = self.sides().product();
        let is_long = |&([d, e], side): &([f64; 2], f64)| d.max(e) * side > effort::RESULTANT_GRID;
        if points * (m + n + 2.0) > effort::RESULTANT_GRID || self.axes.iter().any(is_long) {
            return f64::INFINITY;
        }
        let evaluation = self.axes.iter().map(|&([d, e], _)| (m + 1.0) * d + (n + 1.0) * e).fold(0.0, f64::max);
        let interpolation: f64 = self.sides().map(|side| 10.0 + side.min(400.0)).sum();
        let steps = 150.0 + 4.0 * m * n + (m - n) * (m - n) + 10.0 * (m + n) + evaluation + interpolation;
        let image = 15_000.0 * (self.axes.len() + 1) as f64 + cutoff::resultant_step() * points * steps;
        match self.growth {
            Growth::Integers([a, b]) => {
                let primes = ((n * (a + 1.0) + m * (b + 1.0)) / PRIME_BITS as f64).ceil();
                primes * (image + points * (300.0 + 3.0 * primes.min(1000.0)))
            }
            Growth::Field { bits, is_prime } => {
                let is_word = is_prime && bits <= 64.0 && self.sides().all(|side| side.log2() < bits - 1.0);
                200.0 * points + image * if is_word { 1.0 } else { 6.0 + bits / 16.0 }
            }
        }
    }

    /// The expansion of Bezout's matrix, which is infinite if it has too many minors.
    pub fn minors(&self) -> f64 {
        let [m, n] = self.degrees;
        if m > 64 || binomial(m, n.min(m / 2)) > effort::RESULTANT_MINORS {
            return f64::INFINITY;
        }
        let entries = [Minor { terms: self.terms[1] / (n + 1) as f64, ..self.minor([0, 1]) }, self.minor([1, 1])];
        let mut cycles = (m * n) as f64 * (SUM + 2.0 * TERM * entries[1].terms);
        let mut last = self.minor([0, 0]);
        for size in 0..m {
            // The shifts of the second polynomial come first.
            let (products, entry) = match size < m - n {
                true => (binomial(size + n, n) * (n + 1) as f64, &entries[0]),
                false => (binomial(m, m - size) * (m - size) as f64, &entries[1]),
            };
            let next = self.minor([(size + 1).saturating_sub(m - n), size + 1]);
            cycles += products * (SUM / 3.0 + TERM / 3.0 * last.terms + last.times(entry, &next));
            last = next;
        }
        cycles
    }

    /// The subresultants, if each has every power of the variable.
    pub fn subresultants(&self) -> f64 {
        let [m, n] = self.degrees;
        // Long sequences are sampled.
        let stride = n.div_ceil(16);
        let step = |k: usize| {
            let (own, product) = (self.minor([k, m - n + k]), self.minor([2 * k, 2 * (m - n + k)]));
            let next = self.minor([k + 1, m - n + k + 1]);
            let divisor = self.minor([k - 1, m - n + k - 1]);
            let cycles = 3.0 * own.times(&own, &product) + 2.0 * divisor.times(&next, &product);
            let terms = product.terms.min(own.terms * own.terms).min(divisor.terms.min(3.0) * next.terms);
            (stride * (n - k)) as f64 * (4.0 * SUM + cycles + 2.0 * TERM * terms)
        };
        let first = self.minor([1, m - n + 1]);
        let division = SUM + TERM * first.terms + first.times(&self.minor([0, 1]), &first) / (n + 1) as f64;
        ((m - n + 2) * n) as f64 / 2.0 * division + (1..n).step_by(stride).map(step).sum::<f64>()
    }
}

struct Minor {
    terms: f64,
    bits: f64,
    /// The monomials within its degrees.
    cells: f64,
}

impl Minor {
    fn times(&self, other: &Self, product: &Self) -> f64 {
        product_cycles([self.terms, other.terms], [self.bits, other.bits], product.cells)
    }
}
