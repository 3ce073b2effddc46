use rand::RngExt;

use super::*;
use crate::context::Rng;
use crate::mpoly::Variables;
use crate::testing::prime;
use crate::{CoefficientRing, ErrorKind, FiniteField, Integer, Integers, Rationals, testing};

fn parse<R: CoefficientRing>(ring: &R, text: &str) -> MPoly<R> {
    MPoly::parse_with(ring.clone(), text, &Context::new()).unwrap()
}

fn fields() -> Vec<FiniteField> {
    let large = FiniteField::prime(Integer::from(2).raised(89) - Integer::ONE).unwrap();
    let [four, nine] = [2, 3].map(|p| FiniteField::prime_power(p, 2).unwrap());
    vec![prime(2), prime(3), four, nine, prime(32003), prime((1 << 61) - 1), large]
}

fn random<R: CoefficientRing>(
    ring: &R,
    [variables, terms, degree]: [usize; 3],
    bits: usize,
    rng: &mut Rng,
) -> MPoly<R> {
    let names = Variables::new(["u", "v", "w", "x", "y", "z"][6 - variables..].iter().copied());
    let mut term = |_| {
        let mut c = ring.element(testing::integer(rng, bits));
        if let Some(generator) = ring.named_element().filter(|_| rng.random()) {
            c = ring.add(&c, &generator);
        }
        let exponents: Vec<u64> = (0..variables).map(|_| rng.random_range(0..=degree as u64)).collect();
        MPoly::from_terms(ring, &names, &exponents, vec![c])
    };
    MPoly::sum(ring, &(0..terms).map(&mut term).collect::<Vec<_>>(), &Context::new()).unwrap()
}

/// `g x + h` for the one variable `x`, where `g` and `h` differ by a constant, is irreducible. So is its image when `y`
/// becomes `y + x^2`, which has no linear variable to give it away.
fn irreducible<R: CoefficientRing>(ring: &R, shape: [usize; 3], bits: usize, rng: &mut Rng) -> MPoly<R> {
    let (cx, x) = (&Context::new(), ["x", "z"][rng.random_range(0..2)]);
    loop {
        let g = random(ring, shape, bits, rng).substitute(x, &parse(ring, "y"), cx).unwrap();
        let h = g.mul(&parse(ring, "y + 1"), cx).unwrap().add(&parse(ring, "1"), cx).unwrap();
        let f = g.mul(&parse(ring, x), cx).unwrap().add(&h, cx).unwrap();
        if !g.is_zero() {
            return if rng.random() { f } else { f.substitute("y", &parse(ring, &format!("y + {x}^2")), cx).unwrap() };
        }
    }
}

fn expanded<R: CoefficientRing>(product: &MFactorization<R>) -> MPoly<R> {
    let (cx, unit) = (&Context::new(), MPoly::constant(product.ring(), &Variables::default(), product.unit().clone()));
    product.factors().iter().fold(unit, |f, (g, power)| f.mul(&g.pow(&(*power).into(), cx).unwrap(), cx).unwrap())
}

fn recovers_planted_factors<R: CoefficientRing>(ring: &R, rounds: u64, method: Option<FactorMethod>) {
    for seed in 0..rounds {
        let (rng, cx) = (&mut testing::rng(seed), &Context::new().with_seed(seed).with_threads(1 + seed as usize % 2));
        let (shape, bits) = ([[2, 3, 2], [3, 3, 1], [4, 3, 1]][seed as usize % 3], [2, 8, 70][rng.random_range(0..3)]);
        let planted: Vec<_> = (0..rng.random_range(1..4)).map(|_| irreducible(ring, shape, bits, rng)).collect();
        let powers = [[1, 1, 1], [3, 1, 0], [2, 1, 0]][rng.random_range(0..3)];
        let power = |(g, power): (&MPoly<R>, usize)| g.pow(&power.into(), cx).unwrap();
        let f = planted.iter().zip(powers).map(power).reduce(|f, g| f.mul(&g, cx).unwrap()).unwrap();
        let found = method.map_or_else(|| f.factor_with(cx), |method| f.factor_by(method, cx)).unwrap();
        assert_eq!(expanded(&found), f, "{ring:?} {seed}");
        let count: usize = found.factors().iter().map(|(_, power)| power).sum();
        assert_eq!(count, powers[..planted.len()].iter().sum::<usize>(), "{ring:?} {seed}: {found}");

        let parts = f.squarefree_with(cx).unwrap();
        assert_eq!(expanded(&parts), f);
        for (g, power) in found.factors() {
            let part = parts.factors().iter().find(|(_, other)| other == power).unwrap();
            assert!(part.0.exact_quotient(g, cx).unwrap().is_some());
        }
    }
}

#[test]
fn planted_factors_come_back() {
    recovers_planted_factors(&Integers, 12, None);
    recovers_planted_factors(&Rationals, 4, None);
    fields().iter().for_each(|field| recovers_planted_factors(field, 6, None));
}

#[test]
fn wang_finds_planted_factors() {
    recovers_planted_factors(&Integers, 6, Some(FactorMethod::Wang));
    let (f, cx) = (parse(&Rationals, "x*(y^2 - 1)*(6*y*z*x + 1)*(4*(y + z)^2*x^2 + z)*(y*x - z)/5"), &Context::new());
    assert_eq!(f.factor_by(FactorMethod::Wang, cx).unwrap().to_string(), f.factor().unwrap().to_string());
    // The images have a long sequence of remainders.
    let long = parse(&Integers, "((x + 2)^24 + x^7 + y)*((2*x - 1)^23 + x^3*y + 5)");
    assert_eq!(long.factor_by(FactorMethod::Wang, cx).unwrap().to_string(), long.factor().unwrap().to_string());
    assert!(f.factor_by(FactorMethod::Lll, cx).is_err());
    assert!(parse(&prime(5), "x*y + 1").factor_by(FactorMethod::Wang, cx).is_err());
}

fn assert_factors<R: CoefficientRing>(ring: &R, text: &str, expected: &str) {
    for seed in 0..3 {
        assert_eq!(parse(ring, text).factor_with(&Context::new().with_seed(seed)).unwrap().to_string(), expected);
    }
}

#[test]
fn contents_signs_and_homogeneous_inputs() {
    assert_factors(&Integers, "-6*x*y*z^2 - 6*x*z^2", "-6*x*z^2*(y + 1)");
    assert_factors(&Integers, "(x + 1)*(y - 2)^2*(y + 2)*(z^2 + 1)", "(x + 1)*(y - 2)^2*(y + 2)*(z^2 + 1)");
    assert_factors(&Rationals, "y^4/2 - x^4/2", "-1/2*(x - y)*(x + y)*(x^2 + y^2)");
    assert_factors(&Integers, "x^3 + y^3 + z^3 - 3*x*y*z", "(x + y + z)*(x^2 - x*y - x*z + y^2 - y*z + z^2)");
    assert_factors(&Integers, "7", "7");
    let differences = "(w - x)*(w - y)*(w - z)^2*(x - y)*(x - z)^3*(y - z)*(w + x + 2)";
    assert_factors(&Integers, differences, "(w - x)*(w + x + 2)*(w - y)*(w - z)^2*(x - y)*(x - z)^3*(y - z)");
    assert_eq!(parse(&Integers, "0*x*y").factor().unwrap_err().kind(), ErrorKind::Domain);
}

#[test]
fn few_terms_in_many_variables() {
    let factors =
        ["a^9*b*e^4 - 3*c^7*f^2 + 2*d^5", "a^2*d^8 + 5*b^6*f - c*e^9", "a*b^4 - 2*e^3*f^5", "a*b^4 + 2*e^3*f^5"];
    for chosen in [&[0, 1][..], &[0, 0, 1], &[1, 2, 3]] {
        let text = Vec::from_iter(chosen.iter().map(|&i| format!("({})", factors[i]))).join("*");
        let f = parse(&Integers, &text);
        let columns = (0..6).map(|variable| f.column(variable).collect()).collect();
        assert!(compression::Compression::new(columns).is_some());
        let found = f.factor().unwrap();
        assert_eq!((expanded(&found), found.factors().iter().map(|(_, count)| count).sum()), (f, chosen.len()));
    }
}

#[test]
fn factors_of_images_that_are_not_factors() {
    // These split modulo every prime, or at every point of a finite field.
    let norm = "(x^2 + y - z)^2 - 4*x^2*y";
    assert_factors(&Integers, "x^4 + (y + 1)^4*z^4", "x^4 + y^4*z^4 + 4*y^3*z^4 + 6*y^2*z^4 + 4*y*z^4 + z^4");
    for field in fields().iter().filter(|field| field.characteristic() != 2.into()) {
        let f = parse(field, &format!("({norm})*(x^2*y^2 - z^2 - 1)"));
        assert_eq!(f.factor().unwrap().factors().len(), 2);
    }
    // Subsets of the 40 or so factors of an image would be too many to try.
    assert_eq!(parse(&prime(8161), "(x^40 - y^41 - 1)*(x^40 + y^43*x^20 + 1)").factor().unwrap().factors().len(), 2);
    // Every small point makes two factors meet, or a term vanish.
    let zeros: String = (-40..=40).map(|k| format!("*(y - ({k}))")).collect();
    assert_eq!(parse(&Integers, &format!("(x^2 + z)*(x^2 + z + x*z{zeros})")).factor().unwrap().factors().len(), 2);
}

#[test]
fn tiny_fields_and_vanishing_derivatives() {
    assert_factors(&prime(2), "x^2 + y^2*z^4", "(x + y*z^2)^2");
    assert_factors(&prime(2), "(x^2 + y^3)*(x^3 + y^2)*(x^2 + y^3 + 1)^3", "(x^3 + y^2)*(x^2 + y^3)*(x^2 + y^3 + 1)^3");
    assert_factors(&prime(3), "(x^3 + y^2 + z^3)^4*(x^2 + y^3)^9", "(x^3 + y^2 + z^3)^4*(x^2 + y^3)^9");
    // The first splits over F_4, and the second vanishes at every point.
    assert_factors(&prime(2), "x^2 + x*y + x + y^2 + 1", "x^2 + x*y + x + y^2 + 1");
    assert_factors(&prime(2), "(x^2 + x)*(y^2 + y + 1) + y^4 + y", "(x + y)*(x + y + 1)*(y^2 + y + 1)");
    let four = FiniteField::prime_power(2, 2).unwrap();
    assert_eq!(parse(&four, "x^2 + x*y + x + y^2 + 1").factor().unwrap().factors().len(), 2);
    assert_factors(&four, "x^2 + a*y^2*z^2 + 1", "(x + (a + 1)*y*z + 1)^2");
}

#[test]
fn eisensteins_criterion_spares_lifting_and_claims_no_more_than_holds() {
    assert_factors(&prime(2), "x^4095 + y^4095 + 1", "x^4095 + y^4095 + 1");
    // Each fails one condition: a simple factor, one of every coefficient, and no content.
    for (text, count) in [("x^14 - (y^7 + 1)^2", 2), ("(x^14 + y)*(x^14 + y + 1)", 2), ("(x^14 + y + 1)*(y + 1)", 2)] {
        assert_eq!(parse(&prime(5), text).factor().unwrap().factors().len(), count, "{text}");
    }
}

#[test]
fn huge_sparse_degrees_work_or_meet_a_limit() {
    let (cx, z) = (&Context::new(), |text| parse(&Integers, text));
    assert_factors(&Integers, "x^1000000000*y + z + 1", "x^1000000000*y + z + 1");
    assert_factors(&Integers, "x^99999999999999*y^2 - x^99999999999999", "x^99999999999999*(y - 1)*(y + 1)");
    assert_factors(
        &Integers,
        "x^2000000000 - y^1999999998",
        "(x^1000000000 - y^999999999)*(x^1000000000 + y^999999999)",
    );
    assert_eq!(z("(x^120 - 1)*(y^120 - z^120)").factor().unwrap().factors().len(), 32);
    let [a, b] = ["(x^999999*y + x + 1)*(y + 2)", "(x^999999*y + x + 1)*(y + 3)"].map(z);
    assert_eq!(a.gcd(&b, cx).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(parse(&prime(7), "x^100000 + y^100001 + x*y + 1").factor().unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(z("x^1000 + y^1000 + 1").gcd(&z("x^999 + y^999 + 1"), cx).unwrap(), z("1"));
    assert_eq!(z("x^4000000000000 - y^2").gcd(&z("x^6000000000000 - y^3"), cx).unwrap(), z("x^2000000000000 - y"));
    assert_eq!(z("x^2 - y^1000000000").resultant(&z("x^2 - z"), "x", cx).unwrap(), z("(y^1000000000 - z)^2"));
    for text in
        ["x^100000000 + y^100000001 + x*y + 1", "x^99999999999*y^2 + x + y^3", "(x^1000000*y + x + 1)*(x + y + 2)"]
    {
        assert_eq!(z(text).factor().unwrap_err().kind(), ErrorKind::Limit, "{text}");
    }
}

fn recovers_planted_gcds<R: CoefficientRing>(ring: &R) {
    let shapes = [[1, 3, 4], [2, 4, 3], [2, 30, 5], [3, 40, 2], [4, 6, 3], [6, 12, 4]];
    for (seed, shape) in (0..12).zip(shapes.into_iter().cycle()) {
        let (rng, cx) = (&mut testing::rng(seed), &Context::new().with_seed(seed));
        let common = random(ring, shape, [5, 80][seed as usize % 2], rng);
        // The cofactors are coprime, and in the second pass so small that one of them is interpolated.
        let first = random(ring, if seed < 6 { shape } else { [shape[0], 2, 1] }, 5, rng);
        let second = first.mul(&parse(ring, "z + 1"), cx).unwrap().add(&parse(ring, "1"), cx).unwrap();
        let [a, b] = [&first, &second].map(|cofactor| cofactor.mul(&common, cx).unwrap());
        let expected = common.gcd(&parse(ring, "0"), cx).unwrap();
        assert_eq!(a.gcd(&b, cx).unwrap(), expected, "{ring:?} {seed}");
        assert_eq!(b.gcd(&common, cx).unwrap(), expected, "{ring:?} {seed}");
        assert_eq!(a.lcm(&b, cx).unwrap(), a.mul(&second, cx).unwrap().gcd(&parse(ring, "0"), cx).unwrap());
    }
}

#[test]
fn planted_gcds_come_back() {
    recovers_planted_gcds(&Integers);
    recovers_planted_gcds(&Rationals);
    fields().iter().for_each(recovers_planted_gcds);
    let (cx, z) = (&Context::new(), |text| parse(&Integers, text));
    assert_eq!(z("-6*x^2*y*(x - y)").gcd(&z("4*x*z*(y^2 - x^2)"), cx).unwrap(), z("2*x*(x - y)"));
    assert_eq!(z("-6*(y^2 - 1)*x - 4*y - 4").content_in("x", cx).unwrap(), z("2*y + 2"));
    assert_eq!(z("-6*x^2*y*(x - y + 3)").gcd(&z("4*x*z*(x - y + 3)"), cx).unwrap(), z("2*x*(x - y + 3)"));
    assert_eq!(z("(x - y)*(x + 2)").gcd(&z("(x - y)*(x + 3)"), cx).unwrap(), z("x - y"));
    assert_eq!(z("-6*x*y + 4").content(), 2.into());
    let [a, b, common] = ["x^31*y^2 + y^40 + 3", "x^37 + x*y^29 + 1", "x^30*y^17 + x^11*y^45 + 2*x^3 + y"].map(z);
    assert_eq!(a.mul(&common, cx).unwrap().gcd(&b.mul(&common, cx).unwrap(), cx).unwrap(), common);
    // Common factors that lack a variable, or vanish modulo the prime of the quick test, or take many primes.
    for common in
        ["y + 1", "y*z + 1", "4294967291*x + 1", "4294967291*x*y + 4294967291*z + 1", "3^200*x*y^3 + 5^99*z^4*w + 7^80"]
    {
        let [a, b] = ["x^2 + y*x + z^3*w^2", "x*z + y^2*w^3 + 2"].map(|f| z(f).mul(&z(common), cx).unwrap());
        assert_eq!(a.gcd(&b, cx).unwrap(), z(common));
    }
}

/// Every method against the determinant of Sylvester's matrix.
fn resultants_agree<R: CoefficientRing + Decomposable>(ring: &R) {
    for seed in 0..12 {
        let (rng, cx) = (&mut testing::rng(seed), &Context::new().with_seed(seed));
        let shape = [[2, 12, 4], [2, 3, 5], [3, 7, 2], [2, 20, 3]][seed as usize % 4];
        // The leading coefficient vanishes at every point of a small field, or the sequence has gaps.
        let extra = ["0", "z^5*(y^9 - y)", "z^7*y"][seed as usize / 4];
        let a = random(ring, shape, 40, rng).add(&parse(ring, extra), cx).unwrap();
        let b = random(ring, shape, 3, rng).add(&parse(ring, "z^3*y"), cx).unwrap();
        let gapped = [("z^7 + y*z^2 + 1", "y*z^5 + 2*z + y"), ("y*z^6 + z^3 + y + 1", "(y + 1)*z^6 + y*z^3 + 1")];
        let [a, b] = gapped.get(seed as usize ^ 10).map_or([a, b], |&(a, b)| [parse(ring, a), parse(ring, b)]);
        let [a, b] = a.aligned(&b, cx).unwrap();
        for [f, g] in [[&*a, &*b], [&*b, &*a]] {
            let [m, n] = [f, g].map(|f| f.degree_in("z") as usize);
            if m.min(n) == 0 {
                continue;
            }
            let expansions = [f, g].map(|f| f.coefficients_in("z"));
            let mut rows = vec![vec![parse(ring, "0"); m + n]; m + n];
            for (index, row) in rows.iter_mut().enumerate() {
                let (side, last) = if index < n { (0, index + m) } else { (1, index) };
                expansions[side].iter().for_each(|(power, c)| row[last - *power as usize] = c.clone());
            }
            let expected = MPoly::expand_by_minors(ring, &rows, cx).unwrap();
            assert_eq!(resultant::resultant(f, g, "z", cx).unwrap(), expected, "{seed}");
            if m >= n {
                assert_eq!(resultant::by_minors(expansions.clone(), cx).unwrap(), expected, "{seed}");
            }
            assert_eq!(subresultants::sequence(expansions, f64::INFINITY, cx).unwrap().resultant, expected, "{seed}");
            let axes = Vec::from_iter(0..f.variables().len() - 1);
            let sides = Vec::from_iter(axes.iter().map(|&i| n * f.span(i).1 as usize + m * g.span(i).1 as usize + 1));
            let found = resultant::by_grid([f, g], &resultant::supports([f, g], axes.len(), &axes), &axes, &sides, cx);
            assert_eq!(found.unwrap().unwrap(), expected, "{seed}");
        }
    }
}

#[test]
fn resultants_match_subresultants_and_known_values() {
    resultants_agree(&Integers);
    fields().iter().for_each(resultants_agree);
    let (cx, q) = (&Context::new(), |text| parse(&Rationals, text));
    assert_eq!(q("2*x*y^2 + 4*x*y + 5").resultant(&q("x*y - x - 1"), "y", cx).unwrap(), q("6*x^3 + 13*x^2 + 2*x"));
    assert_eq!(q("x/2 - y").resultant(&q("x^3/3 + z"), "x", cx).unwrap(), q("y^3/3 + z/8"));
    assert_eq!(q("a*x + b").resultant(&q("c*x + d"), "x", cx).unwrap(), q("a*d - b*c"));
    assert_eq!(q("y + 1").resultant(&q("x^2"), "x", cx).unwrap(), q("(y + 1)^2"));
    assert_eq!(q("(x^2 - y)*(x + y^2)").resultant(&q("(x^2 - y)*(x*y + 1)"), "x", cx).unwrap(), q("0"));
    assert_eq!(q("x^3 + p*x + q").discriminant("x", cx).unwrap(), q("-4*p^3 - 27*q^2"));
    assert_eq!(q("a*x^2/2 + b*x + c").discriminant("x", cx).unwrap(), q("b^2 - 2*a*c"));
    assert_eq!(parse(&prime(3), "a*x^3 + p*x + q").discriminant("x", cx).unwrap(), parse(&prime(3), "-a*p^3"));
}

#[test]
fn implicit_equations_have_no_spurious_factor() {
    let curve = |texts: [&str; 4], parameter| {
        let [a, b, c, d] = texts.map(|text| parse(&Rationals, text));
        let cx = &Context::new();
        let (x, y) = (crate::Fraction::new(&a, &b, cx)?, crate::Fraction::new(&c, &d, cx)?);
        MPoly::implicitize(&x, &y, parameter, cx).map(|f| f.to_string())
    };
    assert_eq!(curve(["1 - t^2", "1 + t^2", "2*t", "1 + t^2"], "t").unwrap(), "x^2 + y^2 - 1");
    // Traced twice, with a base point; with a constant; and with a coordinate's name for the parameter.
    assert_eq!(curve(["t^2*(t - 1)", "t - 1", "t^4*(t - 1)", "t - 1"], "t").unwrap(), "x^2 - y");
    assert_eq!(curve(["r*(1 - t^2)", "1 + t^2", "2*r*t", "1 + t^2"], "t").unwrap(), "r^2 - x^2 - y^2");
    assert_eq!(curve(["x^2", "1", "x^3", "1"], "x").unwrap(), "x^3 - y^2");
    assert_eq!(curve(["3", "2", "t^2", "1"], "t").unwrap(), "2*x - 3");
    assert!(curve(["3", "2", "t", "t"], "t").is_err() && curve(["t", "0", "t", "1"], "t").is_err());
    assert!(curve(["t*y", "1", "t", "1"], "t").is_err());
}

fn number_field(modulus: &str) -> crate::NumberField {
    crate::NumberField::new(&modulus.parse().unwrap()).unwrap()
}

#[test]
fn factors_appear_over_number_fields() {
    let planted = "(y + a)*(x*y + a*z - 1/3)^2*(x + a*y + z^2)";
    assert_factors(&number_field("2*a^2 + 3"), planted, planted);
    // `Z[a]` is not the ring of integers here.
    let halves = "(x + (-1/6*a + 1/2)*y + 1)*(x + (1/6*a + 1/2)*y + 1)";
    assert_factors(&number_field("a^2 - 45"), "(x + 1)^2 + (x + 1)*y - y^2", halves);
    assert_factors(&number_field("a^3 - 2"), "(x + 1)^2 - 2*y^2", "x^2 + 2*x - 2*y^2 + 1");
    assert_factors(&number_field("a^2 + 1"), "a*z*(x^2*y^2 + z^2)^2", "a*z*(x*y - a*z)^2*(x*y + a*z)^2");
    // Few primes split completely here, so the images lie in extensions.
    let field = number_field("a^7 - a - 1");
    assert_factors(&field, "(x*y + a^6*z - 1)*(x + a*y + z^2)", "(x*y + a^6*z - 1)*(x + a*y + z^2)");
}

#[test]
fn images_over_number_fields_agree_with_remainder_sequences() {
    let (cx, rng) = (&Context::new(), &mut testing::rng(1));
    let below = number_field("a^2 - 2");
    let relation = [below.element(-3), below.zero(), below.one()];
    let tower = below.extended(&relation, crate::number_field::Symbol::Name, cx).unwrap();
    for field in [number_field("3*a^3 + a + 1"), number_field("a^6 - a - 1"), tower] {
        let scale = field.generators().iter().fold(field.one(), |sum, generator| field.add(&sum, generator));
        let [f, g, h] = [(); 3].map(|()| {
            let f = random(&field, [2, 3, 1], 6, rng).scaled(&scale, cx).unwrap();
            f.add(&parse(&field, "y*z^2 + 1/2"), cx).unwrap()
        });
        let [a, b] = [&g, &h].map(|cofactor| f.mul(cofactor, cx).unwrap());
        assert_eq!(a.gcd(&b, cx).unwrap(), gcd::by_subresultants([&a, &b], cx).unwrap());
        let [main, axis] = ["z", "y"].map(|name| g.variables().position(name).unwrap());
        let on_grid = resultant::by_grid([&g, &h], &resultant::supports([&g, &h], main, &[axis]), &[axis], &[5], cx);
        let sequence = subresultants::sequence([&g, &h].map(|f| f.coefficients_in("z")), f64::INFINITY, cx);
        assert_eq!(on_grid.unwrap(), Some(sequence.unwrap().resultant));
    }
}
