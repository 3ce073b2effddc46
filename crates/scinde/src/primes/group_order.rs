//! Orders of elements in a cyclic group of `p^n - 1` elements, which is factored only as far as the question needs.
//!
//! The cyclotomic values split `p^n - 1` at no cost in factoring. An order is then found by removing one part at a
//! time, with one power of the element for each. Factoring the parts that remain dominates, and has a fixed effort.

use super::splitting::{Strategy, out_of_reach};
use super::trial::remove_small_primes;
use crate::cutoff::trial_division;
use crate::effort::Effort;
use crate::integer::is_probable_prime;
use crate::sorting::Sort;
use crate::{Context, Integer, Result};

/// `p^n - 1` as a product of parts.
pub(crate) struct GroupOrder {
    value: Integer,
    primes: Vec<Integer>,
    /// Parts that are prime or have no small prime.
    unsplit: Vec<Integer>,
    /// Whether a composite that a brief effort does not split is taken for a prime, and whether one has been.
    pub(crate) is_lenient: bool,
    pub(crate) is_doubtful: bool,
}

/// A multiple of an element's order, which is the order itself if `unsplit` is 1.
pub(crate) struct PartialOrder {
    pub(crate) multiple: Integer,
    /// Rising, and each as often as it was found in the multiple.
    pub(crate) primes: Vec<Integer>,
    /// The product of the composites in the multiple that were not split.
    pub(crate) unsplit: Integer,
}

/// Tells whether an element to this power is 1.
pub(crate) type Annihilates<'a> = &'a dyn Fn(&Integer) -> Result<bool>;

impl GroupOrder {
    /// Starts from the cyclotomic values `Phi_d(p)` for the divisors `d` of `n >= 1`.
    pub(crate) fn new(p: &Integer, n: usize, cx: &Context) -> Result<Self> {
        cx.limits().check_coefficient_bits(p.bits() as u128 * n as u128)?;
        let (mut values, mut primes, mut unsplit) = (Vec::<(Integer, usize)>::new(), Vec::new(), Vec::new());
        for d in (1..=n).filter(|&d| n.is_multiple_of(d)) {
            cx.check()?;
            let lower = values.iter().filter(|(_, e)| d.is_multiple_of(*e));
            let value = lower.fold(p.raised(d) - Integer::ONE, |value, (divisor, _)| value.exact_quotient(divisor));
            let (mut rest, mut small) = (value.clone(), Vec::new());
            remove_small_primes(&mut rest, trial_division(), &mut small, cx)?;
            primes.extend(small.into_iter().flat_map(|(prime, count)| std::iter::repeat_n(prime, count)));
            unsplit.extend((!rest.is_one()).then_some(rest));
            values.push((value, d));
        }
        primes.order_by(Ord::cmp);
        unsplit.order_by(|a, b| b.cmp(a));
        Ok(Self { value: p.raised(n) - Integer::ONE, primes, unsplit, is_lenient: false, is_doubtful: false })
    }

    /// The distinct primes that divide the order.
    fn primes(&mut self, cx: &Context) -> Result<impl Iterator<Item = &Integer>> {
        while let Some(part) = self.unsplit.pop() {
            if is_probable_prime(&part, cx)? {
                self.primes.push(part);
                continue;
            }
            match split(&part, if self.is_lenient { Effort::BRIEF } else { Effort::GROUP_ORDER }, cx)? {
                Some(pair) => self.unsplit.extend(pair),
                None if self.is_lenient => {
                    self.is_doubtful = true;
                    self.primes.push(part);
                }
                None => return Err(out_of_reach(&part)),
            }
        }
        self.primes.order_by(Ord::cmp);
        Ok(self.primes.chunk_by(Integer::eq).map(|equal| &equal[0]))
    }

    /// The number of generators.
    pub(crate) fn totient(mut self, cx: &Context) -> Result<Integer> {
        let value = self.value.clone();
        Ok(self.primes(cx)?.fold(value, |count, prime| count.exact_quotient(prime) * (prime - Integer::ONE)))
    }

    /// Whether an element of the group generates it.
    pub(crate) fn is_generator(&mut self, annihilates: Annihilates, cx: &Context) -> Result<bool> {
        let value = self.value.clone();
        let mut tested = std::collections::HashSet::new();
        let mut refutes = |part: &Integer| Ok(tested.insert(part.clone()) && annihilates(&value.exact_quotient(part))?);
        for part in self.primes.iter().chain(&self.unsplit) {
            if refutes(part)? {
                return Ok(false);
            }
        }
        self.primes(cx)?.try_fold(true, |generates, prime| Ok(generates && !refutes(prime)?))
    }

    /// The order of an element of the group. A part that the order does not need is never split.
    pub(crate) fn element_order(&self, annihilates: Annihilates, cx: &Context) -> Result<Integer> {
        match self.partial_order(annihilates, Effort::GROUP_ORDER, false, cx)? {
            order if order.unsplit.is_one() => Ok(order.multiple),
            order => Err(out_of_reach(&order.unsplit)),
        }
    }

    /// As much of the order of an element as the effort finds. Unless it `persists`, it ends at the first composite that
    /// it cannot split.
    pub(crate) fn partial_order(
        &self,
        annihilates: Annihilates,
        effort: Effort,
        persists: bool,
        cx: &Context,
    ) -> Result<PartialOrder> {
        let mut order = PartialOrder { multiple: self.value.clone(), primes: Vec::new(), unsplit: Integer::ONE };
        let mut parts = self.primes.clone();
        parts.extend(self.unsplit.iter().rev().cloned());
        while let Some(part) = parts.pop() {
            let smaller = order.multiple.exact_quotient(&part);
            if annihilates(&smaller)? {
                order.multiple = smaller;
            } else if is_probable_prime(&part, cx)? {
                order.primes.push(part);
            } else if let Some(pair) = split(&part, effort, cx)? {
                parts.extend(pair);
            } else {
                order.unsplit *= part;
                if !persists {
                    break;
                }
            }
        }
        order.primes.order_by(Ord::cmp);
        Ok(order)
    }
}

/// Two proper factors of a composite part, if the effort finds them.
fn split(n: &Integer, effort: Effort, cx: &Context) -> Result<Option<[Integer; 2]>> {
    let divisor = match n.perfect_power_above(trial_division(), cx)? {
        (root, 2..) => Some(root),
        _ => Strategy::Automatic(effort, 0).divisor(n, &mut 0, cx)?,
    };
    Ok(divisor.map(|divisor| [n.exact_quotient(&divisor), divisor]))
}
