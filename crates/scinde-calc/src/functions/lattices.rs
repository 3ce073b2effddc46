//! Normal forms over the integers, and what is found in lattices.

use scinde::{Context, Integers, Matrix, Poly, Rationals, Result};

use super::matrices::{integer_matrix, lists};
use crate::{Area, Call, Function, Setting, Value};

pub(super) const AREA: Area = Area {
    title: "Normal forms and short vectors",
    functions: &[
        Function::new(
            "hermite_form(A)",
            "Hermite's normal form of an integer matrix, by rows: upper triangular, with zero rows last.",
            ("hermite_form([[5, 8, 12], [0, 0, 1]])", "[[5, 8, 0], [0, 0, 1]]"),
            |call| normal_form(call, Matrix::hermite_form, |a, cx| a.hermite_decomposition(cx).map(Vec::from)),
        )
        .matrix_command(&[Setting {
            name: "transform",
            value: None,
            help: "Give [H, U], where U*A is the form H",
        }]),
        Function::new(
            "smith_form(A)",
            "Smith's normal form of an integer matrix: a diagonal on which each entry divides the next.",
            ("smith_form([[2, 0, 68], [0, 4, 36], [0, 0, 97]])", "[[1, 0, 0], [0, 2, 0], [0, 0, 388]]"),
            |call| normal_form(call, Matrix::smith_form, |a, cx| a.smith_decomposition(cx).map(Vec::from)),
        )
        .matrix_command(&[Setting {
            name: "transform",
            value: None,
            help: "Give [S, U, V], where U*A*V is the form S",
        }]),
        Function::new(
            "shortest_vector(A)",
            "A shortest vector other than 0 in the lattice that the integer rows span, exactly.",
            ("shortest_vector([[101, 0], [30, 1]])", "[3, -10]"),
            |call| integer_matrix(call)?.shortest_vector(call.cx).map(Value::from_iter),
        )
        .matrix_command(&[]),
        Function::new(
            "closest_vector(A, v)",
            "A vector that is closest to v in the lattice that the integer rows span, exactly.",
            ("closest_vector([[2, 0], [1, 3]], [5, 4])", "[5, 3]"),
            closest_vector,
        )
        .matrix_command(&[]),
        Function::new(
            "small_roots(f, N, bound, [beta])",
            "Every integer x up to the bound in size with gcd(f(x), N) >= N^beta, by Coppersmith's method. beta is 1 \
             unless it is given.",
            ("small_roots(x^3 + 10*x^2 + 5000*x - 222, 10001, 10)", "[4]"),
            small_roots,
        ),
    ],
};

type Operation<T> = fn(&Matrix<Integers>, &Context) -> Result<T>;

fn normal_form(
    call: &Call,
    form: Operation<Matrix<Integers>>,
    whole: Operation<Vec<Matrix<Integers>>>,
) -> Result<Value> {
    let a = integer_matrix(call)?;
    if call.setting("transform").is_none() {
        return Ok(lists(&form(&a, call.cx)?));
    }
    call.check_entries((a.row_count() as u128).pow(2))?;
    Ok(whole(&a, call.cx)?.iter().map(lists).collect())
}

fn closest_vector(call: &Call) -> Result<Value> {
    let lattice = integer_matrix(call)?;
    let target = super::matrices::right_side(&Rationals, call.argument(1))?;
    lattice.closest_vector(&target, call.cx).map(Value::from_iter)
}

fn small_roots(call: &Call) -> Result<Value> {
    call.require_rationals("small_roots takes a polynomial over the integers, and its modulus as an argument")?;
    let f = call.argument(0).univariate(&Rationals)?.0;
    let f = super::integers(&Rationals, f.coefficients());
    let f = Poly::new(Integers, f.ok_or_else(|| call.argument(0).error("must have integer coefficients"))?);
    let beta = call.optional(3).map_or(Ok(1.into()), |beta| beta.number().cloned())?;
    f.small_roots(call.argument(1).integer()?, call.argument(2).integer()?, &beta, call.cx).map(Value::from_iter)
}
