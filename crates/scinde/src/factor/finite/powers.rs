//! Long powers in a finite field and modulo short polynomials over it, and Lucas sequences.
//!
//! Over a prime field they run in the kernels' [`Montgomery`] form, where that is the faster. Otherwise a bit of the
//! exponent takes a square and perhaps a product in the field.

use scinde_kernels::{Montgomery, Path};

use crate::integer::montgomery::{finished, prepared};
use crate::ring::{Definition, GaloisField, code, coordinate, coordinate_width};
use crate::{Context, FieldElement, Integer, Result, Ring, cutoff};

/// `base^exponent`, for a non-negative exponent.
pub(super) fn power<F: GaloisField>(field: &F, base: &F::Elem, exponent: &Integer, cx: &Context) -> Result<F::Elem> {
    if let Some(kernel) = for_elements(field) {
        let power = kernel.power(field.encode(base).0.limbs(), exponent.limbs(), &|| cx.check().is_ok());
        return Ok(field.decode(&element(&finished(power, cx)?)));
    }
    if let Some(definition) = field.definition().filter(|_| field.order().bits() >= cutoff::descending_root_bits())
        && let Some(power) = in_coordinates(definition, &field.encode(base), exponent, cx)?
    {
        return Ok(field.decode(&power));
    }
    let mut power = if exponent.is_zero() { field.one() } else { base.clone() };
    let limbs = exponent.limbs();
    for bit in (0..exponent.bits().saturating_sub(1)).rev() {
        check_at(field, bit, cx)?;
        power = field.mul(&power, &power);
        if limbs[bit / 64] >> (bit % 64) & 1 == 1 {
            power = field.mul(&power, base);
        }
    }
    Ok(power)
}

/// `z^index + z^-index`, given `trace = z + 1 / z`. Such a `z` lies in the field or in its quadratic extension.
pub(super) fn lucas<F: GaloisField>(field: &F, trace: &F::Elem, index: &Integer, cx: &Context) -> Result<F::Elem> {
    let two = field.add(&field.one(), &field.one());
    if let Some(kernel) = for_elements(field) {
        let constants = [trace, &field.neg(trace), &field.neg(&two)].map(|c| field.encode(c).0);
        let term = kernel.lucas(constants.each_ref().map(Integer::limbs), index.limbs(), &|| cx.check().is_ok());
        return Ok(field.decode(&element(&finished(term, cx)?)));
    }
    let mut terms = [two.clone(), trace.clone()];
    let limbs = index.limbs();
    for bit in (0..index.bits()).rev() {
        check_at(field, bit, cx)?;
        let end = (limbs[bit / 64] >> (bit % 64) & 1) as usize;
        let middle = field.sub(&field.mul(&terms[0], &terms[1]), trace);
        terms[end] = field.sub(&field.mul(&terms[end], &terms[end]), &two);
        terms[1 - end] = middle;
    }
    Ok(terms[0].clone())
}

/// A positive power of a residue other than 0 modulo a monic polynomial, untrimmed, if the kernel is the fastest way.
pub(super) fn short_power<F: GaloisField>(
    field: &F,
    modulus: &[F::Elem],
    base: &[F::Elem],
    exponent: &Integer,
    cx: &Context,
) -> Result<Option<Vec<F::Elem>>> {
    if field.degree() > 1 || base.is_empty() {
        return Ok(None);
    }
    let (p, degree) = (field.characteristic(), modulus.len() - 1);
    let Some(kernel) = for_polynomials(&p, degree, exponent) else { return Ok(None) };
    let overflow: Vec<_> = modulus[..degree].iter().map(|c| field.encode(&field.neg(c))).collect();
    Ok(Some(field.decode_all(&polynomial_power(&kernel, &p, [&overflow, &field.encode_all(base)], exponent, cx)?)))
}

/// A power in an extension as one of a polynomial, if the kernel is the fastest way.
fn in_coordinates(
    field: &Definition,
    base: &FieldElement,
    exponent: &Integer,
    cx: &Context,
) -> Result<Option<FieldElement>> {
    let (p, degree) = (field.prime_field.characteristic(), field.modulus.len() - 1);
    let Some(kernel) = for_polynomials(&p, degree, exponent) else { return Ok(None) };
    let (overflow, width) =
        (Vec::from_iter(field.modulus[..degree].iter().map(|c| field.prime_field.neg(c))), coordinate_width(&p));
    let base = Vec::from_iter((0..degree).map(|index| FieldElement(coordinate(base.0.limbs(), index, width))));
    let power = polynomial_power(&kernel, &p, [&overflow, &base], exponent, cx)?;
    Ok(Some(code(power.into_iter().map(|c| c.0.modulo(&p)), width)))
}

fn for_polynomials(p: &Integer, degree: usize, exponent: &Integer) -> Option<Montgomery> {
    let pays = exponent.bits() >= cutoff::montgomery_exponent_bits().max(1)
        && (2..=cutoff::montgomery_degree(p.bits())).contains(&degree);
    pays.then(|| prepared(Path::current(), p, degree)).flatten()
}

fn polynomial_power(
    kernel: &Montgomery,
    p: &Integer,
    operands: [&[FieldElement]; 2],
    exponent: &Integer,
    cx: &Context,
) -> Result<Vec<FieldElement>> {
    let [overflow, base] = operands.map(|f| f.iter().map(|c| c.0.limbs()).collect::<Vec<_>>());
    let power = kernel.polynomial_power(&overflow, &base, exponent.limbs(), &|| cx.check().is_ok());
    Ok(finished(power, cx)?.chunks(p.limbs().len()).map(element).collect())
}

/// Reading the clock would take a good part of a short step.
#[inline]
fn check_at<F: GaloisField>(field: &F, bit: usize, cx: &Context) -> Result<()> {
    if bit % 64 == 63 || size_of::<F::Elem>() > 8 && field.sum_cost() > 100_000 { cx.check() } else { Ok(()) }
}

/// The kernel for a prime field beyond one word.
fn for_elements<F: GaloisField>(field: &F) -> Option<Montgomery> {
    let p = (!F::IS_WORD && field.degree() == 1).then(|| field.characteristic()).filter(|p| p.bits() > 64)?;
    prepared(Path::current(), &p, 1)
}

fn element(limbs: &[u64]) -> FieldElement {
    FieldElement(Integer::from_limbs(false, limbs))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::dense::trimmed;
    use crate::poly::quotient::{Quotient, Residues};
    use crate::ring::IntegersMod;
    use crate::testing::{integer, random_elements, rng};

    #[test]
    fn the_kernel_agrees_with_plain_residues_at_every_width() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        let sizes = [2, 31, 61, 62, 64, 65, 118, 119, 179, 240, 256, 301, 302, 353, 416, 417, 424, 455, 456, 521, 1100];
        for (path, bits) in Path::available().into_iter().flat_map(|path| sizes.map(|bits| (path, bits))) {
            let largest = Integer::ONE.shifted_left(bits) - Integer::ONE;
            for m in [&largest - integer(rng, bits - 2).abs().shifted_left(1), largest] {
                let (ring, exponent) = (IntegersMod::new(m.clone()), integer(rng, 20).abs().shifted_left(2));
                for a in [ring.random(rng), ring.element(-1), ring.zero()].iter().filter(|_| bits > 64) {
                    let kernel = prepared(path, &m, 1).unwrap();
                    let read = |limbs: Option<Vec<u64>>| ring.decode(&element(&limbs.unwrap()));
                    assert_eq!(read(kernel.power(a.limbs(), exponent.limbs(), &|| true)), ring.pow(a, &exponent));
                    // The trace of a power of x modulo x^2 - a x + 1.
                    let power =
                        Quotient::new(&ring, vec![ring.one(), ring.neg(a), ring.one()]).power_of_x(&exponent, cx);
                    let trace =
                        power.unwrap().iter().zip([&2.into(), a]).fold(Integer::ZERO, |sum, (c, t)| sum + c * t);
                    let (negative, minus_two) = (ring.neg(a), ring.element(-2));
                    let term = kernel.lucas([a, &negative, &minus_two].map(Integer::limbs), exponent.limbs(), &|| true);
                    assert_eq!(read(term), ring.element(trace));
                }
                for n in [2, 3, 8] {
                    let overflow = if n == 8 { vec![ring.element(-1); n] } else { random_elements(&ring, n, rng) };
                    let modulus = overflow.iter().map(|c| ring.neg(c)).chain([ring.one()]).collect();
                    let (kernel, residues) = (prepared(path, &m, n).unwrap(), Quotient::new(&ring, modulus));
                    for base in [vec![ring.zero(), ring.one()], random_elements(&ring, 2, rng), overflow.clone()] {
                        let operands = [&ring.encode_all(&overflow)[..], &ring.encode_all(&base)];
                        let exponent = &exponent + Integer::from(n);
                        let power = ring.decode_all(&polynomial_power(&kernel, &m, operands, &exponent, cx).unwrap());
                        assert_eq!(Ok(trimmed(&ring, power)), residues.pow(&trimmed(&ring, base), &exponent, cx));
                    }
                }
            }
        }
    }
}
