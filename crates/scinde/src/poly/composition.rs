//! Modular composition by Brent and Kung's method.

use super::dense::padded;
use super::quotient::{Multipliers, Quotient};
use crate::{Context, Result, Ring, effort};

/// The map `g -> g(h) mod f`. Cut into blocks of `k` coefficients, `g(h) = sum_j g_j(h) h^(k j)`, and the `g_j(h)`
/// together are one matrix product.
pub(crate) struct Composer<Elem> {
    /// The rows `h^i`, for `i < k`.
    powers: Vec<Elem>,
    /// The `h^(k j)`, from `j = 1`.
    strides: Multipliers<Elem>,
}

/// The `k` that balances the table against `uses` compositions. In products, the table costs `k + 4n / 3k`, and a
/// composition `n / 3k`.
fn table_rows<R: Ring>(n: usize, uses: usize) -> usize {
    let affordable = (effort::COMPOSITION_BYTES / (n * size_of::<R::Elem>())).max(2 * n.isqrt());
    let rows = (n * (uses + 4) / 3).isqrt().clamp(1, affordable);
    let blocks = n.div_ceil(rows);
    if blocks <= 2 { n } else { n.div_ceil(blocks) }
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

impl<Elem: Clone> Composer<Elem> {
    /// Prepares for about `uses` compositions with the residue `h`.
    pub(crate) fn new<R: Ring<Elem = Elem>>(
        quotient: &Quotient<R>,
        h: &[Elem],
        uses: usize,
        cx: &Context,
    ) -> Result<Self> {
        let (ring, n) = (quotient.ring(), quotient.degree());
        let rows = table_rows::<R>(n, uses);
        let (mut powers, mut power, step) = (Vec::with_capacity(rows * n), vec![ring.one()], quotient.multiplier(h));
        for row in 1..=rows {
            cx.check()?;
            powers.extend_from_slice(&power);
            powers.resize(row * n, ring.zero());
            if row < n {
                power = if row == 1 { h.to_vec() } else { quotient.mul_prepared(&power, &step) };
            }
        }
        let mut strides = Vec::new();
        if rows < n {
            let step = quotient.multiplier(&power);
            strides.push(power);
            for index in 0..n.div_ceil(rows) - 2 {
                cx.check()?;
                strides.push(quotient.mul_prepared(&strides[index], &step));
            }
        }
        Ok(Self { powers, strides: quotient.multipliers(strides) })
    }

    /// `g(h)`, for a residue `g`.
    pub(crate) fn compose<R: Ring<Elem = Elem>>(
        &self,
        quotient: &Quotient<R>,
        g: &[Elem],
        cx: &Context,
    ) -> Result<Vec<Elem>> {
        let (ring, n) = (quotient.ring(), quotient.degree());
        let rows = self.powers.len() / n;
        let blocks = g.len().div_ceil(rows).max(1);
        let (g, mut values) = (padded(ring, g, blocks * rows), vec![ring.zero(); blocks * n]);
        // Bands of rows keep the time between checks short at any degree.
        for (values, g) in values.chunks_mut(32 * n).zip(g.chunks(32 * rows)) {
            cx.check()?;
            ring.add_matrix_product(values, g, &self.powers, n);
        }
        Ok(quotient.sum_of_products(&values, &self.strides))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::dense::{add, trimmed};
    use crate::testing::{random_elements, random_monic, rng, word_fields};

    #[test]
    fn composition_agrees_with_horner() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for field in word_fields() {
            for (n, uses) in [(1, 1), (2, 1), (12, 1), (12, 20), (50, 3), (260, 1), (260, 40)] {
                let quotient = Quotient::new(&field, random_monic(&field, n, rng));
                let h = trimmed(&field, random_elements(&field, n, rng));
                let composer = Composer::new(&quotient, &h, uses, cx).unwrap();
                for len in [0, n / 3, n] {
                    let g = trimmed(&field, random_elements(&field, len, rng));
                    let expected =
                        g.iter().rev().fold(Vec::new(), |value, &c| add(&field, &quotient.mul(&value, &h), &[c]));
                    assert_eq!(composer.compose(&quotient, &g, cx), Ok(expected));
                }
            }
        }
    }
}
