//! Polynomials over Z: content, exact division and gcds.

mod divisibility;
mod division;
mod gcd;
mod remainders;
#[cfg(test)]
mod tests;
pub(crate) mod tiny;

pub(crate) use division::exact_quotient;
pub(crate) use gcd::{gcd, gcd_with_cofactors};
pub(crate) use remainders::Remainders;

use super::multimodular::PRIME_BITS;
use crate::Integer;
use crate::integer::word_primes_from;
use crate::ring::WordField;

/// The gcd of the coefficients, with the sign of the leading one.
pub(crate) fn content(f: &[Integer]) -> Integer {
    // Starting from the shortest keeps every gcd short.
    let mut content = f.iter().filter(|c| !c.is_zero()).min_by_key(|c| c.bits()).map_or(Integer::ZERO, Integer::abs);
    for c in f {
        if content.is_one() {
            break;
        }
        content = content.gcd(c);
    }
    if f.last().is_some_and(Integer::is_negative) { -content } else { content }
}

/// The quotient by the content, which leaves the leading coefficient positive.
pub(crate) fn primitive_part(mut f: Vec<Integer>) -> Vec<Integer> {
    let content = content(&f);
    if !content.is_one() {
        f.iter_mut().for_each(|c| *c = c.exact_quotient(&content));
    }
    f
}

/// The most bits in a coefficient.
pub(crate) fn height_bits(f: &[Integer]) -> usize {
    f.iter().map(Integer::bits).max().unwrap_or(0)
}

/// Fields of the widest primes that one vector product takes, all above `2^PRIME_BITS`. The first few have the fastest
/// transforms.
fn prime_fields() -> impl Iterator<Item = WordField> {
    scinde_kernels::transform_primes().chain(word_primes_from(1 << PRIME_BITS)).map(WordField::new)
}

/// As [`prime_fields`], after a prime with the fastest arithmetic, which settles most questions of coprimality.
pub(crate) fn testing_fields() -> impl Iterator<Item = WordField> {
    std::iter::once(WordField::new((1 << 26) - 5)).chain(prime_fields())
}
