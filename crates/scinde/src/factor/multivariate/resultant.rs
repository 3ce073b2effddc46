//! Resultants and discriminants: from values on a grid, by minors or by subresultants, whichever should cost least.
//!
//! For degrees `m >= n`, the grid (Collins) costs O(m n) operations at each monomial that the result may have, for each
//! prime. Bezout's matrix has up to `2^m` minors, but each takes only products with short entries and no division.
//! Subresultants take O(m n) products and quotients of long polynomials.

use super::Decomposable;
use super::frame::Support;
use super::gcd::quotient;
use super::resultant_cost::{Growth, Model};
use super::subresultants::{Expansion, sequence};
use crate::mpoly::Summand;
use crate::{Context, ErrorKind, MPoly, Result, cutoff};

/// The polynomials have one list of variables.
pub(super) fn resultant<R: Decomposable>(a: &MPoly<R>, b: &MPoly<R>, variable: &str, cx: &Context) -> Result<MPoly<R>> {
    let (m, n) = (a.degree_in(variable), b.degree_in(variable));
    if a.is_zero() || b.is_zero() {
        return Ok(a.sibling(a.ring().zero()));
    }
    let Some(main) = a.variables().position(variable).filter(|_| m > 0 && n > 0) else {
        return if m == 0 { a.pow(&n.into(), cx) } else { b.pow(&m.into(), cx) };
    };
    cx.limits().check_degree(m.max(n).into())?;
    let (ring, degrees) = (a.ring(), [a.degrees(), b.degrees()]);
    let axes: Vec<usize> =
        (0..degrees[0].len()).filter(|&i| i != main && degrees[0][i].max(degrees[1][i]) > 0).collect();
    if axes.is_empty() {
        let [f, g] = [a.to_working_poly(cx)?, b.to_working_poly(cx)?];
        return Ok(a.sibling(ring.resultant(f.coefficients(), g.coefficients(), cx)?));
    }
    if m < n {
        return resultant(b, a, variable, cx).map(|swapped| if m & n & 1 == 1 { swapped.negated() } else { swapped });
    }
    let pair = [a, b];
    let expansions = || pair.map(|f| f.coefficients_in(variable));
    let by_sequence = |budget| sequence(expansions(), budget, cx).map(|ending| ending.resultant);
    if m <= 2 || m <= 4 && n > 1 && a.len().saturating_mul(b.len()) <= cutoff::short_resultant() {
        return by_minors(expansions(), cx);
    }
    if n == 1 || degrees.iter().flatten().any(|&degree| degree >> 29 > 0) {
        return by_sequence(f64::INFINITY);
    }
    let supports = supports(pair, main, &axes);
    let height = |f: &MPoly<R>| f.coefficients().iter().map(|c| ring.bits(c)).sum::<usize>() as f64 / f.len() as f64;
    let growth = match ring.fixed_bits() {
        0 => Growth::Integers(pair.map(|f| height(f) + (f.len() as f64).log2() / 4.0)),
        bits => Growth::Field { bits: bits as f64, is_prime: ring.named_element().is_none() },
    };
    let model = Model::new(&supports, growth);
    // The estimates take each polynomial on the way to have every power. Where the operands lack many, they may too.
    let powers: usize = supports.iter().map(|support| distinct(&support.columns[0])).sum();
    let has_gaps = 3 * powers as u64 <= 2 * (m + n + 2);
    let (grid, minors, subresultants) =
        (model.grid(), model.minors() / if has_gaps { 3.0 } else { 1.0 }, model.subresultants());
    let best = grid.min(minors);
    if subresultants <= best {
        return by_sequence(f64::INFINITY);
    }
    if has_gaps && let Some(found) = within_limits(by_sequence(cutoff::resultant_trial() * best))? {
        return Ok(found);
    }
    let found = if minors <= grid {
        within_limits(by_minors(expansions(), cx))?
    } else {
        by_grid(pair, &supports, &axes, &Vec::from_iter(model.sides().map(|side| side as usize)), cx)?
    };
    found.map_or_else(|| by_sequence(f64::INFINITY), Ok)
}

fn distinct(column: &[i32]) -> usize {
    let mut values: Vec<usize> = column.iter().map(|&e| e as usize).collect();
    values.sort_unstable();
    values.dedup();
    values.len()
}

fn within_limits<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        outcome => outcome.map(Some),
    }
}

pub(super) fn supports<R: Decomposable>(pair: [&MPoly<R>; 2], main: usize, axes: &[usize]) -> [Support; 2] {
    pair.map(|f| Support::new([main].iter().chain(axes).map(|&i| f.column(i).map(|e| e as i32).collect()).collect()))
}

/// The resultant with at most so many coefficients along each axis, if the ring has images.
pub(super) fn by_grid<R: Decomposable>(
    pair: [&MPoly<R>; 2],
    supports: &[Support; 2],
    axes: &[usize],
    sides: &[usize],
    cx: &Context,
) -> Result<Option<MPoly<R>>> {
    let (ring, variables) = (pair[0].ring(), pair[0].variables());
    let Some(tensor) = R::dense_resultant(pair, supports, sides, cx)? else { return Ok(None) };
    let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
    for (mut index, c) in tensor.into_iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c)) {
        let first = exponents.len();
        exponents.resize(first + variables.len(), 0);
        for (&axis, side) in axes.iter().zip(sides).rev() {
            (exponents[first + axis], index) = ((index % side) as u64, index / side);
        }
        coefficients.push(c);
    }
    Ok(Some(MPoly::from_terms(ring, variables, &exponents, coefficients)))
}

/// The determinant of the hybrid Bezout matrix, for degrees `64 >= m >= n`.
///
/// Its rows are `x^i g` for `i < m - n`, and then `h_k = x h_(k - 1) + f_(m - k) x^(m - n) g - g_(n - k) f` for `k < n`.
/// Modulo `f`, they are the `x^i g` for `i < m` under a triangular change whose determinant is `f_m^n`.
pub(super) fn by_minors<R: Decomposable>(mut pair: [Expansion<R>; 2], cx: &Context) -> Result<MPoly<R>> {
    let ([m, n], ring) = (pair.each_ref().map(|f| f[0].0 as usize), &pair[0][0].1.ring().clone());
    if let [[(1, a), (0, b)], [(1, c), (0, d)]] = pair.each_ref().map(Vec::as_slice) {
        let summands =
            [Summand { factors: [a, d], is_negative: false }, Summand { factors: [b, c], is_negative: true }];
        return a.sum_of_products(&summands, cx);
    }
    let degree = |f: &Expansion<R>| f.iter().flat_map(|(_, c)| c.degrees()).max().unwrap_or(0);
    let highest = degree(&pair[0]).saturating_add(degree(&pair[1])).saturating_mul(m as u64);
    let [mut zero, mut one] = [ring.zero(), ring.one()].map(|c| pair[0][0].1.sibling(c));
    for c in pair.iter_mut().flatten().map(|(_, c)| c).chain([&mut zero, &mut one]) {
        c.make_room(highest, cx)?;
    }
    let [mut f, mut g] = [vec![&zero; m + 1], vec![&zero; m + 1]];
    pair[0].iter().for_each(|(power, c)| f[*power as usize] = c);
    pair[1].iter().for_each(|(power, c)| g[*power as usize + m - n] = c);
    let shifted = |i: usize| (0..m).map(|j| g.get(j + m - n - i).map_or(&zero, |c| *c).clone()).collect();
    let mut rows: Vec<Vec<_>> = (0..m - n).map(shifted).collect();
    for k in 0..n {
        let entry = |j: usize| {
            let carried = if k > 0 && j > 0 { &rows[m - n + k - 1][j - 1] } else { &zero };
            let summands = [([&one, carried], false), ([f[m - k], g[j]], false), ([g[m - k], f[j]], true)];
            one.sum_of_products(&summands.map(|(factors, is_negative)| Summand { factors, is_negative }), cx)
        };
        rows.push((0..m).map(entry).collect::<Result<_>>()?);
    }
    MPoly::expand_by_minors(ring, &rows, cx)
}

pub(super) fn discriminant<R: Decomposable>(f: &MPoly<R>, variable: &str, cx: &Context) -> Result<MPoly<R>> {
    let slope = f.derivative(variable);
    if slope.is_zero() {
        return Ok(slope);
    }
    let (n, lead) = f.coefficients_in(variable).swap_remove(0);
    // In positive characteristic the derivative may fall short of its formal degree.
    let scale = lead.pow(&(n - 1 - slope.degree_in(variable)).into(), cx)?;
    let discriminant = quotient(&resultant(f, &slope, variable, cx)?.mul(&scale, cx)?, &lead, cx)?;
    Ok(if n % 4 >= 2 { discriminant.negated() } else { discriminant })
}
