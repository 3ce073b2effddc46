//! Square-free decomposition over Z.

use crate::factor::Powers;
use crate::poly::dense::{derivative, sub};
use crate::poly::integral::gcd_with_cofactors;
use crate::{Context, Integer, Integers, Result};

/// The square-free parts of a primitive `f` with a positive leading coefficient, by Yun's algorithm. They are of the
/// same kind, coprime, and in order of rising multiplicity.
pub(crate) fn squarefree_parts(f: &[Integer], cx: &Context) -> Result<Powers<Integer>> {
    let [repeated, mut rest, mut weighted] = gcd_with_cofactors(f, &derivative(&Integers, f), cx)?;
    if repeated.len() == 1 && rest.len() > 1 {
        return Ok(vec![(rest, 1)]);
    }
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while rest.len() > 1 {
        multiplicity += 1;
        let part;
        [part, rest, weighted] =
            gcd_with_cofactors(&rest, &sub(&Integers, &weighted, &derivative(&Integers, &rest)), cx)?;
        if part.len() > 1 {
            parts.push((part, multiplicity));
        }
    }
    Ok(parts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::dense::product;
    use crate::poly::integral::primitive_part;
    use crate::testing::{integer, rng};

    #[test]
    fn planted_parts_come_back() {
        let rng = &mut rng(1);
        for multiplicities in [&[][..], &[1], &[7], &[1, 2, 3], &[2, 5]] {
            for (len, bits) in [(2, 20), (6, 10), (20, 150)] {
                let mut part = |&k| (primitive_part((0..len).map(|_| integer(rng, bits)).collect()), k);
                let parts: Powers<Integer> = multiplicities.iter().map(&mut part).collect();
                let factors: Vec<_> = parts.iter().flat_map(|(part, k)| vec![part; *k]).collect();
                assert_eq!(squarefree_parts(&product(&Integers, &factors), &Context::new()), Ok(parts));
            }
        }
    }
}
