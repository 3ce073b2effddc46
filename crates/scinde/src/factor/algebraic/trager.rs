//! Trager's method: the factors over Q of a square-free norm give those over the field, by gcds.
//!
//! All but finitely many shifts by a multiple of the generator make the norm square-free. For degree `d` over a field of
//! degree `n` it has degree `d n`, and many factors modulo every prime, so its factorisation dominates.

use crate::explain::{element, over, product};
use crate::factor::rational;
use crate::mpoly::MPoly;
use crate::number_field::Element;
use crate::poly::dense::derivative;
use crate::poly::{Divisibility, integral};
use crate::{Context, Integer, Integers, NumberField, Poly, Result, Ring, step};

/// The monic irreducible factors of a monic square-free polynomial of degree 2 or more.
pub(super) fn split(tower: &NumberField, f: &[Element], cx: &Context) -> Result<Vec<Vec<Element>>> {
    let quiet = &*cx.quiet();
    let simple = tower.simple(quiet)?;
    let field = &simple.field;
    let decoded = |g: &[Element]| Vec::from_iter(g.iter().map(|c| simple.decode(c)));
    let theta = Element::new(field.reduced(vec![Integer::ZERO, Integer::ONE]), Integer::ONE);
    step!(cx, "method.trager", f = over(tower, f), theta = element(tower, &simple.decode(&theta)), n = field.degree());
    let f = Poly::new(field.clone(), f.iter().map(|c| simple.encode(c)));
    let mut k = 0usize;
    let (offset, shifted, norm) = loop {
        let offset = field.mul(&theta, &field.element(k));
        let shifted = f.shift(&offset.negated(), quiet)?;
        let norm = norm(field, shifted.coefficients(), quiet)?;
        let is_squarefree = integral::gcd(&norm, &derivative(&Integers, &norm), quiet)?.len() == 1;
        let shown = || over(tower, &decoded(shifted.coefficients()));
        step!(cx, if is_squarefree { "trager.norm" } else { "trager.repeated" }, k, shifted = shown(), norm);
        if is_squarefree {
            break (offset, shifted, norm);
        }
        k += 1;
    };
    let (_, norms) = rational::factor(norm, quiet)?;
    if norms.len() == 1 {
        step!(cx, "trager.irreducible");
        return Ok(vec![decoded(f.coefficients())]);
    }
    step!(cx, "trager.factors", factors = product(norms.iter().map(|(g, _)| (g, 1))));
    let mut factors = Vec::new();
    for (g, _) in norms {
        let common = f.sibling(field.gcd(&Element::monic(&g), shifted.coefficients(), quiet)?);
        let factor = decoded(common.shift(&offset, quiet)?.coefficients());
        step!(cx, "trager.row", g, gcd = over(tower, &decoded(common.coefficients())), factor = over(tower, &factor));
        factors.push(factor);
    }
    Ok(factors)
}

/// The primitive multiple of the product of the conjugates: the resultant with the modulus of a simple field.
fn norm(field: &NumberField, f: &[Element], cx: &Context) -> Result<Vec<Integer>> {
    let modulus = MPoly::from_poly(Poly::new(Integers, field.modulus()), "a");
    let (f, _) = Element::integral(f);
    let terms = f.iter().zip(0..).flat_map(|(c, i)| {
        c.numerators().iter().zip(0..).map(move |(numerator, j)| (numerator.clone(), [("x", i), ("a", j)]))
    });
    let norm = modulus.resultant(&MPoly::new(Integers, terms, cx)?, "a", cx)?.to_poly(cx)?;
    Ok(integral::primitive_part(norm.into_coefficients()))
}
