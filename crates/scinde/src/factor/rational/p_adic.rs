//! Hensel's lemma for users: roots and factorisations modulo `p`, lifted to `p^k`.
//!
//! A root follows Newton's iteration, in O(log k) steps of O(n) products for degree `n`. Factors are checked to be
//! coprime by a tree of gcds, and then go to the [`HenselTree`].

use super::hensel::HenselTree;
use crate::factor::p_adic::nearest_root;
use crate::poly::dense::{derivative, evaluate, monic, mul};
use crate::poly::gcd::gcd;
use crate::poly::size::check_size;
use crate::ring::IntegersMod;
use crate::{Context, FiniteField, Integer, Integers, Poly, Result, Ring, refuse, refuse_if};

/// A root modulo a power of a number, and the inverse of the slope there modulo at least half that power.
pub(super) struct SimpleRoot<E> {
    pub value: E,
    pub slope_inverse: E,
}

impl<E> SimpleRoot<E> {
    /// Newton's step on both, which doubles their precision. It takes the derivative at the present precision or more,
    /// and the polynomial at the next.
    pub fn improve<R: Ring<Elem = E>>(&mut self, (known, slope): (&R, &[E]), (next, f): (&R, &[E])) {
        let error = known.sub(&known.one(), &known.mul(&evaluate(known, slope, &self.value), &self.slope_inverse));
        self.slope_inverse = known.add(&self.slope_inverse, &known.mul(&self.slope_inverse, &error));
        self.value = next.sub(&self.value, &next.mul(&evaluate(next, f, &self.value), &self.slope_inverse));
    }
}

impl Poly<Integers> {
    /// The root modulo `p^exponent`, in `0..p^exponent`, that comes from a root modulo `p`: the `p`-adic root
    /// nearest to it. Hensel's condition `|f(r)| < |f'(r)|^2` is enough for there to be one. The modulus need not be
    /// prime, if the derivative at the root is invertible.
    ///
    /// ```
    /// use scinde::{Context, Integer, Integers, Poly};
    ///
    /// let f = Poly::from_integers(Integers, [-2, 0, 1]);
    /// // 108^2 = 2 + 34 * 7^3
    /// assert_eq!(f.lift_root(&3.into(), &7.into(), 3, &Context::new())?, Integer::from(108));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `p < 2`, the exponent is 0, the number is no root modulo `p`, or no one `p`-adic root is nearest.
    pub fn lift_root(&self, root: &Integer, p: &Integer, exponent: usize, cx: &Context) -> Result<Integer> {
        check_precision(self, p, exponent, cx)?;
        let (f, slope) = (self.coefficients(), derivative(&Integers, self.coefficients()));
        let value = |ring: &IntegersMod, f: &[Integer], point: &Integer| evaluate(ring, &ring.image(f), point);
        let (mut ring, given, root) = (IntegersMod::new(p.clone()), root, root.modulo(p));
        refuse_if!(!value(&ring, f, &root).is_zero(), "{root} is not a root modulo {p}");
        let Some(slope_inverse) = ring.inverse(&value(&ring, &slope, &root)) else {
            return nearest_root(self, given, p, exponent, &cx.quiet());
        };
        let mut root = SimpleRoot { value: root, slope_inverse };
        for halvings in (0..exponent.next_power_of_two().ilog2()).rev() {
            cx.check()?;
            let next = IntegersMod::new(p.raised(exponent.div_ceil(1 << halvings)));
            root.improve((&ring, &ring.image(&slope)), (&next, &next.image(f)));
            ring = next;
        }
        Ok(root.value)
    }

    /// Lifts a factorisation modulo a prime `p` to one modulo `p^exponent`.
    ///
    /// Constant multiples do not matter in the given factors. The lifted ones are monic, in the same order, with
    /// coefficients in `(-p^exponent / 2, p^exponent / 2]`; their product times the leading coefficient is the
    /// polynomial.
    ///
    /// ```
    /// use scinde::{Context, Integers, Poly};
    ///
    /// let f = Poly::from_integers(Integers, [1, 0, 1]);
    /// let modulo_5 = [2, -2].map(|c| Poly::from_integers(Integers, [c, 1]));
    /// let modulo_25 = [7, -7].map(|c| Poly::from_integers(Integers, [c, 1]));
    /// assert_eq!(f.hensel_lift(&modulo_5, &5.into(), 2, &Context::new())?, modulo_25);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `p` is not prime or divides the leading coefficient; if the exponent is 0; or if modulo `p` the factors are
    /// constant, are not coprime or have another product.
    pub fn hensel_lift(&self, factors: &[Self], p: &Integer, exponent: usize, cx: &Context) -> Result<Vec<Self>> {
        check_precision(self, p, exponent, cx)?;
        FiniteField::prime_with(p.clone(), cx)?;
        let (field, f) = (&IntegersMod::new(p.clone()), self.coefficients());
        let image = |g: &Self| monic(field, field.image(g.coefficients()));
        let images: Vec<_> = factors.iter().map(image).collect();
        if f.last().is_none_or(|lead| lead.modulo(p).is_zero()) {
            refuse!("the leading coefficient is a multiple of {p}");
        }
        if let Some(index) = images.iter().position(|g| g.len() < 2) {
            refuse!("factor {} is constant modulo {p}", index + 1);
        }
        if coprime_product(field, &images, cx)? != image(self) {
            refuse!("the factors do not multiply to the polynomial modulo {p}");
        }
        let ring = IntegersMod::new(p.raised(exponent));
        let lifted = if factors.len() < 2 {
            vec![monic(&ring, ring.image(f)); factors.len()]
        } else {
            let mut tree = HenselTree::for_any_prime(f, field, images, cx)?;
            tree.lift(exponent, cx)?;
            tree.factors()
        };
        Ok(lifted.iter().map(|g| self.sibling(g.iter().map(|c| ring.symmetric(c)).collect())).collect())
    }
}

fn check_precision(f: &Poly<Integers>, p: &Integer, exponent: usize, cx: &Context) -> Result<()> {
    refuse_if!(*p < Integer::from(2), "the modulus must be at least 2, not {p}");
    refuse_if!(exponent == 0, "the exponent of the modulus must be positive");
    check_size::<Integers>(f.coefficients().len() as u128, p.log2() * exponent as f64, cx)
}

/// The product, if the factors are pairwise coprime.
fn coprime_product(field: &IntegersMod, factors: &[Vec<Integer>], cx: &Context) -> Result<Vec<Integer>> {
    if factors.len() < 2 {
        return Ok(crate::poly::dense::product(field, factors));
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let (a, b) = (coprime_product(field, left, cx)?, coprime_product(field, right, cx)?);
    if gcd(field, &a, &b, cx)?.len() > 1 {
        let p = field.characteristic();
        refuse!("two factors have a common factor modulo {p}, so they have no unique lift");
    }
    Ok(mul(field, &a, &b))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn poly(coefficients: &[i64]) -> Poly<Integers> {
        Poly::from_integers(Integers, coefficients.iter().copied())
    }

    #[test]
    fn lifted_roots_are_roots() {
        let (f, cx) = (poly(&[-2, 0, 1]), &Context::new());
        for (p, root) in [(7, -4), (119, 11)].map(|(p, root)| (Integer::from(p), Integer::from(root))) {
            for exponent in [1, 2, 3, 10, 77] {
                let lifted = f.lift_root(&root, &p, exponent, cx).unwrap();
                assert!(f.evaluate(&lifted, cx).unwrap().modulo(&p.raised(exponent)).is_zero());
                assert_eq!(lifted.modulo(&p), root.modulo(&p));
            }
        }
        for (root, p, cause) in [(1, 7, "not a root"), (0, 2, "multiple root"), (0, 1, "at least 2")] {
            assert!(f.lift_root(&root.into(), &p.into(), 3, cx).unwrap_err().to_string().contains(cause));
        }
    }

    #[test]
    fn factors_lift_from_primes_of_any_size() {
        let rng = &mut crate::testing::rng(1);
        for p in [(64, -59), (64, 13), (255, -19)].map(|(bits, c)| Integer::ONE.shifted_left(bits) + Integer::from(c)) {
            for exponent in [1, 2, 7, 40] {
                let factors = [3, 1, 12].map(|degree| {
                    let lower = (0..degree).map(|_| crate::testing::integer(rng, (p.bits() - 1) * exponent - 1));
                    Poly::new(Integers, lower.chain([Integer::ONE]))
                });
                let f = &factors[0] * &factors[1] * &factors[2] * poly(&[-3]);
                let images =
                    factors.each_ref().map(|g| Poly::new(Integers, g.coefficients().iter().map(|c| c.modulo(&p))));
                assert_eq!(f.hensel_lift(&images, &p, exponent, &Context::new()).unwrap(), factors);
            }
        }
    }

    #[test]
    fn true_factors_come_back_and_false_ones_are_refused() {
        let (factors, cx) = ([poly(&[1, -4, 6, 1]), poly(&[6, -4, 1])], &Context::new());
        let f = &factors[0] * &factors[1] * poly(&[3]);
        assert_eq!(f.hensel_lift(&[poly(&[2, 2, 2, 2]), poly(&[1, 1, 1])], &5.into(), 9, cx).unwrap(), factors);
        let (x, one) = (poly(&[0, 1]), poly(&[1]));
        for (f, factors, p, cause) in [
            (&f, &factors[..], 3, "leading coefficient"),
            (&f, &factors, 25, "not prime"),
            (&f, &factors[..1], 5, "do not multiply"),
            (&x, &[x.clone(), one], 5, "constant"),
            (&poly(&[5, 0, 1]), &[x.clone(), x.clone()], 5, "common factor"),
        ] {
            assert!(f.hensel_lift(factors, &p.into(), 2, cx).unwrap_err().to_string().contains(cause));
        }
    }
}
