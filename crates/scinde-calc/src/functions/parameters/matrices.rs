//! Matrices of polynomials and rational functions, with the conditions that each answer needs.

use scinde::internal::textbook;
use scinde::{Context, Error, ErrorKind, FunctionField, Matrix, Result};

use super::{Letters, Outcome, any_leaf, has_letters, names};
use crate::functions::matrices::MISSING_SIDE;
use crate::matrix::{as_vector, convert};
use crate::{Argument, Call, Value};

type Entries = Matrix<FunctionField>;

impl Letters<'_> {
    /// An argument as a matrix, whose entries must be defined.
    fn matrix(&mut self, argument: Argument, may_be_vector: bool) -> Result<Entries> {
        let rows = as_vector(argument.value).filter(|_| may_be_vector);
        let rows = rows.map_or_else(|| argument.value.rows(), |row| Ok(vec![row]));
        let rows = rows.and_then(|rows| convert(&rows, "a rational function", &|value| self.embed(value)));
        let rows = rows.map_err(|error| argument.locate(error))?;
        rows.iter().for_each(|row| self.conditions.keep_defined(row));
        Matrix::new(self.field.clone(), rows)
    }

    pub(super) fn rows(&mut self, a: &Entries) -> Result<Value> {
        a.rows().map(|row| self.values(row).map(Value::List)).collect()
    }
}

/// Works on the first argument as a matrix, if something in the first so many passes a test.
fn on(
    call: &Call,
    count: usize,
    test: fn(&Value) -> bool,
    work: &dyn Fn(&mut Letters, Entries) -> Result<Value>,
) -> Outcome {
    let values = || call.arguments().take(count).map(|argument| argument.value);
    if !values().any(|value| any_leaf(value, test)) {
        return Ok(None);
    }
    let mut letters = Letters::new(call, call.domain, &names(values()), None)?;
    let a = letters.matrix(call.argument(0), false)?;
    let value = work(&mut letters, a).map_err(|error| call.argument(0).locate(error))?;
    letters.finish(value)
}

/// That of polynomials needs no field, unless its row operations are to be shown.
pub(crate) fn determinant(call: &Call) -> Outcome {
    let is_shown = call.cx.is_observed() && call.require_field().is_ok();
    on(call, 1, if is_shown { has_letters } else { Value::is_fraction }, &|letters, a| {
        letters.value(&textbook::determinant(&a, call.cx)?)
    })
}

pub(crate) fn characteristic_polynomial(call: &Call) -> Outcome {
    on(call, 1, Value::is_fraction, &|letters, a| {
        let x = call.new_variable(1)?;
        if names([call.argument(0).value].into_iter()).position(&x).is_some() {
            return Err(Error::domain(format!(
                "{x} occurs in the matrix, so name another variable, as in charpoly(A, t)"
            )));
        }
        letters.variable = x;
        letters.formula(&a.characteristic_polynomial(call.cx)?).map(Value::answer)
    })
}

pub(crate) fn inverse(call: &Call) -> Outcome {
    on(call, 1, has_letters, &|letters, a| letters.rows(&textbook::inverse(&a, call.cx)?))
}

pub(crate) fn rank(call: &Call) -> Outcome {
    on(call, 1, has_letters, &|letters, a| {
        let rank = textbook::rank(&a, call.cx)?;
        letters.conditions.keep_rank(&a).map(|()| rank.into())
    })
}

fn from_echelon(call: &Call, compute: fn(&Entries, &Context) -> Result<Entries>) -> Outcome {
    on(call, 1, has_letters, &|letters, a| {
        let value = letters.rows(&compute(&a, call.cx)?)?;
        letters.conditions.keep_pivots(&a).map(|()| value)
    })
}

pub(crate) fn rref(call: &Call) -> Outcome {
    from_echelon(call, textbook::rref)
}

pub(crate) fn kernel(call: &Call) -> Outcome {
    from_echelon(call, textbook::kernel)
}

pub(crate) fn image(call: &Call) -> Outcome {
    from_echelon(call, textbook::image)
}

pub(crate) fn solve_linear(call: &Call) -> Outcome {
    on(call, 2, has_letters, &|letters, mut a| {
        let right: Vec<_> = match call.optional(1) {
            Some(b) => match letters.matrix(b, true)? {
                given if given.row_count().min(given.column_count()) > 1 => {
                    return Err(b.error("must be one row or one column"));
                }
                given => given.rows().flatten().cloned().collect(),
            },
            None => {
                let last =
                    a.column_count().checked_sub(1).filter(|&last| last > 0).ok_or(Error::domain(MISSING_SIDE))?;
                call.note("the last column is read as the right side");
                let right = a.rows().map(|row| row[last].clone()).collect();
                a = Matrix::new(letters.field.clone(), a.rows().map(|row| row[..last].to_vec()))?;
                right
            }
        };
        let solutions = textbook::solve(&a, &right, call.cx).map_err(|error| match error.kind() {
            ErrorKind::Domain if right.len() == a.row_count() => {
                error.reworded(format!("for general values of the parameters {error}"))
            }
            _ => error,
        })?;
        let value = vec![Value::List(letters.values(solutions.particular())?), letters.rows(solutions.kernel())?];
        letters.conditions.keep_pivots(&a).map(|()| Value::List(value))
    })
}
