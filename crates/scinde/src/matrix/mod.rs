//! Dense matrices, as row-major slices.

pub(crate) mod echelon;

/// The transpose of a matrix with this many columns.
pub(crate) fn transposed<T: Clone>(matrix: &[T], columns: usize) -> Vec<T> {
    (0..columns).flat_map(|column| matrix.iter().skip(column).step_by(columns).cloned()).collect()
}
