//! The transform modulo one prime, over any [`Lanes`].
//!
//! The forward transform takes coefficients in order to values in a scrambled order. The backward one is its transpose,
//! which needs no second table and leaves `len` times coefficient `i` at index `-i mod len`.
//!
//! The butterflies are Cooley and Tukey's, two layers at a time and depth first, with residues reduced lazily as in
//! Harvey's. A factor 3 is split off by Good's mapping. Length `n` takes about `(n / 2) log2 n` modular products.

use super::lanes::{Lanes, Table};
use super::primes::{CUBE_RUN, Prime};
use crate::cutoff;

/// Cooley and Tukey's butterfly on loose residues, or its transpose on tight ones. Lanes that are [`Lanes::ROOMY`]
/// reduce only if it `must`.
#[inline(always)]
fn butterfly<L: Lanes, const FORWARD: bool>(
    lanes: L,
    x: L::Vector,
    y: L::Vector,
    w: L::Twiddle,
    must: bool,
) -> (L::Vector, L::Vector) {
    let reduces = must || !L::ROOMY;
    if FORWARD {
        let (x, y) = (if reduces { lanes.tighten(x) } else { x }, lanes.rotate(y, w));
        (lanes.add(x, y), lanes.sub(x, y))
    } else {
        let sum = lanes.add(x, y);
        (if reduces { lanes.tighten(sum) } else { sum }, lanes.rotate(lanes.sub(x, y), w))
    }
}

/// One layer on each block of `size` vectors.
#[inline(always)]
fn radix_two<L: Lanes, const FORWARD: bool>(lanes: L, table: &Table, data: &mut [L::Vector], size: usize) {
    for (index, block) in data.chunks_exact_mut(size).enumerate() {
        let (w, (low, high)) = (lanes.twiddle::<1>(table, index), block.split_at_mut(size / 2));
        for (x, y) in low.iter_mut().zip(high) {
            (*x, *y) = butterfly::<L, FORWARD>(lanes, *x, *y, w, true);
        }
    }
}

/// Two layers on each block of `size` vectors, the first of which is block `first` of its layer.
///
/// Roomy values stay below `2.13 q` forward, as `b = 1/2 + (1/2 + b/8) + (1/2 + (b + 1/2 + b/8) / 8)` shows, and below
/// `q` backward.
#[inline(always)]
fn radix_four<L: Lanes, const FORWARD: bool>(
    lanes: L,
    table: &Table,
    data: &mut [L::Vector],
    size: usize,
    first: usize,
) {
    for (block, index) in data.chunks_exact_mut(size).zip(first..) {
        let outer = lanes.twiddle::<1>(table, index);
        let (left, right) = (lanes.twiddle::<1>(table, 2 * index), lanes.twiddle::<1>(table, 2 * index + 1));
        let (low, high) = block.split_at_mut(size / 2);
        let ((first, second), (third, fourth)) = (low.split_at_mut(size / 4), high.split_at_mut(size / 4));
        for (((a, b), c), d) in first.iter_mut().zip(second).zip(third).zip(fourth) {
            let (mut w, mut x, mut y, mut z) = (*a, *b, *c, *d);
            if FORWARD {
                (w, y) = butterfly::<L, true>(lanes, w, y, outer, true);
                (x, z) = butterfly::<L, true>(lanes, x, z, outer, false);
            }
            (w, x) = butterfly::<L, FORWARD>(lanes, w, x, left, false);
            (y, z) = butterfly::<L, FORWARD>(lanes, y, z, right, false);
            if !FORWARD {
                (w, y) = butterfly::<L, false>(lanes, w, y, outer, true);
                (x, z) = butterfly::<L, false>(lanes, x, z, outer, true);
            }
            (*a, *b, *c, *d) = (w, x, y, z);
        }
    }
}

/// The layer at which each pair of vectors holds `N` blocks. Zipping the pair before each layer puts the first halves
/// of its blocks in one vector and the second halves in the other, with block `j` in the lanes congruent to `j`.
///
/// Roomy lanes have three such layers, which forward take `2.13 q` to `2.9 q`, `3.8 q` and `4.8 q`.
#[inline(always)]
fn pair_layer<L: Lanes, const FORWARD: bool, const N: usize>(
    lanes: L,
    table: &Table,
    pairs: &mut [[L::Vector; 2]],
    first: usize,
) {
    if N > L::WIDTH {
        return;
    }
    for (pair, index) in pairs.iter_mut().zip(first..) {
        let [mut x, mut y] = *pair;
        if FORWARD && N > 1 {
            (x, y) = lanes.zip(x, y);
        }
        (x, y) = butterfly::<L, FORWARD>(lanes, x, y, lanes.twiddle::<N>(table, N * index), !FORWARD && N < L::WIDTH);
        if FORWARD && N == L::WIDTH {
            (x, y) = (lanes.tighten(x), lanes.tighten(y));
        }
        if !FORWARD && N > 1 {
            (x, y) = lanes.unzip(x, y);
        }
        *pair = [x, y];
    }
}

/// All the layers within pairs of vectors, `GROUP` pairs at a time to hide latency.
#[inline(always)]
fn pair_layers<L: Lanes, const FORWARD: bool, const GROUP: usize>(
    lanes: L,
    table: &Table,
    data: &mut [L::Vector],
    first: usize,
) {
    let groups = data.as_chunks_mut::<2>().0.as_chunks_mut::<GROUP>().0;
    for (group, first) in groups.iter_mut().zip((first..).step_by(GROUP)) {
        let mut pairs = *group;
        macro_rules! layers {
            ($($blocks:literal)*) => {{ $(pair_layer::<L, FORWARD, $blocks>(lanes, table, &mut pairs, first);)* }};
        }
        if FORWARD {
            layers!(1 2 4 8 16)
        } else {
            layers!(16 8 4 2 1)
        }
        *group = pairs;
    }
}

#[inline(always)]
fn last_layers<L: Lanes, const FORWARD: bool>(lanes: L, table: &Table, data: &mut [L::Vector], first: usize) {
    if data.len() >= 8 {
        pair_layers::<L, FORWARD, 4>(lanes, table, data, first);
    } else {
        pair_layers::<L, FORWARD, 1>(lanes, table, data, first);
    }
}

/// A transform of a power of two of vectors, whose layers above blocks of `size` vectors are already done.
#[inline(always)]
fn forward_power_of_two<L: Lanes>(lanes: L, table: &Table, data: &mut [L::Vector], mut size: usize) {
    if size.ilog2().is_multiple_of(2) {
        radix_two::<L, true>(lanes, table, data, size);
        size /= 2;
    }
    // Depth first: before each leaf come the blocks that start with it.
    let leaf = data.len().min(cutoff::leaf_vectors().next_power_of_two());
    for start in (0..data.len()).step_by(leaf) {
        let mut block = size;
        while block > 2 {
            if start & (block - 1) == 0 {
                radix_four::<L, true>(
                    lanes,
                    table,
                    &mut data[start..][..block.max(leaf)],
                    block,
                    start >> block.ilog2(),
                );
            }
            block /= 4;
        }
        last_layers::<L, true>(lanes, table, &mut data[start..][..leaf], start / 2);
    }
}

#[inline(always)]
fn backward_power_of_two<L: Lanes>(lanes: L, table: &Table, data: &mut [L::Vector]) {
    let (len, leaf) = (data.len(), data.len().min(cutoff::leaf_vectors().next_power_of_two()));
    for start in (0..len).step_by(leaf) {
        last_layers::<L, false>(lanes, table, &mut data[start..][..leaf], start / 2);
        let (end, mut block) = (start + leaf, 8);
        while block <= len && end & (block - 1) == 0 {
            let start = end - block.max(leaf);
            radix_four::<L, false>(lanes, table, &mut data[start..end], block, start >> block.ilog2());
            block *= 4;
        }
    }
    if len.ilog2().is_multiple_of(2) {
        radix_two::<L, false>(lanes, table, data, len);
    }
}

/// The cube roots of unity for the lanes of vector `index`, from the run of the table that starts at `run`.
#[inline(always)]
fn twist<L: Lanes>(lanes: L, table: &Table, run: usize, index: usize) -> L::Twiddle {
    let start = run + index * L::WIDTH % 3;
    match L::WIDTH {
        1 => lanes.twiddle::<1>(table, start),
        4 => lanes.twiddle::<4>(table, start),
        8 => lanes.twiddle::<8>(table, start),
        _ => lanes.twiddle::<16>(table, start),
    }
}

/// Splits `3m` coefficients `a_i` into three rows, `sum a_i w^(r i) y^i mod y^m - 1` for `r < 3`; or the transpose.
/// As `m` is prime to 3, these are the residues modulo the three factors of `x^(3m) - 1`, with `x = w^r y`.
#[inline(always)]
fn radix_three<L: Lanes, const FORWARD: bool>(lanes: L, roots: &Table, data: &mut [L::Vector]) {
    let third = data.len() / 3;
    let root = lanes.twiddle::<1>(roots, third * L::WIDTH % 3);
    let (first, rest) = data.split_at_mut(third);
    let (second, last) = rest.split_at_mut(third);
    for phase in 0..3.min(third) {
        let (once, twice) = (twist(lanes, roots, 0, phase), twist(lanes, roots, CUBE_RUN, phase));
        for i in (phase..third).step_by(3) {
            let (a, b, c) = if FORWARD {
                (lanes.tighten(first[i]), lanes.tighten(second[i]), lanes.tighten(last[i]))
            } else {
                (first[i], lanes.rotate(second[i], once), lanes.rotate(last[i], twice))
            };
            let shared = lanes.rotate(lanes.sub(b, c), root);
            let x = lanes.add(a, lanes.tighten(lanes.add(b, c)));
            let y = lanes.add(lanes.tighten(lanes.sub(a, c)), shared);
            let z = lanes.sub(lanes.tighten(lanes.sub(a, b)), shared);
            (first[i], second[i], last[i]) = if FORWARD {
                (x, lanes.rotate(y, once), lanes.rotate(z, twice))
            } else {
                (lanes.tighten(x), lanes.tighten(y), lanes.tighten(z))
            };
        }
    }
}

/// From plain integers in the first `live` vectors, with the rest taken as zero, to tight values.
#[inline(always)]
pub(super) fn forward<L: Lanes>(lanes: L, prime: &Prime, data: &mut [L::Vector], live: usize) {
    let (len, piece) = (data.len(), 1 << data.len().trailing_zeros());
    for vector in &mut data[..live] {
        *vector = lanes.import(*vector);
    }
    let mut size = piece;
    if piece < len {
        data[live..].fill(lanes.splat(0));
        radix_three::<L, true>(lanes, &prime.constants(L::ENCODING).cube_roots, data);
    } else {
        // A layer whose upper halves are zero only copies.
        size = live.next_power_of_two().max(2);
        data[live..size].fill(lanes.splat(0));
        (size..len).step_by(size).for_each(|start| data.copy_within(..size, start));
    }
    let table = prime.twiddles(L::ENCODING, piece * L::WIDTH / 2);
    for row in data.chunks_exact_mut(piece) {
        forward_power_of_two(lanes, table, row, size);
    }
}

/// From tight values to scaled and reversed coefficients, which are tight or, if roomy, below `q`.
#[inline(always)]
pub(super) fn backward<L: Lanes>(lanes: L, prime: &Prime, data: &mut [L::Vector]) {
    let piece = 1 << data.len().trailing_zeros();
    let table = prime.twiddles(L::ENCODING, piece * L::WIDTH / 2);
    for row in data.chunks_exact_mut(piece) {
        backward_power_of_two(lanes, table, row);
    }
    if piece < data.len() {
        radix_three::<L, false>(lanes, &prime.constants(L::ENCODING).cube_roots, data);
    }
}
