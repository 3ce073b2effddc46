//! Hermite's normal form over Z, in which no number grows much past the determinant.
//!
//! The rows span a lattice `L` of full rank in the columns of the pivots, and the other columns follow linearly. As a
//! rule `Z^n / L` is cyclic but for a few small primes (Micciancio and Warinschi; Pauderis and Storjohann). The solution
//! of one random system describes the cyclic part by a single congruence. The rest comes from elimination modulo its
//! exponent (Domich, Kannan and Trotter). The determinant proves that nothing was missed.
//!
//! So the cost is that of one system and one determinant, and O(n^3) operations modulo a number that is usually a word.

use rand::RngExt;

use super::echelon::eliminate;
use super::images::Images;
use super::integral::{self, prime_fields};
use super::modular::howell_form;
use super::{Matrix, complement};
use crate::context::Rng;
use crate::{Context, Integer, Integers, IntegersModulo, Result, Ring};

impl Matrix<Integers> {
    /// Hermite's normal form by rows, of the same shape: it spans the same lattice, each row starts with a positive
    /// pivot to the right of the one before, the entries above a pivot lie in `0..pivot`, and zero rows come last.
    ///
    /// ```
    /// use scinde::{Context, Integers, Matrix};
    ///
    /// let a = Matrix::from_integers(Integers, [[5, 8, 12], [0, 0, 1]])?;
    /// assert_eq!(a.hermite_form(&Context::new())?.to_string(), "[[5, 8, 0], [0, 0, 1]]");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn hermite_form(&self, cx: &Context) -> Result<Self> {
        let mut entries = basis(self, cx)?.entries;
        entries.resize(self.entries.len(), Integer::ZERO);
        Ok(self.shaped(self.rows, self.columns, entries))
    }

    /// `[H, U]`, where `H = U self` is [Hermite's form](Matrix::hermite_form) and `U` has the determinant 1 or -1. The
    /// rows of `U` beside the zero rows of `H` are a basis of the integer relations between the given rows.
    ///
    /// ```
    /// use scinde::{Context, Integers, Matrix};
    ///
    /// let cx = Context::new();
    /// let a = Matrix::from_integers(Integers, [[12], [20]])?;
    /// let [h, u] = a.hermite_decomposition(&cx)?;
    /// assert_eq!(u.mul(&a, &cx)?, h);
    /// assert_eq!(u.to_string(), "[[2, -1], [5, -3]]");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn hermite_decomposition(&self, cx: &Context) -> Result<[Self; 2]> {
        let both = basis(&self.beside(&Self::identity(Integers, self.rows, cx)?), cx)?;
        let form = Self::from_rows(Integers, self.columns, both.rows().map(|row| &row[..self.columns]));
        let transform = Self::from_rows(Integers, self.rows, both.rows().map(|row| &row[self.columns..]));
        Ok([form, transform])
    }
}

/// The rows of Hermite's form that are not 0.
pub(super) fn basis(a: &Matrix<Integers>, cx: &Context) -> Result<Matrix<Integers>> {
    cx.check()?;
    if a.entries.iter().all(Integer::is_zero) {
        return Ok(a.shaped(0, a.columns, Vec::new()));
    }
    let (echelon, denominator) = integral::echelon(a, cx)?;
    let rank = echelon.pivots.len();
    let lattice = Lattice::new(&a.select(&Vec::from_iter(0..a.rows), &echelon.pivots), cx)?;
    let square = restricted(lattice.coarse, lattice.weights, &lattice.cycle, cx)?;
    if echelon.free.is_empty() {
        return Ok(square);
    }
    let rest = integral::product(&square, &a.shaped(rank, echelon.free.len(), echelon.relations), cx)?;
    let divisor = -denominator;
    let mut form = a.shaped(rank, a.columns, vec![Integer::ZERO; rank * a.columns]);
    for i in 0..rank {
        cx.check()?;
        let row = form.row_mut(i);
        echelon.pivots.iter().zip(square.row(i)).for_each(|(&j, entry)| row[j] = entry.clone());
        echelon.free.iter().zip(rest.row(i)).for_each(|(&j, entry)| row[j] = entry.exact_quotient(&divisor));
    }
    Ok(form)
}

/// A lattice of full rank: the vectors `v` in the span of `coarse` for which `v . weights` is a multiple of `cycle`.
pub(super) struct Lattice {
    /// In Hermite's form. Its span holds every multiple of the exponent.
    pub(super) coarse: Matrix<Integers>,
    pub(super) exponent: Integer,
    /// Coprime to the exponent, and to the gcd of the weights.
    pub(super) cycle: Integer,
    weights: Vec<Integer>,
}

impl Lattice {
    /// The span of the rows, where the columns are independent and there is at least one.
    pub(super) fn new(a: &Matrix<Integers>, cx: &Context) -> Result<Self> {
        let size = a.columns;
        let chosen = independent_rows(a, cx)?;
        let square = a.select(&chosen, &Vec::from_iter(0..size));
        let rng = &mut cx.rng();
        let (mut cycle, weights) = random_solution(&square, rng, cx)?;
        let mut index = integral::determinant_over(&square, Some(&cycle), cx)?.abs().exact_quotient(&cycle);
        // The primes of the index that the congruence leaves are all left to elimination.
        let mut exponent = Integer::ONE;
        let mut shared = cycle.gcd(&index);
        while !shared.is_one() {
            cx.check()?;
            cycle = cycle.exact_quotient(&shared);
            exponent *= &shared;
            shared = cycle.gcd(&(&shared * &shared));
        }
        index *= &exponent;
        if index.bits() <= 30 {
            exponent = index.clone();
        }
        let mut coarse = part_of_index(&square, &index, &mut exponent, rng, cx)?;
        if a.rows > size {
            coarse = modular_form(a, &exponent, cx)?;
            for i in complement(&chosen, a.rows) {
                cx.check()?;
                if !cycle.is_one() {
                    cycle = cycle.gcd(&Integers.dot(a.row(i), &weights));
                }
            }
        }
        Ok(Self { coarse, exponent, cycle, weights })
    }
}

/// Hermite's form of the lattice of this index that holds the rows, where the index is coprime to the rest of their
/// determinant. A guess at the exponent is raised to a multiple of the true one.
fn part_of_index(
    square: &Matrix<Integers>,
    index: &Integer,
    exponent: &mut Integer,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Matrix<Integers>> {
    /// The least common multiple of the numbers up to 42.
    const SMOOTH: u64 = 219_060_189_739_591_200;
    let size = square.rows;
    let missed =
        |form: &Matrix<Integers>| (0..size).fold(index.clone(), |rest, i| rest.exact_quotient(&form.row(i)[i]));
    // Elimination modulo a long exponent is slow, so a few long invariant factors get a congruence each.
    if exponent.limbs().len() > 1 && size >= 16 {
        let mut form = modular_form(square, &exponent.gcd(&SMOOTH.into()), cx)?;
        for left in (0..=size / 8).rev() {
            match missed(&form) {
                rest if rest.is_one() => return Ok(form),
                rest if 2 * rest.bits() > left * exponent.bits() => break,
                _ => {}
            }
            let (denominator, weights) = random_solution(square, rng, cx)?;
            let modulus = denominator.gcd(index);
            form = restricted(form, weights, &modulus, cx)?;
            *exponent = exponent.lcm(&modulus);
        }
    }
    loop {
        let form = modular_form(square, exponent, cx)?;
        match missed(&form) {
            rest if rest.is_one() => return Ok(form),
            rest => *exponent *= rest,
        }
    }
}

/// Hermite's form of the vectors `v` in the span of a square one, for which `v . weights` is a multiple of the modulus.
fn restricted(
    coarse: Matrix<Integers>,
    weights: Vec<Integer>,
    modulus: &Integer,
    cx: &Context,
) -> Result<Matrix<Integers>> {
    if modulus.is_one() {
        return Ok(coarse);
    }
    let size = coarse.rows;
    let weights = integral::product(&coarse, &coarse.shaped(size, 1, weights), cx)?.entries;
    let mut form = integral::product(&congruence_form(&weights, modulus, cx)?, &coarse, cx)?;
    for i in (0..size).rev() {
        cx.check()?;
        let (above, below) = form.entries.split_at_mut((i + 1) * size);
        let row = &mut above[i * size..];
        for (j, other) in (i + 1..).zip(below.chunks_exact(size)) {
            if row[j].is_negative() || row[j] >= other[j] {
                let multiple = row[j].euclidean_division(&other[j]).0;
                let used = row[j..].iter_mut().zip(&other[j..]).filter(|(_, entry)| !entry.is_zero());
                used.for_each(|(own, entry)| *own -= &multiple * entry);
            }
        }
    }
    Ok(form)
}

/// As many independent rows as there are columns, which are independent.
fn independent_rows(a: &Matrix<Integers>, cx: &Context) -> Result<Vec<usize>> {
    if a.rows == a.columns {
        return Ok(Vec::from_iter(0..a.rows));
    }
    let images = Images::new(&a.entries);
    for field in prime_fields() {
        let rows = eliminate(&field, images.modulo(&field), a.columns, cx)?.rows;
        if rows.len() == a.columns {
            return Ok(rows);
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

/// The least denominator and the numerators of the solution of a random system with this invertible matrix.
fn random_solution(square: &Matrix<Integers>, rng: &mut Rng, cx: &Context) -> Result<(Integer, Vec<Integer>)> {
    let right = (0..square.rows).map(|_| Integer::from(rng.random::<u16>())).collect();
    let (echelon, denominator) = integral::echelon(&square.beside(&square.shaped(square.rows, 1, right)), cx)?;
    let common = echelon.relations.iter().fold(denominator.abs(), |common, numerator| common.gcd(numerator));
    Ok((denominator.abs().exact_quotient(&common), Integers.exact_quotients(echelon.relations, &common)))
}

/// Hermite's form of the vectors `v` for which `v . weights` is a multiple of the modulus.
fn congruence_form(weights: &[Integer], modulus: &Integer, cx: &Context) -> Result<Matrix<Integers>> {
    /// A column whose pivot is above 1. With the later ones it reaches the multiples of `reach`.
    struct Column {
        index: usize,
        pivot: Integer,
        reach: Integer,
        /// That of `weight / reach`, modulo the pivot.
        inverse: Integer,
    }
    let mut form = Matrix::unit(Integers, weights.len());
    let mut later = Vec::<Column>::new();
    for (index, weight) in weights.iter().enumerate().rev() {
        cx.check()?;
        let before = later.last().map_or(modulus, |column| &column.reach);
        let reach = before.gcd(weight);
        let pivot = before.exact_quotient(&reach);
        let row = form.row_mut(index);
        let mut sum = &pivot * weight;
        for column in later.iter().rev() {
            let needed = (-sum.exact_quotient(&column.reach)).modulo(&column.pivot);
            row[column.index] = (needed * &column.inverse).modulo(&column.pivot);
            sum += &row[column.index] * &weights[column.index];
        }
        row[index] = pivot.clone();
        if !pivot.is_one() {
            let inverse = weight.exact_quotient(&reach).inverse_mod(&pivot)?;
            later.push(Column { index, pivot, reach, inverse });
        }
    }
    Ok(form)
}

/// Hermite's form of the lattice of the rows and of all multiples of a positive modulus. It is square.
pub(super) fn modular_form(a: &Matrix<Integers>, modulus: &Integer, cx: &Context) -> Result<Matrix<Integers>> {
    cx.limits().check_working_bytes(a.entries.len() as u128 * (modulus.bits() / 8 + 32) as u128)?;
    let size = a.columns;
    let mut form = Matrix::unit(Integers, size);
    if modulus.is_one() {
        return Ok(form);
    }
    let ring = IntegersModulo::new(modulus.clone())?.0;
    let entries = a.entries.iter().map(|entry| ring.element(entry.clone())).collect();
    form.entries.iter_mut().step_by(size + 1).for_each(|entry| *entry = modulus.clone());
    for (pivot, row) in howell_form(&Matrix { ring, rows: a.rows, columns: size, entries }, cx)? {
        form.row_mut(pivot).iter_mut().zip(row).for_each(|(entry, residue)| *entry = residue.0);
    }
    Ok(form)
}
