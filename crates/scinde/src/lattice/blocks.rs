//! Schnorr and Euchner's block reduction (BKZ) in doubles, which prepares a basis for enumeration.
//!
//! Each row in turn is replaced by the shortest vector of the projected block that starts there. The blocks grow for
//! as long as a tour costs far less than the enumeration would. Nothing is proven, but every step is unimodular.

use scinde_kernels::Path;

use super::enumeration::{Tree, expected_nodes};
use super::floating::{self, Goal};
use super::rows::{EXACT_LIMIT, Rows, height, subtract_multiple};
use crate::{Context, Result, effort};

/// A transformation that improves the reduced basis with these triangular coordinates, for a search within this
/// squared radius, or for a shortest vector if there is none.
pub(super) fn improve(given: &Rows, radius: Option<f64>, cx: &Context) -> Result<Rows> {
    let len = given.len();
    let mut basis = Basis { given, transform: Rows::identity(len), coordinates: given.enlarged(0, 0) };
    let mut spent = 0.0;
    // Two tours for each size.
    for size in (20..2 * len.min(effort::LATTICE_BLOCK)).map(|tour| tour / 2) {
        let norms = basis.norms(0, len);
        let left = expected_nodes(&norms, radius.unwrap_or(norms[0]));
        if left < effort::ENUMERATION_PER_PREPARATION * spent {
            break;
        }
        cx.report("reducing blocks of the lattice", size, 0)?;
        for start in 0..len - 1 {
            let norms = basis.norms(start, len.min(start + size));
            spent += expected_nodes(&norms, norms[0]) + len.pow(3) as f64 / 32.0;
            if !basis.shorten(start, norms, cx)? {
                return Ok(basis.transform);
            }
        }
    }
    Ok(basis.transform)
}

struct Basis<'a> {
    given: &'a Rows,
    transform: Rows,
    coordinates: Rows,
}

impl Basis<'_> {
    fn norms(&self, start: usize, end: usize) -> Vec<f64> {
        (start..end).map(|i| self.coordinates[i][i].powi(2)).collect()
    }

    /// Puts the shortest vector of a block first in it, and reduces again. False if the precision does not suffice.
    fn shorten(&mut self, start: usize, norms: Vec<f64>, cx: &Context) -> Result<bool> {
        let size = norms.len();
        let mut radius = 0.99 * norms[0];
        let entry = |i: usize, k: usize| self.coordinates[start + i][start + k];
        let mut best = Vec::new();
        let first_radius = radius;
        let mut keep = |x: &[f64]| {
            let length = (0..size).map(|k| (k..size).map(|i| x[i] * entry(i, k)).sum::<f64>().powi(2)).sum();
            if length > 0.0 && length < radius {
                radius = length;
                best = x.to_vec();
            }
            Ok(radius)
        };
        let tree = Tree::new(norms, &|i, k| entry(i, k) / entry(k, k));
        tree.walk(None, (0..size, &vec![0.0; size]), first_radius, &mut keep, cx)?;
        if best.is_empty() {
            return Ok(true);
        }
        // Euclid's algorithm moves the coefficients into the first, and the rows follow so that the vector stays.
        let len = self.transform.len();
        for i in (1..size).rev() {
            while best[i] != 0.0 {
                let quotient = (best[i - 1] / best[i]).round();
                let (earlier, later) = self.transform.pair(start + i - 1, start + i, len);
                if height(later) + quotient.abs() * height(earlier) >= EXACT_LIMIT {
                    return Ok(false);
                }
                subtract_multiple(later, -quotient, earlier);
                earlier.swap_with_slice(later);
                best[i - 1] -= quotient * best[i];
                best.swap(i - 1, i);
            }
        }
        let mut rows = Rows::zeros(len, len);
        for i in 0..len {
            let terms: Vec<_> = self.transform[i][..len].iter().map(|entry| -entry).enumerate().collect();
            self.given.subtract_from(&mut rows[i], &terms);
        }
        let path = Path::current();
        let goal = Goal { deltas: &vec![0.99; len], eta: 0.51 };
        let reduced = floating::reduce(path, &mut self.transform, floating::orthogonalise(path, &rows, cx)?, goal, cx)?;
        Ok(reduced.map(|coordinates| self.coordinates = coordinates).is_some())
    }
}
