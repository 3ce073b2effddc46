//! Roots by real square roots.
//!
//! They are found for every polynomial up to degree 4 that has them, and for even and reciprocal polynomials that
//! reduce to those. Each root has a tower of its own, which keeps its form short.
//!
//! A quartic is split by Descartes' resolvent cubic, which is factored over Q. The other steps halve the degree. The
//! height of a tower is bounded, so a polynomial takes a bounded number of operations on its coefficients.

use super::cosines::folded;
use super::{Algebraic, ratio};
use crate::poly::dense::monic;
use crate::{Context, NumberField, Poly, Rational, Rationals, Result, legibility};

type Polynomial = Poly<Rationals>;

/// An irreducible factor over R, with the tower of its coefficients.
enum Factor {
    /// `x - root`.
    Real(NumberField, Algebraic),
    /// `x^2 - 2 re x + norm`, as `[re, norm]`.
    Pair(NumberField, [Algebraic; 2]),
}

fn is_short(tower: &NumberField) -> bool {
    tower.degree() <= 1 << legibility::SQUARE_ROOTS
}

/// The positive square root of a positive element of a tower, in that tower or in one higher.
fn square_root(tower: &NumberField, value: &Algebraic, cx: &Context) -> Result<Algebraic> {
    tower.with_root(&value.element, 2, cx)
}

/// The real and imaginary parts of the roots of an irreducible polynomial, but for those below the real axis.
pub(super) fn upper_roots(f: &Polynomial, cx: &Context) -> Result<Option<Vec<[Algebraic; 2]>>> {
    let root = |factor| match factor {
        Factor::Real(_, root) => Ok(Some([root, Algebraic::ZERO])),
        Factor::Pair(tower, [re, norm]) => {
            let im = square_root(&tower, &norm.minus(&re.times(&re)), cx)?;
            Ok(is_short(&im.field).then_some([re, im]))
        }
    };
    real_factors(f, cx)?.map_or(Ok(None), |factors| factors.into_iter().map(root).collect())
}

fn real_factors(f: &Polynomial, cx: &Context) -> Result<Option<Vec<Factor>>> {
    let n = f.coefficients().len() - 1;
    if !n.is_power_of_two() || n > 2 << legibility::SQUARE_ROOTS {
        return Ok(None);
    }
    let f = f.sibling(monic(&Rationals, f.coefficients().to_vec()));
    let offset = &f.coefficients()[n - 1] * ratio(-1, n);
    let factors = match centred_factors(&f.shift(&offset, cx)?, cx)? {
        Some(factors) => Some(factors.into_iter().map(|factor| factor.shifted(&offset.clone().into())).collect()),
        None if f.coefficients().iter().eq(f.coefficients().iter().rev()) => reciprocal_factors(&f, cx)?,
        None => None,
    };
    let is_short = |(Factor::Real(tower, _) | Factor::Pair(tower, _)): &Factor| is_short(tower);
    Ok(factors.filter(|factors: &Vec<_>| factors.iter().all(is_short)))
}

impl Factor {
    /// The factor whose roots are greater by the offset.
    fn shifted(self, offset: &Algebraic) -> Self {
        match self {
            Self::Real(tower, root) => Self::Real(tower, root.plus(offset)),
            Self::Pair(tower, [re, norm]) => {
                let moved = re.plus(offset);
                let norm = norm.plus(&offset.times(&re.plus(&moved)));
                Self::Pair(tower, [moved, norm])
            }
        }
    }

    /// The factors after `x^2` is put for `x`.
    fn of_square(self, cx: &Context) -> Result<Vec<Self>> {
        match self {
            Self::Real(tower, root) => quadratic(&tower, Algebraic::ZERO, -root, cx),
            Self::Pair(tower, [re, norm]) => {
                let modulus = square_root(&tower, &norm, cx)?;
                let re = square_root(&modulus.field, &modulus.plus(&re).half(), cx)?;
                Ok([-&re, re].map(|re| Self::Pair(re.field.clone(), [re, modulus.clone()])).into())
            }
        }
    }
}

/// The factors of a square-free `x^2 - 2 re x + norm`.
fn quadratic(tower: &NumberField, re: Algebraic, norm: Algebraic, cx: &Context) -> Result<Vec<Factor>> {
    let discriminant = re.times(&re).minus(&norm);
    if discriminant.sign(cx)?.is_le() {
        return Ok(vec![Factor::Pair(tower.clone(), [re, norm])]);
    }
    let root = square_root(tower, &discriminant, cx)?;
    Ok([re.plus(&root), re.minus(&root)].map(|each| Factor::Real(root.field.clone(), each)).into())
}

fn flattened(factors: impl Iterator<Item = Result<Vec<Factor>>>) -> Result<Vec<Factor>> {
    Ok(factors.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

/// For a monic polynomial whose roots add up to 0.
fn centred_factors(f: &Polynomial, cx: &Context) -> Result<Option<Vec<Factor>>> {
    if f.degree() == Some(1) {
        return Ok(Some(vec![Factor::Real(NumberField::RATIONALS, Algebraic::ZERO)]));
    }
    let is_even = f.coefficients().iter().skip(1).step_by(2).all(Rational::is_zero);
    if let [r, q, p, _, _] = f.coefficients() {
        // Descartes: `x^4 + p x^2 + q x + r` has factors `x^2 + s x + (p + s^2 - q/s)/2` when `s^2` is a root of the
        // resolvent. Square roots suffice exactly when that is reducible.
        let resolvent = f.sibling(vec![-(q * q), p * p - r * &Rational::from(4), p + p, Rational::ONE]);
        for (factor, _) in resolvent.factor_with(cx)?.factors() {
            let roots = if is_even && factor.degree() > Some(1) { None } else { real_factors(factor, cx)? };
            for root in roots.into_iter().flatten() {
                if let Factor::Real(tower, square) = root
                    && square.sign(cx)?.is_gt()
                {
                    let s = square_root(&tower, &square, cx)?;
                    let factors = |s: &Algebraic| {
                        let correction = s.inverse(cx)?.scaled(q);
                        quadratic(&s.field, -s.half(), square.plus(&p.clone().into()).minus(&correction).half(), cx)
                    };
                    return flattened([&s, &-&s].into_iter().map(factors)).map(Some);
                }
            }
        }
    }
    let halved = is_even.then(|| real_factors(&f.sibling(f.coefficients().iter().step_by(2).cloned().collect()), cx));
    let halved = halved.transpose()?.flatten();
    halved.map(|factors| flattened(factors.into_iter().map(|factor| factor.of_square(cx)))).transpose()
}

/// For `f = x^n g(x + 1/x)`, if every root of `g` is real.
fn reciprocal_factors(f: &Polynomial, cx: &Context) -> Result<Option<Vec<Factor>>> {
    let Some(sums) = real_factors(&f.sibling(folded(&Rationals, f.coefficients(), cx)?), cx)? else { return Ok(None) };
    let mut factors = Vec::new();
    for sum in sums {
        let Factor::Real(tower, root) = sum else { return Ok(None) };
        factors.extend(quadratic(&tower, root.half(), 1.into(), cx)?);
    }
    Ok(Some(factors))
}
