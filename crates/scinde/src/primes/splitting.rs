//! A factorisation in progress, and the choice of the method for each composite part.
//!
//! Small primes and perfect powers go first, and a few of Fermat's steps. By its size, a composite then gets
//! Pollard's `p - 1` and elliptic curves, or those for a share of the time and then the quadratic sieve. Pollard's rho
//! method takes a word on which curves fail. Their files give the costs.

use scinde_kernels::Registers;

use super::rho_and_curves::search::Search;
use super::rho_and_curves::{p_minus_one, rho};
use super::{quadratic, squares, trial, word};
use crate::effort::{self, Effort};
use crate::explain::{product, taught};
use crate::integer::is_probable_prime;
use crate::sorting::Sort;
use crate::{Context, Error, Integer, IntegerFactorMethod, Result, cutoff, legibility, margin, step};

/// How composites are split.
#[derive(Clone, Copy)]
pub(super) enum Strategy {
    /// Each method where it is the fastest, on the curves from a seed.
    Automatic(Effort, u64),
    Named(IntegerFactorMethod),
    /// Division by the first few primes, and then the rho method as it is taught.
    Textbook,
}

/// A power of a number above 1.
#[derive(Clone)]
pub(super) struct Part {
    pub base: Integer,
    pub exponent: usize,
    /// How far the search for a divisor has come on a multiple of the base.
    done: u64,
}

/// A positive integer as a product of powers, which stays right whenever the work is stopped. A prime may occur twice.
pub(super) struct Splitting {
    strategy: Strategy,
    /// No part has a prime below this, unless it is that prime.
    trial_bound: u64,
    pub primes: Vec<(Integer, usize)>,
    pub composites: Vec<Part>,
    pub untested: Vec<Part>,
}

impl Splitting {
    pub(super) fn new(n: Integer, strategy: Strategy) -> Self {
        let untested = if n.is_one() { Vec::new() } else { vec![Part { base: n, exponent: 1, done: 0 }] };
        Self { strategy, trial_bound: 2, primes: Vec::new(), composites: Vec::new(), untested }
    }

    /// The first step. A named method is left all the primes that it can find itself.
    pub(super) fn remove_small_primes(&mut self, cx: &Context) -> Result<()> {
        let bound = match self.strategy {
            Strategy::Automatic(..) => cutoff::trial_division(),
            Strategy::Named(IntegerFactorMethod::Ecm) => margin::CURVE_LEAST_PRIME,
            Strategy::Named(_) => 3,
            Strategy::Textbook => legibility::TAUGHT_TRIAL,
        };
        let Some(part) = self.untested.first_mut() else { return Ok(()) };
        let outcome = trial::remove_small_primes(&mut part.base, bound, &mut self.primes, cx);
        if bound > 3 || !self.primes.is_empty() {
            let key = if self.primes.is_empty() { "trial.none" } else { "trial.found" };
            step!(cx, key, bound, powers = product(self.primes.iter().map(|(p, count)| (p, *count))), rest = part.base);
        }
        self.untested.retain(|part| !part.base.is_one());
        outcome.map(|()| self.trial_bound = bound)
    }

    /// Tests the new parts. A short test is finished even if the context has stopped, so that the part can be named.
    pub(super) fn classify(&mut self, cx: &Context) -> Result<()> {
        while let Some(Part { base, .. }) = self.untested.last() {
            let is_prime = match *base.limbs() {
                [word] if word < self.trial_bound.pow(2) => true,
                _ => is_probable_prime(base, cx).or_else(|error| match base.bits() {
                    ..=effort::SHORT_TEST_BITS => is_probable_prime(base, &Context::new()),
                    _ => Err(error),
                })?,
            };
            let prime = if base.bits() <= 64 { "part.prime" } else { "part.probable" };
            step!(cx, if is_prime { prime } else { "part.composite" }, n = base);
            match (self.untested.pop(), is_prime) {
                (Some(part), true) => self.primes.push((part.base, part.exponent)),
                (part, _) => self.composites.extend(part),
            }
        }
        self.composites.order_by(|a, b| b.base.cmp(&a.base));
        Ok(())
    }

    /// Splits the least composite part, and says whether there was one within the effort.
    pub(super) fn split(&mut self, cx: &Context) -> Result<bool> {
        let Some(part) = self.composites.last_mut() else { return Ok(false) };
        let (root, power) = part.base.perfect_power_above(self.trial_bound, cx)?;
        if power > 1 {
            step!(cx, "part.power", n = part.base, root, power);
            self.untested.push(Part { base: root, exponent: part.exponent * power, done: part.done });
        } else {
            let Some(divisor) = self.strategy.divisor(&part.base, &mut part.done, cx)? else { return Ok(false) };
            let (rest, count) = part.base.without_factor(&divisor, cx)?;
            step!(cx, "part.split", n = part.base, parts = product([(&divisor, count), (&rest, 1)]));
            self.untested.push(Part { base: rest, ..*part });
            self.untested.push(Part { base: divisor, exponent: part.exponent * count, done: 0 });
        }
        self.composites.pop();
        self.classify(cx).map(|()| true)
    }

    /// Goes on until every part is prime.
    pub(super) fn finish(&mut self, cx: &Context) -> Result<()> {
        self.remove_small_primes(cx)?;
        self.classify(cx)?;
        while self.split(cx)? {}
        self.composites.last().map_or(Ok(()), |part| Err(out_of_reach(&part.base)))
    }
}

pub(super) fn out_of_reach(n: &Integer) -> Error {
    Error::limit(format!("this needs the factors of a {}-bit composite, which are out of reach", n.bits()))
}

impl Strategy {
    /// A proper divisor of an odd composite that is no perfect power.
    pub(super) fn divisor(self, n: &Integer, done: &mut u64, cx: &Context) -> Result<Option<Integer>> {
        let bits = n.bits();
        let method = match self {
            Self::Automatic(effort, seed) => {
                step!(cx, "divisor.automatic", bits);
                return automatic(n, effort, seed, done, &cx.quiet());
            }
            Self::Named(method) if method != IntegerFactorMethod::Rho || !taught::integer(n, cx) => method,
            _ => return super::floyd::divisor(n, cx).map(Some),
        };
        step!(cx, format!("divisor.{method}"));
        let cx = &cx.quiet();
        let limit = match method {
            IntegerFactorMethod::Siqs => effort::SIEVE_BITS,
            IntegerFactorMethod::Rho | IntegerFactorMethod::Ecm | IntegerFactorMethod::PMinusOne => Registers::MAX_BITS,
            _ => usize::MAX,
        };
        if bits > limit {
            let message = format!("the method {method} takes composites of up to {limit} bits, and this has {bits}");
            return Err(Error::limit(message));
        }
        match method {
            IntegerFactorMethod::Trial => trial::divisor(n, done, 1 << 62, cx),
            IntegerFactorMethod::Fermat => squares::fermat(n, 1 << 63, cx),
            IntegerFactorMethod::Lehman => squares::lehman(n, done, cx),
            IntegerFactorMethod::Rho => rho::divisor(n, cx).map(Some),
            IntegerFactorMethod::Ecm => {
                Search { seed: super::first_curve(cx), work: u64::MAX, with_p_minus_one: false }.divisor(n, done, cx)
            }
            IntegerFactorMethod::Siqs => quadratic::divisor(n, cx).map(Some),
            IntegerFactorMethod::PMinusOne => p_minus_one::divisor(n, cx),
        }
    }
}

fn automatic(n: &Integer, effort: Effort, seed: u64, done: &mut u64, cx: &Context) -> Result<Option<Integer>> {
    let bits = n.bits();
    let curves = |work: u64, done: &mut u64| Search { seed, work, with_p_minus_one: true }.divisor(n, done, cx);
    if let [word] = *n.limbs() {
        cx.check()?;
        word::divisor(word).map_or_else(|| rho::divisor(n, cx), |divisor| Ok(divisor.into())).map(Some)
    } else if let Some(divisor) = squares::fermat(n, effort::first_fermat_steps(bits), cx)? {
        Ok(Some(divisor))
    } else if bits <= cutoff::curve_bits() {
        curves(u64::MAX, done)
    } else if bits <= effort.sieve_bits {
        curves(cutoff::work_before_sieve(bits), done)?.map_or_else(|| quadratic::divisor(n, cx), Ok).map(Some)
    } else if bits <= Registers::MAX_BITS {
        curves(effort.curve_work / (bits as u64 / 52 + 2).pow(2), done)
    } else if effort == Effort::UNLIMITED {
        // A part that has become small enough for curves starts them afresh, so this search keeps no count.
        trial::divisor(n, &mut 0, 1 << 62, cx)
    } else {
        Ok(None)
    }
}
