//! Towers grow by adjoining numbers, meet in their compositum, and shed the generators that a number does not use.
//!
//! To adjoin a root of a polynomial is to factor that over the tower and keep the factor that vanishes there. A
//! quadratic needs only a square root, which is sought level by level and needs no primitive element.

use super::Algebraic;
use super::enclosure::{Embedding, until_precise};
use super::radicals::exponents;
use crate::factor::Factorable;
use crate::number_field::{Element, Extension, Symbol};
use crate::{Context, Error, Integer, NumberField, NumberFieldElement, Result, Ring};

pub(super) fn no_embedding() -> Error {
    Error::domain(
        "the field's generator is no particular complex number; define the field by numbers, as in Q(sqrt(2)) or Q(root(x^3 - x - 1, 0))",
    )
}

/// A map of one field into another.
pub struct FieldMap {
    source: NumberField,
    target: NumberField,
    /// The images of the source's scaled generators, from the lowest, unless every element keeps its coordinates.
    images: Option<Vec<Element>>,
}

type Step<'a> = dyn FnMut(&NumberField, &[Element], Symbol) -> Result<Algebraic> + 'a;

impl FieldMap {
    /// The field that it maps into.
    pub fn field(&self) -> &NumberField {
        &self.target
    }

    /// The image of an element of the source.
    pub fn image(&self, a: &Element) -> Element {
        let Some(images) = &self.images else { return a.clone() };
        let numerator = self.horner(&self.source, images, a.numerators());
        Element::new(numerator.numerators().to_vec(), numerator.denominator() * a.denominator())
    }

    fn horner(&self, source: &NumberField, images: &[Element], numerators: &[Integer]) -> Element {
        match (source.top(), images) {
            (Some(top), [lower @ .., theta]) if !numerators.iter().skip(1).all(Integer::is_zero) => {
                let blocks =
                    numerators.chunks(top.below.degree()).rev().map(|block| self.horner(&top.below, lower, block));
                blocks.fold(Element::ZERO, |sum, block| self.target.add(&self.target.mul(&sum, theta), &block))
            }
            _ => self.target.element(numerators.first().cloned().unwrap_or_default()),
        }
    }

    /// The symbol of an extension of the source, over the target.
    fn symbol(&self, symbol: &Symbol) -> Symbol {
        match symbol {
            Symbol::Radical { radicand, index } => Symbol::Radical { radicand: self.image(radicand), index: *index },
            other => other.clone(),
        }
    }

    /// Builds a map level by level. `step` gets the next extension's polynomial and symbol over the target so far, and
    /// gives the number that its generator maps to.
    fn build(source: &NumberField, target: &NumberField, step: &mut Step<'_>) -> Result<Self> {
        let Some(top) = source.top() else {
            return Ok(Self { source: source.clone(), target: target.clone(), images: Some(Vec::new()) });
        };
        let lower = Self::build(&top.below, target, step)?;
        let polynomial = Vec::from_iter(top.polynomial().iter().map(|c| lower.image(c)));
        let Algebraic { field, element } = step(&lower.target, &polynomial, lower.symbol(&top.symbol))?;
        let mut images = lower.images.unwrap_or_default();
        images.push(element.scaled(&top.scale.clone().into()));
        Ok(Self { source: source.clone(), target: field, images: Some(images) })
    }
}

impl NumberField {
    /// Adjoins the number that a symbol names, which is a root of this monic polynomial.
    pub(super) fn adjoin(&self, monic: &[Element], symbol: Symbol, cx: &Context) -> Result<Algebraic> {
        let cx = &cx.quiet();
        let mut level = self;
        while let Some(top) = level.top() {
            if top.symbol == symbol {
                return Ok(Algebraic { field: self.clone(), element: level.last_generator() });
            }
            level = &top.below;
        }
        if let Symbol::Surd { is_negative: false, powers, index: index @ 3.. } = &symbol
            && let Some(element) = self.product_of_surds(&exponents(powers, *index), cx)?
        {
            return Ok(Algebraic { field: self.clone(), element });
        }
        let mut factors = self.irreducible_factors(monic, cx)?;
        if factors.len() > 1 {
            until_precise(0, cx, |precision| {
                let Some(embedding) = Embedding::new(self, precision, cx)? else { return Ok(None) };
                let Some(point) = embedding.symbol(&symbol, cx)? else { return Ok(None) };
                factors.retain(|f| embedding.polynomial(&embedding.values(f), &point).contains_zero());
                Ok((factors.len() <= 1).then_some(()))
            })?;
        }
        match &factors.pop().expect("some factor has the root")[..] {
            [constant, _] => Ok(Algebraic { field: self.clone(), element: constant.negated() }),
            factor => self.extended(factor, symbol, cx).map(Algebraic::generator_of),
        }
    }

    /// The distinct monic ones.
    fn irreducible_factors(&self, monic: &[Element], cx: &Context) -> Result<Vec<Vec<Element>>> {
        let [c, b, one] = monic else {
            let factors = self.factor(monic, cx)?.into_factors();
            return Ok(factors.into_iter().map(|(f, _)| f.into_coefficients()).collect());
        };
        let half = b.scaled(&super::ratio(1, 2));
        Ok(match self.square_root_of(&self.sub(&self.mul(&half, &half), c), cx)? {
            Some(root) => [self.add(&half, &root), self.sub(&half, &root)].map(|c| vec![c, one.clone()]).into(),
            None => vec![monic.to_vec()],
        })
    }

    /// Some square root within the field.
    pub(super) fn square_root_of(&self, a: &Element, cx: &Context) -> Result<Option<Element>> {
        let Some(top) = self.top().filter(|_| !a.is_zero()) else {
            let numerator = a.numerators().first().cloned().unwrap_or_default();
            let root = (!numerator.is_negative()).then(|| numerator.exact_square_root()).flatten();
            return Ok(root.zip(a.denominator().exact_square_root()).map(|(n, d)| Element::new(vec![n], d)));
        };
        cx.check()?;
        let below = &top.below;
        if top.step() % 2 == 1 && a.numerators().len() <= below.degree() {
            return below.square_root_of(a, cx);
        } else if top.step() != 2 {
            let factors = self.factor(&[a.negated(), Element::ZERO, self.one()], &cx.quiet())?.into_factors();
            return Ok((factors.len() == 2).then(|| factors[0].0.coefficients()[0].clone()));
        }
        let Quadratic { delta, square, u, v } = Quadratic::of(self, top, a);
        if v.is_zero() {
            // `u / square` is a square exactly when `u square` is.
            return Ok(match below.square_root_of(&u, cx)? {
                Some(root) => Some(root),
                None => match below.square_root_of(&below.mul(&u, &square), cx)? {
                    Some(root) => Some(self.mul(&below.mul(&root, &below.reciprocal(&square, cx)?), &delta)),
                    None => None,
                },
            });
        }
        // If `(s + t delta)^2 = u + v delta`, then `s^2 - t^2 delta^2` is a square root of the norm, and `2 s t = v`.
        let norm = below.sub(&below.mul(&u, &u), &below.mul(&below.mul(&v, &v), &square));
        let Some(root) = below.square_root_of(&norm, cx)? else { return Ok(None) };
        for twice in [below.add(&u, &root), below.sub(&u, &root)] {
            if let Some(s) = below.square_root_of(&twice.scaled(&super::ratio(1, 2)), cx)? {
                let t = below.mul(&v, &below.reciprocal(&below.add(&s, &s), cx)?);
                return Ok(Some(self.add(&s, &self.mul(&t, &delta))));
            }
        }
        Ok(None)
    }

    /// The map of another field into the least tower above this one that holds it. This one must be its own
    /// [tower](NumberField::tower), and its elements keep their coordinates.
    #[doc(hidden)]
    pub fn joined(&self, other: &Self, cx: &Context) -> Result<FieldMap> {
        let source = other.clone();
        if other.is_below(self) || self.is_below(other) && other.inclusion().is_none() {
            let target = if other.is_below(self) { self } else { other }.clone();
            return Ok(FieldMap { source, target, images: None });
        } else if !self.is_embedded() && !other.is_embedded() {
            return Err(Error::domain("the values belong to different number fields"));
        } else if !self.is_embedded() || !other.is_embedded() {
            return Err(no_embedding());
        } else if let Some(inclusion) = other.inclusion() {
            let outer = self.joined(&inclusion.ambient, cx)?;
            return Ok(FieldMap {
                source,
                images: Some(vec![outer.image(&inclusion.generator)]),
                target: outer.target,
            });
        }
        FieldMap::build(other, self, &mut |field, polynomial, symbol| field.adjoin(polynomial, symbol, cx))
    }

    /// An element of this field's [tower](NumberField::tower) or of one above that, if it lies in this field.
    #[doc(hidden)]
    pub fn lowered(&self, a: &NumberFieldElement) -> Option<NumberFieldElement> {
        let a = Some(a).filter(|a| a.numerators().len() <= self.tower().degree())?;
        self.inclusion().map_or_else(|| Some(a.clone()), |inclusion| inclusion.down(a))
    }

    /// The least field that holds these numbers, which need not be independent.
    ///
    /// ```
    /// use scinde::{Context, NumberField, Poly};
    ///
    /// let cx = &Context::new();
    /// let field = NumberField::generated_by(&["sqrt(5)".parse()?, "sqrt(20)".parse()?], cx)?;
    /// assert_eq!(field.degree(), 2);
    /// assert!(field.locate(&"sqrt(2)".parse()?, cx)?.is_none());
    /// let product = Poly::parse_with(field, "x^2 - x - 1", cx)?.factor()?;
    /// assert_eq!(product.to_string(), "(x - (1 + sqrt(5))/2)*(x + (sqrt(5) - 1)/2)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn generated_by(numbers: &[Algebraic], cx: &Context) -> Result<Self> {
        let mut tower = Self::RATIONALS;
        let mut elements = Vec::new();
        for number in numbers {
            let map = tower.joined(&number.field, cx)?;
            elements.push(map.image(&number.element));
            tower = map.target;
        }
        tower.least_field(&elements, cx)
    }

    /// The least field that holds these elements of a tower.
    #[doc(hidden)]
    pub fn least_field(&self, elements: &[NumberFieldElement], cx: &Context) -> Result<Self> {
        // The lowest level that no element shows to be needed, by being its generator but for lower terms.
        let is_generator = |top: &Extension, a: &Element| {
            let width = top.below.degree();
            (width + 1..=2 * width).contains(&a.numerators().len())
        };
        if self.extensions().all(|top| elements.iter().any(|a| is_generator(top, a))) {
            return Ok(self.clone());
        }
        self.subfield(&mut elements.iter(), cx)
    }

    /// A number as an element of this field, if it lies there.
    ///
    /// # Errors
    /// If the number is irrational and the field is not [embedded](NumberField::is_embedded).
    pub fn locate(&self, number: &Algebraic, cx: &Context) -> Result<Option<NumberFieldElement>> {
        match number.to_rational() {
            Some(number) => Ok(Some(number.into())),
            None => Ok(self.lowered(&self.tower().joined(&number.field, cx)?.image(&number.element))),
        }
    }

    /// A bit for each extension whose generator occurs in the element, from the lowest.
    fn occurring(&self, a: &Element) -> u64 {
        let height = self.extensions().count();
        let occurs = |top: &Extension| {
            let blocks = a.numerators().chunks(top.below.degree()).enumerate();
            blocks.filter(|(j, _)| j % top.step() > 0).any(|(_, block)| !block.iter().all(Integer::is_zero))
        };
        self.extensions().zip((0..height).rev()).map(|(top, level)| u64::from(occurs(top)) << level).sum()
    }
}

/// An element of a quadratic extension as `u + v delta`, where the square of `delta` lies in the field below.
pub(super) struct Quadratic {
    pub(super) delta: Element,
    pub(super) square: Element,
    pub(super) u: Element,
    pub(super) v: Element,
}

impl Quadratic {
    pub(super) fn of(field: &NumberField, top: &Extension, a: &Element) -> Self {
        let below = &top.below;
        let mut parts = a.blocks(below.degree()).into_iter();
        let [low, high] = [(); 2].map(|()| parts.next().unwrap_or(Element::ZERO));
        let offset = top.polynomial()[1].scaled(&super::ratio(1, 2));
        let delta = field.add(&field.last_generator(), &offset);
        let v = high.scaled(&top.scale.clone().into());
        Self { square: field.mul(&delta, &delta), delta, u: below.sub(&low, &below.mul(&v, &offset)), v }
    }
}

impl Algebraic {
    pub(super) fn generator_of(field: NumberField) -> Self {
        Self { element: field.last_generator(), field }
    }

    /// The same number, in the tower of the generators that it needs.
    #[doc(hidden)]
    pub fn pruned(self, cx: &Context) -> Result<Self> {
        let mut field = &self.field;
        while let Some(top) = field.top().filter(|top| self.element.numerators().len() <= top.below.degree()) {
            field = &top.below;
        }
        let height = field.extensions().count();
        let mut needed = field.occurring(&self.element);
        for (top, level) in field.extensions().zip((0..height).rev()) {
            if needed >> level & 1 == 1 && needed != (1 << height) - 1 {
                let radicand = if let Symbol::Radical { radicand, .. } = &top.symbol { Some(radicand) } else { None };
                needed |= top.polynomial().iter().chain(radicand).fold(0, |all, c| all | top.below.occurring(c));
            }
        }
        if needed == (1 << height) - 1 {
            return Ok(Self { field: field.clone(), element: self.element.clone() });
        }
        // A relation that is irreducible over a field is so over any part of it that has its coefficients.
        let map = FieldMap::build(field, &NumberField::RATIONALS, &mut |kept, polynomial, symbol| {
            let is_needed = needed & 1 == 1;
            needed >>= 1;
            match is_needed {
                true => kept.extended(polynomial, symbol, cx).map(Self::generator_of),
                false => Ok(Self { field: kept.clone(), element: Element::ZERO }),
            }
        })?;
        Ok(Self { element: map.image(&self.element), field: map.target })
    }

    /// The same number in the least tower above this one that holds it.
    pub(crate) fn over(&self, tower: &NumberField, cx: &Context) -> Result<Self> {
        let map = tower.joined(&self.field, cx)?;
        Ok(Self { element: map.image(&self.element), field: map.target })
    }

    /// The complex conjugate.
    pub fn conjugate(&self, cx: &Context) -> Result<Self> {
        let mut level = Vec::from_iter(std::iter::successors(Some(&self.field), |field| Some(&field.top()?.below)));
        level.pop();
        // A radicand is off the negative axis, so the conjugate of its root is the root of its conjugate.
        let map = FieldMap::build(&self.field, &self.field, &mut |field, polynomial, symbol| {
            let generator = level.pop().expect("each extension is met once").last_generator();
            match symbol {
                Symbol::Surd { is_negative: true, index: 2, .. } => {
                    Ok(Self { field: field.clone(), element: generator.negated() })
                }
                Symbol::Surd { is_negative: true, .. } => Self { field: field.clone(), element: generator }.inverse(cx),
                Symbol::Root { polynomial: f, rank } => {
                    let rank = super::roots::conjugate_rank(&f, rank, cx)?;
                    field.adjoin(polynomial, Symbol::Root { polynomial: f, rank }, cx)
                }
                symbol => field.adjoin(polynomial, symbol, cx),
            }
        })?;
        Self { element: map.image(&self.element), field: map.target }.pruned(cx)
    }
}
