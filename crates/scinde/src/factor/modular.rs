//! Roots and periods of polynomials modulo any integer, one prime power at a time.
//!
//! A simple root modulo `p` is lifted by Newton's iteration. At a multiple one `r`, the roots are those of `f(r + p x)`
//! once its content is removed (Berthomieu, Lecerf and Quintin). So for degree `n` they form at most `n` residue classes,
//! however many they are, and modulo `p^e` they take at most `n e` Taylor shifts. Factoring the modulus often dominates.

use std::collections::{BTreeMap, BTreeSet};

use super::p_adic::precision::{Precision, divided, least_order};
use crate::poly::dense::{dilate, monic};
use crate::poly::quotient::{Quotient, Residues};
use crate::primes::merged;
use crate::ring::{IntegersMod, unit_inverse};
use crate::sorting::Sort;
use crate::{Context, FiniteField, Integer, Integers, IntegersModulo, Poly, Result, Ring, refuse_if};

/// A residue, and the modulus to which it is known.
type Class = (Integer, Integer);

/// Every root of a polynomial modulo an integer. They are held as residue classes, since they can be very many.
///
/// ```
/// use scinde::{Context, IntegersModulo, Poly};
///
/// let cx = Context::new();
/// let roots = Poly::parse_with(IntegersModulo::new(81)?, "x^2", &cx)?.roots_mod(&cx)?;
/// assert_eq!(roots.count(), 9.into());
/// assert_eq!(roots.classes(&cx)?, [(0.into(), 9.into())]);
/// assert_eq!(roots.to_vec(&cx)?[..3], [0.into(), 9.into(), 18.into()]);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModularRoots {
    modulus: Integer,
    conditions: Vec<Vec<Class>>,
}

impl ModularRoots {
    /// The number of roots from 0 up to the modulus.
    pub fn count(&self) -> Integer {
        self.conditions.iter().fold(self.modulus.clone(), |count, classes| {
            let period = classes.iter().fold(Integer::ONE, |period, (_, modulus)| period.lcm(modulus));
            let share = classes.iter().fold(Integer::ZERO, |sum, (_, modulus)| sum + period.exact_quotient(modulus));
            count.exact_quotient(&period) * share
        })
    }

    /// Lists of disjoint classes `(residue, modulus)`. A number is a root if it is in some class of every list. The
    /// moduli of different lists are coprime.
    ///
    /// ```
    /// use scinde::{Context, IntegersModulo, Poly};
    ///
    /// let cx = Context::new();
    /// let roots = Poly::parse_with(IntegersModulo::new(24)?, "x^2 - 1", &cx)?.roots_mod(&cx)?;
    /// let class = |residue: i32, modulus: i32| (residue.into(), modulus.into());
    /// assert_eq!(roots.conditions(), [vec![class(1, 2)], vec![class(1, 3), class(2, 3)]]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn conditions(&self) -> &[Vec<(Integer, Integer)>] {
        &self.conditions
    }

    /// The roots as disjoint classes `(residue, modulus)`, by rising residue.
    pub fn classes(&self, cx: &Context) -> Result<Vec<(Integer, Integer)>> {
        self.check_count(
            self.conditions.iter().fold(Integer::ONE, |count, classes| count * Integer::from(classes.len())),
            cx,
        )?;
        let mut joined = vec![(Integer::ZERO, Integer::ONE)];
        for classes in &self.conditions {
            let period = classes.iter().fold(Integer::ONE, |period, (_, modulus)| period.lcm(modulus));
            let mut inverses = BTreeMap::new();
            for (a, m) in std::mem::take(&mut joined) {
                cx.check()?;
                if !inverses.contains_key(&m) {
                    inverses.insert(m.clone(), m.inverse_mod(&period)?);
                }
                let inverse = &inverses[&m];
                joined.extend(classes.iter().map(|(b, n)| (&a + ((b - &a) * inverse).modulo(n) * &m, &m * n)));
            }
        }
        joined.order_by(Ord::cmp);
        Ok(joined)
    }

    /// The roots, rising.
    pub fn to_vec(&self, cx: &Context) -> Result<Vec<Integer>> {
        self.check_count(self.count(), cx)?;
        let mut roots = Vec::new();
        for (mut root, step) in self.classes(cx)? {
            while root < self.modulus {
                cx.check()?;
                let next = &root + &step;
                roots.push(std::mem::replace(&mut root, next));
            }
        }
        roots.sort_unstable();
        Ok(roots)
    }

    fn check_count(&self, count: Integer, cx: &Context) -> Result<()> {
        let bytes = count * Integer::from(256 + self.modulus.bits() / 4);
        cx.limits().check_expansion_bytes(u128::try_from(&bytes).unwrap_or(u128::MAX))
    }
}

impl IntegersModulo {
    fn prime_powers(&self, cx: &Context) -> Result<&[(Integer, usize)]> {
        let modular = self.modular();
        if let Some(powers) = modular.powers.get() {
            return Ok(powers);
        }
        let mut powers = Vec::new();
        for factor in &modular.factors {
            powers.extend(factor.positive_powers("a modulus", cx)?);
        }
        Ok(modular.powers.get_or_init(|| merged(powers)))
    }

    /// Whether some work has taken a factor of the modulus for prime on the word of the Baillie-PSW test.
    #[doc(hidden)]
    pub fn has_probable_prime(&self) -> bool {
        self.modular().powers.get().is_some_and(|powers| powers.iter().any(|(p, _)| p.bits() > 64))
    }
}

impl Poly<IntegersModulo> {
    /// Every root. Above degree 1 this factors the modulus, and a factor above 2^64 counts as prime if it passes the
    /// Baillie-PSW test.
    ///
    /// ```
    /// use scinde::{Context, Integer, IntegersModulo, Poly};
    ///
    /// let cx = Context::new();
    /// let f = Poly::from_integers(IntegersModulo::new(4)?, [-2, 2]);
    /// assert_eq!(f.roots_mod(&cx)?.to_vec(&cx)?, [1, 3].map(Integer::from));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn roots_mod(&self, cx: &Context) -> Result<ModularRoots> {
        let (f, modulus, cx) = (self.coefficients(), self.ring().characteristic(), &cx.quiet());
        cx.limits().check_degree(self.degree().unwrap_or(0) as u128)?;
        cx.check()?;
        if f.len() <= 2 {
            let [constant, slope] = [0, 1].map(|power| f.get(power).cloned().unwrap_or_default());
            let [gcd, scale, _] = slope.extended_gcd(&modulus);
            let (quotient, remainder) = constant.euclidean_division(&gcd);
            let period = modulus.exact_quotient(&gcd);
            let class = remainder.is_zero().then(|| ((-quotient * scale).modulo(&period), period));
            return Ok(ModularRoots { modulus, conditions: vec![Vec::from_iter(class)] });
        }
        let mut conditions = Vec::new();
        for (p, exponent) in self.ring().prime_powers(cx)? {
            match local_roots(f, p, *exponent, cx)? {
                none if none.is_empty() => return Ok(ModularRoots { modulus, conditions: vec![none] }),
                classes => conditions.push(classes),
            }
        }
        Ok(ModularRoots { modulus, conditions })
    }

    /// The least `e` such that the polynomial divides `x^e - 1`. It is the period of the recurrence that has this
    /// characteristic polynomial and starts `0, ..., 0, 1`, and a multiple of the period from any other start.
    ///
    /// ```
    /// use scinde::{Context, IntegersModulo, Poly};
    ///
    /// // The last digits of Fibonacci's numbers.
    /// let f = Poly::from_integers(IntegersModulo::new(10)?, [-1, -1, 1]);
    /// assert_eq!(f.period_mod(&Context::new())?, 60.into());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the first or the last coefficient has no inverse.
    pub fn period_mod(&self, cx: &Context) -> Result<Integer> {
        let (ring, f, cx) = (self.ring(), self.coefficients(), &cx.quiet());
        refuse_if!(f.first().is_none_or(Integer::is_zero), "a polynomial whose constant term is 0 has no period");
        for (end, name) in [(&f[0], "constant term"), (&f[f.len() - 1], "leading coefficient")] {
            unit_inverse(ring, end)
                .map_err(|error| error.reworded(format!("there is no period, since the {name} {error}")))?;
        }
        let mut period = Integer::ONE;
        for (p, exponent) in if f.len() > 1 { ring.prime_powers(cx)? } else { &[] } {
            let mut local =
                Poly::from_integers(FiniteField::prime_with(p.clone(), cx)?, f.iter().cloned()).period(cx)?;
            // The powers of `x` that are 1 modulo `p` form a `p`-group.
            let residues = IntegersMod::new(p.raised(*exponent));
            let quotient = Quotient::new(&residues, monic(&residues, residues.image(f)));
            let mut power = quotient.power_of_x(&local, cx)?;
            while power != [Integer::ONE] {
                cx.check()?;
                power = quotient.pow(&power, p, cx)?;
                local *= p;
            }
            period = period.lcm(&local);
        }
        Ok(period)
    }
}

/// The numbers `residue + p^level x`, which are roots where `f(x)` is 0 modulo `p^digits`.
struct Branch {
    f: Vec<Integer>,
    digits: usize,
    residue: Integer,
    level: usize,
}

/// The roots modulo `p^exponent`, as the fewest classes.
fn local_roots(f: &[Integer], p: &Integer, exponent: usize, cx: &Context) -> Result<Vec<Class>> {
    let field = FiniteField::prime_with(p.clone(), cx)?;
    let f = Precision::new(p, exponent, f.len(), cx)?.image(f);
    let mut branches = vec![Branch { f, digits: exponent, residue: Integer::ZERO, level: 0 }];
    let mut found = BTreeMap::<usize, BTreeSet<Integer>>::new();
    while let Some(Branch { f, digits, residue, level }) = branches.pop() {
        let content = least_order(&f, p, digits, cx)?;
        let digits @ 1.. = digits - content else {
            found.entry(level).or_default().insert(residue);
            continue;
        };
        let f = Poly::from_elements(Integers, divided(&f, &p.raised(content)));
        let precision = Precision::new(p, digits, f.coefficients().len(), cx)?;
        let step = p.raised(level);
        for (root, multiplicity) in
            Poly::from_integers(field.clone(), f.coefficients().iter().cloned()).roots_with(cx)?
        {
            if multiplicity == 1 || digits == 1 {
                let root = if digits == 1 { root.0 } else { f.lift_root(&root.0, p, digits, cx)? };
                found.entry(level + digits).or_default().insert(&residue + root * &step);
                continue;
            }
            // From `x^digits` up, the terms of `f(r + p x)` vanish.
            let count = digits.min(f.coefficients().len());
            let terms = precision.expand(f.coefficients(), &[-&root.0, Integer::ONE], count, cx)?;
            let mut shifted: Vec<Integer> = terms.into_iter().map(|mut term| term.pop().unwrap_or_default()).collect();
            dilate(&Integers, shifted.iter_mut(), p);
            let residue = &residue + root.0 * &step;
            branches.push(Branch { f: precision.image(&shifted), digits, residue, level: level + 1 });
        }
    }
    // From the deepest level up, `p` classes with the same parent become that parent.
    let mut classes = Vec::new();
    while let Some((level, residues)) = found.pop_last() {
        let (modulus, coarser) = (p.raised(level), p.raised(level.saturating_sub(1)));
        let mut families = BTreeMap::<Integer, Vec<Integer>>::new();
        residues.into_iter().for_each(|residue| families.entry(residue.modulo(&coarser)).or_default().push(residue));
        for (parent, family) in families {
            if Integer::from(family.len()) == *p {
                found.entry(level - 1).or_default().insert(parent);
            } else {
                classes.extend(family.into_iter().map(|residue| (residue, modulus.clone())));
            }
        }
    }
    classes.order_by(Ord::cmp);
    Ok(classes)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{integer, rng};
    use crate::{MPoly, Matrix};

    fn value(f: &[u64], x: u64, n: u64) -> u64 {
        f.iter().rev().fold(0, |value, c| (value * x + c) % n)
    }

    #[test]
    fn roots_agree_with_a_search() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for n in [2, 4, 6, 7, 8, 27, 64, 72, 100, 243, 360, 1024].repeat(14) {
            let ring = IntegersModulo::new(n).unwrap();
            let mut f = Poly::from_integers(ring.clone(), [rng.random_range(1..5)]);
            for _ in 0..rng.random_range(0..6) {
                f = f
                    .checked_mul(&Poly::from_integers(ring.clone(), [rng.random_range(0..9), rng.random_range(1..3)]))
                    .unwrap();
            }
            let f = f.checked_add(&Poly::from_integers(ring, [[0, 0, 16, 18, 1][rng.random_range(0..5)]])).unwrap();
            let words = Vec::from_iter(f.coefficients().iter().map(|c| u64::try_from(c).unwrap()));
            let expected = Vec::from_iter((0..n).filter(|&x| value(&words, x, n) == 0).map(Integer::from));
            let roots = f.roots_mod(cx).unwrap();
            assert_eq!((roots.count(), roots.to_vec(cx).unwrap()), (expected.len().into(), expected), "{f} mod {n}");
        }
    }

    #[test]
    fn given_factors_spare_the_factoring() {
        let cx = &Context::new();
        let primes = [127, 521].map(|bits| Integer::ONE.shifted_left(bits) - Integer::ONE);
        let ring = IntegersModulo::from_factors(primes.into_iter().chain([Integer::ONE.shifted_left(200)])).unwrap();
        let roots = Poly::parse_with(ring, "(x - 5)^2*(x + 2)", cx).unwrap().roots_mod(cx).unwrap();
        assert_eq!(roots.count(), (Integer::ONE.shifted_left(100) + Integer::ONE) * Integer::from(4));
        assert_eq!(roots.classes(cx).unwrap().len(), 8);
        assert_eq!(roots.to_vec(cx).unwrap_err().kind(), crate::ErrorKind::Limit);
    }

    #[test]
    fn periods_agree_with_stepping() {
        for (n, a, b) in [4u64, 9, 10, 16, 35, 72].into_iter().flat_map(|n| [(n, 1, 1), (n, 2, n - 1), (n, 6, 11)]) {
            let step = |&(u, v): &(u64, u64)| Some((v, (a * v + b * u) % n));
            let expected = 1 + std::iter::successors(step(&(0, 1)), step).position(|state| state == (0, 1)).unwrap();
            let f = Poly::from_integers(IntegersModulo::new(n).unwrap(), [n * b - b, n * a - a, 1]);
            assert_eq!(f.period_mod(&Context::new()), Ok(expected.into()));
        }
    }

    #[test]
    fn polynomials_agree_with_those_over_the_integers() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for n in [4.into(), 6.into(), 35.into(), Integer::from(15).raised(30), Integer::from(6).raised(200)] {
            let ring = &IntegersModulo::new(n).unwrap();
            for len in [1, 2, 3, 5, 8] {
                let [f, g] = [len, 4].map(|len| Poly::new(ring.clone(), (0..len).map(|_| integer(rng, 90))));
                assert_eq!(
                    f.resultant(&g, cx).ok(),
                    f.sylvester_matrix(&g, cx).and_then(|a: Matrix<_>| a.determinant(cx)).ok().or(Some(Integer::ZERO))
                );
                match f.extended_gcd_mod(&g, cx) {
                    Ok([gcd, s, t]) => {
                        assert_eq!(
                            s.checked_mul(&f).unwrap().checked_add(&t.checked_mul(&g).unwrap()),
                            Ok(gcd.clone())
                        );
                        assert!([&f, &g].iter().all(|f| f.div_rem(&gcd, cx).unwrap().1.is_zero()));
                    }
                    Err(error) => assert!(error.to_string().contains("the factor"), "{error}"),
                }
            }
            for text in ["(2x + 3)^5*(3x + 2y)^2", "2*(3x + 2)*(2x*y)", "(x + 2y + 6z)^4", "(x^2 + 6x + 8)/(x + 2)"] {
                let lifted = MPoly::parse_with(Integers, text, cx).unwrap();
                assert_eq!(
                    MPoly::parse_with(ring.clone(), text, cx),
                    lifted.map(ring, |c| Ok(ring.element(c.clone())))
                );
            }
        }
    }

    #[test]
    fn the_half_gcd_finds_a_planted_gcd_or_a_factor() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for (p, is_found) in [((1u64 << 31) - 1, true), (211, false)] {
            let ring = IntegersModulo::from_factors([p, 1_000_000_007]).unwrap();
            let mut random =
                |degree| Poly::new(ring.clone(), (0..degree).map(|_| integer(rng, 70)).chain([Integer::ONE]));
            let common = random(5);
            let [f, g] = [(); 2].map(|()| random(1200).checked_mul(&common).unwrap());
            match f.gcd(&g, cx) {
                Ok(gcd) => assert!(is_found && gcd == common),
                Err(error) => assert!(!is_found && error.to_string().ends_with("the factor 211")),
            }
        }
    }
}
