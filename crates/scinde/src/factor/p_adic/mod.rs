//! Factors and roots over the p-adic numbers, of polynomials that are known exactly.
//!
//! Hensel's lemma separates the factors that differ modulo `p`. Those that agree are told apart by [`polygons`] at a low
//! precision, and then each goes through [`lifting`]. The roots that are not integers are the inverses of roots of the
//! reversed polynomial.

mod lifting;
mod polygons;
pub(super) mod precision;
#[cfg(test)]
mod tests;
mod tower;
mod valuation;

use lifting::Approximant;
use polygons::{Search, Wanted, lower_hull};
use precision::{Precision, order};
use valuation::Valuation;

use super::{Factorable, Factorization, HenselTree, Powers, integral_squarefree_parts};
use crate::integer::power;
use crate::poly::integral::primitive_part;
use crate::poly::size::check_size;
use crate::poly::{Coefficients, fraction};
use crate::ring::IntegersMod;
use crate::sorting::Sort;
use crate::{Context, FieldElement, FiniteField, Integer, Integers, Poly, Rational, Result, Ring, refuse, refuse_if};

impl<R: Coefficients<Numerators = Integers>> Poly<R> {
    /// The irreducible factors over the `p`-adic numbers, with each coefficient cut to its residue in `0..p^digits`.
    ///
    /// Every digit is right. A factor has coprime `p`-adic integers for its coefficients, and leads with a power of `p`,
    /// which is not cut. So the unit is exact, and the factors of a monic polynomial over Z are monic. Two factors that
    /// differ only beyond these digits are both listed.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^2 + 1".parse()?;
    /// assert_eq!(f.p_adic_factors(&5.into(), 3, &Context::new())?.to_string(), "(x + 57)*(x + 68)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, `p` is not prime, or there are no digits.
    pub fn p_adic_factors(&self, p: &Integer, digits: usize, cx: &Context) -> Result<Factorization<R>> {
        self.checked_degree("zero has no factorisation", cx)?;
        let (ring, (f, denominator)) = (self.ring(), self.cleared());
        let (unit, factors) = factors(f, p, digits, &cx.quiet())?;
        let factors = factors.into_iter().map(|(g, multiplicity)| (ring.fractions(g, &Integer::ONE), multiplicity));
        Ok(Factorization::new(ring, fraction(ring, unit, &denominator), factors.collect()))
    }

    /// The roots among the `p`-adic numbers, rising, with their multiplicities. Each is cut before its digit of
    /// `p^digits`, so it lies in `0..p^digits` and has a power of `p` for its denominator.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^2 - 17".parse()?;
    /// assert_eq!(f.p_adic_roots(&2.into(), 10, &Context::new())?, [(279.into(), 1), (745.into(), 1)]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, `p` is not prime, or there are no digits.
    pub fn p_adic_roots(&self, p: &Integer, digits: usize, cx: &Context) -> Result<Vec<(Rational, usize)>> {
        self.checked_degree("every number is a root of zero", cx)?;
        roots(self.cleared().0, p, digits, &cx.quiet())
    }

    /// The vertices of the Newton polygon at a prime: the lower convex hull of each degree with the exponent of `p` in
    /// its coefficient. A side that falls by `h` over a length `n` stands for `n` roots of valuation `h / n`.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^3 + 2x + 8".parse()?;
    /// assert_eq!(f.newton_polygon(&2.into(), &Context::new())?, [(0, 3), (1, 1), (3, 0)]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or `p` is not prime.
    pub fn newton_polygon(&self, p: &Integer, cx: &Context) -> Result<Vec<(usize, i64)>> {
        self.checked_degree("zero has no Newton polygon", cx)?;
        let (f, denominator) = self.cleared();
        newton_polygon(&f, &denominator, p, cx)
    }
}

fn newton_polygon(f: &[Integer], denominator: &Integer, p: &Integer, cx: &Context) -> Result<Vec<(usize, i64)>> {
    FiniteField::prime_with(p.clone(), cx)?;
    let point = |(degree, c)| cx.check().and_then(|()| Ok((degree, order(c, p, cx)?)));
    let points = f.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(point).collect::<Result<Vec<_>>>()?;
    let shift = order(denominator, p, cx)? as i64;
    Ok(lower_hull(points.into_iter()).into_iter().map(|(degree, order)| (degree, order as i64 - shift)).collect())
}

/// The residue field, if the problem is sound and within the limits.
fn residue_field(f: &[Integer], p: &Integer, digits: usize, cx: &Context) -> Result<FiniteField> {
    refuse_if!(digits == 0, "the number of digits must be positive");
    let field = FiniteField::prime_with(p.clone(), cx)?;
    check_size::<Integers>(f.len() as u128, p.log2() * digits as f64, cx).map(|()| field)
}

/// The primitive square-free parts, with positive leading coefficients.
fn squarefree_parts(f: Vec<Integer>, cx: &Context) -> Result<Powers<Integer>> {
    integral_squarefree_parts(primitive_part(f), cx)
}

fn reduction(f: &[Integer], field: &FiniteField) -> Poly<FiniteField> {
    Poly::from_integers(field.clone(), f.iter().cloned())
}

fn reversed(f: &[Integer]) -> Vec<Integer> {
    f.iter().rev().cloned().collect()
}

/// The unit, and the factors.
fn factors(f: Vec<Integer>, p: &Integer, digits: usize, cx: &Context) -> Result<(Integer, Powers<Integer>)> {
    let field = residue_field(&f, p, digits, cx)?;
    let mut unit = f[f.len() - 1].clone();
    let mut factors = Powers::new();
    for (part, multiplicity) in squarefree_parts(f, cx)? {
        for factor in factor_squarefree(&part, &field, digits, cx)? {
            unit = unit.exact_quotient(&factor[factor.len() - 1].raised(multiplicity));
            factors.push((factor, multiplicity));
        }
    }
    Ok((unit, factors))
}

/// The factors of a primitive square-free polynomial of positive degree.
fn factor_squarefree(f: &[Integer], field: &FiniteField, digits: usize, cx: &Context) -> Result<Vec<Vec<Integer>>> {
    let p = &field.characteristic();
    let image = reduction(f, field).into_coefficients();
    let residual = if image.len() > 1 { field.factor(&image, cx)?.into_factors() } else { Vec::new() };
    let inner = Blocks::new(f, field, residual, cx)?;
    if image.len() == f.len() {
        return inner.factors(f, digits, cx);
    }
    // Making a reversed factor lead with a power of `p` loses at most these digits.
    let outer_digits = digits + order(&f[f.len() - 1], p, cx)?;
    let x = Poly::from_integers(field.clone(), [0, 1]);
    let outer = Blocks::new(&reversed(f), field, vec![(x.clone(), f.len() - image.len())], cx)?;
    let precision =
        Precision::new(p, inner.working_digits(digits).max(outer.working_digits(outer_digits)), f.len(), cx)?;
    let mut integral_part = vec![Integer::ONE];
    let mut factors = Vec::new();
    if image.len() > 1 {
        // Weierstrass's preparation. The cofactor is constant modulo `p`, so its residue is that at 0.
        let key = crate::poly::dense::monic(field, image).into_iter().map(|c| c.0).collect();
        let approximant =
            Approximant { valuation: Valuation::gauss(field, x.coefficients(), cx)?, key, cofactor_value: 0 };
        integral_part = approximant.lift(f, precision.digits, cx)?;
        factors = inner.factors(&integral_part, digits, cx)?;
    }
    let cut = Precision::new(p, digits, f.len(), cx)?;
    for g in outer.factors(&reversed(&precision.div(f, &integral_part)), outer_digits, cx)? {
        let lead = p.raised(order(&g[0], p, cx)?);
        let inverse = g[0].exact_quotient(&lead).inverse_mod(&p.raised(digits))?;
        let mut factor = cut.mul(&reversed(&g[1..]), &[inverse]);
        factor.resize(g.len() - 1, Integer::ZERO);
        factor.push(lead);
        factors.push(factor);
    }
    Ok(factors)
}

/// The factors with integral roots, in groups that agree modulo `p`.
struct Blocks<'a> {
    field: &'a FiniteField,
    blocks: Vec<Block>,
}

struct Block {
    residual: Poly<FiniteField>,
    multiplicity: usize,
    /// One for each factor but the largest, which is what the others leave.
    approximants: Vec<Approximant>,
}

impl<'a> Blocks<'a> {
    /// Those that belong to these factors of `f` modulo `p`.
    fn new(
        f: &[Integer],
        field: &'a FiniteField,
        residual: Vec<(Poly<FiniteField>, usize)>,
        cx: &Context,
    ) -> Result<Self> {
        let has_powers = residual.iter().any(|&(_, multiplicity)| multiplicity > 1);
        let mut search = has_powers.then(|| Search::new(f, field, Wanted::All, cx)).transpose()?;
        let mut blocks = Vec::with_capacity(residual.len());
        for (residual, multiplicity) in residual {
            let mut approximants = match &mut search {
                Some(search) if multiplicity > 1 => search.separate(residual.coefficients(), multiplicity)?,
                _ => Vec::new(),
            };
            approximants.order_by_key(|approximant| approximant.key.len());
            approximants.pop();
            blocks.push(Block { residual, multiplicity, approximants });
        }
        Ok(Self { field, blocks })
    }

    fn working_digits(&self, digits: usize) -> usize {
        let approximants = self.blocks.iter().flat_map(|block| &block.approximants);
        approximants.map(|approximant| approximant.working_digits(digits)).fold(digits, usize::max)
    }

    /// The monic factors, given a unit times their product to the working digits.
    fn factors(&self, product: &[Integer], digits: usize, cx: &Context) -> Result<Vec<Vec<Integer>>> {
        let p = &self.field.characteristic();
        let working = Precision::new(p, self.working_digits(digits), product.len(), cx)?;
        let parts = if self.blocks.len() == 1 {
            vec![working.monic(product)]
        } else {
            let image = |block: &Block| {
                let image = power(&block.residual, &block.multiplicity.into(), Poly::checked_mul)?;
                Ok(image.into_coefficients().into_iter().map(|c| c.0).collect())
            };
            let images = self.blocks.iter().map(image).collect::<Result<_>>()?;
            let mut tree = HenselTree::for_any_prime(product, &IntegersMod::new(p.clone()), images, cx)?;
            tree.lift(working.digits, cx)?;
            tree.factors()
        };
        if working.digits == digits {
            return Ok(parts);
        }
        let cut = Precision::new(p, digits, product.len(), cx)?;
        let mut factors = Vec::new();
        for (block, part) in self.blocks.iter().zip(parts) {
            let mut rest = cut.image(&part);
            for (index, approximant) in block.approximants.iter().enumerate() {
                if part.len() > crate::legibility::REPORTED_DEGREE {
                    cx.report("lifting the factors", index, block.approximants.len())?;
                }
                let factor = cut.image(&approximant.lift(&part, digits, cx)?);
                rest = cut.div(&rest, &factor);
                factors.push(factor);
            }
            factors.push(rest);
        }
        Ok(factors)
    }
}

/// The roots of a primitive square-free polynomial that are congruent to a root modulo `p` of this multiplicity.
fn roots_above(
    f: &[Integer],
    field: &FiniteField,
    (root, multiplicity): (&FieldElement, usize),
    digits: usize,
    cx: &Context,
) -> Result<Vec<Integer>> {
    let modulus = field.characteristic().raised(digits);
    let approximants =
        Search::new(f, field, Wanted::Linear, cx)?.separate(&[field.neg(root), field.one()], multiplicity)?;
    approximants.iter().map(|approximant| Ok((-&approximant.lift(f, digits, cx)?[0]).modulo(&modulus))).collect()
}

fn roots(f: Vec<Integer>, p: &Integer, digits: usize, cx: &Context) -> Result<Vec<(Rational, usize)>> {
    let field = &residue_field(&f, p, digits, cx)?;
    let mut roots = Vec::new();
    for (f, multiplicity) in squarefree_parts(f, cx)? {
        let image = reduction(&f, field);
        for (root, count) in image.roots_with(cx)? {
            roots.extend(
                roots_above(&f, field, (&root, count), digits, cx)?.into_iter().map(|r| (r.into(), multiplicity)),
            );
        }
        if let count @ 1.. = f.len() - image.coefficients().len() {
            // Inverting a number of order `t` loses `2 t` digits.
            let outer_digits = digits + 2 * order(&f[f.len() - 1], p, cx)?;
            check_size::<Integers>(1, p.log2() * outer_digits as f64, cx)?;
            for inverse in roots_above(&reversed(&f), field, (&field.zero(), count), outer_digits, cx)? {
                let denominator = p.raised(order(&inverse, p, cx)?);
                let numerator = inverse.exact_quotient(&denominator).inverse_mod(&(p.raised(digits) * &denominator))?;
                roots.push((Rational::in_lowest_terms(numerator, denominator), multiplicity));
            }
        }
    }
    roots.order_by(Ord::cmp);
    Ok(roots)
}

/// The `p`-adic root that is nearest to a multiple root modulo `p`, in `0..p^digits`.
pub(super) fn nearest_root(
    f: &Poly<Integers>,
    near: &Integer,
    p: &Integer,
    digits: usize,
    cx: &Context,
) -> Result<Integer> {
    let field = &FiniteField::prime_with(p.clone(), cx)?;
    let value = f.evaluate(near, cx)?;
    if value.is_zero() {
        return Ok(near.modulo(&p.raised(digits)));
    }
    // No root agrees with the number to more digits than the value has factors `p`.
    let working = digits.max(order(&value, p, cx)? + 1);
    let residue = field.element(near.clone());
    let mut candidates = Vec::new();
    for (part, _) in squarefree_parts(f.coefficients().to_vec(), cx)? {
        let taylor = reduction(&part, field).shift(&residue, cx)?;
        if let count @ 1.. = taylor.coefficients().iter().take_while(|c| field.is_zero(c)).count() {
            for root in roots_above(&part, field, (&residue, count), working, cx)? {
                candidates.push((order(&(&root - near), p, cx)?, root));
            }
        }
    }
    candidates.order_by(Ord::cmp);
    let start = format!("{} is a multiple root modulo {}", near.brief(), p.brief());
    match &candidates[..] {
        [] => refuse!("{start}, and no {}-adic root is congruent to it", p.brief()),
        [.., (second, _), (first, _)] if first == second => {
            refuse!("{start}, and several {}-adic roots are equally near, so it has no unique lift", p.brief())
        }
        [.., (_, root)] => Ok(root.modulo(&p.raised(digits))),
    }
}
