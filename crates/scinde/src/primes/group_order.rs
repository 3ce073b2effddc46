//! Orders of elements in a cyclic group of `p^n - 1` elements, which is factored only as far as the question needs.

use super::{remove_small_primes, split};
use crate::{Context, Integer, Result};

/// `p^n - 1` as a product of parts.
pub(crate) struct GroupOrder {
    value: Integer,
    primes: Vec<Integer>,
    /// Parts with no small prime, each with the `d` such that all its primes are 1 modulo `d`.
    unsplit: Vec<(Integer, usize)>,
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
            let value = lower.fold(p.pow(d) - Integer::ONE, |value, (divisor, _)| value.exact_quotient(divisor));
            let rest = remove_small_primes(value.clone(), &mut primes, cx)?;
            unsplit.extend((!rest.is_one()).then_some((rest, d)));
            values.push((value, d));
        }
        primes.sort();
        unsplit.sort_by(|a, b| b.cmp(a));
        Ok(Self { value: p.pow(n) - Integer::ONE, primes, unsplit })
    }

    /// The distinct primes that divide the order.
    fn primes(&mut self, cx: &Context) -> Result<impl Iterator<Item = &Integer>> {
        while let Some((part, d)) = self.unsplit.pop() {
            match split(&part, d, cx)? {
                Some(parts) => self.unsplit.extend(parts.map(|part| (part, d))),
                None => self.primes.push(part),
            }
        }
        self.primes.sort();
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
        for part in self.primes.iter().chain(self.unsplit.iter().map(|(part, _)| part)) {
            if refutes(part)? {
                return Ok(false);
            }
        }
        self.primes(cx)?.try_fold(true, |generates, prime| Ok(generates && !refutes(prime)?))
    }

    /// The order of an element of the group. A part that the order does not need is never split.
    pub(crate) fn element_order(&self, annihilates: Annihilates, cx: &Context) -> Result<Integer> {
        let mut order = self.value.clone();
        let mut parts: Vec<_> = self.primes.iter().map(|prime| (prime.clone(), 1)).collect();
        parts.extend(self.unsplit.iter().rev().cloned());
        while let Some((part, d)) = parts.pop() {
            let smaller = order.exact_quotient(&part);
            if annihilates(&smaller)? {
                order = smaller;
            } else {
                parts.extend(split(&part, d, cx)?.into_iter().flatten().map(|part| (part, d)));
            }
        }
        Ok(order)
    }
}
