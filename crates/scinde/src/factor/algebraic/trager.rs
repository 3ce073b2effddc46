//! Trager's method: the factors over Q of a square-free norm give those over the field, by gcds.
//!
//! All but finitely many shifts by a multiple of the generator make the norm square-free. For degree `d` over a field of
//! degree `n` it has degree `d n`, and its factorisation dominates. That beats the lattice of an ideal where `n` is high,
//! `d` is low and the defining polynomial has few factors modulo some prime.

use crate::explain::{element, over, product, taught};
use crate::factor::rational;
use crate::factor::rational::image::{Image, next_good_prime};
use crate::integer::word_primes_from;
use crate::mpoly::MPoly;
use crate::number_field::Element;
use crate::poly::dense::derivative;
use crate::poly::integral;
use crate::{Context, Integer, Integers, NumberField, Poly, Result, Ring, cutoff, effort, step};

/// The monic irreducible factors of a square-free polynomial of degree 2 or more.
pub(super) fn split(tower: &NumberField, f: &[Element], cx: &Context) -> Result<Vec<Vec<Element>>> {
    let quiet = &*cx.quiet();
    let simple = tower.simple(quiet)?;
    let field = &simple.field;
    let decoded = |g: &[Element]| Vec::from_iter(g.iter().map(|c| simple.decode(c)));
    let theta = Element::new(field.reduced(vec![Integer::ZERO, Integer::ONE]), Integer::ONE);
    step!(cx, "method.trager", f = over(tower, f), theta = element(tower, &simple.decode(&theta)), n = field.degree());
    let f = Poly::new(field.clone(), f.iter().map(|c| simple.encode(c)));
    let mut k = usize::from(taught::allows_shortcuts(cx) && field.holding_all(&[f.coefficients()]).degree() == 1);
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
        return Ok(vec![decoded(&field.monic(f.coefficients(), cx)?)]);
    }
    step!(cx, "trager.factors", factors = product(norms.iter().map(|(g, _)| (g, 1))));
    let mut factors = Vec::new();
    for (g, _) in norms {
        let common =
            f.sibling(field.gcd_of_degree(shifted.coefficients(), &g, (g.len() - 1) / field.degree(), quiet)?);
        let factor = decoded(common.shift(&offset, quiet)?.coefficients());
        step!(cx, "trager.row", g, gcd = over(tower, &decoded(common.coefficients())), factor = over(tower, &factor));
        factors.push(factor);
    }
    Ok(factors)
}

/// Whether the norm is likely to cost less than the lattice of an ideal, for an `f` with integer coordinates that has so
/// many factors at a place.
pub(super) fn is_cheaper(field: &NumberField, f: &[Element], count: usize, cx: &Context) -> Result<bool> {
    let (n, degree) = (field.degree(), f.len() - 1);
    let bits = f.iter().flat_map(Element::numerators).map(Integer::bits).max().unwrap_or(0);
    let beats_lattice = |ideals: usize| {
        cutoff::norm_cost([degree, n], bits, ideals * degree.min(2 * count)) < cutoff::ideal_cost(n, bits)
    };
    if !field.is_simple() || !beats_lattice(1) {
        return Ok(false);
    }
    let (modulus, mut start) = (field.modulus(), cutoff::first_prime(n));
    for _ in 0..effort::INERT_SEARCH {
        let (residues, image) = next_good_prime(&modulus, start, word_primes_from, &cx.quiet())?;
        start = residues.modulus().value() + 1;
        if beats_lattice(Image::new(residues, &image, cx)?.degrees().count()) {
            return Ok(true);
        }
    }
    Ok(false)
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
