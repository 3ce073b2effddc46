//! Tests of the attempt in doubles, against the general methods.

use rand::RngExt;

use super::*;
use crate::poly::dense::{inflated, mul};
use crate::poly::integral::primitive_part;
use crate::roots::{Wanted, squarefree_parts, squarefree_roots};
use crate::testing::{integer, integers, rng};
use crate::{Integer, Integers, IsolationMethod, Rational};

/// Whether doubles sufficed. If so, they found what the general methods do.
fn agrees(f: &[Integer], is_real: bool, digits: usize) -> bool {
    let cx = &Context::new();
    let Some(mut ours) = roots(&Arc::new(Evaluator::real(f.to_vec())), is_real, digits, cx).unwrap() else {
        return false;
    };
    let wanted = if is_real { Wanted::Real(Some(IsolationMethod::Descartes)) } else { Wanted::All };
    let mut theirs = Vec::new();
    for (part, multiplicity) in squarefree_parts(&primitive_part(f.to_vec()), cx).unwrap() {
        let found = squarefree_roots(part, wanted, digits + 30, cx).unwrap();
        assert!(multiplicity == 1 || found.is_empty());
        theirs.extend(found);
    }
    Root::narrow_all(&mut theirs, cx).unwrap();
    Root::separate(&mut ours, cx).unwrap();
    assert_eq!(ours.len(), theirs.len(), "{f:?}");
    for root in &theirs {
        let meets = |other: &&Root| {
            let (a, b) = (root.enclosure(), other.enclosure());
            a.re.meets(&b.re) && a.im.meets(&b.im)
        };
        let met: Vec<_> = ours.iter().filter(meets).map(|twin| (twin.exact(), twin.is_real())).collect();
        assert_eq!(met, [(root.exact(), root.is_real())], "{f:?}");
    }
    true
}

#[test]
fn random_polynomials_and_their_inflations_are_settled() {
    let rng = &mut rng(1);
    for round in 0..120 {
        let (bits, stride) = ([2, 10, 53, 64, 106, 107, 700][round % 7], [1, 1, 1, 2, 3, 8, 1, 2, 13][round % 9]);
        let mut coefficient = |_| Some(integer(rng, bits)).filter(|c| !c.is_zero()).unwrap_or(Integer::ONE);
        let g: Vec<_> = (0..3 + round % 5).map(&mut coefficient).collect();
        for is_real in [true, false] {
            assert!(agrees(&inflated(&Integers, &g, stride), is_real, [15, 3, 40, 250][round % 4]) || bits == 2);
        }
    }
}

#[test]
fn rational_roots_of_any_height_are_exact() {
    let rng = &mut rng(2);
    for round in 0..60 {
        let mut f: Vec<_> = (0..4).map(|_| integer(rng, [4, 300][round % 2]).abs() + Integer::ONE).collect();
        for _ in 0..1 + round % 3 {
            let bits = [3, 20, 45, 200][rng.random_range(0..4)];
            let [p, q] = [(); 2].map(|()| integer(rng, bits).shifted_left(1) + Integer::ONE);
            f = mul(
                &Integers,
                &f,
                &inflated(&Integers, &[p.raised(1 + round % 2), q.raised(1 + round % 2)], 1 + round % 2),
            );
        }
        agrees(&f, round % 5 > 0, 15);
    }
    let f = Arc::new(Evaluator::real(inflated(&Integers, &[-Integer::from(3).raised(300), Integer::ONE], 300)));
    let found = roots(&f, false, 15, &Context::new()).unwrap().unwrap();
    assert_eq!(found.iter().filter_map(Root::exact).collect::<Vec<_>>(), [&Rational::from(3), &Rational::from(-3)]);
}

#[test]
fn close_and_multiple_roots_are_never_mistaken() {
    let mut settled = 0;
    for (bits, offset) in (2..70).step_by(3).flat_map(|bits| [-2, 0, 2].map(|offset| (bits, offset))) {
        let line =
            [integer(&mut rng(bits as u64), bits).shifted_left(1) + Integer::ONE, Integer::ONE.shifted_left(bits)];
        let mut pair = mul(&Integers, &line, &line);
        pair[0] += Integer::from(offset);
        let f = mul(&Integers, &pair, &integers(&[-5, 1, 0, 1]));
        settled += [true, false].into_iter().filter(|&is_real| !f[0].is_zero() && agrees(&f, is_real, 15)).count();
    }
    assert!((16..60).contains(&settled), "{settled}");
}

#[test]
fn the_degrees_at_the_cutoffs_agree() {
    for (degree, is_real) in [(cutoff::doubles_degree(), false), (cutoff::bernstein_degree(), true)] {
        let f: Vec<_> = (0..degree as u64 + 2).map(|seed| integer(&mut rng(seed), 30)).collect();
        assert!(agrees(&f[1..], is_real, 15) && !agrees(&f, is_real, 15));
    }
}
