//! Division, gcds and resultants.

use std::borrow::Borrow;

use scinde::internal::notation::Placed;
use scinde::internal::{step, textbook};
use scinde::{Context, Error, Integers, MPoly, Poly, Result};

use super::parameters::polynomials as letters;
use super::{Binary, integers, residues};
use crate::call::in_any_ring;
use crate::{Area, Call, Domain, Function, Scalars, Setting, Value, Yields};

pub(super) const AREA: Area = Area {
    title: "Division, gcds and resultants",
    functions: &[
        Function::new(
            "divide(f, g, [x])",
            "The quotient and the remainder of f by g.",
            ("divide(x^4 + 1, 2*x^2 - x)", "[1/2*x^2 + 1/4*x + 1/8, 1/8*x + 1]"),
            in_any_ring!(long_divide),
        ).with_letters(letters::divide).holding_copies(10).hinting(on_integers).yielding(Yields::Polynomials),
        Function::new(
            "pseudo_divide(f, g, [x])",
            "The quotient and the remainder of c^k*f by g, where c leads g and k is the length of the quotient.",
            ("pseudo_divide(x^4 + 1, 2*x^2 - x)", "[4*x^2 + 2*x + 1, x + 8]"),
            in_any_ring!(divide, Poly::pseudo_div_rem; modulo residues::over_integers, 2),
        ).with_letters(letters::pseudo_divide).holding_copies(10).yielding(Yields::Polynomials),
        Function::new(
            "gcd(f, g, ...)",
            "The greatest common divisor: with the common content if all coefficients are integers, otherwise monic.",
            ("gcd(4*x^3 - 4, 6*x^2 - 6)", "2*x - 2"),
            in_any_ring!(gcd; modulo residues::combine, Poly::gcd),
        ).yielding(Yields::Alike)
        .command(&[]),
        Function::new(
            "lcm(f, g, ...)",
            "The least common multiple, scaled as the gcd is.",
            ("lcm(2*x - 2, 3*x^2 - 3)", "6*x^2 - 6"),
            in_any_ring!(combine, MPoly::lcm, MPoly::lcm; modulo residues::combine, Poly::lcm),
        ).yielding(Yields::Alike),
        Function::new(
            "xgcd(f, g, [x])",
            "Bezout's identity: [d, s, t] with the gcd d = s*f + t*g and the least s and t. Of polynomials, d is monic.",
            ("xgcd(x^2 + 1, x - 1)", "[1, 1/2, -1/2*x - 1/2]"),
            in_any_ring!(xgcd),
        ).with_letters(letters::xgcd).holding_copies(14).yielding(Yields::Polynomials),
        Function::new(
            "crt(remainders, moduli, [x])",
            "The least polynomial or natural number with these remainders. The moduli need not be coprime.",
            ("crt([x, 3], [x^2, x - 1])", "2*x^2 + x"),
            in_any_ring!(crt),
        ).with_letters(letters::crt).holding_copies(24).yielding(Yields::Polynomials),
        Function::new(
            "resultant(f, g, [x])",
            "The determinant of Sylvester's matrix, which is 0 exactly when f and g have a common root.",
            ("resultant(x^2 + 1, x^3 - 2)", "5"),
            in_any_ring!(resultant; modulo residues::resultant),
        ).with_letters(letters::resultant)
        .command(&[Setting { name: "var", value: Some("X"), help: "The variable to eliminate" }]),
        Function::new(
            "sylvester(f, g, [x])",
            "Sylvester's matrix: the shifts of f and then those of g, leading coefficient first.",
            ("sylvester(x^2 - 2, 3*x + 1)", "[[1, 0, -2], [3, 1, 0], [0, 3, 1]]"),
            in_any_ring!(sylvester),
        ).with_letters(letters::sylvester),
        Function::new(
            "subresultants(f, g, [x])",
            "The subresultant remainder sequence, from f and g, the higher degree first, down to a multiple of the gcd.",
            ("subresultants(x^3 + x + 1, 3*x^2 + 1)", "[x^3 + x + 1, 3*x^2 + 1, 6*x + 9, 31]"),
            in_any_ring!(subresultants),
        ).with_letters(letters::subresultants).yielding(Yields::Polynomials),
        Function::new(
            "discriminant(f, [x])",
            "The discriminant, which is 0 exactly when f is constant or has a multiple root.",
            ("discriminant(x^3 + x + 1)", "-31"),
            in_any_ring!(discriminant; modulo residues::discriminant),
        ).with_letters(letters::discriminant),
    ],
};

fn polynomials<R: Scalars>(list: impl IntoIterator<Item = Poly<R>>, variable: &str) -> Value {
    list.into_iter().map(|f| Value::univariate(f, variable)).collect()
}

fn divide<R: Scalars>(ring: &R, call: &Call, division: Binary<Poly<R>, (Poly<R>, Poly<R>)>) -> Result<Value> {
    let ([f, g], x) = call.pair(ring)?;
    Ok(polynomials(<[_; 2]>::from(division(&f, &g, call.cx)?), &x))
}

fn long_divide<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let f = call.argument(0).polynomial(ring)?;
    match f.lacunary_division(&*call.argument(1).polynomial(ring)?, call.cx)? {
        Some(parts) => Ok(parts.into_iter().map(Value::from).collect()),
        None => divide(ring, call, Poly::div_rem),
    }
}

type Operation<R> = Binary<MPoly<R>>;

/// For two integers, which `divide` takes as constant polynomials.
fn on_integers(domain: &Domain, arguments: &[Placed<Value>]) -> Option<String> {
    let [(f, _), (g, _)] = arguments else { return None };
    let (f, g) = f.as_integer().zip(g.as_integer())?;
    let (quotient, remainder) = match domain {
        Domain::Rationals => f.div_rem(g).ok().filter(|(_, remainder)| !remainder.is_zero())?,
        Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => return None,
    };
    let [quotient, remainder] = [quotient, remainder].map(|n| n.brief());
    Some(format!(
        "divide takes numbers as polynomials; among integers the quotient is {quotient}, with remainder {remainder}"
    ))
}

/// Combines all the arguments: over Z if they have integer coefficients and no extension is named, else over the field.
fn combine<R: Scalars>(ring: &R, call: &Call, over_z: Operation<Integers>, over_field: Operation<R>) -> Result<Value> {
    fn fold<T>(all: &[impl Borrow<T>], operation: Binary<T>, cx: &Context) -> Result<T> {
        let first = operation(all[0].borrow(), all[1].borrow(), cx)?;
        all[2..].iter().try_fold(first, |known, f| operation(&known, f.borrow(), cx))
    }
    let all = call.arguments().map(|f| f.polynomial(ring)).collect::<Result<Vec<_>>>()?;
    let integral = |f: &MPoly<R>| Some(f.with_coefficients(&Integers, integers(ring, f.coefficients())?));
    match all.iter().map(|f| integral(f)).collect::<Option<Vec<_>>>().filter(|_| call.domain.generator().is_none()) {
        Some(all) => fold(&all, over_z, &call.cx.quiet())?.map(ring, |c| Ok(ring.element(c.clone()))).map(Value::from),
        None => fold(&all, over_field, &call.cx.quiet()).map(Value::from),
    }
}

fn gcd<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    if call.cx.is_observed() && call.optional(2).is_none() {
        let (f, g) = (call.argument(0).polynomial(ring)?, call.argument(1).polynomial(ring)?);
        if let Some(gcd) = textbook::gcd(&f, &g, call.cx)? {
            return Ok(gcd.into());
        }
    }
    step!(call.cx, "euclid.large");
    combine(ring, call, MPoly::gcd, MPoly::gcd)
}

fn xgcd<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    if let [Some(a), Some(b)] = [0, 1].map(|index| call.argument(index).plain_integer()) {
        return Ok(Value::from_iter(textbook::extended_gcd(a, b, call.cx)?));
    }
    let ([f, g], x) = call.pair(ring)?;
    Ok(polynomials(textbook::extended_gcd(&f, &g, call.cx)?, &x))
}

fn crt<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let integers = call.paired_entries()?.map(|(a, m)| Some((a.plain_integer()?.clone(), m.plain_integer()?.clone())));
    if let Some(congruences) = integers.collect::<Option<Vec<_>>>() {
        return Ok(textbook::chinese_remainder(&congruences, call.cx)?.into());
    }
    let (all, x) = call.univariates(ring, &mut call.paired_entries()?.flat_map(<[_; 2]>::from))?;
    let congruences: Vec<_> = all.chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect();
    if !all.is_empty() && congruences.iter().all(|(_, modulus)| modulus.degree() == Some(0)) {
        return Err(call.argument(1).error("must have a polynomial of positive degree, since constants are units"));
    }
    Ok(Value::univariate(textbook::chinese_remainder(&congruences, call.cx)?, &x))
}

/// The variable that the argument after `count` polynomials or `--var` names, or else the only one in them.
fn eliminated<R: Scalars>(ring: &R, call: &Call, count: usize) -> Result<String> {
    let (names, argument) = (call.variables(ring, count)?, call.optional(count).map(|x| x.variable()).transpose()?);
    let (subject, list) = (if count > 1 { "the polynomials are" } else { "the polynomial is" }, names.join(", "));
    let mut given = argument.as_deref().into_iter().chain(call.setting("var"));
    match (given.next(), given.next(), &names[..]) {
        (Some(first), Some(second), _) if first != second => {
            Err(Error::domain(format!("both `{first}` and `{second}` are named as the variable to eliminate")))
        }
        (Some(name), _, [_, ..]) if names.position(name).is_none() => {
            Err(Error::domain(format!("`{name}` cannot be eliminated: {subject} in {list}")))
        }
        (_, _, []) => Ok(call.domain.default_variable().to_owned()),
        (Some(name), ..) => Ok(name.to_owned()),
        (None, _, [only]) => Ok(only.to_string()),
        (None, ..) if names.position(call.main_variable()).is_some() => Ok(call.main_variable().to_owned()),
        (None, ..) => {
            let ways = if count > 1 { "--var or a last argument" } else { "a last argument" };
            Err(Error::domain(format!("name the variable to eliminate with {ways}: {subject} in {list}")))
        }
    }
}

fn resultant<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let (f, g) = (call.argument(0).polynomial(ring)?, call.argument(1).polynomial(ring)?);
    f.resultant(&g, &eliminated(ring, call, 2)?, call.cx).map(Value::from)
}

fn sylvester<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let ([f, g], _) = call.pair(ring)?;
    call.check_entries((f.coefficients().len() as u128 + g.coefficients().len() as u128).pow(2))?;
    Ok(Value::from(&f.sylvester_matrix(&g, call.cx)?))
}

fn subresultants<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let ([f, g], x) = call.pair(ring)?;
    Ok(polynomials(f.subresultants(&g, call.cx)?, &x))
}

fn discriminant<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    call.argument(0).polynomial(ring)?.discriminant(&eliminated(ring, call, 1)?, call.cx).map(Value::from)
}
