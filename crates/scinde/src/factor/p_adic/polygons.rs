//! Newton polygons of higher order, which tell apart the factors that agree modulo `p` (Ore, MacLane and Montes).
//!
//! Each side of a polygon, and each irreducible factor of that side's residual polynomial, has its own factors. A simple
//! one has just one. A multiple one gives a better key, or a key of higher degree and a polygon of the next order. The
//! steps are at most about the order of the discriminant, and each expands the polynomial in the powers of a key. Factors
//! that stay together are approached by Newton's iteration, so `d` common digits take O(log d) steps.
//!
//! Keys are exact, so where a polygon cannot be read, only that step is done again at twice the precision.

use std::rc::Rc;

use super::lifting::{Approximant, centre};
use super::precision::Precision;
use super::valuation::{Slope, Valuation};
use crate::factor::Factorable;
use crate::poly::dense::sub;
use crate::{Context, FieldElement, FiniteField, Integer, Integers, Result, Ring, effort};

/// The vertices of the lower convex hull of points whose abscissas rise.
pub(super) fn lower_hull(points: impl Iterator<Item = (usize, usize)>) -> Vec<(usize, usize)> {
    let mut hull: Vec<(usize, usize)> = Vec::new();
    for (x, y) in points {
        while let [.., (x0, y0), (x1, y1)] = hull[..]
            && (y1 as i128 - y0 as i128) * (x - x0) as i128 >= (y as i128 - y0 as i128) * (x1 - x0) as i128
        {
            hull.pop();
        }
        hull.push((x, y));
    }
    hull
}

/// The factors to whose roots the key gives a higher value than the valuation does. Their degrees add up to `length`
/// times the key's, and their part of the polygon ends there.
struct Cluster {
    valuation: Rc<Valuation>,
    key: Vec<Integer>,
    length: usize,
    /// How many keys in a row have neither split it nor grown.
    refinements: usize,
}

/// Which factors are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    All,
    Linear,
}

/// A search among the factors of a primitive square-free polynomial.
pub(super) struct Search<'a> {
    f: &'a [Integer],
    field: &'a FiniteField,
    wanted: Wanted,
    precision: Precision,
    image: Vec<Integer>,
    cx: &'a Context,
}

impl<'a> Search<'a> {
    pub fn new(f: &'a [Integer], field: &'a FiniteField, wanted: Wanted, cx: &'a Context) -> Result<Self> {
        let p = field.characteristic();
        let precision = Precision::new(&p, Precision::cheap_digits(&p).max(2), f.len(), cx)?;
        Ok(Self { f, field, wanted, image: precision.image(f), precision, cx })
    }

    fn sharpen(&mut self) -> Result<()> {
        self.precision =
            Precision::new(&self.field.characteristic(), 2 * self.precision.digits, self.f.len(), self.cx)?;
        self.image = self.precision.image(self.f);
        Ok(())
    }

    /// An approximant of each wanted factor that is a power of this irreducible polynomial modulo `p`. Where all are
    /// wanted and there is only one, which needs no approximant, there may be none.
    pub fn separate(&mut self, residual: &[FieldElement], multiplicity: usize) -> Result<Vec<Approximant>> {
        let cx = self.cx;
        let key = residual.iter().map(|c| c.0.clone()).collect();
        let mut clusters = vec![Cluster {
            valuation: Valuation::gauss(self.field, residual, cx)?,
            key,
            length: multiplicity,
            refinements: 0,
        }];
        let degree = (residual.len() - 1) * multiplicity;
        let mut found = Vec::new();
        while let Some(cluster) = clusters.pop() {
            cx.check()?;
            let Cluster { valuation, key, length, refinements } = &cluster;
            let terms = self.precision.expand(&self.image, key, length + 1, cx)?;
            let values = terms.iter().map(|a| valuation.value(a, &self.precision, cx)).collect::<Result<Vec<_>>>()?;
            let hull = lower_hull(values.iter().copied().enumerate());
            // A first side of length 1 stays so however high its first point is, as when the key is itself a factor.
            let is_isolated = hull[1].0 == 1;
            if values[usize::from(is_isolated)] >= valuation.ceiling(&self.precision) {
                self.sharpen()?;
                clusters.push(cluster);
                continue;
            }
            if is_isolated {
                found.push(Approximant {
                    valuation: Rc::clone(valuation),
                    key: key.clone(),
                    cofactor_value: values[1],
                });
            }
            for side in hull[usize::from(is_isolated)..].windows(2) {
                let ((start, top), (end, bottom)) = (side[0], side[1]);
                let steps = usize::try_from(&Integer::from(top - bottom).gcd(&(end - start).into()))?;
                let slope = Slope { height: (top - bottom) / steps, width: (end - start) / steps };
                if self.wanted == Wanted::Linear && slope.width > 1 {
                    continue;
                }
                let coefficient = |step: usize| {
                    valuation.residue(
                        &terms[start + step * slope.width],
                        top - step * slope.height,
                        &self.precision,
                        cx,
                    )
                };
                let residual = (0..=steps).map(coefficient).collect::<Result<Vec<_>>>()?;
                for (factor, length) in valuation.field().factor(&residual, cx)?.into_factors() {
                    let factor = factor.coefficients();
                    let growth = slope.width * (factor.len() - 1);
                    if growth * (key.len() - 1) == degree {
                        return Ok(Vec::new());
                    }
                    let valuation_above = match (growth, self.wanted) {
                        (1, _) => Rc::clone(valuation),
                        (_, Wanted::All) => valuation.augmented(key, slope, factor, cx)?,
                        (_, Wanted::Linear) => continue,
                    };
                    let mut next = valuation.next_key(key, slope, factor, &self.precision, cx)?;
                    let refinements = if length == cluster.length { refinements + 1 } else { 0 };
                    // Any key that differs from the next by more than the slope serves as well.
                    if refinements > effort::SINGLE_REFINEMENTS
                        && let Some(guess) = centre(valuation, key, &terms, &self.precision, cx)?
                        && valuation.value(&sub(&Integers, &guess, &next), &self.precision, cx)? > slope.height
                    {
                        next = guess;
                    }
                    clusters.push(Cluster { valuation: valuation_above, key: next, length, refinements });
                }
            }
        }
        Ok(found)
    }
}
