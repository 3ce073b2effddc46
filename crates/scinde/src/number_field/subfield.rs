//! The field that some elements generate, as one simple extension with maps to and from the tower.
//!
//! By the theorem of the primitive element, all but finitely many `g + k e` generate what `g` and `e` do. A candidate
//! of degree `d` in a field of degree `n` costs its minimal polynomial and the inverse of a `d` by `d` matrix.

use std::sync::Arc;

use super::{Element, NumberField, Symbol};
use crate::matrix::MatrixRing;
use crate::poly::dense::padded;
use crate::{Context, Integer, Integers, Matrix, Rational, Rationals, Result, Ring};

/// How a simple field lies in a tower.
pub(crate) struct Inclusion {
    pub(crate) ambient: NumberField,
    /// It has integer coordinates, so it needs no scale.
    pub(crate) generator: Element,
    /// The coordinates of the generator's powers, as rows.
    powers: Vec<Integer>,
    /// Columns in which those rows are independent.
    pivots: Vec<usize>,
    /// The inverse of the rows in those columns, over a denominator.
    inverse: (Vec<Integer>, Integer),
}

impl PartialEq for Inclusion {
    fn eq(&self, other: &Self) -> bool {
        self.generator == other.generator && self.ambient == other.ambient
    }
}

fn combination(weights: &[Integer], rows: &[Integer], columns: usize) -> Vec<Integer> {
    let mut sum = vec![Integer::ZERO; columns];
    for (weight, row) in weights.iter().zip(rows.chunks(columns)).filter(|(weight, _)| !weight.is_zero()) {
        sum.iter_mut().zip(row).filter(|(_, c)| !c.is_zero()).for_each(|(sum, c)| *sum += weight * c);
    }
    sum
}

impl Inclusion {
    fn new(ambient: &NumberField, generator: Element, degree: usize, cx: &Context) -> Result<Self> {
        let columns = ambient.degree();
        let mut powers = Vec::new();
        let mut power = vec![Integer::ONE];
        for done in 0..degree {
            cx.report("finding a primitive element", done, degree)?;
            let bits = power.iter().map(Integer::bits).max().unwrap_or(0);
            cx.limits().check_working_bytes((degree * columns) as u128 * (bits as u128 / 2 + 64))?;
            powers.extend(padded(&Integers, &power, columns));
            power = ambient.product(&power, &generator.numerators);
        }
        let matrix = |columns: &[usize]| {
            let rows = powers.chunks(ambient.degree()).map(|row| columns.iter().map(|&j| row[j].clone()));
            Matrix::from_integers(Rationals, rows)
        };
        let mut pivots = Vec::from_iter(0..columns);
        if degree < columns {
            pivots = Rationals::pivots(&matrix(&pivots)?, cx)?;
        }
        let inverse = Rationals::clear_denominators(matrix(&pivots)?.inverse(cx)?.entries());
        Ok(Self { ambient: ambient.clone(), generator, powers, pivots, inverse })
    }

    /// An element of the simple field, in the tower.
    pub(crate) fn up(&self, a: &Element) -> Element {
        Element::new(combination(&a.numerators, &self.powers, self.ambient.degree()), a.denominator.clone())
    }

    /// An element of the tower, if it lies in the simple field.
    pub(crate) fn down(&self, a: &Element) -> Option<Element> {
        if a.numerators.len() <= 1 {
            return Some(a.clone());
        }
        let weights = Vec::from_iter(self.pivots.iter().map(|&j| a.numerators.get(j).cloned().unwrap_or_default()));
        let (inverse, denominator) = &self.inverse;
        let candidate = Element::new(combination(&weights, inverse, weights.len()), denominator * &a.denominator);
        (weights.len() == self.ambient.degree() || self.up(&candidate) == *a).then_some(candidate)
    }
}

/// A field with at most one extension that is isomorphic to a tower, and the maps between them.
pub(crate) struct Simple {
    pub(crate) field: NumberField,
    is_same: bool,
}

impl Simple {
    pub(crate) fn encode(&self, a: &Element) -> Element {
        self.inclusion().and_then(|inclusion| inclusion.down(a)).unwrap_or_else(|| a.clone())
    }

    pub(crate) fn decode(&self, a: &Element) -> Element {
        self.inclusion().map_or_else(|| a.clone(), |inclusion| inclusion.up(a))
    }

    fn inclusion(&self) -> Option<&Inclusion> {
        self.field.inclusion().filter(|_| !self.is_same)
    }
}

/// A generator of a subfield.
struct Primitive {
    element: Element,
    polynomial: Vec<Integer>,
}

impl NumberField {
    /// How it lies in a tower, if it was made as a subfield of one.
    pub(crate) fn inclusion(&self) -> Option<&Inclusion> {
        if let Symbol::Within(inclusion) = &self.top()?.symbol { Some(inclusion) } else { None }
    }

    /// The tower that its elements are written in: itself, or the one that it was made as a subfield of.
    #[doc(hidden)]
    pub fn tower(&self) -> &Self {
        self.inclusion().map_or(self, |inclusion| &inclusion.ambient)
    }

    /// The same field with one generator.
    pub(crate) fn simple(&self, cx: &Context) -> Result<Simple> {
        if self.is_simple() {
            return Ok(Simple { field: self.clone(), is_same: true });
        }
        let whole = self.generated(&mut self.generators().iter(), cx)?.expect_err("the generators generate it");
        Ok(Simple { field: self.within(whole, cx)?, is_same: false })
    }

    /// The field that the elements generate: this one, Q, or one with an [`Inclusion`] in this one.
    pub(crate) fn subfield(&self, elements: &mut dyn Iterator<Item = &Element>, cx: &Context) -> Result<Self> {
        Ok(self.generated(elements, cx)?.unwrap_or_else(|_| self.clone()))
    }

    /// The proper subfield that the elements generate, or else a generator of the whole field.
    fn generated(
        &self,
        elements: &mut dyn Iterator<Item = &Element>,
        cx: &Context,
    ) -> Result<std::result::Result<Self, Primitive>> {
        let mut field = Self::RATIONALS;
        let mut generator = Element::ZERO;
        let holds = |field: &Self, a: &Element| {
            a.numerators.len() <= 1 || field.inclusion().is_some_and(|inclusion| inclusion.down(a).is_some())
        };
        for a in elements {
            cx.check()?;
            if holds(&field, a) {
                continue;
            }
            // Neither a rational term nor a rational factor changes the field, and both lengthen the polynomial.
            let mut direction = a.numerators.clone();
            direction[0] = Integer::ZERO;
            let direction = Element::new(crate::poly::integral::primitive_part(direction), Integer::ONE);
            for k in 1u64.. {
                let element = self.add(&generator, &direction.scaled(&k.into()));
                let polynomial = self.integral_minimal_polynomial(&element, cx)?;
                let candidate = Primitive { element: element.clone(), polynomial };
                match candidate.polynomial.len() - 1 {
                    degree if degree == self.degree() => return Ok(Err(candidate)),
                    degree if degree <= field.degree() => continue,
                    _ => {}
                }
                let larger = self.within(candidate, cx)?;
                if holds(&larger, &generator) {
                    (field, generator) = (larger, element);
                    break;
                }
            }
        }
        Ok(Ok(field))
    }

    /// The subfield that an element with integer coordinates generates, with it as its generator.
    pub(crate) fn subfield_of(&self, element: Element, cx: &Context) -> Result<Self> {
        let polynomial = self.integral_minimal_polynomial(&element, cx)?;
        self.within(Primitive { element, polynomial }, cx)
    }

    fn within(&self, Primitive { element, polynomial }: Primitive, cx: &Context) -> Result<Self> {
        let inclusion = Inclusion::new(self, element, polynomial.len() - 1, cx)?;
        let monic = Vec::from_iter(polynomial.into_iter().map(|c| Element::from(Rational::from(c))));
        Self::RATIONALS.extended(&monic, Symbol::Within(Arc::new(inclusion)), cx)
    }
}
