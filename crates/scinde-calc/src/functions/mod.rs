//! The functions, a file for each area. They convert arguments and call the library, which has the mathematics.

mod arithmetic;
pub(crate) mod codes;
mod constructions;
mod curves;
mod factoring;
mod finite_fields;
mod fractions;
mod integers;
mod matrices;
mod polynomials;
pub(crate) mod roots;

use scinde::{Integer, Integers, Poly};

use crate::{Area, Scalars, Value};

pub(crate) static AREAS: &[Area] = &[
    factoring::AREA,
    polynomials::AREA,
    arithmetic::AREA,
    constructions::AREA,
    finite_fields::AREA,
    roots::AREA,
    curves::AREA,
    fractions::AREA,
    matrices::AREA,
    integers::AREA,
    codes::AREA,
];

fn elements<R: Scalars>(ring: &R, list: Vec<R::Elem>) -> Value {
    list.into_iter().map(|a| Value::element(ring, a)).collect()
}

/// The elements as integers, if they are in Q and none is a fraction.
fn integers<R: Scalars>(ring: &R, elements: &[R::Elem]) -> Option<Vec<Integer>> {
    let mut integers = Vec::with_capacity(elements.len());
    for c in elements {
        integers.push(ring.to_number(c).filter(|c| c.is_integer())?.numerator().clone());
    }
    Some(integers)
}

/// The polynomial over Z, if it is over Q and has no fractions.
fn integral<R: Scalars>(f: &Poly<R>) -> Option<Poly<Integers>> {
    integers(f.ring(), f.coefficients()).map(|f| Poly::new(Integers, f))
}

fn from_integral<R: Scalars>(ring: &R, f: Poly<Integers>, variable: &str) -> Value {
    Value::univariate(Poly::from_integers(ring.clone(), f.into_coefficients()), variable)
}
