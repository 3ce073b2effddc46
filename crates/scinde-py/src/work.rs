//! Where work runs: on the caller's thread while it is small, and otherwise on threads that the caller watches.
//!
//! A small problem is first tried in place, holding the GIL, under a short deadline and limits so tight that no single
//! step can be long or deep. If that fails in any way, it starts again on a thread of its own. The caller then waits
//! without the GIL, looks for signals, and gives up work that does not stop in time.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use scinde::internal::Cause;
use scinde::{Context, Error, ErrorKind, Limits};
use scinde_calc::{Data, Failure};

use crate::classes::Scope;
use crate::exceptions::exception;
use crate::pace::check_signals;
use crate::writer::Writer;

/// The most bytes of input that are tried in place.
const SMALL: usize = 1 << 14;

/// How long that may take, and so the most that starting again can waste.
const BUDGET: Duration = Duration::from_micros(500);

/// How often the caller looks at the work.
const TICK: Duration = Duration::from_millis(20);

/// How long work has to stop by itself before it is given up.
const GRACE: Duration = Duration::from_millis(250);

/// A size that is never tried in place, for work whose result could depend on the limits.
pub const LARGE: usize = usize::MAX;

/// The keyword arguments that govern work.
#[derive(Clone, Copy, Default)]
pub struct Controls {
    pub timeout: Option<Duration>,
    /// 0 stands for every core.
    pub threads: usize,
    pub seed: u64,
    pub limits: Limits,
    /// Whether the call has the keyword `limits`, so that an error can advise it.
    pub takes_limits: bool,
}

impl Controls {
    fn context(&self, threads: usize) -> Context {
        let cx = Context::new().with_threads(threads).with_seed(self.seed).with_limits(self.limits);
        self.timeout.into_iter().fold(cx, Context::with_timeout)
    }

    fn tightened(mut self) -> Self {
        let limits = &mut self.limits;
        limits.degree = limits.degree.min(1 << 9);
        limits.coefficient_bits = limits.coefficient_bits.min(1 << 15);
        limits.expansion_bytes = limits.expansion_bytes.min(1 << 19);
        limits.nesting = limits.nesting.min(32);
        limits.field_degree = limits.field_degree.min(16);
        Self { timeout: Some(self.timeout.map_or(BUDGET, |timeout| timeout.min(BUDGET))), ..self }
    }
}

pub type Outcome<T> = Result<T, Stop>;

/// A failure that has yet to become an exception, since the thread that met it cannot reach Python.
pub struct Stop {
    pub failure: Failure,
    /// What was found until then.
    pub partial: Option<Box<Data>>,
}

impl<F: Into<Failure>> From<F> for Stop {
    fn from(failure: F) -> Self {
        Self { failure: failure.into(), partial: None }
    }
}

impl Stop {
    /// The exception, as a call with these controls and this scope raises it.
    pub fn raised(self, py: Python<'_>, controls: &Controls, scope: &Scope) -> PyErr {
        let partial = self.partial.map(|data| Writer::new(py, scope).result(*data)).transpose();
        partial.map_or_else(|error| error, |partial| exception(py, &self.failure, partial, controls.takes_limits))
    }
}

fn bug(payload: &(dyn Any + Send)) -> Error {
    let cause = payload.downcast_ref::<String>().map(String::as_str).or_else(|| payload.downcast_ref().copied());
    Error::domain(format!("this is a bug in scinde: {}", cause.unwrap_or("a thread panicked"))).because(Cause::Bug)
}

fn guarded<T>(work: &dyn Fn() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(bug(&*payload).into()))
}

/// Does one piece of work on an input of about this many bytes.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    controls: &Controls,
    bytes: usize,
    work: impl Fn(&Context) -> Outcome<T> + Send + Sync + 'static,
) -> PyResult<T> {
    run_in(py, controls, &Scope::default(), bytes, work)
}

/// As [`run`], for work that can leave a partial result, which belongs to this scope.
pub fn run_in<T: Send + 'static>(
    py: Python<'_>,
    controls: &Controls,
    scope: &Scope,
    bytes: usize,
    work: impl Fn(&Context) -> Outcome<T> + Send + Sync + 'static,
) -> PyResult<T> {
    if bytes <= SMALL
        && let Ok(answer) = guarded(&|| work(&controls.tightened().context(1)))
    {
        return Ok(answer);
    }
    let answer = run_watched(py, controls, scope, Box::new(move |_, cx| Ok(Box::new(work(cx)?))))?;
    Ok(*answer.downcast().expect("the work gives this type"))
}

/// Does the piece of work with an index.
type Work<T> = Box<dyn Fn(usize, &Context) -> Outcome<T> + Send + Sync>;

/// Any result, so that the pool is not compiled again for each type.
type Erased = Box<dyn Any + Send>;

fn run_watched(py: Python<'_>, controls: &Controls, scope: &Scope, work: Work<Erased>) -> PyResult<Erased> {
    let (mut outcomes, signal) = run_all(py, controls, 1, work);
    match (outcomes.pop().flatten(), signal) {
        (outcome, Some(signal)) => {
            if let Some(partial) = outcome.and_then(|outcome| outcome.err()?.partial) {
                signal.value(py).setattr("partial", Writer::new(py, scope).result(*partial)?)?;
            }
            Err(signal)
        }
        (outcome, None) => {
            outcome.expect("only a signal leaves work unanswered").map_err(|stop| stop.raised(py, controls, scope))
        }
    }
}

/// Does `count` pieces of work, each under its own clock. If a signal's handler raises an exception, that comes with
/// the outcomes so far.
pub fn run_all<T: Send + 'static>(
    py: Python<'_>,
    controls: &Controls,
    count: usize,
    work: Work<T>,
) -> (Vec<Option<Outcome<T>>>, Option<PyErr>) {
    let threads = match controls.threads {
        0 if count > 1 => thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };
    let outcomes = std::iter::repeat_with(|| None).take(count).collect();
    let state = Mutex::new(State { outcomes, waiting: 0..count, tasks: Vec::new(), workers: 0 });
    let pool = Arc::new(Pool { controls: Controls { threads, ..*controls }, work, state, idle: Condvar::new() });
    let mut signal = None;
    while !py.detach(|| pool.tick()) {
        if signal.is_none()
            && let Err(exception) = check_signals(py)
        {
            signal = Some(exception);
            pool.interrupt();
        }
    }
    let outcomes = std::mem::take(&mut pool.state().outcomes);
    (outcomes, signal)
}

struct Pool<T> {
    controls: Controls,
    work: Work<T>,
    state: Mutex<State<T>>,
    idle: Condvar,
}

struct State<T> {
    outcomes: Vec<Option<Outcome<T>>>,
    /// The indices that nobody has started.
    waiting: std::ops::Range<usize>,
    tasks: Vec<Task>,
    /// The threads that have not been left without work.
    workers: usize,
}

struct Task {
    index: usize,
    cx: Context,
    /// When it was first seen that it should stop.
    due: Option<Instant>,
}

impl<T> State<T> {
    fn is_done(&self) -> bool {
        self.waiting.is_empty() && self.tasks.is_empty()
    }

    /// Gives up the tasks that overstay. Their threads take no other until they stop, which bounds the memory.
    fn dismiss_overdue(&mut self) {
        self.tasks.retain_mut(|task| match task.cx.check() {
            Err(error) if task.due.get_or_insert_with(Instant::now).elapsed() >= GRACE => {
                self.outcomes[task.index] = Some(Err(error.into()));
                false
            }
            _ => true,
        });
    }
}

impl<T: Send + 'static> Pool<T> {
    fn state(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn interrupt(&self) {
        let mut state = self.state();
        state.waiting = 0..0;
        state.tasks.iter().for_each(|task| task.cx.canceller().cancel());
    }

    /// Watches for one tick, and says whether all is done.
    fn tick(self: &Arc<Self>) -> bool {
        let mut state = self.state();
        state.dismiss_overdue();
        while state.workers < self.controls.threads.max(1).min(state.waiting.len() + state.tasks.len()) {
            let pool = Arc::clone(self);
            match thread::Builder::new().stack_size(8 << 20).spawn(move || pool.serve()) {
                Ok(_) => state.workers += 1,
                Err(_) if state.workers > 0 => break,
                Err(cause) => {
                    let error = Error::new(ErrorKind::Limit, format!("cannot start a thread: {cause}"));
                    std::mem::take(&mut state.waiting)
                        .for_each(|i| state.outcomes[i] = Some(Err(error.clone().into())));
                }
            }
        }
        let waited = self.idle.wait_timeout_while(state, TICK, |state| !state.is_done());
        waited.unwrap_or_else(PoisonError::into_inner).0.is_done()
    }

    fn serve(&self) {
        let mut state = self.state();
        while let Some(index) = state.waiting.next() {
            // A problem shares the threads with those that are still unanswered.
            let cx = self.controls.context(self.controls.threads.div_ceil(state.waiting.len() + state.tasks.len() + 1));
            state.tasks.push(Task { index, cx: cx.clone(), due: None });
            drop(state);
            let outcome = guarded(&|| (self.work)(index, &cx));
            state = self.state();
            // If the task is gone, it was given up and has its error.
            let Some(place) = state.tasks.iter().position(|task| task.index == index) else { continue };
            state.tasks.swap_remove(place);
            state.outcomes[index] = Some(outcome);
        }
        state.workers -= 1;
        if state.is_done() {
            drop(state);
            self.idle.notify_one();
        }
    }
}
