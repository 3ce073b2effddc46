//! Isolation by Descartes' rule on local approximations.
//!
//! On a short interval a polynomial of any degree is near one of low degree. Each *piece* holds such an expansion with
//! a proven error. Doubles decide as much of it as they can, and the rest is expanded again, from the piece while its
//! precision lasts and otherwise from the polynomial, with twice as much or more.

use std::ops::Range;
use std::sync::Arc;

use super::bernstein::{DEPTH, subdivide};
use crate::interval::{Dyadic, Interval, Point};
use crate::roots::cluster::Cluster;
use crate::roots::evaluator::Evaluator;
use crate::roots::polygon::log_sum;
use crate::{Context, Result, cutoff, margin};

/// Intervals that isolate the roots between 0 and 1 of a square-free `f` without rational roots.
pub(super) fn isolate(f: &Evaluator, cx: &Context) -> Result<Vec<Interval>> {
    let mut first = Vec::new();
    let [least, most] = f.polygon.root_range();
    cover(f, least..most.min(0), &mut first, cx)?;
    let threaded = f.degree() >= cutoff::threaded_pieces();
    let mut pieces = cx.map(threaded, first, |interval| {
        let (centre, radius) = (interval.midpoint(), interval.width().scaled(-1));
        let tolerance = f.polygon.largest_term(interval.high.log2()) as i64 - cutoff::first_piece_bits();
        Piece::new(f, centre, radius, tolerance, cx)
    })?;
    let mut monotonic = Vec::new();
    while !pieces.is_empty() {
        let mut parts = Vec::new();
        for (found, piece, open) in cx.map(threaded, pieces, |piece| piece.examine(f, cx))? {
            monotonic.extend(found);
            let piece = Arc::new(piece);
            parts.extend(open.into_iter().map(|cells| (Arc::clone(&piece), cells)));
        }
        pieces = cx.map(threaded, parts, |(piece, cells)| piece.part(f, cells, cx))?;
    }
    let changes = f.changes_sign(&monotonic, cx)?;
    Ok(monotonic.into_iter().zip(changes).filter_map(|(interval, holds_root)| holds_root.then_some(interval)).collect())
}

/// Covers the roots between two powers of 2 by intervals that suit a local expansion.
fn cover(f: &Evaluator, exponents: Range<i64>, intervals: &mut Vec<Interval>, cx: &Context) -> Result<()> {
    cx.check()?;
    let (low, high) = (exponents.start, exponents.end);
    let Some(k) = f.polygon.dominant(low as f64).filter(|_| low < high) else { return Ok(()) };
    // A term that outweighs those of the other sign at both ends does so in between, by convexity.
    let opposite = |j: usize| f.re[j].is_negative() != f.re[k].is_negative();
    if [low, high].iter().all(|&end| f.polygon.outweighs(k, end as f64, opposite)) {
        return Ok(());
    }
    if high - low > 1 {
        let middle = (low + high).div_euclid(2);
        return cover(f, low..middle, intervals, cx).and_then(|()| cover(f, middle..high, intervals, cx));
    }
    // Near 1 every term counts, and an interval may be only as long as it is far from 1.
    let cuts = if high == 0 { (f.degree() / cutoff::piece_degree()).max(1).ilog2() as i64 } else { 0 };
    let mut ends = vec![Dyadic::power(low)];
    ends.extend((0..cuts).map(|cut| &Dyadic::ONE - &Dyadic::power(-2 - cut)).chain([Dyadic::power(high)]));
    intervals.extend(ends.windows(2).map(|ends| Interval { low: ends[0].clone(), high: ends[1].clone() }));
    Ok(())
}

/// `f(centre + radius t) = 2^unit (g(t) + e(t))`, where the coefficients of `e` sum in magnitude to at most `2^error`.
struct Piece {
    centre: Dyadic,
    radius: Dyadic,
    g: Evaluator,
    unit: i64,
    error: f64,
    /// The exponent of the error of each expansion that led here.
    tolerance: i64,
    /// Roots outside this interval belong to other pieces.
    charge: Interval,
}

impl Piece {
    /// Expands `f` to this tolerance, or to a finer one if that leaves too few bits.
    fn new(f: &Evaluator, centre: Dyadic, radius: Dyadic, tolerance: i64, cx: &Context) -> Result<Self> {
        let (g, unit) = f.expansion(&centre, &radius, tolerance, cx)?;
        let charge = Interval::around(&centre, &radius);
        Self { centre, radius, g, unit, error: (tolerance - unit) as f64, tolerance, charge }.sharpened(f, cx)
    }

    fn sharpened(self, f: &Evaluator, cx: &Context) -> Result<Self> {
        let wanted = (f.degree() as f64).log2() + 48.0;
        if self.g.polygon.largest_term(0.0) > self.error + wanted {
            return Ok(self);
        }
        // Values on the rim of the disc tell how large the expansion is, at a small part of its cost.
        let Self { centre, radius, mut tolerance, charge, .. } = self;
        let rim =
            [(&centre - &radius).into(), (&centre + &radius).into(), Point { re: centre.clone(), im: radius.clone() }];
        let largest = f.polygon.largest_term((&centre.abs() + &radius).log2()) as i64;
        loop {
            tolerance -= (largest - tolerance).max(64);
            let values = f.values(&rim.clone().map(|point| (point, tolerance)), cx)?;
            if values.iter().any(|value| value.log2() > tolerance as f64 + wanted) {
                return Ok(Self { charge, ..Self::new(f, centre, radius, tolerance, cx)? });
            }
        }
    }

    /// The centre and the radius of some cells, in `t` and then in `x`.
    fn locate(&self, cells: &Range<i64>) -> [Dyadic; 4] {
        let centre = Dyadic::new(cells.start + cells.end - (1 << DEPTH), -DEPTH);
        let radius = Dyadic::new(cells.end - cells.start, -DEPTH);
        let (outer_centre, outer_radius) = (&self.centre + &(&self.radius * &centre), &self.radius * &radius);
        [centre, radius, outer_centre.normalised(), outer_radius.normalised()]
    }

    /// The piece for some of the cells. The substitution stays within `[-1, 1]`, so the old error does not grow.
    fn part(&self, f: &Evaluator, cells: Range<i64>, cx: &Context) -> Result<Self> {
        let [inner_centre, inner_radius, centre, radius] = self.locate(&cells);
        let tolerance = self.tolerance - self.unit;
        let (g, shift) = self.g.expansion(&inner_centre, &inner_radius, tolerance, cx)?;
        let error = log_sum([self.error, tolerance as f64].into_iter()) - shift as f64;
        let charge = Interval::around(&centre, &radius).intersection(&self.charge);
        Self { centre, radius, g, unit: self.unit + shift, error, tolerance: self.tolerance, charge }.sharpened(f, cx)
    }

    /// The intervals on which `f` is monotonic and may have a root, and the cells of a piece that remain open.
    fn examine(self, f: &Evaluator, cx: &Context) -> Result<(Vec<Interval>, Self, Vec<Range<i64>>)> {
        cx.check()?;
        if let Some(inner) = self.inner_cluster(f, cx)? {
            return inner.examine(f, cx);
        }
        let sizes = &self.g.polygon.sizes;
        let (scale, slope) = ((log_sum(sizes.iter().copied()) + 0.1).ceil(), (f.degree() as f64).log2() + 1.1);
        let len = sizes.iter().rposition(|size| size + 2.0 * slope > scale - 50.0).map_or(1, |last| last + 1);
        let g: Vec<f64> = self.g.re[..len].iter().map(|c| Dyadic::new(c.clone(), 0).to_f64(scale as i64)).collect();
        // What is left out has at most the degree n of f, so its derivative is at most n times its coefficients' sum.
        let error = (log_sum(sizes[len..].iter().copied().chain([self.error])) + slope - scale).exp2();
        let verdicts = subdivide(&g, error + f64::EPSILON);
        let interval = |cells: &Range<i64>| {
            let [.., centre, radius] = self.locate(cells);
            Some(Interval::around(&centre, &radius).intersection(&self.charge)).filter(|x| x.low < x.high)
        };
        let mut open = Vec::new();
        for cells in verdicts.undecided {
            let middle = (cells.start + cells.end) / 2;
            if cells.end - cells.start > 1 << (DEPTH - 1) {
                open.extend([cells.start..middle, middle..cells.end]);
            } else {
                open.push(cells);
            }
        }
        open.retain(|cells| interval(cells).is_some());
        Ok((verdicts.monotonic.iter().filter_map(interval).collect(), self, open))
    }

    /// A far smaller piece with all the roots of this one, if they form a cluster.
    ///
    /// Newton's method suggests it. The proof is that a disc around the old piece has no more roots than the new one.
    fn inner_cluster(&self, f: &Evaluator, cx: &Context) -> Result<Option<Self>> {
        let (polygon, gap) = (&self.g.polygon, margin::PIECE_GAP_BITS);
        let Some(count @ 2..) = polygon.dominant(gap) else { return Ok(None) };
        let (radius, leading) = (self.radius.log2(), polygon.sizes[count]);
        if radius + gap > self.centre.log2()
            || leading < (self.error + 40.0).max(polygon.largest_term(0.0) - count as f64)
        {
            return Ok(None);
        }
        let leading = leading + self.unit as f64 - count as f64 * radius;
        let mut cluster =
            Cluster { count, centre: self.centre.clone().into(), radius, clearance: radius + gap, leading };
        if cluster.focus(f, cx)?.is_none() || cluster.radius > radius - gap {
            return Ok(None);
        }
        let disc = |exponent: i64| {
            let tolerance = cluster.leading as i64 + count as i64 * exponent - cutoff::first_piece_bits();
            let centre = cluster.centre.re.clone();
            Self::new(f, centre, Dyadic::power(exponent), tolerance, cx)
        };
        let (inner, reach) =
            (disc(cluster.radius as i64 + 3)?, &(&cluster.centre.re - &self.centre).abs() + &self.radius);
        let proven = inner.radius <= self.radius && inner.has_roots(count) && disc(reach.top())?.has_roots(count);
        Ok(proven.then(|| Self { charge: self.charge.clone(), ..inner }))
    }

    /// Whether Pellet's test shows that the disc of this piece has exactly so many complex roots.
    fn has_roots(&self, count: usize) -> bool {
        let polygon = &self.g.polygon;
        count < polygon.sizes.len()
            && polygon.sizes[count] > self.error + 8.0
            && polygon.outweighs(count, 0.0, |_| true)
    }
}
