//! Tests of algebraic numbers against identities, minimal polynomials and certified roots.

use rand::RngExt;

use super::*;
use crate::context::Rng;
use crate::testing::rng;
use crate::{ErrorKind, MPoly, Rationals};

fn number(text: &str) -> Algebraic {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn polynomial(text: &str) -> Poly<NumberField> {
    let cx = &Context::new();
    MPoly::parse_algebraic(text, cx).unwrap().to_poly(cx).unwrap()
}

#[test]
fn numbers_print_as_people_write_them() {
    let cases = [
        ("sqrt(8) + sqrt(1/2)", "5*sqrt(2)/2"),
        ("sqrt(2)*sqrt(3)*sqrt(6)", "6"),
        ("12^(1/4)*12^(1/4)", "2*sqrt(3)"),
        ("2^(1/3)*2^(1/4)", "2^(7/12)"),
        ("sqrt(10007*10009)*sqrt(10007*10037)", "10007*sqrt(100460333)"),
        ("1/(sqrt(2) + sqrt(3) + sqrt(5))", "(3*sqrt(2) + 2*sqrt(3) - sqrt(30))/12"),
        ("(-8)^(1/3)", "1 + sqrt(3)*I"),
        ("sqrt(I)", "sqrt(2)/2 + sqrt(2)*I/2"),
        ("sqrt(-3 - 4I)", "1 - 2*I"),
        ("sqrt(4 + 3sqrt(2))", "2^(1/4) + 2^(3/4)"),
        ("sqrt(2sqrt(2))", "2^(3/4)"),
        ("sqrt(1 - sqrt(2))", "sqrt(sqrt(2) - 1)*I"),
        ("17 + 12*sqrt(2) - (3 + 2*sqrt(2))*sqrt(17 + 12*sqrt(2))", "0"),
        ("(2 + sqrt(5))^(1/3) - (sqrt(5) - 2)^(1/3)", "1"),
        ("(2^(1/3) - 1)^(1/3) - (1/9)^(1/3) + (2/9)^(1/3) - (4/9)^(1/3)", "0"),
        ("cos(pi/7)*cos(2pi/7)*cos(3pi/7)", "1/8"),
        ("2cos(2pi/7)^2", "1 + cos(4*pi/7)"),
        ("sin(pi/12)", "(sqrt(6) - sqrt(2))/4"),
        ("exp(2pi*I/7) + exp(-2pi*I/7) - 2cos(2pi/7)", "0"),
        ("root(x^4 - 4, 1) + root(x^3 - 2, 1)^3", "2 + sqrt(2)"),
        (r"√2 + \sqrt[3]{16} - ∛2 + Sqrt[8]", "3*sqrt(2) + 2^(1/3)"),
    ];
    for (text, expected) in cases {
        assert_eq!(number(text).to_string(), expected, "{text}");
    }
    assert_eq!(number("3*4^(1/3)").display().latex().to_string(), r"3 \cdot 2^{2/3}");
}

/// A text, and its value in doubles.
fn random_number(rng: &mut Rng, depth: usize) -> (String, [f64; 2]) {
    if depth == 0 {
        let n = [-3, -1, 2, 3, 5, 6, 8][rng.random_range(0..7)];
        return (format!("({n})"), [n.into(), 0.0]);
    }
    let (left, [a, b]) = random_number(rng, depth - 1);
    let kind = rng.random_range(0..4);
    // Doubles cannot tell on which side of the cut a number lies.
    if kind < 2 && (a > 1e-6 || b == 0.0 || b.abs() > 1e-6) {
        let index = if depth == 1 && kind == 1 { 3.0 } else { 2.0 };
        let (modulus, angle) = (a.hypot(b).powf(1.0 / index), (b + 0.0).atan2(a) / index);
        return (format!("({left}^(1/{index}))"), [modulus * angle.cos(), modulus * angle.sin()]);
    }
    let (right, [c, d]) = random_number(rng, (depth - 1).min(1));
    match kind {
        2 => (format!("({left}*{right})"), [a * c - b * d, a * d + b * c]),
        _ => (format!("({left} + {right})"), [a + c, b + d]),
    }
}

#[test]
fn random_numbers_have_their_values_and_read_back() {
    let (cx, rng) = (&Context::new(), &mut rng(1));
    for _ in 0..25 {
        let (text, [re, im]) = random_number(rng, 3);
        let exact = number(&text);
        let (own_re, own_im) = exact.to_root(12, cx).unwrap().to_f64();
        assert!((own_re - re).hypot(own_im - im) < 1e-6 * (1.0 + re.hypot(im)), "{text} = {exact}");
        assert!(number(&exact.to_string()).equals(&exact, cx).unwrap(), "{text} = {exact}");
        assert_eq!(exact.is_real(cx).unwrap(), im.abs() < 1e-6, "{text}");
        let [a, b] = exact.parts(cx).unwrap();
        assert!(a.is_real(cx).unwrap() && b.is_real(cx).unwrap(), "{text}");
        assert!(b.mul(&Algebraic::imaginary_unit(), cx).unwrap().add(&a, cx).unwrap().equals(&exact, cx).unwrap());
        let f = exact.minimal_polynomial(cx).unwrap();
        let value =
            f.coefficients().iter().rev().fold(Algebraic::ZERO, |sum, c| sum.times(&exact).plus(&c.clone().into()));
        assert!(value.is_zero() && f.irreducibility().unwrap().is_irreducible(), "{text}");
    }
}

#[test]
fn order_is_exact_where_digits_are_not_enough() {
    let cx = &Context::new();
    let tiny = number("(sqrt(2) - 1)^300");
    assert!(tiny.compare(&0.into(), cx).unwrap().is_gt() && !tiny.equals(&0.into(), cx).unwrap());
    assert!(number("sqrt(10^80 + 1)").compare(&number("10^40 + 1/(2*10^40)"), cx).unwrap().is_lt());
    assert!(number("I").compare(&0.into(), cx).is_err());
    let sum = number("sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11) + sqrt(13)");
    assert_eq!(sum.minimal_polynomial(cx), Poly::swinnerton_dyer(6, cx));
}

#[test]
fn a_field_is_no_larger_than_its_generators_need() {
    let cx = &Context::new();
    let cases: [(&[&str], usize); 6] = [
        (&["sqrt(5)", "sqrt(20)", "7"], 2),
        (&["sqrt(2)*I"], 2),
        (&["sqrt(2) + sqrt(3)", "sqrt(6)"], 4),
        (&["(-2)^(1/3)"], 3),
        (&["cos(2pi/7)", "exp(2pi*I/7)"], 6),
        (&["sqrt(2)*sqrt(3)", "sqrt(3)*sqrt(5)"], 4),
    ];
    for (texts, degree) in cases {
        let numbers = Vec::from_iter(texts.iter().map(|text| number(text)));
        let field = NumberField::generated_by(&numbers, cx).unwrap();
        assert_eq!(field.degree(), degree, "{texts:?}");
        let generator = field.generators().pop().unwrap();
        crate::coefficients::axioms::field_axioms(&field, &generator);
        for each in numbers {
            let element = field.locate(&each, cx).unwrap().unwrap();
            assert!(Algebraic::new(&field, &element).unwrap().equals(&each, cx).unwrap());
            let f = Poly::new(field.clone(), [element, generator.clone()]);
            assert_eq!(Poly::parse_with(field.clone(), &f.to_string(), cx).unwrap(), f);
        }
        assert!(Poly::parse_with(field, "x - sqrt(11)", cx).is_err());
    }
}

#[test]
fn refusals_name_their_cause() {
    let cases = [
        ("2^(1/5000)", ErrorKind::Limit, "field degree"),
        ("cos(pi/10^30)", ErrorKind::Limit, "field degree"),
        ("(-1)^(1/10^30)", ErrorKind::Limit, "field degree"),
        ("1/(sqrt(8) - 2sqrt(2))", ErrorKind::Domain, "division by zero"),
        ("cos(1)", ErrorKind::Domain, "multiple of pi"),
        ("root(x^2 - 2, 2)", ErrorKind::Domain, "no root 2"),
        ("sqrt(x)", ErrorKind::Domain, "takes a number"),
    ];
    for (text, kind, words) in cases {
        let error = text.parse::<Algebraic>().unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{text}: {error}");
    }
}

/// Each closed form, as it prints and is read again, lies in its root's box.
fn check_closed_forms(f: &Poly<NumberField>, is_read: bool) {
    let cx = &Context::new();
    let roots = f.embedded_roots(25, cx).unwrap();
    for (root, form) in roots.iter().zip(closed_forms(f, &roots, cx).unwrap()) {
        let form = form.unwrap_or_else(|| panic!("{f} has no closed form"));
        let value = match is_read {
            true => number(&form.to_string()).enclosure(100, cx).unwrap(),
            false => until_precise(150, cx, |precision| enclosure_of_tree(form.tree(), precision, cx)).unwrap(),
        };
        assert!(value.meets(root.enclosure()) && value.width().top() < -90, "{f}: {form}");
        let [re, norm] = form.quadratic.unwrap().map(|tree| enclosure_of_tree(&tree, 150, cx).unwrap().unwrap().re);
        assert!(re.meets(&value.re) && norm.meets(&value.square_modulus(150)), "{f}");
    }
}

#[test]
fn closed_forms_are_the_roots() {
    for text in ["x^3 + 3x - 2", "x^3 - 4x + 1", "x^5 - 2", "x^7 + 1", "x^2 - sqrt(2)*x + I", "8x^3 - 6x - 1"] {
        check_closed_forms(&polynomial(text), true);
    }
    let structured = [
        "(x + 1)^7 - 1",
        "x^9 + 6x^6 + x^3 + 2",
        "(x^3 + x^2 - x)^2 + (x^3 + x^2 - x) + 3",
        "(x^4 + x)^2 + (x^4 + x) - 3",
        "x^8 + x^7 - 3x^4 + x + 1",
        "x^4 + sqrt(2)*x + I",
        "x^3 + sqrt(2)*x^2 - 1",
        "x^5 - 1 - I",
        "x^21 - 8",
    ];
    structured.into_iter().for_each(|text| check_closed_forms(&polynomial(text), false));
    let rng = &mut rng(2);
    for degree in [3, 4].repeat(8) {
        let coefficients = (0..degree).map(|_| rng.random_range(-5..6)).chain([2]);
        check_closed_forms(&Poly::from_integers(NumberField::RATIONALS, coefficients), false);
    }
    let cx = &Context::new();
    let f = Poly::from_integers(Rationals, [-1, -1, 0, 0, 0, 1]);
    let roots = f.complex_roots(5, cx).unwrap();
    assert!(f.closed_forms(&roots, cx).unwrap().iter().all(Option::is_none));
    assert!(Poly::from_integers(Rationals, [-3, 0, 1]).closed_forms(&roots, cx).is_err());
}

#[test]
fn roots_over_a_field_are_the_planted_ones() {
    let cx = &Context::new();
    let planted =
        [("-sqrt(2)", 2), ("1/2", 1), ("sqrt(2)", 1), ("sqrt(2) + sqrt(3)", 3), ("-I", 1), ("1 + sqrt(-2)", 2)];
    let f = polynomial(&planted.map(|(root, count)| format!("(x - ({root}))^{count}")).join("*"));
    let roots = f.embedded_roots(10, cx).unwrap();
    assert_eq!((roots.len(), f.embedded_real_roots(10, cx).unwrap().len()), (6, 4));
    for (root, (text, count)) in roots.iter().zip(planted) {
        assert!(root.multiplicity() == count && root.enclosure().meets(&number(text).enclosure(50, cx).unwrap()));
    }
    assert_eq!(half_plane_counts(&f, cx).unwrap(), [2, 1, 7]);
}

#[test]
fn real_and_complex_factors_multiply_back() {
    let cx = &Context::new();
    for text in ["x^5 - 1", "3(x^3 - 2)(x^2 + 1)^2", "sqrt(2)*x^4 + x^2 - 1", "x^6 + 3"] {
        let f = polynomial(text);
        for product in [f.real_factors(10, cx).unwrap(), f.complex_factors(10, cx).unwrap()] {
            assert!(product.is_exact() && polynomial(&format!("{product} - ({text})")).is_zero(), "{product}");
        }
    }
    let rounded = polynomial("x^5 - x - 1").real_factors(4, cx).unwrap().to_string();
    assert_eq!(rounded, "(x - 1.167)*(x^2 + 1.530*x + 0.7093)*(x^2 - 0.362*x + 1.208)");
    assert!(polynomial("x - I").real_factors(4, cx).is_err());
}
