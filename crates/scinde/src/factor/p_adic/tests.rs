//! Planted factors, whose irreducibility is known apart from this code, come back with every digit.

use rand::RngExt;

use crate::context::Rng;
use crate::testing::rng;
use crate::{Context, FiniteField, Integer, Integers, Poly, Rational, Rationals};

type Z = Poly<Integers>;

fn poly(text: &str) -> Z {
    Poly::parse_with(Integers, text, &Context::new()).unwrap()
}

fn constant(c: Integer) -> Z {
    Poly::new(Integers, [c])
}

/// Each factor with its lower coefficients cut, in the order of a factorisation.
fn cut(factors: &[Z], modulus: &Integer) -> Vec<(Z, usize)> {
    let cut = |g: &Z| {
        let (lead, lower) = g.coefficients().split_last().unwrap();
        (lower.iter().map(|c| c.modulo(modulus)).chain([lead.clone()]).collect(), 1)
    };
    super::Factorization::new(&Integers, Integer::ONE, factors.iter().map(cut).collect()).into_factors()
}

fn check(factors: &[Z], p: &Integer, digits: usize) {
    let f = factors.iter().fold(constant((-6).into()), |f, g| f * g);
    let found = f.p_adic_factors(p, digits, &Context::new()).unwrap();
    assert_eq!(found.factors(), cut(factors, &p.raised(digits)), "{f} at {p} to {digits}");
    assert_eq!(*found.unit(), Integer::from(-6));
}

/// An Eisenstein or an unramified polynomial, with its roots scaled by a power of `p` and moved.
fn irreducible(p: &Integer, rng: &mut Rng) -> Z {
    let (cx, degree) = (&Context::new(), rng.random_range(1..=4));
    let noise = Poly::from_integers(Integers, (0..degree).map(|_| rng.random_range(0..50))) * constant(p.clone());
    let g = if rng.random() {
        let field = FiniteField::prime(p.clone()).unwrap();
        let g = field.random_irreducible(degree, &cx.clone().with_seed(rng.random())).unwrap();
        Poly::new(Integers, g.into_coefficients().into_iter().map(|c| c.0)) + noise
    } else {
        poly(&format!("x^{degree} + {p}")) + noise * poly(if degree > 1 { "1" } else { "0" }) * constant(p.clone())
    };
    let mut coefficients = g.into_coefficients();
    crate::poly::dense::dilate(&Integers, coefficients.iter_mut().rev(), &p.raised(rng.random_range(0..3)));
    Poly::new(Integers, coefficients).shift(&rng.random_range(0..5).into(), cx).unwrap()
}

#[test]
fn planted_factors_come_back() {
    let rng = &mut rng(1);
    for p in [2, 3, 5, (1 << 89) - 1].map(|p: u128| Integer::from(p)) {
        for round in 0..if p.bits() < 64 { 20 } else { 2 } {
            let mut factors: Vec<Z> = (0..4).map(|_| irreducible(&p, rng)).collect();
            factors.sort_by(|f, g| f.coefficients().cmp(g.coefficients()));
            factors.dedup();
            check(&factors, &p, [1, 7, 45][round % 3]);
        }
    }
}

/// By Krasner's lemma a small change keeps a polynomial irreducible. Each of these has roots whose ramification index
/// and residue degree, read from the nesting, multiply to its degree.
#[test]
fn close_factors_of_high_order_are_told_apart() {
    for (p, text) in [
        (2, "(x^2 + 2)^2 + 2^5*x"),
        (2, "((x^2 + 2)^2 + 2^3*x)^3 + 2^11"),
        (2, "(x^2 + x + 1)^2 + 2*(x^2 + x + 1) + 4*x"),
        (2, "((x^2 + x + 1)^2 + 2*(x^2 + x + 1) + 4*x)^2 + 2^5"),
        (3, "(x^2 + 1)^2 - 9*(x + 1)"),
        (3, "((x^2 + 1)^2 - 9*(x + 1))^3 + 3^7"),
    ] {
        let (g, p) = (poly(text), Integer::from(p));
        let moved = |exponent, by| &g + constant(p.raised(exponent)) * poly(by);
        for digits in [2, 90] {
            check(&[g.clone(), moved(40, "x"), moved(75, "1")], &p, digits);
        }
    }
}

#[test]
fn factors_that_share_thousands_of_digits_are_told_apart() {
    for (p, text) in [(2, "x - 1"), (2, "x^2 - 6"), (3, "x^2 + x - 1")] {
        let (g, p) = (poly(text), Integer::from(p));
        let moved = |by: i32| &g + constant(p.raised(2000) * Integer::from(by));
        check(&[g.clone(), moved(1)], &p, 2010);
        check(&[moved(-1), moved(4), moved(7), poly("x")], &p, 5);
    }
}

#[test]
fn roots_that_are_not_integers_keep_their_digits() {
    let cx = &Context::new();
    for digits in [1, 3, 40] {
        check(&["x", "x + 4", "4x + 1", "4x + 65", "2x^2 + 1", "8x^3 + 2x + 1"].map(poly), &2.into(), digits);
        check(&["25x + 7", "5x^2 + 1"].map(poly), &5.into(), digits);
    }
    let f: Poly<Rationals> = "(x - 7/25)^2*(x - 3)*(x - 3 - 5^9)*(x^2 - 2)*(5x + 1)/7".parse().unwrap();
    let roots =
        [(7, 25, 2), (3, 1, 1), (3, 1, 1), (624, 5, 1)].map(|(a, b, count)| (Rational::new(a, b).unwrap(), count));
    assert_eq!(f.p_adic_roots(&5.into(), 3, cx).unwrap(), roots);
    assert_eq!(*f.p_adic_factors(&5.into(), 3, cx).unwrap().unit(), Rational::new(1, 7 * 625).unwrap());
    assert_eq!(f.newton_polygon(&5.into(), cx).unwrap(), [(0, -4), (4, -4), (5, -3), (7, 1)]);
}

#[test]
fn a_multiple_root_lifts_to_the_nearest_true_one() {
    let lift = |f, root: i32, p: i32| poly(f).lift_root(&root.into(), &p.into(), 10, &Context::new());
    assert_eq!(lift("x^2 - 17", 1, 2), Ok(745.into()));
    assert_eq!(lift("(x^2 - 17)^2*(x^2 + 3)", 3, 2), Ok(279.into()));
    assert_eq!(lift("x^3", 0, 7), Ok(0.into()));
    for (f, root, p, cause) in
        [("x^2 - 3", 1, 2, "no 2-adic root"), ("x^2 - 9", 0, 3, "equally near"), ("x^2 - 36", 0, 6, "not prime")]
    {
        assert!(lift(f, root, p).unwrap_err().to_string().contains(cause), "{f}");
    }
}
