//! The observer of steps.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Context, lock};
use crate::explain::{Step, Value};

#[doc(hidden)]
impl Context {
    /// Records the steps of the work. That is done on one thread, so their order is fixed, and a small problem for which
    /// no method is named is solved by the classical one.
    #[must_use]
    pub fn with_observer(self) -> Self {
        Self { record: Some(Arc::default()), ..self.with_threads(1) }
    }

    #[inline]
    pub fn is_observed(&self) -> bool {
        self.record.is_some()
    }

    /// The context for a part of the work whose own steps would be a digression.
    #[inline]
    pub fn quiet(&self) -> Cow<'_, Self> {
        if self.is_observed() { Cow::Owned(Self { record: None, ..self.clone() }) } else { Cow::Borrowed(self) }
    }

    /// See [`step!`](crate::step).
    #[cold]
    pub fn record(&self, key: Cow<'static, str>, values: &dyn Fn() -> Vec<(&'static str, Value)>) {
        if let Some(record) = self.record.as_ref().filter(|record| lock(record).admits(key.clone())) {
            let values = values();
            lock(record).push(Step { key, values });
        }
    }

    /// A number that grows with each step.
    pub fn step_count(&self) -> usize {
        self.record.as_ref().map_or(0, |record| lock(record).len())
    }

    /// Removes the steps so far.
    pub fn take_steps(&self) -> Vec<Step> {
        self.record.as_ref().map_or(Vec::new(), |record| std::mem::take(&mut *lock(record)).finish())
    }
}
