//! Equal-degree splitting: Cantor and Zassenhaus's method, on traces.
//!
//! Modulo a product of irreducible polynomials of degree `d`, the trace `a + a^q + ... + a^(q^(d - 1))` of a random `a`
//! is an independent random element of `F_q` at each of them. Any property that holds on half of `F_q` then splits.
//!
//! With von zur Gathen and Shoup's doubling, a trace takes O(log d) modular compositions. A split takes O(log q)
//! modular products and a gcd, and `r` factors are expected to need O(log r) levels of splits. In a large field, a few
//! factors are told apart by the roots of the trace's minimal polynomial (Shoup), whose degree is only `r`.

use rand::Rng as _;

use super::formulas;
use super::frobenius::Frobenius;
use super::polynomials::FieldPolynomials;
use crate::context::{Rng, offshoot};
use crate::matrix::echelon::kernel;
use crate::poly::quotient::Residues;
use crate::ring::{GaloisField, zeros};
use crate::{Context, Integer, Result, Ring, cutoff};

/// The irreducible factors of a monic square-free `f`, all of this degree, given `x^q` modulo a multiple of `f`.
pub(crate) fn split_equal_degree<P: FieldPolynomials>(
    ring: &P,
    f: P::Poly,
    degree: usize,
    frobenius_image: &P::Poly,
    cx: &Context,
) -> Result<Vec<P::Poly>> {
    if ring.degree(&f) == degree {
        return Ok(vec![f]);
    }
    split(ring, degree, [f, frobenius_image.clone(), ring.monomial(usize::from(degree == 1))], cx.rng(), cx)
}

/// Takes a product, `x^q` modulo a multiple of it, and a trace modulo a multiple of it.
fn split<P: FieldPolynomials>(
    ring: &P,
    degree: usize,
    [f, image, trace]: [P::Poly; 3],
    mut rng: Rng,
    cx: &Context,
) -> Result<Vec<P::Poly>> {
    if ring.degree(&f) == degree {
        return Ok(vec![f]);
    }
    let field = ring.field();
    if degree == 1
        && formulas::may_serve(field, ring.degree(&f))
        && let Some(found) = formulas::roots(field, ring.coefficients(&f), true, cx)?
    {
        return Ok(found.roots.iter().map(|root| ring.polynomial(vec![field.neg(root), field.one()])).collect());
    }
    let (residues, order, rng) = (ring.residues(&f), ring.order(), &mut rng);
    let (image, mut trace) = (residues.reduce(image), residues.reduce(trace));
    let factor = loop {
        cx.check()?;
        // A trace serves for as long as it tells two of the factors apart.
        if ring.degree(&trace) == 0 {
            trace = relative_trace(ring, &residues, &ring.random(ring.degree(&f), rng), degree, &image, cx)?;
            continue;
        }
        if degree > 1 && ring.degree(&f) / degree <= cutoff::factors_by_values(order.bits()) {
            let values = minimal_polynomial(ring, &residues, &trace, ring.degree(&f) / degree, cx)?;
            let (x, mut rest, mut factors) = (ring.monomial(1), f, Vec::new());
            for value in split(ring, 1, [values, x.clone(), x.clone()], offshoot(rng), cx)? {
                let piece = ring.gcd(&rest, &ring.add(&trace, &ring.sub(&value, &x)), cx)?;
                rest = ring.div(&rest, &piece);
                factors.extend(split(ring, degree, [piece, image.clone(), ring.monomial(0)], offshoot(rng), cx)?);
            }
            return Ok(factors);
        }
        let factor = ring.gcd(&f, &vanishing_on_half(ring, &residues, &order, &trace, rng, cx)?, cx)?;
        if (1..ring.degree(&f)).contains(&ring.degree(&factor)) {
            break factor;
        }
    };
    let cycles = if ring.degree(&f) > 3 * degree { 2 * order.bits() * residues.product_cost() } else { 0 };
    drop(residues);
    let pieces = [ring.div(&f, &factor), factor].map(|piece| (piece, offshoot(rng)));
    let factors = cx.map(cycles, pieces, |(f, rng)| split(ring, degree, [f, image.clone(), trace.clone()], rng, cx))?;
    Ok(factors.into_iter().flatten().collect())
}

/// The polynomial whose roots are the values that a trace takes at `count` factors.
fn minimal_polynomial<P: FieldPolynomials>(
    ring: &P,
    residues: &P::Residues,
    trace: &P::Poly,
    count: usize,
    cx: &Context,
) -> Result<P::Poly> {
    let (field, mut power) = (ring.field(), ring.monomial(0));
    let mut columns = zeros(field, residues.degree() * (count + 1));
    for column in 0..=count {
        cx.check()?;
        if column > 0 {
            power = residues.mul(&power, trace);
        }
        columns[column..].iter_mut().step_by(count + 1).zip(ring.coefficients(&power)).for_each(|(slot, c)| *slot = c);
    }
    // The first relation is that of the first power which depends on the lower ones.
    Ok(ring.polynomial(kernel(field, columns, count + 1, cx)?.swap_remove(0)))
}

/// A random function of `t` that is 0 on about half of `F_q`: the quadratic character of `t + c` less 1, or in
/// characteristic 2 the trace of `c t` down to `F_2`. A large extension of odd characteristic first takes that trace
/// too.
pub(crate) fn vanishing_on_half<P: FieldPolynomials>(
    ring: &P,
    residues: &P::Residues,
    order: &Integer,
    t: &P::Poly,
    rng: &mut Rng,
    cx: &Context,
) -> Result<P::Poly> {
    let (field, constant) = (ring.field(), ring.random(1, rng));
    let term = if field.degree() == 1 { t.clone() } else { ring.mul(t, &constant) };
    let trace = ring.absolute_trace(residues, &term, cx)?;
    if order.bit(0) {
        let (base, exponent) = match trace {
            Some(trace) => {
                let shift = ring.polynomial(vec![field.element(rng.next_u64())]);
                (ring.add(&trace, &shift), field.characteristic().shifted_right(1))
            }
            None => (ring.add(t, &constant), order.shifted_right(1)),
        };
        return Ok(ring.sub(&ring.power(residues, &base, &exponent, cx)?, &ring.monomial(0)));
    }
    let step = |sum: P::Poly, _| cx.check().map(|()| ring.add(&residues.square(&sum), &term));
    trace.map_or_else(|| (1..field.degree()).try_fold(term.clone(), step), Ok)
}

/// `a + a^q + ... + a^(q^(count - 1))`, given `image = x^q`.
pub(crate) fn relative_trace<P: FieldPolynomials>(
    ring: &P,
    residues: &P::Residues,
    a: &P::Poly,
    count: usize,
    image: &P::Poly,
    cx: &Context,
) -> Result<P::Poly> {
    // Von zur Gathen and Shoup's doubling: `block` is the sum of `k` terms and `image` is `x^(q^k)`. Once few blocks
    // remain, or powering is the cheaper map, they are added one by one.
    let (order, mut block, mut image) = (ring.order(), a.clone(), image.clone());
    let (mut k, mut remaining, mut sum) = (1, count, None::<P::Poly>);
    loop {
        let doubling = remaining > 8 && residues.composing_is_cheaper(3, (k * remaining) as f64 * order.log2() / 8.0);
        let additions = if doubling { remaining % 2 } else { remaining };
        let uses = additions + 2 * usize::from(doubling);
        let frobenius =
            Frobenius::new(residues, &order, k, &image, uses - usize::from(sum.is_none() && additions > 0), cx)?;
        for _ in 0..additions {
            sum = Some(match sum {
                Some(sum) => ring.add(&block, &frobenius.apply(residues, &sum, cx)?),
                None => block.clone(),
            });
        }
        if !doubling {
            return Ok(sum.unwrap_or(block));
        }
        block = ring.add(&block, &frobenius.apply(residues, &block, cx)?);
        image = frobenius.apply(residues, &image, cx)?;
        (k, remaining) = (2 * k, remaining / 2);
    }
}
