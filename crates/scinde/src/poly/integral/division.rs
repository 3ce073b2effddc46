//! Trial division in Z[x].

use super::{height_bits, prime_fields};
use crate::poly::{dense, division};
use crate::ring::{IntegersMod, WordField};
use crate::{Context, Error, Integer, Integers, Result, cutoff};

/// `a / b`, or `None` if `b` is 0 or does not divide `a` in Z[x].
pub(crate) fn exact_quotient(a: &[Integer], b: &[Integer], cx: &Context) -> Result<Option<Vec<Integer>>> {
    if a.len() < b.len() || b.is_empty() {
        return Ok((a.is_empty() && !b.is_empty()).then(Vec::new));
    }
    let (len, lead) = (a.len() + 1 - b.len(), &b[b.len() - 1]);
    if a.len() <= cutoff::long_division() || len == 1 || b.len() == 1 {
        return long_division(a, b, cx);
    }
    if !a[a.len() - 1].modulo(lead).is_zero() {
        return Ok(None);
    }
    // One prime exposes nearly every failure.
    let field = prime_fields().find(|field| lead.residue(field.modulus()) != 0).expect("some prime does not divide it");
    let (image, remainder) = division::div_rem(&field, &field.image(a), &field.image(b));
    if !remainder.is_empty() {
        return Ok(None);
    }
    // A quotient usually has the bits that the divisor lacks, and never more than Mignotte's bound.
    let (p, heights) = (field.modulus().value(), [a, b].map(height_bits));
    let (length_bits, prime_bits) = (a.len().ilog2() as usize + 1, p.ilog2() as usize);
    let certain = (heights[0] + len + length_bits + SPARE_BITS + 1).div_ceil(prime_bits);
    let mut exponent = (heights[0].saturating_sub(heights[1]) + 2 * SPARE_BITS).div_ceil(prime_bits);
    loop {
        cx.check()?;
        let ring = IntegersMod::new(Integer::from(p).raised(exponent));
        let residues = match exponent {
            1 => image.iter().map(|&c| c.into()).collect(),
            // The quotient depends only on the top `len` coefficients of each.
            _ => {
                let skipped = b.len().saturating_sub(len);
                division::div(&ring, &ring.image(&a[skipped..]), &ring.image(&b[skipped..]))
            }
        };
        let quotient: Vec<Integer> = residues.iter().map(|c| ring.symmetric(c)).collect();
        let height = height_bits(&quotient);
        // The product is congruent to `a` modulo p, so they are equal if both are below p / 2. Each further prime adds to that.
        let further = heights[0].max(height + heights[1] + length_bits) / prime_bits;
        let is_product = || match further {
            0 => Ok(true),
            _ if height + SPARE_BITS > exponent * prime_bits => Ok(false),
            1..=3 => {
                let others = prime_fields().filter(|other| *other != field).take(further);
                let agrees = |other: WordField| {
                    Ok(dense::mul(&other, &other.image(&quotient), &other.image(b)) == other.image(a))
                };
                Ok(cx.map(cx.shares(200 * a.len()) > 1, others, agrees)?.iter().all(|&agrees| agrees))
            }
            _ => Ok::<_, Error>(dense::mul(&Integers, &quotient, b) == a),
        };
        if is_product()? {
            return Ok(Some(quotient));
        }
        if exponent >= certain {
            return Ok(None);
        }
        exponent = certain.min(2 * exponent);
    }
}

/// Residues this much shorter than their modulus are likely to be the coefficients themselves.
const SPARE_BITS: usize = 4;

fn long_division(a: &[Integer], b: &[Integer], cx: &Context) -> Result<Option<Vec<Integer>>> {
    let (mut rest, degree) = (a.to_vec(), b.len() - 1);
    for top in (degree..a.len()).rev() {
        cx.check()?;
        let (term, remainder) = rest[top].euclidean_division(&b[degree]);
        if !remainder.is_zero() {
            return Ok(None);
        }
        rest[top - degree..top].iter_mut().zip(b).for_each(|(c, factor)| *c -= &term * factor);
        rest[top] = term;
    }
    Ok(rest[..degree].iter().all(Integer::is_zero).then(|| rest.split_off(degree)))
}
