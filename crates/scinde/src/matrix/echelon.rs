//! Gauss-Jordan elimination over a field.

use crate::{Context, Field, Result};

/// Brings a matrix to reduced row echelon form, and returns the columns of its pivots.
pub(crate) fn reduce_rows<F: Field>(
    field: &F,
    matrix: &mut [F::Elem],
    columns: usize,
    cx: &Context,
) -> Result<Vec<usize>> {
    let (one, mut pivots) = (field.one(), Vec::new());
    for column in 0..columns {
        cx.check()?;
        let (above, rest) = matrix.split_at_mut(pivots.len() * columns);
        let mut candidates = rest.chunks(columns).enumerate();
        let Some((index, inverse)) = candidates.find_map(|(index, row)| Some((index, field.inverse(&row[column])?)))
        else {
            continue;
        };
        let (pivot, below) = rest.split_at_mut(columns);
        if index > 0 {
            pivot.swap_with_slice(&mut below[(index - 1) * columns..][..columns]);
        }
        field.combine(&mut pivot[column..], &inverse, []);
        for row in above.chunks_mut(columns).chain(below.chunks_mut(columns)) {
            if !field.is_zero(&row[column]) {
                let factor = field.neg(&row[column]);
                field.combine(&mut row[column..], &one, [(&factor, &pivot[column..])]);
            }
        }
        pivots.push(column);
    }
    Ok(pivots)
}

/// A basis of the `v` with `matrix v = 0`: one vector for each column without a pivot, where it has a 1.
pub(crate) fn kernel<F: Field>(
    field: &F,
    mut matrix: Vec<F::Elem>,
    columns: usize,
    cx: &Context,
) -> Result<Vec<Vec<F::Elem>>> {
    let pivots = reduce_rows(field, &mut matrix, columns, cx)?;
    let solution = |free: usize| {
        let mut vector = vec![field.zero(); columns];
        vector[free] = field.one();
        pivots.iter().zip(matrix.chunks(columns)).for_each(|(&pivot, row)| vector[pivot] = field.neg(&row[free]));
        vector
    };
    Ok((0..columns).filter(|column| pivots.binary_search(column).is_err()).map(solution).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;
    use crate::ring::WordField;
    use crate::testing::{random_elements, rng};

    #[test]
    fn kernels_of_planted_rank_are_annihilated() {
        let (field, rng) = (WordField::new((1 << 31) - 1), &mut rng(1));
        for (rows, rank, columns) in [(1, 1, 1), (4, 0, 3), (9, 4, 6), (5, 5, 12), (20, 13, 20)] {
            let mut matrix = vec![0; rows * columns];
            let [left, right] = [rows * rank, rank * columns].map(|len| random_elements(&field, len, rng));
            field.add_matrix_product(&mut matrix, &left, &right, columns);
            matrix[..columns * usize::from(rows > rank)].fill(0);
            let basis = kernel(&field, matrix.clone(), columns, &Context::new()).unwrap();
            assert_eq!(basis.len(), columns - rank);
            assert!(basis.iter().all(|v| v.contains(&1) && matrix.chunks(columns).all(|row| field.dot(row, v) == 0)));
        }
    }
}
