//! Splitting fields, by adjoining one root after another.
//!
//! The degrees of the factors modulo a prime are the cycles of an element of the Galois group (Dedekind). Their orders,
//! and Jordan's criteria for the alternating group, give a divisor of the degree before anything is built. The field is
//! then a tower, in which most factors are proven irreducible at a few prime ideals. Its primitive element is a sum of
//! roots with small weights, whose minimal polynomial in degree `n` takes `n` products.

use super::structure::{climbed, deflated, square_root};
use crate::factor::rational::image::{Image, next_good_prime};
use crate::integer::{word_prime_divisors, word_primes_from};
use crate::number_field::{Element, Symbol};
use crate::{Context, Integer, Integers, NumberField, Poly, Rational, Rationals, Result, Ring, effort, refuse_if};

impl Poly<Rationals> {
    /// The least field in which the polynomial is a product of linear factors, as `Q[a]/(g)` for a monic `g` over Z. Its
    /// degree is the order of the Galois group.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let cx = Context::new();
    /// let field = "x^3 - 2".parse::<Poly<_>>()?.splitting_field(&cx)?;
    /// assert_eq!(field.defining_polynomial(&cx)?.to_string(), "x^6 + 108");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or the degree would pass [`Limits::field_degree`](crate::Limits::field_degree).
    pub fn splitting_field(&self, cx: &Context) -> Result<NumberField> {
        refuse_if!(self.is_zero(), "zero has no splitting field");
        let cx = &*cx.quiet();
        let product = self.factor_with(cx)?;
        let nonlinear = product.factors().iter().rev().filter(|(g, _)| g.degree() > Some(1));
        let factors = Vec::from_iter(nonlinear.map(|(g, _)| Rationals::clear_denominators(g.coefficients()).0));
        let mut divisor = Integer::ONE;
        for g in &factors {
            raise_to_group_order(&mut divisor, g, cx)?;
        }
        let mut tower = NumberField::RATIONALS;
        let mut roots = Vec::new();
        for g in &factors {
            roots.push(adjoin_roots(&mut tower, g, cx)?);
        }
        let polynomial = primitive_polynomial(&tower, &roots, cx)?;
        NumberField::of_irreducible(&Vec::from_iter(polynomial.into_iter().map(Rational::from)), cx)
    }
}

impl NumberField {
    /// The monic minimal polynomial of an element that generates the field. For `Q[a]/(f)` that element is `a`.
    ///
    /// ```
    /// use scinde::{Context, NumberField};
    ///
    /// let field = NumberField::new(&"2a^2 - 3".parse()?)?;
    /// assert_eq!(field.defining_polynomial(&Context::new())?, "x^2 - 3/2".parse()?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn defining_polynomial(&self, cx: &Context) -> Result<Poly<Rationals>> {
        let simple = self.simple(&cx.quiet())?;
        let monic = simple.field.top().map_or_else(|| vec![self.zero(), self.one()], |top| top.polynomial());
        Ok(Poly::new(Rationals, monic.iter().filter_map(Element::to_rational)))
    }
}

/// Makes a number a multiple of what a few primes show of the order of the Galois group of an irreducible `f`, and fails
/// if it then passes the limit.
fn raise_to_group_order(divisor: &mut Integer, f: &[Integer], cx: &Context) -> Result<()> {
    let n = f.len() - 1;
    let mut raise = |order: Integer| {
        *divisor = divisor.lcm(&order);
        cx.limits().check_field_degree(u128::try_from(&*divisor).unwrap_or(u128::MAX))
    };
    raise(n.into())?;
    let is_prime = |q: usize| word_prime_divisors(q) == [q];
    let mut is_primitive = is_prime(n);
    let mut has_jordan_cycle = false;
    let mut has_odd_element = false;
    let mut start = 2;
    for _ in 0..if n > 2 { effort::CYCLE_TYPES } else { 0 } {
        let (field, image) = next_good_prime(f, start, word_primes_from, cx)?;
        start = field.modulus().value() + 1;
        let cycles = Vec::from_iter(Image::new(field, &image, cx)?.degrees());
        cycles.iter().try_for_each(|&length| raise(length.into()))?;
        if cycles == [1, n - 1] {
            is_primitive = true;
            raise((n * (n - 1)).into())?;
        }
        // A power of the element is a cycle of prime length `q`, if no other length is a multiple of `q`.
        let is_alone = |q: usize| cycles.iter().filter(|length| length.is_multiple_of(q)).count() == 1;
        for &q in cycles.iter().filter(|&&q| is_prime(q) && is_alone(q)) {
            is_primitive |= 2 * q > n;
            has_jordan_cycle |= q <= 3 || q + 3 <= n;
        }
        has_odd_element |= (n - cycles.len()) % 2 == 1;
        if is_primitive && has_jordan_cycle {
            let first = if has_odd_element { 2 } else { 3 };
            raise((first..=n).fold(Integer::ONE, |product, k| product * Integer::from(k)))?;
        }
    }
    Ok(())
}

/// Extends the tower until the irreducible `f` splits. Returns the new generators, scaled to algebraic integers.
fn adjoin_roots(tower: &mut NumberField, f: &[Integer], cx: &Context) -> Result<Vec<Element>> {
    let mut roots = Vec::new();
    let mut pending = climbed(&NumberField::RATIONALS, tower, Element::monic(f), cx)?;
    loop {
        pending.retain(|g| g.len() > 2);
        let Some(longest) = (0..pending.len()).max_by_key(|&index| pending[index].len()) else { return Ok(roots) };
        let g = pending.swap_remove(longest);
        let below = tower.clone();
        *tower = below.extended(&g, Symbol::Name, cx)?;
        let root = tower.last_generator();
        roots.push(tower.mul(&root, &tower.element(f[f.len() - 1].clone())));
        // The discriminant of a last quadratic is a square times that of `f`, which is rational.
        if g.len() == 4 && pending.is_empty() {
            let discriminant = tower.element(Poly::new(Integers, f.to_vec()).discriminant(cx)?);
            let is_split = square_root(tower, &discriminant, cx)?.is_some();
            pending.extend((!is_split).then(|| deflated(tower, &g, &root)));
            continue;
        }
        let mut factors = Vec::new();
        for other in pending.into_iter().chain((g.len() > 3).then_some(g)) {
            factors.extend(climbed(&below, tower, other, cx)?);
        }
        pending = factors;
    }
}

/// The minimal polynomial of a generator of the tower, given those of its steps, grouped by their polynomials.
fn primitive_polynomial(tower: &NumberField, roots: &[Vec<Element>], cx: &Context) -> Result<Vec<Integer>> {
    let mut generator = Element::ZERO;
    let mut polynomial = vec![Integer::ZERO, Integer::ONE];
    for conjugates in roots {
        // Two conjugates with one weight would often be swapped by a symmetry.
        let mut weights = (1i64..).flat_map(|k| [k, -k]);
        for root in conjugates {
            for weight in weights.by_ref() {
                let candidate = tower.add(&generator, &root.scaled(&weight.into()));
                polynomial = tower.integral_minimal_polynomial(&candidate, cx)?;
                if polynomial.len() > tower.holding(root).degree() {
                    generator = candidate;
                    break;
                }
            }
        }
    }
    Ok(polynomial)
}
