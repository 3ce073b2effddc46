//! Zassenhaus's search through subsets of the modular factors, with the knapsack conditions as its test.
//!
//! It settles polynomials with few modular factors, and takes the small factors out of the others.

use super::lifting::{Found, Group, Lifting};
use crate::{Context, Result, cutoff};

/// How many conditions a subset must meet before it is tried. The first one does nearly all the work.
const CONDITIONS: usize = 4;

/// The true factors that a search of bounded cost finds.
pub(super) fn recombine(lifting: &mut Lifting, cx: &Context) -> Result<Found> {
    let (count, degree) = (lifting.len(), lifting.degree());
    let budget = cutoff::subset_budget(count);
    let needed = lifting.bounds().get(0).unwrap_or(0.0) + (budget.log2()).min(count as f64) + cutoff::SUBSET_MARGIN;
    // Where the factors themselves are nearly in sight, one lifting serves both ends.
    let likely = lifting.likely_precision(degree / 2);
    lifting.lift(if likely < cutoff::cheap_precision(needed) { likely.max(needed) } else { needed }, cx)?;

    let ((mut conditions, bounds), mut tests) = (lifting.conditions(), Vec::new());
    let wanted = if count <= cutoff::ONE_CONDITION { 1 } else { CONDITIONS };
    while tests.len() < wanted {
        let Some(condition) = conditions.next(bounds, 3.0, cx)? else { break };
        tests.push(condition.words());
    }
    let mut search = Search { tests, free: (0..count).collect(), chosen: Vec::new() };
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
    lifting.try_groups(groups, cx)
}

/// About the number of subsets of this size.
pub(super) fn binomial(count: usize, size: usize) -> f64 {
    (0..size).map(|i| (count - i) as f64 / (i + 1) as f64).product()
}

struct Search {
    /// The fractions of each condition in units of `2^-64`, and its tolerance.
    tests: Vec<(Vec<u64>, u64)>,
    /// The factors in no group yet, rising.
    free: Vec<usize>,
    chosen: Group,
}

fn is_near_integer(sum: u64, tolerance: u64) -> bool {
    (sum as i64).unsigned_abs() <= tolerance
}

impl Search {
    /// The first subset of this size, from `free[start]` on, that meets every condition.
    fn find(&mut self, size: usize, start: usize) -> Option<Group> {
        let fractions: Vec<u64> = self.free.iter().map(|&i| self.tests[0].0[i]).collect();
        self.chosen.clear();
        self.extend(&fractions, size, start, 0).then(|| self.chosen.clone())
    }

    fn extend(&mut self, fractions: &[u64], missing: usize, start: usize, sum: u64) -> bool {
        let tolerance = self.tests[0].1;
        for position in start..=fractions.len() - missing {
            let sum = sum.wrapping_add(fractions[position]);
            if missing == 1 && !is_near_integer(sum, tolerance) {
                continue;
            }
            self.chosen.push(self.free[position]);
            if if missing == 1 { self.meets_all() } else { self.extend(fractions, missing - 1, position + 1, sum) } {
                return true;
            }
            self.chosen.pop();
        }
        false
    }

    fn meets_all(&self) -> bool {
        let sum = |fractions: &[u64]| self.chosen.iter().fold(0u64, |sum, &i| sum.wrapping_add(fractions[i]));
        self.tests[1..].iter().all(|(fractions, tolerance)| is_near_integer(sum(fractions), *tolerance))
    }
}
