//! Bounds on the time and memory spent before a search gives up or settles for less. They may change an answer.

// Finite fields.

/// The table of powers in a modular composition grows past `2 sqrt(n)` rows only within this many bytes.
pub(crate) const COMPOSITION_BYTES: usize = 48 << 20;

/// A composition keeps the powers for more than this many blocks of coefficients only within as many bytes again.
pub(crate) const COMPOSITION_BLOCKS: usize = 28;

/// Extensions of odd characteristic with at most this many elements use tables of logarithms, made with the field.
pub(crate) const TABLE_ORDER: usize = 1 << 14;

/// The search for a least polynomial gives up after this many. Whole families may be reducible in a large field.
pub(crate) const LEAST_CANDIDATES: usize = 1 << 20;

/// A Conway polynomial is refused if its search would try about this many polynomials or more.
pub(crate) const CONWAY_CANDIDATES: usize = 1 << 22;

/// It is also refused for an extension whose order has more bits than this.
pub(crate) const CONWAY_BITS: usize = 2048;

/// In that search an element, whose minimal polynomial must be found, costs about as much as this many polynomials.
pub(crate) const CONWAY_ELEMENT_COST: usize = 8;

/// A power of a number with at most this many bits is made without a look at the context.
pub(crate) const UNWATCHED_POWER_BITS: f64 = 4e6;

/// Work on a dense polynomial over Z or Q is taken to hold this many copies of its coefficients at once.
pub(crate) const GROWING_COPIES: u128 = 7;

/// The same over a finite field, where the work is done in a smaller representation.
pub(crate) const FIXED_COPIES: u128 = 5;

/// Powers and gcds modulo a polynomial over a finite field hold about this many residues, in spectra and cofactors.
pub(crate) const MODULUS_COPIES: usize = 64;

/// The half-gcd holds about this many copies of its operands, in matrices and spectra.
pub(crate) const HALF_GCD_COPIES: usize = 48;

/// A long division goes term by term if its quotient has at most this many.
pub(crate) const LACUNARY_TERMS: usize = 64;

/// Above this degree, work that can go term by term does so, with no worked solution.
pub(crate) const LACUNARY_DEGREE: u128 = 1 << 16;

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

// Classical methods over the integers. Beyond these, one would run for more than minutes, and says so instead.

/// Subsets of one size, or choices of a value in Kronecker's method.
pub(crate) const CLASSICAL_STEPS: f64 = 2e7;

/// A value whose divisors are listed by trial division.
pub(crate) const KRONECKER_VALUE: usize = 1 << 48;
pub(crate) const BIG_PRIME_BITS: usize = 4096;

/// The cube of a lattice's dimension times the bits of its volume.
pub(crate) const CLASSICAL_LATTICE_WORK: f64 = 2e16;

// Reasons of irreducibility.

/// How many primes are tried for a reason of irreducibility before the polynomial is simply factored.
pub(crate) fn reason_primes(degree: usize) -> usize {
    if degree < 500 { 12 } else { 6 }
}

/// From this degree, factoring through symmetry or a power of `x` saves too much to try primes for a reason first.
pub(crate) const STRUCTURE_BEFORE_REASONS: usize = 500;

/// A prime for Eisenstein's criterion is looked for below this, and in what then remains of the content.
pub(crate) const EISENSTEIN_TRIAL: u64 = 10_000;

// Integers.

/// The quadratic sieve takes composites of up to this many bits, or 110 digits.
pub(crate) const SIEVE_BITS: usize = 366;

/// A primality test of up to this many bits takes some milliseconds.
pub(crate) const SHORT_TEST_BITS: usize = 2048;

/// The highest first bound of Pollard's `p - 1` method.
pub(crate) const P_MINUS_ONE_BOUND: u64 = 1 << 27;

/// The steps of Fermat's method before any other, which cost about a thousandth of the first curves.
pub(crate) fn first_fermat_steps(bits: usize) -> u64 {
    (bits as u64).pow(2) / 256
}

/// Pollard's rho method takes a logarithm in a group of prime order up to this many bits, in some 2^36 products.
pub(crate) const LOGARITHM_PRIME_BITS: usize = 72;

/// In a larger group, a logarithm is sought below the square of this.
pub(crate) const BABY_STEPS: usize = 1 << 16;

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
    /// About a second, for an order whose long primes can be done without.
    pub(crate) const BRIEF: Self = Self { sieve_bits: 200, curve_work: 1 << 24 };
    /// Some hundredths of a second, for the neighbours of a number whose primality is the question.
    pub(crate) const PROOF: Self = Self { sieve_bits: 160, curve_work: 1 << 21 };
    /// Some milliseconds, for the neighbours of a factor.
    pub(crate) const FACTOR_PROOF: Self = Self { sieve_bits: 110, curve_work: 1 << 15 };
}

// Lattices.

/// A search for a shortest or a closest vector is refused if it is expected to take more nodes, some minutes' worth,
pub(crate) const ENUMERATION_NODES: f64 = (1u64 << 36) as f64;

/// and at once, with no better basis tried, if it takes this many after LLL alone.
pub(crate) const HOPELESS_ENUMERATION: f64 = (1u64 << 60) as f64;

/// A basis is improved by blocks below this size, until the search takes this many times the nodes that they have.
pub(crate) const LATTICE_BLOCK: usize = 31;
pub(crate) const ENUMERATION_PER_PREPARATION: f64 = 8.0;

/// Coppersmith's method takes lattices of up to so many rows, and a bound whose search is expected to take these cycles.
pub(crate) const SMALL_ROOTS_ROWS: usize = 200;
pub(crate) const SMALL_ROOTS_CYCLES: f64 = 1e12;

/// The cycles for one of its lattices, with entries and a modulus of so many bits.
pub(crate) fn small_roots_cycles(rows: f64, bits: f64, modulus_bits: f64) -> f64 {
    20_000.0 * rows + rows.powi(3) * (bits / 64.0 + 4.0).powf(1.7) + rows.powi(4) * modulus_bits / 3.0
}

// Several variables.

/// An image of up to this degree is factored even if the polynomial is too large to lift.
pub(crate) const SHORT_IMAGE: usize = 1000;

/// The Newton polygon of up to so many terms is searched for a summand, if that has at most so many choices.
pub(crate) const POLYGON_TERMS: usize = 1000;
pub(crate) const POLYGON_CHOICES: i64 = 1024;

/// In more than two variables, that takes so many monomials within the degrees for each term.
pub(crate) const POLYTOPE_SPARSITY: f64 = 4.0;

/// A polynomial in `n` variables is tried in fewer if it has at most so many terms.
pub(crate) fn compressed_terms(n: usize) -> usize {
    if (3..=64).contains(&n) { (n * n).min(400) } else { 0 }
}

/// The quick proof of coprimality over a number field seeks a root modulo so many primes, up to this degree.
pub(crate) const ROOT_PRIMES: usize = 12;

/// A short generator for an absolute factor's field is sought where the bits of its polynomial, times the fourth power of
/// its degree, are at most so many. It comes from so many coefficients and candidates, and primes below this bound.
pub(crate) const GENERATOR_WORK: f64 = 1e9;
pub(crate) const GENERATOR_SAMPLE: usize = 6;
pub(crate) const GENERATOR_PRIMES: u64 = 1 << 12;

/// A resultant is not found on a grid on which the operands have this many values.
pub(crate) const RESULTANT_GRID: f64 = 3e7;

/// Nor is it expanded through more minors of one size than this.
pub(crate) const RESULTANT_MINORS: f64 = 2e5;

// Roots, rational functions and codes.

/// Above this degree, the bound on root separation uses only that the discriminant is at least 1.
pub(crate) const SEPARATION_DISCRIMINANT: usize = 500;

/// A factor of a binomial is recognised up to this many times its degree. Every cyclotomic polynomial of an order below
/// 10^13 is.
pub(crate) const BINOMIAL_MULTIPLE: usize = 7;

/// Powers of primes below this are taken out of a root.
pub(crate) const SQUARE_FACTORS: usize = 10_000;

/// The most bits in a product that proves a sum of logarithms to be 0.
pub(crate) const RELATION_BITS: f64 = 2e6;

/// A search for the minimum distance of a code, or for the nearest codeword, ends after about this long.
pub(crate) const CODE_SEARCH_NANOSECONDS: f64 = 4e9;

// Number fields.

/// A place in Kronecker's substitution over a tower is worth this many products of coordinates.
pub(crate) const SUBSTITUTED_PRODUCTS: usize = 4;

/// A root modulo a prime is sought by trying every residue, if that takes at most so many products.
pub(crate) const ROOT_SEARCH_PRODUCTS: u64 = 600;

/// Over a field of this degree, the lattices take over after so many prime ideals in a row that rule out no degree.
pub(crate) fn idle_places(degree: usize) -> usize {
    (6 + degree / 2).min(60)
}

/// So many primes are tried for one at which a defining polynomial has few factors.
pub(crate) const INERT_SEARCH: usize = 6;

/// The roots of a defining polynomial are squared this many times before they are bounded.
pub(crate) const RADIUS_SQUARINGS: u32 = 3;

/// Up to this many limbs from the middle of a product are found without the others.
pub(crate) const MIDDLE_PRODUCT_LIMBS: usize = 150;

/// So many elements of a Galois group are looked at before its field is built.
pub(crate) const CYCLE_TYPES: usize = 60;

// Certificates. These trade the size of the evidence against the time to find it.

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

/// A cluster of p-adic factors is approached a digit at a time for this many steps, and then by Newton's iteration.
pub(crate) const SINGLE_REFINEMENTS: usize = 3;

/// The conditions on a rank come from all the minors, if there are at most so many,
pub(crate) const LISTED_MINORS: usize = 100;

/// of which so many are compared with each other.
pub(crate) const COMPARED_CONDITIONS: usize = 8;

/// Squares of the numbers below this are taken out of a square root that has parameters.
pub(crate) const SQUARE_TRIAL: u64 = 200;

/// A large determinant of this size is still expanded by minors if its zeros leave at most so many.
pub(crate) fn sparse_minors(size: usize) -> usize {
    4 * size.pow(3)
}
