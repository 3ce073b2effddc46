//! Tests of roots, their counts and their bounds.

use rand::RngExt;

use super::*;
use crate::context::Rng;
use crate::testing::{integer, rng};
use crate::{Endpoint, ErrorKind, Integers};

fn poly(text: &str) -> Poly<Rationals> {
    text.parse().unwrap()
}

fn fraction(rng: &mut Rng, bits: usize) -> Rational {
    Rational::reduced(integer(rng, bits), &(integer(rng, bits).abs() + Integer::ONE))
}

fn power_of_two(exponent: i64) -> Rational {
    crate::interval::Dyadic::power(exponent).to_rational()
}

/// The ends of the printed box.
fn printed(root: &Root) -> [[Rational; 2]; 2] {
    root.decimal_box().map(|side| side.map(|end| poly(&end).coefficients().first().cloned().unwrap_or_default()))
}

/// The printed boxes hold the enclosures, are narrow enough, and are disjoint.
fn check_boxes(roots: &[Root], digits: usize) {
    let boxes: Vec<_> = roots.iter().map(printed).collect();
    for (i, (root, sides)) in roots.iter().zip(&boxes).enumerate() {
        let size = sides.iter().flatten().map(|end| end.clone().max(-end)).max().unwrap();
        for ([low, high], inner) in sides.iter().zip([root.re(), root.im()]) {
            assert!(*low <= inner[0] && inner[0] <= inner[1] && inner[1] <= *high);
            assert!((high - low) * Rational::from(Integer::from(10).raised(digits)) <= size);
        }
        assert_eq!(root.is_real(), sides[1][0] <= Rational::ZERO && Rational::ZERO <= sides[1][1]);
        for other in &boxes[..i] {
            assert!((0..2).any(|side| sides[side][1] < other[side][0] || other[side][1] < sides[side][0]));
        }
    }
}

/// Gaussian rationals with multiplicities: spread out, clustered, conjugate, real, huge and tiny.
fn planted_points(rng: &mut Rng) -> Vec<([Rational; 2], usize)> {
    let mut points: Vec<([Rational; 2], usize)> = Vec::new();
    for _ in 0..rng.random_range(1..9) {
        let scale = power_of_two([0, 0, 0, 30, -70, -300, 1200][rng.random_range(0..7)]);
        let [re, im] = [(); 2].map(|()| fraction(rng, 5) * &scale);
        let point = match (rng.random_range(0..6), points.last()) {
            (0, _) => [re, Rational::ZERO],
            (1, Some(([re, im], _))) => [re.clone(), -im],
            (2 | 3, Some(([x, y], _))) => [x + re * power_of_two(-60), y + im * power_of_two(-60)],
            _ => [re, im],
        };
        if points.iter().all(|(other, _)| *other != point) {
            points.push((point, [1, 1, 1, 1, 1, 2, 3][rng.random_range(0..7)]));
        }
    }
    points
}

#[test]
fn planted_complex_roots_are_enclosed_with_their_multiplicities() {
    let (rng, cx) = (&mut rng(1), Context::new());
    for round in 0..40 {
        let (points, digits) = (planted_points(rng), [1, 15, 60][round % 3]);
        let [mut g, mut h] = [poly("1"), poly("0")];
        for [re, im] in points.iter().flat_map(|(point, multiplicity)| vec![point; *multiplicity]) {
            let [a, b] = [vec![-re, Rational::ONE], vec![-im]].map(|part| Poly::new(Rationals, part));
            [g, h] = [&g * &a - &h * &b, &g * &b + &h * &a];
        }
        let roots = g.gaussian_roots(&h, digits, &cx).unwrap();
        check_boxes(&roots, digits);
        assert_eq!(roots.len(), points.len());
        for ([re, im], multiplicity) in &points {
            let holds = |[low, high]: [Rational; 2], x: &Rational| low <= *x && *x <= high;
            let root = roots.iter().find(|root| holds(root.re(), re) && holds(root.im(), im)).unwrap();
            assert_eq!((root.multiplicity(), root.exact()), (*multiplicity, im.is_zero().then_some(re)));
        }
    }
}

/// A product of `(x - c)^2 - 2 s^2` and `(x - c)^2 + s^2`, with the number of its distinct real roots.
fn planted_pairs(rng: &mut Rng) -> (Poly<Rationals>, usize) {
    let (mut f, mut real, mut centre) = (poly("1"), 0, fraction(rng, 6));
    for index in 0..rng.random_range(1..6) {
        if rng.random() {
            centre = fraction(rng, 6) * power_of_two([0, 0, 40, -40][rng.random_range(0..4)]);
        }
        let spread = Rational::from(2 * index + 1) * power_of_two([0, -3, -30, -150][rng.random_range(0..4)]);
        let (weight, line) = ([-2, -2, 1][rng.random_range(0..3)], Poly::new(Rationals, [-&centre, Rational::ONE]));
        f = f * (&line * &line + Poly::new(Rationals, [&spread * &spread * Rational::from(weight)]));
        real += if weight < 0 { 2 } else { 0 };
    }
    (f, real)
}

#[test]
fn every_method_finds_the_planted_real_roots() {
    let (rng, cx) = (&mut rng(2), Context::new());
    for round in 0..25 {
        let ((f, count), digits) = (planted_pairs(rng), [2, 15, 70][round % 3]);
        let all = f.complex_roots(digits, &cx).unwrap();
        check_boxes(&all, digits);
        assert_eq!((Some(all.len()), all.iter().filter(|root| root.is_real()).count()), (f.degree(), count));
        let named = IsolationMethod::ALL.iter().map(|&method| f.real_roots_by(method, digits, &cx));
        for roots in named.chain([f.real_roots(digits, &cx)]).map(Result::unwrap) {
            check_boxes(&roots, digits);
            assert_eq!(roots.len(), count);
            for (root, twin) in roots.iter().zip(&all) {
                let [low, high] = root.re().map(|end| f.evaluate(&end, &cx).unwrap());
                assert!(low * high < Rational::ZERO && root.compare(twin, &cx).unwrap().is_eq());
            }
        }
    }
}

#[test]
fn hard_families_agree_with_sturm_and_do_not_depend_on_threads() {
    let mandelbrot = (0..6).fold(poly("1"), |f, _| poly("x") * &f * &f + poly("1"));
    let wilkinson = (1..=30).fold(poly("1"), |f, k| f * Poly::from_integers(Rationals, [-k, 1])) + poly("x");
    let random = Poly::from_integers(Rationals, (0..=60).map(|seed| integer(&mut rng(seed), 8)));
    let others = [
        "x^40 - 2*(1000000*x - 1)^2",
        "x^30 + (10000*x - 7)^5",
        "x^21 + 10^300*x^14 + x^5 + 1",
        "x^64 - 3",
        "10^300*(x - 1)^6 - 2",
    ];
    for f in [mandelbrot, wilkinson, random].into_iter().chain(others.map(poly)) {
        let cx = Context::new();
        let count = count::SturmChain::new(&f.integer_multiple(&cx).unwrap(), &cx).unwrap().index() as usize;
        let (all, real) = (f.complex_roots(15, &cx).unwrap(), f.real_roots(15, &cx).unwrap());
        check_boxes(&all, 15);
        assert_eq!(
            (Some(all.len()), all.iter().filter(|root| root.is_real()).count(), real.len()),
            (f.degree(), count, count)
        );
        assert!(real.iter().zip(&all).all(|(a, b)| a.enclosure().re.meets(&b.enclosure().re)));
    }
    let f = Poly::from_integers(Integers, (0..=400).map(|seed| integer(&mut rng(seed), 30)));
    let [one, three] = [1, 3].map(|threads| {
        let cx = Context::new().with_threads(threads).with_seed(threads as u64);
        [f.complex_roots(15, &cx), f.real_roots(15, &cx)]
            .map(|roots| roots.unwrap().iter().map(Root::decimal_box).collect::<Vec<_>>())
    });
    assert_eq!(one, three);
    assert_eq!(one[0].iter().filter(|[_, im]| im[0] == "0").count(), one[1].len());
}

#[test]
fn the_polynomials_that_wait_in_a_deep_bisection_count_against_the_limit() {
    let (f, mut limits) = (poly("(x - 10^400)^2 - 2"), crate::Limits::default());
    limits.expansion_bytes = 50_000;
    let found = |method| f.real_roots_by(method, 5, &Context::new().with_limits(limits)).map(|roots| roots.len());
    assert_eq!(found(IsolationMethod::Uspensky).map_err(|error| error.kind()), Err(ErrorKind::Limit));
    assert_eq!(found(IsolationMethod::Sturm), Ok(2));
}

#[test]
fn a_tight_limit_shortens_the_table_of_powers_and_changes_no_digit() {
    let limits = crate::Limits { expansion_bytes: 4000, ..Default::default() };
    let [tight, free] = [Context::new().with_limits(limits), Context::new()]
        .map(|cx| poly("x^36 - x - 1").real_roots(2000, &cx).unwrap().iter().map(Root::to_string).collect::<Vec<_>>());
    assert_eq!((tight.len(), tight), (2, free));
}

#[test]
fn roots_print_exactly_or_correctly_rounded() {
    let text = |f: &str, digits| {
        let roots = poly(f).complex_roots(digits, &Context::new()).unwrap();
        roots.iter().map(|root| format!("{root} ({})", root.multiplicity())).collect::<Vec<_>>().join(", ")
    };
    assert_eq!(text("x^3*(3*x + 2)^2*(x^2 - 3)", 6), "-1.73205 (1), -2/3 (2), 0 (3), 1.73205 (1)");
    assert_eq!(text("x^2 + 4*x + 7", 4), "-2.000 - 1.732*I (1), -2.000 + 1.732*I (1)");
    assert_eq!(text("10^400*x^2 + 2", 3), "-1.41e-200*I (1), 1.41e-200*I (1)");
    assert_eq!(text("(7^50*x - 3^90)*(x^2 + 2)", 2).split(' ').next(), Some(&*poly("3^90/7^50").to_string()));
    assert_eq!(text("x^3 - 2*x", 1), "-1e0 (1), 0 (1), 1e0 (1)");
    assert_eq!(text("5", 15), "");
}

#[test]
fn counts_and_bounds_hold_for_the_true_roots() {
    let (rng, cx) = (&mut rng(3), Context::new());
    for round in 0..60 {
        let mut f = Poly::new(
            Rationals,
            (0..rng.random_range(1..8)).map(|_| fraction(rng, 1 + round % 7)).chain([Rational::from(-3)]),
        );
        let factor = ["1", "x^2 - 2*x + 1", "x", "x^4 + 5*x^2 + 4"][round % 4];
        f = f * poly(factor);
        let roots = f.complex_roots(40, &cx).unwrap();
        let count = |holds: &dyn Fn(&Root) -> bool| {
            roots.iter().filter(|root| holds(root)).map(Root::multiplicity).sum::<usize>()
        };
        let (low, high) = (Rational::from(rng.random_range(-2..2)), Rational::from(rng.random_range(1..4)));
        let inside = |root: &Root| root.is_real() && root.re()[0] >= low && root.re()[1] <= high;
        assert_eq!(
            f.count_real_roots(&Endpoint::At(low.clone()), &Endpoint::At(high.clone()), &cx),
            Ok(roots.iter().filter(|root| inside(root)).count())
        );
        let excess = f.budan_fourier(&Endpoint::At(low.clone()), &Endpoint::At(high.clone()), &cx).unwrap()
            - count(&|root| inside(root) && root.re()[0] != low);
        assert_eq!(excess % 2, 0);
        let sides = [count(&|root| root.re()[1] < Rational::ZERO), count(&|root| root.re()[0] > Rational::ZERO)];
        assert_eq!(f.half_plane_counts(&cx), Ok([sides[0], f.degree().unwrap() - sides[0] - sides[1], sides[1]]));

        let points: Vec<_> = roots.iter().map(Root::to_f64).collect();
        let moduli = points.iter().map(|z| z.0.hypot(z.1));
        let double = |value: &Rational| value.numerator().to_f64() / value.denominator().to_f64();
        let sizes: Vec<f64> = f.coefficients().iter().map(|c| double(c).abs()).collect();
        let outside = |(modulus, root): (f64, &Root)| modulus.max(1.0).powi(root.multiplicity() as i32);
        let factors = f.factor().unwrap().into_factors();
        let proper = factors.iter().filter(|(g, _)| g.degree() < f.degree());
        for bound in f.bounds(20, &cx).unwrap() {
            let values: Vec<f64> = match bound.quantity() {
                "root moduli" => moduli.clone().filter(|&modulus| modulus > 0.0).collect(),
                "positive roots" => points.iter().filter(|z| z.1 == 0.0).map(|z| z.0).collect(),
                "root separation" => (0..points.len())
                    .flat_map(|i| (0..i).map(move |j| (i, j)))
                    .map(|(i, j)| (points[i].0 - points[j].0).hypot(points[i].1 - points[j].1))
                    .collect(),
                "height" => vec![sizes.iter().copied().fold(0.0, f64::max)],
                "length" => vec![sizes.iter().sum()],
                "2-norm" => vec![sizes.iter().map(|c| c * c).sum::<f64>().sqrt()],
                "Mahler measure" => vec![3.0 * moduli.clone().zip(&roots).map(outside).product::<f64>()],
                _ => proper.clone().flat_map(|(g, _)| g.coefficients()).map(|c| double(c).abs()).collect(),
            };
            for value in values {
                assert!(bound.lower().is_none_or(|lower| double(lower) <= value * (1.0 + 1e-13)), "{bound:?} of {f}");
                assert!(bound.upper().is_none_or(|upper| double(upper) >= value * (1.0 - 1e-13)), "{bound:?} of {f}");
            }
        }
    }
    let lehmer = poly("x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1").mahler_measure(25, &cx).unwrap();
    assert!(bound_texts(&lehmer).iter().all(|end| end.unwrap().starts_with("1.17628081825991750654407")));
}

#[test]
fn hurwitz_determinants_are_the_minors_even_where_some_vanish() {
    let (rng, cx) = (&mut rng(4), Context::new());
    for _ in 0..150 {
        let n = rng.random_range(1..9);
        let a: Vec<i64> =
            [2].into_iter().chain((0..n).map(|_| [0, 0, 0, 1, 1, 3, 5, -2][rng.random_range(0..8)])).collect();
        let entry = |i: usize, j: usize| (2 * j + 1).checked_sub(i).and_then(|k| a.get(k)).copied().unwrap_or(0);
        let corner = |k| crate::Matrix::from_integers(Rationals, (0..k).map(|i| (0..k).map(move |j| entry(i, j))));
        let minor = |k| corner(k).unwrap().determinant(&cx).unwrap();
        let f = Poly::from_integers(Integers, a.iter().rev().copied());
        assert_eq!(f.hurwitz_determinants(&cx), Ok((1..=n).map(minor).collect()));
        assert_eq!(f.is_stable(&cx), Ok((1..=n).all(|k| minor(k) > Rational::ZERO)));
        let mut sides = [0; 3];
        for root in f.complex_roots(15, &cx).unwrap() {
            let re = root.to_f64().0;
            sides[usize::from(re > -1e-12) + usize::from(re > 1e-12)] += root.multiplicity();
        }
        assert_eq!(f.half_plane_counts(&cx), Ok(sides));
        assert_eq!(
            f.real_roots_by(IsolationMethod::Sturm, 1, &cx).unwrap().len(),
            f.count_real_roots(&Endpoint::NegativeInfinity, &Endpoint::Infinity, &cx).unwrap()
        );
    }
}

#[test]
fn bad_input_is_refused() {
    let (cx, f) = (Context::new(), poly("x^3 - 2"));
    assert_eq!(poly("0").complex_roots(15, &cx).unwrap_err().kind(), ErrorKind::Domain);
    assert_eq!(f.real_roots(usize::MAX, &cx).unwrap_err().kind(), ErrorKind::Limit);
    let reversed = f.count_real_roots(&Endpoint::At(Rational::ONE), &Endpoint::At(Rational::ZERO), &cx);
    assert!(reversed.unwrap_err().to_string().contains("reversed"));
    let mut roots = f.complex_roots(15, &cx).unwrap();
    assert!(roots[0].compare(&roots[1], &cx).is_err());
    assert_eq!(roots[1].refine(usize::MAX, &cx).unwrap_err().kind(), ErrorKind::Limit);
}
