//! What makes a square-free polynomial over a number field a smaller problem.
//!
//! It is factored over the lowest field of the tower that holds it, and its factors climb from there. Over a step of
//! degree `m`, the factors of an irreducible polynomial of degree `d` have multiples of `d / gcd(d, m)` as their degrees.
//! A quadratic needs one square root, which a quadratic step hands down as at most three. The relation of a step has its
//! generator as a root, and roots of unity are powers of one another. Whatever is left goes to Belabas's method.

use super::belabas::{self, Choice};
use crate::explain::{element, over, product};
use crate::factor::rational;
use crate::number_field::Element;
use crate::poly::dense::{monomial, stride};
use crate::poly::families::{cyclotomic, totient};
use crate::{Context, Integer, Integers, NumberField, Rational, Result, Ring, step};

type Factors = Vec<Vec<Element>>;

/// The monic irreducible factors of a square-free polynomial of positive degree with a constant term.
pub(super) fn irreducibles(field: &NumberField, f: &[Element], cx: &Context) -> Result<Factors> {
    let lowest = field.holding_all(&[f]);
    let factors = match f.len() {
        2 => vec![lowest.monic(f, cx)?],
        3 => return quadratic_factors(field, f, cx),
        _ if lowest.degree() > 1 => belabas::split(lowest, f, 1, Choice::Free, cx)?,
        _ => rational::factor(Element::integers(f), &cx.quiet())?.1.iter().map(|(g, _)| Element::monic(g)).collect(),
    };
    let mut all = Vec::new();
    for g in factors {
        all.extend(climbed(lowest, field, g, cx)?);
    }
    Ok(all)
}

/// The factors over a field of a monic polynomial that is irreducible over one below it.
pub(super) fn climbed(lower: &NumberField, field: &NumberField, f: Vec<Element>, cx: &Context) -> Result<Factors> {
    let (degree, index) = (f.len() - 1, field.degree() / lower.degree());
    let Some(top) = field.top().filter(|_| common_divisor(degree, index) > 1) else {
        if degree > 1 && index > 1 {
            step!(cx, "belabas.coprime", f = over(field, &f), degree, index);
        }
        return Ok(vec![f]);
    };
    if degree == 2 {
        return quadratic_factors(field, &f, cx);
    }
    if top.below.degree() > lower.degree() {
        let mut factors = Vec::new();
        for g in climbed(lower, &top.below, f, cx)? {
            factors.extend(climbed(&top.below, field, g, cx)?);
        }
        return Ok(factors);
    }
    if let Some(roots) = roots_of_unity(field, &f, cx)? {
        let factors = Vec::from_iter(roots.iter().map(|root| linear(field, root)));
        step!(cx, "belabas.unity", f = over(field, &f), factors = product(factors.iter().map(|g| (over(field, g), 1))));
        return Ok(factors);
    }
    if degree == index && f == top.polynomial() {
        let root = field.last_generator();
        step!(cx, "belabas.own", f = over(field, &f), root = element(field, &root));
        let mut factors = irreducibles(field, &deflated(field, &f, &root), cx)?;
        factors.push(linear(field, &root));
        return Ok(factors);
    }
    belabas::split(field, &f, degree / common_divisor(degree, index), Choice::Free, cx)
}

pub(super) fn common_divisor(a: usize, b: usize) -> usize {
    stride([a, b].into_iter())
}

fn linear(field: &NumberField, root: &Element) -> Vec<Element> {
    vec![root.negated(), field.one()]
}

/// The quotient by `x - root`.
pub(super) fn deflated(field: &NumberField, f: &[Element], root: &Element) -> Vec<Element> {
    let mut quotient = f[1..].to_vec();
    for i in (1..quotient.len()).rev() {
        quotient[i - 1] = field.add(&quotient[i - 1], &field.mul(&quotient[i], root));
    }
    quotient
}

pub(super) fn discriminant(field: &NumberField, f: &[Element]) -> Element {
    field.sub(&field.mul(&f[1], &f[1]), &field.mul(&f[0], &f[2]).scaled(&4.into()))
}

/// The monic factors of a quadratic. A double root comes twice.
pub(super) fn quadratic_factors(field: &NumberField, f: &[Element], cx: &Context) -> Result<Factors> {
    let discriminant = discriminant(field, f);
    let Some(root) = square_root(field, &discriminant, &cx.quiet())? else {
        step!(cx, "belabas.no-square", f = over(field, f), discriminant = element(field, &discriminant));
        return Ok(vec![field.monic(f, cx)?]);
    };
    step!(
        cx,
        "belabas.square",
        f = over(field, f),
        discriminant = element(field, &discriminant),
        root = element(field, &root)
    );
    let inverse = field.reciprocal(&field.add(&f[2], &f[2]), cx)?;
    Ok([field.add(&f[1], &root), field.sub(&f[1], &root)].map(|c| vec![field.mul(&c, &inverse), field.one()]).into())
}

/// A square root in the field, if there is one.
pub(super) fn square_root(field: &NumberField, c: &Element, cx: &Context) -> Result<Option<Element>> {
    cx.check()?;
    let Some(top) = field.top().filter(|_| !c.is_zero()) else {
        let root = (c.numerators().first().unwrap_or(&Integer::ZERO) * c.denominator()).exact_square_root();
        return Ok(root.map(|root| Element::new(vec![root], c.denominator().clone())));
    };
    let (below, width) = (&top.below, top.below.degree());
    let is_below = c.numerators().len() <= width;
    if is_below {
        let root = square_root(below, c, cx)?;
        if root.is_some() || top.step() % 2 == 1 {
            return Ok(root);
        }
    }
    if top.step() > 2 {
        let mut factors = belabas::split(field, &[c.negated(), field.zero(), field.one()], 1, Choice::Free, cx)?;
        return Ok((factors.len() == 2).then(|| factors[0].swap_remove(0)));
    }
    // The derivative of the relation is a root `w` of its discriminant `d`.
    let relation = Vec::from_iter(top.scaled_polynomial().into_iter().map(|c| Element::new(c, Integer::ONE)));
    let d = discriminant(below, &relation);
    let w = Element::from_blocks(&[relation[1].clone(), field.element(2)], width);
    if is_below {
        let Some(root) = square_root(below, &below.mul(c, &d), cx)? else { return Ok(None) };
        return Ok(Some(field.mul(&w, &below.mul(&root, &below.reciprocal(&d, cx)?))));
    }
    // If `u + v w` is the square of `a + b w`, then `a^2 - b^2 d` is a square root of its norm.
    let half = &Rational::in_lowest_terms(Integer::ONE, 2.into());
    let v = c.blocks(width)[1].scaled(half);
    let u = field.sub(c, &field.mul(&v, &w));
    let norm = below.sub(&below.mul(&u, &u), &below.mul(&d, &below.mul(&v, &v)));
    let Some(root) = square_root(below, &norm, cx)? else { return Ok(None) };
    for twice in [below.add(&u, &root), below.sub(&u, &root)] {
        if let Some(a) = square_root(below, &twice.scaled(half), cx)? {
            let b = below.mul(&v.scaled(half), &below.reciprocal(&a, cx)?);
            return Ok(Some(field.add(&a, &field.mul(&b, &w))));
        }
    }
    Ok(None)
}

/// The order of the roots of `f`, if it is a cyclotomic polynomial of degree 2 or more.
fn cyclotomic_index(f: &[Element], cx: &Context) -> Result<Option<usize>> {
    let is_integer = |c: &Element| c.numerators().len() <= 1 && c.denominator().is_one();
    if !f.iter().all(is_integer) || !f.iter().eq(f.iter().rev()) {
        return Ok(None);
    }
    // n / phi(n) stays below 7 for every n up to 10^12.
    for n in (f.len()..7 * f.len()).filter(|&n| totient(n) == f.len() - 1) {
        if cyclotomic(n, cx)? == Element::integers(f) {
            return Ok(Some(n));
        }
    }
    Ok(None)
}

/// All the roots of `f`, if it is cyclotomic and they are powers of the last generator or their negatives.
fn roots_of_unity(field: &NumberField, f: &[Element], cx: &Context) -> Result<Option<Vec<Element>>> {
    let Some(top) = field.top().filter(|top| f.len() <= top.step() + 1) else { return Ok(None) };
    let Some(order) = cyclotomic_index(&top.polynomial(), cx)? else { return Ok(None) };
    let theta = Element::new(monomial(&Integers, top.below.degree()), Integer::ONE);
    let (generator, order) = if order % 2 == 1 { (theta.negated(), 2 * order) } else { (theta, order) };
    let Some(own) = cyclotomic_index(f, cx)?.filter(|&own| order.is_multiple_of(own)) else { return Ok(None) };
    let mut roots = Vec::new();
    let mut power = field.one();
    for exponent in 1..order {
        cx.check()?;
        power = field.mul(&power, &generator);
        roots.extend((common_divisor(exponent, order) * own == order).then(|| power.clone()));
    }
    Ok(Some(roots))
}
