//! The subresultant sequence of sparse polynomials, with Lazard's and Ducos's shortcuts.
//!
//! For degrees `m` and `n` it takes O(m n) products and exact quotients, and none is much larger than a subresultant.
//! Powers that are absent cost nothing.

use std::cell::Cell;

use super::Decomposable;
use super::gcd::quotient;
use crate::mpoly::{Summand, product_cycles};
use crate::sorting::Sort;
use crate::{Context, Error, MPoly, Result};

/// The powers of the variable that occur, from the highest, with their coefficients.
pub(super) type Expansion<R> = Vec<(u64, MPoly<R>)>;

/// How a remainder sequence ends.
pub(super) struct Ending<R: Decomposable> {
    /// The last polynomial that is not 0.
    pub last: Expansion<R>,
    pub resultant: MPoly<R>,
}

/// `factor x^shift terms`, or its negative.
struct Multiple<'a, R: Decomposable> {
    factor: &'a MPoly<R>,
    shift: u64,
    terms: &'a [(u64, MPoly<R>)],
    is_negative: bool,
}

fn plus<'a, R: Decomposable>(factor: &'a MPoly<R>, shift: u64, terms: &'a [(u64, MPoly<R>)]) -> Multiple<'a, R> {
    Multiple { factor, shift, terms, is_negative: false }
}

fn minus<'a, R: Decomposable>(factor: &'a MPoly<R>, shift: u64, terms: &'a [(u64, MPoly<R>)]) -> Multiple<'a, R> {
    Multiple { factor, shift, terms, is_negative: true }
}

/// The sequence of two polynomials other than 0. It ends with an error of a limit once it would take more cycles than
/// the budget.
pub(super) fn sequence<R: Decomposable>(
    [mut a, mut b]: [Expansion<R>; 2],
    budget: f64,
    cx: &Context,
) -> Result<Ending<R>> {
    let is_negative = a[0].0 < b[0].0 && a[0].0 & b[0].0 & 1 == 1;
    if a[0].0 < b[0].0 {
        std::mem::swap(&mut a, &mut b);
    }
    // With one packing throughout, no operand need be copied.
    let degree = |f: &Expansion<R>| f.iter().flat_map(|(_, c)| c.degrees()).max().unwrap_or(0);
    let highest =
        degree(&a).saturating_mul(b[0].0.max(1)).saturating_add(degree(&b).saturating_mul(a[0].0)).saturating_mul(2);
    let mut one = a[0].1.sibling(a[0].1.ring().one());
    for c in a.iter_mut().chain(&mut b).map(|(_, c)| c).chain([&mut one]) {
        c.make_room(highest, cx)?;
    }
    let work = Work { one, budget: Cell::new(budget), cx };
    let mut principal = b[0].1.pow(&(a[0].0 - b[0].0).into(), cx)?;
    if b[0].0 == 0 {
        return Ok(Ending { last: b, resultant: principal });
    }
    let mut next = work.pseudo_remainder(a, &b)?;
    while let Some((degree, lead)) = next.first() {
        let scale = work.lazard(lead, &principal, b[0].0 - degree - 1)?;
        let scaled = scale.map(|scale| work.combine(&[plus(&scale, 0, &next)], Some(&principal))).transpose()?;
        if *degree == 0 {
            let last = scaled.unwrap_or(next);
            let resultant = last[0].1.clone();
            return Ok(Ending { last, resultant: if is_negative { resultant.negated() } else { resultant } });
        }
        let following = work.ducos(&b, &next, scaled.as_ref().unwrap_or(&next), &principal)?;
        b = scaled.unwrap_or(next);
        (principal, next) = (b[0].1.clone(), following);
    }
    Ok(Ending { last: b, resultant: principal.sibling(principal.ring().zero()) })
}

struct Work<'a, R: Decomposable> {
    one: MPoly<R>,
    budget: Cell<f64>,
    cx: &'a Context,
}

impl<R: Decomposable> Work<'_, R> {
    /// Pays for a product, and gives its cycles.
    fn spend(&self, factors: [&MPoly<R>; 2]) -> Result<f64> {
        let bits = factors.map(|f| f.ring().bits(&f.coefficients()[f.len() / 2]) as f64);
        let terms = factors.map(|f| f.len() as f64);
        let cycles = 600.0 + 100.0 * (terms[0] + terms[1]) + 2.0 * product_cycles(terms, bits, f64::INFINITY);
        self.budget.set(self.budget.get() - cycles);
        if self.budget.get() < 0.0 { Err(Error::limit("the subresultants are too long")) } else { Ok(cycles) }
    }

    fn product(&self, factors: [&MPoly<R>; 2]) -> Result<MPoly<R>> {
        self.spend(factors)?;
        self.one.sum_of_products(&[Summand { factors, is_negative: false }], self.cx)
    }

    /// The sum, over a divisor of it.
    fn combine(&self, multiples: &[Multiple<R>], divisor: Option<&MPoly<R>>) -> Result<Expansion<R>> {
        let (one, cx) = (&self.one, self.cx);
        cx.check()?;
        let (mut products, mut cycles) = (Vec::new(), 0.0);
        for &Multiple { factor, shift, terms, is_negative } in multiples {
            for (power, c) in terms {
                cycles += self.spend([factor, c])?;
                products.push((power + shift, Summand { factors: [factor, c], is_negative }));
            }
        }
        products.order_by_key(|&(power, _)| std::cmp::Reverse(power));
        let (powers, summands): (Vec<_>, Vec<_>) = products.into_iter().unzip();
        let mut end = 0;
        let groups = powers.chunk_by(|a, b| a == b).map(|like| {
            end += like.len();
            (like[0], &summands[end - like.len()..end])
        });
        let divisor = divisor.filter(|&divisor| divisor != one);
        let mut sums = cx.map(cycles as usize / 2, groups, |(power, summands)| {
            let sum = one.sum_of_products(summands, cx)?;
            Ok((power, if let Some(divisor) = divisor { quotient(&sum, divisor, cx)? } else { sum }))
        })?;
        sums.retain(|(_, c)| !c.is_zero());
        Ok(sums)
    }

    /// The pseudo-remainder by `-b`. A coefficient of `a` is scaled only when the divisor reaches it.
    fn pseudo_remainder(&self, mut a: Expansion<R>, b: &[(u64, MPoly<R>)]) -> Result<Expansion<R>> {
        let ((degree, lead), cx) = (&b[0], self.cx);
        let mut steps = a[0].0 - degree + 1;
        let is_negative = steps % 2 == 1;
        // The remainder so far is `upper + scale a`, and all the powers in `a` are lower than those in `upper`.
        let (mut upper, mut scale) = (Expansion::<R>::new(), self.one.clone());
        a.reverse();
        while let Some(shift) = upper.first().or(a.last()).and_then(|(power, _)| power.checked_sub(*degree)) {
            cx.check()?;
            while let Some((power, c)) = a.pop_if(|(power, _)| *power >= shift) {
                upper.push((power, self.product([&c, &scale])?));
            }
            upper = self.combine(&[plus(lead, 0, &upper[1..]), minus(&upper[0].1, shift, &b[1..])], None)?;
            if !a.is_empty() {
                scale = self.product([lead, &scale])?;
            }
            steps -= 1;
        }
        a.reverse();
        upper.extend(self.combine(&[plus(&scale, 0, &a)], None)?);
        if steps > 0 {
            upper = self.combine(&[plus(&lead.pow(&steps.into(), cx)?, 0, &upper)], None)?;
        }
        Ok(if is_negative { negated(upper) } else { upper })
    }

    /// `base^n / divisor^(n - 1)`, or nothing for `n = 0`. Each quotient on the way is exact (Lazard).
    fn lazard(&self, base: &MPoly<R>, divisor: &MPoly<R>, n: u64) -> Result<Option<MPoly<R>>> {
        let Some(top) = n.checked_ilog2() else { return Ok(None) };
        let step = |a: &MPoly<R>, b: &MPoly<R>| quotient(&self.product([a, b])?, divisor, self.cx);
        let power = (0..top).rev().try_fold(base.clone(), |power, bit| {
            let square = step(&power, &power)?;
            if n >> bit & 1 == 1 { step(&square, base) } else { Ok(square) }
        });
        power.map(Some)
    }

    /// The subresultant after `b`, which follows `a`. Its multiple `c` is the subresultant of its degree `e`, and
    /// `principal` leads that of the degree of `a`. Each `h` is the remainder by `b` of `x^j` times the lead of `c`.
    fn ducos(
        &self,
        a: &[(u64, MPoly<R>)],
        b: &[(u64, MPoly<R>)],
        c: &[(u64, MPoly<R>)],
        principal: &MPoly<R>,
    ) -> Result<Expansion<R>> {
        let ((d, e), lead) = ((a[0].0, b[0].0), &b[0].1);
        let overflow = |h: &mut Expansion<R>| (h.first()?.0 + 1 == e).then(|| h.remove(0).1);
        let (upper, lower) = a[1..].split_at(a[1..].partition_point(|(power, _)| *power >= e));
        let (mut h, mut j, mut needed) = (negated(c[1..].to_vec()), e, Vec::new());
        let mut targets = upper.iter().rev().peekable();
        loop {
            self.cx.check()?;
            needed.extend(targets.next_if(|(power, _)| *power == j).map(|(_, factor)| (factor, h.clone())));
            if j == d - 1 {
                break;
            }
            let mut step = 1;
            if let Some(top) = overflow(&mut h) {
                let reduced = self.combine(&[minus(&top, 0, &b[1..])], Some(lead))?;
                h = self.combine(&[plus(&self.one, 1, &h), plus(&self.one, 0, &reduced)], None)?;
            } else {
                step = targets.peek().map_or(d - 1, |(power, _)| *power) - j;
                step = h.first().map_or(step, |(power, _)| step.min(e - 1 - power));
                h.iter_mut().for_each(|(power, _)| *power += step);
            }
            j += step;
        }
        let multiples = needed.iter().map(|(factor, h)| plus(factor, 0, h)).chain([plus(&c[0].1, 0, lower)]);
        let reduced = self.combine(&multiples.collect::<Vec<_>>(), Some(&a[0].1))?;
        let top = overflow(&mut h);
        let sum = self.combine(&[plus(&self.one, 1, &h), plus(&self.one, 0, &reduced)], None)?;
        let multiples = [plus(lead, 0, &sum)].into_iter().chain(top.as_ref().map(|top| minus(top, 0, &b[1..])));
        let next = self.combine(&multiples.collect::<Vec<_>>(), Some(principal))?;
        Ok(if (d - e) % 2 == 0 { negated(next) } else { next })
    }
}

fn negated<R: Decomposable>(f: Expansion<R>) -> Expansion<R> {
    f.into_iter().map(|(power, c)| (power, c.negated())).collect()
}
