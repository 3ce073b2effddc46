//! Division, Bezout's identity and resultants over Z, with no number much larger than the result.
//!
//! Resultants (Collins), cofactors and composed polynomials come from their images modulo primes, up to Hadamard's
//! bound. For degree `n` and `b` bits that is O(n (b + log n)) bits of primes, with one problem over `F_p` for each.

use crate::poly::composed::{Operation, by_power_sums};
use crate::poly::dense::{add, dilate, mul, padded, scaled, sub, trimmed};
use crate::poly::divisibility::{Divisibility, Division};
use crate::poly::multimodular::reconstruct;
use crate::poly::resultant::by_remainder_sequence;
use crate::poly::size::{check_polynomial, check_size};
use crate::poly::{division, gcd, integral};
use crate::ring::{Notation, WordField, log_norm};
use crate::{Context, Integer, Integers, Result, Ring, cutoff};

impl Divisibility for Integers {
    fn content(&self, f: &[Integer]) -> Integer {
        integral::content(f).abs()
    }

    fn normaliser(&self, coefficients: &[Integer], lead: &Integer) -> Integer {
        if lead.is_negative() { -self.content(coefficients) } else { self.content(coefficients) }
    }

    fn divide(&self, a: &[Integer], b: &[Integer], cx: &Context) -> Result<Division<Integer>> {
        if a.len() < b.len() {
            return Ok(Division { scale: Integer::ONE, quotient: Vec::new(), remainder: a.to_vec() });
        }
        let content = integral::content(b);
        let b = self.exact_quotients(b.to_vec(), &content);
        // An exact quotient is small even where the reciprocal of the divisor is not.
        if let Some(quotient) = integral::exact_quotient(a, &b, cx)? {
            return Ok(Division { scale: content, quotient, remainder: Vec::new() });
        }
        let (quotient, degree) = (pseudo_quotient(a, &b, cx)?, b.len() - 1);
        let scale = b[degree].raised(a.len() - degree);
        check_size::<Self>(degree as u128, self.height(&quotient).max(scale.log2()), cx)?;
        let low = sub(self, &scaled(self, a[..degree].to_vec(), &scale), &self.convolution(&quotient, &b, 0..degree));
        Ok(Division { remainder: scaled(self, low, &content), scale: scale * content, quotient })
    }

    fn divide_exactly(&self, a: &[Integer], b: &[Integer], cx: &Context) -> Result<Option<Vec<Integer>>> {
        integral::exact_quotient(a, b, cx)
    }

    fn cofactors(&self, a: &[Integer], b: &[Integer], cx: &Context) -> Result<[Vec<Integer>; 3]> {
        super::gcd::with_common_content(a, b, Integer::ONE, cx)
    }

    fn gcd(&self, a: &[Integer], b: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
        integral::gcd(a, b, cx)
    }

    fn bezout(&self, a: &[Integer], b: &[Integer], cx: &Context) -> Result<[Vec<Integer>; 3]> {
        let [gcd, u, v] = integral::gcd_with_cofactors(a, b, cx)?;
        match (u.len(), v.len()) {
            (0, 0) => Ok(Default::default()),
            (_, 1) => Ok([b.to_vec(), Vec::new(), vec![Integer::ONE]]),
            (1, _) => Ok([a.to_vec(), vec![Integer::ONE], Vec::new()]),
            _ => coprime_bezout(&u, &v, cx).map(|(constant, s, t)| [scaled(self, gcd, &constant), s, t]),
        }
    }

    fn resultant(&self, a: &[Integer], b: &[Integer], cx: &Context) -> Result<Integer> {
        let bits = hadamard_bits(a, b);
        check_size::<Self>(1, bits, cx)?;
        if a.len().min(b.len()) <= cutoff::remainder_sequence() {
            return by_remainder_sequence(self, [a, b], cx);
        }
        let image = |field: &WordField| {
            faithful_images(field, a, b).map(|[a, b]| Ok(vec![gcd::resultant(field, &a, &b, cx)?])).transpose()
        };
        Ok(reconstruct(bits, euclid_cycles(a, b), cx, &image)?.swap_remove(0))
    }

    fn composed(&self, [f, g]: [&[Integer]; 2], operation: Operation, cx: &Context) -> Result<Vec<Integer>> {
        // Mahler's measure is below Hadamard's bound, times 2 for each root that is a sum; and no coefficient is
        // above 2^degree times the measure.
        let degree = (f.len() - 1) * (g.len() - 1);
        let bits = hadamard_bits(f, g) + degree as f64 * if operation == Operation::Sum { 2.0 } else { 1.0 };
        check_polynomial::<Self>(degree as u128, bits, cx)?;
        reconstruct(bits, 500 * degree, cx, &|field| {
            faithful_images(field, f, g).map(|[f, g]| by_power_sums(field, [&f, &g], operation, cx)).transpose()
        })
    }

    fn add_multiple(&self, a: &mut Integer, factor: &Integer, b: &Integer) {
        if factor.is_one() { *a += b } else { *a += factor * b }
    }
}

/// Hadamard's bound on every minor of Sylvester's matrix, with room for rounding.
fn hadamard_bits(a: &[Integer], b: &[Integer]) -> f64 {
    let [left, right] = [a, b].map(|f| log_norm(f.iter().map(Integer::log2), 2.0));
    (left * (b.len() - 1) as f64 + right * (a.len() - 1) as f64) * 1.000_001 + 1.0
}

fn euclid_cycles(a: &[Integer], b: &[Integer]) -> usize {
    a.len().saturating_mul(b.len()) + (a.len() + b.len()) * (100 + integral::height_bits(a) / 16)
}

/// The images, unless a degree falls.
fn faithful_images(field: &WordField, a: &[Integer], b: &[Integer]) -> Option<[Vec<u64>; 2]> {
    Some([a, b].map(|f| field.image(f))).filter(|[u, v]| u.len() == a.len() && v.len() == b.len())
}

/// The quotient of `c^k a` by `b`, where `c` leads `b` and `k` is the length of the quotient. Putting `x / c` for `x`
/// makes the divisor monic, and only the top `k` coefficients of each matter.
fn pseudo_quotient(a: &[Integer], b: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
    let (degree, len) = (b.len() - 1, a.len() + 1 - b.len());
    let (lead, kept) = (&b[degree], degree.min(len - 1));
    let least_bits = Integers.height(a) + len as f64 * lead.log2();
    check_size::<Integers>(len as u128, least_bits, cx)?;
    let (mut dividend, mut divisor) = (a[degree - kept..].to_vec(), b[degree - kept..degree].to_vec());
    dilate(&Integers, dividend[kept..].iter_mut().rev(), lead);
    dilate(&Integers, divisor.iter_mut().rev(), lead);
    divisor.push(Integer::ONE);
    // Short reciprocals show how fast the terms grow. Roots on the unit circle give less than `probe^kept`, so only
    // faster growth is sure to go on to the end.
    for probe in (0..).map(|step| 16usize << (2 * step)).take_while(|probe| 4 * probe <= len.max(64)) {
        let probe = probe.min(len.div_ceil(4) + 1);
        let bits = integral::height_bits(&division::reciprocal(&Integers, &divisor, probe)) as f64;
        let horizon = if bits > 64.0 + kept as f64 * (probe as f64).log2() { len } else { len.min(16 * probe) };
        check_size::<Integers>(horizon as u128, least_bits.max(bits * horizon as f64 / probe as f64), cx)?;
    }
    let mut quotient = division::div(&Integers, &dividend, &divisor);
    dilate(&Integers, quotient.iter_mut(), lead);
    Ok(quotient)
}

/// `(r, s, t)` with `s a + t b = r`, a constant other than 0, for coprime polynomials of positive degree.
///
/// With the resultant for `r`, the coefficients are minors of Sylvester's matrix. They are often far below Hadamard's
/// bound, so smaller bounds are tried first.
fn coprime_bezout(a: &[Integer], b: &[Integer], cx: &Context) -> Result<(Integer, Vec<Integer>, Vec<Integer>)> {
    let image = |field: &WordField| {
        let Some([u, v]) = faithful_images(field, a, b) else { return Ok(None) };
        let r @ 1.. = gcd::resultant(field, &u, &v, cx)? else { return Ok(None) };
        let [_, s, t] = gcd::extended_gcd(field, &u, &v, cx)?.map(|part| scaled(field, part, &r));
        Ok(Some([padded(field, &s, b.len() - 1), padded(field, &t, a.len() - 1), vec![r]].concat()))
    };
    let bound = hadamard_bits(a, b);
    for step in (0..=(bound as usize / 64).max(1).ilog(8)).rev() {
        let bits = bound / 8f64.powi(step as i32);
        check_size::<Integers>((a.len() + b.len()) as u128, bits, cx)?;
        let mut s = reconstruct(bits, 4 * euclid_cycles(a, b), cx, &image)?;
        let (r, t) = (s.swap_remove(s.len() - 1), s.split_off(b.len() - 1));
        let [s, t] = [s, t].map(|part| trimmed(&Integers, part));
        if step == 0 || add(&Integers, &mul(&Integers, &s, a), &mul(&Integers, &t, b)) == std::slice::from_ref(&r) {
            return Ok((r, s, t));
        }
    }
    unreachable!("the last step has the full bound")
}
