//! Certified real and complex roots of polynomials over Q and Q(i).

mod bounds;
mod cluster;
mod complex;
mod count;
mod curves;
mod doubles;
pub mod drawing;
mod evaluator;
mod gaussian;
mod inflated;
mod newton;
mod polygon;
mod rational;
mod real;
mod root;
mod small;
mod stability;
#[cfg(test)]
mod tests;
mod wide;

use std::sync::Arc;

pub use bounds::{Bound, bound_texts};
pub(crate) use bounds::{enclosed_bounds, enclosed_measure};
pub use count::sturm_sequence;
pub use curves::Intersection;
use evaluator::Evaluator;
use root::Kind;
pub use root::Root;
pub use stability::hurwitz_determinants;

use crate::explain::{Show, list, product, taught};
use crate::factor::{extract_roots, has_no_rational_root, integral_squarefree_parts};
use crate::interval::Interval;
use crate::poly::dense::derivative;
use crate::poly::integral::{gcd, height_bits, primitive_part};
use crate::ring::WordField;
use crate::{Context, Error, Integer, IsolationMethod, Poly, Rational, Rationals, Result, Ring, cutoff, step};

/// Roots of polynomials over Z and Q.
///
/// Each distinct root comes once, in a box whose sides are at most `10^-digits` of its modulus, and smaller where that
/// is needed to keep the boxes apart. Real roots come first, rising, and then the others by their real parts.
impl<R: Ring<Elem: Into<Rational>>> Poly<R> {
    /// Every complex root.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^3 - 1".parse()?;
    /// let roots = f.complex_roots(3, &Context::new())?;
    /// assert_eq!(roots.len(), 3);
    /// assert_eq!(roots[2].to_string(), "-0.500 + 0.866*I");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn complex_roots(&self, digits: usize, cx: &Context) -> Result<Vec<Root>> {
        find(self.whole_multiple(cx)?, Wanted::All, digits, cx)
    }

    /// Every real root.
    ///
    /// ```
    /// use scinde::{Context, Poly, Rational};
    ///
    /// let f: Poly<_> = "(2*x - 1)^2*(x^3 - 2)".parse()?;
    /// let roots = f.real_roots(6, &Context::new())?;
    /// assert_eq!(roots[0].exact(), Some(&Rational::new(1, 2)?));
    /// assert_eq!(roots[0].multiplicity(), 2);
    /// assert_eq!(roots[1].to_string(), "1.25992");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn real_roots(&self, digits: usize, cx: &Context) -> Result<Vec<Root>> {
        find(self.whole_multiple(cx)?, Wanted::Real(self.explained_method(cx)), digits, cx)
    }

    /// Every real root, isolated by the given method.
    ///
    /// ```
    /// use scinde::{Context, IsolationMethod, Poly};
    ///
    /// let f: Poly<_> = "x^3 - 2*x - 5".parse()?;
    /// assert_eq!(f.real_roots_by(IsolationMethod::Sturm, 7, &Context::new())?[0].to_string(), "2.094551");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn real_roots_by(&self, method: IsolationMethod, digits: usize, cx: &Context) -> Result<Vec<Root>> {
        find(self.whole_multiple(cx)?, Wanted::Real(Some(method)), digits, cx)
    }

    /// Every complex root of `self + i imaginary`.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// // The square roots of i.
    /// let real: Poly<_> = "x^2".parse()?;
    /// let roots = real.gaussian_roots(&"-1".parse()?, 4, &Context::new())?;
    /// assert_eq!(roots[1].to_string(), "0.7071 + 0.7071*I");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If both are 0.
    pub fn gaussian_roots(&self, imaginary: &Self, digits: usize, cx: &Context) -> Result<Vec<Root>> {
        if imaginary.is_zero() {
            return self.complex_roots(digits, cx);
        }
        let digits = checked_digits(digits, cx)?;
        let [g, h] = self.integer_parts(imaginary, cx)?;
        let mut roots = gaussian::roots(&g, &h, digits, &cx.quiet())?;
        Root::separate(&mut roots, cx)?;
        Ok(roots)
    }

    /// The method whose steps are shown, if any are.
    fn explained_method(&self, cx: &Context) -> Option<IsolationMethod> {
        cx.is_observed().then(|| taught::isolation(self.coefficients(), cx).unwrap_or(IsolationMethod::Descartes))
    }

    fn fractions(&self) -> Vec<Rational> {
        self.coefficients().iter().map(|c| c.clone().into()).collect()
    }

    /// The primitive integer polynomial with the same roots and a positive leading coefficient.
    fn integer_multiple(&self, cx: &Context) -> Result<Vec<Integer>> {
        self.whole_multiple(cx).map(primitive_part)
    }

    /// The multiple by the common denominator.
    fn whole_multiple(&self, cx: &Context) -> Result<Vec<Integer>> {
        let degree = check_not_zero(self)?;
        cx.limits().check_degree(degree as u128)?;
        cx.check()?;
        let mut numerators = Vec::with_capacity(degree + 1);
        for coefficient in self.coefficients() {
            let fraction: Rational = coefficient.clone().into();
            if !fraction.is_integer() {
                return Ok(Rationals::clear_denominators(&self.fractions()).0);
            }
            numerators.push(fraction.into_numerator());
        }
        Ok(numerators)
    }

    /// Both polynomials, times a common denominator.
    fn integer_parts(&self, other: &Self, cx: &Context) -> Result<[Vec<Integer>; 2]> {
        cx.limits().check_degree(self.degree().max(other.degree()).unwrap_or(0) as u128)?;
        let mut first = Rationals::clear_denominators(&[self.fractions(), other.fractions()].concat()).0;
        let second = first.split_off(self.coefficients().len());
        Ok([first, second])
    }
}

/// Every real root of `re + i im`.
pub fn gaussian_real_roots(
    re: &Poly<Rationals>,
    im: &Poly<Rationals>,
    method: Option<IsolationMethod>,
    digits: usize,
    cx: &Context,
) -> Result<Vec<Root>> {
    let wanted = Wanted::Real(method.or_else(|| re.explained_method(cx)));
    if im.is_zero() {
        return find(re.whole_multiple(cx)?, wanted, digits, cx);
    }
    let [g, h] = re.integer_parts(im, cx)?;
    find(gcd(&g, &h, cx)?, wanted, digits, cx)
}

/// The degree of a polynomial that has finitely many roots.
pub(crate) fn check_not_zero<R: Ring>(f: &Poly<R>) -> Result<usize> {
    f.degree().ok_or_else(|| Error::domain("every number is a root of the zero polynomial"))
}

fn squarefree_parts(f: &[Integer], cx: &Context) -> Result<Vec<(Vec<Integer>, usize)>> {
    integral_squarefree_parts(f.to_vec(), cx)
}

fn checked_digits(digits: usize, cx: &Context) -> Result<usize> {
    cx.limits().check_coefficient_bits(4 * digits as u128).map(|()| digits.max(1))
}

/// Which roots are sought, and for the real ones the method, if it is prescribed.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    All,
    Real(Option<IsolationMethod>),
}

/// The roots of an `f` other than 0.
fn find(mut f: Vec<Integer>, wanted: Wanted, digits: usize, cx: &Context) -> Result<Vec<Root>> {
    let digits = checked_digits(digits, cx)?;
    let zeros = f.iter().take_while(|c| c.is_zero()).count();
    f.drain(..zeros);
    let f = Arc::new(Evaluator::real(f));
    let found = match attempt(&f, wanted, digits, cx)? {
        None if wanted == Wanted::Real(None) && !cx.is_observed() => inflated::real_roots(&f, digits, cx)?,
        found => found,
    };
    if let Some(mut roots) = found {
        if zeros > 0 {
            let mut zero = Root::rational(Rational::ZERO, digits);
            zero.multiplicity = zeros;
            roots.push(zero);
        }
        return Root::separate(&mut roots, cx).map(|()| roots);
    }
    let at_zero = (zeros > 0).then(|| (vec![Integer::ZERO, Integer::ONE], zeros));
    let mut parts = match !cx.is_observed() && is_plain(&f.re, cx)? {
        true => vec![(f.re.iter().map(|c| if f.re[f.degree()].is_negative() { -c } else { c.clone() }).collect(), 1)],
        false => squarefree_parts(&primitive_part(f.re.clone()), &cx.quiet())?,
    };
    parts.extend(at_zero);
    if parts.len() > 1 || parts.iter().any(|&(_, multiplicity)| multiplicity > 1) {
        step!(cx, "roots.parts", parts = product(parts.iter().map(|(part, count)| (part, *count))));
    }
    let mut roots = Vec::new();
    for (part, multiplicity) in parts {
        let is_new = (3..f.re.len()).contains(&part.len());
        let found = if is_new { attempt(&Arc::new(Evaluator::real(part.clone())), wanted, digits, cx)? } else { None };
        for mut root in found.map_or_else(|| squarefree_roots(part, wanted, digits, cx), Ok)? {
            root.multiplicity = multiplicity;
            roots.push(root);
        }
    }
    if roots.iter().any(|root| root.exact().is_none()) {
        step!(cx, "roots.refine");
    }
    Root::separate(&mut roots, cx)?;
    Ok(roots)
}

/// The roots, if doubles can find them and no other method or its steps were asked for. `f(0)` is not 0.
fn attempt(f: &Arc<Evaluator>, wanted: Wanted, digits: usize, cx: &Context) -> Result<Option<Vec<Root>>> {
    let is_allowed = matches!(wanted, Wanted::All | Wanted::Real(None | Some(IsolationMethod::Descartes)));
    let applies = is_allowed && f.degree() > 1 && !cx.is_observed();
    if applies { doubles::roots(f, wanted != Wanted::All, digits, cx) } else { Ok(None) }
}

/// Whether residues show an `f` with long coefficients to have neither a multiple nor a rational root, which spares the
/// gcd of the coefficients.
fn is_plain(f: &[Integer], cx: &Context) -> Result<bool> {
    if f.len() < 3 || height_bits(f) < cutoff::screened_content_bits() || !has_no_rational_root(f) {
        return Ok(false);
    }
    let field = WordField::new((1 << 31) - 1);
    let image: Vec<u64> = f.iter().map(|c| c.residue(field.modulus())).collect();
    Ok(image[f.len() - 1] != 0 && crate::poly::gcd::gcd(&field, &image, &derivative(&field, &image), cx)?.len() == 1)
}

fn squarefree_roots(mut f: Vec<Integer>, wanted: Wanted, digits: usize, cx: &Context) -> Result<Vec<Root>> {
    let (given, exact) = (cx.is_observed().then(|| f.show()), extract_roots(&mut f, &cx.quiet())?);
    match (exact.len(), f.len()) {
        (0, _) => step!(cx, "roots.irrational", f),
        (_, 1) => step!(cx, "roots.all-rational", given, roots = list(&exact)),
        _ => step!(cx, "roots.rational", given, roots = list(&exact), f),
    }
    let mut roots: Vec<_> = exact.into_iter().map(|value| Root::rational(value, digits)).collect();
    if f.len() > 1 {
        let f = Arc::new(Evaluator::real(f));
        let root = |interval: Interval| Root::new(interval.into(), Kind::Real(Arc::clone(&f), None), digits);
        match wanted {
            Wanted::Real(None) if f.degree() <= cutoff::real_among_complex() => {
                roots.extend(complex::half_of_roots(&f, digits, cx)?.into_iter().filter(Root::is_real));
            }
            Wanted::Real(method) => {
                let method = method.unwrap_or(IsolationMethod::Descartes);
                roots.extend(real::isolate(&f, method, cx)?.into_iter().map(root));
            }
            Wanted::All => {
                step!(cx, "roots.complex", n = f.degree());
                roots.extend(complex::roots(&f, digits, &cx.quiet())?);
            }
        }
    }
    Ok(roots)
}
