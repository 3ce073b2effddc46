//! Integers from their images modulo many word primes.
//!
//! A bound of `b` bits takes about `b / 49` images, which threads share. Lagrange's form of the Chinese remainder
//! theorem then runs on a tree of products, at O(log b) products of `b` bits for each integer.

use scinde_kernels::Modulus;

use crate::integer::word_primes_from;
use crate::ring::WordField;
use crate::{Context, Integer, Result};

/// The primes lie just above `2^PRIME_BITS`, where products still fit the 50-bit kernels.
pub(crate) const PRIME_BITS: usize = 49;

/// The primes from `2^PRIME_BITS` up. The first are listed, since the search costs more than a short image.
pub(crate) fn primes() -> impl Iterator<Item = u64> {
    const OFFSETS: [u16; 32] = [
        69, 191, 261, 279, 329, 399, 407, 417, 459, 461, 519, 539, 545, 549, 575, 617, 639, 645, 647, 785, 807, 809,
        827, 849, 941, 975, 981, 989, 1161, 1185, 1211, 1241,
    ];
    let listed = OFFSETS.map(|offset| (1 << PRIME_BITS) + u64::from(offset));
    listed.into_iter().chain(word_primes_from(listed[listed.len() - 1] + 1))
}

/// The integers, known to be at most `2^bits` in magnitude, whose images the function gives. It may refuse finitely
/// many primes. One image takes about `cycles`.
pub(crate) fn reconstruct(
    bits: f64,
    cycles: usize,
    cx: &Context,
    image: &(dyn Fn(&WordField) -> Result<Option<Vec<u64>>> + Sync),
) -> Result<Vec<Integer>> {
    let needed = (bits as usize + 3).div_ceil(PRIME_BITS);
    let (mut primes, mut images) = (primes(), Vec::new());
    let cycles = needed.saturating_mul(cycles);
    while images.len() < needed {
        cx.report("computing modulo primes", images.len(), needed)?;
        let batch = primes.by_ref().take((needed - images.len()).min(256 * cx.threads()));
        let found = cx.map(cycles, batch, |p| {
            cx.check()?;
            Ok(image(&WordField::new(p))?.map(|residues| (Modulus::new(p), residues)))
        })?;
        images.extend(found.into_iter().flatten());
    }
    Ok(combine(&images, cycles, cx)?.0)
}

/// The integers of least magnitude with these images, and the product of the primes.
pub(crate) fn combine(images: &[(Modulus, Vec<u64>)], cycles: usize, cx: &Context) -> Result<(Vec<Integer>, Integer)> {
    let mut tree = Tree::new(images);
    tree.weigh(Integer::ONE, cx)?;
    let half = tree.product.shifted_right(1);
    let integers = cx.map(cycles, 0..images[0].1.len(), |index| {
        cx.check()?;
        let residue = tree.combine(index).modulo(&tree.product);
        Ok(if residue > half { residue - &tree.product } else { residue })
    })?;
    Ok((integers, tree.product))
}

struct Tree<'a> {
    product: Integer,
    node: Node<'a>,
}

enum Node<'a> {
    /// The weight is the inverse of the product of all the other primes.
    Leaf {
        prime: &'a Modulus,
        residues: &'a [u64],
        weight: u64,
    },
    Fork(Box<[Tree<'a>; 2]>),
}

impl<'a> Tree<'a> {
    fn new(images: &'a [(Modulus, Vec<u64>)]) -> Self {
        if let [(prime, residues)] = images {
            return Self { product: prime.value().into(), node: Node::Leaf { prime, residues, weight: 1 } };
        }
        let halves = <[_; 2]>::from(images.split_at(images.len() / 2)).map(Self::new);
        Self { product: &halves[0].product * &halves[1].product, node: Node::Fork(halves.into()) }
    }

    /// Sets the weights, given a number congruent to the product of the primes outside this subtree.
    fn weigh(&mut self, outside: Integer, cx: &Context) -> Result<()> {
        match &mut self.node {
            Node::Leaf { prime, weight, .. } => {
                *weight = prime.inverse(outside.residue(prime)).expect("the primes differ");
            }
            Node::Fork(halves) => {
                let (outside, [left, right]) = (outside.modulo(&self.product), &mut **halves);
                cx.check()?;
                left.weigh(&outside * &right.product, cx)?;
                right.weigh(outside * &left.product, cx)?;
            }
        }
        Ok(())
    }

    /// Lagrange's sum of `residue weight product / prime`.
    fn combine(&self, index: usize) -> Integer {
        match &self.node {
            Node::Leaf { prime, residues, weight } => prime.mul(residues[index], *weight).into(),
            Node::Fork(halves) => {
                halves[0].combine(index) * &halves[1].product + halves[1].combine(index) * &halves[0].product
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_listed_primes_are_the_first() {
        assert!(primes().take(40).eq(word_primes_from(1 << PRIME_BITS).take(40)));
    }
}
