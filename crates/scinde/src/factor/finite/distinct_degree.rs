//! Distinct-degree splitting by Kaltofen and Shoup's baby and giant steps.
//!
//! An irreducible polynomial of degree `d` divides `x^(q^i) - x^(q^j)` exactly when `d` divides `i - j`. With baby
//! steps `h_i = x^(q^i)` for `i < l` and giant steps `H_j = x^(q^(l j))`, the product of the `H_j - h_i` over `i`
//! therefore catches the degrees in `l (j - 1) + 1..=l j`, once the lower ones are gone.
//!
//! For degree `n`, that takes O(log q) modular products for `x^q`, O(sqrt n) modular compositions for the steps, and
//! O(n) modular products for the intervals, which share their gcds in batches.

use super::frobenius::Frobenius;
use super::memory::{affordable_multipliers, check_modulus};
use super::polynomials::FieldPolynomials;
use crate::context::Hand;
use crate::poly::quotient::Residues;
use crate::{Context, Integer, Result, cutoff, legibility};

/// The products of the irreducible factors of each degree of a monic square-free polynomial, by rising degree.
pub(crate) struct DistinctDegrees<'a, P: FieldPolynomials> {
    ring: &'a P,
    order: Integer,
    /// The product of the factors that are not yet found. None has a degree up to `searched`.
    rest: P::Poly,
    searched: usize,
    /// Found and not yet handed out, highest degree first.
    found: Vec<(P::Poly, usize)>,
    /// Modulo a multiple of `rest`, which is replaced only when that pays.
    residues: P::Residues,
    /// `x^q` modulo the whole polynomial.
    frobenius_image: P::Poly,
    steps: Option<(BabySteps<P>, GiantSteps<P>)>,
}

struct BabySteps<P: FieldPolynomials> {
    /// `h_0` to `h_l`.
    values: Vec<P::Poly>,
    /// `h_0` to `h_(l - 1)`, where `l > 1`.
    multipliers: Vec<<P::Residues as Residues>::Multiplier>,
}

struct GiantSteps<P: FieldPolynomials> {
    /// The last that was taken is `x^(q^top)`.
    top: usize,
    last: P::Poly,
    stride: Option<Frobenius<P::Residues>>,
    /// The intervals above `searched`, which wait for their gcd.
    batch: Vec<Interval<P::Poly>>,
}

/// The degrees up to `top`, from one giant step, and the product that catches them.
struct Interval<Poly> {
    top: usize,
    giant: Poly,
    /// Also catches the earlier intervals of the same batch.
    product: Poly,
}

impl<'a, P: FieldPolynomials> DistinctDegrees<'a, P> {
    /// For a polynomial of positive degree.
    pub(crate) fn new(ring: &'a P, f: &P::Poly, cx: &Context) -> Result<Self> {
        check_modulus(ring, ring.degree(f), cx)?;
        let (order, residues) = (ring.order(), ring.residues(f));
        let frobenius_image =
            if ring.degree(f) > 1 { ring.frobenius_image(&residues, cx)? } else { residues.monomial(1) };
        Ok(Self {
            ring,
            order,
            rest: f.clone(),
            searched: 0,
            found: Vec::new(),
            residues,
            frobenius_image,
            steps: None,
        })
    }

    /// `x^q` modulo the polynomial.
    pub(crate) fn frobenius_image(&self) -> &P::Poly {
        &self.frobenius_image
    }

    /// The next product, and the degree of its factors.
    pub(crate) fn next(&mut self, cx: &Context) -> Result<Option<(P::Poly, usize)>> {
        while self.found.is_empty() {
            let degree = self.ring.degree(&self.rest);
            if degree < 2 * (self.searched + 1) {
                let last = std::mem::replace(&mut self.rest, self.ring.monomial(0));
                return Ok((degree > 0).then_some((last, degree)));
            }
            if degree >= legibility::REPORTED_DEGREE {
                cx.report("splitting by degree", self.searched, degree / 2)?;
            }
            if self.searched == 0 {
                self.search_roots(cx)?;
            } else {
                self.search_batch(cx)?;
            }
        }
        Ok(self.found.pop())
    }

    /// Degree 1 comes first and alone: it needs no steps, and is all there is in many inputs.
    fn search_roots(&mut self, cx: &Context) -> Result<()> {
        let ring = self.ring;
        let roots = ring.gcd(&self.rest, &ring.sub(&self.frobenius_image, &ring.monomial(1)), cx)?;
        self.searched = 1;
        if ring.degree(&roots) > 0 {
            self.rest = ring.div(&self.rest, &roots);
            self.found.push((roots, 1));
        }
        Ok(())
    }

    /// Moves to the residues modulo `rest`, if that saves more than preparing again costs.
    fn shrink(&mut self) {
        let (degree, current) = (self.ring.degree(&self.rest), self.residues.degree());
        if (current - degree) * (degree / 2 - self.searched) <= cutoff::shrinking_steps(degree, self.searched) * degree
        {
            return;
        }
        self.residues = self.ring.residues(&self.rest);
        if let Some((baby, giant)) = &mut self.steps {
            let product = giant.batch.last_mut().map(|interval| &mut interval.product);
            for step in baby.values.iter_mut().chain([&mut giant.last]).chain(product) {
                *step = self.residues.reduce(step.clone());
            }
            (baby.multipliers, giant.stride) = (Vec::new(), None);
        }
    }

    /// The highest degree that is still to be searched.
    fn half(&self) -> usize {
        self.ring.degree(&self.rest) / 2
    }

    fn first_steps(&self, cx: &Context) -> Result<(BabySteps<P>, GiantSteps<P>)> {
        let residues = &self.residues;
        let count = cutoff::baby_steps(self.half(), self.order.log2()).min(affordable_multipliers(residues, cx));
        let mut values = vec![residues.monomial(1), residues.reduce(self.frobenius_image.clone())];
        if count > 1 {
            let frobenius = Frobenius::new(residues, &self.order, 1, &values[1], count - 1, cx)?;
            for i in 1..count {
                values.push(frobenius.apply(residues, &values[i], cx)?);
                if values[i + 1] == values[0] {
                    // Every degree divides i + 1.
                    break;
                }
            }
        }
        let top = usize::from(count == 1);
        let giant = GiantSteps { top, last: values[top].clone(), stride: None, batch: Vec::new() };
        Ok((BabySteps { values, multipliers: Vec::new() }, giant))
    }

    /// Takes a few giant steps and one gcd for all of them. A second thread starts on the next batch during the gcd.
    fn search_batch(&mut self, cx: &Context) -> Result<()> {
        self.shrink();
        let (mut baby, mut giant) = self.steps.take().map_or_else(|| self.first_steps(cx), Ok)?;
        let (ring, len, cycles) = (self.ring, baby.values.len() - 1, self.residues.product_cost());
        if baby.multipliers.is_empty() && len > 1 {
            let prepare = |step| Ok(self.residues.multiplier(step));
            baby.multipliers = cx.map(len * cycles, &baby.values[..len], prepare)?;
        }
        let goal = self.half().min(self.searched + cutoff::batch_degrees(self.searched, self.half()));
        while self.advance(&baby, &mut giant, goal, cx)? {}

        let batch = std::mem::take(&mut giant.batch);
        let Interval { top, product, .. } = &batch[batch.len() - 1];
        let catch = || {
            let caught = ring.gcd(&self.rest, product, cx)?;
            if ring.degree(&caught) == 0 {
                return Ok(None);
            }
            Ok(Some((ring.div(&self.rest, &caught), self.sort_by_degree(caught, &batch, &baby.values[..len], cx)?)))
        };
        let cycles = if ring.is_zero(product) { 0 } else { len * cycles };
        // Preparing the stride takes far longer than the gcd, and is better shared afterwards.
        let mut ahead = || Ok(giant.stride.is_some() && self.advance(&baby, &mut giant, self.half(), cx)?);
        if let Some(caught) = cx.meanwhile(cycles, &catch, &mut ahead)? {
            (self.rest, self.found) = caught;
            self.found.reverse();
        }
        (self.searched, self.steps) = (*top, Some((baby, giant)));
        Ok(())
    }

    /// Adds the next interval to the batch and says so, unless the batch reaches `goal` or already catches everything.
    fn advance(&self, baby: &BabySteps<P>, giant: &mut GiantSteps<P>, goal: usize, cx: &Context) -> Result<bool> {
        let (ring, residues, len) = (self.ring, &self.residues, baby.values.len() - 1);
        let previous = giant.batch.last().map(|interval| &interval.product);
        if giant.top >= goal || previous.is_some_and(|product| ring.is_zero(product)) {
            return Ok(false);
        }
        giant.last = if giant.top == 0 {
            baby.values[len].clone()
        } else {
            // The search ends, on average, two thirds of the way.
            let uses = ((self.half() - giant.top) * 2).div_ceil(3 * len);
            let prepare = || Frobenius::new(residues, &self.order, len, &baby.values[len], uses, cx);
            let stride = giant.stride.take().map_or_else(prepare, Ok)?;
            giant.stride.insert(stride).apply(residues, &giant.last, cx)?
        };
        giant.top += len;
        // Each degree up to half of `top` has a multiple above that, so the first interval needs only those.
        let count = len.min(giant.top.div_ceil(2));
        let multiplier = (count > 1).then(|| residues.multiplier(&giant.last));
        let differences = |mut hand: Hand| {
            let first = hand.next().unwrap_or(0);
            let mut product = ring.sub(&giant.last, &baby.values[first]);
            if let (0, Some(previous)) = (first, previous) {
                product = residues.mul(&product, previous);
            }
            let Some(multiplier) = multiplier.as_ref().filter(|_| !ring.is_zero(&product)) else { return Ok(product) };
            for i in hand {
                cx.check()?;
                product = residues.mul_difference(&product, multiplier, &baby.multipliers[i]);
            }
            Ok(product)
        };
        let product = cx.deal(count, residues.product_cost(), differences, |a, b| residues.mul(&a, &b))?;
        giant.batch.push(Interval { top: giant.top, giant: giant.last.clone(), product });
        Ok(true)
    }

    /// Splits what a batch caught: first by interval, then by degree.
    fn sort_by_degree(
        &self,
        mut caught: P::Poly,
        batch: &[Interval<P::Poly>],
        baby: &[P::Poly],
        cx: &Context,
    ) -> Result<Vec<(P::Poly, usize)>> {
        let (ring, mut parts, mut lowest) = (self.ring, Vec::new(), self.searched + 1);
        for (index, interval) in batch.iter().enumerate() {
            // What is too small to have two factors is irreducible.
            let mut part = if index + 1 == batch.len() || ring.degree(&caught) < 2 * lowest {
                caught.clone()
            } else {
                ring.gcd(&caught, &interval.product, cx)?
            };
            caught = ring.div(&caught, &part);
            let mut giant = interval.giant.clone();
            for degree in lowest.. {
                let total = ring.degree(&part);
                if total < 2 * degree || degree == interval.top {
                    parts.extend((total > 0).then(|| (part, if total < 2 * degree { total } else { degree })));
                    break;
                }
                cx.check()?;
                giant = ring.rem(&giant, &part);
                let product = ring.gcd(&part, &ring.sub(&baby[interval.top - degree], &giant), cx)?;
                if ring.degree(&product) > 0 {
                    part = ring.div(&part, &product);
                    parts.push((product, degree));
                }
            }
            if ring.degree(&caught) == 0 {
                break;
            }
            lowest = interval.top + 1;
        }
        Ok(parts)
    }
}
