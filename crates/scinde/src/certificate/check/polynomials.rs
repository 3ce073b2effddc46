//! Claims about factors, in any field and any number of variables.
//!
//! The factors are multiplied out in a balanced tree, which dominates as a rule. One in several variables is
//! irreducible if an image in one is, at a point or along a curve that loses no degree. For `t` terms of degree `d` in
//! `v` variables, an image takes O(t v log d) products, of numbers at a point and of polynomials along a curve.

use std::collections::{BTreeMap, BTreeSet};

use super::text::Reader;
use super::work::{Work, convolution_cost, ensure, product_cost, step};
use super::{finite, rational};
use crate::certificate::format::{Claim, Factor, Proof, brief};
use crate::integer::power;
use crate::mpoly::balanced;
use crate::poly::dense::{add, mul, trimmed};
use crate::poly::{Coefficients, gcd, integral};
use crate::{
    Error, Field, FieldElement, FiniteField, Integer, MPoly, NumberField, NumberFieldElement, Rational, Rationals,
    Result, refuse,
};

/// A field that certificates can be about.
pub trait Checkable: Coefficients + Field {
    /// Checks a proof that is special to the field, for a polynomial of positive degree.
    fn check_proof(&self, f: &[Self::Elem], proof: &Proof, work: &Work) -> Result<()>;

    fn common_divisor(&self, f: &[Self::Elem], g: &[Self::Elem], work: &Work) -> Result<Vec<Self::Elem>>;
}

pub fn misfit() -> Error {
    Error::domain("this kind of proof does not apply here")
}

impl Checkable for Rationals {
    fn check_proof(&self, f: &[Rational], proof: &Proof, work: &Work) -> Result<()> {
        rational::check(&rational::primitive(f, work)?, proof, work)
    }

    fn common_divisor(&self, f: &[Rational], g: &[Rational], work: &Work) -> Result<Vec<Rational>> {
        let (f, g) = (rational::primitive(f, work)?, rational::primitive(g, work)?);
        let len = f.len().max(g.len()) as f64;
        work.products(len * len, len + integral::height_bits(&f).max(integral::height_bits(&g)) as f64)?;
        Ok(integral::gcd(&f, &g, work.cx)?.into_iter().map(Rational::from).collect())
    }
}

impl Checkable for FiniteField {
    fn check_proof(&self, f: &[FieldElement], proof: &Proof, work: &Work) -> Result<()> {
        if let Proof::Rabin = proof { finite::rabin_in(self, f, work) } else { Err(misfit()) }
    }

    fn common_divisor(&self, f: &[FieldElement], g: &[FieldElement], work: &Work) -> Result<Vec<FieldElement>> {
        work.convolutions(200.0, f.len().max(g.len()) as f64, self.order().bits() as f64)?;
        gcd::gcd(self, f, g, work.cx)
    }
}

/// No file names such a field.
impl Checkable for NumberField {
    fn check_proof(&self, _: &[NumberFieldElement], _: &Proof, _: &Work) -> Result<()> {
        Err(misfit())
    }

    fn common_divisor(&self, _: &[Self::Elem], _: &[Self::Elem], _: &Work) -> Result<Vec<Self::Elem>> {
        Err(misfit())
    }
}

type Monomial = Vec<(String, u64)>;

/// A value for each of some variables.
pub type Values<'a, T> = BTreeMap<&'a str, T>;

fn value<'a, T>(values: &'a Values<T>, name: &str) -> Result<&'a T> {
    values.get(name).ok_or_else(|| Error::domain(format!("{} has no value", brief(name))))
}

impl<R: Checkable> Reader<'_, R> {
    /// Returns what is unproven.
    pub fn check(&self, input: &str, claim: &Claim) -> Result<Vec<String>> {
        let f = step("input", self.polynomial(input))?;
        ensure(!f.is_zero(), "input: it is 0")?;
        let mut unproven = Vec::new();
        let mut irreducible = |f: &MPoly<R>, text: &str, proof: &Proof| {
            unproven.extend((!self.is_proven(f, proof)?).then(|| format!("{} is irreducible", brief(text))));
            Ok(())
        };
        match claim {
            Claim::Constant => ensure(f.to_constant().is_some(), "the input is not a constant")?,
            Claim::Irreducible(proof) => step("irreducibility", irreducible(&f, input, proof))?,
            Claim::Reducible { factor, cofactor } => {
                let factors = [step("factor", self.factor(factor))?, step("cofactor", self.factor(cofactor))?];
                step("product", self.check_product(&f, self.ring.one(), &factors.map(|g| (g, 1))))?;
            }
            Claim::Factorization { unit, factors } => {
                let (mut powers, mut seen) = (Vec::new(), BTreeSet::new());
                for (index, Factor { factor, multiplicity, .. }) in factors.iter().enumerate() {
                    let read = self.factor(factor).and_then(|g| {
                        ensure(*multiplicity > 0, "its multiplicity is 0")?;
                        ensure(seen.insert(self.monic_terms(&g)?), "it is a multiple of an earlier one").map(|()| g)
                    });
                    powers.push((step(format_args!("factor {}", index + 1), read)?, *multiplicity));
                }
                step("product", self.check_product(&f, step("unit", self.element(unit))?, &powers))?;
                for (index, ((g, _), Factor { factor, proof, .. })) in powers.iter().zip(factors).enumerate() {
                    step(format_args!("factor {}", index + 1), irreducible(g, factor, proof))?;
                }
            }
            _ => refuse!("claim: it does not apply in this field"),
        }
        Ok(unproven)
    }

    fn factor(&self, text: &str) -> Result<MPoly<R>> {
        let f = self.polynomial(text)?;
        ensure(f.to_constant().is_none(), "it is a constant").map(|()| f)
    }

    /// The same for all constant multiples of `f`.
    fn monic_terms(&self, f: &MPoly<R>) -> Result<Vec<(Option<R::Elem>, Monomial)>> {
        self.work.products(f.len() as f64, self.bits(f))?;
        let inverse = self.ring.inverse(&f.coefficients()[0]);
        let scaled = |c| inverse.as_ref().map(|inverse| self.ring.mul(c, inverse));
        Ok(f.terms().map(|(c, powers)| (scaled(c), powers.map(|(name, e)| (name.to_owned(), e)).collect())).collect())
    }

    fn bits(&self, f: &MPoly<R>) -> f64 {
        self.ring.height(f.coefficients()) + self.ring.fixed_bits() as f64
    }

    fn multiply(&self, f: &MPoly<R>, g: &MPoly<R>) -> Result<MPoly<R>> {
        let mut degrees = Values::<f64>::new();
        for h in [f, g] {
            h.variables().iter().zip(h.degrees()).for_each(|(name, e)| *degrees.entry(name).or_insert(1.0) += e as f64);
        }
        let (pairs, volume) = (f.len() as f64 * g.len() as f64, degrees.values().product());
        let (left, right) = (self.bits(f), self.bits(g));
        self.work.spend((pairs * product_cost(left, right)).min(convolution_cost(volume, left + right)))?;
        f.mul(g, self.work.cx)
    }

    fn check_product(&self, f: &MPoly<R>, unit: R::Elem, powers: &[(MPoly<R>, u64)]) -> Result<()> {
        let degree = |(g, count): &(MPoly<R>, u64)| g.total_degree().unwrap_or(0).saturating_mul((*count).into());
        let degree = powers.iter().map(degree).fold(0, u128::saturating_add);
        ensure(f.total_degree() == Some(degree), "the degrees of the factors do not add up to that of the input")?;
        let powers = powers.iter().map(|(g, count)| power(g, &(*count).into(), |a, b| self.multiply(a, b)));
        let all = powers.chain([Ok(MPoly::constant(self.ring, &Default::default(), unit))]).collect::<Result<_>>()?;
        let product = balanced(all, |a, b| self.multiply(&a, &b))?;
        ensure(product.as_ref() == Some(f), "the factors do not multiply to the input")
    }

    /// False if the proof is left out.
    fn is_proven(&self, f: &MPoly<R>, proof: &Proof) -> Result<bool> {
        let (image, proof) = match proof {
            Proof::Unproven => return Ok(false),
            Proof::Linear => return ensure(f.total_degree() == Some(1), "its degree is not 1").map(|()| true),
            Proof::Specialization { variable, point, proof } => {
                let point = point.iter().map(|(name, c)| Ok((&**name, self.element(c)?))).collect::<Result<_>>();
                (step("specialization", point.and_then(|point| self.specialization(f, variable, &point)))?, &**proof)
            }
            Proof::Curve { substitution, proof } => {
                let read = |s: &[String]| s.iter().map(|c| self.element(c)).collect::<Result<Vec<_>>>();
                let curve = substitution.iter().map(|(name, s)| Ok((&**name, read(s)?))).collect::<Result<_>>();
                (step("curve", curve.and_then(|curve| self.restriction(f, &curve)))?, &**proof)
            }
            _ => (self.dense(f)?, proof),
        };
        ensure(image.len() > 1, "it is a constant")?;
        match proof {
            Proof::Unproven => Ok(false),
            Proof::Linear => ensure(image.len() == 2, "the degree of the image is not 1").map(|()| true),
            _ => self.ring.check_proof(&image, proof, self.work).map(|()| true),
        }
    }

    /// `f` with every variable but `kept` at its value.
    fn image(&self, f: &MPoly<R>, kept: &str, point: &Values<R::Elem>) -> Result<Vec<R::Elem>> {
        let (ring, degree) = (self.ring, f.total_degree().unwrap_or(0) as f64);
        let growth: f64 = point.values().map(|c| ring.height(std::slice::from_ref(c))).fold(0.0, f64::max);
        let bits = self.bits(f) + degree * growth;
        self.work.products(f.len() as f64 * (point.len() as f64 + 1.0) * (degree + 2.0).log2(), bits)?;
        self.work.hold(degree, bits)?;
        let mut image = vec![ring.zero(); degree as usize + 1];
        for (c, powers) in f.terms() {
            let (mut c, mut place) = (c.clone(), 0);
            for (name, e) in powers {
                match name == kept {
                    true => place = e as usize,
                    false => c = ring.mul(&c, &ring.pow(value(point, name)?, &e.into())),
                }
            }
            image[place] = ring.add(&image[place], &c);
        }
        Ok(trimmed(ring, image))
    }

    /// The image in `x`, once it is shown that every factor of `f` leaves a factor of positive degree there.
    pub fn specialization(&self, f: &MPoly<R>, x: &str, point: &Values<R::Elem>) -> Result<Vec<R::Elem>> {
        let (image, coefficients) = (self.image(f, x, point)?, f.coefficients_in(x));
        ensure(coefficients[0].0 + 1 == image.len() as u64, "the point lowers the degree")?;
        if coefficients.iter().any(|(_, c)| c.to_constant().is_some()) {
            return Ok(image);
        }
        // A factor without x, but with y, would keep its degree in y and divide the image of every coefficient.
        for (y, degree) in f.variables().iter().zip(f.degrees()).filter(|&(y, degree)| &**y != x && degree > 0) {
            let mut images = coefficients.iter().map(|(_, c)| self.image(c, y, point)).collect::<Result<Vec<_>>>()?;
            ensure(images.iter().any(|c| c.len() as u64 == degree + 1), "primitivity: the point lowers a degree")?;
            images.retain(|c| !c.is_empty());
            let common = images[1..].iter().try_fold(images[0].clone(), |common, c| match common.len() {
                1 => Ok(common),
                _ => self.ring.common_divisor(&common, c, self.work),
            })?;
            ensure(common.len() == 1, "primitivity: the coefficients have a common factor")?;
        }
        Ok(image)
    }

    /// `f` with a polynomial of positive degree for each variable. If no degree is lost, no factor becomes constant.
    pub fn restriction(&self, f: &MPoly<R>, curve: &Values<Vec<R::Elem>>) -> Result<Vec<R::Elem>> {
        let ring = self.ring;
        ensure(!ring.characteristic().is_zero(), "it is for finite fields")?;
        let is_exact = |s: &Vec<R::Elem>| s.len() > 1 && !ring.is_zero(&s[s.len() - 1]);
        ensure(curve.values().all(is_exact), "a degree is 0, or is not exact")?;
        let multiply = |a: &Vec<R::Elem>, b: &Vec<R::Elem>| {
            self.work.convolutions(1.0, (a.len() + b.len()) as f64, ring.fixed_bits() as f64).map(|()| mul(ring, a, b))
        };
        let (mut image, mut longest) = (Vec::new(), 0);
        for (c, mut powers) in f.terms() {
            let factor = |term, (name, e)| multiply(&term, &power(value(curve, name)?, &Integer::from(e), multiply)?);
            let term = powers.try_fold(vec![c.clone()], factor)?;
            longest = longest.max(term.len());
            self.work.products(longest as f64, 0.0)?;
            image = add(ring, &image, &term);
        }
        ensure(image.len() == longest, "the leading terms cancel").map(|()| image)
    }
}
