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
