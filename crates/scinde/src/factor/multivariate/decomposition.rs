//! Square-free parts and irreducible factors. Each function takes a normal polynomial.
//!
//! The parts come from Musser's method in each variable, at one gcd for each multiplicity there. Factoring first takes
//! out what a pass over the terms shows: monomials, exponents in a subspace, and homogeneity. The rest goes to the ring
//! in a frame, and no square-free part is sought unless an image has a repeated factor.

use super::compression::Compression;
use super::frame::Shape;
use super::gcd::{assembled, cofactors, content_and_quotients, gcd, normal, quotient};
use super::rings::{Decomposable, Split, Splittable};
use super::{Powers, polygon};
use crate::mpoly::{MPoly, Variables};
use crate::sorting::Sort;
use crate::{Context, Error, Factorization, Integer, Poly, Result, cutoff, effort};

/// The variables that divide `f`, and the quotient.
fn variable_factors<R: Decomposable>(f: MPoly<R>) -> Result<(Powers<R>, MPoly<R>)> {
    let valuations = f.valuations();
    let power = |(index, &exponent): (usize, &u64)| {
        let exponent = usize::try_from(exponent).map_err(|_| Error::limit("a multiplicity is too high"))?;
        Ok((MPoly::variable(f.ring(), f.variables(), index), exponent))
    };
    let powers =
        valuations.iter().enumerate().filter(|&(_, &exponent)| exponent > 0).map(power).collect::<Result<_>>()?;
    Ok((powers, f.shifted_down(&valuations)))
}

/// The result of a univariate decomposition, if at most one variable occurs.
pub(super) fn univariate<R: Decomposable>(
    f: &MPoly<R>,
    decompose: fn(&Poly<R>, &Context) -> Result<Factorization<R>>,
    cx: &Context,
) -> Result<Option<Powers<R>>> {
    match f.occurring_variables()[..] {
        [] => Ok(Some(Vec::new())),
        [name] => {
            let factors = decompose(&f.to_working_poly(cx)?, cx)?.into_factors().into_iter();
            let sparse = |(g, power)| Ok((MPoly::from_poly(g, name).in_variables_of(f, cx)?, power));
            factors.map(sparse).collect::<Result<_>>().map(Some)
        }
        _ => Ok(None),
    }
}

/// For each multiplicity, the product of the factors that have it.
pub(super) fn squarefree<R: Decomposable>(f: MPoly<R>, cx: &Context) -> Result<Powers<R>> {
    let (mut pieces, f) = variable_factors(f)?;
    pieces.extend(coprime_pieces(f, false, cx)?);
    let mut parts: Powers<R> = Vec::new();
    for (piece, multiplicity) in pieces {
        match parts.iter_mut().find(|(_, other)| *other == multiplicity) {
            Some((part, _)) => *part = part.mul(&piece, cx)?,
            None => parts.push((piece, multiplicity)),
        }
    }
    Ok(parts)
}

/// Coprime square-free polynomials whose powers make up `f`, by Musser's method in each variable, or by Yun's if
/// it is allowed and the characteristic exceeds the degree.
///
/// A derivative sees a factor, and takes one from its multiplicity, unless the factor's own derivative vanishes or `p`
/// divides the multiplicity. What no derivative sees is a `p`-th power.
fn coprime_pieces<R: Decomposable>(mut f: MPoly<R>, by_yun: bool, cx: &Context) -> Result<Powers<R>> {
    if let Some(parts) = univariate(&f, Poly::squarefree_with, cx)? {
        return Ok(parts);
    }
    let mut pieces = Vec::new();
    for variable in f.variables().clone().iter() {
        let derivative = f.derivative(variable);
        if derivative.is_zero() {
            continue;
        }
        let [repeated, mut seen, slope] = cofactors(&f, &derivative, cx)?;
        let p = f.ring().characteristic();
        if by_yun && (p.is_zero() || p > Integer::from(f.degree_in(variable))) {
            f = yun(&f, variable, [seen, slope], &mut pieces, cx)?;
            continue;
        }
        let mut multiplicity = 1;
        f = repeated;
        while seen.to_constant().is_none() {
            let [deeper, piece, rest] = cofactors(&seen, &f, cx)?;
            pieces.extend(piece.to_constant().is_none().then_some((piece, multiplicity)));
            (f, seen, multiplicity) = (rest, deeper, multiplicity + 1);
        }
    }
    if f.to_constant().is_none() {
        let (root, p) = R::root(&f)?;
        pieces.extend(
            coprime_pieces(root, by_yun, cx)?.into_iter().map(|(piece, multiplicity)| (piece, p * multiplicity)),
        );
    }
    Ok(pieces)
}

/// Adds the pieces in which the variable occurs, and gives the content. It takes `f` and its derivative over their gcd.
///
/// A factor `g` of multiplicity `k` adds `k g' / g` to their ratio, so it divides `slope - j seen'` just for `j = k`.
fn yun<R: Decomposable>(
    f: &MPoly<R>,
    variable: &str,
    [mut seen, mut slope]: [MPoly<R>; 2],
    pieces: &mut Powers<R>,
    cx: &Context,
) -> Result<MPoly<R>> {
    let index = f.variables().position(variable).expect("it occurs");
    let lead = |f: &MPoly<R>| f.coefficient(index, f.span(index).1);
    let (mut content, mut multiplicity) = (lead(f), 1usize);
    while seen.to_constant().is_none() {
        let piece;
        [piece, seen, slope] = cofactors(&seen, &slope.sub(&seen.derivative(variable), cx)?, cx)?;
        if piece.to_constant().is_none() {
            content = quotient(&content, &lead(&piece).pow(&multiplicity.into(), cx)?, cx)?;
            pieces.push((piece, multiplicity));
        }
        multiplicity += 1;
    }
    Ok(content)
}

/// The irreducible factors with their multiplicities, in no particular order.
pub(super) fn factor<R: Splittable>(f: MPoly<R>, cx: &Context) -> Result<Powers<R>> {
    let (mut factors, f) = variable_factors(f)?;
    factors.extend(irreducibles(f, false, cx)?);
    Ok(factors)
}

/// Factors each of some coprime square-free polynomials.
fn refined<R: Splittable>(pieces: Powers<R>, cx: &Context) -> Result<Powers<R>> {
    let mut factors = Vec::new();
    for (piece, multiplicity) in pieces {
        factors.extend(irreducibles(piece, true, cx)?.into_iter().map(|(factor, _)| (factor, multiplicity)));
    }
    Ok(factors)
}

/// Factors a polynomial that no variable divides. A square-free image shows that it is square-free, so no gcd is taken
/// until an image fails to.
fn irreducibles<R: Splittable>(f: MPoly<R>, mut is_squarefree: bool, cx: &Context) -> Result<Powers<R>> {
    if let Some(factors) = univariate(&f, Poly::factor_with, cx)? {
        return Ok(factors);
    }
    if has_indecomposable_polygon(&f) {
        return Ok(vec![(f, 1)]);
    }
    if let Some(factors) = collinear(&f, cx)? {
        return Ok(factors);
    }
    if let Some(factors) = compressed(&f, is_squarefree, cx)? {
        return Ok(factors);
    }
    let degree = |term| f.exponents(term).map(u128::from).sum::<u128>();
    if u64::try_from(degree(0)).is_ok() && (1..f.len()).all(|term| degree(term) == degree(0)) {
        return homogeneous(&f, is_squarefree, cx);
    }
    let (shape, rng) = (Shape::new(&[&f], false, cx)?, &mut cx.rng());
    let mut frame = shape.frame(false, rng, cx)?;
    // A frame needs no contents removed, but they would raise its degree.
    let seeks_content = frame.supports[0].degrees[0] > cutoff::content_degree(f.len());
    if seeks_content && let Some(parts) = some_content(&f, cx)? {
        // Where there is one content there tend to be more.
        let (mut parts, mut factors) = (Vec::from(parts), Vec::new());
        while let Some(part) = parts.pop() {
            match some_content(&part, cx)? {
                Some(smaller) => parts.extend(smaller),
                None => factors.extend(irreducibles(part, is_squarefree, cx)?),
            }
        }
        return Ok(factors);
    }
    // A short image may show irreducibility cheaply. A long one is not worth factoring unless it can be lifted.
    if let [main, axes @ ..] = &frame.supports[0].degrees[..]
        && *main > effort::SHORT_IMAGE
    {
        cx.limits().check_expansion_bytes(32 * *main as u128 * *axes.iter().fold(main, Ord::max) as u128)?;
    }
    // With few terms, every image may have many factors, as those of `x^n + y^n + 1` have modulo 2.
    let main = frame.supports[0].degrees[0];
    let is_moderate = || f.degrees().into_iter().all(|degree| degree <= main.max(effort::SHORT_IMAGE) as u64);
    if seeks_content && main > f.len().max(cutoff::eisenstein_degree()) && is_moderate() && is_eisenstein(&f, cx)? {
        return Ok(vec![(f, 1)]);
    }
    let (mut attempt, mut is_separable) = (0, f.ring().characteristic().is_zero());
    while frame.supports[0].degrees[0] > 1 {
        cx.check()?;
        match R::split(&f, &frame, attempt, rng, cx)? {
            Split::Irreducibles(factors) => return Ok(factors.into_iter().map(|factor| (factor, 1)).collect()),
            Split::Repeated if !is_squarefree => match coprime_pieces(f.clone(), true, cx)? {
                pieces if matches!(pieces[..], [(_, 1)]) => is_squarefree = true,
                pieces => return refined(pieces, cx),
            },
            Split::Repeated if !is_separable => {
                // The factors whose derivative in `t` vanishes need another frame.
                let inseparable = gcd(&f, &f.weighted_by(&frame.supports[0].columns[0]), cx)?;
                let separable = quotient(&f, &inseparable, cx)?;
                match (inseparable.to_constant(), separable.to_constant()) {
                    (Some(_), _) => is_separable = true,
                    (_, Some(_)) => frame = shape.frame(true, rng, cx)?,
                    _ => return refined(vec![(inseparable, 1), (separable, 1)], cx),
                }
            }
            Split::Repeated | Split::Unlucky => attempt += 1,
        }
    }
    Ok(vec![(f, 1)])
}

/// Whether it has few terms, and its Newton polytope shows it to be irreducible.
fn has_indecomposable_polygon<R: Splittable>(f: &MPoly<R>) -> bool {
    if f.len() > effort::POLYGON_TERMS {
        return false;
    }
    let mut columns = columns(f);
    columns.retain(|column| column.iter().any(|&exponent| exponent > 0));
    // A polytope that nearly fills its box has many parallel edges, and then an image is cheap too.
    let volume: f64 = f.degrees().into_iter().map(|degree| degree as f64 + 1.0).product();
    (columns.len() == 2 || volume > effort::POLYTOPE_SPARSITY * f.len() as f64) && polygon::is_indecomposable(&columns)
}

/// The exponents of each variable.
fn columns<R: Splittable>(f: &MPoly<R>) -> Vec<Vec<u64>> {
    (0..f.variables().len()).map(|variable| f.column(variable).collect()).collect()
}

/// The factors of a polynomial with few terms, if a change of monomials leaves it fewer variables.
fn compressed<R: Splittable>(f: &MPoly<R>, is_squarefree: bool, cx: &Context) -> Result<Option<Powers<R>>> {
    let is_short = f.len() <= effort::compressed_terms(f.variables().len());
    let Some(change) = is_short.then(|| Compression::new(columns(f))).flatten() else { return Ok(None) };
    let moved = |g: &MPoly<R>, exponents: Vec<u64>| {
        normal(MPoly::from_terms(g.ring(), g.variables(), &exponents, g.coefficients().to_vec())).1
    };
    let mut factors = irreducibles(moved(f, change.exponents()), is_squarefree, cx)?;
    for (g, _) in &mut factors {
        *g = moved(g, change.restored(&Vec::from_iter((0..g.len()).flat_map(|term| g.exponents(term)))));
    }
    Ok(Some(factors))
}

/// The content in some variable and its cofactor, if one is not constant. It divides the outermost coefficients, which
/// are mostly coprime.
fn some_content<R: Splittable>(f: &MPoly<R>, cx: &Context) -> Result<Option<[MPoly<R>; 2]>> {
    for (variable, degree) in f.degrees().into_iter().enumerate().filter(|&(_, degree)| degree > 0) {
        let top = f.coefficient(variable, degree);
        if top.len() > 1 && gcd(&top, &f.coefficient(variable, 0), cx)?.len() > 1 {
            let name = &f.variables()[variable];
            let (content, quotients) = content_and_quotients(f, name, cx)?;
            if content.len() > 1 {
                return Ok(Some([content, assembled(&quotients, name, cx)?]));
            }
        }
    }
    Ok(None)
}

/// Eisenstein's criterion, for a polynomial with no content in any variable: in one of them, some irreducible
/// polynomial divides every coefficient but an outermost one, and its square does not divide the other outermost one.
fn is_eisenstein<R: Splittable>(f: &MPoly<R>, cx: &Context) -> Result<bool> {
    for variable in f.occurring_variables() {
        let mut coefficients = f.coefficients_in(variable);
        for _ in 0..2 {
            let divided = &coefficients[1..];
            let common = divided.iter().try_fold(f.sibling(f.ring().zero()), |common, (_, c)| gcd(&common, c, cx))?;
            if common.to_constant().is_none() {
                let parts = squarefree(normal(divided[divided.len() - 1].1.clone()).1, cx)?;
                if let Some((simple, _)) = parts.iter().find(|&&(_, multiplicity)| multiplicity == 1)
                    && gcd(simple, &common, cx)?.to_constant().is_none()
                {
                    return Ok(true);
                }
            }
            coefficients.reverse();
        }
    }
    Ok(false)
}

/// The factors of a polynomial whose exponents lie on one line, which is a polynomial in one quotient of monomials.
fn collinear<R: Splittable>(f: &MPoly<R>, cx: &Context) -> Result<Option<Powers<R>>> {
    let offsets = |term| f.exponents(term).zip(f.exponents(f.len() - 1)).map(|(a, b)| i128::from(a) - i128::from(b));
    let degree = offsets(0).fold(Integer::ZERO, |common, offset| common.gcd(&offset.into()));
    let degree = i128::try_from(&degree)?;
    let step: Vec<i128> = offsets(0).map(|offset| offset / degree).collect();
    // The first variable in which the ends differ falls with the terms, so its step is positive.
    let guide = step.iter().position(|&step| step != 0).expect("there are several terms");
    let power = |term| {
        let power = offsets(term).nth(guide)? / step[guide];
        offsets(term).zip(&step).all(|(offset, step)| step.checked_mul(power) == Some(offset)).then_some(power as u64)
    };
    let Some(powers) = (0..f.len()).map(power).collect::<Option<Vec<_>>>() else { return Ok(None) };
    let line = MPoly::from_terms(f.ring(), &Variables::new(["t"]), &powers, f.coefficients().to_vec());
    let restore = |(g, multiplicity): (Poly<R>, usize)| {
        let degree = g.coefficients().len() as i128 - 1;
        let row = |power| step.iter().map(move |&step| (step * power - step.min(0) * degree) as u64);
        let exponents: Vec<u64> = (0..=degree).flat_map(row).collect();
        (MPoly::from_terms(f.ring(), f.variables(), &exponents, g.into_coefficients()), multiplicity)
    };
    Ok(Some(line.to_working_poly(cx)?.factor_with(cx)?.into_factors().into_iter().map(restore).collect()))
}

/// The factors of a homogeneous polynomial are those that it has when its last variable is 1, made homogeneous again.
fn homogeneous<R: Splittable>(f: &MPoly<R>, is_squarefree: bool, cx: &Context) -> Result<Powers<R>> {
    let last = f.degrees().iter().rposition(|&degree| degree > 0).expect("several variables occur");
    let restore = |(factor, multiplicity): (MPoly<R>, usize)| {
        let degree = factor.total_degree().unwrap_or(0) as u64;
        (factor.with_exponents(|row| row[last] = degree - row.iter().sum::<u64>()), multiplicity)
    };
    Ok(irreducibles(f.with_exponents(|row| row[last] = 0), is_squarefree, cx)?.into_iter().map(restore).collect())
}

/// The candidates and their cofactor, if they are a factorisation of `f` with no constant.
pub(super) fn completed<R: Splittable>(
    f: &MPoly<R>,
    candidates: Vec<MPoly<R>>,
    cx: &Context,
) -> Result<Option<Vec<MPoly<R>>>> {
    let (mut factors, mut rest): (Vec<_>, _) = (candidates.into_iter().map(|g| normal(g).1).collect(), None);
    // A long divisor leaves a short quotient.
    factors.order_by_key(|g| std::cmp::Reverse(g.len()));
    for factor in &factors {
        let is_proper = factor.to_constant().is_none();
        let quotient = if is_proper { R::divided(rest.as_ref().unwrap_or(f), factor, cx)? } else { None };
        let Some(quotient) = quotient.filter(|quotient| quotient.to_constant().is_none()) else { return Ok(None) };
        rest = Some(quotient);
    }
    factors.push(rest.unwrap_or_else(|| f.clone()));
    Ok(Some(factors))
}
