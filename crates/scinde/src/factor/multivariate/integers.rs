//! Answers over Z from their images modulo word primes.
//!
//! Images are joined by Chinese remainders, and a common denominator is found by Wang's rational reconstruction. The
//! batches of primes grow by half, and a candidate is tried by division after each, so an answer of `b` bits takes O(b)
//! bits of primes. A resultant cannot be tried so, and takes primes up to Goldstein and Graham's bound.

use std::collections::BTreeMap;
use std::ops::Range;

use rand::RngExt;
use scinde_kernels::Modulus;

use super::decomposition::{self, completed};
use super::frame::{Exponents, Frame, Support, Terms};
use super::images::{self, Anchored, powers};
use super::rings::{Algorithms, Decomposable, Split, Splittable};
use super::{Powers, gcd, wang};
use crate::context::{Rng, offshoot};
use crate::factor::{rational, squarefree};
use crate::integer::{reconstructed_denominator, word_primes_from};
use crate::poly::dense::{monic, sum_of_rows};
use crate::poly::integral::height_bits;
use crate::poly::{Polynomials, multimodular};
use crate::ring::WordField;
use crate::{Context, Integer, Integers, MPoly, Result, Ring, SquarefreeMethod, cutoff};

impl Decomposable for Integers {
    #[inline(never)]
    fn algorithms(&self) -> Algorithms<Self> {
        Algorithms::ALL
    }

    fn normal_parts(
        &self,
        f: Vec<Integer>,
        method: SquarefreeMethod,
        cx: &Context,
    ) -> Result<crate::factor::Powers<Integer>> {
        match method {
            SquarefreeMethod::Yun => rational::squarefree_parts(f, cx),
            _ => squarefree::squarefree_parts(&Polynomials(Self), &f, method, cx),
        }
    }

    fn common_factor(pair: [&MPoly<Self>; 2], cx: &Context) -> Result<gcd::Common<Self>> {
        let attempt = |frame: &Frame, attempt: usize, rng: &mut Rng| {
            let image = |field: &WordField, known: Known<_>, rng: &mut Rng| {
                let operands = pair.map(|f| residues(field, f.coefficients()));
                let found = match known.filter(|_| frame.dimension() > 2 && !images::gcd::is_dense(frame)) {
                    None => images::gcd::candidate(field, frame, operands, rng, cx)?,
                    Some((&target, known)) => {
                        let shape = (target, known[0].keys().cloned().collect());
                        images::gcd::with_monomials(field, frame, operands, shape, rng, cx)?
                            .map(|terms| (target, terms))
                    }
                };
                Ok(found.map(|(target, terms)| (target, vec![terms])))
            };
            let accept = |&target: &_, mut found: Vec<_>| gcd::verified(pair, frame, target, found.swap_remove(0), cx);
            reconstruct(&pair, frame, &image, &accept, attempt, rng, cx)
        };
        gcd::by_images(pair, &attempt, cx)
    }

    fn word_images(pair: [&MPoly<Self>; 2]) -> Option<(Modulus, [Vec<u64>; 2])> {
        const PRIME: Modulus = Modulus::new((1 << 32) - 5);
        Some((PRIME, pair.map(|f| f.coefficients().iter().map(|c| c.residue(&PRIME)).collect())))
    }

    fn dense_resultant(
        pair: [&MPoly<Self>; 2],
        supports: &[Support; 2],
        sides: &[usize],
        cx: &Context,
    ) -> Result<Option<Vec<Integer>>> {
        // Goldstein and Graham's bound: Hadamard's, on the 1-norms of the entries of Sylvester's matrix.
        let row_bits = |side: usize| {
            let mut norms = vec![Integer::ZERO; supports[side].degrees[0] + 1];
            for (&e, c) in supports[side].columns[0].iter().zip(pair[side].coefficients()) {
                norms[e as usize] += c.abs();
            }
            Integers.dot(&norms, &norms).log2() / 2.0
        };
        let [m, n] = supports.each_ref().map(|support| support.degrees[0]);
        let (bits, points) = (row_bits(0) * n as f64 + row_bits(1) * m as f64, sides.iter().product::<usize>());
        crate::poly::size::check_size::<Self>(points as u128, bits, cx)?;
        multimodular::reconstruct(bits, points.saturating_mul(2 * m * n + 100), cx, &|field| {
            let operands = [0, 1].map(|side| (&supports[side], residues(field, pair[side].coefficients())));
            images::resultant::dense(field, operands, sides, cx).map(Some)
        })
        .map(Some)
    }
}

impl Splittable for Integers {
    #[inline(never)]
    fn irreducibles(f: MPoly<Self>, cx: &Context) -> Result<Vec<(MPoly<Self>, usize)>> {
        decomposition::factor(f, cx)
    }

    /// The image at an integer anchor is factored over Z. That hides the factors which exist only modulo a prime, and
    /// matches up the factors that different primes give.
    fn split(f: &MPoly<Self>, frame: &Frame, attempt: usize, rng: &mut Rng, cx: &Context) -> Result<Split<Self>> {
        let (support, anchor) = (&frame.supports[0], prime_anchor(frame.dimension() - 1, attempt, rng));
        let image = integer_image(f.coefficients(), support, &anchor, cx)?;
        if image[0].is_zero() {
            return Ok(Split::Unlucky);
        }
        let factors = rational::factor(image, cx)?.1;
        if factors.iter().any(|&(_, multiplicity)| multiplicity > 1) {
            return Ok(Split::Repeated);
        }
        if factors.len() == 1 {
            return Ok(Split::Irreducibles(vec![f.clone()]));
        }
        let image = |field: &WordField, _: Known<_>, rng: &mut Rng| {
            let anchor: Vec<u64> = anchor.iter().map(|c| field.element(c.clone())).collect();
            let images: Vec<_> = factors.iter().map(|(factor, _)| monic(field, field.image(factor))).collect();
            if anchor.contains(&0) || images.iter().zip(&factors).any(|(image, (factor, _))| image.len() < factor.len())
            {
                return Ok(None);
            }
            let f = Anchored::new(field, support, residues(field, f.coefficients()), &anchor, cx)?;
            images::factors::candidates(field, f, &anchor, images, rng, cx)
        };
        let accept =
            |_: &_, found: Vec<_>| completed(f, found.into_iter().map(|g| frame.restore(&Integers, g)).collect(), cx);
        Ok(reconstruct(&[f], frame, &image, &accept, attempt, rng, cx)?.map_or(Split::Unlucky, Split::Irreducibles))
    }

    const HAS_WANG: bool = true;

    fn wang(f: MPoly<Self>, cx: &Context) -> Result<Powers<Self>> {
        wang::factor(f, cx)
    }
}

pub(super) fn residues(field: &WordField, f: &[Integer]) -> Vec<u64> {
    /// So many products of a limb and a residue of 50 bits fit a double word.
    const MOST_LIMBS: usize = 1 << 13;
    let modulus = field.modulus();
    let longest = f.iter().map(|c| c.limbs().len()).max().unwrap_or(0);
    if !(3..=MOST_LIMBS).contains(&longest) || modulus.bits() > 50 {
        return f.iter().map(|c| c.residue(modulus)).collect();
    }
    let weights = powers(field, &modulus.reduce_limbs(&[0, 1]), longest);
    let residue = |c: &Integer| {
        let sum: u128 =
            c.limbs().iter().zip(&weights).map(|(&limb, &weight)| u128::from(limb) * u128::from(weight)).sum();
        let magnitude = modulus.reduce_limbs(&[sum as u64, (sum >> 64) as u64]);
        if c.is_negative() { modulus.neg(magnitude) } else { magnitude }
    };
    f.iter().map(residue).collect()
}

/// Distinct small primes with signs. They keep the image short, and no binomial with small coefficients vanishes there.
pub(super) fn prime_anchor(count: usize, attempt: usize, rng: &mut Rng) -> Vec<Integer> {
    let (bound, mut primes) = ((4 * count as u64 + 8) << (2 * attempt).min(40), Vec::new());
    while primes.len() < count {
        primes.extend(word_primes_from(rng.random_range(2..bound)).find(|p| !primes.contains(p)));
    }
    primes.into_iter().map(|p| if rng.random() { Integer::from(p) } else { -Integer::from(p) }).collect()
}

/// The polynomial in `t` at the anchor. Its leading coefficient is a single term's, so it is not 0.
pub(super) fn integer_image(
    f: &[Integer],
    support: &Support,
    anchor: &[Integer],
    cx: &Context,
) -> Result<Vec<Integer>> {
    let growth: f64 = anchor.iter().zip(&support.degrees[1..]).map(|(c, &degree)| c.log2() * degree as f64).sum();
    crate::poly::size::check_polynomial::<Integers>(support.degrees[0] as u128, growth, cx)?;
    let word_powers = |c: &Integer| {
        let c = i64::try_from(c).expect("an anchor is small");
        std::iter::successors(Some(1i64), |power| power.checked_mul(c)).collect::<Vec<_>>()
    };
    let tables: Vec<_> = anchor.iter().map(word_powers).collect();
    // Powers beyond a word are kept too, as far as they take no more room than the terms.
    let long_powers = |(c, &degree): (&Integer, &usize)| powers(&Integers, c, degree.min(8 * f.len().isqrt()) + 1);
    let long_tables: Vec<_> = anchor.iter().zip(&support.degrees[1..]).map(long_powers).collect();
    let some_terms = |terms: Range<usize>| {
        let mut image = vec![Integer::ZERO; support.degrees[0] + 1];
        for term in terms {
            // Powers gather in a word, which joins the big number only when it is full.
            let (mut value, mut word) = (f[term].clone(), 1i64);
            for (axis, column) in support.columns[1..].iter().enumerate() {
                let exponent = column[term] as usize;
                match (tables[axis].get(exponent), long_tables[axis].get(exponent)) {
                    (Some(&power), _) => match word.checked_mul(power) {
                        Some(product) => word = product,
                        None => value *= Integer::from(std::mem::replace(&mut word, power)),
                    },
                    (None, Some(power)) => value *= power,
                    (None, None) => value *= anchor[axis].raised(exponent),
                }
            }
            if term % 256 == 0 || value.bits() > 1 << 12 {
                cx.check()?;
            }
            image[support.columns[0][term] as usize] += value * Integer::from(word);
        }
        Ok(image)
    };
    cx.spread(f.len(), 100 + growth as usize / 4, some_terms, |a, b| sum_of_rows(&Integers, a, b))
}

/// What the earlier primes have shown.
type Known<'a, Label> = Option<(&'a Label, &'a [BTreeMap<Exponents, Integer>])>;

/// Polynomials modulo a prime, under a label that says what they are images of.
type Image<'a, Label> =
    &'a (dyn Fn(&WordField, Known<Label>, &mut Rng) -> Result<Option<(Label, Vec<Terms<u64>>)>> + Sync);

/// The answer that candidates lead to, if they prove right.
type Accept<'a, Label, T> = &'a dyn Fn(&Label, Vec<Terms<Integer>>) -> Result<Option<T>>;

/// Joins images modulo more and more primes, until `accept` takes integer multiples of the polynomials. Their
/// denominators divide each input's highest coefficients. Gives up if an image fails or the labels differ.
fn reconstruct<Label: PartialEq + Send + Sync, T>(
    inputs: &[&MPoly<Integers>],
    frame: &Frame,
    image: Image<Label>,
    accept: Accept<Label, T>,
    attempt: usize,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<T>> {
    let top = &inputs[0].coefficients()[frame.supports[0].top()];
    let others = inputs.iter().zip(&frame.supports).skip(1).filter(|_| top.bits() > 32);
    let lead = &others.fold(top.clone(), |lead, (f, support)| lead.gcd(&f.coefficients()[support.top()]));
    let (mut known, mut modulus, mut label) = (Vec::<BTreeMap<Exponents, Integer>>::new(), Integer::ONE, None);
    // The first attempt starts with the primes that have the fastest transforms, and later ones take only random primes.
    let fastest = scinde_kernels::transform_primes().take_while(|_| attempt == 0);
    let (mut primes, mut used) = (fastest.chain(word_primes_from((1 << 49) + rng.random_range(0..1 << 48))), 0);
    loop {
        let batch: Vec<_> = primes.by_ref().take((used / 2).max(1)).map(|p| (p, offshoot(rng))).collect();
        used += batch.len();
        let found = cx.map(8 * inputs[0].len() * cutoff::SPARSE_TERM, batch, |(p, mut rng)| {
            let field = WordField::new(p);
            Ok((field, image(&field, label.as_ref().map(|label| (label, &known[..])), &mut rng)?))
        })?;
        for (field, found) in found {
            let Some((own, images)) = found.filter(|(own, _)| label.as_ref().is_none_or(|label| label == own)) else {
                return Ok(None);
            };
            label = Some(own);
            known.resize(images.len(), BTreeMap::new());
            known.iter_mut().zip(images).for_each(|(known, image)| extend(known, &modulus, &field, image));
            modulus *= field.characteristic();
        }
        let candidates: Option<Vec<_>> = known.iter().map(|residues| numerators(residues, &modulus, lead)).collect();
        if let Some((candidates, label)) = candidates.zip(label.as_ref())
            && let Some(answer) = accept(label, candidates)?
        {
            return Ok(Some(answer));
        }
        // Twice Gelfond's bound on a divisor is enough, so beyond it some image was wrong.
        let bound = |(f, support): (&&MPoly<Integers>, &Support)| {
            height_bits(f.coefficients()) + f.len().ilog2() as usize + support.degrees.iter().sum::<usize>()
        };
        if modulus.bits() > 2 * inputs.iter().zip(&frame.supports).map(bound).sum::<usize>() + 64 {
            return Ok(None);
        }
    }
}

/// Extends residues in `0..modulus` by their image modulo a new prime. A term that is missing is 0.
fn extend(known: &mut BTreeMap<Exponents, Integer>, modulus: &Integer, field: &WordField, image: Terms<u64>) {
    if modulus.is_one() {
        *known = image.into_iter().map(|(exponents, c)| (exponents, c.into())).collect();
        return;
    }
    let mut image: BTreeMap<_, _> = image.into_iter().collect();
    let inverse = field.inverse(&modulus.residue(field.modulus())).expect("the primes differ");
    let step = |difference: u64| modulus * Integer::from(field.mul(&difference, &inverse));
    for (exponents, c) in known.iter_mut() {
        *c += step(field.sub(&image.remove(exponents).unwrap_or(0), &c.residue(field.modulus())));
    }
    known.extend(image.into_iter().map(|(exponents, c)| (exponents, step(c))));
}

/// The multiple of the residues by a divisor of `lead` that makes them all small, if one is evident.
fn numerators(residues: &BTreeMap<Exponents, Integer>, modulus: &Integer, lead: &Integer) -> Option<Terms<Integer>> {
    const SPARE_BITS: usize = 8;
    let small = |c: Integer| {
        let c = c.modulo(modulus);
        [&c - modulus, c].into_iter().find(|c| c.bits() + SPARE_BITS <= modulus.bits())
    };
    let multiple =
        |scale: &Integer| residues.iter().map(|(e, c)| Some((e.clone(), small(c * scale)?))).collect::<Option<_>>();
    let mut denominator = Integer::ONE;
    for c in residues.values() {
        if small(c * &denominator).is_none() {
            denominator *= reconstructed_denominator(&(c * &denominator).modulo(modulus), modulus, modulus.bits() / 2);
            if !lead.modulo(&denominator).is_zero() {
                return multiple(lead);
            }
        }
    }
    multiple(&denominator)
}
