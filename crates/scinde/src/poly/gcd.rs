//! Greatest common divisors over a field: Euclid's algorithm without inversions, and the half-gcd above it.
//!
//! Remainders are found only up to constant factors, and the cofactors are scaled to match. So this is for
//! finite fields: in characteristic 0, those factors would more than double in length at each step.
//!
//! For degree `n`, Euclid's takes O(n^2) operations, and the half-gcd (Knuth, Schönhage and Moenck) O(log n) times the
//! cost of a product. The same steps give the resultant.

use super::dense::{add, leading_inverse, monic, mul, scaled, significant, sub, trimmed};
use super::division::div_rem;
use crate::ring::{cheaper_transform, sum_of_products, unit_inverse};
use crate::{Context, Field, Result, cutoff, effort};

type Pair<F> = [Vec<<F as crate::Ring>::Elem>; 2];

/// Two columns: the images of `(1, 0)` and `(0, 1)` under some steps of Euclid's algorithm.
type Matrix<F> = [Pair<F>; 2];

/// The monic gcd, or 0 if both are 0.
pub(crate) fn gcd<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem], cx: &Context) -> Result<Vec<F::Elem>> {
    let mut pair = roomy([a, b]);
    reduce_fully(field, &mut pair, &mut [], &mut None, cx)?;
    let [gcd, _] = pair;
    Ok(monic(field, gcd))
}

/// Bezout's identity `g = s a + t b` as `[g, s, t]`, with the monic gcd and the cofactors of least degree.
pub(crate) fn extended_gcd<F: Field>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    cx: &Context,
) -> Result<[Vec<F::Elem>; 3]> {
    let (mut pair, mut matrix) = (roomy([a, b]), identity(field, a.len().max(b.len())));
    reduce_fully(field, &mut pair, &mut matrix, &mut None, cx)?;
    let ([gcd, _], [[s, _], [t, _]]) = (pair, matrix);
    let scale = if gcd.is_empty() { field.zero() } else { leading_inverse(field, &gcd) };
    Ok([gcd, s, t].map(|part| scaled(field, part, &scale)))
}

/// The resultant of two polynomials other than 0, at the cost of their gcd and one inversion.
pub(crate) fn resultant<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem], cx: &Context) -> Result<F::Elem> {
    Ok(with_ledger(field, [a, b], false, cx)?.1)
}

/// A constant times the gcd of two polynomials other than 0, and their resultant. If it `checks_units`, the field may be
/// any ring of residues, and it fails at a divisor whose leading coefficient has no inverse.
pub(super) fn with_ledger<F: Field>(
    field: &F,
    [a, b]: [&[F::Elem]; 2],
    checks_units: bool,
    cx: &Context,
) -> Result<(Vec<F::Elem>, F::Elem)> {
    let (is_negative, [long, short]) =
        if a.len() < b.len() { ((a.len() - 1) & (b.len() - 1) & 1 == 1, [b, a]) } else { (false, [a, b]) };
    let [lead, scales, numerator, denominator] = [(); 4].map(|()| field.one());
    let degree = long.len() - 1;
    let mut ledger = Some(Ledger { degree, is_negative, checks_units, lead, scales, numerator, denominator });
    let mut pair = roomy([long, short]);
    reduce_fully(field, &mut pair, &mut [], &mut ledger, cx)?;
    let resultant = ledger.filter(|ledger| ledger.degree == 0).map_or(field.zero(), |ledger| {
        let magnitude = field.mul(&ledger.numerator, &leading_inverse(field, &[ledger.denominator]));
        if ledger.is_negative { field.neg(&magnitude) } else { magnitude }
    });
    let [gcd, _] = pair;
    Ok((gcd, resultant))
}

/// What the divisions so far contribute to the resultant. If `r = s a - q b`, then
/// `res(a, b) = (-1)^(deg a deg b) lead(b)^(deg a - deg r) s^(-deg b) res(b, r)`. Each exponent is a sum of degrees of
/// quotients, so the top coefficients that the half-gcd sees are enough.
struct Ledger<F: Field> {
    /// The degree and the leading coefficient of the latest divisor.
    degree: usize,
    lead: F::Elem,
    /// The product of every `s`.
    scales: F::Elem,
    is_negative: bool,
    checks_units: bool,
    numerator: F::Elem,
    denominator: F::Elem,
}

impl<F: Field> Ledger<F> {
    /// Notes the start of a division whose quotient has degree `gap`.
    fn divide(&mut self, field: &F, gap: usize, divisor: &[F::Elem]) -> Result<()> {
        let lead = divisor[divisor.len() - 1].clone();
        if self.checks_units {
            unit_inverse(field, &lead)?;
        }
        let times_power = |product: &F::Elem, base: &F::Elem| match gap {
            1 => field.mul(product, base),
            _ => field.mul(product, &field.pow(base, &gap.into())),
        };
        self.numerator = times_power(&self.numerator, &field.mul(&self.lead, &lead));
        self.denominator = times_power(&self.denominator, &self.scales);
        self.is_negative ^= self.degree & (self.degree - gap) & 1 == 1;
        (self.degree, self.lead) = (self.degree - gap, lead);
        Ok(())
    }
}

/// A copy with room for `len` coefficients and the zeros that [`euclid`] puts around them.
fn with_room<E: Clone>(a: &[E], len: usize) -> Vec<E> {
    let mut copy = Vec::with_capacity(len + 2);
    copy.extend_from_slice(a);
    copy
}

fn roomy<E: Clone>([a, b]: [&[E]; 2]) -> [Vec<E>; 2] {
    [a, b].map(|f| with_room(f, a.len().max(b.len())))
}

/// With room for entries of this length.
fn identity<F: Field>(field: &F, len: usize) -> Matrix<F> {
    let one = [field.one()];
    [[1, 0], [0, 1]].map(|column| column.map(|count| with_room(&one[..count], len)))
}

/// Takes the pair to `(gcd, 0)`, and applies the same steps to the followers.
fn reduce_fully<F: Field>(
    field: &F,
    pair: &mut Pair<F>,
    followers: &mut [Pair<F>],
    ledger: &mut Option<Ledger<F>>,
    cx: &Context,
) -> Result<()> {
    while !pair[1].is_empty() {
        let (long, short) = (pair[0].len(), pair[1].len());
        if short >= cutoff::gcd_by_halves(field.sum_cost()) {
            cx.check()?;
            division_step(field, pair, followers, ledger)?;
            cx.limits().check_working_bytes(size_of_val(&pair[1][..]) as u128 * effort::HALF_GCD_COPIES as u128)?;
            if !pair[1].is_empty() {
                let matrix = reduce_top(field, pair, short / 3, ledger, cx)?;
                apply(field, &matrix, followers);
            }
        } else if long < short || long > short + cutoff::newton() {
            division_step(field, pair, followers, ledger)?;
        } else {
            euclid(field, pair, followers, ledger, 0)?;
        }
    }
    Ok(())
}

/// `(a, b) -> (b, a mod b)`.
fn division_step<F: Field>(
    field: &F,
    pair: &mut Pair<F>,
    followers: &mut [Pair<F>],
    ledger: &mut Option<Ledger<F>>,
) -> Result<()> {
    if pair[0].len() >= pair[1].len() {
        if let Some(ledger) = ledger {
            ledger.divide(field, pair[0].len() - pair[1].len(), &pair[1])?;
        }
        let (quotient, remainder) = div_rem(field, &pair[0], &pair[1]);
        pair[0] = remainder;
        for [u, v] in followers.iter_mut() {
            *u = sub(field, u, &mul(field, &quotient, v));
        }
    }
    std::iter::once(pair).chain(followers).for_each(|pair| pair.swap(0, 1));
    Ok(())
}

/// Takes `(a, b)` with `deg a > deg b` to the consecutive remainders whose degrees straddle half that of `a`.
fn half_gcd<F: Field>(
    field: &F,
    pair: &mut Pair<F>,
    ledger: &mut Option<Ledger<F>>,
    cx: &Context,
) -> Result<Matrix<F>> {
    let half = pair[0].len() / 2;
    if pair[1].len() <= half || pair[0].len() < cutoff::half_gcd_recursion(field.sum_cost()) {
        let mut matrix = identity(field, half + 1);
        euclid(field, pair, &mut matrix, ledger, half)?;
        return Ok(matrix);
    }
    cx.check()?;
    let mut matrix = reduce_top(field, pair, half, ledger, cx)?;
    if pair[1].len() > half {
        division_step(field, pair, &mut matrix, ledger)?;
    }
    if pair[1].len() > half {
        let second = reduce_top(field, pair, 2 * half + 1 - pair[0].len(), ledger, cx)?;
        apply(field, &second, &mut matrix);
    }
    Ok(matrix)
}

/// Applies to the pair the half-gcd of its coefficients from `split` up, whose quotients are those of the whole.
fn reduce_top<F: Field>(
    field: &F,
    pair: &mut Pair<F>,
    split: usize,
    ledger: &mut Option<Ledger<F>>,
    cx: &Context,
) -> Result<Matrix<F>> {
    let mut top = pair.each_mut().map(|a| a.split_off(split.min(a.len())));
    let matrix = half_gcd(field, &mut top, ledger, cx)?;
    apply(field, &matrix, std::slice::from_mut(pair));
    for (low, top) in pair.iter_mut().zip(top) {
        low.resize(low.len().max(split + top.len()), field.zero());
        field.add_slice(&mut low[split..], &top);
        low.truncate(significant(field, low).len());
    }
    Ok(matrix)
}

/// Multiplies each pair, trimmed or not, by the matrix, transforming each polynomial once.
fn apply<F: Field>(field: &F, matrix: &Matrix<F>, pairs: &mut [Pair<F>]) {
    let longest = |pairs: &[Pair<F>]| pairs.iter().flatten().map(Vec::len).max().unwrap_or(0);
    let (left, right) = (longest(matrix), longest(pairs));
    let (len, multiplications) = ((left + right).saturating_sub(1), (4 * pairs.len() * left).saturating_mul(right));
    let Some((transforms, plan)) =
        cheaper_transform(field, len, 2 * left.min(right), 4 + 4 * pairs.len(), multiplications)
    else {
        for pair in pairs {
            *pair = [0, 1]
                .map(|row| add(field, &mul(field, &matrix[0][row], &pair[0]), &mul(field, &matrix[1][row], &pair[1])));
        }
        return;
    };
    let spectra = |pair: &Pair<F>| pair.each_ref().map(|a| transforms.forward(plan, a));
    let columns = matrix.each_ref().map(spectra);
    for pair in pairs {
        let [u, v] = spectra(pair);
        let terms = |row: usize| [(&columns[0][row], &u), (&columns[1][row], &v)].into_iter();
        *pair = [0, 1].map(|row| trimmed(field, sum_of_products(transforms, terms(row), len)));
    }
}

/// A polynomial behind one zero, so that it and `x` times it are both slices.
struct Guarded<Elem>(Vec<Elem>);

impl<Elem: Clone> Guarded<Elem> {
    fn len(&self) -> usize {
        self.0.len() - 1
    }

    /// `self = scale self + x^shift (low + high x) other`, of which only `limit` coefficients may be non-zero.
    #[inline]
    fn update<F: Field<Elem = Elem>>(&mut self, field: &F, other: &mut Self, step: &Step<Elem>, limit: usize) {
        let kept = other.0.len();
        let len = self.len().max(step.shift + other.len() + 1).min(limit);
        self.0.resize(len + 1, field.zero());
        other.0.resize(kept.max((len + 1).saturating_sub(step.shift)), field.zero());
        let (below, above) = self.0[1..].split_at_mut(step.shift.min(len));
        if !below.is_empty() {
            field.combine(below, &step.scale, []);
        }
        field.combine(above, &step.scale, [(&step.low, &other.0[1..]), (&step.high, &other.0)]);
        other.0.truncate(kept);
        self.0.truncate(1 + significant(field, &self.0[1..]).len());
    }
}

struct Step<Elem> {
    scale: Elem,
    shift: usize,
    low: Elem,
    high: Elem,
}

/// Steps of Euclid's algorithm, until the second polynomial has at most `stop` coefficients.
fn euclid<F: Field>(
    field: &F,
    pair: &mut Pair<F>,
    followers: &mut [Pair<F>],
    ledger: &mut Option<Ledger<F>>,
    stop: usize,
) -> Result<()> {
    let guard = |pair: &mut Pair<F>| {
        pair.each_mut().map(|a| {
            a.insert(0, field.zero());
            Guarded(std::mem::take(a))
        })
    };
    let ([mut a, mut b], mut rows) = (guard(pair), followers.iter_mut().map(guard).collect::<Vec<_>>());
    while b.len() > stop {
        if let Some(ledger) = ledger {
            ledger.divide(field, a.len() - b.len(), &b.0)?;
        }
        while a.len() >= b.len() {
            let ([.., a_next, a_lead], [.., b_next, b_lead]) = (&a.0[..], &b.0[..]) else {
                unreachable!("neither is 0")
            };
            // Cancel the top two coefficients of `a`, or the top one if the degrees are equal.
            let (step, limit) = if a.len() == b.len() {
                (Step { scale: b_lead.clone(), shift: 0, low: field.neg(a_lead), high: field.zero() }, a.len() - 1)
            } else {
                let low = field.sub(&field.mul(a_lead, b_next), &field.mul(b_lead, a_next));
                let (scale, high) = (field.mul(b_lead, b_lead), field.neg(&field.mul(a_lead, b_lead)));
                (Step { scale, shift: a.len() - b.len() - 1, low, high }, a.len() - 2)
            };
            if let Some(ledger) = ledger {
                ledger.scales = field.mul(&ledger.scales, &step.scale);
            }
            a.update(field, &mut b, &step, limit);
            rows.iter_mut().for_each(|[u, v]| u.update(field, v, &step, usize::MAX));
        }
        std::mem::swap(&mut a, &mut b);
        rows.iter_mut().for_each(|row| row.swap(0, 1));
    }
    for (pair, guarded) in std::iter::once((pair, [a, b])).chain(followers.iter_mut().zip(rows)) {
        *pair = guarded.map(|Guarded(mut a)| {
            a.remove(0);
            a
        });
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;
    use crate::poly::dense::monomial;
    use crate::poly::division::rem;
    use crate::testing::{random_monic, rng, word_fields};

    /// A common divisor that is a combination of the two is their gcd.
    fn check<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
        let [g, s, t] = extended_gcd(field, a, b, &Context::new()).unwrap();
        assert_eq!(add(field, &mul(field, &s, a), &mul(field, &t, b)), g);
        assert!(rem(field, a, &g).is_empty() && rem(field, b, &g).is_empty());
        assert!(s.len() <= b.len().saturating_sub(g.len()).max(1) && t.len() <= a.len().saturating_sub(g.len()).max(1));
        assert_eq!(gcd(field, a, b, &Context::new()).unwrap(), g);
        g
    }

    #[test]
    fn bezout_identities_hold() {
        let rng = &mut rng(1);
        for field in word_fields() {
            for (m, n, common) in
                [(0, 0, 0), (1, 0, 3), (5, 9, 0), (40, 40, 7), (300, 2, 1), (1500, 1400, 0), (900, 1200, 700)]
            {
                let g = random_monic(&field, common, rng);
                let [a, b] = [m, n].map(|degree| mul(&field, &g, &random_monic(&field, degree, rng)));
                assert!(check(&field, &a, &b).len() >= g.len());
                assert_eq!(check(&field, &a, &[]), a);
                assert_eq!(check(&field, &[], &b), b);
            }
            assert_eq!(gcd(&field, &[], &[], &Context::new()), Ok(Vec::new()));
        }
    }

    #[test]
    fn long_quotients_are_handled() {
        for field in word_fields() {
            let binomial = |n| sub(&field, &monomial(&field, n), &[field.one()]);
            assert_eq!(check(&field, &binomial(3003), &binomial(1859)), binomial(143));
        }
    }
}
