//! The reduction of Lenstra, Lenstra and Lovász for any integer rows, and the choice of the route to it.
//!
//! Two rows take a continued fraction. A well-conditioned basis is reduced in doubles at once, a triangular one gets a
//! head start, and any other is fed in gradually. The result is proven in `rounded`, or else `precise` proves it or
//! finishes the work. The files of the routes give their costs.

use scinde_kernels::Path;

use super::columns::Columns;
use super::floating::{self, Goal};
use super::rows::Rows;
use super::{feeding, plane, precise, rounded, triangular};
use crate::explain::taught;
use crate::{Context, Error, Integer, Integers, Matrix, Rational, Result, cutoff, margin, refuse, step};

/// What [`Matrix::lll`] is asked for. The default is `delta = 0.99` and `eta = 0.51`, without the transformation.
///
/// ```
/// use scinde::{Context, Integers, LllOptions, Matrix, Rational};
///
/// let mut options = LllOptions::default();
/// options.delta = Rational::new(3, 4)?;
/// let reduced = Matrix::from_integers(Integers, [[1, 0], [7, 2]])?.lll(&options, &Context::new())?;
/// assert_eq!(*reduced.basis(), Matrix::from_integers(Integers, [[1, 0], [0, 2]])?);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LllOptions {
    /// Lovász's constant, with `1/4 < delta < 1`: no swap of neighbours may shrink a squared Gram-Schmidt norm by more.
    pub delta: Rational,
    /// The bound on the Gram-Schmidt coefficients, with `1/2 <= eta < sqrt(delta)`.
    pub eta: Rational,
    /// Whether to return the transformation.
    pub transform: bool,
}

impl Default for LllOptions {
    fn default() -> Self {
        let percent = |n: u8| Rational::in_lowest_terms(n.into(), 100.into());
        Self { delta: percent(99), eta: percent(51), transform: false }
    }
}

impl LllOptions {
    pub(super) fn check(&self) -> Result<()> {
        let Self { delta, eta, .. } = self;
        if delta.numerator().shifted_left(2) <= *delta.denominator() || delta.numerator() >= delta.denominator() {
            refuse!("delta must lie strictly between 1/4 and 1, but it is {delta}");
        }
        if eta.numerator().shifted_left(1) < *eta.denominator() || eta.raised(2) >= *delta {
            refuse!("eta must be at least 1/2 and below the square root of delta, but it is {eta}");
        }
        Ok(())
    }

    fn in_doubles(&self) -> (f64, f64) {
        [&self.delta, &self.eta].map(|c| precise::ratio(c.numerator(), c.denominator())).into()
    }

    /// A little stricter, so that what doubles call reduced can be proven so.
    fn goal(&self) -> (f64, f64) {
        let (delta, eta) = self.in_doubles();
        ((delta + (1.0 - delta) / 256.0).min(1.0 - 1e-7), (0.25 + eta / 2.0).clamp(0.5 + 1e-9, 0.505))
    }
}

/// The result of [`Matrix::lll`].
///
/// ```
/// use scinde::{Context, Integers, LllOptions, Matrix};
///
/// let cx = Context::new();
/// let mut options = LllOptions::default();
/// options.transform = true;
/// let rows = Matrix::from_integers(Integers, [[12], [20]])?;
/// let reduced = rows.lll(&options, &cx)?;
/// assert_eq!(reduced.basis().get(0, 0).unwrap().abs(), 4.into());
/// assert_eq!(reduced.transform().unwrap().mul(&rows, &cx)?, *reduced.basis());
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReducedBasis {
    pub(super) basis: Matrix<Integers>,
    pub(super) transform: Option<Matrix<Integers>>,
}

impl ReducedBasis {
    /// Independent rows that span the lattice, or from [`Matrix::lll_gram`] their Gram matrix.
    pub fn basis(&self) -> &Matrix<Integers> {
        &self.basis
    }

    /// The matrix that gives the basis when it multiplies the input from the left, if it was asked for.
    pub fn transform(&self) -> Option<&Matrix<Integers>> {
        self.transform.as_ref()
    }
}

impl Matrix<Integers> {
    /// A basis of the lattice that the rows span, proven LLL-reduced. The rows may be dependent.
    ///
    /// ```
    /// use scinde::{Context, Integers, LllOptions, Matrix};
    ///
    /// let rows = Matrix::from_integers(Integers, [[1, 1, 1], [-1, 0, 2], [3, 5, 6], [0, 1, 3]])?;
    /// let reduced = rows.lll(&LllOptions::default(), &Context::new())?;
    /// assert_eq!(reduced.basis().row_count(), 3);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `delta` or `eta` is out of range.
    pub fn lll(&self, options: &LllOptions, cx: &Context) -> Result<ReducedBasis> {
        options.check()?;
        let (width, count) = (self.column_count(), self.row_count());
        if taught::matrix(&Integers, self.entries(), [count, width], cx) && self.rank(cx)? == count {
            return self.lll_by_hand(options, cx);
        }
        let bits = || self.entries().iter().map(Integer::bits).max().unwrap_or(0);
        step!(cx, "lll.large", count, bits = bits(), delta = options.delta);
        let cx = &cx.quiet();
        let given: Vec<usize> = (0..count).filter(|&i| !is_zero(self.row(i))).collect();
        let mut basis = Self::from_rows(Integers, width, []);
        let mut transform = options.transform.then(|| Self::from_rows(Integers, count, []));
        // The work is cubic in the number of rows, so a long list joins the basis a few at a time.
        for chunk in given.chunks(width + cutoff::joining_rows()) {
            let rows = basis.rows().chain(chunk.iter().map(|&i| self.row(i))).map(<[_]>::to_vec).collect();
            let (known, rows) = (basis.row_count(), reduce(Path::current(), rows, options, cx)?);
            basis = Self::from_rows(Integers, width, rows.iter().map(|row| &row[..width]));
            if let Some(transform) = &mut transform {
                let earlier = Self::from_rows(Integers, known, rows.iter().map(|row| &row[width..][..known]));
                *transform = earlier.mul(transform, cx)?;
                for (i, row) in rows.iter().enumerate() {
                    let entries = transform.row_mut(i);
                    chunk.iter().zip(&row[width + known..]).for_each(|(&j, entry)| entries[j] = entry.clone());
                }
            }
        }
        Ok(ReducedBasis { basis, transform })
    }

    /// The algorithm as it is taught, in exact arithmetic, for independent rows.
    fn lll_by_hand(&self, options: &LllOptions, cx: &Context) -> Result<ReducedBasis> {
        let (width, count) = (self.column_count(), self.row_count());
        let mut rows = feeding::with_identity(self.rows().map(<[_]>::to_vec).collect());
        step!(cx, "lll.start", delta = options.delta);
        super::exact::reduce_leading(&mut rows, width, &options.delta, cx)?;
        step!(cx, "lll.done");
        let basis = Self::from_rows(Integers, width, rows.iter().map(|row| &row[..width]));
        let transform =
            options.transform.then(|| Self::from_rows(Integers, count, rows.iter().map(|row| &row[width..])));
        Ok(ReducedBasis { basis, transform })
    }
}

fn is_zero(row: &[Integer]) -> bool {
    row.iter().all(Integer::is_zero)
}

/// A reduced basis for some rows, not all 0. If the transformation is asked for, each row goes on with its own.
pub(crate) fn reduce(
    path: Path,
    mut given: Vec<Vec<Integer>>,
    options: &LllOptions,
    cx: &Context,
) -> Result<Vec<Vec<Integer>>> {
    let (len, width) = (given.len(), given[0].len());
    cx.limits().check_expansion_bytes((len as u128).pow(2) * 128)?;
    if len <= width {
        // An attempt that fails leaves generators of the same lattice, which serve unless the transformation is wanted.
        let mut followed = options.transform.then(|| feeding::with_identity(given.clone()));
        if reduce_at_once(path, followed.as_mut().unwrap_or(&mut given), width, options, cx)? {
            return Ok(followed.unwrap_or(given));
        }
    }
    let goal = options.goal();
    let polished = |rows: &[Vec<Integer>], tolerance: f64| {
        let mut columns = Columns::new(path, rows, cx)?;
        Ok::<_, Error>((feeding::polish(&mut columns, width, goal, tolerance, cx)?, columns))
    };
    let (mut rows, mut earlier) = (feeding::with_identity(given), None);
    let (mut is_done, mut columns) = polished(&rows, margin::FEEDING_ALLOWANCE)?;
    if !is_done && len == width {
        let kept = if options.transform { 2 * len } else { len };
        let followed: Vec<_> = rows.iter().map(|row| row[..kept].to_vec()).collect();
        if let Some(better) = triangular::nearly_reduced(path, &followed, cx)? {
            rows = feeding::with_identity(better.rows().map(|row| row[..len].to_vec()).collect());
            earlier = options.transform.then(|| Matrix::from_rows(Integers, len, better.rows().map(|row| &row[len..])));
            (is_done, columns) = polished(&rows, margin::FEEDING_ALLOWANCE)?;
        }
    }
    if !is_done {
        columns = Columns::new(path, &rows, cx)?;
        if feeding::feed(&mut columns, width, cx)? {
            rows = columns.to_rows();
            rows.retain(|row| !is_zero(&row[..width]));
            columns = polished(&rows, margin::LATTICE_TOLERANCE)?.1;
        }
    }
    rows = finish(columns.to_rows(), width, options, cx)?;
    if let Some(earlier) = earlier {
        let transform = Matrix::from_rows(Integers, len, rows.iter().map(|row| &row[width..])).mul(&earlier, cx)?;
        rows.iter_mut().zip(transform.rows()).for_each(|(row, own)| row[width..].clone_from_slice(own));
    }
    Ok(rows)
}

/// Reduces two independent rows, or rows that doubles hold exactly, and says whether that is proven.
fn reduce_at_once(
    path: Path,
    rows: &mut [Vec<Integer>],
    width: usize,
    options: &LllOptions,
    cx: &Context,
) -> Result<bool> {
    if let Ok(pair) = rows.try_into() {
        return plane::reduce(pair, width, &options.delta, cx);
    }
    if rows.iter().flatten().any(|entry| entry.bits() as f64 > margin::FEEDING_ALLOWANCE) {
        return Ok(false);
    }
    let mut basis = Rows::from_integers(rows, rows[0].len());
    let coordinates = floating::orthogonalise(path, &Rows::from_integers(rows, width), cx)?;
    let (delta, eta) = options.goal();
    let is_independent = (0..rows.len()).all(|i| coordinates[i][i] > margin::LEAST_NORM);
    let goal = Goal { deltas: &vec![delta; rows.len()], eta };
    if !is_independent || floating::reduce(path, &mut basis, coordinates, goal, cx)?.is_none() {
        return Ok(false);
    }
    for (i, row) in rows.iter_mut().enumerate() {
        row.iter_mut().zip(&basis[i]).for_each(|(entry, &double)| *entry = Integer::from(double as i64));
    }
    if !rounded::proves_reduced(rows, width, options.in_doubles(), cx)? {
        if rank(rows, width, cx)? < rows.len() {
            return Ok(false);
        }
        precise::reduce(rows, width, &options.delta, &options.eta, cx)?;
    }
    Ok(true)
}

fn rank(rows: &[Vec<Integer>], width: usize, cx: &Context) -> Result<usize> {
    Matrix::from_rows(Integers, width, rows.iter().map(|row| &row[..width])).rank(cx)
}

/// Does without doubles whatever is left to do for the rows of `(B | U)`, where those of `U` are independent.
pub(super) fn finish(
    mut rows: Vec<Vec<Integer>>,
    width: usize,
    options: &LllOptions,
    cx: &Context,
) -> Result<Vec<Vec<Integer>>> {
    let is_proven = rounded::proves_reduced(&rows, width, options.in_doubles(), cx)?;
    let rank = if is_proven { rows.len() } else { rank(&rows, width, cx)? };
    // With enough weight on `B`, a reduced basis starts with all the relations.
    let mut weight = 64;
    while rows.len() > rank {
        rows.iter_mut().flat_map(|row| &mut row[..width]).for_each(|entry| *entry = entry.shifted_left(weight));
        let whole = rows[0].len();
        precise::reduce(&mut rows, whole, &options.delta, &options.eta, cx)?;
        rows.iter_mut().flat_map(|row| &mut row[..width]).for_each(|entry| *entry = entry.shifted_right(weight));
        rows.retain(|row| !is_zero(&row[..width]));
        weight *= 2;
    }
    if !options.transform {
        rows.iter_mut().for_each(|row| row.truncate(width));
    }
    if !is_proven {
        precise::reduce(&mut rows, width, &options.delta, &options.eta, cx)?;
    }
    Ok(rows)
}
