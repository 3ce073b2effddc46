//! Arguments, answers, errors and exit statuses.

use serde_json::json;

use crate::{finish, run, scinde, start};

#[test]
fn json_has_the_documented_shape() {
    let [answer] = &run("factor '-2*(t - 1)^2' --json --time --latex", "").json()[..] else {
        panic!("expected one line")
    };
    assert_eq!(
        (&answer["unit"], &answer["factors"]),
        (&json!("-2"), &json!([{ "factor": "t - 1", "multiplicity": 2 }]))
    );
    assert_eq!(answer["latex"], r"-2 \left(t - 1\right)^{2}");
    assert!(answer["seconds"].is_f64());
    assert_eq!(run("--json eval 'factor(x^2 - 1)'", "").json(), [json!({ "value": "(x - 1)*(x + 1)" })]);
}

#[test]
fn operands_come_in_every_form() {
    let cases = [
        ("factor -1+x^2", ""),
        ("--threads 1 factor -- '-1 + x^2'", ""),
        ("factor", "\"x^2 - 1\"\r\n"),
        ("factor '3  -1 0 1'", ""),
        ("factor --format ascending '-1 0 1'", ""),
        ("factor --format descending -f -", "[1, 0,\n -1]\n"),
        ("factor --format flint -", "3 -1\n0 1\n"),
        ("factor", "! old header\ndrq\n0\n2\n-2 2\n0 1\n1 1\n"),
        ("factor", "Degree=2;\nReal; Sparse;\n\n2 1.0\n0 -1e0 ! the constant\n"),
    ];
    for (arguments, input) in cases {
        let run = run(arguments, input);
        assert_eq!((&*run.out, &*run.err, run.status), ("(x - 1)*(x + 1)\n", "", 0), "{arguments}");
    }
}

#[test]
fn failures_have_their_kind_and_status() {
    let cases = [
        ("factor '(x'", "syntax", 1, "bracket"),
        ("factor '[1 0 1]'", "syntax", 1, "--format"),
        ("factor '[1, 0, 1]'", "domain", 1, "--format"),
        ("factor", "domain", 1, "no problem"),
        ("factor 0", "domain", 1, "zero"),
        ("factor x --mod -7", "domain", 1, "not prime"),
        ("factor x --field 36", "domain", 1, "power of a prime"),
        ("factor x --mod 2 --ext b^2+1", "domain", 1, "b + 1"),
        ("factor -f no-such-file", "domain", 1, "no-such-file"),
        ("factor x^2 - 1", "usage", 2, "quotes"),
        ("factor x --ext a^2-1", "domain", 1, "reducible"),
        ("factor x --timeout 0", "usage", 2, "positive"),
        ("factor x^9+1 --max-degree 8", "limit", 3, "--max-degree"),
        ("factor 2^99*x --max-bits 64", "limit", 3, "--max-bits"),
        ("factor '(x+1)^99+1' --max-bytes 1K", "limit", 3, "--max-bytes"),
        ("factor '((x))' --max-nesting 1", "limit", 3, "--max-nesting"),
    ];
    for (arguments, kind, status, words) in cases {
        let run = run(&format!("{arguments} --json"), "");
        let error = &run.json()[0]["error"];
        assert_eq!((&error["kind"], run.status), (&json!(kind), status), "{arguments}");
        assert!(error["message"].as_str().unwrap().contains(words), "{arguments}: {error}");
    }
}

#[test]
fn a_bad_line_is_placed_and_the_rest_still_run() {
    let input = "x^2\n# comment\nx +\n\n  θ² @\n(x\nxy + 1\nxy + 2\n";
    let text = run("factor", input);
    assert_eq!((&*text.out, text.status), ("x^2\nxy + 1\nxy + 2\n", 1));
    assert!(
        text.err.starts_with("error: line 5: unexpected character `@`\n    θ² @\n       ^\nerror: line 6:"),
        "{}",
        text.err
    );
    assert_eq!(text.err.matches("`xy` is read as one name").count(), 1);
    let json = run("factor --json", input).json();
    assert_eq!((json.len(), &json[1]["error"]["line"], &json[1]["error"]["column"]), (5, &json!(5), &json!(6)));
}

#[test]
fn every_vector_path_gives_the_same_answer() {
    let on = |path, arguments| finish(start(scinde(arguments).env("SCINDE_VECTOR_PATH", path)), b"");
    let problem = "factor '(x^300 + x + 3)*(x^211 + 5*x^7 + 1)' --mod 2^61-1";
    let portable = on("portable", problem);
    assert_eq!((&*portable.err, portable.status), ("", 0));
    for path in ["portable", "avx2", "avx512", "no-such-path"] {
        let (version, answer) = (on(path, "--version"), on(path, problem));
        assert_eq!(answer.out, portable.out, "{path}");
        // Either the path is in use, or the user is told that it is not.
        assert_ne!(version.out.contains(path), answer.err.contains("warning: SCINDE_VECTOR_PATH"), "{path}");
    }
}

#[test]
fn a_script_keeps_its_variables() {
    let run = run("", "f = x^2 + 1\n1/0\nfield 5\nfactor(f)\nans - 1\nclear f\nf\nquit\n7\n");
    assert_eq!((&*run.out, run.status), ("x^2 + 1\nthe field is GF(5)\n(x + 2)*(x + 3)\nx^2\nf\n", 1));
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        let script = run(&format!("completions {shell}"), "").out;
        assert!(script.contains("factor") && script.contains("timeout"), "{shell}");
    }
}

#[test]
fn a_stopped_factorisation_prints_what_it_found() {
    let problem = "factor '12*next_prime(3^170)*next_prime(5^120)' --timeout 1";
    let text = run(problem, "");
    assert!(text.out.starts_with("2^2*3*composite(") && text.err.contains("timed out") && text.status == 3);
    let json = &run(&format!("{problem} --json"), "").json()[0];
    assert_eq!((&json["factors"][2]["composite"], &json["error"]["kind"]), (&json!(true), &json!("timeout")));
}

#[test]
fn pasted_columns_are_not_merged_silently() {
    assert_eq!(run("gcd", "\"x^2-1\";\"x-1\"\n\"x^2; x\"\n").out, "x - 1\nx\n");
    for row in ["x^2-1\tx+1", "x^2-1\t-x+1", "x\t(x+1)", "x\t2"] {
        let refused = run("factor", row);
        assert!(refused.status == 1 && refused.err.contains("write `;`"), "{row}");
    }
    assert_eq!(run("eval", "\tx\t-\t1\n2\\\n\tx\n").out, "x - 1\n2*x\n");
    assert!(run("factor", "  12\n  -15\n").err.contains("line 2 starts with a sign, so it continues line 1"));
    assert_eq!(run("factor", " x^2\n   - 1\n").err, "");
}

#[test]
fn a_method_keeps_the_order_of_the_factors() {
    assert_eq!(run("factor x^3-x --method wang", "").out, run("factor x^3-x", "").out);
}
