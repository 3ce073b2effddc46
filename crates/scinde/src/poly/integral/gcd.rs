//! The modular gcd in Z[x].
//!
//! This is Brown and Collins's method, stopped as soon as the gcd or a cofactor has settled and proved by division. A
//! coprime pair nearly always costs one gcd modulo a prime, and an answer of `b` bits about `b / 49` of them. A pair of
//! very low degree takes pseudo-remainders, which have no time to grow.

use super::remainders::Remainders;
use super::{content, exact_quotient, primitive_part, testing_fields, tiny};
use crate::poly::dense::scaled;
use crate::poly::division::div;
use crate::poly::resultant::pseudo_remainder;
use crate::{Context, Integer, Integers, Result, cutoff};

/// The gcd, common content included, with a positive leading coefficient; or 0 if both are 0.
pub(crate) fn gcd(a: &[Integer], b: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
    gcd_with_cofactors(a, b, cx).map(|[gcd, ..]| gcd)
}

/// `[g, a / g, b / g]` for the [`gcd`] `g`. All are 0 if `a` and `b` are.
pub(crate) fn gcd_with_cofactors(a: &[Integer], b: &[Integer], cx: &Context) -> Result<[Vec<Integer>; 3]> {
    let common = match content(a).abs() {
        one if one.is_one() => one,
        other => other.gcd(&content(b)),
    };
    with_common_content(a, b, common, cx)
}

/// As [`gcd_with_cofactors`], given the gcd of the contents.
pub(super) fn with_common_content(
    a: &[Integer],
    b: &[Integer],
    common: Integer,
    cx: &Context,
) -> Result<[Vec<Integer>; 3]> {
    let (Some(a_lead), Some(b_lead)) = (a.last(), b.last()) else {
        let sign = |f: &[Integer]| f.last().map(|lead| Integer::from(if lead.is_negative() { -1 } else { 1 }));
        let gcd = sign(a).or(sign(b)).map_or_else(Vec::new, |sign| scaled(&Integers, [a, b].concat(), &sign));
        return Ok([gcd, Vec::from_iter(sign(a)), Vec::from_iter(sign(b))]);
    };
    // The images are those of the multiple of the gcd with this leading coefficient.
    let mut lead = None;
    let (mut multiple, mut cofactor) = (Remainders::default(), Remainders::default());
    // A primitive divisor of both, of the degree of an image, is the gcd.
    let confirm = |candidate: Vec<Integer>| -> Result<Option<[Vec<Integer>; 3]>> {
        let gcd = scaled(&Integers, primitive_part(candidate), &common);
        let Some(b) = exact_quotient(b, &gcd, cx)? else { return Ok(None) };
        Ok(exact_quotient(a, &gcd, cx)?.map(|a| [gcd, a, b]))
    };
    let coprime = || {
        let [a, b] = [a, b].map(|f| f.iter().map(|c| c.exact_quotient(&common)).collect());
        Ok([vec![common.clone()], a, b])
    };
    if tiny::proves_coprime(a, b.iter()) {
        return coprime();
    }
    if a.len().min(b.len()) <= cutoff::gcd_by_remainders() && a.len().abs_diff(b.len()) <= 2 {
        return Ok(confirm(last_remainder(a, b, cx)?)?.expect("the last remainder is a multiple of the gcd"));
    }
    for field in testing_fields() {
        cx.check()?;
        let images = [a, b].map(|f| field.image(f));
        if images[0].len() < a.len() || images[1].len() < b.len() {
            continue;
        }
        let image = crate::poly::gcd::gcd(&field, &images[0], &images[1], cx)?;
        if image.len() == 1 {
            return coprime();
        }
        // An unlucky prime gives too high a degree.
        if image.len() < multiple.known.len() {
            (multiple, cofactor) = Default::default();
        } else if !multiple.known.is_empty() && image.len() > multiple.known.len() {
            continue;
        }
        let lead = lead.get_or_insert_with(|| a_lead.gcd(b_lead));
        if multiple.extend(field.modulus(), &scaled(&field, image.clone(), &lead.residue(field.modulus())))
            && let Some(found) = confirm(multiple.known.clone())?
        {
            return Ok(found);
        }
        // Where the gcd is most of an operand, the rest of it usually needs far fewer primes.
        let shorter = usize::from(b.len() < a.len());
        if 2 * image.len() > images[shorter].len()
            && cofactor.extend(field.modulus(), &div(&field, &images[shorter], &image))
            && let Some(candidate) = exact_quotient([a, b][shorter], &primitive_part(cofactor.known.clone()), cx)?
            && let Some(found) = confirm(candidate)?
        {
            return Ok(found);
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

/// A constant times the gcd of two polynomials other than 0.
fn last_remainder(a: &[Integer], b: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
    let (mut a, mut b) = if a.len() < b.len() { (b.to_vec(), a.to_vec()) } else { (a.to_vec(), b.to_vec()) };
    while b.len() > 1 {
        let remainder = pseudo_remainder(&Integers, a, &b, cx)?;
        a = std::mem::replace(&mut b, remainder);
    }
    Ok(if b.is_empty() { a } else { vec![Integer::ONE] })
}
