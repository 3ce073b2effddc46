//! Worked solutions.

use crate::run;

/// A problem for each algorithm, and a step that it must take.
const PROBLEMS: [(&str, &str); 44] = [
    ("gcd 1071 -462", "euclid.row"),
    ("gcd '4x^3 - 4' '6x^2 - 6'", "euclid.content"),
    ("eval 'xgcd(x^4 + 1, 2x^2 - x)'", "euclid.scaled"),
    ("eval 'xgcd(-240, 46)'", "euclid.bezout"),
    ("eval 'inverse_mod(7, 40)'", "euclid.inverse"),
    ("eval 'crt([2, 3, 5], [3, 5, 6])'", "crt.common"),
    ("eval 'crt([x, 3], [x^2, x - 1])'", "crt.solved"),
    ("squarefree '(x - 1)^3*(x + 2)'", "yun.row"),
    ("squarefree '(x + 1)^4*(x + 2)' --mod 3 --method musser", "squarefree.parts"),
    ("roots 'x^2 - 1' --mod 5", "squarefree.already"),
    ("factor 'x^5 + x + 1' --mod 2", "berlekamp.matrix"),
    ("factor 'x^3 + 1' --field 4", "values.gcd"),
    ("factor 'x^5 - x' --mod 13", "cantor.try"),
    ("factor 'x^5 + x + 1' --mod 2 --method mceliece", "mceliece.trace"),
    ("factor 'x^40 + x + 1' --mod 7", "shoup.row"),
    ("factor 'x^5 + 2x^4 - 22x^3 + 53x^2 - 28x + 6'", "zassenhaus.try"),
    ("factor 'x^4 + 4' --method kronecker", "kronecker.try"),
    ("factor 'x^4 + 4' --method big-prime", "zassenhaus.bound"),
    ("factor 'x^4 + 4' --method lll", "short.reduced"),
    ("factor 'x^4 - 10x^2 + 1' --method van-hoeij", "knapsack.row"),
    ("factor 'x^4 + 1' --ext 'a^2 - 2'", "trager.row"),
    ("factor 'x^13 + a*x + 1' --ext 'a^2 - 2'", "belabas.places"),
    ("factor 'x^4 + 1' --ext 'a^2 - 2' --method van-hoeij", "belabas.lattice"),
    ("factor '(x^9 + 3x + 1)*(x^8 - 2x^3 + 5)'", "primes.best"),
    ("factor '(x*y + z + 1)*(x*z + y + 2)'", "wang.correction"),
    ("irreducible 'x^5 - 6x + 3'", "reason.eisenstein"),
    ("roots --real 'x^3 - 7x + 7'", "sturm.signs"),
    ("roots --real 'x^3 - 7x + 7' --method vincent", "vincent.row"),
    ("roots --real 'x^3 - 7x + 7' --method uspensky", "uspensky.row"),
    ("eval 'is_stable(x^4 + 2x^3 + 3x^2 + 4x + 5)'", "routh.row"),
    ("det '[[0, 2, 1], [1, 1, 3], [2, 5, 4]]'", "gauss.determinant"),
    ("inverse '[[2, 1], [5, 4]]' --mod 7", "gauss.inverse"),
    ("eval 'solve_linear([[1, 1, 0], [2, 3, 1]], [3, 5])'", "gauss.kernel"),
    ("eval 'inverse([[1, 2], [2, 4]])'", "gauss.singular"),
    ("lll '[[1, 0], [5, 3]]'", "lll.row"),
    ("isprime 561", "verdict.witness"),
    ("isprime 1009 --method solovay-strassen", "euler.row"),
    ("factor 48306", "rho.row"),
    ("apart '(x^5 + 2)/((x - 1)^2*(x^2 + 1))'", "apart.row"),
    ("integrate '(x^5 + 2)/((x - 1)^2*(x^2 + 1))'", "hermite.row"),
    ("integrate 'x/(x^4 + 1)'", "integral.substitution"),
    ("eval 'decode(hamming(3), [1, 0, 0, 0, 0, 0, 0])'", "decode.error"),
    ("eval 'decode(bch(15, 5), [0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0])'", "bch.error"),
    ("eval 'derivative(x^2)'", "nothing"),
];

#[test]
fn each_algorithm_is_explained_in_both_languages_and_keeps_its_answer() {
    for (problem, key) in PROBLEMS {
        let plain = run(&format!("{problem} --json"), "").json().remove(0);
        for language in ["en", "fr"] {
            let mut explained = run(&format!("{problem} --json --explain --lang {language}"), "").json().remove(0);
            let steps = explained.as_object_mut().unwrap().remove("steps").unwrap();
            assert!(steps.as_array().unwrap().iter().any(|step| step["key"] == key), "{problem}: {steps}");
            for step in steps.as_array().unwrap() {
                let text = step["text"].as_str().unwrap();
                assert!(!text.contains(['@', '\\', '{']) && step["key"] != text, "{problem}: {step}");
            }
            // Another test may give another witness.
            match plain.get("prime") {
                Some(prime) => assert_eq!(explained["prime"], *prime),
                None => assert_eq!(explained, plain, "{problem}"),
            }
        }
    }
}

#[test]
fn a_file_of_problems_makes_one_document_in_which_names_stay_text() {
    let page = run("factor --explain --latex", "a_b_c^2 - 1\nж^2 - 4\n").out;
    assert!(page.starts_with("\\documentclass") && page.ends_with("\\end{document}\n") && !page.contains('ж'));
    assert_eq!([page.matches("\\begin{document}").count(), page.matches("\\section").count()], [1, 2]);
    assert!(page.contains("a\\_b\\_c") && !page.contains("a_b"));
}

#[test]
fn a_large_problem_is_summarised() {
    let page = run("factor '(x^150 + 7^300*x + 1)*(x + 2)' --mod 101 --explain", "").out;
    assert!(page.split_once("Answer").unwrap().0.len() < 4000, "{page}");
    assert!(run("factor '1000003*1000033' --explain", "").out.contains("further steps"));
}

#[test]
fn a_very_long_answer_is_set_whole() {
    let page = run("factor 'x - 10^70000' --explain", "").out;
    assert!(page.contains(&format!("x - 1{}", "0".repeat(70_000))));
}
