//! Factoring over Z and Q.
//!
//! After the square-free decomposition, structure that makes the problem smaller comes first: roots of unity, and
//! polynomials in `x^k` or `x + 1/x`. What is left is factored modulo a prime, lifted, and recombined.
//!
//! For degree `n` and `r` modular factors, the work is a few factorisations modulo primes, a lifting that is
//! quasi-linear in `n` times the precision, and for large `r` a lattice of dimension about `r`.

pub(super) mod bounds;
mod classical;
mod fractions;
mod hensel;
pub(super) mod image;
pub(super) mod knapsack;
mod lifting;
mod linear;
mod multiplicities;
mod p_adic;
mod patterns;
mod reason;
mod roots_of_unity;
mod subsets;
mod substitution;
#[cfg(test)]
mod tests;
pub(super) mod van_hoeij;

pub(crate) use hensel::HenselTree;
use image::Image;
use lifting::{Found, Lifting};
pub(crate) use linear::{deflated, extract_roots, has_no_rational_root};
pub(crate) use multiplicities::squarefree_parts;
use patterns::Survey;

use super::{FactorMethod, Factorable, Factorization, Powers};
use crate::explain::{list, product, taught};
use crate::method::MethodRing;
use crate::poly::Coefficients;
use crate::poly::dense::inflated;
use crate::poly::integral::{content, height_bits, primitive_part, tiny};
use crate::ring::WordField;
use crate::{Context, Integer, Integers, Irreducibility, Rational, Reason, Result, cutoff, step};

/// Z and Q.
impl<R: Coefficients<Numerators = Integers>> Factorable for R {
    fn factor(&self, f: &[R::Elem], cx: &Context) -> Result<Factorization<R>> {
        through_integers(self, f, |f| factor(f, cx), cx)
    }

    fn factor_by(&self, f: &[R::Elem], method: FactorMethod, cx: &Context) -> Result<Factorization<R>> {
        through_integers(self, f, |f| factor_by(f, method, cx), cx)
    }

    fn irreducibility(&self, f: &[R::Elem], cx: &Context) -> Result<Irreducibility<R>> {
        if let Some(reason) = reason::short_reason(self.cleared(f).0, &cx.quiet())? {
            reason.explain(cx);
            return Ok(Irreducibility::Irreducible(reason));
        }
        Ok(match self.factor(f, cx)?.into_factors().swap_remove(0).0 {
            factor if factor.coefficients().len() < f.len() => Irreducibility::Reducible(factor),
            _ => Irreducibility::Irreducible(Reason::Factorization),
        })
    }
}

/// Clears the denominators, and decomposes over Z.
fn through_integers<R: Coefficients<Numerators = Integers>>(
    ring: &R,
    f: &[R::Elem],
    decompose: impl FnOnce(Vec<Integer>) -> Result<(Integer, Powers<Integer>)>,
    cx: &Context,
) -> Result<Factorization<R>> {
    let (numerators, denominator) = ring.cleared(f);
    if !denominator.is_one() {
        step!(cx, "factor.denominator", denominator, f = numerators);
    }
    let (content, factors) = decompose(numerators)?;
    let unit = if denominator.is_one() {
        ring.element(content)
    } else {
        ring.image(&Rational::reduced(content, &denominator))?
    };
    let factors = factors.into_iter().map(|(g, count)| (g.into_iter().map(|c| ring.element(c)).collect(), count));
    Ok(Factorization::new(ring, unit, factors.collect()))
}

/// As [`factor`], by a named method.
fn factor_by(f: Vec<Integer>, method: FactorMethod, cx: &Context) -> Result<(Integer, Powers<Integer>)> {
    method.check_ring(MethodRing::Rationals)?;
    factor_parts(f, cx, |part, k| classical::factor_squarefree(inflated(&Integers, &part, k), method, cx))
}

/// The signed content of a polynomial other than 0, and its irreducible factors in no particular order.
pub(crate) fn factor(f: Vec<Integer>, cx: &Context) -> Result<(Integer, Powers<Integer>)> {
    if let Some(method) = taught::factoring_over_integers(&f, cx) {
        return factor_by(f, method, cx);
    }
    factor_parts(f, cx, |part, k| factor_squarefree(part, k, cx))
}

/// Takes out the content and the power of `x`, and gives each square-free part, as `g` and `k` for `g(x^k)`, to `split`.
fn factor_parts(
    mut f: Vec<Integer>,
    cx: &Context,
    split: impl Fn(Vec<Integer>, usize) -> Result<Vec<Vec<Integer>>>,
) -> Result<(Integer, Powers<Integer>)> {
    let content = content(&f);
    if !content.is_one() {
        f.iter_mut().for_each(|c| *c = c.exact_quotient(&content));
        step!(cx, "factor.content", content, f);
    }
    let (mut factors, zeros) = (Vec::new(), f.iter().take_while(|c| c.is_zero()).count());
    if zeros > 0 {
        f.drain(..zeros);
        factors.push((vec![Integer::ZERO, Integer::ONE], zeros));
        step!(cx, "factor.variable", power = product([(&factors[0].0, zeros)]), f);
    }
    if f.len() > 1 {
        // The classical decomposition is that of `f` itself. The splitting finds the powers of `x` again.
        let (g, k) = if taught::allows_shortcuts(cx) { substitution::deflate(f) } else { (f, 1) };
        for (part, multiplicity) in squarefree_parts(g, cx)? {
            factors.extend(split(part, k)?.into_iter().map(|factor| (factor, multiplicity)));
        }
    }
    Ok((content, factors))
}

// From here on a polynomial is primitive and square-free, with a positive leading term and a constant term.

/// The irreducible factors of `g(x^k)`.
fn factor_squarefree(g: Vec<Integer>, k: usize, cx: &Context) -> Result<Vec<Vec<Integer>>> {
    let (mut g, inner) = substitution::deflate(g);
    let (k, mut factors) = (k * inner, Vec::new());
    step!(cx, if k > 1 { "factor.deflated" } else { "factor.part" }, g, k, n = g.len() - 1);
    if (g.len() - 1) * k >= cutoff::structured_degree() {
        let indices = roots_of_unity::remove_cyclotomic(&mut g, &cx.quiet())?;
        for &n in &indices {
            factors.extend(roots_of_unity::factor_inflated_cyclotomic(n, k, &cx.quiet())?);
        }
        if !indices.is_empty() {
            step!(cx, "factor.cyclotomic", indices = list(&indices), count = factors.len());
            factors.extend(if g.len() > 1 { factor_squarefree(g, k, cx)? } else { Vec::new() });
            return Ok(factors);
        }
    }
    for h in factor_deflated(g, cx)? {
        let (known, degree) = (factors.len(), h.len() - 1);
        factors.extend(substitution::factor_inflated(h, k, &cx.quiet())?);
        if k > 1 {
            step!(cx, "factor.inflated", degree, k, count = factors.len() - known);
        }
    }
    Ok(factors)
}

fn factor_deflated(f: Vec<Integer>, cx: &Context) -> Result<Vec<Vec<Integer>>> {
    if f.len() > cutoff::structured_degree()
        && let Some(folded) = substitution::fold_palindrome(&f, cx)?
    {
        let mut factors = Vec::new();
        let quiet = &cx.quiet();
        for (h, _) in factor(folded, quiet)?.1 {
            factors.extend(substitution::factor_unfolded(h, quiet)?);
        }
        step!(cx, "factor.palindrome", half = f.len() / 2, count = factors.len());
        return Ok(factors);
    }
    factor_modularly(f, 1, cx)
}

/// The irreducible factors, whose degrees are known to be multiples of `granularity`.
fn factor_modularly(f: Vec<Integer>, granularity: usize, cx: &Context) -> Result<Vec<Vec<Integer>>> {
    if let [c, b, a] = &f[..] {
        step!(cx, "factor.quadratic", discriminant = linear::discriminant(a, b, c));
    }
    if f.len() <= 3 || f.len() <= tiny::LANES && granularity == 1 && taught::allows_shortcuts(cx) {
        return with_linear_factors(f, cx);
    }
    factor_by_lifting(f, Degrees { granularity, least: granularity }, cx)
}

/// What is known of the degree of every factor.
#[derive(Clone, Copy)]
struct Degrees {
    /// It is a multiple of this.
    granularity: usize,
    least: usize,
}

/// The irreducible factors, of which the linear ones are found first.
fn with_linear_factors(mut f: Vec<Integer>, cx: &Context) -> Result<Vec<Vec<Integer>>> {
    if f.len() == 2 {
        return Ok(vec![f]);
    }
    let roots = extract_roots(&mut f, cx)?;
    let mut factors = match f.len() {
        1 => Vec::new(),
        ..=4 => vec![f],
        _ => factor_by_lifting(f, Degrees { granularity: 1, least: 2 }, cx)?,
    };
    factors.extend(roots.iter().map(linear::with_root));
    Ok(factors)
}

fn factor_by_lifting(f: Vec<Integer>, degrees: Degrees, cx: &Context) -> Result<Vec<Vec<Integer>>> {
    let Degrees { granularity, least } = degrees;
    // Factors are found times the leading coefficient, so the smaller end should lead.
    if f[f.len() - 1].bits() > f[0].bits() + 64 {
        step!(cx, "factor.reversed");
        let reversed = |g: Vec<Integer>| primitive_part(g.into_iter().rev().collect());
        return Ok(factor_by_lifting(reversed(f), degrees, cx)?.into_iter().map(reversed).collect());
    }
    let survey = if taught::allows_shortcuts(cx) { patterns::survey(&f, granularity, least) } else { Survey::Unknown };
    let image = match survey {
        Survey::Irreducible => None,
        Survey::Best(p) => Some(Image::modulo(p, &f, cx)?),
        Survey::Unknown => image::best_image(&f, granularity, cx)?,
    };
    let Some(image) = image else { return Ok(vec![f]) };
    // A root needs its own precision, and a group of lifted factors that of the whole polynomial.
    let is_tall = || height_bits(&f) >= cutoff::root_lifting_bits() * f.len();
    if least == 1 && image.degrees().all(|degree| degree == 1) && is_tall() && taught::allows_shortcuts(cx) {
        return with_linear_factors(f, cx);
    }
    step!(cx, "primes.best", p = image.field.modulus().value(), count = image.degrees().count());
    recombine(f, image.field, image.split(cx)?, granularity, cx, |lifting| match subsets::recombine(lifting, cx)? {
        found if found.factors.is_empty() => van_hoeij::recombine(lifting, cx),
        found => Ok(found),
    })
}

/// The irreducible factors, by a search that finds at least one of them each time.
fn recombine(
    mut f: Vec<Integer>,
    field: WordField,
    mut modular: Vec<Vec<u64>>,
    granularity: usize,
    cx: &Context,
    search: impl Fn(&mut Lifting) -> Result<Found>,
) -> Result<Vec<Vec<Integer>>> {
    let mut factors = Vec::new();
    while modular.len() > 1 {
        let found = search(&mut Lifting::new(f, field, modular, granularity, cx)?)?;
        let degrees = || list(found.factors.iter().map(|g| g.len() - 1));
        let shown = || product(found.factors.iter().map(|g| (g, 1)));
        step!(cx, "lifting.found", count = found.factors.len(), degrees = degrees(), factors = shown());
        factors.extend(found.factors);
        let Some(rest) = found.rest else { return Ok(factors) };
        (f, modular) = rest;
    }
    factors.push(f);
    Ok(factors)
}
