//! The tree of factors, and Hensel's step at each of its nodes.

use super::step::Step;
use crate::poly::dense::{mul, padded};
use crate::poly::division::{reciprocal, remainder, top_product};
use crate::poly::gcd::extended_gcd;
use crate::ring::WordField;
use crate::{Context, Integer, Result, Ring};

pub(super) enum Node<E> {
    /// The place of a factor in the order given.
    Leaf(usize),
    Split(Box<Split<E>>),
}

/// A monic polynomial as a product `g h`, with `deg g >= deg h`.
pub(super) struct Split<E> {
    factors: [Vec<E>; 2],
    /// `s` and `t` with `s g + t h = 1`, padded to `deg h` and `deg g` coefficients.
    cofactors: [Vec<E>; 2],
    children: [Node<E>; 2],
}

/// What a step lifts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Task {
    Factors,
    Cofactors,
    Both,
}

impl Node<u64> {
    /// Huffman's tree, which has the least sum of degrees.
    pub fn new(field: &WordField, factors: Vec<Vec<u64>>, cx: &Context) -> Result<Self> {
        let mut roots: Vec<_> = factors.into_iter().zip((0..).map(Node::Leaf)).collect();
        roots.sort_by_key(|(g, _)| std::cmp::Reverse(g.len()));
        loop {
            let (h, right) = roots.pop().expect("there are factors");
            let Some((g, left)) = roots.pop() else { return Ok(right) };
            cx.check()?;
            let ([_, s, t], product) = (extended_gcd(field, &g, &h, cx)?, mul(field, &g, &h));
            let cofactors = [padded(field, &s, h.len() - 1), padded(field, &t, g.len() - 1)];
            let split = Split { factors: [g, h], cofactors, children: [left, right] };
            let place = roots.partition_point(|(g, _)| g.len() > product.len());
            roots.insert(place, (product, Node::Split(Box::new(split))));
        }
    }

    pub fn widened(&self) -> Node<Integer> {
        match self {
            Node::Leaf(index) => Node::Leaf(*index),
            Node::Split(split) => Node::Split(Box::new(Split {
                factors: split.factors.each_ref().map(|g| integers(g)),
                cofactors: split.cofactors.each_ref().map(|g| integers(g)),
                children: split.children.each_ref().map(Node::widened),
            })),
        }
    }
}

fn integers<E: Clone + Into<Integer>>(g: &[E]) -> Vec<Integer> {
    g.iter().cloned().map(E::into).collect()
}

impl<E: Clone + Into<Integer> + Send + Sync> Node<E> {
    pub fn leaves(&self, factors: &mut [Vec<Integer>]) {
        let Node::Split(split) = self else { return };
        for (child, g) in split.children.iter().zip(&split.factors) {
            match child {
                Node::Leaf(index) => factors[*index] = integers(g),
                Node::Split(_) => child.leaves(factors),
            }
        }
    }

    /// Takes one step throughout the tree. Unless only cofactors are lifted, `f` is its product at the new precision.
    pub fn lift(&mut self, step: &impl Step<E>, f: &[E], task: Task, cx: &Context) -> Result<()> {
        let Node::Split(split) = self else { return Ok(()) };
        cx.check()?;
        let Split { factors: [g, h], cofactors: [s, t], children: [left, right] } = &mut **split;
        let (ring, degree) = (step.ring(), g.len() + h.len() - 2);
        let equation = Equation::new(ring, [&g, &h, &s].map(|a| step.image(a)));
        if task != Task::Cofactors {
            let [u, v] = equation.solve(step.error(f[..degree].to_vec(), &[[g, h]]));
            step.correct(g, &u);
            step.correct(h, &v);
        }
        if task != Task::Factors {
            cx.check()?;
            let [u, v] = equation.solve(step.error(padded(ring, &[ring.one()], degree), &[[s, g], [t, h]]));
            step.correct(t, &u);
            step.correct(s, &v);
        }
        drop(equation);
        let worthwhile = matches!((&left, &right), (Node::Split(_), Node::Split(_))) && step.is_heavy(h.len());
        cx.join(worthwhile, || left.lift(step, g, task, cx), || right.lift(step, h, task, cx)).map(drop)
    }
}

/// `u h + v g = e` for `u` and `v` of lower degrees than `g` and `h`, given that `s g = 1` modulo `h`.
struct Equation<'a, R: Ring> {
    ring: &'a R,
    g: Vec<R::Elem>,
    h: Vec<R::Elem>,
    s: Vec<R::Elem>,
    /// The first `deg g` terms of `1 / h`.
    reciprocal: Vec<R::Elem>,
}

impl<'a, R: Ring> Equation<'a, R> {
    fn new(ring: &'a R, [g, h, s]: [Vec<R::Elem>; 3]) -> Self {
        Self { ring, reciprocal: reciprocal(ring, &h, g.len() - 1), g, h, s }
    }

    /// `[u, v]`, for an `e` of `deg g + deg h` coefficients.
    fn solve(&self, mut e: Vec<R::Elem>) -> [Vec<R::Elem>; 2] {
        let (ring, degree) = (self.ring, self.h.len() - 1);
        let reduce = |a: &[R::Elem]| remainder(ring, a, &top_product(ring, &a[degree..], &self.reciprocal), &self.h);
        let v = reduce(&ring.convolution(&reduce(&e), &self.s, 0..2 * degree - 1));
        let multiple = ring.convolution(&v, &self.g, degree..e.len());
        ring.sub_slice(&mut e[degree..], &multiple);
        [top_product(ring, &e[degree..], &self.reciprocal), v]
    }
}
