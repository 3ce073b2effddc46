//! Polynomials made from values, from the roots of others, by lifting, or by name.

use scinde::{Context, Error, Integer, Integers, Poly, Rationals, Result};

use super::parameters::polynomials as letters;
use super::{Binary, elements, integers};
use crate::call::{in_any_field, in_any_ring};
use crate::domain::Carrier;
use crate::{Area, Argument, Call, Function, Scalars, Value, Yields};

pub(super) const AREA: Area = Area {
    title: "Interpolation, transforms, lifting and families",
    functions: &[
        Function::new(
            "interpolate(points, values, [x])",
            "Lagrange's polynomial of least degree with these values at these points.",
            ("interpolate([1, 2, 3], [1, 3, 6], n)", "1/2*n^2 + 1/2*n"),
            in_any_ring!(interpolate),
        ).with_letters(letters::interpolate).yielding(Yields::Polynomials),
        Function::new(
            "hermite_interpolate(points, values, [x])",
            "Hermite's polynomial of least degree; each point has a list of the value and successive derivatives.",
            ("hermite_interpolate([0, 1], [[1, 1, 1], [3]])", "1/2*x^3 + 1/2*x^2 + x + 1"),
            in_any_field!(hermite_interpolate),
        ).with_letters(letters::hermite_interpolate).yielding(Yields::Polynomials),
        Function::new(
            "dft(list, w)",
            "The values at 1, w, w^2, ... of the polynomial with these ascending coefficients; w has their number as its order.",
            ("dft([1, 2, 3], 2)", "[6, 3, 1]"),
            |call| with_root_of_unity(call, in_any_ring!(dft)),
        )
        .complex()
        .example_under("--mod 7"),
        Function::new(
            "inverse_dft(list, w)",
            "The list with this discrete Fourier transform.",
            ("inverse_dft([6, 3, 1], 2)", "[1, 2, 3]"),
            |call| with_root_of_unity(call, in_any_field!(inverse_dft)),
        )
        .complex()
        .example_under("--mod 7"),
        Function::new(
            "power_sums(f, n, [x])",
            "The sums of the first, second, ..., n-th powers of the roots.",
            ("power_sums(x^2 - x - 1, 6)", "[1, 3, 4, 7, 11, 18]"),
            in_any_ring!(power_sums),
        ).with_letters(letters::power_sums),
        Function::new(
            "composed_sum(f, g, [x])",
            "The resultant whose roots are the sums of a root of f and a root of g; monic if they are.",
            ("composed_sum(x^2 + 1, x^2 - 2)", "x^4 - 2*x^2 + 9"),
            in_any_ring!(composed, Poly::composed_sum),
        ).with_letters(letters::composed_sum).yielding(Yields::Polynomials),
        Function::new(
            "composed_product(f, g, [x])",
            "The resultant whose roots are the products of a root of f and a root of g; monic if they are.",
            ("composed_product(x^2 + 1, x^2 + x + 1)", "x^4 - x^2 + 1"),
            in_any_ring!(composed, Poly::composed_product),
        ).with_letters(letters::composed_product).yielding(Yields::Polynomials),
        Function::new(
            "graeffe(f, [x])",
            "Graeffe's step: the polynomial whose roots are the squares of those of f.",
            ("graeffe(x^2 - 5*x + 6)", "x^2 - 13*x + 36"),
            in_any_ring!(graeffe),
        ).with_letters(letters::graeffe).yielding(Yields::Polynomials),
        Function::new(
            "splitting_field(f)",
            "A defining polynomial of the least number field in which f is a product of linear factors.",
            ("splitting_field(x^3 - 2)", "x^6 + 108"),
            splitting_field,
        ).yielding(Yields::Polynomials),
        Function::new(
            "hensel_lift(f, factors, p, k)",
            "Lifts coprime factors of f modulo the prime p to monic ones modulo p^k, with symmetric residues.",
            ("hensel_lift(x^2 + 1, [x + 2, x + 3], 5, 3)", "[x + 57, x - 57]"),
            hensel_lift,
        ).yielding(Yields::Polynomials),
        Function::new(
            "lift_root(f, root, p, k)",
            "Lifts a root of f modulo p to the nearest p-adic root, between 0 and p^k - 1.",
            ("lift_root(x^2 + 1, 3, 5, 3)", "68"),
            lift_root,
        ),
        Function::new(
            "newton_polygon(f, p)",
            "The vertices of the Newton polygon at the prime p, each a degree and the exponent of p in its coefficient.",
            ("newton_polygon(x^3 + 2*x + 8, 2)", "[[0, 3], [1, 1], [3, 0]]"),
            newton_polygon,
        ),
        Function::new(
            "cyclotomic(n, [x])",
            "The minimal polynomial over Q of the primitive n-th roots of unity.",
            ("cyclotomic(12)", "x^4 - x^2 + 1"),
            in_any_ring!(family, Poly::cyclotomic),
        ).yielding(Yields::Polynomials),
        Function::new(
            "chebyshev(n, [x])",
            "Chebyshev's polynomial of the first kind, which takes cos(t) to cos(n*t).",
            ("chebyshev(4)", "8*x^4 - 8*x^2 + 1"),
            in_any_ring!(family, Poly::chebyshev_t),
        ).yielding(Yields::Polynomials),
        Function::new(
            "chebyshev_u(n, [x])",
            "Chebyshev's polynomial of the second kind, which takes cos(t) to sin((n + 1)*t)/sin(t).",
            ("chebyshev_u(3, t)", "8*t^3 - 4*t"),
            in_any_ring!(family, Poly::chebyshev_u),
        ).yielding(Yields::Polynomials),
        Function::new(
            "swinnerton_dyer(n, [x])",
            "The minimal polynomial over Q of the sum of the square roots of the first n primes.",
            ("swinnerton_dyer(2)", "x^4 - 10*x^2 + 1"),
            in_any_ring!(family, Poly::swinnerton_dyer),
        ).yielding(Yields::Polynomials),
    ],
};

fn interpolate<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let samples = call.paired_entries()?.map(|(point, value)| Ok((point.element(ring)?, value.element(ring)?)));
    let (samples, x) = (samples.collect::<Result<Vec<_>>>()?, call.new_variable(2)?);
    Ok(Value::univariate(Poly::interpolate(ring.clone(), &samples, call.cx)?, &x))
}

fn hermite_interpolate<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let samples =
        call.paired_entries()?.map(|(point, jet)| Ok((point.element(ring)?, jet.list(&|c| c.element(ring))?)));
    let (samples, x) = (samples.collect::<Result<Vec<_>>>()?, call.new_variable(2)?);
    Ok(Value::univariate(Poly::hermite_interpolate(ring.clone(), &samples, call.cx)?, &x))
}

/// A transform takes only numbers, so in characteristic 0 its `I` is the imaginary unit.
fn with_root_of_unity(call: &Call, transform: fn(&Call) -> Result<Value>) -> Result<Value> {
    if super::algebraic::field(call).is_ok() { super::algebraic::with_unit(call, &transform) } else { transform(call) }
}

fn dft<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let list = call.argument(0).list(&|c| c.element(ring))?;
    let root = call.argument(1).element(ring)?;
    let len = list.len();
    Ok(elements(ring, Poly::new(ring.clone(), list).dft(&root, len, call.cx)?))
}

fn inverse_dft<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let values = call.argument(0).list(&|c| c.element(ring))?;
    let root = call.argument(1).element(ring)?;
    let mut list = Poly::inverse_dft(ring.clone(), &values, &root, call.cx)?.into_coefficients();
    list.resize(values.len(), ring.zero());
    Ok(elements(ring, list))
}

fn power_sums<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let ((f, _), count) = (call.argument(0).univariate(ring)?, call.argument(1).size()?);
    call.check_entries(count as u128)?;
    Ok(elements(ring, f.power_sums(count, call.cx)?))
}

fn composed<R: Scalars>(ring: &R, call: &Call, compose: Binary<Poly<R>>) -> Result<Value> {
    let ([f, g], x) = call.pair(ring)?;
    Ok(Value::univariate(compose(&f, &g, call.cx)?, &x))
}

fn graeffe<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    if let Some(g) = call.argument(0).polynomial(ring)?.lacunary_graeffe(call.cx)? {
        return Ok(g.into());
    }
    let (f, x) = call.argument(0).univariate(ring)?;
    Ok(Value::univariate(f.graeffe(call.cx)?, &x))
}

fn require_characteristic_zero(call: &Call, reason: &str) -> Result<()> {
    match call.domain.carrier() {
        Carrier::Rationals | Carrier::Number(_) => Ok(()),
        Carrier::Finite(_) => Err(Error::domain(format!("{reason}, so it does not go with --mod or --field"))),
    }
}

fn newton_polygon(call: &Call) -> Result<Value> {
    require_characteristic_zero(call, "a Newton polygon needs rational coefficients")?;
    let (f, _) = call.argument(0).univariate(&Rationals)?;
    let vertex = |(degree, order): (usize, i64)| Value::List(vec![degree.into(), Integer::from(order).into()]);
    Ok(f.newton_polygon(call.argument(1).integer()?, call.cx)?.into_iter().map(vertex).collect())
}

fn splitting_field(call: &Call) -> Result<Value> {
    let refusal = "splitting_field works over Q, so it takes rational coefficients and no --mod, --ext or --field";
    call.require_rationals(refusal)?;
    if matches!(call.domain, crate::Domain::Number(_)) {
        return Err(scinde::Error::domain(refusal));
    }
    let (f, x) = call.argument(0).univariate(&Rationals)?;
    Ok(Value::univariate(f.splitting_field(call.cx)?.defining_polynomial(call.cx)?, &x))
}

/// The arguments as polynomials over Z, and their variable.
fn to_lift(call: &Call, arguments: &[Argument]) -> Result<(Vec<Poly<Integers>>, String)> {
    require_characteristic_zero(call, "lifting starts from integer coefficients")?;
    let (all, x) = call.univariates(&Rationals, &mut arguments.iter().copied())?;
    let convert = |(f, given): (&Poly<_>, &Argument)| {
        let f = integers(&Rationals, f.coefficients()).ok_or_else(|| given.error("must have integer coefficients"))?;
        Ok(Poly::new(Integers, f))
    };
    Ok((all.iter().zip(arguments).map(convert).collect::<Result<_>>()?, x))
}

fn hensel_lift(call: &Call) -> Result<Value> {
    let (all, x) = to_lift(call, &[vec![call.argument(0)], call.argument(1).list(&Ok)?].concat())?;
    let lifted = all[0].hensel_lift(&all[1..], call.argument(2).integer()?, call.argument(3).size()?, call.cx)?;
    Ok(lifted.into_iter().map(|g| from_integral(&Rationals, g, &x)).collect())
}

fn lift_root(call: &Call) -> Result<Value> {
    let (f, _) = to_lift(call, &[call.argument(0)])?;
    let (root, p) = (call.argument(1).integer()?, call.argument(2).integer()?);
    f[0].lift_root(root, p, call.argument(3).size()?, call.cx).map(Value::from)
}

fn family<R: Scalars>(ring: &R, call: &Call, member: fn(usize, &Context) -> Result<Poly<Integers>>) -> Result<Value> {
    let x = call.new_variable(1)?;
    Ok(from_integral(ring, member(call.argument(0).size()?, call.cx)?, &x))
}

fn from_integral<R: Scalars>(ring: &R, f: Poly<Integers>, variable: &str) -> Value {
    Value::univariate(Poly::from_integers(ring.clone(), f.into_coefficients()), variable)
}
