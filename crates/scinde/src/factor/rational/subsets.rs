//! Zassenhaus's search through subsets of the modular factors, with the knapsack conditions as its test.
//!
//! It settles polynomials with few modular factors, and takes the small factors out of the others.
//!
//! Each of the `r` factors is reduced to one word, so a subset costs one addition. Sizes rise while the subsets, up to
//! `2^(r - 1)` in all, stay within a budget. Those that pass are proved by division.

use super::knapsack::is_near_integer;
use super::lifting::{Found, Group, Lifting};
use crate::integer::binomial;
use crate::{Context, Result, cutoff, margin, step};

/// The true factors that a search of bounded cost finds.
pub(super) fn recombine(lifting: &mut Lifting, cx: &Context) -> Result<Found> {
    let (count, degree) = (lifting.len(), lifting.degree());
    let budget = cutoff::subset_budget(count);
    let wanted = cutoff::subset_conditions(count);
    let bound = (0..wanted).filter_map(|index| lifting.bounds.get(index)).fold(0.0, f64::max);
    let needed = bound + budget.log2().min(count as f64) + margin::SUBSET_MARGIN;
    if let Some(found) = lifting.try_fractions(needed, &cx.quiet())? {
        return Ok(found);
    }
    // Where the factors themselves are nearly in sight, one lifting serves both ends.
    let likely = lifting.likely_precision(degree / 2);
    lifting.lift(if likely < cutoff::cheap_precision(needed) { likely.max(needed) } else { needed }, cx)?;

    // Symmetries let false subsets meet any one condition, so the test is a sum of several.
    let ((mut conditions, bounds), mut fractions, mut tolerance) = (lifting.conditions(), vec![0u64; count], 0u64);
    for _ in 0..wanted {
        let Some(condition) = conditions.next(bounds, 0.0, cx)? else { break };
        let (words, error) = condition.words();
        fractions.iter_mut().zip(words).for_each(|(sum, word)| *sum = sum.wrapping_add(word));
        tolerance = tolerance.saturating_add(error);
    }
    let mut search = Search { lifting, fractions, tolerance, free: (0..count).collect(), chosen: Vec::new() };
    let (mut groups, mut spent) = (Vec::new(), 0.0);
    for size in 1.. {
        let free = search.free.len();
        if 2 * size > free {
            groups.push(search.free);
            break;
        }
        spent += binomial(free, size);
        if spent > budget {
            break;
        }
        cx.check()?;
        // No subset that starts before the last one found can pass.
        let mut start = 0;
        while let Some(group) = (2 * size <= search.free.len()).then(|| search.find(size, start)).flatten() {
            start = search.free.partition_point(|&i| i < group[0]);
            search.free.retain(|i| !group.contains(i));
            groups.push(group);
        }
    }
    step!(cx, "lifting.subsets", count, groups = groups.len());
    lifting.try_groups(groups, &cx.quiet())
}

struct Search<'a> {
    lifting: &'a Lifting,
    /// In units of `2^-64`, as is the tolerance.
    fractions: Vec<u64>,
    tolerance: u64,
    /// The factors in no group yet, rising.
    free: Vec<usize>,
    chosen: Group,
}

impl Search<'_> {
    /// The first subset of this size, from `free[start]` on, that passes the test.
    fn find(&mut self, size: usize, start: usize) -> Option<Group> {
        let fractions: Vec<u64> = self.free.iter().map(|&i| self.fractions[i]).collect();
        self.chosen.clear();
        self.extend(&fractions, size, start, 0).then(|| self.chosen.clone())
    }

    fn extend(&mut self, fractions: &[u64], missing: usize, start: usize, sum: u64) -> bool {
        for position in start..=fractions.len() - missing {
            let sum = sum.wrapping_add(fractions[position]);
            if missing == 1 && !is_near_integer(sum, self.tolerance) {
                continue;
            }
            self.chosen.push(self.free[position]);
            let is_found = match missing {
                1 => self.lifting.has_possible_degree(&self.chosen),
                _ => self.extend(fractions, missing - 1, position + 1, sum),
            };
            if is_found {
                return true;
            }
            self.chosen.pop();
        }
        false
    }
}
