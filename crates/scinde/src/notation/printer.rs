//! Polynomials and factorisations as plain text, which this parser, PARI and SymPy read back, or as LaTeX.

use std::fmt::{self, Write};

use super::pen::Pen;
use crate::mpoly::MPoly;
use crate::poly::Coefficients;
use crate::ring::{Notation, Style, Written};
use crate::{
    AbsoluteFactorization, Factorization, FieldElement, FiniteField, FractionFactorization, Integer, MFactorization,
    Matrix, NumberField, NumberFieldElement, Poly, Rational, Rationals,
};

/// A polynomial or a factorisation with a choice of names and notation, for use with `{}`.
///
/// ```
/// use scinde::Poly;
///
/// let f: Poly<_> = "x^2/2 - 2".parse()?;
/// assert_eq!(f.display().variable("t").to_string(), "1/2*t^2 - 2");
/// assert_eq!(f.display().latex().to_string(), r"\frac{1}{2} x^{2} - 2");
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Formatted<'a, T> {
    pub(super) value: &'a T,
    pub(super) variable: &'a str,
    pub(super) style: Style<'a>,
}

impl<'a, T> Formatted<'a, T> {
    pub(super) fn new(value: &'a T) -> Self {
        Self { value, variable: "x", style: Style::PLAIN }
    }

    /// Names the variable, which is otherwise `x`.
    ///
    /// ```
    /// let f: scinde::Poly<_> = "x^2 - 1".parse()?;
    /// assert_eq!(f.display().variable("t").to_string(), "t^2 - 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn variable(self, name: &'a str) -> Self {
        Self { variable: name, ..self }
    }

    /// Names the generator of an extension field, which is otherwise `a`.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly};
    ///
    /// let f = Poly::parse_with(FiniteField::prime_power(2, 2)?, "a*x", &Context::new())?;
    /// assert_eq!(f.display().generator("b").to_string(), "b*x");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn generator(self, name: &'a str) -> Self {
        Self { style: Style { generator: name, ..self.style }, ..self }
    }

    /// Writes LaTeX, for mathematics mode.
    ///
    /// ```
    /// let f: scinde::Poly<_> = "x^2 - 1".parse()?;
    /// assert_eq!(f.display().latex().to_string(), "x^{2} - 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn latex(self) -> Self {
        Self { style: Style { latex: true, ..self.style }, ..self }
    }

    #[doc(hidden)]
    pub fn style(self, style: Style<'a>) -> Self {
        Self { style, ..self }
    }
}

impl<R: Coefficients> Poly<R> {
    /// The polynomial for printing, with a choice of names and of LaTeX.
    ///
    /// ```
    /// let f: scinde::Poly<_> = "x^2 - 1".parse()?;
    /// assert_eq!(f.display().variable("t").latex().to_string(), "t^{2} - 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn display(&self) -> Formatted<'_, Self> {
        Formatted::new(self)
    }
}

impl<R: Coefficients> Factorization<R> {
    /// The product for printing, with a choice of names and of LaTeX.
    ///
    /// ```
    /// let f: scinde::Poly<_> = "x^2 - 1".parse()?;
    /// assert_eq!(f.factor()?.display().variable("t").to_string(), "(t - 1)*(t + 1)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn display(&self) -> Formatted<'_, Self> {
        Formatted::new(self)
    }
}

impl<R: Coefficients> fmt::Display for Formatted<'_, Poly<R>> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.style.dense(out, self.value, self.variable)
    }
}

impl<R: Coefficients> fmt::Display for Formatted<'_, Factorization<R>> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ring, style) = (self.value.ring(), self.style);
        let is_variable = |f: &Poly<R>| matches!(f.coefficients(), [c, lead] if ring.is_zero(c) && *lead == ring.one());
        let write = |pen: &mut Pen, f: &Poly<R>| dense(pen, f, self.variable);
        style.product(out, (ring, self.value.unit()), self.value.factors(), is_variable, write)
    }
}

impl<R: Coefficients> MPoly<R> {
    /// The polynomial for printing, with a choice of LaTeX.
    ///
    /// ```
    /// let f: scinde::MPoly<_> = "x^2*y".parse()?;
    /// assert_eq!(f.display().latex().to_string(), "x^{2} y");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn display(&self) -> Formatted<'_, Self> {
        Formatted::new(self)
    }
}

impl<R: Coefficients> MFactorization<R> {
    /// The product for printing, with a choice of LaTeX.
    ///
    /// ```
    /// let f: scinde::MPoly<_> = "(x + y)^2".parse()?;
    /// assert_eq!(f.factor()?.display().latex().to_string(), r"\left(x + y\right)^{2}");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn display(&self) -> Formatted<'_, Self> {
        Formatted::new(self)
    }
}

impl<R: Coefficients> fmt::Display for Formatted<'_, MPoly<R>> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.style.sparse(out, self.value)
    }
}

impl<R: Coefficients> fmt::Display for Formatted<'_, MFactorization<R>> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.style.sparse_product(out, self.value.ring(), self.value.unit(), self.value.factors())
    }
}

impl AbsoluteFactorization {
    /// The product for printing. `conjugates(f, m)` is the product of `f` over the roots of `m`.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let product = "x^2 + 1".parse::<MPoly<_>>()?.absolute_factors(&Context::new())?;
    /// assert_eq!(product.display().generator("i").to_string(), "conjugates(x - i, i^2 + 1)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn display(&self) -> Formatted<'_, Self> {
        Formatted::new(self).generator(self.generator())
    }
}

impl fmt::Display for Formatted<'_, AbsoluteFactorization> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (product, style) = (self.value, self.style);
        let is_bare = |f: &MPoly<NumberField>| f.len() == 1 || f.ring().degree() > 1 && !style.latex;
        let write = |pen: &mut Pen, f: &MPoly<NumberField>| {
            let factor = |pen: &mut Pen| pen.terms(f.terms().map(|(c, powers)| (f.ring().written(c), powers)), true);
            if f.ring().degree() == 1 {
                return factor(pen);
            }
            let modulus = f.ring().primitive_modulus();
            if style.latex {
                pen.push("\\prod_{");
                dense(pen, &modulus, style.generator)?;
                pen.push(" = 0} ");
                return pen.bracketed(true, factor);
            }
            pen.push("conjugates");
            pen.bracketed(true, |pen| {
                factor(pen)?;
                pen.push(", ");
                dense(pen, &modulus, style.generator)
            })
        };
        style.product(out, (&Rationals, product.unit()), product.factors(), is_bare, write)
    }
}

impl fmt::Display for AbsoluteFactorization {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display().fmt(out)
    }
}

impl<R: Coefficients> FractionFactorization<R> {
    /// The product for printing, with a choice of LaTeX.
    pub fn display(&self) -> Formatted<'_, Self> {
        Formatted::new(self)
    }
}

impl<R: Coefficients> fmt::Display for Formatted<'_, FractionFactorization<R>> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.style.sparse_product(out, self.value.ring(), self.value.unit(), self.value.factors())
    }
}

/// Writes `2*x^-1*(x + 1)^2`.
impl<R: Coefficients> fmt::Display for FractionFactorization<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display().fmt(out)
    }
}

/// A whole number of some width.
trait Exponent: Copy {
    fn widened(self) -> i128;
}

impl Exponent for usize {
    fn widened(self) -> i128 {
        self as i128
    }
}

impl Exponent for i64 {
    fn widened(self) -> i128 {
        self.into()
    }
}

/// Writes `3*x^2*y - x + 1/2`.
impl<R: Coefficients> fmt::Display for MPoly<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display().fmt(out)
    }
}

/// Writes `-2*x*(x - y)^2`.
impl<R: Coefficients> fmt::Display for MFactorization<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display().fmt(out)
    }
}

/// Writes `3*x^2 - x + 1/2`.
impl<R: Coefficients> fmt::Display for Poly<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display().fmt(out)
    }
}

/// Writes `-2*(x - 1)^2*(x^2 + 1)`.
impl<R: Coefficients> fmt::Display for Factorization<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display().fmt(out)
    }
}

/// Writes `[[1, 2], [3, 4]]`.
impl<R: Coefficients> fmt::Display for Matrix<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_char('[')?;
        for (i, row) in self.rows().enumerate() {
            out.write_str(if i == 0 { "[" } else { ", [" })?;
            for (j, entry) in row.iter().enumerate() {
                out.write_str(if j == 0 { "" } else { ", " })?;
                Style::PLAIN.element(out, self.ring(), entry)?;
            }
            out.write_char(']')?;
        }
        out.write_char(']')
    }
}

impl FiniteField {
    /// An element for printing, as a polynomial in the generator `a`.
    ///
    /// ```
    /// let field = scinde::FiniteField::prime_power(2, 2)?;
    /// assert_eq!(field.display(&field.generator()).to_string(), "a");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn display(&self, a: &FieldElement) -> impl fmt::Display + use<> {
        Poly::new(self.clone(), [a.clone()])
    }
}

impl NumberField {
    /// An element for printing: a polynomial in the generator `a`, or in an embedded field a formula.
    pub fn display(&self, a: &NumberFieldElement) -> impl fmt::Display + use<> {
        Poly::new(self.clone(), [a.clone()])
    }
}

impl Style<'_> {
    pub(crate) const PLAIN: Self = Self { latex: false, generator: "a", hex: false };

    /// Writes a number.
    pub fn number(self, out: &mut dyn Write, n: &Rational) -> fmt::Result {
        Pen::new(self, out).alone(Written::Fraction(n))
    }

    /// Writes an element of a ring.
    pub fn element<R: Coefficients>(self, out: &mut dyn Write, ring: &R, a: &R::Elem) -> fmt::Result {
        Pen::new(self, out).alone(self.written(ring, a))
    }

    /// Writes a sparse polynomial.
    pub fn sparse<R: Coefficients>(self, out: &mut dyn Write, f: &MPoly<R>) -> fmt::Result {
        let mut pen = Pen::new(self, out);
        sparse(&mut pen, f).and_then(|()| pen.flush())
    }

    #[inline]
    fn written<'e, R: Coefficients>(self, ring: &R, a: &'e R::Elem) -> Written<'e> {
        if self.hex { as_digits(ring.written(a), &ring.characteristic()) } else { ring.written(a) }
    }

    /// Whether a polynomial in `x` of this degree is written as the number with its bits.
    fn packs<R: Coefficients>(self, ring: &R, degree: &dyn Fn() -> Option<u64>) -> bool {
        self.hex
            && ring.fixed_bits() == 2
            && ring.characteristic() == 2.into()
            && degree().is_some_and(|degree| degree < 1 << 20)
    }

    fn sparse_product<R: Coefficients>(
        self,
        out: &mut dyn Write,
        ring: &R,
        unit: &R::Elem,
        factors: &[(MPoly<R>, impl Exponent)],
    ) -> fmt::Result {
        let is_variable = |f: &MPoly<R>| f.len() == 1 && f.total_degree() == Some(1);
        self.product(out, (ring, unit), factors, is_variable, sparse)
    }

    fn product<R: Coefficients, P, E: Exponent>(
        self,
        out: &mut dyn Write,
        (ring, unit): (&R, &R::Elem),
        factors: &[(P, E)],
        is_variable: impl Fn(&P) -> bool,
        write: impl Fn(&mut Pen, &P) -> fmt::Result,
    ) -> fmt::Result {
        let mut pen = Pen::new(self, out);
        let is_alone = *unit == ring.one() && matches!(factors, [(_, count)] if count.widened() == 1);
        let mut started = pen.coefficient(self.written(ring, unit), true, factors.is_empty(), !factors.is_empty())?;
        for (factor, multiplicity) in factors {
            pen.separate(&mut started);
            pen.bracketed(!is_alone && !is_variable(factor), |pen| write(pen, factor))?;
            pen.exponent(multiplicity.widened() < 0, multiplicity.widened().unsigned_abs() as u64);
        }
        pen.flush()
    }

    /// Writes a dense polynomial.
    pub fn dense<R: Coefficients>(self, out: &mut dyn Write, f: &Poly<R>, variable: &str) -> fmt::Result {
        let mut pen = Pen::new(self, out);
        dense(&mut pen, f, variable).and_then(|()| pen.flush())
    }

    /// Writes a sum of coefficients times powers.
    pub fn sum<'t>(
        self,
        out: &mut dyn Write,
        terms: impl Iterator<Item = (Written<'t>, impl Iterator<Item = (&'t str, u64)>)>,
    ) -> fmt::Result {
        let mut pen = Pen::new(self, out);
        pen.terms(terms, true).and_then(|()| pen.flush())
    }
}

fn dense<R: Coefficients>(pen: &mut Pen, f: &Poly<R>, variable: &str) -> fmt::Result {
    let terms = f.coefficients().iter().enumerate().rev().filter(|(_, c)| !f.ring().is_zero(c));
    let style = pen.style;
    if style.packs(f.ring(), &|| f.degree().filter(|_| variable == "x").map(|degree| degree as u64)) {
        return bits(pen, &mut terms.map(|(power, _)| power as u64));
    }
    pen.terms(terms.map(|(power, c)| (style.written(f.ring(), c), std::iter::once((variable, power as u64)))), true)
}

fn sparse<R: Coefficients>(pen: &mut Pen, f: &MPoly<R>) -> fmt::Result {
    let style = pen.style;
    let degree = || f.degrees().into_iter().max().filter(|_| f.occurring_variables() == ["x"]);
    if style.packs(f.ring(), &degree) {
        return bits(pen, &mut f.terms().map(|(_, powers)| powers.map(|(_, exponent)| exponent).sum()));
    }
    pen.terms(f.terms().map(|(c, powers)| (style.written(f.ring(), c), powers)), true)
}

/// Writes the number that has these bits.
fn bits(pen: &mut Pen, places: &mut dyn Iterator<Item = u64>) -> fmt::Result {
    let mut limbs = Vec::new();
    for place in places {
        limbs.resize(limbs.len().max(place as usize / 64 + 1), 0);
        limbs[place as usize / 64] |= 1 << (place % 64);
    }
    pen.coefficient(Written::Integer(&Integer::from_limbs(false, &limbs)), true, true, false).map(drop)
}

/// An element of a finite extension as the number that has its coordinates for digits.
fn as_digits<'e>(element: Written<'e>, p: &Integer) -> Written<'e> {
    match element {
        Written::Coordinates(all) if !p.is_zero() => Written::Coordinates(vec![
            all.iter().rev().fold(Integer::ZERO, |n, digit| n * p + digit.numerator()).into(),
        ]),
        other => other,
    }
}
