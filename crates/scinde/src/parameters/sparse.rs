//! A polynomial over any base of a field of parameters. The base is chosen at run time, so all above is compiled once.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::factor::FactorialDomain;
use crate::mpoly::{Summand, Variables};
use crate::poly::Coefficients;
use crate::ring::{Notation, Tree, Written};
use crate::{
    Algebraic, Context, Error, Field, FiniteField, Integer, Integers, MPoly, NumberField, Rational, Rationals, Result,
    Ring,
};

/// Over Q the denominator is kept apart, so the coefficients are integers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sparse {
    Integral(MPoly<Integers>),
    Finite(MPoly<FiniteField>),
    Algebraic(MPoly<NumberField>),
}

macro_rules! each {
    ($sparse:expr, |$f:ident| $body:expr) => {
        match $sparse {
            Sparse::Integral($f) => $body,
            Sparse::Finite($f) => $body,
            Sparse::Algebraic($f) => $body,
        }
    };
}

/// A ring of the coefficients of a [`Sparse`].
trait Variant: Coefficients {
    fn wrap(f: MPoly<Self>) -> Sparse;

    fn of(f: &Sparse) -> Result<&MPoly<Self>>;
}

macro_rules! variants {
    ($($ring:ty => $variant:ident),*) => {$(
        impl Variant for $ring {
            fn wrap(f: MPoly<Self>) -> Sparse {
                Sparse::$variant(f)
            }

            fn of(f: &Sparse) -> Result<&MPoly<Self>> {
                if let Sparse::$variant(f) = f { Ok(f) } else { Err(foreign()) }
            }
        }
    )*};
}
variants!(Integers => Integral, FiniteField => Finite, NumberField => Algebraic);

fn foreign() -> Error {
    Error::domain("the rational functions are over different fields")
}

/// A field to which parameters can be adjoined.
pub trait Parametric: FactorialDomain + Field {
    /// The polynomial as a numerator over a positive integer.
    fn without_denominator(f: &MPoly<Self>) -> (Sparse, Integer);

    /// The inverse of that.
    fn with_denominator(f: &Sparse, denominator: &Integer) -> Result<MPoly<Self>>;
}

impl Parametric for Rationals {
    fn without_denominator(f: &MPoly<Self>) -> (Sparse, Integer) {
        let (numerators, denominator) = Self::clear_denominators(f.coefficients());
        (Sparse::Integral(f.with_coefficients(&Integers, numerators)), denominator)
    }

    fn with_denominator(f: &Sparse, denominator: &Integer) -> Result<MPoly<Self>> {
        let f = Integers::of(f)?;
        Ok(f.with_coefficients(&Self, Self.fractions(f.coefficients().to_vec(), denominator)))
    }
}

macro_rules! whole {
    ($($ring:ty),*) => {$(
        impl Parametric for $ring {
            fn without_denominator(f: &MPoly<Self>) -> (Sparse, Integer) {
                (Self::wrap(f.clone()), Integer::ONE)
            }

            fn with_denominator(f: &Sparse, _: &Integer) -> Result<MPoly<Self>> {
                Self::of(f).cloned()
            }
        }
    )*};
}
whole!(FiniteField, NumberField);

fn wrap<R: Variant>(f: MPoly<R>) -> Sparse {
    R::wrap(f)
}

/// The other polynomial, which must be over the ring of the first.
fn alike<'a, R: Variant>(f: &MPoly<R>, other: &'a Sparse) -> Result<&'a MPoly<R>> {
    R::of(other).and_then(|other| f.check_same_ring(other).map(|()| other))
}

fn sum_of_products<R: Variant>(one: &MPoly<R>, pairs: &[[&Sparse; 2]], cx: &Context) -> Result<Sparse> {
    let mut summands = Vec::with_capacity(pairs.len());
    for [a, b] in pairs {
        summands.push(Summand { factors: [alike(one, a)?, alike(one, b)?], is_negative: false });
    }
    if summands.iter().flat_map(|summand| summand.factors).all(|f| f.variables() == one.variables()) {
        return one.sum_of_products(&summands, cx).map(wrap);
    }
    let products = summands.iter().map(|Summand { factors: [a, b], .. }| a.mul(b, cx));
    MPoly::sum(one.ring(), &products.collect::<Result<Vec<_>>>()?, cx).map(wrap)
}

/// A name in a formula. `pi` is the constant.
pub(super) fn letter(name: &str) -> Tree {
    if name == PI { Tree::Node("pi", Vec::new()) } else { Tree::Name(name.into()) }
}

pub(super) const PI: &str = "pi";

fn term_tree(coefficient: Written<'_>, powers: &mut dyn Iterator<Item = (&str, u64)>) -> Tree {
    let coefficient = match coefficient {
        Written::Integer(n) => Tree::Number(n.clone().into()),
        Written::Fraction(q) => Tree::Number(q.clone()),
        Written::Coordinates(all) => Tree::polynomial("generator", all.into_iter().map(Tree::Number)),
        Written::Formula(tree) => tree,
    };
    Tree::product([coefficient].into_iter().chain(powers.map(|(name, k)| letter(name).raised(k.into()))))
}

impl Sparse {
    pub(super) fn len(&self) -> usize {
        each!(self, |f| f.len())
    }

    pub(super) fn is_zero(&self) -> bool {
        self.len() == 0
    }

    pub(super) fn is_constant(&self) -> bool {
        self.len() <= 1 && each!(self, |f| f.to_constant().is_some())
    }

    pub(super) fn is_one(&self) -> bool {
        self.len() == 1 && each!(self, |f| f.to_constant() == Some(f.ring().one()))
    }

    pub(super) fn bytes(&self) -> usize {
        each!(self, |f| f.bytes())
    }

    /// Those of the longest coefficient.
    pub(super) fn bits(&self) -> usize {
        match self {
            Self::Integral(f) => f.coefficients().iter().map(Integer::bits).max().unwrap_or(0),
            Self::Finite(_) | Self::Algebraic(_) => 1,
        }
    }

    pub(super) fn characteristic(&self) -> Integer {
        each!(self, |f| f.ring().characteristic())
    }

    pub(super) fn occurring_variables(&self) -> Vec<&str> {
        each!(self, |f| f.occurring_variables())
    }

    pub(super) fn degree_in(&self, variable: &str) -> u64 {
        each!(self, |f| f.degree_in(variable))
    }

    pub(super) fn total_degree(&self) -> u128 {
        each!(self, |f| f.total_degree().unwrap_or(0))
    }

    /// The variables of one term, with their exponents.
    pub(super) fn powers(&self, term: usize) -> Vec<(&str, u64)> {
        each!(self, |f| f
            .variables()
            .iter()
            .map(|name| &**name)
            .zip(f.exponents(term))
            .filter(|&(_, k)| k > 0)
            .collect())
    }

    /// An integer in the same ring and variables.
    pub(super) fn integer(&self, n: Integer) -> Self {
        each!(self, |f| wrap(f.sibling(f.ring().element(n))))
    }

    /// A variable, which need not be among its own.
    pub(super) fn variable(&self, name: &str, cx: &Context) -> Result<Self> {
        each!(self, |f| wrap(MPoly::variable(f.ring(), &Variables::new([name]), 0))).in_variables_of(self, cx)
    }

    pub(super) fn in_variables_of(self, other: &Self, cx: &Context) -> Result<Self> {
        each!(self, |f| match alike(&f, other)? {
            other if other.variables() == f.variables() => Ok(wrap(f)),
            other => f.in_variables_of(other, cx).map(wrap),
        })
    }

    /// The rational number or the residue that it is.
    pub(super) fn to_number(&self) -> Option<Rational> {
        match self {
            _ if self.len() > 1 => None,
            Self::Integral(f) => f.to_constant().map(Rational::from),
            Self::Finite(f) => {
                let mut coordinates = f.ring().coordinates(&f.to_constant()?);
                coordinates[1..].iter().all(Integer::is_zero).then(|| coordinates.swap_remove(0).into())
            }
            Self::Algebraic(f) => f.to_constant()?.to_rational(),
        }
    }

    /// The coefficients as complex numbers.
    pub(super) fn numbers(&self) -> Result<Vec<Algebraic>> {
        match self {
            Self::Integral(f) => Ok(f.coefficients().iter().cloned().map(Algebraic::from).collect()),
            Self::Finite(_) => Err(Error::domain("this needs real numbers, not a finite field")),
            Self::Algebraic(f) => f.coefficients().iter().map(|c| Algebraic::new(f.ring(), c)).collect(),
        }
    }

    /// The positive rational number whose removal leaves coprime integers in the coefficients.
    pub(super) fn content(&self) -> Rational {
        let gcd = |all: &mut dyn Iterator<Item = &Integer>| all.fold(Integer::ZERO, |gcd, c| gcd.gcd(c));
        match self {
            Self::Integral(f) => gcd(&mut f.coefficients().iter()).into(),
            Self::Finite(_) => Rational::ONE,
            Self::Algebraic(f) => {
                let below = f.coefficients().iter().fold(Integer::ONE, |lcm, c| lcm.lcm(c.denominator()));
                Rational::reduced(gcd(&mut f.coefficients().iter().flat_map(|c| c.numerators())), &below)
            }
        }
    }

    /// Cancels what the coefficients have in common with a denominator.
    pub(super) fn in_lowest_terms(self, denominator: Integer) -> (Self, Integer) {
        let Self::Integral(f) = self else { return (self, denominator) };
        let mut common = denominator.clone();
        for c in f.coefficients() {
            if common.is_one() {
                break;
            }
            common = common.gcd(c);
        }
        if common.is_one() {
            return (Self::Integral(f), denominator);
        }
        let f = f.map_coefficients(|all| Integers.exact_quotients(all, &common));
        (Self::Integral(f), denominator.exact_quotient(&common))
    }

    /// The inverse of a constant other than 0, as a numerator over a positive integer.
    pub(super) fn inverse(&self) -> (Self, Integer) {
        match self {
            Self::Integral(f) => {
                let c = &f.coefficients()[0];
                (self.integer(if c.is_negative() { -1 } else { 1 }.into()), c.abs())
            }
            _ => each!(self, |f| {
                let inverse = f.ring().inverse(&f.coefficients()[0]).expect("the base is a field");
                (wrap(f.sibling(inverse)), Integer::ONE)
            }),
        }
    }

    pub(super) fn leading_coefficient(&self) -> Self {
        each!(self, |f| wrap(f.sibling(f.coefficients()[0].clone())))
    }

    pub(super) fn negated(self) -> Self {
        each!(self, |f| wrap(f.negated()))
    }

    pub(super) fn scaled(self, factor: &Integer, cx: &Context) -> Result<Self> {
        each!(self, |f| {
            let factor = f.ring().element(factor.clone());
            f.scaled(&factor, cx).map(wrap)
        })
    }

    pub(super) fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        each!(self, |f| f.mul(alike(f, other)?, cx).map(wrap))
    }

    pub(super) fn pow(&self, exponent: u64, cx: &Context) -> Result<Self> {
        each!(self, |f| f.pow(&exponent.into(), cx).map(wrap))
    }

    /// The sum of the products of the pairs, which is quickest if all are in the variables of `self`.
    pub(super) fn sum_of_products(&self, pairs: &[[&Self; 2]], cx: &Context) -> Result<Self> {
        each!(self, |f| sum_of_products(f, pairs, cx))
    }

    pub(super) fn exact_quotient(&self, divisor: &Self, cx: &Context) -> Result<Option<Self>> {
        each!(self, |f| Ok(f.exact_quotient(alike(f, divisor)?, cx)?.map(wrap)))
    }

    pub(super) fn gcd(&self, other: &Self, cx: &Context) -> Result<Self> {
        each!(self, |f| f.gcd(alike(f, other)?, cx).map(wrap))
    }

    pub(super) fn coefficients_in(&self, variable: &str) -> Vec<(u64, Self)> {
        each!(self, |f| f.coefficients_in(variable).into_iter().map(|(k, part)| (k, wrap(part))).collect())
    }

    /// The determinant of a matrix over the ring of `self`. By minors, its size is at most 64.
    pub(super) fn determinant(&self, rows: &[Vec<&Self>], by_minors: bool, cx: &Context) -> Result<Self> {
        each!(self, |one| {
            let copied = |row: &Vec<&Self>| row.iter().map(|f| alike(one, f).cloned()).collect();
            let rows = rows.iter().map(copied).collect::<Result<Vec<Vec<_>>>>()?;
            let ring = Clone::clone(one.ring());
            wrap(if by_minors {
                MPoly::expand_by_minors(&ring, &rows, cx)
            } else {
                MPoly::determinant(ring, &rows, cx)
            }?)
        })
        .in_variables_of(self, cx)
    }

    /// The unit and the irreducible factors of a polynomial other than 0.
    pub(super) fn factor(&self, cx: &Context) -> Result<(Self, Vec<(Prime, usize)>)> {
        if self.is_constant() {
            return Ok((self.clone(), Vec::new()));
        }
        each!(self, |f| {
            let product = f.factor_with(cx)?;
            let unit = wrap(f.sibling(product.unit().clone()));
            let prime = |(g, count)| Ok((Prime(Arc::new(wrap(g).in_variables_of(self, cx)?)), count));
            Ok((unit, product.into_factors().into_iter().map(prime).collect::<Result<_>>()?))
        })
    }

    /// The quotient by the highest power of a prime that divides it, up to an exponent, and the exponent of that power.
    pub(super) fn without(&self, prime: &Prime, most: i64, cx: &Context) -> Result<Option<(Self, i64)>> {
        if self.len() < prime.len().min(2) {
            return Ok(None);
        }
        if prime.len() == 1 {
            let name = prime.occurring_variables()[0];
            let order = each!(self, |f| f.variables().position(name).map_or(0, |index| f.span(index).0));
            let order @ 1.. = order.min(most as u64) else { return Ok(None) };
            return Ok(self.exact_quotient(&prime.pow(order, cx)?, cx)?.map(|quotient| (quotient, order as i64)));
        }
        let mut found: Option<(Self, i64)> = None;
        for count in 1..=most {
            let Some(quotient) = found.as_ref().map_or(self, |(f, _)| f).exact_quotient(prime, cx)? else { break };
            found = Some((quotient, count));
        }
        Ok(found)
    }

    pub(super) fn to_tree(&self) -> Tree {
        let terms: Vec<_> =
            each!(self, |f| f.terms().map(|(c, mut powers)| term_tree(f.ring().written(c), &mut powers)).collect());
        let opened = |term| if let Tree::Node("sum", inner) = term { inner } else { vec![term] };
        // `Tree::sum` would take quadratic time.
        if terms.len() > 1 { Tree::Node("sum", terms.into_iter().flat_map(opened).collect()) } else { Tree::sum(terms) }
    }

    pub(super) fn is_over_base_of(&self, other: &Self) -> bool {
        each!(self, |f| alike(f, other).is_ok())
    }
}

/// The shorter first, and then term by term. It does not depend on the lists of variables.
impl Ord for Sparse {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        let monomial = |term| {
            let [own, others] = [self, other].map(|f| f.powers(term));
            own.is_empty().cmp(&others.is_empty()).then_with(|| own.cmp(&others))
        };
        let monomials = || (0..self.len()).map(monomial).find(|order| order.is_ne()).unwrap_or(Ordering::Equal);
        let coefficients =
            || each!(self, |f| alike(f, other).map_or(Ordering::Equal, |g| f.coefficients().cmp(g.coefficients())));
        self.len().cmp(&other.len()).then_with(monomials).then_with(coefficients)
    }
}

impl PartialOrd for Sparse {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An irreducible polynomial, normalised as a factor is. Clones are cheap, and quickly found to be equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Prime(Arc<Sparse>);

impl std::ops::Deref for Prime {
    type Target = Sparse;

    fn deref(&self) -> &Sparse {
        &self.0
    }
}
