//! Proven lower bounds on Gram-Schmidt norms, from an unproven orthogonalisation.
//!
//! The orthogonalisation is checked afterwards, by Weyl's inequality on singular values. For `n` rows and `m` columns
//! that takes O(n^2 m) operations on doubles.

use scinde_kernels::{Path, vectorised};

use super::rows::{Rows, dot};

/// The `C` below.
pub(super) struct NearlyOrthogonal {
    pub rows: Rows,
    pub norms: Vec<f64>,
    /// With its rows divided by the norms, `X B` is within this spectral distance of an orthonormal matrix and of `C`.
    /// It also exceeds the relative error of a dot product, and may be NaN.
    pub distance: f64,
}

/// A lower bound on each Gram-Schmidt norm of the basis `B`, however wrong the coordinates are.
///
/// For any unit lower triangular `X`, the rows of `X B` have the same Gram-Schmidt vectors as those of `B`. The
/// coordinates suggest an `X` that makes them nearly orthogonal. Let `C` be the computed product, with row norms `n_i`.
/// The distance from row `i` of `X B` to the span of the others is at least `n_i` times the least singular value of
/// `X B` with its rows divided by the `n_i`, and by Weyl's inequality that is at least
/// `sqrt(1 - |cosines of C|) - |rounding errors of C|`, in Frobenius norms.
pub(super) fn gram_schmidt_lower_bounds(path: Path, basis: &Rows, coordinates: &Rows) -> Vec<f64> {
    let NearlyOrthogonal { norms, distance, .. } = nearly_orthogonal(path, basis, coordinates);
    // A NaN becomes 0.
    norms.iter().map(|norm| ((1.0 - distance) * norm).max(0.0)).collect()
}

#[inline(never)]
pub(super) fn nearly_orthogonal(path: Path, basis: &Rows, coordinates: &Rows) -> NearlyOrthogonal {
    vectorised!(path, orthogonalised(basis, coordinates))
}

#[inline(always)]
fn orthogonalised(basis: &Rows, coordinates: &Rows) -> NearlyOrthogonal {
    let (len, width) = (basis.len(), basis.width());
    // More than twice the relative error of any sum below.
    let rounding = (len + width + 16) as f64 * f64::EPSILON;
    let (mut inverse, mut product) = (Rows::zeros(len, len), basis.enlarged(0, 0));
    let (mut lengths, mut norms, mut terms) =
        (Vec::with_capacity(len), Vec::with_capacity(len), Vec::with_capacity(len));
    let (mut squared_cosines, mut squared_errors) = (0.0, 0.0);
    for i in 0..len {
        terms.clear();
        terms.extend((0..i).map(|j| (j, coordinates[i][j] / coordinates[j][j])));
        inverse.subtract_rows(i, &terms, i);
        inverse[i][i] = 1.0;
        terms.iter_mut().zip(&inverse[i]).for_each(|((_, factor), entry)| *factor = -entry);
        basis.subtract_from(&mut product[i], &terms);

        lengths.push(dot(&basis[i], &basis[i]).sqrt());
        norms.push(dot(&product[i], &product[i]).sqrt());
        let error =
            rounding * lengths.iter().zip(&inverse[i]).map(|(length, x)| length * x.abs()).sum::<f64>() / norms[i];
        let mut row_cosines = 0.0;
        for j in 0..i {
            let cosine = dot(&product[i], &product[j]) / norms[j];
            row_cosines += cosine * cosine;
        }
        squared_cosines += 2.0 * row_cosines / (norms[i] * norms[i]);
        squared_errors += error * error;
    }
    // Each computed cosine, the diagonal included, is within `2 rounding` of the true one.
    let slack = 1.0 + 4.0 * rounding;
    let singular_value =
        (1.0 - slack * squared_cosines.sqrt() - 2.0 * rounding * len as f64).sqrt() - slack * squared_errors.sqrt();
    NearlyOrthogonal { rows: product, norms, distance: 1.0 - singular_value + 5.0 * rounding }
}
