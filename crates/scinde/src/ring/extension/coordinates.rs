//! Any extension field, through the bulk operations of its prime field.
//!
//! Polynomial products are Kronecker substitutions. Everything else works on *planes*: `n` elements as `k` rows of `n`
//! coordinates, so that the vectors run along the elements however small `k` is.
//!
//! In degree `k`, a product of elements or an inverse takes O(k^2) operations of the prime field, and a product of
//! polynomials of length `n` is one of length `n (2k - 1)` there, followed by the reductions.

use std::ops::Range;

use scinde_kernels::{Plan, Product, Spectrum};
use smallvec::SmallVec;

use super::Arithmetic;
use super::layout::{Layout, Residue};
use crate::ring::Transforms;
use crate::{Integer, Ring, cutoff};

pub(super) struct Coordinates<L: Layout> {
    pub base: L::Base,
    pub layout: L,
    pub k: usize,
    pub modulus: Vec<Residue<L>>,
    /// The quotient of `a^(2k - 2)` by the modulus.
    reciprocal: Vec<Residue<L>>,
    /// The planes of `a^k` to `a^(2k - 2)`, or nothing where `k` is large.
    overflow: Vec<Residue<L>>,
}

type Scratch<L> = SmallVec<[Residue<L>; 16]>;

impl<L: Layout> Coordinates<L> {
    pub(super) fn new(base: L::Base, layout: L, modulus: Vec<Residue<L>>) -> Self {
        let (k, mut reciprocal) = (modulus.len() - 1, vec![base.one()]);
        for i in 1..k.saturating_sub(1) {
            reciprocal.push(base.neg(&base.dot(&reciprocal, &modulus[k - i..k])));
        }
        reciprocal.reverse();
        let mut overflow = Vec::new();
        if k <= cutoff::overflow_table() {
            let mut power = vec![base.zero(); k];
            power[k - 1] = base.one();
            overflow.resize(k * (k - 1), base.zero());
            for column in 0..k - 1 {
                power.insert(0, base.zero());
                let lead = base.neg(&power.remove(k));
                base.combine(&mut power, &base.one(), [(&lead, &modulus)]);
                overflow[column..].iter_mut().step_by(k - 1).zip(&power).for_each(|(slot, c)| slot.clone_from(c));
            }
        }
        Self { base, layout, k, modulus, reciprocal, overflow }
    }

    fn zeros(&self, len: usize) -> Vec<Residue<L>> {
        vec![self.base.zero(); len]
    }

    fn scratch(&self, len: usize) -> Scratch<L> {
        SmallVec::from_elem(self.base.zero(), len)
    }

    /// Writes the planes of the elements, with rows `step` apart.
    fn spread(&self, elements: &[L::Elem], planes: &mut [Residue<L>], step: usize) {
        elements.iter().enumerate().for_each(|(i, a)| self.layout.unpack(a, &mut planes[i..], step));
    }

    /// Kronecker's substitution `x = a^stride`.
    fn flatten(&self, elements: &[L::Elem], stride: usize) -> Vec<Residue<L>> {
        let mut flat = self.zeros((elements.len() * stride).saturating_sub(stride - self.k));
        elements.iter().zip(flat.chunks_mut(stride)).for_each(|(a, slot)| self.layout.unpack(a, slot, 1));
        flat
    }

    /// The elements whose `2k - 1` unreduced coordinates start `stride` apart.
    fn unflatten(&self, mut flat: Vec<Residue<L>>, stride: usize) -> Vec<L::Elem> {
        let (count, rows) = (flat.len() / stride, 2 * self.k - 1);
        let mut elements = Vec::with_capacity(count);
        for panel in flat.chunks_mut(stride * cutoff::panel_columns()) {
            let count = panel.len() / stride;
            let mut planes = Vec::with_capacity(rows * count);
            for row in 0..rows {
                let coordinates = panel.chunks_exact_mut(stride);
                planes.extend(coordinates.map(|slot| std::mem::replace(&mut slot[row], self.base.zero())));
            }
            self.reduce(&mut planes, count);
            elements.extend((0..count).map(|i| self.layout.pack(&planes[i..], count)));
        }
        elements
    }

    /// Reduces `2k - 1` planes of `count` elements into the first `k`.
    fn reduce(&self, planes: &mut [Residue<L>], count: usize) {
        let (base, k) = (&self.base, self.k);
        let (low, high) = planes.split_at_mut(k * count);
        if k == 1 {
        } else if count == 1 && k <= cutoff::overflow_dots() {
            low.iter_mut().zip(self.overflow.chunks(k - 1)).for_each(|(c, row)| *c = base.add(c, &base.dot(row, high)));
        } else if count > 1 && !self.overflow.is_empty() {
            base.add_matrix_product(low, &self.overflow, high, count);
        } else {
            for column in 0..count {
                let top: Vec<_> = high[column..].iter().step_by(count).cloned().collect();
                let quotient = base.convolution(&top, &self.reciprocal, k - 2..2 * k - 3);
                let multiple = base.convolution(&quotient, &self.modulus, 0..k);
                low[column..].iter_mut().step_by(count).zip(&multiple).for_each(|(c, m)| *c = base.sub(c, m));
            }
        }
    }

    fn unpacked<const K: usize>(&self, a: &L::Elem) -> [Residue<L>; K] {
        let mut coordinates = std::array::from_fn(|_| self.base.zero());
        self.layout.unpack(a, &mut coordinates, 1);
        coordinates
    }

    /// A product in degree `K`, over a prime of one word, where setting up dot products would take longer than the work.
    fn short_product<const K: usize>(&self, a: &L::Elem, b: &L::Elem) -> L::Elem {
        let (base, a, b) = (&self.base, self.unpacked::<K>(a), self.unpacked::<K>(b));
        let coordinate = |i: usize| {
            let terms = ((i + 1).saturating_sub(K)..K.min(i + 1)).map(|j| base.mul(&a[j], &b[i - j]));
            terms.reduce(|sum, term| base.add(&sum, &term)).expect("the index is below 2K - 1")
        };
        let mut low: [_; K] = std::array::from_fn(coordinate);
        for column in 0..K - 1 {
            let high = coordinate(K + column);
            (0..K).for_each(|i| low[i] = base.add(&low[i], &base.mul(&self.overflow[i * (K - 1) + column], &high)));
        }
        self.layout.pack(&low, 1)
    }

    fn base_transforms(&self) -> &dyn Transforms<Residue<L>> {
        self.base.transforms().expect("the plan came from the prime field")
    }
}

impl<L: Layout> Arithmetic<L::Elem> for Coordinates<L> {
    fn encode(&self, a: &L::Elem) -> Integer {
        self.layout.encode(a)
    }

    fn decode(&self, code: &[u64]) -> L::Elem {
        self.layout.decode(&self.base, code)
    }

    fn accumulate(&self, out: &mut [L::Elem], values: &[L::Elem], subtract: bool) {
        let (base, mut scratch) = (&self.base, self.scratch(2 * self.k));
        let (left, right) = scratch.split_at_mut(self.k);
        for (a, b) in out.iter_mut().zip(values) {
            self.layout.unpack(a, left, 1);
            self.layout.unpack(b, right, 1);
            left.iter_mut().zip(&*right).for_each(|(x, y)| *x = if subtract { base.sub(x, y) } else { base.add(x, y) });
            *a = self.layout.pack(left, 1);
        }
    }

    fn mul(&self, a: &L::Elem, b: &L::Elem) -> L::Elem {
        match (self.k, size_of::<Residue<L>>()) {
            (2, 8) => return self.short_product::<2>(a, b),
            (3, 8) => return self.short_product::<3>(a, b),
            _ => {}
        }
        let (k, mut scratch) = (self.k, self.scratch(2 * self.k));
        let (left, right) = scratch.split_at_mut(k);
        self.layout.unpack(a, left, 1);
        self.layout.unpack(b, right, 1);
        let mut product: Scratch<L> = if k <= cutoff::overflow_dots() {
            right.reverse();
            let coordinate = |i: usize| {
                let (start, end) = ((i + 1).saturating_sub(k), k.min(i + 1));
                self.base.dot(&left[start..end], &right[k - end..k - start])
            };
            (0..2 * k - 1).map(coordinate).collect()
        } else {
            self.base.convolution(left, right, 0..2 * k - 1).into()
        };
        self.reduce(&mut product, 1);
        self.layout.pack(&product, 1)
    }

    /// Euclid's algorithm without divisions, on rows `(r, s)` with `r = s a`.
    fn inverse(&self, a: &L::Elem) -> L::Elem {
        let (base, k) = (&self.base, self.k);
        let (mut long, mut short) = ((self.modulus.clone(), self.zeros(k)), (self.zeros(k), self.zeros(k)));
        self.layout.unpack(a, &mut short.0, 1);
        short.1[0] = base.one();
        loop {
            for (r, _) in [&mut long, &mut short] {
                r.truncate(r.iter().rposition(|c| !base.is_zero(c)).map_or(0, |degree| degree + 1));
            }
            if long.0.len() < short.0.len() {
                std::mem::swap(&mut long, &mut short);
            }
            let scale = &short.0[short.0.len() - 1];
            if short.0.len() == 1 {
                base.combine(&mut short.1, &base.inverse(scale).expect("the base is a field"), []);
                return self.layout.pack(&short.1, 1);
            }
            let (shift, factor) = (long.0.len() - short.0.len(), base.neg(&long.0[long.0.len() - 1]));
            for (target, row) in [(&mut long.0, &short.0), (&mut long.1, &short.1)] {
                let (below, above) = target.split_at_mut(shift);
                base.combine(below, scale, []);
                base.combine(above, scale, [(&factor, row)]);
            }
        }
    }

    fn sum_cost(&self) -> usize {
        32 * (self.k + 3) + self.k * self.k * self.base.sum_cost()
    }

    /// One product over `F_p` gives each coordinate of a factor times each plane of its row.
    fn add_combinations(&self, out: &mut [L::Elem], factors: &[L::Elem], rows: &[&[L::Elem]], columns: usize) {
        let (base, k, inner) = (&self.base, self.k, rows.len());
        let height = out.len() / columns;
        let mut left = self.zeros(k * factors.len());
        factors.chunks(inner).zip(left.chunks_mut(k * inner)).for_each(|(row, planes)| self.spread(row, planes, inner));
        let panel = (cutoff::panel_entries() / (k * inner.max(k * height))).clamp(8, cutoff::panel_columns()) / 8 * 8;
        for start in (0..columns).step_by(panel) {
            let width = panel.min(columns - start);
            let (mut right, mut products) = (self.zeros(inner * k * width), self.zeros(height * k * k * width));
            for (row, planes) in rows.iter().zip(right.chunks_mut(k * width)) {
                self.spread(&row[start..][..width], planes, width);
            }
            base.add_matrix_product(&mut products, &left, &right, k * width);
            for (out, products) in out.chunks_mut(columns).zip(products.chunks(k * k * width)) {
                let (out, mut sums) = (&mut out[start..][..width], self.zeros((2 * k - 1) * width));
                self.spread(out, &mut sums, width);
                for (i, planes) in products.chunks(k * width).enumerate() {
                    base.add_slice(&mut sums[i * width..], planes);
                }
                self.reduce(&mut sums, width);
                out.iter_mut().enumerate().for_each(|(i, a)| *a = self.layout.pack(&sums[i..], width));
            }
        }
    }

    fn convolution(&self, a: &[L::Elem], b: &[L::Elem], window: Range<usize>) -> Vec<L::Elem> {
        let stride = 2 * self.k - 1;
        let (first, second) = (self.flatten(a, stride), (!std::ptr::eq(a, b)).then(|| self.flatten(b, stride)));
        let window = window.start * stride..window.end * stride;
        self.unflatten(self.base.convolution(&first, second.as_ref().unwrap_or(&first), window), stride)
    }

    fn transforms(&self) -> Option<&dyn Transforms<L::Elem>> {
        self.base.transforms().map(|_| self as _)
    }

    fn map_linearly(&self, elements: &[L::Elem], images: &[L::Elem]) -> Vec<L::Elem> {
        let (k, blocks) = (self.k, self.k.div_ceil(images.len()));
        let mut factors = self.flatten(elements, blocks * images.len());
        factors.resize(elements.len() * blocks * images.len(), self.base.zero());
        let mut sums = self.zeros(elements.len() * blocks * k);
        self.base.add_matrix_product(&mut sums, &factors, &self.flatten(images, k), k);
        let sum = |i: usize| self.layout.pack(&sums[(i % elements.len() * blocks + i / elements.len()) * k..], 1);
        (0..blocks * elements.len()).map(sum).collect()
    }
}

impl<L: Layout> Transforms<L::Elem> for Coordinates<L> {
    /// The stride must divide the length, so that products wrap around by whole elements.
    fn plan(&self, min_len: usize, terms: usize) -> Option<Plan> {
        let (least, min_len) = (2 * self.k - 1, min_len.max(1));
        let (power, triple) = (least.next_power_of_two(), 3 * least.div_ceil(3).next_power_of_two());
        let (len, stride) = [(power * min_len, power), (triple * min_len.next_power_of_two(), triple)]
            .map(|(len, stride)| (Plan::fitting_len(len), stride))
            .into_iter()
            .filter(|(len, stride)| len % stride == 0)
            .min()?;
        Some(self.base_transforms().plan(len, terms.saturating_mul(self.k))?.with_stride(stride))
    }

    fn cost(&self, plan: Plan) -> usize {
        self.base_transforms().cost(plan.with_stride(1)) + plan.len() * self.sum_cost() / 24
    }

    fn forward(&self, plan: Plan, coefficients: &[L::Elem]) -> Spectrum {
        let flat = self.flatten(coefficients, plan.stride());
        self.base_transforms().forward(plan.with_stride(1), &flat).with_stride(plan.stride())
    }

    fn backward(&self, product: Product, window: Range<usize>) -> Vec<L::Elem> {
        let stride = product.plan().stride();
        let flat = self.base_transforms().backward(product.with_stride(1), window.start * stride..window.end * stride);
        self.unflatten(flat, stride)
    }
}
