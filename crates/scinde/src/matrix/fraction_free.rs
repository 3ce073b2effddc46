//! Bareiss's elimination over an integral domain, in which every entry stays a minor of the matrix.
//!
//! Each step's cross products are divisible by the pivot before, by Sylvester's identity. For size `n` it takes O(n^3)
//! products and exact quotients, on entries up to about `n` times as long as those given.

use crate::{Context, Result, Ring};

/// The determinant of a square matrix of this size, in a cubic number of operations.
pub(crate) fn determinant<R: Ring>(ring: &R, entries: &[R::Elem], size: usize, cx: &Context) -> Result<R::Elem> {
    let mut rows: Vec<_> = entries.chunks(size.max(1)).map(<[_]>::to_vec).collect();
    let cross = |[a, b, c, d]: [&R::Elem; 4], divisor: Option<&R::Elem>| {
        let difference = vec![ring.sub(&ring.mul(a, b), &ring.mul(c, d))];
        cx.check().map(|()| ring.exact_quotients(difference, divisor.unwrap_or(&ring.one())).swap_remove(0))
    };
    let Some(is_negated) = eliminate(&mut rows, |a| ring.is_zero(a), cross)? else { return Ok(ring.zero()) };
    let minor = rows.pop().and_then(|mut row| row.pop()).unwrap_or_else(|| ring.one());
    Ok(if is_negated { ring.neg(&minor) } else { minor })
}

/// Eliminates below the diagonal of a matrix that is at least as wide as it is high, and also above if it is wider.
/// `cross([a, b, c, d], e)` is `(a b - c d) / e`, or without `e` just the difference.
///
/// The last entry of the diagonal is then the determinant of the leading square `A`, or its negative if the result is
/// true, and the columns `B` beyond it have become that entry times `B` divided by `A`. There is no result if `A` is
/// singular.
pub(crate) fn eliminate<T: Clone>(
    rows: &mut [Vec<T>],
    is_zero: impl Fn(&T) -> bool,
    cross: impl Fn([&T; 4], Option<&T>) -> Result<T>,
) -> Result<Option<bool>> {
    let (size, mut previous, mut is_negated) = (rows.len(), None, false);
    for k in 0..size {
        let Some(source) = (k..size).find(|&i| !is_zero(&rows[i][k])) else { return Ok(None) };
        rows.swap(k, source);
        is_negated ^= source != k;
        let pivot = std::mem::take(&mut rows[k]);
        for row in rows[if pivot.len() > size { 0 } else { k }..].iter_mut().filter(|row| !row.is_empty()) {
            for j in k + 1..pivot.len() {
                row[j] = cross([&pivot[k], &row[j], &row[k], &pivot[j]], previous.as_ref())?;
            }
        }
        previous = Some(pivot[k].clone());
        rows[k] = pivot;
    }
    Ok(Some(is_negated))
}
