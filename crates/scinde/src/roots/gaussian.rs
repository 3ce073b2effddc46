//! Polynomials `g + i h` with Gaussian-integer coefficients.
//!
//! The real roots and the conjugate pairs belong to `gcd(g, h)`. What remains has neither, so each of its roots has
//! the multiplicity that it has in the norm, a real polynomial.
//!
//! For degree `n` it takes gcds and square-free parts of degree up to `2 n`. If the norm is square-free, the roots cost
//! as much as those of degree `n`; otherwise the parts of the norm are solved, and values tell a root from its
//! conjugate.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::root::Root;
use super::{Wanted, complex, squarefree_parts, squarefree_roots};
use crate::poly::dense::{add, mul};
use crate::poly::integral::{gcd_with_cofactors, primitive_part};
use crate::{Context, Integer, Integers, Result};

/// The roots of `g + i h`, for `h` other than 0.
pub(super) fn roots(g: &[Integer], h: &[Integer], digits: usize, cx: &Context) -> Result<Vec<Root>> {
    let [common, g, h] = gcd_with_cofactors(g, h, cx)?;
    let norm = primitive_part(add(&Integers, &mul(&Integers, &g, &g), &mul(&Integers, &h, &h)));
    let (degree, rest) = (norm.len() / 2, Arc::new(Evaluator::new(g, h)));
    // Coprime polynomials, with their multiplicities in the real factor and in the norm.
    let (mut parts, mut real) = (Vec::new(), squarefree_parts(&primitive_part(common), cx)?);
    for (mut part, in_norm) in squarefree_parts(&norm, cx)? {
        for (other, in_real) in &mut real {
            let shared;
            [shared, part, *other] = gcd_with_cofactors(&part, other, cx)?;
            parts.push((shared, *in_real, in_norm));
        }
        parts.push((part, 0, in_norm));
    }
    parts.extend(real.into_iter().map(|(part, in_real)| (part, in_real, 0)));

    let mut roots = Vec::new();
    for (part, in_real, in_norm) in parts.into_iter().filter(|(part, ..)| part.len() > 1) {
        if (in_real, in_norm, part.len()) == (0, 1, 2 * degree + 1) {
            roots.extend(complex::roots(&rest, digits, cx)?);
            continue;
        }
        for mut root in squarefree_roots(part, Wanted::All, digits, cx)? {
            root.multiplicity = in_real + if in_norm > 0 && vanishes(&rest, &root, cx)? { in_norm } else { 0 };
            roots.extend((root.multiplicity > 0).then_some(root));
        }
    }
    Ok(roots)
}

/// Whether `f` is 0 at a root, given that it is 0 at either the root or its conjugate.
fn vanishes(f: &Evaluator, root: &Root, cx: &Context) -> Result<bool> {
    let mut root = root.clone();
    loop {
        let (centre, width) = (root.enclosure().midpoint(), root.enclosure().width().log2());
        // Within a relative distance d, f changes by less than n^2 d times its largest term.
        let (radius, terms) = (centre.log2(), (f.degree() as f64 + 1.0).log2());
        let change = (f.polygon.largest_term(radius) + 2.0 * terms + width - radius).ceil() as i64 + 1;
        let values = f.values(&[(centre, change), (root.enclosure().conjugate().midpoint(), change)], cx)?;
        if let Some(nonzero) = values.iter().position(|value| value.top() > change + 2) {
            return Ok(nonzero == 1);
        }
        root.refine(2 * root.digits() + 15, cx)?;
    }
}
