//! The library as a program outside it sees it. Only documented items are used, so a change that makes this fail to
//! compile breaks users too. This is one test target, since each costs a link.

mod answers;
mod edges;
mod refusals;
mod signatures;

use scinde::{Context, FiniteField, MPoly, Poly, Rationals};

fn poly(text: &str) -> Poly<Rationals> {
    text.parse().unwrap()
}

fn mpoly(text: &str) -> MPoly<Rationals> {
    text.parse().unwrap()
}

fn field(p: u64, k: usize) -> FiniteField {
    FiniteField::prime_power(p, k).unwrap()
}

fn over(field: &FiniteField, text: &str) -> Poly<FiniteField> {
    Poly::parse_with(field.clone(), text, &Context::new()).unwrap()
}
