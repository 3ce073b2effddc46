//! Dot products, convolutions and matrix products over any [`Accumulator`].
//!
//! All are schoolbook methods, with one multiply-add a term: `n` for a dot product, about `m n` for a convolution and
//! `l m n` for a product of matrices. The last two work on tiles of the result whose sums stay in registers.

use std::mem::MaybeUninit;

use super::accumulator::Accumulator;
use crate::{Modulus, cutoff};

/// `out[r][c] += sum_i a[r][i] b[i][c]` for `i < inner`, where rows of `b` may overlap or run backwards.
#[derive(Clone, Copy)]
struct Tile {
    out: *mut u64,
    out_stride: usize,
    a: *const u64,
    a_stride: usize,
    b: *const u64,
    b_stride: isize,
    inner: usize,
    /// How far from each row of `b` lies a line that a later tile will need.
    ahead: usize,
}

impl Tile {
    /// Does `ROWS` rows and `VECTORS` vectors of columns, the last of which has `last` lanes, in registers.
    ///
    /// # Safety
    /// Every entry of that shape must be valid, and `last` must not be 0.
    #[inline(always)]
    #[allow(clippy::needless_range_loop)] // Plain counted loops unroll into registers.
    unsafe fn run<A: Accumulator, const ROWS: usize, const VECTORS: usize>(self, lanes: A, last: usize) {
        let count = |vector: usize| if vector + 1 < VECTORS { A::WIDTH } else { last };
        let (zero, mut done) = (lanes.splat(0), 0);
        while done < self.inner {
            let end = self.inner.min(done + lanes.capacity());
            // SAFETY: every address is that of an entry of the shape.
            unsafe {
                let mut sums = [[lanes.start(zero); VECTORS]; ROWS];
                for r in 0..ROWS {
                    for v in 0..VECTORS {
                        sums[r][v] =
                            lanes.start(lanes.load(self.out.add(r * self.out_stride + v * A::WIDTH), count(v)));
                    }
                }
                for i in done..end {
                    let mut b = [zero; VECTORS];
                    for v in 0..VECTORS {
                        b[v] = lanes.load(self.b.offset(i as isize * self.b_stride).add(v * A::WIDTH), count(v));
                    }
                    if ROWS > 1 {
                        prefetch(self.b.offset(i as isize * self.b_stride).wrapping_add(self.ahead));
                    }
                    for r in 0..ROWS {
                        let a = lanes.splat(*self.a.add(r * self.a_stride + i));
                        for v in 0..VECTORS {
                            sums[r][v] = lanes.add_product(sums[r][v], a, b[v]);
                        }
                    }
                }
                for r in 0..ROWS {
                    for v in 0..VECTORS {
                        lanes.store(sums[r][v], self.out.add(r * self.out_stride + v * A::WIDTH), count(v));
                    }
                }
            }
            done = end;
        }
    }

    /// Does one row of `1..=ROW_VECTORS * WIDTH` columns.
    ///
    /// # Safety
    /// Every entry of that shape must be valid.
    #[inline(always)]
    unsafe fn row<A: Accumulator>(self, lanes: A, columns: usize) {
        let last = (columns - 1) % A::WIDTH + 1;
        // SAFETY: the vectors cover exactly the columns.
        unsafe {
            match columns.div_ceil(A::WIDTH) {
                1 => self.run::<A, 1, 1>(lanes, last),
                2 => self.run::<A, 1, 2>(lanes, last),
                3 => self.run::<A, 1, 3>(lanes, last),
                _ => self.run::<A, 1, ROW_VECTORS>(lanes, last),
            }
        }
    }
}

const ROW_VECTORS: usize = 4;

/// Asks for a line of memory, at any address.
#[inline(always)]
pub(super) fn prefetch(_line: *const u64) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing, and every such processor has it.
    unsafe {
        std::arch::x86_64::_mm_prefetch(_line.cast(), std::arch::x86_64::_MM_HINT_T1)
    }
}

/// `out += a b` for row-major matrices whose shapes the caller has checked.
#[inline(always)]
pub(super) fn add_matrix_product<A: Accumulator>(lanes: A, out: &mut [u64], a: &[u64], b: &[u64], columns: usize) {
    let (rows, inner) = (out.len() / columns, b.len() / columns);
    assert!(out.len() == rows * columns && b.len() == inner * columns && a.len() == rows * inner);
    let (out, a, b) = (out.as_mut_ptr(), a.as_ptr(), b.as_ptr());
    // SAFETY: each tile lies within the three shapes asserted above.
    unsafe {
        let tile = |row: usize, column: usize, first: usize, depth: usize| Tile {
            out: out.add(row * columns + column),
            out_stride: columns,
            a: a.add(row * inner + first),
            a_stride: inner,
            b: b.add(first * columns + column),
            b_stride: columns as isize,
            inner: depth,
            // The tiles of one strip of columns fetch the next, a line each.
            ahead: A::COLUMNS * A::WIDTH + (2 * row).min(A::COLUMNS * A::WIDTH) + 7,
        };
        let width = if rows < 4 { ROW_VECTORS } else { A::COLUMNS } * A::WIDTH;
        let panel = cutoff::panel_rows();
        for first in (0..inner).step_by(panel) {
            let depth = panel.min(inner - first);
            for column in (0..columns).step_by(width) {
                let width = width.min(columns - column);
                let blocked = if width == A::COLUMNS * A::WIDTH { rows / 4 * 4 } else { 0 };
                for row in (0..blocked).step_by(4) {
                    let tile = tile(row, column, first, depth);
                    match A::COLUMNS {
                        1 => tile.run::<A, 4, 1>(lanes, A::WIDTH),
                        2 => tile.run::<A, 4, 2>(lanes, A::WIDTH),
                        3 => tile.run::<A, 4, 3>(lanes, A::WIDTH),
                        _ => tile.run::<A, 4, 4>(lanes, A::WIDTH),
                    }
                }
                for row in blocked..rows {
                    tile(row, column, first, depth).row(lanes, width);
                }
            }
        }
    }
}

/// `out[k] += sum_i a[i] b[first + k - i]`.
#[inline(always)]
pub(super) fn add_convolution<A: Accumulator>(lanes: A, out: &mut [u64], a: &[u64], b: &[u64], first: usize) {
    const CHUNK: usize = 1024;
    let width = ROW_VECTORS * A::WIDTH;
    // A chunk of `b` between zeros, so that a tile may slide over both of its ends.
    let mut padded = [MaybeUninit::<u64>::uninit(); CHUNK + 2 * ROW_VECTORS * 8];
    for (chunk, offset) in b.chunks(CHUNK).zip((0..).step_by(CHUNK)) {
        padded[..width].fill(MaybeUninit::new(0));
        padded[width + chunk.len()..][..width].fill(MaybeUninit::new(0));
        padded[width..].iter_mut().zip(chunk).for_each(|(slot, &value)| _ = slot.write(value));
        let end = (first + out.len()).min(offset + chunk.len() + a.len() - 1);
        for k in (first.max(offset)..end).step_by(width) {
            let (columns, degree) = (width.min(end - k), k - offset);
            let (low, high) = ((degree + 1).saturating_sub(chunk.len()), a.len().min(degree + columns));
            // SAFETY: for `low <= i < high` and `c < columns`, `degree + c - i` lies in `-width..chunk.len() + width`.
            unsafe {
                let (out, b) = (out.as_mut_ptr().add(k - first), padded.as_ptr().add(width + degree - low).cast());
                let a = a.as_ptr().add(low);
                Tile { out, out_stride: 0, a, a_stride: 0, b, b_stride: -1, inner: high - low, ahead: 0 }
                    .row(lanes, columns);
            }
        }
    }
}

/// `out = scale out + sum_j factor_j row_j`, for rows at least as long as `out`.
#[inline(always)]
#[allow(clippy::needless_range_loop)] // Plain counted loops unroll into registers.
pub(super) fn combine<A: Accumulator, const N: usize>(
    lanes: A,
    out: &mut [u64],
    scale: u64,
    terms: [(u64, &[u64]); N],
) {
    assert!(terms.iter().all(|(_, row)| row.len() >= out.len()));
    let (zero, scale, len, out) = (lanes.splat(0), lanes.splat(scale), out.len(), out.as_mut_ptr());
    let (mut factors, mut rows) = ([zero; N], [std::ptr::null(); N]);
    for j in 0..N {
        (factors[j], rows[j]) = (lanes.splat(terms[j].0), terms[j].1.as_ptr());
    }
    macro_rules! vector {
        ($start:expr, $count:expr) => {
            // SAFETY: so many words remain in `out` and in each row.
            unsafe {
                let mut sum = lanes.add_product(lanes.start(zero), scale, lanes.load(out.add($start), $count));
                for j in 0..N {
                    sum = lanes.add_product(sum, factors[j], lanes.load(rows[j].add($start), $count));
                }
                lanes.store_few(sum, out.add($start), $count);
            }
        };
    }
    for index in 0..len / A::WIDTH {
        vector!(index * A::WIDTH, A::WIDTH);
    }
    if !len.is_multiple_of(A::WIDTH) {
        vector!(len - len % A::WIDTH, len % A::WIDTH);
    }
}

/// `out[k] = constant + sum_j a_j[k] b_j[k]`.
#[inline(always)]
pub(super) fn pointwise<A: Accumulator, const N: usize>(
    lanes: A,
    out: &mut [u64],
    constant: u64,
    terms: [(&[u64], &[u64]); N],
) {
    assert!(terms.iter().all(|(a, b)| a.len().min(b.len()) >= out.len()));
    let constant = lanes.start(lanes.splat(constant));
    for start in (0..out.len()).step_by(A::WIDTH) {
        let (mut sum, count) = (constant, out.len() - start);
        // SAFETY: `count` words remain in `out` and in each operand.
        unsafe {
            for (a, b) in terms {
                let (a, b) = (lanes.load(a.as_ptr().add(start), count), lanes.load(b.as_ptr().add(start), count));
                sum = lanes.add_product(sum, a, b);
            }
            lanes.store_few(sum, out.as_mut_ptr().add(start), count);
        }
    }
}

#[inline(always)]
pub(super) fn dot<A: Accumulator>(lanes: A, modulus: &Modulus, a: &[u64], b: &[u64]) -> u64 {
    assert_eq!(a.len(), b.len());
    let (mut total, block) = (0, lanes.capacity() * A::WIDTH);
    for (a, b) in a.chunks(block).zip(b.chunks(block)) {
        let (mut sum, mut residues) = (lanes.start(lanes.splat(0)), [0; 8]);
        for (a, b) in a.chunks(A::WIDTH).zip(b.chunks(A::WIDTH)) {
            // SAFETY: the chunks have equal lengths.
            sum = unsafe { lanes.add_product(sum, lanes.load(a.as_ptr(), a.len()), lanes.load(b.as_ptr(), a.len())) };
        }
        // SAFETY: no vector has more than eight lanes.
        unsafe { lanes.store(sum, residues.as_mut_ptr(), A::WIDTH) };
        total = residues[..A::WIDTH].iter().fold(total, |total, &residue| modulus.add(total, residue));
    }
    total
}
