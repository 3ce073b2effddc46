//! The classical bounds on the roots and the factors of a polynomial, each rounded in the safe direction.
//!
//! For degree `n`, the rules of Cauchy, Fujiwara, Lagrange, Landau and Mignotte take O(n) operations. Laguerre's and
//! Newton's bisect, with a value or a Taylor shift at each step. Mahler's measure needs every complex root, and his
//! separation a discriminant; these dominate.

use super::polygon::Polygon;
use super::squarefree_parts;
use crate::interval::{Decimal, Dyadic, Interval, Rectangle, Rounding, decimal_bits, leading_place};
use crate::poly::dense::product;
use crate::{Context, Integer, Integers, Poly, Rational, Result, Ring, Root, effort};

/// The significant digits of a bound that is only an estimate.
const DIGITS: usize = 6;

/// What one rule says of one quantity. See [`Poly::bounds`].
///
/// ```
/// use scinde::{Context, Poly, Rational};
///
/// let f: Poly<_> = "x^2 - 3*x + 2".parse()?;
/// let bounds = f.bounds(6, &Context::new())?;
/// let cauchy = &bounds[0];
/// assert_eq!((cauchy.quantity(), cauchy.rule()), ("root moduli", Some("Cauchy")));
/// assert_eq!(cauchy.lower(), Some(&Rational::new(2, 5)?));
/// assert_eq!(cauchy.upper(), Some(&4.into()));
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    quantity: &'static str,
    rule: Option<&'static str>,
    ends: [Option<End>; 2],
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct End {
    value: Rational,
    text: String,
}

impl End {
    fn exact(value: Rational) -> Self {
        Self { text: value.to_string(), value }
    }

    fn rounded(value: &Rational, digits: usize, rounding: Rounding) -> Self {
        if value.is_zero() {
            return Self::exact(Rational::ZERO);
        }
        let place = leading_place(&Dyadic::from_rational(value, 64, Rounding::Down)) + 1 - digits as i64;
        let decimal = Decimal::from_rational(value, place, rounding);
        Self { value: decimal.to_rational(), text: decimal.shortest() }
    }

    fn enclosing(interval: &Interval, digits: usize) -> [Option<Self>; 2] {
        let ends = interval.decimal_ends(leading_place(&interval.low) - digits as i64 - 1);
        ends.map(|end| Some(Self { value: end.to_rational(), text: end.shortest() }))
    }
}

impl Bound {
    /// What is bounded, such as `"positive roots"`.
    pub fn quantity(&self) -> &'static str {
        self.quantity
    }

    /// Whose bound it is, such as `"Cauchy"`; `None` if the quantity itself was computed.
    pub fn rule(&self) -> Option<&'static str> {
        self.rule
    }

    /// The quantity is at least this.
    pub fn lower(&self) -> Option<&Rational> {
        self.ends[0].as_ref().map(|end| &end.value)
    }

    /// The quantity is at most this.
    pub fn upper(&self) -> Option<&Rational> {
        self.ends[1].as_ref().map(|end| &end.value)
    }
}

/// The two ends as text.
pub fn bound_texts(bound: &Bound) -> [Option<&str>; 2] {
    bound.ends.each_ref().map(|end| end.as_ref().map(|end| &*end.text))
}

/// Sizes.
impl<R: Ring<Elem: Into<Rational>>> Poly<R> {
    /// Bounds on these quantities, where they exist:
    ///
    /// | quantity | rules |
    /// |---|---|
    /// | `root moduli` of the roots other than 0 | `Cauchy`, `Fujiwara` |
    /// | `positive roots` | `Newton`, `Laguerre`, `Lagrange-Maclaurin`, `Cauchy` |
    /// | `root separation`, the least distance between distinct roots | `Mahler` |
    /// | `height`, `length`, `2-norm` | none |
    /// | `Mahler measure` | `Landau`, and none |
    /// | `factor height`, of each proper factor over Z of the primitive integer multiple | `Mignotte` |
    ///
    /// The 2-norm and the Mahler measure are enclosed to `digits` digits.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^3 - 7*x + 6".parse()?;
    /// let bounds = f.bounds(6, &Context::new())?;
    /// let height = bounds.iter().find(|bound| bound.quantity() == "height").unwrap();
    /// assert_eq!(height.upper(), Some(&7.into()));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn bounds(&self, digits: usize, cx: &Context) -> Result<Vec<Bound>> {
        let (f, digits) = (self.integer_multiple(cx)?, super::checked_digits(digits, cx)?);
        let (mut bounds, precision) = (Vec::new(), decimal_bits(digits) + 32);
        let mut add = |quantity, rule, ends| bounds.push(Bound { quantity, rule, ends });
        let above = |value: &Rational| [None, Some(End::rounded(value, DIGITS, Rounding::Up))];

        let nonzero = &f[f.iter().take_while(|c| c.is_zero()).count()..];
        if nonzero.len() > 1 {
            let reversed: Vec<_> = nonzero.iter().rev().cloned().collect();
            for (name, rule) in [("Cauchy", cauchy as fn(&[Integer]) -> Rational), ("Fujiwara", fujiwara)] {
                let lower = End::rounded(&rule(&reversed).inverse()?, DIGITS, Rounding::Down);
                add("root moduli", Some(name), [Some(lower), Some(End::rounded(&rule(nonzero), DIGITS, Rounding::Up))]);
            }
        }
        if f.len() > 1 {
            for (name, bound) in positive_roots(&f, cx)? {
                add("positive roots", Some(name), above(&bound));
            }
        }
        let scale = self.scale(&f);
        let measure = integer_measure(&f, digits, cx)?;
        if let Some(distance) = separation(&f, &measure, cx)? {
            add("root separation", Some("Mahler"), [Some(End::rounded(&distance, DIGITS, Rounding::Down)), None]);
        }
        let length = f.iter().fold(Integer::ZERO, |sum, c| sum + c.abs());
        for (quantity, size) in [("height", height(&f)), ("length", length)] {
            add(quantity, None, [(); 2].map(|()| Some(End::exact(&scale * Rational::from(size.clone())))));
        }
        let norm = Interval::from(Dyadic::new(Integers.dot(&f, &f), 0)).square_root(precision);
        let scaled = |size: &Interval| size.mul(&Interval::from_rational(&scale, precision), precision);
        add("2-norm", None, End::enclosing(&scaled(&norm), digits));
        add("Mahler measure", Some("Landau"), above(&scaled(&norm).high.to_rational()));
        add("Mahler measure", None, End::enclosing(&scaled(&measure), digits));
        if let Some(degree @ 1..) = f.len().checked_sub(2) {
            let binomial = (0..degree / 2)
                .fold(Integer::ONE, |c, j| (c * Integer::from(degree - j)).exact_quotient(&(j + 1).into()));
            // The coefficients are integers, so the floor is a bound too.
            let most = (&norm.high * &Dyadic::new(binomial, 0)).multiple(0, Rounding::Down);
            add("factor height", Some("Mignotte"), above(&most.into()));
        }
        Ok(bounds)
    }

    /// A lower and an upper bound, which differ by at most `10^-digits` of it, on Mahler's measure: the magnitude of
    /// the leading coefficient times the moduli of the roots outside the unit circle.
    ///
    /// ```
    /// use scinde::{Context, Poly, Rational};
    ///
    /// // The measure is the golden ratio.
    /// let f: Poly<_> = "x^2 - x - 1".parse()?;
    /// let measure = f.mahler_measure(6, &Context::new())?;
    /// assert!(measure.lower() > Some(&Rational::new(1618, 1000)?));
    /// assert!(measure.upper() < Some(&Rational::new(1619, 1000)?));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn mahler_measure(&self, digits: usize, cx: &Context) -> Result<Bound> {
        let (f, digits) = (self.integer_multiple(cx)?, super::checked_digits(digits, cx)?);
        let precision = decimal_bits(digits) + 32;
        let measure =
            integer_measure(&f, digits, cx)?.mul(&Interval::from_rational(&self.scale(&f), precision), precision);
        Ok(Bound { quantity: "Mahler measure", rule: None, ends: End::enclosing(&measure, digits) })
    }

    /// The magnitude of this polynomial over its integer multiple.
    fn scale(&self, f: &[Integer]) -> Rational {
        let lead: Rational = self.coefficients()[f.len() - 1].clone().into();
        Rational::reduced(lead.numerator().abs(), &(lead.denominator() * &f[f.len() - 1]))
    }
}

/// Mahler's measure of a polynomial whose leading coefficient and roots are enclosed.
pub(crate) fn enclosed_measure(lead: &Rectangle, roots: &[Root], digits: usize, cx: &Context) -> Result<Bound> {
    let precision = decimal_bits(digits) + 64;
    let measure = measure(lead.square_modulus(precision), roots, precision, cx)?;
    Ok(Bound { quantity: "Mahler measure", rule: None, ends: End::enclosing(&measure, digits) })
}

/// The bounds of a polynomial whose coefficients are in narrow boxes. Each rule is applied to a polynomial over Z whose
/// coefficients are rounded in the direction that can only weaken it.
pub(crate) fn enclosed_bounds(f: &[Rectangle], roots: &[Root], digits: usize, cx: &Context) -> Result<Vec<Bound>> {
    let precision = decimal_bits(digits) + 64;
    let moduli = Vec::from_iter(f.iter().map(|c| c.square_modulus(precision).square_root(precision)));
    let unit = moduli.iter().filter(|c| !c.high.is_zero()).map(|c| c.low.top()).min().unwrap_or(0) - 64;
    let mut bounds = Vec::new();
    let mut add = |quantity, rule, ends| bounds.push(Bound { quantity, rule, ends });
    let above = |value: &Rational| [None, Some(End::rounded(value, DIGITS, Rounding::Up))];
    let majorant = |moduli: &mut dyn Iterator<Item = &Interval>| {
        let moduli = Vec::from_iter(moduli);
        let lower = moduli[..moduli.len() - 1].iter().map(|c| c.high.multiple(unit, Rounding::Up));
        Vec::from_iter(lower.chain([moduli[moduli.len() - 1].low.multiple(unit, Rounding::Down)]))
    };
    let nonzero = &moduli[moduli.iter().take_while(|c| c.high.is_zero()).count()..];
    if nonzero.len() > 1 {
        for (name, rule) in [("Cauchy", cauchy as fn(&[Integer]) -> Rational), ("Fujiwara", fujiwara)] {
            let lower = End::rounded(&rule(&majorant(&mut nonzero.iter().rev())).inverse()?, DIGITS, Rounding::Down);
            let upper = End::rounded(&rule(&majorant(&mut nonzero.iter())), DIGITS, Rounding::Up);
            add("root moduli", Some(name), [Some(lower), Some(upper)]);
        }
    }
    let lead = &f[f.len() - 1];
    if f.len() > 1 && f.iter().all(Rectangle::is_real) {
        let least = |c: &Rectangle| if lead.re.low.is_negative() { -&c.re.high } else { c.re.low.clone() };
        let minorant = Vec::from_iter(f.iter().map(|c| least(c).multiple(unit, Rounding::Down)));
        for (name, bound) in positive_roots(&minorant, cx)? {
            add("positive roots", Some(name), above(&bound));
        }
    }
    let larger =
        |a: Interval, b: &Interval| Interval { low: a.low.max(b.low.clone()), high: a.high.max(b.high.clone()) };
    add("height", None, End::enclosing(&moduli.iter().fold(Interval::default(), larger), digits));
    let sum =
        |exponent| moduli.iter().fold(Interval::default(), |sum, c| sum.add(&c.pow(exponent, precision), precision));
    add("length", None, End::enclosing(&sum(1), digits));
    let norm = sum(2).square_root(precision);
    add("2-norm", None, End::enclosing(&norm, digits));
    add("Mahler measure", Some("Landau"), above(&norm.high.to_rational()));
    bounds.push(enclosed_measure(lead, roots, digits, cx)?);
    Ok(bounds)
}

fn height(f: &[Integer]) -> Integer {
    f.iter().map(Integer::abs).max().unwrap_or_default()
}

/// Mahler's measure of a primitive polynomial.
fn integer_measure(f: &[Integer], digits: usize, cx: &Context) -> Result<Interval> {
    let digits = digits + f.len().ilog10() as usize + 2;
    let precision = decimal_bits(digits) + 32;
    let roots = super::find(f.to_vec(), super::Wanted::All, digits, cx)?;
    measure(Dyadic::new(f[f.len() - 1].raised(2), 0).into(), &roots, precision, cx)
}

/// Mahler's measure, from the square of the leading coefficient's modulus.
fn measure(mut square: Interval, roots: &[Root], precision: usize, cx: &Context) -> Result<Interval> {
    for root in roots {
        cx.check()?;
        let Interval { low, high } = root.enclosure().square_modulus(precision);
        let factor = Interval { low: low.max(Dyadic::ONE), high: high.max(Dyadic::ONE) };
        square = square.mul(&factor.pow(root.multiplicity(), precision), precision);
    }
    Ok(square.square_root(precision))
}

/// `sqrt(3 |D| / n^(n + 2)) / M^(n - 1)` for the square-free part, whose measure is at most that of `f`.
fn separation(f: &[Integer], measure: &Interval, cx: &Context) -> Result<Option<Rational>> {
    let parts: Vec<_> = squarefree_parts(f, cx)?.into_iter().map(|(part, _)| part).collect();
    let radical = Poly::from_elements(Integers, product(&Integers, &parts));
    let Some(n @ 2..) = radical.degree() else { return Ok(None) };
    let discriminant =
        if n <= effort::SEPARATION_DISCRIMINANT { radical.discriminant(cx)?.abs() } else { Integer::ONE };
    let divisor = Interval::from(Dyadic::new(n, 0)).pow(n + 2, 64).mul(&measure.pow(2 * n - 2, 64), 64).high;
    let square = Dyadic::new(discriminant * Integer::from(3), 0).quotient(&divisor, 64, Rounding::Down);
    cx.limits().check_coefficient_bits(square.top().unsigned_abs().into())?;
    Ok(Some(square.square_root(64, Rounding::Down).to_rational()))
}

/// A short decimal, at least the largest `(a / b)^(1 / k)` for these `(a, b, k)`; 0 if every `a` is.
fn largest_root(terms: &[(Integer, Integer, usize)]) -> Rational {
    let size = |(a, b, k): &(Integer, Integer, usize)| (a.log2() - b.log2()) / *k as f64;
    let largest = terms.iter().map(size).fold(f64::NEG_INFINITY, f64::max);
    if largest.is_infinite() {
        return Rational::ZERO;
    }
    let estimate = Dyadic::from_f64((largest - largest.floor()).exp2()).scaled(largest.floor() as i64);
    let mut bound = End::rounded(&estimate.to_rational(), DIGITS + 2, Rounding::Nearest).value;
    // The logarithms only choose which terms to check exactly.
    for (a, b, k) in terms.iter().filter(|term| size(term) > largest - 0.05) {
        while bound.numerator().raised(*k) * b < bound.denominator().raised(*k) * a {
            let raised = &bound * Rational::reduced(1_000_000_001.into(), &1_000_000_000.into());
            bound = End::rounded(&raised, DIGITS + 2, Rounding::Up).value;
        }
    }
    bound
}

/// `1 + max |a_k / a_n|`.
fn cauchy(f: &[Integer]) -> Rational {
    Rational::ONE + Rational::reduced(height(&f[..f.len() - 1]), &f[f.len() - 1].abs())
}

/// `2 max |a_(n-k) / a_n|^(1/k)`, with the constant term halved.
fn fujiwara(f: &[Integer]) -> Rational {
    let n = f.len() - 1;
    let terms: Vec<_> = (1..=n).map(|k| (f[n - k].abs(), f[n].abs().shifted_left(usize::from(k == n)), k)).collect();
    Rational::from(2) * largest_root(&terms)
}

/// An exponent of 2 above the positive roots: Fujiwara's bound on the terms that oppose the leading one.
pub(super) fn positive_root_exponent(f: &[Integer]) -> i64 {
    let counts = |k: usize| k == f.len() - 1 || f[k].is_negative() != f[f.len() - 1].is_negative();
    let sizes = (0..f.len()).map(|k| if counts(k) { f[k].log2() } else { f64::NEG_INFINITY });
    Polygon::new(sizes.collect()).root_range()[1]
}

/// Four bounds on the positive roots of `f`, whose leading coefficient is positive.
fn positive_roots(f: &[Integer], cx: &Context) -> Result<[(&'static str, Rational); 4]> {
    let (n, poly) = (f.len() - 1, Poly::from_elements(Integers, f.to_vec()));
    let negative: Vec<usize> = (0..n).filter(|&k| f[k].is_negative()).collect();
    // No derivative is negative.
    let newton = least_integer(f, |x| Ok(!poly.shift(x, cx)?.coefficients().iter().any(Integer::is_negative)))?;
    // No step of Horner's rule is negative.
    let laguerre = least_integer(f, |x| {
        let step = |value: Integer, c: &Integer| Some(value * x + c).filter(|value: &Integer| !value.is_negative());
        cx.check().map(|()| f.iter().rev().try_fold(Integer::ZERO, step).is_some())
    })?;
    let lagrange = negative.last().map_or(Rational::ZERO, |first| {
        let deepest = negative.iter().map(|&k| f[k].abs()).max().unwrap_or_default();
        Rational::ONE + largest_root(&[(deepest, f[n].clone(), n - first)])
    });
    let terms: Vec<_> =
        negative.iter().map(|&k| (f[k].abs() * Integer::from(negative.len()), f[n].clone(), n - k)).collect();
    Ok([("Newton", newton), ("Laguerre", laguerre), ("Lagrange-Maclaurin", lagrange), ("Cauchy", largest_root(&terms))])
}

/// The least integer from 0 up that passes a test, to about seven digits. The test passes from some point on, and at
/// [`positive_root_exponent`] at the latest.
fn least_integer(f: &[Integer], passes: impl Fn(&Integer) -> Result<bool>) -> Result<Rational> {
    let (mut fails, mut holds) = (-Integer::ONE, Integer::ONE.shifted_left(positive_root_exponent(f).max(0) as usize));
    while &holds - &fails > holds.shifted_right(24).max(Integer::ONE) {
        let middle = match holds.bits().saturating_sub(fails.bits()) {
            ..4 => (&holds + &fails).shifted_right(1),
            apart => holds.shifted_right(apart / 2),
        };
        if passes(&middle)? { holds = middle } else { fails = middle }
    }
    Ok(holds.into())
}
