//! Certified roots of polynomials over an embedded number field, and numbers that are named as roots.
//!
//! The roots of a square-free `f` are among those of its norm `h`, a polynomial over Z. At each of these exactly one of
//! `f` and `h / f` vanishes, and intervals show which does not. For degree `n` over a field of degree `d` this costs the
//! roots of degree `n d`.

use std::cmp::Ordering;

use super::closed_forms::candidates_over;
use super::enclosure::{Embedding, LISTING_DIGITS, enclosure_of_root, place_of, until_precise};
use super::{Algebraic, ClosedForm};
use crate::interval::{Rectangle, decimal_bits};
use crate::number_field::{Element, Symbol};
use crate::poly::Divisibility;
use crate::poly::dense::{dilate, monic};
use crate::poly::integral::primitive_part;
use crate::roots::{check_not_zero, enclosed_bounds, enclosed_measure};
use crate::{
    Bound, Context, Integer, Integers, NumberField, Poly, Rational, Rationals, Result, Root, refuse, refuse_if,
};

type Polynomial = Poly<NumberField>;

pub(super) fn rational(f: &Polynomial) -> Option<Poly<Rationals>> {
    f.coefficients().iter().map(Element::to_rational).collect::<Option<_>>().map(|c| Poly::from_elements(Rationals, c))
}

/// The square-free polynomial over Z whose roots are those of every conjugate of a monic square-free `f`.
pub(super) fn squarefree_norm(field: &NumberField, f: &[Element], cx: &Context) -> Result<Vec<Integer>> {
    let mut limits = *cx.limits();
    limits.field_degree = limits.degree;
    // Traces need no more than a ring.
    let algebra = field.extended(f, Symbol::Name, &cx.clone().with_limits(limits))?;
    algebra.integral_minimal_polynomial(&algebra.last_generator(), cx)
}

/// Which of the roots belong to the first of two coprime polynomials, given that none belongs to both.
pub(super) fn belong(field: &NumberField, pair: [&[Element]; 2], roots: &[Root], cx: &Context) -> Result<Vec<bool>> {
    let mut verdicts = vec![None; roots.len()];
    until_precise(0, cx, |precision| {
        let Some(embedding) = Embedding::new(field, precision, cx)? else { return Ok(None) };
        let pair = pair.map(|f| embedding.values(f));
        for (verdict, root) in verdicts.iter_mut().zip(roots).filter(|(verdict, _)| verdict.is_none()) {
            let point = enclosure_of_root(root, precision, cx)?;
            *verdict = match pair.each_ref().map(|f| embedding.polynomial(f, &point).contains_zero()) {
                [false, false] => refuse!("a root belongs to another polynomial"),
                [first, second] => (first != second).then_some(first),
            };
        }
        Ok(verdicts.iter().copied().collect())
    })
}

fn find(f: &Polynomial, only_real: bool, digits: usize, cx: &Context) -> Result<Vec<Root>> {
    let solve =
        |g: &Poly<Rationals>, cx| if only_real { g.real_roots(digits, cx) } else { g.complex_roots(digits, cx) };
    if let Some(g) = rational(f) {
        return solve(&g, cx);
    }
    let field = f.ring();
    if !field.is_embedded() {
        return Err(super::towers::no_embedding());
    } else if !only_real && field == Algebraic::imaginary_unit().field() {
        let part =
            |k: usize| Poly::new(Rationals, f.coefficients().iter().map(|c| field.coordinates(c).swap_remove(k)));
        return part(0).gaussian_roots(&part(1), digits, cx);
    }
    let cx = &cx.quiet();
    let mut found = Vec::new();
    for (part, multiplicity) in f.squarefree_with(cx)?.into_factors() {
        let h = squarefree_norm(field, part.coefficients(), cx)?;
        let roots = solve(&Poly::from_integers(Rationals, h.clone()), cx)?;
        let cofactor = Poly::from_integers(field.clone(), h).div_rem(&part, cx)?.0;
        let verdicts = belong(field, [part.coefficients(), cofactor.coefficients()], &roots, cx)?;
        found.extend(
            roots.into_iter().zip(verdicts).filter(|(_, is_own)| *is_own).map(|(root, _)| (root, multiplicity)),
        );
    }
    Root::gathered(found, cx)
}

impl Poly<NumberField> {
    /// Every complex root of a polynomial over an [embedded](NumberField::is_embedded) field, as
    /// [`Poly::complex_roots`] gives them over Q.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let cx = &Context::new();
    /// let f = MPoly::parse_algebraic("x^2 + 2*sqrt(2)*x + 1", cx)?.to_poly(cx)?;
    /// assert_eq!(f.embedded_roots(5, cx)?[1].to_string(), "-0.41421");
    /// assert_eq!(f.embedded_real_roots(5, cx)?.len(), 2);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or has an irrational coefficient in a field that is not embedded.
    pub fn embedded_roots(&self, digits: usize, cx: &Context) -> Result<Vec<Root>> {
        find(self, false, digits, cx)
    }

    /// As [`Poly::embedded_roots`], for the real roots.
    pub fn embedded_real_roots(&self, digits: usize, cx: &Context) -> Result<Vec<Root>> {
        find(self, true, digits, cx)
    }
}

/// The closed form of each root of `f` that has one.
pub fn closed_forms(f: &Polynomial, roots: &[Root], cx: &Context) -> Result<Vec<Option<ClosedForm>>> {
    let cx = &cx.quiet();
    let factors = match rational(f) {
        Some(g) => {
            let factors = g.factor_with(cx)?.into_factors().into_iter();
            let lifted = |g: Poly<Rationals>| g.into_coefficients().into_iter().map(Element::from);
            factors.map(|(g, count)| (Poly::new(NumberField::RATIONALS, lifted(g)), count)).collect()
        }
        None => f.factor_with(cx)?.into_factors(),
    };
    let mut forms = vec![None; roots.len()];
    let mut open = Vec::from_iter(0..roots.len());
    let mut rest =
        crate::poly::dense::product(f.ring(), &Vec::from_iter(factors.iter().map(|(g, _)| g.coefficients())));
    let whole = rational(&f.sibling(rest.clone())).filter(|_| factors.len() > 1);
    for (g, _) in &factors {
        rest = f.ring().divide_exactly(&rest, g.coefficients(), cx)?.expect("it is a factor");
        let candidates = candidates_over(g, whole.as_ref(), cx)?;
        let verdicts =
            belong(f.ring(), [g.coefficients(), &rest], &Vec::from_iter(open.iter().map(|&k| roots[k].clone())), cx)?;
        let mut verdicts = verdicts.into_iter();
        let own: Vec<usize>;
        (own, open) = open.into_iter().partition(|_| verdicts.next() == Some(true));
        if let Some(candidates) = candidates {
            let chosen = ClosedForm::choose(&candidates, &Vec::from_iter(own.iter().map(|&k| &roots[k])), cx)?;
            own.into_iter().zip(chosen).for_each(|(k, form)| forms[k] = Some(form));
        }
    }
    Ok(forms)
}

/// The place of the conjugate of a root of an irreducible polynomial.
pub(super) fn conjugate_rank(f: &[Integer], rank: usize, cx: &Context) -> Result<usize> {
    let roots = Poly::from_elements(Integers, f.to_vec()).complex_roots(LISTING_DIGITS, &cx.quiet())?;
    place_of(&roots, cx, &|precision| Ok(enclosure_of_root(&roots[rank], precision, cx)?.conjugate()))
}

impl Algebraic {
    /// The root at this place, from 0, among the distinct ones that [`Poly::complex_roots`] lists with 15 digits.
    ///
    /// ```
    /// use scinde::{Algebraic, Context};
    ///
    /// let cx = &Context::new();
    /// let plastic = Algebraic::root(&"x^3 - x - 1".parse()?, 0, cx)?;
    /// assert_eq!(plastic.pow(&3.into(), cx)?.to_string(), "1 + root(x^3 - x - 1, 0)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are not so many.
    pub fn root(f: &Poly<Rationals>, rank: usize, cx: &Context) -> Result<Self> {
        Self::root_over(
            &Poly::new(NumberField::RATIONALS, f.coefficients().iter().cloned().map(Element::from)),
            rank,
            cx,
        )
    }

    pub(super) fn root_over(f: &Polynomial, rank: usize, cx: &Context) -> Result<Self> {
        let cx = &cx.quiet();
        let roots = f.embedded_roots(LISTING_DIGITS, cx)?;
        match roots.get(rank) {
            Some(root) => Self::from_root(f, root, cx),
            None => refuse!("there is no root {rank}: the polynomial has {}, and they count from 0", roots.len()),
        }
    }

    /// A root of `f` as a number, with square roots if its degree is 2.
    #[doc(hidden)]
    pub fn from_root(f: &Polynomial, root: &Root, cx: &Context) -> Result<Self> {
        let cx = &cx.quiet();
        if let Some(number) = root.exact() {
            return Ok(number.clone().into());
        }
        let h = match rational(f) {
            Some(g) => Rationals::clear_denominators(g.coefficients()).0,
            None => squarefree_norm(f.ring(), &monic(f.ring(), f.coefficients().to_vec()), cx)?,
        };
        let mut factors = Poly::from_elements(Integers, primitive_part(h)).factor_with(cx)?.into_factors();
        until_precise(0, cx, |precision| {
            let embedding = Embedding::new(&NumberField::RATIONALS, precision, cx)?.expect("Q has no generator");
            let point = enclosure_of_root(root, precision, cx)?;
            let value = |c: &Integer| Rectangle::from_rational(&c.clone().into(), precision);
            let at =
                |g: &Poly<Integers>| embedding.polynomial(&Vec::from_iter(g.coefficients().iter().map(value)), &point);
            factors.retain(|(g, _)| at(g).contains_zero());
            Ok((factors.len() <= 1).then_some(()))
        })?;
        let g = factors.pop().expect("some factor has the root").0;
        cx.limits().check_field_degree(g.coefficients().len() as u128 - 1)?;
        let rank =
            place_of(&g.complex_roots(LISTING_DIGITS, cx)?, cx, &|precision| enclosure_of_root(root, precision, cx))?;
        let polynomial = g.into_coefficients();
        if let [c, b, a] = &polynomial[..] {
            // The principal square root is positive or lies above the axis, and so belongs to the later root.
            let root = Self::from(b * b - (a * c).shifted_left(2)).sqrt(cx)?;
            let numerator = if rank == 1 { root } else { -root }.minus(&b.clone().into());
            return Ok(numerator.scaled(&Rational::in_lowest_terms(Integer::ONE, a.shifted_left(1))));
        }
        let lead = &polynomial[polynomial.len() - 1];
        let monic = Vec::from_iter(polynomial.iter().map(|c| Element::new(vec![c.clone()], lead.clone())));
        NumberField::RATIONALS.adjoin_irreducible(&monic, Symbol::Root { polynomial, rank }, cx)
    }
}

/// The changes of sign among the coefficients, which must be real.
pub fn sign_changes(f: &Polynomial, cx: &Context) -> Result<usize> {
    let mut signs = Vec::new();
    for c in f.coefficients().iter().filter(|c| !c.is_zero()) {
        let c = Algebraic::new(f.ring(), c)?;
        refuse_if!(!c.is_real(cx)?, "the coefficients must be real");
        signs.push(c.sign(cx)?);
    }
    Ok(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
}

/// The roots left of the imaginary axis, on it and right of it, with multiplicity.
pub fn half_plane_counts(f: &Polynomial, cx: &Context) -> Result<[usize; 3]> {
    let cx = &cx.quiet();
    let unit = Algebraic::imaginary_unit();
    let map = unit.field().joined(f.ring(), cx)?;
    let mut turned = Vec::from_iter(f.coefficients().iter().map(|c| map.image(c)));
    dilate(map.field(), turned.iter_mut(), &unit.element().negated());
    // The roots of `f(-i x)` are `i` times those of `f`, so their imaginary parts are the real ones sought.
    let mut counts = [0; 3];
    for root in Poly::from_elements(map.field().clone(), turned).embedded_roots(1, cx)? {
        let side = if root.is_real() { Ordering::Equal } else { root.im()[0].cmp(&Rational::ZERO) };
        counts[(side as isize + 1) as usize] += root.multiplicity();
    }
    Ok(counts)
}

/// Boxes around the coefficients, and the roots, with some digits to spare. A real coefficient's box has no breadth.
fn enclosed(f: &Polynomial, digits: usize, cx: &Context) -> Result<(Vec<Rectangle>, Vec<Root>)> {
    let digits = digits + check_not_zero(f)?.max(1).ilog10() as usize + 4;
    let roots = f.embedded_roots(digits, &cx.quiet())?;
    let enclose = |c: &Element| {
        let c = Algebraic::new(f.ring(), c)?;
        let value = c.enclosure(decimal_bits(digits) + 32, cx)?;
        Ok(if c.is_real(cx)? { value.re.into() } else { value })
    };
    Ok((f.coefficients().iter().map(enclose).collect::<Result<_>>()?, roots))
}

/// Those of [`Poly::bounds`] that need no integer coefficients.
pub fn embedded_bounds(f: &Polynomial, digits: usize, cx: &Context) -> Result<Vec<Bound>> {
    let (coefficients, roots) = enclosed(f, digits, cx)?;
    enclosed_bounds(&coefficients, &roots, digits, cx)
}

/// As [`Poly::mahler_measure`].
pub fn embedded_measure(f: &Polynomial, digits: usize, cx: &Context) -> Result<Bound> {
    let (coefficients, roots) = enclosed(f, digits, cx)?;
    enclosed_measure(&coefficients[coefficients.len() - 1], &roots, digits, cx)
}
