//! Reading rational functions, and writing them, their partial fractions and their antiderivatives.

use std::fmt;
use std::str::FromStr;

use super::formula::{Formula, Writer};
use super::{Formatted, Operand, Operation, Placed, Plain, Scope, Style, evaluate_one};
use crate::factor::GcdDomain;
use crate::fraction::{Real, SplitTerm, Transcendental};
use crate::interval::Interval;
use crate::mpoly::{MPoly, Variables, balanced};
use crate::{
    Algebraic, Antiderivative, Context, Error, Field, Fraction, Integer, PartialFractions, PartialTerm, Poly, Rational,
    Rationals, Result, SplitFractions,
};

/// The scope of the library, with quotients.
struct Quotients<'a, R>(&'a R, &'a Context);

impl<R: GcdDomain + Field> Scope<R> for Quotients<'_, R> {
    type Value = Fraction<R>;

    fn lookup(&self, name: &str) -> Result<Option<Operand<R, Fraction<R>>>> {
        Ok(Plain(self.0).lookup(name)?.and_then(|known| match known {
            Operand::Polynomial(generator) => Some(Operand::Polynomial(generator)),
            _ => None,
        }))
    }

    fn check_function(&self, name: &str) -> Result<()> {
        Plain(self.0).check_function(name)
    }

    fn apply(
        &self,
        operation: Operation<'_>,
        operands: Vec<Placed<Operand<R, Fraction<R>>>>,
    ) -> Result<Operand<R, Fraction<R>>> {
        let f = Fraction::operate(self.0, operation, operands, self.1)?;
        Ok(if f.is_polynomial() { Operand::Polynomial(f.numerator().clone()) } else { Operand::Other(f) })
    }

    fn bytes(&self, f: &Fraction<R>) -> usize {
        f.bytes()
    }
}

impl<R: GcdDomain + Field> Fraction<R> {
    /// Reads an expression and brings it to lowest terms. In an extension field, `a` is the generator.
    ///
    /// ```
    /// use scinde::{Context, Fraction, Rationals};
    ///
    /// let f = Fraction::parse_with(Rationals, "(x + 1)/(x^2 - 1)", &Context::new())?;
    /// assert_eq!(f.to_string(), "1/(x - 1)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is malformed or ambiguous, or is not a rational function. [`Error::span`] gives the place.
    pub fn parse_with(ring: R, text: &str, cx: &Context) -> Result<Self> {
        let ring = &ring;
        if let Some(sides) = super::radicals::read_embedded(ring, text, cx) {
            return sides.and_then(|[above, below]| Self::new(&above, &below, cx));
        }
        let (operand, span) = evaluate_one(ring, text, &Quotients(ring, cx), cx)?;
        Self::from_operand(ring, operand).map_err(|error| error.at(span))
    }

    pub(super) fn from_operand(ring: &R, operand: Operand<R, Self>) -> Result<Self> {
        Ok(match operand {
            Operand::Number(n) | Operand::Count(n) => {
                MPoly::constant(ring, &Variables::default(), ring.image(&n)?).into()
            }
            Operand::Polynomial(f) => f.into(),
            Operand::Other(f) => f,
        })
    }

    /// Does the arithmetic that the evaluator leaves to a [`Scope`].
    #[doc(hidden)]
    pub fn operate(
        ring: &R,
        operation: Operation<'_>,
        mut operands: Vec<Placed<Operand<R, Self>>>,
        cx: &Context,
    ) -> Result<Self> {
        let exponent = operands.pop_if(|_| operation == Operation::Power).map(|(operand, span)| {
            let number = match operand {
                Operand::Number(n) | Operand::Count(n) => Some(n),
                Operand::Polynomial(f) => f.to_constant().and_then(|c| ring.to_number(&c)),
                Operand::Other(_) => None,
            };
            number.filter(Rational::is_integer).ok_or_else(|| Error::domain("an exponent must be an integer").at(span))
        });
        let lifted =
            operands.into_iter().map(|(operand, span)| Self::from_operand(ring, operand).map_err(|e| e.at(span)));
        let joined = balanced(lifted.collect::<Result<_>>()?, |f, g| match operation {
            Operation::Sum => f.add(&g, cx),
            Operation::Product => f.mul(&g, cx),
            Operation::Quotient => f.div(&g, cx),
            _ => Err(operation.refusal()),
        })?;
        match (joined, operation, exponent) {
            (None, ..) | (_, Operation::List | Operation::Call(_), _) => Err(operation.refusal()),
            (Some(f), _, Some(exponent)) => f.pow(exponent?.numerator(), cx),
            (Some(f), Operation::Negate, _) => Ok(-f),
            (Some(f), ..) => Ok(f),
        }
    }
}

/// Reads as [`Fraction::parse_with`] does, under the default limits.
///
/// ```
/// let f: scinde::Fraction<_> = "x^-1".parse()?;
/// assert_eq!(f.to_string(), "1/x");
/// # Ok::<(), scinde::Error>(())
/// ```
impl FromStr for Fraction<Rationals> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(Rationals, text, &Context::new())
    }
}

/// Gives a type `display` and `Display`, from its variable and the formula that a writer makes of it.
macro_rules! displayed {
    ([$($generics:tt)*] $type:ty, |$value:ident| $variable:expr, $formula:ident) => {
        impl<$($generics)*> $type {
            /// The value for printing, with a choice of LaTeX. It keeps the names of its variables.
            ///
            /// ```
            /// let f: scinde::Fraction<_> = "1/t".parse()?;
            /// assert_eq!(f.display().latex().to_string(), r"\frac{1}{t}");
            /// # Ok::<(), scinde::Error>(())
            /// ```
            pub fn display(&self) -> Formatted<'_, Self> {
                Formatted::new(self)
            }
        }

        impl<$($generics)*> fmt::Display for Formatted<'_, $type> {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $value = self.value;
                let writer = Writer { style: self.style, variable: $variable };
                out.write_str(&writer.text(&writer.$formula($value)))
            }
        }

        impl<$($generics)*> fmt::Display for $type {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.display().fmt(out)
            }
        }
    };
}

displayed!([R: GcdDomain + Field] Fraction<R>, |f| "", fraction);
displayed!([R: GcdDomain + Field] PartialFractions<R>, |f| &f.variable, partial_fractions);
displayed!([] SplitFractions, |f| &f.variable, split_fractions);
displayed!([] Antiderivative, |f| &f.variable, antiderivative);

/// A term of [`SplitFractions`] as text.
pub struct TermText {
    /// The numerator and the factor.
    pub parts: [String; 2],
    /// The power of the factor.
    pub power: usize,
    /// If there are decimals: for both parts and each coefficient, bounds on the real and on the imaginary part.
    pub boxes: Option<[Vec<[[String; 2]; 2]>; 2]>,
}

impl SplitFractions {
    #[doc(hidden)]
    pub fn term_texts<'a>(&'a self, style: Style<'a>) -> impl Iterator<Item = TermText> + 'a {
        let writer = Writer { style, variable: &self.variable };
        let bounds = |number: &Real| match number {
            Real::Enclosed(value) => value.decimal_ends(value.last_place(self.digits) - 2).map(|end| end.shortest()),
            // Beside decimals, only 0 and 1 are exact.
            Real::Exact(value) => [(); 2].map(|()| u8::from(!value.is_zero()).to_string()),
        };
        self.terms.iter().map(move |term| {
            let parts = [&term.numerator, &term.factor];
            let boxes = || parts.map(|f| f.iter().map(|c| c.each_ref().map(bounds)).collect());
            TermText {
                parts: parts.map(|f| writer.text(&writer.sum(writer.complex_terms(f, &Rational::ONE, self.digits)))),
                power: term.power,
                boxes: term.enclosures().next().map(|_| boxes()),
            }
        })
    }
}

impl Writer<'_> {
    /// The polynomial as an integer one with its sign apart, and the denominator that this leaves.
    fn cleared<R: GcdDomain + Field>(self, f: &MPoly<R>) -> (Formula, Integer) {
        let ring = f.ring();
        let is_negative = f.coefficients().first().is_some_and(|first| match ring.to_number(first) {
            Some(number) => number.numerator().is_negative(),
            None => MPoly::constant(ring, &Variables::default(), first.clone()).to_string().starts_with('-'),
        });
        let denominator = f.coefficients().iter().fold(Integer::ONE, |common, c| common.lcm(&ring.denominator(c)));
        let scale = ring.element(if is_negative { -&denominator } else { denominator.clone() });
        (self.sparse(&times(f, &scale)).negated_if(is_negative), denominator)
    }

    fn fraction<R: GcdDomain + Field>(self, f: &Fraction<R>) -> Formula {
        if f.is_polynomial() {
            return self.sparse(f.numerator());
        }
        let (above, scale) = self.cleared(f.numerator());
        self.quotient(above, &self.sparse(&times(f.denominator(), &f.denominator().ring().element(scale))))
    }

    fn partial_term<R: GcdDomain + Field>(self, term: &PartialTerm<R>) -> Formula {
        let (above, scale) = self.cleared(&MPoly::from_poly(term.numerator.clone(), self.variable));
        self.quotient(above, &self.product([Formula::atom(scale), self.power(self.dense(&term.factor), term.power)]))
    }

    fn partial_fractions<R: GcdDomain + Field>(self, f: &PartialFractions<R>) -> Formula {
        self.sum([self.dense(f.polynomial())].into_iter().chain(f.terms().iter().map(|term| self.partial_term(term))))
    }

    /// The terms of a polynomial with complex coefficients, whose exact ones are scaled. Only a constant is not real.
    fn complex_terms(self, f: &[[Real; 2]], scale: &Rational, digits: usize) -> Vec<Formula> {
        let rounded = |value: &Interval| value.correct_digits(value.last_place(digits)).to_string();
        let real = |number: &Real| match number {
            _ if number.vanishes() => Formula::atom(0),
            Real::Exact(value) => self.algebraic(&value.scaled(scale)),
            Real::Enclosed(value) => self.decimal(&rounded(value)),
        };
        let mut terms = self.terms(f.iter().map(|[re, _]| real(re)));
        terms.push(self.product([real(&f[0][1]), Formula::atom(if self.style.latex { "i" } else { "I" })]));
        terms
    }

    fn split_fractions(self, f: &SplitFractions) -> Formula {
        let term = |SplitTerm { numerator, factor, power }: &SplitTerm| {
            let exact = numerator.iter().flatten().filter_map(|c| if let Real::Exact(c) = c { Some(c) } else { None });
            let scale = Algebraic::common_denominator(exact);
            let factor = self.power(self.sum(self.complex_terms(factor, &Rational::ONE, f.digits)), *power);
            let above = self.signed_sum(self.complex_terms(numerator, &scale, f.digits));
            self.quotient(above, &self.product([self.number(&scale), factor]))
        };
        self.sum([self.dense(f.polynomial())].into_iter().chain(f.terms.iter().map(term)))
    }

    fn antiderivative(self, f: &Antiderivative) -> Formula {
        let fractions = f.fractions.iter().map(|term| self.partial_term(term));
        let others = f.terms.iter().map(|term| self.transcendental(term, f.stride));
        self.sum([self.sparse(&f.polynomial)].into_iter().chain(fractions).chain(others))
    }

    fn logarithm(self, argument: &Formula) -> Formula {
        self.call(["log(", ")"], ["\\log\\left(", "\\right)"], argument)
    }

    fn transcendental(self, term: &Transcendental, stride: usize) -> Formula {
        let polynomial = |f: &[Algebraic]| self.sum(self.terms(f.iter().map(|c| self.algebraic(c))));
        let (coefficient, function) = match term {
            Transcendental::Logarithm { coefficient, above, below, may_be_negative } => {
                let argument = self.quotient(polynomial(above), &polynomial(below));
                let absolute = || self.call(["log(abs(", "))"], ["\\log\\left|", "\\right|"], &argument);
                (coefficient, if *may_be_negative { absolute() } else { self.logarithm(&argument) })
            }
            Transcendental::Arctangent { coefficient, above, below } => {
                let argument = self.quotient(polynomial(above), &self.algebraic(below));
                (coefficient, self.call(["atan(", ")"], ["\\arctan\\left(", "\\right)"], &argument))
            }
            Transcendental::RootSum { numerator, factor } => return self.root_sum(numerator, factor, stride),
        };
        self.product([self.algebraic(coefficient), function])
    }

    fn root_sum(self, numerator: &Poly<Rationals>, factor: &Poly<Rationals>, stride: usize) -> Formula {
        let (t, slope) = (if self.variable == "t" { "u" } else { "t" }, factor.derivative());
        let (inner, parts) = (Self { variable: t, ..self }, [numerator, &slope]);
        let is_negative = numerator.coefficients().last().is_some_and(|lead| lead.numerator().is_negative());
        let scale = numerator.content() * slope.content().inverse().expect("the factor is not constant");
        let zeros = parts.map(|f| f.coefficients().iter().take_while(|c| c.is_zero()).count());
        let [above, below] =
            parts.map(|f| f.sibling(f.coefficients()[zeros[0].min(zeros[1])..].to_vec()).primitive_part());
        let logarithm = self.logarithm(&self.sum([self.monomial(stride), inner.monomial(1).negated_if(true)]));
        let above = self.product([inner.dense(&if is_negative { -above } else { above }), logarithm]);
        let factor = self.text(&inner.dense(factor));
        let (plain, latex) = (format!("RootSum({factor}, Lambda({t}, "), format!("\\sum_{{{factor} = 0}} "));
        let sum = self.call([&plain, "))"], [&latex, ""], &self.quotient(above, &inner.dense(&below)));
        self.product([self.number(&scale).negated_if(is_negative), sum])
    }
}

fn times<R: GcdDomain + Field>(f: &MPoly<R>, scale: &R::Elem) -> MPoly<R> {
    f.with_coefficients(f.ring(), f.coefficients().iter().map(|c| f.ring().mul(c, scale)).collect())
}
