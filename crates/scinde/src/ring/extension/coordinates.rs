//! Any extension field, through the bulk operations of its prime field.
//!
//! Polynomial products are Kronecker substitutions. In a low degree everything else works on *planes*: `n` elements as
//! `k` rows of `n` coordinates, so that the vectors run along the elements. In a high one they run along the
//! coordinates.
//!
//! In degree `k`, a product of elements or an inverse takes O(k^2) operations of the prime field, and a product of
//! polynomials of length `n` is one of length `n (2k - 1)` there, followed by the reductions.

use std::ops::Range;

use scinde_kernels::{Plan, Product, Spectrum};
use smallvec::SmallVec;

use super::Arithmetic;
use super::layout::{Layout, Residue};
use crate::ring::{Transforms, cheaper_transform, fold, sum_of_products, zeros};
use crate::{Integer, Ring, cutoff};

pub(super) struct Coordinates<L: Layout> {
    pub base: L::Base,
    pub layout: L,
    pub k: usize,
    pub modulus: Vec<Residue<L>>,
    reduction: Reduction<Residue<L>>,
}

enum Reduction<Residue> {
    /// `a^k` to `a^(2k - 2)`, as planes and as rows.
    Table { planes: Vec<Residue>, rows: Vec<Residue> },
    /// Barrett's, by the quotient of `a^(2k - 2)` by the modulus.
    Reciprocal(Vec<Residue>),
    /// The spectra of that quotient, at a length of at least `2k`, and of the modulus, at half that length.
    Transform { reciprocal: Spectrum, modulus: Spectrum },
}

impl<Residue: Clone> Reduction<Residue> {
    fn new<R: Ring<Elem = Residue>>(base: &R, modulus: &[Residue]) -> Self {
        let k = modulus.len() - 1;
        let transform = cheaper_transform(base, k, 2 * k, cutoff::overflow_transforms(), k * k)
            .and_then(|(transforms, short)| Some((transforms, short, short.doubled()?)))
            .filter(|_| k > cutoff::overflow_planes().max(3));
        if transform.is_none() && k <= cutoff::overflow_table() {
            let (mut power, mut rows) = (zeros(base, k), Vec::with_capacity(k * (k - 1)));
            power[k - 1] = base.one();
            for _ in 1..k {
                power.insert(0, base.zero());
                let lead = base.neg(&power.remove(k));
                base.combine(&mut power, &base.one(), [(&lead, modulus)]);
                rows.extend_from_slice(&power);
            }
            let planes = (0..rows.len()).map(|i| rows[i % (k - 1) * k + i / (k - 1)].clone()).collect();
            return Self::Table { planes, rows };
        }
        let mut reciprocal = vec![base.one()];
        for i in 1..k - 1 {
            reciprocal.push(base.neg(&base.dot(&reciprocal, &modulus[k - i..k])));
        }
        reciprocal.reverse();
        match transform {
            Some((transforms, short, long)) => Self::Transform {
                reciprocal: transforms.forward(long, &reciprocal),
                modulus: transforms.forward(short, &fold(base, modulus, short.len())),
            },
            None => Self::Reciprocal(reciprocal),
        }
    }
}

type Scratch<L> = SmallVec<[Residue<L>; 32]>;

impl<L: Layout> Coordinates<L> {
    pub(super) fn new(base: L::Base, layout: L, modulus: Vec<Residue<L>>) -> Self {
        Self { reduction: Reduction::new(&base, &modulus), k: modulus.len() - 1, base, layout, modulus }
    }

    /// The planes of the table, in a degree so low that vectors run along the elements.
    fn short_table(&self) -> Option<&[Residue<L>]> {
        match &self.reduction {
            Reduction::Table { planes, .. } if self.k <= cutoff::overflow_planes() => Some(planes),
            _ => None,
        }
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
        let (base, k, count) = (&self.base, self.k, flat.len() / stride);
        let mut elements = Vec::with_capacity(count);
        for panel in flat.chunks_mut(stride * cutoff::panel_columns()) {
            let count = panel.len() / stride;
            match &self.reduction {
                Reduction::Table { planes: table, .. }
                    if k == 1 || k <= cutoff::overflow_planes() || count >= 4 * k =>
                {
                    let mut planes = Vec::with_capacity((2 * k - 1) * count);
                    for row in 0..2 * k - 1 {
                        let coordinates = panel.chunks_exact_mut(stride);
                        planes.extend(coordinates.map(|slot| std::mem::replace(&mut slot[row], base.zero())));
                    }
                    let (low, high) = planes.split_at_mut(k * count);
                    base.add_matrix_product(low, table, high, count);
                    elements.extend((0..count).map(|i| self.layout.pack(&planes[i..], count)));
                }
                Reduction::Table { rows, .. } => {
                    let [mut low, mut high] = [k, k - 1].map(|len| Vec::with_capacity(len * count));
                    for slot in panel.chunks_exact(stride) {
                        low.extend_from_slice(&slot[..k]);
                        high.extend_from_slice(&slot[k..2 * k - 1]);
                    }
                    base.add_matrix_product(&mut low, &high, rows, k);
                    elements.extend(low.chunks_exact(k).map(|row| self.layout.pack(row, 1)));
                }
                _ => elements.extend(panel.chunks_exact_mut(stride).map(|slot| self.reduced(&mut slot[..2 * k - 1]))),
            }
        }
        elements
    }

    /// The element with these `2k - 1` coordinates.
    fn reduced(&self, product: &mut [Residue<L>]) -> L::Elem {
        let (base, k) = (&self.base, self.k);
        let (low, high) = product.split_at_mut(k);
        match &self.reduction {
            Reduction::Table { rows, .. } => base.add_matrix_product(low, high, rows, k),
            Reduction::Reciprocal(reciprocal) => {
                let quotient = base.convolution(high, reciprocal, k - 2..2 * k - 3);
                base.sub_slice(low, &base.convolution(&quotient, &self.modulus, 0..k));
            }
            Reduction::Transform { reciprocal, modulus } => {
                let transforms = self.base_transforms();
                let top = transforms.forward(reciprocal.plan(), high);
                let quotient = transforms.backward(Product::new(&top, reciprocal), k - 2..2 * k - 3);
                let multiple = Product::new(&transforms.forward(modulus.plan(), &quotient), modulus);
                base.add_slice(low, high.get(modulus.plan().len() - k..).unwrap_or_default());
                base.sub_slice(low, &transforms.backward(multiple, 0..k));
            }
        }
        self.layout.pack(low, 1)
    }

    /// [`Arithmetic::add_combinations`] by a convolution for each product, which in a high degree shares its
    /// transforms.
    fn add_convolutions(&self, out: &mut [L::Elem], factors: &[L::Elem], rows: &[&[L::Elem]], columns: usize) {
        let (base, k, inner) = (&self.base, self.k, rows.len());
        let (stride, products) = (2 * k - 1, out.len() * inner);
        let count = factors.len() + inner * columns + out.len() + products / 4;
        let transform = cheaper_transform(base, stride, k * inner, count, products.saturating_mul(k * k));
        let spectra = |flat: &[Residue<L>]| -> Vec<Spectrum> {
            transform
                .map_or(Vec::new(), |(transforms, plan)| flat.chunks(k).map(|a| transforms.forward(plan, a)).collect())
        };
        let (left, mut right) = (self.flatten(factors, k), self.zeros(k * inner));
        let (left_spectra, height) = (spectra(&left), out.len() / columns);
        let panel = cutoff::panel_columns().div_ceil(height);
        for start in (0..columns).step_by(panel) {
            let width = panel.min(columns - start);
            let mut sums = self.zeros(width * height * stride);
            for (column, sums) in (start..).zip(sums.chunks_mut(height * stride)) {
                rows.iter().zip(right.chunks_mut(k)).for_each(|(row, slot)| self.layout.unpack(&row[column], slot, 1));
                let right_spectra = spectra(&right);
                for (row, sum) in sums.chunks_mut(stride).enumerate() {
                    self.layout.unpack(&out[row * columns + column], sum, 1);
                    if let Some((transforms, _)) = transform {
                        let terms = left_spectra[row * inner..].iter().zip(&right_spectra);
                        base.add_slice(sum, &sum_of_products(transforms, terms, stride));
                    } else {
                        let terms = left[row * inner * k..].chunks(k).zip(right.chunks(k));
                        terms.for_each(|(a, b)| base.add_convolution(sum, a, b, 0));
                    }
                }
            }
            for (i, sum) in self.unflatten(sums, stride).into_iter().enumerate() {
                out[i % height * columns + start + i / height] = sum;
            }
        }
    }

    fn unpacked<const K: usize>(&self, a: &L::Elem) -> [Residue<L>; K] {
        let mut coordinates = std::array::from_fn(|_| self.base.zero());
        self.layout.unpack(a, &mut coordinates, 1);
        coordinates
    }

    /// A product in degree `K`, over a prime of one word, where setting up dot products would take longer than the
    /// work.
    fn short_product<const K: usize>(&self, table: &[Residue<L>], a: &L::Elem, b: &L::Elem) -> L::Elem {
        let (base, a, b) = (&self.base, self.unpacked::<K>(a), self.unpacked::<K>(b));
        let coordinate = |i: usize| {
            let terms = ((i + 1).saturating_sub(K)..K.min(i + 1)).map(|j| base.mul(&a[j], &b[i - j]));
            terms.reduce(|sum, term| base.add(&sum, &term)).expect("the index is below 2K - 1")
        };
        let mut low: [_; K] = std::array::from_fn(coordinate);
        for column in 0..K - 1 {
            let high = coordinate(K + column);
            (0..K).for_each(|i| low[i] = base.add(&low[i], &base.mul(&table[i * (K - 1) + column], &high)));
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
        if self.layout.accumulate(&self.base, out, values, subtract) {
            return;
        }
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
        match (self.short_table(), self.k) {
            (Some(table), 2) if L::Base::IS_WORD => return self.short_product::<2>(table, a, b),
            (Some(table), 3) if L::Base::IS_WORD => return self.short_product::<3>(table, a, b),
            _ => {}
        }
        let (base, k, mut scratch) = (&self.base, self.k, self.scratch(4 * self.k - 1));
        let (factors, product) = scratch.split_at_mut(2 * k);
        let (left, right) = factors.split_at_mut(k);
        self.layout.unpack(a, left, 1);
        self.layout.unpack(b, right, 1);
        // Constants and powers of the generator are common, in what is read.
        let [left, right] =
            [&*left, right].map(|a| &a[..a.iter().rposition(|c| !base.is_zero(c)).map_or(1, |top| top + 1)]);
        let len = left.len() + right.len() - 1;
        if L::Base::IS_WORD && matches!(self.reduction, Reduction::Table { .. }) {
            base.add_convolution(&mut product[..len], left, right, 0);
        } else {
            let coordinates = base.convolution(left, if std::ptr::eq(a, b) { left } else { right }, 0..len);
            product.iter_mut().zip(coordinates).for_each(|(slot, c)| *slot = c);
        }
        if len > k { self.reduced(product) } else { self.layout.pack(product, 1) }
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
        let table = match &self.reduction {
            Reduction::Table { planes, .. } if k <= cutoff::planes_degree(inner, columns) => planes,
            _ => return self.add_convolutions(out, factors, rows, columns),
        };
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
                let (low, high) = sums.split_at_mut(k * width);
                base.add_matrix_product(low, table, high, width);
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
