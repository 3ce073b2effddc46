//! Antiderivatives: Hermite's reduction, and then real logarithms and arctangents, one irreducible factor at a time.
//!
//! A substitution `u = x^k` comes first where it applies, and then partial fractions, which factor the denominator. A
//! factor of multiplicity `e` takes one modular inverse and O(e) products and divisions of its own degree. What is left
//! has simple poles, and goes to `residues`.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::laurent::{Arithmetic, Exact};
use super::partial::{Part, PartialTerm, decompose, inverse_modulo};
use super::residues::{Conjugates, SimplePoles};
use super::{Fraction, Polynomial, coefficient, degree, leading, ratio, remainder, scaled, strided};
use crate::algebraic::{Reach, upper_roots};
use crate::explain::{Value, product};
use crate::mpoly::MPoly;
use crate::poly::Coefficients;
use crate::poly::dense::inflated;
use crate::sorting::Sort;
use crate::{
    Algebraic, Context, Endpoint, Field, Integer, Poly, Rational, Rationals, Result, legibility, phrase, step,
};

/// An antiderivative that is continuous wherever the integrand is, from [`Fraction::antiderivative`].
///
/// It prints with `log`, `abs`, `atan`, real radicals and, where a few of those do not suffice, `RootSum`, as SymPy reads them.
///
/// ```
/// use scinde::{Context, Fraction};
///
/// let cx = Context::new();
/// let f: Fraction<_> = "1/(x^2 + 1)".parse()?;
/// let antiderivative = f.antiderivative(&cx)?;
/// assert_eq!(antiderivative.to_string(), "atan(x)");
/// assert_eq!(antiderivative.to_fraction(&cx)?, None);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Antiderivative {
    pub(crate) variable: String,
    pub(crate) polynomial: MPoly<Rationals>,
    /// Here a factor need not be irreducible.
    pub(crate) fractions: Vec<PartialTerm<Rationals>>,
    pub(crate) terms: Vec<Transcendental>,
    /// The antiderivative is a function of `x^stride`, in which the poles are given.
    pub(crate) stride: usize,
    pub(super) poles: Vec<SimplePoles>,
}

/// A term whose polynomials are in the variable itself, from the constant term.
#[derive(Clone, Debug)]
pub(crate) enum Transcendental {
    /// `coefficient log(above / below)`, of the absolute value if the quotient may be negative.
    Logarithm { coefficient: Algebraic, above: Vec<Algebraic>, below: Vec<Algebraic>, may_be_negative: bool },
    /// `coefficient atan(above / below)`.
    Arctangent { coefficient: Algebraic, above: Vec<Algebraic>, below: Algebraic },
    /// The sum of `numerator(t) / factor'(t) log(x^stride - t)` over the roots `t` of the factor. The argument moves
    /// parallel to the real axis, so it never crosses the cut of the logarithm.
    RootSum { numerator: Polynomial, factor: Polynomial },
}

impl Fraction<Rationals> {
    /// An antiderivative.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "2*x + 1/x".parse()?;
    /// assert_eq!(f.antiderivative(&Context::new())?.to_string(), "x^2 + log(abs(x))");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are several variables.
    pub fn antiderivative(&self, cx: &Context) -> Result<Antiderivative> {
        if let Some(antiderivative) = self.termwise_antiderivative(cx)? {
            return Ok(antiderivative);
        }
        let ([numerator, denominator], variable) = self.univariate(cx)?;
        let (stride, [numerator, denominator]) = substitution(&numerator, &denominator);
        let other = if variable == "u" { "t" } else { "u" };
        let outer = variable.as_str();
        let inner = if stride == 1 { outer } else { other };
        if stride > 1 {
            step!(cx, "integral.substitution", variable = inner, outer, stride, numerator, denominator);
        }
        let inner = inner.to_owned();
        let (polynomial, parts) = decompose(&numerator, &denominator, cx)?;
        let integrated = polynomial.coefficients().iter().zip(1usize..).map(|(c, power)| ratio(c, &power.into()));
        let integrated = Poly::new(Rationals, [Rational::ZERO].into_iter().chain(integrated));
        if !polynomial.is_zero() {
            step!(cx, "integral.polynomial", polynomial, integrated);
        }
        let polynomial = MPoly::from_poly(inflate(&integrated, stride), &variable);
        let (fractions, terms, poles) = Default::default();
        let mut result = Antiderivative { variable, polynomial, fractions, terms, stride, poles };
        for mut part in parts {
            let simple = reduce(&mut part, cx)?;
            if !simple.is_zero() {
                let poles = SimplePoles::new(&simple, part.factor.clone(), cx)?;
                poles.explain(&simple, &inner, cx);
                result.poles.push(poles);
            }
            result.fractions.extend(part.into_terms().map(|PartialTerm { numerator, factor, power }| {
                if is_variable(&factor) {
                    PartialTerm { numerator, factor, power: power * stride }
                } else {
                    PartialTerm { numerator: inflate(&numerator, stride), factor: inflate(&factor, stride), power }
                }
            }));
        }
        result.terms = Terms::collect(&result.poles, stride, Reach::RealRadicals, &cx.quiet())?;
        step!(cx, if stride > 1 { "integral.back" } else { "integral.sum" }, outer = result.variable.as_str(), stride);
        Ok(result)
    }
}

/// The same in this variable, which may be a new one only if the integrand is constant and so names none.
pub fn in_variable(antiderivative: Antiderivative, variable: String) -> Antiderivative {
    if antiderivative.variable == variable {
        return antiderivative;
    }
    let slope = antiderivative.polynomial.coefficients().first().cloned().unwrap_or(Rational::ZERO);
    let polynomial = MPoly::from_poly(Poly::new(Rationals, [Rational::ZERO, slope]), &variable);
    Antiderivative { variable, polynomial, ..antiderivative }
}

impl Antiderivative {
    /// The antiderivative as a rational function, if it is one.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let cx = Context::new();
    /// let f: Fraction<_> = "1/x^2".parse()?;
    /// assert_eq!(f.antiderivative(&cx)?.to_fraction(&cx)?, Some("-1/x".parse()?));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn to_fraction(&self, cx: &Context) -> Result<Option<Fraction<Rationals>>> {
        self.terms.is_empty().then(|| self.rational_part(cx)).transpose()
    }

    pub(super) fn rational_part(&self, cx: &Context) -> Result<Fraction<Rationals>> {
        let lift = |f: &Polynomial| Fraction::from(MPoly::from_poly(f.clone(), &self.variable));
        self.fractions.iter().try_fold(Fraction::from(self.polynomial.clone()), |sum, term| {
            sum.add(&lift(&term.numerator).div(&lift(&term.factor).pow(&term.power.into(), cx)?, cx)?, cx)
        })
    }
}

fn is_variable(f: &Polynomial) -> bool {
    f.coefficients() == [Rational::ZERO, Rational::ONE]
}

fn inflate(f: &Polynomial, stride: usize) -> Polynomial {
    if f.is_zero() { f.clone() } else { f.sibling(inflated(&Rationals, f.coefficients(), stride)) }
}

/// The greatest `k` for which `u = x^k` leaves a rational integrand, and that integrand in lowest terms.
fn substitution(numerator: &Polynomial, denominator: &Polynomial) -> (usize, [Polynomial; 2]) {
    let x = Poly::from_integers(Rationals, [0, 1]);
    let is_pole = |f: &Polynomial| coefficient(f, 0).is_zero();
    // `x` times the integrand must be a function of `x^k`.
    let pair = if is_pole(denominator) {
        [numerator.clone(), strided(denominator, 1, 1)]
    } else {
        [numerator * &x, denominator.clone()]
    };
    let powers = pair.iter().flat_map(|f| f.coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero()));
    let stride = powers.fold(Integer::ZERO, |stride, (power, _)| stride.gcd(&power.into()));
    let stride = usize::try_from(&stride).unwrap_or(1).max(1);
    let [above, below] = pair.map(|f| strided(&f, 0, stride));
    let above = scaled(&above, &ratio(&Rational::ONE, &stride.into()));
    (stride, if is_pole(&above) { [strided(&above, 1, 1), below] } else { [above, below * x] })
}

/// Hermite's reduction. The part becomes the rational part of its integral, and the result is the numerator over the
/// first power that is left to integrate.
pub(crate) fn reduce<R: Coefficients + Field>(part: &mut Part<R>, cx: &Context) -> Result<Poly<R>> {
    let (factor, slope) = (&part.factor, part.factor.derivative());
    let mut left = part.numerators.pop().expect("a factor has a positive power");
    if part.numerators.is_empty() {
        return Ok(left);
    }
    let inverse = inverse_modulo(&slope, factor, cx)?;
    step!(cx, "hermite.start", factor);
    for (index, numerator) in part.numerators.iter_mut().enumerate().rev() {
        // With `left = b p' + c p`, the integral of `left / p^(k + 1)` is `-b / (k p^k)` plus that of `(c + b'/k) / p^k`.
        let b = remainder(&left.limited_mul(&inverse, cx)?, factor, cx)?;
        let c = left.checked_sub(&b.checked_mul(&slope)?)?.div_rem(factor, cx)?.0;
        let integrated = scaled(&b, &b.ring().image(&-ratio(&Rational::ONE, &(index + 1).into()))?);
        let lowered = c.checked_sub(&integrated.derivative())?;
        let term = || phrase!("quotient", above = integrated, below = product([(factor, index + 1)]));
        step!(cx, "hermite.row", k = index + 1, left, b, c, integrated = term(), lowered);
        left = lowered.checked_add(numerator)?;
        *numerator = integrated;
    }
    Ok(left)
}

impl SimplePoles {
    /// The integral of these poles alone, which are those of `numerator / factor`.
    fn explain(&self, numerator: &Polynomial, variable: &str, cx: &Context) {
        if !cx.is_observed() {
            return;
        }
        let Self { factor, mean, rest, .. } = self;
        let [c, b, a] = [0, 1, 2].map(|k| move || coefficient(factor, k));
        match degree(factor) {
            _ if rest.is_zero() => step!(cx, "integral.logarithm", numerator, factor, mean),
            2 => {
                let discriminant = || b() * b() - a() * c() * Rational::from(4);
                let key = if discriminant() < Rational::ZERO { "integral.arctangent" } else { "integral.radical" };
                step!(cx, key, numerator, factor, mean, rest, discriminant = discriminant());
            }
            _ => step!(cx, "integral.residues", factor),
        }
        let integral = || {
            let Ok(terms) = Terms::collect(std::slice::from_ref(self), 1, Reach::RealRadicals, &cx.quiet()) else {
                return Value::Ellipsis;
            };
            let (variable, polynomial) = (variable.to_owned(), super::constant(&Rationals, Rational::ZERO));
            let own =
                Antiderivative { variable, polynomial, fractions: Vec::new(), terms, stride: 1, poles: Vec::new() };
            Value::Formula(Arc::new(move |style| own.display().style(style).to_string()))
        };
        if degree(factor) <= legibility::TAUGHT_DEGREE {
            step!(cx, "integral.term", numerator, factor, integral = integral());
        }
    }
}

/// The transcendental terms, while like ones are being collected.
#[derive(Default)]
pub(super) struct Terms {
    stride: usize,
    reach: Reach,
    /// For each rational residue: the rank at which it came, the product of its factors, and whether that has a root.
    logarithms: BTreeMap<Rational, (usize, Polynomial, bool)>,
    /// The `d`, `q` and `c` of `c sqrt(d) atan(sqrt(d) q)`, where `q` has a positive leading coefficient.
    arctangents: Vec<(Integer, Polynomial, Rational)>,
    others: Vec<Transcendental>,
}

impl Terms {
    pub(super) fn collect(
        poles: &[SimplePoles],
        stride: usize,
        reach: Reach,
        cx: &Context,
    ) -> Result<Vec<Transcendental>> {
        let (mut terms, mut all) = (Self { stride, reach, ..Self::default() }, Vec::new());
        for poles @ SimplePoles { factor, mean, rest, conjugates } in poles {
            cx.check()?;
            if is_variable(factor) {
                all.push(logarithm((mean * &Rational::from(stride)).into(), numbers(factor), true));
            } else if rest.is_zero() || conjugates.is_some() {
                terms.add_quadratic(poles, cx)?;
            } else {
                terms.add_roots(rest + scaled(&factor.derivative(), mean), factor, cx)?;
            }
        }
        let mut logarithms: Vec<_> = terms.logarithms.into_iter().collect();
        logarithms.order_by_key(|&(_, (rank, ..))| rank);
        for (c, (_, f, has_root)) in logarithms {
            all.push(logarithm(c.into(), numbers(&inflate(&f, stride)), has_root));
        }
        for (d, q, c) in terms.arctangents.into_iter().filter(|(_, _, c)| !c.is_zero()) {
            // Textbooks write `x / sqrt(3)`, not `sqrt(3) x / 3`.
            let (root, q) = (Algebraic::from(d.clone()).sqrt(cx)?, inflate(&q, stride));
            let (above, below) = if q.content().denominator().modulo(&d).is_zero() {
                (numbers(&scaled(&q, &d.into())), root.clone())
            } else {
                (numbers(&q).iter().map(|c| c.times(&root)).collect(), Algebraic::from(1))
            };
            terms.others.push(arctangent(root.scaled(&c), &above, &below));
        }
        all.extend(terms.others);
        all.order_by_key(|term| match term {
            Transcendental::Logarithm { .. } => 0,
            Transcendental::Arctangent { .. } => 1,
            Transcendental::RootSum { .. } => 2,
        });
        Ok(all)
    }

    /// The terms of a factor whose residues are rational or quadratic.
    fn add_quadratic(&mut self, poles: &SimplePoles, cx: &Context) -> Result<()> {
        let SimplePoles { factor, mean, conjugates, .. } = poles;
        let least =
            if self.stride.is_multiple_of(2) { Endpoint::At(Rational::ZERO) } else { Endpoint::NegativeInfinity };
        let has_root = factor.count_real_roots(&least, &Endpoint::Infinity, cx)? > 0;
        if !mean.is_zero() {
            let empty = (self.logarithms.len(), Poly::from_integers(Rationals, [1]), false);
            let (_, product, any_root) = self.logarithms.entry(mean.clone()).or_insert(empty);
            (*product, *any_root) = (&*product * factor, *any_root || has_root);
        }
        let Some(rest @ Conjugates { scale, radicand, parts }) = conjugates else { return Ok(()) };
        if radicand.is_negative() {
            for q in rest.arctangents(cx)? {
                let (q, c) = if leading(&q) < Rational::ZERO { (-q, -(scale + scale)) } else { (q, scale + scale) };
                match self.arctangents.iter_mut().find(|(d, known, _)| *d == radicand.abs() && *known == q) {
                    Some((_, _, sum)) => *sum = &*sum + &c,
                    None => self.arctangents.push((radicand.abs(), q, c)),
                }
            }
        } else {
            let (root, [a, b]) =
                (Algebraic::from(radicand.clone()).sqrt(cx)?, parts.each_ref().map(|part| inflate(part, self.stride)));
            let side = |root: &Algebraic| {
                let sum = |k| Algebraic::from(coefficient(&a, k)).plus(&root.scaled(&coefficient(&b, k)));
                cleared(&(0..=degree(&a)).map(sum).collect::<Vec<_>>())
            };
            let (coefficient, above, below) = (root.scaled(scale), side(&root), side(&-&root));
            self.others.push(Transcendental::Logarithm { coefficient, above, below, may_be_negative: has_root });
        }
        Ok(())
    }

    /// The terms of any other factor, root by root.
    fn add_roots(&mut self, numerator: Polynomial, factor: &Polynomial, cx: &Context) -> Result<()> {
        let Some(roots) = upper_roots(factor, self.reach, cx)? else {
            self.others.push(Transcendental::RootSum { numerator, factor: factor.clone() });
            return Ok(());
        };
        let stride = self.stride;
        let monic = |lower: &[Algebraic]| {
            let mut f = vec![Algebraic::ZERO; lower.len() * stride];
            f.iter_mut().step_by(stride).zip(lower).for_each(|(place, c)| place.clone_from(c));
            f.push(Algebraic::from(1));
            f
        };
        for root @ [re, im] in &roots {
            let residue = Exact.principal_part(std::slice::from_ref(&numerator), factor, root, cx)?;
            let ([a, b], linear) = (residue.expect("exact arithmetic is precise enough").swap_remove(0), monic(&[-re]));
            if im.is_zero() {
                self.others.push(logarithm(a, linear, stride % 2 == 1 || re.sign(cx)?.is_gt()));
                continue;
            }
            if !a.is_zero() {
                self.others.push(logarithm(a, monic(&[Exact.norm(root), -re.plus(re)]), false));
            }
            // One square root is best divided out, and nested ones are not.
            let is_nested = im.field().nested_roots() > 0 || im.field().extensions().all(|top| top.step() == 2);
            let scale = im
                .reciprocal()
                .filter(|_| im.element().numerators().len() <= 2 || !is_nested)
                .unwrap_or(Algebraic::from(1));
            let above: Vec<_> = linear.iter().map(|c| c.times(&scale)).collect();
            self.others.extend((!b.is_zero()).then(|| arctangent(-b.plus(&b), &above, &im.times(&scale))));
        }
        Ok(())
    }
}

fn numbers(f: &Polynomial) -> Vec<Algebraic> {
    f.coefficients().iter().cloned().map(Algebraic::from).collect()
}

fn cleared(numbers: &[Algebraic]) -> Vec<Algebraic> {
    let scale = Algebraic::common_denominator(numbers);
    numbers.iter().map(|c| c.scaled(&scale)).collect()
}

fn logarithm(coefficient: Algebraic, argument: Vec<Algebraic>, may_be_negative: bool) -> Transcendental {
    Transcendental::Logarithm {
        coefficient,
        above: cleared(&argument),
        below: vec![Algebraic::from(1)],
        may_be_negative,
    }
}

fn arctangent(coefficient: Algebraic, above: &[Algebraic], below: &Algebraic) -> Transcendental {
    let mut above = cleared(&[std::slice::from_ref(below), above].concat());
    Transcendental::Arctangent { coefficient, below: above.remove(0), above }
}
