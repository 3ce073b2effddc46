//! Known answers, reached through the public names.

use std::collections::HashSet;

use scinde::*;

use crate::{field, mpoly, over, poly};

#[test]
fn numbers_and_elements_have_powers_and_text() -> Result<()> {
    let cx = &Context::new();
    assert_eq!(Integer::from(-3).pow(&41.into(), cx)?, (-3i128).pow(41).into());
    assert_eq!(Integer::from(-1).pow(&u128::MAX.into(), cx)?, (-1).into());
    assert_eq!(Integer::ZERO.pow(&Integer::ZERO, cx)?, Integer::ONE);
    assert_eq!("-6/4".parse::<Rational>()?.to_string(), "-3/2");
    let bytes = field(2, 8);
    let a = bytes.generator();
    assert_eq!(bytes.display(&bytes.pow(&a, &8.into(), cx)?).to_string(), "a^4 + a^3 + a^2 + 1");
    assert_eq!(bytes.pow(&a, &(-1).into(), cx).ok(), bytes.inverse(&a));
    assert_eq!(format!("{bytes}, {:?}", field(2, 2)), "GF(2^8), GF(2)[a]/(a^2 + a + 1)");
    assert_eq!(Matrix::from_integers(field(5, 1), [[1, -1], [7, 0]])?.to_string(), "[[1, 4], [2, 0]]");
    Ok(())
}

#[test]
fn equal_values_hash_alike() -> Result<()> {
    let cx = &Context::new();
    let f = mpoly("3*x^2*y - y + 1/2");
    let rebuilt = MPoly::new(Rationals, f.terms().map(|(c, powers)| (c.clone(), powers)), cx)?;
    assert_eq!(HashSet::from([rebuilt, mpoly("z + 3*x^2*y - y + 1/2 - z"), -(-&f), mpoly("x")]).len(), 2);
    let fractions = ["(x^2 - 1)/(2*x + 2)", "(x - 1)/2", "2/(x - 1)", "-4/(2 - 2*x)"].map(str::parse::<Fraction<_>>);
    assert_eq!(fractions.into_iter().collect::<Result<HashSet<_>>>()?.len(), 2);
    let nine = FiniteField::extension(&field(3, 2).defining_polynomial())?;
    let fields = [field(3, 2), nine, FiniteField::prime(3)?, field(3, 1)];
    assert_eq!(HashSet::from(fields).len(), 2);
    Ok(())
}

#[test]
fn polynomials_meet_matrices_and_intervals() -> Result<()> {
    let (cx, f, g) = (&Context::new(), poly("x^3 - 7*x + 7"), poly("2*x^2 - 1"));
    assert_eq!(f.sylvester_matrix(&g, cx)?.determinant(cx)?, f.resultant(&g, cx)?);
    let rows = [vec![f.clone(), g.clone()], vec![g.clone(), f.clone()]];
    assert_eq!(Poly::determinant(Rationals, &rows, cx)?, &f * &f - &g * &g);
    let congruences = [(poly("1"), poly("2*x")), (poly("2"), poly("x - 1"))];
    assert_eq!(Poly::chinese_remainder(&congruences, cx)?, (poly("x + 1"), poly("x^2 - x")));
    let ends = [Endpoint::NegativeInfinity, Endpoint::At(0.into()), Endpoint::Infinity];
    for (low, high, count) in [(0, 0, 0), (0, 1, 1), (1, 2, 2), (0, 2, 3), (2, 2, 0)] {
        assert_eq!(f.count_real_roots(&ends[low], &ends[high], cx)?, count);
        assert_eq!(f.budan_fourier(&ends[low], &ends[high], cx)?, count);
    }
    assert_eq!(mpoly("-6*x*y + 9/2*y").content(), Rational::new(3, 2)?);
    assert_eq!(mpoly("0").content(), Rational::ZERO);
    Ok(())
}

#[test]
fn every_kind_of_certificate_verifies() -> Result<()> {
    let (cx, four) = (&Context::new(), field(2, 2));
    let twisted = MPoly::parse_with(four.clone(), "(x + a*y)*(x^2 + x + a)", cx)?;
    let certificates = [
        (Certificate::factorization(&mpoly("2*x^4 - 2"), cx)?, "has 3 distinct irreducible factors over Q"),
        (Certificate::factorization(&twisted, cx)?, "has 2 distinct irreducible factors over GF(2)[a]"),
        (Certificate::irreducibility(&mpoly("x^2 + y^2"), cx)?, "is irreducible"),
        (Certificate::irreducibility(&mpoly("(x + 1)^2"), cx)?, "has the factor x + 1"),
        (Certificate::irreducibility(&mpoly("5"), cx)?, "is a constant"),
        (Certificate::roots(&over(&four, "x^3 - 1"), cx)?, "has 3 distinct roots"),
        (Certificate::real_roots(&poly("x^3 - 2"), 10, cx)?, "has 1 distinct real root"),
        (Certificate::complex_roots(&poly("x^3 - 2"), 10, cx)?, "has 3 distinct complex roots"),
        (Certificate::primality(&i128::MAX.into(), cx)?, "is prime"),
        (Certificate::primality(&561.into(), cx)?, "561 is not prime"),
        (Certificate::integer_factorization(&Integer::from(-360).factor()?, cx)?, "-360 has 3 distinct prime factors"),
    ];
    for (certificate, words) in certificates {
        assert!(certificate.statement().contains(words), "{}", certificate.statement());
        assert_eq!(Certificate::verify(certificate.json(), cx)?, certificate);
    }
    let unproven = r#"{"version": 1, "input": "x^4 + 4", "claim": {"irreducible": "unproven"}}"#;
    assert!(Certificate::verify(unproven, cx).unwrap_err().to_string().contains("no evidence that x^4 + 4"));
    Ok(())
}

#[test]
fn a_context_takes_extreme_settings() -> Result<()> {
    let cx = &Context::new().with_threads(usize::MAX).with_seed(u64::MAX).with_timeout(std::time::Duration::MAX);
    assert_eq!(over(&field(65537, 1), "x^512 - 1").factor_with(cx)?.factors().len(), 512);
    assert_eq!(poly("x^60 - x - 1").complex_roots(20, cx)?.len(), 60);
    assert_eq!(mpoly("(x^5 + y^4*z + 1)*(x*y*z^6 - x^3 + 2)").factor_with(cx)?.factors().len(), 2);
    let n = Integer::from(u128::from(u64::MAX - 58) * 4_294_967_291);
    for method in [IntegerFactorMethod::Siqs, IntegerFactorMethod::Ecm] {
        assert_eq!(n.factor_by(method, cx)?.factors().len(), 2);
    }
    Ok(())
}
