//! The sizes at which one algorithm takes over from another.
//!
//! A `sum_cost` is a ring's cost of sixteen multiply-adds, in cycles.

// Explanations. These follow from the size of a page.

/// So many steps with one key are recorded.
pub(crate) const STEPS_OF_A_KIND: usize = 40;

/// A step shows a number of up to this many bits in full, and a polynomial of twice as many.
pub(crate) const SHOWN_BITS: usize = 200;

/// The most terms, factors or items that a step shows in full,
pub(crate) const SHOWN_TERMS: usize = 16;

/// the most entries of a vector,
pub(crate) const SHOWN_ENTRIES: usize = 32;

/// and the most rows or columns of a matrix.
pub(crate) const SHOWN_SIDE: usize = 16;

/// An observed problem is solved by the classical method up to this degree,
pub(crate) const TAUGHT_DEGREE: usize = 12;

/// with numbers of up to this many bits,
pub(crate) const TAUGHT_BITS: usize = 40;

/// by Berlekamp's rather than Cantor and Zassenhaus's up to this order of a field,
pub(crate) const TAUGHT_ORDER: usize = 9;

/// after trial division by the primes below this,
pub(crate) const TAUGHT_TRIAL: u64 = 30;

/// and up to this many rows, columns or congruences.
pub(crate) const TAUGHT_SIDE: usize = 8;

// Speed.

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

/// Integer polynomials of this degree are searched for roots of unity and for symmetry.
pub(crate) const STRUCTURED_DEGREE: usize = 16;

/// Where the search for a prime starts. Small primes make the Frobenius map cheap, but are more often unlucky.
pub(crate) fn first_prime(degree: usize) -> u64 {
    if degree < 100 { 29 } else { 7 }
}

/// At most this many primes are compared, for at most this share of what the recombination would cost.
pub(crate) const MOST_PRIMES: usize = 20;
pub(crate) const PRIME_SEARCH_SHARE: f64 = 0.12;

/// A least number of factors that comes up this many more times is unlikely to be bettered.
pub(crate) const PRIME_TIES: usize = 4;

/// An image with this many factors says too little about the degrees of the true ones to be worth finishing.
pub(crate) const INFORMATIVE_FACTORS: usize = 12;

/// The cycles that a distinct-degree search up to `searched` takes modulo a small prime, roughly.
pub(crate) fn distinct_degree_cost(degree: usize, searched: usize) -> f64 {
    let products = 40.0 + if searched > 0 { 3.0 * searched as f64 + 5.0 * (degree as f64).sqrt() } else { 0.0 };
    products * (degree as f64 + 8.0) * 12.0
}

/// The cycles that lifting and recombining this many modular factors take, roughly.
pub(crate) fn recombination_cost(degree: usize, factors: usize) -> f64 {
    lattice_cost(factors) + 1500.0 * (degree * factors) as f64
}

pub(crate) fn lattice_cost(factors: usize) -> f64 {
    (factors as f64).powi(4)
}

/// Capelli's test looks at the norm modulo this many primes, then splits modulo this many, then looks for roots for
/// this share of the lattice reduction that it could save.
pub(crate) const NORM_PRIMES: usize = 4;
pub(crate) const CAPELLI_PRIMES: usize = 3;
pub(crate) const CAPELLI_SHARE: f64 = 0.7;

/// How many subsets of this many modular factors may be tried before the lattice takes over.
pub(crate) fn subset_budget(factors: usize) -> f64 {
    100_000.0 + (factors as f64).powi(3) / 2.0
}

/// The bits by which the subset test is sharper than the number of subsets asks.
pub(crate) const SUBSET_MARGIN: f64 = 10.0;

/// How many conditions make up the test of a subset of so many modular factors.
pub(crate) fn subset_conditions(factors: usize) -> usize {
    if factors <= 6 { 1 } else { 5 }
}

/// A partition is tried once it has met this many conditions in a row. While it is lifted, it faces at most so many more.
pub(crate) const CONFIRMATIONS: usize = 5;
pub(crate) const REFUTING_CONDITIONS: usize = 24;

/// Lifting to this precision costs little more than lifting to `needed`.
pub(crate) fn cheap_precision(needed: f64) -> f64 {
    (1.4 * needed).max(56.0)
}

/// The bits that are added to a guess at the size of a factor.
pub(crate) const SPARE_PRECISION: f64 = 8.0;

/// The first lifting for the lattice provides this many bits, in at most this many conditions.
pub(crate) fn knapsack_bits(factors: usize) -> f64 {
    factors as f64 * ((factors as f64).log2() + factors as f64 / 30.0)
}
pub(crate) const FIRST_CONDITIONS: usize = 3;

/// A condition with fewer bits is not worth a coordinate of the lattice.
pub(crate) const LEAST_ACCURACY: f64 = 16.0;

/// Each reduction of the lattice takes in this many bits; a condition is left once so many have changed nothing.
pub(crate) const FEEDING_BITS: f64 = 20.0;
pub(crate) const IDLE_BITS: usize = 60;

/// Feeding leaves this many of a double's bits for the growth of rows during the reduction.
pub(crate) const FEEDING_HEADROOM: f64 = 9.0;

/// Lovász's constant in recombination.
pub(crate) const LATTICE_DELTA: f64 = 0.99;

/// Rows of a lattice are size-reduced once they may have grown this much.
pub(crate) const LATTICE_GROWTH: f64 = 1024.0;

/// A sparse product goes through a dense one when it has this many pairs of terms for each monomial within its degrees.
pub(crate) const KRONECKER_PAIRS: f64 = 4.0;
/// Integers of this many limbs are multiplied by transforms.
pub(crate) const TRANSFORM_LIMBS: usize = 100;

/// A prepared divisor uses its reciprocal where it and the quotient have this many limbs.
pub(crate) const BARRETT_LIMBS: usize = 160;

/// A single division finds a reciprocal where the divisor and the quotient have this many limbs.
pub(crate) const NEWTON_LIMBS: usize = 400;

/// Integers of this many limbs are shortened by the half-gcd.
pub(crate) const HALF_GCD_LIMBS: usize = 4000;

/// The half-gcd recurses on integers of this many bits, and takes shorter ones a word at a time.
pub(crate) const HALF_GCD_RECURSION_BITS: usize = 2000;

/// This many products of big residues are found one at a time, and more in vectors.
pub(crate) const SCALAR_PRODUCTS: usize = 6;

/// Polynomials of one-word integers are multiplied in double words, up to this many products.
pub(crate) const DOUBLE_WORD_PRODUCTS: usize = 600;

/// Integer polynomials of at most this length are divided term by term.
pub(crate) const LONG_DIVISION: usize = 20;

/// A subtree with this many limbs in its product is lifted on a thread of its own.
pub(crate) const THREADED_LIFTING_LIMBS: usize = 500;
/// Extensions of odd characteristic with at most this many elements use tables of logarithms.
pub(crate) const TABLE_ORDER: usize = 1 << 14;

/// With such tables in degree `k`, a factor this short is multiplied term by term.
pub(crate) fn table_schoolbook(k: usize) -> usize {
    8 + 4 * k
}

/// With such tables in degree `k`, a product of matrices this high goes through the prime field.
pub(crate) fn table_matrix_rows(k: usize) -> usize {
    2 + k * k / 4
}

/// An extension of at most this degree reduces by a table of powers of its generator.
pub(crate) const OVERFLOW_TABLE: usize = 256;

/// An extension of at most this degree multiplies two elements by dot products.
pub(crate) const OVERFLOW_DOTS: usize = 8;

/// Bulk operations of an extension take at most this many elements of a row at a time, and about this many coordinates.
pub(crate) const PANEL_COLUMNS: usize = 128;
pub(crate) const PANEL_ENTRIES: usize = 1 << 15;

/// A long quotient over `F_2` is found in blocks of at least this many coefficients.
pub(crate) const BIT_DIVISION_BLOCK: usize = 512;

/// A modulus over `F_2` with at most this many lower terms may reduce by shifts.
pub(crate) const SPARSE_TERMS: usize = 6;

/// Lowering a degree over `F_2` by this much is left to the half-gcd.
pub(crate) const BIT_HALF_GCD: usize = 1024;

/// An irreducibility test in degree `n` looks for factors up to this degree before it takes Rabin's test.
pub(crate) fn screened_degrees(n: usize) -> usize {
    4 * n.ilog2() as usize
}

/// The search for a least polynomial gives up after this many. Whole families may be reducible in a large field.
pub(crate) const LEAST_CANDIDATES: usize = 1 << 20;

/// In a field of at most this order, the search for a normal basis goes in order.
pub(crate) const LEAST_NORMAL_ORDER: usize = 4096;

/// In a field of at most this order, Berlekamp's and McEliece's methods try every constant.
pub(crate) const TRY_EVERY_CONSTANT: usize = 64;

/// A named method that needs more cycles than this, about an hour's, is refused.
pub(crate) const HOPELESS_CYCLES: f64 = 1e13;

/// The most terms in a trace of McEliece's method in degree `n`: some seconds' worth, but always enough for an
/// irreducible polynomial.
pub(crate) fn longest_trace(n: usize, sum_cost: usize) -> usize {
    (((1u64 << 37) / (n as u64 + 32).pow(2) / (sum_cost as u64 + 8)) as usize).max(4 * n)
}

/// Trial division takes the primes below this.
pub(crate) const TRIAL_DIVISION: u64 = 1 << 15;

/// A curve over a field smaller than this has too few points to tell primes apart.
pub(crate) const CURVE_LEAST_PRIME: u64 = 256;

/// Composites of up to this many bits are split by Pollard's rho method.
pub(crate) const RHO_BITS: usize = 38;

/// Composites of up to this many bits are split by elliptic curves alone.
pub(crate) const CURVE_BITS: usize = 72;

/// The quadratic sieve takes composites of up to this many bits, or 110 digits.
pub(crate) const SIEVE_BITS: usize = 366;

/// The quadratic sieve uses threads from this many bits.
pub(crate) const SIEVE_THREAD_BITS: usize = 125;

/// Batches of curves run on threads from this product of their first bound and the bits of the number.
pub(crate) const CURVE_THREADS: u64 = 300_000;

/// A primality test of up to this many bits takes some milliseconds.
pub(crate) const SHORT_TEST_BITS: usize = 2048;

/// Batches of eight curves with one first bound, which are likely to find a factor of so many bits.
pub(crate) struct CurveLevel {
    pub factor_bits: usize,
    pub bound: u64,
    pub batches: u64,
    pub name: &'static str,
}

macro_rules! curve_levels {
    ($($digits:literal: $bound:literal x $batches:literal,)*) => {
        [$(CurveLevel {
            factor_bits: $digits * 10 / 3,
            bound: $bound,
            batches: $batches,
            name: concat!("elliptic curves for factors of ", $digits, " digits"),
        }),*]
    };
}

pub(crate) const CURVE_LEVELS: [CurveLevel; 14] = curve_levels! {
    7: 45 x 1,
    8: 105 x 1,
    10: 200 x 1,
    12: 450 x 2,
    14: 1000 x 2,
    15: 2000 x 3,
    18: 5000 x 5,
    20: 11_000 x 9,
    25: 50_000 x 36,
    28: 130_000 x 50,
    30: 250_000 x 80,
    35: 1_000_000 x 210,
    40: 3_000_000 x 600,
    45: 11_000_000 x 1300,
};

/// With this second bound the second stage takes about half as long as the first.
pub(crate) fn second_bound(first: u64) -> u64 {
    first * (5 * u64::from(first.ilog2())).min(100)
}

/// Pollard's `p - 1` method runs before each level from this bound on, with a bound so many times higher.
pub(crate) const P_MINUS_ONE_FROM: u64 = 2000;
pub(crate) const P_MINUS_ONE_FACTOR: u64 = 5;

/// The sum of the first bounds of the batches that precede the sieve: about a tenth of its time.
pub(crate) fn work_before_sieve(bits: usize) -> u64 {
    (0.091 * bits as f64 - 1.1).exp2().max(160.0) as u64
}

/// How hard a composite is worked on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Effort {
    /// The quadratic sieve is used up to this size.
    pub sieve_bits: usize,
    /// Above it, curves run for this sum of first bounds times the cost of a product. A unit is some 10 ns.
    pub curve_work: u64,
}

impl Effort {
    pub(crate) const UNLIMITED: Self = Self { sieve_bits: SIEVE_BITS, curve_work: u64::MAX };
    /// Some seconds, for the order of a finite field's units.
    pub(crate) const GROUP_ORDER: Self = Self { sieve_bits: 224, curve_work: 1 << 28 };
    /// Some hundredths of a second, for the neighbours of a number whose primality is the question.
    pub(crate) const PROOF: Self = Self { sieve_bits: 160, curve_work: 1 << 21 };
    /// About a millisecond at most, for the neighbours of a factor.
    pub(crate) const FACTOR_PROOF: Self = Self { sieve_bits: 110, curve_work: 1 << 15 };
}

/// The parameters of the quadratic sieve.
#[derive(Clone, Copy)]
pub(crate) struct SieveSize {
    pub primes: usize,
    /// The bytes of the block.
    pub len: usize,
    /// How many of the least primes are not sieved.
    pub skipped: usize,
    /// The bound on large primes over the last prime of the base.
    pub large_factor: u64,
    /// The bits that the skipped primes are hoped to make up.
    pub allowance: f64,
}

/// Interpolates a table that was measured up to 266 bits, on products of two primes of equal size.
pub(crate) fn sieve_size(bits: usize) -> SieveSize {
    const TABLE: [[usize; 6]; 11] = [
        [0, 32, 1024, 0, 4, 0],
        [64, 48, 4096, 16, 10, 10],
        [100, 192, 12288, 16, 30, 13],
        [133, 600, 24576, 32, 50, 17],
        [166, 2100, 32768, 48, 100, 21],
        [200, 6600, 32768, 64, 200, 24],
        [233, 21000, 40960, 64, 250, 25],
        [266, 50000, 65536, 64, 300, 27],
        [300, 90000, 131_072, 64, 300, 28],
        [333, 140_000, 262_144, 64, 300, 29],
        [SIEVE_BITS + 1, 200_000, 393_216, 64, 300, 30],
    ];
    let row = TABLE.partition_point(|row| row[0] <= bits);
    let (below, above) = (TABLE[row - 1], TABLE[row]);
    let between = |k: usize| below[k] + (above[k] - below[k]) * (bits - below[0]) / (above[0] - below[0]);
    SieveSize {
        primes: between(1) / 16 * 16,
        len: between(2) / 1024 * 1024,
        skipped: between(3) / 16 * 16,
        large_factor: between(4) as u64,
        allowance: between(5) as f64,
    }
}

/// The bits left for powers and for rounding, once the skipped primes of a value are counted.
pub(crate) const SIEVE_SLACK: f64 = 2.0;

/// The primes of a leading coefficient of the sieve have about this many bits, if the base reaches so far.
pub(crate) const LEAD_PRIME_BITS: f64 = 11.5;

/// A search for the minimum distance of a code, or for the nearest codeword, ends after about this long.
pub(crate) const CODE_SEARCH_NANOSECONDS: f64 = 4e9;

/// The sieve's matrix is reduced sparsely while it has more rows than this.
pub(crate) const SPARSE_ROWS: usize = 500;

/// Whether a sparse pass over so many entries cost less than it saved in the dense elimination.
pub(crate) fn sparse_pass_pays(rows: usize, eliminated: usize, entries: usize) -> bool {
    eliminated * rows * (rows / 200 + 4) > 16 * entries
}

/// Images modulo primes go to several threads once they take this many cycles together.
pub(crate) const THREADED_IMAGES: usize = 500_000;

/// An integer resultant with a polynomial of at most this length comes from the remainder sequence.
pub(crate) const REMAINDER_SEQUENCE: usize = 6;

/// Horner's rule evaluates blocks of at most this many coefficients.
pub(crate) const HORNER: usize = 64;

/// At most this many points are evaluated one by one.
pub(crate) const POINTWISE: usize = 8;

/// Newton's identities give this many coefficients term by term.
pub(crate) const NEWTON_IDENTITIES: usize = 32;

/// A Taylor shift takes blocks of at most this length by synthetic division.
pub(crate) fn synthetic_shift(over_integers: bool) -> usize {
    if over_integers { 200 } else { 8 }
}
/// How many primes are tried for a reason of irreducibility before the polynomial is simply factored.
pub(crate) fn reason_primes(degree: usize) -> usize {
    if degree < 500 { 12 } else { 6 }
}

/// From this degree, factoring through symmetry or a power of `x` saves too much to try primes for a reason first.
pub(crate) const STRUCTURE_BEFORE_REASONS: usize = 500;

/// After the cyclotomic polynomials up to this index, those that would fill all the room that is left are tried.
pub(crate) const SMALL_CYCLOTOMIC_INDEX: usize = 500;

/// A prime for Eisenstein's criterion is looked for below this, and in what then remains of the content.
pub(crate) const EISENSTEIN_TRIAL: u64 = 10_000;

// Beyond these, a classical method would run for more than minutes, and says so instead.

/// Subsets of one size, or choices of a value in Kronecker's method.
pub(crate) const CLASSICAL_STEPS: f64 = 2e7;
/// A value whose divisors are listed by trial division.
pub(crate) const KRONECKER_VALUE: usize = 1 << 48;
pub(crate) const BIG_PRIME_BITS: usize = 4096;
/// The cube of a lattice's dimension times the bits of its volume.
pub(crate) const CLASSICAL_LATTICE_WORK: f64 = 2e16;
/// A corner of the Newton polygon that stands out by fewer bits does not start a new circle of first guesses.
pub(crate) const POLYGON_BEND: f64 = 2.0;

/// Whether points whose moduli differ by `spread` bits, and of which the easiest needs the precision `least`, should
/// be evaluated together at the precision `joint`.
pub(crate) fn shares_precision(spread: f64, joint: f64, least: f64) -> bool {
    spread < 48.0 && joint < 2.0 * least + 128.0
}

/// Threads are used for this many steps of Horner's rule times their bits, for this many pairs of roots, for real
/// isolation from this degree, and for this many products in the lifting of rational roots.
pub(crate) const THREADED_EVALUATION: f64 = 1e6;
pub(crate) const THREADED_PAIRS: usize = 150_000;
pub(crate) const THREADED_PIECES: usize = 200;
pub(crate) const THREADED_ROOT_LIFTING: usize = 5000;

/// A rational root is guessed early from a modulus of at most this many bits.
pub(crate) const EARLY_RATIONAL_ROOT_BITS: usize = 1000;

/// Aberth's iteration makes at most this many sweeps on one secular equation, whose values it trusts to this many bits.
pub(crate) const ABERTH_SWEEPS: usize = 40;
pub(crate) const SECULAR_NOISE_BITS: i64 = 47;

/// Nodes, or the roots of a piece, are taken for a cluster if the others are this many bits farther away.
pub(crate) const CLUSTER_GAP_BITS: f64 = 12.0;
pub(crate) const PIECE_GAP_BITS: f64 = 8.0;

/// A piece first has this many bits, and the last before 1 is this many times longer than `1 / degree`.
pub(crate) const FIRST_PIECE_BITS: i64 = 100;
pub(crate) const PIECE_DEGREE: usize = 64;

/// Above this degree, the bound on root separation uses only that the discriminant is at least 1.
pub(crate) const SEPARATION_DISCRIMINANT: usize = 500;

/// The search for a frame reads about this many terms, over all its starts.
pub(crate) const FRAME_SEARCH: usize = 100_000;

/// Before a polynomial of higher degree than this in its frame is factored, its contents are removed.
pub(crate) const CONTENT_DEGREE: usize = 12;

/// An image of up to this degree is factored even if the polynomial is too large to lift.
pub(crate) const SHORT_IMAGE: usize = 1000;

/// A gcd is interpolated densely if each operand has a term for every so many monomials within its degrees.
pub(crate) const DENSE_GCD: f64 = 24.0;

/// Up to this degree, Euclid's algorithm runs in the lanes of vectors rather than on one pair at a time.
pub(crate) const LANE_DEGREE: usize = 200;

/// Work on many points that takes this many cycles is shared among threads.
pub(crate) const THREADED_LANES: usize = 1_000_000;

/// Sparse polynomials with this many terms are divided on threads of their own.
pub(crate) const THREADED_TERMS: usize = 4000;

/// Sparse interpolation first tries a field of at least this many bits.
pub(crate) const SPARSE_FIELD_BITS: usize = 11;

/// A resultant is not found on a grid that has this many points for each term that it can have,
pub(crate) const RESULTANT_SPARSITY: f64 = 300.0;

/// or whose longest side is this many times the product of the degrees,
pub(crate) const RESULTANT_SIDE: f64 = 200.0;

/// or on which the operands have this many values.
pub(crate) const RESULTANT_GRID: f64 = 3e7;
/// A product of matrices is shared among threads from this many cycles.
pub(crate) const THREADED_PRODUCT: usize = 1 << 20;

/// A product of integer matrices, with entries of this many bits, goes modulo primes from this inner dimension.
pub(crate) fn modular_product(bits: f64) -> usize {
    12 + (bits / 2048.0).sqrt().min(12.0) as usize
}

/// Whether Bareiss's method beats the primes on an integer matrix: they are quadratic in the length of the entries.
pub(crate) fn is_fraction_free(size: usize, bits: usize) -> bool {
    size <= 8 || bits / 2048 > size
}

/// From this size an integer determinant starts with a divisor from p-adic lifting.
pub(crate) const LIFTED_DETERMINANT: usize = 28;

/// Whether p-adic lifting beats Chinese remainders on a system with this many right sides.
pub(crate) fn is_lifted(size: usize, sides: usize) -> bool {
    16 * sides <= size
}

/// With any number of right sides, lifting wins on a solution this many times shorter than Hadamard's bound.
pub(crate) const SHORT_SOLUTION: usize = 12;

/// Whether a determinant in one variable is interpolated: evaluation is quadratic in the degree of the entries.
pub(crate) fn is_interpolated(size: usize, degree: u128) -> bool {
    size > 2 && degree <= 16 * (size as u128).pow(2)
}

/// The largest determinant in this many variables that is expanded by minors.
pub(crate) fn expanded_determinant(variables: usize) -> usize {
    (2 + 3 * variables).min(16)
}

/// The bits of a double that one round of feeding a lattice may take: the step and the fall of the norms together.
pub(crate) const FEEDING_ALLOWANCE: f64 = 30.0;

/// A round is refused if it would lose more bits than this.
pub(crate) const LATTICE_TOLERANCE: f64 = 42.0;

/// Rows whose Gram-Schmidt norms lie this many bits above all before them are reduced apart from those.
pub(crate) const LATTICE_GAP: i64 = 16;

/// Feeding ends when the transformation weighs this many bits less than each Gram-Schmidt norm.
pub(crate) const NEGLIGIBLE_BITS: i64 = 6;

/// Lovász's constant while a lattice is fed. A lower one saves swaps, but lets the norms fall further.
pub(crate) fn feeding_delta(rank: usize) -> f64 {
    (0.7 + rank as f64 / 700.0).min(0.99)
}

/// A long list of generators joins a basis in groups of this many more than its width.
pub(crate) const JOINING_ROWS: usize = 32;

// Rational functions. These bound the effort spent on a tidy or an exact answer, and are not tuned for speed.

/// The most square roots in one root; with more, decimals are easier to read.
pub(crate) const SQUARE_ROOTS: usize = 4;
/// Squares of primes below this are taken out of a square root.
pub(crate) const SQUARE_FACTORS: usize = 10_000;
/// The most bits in a product that proves a sum of logarithms to be 0.
pub(crate) const RELATION_BITS: f64 = 2e6;
// The search for certificates. These trade the size of the evidence against the time to find it.

/// The degree up to which the Newton polygons of `f(x + 1)` and `f(x - 1)` are tried too.
pub(crate) const SHIFTED_POLYGON_DEGREE: usize = 500;

/// The bound on the primes that are tried one by one for Newton polygons.
pub(crate) const POLYGON_PRIMES: u64 = 1000;

/// After so many primes in a row that rule out no degree, the lattice takes over.
pub(crate) const IDLE_PATTERNS: usize = 16;

/// Each round at least doubles the bits in the dual lattice.
pub(crate) const DUAL_LATTICE_ROUNDS: usize = 12;

/// The number of conditions, of those available, and the bits of each, in the first dual lattice for `r` factors.
pub(crate) fn first_dual_lattice(r: usize, available: usize) -> (usize, usize) {
    let count = (2 + r / 8).min(available);
    (count, r * (r.ilog2() as usize + r / 32 + 2) / count + 16)
}

/// How many images of this degree are tried. Over a finite field about one in `degree` is irreducible.
pub(crate) fn image_attempts(degree: u64) -> usize {
    40 + 30 * degree.min(1000) as usize
}
