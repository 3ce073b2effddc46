//! Hensel lifting of polynomials in `t` whose coefficients are power series.
//!
//! The lifting is linear, a row of the series at a time, on a tree of products. A row of a node needs only the rows of
//! its parent up to that one. So with threads the rows flow down the tree in waves, and all the nodes work at once.
//!
//! To precision `m`, a node takes O(m) products of polynomials in `t` of its degree, and one relaxed product of series.

use super::check_shape;
use super::relaxed::RelaxedProduct;
use super::series::Series;
use crate::poly::dense::{mul, product, significant, sub, trimmed};
use crate::poly::quotient::{Multiplier, Quotient, Residues};
use crate::poly::{division, gcd};
use crate::sorting::Sort;
use crate::{Context, Field, Result, cutoff};

/// Lifts monic factors of the first row of a monic `f` to its precision. Fails unless they are coprime.
pub(super) fn lift<F: Field>(
    field: &F,
    f: Series<F::Elem>,
    factors: &[Vec<F::Elem>],
    cx: &Context,
) -> Result<Option<Vec<Series<F::Elem>>>> {
    if factors.len() == 1 {
        return Ok(Some(vec![f]));
    }
    let (precision, cycles) = (f.rows.len() / f.width, 50 * f.rows.len() * field.sum_cost());
    let mut tree = Tree { nodes: Vec::with_capacity(factors.len() - 1), leaves: Vec::with_capacity(factors.len()) };
    if !tree.grow(field, (f, precision), factors, None, cx)? {
        return Ok(None);
    }
    let Tree { mut nodes, leaves } = tree;
    // Fresh pages are slow to touch, so that is shared too.
    cx.map(if nodes.len() > 2 { cycles / 8 } else { 0 }, &mut nodes[1..], |node| {
        node.error.resize(precision * node.width, field.zero());
        Ok(())
    })?;
    let waves = if cx.shares(cycles) > 1 && nodes.len() > 1 { cutoff::lifting_waves(cycles) } else { 1 };
    while nodes.iter().any(|node| node.known < precision) {
        nodes[0].given = precision.min(nodes[0].given + precision.div_ceil(waves));
        for index in 1..nodes.len() {
            let (earlier, later) = nodes.split_at_mut(index);
            later[0].receive(field, earlier);
        }
        let mut busy: Vec<_> = nodes.iter_mut().filter(|node| node.known < node.given).collect();
        busy.order_by_key(|node| std::cmp::Reverse(node.width));
        cx.map(if waves > 1 { cycles } else { 0 }, busy, |node| node.solve(field, cx))?;
    }
    let leaf = |(index, side): Place| {
        let node = &mut nodes[index];
        let series = Series { width: node.width, rows: std::mem::take(&mut node.lifted[side]) };
        series.resized(field, node.factors[side].len())
    };
    Ok(Some(leaves.into_iter().map(leaf).collect()))
}

/// A node's index, and which of its two factors.
type Place = (usize, usize);

/// Parents come before their children.
struct Tree<F: Field> {
    nodes: Vec<Node<F>>,
    leaves: Vec<Place>,
}

impl<F: Field> Tree<F> {
    /// Adds the nodes for two or more factors of `f`, and says whether they are coprime.
    fn grow(
        &mut self,
        field: &F,
        (f, precision): (Series<F::Elem>, usize),
        factors: &[Vec<F::Elem>],
        parent: Option<Place>,
        cx: &Context,
    ) -> Result<bool> {
        // A lifting costs by the degree, so the halves have like degrees.
        let degree = |factors: &[Vec<F::Elem>]| factors.iter().map(|factor| factor.len() - 1).sum::<usize>();
        let middle = (1..factors.len()).min_by_key(|&count| (2 * degree(&factors[..count])).abs_diff(f.width - 1));
        let halves = <[_; 2]>::from(factors.split_at(middle.unwrap_or(1)));
        let index = self.nodes.len();
        let Some(node) = Node::new(field, (f, precision), halves.map(|half| product(field, half)), parent, cx)? else {
            return Ok(false);
        };
        self.nodes.push(node);
        for (side, half) in halves.into_iter().enumerate() {
            let width = degree(half) + 1;
            if half.len() == 1 {
                self.leaves.push((index, side));
                continue;
            }
            check_shape::<F>(&[precision, width], cx)?;
            let unknown = (Series { width, rows: Vec::new() }, precision);
            if !self.grow(field, unknown, half, Some((index, side)), cx)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The lifting of one series to two factors. All its rows have one width.
struct Node<F: Field> {
    parent: Option<Place>,
    width: usize,
    factors: [Vec<F::Elem>; 2],
    /// The first factor, and the inverse of the second modulo that.
    modulus: Quotient<F>,
    inverse: Multiplier<F::Elem>,
    /// The rows of the series up to `given`, less the products that are taken so far.
    error: Vec<F::Elem>,
    given: usize,
    /// Their rows up to `known`.
    lifted: [Vec<F::Elem>; 2],
    known: usize,
    product: RelaxedProduct,
}

impl<F: Field> Node<F> {
    fn new(
        field: &F,
        (Series { width, rows: error }, precision): (Series<F::Elem>, usize),
        factors: [Vec<F::Elem>; 2],
        parent: Option<Place>,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let [common, inverse, _] = gcd::extended_gcd(field, &factors[1], &factors[0], cx)?;
        Ok((common.len() == 1).then(|| {
            let modulus = Quotient::new(field, factors[0].clone());
            let inverse = modulus.multiplier(&inverse);
            let lifted = factors.each_ref().map(|first| {
                let mut rows = Vec::with_capacity(precision * width);
                rows.extend_from_slice(first);
                rows.resize(width, field.zero());
                rows
            });
            let product = RelaxedProduct::new(field, factors.each_ref().map(Vec::len), precision);
            Self { parent, width, factors, modulus, inverse, error, given: 1, lifted, known: 1, product }
        }))
    }

    /// Takes the rows that the parent has found since last time.
    fn receive(&mut self, field: &F, earlier: &[Self]) {
        let Some((index, side)) = self.parent else { return };
        let Self { lifted, width, known, .. } = &earlier[index];
        for row in std::mem::replace(&mut self.given, *known)..*known {
            field.add_slice(&mut self.error[row * self.width..], &lifted[side][row * width..][..self.width]);
        }
    }

    /// Solves for one row at a time.
    fn solve(&mut self, field: &F, cx: &Context) -> Result<()> {
        let Self { width, factors: [g, h], modulus, inverse, error, lifted, product, .. } = self;
        let width = *width;
        for known in std::mem::replace(&mut self.known, self.given) + 1..=self.given {
            cx.check()?;
            let row = significant(field, &error[(known - 1) * width..][..width]);
            let first = trimmed(field, modulus.mul_prepared(&modulus.reduce(row.to_vec()), inverse));
            let second = division::div(field, &sub(field, row, &mul(field, &first, h)), g);
            for (factor, row) in lifted.iter_mut().zip([first, second]) {
                factor.extend(row);
                factor.resize(known * width, field.zero());
            }
            product.subtract(field, lifted, known, &mut error[known * width..], cx)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::WordField;
    use crate::testing::{random_elements, random_monic, rng};

    #[test]
    fn planted_series_come_back_on_any_number_of_threads() {
        for (p, precision) in [((1 << 61) - 1, 70), (65_521, 150), (1009, 37)] {
            check_planted(&WordField::new(p), precision);
        }
    }

    fn check_planted(field: &WordField, precision: usize) {
        let rng = &mut rng(1);
        let mut series = |degree: usize| {
            let later = Series { width: degree, rows: random_elements(field, degree * (precision - 1), rng) };
            Series {
                width: degree + 1,
                rows: [random_monic(field, degree, rng), later.resized(field, degree + 1).rows].concat(),
            }
        };
        let planted = [1, 2, 5, 11, 30, 70].map(&mut series);
        let f = planted[1..].iter().fold(planted[0].clone(), |f, g| f.mul(field, g, &Context::new()).unwrap());
        let images = planted.each_ref().map(|g| g.rows[..g.width].to_vec());
        for threads in [1, 2, 5] {
            let lifted = lift(field, f.clone(), &images, &Context::new().with_threads(threads)).unwrap().unwrap();
            assert!(lifted.iter().map(|g| &g.rows).eq(planted.iter().map(|g| &g.rows)));
        }
    }
}
