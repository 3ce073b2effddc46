//! Determinants of matrices of polynomials.
//!
//! One variable of modest degree goes to evaluation and interpolation. Otherwise a small size `n`, or a narrow pattern, is expanded by minors
//! (Gentleman and Johnson), in `n 2^(n - 1)` products and no division, and a large one takes Bareiss's O(n^3) products
//! and exact quotients.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::packing::Packing;
use super::{MPoly, Summand, Variables};
use crate::matrix::{MatrixRing, check_determinant, fraction_free};
use crate::poly::Coefficients;
use crate::{Context, Poly, Result, cutoff, effort, refuse_if};

impl<R: MatrixRing> MPoly<R> {
    /// The determinant of a square matrix with these rows.
    ///
    /// ```
    /// use scinde::{Context, MPoly, Rationals};
    ///
    /// let rows = [vec!["a".parse()?, "b".parse()?], vec!["c".parse()?, "d".parse()?]];
    /// assert_eq!(MPoly::determinant(Rationals, &rows, &Context::new())?.to_string(), "a*d - b*c");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square, or an entry is over another ring.
    pub fn determinant(ring: R, rows: &[Vec<Self>], cx: &Context) -> Result<Self> {
        check_determinant(rows, |f| *f.ring() == ring)?;
        let (ring, size, entries) = (&ring, rows.len(), || rows.iter().flatten());
        let variables = Variables::new(entries().flat_map(Self::occurring_variables));
        let degree = entries().filter_map(Self::total_degree).max().unwrap_or(0);
        let name = entries().find_map(|f| f.occurring_variables().pop()).unwrap_or("x");
        let may_divide = !ring.has_zero_divisors();
        if variables.len() <= 1 && size > 2 && (degree <= cutoff::interpolated_degree(size) || !may_divide && size > 8)
        {
            let dense = |row: &Vec<Self>| row.iter().map(|f| f.to_poly(cx)).collect();
            let dense = rows.iter().map(dense).collect::<Result<Vec<_>>>()?;
            return Ok(Self::from_poly(Poly::determinant(ring.clone(), &dense, cx)?, name));
        }
        if size <= cutoff::expanded_determinant(variables.len()) || !may_divide && size < 64 {
            return Self::expand_by_minors(ring, rows, cx);
        }
        let pattern = |row: &Vec<Self>| row.iter().rev().fold(0, |set, f| set << 1 | u64::from(!f.is_zero()));
        if size < 64
            && let Some((order, is_odd)) = narrow_order(&Vec::from_iter(rows.iter().map(pattern)))
        {
            let determinant =
                Self::expand_by_minors(ring, &Vec::from_iter(order.into_iter().map(|i| rows[i].clone())), cx)?;
            return Ok(if is_odd { determinant.negated() } else { determinant });
        }
        refuse_if!(!may_divide, "in several variables, a determinant of size 64 or more needs a prime modulus");
        let cross = |[a, b, c, d]: [&Self; 4], divisor: Option<&Self>| {
            cx.check()?;
            let difference = Self::sum(ring, &[a.mul(b, cx)?, c.mul(d, cx)?.negated()], cx)?;
            let Some(divisor) = divisor else { return Ok(difference) };
            Ok(difference.exact_quotient(divisor, cx)?.expect("the quotient is a minor"))
        };
        let mut rows = rows.to_vec();
        Ok(match fraction_free::eliminate(&mut rows, Self::is_zero, cross)? {
            Some(true) => rows[size - 1][size - 1].clone().negated(),
            Some(false) => rows[size - 1][size - 1].clone(),
            None => Self::constant(ring, &variables, ring.zero()),
        })
    }
}

/// For rows with these sets of columns, an order in which an expansion holds few minors, and whether it is odd. Each next
/// row is the one that leaves the fewest columns begun but not finished.
pub(crate) fn narrow_order(rows: &[u64]) -> Option<(Vec<usize>, bool)> {
    let mut left = Vec::from_iter(0..rows.len());
    let mut order = Vec::new();
    let mut is_odd = false;
    let mut begun = 0;
    let mut minors = 0.0;
    while !left.is_empty() {
        let later = |row: usize| left.iter().filter(|&&i| i != row).fold(0, |set, &i| set | rows[i]);
        let place =
            (0..left.len()).min_by_key(|&place| ((begun | rows[left[place]]) & later(left[place])).count_ones())?;
        begun |= rows[left[place]];
        let open = (begun & later(left[place])).count_ones() as usize;
        order.push(left.remove(place));
        is_odd ^= place % 2 == 1;
        let chosen = (order.len() + open).saturating_sub(begun.count_ones() as usize);
        minors += (0..chosen).map(|k| open.saturating_sub(k) as f64 / (k + 1) as f64).product::<f64>();
    }
    (minors <= effort::sparse_minors(rows.len()) as f64).then_some((order, is_odd))
}

impl<R: Coefficients> MPoly<R> {
    /// The determinant of at most 64 rows. Each minor of the first rows is found once, under its set of columns. With no
    /// division, nothing swells.
    pub(crate) fn expand_by_minors(ring: &R, rows: &[Vec<Self>], cx: &Context) -> Result<Self> {
        let variables = Variables::union(rows.iter().flatten().map(|f| &f.variables));
        let degree = |row: &Vec<Self>| row.iter().flat_map(Self::degrees).max().unwrap_or(0);
        let highest = rows.iter().map(degree).fold(0, u64::saturating_add);
        let own = rows.iter().flatten().next().filter(|f| f.variables == variables && f.packing.capacity() >= highest);
        let packing = own.map_or_else(|| Packing::new(variables.len(), highest), |f| f.packing);
        let zero = Self::empty(ring, &variables, packing);
        if let [row] = rows {
            return Ok(row[0].clone());
        }
        let mut one = zero.clone();
        one.push(&packing.pack([]), ring.one());
        let (mut minors, whole) = (vec![(0u64, one)], ((1u128 << rows.len()) - 1) as u64);
        for (index, row) in rows.iter().enumerate() {
            let row = row.iter().map(|f| f.repacked(&variables, packing, cx)).collect::<Result<Vec<_>>>()?;
            // A column in which the later rows have only zeros must be taken by now.
            let is_open = |&j: &usize| rows[index + 1..].iter().any(|row| !row[j].is_zero());
            let open = (0..rows.len()).filter(is_open).fold(0, |open, j| open | 1 << j);
            let (mut sums, mut pairs) = (BTreeMap::<u64, Vec<_>>::new(), 0usize);
            for (columns, minor) in &minors {
                for (j, entry) in row.iter().enumerate() {
                    if columns >> j & 1 == 0 && !entry.is_zero() && columns | 1 << j | open == whole {
                        let is_negative = (columns >> j).count_ones() % 2 == 1;
                        sums.entry(columns | 1 << j)
                            .or_default()
                            .push(Summand { factors: [entry, minor], is_negative });
                        pairs += entry.len() * minor.len();
                    }
                }
            }
            let bytes = AtomicUsize::new(0);
            let mut larger = cx.map(pairs.saturating_mul(cutoff::SPARSE_PAIR), sums, |(columns, summands)| {
                cx.check()?;
                let minor = zero.sum_of_products(&summands, cx)?;
                let own = minor.bytes();
                cx.limits().check_expansion_bytes((bytes.fetch_add(own, Ordering::Relaxed) + own) as u128)?;
                Ok((columns, minor))
            })?;
            larger.retain(|(_, minor)| !minor.is_zero());
            minors = larger;
        }
        Ok(minors.pop().map_or(zero, |(_, determinant)| determinant))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rationals;

    #[test]
    fn every_method_gives_the_vandermonde_determinant() {
        let cx = &Context::new();
        let parse = |text: &str| MPoly::parse_with(Rationals, text, cx).unwrap();
        // Minors, interpolation, and Bareiss's method on a high degree and in two variables.
        for (size, first, second) in [(4, "x", "y"), (6, "x/2", "x^2"), (6, "x^5000", "0"), (9, "x", "y")] {
            let points: Vec<String> =
                [first.into(), second.into()].into_iter().chain((2..size).map(|k: i32| k.to_string())).collect();
            let rows: Vec<_> =
                points.iter().map(|x| (0..size).map(|k| parse(&format!("({x})^{k}"))).collect()).collect();
            let pairs = (0..points.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
            let differences: Vec<String> = pairs.map(|(i, j)| format!("({} - {})", points[i], points[j])).collect();
            let parts = [MPoly::determinant(Rationals, &rows, cx).unwrap(), parse(&differences.join("*")).negated()];
            assert!(MPoly::sum(&Rationals, &parts, cx).unwrap().is_zero(), "{size} {first}");
        }
    }
}
