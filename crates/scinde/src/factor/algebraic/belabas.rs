//! Belabas's relative form of van Hoeij's method.
//!
//! At a prime ideal of degree one, the polynomial has an image over `Z_p`, whose factors are lifted as over Q. For a
//! true factor `g`, each coefficient of `f g' / g` is a small algebraic integer, so over a field of degree `n` it gives
//! `n` conditions for the knapsack lattice. By Gauss's lemma so are those of `g` times the leading coefficient of `f`.
//!
//! The lattice proves that no factor is smaller than a group, and a product that each group is a factor. The time is
//! polynomial, since the precision grows geometrically until both hold. The reduction of the ideal usually dominates.

use super::ideal::{Ideal, Metric};
use super::places::{Place, Relations, Survey, lifted_image, survey};
use super::trager;
use crate::explain::{list, over, product};
use crate::factor::HenselTree;
use crate::factor::rational::knapsack::{Bounds, Condition, Conditions};
use crate::factor::rational::van_hoeij::Lattice;
use crate::number_field::{Element, total_size};
use crate::poly::Divisibility;
use crate::poly::dense::{self, scaled};
use crate::poly::size::check_size;
use crate::ring::IntegersMod;
use crate::sorting::Sort;
use crate::{Context, Integer, Integers, NumberField, Result, Ring, cutoff, margin, step};

/// Whether the method was asked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Choice {
    Named,
    Free,
}

/// The monic irreducible factors of a square-free `f` of degree 2 or more with a constant term. The degree of each is
/// known to be a multiple of `granularity`. Unless the method is `Named`, a norm takes over where that is cheaper.
pub(super) fn split(
    field: &NumberField,
    f: &[Element],
    granularity: usize,
    choice: Choice,
    cx: &Context,
) -> Result<Vec<Vec<Element>>> {
    step!(cx, "belabas.start", f = over(field, f), n = field.degree());
    let integral = Element::primitive(f);
    let Survey::Best(place, image) = survey(field, &integral, granularity, false, cx)? else {
        return Ok(vec![field.monic(f, cx)?]);
    };
    if choice == Choice::Free && trager::is_cheaper(field, &integral, image.degrees().count(), cx)? {
        return trager::split(field, &integral, cx);
    }
    step!(cx, "primes.best", p = place.field.modulus().value(), count = image.degrees().count());
    let relations = &field.relations();
    let metric = Metric::new(field, relations, cx)?;
    let factors =
        Problem { field, relations, f: integral, metric, place: *place, modular: image.split(cx)? }.factors(cx)?;
    let degrees = || list(factors.iter().map(|g| g.len() - 1));
    let shown = || product(factors.iter().map(|g| (over(field, g), 1)));
    step!(cx, "lifting.found", count = factors.len(), degrees = degrees(), factors = shown());
    Ok(factors)
}

struct Problem<'a> {
    field: &'a NumberField,
    relations: &'a Relations,
    /// With integer coordinates.
    f: Vec<Element>,
    metric: Metric,
    place: Place,
    /// Two or more monic factors at the place.
    modular: Vec<Vec<u64>>,
}

/// The problem at one precision.
struct Lifted {
    ring: IntegersMod,
    /// The image of `delta f`.
    f: Vec<Integer>,
    factors: Vec<Vec<Integer>>,
    ideal: Ideal,
}

impl Problem<'_> {
    fn factors(&self, cx: &Context) -> Result<Vec<Vec<Element>>> {
        let (degree, count) = (self.f.len() - 1, self.modular.len());
        let sizes = Vec::from_iter(self.f.iter().map(|c| self.metric.size(c)));
        let (lead, height) = (sizes[degree], sizes.iter().copied().fold(0.0, f64::max));
        // A factor usually has its share of the bits of `f`.
        let likely = |own: usize| {
            self.metric.precision(lead + 1.1 * (height - lead) * own as f64 / degree as f64 + margin::SPARE_PRECISION)
        };
        let mut bounds = Bounds::new(sizes);
        let first = Vec::from_iter((0..cutoff::first_conditions()).filter_map(|index| bounds.get(index)));
        let needed = self.metric.precision(first.iter().copied().fold(0.0, f64::max) + margin::LEAST_ACCURACY)
            + cutoff::knapsack_bits(count) / first.len() as f64;
        let mut precision = needed.max(likely(degree / 2).min(cutoff::cheap_precision(needed)));
        let mut lattice = Lattice::new(count);
        let mut patience = cutoff::confirmations().div_ceil(2);
        loop {
            let lifted = self.lifted(precision, cx)?;
            step!(cx, "belabas.lattice", count, bits = lifted.ring.modulus().bits(), n = self.field.degree());
            precision *= 1.5;
            let mut conditions = Conditions::new(&lifted.f, &lifted.factors, lifted.ring.modulus());
            let least = lifted.ring.modulus().log2() + lifted.ideal.bounds[0].0 + margin::LEAST_ACCURACY;
            let mut confirmations = 0;
            let mut tried = 0;
            while confirmations < 4 * patience {
                let coefficient = conditions.next(&mut bounds, least, cx)?;
                if let Some(coefficient) = &coefficient {
                    confirmations =
                        if lifted.impose(coefficient, &mut lattice, patience, cx)? { 0 } else { confirmations + 1 };
                }
                if (coefficient.is_none() || confirmations == patience || lattice.rank() == 1)
                    && let Some(mut groups) = lattice.partition().filter(|groups| groups.len() != tried)
                {
                    let group_degree =
                        |group: &Vec<usize>| group.iter().map(|&i| self.modular[i].len() - 1).sum::<usize>();
                    groups.order_by_key(group_degree);
                    if let Some(factors) = self.true_factors(&lifted, &groups, cx)? {
                        return Ok(factors);
                    }
                    tried = groups.len();
                    precision = precision.max(likely(group_degree(&groups[tried - 2])));
                }
                if coefficient.is_none() {
                    break;
                }
            }
            patience = degree.max(self.field.degree()).min(2 * patience);
        }
    }

    fn lifted(&self, bits: f64, cx: &Context) -> Result<Lifted> {
        let (field, quiet) = (&self.place.field, &*cx.quiet());
        check_size::<Integers>(8 * (self.f.len() + self.field.degree()) as u128, bits, cx)?;
        let exponent = (bits / field.characteristic().log2()).ceil() as usize;
        let ring = IntegersMod::new(field.characteristic().raised(exponent));
        let basis = self.place.lifted(self.relations, &ring, exponent, cx)?;
        let lift = || {
            let image = |c: &Element| lifted_image(&ring, &basis, c.numerators());
            let f = scaled(&ring, self.f.iter().map(image).collect(), &image(&self.metric.different));
            let mut tree = HenselTree::new(&f, field, self.modular.clone(), quiet)?;
            tree.lift(exponent, quiet)?;
            Ok((f, tree.factors()))
        };
        let cycles = (100 * self.f.len()).saturating_mul(bits as usize);
        let (ideal, (f, factors)) =
            cx.join(cycles, || Ideal::new(&self.metric, &basis, ring.modulus(), quiet), lift)?;
        Ok(Lifted { ring, f, factors, ideal })
    }

    /// The monic factors that the groups give, if all are true and this precision shows all but the last.
    fn true_factors(&self, lifted: &Lifted, groups: &[Vec<usize>], cx: &Context) -> Result<Option<Vec<Vec<Element>>>> {
        let Lifted { ring, ideal, .. } = lifted;
        let (field, degree) = (self.field, self.f.len() - 1);
        if groups.len() == 1 {
            return Ok(Some(vec![field.monic(&self.f, cx)?]));
        }
        let multiple = |group: &Vec<usize>| {
            let monic = dense::product(ring, &Vec::from_iter(group.iter().map(|&i| &lifted.factors[i])));
            let mut coefficients = Vec::with_capacity(monic.len());
            for c in &monic[..monic.len() - 1] {
                cx.check()?;
                let Some(coordinates) = ideal.coordinates(&ring.mul(c, &lifted.f[degree])) else { return Ok(None) };
                coefficients.push(Element::new(coordinates, Integer::ONE));
            }
            Ok(Some(coefficients))
        };
        let multiples = cx.map(degree.saturating_mul(ideal.cycles()), groups, multiple)?;
        if multiples[..groups.len() - 1].contains(&None) {
            return Ok(None);
        }
        let inverse = field.reciprocal(&field.mul(&self.metric.different, &self.f[degree]), cx)?;
        let mut factors = Vec::with_capacity(groups.len());
        for lower in multiples.into_iter().flatten() {
            let mut factor = field.multiples(&lower, &inverse, cx)?;
            factor.push(field.one());
            factors.push(factor);
        }
        let others = field.polynomial_product(&factors[..groups.len() - 1], cx)?;
        if let Some(last) = factors.get(groups.len() - 1) {
            return Ok(field.is_product(&self.f, &others, last, cx)?.then_some(factors));
        }
        let Some(last) = field.divide_exactly(&self.f, &others, cx)? else { return Ok(None) };
        factors.push(field.monic(&last, cx)?);
        Ok(Some(factors))
    }
}

impl Lifted {
    /// Imposes what the components of one coefficient say, until so many in a row say nothing. Returns whether any did.
    fn impose(&self, coefficient: &Condition, lattice: &mut Lattice, patience: usize, cx: &Context) -> Result<bool> {
        let size = self.ring.modulus().log2() - coefficient.accuracy;
        let unit = Integer::ONE.shifted_left(self.ideal.bits());
        let rounding = (2.0 * self.factors.len() as f64).log2() - self.ideal.bits() as f64;
        let mut idle = 0;
        let mut has_changed = false;
        for &(bound, index) in &self.ideal.bounds {
            let accuracy = -total_size(&[bound + size, rounding]);
            if idle == patience || lattice.rank() == 1 || accuracy < margin::LEAST_ACCURACY / 2.0 {
                break;
            }
            cx.check()?;
            let fractions = coefficient.residues.iter().map(|residue| self.ideal.fraction(residue, index));
            let residues = fractions.map(|t| if t.is_negative() { t + &unit } else { t }).collect();
            let condition = Condition { residues, modulus: unit.clone(), accuracy };
            if lattice.meets(&condition) {
                idle += 1;
            } else {
                lattice.impose(&condition, &cx.quiet())?;
                (idle, has_changed) = (0, true);
            }
        }
        Ok(has_changed)
    }
}
