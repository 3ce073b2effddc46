//! Coarse parallelism on scoped threads.
//!
//! There is no pool: a thread lives only as long as its task, so small problems start nothing, a forked process
//! inherits no lock, and one problem's clock never runs while its thread works on another.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use scinde_kernels::Lazy;

use super::Context;
use crate::Result;

/// One of a context's extra threads, given back on drop.
struct Permit<'a>(&'a AtomicUsize);

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Context {
    pub(crate) fn threads(&self) -> usize {
        static CORES: Lazy<usize> = Lazy::new();
        self.threads.unwrap_or_else(|| *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from)))
    }

    fn spare_thread(&self) -> Option<Permit<'_>> {
        let (busy, threads) = (&self.shared.extra_threads, self.threads());
        let claim = busy.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |n| (n + 1 < threads).then_some(n + 1));
        claim.ok().map(|_| Permit(busy))
    }

    /// Runs both tasks, side by side if `worthwhile` (a thread costs some 50 µs) and a thread is spare.
    pub(crate) fn join<A, B: Send>(
        &self,
        worthwhile: bool,
        left: impl FnOnce() -> Result<A>,
        right: impl FnOnce() -> Result<B> + Send,
    ) -> Result<(A, B)> {
        if !worthwhile || self.threads() == 1 {
            return Ok((left()?, right()?));
        }
        let (mut left, mut first) = (Some(left), None);
        let (right, second) = (Mutex::new(Some(right)), Mutex::new(None));
        let run_right = || {
            if let Some(task) = lock(&right).take() {
                *lock(&second) = Some(task());
            }
        };
        self.share(1, &run_right, &mut || first = left.take().map(|task| task()));
        let (first, second) = first.zip(lock(&second).take()).expect("both tasks ran");
        Ok((first?, second?))
    }

    /// Applies `task` to each item and keeps the order, on all spare threads if `worthwhile`.
    pub(crate) fn map<T: Send, U: Send>(
        &self,
        worthwhile: bool,
        items: impl IntoIterator<Item = T>,
        task: impl Fn(T) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        if !worthwhile || self.threads() == 1 {
            return items.into_iter().map(task).collect();
        }
        let items: Vec<T> = items.into_iter().collect();
        let helpers = items.len().saturating_sub(1);
        let (queue, done) = (Mutex::new(items.into_iter().enumerate()), Mutex::new(Vec::new()));
        let next = || lock(&queue).next();
        let work = || {
            while let Some((index, item)) = next() {
                let answer = task(item);
                if answer.is_err() {
                    lock(&queue).by_ref().for_each(drop);
                }
                lock(&done).push((index, answer));
            }
        };
        self.share(helpers, &work, &mut || ());
        let mut done = std::mem::take(&mut *lock(&done));
        done.sort_by_key(|&(index, _)| index);
        done.into_iter().map(|(_, answer)| answer).collect()
    }

    /// Runs `work` on up to `helpers` spare threads, and here too once `own` is done.
    fn share(&self, helpers: usize, work: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
        thread::scope(|scope| {
            for permit in (0..helpers).map_while(|_| self.spare_thread()) {
                // A thread that the system refuses leaves its share to this one.
                let _ = thread::Builder::new().spawn_scoped(scope, move || {
                    work();
                    drop(permit);
                });
            }
            own();
            work();
        });
    }
}

/// The guarded values stay consistent even if another thread panicked.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use crate::{Context, Error};

    #[test]
    fn answers_keep_their_order_and_errors_surface() {
        for threads in [1, 2, 5] {
            let cx = Context::new().with_threads(threads);
            let nested = |n: u32| cx.join(true, || Ok(n), || Ok(n * n)).map(|(a, b)| a + b);
            assert_eq!(cx.map(true, 0..50, nested), Ok((0..50).map(|n| n + n * n).collect()));
            let failing = |n: u32| if n == 7 { Err(Error::domain("seven")) } else { Ok(n) };
            assert_eq!(cx.map(true, 0..50, failing), Err(Error::domain("seven")));
        }
    }
}
