//! What other programs and spreadsheets print is read rightly, noted, or refused by name.

use crate::run;

/// Each case has the arguments, the input, the whole of standard output, and words on standard error or none.
fn check(cases: &[(&str, &str, &str, &str)]) {
    let mut faults = String::new();
    for &(arguments, input, out, words) in cases {
        let run = run(arguments, input);
        if run.out.trim_end() != out || !run.err.contains(words) || words.is_empty() != run.err.is_empty() {
            faults += &format!("{arguments} on {input:?}:\n{}{}\n", run.out, run.err);
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn a_text_brings_its_modulus() {
    check(&[
        ("factor 'Mod(1, 5)*x^2 + Mod(1, 5)'", "", "(x + 2)*(x + 3)", "its field is GF(5)"),
        ("factor", "3 5  1 0 1\nx^2 + 1\nx^2 + 1 mod 2", "(x + 2)*(x + 3)\nx^2 + 1\n(x + 1)^2", "GF(2)"),
        ("gcd 'x^2 + 1 (mod 5)' 'x + 7'", "", "x + 2", "GF(5)"),
        ("factor 'x + 9 mod 7' --mod 7", "", "x + 2", ""),
        ("factor 'x + 9 mod 7' --mod 5", "", "", "the moduli 5 and 7 conflict"),
        ("eval 'Mod(1, 3) + Mod(1, 5)'", "", "", "the moduli 3 and 5 conflict"),
        ("eval 'p = 7; x^2 + 8 mod p'", "", "x^2 + 1", "GF(7)"),
        ("eval 'x^2 mod p'", "", "", "a modulus must be an integer"),
        ("eval 'x mod 7 mod 5'", "", "", "a modulus must be an integer"),
        ("eval 'Mod(x, x^2 + 1)'", "", "", "--ext"),
        ("eval 'x^Mod(10, 7)'", "", "", "an exponent must be an integer"),
        ("det '[Mod(1, 7), Mod(2, 7); Mod(3, 7), Mod(4, 7)]'", "", "5", "GF(7)"),
        ("", "17 mod 5\n17\n3  -4 0 1", "2\n17\nx^2 - 4", "GF(5)"),
    ]);
}

#[test]
fn names_are_read_as_asked_or_noted() {
    check(&[
        ("factor x2-2x+1", "", "-(2*x - x2 - 1)", "--format singular"),
        ("factor 'x1 + x2'", "", "x1 + x2", ""),
        ("eval 'x3-2x2y+4/3xy2-8/27y3' --format singular", "", "x^3 - 2*x^2*y + 4/3*x*y^2 - 8/27*y^3", ""),
        ("factor 'x(1)^2-x(2)^2' --format singular", "", "(x_1 - x_2)*(x_1 + x_2)", ""),
        ("factor 'x1*x2' --format singular", "", "", "short form"),
        ("eval 1/xy --format singular", "", "", "ambiguous"),
        ("eval 'x + z2' --field 9", "", "x + z2", "--conway"),
        ("eval 'XY^2' --vars X,Y", "", "X*Y^2", ""),
        ("eval 'X + Z' --vars X,Y", "", "", "`Z` is not among"),
        ("eval '$.1^2' --mod 3 --ext b^2+1", "", "2", "generator"),
        ("eval u --mod 7 --ext u^2+1 --ext=v^3-2", "", "", "--ext is given twice"),
    ]);
}

#[test]
fn likely_misunderstandings_are_noted() {
    check(&[
        ("eval '2. x^2 - 4'", "", "2*x^2 - 4", "numbers the problem"),
        ("eval '1.23457E+11'", "", "123457000000", "rounded"),
        ("eval '7//2'", "", "7/2", "exact division"),
        ("factor 0x11021 --mod 2", "", "1", "--hex"),
        ("eval '0x57*0x83' --field 2^8", "", "1", "a polynomial in a"),
        ("eval 'divide(7, 2)'", "", "[7/2, 0]", "the quotient is 3, with remainder 1"),
        ("eval '[x -2, 3]'", "", "[x - 2, 3]", "put commas"),
        ("eval 'integrate(2, t)'", "", "2*t", ""),
        ("integrate '2*t' t", "", "t^2", ""),
        ("eval 'apart(1/x, x)'", "", "1/x", ""),
        ("eval 'integrate(x, y)'", "", "x*y", ""),
    ]);
    assert!(run("solve x^2-4 x", "").err.contains("use roots"));
    let notes = &run("eval xy --field 4 --json", "").json()[0]["notes"];
    assert!(notes[0].as_str().unwrap().contains("GF(2^2)") && notes[1].as_str().unwrap().contains("one name"));
}

#[test]
fn ordinary_text_is_not_taken_for_another_systems() {
    check(&[
        ("", "E = 2\n3.0 E-1\nE2 = 5\n3.0 E2", "2\n5\n5\n15", ""),
        ("eval 'E = 2; 3.0 E-1'", "", "5", ""),
        ("eval '3.0 E-1' --vars E", "", "3*E - 1", ""),
        ("factor", " 6\nx + y\n", "2*3\nx + y", ""),
        ("factor", " 2\nx + 1\n", "2\nx + 1", ""),
        ("factor", "#WHY?\nx^2-1 #TODO!\n#NB", "(x - 1)*(x + 1)", ""),
        ("gcd --format descending", "4;6\n", "2", ""),
        ("factor --format descending", "####\n1,100\n1,200 #TODO!", "x + 100\nx + 200", ""),
        ("factor 'y == x^2-1'", "", "(x - 1)*(x + 1)", ""),
        ("eval 2e2-2x2 --format singular", "", "2*e^2 - 2*x^2", ""),
        ("eval a2+2e-1 --format singular", "", "a^2 + 2*e - 1", ""),
        ("eval x2-1.000e-02 --format singular", "", "x^2 - 1/100", ""),
    ]);
}

#[test]
fn doubtful_text_is_noted() {
    check(&[
        ("eval '2.0 E-3*m'", "", "1/500*m", "as in PARI"),
        ("eval '2.000000000000 E-3'", "", "1/500", ""),
        ("eval 1.5f-3", "", "3/2*f - 3", "power of 10"),
        ("eval 1.5f0", "", "3/2*f0", "power of 10"),
        ("eval 1.5D-3", "", "3/2*D - 3", "power of 10"),
        ("eval 'x^2-1 (3)'", "", "x^2 - 3", "numbers the equation"),
        ("eval '{{1,2},{3,4}}^2'", "", "[[7, 10], [15, 22]]", "matrix products"),
        ("eval 'array([[1,2],[3,4]])**2'", "", "[[7, 10], [15, 22]]", "matrix products"),
        ("eval 9 --mod 5 --mod=7", "", "2", "the last, 7, is used"),
        ("eval 9 --mod 7 --mod 7", "", "2", ""),
        ("eval F.1 --field 9", "", "a", "--conway"),
        ("eval '10 mod 4'", "", "2", "remainder"),
    ]);
    assert!(!run("eval '$.1'", "").err.contains("note"));
}

#[test]
fn a_doubtful_cell_is_named() {
    let command = "factor --format descending";
    for cell in ["####", "#NB", "#I/T", "#GETTING_DATA", "#Н/Д", "1,000", "1 000"] {
        let name = &format!("`{cell}`");
        check(&[(command, &format!("1\n{cell}\n-4"), "", name), (command, &format!("{cell}\n1\n-4"), "", name)]);
    }
    check(&[
        (command, "1;1 000;-4", "", "`1 000` is ambiguous"),
        (command, "\t1\t-4", "", "cell 1 is empty"),
        (command, "2\n1,5", "2\nx + 5", "a polynomial of its own"),
    ]);
}

#[test]
fn the_calculator_compares_and_unpacks() {
    check(&[
        ("", "P = x + 1\nQ = x\nP == Q\nP\nP == Q + 1", "x + 1\nx\nfalse\nx + 1\ntrue", ""),
        ("", "[q, r] = divide(x^2, x + 1)\nq\nr", "[x - 1, 1]\nx - 1\n1", ""),
        ("eval '[1/x == x^-1, [1, 9] == [1, 2], degree(x^9) == 2]' --mod 7", "", "[true, true, false]", ""),
        ("eval 'factor(x^2 == 1)'", "", "(x - 1)*(x + 1)", ""),
        ("eval '[q, r] = [1, 2, 3]'", "", "", "a list of 2 entries"),
    ]);
}

#[test]
fn every_matrix_is_the_same() {
    let in_any_place = [
        "[[1 -2], [3 -4]]",
        "[[1 -2] [3 -4]]",
        "[1, -2; 3, -4]",
        "[1 -2; 3 -4]",
        "{{1, -2}, {3, -4}}",
        "Matrix([\n[1, -2],\n[3, -4]])",
        "array([[ 1, -2],\n       [ 3, -4]], dtype=int8)",
        "Mat([1, -2; 3, -4])",
        "\\left[\\begin{matrix}1 & -2\\\\3 & -4\\end{matrix}\\right]",
        "\\begin{array}{rr}\n1 & -2 \\\\\n3 & -4 \\\\\n\\end{array}",
    ];
    for text in in_any_place {
        assert_eq!(run("eval", format!("det({text})")).out, "2\n", "{text}");
    }
    for text in in_any_place.into_iter().chain(["%1 = \n[1 -2]\n\n[3 -4]\n", "[1, -2]\n[3, -4]", "2 2  1 -2 3 -4"]) {
        assert_eq!(run("det", text).out, "2\n", "{text}");
    }
    check(&[
        ("eval '[Mat(3), Mat([1, 2]), {{1}, {2}}]'", "", "[[[3]], [[1, 2]], [[1], [2]]]", ""),
        ("rank", "[1 2]\n[0 0 0]", "1\n0", "a matrix of its own"),
        ("det", "[Mod(1, 7) Mod(2, 7)]\n\n[Mod(3, 7) Mod(4, 7)]", "", "gp's `print`"),
        ("det", "[1.5 E-30 2]\n\n[3 4]", "", "gp's `print`"),
        ("det", "[x + 1 2]\n\n[3 x]", "", "gp's `print`"),
        ("rank", "[[1 2]\n[3 4]", "", "never closed"),
    ]);
}

#[test]
fn spreadsheets_lose_no_cell_and_no_row() {
    let eval = "squarefree --format descending";
    check(&[
        (eval, "1,0,-4,\n,,,\n1,0,0,-1", "x^2 - 4\nx^3 - 1", ""),
        (eval, "1;0;-4;;\n\"1\",\"0\",\"-9\"", "x^2 - 4\nx^2 - 9", ""),
        (eval, "1\n0\n-4\n", "x^2 - 4", "one polynomial"),
        (eval, "coefficient,\n\"1\",\n0,\n-4,\n", "x^2 - 4", "header"),
        (eval, "1\n\n0\n-4\n", "", "line 2: this cell of the column is empty"),
        (eval, "1\n#DIV/0!\n-4\n", "", "line 2: `#DIV/0!`"),
        (eval, "1\n2\n1,2", "1\n2\nx + 2", "a polynomial of its own"),
        (eval, "sep=;\n2;1.500\n1;2.5", "1/2*(2*x + 5)", "`1.500` is ambiguous"),
        ("roots --format descending", "1,5;4", "", "`1,5` is ambiguous"),
        (eval, "#NAME?\n1,2", "x + 2", "line 1: `#NAME?`"),
        (eval, "[1,0,-4\n[1,2]", "x + 2", "line 1: this bracket is never closed"),
        ("factor", "#NAME?\nx", "x", "line 1: `#NAME?`"),
        ("factor", "(x+1)*(x+2\n(x+3)*(x+4)", "(x + 3)*(x + 4)", "line 1: this bracket is never closed"),
        ("factor", " 2\nx  - 1\nx", "x", "line 1: this is two-dimensional"),
    ]);
}

#[test]
fn mpsolves_files_are_held_to_its_manual() {
    check(&[
        ("roots", "Secular;\nDegree=1;\nReal;\n1 2", "", "secular equation"),
        ("roots", "Degree=1;\nChebyshev;\nReal;\n1\n2", "", "Chebyshev basis"),
        ("roots", "uri\n0\n5", "", "user's program"),
        ("roots", "Degree=1;Real;Complex;\n1 0 1 0", "", "both `real` and `complex`"),
        ("roots", "Degree=1;Sparse;Real;\n1 1\n1 2", "", "the exponent 1 is repeated"),
        ("factor", "sri 0 2 1\n2 1\n0 -1", "x^2", "the 1 terms that it states"),
        ("factor", "Degree=1;Real;Precision=5;\n2\n1", "x + 2", "precision of 5"),
    ]);
}

#[test]
fn a_certificate_is_read_in_utf16_and_names_its_variables() {
    let path = format!("{}/pasted.json", env!("CARGO_TARGET_TMPDIR"));
    assert_eq!(run(&format!("irreducible 'xy + 1' --certificate '{path}'"), "").status, 0);
    let text = format!("\u{feff}{}", std::fs::read_to_string(path).unwrap());
    let verified = run("verify -", Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)));
    assert_eq!(verified.out, "valid: xy + 1 is irreducible over Q, as a polynomial in xy\n");
}

#[cfg(target_os = "linux")]
#[test]
fn help_that_cannot_be_written_fails() {
    let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    assert_eq!(crate::scinde("--help").stdout(full).output().unwrap().status.code(), Some(1));
}
