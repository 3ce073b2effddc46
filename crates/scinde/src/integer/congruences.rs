//! Euclid's algorithm and arithmetic modulo an integer.
//!
//! On `b` bits, a continued fraction or Wang's rational reconstruction takes O(b^2) steps, and a power O(b) modular
//! products. Chinese remainders are joined in a balanced tree, with one extended gcd at each node.

use super::montgomery::finished;
use super::{Divisor, Integer, Rational, half_gcd, jacobi};
use crate::{Context, Error, Result, refuse_if};

impl Integer {
    /// `[g, s, t]` with `g = s self + t other` the greatest common divisor. `s` is as small as can be, and if two are,
    /// it has the sign of `self`.
    ///
    /// ```
    /// use scinde::Integer;
    ///
    /// assert_eq!(Integer::from(240).extended_gcd(&46.into()), [2, -9, 47].map(Integer::from));
    /// ```
    pub fn extended_gcd(&self, other: &Self) -> [Self; 3] {
        let sign = |n: &Self| Self::from(n.cmp(&Self::ZERO) as i8);
        if self.is_zero() || other.is_zero() {
            return [(self + other).abs(), sign(self), sign(other)];
        }
        let (gcd, s) = half_gcd::with_cofactor(&self.abs(), other);
        let period = other.abs().exact_quotient(&gcd);
        let s = s.symmetric_modulo(&period) * sign(self);
        let t = (&gcd - &s * self).exact_quotient(other);
        [gcd, s, t]
    }

    /// The inverse in `0..modulus`.
    ///
    /// ```
    /// use scinde::Integer;
    ///
    /// assert_eq!(Integer::from(17).inverse_mod(&3120.into())?, 2753.into());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the modulus is not positive, or shares a factor with the number.
    pub fn inverse_mod(&self, modulus: &Self) -> Result<Self> {
        modulus.check_modulus()?;
        let inverse = if modulus.is_one() { Some(Self::ZERO) } else { self.inverse_modulo(modulus) };
        inverse.ok_or_else(|| self.no_unit(modulus, "inverse"))
    }

    /// The power in `0..modulus`.
    ///
    /// ```
    /// use scinde::{Context, Integer};
    ///
    /// assert_eq!(Integer::from(4).pow_mod(&13.into(), &497.into(), &Context::new())?, 445.into());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the modulus is not positive, or the exponent is negative and there is no inverse.
    pub fn pow_mod(&self, exponent: &Self, modulus: &Self, cx: &Context) -> Result<Self> {
        modulus.check_modulus()?;
        let base = if exponent.is_negative() { &self.inverse_mod(modulus)? } else { self };
        Divisor::new(modulus.clone()).power(base, &exponent.abs(), cx)
    }

    /// The Jacobi symbol `(self / n)`.
    ///
    /// ```
    /// use scinde::Integer;
    ///
    /// assert_eq!(Integer::from(1001).jacobi(&9907.into())?, -1);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `n` is not odd and positive.
    pub fn jacobi(&self, n: &Self) -> Result<i8> {
        refuse_if!(n.is_negative() || !n.bit(0), "the Jacobi symbol needs an odd positive modulus, not {}", n.brief());
        Ok(jacobi(self, n))
    }

    /// Solves `x = residue mod modulus` for each such pair. It gives the least `x >= 0` and the least common multiple of
    /// the moduli, which need not be coprime.
    ///
    /// ```
    /// use scinde::{Context, Integer};
    ///
    /// let congruences = [(2.into(), 3.into()), (3.into(), 5.into()), (2.into(), 7.into())];
    /// assert_eq!(Integer::chinese_remainder(&congruences, &Context::new())?, (23.into(), 105.into()));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a modulus is not positive, or two congruences contradict each other.
    pub fn chinese_remainder(congruences: &[(Self, Self)], cx: &Context) -> Result<(Self, Self)> {
        cx.check()?;
        let (left, right) = match congruences {
            [] => return Ok((Self::ZERO, Self::ONE)),
            [(a, modulus)] => return modulus.check_modulus().map(|()| (a.modulo(modulus), modulus.clone())),
            _ => congruences.split_at(congruences.len() / 2),
        };
        let ((a, m), (b, n)) = (Self::chinese_remainder(left, cx)?, Self::chinese_remainder(right, cx)?);
        let [gcd, inverse, _] = m.extended_gcd(&n);
        let ((steps, rest), period) = ((&b - &a).euclidean_division(&gcd), n.exact_quotient(&gcd));
        if rest.is_zero() {
            return Ok((a + (steps * inverse).modulo(&period) * &m, m * period));
        }
        // Congruences that agree in pairs agree together, so one of each half is to blame.
        let conflict = |half: &[(Self, Self)], (a, m): &(Self, Self)| {
            half.iter().find(|(b, n)| !(a - b).modulo(&m.gcd(n)).is_zero()).cloned().expect("some pair disagrees")
        };
        let second = conflict(right, &(a, m));
        let first = conflict(left, &second);
        let [a, m, b, n, gcd] = [&first.0, &first.1, &second.0, &second.1, &first.1.gcd(&second.1)].map(Self::brief);
        Err(Error::domain(format!(
            "the congruences x = {a} mod {m} and x = {b} mod {n} are incompatible: they differ modulo {gcd}"
        )))
    }

    pub(crate) fn check_modulus(&self) -> Result<()> {
        refuse_if!(*self < Self::ONE, "a modulus must be positive, not {}", self.brief());
        Ok(())
    }

    /// The error for something that only a unit has.
    pub(crate) fn no_unit(&self, modulus: &Self, missing: &str) -> Error {
        let [a, n, gcd] = [self, modulus, &self.gcd(modulus)].map(Self::brief);
        Error::domain(format!("{a} has no {missing} modulo {n}: both are divisible by {gcd}"))
    }

    /// The error of a division modulo an integer. The common factor is given whole, since it may be what was sought.
    pub(crate) fn missing_inverse(&self, modulus: &Self) -> Error {
        let (residue, n) = (self.modulo(modulus), modulus.brief());
        if residue.is_zero() {
            return Error::division_by_zero().reworded(format!("the denominator is zero modulo {n}"));
        }
        Error::domain(format!(
            "{} has no inverse modulo {n}: they share the factor {}",
            residue.brief(),
            residue.gcd(modulus)
        ))
    }

    /// The number for a message: its digits, or if they are many, its size.
    #[doc(hidden)]
    pub fn brief(&self) -> String {
        if self.bits() <= 512 { self.to_string() } else { format!("a number of {} bits", self.bits()) }
    }
}

impl Divisor {
    /// `base^exponent` modulo this, for a non-negative exponent. A long base is multiplied in four bits at a time.
    pub(crate) fn power(&self, base: &Integer, exponent: &Integer, cx: &Context) -> Result<Integer> {
        let base = self.reduce(base.clone());
        if let Some(kernel) = self.kernel(exponent) {
            let power = finished(kernel.power(base.limbs(), exponent.limbs(), &|| cx.check().is_ok()), cx)?;
            return Ok(self.reduce(Integer::from_limbs(false, &power)));
        }
        let window = if exponent.bits() > 32 { 4 } else { 1 };
        let next = |power: &Integer| Some(self.reduce(power * &base));
        let table: Vec<_> = std::iter::successors(Some(Integer::ONE), next).take(1 << window).collect();
        let mut power = self.reduce(Integer::ONE);
        for start in (0..exponent.bits()).step_by(window).rev() {
            for _ in 0..window {
                cx.check()?;
                power = self.reduce(&power * &power);
            }
            let digit = exponent.limbs()[start / 64] >> (start % 64) & ((1 << window) - 1);
            power = self.reduce(power * &table[digit as usize]);
        }
        Ok(power)
    }
}

impl Rational {
    /// The terms of the simple continued fraction. All but the first are positive, and a last of several is above 1.
    ///
    /// ```
    /// use scinde::{Context, Integer, Rational};
    ///
    /// assert_eq!(Rational::new(355, 113)?.continued_fraction(&Context::new())?, [3, 7, 16].map(Integer::from));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn continued_fraction(&self, cx: &Context) -> Result<Vec<Integer>> {
        let (mut a, mut b, mut terms) = (self.numerator().clone(), self.denominator().clone(), Vec::new());
        while !b.is_zero() {
            cx.check()?;
            let (quotient, remainder) = a.euclidean_division(&b);
            terms.push(quotient);
            (a, b) = (b, remainder);
        }
        Ok(terms)
    }

    /// The fraction that is congruent to the residue, and whose numerator and denominator are both below
    /// `sqrt(modulus / 2)` in size. There is at most one.
    ///
    /// ```
    /// use scinde::{Context, Rational};
    ///
    /// // 3 * 68 = 2 modulo 101.
    /// assert_eq!(Rational::reconstruct(&68.into(), &101.into(), &Context::new())?, Rational::new(2, 3)?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the modulus is not positive, or there is no such fraction.
    pub fn reconstruct(residue: &Integer, modulus: &Integer, cx: &Context) -> Result<Self> {
        modulus.check_modulus()?;
        let bound = (modulus - Integer::ONE).shifted_right(1).square_root();
        // Each remainder is its cofactor times the residue.
        let (mut previous, mut current) = ((modulus.clone(), Integer::ZERO), (residue.modulo(modulus), Integer::ONE));
        while current.0 > bound {
            cx.check()?;
            let (quotient, remainder) = previous.0.euclidean_division(&current.0);
            let next = (remainder, previous.1 - quotient * &current.1);
            (previous, current) = (current, next);
        }
        if current.1.abs() <= bound && current.0.gcd(&current.1).is_one() {
            return Self::new(current.0, current.1);
        }
        let [a, m, bound] = [residue, modulus, &bound].map(Integer::brief);
        Err(Error::domain(format!("no fraction whose numerator and denominator are at most {bound} is {a} modulo {m}")))
    }
}
