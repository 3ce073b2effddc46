//! The choice of a prime, and the factors modulo it.
//!
//! The degree of a true factor is a sum of degrees of modular factors at every prime (Musser), which may prove
//! irreducibility. Otherwise the prime with the fewest factors is kept. For degree `n` and `r` factors, a prime costs a
//! distinct-degree splitting and O(n r) steps. The search ends once it has cost a share of the recombination.

use crate::explain::list;
use crate::factor::finite::{Dense, DistinctDegrees, FieldPolynomials, Short, distinct_roots, split_equal_degree};
use crate::integer::word_primes_from;
use crate::poly::dense::monic;
use crate::poly::integral::height_bits;
use crate::ring::WordField;
use crate::{Context, Integer, Result, cutoff, phrase, step};

/// Evaluates `$body` with `$ring` bound to the fastest polynomials of up to this length over a word field.
macro_rules! with_ring {
    ($field:expr, $len:expr, |$ring:ident| $body:expr) => {
        match (&Short::over($field, $len), &Dense($field)) {
            (Some($ring), _) => $body,
            (None, $ring) => $body,
        }
    };
}

/// A square-free polynomial modulo a prime, split by degree.
pub(in crate::factor) struct Image {
    pub field: WordField,
    /// The product of the factors of each degree, with that degree.
    parts: Vec<(Vec<u64>, usize)>,
    frobenius_image: Vec<u64>,
}

/// The monic image of `f`, if it is square-free and keeps its first and last terms.
pub(in crate::factor) fn squarefree_image(field: &WordField, f: &[Integer], cx: &Context) -> Result<Option<Vec<u64>>> {
    let image = field.image(f);
    if image.len() < f.len() || image[0] == 0 {
        return Ok(None);
    }
    let is_squarefree = with_ring!(field, f.len(), |ring| {
        let image = ring.polynomial(image.clone());
        ring.degree(&ring.gcd(&image, &ring.derivative(&image), cx)?) == 0
    });
    Ok(is_squarefree.then(|| monic(field, image)))
}

/// The first of the primes from `start` up at which `f` has a [`squarefree_image`].
///
/// Small primes fail in runs where there are many factors, so each failure skips further ahead.
pub(in crate::factor) fn next_good_prime<I: Iterator<Item = u64>>(
    f: &[Integer],
    mut start: u64,
    primes_from: impl Fn(u64) -> I,
    cx: &Context,
) -> Result<(WordField, Vec<u64>)> {
    for failures in 0.. {
        cx.check()?;
        let Some(p) = primes_from(start).next() else { break };
        let field = WordField::new(p);
        if let Some(image) = squarefree_image(&field, f, cx)? {
            return Ok((field, image));
        }
        let divides = |c: &Integer| c.modulo(&p.into()).is_zero();
        let reason = || match (divides(&f[f.len() - 1]), divides(&f[0])) {
            (true, _) => phrase!("prime.leading"),
            (_, true) => phrase!("prime.constant"),
            _ => phrase!("prime.repeated"),
        };
        step!(cx, "prime.rejected", p, reason = reason());
        start = p + 1 + if p >> 40 == 0 { p * failures.min(4) / 8 } else { 0 };
    }
    unreachable!("no number that fits in memory is divisible by all the primes of a word")
}

/// The distinct roots of a monic polynomial of positive degree.
pub(in crate::factor) fn roots_modulo(field: &WordField, f: &[u64], cx: &Context) -> Result<Vec<u64>> {
    distinct_roots(&Dense(field), f.to_vec(), cx)
}

impl Image {
    /// Splits a monic square-free polynomial.
    pub fn new(field: WordField, f: &[u64], cx: &Context) -> Result<Self> {
        Self::at_most(usize::MAX, field, f, cx).map(|(image, _)| image)
    }

    /// Splits `f` modulo a prime at which it keeps its degree and stays square-free.
    pub fn modulo(p: u64, f: &[Integer], cx: &Context) -> Result<Self> {
        let field = WordField::new(p);
        Self::new(field, &monic(&field, field.image(f)), cx)
    }

    /// Stops once there are more than `most` factors, and says whether it finished.
    fn at_most(most: usize, field: WordField, f: &[u64], cx: &Context) -> Result<(Self, bool)> {
        let (mut parts, mut count) = (Vec::new(), 0);
        let frobenius_image = with_ring!(&field, f.len(), |ring| {
            let mut products = DistinctDegrees::new(ring, &ring.polynomial(f.to_vec()), cx)?;
            while count <= most
                && let Some((product, degree)) = products.next(cx)?
            {
                count += ring.degree(&product) / degree;
                parts.push((ring.coefficients(&product), degree));
            }
            ring.coefficients(products.frobenius_image())
        });
        Ok((Self { field, parts, frobenius_image }, count <= most))
    }

    /// The degrees of the factors, rising.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(product, degree)| std::iter::repeat_n(*degree, (product.len() - 1) / degree))
    }

    /// The monic irreducible factors.
    pub fn split(self, cx: &Context) -> Result<Vec<Vec<u64>>> {
        let mut factors = Vec::new();
        for (product, degree) in self.parts {
            if product.len() == degree + 1 {
                factors.push(product);
                continue;
            }
            with_ring!(&self.field, product.len().max(self.frobenius_image.len()), |ring| {
                let [product, image] = [product, self.frobenius_image.clone()].map(|f| ring.polynomial(f));
                let pieces = split_equal_degree(ring, product, degree, &image, cx)?;
                factors.extend(pieces.iter().map(|f| ring.coefficients(f)));
            });
        }
        Ok(factors)
    }
}

/// The degrees that a proper factor may have: in every image, each is a sum of degrees of factors.
pub(in crate::factor) struct PossibleDegrees(Vec<bool>);

impl PossibleDegrees {
    /// The positive multiples of `granularity` below `degree`.
    pub fn new(degree: usize, granularity: usize) -> Self {
        Self((0..degree).map(|degree| degree > 0 && degree % granularity == 0).collect())
    }

    /// Whether the image ruled out another degree.
    pub fn restrict(&mut self, image: &Image) -> bool {
        let mut sums = vec![false; self.0.len()];
        sums[0] = true;
        for degree in image.degrees() {
            (degree..sums.len()).rev().for_each(|total| sums[total] |= sums[total - degree]);
        }
        sums.iter_mut().zip(&self.0).for_each(|(sum, possible)| *sum &= possible);
        std::mem::replace(&mut self.0, sums) != self.0
    }

    pub fn is_empty(&self) -> bool {
        !self.0.contains(&true)
    }
}

/// The image with the fewest factors among as many primes as are worth trying, or `None` if their patterns of degrees
/// prove `f` irreducible. The degree of every factor of `f` is known to be a multiple of `granularity`.
pub(super) fn best_image(f: &[Integer], granularity: usize, cx: &Context) -> Result<Option<Image>> {
    let n = f.len() - 1;
    let mut possible = PossibleDegrees::new(n, granularity);
    let (mut best, mut fewest, mut start, mut spent) = (None, usize::MAX / 2, cutoff::first_prime(n), 0.0);
    let (mut ties, limbs) = (0, height_bits(f) / 64);
    step!(cx, "primes.start");
    for _ in 0..cutoff::most_primes() {
        let (field, image) = next_good_prime(f, start, word_primes_from, &cx.quiet())?;
        start = field.modulus().value() + 1;
        let mut searched = 1;
        // So many factors rule out no degree.
        if let (image, true) = Image::at_most(fewest.max(cutoff::informative_factors()), field, &image, cx)? {
            possible.restrict(&image);
            let p = start - 1;
            step!(cx, "primes.pattern", p, count = image.degrees().count(), degrees = list(image.degrees()));
            if possible.is_empty() {
                step!(cx, "primes.irreducible");
                return Ok(None);
            }
            searched = image.degrees().max().unwrap_or(0).min(n / 3);
            match image.degrees().count() {
                count if count < fewest => (fewest, best, ties) = (count, Some(image), 0),
                count => ties += usize::from(count == fewest),
            }
        }
        spent += cutoff::distinct_degree_cost(n, searched) + (cutoff::REDUCED_LIMB * n * limbs) as f64;
        let saved = cutoff::recombination_cost(n, fewest) + cutoff::lifting_cost(n, limbs);
        if ties >= cutoff::prime_ties() || spent > cutoff::prime_search_share() * saved {
            break;
        }
    }
    Ok(best)
}
