//! Algebraic numbers in the calculator, and the field that a problem with radicals is solved over.

use crate::run;

fn answer(arguments: &str) -> String {
    let run = run(arguments, "");
    assert_eq!(run.status, 0, "{arguments}: {}", run.err);
    run.out.trim_end().to_owned()
}

#[test]
fn quotients_keep_their_signs() {
    let cases = [
        ("sqrt(2)/(-3)", "-sqrt(2)/3"),
        ("sqrt(2)*x/(-1)", "-sqrt(2)*x"),
        ("1/(-sqrt(3))", "-sqrt(3)/3"),
        ("sqrt(2)/(1 - x)", "-sqrt(2)/(x - 1)"),
        ("cos(pi/5)/(-1/4)", "-1 - sqrt(5)"),
    ];
    cases.iter().for_each(|(text, value)| assert_eq!(answer(&format!("eval '{text}'")), *value));
}

#[test]
fn printed_surds_equal_what_was_typed() {
    for number in ["(7/3)^(-3/16)", "(7/9)^(1/12)", "(12/5)^(2/3)", "18^(5/6)"] {
        let printed = answer(&format!("eval '{number}'"));
        assert_eq!(answer(&format!("eval '{printed} - {number}'")), "0");
    }
    assert_eq!(answer("eval '(2^(1/3) + 3^(1/3))*0 + 2^(2/3)*3^(2/3)/36^(1/3)'"), "1");
}

#[test]
fn the_field_is_the_least_that_holds_the_coefficients() {
    let count =
        |arguments: &str| run(&format!("factor {arguments} --json"), "").json()[0]["factors"].as_array().unwrap().len();
    assert_eq!(count("'x^2 - sqrt(2)*sqrt(2)'"), 1);
    assert_eq!(count("'sqrt(2)*(x^2 - 2)'"), 2);
    assert_eq!(count("'sqrt(6)*(x^2 - 2)'"), 1);
    assert_eq!(count("'x^4 + 1' --field 'Q(sqrt(2))'"), 2);
    assert_eq!(count("'x^4 + 1' --field 'Q(sqrt(2), I)'"), 4);
}

#[test]
fn i_is_a_variable_unless_radicals_or_the_field_make_it_the_unit() {
    assert_eq!(answer("eval 'I^2'"), "I^2");
    assert_eq!(answer("eval '(sqrt(2)*I)^2'"), "-2");
    assert_eq!(answer("eval 'I^2' --field 'Q(I)'"), "-1");
}

#[test]
fn what_is_not_algebraic_is_refused() {
    for text in ["sqrt(x)", "2^sqrt(2)", "cos(1)", "1/(sqrt(8) - 2*sqrt(2))", "root(x^2 - 2, 3)", "sign(sqrt(-1))"] {
        assert_eq!(run(&format!("eval '{text}'"), "").status, 1, "{text}");
    }
    assert_eq!(run("eval 'sqrt(2) + sqrt(3) + sqrt(5)' --max-field-degree 4", "").status, 3);
}

fn refusal(arguments: &str) -> String {
    let run = run(arguments, "");
    assert_ne!(run.status, 0, "{arguments}");
    run.err
}

#[test]
fn i_is_the_unit_to_a_function_that_takes_only_numbers() {
    let cases = [
        ("dft([1, 2, 3, 4], I)", "[10, -2 - 2*I, -2, -2 + 2*I]"),
        ("inverse_dft([10, -2 - 2*I, -2, -2 + 2*I], I)", "[1, 2, 3, 4]"),
        ("minimal_polynomial(I)", "x^2 + 1"),
    ];
    for (text, value) in cases {
        let run = run(&format!("eval '{text}'"), "");
        assert_eq!((run.out.trim_end(), &*run.err), (value, ""));
    }
    assert!(refusal("eval 'dft([1, 2, 3, 4], I)' --mod 5").contains("must be a constant"));
    assert!(refusal("factor 'x^2 + I' --field R").contains("factors over R need real coefficients"));
    assert_eq!(answer("factor 'x^2 + 2*I' --field C"), "(x + 1 - I)*(x - 1 + I)");
}

#[test]
fn small_problems_over_number_fields_show_their_steps() {
    let cases = [
        ("det '[[1, sqrt(2)], [sqrt(3), 2]]'", "R_2 - sqrt(3)*R_1"),
        ("rref '[[1, sqrt(2)], [1, 2]]'", "the pivot is 2 - sqrt(2)"),
        ("gcd 'x^2 - 2' 'x - sqrt(2)'", "| x - sqrt(2) | x + sqrt(2) |"),
        ("gcd 'x^2 - 2' 'x - a' --ext 'a^2 - 2'", "| x + a |"),
        ("det '[[1, 10^20*sqrt(2)], [sqrt(3), 2]]'", "too large"),
    ];
    for (arguments, words) in cases {
        assert!(answer(&format!("{arguments} --explain")).contains(words), "{arguments}");
    }
}

#[test]
fn compositions_with_radicals_have_closed_forms() {
    let cases = [
        "x^6 + sqrt(2)*x^4 + 2",
        "(x + I)^6 + sqrt(2)*(x + I)^4 + 2",
        "(x^3 + x^2 + sqrt(2)*x)^2 + sqrt(2)*(x^3 + x^2 + sqrt(2)*x) + 3",
    ];
    for f in cases {
        assert_eq!(answer(&format!("roots '{f}' --exact --digits 4")).matches('≈').count(), 6, "{f}");
    }
    // The root of y^3 + sqrt(2)*y^2 + 2 near -1.9436 is real.
    assert!(answer("roots 'x^6 + sqrt(2)*x^4 + 2' --exact --digits 4").contains(")*I ≈ 1.394*I"));
}

#[test]
fn the_degree_and_the_discriminant_decide_irreducibility_over_the_reals() {
    let cases = [
        ("2*x + 1", "true: its degree is 1"),
        ("x^2 + 1", "true: it is quadratic, and its discriminant is negative"),
        ("-x^2 + sqrt(2)*x - 1", "true: it is quadratic, and its discriminant is negative"),
        ("x^2 - 2", "false: it has the factor x - sqrt(2)"),
        ("4*x^2 + 4*x + 1", "false: it has the factor x + 1/2"),
        ("x^4 + 1", "false: over R only linear and quadratic polynomials are irreducible"),
        ("3", "false: it is a constant"),
    ];
    cases.iter().for_each(|(f, verdict)| assert_eq!(answer(&format!("irreducible '({f})' --field R")), *verdict));
    assert!(refusal("irreducible 'x^2 + sqrt(-1)' --field R").contains("real coefficients"));
}

#[test]
fn real_rows_are_orthogonalised() {
    let rows = answer("eval 'gram_schmidt([[1, sqrt(2)], [sqrt(2), 2], [1, 0]])'");
    assert_eq!(rows, "[[1, sqrt(2)], [0, 0], [2/3, -sqrt(2)/3]]");
    assert!(refusal("eval 'gram_schmidt([[1, sqrt(-1)], [1, 0]])'").contains("real entries"));
}

#[test]
fn a_misplaced_radical_is_told_what_is_needed() {
    assert!(refusal("eval 'continued_fraction(sqrt(2))'").contains("must be a rational number"));
    assert!(refusal("factor 'x^2 - 2' --ext 'sqrt(2)'").contains("--field 'Q(sqrt(2))'"));
    assert_eq!(answer("eval 'sqrt(3)' --ext 'a^2 - 2'"), "sqrt(3)");
    assert!(refusal("eval 'sqrt(3) + 1' --ext 'a^2 - 2'").contains("no particular complex number"));
}
