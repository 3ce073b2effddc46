//! The stored values, which are cheap to copy however many there are.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::Value;

type Values = BTreeMap<String, Arc<Value>>;

#[derive(Clone, Debug, Default)]
pub(super) struct Stored {
    /// Copies share these.
    settled: Option<Arc<Values>>,
    /// These hide the settled ones of the same name.
    recent: Values,
}

impl Stored {
    pub(super) fn get(&self, name: &str) -> Option<&Value> {
        self.recent.get(name).or_else(|| self.settled.as_ref()?.get(name)).map(|value| &**value)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.recent.is_empty() && self.settled.as_ref().is_none_or(|settled| settled.is_empty())
    }

    pub(super) fn insert(&mut self, name: &str, value: Arc<Value>) {
        self.recent.insert(name.to_owned(), value);
    }

    pub(super) fn remove(&mut self, name: &str) -> bool {
        self.settle();
        Arc::make_mut(self.settled.get_or_insert_default()).remove(name).is_some()
    }

    /// Takes no time for the settled values, unless a copy still shares them.
    pub(super) fn settle(&mut self) {
        Arc::make_mut(self.settled.get_or_insert_default()).extend(std::mem::take(&mut self.recent));
    }

    pub(super) fn by_name(&self) -> BTreeMap<&str, &Value> {
        self.settled
            .iter()
            .flat_map(|settled| settled.iter())
            .chain(&self.recent)
            .map(|(name, value)| (name.as_str(), &**value))
            .collect()
    }
}
