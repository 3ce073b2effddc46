//! The mathematical values in a step. Each is cut to the size that a page can hold as it is made.

use std::fmt;
use std::sync::Arc;

use super::Step;
use crate::legibility::{SHOWN_BITS, SHOWN_ENTRIES, SHOWN_SIDE, SHOWN_TERMS};
use crate::ring::{GaloisField, Notation, Style, Tree, Written, coordinate, coordinate_width};
use crate::{Integer, Integers, Rational, Rationals};

/// A value in a step.
#[derive(Clone)]
pub enum Value {
    /// A number or a polynomial, and whether terms are missing from its end.
    Sum(Vec<Term>, bool),
    /// A long number: whether it is negative, and the decimal logarithm of its magnitude.
    Magnitude(bool, f64),
    /// Factors with their exponents.
    Product(Vec<(Value, usize)>),
    /// Values in a row.
    List(Vec<Value>),
    /// The same in brackets.
    Vector(Vec<Value>),
    /// Rows, and the number of columns before a vertical rule.
    Matrix(Vec<Vec<Value>>, Option<usize>),
    /// Words.
    Phrase(Step),
    /// Anything that can write itself.
    Formula(Arc<dyn Fn(Style<'_>) -> String + Send + Sync>),
    /// What is left out.
    Ellipsis,
}

impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Value")
    }
}

/// A coefficient times powers.
pub type Term = (Coefficient, Vec<(Name, u64)>);

/// An element of any ring.
#[derive(Clone)]
pub enum Coefficient {
    /// A number or a residue.
    Number(Rational),
    /// A polynomial in the generator of a field, from the constant term.
    Coordinates(Vec<Rational>),
    /// An irrational number.
    Formula(Tree),
}

/// A letter in a term.
#[derive(Clone)]
pub enum Name {
    /// The variable of the problem, whose name the algorithms do not know.
    Variable,
    /// This name.
    Given(String),
    /// A letter with a subscript.
    Indexed(char, usize),
}

impl Coefficient {
    fn of<R: Notation>(ring: &R, a: &R::Elem) -> Self {
        match ring.written(a) {
            Written::Integer(n) => Self::Number(n.clone().into()),
            Written::Fraction(q) => Self::Number(q.clone()),
            Written::Coordinates(coordinates) => Self::Coordinates(coordinates),
            Written::Formula(tree) => Self::Formula(tree),
        }
    }

    /// The room that it takes, in the bits of a number as long.
    fn size(&self) -> usize {
        match self {
            Self::Number(q) => q.numerator().bits() + q.denominator().bits(),
            Self::Coordinates(all) => all.iter().filter(|c| !c.is_zero()).map(|c| Rationals.bits(c) + 12).sum(),
            Self::Formula(tree) => 8 * tree.size(),
        }
    }
}

/// All the terms if they are few and short, and otherwise the first few.
fn sum(terms: &mut dyn Iterator<Item = Term>) -> Value {
    let (mut terms, mut size): (Vec<Term>, _) = (terms.take(SHOWN_TERMS + 1).collect(), 0);
    if terms.len() <= SHOWN_TERMS && terms.iter().map(|(c, _)| c.size()).sum::<usize>() <= 2 * SHOWN_BITS {
        return Value::Sum(terms, false);
    }
    let first = Value::Sum(vec![(Coefficient::Number(Rational::ONE), terms[0].1.clone())], terms.len() > 1);
    terms.truncate(3.min(terms.len() - 1));
    terms.retain(|(c, _)| {
        size += c.size();
        size <= SHOWN_BITS / 2
    });
    if terms.is_empty() { crate::phrase!("long.lead", first) } else { Value::Sum(terms, true) }
}

/// A polynomial of this length, from those of its coefficients that are not 0.
fn dense(len: usize, coefficient: &dyn Fn(usize) -> Option<Coefficient>) -> Value {
    sum(&mut (0..len).rev().filter_map(|power| Some((coefficient(power)?, vec![(Name::Variable, power as u64)]))))
}

/// A polynomial, from its coefficients.
pub(crate) fn over<R: Notation>(ring: &R, f: &[R::Elem]) -> Value {
    dense(f.len(), &|power| (!ring.is_zero(&f[power])).then(|| Coefficient::of(ring, &f[power])))
}

/// A polynomial in named variables, from its terms.
pub(crate) fn sparse<'a, R: Notation>(
    ring: &R,
    terms: impl Iterator<Item = (&'a R::Elem, impl Iterator<Item = (&'a str, u64)>)>,
) -> Value {
    let named = |(name, exponent): (&str, u64)| (Name::Given(name.to_owned()), exponent);
    sum(&mut terms.map(|(c, powers)| (Coefficient::of(ring, c), powers.map(named).collect())))
}

/// A polynomial over a finite field in its native form.
pub(crate) fn natives<F: GaloisField>(field: &F, f: &[F::Elem]) -> Value {
    let width = coordinate_width(&field.characteristic());
    let coefficient = |c| match (field.encode(c).0, field.degree()) {
        (code, 1) => Coefficient::Number(code.into()),
        (code, k) => Coefficient::Coordinates((0..k).map(|i| coordinate(code.limbs(), i, width).into()).collect()),
    };
    dense(f.len(), &|power| (!field.is_zero(&f[power])).then(|| coefficient(&f[power])))
}

/// An element of such a field.
pub(crate) fn native<F: GaloisField>(field: &F, a: &F::Elem) -> Value {
    natives(field, std::slice::from_ref(a))
}

/// An element of a ring.
pub fn element<R: Notation>(ring: &R, a: &R::Elem) -> Value {
    ring.to_number(a).map_or_else(|| over(ring, std::slice::from_ref(a)), |number| number.show())
}

/// A letter with a subscript.
pub(crate) fn indexed(letter: char, index: usize) -> Value {
    combination(&Integers, letter, [(Integer::ONE, index)])
}

/// Such as `R_2 - 3 R_1`.
pub(crate) fn combination<R: Notation>(
    ring: &R,
    letter: char,
    terms: impl IntoIterator<Item = (R::Elem, usize)>,
) -> Value {
    sum(&mut terms.into_iter().map(|(c, index)| (Coefficient::of(ring, &c), vec![(Name::Indexed(letter, index), 1)])))
}

/// All of a few items, or the first of many.
fn first_few<T>(items: impl Iterator<Item = T>, most: usize, ellipsis: impl FnOnce(&[T]) -> T) -> Vec<T> {
    let mut items: Vec<T> = items.take(most + 1).collect();
    if items.len() > most {
        items.truncate(4);
        items.push(ellipsis(&items));
    }
    items
}

fn entries(items: impl IntoIterator<Item = impl Show>, most: usize) -> Vec<Value> {
    first_few(items.into_iter().map(|item| item.show()), most, |_| Value::Ellipsis)
}

/// Values in a row.
pub fn list(items: impl IntoIterator<Item = impl Show>) -> Value {
    Value::List(entries(items, SHOWN_TERMS))
}

/// Values in brackets.
pub fn vector(items: impl IntoIterator<Item = impl Show>) -> Value {
    Value::Vector(entries(items, SHOWN_ENTRIES))
}

/// A matrix, perhaps with a vertical rule after some columns.
pub fn matrix(rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Show>>, rule: Option<usize>) -> Value {
    let rows = rows.into_iter().map(|row| entries(row, SHOWN_SIDE));
    Value::Matrix(first_few(rows, SHOWN_SIDE, |rows| vec![Value::Ellipsis; rows[0].len()]), rule)
}

/// A product of powers.
pub fn product(factors: impl IntoIterator<Item = (impl Show, usize)>) -> Value {
    let factors = factors.into_iter().map(|(factor, exponent)| (factor.show(), exponent));
    Value::Product(first_few(factors, SHOWN_TERMS, |_| (Value::Ellipsis, 1)))
}

/// What can stand in a step. A sequence of numbers stands for the polynomial with those coefficients.
pub trait Show {
    /// The value.
    fn show(&self) -> Value;
}

impl<T: Show + ?Sized> Show for &T {
    fn show(&self) -> Value {
        (**self).show()
    }
}

impl<T> Show for Vec<T>
where
    [T]: Show,
{
    fn show(&self) -> Value {
        self[..].show()
    }
}

macro_rules! shown_as {
    ($($type:ty: |$value:ident| $body:expr;)*) => {$(
        impl Show for $type {
            fn show(&self) -> Value {
                let $value = self;
                $body
            }
        }
    )*};
}

shown_as! {
    Value: |value| value.clone();
    Option<Value>: |value| value.clone().unwrap_or(Value::List(Vec::new()));
    str: |name| Value::Sum(vec![(Coefficient::Number(Rational::ONE), vec![(Name::Given(name.to_owned()), 1)])], false);
    usize: |n| Integer::from(*n).show();
    u64: |n| Integer::from(*n).show();
    Integer: |n| Rational::from(n.clone()).show();
    Rational: |q| match q.numerator().bits() + q.denominator().bits() > SHOWN_BITS {
        true => {
            let logarithm = (q.numerator().log2() - q.denominator().log2()) * std::f64::consts::LOG10_2;
            Value::Magnitude(q.numerator().is_negative(), logarithm)
        }
        false => over(&Rationals, std::slice::from_ref(q)),
    };
    [Integer]: |f| over(&Integers, f);
    [Rational]: |f| over(&Rationals, f);
    [u64]: |f| f.iter().map(|&c| Integer::from(c)).collect::<Vec<_>>().show();
}
