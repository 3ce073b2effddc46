//! Products by transforms modulo three primes, with a limb for each coefficient.
//!
//! It is Pollard's method, at O(n log n) operations for `n` limbs. A product that is a little too long for a transform
//! wraps around, and its low limbs tell what was folded onto them.

use super::carries::{add, subtract, subtract_from};
use crate::{Buffer, Path, Plan, Product, Spectrum, vectorised};

/// The most products of limbs in a coefficient: three primes determine magnitudes up to `2^148`.
pub const MOST_TERMS: usize = 1 << 20;

/// A plan for cyclic products of at least so many limbs.
pub fn plan(path: Path, min_len: usize) -> Plan {
    Plan::wide(path, min_len, 3).expect("no product that fits in memory is too long")
}

/// The spectrum of at most `plan.len()` limbs.
pub fn forward(plan: Plan, limbs: &[u64]) -> Spectrum {
    Spectrum::new(plan, limbs.len(), |rows| {
        vectorised!(plan.path(), {
            for (row, prime) in rows.chunks_exact_mut(plan.len()).zip(plan.basis().moduli()) {
                // A limb has fewer than 2^14 multiples of 2^50, and the first primes lie within 2^37 of that. So the
                // first fold leaves less than 2^52, and the second less than 2^50 + 2^40.
                let gap = (1 << 50) - prime.value();
                let (high, low) = (u64::from((gap >> 30) as u32 + 1), (1 << 50) - 1);
                assert!(high < 1 << 7 && gap == (high << 30) - 1);
                let fold = |x: u64| (x & low) + (((x >> 50) * high) << 30) - (x >> 50);
                row.iter_mut().zip(limbs).for_each(|(out, &limb)| *out = fold(fold(limb)));
            }
        });
    })
}

/// Sets `out` to the low limbs of the two's complement of `sum_i c_i 2^(64 i)`, over the coefficients of the product.
pub fn backward(product: Product, out: &mut [u64]) {
    let mut primes = product.plan().basis().moduli().map(|prime| u128::from(prime.value()));
    let [p, q, r] = [(); 3].map(|()| primes.next().expect("there are three primes"));
    let halves = |wide: u128| [u128::from(wide as u64), wide >> 64];
    let [a, b, c] = [halves(q * r), halves(p * r), halves(p * q)];
    let multiples = [0, 1, 2, 3].map(|t| a.map(|half| half * p * t));
    let count = out.len().min(product.plan().len());
    let residues = product.into_residues(0..count);
    let [x, y, z, t] = [0, 1, 2, 3].map(|row| &residues[row * count..][..count]);
    let (limbs, above) = out.split_at_mut(count);
    let mut carry = 0i128;
    for ((((limb, &x), &y), &z), &t) in limbs.iter_mut().zip(x).zip(y).zip(z).zip(t) {
        let [x, y, z] = [u128::from(x), u128::from(y), u128::from(z)];
        let multiple = multiples[t as usize & 3];
        let low = carry + (x * a[0] + y * b[0] + z * c[0]) as i128 - multiple[0] as i128;
        let high = (x * a[1] + y * b[1] + z * c[1]) as i128 - multiple[1] as i128;
        (*limb, carry) = (low as u64, (low >> 64) + high);
    }
    above.iter_mut().for_each(|limb| (*limb, carry) = (carry as u64, carry >> 64));
}

/// The whole product.
pub(super) fn multiply(path: Path, out: &mut [u64], short: &[u64], long: &[u64]) {
    if long.len() > 6 * short.len() {
        let plan = plan(path, 4 * short.len());
        let (factor, width) = (forward(plan, short), plan.len() - short.len());
        return super::by_blocks(out, short.len(), long, width, &mut Buffer::new(plan.len()), &mut |part, block| {
            backward(Product::new(&factor, &forward(plan, block)), part);
        });
    }
    let whole = Plan::fitting_len(out.len());
    let shorter = Plan::fitting_len(whole / 3 * 2 - 1).max(long.len());
    let excess = out.len().saturating_sub(shorter);
    let plan = plan(path, if 2 * excess + shorter <= whole { shorter } else { whole });
    let product = {
        let first = forward(plan, short);
        let second = (!std::ptr::eq(short, long)).then(|| forward(plan, long));
        Product::new(&first, second.as_ref().unwrap_or(&first))
    };
    backward(product, out);
    if let Some(excess @ 1..) = out.len().checked_sub(plan.len()) {
        // The product is `out + (2^(64 len) - 1) folded`, where `folded` has no more limbs than the excess.
        let mut folded = Buffer::new(excess);
        super::multiply(path, &mut folded, short, long);
        subtract_from(&mut folded, &out[..excess]);
        subtract(out, &folded);
        add(&mut out[plan.len()..], &folded);
    }
}
