//! Answers over a finite field, which are found in an extension if it has too few points.

use scinde_kernels::Modulus;

use super::decomposition::{self, completed};
use super::frame::{Frame, Support, Terms};
use super::gcd;
use super::images::{self, Anchored, random_anchor};
use super::rings::{Algorithms, Decomposable, Split, Splittable};
use crate::context::Rng;
use crate::factor::{Factorable, Powers, finite};
use crate::matrix::{Matrix, transposed};
use crate::mpoly::MPoly;
use crate::ring::{GaloisField, Native, with_native_field};
use crate::{Context, FieldElement, FiniteField, Integer, Poly, Result, Ring, SquarefreeMethod, cutoff};

impl Decomposable for FiniteField {
    #[inline(never)]
    fn algorithms(&self) -> Algorithms<Self> {
        Algorithms::ALL
    }

    fn squarefree(
        &self,
        f: Vec<FieldElement>,
        method: SquarefreeMethod,
        cx: &Context,
    ) -> Result<(FieldElement, Powers<FieldElement>)> {
        Ok((f[f.len() - 1].clone(), finite::squarefree(self, &f, method, cx)?))
    }

    fn root(f: &MPoly<Self>) -> Result<(MPoly<Self>, usize)> {
        let p = usize::try_from(&f.ring().characteristic()).expect("it divides an exponent");
        Ok((conjugate(f, f.ring().degree() - 1).with_exponents(|row| row.iter_mut().for_each(|e| *e /= p as u64)), p))
    }

    fn common_factor(pair: [&MPoly<Self>; 2], cx: &Context) -> Result<gcd::Common<Self>> {
        let attempt = |frame: &Frame, attempt: usize, rng: &mut Rng| {
            let large = Enlarged::new(pair[0].ring(), field_bits(frame, attempt), cx)?;
            let found = with_native_field!(large.field, |field| {
                let found = images::gcd::candidate(field, frame, pair.map(|f| large.embedded(field, f)), rng, cx)?;
                found.map(|(target, terms)| (target, encoded(field, terms)))
            });
            let Some((target, terms)) = found else { return Ok(None) };
            let (exponents, coefficients): (Vec<_>, _) = terms.into_iter().unzip();
            let Some(coefficients) = large.preimages(coefficients, cx)? else { return Ok(None) };
            gcd::verified(pair, frame, target, exponents.into_iter().zip(coefficients).collect(), cx)
        };
        gcd::by_images(pair, &attempt, cx)
    }

    fn word_images(pair: [&MPoly<Self>; 2]) -> Option<(Modulus, [Vec<u64>; 2])> {
        let Native::Word(field) = &*pair[0].ring().0 else { return None };
        Some((*field.modulus(), pair.map(|f| field.decode_all(f.coefficients()))))
    }

    fn dense_resultant(
        pair: [&MPoly<Self>; 2],
        supports: &[Support; 2],
        sides: &[usize],
        cx: &Context,
    ) -> Result<Option<Vec<FieldElement>>> {
        let large = Enlarged::new(pair[0].ring(), (sides.iter().fold(1, |a, &b| a.max(b)) as f64 + 2.0).log2(), cx)?;
        let tensor = with_native_field!(large.field, |field| {
            let operands = [0, 1].map(|side| (&supports[side], large.embedded(field, pair[side])));
            field.encode_all(&images::resultant::dense(field, operands, sides, cx)?)
        });
        large.preimages(tensor, cx)
    }
}

impl Splittable for FiniteField {
    #[inline(never)]
    fn irreducibles(f: MPoly<Self>, cx: &Context) -> Result<Vec<(MPoly<Self>, usize)>> {
        decomposition::factor(f, cx)
    }

    fn split(f: &MPoly<Self>, frame: &Frame, attempt: usize, rng: &mut Rng, cx: &Context) -> Result<Split<Self>> {
        let large = Enlarged::new(f.ring(), field_bits(frame, attempt), cx)?;
        let candidates: Option<Vec<_>> = with_native_field!(large.field, |field| {
            let anchor = random_anchor(field, frame.dimension(), rng);
            let anchored = Anchored::new(field, &frame.supports[0], large.embedded(field, f), &anchor, cx)?;
            let factors = large.field.factor(&field.encode_all(&anchored.univariate(field, cx)?), cx)?.into_factors();
            if factors.iter().any(|&(_, multiplicity)| multiplicity > 1) {
                return Ok(Split::Repeated);
            }
            let images = factors.iter().map(|(factor, _)| field.decode_all(factor.coefficients())).collect();
            let found = images::factors::candidates(field, anchored, &anchor, images, rng, cx)?;
            found.map(|(_, found)| found.into_iter().map(|terms| encoded(field, terms)).collect())
        });
        let Some(candidates) = candidates else { return Ok(Split::Unlucky) };
        let candidates = candidates.into_iter().map(|terms| frame.restore(&large.field, terms)).collect();
        let factors = if large.field == *f.ring() {
            completed(f, candidates, cx)?
        } else {
            let f = f.with_coefficients(&large.field, large.embedded_all(f.coefficients()));
            completed(&f, candidates, cx)?.map(|factors| large.norms(factors, cx)).transpose()?
        };
        Ok(factors.map_or(Split::Unlucky, Split::Irreducibles))
    }
}

/// The size of field that an attempt asks for.
fn field_bits(frame: &Frame, attempt: usize) -> f64 {
    let degree = frame.supports.iter().flat_map(|support| &support.degrees).max().map_or(1, |&degree| degree.max(1));
    let least = if frame.dimension() > 2 { cutoff::sparse_field_bits() } else { 0 };
    (least.max(degree.ilog2() as usize + 4) + (attempt * attempt / 3).min(64)) as f64
}

fn encoded<F: GaloisField>(field: &F, terms: Terms<F::Elem>) -> Terms<FieldElement> {
    terms.into_iter().map(|(exponents, c)| (exponents, field.encode(&c))).collect()
}

/// The polynomial with each coefficient raised to the power `p^count`.
fn conjugate(f: &MPoly<FiniteField>, count: usize) -> MPoly<FiniteField> {
    let ring = f.ring();
    let images = with_native_field!(ring, |field| field
        .encode_all(&field.conjugates(&field.decode_all(f.coefficients()), count)));
    f.with_coefficients(ring, images)
}

/// A field, and one that contains it.
struct Enlarged<'a> {
    base: &'a FiniteField,
    field: FiniteField,
    /// The images of the powers of the base's generator; none where the base's elements serve as they are.
    basis: Vec<FieldElement>,
}

impl<'a> Enlarged<'a> {
    /// The field has at least `2^bits` elements. It is the base if that has.
    fn new(base: &'a FiniteField, bits: f64, cx: &Context) -> Result<Self> {
        let own = base.order().log2();
        if own >= bits {
            return Ok(Self { base, field: base.clone(), basis: Vec::new() });
        }
        // In characteristic 2 a product costs the same up to a word, so a good margin is free.
        let margin = if base.characteristic() == Integer::from(2) { bits } else { 1.0 };
        let degree = base.degree() * ((bits + margin) / own).ceil() as usize;
        let field = FiniteField::extension_with(&base.prime_field().random_irreducible(degree, cx)?, cx)?;
        let mut basis = Vec::new();
        if base.degree() > 1 {
            let modulus = Poly::from_elements(field.clone(), base.defining_polynomial().into_coefficients());
            basis = images::powers(&field, &modulus.roots_with(cx)?[0].0, base.degree());
        }
        Ok(Self { base, field, basis })
    }

    fn embedded_all(&self, elements: &[FieldElement]) -> Vec<FieldElement> {
        let coordinates = |c| self.base.coordinates(c).into_iter().map(FieldElement).collect::<Vec<_>>();
        let image = |c| {
            if self.basis.is_empty() { FieldElement::clone(c) } else { self.field.dot(&coordinates(c), &self.basis) }
        };
        elements.iter().map(image).collect()
    }

    /// The coefficients in the native form of the large field.
    fn embedded<F: GaloisField>(&self, native: &F, f: &MPoly<FiniteField>) -> Vec<F::Elem> {
        match self.basis.is_empty() {
            true => native.decode_all(f.coefficients()),
            false => native.decode_all(&self.embedded_all(f.coefficients())),
        }
    }

    /// The elements of the base with these images, if they all have one.
    fn preimages(&self, elements: Vec<FieldElement>, cx: &Context) -> Result<Option<Vec<FieldElement>>> {
        if self.basis.is_empty() {
            let (p, is_base) = (self.base.characteristic(), self.field == *self.base);
            return Ok((is_base || elements.iter().all(|c| c.0 < p)).then_some(elements));
        }
        let (k, columns) = (self.basis.len(), self.basis.len() + elements.len());
        let coordinates = self.basis.iter().chain(&elements).flat_map(|c| self.field.coordinates(c)).map(FieldElement);
        let system = transposed(&coordinates.collect::<Vec<_>>(), self.field.degree());
        let system = Matrix::from_rows(self.base.prime_field(), columns, system.chunks(columns)).rref(cx)?;
        if system.rows().skip(k).flatten().any(|c| !c.0.is_zero()) {
            return Ok(None);
        }
        Ok(Some((k..columns).map(|j| self.base.from_coordinates((0..k).map(|i| system.row(i)[j].0.clone()))).collect()))
    }

    /// The irreducible factors over the base, from the monic ones over the large field: the product of each set of
    /// conjugates.
    fn norms(&self, mut factors: Vec<MPoly<FiniteField>>, cx: &Context) -> Result<Vec<MPoly<FiniteField>>> {
        let mut norms = Vec::new();
        while let Some(mut norm) = factors.pop() {
            let mut next = conjugate(&norm, self.base.degree());
            while let Some(index) = factors.iter().position(|other| *other == next) {
                norm = norm.mul(&factors.swap_remove(index), cx)?;
                next = conjugate(&next, self.base.degree());
            }
            let coefficients = self.preimages(norm.coefficients().to_vec(), cx)?.expect("a norm lies over the base");
            norms.push(norm.with_coefficients(self.base, coefficients));
        }
        Ok(norms)
    }
}
