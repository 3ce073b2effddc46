//! Reading and writing texts that have radicals.
//!
//! A text is evaluated in the tower of the radicals met so far, and again whenever one lies outside it. Each new start at
//! least doubles the degree.

use std::any::Any;
use std::cell::RefCell;
use std::fmt;
use std::str::FromStr;

use super::formula::{Formula, Writer};
use super::{
    Expressions, Formatted, Operand, Operation, Placed, Scope, Style, Tree, evaluate_parsed, parse_one, syntax,
};
use crate::algebraic::{RADICAL_FUNCTIONS, apply_function};
use crate::mpoly::Variables;
use crate::poly::Coefficients;
use crate::{Algebraic, ClosedForm, Context, Error, Fraction, MPoly, NumberField, Result, SplitFactorization};

type Value = Operand<NumberField, Fraction<NumberField>>;

struct Radicals<'a> {
    tower: &'a NumberField,
    has_unit: bool,
    /// The tower in which to start again.
    grown: RefCell<Option<NumberField>>,
    cx: &'a Context,
}

impl Radicals<'_> {
    fn operand(&self, number: &Algebraic) -> Result<Value> {
        let number = number.over(self.tower, self.cx)?;
        if number.field() != self.tower {
            self.grown.replace(Some(number.field().clone()));
            return Err(Error::domain("the field must grow"));
        }
        Ok(Operand::Polynomial(MPoly::constant(self.tower, &Variables::default(), number.element().clone())))
    }
}

impl Scope<NumberField> for Radicals<'_> {
    type Value = Fraction<NumberField>;
    const HAS_RADICALS: bool = true;

    fn lookup(&self, name: &str) -> Result<Option<Value>> {
        (name == "I" && self.has_unit).then(|| self.operand(&Algebraic::imaginary_unit())).transpose()
    }

    fn check_function(&self, name: &str) -> Result<()> {
        if RADICAL_FUNCTIONS.contains(&name) { Ok(()) } else { Err(syntax(format!("unknown function `{name}`"))) }
    }

    fn apply(&self, operation: Operation<'_>, operands: Vec<Placed<Value>>) -> Result<Value> {
        let polynomial = |(operand, _): &Placed<Value>| {
            let f = Fraction::from_operand(self.tower, operand.clone())?;
            if f.is_polynomial() { Ok(f.numerator().clone()) } else { Err(Operation::Quotient.refusal()) }
        };
        if let Operation::Call(name) = operation {
            let arguments = operands.iter().map(polynomial).collect::<Result<Vec<_>>>()?;
            return self.operand(&apply_function(name, &arguments, self.cx)?);
        } else if let (Operation::Power, [base, exponent]) = (operation, &operands[..])
            && let Some(exponent) = polynomial(exponent)?.to_constant().and_then(|c| c.to_rational())
            && let Some(base) = polynomial(base).ok().and_then(|f| f.to_constant())
        {
            return self.operand(&Algebraic::new(self.tower, &base)?.pow(&exponent, self.cx)?);
        }
        let f = Fraction::operate(self.tower, operation, operands, self.cx)?;
        Ok(if f.is_polynomial() { Operand::Polynomial(f.numerator().clone()) } else { Operand::Other(f) })
    }

    fn bytes(&self, f: &Self::Value) -> usize {
        f.bytes()
    }
}

/// The numerator and the denominator of a text, over a tower above this one.
fn read(mut tower: NumberField, has_unit: bool, text: &str, cx: &Context) -> Result<[MPoly<NumberField>; 2]> {
    let parsed: Expressions<'_> = parse_one(&tower, text, cx)?;
    let has_unit = has_unit || parsed.has_radicals();
    loop {
        let scope = Radicals { tower: &tower, has_unit, grown: RefCell::default(), cx };
        let result = evaluate_parsed(&parsed, &tower, &scope, cx);
        match scope.grown.into_inner() {
            Some(grown) => tower = grown,
            None => {
                let f = Fraction::from_operand(&tower, result?.0)?;
                return Ok([f.numerator().clone(), f.denominator().clone()]);
            }
        }
    }
}

/// The numerator and the denominator of a text, if the ring is an embedded number field.
pub(super) fn read_embedded<R: Coefficients>(ring: &R, text: &str, cx: &Context) -> Option<Result<[MPoly<R>; 2]>> {
    let field = (ring as &dyn Any).downcast_ref::<NumberField>().filter(|field| field.is_embedded())?;
    let sides = sides_over(field, text, cx).map(|sides| Box::new(sides) as Box<dyn Any>);
    Some(sides.map(|sides| *sides.downcast().expect("the ring is a number field")))
}

fn sides_over(field: &NumberField, text: &str, cx: &Context) -> Result<[MPoly<NumberField>; 2]> {
    let has_unit = text.contains('I') && field.locate(&Algebraic::imaginary_unit(), cx)?.is_some();
    let outside = || Error::domain("a coefficient lies outside the field").at(0..text.len());
    let [above, below] = read(field.tower().clone(), has_unit, text, cx)?
        .map(|f| f.map(field, |c| field.lowered(c).ok_or_else(outside)));
    Ok([above?, below?])
}

pub(super) fn whole<R: Coefficients>([above, below]: [MPoly<R>; 2], text: &str) -> Result<MPoly<R>> {
    below.to_constant().map(|_| above).ok_or_else(|| Operation::Quotient.refusal().at(0..text.len()))
}

impl MPoly<NumberField> {
    /// Reads an expression that may have radicals, over the field of its coefficients. `I` is the imaginary unit.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f = MPoly::parse_algebraic("2*x^2 - 2*sqrt(2)*x*y + y^2", &Context::new())?;
    /// assert_eq!(f.factor()?.to_string(), "2*(x - sqrt(2)/2*y)^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`MPoly::parse_with`].
    pub fn parse_algebraic(text: &str, cx: &Context) -> Result<Self> {
        let f = whole(read(NumberField::RATIONALS, true, text, cx)?, text)?;
        let field = f.ring().least_field(f.coefficients(), cx)?;
        f.map(&field, |c| Ok(field.lowered(c).expect("the coefficients generate the field")))
    }
}

impl Algebraic {
    /// Reads a number with `sqrt`, `cbrt`, fractional powers, `I`, `root(f, k)`, and `cos`, `sin` and `exp` of multiples
    /// of `pi`.
    ///
    /// # Errors
    /// If the text is malformed, or has a variable.
    pub fn parse_with(text: &str, cx: &Context) -> Result<Self> {
        let f = whole(read(NumberField::RATIONALS, true, text, cx)?, text)?;
        let constant = f.to_constant().ok_or_else(|| Error::domain("a number has no variable").at(0..text.len()))?;
        Self::new(f.ring(), &constant)?.pruned(cx)
    }
}

/// Reads as [`Algebraic::parse_with`] does, under the default limits.
impl FromStr for Algebraic {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(text, &Context::new())
    }
}

impl Style<'_> {
    /// A formula as text, with this name for its variable.
    pub fn formula(self, tree: &Tree, variable: &str) -> String {
        let writer = Writer { style: self, variable };
        writer.text(&writer.tree(tree))
    }
}

impl Writer<'_> {
    fn split_factors(self, product: &SplitFactorization) -> Formula {
        let powers =
            product.factors.iter().map(|factor| self.power(self.tree(&factor.formula), factor.root.multiplicity()));
        self.product([self.factor(&product.unit().to_tree())].into_iter().chain(powers))
    }
}

macro_rules! displayed {
    ($($type:ty: |$writer:ident, $value:ident| $formula:expr;)*) => {$(
        impl $type {
            /// The value for printing, with a choice of LaTeX.
            pub fn display(&self) -> Formatted<'_, Self> {
                Formatted::new(self)
            }
        }

        impl fmt::Display for Formatted<'_, $type> {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                let ($writer, $value) = (Writer { style: self.style, variable: self.variable }, self.value);
                out.write_str(&$writer.text(&$formula))
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.display().fmt(out)
            }
        }
    )*};
}

displayed! {
    Algebraic: |writer, number| writer.tree(&number.to_tree());
    ClosedForm: |writer, form| writer.tree(form.tree());
    SplitFactorization: |writer, product| writer.split_factors(product);
}
