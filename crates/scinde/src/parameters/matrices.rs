//! Linear algebra with parameters.
//!
//! Gauss's elimination with denominators in factors divides each entry by the pivot before, as Bareiss's does, but it also
//! cancels whatever else the structure gives, and it leaves zeros alone. Markowitz's rule chooses the pivots. In many
//! variables its cross products are far longer than the minors that they give, so there Cramer's rule runs on expansions
//! by minors, which never divide.

use super::arithmetic::Factored;
use super::sparse::Sparse;
use super::{Element, FunctionField};
use crate::matrix::MatrixRing;
use crate::matrix::echelon::Echelon;
use crate::mpoly::Variables;
use crate::{Context, Matrix, Result, Ring, cutoff};

type Entries = Matrix<FunctionField>;

/// The variables that occur.
pub(super) fn variables(entries: &[Element]) -> Variables {
    let parts = entries.iter().flat_map(|a| a.0.denominator.iter().map(|(prime, _)| &**prime).chain([&a.0.numerator]));
    Variables::new(parts.flat_map(Sparse::occurring_variables))
}

/// About the cycles of a step on so many terms.
fn cycles(terms: usize) -> usize {
    terms.saturating_mul(terms).saturating_mul(cutoff::SPARSE_PAIR).saturating_add(4000)
}

/// A matrix under elimination.
pub(super) struct Triangle<'a> {
    field: &'a FunctionField,
    rows: Vec<Vec<Element>>,
    /// The row and the column of each pivot. Its row has been divided by it, unless it was the last and nothing needs that.
    pub(super) pivots: Vec<(usize, usize)>,
    /// The product of the pivots that were divided out, and the one that was not.
    divided: Factored,
    last: Element,
}

#[derive(Clone, Copy)]
pub(super) enum Pivots {
    /// Anywhere in the first so many columns.
    Within(usize),
    /// In the first column that has one.
    InOrder,
}

impl<'a> Triangle<'a> {
    pub(super) fn new(a: &'a Entries, choice: Pivots, is_solved: bool, cx: &Context) -> Result<Self> {
        let field = a.ring();
        let rows = a.rows().map(<[_]>::to_vec).collect();
        let mut this =
            Self { field, rows, pivots: Vec::new(), divided: field.common_denominator(&[]), last: field.one() };
        let mut open = Vec::from_iter(0..a.row_count());
        while let Some((top, column)) = this.choose(&open, choice) {
            cx.report("eliminating", this.pivots.len(), a.row_count())?;
            open.retain(|&i| i != top);
            this.pivots.push((top, column));
            let pivot = std::mem::replace(&mut this.rows[top][column], field.zero());
            if open.is_empty() && !is_solved {
                this.last = pivot;
                break;
            }
            let pivot = field.factored(&pivot, field.cx())?;
            let inverse = pivot.inverse(field.cx())?;
            this.divided = this.divided.times(&pivot, field.cx())?;
            let source = this.rows[top].iter().map(|entry| field.times_factored(entry, &inverse));
            let source = source.collect::<Result<Vec<_>>>()?;
            let mut places = Vec::new();
            let mut work = 0usize;
            for &i in &open {
                let factor = field.neg(&std::mem::replace(&mut this.rows[i][column], field.zero()));
                for j in (0..source.len()).filter(|&j| !field.is_zero(&factor) && !field.is_zero(&source[j])) {
                    work = work.saturating_add(cycles(factor.size().max(source[j].size())));
                    places.push((i, j, factor.clone()));
                }
            }
            let entries = cx.map(work, &places, |(i, j, factor)| {
                field.sum_of_products(&mut [[&this.rows[*i][*j], &field.0.one], [factor, &source[*j]]].into_iter())
            })?;
            places.iter().zip(entries).for_each(|(&(i, j, _), entry)| this.rows[i][j] = entry);
            this.rows[top] = source;
        }
        field.check().map(|()| this)
    }

    /// The pivot that makes the fewest new entries, weighted by its size.
    fn choose(&self, open: &[usize], choice: Pivots) -> Option<(usize, usize)> {
        let is_present = |i: usize, j: usize| !self.field.is_zero(&self.rows[i][j]);
        let columns = match choice {
            Pivots::Within(width) => 0..width,
            Pivots::InOrder => {
                let start = self.pivots.last().map_or(0, |&(_, column)| column + 1);
                let first = (start..self.rows.first()?.len()).find(|&j| open.iter().any(|&i| is_present(i, j)))?;
                first..first + 1
            }
        };
        let width = if let Pivots::Within(width) = choice { width } else { self.rows[0].len() };
        let in_row = Vec::from_iter(open.iter().map(|&i| (0..width).filter(|&j| is_present(i, j)).count()));
        let mut best = None;
        for j in columns {
            let in_column = open.iter().filter(|&&i| is_present(i, j)).count();
            for (&i, in_row) in open.iter().zip(&in_row).filter(|&(&i, _)| is_present(i, j)) {
                let entry = &self.rows[i][j];
                let is_constant = entry.0.numerator.is_constant();
                let cost = ((in_row - 1) * (in_column - 1) + 1) * (entry.size() + usize::from(!is_constant));
                best = best.into_iter().chain([(cost, entry.0.numerator.total_degree(), j, i)]).min();
            }
        }
        best.map(|(.., j, i)| (i, j))
    }

    /// The determinant of the rows and the columns of the pivots.
    pub(super) fn minor(&self) -> Result<Element> {
        let crosses = |(index, (i, j)): (usize, &(usize, usize))| {
            self.pivots[..index].iter().filter(|(k, l)| (k < i) != (l < j)).count()
        };
        let minor = self.field.times_factored(&self.last, &self.divided)?;
        Ok(if self.pivots.iter().enumerate().map(crosses).sum::<usize>() % 2 == 1 {
            self.field.neg(&minor)
        } else {
            minor
        })
    }

    /// By substituting back.
    fn echelon(&self, columns: usize, cx: &Context) -> Result<Echelon<Element>> {
        let field = self.field;
        let (pivots, free): (Vec<_>, Vec<_>) =
            (0..columns).partition(|&j| self.pivots.iter().any(|pivot| pivot.1 == j));
        let largest = self.rows.iter().flatten().map(Element::size).max().unwrap_or(0);
        let kernel = cx.map(cycles(largest).saturating_mul(free.len() * pivots.len()), &free, |&j| {
            let mut vector = vec![field.zero(); columns];
            vector[j] = field.one();
            for &(i, column) in self.pivots.iter().rev() {
                cx.check()?;
                let mut pairs = self.rows[i].iter().zip(&vector).map(<[_; 2]>::from);
                vector[column] = field.neg(&field.sum_of_products(&mut pairs)?);
            }
            Ok(vector)
        })?;
        let relations = pivots.iter().flat_map(|&i| kernel.iter().map(move |vector| vector[i].clone())).collect();
        field.check().map(|()| Echelon { pivots, free, relations })
    }
}

/// A matrix of polynomials, each of whose rows was multiplied by its denominator.
struct Cleared<'a> {
    field: &'a FunctionField,
    rows: Vec<Vec<Element>>,
    denominator: Factored,
    by_minors: bool,
}

impl<'a> Cleared<'a> {
    fn new(a: &'a Entries, by_minors: bool) -> Result<Self> {
        let field = a.ring();
        let mut this = Self { field, rows: Vec::new(), denominator: field.common_denominator(&[]), by_minors };
        for row in a.rows() {
            let own = field.common_denominator(row);
            this.rows.push(row.iter().map(|entry| field.times_factored(entry, &own)).collect::<Result<_>>()?);
            this.denominator = this.denominator.times(&own, field.cx())?;
        }
        Ok(this)
    }

    /// The determinant of the leading square, perhaps with one column in the place of another.
    fn minor(&self, exchange: Option<(usize, usize)>) -> Result<Element> {
        let column = |j: usize| exchange.filter(|&(place, _)| place == j).map_or(j, |(_, other)| other);
        let rows = self.rows.iter().map(|row| (0..self.rows.len()).map(|j| &row[column(j)].0.numerator).collect());
        self.field.whole(self.field.unit().determinant(&Vec::from_iter(rows), self.by_minors, self.field.cx())?)
    }

    /// By Cramer's rule, unless the leading square is singular.
    fn echelon(&self, cx: &Context) -> Result<Option<Echelon<Element>>> {
        let field = self.field;
        let determinant = self.minor(None)?;
        if field.is_zero(&determinant) {
            return Ok(None);
        }
        let pivots = Vec::from_iter(0..self.rows.len());
        let free = Vec::from_iter(self.rows.len()..self.rows[0].len());
        if free.is_empty() {
            return Ok(Some(Echelon { pivots, free, relations: Vec::new() }));
        }
        let scale = field.reciprocal(&field.neg(&determinant))?;
        let places = Vec::from_iter(pivots.iter().flat_map(|&i| free.iter().map(move |&j| (i, j))));
        let work = (places.len() * pivots.len()).saturating_mul(determinant.size() * cutoff::SPARSE_TERM);
        let relations = cx.map(work, &places, |&place| {
            cx.check()?;
            field.times_factored(&self.minor(Some(place))?, &scale)
        })?;
        Ok(Some(Echelon { pivots, free, relations }))
    }
}

/// Whether clearing the denominators leaves the entries about as short.
fn is_nearly_whole(a: &Entries) -> bool {
    a.entries().iter().flat_map(|entry| &entry.0.denominator).all(|(prime, _)| prime.len() == 1)
}

/// Whether the leading square is to be expanded by minors.
fn favours_minors(a: &Entries) -> bool {
    let size = a.row_count();
    (2..=a.column_count()).contains(&size) && is_nearly_whole(a) && {
        let count = variables(a.entries()).len();
        // Degrees that rise with the size are the mark of a structure, in which elimination finds much to cancel.
        let is_low = a.entries().iter().all(|entry| entry.0.numerator.total_degree() + 1 < size.max(4) as u128);
        count >= 4 && is_low && size <= cutoff::expanded_determinant(count)
    }
}

/// A name that no text can give.
const UNKNOWN: &str = "#";

impl MatrixRing for FunctionField {
    const TESTS_RANK_FIRST: bool = false;

    fn matrix_product(a: &Entries, b: &Entries, cx: &Context) -> Result<Vec<Element>> {
        cx.limits().check_expansion_bytes(8 * a.row_count() as u128 * b.column_count() as u128)?;
        let columns = b.transpose();
        let pairs = a.rows().flat_map(|row| columns.rows().map(move |column| row.iter().zip(column)));
        pairs.map(|pairs| cx.check().and_then(|()| a.ring().sum_of_products(&mut pairs.map(<[_; 2]>::from)))).collect()
    }

    fn echelon(a: &Entries, cx: &Context) -> Result<Echelon<Element>> {
        let [height, width] = [a.row_count(), a.column_count()];
        if favours_minors(a) {
            if let Some(echelon) = Cleared::new(a, true)?.echelon(cx)? {
                return Ok(echelon);
            }
        } else if height < width {
            let triangle = Triangle::new(a, Pivots::Within(height), true, cx)?;
            if triangle.pivots.len() == height {
                return triangle.echelon(width, cx);
            }
        }
        Triangle::new(a, Pivots::InOrder, true, cx)?.echelon(width, cx)
    }

    fn pivots(a: &Entries, cx: &Context) -> Result<Vec<usize>> {
        if favours_minors(a) && !a.ring().is_zero(&Cleared::new(a, true)?.minor(None)?) {
            return Ok(Vec::from_iter(0..a.row_count()));
        }
        Ok(Triangle::new(a, Pivots::InOrder, false, cx)?.pivots.iter().map(|&(_, column)| column).collect())
    }

    fn matrix_determinant(a: &Entries, cx: &Context) -> Result<Element> {
        let (field, size) = (a.ring(), a.row_count());
        if size > 0 && is_nearly_whole(a) {
            let cleared = Cleared::new(a, false)?;
            return field.times_factored(&cleared.minor(None)?, &cleared.denominator.inverse(field.cx())?);
        }
        let triangle = Triangle::new(a, Pivots::Within(size), false, cx)?;
        if triangle.pivots.len() < size { Ok(field.zero()) } else { triangle.minor() }
    }

    fn matrix_polynomial(a: &Entries, cx: &Context) -> Result<Vec<Element>> {
        let field = a.ring();
        if a.row_count() == 0 {
            return Ok(vec![field.one()]);
        }
        let unknown = field.whole(field.unit().variable(UNKNOWN, cx)?)?;
        let mut pencil = Matrix::new(field.clone(), a.rows().map(|row| row.iter().map(|entry| field.neg(entry))))?;
        (0..a.row_count()).for_each(|i| pencil.row_mut(i)[i] = field.add(&pencil.row(i)[i], &unknown));
        let cleared = Cleared::new(&pencil, false)?;
        let determinant = field.times_factored(&cleared.minor(None)?, &cleared.denominator.inverse(field.cx())?)?;
        Ok(field.polynomial(&determinant, UNKNOWN)?.into_coefficients())
    }
}
