//! Hensel lifting of a [`Series`] along a tree of its factors.
//!
//! A row of the factors needs only the rows of the product up to it. So the rows flow down the tree in batches, and a
//! node works on one batch while its children work on the one before.

use super::series::{Series, resized};
use crate::poly::dense::{mul, padded, product, significant, sub, trimmed};
use crate::poly::quotient::{Multiplier, Quotient};
use crate::poly::{division, gcd};
use crate::{Context, Field, Result};

/// Lifts monic factors of the first row of a monic `f` to its precision. Fails unless they are coprime.
pub(super) fn lift<F: Field>(
    field: &F,
    f: Series<F::Elem>,
    factors: &[Vec<F::Elem>],
    cx: &Context,
) -> Result<Option<Vec<Series<F::Elem>>>> {
    const BATCHES: usize = 32;
    let precision = f.rows.len() / f.width;
    let Some(mut tree) = Node::new(field, factors, precision, cx)? else { return Ok(None) };
    let rows =
        if factors.len() > 2 && is_long(field, f.rows.len() / 4, cx) { precision.div_ceil(BATCHES) } else { precision };
    // The tree is less deep than there are factors.
    for batch in f.rows[f.width..].chunks(rows * f.width).chain(std::iter::repeat_n(&[][..], factors.len() - 1)) {
        tree.feed(batch, cx)?;
    }
    Ok(Some(tree.into_leaves()))
}

/// Whether a product of so many coefficients is worth a thread.
fn is_long<F: Field>(field: &F, len: usize, cx: &Context) -> bool {
    cx.shares(50 * len * field.sum_cost()) > 1
}

enum Node<'a, F: Field> {
    Leaf(Series<F::Elem>),
    /// The children have so many rows of the pair.
    Fork(Box<(Pair<'a, F>, [Self; 2])>, usize),
}

impl<'a, F: Field> Node<'a, F> {
    fn new(field: &'a F, factors: &[Vec<F::Elem>], precision: usize, cx: &Context) -> Result<Option<Self>> {
        // A lifting costs by the degree, so the halves have like degrees.
        let degree = |factors: &[Vec<F::Elem>]| factors.iter().map(|factor| factor.len() - 1).sum::<usize>();
        let imbalance = |&count: &usize| degree(&factors[..count]).abs_diff(degree(&factors[count..]));
        let Some((left, right)) = (1..factors.len()).min_by_key(imbalance).map(|middle| factors.split_at(middle))
        else {
            return Ok(Some(Self::Leaf(Series { width: factors[0].len(), rows: factors[0].clone() })));
        };
        let pair = Pair::new(field, [left, right].map(|half| product(field, half)), precision, cx)?;
        let children = Self::new(field, left, precision, cx)?.zip(Self::new(field, right, precision, cx)?);
        Ok(pair.zip(children).map(|(pair, children)| Self::Fork(Box::new((pair, children.into())), 1)))
    }

    /// Takes the next rows of the product, if there are any, and passes on what the earlier ones gave.
    fn feed(&mut self, rows: &[F::Elem], cx: &Context) -> Result<()> {
        let (pair, children, given) = match self {
            Self::Leaf(series) => {
                series.rows.extend_from_slice(rows);
                return Ok(());
            }
            Self::Fork(fork, given) => (&mut fork.0, &mut fork.1, given),
        };
        let fresh = std::mem::replace(given, pair.known) * pair.width..pair.known * pair.width;
        let ready = [0, 1]
            .map(|side| resized(pair.field, &pair.lifted[side][fresh.clone()], [pair.width, pair.first[side].len()]));
        // Each level of the relaxed product costs about one product.
        let [is_own_long, is_left_long, is_right_long] =
            [rows, &ready[0], &ready[1]].map(|rows| is_long(pair.field, 8 * rows.len(), cx));
        let feed = |(child, rows): (&mut Self, &Vec<_>)| child.feed(rows, cx);
        let below = || cx.map(is_left_long && is_right_long, children.iter_mut().zip(&ready), feed);
        cx.join(is_own_long && (is_left_long || is_right_long), || pair.extend(rows, cx), below).map(drop)
    }

    fn into_leaves(self) -> Vec<Series<F::Elem>> {
        match self {
            Self::Leaf(series) => vec![series],
            Self::Fork(fork, _) => fork.1.into_iter().flat_map(Self::into_leaves).collect(),
        }
    }
}

/// Two factors, solved for one row at a time. The products of later rows are taken off in blocks whose sides are powers
/// of two, each as soon as it is known (van der Hoeven's relaxed product), so the cost is quasi-linear.
struct Pair<'a, F: Field> {
    field: &'a F,
    /// The first rows `g` and `h`, and the inverse of `h` modulo `g`.
    first: [Vec<F::Elem>; 2],
    modulus: Quotient<F>,
    inverse: Multiplier<F::Elem>,
    /// So many rows are known of each factor. They are as wide as those of the product.
    known: usize,
    width: usize,
    lifted: [Vec<F::Elem>; 2],
    /// The rows of the product that have come, less the blocks.
    error: Vec<F::Elem>,
}

impl<'a, F: Field> Pair<'a, F> {
    fn new(field: &'a F, [g, h]: [Vec<F::Elem>; 2], precision: usize, cx: &Context) -> Result<Option<Self>> {
        let [common, inverse, _] = gcd::extended_gcd(field, &h, &g, cx)?;
        let (width, modulus) = (g.len() + h.len() - 1, Quotient::new(field, g.clone()));
        Ok((common.len() == 1).then(|| Self {
            field,
            inverse: modulus.multiplier(&inverse),
            modulus,
            known: 1,
            width,
            lifted: [&g, &h].map(|factor| padded(field, factor, precision * width)),
            first: [g, h],
            error: vec![field.zero(); precision * width],
        }))
    }

    /// Takes the next rows of the product.
    fn extend(&mut self, rows: &[F::Elem], cx: &Context) -> Result<()> {
        let Self { field, first: [g, h], modulus, inverse, lifted, error, .. } = self;
        let (field, width) = (*field, self.width);
        field.add_slice(&mut error[self.known * width..], rows);
        for known in (self.known + 1..).take(rows.len() / width) {
            cx.check()?;
            let row = significant(field, &error[(known - 1) * width..][..width]);
            let first = trimmed(field, modulus.mul_prepared(&modulus.reduce(row.to_vec()), inverse));
            let second = division::div(field, &sub(field, row, &mul(field, &first, h)), g);
            for (factor, row) in lifted.iter_mut().zip([first, second]) {
                factor[(known - 1) * width..][..row.len()].clone_from_slice(&row);
            }
            for side in (0..=known.trailing_zeros()).map(|bit| 1 << bit).filter(|side| 2 * side <= known) {
                let rest = &mut error[known * width..];
                let block_len = rest.len().min(side * width);
                let block = |(early, late): (usize, usize)| {
                    let [a, b] = [(early, side), (late, known - side)]
                        .map(|(factor, start)| significant(field, &lifted[factor][start * width..][..block_len]));
                    let len = if a.is_empty() || b.is_empty() { 0 } else { rest.len().min(a.len() + b.len() - 1) };
                    Ok(field.convolution(a, b, 0..len))
                };
                let pairs = [(0, 1), (1, 0)].into_iter().take(1 + usize::from(2 * side < known));
                cx.map(is_long(field, block_len, cx), pairs, block)?
                    .iter()
                    .for_each(|block| field.sub_slice(rest, block));
            }
            self.known = known;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::WordField;
    use crate::testing::{random_elements, random_monic, rng};

    #[test]
    fn planted_series_come_back_on_any_number_of_threads() {
        let (field, rng, precision) = (&WordField::new((1 << 61) - 1), &mut rng(1), 70);
        let mut series = |degree: usize| {
            let later = resized(field, &random_elements(field, degree * (precision - 1), rng), [degree, degree + 1]);
            Series { width: degree + 1, rows: [random_monic(field, degree, rng), later].concat() }
        };
        let planted = [1, 2, 5, 11, 30].map(&mut series);
        let f = planted[1..].iter().fold(planted[0].clone(), |f, g| f.mul(field, g));
        let images = planted.each_ref().map(|g| g.rows[..g.width].to_vec());
        for threads in [1, 2, 5] {
            let lifted = lift(field, f.clone(), &images, &Context::new().with_threads(threads)).unwrap().unwrap();
            assert!(lifted.iter().map(|g| &g.rows).eq(planted.iter().map(|g| &g.rows)));
        }
    }
}
