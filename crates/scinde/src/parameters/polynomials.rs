//! Polynomials and rational functions in a main variable: their coefficients, factors, partial fractions and roots.
//!
//! By Gauss's lemma the factors over the field of the parameters are those in all the variables that have the main one.

use super::arithmetic::Factored;
use super::sparse::{Sparse, letter};
use super::{Conditions, Element, FunctionField, FunctionFieldElement};
use crate::fraction::{Part, decompose_over};
use crate::poly::dense::trimmed;
use crate::poly::{Divisibility, Division, Operation, by_power_sums, by_resultant};
use crate::ring::Tree;
use crate::sorting::Sort;
use crate::{ClosedForm, Context, Fraction, Integer, PartialTerm, Poly, Rational, Result, Ring, refuse_if};

pub(super) type Polynomial = Poly<FunctionField>;

impl Divisibility for FunctionField {
    /// Term by term, since the reciprocal of the divisor is far longer than most quotients.
    fn divide(&self, a: &[Element], b: &[Element], cx: &Context) -> Result<Division<Element>> {
        self.check()?;
        let degree = b.len() - 1;
        let mut quotient = vec![self.zero(); a.len().saturating_sub(degree)];
        if quotient.is_empty() {
            return Ok(Division { scale: self.one(), quotient, remainder: a.to_vec() });
        }
        let inverse = self.reciprocal(&b[degree])?;
        let lower = b[..degree].iter().enumerate().filter(|(_, c)| !self.is_zero(c));
        let lower = Vec::from_iter(lower.map(|(j, c)| (j, self.neg(c))));
        let mut remainder = vec![self.zero(); degree];
        for k in (0..a.len()).rev() {
            cx.check()?;
            let known = lower.iter().filter_map(|(j, c)| Some([c, quotient.get(k.checked_sub(*j)?)?]));
            let rest = self.sum_of_products(&mut [[&a[k], &self.0.one]].into_iter().chain(known))?;
            match k.checked_sub(degree) {
                Some(place) => quotient[place] = self.times_factored(&rest, &inverse)?,
                None => remainder[k] = rest,
            }
        }
        Ok(Division { scale: self.one(), quotient, remainder: trimmed(self, remainder) })
    }

    fn composed(&self, factors: [&[Element]; 2], operation: Operation, cx: &Context) -> Result<Vec<Element>> {
        let degree = (factors[0].len() - 1) * (factors[1].len() - 1);
        let p = self.characteristic();
        let composed = match p.is_zero() || p > degree.into() {
            true => by_power_sums(self, factors, operation, cx),
            false => by_resultant(self, factors, operation, cx),
        };
        self.check().and(composed)
    }
}

/// The coefficients of the powers of a variable, from the constant term.
fn coefficients(field: &FunctionField, a: &Element, variable: &str) -> Result<Vec<Element>> {
    field.admit(&[a])?;
    let is_pole = a.0.denominator.iter().any(|(prime, _)| prime.degree_in(variable) > 0);
    refuse_if!(is_pole, "expected a polynomial in {variable}, but {variable} is in a denominator");
    let degree = a.0.numerator.degree_in(variable);
    field.cx().limits().check_degree(degree.into())?;
    field.cx().limits().check_expansion_bytes(u128::from(degree) * size_of::<Sparse>() as u128)?;
    let powers = a.0.denominator.iter().map(|(prime, k)| (prime.clone(), -k)).collect();
    let below = Factored { unit: field.unit().clone(), scale: a.0.scale.clone(), powers };
    let mut coefficients = vec![field.zero(); degree as usize + 1];
    for (power, part) in a.0.numerator.coefficients_in(variable) {
        coefficients[power as usize] = field.times_factored(&field.whole(part)?, &below)?;
    }
    Ok(coefficients)
}

impl FunctionField {
    /// An element as a polynomial in one of its variables, whose coefficients are free of that.
    ///
    /// ```
    /// use scinde::{Context, FunctionField, Rationals};
    ///
    /// let cx = &Context::new();
    /// let field = FunctionField::new(&Rationals, ["a", "b"], cx)?;
    /// let f = field.polynomial(&field.embed(&"x^2 + b".parse()?)?, "x")?;
    /// let g = field.polynomial(&field.embed(&"a*x - 1".parse()?)?, "x")?;
    /// assert_eq!(f.div_rem(&g, cx)?.1.to_string(), "(a^2*b + 1)/a^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the variable is in the denominator.
    pub fn polynomial(&self, a: &FunctionFieldElement, variable: &str) -> Result<Poly<Self>> {
        Ok(Poly::from_elements(self.clone(), coefficients(self, a, variable)?))
    }

    /// The inverse of [`FunctionField::polynomial`].
    #[doc(hidden)]
    pub fn joined(&self, f: &Poly<Self>, variable: &str) -> Result<FunctionFieldElement> {
        let (f, denominator) = self.cleared_polynomial(f)?;
        let x = self.unit().variable(variable, self.cx())?;
        let present = Vec::from_iter((0..).zip(f.coefficients()).filter(|(_, c)| !self.is_zero(c)));
        let powers = present.iter().map(|&(k, _)| x.pow(k, self.cx())).collect::<Result<Vec<_>>>()?;
        let pairs = Vec::from_iter(present.iter().zip(&powers).map(|((_, c), power)| [&c.0.numerator, power]));
        // Each prime has its full exponent in some coefficient, so nothing cancels.
        let (unit, scale) = denominator.unit.inverse();
        let numerator = self.unit().sum_of_products(&pairs, self.cx())?.mul(&unit, self.cx())?;
        self.assembled(numerator, scale, denominator.powers)
    }

    /// The polynomial times its least common denominator, and that denominator.
    pub(super) fn cleared_polynomial(&self, f: &Polynomial) -> Result<(Polynomial, Factored)> {
        let common = self.common_denominator(f.coefficients());
        let cleared = f.coefficients().iter().map(|c| self.times_factored(c, &common)).collect::<Result<_>>()?;
        Ok((f.sibling(cleared), common))
    }

    /// The formula of a polynomial over one denominator.
    pub(super) fn quotient_tree(&self, f: &Polynomial, x: &Tree) -> Result<Tree> {
        let (f, denominator) = self.cleared_polynomial(f)?;
        let below = self.times_factored(&self.0.one, &denominator.inverse(self.cx())?)?;
        Ok(Tree::product([collected(&f, x), below.to_tree()]))
    }

    pub(super) fn term_tree(&self, term: &PartialTerm<Self>, x: &Tree) -> Result<Tree> {
        let below = collected(&term.factor, x).raised(-Rational::from(term.power));
        Ok(Tree::product([self.quotient_tree(&term.numerator, x)?, below]))
    }

    /// The unit, and the factors that have the variable with their exponents, from the lowest degree.
    fn split(&self, a: &Element, variable: &str, cx: &Context) -> Result<(Factored, Vec<(Polynomial, i64)>)> {
        let mut unit = self.factored(a, cx)?;
        let mut primes = Vec::from_iter(unit.powers.extract_if(.., |(prime, _)| prime.degree_in(variable) > 0));
        primes.order_by(|(p, _), (q, _)| (p.degree_in(variable), p).cmp(&(q.degree_in(variable), q)));
        let mut factors = Vec::new();
        for (prime, k) in primes {
            let factor = self.polynomial(&self.whole(Sparse::clone(&prime))?, variable)?;
            // It is normalised anew, by its leading coefficient in the variable.
            let lead = factor.coefficients()[factor.coefficients().len() - 1].0.numerator.leading_coefficient();
            let lead = match lead {
                Sparse::Integral(_) => self.ratio(&self.whole(lead.clone())?, &self.number(&lead.content()))?,
                Sparse::Finite(_) | Sparse::Algebraic(_) => self.whole(lead)?,
            };
            let inverse = self.ratio(&self.0.one, &lead)?;
            let power = self.pow(if k > 0 { &lead } else { &inverse }, &k.unsigned_abs().into());
            unit = unit.times(&self.factored(&power, self.cx())?, cx)?;
            factors.push((factor.scaled(&inverse), k));
        }
        Ok((unit, factors))
    }

    /// The polynomial part, and the part of each factor of the denominator.
    pub(super) fn decomposed(
        &self,
        a: &Element,
        variable: &str,
        cx: &Context,
    ) -> Result<(Polynomial, Vec<Part<Self>>)> {
        let (poles, others) = a.0.denominator.iter().cloned().partition(|(prime, _)| prime.degree_in(variable) > 0);
        let numerator = self.assembled(a.0.numerator.clone(), a.0.scale.clone(), others)?;
        let denominator = self.polynomial(&self.whole(self.expanded(self.unit().clone(), &poles)?)?, variable)?;
        let factors = || {
            let (_, factors) =
                self.split(&self.assembled(self.unit().clone(), Integer::ONE, poles.clone())?, variable, cx)?;
            Ok(factors.into_iter().map(|(factor, k)| (factor, k.unsigned_abs() as usize)).collect())
        };
        let parts = decompose_over(&self.polynomial(&numerator, variable)?, &denominator, &factors, cx);
        self.check().and(parts)
    }
}

/// By descending powers.
pub(super) fn collected(f: &Polynomial, x: &Tree) -> Tree {
    let present = f.coefficients().iter().enumerate().rev().filter(|(_, c)| !f.ring().is_zero(c));
    let terms = present.map(|(k, c)| Tree::product([c.to_tree(), x.clone().raised(k.into())]));
    let terms =
        Vec::from_iter(terms.flat_map(|term| if let Tree::Node("sum", inner) = term { inner } else { vec![term] }));
    if terms.len() > 1 { Tree::Node("sum", terms) } else { Tree::sum(terms) }
}

/// The formula of a polynomial, by descending powers of its variable.
pub fn polynomial_tree(f: &Polynomial, variable: &str) -> Tree {
    collected(f, &letter(variable))
}

/// Some parts, and the formula of the whole.
pub struct Collected<Head, Term> {
    /// The unit of a product, or the polynomial part of a sum.
    pub head: Head,
    /// The other parts.
    pub terms: Vec<Term>,
    /// The formula.
    pub tree: Tree,
}

/// The factors that have the variable, with all else in the unit.
pub fn factors_in(
    a: &Element,
    variable: &str,
    conditions: &mut Conditions,
    cx: &Context,
) -> Result<Collected<Element, (Polynomial, i64)>> {
    let field = conditions.field.clone();
    refuse_if!(field.is_zero(a), "zero has no factorisation");
    let (unit, terms) = field.split(a, variable, cx)?;
    let head = field.times_factored(&field.one(), &unit)?;
    conditions.keep_defined(std::slice::from_ref(&head));
    let powers = terms.iter().map(|(factor, k)| polynomial_tree(factor, variable).raised((*k).into()));
    Ok(Collected { tree: Tree::product([head.to_tree()].into_iter().chain(powers)), head, terms })
}

/// The partial fractions in a variable. They are an identity wherever they are defined.
pub fn partial_fractions(
    a: &Element,
    variable: &str,
    conditions: &mut Conditions,
    cx: &Context,
) -> Result<Collected<Polynomial, PartialTerm<FunctionField>>> {
    let field = conditions.field.clone();
    let (head, parts) = field.decomposed(a, variable, cx)?;
    let terms = Vec::from_iter(parts.into_iter().flat_map(Part::into_terms));
    conditions.keep_defined(head.coefficients());
    terms.iter().for_each(|term| conditions.keep_defined(term.numerator.coefficients()));
    let x = letter(variable);
    let trees = terms.iter().map(|term| field.term_tree(term, &x)).collect::<Result<Vec<_>>>()?;
    Ok(Collected { tree: Tree::sum([collected(&head, &x)].into_iter().chain(trees)), head, terms })
}

/// The roots of a polynomial, with their multiplicities.
pub struct Solutions {
    /// Those that have a formula, and the element if they are one.
    pub roots: Vec<(Tree, Option<Element>, usize)>,
    /// The factors that have the others.
    pub unsolved: Vec<(Polynomial, usize)>,
}

/// Solves the factors of degree 1, and with particular numbers for coefficients those of degree 2. Roots may coincide
/// for special values.
pub fn solve(a: &Element, variable: &str, conditions: &mut Conditions, cx: &Context) -> Result<Solutions> {
    let field = conditions.field.clone();
    refuse_if!(field.is_zero(a), "every number is a root of the zero polynomial");
    conditions.keep_degree(&field.polynomial(a, variable)?)?;
    let mut solutions = Solutions { roots: Vec::new(), unsolved: Vec::new() };
    for (factor, multiplicity) in field.split(a, variable, cx)?.1 {
        let multiplicity = multiplicity as usize;
        match factor.coefficients() {
            [b, a] => {
                let root = field.ratio(&field.neg(b), a)?;
                solutions.roots.push((root.to_tree(), Some(root), multiplicity));
            }
            [c, b, a] if [a, b, c].iter().all(|c| c.0.numerator.numbers().is_ok()) => {
                let surd = field.square_root(&field.neg(&field.negated_discriminant([a, b, c])))?;
                let below = field.reciprocal(&field.add(a, a))?;
                let parts =
                    [field.times_factored(&field.neg(b), &below)?, field.times_factored(&surd.outside, &below)?];
                let common = field.common_denominator(&parts);
                let [centre, radius] = [&parts[0], &parts[1]].map(|part| field.times_factored(part, &common));
                let below = field.times_factored(&field.one(), &common.inverse(cx)?)?.to_tree();
                let (centre, radius) = (centre?.to_tree(), radius?.to_tree());
                let radical = field.complex_radical(&surd.inside)?;
                for sign in [-1, 1] {
                    let offset = Tree::product([Tree::Number(sign.into()), radius.clone(), radical.clone()]);
                    let root = Tree::product([Tree::sum([centre.clone(), offset]), below.clone()]);
                    solutions.roots.push((root, None, multiplicity));
                }
            }
            _ => solutions.unsolved.push((factor, multiplicity)),
        }
    }
    field.check().map(|()| solutions)
}

impl<R: super::Parametric> Fraction<R> {
    /// The partial fractions in one variable, with the others as parameters, and the conditions under which they hold.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "1/(x^2 - a^2)".parse()?;
    /// let (parts, conditions) = f.apart_in("x", &Context::new())?;
    /// assert_eq!(parts.to_string(), "1/(2*a*(x - a)) - 1/(2*a*(x + a))");
    /// assert_eq!(conditions.nonzero()?[0].to_string(), "a");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn apart_in(&self, variable: &str, cx: &Context) -> Result<(ClosedForm, Conditions)> {
        let field = FunctionField::new(self.numerator().ring(), self.occurring_variables(), cx)?;
        let mut conditions = Conditions::new(&field);
        let parts = partial_fractions(&field.embed(self)?, variable, &mut conditions, cx)?;
        Ok((ClosedForm::new(parts.tree), conditions))
    }

    /// An antiderivative in one variable, with the others as real parameters, and the conditions under which it holds.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "1/(x^2 + a)".parse()?;
    /// let (antiderivative, conditions) = f.antiderivative_in("x", &Context::new())?;
    /// assert_eq!(antiderivative.to_string(), "atan(x/sqrt(a))/sqrt(a)");
    /// assert_eq!(conditions.positive()[0].to_string(), "a");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the coefficients are real numbers.
    pub fn antiderivative_in(&self, variable: &str, cx: &Context) -> Result<(ClosedForm, Conditions)> {
        let field = FunctionField::new(self.numerator().ring(), self.occurring_variables(), cx)?;
        let mut conditions = Conditions::new(&field);
        let primitive = super::primitive(&field.embed(self)?, variable, &mut conditions, cx)?;
        Ok((ClosedForm::new(primitive.to_tree()?), conditions))
    }
}
