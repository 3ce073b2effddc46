//! Matrices and lattices.

use std::fmt::{self, Write};

use scinde::internal::notation::{Style, signed_number};
use scinde::internal::{check_square, textbook};
use scinde::{Context, Error, Integer, Integers, LllOptions, MPoly, Matrix, Poly, Rationals, ReducedBasis, Result};

use super::parameters::matrices as letters;
use crate::call::in_any_ring;
use crate::matrix::{as_vector, constants, has_variable, integers, polynomials, vector};
use crate::{Answer, Area, Argument, Call, Data, Domain, Form, Function, Scalars, Setting, Value, Yields};

pub(super) const AREA: Area = Area {
    title: "Matrices and lattices",
    functions: &[
        Function::new(
            "det(A)",
            "The determinant. The entries may be rational functions.",
            ("det([[x, 1], [2, x + 1]])", "x^2 + x - 2"),
            in_any_ring!(determinant),
        )
        .with_letters(letters::determinant)
        .matrix_command(&[]),
        Function::new("rank(A)", "The rank of a matrix.", ("rank([[1, 2, 3], [2, 4, 6]])", "1"), in_any_ring!(rank))
            .with_letters(letters::rank)
            .matrix_command(&[]),
        Function::new(
            "rref(A)",
            "The reduced row echelon form.",
            ("rref([[0, 2, 4], [3, 3, 3]])", "[[1, 0, -1], [0, 1, 2]]"),
            in_any_ring!(with_matrix, textbook::rref),
        )
        .with_letters(letters::rref)
        .matrix_command(&[]),
        Function::new(
            "kernel(A)",
            "A basis of the vectors v with A*v = 0.",
            ("kernel([[1, 1, 2], [0, 2, 1]])", "[[-3/2, -1/2, 1]]"),
            in_any_ring!(with_matrix, textbook::kernel),
        )
        .with_letters(letters::kernel)
        .matrix_command(&[]),
        Function::new(
            "image(A)",
            "A basis of the vectors A*v: the columns that do not depend on earlier ones.",
            ("image([[1, 2, 0], [3, 6, 1]])", "[[1, 3], [0, 1]]"),
            in_any_ring!(with_matrix, textbook::image),
        )
        .with_letters(letters::image)
        .matrix_command(&[]),
        Function::new(
            "inverse(A)",
            "The inverse of a matrix.",
            ("inverse([[1, 2], [3, 4]])", "[[-2, 1], [3/2, -1/2]]"),
            in_any_ring!(with_matrix, textbook::inverse),
        )
        .with_letters(letters::inverse)
        .matrix_command(&[]),
        Function::new(
            "solve_linear(A, [b])",
            "A solution of A*v = b, and a basis of the kernel. Without b, the last column of A is b.",
            ("solve_linear([[1, 1, 0], [0, 1, 1]], [3, 5])", "[[-2, 5, 0], [[1, -1, 1]]]"),
            in_any_ring!(solve_linear),
        )
        .with_letters(letters::solve_linear)
        .matrix_command(&[]),
        Function::new(
            "charpoly(A, [x])",
            "The characteristic polynomial det(x*I - A). The entries may be rational functions of other variables.",
            ("charpoly([[1, 2], [3, 4]])", "x^2 - 5*x - 2"),
            in_any_ring!(characteristic_polynomial),
        )
        .with_letters(letters::characteristic_polynomial)
        .yielding(Yields::Polynomials)
        .matrix_command(&[]),
        Function::new("transpose(A)", "The transpose.", ("transpose([[1, 2, x]])", "[[1], [2], [x]]"), transpose),
        Function::new(
            "identity(n)",
            "The identity matrix of size n.",
            ("x*identity(2) - [[1, 2], [3, 4]]^2", "[[x - 7, -10], [-15, x - 22]]"),
            in_any_ring!(identity),
        ),
        Function::new(
            "gram_schmidt(A)",
            "Each row less its projection on the rows before it, exactly and without normalising.",
            ("gram_schmidt([[1, 1, 0], [1, 0, 1]])", "[[1, 1, 0], [1/2, -1/2, 1]]"),
            gram_schmidt,
        )
        .matrix_command(&[]),
        Function::new(
            "lll(A, [delta], [eta])",
            "A proven LLL-reduced basis of the lattice that the integer rows span.",
            ("lll([[12, 18], [20, 30]])", "[[-4 -6]]"),
            lll,
        )
        .matrix_command(&[
            Setting {
                name: "delta",
                value: Some("DELTA"),
                help: "Lovász's constant, between 1/4 and 1 [default: 0.99]",
            },
            Setting {
                name: "eta",
                value: Some("ETA"),
                help: "The bound on Gram-Schmidt coefficients, from 1/2 [default: 0.51]",
            },
            Setting { name: "transform", value: None, help: "Also print the matrix U for which U*A is the basis" },
            Setting { name: "gram", value: None, help: "A is the Gram matrix of the vectors, and so is the answer" },
        ]),
    ],
};

/// Computes with the rows of the first argument, at which any error points.
fn with_rows<T>(call: &Call, compute: impl FnOnce(&[&[Value]]) -> Result<T>) -> Result<T> {
    let argument = call.argument(0);
    argument.value.rows().and_then(|rows| compute(&rows)).map_err(|error| argument.locate(error))
}

fn with_matrix<R: Scalars>(
    ring: &R,
    call: &Call,
    compute: fn(&Matrix<R>, &Context) -> Result<Matrix<R>>,
) -> Result<Value> {
    with_rows(call, |rows| Ok(Value::from(&compute(&constants(ring, rows)?, call.cx)?)))
}

fn determinant<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    with_rows(call, |rows| {
        let is_integral = || rows.iter().all(|row| row.iter().all(|entry| entry.as_integer().is_some()));
        if matches!(call.domain, Domain::Rationals) && !call.cx.is_observed() && is_integral() {
            let integers =
                rows.iter().map(|row| row.iter().map(|entry| entry.as_integer().cloned().unwrap_or_default()));
            return Ok(Value::element(ring, ring.element(Matrix::new(Integers, integers)?.determinant(call.cx)?)));
        }
        if !has_variable(rows) {
            return Ok(Value::element(ring, textbook::determinant(&constants(ring, rows)?, call.cx)?));
        }
        MPoly::determinant(ring.clone(), &polynomials(ring, rows)?, call.cx).map(Value::from)
    })
}

fn rank<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    with_rows(call, |rows| textbook::rank(&constants(ring, rows)?, call.cx).map(Value::from))
}

pub(super) const MISSING_SIDE: &str = "the right side is missing: give it as a list, or as the last column";

fn solve_linear<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let given = call.optional(1).map(|b| right_side(ring, b)).transpose()?;
    let solutions = with_rows(call, |rows| {
        let matrix = constants(ring, rows)?;
        if let Some(right) = given {
            return textbook::solve(&matrix, &right, call.cx);
        }
        let refusal = || Error::domain(MISSING_SIDE);
        let last = matrix.column_count().checked_sub(1).filter(|&last| last > 0).ok_or_else(refusal)?;
        call.note("the last column is read as the right side");
        let right: Vec<_> = matrix.rows().map(|row| row[last].clone()).collect();
        textbook::solve(&Matrix::new(ring.clone(), matrix.rows().map(|row| row[..last].to_vec()))?, &right, call.cx)
    })?;
    Ok(Value::List(vec![vector(ring, solutions.particular()), solutions.kernel().into()]))
}

/// A list, or a matrix of one row or one column.
pub(super) fn right_side<R: Scalars>(ring: &R, b: Argument) -> Result<Vec<R::Elem>> {
    if as_vector(b.value).is_some() || !matches!(b.value, Value::List(_)) {
        return b.list(&|entry| entry.element(ring));
    }
    let matrix = b.value.rows().and_then(|rows| constants(ring, &rows)).map_err(|error| b.locate(error))?;
    if matrix.row_count().min(matrix.column_count()) > 1 {
        return Err(b.error("must be one row or one column"));
    }
    Ok(matrix.rows().flatten().cloned().collect())
}

fn characteristic_polynomial<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let x = call.new_variable(1)?;
    with_rows(call, |rows| {
        if !has_variable(rows) {
            return Ok(Value::univariate(constants(ring, rows)?.characteristic_polynomial(call.cx)?, &x));
        }
        check_square(rows.len(), rows[0].len(), "a characteristic polynomial")?;
        let entries = polynomials(ring, rows)?;
        if entries.iter().flatten().any(|f| f.occurring_variables().contains(&&*x)) {
            let message = format!("{x} occurs in the matrix, so name another variable, as in charpoly(A, t)");
            return Err(Error::domain(message));
        }
        let variable = MPoly::from_poly(Poly::from_integers(ring.clone(), [0, 1]), &x);
        let mut pencil: Vec<Vec<_>> =
            entries.into_iter().map(|row| row.into_iter().map(MPoly::negated).collect()).collect();
        for (i, row) in pencil.iter_mut().enumerate() {
            row[i] = MPoly::sum(ring, &[variable.clone(), row[i].clone()], call.cx)?;
        }
        MPoly::determinant(ring.clone(), &pencil, call.cx).map(Value::from)
    })
}

fn transpose(call: &Call) -> Result<Value> {
    let columns = |rows: &[&[Value]]| {
        let column = |j: usize| rows.iter().map(|row| row[j].clone()).collect::<Value>();
        Ok((0..rows.first().map_or(0, |row| row.len())).map(column).collect())
    };
    as_vector(call.argument(0).value).map_or_else(|| with_rows(call, columns), |row| columns(&[row]))
}

fn identity<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let size = call.argument(0).size()?;
    call.check_entries((size as u128).pow(2))?;
    Ok(Value::from(&Matrix::identity(ring.clone(), size, call.cx)?))
}

const NO_LENGTHS: &str = "needs lengths, which a finite field does not have";

fn gram_schmidt(call: &Call) -> Result<Value> {
    call.require_rationals(format_args!("{} {NO_LENGTHS}", call.function.name()))?;
    if !call.argument(0).value.has_radicals() {
        return with_matrix(&Rationals, call, Matrix::gram_schmidt);
    }
    with_matrix(super::algebraic::field(call)?, call, |a, cx| {
        for entry in a.rows().flatten() {
            if !scinde::Algebraic::new(a.ring(), entry)?.is_real(cx)? {
                return Err(Error::domain("gram_schmidt needs real entries"));
            }
        }
        orthogonalised(a, cx)
    })
}

/// The Gram-Schmidt process for real entries, where only the zero vector has length 0.
fn orthogonalised<R: Scalars>(a: &Matrix<R>, cx: &Context) -> Result<Matrix<R>> {
    let ring = a.ring();
    let mut vectors: Vec<Vec<R::Elem>> = Vec::new();
    // The place of each vector other than 0, and the inverse of its squared length.
    let mut independent: Vec<(usize, R::Elem)> = Vec::new();
    let mut bytes = 0;
    for (i, row) in a.rows().enumerate() {
        let mut rest = row.to_vec();
        for (j, scale) in &independent {
            cx.check()?;
            let along = ring.neg(&ring.mul(&ring.dot(row, &vectors[*j]), scale));
            ring.combine(&mut rest, &ring.one(), [(&along, &vectors[*j][..])]);
        }
        bytes += rest.iter().map(|c| ring.bits(c) as u128 / 8).sum::<u128>();
        cx.limits().check_expansion_bytes(bytes)?;
        independent.extend(ring.inverse(&ring.dot(&rest, &rest)).map(|scale| (i, scale)));
        vectors.push(rest);
    }
    Matrix::new(ring.clone(), vectors)
}

fn lll(call: &Call) -> Result<Value> {
    call.require_rationals(format_args!("{} {NO_LENGTHS}", call.function.name()))?;
    let mut options = LllOptions::default();
    options.transform = call.setting("transform").is_some();
    for (index, name, constant) in [(1, "delta", &mut options.delta), (2, "eta", &mut options.eta)] {
        if let Some(argument) = call.instead_of(index, name)? {
            constant.clone_from(argument.number()?);
        } else if let Some(text) = call.setting(name) {
            let refusal = |_| Error::domain(format!("--{name} must be a number such as 0.75 or 3/4, not `{text}`"));
            *constant = signed_number(text.trim(), call.cx).map_err(refusal)?;
        }
    }
    let reduce = if call.setting("gram").is_some() { Matrix::lll_gram } else { Matrix::lll };
    Ok(Value::answer(Reduced(reduce(&integer_matrix(call)?, &options, call.cx)?)))
}

pub(super) fn integer_matrix(call: &Call) -> Result<Matrix<Integers>> {
    call.require_rationals(format_args!(
        "{} works over the integers, so it takes no modulus or field",
        call.function.name()
    ))?;
    with_rows(call, |rows| Matrix::new(Integers, integers(rows)?))
}

#[derive(Debug)]
struct Reduced(ReducedBasis);

impl Reduced {
    fn matrices(&self) -> impl Iterator<Item = &Matrix<Integers>> {
        std::iter::once(self.0.basis()).chain(self.0.transform())
    }
}

pub(super) fn lists(matrix: &Matrix<Integers>) -> Value {
    matrix.rows().map(|row| row.iter().cloned().collect::<Value>()).collect()
}

impl Answer for Reduced {
    /// In fplll's format.
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        for (index, matrix) in self.matrices().enumerate() {
            out.write_str(if index == 0 { "" } else { "\n" })?;
            if style.latex {
                lists(matrix).write(out, style)?;
                continue;
            }
            let entry = |n: &Integer| if style.hex { Value::from(n.clone()).to_text(style) } else { n.to_string() };
            let line = |row: &[Integer]| format!("[{}]", Vec::from_iter(row.iter().map(entry)).join(" "));
            write!(out, "[{}]", Vec::from_iter(matrix.rows().map(line)).join("\n"))?;
        }
        Ok(())
    }

    fn write_inline(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        lists(self.0.basis()).write(out, style)
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let rows =
            |matrix: &Matrix<Integers>| Data::from_iter(matrix.rows().map(|row| Data::from_iter(row.iter().cloned())));
        let basis = rows(self.0.basis());
        match self.0.transform().map(rows) {
            transform if form.is_json() => form.row().field("basis", basis).field("transform", transform).into(),
            Some(transform) => Data::List(vec![basis, transform]),
            None => basis,
        }
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok(lists(self.0.basis()))
    }

    fn bytes(&self) -> usize {
        let entries = self.matrices().flat_map(|matrix| matrix.rows().flatten());
        entries.map(|entry| size_of_val(entry) + entry.bits() / 8).sum()
    }
}
