//! Primes and modular arithmetic. Their arguments and results are integers in every field.

use std::fmt::{self, Write};

use scinde::internal::notation::Style;
use scinde::{Context, Error, FactorStatus, Integer, IntegerFactorization, Poly, Primality, Rational, Result};

use super::factoring::power;
use crate::call::{CERTIFICATE, in_any_ring};
use crate::value::words;
use crate::{Answer, Area, Call, Claim, Data, Form, Function, Scalars, Setting, Value, Yields};

pub(super) const AREA: Area = Area {
    title: "Integers",
    functions: &[
        Function::new(
            "isprime(n)",
            "Decides whether n is prime, and says how that is known.",
            ("isprime(2^127 - 1)", "true: proven by the Lucas-Lehmer test"),
            isprime,
        )
        .command(&[
            Setting { name: "method", value: Some("NAME"), help: "miller-rabin, solovay-strassen or bpsw" },
            CERTIFICATE,
        ]),
        Function::new("next_prime(n)", "The least prime above n.", ("next_prime(100)", "101"), next_prime),
        Function::new("lucas_lehmer(p)", "Whether 2^p - 1 is prime.", ("lucas_lehmer(521)", "true"), |call| {
            unary(call, Integer::is_mersenne_exponent)
        }),
        Function::new("divisors(n)", "The positive divisors.", ("divisors(12)", "[1, 2, 3, 4, 6, 12]"), |call| {
            unary(call, |n, cx| n.divisors(cx).map(Value::from_iter))
        }),
        Function::new("phi(n)", "Euler's function: the number of units modulo n.", ("phi(100)", "40"), |call| {
            unary(call, Integer::totient)
        }),
        Function::new("carmichael(n)", "The greatest order of a unit modulo n.", ("carmichael(100)", "20"), |call| {
            unary(call, Integer::carmichael)
        }),
        Function::new("moebius(n)", "Möbius's function.", ("moebius(105)", "-1"), |call| {
            unary(call, |n, cx| n.moebius(cx).map(Integer::from))
        }),
        Function::new(
            "unit_group(n)",
            "The orders of cyclic groups whose product is the units modulo n, each a multiple of the next.",
            ("unit_group(120)", "[4, 2, 2, 2]"),
            |call| unary(call, |n, cx| n.unit_group(cx).map(Value::from_iter)),
        ),
        Function::new("order(a, n)", "The multiplicative order of a modulo n.", ("order(10, 49)", "42"), |call| {
            binary(call, Integer::multiplicative_order)
        }),
        Function::new(
            "discrete_log(b, g, [n])",
            "The least k >= 0 with g^k = b modulo n. Without n, it is the logarithm in the finite field.",
            ("discrete_log(5, 3, 7)", "5"),
            discrete_log,
        ),
        Function::new(
            "primitive_root(n)",
            "The least generator of the units modulo n.",
            ("primitive_root(41)", "6"),
            |call| unary(call, Integer::primitive_root),
        ),
        Function::new("inverse_mod(a, n)", "The inverse of a modulo n.", ("inverse_mod(7, 40)", "23"), |call| {
            binary(call, scinde::internal::textbook::inverse_mod)
        }),
        Function::new(
            "pow_mod(a, e, n)",
            "The power a^e modulo n. The exponent may be negative.",
            ("pow_mod(3, 10^30, 1001)", "991"),
            |call| binary(call, |a, e, cx| a.pow_mod(e, call.argument(2).integer()?, cx)),
        ),
        Function::new("jacobi(a, n)", "The Jacobi symbol, for an odd n.", ("jacobi(2, 21)", "-1"), |call| {
            binary(call, |a, n, _| a.jacobi(n).map(Integer::from))
        }),
        Function::new("sqrt_mod(a, n)", "The square roots of a modulo n.", ("sqrt_mod(10, 13)", "[6, 7]"), |call| {
            binary(call, |a, n, cx| roots(a, &2.into(), n, cx))
        }),
        Function::new(
            "nth_roots_mod(a, k, n)",
            "The k-th roots of a modulo n.",
            ("nth_roots_mod(1, 3, 13)", "[1, 3, 9]"),
            |call| binary(call, |a, k, cx| roots(a, k, call.argument(2).integer()?, cx)),
        ),
        Function::new(
            "digits(n, [base])",
            "The digits of n, most significant first. The base is 10 unless it is given.",
            ("digits(1000, 16)", "[3, 14, 8]"),
            |call| unary(call, |n, cx| n.digits(&base(call)?, cx).map(Value::from_iter)),
        ),
        Function::new(
            "from_digits(digits, [base])",
            "The number with these digits, most significant first.",
            ("from_digits([3, 14, 8], 16)", "1000"),
            from_digits,
        ),
        Function::new(
            "fibonacci(n)",
            "The Fibonacci number with this index, in the field.",
            ("fibonacci(50)", "12586269025"),
            in_any_ring!(fibonacci),
        ),
        Function::new(
            "recurrence(coefficients, initial, n)",
            "The term a(n) of the sequence that starts a(0), a(1), ... and has a(n) = c1 a(n - 1) + c2 a(n - 2) + ....",
            ("recurrence([2, 1], [0, 1], 10)", "2378"),
            in_any_ring!(recurrence),
        ),
        Function::new(
            "berlekamp_massey(terms, [x])",
            "The monic characteristic polynomial of the shortest linear recurrence that the terms obey.",
            ("berlekamp_massey([0, 1, 1, 2, 3, 5, 8, 13])", "x^2 - x - 1"),
            in_any_ring!(berlekamp_massey),
        )
        .yielding(Yields::Polynomials),
        Function::new(
            "continued_fraction(r)",
            "The terms of the simple continued fraction of a rational number.",
            ("continued_fraction(355/113)", "[3, 7, 16]"),
            |call| call.argument(0).number()?.continued_fraction(call.cx).map(Value::from_iter),
        ),
        Function::new(
            "rational_reconstruction(a, n)",
            "The fraction that is a modulo n, with numerator and denominator below sqrt(n/2).",
            ("rational_reconstruction(68, 101)", "2/3"),
            |call| binary(call, Rational::reconstruct),
        ),
    ],
};

fn unary<T: Into<Value>>(call: &Call, function: impl Fn(&Integer, &Context) -> Result<T>) -> Result<Value> {
    function(call.argument(0).integer()?, call.cx).map(Into::into)
}

fn binary<T: Into<Value>>(call: &Call, function: impl Fn(&Integer, &Integer, &Context) -> Result<T>) -> Result<Value> {
    function(call.argument(0).integer()?, call.argument(1).integer()?, call.cx).map(Into::into)
}

fn base(call: &Call) -> Result<Integer> {
    call.optional(1).map_or(Ok(10.into()), |base| base.integer().cloned())
}

fn from_digits(call: &Call) -> Result<Value> {
    let digits = call.argument(0).list(&|digit| digit.integer().cloned())?;
    Integer::from_digits(&digits, &base(call)?, call.cx).map(Value::from)
}

fn next_prime(call: &Call) -> Result<Value> {
    let prime = call.argument(0).integer()?.next_prime(call.cx)?;
    if prime.bits() > 64 {
        call.note("above 2^64, next_prime gives a number that passes the Baillie-PSW test; isprime seeks a proof");
    }
    Ok(prime.into())
}

fn roots(a: &Integer, index: &Integer, modulus: &Integer, cx: &Context) -> Result<Value> {
    let roots = a.nth_roots_mod(index, modulus, cx)?;
    if roots.is_empty() {
        let root =
            if *index == 2.into() { "square root".to_owned() } else { format!("root of index {}", index.brief()) };
        return Err(Error::domain(format!("{} has no {root} modulo {}", a.brief(), modulus.brief())));
    }
    Ok(Value::from_iter(roots))
}

fn fibonacci<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let index = call.argument(0).integer()?;
    if ring.characteristic().is_zero() {
        return index.fibonacci(call.cx).map(Value::from);
    }
    let coefficients = [ring.element(if index.is_negative() { -1 } else { 1 }), ring.one()];
    let term = scinde::recurrence_term(ring, &coefficients, &[ring.zero(), ring.one()], &index.abs(), call.cx)?;
    Ok(Value::element(ring, term))
}

fn recurrence<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let [coefficients, initial] = [0, 1].map(|index| call.argument(index).list(&|entry| entry.element(ring)));
    let term = scinde::recurrence_term(ring, &coefficients?, &initial?, call.argument(2).integer()?, call.cx)?;
    Ok(Value::element(ring, term))
}

fn berlekamp_massey<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let terms = call.argument(0).list(&|term| term.element(ring))?;
    let x = call.new_variable(1)?;
    let f = Poly::berlekamp_massey(ring.clone(), &terms, call.cx)?;
    if let Some(order) = f.degree().filter(|order| 2 * order > terms.len()) {
        call.note(format!("other recurrences of order {order} fit too: it takes {} terms to settle one", 2 * order));
    }
    Ok(Value::univariate(f, &x))
}

fn discrete_log(call: &Call) -> Result<Value> {
    if let Some(modulus) = call.optional(2) {
        return binary(call, |b, g, cx| b.discrete_log(g, modulus.integer()?, cx));
    }
    let refusal =
        || Error::domain("discrete_log needs a modulus: give it as a third argument, or choose a finite field");
    let field = call.domain.as_finite().ok_or_else(refusal)?;
    field.discrete_log(&call.argument(0).element(field)?, &call.argument(1).element(field)?, call.cx).map(Value::from)
}

fn isprime(call: &Call) -> Result<Value> {
    let n = call.argument(0).integer()?;
    Ok(Value::answer(match call.method()? {
        Some(method) => n.primality_by(method, call.cx)?,
        None => n.primality(call.cx)?,
    }))
}

/// In an expression it is a truth value.
impl Answer for Primality {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        let verdict = if self.is_proven() { self.is_prime().to_string() } else { "probably true".to_owned() };
        let reason = if style.latex { self.reason().replace("2^64", "$2^{64}$") } else { self.reason() };
        words(out, style, format_args!("{verdict}: {reason}"))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        form.printed("Primality", self)
            .field("prime", self.is_prime())
            .field("proven", self.is_proven())
            .field("reason", self.reason())
            .field("witness", self.witness().cloned())
            .field("divisor", self.divisor().cloned())
            .into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok(self.is_prime().into())
    }

    fn claim(&self) -> Option<Claim<'_>> {
        Some(Claim::Primality(self))
    }
}

/// `factor` of an integer, which keeps what it has found if it is stopped.
pub(super) fn factor(n: &Integer, call: &Call) -> Result<Value> {
    let product = n.factor_partially(call.method()?, call.cx)?;
    for (prime, ..) in product.factors().iter().filter(|factor| factor.2 == FactorStatus::ProbablePrime) {
        call.note(format!("{} passes the Baillie-PSW test, but it is not proven prime", prime.brief()));
    }
    Ok(Value::answer(product))
}

impl Answer for IntegerFactorization {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        if !style.latex && !style.hex || self.factors().is_empty() {
            return write!(out, "{self}");
        }
        out.write_str(if self.unit().is_negative() { "-" } else { "" })?;
        for (index, (factor, multiplicity, status)) in self.factors().iter().enumerate() {
            out.write_str(if index == 0 {
                ""
            } else if style.latex {
                " \\cdot "
            } else {
                "*"
            })?;
            let factor = Value::from(factor.clone()).to_text(style);
            match mark(*status) {
                Some(mark) if !style.latex => write!(out, "{mark}({factor})")?,
                Some(mark) => write!(out, "\\operatorname{{{mark}}}({factor})")?,
                None => write!(out, "{factor}")?,
            }
            match multiplicity {
                1 => {}
                _ if style.latex => write!(out, "^{{{multiplicity}}}")?,
                _ => write!(out, "^{multiplicity}")?,
            }
        }
        Ok(())
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let factors = self.factors().iter().map(|(factor, multiplicity, status)| {
            power(form, factor.clone().into(), *multiplicity).in_json(|row| {
                let row = row.field("proven", *status == FactorStatus::Prime);
                if let Some(mark) = mark(*status) { row.field(mark, true) } else { row }
            })
        });
        let statuses = self.factors().iter().map(|&(.., status)| match status {
            FactorStatus::ProbablePrime => "probable prime",
            _ => mark(status).unwrap_or("prime"),
        });
        form.record("IntegerFactorization")
            .field("unit", self.unit().clone())
            .field("factors", Data::from_iter(factors))
            .in_objects(|record| record.field("statuses", Data::from_iter(statuses)))
            .into()
    }

    fn value(&self, cx: &Context) -> Result<Value> {
        let mut powers = self.factors().iter().map(|(factor, power, _)| factor.pow(&(*power).into(), cx));
        powers.try_fold(self.unit().clone(), |n, power| Ok(n * power?)).map(Value::from)
    }

    fn bytes(&self) -> usize {
        self.factors().iter().map(|factor| size_of_val(factor) + factor.0.bits() / 8).sum()
    }

    fn stopped_by(&self) -> Option<&Error> {
        IntegerFactorization::stopped_by(self)
    }

    fn claim(&self) -> Option<Claim<'_>> {
        Some(Claim::PrimeFactors(self.factors().iter().map(|(prime, count, _)| (prime.clone(), *count)).collect()))
    }
}

/// The word for a factor that is not known to be prime.
fn mark(status: FactorStatus) -> Option<&'static str> {
    match status {
        FactorStatus::Prime | FactorStatus::ProbablePrime => None,
        FactorStatus::Composite => Some("composite"),
        _ => Some("untested"),
    }
}
