//! Definite integrals with real parameters.
//!
//! Sturm's theorem places the poles, if each sign that it needs is evident. The value is then the difference of the values
//! or the limits of an antiderivative.

use std::cmp::Ordering;

use super::integrals::{
    Function, Primitive, Term, evaluated, leading, logarithm, negated, number, reciprocal, root, root_sum,
};
use super::polynomials::{Polynomial, polynomial_tree};
use super::{Conditions, Element, primitive};
use crate::ring::{Style, Tree};
use crate::roots::sturm_sequence;
use crate::{Context, Error, Result, Ring, refuse_if, step};

/// An end of an interval.
#[derive(Clone, PartialEq)]
pub enum End {
    /// Minus infinity.
    Below,
    /// A point, which is free of the variable.
    At(Element),
    /// Infinity.
    Above,
}

impl End {
    fn point(&self) -> Option<&Element> {
        if let Self::At(point) = self { Some(point) } else { None }
    }

    /// Whether a power of this degree tends to minus infinity.
    fn flips(&self, degree: usize) -> bool {
        *self == Self::Below && degree % 2 == 1
    }
}

fn text(tree: &Tree) -> String {
    Style::PLAIN.formula(tree, "x")
}

/// The changes of sign in the sequence at an end, or else a value whose sign is not evident.
fn changes(
    sequence: &[Polynomial],
    end: &End,
    conditions: &mut Conditions,
) -> Result<std::result::Result<usize, Element>> {
    let mut signs = Vec::new();
    for f in sequence {
        let value = end.point().map_or_else(|| leading(f).clone(), |point| evaluated(f, point));
        let Some(sign) = f.ring().sign(&value)? else { return Ok(Err(value)) };
        conditions.keep_sign(&value)?;
        let sign = if end.flips(f.coefficients().len() - 1) { sign.reverse() } else { sign };
        signs.extend(sign.is_ne().then_some(sign));
    }
    Ok(Ok(signs.windows(2).filter(|pair| pair[0] != pair[1]).count()))
}

/// The value of a factor of the denominator at an end, where it must not be 0.
fn value_at_end(factor: &Polynomial, variable: &str, point: &Element) -> Result<Element> {
    let value = evaluated(factor, point);
    let shown = || text(&polynomial_tree(factor, variable));
    refuse_if!(factor.ring().is_zero(&value), "the integral diverges: {} is 0 at an end", shown());
    Ok(value)
}

/// Refuses a factor of the denominator that has, or may have, a root between the ends.
fn check_poles(factor: &Polynomial, variable: &str, ends: &[End; 2], conditions: &mut Conditions) -> Result<()> {
    let field = factor.ring();
    let shown = || text(&polynomial_tree(factor, variable));
    ends.iter().filter_map(End::point).try_for_each(|point| value_at_end(factor, variable, point).map(drop))?;
    // A sum of squares is 0 only where each is, and so only where its constant term is.
    let constant = &factor.coefficients()[0];
    let signs = factor.coefficients().iter().map(|c| field.sign(c)).collect::<Result<Vec<_>>>()?;
    let is_square =
        |(k, sign): (usize, &Option<Ordering>)| *sign == Some(Ordering::Equal) || k % 2 == 0 && *sign == signs[0];
    if signs[0].is_some_and(Ordering::is_ne) && signs.iter().enumerate().all(is_square) {
        return conditions.keep_sign(constant);
    }
    let monic = factor.clone().scaled(&field.ratio(&field.one(), leading(factor))?);
    let sequence = sturm_sequence(monic, field.cx())?;
    let mut counted = |ends: &[End; 2]| {
        let mut trial = conditions.clone();
        sequence.iter().try_for_each(|f| trial.keep_sign(leading(f)))?;
        trial.keep_sign(leading(factor))?;
        let [from, to] = [changes(&sequence, &ends[0], &mut trial)?, changes(&sequence, &ends[1], &mut trial)?];
        let count = from.and_then(|from| Ok(from.abs_diff(to?)));
        if count == Ok(0) {
            *conditions = trial;
        }
        Result::Ok(count)
    };
    if counted(&[End::Below, End::Above])? == Ok(0) {
        return Ok(());
    }
    match counted(ends)? {
        Ok(0) => Ok(()),
        Ok(_) => Err(Error::domain(format!("the integral diverges: {} is 0 between the ends", shown()))),
        Err(value) => Err(Error::domain(format!(
            "the poles cannot be placed: whether {} is 0 between the ends depends on the sign of {value}, which is unknown",
            shown()
        ))),
    }
}

impl Term {
    /// The value at an end. At infinity the powers of the variable are left out of a logarithm, since they cancel.
    fn limit(&self, end: &End) -> Result<Tree> {
        let field = self.inner.ring();
        if let Some(point) = end.point() {
            let y = evaluated(&self.inner, point);
            if let Function::Logarithm { above, below, .. } = &self.function
                && *above == [number(0), number(1)]
                && *below == [number(1)]
                && let Some(sign) = field.sign(&y)?
            {
                let size = if sign.is_lt() { field.neg(&y) } else { y };
                return Ok(Tree::product([self.coefficient.clone(), logarithm(size.to_tree(), false)]));
            }
            return Ok(self.at(&y.to_tree()));
        }
        let function = match &self.function {
            Function::Logarithm { above, below, .. } if above.len() == below.len() && above.last() == below.last() => {
                number(0)
            }
            Function::Logarithm { above, below, .. } => {
                let excess = above.len().abs_diff(below.len());
                let lead = field.pow(leading(&self.inner), &excess.into()).to_tree();
                let lead = if above.len() > below.len() { lead } else { reciprocal(lead) };
                let quotient = [above[above.len() - 1].clone(), reciprocal(below[below.len() - 1].clone()), lead];
                logarithm(Tree::product(quotient), true)
            }
            Function::Arctangent { above, slope, .. } => {
                let sign = match field.sign(slope)? {
                    Some(sign) => number(sign as i64),
                    None => {
                        let odd = field.square_root(slope)?.inside;
                        let odd = field.ratio(&odd, &field.number(&odd.0.numerator.content()))?.to_tree();
                        Tree::product([odd.clone(), reciprocal(Tree::call("abs", odd))])
                    }
                };
                let degree = (above.len() - 1) * (self.inner.coefficients().len() - 1);
                Tree::product([
                    reciprocal(number(if end.flips(degree) { -2 } else { 2 })),
                    sign,
                    Tree::Node("pi", Vec::new()),
                ])
            }
            Function::RootSum { .. } => number(0),
        };
        Ok(Tree::product([self.coefficient.clone(), function]))
    }

    fn between(&self, [from, to]: &[End; 2]) -> Result<Vec<Tree>> {
        // Towards minus infinity it is `log(t - x)` whose imaginary part tends to 0.
        if let Function::RootSum { residue, factor } = &self.function
            && [from, to].contains(&&End::Below)
        {
            let (other, sign) = if *from == End::Below { (to, 1) } else { (from, -1) };
            let point = other.point().map_or(number(0), Element::to_tree);
            let mut parts = vec![root_sum(residue, factor, Tree::sum([root(), negated(point)]))];
            parts.extend((*other == End::Above).then(|| negated(root_sum(residue, factor, negated(root())))));
            return Ok(parts.into_iter().map(|part| Tree::product([number(sign), part])).collect());
        }
        Ok(vec![self.limit(to)?, negated(self.limit(from)?)])
    }
}

/// The factors of a product, with those that cancel left out, and its number.
fn simplified(term: Tree) -> (crate::Rational, Vec<Tree>) {
    let mut number = crate::Rational::ONE;
    let mut factors: Vec<Tree> = Vec::new();
    for factor in if let Tree::Node("product", all) = term { all } else { vec![term] } {
        let inverse = reciprocal(factor.clone());
        match (factor, factors.iter().position(|known| *known == inverse)) {
            (Tree::Number(n), _) => number = number * n,
            (_, Some(place)) => drop(factors.remove(place)),
            (factor, None) => factors.push(factor),
        }
    }
    (number, factors)
}

/// An antiderivative, the integral between the ends, and that as an element if it is one.
pub fn definite_integral(
    a: &Element,
    variable: &str,
    ends: &[End; 2],
    conditions: &mut Conditions,
    cx: &Context,
) -> Result<(Primitive, Tree, Option<Element>)> {
    let field = conditions.field.clone();
    let antiderivative = primitive(a, variable, conditions, cx)?;
    for point in ends.iter().filter_map(End::point) {
        for c in point.0.numerator.numbers()? {
            refuse_if!(!c.is_real(field.cx())?, "the ends of an integral must be real");
        }
        conditions.keep_defined(std::slice::from_ref(point));
    }
    if ends[0] == ends[1] {
        for (factor, point) in antiderivative.poles.iter().filter_map(|factor| Some((factor, ends[0].point()?))) {
            conditions.keep_nonzero(&value_at_end(factor, variable, point)?)?;
        }
        return Ok((antiderivative, number(0), Some(field.zero())));
    }
    if ends.iter().any(|end| end.point().is_none()) && !field.is_zero(a) {
        let below = a.0.denominator.iter().map(|(prime, k)| u128::from(prime.degree_in(variable)) * *k as u128);
        let is_slow = below.sum::<u128>() < u128::from(a.0.numerator.degree_in(variable)) + 2;
        refuse_if!(is_slow, "the integral diverges at infinity, for general values of the parameters");
        // The limits are those of polynomials of these degrees.
        antiderivative.poles.iter().try_for_each(|factor| conditions.keep_sign(leading(factor)))?;
    }
    antiderivative.poles.iter().try_for_each(|factor| check_poles(factor, variable, ends, conditions))?;
    step!(cx, "integral.definite");
    let [from, to] = ends.each_ref().map(|end| antiderivative.rational_value(end.point()));
    let rational = field.sub(&to?, &from?);
    let mut like: Vec<(crate::Rational, Vec<Tree>)> = Vec::new();
    for term in &antiderivative.terms {
        for (number, factors) in term.between(ends)?.into_iter().map(simplified) {
            match like.iter_mut().find(|(_, known)| *known == factors) {
                Some((sum, _)) => *sum = &*sum + number,
                None => like.push((number, factors)),
            }
        }
    }
    like.retain(|(number, _)| !number.is_zero());
    let exact = like.is_empty().then(|| rational.clone());
    let terms =
        like.into_iter().map(|(number, factors)| Tree::product([Tree::Number(number)].into_iter().chain(factors)));
    let value = Tree::sum([rational.to_tree()].into_iter().chain(terms));
    field.check().map(|()| (antiderivative, value, exact))
}
