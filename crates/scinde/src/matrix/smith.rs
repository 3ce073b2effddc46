//! Smith's normal form over Z, by Hermite's forms of the rows and of the columns in turn (Kannan and Bachem).
//!
//! Each turn lowers the first unsettled pivot to a divisor or leaves it alone in its row and column, and a few turns
//! suffice as a rule. Without the transformations they run modulo the small exponent that `hermite` finds. Gcds and
//! lcms then bring the diagonal into a chain of divisors.

use super::hermite::{self, Lattice};
use super::{Matrix, complement, integral};
use crate::sorting::Sort;
use crate::{Context, Integer, Integers, Result, Ring};

impl Matrix<Integers> {
    /// Smith's normal form, of the same shape: a diagonal with no negative entry, on which each divides the next.
    ///
    /// ```
    /// use scinde::{Context, Integers, Matrix};
    ///
    /// let a = Matrix::from_integers(Integers, [[2, 0, 68], [0, 4, 36], [0, 0, 97]])?;
    /// assert_eq!(a.smith_form(&Context::new())?.to_string(), "[[1, 0, 0], [0, 2, 0], [0, 0, 388]]");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn smith_form(&self, cx: &Context) -> Result<Self> {
        cx.check()?;
        if self.entries.iter().all(Integer::is_zero) {
            return Ok(self.clone());
        }
        let upright = if self.rows < self.columns { self.transpose() } else { self.clone() };
        let rank = upright.rank(cx)?;
        let core =
            if rank == upright.columns { upright } else { without_units(&hermite::basis(&upright, cx)?).transpose() };
        let mut invariants = Vec::new();
        if core.columns > 0 {
            let Lattice { mut coarse, exponent, cycle, .. } = Lattice::new(&core, cx)?;
            while !tangled(&coarse)[0].is_empty() {
                coarse = hermite::modular_form(&without_units(&coarse).transpose(), &exponent, cx)?;
            }
            invariants.extend((0..coarse.rows).map(|i| coarse.row(i)[i].clone()).filter(|entry| !entry.is_one()));
            invariants.order_by(Ord::cmp);
            chain(&mut invariants, &mut [], cx)?;
            let last = invariants.pop().unwrap_or(Integer::ONE);
            invariants.push(last * cycle);
        }
        Ok(self.diagonal([vec![Integer::ONE; rank - invariants.len()], invariants].concat()))
    }

    /// `[S, U, V]`, where `S = U self V` is [Smith's form](Matrix::smith_form), and `U` and `V` have the determinant 1
    /// or -1.
    ///
    /// ```
    /// use scinde::{Context, Integers, Matrix};
    ///
    /// let cx = Context::new();
    /// let a = Matrix::from_integers(Integers, [[4, 0, 2], [0, 6, 0]])?;
    /// let [s, u, v] = a.smith_decomposition(&cx)?;
    /// assert_eq!(s.to_string(), "[[2, 0, 0], [0, 6, 0]]");
    /// assert_eq!(u.mul(&a, &cx)?.mul(&v, &cx)?, s);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn smith_decomposition(&self, cx: &Context) -> Result<[Self; 3]> {
        let right = Self::identity(Integers, self.columns, cx)?;
        let [mut form, left] = self.hermite_decomposition(cx)?;
        // `U` and the transpose of `V`. At odd turns the form is transposed.
        let mut sides = [left, right];
        for side in [1, 0].into_iter().cycle() {
            form = form.transpose();
            let [rows, columns] = tangled(&form);
            if rows.is_empty() && side == 0 {
                break;
            }
            let [part, transform] = form.select(&rows, &columns).hermite_decomposition(cx)?;
            let old = sides[side].select(&rows, &Vec::from_iter(0..sides[side].columns));
            let new = integral::product(&transform, &old, cx)?;
            for (k, &i) in rows.iter().enumerate() {
                sides[side].row_mut(i).clone_from_slice(new.row(k));
                columns.iter().zip(part.row(k)).for_each(|(&j, entry)| form.row_mut(i)[j] = entry.clone());
            }
        }
        let mut places: Vec<[usize; 2]> = (0..form.rows).filter_map(|i| Some([i, pivot(form.row(i))?])).collect();
        places.order_by_key(|&[i, j]| &form.row(i)[j]);
        let mut invariants: Vec<Integer> = places.iter().map(|&[i, j]| form.row(i)[j].clone()).collect();
        for (axis, side) in sides.iter_mut().enumerate() {
            let mut order: Vec<usize> = places.iter().map(|place| place[axis]).collect();
            order.extend(complement(&order, side.rows));
            *side = Self::from_rows(Integers, side.columns, order.iter().map(|&i| side.row(i)));
        }
        chain(&mut invariants, &mut sides, cx)?;
        let [left, right] = sides;
        Ok([self.diagonal(invariants), left, right.transpose()])
    }

    /// A matrix of this shape, whose diagonal starts with these entries.
    fn diagonal(&self, entries: Vec<Integer>) -> Self {
        let mut form = self.shaped(self.rows, self.columns, vec![Integer::ZERO; self.entries.len()]);
        entries.into_iter().enumerate().for_each(|(i, entry)| form.row_mut(i)[i] = entry);
        form
    }
}

fn pivot(row: &[Integer]) -> Option<usize> {
    row.iter().position(|entry| !entry.is_zero())
}

/// Hermite's form without the rows and the columns of the pivots that are 1. Each of those is an invariant factor.
fn without_units(form: &Matrix<Integers>) -> Matrix<Integers> {
    let unit = |i: usize| pivot(form.row(i)).filter(|&j| form.row(i)[j].is_one()).map(|j| (i, j));
    let (rows, columns): (Vec<_>, Vec<_>) = (0..form.rows).filter_map(unit).unzip();
    form.select(&complement(&rows, form.rows), &complement(&columns, form.columns))
}

/// The rows and the columns of the entries, other than 0, that share their row or their column with another.
fn tangled(a: &Matrix<Integers>) -> [Vec<usize>; 2] {
    let places = || (0..a.entries.len()).filter(|&k| !a.entries[k].is_zero()).map(|k| [k / a.columns, k % a.columns]);
    let mut counts = [vec![0usize; a.rows], vec![0; a.columns]];
    places().for_each(|place| (0..2).for_each(|axis| counts[axis][place[axis]] += 1));
    let mut is_tangled = [vec![false; a.rows], vec![false; a.columns]];
    for [i, j] in places().filter(|&[i, j]| counts[0][i] + counts[1][j] > 2) {
        is_tangled[0][i] = true;
        is_tangled[1][j] = true;
    }
    is_tangled.map(|flags| (0..flags.len()).filter(|&index| flags[index]).collect())
}

/// Makes each of some positive numbers divide the next, and does the same to `U` and the transpose of `V`, if given.
///
/// Taking the gcd and the lcm of a pair sorts the exponents of each prime, so a sorting network does it. In Batcher's,
/// a row takes part in only O(log^2 n) steps, which keeps its entries short.
fn chain(diagonal: &mut [Integer], sides: &mut [Matrix<Integers>], cx: &Context) -> Result<()> {
    let len = diagonal.len();
    for level in 0..len.next_power_of_two().ilog2() {
        let run = 1 << level;
        for gap in (0..=level).rev().map(|shift| 1 << shift) {
            let is_compared = |&i: &usize| (i / gap % 2 == 0) == (gap == run) && i / (2 * run) == (i + gap) / (2 * run);
            for i in (0..len - gap).filter(is_compared) {
                cx.check()?;
                let j = i + gap;
                if diagonal[j].modulo(&diagonal[i]).is_zero() {
                    continue;
                }
                let [gcd, s, t] = diagonal[i].extended_gcd(&diagonal[j]);
                let [a, b] = [i, j].map(|k| diagonal[k].exact_quotient(&gcd));
                let right = [[Integer::ONE, Integer::ONE], [-(&t * &b), &s * &a]];
                diagonal[i] = gcd;
                diagonal[j] *= &a;
                for (side, step) in sides.iter_mut().zip([[[s, t], [-b, a]], right]) {
                    for column in 0..side.columns {
                        let old = [i, j].map(|k| side.row(k)[column].clone());
                        side.row_mut(i)[column] = Integers.dot(&step[0], &old);
                        side.row_mut(j)[column] = Integers.dot(&step[1], &old);
                    }
                }
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::context::Rng;
    use crate::testing::{integer, rng};

    fn random(rng: &mut Rng, rows: usize, columns: usize, bits: usize) -> Matrix<Integers> {
        Matrix { ring: Integers, rows, columns, entries: (0..rows * columns).map(|_| integer(rng, bits)).collect() }
    }

    /// Both forms are unique, so their shapes and unimodular transformations prove them.
    fn check(a: &Matrix<Integers>) {
        let cx = &Context::new();
        let is_unimodular = |u: &Matrix<Integers>| u.determinant(cx).unwrap().abs().is_one();
        let [h, u] = a.hermite_decomposition(cx).unwrap();
        assert!(is_unimodular(&u) && u.mul(a, cx).unwrap() == h, "{a:?}");
        assert_eq!(a.hermite_form(cx).unwrap(), h);
        let pivots: Vec<_> = h.rows().map(|row| pivot(row).unwrap_or(a.columns)).collect();
        assert!(pivots.is_sorted_by(|x, y| x < y || *y == a.columns));
        for (i, &j) in pivots.iter().enumerate().filter(|&(_, &j)| j < a.columns) {
            assert!((0..=i).all(|k| !h.row(k)[j].is_negative() && (k == i || h.row(k)[j] < h.row(i)[j])), "{a:?}");
        }
        let [s, u, v] = a.smith_decomposition(cx).unwrap();
        assert!(is_unimodular(&u) && is_unimodular(&v) && u.mul(a, cx).unwrap().mul(&v, cx).unwrap() == s, "{a:?}");
        assert_eq!(a.smith_form(cx).unwrap(), s);
        let diagonal: Vec<_> = (0..a.rows.min(a.columns)).map(|i| s.row(i)[i].abs()).collect();
        assert!(diagonal.is_sorted_by(|x, y| x.gcd(y) == *x) && a.diagonal(diagonal) == s, "{a:?}");
    }

    #[test]
    fn forms_of_every_shape_and_rank_are_proven_by_their_transformations() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for round in 0..150 {
            let [rows, inner, columns] = [(); 3].map(|()| rng.random_range(0..6));
            let bits = [1, 2, 4, 70][round % 4];
            let scale = integer(rng, [2, 5, 40, 80][round / 4 % 4]);
            let mut right = random(rng, inner, columns, bits);
            right.entries.iter_mut().skip(columns).for_each(|entry| *entry *= &scale);
            check(&random(rng, rows, inner, 2).mul(&right, cx).unwrap());
            check(&random(rng, rows, columns, bits));
        }
    }

    #[test]
    fn long_diagonals_become_chains_and_large_systems_are_lifted() {
        let rng = &mut rng(2);
        for size in [3, 7, 11, 13] {
            let entries = (0..size).map(|_| Integer::from(rng.random_range(1..200))).collect();
            check(&Matrix::unit(Integers, size).diagonal(entries));
        }
        check(&random(rng, 38, 37, 2));
        // The invariant factors of a skew matrix come in pairs.
        let a = random(rng, 24, 24, 8);
        check(&a.sub(&a.transpose(), &Context::new()).unwrap());
    }
}
