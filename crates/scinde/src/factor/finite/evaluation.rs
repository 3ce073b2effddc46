//! The roots modulo a prime that is not far above the degree, from the values at every element.
//!
//! With `T = x d/dx`, a root other than 0 has the multiplicity `k < p` if `T^k f` is the first of `f, T f, ...` that does
//! not vanish there. On the units, exponents count modulo `p - 1`. By Bluestein's identity
//! `i j = C(i + j, 2) - C(i, 2) - C(j, 2)`, the value at a power of a generator is then one dot product with a part of a
//! fixed row, and all of them are one convolution. For degree `n`, each `k` takes O(n) operations besides.
//! A multiplicity of `p` or more is found a digit at a time, since `(x - a)^(p^s) = x^(p^s) - a`.

use crate::poly::dense::chirp;
use crate::ring::WordField;
use crate::{Context, Integer, Result, Ring, cutoff};

/// In a larger field, higher multiplicities are left to gcds.
const MOST_MULTIPLICITY: usize = 256;

/// The roots of an `f` other than 0 with their multiplicities, if this method suits it and they are not too high.
pub(super) fn roots(field: &WordField, f: &[u64], cx: &Context) -> Result<Option<Vec<(u64, usize)>>> {
    let (modulus, p) = (field.modulus(), field.modulus().value());
    let pays = (3..=cutoff::evaluated_order(f.len() - 1) as u64).contains(&p);
    if !pays || cx.limits().check_expansion_bytes(160 * u128::from(p) + 32 * f.len() as u128).is_err() {
        return Ok(None);
    }
    let zeros = f.iter().take_while(|&&c| c == 0).count();
    let (mut terms, mut roots) = (f[zeros..].to_vec(), Vec::from_iter((zeros > 0).then_some((0, zeros))));
    let (units, generator) = (p as usize - 1, Integer::from(p).primitive_root(&cx.quiet())?.residue(modulus));
    let len = terms.len().min(units);
    let row = chirp(field, &generator, units + len - 1);
    let weights = chirp(field, &modulus.pow(generator, p - 2), len);
    let exponents: Vec<u64> = (0..p).cycle().take(terms.len()).collect();
    // The logarithms of the units at which every value so far is 0.
    let mut open: Vec<usize> = (0..units).collect();
    let (mut folded, mut weighted) = (terms.clone(), vec![0; len]);
    for multiplicity in 0..=units.min(MOST_MULTIPLICITY) {
        cx.check()?;
        folded.copy_from_slice(&terms);
        let mut end = folded.len();
        while end > units {
            let half = end.div_ceil(2).next_multiple_of(units);
            let (low, high) = folded[..end].split_at_mut(half);
            field.add_slice(low, high);
            end = half;
        }
        field.pointwise(&mut weighted, &0, [(&folded[..len], &weights)]);
        let values = (open.len() > cutoff::separate_values()).then(|| {
            weighted.reverse();
            field.convolution(&weighted, &row, len - 1..row.len())
        });
        open.retain(|&i| {
            let value = values.as_ref().map_or_else(|| field.dot(&weighted, &row[i..][..len]), |values| values[i]);
            roots.extend((value != 0 && multiplicity > 0).then(|| (modulus.pow(generator, i as u64), multiplicity)));
            value == 0
        });
        if open.is_empty() {
            return Ok(Some(roots));
        }
        field.pointwise(&mut folded, &0, [(&terms, &exponents)]);
        std::mem::swap(&mut terms, &mut folded);
    }
    if units > MOST_MULTIPLICITY {
        return Ok(None);
    }
    for root in open.into_iter().map(|i| modulus.pow(generator, i as u64)) {
        roots.push((root, multiplicity(field, f[zeros..].to_vec(), root, cx)?));
    }
    Ok(Some(roots))
}

/// How often `x - root` divides an `f` other than 0. A remainder other than 0 has it as often as the dividend.
fn multiplicity(field: &WordField, mut f: Vec<u64>, root: u64, cx: &Context) -> Result<usize> {
    let p = field.modulus().value() as usize;
    let (mut block, mut count) = (p.pow(f.len().ilog(p)), 0);
    while block > 0 {
        cx.check()?;
        (block..f.len()).rev().for_each(|i| f[i - block] = field.add(&f[i - block], &field.mul(&root, &f[i])));
        if f.iter().take(block).all(|&c| c == 0) {
            f.drain(..block);
            count += block;
        } else {
            f.truncate(block);
            block /= p;
        }
    }
    Ok(count)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::poly::dense::product;
    use crate::testing::rng;

    #[test]
    fn planted_multiplicities_come_back() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for (p, most) in [(3, 2), (3, 3), (3, 100), (7, 6), (7, 50), (23, 5), (103, 1), (239, 3), (1019, 1)] {
            let field = WordField::new(p);
            let mut planted: Vec<_> =
                (0..p - 1).step_by(1 + p as usize / 400).map(|a| (a, rng.random_range(0..=most))).collect();
            planted.retain(|&(_, count)| count > 0);
            planted.push((p - 1, most));
            // Each prime is 3 modulo 4, so `x^2 + 1` has no root.
            let mut factors = vec![vec![1, 0, 1]; 15];
            factors.extend(planted.iter().flat_map(|&(a, count)| vec![vec![field.neg(&a), 1]; count]));
            let mut found = roots(&field, &product(&field, &factors), cx).unwrap();
            found.iter_mut().for_each(|roots| roots.sort_unstable());
            assert_eq!(found, Some(planted), "{p}");
        }
        let field = WordField::new(263);
        assert_eq!(roots(&field, &product(&field, &[[1, 1]; 257]), cx), Ok(None));
    }
}
