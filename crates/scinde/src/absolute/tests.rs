use super::*;
use crate::{ErrorKind, Limits};

fn factored(text: &str) -> AbsoluteFactorization {
    text.parse::<MPoly<Rationals>>().unwrap().absolute_factors(&Context::new()).unwrap()
}

/// The product of a polynomial's values at the roots of one in `a`, up to a constant.
fn norm(f: &str, modulus: &str) -> MPoly<Rationals> {
    let [f, modulus] = [f, modulus].map(|text| text.parse::<MPoly<Rationals>>().unwrap());
    modulus.resultant(&f, "a", &Context::new()).unwrap()
}

#[test]
fn known_factors_have_plain_fields() {
    for (f, expected) in [
        ("-7/2", "-7/2"),
        ("x^2 - 5832*y^2", "conjugates(x - 54*a*y, a^2 - 2)"),
        ("x^2 + x + 1", "conjugates(x - a, a^2 + a + 1)"),
        ("16*x^3 - 27", "16*conjugates(x - 3/2*a, 2*a^3 - 1)"),
        ("a^2 - 3*b^2*x^4", "conjugates(a - c*b*x^2, c^2 - 3)"),
        ("(x^2 + y^2)^2*(2*x*y - 1)", "2*conjugates(x - a*y, a^2 + 1)^2*(x*y - 1/2)"),
        ("(x^2 + y)^2 - 5*10007^2*z^2", "conjugates(x^2 + y - 10007*a*z, a^2 - 5)"),
        ("x^3 + 2*y^3 + 4*z^3 - 6*x*y*z", "conjugates(x + a*y + a^2*z, a^3 - 2)"),
    ] {
        assert_eq!(factored(f).to_string(), expected);
    }
}

#[test]
fn smooth_points_prove_irreducibility() {
    // The last has no real point, and is singular at the origin.
    for f in ["x^2 + y^2 - 1", "x^4 + y^4 + z^4", "x^6 + y^6 + 3", "x^4 + y^4 + x^2 + y^2"] {
        assert_eq!(factored(f).factors()[0].0.ring().degree(), 1, "{f}");
    }
}

#[test]
fn planted_conjugates_come_back() {
    for (g, modulus, count) in [
        ("(a + 3)*x^2 + (2*a - 1)*x*y + a*y^2 + 5*y - a", "a^2 - 7*a + 1", 2),
        ("x^2*y + a^2*y^2*z + (a - 1)*z + 2", "2*a^3 + a + 5", 3),
        ("(a^3 - 9)*x + (7*a^2 + a)*y + 11*a - 4", "a^4 + 3*a + 7", 4),
        // The coefficients lie in a subfield, so the norm is a square.
        ("x^2 + a^2*y^3 + y + 1", "a^4 - 2", 2),
    ] {
        let f = norm(g, modulus);
        let product = f.absolute_factors(&Context::new()).unwrap();
        let [(factor, multiplicity)] = product.factors() else { panic!("{product}") };
        assert_eq!(factor.ring().degree(), count);
        let cx = &Context::new().with_seed(5);
        let defining = factor.ring().primitive_modulus();
        let back = norm(&factor.to_string(), &defining.display().variable("a").to_string());
        assert_eq!(back.pow(&(*multiplicity).into(), cx).unwrap().scaled(product.unit(), cx).unwrap(), f);
        assert!(crate::poly::integral::height_bits(defining.coefficients()) <= 6, "{product}");
        assert_eq!(f.absolute_factors(cx).unwrap(), product);
    }
}

#[test]
fn zero_and_large_fields_are_refused() {
    let cx = &Context::new().with_limits(Limits { field_degree: 2, ..Limits::default() });
    for (f, kind) in [("0", ErrorKind::Domain), ("x^3 - 2", ErrorKind::Limit), ("(x + 1)^3 - 2*y^3", ErrorKind::Limit)]
    {
        assert_eq!(f.parse::<MPoly<Rationals>>().unwrap().absolute_factors(cx).unwrap_err().kind(), kind);
    }
}
