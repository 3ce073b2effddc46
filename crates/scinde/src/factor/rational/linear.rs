//! Linear factors: the roots modulo a prime are lifted, recognised and divided out.
//!
//! This is Loos's method. Most polynomials have no root modulo some tiny prime, which a look at all its residues shows.
//! Otherwise Newton's iteration squares the modulus, until that shows a root as a fraction or determines it times the
//! leading coefficient. For degree `n` and `r` roots modulo the prime, a round takes O(n r) modular products, and `b`
//! bits take O(log b) rounds. Exact division proves each root.

use scinde_kernels::Modulus;
use smallvec::SmallVec;

use super::image::{next_good_prime, roots_modulo};
use super::p_adic::SimpleRoot;
use crate::integer::{reconstructed_denominator, word_primes_from};
use crate::poly::dense::{derivative, evaluate};
use crate::poly::integral::height_bits;
use crate::poly::integral::tiny::{self, LANES, PRIMES, Row, TinyPrime};
use crate::ring::{IntegersMod, WordField};
use crate::sorting::Sort;
use crate::{Context, Integer, Integers, Rational, Result, cutoff, margin};

/// Divides a primitive square-free `f` with a positive leading term by its linear factors, and returns their roots, rising.
pub(crate) fn extract_roots(f: &mut Vec<Integer>, cx: &Context) -> Result<Vec<Rational>> {
    let mut roots = Vec::new();
    if f[0].is_zero() {
        f.remove(0);
        roots.push(Rational::ZERO);
    }
    if f.len() > 3 {
        let (prime, residues) = match roots_modulo_a_tiny_prime(f) {
            Some(found) => found,
            None => roots_modulo_a_word(f, cx)?,
        };
        if !residues.is_empty() {
            Extraction { f, roots: &mut roots, prime: Modulus::new(prime) }.lift(&residues, cx)?;
        }
    }
    if let [c, b, a] = &f[..]
        && (b.limbs().len() <= 2 || roots_modulo_a_tiny_prime(f).is_none_or(|(_, residues)| !residues.is_empty()))
        && let Some(root) = discriminant(a, b, c).exact_square_root()
    {
        let first = Rational::reduced(root - b, &a.shifted_left(1));
        *f = vec![c.exact_quotient(&-first.numerator()), a.exact_quotient(first.denominator())];
        roots.push(first);
    }
    if let [constant, lead] = &f[..] {
        roots.push(Rational::in_lowest_terms(-constant, lead.clone()));
        *f = vec![Integer::ONE];
    }
    roots.order_by(Rational::cmp);
    Ok(roots)
}

/// True only if `f` has no rational root, and for most that have none. It need be neither primitive nor square-free.
pub(crate) fn has_no_rational_root(f: &[Integer]) -> bool {
    roots_modulo_a_tiny_prime(f).is_some_and(|(_, residues)| residues.is_empty())
}

pub(super) fn discriminant(a: &Integer, b: &Integer, c: &Integer) -> Integer {
    b * b - (a * c).shifted_left(2)
}

/// The primitive linear polynomial with this root.
pub(super) fn with_root(root: &Rational) -> Vec<Integer> {
    vec![-root.numerator(), root.denominator().clone()]
}

/// A prime that keeps the degree and makes no root multiple, and the roots modulo it.
type Residues = (u64, SmallVec<[u64; LANES]>);

/// Those of a tiny prime with the fewest roots, among as many as are worth a look.
fn roots_modulo_a_tiny_prime(f: &[Integer]) -> Option<Residues> {
    let words: SmallVec<[u64; LANES]> = f.iter().map(tiny::congruent_word).collect();
    let mut patience = cutoff::root_primes(f.len() * (f[0].bits() + f[f.len() - 1].bits()));
    let mut best: Option<(&TinyPrime, u64)> = None;
    for p in PRIMES.iter().filter(|p| p.residue(words[words.len() - 1]) != 0) {
        let roots = zeros(p, words.iter().map(|&word| p.residue(word)));
        if roots == 0 {
            return Some((p.value.into(), SmallVec::new()));
        }
        let slope =
            || words.iter().enumerate().skip(1).map(|(i, &word)| p.residue(u64::from(p.residue(word)) * i as u64));
        if best.is_none_or(|(_, fewest)| roots.count_ones() < fewest.count_ones()) && roots & zeros(p, slope()) == 0 {
            best = Some((p, roots));
        }
        patience = patience.saturating_sub(1);
        if patience == 0 && best.is_some() {
            break;
        }
    }
    best.map(|(p, roots)| (p.value.into(), (0..p.value.into()).filter(|point| roots >> point & 1 == 1).collect()))
}

/// Bit `a` says whether the polynomial with these residues vanishes at `a`.
fn zeros(p: &TinyPrime, coefficients: impl DoubleEndedIterator<Item = u16> + Clone) -> u64 {
    let from = |first: u16| {
        let points: Row = std::array::from_fn(|i| first + i as u16);
        let horner = |values: Row, c| p.reduced_row(std::array::from_fn(|i| values[i] * points[i] + c));
        let values = coefficients.clone().rev().fold([0; LANES], horner);
        u64::from((0..LANES).fold(0u16, |bits, i| bits | u16::from(values[i] == 0) << i)) << first
    };
    (0..p.value).step_by(LANES).fold(0, |bits, first| bits | from(first)) & ((1 << p.value) - 1)
}

fn roots_modulo_a_word(f: &[Integer], cx: &Context) -> Result<Residues> {
    // Roots that are spread at random seldom meet modulo a prime of the square of their number.
    let (field, image) =
        next_good_prime(f, (f.len() as u64).saturating_pow(2).clamp(60, 1 << 25), word_primes_from, cx)?;
    Ok((field.modulus().value(), roots_modulo(&field, &image, cx)?.into()))
}

/// What is left of a polynomial, and the roots that have been divided out.
struct Extraction<'a> {
    f: &'a mut Vec<Integer>,
    roots: &'a mut Vec<Rational>,
    prime: Modulus,
}

impl Extraction<'_> {
    /// Finds the rational roots, all of which have one of these residues, until a quadratic is left.
    fn lift(&mut self, residues: &[u64], cx: &Context) -> Result<()> {
        let prime = self.prime.value();
        let prime_bits = (prime as f64).log2();
        let exponent_for = |bits: usize| (bits as f64 / prime_bits) as usize + 1;
        // The first rounds all run in one word.
        let mut exponent = exponent_for(self.certain_bits()).min(u64::MAX.ilog(prime) as usize);
        let word = WordField::new(prime.pow(exponent as u32));
        let image = word.image(self.f);
        let slope = derivative(&word, &image);
        let mut open = Vec::with_capacity(residues.len());
        for &residue in residues {
            cx.check()?;
            let inverse = self.prime.inverse(evaluate(&word, &slope, &residue) % prime);
            let mut root = SimpleRoot { value: residue, slope_inverse: inverse.expect("the root is simple") };
            for _ in 0..exponent.next_power_of_two().ilog2() {
                root.improve((&word, &slope), (&word, &image));
            }
            open.push(SimpleRoot { value: root.value.into(), slope_inverse: root.slope_inverse.into() });
        }
        let (mut modulus, mut is_likely) = (Integer::from(word.modulus().value()), true);
        loop {
            self.recognise(&mut open, &modulus, is_likely, cx)?;
            if open.is_empty() || self.f.len() <= 3 {
                return Ok(());
            }
            let (likely, certain) = (exponent_for(self.likely_bits()), exponent_for(self.certain_bits()));
            let goal = if exponent < likely && likely < certain * 3 / 5 { likely } else { certain.max(exponent + 1) };
            // Halving from the top leaves no round longer than it need be.
            let mut next = goal;
            while next > 2 * exponent {
                next = next.div_ceil(2);
            }
            let known = IntegersMod::new(modulus);
            modulus = Integer::from(prime).raised(next);
            let ring = IntegersMod::new(modulus.clone());
            let image = ring.image(self.f);
            let slope = known.image(&derivative(&Integers, &image));
            let cycles = (200 * image.len() * open.len()).saturating_mul(modulus.limbs().len());
            open = cx.map(cycles, open, |mut root| {
                cx.check()?;
                root.improve((&known, &slope), (&ring, &image));
                Ok(root)
            })?;
            exponent = next;
            is_likely = next == goal || next * cutoff::early_root_share() <= certain;
        }
    }

    /// A modulus of so many bits determines a root times the leading coefficient, which is an integer. Fujiwara's bound
    /// limits the root.
    fn certain_bits(&self) -> usize {
        let (lead, lower) = self.f.split_last().expect("there is a root");
        let radii = lower.iter().rev().zip(1..).map(|(c, i)| (c.bits() + 1).saturating_sub(lead.bits()).div_ceil(i));
        lead.bits() + (radii.max().unwrap_or(0) + 1).min(self.f[0].bits()) + 2
    }

    /// A modulus of so many bits shows a root as a fraction, if that has no more than its share of the two ends.
    fn likely_bits(&self) -> usize {
        let degree = self.f.len() - 1;
        let share = self.f[0].bits().max(self.f[degree].bits()) / degree;
        2 * (share + share / 64 + margin::SPARE_PRECISION as usize)
    }

    /// Divides out the roots that the modulus shows, and keeps the residues that need more precision. Short of certain
    /// precision they are tried only if that is likely to pay.
    fn recognise(
        &mut self,
        open: &mut Vec<SimpleRoot<Integer>>,
        modulus: &Integer,
        is_likely: bool,
        cx: &Context,
    ) -> Result<()> {
        let (mut certain_bits, known) = (self.certain_bits(), self.roots.len());
        for root in std::mem::take(open) {
            cx.check()?;
            if self.f.len() <= 3 {
                return Ok(());
            }
            let is_certain = modulus.bits() > certain_bits;
            let guess = if is_certain {
                over_leading_coefficient(self.f, &root.value, modulus)
            } else {
                is_likely.then(|| small_fraction(&root.value, modulus, &self.prime)).flatten()
            };
            if let Some((quotient, found)) = guess.and_then(|found| Some((deflated(self.f, &found)?, found))) {
                *self.f = quotient;
                certain_bits = self.certain_bits();
                self.roots.push(found);
            } else if !is_certain {
                open.push(root);
            }
        }
        // At the other roots, the slope has lost the values of the factors that were divided out.
        for root in open {
            cx.check()?;
            for found in &self.roots[known..] {
                let value = found.denominator() * &root.value - found.numerator();
                root.slope_inverse = (&root.slope_inverse * value).modulo(modulus);
            }
        }
        Ok(())
    }
}

/// The fraction with this residue and the leading coefficient for a denominator, if it can be a root.
fn over_leading_coefficient(f: &[Integer], residue: &Integer, modulus: &Integer) -> Option<Rational> {
    let lead = &f[f.len() - 1];
    let numerator = (lead * residue).symmetric_modulo(modulus);
    (!numerator.is_zero() && (&f[0] * lead).modulo(&numerator).is_zero()).then(|| Rational::reduced(numerator, lead))
}

/// The fraction with this residue whose numerator has half the bits of the modulus.
fn small_fraction(residue: &Integer, modulus: &Integer, prime: &Modulus) -> Option<Rational> {
    let denominator = reconstructed_denominator(residue, modulus, (modulus.bits() - 1) / 2);
    let numerator = (&denominator * residue).symmetric_modulo(modulus);
    // Only the prime can cancel, and then the fraction is not the one that this residue stands for.
    (denominator.residue(prime) != 0).then(|| Rational::in_lowest_terms(numerator, denominator))
}

/// `f / (q x - p)`, if `p / q` is a root.
pub(crate) fn deflated(f: &[Integer], root: &Rational) -> Option<Vec<Integer>> {
    let (p, q) = (root.numerator(), root.denominator());
    if p.is_zero() || !f[0].modulo(p).is_zero() {
        return None;
    }
    let (mut quotient, mut carry) = (vec![Integer::ZERO; f.len() - 1], Integer::ZERO);
    // Each coefficient of the quotient is a sum of those of f, from one end or the other, with weights of at most 1.
    let most = height_bits(f) + f.len().ilog2() as usize + 1;
    for k in (1..f.len()).rev() {
        let (digit, remainder) = (&f[k] + carry).euclidean_division(q);
        if !remainder.is_zero() || digit.bits() > most {
            return None;
        }
        carry = &digit * p;
        quotient[k - 1] = digit;
    }
    (&f[0] + carry).is_zero().then_some(quotient)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::poly::dense::{mul, product};
    use crate::testing::{integer, integers, rng};

    #[test]
    fn planted_roots_come_back() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        // The second has a root modulo every prime.
        let rootless = [integers(&[1]), integers(&[-36, 0, 36, 0, -11, 0, 1]), integers(&[2, 0, 0, 7])];
        for (rounds, count, bits) in [(600, 5, 4), (200, 4, 30), (40, 9, 300), (4, 40, 12), (3, 4, 5000)] {
            for cofactor in rootless.iter().cycle().take(rounds) {
                let mut fraction = |_| {
                    let sizes = [(); 2].map(|()| if rng.random() { bits } else { rng.random_range(1..=bits) });
                    Rational::reduced(integer(rng, sizes[0]), &(integer(rng, sizes[1]).abs() + Integer::ONE))
                };
                let mut roots: Vec<_> = (0..count).map(&mut fraction).collect();
                roots.truncate(rng.random_range(1..=count));
                roots.sort();
                roots.dedup();
                let linear: Vec<_> = roots.iter().map(with_root).collect();
                let mut f = mul(&Integers, cofactor, &product(&Integers, &linear));
                assert_eq!((extract_roots(&mut f, cx).unwrap(), &f), (roots, cofactor));
            }
        }
    }
}
