//! Elements of a number field `Q[theta]/(T)` from their images modulo prime ideals.
//!
//! The ideals above a word prime are the factors of `T` there, and the images in all of them give the coordinates modulo
//! the prime. A prime that splits completely has only word fields, so one is sought for as long as that may repay the
//! search. In degree `n`, coordinates of `b` bits take O(b) bits of primes and O(n^2) operations for each.

use std::sync::Arc;

use rand::RngExt;
use scinde_kernels::Modulus;

use crate::context::{Rng, offshoot};
use crate::integer::word_primes_from;
use crate::number_field::Element;
use crate::poly::dense::{leading_inverse, mul, padded, scaled};
use crate::poly::multimodular::{PRIME_BITS, combine};
use crate::poly::size::check_size;
use crate::poly::{division, gcd};
use crate::ring::{Definition, Extension, GaloisField, Limbs, Native, WordField, coordinate};
use crate::{Context, FieldElement, FiniteField, Integer, Integers, NumberField, Poly, Result, Ring, cutoff};

/// Elements times their common denominator, as one row for each power of `theta` that occurs.
pub(super) struct Planes {
    pub rows: Vec<Vec<Integer>>,
    pub denominator: Integer,
}

impl Planes {
    /// There is at least one element.
    pub fn new(elements: &[Element], cx: &Context) -> Result<Self> {
        let denominator = Element::common_denominator(elements);
        let width = elements.iter().map(|c| c.numerators().len()).fold(1, usize::max);
        check_size::<Integers>(width as u128 * elements.len() as u128, denominator.log2(), cx)?;
        let mut rows = vec![vec![Integer::ZERO; elements.len()]; width];
        for (index, c) in elements.iter().enumerate() {
            if index % 256 == 0 {
                cx.check()?;
            }
            rows.iter_mut().zip(c.numerators_over(&denominator)).for_each(|(row, n)| row[index] = n);
        }
        Ok(Self { rows, denominator })
    }

    /// The images under some linear forms, each of which has a weight for each of `n` powers. A form gives one row.
    fn reduced(&self, field: &WordField, forms: &[u64], n: usize) -> Vec<u64> {
        let residues: Vec<u64> = self.rows.iter().flat_map(|row| super::integers::residues(field, row)).collect();
        let weights: Vec<u64> = forms.chunks(n).flat_map(|form| &form[..self.rows.len()]).copied().collect();
        let len = self.rows[0].len();
        let mut images = vec![0; forms.len() / n * len];
        field.add_matrix_product(&mut images, &weights, &residues, len);
        images
    }

    /// The images where `theta` is this residue.
    pub fn at(&self, field: &WordField, root: u64) -> Vec<u64> {
        self.reduced(field, &super::images::powers(field, &root, self.rows.len()), self.rows.len())
    }
}

type Solver<'a, F, E> = &'a (dyn Fn(&F, Vec<Vec<E>>, &mut Rng) -> Result<Option<Vec<E>>> + Sync);

/// What finds the image of an answer from those of the operands, in each kind of residue field.
pub(super) struct Solvers<'a> {
    pub word: Solver<'a, WordField, u64>,
    pub extension: Solver<'a, Extension<Limbs>, Limbs>,
}

/// [`Solvers`] from the text of one closure.
macro_rules! solvers {
    ($closure:expr) => {
        $crate::factor::multivariate::ideals::Solvers { word: &$closure, extension: &$closure }
    };
}

pub(super) use solvers;

fn image_of(modulus: &[Integer], field: &WordField) -> Poly<FiniteField> {
    Poly::from_elements(FiniteField(Arc::new(Native::Word(*field))), field.encode_all(&field.image(modulus)))
}

/// The distinct roots modulo a prime.
pub(super) fn roots(modulus: &[Integer], field: &WordField, cx: &Context) -> Result<Vec<u64>> {
    Ok(image_of(modulus, field).roots_with(&cx.quiet())?.iter().map(|(root, _)| field.decode(root)).collect())
}

/// The ideals above a prime that does not divide the discriminant.
struct Fibre {
    field: WordField,
    /// The monic irreducible factors of the modulus.
    factors: Vec<Vec<u64>>,
}

impl Fibre {
    /// The coordinates of the powers of `theta` in all the residue fields, with a row for each coordinate.
    fn reduction(&self, n: usize) -> Vec<u64> {
        let mut forms = vec![0; n * n];
        let mut rest = &mut forms[..];
        for factor in &self.factors {
            let own;
            (own, rest) = rest.split_at_mut((factor.len() - 1) * n);
            let mut power = padded(&self.field, &[1], factor.len() - 1);
            for column in 0..n {
                own[column..].iter_mut().step_by(n).zip(&power).for_each(|(entry, c)| *entry = *c);
                self.multiply_by_theta(&mut power, factor);
            }
        }
        forms
    }

    /// The inverse matrix. Its columns are the idempotents, times the powers of `theta`.
    fn interpolation(&self, modulus: &[u64], cx: &Context) -> Result<Vec<u64>> {
        let (field, n) = (&self.field, modulus.len() - 1);
        let mut columns = Vec::with_capacity(n * n);
        for factor in &self.factors {
            let others = division::div(field, modulus, factor);
            let [unit, inverse, _] = gcd::extended_gcd(field, &division::rem(field, &others, factor), factor, cx)?;
            let inverse = scaled(field, inverse, &leading_inverse(field, &unit));
            let mut power = padded(field, &mul(field, &others, &inverse), n);
            for _ in 1..factor.len() {
                columns.extend_from_slice(&power);
                self.multiply_by_theta(&mut power, modulus);
            }
        }
        Ok(crate::matrix::transposed(&columns, n))
    }

    fn multiply_by_theta(&self, residue: &mut [u64], modulus: &[u64]) {
        residue.rotate_right(1);
        let lead = self.field.neg(&std::mem::take(&mut residue[0]));
        self.field.combine(residue, &1, [(&lead, modulus)]);
    }

    /// The answer in one residue field. It and the operands have a row for each coordinate there.
    fn solve(
        &self,
        factor: &[u64],
        operands: Vec<Vec<u64>>,
        solvers: &Solvers,
        rng: &mut Rng,
    ) -> Result<Option<Vec<u64>>> {
        let degree = factor.len() - 1;
        if degree == 1 {
            return (solvers.word)(&self.field, operands, rng);
        }
        let prime_field = FiniteField(Arc::new(Native::Word(self.field)));
        let residues = Definition { prime_field, modulus: self.field.encode_all(factor) }.into_field();
        let Native::Long(field) = &*residues.0 else { unreachable!("each coordinate takes a word") };
        let elements = |rows: Vec<u64>| {
            let codes = crate::matrix::transposed(&rows, rows.len() / degree);
            codes.chunks(degree).map(|code| field.decode(&FieldElement(Integer::from_limbs(false, code)))).collect()
        };
        let Some(answer) = (solvers.extension)(field, operands.into_iter().map(elements).collect(), rng)? else {
            return Ok(None);
        };
        let codes = field.encode_all(&answer);
        let row = |index| codes.iter().map(move |code| self.field.element(coordinate(code.0.limbs(), index, 64)));
        Ok(Some((0..degree).flat_map(row).collect()))
    }
}

/// A problem, and what the primes so far have shown of its answer.
pub(super) struct Search<'a> {
    /// Q, if the operands are rational.
    pub field: &'a NumberField,
    pub modulus: Vec<Integer>,
    operands: &'a [Planes],
    solvers: &'a Solvers<'a>,
    /// Of one image in a word field.
    cycles: usize,
    primes: Box<dyn Iterator<Item = u64> + Sync>,
    /// How many primes may be passed over for one that splits completely.
    patience: usize,
    /// Such a prime that [`Search::probe`] met, and the answer in its first ideal.
    probed: Option<(Fibre, Vec<u64>)>,
    /// The coordinates of each element of the answer, modulo each prime.
    pub images: Vec<(Modulus, Vec<u64>)>,
}

impl<'a> Search<'a> {
    /// The field has one generator. The first attempt starts with the primes that have the fastest transforms, and later
    /// ones take only random primes.
    pub fn new(
        field: &'a NumberField,
        (operands, solvers): (&'a [Planes], &'a Solvers<'a>),
        cycles: usize,
        attempt: usize,
        rng: &mut Rng,
    ) -> Self {
        let is_rational = operands.iter().all(|operand| operand.rows.len() == 1);
        let field = if is_rational { &NumberField::RATIONALS } else { field };
        let modulus = field.modulus();
        let n = modulus.len() - 1;
        let fastest = scinde_kernels::transform_primes().take_while(move |_| attempt == 0);
        let primes = Box::new(fastest.chain(word_primes_from((1 << PRIME_BITS) + rng.random_range(0..1 << 48))));
        let gain = cycles.saturating_add(cutoff::IDEAL_TRIAL).saturating_mul(n * cutoff::IDEAL_EXTENSION);
        let patience = gain / (cutoff::IDEAL_TRIAL + cutoff::IDEAL_TRIAL / 64 * n * n);
        Self { field, modulus, operands, solvers, cycles, primes, patience, probed: None, images: Vec::new() }
    }

    /// The next prime, and the roots there.
    fn trial(&mut self, cx: &Context) -> Result<(WordField, Vec<u64>)> {
        cx.check()?;
        let field = WordField::new(self.primes.next().expect("the primes do not run out"));
        Ok((field, roots(&self.modulus, &field, cx)?))
    }

    fn split(&self, field: WordField, roots: &[u64]) -> Option<Fibre> {
        let factors = || roots.iter().map(|root| vec![field.neg(root), 1]).collect();
        (roots.len() + 1 == self.modulus.len()).then(|| Fibre { field, factors: factors() })
    }

    /// Solves the problem in one ideal of degree 1, and says whether that was possible.
    pub fn probe(&mut self, rng: &mut Rng, cx: &Context) -> Result<bool> {
        loop {
            let (field, roots) = self.trial(cx)?;
            let Some(&root) = roots.first() else { continue };
            let operands = self.operands.iter().map(|operand| operand.at(&field, root)).collect();
            let Some(answer) = (self.solvers.word)(&field, operands, rng)? else { return Ok(false) };
            self.probed = self.split(field, &roots).zip(Some(answer));
            return Ok(true);
        }
    }

    fn next_fibre(&mut self, cx: &Context) -> Result<Fibre> {
        for _ in 0..self.patience {
            let (field, roots) = self.trial(cx)?;
            if let Some(fibre) = self.split(field, &roots) {
                return Ok(fibre);
            }
        }
        self.patience = 0;
        loop {
            let field = WordField::new(self.primes.next().expect("the primes do not run out"));
            let factors = image_of(&self.modulus, &field).factor_with(&cx.quiet())?.into_factors();
            if factors.iter().all(|&(_, multiplicity)| multiplicity == 1) {
                let factors = factors.iter().map(|(factor, _)| field.decode_all(factor.coefficients())).collect();
                return Ok(Fibre { field, factors });
            }
        }
    }

    /// Takes in so many more primes, and says whether each image could be found.
    pub fn extend(&mut self, count: usize, rng: &mut Rng, cx: &Context) -> Result<bool> {
        let len = self.images.first().map_or(0, |(_, residues)| residues.len());
        check_size::<Integers>(len as u128, (PRIME_BITS * (self.images.len() + count)) as f64, cx)?;
        let mut batch = Vec::from_iter(self.probed.take().map(|(fibre, first)| (fibre, Some(first), offshoot(rng))));
        while batch.len() < count {
            batch.push((self.next_fibre(cx)?, None, offshoot(rng)));
        }
        let (modulus, operands, solvers) = (&self.modulus, self.operands, self.solvers);
        let n = modulus.len() - 1;
        let cycles = self.cycles.saturating_mul(n);
        let found = cx.map(cycles.saturating_mul(count), batch, |(fibre, first, mut rng)| {
            let (field, forms) = (fibre.field, fibre.reduction(n));
            let images: Vec<_> = operands.iter().map(|operand| operand.reduced(&field, &forms, n)).collect();
            let mut end = 0;
            let ideals = fibre.factors.iter().map(|factor| {
                end += factor.len() - 1;
                (factor, end + 1 - factor.len()..end, offshoot(&mut rng))
            });
            let answers = cx.map(cycles, ideals.skip(usize::from(first.is_some())), |(factor, rows, mut rng)| {
                cx.check()?;
                let own = |image: &Vec<u64>| image[image.len() / n * rows.start..image.len() / n * rows.end].to_vec();
                fibre.solve(factor, images.iter().map(own).collect(), solvers, &mut rng)
            })?;
            let Some(answers) = answers.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
            let answers = [first.unwrap_or_default(), answers.concat()].concat();
            let mut coordinates = vec![0; answers.len()];
            let matrix = fibre.interpolation(&field.image(modulus), cx)?;
            field.add_matrix_product(&mut coordinates, &matrix, &answers, answers.len() / n);
            Ok(Some((*field.modulus(), crate::matrix::transposed(&coordinates, answers.len() / n))))
        })?;
        Ok(found.into_iter().all(|image| image.map(|image| self.images.push(image)).is_some()))
    }

    /// The least coordinates that have these images, and the product of the primes.
    pub fn residues(&self, cx: &Context) -> Result<(Vec<Integer>, Integer)> {
        combine(&self.images, self.images[0].1.len().saturating_mul(200 * self.images.len()), cx)
    }
}
