//! The factorisation of an integer, as the library gives it.

use std::fmt;

use scinde_kernels::Registers;
use smallvec::SmallVec;

use super::proof::prove;
use super::rho_and_curves::curves::Plan;
use super::splitting::{Splitting, Strategy};
use super::word;
use crate::effort::Effort;
use crate::explain::taught;
use crate::sorting::Sort;
use crate::{Context, Error, Integer, IntegerFactorMethod, Result, refuse, refuse_if};

/// What is known of a factor.
///
/// ```
/// use scinde::{FactorStatus, Integer};
///
/// let factorization = Integer::from(49).factor()?;
/// assert_eq!(factorization.factors(), [(7.into(), 2, FactorStatus::Prime)]);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FactorStatus {
    /// It is proven prime.
    Prime,
    /// It passes the Baillie-PSW test, as no known composite does.
    ProbablePrime,
    /// It is composite, and the work stopped before it was split.
    Composite,
    /// The work stopped before it was tested.
    Untested,
}

/// A sign times powers of integers above 1, in rising order. They are distinct primes unless the work was
/// [stopped](IntegerFactorization::stopped_by).
///
/// ```
/// use scinde::Integer;
///
/// let factorization = Integer::from(-360).factor()?;
/// assert_eq!(factorization.to_string(), "-2^3*3^2*5");
/// assert_eq!(*factorization.unit(), Integer::from(-1));
/// let (prime, multiplicity, _) = &factorization.factors()[0];
/// assert_eq!((prime, *multiplicity), (&Integer::from(2), 3));
/// assert!(factorization.stopped_by().is_none());
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntegerFactorization {
    unit: Integer,
    factors: Vec<(Integer, usize, FactorStatus)>,
    stopped_by: Option<Error>,
}

impl IntegerFactorization {
    /// 1 or -1.
    pub fn unit(&self) -> &Integer {
        &self.unit
    }

    /// Each factor, its multiplicity, and what is known of it.
    pub fn factors(&self) -> &[(Integer, usize, FactorStatus)] {
        &self.factors
    }

    /// Why [`Integer::factor_partially`] did not finish, if it did not.
    pub fn stopped_by(&self) -> Option<&Error> {
        self.stopped_by.as_ref()
    }

    fn complete(self) -> Result<Self> {
        self.stopped_by.clone().map_or(Ok(self), Err)
    }
}

/// Writes `-2^2*3`. A factor that is not known to be prime is marked, as in `3*composite(35)`.
impl fmt::Display for IntegerFactorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.unit.is_negative() { "-" } else { "" })?;
        for (index, (factor, multiplicity, status)) in self.factors.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "*" })?;
            match status {
                FactorStatus::Composite => write!(f, "composite({factor})")?,
                FactorStatus::Untested => write!(f, "untested({factor})")?,
                _ => write!(f, "{factor}")?,
            }
            if *multiplicity > 1 {
                write!(f, "^{multiplicity}")?;
            }
        }
        f.write_str(if self.factors.is_empty() { "1" } else { "" })
    }
}

impl Integer {
    /// Factors into primes. This runs for as long as it takes: give a hard number a [`Context`].
    ///
    /// ```
    /// use scinde::Integer;
    ///
    /// let n = Integer::from(u64::MAX) + Integer::from(2);
    /// assert_eq!(n.factor()?.to_string(), "274177*67280421310721");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the number is 0.
    pub fn factor(&self) -> Result<IntegerFactorization> {
        self.factor_with(&Context::new())
    }

    /// As [`Integer::factor`], under a context.
    ///
    /// ```
    /// use scinde::{Context, Integer};
    ///
    /// let cx = Context::new().with_timeout(std::time::Duration::from_secs(60));
    /// assert_eq!(Integer::from(4_294_967_297u64).factor_with(&cx)?.to_string(), "641*6700417");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if the context stops the work. [`Integer::factor_partially`] keeps what was found until then.
    pub fn factor_with(&self, cx: &Context) -> Result<IntegerFactorization> {
        self.factor_partially(None, cx)?.complete()
    }

    /// As [`Integer::factor_with`], by a named algorithm.
    ///
    /// ```
    /// use scinde::{Context, Integer, IntegerFactorMethod};
    ///
    /// let factorization = Integer::from(5959).factor_by(IntegerFactorMethod::Fermat, &Context::new())?;
    /// assert_eq!(factorization.to_string(), "59*101");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if a composite is too large for the method.
    pub fn factor_by(&self, method: IntegerFactorMethod, cx: &Context) -> Result<IntegerFactorization> {
        self.factor_partially(Some(method), cx)?.complete()
    }

    /// Factors, by a named algorithm if one is given, until the context stops the work. The product of the factors is
    /// always the number.
    ///
    /// ```
    /// use scinde::{Context, FactorStatus, Integer};
    ///
    /// let cx = Context::new();
    /// cx.canceller().cancel();
    /// let n = Integer::from(i128::MAX) * Integer::from((1u128 << 107) - 1);
    /// let partial = n.factor_partially(None, &cx)?;
    /// assert!(partial.stopped_by().is_some());
    /// assert_eq!(partial.factors(), [(n, 1, FactorStatus::Composite)]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the number is 0.
    pub fn factor_partially(&self, method: Option<IntegerFactorMethod>, cx: &Context) -> Result<IntegerFactorization> {
        refuse_if!(self.is_zero(), "zero has no factorisation");
        let unit = if self.is_negative() { -Self::ONE } else { Self::ONE };
        if let Some(primes) = method.is_none().then(|| self.word_primes(cx)).flatten() {
            let factors = primes.chunk_by(u64::eq).map(|equal| (equal[0].into(), equal.len(), FactorStatus::Prime));
            return Ok(IntegerFactorization { unit, factors: factors.collect(), stopped_by: None });
        }
        let usual = || {
            if taught::integer(self, cx) { Strategy::Textbook } else { unlimited(cx) }
        };
        let mut parts = Splitting::new(self.abs(), method.map_or_else(usual, Strategy::Named));
        let mut stopped_by = parts.finish(cx).err();
        let mut factors = Vec::with_capacity(parts.primes.len());
        for (prime, multiplicity) in merged(parts.primes) {
            let is_proven = prime.bits() <= 64
                || prove(&prime, Effort::FACTOR_PROOF, &cx.quiet()).map(|proof| proof.is_some()).unwrap_or_else(
                    |error| {
                        stopped_by.get_or_insert(error);
                        false
                    },
                );
            let status = if is_proven { FactorStatus::Prime } else { FactorStatus::ProbablePrime };
            factors.push((prime, multiplicity, status));
        }
        for (rest, status) in [(parts.composites, FactorStatus::Composite), (parts.untested, FactorStatus::Untested)] {
            factors.extend(rest.into_iter().map(|part| (part.base, part.exponent, status)));
        }
        factors.order_by(|a, b| a.0.cmp(&b.0));
        Ok(IntegerFactorization { unit, factors, stopped_by })
    }

    /// The primes of one word at once, unless the steps are wanted or the work has been stopped.
    fn word_primes(&self, cx: &Context) -> Option<SmallVec<[u64; 16]>> {
        let [word] = *self.limbs() else { return None };
        (!cx.is_observed() && cx.check().is_ok()).then(|| word::primes(word))?
    }

    /// The rising primes of a positive integer with their exponents, and no proofs.
    pub(super) fn prime_powers(&self, cx: &Context) -> Result<Vec<(Self, usize)>> {
        if let Some(primes) = self.word_primes(cx) {
            return Ok(primes.chunk_by(u64::eq).map(|equal| (equal[0].into(), equal.len())).collect());
        }
        let mut parts = Splitting::new(self.clone(), unlimited(cx));
        parts.finish(cx).map(|()| merged(parts.primes))
    }
}

/// Looks for a proper divisor on the batches of eight elliptic curves that the seeds name, with this first bound.
/// Different seeds below 2^56 give different curves, so a search can be spread over machines.
pub fn try_curves(n: &Integer, seeds: std::ops::Range<u64>, bound: u64, cx: &Context) -> Result<Option<Integer>> {
    if *n < 3.into() || !n.bit(0) || n.bits() > Registers::MAX_BITS || !(15..=100_000_000).contains(&bound) {
        let bits = Registers::MAX_BITS;
        refuse!("curves need an odd number above 1 of up to {bits} bits, and a bound from 15 to 10^8");
    }
    let (plan, threads) = (Plan::new(bound, cx)?, cx.threads());
    for start in seeds.clone().step_by(threads) {
        let found = cx.map(usize::MAX, (start..seeds.end).take(threads), |seed| plan.run(n, seed, cx))?;
        if let Some(divisor) = found.into_iter().flatten().next() {
            return Ok(Some(divisor));
        }
    }
    Ok(None)
}

fn unlimited(cx: &Context) -> Strategy {
    Strategy::Automatic(Effort::UNLIMITED, super::first_curve(cx))
}

/// Sorts powers, and joins those of one base.
pub(crate) fn merged(mut powers: Vec<(Integer, usize)>) -> Vec<(Integer, usize)> {
    powers.order_by(Ord::cmp);
    powers.dedup_by(|later, kept| {
        kept.1 += if later.0 == kept.0 { later.1 } else { 0 };
        later.0 == kept.0
    });
    powers
}
