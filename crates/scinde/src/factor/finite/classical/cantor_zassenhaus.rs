//! Cantor and Zassenhaus's method.
//!
//! `x^(q^d) - x` is the product of the irreducible polynomials whose degree divides `d`, so gcds with it sort the
//! factors by degree. Modulo each factor of degree `d`, a random residue is a square with even chances.

use crate::factor::finite::polynomials::{FieldPolynomials, Residues};
use crate::{Context, Result, step};

pub(crate) fn factor<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<Vec<P::Poly>> {
    let (order, x, mut factors) = (ring.order(), ring.monomial(1), Vec::new());
    let (mut rest, mut residues, mut power, mut degree) = (f.clone(), ring.residues(f), x.clone(), 1);
    while 2 * degree <= ring.degree(&rest) {
        if ring.degree(&rest) < residues.degree() {
            residues = ring.residues(&rest);
        }
        power = residues.pow(&residues.reduce(power), &order, cx)?;
        let product = ring.gcd(&rest, &ring.sub(&power, &x), cx)?;
        step!(
            cx,
            "cantor.degree",
            degree,
            rest = ring.show(&rest),
            power = ring.show(&power),
            product = ring.show(&product)
        );
        rest = ring.div(&rest, &product);
        factors.extend(split(ring, product, degree, cx)?);
        degree += 1;
    }
    if ring.degree(&rest) > 0 {
        step!(cx, "cantor.rest", rest = ring.show(&rest), degree);
        factors.push(rest);
    }
    Ok(factors)
}

/// The factors of a product of irreducible polynomials of this degree.
fn split<P: FieldPolynomials>(ring: &P, product: P::Poly, degree: usize, cx: &Context) -> Result<Vec<P::Poly>> {
    if ring.degree(&product) > degree {
        let (key, count) =
            (if ring.order().bit(0) { "cantor.odd" } else { "cantor.even" }, ring.degree(&product) / degree);
        step!(cx, key, product = ring.show(&product), count, degree, size = ring.order().raised(degree));
    }
    let (rng, mut pending, mut factors) = (&mut cx.rng(), vec![product], Vec::new());
    while let Some(f) = pending.pop() {
        if ring.degree(&f) <= degree {
            factors.extend((ring.degree(&f) > 0).then_some(f));
            continue;
        }
        let (residues, a, size) = (ring.residues(&f), ring.random(ring.degree(&f), rng), ring.order().raised(degree));
        let test = if size.bit(0) {
            ring.sub(&residues.pow(&a, &size.shifted_right(1), cx)?, &ring.monomial(0))
        } else {
            // In characteristic 2 everything is a square, and the trace to F_2 takes the place of the character.
            (2..size.bits()).try_fold(a.clone(), |sum, _| cx.check().map(|()| ring.add(&residues.square(&sum), &a)))?
        };
        let half = ring.gcd(&f, &test, cx)?;
        step!(
            cx,
            "cantor.try",
            g = ring.show(&f),
            a = ring.show(&a),
            test = ring.show(&test),
            gcd = ring.show(&half),
            rest = ring.show(&ring.div(&f, &half))
        );
        pending.extend([ring.div(&f, &half), half]);
    }
    Ok(factors)
}
