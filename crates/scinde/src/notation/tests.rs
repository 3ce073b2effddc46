use rand::RngExt;

use super::*;
use crate::mpoly::tests::random;
use crate::{CoefficientRing, FiniteField, Integer, Integers, Limits, Ring, testing};

fn printed<R: CoefficientRing>(f: &MPoly<R>, latex: bool) -> String {
    let mut text = String::new();
    Style { latex, generator: "a", hex: false }.sparse(&mut text, f).unwrap();
    text
}

fn expand<R: CoefficientRing>(ring: &R, text: &str) -> Result<String> {
    MPoly::parse_with(ring.clone(), text, &Context::new()).map(|f| printed(&f, false))
}

#[test]
fn spellings_are_read() {
    let cases = [
        ("x**4 - 1;", "x^4 - 1"),
        ("x⁴ − 1:", "x^4 - 1"),
        ("x·x³\u{a0}– 2×3 # a comment", "x^4 - 6"),
        (r"$\frac{1}{4}\left(x^{2} \cdot 2\right)\,\theta_{1}$", "1/2*x^2*θ_1"),
        ("2x(x+1)(x-1)", "2*x^3 - 2*x"),
        ("x(x+1)^2", "x^3 + 2*x^2 + x"),
        ("-x^2 - -2^2", "-x^2 + 4"),
        ("x^2^3 + x²^3", "x^8 + x^6"),
        ("2^-1x + 2⁻²", "1/2*x + 1/4"),
        ("1/2/3*x - 6/2*3", "1/6*x - 9"),
        ("0.1x + 1e3 + .5E-1", "1/10*x + 20001/20"),
        ("0x10*x^3 + 0x^2 + 0x + 0XfE*e", "254*e + 16*x^3"),
        ("0x1FFFFFFFF00000001 - 2^65 + 2^32", "1"),
        ("x*y*x^2 - 3*y^0*x + 0*x*y - -2*x*3 + x*-y + (x^1)^2*y", "x^3*y + x^2*y - x*y + 3*x"),
        ("(y^0 + 2)*x^2*y + (x - x)*y + (x^0)*x*x + (x + 1)*y", "3*x^2*y + x^2 + x*y + y"),
        ("2e + 1", "2*e + 1"),
        ("x^2 = 2x - 1", "x^2 - 2*x + 1"),
        ("f = x^2 - 1", "x^2 - 1"),
        ("f(x) := 3x", "3*x"),
        ("x = x^2", "-x^2 + x"),
        ("x = 1", "x - 1"),
        ("x + y + xy^2 + xy(x - 1)", "x^2*y + x*y^2 - x*y + x + y"),
        ("xy^2 + x", "x + xy^2"),
        ("theta(theta + 1)", "theta^2 + theta"),
        ("x₁ + x_{1} + x10 + x2", "x2 + x10 + 2*x_1"),
        ("(x^2 - y^2)/(x - y)", "x + y"),
        ("0^0 + (-1)^(10^30 + 1) + 0e999999999999", "0"),
        ("x^(x - x + 2) - \\\n1", "x^2 - 1"),
    ];
    for (text, expected) in cases {
        assert_eq!(expand(&Rationals, text).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn faults_are_named_and_placed() {
    use ErrorKind::{Domain, Limit, Syntax};
    let cases = [
        ("3 + 1/2x", Syntax, "`1/2*x` or `1/(2*x)`", "1/2x"),
        ("x - 0,25", Syntax, "`0.25`", "0,25"),
        ("e + 2e-1", Syntax, "ambiguous", "2e-1"),
        ("x1 + 0x2", Syntax, "`0*x2`", "0x2"),
        (r"2\frac{1}{2}", Syntax, "ambiguous", r"\frac"),
        ("2*(x + 1", Syntax, "never closed", "("),
        ("(x + 1]", Syntax, "expected `)`", "]"),
        ("x + * 2", Syntax, "expected a number", "*"),
        ("x 2", Syntax, "operator is missing", "2"),
        ("x +", Syntax, "ends too soon", ""),
        ("x @ 1", Syntax, "unexpected character", "@"),
        ("1 + sin(x)", Syntax, "`sin`", "sin(x)"),
        ("x = y = 1 = 2", Syntax, "only one", "="),
        ("1 + x/0", Domain, "zero", "x/0"),
        ("x^(1/2)", Domain, "exponent", "(1/2)"),
        ("2^x", Domain, "exponent", "x"),
        ("x^-1", Domain, "negative exponent", "x^-1"),
        ("1 + x/(x + 1)", Domain, "remainder", "x/(x + 1)"),
        ("(x + 1)^1000000000", Limit, "limit", "(x + 1)^1000000000"),
        ("(x + y + z + t)^9999", Limit, "expansion limit", "(x + y + z + t)^9999"),
        ("x - 9^9^9^9", Limit, "coefficient size limit", "9^9^9"),
        ("1e-999999999999", Limit, "coefficient size limit", "1e-999999999999"),
    ];
    for (text, kind, words, place) in cases {
        let error = expand(&Rationals, text).unwrap_err();
        let found = &text[error.span().unwrap()];
        assert!(error.kind() == kind && error.to_string().contains(words), "{text}: {error}");
        assert_eq!(found.trim_matches(['(', ')']), place.trim_matches(['(', ')']), "{text}");
    }
    assert_eq!("x^(10^9)".parse::<Poly<_>>().unwrap_err().kind(), Limit);
    assert_eq!("x*y".parse::<Poly<_>>().unwrap_err().kind(), Domain);
}

#[test]
fn each_ring_reads_its_own_numbers() {
    let field = FiniteField::prime(7).unwrap();
    assert_eq!(expand(&field, "x^(2^3 + 1) - 1/2 + 3^(10^30)*x").unwrap(), "x^9 + 4*x + 3");
    assert!(["x + 1/7", "x/14", "7^-1", "x^(3^(10^30))"].iter().all(|text| expand(&field, text).is_err()));
    assert_eq!(expand(&Integers, "(2x + 4)/2").unwrap(), "x + 2");
    assert!(expand(&Integers, "x/2").is_err() && expand(&Integers, "0.5x").is_err());
}

#[test]
fn factorisations_print_as_products() {
    for text in ["-2*(x - 1)^2*x*(x^2 + 1)", "-(x + 1)", "x^2 + 1", "1/36*(3*x - 2)*(3*x + 2)", "x^3", "-1", "1"] {
        assert_eq!(text.parse::<Poly<_>>().unwrap().factor().unwrap().to_string(), text);
    }
    let product = "-(x + 1)^2/2".parse::<Poly<_>>().unwrap().factor().unwrap();
    assert_eq!(product.display().variable("t1").latex().to_string(), r"-\frac{1}{2} \left(t_{1} + 1\right)^{2}");
    let x: Poly<_> = "x".parse().unwrap();
    assert_eq!(x.display().variable(r"\a}%").latex().to_string(), r"\mathit{\backslash a\}\%}");
}

#[test]
fn printing_then_parsing_is_the_identity() {
    fn check<R: CoefficientRing>(ring: &R) {
        let (cx, rng) = (Context::new(), &mut testing::rng(3));
        for _ in 0..300 {
            let (variables, terms) = (rng.random_range(0..=20), rng.random_range(0..8));
            let f = random(ring, variables, terms, [1, 3, u64::MAX][terms % 3], rng);
            let again = MPoly::parse_with(ring.clone(), &printed(&f, false), &cx).unwrap();
            assert_eq!(again, f);
            assert_eq!(printed(&again, false), printed(&f, false));
            let f = random(ring, 2, terms, 12, rng);
            assert_eq!(MPoly::parse_with(ring.clone(), &printed(&f, true), &cx).unwrap(), f);
        }
    }
    check(&Integers);
    check(&Rationals);
    check(&FiniteField::prime(101).unwrap());
    for field in [FiniteField::prime_power(2, 3).unwrap(), FiniteField::prime_power(5, 2).unwrap()] {
        let (cx, a) = (Context::new(), field.generator());
        for exponent in 0..30 {
            let c = Ring::pow(&field, &a, &exponent.into());
            let f = Poly::new(field.clone(), [c.clone(), field.add(&c, &a), field.zero(), c][..=exponent % 4].to_vec());
            for text in [f.to_string(), f.display().latex().to_string(), f.factor().unwrap().to_string()] {
                assert_eq!(Poly::parse_with(field.clone(), &text, &cx).unwrap(), f, "{text}");
            }
        }
    }
}

#[test]
fn arbitrary_bytes_never_panic() {
    let pieces: Vec<&str> =
        r"x y xy f e _ 0 1 2 99 . 1e + - * / ^ ** ( ) ( ) [ ] { } , ; : = := ² ⁻ ₁ θ − \frac \ \mathit # $ f(x)"
            .split(' ')
            .chain([" ", "  ", "\n"])
            .collect();
    let limits =
        Limits { degree: 1000, coefficient_bits: 10_000, expansion_bytes: 1 << 20, nesting: 5, ..Limits::default() };
    let (cx, rng, field) = (Context::new().with_limits(limits), &mut testing::rng(4), FiniteField::prime(2).unwrap());
    let mut accepted = 0;
    for _ in 0..100_000 {
        let mut bytes = Vec::new();
        for _ in 0..rng.random_range(0..10) {
            match rng.random_range(0..pieces.len() + 2) {
                piece if piece < pieces.len() => bytes.extend(pieces[piece].bytes()),
                _ => bytes.push(rng.random()),
            }
        }
        let text = String::from_utf8_lossy(&bytes);
        let list = ListFormat::Counted.read(&Rationals, &text, 0..text.len(), &cx).map(drop);
        let parsed =
            [Poly::parse_with(Rationals, &text, &cx).map(drop), Poly::parse_with(field.clone(), &text, &cx).map(drop)];
        for result in parsed.into_iter().chain([list, is_counted(&text).map(drop)]) {
            assert!(
                result.as_ref().err().is_none_or(|error| error.span().is_some_and(|span| text.get(span).is_some())),
                "{text}"
            );
        }
        accepted += usize::from(text.parse::<Integer>().is_err() && Poly::parse_with(Rationals, &text, &cx).is_ok());
    }
    assert!(accepted > 1000, "the texts reach the evaluator too rarely");
}

#[test]
fn long_and_deep_texts_take_no_stack() {
    let long: Vec<String> = (0..200_000).map(|power| format!("2*x^{}", power % 100_000)).collect();
    assert_eq!(long.join(" + ").parse::<Poly<_>>().unwrap(), Poly::from_integers(Rationals, vec![4; 100_000]));
    let deep = format!("{}x{}", "-(".repeat(200_000), ")^1".repeat(200_000));
    assert_eq!(deep.parse::<Poly<_>>().unwrap_err().kind(), ErrorKind::Limit);
    let cx = Context::new().with_limits(Limits { nesting: usize::MAX, ..Limits::default() });
    assert_eq!(Poly::parse_with(Rationals, &deep, &cx).unwrap().to_string(), "x");
}

#[test]
fn lists_of_coefficients_are_read() {
    let read = |format: ListFormat, text: &str| format.read(&Rationals, text, 0..text.len(), &Context::new());
    assert_eq!(read(ListFormat::Counted, "3  −1/2 0 1.5").unwrap().to_string(), "3/2*x^2 - 1/2");
    assert_eq!(read(ListFormat::Descending, "[ 1., 0.,\n-2e1 ]").unwrap().to_string(), "x^2 - 20");
    assert_eq!(read(ListFormat::Ascending, "1,2").unwrap().to_string(), "2*x + 1");
    assert!(read(ListFormat::Counted, "3  1 2").is_err() && read(ListFormat::Ascending, "[1 0,5 2]").is_err());
    assert_eq!([is_counted("2  -1 1"), is_counted("2 -1 1"), is_counted("2  - 1")], [Ok(true), Ok(false), Ok(false)]);
    assert!(is_counted("2  -1 -1").is_err());
}
