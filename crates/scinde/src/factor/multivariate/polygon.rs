//! Irreducibility in two variables from the Newton polygon (Ostrowski; Gao and Lauder).
//!
//! The polygon of a product is the Minkowski sum of its factors' polygons, so each factor takes some of the lattice
//! steps along each edge, and they close up. For `T` terms it takes O(T) steps and a bounded search.

use crate::effort;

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

/// Andrew's monotone chain, from the first of some sorted points to the last.
fn add_chain(edges: &mut Vec<Edge>, points: &mut dyn Iterator<Item = &Point>) {
    let mut chain: Vec<Point> = Vec::new();
    for &point in points {
        while let [.., a, b] = chain[..]
            && cross(difference(b, a), difference(point, b)) <= 0
        {
            chain.pop();
        }
        chain.push(point);
    }
    for pair in chain.windows(2) {
        let side = difference(pair[1], pair[0]);
        let [mut count, mut rest] = side.map(i64::abs);
        while rest > 0 {
            (count, rest) = (rest, count % rest);
        }
        edges.push(Edge { step: side.map(|length| length / count), count });
    }
}

/// Whether a short search shows that the hull is no sum of smaller lattice polygons. The points are distinct and sorted,
/// there are several, and their coordinates lie in `0..2^29`.
pub(super) fn is_indecomposable(points: &[Point]) -> bool {
    let mut edges = Vec::new();
    add_chain(&mut edges, &mut points.iter());
    add_chain(&mut edges, &mut points.iter().rev());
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

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn known_polygons_are_indecomposable_and_no_sum_is() {
        assert!(is_indecomposable(&[[0, 0], [0, 7], [1, 1], [5, 0]]) && is_indecomposable(&[[0, 2], [3, 0]]));
        assert!(!is_indecomposable(&[[0, 0], [0, 6], [4, 0]]) && !is_indecomposable(&[[0, 2], [4, 0]]));
        let rng = &mut crate::testing::rng(1);
        for _ in 0..2000 {
            let [a, b] = [(); 2].map(|()| {
                let count = rng.random_range(2..5);
                Vec::from_iter((0..count).map(|_| [rng.random_range(0..6), rng.random_range(0..6)]))
            });
            let mut sum = Vec::from_iter(a.iter().flat_map(|p: &Point| b.iter().map(|q| [p[0] + q[0], p[1] + q[1]])));
            sum.sort_unstable();
            sum.dedup();
            assert!(a[0] == a[1] || b[0] == b[1] || !is_indecomposable(&sum), "{a:?} {b:?}");
        }
    }
}
