//! The sizes at which one algorithm takes over from another.
//!
//! A `sum_cost` is a ring's cost of sixteen multiply-adds, in cycles.

/// With a factor this short, a product is done by the schoolbook method without weighing the others.
pub(crate) const ALWAYS_SCHOOLBOOK: usize = 8;

/// Factors this long are split by Karatsuba's method, where transforms do not do better.
pub(crate) fn karatsuba(sum_cost: usize) -> usize {
    match sum_cost {
        ..8 => 256,
        8..100 => 64,
        _ => 16,
    }
}

/// Quotients and power series of at most this length are found term by term, and longer ones by Newton's iteration.
pub(crate) const NEWTON: usize = 12;

/// A prepared modulus of at most this degree may reduce by a table of powers of x.
pub(crate) const REDUCTION_TABLE: usize = 160;

/// Pairs of polynomials this long are reduced by the half-gcd.
pub(crate) fn gcd_by_halves(sum_cost: usize) -> usize {
    3 * half_gcd_recursion(sum_cost)
}

/// The half-gcd recurses on polynomials this long.
pub(crate) fn half_gcd_recursion(sum_cost: usize) -> usize {
    match sum_cost {
        ..8 => 320,
        8..100 => 100,
        _ => 40,
    }
}

/// The table of powers in a modular composition grows past `2 sqrt(n)` rows only within this many bytes.
pub(crate) const COMPOSITION_BYTES: usize = 48 << 20;

/// No transform takes fewer cycles, so cheaper products need no plan.
pub(crate) const LEAST_TRANSFORM_CYCLES: usize = 200;

/// A long quotient is found in blocks as long as the divisor, but at least about this long.
pub(crate) const DIVISION_BLOCK: usize = 32;

/// A product modulo a polynomial costs about this many transforms of its degree, or two schoolbook products.
pub(crate) const MODULAR_PRODUCT_TRANSFORMS: usize = 8;

/// Work on a polynomial of at least this degree reports its progress.
pub(crate) const REPORTED_DEGREE: usize = 200;

/// The number of baby steps in a search for factors of degree up to `half`. A small search takes giant steps of 1.
pub(crate) fn baby_steps(half: usize) -> usize {
    if half <= 24 { 1 } else { (half * 2 / 3).isqrt() }
}

/// The degree that the next batch of giant steps should reach before it takes a gcd. Factors grow rarer as their
/// degree rises, so batches grow longer.
pub(crate) fn batch_end(searched: usize, half: usize) -> usize {
    searched + searched.min(2 * half.isqrt() + 4)
}

/// Whether a search that has reached `searched` should move from a modulus of degree `current` to one of `degree`.
pub(crate) fn worth_shrinking(current: usize, degree: usize, searched: usize) -> bool {
    let remaining = degree / 2 - searched;
    let preparation = if searched == 1 { 4 } else { degree / 10 + 8 };
    (current - degree) * remaining > preparation * degree
}
