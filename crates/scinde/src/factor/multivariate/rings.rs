//! The steps in several variables that depend on the ring, which has no denominators.

use scinde_kernels::Modulus;

use super::frame::{Frame, Support};
use super::{Powers, decomposition, gcd, resultant};
use crate::context::Rng;
use crate::explain::{element, over};
use crate::factor::squarefree::{imperfect, squarefree_parts};
use crate::factor::{self, Factorable};
use crate::poly::{Coefficients, Divisibility, Polynomials};
use crate::{Context, Error, FactorMethod, MPoly, Result, SquarefreeMethod, step};

/// The algorithms in several variables. A ring that makes its own table has them compiled once, in this crate, and not
/// again in each crate that calls them.
#[allow(clippy::type_complexity)]
pub struct Algorithms<R: Coefficients> {
    pub(super) gcd: fn(&MPoly<R>, &MPoly<R>, &Context) -> Result<MPoly<R>>,
    pub(super) cofactors: fn(&MPoly<R>, &MPoly<R>, &Context) -> Result<[MPoly<R>; 3]>,
    pub(super) content: fn(&MPoly<R>, &str, &Context) -> Result<MPoly<R>>,
    pub(super) resultant: fn(&MPoly<R>, &MPoly<R>, &str, &Context) -> Result<MPoly<R>>,
    pub(super) discriminant: fn(&MPoly<R>, &str, &Context) -> Result<MPoly<R>>,
    pub(super) squarefree: fn(MPoly<R>, &Context) -> Result<Powers<R>>,
}

impl<R: Decomposable> Algorithms<R> {
    pub(super) const ALL: Self = Self {
        gcd: gcd::gcd,
        cofactors: gcd::cofactors,
        content: gcd::content,
        resultant: resultant::resultant,
        discriminant: resultant::discriminant,
        squarefree: decomposition::squarefree,
    };
}

/// A ring with square-free parts, and with gcds and resultants in several variables. The defaults serve any field.
pub trait Decomposable: Divisibility {
    fn algorithms(&self) -> Algorithms<Self> {
        Algorithms::ALL
    }

    /// The constant factor and the normal square-free parts of a polynomial in one variable, other than 0.
    #[allow(clippy::type_complexity)]
    fn squarefree(
        &self,
        f: Vec<Self::Elem>,
        method: SquarefreeMethod,
        cx: &Context,
    ) -> Result<(Self::Elem, factor::Powers<Self::Elem>)> {
        let content = self.normaliser(&f, &f[f.len() - 1]);
        let f = self.fractions(f, &content);
        if content != self.one() {
            step!(cx, "factor.content", content = element(self, &content), f = over(self, &f));
        }
        Ok((content, self.normal_parts(f, method, cx)?))
    }

    /// The square-free parts of a normal polynomial in one variable.
    fn normal_parts(
        &self,
        f: Vec<Self::Elem>,
        method: SquarefreeMethod,
        cx: &Context,
    ) -> Result<factor::Powers<Self::Elem>> {
        squarefree_parts(&Polynomials(self.clone()), &f, method, cx)
    }

    /// The `p`-th root of a `p`-th power, and `p`. Characteristic 0 never needs it.
    fn root(_: &MPoly<Self>) -> Result<(MPoly<Self>, usize)> {
        Err(imperfect())
    }

    /// [`MPoly::exact_quotient`], by a divisor that is mostly normal.
    fn divided(a: &MPoly<Self>, b: &MPoly<Self>, cx: &Context) -> Result<Option<MPoly<Self>>> {
        a.exact_quotient(b, cx)
    }

    /// The normal gcd without its monomial factor. Each has several terms, and the first has no more than the second.
    fn common_factor(pair: [&MPoly<Self>; 2], cx: &Context) -> Result<gcd::Common<Self>> {
        gcd::by_subresultants(pair, cx).map(Into::into)
    }

    /// A map of the coefficients into a prime field of one word, if there is one.
    fn word_images(_: [&MPoly<Self>; 2]) -> Option<(Modulus, [Vec<u64>; 2])> {
        None
    }

    /// As [`super::images::resultant::dense`], if the ring has such a method.
    fn dense_resultant(
        _pair: [&MPoly<Self>; 2],
        _supports: &[Support; 2],
        _sides: &[usize],
        _: &Context,
    ) -> Result<Option<Vec<Self::Elem>>> {
        Ok(None)
    }
}

/// The outcome of one attempt at factoring.
pub enum Split<R: Coefficients> {
    Irreducibles(Vec<MPoly<R>>),
    /// The image at the anchor has a repeated factor.
    Repeated,
    Unlucky,
}

/// A ring that factors in several variables.
pub trait Splittable: Decomposable + Factorable {
    /// [`decomposition::factor`], compiled as the [`Algorithms`] are.
    fn irreducibles(f: MPoly<Self>, cx: &Context) -> Result<Powers<Self>>;

    /// Factors the frame's polynomial, which is normal and has no monomial factor. An attempt makes its random choices
    /// from a set that grows with its number, so one of them succeeds.
    fn split(f: &MPoly<Self>, frame: &Frame, attempt: usize, rng: &mut Rng, cx: &Context) -> Result<Split<Self>>;

    /// Whether [`Splittable::wang`] works.
    const HAS_WANG: bool = false;

    fn wang(_: MPoly<Self>, _: &Context) -> Result<Powers<Self>> {
        Err(Error::domain(format!("the method {} does not work over a finite field", FactorMethod::Wang)))
    }
}
