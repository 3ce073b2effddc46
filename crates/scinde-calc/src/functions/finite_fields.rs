//! Polynomials over a finite field, and its elements.

use std::any::Any;
use std::fmt::{self, Write};

use scinde::internal::notation::Style;
use scinde::{Context, FieldElement, FiniteField, Integer, NumberField, Poly, Rational, Rationals, Result, Ring};

use super::elements;
use super::roots::enclosure_fields;
use crate::domain::prime_power;
use crate::value::{list, text, words};
use crate::{Answer, Area, Call, Claim, Data, Domain, Form, Function, Scalars, Value, digits};

pub(super) const AREA: Area = Area {
    title: "Finite fields",
    functions: &[
        Function::new(
            "distinct_degree(f)",
            "For each degree d that occurs, [the product of the distinct irreducible factors of degree d, d].",
            ("distinct_degree(x^9 - x)", "[[x^3 + 2*x, 1], [x^6 + x^4 + x^2 + 1, 2]]"),
            distinct_degree,
        )
        .example_under("--mod 3"),
        Function::new(
            "berlekamp_matrix(f)",
            "Berlekamp's matrix, whose row i has the ascending coefficients of x^(q*i) modulo f.",
            ("berlekamp_matrix(x^3 + x + 1)", "[[1, 0, 0], [0, 0, 1], [0, 1, 1]]"),
            berlekamp_matrix,
        )
        .example_under("--mod 2"),
        Function::new(
            "is_primitive(f)",
            "Whether f is irreducible and its roots generate the units of their field.",
            ("is_primitive(x^5 + x^2 + 1)", "true"),
            |call| polynomial(call)?.is_primitive(call.cx).map(Value::from),
        )
        .example_under("--mod 2"),
        Function::new(
            "period(f)",
            "The least e such that f divides x^e - 1.",
            ("period(x^6 + x^3 + 1)", "9"),
            period,
        )
        .example_under("--mod 2"),
        Function::new(
            "count_irreducible(q, n)",
            "The number of monic irreducible polynomials of degree n over the field of q elements.",
            ("count_irreducible(2, 8)", "30"),
            |call| count(call, FiniteField::count_irreducible),
        ),
        Function::new(
            "count_primitive(q, n)",
            "The number of monic primitive polynomials of degree n over the field of q elements.",
            ("count_primitive(2, 8)", "16"),
            |call| count(call, FiniteField::count_primitive),
        ),
        Function::new(
            "least_irreducible(n, [x])",
            "The least monic irreducible polynomial of degree n, comparing coefficients from the top.",
            ("least_irreducible(8)", "x^8 + x^4 + x^3 + x + 1"),
            |call| search(call, FiniteField::least_irreducible),
        )
        .example_under("--mod 2"),
        Function::new(
            "least_primitive(n, [x])",
            "The least monic primitive polynomial of degree n, comparing coefficients from the top.",
            ("least_primitive(8)", "x^8 + x^4 + x^3 + x^2 + 1"),
            |call| search(call, FiniteField::least_primitive),
        )
        .example_under("--mod 2"),
        Function::new(
            "conway(p, n, [x])",
            "Conway's polynomial of degree n modulo the prime p, by which Magma, Sage and GAP define a field.",
            ("conway(3, 2)", "x^2 + 2*x + 2"),
            conway,
        ),
        Function::new(
            "random_irreducible(n, [x])",
            "A random monic irreducible polynomial of degree n, which --seed decides.",
            ("degree(random_irreducible(20))", "20"),
            |call| search(call, FiniteField::random_irreducible),
        )
        .example_under("--mod 5"),
        Function::new(
            "random_primitive(n, [x])",
            "A random monic primitive polynomial of degree n, which --seed decides.",
            ("period(random_primitive(16))", "65535"),
            |call| search(call, FiniteField::random_primitive),
        )
        .example_under("--mod 2"),
        Function::new(
            "primitive_element()",
            "The least generator of the field's multiplicative group.",
            ("primitive_element()", "a + 1"),
            |call| call.finite_field().and_then(|field| Ok(Value::element(field, field.primitive_element(call.cx)?))),
        )
        .example_under("--mod 3 --ext a^2+1"),
        Function::new(
            "to_element(n, [x])",
            "The element whose coordinates are the digits of n in base p. With x, the polynomial whose coefficients \
             are its digits in base q.",
            ("to_element(11)", "a^3 + a + 1"),
            to_element,
        )
        .example_under("--mod 2 --ext a^4+a+1"),
        Function::new(
            "to_integer(b)",
            "The integer whose digits are the coordinates of an element, or the coefficients of a polynomial.",
            ("to_integer(a^4)", "3"),
            to_integer,
        )
        .example_under("--mod 2 --ext a^4+a+1"),
        Function::new(
            "element_order(b)",
            "The multiplicative order of an element.",
            ("element_order(2)", "3"),
            |call| element(call).and_then(|(field, b)| field.element_order(&b, call.cx)).map(Value::from),
        )
        .example_under("--mod 7"),
        Function::new(
            "minimal_polynomial(b, [x])",
            "The minimal polynomial of an element over the prime field, or that of an algebraic number, primitive over Z.",
            ("minimal_polynomial(a + 1)", "x^2 + x + 2"),
            minimal_polynomial,
        )
        .complex()
        .example_under("--mod 3 --ext a^2+1"),
        Function::new(
            "trace(b)",
            "The sum of an element's conjugates over the prime field, or over Q.",
            ("trace(a + 2)", "1"),
            |call| over_prime_field(call, FiniteField::trace, NumberField::trace),
        )
        .depending_on_field()
        .example_under("--mod 3 --ext a^2+1"),
        Function::new(
            "norm(b)",
            "The product of an element's conjugates over the prime field, or over Q.",
            ("norm(a + 2)", "2"),
            |call| over_prime_field(call, FiniteField::norm, NumberField::norm),
        )
        .depending_on_field()
        .example_under("--mod 3 --ext a^2+1"),
        Function::new(
            "normal_basis()",
            "A basis b, b^p, b^(p^2), ... of the field over its prime field.",
            ("normal_basis()", "[a + 1, 2*a + 1]"),
            |call| call.finite_field().and_then(|field| Ok(elements(field, field.normal_basis(call.cx)?))),
        )
        .example_under("--mod 3 --ext a^2+1"),
        Function::new(
            "square_roots(b)",
            "Every square root of an element in the field.",
            ("square_roots(-1)", "[5, 8]"),
            |call| nth_roots(call, 2.into()),
        )
        .example_under("--mod 13"),
        Function::new(
            "nth_roots(b, n)",
            "Every n-th root of an element in the field.",
            ("nth_roots(8, 3)", "[2, 5, 6]"),
            |call| nth_roots(call, call.argument(1).integer()?.clone()),
        )
        .example_under("--mod 13"),
    ],
};

fn polynomial(call: &Call) -> Result<Poly<FiniteField>> {
    Ok(call.argument(0).univariate(call.finite_field()?)?.0)
}

fn element<'a>(call: &'a Call) -> Result<(&'a FiniteField, FieldElement)> {
    let field = call.finite_field()?;
    Ok((field, call.argument(0).element(field)?))
}

fn period(call: &Call) -> Result<Value> {
    match call.domain {
        Domain::Residues(ring) => super::residues::period(ring, call),
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) | Domain::PAdic(_) => {
            polynomial(call)?.period(call.cx).map(Value::from)
        }
    }
}

fn to_element(call: &Call) -> Result<Value> {
    let field = call.finite_field()?;
    let argument = call.argument(0);
    // Under `--hex` the number has been read as what it names already.
    let n = match argument.value {
        Value::FinitePolynomial(_) => number_of(field, call)?,
        _ => argument.integer()?.clone(),
    };
    if n < Integer::from(0) {
        return Err(argument.error("must not be negative"));
    } else if call.optional(1).is_some() {
        return digits::polynomial(field, &n, &call.new_variable(1)?, call.cx);
    } else if field.degree() == 1 && n >= field.order() {
        call.note("a number that is not below the modulus is read by its digits, as a polynomial in x");
        return digits::polynomial(field, &n, "x", call.cx);
    }
    Ok(Value::element(field, field.to_element(&n).map_err(|error| argument.locate(error))?))
}

fn to_integer(call: &Call) -> Result<Value> {
    number_of(call.finite_field()?, call).map(Value::from)
}

/// The integer that has the digits of the first argument.
fn number_of(field: &FiniteField, call: &Call) -> Result<Integer> {
    let (f, _) = call.univariates(field, &mut call.arguments().take(1))?;
    let digits = Vec::from_iter(f[0].coefficients().iter().rev().map(|c| field.to_integer(c)));
    Integer::from_digits(&digits, &field.order(), call.cx)
}

fn distinct_degree(call: &Call) -> Result<Value> {
    let (f, x) = call.argument(0).univariate(call.finite_field()?)?;
    let pair = |(part, degree): (_, usize)| Value::List(vec![Value::univariate(part, &x), degree.into()]);
    Ok(f.distinct_degree_parts(call.cx)?.into_iter().map(pair).collect())
}

fn berlekamp_matrix(call: &Call) -> Result<Value> {
    let f = polynomial(call)?;
    call.check_entries((f.degree().unwrap_or(0) as u128).pow(2))?;
    Ok(Value::from(&f.berlekamp_matrix(call.cx)?))
}

fn count(call: &Call, count: fn(&FiniteField, usize, &Context) -> Result<Integer>) -> Result<Value> {
    let (order, n, cx) = (call.argument(0), call.argument(1).size()?, call.cx);
    let (prime_field, degree) = prime_power(order.integer()?, cx).map_err(|error| order.locate(error))?;
    // Any field of that order will do, and this one needs no primitive polynomial.
    let field = match degree {
        1 => prime_field,
        _ => FiniteField::extension_with(&prime_field.random_irreducible(degree, cx)?, cx)?,
    };
    count(&field, n, cx).map(Value::from)
}

fn search(call: &Call, search: fn(&FiniteField, usize, &Context) -> Result<Poly<FiniteField>>) -> Result<Value> {
    let x = call.new_variable(1)?;
    Ok(Value::univariate(search(call.finite_field()?, call.argument(0).size()?, call.cx)?, &x))
}

/// Over Q its coefficients are the residues.
fn conway(call: &Call) -> Result<Value> {
    let p = call.argument(0);
    let prime_field = FiniteField::prime_with(p.integer()?.clone(), call.cx).map_err(|error| p.locate(error))?;
    match call.domain {
        Domain::Finite(named) if named.field.characteristic() != prime_field.order() => {
            return Err(p.error(format_args!("must be the field's characteristic, {}", named.field.characteristic())));
        }
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => {}
    }
    let x = call.new_variable(2)?;
    let f = prime_field.conway_polynomial(call.argument(1).size()?, call.cx)?;
    let residues = f.coefficients().iter().map(|c| prime_field.coordinates(c).swap_remove(0));
    call.domain.polynomial(Value::univariate(Poly::from_integers(Rationals, residues), &x), call.cx)
}

type Symmetric<F, Output> = fn(&F, &<F as Ring>::Elem, &Context) -> Result<Output>;

fn over_prime_field(
    call: &Call,
    finite: Symmetric<FiniteField, FieldElement>,
    number: Symmetric<NumberField, Rational>,
) -> Result<Value> {
    match call.domain {
        Domain::Finite(_) | Domain::Residues(_) => {
            element(call).and_then(|(field, b)| Ok(Value::element(field, finite(field, &b, call.cx)?)))
        }
        Domain::Rationals | Domain::Number(_) | Domain::PAdic(_) => {
            let field = super::algebraic::field(call)?;
            number(field, &call.argument(0).element(field)?, call.cx).map(Value::Literal)
        }
    }
}

fn minimal_polynomial(call: &Call) -> Result<Value> {
    match call.domain {
        Domain::Rationals | Domain::Number(_) | Domain::PAdic(_) => return super::algebraic::minimal_polynomial(call),
        Domain::Finite(_) | Domain::Residues(_) => {}
    }
    let ((field, b), x) = (element(call)?, call.new_variable(1)?);
    Ok(Value::univariate(Poly::new(field.clone(), field.minimal_polynomial(&b, call.cx)?.into_coefficients()), &x))
}

fn nth_roots(call: &Call, n: Integer) -> Result<Value> {
    let (field, b) = element(call)?;
    Ok(elements(field, field.nth_roots(&b, &n, call.cx)?))
}

pub(super) fn roots(call: &Call) -> Result<Value> {
    let f = polynomial(call)?;
    Ok(Value::answer(Roots { roots: f.roots_with(call.cx)?, field: f.ring().clone() }))
}

/// The roots that lie in a number field.
pub(super) fn roots_in_number_field(field: &NumberField, call: &Call) -> Result<Value> {
    let (f, _) = call.argument(0).univariate(field)?;
    if f.is_zero() {
        return Err(scinde::Error::domain("every number is a root of the zero polynomial"));
    }
    let factors = f.factor_with(&call.cx.quiet())?.into_factors().into_iter().filter(|(g, _)| g.degree() == Some(1));
    let roots = factors.rev().map(|(g, multiplicity)| (field.neg(&g.coefficients()[0]), multiplicity));
    Ok(Value::answer(Roots { roots: roots.collect(), field: field.clone() }))
}

/// Roots with their multiplicities. In an expression it is the list of the distinct roots.
#[derive(Debug)]
struct Roots<R: Scalars> {
    field: R,
    roots: Vec<(R::Elem, usize)>,
}

impl<R: Scalars> Answer for Roots<R> {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        for (index, (root, multiplicity)) in self.roots.iter().enumerate() {
            out.write_str(if index == 0 { "" } else { ", " })?;
            style.element(out, &self.field, root)?;
            if *multiplicity > 1 {
                words(out, style, format_args!(" (multiplicity {multiplicity})"))?;
            }
        }
        if self.roots.is_empty() { words(out, style, "no roots") } else { Ok(()) }
    }

    fn write_inline(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        let roots = self.roots.iter().map(|(root, _)| text(|out| style.element(out, &self.field, root)));
        out.write_str(&list(style, roots))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let root = |(root, multiplicity): &(R::Elem, usize)| {
            form.record("Root")
                .field(if form.is_json() { "value" } else { "exact" }, form.element(&self.field, root))
                .field("multiplicity", *multiplicity)
                .in_objects(|root| enclosure_fields(root, None, None))
        };
        let roots = Data::from_iter(self.roots.iter().map(root));
        form.record("Roots").field("roots", roots).field("_problem", Data::Nothing).into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok(elements(&self.field, self.roots.iter().map(|(root, _)| root.clone()).collect()))
    }

    fn bytes(&self) -> usize {
        self.roots.iter().map(|(root, _)| size_of::<(R::Elem, usize)>() + self.field.bits(root) / 8).sum()
    }

    fn claim(&self) -> Option<Claim<'_>> {
        (&self.roots as &dyn Any).downcast_ref::<Vec<_>>().map(|roots| Claim::FieldRoots(roots))
    }
}
