//! Answers over a number field, from their images modulo its prime [ideals](super::ideals).
//!
//! A gcd or a factor is made monic in each image. Its coordinates then have a common denominator that Wang's rational
//! reconstruction finds (Encarnación), so nothing need be known of the ring of integers. It is tried by division after
//! each batch of primes. A resultant of polynomials over `Z[theta]` lies there too, and takes primes up to a bound.

use scinde_kernels::{Lazy, Modulus};

use super::decomposition::{self, completed};
use super::frame::{Exponents, Frame, Support, Terms};
use super::ideals::{self, Planes, Search, Solvers, solvers};
use super::images::{self, Anchored};
use super::integers::{integer_image, prime_anchor};
use super::rings::{Algorithms, Decomposable, Split, Splittable};
use super::{Powers, gcd, resultant};
use crate::context::Rng;
use crate::factor::Factorable;
use crate::integer::word_primes_from;
use crate::number_field::{Element, total_size};
use crate::poly::dense::monic;
use crate::poly::integral::height_bits;
use crate::poly::multimodular::PRIME_BITS;
use crate::poly::size::check_size;
use crate::ring::WordField;
use crate::sorting::Sort;
use crate::{Context, Integer, Integers, MPoly, NumberField, Rational, Rationals, Result, Ring, cutoff, effort};

type Polynomial = MPoly<NumberField>;

impl Decomposable for NumberField {
    #[inline(never)]
    fn algorithms(&self) -> Algorithms<Self> {
        Algorithms {
            resultant: |a, b, variable, cx| match rational(a).zip(rational(b)) {
                Some((f, g)) => Ok(algebraic(&f.resultant(&g, variable, cx)?, a.ring())),
                None => resultant::resultant(a, b, variable, cx),
            },
            discriminant: |a, variable, cx| match rational(a) {
                Some(f) => Ok(algebraic(&f.discriminant(variable, cx)?, a.ring())),
                None => resultant::discriminant(a, variable, cx),
            },
            ..Algorithms::ALL
        }
    }

    /// By Gauss's lemma, the quotient of an integral polynomial by a monic one is integral. So the two are scaled to have
    /// no denominators, and those of the quotient divide the index of `Z[theta]`.
    fn divided(a: &Polynomial, b: &Polynomial, cx: &Context) -> Result<Option<Polynomial>> {
        if a.len() <= 1 || b.len() <= 1 {
            return a.exact_quotient(b, cx);
        }
        let [alpha, beta] = [a, b].map(|f| Element::common_denominator(f.coefficients()));
        let cleared = |f: &Polynomial, scale: &Integer| {
            check_size::<Integers>((f.len() * f.ring().degree()) as u128, scale.log2(), cx)?;
            Ok(mapped(f, f.ring(), &|c| Element::new(c.numerators_over(scale), Integer::ONE)))
        };
        let quotient = cleared(a, &(&alpha * &beta))?.exact_quotient(&cleared(b, &beta)?, cx)?;
        let scale = Rational::in_lowest_terms(Integer::ONE, alpha);
        Ok(quotient.map(|quotient| mapped(&quotient, a.ring(), &|c| c.scaled(&scale))))
    }

    fn common_factor(pair: [&Polynomial; 2], cx: &Context) -> Result<gcd::Common<Self>> {
        let field = pair[0].ring();
        if !field.is_simple() {
            let [a, b] = in_least_field(pair, cx)?;
            let gcd::Common { factor, quotients } = Self::common_factor([&a, &b], cx)?;
            let quotients = quotients.map(|quotient| quotient.map(|f| in_tower(&f, field)));
            return Ok(gcd::Common { factor: in_tower(&factor, field), quotients });
        }
        let operands = &[Planes::new(pair[0].coefficients(), cx)?, Planes::new(pair[1].coefficients(), cx)?];
        let attempt = |frame: &Frame, attempt: usize, rng: &mut Rng| {
            let outline = Outline::<images::gcd::Target>::new(frame);
            let is_sparse = frame.dimension() > 2 && !images::gcd::is_dense(frame);
            let solvers = solvers!(|field, mut operands, rng| {
                let operands = [0, 1].map(|side| std::mem::take(&mut operands[side]));
                let found = match outline.first.get().filter(|_| is_sparse) {
                    None => images::gcd::candidate(field, frame, operands, rng, cx)?,
                    Some((target, forms)) => {
                        let shape = (*target, forms[0].monomials.clone());
                        images::gcd::with_monomials(field, frame, operands, shape, rng, cx)?.map(|f| (*target, f))
                    }
                };
                Ok(found.and_then(|(target, terms)| outline.coefficients(field, target, vec![terms])))
            });
            let accept = |&target: &_, mut found: Vec<_>| gcd::verified(pair, frame, target, found.swap_remove(0), cx);
            outline.reconstruct(field, (operands, &solvers), &accept, attempt, rng, cx)
        };
        gcd::by_images(pair, &attempt, cx)
    }

    fn word_images(pair: [&Polynomial; 2]) -> Option<(Modulus, [Vec<u64>; 2])> {
        let cx = &Context::unlimited();
        let operands = [Planes::new(pair[0].coefficients(), cx).ok()?, Planes::new(pair[1].coefficients(), cx).ok()?];
        let is_rational = operands.iter().all(|operand| operand.rows.len() == 1);
        let field = if is_rational { &NumberField::RATIONALS } else { pair[0].ring() };
        let modulus = (field.is_simple() && field.degree() <= effort::ROOT_PRIMES).then(|| field.modulus())?;
        word_primes_from(1 << 24).take(effort::ROOT_PRIMES).map(WordField::new).find_map(|field| {
            let root = *ideals::roots(&modulus, &field, cx).ok()?.first()?;
            Some((*field.modulus(), operands.each_ref().map(|operand| operand.at(&field, root))))
        })
    }

    fn dense_resultant(
        pair: [&Polynomial; 2],
        supports: &[Support; 2],
        sides: &[usize],
        cx: &Context,
    ) -> Result<Option<Vec<Element>>> {
        let field = pair[0].ring();
        if !field.is_simple() {
            let [a, b] = in_least_field(pair, cx)?;
            let tensor = Self::dense_resultant([&a, &b], supports, sides, cx)?;
            return Ok(tensor.map(|tensor| tensor.iter().map(|c| ascended(a.ring(), c)).collect()));
        }
        let operands = [Planes::new(pair[0].coefficients(), cx)?, Planes::new(pair[1].coefficients(), cx)?];
        let solvers = solvers!(|field, mut operands, _| {
            let operands = [0, 1].map(|side| (&supports[side], std::mem::take(&mut operands[side])));
            images::resultant::dense(field, operands, sides, cx).map(Some)
        });
        let [m, n] = supports.each_ref().map(|support| support.degrees[0]);
        let points: usize = sides.iter().product();
        let rng = &mut cx.rng();
        let mut search = Search::new(field, (&operands, &solvers), points.saturating_mul(2 * m * n + 100), 0, rng);
        // The determinant of Sylvester's matrix is at most the product of the sums of its rows.
        let weights = search.field.weights();
        let [left, right] = operands.each_ref().map(|operand| {
            let rows = operand.rows.iter().zip(&weights);
            total_size(&Vec::from_iter(rows.flat_map(|(row, weight)| row.iter().map(move |c| c.log2() + weight))))
        });
        let bits = left * n as f64 + right * m as f64;
        let scale_bits = operands[0].denominator.log2() * n as f64 + operands[1].denominator.log2() * m as f64;
        check_size::<Integers>(points as u128 * weights.len() as u128, bits.max(scale_bits), cx)?;
        let needed = (bits as usize + 3).div_ceil(PRIME_BITS);
        while let missing @ 1.. = needed - search.images.len() {
            cx.report("computing modulo primes", needed - missing, needed)?;
            search.extend(missing.min(4 * cx.threads()), rng, cx)?;
        }
        let denominator = operands[0].denominator.raised(n) * operands[1].denominator.raised(m);
        let element =
            |coordinates: &[Integer]| cx.check().map(|()| Element::new(coordinates.to_vec(), denominator.clone()));
        cx.map(points.saturating_mul(2000 * needed), search.residues(cx)?.0.chunks(weights.len()), element).map(Some)
    }
}

impl Splittable for NumberField {
    /// A rational polynomial is first factored over Q. The absolute factors of each piece are defined over a field of
    /// their number's degree, so it stays whole over one of coprime degree.
    #[inline(never)]
    fn irreducibles(f: Polynomial, cx: &Context) -> Result<Powers<Self>> {
        let field = f.ring();
        let Some(whole) = rational(&f).filter(|_| f.occurring_variables().len() > 1) else { return factor(f, cx) };
        let mut factors = Vec::new();
        for (piece, multiplicity) in whole.factor_with(cx)?.into_factors() {
            let stays_whole = Integer::from(piece.vertex_divisor()).gcd(&field.degree().into()).is_one();
            let piece = gcd::normal(algebraic(&piece, field)).1;
            let found = if stays_whole { vec![(piece, 1)] } else { factor(piece, cx)? };
            factors.extend(found.into_iter().map(|(factor, _)| (factor, multiplicity)));
        }
        Ok(factors)
    }

    /// As over Z, the image at an integer anchor is factored over the field itself, which has one generator.
    fn split(f: &Polynomial, frame: &Frame, attempt: usize, rng: &mut Rng, cx: &Context) -> Result<Split<Self>> {
        let (field, support) = (f.ring(), &frame.supports[0]);
        let anchor = prime_anchor(frame.dimension() - 1, attempt, rng);
        let planes = Planes::new(f.coefficients(), cx)?;
        let rows: Vec<_> =
            planes.rows.iter().map(|row| integer_image(row, support, &anchor, cx)).collect::<Result<_>>()?;
        let coefficient =
            |power: usize| Element::new(rows.iter().map(|row| row[power].clone()).collect(), Integer::ONE);
        let image = Vec::from_iter((0..=support.degrees[0]).map(coefficient));
        if image[0].is_zero() {
            return Ok(Split::Unlucky);
        }
        let factors = field.factor(&image, cx)?.into_factors();
        if factors.iter().any(|&(_, multiplicity)| multiplicity > 1) {
            return Ok(Split::Repeated);
        }
        if factors.len() == 1 {
            return Ok(Split::Irreducibles(vec![f.clone()]));
        }
        let factors = factors.iter().map(|(factor, _)| Planes::new(factor.coefficients(), cx));
        let operands: Vec<_> = factors.chain([Ok(planes)]).collect::<Result<_>>()?;
        let outline = Outline::<Vec<Vec<usize>>>::new(frame);
        let solvers = solvers!(|field, mut images, rng| {
            let values = images.pop().expect("the polynomial comes last");
            let anchor: Vec<_> = anchor.iter().map(|c| field.element(c.clone())).collect();
            if anchor.iter().chain(images.iter().filter_map(|image| image.last())).any(|c| field.is_zero(c)) {
                return Ok(None);
            }
            let images = images.into_iter().map(|image| monic(field, image)).collect();
            let f = Anchored::new(field, support, values, &anchor, cx)?;
            let found = images::factors::candidates(field, f, &anchor, images, rng, cx)?;
            Ok(found.and_then(|(members, found)| outline.coefficients(field, members, found)))
        });
        let accept =
            |_: &_, found: Vec<_>| completed(f, found.into_iter().map(|g| frame.restore(field, g)).collect(), cx);
        let found = outline.reconstruct(field, (&operands, &solvers), &accept, attempt, rng, cx)?;
        Ok(found.map_or(Split::Unlucky, Split::Irreducibles))
    }

    fn wang(_: Polynomial, _: &Context) -> Result<Powers<Self>> {
        crate::refuse!("the method wang does not work over a number field")
    }
}

/// [`decomposition::factor`], with one generator where there are several variables.
fn factor(f: Polynomial, cx: &Context) -> Result<Powers<NumberField>> {
    let tower = f.ring();
    if tower.is_simple() || f.occurring_variables().len() < 2 {
        return decomposition::factor(f, cx);
    }
    let simple = tower.simple(cx)?;
    let factors = decomposition::factor(mapped(&f, &simple.field, &|c| simple.encode(c)), cx)?;
    Ok(factors.iter().map(|(g, multiplicity)| (mapped(g, tower, &|c| simple.decode(c)), *multiplicity)).collect())
}

/// The image under a map that takes no coefficient to 0.
fn mapped(f: &Polynomial, field: &NumberField, map: &dyn Fn(&Element) -> Element) -> Polynomial {
    f.with_coefficients(field, f.coefficients().iter().map(map).collect())
}

fn rational(f: &Polynomial) -> Option<MPoly<Rationals>> {
    Some(f.with_coefficients(&Rationals, f.coefficients().iter().map(Element::to_rational).collect::<Option<_>>()?))
}

pub(crate) fn algebraic(f: &MPoly<Rationals>, field: &NumberField) -> Polynomial {
    f.with_coefficients(field, f.coefficients().iter().map(|c| c.clone().into()).collect())
}

/// Polynomials over a tower, over the field of their coefficients, which is given one generator.
fn in_least_field(pair: [&Polynomial; 2], cx: &Context) -> Result<[Polynomial; 2]> {
    let least = pair[0].ring().subfield(&mut pair.iter().flat_map(|f| f.coefficients()), cx)?.simple(cx)?.field;
    let descended =
        |c: &Element| least.inclusion().and_then(|inclusion| inclusion.down(c)).unwrap_or_else(|| c.clone());
    Ok(pair.map(|f| mapped(f, &least, &descended)))
}

/// An element of that field, in the tower.
fn ascended(least: &NumberField, c: &Element) -> Element {
    least.inclusion().map_or_else(|| c.clone(), |inclusion| inclusion.up(c))
}

fn in_tower(f: &Polynomial, tower: &NumberField) -> Polynomial {
    mapped(f, tower, &|c| ascended(f.ring(), c))
}

/// The sorted monomials of a polynomial in a frame.
struct Form {
    monomials: Vec<Exponents>,
    /// The one that leads in the original variables.
    lead: usize,
}

impl Form {
    fn new(frame: &Frame, monomials: Vec<Exponents>) -> Self {
        let numbered = frame.restore(&Integers, monomials.iter().cloned().zip((1usize..).map(Integer::from)).collect());
        Self { monomials, lead: usize::try_from(&numbered.coefficients()[0]).expect("it is an index") - 1 }
    }
}

/// What the first image shows: a label that says what its polynomials are, and their forms. The others must agree.
struct Outline<'a, Label> {
    frame: &'a Frame,
    first: Lazy<(Label, Vec<Form>)>,
}

/// The answer that candidates lead to, if they prove right.
type Accept<'a, Label, T> = &'a dyn Fn(&Label, Vec<Terms<Element>>) -> Result<Option<T>>;

impl<'a, Label: PartialEq + Clone> Outline<'a, Label> {
    fn new(frame: &'a Frame) -> Self {
        Self { frame, first: Lazy::new() }
    }

    /// The coefficients of the monic associates, one polynomial after another, if the image agrees with the first.
    fn coefficients<R: Ring>(&self, field: &R, label: Label, mut found: Vec<Terms<R::Elem>>) -> Option<Vec<R::Elem>> {
        for terms in &mut found {
            terms.retain(|(_, c)| !field.is_zero(c));
            terms.order_by(|a, b| a.0.cmp(&b.0));
        }
        if found.iter().any(Vec::is_empty) {
            return None;
        }
        let form = |terms: &Terms<R::Elem>| Form::new(self.frame, terms.iter().map(|(e, _)| e.clone()).collect());
        let (first, forms) = self.first.get_or_init(|| (label.clone(), found.iter().map(form).collect()));
        let mut all = Vec::new();
        for (terms, form) in found.into_iter().zip(forms) {
            let (monomials, coefficients): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
            let lead = (monomials == form.monomials).then(|| coefficients[form.lead].clone())?;
            all.extend(field.exact_quotients(coefficients, &lead));
        }
        (*first == label).then_some(all)
    }

    /// Joins images modulo more and more primes, until `accept` takes the polynomials. Gives up if an image fails.
    fn reconstruct<T>(
        &self,
        field: &NumberField,
        (operands, solvers): (&[Planes], &Solvers),
        accept: Accept<Label, T>,
        attempt: usize,
        rng: &mut Rng,
        cx: &Context,
    ) -> Result<Option<T>> {
        let support = &self.frame.supports[0];
        let cycles = 8 * support.columns[0].len() * cutoff::SPARSE_TERM;
        let mut search = Search::new(field, (operands, solvers), cycles, attempt, rng);
        if !search.probe(rng, cx)? {
            return Ok(None);
        }
        let (label, forms) = self.first.get().expect("the probe found an image");
        if forms.iter().all(|form| form.monomials.len() == 1) {
            return accept(label, forms.iter().map(|form| vec![(form.monomials[0].clone(), field.one())]).collect());
        }
        // Far beyond the size of a divisor, some image was wrong. The limit grows with the attempt, so it need be no bound.
        let height: usize = operands.iter().flat_map(|operand| &operand.rows).map(|row| height_bits(row)).sum();
        let spread = support.degrees.iter().sum::<usize>() + 2 * height_bits(&search.modulus) + 64;
        let most = (4 * (height + search.modulus.len() * spread)) << attempt.min(20);
        while PRIME_BITS * search.images.len() < most {
            cx.report("computing modulo prime ideals", search.images.len(), 0)?;
            if !search.extend((search.images.len() / 3).max(1), rng, cx)? {
                break;
            }
            if let Some(candidates) = candidates(&search, forms, cx)?
                && let Some(answer) = accept(label, candidates)?
            {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }
}

/// The polynomials of these forms, if their coefficients are evident.
fn candidates(search: &Search, forms: &[Form], cx: &Context) -> Result<Option<Vec<Terms<Element>>>> {
    let (mut residues, modulus) = search.residues(cx)?;
    let mut found = Vec::new();
    for Form { monomials, .. } in forms.iter().rev() {
        let own = residues.split_off(residues.len() - monomials.len() * search.field.degree());
        let Some(coefficients) = search.field.fractions_of((own, modulus.clone()), cx)? else { return Ok(None) };
        found.push(monomials.iter().cloned().zip(coefficients).collect());
    }
    Ok(Some(found))
}

impl MPoly<Rationals> {
    /// The gcd of the coordinates of some vertices of the Newton polytope.
    ///
    /// Conjugates have one polytope, and that of a product is the sum of its factors'. So if the polynomial is
    /// irreducible, the number of its absolute factors divides this.
    pub(crate) fn vertex_divisor(&self) -> u64 {
        let mut divisor = Integer::ZERO;
        // The terms are in lexicographic order, so the first and the last of a face are vertices.
        for direction in (0..=self.variables().len()).rev() {
            let weights: Vec<u128> = match direction < self.variables().len() {
                true => self.column(direction).map(u128::from).collect(),
                false => (0..self.len()).map(|term| self.exponents(term).map(u128::from).sum()).collect(),
            };
            for extreme in [weights.iter().min(), weights.iter().max()] {
                let is_outermost = |weight| Some(weight) == extreme;
                let ends = [weights.iter().position(is_outermost), weights.iter().rposition(is_outermost)];
                for exponent in ends.into_iter().flatten().flat_map(|term| self.exponents(term)) {
                    divisor = divisor.gcd(&exponent.into());
                }
            }
            if divisor.is_one() {
                break;
            }
        }
        u64::try_from(&divisor).expect("it divides an exponent")
    }
}
