//! Where work runs: on the caller's thread while it is small, and otherwise on threads that the caller watches.
//!
//! A small problem is first tried in place, holding the GIL, under a short deadline and limits so tight that no single
//! step can be long or deep. If that fails in any way, it starts again on a thread of its own. The caller then waits
//! without the GIL, looks for signals, and gives up work that does not stop in time.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use scinde::{Context, Error, ErrorKind, Limits};

use crate::output::{Scope, Writer};
use crate::stop::{Outcome, Stop};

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
        Self { timeout: Some(self.timeout.map_or(BUDGET, |timeout| timeout.min(BUDGET))), ..self }
    }
}

fn guarded<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(Stop::panic(&*payload)))
}

/// Runs the handlers of signals. What one raises has a `partial`, like our own exceptions.
fn check_signals(py: Python<'_>) -> PyResult<()> {
    py.check_signals().or_else(|exception| exception.value(py).setattr("partial", py.None()).and(Err(exception)))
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
        && let Ok(answer) = guarded(|| work(&controls.tightened().context(1)))
    {
        return Ok(answer);
    }
    let (mut outcomes, signal) = run_all(py, controls, 1, move |_, cx| work(cx));
    match (outcomes.pop().flatten(), signal) {
        (outcome, Some(signal)) => {
            if let Some(partial) = outcome.and_then(|outcome| outcome.err()?.into_partial()) {
                signal.value(py).setattr("partial", Writer::new(py, scope).result(partial)?)?;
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
    work: impl Fn(usize, &Context) -> Outcome<T> + Send + Sync + 'static,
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

struct Pool<T, F> {
    controls: Controls,
    work: F,
    state: Mutex<State<T>>,
    idle: Condvar,
}

struct State<T> {
    outcomes: Vec<Option<Outcome<T>>>,
    /// The indices that nobody has started.
    waiting: std::ops::Range<usize>,
    tasks: Vec<Task>,
    /// The threads that have been neither given up nor left without work.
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

    /// Gives up the tasks that overstay, with their threads.
    fn dismiss_overdue(&mut self) {
        self.tasks.retain_mut(|task| match task.cx.check() {
            Err(error) if task.due.get_or_insert_with(Instant::now).elapsed() >= GRACE => {
                self.outcomes[task.index] = Some(Err(error.into()));
                self.workers -= 1;
                false
            }
            _ => true,
        });
    }
}

impl<T: Send + 'static, F: Fn(usize, &Context) -> Outcome<T> + Send + Sync + 'static> Pool<T, F> {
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
            let outcome = guarded(|| (self.work)(index, &cx));
            state = self.state();
            // If the task is gone, it was given up and another thread has taken this one's place.
            let Some(place) = state.tasks.iter().position(|task| task.index == index) else { return };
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

/// Lets signals and other threads in now and then, during a long conversion that needs the GIL.
#[derive(Default)]
pub struct Pace(u16);

impl Pace {
    pub fn step(&mut self, py: Python<'_>) -> PyResult<()> {
        self.0 = self.0.wrapping_add(1);
        if self.0 == 0 {
            py.detach(|| ());
        }
        if self.0.is_multiple_of(256) { check_signals(py) } else { Ok(()) }
    }
}
