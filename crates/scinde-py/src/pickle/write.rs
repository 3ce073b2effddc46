//! From values to bytes.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyInt, PyList, PyString, PyTuple};
use scinde::internal::notation::Tree;
use scinde::{Error, Integer, MPoly, Rational, Rationals, Result, Ring};
use scinde_calc::{Domain, NamedNumberField, Scalars, Value, exponents};

use super::{DEPTH, HEADS, RESIDUES, layout, number_field, residue_bits, tag};
use crate::classes::{Algebraic, FiniteField, IntegersModulo, NumberField};
use crate::exceptions::{expected, raised, refusal};
use crate::numbers::{read_integer, to_bytes};
use crate::pace::Pace;

#[derive(Default)]
struct Bytes(Vec<u8>);

impl Bytes {
    fn natural(&mut self, mut n: u64) {
        while n >= 128 {
            self.0.push(n as u8 | 128);
            n >>= 7;
        }
        self.0.push(n as u8);
    }

    fn counted(&mut self, bytes: &[u8]) {
        self.natural(bytes.len() as u64);
        self.0.extend_from_slice(bytes);
    }

    fn integer(&mut self, n: &Integer) {
        let sign = u64::from(n.is_negative()) << 1;
        if n.bits() <= 62 {
            return self.natural(n.limbs().first().unwrap_or(&0) << 2 | sign);
        }
        let bytes = to_bytes(n);
        self.natural((bytes.len() as u64) << 2 | sign | 1);
        self.0.extend(bytes);
    }

    fn residues(&mut self, field: &scinde::FiniteField, residues: impl Iterator<Item = Integer>) {
        let Some(bits) = residue_bits(field) else { return residues.for_each(|residue| self.integer(&residue)) };
        let (mut pending, mut count) = (0u128, 0);
        for residue in residues {
            pending |= u128::from(*residue.limbs().first().unwrap_or(&0)) << count;
            count += bits;
            while count >= 8 {
                self.0.push(pending as u8);
                (pending, count) = (pending >> 8, count - 8);
            }
        }
        self.0.extend((count > 0).then_some(pending as u8));
    }

    /// Writes all but the coefficients, and gives those in the order in which they are to follow.
    fn monomials<R: Scalars>(&mut self, f: &MPoly<R>, flags: u8) -> Vec<R::Elem> {
        let (names, count) = (f.occurring_variables(), f.coefficients().len());
        self.natural(names.len() as u64);
        names.iter().for_each(|name| self.counted(name.as_bytes()));
        let exponents = exponents(f, &names);
        if let ([_], &[degree, ..]) = (&names[..], &exponents[..])
            && degree / 3 <= count as u64
        {
            let mut dense = vec![f.ring().zero(); degree as usize + 1];
            exponents.iter().zip(f.coefficients()).for_each(|(&power, c)| dense[power as usize] = c.clone());
            self.0.push(flags | layout::DENSE);
            self.natural(degree + 1);
            return dense;
        }
        self.0.push(flags);
        self.natural(count as u64);
        exponents.into_iter().for_each(|exponent| self.natural(exponent));
        f.coefficients().to_vec()
    }

    fn rational(&mut self, f: &MPoly<Rationals>) {
        let has_fractions = f.coefficients().iter().any(|c| !c.is_integer());
        for c in self.monomials(f, if has_fractions { layout::DENOMINATORS } else { 0 }) {
            self.integer(c.numerator());
            if has_fractions {
                self.integer(c.denominator());
            }
        }
    }

    fn finite(&mut self, f: &MPoly<scinde::FiniteField>) {
        let coefficients = self.monomials(f, 0);
        self.residues(f.ring(), coefficients.iter().flat_map(|c| f.ring().coordinates(c)));
    }

    fn fraction(&mut self, n: &Rational) {
        self.integer(n.numerator());
        self.integer(n.denominator());
    }

    fn number(&mut self, f: &MPoly<scinde::NumberField>) {
        for c in self.monomials(f, 0) {
            let mut coordinates = f.ring().coordinates(&c);
            while coordinates.pop_if(|last| last.is_zero()).is_some() {}
            self.natural(coordinates.len() as u64);
            coordinates.iter().for_each(|c| self.fraction(c));
        }
    }

    fn tree(&mut self, tree: &Tree, depth: usize) -> Result<()> {
        match tree {
            _ if depth > DEPTH => return Err(Error::domain("this value nests too deeply to be stored")),
            Tree::Number(n) | Tree::Decimal(n, _) => {
                self.0.push(0);
                self.fraction(n);
            }
            Tree::Name(name) => return Err(Error::domain(format!("a number with `{name}` cannot be stored"))),
            Tree::Node(head, operands) => {
                let place = HEADS.iter().position(|known| known == head);
                self.0.push(place.ok_or_else(|| Error::domain(format!("a number with `{head}` cannot be stored")))? as u8);
                self.natural(operands.len() as u64);
                operands.iter().try_for_each(|operand| self.tree(operand, depth + 1))?;
            }
        }
        Ok(())
    }

    fn number_field(&mut self, named: &NamedNumberField) -> Result<()> {
        let field = &named.field;
        self.integer(&Integer::ZERO);
        if let Some(f) = named.defining_polynomial() {
            self.0.push(number_field::POLYNOMIAL);
            self.rational(&f);
            return Ok(());
        }
        self.0.push(number_field::NUMBERS);
        let generators = field.generators();
        self.natural(generators.len() as u64);
        // A generator's place in the basis is the degree of the field of those before it.
        let place = |a| field.coordinates(a).iter().rposition(|c| !c.is_zero()).unwrap_or(1).max(1);
        let degrees = Vec::from_iter(generators.iter().map(place).chain([field.degree()]));
        for (generator, degrees) in generators.iter().zip(degrees.windows(2)) {
            self.natural((degrees[1] / degrees[0]) as u64);
            self.tree(&scinde::Algebraic::new(field, generator)?.to_tree(), 0)?;
        }
        Ok(())
    }

    fn domain(domain: &Domain) -> Result<Self> {
        let mut bytes = Self::default();
        match domain {
            Domain::Rationals | Domain::PAdic(_) => {}
            Domain::Residues(ring) => {
                bytes.integer(&RESIDUES.into());
                ring.given_factors().iter().for_each(|factor| bytes.integer(factor));
            }
            Domain::Number(named) => bytes.number_field(named)?,
            Domain::Finite(named) => {
                bytes.integer(&named.field.characteristic());
                domain
                    .generator()
                    .inspect(|name| bytes.finite(&MPoly::from_poly(named.field.defining_polynomial(), name)));
            }
        }
        Ok(bytes)
    }
}

struct Encoder<'py> {
    bytes: Bytes,
    domain: Domain,
    symbols: Bound<'py, PyDict>,
    /// The earliest version of the format that has all that was written.
    version: u32,
    pace: Pace,
}

impl<'py> Encoder<'py> {
    fn enter(&mut self, domain: &Domain) -> PyResult<()> {
        self.version = self.version.max(match domain {
            Domain::Rationals | Domain::Finite(_) | Domain::PAdic(_) => 1,
            Domain::Number(_) | Domain::Residues(_) => 2,
        });
        let is_current = match domain {
            Domain::Rationals | Domain::PAdic(_) => matches!(self.domain, Domain::Rationals),
            Domain::Residues(ring) => matches!(&self.domain, Domain::Residues(current) if current == ring),
            Domain::Number(named) => {
                let is_alike =
                    |current: &NamedNumberField| current.field == named.field && current.generator == named.generator;
                matches!(&self.domain, Domain::Number(current) if is_alike(current))
            }
            Domain::Finite(named) => matches!(&self.domain, Domain::Finite(current) if Arc::ptr_eq(named, current)),
        };
        if !is_current {
            self.bytes.0.push(tag::IN_FIELD);
            self.bytes.counted(&Bytes::domain(domain).map_err(raised)?.0);
            self.domain = domain.clone();
        }
        Ok(())
    }

    fn algebraic(&mut self, f: &Algebraic) -> PyResult<()> {
        if f.scope.symbols.is_some() {
            self.symbols.update(f.symbols(self.symbols.py())?.as_mapping())?;
        }
        self.enter(&f.scope.domain)?;
        let bytes = &mut self.bytes;
        bytes.0.push(if f.value.is_fraction() { tag::RATIONAL_FUNCTION } else { tag::POLYNOMIAL });
        let domain = &f.scope.domain;
        match &*f.value {
            Value::Polynomial(f) => match domain {
                Domain::Number(named) => bytes.number(&f.map(&named.field, |c| Ok(c.clone().into())).map_err(raised)?),
                Domain::Rationals | Domain::Finite(_) | Domain::Residues(_) | Domain::PAdic(_) => bytes.rational(f),
            },
            Value::FinitePolynomial(f) => bytes.finite(f),
            Value::Fraction(f) => [f.numerator(), f.denominator()].into_iter().for_each(|f| bytes.rational(f)),
            Value::FiniteFraction(f) => [f.numerator(), f.denominator()].into_iter().for_each(|f| bytes.finite(f)),
            Value::NumberPolynomial(f) => bytes.number(f),
            Value::NumberFraction(f) => [f.numerator(), f.denominator()].into_iter().for_each(|f| bytes.number(f)),
            Value::Literal(_)
            | Value::Number(_)
            | Value::List(_)
            | Value::Boolean(_)
            | Value::Code(_)
            | Value::Answer(_) => unreachable!("no other value is algebraic"),
        }
        Ok(())
    }

    fn items(&mut self, items: &Bound<'py, PyAny>, depth: usize) -> PyResult<()> {
        self.bytes.natural(items.len()? as u64);
        items.try_iter()?.try_for_each(|item| self.value(&item?, depth + 1))
    }

    fn fraction(&mut self, value: &Bound<'py, PyAny>) -> PyResult<()> {
        let part = |name| read_integer(value.getattr(name)?.cast()?);
        let (numerator, denominator) = (part("numerator")?, part("denominator")?);
        let is_dyadic = denominator.limbs().iter().map(|limb| limb.count_ones()).sum::<u32>() == 1;
        self.bytes.0.push(if is_dyadic { tag::DYADIC } else { tag::FRACTION });
        self.bytes.integer(&numerator);
        if is_dyadic {
            self.bytes.natural(denominator.bits() as u64 - 1)
        } else {
            self.bytes.integer(&denominator)
        }
        Ok(())
    }

    fn value(&mut self, value: &Bound<'py, PyAny>, depth: usize) -> PyResult<()> {
        self.pace.step(value.py())?;
        let out = &mut self.bytes;
        if depth > DEPTH {
            return Err(refusal("this value nests too deeply to be stored"));
        } else if let Ok(f) = value.cast::<Algebraic>() {
            self.algebraic(f.get())?;
        } else if value.is_none() {
            out.0.push(tag::NONE);
        } else if let Ok(truth) = value.cast::<PyBool>() {
            out.0.push(if truth.is_true() { tag::TRUE } else { tag::FALSE });
        } else if let Ok(n) = value.cast::<PyInt>() {
            out.0.push(tag::INTEGER);
            out.integer(&read_integer(n)?);
        } else if let Ok(text) = value.cast::<PyString>() {
            out.0.push(tag::TEXT);
            out.counted(text.to_str()?.as_bytes());
        } else if value.is_exact_instance_of::<PyList>() || value.is_exact_instance_of::<PyTuple>() {
            out.0.push(if value.is_instance_of::<PyList>() { tag::LIST } else { tag::TUPLE });
            self.items(value, depth)?;
        } else if let Ok(field) = value.cast::<FiniteField>() {
            self.enter(&field.get().domain())?;
            self.bytes.0.push(tag::FIELD);
        } else if let Ok(field) = value.cast::<NumberField>() {
            self.enter(&field.get().domain())?;
            self.bytes.0.push(tag::FIELD);
        } else if let Ok(ring) = value.cast::<IntegersModulo>() {
            self.enter(&Domain::Residues(ring.get().0.clone()))?;
            self.bytes.0.push(tag::FIELD);
        } else if let Some(stored) = value.getattr_opt("_stored")? {
            let (kind, fields): (String, _) = stored.call0()?.extract()?;
            out.0.push(tag::RECORD);
            out.counted(kind.as_bytes());
            if let Some(version) = value.getattr_opt("_version")? {
                self.version = self.version.max(version.extract()?);
            }
            self.items(&fields, depth)?;
        } else if value.get_type().name()? == "Fraction" {
            self.fraction(value)?;
        } else {
            return Err(expected("each part of a stored result", "one of scinde's values", value));
        }
        Ok(())
    }
}

/// The bytes of a value, the SymPy symbols that its names stand for, and the version of the format that it needs.
#[pyfunction]
pub fn encode<'py>(value: &Bound<'py, PyAny>) -> PyResult<(Bound<'py, PyBytes>, Bound<'py, PyDict>, u32)> {
    let symbols = PyDict::new(value.py());
    let mut encoder =
        Encoder { bytes: Bytes::default(), domain: Domain::Rationals, symbols, version: 1, pace: Pace::default() };
    encoder.value(value, 0)?;
    Ok((PyBytes::new(value.py(), &encoder.bytes.0), encoder.symbols, encoder.version))
}
