//! MacLane's inductive valuations on `Q_p[x]`, with their residue maps.
//!
//! Gauss's valuation is the least order of a coefficient. Each further one gives a *key* polynomial a higher value than
//! the one before it does, and takes the least value of a term in the powers of that key. Values are scaled to be all the
//! integers, so that `p` has the value of the ramification index.
//!
//! If the key `k` gets the value `g / e` on the old scale, with `b g + a e = 1`, the new uniformiser is `k^b u^a` for the
//! old one `u`, and the residue field grows by the class `y` of `k^e / u^g`. A term `c k^s` of value `v` then has the
//! residue of `c` times `y^((s - b v) / e)`. This map is multiplicative.
//!
//! Operands have a lower degree than the next key. A value or a residue costs one expansion at each level.

use std::rc::Rc;

use super::precision::{Precision, least_order};
use super::tower::Storey;
use crate::{Context, FieldElement, FiniteField, Integer, Result, Ring};

/// A fall of `height` over `width`, in lowest terms.
#[derive(Clone, Copy)]
pub(super) struct Slope {
    pub height: usize,
    pub width: usize,
}

pub(super) struct Valuation {
    pub prime: Integer,
    /// The value of `p`.
    pub ramification: usize,
    /// The value of the next key. From there up, an operand has integer coefficients.
    pub key_value: usize,
    /// The most by which the value of an operand can exceed that of its content.
    pub excess: usize,
    residues: Storey,
    augmentation: Option<Augmentation>,
}

struct Augmentation {
    inner: Rc<Valuation>,
    key: Vec<Integer>,
    slope: Slope,
    /// The inverse of the height modulo the width.
    inverse: usize,
}

impl Valuation {
    /// Gauss's valuation, with residues modulo a monic irreducible polynomial over the prime field.
    pub fn gauss(field: &FiniteField, modulus: &[FieldElement], cx: &Context) -> Result<Rc<Self>> {
        let residues = Storey::new(field, modulus, cx)?;
        let prime = field.characteristic();
        Ok(Rc::new(Self { prime, ramification: 1, key_value: 0, excess: 0, residues, augmentation: None }))
    }

    /// The valuation in which the key has this slope for its value, and `y` is a root of the residual polynomial.
    pub fn augmented(
        self: &Rc<Self>,
        key: &[Integer],
        slope: Slope,
        residual: &[FieldElement],
        cx: &Context,
    ) -> Result<Rc<Self>> {
        let residues = Storey::new(self.field(), residual, cx)?;
        let Slope { height, width } = slope;
        let inverse = (0..width).find(|b| b * (height % width) % width == 1).unwrap_or(0);
        Ok(Rc::new(Self {
            prime: self.prime.clone(),
            ramification: self.ramification * width,
            key_value: width * residues.degree * height,
            excess: self.excess * width + (width * residues.degree - 1) * height,
            residues,
            augmentation: Some(Augmentation { inner: Rc::clone(self), key: key.to_vec(), slope, inverse }),
        }))
    }

    pub fn field(&self) -> &FiniteField {
        &self.residues.field
    }

    /// The value of the precision's modulus. Lesser values are certain, with their residues.
    pub fn ceiling(&self, precision: &Precision) -> usize {
        self.ramification * precision.digits
    }

    /// The value, or the ceiling if that is less.
    pub fn value(&self, a: &[Integer], precision: &Precision, cx: &Context) -> Result<usize> {
        let Some(Augmentation { inner, key, slope, .. }) = self.augmentation.as_ref().filter(|_| a.len() > 1) else {
            return Ok(self.ramification * least_order(a, &self.prime, precision.digits, cx)?);
        };
        let mut least = self.ceiling(precision);
        for (power, term) in precision.expand(a, key, a.len().div_ceil(key.len() - 1), cx)?.iter().enumerate() {
            if power * slope.height < least {
                least = least.min(slope.width * inner.value(term, precision, cx)? + power * slope.height);
            }
        }
        Ok(least)
    }

    /// The residue of a polynomial whose value is at least this one, which is below the ceiling. It is 0 if that is more.
    pub fn residue(&self, a: &[Integer], value: usize, precision: &Precision, cx: &Context) -> Result<FieldElement> {
        let (field, degree) = (self.field(), self.residues.degree);
        if a.is_empty() {
            return Ok(field.zero());
        }
        let mut coefficients = vec![field.zero(); degree];
        let Some(augmentation @ Augmentation { inner, key, slope, .. }) = &self.augmentation else {
            let scale = self.prime.raised(value);
            for (residue, c) in coefficients.iter_mut().zip(a) {
                *residue = FieldElement(c.exact_quotient(&scale).modulo(&self.prime));
            }
            return Ok(self.residues.join(coefficients));
        };
        let (first, twist) = augmentation.twist(value, &self.residues);
        let terms = precision.expand(a, key, a.len().div_ceil(key.len() - 1), cx)?;
        let on_line = terms.iter().enumerate().skip(first).step_by(slope.width);
        for (residue, (power, term)) in coefficients.iter_mut().zip(on_line) {
            if let Some(rest) = value.checked_sub(power * slope.height) {
                *residue = inner.residue(term, rest / slope.width, precision, cx)?;
            }
        }
        Ok(field.quotient(&self.residues.join(coefficients), &twist).expect("no residual polynomial has the root 0"))
    }

    /// A polynomial with this residue, and with this value unless the residue is 0. The value is at least the next key's.
    pub fn lift(
        &self,
        residue: &FieldElement,
        value: usize,
        precision: &Precision,
        cx: &Context,
    ) -> Result<Vec<Integer>> {
        if self.field().is_zero(residue) {
            return Ok(Vec::new());
        }
        let Some(augmentation @ Augmentation { inner, key, slope, .. }) = &self.augmentation else {
            let scale = self.prime.raised(value);
            return Ok(self.residues.split(residue.clone()).into_iter().map(|c| c.0 * &scale).collect());
        };
        let (first, twist) = augmentation.twist(value, &self.residues);
        let mut terms = Vec::new();
        for (index, c) in self.residues.split(self.field().mul(residue, &twist)).iter().enumerate() {
            let power = first + index * slope.width;
            terms.resize(power, Vec::new());
            terms.push(inner.lift(c, (value - power * slope.height) / slope.width, precision, cx)?);
        }
        precision.assemble(&terms, key, cx)
    }

    /// The monic polynomial in the powers of the key whose polygon is one side, with this slope and residual polynomial.
    pub fn next_key(
        &self,
        key: &[Integer],
        slope: Slope,
        residual: &[FieldElement],
        precision: &Precision,
        cx: &Context,
    ) -> Result<Vec<Integer>> {
        let degree = residual.len() - 1;
        let mut terms = vec![Vec::new(); degree * slope.width];
        for (index, c) in residual[..degree].iter().enumerate() {
            terms[index * slope.width] = self.lift(c, (degree - index) * slope.height, precision, cx)?;
        }
        terms.push(vec![Integer::ONE]);
        precision.assemble(&terms, key, cx)
    }
}

impl Augmentation {
    /// The least power `s` of the key in a term of this value, and `y^((b v - s) / e)`.
    fn twist(&self, value: usize, residues: &Storey) -> (usize, FieldElement) {
        let product = self.inverse as u128 * value as u128;
        let width = self.slope.width as u128;
        ((product % width) as usize, Ring::pow(&residues.field, &residues.root, &(product / width).into()))
    }
}
