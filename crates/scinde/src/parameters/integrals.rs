//! Antiderivatives with real parameters or real radicals in the coefficients.
//!
//! Partial fractions and Hermite's reduction leave simple poles. A linear or quadratic factor, or a quartic that is even
//! about its centre, then has a formula in square roots. A factor that is a rational one, shifted and scaled, takes the
//! formula of that. Any other gives a sum over its roots.

use std::cmp::Ordering;
use std::sync::Arc;

use super::arithmetic::Factored;
use super::polynomials::{Polynomial, collected};
use super::signs::Surd;
use super::sparse::letter;
use super::{Conditions, Element, FunctionField};
use crate::explain::{Value, element};
use crate::fraction::{Transcendental, reduce};
use crate::ring::{Notation, Tree};
use crate::{
    Algebraic, Context, Fraction, Integer, MPoly, PartialTerm, Poly, Rational, Rationals, Result, Ring, refuse_if, step,
};

/// A function of `y`, whose polynomials have their coefficients from the constant term.
pub(super) enum Function {
    /// `log(above / below)`, of the absolute value if that may be negative.
    Logarithm { above: Vec<Tree>, below: Vec<Tree>, may_be_negative: bool },
    /// `atan(above / below)`. For a large `x` its argument has the sign of `slope`.
    Arctangent { above: Vec<Tree>, below: Tree, slope: Element },
    /// The sum of `residue log(y - t)` over the roots `t` of the factor.
    RootSum { residue: Tree, factor: Tree },
}

/// A coefficient times a function of a polynomial in `x`.
pub(super) struct Term {
    pub(super) coefficient: Tree,
    pub(super) function: Function,
    pub(super) inner: Polynomial,
}

/// An antiderivative that is continuous wherever the integrand is.
pub struct Primitive {
    pub(super) variable: String,
    pub(super) polynomial: Polynomial,
    pub(super) fractions: Vec<PartialTerm<FunctionField>>,
    pub(super) terms: Vec<Term>,
    /// The factors of the integrand's denominator.
    pub(super) poles: Vec<Polynomial>,
}

pub(super) fn number(n: i64) -> Tree {
    Tree::Number(n.into())
}

pub(super) fn negated(tree: Tree) -> Tree {
    Tree::product([number(-1), tree])
}

pub(super) fn reciprocal(tree: Tree) -> Tree {
    match tree {
        Tree::Number(n) if !n.is_zero() => Tree::Number(n.inverse().expect("it is not 0")),
        Tree::Node("product", factors) => Tree::product(factors.into_iter().map(reciprocal)),
        Tree::Node("power", operands) => match &operands[..] {
            [base, Tree::Number(k)] => base.clone().raised(-k),
            _ => Tree::Node("power", operands).raised((-1).into()),
        },
        other => other.raised((-1).into()),
    }
}

pub(super) fn value_at(f: &[Tree], y: &Tree) -> Tree {
    let power = |k: usize| match y {
        Tree::Number(n) => Tree::Number(Rationals.pow(n, &k.into())),
        _ => y.clone().raised(k.into()),
    };
    Tree::sum(f.iter().enumerate().rev().map(|(k, c)| Tree::product([c.clone(), power(k)])))
}

pub(super) fn logarithm(argument: Tree, may_be_negative: bool) -> Tree {
    match argument {
        Tree::Number(n) if n.numerator().is_negative() => logarithm(Tree::Number(-n), false),
        Tree::Number(n) if n == Rational::ONE => number(0),
        Tree::Number(_) => Tree::call("log", argument),
        _ => Tree::call("log", if may_be_negative { Tree::call("abs", argument) } else { argument }),
    }
}

fn arctangent(argument: Tree) -> Tree {
    match argument {
        Tree::Number(n) if n.is_zero() => number(0),
        Tree::Number(n) if &n * &n == Rational::ONE => {
            Tree::multiple_of_pi(&(n * Rational::reduced(Integer::ONE, &4.into())))
        }
        _ => Tree::call("atan", argument),
    }
}

pub(super) fn root() -> Tree {
    Tree::Node("t", Vec::new())
}

pub(super) fn root_sum(residue: &Tree, factor: &Tree, argument: Tree) -> Tree {
    Tree::Node("root_sum", vec![factor.clone(), Tree::product([residue.clone(), Tree::call("log", argument)])])
}

impl Term {
    /// The value where the inner polynomial is `y`.
    pub(super) fn at(&self, y: &Tree) -> Tree {
        let function = match &self.function {
            Function::Logarithm { above, below, may_be_negative } => {
                let [above, below] = [value_at(above, y), value_at(below, y)];
                logarithm(
                    if above == below { number(1) } else { Tree::product([above, reciprocal(below)]) },
                    *may_be_negative,
                )
            }
            Function::Arctangent { above, below, .. } => {
                arctangent(Tree::product([value_at(above, y), reciprocal(below.clone())]))
            }
            Function::RootSum { residue, factor } => root_sum(residue, factor, Tree::sum([y.clone(), negated(root())])),
        };
        Tree::product([self.coefficient.clone(), function])
    }

    fn to_tree(&self, x: &Tree) -> Result<Tree> {
        Ok(self.at(&self.inner.ring().quotient_tree(&self.inner, x)?))
    }
}

impl Primitive {
    /// The formula.
    pub fn to_tree(&self) -> Result<Tree> {
        let (field, x) = (self.polynomial.ring(), letter(&self.variable));
        let fractions = self.fractions.iter().map(|term| field.term_tree(term, &x));
        let terms = fractions.chain(self.terms.iter().map(|term| term.to_tree(&x))).collect::<Result<Vec<_>>>()?;
        Ok(Tree::sum([collected(&self.polynomial, &x)].into_iter().chain(terms)))
    }

    /// The rational function that it is, if it has no other terms.
    pub fn to_element(&self) -> Result<Option<Element>> {
        let x = self.polynomial.ring().joined(&variable(self.polynomial.ring()), &self.variable)?;
        self.terms.is_empty().then(|| self.rational_value(Some(&x))).transpose()
    }

    /// The value of the rational part at a point, or at infinity that of a proper fraction.
    pub(super) fn rational_value(&self, point: Option<&Element>) -> Result<Element> {
        let field = self.polynomial.ring();
        let Some(point) = point else { return Ok(field.zero()) };
        let mut sum = evaluated(&self.polynomial, point);
        for PartialTerm { numerator, factor, power } in &self.fractions {
            let below = field.pow(&field.ratio(&field.one(), &evaluated(factor, point))?, &(*power).into());
            sum = field.add(&sum, &field.mul(&evaluated(numerator, point), &below));
        }
        field.check().map(|()| sum)
    }
}

pub(super) fn evaluated(f: &Polynomial, point: &Element) -> Element {
    crate::poly::dense::evaluate(f.ring(), f.coefficients(), point)
}

fn variable(field: &FunctionField) -> Polynomial {
    Poly::from_elements(field.clone(), vec![field.zero(), field.one()])
}

pub(super) fn leading(f: &Polynomial) -> &Element {
    &f.coefficients()[f.coefficients().len() - 1]
}

fn coefficient(f: &Polynomial, k: usize) -> Element {
    f.coefficients().get(k).cloned().unwrap_or_else(|| f.ring().zero())
}

/// An antiderivative in a variable.
pub fn primitive(a: &Element, variable: &str, conditions: &mut Conditions, cx: &Context) -> Result<Primitive> {
    let field = conditions.field.clone();
    for f in a.0.denominator.iter().map(|(prime, _)| &**prime).chain([&a.0.numerator]) {
        for c in f.numbers()? {
            refuse_if!(
                !c.is_real(field.cx())?,
                "an integral needs real coefficients, and real factors of its denominator"
            );
        }
    }
    let (polynomial, parts) = field.decomposed(a, variable, cx)?;
    let integrated = polynomial.coefficients().iter().zip(1usize..).map(|(c, k)| field.ratio(c, &field.element(k)));
    let integrated = polynomial.sibling([Ok(field.zero())].into_iter().chain(integrated).collect::<Result<_>>()?);
    if !polynomial.is_zero() {
        step!(cx, "integral.polynomial", polynomial, integrated);
    }
    conditions.keep_defined(integrated.coefficients());
    let mut poles = Poles { field: &field, conditions, terms: Vec::new() };
    let mut fractions = Vec::new();
    let factors = parts.iter().map(|part| part.factor.clone()).collect();
    for mut part in parts {
        let numerator = reduce(&mut part, cx)?;
        part.numerators.iter().for_each(|f| poles.conditions.keep_defined(f.coefficients()));
        if !numerator.is_zero() {
            let (factor, known) = (&part.factor, poles.terms.len());
            poles.add(&numerator, factor, cx)?;
            if cx.is_observed() {
                let trees = poles.terms[known..].iter().map(|term| term.to_tree(&letter(variable)));
                let tree = Tree::sum(trees.collect::<Result<Vec<_>>>()?);
                let integral = Value::Formula(Arc::new(move |style| style.formula(&tree, "x")));
                step!(cx, "integral.term", numerator, factor, integral);
            }
        }
        fractions.extend(part.into_terms());
    }
    step!(cx, "integral.sum");
    field.check()?;
    Ok(Primitive {
        variable: variable.to_owned(),
        polynomial: integrated,
        fractions,
        terms: poles.terms,
        poles: factors,
    })
}

/// The terms of simple poles, while they are being found.
struct Poles<'a> {
    field: &'a FunctionField,
    conditions: &'a mut Conditions,
    terms: Vec<Term>,
}

impl Poles<'_> {
    /// The formula of an element, which must then be defined.
    fn tree(&mut self, a: &Element) -> Tree {
        self.conditions.keep_defined(std::slice::from_ref(a));
        a.to_tree()
    }

    fn push(&mut self, coefficient: Tree, function: Function, inner: &Polynomial) {
        if coefficient != number(0) {
            self.conditions.keep_defined(inner.coefficients());
            self.terms.push(Term { coefficient, function, inner: inner.clone() });
        }
    }

    fn add_logarithm(&mut self, mean: &Element, factor: &Polynomial, may_be_negative: bool) {
        let function =
            Function::Logarithm { above: vec![number(0), number(1)], below: vec![number(1)], may_be_negative };
        let coefficient = self.tree(mean);
        self.push(coefficient, function, factor);
    }

    /// Integrates `numerator / factor`.
    fn add(&mut self, numerator: &Polynomial, factor: &Polynomial, cx: &Context) -> Result<()> {
        let field = self.field;
        let degree = factor.coefficients().len() - 1;
        self.conditions.keep_defined(numerator.coefficients());
        let (mean, rest) = numerator.div_rem(&factor.derivative(), field.cx())?;
        let mean = coefficient(&mean, 0);
        if rest.is_zero() {
            step!(cx, "integral.logarithm", numerator, factor, mean = element(field, &mean));
            let is_positive = match factor.coefficients() {
                [c, b, a] => {
                    let signs = [field.sign(a)?, field.sign(&field.negated_discriminant([a, b, c]))?];
                    signs == [Some(Ordering::Greater); 2]
                }
                _ => false,
            };
            self.add_logarithm(&mean, factor, !is_positive);
            return Ok(());
        }
        if degree == 2 {
            return self.add_quadratic(numerator, factor, cx);
        }
        step!(cx, "integral.residues", factor);
        self.conditions.keep_degree(factor)?;
        let inverse = field.ratio(&field.one(), leading(factor))?;
        let [above, below] = [numerator, factor].map(|f| f.clone().scaled(&inverse));
        if self.add_scaled(&above, &below, &variable(field))? {
            return Ok(());
        }
        let centre =
            field.ratio(&field.mul(&factor.coefficients()[degree - 1], &inverse), &field.element(-(degree as i64)))?;
        let [above, below] = [above, below].map(|f| f.shift(&centre, field.cx()));
        let (above, below) = (above?, below?);
        let z = factor.sibling(vec![field.neg(&centre), field.one()]);
        if !field.is_zero(&centre) && self.add_scaled(&above, &below, &z)? {
            return Ok(());
        }
        if degree == 4 && field.is_zero(&below.coefficients()[1]) {
            return self.add_quartic(&above, &below, &z);
        }
        self.conditions.keep_nonzero(&factor.discriminant(field.cx())?)?;
        let residue = [field.quotient_tree(numerator, &root())?, reciprocal(collected(&factor.derivative(), &root()))];
        let function = Function::RootSum { residue: Tree::product(residue), factor: collected(factor, &root()) };
        self.push(number(1), function, &variable(field));
        Ok(())
    }

    fn add_quadratic(&mut self, numerator: &Polynomial, factor: &Polynomial, cx: &Context) -> Result<()> {
        let field = self.field;
        let [c, b, a] = [0, 1, 2].map(|k| &factor.coefficients()[k]);
        let slope = factor.derivative();
        let (mean, rest) = numerator.div_rem(&slope, field.cx())?;
        let [mean, rest] = [mean, rest].map(|f| coefficient(&f, 0));
        let negated_discriminant = field.negated_discriminant([a, b, c]);
        let is_definite = self.conditions.is_positive(&negated_discriminant)?;
        let discriminant = field.neg(&negated_discriminant);
        let key = if is_definite { "integral.arctangent" } else { "integral.radical" };
        let shown = |a| element(field, a);
        step!(
            cx,
            key,
            numerator,
            factor,
            mean = shown(&mean),
            rest = shown(&rest),
            discriminant = shown(&discriminant)
        );
        let is_positive = is_definite && [field.sign(a)?, field.sign(c)?].contains(&Some(Ordering::Greater));
        self.add_logarithm(&mean, factor, !is_positive);
        // Neither formula changes with the sign of the root.
        let Surd { outside, inside } =
            field.square_root(if is_definite { &negated_discriminant } else { &discriminant })?;
        let radical = field.radical(&inside)?;
        let (inner, common) = field.cleared_polynomial(&slope.scaled(&field.ratio(&field.one(), &outside)?))?;
        let common = field.times_factored(&field.one(), &common)?;
        let width = Tree::product([common.to_tree(), radical.clone()]);
        let weight = field.ratio(&field.mul(&rest, &field.element(1 + u8::from(is_definite))), &outside)?;
        let weight = Tree::product([self.tree(&weight), reciprocal(radical)]);
        if is_definite {
            let slope = field.ratio(a, &outside)?;
            self.push(weight, Function::Arctangent { above: vec![number(0), number(1)], below: width, slope }, &inner);
        } else {
            self.conditions.keep_nonzero(a)?;
            self.push(weight, quotient_logarithm(width), &inner);
        }
        Ok(())
    }

    /// If the monic factor in `z` is `s^n p(z / s)` for a rational `p` whose integrals have no sum over roots, takes those.
    fn add_scaled(&mut self, numerator: &Polynomial, factor: &Polynomial, z: &Polynomial) -> Result<bool> {
        let field = self.field;
        let cx = field.cx();
        let degree = factor.coefficients().len() - 1;
        let mut powers = field.factored(&factor.coefficients()[0], cx)?.powers;
        powers.iter_mut().for_each(|(_, k)| *k /= degree as i64);
        let scale = field
            .times_factored(&field.one(), &Factored { unit: field.unit().clone(), scale: Integer::ONE, powers })?;
        let inverse = field.ratio(&field.one(), &scale)?;
        let weighted = |f: &Polynomial, top: usize| {
            let term = |(k, c): (usize, &Element)| field.mul(c, &field.pow(&inverse, &(top - k).into()));
            Vec::from_iter(f.coefficients().iter().enumerate().map(term))
        };
        let Some(below) = weighted(factor, degree).iter().map(|c| field.to_number(c)).collect::<Option<Vec<_>>>()
        else {
            return Ok(false);
        };
        // Coefficients in a rational ratio are integrated together.
        let mut classes: Vec<(Element, Vec<Rational>)> = Vec::new();
        for (k, c) in weighted(numerator, degree - 1).into_iter().enumerate().filter(|(_, c)| !field.is_zero(c)) {
            let share = |(unit, _): &(Element, _)| field.quotient(&c, unit).and_then(|ratio| field.to_number(&ratio));
            let known = classes.iter().enumerate().find_map(|(index, class)| Some((index, share(class)?)));
            let (index, ratio) = known.unwrap_or((classes.len(), Rational::ONE));
            if index == classes.len() {
                classes.push((c, vec![Rational::ZERO; degree]));
            }
            classes[index].1[k] = ratio;
        }
        let sparse = |f: Vec<Rational>| MPoly::from_poly(Poly::new(Rationals, f), "x");
        let below = sparse(below);
        let mut found = Vec::new();
        for (unit, above) in classes {
            let terms = Fraction::new(&sparse(above), &below, cx)?.antiderivative(cx)?.terms;
            found.extend(terms.into_iter().map(|term| (unit.clone(), term)));
        }
        if found.iter().any(|(_, term)| matches!(term, Transcendental::RootSum { .. })) {
            return Ok(false);
        }
        let inner = z.clone().scaled(&inverse);
        self.conditions.keep_nonzero(&scale)?;
        let trees = |f: &[Algebraic]| Vec::from_iter(f.iter().map(Algebraic::to_tree));
        for (unit, term) in found {
            let (coefficient, function) = match term {
                Transcendental::Logarithm { coefficient, above, below, may_be_negative } => {
                    (coefficient, Function::Logarithm { above: trees(&above), below: trees(&below), may_be_negative })
                }
                Transcendental::Arctangent { coefficient, above, below } => {
                    let sign = above[above.len() - 1].sign(cx)? as i64 * below.sign(cx)? as i64;
                    let slope = field.mul(&field.element(sign), &field.pow(&inverse, &(above.len() - 1).into()));
                    (coefficient, Function::Arctangent { above: trees(&above), below: below.to_tree(), slope })
                }
                Transcendental::RootSum { .. } => continue,
            };
            let coefficient = Tree::product([coefficient.to_tree(), self.tree(&unit)]);
            self.push(coefficient, function, &inner);
        }
        Ok(true)
    }

    /// The positive square root of an element that is positive under the conditions.
    fn positive_root(&mut self, a: &Element) -> Result<Tree> {
        let Surd { outside, inside } = self.field.square_root(a)?;
        Ok(match self.field.sign(&outside)? {
            Some(Ordering::Greater) => Tree::product([self.tree(&outside), self.field.radical(&inside)?]),
            _ if inside == self.field.one() => Tree::call("abs", self.tree(&outside)),
            _ => Tree::call("sqrt", self.tree(a)),
        })
    }

    /// For the factor `z^4 + p z^2 + q`.
    fn add_quartic(&mut self, numerator: &Polynomial, factor: &Polynomial, z: &Polynomial) -> Result<()> {
        let field = self.field;
        let cx = field.cx();
        let half = field.ratio(&field.one(), &field.element(2))?;
        let [b, odd, a, cubic] = [0, 1, 2, 3].map(|k| field.mul(&coefficient(numerator, k), &half));
        let [q, p] = [0, 2].map(|k| &factor.coefficients()[k]);
        self.conditions.keep_defined(factor.coefficients());
        // The odd part is a function of the square.
        if !field.is_zero(&odd) || !field.is_zero(&cubic) {
            let known = self.terms.len();
            let quadratic = z.sibling(vec![q.clone(), p.clone(), field.one()]);
            self.add(&z.sibling(vec![odd, cubic]), &quadratic, cx)?;
            let square = z.limited_mul(z, cx)?;
            for term in &mut self.terms[known..] {
                term.inner = term.inner.compose(&square, cx)?;
            }
        }
        if field.is_zero(&a) && field.is_zero(&b) {
            return Ok(());
        }
        // What is left is `2 (a z^2 + b)` over the factor.
        let negated_discriminant = field.negated_discriminant([&field.one(), p, q]);
        self.conditions.keep_nonzero(q)?;
        let combination = |first: &Tree, sign: i64, second: &Tree| {
            Tree::sum([first.clone(), Tree::product([number(sign), second.clone()])])
        };
        let square_root = |radicand: Tree| Tree::call("sqrt", radicand);
        if self.conditions.is_positive(&negated_discriminant)? {
            // With `r^2 = q` and `h^2 = 2 r - p`, the factor is `(z^2 - h z + r) (z^2 + h z + r)`.
            let r = self.positive_root(q)?;
            let [twice, p] = [Tree::product([number(2), r.clone()]), self.tree(p)];
            let [k, h] = [1, -1].map(|sign| square_root(combination(&twice, sign, &p)));
            let [a, share] = [self.tree(&a), Tree::product([self.tree(&b), reciprocal(r.clone())])];
            let side = |sign| vec![r.clone(), Tree::product([number(sign), h.clone()]), number(1)];
            let weight =
                Tree::product([combination(&a, -1, &share), reciprocal(Tree::product([number(2), h.clone()]))]);
            self.push(weight, Function::Logarithm { above: side(-1), below: side(1), may_be_negative: false }, z);
            for sign in [-1, 1] {
                let above = vec![Tree::product([number(sign), h.clone()]), number(2)];
                let weight = Tree::product([combination(&a, 1, &share), reciprocal(k.clone())]);
                self.push(weight, Function::Arctangent { above, below: k.clone(), slope: field.one() }, z);
            }
            return Ok(());
        }
        // With `d^2 = p^2 / 4 - q`, the factor is `(z^2 + p / 2 + d) (z^2 + p / 2 - d)`.
        let d = self.positive_root(&field.ratio(&negated_discriminant, &field.element(-4))?)?;
        let are_positive =
            if self.conditions.is_positive(q)? { [self.conditions.is_positive(p)?; 2] } else { [true, false] };
        let p = field.mul(p, &half);
        let share = Tree::product([self.tree(&field.sub(&field.mul(&a, &p), &b)), reciprocal(d.clone())]);
        let a = self.tree(&a);
        for (sign, is_positive) in [1, -1].into_iter().zip(are_positive) {
            let direction = if is_positive { 1 } else { -1 };
            let centre = self.tree(&field.mul(&p, &field.element(direction)));
            let width = square_root(combination(&centre, sign * direction, &d));
            let weight = Tree::product([combination(&a, sign, &share), reciprocal(width.clone())]);
            if is_positive {
                let above = vec![number(0), number(1)];
                self.push(weight, Function::Arctangent { above, below: width, slope: field.one() }, z);
            } else {
                self.push(Tree::product([reciprocal(number(2)), weight]), quotient_logarithm(width), z);
            }
        }
        Ok(())
    }
}

/// `log(abs((y - width) / (y + width)))`.
fn quotient_logarithm(width: Tree) -> Function {
    let above = vec![negated(width.clone()), number(1)];
    Function::Logarithm { above, below: vec![width, number(1)], may_be_negative: true }
}
