//! Seeded inputs for the kernels' tests.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{Modulus, Path, VectorModulus};

/// Moduli on both sides of each width at which some kernel changes its method.
pub const EDGE_MODULI: [u64; 25] = [
    2,
    3,
    17,
    251,
    4096,
    32749,
    65537,
    (1 << 22) - 3,
    (1 << 23) - 15,
    (1 << 24) - 3,
    (1 << 26) - 5,
    (1 << 28) + 3,
    (1 << 31) - 1,
    (1 << 32) - 5,
    (1 << 51) - 129,
    (1 << 32) + 15,
    (1 << 40) + 15,
    (1 << 50) - 27,
    (1 << 50) + 55,
    (1 << 52) + 21,
    (1 << 60) - 93,
    (1 << 62) + 135,
    (1 << 63) - 25,
    (1 << 63) + 29,
    u64::MAX - 58,
];

/// Random residues, with the extremes far more often than chance would give them.
pub fn residues(modulus: u64, count: usize, seed: u64) -> Vec<u64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut draw = |_| match rng.random_range(0..8) {
        0 => 0,
        1 => modulus - 1,
        _ => rng.random_range(0..modulus),
    };
    (0..count).map(&mut draw).collect()
}

/// Each edge modulus, and two that are their own transform primes, on each path that this processor has.
pub fn every_modulus() -> impl Iterator<Item = VectorModulus> {
    let moduli = || EDGE_MODULI.into_iter().chain(crate::transform_primes().step_by(7));
    Path::available().into_iter().flat_map(move |path| moduli().map(move |m| VectorModulus::new(path, m)))
}

/// The product by its definition.
pub fn convolution(modulus: &Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut product = vec![0; a.len() + b.len() - 1];
    for (i, &x) in a.iter().enumerate() {
        for (j, &y) in b.iter().enumerate() {
            product[i + j] = modulus.add(product[i + j], modulus.mul(x, y));
        }
    }
    product
}
