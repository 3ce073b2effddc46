//! How a ring's elements are read and written, and how much room they take.

use super::Tree;
use crate::{Error, FieldElement, FiniteField, Integer, Integers, Rational, Rationals, Result, Ring};

/// How to write.
#[derive(Clone, Copy, Debug)]
pub struct Style<'a> {
    /// LaTeX for mathematics mode, or else plain text.
    pub latex: bool,
    /// The name of an extension field's generator.
    pub generator: &'a str,
    /// Numbers are hexadecimal. So are an element of an extension field and a polynomial in `x` modulo 2, by their digits.
    pub hex: bool,
}

/// A coefficient as it is written.
#[allow(missing_docs)]
pub enum Written<'a> {
    Integer(&'a Integer),
    Fraction(&'a Rational),
    /// A polynomial in the generator, from the constant term.
    Coordinates(Vec<Rational>),
    /// An irrational number.
    Formula(Tree),
}

/// A ring that users see. It need only say how an element is written.
pub trait Notation: Ring {
    /// The element for printing.
    fn written<'a>(&self, a: &'a Self::Elem) -> Written<'a>;

    /// The generator, in an extension.
    fn named_element(&self) -> Option<Self::Elem> {
        None
    }

    /// The element with these coefficients of the generator's powers, if the ring can make it without arithmetic.
    fn with_coordinates(&self, _: &[i128]) -> Option<Self::Elem> {
        None
    }

    /// The element that a number stands for.
    fn image(&self, number: &Rational) -> Result<Self::Elem> {
        let numerator = self.element(number.numerator().clone());
        if number.is_integer() {
            return Ok(numerator);
        }
        self.quotient(&numerator, &self.element(number.denominator().clone())).ok_or_else(|| {
            match self.characteristic() {
                p if p.is_zero() => Error::domain("expected an integer"),
                p if self.has_zero_divisors() => number.denominator().missing_inverse(&p),
                p => Error::division_by_zero().reworded(format!("the denominator is zero modulo {p}")),
            }
        })
    }

    /// The element as a number, if it is one and the characteristic is 0.
    fn to_number(&self, a: &Self::Elem) -> Option<Rational> {
        match self.characteristic().is_zero().then(|| self.written(a))? {
            Written::Integer(n) => Some(n.clone().into()),
            Written::Fraction(q) => Some(q.clone()),
            Written::Coordinates(all) => all[1..].iter().all(Rational::is_zero).then(|| all[0].clone()),
            Written::Formula(_) => None,
        }
    }

    /// The least positive integer that clears the fractions in the element, as it is written.
    fn denominator(&self, a: &Self::Elem) -> Integer {
        self.to_number(a).map_or(Integer::ONE, |number| number.denominator().clone())
    }

    /// The bits that an element holds. This and the next two serve to refuse a result before it is made.
    fn bits(&self, a: &Self::Elem) -> usize {
        let bits = |q: &Rational| q.numerator().bits() + q.denominator().bits() - 1;
        match self.written(a) {
            Written::Integer(n) => n.bits(),
            Written::Fraction(q) => bits(q),
            Written::Coordinates(all) => all.iter().map(bits).sum(),
            Written::Formula(tree) => 64 * tree.size(),
        }
    }

    /// The bits that a factor with these coefficients adds to those of a product. The default is only an estimate, in
    /// which whatever is not a number grows.
    fn height(&self, coefficients: &[Self::Elem]) -> f64 {
        log_norm(coefficients.iter().map(|c| self.bits(c) as f64 - f64::from(self.to_number(c).is_some())), 1.0)
    }

    /// The bits of an element, where they cannot grow.
    fn fixed_bits(&self) -> usize {
        0
    }
}

/// `log2` of the norm with this exponent of the numbers with these logarithms, and at least 0.
pub(crate) fn log_norm(logarithms: impl Iterator<Item = f64> + Clone, exponent: f64) -> f64 {
    let largest = logarithms.clone().fold(0.0, f64::max);
    largest + logarithms.map(|log| (exponent * (log - largest)).exp2()).sum::<f64>().max(1.0).log2() / exponent
}

impl Notation for Integers {
    fn written<'a>(&self, a: &'a Integer) -> Written<'a> {
        Written::Integer(a)
    }

    fn height(&self, coefficients: &[Integer]) -> f64 {
        log_norm(coefficients.iter().map(Integer::log2), 1.0)
    }
}

impl Notation for Rationals {
    fn written<'a>(&self, a: &'a Rational) -> Written<'a> {
        Written::Fraction(a)
    }

    fn image(&self, number: &Rational) -> Result<Rational> {
        Ok(number.clone())
    }

    /// The logarithm of a common denominator, plus that of the 1-norm of the numerators over it.
    fn height(&self, coefficients: &[Rational]) -> f64 {
        /// Beyond this, denominators are taken to be coprime, since finding out would take quadratic time.
        const EXACT_BITS: usize = 1 << 16;
        let (mut common, mut rest) = (Integer::ONE, 0.0);
        for denominator in coefficients.iter().filter(|c| !c.is_integer()).map(Rational::denominator) {
            if common.bits() < EXACT_BITS {
                common = common.lcm(denominator);
            } else if !common.modulo(denominator).is_zero() {
                rest += denominator.log2();
            }
        }
        let denominator = common.log2() + rest;
        denominator
            + log_norm(coefficients.iter().map(|c| c.numerator().log2() - c.denominator().log2() + denominator), 1.0)
    }
}

impl Notation for FiniteField {
    fn written<'a>(&self, a: &'a FieldElement) -> Written<'a> {
        match self.degree() {
            1 => Written::Integer(&a.0),
            _ => Written::Coordinates(self.coordinates(a).into_iter().map(Rational::from).collect()),
        }
    }

    fn named_element(&self) -> Option<FieldElement> {
        (self.degree() > 1).then(|| self.generator())
    }

    fn with_coordinates(&self, coordinates: &[i128]) -> Option<FieldElement> {
        let p = self.characteristic();
        let [word] = *p.limbs() else { return None };
        let word = i128::from(word);
        let residues = coordinates.iter().map(|&c| if (0..word).contains(&c) { c } else { c.rem_euclid(word) });
        let residues = residues.map(|residue| Integer::from(residue as u64));
        (coordinates.len() <= self.degree()).then(|| super::code(residues, super::coordinate_width(&p)))
    }

    fn bits(&self, a: &FieldElement) -> usize {
        a.0.bits()
    }

    fn height(&self, _: &[FieldElement]) -> f64 {
        0.0
    }

    fn fixed_bits(&self) -> usize {
        self.order().bits()
    }
}
