//! Degenerate arguments, which may be answered or refused but must return.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use scinde::*;

use crate::field;

/// Makes every call, and then names those that panicked or ran into their deadline.
macro_rules! all_return {
    ($case:expr, |$cx:ident| $($call:expr;)*) => {{
        let mut faults: Vec<&str> = Vec::new();
        $(
            let $cx = &Context::new().with_threads(1).with_timeout(Duration::from_secs(60));
            let kind = catch_unwind(AssertUnwindSafe(|| ($call.err().map(|error| error.kind()), $cx).0));
            faults.extend(matches!(kind, Err(_) | Ok(Some(ErrorKind::Timeout))).then_some(stringify!($call)));
        )*
        assert!(faults.is_empty(), "{:?}: {faults:#?}", $case);
    }};
}

fn text(value: Result<impl ToString>) -> Result<String> {
    value.map(|value| value.to_string())
}

/// A field of each representation.
fn fields() -> Vec<FiniteField> {
    let mut fields = [(2, 1), (7, 1), ((1 << 61) - 1, 1), (2, 2), (3, 2), (2, 40), (2, 70), (3, 20), (65537, 5)]
        .map(|(p, k)| field(p, k))
        .to_vec();
    let mersenne = |exponent: u32| Integer::from(2).pow(&exponent.into(), &Context::new()).unwrap() - Integer::ONE;
    fields.extend([127, 521].map(|exponent| FiniteField::prime(mersenne(exponent)).unwrap()));
    fields
}

#[test]
fn elements_of_another_field() {
    let fields = fields();
    let strangers = fields.iter().map(|other| other.from_coordinates(vec![-1; other.degree()]));
    let strangers: Vec<_> = strangers.chain([fields[2].element(7), fields[2].element(2)]).collect();
    for (field, a) in fields.iter().flat_map(|field| strangers.iter().map(move |a| (field, a))) {
        // Whatever it is read as, that is the same everywhere.
        let own = field.from_coordinates(field.coordinates(a));
        assert_eq!([field.add(a, &field.zero()), field.mul(&field.one(), a)], [own.clone(), own.clone()]);
        assert_eq!(field.inverse(a), field.inverse(&own), "{field:?} {a:?}");
        let (f, cx) = (Poly::from_integers(field.clone(), [1, 1, 1]), &Context::new());
        let matrix = Matrix::identity(field.clone(), 1, cx).unwrap();
        let answers = |a: &FieldElement| {
            let (ring, one, list) = (|| field.clone(), field.one(), [a.clone()]);
            let polynomials = [
                f.shift(a, cx),
                Ok(Poly::new(ring(), [a.clone(), a.clone()])),
                Poly::interpolate(ring(), &[(a.clone(), a.clone()), (own.clone(), one.clone())], cx),
                Poly::interpolate(ring(), &[(a.clone(), a.clone()), (one.clone(), a.clone())], cx),
                Poly::hermite_interpolate(ring(), &[(a.clone(), vec![a.clone(), a.clone()])], cx),
                Poly::inverse_dft(ring(), &list, a, cx),
                Poly::inverse_dft(ring(), &list, &one, cx),
            ];
            let lists = [
                f.evaluate_many(&list, cx),
                f.dft(a, 2, cx),
                field.nth_roots(a, &1.into(), cx),
                matrix.solve(&list, cx).map(|all| all.particular().to_vec()),
            ];
            let term = |n: u8| recurrence_term(field, &list, &list, &n.into(), cx);
            let elements = [f.evaluate(a, cx), field.pow(a, &(-1).into(), cx), term(0), term(3)];
            (polynomials, lists, elements, field.to_symbols::<Integer>(&list), field.display(a).to_string())
        };
        assert_eq!(answers(a), answers(&own), "{field:?} {a:?}");
    }
}

fn small_polynomials<R: CoefficientField>(ring: R) {
    let all = [&[][..], &[3], &[0, 1], &[1, 2, 1]].map(|f| Poly::from_integers(ring.clone(), f.iter().copied()));
    let (zero, one) = (&ring.zero(), &ring.one());
    for (f, g) in all.iter().flat_map(|f| all.iter().map(move |g| (f, g))) {
        let (u, v) = (&MPoly::from_poly(f.clone(), "x"), &MPoly::from_poly(g.clone(), ""));
        all_return!((f, g), |cx|
            f.div_rem(g, cx); f.pseudo_div_rem(g, cx); f.gcd(g, cx); f.lcm(g, cx); f.extended_gcd(g, cx);
            f.resultant(g, cx); f.subresultants(g, cx); f.sylvester_matrix(g, cx); f.discriminant(cx);
            f.compose(g, cx); f.composed_sum(g, cx); f.composed_product(g, cx); f.graeffe(cx); f.power_sums(0, cx);
            f.evaluate_many(&[], cx); f.dft(one, 0, cx); f.dft(zero, 1, cx); f.dft(one, usize::MAX, cx);
            Poly::inverse_dft(ring.clone(), &[], one, cx); Poly::interpolate(ring.clone(), &[], cx);
            Poly::hermite_interpolate(ring.clone(), &[(one.clone(), vec![])], cx);
            Poly::chinese_remainder(&[(f.clone(), g.clone()), (g.clone(), f.clone())], cx);
            Poly::determinant(ring.clone(), &[], cx); MPoly::determinant(ring.clone(), &[], cx);
            recurrence_term(&ring, f.coefficients(), g.coefficients(), &9.into(), cx);
            u.gcd(v, cx); u.lcm(v, cx); u.resultant(v, "", cx); u.discriminant("z", cx); u.content_in("z", cx);
            u.content_in("x", cx); u.substitute("x", v, cx); u.pow(&0.into(), cx); Certificate::irreducibility(u, cx);
            text(u.mul(v, cx).and_then(|w| w.factor_with(cx))); text(Ok(v.display().latex()));
            text(Fraction::new(u, v, cx).and_then(|r| r.apart(cx)));
            MPoly::implicitize(&u.clone().into(), &v.clone().into(), "x", cx);
        );
        for &method in FactorMethod::ALL {
            all_return!((f, method), |cx| f.factor_by(method, cx); u.factor_by(method, cx););
        }
    }
}

#[test]
fn zero_constant_and_linear_polynomials() {
    small_polynomials(Rationals);
    [field(2, 1), field(3, 2)].into_iter().for_each(small_polynomials);
    let all = [&[][..], &[-3], &[0, 1], &[1, 2, 1]].map(|f| Poly::from_integers(Integers, f.iter().copied()));
    let ends = [Endpoint::NegativeInfinity, Endpoint::At(0.into()), Endpoint::Infinity];
    for (f, g) in all.iter().flat_map(|f| all.iter().map(move |g| (f, g))) {
        let [u, v] = [f, g].map(|f| MPoly::from_poly(f.clone().into(), "x"));
        all_return!((f, g), |cx|
            f.complex_roots(0, cx); f.gaussian_roots(g, 0, cx); f.bounds(0, cx); f.mahler_measure(0, cx);
            f.sturm_sequence(cx); f.half_plane_counts(cx); f.hurwitz_determinants(cx);
            f.p_adic_factors(&2.into(), 1, cx); f.p_adic_roots(&3.into(), 2, cx); f.newton_polygon(&2.into(), cx);
            f.lift_root(&0.into(), &4.into(), 1, cx); f.hensel_lift(&[], &5.into(), 2, cx);
            f.hensel_lift(&[g.clone(), f.clone()], &2.into(), 2, cx); u.solve(&v, ["x", "y"], 0, cx);
            Certificate::real_roots(&f.clone().into(), 0, cx); Certificate::complex_roots(&f.clone().into(), 0, cx);
        );
        for (low, high) in ends.iter().flat_map(|low| ends.iter().map(move |high| (low, high))) {
            let Ok(r) = Fraction::<Rationals>::new(&u, &v, &Context::new()) else { continue };
            all_return!((&r, low, high), |cx|
                text(r.integral(low, high, 0, cx)); text(r.real_apart(0, cx)); text(r.complex_apart(0, cx));
                f.count_real_roots(low, high, cx); f.budan_fourier(low, high, cx);
            );
        }
    }
    let r: Fraction<_> = "1/(x^3 + x + 1)".parse().unwrap();
    all_return!("no digits", |cx|
        text(r.integral(&ends[1], &ends[2], 0, cx)); text(r.real_apart(0, cx)); text(r.complex_apart(0, cx));
    );
}

fn empty_matrices<R: CoefficientField>(ring: R) -> Vec<Matrix<R>> {
    let zeros = |rows, columns| Matrix::from_integers(ring.clone(), vec![vec![0; columns]; rows]).unwrap();
    let all = vec![zeros(0, 0), zeros(2, 0), zeros(2, 0).transpose(), zeros(2, 2), zeros(1, 2)];
    for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        all_return!((a, b), |cx|
            a.add(b, cx); a.mul(b, cx); a.pow(&3.into(), cx); a.rank(cx); a.determinant(cx); a.inverse(cx);
            a.characteristic_polynomial(cx); text(a.rref(cx)); text(a.kernel(cx)); text(a.image(cx));
            a.solve(&vec![ring.zero(); a.row_count()], cx); a.solve(&vec![ring.one(); a.row_count()], cx);
        );
    }
    all
}

#[test]
fn matrices_and_codes_with_nothing_in_them() {
    for a in empty_matrices(Rationals) {
        let b = Matrix::from_integers(Integers, vec![vec![0; a.row_count()]; a.column_count()]).unwrap().transpose();
        all_return!(a, |cx| a.gram_schmidt(cx); b.lll(&LllOptions::default(), cx); b.rank(cx); b.determinant(cx););
    }
    let cx = &Context::new();
    for ring in [field(2, 1), field(5, 1)] {
        let mut codes = Code::all_cyclic(ring.clone(), 1, cx).unwrap();
        codes.extend(Code::bch(ring.clone(), 3, 3, usize::MAX, cx));
        codes.extend(Code::bch(ring.clone(), 1, 1, 0, cx));
        codes.extend(Code::reed_solomon(ring.clone(), 4, 2, usize::MAX, cx));
        for a in empty_matrices(ring) {
            codes.extend([Code::from_generator_matrix(&a, cx), Code::from_check_matrix(&a, cx)].into_iter().flatten());
        }
        for code in codes {
            let (word, everywhere) = (vec![1u8; code.length()], Vec::from_iter(0..code.length()));
            all_return!(code, |cx|
                code.dual(cx); code.extend(cx); code.systematic(cx); code.shorten(0, cx); code.minimum_distance(cx);
                code.generator_matrix(cx); code.check_matrix(cx); code.encode(&word[..code.dimension()], cx);
                code.syndrome(&word, cx); code.decode(&word, &[], cx); code.decode(&word, &everywhere, cx);
                code.decode(&word, &[0, 0], cx);
            );
        }
    }
}

#[test]
fn small_and_negative_integers() {
    let all = [-4, -1, 0, 1, 2, 9].map(Integer::from);
    for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        all_return!((a, b), |cx|
            text(Ok(a.lcm(b) + &a.extended_gcd(b)[0])); a.inverse_mod(b); a.pow_mod(a, b, cx); a.pow_mod(b, a, cx);
            a.jacobi(b); a.digits(b, cx); Integer::from_digits(&[], b, cx); a.nth_roots_mod(b, b, cx);
            a.nth_roots_mod(&2.into(), b, cx); a.multiplicative_order(b, cx); Rational::reconstruct(a, b, cx);
            Integer::chinese_remainder(&[], cx); Integer::chinese_remainder(&[(a.clone(), b.clone())], cx);
            a.perfect_power(cx); a.fibonacci(cx); a.divisors(cx); a.unit_group(cx); a.carmichael(cx); a.moebius(cx);
            a.primitive_root(cx); a.next_prime(cx); a.is_mersenne_exponent(cx); Certificate::primality(a, cx);
            a.factor().and_then(|product| Certificate::integer_factorization(&product, cx)); hamming_bound(3, 1, a, cx);
        );
    }
}
