//! Sparse polynomials in any number of named variables.
//!
//! Whatever can grow is estimated first and checked against the context's limits.

mod determinant;
mod digits;
mod division;
mod exponents;
mod lacunary;
mod listing;
mod packing;
mod places;
mod product;
mod remainder;
mod sum_of_products;
mod tally;
#[cfg(test)]
pub(crate) mod tests;
mod variables;
mod window;

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Neg;

use smallvec::SmallVec;

pub(crate) use listing::Listing;
use packing::{Degrees, Monomial, Packing, descending};
pub use product::balanced;
pub(crate) use sum_of_products::{Summand, product_cycles};
pub use variables::Variables;

use crate::explain::{self, Show};
use crate::poly::Coefficients;
use crate::sorting::Sort;
use crate::{Context, Error, Integer, Poly, Result, effort, refuse};

/// A sparse polynomial in any number of named variables.
///
/// Its terms descend lexicographically, and none has the coefficient 0. Operands may differ in their variables but not
/// in their ring.
///
/// ```
/// use scinde::{Context, MPoly};
///
/// let f: MPoly<_> = "2x^3*y - 2x*y^3".parse()?;
/// assert_eq!(f.factor()?.to_string(), "2*x*y*(x - y)*(x + y)");
/// assert_eq!(f.gcd(&"x^3 + y^3".parse()?, &Context::new())?.to_string(), "x + y");
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone)]
pub struct MPoly<R: Coefficients> {
    ring: R,
    variables: Variables,
    packing: Packing,
    monomials: Monomial,
    coefficients: SmallVec<[R::Elem; 1]>,
}

impl<R: Coefficients> MPoly<R> {
    fn empty(ring: &R, variables: &Variables, packing: Packing) -> Self {
        let (ring, variables) = (ring.clone(), variables.clone());
        Self { ring, variables, packing, monomials: SmallVec::new(), coefficients: SmallVec::new() }
    }

    /// Appends a term, unless it is 0.
    fn push(&mut self, monomial: &[u64], coefficient: R::Elem) {
        if !self.ring.is_zero(&coefficient) {
            self.monomials.extend_from_slice(monomial);
            self.coefficients.push(coefficient);
        }
    }

    /// The sum of these terms, each a coefficient and powers of named variables, as [`MPoly::terms`] gives them.
    ///
    /// Names are printed as they are, so only those of the notation can be read back.
    ///
    /// ```
    /// use scinde::{Context, Integers, MPoly};
    ///
    /// let terms = [(3.into(), vec![("x", 2), ("y", 1)]), (1.into(), vec![])];
    /// assert_eq!(MPoly::new(Integers, terms, &Context::new())?.to_string(), "3*x^2*y + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a variable occurs twice in one term, or the sum would pass a limit.
    pub fn new<'a>(
        ring: R,
        terms: impl IntoIterator<Item = (R::Elem, impl IntoIterator<Item = (&'a str, u64)>)>,
        cx: &Context,
    ) -> Result<Self> {
        let terms: Vec<_> = terms.into_iter().map(|(c, powers)| (ring.adopt(c), Vec::from_iter(powers))).collect();
        let variables = Variables::new(terms.iter().flat_map(|(_, powers)| powers.iter().map(|&(name, _)| name)));
        let degree = terms.iter().flat_map(|(_, powers)| powers.iter().map(|&(_, exponent)| exponent)).max();
        let words = Packing::new(variables.len(), degree.unwrap_or(0)).words;
        cx.limits().check_expansion_bytes(8 * terms.len() as u128 * words as u128)?;
        let term = |(c, mut powers): (_, Vec<(&str, u64)>)| {
            powers.order_by(Ord::cmp);
            match powers.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                Some(pair) => Err(Error::domain(format!("the variable {} occurs twice in one term", pair[0].0))),
                None => Ok(Self::term(&ring, &variables, c, &powers)),
            }
        };
        Self::sum(&ring, &terms.into_iter().map(term).collect::<Result<Vec<_>>>()?, cx)
    }

    /// A polynomial in which no variable occurs.
    #[doc(hidden)]
    pub fn constant(ring: &R, variables: &Variables, value: R::Elem) -> Self {
        let mut constant = Self::empty(ring, variables, Packing::new(variables.len(), 0));
        constant.push(&constant.packing.pack([]), value);
        constant
    }

    /// The variable with this index.
    #[doc(hidden)]
    pub fn variable(ring: &R, variables: &Variables, index: usize) -> Self {
        Self::indexed_term(ring, variables, ring.one(), std::iter::once((index, 1)))
    }

    /// One term, with exponents for distinct variables of the list.
    pub(crate) fn term(ring: &R, variables: &Variables, coefficient: R::Elem, powers: &[(&str, u64)]) -> Self {
        let places = powers.iter().filter_map(|&(name, exponent)| Some((variables.position(name)?, exponent)));
        Self::indexed_term(ring, variables, coefficient, places)
    }

    /// One term, from the exponents of the variables with these distinct indices.
    pub(crate) fn indexed_term(
        ring: &R,
        variables: &Variables,
        coefficient: R::Elem,
        powers: impl Iterator<Item = (usize, u64)> + Clone,
    ) -> Self {
        let degree = powers.clone().map(|(_, exponent)| exponent).max().unwrap_or(0);
        let mut term = Self::empty(ring, variables, Packing::new(variables.len(), degree));
        term.push(&term.packing.pack(powers), coefficient);
        term
    }

    /// A dense polynomial, in the variable of this name.
    ///
    /// ```
    /// use scinde::{Integers, MPoly, Poly};
    ///
    /// assert_eq!(MPoly::from_poly(Poly::from_integers(Integers, [1, 0, 1]), "t").to_string(), "t^2 + 1");
    /// ```
    pub fn from_poly(f: Poly<R>, variable: &str) -> Self {
        let mut sparse = Self::empty(f.ring(), &Variables::new([variable]), Packing::new(1, u64::MAX));
        let count = f.coefficients().iter().filter(|c| !f.ring().is_zero(c)).count();
        sparse.monomials.reserve_exact(count);
        sparse.coefficients.reserve_exact(count);
        f.into_coefficients().into_iter().enumerate().rev().for_each(|(power, c)| sparse.push(&[power as u64], c));
        sparse
    }

    /// The dense form.
    ///
    /// ```
    /// use scinde::{Context, MPoly, Poly, Rationals};
    ///
    /// let f: MPoly<_> = "t^2 + 1".parse()?;
    /// assert_eq!(f.to_poly(&Context::new())?, Poly::from_integers(Rationals, [1, 0, 1]));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If several variables occur, or it would pass a limit.
    pub fn to_poly(&self, cx: &Context) -> Result<Poly<R>> {
        if self.variables.len() > 1 && self.degrees().iter().filter(|&&degree| degree > 0).count() > 1 {
            let names = self.occurring_variables().join(", ");
            refuse!("expected a polynomial in one variable, but this one is in {names}");
        }
        // The leading term has the only power that occurs at its highest.
        let power = |term| self.exponents(term).sum::<u64>();
        let degree = if self.is_zero() { 0 } else { power(0) };
        cx.limits().check_degree(degree.into())?;
        cx.limits().check_expansion_bytes(u128::from(degree) * size_of::<R::Elem>() as u128)?;
        let mut dense = Vec::with_capacity(degree as usize + 1);
        for (term, c) in self.coefficients.iter().enumerate().rev() {
            dense.resize_with(power(term) as usize, || self.ring.zero());
            dense.push(c.clone());
        }
        Ok(Poly::from_elements(self.ring.clone(), dense))
    }

    /// As [`MPoly::to_poly`], for work that holds several copies of the result, and so must be refused sooner.
    #[doc(hidden)]
    pub fn to_working_poly(&self, cx: &Context) -> Result<Poly<R>> {
        let degree = u128::from(match self.variables.len() {
            1 if !self.is_zero() => self.exponents(0).sum(),
            _ => self.degrees().into_iter().max().unwrap_or(0),
        });
        cx.limits().check_degree(degree)?;
        let copies = if self.ring.fixed_bits() == 0 { effort::GROWING_COPIES } else { effort::FIXED_COPIES };
        let bytes = degree * size_of::<R::Elem>() as u128;
        cx.limits().check_expansion_bytes(bytes)?;
        cx.limits().check_working_bytes(bytes * copies)?;
        self.to_poly(cx)
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The variables that indices refer to. Some may not occur.
    #[doc(hidden)]
    pub fn variables(&self) -> &Variables {
        &self.variables
    }

    /// The names of the variables that occur.
    ///
    /// ```
    /// use scinde::MPoly;
    ///
    /// let f: MPoly<_> = "y + x + z - z".parse()?;
    /// assert_eq!(f.occurring_variables(), ["x", "y"]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn occurring_variables(&self) -> Vec<&str> {
        self.variables.iter().zip(self.degrees()).filter(|&(_, degree)| degree > 0).map(|(name, _)| &**name).collect()
    }

    /// The coefficient of each term, from the leading one.
    pub fn coefficients(&self) -> &[R::Elem] {
        &self.coefficients
    }

    /// Whether there is no term.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The value, if no variable occurs.
    ///
    /// ```
    /// use scinde::MPoly;
    ///
    /// let f: MPoly<_> = "(x + 1)^2 - x^2 - 2x".parse()?;
    /// assert_eq!(f.to_constant(), Some(1.into()));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn to_constant(&self) -> Option<R::Elem> {
        let is_constant = self.monomials.iter().all(|&word| word == 0);
        is_constant.then(|| self.coefficients.first().cloned().unwrap_or_else(|| self.ring.zero()))
    }

    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    fn monomial(&self, term: usize) -> &[u64] {
        &self.monomials[term * self.packing.words..][..self.packing.words]
    }

    /// The exponent of each variable in one term.
    #[doc(hidden)]
    pub fn exponents(&self, term: usize) -> impl Iterator<Item = u64> + Clone {
        let monomial = self.monomial(term);
        (0..self.variables.len()).map(move |variable| self.packing.exponent(monomial, variable))
    }

    /// The terms from the leading one: each coefficient, with the variables that occur in it and their exponents.
    ///
    /// ```
    /// use scinde::MPoly;
    ///
    /// let f: MPoly<_> = "3x^2*y + 1".parse()?;
    /// let terms: Vec<_> = f.terms().map(|(c, powers)| (c.clone(), Vec::from_iter(powers))).collect();
    /// assert_eq!(terms, [(3.into(), vec![("x", 2), ("y", 1)]), (1.into(), vec![])]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn terms(&self) -> impl Iterator<Item = (&R::Elem, impl Iterator<Item = (&str, u64)>)> {
        let powers = |term| self.variables.iter().map(|name| &**name).zip(self.exponents(term)).filter(|&(_, e)| e > 0);
        self.coefficients.iter().enumerate().map(move |(term, c)| (c, powers(term)))
    }

    /// The degree in each variable, taken as 0 for the zero polynomial.
    #[doc(hidden)]
    pub fn degrees(&self) -> Degrees {
        self.packing.degrees(&self.monomials, self.variables.len())
    }

    /// The greatest sum of a term's exponents; the zero polynomial has none.
    ///
    /// ```
    /// use scinde::MPoly;
    ///
    /// let f: MPoly<_> = "x^3 + x^2*y^2".parse()?;
    /// assert_eq!(f.total_degree(), Some(4));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn total_degree(&self) -> Option<u128> {
        (0..self.len()).map(|term| self.exponents(term).map(u128::from).sum()).max()
    }

    /// About the memory that the terms take.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        let digits: usize = self.coefficients.iter().map(|c| self.ring.bits(c) / 8).sum();
        digits + self.len() * size_of::<R::Elem>() + 8 * self.monomials.len()
    }

    /// Checks `copies` of so many terms, with coefficients of this height, against the limits.
    fn check_size(&self, packing: Packing, terms: f64, height: f64, copies: f64, cx: &Context) -> Result<()> {
        cx.limits().check_coefficient_bits(height as u128)?;
        let digits = (height + self.ring.fixed_bits() as f64) / 8.0;
        let term = digits + (size_of::<R::Elem>() + 8 * packing.words) as f64;
        cx.limits().check_expansion_bytes((copies * terms * term) as u128)
    }

    /// The same polynomial in a list of variables that has all of its own, under a packing that holds its degrees.
    fn repacked(&self, variables: &Variables, packing: Packing, cx: &Context) -> Result<Cow<'_, Self>> {
        if self.packing == packing && self.variables == *variables {
            return Ok(Cow::Borrowed(self));
        }
        let (monomials, coefficients) = (self.monomials_in(variables, packing, cx)?, self.coefficients.clone());
        Ok(Cow::Owned(Self { monomials, coefficients, ..Self::empty(&self.ring, variables, packing) }))
    }

    fn monomials_in(&self, variables: &Variables, packing: Packing, cx: &Context) -> Result<Monomial> {
        cx.limits().check_expansion_bytes(8 * self.len() as u128 * packing.words as u128)?;
        Ok(packing.converted(self.packing, &self.monomials, &self.variables.places_in(variables)))
    }

    /// Variables and a packing that hold each of the polynomials.
    fn common_form<'a>(all: impl Iterator<Item = &'a Self> + Clone) -> (Variables, Packing) {
        let variables = Variables::union(all.clone().map(|f| &f.variables));
        let degree = |f: &Self| match f.variables == variables {
            true => f.packing.capacity(),
            false => f.degrees().into_iter().max().unwrap_or(0),
        };
        let packing = Packing::new(variables.len(), all.map(degree).max().unwrap_or(0));
        (variables, packing)
    }

    /// The sum of any number of polynomials, by one sort of all their terms.
    #[doc(hidden)]
    pub fn sum(ring: &R, summands: &[Self], cx: &Context) -> Result<Self> {
        let (variables, packing) = Self::common_form(summands.iter());
        let count: usize = summands.iter().map(Self::len).sum();
        cx.limits().check_expansion_bytes(8 * count as u128 * packing.words as u128)?;
        let (mut monomials, mut terms) = (Vec::with_capacity(count * packing.words), Vec::with_capacity(count));
        for f in summands {
            terms.extend(&f.coefficients);
            monomials.extend_from_slice(&f.repacked(&variables, packing, cx)?.monomials);
        }
        let monomial = |index: usize| &monomials[index * packing.words..][..packing.words];
        let mut sum = Self::empty(ring, &variables, packing);
        sum.coefficients.reserve_exact(count);
        for like in descending(&monomials, packing.words, count).chunk_by(|&i, &j| monomial(i) == monomial(j)) {
            let first = R::Elem::clone(terms[like[0]]);
            let total = like[1..].iter().fold(first, |sum, &index| ring.add(&sum, terms[index]));
            if like.len() > 1 && ring.fixed_bits() == 0 {
                cx.limits().check_coefficient_bits(ring.bits(&total) as u128)?;
            }
            sum.push(monomial(like[0]), total);
        }
        Ok(sum)
    }

    pub(crate) fn check_same_ring(&self, other: &Self) -> Result<()> {
        if self.ring == other.ring { Ok(()) } else { Err(Error::domain("the polynomials are over different rings")) }
    }

    /// The sum.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f: MPoly<_> = "x + y".parse()?;
    /// assert_eq!(f.add(&"x - z".parse()?, &Context::new())?.to_string(), "2*x + y - z");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn add(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.check_same_ring(other)?;
        Self::sum(&self.ring, &[self.clone(), other.clone()], cx)
    }

    /// The difference.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f: MPoly<_> = "x + y".parse()?;
    /// assert_eq!(f.sub(&"x - z".parse()?, &Context::new())?.to_string(), "y + z");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn sub(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.add(&other.clone().negated(), cx)
    }

    /// `-self`.
    #[doc(hidden)]
    #[must_use]
    pub fn negated(mut self) -> Self {
        self.coefficients.iter_mut().for_each(|c| *c = self.ring.neg(c));
        self
    }

    /// The image under a map of coefficients into another ring.
    #[doc(hidden)]
    pub fn map<S: Coefficients>(&self, ring: &S, map: impl Fn(&R::Elem) -> Result<S::Elem>) -> Result<MPoly<S>> {
        let mut image = MPoly::empty(ring, &self.variables, self.packing);
        for (term, c) in self.coefficients.iter().enumerate() {
            image.push(self.monomial(term), map(c)?);
        }
        Ok(image)
    }

    /// The partial derivative.
    ///
    /// ```
    /// use scinde::MPoly;
    ///
    /// let f: MPoly<_> = "x^2*y + y^3".parse()?;
    /// assert_eq!(f.derivative("y").to_string(), "x^2 + 3*y^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    #[must_use]
    pub fn derivative(&self, variable: &str) -> Self {
        let mut derivative = Self::empty(&self.ring, &self.variables, self.packing);
        let Some(variable) = self.variables.position(variable) else { return derivative };
        let (word, shift) = self.packing.place(variable);
        let mut monomial = self.packing.pack([]);
        for (term, c) in self.coefficients.iter().enumerate() {
            if let exponent @ 1.. = self.packing.exponent(self.monomial(term), variable) {
                monomial.copy_from_slice(self.monomial(term));
                monomial[word] -= 1 << shift;
                derivative.push(&monomial, self.ring.mul(c, &self.ring.element(exponent)));
            }
        }
        derivative
    }

    /// The powers of a variable that occur, from the highest, each with its coefficient in the other variables.
    ///
    /// ```
    /// use scinde::MPoly;
    ///
    /// let f: MPoly<_> = "x^2*y + x^2 + z".parse()?;
    /// assert_eq!(f.coefficients_in("x"), [(2, "y + 1".parse()?), (0, "z".parse()?)]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn coefficients_in(&self, variable: &str) -> Vec<(u64, Self)> {
        let variable = self.variables.position(variable);
        let power = |term| variable.map_or(0, |variable| self.packing.exponent(self.monomial(term), variable));
        let powers: Vec<u64> = (0..self.len()).map(power).collect();
        let collect = |like: &[usize]| {
            let mut part = Self::empty(&self.ring, &self.variables, self.packing);
            part.monomials.reserve_exact(like.len() * self.packing.words);
            like.iter().for_each(|&term| part.monomials.extend_from_slice(self.monomial(term)));
            part.coefficients = like.iter().map(|&term| self.coefficients[term].clone()).collect();
            let shift = self.packing.pack(variable.map(|variable| (variable, powers[like[0]])));
            part.monomials.iter_mut().zip(shift.iter().cycle()).for_each(|(word, shift)| *word -= shift);
            (powers[like[0]], part)
        };
        descending(&powers, 1, self.len()).chunk_by(|&a, &b| powers[a] == powers[b]).map(collect).collect()
    }

    /// The result of putting `value` in the place of a variable. Neighbouring powers are joined in a balanced tree,
    /// which for dense input is quasi-linear where Horner's rule is quadratic.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f: MPoly<_> = "x^2 - y^2".parse()?;
    /// assert_eq!(f.substitute("x", &"y + 1".parse()?, &Context::new())?.to_string(), "2*y + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn substitute(&self, variable: &str, value: &Self, cx: &Context) -> Result<Self> {
        self.check_same_ring(value)?;
        let mut parts = self.coefficients_in(variable);
        parts.push((0, Self::empty(&self.ring, &self.variables, self.packing)));
        // The highest power is made piece by piece, so it is checked here, before any.
        value.check_power(parts[0].0, cx)?;
        let mut last: Option<(u64, Self)> = None;
        let joined = balanced(parts, |(high, upper), (low, lower)| {
            let power = match last.take() {
                Some((gap, power)) if gap == high - low => power,
                _ => value.pow(&Integer::from(high - low), cx)?,
            };
            let shifted = upper.mul(&last.insert((high - low, power)).1, cx)?;
            Ok((low, Self::sum(&self.ring, &[shifted, lower], cx)?))
        });
        Ok(joined?.expect("there is a constant part").1)
    }
}

/// Variables that do not occur make no difference.
impl<R: Coefficients> PartialEq for MPoly<R> {
    fn eq(&self, other: &Self) -> bool {
        if self.packing == other.packing && self.variables == other.variables {
            return self.ring == other.ring
                && self.monomials == other.monomials
                && self.coefficients == other.coefficients;
        }
        let agree = || self.terms().zip(other.terms()).all(|((_, own), (_, others))| own.eq(others));
        self.ring == other.ring && self.coefficients == other.coefficients && agree()
    }
}

impl<R: Coefficients> Eq for MPoly<R> {}

impl<R: Coefficients> Hash for MPoly<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.coefficients().hash(state);
        self.terms().flat_map(|(_, powers)| powers).for_each(|power| power.hash(state));
    }
}

impl<R: Coefficients> fmt::Debug for MPoly<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "MPoly({self})")
    }
}

impl<R: Coefficients> Show for MPoly<R> {
    fn show(&self) -> explain::Value {
        explain::sparse(&self.ring, self.terms())
    }
}

impl<R: Coefficients> Neg for MPoly<R> {
    type Output = Self;
    fn neg(self) -> Self {
        self.negated()
    }
}

impl<R: Coefficients> Neg for &MPoly<R> {
    type Output = MPoly<R>;
    fn neg(self) -> MPoly<R> {
        self.clone().negated()
    }
}
