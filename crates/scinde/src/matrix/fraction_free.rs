//! Bareiss's elimination over an integral domain, in which every entry stays a minor of the matrix.

use crate::Result;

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
