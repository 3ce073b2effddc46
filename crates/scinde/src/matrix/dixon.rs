//! Dixon's p-adic solution of `A X + B = 0` over Z.
//!
//! One inverse modulo `p` gives each digit of `X` from a residual, and rational reconstruction gives the fractions. For
//! size `n` and entries of a word, that is O(n^3) operations, and then O(n log n) digits at O(n^2) for each column of
//! `B`. The number of digits grows geometrically, so a short solution ends early.

use rand::RngExt;

use super::echelon::eliminate;
use super::images::Images;
use super::integral::{hadamard_bits, height};
use crate::context::Rng;
use crate::integer::{Divisor, reconstructed_denominator, word_primes_from};
use crate::ring::WordField;
use crate::{Context, Integer, Integers, Matrix, Result, Ring};

/// Random factors have this many bits.
const RANDOM_BITS: usize = 20;

/// The residual `(A X + B) / p^k` stays small, so it is kept modulo a few other primes `q`, whose product is `Q`.
struct Channel {
    field: WordField,
    /// `A` transposed, and the residual, both over `Q / q`: as Chinese remaindering wants them.
    matrix: Vec<u64>,
    residual: Vec<u64>,
    inverse_prime: u64,
}

/// Vectors are rows here.
struct Lifting {
    field: WordField,
    size: usize,
    /// `-1 / A` modulo `p`, transposed.
    inverse: Vec<u64>,
    channels: Vec<Channel>,
    /// Each `Q / q`, and then `-Q`, modulo `p`.
    cofactors: Vec<u64>,
    /// The digits of `X` in base `p`.
    digits: Vec<Vec<u64>>,
}

impl Lifting {
    /// For a prime just above 2^49, modulo which `A` is invertible.
    fn new(a: &Matrix<Integers>, b: &Matrix<Integers>, field: WordField, cx: &Context) -> Result<Self> {
        let (size, p) = (a.rows, field.modulus().value());
        // Neither `B` nor `n A` is above `Q / 8`, and so no residual is.
        let count = ((height(a) + size.ilog2() as usize + 1).max(height(b)) + 3).div_ceil(p.ilog2() as usize);
        cx.limits().check_expansion_bytes(8 * count as u128 * (a.entries.len() + b.entries.len()) as u128)?;
        let (a, b) = (a.transpose(), b.transpose());
        let [matrix, residual] = [&a, &b].map(|matrix| Images::new(&matrix.entries));
        let square = Matrix { ring: field, rows: size, columns: size, entries: matrix.modulo(&field) };
        let inverse = eliminate(&field, square.beside(&Matrix::unit(field, size)).entries, 2 * size, cx)?;

        let primes: Vec<u64> = word_primes_from(p + 1).take(count).collect();
        let cofactor = |field: &WordField, left_out: u64| {
            let others = primes.iter().filter(|&&q| q != left_out);
            others.fold(1, |product, &q| field.mul(&product, &field.modulus().reduce(q)))
        };
        let mut channels = Vec::with_capacity(count);
        for &q in &primes {
            cx.check()?;
            let field = WordField::new(q);
            let [scale, inverse_prime] =
                [cofactor(&field, q), p].map(|n| field.inverse(&n).expect("the primes differ"));
            let [matrix, residual] = [&matrix, &residual].map(|images| {
                let mut residues = images.modulo(&field);
                field.combine(&mut residues, &scale, []);
                residues
            });
            channels.push(Channel { field, matrix, residual, inverse_prime });
        }
        let cofactors = primes.iter().map(|&q| cofactor(&field, q)).chain([field.neg(&cofactor(&field, 0))]).collect();
        Ok(Self { field, size, inverse: inverse.echelon.relations, channels, cofactors, digits: Vec::new() })
    }

    /// Lifts until the modulus has more than this many bits.
    fn lift(&mut self, bits: f64, cx: &Context) -> Result<()> {
        let (field, p, len) = (self.field, self.field.modulus().value(), self.channels[0].residual.len());
        let (steps, mut terms) = (bits as usize / p.ilog2() as usize + 1, Vec::new());
        cx.limits().check_expansion_bytes(8 * steps as u128 * len as u128)?;
        while self.digits.len() < steps {
            cx.report("lifting the solution", self.digits.len(), steps)?;
            // The residual is the sum of its parts `y Q / q`, less the multiple of `Q` that is nearest.
            let mut quotients = vec![0.5; len];
            terms.clear();
            for Channel { field, residual, .. } in &self.channels {
                let reciprocal = 1.0 / field.modulus().value() as f64;
                quotients.iter_mut().zip(residual).for_each(|(sum, &y)| *sum += y as i64 as f64 * reciprocal);
                terms.extend(residual.iter().map(|&y| if y >= p { y - p } else { y }));
            }
            terms.extend(quotients.iter().map(|&quotient| quotient as u64));
            let (mut residual, mut digit) = (vec![0; len], vec![0; len]);
            field.add_matrix_product(&mut residual, &self.cofactors, &terms, len);
            field.add_matrix_product(&mut digit, &residual, &self.inverse, self.size);
            for Channel { field, matrix, residual, inverse_prime } in &mut self.channels {
                field.add_matrix_product(residual, &digit, matrix, self.size);
                field.combine(residual, inverse_prime, []);
            }
            self.digits.push(digit);
        }
        Ok(())
    }

    /// The denominator of a random combination of the entries of `X`, if its numerator is below `2^bits`.
    fn probe(&self, bits: usize, rng: &mut Rng) -> Integer {
        let (radix, factors) = (Radix::new(&self.field, self.digits.len()), random_factors(self.digits[0].len(), rng));
        let sum =
            |digit: &Vec<u64>| digit.iter().zip(&factors).map(|(&x, &c)| u128::from(x) * u128::from(c)).sum::<u128>();
        let residue = radix.join(self.digits.iter().map(|digit| sum(digit).into()).collect()).modulo(&radix.modulus);
        reconstructed_denominator(&residue, &radix.modulus, bits)
    }

    /// `d` and the transpose of `d X`, if the digits so far determine them. No row of `(A | B)` sums to `2^growth`.
    fn reconstruct(&self, growth: usize, rng: &mut Rng, cx: &Context) -> Result<Option<(Integer, Vec<Integer>)>> {
        let (steps, digit_bits) = (self.digits.len(), self.field.modulus().value().ilog2() as usize);
        let half = steps * digit_bits / 2 - 16;
        let mut denominator = self.probe(half, rng);
        // With the denominator known, about half of the digits suffice.
        let steps = steps.min((half + growth + 128).div_ceil(digit_bits));
        let radix = Radix::new(&self.field, steps);
        // `A (d X) + d B` is 0 modulo `p^k`. If all of `d X` and `d` are this small, it is 0.
        let Some(bound) = (steps * digit_bits).checked_sub(growth + 40).filter(|_| denominator.bits() <= half) else {
            return Ok(None);
        };
        let (divisor, mut numerators) = (Divisor::new(radix.modulus.clone()), Vec::<Integer>::new());
        let symmetric =
            |residue: Integer| if residue.shifted_left(1) > radix.modulus { residue - &radix.modulus } else { residue };
        for index in 0..self.digits[0].len() {
            cx.check()?;
            let entry = radix.join(self.digits[..steps].iter().map(|digit| digit[index].into()).collect());
            let mut residue = divisor.reduce(entry * &denominator);
            // The combination may have lost a small factor of the denominator.
            if symmetric(residue.clone()).bits() > bound {
                let factor = reconstructed_denominator(&residue, &radix.modulus, bound);
                if factor.bits() > 24 {
                    return Ok(None);
                }
                numerators.iter_mut().chain([&mut denominator]).for_each(|value| *value *= &factor);
                residue = divisor.reduce(residue * factor);
            }
            numerators.push(symmetric(residue));
        }
        let is_proven = numerators.iter().chain([&denominator]).all(|value| value.bits() < bound + 40);
        Ok(is_proven.then_some((denominator, numerators)))
    }
}

fn random_factors(count: usize, rng: &mut Rng) -> Vec<u64> {
    (0..count).map(|_| rng.random_range(0..1 << RANDOM_BITS)).collect()
}

/// Numbers of so many digits in base `p`.
struct Radix {
    /// `p, p^2, p^4, ...`
    powers: Vec<Integer>,
    modulus: Integer,
}

impl Radix {
    fn new(field: &WordField, digits: usize) -> Self {
        let (p, mut powers) = (field.characteristic(), Vec::<Integer>::new());
        while 1 << powers.len() < digits {
            powers.push(powers.last().map_or(p.clone(), |power| power * power));
        }
        Self { powers, modulus: p.raised(digits) }
    }

    fn join(&self, mut parts: Vec<Integer>) -> Integer {
        for power in &self.powers {
            parts =
                parts.chunks(2).map(|pair| pair.get(1).map_or(Integer::ZERO, |high| high * power) + &pair[0]).collect();
        }
        parts.swap_remove(0)
    }
}

/// A divisor of the determinant, and as a rule nearly all of it: a denominator in the solution of a random system.
pub(super) fn determinant_divisor(a: &Matrix<Integers>, field: WordField, cx: &Context) -> Result<Integer> {
    let (rng, bits) = (&mut cx.rng(), hadamard_bits(a));
    let b = a.shaped(a.rows, 1, random_factors(a.rows, rng).into_iter().map(Integer::from).collect());
    // By Cramer's rule the numerator is a sum of `n^2` minors, each times two random factors.
    let numerator_bits = bits as usize + 1 + 2 * (RANDOM_BITS + a.rows.ilog2() as usize + 1);
    let mut lifting = Lifting::new(a, &b, field, cx)?;
    lifting.lift(numerator_bits as f64 + bits + 2.0, cx)?;
    Ok(lifting.probe(numerator_bits, rng))
}

/// A common denominator `d` and the integers `d X`. A short solution is found sooner.
pub(super) fn solve(
    a: &Matrix<Integers>,
    b: &Matrix<Integers>,
    field: WordField,
    cx: &Context,
) -> Result<(Integer, Vec<Integer>)> {
    let growth = height(a).max(height(b)) + (a.rows + 1).ilog2() as usize + 1;
    let columns = hadamard_bits(a) + growth as f64;
    let enough = 2.0 * (hadamard_bits(&a.beside(b)).min(columns) + 80.0);
    let (mut bits, rng) = (enough, &mut cx.rng());
    while bits > 4.0 * (growth + 128) as f64 {
        bits /= 4.0;
    }
    let mut lifting = Lifting::new(a, b, field, cx)?;
    loop {
        lifting.lift(bits, cx)?;
        if let Some((denominator, numerators)) = lifting.reconstruct(growth, rng, cx)? {
            return Ok((denominator, super::transposed(&numerators, a.rows)));
        }
        bits *= if bits < enough { 4.0 } else { 1.25 };
    }
}
