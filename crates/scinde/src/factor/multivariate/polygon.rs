//! Irreducibility from the Newton polytope, seen in a plane (Ostrowski; Gao and Lauder).
//!
//! The polytope of a product is the Minkowski sum of its factors' polytopes, and so is its image under a linear map. If
//! the map keeps the terms apart, no factor's image is a point. Each factor takes some of the lattice steps along each
//! edge of the polygon, and they close up. For `T` terms in `n` variables it takes O(T (n + log T)) steps and a bounded
//! search.

use crate::effort;
use crate::poly::dense::stride;
use crate::sorting::Sort;

type Point = [i64; 2];

/// `count` equal steps, each to the next lattice point.
struct Edge {
    step: Point,
    count: i64,
}

fn cross(a: Point, b: Point) -> i64 {
    a[0] * b[1] - a[1] * b[0]
}

fn difference(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

/// Andrew's monotone chain, from the first of some sorted points to the last. Each comes with the index of its term.
fn add_chain(edges: &mut Vec<Edge>, points: &mut dyn Iterator<Item = &(Point, usize)>, columns: &[Vec<u64>]) {
    // A corner says whether the edge that leads to it has no term inside.
    let mut chain: Vec<(Point, usize, bool)> = Vec::new();
    for &(point, term) in points {
        let mut is_bare = true;
        while let [.., (a, ..), (b, ..)] = chain[..]
            && let turn @ ..=0 = cross(difference(b, a), difference(point, b))
        {
            is_bare = turn < 0;
            chain.pop();
        }
        chain.push((point, term, is_bare));
    }
    for pair in chain.windows(2) {
        let [(start, first, _), (end, last, is_bare)] = [pair[0], pair[1]];
        let side = difference(end, start);
        // A bare edge is the image of an edge of the polytope, and has only the lattice steps of that.
        let count = match is_bare {
            true => stride(columns.iter().map(|column| column[first].abs_diff(column[last]) as usize)),
            false => stride(side.iter().map(|length| length.unsigned_abs() as usize)),
        } as i64;
        edges.push(Edge { step: side.map(|length| length / count), count });
    }
}

/// Whether a short search shows that the hull of several distinct exponents is no sum of smaller lattice polytopes. Takes
/// a column for each variable that occurs, with the terms falling.
pub(super) fn is_indecomposable(columns: &[Vec<u64>]) -> bool {
    let mut points: Vec<(Point, usize)> = (0..columns[0].len()).rev().map(|term| ([0, 0], term)).collect();
    let mut reach = 0u64;
    for (variable, column) in columns.iter().enumerate() {
        let weights = match columns.len() {
            2 => [i64::from(variable == 0), i64::from(variable == 1)],
            _ => scattered(variable),
        };
        let weight = weights[0].abs().max(weights[1].abs()) as u64;
        reach = reach.saturating_add(column.iter().max().map_or(0, |degree| degree.saturating_mul(weight.max(1))));
        if reach >> 29 > 0 {
            return false;
        }
        for (point, term) in &mut points {
            *point = [0, 1].map(|axis| point[axis] + weights[axis] * column[*term] as i64);
        }
    }
    if columns.len() > 2 {
        points.order_by(|a, b| a.0.cmp(&b.0));
    }
    if !points.is_sorted_by(|a, b| a.0 < b.0) {
        return false;
    }
    let mut edges = Vec::new();
    add_chain(&mut edges, &mut points.iter(), columns);
    add_chain(&mut edges, &mut points.iter().rev(), columns);
    // The steps along the longest edge follow from the others.
    let longest = (0..edges.len()).max_by_key(|&index| edges[index].count).expect("there are several points");
    let longest = edges.swap_remove(longest);
    let choices = edges.iter().fold(1, |choices: i64, edge| choices.saturating_mul(edge.count + 1));
    if choices > effort::POLYGON_CHOICES {
        return false;
    }
    // With none or all of the other steps, only the point and the whole polygon close up.
    let (mut taken, mut gap) = (vec![0; edges.len()], [0, 0]);
    for _ in 2..choices {
        for (taken, Edge { step, count }) in taken.iter_mut().zip(&edges) {
            let change = if *taken < *count { 1 } else { -count };
            *taken += change;
            gap = difference(gap, step.map(|length| change * length));
            if change == 1 {
                break;
            }
        }
        let axis = usize::from(longest.step[0] == 0);
        if cross(gap, longest.step) == 0 && (0..=longest.count).contains(&(gap[axis] / longest.step[axis])) {
            return false;
        }
    }
    true
}

/// The image of a variable, which looks random and has coordinates within 2^10 of 0.
fn scattered(variable: usize) -> Point {
    let mix = |word: u64| (word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    [1, 2].map(|axis| mix(mix(2 * variable as u64 + axis)) as i64 >> 53)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    fn is_shown<const N: usize>(points: &[[u64; N]]) -> bool {
        is_indecomposable(&Vec::from_iter((0..N).map(|i| points.iter().rev().map(|point| point[i]).collect())))
    }

    fn no_sum_is_shown<const N: usize>(degree: u64) {
        let rng = &mut crate::testing::rng(1);
        for _ in 0..1000 {
            let [a, b] = [(); 2].map(|()| {
                let count = rng.random_range(2..5);
                Vec::from_iter((0..count).map(|_| [(); N].map(|()| rng.random_range(0..=degree))))
            });
            let add = |p: &[u64; N], q: &[u64; N]| std::array::from_fn(|i| p[i] + q[i]);
            let mut sum: Vec<[u64; N]> = a.iter().flat_map(|p| b.iter().map(move |q| add(p, q))).collect();
            sum.sort_unstable();
            sum.dedup();
            assert!(a[0] == a[1] || b[0] == b[1] || !is_shown(&sum), "{a:?} {b:?}");
        }
    }

    #[test]
    fn known_polytopes_are_indecomposable_and_no_sum_is() {
        assert!(is_shown(&[[0, 0], [0, 7], [1, 1], [5, 0]]) && is_shown(&[[0, 2], [3, 0]]));
        assert!(!is_shown(&[[0, 0], [0, 6], [4, 0]]) && !is_shown(&[[0, 2], [4, 0]]));
        assert!(is_shown(&[[0, 0, 0], [0, 0, 7], [0, 5, 0], [3, 0, 0]]) && is_shown(&[[0, 0, 2], [4, 3, 0]]));
        assert!(!is_shown(&[[0, 0, 0], [0, 0, 6], [0, 4, 0], [2, 0, 0]]));
        no_sum_is_shown::<2>(5);
        no_sum_is_shown::<3>(2);
        no_sum_is_shown::<5>(4);
    }
}
