//! Products and inverses in a tower.
//!
//! A product is the schoolbook's at each level, and skips what is 0, so in degree `n` it takes O(n^2) products of
//! integers and far fewer for a sum of a few radicals. Dense polynomials are multiplied by Kronecker's
//! substitution. An inverse comes from the conjugate in a quadratic extension, from Bezout's identity
//! with the relation over Q, and otherwise from a linear system.

use std::ops::Range;

use super::{Element, NumberField};
use crate::poly::Divisibility;
use crate::poly::dense::{monomial, padded, significant, trimmed};
use crate::poly::size::check_size;
use crate::{Context, Error, Integer, Integers, Matrix, Rationals, Result, Ring, effort};

fn add_multiple(out: &mut [Integer], factor: &Integer, values: &[Integer]) {
    let terms = out.iter_mut().zip(values).filter(|(_, value)| !value.is_zero());
    terms.for_each(|(sum, value)| Integers.add_multiple(sum, factor, value));
}

/// The product of one element with each of the basis, as the places and values of its coordinates other than 0.
pub(super) struct SparseMultiplication(Vec<Vec<(usize, Integer)>>);

impl SparseMultiplication {
    pub(super) fn times(&self, coordinates: &[Integer]) -> Vec<Integer> {
        let mut sum = vec![Integer::ZERO; self.0.len()];
        for (c, row) in coordinates.iter().zip(&self.0).filter(|(c, _)| !c.is_zero()) {
            row.iter().for_each(|(place, entry)| Integers.add_multiple(&mut sum[*place], entry, c));
        }
        sum
    }
}

impl NumberField {
    /// The matrix of an element with integer coordinates, for many products by it, if it is a short sum in a tower.
    pub(super) fn sparse_multiplication(&self, a: &[Integer], cx: &Context) -> Result<Option<SparseMultiplication>> {
        let levels = self.extensions().count();
        if levels < 2 || a.iter().filter(|c| !c.is_zero()).count() > 2 * levels {
            return Ok(None);
        }
        let (mut rows, mut bytes) = (Vec::new(), 0);
        for index in 0..self.degree() {
            let product = self.product(a, &monomial(&Integers, index));
            let row = Vec::from_iter(product.into_iter().enumerate().filter(|(_, c)| !c.is_zero()));
            bytes += row.iter().map(|entry| size_of_val(entry) + entry.1.bits() / 8).sum::<usize>();
            cx.limits().check_working_bytes(bytes as u128)?;
            cx.check()?;
            rows.push(row);
        }
        Ok(Some(SparseMultiplication(rows)))
    }

    /// The product of two elements with integer coordinates.
    pub(crate) fn product(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        match (a, b) {
            ([], _) | (_, []) => Vec::new(),
            ([factor], other) | (other, [factor]) => other.iter().map(|c| c * factor).collect(),
            _ if a.len().max(b.len()) > self.degree() => {
                self.product(&self.reduced(a.to_vec()), &self.reduced(b.to_vec()))
            }
            _ if self.is_simple() => self.reduced(Integers.convolution(a, b, 0..a.len() + b.len() - 1)),
            _ => {
                let mut out = vec![Integer::ZERO; self.degree()];
                self.add_product(&mut out, a, b);
                trimmed(&Integers, out)
            }
        }
    }

    /// Whether it has at most one extension.
    pub(crate) fn is_simple(&self) -> bool {
        self.extensions().nth(1).is_none()
    }

    /// `out += a b`, where `out` has a place for every coordinate.
    fn add_product(&self, out: &mut [Integer], a: &[Integer], b: &[Integer]) {
        let [a, b] = [a, b].map(|c| significant(&Integers, c));
        let top = match (a, b, self.top()) {
            ([], ..) | (_, [], _) => return,
            ([factor], other, _) | (other, [factor], _) => return add_multiple(out, factor, other),
            (.., top) => top.expect("only an extension has two coordinates"),
        };
        let width = top.below.degree();
        if width == 1 && top.step() > 3 {
            return Integers.add_slice(out, &self.reduced(Integers.convolution(a, b, 0..a.len() + b.len() - 1)));
        }
        let blocks = a.len().div_ceil(width) + b.len().div_ceil(width) - 1;
        let mut high = vec![Integer::ZERO; blocks.saturating_sub(top.step()) * width];
        for (i, left) in a.chunks(width).enumerate().filter(|(_, block)| !block.iter().all(Integer::is_zero)) {
            for (j, right) in b.chunks(width).enumerate() {
                top.below.add_product(block(out, &mut high, (i + j) * width, width), left, right);
            }
        }
        self.fold(out, high);
    }

    /// Adds to `out` the blocks that follow it, by the relation.
    fn fold(&self, out: &mut [Integer], mut high: Vec<Integer>) {
        let Some(top) = self.top() else { return };
        let width = top.below.degree();
        while let Some(start) = high.len().checked_sub(width) {
            let (rest, last) = high.split_at_mut(start);
            if !last.iter().all(Integer::is_zero) {
                for (j, c) in top.relation.iter().enumerate().filter(|(_, c)| !c.is_empty()) {
                    top.below.add_product(block(out, rest, start + j * width, width), c, last);
                }
            }
            high.truncate(start);
        }
    }

    /// The coordinates of a polynomial of any degree in the last scaled generator.
    pub(crate) fn reduced(&self, mut numerators: Vec<Integer>) -> Vec<Integer> {
        if let Some(top) = self.top().filter(|top| numerators.len() > top.degree) {
            numerators.resize(numerators.len().next_multiple_of(top.below.degree()), Integer::ZERO);
            let high = numerators.split_off(top.degree);
            self.fold(&mut numerators, high);
        }
        numerators.truncate(self.degree());
        trimmed(&Integers, numerators)
    }

    /// A window of the product of two polynomials.
    pub(super) fn convolve(&self, a: &[Element], b: &[Element], window: Range<usize>) -> Vec<Element> {
        let [(a, alpha), (b, beta)] = [a, b].map(|f| {
            let denominator = Element::common_denominator(f);
            (Vec::from_iter(f.iter().map(|c| c.numerators_over(&denominator))), denominator)
        });
        let denominator = alpha * beta;
        self.convolve_integral([a, b], window).into_iter().map(|c| Element::new(c, denominator.clone())).collect()
    }

    /// The same for integer coordinates. Kronecker's substitution makes it a product over the field below.
    fn convolve_integral(&self, factors: [Vec<Vec<Integer>>; 2], window: Range<usize>) -> Vec<Vec<Integer>> {
        let [left, right] = factors.each_ref().map(|f| f.iter().map(Vec::len).max().unwrap_or(0));
        if left.min(right) == 0 {
            return vec![Vec::new(); window.len()];
        }
        let Some(top) = self.top().filter(|_| !self.is_simple() && left.min(right) > 1) else {
            let stride = left + right - 1;
            let [a, b] = factors.map(|f| spread(f, stride));
            let mut flat = Integers.convolution(&a, &b, window.start * stride..window.end * stride).into_iter();
            return window.map(|_| self.reduced(flat.by_ref().take(stride).collect())).collect();
        };
        let [m, n] = factors.each_ref().map(|f| f.iter().flatten().filter(|c| !c.is_zero()).count());
        let room = self
            .extensions()
            .fold(factors[0].len() + factors[1].len(), |room, top| room.saturating_mul(2 * top.step() - 1));
        if m.saturating_mul(n) <= room.saturating_mul(effort::SUBSTITUTED_PRODUCTS) {
            let [a, b] = &factors;
            let coefficient = |k: usize| {
                let mut sum = vec![Integer::ZERO; self.degree()];
                let pairs = a.iter().take(k + 1).enumerate().skip((k + 1).saturating_sub(b.len()));
                pairs.for_each(|(i, c)| self.add_product(&mut sum, c, &b[k - i]));
                trimmed(&Integers, sum)
            };
            return window.map(coefficient).collect();
        }
        let width = top.below.degree();
        let stride = left.div_ceil(width) + right.div_ceil(width) - 1;
        let blocks = |c: Vec<Integer>| Vec::from_iter(c.chunks(width).map(<[_]>::to_vec));
        let factors = factors.map(|f| spread(f.into_iter().map(blocks).collect(), stride));
        let mut flat = top.below.convolve_integral(factors, window.start * stride..window.end * stride).into_iter();
        window.map(|_| self.reduced(spread(flat.by_ref().take(stride).collect(), width))).collect()
    }

    /// `1 / a`, under a context.
    pub(crate) fn reciprocal(&self, a: &Element, cx: &Context) -> Result<Element> {
        let top = match (&a.numerators[..], self.top()) {
            ([], _) | (_, None) if a.numerators.len() != 1 => return Err(Error::division_by_zero()),
            ([n], _) => return Ok(Element::new(vec![a.denominator.clone()], n.clone())),
            (_, top) => top.expect("only an extension has two coordinates"),
        };
        let below = &top.below;
        let width = below.degree();
        if a.numerators.len() <= width {
            return below.reciprocal(a, cx);
        }
        cx.check()?;
        if top.step() == 2 {
            // The conjugate of `theta` is its trace less `theta`.
            let (u, v) = a.numerators.split_at(width);
            let mut conjugate = u.to_vec();
            below.add_product(&mut conjugate, v, &top.relation[1]);
            conjugate.extend(v.iter().map(|c| -c));
            let norm = Element::new(self.product(&a.numerators, &conjugate), a.denominator.clone());
            return Ok(self.mul(&Element::new(conjugate, Integer::ONE), &below.reciprocal(&norm, cx)?));
        }
        if width == 1 {
            let [mut constant, s, _] = Integers.bezout(&a.numerators, &self.modulus(), cx)?;
            return Ok(Element::new(s.iter().map(|c| c * &a.denominator).collect(), constant.swap_remove(0)));
        }
        let degree = self.degree();
        let bits = a.numerators.iter().map(Integer::bits).max().unwrap_or(0);
        check_size::<Rationals>((degree * degree) as u128, bits as f64, cx)?;
        let multiple = |k: usize| padded(&Integers, &self.product(&a.numerators, &monomial(&Integers, k)), degree);
        let multiplication = Matrix::from_integers(Rationals, (0..degree).map(multiple))?.transpose();
        let solution =
            multiplication.solve(&padded(&Rationals, &[a.denominator.clone().into()], degree), &cx.quiet())?;
        Ok(Element::from_fractions(solution.particular()))
    }
}

/// The block that starts here, in the coordinates of `low` followed by those of `high`.
fn block<'a>(low: &'a mut [Integer], high: &'a mut [Integer], start: usize, width: usize) -> &'a mut [Integer] {
    match start.checked_sub(low.len()) {
        None => &mut low[start..start + width],
        Some(start) => &mut high[start..start + width],
    }
}

/// The lists one after another, each from a multiple of the stride, with zeros between.
fn spread<T: Clone + Default>(lists: Vec<Vec<T>>, stride: usize) -> Vec<T> {
    let mut flat = Vec::with_capacity(lists.len() * stride);
    for (index, list) in lists.into_iter().enumerate() {
        flat.resize(index * stride, T::default());
        flat.extend(list);
    }
    flat
}
