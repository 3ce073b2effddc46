//! Algebraic integers from their residues modulo a power of a prime ideal, after Belabas.
//!
//! The product `delta` of the derivatives of the relations takes every algebraic integer to integer coordinates (Euler),
//! so neither the ring of integers nor a factor of the discriminant is needed. The coordinates with residue 0 form a
//! lattice. On a reduced basis of it, short coordinates have small fractions as their components, and the residue alone
//! gives those fractions modulo 1.
//!
//! In degree `n`, coordinates of `b` bits take a modulus of `n b` bits. Its lattice costs one reduction, and then each
//! fraction O(n b^2) operations on bits.

use super::places::Relations;
use crate::factor::rational::bounds::logarithmic_derivative;
use crate::number_field::{Element, cauchy_radius, total_size, weighted_size};
use crate::poly::dense::padded;
use crate::poly::integral::height_bits;
use crate::sorting::Sort;
use crate::{Context, Integer, Integers, LllOptions, Matrix, NumberField, Poly, Rational, Rationals, Result, Ring};
use crate::{effort, lattice, margin};

/// How the sizes of conjugates and of coordinates bound each other. All are logarithms to base 2.
pub(super) struct Metric {
    /// `delta`.
    pub different: Element,
    /// Bounds on the conjugates of the basis.
    conjugates: Vec<f64>,
    /// Bounds on the coordinates of `delta c`, where no conjugate of `c` is above 1.
    coordinates: Vec<f64>,
}

/// A bound on the roots of a relation with these sizes. Over Q, each of Graeffe's steps halves its excess.
fn root_radius(relation: &[Vec<Integer>], sizes: &[f64], cx: &Context) -> Result<f64> {
    if relation.len() <= 4 || relation.iter().any(|c| c.len() > 1) {
        return Ok(cauchy_radius(&sizes[..sizes.len() - 1]));
    }
    let mut f = Poly::new(Integers, relation.iter().map(|c| c.first().cloned().unwrap_or_default()));
    for _ in 0..effort::RADIUS_SQUARINGS {
        f = f.graeffe(cx)?;
    }
    let sizes = Vec::from_iter(f.coefficients()[..relation.len() - 1].iter().map(Integer::log2));
    Ok(cauchy_radius(&sizes) / f64::from(1 << effort::RADIUS_SQUARINGS))
}

impl Metric {
    /// By Lagrange's formula, `delta c` is the sum over the embeddings of `c` times the product of the `T(X) / (X - theta)`
    /// for each relation `T`.
    pub fn new(field: &NumberField, relations: &Relations, cx: &Context) -> Result<Self> {
        let mut metric = Self { different: field.one(), conjugates: vec![0.0], coordinates: vec![0.0] };
        for relation in relations.iter().filter(|relation| relation.len() > 2) {
            let (step, width) = (relation.len() - 1, metric.conjugates.len());
            let sizes = Vec::from_iter(relation.iter().map(|c| weighted_size(c, &metric.conjugates)));
            let radius = root_radius(relation, &sizes, cx)?;
            let raised = |lower: &[f64], size: &dyn Fn(usize) -> f64| {
                Vec::from_iter((0..step).map(size).flat_map(|size| lower.iter().map(move |own| own + size)))
            };
            metric.conjugates = raised(&metric.conjugates, &|j| j as f64 * radius);
            metric.coordinates = raised(&metric.coordinates, &|j| logarithmic_derivative(&sizes, j));
            let term = |j: usize| padded(&Integers, &relation[j], width).into_iter().map(move |c| c * Integer::from(j));
            let slope = Element::new((1..=step).flat_map(term).collect(), Integer::ONE);
            metric.different = field.mul(&metric.different, &slope);
        }
        Ok(metric)
    }

    /// A bound on the conjugates of an element with integer coordinates.
    pub fn size(&self, a: &Element) -> f64 {
        weighted_size(a.numerators(), &self.conjugates)
    }

    /// The bits of a modulus that is likely to show the algebraic integers of this size.
    pub fn precision(&self, size: f64) -> f64 {
        let n = self.coordinates.len();
        n as f64 * (size + margin::ideal_defect(n)) + self.coordinates.iter().sum::<f64>()
    }
}

/// The lattice of the coordinates whose residue is 0.
pub(super) struct Ideal {
    /// A reduced basis, as rows.
    basis: Vec<Vec<Integer>>,
    /// The components of 1 on that basis, modulo 1, each in `len + 1` more limbs than the modulus has.
    components: Vec<Vec<u64>>,
    /// The limbs in a fraction.
    len: usize,
    /// For each component, its index and a bound on it in `delta c`, where no conjugate of `c` is above 1. They rise.
    pub bounds: Vec<(f64, usize)>,
}

impl Ideal {
    /// From the residues of the basis of the field.
    pub fn new(metric: &Metric, residues: &[Integer], modulus: &Integer, cx: &Context) -> Result<Self> {
        let n = residues.len();
        // Each coordinate is scaled to the size of the largest.
        let largest = metric.coordinates.iter().copied().fold(0.0, f64::max);
        let shifts = Vec::from_iter(metric.coordinates.iter().map(|size| (largest - size).round() as usize));
        let row = |j: usize| {
            let mut row = vec![Integer::ZERO; n];
            row[j] = Integer::ONE.shifted_left(shifts[j]);
            row[0] = if j == 0 { modulus.clone() } else { -&residues[j] }.shifted_left(shifts[0]);
            row
        };
        let mut basis =
            lattice::reduce(scinde_kernels::Path::current(), (0..n).map(row).collect(), &LllOptions::default(), cx)?;
        let len = (basis.iter().map(|row| height_bits(row)).max().unwrap_or(0) + n.ilog2() as usize + 8) / 64 + 1;
        basis
            .iter_mut()
            .flat_map(|row| row.iter_mut().zip(&shifts))
            .for_each(|(c, &shift)| *c = c.shifted_right(shift));

        let columns = Matrix::from_integers(Rationals, (0..n).map(|j| basis.iter().map(move |row| row[j].clone())))?;
        let solution = columns.solve(&padded(&Rationals, &[modulus.clone().into()], n), cx)?;
        let limbs = modulus.limbs().len() + len + 1;
        let component = |multiple: &Rational| {
            let fraction = multiple.numerator().modulo(modulus).shifted_left(64 * limbs).euclidean_division(modulus).0;
            let mut words = fraction.limbs().to_vec();
            words.resize(limbs, 0);
            words
        };
        let components = solution.particular().iter().map(component).collect();
        let mut ideal = Self { basis, components, len, bounds: Vec::new() };
        let bound = |index: usize| {
            cx.check()?;
            let size = |residue| (ideal.fraction(residue, index).abs() + Integer::from(2)).log2();
            let terms =
                Vec::from_iter(residues.iter().zip(&metric.coordinates).map(|(residue, own)| size(residue) + own));
            Ok((total_size(&terms) - ideal.bits() as f64, index))
        };
        let mut bounds = cx.map(n * ideal.cycles(), 0..n, bound)?;
        bounds.order_by(|a, b| a.0.total_cmp(&b.0));
        ideal.bounds = bounds;
        Ok(ideal)
    }

    /// The bits in a fraction.
    pub fn bits(&self) -> usize {
        64 * self.len
    }

    /// What the coordinates of one residue cost, roughly.
    pub fn cycles(&self) -> usize {
        self.basis.len() * (3 * self.components[0].len() * (self.len + 2) + 100 * self.basis.len())
    }

    /// One component of a residue, modulo 1 and between `-1/2` and `1/2`. It is in units of `2^-bits`, and within 2.
    pub fn fraction(&self, residue: &Integer, index: usize) -> Integer {
        let (component, len) = (&self.components[index], self.len);
        let mut sum = vec![0; len + 2];
        if len > effort::MIDDLE_PRODUCT_LIMBS {
            let product = residue * Integer::from_limbs(false, component);
            sum.iter_mut().zip(product.limbs().iter().skip(component.len() - len - 2)).for_each(|(a, b)| *a = *b);
        } else {
            // Higher limbs of the component give integers, and lower ones less than a unit in all.
            for (&factor, window) in residue.limbs().iter().zip(component.windows(len + 2).rev()) {
                let mut carry = 0;
                for (total, &limb) in sum.iter_mut().zip(window) {
                    carry = (carry >> 64) + u128::from(*total) + u128::from(factor) * u128::from(limb);
                    *total = carry as u64;
                }
            }
        }
        let fraction = Integer::from_limbs(false, &sum[2..]);
        if sum[len + 1] >> 63 == 1 { fraction - Integer::ONE.shifted_left(self.bits()) } else { fraction }
    }

    /// The short coordinates with this residue, if its components are too small to be so by chance.
    pub fn coordinates(&self, residue: &Integer) -> Option<Vec<Integer>> {
        let n = self.basis.len();
        let most = self.bits() - 1 - margin::RECONSTRUCTION_BITS.div_ceil(n);
        let mut sums = vec![Integer::ONE.shifted_left(self.bits() - 1); n];
        for (index, row) in self.basis.iter().enumerate() {
            let fraction = Some(self.fraction(residue, index)).filter(|fraction| fraction.bits() <= most)?;
            sums.iter_mut().zip(row).for_each(|(sum, entry)| *sum += &fraction * entry);
        }
        Some(sums.iter().map(|sum| sum.shifted_right(self.bits())).collect())
    }
}
