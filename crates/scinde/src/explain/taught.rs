//! The one place that chooses a taught method.
//!
//! An observer is shown the method that ran. So a problem that fits a page, and for which no method is named, is solved
//! as it is taught. Each function here says whether that is so, and by which method where there are several.

use crate::legibility::{TAUGHT_BITS, TAUGHT_DEGREE, TAUGHT_ORDER, TAUGHT_SIDE};
use crate::ring::{Notation, Tree, Written};
use crate::{
    Context, FactorMethod, FiniteField, Integer, Integers, IsolationMethod, PrimalityMethod, Rational, Rationals,
};

/// Whether an element is short as it is written. In a number field it holds far more bits than that.
fn is_short<R: Notation>(ring: &R, c: &R::Elem) -> bool {
    let bits = match ring.written(c) {
        _ if ring.fixed_bits() > 0 => ring.bits(c),
        Written::Integer(n) => n.bits(),
        Written::Fraction(q) => Rationals.bits(q),
        Written::Coordinates(all) => all.iter().map(|q| Rationals.bits(q)).sum(),
        Written::Formula(tree) => formula_bits(&tree),
    };
    bits <= TAUGHT_BITS
}

/// The bits of its numbers, and one for each name or operation.
fn formula_bits(tree: &Tree) -> usize {
    match tree {
        Tree::Number(q) | Tree::Decimal(q, _) => Rationals.bits(q),
        Tree::Name(_) => 1,
        Tree::Node(_, operands) => 1 + operands.iter().map(formula_bits).sum::<usize>(),
    }
}

/// For Euclid's table, trial division and Floyd's cycle.
pub(crate) fn integer(n: &Integer, cx: &Context) -> bool {
    cx.is_observed() && n.bits() <= TAUGHT_BITS
}

/// For Euclid's table.
pub(crate) fn polynomial<R: Notation>(ring: &R, f: &[R::Elem], cx: &Context) -> bool {
    degree(f.len().saturating_sub(1) as u128, cx) && f.iter().all(|c| is_short(ring, c))
}

pub(crate) fn degree(degree: u128, cx: &Context) -> bool {
    cx.is_observed() && degree <= TAUGHT_DEGREE as u128
}

/// For substitution into so many congruences.
pub(crate) fn congruences(count: usize, cx: &Context) -> bool {
    cx.is_observed() && (1..=TAUGHT_SIDE).contains(&count)
}

/// For row operations one at a time, in Gauss's elimination and in the reduction of a lattice.
pub(crate) fn matrix<R: Notation>(ring: &R, entries: &[R::Elem], shape: [usize; 2], cx: &Context) -> bool {
    cx.is_observed() && shape.iter().all(|&side| side <= TAUGHT_SIDE) && entries.iter().all(|c| is_short(ring, c))
}

/// Whether powers of `x` and discriminants may cut a square-free decomposition short. The taught one has no such steps.
pub(crate) fn allows_shortcuts(cx: &Context) -> bool {
    !cx.is_observed()
}

pub(crate) fn factoring_over_integers(f: &[Integer], cx: &Context) -> Option<FactorMethod> {
    polynomial(&Integers, f, cx).then_some(FactorMethod::Zassenhaus)
}

pub(crate) fn factoring_over_field(field: &FiniteField, own: usize, cx: &Context) -> Option<FactorMethod> {
    degree(own as u128, cx).then(|| match field.order() <= TAUGHT_ORDER.into() {
        true => FactorMethod::Berlekamp,
        false => FactorMethod::CantorZassenhaus,
    })
}

/// For the degrees of a polynomial and of its number field, and the most bits in a coordinate.
pub(crate) fn factoring_over_numbers(
    [own, field]: [usize; 2],
    bits: &dyn Fn() -> Option<usize>,
    cx: &Context,
) -> Option<FactorMethod> {
    let fits = degree(own as u128, cx) && own * field <= 2 * TAUGHT_DEGREE && bits() <= Some(TAUGHT_BITS);
    fits.then_some(FactorMethod::Trager)
}

/// Over Z and Q. The total degree takes a pass over the terms.
pub(crate) fn factoring_in_several(terms: usize, total: impl Fn() -> u128, cx: &Context) -> Option<FactorMethod> {
    (cx.is_observed() && terms <= 4 * TAUGHT_DEGREE && degree(total(), cx)).then_some(FactorMethod::Wang)
}

/// Sturm's sequence, which also stands for Hurwitz's minors in a test of stability.
pub(crate) fn isolation<E: Clone + Into<Rational>>(f: &[E], cx: &Context) -> Option<IsolationMethod> {
    let is_short = |c: Rational| c.numerator().bits() + c.denominator().bits() <= TAUGHT_BITS;
    let fits = degree(f.len().saturating_sub(1) as u128, cx) && f.iter().all(|c| is_short(c.clone().into()));
    fits.then_some(IsolationMethod::Sturm)
}

/// Twelve bases decide a word.
pub(crate) fn primality(n: &Integer, cx: &Context) -> Option<PrimalityMethod> {
    (cx.is_observed() && n.bits() <= 64).then_some(PrimalityMethod::MillerRabin)
}
