//! Fields of rational functions as coefficients, and the conditions under which an answer over one holds.

mod arithmetic;
mod conditions;
mod definite;
mod integrals;
mod matrices;
mod polynomials;
mod signs;
mod sparse;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use arithmetic::Parts;
pub use conditions::Conditions;
pub use definite::{End, definite_integral};
pub use integrals::{Primitive, primitive};
pub use polynomials::{Collected, Solutions, factors_in, partial_fractions, polynomial_tree, solve};
use scinde_kernels::Lazy;
pub use sparse::Parametric;

use crate::mpoly::Variables;
use crate::ring::{Notation, Sealed, Style, Tree, Written};
use crate::{Context, Error, Field, Fraction, Integer, MPoly, Rational, Result, Ring, refuse_if};

/// The rational functions of some parameters over Q, a finite field or a number field, as coefficients of a
/// [`Poly`](crate::Poly) or entries of a [`Matrix`](crate::Matrix).
///
/// An answer over it is generic, and [`Conditions`] say for which values of the parameters it holds.
///
/// Its arithmetic can swell, so it runs under the context that the field was made with. Once a limit is passed or the
/// context stops, every result is `undefined`, and [`FunctionField::check`] and whatever returns a `Result` say why.
///
/// ```
/// use scinde::{Conditions, Context, FunctionField, Matrix, Rationals, Ring};
///
/// let cx = &Context::new();
/// let field = FunctionField::new(&Rationals, ["t"], cx)?;
/// let t = field.embed(&"t".parse()?)?;
/// let a = Matrix::new(field.clone(), [[field.one(), t.clone()], [t, field.one()]])?;
/// assert_eq!(a.determinant(cx)?.to_string(), "-t^2 + 1");
/// assert_eq!(a.inverse(cx)?.get(0, 1).unwrap().to_string(), "t/((t - 1)*(t + 1))");
///
/// let mut conditions = Conditions::new(&field);
/// conditions.keep_rank(&a)?;
/// assert_eq!(Vec::from_iter(conditions.nonzero()?.iter().map(ToString::to_string)), ["t - 1", "t + 1"]);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone)]
pub struct FunctionField(Arc<Shared>);

struct Shared {
    cx: Context,
    zero: Element,
    one: Element,
    minus_one: Element,
    undefined: Element,
    failure: Lazy<Error>,
    /// The bytes of all the elements that are alive.
    held: Arc<AtomicUsize>,
}

/// An element of a [`FunctionField`]. It prints with its denominator in factors, and its clones are cheap.
#[derive(Clone)]
pub struct FunctionFieldElement(Arc<Parts>);

type Element = FunctionFieldElement;

impl FunctionField {
    /// The field of these parameters over a base.
    ///
    /// # Errors
    /// If the base is not a field.
    pub fn new<'a, R: Parametric>(
        base: &R,
        parameters: impl IntoIterator<Item = &'a str>,
        cx: &Context,
    ) -> Result<Self> {
        refuse_if!(base.has_zero_divisors(), "parameters need a field, but the modulus is not prime");
        let (one, _) = R::without_denominator(&MPoly::constant(base, &Variables::new(parameters), base.one()));
        let [zero, minus_one] = [0, -1].map(|n| Element::uncounted(one.integer(n.into()), Integer::ONE));
        Ok(Self(Arc::new(Shared {
            cx: cx.quiet().into_owned(),
            zero,
            minus_one,
            undefined: Element::uncounted(one.clone(), Integer::ZERO),
            one: Element::uncounted(one, Integer::ONE),
            failure: Lazy::new(),
            held: Arc::default(),
        })))
    }

    /// A rational function as an element. Any other variable in it becomes a parameter too.
    ///
    /// # Errors
    /// If it is over another base.
    pub fn embed<R: Parametric>(&self, f: &Fraction<R>) -> Result<FunctionFieldElement> {
        let side = |f| {
            let (numerator, scale) = R::without_denominator(f);
            self.assembled(numerator.in_variables_of(self.unit(), self.cx())?, scale, Vec::new())
        };
        let numerator = side(f.numerator())?;
        if f.is_polynomial() {
            return Ok(numerator);
        }
        let below = self.reciprocal(&side(f.denominator())?)?;
        let powers = below.powers.into_iter().map(|(prime, k)| (prime, -k)).collect();
        self.assembled(numerator.0.numerator.mul(&below.unit, self.cx())?, &numerator.0.scale * below.scale, powers)
    }

    /// An element as a rational function over the base.
    ///
    /// ```
    /// use scinde::{Context, Fraction, FunctionField, Rationals, Ring};
    ///
    /// let field = FunctionField::new(&Rationals, ["a"], &Context::new())?;
    /// let f = field.embed(&"1/(a + 1)".parse()?)?;
    /// let square: Fraction<Rationals> = field.to_fraction(&field.mul(&f, &f))?;
    /// assert_eq!(square.to_string(), "1/(a^2 + 2*a + 1)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the base is of another type, or an operation of the field has failed.
    pub fn to_fraction<R: Parametric>(&self, a: &FunctionFieldElement) -> Result<Fraction<R>> {
        self.admit(&[a])?;
        let numerator = R::with_denominator(&a.0.numerator, &a.0.scale)?;
        let denominator = self.expanded(self.unit().clone(), &a.0.denominator)?;
        // A product of normalised factors is normalised.
        Ok(Fraction::from_normal(numerator, R::with_denominator(&denominator, &Integer::ONE)?))
    }

    /// Fails if any operation of the field has, or if its context has stopped.
    pub fn check(&self) -> Result<()> {
        self.0.failure.get().map_or_else(|| self.cx().check(), |error| Err(error.clone()))
    }

    fn cx(&self) -> &Context {
        &self.0.cx
    }

    fn admit(&self, operands: &[&Element]) -> Result<()> {
        self.check()?;
        refuse_if!(
            operands.iter().any(|a| a.0.scale.is_zero()),
            "an operand is undefined, since its computation failed"
        );
        Ok(())
    }

    /// The result of arithmetic that has no way to fail.
    fn settled(&self, result: Result<Element>) -> Element {
        result.unwrap_or_else(|error| {
            self.0.failure.get_or_init(|| error);
            self.0.undefined.clone()
        })
    }

    fn number(&self, n: &Rational) -> Element {
        self.settled(self.ratio(&self.element(n.numerator().clone()), &self.element(n.denominator().clone())))
    }
}

impl Sealed for FunctionField {}
impl Field for FunctionField {}

impl Ring for FunctionField {
    type Elem = FunctionFieldElement;

    fn element(&self, integer: impl Into<Integer>) -> Element {
        Element::uncounted(self.unit().integer(integer.into()), Integer::ONE)
    }

    fn zero(&self) -> Element {
        self.0.zero.clone()
    }

    fn one(&self) -> Element {
        self.0.one.clone()
    }

    fn is_zero(&self, a: &Element) -> bool {
        a.0.numerator.is_zero()
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        match [a, b].map(|a| self.is_zero(a)) {
            [true, _] => b.clone(),
            [_, true] => a.clone(),
            _ => self.settled(self.sum_of_products(&mut [[a, &self.0.one], [b, &self.0.one]].into_iter())),
        }
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        if self.is_zero(b) {
            return a.clone();
        }
        self.settled(self.sum_of_products(&mut [[a, &self.0.one], [b, &self.0.minus_one]].into_iter()))
    }

    fn neg(&self, a: &Element) -> Element {
        let Parts { numerator, scale, denominator, .. } = &*a.0;
        let negated = || self.assembled(numerator.clone().negated(), scale.clone(), denominator.clone());
        self.settled(self.admit(&[a]).and_then(|()| negated()))
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        if self.is_zero(a) || self.is_zero(b) { self.zero() } else { self.settled(self.times(a, b)) }
    }

    fn inverse(&self, a: &Element) -> Option<Element> {
        self.quotient(&self.0.one, a)
    }

    fn quotient(&self, a: &Element, b: &Element) -> Option<Element> {
        (!self.is_zero(b)).then(|| self.settled(self.ratio(a, b)))
    }

    fn characteristic(&self) -> Integer {
        self.unit().characteristic()
    }

    /// Exact division keeps a polynomial from being factored.
    fn exact_quotients(&self, elements: Vec<Element>, divisor: &Element) -> Vec<Element> {
        let mut inverse = None;
        let mut quotient = |a: &Element| {
            self.admit(&[a, divisor])?;
            if divisor.0.denominator.is_empty()
                && let Some(quotient) = a.0.numerator.exact_quotient(&divisor.0.numerator, self.cx())?
            {
                let numerator = quotient.scaled(&divisor.0.scale, self.cx())?;
                return self.assembled(numerator, a.0.scale.clone(), a.0.denominator.clone());
            }
            self.times_factored(a, &inverse.get_or_insert_with(|| self.reciprocal(divisor)).clone()?)
        };
        elements.iter().map(|a| self.settled(quotient(a))).collect()
    }

    fn dot(&self, a: &[Element], b: &[Element]) -> Element {
        self.settled(self.sum_of_products(&mut a.iter().zip(b).map(<[_; 2]>::from)))
    }

    fn convolution(&self, a: &[Element], b: &[Element], window: Range<usize>) -> Vec<Element> {
        let present = Vec::from_iter(a.iter().enumerate().filter(|(_, c)| !self.is_zero(c)));
        let coefficient = |k: usize| {
            let mut pairs = present.iter().filter_map(|&(i, c)| Some([c, b.get(k.checked_sub(i)?)?]));
            self.settled(self.check().and_then(|()| self.sum_of_products(&mut pairs)))
        };
        window.map(coefficient).collect()
    }
}

impl Notation for FunctionField {
    fn written<'a>(&self, a: &'a Element) -> Written<'a> {
        a.0.number.as_ref().map_or_else(|| Written::Formula(a.to_tree()), Written::Fraction)
    }

    fn to_number(&self, a: &Element) -> Option<Rational> {
        a.0.number.clone().filter(|_| self.characteristic().is_zero())
    }

    /// The length of a number that takes as much of a page.
    fn bits(&self, a: &Element) -> usize {
        a.0.numerator.bits() + 2 * a.size()
    }

    /// The field counts its own memory.
    fn height(&self, _: &[Element]) -> f64 {
        0.0
    }
}

impl FunctionFieldElement {
    /// The terms of the numerator, and of the factors of the denominator.
    fn size(&self) -> usize {
        self.0.numerator.len() + self.0.denominator.iter().map(|(prime, _)| prime.len()).sum::<usize>()
    }

    fn key(&self) -> (&sparse::Sparse, &Integer, &arithmetic::Powers) {
        (&self.0.numerator, &self.0.scale, &self.0.denominator)
    }

    /// The formula that it prints as.
    #[doc(hidden)]
    pub fn to_tree(&self) -> Tree {
        let Parts { numerator, scale, denominator, .. } = &*self.0;
        let Ok(number) = Rational::new(Integer::ONE, scale.clone()) else { return Tree::Node("undefined", Vec::new()) };
        let below = denominator.iter().map(|(prime, k)| prime.to_tree().raised((-k).into()));
        Tree::product([Tree::Number(number), numerator.to_tree()].into_iter().chain(below))
    }
}

impl PartialEq for FunctionFieldElement {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.key() == other.key()
    }
}

impl Eq for FunctionFieldElement {}

/// The order is fixed, but means nothing.
impl Ord for FunctionFieldElement {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for FunctionFieldElement {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for FunctionFieldElement {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl fmt::Display for FunctionFieldElement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&Style::PLAIN.formula(&self.to_tree(), "x"))
    }
}

impl fmt::Debug for FunctionFieldElement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// Fields over one base are equal.
impl PartialEq for FunctionField {
    fn eq(&self, other: &Self) -> bool {
        self.unit().is_over_base_of(other.unit())
    }
}

impl Eq for FunctionField {}

impl fmt::Debug for FunctionField {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("FunctionField").finish_non_exhaustive()
    }
}
