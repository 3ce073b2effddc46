//! `--certificate` and `verify`.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;

use crate::{Run, finish, run, scinde, start};

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn run_in(folder: &Path, arguments: &str, input: &str) -> Run {
    finish(start(scinde(arguments).current_dir(folder)), input.as_bytes())
}

#[test]
fn every_kind_of_answer_gets_a_valid_certificate() {
    let folder = &folder("certified");
    for problem in [
        "factor '-x^3*(x - 1)^2*(x^4 - 10*x^2 + 1)/6'",
        "factor 'swinnerton_dyer(5)*cyclotomic(105)' --method van-hoeij",
        "factor 3/4",
        "factor '-(2^128 + 1)*12'",
        "factor 1",
        "factor 'x^9 + 3*x + 1' --mod '2^127 - 1'",
        "factor '(θ^2 + t*θ + 1)^2*(θ^5 - t)' --mod 3 --ext 't^2 + 1'",
        "factor '(x^2*y + y^2*z + z^2*x)*(x*y - z)^2*(y^2 - 2)'",
        "factor '(x^2*y + a*y^2 + x + 1)*(x + y^3)' --field 4",
        "factor 'x^2*y^2 + x*y + x^2*y + x*y^2 + x^3 + x' --mod 2",
        "irreducible 'x^4 + 4'",
        "irreducible 'x^2 + y^2'",
        "irreducible 'x^2 - y^2'",
        "irreducible 5 --mod 7",
        "isprime '2^89 - 1' --method miller-rabin",
        "isprime '2^67 - 1'",
        "isprime 3215031751",
        "isprime -7",
        "roots '(x^3 - 2)^2*(3*x - 1)*(x^2 + 1)*x' --digits 40",
        "roots '(x^2 + 1)*(x - I)^2*(x^2 - 2)*(2*x - 1 - I)'",
        "roots '(x^2 - 2)*(x - I)' --real",
        "roots 'x^20 - 2*(1000*x - 1)^2' --real",
        "roots '10^60*x^2 + 10^-40'",
        "roots 5",
        "roots 'x^2*(x^4 + a*x + 1)*(x - a)' --field 9",
    ] {
        let (plain, proven) = (run(problem, ""), run_in(folder, &format!("{problem} --certificate c.json"), ""));
        assert_eq!((proven.status, &proven.out, &proven.err), (0, &plain.out, &plain.err), "{problem}");
        let checked = run_in(folder, "verify c.json --json", "");
        assert_eq!((checked.status, checked.json()), (0, vec![json!({ "valid": true })]), "{problem}");
        fs::remove_file(folder.join("c.json")).unwrap();
    }
}

#[test]
fn a_claim_without_evidence_is_listed_twice_and_is_not_valid() {
    let folder = &folder("unproven");
    let written = run_in(folder, "isprime 'next_prime(10^300)' --certificate c.json", "");
    assert!(written.status == 0 && written.err.contains("warning: unproven in c.json: 1000"), "{}", written.err);
    let checked = run_in(folder, "verify c.json --json", "");
    assert_eq!((checked.status, &checked.json()[0]["valid"]), (1, &json!(false)));
    assert!(checked.json()[0]["unproven"][0].as_str().unwrap().ends_with(" is prime"));
}

#[test]
fn failures_cost_neither_the_answer_nor_the_old_file() {
    let folder = &folder("failures");
    let lost = run_in(folder, "factor 'x^2 - 1' --certificate missing/c.json", "");
    assert_eq!((lost.status, &*lost.out), (1, "(x - 1)*(x + 1)\n"));
    assert!(lost.err.starts_with("error: cannot write the certificate to missing/c.json"));

    fs::write(folder.join("c.json"), "old").unwrap();
    let limited = run_in(folder, "factor 'x^4 - 10*x^2 + 1' --certificate c.json --max-bytes 4K", "");
    assert_eq!((limited.status, &*limited.out), (3, "x^4 - 10*x^2 + 1\n"));
    assert_eq!(run_in(folder, "factor --certificate c.json", "0\nx^2 + 1\n").status, 1);
    assert_eq!(fs::read_to_string(folder.join("c.json")).unwrap(), "old");
    assert_eq!(run_in(folder, "verify c-2.json", "").out, "valid: x^2 + 1 has 1 distinct irreducible factor over Q\n");
    assert_eq!(fs::read_dir(folder).unwrap().count(), 2);
}

#[test]
fn bad_files_are_refused_with_the_cause() {
    for (arguments, file, status, cause) in [
        ("-", r#"{"version": 1, "input": "7", "cl"#, 1, "cut short"),
        ("-", r#"{"version": 2}"#, 1, "version 2"),
        ("-", r#"{"version": 1, "input": "9", "claim": "prime"}"#, 1, "9 is not prime"),
        ("- --max-bytes 256", r#"{"version": 1, "input": "7", "claim": "prime"}"#, 3, "--max-bytes"),
        ("missing.json", "", 1, "cannot read missing.json"),
    ] {
        let checked = run(&format!("verify --json {arguments}"), file);
        let verdict = if arguments == "-" { json!(false) } else { json!(null) };
        assert_eq!((checked.status, &checked.json()[0]["valid"]), (status, &verdict));
        assert!(checked.out.contains(cause), "{}", checked.out);
    }
}

#[test]
fn files_are_numbered_alike_and_their_failures_are_in_the_json() {
    let folder = &folder("outputs");
    run_in(folder, "roots --plot q.svg --certificate q.json", "0\nx - 1\n");
    assert!(["q-2.svg", "q-2.json"].iter().all(|name| folder.join(name).exists()));
    assert_eq!(fs::read_dir(folder).unwrap().count(), 2);
    for option in ["plot", "certificate"] {
        let lost = run_in(folder, &format!("roots x --{option} missing/file --json"), "");
        let json = &lost.json()[0];
        assert_eq!(
            (lost.status, &json["error"]["kind"], &json["roots"][0]["exact"]),
            (1, &json!("domain"), &json!("0"))
        );
    }
    fs::write(folder.join("p.txt"), "x").unwrap();
    assert_eq!(run_in(folder, "factor -f p.txt --certificate ./p.txt", "").status, 2);
    assert_eq!(fs::read_to_string(folder.join("p.txt")).unwrap(), "x");
    assert!(run_in(folder, "factor p.txt", "").err.contains("-f p.txt"));
}
