//! The terms of a sum of products that lie in a window of monomials.
//!
//! A window is cut so that its sums fit the cache. Each term of a shorter factor meets a run of the longer one's there,
//! and a pair of terms takes constant time. Only the terms that do not cancel are sorted.

use std::ops::Range;

use super::MPoly;
use super::digits::{DigitSums, Digits, are_short};
use super::packing::descending;
use super::places::{Ranking, Table};
use crate::poly::Coefficients;
use crate::ring::Written;
use crate::{Context, Integer, Result, cutoff};

/// What the terms of a factor need to be multiplied.
pub(super) struct Prepared {
    pub digits: Digits,
    /// None without a ranking.
    pub ranks: Vec<u32>,
}

impl Prepared {
    pub fn new<R: Coefficients>(
        ring: &R,
        monomials: &[u64],
        coefficients: &[R::Elem],
        ranking: Option<&Ranking>,
    ) -> Self {
        let mut digits = Digits::with_capacity(coefficients.len());
        for c in coefficients {
            digits.push(integer(ring, c));
            if digits.width == 0 {
                break;
            }
        }
        Self { digits, ranks: ranking.map_or(Vec::new(), |ranking| ranking.ranks(monomials)) }
    }
}

/// An integer whose image is the element, if it is written as one.
#[inline]
pub(super) fn integer<'a, R: Coefficients>(ring: &R, c: &'a R::Elem) -> Option<&'a Integer> {
    match ring.written(c) {
        Written::Integer(n) => Some(n),
        Written::Fraction(q) => q.is_integer().then(|| q.numerator()),
        Written::Coordinates(_) | Written::Formula(_) => None,
    }
}

/// Descending terms, but for the elements that are their coefficients.
#[derive(Clone, Copy)]
pub(super) struct Factor<'a> {
    pub monomials: &'a [u64],
    pub prepared: &'a Prepared,
}

/// One of the products to be summed. It is fastest with the shorter factor first.
pub(super) struct Pair<'a> {
    pub factors: [Factor<'a>; 2],
    pub is_negative: bool,
}

impl Pair<'_> {
    /// The width of the sums that hold its products in digits, or 0.
    fn width(&self) -> usize {
        let [a, b] = self.factors.map(|factor| factor.prepared.digits.width);
        if are_short(a, b) { a + b - 1 } else { 0 }
    }
}

/// The monomials above the floor, up to the ceiling. The empty slice lies below every monomial.
#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    pub ceiling: Option<&'a [u64]>,
    pub floor: &'a [u64],
    pub ranking: Option<&'a Ranking>,
}

/// One term of a pair's first factor, times a run of the second's.
struct Row {
    pair: usize,
    term: usize,
    run: Range<usize>,
}

/// How many of the monomials, of which it is known to be at most `most`, lie above the bound when shifted.
#[inline]
pub(super) fn count_above(shift: &[u64], monomials: &[u64], bound: &[u64], most: usize) -> usize {
    let is_above = |term: usize| match (shift, bound) {
        (_, []) => true,
        ([shift], [bound]) => monomials[term] + shift > *bound,
        _ => monomials[term * shift.len()..].iter().zip(shift).map(|(a, b)| a + b).gt(bound.iter().copied()),
    };
    let (mut high, mut step) = (most, 1);
    while high >= step && !is_above(high - step) {
        (high, step) = (high - step, 2 * step);
    }
    let mut low = (high + 1).saturating_sub(step);
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if is_above(middle) { (middle + 1, high) } else { (low, middle) };
    }
    low
}

fn rows(pairs: &[Pair], window: Window, words: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    for (pair, Pair { factors: [short, long], .. }) in pairs.iter().enumerate() {
        let mut run = long.monomials.len() / words..long.monomials.len() / words;
        for (term, shift) in short.monomials.chunks_exact(words).enumerate() {
            run.end = count_above(shift, long.monomials, window.floor, run.end);
            if run.end == 0 {
                break;
            }
            run.start = window.ceiling.map_or(0, |ceiling| count_above(shift, long.monomials, ceiling, run.start));
            if !run.is_empty() {
                rows.push(Row { pair, term, run: run.clone() });
            }
        }
    }
    rows
}

/// Places from `0`, each of which stands for a monomial.
enum Places<'a> {
    Hashed(Table),
    Ranked(&'a Ranking, Range<u32>),
}

impl Places<'_> {
    fn len(&self) -> usize {
        match self {
            Self::Hashed(table) => table.len(),
            Self::Ranked(_, ranks) => ranks.len(),
        }
    }

    /// The monomials at these falling places, and the order that makes them descend, unless they do.
    fn monomials(&self, mut kept: Vec<u32>, words: usize) -> (Vec<u64>, Option<Vec<usize>>) {
        match self {
            Self::Hashed(table) => {
                let monomials = gathered(table.monomials(), words, kept.iter().map(|&place| place as usize));
                let order = descending(&monomials, words, kept.len());
                (gathered(&monomials, words, order.iter().copied()), Some(order))
            }
            Self::Ranked(ranking, ranks) => {
                kept.iter_mut().for_each(|place| *place += ranks.start);
                (ranking.monomials(kept), None)
            }
        }
    }
}

fn gathered(monomials: &[u64], words: usize, indices: impl ExactSizeIterator<Item = usize>) -> Vec<u64> {
    if words == 1 {
        return indices.map(|index| monomials[index]).collect();
    }
    let mut gathered = Vec::with_capacity(indices.len() * words);
    indices.for_each(|index| gathered.extend_from_slice(&monomials[index * words..][..words]));
    gathered
}

/// Takes a row that digits cannot, with its offset and places, and the number of all places.
type Fallback<'a> = &'a mut dyn FnMut(&Row, (u32, &[u32]), usize) -> Result<()>;

fn accumulate<'a>(
    pairs: &[Pair],
    window: Window<'a>,
    words: usize,
    fallback: Fallback,
    cx: &Context,
) -> Result<(Places<'a>, DigitSums)> {
    let rows = rows(pairs, window, words);
    let count: usize = rows.iter().map(|row| row.run.len()).sum();
    let width = pairs.iter().map(Pair::width).max().unwrap_or(0);
    let rank = |row: &Row, term: usize| {
        let [short, long] = pairs[row.pair].factors;
        short.prepared.ranks[row.term] + long.prepared.ranks[term]
    };
    let ranked = window.ranking.and_then(|ranking| {
        let low = rows.iter().map(|row| rank(row, row.run.end - 1)).min()?;
        let ranks = low..rows.iter().map(|row| rank(row, row.run.start)).max()? + 1;
        let is_dense = ranks.len() <= (cutoff::ranked_cells() * count).min((1 << 21) / width.max(2));
        is_dense.then_some(Places::Ranked(ranking, ranks))
    });
    let capacity = count.min(2048);
    let mut places = ranked.unwrap_or_else(|| Places::Hashed(Table::new(words, capacity)));
    let mut sums = DigitSums::new(width, places.len().max(capacity));
    let (mut located, mut unchecked) = (Vec::new(), 0);
    for row in &rows {
        let pair = &pairs[row.pair];
        let [short, long] = pair.factors;
        let (targets, len) = match &mut places {
            Places::Hashed(table) => {
                let run = &long.monomials[row.run.start * words..row.run.end * words];
                table.locate(&short.monomials[row.term * words..][..words], run, &mut located);
                ((0, &located[..]), table.len())
            }
            Places::Ranked(_, ranks) => {
                let offset = short.prepared.ranks[row.term].wrapping_sub(ranks.start);
                ((offset, &long.prepared.ranks[row.run.clone()]), ranks.len())
            }
        };
        sums.grow(len);
        if pair.width() == 0 {
            fallback(row, targets, len)?;
        } else {
            let factor = short.prepared.digits.rows(row.term..row.term + 1);
            sums.add(
                targets,
                if pair.is_negative { -1 } else { 1 },
                factor,
                long.prepared.digits.rows(row.run.clone()),
            );
        }
        unchecked += row.run.len();
        if unchecked >= 1 << 16 {
            unchecked = 0;
            check_places(len, 16 * width + 8 * words, cx)?;
        }
    }
    Ok((places, sums))
}

/// Fails if the work should stop, or so many places of so many bytes are too many.
pub(super) fn check_places(count: usize, bytes: usize, cx: &Context) -> Result<()> {
    cx.check()?;
    // Places are numbered in half a word.
    cx.limits().check_expansion_bytes(if count >> 30 > 0 { u128::MAX } else { count as u128 * bytes as u128 })
}

/// `sums[offset + places[j]] += factor row[j]` in the ring, where the sums are first extended to `len`.
pub(super) fn add_elements<R: Coefficients>(
    ring: &R,
    (sums, len): (&mut Vec<R::Elem>, usize),
    (offset, places): (u32, &[u32]),
    (factor, row): (&R::Elem, &[R::Elem]),
    cx: &Context,
) -> Result<()> {
    let bits = ring.bits(factor) + row.first().map_or(0, |c| ring.bits(c));
    check_places(len, size_of::<R::Elem>() + if ring.characteristic().is_zero() { bits / 8 } else { 0 }, cx)?;
    sums.resize(len, ring.zero());
    let is_one = *factor == ring.one();
    for (place, c) in places.iter().zip(row) {
        let sum = &mut sums[offset.wrapping_add(*place) as usize];
        let product = if is_one { c.clone() } else { ring.mul(factor, c) };
        if ring.is_zero(sum) {
            *sum = product;
        } else {
            ring.add_slice(std::slice::from_mut(sum), &[product]);
        }
    }
    Ok(())
}

/// Takes out all that was summed at a place, unless it is 0.
#[inline]
pub(super) fn take<R: Coefficients>(
    ring: &R,
    sums: &DigitSums,
    elements: &mut [R::Elem],
    place: usize,
) -> Option<R::Elem> {
    let short = sums.get(place).map(|n| ring.element(n));
    let sum = match (short, elements.get_mut(place)) {
        (short, None) => short?,
        (None, Some(element)) => std::mem::replace(element, ring.zero()),
        (Some(short), Some(element)) => ring.add(&short, element),
    };
    (!ring.is_zero(&sum)).then_some(sum)
}

impl<R: Coefficients> MPoly<R> {
    /// The part of a sum of products, in the form of `self`. Each pair's factors have these coefficients.
    pub(super) fn window(
        &self,
        pairs: &[Pair],
        coefficients: &[[&[R::Elem]; 2]],
        window: Window,
        cx: &Context,
    ) -> Result<Self> {
        let (ring, words) = (&self.ring, self.packing.words);
        let mut elements = Vec::new();
        let fallback = &mut |row: &Row, targets: (u32, &[u32]), len: usize| {
            let [short, long] = coefficients[row.pair];
            let negated = pairs[row.pair].is_negative.then(|| ring.neg(&short[row.term]));
            let factor = negated.as_ref().unwrap_or(&short[row.term]);
            add_elements(ring, (&mut elements, len), targets, (factor, &long[row.run.clone()]), cx)
        };
        let (places, sums) = accumulate(pairs, window, words, fallback, cx)?;
        let expected = places.len().min(1 << 12);
        let (mut kept, mut values) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        for place in (0..places.len()).rev() {
            if let Some(sum) = take(ring, &sums, &mut elements, place) {
                kept.push(place as u32);
                values.push(sum);
            }
        }
        let (monomials, order) = places.monomials(kept, words);
        if let Some(order) = order {
            values = order.into_iter().map(|term| std::mem::replace(&mut values[term], ring.zero())).collect();
        }
        values.shrink_to_fit();
        let (monomials, coefficients) = (monomials.into(), values.into());
        Ok(Self { monomials, coefficients, ..Self::empty(ring, &self.variables, self.packing) })
    }

    /// Appends terms that lie below its own.
    pub(super) fn append(&mut self, mut lower: Self) {
        if self.is_zero() {
            *self = lower;
        } else {
            self.monomials.extend_from_slice(&lower.monomials);
            self.coefficients.append(&mut lower.coefficients);
        }
    }
}
