//! Modular composition by Brent and Kung's method.
//!
//! Cut into blocks of `k` coefficients, `g(h) = sum_j g_j(h) h^(k j)`, and the `g_j(h)` together are one matrix
//! product. For degree `n` that takes `n^2` operations and O(k + n / k) modular products. `k` is near `sqrt n` for one
//! composition, and larger when many share the table. Where memory is short, `g` is cut into pieces of fewer and
//! shorter blocks, which Horner's rule joins.

use std::borrow::Cow;
use std::iter::repeat;
use std::ops::Range;

use super::dense::{add, padded, significant, sum_of_rows, trimmed};
use super::quotient::{Multiplier, Multipliers, Quotient, Residues};
use crate::context::{Hand, concatenated};
use crate::ring::zeros;
use crate::{Context, Result, Ring, effort};

/// The map `g -> g(h) mod f`.
pub(crate) struct Composer<Elem> {
    /// The rows `h^i` for `i < k`, cut into panels of columns for threads to take.
    panels: Vec<Vec<Elem>>,
    rows: usize,
    /// The `h^(k j)`, from `j = 1`.
    strides: Multipliers<Elem>,
    /// The blocks in a piece.
    blocks: usize,
    /// The power of `h` for a whole piece, unless there is only one.
    piece: Option<Multiplier<Elem>>,
}

/// The `k` that balances the table against `uses` compositions. In products, the table costs `k + 4n / 3k`, and a
/// composition `n / 3k`.
fn table_rows<R: Ring>(n: usize, uses: usize) -> usize {
    let affordable = (effort::COMPOSITION_BYTES / (n * size_of::<R::Elem>())).max(2 * n.isqrt());
    let rows = (n * (uses + 4) / 3).isqrt().clamp(1, affordable);
    let blocks = n.div_ceil(rows);
    // A matrix product takes four rows at a time.
    match blocks {
        ..=2 => n,
        3..=8 => n.div_ceil(blocks),
        _ => n.div_ceil(blocks.next_multiple_of(4)),
    }
}

/// The rows of the table and the blocks in a piece. They take at most the limit on expansions, which is half of the
/// working memory.
fn shape<R: Ring>(quotient: &Quotient<R>, uses: usize, cx: &Context) -> (usize, usize) {
    let (n, budget) = (quotient.degree(), usize::try_from(cx.limits().expansion_bytes).unwrap_or(usize::MAX));
    let (rows, block_bytes) = (table_rows::<R>(n, uses), quotient.multiplier_bytes());
    if (rows + n.div_ceil(rows)).saturating_mul(block_bytes) <= budget.min(effort::COMPOSITION_BYTES) {
        return (rows, n.div_ceil(rows));
    }
    let rows = rows.min(budget / 3 * 2 / quotient.residue_bytes()).max(1);
    let most = (effort::COMPOSITION_BYTES / block_bytes).max(effort::COMPOSITION_BLOCKS).min(budget / 3 / block_bytes);
    let (blocks, most) = (n.div_ceil(rows), most.max(2));
    let pieces = blocks.div_ceil(most);
    (rows, blocks.div_ceil(pieces).next_multiple_of(4).min(most).min(blocks))
}

/// The cycles that preparing and making `uses` compositions take, roughly.
pub(crate) fn composition_cost<R: Ring>(quotient: &Quotient<R>, uses: usize) -> f64 {
    let n = quotient.degree();
    let rows = table_rows::<R>(n, uses);
    let blocks = n.div_ceil(rows) - 1;
    let products = rows + (blocks * (uses + 4) + 4 * uses * blocks.min(1)) / 3;
    products as f64 * quotient.product_cost() as f64
        + (uses * quotient.ring().sum_cost()) as f64 * (n * n) as f64 / 16.0
}

impl<Elem: Clone + Send + Sync> Composer<Elem> {
    /// Prepares for about `uses` compositions with the residue `h`.
    pub(crate) fn new<R: Ring<Elem = Elem>>(
        quotient: &Quotient<R>,
        h: &[Elem],
        uses: usize,
        cx: &Context,
    ) -> Result<Self> {
        let (ring, n) = (quotient.ring(), quotient.degree());
        let ((rows, blocks), cycles) = (shape(quotient, uses, cx), quotient.product_cost());
        let (step, shares) = (quotient.multiplier(h), cx.shares(rows * cycles));
        let width = if shares == 1 { n } else { n.div_ceil(12 * shares).next_multiple_of(PANEL_UNIT) };
        let mut panels: Vec<_> = (0..n).step_by(width).map(|first| zeros(ring, rows * width.min(n - first))).collect();
        // Each thread fills a band of rows in every panel.
        let band = rows.div_ceil(shares);
        let mut bands: Vec<_> = (0..rows).step_by(band).map(|first| (first, Vec::new())).collect();
        for panel in &mut panels {
            let width = panel.len() / rows;
            for ((_, parts), part) in bands.iter_mut().zip(panel.chunks_mut(band * width)) {
                parts.push(part.chunks_mut(width));
            }
        }
        cx.map(rows * cycles, bands, |(first, mut parts)| {
            quotient.visit_powers((h, &step), first..rows.min(first + band), &mut |power| {
                // Every panel moves on a row, even one that a short power does not reach.
                for (row, piece) in
                    parts.iter_mut().filter_map(Iterator::next).zip(power.chunks(width).chain(repeat(&[][..])))
                {
                    row[..piece.len()].clone_from_slice(piece);
                }
                cx.check()
            })
        })?;
        let (mut strides, has_pieces) = (Vec::new(), rows * blocks < n);
        if rows < n {
            let stride = quotient.mul_prepared(significant(ring, &row(&panels, rows, rows - 1)), &step);
            let step = quotient.multiplier(&stride);
            let some_strides = |range: Range<usize>| {
                let mut strides = Vec::with_capacity(range.len());
                let mut keep = |power: &[Elem]| cx.check().map(|()| strides.push(power.to_vec()));
                quotient.visit_powers((&stride, &step), range.start + 1..range.end + 1, &mut keep).map(|()| strides)
            };
            strides = cx.spread(blocks - usize::from(!has_pieces), cycles, some_strides, concatenated)?;
        }
        let piece = has_pieces.then(|| quotient.multiplier(&strides.pop().unwrap_or_default()));
        Ok(Self { panels, rows, strides: quotient.multipliers(strides, cx)?, blocks, piece })
    }

    /// `g(h)`, for a residue `g`.
    pub(crate) fn compose<R: Ring<Elem = Elem>>(
        &self,
        quotient: &Quotient<R>,
        g: &[Elem],
        cx: &Context,
    ) -> Result<Vec<Elem>> {
        assert!(g.len() <= quotient.degree(), "the operand is a residue");
        let mut pieces = g.chunks(self.rows * self.blocks).rev();
        let mut value = self.compose_piece(quotient, pieces.next().unwrap_or_default(), cx)?;
        for (g, step) in pieces.zip(self.piece.iter().cycle()) {
            value = add(quotient.ring(), &quotient.mul_prepared(&value, step), &self.compose_piece(quotient, g, cx)?);
        }
        Ok(value)
    }

    fn compose_piece<R: Ring<Elem = Elem>>(
        &self,
        quotient: &Quotient<R>,
        g: &[Elem],
        cx: &Context,
    ) -> Result<Vec<Elem>> {
        let (ring, n) = (quotient.ring(), quotient.degree());
        let (rows, blocks) = (self.rows, g.len().div_ceil(self.rows).max(1));
        let g = padded(ring, g, blocks * rows);
        let mut values = cx.map(g.len() * n * ring.sum_cost() / 16, &self.panels, |panel| {
            let width = panel.len() / rows;
            let mut values = zeros(ring, blocks * width);
            // Bands of rows keep the time between checks short at any degree.
            for (values, g) in values.chunks_mut(64 * width).zip(g.chunks(64 * rows)) {
                cx.check()?;
                ring.add_matrix_product(values, g, panel, width);
            }
            Ok(values)
        })?;
        if let (1, [only]) = (blocks, &mut values[..]) {
            return Ok(trimmed(ring, std::mem::take(only)));
        }
        let products = |hand: Hand| {
            Ok(quotient.sum_of_products(&mut hand.map(|j| (j, row(&values, blocks, j + 1))), &self.strides))
        };
        let mut sum =
            cx.deal(blocks - 1, quotient.term_cost(&self.strides), products, |a, b| sum_of_rows(ring, a, b))?;
        sum.resize(2 * n - 1, ring.zero());
        ring.add_slice(&mut sum, &row(&values, blocks, 0));
        Ok(quotient.reduce(sum))
    }
}

/// Every kernel's strip of columns divides this.
const PANEL_UNIT: usize = 96;

/// One of the rows of a matrix that is cut into panels of columns.
fn row<Elem: Clone>(panels: &[Vec<Elem>], rows: usize, index: usize) -> Cow<'_, [Elem]> {
    let mut pieces = panels.iter().map(|panel| &panel[index * (panel.len() / rows)..][..panel.len() / rows]);
    let first = Cow::Borrowed(pieces.next().unwrap_or_default());
    pieces.fold(first, |mut row, piece| {
        row.to_mut().extend_from_slice(piece);
        row
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;
    use crate::testing::{random_elements, random_monic, rng, word_fields};

    #[test]
    fn composition_agrees_with_horner() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for field in word_fields() {
            for (n, uses) in [(1, 1), (2, 1), (12, 1), (12, 20), (50, 3), (260, 1), (260, 40)] {
                let quotient = Quotient::new(&field, random_monic(&field, n, rng));
                let h = trimmed(&field, random_elements(&field, n, rng));
                let cramped =
                    [1, 200, 1000].map(|bytes| Limits { expansion_bytes: bytes * n as u64, ..Limits::default() });
                let limits = cramped.into_iter().chain([Limits::default()]);
                let composers: Vec<_> = limits
                    .map(|limits| Composer::new(&quotient, &h, uses, &cx.clone().with_limits(limits)).unwrap())
                    .collect();
                for len in [0, n / 3, n] {
                    let g = trimmed(&field, random_elements(&field, len, rng));
                    let expected =
                        g.iter().rev().fold(Vec::new(), |value, &c| add(&field, &quotient.mul(&value, &h), &[c]));
                    composers
                        .iter()
                        .for_each(|composer| assert_eq!(composer.compose(&quotient, &g, cx).unwrap(), expected));
                }
            }
        }
    }
}
