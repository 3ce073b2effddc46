//! Linear algebra over a number field, from images modulo primes.
//!
//! Products, determinants and characteristic polynomials take the primes that a bound asks. An echelon form is guessed
//! by rational reconstruction and proven by a product. For size `s` in degree `n`, a prime costs O(s^3 n^2) operations.

use super::modular::{Algebra, Image};
use super::{Element, NumberField, total_size, weighted_size};
use crate::matrix::echelon::Echelon;
use crate::matrix::{MatrixRing, transposed};
use crate::poly::multimodular::reconstruct;
use crate::poly::size::check_size;
use crate::{Context, Integer, Integers, Matrix, Rational, Rationals, Result, Ring};

/// Rows times their own common denominators.
struct Cleared {
    entries: Vec<Element>,
    denominators: Vec<Integer>,
    /// A bound on the weighted size of each row.
    sizes: Vec<f64>,
}

impl Cleared {
    fn new(field: &NumberField, entries: &[Element], columns: usize) -> Self {
        let weights = field.weights();
        let mut cleared = Self { entries: Vec::new(), denominators: Vec::new(), sizes: Vec::new() };
        for (row, denominator) in entries.chunks(columns.max(1)).map(Element::integral) {
            let sizes = Vec::from_iter(row.iter().map(|c| weighted_size(&c.numerators, &weights)));
            cleared.sizes.push(total_size(&sizes).max(0.0));
            cleared.entries.extend(row);
            cleared.denominators.push(denominator);
        }
        cleared
    }

    fn largest(&self) -> f64 {
        self.sizes.iter().copied().fold(0.0, f64::max)
    }
}

/// The same matrix over Q, if its entries are rational.
fn rational(a: &Matrix<NumberField>) -> Option<Matrix<Rationals>> {
    let entries: Vec<Rational> = a.entries().iter().map(Element::to_rational).collect::<Option<_>>()?;
    let columns = a.column_count();
    Some(Matrix::from_rows(Rationals, columns, (0..a.row_count()).map(|i| &entries[i * columns..][..columns])))
}

fn elements(numbers: Vec<Rational>) -> Vec<Element> {
    numbers.into_iter().map(Element::from).collect()
}

/// Gives the residues of some elements, or gives the prime up.
type Task<'a> = &'a (dyn Fn(&Algebra) -> Result<Option<Vec<u64>>> + Sync);

impl NumberField {
    /// So many elements, whose coordinates are integers of at most these bits. An image takes about so many products.
    fn bounded(&self, [count, products]: [usize; 2], bits: f64, task: Task, cx: &Context) -> Result<Vec<Vec<Integer>>> {
        check_size::<Integers>(count as u128 * self.degree() as u128, bits, cx)?;
        let coordinates =
            reconstruct(bits, self.image_cycles(products), cx, &|field| task(&Algebra::new(self, *field)))?;
        Ok(coordinates.chunks(self.degree()).map(<[_]>::to_vec).collect())
    }

    /// The product of matrices whose shape is `[rows, inner, columns]`.
    fn rectangular_product(&self, [a, b]: [&[Element]; 2], shape: [usize; 3], cx: &Context) -> Result<Vec<Element>> {
        let [rows, inner, columns] = shape;
        cx.limits().check_expansion_bytes(rows as u128 * columns as u128 * size_of::<Element>() as u128)?;
        if shape.contains(&0) {
            return Ok(vec![Element::ZERO; rows * columns]);
        }
        let field = self.holding_all(&[a, b]);
        let (left, right) = (Cleared::new(field, a, inner), Cleared::new(field, &transposed(b, columns), inner));
        let b = transposed(&right.entries, inner);
        let task = |algebra: &Algebra| {
            let Some((a, b)) = algebra.images(&left.entries).zip(algebra.images(&b)) else { return Ok(None) };
            let (n, mut out) = (algebra.degree, vec![0; rows * columns * algebra.degree]);
            for (out, row) in out.chunks_mut(columns * n).zip(a.chunks(inner * n)) {
                cx.check()?;
                row.chunks(n).zip(b.chunks(columns * n)).for_each(|(c, row)| algebra.add_multiples(out, c, row));
            }
            Ok(Some(out))
        };
        let sums = field.bounded([rows * columns, a.len() * columns], left.largest() + right.largest(), &task, cx)?;
        let denominators = left.denominators.iter().flat_map(|d| right.denominators.iter().map(move |e| d * e));
        sums.into_iter().zip(denominators).map(|(sum, d)| cx.check().map(|()| Element::new(sum, d))).collect()
    }
}

/// Gauss's elimination, in progress.
struct Elimination<'a> {
    algebra: &'a Algebra,
    rows: Vec<Vec<u64>>,
}

impl<'a> Elimination<'a> {
    fn new(algebra: &'a Algebra, entries: &[Element], columns: usize) -> Option<Self> {
        Some(Self {
            algebra,
            rows: algebra.images(entries)?.chunks(columns * algebra.degree).map(<[_]>::to_vec).collect(),
        })
    }

    fn entry(&self, row: usize, column: usize) -> &[u64] {
        &self.rows[row][column * self.algebra.degree..][..self.algebra.degree]
    }

    /// The first row from `start` on that is not 0 in the column.
    fn pivot(&self, start: usize, column: usize) -> Option<usize> {
        (start..self.rows.len()).find(|&row| self.entry(row, column).iter().any(|&word| word != 0))
    }

    /// Clears the column in the other rows from `start` on, with the pivot's row, which is 0 before it. Returns that row
    /// over the pivot, unless the pivot has no inverse.
    fn clear(&mut self, start: usize, [row, column]: [usize; 2], cx: &Context) -> Result<Option<Vec<u64>>> {
        let (algebra, offset) = (self.algebra, column * self.algebra.degree);
        let Some(inverse) = algebra.inverse(self.entry(row, column), cx)? else { return Ok(None) };
        let unit = algebra.multiples(&inverse, &self.rows[row]);
        for other in (start..self.rows.len()).filter(|&other| other != row) {
            cx.check()?;
            let factor = algebra.negated(self.entry(other, column));
            algebra.add_multiples(&mut self.rows[other][offset..], &factor, &unit[offset..]);
        }
        Ok(Some(unit))
    }

    fn determinant(mut self, cx: &Context) -> Result<Option<Vec<u64>>> {
        let (algebra, mut product) = (self.algebra, self.algebra.one());
        for k in 0..self.rows.len() {
            let Some(row) = self.pivot(k, k) else { return Ok(Some(vec![0; algebra.degree])) };
            self.rows.swap(k, row);
            product = algebra.multiples(self.entry(k, k), &if row == k { product } else { algebra.negated(&product) });
            if k + 1 < self.rows.len() && self.clear(k, [k, k], cx)?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(product))
    }

    /// The shape is the pivots and then the number of columns, so that a missing pivot sorts as a late one.
    fn echelon(mut self, columns: usize, cx: &Context) -> Result<Option<Image>> {
        let (mut shape, mut free) = (Vec::new(), Vec::new());
        for column in 0..columns {
            let rank = shape.len();
            let Some(row) = self.pivot(rank, column) else {
                free.push(column);
                continue;
            };
            self.rows.swap(rank, row);
            let Some(unit) = self.clear(0, [rank, column], cx)? else { return Ok(None) };
            self.rows[rank] = unit;
            shape.push(column);
        }
        let places = (0..shape.len()).flat_map(|row| free.iter().map(move |&column| (row, column)));
        let residues = places.flat_map(|(row, column)| self.algebra.negated(self.entry(row, column))).collect();
        shape.push(columns);
        Ok(Some(Image { shape, residues }))
    }

    /// By Hessenberg's form, whose leading minors obey a recurrence.
    fn characteristic_polynomial(mut self, cx: &Context) -> Result<Option<Vec<u64>>> {
        let (algebra, n, size) = (self.algebra, self.algebra.degree, self.rows.len());
        for k in 1..size - 1 {
            let Some(row) = self.pivot(k, k - 1) else { continue };
            self.rows.swap(k, row);
            self.rows.iter_mut().for_each(|entries| (0..n).for_each(|j| entries.swap(k * n + j, row * n + j)));
            let column = |state: &Self, j: usize| Vec::from_iter((0..size).flat_map(|i| state.entry(i, j)).copied());
            let Some(inverse) = algebra.inverse(self.entry(k, k - 1), cx)? else { return Ok(None) };
            let factors = algebra.multiples(&inverse, &column(&self, k - 1));
            self.clear(k, [k, k - 1], cx)?;
            let mut sum = column(&self, k);
            (k + 1..size).for_each(|j| algebra.add_multiples(&mut sum, &factors[j * n..][..n], &column(&self, j)));
            self.rows.iter_mut().zip(sum.chunks(n)).for_each(|(entries, c)| entries[k * n..][..n].copy_from_slice(c));
        }
        // Each minor is kept times the entries below the diagonal that have come after it.
        let mut minors = vec![algebra.one()];
        for k in 0..size {
            cx.check()?;
            let mut next = [&vec![0; n], &minors[k][..]].concat();
            for (i, minor) in minors.iter_mut().enumerate() {
                algebra.add_multiples(&mut next[..minor.len()], &algebra.negated(self.entry(i, k)), minor);
                if k + 1 < size {
                    *minor = algebra.multiples(self.entry(k + 1, k), minor);
                }
            }
            minors.push(next);
        }
        Ok(minors.pop())
    }
}

impl MatrixRing for NumberField {
    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>, cx: &Context) -> Result<Vec<Element>> {
        if let Some((a, b)) = rational(a).zip(rational(b)) {
            return Rationals::matrix_product(&a, &b, cx).map(elements);
        }
        a.ring().rectangular_product([a.entries(), b.entries()], [a.row_count(), b.row_count(), b.column_count()], cx)
    }

    fn echelon(a: &Matrix<Self>, cx: &Context) -> Result<Echelon<Element>> {
        if let Some(a) = rational(a) {
            return Ok(Rationals::echelon(&a, cx)?.map(elements));
        }
        let (field, rows, columns) = (a.ring().holding_all(&[a.entries()]), a.row_count(), a.column_count());
        let solve = |algebra: &Algebra| {
            Elimination::new(algebra, a.entries(), columns).map_or(Ok(None), |state| state.echelon(columns, cx))
        };
        // The columns of the pivots are independent, since their images are. So it is enough that they give the others.
        let mut answer = Echelon { pivots: Vec::new(), free: Vec::new(), relations: Vec::new() };
        let mut judge = |shape: &[usize], relations: Vec<Element>| {
            let pivots = shape[..shape.len() - 1].to_vec();
            let free = Vec::from_iter((0..columns).filter(|j| pivots.binary_search(j).is_err()));
            let select =
                |chosen: &[usize]| Vec::from_iter(a.rows().flat_map(|row| chosen.iter().map(|&j| row[j].clone())));
            let sums =
                field.rectangular_product([&select(&pivots), &relations], [rows, pivots.len(), free.len()], cx)?;
            let is_right = sums.iter().map(Element::negated).eq(select(&free));
            answer = Echelon { pivots, free, relations };
            Ok(is_right)
        };
        field.recover(a.entries().len().saturating_mul(rows.min(columns)), &solve, &mut judge, cx)?;
        Ok(answer)
    }

    fn matrix_determinant(a: &Matrix<Self>, cx: &Context) -> Result<Element> {
        if let Some(a) = rational(a) {
            return Rationals::matrix_determinant(&a, cx).map(Element::from);
        }
        let (field, size) = (a.ring().holding_all(&[a.entries()]), a.row_count());
        if let [a, b, c, d] = a.entries() {
            return Ok(field.sub(&field.mul(a, d), &field.mul(b, c)));
        }
        let Cleared { entries, denominators, sizes } = Cleared::new(field, a.entries(), size);
        let task = |algebra: &Algebra| {
            Elimination::new(algebra, &entries, size).map_or(Ok(None), |state| state.determinant(cx))
        };
        let numerators = field.bounded([1, size * size * size / 3], sizes.iter().sum(), &task, cx)?.swap_remove(0);
        Ok(Element::new(numerators, denominators.iter().fold(Integer::ONE, |product, d| product * d)))
    }

    fn matrix_polynomial(a: &Matrix<Self>, cx: &Context) -> Result<Vec<Element>> {
        if let Some(a) = rational(a) {
            return Rationals::matrix_polynomial(&a, cx).map(elements);
        }
        let (field, size) = (a.ring().holding_all(&[a.entries()]), a.row_count());
        // With each row over its own denominator, `det(x D - A)` has integer coordinates.
        let Cleared { denominators, sizes, .. } = Cleared::new(field, a.entries(), size);
        let bits = sizes.iter().zip(&denominators).map(|(&size, d)| total_size(&[size, d.log2()])).sum();
        let denominator = denominators.iter().fold(Integer::ONE, |product, d| product * d);
        let task = |algebra: &Algebra| {
            let Some(state) = Elimination::new(algebra, a.entries(), size) else { return Ok(None) };
            let scale = [denominator.residue(algebra.field.modulus())];
            Ok(state.characteristic_polynomial(cx)?.map(|f| algebra.multiples(&scale, &f)))
        };
        let numerators = field.bounded([size + 1, size * size * size], bits, &task, cx)?;
        Ok(numerators.into_iter().map(|c| Element::new(c, denominator.clone())).collect())
    }
}
