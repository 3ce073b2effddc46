use std::collections::HashSet;

use scinde::internal::notation::Labels;
use scinde::{Context, Result};

use crate::{Calculator, Domain, Report, find, functions};

fn evaluate(calculator: &mut Calculator, text: &str) -> Result<String> {
    let value = calculator.evaluate(text, Labels::Always, &Context::new(), &mut Report::default())?;
    Ok(value.to_text(calculator.domain.style(false)))
}

fn field(order: &str) -> Domain {
    Domain::with_order(order, &Context::new()).unwrap()
}

#[test]
fn each_function_has_one_entry_whose_example_uses_it() {
    let mut names = HashSet::new();
    for function in functions() {
        assert!(names.insert(function.name()), "{} is in the table twice", function.name());
        assert!(function.example.0.contains(function.name()) && function.help.ends_with('.'), "{}", function.name());
    }
}

#[test]
fn counts_stay_integers_in_a_finite_field() {
    let mut calculator = Calculator::new(field("7"));
    let cases = [
        ("[3 + 5, 1/2, degree(x^20) + 1]", "[1, 4, 21]"),
        ("x^degree(x^9)*degree(x^9)", "2*x^9"),
        ("n = 10; [n, x^n]", "[3, x^10]"),
        ("coefficients(derivative(x^7 - x^2))", "[0, 5]"),
    ];
    for (text, expected) in cases {
        assert_eq!(evaluate(&mut calculator, text).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn answers_stand_for_their_values() {
    let calculator = &mut Calculator::default();
    assert_eq!(evaluate(calculator, "f = [factor(t^3 - t), true]").unwrap(), "[(t - 1)*t*(t + 1), true]");
    assert_eq!(evaluate(calculator, "factor(2t^2 - 2) + degree(factor(x^4))").unwrap(), "2*t^2 + 2");
}

#[test]
fn stored_values_outlive_errors_and_changes_of_field() {
    let calculator = &mut Calculator::default();
    assert!(evaluate(calculator, "f = x^2/2 + 7y; g = 1/0").is_err());
    calculator.domain = field("7");
    assert_eq!(evaluate(calculator, "g = f + 1").unwrap(), "4*x^2 + 1");
    calculator.domain = field("7").extended("y^2 + 1", &Context::new()).unwrap();
    assert_eq!(evaluate(calculator, "g*y^3").unwrap(), "3*y*x^2 + 6*y");
    calculator.domain = Domain::default();
    assert_eq!(evaluate(calculator, "f").unwrap(), "1/2*x^2 + 7*y");
    assert!(evaluate(calculator, "g").unwrap_err().to_string().contains("another field"));
}

#[test]
fn extension_fields_name_their_generator() {
    let cx = &Context::new();
    assert_eq!(field("GF(2^3)").to_string(), "GF(2^3) = GF(2)[a]/(a^3 + a + 1)");
    let calculator = &mut Calculator::new(field("3").extended("x^2 + 1", cx).unwrap());
    assert_eq!(evaluate(calculator, "[1/x, minimal_polynomial(x), gcd(0, 2)]").unwrap(), "[2*x, y^2 + 1, 1]");
    assert_eq!(evaluate(calculator, "roots(t^3*(t^2 + 1))").unwrap(), "0 (multiplicity 3), x, 2*x");
    let report = &mut Report::default();
    calculator.evaluate("factor(x^3 + x + 1)", Labels::Always, cx, report).unwrap();
    assert!(report.notes.concat().contains("`x` is the field's generator"));
    assert!(evaluate(calculator, "implicitize(t, x*t^2)").unwrap_err().to_string().contains("generator"));
    assert!(field("2").extended("b^2 + 1", cx).unwrap_err().to_string().contains("factor b + 1"));
}

#[test]
fn the_toolbox_names_the_cause_of_a_refusal() {
    let cases = [
        ("0", "interpolate([1, 2, 1], [0, 0, 0])", "entries 1 and 3 of the list are equal"),
        ("0", "interpolate([1, 2], [0])", "as long as the first list: 2, not 1"),
        ("0", "crt([0, 1], [x, x^2])", "no solution"),
        ("0", "crt([x, 3], [5, 7])", "positive degree"),
        ("0", "crt([2, 3], [6, 10])", "incompatible"),
        ("0", "sqrt_mod(3, 7)", "3 has no square root modulo 7"),
        ("0", "resultant(x, x + 1, y)", "the polynomials are in x"),
        ("0", "cyclotomic(10^30)", "limit"),
        ("0", "swinnerton_dyer(40)", "limit"),
        ("0", "lift_root(x/2, 0, 3, 2)", "integer coefficients"),
        ("0", "count_irreducible(6, 2)", "power of a prime"),
        ("0", "factor(generator_polynomial(bch(15, 5)))", "another field"),
        ("0", "rank(check_matrix(hamming(3)))", "another field"),
        ("5", "2*encode(hamming(2, 2), [1])", "another field"),
        ("0", "period(x + 1)", "needs a finite field"),
        ("17", "dft([1, 2, 3, 4], 16)", "power 2 is already 1"),
        ("2", "hermite_interpolate([0], [[1, 1, 1]])", "characteristic 2"),
    ];
    for (order, text, words) in cases {
        let domain = if order == "0" { Domain::default() } else { field(order) };
        let error = evaluate(&mut Calculator::new(domain), text).unwrap_err();
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
}

#[test]
fn modulo_any_number_a_function_is_right_or_names_the_cause() {
    let cx = &Context::new();
    let calculator = &mut Calculator::new(Domain::with_modulus("2*3", cx).unwrap());
    let cases = [
        ("[(x + y)^6, (x^2 - 1)/(x - 1), 5^-1]", "[x^6 + 3*x^4*y^2 + 2*x^3*y^3 + 3*x^2*y^4 + y^6, x + 1, 5]"),
        ("[[2, 3], [3, 2]]^-1", "[[2, 3], [3, 2]]"),
        ("[rank([[2, 3], [3, 2]]), kernel([[2, 4]])]", "[2, [[1, 1], [0, 3]]]"),
        ("det([[2x, 3], [3y, 2]])", "4*x + 3*y"),
        ("[resultant(2x^2 + y, 3x + y, x), discriminant(6x^3 + x^2 + y, x)]", "[2*y^2 + 3*y, 2*y]"),
        ("pseudo_divide(x^3, 2x + 1)", "[4*x^2 + 4*x + 1, 5]"),
        ("[crt([1, 2], [x, x + 1]), interpolate([0, 1], [2, 3])]", "[5*x + 1, x + 2]"),
        ("[roots(x^2 - x), period(x^2 - x - 1), phi(100)]", "[[0, 1, 3, 4], 24, 40]"),
    ];
    for (text, expected) in cases {
        assert_eq!(evaluate(calculator, text).as_deref(), Ok(expected), "{text}");
    }
    let refused =
        ["x/3", "divide(x^3, 3x + 1)", "gcd(x^2 - 1, x - 2)", "inverse([[3]])", "interpolate([0, 3], [0, 1])"];
    for text in refused {
        assert!(evaluate(calculator, text).unwrap_err().to_string().ends_with("the factor 3"), "{text}");
    }
    for text in ["1/x", "factor(x)", "squarefree(x)", "square_roots(4)", "hamming(3)"] {
        assert!(evaluate(calculator, text).unwrap_err().to_string().contains("6 is not prime"), "{text}");
    }
}

/// No function may take a ring with zero divisors for a field, which would end in a panic.
#[test]
fn every_example_gives_a_value_or_a_refusal_modulo_a_composite() {
    for modulus in ["4", "30"] {
        let domain = Domain::with_modulus(modulus, &Context::new()).unwrap();
        let results = functions().map(|function| evaluate(&mut Calculator::new(domain.clone()), function.example.0));
        assert!(results.filter_map(Result::err).all(|error| error.kind() == scinde::ErrorKind::Domain));
    }
}

#[test]
fn matrices_have_arithmetic() {
    let calculator = &mut Calculator::default();
    let cases = [
        ("A = [[1, 2], [3, 4]]; 2A*A - A/2", "[[27/2, 19], [57/2, 42]]"),
        ("[A*[1, x], [1, 0]*A, -[1, 2]]", "[[2*x + 1, 4*x + 3], [1, 2], [-1, -2]]"),
        ("A^-2*A^3 - A*A^0", "[[0, 0], [0, 0]]"),
        ("[[1, x], [0, 1]]^5", "[[1, 5*x], [0, 1]]"),
        ("charpoly([[a, 1], [1, a]], t)", "a^2 - 2*a*t + t^2 - 1"),
        ("det(lll(A))^2", "4"),
    ];
    for (text, expected) in cases {
        assert_eq!(evaluate(calculator, text).as_deref(), Ok(expected), "{text}");
    }
    let faults = [
        ("det([[1, 2], [3]])", "row 2 has 1 entry"),
        ("A*[1, 2, 3]", "2 by 2 and a vector of length 3"),
        ("A + [[1, 2]]", "2 by 2 and 1 by 2"),
        ("rank([[x, true]])", "row 1, column 2"),
        ("lll([[1/2]])", "must be an integer"),
        ("lll(A, 1)", "delta must lie"),
        ("lll(A, 1/2, 3/4)", "eta must be"),
    ];
    for (text, words) in faults {
        assert!(evaluate(calculator, text).unwrap_err().to_string().contains(words), "{text}");
    }
}

#[test]
fn fractions_are_values_in_every_field() {
    let calculator = &mut Calculator::default();
    assert_eq!(evaluate(calculator, "f = (x + 8)/(x + 1); -f^-2*(x + 8) + 1").unwrap(), "-(x^2 + x - 7)/(x + 8)");
    assert_eq!(
        evaluate(calculator, "[derivative(1/x), evaluate(f, [0, 1/x])]").unwrap(),
        "[-1/x^2, [8, (8*x + 1)/(x + 1)]]"
    );
    assert_eq!(evaluate(calculator, "apart(f) - integrate(7/(x + 1)^2)*(-1) + integrate(x, 0, 2)").unwrap(), "3");
    calculator.domain = field("7");
    assert_eq!(evaluate(calculator, "[f, 1/(2x), derivative(1/x^7)]").unwrap(), "[1, 4/x, 0]");
}

#[test]
fn errors_name_the_argument() {
    let cases = [
        ("derivative(x^2, 2x)", "in derivative(f, [x]), `x` must be a variable, not a polynomial", "2x"),
        (
            "evaluate(x, [1, [2]])",
            "entry 2 of `point` must be a polynomial or a rational function, not a list",
            "[1, [2]]",
        ),
        ("descartes(x*y)", "`f` must be in one variable, but it has several: x, y", "x*y"),
        ("squarefree(1/x)", "`f` must be a polynomial, not a rational function", "1/x"),
        ("evaluate(1/x, 0)", "the denominator is zero", "0"),
        ("integrate(1/x, 1, [2])", "`to` must be a rational number, -inf or inf", "[2]"),
        ("1 + degree()", "degree(f, [x]) takes 1 to 2 arguments, not 0", "degree()"),
        ("derivitive(1/0)", "did you mean `derivative`?", "derivitive(1/0)"),
        ("1 + [2]", "not a list", "[2]"),
        ("f = x; f(2)", "evaluate(f, ...)", "f"),
    ];
    for (text, words, place) in cases {
        let error = evaluate(&mut Calculator::default(), text).unwrap_err();
        assert!(error.to_string().contains(words), "{text}: {error}");
        assert_eq!(&text[error.span().unwrap()], place);
    }
    assert_eq!(find("tan").unwrap_err().to_string(), "unknown function `tan`");
    assert!(evaluate(&mut Calculator::default(), &("[".repeat(5000) + &"]".repeat(5000))).is_err());
}

#[test]
fn symbols_of_a_code_compute_as_elements_of_its_field() {
    let cases = [
        (
            "8",
            "c = reed_solomon(7, 3); [1, a, a + 1]*generator_matrix(c) - encode(c, [1, 2, 3])",
            "[0, 0, 0, 0, 0, 0, 0]",
        ),
        ("8", "check_matrix(c)*encode(c, [5, 6, 7])", "[0, 0, 0, 0]"),
        ("8", "decode(c, encode(c, [1, 2, 3]) + [0, a, 0, 0, 0, 1, 0])", "[1, 2, 3, 0, 0, 1, 3]"),
        ("4", "kernel(generator_matrix(reed_solomon(3, 2)))", "[[a + 1, a, 1]]"),
        ("2", "factor(generator_polynomial(bch(15, 5)))", "(x^4 + x + 1)*(x^4 + x^3 + x^2 + x + 1)"),
    ];
    let calculator = &mut Calculator::default();
    for (order, text, expected) in cases {
        calculator.domain = field(order);
        assert_eq!(evaluate(calculator, text).as_deref(), Ok(expected), "{text}");
    }
    calculator.domain = Domain::default();
    assert_eq!(evaluate(calculator, "syndrome(c, encode(c, [5, 6, 7]))").unwrap(), "[0, 0, 0, 0]");
}

#[test]
fn a_name_with_two_readings_gets_a_note() {
    let cases = [
        ("gcd(x^2 + 1, x - I)", "1", "`I` is read as a variable"),
        ("I^2", "I^2", "`I` is read as a variable"),
        ("[roots(x - I^2), degree(x)]", "[[-1], 1]", ""),
        ("factor(phi^2 - phi(3)^2)", "(phi - 2)*(phi + 2)", "`phi` is read as a variable"),
        ("phi^2 - phi - 1", "phi^2 - phi - 1", ""),
        ("factor x", "factor*x", "write factor(...)"),
        ("alpha_beta", "alpha_beta", "`alpha_beta` is read as one name"),
    ];
    for (text, expected, note) in cases {
        let report = &mut Report::default();
        let value = Calculator::default().evaluate(text, Labels::Never, &Context::new(), report).unwrap();
        assert_eq!(value.to_text(Domain::default().style(false)), expected);
        let notes = report.notes.concat();
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty() && !notes.contains('*'), "{text}: {notes}");
    }
}
