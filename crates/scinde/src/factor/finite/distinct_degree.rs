//! Distinct-degree splitting by Kaltofen and Shoup's baby and giant steps.
//!
//! An irreducible polynomial of degree `d` divides `x^(q^i) - x^(q^j)` exactly when `d` divides `i - j`. With baby steps
//! `h_i = x^(q^i)` for `i < l` and giant steps `H_j = x^(q^(l j))`, the product of the `H_j - h_i` over `i` therefore
//! catches the degrees in `l (j - 1) + 1..=l j`, once the lower ones are gone.

use super::frobenius::Frobenius;
use super::polynomials::{FieldPolynomials, Residues};
use crate::{Context, Integer, Result, cutoff, page};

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
    steps: Option<Steps<P>>,
}

struct Steps<P: FieldPolynomials> {
    /// `h_0` to `h_l`.
    baby: Vec<P::Poly>,
    /// `h_0` to `h_(l - 1)`, where `l > 1`.
    multipliers: Vec<<P::Residues as Residues>::Multiplier>,
    /// The last giant step that was taken, `x^(q^searched)`.
    giant: P::Poly,
    stride: Option<Frobenius<P::Residues>>,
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
            if degree >= page::REPORTED_DEGREE {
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

    /// The product of the linear factors, if there are any, in place of a first call of [`DistinctDegrees::next`].
    pub(crate) fn linear_part(&mut self, cx: &Context) -> Result<Option<P::Poly>> {
        self.search_roots(cx)?;
        Ok(self.found.pop().map(|(roots, _)| roots))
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
        if let Some(steps) = &mut self.steps {
            for step in steps.baby.iter_mut().chain([&mut steps.giant]) {
                *step = self.residues.reduce(step.clone());
            }
            (steps.multipliers, steps.stride) = (Vec::new(), None);
        }
    }

    fn baby_steps(&self, cx: &Context) -> Result<Steps<P>> {
        let (residues, half) = (&self.residues, self.ring.degree(&self.rest) / 2);
        let count = cutoff::baby_steps(half);
        let mut baby = vec![residues.monomial(1), residues.reduce(self.frobenius_image.clone())];
        if count > 1 {
            let frobenius = Frobenius::new(residues, &self.order, 1, &baby[1], count - 1, cx)?;
            for i in 1..count {
                baby.push(frobenius.apply(residues, &baby[i], cx)?);
                if baby[i + 1] == baby[0] {
                    // Every degree divides i + 1.
                    break;
                }
            }
        }
        Ok(Steps { giant: baby[usize::from(count == 1)].clone(), baby, multipliers: Vec::new(), stride: None })
    }

    /// Takes a few giant steps and one gcd for all of them.
    fn search_batch(&mut self, cx: &Context) -> Result<()> {
        self.shrink();
        let mut steps = self.steps.take().map_or_else(|| self.baby_steps(cx), Ok)?;
        let (ring, residues, half) = (self.ring, &self.residues, self.ring.degree(&self.rest) / 2);
        let (len, mut batch) = (steps.baby.len() - 1, Vec::<Interval<P::Poly>>::new());
        if steps.multipliers.is_empty() && len > 1 {
            steps.multipliers = steps.baby[..len].iter().map(|step| residues.multiplier(step)).collect();
        }
        let (mut top, goal) =
            (self.searched / len * len, half.min(self.searched + cutoff::batch_degrees(self.searched, half)));
        while top < goal {
            steps.giant = if top == 0 {
                steps.baby[len].clone()
            } else {
                // The search ends, on average, two thirds of the way.
                let uses = ((half - top) * 2).div_ceil(3 * len);
                let stride = steps.stride.take();
                let stride = stride
                    .map_or_else(|| Frobenius::new(residues, &self.order, len, &steps.baby[len], uses, cx), Ok)?;
                steps.stride.insert(stride).apply(residues, &steps.giant, cx)?
            };
            top += len;
            let mut product = ring.sub(&steps.giant, &steps.baby[0]);
            if let Some(previous) = batch.last() {
                product = residues.mul(&product, &previous.product);
            }
            if len > 1 && !ring.is_zero(&product) {
                // Each degree up to half of `top` has a multiple above that, so the first interval needs only those.
                let giant = residues.multiplier(&steps.giant);
                for baby in &steps.multipliers[1..len.min(top.div_ceil(2))] {
                    cx.check()?;
                    product = residues.mul_difference(&product, &giant, baby);
                }
            }
            let finished = ring.is_zero(&product);
            batch.push(Interval { top, giant: steps.giant.clone(), product });
            if finished {
                break;
            }
        }
        let caught = ring.gcd(&self.rest, &batch[batch.len() - 1].product, cx)?;
        if ring.degree(&caught) > 0 {
            self.rest = ring.div(&self.rest, &caught);
            self.found = self.sort_by_degree(caught, &batch, &steps.baby[..len], cx)?;
            self.found.reverse();
        }
        (self.searched, self.steps) = (top, Some(steps));
        Ok(())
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
