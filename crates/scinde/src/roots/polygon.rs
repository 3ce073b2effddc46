//! The Newton polygon: the upper hull of the points `(k, log2 |a_k|)`.
//!
//! Logarithms are doubles, good to far better than a thousandth of a bit. Wherever one enters a proof, it does so
//! with a margin of at least a twentieth of a bit.
//!
//! Its slopes tell the moduli of the roots (Ostrowski), and give Bini's first guesses. For degree `n` the hull takes
//! O(n) steps, and the largest term at a modulus O(log n).

use std::f64::consts::TAU;

use super::wide::Wide;
use crate::margin;

#[derive(Debug)]
pub(super) struct Polygon {
    /// `log2 |a_k|`, which is minus infinity for 0.
    pub(super) sizes: Vec<f64>,
    vertices: Vec<usize>,
}

/// `log2` of the sum of the numbers with these logarithms.
pub(super) fn log_sum(sizes: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = sizes.clone().fold(f64::MIN, f64::max);
    largest + sizes.map(|size| size - largest).filter(|&size| size > -80.0).map(f64::exp2).sum::<f64>().log2()
}

impl Polygon {
    pub(super) fn new(sizes: Vec<f64>) -> Self {
        let mut polygon = Self { sizes, vertices: Vec::new() };
        for k in 0..polygon.sizes.len() {
            if polygon.sizes[k].is_finite() {
                while matches!(polygon.vertices[..], [.., i, j] if polygon.radius(i, j) >= polygon.radius(j, k)) {
                    polygon.vertices.pop();
                }
                polygon.vertices.push(k);
            }
        }
        polygon
    }

    /// `log2` of the modulus at which the terms `i < j` are equally large.
    fn radius(&self, i: usize, j: usize) -> f64 {
        (self.sizes[i] - self.sizes[j]) / (j - i) as f64
    }

    /// The index of the largest term at the modulus `2^radius`, if any term is not 0.
    pub(super) fn dominant(&self, radius: f64) -> Option<usize> {
        let (mut low, mut high) = (0, self.vertices.len().checked_sub(1)?);
        while low < high {
            let middle = (low + high) / 2;
            let rises = self.radius(self.vertices[middle], self.vertices[middle + 1]) < radius;
            if rises { low = middle + 1 } else { high = middle }
        }
        Some(self.vertices[low])
    }

    /// `log2` of term `k` at the modulus `2^radius`.
    pub(super) fn term(&self, k: usize, radius: f64) -> f64 {
        self.sizes[k] + if k == 0 { 0.0 } else { k as f64 * radius }
    }

    /// `log2` of the largest term at the modulus `2^radius`.
    pub(super) fn largest_term(&self, radius: f64) -> f64 {
        self.dominant(radius).map_or(f64::NEG_INFINITY, |k| self.term(k, radius))
    }

    /// Whether term `k` exceeds the sum of those other terms that `count`, at the modulus `2^radius`.
    pub(super) fn outweighs(&self, k: usize, radius: f64, count: impl Fn(usize) -> bool) -> bool {
        let others = (0..self.sizes.len()).filter(|&j| j != k && count(j));
        self.term(k, radius) > log_sum(others.map(|j| self.term(j, radius))) + 0.1
    }

    /// Exponents such that every root other than 0 lies strictly between the two powers of 2, by Fujiwara's bound.
    pub(super) fn root_range(&self) -> [i64; 2] {
        let radius = |edge: Option<&[usize]>| edge.map_or(0.0, |edge| self.radius(edge[0], edge[1]));
        let (first, last) = (radius(self.vertices.windows(2).next()), radius(self.vertices.windows(2).next_back()));
        [(first - 1.1).floor() as i64, (last + 1.1).ceil() as i64]
    }

    /// `log2` of the modulus of a middling root other than 0, of which there is one.
    pub(super) fn middle_radius(&self) -> f64 {
        let middle = (self.vertices[0] + self.vertices[self.vertices.len() - 1]) / 2;
        let end = self.vertices.partition_point(|&k| k <= middle);
        self.radius(self.vertices[end - 1], self.vertices[end])
    }

    /// A first guess at each root other than 0: every edge has as many as it is long, spread round a circle.
    pub(super) fn guesses(&self) -> Vec<Wide> {
        let (mut guesses, mut rest) = (Vec::new(), &self.vertices[..]);
        while let [first, _, ..] = *rest {
            // Circles of nearly one radius are merged, since their points would crowd each other.
            let straight = |&end: &usize| {
                let radius = self.radius(first, rest[end]);
                rest[1..end].iter().all(|&k| self.term(k, radius) < self.term(first, radius) + margin::POLYGON_BEND)
            };
            let end = (2..rest.len()).take_while(straight).last().unwrap_or(1);
            let (count, radius) = (rest[end] - first, self.radius(first, rest[end]));
            // No circle is symmetric about an axis, and no two are aligned.
            let turn = |j| (j as f64 + 0.37) / count as f64 + 0.618_034 * first as f64 + 0.11;
            guesses.extend((0..count).map(|j| Wide::from_polar(radius, TAU * turn(j))));
            rest = &rest[end..];
        }
        guesses
    }
}
