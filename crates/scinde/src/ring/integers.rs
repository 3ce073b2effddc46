//! The ring Z.
//!
//! A product of polynomials takes the cheapest of three methods: the schoolbook in double words, the schoolbook on the
//! terms other than 0, or the kernels' dense product, which pays for every coefficient as for the largest.

use std::ops::Range;

use scinde_kernels::{IntegerProduct, Path};

use super::convolution::{clipped, schoolbook_multiplications};
use super::{Ring, Sealed};
use crate::{Integer, cutoff};

/// The ring of [`Integer`]s.
///
/// ```
/// use scinde::{Integer, Integers, Ring};
///
/// assert_eq!(Integers.mul(&6.into(), &7.into()), Integer::from(42));
/// assert_eq!(Integers.inverse(&2.into()), None);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Integers;

impl Sealed for Integers {}

impl Ring for Integers {
    type Elem = Integer;

    fn element(&self, integer: impl Into<Integer>) -> Integer {
        integer.into()
    }

    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        a + b
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        a - b
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b
    }

    fn inverse(&self, a: &Integer) -> Option<Integer> {
        (a.bits() == 1).then(|| a.clone())
    }

    fn characteristic(&self) -> Integer {
        Integer::ZERO
    }

    fn quotient(&self, a: &Integer, b: &Integer) -> Option<Integer> {
        a.div_rem(b).ok().and_then(|(quotient, remainder)| remainder.is_zero().then_some(quotient))
    }

    fn exact_quotients(&self, elements: Vec<Integer>, divisor: &Integer) -> Vec<Integer> {
        elements.into_iter().map(|c| c.exact_quotient(divisor)).collect()
    }

    fn add_slice(&self, out: &mut [Integer], values: &[Integer]) {
        out.iter_mut().zip(values).for_each(|(a, b)| *a += b);
    }

    fn sub_slice(&self, out: &mut [Integer], values: &[Integer]) {
        out.iter_mut().zip(values).for_each(|(a, b)| *a -= b);
    }

    fn convolution(&self, a: &[Integer], b: &[Integer], window: Range<usize>) -> Vec<Integer> {
        clipped(self, a, b, window, product)
    }
}

/// A clipped window of a convolution.
fn product(short: &[Integer], long: &[Integer], window: Range<usize>) -> Vec<Integer> {
    let products = schoolbook_multiplications(short.len(), long.len(), window.clone());
    if products <= cutoff::double_word_products()
        && let Some(product) = double_word_product(short, long, window.clone())
    {
        return product;
    }
    // Dense methods treat every coefficient as the largest, which sparse or uneven factors cannot afford.
    let [(m, left), (n, right)] = [short, long].map(|f| {
        let sizes = f.iter().map(|c| c.limbs().len() as f64).filter(|&limbs| limbs > 0.0);
        sizes.fold((0.0, 0.0), |(terms, total), limbs| (terms + 1.0, total + limbs))
    });
    let limb_products = (left * right).min(cutoff::products_per_limb() * (left * n + right * m));
    let share = products as f64 / (short.len() as f64 * long.len() as f64);
    let dense = IntegerProduct::new(Path::current(), short, long, window.clone());
    if (dense.cost() as f64) + 600.0 < share * (60.0 * m * n + 1.5 * limb_products) {
        return dense.compute();
    }
    let mut product = vec![Integer::ZERO; window.len()];
    let terms: Vec<(usize, &Integer)> = long.iter().enumerate().filter(|(_, c)| !c.is_zero()).collect();
    for (i, factor) in short.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        let terms = &terms[terms.partition_point(|&(j, _)| i + j < window.start)..];
        for &(j, c) in terms.iter().take_while(|&&(j, _)| i + j < window.end) {
            product[i + j - window.start] += factor * c;
        }
    }
    product
}

/// The schoolbook product, if every coefficient is a signed word and no sum leaves a double word.
fn double_word_product(short: &[Integer], long: &[Integer], window: Range<usize>) -> Option<Vec<Integer>> {
    let word = |c: &Integer| (c.bits() < 64).then(|| i64::try_from(c).ok()).flatten();
    let words: Vec<i64> = short.iter().chain(long).map(word).collect::<Option<_>>()?;
    let (short, long) = words.split_at(short.len());
    let coefficient = |k: usize| {
        let first = (k + 1).saturating_sub(long.len());
        let mut pairs = short[first..].iter().zip(long[..=k - first].iter().rev());
        pairs.try_fold(0i128, |sum, (&a, &b)| sum.checked_add(i128::from(a) * i128::from(b))).map(Integer::from)
    };
    window.map(coefficient).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, rng};

    #[test]
    fn dense_sparse_and_uneven_products_agree_with_the_definition() {
        let rng = &mut rng(1);
        for (short, long) in [(0, 3), (1, 1), (9, 12), (3, 300), (70, 90)] {
            for (usual, rare) in [(20, 20), (63, 63), (64, 200), (0, 900), (5, 20_000), (700, 700)] {
                let mut sample =
                    |len| Vec::from_iter((0..len).map(|i| integer(rng, if i % 29 == 1 { rare } else { usual })));
                let (a, b, len) = (sample(short), sample(long), short + long + 2);
                let mut expected = vec![Integer::ZERO; len];
                Integers.add_convolution(&mut expected, &a, &b, 0);
                for window in [0..len, 0..short, short..long, long..len, len - 1..len] {
                    assert!(Integers.convolution(&a, &b, window.clone()) == expected[window], "{short} {usual}");
                }
            }
        }
        let extreme = vec![Integer::from(i64::MAX); 3];
        assert_eq!(Integers.convolution(&extreme, &extreme, 2..3), [extreme[0].raised(2) * Integer::from(3)]);
    }

    #[test]
    fn one_huge_term_does_not_widen_a_sparse_product() {
        let mut f = vec![Integer::ZERO; 200_001];
        (f[0], f[200_000]) = (Integer::ONE.shifted_left(4_000_000), Integer::ONE);
        let square = Integers.convolution(&f, &f, 0..400_001);
        assert!(square[200_000] == f[0].shifted_left(1) && square.iter().filter(|c| !c.is_zero()).count() == 3);
    }
}
