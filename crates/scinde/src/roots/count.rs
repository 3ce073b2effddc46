//! Counting real roots: Sturm's theorem, and the bounds of Descartes and of Budan and Fourier.
//!
//! For degree `n` and `b` bits, Sturm's chain takes O(n^2) operations on integers of O(n (b + log n)) bits, and Budan
//! and Fourier's bound two Taylor shifts. The exact count isolates the roots and compares them with the ends.

use crate::poly::Coefficients;
use crate::poly::dense::{derivative, reflected};
use crate::poly::integral::{content, primitive_part};
use crate::{Context, Endpoint, Error, Field, Integer, Integers, Poly, Rational, Rationals, Result, Ring, step};

/// The number of sign changes, passing over zeros.
pub(super) fn variations<'a>(values: impl IntoIterator<Item = &'a Integer>) -> usize {
    let signs: Vec<bool> = values.into_iter().filter(|c| !c.is_zero()).map(Integer::is_negative).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// Two polynomials and their negated remainders, each up to a positive factor. The last is their gcd.
pub(super) struct SturmChain(pub(super) Vec<Poly<Integers>>);

impl SturmChain {
    pub(super) fn new(f: &[Integer], cx: &Context) -> Result<Self> {
        Self::of_pair(f.to_vec(), derivative(&Integers, f), cx)
    }

    /// For `deg f > deg g`.
    pub(super) fn of_pair(f: Vec<Integer>, g: Vec<Integer>, cx: &Context) -> Result<Self> {
        let (mut chain, mut next, mut bits) =
            (vec![Poly::from_elements(Integers, f)], Poly::from_elements(Integers, g), 0);
        while !next.is_zero() {
            bits += next.coefficients().iter().map(|c| c.bits() as u128).sum::<u128>();
            cx.limits().check_expansion_bytes(bits / 8)?;
            // With a positive leading coefficient in the divisor, the pseudo-remainder has the sign of the remainder.
            let positive = next.sibling(primitive_part(next.coefficients().to_vec()));
            let remainder = chain[chain.len() - 1].pseudo_div_rem(&positive, cx)?.1;
            let divisor = -content(remainder.coefficients()).abs();
            let negated = next.sibling(remainder.coefficients().iter().map(|c| c.exact_quotient(&divisor)).collect());
            chain.push(std::mem::replace(&mut next, negated));
        }
        Ok(Self(chain))
    }

    /// The values at a point, each up to a positive factor.
    pub(super) fn values(&self, x: &Rational, cx: &Context) -> Result<Vec<Integer>> {
        let cleared_value = |f: &Poly<Integers>| {
            let horner =
                |(value, power): (Integer, Integer), c| (value * x.numerator() + c * &power, power * x.denominator());
            cx.check().map(|()| f.coefficients().iter().rev().fold((Integer::ZERO, Integer::ONE), horner).0)
        };
        self.0.iter().map(cleared_value).collect()
    }

    /// Cauchy's index of the second polynomial over the first, on the whole line.
    pub(super) fn index(&self) -> isize {
        let leading = |f: &[Integer]| f[f.len() - 1].clone();
        let right: Vec<_> = self.0.iter().map(|f| leading(f.coefficients())).collect();
        let left: Vec<_> = self.0.iter().map(|f| leading(&reflected(&Integers, f.coefficients()))).collect();
        variations(&left) as isize - variations(&right) as isize
    }
}

fn check_interval(low: &Endpoint, high: &Endpoint) -> Result<()> {
    if low <= high {
        return Ok(());
    }
    Err(Error::domain(format!("the interval is reversed: its lower end {low} is above its upper end {high}")))
}

/// Counts of real roots.
impl<R: Ring<Elem: Into<Rational>>> Poly<R> {
    /// The number of distinct real roots from `low` to `high`, both included.
    ///
    /// ```
    /// use scinde::{Context, Endpoint, Poly};
    ///
    /// let f: Poly<_> = "x^3 - 2*x".parse()?;
    /// assert_eq!(f.count_real_roots(&Endpoint::At(0.into()), &Endpoint::Infinity, &Context::new())?, 2);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or the interval is reversed.
    pub fn count_real_roots(&self, low: &Endpoint, high: &Endpoint, cx: &Context) -> Result<usize> {
        check_interval(low, high)?;
        let (roots, mut count) = (self.real_roots(1, cx)?, 0);
        for root in &roots {
            count += usize::from(root.compare_to_end(low, cx)?.is_ge() && root.compare_to_end(high, cx)?.is_le());
        }
        step!(cx, "roots.count", count, total = roots.len());
        Ok(count)
    }

    /// Budan and Fourier's bound on the roots above `low` and up to `high`, counted with multiplicity. It exceeds
    /// their number by an even number. From 0 to infinity it is Descartes' rule of signs.
    ///
    /// ```
    /// use scinde::{Context, Endpoint, Poly};
    ///
    /// // Two changes of sign, though no root is real.
    /// let f: Poly<_> = "x^2 - x + 1".parse()?;
    /// assert_eq!(f.budan_fourier(&Endpoint::At(0.into()), &Endpoint::Infinity, &Context::new())?, 2);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or the interval is reversed.
    pub fn budan_fourier(&self, low: &Endpoint, high: &Endpoint, cx: &Context) -> Result<usize> {
        check_interval(low, high)?;
        let f = Poly::from_integers(Rationals, self.integer_multiple(cx)?);
        let at = |end: &Endpoint| match end {
            Endpoint::NegativeInfinity => Ok(f.coefficients().len() - 1),
            Endpoint::At(x) => f.shift(x, cx).map(|g| variations(g.coefficients().iter().map(Rational::numerator))),
            Endpoint::Infinity => Ok(0),
        };
        Ok(at(low)? - at(high)?)
    }

    /// Sturm's sequence: the polynomial, its derivative, and then the negated remainders until one is 0.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^3 - 3*x + 1".parse()?;
    /// let sequence: Vec<_> = f.sturm_sequence(&Context::new())?.iter().map(Poly::to_string).collect();
    /// assert_eq!(sequence, ["x^3 - 3*x + 1", "3*x^2 - 3", "2*x - 1", "9/4"]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn sturm_sequence(&self, cx: &Context) -> Result<Vec<Poly<Rationals>>> {
        self.integer_multiple(cx)?;
        sturm_sequence(Poly::from_elements(Rationals, self.fractions()), cx)
    }
}

/// As [`Poly::sturm_sequence`], over any field.
pub fn sturm_sequence<F: Coefficients + Field>(f: Poly<F>, cx: &Context) -> Result<Vec<Poly<F>>> {
    super::check_not_zero(&f)?;
    step!(cx, "sturm.sequence");
    let (mut next, mut sequence, mut bits) = (f.derivative(), vec![f], 0);
    while !next.is_zero() {
        bits += next.coefficients().iter().map(|c| next.ring().bits(c) as u128).sum::<u128>();
        cx.limits().check_expansion_bytes(bits / 8)?;
        let (quotient, remainder) = sequence[sequence.len() - 1].div_rem(&next, cx)?;
        let negated = -remainder;
        step!(cx, "sturm.division", i = sequence.len(), f = next, quotient, negated);
        sequence.push(std::mem::replace(&mut next, negated));
    }
    Ok(sequence)
}
