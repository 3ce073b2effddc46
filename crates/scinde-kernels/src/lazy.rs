//! Tables that are built on first use, without a lock.

use once_cell::race::OnceBox;

/// A cell that is set once. Threads that race each build the value, and the first to finish wins.
///
/// Nobody waits, so a process that forks while a thread builds a table cannot inherit a lock that nobody will release,
/// as it would with `OnceLock`.
#[derive(Debug)]
pub struct Lazy<T>(OnceBox<T>);

impl<T> Lazy<T> {
    /// An empty cell.
    pub const fn new() -> Self {
        Self(OnceBox::new())
    }

    /// The value, if it is built.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.get()
    }

    /// The value, which is built if need be.
    #[inline]
    pub fn get_or_init(&self, build: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| Box::new(build()))
    }
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self::new()
    }
}
