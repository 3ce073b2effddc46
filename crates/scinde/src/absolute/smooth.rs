//! An absolute factor from a smooth point modulo a prime.
//!
//! One absolute factor passes through a smooth point, so it is defined over the point's field. Hence the factor over
//! `F_p` through a smooth point of `F_p` is absolutely irreducible, and divides the image of a factor over the closure
//! of Q. Hensel's lemma gives that factor's coefficients on a line as `p`-adic numbers, and a lattice their field.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};

use super::generator;
use crate::context::Rng;
use crate::factor::HenselTree;
use crate::factor::multivariate::algebraic;
use crate::integer::word_primes_from;
use crate::poly::dense::{derivative, evaluate, monic, trimmed};
use crate::poly::integral::{gcd, height_bits, primitive_part};
use crate::poly::multimodular::PRIME_BITS;
use crate::poly::size::{check_polynomial, check_size};
use crate::poly::{Coefficients, division};
use crate::ring::{GaloisField, Native, WordField};
use crate::{
    Context, FiniteField, Integer, Integers, LllOptions, MPoly, Matrix, NumberField, Poly, Rationals, Result, Ring,
    cutoff, step,
};

/// The line on which one variable is free, and the others have these values.
struct Line {
    variable: usize,
    point: Vec<i64>,
}

impl Line {
    /// The polynomial on the line, which has at most this degree there.
    fn restrict<R: Coefficients>(&self, f: &MPoly<R>, cx: &Context) -> Result<Vec<R::Elem>> {
        let ring = f.ring();
        let mut image = vec![ring.zero(); f.span(self.variable).1 as usize + 1];
        for (term, c) in f.coefficients().iter().enumerate() {
            cx.check()?;
            let (mut value, mut power) = (c.clone(), 0);
            for (variable, exponent) in f.exponents(term).enumerate().filter(|&(_, exponent)| exponent > 0) {
                match variable == self.variable {
                    true => power = exponent as usize,
                    false => value = ring.mul(&value, &ring.pow(&ring.element(self.point[variable]), &exponent.into())),
                }
            }
            image[power] = ring.add(&image[power], &value);
        }
        Ok(trimmed(ring, image))
    }
}

/// An irreducible polynomial in several variables, and the random choices that are made for it.
struct Search<'a> {
    f: MPoly<Integers>,
    /// One of least positive degree.
    variable: usize,
    degree: usize,
    /// It has a seed of its own, since the choices show in the generator of the field.
    rng: Rng,
    lines: usize,
    cx: &'a Context,
}

impl Search<'_> {
    /// A line that meets the hypersurface in as many points as the degree, and the primitive polynomial on it. The first
    /// lines are nearest to the origin.
    fn section(&mut self) -> Result<(Line, Vec<Integer>)> {
        loop {
            let reach = (self.lines.div_ceil(3) as i64).pow(2);
            self.lines += 1;
            let point = self.f.variables().iter().map(|_| self.rng.random_range(-reach..=reach)).collect();
            let line = Line { variable: self.variable, point };
            let growth = (reach.max(1) as f64).log2() * self.f.total_degree().unwrap_or(0) as f64;
            check_polynomial::<Integers>(self.degree as u128, growth, self.cx)?;
            let image = line.restrict(&self.f, self.cx)?;
            if image.len() > self.degree && gcd(&image, &derivative(&Integers, &image), self.cx)?.len() == 1 {
                return Ok((line, primitive_part(image)));
            }
        }
    }

    /// A prime at which the points of a section stay apart and one is rational, and the monic image on the line of the
    /// factor through that point.
    fn smooth_factor(&mut self, line: &Line, section: &[Integer]) -> Result<Option<(WordField, Vec<u64>)>> {
        let cx = self.cx;
        for (tried, p) in word_primes_from((1 << PRIME_BITS) + self.rng.random_range(0..1 << 48)).enumerate() {
            cx.report("seeking a smooth point", tried, 0)?;
            let words = WordField::new(p);
            let field = FiniteField(Arc::new(Native::Word(words)));
            let image = words.image(section);
            let roots = Poly::from_elements(field.clone(), words.encode_all(&image)).roots_with(cx)?;
            let Some((root, _)) = roots.first().filter(|_| image.len() == section.len()) else { continue };
            if crate::poly::gcd::gcd(&words, &image, &derivative(&words, &image), cx)?.len() > 1 {
                continue;
            }
            let (root, f) = (words.decode(root), self.f.map(&field, |c| Ok(field.element(c.clone())))?);
            // The prime may divide the content of the section.
            if line.restrict(&f, cx)?.is_empty() {
                return Ok(None);
            }
            for (factor, _) in f.factor_with(cx)?.factors() {
                let factor = words.decode_all(&line.restrict(factor, cx)?);
                if evaluate(&words, &factor, &root) == 0 {
                    return Ok(Some((words, monic(&words, factor))));
                }
            }
        }
        unreachable!("by Chebotarev's theorem, some prime has a root")
    }

    /// The likely minimal polynomial of a combination of the coefficients of the section's `p`-adic factor.
    ///
    /// It is the norm of a linear polynomial, so Mahler's measure of the section bounds its height.
    fn relation(
        &mut self,
        section: &[Integer],
        (words, factor): (WordField, Vec<u64>),
        attempt: usize,
    ) -> Result<Option<Vec<Integer>>> {
        let (cx, count) = (self.cx, self.degree / (factor.len() - 1));
        if factor.len() == 2 {
            return Ok(Some(section.to_vec()));
        }
        let reach = 2 + attempt as i64;
        let weights = Vec::from_iter((1..factor.len()).map(|_| Integer::from(self.rng.random_range(-reach..=reach))));
        let height = height_bits(section) + self.degree + (count + 1) * (2 + reach.ilog2() as usize);
        let bits = ((count + 1) * (height + count / 8 + 4) + 40) * (2 + attempt.min(8)) / 2;
        check_size::<Integers>((count as u128 + 1).pow(2) + self.degree as u128, bits as f64, cx)?;
        let rest = monic(&words, division::div(&words, &words.image(section), &factor));
        let mut tree = HenselTree::new(section, &words, vec![factor, rest], cx)?;
        tree.lift(bits.div_ceil(PRIME_BITS), cx)?;
        let modulus = tree.modulus();
        let number = Integers.dot(&weights, &tree.factors()[0][..weights.len()]);
        let mut rows = vec![vec![Integer::ZERO; count + 1]; count + 1];
        let mut power = Integer::ONE;
        rows[0][0] = modulus.clone();
        for (exponent, row) in rows.iter_mut().enumerate().skip(1) {
            power = (power * &number).modulo(modulus);
            (row[0], row[exponent]) = (-&power, Integer::ONE);
        }
        let reduced = Matrix::new(Integers, rows)?.lll(&LllOptions::default(), cx)?;
        let relation = trimmed(&Integers, reduced.basis().row(0).to_vec());
        Ok((relation.len() > count && height_bits(&relation) <= height).then(|| primitive_part(relation)))
    }

    /// The field of an irreducible relation. If that is long, a better generator is sought among the coefficients of the
    /// factors on another line.
    fn field(&mut self, relation: &[Integer]) -> Result<NumberField> {
        let (cx, count) = (self.cx, relation.len() - 1);
        let field = generator::field_of(relation, cx)?;
        if count * height_bits(&field.modulus()) <= cutoff::LONG_GENERATOR || !generator::is_affordable(&field) {
            return Ok(field);
        }
        self.lines = self.lines.max(4);
        let factors = Poly::from_integers(field.clone(), self.section()?.1).factor_with(cx)?.into_factors();
        let own = factors.iter().map(|(g, _)| g.coefficients()).filter(|g| (g.len() - 1) * count <= self.degree);
        generator::smaller_field(&field, &Vec::from_iter(own.flatten()), cx)
    }
}

/// A monic absolute factor of a primitive irreducible polynomial in several variables, over the field of its
/// coefficients, unless the polynomial is absolutely irreducible.
pub(super) fn proper_factor(f: &MPoly<Rationals>, observed: &Context) -> Result<Option<MPoly<NumberField>>> {
    let cx = &observed.quiet();
    let degrees = f.degrees();
    let occurring = (0..degrees.len()).filter(|&variable| degrees[variable] > 0);
    let variable = occurring.min_by_key(|&variable| degrees[variable]).expect("it is not constant");
    cx.limits().check_degree(degrees[variable].into())?;
    let degree = degrees[variable] as usize;
    let integral = f.with_coefficients(&Integers, f.coefficients().iter().map(|c| c.numerator().clone()).collect());
    let mut search = Search { f: integral, variable, degree, rng: Rng::seed_from_u64(0), lines: 0, cx };
    for attempt in 0.. {
        let (line, section) = search.section()?;
        let Some((words, factor)) = search.smooth_factor(&line, &section)? else { continue };
        // All absolute factors have one degree in the variable, and it is at least this.
        let (least, p) = (factor.len() - 1, words.modulus().value());
        if least == degree {
            step!(observed, "absolute.smooth", f = *f, p);
            return Ok(None);
        }
        if !degree.is_multiple_of(least) {
            continue;
        }
        let count = degree / least;
        cx.limits().check_field_degree(count as u128)?;
        let Some(relation) = search.relation(&section, (words, factor), attempt)? else { continue };
        if !Poly::from_elements(Integers, relation.clone()).irreducibility_with(cx)?.is_irreducible() {
            continue;
        }
        let factors = algebraic(f, &search.field(&relation)?).factor_with(cx)?.into_factors();
        // Such a factor has `count` conjugates, so its coefficients generate the whole field.
        if let Some((factor, _)) = factors.into_iter().find(|(g, _)| g.span(variable).1 == least as u64) {
            step!(observed, "absolute.field", f = *f, p, count);
            return Ok(Some(factor));
        }
    }
    unreachable!("the attempts do not run out")
}
