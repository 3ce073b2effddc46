//! Products, quotients and gcds of single natural numbers, as slices of limbs with the least significant first.
//!
//! A product of `n` limbs takes O(n^2) operations by the schoolbook method, O(n^1.59) by Karatsuba's, and O(n log n) by
//! transforms. Leading limbs may be 0.

mod carries;
mod lehmer;
mod quotient;
mod schoolbook;
#[cfg(test)]
mod tests;
mod transform;

use carries::difference;
pub use carries::{add, shift_right, subtract};
pub use lehmer::subtract_alternately;
pub use quotient::divide;
pub use transform::{MOST_TERMS, backward, forward, plan};

use crate::{Buffer, Path, cutoff};

/// Lends so many limbs, with arbitrary contents.
#[inline(always)]
pub fn with_scratch<T>(len: usize, body: impl FnOnce(&mut [u64]) -> T) -> T {
    const STACK: usize = 48;
    let (mut stack, mut heap);
    body(if len <= STACK {
        stack = [0; STACK];
        &mut stack[..len]
    } else {
        heap = Buffer::new(len);
        &mut heap
    })
}

/// Sets `out` to the low limbs of the product. It is no longer than both factors together.
pub fn multiply(path: Path, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = (&a[..a.len().min(out.len())], &b[..b.len().min(out.len())]);
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let dropped = a.len() + b.len() - out.len();
    // A low half costs the schoolbook method half as much, and the others as much as the whole.
    if short.len() < cutoff::karatsuba_limbs() * if 2 * dropped > short.len() { 5 } else { 1 } {
        schoolbook::multiply(path, out, short, long);
    } else if dropped > 0 {
        let mut whole = Buffer::new(a.len() + b.len());
        multiply(path, &mut whole, a, b);
        out.copy_from_slice(&whole[..out.len()]);
    } else if is_transformed(path, short.len(), long.len()) {
        transform::multiply(path, out, short, long);
    } else {
        karatsuba(path, out, short, long, &mut Buffer::new(4 * long.len().min(2 * short.len()) + 256));
    }
}

/// Whether factors of these lengths are multiplied by transforms.
#[inline]
pub fn is_transformed(path: Path, short: usize, long: usize) -> bool {
    let least = cutoff::transform_limbs(path);
    (least / 2..=MOST_TERMS).contains(&short) && short + long >= 2 * least
}

/// A level takes twice the length of its halves from the scratch space, and passes on the rest.
fn karatsuba(path: Path, out: &mut [u64], short: &[u64], long: &[u64], scratch: &mut [u64]) {
    if short.len() < cutoff::karatsuba_limbs().max(2) {
        return schoolbook::multiply(path, out, short, long);
    }
    if is_transformed(path, short.len(), long.len()) {
        return transform::multiply(path, out, short, long);
    }
    let half = long.len().div_ceil(2);
    if short.len() <= half {
        let (part, scratch) = scratch.split_at_mut(2 * short.len());
        return by_blocks(out, short.len(), long, short.len(), part, &mut |part, block| {
            karatsuba(path, part, block, short, scratch);
        });
    }
    let (middle, scratch) = scratch.split_at_mut(2 * half);
    let ((a_low, a_high), (b_low, b_high)) = (short.split_at(half), long.split_at(half));
    let (a, b) = out[..2 * half].split_at_mut(half);
    let is_negative = difference(a, a_low, a_high) != difference(b, b_low, b_high);
    karatsuba(path, middle, a, b, scratch);
    let (low, high) = out.split_at_mut(2 * half);
    karatsuba(path, low, a_low, b_low, scratch);
    karatsuba(path, high, a_high, b_high, scratch);
    // The cross terms are `low + high - middle`, which is not negative.
    let mut top = 0u64;
    if is_negative {
        top += u64::from(add(middle, low));
    } else {
        top = top.wrapping_sub(carries::subtract_from(middle, low).into());
    }
    top = top.wrapping_add(add(middle, high).into());
    add(&mut out[half..], middle);
    if top > 0 {
        add(&mut out[3 * half..], &[top]);
    }
}

/// The product of `long` and a factor of `len` limbs, from those of blocks, each of which is found in `part`.
fn by_blocks(
    out: &mut [u64],
    len: usize,
    long: &[u64],
    width: usize,
    part: &mut [u64],
    multiply: &mut dyn FnMut(&mut [u64], &[u64]),
) {
    out[..len].fill(0);
    for (block, start) in long.chunks(width).zip((0..).step_by(width)) {
        let (out, part) = (&mut out[start..][..len + block.len()], &mut part[..len + block.len()]);
        multiply(part, block);
        add(part, &out[..len]);
        out.copy_from_slice(part);
    }
}
