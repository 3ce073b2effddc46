//! The coefficients with which the calculator works.

use std::fmt;
use std::sync::Arc;

use scinde::internal::mpoly::{MPoly, Variables};
use scinde::internal::notation::{Notation, Style};
use scinde::{Context, Error, ErrorKind, FiniteField, Integer, IntegersModulo, NumberField, Rationals, Result, Ring};

/// Every match on it names each ring, with no wildcard and no `if let`, so that the compiler finds each place that a
/// new ring must decide. For the same reason no method says "is it finite?". Cloning allocates nothing.
#[derive(Clone, Debug, Default)]
pub enum Domain {
    #[default]
    Rationals,
    Finite(Arc<NamedField>),
    Number(Arc<NamedNumberField>),
    /// Z/N for an N that is not prime. Its values are those of a finite field, over [`IntegersModulo::carrier`].
    Residues(IntegersModulo),
    /// Q_p, for this prime. Its values are those of Q, and only factors and roots are p-adic.
    PAdic(Arc<Integer>),
}

/// The ring of a domain's values. Domains whose rings have one type share their compiled code.
pub(crate) enum Carrier<'a> {
    Rationals,
    Finite(&'a FiniteField),
    Number(&'a NumberField),
}

#[derive(Debug)]
pub struct NamedNumberField {
    pub field: NumberField,
    /// Unless the field is embedded, the name of a root of the defining polynomial.
    pub generator: Option<String>,
    pub(crate) root: Option<MPoly<NumberField>>,
    /// Whether `I` is the imaginary unit, even in a problem that has no other algebraic number.
    pub has_unit: bool,
    /// Where factors are sought, if that is beyond the field of the coefficients.
    pub closure: Option<Closure>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closure {
    Real,
    Complex,
    Algebraic,
}

/// The generator of a field that is not embedded is called `a`.
impl From<NumberField> for NamedNumberField {
    fn from(field: NumberField) -> Self {
        let generator = (!field.is_embedded()).then(|| "a".to_owned());
        let root = field.named_element().map(|a| MPoly::constant(&field, &Variables::default(), a));
        Self { field, generator, root, has_unit: false, closure: None }
    }
}

impl From<NamedNumberField> for Domain {
    fn from(named: NamedNumberField) -> Self {
        Self::Number(Arc::new(named))
    }
}

impl NamedNumberField {
    /// As `--field` takes it, if the field is embedded.
    fn name(&self) -> String {
        let generators = self.field.generators().into_iter().map(|a| self.field.display(&a).to_string());
        match (self.closure, &self.generator) {
            (Some(Closure::Real), _) => "R".to_owned(),
            (Some(Closure::Complex), _) => "C".to_owned(),
            (Some(Closure::Algebraic), _) => "Qbar".to_owned(),
            (None, Some(a)) => format!("Q({a})"),
            (None, None) if self.field.degree() == 1 => "Q".to_owned(),
            (None, None) => format!("Q({})", Vec::from_iter(generators).join(", ")),
        }
    }

    /// The polynomial of which the named generator is a root.
    pub fn defining_polynomial(&self) -> Option<MPoly<Rationals>> {
        let name = self.generator.as_deref()?;
        Some(MPoly::from_poly(self.field.defining_polynomial(&Context::new()).ok()?.primitive_part(), name))
    }
}

#[derive(Debug)]
pub struct NamedField {
    pub field: FiniteField,
    /// In an extension, the name of a root of the defining polynomial.
    pub generator: Option<String>,
    /// That root, which is quicker to copy than to make.
    pub(crate) root: Option<MPoly<FiniteField>>,
    /// Whether it was asked for by its order, and its polynomial could not be proven primitive.
    is_substitute: bool,
}

/// Evaluates `$body` with `$ring` bound to a reference to the domain's ring, whichever type that has.
macro_rules! with_ring {
    ($domain:expr, |$ring:ident| $body:expr) => {
        match $crate::Domain::carrier($domain) {
            $crate::domain::Carrier::Rationals => {
                let $ring = &scinde::Rationals;
                $body
            }
            $crate::domain::Carrier::Finite($ring) => $body,
            $crate::domain::Carrier::Number($ring) => $body,
        }
    };
}

pub(crate) use with_ring;

/// Such as `2^8`.
pub(crate) fn order(field: &FiniteField) -> String {
    match field.degree() {
        1 => field.characteristic().to_string(),
        degree => format!("{}^{degree}", field.characteristic()),
    }
}

/// The prime field of the field with this many elements, and the degree over it.
pub(crate) fn prime_power(order: &Integer, cx: &Context) -> Result<(FiniteField, usize)> {
    let (p, degree) = order.perfect_power(cx)?;
    let refusal = |error: Error| match error.kind() {
        ErrorKind::Domain => Error::domain("the order of a field must be a power of a prime"),
        _ => error,
    };
    Ok((FiniteField::prime_with(p, cx).map_err(refusal)?, degree))
}

/// The field with this many elements that the least primitive polynomial defines.
pub(crate) fn field_with_order(order: &Integer, cx: &Context) -> Result<FiniteField> {
    match prime_power(order, cx)? {
        (prime, 1) => Ok(prime),
        (prime, degree) => FiniteField::prime_power_with(prime.order(), degree, cx),
    }
}

/// An extension's generator is called `a`.
impl From<FiniteField> for Domain {
    fn from(field: FiniteField) -> Self {
        if let Some(ring) = IntegersModulo::carried_by(&field) {
            return Self::Residues(ring);
        }
        let generator = (field.degree() > 1).then(|| "a".to_owned());
        Self::finite(field, generator)
    }
}

impl Domain {
    pub(crate) fn finite(field: FiniteField, generator: Option<String>) -> Self {
        let root = generator.is_some().then(|| MPoly::constant(&field, &Variables::default(), field.generator()));
        Self::Finite(Arc::new(NamedField { field, generator, root, is_substitute: false }))
    }

    /// As [`field_with_order`]. If `q - 1` is not soon factored, the polynomial is only likely to be primitive.
    pub(crate) fn of_order(order: &Integer, cx: &Context) -> Result<Self> {
        let (field, is_proven) = match prime_power(order, cx)? {
            (prime, 1) => (prime, true),
            (prime, degree) => prime.likely_primitive_extension(degree, cx)?,
        };
        if is_proven {
            return Ok(field.into());
        }
        let root = Some(MPoly::constant(&field, &Variables::default(), field.generator()));
        Ok(Self::Finite(Arc::new(NamedField { field, generator: Some("a".to_owned()), root, is_substitute: true })))
    }

    /// The note for a field whose polynomial could not be proven primitive.
    pub fn substitution(&self) -> Option<&'static str> {
        match self {
            Self::Finite(named) if named.is_substitute => Some(
                "the factors of q - 1 are out of reach, so the field falls back to a sparse irreducible polynomial \
                 that is not proven primitive",
            ),
            Self::Rationals | Self::Finite(_) | Self::Number(_) | Self::Residues(_) | Self::PAdic(_) => None,
        }
    }

    pub(crate) fn carrier(&self) -> Carrier<'_> {
        match self {
            Self::Rationals | Self::PAdic(_) => Carrier::Rationals,
            Self::Finite(named) => Carrier::Finite(&named.field),
            Self::Residues(ring) => Carrier::Finite(ring.carrier()),
            Self::Number(named) => Carrier::Number(&named.field),
        }
    }

    /// The field of the same order that Conway's polynomial defines.
    pub fn by_conway(self, cx: &Context) -> Result<Self> {
        match &self {
            Self::Finite(named) if named.field.degree() > 1 => {
                let modulus = named.field.conway_polynomial(named.field.degree(), cx)?;
                FiniteField::extension_with(&modulus, cx).map(Self::from)
            }
            Self::Rationals | Self::Number(_) | Self::Residues(_) | Self::PAdic(_) => {
                Err(Error::domain("Conway's polynomials define finite fields"))
            }
            Self::Finite(_) => Ok(self),
        }
    }

    /// Whether it is this field, whatever its generator is called.
    pub(crate) fn is(&self, field: &FiniteField) -> bool {
        match self {
            Self::Rationals | Self::Number(_) | Self::PAdic(_) => false,
            Self::Residues(own) => own.carrier() == field,
            Self::Finite(own) => own.field == *field,
        }
    }

    /// The name of an extension's generator.
    pub fn generator(&self) -> Option<&str> {
        match self {
            Self::Rationals | Self::Residues(_) | Self::PAdic(_) => None,
            Self::Finite(named) => named.generator.as_deref(),
            Self::Number(named) => named.generator.as_deref(),
        }
    }

    /// Where factors are sought, if that is beyond the field of the coefficients.
    pub fn closure(&self) -> Option<Closure> {
        match self {
            Self::Rationals | Self::Finite(_) | Self::Residues(_) | Self::PAdic(_) => None,
            Self::Number(named) => named.closure,
        }
    }

    /// Whether `I` is the imaginary unit, in a problem that has other radicals or has none.
    pub fn has_unit(&self, has_radicals: impl FnOnce() -> bool) -> bool {
        match self {
            Self::Rationals => has_radicals(),
            Self::Finite(_) | Self::Residues(_) | Self::PAdic(_) => false,
            Self::Number(named) => named.generator.is_none() && (named.has_unit || has_radicals()),
        }
    }

    /// The variable of a polynomial that no argument names one for.
    pub fn default_variable(&self) -> &'static str {
        if self.generator() == Some("x") { "y" } else { "x" }
    }

    pub fn style(&self, latex: bool) -> Style<'_> {
        Style { latex, generator: self.generator().unwrap_or("a"), hex: false }
    }

    /// What users should know before they trust an answer in this field.
    pub fn caveat(&self) -> Option<&'static str> {
        match self {
            Self::Finite(named) if !named.field.is_proven() => {
                Some("the modulus passes the Baillie-PSW test, but it is not proven prime")
            }
            Self::PAdic(p) if p.bits() > 64 => Some("p passes the Baillie-PSW test, but it is not proven prime"),
            Self::Rationals | Self::Finite(_) | Self::Number(_) | Self::Residues(_) | Self::PAdic(_) => None,
        }
    }

    /// What it is, for messages.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Rationals | Self::Finite(_) | Self::Number(_) | Self::PAdic(_) => "field",
            Self::Residues(_) => "ring",
        }
    }

    /// A short name, such as `GF(2^8)`.
    pub fn name(&self) -> String {
        match self {
            Self::Rationals => "Q".to_owned(),
            Self::Finite(named) => format!("GF({})", order(&named.field)),
            Self::Number(named) => named.name(),
            Self::Residues(ring) => ring.to_string(),
            Self::PAdic(p) => format!("Q_{p}"),
        }
    }
}

/// Writes `Q`, `GF(7)` or `GF(2^3) = GF(2)[a]/(a^3 + a + 1)`.
impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.name())?;
        match (self, self.generator()) {
            (Self::Rationals | Self::Residues(_) | Self::PAdic(_), _) | (Self::Finite(_) | Self::Number(_), None) => {
                Ok(())
            }
            (Self::Number(named), Some(a)) => {
                named.defining_polynomial().map_or(Ok(()), |f| write!(out, " = Q[{a}]/({f})"))
            }
            (Self::Finite(named), Some(a)) => {
                let modulus = named.field.defining_polynomial();
                write!(out, " = GF({})[{a}]/({})", named.field.characteristic(), modulus.display().variable(a))
            }
        }
    }
}
