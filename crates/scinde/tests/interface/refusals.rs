//! Bad arguments give an error of the right kind, and never a panic, an abort or a hang.

use std::time::Duration;

use scinde::*;

use crate::{field, mpoly, over, poly};

/// Asserts that each call fails with this kind. The deadline turns a hang into the wrong kind.
macro_rules! refused {
    ($kind:ident, |$cx:ident| $($call:expr;)*) => {$(
        let $cx = &Context::new().with_timeout(Duration::from_secs(60));
        let (error, _) = ($call.err(), $cx);
        assert_eq!(error.as_ref().map(Error::kind), Some(ErrorKind::$kind), "{}: {error:?}", stringify!($call));
    )*};
}

#[test]
fn operands_over_different_fields() -> Result<()> {
    let (five, seven, cx) = (field(5, 1), field(7, 1), &Context::new());
    let (f, g) = (over(&five, "x^2 + 1"), over(&seven, "x + 6"));
    let [u, v] = [&f, &g].map(|f| MPoly::from_poly(f.clone(), "t"));
    let [r, s] = [&u, &v].map(|f| Fraction::from(f.clone()));
    let (a, b) = (Matrix::identity(five.clone(), 2, cx)?, Matrix::identity(seven.clone(), 2, cx)?);
    let zero = MPoly::parse_with(five.clone(), "0", cx)?;
    let (nothing, constant) = (Fraction::from(zero.clone()), Fraction::parse_with(five.clone(), "2", cx)?);
    refused!(Domain, |cx|
        f.checked_add(&g); f.checked_sub(&g); f.checked_mul(&g); f.div_rem(&g, cx); f.pseudo_div_rem(&g, cx);
        f.gcd(&g, cx); f.lcm(&g, cx); f.extended_gcd(&g, cx); f.resultant(&g, cx); f.subresultants(&g, cx);
        f.sylvester_matrix(&g, cx); f.compose(&g, cx); f.composed_sum(&g, cx); f.composed_product(&g, cx);
        Poly::chinese_remainder(&[(f.clone(), g.clone())], cx);
        Poly::chinese_remainder(&[(f.clone(), f.clone()), (g.clone(), g.clone())], cx);
        Poly::determinant(five.clone(), &[vec![g.clone()]], cx);
        MPoly::determinant(five.clone(), &[vec![v.clone()]], cx);
        u.add(&v, cx); u.sub(&v, cx); u.mul(&v, cx); u.exact_quotient(&v, cx); u.gcd(&v, cx); u.lcm(&v, cx);
        u.resultant(&v, "t", cx); u.substitute("t", &v, cx); MPoly::implicitize(&r, &s, "t", cx);
        Fraction::new(&u, &v, cx); Fraction::new(&zero, &v, cx);
        r.add(&s, cx); r.sub(&s, cx); r.mul(&s, cx); r.div(&s, cx); r.substitute("t", &s, cx);
        nothing.add(&s, cx); nothing.mul(&s, cx); s.mul(&nothing, cx); nothing.div(&s, cx);
        constant.substitute("t", &s, cx);
        a.add(&b, cx); a.sub(&b, cx); a.mul(&b, cx);
    );
    Ok(())
}

#[test]
fn sizes_that_do_not_fit() -> Result<()> {
    let (x, one) = (mpoly("x*y"), Rational::ONE);
    let code = Code::hamming(field(2, 1), 3, &Context::new())?;
    refused!(Domain, |cx|
        MPoly::determinant(Rationals, &[vec![x.clone(), x.clone()]], cx);
        MPoly::determinant(Rationals, &[vec![x.clone(), x.clone()], vec![x.clone()]], cx);
        Poly::determinant(Rationals, &[vec![]], cx);
        Matrix::from_integers(Integers, (0..usize::MAX / 2).map(|row| vec![1; row + 1]));
        MPoly::new(Rationals, [(one.clone(), [("x", 1), ("x", 2)])], cx);
        recurrence_term(&Rationals, std::slice::from_ref(&one), &[], &5.into(), cx);
        code.encode(&[1u8], cx); code.syndrome(&[2u8; 7], cx); code.decode(&[0u8; 7], &[usize::MAX], cx);
        code.shorten(usize::MAX, cx); singleton_bound(1, usize::MAX); hamming_bound(0, 0, &2.into(), cx);
        field(2, 9).to_symbols::<u8>(&field(2, 9).from_symbols(&[300])?);
    );
    Ok(())
}

#[test]
fn zero_as_a_divisor_or_a_problem() -> Result<()> {
    let (f, zero, none, five) = (poly("x + 1"), poly("0"), mpoly("0"), field(5, 1));
    let (n, nought) = (Integer::from(6), Integer::ZERO);
    refused!(Domain, |cx|
        n.div_rem(&nought); n.inverse_mod(&nought); n.pow_mod(&n, &nought, cx); n.jacobi(&nought);
        n.digits(&nought, cx); n.nth_roots_mod(&nought, &n, cx); n.multiplicative_order(&nought, cx);
        n.pow(&-&n, cx); nought.factor(); nought.divisors(cx); nought.totient(cx); nought.primitive_root(cx);
        Rational::new(1, 0); "1/0".parse::<Rational>(); Rational::ZERO.inverse();
        Rational::reconstruct(&n, &nought, cx);
        five.pow(&five.zero(), &-&n, cx); five.element_order(&five.zero(), cx);
        five.nth_roots(&five.one(), &nought, cx);
        FiniteField::prime(0); FiniteField::prime(-5); FiniteField::prime_power(2, 0);
        FiniteField::extension(&over(&five, "0")); FiniteField::extension(&over(&five, "2"));
        f.div_rem(&zero, cx); f.pseudo_div_rem(&zero, cx); f.composed_sum(&zero, cx); zero.power_sums(1, cx);
        zero.factor(); zero.squarefree(); zero.irreducibility(); zero.complex_roots(5, cx); zero.bounds(5, cx);
        zero.gaussian_roots(&zero, 5, cx); zero.is_stable(cx); zero.hurwitz_determinants(cx);
        over(&five, "0").roots(); over(&five, "0").period(cx); over(&five, "0").berlekamp_matrix(cx);
        none.factor(); none.squarefree(); mpoly("x").exact_quotient(&none, cx); Fraction::new(&none, &none, cx);
        none.solve(&none, ["x", "y"], 5, cx); mpoly("x").solve(&mpoly("x - 1"), ["x", "x"], 5, cx);
        Fraction::from(none.clone()).inverse(cx); Fraction::from(none.clone()).pow(&-&n, cx);
        Certificate::factorization(&none, cx); Certificate::real_roots(&zero, 5, cx);
        Certificate::factorization(&MPoly::from_poly(f.clone(), "x + y"), cx);
        Certificate::factorization(&MPoly::from_poly(over(&field(2, 2), "x"), "a"), cx);
    );
    Ok(())
}

#[test]
fn sizes_beyond_the_limits() -> Result<()> {
    let (f, two, cx) = (poly("x^2 - 2"), field(2, 1), &Context::new());
    let (g, r) = (Poly::from_integers(Integers, [-2, 0, 1]), "1/(x^3 - 2)".parse::<Fraction<_>>()?);
    let (large, ends) = (Integer::from(u128::MAX), [Endpoint::At(2.into()), Endpoint::At(3.into())]);
    let mut root = f.real_roots(5, cx)?.remove(0);
    for n in [1 << 40, usize::MAX / 4 + 1, usize::MAX] {
        refused!(Limit, |cx|
            Matrix::identity(Integers, n, cx); Integer::from(2).pow(&n.into(), cx); Integer::from(n).fibonacci(cx);
            Poly::cyclotomic(n, cx); Poly::chebyshev_t(n, cx); Poly::chebyshev_u(n, cx); Poly::swinnerton_dyer(n, cx);
            f.power_sums(n, cx); f.complex_roots(n, cx); f.real_roots(n, cx); f.gaussian_roots(&f, n, cx);
            f.bounds(n, cx); f.mahler_measure(n, cx); root.refine(n, cx);
            mpoly("x^2 - 2").solve(&mpoly("y - x"), ["x", "y"], n, cx);
            r.real_apart(n, cx); r.complex_apart(n, cx); r.integral(&ends[0], &ends[1], n, cx);
            r.pow(&n.into(), cx); mpoly("x + y").pow(&n.into(), cx);
            g.p_adic_factors(&7.into(), n, cx); g.p_adic_roots(&7.into(), n, cx);
            g.lift_root(&3.into(), &7.into(), n, cx); g.hensel_lift(std::slice::from_ref(&g), &3.into(), n, cx);
            FiniteField::prime_power(2, n); two.count_irreducible(n, cx); two.count_primitive(n, cx);
            two.random_irreducible(n, cx); two.least_irreducible(n, cx); two.least_primitive(n, cx);
            Code::hamming(two.clone(), n, cx); Code::all_cyclic(two.clone(), n, cx);
            Code::bch(two.clone(), n, 3, 1, cx); Code::reed_solomon(two.clone(), n, 1, 1, cx);
            Code::cyclic(n, &over(&two, "x + 1"), cx); hamming_bound(n, 1, &2.into(), cx);
            recurrence_term(&Integers, &[2.into()], &[1.into()], &n.into(), cx);
            Matrix::from_integers(Integers, [[2]])?.pow(&n.into(), &cx.clone().with_limits(small_numbers()));
        );
    }
    let sparse = MPoly::new(Rationals, [(1.into(), vec![("x", u64::MAX)]), (2.into(), vec![])], cx)?;
    refused!(Limit, |cx|
        large.pow(&large, cx); mpoly("x").pow(&large, cx); Integer::from((1u64 << 61) - 1).is_mersenne_exponent(cx);
        sparse.to_poly(cx); sparse.mul(&sparse, cx); sparse.factor_with(cx); sparse.substitute("x", &mpoly("3"), cx);
        Fraction::new(&mpoly("1"), &sparse, cx)?.apart(cx);
        Integer::from(1u128 << 90).nth_roots_mod(&2.into(), &Integer::from(1u128 << 100), cx);
        Integer::ZERO.nth_roots_mod(&large, &Integer::from(1u128 << 100), cx);
    );
    Ok(())
}

#[test]
fn small_operands_with_huge_results() -> Result<()> {
    fn thin<R: CoefficientField>(ring: R) -> Result<()> {
        let wide = Matrix::from_integers(ring.clone(), [vec![1; 200_000]])?;
        let hollow = Matrix::from_integers(ring.clone(), vec![[0; 0]; 200_000])?;
        let long = Poly::from_integers(ring.clone(), vec![1; 200_000]);
        refused!(Limit, |cx|
            wide.kernel(cx); wide.solve(&[ring.one()], cx); wide.transpose().mul(&wide, cx);
            hollow.mul(&hollow.transpose(), cx); hollow.transpose().kernel(cx);
            long.sylvester_matrix(&long, cx); long.compose(&long, cx); long.composed_sum(&long, cx);
        );
        Ok(())
    }
    [field(2, 1), field(5, 1)].into_iter().try_for_each(thin)?;
    thin(Rationals)?;
    let two = field(2, 1);
    let tall = Matrix::from_integers(Integers, vec![[1]; 200_000])?;
    let code = Code::from_check_matrix(&Matrix::from_integers(two.clone(), [vec![1; 200_000]])?, &Context::new())?;
    refused!(Limit, |cx|
        tall.mul(&tall.transpose(), cx); code.generator_matrix(cx);
        over(&two, "x^200000 + 1").berlekamp_matrix(cx);
    );
    Ok(())
}

fn small_numbers() -> Limits {
    let mut limits = Limits::default();
    limits.coefficient_bits = 10_000;
    limits
}
