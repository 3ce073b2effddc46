//! Numerical margins, which follow from the precision of a double or which a method needs in order to make progress.

// Recombination of modular factors.

/// The bits by which the subset test is sharper than the number of subsets asks.
pub(crate) const SUBSET_MARGIN: f64 = 10.0;

/// The bits that are added to a guess at the size of a factor.
pub(crate) const SPARE_PRECISION: f64 = 8.0;

/// A condition with fewer bits is not worth a coordinate of the lattice.
pub(crate) const LEAST_ACCURACY: f64 = 16.0;

/// Feeding leaves this many of a double's bits for the growth of rows during the reduction.
pub(crate) const FEEDING_HEADROOM: f64 = 9.0;

/// Lovász's constant in recombination.
pub(crate) const LATTICE_DELTA: f64 = 0.99;

// Number fields.

/// A fraction is tried as the origin of a residue if it is this many bits shorter than the modulus.
pub(crate) const RECONSTRUCTION_BITS: usize = 12;

/// The bits by which a reduced basis of an ideal of this rank falls short of an orthogonal one, as a rule.
pub(crate) fn ideal_defect(rank: usize) -> f64 {
    rank as f64 / 12.0 + (rank as f64).log2() / 2.0 + 1.0
}

// Lattice reduction.

/// Rows of a lattice are size-reduced once they may have grown this much.
pub(crate) const LATTICE_GROWTH: f64 = 1024.0;

/// The bits of a double that one round of feeding a lattice may take: the step and the fall of the norms together.
pub(crate) const FEEDING_ALLOWANCE: f64 = 30.0;

/// A row of short integers whose Gram-Schmidt norm seems to be below this may depend on the others.
pub(crate) const LEAST_NORM: f64 = 1.0 / 1024.0;

/// A round is refused if it would lose more bits than this.
pub(crate) const LATTICE_TOLERANCE: f64 = 42.0;

/// Rows whose Gram-Schmidt norms lie this many bits above all before them are reduced apart from those.
pub(crate) const LATTICE_GAP: i64 = 16;

/// A triangular basis is reduced by its bits down to this many, and one for each row, below its least Gram-Schmidt norm.
pub(crate) const ROUNDED_LATTICE_BITS: usize = 48;

/// Feeding ends when the transformation weighs this many bits less than each Gram-Schmidt norm.
pub(crate) const NEGLIGIBLE_BITS: i64 = 6;

/// Lovász's constant while a lattice is fed. A lower one saves swaps, but lets the norms fall further.
pub(crate) fn feeding_delta(rank: usize) -> f64 {
    (0.7 + rank as f64 / 700.0).min(0.99)
}

/// An enumeration in doubles takes rows together until a squared Gram-Schmidt norm is this many times an earlier one.
pub(crate) const TIER_RATIO: f64 = 1e6;

/// Its squared radius starts at this multiple of the Gaussian heuristic's, and grows by the second factor.
pub(crate) const FIRST_RADIUS: f64 = 1.05;
pub(crate) const RADIUS_GROWTH: f64 = 1.12;

/// Coppersmith's lattice is made from products if its diagonal falls by more than this power of the modulus. So many
/// products beyond the dimension span all of it as a rule.
pub(crate) const SMALL_ROOTS_FALL: f64 = 3.0;
pub(crate) const SPARE_PRODUCTS: usize = 4;

// Integer factoring.

/// A curve over a field smaller than this has too few points to tell primes apart.
pub(crate) const CURVE_LEAST_PRIME: u64 = 256;

/// The bits left for powers and for rounding, once the skipped primes of a value are counted.
pub(crate) const SIEVE_SLACK: f64 = 2.0;

/// The primes of a leading coefficient of the sieve have about this many bits, if the base reaches so far.
pub(crate) const LEAD_PRIME_BITS: f64 = 11.5;

// Roots.

/// A corner of the Newton polygon that stands out by fewer bits does not start a new circle of first guesses.
pub(crate) const POLYGON_BEND: f64 = 2.0;

/// Aberth's iteration makes at most this many sweeps on one secular equation, whose values it trusts to this many bits.
pub(crate) const ABERTH_SWEEPS: usize = 40;
pub(crate) const SECULAR_NOISE_BITS: i64 = 47;

/// An iteration in doubles ends after a relative step this small, and is abandoned if their noise moves a root by more
/// than the second share.
pub(crate) const SETTLED_STEP: f64 = 1e-7;
pub(crate) const DOUBLES_NOISE: f64 = 1e-4;

/// Nodes, or the roots of a piece, are taken for a cluster if the others are this many bits farther away.
pub(crate) const CLUSTER_GAP_BITS: f64 = 12.0;
pub(crate) const PIECE_GAP_BITS: f64 = 8.0;
