//! Square-free decomposition in positive characteristic.

use super::polynomials::FieldPolynomials;
use crate::{Context, Result};

/// The monic square-free parts of a monic `f`, coprime and with distinct multiplicities.
///
/// The derivative cannot see a multiplicity's multiple of `p`. So Yun's algorithm sorts the factors by their
/// multiplicities modulo `p`, what is left is a `p`-th power, and the parts of its root are merged in.
pub(crate) fn squarefree_parts<P: FieldPolynomials>(
    ring: &P,
    f: &P::Poly,
    cx: &Context,
) -> Result<Vec<(P::Poly, usize)>> {
    if ring.degree(f) <= 1 {
        return Ok(if ring.degree(f) == 1 { vec![(f.clone(), 1)] } else { Vec::new() });
    }
    let derivative = ring.derivative(f);
    let mut power = ring.gcd(f, &derivative, cx)?;
    if ring.degree(&power) == 0 {
        return Ok(vec![(f.clone(), 1)]);
    }
    let mut parts = Vec::new();
    let (mut rest, mut weighted) = (ring.div(f, &power), ring.div(&derivative, &power));
    for multiplicity in 1.. {
        if ring.degree(&rest) == 0 {
            break;
        }
        cx.check()?;
        weighted = ring.sub(&weighted, &ring.derivative(&rest));
        let part = ring.gcd(&rest, &weighted, cx)?;
        if ring.degree(&part) > 0 {
            (rest, weighted) = (ring.div(&rest, &part), ring.div(&weighted, &part));
            parts.push((part, multiplicity));
        }
    }
    if parts.iter().map(|(part, multiplicity)| ring.degree(part) * multiplicity).sum::<usize>() == ring.degree(f) {
        return Ok(parts);
    }
    for (part, multiplicity) in parts.iter().filter(|(_, multiplicity)| *multiplicity > 1) {
        power = ring.div(&power, &raise(ring, part, multiplicity - 1));
    }
    let root = ring.pth_root(&power);
    let p = ring.degree(&power) / ring.degree(&root);
    let mut merged = Vec::new();
    for (mut high, multiplicity) in squarefree_parts(ring, &root, cx)? {
        for (low, remainder) in &mut parts {
            let common = ring.gcd(low, &high, cx)?;
            (*low, high) = (ring.div(low, &common), ring.div(&high, &common));
            merged.push((common, p * multiplicity + *remainder));
        }
        merged.push((high, p * multiplicity));
    }
    parts.extend(merged);
    parts.retain(|(part, _)| ring.degree(part) > 0);
    Ok(parts)
}

fn raise<P: FieldPolynomials>(ring: &P, f: &P::Poly, exponent: usize) -> P::Poly {
    (0..exponent.ilog2()).rev().fold(f.clone(), |power, bit| {
        let square = ring.mul(&power, &power);
        if exponent >> bit & 1 == 1 { ring.mul(&square, f) } else { square }
    })
}
