//! A root as a value: an enclosure, and the means to narrow it.

use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt;
use std::sync::Arc;

use super::evaluator::Evaluator;
use super::newton::{self, Basin, Target};
use super::real;
use crate::interval::{Decimal, Dyadic, Interval, Rectangle, Rounding, decimal_bits, leading_place};
use crate::poly::integral::gcd;
use crate::sorting::Sort;
use crate::{Context, Endpoint, Integer, Rational, Result, refuse};

/// A root of a polynomial, in a box that is proven to hold it and no other root.
///
/// It prints as a fraction if it is rational, and otherwise correctly rounded to its digits.
///
/// ```
/// use scinde::{Context, Integers, Poly};
///
/// let cx = Context::new();
/// let mut roots = Poly::from_integers(Integers, [-2, 0, 1]).real_roots(5, &cx)?;
/// assert_eq!(roots[1].to_string(), "1.4142");
/// roots[1].refine(20, &cx)?;
/// assert_eq!(roots[1].to_string(), "1.4142135623730950488");
///
/// let others = Poly::from_integers(Integers, [-4, 0, 0, 0, 1]).real_roots(5, &cx)?;
/// assert!(roots[1].compare(&others[1], &cx)?.is_eq());
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone)]
pub struct Root {
    enclosure: Rectangle,
    kind: Kind,
    pub(super) multiplicity: usize,
    /// The enclosure is good to two digits more.
    digits: usize,
}

/// A root of one of the polynomials is simple and irrational.
#[derive(Clone)]
pub(super) enum Kind {
    Rational(Rational),
    /// The only root in its interval. Without a basin, no rational or multiple root lies within its width of that.
    Real(Arc<Evaluator>, Option<Basin>),
    Complex(Arc<Evaluator>, Basin),
}

/// Whether the width is at most `2^-bits` of the modulus.
pub(super) fn is_narrow(enclosure: &Rectangle, bits: usize) -> bool {
    let width = enclosure.width().scaled(bits as i64);
    [&enclosure.re, &enclosure.im]
        .iter()
        .any(|side| width <= side.low || side.high.is_negative() && width <= -&side.high)
        || width.is_zero()
}

impl Root {
    /// How many times the root divides the polynomial.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// Whether the root is real. Either answer is proven.
    pub fn is_real(&self) -> bool {
        !matches!(self.kind, Kind::Complex(..))
    }

    /// The root itself, if it is rational.
    pub fn exact(&self) -> Option<&Rational> {
        if let Kind::Rational(value) = &self.kind { Some(value) } else { None }
    }

    /// A lower and an upper bound on the real part.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^2 + 2*x + 5".parse()?;
    /// let root = &f.complex_roots(10, &Context::new())?[1];
    /// let [low, high] = root.re();
    /// assert!(low <= (-1).into() && high >= (-1).into());
    /// let [low, high] = root.im();
    /// assert!(low <= 2.into() && high >= 2.into() && !root.is_real());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn re(&self) -> [Rational; 2] {
        let Interval { low, high } = &self.enclosure.re;
        [low, high].map(|end| self.exact().cloned().unwrap_or_else(|| end.to_rational()))
    }

    /// A lower and an upper bound on the imaginary part.
    pub fn im(&self) -> [Rational; 2] {
        [&self.enclosure.im.low, &self.enclosure.im.high].map(Dyadic::to_rational)
    }

    /// The middle of the box as a real and an imaginary part, which are 0 or infinite beyond the range of a double.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^2 - 2".parse()?;
    /// let (re, im) = f.real_roots(17, &Context::new())?[1].to_f64();
    /// assert!((re - std::f64::consts::SQRT_2).abs() < 1e-15 && im == 0.0);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn to_f64(&self) -> (f64, f64) {
        let centre = self.enclosure.midpoint();
        (centre.re.to_f64(0), centre.im.to_f64(0))
    }

    /// Narrows the box until each side is at most `10^-digits` of the root's modulus.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let cx = Context::new();
    /// let f: Poly<_> = "x^2 - x - 1".parse()?;
    /// let mut golden = f.real_roots(3, &cx)?.remove(1);
    /// golden.refine(12, &cx)?;
    /// assert_eq!(golden.to_string(), "1.61803398875");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the digits pass the limit on the size of a number. The root stays valid.
    pub fn refine(&mut self, digits: usize, cx: &Context) -> Result<()> {
        let mut finer = [Self { digits: digits.max(self.digits), ..self.clone() }];
        Self::narrow_all(&mut finer, cx)?;
        [*self] = finer;
        Ok(())
    }

    /// The exact order of two real roots, which may belong to different polynomials.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let cx = Context::new();
    /// let f: Poly<_> = "x^2 - 2".parse()?;
    /// let g: Poly<_> = "x^3 - 3".parse()?;
    /// assert!(f.real_roots(1, &cx)?[1].compare(&g.real_roots(1, &cx)?[0], &cx)?.is_lt());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If either is not real.
    pub fn compare(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        let (a, b) = (&self.enclosure.re, &other.enclosure.re);
        match (&self.kind, &other.kind) {
            (Kind::Complex(..), _) | (_, Kind::Complex(..)) => refuse!("only real roots have an order"),
            (Kind::Rational(a), Kind::Rational(b)) => return Ok(a.cmp(b)),
            // A common factor has at most one root where the intervals overlap, and it would be both of these.
            (Kind::Real(f, _), Kind::Real(g, _))
                if a.meets(b) && Evaluator::real(gcd(&f.re, &g.re, cx)?).changes_sign(&[a.intersection(b)], cx)?[0] =>
            {
                return Ok(Ordering::Equal);
            }
            _ => {}
        }
        let mut pair = [self.clone(), other.clone()];
        while pair[0].enclosure.re.meets(&pair[1].enclosure.re) {
            pair.iter_mut().for_each(|root| root.digits *= 2);
            Self::narrow_all(&mut pair, cx)?;
        }
        Ok(pair[0].enclosure.re.low.cmp(&pair[1].enclosure.re.low))
    }

    /// The ends of the real and the imaginary side of the box, as decimals rounded outward. The boxes of one
    /// polynomial's roots are disjoint in this form too.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "3*x - 1".parse()?;
    /// assert_eq!(f.real_roots(3, &Context::new())?[0].decimal_box(), [["0.33333", "0.33334"], ["0", "0"]]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn decimal_box(&self) -> [[String; 2]; 2] {
        let place = self.place().map_or(0, |place| place - 2);
        let exact = |value| [Rounding::Down, Rounding::Up].map(|way| Decimal::from_rational(value, place, way));
        let re = self.exact().map_or_else(|| self.enclosure.re.decimal_ends(place), exact);
        [re, self.enclosure.im.decimal_ends(place)].map(|ends| ends.map(|end| end.shortest()))
    }

    /// A simple root, whose enclosure [`Root::narrow_all`] has yet to bring to its digits.
    pub(super) fn new(enclosure: Rectangle, kind: Kind, digits: usize) -> Self {
        Self { enclosure, kind, multiplicity: 1, digits }
    }

    pub(super) fn rational(value: Rational, digits: usize) -> Self {
        Self::new(Interval::from_rational(&value, 64).into(), Kind::Rational(value), digits)
    }

    pub(crate) fn enclosure(&self) -> &Rectangle {
        &self.enclosure
    }

    pub(crate) fn digits(&self) -> usize {
        self.digits
    }

    /// A divisor of the polynomial, of which this is a simple root.
    pub(super) fn polynomial(&self) -> Vec<Integer> {
        match &self.kind {
            Kind::Rational(value) => vec![-value.numerator(), value.denominator().clone()],
            Kind::Real(f, _) | Kind::Complex(f, _) => f.re.clone(),
        }
    }

    /// The exact order of a real root and an end of an interval.
    pub(crate) fn compare_to_end(&self, end: &Endpoint, cx: &Context) -> Result<Ordering> {
        match end {
            Endpoint::NegativeInfinity => Ok(Ordering::Greater),
            Endpoint::At(end) => self.compare(&Self::rational(end.clone(), 1), cx),
            Endpoint::Infinity => Ok(Ordering::Less),
        }
    }

    /// Distinct roots with their multiplicities, as those of one polynomial.
    pub(crate) fn gathered(roots: Vec<(Self, usize)>, cx: &Context) -> Result<Vec<Self>> {
        let mut roots = Vec::from_iter(roots.into_iter().map(|(root, multiplicity)| Self { multiplicity, ..root }));
        Self::separate(&mut roots, cx).map(|()| roots)
    }

    /// Brings the roots of a real polynomial to their digits, and adds the conjugates of those that are not real.
    pub(super) fn add_conjugates(roots: &mut Vec<Self>, cx: &Context) -> Result<()> {
        if roots.iter().all(Self::is_real) {
            return Ok(());
        }
        Self::narrow_all(roots, cx)?;
        for index in 0..roots.len() {
            let root = &roots[index];
            if !root.is_real() {
                roots.push(Self { enclosure: root.enclosure.conjugate(), kind: root.kind.clone(), ..*root });
            }
        }
        Ok(())
    }

    /// The bits that its digits ask of the enclosure.
    pub(super) fn bits(&self) -> usize {
        decimal_bits(self.digits + 2) + 1
    }

    /// Whether it is irrational and short of its digits.
    pub(super) fn is_wide(&self) -> bool {
        self.exact().is_none() && !is_narrow(&self.enclosure, self.bits())
    }

    /// An enclosure that is narrow to at least this many bits.
    pub(super) fn sharpened(&self, bits: usize, cx: &Context) -> Result<Rectangle> {
        let mut finer = self.clone();
        finer.refine(bits * 31 / 100, cx).map(|()| finer.enclosure)
    }

    /// For a root with a basin, takes a box that holds some root of its polynomial, if that meets the enclosure and is
    /// narrower. The basin has no other root so near.
    pub(super) fn adopt(&mut self, other: Rectangle) -> bool {
        let Rectangle { re, im } = &self.enclosure;
        let is_alike = self.exact().is_none() && self.is_real() == other.im.width().is_zero();
        let is_ours = is_alike && re.meets(&other.re) && im.meets(&other.im) && other.width() <= self.enclosure.width();
        if is_ours {
            self.enclosure = other;
        }
        is_ours
    }

    /// The place of the last digit; 0 has none.
    fn place(&self) -> Option<i64> {
        let size = self.enclosure.least_part();
        (!size.is_zero()).then(|| leading_place(&size) + 1 - self.digits as i64)
    }

    /// Brings every enclosure to its digits. Neighbours that share a polynomial are evaluated together.
    pub(super) fn narrow_all(roots: &mut [Self], cx: &Context) -> Result<()> {
        cx.limits().check_coefficient_bits(roots.iter().map(|root| 4 * root.digits as u128).max().unwrap_or(0))?;
        let alike = |a: &Self, b: &Self| match (&a.kind, &b.kind) {
            (Kind::Real(f, _), Kind::Real(g, _)) | (Kind::Complex(f, _), Kind::Complex(g, _)) => Arc::ptr_eq(f, g),
            _ => false,
        };
        for batch in roots.chunk_by_mut(alike) {
            let (mut polynomial, mut intervals, mut targets) = (None, Vec::new(), Vec::new());
            for each in batch {
                let (bits, Self { enclosure: root, kind, .. }) = (each.bits(), each);
                match &*kind {
                    _ if is_narrow(root, bits) => {}
                    Kind::Rational(value) => *root = Interval::from_rational(value, bits + 2).into(),
                    Kind::Real(f, None) => {
                        polynomial = Some(f);
                        intervals.push((root, bits));
                    }
                    Kind::Real(f, Some(basin)) | Kind::Complex(f, basin) => {
                        polynomial = Some(f);
                        targets.push(Target { root, bits, basin: *basin });
                    }
                }
            }
            if let Some(f) = polynomial {
                real::narrow(f, intervals, cx)?;
                newton::narrow(f, targets, cx)?;
            }
        }
        Ok(())
    }

    /// Adds digits to distinct roots until they print apart from each other, and those that are not real apart from
    /// the real axis. Then sorts them: the real ones first, rising, and the rest by their real parts.
    pub(super) fn separate(roots: &mut Vec<Self>, cx: &Context) -> Result<()> {
        Self::narrow_all(roots, cx)?;
        if roots.len() <= 1 && roots.iter().all(Self::is_real) {
            return Ok(());
        }
        let (printed, order) = loop {
            let unit = |root: &Self| {
                root.place().map_or(Dyadic::ZERO, |place| Dyadic::power((place as f64 * LOG2_10).ceil() as i64))
            };
            let printed: Vec<_> = roots.iter().map(|root| root.enclosure.widened(&unit(root))).collect();
            let mut wanted = Vec::new();
            let mut part = |i: usize, other: &Rectangle| wanted.push((i, roots[i].digits_apart_from(other)));
            let mut order: Vec<usize> = (0..roots.len()).collect();
            order.order_by(|&i, &j| printed[i].re.low.cmp(&printed[j].re.low));
            for (rank, &i) in order.iter().enumerate() {
                cx.check()?;
                if !roots[i].is_real() && printed[i].im.contains_zero() {
                    part(i, &roots[i].enclosure.re.clone().into());
                }
                let beside = order[rank + 1..].iter().take_while(|&&j| printed[j].re.low <= printed[i].re.high);
                for &j in beside.filter(|&&j| printed[i].im.meets(&printed[j].im)) {
                    part(i, &roots[j].enclosure);
                    part(j, &roots[i].enclosure);
                }
            }
            if wanted.iter().all(|&(i, digits)| digits <= roots[i].digits) {
                break (printed, order);
            }
            wanted.into_iter().for_each(|(i, digits)| roots[i].digits = digits.max(roots[i].digits));
            Self::narrow_all(roots, cx)?;
        };
        let order = Self::listed(roots, &printed, order);
        if !order.is_sorted() {
            let mut slots: Vec<_> = roots.drain(..).map(Some).collect();
            roots.extend(order.into_iter().filter_map(|i| slots[i].take()));
        }
        Ok(())
    }

    /// The order in which roots are listed, from that of the left ends of boxes that hold what they print.
    fn listed(roots: &[Self], printed: &[Rectangle], mut order: Vec<usize>) -> Vec<usize> {
        let others: Vec<usize> = order.iter().copied().filter(|&i| !roots[i].is_real()).collect();
        order.retain(|&i| roots[i].is_real());
        let mut rest = &others[..];
        while let [first, ..] = *rest {
            let mut reach = &printed[first].re.high;
            let overlaps = |&&i: &&usize| {
                let overlaps = printed[i].re.low <= *reach;
                reach = reach.max(&printed[i].re.high);
                overlaps
            };
            let run;
            (run, rest) = rest.split_at(rest.iter().take_while(overlaps).count());
            // Real parts that print alike count as equal.
            let is_tied = run.iter().all(|&i| printed[i].re == printed[first].re);
            let key = |&i: &usize| {
                let Rectangle { re, im } = &roots[i].enclosure;
                let place = roots[i].place().filter(|_| !is_tied);
                (place.map(|place| re.correct_digits(place).to_rational()), im.abs().low, im.low.is_positive(), i)
            };
            let mut keys: Vec<_> = run.iter().map(key).collect();
            keys.order_by(Ord::cmp);
            order.extend(keys.into_iter().map(|(.., i)| i));
        }
        order
    }

    /// The digits at which a unit in the last place is under a fifth of the distance, or twice as many as now if the
    /// distance is unknown.
    fn digits_apart_from(&self, other: &Rectangle) -> usize {
        let distance = self.enclosure.sub(other, 32).least_part();
        match self.place() {
            Some(place) if !distance.is_zero() => {
                self.digits + (place - ((distance.log2() - 2.4) * LOG10_2).floor() as i64).max(0) as usize
            }
            Some(_) => 2 * self.digits,
            None => self.digits,
        }
    }
}

impl fmt::Display for Root {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(value) = self.exact() {
            return write!(f, "{value}");
        }
        let place = self.place().unwrap_or(0);
        let [re, im] = [&self.enclosure.re, &self.enclosure.im].map(|side| side.correct_digits(place).to_string());
        match im.strip_prefix('-') {
            _ if self.is_real() => f.write_str(&re),
            _ if re == "0" => write!(f, "{im}*I"),
            Some(im) => write!(f, "{re} - {im}*I"),
            None => write!(f, "{re} + {im}*I"),
        }
    }
}

impl fmt::Debug for Root {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Root({self}, multiplicity {})", self.multiplicity)
    }
}
