//! Questions about the elements of a finite field. Traces, norms and conjugates are over the prime field.
//!
//! In a field of `q = p^k` elements, a power takes O(log q) products, and so do the `k` conjugates together. An order
//! needs the primes of `q - 1`, and powers for each. An `n`-th root is one of a binomial of degree `gcd(n, q - 1)`, and
//! a candidate for a normal basis costs an elimination of size `k`.

use super::search::element_at;
use crate::matrix::echelon::echelon;
use crate::poly::dense;
use crate::primes::GroupOrder;
use crate::ring::{GaloisField, with_native_field};
use crate::{Context, Error, FieldElement, FiniteField, Integer, Poly, Result, Ring, effort, refuse_if};

impl FiniteField {
    /// The multiplicative order of an element.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Integer, Ring};
    ///
    /// let field = FiniteField::prime(7)?;
    /// assert_eq!(field.element_order(&field.element(2), &Context::new())?, Integer::from(3));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the element is 0, or the answer needs factors of `q - 1` that are out of reach.
    pub fn element_order(&self, a: &FieldElement, cx: &Context) -> Result<Integer> {
        refuse_if!(self.is_zero(&self.adopt(a.clone())), "0 has no multiplicative order");
        self.units(cx)?.element_order(&|e| Ok(self.pow(a, e, cx)? == self.one()), cx)
    }

    /// The least generator of the multiplicative group, comparing coordinates from the top.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Ring};
    ///
    /// let field = FiniteField::prime(23)?;
    /// assert_eq!(field.primitive_element(&Context::new())?, field.element(5));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the factors of `q - 1` are out of reach.
    pub fn primitive_element(&self, cx: &Context) -> Result<FieldElement> {
        // None lies in a proper subfield.
        let (mut units, mut index) =
            (self.units(cx)?, if self.degree() > 1 { self.characteristic() } else { Integer::ONE });
        loop {
            let a = self.element_at(&index);
            if units.is_generator(&|e| Ok(self.pow(&a, e, cx)? == self.one()), cx)? {
                return Ok(a);
            }
            index += Integer::ONE;
        }
    }

    /// The monic polynomial of least degree over the prime field that has this root.
    ///
    /// ```
    /// use scinde::{Context, FiniteField};
    ///
    /// let field = FiniteField::prime_power(2, 4)?;
    /// let cube = field.from_coordinates([0, 0, 0, 1]);
    /// assert_eq!(field.minimal_polynomial(&cube, &Context::new())?.to_string(), "x^4 + x^3 + x^2 + x + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn minimal_polynomial(&self, a: &FieldElement, cx: &Context) -> Result<Poly<Self>> {
        let factors: Vec<_> = self.conjugates(a, cx)?.iter().map(|root| [self.neg(root), self.one()]).collect();
        Ok(Poly::from_elements(self.prime_field(), dense::product(self, &factors)))
    }

    /// `a + a^p + ... + a^(p^(k - 1))`, which lies in the prime field.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly, Ring};
    ///
    /// let field = FiniteField::extension(&Poly::from_integers(FiniteField::prime(3)?, [1, 0, 1]))?;
    /// assert_eq!(field.trace(&field.from_coordinates([1, 1]), &Context::new())?, field.element(2));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn trace(&self, a: &FieldElement, cx: &Context) -> Result<FieldElement> {
        Ok(self.conjugates(a, cx)?.iter().cycle().take(self.degree()).fold(self.zero(), |sum, b| self.add(&sum, b)))
    }

    /// `a a^p ... a^(p^(k - 1))`, which lies in the prime field.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly, Ring};
    ///
    /// let field = FiniteField::extension(&Poly::from_integers(FiniteField::prime(3)?, [1, 0, 1]))?;
    /// assert_eq!(field.norm(&field.from_coordinates([1, 1]), &Context::new())?, field.element(2));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn norm(&self, a: &FieldElement, cx: &Context) -> Result<FieldElement> {
        Ok(self.conjugates(a, cx)?.iter().cycle().take(self.degree()).fold(self.one(), |norm, b| self.mul(&norm, b)))
    }

    /// A basis `b, b^p, ..., b^(p^(k - 1))` over the prime field. It depends only on the field, and in one of at most
    /// 4096 elements `b` is the least possible.
    ///
    /// ```
    /// use scinde::{Context, FiniteField};
    ///
    /// let field = FiniteField::prime_power(2, 2)?;
    /// assert_eq!(field.normal_basis(&Context::new())?, [field.generator(), field.from_coordinates([1, 1])]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn normal_basis(&self, cx: &Context) -> Result<Vec<FieldElement>> {
        let (k, prime_field, rng) = (self.degree(), self.prime_field(), &mut Context::new().rng());
        cx.limits().check_expansion_bytes((k as u128).pow(2) * size_of::<FieldElement>() as u128)?;
        let (in_order, mut index) = (k == 1 || self.order() <= effort::LEAST_NORMAL_ORDER.into(), Integer::ZERO);
        loop {
            index += Integer::ONE;
            let b = match in_order {
                true => self.element_at(&index),
                false => with_native_field!(self, |field| field.encode(&field.random(rng))),
            };
            let basis = self.conjugates(&b, cx)?;
            let rows: Vec<_> = basis.iter().flat_map(|b| self.coordinates(b)).map(FieldElement).collect();
            if with_native_field!(prime_field, |field| echelon(field, field.decode_all(&rows), k, cx)?.pivots.len())
                == k
            {
                return Ok(basis);
            }
        }
    }

    /// Every `b` with `b^n = a`, sorted by coordinates from the top. With `n = 2` these are the square roots.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Ring};
    ///
    /// let field = FiniteField::prime(7)?;
    /// assert_eq!(field.nth_roots(&field.one(), &3.into(), &Context::new())?, [1, 2, 4].map(|c| field.element(c)));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `n` is not positive, or there are more roots than the limit on degrees.
    pub fn nth_roots(&self, a: &FieldElement, n: &Integer, cx: &Context) -> Result<Vec<FieldElement>> {
        let (a, units) = (self.adopt(a.clone()), self.order() - Integer::ONE);
        refuse_if!(*n < Integer::ONE, "the index of a root must be positive, not {n}");
        if self.is_zero(&a) {
            return Ok(vec![a]);
        }
        // The n-th powers are the subgroup of this order, on which the power n / count can be undone.
        let count = n.gcd(&units);
        let order = units.exact_quotient(&count);
        if self.pow(&a, &order, cx)? != self.one() {
            return Ok(Vec::new());
        }
        let degree = usize::try_from(&count).unwrap_or(usize::MAX);
        cx.limits().check_degree(degree as u128)?;
        let undo = n.exact_quotient(&count).inverse_modulo(&order).unwrap_or(Integer::ZERO);
        let mut binomial = dense::monomial(self, degree);
        binomial[0] = self.neg(&self.pow(&a, &undo, cx)?);
        Ok(Poly::from_elements(self.clone(), binomial).roots_with(cx)?.into_iter().map(|(root, _)| root).collect())
    }

    fn units(&self, cx: &Context) -> Result<GroupOrder> {
        GroupOrder::new(&self.characteristic(), self.degree(), cx)
    }

    /// The element whose coordinates are the digits of a number in base `p`, as `0x57` is `a^6 + a^4 + a^2 + a + 1`.
    ///
    /// ```
    /// use scinde::{FiniteField, Poly, Ring};
    ///
    /// let modulus = Poly::from_integers(FiniteField::prime(2)?, [1, 1, 0, 1, 1, 0, 0, 0, 1]);
    /// let aes = FiniteField::extension(&modulus)?;
    /// let product = aes.mul(&aes.to_element(&0x57.into())?, &aes.to_element(&0x83.into())?);
    /// assert_eq!(aes.to_integer(&product), 0xc1.into());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the number is negative, or not below the order of the field.
    pub fn to_element(&self, n: &Integer) -> Result<FieldElement> {
        let last = self.order() - Integer::ONE;
        refuse_if!(
            n.is_negative() || *n > last,
            "the elements are numbered from 0 to {}, so none is {}",
            last.brief(),
            n.brief()
        );
        Ok(self.element_at(n))
    }

    /// The inverse of [`FiniteField::to_element`].
    pub fn to_integer(&self, a: &FieldElement) -> Integer {
        dense::evaluate(&crate::Integers, &self.coordinates(a), &self.characteristic())
    }

    /// The element whose symbol is this number in `0..q`.
    pub(crate) fn element_at(&self, index: &Integer) -> FieldElement {
        with_native_field!(self, |field| field.encode(&element_at(field, index)))
    }

    /// A power of either sign. `0^0` is 1.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Ring};
    ///
    /// let field = FiniteField::prime(7)?;
    /// assert_eq!(field.pow(&field.element(3), &(-2).into(), &Context::new())?, field.element(4));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// For a negative power of 0.
    pub fn pow(&self, base: &FieldElement, exponent: &Integer, cx: &Context) -> Result<FieldElement> {
        if exponent.is_negative() {
            return self.pow(&self.inverse(base).ok_or_else(Error::division_by_zero)?, &-exponent, cx);
        }
        (0..exponent.bits()).rev().try_fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            cx.check().map(|()| if exponent.bit(bit) { self.mul(&square, base) } else { square })
        })
    }

    /// The distinct conjugates `a, a^p, ...`.
    fn conjugates(&self, a: &FieldElement, cx: &Context) -> Result<Vec<FieldElement>> {
        let (p, mut conjugates) = (self.characteristic(), vec![self.adopt(a.clone())]);
        loop {
            match self.pow(&conjugates[conjugates.len() - 1], &p, cx)? {
                next if next == conjugates[0] => return Ok(conjugates),
                next => conjugates.push(next),
            }
        }
    }
}
