//! The steps of [`two_adic`](super::two_adic) on entries of a few limbs, in place.
//!
//! The entries are two's complements of one width, which grows with them. With `w` limbs an entry takes `w^2` products
//! of limbs, in unrolled loops.

use scinde_kernels::word_inverse;

use super::two_adic::{Rest, working_bits};
use crate::poly::integral::height_bits;
use crate::{Context, Integer, Result};

/// Takes a step at one width, given the twos of the previous pivot. Returns the most bits in a new entry, or `None` if
/// there is no pivot.
type Step = fn(&mut Table, u32) -> Option<usize>;

const STEPS: [(usize, Step); 4] = [(2, step::<2>), (4, step::<4>), (7, step::<7>), (11, step::<11>)];

/// The previous pivot, and then the square that is left.
struct Table {
    size: usize,
    width: usize,
    limbs: Vec<u64>,
    is_negated: bool,
}

/// Eliminates for as long as the entries are short and there are pivots.
pub(super) fn eliminate(entries: &[Integer], size: usize, cx: &Context) -> Result<Rest> {
    let fitting = |bits: usize| STEPS.into_iter().find(|(width, _)| 64 * width >= bits);
    let mut height = height_bits(entries);
    let Some((width, _)) = fitting(working_bits(2 * height + 1, 0)) else {
        return Ok(Rest { size, entries: entries.to_vec(), previous: Integer::ONE, is_negated: false });
    };
    let mut table = Table { size, width, limbs: vec![0; (entries.len() + 1) * width], is_negated: false };
    table.limbs[0] = 1;
    for (slot, entry) in table.limbs.chunks_exact_mut(width).skip(1).zip(entries) {
        slot.iter_mut().zip(entry.limbs()).for_each(|(slot, &limb)| *slot = limb);
        if entry.is_negative() {
            negate(slot);
        }
    }
    while table.size > 1 && table.limbs[0] != 0 {
        cx.check()?;
        let twos = table.limbs[0].trailing_zeros();
        let odd_bits = bits(&table.limbs[..table.width]).saturating_sub(twos as usize);
        let Some((width, step)) = fitting(working_bits(2 * height + 1, odd_bits).max(64 * table.width)) else { break };
        table.widen(width);
        let Some(next) = step(&mut table, twos) else { break };
        height = next;
    }
    let mut numbers = table.limbs.chunks_exact_mut(table.width).map(|limbs| {
        let is_negative = sign(limbs) != 0;
        if is_negative {
            negate(limbs);
        }
        Integer::from_limbs(is_negative, limbs)
    });
    let previous = numbers.next().unwrap_or_default();
    Ok(Rest { size: table.size, entries: numbers.collect(), previous, is_negated: table.is_negated })
}

impl Table {
    fn widen(&mut self, width: usize) {
        if width > self.width {
            let mut wider = vec![0; self.limbs.len() / self.width * width];
            for (slot, limbs) in wider.chunks_exact_mut(width).zip(self.limbs.chunks_exact(self.width)) {
                slot.iter_mut().enumerate().for_each(|(i, slot)| *slot = *limbs.get(i).unwrap_or(&sign(limbs)));
            }
            (self.limbs, self.width) = (wider, width);
        }
    }
}

/// All ones for a negative number.
#[inline]
fn sign(limbs: &[u64]) -> u64 {
    (limbs[limbs.len() - 1] as i64 >> 63) as u64
}

/// The least `b` with `-2^b <= n < 2^b`.
fn bits(limbs: &[u64]) -> usize {
    let sign = sign(limbs);
    let top = limbs.iter().rposition(|&limb| limb != sign);
    top.map_or(0, |top| 64 * top + 64 - (limbs[top] ^ sign).leading_zeros() as usize)
}

#[inline]
fn negate(limbs: &mut [u64]) {
    let mut carry = true;
    limbs.iter_mut().for_each(|limb| (*limb, carry) = (!*limb).overflowing_add(carry.into()));
}

/// `sum + a b`.
#[inline]
fn add_product<const W: usize>(mut sum: [u64; W], a: &[u64; W], b: &[u64; W]) -> [u64; W] {
    for i in 0..W {
        let mut carry = 0;
        for j in 0..W - i {
            let wide = u128::from(a[i]) * u128::from(b[j]) + u128::from(sum[i + j]) + u128::from(carry);
            (sum[i + j], carry) = (wide as u64, (wide >> 64) as u64);
        }
    }
    sum
}

#[inline]
fn shifted<const W: usize>(n: [u64; W], twos: u32) -> [u64; W] {
    let above = |i: usize| if i + 1 < W { n[i + 1] } else { sign(&n) };
    std::array::from_fn(|i| ((u128::from(above(i)) << 64 | u128::from(n[i])) >> (twos & 63)) as u64)
}

/// The quotient by an odd number whose lowest limb has this inverse, from the low end (Hensel).
fn divided<const W: usize>(mut n: [u64; W], minus_odd: &[u64; W], inverse: u64) -> [u64; W] {
    for i in 0..W {
        let (digit, mut carry) = (n[i].wrapping_mul(inverse), 0);
        for j in 0..W - i {
            let wide = u128::from(digit) * u128::from(minus_odd[j]) + u128::from(n[i + j]) + u128::from(carry);
            (n[i + j], carry) = (wide as u64, (wide >> 64) as u64);
        }
        n[i] = digit;
    }
    n
}

fn step<const W: usize>(table: &mut Table, twos: u32) -> Option<usize> {
    let (size, (previous, entries)) = (table.size, table.limbs.as_chunks_mut::<W>().0.split_first_mut()?);
    let source = (0..size).find(|i| entries[i * size].iter().any(|&limb| limb != 0))?;
    let mut divisor = shifted(*previous, twos);
    let inverse = word_inverse(divisor[0]);
    negate(&mut divisor);
    *previous = entries[source * size];
    let mut pivot_row = smallvec::SmallVec::<[[u64; W]; 16]>::with_capacity(size);
    for j in 0..size {
        pivot_row.push(divided(entries[source * size + j], &divisor, inverse));
        entries[source * size + j] = entries[j];
    }
    let mut union = [0; W];
    for i in 1..size {
        let mut first = entries[i * size];
        negate(&mut first);
        for (j, above) in pivot_row.iter().enumerate().skip(1) {
            let cross = add_product(add_product([0; W], &first, above), &pivot_row[0], &entries[i * size + j]);
            let entry = shifted(cross, twos);
            union = std::array::from_fn(|k| union[k] | entry[k] ^ sign(&entry));
            entries[(i - 1) * (size - 1) + j - 1] = entry;
        }
    }
    table.size -= 1;
    table.is_negated ^= source > 0;
    table.limbs.truncate((table.size * table.size + 1) * W);
    Some(bits(&union))
}
