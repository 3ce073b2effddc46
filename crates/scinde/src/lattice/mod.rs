//! Lattice reduction.
//!
//! Doubles guide the search, the basis stays exact, and whatever is concluded from the doubles is proven with error
//! bounds. Where doubles do not suffice, the precision is raised, and in the end integers take over.

mod blocks;
mod certify;
mod columns;
mod enumeration;
pub(crate) mod exact;
mod feeding;
mod floating;
mod gram;
mod lll;
mod nearest;
mod plane;
mod precise;
mod rounded;
mod rows;
mod triangular;

use scinde_kernels::Path;

use floating::Goal;
pub(crate) use lll::reduce;
pub use lll::{LllOptions, ReducedBasis};
pub(crate) use rows::{EXACT_LIMIT, Rows, height};

use crate::{Context, Error, Integer, Integers, Matrix, Result, margin};

/// Another basis for the rows of an invertible triangular matrix. Unless its diagonal has short entries, it is nearly
/// reduced as a rule.
pub(crate) fn nearly_reduced(rows: &[Vec<Integer>], cx: &Context) -> Result<Matrix<Integers>> {
    Ok(triangular::nearly_reduced(Path::current(), rows, cx)?.expect("the rows are triangular"))
}

/// Rows other than 0 that span what these do, of which there is one at least. As a rule they are a nearly reduced basis.
pub(crate) fn nearly_reduced_span(rows: Vec<Vec<Integer>>, cx: &Context) -> Result<Matrix<Integers>> {
    let width = rows[0].len();
    let mut columns = columns::Columns::new(Path::current(), &feeding::with_identity(rows), cx)?;
    feeding::feed(&mut columns, width, cx)?;
    let rows = columns.to_rows();
    let rows = rows.iter().map(|row| &row[..width]).filter(|row| !row.iter().all(Integer::is_zero));
    Ok(Matrix::from_rows(Integers, width, rows))
}

/// Reduces independent rows of integers below [`EXACT_LIMIT`], then drops the last ones for as long as that provably
/// keeps every lattice vector of at most this squared length: such a vector cannot involve a last row whose
/// Gram-Schmidt vector is longer.
pub(crate) fn reduce_and_prune(basis: &mut Rows, squared_length: f64, cx: &Context) -> Result<()> {
    // Each attempt starts from a fresh orthogonalisation of a better basis.
    for _ in 0..3 {
        if prune_in_doubles(basis, squared_length, cx)? {
            return Ok(());
        }
    }
    prune_exactly(basis, squared_length, cx)
}

/// Whether doubles sufficed. The rows are a basis of the lattice either way.
fn prune_in_doubles(basis: &mut Rows, squared_length: f64, cx: &Context) -> Result<bool> {
    let (path, goal) = (Path::current(), Goal { deltas: &vec![margin::LATTICE_DELTA; basis.len()], eta: 0.51 });
    let coordinates = floating::orthogonalise(path, basis, cx)?;
    let Some(coordinates) = floating::reduce(path, basis, coordinates, goal, cx)? else { return Ok(false) };
    let kept = |norm: &dyn Fn(usize) -> f64, margin: f64| {
        (0..coordinates.len()).rposition(|i| norm(i) * norm(i) <= margin * squared_length).map_or(0, |last| last + 1)
    };
    let expected = kept(&|i| coordinates[i][i], 1.01);
    if expected < basis.len() {
        let bounds = certify::gram_schmidt_lower_bounds(path, basis, &coordinates);
        let proven = kept(&|i| bounds[i], 1.0 + 1e-9);
        basis.truncate(proven);
        return Ok(proven <= expected);
    }
    Ok(true)
}

fn prune_exactly(basis: &mut Rows, squared_length: f64, cx: &Context) -> Result<()> {
    let integers = |i: usize| basis[i].iter().map(|&entry| Integer::from(entry as i64)).collect();
    let mut rows: Vec<Vec<Integer>> = (0..basis.len()).map(integers).collect();
    let volumes = exact::reduce(&mut rows, (99, 100), cx)?;
    let bound = Integer::from(squared_length.ceil() as u128);
    rows.truncate(volumes.windows(2).rposition(|pair| pair[1] <= &pair[0] * &bound).map_or(0, |last| last + 1));
    basis.truncate(rows.len());
    for (i, row) in rows.iter().enumerate() {
        basis[i].iter_mut().zip(row).for_each(|(entry, value)| *entry = value.to_f64());
        if height(&basis[i]) >= EXACT_LIMIT {
            return Err(Error::limit("a reduced lattice basis passes the limit of 53 bits an entry"));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests;
