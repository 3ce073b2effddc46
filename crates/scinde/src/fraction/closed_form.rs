//! The closed form of a definite integral: its antiderivative at the two ends, with like terms gathered.
//!
//! Logarithms whose coefficients are in a small rational ratio become one. So do such arctangents if their sum is a
//! rational multiple of pi, which a power of a complex number proves and an enclosure names.

use super::antiderivative::{Terms, Transcendental};
use super::{Integral, ratio};
use crate::algebraic::{Reach, until_precise};
use crate::integer::power;
use crate::interval::{Interval, Rounding};
use crate::ring::Tree;
use crate::{Algebraic, ClosedForm, Context, Endpoint, Integer, Poly, Rational, Rationals, Result, legibility};

/// `unit` times the sum of each weight times a function of its argument.
struct Class {
    unit: Algebraic,
    terms: Vec<(Rational, Algebraic)>,
}

/// Files a term with those whose coefficients are rational multiples of its own.
fn include(classes: &mut Vec<Class>, coefficient: &Algebraic, argument: Algebraic, cx: &Context) -> Result<()> {
    for class in classes.iter_mut().filter(|class| are_joined(&class.unit, coefficient)) {
        if let Some(weight) = coefficient.div(&class.unit, cx)?.to_rational() {
            class.terms.push((weight, argument));
            return Ok(());
        }
    }
    classes.push(Class { unit: coefficient.clone(), terms: vec![(Rational::ONE, argument)] });
    Ok(())
}

/// Whether arithmetic on the two stays in a small field.
fn are_joined(a: &Algebraic, b: &Algebraic) -> bool {
    let [a, b] = [a.field(), b.field()];
    a.is_below(b) || b.is_below(a) || a.degree() * b.degree() <= 8 * legibility::COMPUTED_DEGREE
}

impl Class {
    /// With coprime integers for weights, if they are small and one small field holds the arguments.
    fn whole(&self) -> Option<(Algebraic, Vec<(Integer, &Algebraic)>)> {
        let content = Poly::new(Rationals, self.terms.iter().map(|(weight, _)| weight.clone())).content();
        let weighted =
            self.terms.iter().map(|(weight, argument)| (ratio(weight, &content).numerator().clone(), argument));
        let weighted = Vec::from_iter(weighted);
        let is_small =
            weighted.iter().all(|(weight, argument)| weight.bits() <= 4 && are_joined(weighted[0].1, argument));
        (is_small && weighted.len() <= 8).then(|| (self.unit.scaled(&content), weighted))
    }

    fn alone(&self) -> impl Iterator<Item = Self> {
        let alone = |(weight, argument): &(Rational, Algebraic)| Self {
            unit: self.unit.scaled(weight),
            terms: vec![(Rational::ONE, argument.clone())],
        };
        self.terms.iter().map(alone)
    }

    /// For positive arguments.
    fn logarithms(&self, cx: &Context) -> Result<Tree> {
        let apart = || Ok(Tree::sum(self.alone().map(|term| term.logarithms(cx)).collect::<Result<Vec<_>>>()?));
        let Some((mut unit, weighted)) = self.whole() else { return apart() };
        let raised = |(weight, argument): &(Integer, &Algebraic)| argument.pow(&weight.clone().into(), cx);
        let mut product =
            weighted.iter().try_fold(Algebraic::from(1), |product, term| product.mul(&raised(term)?, cx))?;
        if product.minus(&1.into()).is_zero() {
            return Ok(Tree::Number(Rational::ZERO));
        } else if product.minus(&1.into()).sign(cx)?.is_lt() {
            (unit, product) = (-unit, product.inverse(cx)?);
        }
        if let Some(number) = product.to_rational().filter(Rational::is_integer) {
            let (base, exponent) = number.numerator().perfect_power(cx)?;
            (unit, product) = (unit.scaled(&exponent.into()), base.into());
        }
        Ok(Tree::product([unit.to_tree(), Tree::call("log", product.to_tree())]))
    }

    /// The factor of pi in the sum of arctangents, if it is found to be rational.
    fn half_turns(&self, cx: &Context) -> Result<Option<Algebraic>> {
        let Some((unit, weighted)) = self.whole() else { return Ok(None) };
        let order = Integer::from(legibility::ANGLE_DENOMINATOR);
        let multiple = until_precise(0, cx, |precision| {
            let mut angle = Interval::default();
            for (weight, argument) in &weighted {
                let share = Interval::from_rational(&(weight * &order).into(), precision);
                let own = argument.enclosure(precision, cx)?.re.arctangent(precision, cx)?;
                angle = angle.add(&own.mul(&share, precision), precision);
            }
            let multiple = Interval::pi(precision, cx)?.inverse(precision).map(|scale| angle.mul(&scale, precision));
            Ok(multiple.filter(|multiple| multiple.width().top() < -20))
        })?;
        let count = multiple.low.multiple(0, Rounding::Up);
        if count != multiple.high.multiple(0, Rounding::Down) {
            return Ok(None);
        }
        // The product of the `(1 + i t)^weight` has the sum for its argument, so it is a multiple of `pi / n` if the
        // `n`-th power of that is real.
        let turn = Rational::new(count, order)?;
        let times = |[a, b]: &[Algebraic; 2], [c, d]: &[Algebraic; 2]| {
            Ok([a.mul(c, cx)?.sub(&b.mul(d, cx)?, cx)?, a.mul(d, cx)?.add(&b.mul(c, cx)?, cx)?])
        };
        let mut product = [Algebraic::from(1), Algebraic::ZERO];
        for (weight, argument) in weighted {
            let base = [1.into(), if weight.is_negative() { -argument } else { argument.clone() }];
            product = times(&product, &power(&base, &weight.abs(), times)?)?;
        }
        Ok(power(&product, turn.denominator(), times)?[1].is_zero().then(|| unit.scaled(&turn)))
    }
}

/// The value of a polynomial, or at infinity its leading coefficient.
fn value_at(f: &[Algebraic], end: &Endpoint) -> Algebraic {
    match end.finite() {
        Some(x) => f.iter().rev().fold(Algebraic::ZERO, |value, c| value.scaled(x).plus(c)),
        None => f[f.len() - 1].clone(),
    }
}

impl Integral {
    /// The value as a formula, if the poles have closed forms in small fields.
    ///
    /// ```
    /// use scinde::{Context, Endpoint, Fraction};
    ///
    /// let cx = &Context::new();
    /// let f: Fraction<_> = "1/(x^2 + 1)".parse()?;
    /// let integral = f.integral(&Endpoint::At(0.into()), &Endpoint::At(1.into()), 10, cx)?;
    /// assert_eq!(integral.closed_form(cx)?.unwrap().to_string(), "pi/4");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn closed_form(&self, cx: &Context) -> Result<Option<ClosedForm>> {
        if let Some(exact) = self.exact() {
            return Ok(Some(ClosedForm::new(Tree::Number(exact.clone()))));
        }
        let cx = &cx.quiet();
        let antiderivative = self.antiderivative();
        let is_sum = |term: &Transcendental| matches!(term, Transcendental::RootSum { .. });
        let wider = antiderivative
            .terms
            .iter()
            .any(is_sum)
            .then(|| Terms::collect(&antiderivative.poles, antiderivative.stride, Reach::Cosines, cx));
        let wider = wider.transpose()?;
        let [mut logarithms, mut arctangents] = [Vec::new(), Vec::new()];
        let mut multiples_of_pi = Vec::new();
        for term in wider.as_ref().unwrap_or(&antiderivative.terms) {
            match term {
                Transcendental::RootSum { .. } => return Ok(None),
                // Where the integral converges, the powers of the variable cancel between the logarithms.
                Transcendental::Logarithm { coefficient, above, below, .. } => {
                    let [from, to] =
                        self.ends.each_ref().map(|end| value_at(above, end).div(&value_at(below, end), cx));
                    let growth = to?.div(&from?, cx)?;
                    include(&mut logarithms, coefficient, if growth.sign(cx)?.is_lt() { -growth } else { growth }, cx)?;
                }
                Transcendental::Arctangent { coefficient, above, below } => {
                    for (end, coefficient) in self.ends.iter().zip([-coefficient, coefficient.clone()]) {
                        let mut argument = value_at(above, end).div(below, cx)?;
                        if *end == Endpoint::NegativeInfinity && above.len() % 2 == 0 {
                            argument = -argument;
                        }
                        let sign = Rational::from(argument.sign(cx)? as i64);
                        match end.finite() {
                            None => multiples_of_pi.push(coefficient.scaled(&sign).half()),
                            Some(_) if sign.is_zero() => {}
                            Some(_) => {
                                include(&mut arctangents, &coefficient.scaled(&sign), argument.scaled(&sign), cx)?
                            }
                        }
                    }
                }
            }
        }
        let [from, to] = self.ends.each_ref().map(|end| antiderivative.rational_value(end, cx));
        let mut terms = vec![Tree::Number(to? - from?)];
        for class in &logarithms {
            terms.push(class.logarithms(cx)?);
        }
        for class in &arctangents {
            if let Some(multiple) = class.half_turns(cx)? {
                multiples_of_pi.push(multiple);
                continue;
            }
            for term in class.alone() {
                match term.half_turns(cx)? {
                    Some(multiple) => multiples_of_pi.push(multiple),
                    None => {
                        terms.push(Tree::product([term.unit.to_tree(), Tree::call("atan", term.terms[0].1.to_tree())]))
                    }
                }
            }
        }
        let mut sums: Vec<Algebraic> = Vec::new();
        for multiple in multiples_of_pi {
            match sums.iter_mut().find(|sum| are_joined(sum, &multiple)) {
                Some(sum) => *sum = sum.add(&multiple, cx)?,
                None => sums.push(multiple),
            }
        }
        terms.push(Tree::product([Tree::sum(sums.iter().map(Algebraic::to_tree)), Tree::Node("pi", Vec::new())]));
        Ok(Some(ClosedForm::new(Tree::sum(terms))))
    }
}
