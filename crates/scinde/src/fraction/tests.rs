//! Tests of rational functions, partial fractions and integrals.

use rand::RngExt;

use super::*;
use crate::context::Rng;
use crate::testing::rng;
use crate::{Algebraic, CoefficientField, Endpoint, ErrorKind, FiniteField};

fn read(text: &str) -> Fraction<Rationals> {
    text.parse().unwrap()
}

/// A quotient whose denominator has repeated factors of small degree.
fn random_text(rng: &mut Rng, most_factors: usize) -> String {
    let mut polynomial = |degree: usize, stride: usize| {
        let terms = (0..degree).map(|k| format!(" + ({})*x^{}", rng.random_range(-4..5), k * stride));
        format!("(x^{}{})", degree * stride, terms.collect::<String>())
    };
    let above = polynomial(5, 1);
    let shapes = [(1, 1), (1, 1), (2, 1), (2, 1), (3, 1), (2, 2), (4, 1)];
    let factors: Vec<_> = shapes.map(|(degree, stride)| polynomial(degree, stride)).into();
    let count = rng.random_range(1..=most_factors);
    let below = (0..count).map(|_| format!("*{}^{}", factors[rng.random_range(0..7)], rng.random_range(1..4)));
    format!("{above}/(11{})", below.collect::<String>())
}

#[test]
fn arithmetic_keeps_lowest_terms() {
    let cx = &Context::new();
    let cases = [
        ("1/(x - 1) - 1/(x + 1)", "2/(x^2 - 1)"),
        ("1/(x^2 + x) + 1/(x + 1)", "1/x"),
        ("(x/2 + 1/3)/(-3x)", "-(3*x + 2)/(18*x)"),
        ("(x^2 - y^2)/(x + y)^2*(1/y)^-2", "(x*y^2 - y^3)/(x + y)"),
        ("1/x - x^-1", "0"),
        ("x/(x + 1)*(x + 1)/2", "1/2*x"),
    ];
    for (text, expected) in cases {
        assert_eq!(read(text).to_string(), expected);
        assert_eq!(read(&read(text).display().latex().to_string()).to_string(), expected);
    }
    assert_eq!(read("(x*y + 1)/y").derivative("x", cx).unwrap().to_string(), "1");
    assert_eq!(read("x/(x + 1)^2").derivative("x", cx).unwrap().to_string(), "-(x - 1)/(x^3 + 3*x^2 + 3*x + 1)");
    assert_eq!(read("x^3/(x^2 + 1)").substitute("x", &read("1/t"), cx).unwrap().to_string(), "1/(t^3 + t)");
    assert!(read("1/(x - 1)").substitute("x", &read("1"), cx).is_err());
    for text in ["1/(1/x - 1/x)", "2^(1/x)", "(1/x)^(1/2)", "[1/x]"] {
        assert_eq!(text.parse::<Fraction<_>>().unwrap_err().kind(), ErrorKind::Domain, "{text}");
    }
}

#[test]
fn partial_fractions_recombine() {
    fn check<R: CoefficientField>(ring: &R, extra: &str) {
        let (cx, rng) = (&Context::new(), &mut rng(1));
        for text in (0..25).map(|_| random_text(rng, 3) + extra).chain(["x^9/(x - 1)^11/(x^2 + 1)^6".to_owned()]) {
            let f = Fraction::parse_with(ring.clone(), &text, cx).unwrap();
            let parts = f.apart(cx).unwrap();
            assert!(parts.terms().iter().all(|term| degree(&term.numerator) < degree(&term.factor)));
            assert!(
                Fraction::parse_with(ring.clone(), &parts.to_string(), cx).unwrap().sub(&f, cx).unwrap().is_zero(),
                "{text}"
            );
        }
    }
    check(&Rationals, "/(3x - 2)");
    check(&FiniteField::prime(2).unwrap(), "");
    check(&FiniteField::prime_power(3, 2).unwrap(), "/(x + a + 1)^2");
}

/// The exact derivative of a term at a point.
fn slope(term: &Transcendental, stride: usize, x: &Rational) -> Algebraic {
    let at = |f: &[Algebraic]| {
        let horner = |[value, slope]: [Algebraic; 2], c| [value.scaled(x).plus(c), slope.scaled(x).plus(&value)];
        f.iter().rev().fold([Algebraic::ZERO, Algebraic::ZERO], horner)
    };
    let over = |a: &Algebraic, b: &Algebraic| a.times(&b.reciprocal().unwrap());
    match term {
        Transcendental::Logarithm { coefficient, above, below, may_be_negative } => {
            let ([a, da], [b, db]) = (at(above), at(below));
            assert!(*may_be_negative || a.times(&b).sign(&Context::new()).unwrap().is_gt());
            coefficient.times(&over(&da, &a).minus(&over(&db, &b)))
        }
        Transcendental::Arctangent { coefficient, above, below } => {
            let [a, da] = at(above);
            over(&coefficient.times(&da).times(below), &a.times(&a).plus(&below.times(below)))
        }
        Transcendental::RootSum { numerator, factor } => {
            let cx = &Context::new();
            let divisor = factor.derivative() * Poly::new(Rationals, [x.raised(stride), -Rational::ONE]);
            let summand = numerator * partial::inverse_modulo(&divisor, factor, cx).unwrap();
            let series = (&summand * factor.derivative()).div_rem(factor, cx).unwrap().1;
            let trace = ratio(&coefficient(&series, degree(factor) - 1), &leading(factor));
            (trace * x.raised(stride - 1) * Rational::from(stride)).into()
        }
    }
}

#[test]
fn antiderivatives_differentiate_back_exactly() {
    let (cx, rng) = (&Context::new(), &mut rng(2));
    let special = [
        "(x^4 - 3x^2 + 6)/(x^6 - 5x^4 + 5x^2 + 4)",
        "(x^4 + 3x^2 + 6)/((x^3 + 3x)^2 - 5(x^2 + 2)^2)",
        "(3x^2*(x^2 + 1) - 2x*(x^3 + 2))/((x^3 + 2)^2 + 7(x^2 + 1)^2)",
        "x/(x^8 + 1)^2",
        "x/(x^8 - 2)",
        "1/(x^8 + 1)",
        "1/(x^5 - 1)",
        "1/(x^3*(x^2 + 2)^2)",
        "1/(x*(x^10 + x^5 + 1))",
        "x/(x^6 + x^2 + 1)",
        "(x^3 + 1)/(x^4 + 2x^2 + 4x + 2)",
        "1/(x^3 - 2)",
        "x/((x - 1)^6 + 3)",
        "x^3",
        "0",
    ];
    for text in (0..60).map(|_| random_text(rng, 2)).chain(special.map(String::from)) {
        let f = read(&text);
        let integral = f.antiderivative(cx).unwrap();
        let rest = f.sub(&integral.rational_part(cx).unwrap().derivative("x", cx).unwrap(), cx).unwrap();
        for x in [-1013, -40, 3, 977].map(|n| Rational::new(n, 101).unwrap()) {
            let slopes = integral.terms.iter().map(|term| slope(term, integral.stride, &x));
            let sum = slopes.fold(Algebraic::ZERO, |sum, slope| sum.add(&slope, cx).unwrap());
            let expected = rest.substitute("x", &constant(&Rationals, x).into(), cx).unwrap();
            assert_eq!(sum.to_rational(), expected.numerator.to_constant(), "{text}: {integral}");
        }
    }
}

#[test]
fn antiderivatives_read_as_in_a_textbook() {
    let cases = [
        ("1/(x^2 + x + 1)", "2*sqrt(3)/3*atan((2*x + 1)/sqrt(3))"),
        ("1/(x^2 + 1)^2", "x/(2*(x^2 + 1)) + 1/2*atan(x)"),
        ("1/(x^2 - 2)", "sqrt(2)/4*log(abs((x - sqrt(2))/(x + sqrt(2))))"),
        ("x^2/(x^6 + 1)", "1/3*atan(x^3)"),
        ("1/(x*(x^2 - 1))", "-log(abs(x)) + 1/2*log(abs(x^2 - 1))"),
        ("(x^4 - 3x^2 + 6)/(x^6 - 5x^4 + 5x^2 + 4)", "atan((x^5 - 3*x^3 + x)/2) + atan(x^3) + atan(x)"),
        ("1/(t^5 + t + 3)", "RootSum(u^5 + u + 3, Lambda(u, log(t - u)/(5*u^4 + 1)))"),
    ];
    for (text, expected) in cases {
        assert_eq!(read(text).antiderivative(&Context::new()).unwrap().to_string(), expected);
    }
}

fn integral(text: &str, ends: [&str; 2]) -> Result<Integral> {
    let [from, to] = ends.map(|end| match end {
        "-inf" => Endpoint::NegativeInfinity,
        "inf" => Endpoint::Infinity,
        _ => Endpoint::At(read(end).numerator.to_constant().unwrap()),
    });
    read(text).integral(&from, &to, 20, &Context::new())
}

#[test]
fn definite_integrals_have_known_values() {
    let cases = [
        ("1/(x^2 + 1)", ["-inf", "inf"], "3.1415926535897932385"),
        ("1/x", ["-2", "-1"], "-0.69314718055994530942"),
        ("1/(x^2 + x)", ["inf", "1"], "-0.69314718055994530942"),
        ("1/(x^2 - x)", ["-inf", "-1"], "0.69314718055994530942"),
        ("1/(x^3 + 1)", ["0", "inf"], "1.2091995761561452337"),
        ("1/(x^3 - 1)", ["0", "-inf"], "1.2091995761561452337"),
        ("3x^2/(x^6 - x^3)", ["-inf", "-1"], "0.69314718055994530942"),
        ("5/(x^5 + 1)", ["0", "inf"], "5.3447966605779755671"),
        ("3x/(x^3 + 8)", ["0", "inf"], "1.8137993642342178506"),
        ("3/(x^3 + 2)", ["10^30", "2*10^30"], "1.1250000000000000000e-60"),
        ("1/(x - 3)^4", ["0", "1"], "19/648"),
    ];
    for (text, ends, expected) in cases {
        assert_eq!(integral(text, ends).unwrap().to_string(), expected, "{text}");
    }
}

#[test]
fn closed_forms_have_the_enclosed_value() {
    let (cx, rng) = (&Context::new(), &mut rng(4));
    let known = [
        ("1/(x^2 + 1)", ["0", "1"], "pi/4"),
        ("1/(x^3 + 1)", ["0", "1"], "log(2)/3 + sqrt(3)*pi/9"),
        ("1/(x^4 + 1)", ["inf", "-inf"], "-sqrt(2)*pi/2"),
        ("x^4*(1 - x)^4/(1 + x^2)", ["0", "1"], "22/7 - pi"),
        ("1/(x^2 + 4)", ["0", "1"], "atan(1/2)/2"),
        ("2/(x^2 + 4) + 1/(x^2 + 9)*3", ["0", "1"], "pi/4"),
        ("1/x", ["-8", "-1"], "-3*log(2)"),
    ];
    for (text, ends, expected) in known {
        let form = integral(text, ends).unwrap().closed_form(cx).unwrap().unwrap().to_string();
        assert_eq!(form, expected, "{text}");
    }
    let special = ["1/(x^7 + 1)", "x/(x^5 + 2)", "1/(x^6 + 1)^2", "x/(x^8 + 3)"].map(String::from);
    let mut count = 0;
    for text in (0..30).map(|_| random_text(rng, 2) + "/(x^2 + 3)^4").chain(special) {
        for ends in [["7", "25/3"], ["inf", "6"], ["-inf", "-6"]] {
            let Ok(integral) = integral(&text, ends) else { continue };
            let Some(form) = integral.closed_form(cx).unwrap() else { continue };
            let value = crate::algebraic::enclosure_of_tree(form.tree(), 400, cx).unwrap().unwrap().re;
            let [low, high] = integral.bounds();
            assert!(low <= value.high.to_rational() && value.low.to_rational() <= high, "{text} {ends:?}: {form}");
            count += 1;
        }
    }
    assert!(count > 40, "{count}");
}

#[test]
fn logarithms_that_cancel_are_recognised() {
    let cases = [
        ("1/(x + 1) - 1/(x + 2) - 1/(x + 3)", ["0", "1"], "0"),
        ("x + 1/(x^2 + 1) - 2/(x^2 + 4) - 3/(x^2 + 9)", ["0", "1"], "1/2"),
        ("(x - 1)/((x - 1)^6 + (x - 1)^2 + 1)", ["-1", "3"], "0"),
        ("(x - 1)/((x - 1)^6 + (x - 1)^2 + 1)", ["-inf", "inf"], "0"),
        ("(x^2 - 1)/(x^4 + 1)", ["0", "inf"], "0"),
        ("1/(x - 1) - 2/(x - 2) + 1/(x - 4)", ["-inf", "0"], "0"),
        ("(x^4 - 1)/(x^6 + x^5 + 5x^3 + x + 1)", ["1/3", "3"], "0"),
        ("x/(x^6 + x^2 + 1)", ["-inf", "inf"], "0"),
    ];
    for (text, ends, expected) in cases {
        assert_eq!(integral(text, ends).unwrap().exact().map(Rational::to_string).as_deref(), Some(expected), "{text}");
    }
    // A relation among the logarithms that leaves a multiple of pi is not a zero.
    assert_eq!(integral("1/(x^2 + 1) - 1/(x^2 + 4)", ["-inf", "inf"]).unwrap().to_string(), "1.5707963267948966192");
    // The terms cancel in pairs by a change of scale, which no proof looks for.
    let unproven = integral("1/(x^3 + 1) - 4/(x^3 + 8) + 1/(x^3 + 2) - 4/(x^3 + 16)", ["0", "inf"]).unwrap();
    let [low, high] = unproven.bounds();
    assert!(low <= Rational::ZERO && Rational::ZERO <= high && high - low < Rational::new(1, 10u128.pow(38)).unwrap());
}

#[test]
fn divergence_is_named() {
    let cases = [
        ("1/x^2", ["1", "-1"], "pole at x = 0, inside"),
        ("1/(t^2 - 2)", ["0", "inf"], "pole near t = 1.414213562, inside"),
        ("1/(3x - 1)", ["1/3", "1"], "pole at x = 1/3, an end"),
        ("x/(x^2 + 1)", ["-inf", "inf"], "diverges at -inf"),
        ("1/(x^2 + 1)", ["inf", "inf"], "same infinity"),
    ];
    for (text, ends, words) in cases {
        let error = integral(text, ends).unwrap_err().to_string();
        assert!(error.contains(words), "{text}: {error}");
    }
}

#[test]
fn real_and_complex_fractions_recombine() {
    use laurent::{Arithmetic, Enclosed};
    let (cx, rng, numbers, x) = (&Context::new(), &mut rng(3), Enclosed(200), Rational::new(31, 17).unwrap());
    let number = |c: &Real| match c {
        Real::Exact(value) => value.enclosure(200, cx).unwrap().re,
        Real::Enclosed(value) => value.clone(),
    };
    let at = |f: &[[Real; 2]]| {
        let horner =
            |sum, c: &[Real; 2]| numbers.plus(&numbers.times(&sum, &numbers.complex(&x)), &c.each_ref().map(number));
        f.iter().rev().fold(Default::default(), horner)
    };
    let radical = ["1/(x^8 + 1)^2", "1/(x^15 - 1)", "x/((x + 1)^4 - 2)^3", "1/(x^4 + 2x^2 + 4x + 2)"];
    let cubic = ["x/(x^3 - 2)^2", "1/(x^7 - 1)", "1/(x^3 + x + 1)"];
    let texts = (0..20).map(|_| random_text(rng, 2)).chain(["1/(x^6 + 3x^2 + 1)^2".to_owned()]);
    for text in texts.chain(radical.into_iter().chain(cubic).map(String::from)) {
        let f = read(&text);
        let value =
            f.substitute("x", &constant(&Rationals, x.clone()).into(), cx).unwrap().numerator.to_constant().unwrap();
        let closed = [true, false]
            .into_iter()
            .filter(|_| cubic.contains(&&*text))
            .map(|is_real| f.closed_apart(is_real, 30, cx));
        let closed = closed.map(Result::unwrap).inspect(|split| assert!(split.is_exact(), "{text}"));
        for split in [f.real_apart(30, cx).unwrap(), f.complex_apart(30, cx).unwrap()].into_iter().chain(closed) {
            assert!(split.is_exact() || !radical.contains(&&*text), "{text}");
            let mut sum = numbers.complex(&(split.polynomial().evaluate(&x, cx).unwrap() - &value));
            for term in &split.terms {
                let mut quotient = [at(&term.numerator)];
                (0..term.power).for_each(|_| numbers.divide(&mut quotient, &[at(&term.factor)]).unwrap());
                sum = numbers.plus(&sum, &quotient[0]);
            }
            assert!(sum.iter().all(|part| part.contains_zero() && part.width().top() < -60), "{text}: {split}");
        }
    }
}
