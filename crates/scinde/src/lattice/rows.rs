//! A matrix of doubles with aligned rows, and the loops on them, written so that they vectorise.

use std::ops::{Index, IndexMut, Range};

use crate::Integer;

/// Doubles hold every integer below this, so sums that stay below it are exact.
pub(crate) const EXACT_LIMIT: f64 = (1u64 << 53) as f64;

pub(super) const LANES: usize = 8;
type Line = [f64; LANES];

/// Rows that start on cache lines. A row, as a slice, includes its padding, which stays 0.
pub(crate) struct Rows {
    storage: Vec<f64>,
    offset: usize,
    /// An odd number of lines, so that a column spreads over the cache.
    stride: usize,
    len: usize,
    width: usize,
}

impl Rows {
    /// The first `width` columns, rounded.
    pub(super) fn from_integers(rows: &[Vec<Integer>], width: usize) -> Self {
        let mut doubles = Self::zeros(rows.len(), width);
        for (i, row) in rows.iter().enumerate() {
            doubles[i].iter_mut().zip(&row[..width]).for_each(|(double, entry)| *double = entry.to_f64());
        }
        doubles
    }

    pub(crate) fn zeros(len: usize, width: usize) -> Self {
        let stride = (width.div_ceil(LANES) | 1) * LANES;
        let storage = vec![0.0; len * stride + LANES];
        Self { offset: storage.as_ptr().align_offset(size_of::<Line>()).min(LANES), storage, stride, len, width }
    }

    pub(super) fn identity(len: usize) -> Self {
        let mut rows = Self::zeros(len, len);
        (0..len).for_each(|i| rows[i][i] = 1.0);
        rows
    }

    /// A copy with zero rows added at the top and zero columns at the right.
    pub(crate) fn enlarged(&self, rows: usize, columns: usize) -> Self {
        let mut copy = Self::zeros(self.len + rows, self.width + columns);
        (0..self.len).for_each(|i| copy[rows + i][..self.width].copy_from_slice(&self[i][..self.width]));
        copy
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Rows `earlier` and `later`, cut to the lines that hold their first `width` entries.
    #[inline(always)]
    pub(super) fn pair(&mut self, earlier: usize, later: usize, width: usize) -> (&mut [f64], &mut [f64]) {
        let (head, tail) = self.storage[self.offset..].split_at_mut(later * self.stride);
        let width = width.next_multiple_of(LANES);
        (&mut head[earlier * self.stride..][..width], &mut tail[..width])
    }

    /// The rows from `first` on.
    #[inline(always)]
    pub(super) fn starting_at(&mut self, first: usize) -> impl Iterator<Item = &mut [f64]> {
        self.storage[self.offset..][first * self.stride..self.len * self.stride].chunks_exact_mut(self.stride)
    }

    /// `row[target] -= sum factor * row[j]`, over terms `(j, factor)` with `j < target`.
    #[inline(always)]
    pub(super) fn subtract_rows(&mut self, target: usize, terms: &[(usize, f64)], width: usize) {
        let (earlier, rest) = self.storage[self.offset..].split_at_mut(target * self.stride);
        subtract_combination(&mut rest[..width.next_multiple_of(LANES)], earlier, self.stride, terms);
    }

    /// `out -= sum factor * row[j]`, over terms `(j, factor)`.
    #[inline(always)]
    pub(super) fn subtract_from(&self, out: &mut [f64], terms: &[(usize, f64)]) {
        subtract_combination(out, &self.storage[self.offset..], self.stride, terms);
    }

    /// For each strip of columns, where it starts and the band of rows outside which it is 0, if there is one.
    pub(super) fn bands(&self) -> Vec<(usize, Range<usize>)> {
        let width = self.width.next_multiple_of(LANES);
        let band = |start: usize| {
            let is_used = |j: &usize| self[*j][start..width.min(start + 2 * LANES)].iter().any(|&entry| entry != 0.0);
            Some((start, (0..self.len).find(is_used)?..(0..self.len).rfind(is_used)? + 1))
        };
        (0..width).step_by(2 * LANES).filter_map(band).collect()
    }

    /// Adds row `first + i` of `a b` to row `targets[i] + offset`, given the bands of `b`.
    #[inline(always)]
    pub(super) fn add_product(
        &mut self,
        (targets, offset): (&[usize], usize),
        (a, first): (&Self, usize),
        (b, bands): (&Self, &[(usize, Range<usize>)]),
    ) {
        for (targets, first) in targets.chunks(4).zip((first..).step_by(4)) {
            let last = first + targets.len() - 1;
            for (start, band) in bands {
                let mut factors: [&[f64]; 4] = [&[]; 4];
                for (i, row) in (first..).zip(&mut factors) {
                    *row = &a[i.min(last)][band.clone()];
                }
                let rows = (&b.storage[b.offset + band.start * b.stride..], b.stride);
                if start + LANES < b.width {
                    self.add_tile::<{ 2 * LANES }>(targets, offset, factors, rows, *start);
                } else {
                    self.add_tile::<LANES>(targets, offset, factors, rows, *start);
                }
            }
        }
    }

    /// Four rows of `N` sums stay in registers while the rows of the right factor stream past.
    #[inline(always)]
    fn add_tile<const N: usize>(
        &mut self,
        targets: &[usize],
        offset: usize,
        a: [&[f64]; 4],
        (rows, stride): (&[f64], usize),
        start: usize,
    ) {
        #[inline(always)]
        fn add<const N: usize>(sums: &mut [f64; N], factor: f64, row: &[f64; N]) {
            for i in 0..N {
                sums[i] += factor * row[i];
            }
        }
        let [mut first, mut second, mut third, mut fourth] = [[0.0; N]; 4];
        for j in 0..a[0].len() {
            let row = rows[j * stride + start..].first_chunk().expect("the tile lies within the rows");
            add(&mut first, a[0][j], row);
            add(&mut second, a[1][j], row);
            add(&mut third, a[2][j], row);
            add(&mut fourth, a[3][j], row);
        }
        for (target, sums) in targets.iter().zip(&[first, second, third, fourth]) {
            add(self[target + offset][start..].first_chunk_mut().expect("the tile lies within the rows"), 1.0, sums);
        }
    }
}

impl Index<usize> for Rows {
    type Output = [f64];

    #[inline(always)]
    fn index(&self, row: usize) -> &[f64] {
        &self.storage[self.offset + row * self.stride..][..self.width.next_multiple_of(LANES)]
    }
}

impl IndexMut<usize> for Rows {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.storage[self.offset + row * self.stride..][..self.width.next_multiple_of(LANES)]
    }
}

#[inline(always)]
fn subtract_combination(out: &mut [f64], rows: &[f64], stride: usize, terms: &[(usize, f64)]) {
    /// Whole blocks of `N` entries stay in registers while the rows stream past; returns where they end.
    #[inline(always)]
    fn blocks<const N: usize>(
        out: &mut [f64],
        mut start: usize,
        rows: &[f64],
        stride: usize,
        terms: &[(usize, f64)],
    ) -> usize {
        for block in out[start..].as_chunks_mut::<N>().0 {
            let mut sum = *block;
            for &(row, factor) in terms {
                let row = &rows[row * stride + start..][..N];
                (0..N).for_each(|i| sum[i] -= factor * row[i]);
            }
            (*block, start) = (sum, start + N);
        }
        start
    }
    let done = blocks::<{ 4 * LANES }>(out, 0, rows, stride, terms);
    let done = blocks::<{ 2 * LANES }>(out, done, rows, stride, terms);
    blocks::<LANES>(out, done, rows, stride, terms);
}

/// `a -= factor b`.
#[inline(always)]
pub(super) fn subtract_multiple(a: &mut [f64], factor: f64, b: &[f64]) {
    for (a, b) in a.as_chunks_mut::<LANES>().0.iter_mut().zip(b.as_chunks::<LANES>().0) {
        *a = opaque(std::array::from_fn(|i| a[i] - factor * b[i]));
    }
}

/// `(a, b) -> (b - factor a, a)`.
#[inline(always)]
pub(super) fn subtract_and_swap(a: &mut [f64], b: &mut [f64], factor: f64) {
    for (a, b) in a.as_chunks_mut::<LANES>().0.iter_mut().zip(b.as_chunks_mut::<LANES>().0) {
        (*a, *b) = (opaque(std::array::from_fn(|i| b[i] - factor * a[i])), *a);
    }
}

#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sums = [0.0; LANES];
    for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        sums = opaque(std::array::from_fn(|i| sums[i] + a[i] * b[i]));
    }
    let halves: [f64; 4] = std::array::from_fn(|i| sums[i] + sums[i + 4]);
    (halves[0] + halves[2]) + (halves[1] + halves[3])
}

/// The largest magnitude of an entry.
#[inline(always)]
pub(crate) fn height(a: &[f64]) -> f64 {
    f64::from_bits(a.iter().map(|entry| entry.abs().to_bits()).max().unwrap_or(0))
}

/// Keeps the compiler from vectorising across lines, with gathers, a loop whose lines are already vectors.
#[inline(always)]
fn opaque(line: Line) -> Line {
    std::hint::black_box(());
    line
}
