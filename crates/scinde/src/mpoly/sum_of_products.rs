//! Sums of products: by Kronecker's substitution where a product is dense, and otherwise a window of terms at a time.
//!
//! The windows take constant time for each pair of terms, and memory for one window in each thread. Kronecker's
//! substitution takes one product in one variable, as long as the box of the result's degrees.

use std::borrow::Cow;

use rand::RngExt;
use smallvec::SmallVec;

use super::MPoly;
use super::digits::{are_short, width_of};
use super::packing::{Degrees, Packing, descending, fitting};
use super::places::Ranking;
use super::product::{WORKING_COPIES, volume};
use super::tally::Tally;
use super::window::{Factor, Pair, Prepared, Window, integer};
use crate::poly::Coefficients;
use crate::{Context, Result, cutoff};

/// A product, or its negative.
pub(crate) struct Summand<'a, R: Coefficients> {
    pub factors: [&'a MPoly<R>; 2],
    pub is_negative: bool,
}

/// Whether so many pairs of terms cost more than a dense product with so many cells. It may ask for the digits of the
/// factors' coefficients.
pub(super) fn favours_kronecker(pairs: f64, cells: f64, widths: &dyn Fn() -> [usize; 2]) -> bool {
    if cells * cutoff::kronecker_pairs() > pairs {
        return false;
    }
    let [a, b] = widths();
    let in_digits =
        if are_short(a, b) { cutoff::kronecker_word_pairs() * (a + b) as f64 / (1 + a * b) as f64 } else { 0.0 };
    // The longest integers are multiplied by transforms, as the cells are.
    !(1..1000).contains(&a.min(b)) || cells * in_digits.max(cutoff::kronecker_integer_pairs()) <= pairs
}

/// About the cycles of a product of so many terms with so many bits, whose degrees span so many cells.
pub(crate) fn product_cycles(terms: [f64; 2], bits: [f64; 2], cells: f64) -> f64 {
    let [a, b] = bits.map(|bits| width_of(bits.min(1e9) as usize));
    let (long, short) = (a.max(b) as f64, a.min(b) as f64);
    let pair = if are_short(a, b) { 7.0 + 3.0 * long * short } else { 200.0 + long * short.min(5.0 * short.powf(0.6)) };
    (terms[0] * terms[1] * pair).min(cells * 150.0 * (long + short))
}

/// Descending monomials that cut the pairs of terms into about so many equal parts.
fn splitters(pairs: &[Pair], words: usize, parts: usize, cx: &Context) -> Vec<u64> {
    const OVERSAMPLING: usize = 8;
    let lens = |pair: &Pair| pair.factors.map(|factor| factor.monomials.len() / words);
    let size = |pair: &Pair| lens(pair).iter().map(|&len| len as f64).product::<f64>();
    let scale = (OVERSAMPLING * parts) as f64 / pairs.iter().map(size).sum::<f64>();
    let (rng, mut samples) = (&mut cx.rng(), Vec::new());
    for pair in pairs {
        for _ in 0..(scale * size(pair)).round() as usize {
            let [i, j] = lens(pair).map(|len| rng.random_range(0..len) * words);
            let [a, b] = pair.factors;
            samples.extend((0..words).map(|word| a.monomials[i + word] + b.monomials[j + word]));
        }
    }
    let order = descending(&samples, words, samples.len() / words);
    order
        .iter()
        .skip(OVERSAMPLING)
        .step_by(OVERSAMPLING)
        .flat_map(|i| &samples[i * words..][..words])
        .copied()
        .collect()
}

impl<R: Coefficients> MPoly<R> {
    /// The most digits in a coefficient, or 0 if one is not an integer.
    pub(super) fn width(&self) -> usize {
        let widen = |bits: usize, c| Some(bits.max(integer(&self.ring, c)?.bits()));
        self.coefficients.iter().try_fold(0, widen).map_or(0, width_of)
    }

    /// As [`MPoly::sum_of_products`], if there are few pairs of terms, all in one packing and with short coefficients.
    fn tallied(&self, summands: &[Summand<R>]) -> Option<Self> {
        let mut summands = summands.iter().filter(|summand| summand.factors.iter().all(|f| !f.is_zero())).peekable();
        let pairs = summands.clone().map(|Summand { factors: [a, b], .. }| a.len().saturating_mul(b.len()));
        if pairs.fold(0, usize::saturating_add) > cutoff::tallied_pairs() {
            return None;
        }
        let (ring, packing) = (&self.ring, summands.peek().map_or(self.packing, |first| first.factors[0].packing));
        let (mut tally, mut words) = (Tally::new(packing), SmallVec::<[i64; 64]>::new());
        for &Summand { factors: [a, b], is_negative } in summands {
            if a.packing != packing || b.packing != packing {
                return None;
            }
            words.clear();
            for (f, is_negative) in [(a, is_negative), (b, false)] {
                for c in &f.coefficients {
                    let n = integer(ring, c)?;
                    let &[limb] = n.limbs() else { return None };
                    let word = i64::try_from(limb).ok()?;
                    words.push(if n.is_negative() == is_negative { word } else { -word });
                }
            }
            tally.add([&a.monomials, &b.monomials], words.split_at(a.len()).into())?;
        }
        let mut sum = Self::empty(ring, &self.variables, packing);
        sum.monomials.reserve_exact(tally.len() * packing.words);
        sum.coefficients.reserve_exact(tally.len());
        tally.terms().for_each(|(monomial, c)| sum.push(monomial, ring.element(c)));
        Some(sum)
    }

    /// The sum of products whose factors have the ring and the variables of `self`.
    pub(crate) fn sum_of_products(&self, summands: &[Summand<R>], cx: &Context) -> Result<Self> {
        if let Some(sum) = self.tallied(summands) {
            return Ok(sum);
        }
        let mut degrees = Degrees::from_elem(0, self.variables.len());
        let (mut operands, mut signs) = (Vec::with_capacity(summands.len()), Vec::with_capacity(summands.len()));
        let mut count = 0.0;
        for &Summand { factors: [a, b], is_negative } in summands {
            if a.is_zero() || b.is_zero() {
                continue;
            }
            for ((degree, i), j) in degrees.iter_mut().zip(a.degrees()).zip(b.degrees()) {
                *degree = fitting(i.checked_add(j))?.max(*degree);
            }
            count += a.len() as f64 * b.len() as f64;
            operands.push(if a.len() <= b.len() { [a, b] } else { [b, a] }.map(Cow::Borrowed));
            signs.push(is_negative);
        }
        let highest = degrees.iter().copied().max().unwrap_or(0);
        let longest = operands.iter().max_by_key(|[_, long]| long.len()).map(|[_, long]| long.packing);
        let packing = longest.filter(|packing| packing.capacity() >= highest);
        let packing = packing.unwrap_or_else(|| Packing::new(degrees.len(), highest));
        let (ring, words, cells) = (&self.ring, packing.words, volume(&degrees));
        let mut sum = Self::empty(ring, &self.variables, packing);
        let is_dense = count >= 32.0 && cells <= 4.0 * cutoff::ranked_cells() as f64 * count;
        let ranking = is_dense.then(|| Ranking::new(packing, &degrees)).flatten();
        let prepare = |f: &Cow<Self>| Prepared::new(ring, &f.monomials, &f.coefficients, ranking.as_ref());
        let mut prepared = Vec::with_capacity(operands.len());
        for pair in &mut operands {
            for f in pair.iter_mut().filter(|f| f.packing != packing) {
                *f = Cow::Owned(f.repacked(&self.variables, packing, cx)?.into_owned());
            }
            let [a, b] = [prepare(&pair[0]), prepare(&pair[1])];
            let own = pair[0].len() as f64 * pair[1].len() as f64;
            let is_short = are_short(a.digits.width, b.digits.width);
            let is_sparse =
                pair[0].len() == 1 || !favours_kronecker(own, cells, &|| [pair[0].width(), pair[1].width()]);
            if !is_sparse || !is_short {
                let height = ring.height(&pair[0].coefficients) + ring.height(&pair[1].coefficients);
                let (terms, copies) = if is_sparse { (pair[1].len() as f64, 1.0) } else { (cells, WORKING_COPIES) };
                self.check_size(packing, terms, height, copies, cx)?;
            }
            if is_sparse {
                prepared.push([a, b]);
                continue;
            }
            let product = pair[0].kronecker_product(&pair[1], &degrees);
            if let [is_negative] = signs[..] {
                return Ok(if is_negative { product.negated() } else { product });
            }
            let mut one = Self::empty(ring, &self.variables, packing);
            one.push(&packing.pack([]), ring.one());
            count += product.len() as f64 - own;
            *pair = [one, product].map(Cow::Owned);
            prepared.push([prepare(&pair[0]), prepare(&pair[1])]);
        }
        let (mut pairs, mut coefficients) = (Vec::with_capacity(signs.len()), Vec::with_capacity(signs.len()));
        for ((both, prepared), is_negative) in operands.iter().zip(&prepared).zip(signs) {
            let factors = [0, 1].map(|side| Factor { monomials: &both[side].monomials, prepared: &prepared[side] });
            pairs.push(Pair { factors, is_negative });
            coefficients.push([&both[0].coefficients[..], &both[1].coefficients[..]]);
        }
        let rows: usize = operands.iter().map(|[short, _]| short.len()).sum();
        let piece = cutoff::window_pairs().max(rows * cutoff::window_run(is_dense));
        let whole = Window { ceiling: None, floor: &[], ranking: ranking.as_ref() };
        cx.check()?;
        if count < 2.0 * piece as f64 {
            return sum.window(&pairs, &coefficients, whole, cx);
        }
        let splitters = splitters(&pairs, words, (count / piece as f64).min(1e6) as usize, cx);
        let mut ceiling = None;
        let window = |floor| Window { ceiling: ceiling.replace(floor), floor, ..whole };
        let windows: Vec<_> = splitters.chunks(words).chain([&[][..]]).map(window).collect();
        let mut bytes = 0;
        for wave in windows.chunks(16 * cx.threads()) {
            let cycles = wave.len() * piece * cutoff::SPARSE_PAIR;
            for part in cx.map(cycles, wave, |&window| sum.window(&pairs, &coefficients, window, cx))? {
                bytes += part.bytes() as u128;
                cx.limits().check_expansion_bytes(bytes)?;
                sum.append(part);
            }
        }
        Ok(sum)
    }
}
