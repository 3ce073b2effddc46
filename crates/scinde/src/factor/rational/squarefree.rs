//! Square-free decomposition over Z.

use crate::explain::{Show, Value};
use crate::factor::Powers;
use crate::factor::squarefree::{Differential, squarefree_parts};
use crate::poly::dense;
use crate::poly::integral::{content, gcd_with_cofactors, primitive_part};
use crate::{Context, Integer, Integers, Result, SquarefreeMethod, step};

/// The signed content of a polynomial other than 0, and its square-free parts in order of rising multiplicity.
pub(crate) fn decompose(f: Vec<Integer>, method: SquarefreeMethod, cx: &Context) -> Result<(Integer, Powers<Integer>)> {
    let (content, f) = (content(&f), primitive_part(f));
    if !content.is_one() {
        step!(cx, "factor.content", content, f);
    }
    Ok((content, squarefree_parts(&Integers, &f, method, cx)?))
}

impl Differential for Integers {
    type Poly = Vec<Integer>;

    fn degree(&self, f: &Self::Poly) -> usize {
        f.len().saturating_sub(1)
    }

    fn shown(&self, f: &Self::Poly) -> Value {
        f.show()
    }

    fn derivative(&self, f: &Self::Poly) -> Self::Poly {
        dense::derivative(self, f)
    }

    fn sub(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly {
        dense::sub(self, f, g)
    }

    fn cofactors(&self, f: &Self::Poly, g: &Self::Poly, cx: &Context) -> Result<[Self::Poly; 3]> {
        gcd_with_cofactors(f, g, cx)
    }

    fn root_of_quotient(&self, _: &Self::Poly, _: &[(Self::Poly, usize)]) -> Self::Poly {
        unreachable!("in characteristic 0 the derivative sees every multiplicity")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::dense::product;
    use crate::testing::{integer, rng};

    #[test]
    fn planted_parts_come_back() {
        let rng = &mut rng(1);
        for multiplicities in [&[][..], &[1], &[7], &[1, 2, 3], &[2, 5]] {
            for (len, bits) in [(2, 20), (6, 10), (20, 150)] {
                let mut part = |&k| (primitive_part((0..len).map(|_| integer(rng, bits)).collect()), k);
                let parts: Powers<Integer> = multiplicities.iter().map(&mut part).collect();
                let factors: Vec<_> = parts.iter().flat_map(|(part, k)| vec![part; *k]).collect();
                let f = dense::scaled(&Integers, product(&Integers, &factors), &Integer::from(-6));
                for &method in SquarefreeMethod::ALL {
                    assert_eq!(decompose(f.clone(), method, &Context::new()), Ok((Integer::from(-6), parts.clone())));
                }
            }
        }
    }
}
