//! Chinese remainders of a polynomial, one prime at a time.
//!
//! This is Garner's method with signed digits, so a small new digit shows that the numbers have settled. The `k`-th
//! prime costs O(k) operations on words for each coefficient.

use scinde_kernels::Modulus;

use crate::{Integer, Integers, Ring};

/// Symmetric residues modulo a product of primes.
pub(crate) struct Remainders {
    pub known: Vec<Integer>,
    pub product: Integer,
}

impl Default for Remainders {
    fn default() -> Self {
        Self { known: Vec::new(), product: Integer::ONE }
    }
}

impl Remainders {
    /// Takes in their images modulo a new prime. Returns whether they look final: all much smaller than the new product.
    pub fn extend(&mut self, prime: &Modulus, image: &[u64]) -> bool {
        let (p, mut largest) = (prime.value(), 0);
        let inverse = prime.inverse(self.product.residue(prime)).expect("the primes differ");
        self.known.resize(image.len(), Integer::ZERO);
        for (c, &residue) in self.known.iter_mut().zip(image) {
            let digit = prime.mul(prime.sub(residue, c.residue(prime)), inverse);
            let digit = digit as i64 - if digit > p / 2 { p as i64 } else { 0 };
            largest = largest.max(digit.unsigned_abs());
            *c += &self.product * Integers.element(digit);
        }
        self.product *= Integer::from(p);
        largest <= p >> 12
    }
}
