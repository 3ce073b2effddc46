//! The fields of `--json`, the kinds of error and the exit statuses, which are kept for good.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::run;

/// Each field under its path, such as `factors.multiplicity`. The names of a step's values are not fields.
fn paths(value: &Value, prefix: &str, found: &mut BTreeSet<String>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| paths(item, prefix, found)),
        Value::Object(fields) if prefix != "steps.values." => {
            fields.iter().for_each(|(name, inner)| paths(inner, &format!("{prefix}{name}."), found));
        }
        _ => _ = found.insert(prefix.trim_end_matches('.').to_owned()),
    }
}

#[test]
fn fields_keep_their_names_and_are_in_the_manual() {
    let page = include_str!("../../../../docs/json.md");
    let cases = [
        ("factor x^2-1 --latex --time", "unit factors.factor factors.multiplicity latex seconds"),
        ("factor 12", "unit factors.factor factors.multiplicity factors.proven"),
        ("squarefree x^2", "unit factors.factor factors.multiplicity"),
        ("irreducible x", "irreducible reason"),
        ("irreducible x^2", "irreducible factor"),
        ("isprime 15", "prime proven reason divisor"),
        ("isprime 3215031751 --method miller-rabin", "prime proven reason witness"),
        ("roots x^3-2*x", "roots.re roots.im roots.exact roots.multiplicity"),
        ("roots x --mod 5", "roots.value roots.multiplicity"),
        ("roots x --mod 6", "count roots.value"),
        ("roots x^2 --mod 2^40", "count classes.residue classes.modulus"),
        ("roots x^2-x --mod 614889782588491410", "count conditions.residue conditions.modulus"),
        ("roots x --field Q_5", "roots.value roots.multiplicity prime digits"),
        ("factor x --field Q_5", "unit factors.factor factors.multiplicity prime digits"),
        (
            "solve x^2-2 y",
            "variables solutions.multiplicity solutions.x.re solutions.x.im solutions.y.re solutions.y.im solutions.y.exact",
        ),
        ("bounds x^2-2", "bounds.quantity bounds.rule bounds.lower bounds.upper"),
        (
            "apart 1/(x^3-2) --real",
            "polynomial terms.numerator terms.factor terms.power terms.numerator_boxes.re terms.numerator_boxes.im \
             terms.factor_boxes.re terms.factor_boxes.im",
        ),
        ("integrate x --from 0 --to 1", "antiderivative value exact closed_form"),
        ("roots x^2-2 --exact", "roots.re roots.im roots.closed_form roots.multiplicity"),
        ("roots x^2-2 --ext a^2-2", "roots.value roots.multiplicity"),
        ("lll [[2]] --transform", "basis transform"),
        ("det [[2]]", "value"),
        ("eval factor(x)", "value"),
        ("gcd 4 6 --explain", "value steps.key steps.values steps.text"),
        ("factor", "error.kind error.message error.line error.column"),
        ("verify -", "valid error.kind error.message"),
    ];
    for (arguments, expected) in cases {
        let mut found = BTreeSet::new();
        paths(&run(&format!("{arguments} --json"), "x +* 1").json()[0], "", &mut found);
        assert_eq!(found, expected.split(' ').map(String::from).collect(), "{arguments}");
        expected.split([' ', '.']).for_each(|name| assert!(page.contains(&format!("`{name}`")), "{name}"));
    }
}

#[test]
fn like_faults_have_like_kinds_and_statuses() {
    let cases = [
        (
            "usage",
            2,
            &["roots x --digits 0", "bounds x --digits a", "roots x --method sturm", "factor x --field 4 --mod 2"][..],
        ),
        ("usage", 2, &["apart 1/x --real --complex", "apart 1/x --digits 3", "factor x y", "factor x --threads a"]),
        ("domain", 1, &["factor x --method rho", "factor 6 --method lll", "factor x --method berlekamp"]),
        ("usage", 2, &["integrate 1/x --digits 3", "integrate 1/x --from 1", "lll [[1]] --delta abc"]),
        ("usage", 2, &["roots x --mod 5 --real", "roots x --field 4 --digits 3", "apart 1/x --mod 5 --complex"]),
        ("usage", 2, &["roots x^2 +2", "bounds x +2", "solve x y +2", "integrate x +1 +2", "lll [[1]] 3/4"]),
        ("usage", 2, &["factor -f a -f b", "factor x --certificate -", "roots x --plot p --certificate ./p"]),
        ("usage", 2, &["factor x --method none"]),
        ("usage", 2, &["isprime 7 --method none", "squarefree x --method none", "roots x --real --method none"]),
        ("domain", 1, &["roots x;3 --digits 4", "lll [[1]];3/4 --delta 0.9", "integrate x;0 --from 1 --to 2"]),
        ("syntax", 1, &["factor x+*", "eval none(1)", "gcd x"]),
        ("limit", 3, &["factor x^9+1 --max-degree 8"]),
    ];
    for (kind, status, all) in cases {
        for arguments in all {
            let done = run(&format!("{arguments} --json"), "");
            assert_eq!((done.json()[0]["error"]["kind"].as_str(), done.status), (Some(kind), status), "{arguments}");
        }
    }
}

#[test]
fn errors_are_json_and_placed_within_their_argument() {
    assert_eq!(run("factor x y --explain=json", "").json()[0]["error"]["kind"], "usage");
    assert_eq!(run("gcd x x+* --json", "").json()[0]["error"]["column"], 3);
}

#[test]
fn a_value_is_one_line() {
    let cases = [
        ("roots(x^2-1)", "[-1, 1]"),
        ("[roots(x^2-1),3]", "[[-1, 1], 3]"),
        ("[roots(x^2-1),3] --mod 5", "[[1, 4], 3]"),
        ("solve(x^2-1,y)", "[[-1, 0], [1, 0]]"),
        ("lll([[1,0],[5,1]])", "[[1, 0], [0, 1]]"),
        ("integrate(2x,0,1)", "antiderivative: x^2; value: 1"),
    ];
    for (arguments, expected) in cases {
        assert_eq!(run(&format!("eval {arguments} --json"), "").json()[0]["value"], expected);
    }
}
