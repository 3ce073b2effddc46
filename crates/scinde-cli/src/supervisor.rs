//! One piece of work that has all the threads to itself.

use std::any::Any;
use std::cell::RefCell;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::Thread;
use std::time::Instant;

use scinde::{Context, Result};

use crate::options::Options;
use crate::output::Printer;
use crate::watch::{TICK, Watch, has_panicked, spawn_worker};

/// Does the work and shows its progress. It fails if the work panics, or has to be given up.
pub fn supervise<T: Send + 'static>(
    options: &Options,
    printer: &mut Printer,
    work: impl FnOnce(&Context) -> T + Send + 'static,
) -> Result<T> {
    let done = supervise_any(options, printer, Box::new(|cx| Box::new(work(cx))))?;
    Ok(*done.downcast().expect("the work gives this type"))
}

type Work = Box<dyn FnOnce(&Context) -> Box<dyn Any + Send> + Send>;
type Done = Box<dyn Any + Send>;

thread_local! {
    /// Where the work that was last given up will say that it has stopped, and its thread.
    static ABANDONED: RefCell<Option<(Receiver<Done>, Thread)>> = const { RefCell::new(None) };
}

/// Waits for work that was given up, since two at once would take twice the memory. Only Ctrl-C ends the wait early.
fn await_abandoned(printer: &mut Printer) -> Result<()> {
    let Some((receiver, worker)) = ABANDONED.take() else { return Ok(()) };
    let mut watch = Watch::new(Context::new(), worker);
    let start = Instant::now();
    while let Err(RecvTimeoutError::Timeout) = receiver.recv_timeout(TICK) {
        match watch.check() {
            _ if has_panicked(&watch.worker) => break,
            Ok(()) => {}
            Err(error) => {
                ABANDONED.set(Some((receiver, watch.worker)));
                return Err(error);
            }
        }
        printer.show_progress(start.elapsed(), "the last problem is stopping: ", None);
    }
    Ok(())
}

/// Not generic, since a channel for each type of result would be much code.
fn supervise_any(options: &Options, printer: &mut Printer, work: Work) -> Result<Done> {
    await_abandoned(printer)?;
    let cx = options.context(options.threads);
    let (sender, receiver) = mpsc::channel();
    let mut watch = Watch::new(cx.clone(), spawn_worker(move || drop(sender.send(work(&cx))))?);
    let start = Instant::now();
    loop {
        match receiver.recv_timeout(TICK) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {
                if let Err(error) = watch.check() {
                    ABANDONED.set(Some((receiver, watch.worker)));
                    return Err(error);
                }
            }
            Err(RecvTimeoutError::Disconnected) => unreachable!("a worker sends its result or never ends"),
        }
        printer.show_progress(start.elapsed(), "", watch.cx.progress());
    }
}
