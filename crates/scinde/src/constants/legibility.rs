//! What a reader is shown: the size of a step of a worked solution, and of a problem that is solved as it is taught.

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

/// Work on a polynomial of at least this degree reports its progress.
pub(crate) const REPORTED_DEGREE: usize = 200;

/// The most square roots in one root; with more, decimals are easier to read.
pub(crate) const SQUARE_ROOTS: usize = 4;

/// The highest degree of a field in which the parts of a closed form are multiplied out.
pub(crate) const COMPUTED_DEGREE: usize = 32;

/// The highest degree of a field in which partial fractions are exact on request, or an integral has a closed form.
pub(crate) const EXACT_DEGREE: usize = 48;

/// The highest degree of a field of real radicals in which an antiderivative is written, and not as a sum over roots.
pub(crate) const REAL_RADICAL_DEGREE: usize = 24;

/// An arctangent is written with pi if it is a multiple of pi over this.
pub(crate) const ANGLE_DENOMINATOR: usize = 5040;
