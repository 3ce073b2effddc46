//! The linear conditions that tell which modular factors belong together.
//!
//! The map `g -> f g' / g` turns products into sums, and a true factor into an integer polynomial with small
//! coefficients. So each coefficient, over the modulus, gives one fraction for each lifted factor, and the fractions of
//! a true factor add up to nearly an integer.
//!
//! This is the form that Belabas, van Hoeij, Klüners and Steel gave to van Hoeij's conditions. With `r` lifted factors,
//! the coefficient at distance `j` from an end costs O(r j) products of residues.

use super::bounds;
use crate::poly::dense::inverses;
use crate::ring::IntegersMod;
use crate::{Context, Integer, Result, Ring};

/// One condition: over the lifted factors of any true factor, the fractions add up to within `2^-accuracy` of an integer.
pub(in crate::factor) struct Condition {
    /// The numerators, over the modulus.
    pub residues: Vec<Integer>,
    pub modulus: Integer,
    pub accuracy: f64,
}

impl Condition {
    /// The fractions in units of `2^-bits`, rounded down.
    pub fn fractions(&self, bits: usize) -> impl Iterator<Item = Integer> {
        self.residues.iter().map(move |residue| residue.shifted_left(bits).euclidean_division(&self.modulus).0)
    }

    /// The fractions in units of `2^-64`, each within 2 of the truth, and the tolerance on a true factor's sum of them.
    pub fn words(&self) -> (Vec<u64>, u64) {
        let excess = self.modulus.bits().saturating_sub(126);
        let divisor = self.modulus.shifted_right(excess) + Integer::from(u8::from(excess > 0));
        let word = |residue: &Integer| {
            let fraction = residue.shifted_right(excess).shifted_left(64).euclidean_division(&divisor).0;
            fraction.limbs().first().copied().unwrap_or(0)
        };
        let tolerance = ((64.0 - self.accuracy).exp2() as u64).saturating_add(2 * self.residues.len() as u64 + 1);
        (self.residues.iter().map(word).collect(), tolerance)
    }
}

/// The test that goes with [`Condition::words`].
pub(super) fn is_near_integer(sum: u64, tolerance: u64) -> bool {
    (sum as i64).unsigned_abs() <= tolerance
}

/// The bounds on the coefficients of `f g' / g`, worked out from both ends as they are needed.
pub(in crate::factor) struct Bounds {
    /// For `f` and for its reversal, which has the reversed factors.
    sizes: [Vec<f64>; 2],
    /// The end, the distance from it and the bound, the smaller end first each time.
    known: Vec<(usize, usize, f64)>,
    next: [(usize, f64); 2],
}

impl Bounds {
    /// For `f` of degree 2 or more.
    pub fn new(sizes: Vec<f64>) -> Self {
        let sizes = [sizes.clone(), sizes.into_iter().rev().collect()];
        let next = sizes.each_ref().map(|sizes| (1, bounds::logarithmic_derivative(sizes, sizes.len() - 3)));
        Self { sizes, known: Vec::new(), next }
    }

    fn entry(&mut self, index: usize) -> Option<(usize, usize, f64)> {
        let n = self.sizes[0].len() - 1;
        while self.known.len() <= index && self.known.len() + 1 < n {
            let end = usize::from(self.next[1].1 < self.next[0].1);
            let (distance, bound) = self.next[end];
            self.known.push((end, distance, bound));
            if distance + 1 < n {
                self.next[end] = (distance + 1, bounds::logarithmic_derivative(&self.sizes[end], n - 2 - distance));
            }
        }
        self.known.get(index).copied()
    }

    /// The logarithm of the bound in condition number `index`, if there are so many.
    pub fn get(&mut self, index: usize) -> Option<f64> {
        self.entry(index).map(|(_, _, bound)| bound)
    }
}

/// The conditions at one precision, the most accurate first.
pub(in crate::factor) struct Conditions<'a> {
    f: &'a [Integer],
    lifted: &'a [Vec<Integer>],
    ring: IntegersMod,
    ends: [Option<End>; 2],
    count: usize,
}

/// The coefficients so far from one end of `f`, reduced, and what they give for each factor.
struct End {
    coefficients: Vec<Integer>,
    /// One over the constant term of each factor; nothing at the leading end, where they are monic.
    inverses: Vec<Integer>,
    /// For each factor `g`, the terms of `f g' / g` so far.
    terms: Vec<Vec<Integer>>,
}

impl<'a> Conditions<'a> {
    /// For monic factors of `f` modulo a power of a prime that divides neither end of `f`.
    pub fn new(f: &'a [Integer], lifted: &'a [Vec<Integer>], modulus: &Integer) -> Self {
        Self { f, lifted, ring: IntegersMod::new(modulus.clone()), ends: [None, None], count: 0 }
    }

    /// The next condition, if it has at least this accuracy.
    pub fn next(&mut self, bounds: &mut Bounds, least_accuracy: f64, cx: &Context) -> Result<Option<Condition>> {
        let Some((side, distance, bound)) = bounds.entry(self.count) else { return Ok(None) };
        let (ring, modulus) = (&self.ring, self.ring.modulus());
        let accuracy = modulus.log2() - bound;
        if accuracy < least_accuracy {
            return Ok(None);
        }
        self.count += 1;
        let from_end = |g: &'a [Integer], i: usize| &g[if side == 0 { g.len() - 1 - i } else { i }];
        let end = self.ends[side].get_or_insert_with(|| {
            let lead = ring.element(from_end(self.f, 0).clone());
            let invert_constants = || {
                let constants: Vec<Integer> = self.lifted.iter().map(|g| g[0].clone()).collect();
                inverses(ring, &constants).expect("the prime does not divide the constant term")
            };
            let terms = self.lifted.iter().map(|g| vec![&lead * Integer::from(g.len() - 1)]).collect();
            End { inverses: if side == 0 { Vec::new() } else { invert_constants() }, coefficients: vec![lead], terms }
        });
        end.coefficients.push(ring.element(from_end(self.f, distance).clone()));
        let mut residues = Vec::with_capacity(self.lifted.len());
        for (index, (g, terms)) in self.lifted.iter().zip(&mut end.terms).enumerate() {
            cx.check()?;
            // Compare coefficients in `(f g' / g) g = f g'`.
            let degree = g.len() - 1;
            let term = |i: usize| {
                from_end(g, i) * (&end.coefficients[distance - i] * Integer::from(degree - i) - &terms[distance - i])
            };
            let mut sum = (1..=distance.min(degree)).fold(Integer::ZERO, |sum, i| sum + term(i));
            if let Some(inverse) = end.inverses.get(index) {
                sum = sum.modulo(modulus) * inverse;
            }
            residues.push((sum + &end.coefficients[distance] * Integer::from(degree)).modulo(modulus));
            terms.push(residues[index].clone());
        }
        Ok(Some(Condition { residues, modulus: modulus.clone(), accuracy }))
    }
}
