//! The sizes at which one algorithm takes over from another. They change how an answer is found, not what is true.
//!
//! `bench/tune` sets them, and has a workload for each. A `sum_cost` is a ring's cycles for sixteen multiply-adds.

use scinde_kernels::{Path, cutoffs};

use super::effort::SIEVE_BITS;

// Integers.
cutoffs! {
    /// A long product of integers costs about this many products of limbs for each limb of its factors.
    products_per_limb() -> f64 = Path::current().choose([300.0, 120.0, 50.0]);

    /// A prepared divisor uses its reciprocal where it and the quotient have this many limbs.
    barrett_limbs() -> usize = Path::current().choose([1000, 400, 160]);

    /// A single division finds a reciprocal where the divisor and the quotient have this many limbs.
    newton_limbs() -> usize = Path::current().choose([1600, 1000, 600]);

    /// The gcd of integers of this many limbs starts with Lehmer's steps in the kernels,
    lehmer_limbs() -> usize = 24;

    /// and a run of steps that removes this many limbs is halved.
    half_gcd_limbs() -> usize = 100;

    /// The square root of an integer of this many limbs starts from that of its leading half.
    halved_root_limbs() -> usize = 600;

    /// A decimal number of up to this many words of 19 digits is read by Horner's rule, and a longer one by halves.
    horner_decimal_words() -> usize = 128;

    /// A power modulo an odd number of up to this many limbs runs in Montgomery's form.
    montgomery_limbs() -> usize = Path::current().choose([6, 128, 128]);

    /// This many products of big residues are found one at a time, and more in vectors.
    scalar_residue_products() -> usize = Path::current().choose([20, 20, 12]);
}

/// A decimal number of up to this many words is written by repeated division. No clock of the command counts printing.
pub(crate) const DIVIDED_DECIMAL_WORDS: usize = 32;

// Products and quotients of polynomials.
cutoffs! {
    /// With a factor this short, a product is done by the schoolbook method without weighing the others.
    always_schoolbook() -> usize = 8;

    /// No transform takes fewer cycles, so cheaper products need no plan.
    least_transform_cycles() -> usize = 200;

    /// Polynomials of one-word integers are multiplied in double words, up to this many products.
    double_word_products() -> usize = 1500;

    /// Quotients and power series of at most this length are found term by term, and longer ones by Newton's iteration.
    newton() -> usize = 40;

    /// A long quotient is found in blocks as long as the divisor, but at least about this long.
    division_block() -> usize = 32;

    /// Integer polynomials of at most this length are divided term by term.
    long_division() -> usize = 20;

    /// An integer quotient is found modulo up to this many primes, and a taller one modulo a power of one.
    dividing_primes() -> usize = 4;

    /// A prepared modulus of at most this degree may reduce by a table of powers of x.
    reduction_table() -> usize = 160;

    /// A product modulo a polynomial costs about this many transforms of its degree, or two schoolbook products.
    modular_product_transforms() -> usize = 8;

    /// Pairs of polynomials this long are reduced by the half-gcd,
    gcd_by_halves(sum_cost: usize) -> usize = match sum_cost {
        ..2 => 3500,
        2..8 => 1300,
        8..100 => 420,
        _ => 170,
    };

    /// which recurses on polynomials this long.
    half_gcd_recursion(sum_cost: usize) -> usize = match sum_cost {
        ..2 => 800,
        2..8 => 320,
        8..100 => 100,
        _ => 40,
    };
}

// Other operations on polynomials.
cutoffs! {
    /// An integer resultant with a polynomial of at most this length comes from the remainder sequence.
    remainder_sequence() -> usize = 10;

    /// So does an integer gcd with a polynomial of at most this length.
    gcd_by_remainders() -> usize = 4;

    /// Horner's rule evaluates blocks of at most this many coefficients.
    horner() -> usize = 24;

    /// At most this many points are evaluated one by one.
    pointwise() -> usize = 4;

    /// Newton's identities give this many coefficients term by term.
    newton_identities() -> usize = 16;

    /// A Taylor shift takes blocks of at most this length by synthetic division.
    synthetic_shift(over_integers: bool) -> usize = if over_integers { 80 } else { 8 };
}

// Extension fields, and polynomials over F_2.
cutoffs! {
    /// With tables of logarithms in degree `k`, a factor this short is multiplied term by term.
    table_schoolbook(k: usize) -> usize = 8 + 4 * k;

    /// With such tables in degree `k`, a sum of this many products is one of coordinates.
    table_terms(k: usize) -> usize = 2 + k / 2;

    /// With such tables in degree `k`, a product of matrices this high goes through the prime field.
    table_matrix_rows(k: usize) -> usize = 2 + k * k / 4;

    /// An extension of at most this degree reduces by a table of powers of its generator.
    overflow_table() -> usize = 256;

    /// Reducing by a reciprocal costs about this many transforms of the degree.
    overflow_transforms() -> usize = 8;

    /// An extension of at most this degree reduces on planes, however few the elements.
    overflow_planes() -> usize = 7;

    /// Up to this degree, combinations of so many rows and columns are found on planes, and above it by convolutions.
    planes_degree(rows: usize, columns: usize) -> usize = (2 + rows.min(12) + columns.min(32) / 2).max(3);

    /// An extension of degree `k` keeps about this many powers of each conjugate of its generator.
    conjugation_steps(k: usize) -> usize = 5 * k.isqrt();

    /// Bulk operations of an extension take at most this many elements of a row at a time,
    panel_columns() -> usize = 128;

    /// and about this many coordinates.
    panel_entries() -> usize = 1 << 15;

    /// So many products in a binary field of one word are found one at a time, and more packed into words.
    scalar_binary_products() -> usize = 40;

    /// A long quotient over `F_2` is found in blocks of at least this many coefficients.
    bit_division_block() -> usize = 512;

    /// A modulus over `F_2` with at most this many lower terms may reduce by shifts.
    sparse_terms() -> usize = 6;

    /// Lowering a degree over `F_2` by this much is left to the half-gcd.
    bit_half_gcd() -> usize = 1024;
}

// Factoring over finite fields.
cutoffs! {
    /// The number of baby steps in a search for factors of degree up to `half`. A small search takes giant steps of 1.
    /// In a field of few bits they are cheap powers, so up to twice as many pay; but they take turns, and threads wait.
    baby_steps(half: usize, bits: f64) -> usize = match half {
        ..=24 => 1,
        _ => ((half * 2 / 3).isqrt() as f64 * ((half as f64).sqrt() / (7.0 * bits)).clamp(1.0, 2.0)) as usize,
    };

    /// The degrees that the next batch of giant steps covers before it takes a gcd. Factors grow rarer as their degree
    /// rises, so batches grow longer.
    batch_degrees(searched: usize, half: usize) -> usize = searched.min(2 * half.isqrt() + 4);

    /// What it costs to move a search that has reached `searched` to a modulus of lower degree, in steps of the search.
    shrinking_steps(degree: usize, searched: usize) -> usize = if searched == 1 { 4 } else { degree / 10 + 8 };

    /// The roots of a polynomial of this degree are found by trying every element, in at most so many products.
    searched_values(degree: usize) -> usize = (40 * degree).min(1000);

    /// Cardano's formula serves extensions up to this degree, and larger ones if the cubic is known to split.
    cardano_degree(splits: bool) -> usize = if splits { 24 } else { 8 };

    /// From this many bits, an extension takes its square roots in the prime field.
    descending_root_bits() -> usize = 20;

    /// In a field of so many bits, this many factors of one degree are told apart by the values of one trace.
    factors_by_values(bits: usize) -> usize = (bits.saturating_sub(12) / 2).min(64);

    /// Modulo a prime of so many bits and a polynomial up to this degree, a power runs in Montgomery's form,
    montgomery_degree(bits: usize) -> usize = match bits {
        ..=28 => Path::current().choose([12, 6, 4]),
        29..=52 => Path::current().choose([40, 20, 6]),
        53..=64 => Path::current().choose([40, 40, 10]),
        _ => Path::current().choose([24, 24, 12]),
    };

    /// if the exponent has this many bits.
    montgomery_exponent_bits() -> usize = 12;

    /// The roots of a polynomial of this degree come from its values at every element, modulo primes up to this.
    evaluated_order(degree: usize) -> usize = if degree < 20 { 0 } else { 8 * degree };

    /// So many of those values are found one by one, and more by a convolution.
    separate_values() -> usize = 100;

    /// In a field with fewer elements than the degree, roots are divided out this many times before gcds count the rest.
    peeled_multiplicity() -> usize = 4;

    /// An irreducibility test looks for factors up to this degree, and then takes Rabin's test if it must.
    screened_degrees(n: usize) -> usize = if n <= 150 { n / 2 } else { 4 * n.ilog2() as usize };
}

// Factoring over the integers.
cutoffs! {
    /// Integer polynomials of this degree are searched for roots of unity and for symmetry.
    structured_degree() -> usize = 6;

    /// After the cyclotomic polynomials up to this index, those that would fill all the room that is left are tried.
    small_cyclotomic_index() -> usize = 500;

    /// So many tiny primes are searched for the fewest roots, where the ends have `size` bits times the length.
    root_primes(size: usize) -> usize = 3 + size / 100;

    /// A rational root is guessed from moduli this many times shorter than the one that is sure to show it.
    early_root_share() -> usize = 16;

    /// Where all modular factors are linear, they are lifted one by one from this many bits of height for each.
    root_lifting_bits() -> usize = 4;

    /// Where no modular factor has a higher degree than this, the true ones are first looked for as fractions,
    fraction_degree() -> usize = 10;

    /// if the conditions need this many times the precision.
    fraction_share() -> f64 = 2.5;

    /// A short polynomial with ends of so many bits is lifted once so many primes in a row have ruled out no degree.
    idle_patterns(bits: usize) -> usize = 6 + bits / 100;

    /// Where the search for a prime starts. Small primes make the Frobenius map cheap, but are more often unlucky.
    first_prime(degree: usize) -> u64 = if degree < 100 { 29 } else { 7 };

    /// At most this many primes are compared, for at most this share of what the recombination would cost.
    most_primes() -> usize = 20;
    prime_search_share() -> f64 = 0.06;

    /// A least number of factors that comes up this many more times is unlikely to be bettered.
    prime_ties() -> usize = 4;

    /// An image with this many factors says too little about the degrees of the true ones to be worth finishing.
    informative_factors() -> usize = 12;

    /// Capelli's test looks at the norm modulo this many primes, then splits modulo this many, then looks for roots for
    /// this share of the factoring that it could save, or until the primes with roots leave an obstruction a
    /// chance of 1 in 2 to this power.
    norm_primes() -> usize = 4;
    capelli_primes() -> usize = 3;
    capelli_share() -> f64 = 0.5;
    capelli_chances() -> usize = 8;

    /// How many subsets of this many modular factors may be tried before the lattice takes over.
    subset_budget(factors: usize) -> f64 = 100_000.0 + (factors as f64).powi(3) / 2.0;

    /// How many conditions make up the test of a subset of so many modular factors.
    subset_conditions(factors: usize) -> usize = if factors <= 6 { 1 } else { 5 };

    /// A partition is tried once it has met this many conditions in a row.
    confirmations() -> usize = 5;

    /// While it is lifted, it faces at most so many more.
    refuting_conditions() -> usize = 24;

    /// Lifting to this precision costs little more than lifting to `needed`.
    cheap_precision(needed: f64) -> f64 = (1.4 * needed).max(56.0);

    /// The first lifting for the lattice provides this many bits, in at most this many conditions.
    knapsack_bits(factors: usize) -> f64 = factors as f64 * ((factors as f64).log2() + factors as f64 / 30.0);
    first_conditions() -> usize = 3;

    /// Each reduction of the lattice takes in this many bits; a condition is left once so many have changed nothing.
    feeding_bits() -> f64 = 20.0;
    idle_bits() -> usize = 60;
}

/// The cycles that a distinct-degree search up to `searched` takes modulo a small prime, roughly.
pub(crate) fn distinct_degree_cost(degree: usize, searched: usize) -> f64 {
    let products = 40.0 + if searched > 0 { 3.0 * searched as f64 + 5.0 * (degree as f64).sqrt() } else { 0.0 };
    products * (degree as f64 + 8.0) * 12.0
}

/// The cycles that lifting and recombining this many modular factors take, roughly.
pub(crate) fn recombination_cost(degree: usize, factors: usize) -> f64 {
    (factors as f64).powi(4) + 1500.0 * (degree * factors) as f64
}

/// The cycles that the lattice of an ideal takes in a field of this degree, for coefficients of so many bits, roughly.
pub(crate) fn ideal_cost(degree: usize, bits: usize) -> f64 {
    (bits as f64 + 30.0) * ((degree as f64).powi(4) / 2.0 + 500.0 * (degree * degree) as f64)
}

/// The cycles that Trager's method takes there instead, for the degrees of the polynomial and of the field, if the norm
/// has so many modular factors.
pub(crate) fn norm_cost([own, field]: [usize; 2], bits: usize, factors: usize) -> f64 {
    let (degree, limbs) = (own * field, field * (bits + own + 4) / 64);
    let resultant = (degree * (limbs + 1)) as f64 * (2.0 * (field * field) as f64 + 3000.0);
    let search = 8.0 * distinct_degree_cost(degree, degree / 3);
    resultant + search + lifting_cost(degree, limbs) / 4.0 + 4.0 * recombination_cost(degree, factors)
}

/// What coefficients of so many limbs add to that.
pub(crate) fn lifting_cost(degree: usize, limbs: usize) -> f64 {
    1500.0 * degree as f64 * (limbs as f64).powf(1.5)
}

/// The cycles that a fraction takes to be read from a residue of so many bits.
pub(crate) fn reconstruction_cost(bits: f64) -> f64 {
    1000.0 + bits * (10.0 + bits / 200.0)
}

/// The cycles that a limb takes to be reduced modulo a word.
pub(crate) const REDUCED_LIMB: usize = 8;

/// The cycles of recombination for a polynomial in a power of `x`, whose lifting is as long as its coefficients of so many bits.
pub(crate) fn inflated_factoring_cost(degree: usize, factors: usize, bits: usize) -> f64 {
    (factors as f64).powi(4) + 4.0 * (degree * factors) as f64 * bits as f64
}

// Several variables.
cutoffs! {
    /// A sparse product goes through a dense one from this many pairs of terms for each monomial within its degrees.
    kronecker_pairs() -> f64 = 1.2;

    /// If its coefficients are long integers, from this many,
    kronecker_integer_pairs() -> f64 = if cfg!(test) { 2.0 } else { 6.0 };

    /// and if they are single words, from this many.
    kronecker_word_pairs() -> f64 = if cfg!(test) { 4.0 } else { 40.0 };

    /// Coefficients of sparse polynomials are multiplied in flat digits, up to this many products of digits.
    digit_products() -> usize = 160;

    /// Products of terms are summed in an array, not a hash table, if it has at most this many cells for each.
    ranked_cells() -> usize = 3;

    /// A sparse product works on this many pairs of terms at a time, and in tests on few.
    window_pairs() -> usize = if cfg!(test) { 64 } else { 1 << 15 };

    /// Each term of a factor is looked for in every window, so it should meet this many terms there.
    window_run(is_dense: bool) -> usize = if cfg!(test) { 1 } else if is_dense { 128 } else { 32 };

    /// At most this many products of terms are summed by insertion.
    tallied_pairs() -> usize = if cfg!(test) { 20 } else { 64 };

    /// A sparse division works on this many terms of the dividend at a time, and in tests on few.
    division_piece() -> usize = if cfg!(test) { 4 } else { 1024 };

    /// So many lines of values are interpolated by convolutions, not by a matrix, from this length.
    chirp_length(lines: usize, sum_cost: usize) -> usize = 64 + 4800 * lines.saturating_sub(1) / (lines + 10) / sum_cost.min(8);

    /// A level of a relaxed product with so many transformed blocks passes on blocks this many times as long. The last
    /// level has many, so that no step is long.
    relaxed_radix(blocks: usize) -> usize = if blocks <= 32 { blocks } else { (blocks / 16).min(8) };

    /// A product of series with so many coefficients is cut into this many blocks. Tests cut short ones too.
    series_blocks(len: usize) -> usize = (len / if cfg!(test) { 400 } else { 1 << 14 }).clamp(1, 8);

    /// The search for a frame reads about this many terms, over all its starts.
    frame_search() -> usize = 100_000;

    /// Before a polynomial of higher degree than this in its frame is factored, its contents are removed.
    /// The search costs least beside the rest where the terms are neither very few nor many.
    content_degree(terms: usize) -> usize = if (20..800).contains(&terms) { 6 } else { 24 };

    /// Above this degree, one with fewer terms than that meets Eisenstein's criterion.
    eisenstein_degree() -> usize = 24;

    /// A gcd is interpolated densely if each operand has a term for every so many monomials within its degrees.
    dense_gcd() -> f64 = 12.0;

    /// An axis this long is evaluated on the powers that occur alone, if at most one in so many does.
    sparse_axis() -> usize = if cfg!(test) { 3 } else { 16 };

    /// A gcd in two variables that may have more exponents than this on its axis is first probed for them.
    probed_window() -> usize = if cfg!(test) { 3 } else { 24 };

    /// Up to this degree, Euclid's algorithm runs in the lanes of vectors rather than on one pair at a time.
    lane_degree() -> usize = 100;

    /// Sparse interpolation first tries a field of at least this many bits.
    sparse_field_bits() -> usize = 7;

    /// The cycles of a step at one point of a resultant's grid.
    resultant_step() -> f64 = 2.2;

    /// Subresultants that may prove sparse are tried for this share of what the best other method would cost.
    resultant_trial() -> f64 = 0.05;

    /// A resultant of degree up to 4 goes to minors at once if the operands have at most this many pairs of terms.
    short_resultant() -> usize = 50;

    /// Polynomials with at most so many terms together are first tested for coprimality in each variable.
    coprime_terms() -> usize = 3000;
}

// Matrices and lattices.
cutoffs! {
    /// A product of integer matrices, with entries of this many bits, goes modulo primes from this inner dimension.
    modular_product(bits: f64) -> usize = 12 + (bits / 2048.0).sqrt().min(12.0) as usize;

    /// A determinant of integers is expanded by minors if the entries have this many bits.
    expanded_bits(size: usize) -> f64 = match size {
        ..=3 => 250.0,
        4..=6 => (350 << (size - 4)) as f64,
        _ => f64::INFINITY,
    };

    /// The cycles that an entry of so many limbs takes in a step of Bareiss's method modulo a power of two,
    cross_cycles(limbs: usize) -> usize = match limbs {
        ..=11 => 10 + 3 * limbs * limbs,
        _ => 400 + limbs * (2 * limbs).min(450),
    };

    /// and those that a determinant of this size and so many bits takes modulo primes.
    modular_determinant_cycles(size: usize, bits: f64) -> usize = {
        let n = size as f64;
        ((bits / 49.0 + 2.0) * (15_000.0 + 800.0 * n + 0.3 * n * n * n + n * bits / 32.0)) as usize
    };

    /// Bareiss's method beats the primes on an integer system up to this size,
    fraction_free_size() -> usize = 8;

    /// and on entries of this many bits, since the primes are quadratic in their length.
    fraction_free_bits(size: usize) -> usize = 2048 * (size + 1);

    /// From this size a determinant of integers with so many bits starts with a divisor from p-adic lifting.
    lifted_determinant(bits: usize) -> usize = if bits < 32 { 36 } else { 16 };

    /// From this size p-adic lifting beats Chinese remainders on a system with so many right sides.
    lifted_system(sides: usize) -> usize = (16 * sides).min(20 + 6 * sides);

    /// With any number of right sides, lifting wins on a solution this many times shorter than Hadamard's bound.
    short_solution() -> usize = 2;

    /// A determinant in one variable is interpolated up to this degree of its entries: evaluation is quadratic in it.
    interpolated_degree(size: usize) -> u128 = 5 * (size as u128).pow(2);

    /// The largest determinant in this many variables that is expanded by minors.
    expanded_determinant(variables: usize) -> usize = (2 + 3 * variables).min(16);

    /// A long list of generators joins a basis in groups of this many more than its width.
    joining_rows() -> usize = 6;
}

// Roots.
cutoffs! {
    /// Doubles try for the complex roots of a polynomial of at most this degree, or of one in `x^k` with `k` times as
    /// many terms,
    doubles_degree() -> usize = 48;

    /// and halve intervals for the real roots of one with at most this many.
    bernstein_degree() -> usize = 200;

    /// Where doubles fail up to this degree, the real roots are taken from among the complex ones.
    real_among_complex() -> usize = 32;

    /// With coefficients of this many bits, residues are asked first whether the content can stay.
    screened_content_bits() -> usize = 1000;

    /// The digits of the roots of a polynomial in this power of `x` come from turning one root into the next.
    turned_roots() -> usize = 8;

    /// So few steps of Horner's rule, over all the points, are not worth sorting into batches.
    unbatched_steps() -> usize = 12;

    /// The cycles of a step of Horner's rule with so many bits, at one point of so many limbs,
    scalar_step_cycles(bits: usize, limbs: usize) -> usize = 500 + (bits / 64 + 1) * (limbs + 6);

    /// and at eight points in vectors.
    lane_step_cycles(bits: usize, limbs: usize) -> usize = 100 + (bits / 24 + 3) * (3 * limbs + 8) * 3 / 2;

    /// A piece first has this many bits, and the last before 1 is this many times longer than `1 / degree`.
    first_piece_bits() -> i64 = 100;
    piece_degree() -> usize = 64;

    /// Points are evaluated together if their moduli differ by fewer bits than this,
    shared_spread() -> f64 = 48.0;

    /// and at less than this precision, where the easiest of them needs `least`.
    shared_precision(least: f64) -> f64 = 2.0 * least + 128.0;
}

// Factoring integers.
cutoffs! {
    /// Trial division takes the primes below this.
    trial_division() -> u64 = 1 << 15;

    /// A word is divided by this many of them before it is tested.
    word_trial_primes() -> usize = 512;

    /// Composites of up to this many bits are split by elliptic curves alone.
    curve_bits() -> usize = Path::current().choose([64, 64, 82]);

    /// With this second bound the second stage takes about half as long as the first.
    second_bound(first: u64) -> u64 = first * (5 * u64::from(first.ilog2())).min(100);

    /// Pollard's `p - 1` method runs before each level from this bound on, with a bound so many times higher.
    p_minus_one_from() -> u64 = 2000;
    p_minus_one_factor(bits: usize) -> u64 = if bits > SIEVE_BITS { 64 } else { 3 };

    /// The sum of the first bounds of the batches that precede the sieve: about a tenth of its time.
    work_before_sieve(bits: usize) -> u64 =
        (0.091 * bits as f64 - 1.1).exp2().max(160.0) as u64 / Path::current().choose([2, 2, 1]);

    /// The quadratic sieve has about this many primes in its base,
    sieve_primes(bits: usize) -> usize = sieve_column(1, bits);

    /// and this many bytes in its block.
    sieve_block(bits: usize) -> usize = sieve_column(2, bits);

    /// So many of the least primes are not sieved,
    sieve_skipped(bits: usize) -> usize = sieve_column(3, bits);

    /// and they are hoped to make up this many bits.
    sieve_allowance(bits: usize) -> usize = sieve_column(5, bits);

    /// The bound on large primes over the last prime of the base.
    sieve_large_factor(bits: usize) -> usize = sieve_column(4, bits);

    /// The sieve's matrix is reduced sparsely while it has more rows than this.
    sparse_rows() -> usize = 500;

    /// What a sparse pass over so many entries costs, in the steps of the dense elimination that it must save.
    sparse_pass_cost(entries: usize) -> usize = 16 * entries;
}

/// Interpolates a table that was measured up to 266 bits, on products of two primes of equal size.
fn sieve_column(k: usize, bits: usize) -> usize {
    const TABLE: [[usize; 6]; 11] = [
        [0, 32, 1024, 0, 4, 0],
        [64, 48, 4096, 16, 10, 10],
        [100, 160, 6144, 16, 30, 13],
        [133, 500, 12288, 32, 50, 17],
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
    below[k] + (above[k] - below[k]) * (bits - below[0]) / (above[0] - below[0])
}

// Threads.
cutoffs! {
    /// Work that can be cut anywhere gives each thread at least this many cycles. Tests share out short work too.
    thread_cycles() -> usize = if cfg!(test) { 10_000 } else { 1_000_000 };

    /// A lifting of series goes down its tree in so many waves, where each size of block takes so many cycles.
    lifting_waves(cycles: usize) -> usize = (cycles / thread_cycles()).clamp(2, 16);
}

// What a unit of work costs in cycles, for the choice of threads.

/// A limb of a product in a step of Hensel's lifting.
pub(crate) const LIFTED_LIMB: usize = 4000;

/// A term of a sparse division or product.
pub(crate) const SPARSE_TERM: usize = 500;

/// The search for the roots of a short polynomial modulo one more prime.
pub(crate) const IDEAL_TRIAL: usize = 30_000;

/// An image in an extension of degree `k` takes so many times as long as `k` images in its prime field.
pub(crate) const IDEAL_EXTENSION: usize = 4;

/// An absolute factor whose field has a polynomial of more bits than this in all is found under a shorter one.
pub(crate) const LONG_GENERATOR: usize = 400;

/// A pair of terms in a sparse product.
pub(crate) const SPARSE_PAIR: usize = 12;

/// The isolation of the real roots of a polynomial of this degree, at least.
pub(crate) fn isolation_cost(degree: usize) -> usize {
    degree.saturating_mul(50 * degree)
}
