//! Counts and sequences of roots, where a coefficient or an end of the interval is irrational.

use scinde::internal::algebraic::{half_plane_counts, sign_changes};
use scinde::internal::{hurwitz_determinants, sturm_sequence};
use scinde::{Algebraic, Context, Endpoint, Error, NumberField, Poly, Result};

use super::algebraic::{algebraic, field, with_unit};
use super::elements;
use crate::{Call, Scalars, Value};

/// Whether some argument has an irrational coefficient.
pub(super) fn has_radicals(call: &Call) -> bool {
    call.arguments()
        .any(|each| matches!(each.value, Value::NumberPolynomial(_)) && scinde::Rationals.lift(each.value).is_err())
}

/// The first argument, in which `I` is the imaginary unit, and its variable.
pub(super) fn polynomial(call: &Call) -> Result<(Poly<NumberField>, String)> {
    with_unit(call, &|call| call.argument(0).univariate(field(call)?))
}

/// The same for a value that is known to be such a polynomial.
pub(super) fn dense(value: Value, cx: &Context) -> Result<Poly<NumberField>> {
    match value.with_unit(cx)? {
        Value::NumberPolynomial(f) => f.to_poly(cx),
        other => {
            NumberField::RATIONALS.lift(&other)?.ok_or_else(|| other.unexpected("expected a polynomial"))?.to_poly(cx)
        }
    }
}

/// The first argument, if its coefficients are real or are no particular numbers.
fn real_polynomial(call: &Call) -> Result<(Poly<NumberField>, String)> {
    let (f, variable) = polynomial(call)?;
    if f.ring().is_embedded() {
        sign_changes(&f, call.cx).map_err(|error| call.argument(0).locate(error))?;
    }
    Ok((f, variable))
}

/// An end of an interval.
enum End {
    Below,
    At(Algebraic),
    Above,
}

/// The two arguments after the polynomial. One that is left out is infinite.
fn interval(call: &Call) -> Result<[End; 2]> {
    let end = |index, absent| match call.optional(index) {
        Some(end) if end.value.variables().is_empty() => algebraic(end, call).map(End::At),
        Some(end) => Ok(if super::fractions::end(call, &end)? == Endpoint::Infinity { End::Above } else { End::Below }),
        None => Ok(absent),
    };
    let ends = [end(1, End::Below)?, end(2, End::Above)?];
    let is_reversed = match &ends {
        [End::At(low), End::At(high)] => low.compare(high, call.cx)?.is_gt(),
        [End::Above, End::Below | End::At(_)] | [End::At(_), End::Below] => true,
        [End::At(end), _] | [_, End::At(end)] => end.compare(&0.into(), call.cx).map(|_| false)?,
        _ => false,
    };
    if is_reversed {
        Err(Error::domain("the interval is reversed: its lower end is above its upper end"))
    } else {
        Ok(ends)
    }
}

pub(super) fn count_real_roots(call: &Call) -> Result<Value> {
    let cx = &call.cx.quiet();
    let mut roots = polynomial(call)?.0.embedded_real_roots(1, cx)?;
    for (end, is_lower) in interval(call)?.into_iter().zip([true, false]) {
        let sides = match end {
            End::At(end) => {
                let end = end.to_root(1, cx)?;
                roots.iter().map(|root| root.compare(&end, cx)).collect::<Result<Vec<_>>>()?
            }
            End::Below => vec![std::cmp::Ordering::Greater; roots.len()],
            End::Above => vec![std::cmp::Ordering::Less; roots.len()],
        };
        let mut sides = sides.into_iter();
        roots.retain(|_| sides.next().is_some_and(|side| if is_lower { side.is_ge() } else { side.is_le() }));
    }
    Ok(roots.len().into())
}

fn not_zero(call: &Call) -> Result<Poly<NumberField>> {
    let (f, _) = real_polynomial(call)?;
    if f.is_zero() { Err(Error::domain("every number is a root of the zero polynomial")) } else { Ok(f) }
}

pub(super) fn descartes(call: &Call) -> Result<Value> {
    sign_changes(&not_zero(call)?, call.cx).map(Value::from)
}

pub(super) fn budan_fourier(call: &Call) -> Result<Value> {
    with_unit(call, &|call| {
        let f = not_zero(call)?;
        let at = |(end, index): (End, usize)| match end {
            End::Below => Ok(f.coefficients().len() - 1),
            End::At(_) => sign_changes(&f.shift(&call.argument(index).element(f.ring())?, call.cx)?, call.cx),
            End::Above => Ok(0),
        };
        let [low, high] = interval(call)?;
        Ok((at((low, 1))? - at((high, 2))?).into())
    })
}

pub(super) fn sturm(call: &Call) -> Result<Value> {
    let (f, variable) = real_polynomial(call)?;
    Ok(sturm_sequence(f, call.cx)?.into_iter().map(|g| Value::univariate(g, &variable)).collect())
}

pub(super) fn hurwitz(call: &Call) -> Result<Value> {
    let (f, _) = real_polynomial(call)?;
    Ok(elements(f.ring(), hurwitz_determinants(&f, call.cx)?))
}

pub(super) fn half_planes(call: &Call) -> Result<[usize; 3]> {
    half_plane_counts(&polynomial(call)?.0, call.cx)
}
