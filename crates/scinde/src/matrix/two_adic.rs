//! The determinant of integers by Bareiss's elimination, with each exact quotient found modulo a power of two (Jebelean).
//!
//! An entry becomes `(p x - c r) / d`. With the inverse of the odd part of `d` multiplied into the pivot row, that is the
//! low limbs of two products and a shift. For size `n` it takes `2 n^3 / 3` such products, up to `n` entries long.

use super::fixed_width;
use crate::integer::{Shared, Sums};
use crate::poly::integral::height_bits;
use crate::{Context, Integer, Result, cutoff};

/// What is left to eliminate: a square of minors, and the pivot before them.
pub(super) struct Rest {
    pub(super) size: usize,
    pub(super) entries: Vec<Integer>,
    pub(super) previous: Integer,
    pub(super) is_negated: bool,
}

/// The bits, with a sign, that hold `(p x - c r) / d` before the twos of `d` are shifted out, if each product is below
/// `2^cross_bits` and the odd part of `d` has at least these bits.
pub(super) fn working_bits(cross_bits: usize, odd_bits: usize) -> usize {
    (cross_bits + 3).saturating_sub(odd_bits)
}

/// For a positive size.
pub(super) fn determinant(entries: &[Integer], size: usize, cx: &Context) -> Result<Integer> {
    let mut rest = fixed_width::eliminate(entries, size, cx)?;
    while rest.size > 1 {
        let size = rest.size;
        let Some(source) = (0..size).find(|i| !rest.entries[i * size].is_zero()) else { return Ok(Integer::ZERO) };
        (0..size).for_each(|j| rest.entries.swap(j, source * size + j));
        rest.is_negated ^= source > 0;
        step(&mut rest, cx)?;
    }
    let minor = rest.entries.swap_remove(0);
    Ok(if rest.is_negated { -minor } else { minor })
}

fn step(rest: &mut Rest, cx: &Context) -> Result<()> {
    let (size, (odd, twos)) = (rest.size, rest.previous.abs().odd_part());
    let (pivot_row, below) = rest.entries.split_at(size);
    let (mut column_bits, mut inner_bits) = (0, 0);
    for row in below.chunks_exact(size) {
        (column_bits, inner_bits) = (row[0].bits().max(column_bits), height_bits(&row[1..]).max(inner_bits));
    }
    let cross_bits = (pivot_row[0].bits() + inner_bits).max(column_bits + height_bits(&pivot_row[1..]));
    let width = working_bits(cross_bits, odd.bits()).div_ceil(64).max(1);
    let inverse = if rest.previous.is_negative() { -odd } else { odd }.low_inverse(width);
    let scaled: Vec<Integer> = pivot_row.iter().map(|x| x.low_product(&inverse, width)).collect();
    let lengths = [height_bits(&scaled), column_bits.max(inner_bits)].map(|bits| bits.div_ceil(64));
    let sums = Sums::new(width, 2, lengths, cx.limits().expansion_bytes / (size as u64 + 4));
    let shared: Vec<Shared> = scaled.iter().map(Shared::from).collect();
    let firsts: Vec<Shared> = below.iter().step_by(size).map(Shared::from).collect();
    let places = (0..size - 1).flat_map(|i| (1..size).map(move |j| (i, j)));
    let entries = cx.map(size * size * cutoff::cross_cycles(width), places, |(i, j)| {
        cx.check()?;
        Ok(sums.sum(&[(&shared[0], &Shared::from(&below[i * size + j]), false), (&firsts[i], &shared[j], true)], twos))
    })?;
    drop((shared, firsts));
    rest.previous = std::mem::replace(&mut rest.entries, entries).swap_remove(0);
    rest.size -= 1;
    Ok(())
}

/// The cycles that a matrix takes whose determinant has about this many bits, roughly.
pub(super) fn cost(size: usize, bits: f64) -> usize {
    let step = |k: usize| {
        let (left, width) = (size - k, (bits * (k + 1) as f64 / (64 * size) as f64).ceil() as usize);
        (left * left + left + 2).saturating_mul(cutoff::cross_cycles(width))
    };
    (1..size).map(step).fold(0, usize::saturating_add)
}
