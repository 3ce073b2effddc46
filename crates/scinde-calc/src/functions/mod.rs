//! The functions, a file for each area. They convert arguments and call the library, which has the mathematics.

mod arithmetic;
mod constructions;
mod factoring;
mod finite_fields;
mod polynomials;
mod roots;

use scinde::{Integers, Poly};

use crate::{Area, Scalars, Value};

pub(crate) static AREAS: &[Area] =
    &[factoring::AREA, polynomials::AREA, arithmetic::AREA, constructions::AREA, finite_fields::AREA, roots::AREA];

fn elements<R: Scalars>(ring: &R, list: Vec<R::Elem>) -> Value {
    list.into_iter().map(|a| Value::element(ring, a)).collect()
}

/// The polynomial over Z, if it is over Q and has no fractions.
fn integral<R: Scalars>(f: &Poly<R>) -> Option<Poly<Integers>> {
    let integer = |c| f.ring().to_number(c).filter(|c| c.is_integer()).map(|c| c.numerator().clone());
    f.coefficients().iter().map(integer).collect::<Option<Vec<_>>>().map(|f| Poly::new(Integers, f))
}

fn from_integral<R: Scalars>(ring: &R, f: Poly<Integers>, variable: &str) -> Value {
    Value::univariate(Poly::from_integers(ring.clone(), f.into_coefficients()), variable)
}
