//! The sizes at which one kernel takes over from another. No answer depends on them.
//!
//! `bench/tune` sets them, and has a workload for each.

use crate::{Path, cutoffs};

// Sums of products.
cutoffs! {
    /// So few products of small residues cost less one by one than setting up vectors does.
    scalar_products() -> usize = 20;

    /// On AVX2, a product of matrices with this many rows, and thrice as many columns and terms, is one of doubles.
    packed_side() -> usize = 8;

    /// A panel of this many rows of the right factor stays in the first-level cache.
    panel_rows() -> usize = 128;
}

// Transforms.
cutoffs! {
    /// Blocks of at most this many vectors are finished layer by layer, within the first-level cache.
    leaf_vectors() -> usize = 512;

    /// The cycles of a transform modulo one prime, which are weighed against those of the schoolbook method.
    transform_cycles(path: Path, len: usize, narrow: bool) -> usize = {
        let sixteen_butterflies = path.choose(if narrow { [24, 7, 4] } else { [50, 14, 5] });
        len * (len.ilog2() as usize + 4) * sixteen_butterflies / 32 + 80
    };

    /// The cycles that moving one digit of a big integer to or from the rows takes.
    move_cycles() -> usize = 3;
}

// Single integers.
cutoffs! {
    /// Factors of this many limbs are split by Karatsuba's method,
    karatsuba_limbs() -> usize = 40;

    /// and those of this many on average are multiplied by transforms.
    transform_limbs(path: Path) -> usize = path.choose([900, 400, 130]);

    /// A division by this many limbs is halved.
    halved_division_limbs() -> usize = 12;
}

// Products over F_2.
cutoffs! {
    /// This many products of words are found one at a time, and more in vectors.
    word_products() -> usize = 9;

    /// Factors of this many words are split by Karatsuba's method, where an instruction has so many 128-bit lanes.
    karatsuba_words(path: Path, lanes: usize) -> usize = if path == Path::PORTABLE { 40 } else { 24 + 10 * lanes };

    /// Factors of this many words, and of like lengths, are multiplied by Schönhage's ternary transform.
    ternary_words() -> usize = 7000;
}
