//! Zippel's sparse interpolation, with a bivariate image at each point.
//!
//! The *unknowns* are polynomials in `t` and the axes, such as a gcd or some factors of the *inputs*. They are given
//! with every axis at the anchor, and are recovered an axis at a time. A monomial that is absent while an axis is at
//! the anchor is taken to be absent altogether. So each coefficient of a power of `t` and of the next axis is some
//! `sum_i c_i M_i`, over monomials `M_i` that are known. At the `j`-th power of a *point* its value is
//! `sum_i c_i m_i^j`, where the *node* `m_i` is `M_i` at the point. For each axis:
//!
//! 1. Evaluate the inputs at as many powers of the point as a coefficient in `t` has terms, and at one more.
//! 2. The caller's [`Solver`] finds the unknowns there, in `t` and the axis.
//! 3. Solve Vandermonde's transposed system for the `c_i`. The spare value exposes a missing monomial.
//! 4. Give the point a random coordinate on the axis.
//!
//! Between axes, the unknowns are right with the later axes at the anchor, the point has a coordinate for each earlier
//! axis, and the nodes of each coefficient differ. An unlucky choice gives `None`, or an answer that the caller's
//! division refutes.
//!
//! With `n` axes, degree `d`, `T` terms in the inputs and at most `s` in a coefficient, it takes O(n s) bivariate
//! images, O(n s T) operations to evaluate, and O(n d s^2) for each coefficient to solve.

use std::collections::HashSet;
use std::ops::Range;

use super::vandermonde::Vandermonde;
use super::{
    Anchored, Window, cells, check_shape, powers, products, random_anchor, random_unit, scale_by_powers, signed_power,
    unanchored, zeros,
};
use crate::context::Rng;
use crate::factor::multivariate::frame::{Exponents, Terms};
use crate::poly::dense::{inverses, sum_of_rows};
use crate::ring::GaloisField;
use crate::{Context, Result, cutoff};

/// What is known at `count` points on the earlier axes, with the later ones at the anchor. The index of the point comes
/// last in each tensor.
pub(super) struct Stage<E> {
    pub axis: usize,
    pub count: usize,
    /// The inputs, in `t` and the axis.
    pub inputs: Vec<Vec<E>>,
    /// The unknowns, in `t` with the axis at the anchor.
    pub unknowns: Vec<Vec<E>>,
}

/// Gives the unknowns at the points of a stage, in `t` and the window of the axis.
pub(super) type Solver<'a, E> = &'a dyn Fn(Stage<E>, &mut Rng) -> Result<Option<Vec<Vec<E>>>>;

/// The coefficient of one power of `t` in an unknown, on the axes that are done.
struct Coefficient<E> {
    terms: Terms<E>,
    /// The value of each monomial at the point. They all differ.
    nodes: Vec<E>,
}

/// A polynomial that is being recovered, by rising powers of `t`.
type Unknown<E> = Vec<Coefficient<E>>;

/// Recovers polynomials from their images at the anchor. `windows[axis - 1]` has the exponents that each may have.
pub(super) fn interpolate<F: GaloisField>(
    field: &F,
    inputs: &[Anchored<F>],
    images: &[Vec<F::Elem>],
    windows: &[Vec<Window>],
    solve: Solver<F::Elem>,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Vec<Terms<F::Elem>>>> {
    let mut known = Interpolation::at_anchor(field, inputs, images, cx);
    let last_axis = inputs[0].support.degrees.len() - 1;
    // Until an axis is interpolated there is one term for each power of `t`, so none can be missing.
    let mut spare_points = 0;
    for (axis, windows) in (1..).zip(windows) {
        cx.report("interpolating a variable at a time", axis - 1, last_axis)?;
        if windows.iter().all(|window| window.count == 1) {
            known.append_only_exponents(windows);
            continue;
        }
        let count = known.most_terms() + spare_points;
        let Some(values) = solve(known.stage(axis, count)?, rng)? else { return Ok(None) };
        if !known.extend(values, windows, count)? || (axis < last_axis && !known.extend_point(axis, windows, rng)?) {
            return Ok(None);
        }
        spare_points = 1;
    }
    Ok(Some(known.unknowns.into_iter().map(|unknown| unknown.into_iter().flat_map(|c| c.terms).collect()).collect()))
}

/// Gives an unknown in `t` from the inputs there, at so many points.
pub(super) type PointSolver<'a, E> = &'a dyn Fn(Vec<Vec<E>>, usize) -> Result<Option<Vec<E>>>;

/// Recovers a polynomial whose monomials are known, in one stage. The inputs need not be anchored.
pub(super) fn with_monomials<F: GaloisField>(
    field: &F,
    inputs: &[Anchored<F>],
    monomials: Vec<Exponents>,
    solve: PointSolver<F::Elem>,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Terms<F::Elem>>> {
    let point = random_anchor(field, inputs[0].support.degrees.len(), rng);
    let inverses = inverses(field, &point).expect("the coordinates are units");
    let mut unknown: Unknown<F::Elem> = Vec::new();
    let ones = monomials.into_iter().map(|exponents| (exponents, field.one())).collect();
    for (exponents, node) in unanchored(field, ones, &inverses) {
        let power = exponents[0] as usize;
        unknown.resize_with(unknown.len().max(power + 1), || Coefficient { terms: Vec::new(), nodes: Vec::new() });
        unknown[power].terms.push((exponents, field.one()));
        unknown[power].nodes.push(node);
    }
    let count = unknown.iter().map(|c| c.nodes.len()).max().unwrap_or(0) + 1;
    // The powers of the point start from the first, since the point of ones is not random.
    let mut tensors = Vec::new();
    for Anchored { support, values } in inputs {
        let nodes = Anchored::new(field, support, vec![field.one(); values.len()], &point, cx)?.values;
        let (cells, shape) = (cells(support, &[], 0..values.len()), [support.degrees[0] + 1, 1, count]);
        tensors.push(power_sums(field, cells, &products(field, values, &nodes), &nodes, shape, cx)?);
    }
    let Some(values) = solve(tensors, count)?.filter(|values| values.len() == unknown.len() * count) else {
        return Ok(None);
    };
    let mut terms = Vec::new();
    for (known, values) in unknown.iter().zip(values.chunks(count)) {
        let Some(found) = solve_vandermonde(field, known, values, Window { low: 0, count: 1 }, cx)? else {
            return Ok(None);
        };
        terms.extend(found.terms);
    }
    terms.iter_mut().for_each(|(exponents, _)| exponents.truncate(point.len() + 1));
    Ok(Some(unanchored(field, terms, &point)))
}

/// What is known between two axes.
struct Interpolation<'a, F: GaloisField> {
    field: &'a F,
    inputs: &'a [Anchored<'a, F>],
    /// For each input, the value of each of its monomials at the point.
    input_nodes: Vec<Vec<F::Elem>>,
    unknowns: Vec<Unknown<F::Elem>>,
    cx: &'a Context,
}

impl<'a, F: GaloisField> Interpolation<'a, F> {
    /// No axis is done, so the point has no coordinate and every monomial is 1 there.
    fn at_anchor(field: &'a F, inputs: &'a [Anchored<'a, F>], images: &[Vec<F::Elem>], cx: &'a Context) -> Self {
        let constant = |(power, c): (usize, &F::Elem)| Coefficient {
            terms: vec![(Exponents::from_slice(&[power as i32]), c.clone())],
            nodes: vec![field.one()],
        };
        let unknowns = images.iter().map(|image| image.iter().enumerate().map(constant).collect()).collect();
        let input_nodes = inputs.iter().map(|input| vec![field.one(); input.values.len()]).collect();
        Self { field, inputs, input_nodes, unknowns, cx }
    }

    fn most_terms(&self) -> usize {
        self.unknowns.iter().flatten().map(|c| c.terms.len()).max().unwrap_or(0)
    }

    /// Passes an axis on which each unknown has one exponent. The point keeps the anchor's coordinate 1.
    fn append_only_exponents(&mut self, windows: &[Window]) {
        for (unknown, window) in self.unknowns.iter_mut().zip(windows) {
            unknown.iter_mut().flat_map(|c| &mut c.terms).for_each(|(exponents, _)| exponents.push(window.low));
        }
    }

    /// Step 1: the inputs and the unknowns at the first `count` powers of the point.
    fn stage(&self, axis: usize, count: usize) -> Result<Stage<F::Elem>> {
        let inputs = self.inputs.iter().zip(&self.input_nodes);
        let inputs = inputs.map(|(input, nodes)| evaluate_input(self.field, input, nodes, axis, count, self.cx));
        let unknowns = self.unknowns.iter().map(|unknown| evaluate_unknown(self.field, unknown, count));
        Ok(Stage { axis, count, inputs: inputs.collect::<Result<_>>()?, unknowns: unknowns.collect() })
    }

    /// Step 3: the terms on one more axis, from the solver's values. Says whether they fit the known monomials.
    fn extend(&mut self, values: Vec<Vec<F::Elem>>, windows: &[Window], count: usize) -> Result<bool> {
        let Self { field, cx, .. } = *self;
        for ((unknown, tensor), &window) in self.unknowns.iter_mut().zip(values).zip(windows) {
            let cycles = tensor.len() * count * field.sum_cost() / 4;
            let systems = unknown.iter().zip(tensor.chunks(window.count * count));
            let solved = cx.map(cycles, systems, |(known, rows)| solve_vandermonde(field, known, rows, window, cx))?;
            let Some(extended) = solved.into_iter().collect() else { return Ok(false) };
            *unknown = extended;
        }
        Ok(true)
    }

    /// Step 4: gives the point a coordinate on the axis. Says whether one was found that keeps the nodes apart.
    fn extend_point(&mut self, axis: usize, windows: &[Window], rng: &mut Rng) -> Result<bool> {
        const TRIES: usize = 16;
        for _ in 0..TRIES {
            let coordinate = random_unit(self.field, rng);
            let Some(nodes) = self.distinct_nodes(axis, windows, &coordinate) else { continue };
            self.unknowns.iter_mut().flatten().zip(nodes).for_each(|(c, nodes)| c.nodes = nodes);
            for (input, nodes) in self.inputs.iter().zip(&mut self.input_nodes) {
                scale_by_powers(self.field, nodes, input.support, axis, &coordinate, self.cx)?;
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// The nodes that this coordinate would give each coefficient, unless two of one coefficient are equal.
    fn distinct_nodes(&self, axis: usize, windows: &[Window], coordinate: &F::Elem) -> Option<Vec<Vec<F::Elem>>> {
        let field = self.field;
        let mut seen = HashSet::new();
        let mut all = Vec::new();
        for (unknown, window) in self.unknowns.iter().zip(windows) {
            let mut table = powers(field, coordinate, window.count);
            field.combine(&mut table, &signed_power(field, coordinate, window.low), []);
            for Coefficient { terms, nodes } in unknown {
                let factors = terms.iter().map(|(exponents, _)| &table[(exponents[axis] - window.low) as usize]);
                let nodes: Vec<_> = nodes.iter().zip(factors).map(|(node, factor)| field.mul(node, factor)).collect();
                seen.clear();
                if nodes.len() > 1 && !nodes.iter().all(|node| seen.insert(node.clone())) {
                    return None;
                }
                all.push(nodes);
            }
        }
        Some(all)
    }
}

/// An input in `t` and an axis at the first `count` powers of the point.
fn evaluate_input<F: GaloisField>(
    field: &F,
    input: &Anchored<F>,
    nodes: &[F::Elem],
    axis: usize,
    count: usize,
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    if count == 1 {
        return input.dense(field, &[axis], cx);
    }
    let shape = [input.support.degrees[0] + 1, input.support.degrees[axis] + 1, count];
    let some_terms = |terms: Range<usize>| {
        let cells = cells(input.support, &[axis], terms.clone());
        power_sums(field, cells, &input.values[terms.clone()], &nodes[terms], shape, cx)
    };
    // Each share of the terms needs a tensor of its own, so there are several only if that is short.
    let cycles = if check_shape::<F>(&shape, cx)? < nodes.len() { 30 + count * field.sum_cost() / 4 } else { 0 };
    cx.spread(nodes.len(), cycles, some_terms, |a, b| sum_of_rows(field, a, b))
}

/// For each cell of a tensor and each `j` on its last index, the sum of `c node^j` over the terms in that cell.
fn power_sums<F: GaloisField>(
    field: &F,
    cells: Vec<usize>,
    coefficients: &[F::Elem],
    nodes: &[F::Elem],
    shape: [usize; 3],
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    let count = shape[2];
    let mut tensor = zeros(field, &shape, cx)?;
    // A counting sort by cell, after which each entry has moved from the start of its cell to the end.
    let mut ends = vec![0; tensor.len() / count];
    cells.iter().for_each(|&cell| ends[cell] += 1);
    ends.iter_mut().fold(0, |start, entry| start + std::mem::replace(entry, start));
    let mut sorted_coefficients = vec![field.zero(); cells.len()];
    let mut sorted_nodes = vec![field.zero(); cells.len()];
    for ((cell, c), node) in cells.into_iter().zip(coefficients).zip(nodes) {
        sorted_coefficients[ends[cell]] = c.clone();
        sorted_nodes[ends[cell]] = node.clone();
        ends[cell] += 1;
    }
    // Short pieces share out evenly, and let the work be stopped.
    let work = nodes.len() * count * field.sum_cost() / 4;
    let piece = ends.len().div_ceil(1 + work / cutoff::thread_cycles());
    cx.map(2 * work, tensor.chunks_mut(piece * count).enumerate(), |(index, out)| {
        let start = (index * piece).checked_sub(1).map_or(0, |cell| ends[cell]);
        let ends: Vec<usize> = ends[index * piece..].iter().take(piece).map(|end| end - start).collect();
        field.power_sums(out, &sorted_coefficients[start..], &sorted_nodes[start..], &ends);
        cx.check()
    })?;
    Ok(tensor)
}

/// An unknown in `t` at the first `count` powers of the point.
fn evaluate_unknown<F: GaloisField>(field: &F, unknown: &[Coefficient<F::Elem>], count: usize) -> Vec<F::Elem> {
    let mut tensor = vec![field.zero(); unknown.len() * count];
    for (out, Coefficient { terms, nodes }) in tensor.chunks_mut(count).zip(unknown) {
        let values: Vec<_> = terms.iter().map(|(_, c)| c.clone()).collect();
        field.power_sums(out, &values, nodes, &[terms.len()]);
    }
    tensor
}

/// Finds a coefficient on one more axis. For each exponent in the window, `values` has the row of the
/// `sum_i c_i node_i^j`, which gives the `c_i`. Fails if the spare value shows a monomial that is not known.
fn solve_vandermonde<F: GaloisField>(
    field: &F,
    known: &Coefficient<F::Elem>,
    values: &[F::Elem],
    window: Window,
    cx: &Context,
) -> Result<Option<Coefficient<F::Elem>>> {
    let len = known.terms.len();
    let count = values.len() / window.count;
    let Some(system) = Vandermonde::new(field, known.nodes.clone()) else { return Ok(None) };
    // Sums of the known geometric sequences satisfy the recurrence of the master polynomial.
    let obeys_recurrence = |row: &[F::Elem]| field.is_zero(&field.dot(&row[count - len - 1..], &system.master));
    if len < count && !values.chunks(count).all(obeys_recurrence) {
        return Ok(None);
    }
    let mut solution = vec![field.zero(); window.count * len];
    system.rows(field, cx, &mut |first, rows| {
        let part: Vec<_> = values.chunks(count).flat_map(|row| &row[first..][..rows.len() / len]).cloned().collect();
        field.add_matrix_product(&mut solution, &part, rows, len);
    })?;
    let mut extended = Coefficient { terms: Vec::new(), nodes: Vec::new() };
    for (index, c) in solution.into_iter().enumerate().filter(|(_, c)| !field.is_zero(c)) {
        let term = index % len;
        let mut exponents = known.terms[term].0.clone();
        exponents.push(window.low + (index / len) as i32);
        extended.terms.push((exponents, c));
        extended.nodes.push(known.nodes[term].clone());
    }
    Ok(Some(extended))
}
