//! Square-free decomposition over Z, by Yun's method modulo primes.
//!
//! With high multiplicities the parts are far smaller than any gcd on the way to them, so only the repeated parts are
//! reconstructed: parts of `b` bits take about `2 b / 49` primes. One division by the product of their powers proves
//! them and leaves the simple part. The parts are square-free and coprime, since their images are.

use crate::explain::taught;
use crate::factor::finite::Dense;
use crate::factor::{Powers, squarefree};
use crate::integer::reconstructed_denominator;
use crate::poly::Polynomials;
use crate::poly::dense::{monic, mul, product};
use crate::poly::integral::{Remainders, exact_quotient, height_bits, primitive_part, testing_fields, tiny};
use crate::{Context, Integer, Integers, Result, SquarefreeMethod, cutoff, margin};

/// The parts of a primitive `f` with a positive leading coefficient, by rising multiplicity.
pub(crate) fn squarefree_parts(f: Vec<Integer>, cx: &Context) -> Result<Powers<Integer>> {
    if taught::allows_shortcuts(cx) && f.len() > 1 {
        if f.len() == 2 || tiny::proves_squarefree(&f) {
            return Ok(vec![(f, 1)]);
        }
        if f.len() > cutoff::gcd_by_remainders() + 1 {
            return modulo_primes(f, cx);
        }
    }
    squarefree::squarefree_parts(&Polynomials(Integers), &f, SquarefreeMethod::Yun, cx)
}

/// The degree and the multiplicity of each part.
type Shape = Vec<(usize, usize)>;

fn modulo_primes(f: Vec<Integer>, cx: &Context) -> Result<Powers<Integer>> {
    let distinct_roots = |shape: &Shape| shape.iter().map(|(degree, _)| degree).sum::<usize>();
    let (mut best, mut known, mut next_attempt) = (Shape::new(), Remainders::default(), 0);
    for field in testing_fields().filter(|field| field.modulus().value() > f.len() as u64) {
        cx.check()?;
        let image = field.image(&f);
        if image.len() < f.len() {
            continue;
        }
        let parts = squarefree::squarefree_parts(&Dense(&field), &monic(&field, image), SquarefreeMethod::Yun, cx)?;
        let shape: Shape = parts.iter().map(|(part, multiplicity)| (part.len() - 1, *multiplicity)).collect();
        if let [(_, 1)] = shape[..] {
            return Ok(vec![(f, 1)]);
        }
        // At an unlucky prime some roots meet.
        if distinct_roots(&shape) > distinct_roots(&best) {
            (best, known, next_attempt) = (shape, Remainders::default(), 0);
        } else if shape != best {
            continue;
        }
        let repeated = parts.iter().filter(|(_, multiplicity)| *multiplicity > 1);
        known.extend(field.modulus(), &Vec::from_iter(repeated.flat_map(|(part, _)| &part[..part.len() - 1]).copied()));
        if known.product.bits() >= next_attempt {
            next_attempt = known.product.bits() * 5 / 4;
            if let Some(parts) = confirmed(&f, &best, &known, cx)? {
                return Ok(parts);
            }
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

/// The parts, if the residues of the monic repeated ones show them.
fn confirmed(f: &[Integer], shape: &Shape, known: &Remainders, cx: &Context) -> Result<Option<Powers<Integer>>> {
    let (mut parts, mut residues) = (Powers::new(), &known.known[..]);
    for &(degree, multiplicity) in shape.iter().filter(|(_, multiplicity)| *multiplicity > 1) {
        let own;
        (own, residues) = residues.split_at(degree);
        let Some(part) = integral_multiple(own, &known.product, &f[f.len() - 1], cx)? else { return Ok(None) };
        parts.push((part, multiplicity));
    }
    // By Gelfond's inequality, false parts that would make a huge product cannot divide.
    let least_bits = |(part, multiplicity): &(Vec<Integer>, usize)| (height_bits(part) - 1) * multiplicity;
    if parts.iter().map(least_bits).sum::<usize>() > height_bits(f) + 2 * f.len() {
        return Ok(None);
    }
    let mut powers = vec![Integer::ONE];
    for bit in (0..=parts.iter().map(|(_, multiplicity)| multiplicity.ilog2()).max().unwrap_or(0)).rev() {
        cx.check()?;
        let odd = parts.iter().filter(|(_, multiplicity)| multiplicity >> bit & 1 == 1).map(|(part, _)| part);
        powers = mul(&Integers, &mul(&Integers, &powers, &powers), &product(&Integers, &Vec::from_iter(odd)));
    }
    let simple = exact_quotient(f, &powers, cx)?;
    Ok(simple.map(|simple| (simple.len() > 1).then_some((simple, 1)).into_iter().chain(parts).collect()))
}

/// The primitive multiple of the monic polynomial whose lower coefficients have these residues, if its coefficients are
/// short beside the modulus. Its leading coefficient divides `lead`, which is prime to the modulus.
fn integral_multiple(
    residues: &[Integer],
    modulus: &Integer,
    lead: &Integer,
    cx: &Context,
) -> Result<Option<Vec<Integer>>> {
    let times = |factor: &Integer, residue: &Integer| (factor * residue).symmetric_modulo(modulus);
    let most_bits = modulus.bits() - margin::SPARE_PRECISION as usize;
    let is_short = |factor: &Integer| residues.iter().all(|residue| times(factor, residue).bits() <= most_bits);
    // A short leading coefficient needs no fractions, and so only half the precision.
    let mut denominator = lead.clone();
    if lead.bits() > most_bits || !is_short(lead) {
        denominator = Integer::ONE;
        for residue in residues {
            cx.check()?;
            let scaled = times(&denominator, residue);
            if scaled.bits() > modulus.bits() / 2 {
                denominator *= reconstructed_denominator(&scaled.modulo(modulus), modulus, modulus.bits() / 2 - 1);
                if denominator.bits() > modulus.bits() / 2 || !lead.modulo(&denominator).is_zero() {
                    return Ok(None);
                }
            }
        }
    }
    let lower = residues.iter().map(|residue| times(&denominator, residue));
    Ok(Some(primitive_part(lower.chain([denominator.clone()]).collect())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, integers, rng};

    fn assert_recovers(parts: Powers<Integer>) {
        let factors: Vec<_> = parts.iter().flat_map(|(part, k)| vec![part; *k]).collect();
        assert_eq!(modulo_primes(product(&Integers, &factors), &Context::new()), Ok(parts));
    }

    #[test]
    fn planted_parts_come_back() {
        let rng = &mut rng(1);
        for multiplicities in [&[1][..], &[2], &[1, 2], &[3, 4, 17], &[1, 2, 3, 4, 5, 6]] {
            for (len, bits, lead_bits) in [(2, 20, 20), (2, 400, 400), (6, 10, 10), (9, 90, 0), (4, 30, 200)] {
                let mut part = |&k| {
                    let lead = integer(rng, lead_bits).abs() + Integer::ONE;
                    (primitive_part((1..len).map(|_| integer(rng, bits)).chain([lead]).collect()), k)
                };
                assert_recovers(multiplicities.iter().map(&mut part).collect());
            }
        }
    }

    #[test]
    fn unlucky_primes_are_outvoted() {
        let primes: Vec<i64> = testing_fields().take(3).map(|field| field.modulus().value() as i64).collect();
        for p in primes {
            assert_recovers(vec![(integers(&[p + 1, 1]), 1), (integers(&[1, 1]), 2)]);
            assert_recovers(vec![(integers(&[p + 1, 1]), 2), (integers(&[1, 1]), 3), (integers(&[1 << 60, p]), 4)]);
            assert_recovers(vec![(integers(&[-p, 0, 1]), 1)]);
        }
    }
}
