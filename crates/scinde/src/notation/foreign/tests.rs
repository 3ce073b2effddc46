use crate::notation::ListFormat::{self, Ascending, Counted, Descending};
use crate::{Context, FiniteField, MPoly, Poly, Rationals, Result};

fn expand(text: &str) -> Result<String> {
    text.parse::<MPoly<_>>().map(|f| f.to_string())
}

#[test]
fn other_systems_are_read() {
    let cases = [
        ("x - 1.5000 E-3", "x - 3/2000"),
        ("%12 = 2.0 E3*x + 0.E-38", "2000*x"),
        ("Out[3]= 1.5*^-2 x + 2.5`20.*^1 + 3.` + 2*^2", "3/200*x + 228"),
        ("_[2]=x-1", "x - 1"),
        ("0b1011 + 0o17*x + 0o7777777777777777777777 - 2^66", "15*x + 10"),
        ("0b + 0o*x + 2.5 e", "5/2*e"),
        ("1//3*x^2 - 3//2", "1/3*x^2 - 3/2"),
        ("2^3! - 3!^2 + 0! + 70!/69!*x", "70*x + 29"),
        ("Poly(x**2/2 + 3, x, domain='QQ')", "1/2*x^2 + 3"),
        ("Poly(y*x, x, domain='ZZ[y,z]')", "x*y"),
        ("Polynomial(1 + 2⋅x)", "2*x + 1"),
        ("Eq(x**2, Rational(1, 2) + Integer(1))", "x^2 - 3/2"),
        ("np.float64(1.5)*x", "3/2*x"),
        ("$.5x$", "1/2*x"),
        ("{{x}^{2}} + {1}", "x^2 + 1"),
        ("y == x^2", "x^2"),
        ("0.5 e1 + 0.5 e2", "1/2*e1 + 1/2*e2"),
        ("3.0 e2 + e1", "e1 + 3*e2"),
        ("0.5 e+2 f", "1/2*e + 2*f"),
        ("x^2 - 1 #TODO!", "x^2 - 1"),
        (r"x^2 \\ - 1 \\", "x^2 - 1"),
        ("x^2 -\n  1", "x^2 - 1"),
    ];
    for (text, expected) in cases {
        assert_eq!(expand(text).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn what_is_not_read_is_named() {
    let cases = [
        ("x + $.1", "generator"),
        ("$.1*$.2", "several generators"),
        ("0b12", "base 2"),
        ("b1 + 0b1", "ambiguous"),
        ("E + 1.5 E-3", "ambiguous"),
        ("1 + x + O(x^3)", "series"),
        ("Log[2]", "Mathematica"),
        ("2^^101", "base"),
        ("x + ... + 1", "left out"),
        ("x // a comment", "comment"),
        ("5!!", "ambiguous"),
        ("x != 1", "not an operator"),
        ("x!", "factorial"),
        ("(10^12)!", "limit"),
        ("P rem Q", "divide"),
        ("x mod 7", "differs"),
        ("x^(10 mod 7)", "comes last"),
        ("x mod 5 + 2", "ambiguous"),
        ("Mod(x)", "modulus"),
        ("poly1d([1, 2])", "descending"),
        ("Poly(x, x, domain='ZZ_I')", "ZZ_I"),
        ("1.41?*x", "Sage"),
        ("x + #NAME?", "spreadsheet"),
        ("   2\n1 x - 4", "two-dimensional"),
        (r"x^2 - 4 \\ c", "comment in PARI"),
        ("? x^2 - 1", "prompt"),
        ("Polynomial([1, 2])", "remove"),
        ("\t 2\n\tx  + 1", "two-dimensional"),
        ("\t 2\n        x  + 1", "two-dimensional"),
        ("2\nx  + 1", "two-dimensional"),
        (" x\n---\n 2", "two-dimensional"),
        ("    1\nx + -\n    2", "two-dimensional"),
    ];
    for (text, words) in cases {
        let error = expand(text).unwrap_err();
        assert!(error.to_string().contains(words) && error.span().is_some(), "{text}: {error}");
    }
}

#[test]
fn a_modulus_must_be_the_rings() {
    let texts = [
        "Mod(1, 7)*x^2 + Mod(10, 7)",
        "x^2 + 3 mod 2^3 - 1",
        "x^2 ≡ 4 (mod 7)",
        r"x^2 + 3 \pmod{7}",
        r"x^2 + 3 \ (\text{mod } 7)",
        "Poly(x**2 + 3, x, modulus=7)",
        "Poly(x**2 + 3, x, domain='GF(7)')",
    ];
    for text in texts {
        let read = |p: u64| Poly::parse_with(FiniteField::prime(p).unwrap(), text, &Context::new());
        assert_eq!(read(7).unwrap().to_string(), "x^2 + 3", "{text}");
        assert!(read(5).unwrap_err().to_string().contains("differs"), "{text}");
    }
}

#[test]
fn elements_of_an_extension_are_read() {
    let field = FiniteField::prime_power(2, 2).unwrap();
    let cx = &Context::new();
    let list = "[[1 1] [] [0 1] [1]]";
    assert_eq!(Ascending.read(&field, list, 0..list.len(), cx).unwrap().to_string(), "x^3 + a*x^2 + (a + 1)");
    for text in ["$.1*x + $.1^2", "F.1*x + F.1^2"] {
        assert_eq!(Poly::parse_with(field.clone(), text, cx).unwrap().to_string(), "a*x + (a + 1)");
    }
}

fn list(format: ListFormat, text: &str) -> Result<String> {
    format.read(&Rationals, text, 0..text.len(), &Context::new()).map(|f| f.to_string())
}

#[test]
fn cells_are_read_or_named() {
    let same = ["1,0,-4,,", "1;0;-4", "\"1\",\"0\",\"-4\"", "1\t0\t-4\t", "(1, 0, -4)", "[[1 0 -4]]"];
    for text in same.into_iter().chain(["[[1], [0], [-4]]", "poly1d([ 1,  0, -4])", "0x1 0 -8//2 # note"]) {
        assert_eq!(list(Descending, text).as_deref(), Ok("x^2 - 4"), "{text}");
    }
    assert_eq!(list(Counted, "3 7  3 0 1").unwrap(), "x^2 + 3");
    let faults = [
        ("1,,-4", "cell 2 is empty"),
        (",1,-4", "cell 1 is empty"),
        ("\t1\t-4", "cell 1 is empty"),
        ("1\t1 000\t-4", "`1 000` is ambiguous"),
        ("1\t1\u{202f}000\t-4", "is ambiguous"),
        ("1\t1 1/2\t-4", "`1 1/2` is ambiguous"),
        ("1\t####\t-4", "`####` is not"),
        ("1,#NB,-4", "`#NB` is not"),
        ("1\t\t-4", "cell 2 is empty"),
        ("1,\"\",-4", "cell 2 is empty"),
        ("1,#DIV/0!,-4", "`#DIV/0!` is not"),
        ("1,0,####", "`####` is not"),
        ("1,0,(4)", "`(4)` may be negative"),
        ("\"1,5\",2", "`1,5` is not"),
        ("[1,0,-4", "never closed"),
        ("[1 2] [3 4]", "after the end"),
        ("[[1 1] [0 1]]", "extension"),
        ("poly1d([1, 2])", "`poly1d` is not"),
    ];
    for (text, words) in faults {
        let error = list(Ascending, text).unwrap_err();
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
}
