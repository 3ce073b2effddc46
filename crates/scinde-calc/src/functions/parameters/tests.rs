use scinde::Context;
use scinde::internal::notation::Labels;

use crate::{Calculator, Domain, Report, Value};

/// The plain value of a text, and what must not vanish.
fn answer(text: &str) -> Option<(String, Vec<String>)> {
    let (cx, mut report) = (&Context::new(), Report::default());
    let value = Calculator::default().evaluate(text, Labels::Always, cx, &mut report).ok()?.plain(cx).ok()?;
    let shown = |value: &Value| value.to_text(Domain::Rationals.style(false));
    Some((shown(&value), report.conditions.unwrap_or_default().nonzero.iter().map(shown).collect()))
}

/// Compares with the numeric answer at each point of a grid, which has roots of every pivot. Gives the conditions, and
/// the number of points that they exclude needlessly.
fn specialise(problem: &str) -> (Vec<String>, usize) {
    let (generic, nonzero) = answer(problem).unwrap();
    let mut needless = 0;
    for (s, t) in
        (0..25).map(|k| (k / 5 - 2, k % 5 - 2)).filter(|&(s, _)| s == 0 || generic.contains('s') || !nonzero.is_empty())
    {
        let at = |text: &str| answer(&format!("s = {s}; t = {t}; {text}")).map(|(value, _)| value);
        let agrees = at(problem).is_some_and(|numeric| Some(numeric) == at(&generic));
        let holds = nonzero.iter().all(|f| at(f).unwrap() != "0");
        assert!(agrees || !holds, "{problem} at {s}, {t}");
        needless += usize::from(agrees && !holds);
    }
    (nonzero, needless)
}

#[test]
fn answers_about_polynomials_specialise_just_where_they_say() {
    for problem in [
        "divide(x^3 + s, t*x^2 + x - 1)",
        "divide(t*x^2 + x, t*x + 1)",
        "xgcd(x^2 - s, t*x - 1)",
        "xgcd(s*x^2 + x + 1, t*x + 1)",
        "xgcd((x - s)*(x - 1), (x - s)*(x + t))",
        "crt([1, x], [x - s, x^2 - t])",
        "crt([1, 1], [x - s, x - t])",
        "sylvester(s*x + 1, x^2 - t)",
        "subresultants(x^3 + s*x + t, x^2 - 1)",
        "sturm(x^3 + s*x + t)",
        "hurwitz(s*x^3 + t*x^2 + x + 1)",
        "power_sums(s*x^2 + x + t, 3)",
        "interpolate([0, s, t], [1, 1, 1])",
        "hermite_interpolate([s, 1], [[1, t], [2]])",
    ] {
        assert_eq!(specialise(problem).1, 0, "{problem}");
    }
    for problem in [
        "pseudo_divide(s*x^2 + 1, t*x + 1)",
        "graeffe(s*x^2 + x + t)",
        "composed_product(s*x^2 - 1, x^2 + x + t)",
        "discriminant(x^2/s + t*x + 1)",
    ] {
        specialise(problem);
    }
}

#[test]
fn answers_about_matrices_specialise_just_where_they_say() {
    for problem in [
        "inverse([[t, 1, 0], [1, t, 1], [0, 1, s]])",
        "inverse([[1/t, 1], [1, s]])",
        "det([[1/(s - t), 0], [1, s - t]])",
        "charpoly([[1/s, t], [1, 0]])",
        "rank([[t, 1], [1, 0], [s, s]])",
        "rank([[t, 0, 1, 0], [0, t, 0, 1]])",
        "rank([[t^2 - t, t^2 + t], [2*t^2 - 2*t, 2*t^2 + 2*t]])",
        "rank([[s + t], [s + t + 1]])",
        "rref([[t, t^2, 1], [t - 1, t^2 - t, 0]])",
        "kernel([[t, t], [t^2 - 1, t^2 - 1]])",
        "image([[t, 1, s], [0, t - 1, 1]])",
        "solve_linear([[t, 1], [1, t], [1, 1]], [t + 1, t + 1, 2])",
    ] {
        assert_eq!(specialise(problem).1, 0, "{problem}");
    }
    assert_eq!(specialise("inverse([[1, t], [t, 1]])").0, ["t - 1", "t + 1"]);
    assert_eq!(specialise("rank([[s, t]])").0, ["s"]);
    // It has too many minors to list.
    let rows = (0..12).map(|i| format!("[t^2 + {i}*t, t + {}, 2*t + {}]", i * i, 2 * i * i));
    assert_eq!(specialise(&format!("rank([{}])", Vec::from_iter(rows).join(", "))).0, ["t"]);
}
