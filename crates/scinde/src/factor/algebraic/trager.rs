//! Trager's method: the factors of a square-free norm give those over the field, by gcds.

use crate::factor::{Decomposable, Factorization};
use crate::mpoly::MPoly;
use crate::number_field::Element;
use crate::poly::Divisibility;
use crate::{Context, Integers, NumberField, Poly, Result, Ring, SquarefreeMethod};

pub(super) fn factor(tower: &NumberField, f: &[Element], cx: &Context) -> Result<Factorization<NumberField>> {
    let cx = &cx.quiet();
    let simple = tower.simple(cx)?;
    let field = &simple.field;
    let (unit, parts) = field.squarefree(f.iter().map(|c| simple.encode(c)).collect(), SquarefreeMethod::Yun, cx)?;
    let theta = Element::new(field.reduced(vec![0.into(), 1.into()]), 1.into());
    let modulus = MPoly::from_poly(Poly::new(Integers, field.modulus()), "a");
    let mut factors = Vec::new();
    for (part, multiplicity) in parts {
        for k in 0u64.. {
            let offset = field.mul(&theta, &field.element(k));
            let shifted = Poly::new(field.clone(), part.clone()).shift(&offset, cx)?;
            let denominator = Element::common_denominator(shifted.coefficients());
            let terms = shifted.coefficients().iter().zip(0..).flat_map(|(c, i)| {
                c.numerators_over(&denominator).into_iter().zip(0..).map(move |(n, j)| (n, [("x", i), ("a", j)]))
            });
            let norm = modulus.resultant(&MPoly::new(Integers, terms, cx)?, "a", cx)?.to_poly(cx)?;
            let norms = norm.factor_with(cx)?.into_factors();
            if norms.iter().all(|(_, count)| *count == 1) {
                for (g, _) in norms {
                    let g = Poly::from_integers(field.clone(), g.into_coefficients());
                    let common = shifted.sibling(field.gcd(g.coefficients(), shifted.coefficients(), cx)?);
                    let factor = common.shift(&field.neg(&offset), cx)?;
                    factors.push((factor.coefficients().iter().map(|c| simple.decode(c)).collect(), multiplicity));
                }
                break;
            }
        }
    }
    Ok(Factorization::new(tower, simple.decode(&unit), factors))
}
