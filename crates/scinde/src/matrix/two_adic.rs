//! The determinant of integers by Bareiss's elimination, with each exact quotient found modulo a power of two (Jebelean).
//!
//! An entry becomes `(p x - c r) / d`. With the inverse of the odd part of `d` multiplied into the pivot row, that is the
//! low limbs of two products and a shift. For size `n` it takes `2 n^3 / 3` such products, up to `n` entries long.

use crate::integer::{Shared, Sums};
use crate::poly::integral::height_bits;
use crate::{Context, Integer, Result, cutoff};

/// What is left to eliminate: a square of minors, and the pivot before them.
struct Rest<T> {
    size: usize,
    entries: Vec<T>,
    previous: T,
    is_negated: bool,
}

impl<T> Rest<T> {
    /// Brings up a row that does not start with 0, if there is one.
    fn find_pivot(&mut self, is_zero: impl Fn(&T) -> bool) -> bool {
        let size = self.size;
        let Some(source) = (0..size).find(|i| !is_zero(&self.entries[i * size])) else { return false };
        if source > 0 {
            let (above, below) = self.entries.split_at_mut(source * size);
            above[..size].swap_with_slice(&mut below[..size]);
            self.is_negated ^= true;
        }
        true
    }
}

/// The bits, with a sign, that hold `(p x - c r) / d` before the twos of `d` are shifted out.
fn working_bits(cross_bits: usize, odd_bits: usize) -> usize {
    (cross_bits + 3).saturating_sub(odd_bits)
}

/// For a positive size.
pub(super) fn determinant(entries: &[Integer], size: usize, cx: &Context) -> Result<Integer> {
    let mut rest = if height_bits(entries) < 63 {
        let word =
            |n: &Integer| i128::from(n.limbs().first().map_or(0, |&limb| limb)) * if n.is_negative() { -1 } else { 1 };
        let mut rest = Rest { size, entries: entries.iter().map(word).collect(), previous: 1, is_negated: false };
        while rest.size > 1 && rest.find_pivot(|&x| x == 0) && double_word_step(&mut rest) {
            cx.check()?;
        }
        let entries = rest.entries.into_iter().map(Integer::from).collect();
        Rest { size: rest.size, entries, previous: rest.previous.into(), is_negated: rest.is_negated }
    } else {
        Rest { size, entries: entries.to_vec(), previous: Integer::ONE, is_negated: false }
    };
    while rest.size > 1 {
        if !rest.find_pivot(Integer::is_zero) {
            return Ok(Integer::ZERO);
        }
        step(&mut rest, cx)?;
    }
    let minor = rest.entries.swap_remove(0);
    Ok(if rest.is_negated { -minor } else { minor })
}

/// Takes a step in place, unless it needs more than 128 bits.
fn double_word_step(rest: &mut Rest<i128>) -> bool {
    let bits = |magnitude: u128| 128 - magnitude.leading_zeros() as usize;
    let (size, twos) = (rest.size, rest.previous.trailing_zeros());
    let (odd, height) = (rest.previous >> twos, bits(rest.entries.iter().fold(0, |all, x| all | x.unsigned_abs())));
    if working_bits(2 * height, bits(odd.unsigned_abs())) > 128 {
        return false;
    }
    let inverse = i128::from(scinde_kernels::word_inverse(odd as u64));
    let inverse = inverse.wrapping_mul(2i128.wrapping_sub(odd.wrapping_mul(inverse)));
    let pivot_row: smallvec::SmallVec<[i128; 16]> =
        rest.entries[..size].iter().map(|x| x.wrapping_mul(inverse)).collect();
    rest.previous = rest.entries[0];
    for i in 1..size {
        let first = rest.entries[i * size];
        for (j, above) in pivot_row.iter().enumerate().skip(1) {
            let cross = pivot_row[0].wrapping_mul(rest.entries[i * size + j]).wrapping_sub(first.wrapping_mul(*above));
            rest.entries[(i - 1) * (size - 1) + j - 1] = cross >> twos;
        }
    }
    rest.size -= 1;
    rest.entries.truncate(rest.size * rest.size);
    true
}

fn step(rest: &mut Rest<Integer>, cx: &Context) -> Result<()> {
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
