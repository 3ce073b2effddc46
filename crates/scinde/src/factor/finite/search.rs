//! Counting and finding irreducible and primitive polynomials, and making fields from them.
//!
//! The counts are Gauss's formula and `phi(q^n - 1) / n`. About one monic polynomial of degree `n` in `n` is
//! irreducible, so a random search expects `n` tests, most of which end early. Primitive ones need the primes of
//! `q^n - 1`.

use super::polynomials::FieldPolynomials;
use super::queries::is_primitive;
use super::{irreducible, with_polynomials};
use crate::integer::word_prime_divisors;
use crate::poly::dense::monic;
use crate::primes::GroupOrder;
use crate::ring::{Definition, GaloisField, code, coordinate_width};
use crate::{
    Context, Error, ErrorKind, FiniteField, Integer, Irreducibility, Poly, Result, Ring, effort, refuse, refuse_if,
};

impl FiniteField {
    /// The field `F_p[a] / (modulus)`, for an irreducible polynomial over a prime field.
    ///
    /// ```
    /// use scinde::{FiniteField, Poly, Ring};
    ///
    /// let field = FiniteField::extension(&Poly::from_integers(FiniteField::prime(3)?, [1, 0, 1]))?;
    /// let a = field.generator();
    /// assert_eq!(field.mul(&a, &a), field.element(-1));
    /// assert_eq!(field.order(), FiniteField::prime_power(3, 2)?.order());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is constant, reducible, or not over a prime field.
    pub fn extension(modulus: &Poly<Self>) -> Result<Self> {
        Self::extension_with(modulus, &Context::new())
    }

    /// As [`FiniteField::extension`], under a context.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly};
    ///
    /// let cx = Context::new();
    /// let modulus = Poly::parse_with(FiniteField::prime(2)?, "x^8 + x^4 + x^3 + x + 1", &cx)?;
    /// assert_eq!(FiniteField::extension_with(&modulus, &cx)?.to_string(), "GF(2^8)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn extension_with(modulus: &Poly<Self>, cx: &Context) -> Result<Self> {
        Self::extension_in(modulus, "a", cx)
    }

    /// As [`FiniteField::extension_with`], where an error writes its factor in this variable.
    #[doc(hidden)]
    pub fn extension_in(modulus: &Poly<Self>, variable: &str, cx: &Context) -> Result<Self> {
        let base = modulus.ring();
        refuse_if!(base.degree() > 1, "the defining polynomial of a field must be over a prime field");
        check_extension_degree(modulus.degree().unwrap_or(0))?;
        if let Irreducibility::Reducible(factor) = modulus.irreducibility_with(cx)? {
            let (p, factor) = (base.characteristic(), factor.display().variable(variable).to_string());
            refuse!("the defining polynomial is reducible modulo {p}: it has the factor {factor}");
        }
        Ok(Definition { prime_field: base.prime_field(), modulus: monic(base, modulus.coefficients().to_vec()) }
            .into_field())
    }

    /// The field of `p^k` elements, defined by the [least primitive polynomial](FiniteField::least_primitive). With
    /// `k = 1` it is [`FiniteField::prime`].
    ///
    /// The search needs the factors of `p^k - 1`, and for thousands of bits it may run very long. Give it a
    /// [`Context`], or give [`FiniteField::extension`] a polynomial.
    ///
    /// ```
    /// use scinde::{FiniteField, Integer};
    ///
    /// assert_eq!(FiniteField::prime_power(2, 4)?.order(), Integer::from(16));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `p` is not prime, `k` is 0, or the factors of `p^k - 1` are out of reach.
    pub fn prime_power(p: impl Into<Integer>, k: usize) -> Result<Self> {
        Self::prime_power_with(p, k, &Context::new())
    }

    /// As [`FiniteField::prime_power`], under a context.
    ///
    /// ```
    /// use scinde::{Context, FiniteField};
    ///
    /// assert_eq!(FiniteField::prime_power_with(3, 2, &Context::new())?.to_string(), "GF(3^2)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn prime_power_with(p: impl Into<Integer>, k: usize, cx: &Context) -> Result<Self> {
        check_extension_degree(k)?;
        let prime_field = Self::prime_with(p, cx)?;
        if k == 1 {
            return Ok(prime_field);
        }
        let modulus = prime_field.least_primitive(k, cx).map_err(|error| match error.kind() {
            ErrorKind::Limit => {
                let message =
                    format!("no primitive polynomial was found: {error}; extend by least_irreducible({k}, a) instead");
                error.reworded(message)
            }
            _ => error,
        })?;
        Ok(Definition { prime_field, modulus: modulus.into_coefficients() }.into_field())
    }

    /// As [`FiniteField::prime_power_with`] for this prime field, but where `p^k - 1` is not soon factored, by the least
    /// irreducible polynomial that is primitive as far as the known factors tell. Says whether it is proven primitive.
    #[doc(hidden)]
    pub fn likely_primitive_extension(&self, k: usize, cx: &Context) -> Result<(Self, bool)> {
        check_extension_degree(k)?;
        check_degree(k, cx)?;
        let mut units = GroupOrder::new(&self.characteristic(), k, cx)?;
        units.is_lenient = true;
        let group = &mut Some(units);
        let modulus =
            with_polynomials!(self, |ring| ring.encode(&find(ring, k, Goal::Primitive, Order::Rising, group, cx)?));
        let is_proven = group.as_ref().is_some_and(|units| !units.is_doubtful);
        Ok((Definition { prime_field: self.clone(), modulus }.into_field(), is_proven))
    }

    /// The monic polynomial over the prime field whose root is the [generator](FiniteField::generator).
    ///
    /// ```
    /// use scinde::FiniteField;
    ///
    /// let field = FiniteField::prime_power(2, 4)?;
    /// assert_eq!(field.defining_polynomial().to_string(), "x^4 + x + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn defining_polynomial(&self) -> Poly<Self> {
        let modulus = self.definition().map_or_else(|| vec![self.zero(), self.one()], |known| known.modulus.clone());
        Poly::from_elements(self.prime_field(), modulus)
    }

    /// The number of monic irreducible polynomials of this degree, by Gauss's formula.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Integer};
    ///
    /// let field = FiniteField::prime(2)?;
    /// assert_eq!(field.count_irreducible(8, &Context::new())?, Integer::from(30));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the degree is 0, or the number is above the limits.
    pub fn count_irreducible(&self, degree: usize, cx: &Context) -> Result<Integer> {
        let q = self.order();
        check_degree(degree, cx)?;
        cx.limits().check_coefficient_bits(q.bits() as u128 * degree as u128)?;
        // The exponents n / d for the square-free divisors d, with the sign of mu(d).
        let mut terms = vec![(degree, 1)];
        for prime in word_prime_divisors(degree) {
            terms.extend(terms.clone().into_iter().map(|(exponent, sign)| (exponent / prime, -sign)));
        }
        let add =
            |sum, (exponent, sign): (usize, i32)| cx.check().map(|()| sum + q.raised(exponent) * Integer::from(sign));
        Ok(terms.into_iter().try_fold(Integer::ZERO, add)?.exact_quotient(&degree.into()))
    }

    /// The number of monic primitive polynomials of this degree: `phi(q^n - 1) / n`.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Integer};
    ///
    /// let field = FiniteField::prime(2)?;
    /// assert_eq!(field.count_primitive(8, &Context::new())?, Integer::from(16));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the degree is 0, or the factors of `q^n - 1` are out of reach.
    pub fn count_primitive(&self, degree: usize, cx: &Context) -> Result<Integer> {
        check_degree(degree, cx)?;
        let group = GroupOrder::new(&self.characteristic(), self.degree().saturating_mul(degree), cx)?;
        Ok(group.totient(cx)?.exact_quotient(&degree.into()))
    }

    /// A uniformly random monic irreducible polynomial of this degree, which the context's seed decides.
    ///
    /// ```
    /// use scinde::{Context, FiniteField};
    ///
    /// let f = FiniteField::prime(7)?.random_irreducible(5, &Context::new())?;
    /// assert!(f.degree() == Some(5) && f.irreducibility()?.is_irreducible());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the degree is 0.
    pub fn random_irreducible(&self, degree: usize, cx: &Context) -> Result<Poly<Self>> {
        self.find(degree, Goal::Irreducible, Order::Random, cx)
    }

    /// The least monic irreducible polynomial of this degree, comparing coefficients from the top.
    ///
    /// ```
    /// use scinde::{Context, FiniteField};
    ///
    /// let field = FiniteField::prime(2)?;
    /// assert_eq!(field.least_irreducible(8, &Context::new())?.to_string(), "x^8 + x^4 + x^3 + x + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`FiniteField::random_irreducible`], and if it is not among the first million candidates.
    pub fn least_irreducible(&self, degree: usize, cx: &Context) -> Result<Poly<Self>> {
        self.find(degree, Goal::Irreducible, Order::Rising, cx)
    }

    /// A uniformly random monic primitive polynomial of this degree, which the context's seed decides.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Integer};
    ///
    /// let cx = Context::new();
    /// let f = FiniteField::prime(2)?.random_primitive(6, &cx)?;
    /// assert_eq!(f.period(&cx)?, Integer::from(63));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`FiniteField::count_primitive`].
    pub fn random_primitive(&self, degree: usize, cx: &Context) -> Result<Poly<Self>> {
        self.find(degree, Goal::Primitive, Order::Random, cx)
    }

    /// The least monic primitive polynomial of this degree, comparing coefficients from the top.
    ///
    /// ```
    /// use scinde::{Context, FiniteField};
    ///
    /// let field = FiniteField::prime(2)?;
    /// assert_eq!(field.least_primitive(8, &Context::new())?.to_string(), "x^8 + x^4 + x^3 + x^2 + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`FiniteField::count_primitive`], and if it is not among the first million candidates.
    pub fn least_primitive(&self, degree: usize, cx: &Context) -> Result<Poly<Self>> {
        self.find(degree, Goal::Primitive, Order::Rising, cx)
    }

    fn find(&self, degree: usize, goal: Goal, order: Order, cx: &Context) -> Result<Poly<Self>> {
        check_degree(degree, cx)?;
        let found = with_polynomials!(self, |ring| ring.encode(&find(ring, degree, goal, order, &mut None, cx)?));
        Ok(Poly::from_elements(self.clone(), found))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Irreducible,
    Primitive,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Random,
    Rising,
}

fn check_degree(degree: usize, cx: &Context) -> Result<()> {
    if degree == 0 {
        Err(Error::domain("the degree must be at least 1"))
    } else {
        cx.limits().check_degree(degree as u128)
    }
}

fn check_extension_degree(k: usize) -> Result<()> {
    const LIMIT: usize = 1 << 16;
    match k {
        0 => Err(Error::domain("the defining polynomial of a field must have a degree of at least 1")),
        1..=LIMIT => Ok(()),
        _ => Err(Error::limit(format!("the limit on the degree of an extension is {LIMIT}, not {k}"))),
    }
}

/// The digits of a non-negative integer, lowest first.
fn digits(n: &Integer, base: &Integer) -> Vec<Integer> {
    let (mut rest, mut digits) = (n.clone(), Vec::new());
    while !rest.is_zero() {
        let digit;
        (rest, digit) = rest.euclidean_division(base);
        digits.push(digit);
    }
    digits
}

/// The element at an index in `0..q`, when elements are sorted by their coordinates from the top.
pub(super) fn element_at<F: GaloisField>(field: &F, index: &Integer) -> F::Elem {
    let p = field.characteristic();
    field.decode(&code(digits(index, &p).into_iter(), coordinate_width(&p)))
}

fn find<P: FieldPolynomials>(
    ring: &P,
    n: usize,
    goal: Goal,
    order: Order,
    group: &mut Option<GroupOrder>,
    cx: &Context,
) -> Result<P::Poly> {
    super::memory::check_modulus(ring, n, cx)?;
    let (q, rng) = (ring.order(), &mut cx.rng());
    // A large field has too many binomials to try. None is primitive, and some are irreducible exactly when each prime
    // of n divides q - 1, and 4 does too if it divides n.
    let divides_units = |d: usize| q.modulo(&d.into()).is_one();
    let binomials = word_prime_divisors(n).into_iter().chain(n.is_multiple_of(4).then_some(4)).all(divides_units);
    let first = if n == 1 || binomials && goal == Goal::Irreducible { Integer::ZERO } else { q.clone() };
    for tried in 0..if order == Order::Rising { effort::LEAST_CANDIDATES } else { usize::MAX } {
        cx.report("searching for a polynomial", tried, 0)?;
        let lower = match order {
            Order::Random => ring.random(n, rng),
            Order::Rising => {
                let indices = digits(&(&first + Integer::from(tried)), &q);
                ring.polynomial(indices.iter().map(|index| element_at(ring.field(), index)).collect())
            }
        };
        let f = ring.add(&ring.monomial(n), &lower);
        if match goal {
            Goal::Irreducible => irreducible::reason(ring, &f, cx)?.is_some(),
            Goal::Primitive => is_primitive(ring, &f, group, cx)?,
        } {
            return Ok(f);
        }
    }
    let message = format!("none of the least {} candidates will do; ask for a random one", effort::LEAST_CANDIDATES);
    Err(Error::limit(message))
}
