//! Matrices and vectors as values: lists of rows, their conversions, and their arithmetic.

use std::borrow::Cow;
use std::ops::Range;

use scinde::internal::check_square;
use scinde::internal::mpoly::MPoly;
use scinde::internal::notation::Operation;
use scinde::{Context, Error, Fraction, FunctionField, Integer, Matrix, Result};

use crate::value::match_algebraic;
use crate::{Scalars, Value};

/// Converts each entry, and names one that is not of the kind wanted.
pub(crate) fn convert<T>(
    rows: &[&[Value]],
    kind: &str,
    entry: &dyn Fn(&Value) -> Result<Option<T>>,
) -> Result<Vec<Vec<T>>> {
    let mut converted = Vec::with_capacity(rows.len());
    for (i, row) in rows.iter().enumerate() {
        let mut entries = Vec::with_capacity(row.len());
        for (j, value) in row.iter().enumerate() {
            let error = match entry(value) {
                Ok(Some(entry)) => {
                    entries.push(entry);
                    continue;
                }
                Ok(None) => value.unexpected(format_args!("the entry must be {kind}")),
                Err(error) => error,
            };
            return Err(error.reworded(format!("row {}, column {}: {error}", i + 1, j + 1)));
        }
        converted.push(entries);
    }
    Ok(converted)
}

pub(crate) fn constants<R: Scalars>(ring: &R, rows: &[&[Value]]) -> Result<Matrix<R>> {
    Matrix::new(ring.clone(), convert(rows, "a constant", &|value| ring.lift_constant(value))?)
}

pub(crate) fn polynomials<R: Scalars>(ring: &R, rows: &[&[Value]]) -> Result<Vec<Vec<MPoly<R>>>> {
    convert(rows, "a number or a polynomial", &|value| Ok(ring.lift(value)?.map(Cow::into_owned)))
}

pub(crate) fn integers(rows: &[&[Value]]) -> Result<Vec<Vec<Integer>>> {
    convert(rows, "an integer", &|value| Ok(value.as_integer().cloned()))
}

pub(crate) fn has_variable(rows: &[&[Value]]) -> bool {
    rows.iter().copied().flatten().any(|value| match_algebraic!(value, |f| f.to_constant().is_none(), |_| true, false))
}

pub(crate) fn vector<R: Scalars>(ring: &R, entries: &[R::Elem]) -> Value {
    entries.iter().map(|a| ring.to_number(a).map_or_else(|| Value::element(ring, a.clone()), Value::Literal)).collect()
}

impl<R: Scalars> From<&Matrix<R>> for Value {
    fn from(matrix: &Matrix<R>) -> Self {
        matrix.rows().map(|row| vector(matrix.ring(), row)).collect()
    }
}

/// Arithmetic of which some operand is a list.
pub(crate) fn operate<R: Scalars>(
    ring: &R,
    operation: Operation<'_>,
    operands: Vec<(Value, Range<usize>)>,
    cx: &Context,
) -> Result<Value> {
    let arithmetic = Arithmetic { ring, cx };
    let mut operands = operands.into_iter().map(|(value, span)| Ok::<_, Error>((value.plain(cx)?, span)));
    let (first, _) = operands.next().expect("arithmetic has an operand")?;
    if operation == Operation::Negate {
        return arithmetic.scale(first, &Value::Literal((-1).into()));
    }
    operands.try_fold(first, |left, operand| {
        let (right, span) = operand?;
        let result = match operation {
            Operation::Sum => arithmetic.sum(&left, &right),
            Operation::Product => arithmetic.product(left, right),
            Operation::Quotient => arithmetic.quotient(left, &right),
            _ => return arithmetic.power(&left, &right),
        };
        result.map_err(|error| error.at(span))
    })
}

struct Arithmetic<'a, R> {
    ring: &'a R,
    cx: &'a Context,
}

type Symbolic<'a> = dyn Fn(&Matrix<FunctionField>, &Matrix<FunctionField>) -> Result<Matrix<FunctionField>> + 'a;

fn has_fraction(rows: &[&[Value]]) -> bool {
    rows.iter().copied().flatten().any(Value::is_fraction)
}

fn is_list(value: &Value) -> bool {
    matches!(value, Value::List(_))
}

/// The entries of a list that has no list among them.
pub(crate) fn as_vector(value: &Value) -> Option<&[Value]> {
    if let Value::List(items) = value { (!items.iter().any(is_list)).then_some(items) } else { None }
}

/// Such as `2 by 3`.
fn size(value: &Value) -> Result<String> {
    Ok(match as_vector(value) {
        Some(entries) => format!("a vector of length {}", entries.len()),
        None => value.rows().map(|rows| format!("{} by {}", rows.len(), rows[0].len()))?,
    })
}

impl<R: Scalars> Arithmetic<'_, R> {
    fn scalar<'v>(&self, value: &'v Value) -> Result<Cow<'v, MPoly<R>>> {
        self.ring.lift(value)?.ok_or_else(|| value.unexpected("expected a number or a polynomial"))
    }

    fn fraction(&self, value: &Value) -> Result<Fraction<R>> {
        self.ring.lift_fraction(value, self.cx)?.ok_or_else(|| value.unexpected("expected a number or a polynomial"))
    }

    fn scale(&self, list: Value, factor: &Value) -> Result<Value> {
        let (polynomial, fraction) = (self.ring.lift(factor)?, self.fraction(factor)?);
        self.cx
            .limits()
            .check_expansion_bytes((list.bytes() / Value::BYTES) as u128 * fraction.numerator().bytes() as u128)?;
        list.map_leaves(&|leaf| match &polynomial {
            Some(factor) if !leaf.is_fraction() => Ok(self.scalar(&leaf)?.mul(factor, self.cx)?.into()),
            _ => Ok(self.fraction(&leaf)?.mul(&fraction, self.cx)?.into()),
        })
    }

    /// Computes with two matrices of rational functions.
    fn with_fractions(&self, operands: [&[&[Value]]; 2], compute: &Symbolic) -> Result<Value> {
        let lists =
            Vec::from_iter(operands.iter().flat_map(|rows| rows.iter().copied().flatten()).map(Value::variables));
        let field =
            FunctionField::new(self.ring, lists.iter().flat_map(|names| names.iter().map(|name| &**name)), self.cx)?;
        let embed = |value: &Value| self.ring.lift_fraction(value, self.cx)?.map(|f| field.embed(&f)).transpose();
        let [a, b] = operands.map(|rows| Matrix::new(field.clone(), convert(rows, "a rational function", &embed)?));
        let mut bytes = 0;
        let mut entry = |a| {
            let f: Fraction<R> = field.to_fraction(a)?;
            bytes += f.bytes() as u128;
            self.cx.limits().check_expansion_bytes(bytes).map(|()| f)
        };
        let result = compute(&a?, &b?)?;
        result.rows().map(|row| row.iter().map(&mut entry).collect::<Result<Value>>()).collect()
    }

    fn sum(&self, left: &Value, right: &Value) -> Result<Value> {
        match (left, right) {
            (Value::List(a), Value::List(b)) => match (size(left)?, size(right)?) {
                (first, second) if first == second => a.iter().zip(b).map(|(a, b)| self.sum(a, b)).collect(),
                (first, second) => {
                    Err(Error::domain(format!("mismatched sizes: {first} and {second} cannot be added")))
                }
            },
            (Value::List(_), _) | (_, Value::List(_)) => {
                Err(Error::domain("a number or a polynomial is not a list, so it cannot be added to one"))
            }
            _ if left.is_fraction() || right.is_fraction() => {
                self.fraction(left)?.add(&self.fraction(right)?, self.cx).map(Value::from)
            }
            _ => {
                let terms = [self.scalar(left)?.into_owned(), self.scalar(right)?.into_owned()];
                MPoly::sum(self.ring, &terms, self.cx).map(Value::from)
            }
        }
    }

    /// A vector is a row on the left and a column on the right.
    fn product(&self, left: Value, right: Value) -> Result<Value> {
        match (is_list(&left), is_list(&right)) {
            (_, false) => return self.scale(left, &right),
            (false, true) => return self.scale(right, &left),
            (true, true) => {}
        }
        let (row, column) = (as_vector(&left), as_vector(&right));
        let a = row.map_or_else(|| left.rows(), |row| Ok(vec![row]))?;
        let b = column.map_or_else(|| right.rows(), |column| Ok(column.chunks(1).collect()))?;
        if row.is_some() && column.is_some() {
            return Err(Error::domain(
                "a product of two vectors is ambiguous: write [[1, 2]]*[3, 4] for the dot product",
            ));
        }
        if a[0].len() != b.len() {
            let (first, second) = (size(&left)?, size(&right)?);
            return Err(Error::domain(format!("mismatched sizes: {first} and {second} cannot be multiplied")));
        }
        let entries = a.len() as u128 * b.first().map_or(0, |row| row.len()) as u128;
        self.cx.limits().check_expansion_bytes(entries * Value::BYTES as u128)?;
        let product = if has_fraction(&a) || has_fraction(&b) {
            self.with_fractions([&a, &b], &|a, b| a.mul(b, self.cx))?
        } else if has_variable(&a) || has_variable(&b) {
            self.polynomial_product(&polynomials(self.ring, &a)?, &polynomials(self.ring, &b)?)?
        } else {
            Value::from(&constants(self.ring, &a)?.mul(&constants(self.ring, &b)?, self.cx)?)
        };
        Ok(if row.or(column).is_some() { product.rows()?.concat().into_iter().collect() } else { product })
    }

    fn polynomial_product(&self, a: &[Vec<MPoly<R>>], b: &[Vec<MPoly<R>>]) -> Result<Value> {
        let mut bytes = 0;
        let mut entry = |row: &[MPoly<R>], j: usize| {
            self.cx.check()?;
            let terms = row.iter().zip(b).map(|(f, other)| f.mul(&other[j], self.cx)).collect::<Result<Vec<_>>>()?;
            let sum = MPoly::sum(self.ring, &terms, self.cx)?;
            bytes += sum.bytes() as u128;
            self.cx.limits().check_expansion_bytes(bytes).map(|()| sum)
        };
        a.iter().map(|row| (0..b[0].len()).map(|j| entry(row, j)).collect::<Result<Value>>()).collect()
    }

    fn quotient(&self, left: Value, right: &Value) -> Result<Value> {
        if is_list(right) {
            return Err(Error::domain(
                "a division by a matrix is ambiguous: multiply by its inverse on the side you mean",
            ));
        }
        let divisor = self.fraction(right)?;
        left.map_leaves(&|leaf| {
            let is_whole = divisor.is_polynomial() && !leaf.is_fraction();
            let exact = if is_whole { self.scalar(&leaf)?.exact_quotient(divisor.numerator(), self.cx)? } else { None };
            exact.map_or_else(|| self.fraction(&leaf)?.div(&divisor, self.cx).map(Value::from), |f| Ok(f.into()))
        })
    }

    fn power(&self, base: &Value, exponent: &Value) -> Result<Value> {
        let exponent = exponent.as_integer().ok_or_else(|| exponent.unexpected("an exponent must be an integer"))?;
        let rows = base.rows()?;
        if has_fraction(&rows) || exponent.is_negative() && has_variable(&rows) {
            self.cx.limits().check_degree(u128::try_from(&exponent.abs()).unwrap_or(u128::MAX))?;
            return self.with_fractions([&rows, &[]], &|a, _| {
                if exponent.is_negative() { a.inverse(self.cx)? } else { a.clone() }.pow(&exponent.abs(), self.cx)
            });
        }
        if !has_variable(&rows) {
            let matrix = constants(self.ring, &rows)?;
            let matrix = if exponent.is_negative() { matrix.inverse(self.cx)? } else { matrix };
            return Ok(Value::from(&matrix.pow(&exponent.abs(), self.cx)?));
        }
        check_square(rows.len(), rows[0].len(), "a power")?;
        let count = u128::try_from(exponent).unwrap_or(u128::MAX);
        self.cx.limits().check_degree(count)?;
        let identity = Value::from(&Matrix::identity(self.ring.clone(), rows.len(), self.cx)?);
        (0..exponent.bits()).rev().try_fold(identity, |power, bit| {
            let square = self.product(power.clone(), power)?;
            if count >> bit & 1 == 1 { self.product(square, base.clone()) } else { Ok(square) }
        })
    }
}
