//! What long work is given: cancellation, a deadline, a seed, threads, limits and a place to report progress.

mod limits;
mod threads;

use std::any::Any;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rand::SeedableRng;

pub use limits::Limits;
pub(crate) use threads::{Hand, concatenated, lock};

use crate::{Error, ErrorKind, Result};

/// The generator behind every random choice.
pub(crate) type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// A generator for a task that may run on another thread.
pub(crate) fn offshoot(rng: &mut Rng) -> Rng {
    Rng::from_rng(rng)
}

/// Controls a computation. No answer depends on the number of threads, and only a random polynomial on the seed.
///
/// Clones share their cancellation, their progress and their budget of threads.
///
/// ```
/// use std::time::Duration;
/// use scinde::{Context, ErrorKind, Integers, Poly};
///
/// let f = Poly::new(Integers, [-1, 0, 0, 0, 1].map(Into::into));
/// let cx = Context::new().with_threads(1).with_timeout(Duration::from_secs(60));
/// assert_eq!(f.factor_with(&cx)?.factors().len(), 3);
///
/// cx.canceller().cancel(); // from any thread
/// assert_eq!(f.factor_with(&cx).unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Context {
    shared: Arc<Shared>,
    deadline: Option<(Instant, Duration)>,
    seed: u64,
    threads: Option<usize>,
    limits: Limits,
    /// What observes the steps. Only `explain` knows its type.
    pub(crate) observer: Option<Arc<Mutex<dyn Any + Send>>>,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    extra_threads: AtomicUsize,
    progress: Mutex<Option<Progress>>,
}

/// Stops the computations of one [`Context`] from another thread.
///
/// ```
/// use scinde::{Context, ErrorKind, Poly};
///
/// let cx = Context::new();
/// let canceller = cx.canceller();
/// std::thread::spawn(move || canceller.cancel()).join().unwrap();
/// let f: Poly<_> = "x^2 - 1".parse()?;
/// assert_eq!(f.factor_with(&cx).unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Canceller(Arc<Shared>);

impl Canceller {
    /// Makes current and later work under the context fail with [`ErrorKind::Cancelled`].
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }
}

/// How far the current stage of a computation has come.
///
/// ```
/// use scinde::{Context, FiniteField};
///
/// let cx = Context::new();
/// assert_eq!(cx.progress(), None);
/// FiniteField::prime(2)?.least_irreducible(8, &cx)?;
/// assert!(cx.progress().is_some_and(|progress| !progress.stage.is_empty()));
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in words for people; they may change between releases.
    pub stage: &'static str,
    /// The steps of this stage that are finished.
    pub done: usize,
    /// The most steps that this stage can take, or 0 if that is unknown.
    pub total: usize,
}

impl Context {
    /// No deadline, every core, and the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fails with [`ErrorKind::Timeout`] once this long has passed from now.
    ///
    /// ```
    /// use scinde::{Context, ErrorKind, Poly};
    ///
    /// let cx = Context::new().with_timeout(std::time::Duration::ZERO);
    /// let f: Poly<_> = "x^2 - 1".parse()?;
    /// assert_eq!(f.factor_with(&cx).unwrap_err().kind(), ErrorKind::Timeout);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(timeout).map(|end| (end, timeout)), ..self }
    }

    /// Seeds the random choices.
    ///
    /// ```
    /// use scinde::{Context, FiniteField};
    ///
    /// let field = FiniteField::prime(101)?;
    /// let draw = |seed| field.random_irreducible(3, &Context::new().with_seed(seed));
    /// assert_eq!(draw(7)?, draw(7)?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses at most this many threads, the caller's included; 0 means one for each core. Above 1024 it is 1024.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^6 - 1".parse()?;
    /// assert_eq!(f.factor_with(&Context::new().with_threads(2))?.factors().len(), 4);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: (threads > 0).then_some(threads.min(1024)), ..self }
    }

    /// Replaces the limits.
    ///
    /// ```
    /// use scinde::{Context, ErrorKind, Limits, Poly};
    ///
    /// let mut limits = Limits::default();
    /// limits.degree = 10;
    /// let cx = Context::new().with_limits(limits);
    /// assert_eq!(Poly::chebyshev_t(11, &cx).unwrap_err().kind(), ErrorKind::Limit);
    /// ```
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The limits in force.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// A handle that stops the work.
    pub fn canceller(&self) -> Canceller {
        Canceller(Arc::clone(&self.shared))
    }

    /// The latest report of the running computation, for another thread to display.
    pub fn progress(&self) -> Option<Progress> {
        *lock(&self.shared.progress)
    }

    /// Fails if the work should stop. Every long loop calls this.
    #[doc(hidden)]
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.shared.cancelled.load(Ordering::Relaxed) {
            return Err(Error::new(ErrorKind::Cancelled, "the computation was interrupted"));
        }
        match self.deadline {
            Some((end, allowed)) if Instant::now() >= end => {
                Err(Error::new(ErrorKind::Timeout, format!("timed out after {} s", allowed.as_secs_f64())))
            }
            _ => Ok(()),
        }
    }

    /// Publishes progress, then does [`Context::check`].
    pub(crate) fn report(&self, stage: &'static str, done: usize, total: usize) -> Result<()> {
        *lock(&self.shared.progress) = Some(Progress { stage, done, total });
        self.check()
    }

    /// For arithmetic that cannot fail, on operands that were held to the limits.
    pub(crate) fn unlimited() -> Self {
        let (degree, coefficient_bits, expansion_bytes) = (usize::MAX, u64::MAX, u64::MAX);
        let limits = Limits { degree, coefficient_bits, expansion_bytes, field_degree: degree, ..Limits::default() };
        Self::new().with_limits(limits).with_threads(1)
    }

    /// A fresh generator that depends on the seed alone.
    pub(crate) fn rng(&self) -> Rng {
        Rng::seed_from_u64(self.seed)
    }
}
