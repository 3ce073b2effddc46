//! From bytes to values. Nothing is trusted: a count is believed only as far as the bytes that are left.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyTuple};
use scinde::internal::notation::{Operation, Tree};
use scinde::{Context, Error, ErrorKind, FieldElement, Integer, Limits, MPoly, Poly, Rational, Rationals, Result};
use scinde::{NumberField, NumberFieldElement, Ring};
use scinde_calc::{Data, Domain, Scalars, Value, sparse};

use super::{DEPTH, HEADS, RESIDUES, layout, number_field, residue_bits, tag};
use crate::classes::Scope;
use crate::domains::remembered;
use crate::exceptions::raised;
use crate::numbers::{Numbers, from_bytes};
use crate::pace::Pace;
use crate::record;
use crate::work::{Controls, run};
use crate::writer::Writer;

fn damaged() -> Error {
    Error::new(ErrorKind::Syntax, "the stored value is damaged")
}

fn ensure(condition: bool) -> Result<()> {
    if condition { Ok(()) } else { Err(damaged()) }
}

/// The field of the values that follow.
#[derive(Clone, Default)]
struct Current {
    domain: Domain,
    /// What the stored coordinates multiply, if a number field was rebuilt on another basis.
    basis: Option<Arc<[NumberFieldElement]>>,
}

impl From<Domain> for Current {
    fn from(domain: Domain) -> Self {
        Self { domain, basis: None }
    }
}

struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).ok_or_else(damaged)
    }

    fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    fn natural(&mut self) -> Result<u64> {
        let mut n = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            n |= u64::from(byte & 127) << shift;
            if byte < 128 {
                return Ok(n);
            }
        }
        Err(damaged())
    }

    /// The number of things that follow, each of at least one bit.
    fn count(&mut self) -> Result<usize> {
        let count = self.natural()?;
        ensure(count / 8 <= self.0.len() as u64).map(|()| count as usize)
    }

    fn counted(&mut self) -> Result<&'a [u8]> {
        self.count().and_then(|count| self.take(count))
    }

    fn text(&mut self) -> Result<&'a str> {
        std::str::from_utf8(self.counted()?).map_err(|_| damaged())
    }

    fn integer(&mut self) -> Result<Integer> {
        let head = self.natural()?;
        let is_negative = head & 2 != 0;
        Ok(match head & 1 {
            0 => Integer::from_limbs(is_negative, &[head >> 2]),
            _ => from_bytes(is_negative, self.take((head >> 2) as usize)?),
        })
    }

    fn residues(&mut self, field: &scinde::FiniteField, count: usize) -> Result<Vec<Integer>> {
        let Some(bits) = residue_bits(field) else { return (0..count).map(|_| self.integer()).collect() };
        let bytes = self.take(count.checked_mul(bits).ok_or_else(damaged)?.div_ceil(8))?;
        let residue = |start: usize| {
            let window =
                bytes[start / 8..(start + bits).div_ceil(8)].iter().rfold(0u128, |high, &b| high << 8 | u128::from(b));
            Integer::from(window >> (start % 8) & ((1 << bits) - 1))
        };
        Ok((0..count).map(|index| residue(index * bits)).collect())
    }

    /// A polynomial, given how to read a number of coefficients under a layout.
    fn polynomial<R: Scalars>(
        &mut self,
        ring: &R,
        coefficients: impl FnOnce(&mut Self, u8, usize) -> Result<Vec<R::Elem>>,
    ) -> Result<MPoly<R>> {
        let names = (0..self.count()?).map(|_| self.text()).collect::<Result<Vec<_>>>()?;
        let (flags, count) = (self.byte()?, self.count()?);
        ensure(flags <= layout::DENSE | layout::DENOMINATORS)?;
        if flags & layout::DENSE != 0 {
            ensure(names.len() == 1)?;
            return Ok(MPoly::from_poly(Poly::new(ring.clone(), coefficients(self, flags, count)?), names[0]));
        }
        let exponents = (0..count.saturating_mul(names.len())).map(|_| self.natural()).collect::<Result<Vec<_>>>()?;
        sparse(ring.clone(), &names, &exponents, coefficients(self, flags, count)?, &Context::new())
    }

    fn rational(&mut self) -> Result<MPoly<Rationals>> {
        self.polynomial(&Rationals, |bytes, flags, count| {
            let coefficient = |_| match flags & layout::DENOMINATORS {
                0 => bytes.integer().map(Rational::from),
                _ => Rational::new(bytes.integer()?, bytes.integer()?),
            };
            (0..count).map(coefficient).collect()
        })
    }

    fn finite(&mut self, field: &scinde::FiniteField) -> Result<MPoly<scinde::FiniteField>> {
        self.polynomial(field, |bytes, _, count| -> Result<Vec<FieldElement>> {
            let residues = bytes.residues(field, count.saturating_mul(field.degree()))?;
            let element = |coordinates: &[Integer]| field.from_coordinates(coordinates.iter().cloned());
            Ok(residues.chunks(field.degree()).map(element).collect())
        })
    }

    fn fraction(&mut self) -> Result<Rational> {
        Rational::new(self.integer()?, self.integer()?)
    }

    fn element(&mut self, field: &NumberField, basis: Option<&[NumberFieldElement]>) -> Result<NumberFieldElement> {
        let count = self.count()?;
        ensure(count <= field.degree())?;
        let coordinates = (0..count).map(|_| self.fraction()).collect::<Result<Vec<_>>>()?;
        let Some(basis) = basis else { return Ok(field.with_rational_coordinates(&coordinates)) };
        let terms = coordinates.into_iter().zip(basis).filter(|(c, _)| !c.is_zero());
        Ok(terms.fold(field.zero(), |sum, (c, b)| field.add(&sum, &field.mul(&c.into(), b))))
    }

    fn tree(&mut self, depth: usize) -> Result<Tree> {
        ensure(depth <= DEPTH)?;
        match self.byte()? {
            0 => self.fraction().map(Tree::Number),
            place => {
                let head = HEADS.get(usize::from(place)).ok_or_else(damaged)?;
                Ok(Tree::Node(head, (0..self.count()?).map(|_| self.tree(depth + 1)).collect::<Result<_>>()?))
            }
        }
    }

    /// No relation is believed: a polynomial is tested, and a field of numbers is built anew from their formulas.
    fn number_field(&mut self, cx: &Context) -> Result<Current> {
        match self.byte()? {
            number_field::POLYNOMIAL => return Ok(Domain::Rationals.extended_by(&self.rational()?.into(), cx)?.into()),
            kind => ensure(kind == number_field::NUMBERS)?,
        }
        let mut steps = Vec::new();
        let mut numbers = Vec::new();
        for _ in 0..self.count()? {
            steps.push(self.natural()? as usize);
            numbers.push(scinde::Algebraic::from_tree(&self.tree(0)?, cx)?);
        }
        let domain = Domain::generated_by(&numbers.iter().cloned().collect(), cx)?;
        let Domain::Number(named) = &domain else { return Err(damaged()) };
        let field = &named.field;
        ensure(steps.iter().try_fold(1usize, |degree, &step| degree.checked_mul(step)) == Some(field.degree()))?;
        let located = |number| field.locate(number, cx)?.ok_or_else(damaged);
        let generators = numbers.iter().map(located).collect::<Result<Vec<_>>>()?;
        if generators == field.generators() {
            return Ok(domain.into());
        }
        let mut basis = vec![field.one()];
        for (generator, step) in generators.iter().zip(steps) {
            for lower in 0..basis.len() * (step - 1) {
                cx.check()?;
                basis.push(field.mul(&basis[lower], generator));
            }
        }
        Ok(Current { domain, basis: Some(basis.into()) })
    }

    fn algebraic(&mut self, current: &Current) -> Result<Value> {
        match &current.domain {
            Domain::Rationals => self.rational().map(|f| Value::Polynomial(f.into())),
            Domain::Finite(named) => self.finite(&named.field).map(Value::from),
            Domain::Residues(ring) => self.finite(ring.carrier()).map(Value::from),
            Domain::PAdic(_) => Err(damaged()),
            Domain::Number(named) => {
                let elements = |bytes: &mut Self, _, count| {
                    (0..count).map(|_| bytes.element(&named.field, current.basis.as_deref())).collect()
                };
                self.polynomial(&named.field, elements).map(Value::from)
            }
        }
    }
}

fn domain(py: Python<'_>, definition: &[u8]) -> PyResult<Current> {
    if definition.is_empty() {
        return Ok(Current::default());
    }
    remembered(&PyBytes::new(py, definition), &|| {
        let definition = definition.to_vec();
        run(py, &Controls::default(), definition.len(), move |cx| {
            let mut bytes = Bytes(&definition);
            let characteristic = bytes.integer()?;
            if characteristic == RESIDUES.into() {
                let mut factors = Vec::new();
                while !bytes.0.is_empty() {
                    factors.push(bytes.integer()?);
                }
                return Ok(Domain::Residues(scinde::IntegersModulo::from_factors(factors)?).into());
            } else if characteristic.is_zero() {
                let current = bytes.number_field(cx)?;
                return Ok(ensure(bytes.0.is_empty()).map(|()| current)?);
            }
            let prime_field = scinde::FiniteField::prime_with(characteristic, cx)?;
            let extension = (!bytes.0.is_empty()).then(|| bytes.finite(&prime_field)).transpose()?;
            let domain = Domain::from(prime_field);
            Ok(extension.map(|f| domain.extended_by(&f.into(), cx)).transpose()?.unwrap_or(domain).into())
        })
    })
}

struct Decoder<'a, 'py> {
    py: Python<'py>,
    bytes: Bytes<'a>,
    current: Current,
    /// It has the current field's domain.
    scope: Scope,
    numbers: Numbers<'py>,
    pace: Pace,
}

impl<'py> Decoder<'_, 'py> {
    fn items(&mut self, depth: usize) -> PyResult<Vec<Bound<'py, PyAny>>> {
        (0..self.bytes.count().map_err(raised)?).map(|_| self.value(depth + 1)).collect()
    }

    fn rational_function(&mut self) -> PyResult<Data> {
        let domain = self.scope.domain.clone();
        let mut side = || self.bytes.algebraic(&self.current).map_err(raised);
        let (above, below) = (side()?, side()?);
        run(self.py, &Controls::default(), above.bytes() + below.bytes(), move |cx| {
            Ok(Data::Algebraic(domain.operate(Operation::Quotient, &[&above, &below], cx)?))
        })
    }

    /// A value that needs nothing of Python.
    fn plain(&mut self, tag: u8) -> Result<Data> {
        let Self { bytes, scope: Scope { domain, .. }, .. } = self;
        Ok(match tag {
            tag::NONE => Data::Nothing,
            tag::FALSE | tag::TRUE => (tag == tag::TRUE).into(),
            tag::INTEGER => bytes.integer()?.into(),
            tag::FRACTION => bytes.fraction()?.into(),
            tag::TEXT => bytes.text()?.into(),
            tag::FIELD => match domain {
                Domain::Rationals | Domain::PAdic(_) => return Err(damaged()),
                Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) => Data::Domain(domain.clone()),
            },
            _ => return Err(damaged()),
        })
    }

    fn dyadic(&mut self) -> Result<[Integer; 2]> {
        let (numerator, exponent) = (self.bytes.integer()?, self.bytes.natural()?);
        Limits::default().check_expansion_bytes((exponent / 8).into())?;
        ensure(exponent == 0 || numerator.limbs().first().is_some_and(|low| low % 2 == 1))?;
        let mut limbs = vec![0; exponent as usize / 64];
        limbs.push(1 << (exponent % 64));
        Ok([numerator, Integer::from_limbs(false, &limbs)])
    }

    fn value(&mut self, depth: usize) -> PyResult<Bound<'py, PyAny>> {
        let py = self.py;
        self.pace.step(py)?;
        let mut tag = ensure(depth <= DEPTH).and_then(|()| self.bytes.byte()).map_err(raised)?;
        if tag == tag::IN_FIELD {
            let definition = self.bytes.counted().map_err(raised)?;
            self.current = domain(py, definition)?;
            self.scope.domain = self.current.domain.clone();
            tag = self.bytes.byte().map_err(raised)?;
        }
        let data = match tag {
            tag::LIST => return Ok(PyList::new(py, self.items(depth)?)?.into_any()),
            tag::TUPLE => return Ok(PyTuple::new(py, self.items(depth)?)?.into_any()),
            tag::RECORD => {
                let class = record::class(py, self.bytes.text().map_err(raised)?)?;
                return class.call_method1("_restored", PyTuple::new(py, self.items(depth)?)?);
            }
            tag::DYADIC => {
                let [numerator, denominator] = self.dyadic().map_err(raised)?;
                return self.numbers.fraction(&numerator, &denominator);
            }
            tag::POLYNOMIAL => {
                let f = self.bytes.algebraic(&self.current).map_err(raised)?;
                return Writer::new(py, &self.scope).algebraic(f, self.scope.domain.clone());
            }
            tag::RATIONAL_FUNCTION => self.rational_function()?,
            _ => self.plain(tag).map_err(raised)?,
        };
        Writer::new(py, &self.scope).write(data)
    }
}

/// The value that has these bytes, whose names stand for these SymPy symbols.
#[pyfunction]
pub fn decode<'py>(py: Python<'py>, bytes: &[u8], symbols: Option<Py<PyDict>>) -> PyResult<Bound<'py, PyAny>> {
    let scope = Scope { domain: Domain::Rationals, symbols };
    let mut decoder = Decoder {
        py,
        bytes: Bytes(bytes),
        current: Current::default(),
        scope,
        numbers: Numbers::new(py),
        pace: Pace::default(),
    };
    let value = decoder.value(0)?;
    ensure(decoder.bytes.0.is_empty()).map(|()| value).map_err(raised)
}
