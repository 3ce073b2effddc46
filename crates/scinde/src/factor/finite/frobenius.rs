//! Powers of the Frobenius map `a -> a^q` modulo a polynomial.

use super::polynomials::Residues;
use crate::{Context, Integer, Result};

/// The map `a -> a^(q^k)`, which is also composition with `x^(q^k)`.
pub(crate) enum Frobenius<M: Residues> {
    Power(Integer),
    Composition(M::Composer),
}

impl<M: Residues> Frobenius<M> {
    /// Prepares the cheaper way for about `uses` applications, given `image = x^(q^k)`.
    pub(crate) fn new(residues: &M, q: &Integer, k: usize, image: &M::Poly, uses: usize, cx: &Context) -> Result<Self> {
        Ok(if residues.composing_is_cheaper(uses, k as f64 * q.log2()) {
            Self::Composition(residues.composer(image, uses, cx)?)
        } else {
            Self::Power(q.raised(k))
        })
    }

    pub(crate) fn apply(&self, residues: &M, a: &M::Poly, cx: &Context) -> Result<M::Poly> {
        cx.check()?;
        match self {
            Self::Power(exponent) => residues.pow(a, exponent, cx),
            Self::Composition(composer) => residues.compose(a, composer, cx),
        }
    }
}

/// The `x^(q^i)` for `i` from 0 to a positive count, given `image = x^q`. They end early if one is `x` again.
pub(crate) fn successive_images<M: Residues<Poly: PartialEq>>(
    residues: &M,
    q: &Integer,
    image: M::Poly,
    count: usize,
    cx: &Context,
) -> Result<Vec<M::Poly>> {
    let x = residues.monomial(1);
    if count == 1 {
        return Ok(vec![x, image]);
    }
    let frobenius = Frobenius::new(residues, q, 1, &image, count - 1, cx)?;
    let chain = |mut images: Vec<M::Poly>, len: usize| {
        while images.len() < len && (images.len() == 1 || images[images.len() - 1] != x) {
            images.push(frobenius.apply(residues, &images[images.len() - 1], cx)?);
        }
        Ok(images)
    };
    // Powers take turns. So a third of the way, one composition gives a spare thread the start of the last third.
    let (third, bits) = (count / 3, q.log2());
    let is_shared = matches!(frobenius, Frobenius::Power(_))
        && cx.shares(third * bits as usize * residues.product_cost()) > 1
        && cx.has_spare_thread()
        && residues.composing_is_cheaper(1, third as f64 * bits);
    let mut images = chain(vec![image], if is_shared { third } else { count })?;
    if let Some(reached) = images.last().filter(|last| is_shared && **last != x) {
        let twice = residues.compose(reached, &residues.composer(reached, 1, cx)?, cx)?;
        let (early, late) =
            cx.join(true, || chain(images, 2 * third - 1), || chain(vec![twice], count + 1 - 2 * third))?;
        images = [early, late].concat();
        images.truncate(images.iter().position(|image| *image == x).map_or(count, |index| index + 1));
    }
    images.insert(0, x);
    Ok(images)
}

/// `x^(q^count)` for a positive count, by doubling from `image = x^q`.
pub(crate) fn iterated_image<M: Residues>(
    residues: &M,
    q: &Integer,
    image: &M::Poly,
    count: usize,
    cx: &Context,
) -> Result<M::Poly> {
    let single = Frobenius::new(residues, q, 1, image, count.count_ones() as usize - 1, cx)?;
    (0..count.ilog2()).rev().try_fold(image.clone(), |power, bit| {
        let doubled = Frobenius::new(residues, q, count >> (bit + 1), &power, 1, cx)?.apply(residues, &power, cx)?;
        if count >> bit & 1 == 1 { single.apply(residues, &doubled, cx) } else { Ok(doubled) }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;
    use crate::poly::dense::{monomial, sub};
    use crate::poly::quotient::Quotient;
    use crate::ring::WordField;
    use crate::testing::{random_monic, rng};

    #[test]
    fn two_chains_give_the_images_of_one() {
        let (field, q) = (WordField::new(3), Integer::from(3));
        // The order of 3 is 5 modulo 121, 10 modulo 244 and 16 modulo 544.
        let cyclic = [121, 244, 544].map(|n| sub(&field, &monomial(&field, n), &[field.one()]));
        let moduli = cyclic.into_iter().chain([random_monic(&field, 400, &mut rng(1))]);
        for (f, period) in moduli.zip([5, 10, 16, usize::MAX]) {
            let residues = Quotient::new(&field, f);
            for count in [1, 2, 19, 100] {
                let [one, two] = [1, 2].map(|threads| {
                    let cx = Context::new().with_threads(threads);
                    successive_images(&residues, &q, residues.monomial(3), count, &cx).unwrap()
                });
                assert_eq!((one.len(), one), (count.min(period) + 1, two));
            }
        }
    }
}
