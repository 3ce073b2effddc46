//! The names of a polynomial's variables.

use std::cmp::Ordering;
use std::ops::Deref;
use std::sync::Arc;

use smallvec::SmallVec;

/// Distinct names in alphabetical order, with `x2` before `x10`. Clones are cheap.
#[derive(Clone, Debug, Default)]
pub struct Variables(Arc<[Box<str>]>);

impl Variables {
    /// Sorts the names and drops repeats.
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self::sorted(names.into_iter().map(Box::from).collect())
    }

    fn sorted(mut names: Vec<Box<str>>) -> Self {
        names.sort_unstable_by(|a, b| compare(a, b));
        names.dedup();
        Self(names.into())
    }

    /// The index of a name.
    pub fn position(&self, name: &str) -> Option<usize> {
        if self.len() <= 32 {
            return self.iter().position(|other| is_same(other, name));
        }
        self.0.binary_search_by(|other| compare(other, name)).ok()
    }

    /// The index of each name in another list, as far as that has them all.
    pub(super) fn places_in(&self, other: &Self) -> SmallVec<[usize; 16]> {
        if Arc::ptr_eq(&self.0, &other.0) {
            return (0..self.len()).collect();
        }
        if other.len() > 32 * self.len() {
            return self.iter().map_while(|name| other.position(name)).collect();
        }
        let mut rest = other.iter().enumerate();
        self.iter().map_while(|name| rest.find(|(_, other)| is_same(other, name)).map(|(index, _)| index)).collect()
    }

    /// The names in any of the lists.
    pub(super) fn union<'a>(lists: impl Iterator<Item = &'a Self> + Clone) -> Self {
        match lists.clone().max_by_key(|list| list.len()) {
            Some(longest)
                if lists.clone().all(|list| list == longest || list.places_in(longest).len() == list.len()) =>
            {
                longest.clone()
            }
            longest => {
                let others = lists.filter(|&list| Some(list) != longest);
                Self::new(others.chain(longest).flat_map(|list| list.iter().map(|name| &**name)))
            }
        }
    }
}

/// The values of one expression share their list, so it is rarely compared name by name.
impl PartialEq for Variables {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.len() == other.len() && self.iter().zip(other.iter()).all(|(a, b)| is_same(a, b))
    }
}

impl Deref for Variables {
    type Target = [Box<str>];

    fn deref(&self) -> &[Box<str>] {
        &self.0
    }
}

/// Names are too short to repay a call of `memcmp`.
#[inline]
fn is_same(a: &str, b: &str) -> bool {
    a.len() == b.len() && a.bytes().rev().eq(b.bytes().rev())
}

/// By the stem, whatever its case, then by the value of the final digits.
fn compare(a: &str, b: &str) -> Ordering {
    fn parts(name: &str) -> (&str, (usize, &str)) {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let number = name[stem.len()..].trim_start_matches('0');
        (stem, (number.len(), number))
    }
    if is_same(a, b) {
        return Ordering::Equal;
    }
    let ((left, m), (right, n)) = (parts(a), parts(b));
    if is_same(left, right) {
        return m.0.cmp(&n.0).then_with(|| m.1.bytes().cmp(n.1.bytes())).then_with(|| a.cmp(b));
    }
    let letters = left.chars().flat_map(char::to_lowercase).cmp(right.chars().flat_map(char::to_lowercase));
    letters.then_with(|| (left, m, a).cmp(&(right, n, b)))
}
