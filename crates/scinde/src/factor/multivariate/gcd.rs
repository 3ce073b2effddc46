//! Gcds and contents, for polynomials in one list of variables.
//!
//! Constant and monomial factors are taken out first. A ring with images then finds a candidate from them, which costs
//! two exact divisions to prove. Any other ring takes Collins and Brown's remainder sequence, with contents found by
//! recursion on the variables; that is exponential in their number.

use super::frame::{Frame, Shape, Terms};
use super::images::gcd::Target;
use super::subresultants::Expansion;
use super::{Decomposable, coprime, subresultants};
use crate::context::Rng;
use crate::poly::Coefficients;
use crate::sorting::Sort;
use crate::{Context, MPoly, Poly, Result, cutoff};

/// The constant whose quotient is normal.
fn normaliser<R: Decomposable>(f: &MPoly<R>) -> R::Elem {
    f.coefficients().first().map_or(f.ring().zero(), |lead| f.ring().normaliser(f.coefficients(), lead))
}

/// The associate with a positive first term, or over a field the monic one.
pub(super) fn oriented<R: Decomposable>(f: MPoly<R>) -> MPoly<R> {
    let ring = f.ring().clone();
    let Some(unit) = f.coefficients().first().map(|lead| ring.normaliser(&[ring.one()], lead)) else { return f };
    f.map_coefficients(|coefficients| ring.fractions(coefficients, &unit))
}

/// The content and the *normal* polynomial: primitive with a positive first term, or over a field monic.
pub(super) fn normal<R: Decomposable>(f: MPoly<R>) -> (R::Elem, MPoly<R>) {
    let content = normaliser(&f);
    if f.is_zero() || content == f.ring().one() {
        return (content, f);
    }
    let ring = f.ring().clone();
    let primitive = f.map_coefficients(|coefficients| ring.exact_quotients(coefficients, &content));
    (content, primitive)
}

/// The quotient by a known divisor.
pub(super) fn quotient<R: Decomposable>(a: &MPoly<R>, b: &MPoly<R>, cx: &Context) -> Result<MPoly<R>> {
    Ok(R::divided(a, b, cx)?.expect("the division is exact"))
}

/// A common factor of two polynomials, and the quotients by it that are known.
pub struct Common<R: Coefficients> {
    pub(super) factor: MPoly<R>,
    pub(super) quotients: [Option<MPoly<R>>; 2],
}

impl<R: Coefficients> From<MPoly<R>> for Common<R> {
    fn from(factor: MPoly<R>) -> Self {
        Self { factor, quotients: [None, None] }
    }
}

/// The gcd with a positive first term and the common content, or over a field monic.
pub(super) fn gcd<R: Decomposable>(a: &MPoly<R>, b: &MPoly<R>, cx: &Context) -> Result<MPoly<R>> {
    Ok(match parts(a, b, cx)? {
        (term, None) => term,
        (term, Some(common)) => common.factor.mul(&term, cx)?,
    })
}

/// `[gcd, a / gcd, b / gcd]`, where one of the two is not 0.
pub(super) fn cofactors<R: Decomposable>(a: &MPoly<R>, b: &MPoly<R>, cx: &Context) -> Result<[MPoly<R>; 3]> {
    let (term, common) = parts(a, b, cx)?;
    let Common { factor, quotients: [left, right] } = common.unwrap_or_else(|| a.sibling(a.ring().one()).into());
    let gcd = factor.mul(&term, cx)?;
    let cofactor =
        |f, known: Option<MPoly<R>>| known.map_or_else(|| quotient(f, &gcd, cx), |f| quotient(&f, &term, cx));
    let [left, right] = [cofactor(a, left)?, cofactor(b, right)?];
    Ok([gcd, left, right])
}

/// The gcd as the product of a part that is quickly found, mostly one term, and a common factor.
fn parts<R: Decomposable>(a: &MPoly<R>, b: &MPoly<R>, cx: &Context) -> Result<(MPoly<R>, Option<Common<R>>)> {
    if a.is_zero() || b.is_zero() {
        return Ok((oriented(if a.is_zero() { b } else { a }.clone()), None));
    }
    let ring = a.ring();
    let lows = [a.valuations(), b.valuations()];
    let valuations: Vec<u64> = lows[0].iter().zip(&lows[1]).map(|(a, b)| *a.min(b)).collect();
    let content = match normaliser(a) {
        unit if unit == ring.one() || ring.inverse(&unit).is_some() => vec![ring.one()],
        content => ring.gcd(&[content], &[normaliser(b)], cx)?,
    };
    let term = MPoly::from_terms(ring, a.variables(), &valuations, content);
    if a.len() == 1 || b.len() == 1 {
        return Ok((term, None));
    }
    if [a, b].iter().all(|f| f.exponents(0).filter(|&exponent| exponent > 0).count() == 1)
        && let ([x], [y]) = (&a.occurring_variables()[..], &b.occurring_variables()[..])
        && x == y
        && [a, b].iter().all(|f| f.total_degree() < Some(cutoff::dense_gcd() as u128 * f.len() as u128))
    {
        let common = ring.gcd(a.to_poly(cx)?.coefficients(), b.to_poly(cx)?.coefficients(), cx)?;
        return Ok((MPoly::from_poly(Poly::from_elements(ring.clone(), common), x).in_variables_of(a, cx)?, None));
    }
    if a.len() + b.len() <= cutoff::coprime_terms() && coprime::is_evident([a, b], &lows, cx)? {
        return Ok((term, None));
    }
    // The two may differ only by a term.
    let cross = |i: usize, j: usize| ring.mul(&a.coefficients()[i], &b.coefficients()[j]);
    if a.len() == b.len() && cross(0, 1) == cross(1, 0) {
        let [(alpha, f), (beta, g)] = [(a, 0), (b, 1)].map(|(f, side)| normal(f.clone().shifted_down(&lows[side])));
        if f == g {
            let term_of = |side: usize, c| Some(MPoly::from_terms(ring, a.variables(), &lows[side], vec![c]));
            return Ok((term, Some(Common { factor: f, quotients: [term_of(0, alpha), term_of(1, beta)] })));
        }
    }
    let mut common = R::common_factor(if a.len() <= b.len() { [a, b] } else { [b, a] }, cx)?;
    common.quotients.rotate_left(usize::from(a.len() > b.len()));
    Ok((term, Some(common)))
}

/// [`Decomposable::common_factor`] over any ring: the gcd of the contents in a variable, times the primitive part of the
/// last subresultant.
pub(super) fn by_subresultants<R: Decomposable>([a, b]: [&MPoly<R>; 2], cx: &Context) -> Result<MPoly<R>> {
    let variable = a.occurring_variables()[0];
    let ending = subresultants::sequence([a, b].map(|f| f.coefficients_in(variable)), f64::INFINITY, cx)?;
    let last = assembled(&ending.last, variable, cx)?;
    let contents = gcd(&content(a, variable, cx)?, &content(b, variable, cx)?, cx)?;
    Ok(normal(quotient(&last, &content(&last, variable, cx)?, cx)?.mul(&contents, cx)?.without_monomial()).1)
}

/// An attempt at a gcd in a frame. Its random choices come from a set that grows with its number.
type Attempt<'a, R> = &'a dyn Fn(&Frame, usize, &mut Rng) -> Result<Option<Common<R>>>;

/// [`Decomposable::common_factor`] by the first attempt that succeeds.
pub(super) fn by_images<R: Decomposable>(pair: [&MPoly<R>; 2], attempt: Attempt<R>, cx: &Context) -> Result<Common<R>> {
    // The frame is fitted to the first, and a short polynomial needs low weights.
    let rng = &mut cx.rng();
    let frame = Shape::new(&pair, true, cx)?.frame(false, rng, cx)?;
    for number in 0.. {
        cx.check()?;
        if let Some(common) = attempt(&frame, number, rng)? {
            return Ok(common);
        }
    }
    unreachable!("the attempts do not run out")
}

/// The normal gcd without its monomial factor, if the candidate leads to it: a common divisor of the degree that an image
/// showed to be the greatest possible.
pub(super) fn verified<R: Decomposable>(
    pair: [&MPoly<R>; 2],
    frame: &Frame,
    Target { degree, dividend }: Target,
    candidate: Terms<R::Elem>,
    cx: &Context,
) -> Result<Option<Common<R>>> {
    let mut common = normal(frame.restore(pair[0].ring(), candidate)).1;
    if common.is_zero() {
        return Ok(None);
    }
    let mut quotients = [None, None];
    if let Some(side) = dividend {
        let Some(multiple) = R::divided(pair[side], &common, cx)? else { return Ok(None) };
        let valuations = multiple.valuations();
        let (content, factor) = normal(multiple.shifted_down(&valuations));
        let term = MPoly::from_terms(factor.ring(), factor.variables(), &valuations, vec![content]);
        quotients[side] = Some(std::mem::replace(&mut common, factor).mul(&term, cx)?);
    }
    if frame.degree(&common) != degree {
        return Ok(None);
    }
    let unchecked = (0..2).filter(|&side| degree > 0 && Some(side) != dividend);
    let divide = |side: usize| Ok(R::divided(pair[side], &common, cx)?.map(|quotient| (side, quotient)));
    for found in cx.map(pair[0].len() * cutoff::SPARSE_TERM, unchecked, divide)? {
        let Some((side, quotient)) = found else { return Ok(None) };
        quotients[side] = Some(quotient);
    }
    Ok(Some(Common { factor: common, quotients }))
}

/// The gcd of the coefficients in a variable.
pub(super) fn content<R: Decomposable>(f: &MPoly<R>, variable: &str, cx: &Context) -> Result<MPoly<R>> {
    Ok(content_and_quotients(f, variable, cx)?.0)
}

/// The content in a variable, and if it has several terms, the quotients of the coefficients by it.
pub(super) fn content_and_quotients<R: Decomposable>(
    f: &MPoly<R>,
    variable: &str,
    cx: &Context,
) -> Result<(MPoly<R>, Expansion<R>)> {
    let mut coefficients = f.coefficients_in(variable);
    coefficients.order_by_key(|(_, c)| c.len());
    let (mut content, mut quotients) = (f.sibling(f.ring().zero()), Expansion::<R>::new());
    for (index, (power, c)) in coefficients.iter().enumerate() {
        if content.len() == 1 {
            content = gcd(&content, c, cx)?;
            continue;
        }
        // Two of them mostly have no more in common than all.
        if let Some(quotient) = if index < 2 { None } else { R::divided(c, &content, cx)? } {
            quotients.push((*power, quotient));
            continue;
        }
        let [common, lost, quotient] = cofactors(&content, c, cx)?;
        if common.len() > 1 {
            for (_, known) in &mut quotients {
                *known = known.mul(&lost, cx)?;
            }
        }
        content = common;
        quotients.push((*power, quotient));
    }
    Ok((content, quotients))
}

/// The polynomial with these coefficients in a variable, of which there is one.
pub(super) fn assembled<R: Decomposable>(parts: &Expansion<R>, variable: &str, cx: &Context) -> Result<MPoly<R>> {
    let (ring, variables) = (parts[0].1.ring(), parts[0].1.variables());
    let term =
        |(power, c): &(u64, MPoly<R>)| c.mul(&MPoly::term(ring, variables, ring.one(), &[(variable, *power)]), cx);
    MPoly::sum(ring, &parts.iter().map(term).collect::<Result<Vec<_>>>()?, cx)
}
