//! From values to bytes.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyInt, PyList, PyString, PyTuple};
use scinde::{Integer, MPoly, Rationals, Ring};
use scinde_calc::{Domain, Scalars, Value, exponents};

use super::{DEPTH, RESIDUES, layout, residue_bits, tag};
use crate::classes::{Algebraic, FiniteField, IntegersModulo};
use crate::exceptions::{expected, refusal};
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

    fn domain(domain: &Domain) -> Self {
        let mut bytes = Self::default();
        match domain {
            Domain::Rationals | Domain::Number(_) | Domain::PAdic(_) => {}
            Domain::Residues(ring) => {
                bytes.integer(&RESIDUES.into());
                ring.given_factors().iter().for_each(|factor| bytes.integer(factor));
            }
            Domain::Finite(named) => {
                bytes.integer(&named.field.characteristic());
                domain
                    .generator()
                    .inspect(|name| bytes.finite(&MPoly::from_poly(named.field.defining_polynomial(), name)));
            }
        }
        bytes
    }
}

struct Encoder<'py> {
    bytes: Bytes,
    domain: Domain,
    symbols: Bound<'py, PyDict>,
    pace: Pace,
}

impl<'py> Encoder<'py> {
    fn enter(&mut self, domain: &Domain) {
        let is_current = match domain {
            Domain::Rationals | Domain::Number(_) | Domain::PAdic(_) => matches!(self.domain, Domain::Rationals),
            Domain::Residues(ring) => matches!(&self.domain, Domain::Residues(current) if current == ring),
            Domain::Finite(named) => matches!(&self.domain, Domain::Finite(current) if Arc::ptr_eq(named, current)),
        };
        if !is_current {
            self.bytes.0.push(tag::IN_FIELD);
            self.bytes.counted(&Bytes::domain(domain).0);
            self.domain = domain.clone();
        }
    }

    fn algebraic(&mut self, f: &Algebraic) -> PyResult<()> {
        if f.scope.symbols.is_some() {
            self.symbols.update(f.symbols(self.symbols.py())?.as_mapping())?;
        }
        self.enter(&f.scope.domain);
        let bytes = &mut self.bytes;
        bytes.0.push(if f.value.is_fraction() { tag::RATIONAL_FUNCTION } else { tag::POLYNOMIAL });
        match &*f.value {
            Value::Polynomial(f) => bytes.rational(f),
            Value::FinitePolynomial(f) => bytes.finite(f),
            Value::Fraction(f) => [f.numerator(), f.denominator()].into_iter().for_each(|f| bytes.rational(f)),
            Value::FiniteFraction(f) => [f.numerator(), f.denominator()].into_iter().for_each(|f| bytes.finite(f)),
            Value::NumberPolynomial(_) | Value::NumberFraction(_) => {
                return Err(refusal("a value over a number field cannot be stored"));
            }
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
            self.enter(&field.get().domain());
            self.bytes.0.push(tag::FIELD);
        } else if let Ok(ring) = value.cast::<IntegersModulo>() {
            self.enter(&Domain::Residues(ring.get().0.clone()));
            self.bytes.0.push(tag::FIELD);
        } else if let Some(stored) = value.getattr_opt("_stored")? {
            let (kind, fields): (String, _) = stored.call0()?.extract()?;
            out.0.push(tag::RECORD);
            out.counted(kind.as_bytes());
            self.items(&fields, depth)?;
        } else if value.get_type().name()? == "Fraction" {
            self.fraction(value)?;
        } else {
            return Err(expected("each part of a stored result", "one of scinde's values", value));
        }
        Ok(())
    }
}

/// The bytes of a value, and the SymPy symbols that its names stand for.
#[pyfunction]
pub fn encode<'py>(value: &Bound<'py, PyAny>) -> PyResult<(Bound<'py, PyBytes>, Bound<'py, PyDict>)> {
    let symbols = PyDict::new(value.py());
    let mut encoder = Encoder { bytes: Bytes::default(), domain: Domain::Rationals, symbols, pace: Pace::default() };
    encoder.value(value, 0)?;
    Ok((PyBytes::new(value.py(), &encoder.bytes.0), encoder.symbols))
}
