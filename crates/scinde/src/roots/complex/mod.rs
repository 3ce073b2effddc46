//! All the roots of a square-free polynomial.
//!
//! With distinct nodes `b_i` and the weights `W_i = f(b_i) / (a_n prod_j (b_i - b_j))`, the roots of `f` are those of
//! the secular equation `1 + sum_i W_i / (x - b_i) = 0`, which is better conditioned the nearer the nodes are to the
//! roots. So only the weights need high precision, each as much as its node asks. The equation is solved in doubles,
//! its roots become the next nodes, and in the end small weights prove where the roots are.
//!
//! The scheme is Bini and Robol's. For degree `n` a round takes at most `n` values of `f`, and O(n^2) operations on
//! doubles for each sweep. No bound on the rounds is proven.

mod layout;
mod secular;

use std::sync::Arc;

use layout::{Layout, Place};

use super::cluster::Cluster;
use super::evaluator::Evaluator;
use super::newton::Basin;
use super::polygon::log_sum;
use super::root::{Kind, Root};
use super::wide::Wide;
use crate::interval::{Dyadic, Point, Rectangle};
use crate::sorting::Sort;
use crate::{Context, Result, legibility, margin};

/// A node is settled once its weight is this many bits below its modulus ...
const SETTLED_BITS: f64 = 50.0;
/// ... and this many below its gap over the degree.
const ISOLATION_BITS: f64 = 12.0;

struct Node {
    point: Point,
    place: Place,
    /// The exponent of the last bit of the point.
    unit: i64,
    /// The value of the polynomial, and the exponent of its error.
    value: Option<(Wide, i64)>,
}

impl Node {
    fn new(point: Point, unit: i64) -> Self {
        let mut point = point.rounded_at(unit);
        if point == Point::default() {
            point.im = Dyadic::power(unit);
        }
        Self { place: Place::new(&point), point, unit, value: None }
    }
}

/// The weights of one round. Errors and bounds are logarithms.
struct Weights {
    values: Vec<Wide>,
    errors: Vec<f64>,
    bounds: Vec<f64>,
}

/// The roots of a square-free `f` without rational roots, to this many digits. If `f` is not real, none may be real.
pub(super) fn roots(f: &Arc<Evaluator>, digits: usize, cx: &Context) -> Result<Vec<Root>> {
    let mut roots = half_of_roots(f, digits, cx)?;
    if f.is_real() {
        Root::add_conjugates(&mut roots, cx)?;
    }
    Ok(roots)
}

/// The same, but not yet narrowed, and for a real `f` without those in the lower half-plane.
pub(super) fn half_of_roots(f: &Arc<Evaluator>, digits: usize, cx: &Context) -> Result<Vec<Root>> {
    let mut roots = Vec::new();
    for (centre, radius, basin) in isolate(f, cx)? {
        if f.is_real() && centre.im.abs() <= radius {
            // The conjugate of the root is far nearer than any other root can be, so it is the root itself.
            let bracket = Rectangle::around(&centre, &radius.scaled(1)).re;
            roots.push(Root::new(bracket.into(), Kind::Real(Arc::clone(f), Some(basin)), digits));
        } else if !f.is_real() || centre.im.is_positive() {
            roots.push(Root::new(Rectangle::around(&centre, &radius), Kind::Complex(Arc::clone(f), basin), digits));
        }
    }
    Ok(roots)
}

/// For each root, the centre and the radius of a disc that holds it.
fn isolate(f: &Evaluator, cx: &Context) -> Result<Vec<(Point, Dyadic, Basin)>> {
    let (n, lead) = (f.degree(), Wide::from_point(&f.coefficient(f.degree())));
    let mut nodes: Vec<_> = f.polygon.guesses().iter().map(|z| Node::new(z.to_point(), z.exponent - 40)).collect();
    loop {
        let points: Vec<_> = nodes.iter().map(|node| &node.point).collect();
        let layout = Layout::new(&points, nodes.iter().map(|node| node.place).collect(), cx)?;
        if layout.gaps.contains(&f64::NEG_INFINITY) {
            for (i, node) in nodes.iter_mut().enumerate().filter(|(i, _)| layout.gaps[*i].is_infinite()) {
                let nudge = Wide::from_polar(node.unit as f64, i as f64 + 1.0).to_point();
                *node = Node::new(node.point.add(&nudge), node.unit - 16);
            }
            continue;
        }
        let weights = weigh(f, lead, &mut nodes, &layout, cx)?;
        let settled: Vec<bool> = (0..n)
            .map(|i| {
                let isolated = layout.gaps[i] - (n as f64).log2() - ISOLATION_BITS;
                weights.bounds[i] < isolated.min(nodes[i].place.high.log2() - SETTLED_BITS)
            })
            .collect();
        let mut moving: Vec<usize> = (0..n).filter(|&i| !settled[i]).collect();
        if moving.is_empty() {
            return Ok(discs(&nodes, lead, &layout, &weights));
        }
        if n >= legibility::REPORTED_DEGREE {
            cx.report("isolating roots", n - moving.len(), n)?;
        }
        restart_clusters(f, lead, &mut nodes, &layout, &weights, &moving, cx)?;
        moving.retain(|&i| nodes[i].value.is_some());
        let mut offsets: Vec<_> = (0..n).map(|i| if settled[i] { -weights.values[i] } else { Wide::ZERO }).collect();
        secular::iterate(&layout, &weights.values, &mut offsets, moving.clone(), cx)?;
        for i in moving.into_iter().filter(|&i| !offsets[i].is_zero()) {
            let point = nodes[i].point.add(&offsets[i].to_point());
            let useful = (point.top() - 58).min(layout.gaps[i] as i64 - 45);
            let next = Node::new(point, useful.max(offsets[i].exponent - 50));
            if next.point != nodes[i].point {
                nodes[i] = next;
            }
        }
    }
}

/// Evaluates `f` wherever a weight would otherwise be too vague to settle its node.
fn weigh(f: &Evaluator, lead: Wide, nodes: &mut [Node], layout: &Layout, cx: &Context) -> Result<Weights> {
    let slopes: Vec<Wide> = layout.products.iter().map(|&product| lead * product).collect();
    let tolerance = |i: usize| slopes[i].exponent + (nodes[i].place.high.exponent - 70).min(layout.gaps[i] as i64 - 58);
    let stale = (0..nodes.len()).filter(|&i| nodes[i].value.is_none_or(|(_, error)| error > tolerance(i) + 4));
    let (stale, requests): (Vec<_>, Vec<_>) = stale.map(|i| (i, (nodes[i].point.clone(), tolerance(i)))).unzip();
    for ((i, value), (_, error)) in stale.into_iter().zip(f.values(&requests, cx)?).zip(requests) {
        nodes[i].value = Some((Wide::from_point(&value), error));
    }
    let rounding = ((nodes.len() + 4) as f64).log2() - 48.0;
    let mut weights = Weights { values: Vec::new(), errors: Vec::new(), bounds: Vec::new() };
    for ((value, error), slope) in nodes.iter().flat_map(|node| node.value).zip(slopes) {
        let weight = value / slope;
        let error = log_sum([error as f64 - slope.log2(), weight.log2() + rounding].into_iter()) + 0.1;
        weights.values.push(weight);
        weights.errors.push(error);
        weights.bounds.push(log_sum([weight.log2(), error].into_iter()));
    }
    Ok(weights)
}

/// The discs that settled nodes prove.
///
/// Let `t = sum_j |W_j| / gap_j`, which is below `2^-11`. Within half its gap of `b_i`, the sum `S` of the other terms
/// is at most `2t`. By Rouché's theorem, `(x - b_i)(1 + S) + W_i` has just one root there, and that root is
/// `b_i - W_i / (1 + S)`, within `3t |W_i|` of `b_i - W_i`. These `n` regions are disjoint, so there are no other roots.
///
/// At a point `z` within `e` of the root `r`, `f'/f = 1 / (z - r) + s` where `|s| < K = 2n / gap`. Since `e K < 1/2`,
/// Newton's step leaves an error of at most `2 K e^2`.
fn discs(nodes: &[Node], lead: Wide, layout: &Layout, weights: &Weights) -> Vec<(Point, Dyadic, Basin)> {
    let total = log_sum(weights.bounds.iter().zip(&layout.gaps).map(|(bound, gap)| bound - gap));
    let disc = |(i, node): (usize, &Node)| {
        // Twice the sum leaves room for rounding the centre.
        let radius = log_sum([weights.errors[i], weights.bounds[i] + total + 1.6].into_iter()).ceil() as i64 + 1;
        let centre = node.point.sub(&weights.values[i].to_point()).rounded_at(radius - 2);
        let curvature = (nodes.len() as f64).log2() + 2.1 - layout.gaps[i];
        (centre, Dyadic::power(radius), Basin { curvature, slope: (lead * layout.products[i]).log2() })
    };
    nodes.iter().enumerate().map(disc).collect()
}

/// The iteration nears a cluster only linearly, so nodes that huddle are placed anew around its true centre.
fn restart_clusters(
    f: &Evaluator,
    lead: Wide,
    nodes: &mut [Node],
    layout: &Layout,
    weights: &Weights,
    moving: &[usize],
    cx: &Context,
) -> Result<()> {
    let mut tried = vec![false; nodes.len()];
    for &i in moving.iter().filter(|&&i| weights.bounds[i] > layout.gaps[i] - 8.0) {
        if tried[i] {
            continue;
        }
        let mut near: Vec<(f64, usize)> = layout.neighbours[i].iter().map(|&(j, to)| (to.log2(), j)).collect();
        near.order_by(|a, b| a.0.total_cmp(&b.0));
        let distance = |rank: usize| near.get(rank).map_or(layout.clearances[i], |near| near.0);
        let ends = |&others: &usize| distance(others) > distance(others - 1) + margin::CLUSTER_GAP_BITS;
        let Some(others) = (1..=near.len()).find(ends) else { continue };
        let members: Vec<usize> = near[..others].iter().map(|near| near.1).chain([i]).collect();
        if members.iter().any(|&j| tried[j]) {
            continue;
        }
        members.iter().for_each(|&j| tried[j] = true);
        let mut cluster = Cluster {
            count: members.len(),
            centre: nodes[i].point.clone(),
            radius: distance(others - 1),
            clearance: distance(others) - 4.0,
            leading: (lead * layout.products[i]).log2() - (0..others).map(distance).sum::<f64>(),
        };
        if let Some(polygon) = cluster.focus(f, cx)?
            && cluster.radius < distance(others - 1) - 4.0
        {
            for (j, offset) in members.into_iter().zip(polygon.guesses()) {
                nodes[j] = Node::new(cluster.centre.add(&offset.to_point()), offset.exponent - 20);
            }
        }
    }
    Ok(())
}
