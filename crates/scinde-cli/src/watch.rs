//! Ctrl-C, time-outs and bugs. Work runs on other threads, so it can be given up even if it never ends.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, Once};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use scinde::internal::Cause;
use scinde::{Context, Error, ErrorKind, Result};

use crate::status::Status;

/// How often work is looked at.
pub const TICK: Duration = Duration::from_millis(40);

/// How long work has to stop by itself before it is given up.
pub const GRACE: Duration = Duration::from_millis(250);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C sets a flag. If it `ends` the program, that happens soon even if printing is blocked.
pub fn catch_interrupts(ends: bool) {
    // Without a handler Ctrl-C still stops the program.
    let _ = ctrlc::set_handler(move || {
        INTERRUPTED.store(true, Ordering::Relaxed);
        if ends {
            thread::sleep(3 * GRACE);
            std::process::exit(Status::Interrupted as i32);
        }
    });
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

pub fn forget_interrupt() {
    INTERRUPTED.store(false, Ordering::Relaxed);
}

pub fn spawn(work: impl FnOnce() + Send + 'static) -> Result<()> {
    start(thread::Builder::new(), Box::new(work)).map(drop)
}

fn start(builder: thread::Builder, work: Box<dyn FnOnce() + Send>) -> Result<Thread> {
    let refusal = |error| Error::new(ErrorKind::Limit, format!("cannot start a thread: {error}"));
    Ok(builder.stack_size(8 << 20).spawn(work).map_err(refusal)?.thread().clone())
}

/// The names of the workers that have panicked. The library's threads take the name of the one that starts them.
static FAULTY: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Starts a thread whose panic costs no other answer. A release build cannot unwind, so such a thread is held for good
/// before it can end the process, and its [`Watch`] reports the bug.
pub fn spawn_worker(work: impl FnOnce() + Send + 'static) -> Result<Thread> {
    static HOOK: Once = Once::new();
    static WORKERS: AtomicUsize = AtomicUsize::new(0);
    HOOK.call_once(|| {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            report(panic);
            if let Some(name) = thread::current().name().filter(|name| name.starts_with("worker ")) {
                FAULTY.lock().into_iter().for_each(|mut faulty| faulty.push(name.to_owned()));
                loop {
                    thread::park();
                }
            }
        }));
    });
    start(thread::Builder::new().name(format!("worker {}", WORKERS.fetch_add(1, Ordering::Relaxed))), Box::new(work))
}

/// Whether the worker is held for good.
pub fn has_panicked(worker: &Thread) -> bool {
    FAULTY.lock().is_ok_and(|faulty| faulty.iter().any(|name| Some(&name[..]) == worker.name()))
}

/// One computation, as its supervisor sees it.
pub struct Watch {
    pub cx: Context,
    pub worker: Thread,
    /// When it was first seen that it should stop.
    due: Option<Instant>,
}

impl Watch {
    pub fn new(cx: Context, worker: Thread) -> Self {
        Self { cx, worker, due: None }
    }

    /// Passes Ctrl-C on, and fails once the work has overstayed it or its deadline, or has panicked.
    pub fn check(&mut self) -> Result<()> {
        if has_panicked(&self.worker) {
            self.cx.canceller().cancel();
            return Err(Error::domain("internal error: this is a bug in scinde").because(Cause::Bug));
        }
        if is_interrupted() {
            self.cx.canceller().cancel();
        }
        self.cx.check().or_else(|error| {
            if self.due.get_or_insert_with(Instant::now).elapsed() < GRACE { Ok(()) } else { Err(error) }
        })
    }
}

#[cfg(test)]
mod tests {
    /// A held thread keeps the panic hook locked, and the harness takes that hook at its end. So the panic is planted in
    /// a second process, which exits sooner.
    #[test]
    fn a_panic_has_its_own_kind() {
        if std::env::var_os("PLANT_PANIC").is_some() {
            let worker = super::spawn_worker(|| panic!("planted")).unwrap();
            let mut watch = super::Watch::new(scinde::Context::new().with_timeout(100 * super::GRACE), worker);
            let error = std::iter::repeat_with(|| watch.check()).find_map(Result::err).unwrap();
            println!("{}", scinde_calc::Failure::from(error).json());
            std::process::exit(0);
        }
        let mut second = std::process::Command::new(std::env::current_exe().unwrap());
        let output = second.args(["a_panic_has_its_own_kind", "--nocapture"]).env("PLANT_PANIC", "1").output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains(r#""kind":"internal""#), "{output:?}");
    }
}
