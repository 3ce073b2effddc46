//! A number field modulo a word prime, and the way back.
//!
//! The scaled basis spans a ring, whose image is an algebra over `F_p` that may have zero divisors. An elimination that
//! meets one as a pivot gives the prime up, which happens to finitely many (Encarnación; van Hoeij and Monagan). So no
//! prime ideal and no discriminant is needed. In degree `n`, a product takes O(n^2) operations on words.

use scinde_kernels::Modulus;

use super::{Element, NumberField};
use crate::integer::reconstructed_denominator;
use crate::poly::dense::{padded, significant};
use crate::poly::gcd::extended_gcd;
use crate::poly::multimodular::{PRIME_BITS, combine, primes};
use crate::poly::size::check_size;
use crate::ring::WordField;
use crate::{Context, Integer, Integers, Result, Ring, margin};

/// A sequence of elements, such as a polynomial, lies in one slice, where each has all its coordinates.
pub(super) struct Algebra {
    pub field: WordField,
    pub degree: usize,
    /// The algebra below, and the coefficients of the relation over it.
    top: Option<(Box<Algebra>, Vec<u64>)>,
}

/// The last remainder of Euclid's algorithm, which is monic, with what followed it.
pub(super) struct Remainder<const N: usize> {
    pub row: [Vec<u64>; N],
    /// The leading coefficient of each divisor, and the degrees of its dividend and of itself.
    pub divisors: Vec<(Vec<u64>, [usize; 2])>,
}

impl Algebra {
    pub fn new(numbers: &NumberField, field: WordField) -> Self {
        let Some(top) = numbers.top() else { return Self { field, degree: 1, top: None } };
        let below = Self::new(&top.below, field);
        let relation = top.relation.iter().flat_map(|c| padded(&field, &field.image(c), below.degree)).collect();
        Self { field, degree: top.degree, top: Some((Box::new(below), relation)) }
    }

    pub fn one(&self) -> Vec<u64> {
        padded(&self.field, &[1], self.degree)
    }

    /// The images of the elements, unless the prime divides a denominator.
    pub fn images(&self, elements: &[Element]) -> Option<Vec<u64>> {
        let modulus = self.field.modulus();
        let mut images = vec![0; elements.len() * self.degree];
        for (image, a) in images.chunks_mut(self.degree).zip(elements) {
            image.iter_mut().zip(&a.numerators).for_each(|(residue, n)| *residue = n.residue(modulus));
            if !a.denominator.is_one() {
                self.field.combine(image, &modulus.inverse(a.denominator.residue(modulus))?, []);
            }
        }
        Some(images)
    }

    /// The image of a polynomial other than 0, if it keeps its degree.
    pub fn polynomial(&self, f: &[Element]) -> Option<Vec<u64>> {
        self.images(f).filter(|image| significant(&self.field, image).len() > image.len() - self.degree)
    }

    fn trim(&self, f: &mut Vec<u64>) {
        f.truncate(significant(&self.field, f).len().next_multiple_of(self.degree));
    }

    pub fn negated(&self, elements: &[u64]) -> Vec<u64> {
        elements.iter().map(|c| self.field.neg(c)).collect()
    }

    /// Adds the product of the factor with each element to the same place in `out`, which is as long.
    pub fn add_multiples(&self, out: &mut [u64], factor: &[u64], elements: &[u64]) {
        let (field, n) = (&self.field, self.degree);
        let factor = significant(field, factor);
        let (below, relation) = match (factor, &self.top) {
            ([scalar], _) => return field.combine(out, &1, [(scalar, elements)]),
            ([_, _, ..], Some(top)) if !elements.is_empty() => top,
            _ => return,
        };
        let width = below.degree;
        if factor.len() <= width {
            return below.add_multiples(out, factor, elements);
        }
        if width == 1 {
            // Row `i` is the factor times `theta^i`.
            let mut matrix = padded(field, factor, n * n);
            for start in (n..n * n).step_by(n) {
                matrix.copy_within(start - n..start - 1, start + 1);
                let overflow = matrix[start - 1];
                field.combine(&mut matrix[start..start + n], &1, [(&overflow, relation)]);
            }
            return field.add_matrix_product(out, elements, &matrix, n);
        }
        // Horner's rule in `theta`.
        let mut sum = vec![0; elements.len()];
        for block in factor.chunks(width).rev() {
            let overflows = Vec::from_iter(sum.chunks(n).flat_map(|a| &a[n - width..]).copied());
            for a in sum.chunks_mut(n) {
                a.copy_within(..n - width, width);
                a[..width].fill(0);
            }
            let is_used = |c: &[u64]| c.iter().any(|&word| word != 0);
            for (j, c) in relation.chunks(width).enumerate().filter(|(_, c)| is_used(c) && is_used(&overflows)) {
                let terms = below.multiples(c, &overflows);
                sum.chunks_mut(n).zip(terms.chunks(width)).for_each(|(a, t)| field.add_slice(&mut a[j * width..], t));
            }
            below.add_multiples(&mut sum, block, elements);
        }
        field.add_slice(out, &sum);
    }

    /// The product of the factor with each element.
    pub fn multiples(&self, factor: &[u64], elements: &[u64]) -> Vec<u64> {
        let mut products = vec![0; elements.len()];
        self.add_multiples(&mut products, factor, elements);
        products
    }

    /// `1 / a`, if it is found without dividing by a zero divisor.
    pub fn inverse(&self, a: &[u64], cx: &Context) -> Result<Option<Vec<u64>>> {
        let (field, a) = (&self.field, significant(&self.field, a));
        let inverse = match (a, &self.top) {
            ([scalar], _) => field.inverse(scalar).map(|inverse| vec![inverse]),
            ([], _) | (_, None) => None,
            (_, Some((below, _))) if a.len() <= below.degree => below.inverse(a, cx)?,
            (_, Some((below, relation))) => {
                let modulus = [below.negated(relation), below.one()].concat();
                if below.degree == 1 {
                    let [gcd, inverse, _] = extended_gcd(field, a, &modulus, cx)?;
                    (gcd.len() == 1).then_some(inverse)
                } else {
                    let a = padded(field, a, a.len().next_multiple_of(below.degree));
                    let last = below.euclid([modulus, Vec::new()], [a, below.one()], cx)?;
                    last.and_then(|Remainder { row: [gcd, inverse], .. }| {
                        (gcd.len() == below.degree).then_some(inverse)
                    })
                }
            }
        };
        Ok(inverse.map(|inverse| padded(field, &inverse, self.degree)))
    }

    /// Makes the first polynomial of the row monic, and subtracts multiples of the row from the one above until the
    /// first there is a remainder. False if the leading coefficient has no inverse.
    pub fn reduce(&self, above: &mut [Vec<u64>], row: &mut [Vec<u64>], cx: &Context) -> Result<bool> {
        let n = self.degree;
        let Some(inverse) = self.inverse(&row[0][row[0].len() - n..], cx)? else { return Ok(false) };
        row.iter_mut().for_each(|f| *f = self.multiples(&inverse, f));
        while let Some(shift) = above[0].len().checked_sub(row[0].len()) {
            cx.check()?;
            let factor = self.negated(&above[0][above[0].len() - n..]);
            for (f, g) in above.iter_mut().zip(&*row) {
                f.resize(f.len().max(shift + g.len()), 0);
                self.add_multiples(&mut f[shift..shift + g.len()], &factor, g);
                self.trim(f);
            }
        }
        Ok(true)
    }

    /// Euclid's algorithm on the first polynomials of two rows, which the others follow. The second is not 0.
    pub fn euclid<const N: usize>(
        &self,
        mut above: [Vec<u64>; N],
        mut row: [Vec<u64>; N],
        cx: &Context,
    ) -> Result<Option<Remainder<N>>> {
        let mut divisors = Vec::new();
        while let Some(start) = row[0].len().checked_sub(self.degree) {
            let degrees = [&above[0], &row[0]].map(|f| (f.len() / self.degree).saturating_sub(1));
            divisors.push((row[0][start..].to_vec(), degrees));
            if !self.reduce(&mut above, &mut row, cx)? {
                return Ok(None);
            }
            std::mem::swap(&mut above, &mut row);
        }
        Ok(Some(Remainder { row: above, divisors }))
    }
}

/// An answer modulo one prime. That of an unlucky prime has a shape that sorts after the true one.
pub(super) struct Image {
    pub shape: Vec<usize>,
    pub residues: Vec<u64>,
}

/// Gives the answer modulo a prime, or gives the prime up.
pub(super) type Solver<'a> = &'a (dyn Fn(&Algebra) -> Result<Option<Image>> + Sync);

/// Says whether a shape and elements are proven to be the answer.
pub(super) type Judge<'a> = &'a mut dyn FnMut(&[usize], Vec<Element>) -> Result<bool>;

impl super::Extension {
    /// The monic minimal polynomial of `theta` over the field below, as integer coordinates.
    pub(crate) fn scaled_polynomial(&self) -> Vec<Vec<Integer>> {
        self.relation.iter().map(|c| c.iter().map(|n| -n).collect()).chain([vec![Integer::ONE]]).collect()
    }
}

impl NumberField {
    /// The scaled polynomial of each extension, from the lowest.
    pub(crate) fn relations(&self) -> Vec<Vec<Vec<Integer>>> {
        let mut relations = Vec::from_iter(self.extensions().map(super::Extension::scaled_polynomial));
        relations.reverse();
        relations
    }

    /// Guesses elements from their images modulo more and more primes, until the judge accepts them. An image takes
    /// about so many products.
    pub(super) fn recover(&self, products: usize, solve: Solver, judge: Judge, cx: &Context) -> Result<()> {
        let mut primes = primes();
        let mut shape = vec![usize::MAX];
        let mut images: Vec<(Modulus, Vec<u64>)> = Vec::new();
        loop {
            let count = images.len() / 2 + 1;
            let len = images.first().map_or(0, |(_, residues)| residues.len());
            check_size::<Integers>(len as u128, (PRIME_BITS * (images.len() + count)) as f64, cx)?;
            let cycles = count.saturating_mul(self.image_cycles(products));
            let task = |p| Ok((p, solve(&Algebra::new(self, WordField::new(p)))?));
            for (p, image) in cx.map(cycles, primes.by_ref().take(count), task)? {
                let Some(image) = image.filter(|image| image.shape <= shape) else { continue };
                if image.shape < shape {
                    shape = image.shape;
                    images.clear();
                }
                images.push((Modulus::new(p), image.residues));
            }
            cx.check()?;
            if !images.is_empty()
                && let Some(elements) = self.fractions_of(combine(&images, cycles, cx)?, cx)?
                && judge(&shape, elements)?
            {
                return Ok(());
            }
        }
    }

    pub(super) fn image_cycles(&self, products: usize) -> usize {
        products.saturating_mul(self.degree() * (self.degree() + 8))
    }

    /// The elements with these residues as coordinates, if they are clearly shorter than chance would make them.
    pub(crate) fn fractions_of(
        &self,
        (residues, modulus): (Vec<Integer>, Integer),
        cx: &Context,
    ) -> Result<Option<Vec<Element>>> {
        let room = modulus.bits() - margin::RECONSTRUCTION_BITS;
        let mut denominator = Integer::ONE;
        let mut elements = Vec::new();
        for coordinates in residues.chunks(self.degree()) {
            cx.check()?;
            let mut numerators: Vec<Integer> = Vec::with_capacity(coordinates.len());
            for residue in coordinates {
                let mut numerator = (residue * &denominator).symmetric_modulo(&modulus);
                if numerator.bits() > room {
                    let bits = (room + denominator.bits()).min(2 * room) / 2;
                    let missing = reconstructed_denominator(&numerator.modulo(&modulus), &modulus, bits);
                    numerator = (numerator * &missing).symmetric_modulo(&modulus);
                    if numerator.bits() + missing.bits() > room {
                        return Ok(None);
                    }
                    numerators.iter_mut().for_each(|n| *n *= &missing);
                    denominator *= missing;
                }
                numerators.push(numerator);
            }
            elements.push(Element::new(numerators, denominator.clone()));
        }
        Ok(Some(elements))
    }

    /// `log2` of a weight for each element of the basis. The weighted sum of the magnitudes of integer coordinates bounds
    /// each of them and each conjugate, and that of a product is at most the product of those of its factors.
    pub(crate) fn weights(&self) -> Vec<f64> {
        let Some(top) = self.top() else { return vec![0.0] };
        let lower = top.below.weights();
        let sizes = Vec::from_iter(top.relation.iter().map(|c| weighted_size(c, &lower)));
        let radius = cauchy_radius(&sizes);
        (0..top.step()).flat_map(|j| lower.iter().map(move |weight| weight + j as f64 * radius)).collect()
    }
}

/// `log2` of the weighted sum of the magnitudes, rounded up.
pub(crate) fn weighted_size(coordinates: &[Integer], weights: &[f64]) -> f64 {
    total_size(&Vec::from_iter(coordinates.iter().zip(weights).map(|(c, weight)| c.log2() + weight)))
}

/// `log2 sum 2^size`, rounded up.
pub(crate) fn total_size(sizes: &[f64]) -> f64 {
    let largest = sizes.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let share = |size: &f64| if *size > largest - 60.0 { (size - largest).exp2() } else { 0.0 };
    largest + sizes.iter().map(share).sum::<f64>().log2() + 1e-4
}

/// `log2` of an `R >= 1` with `R^d >= sum_j 2^sizes[j] R^j` for `d` sizes, and nearly the least. It bounds the roots of a
/// monic polynomial whose other coefficients have these sizes (Cauchy).
pub(crate) fn cauchy_radius(sizes: &[f64]) -> f64 {
    let distances = || sizes.iter().rev().zip(1..).map(|(size, distance)| (size, f64::from(distance)));
    let mut radius = distances().map(|(size, distance)| size / distance).fold(0.0, f64::max) + 1.001;
    for step in [0.5, 0.25, 0.125, 0.0625, 0.03125] {
        let share: f64 = distances().map(|(size, distance)| (size - distance * (radius - step)).exp2()).sum();
        radius -= if share < 0.999 { step } else { 0.0 };
    }
    radius
}
