//! Fractions whose denominators are kept in factors.
//!
//! A common denominator is then found from the exponents alone, and cancelling is trial division by the few factors that
//! Henrici's argument allows. No gcd is taken. Only a division factors, and it factors what the conditions on an answer
//! have to list in any case.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::sparse::{Prime, Sparse};
use super::{Element, FunctionField, FunctionFieldElement};
use crate::sorting::Sort;
use crate::{Context, Error, Integer, Rational, Result};

/// Distinct primes with exponents other than 0.
pub(super) type Powers = Vec<(Prime, i64)>;

/// `numerator / (scale denominator)` in lowest terms, with the primes in order. The scale is positive, and 1 except over
/// Q; it is 0 in what a failed operation returns.
#[derive(Debug)]
pub(super) struct Parts {
    pub(super) numerator: Sparse,
    pub(super) scale: Integer,
    pub(super) denominator: Powers,
    /// The rational number or the residue that it is.
    pub(super) number: Option<Rational>,
    /// The count of bytes that it is part of, and its share.
    held: Option<(Arc<AtomicUsize>, usize)>,
}

impl Drop for Parts {
    fn drop(&mut self) {
        if let Some((count, share)) = &self.held {
            count.fetch_sub(*share, Ordering::Relaxed);
        }
    }
}

impl Element {
    /// Outside the count of bytes.
    pub(super) fn uncounted(numerator: Sparse, scale: Integer) -> Self {
        let number = numerator.to_number().filter(|_| scale.is_one());
        FunctionFieldElement(Arc::new(Parts { numerator, scale, denominator: Vec::new(), number, held: None }))
    }
}

/// `unit / scale` times powers of either sign.
#[derive(Clone)]
pub(super) struct Factored {
    pub(super) unit: Sparse,
    pub(super) scale: Integer,
    pub(super) powers: Powers,
}

pub(super) fn exponent(powers: &Powers, prime: &Prime) -> i64 {
    powers.iter().find(|(own, _)| own == prime).map_or(0, |&(_, k)| k)
}

/// Gives a prime the exponent that follows from the one that it has, which may be 0.
fn update(powers: &mut Powers, prime: &Prime, change: impl Fn(i64) -> i64) {
    let place = powers.iter().position(|(own, _)| own == prime);
    match (place, change(place.map_or(0, |index| powers[index].1))) {
        (None, 0) => {}
        (None, k) => powers.push((prime.clone(), k)),
        (Some(index), 0) => drop(powers.remove(index)),
        (Some(index), k) => powers[index].1 = k,
    }
}

impl Factored {
    pub(super) fn inverse(&self, cx: &Context) -> Result<Self> {
        let (unit, scale) = self.unit.inverse();
        let powers = self.powers.iter().map(|(prime, k)| (prime.clone(), -k)).collect();
        Ok(Self { unit: unit.scaled(&self.scale, cx)?, scale, powers })
    }

    pub(super) fn times(mut self, other: &Self, cx: &Context) -> Result<Self> {
        other.powers.iter().for_each(|(prime, k)| update(&mut self.powers, prime, |own| own.saturating_add(*k)));
        check_exponents(&self.powers)?;
        Ok(Self { unit: self.unit.mul(&other.unit, cx)?, scale: self.scale * &other.scale, powers: self.powers })
    }
}

/// Sums of a few exponents cannot overflow.
fn check_exponents(powers: &Powers) -> Result<()> {
    let fits = powers.iter().all(|(_, k)| k.unsigned_abs() < 1 << 60);
    if fits { Ok(()) } else { Err(Error::limit("the limit on the exponent of a factor is 2^60 - 1")) }
}

/// A product in lowest terms, whose numerators are not yet multiplied.
struct Product<'a> {
    numerators: [Cow<'a, Sparse>; 2],
    scale: Integer,
    denominator: Powers,
}

impl FunctionField {
    /// From a numerator that no prime of the denominator divides.
    pub(super) fn assembled(&self, numerator: Sparse, scale: Integer, mut denominator: Powers) -> Result<Element> {
        if numerator.is_zero() {
            return Ok(self.0.zero.clone());
        }
        check_exponents(&denominator)?;
        denominator.order_by(|(p, _), (q, _)| p.cmp(q));
        let (numerator, scale) = numerator.in_lowest_terms(scale);
        let number = denominator.is_empty().then(|| numerator.to_number()).flatten();
        let number = number.map(|n| if scale.is_one() { n } else { Rational::reduced(n.numerator().clone(), &scale) });
        let share = numerator.bytes() + size_of::<Parts>() + denominator.len() * size_of::<(Prime, i64)>();
        let total = self.0.held.fetch_add(share, Ordering::Relaxed) + share;
        let parts = Parts { numerator, scale, denominator, number, held: Some((Arc::clone(&self.0.held), share)) };
        self.cx().limits().check_expansion_bytes(total as u128)?;
        Ok(FunctionFieldElement(Arc::new(parts)))
    }

    pub(super) fn whole(&self, f: Sparse) -> Result<Element> {
        self.assembled(f, Integer::ONE, Vec::new())
    }

    /// The polynomial 1.
    pub(super) fn unit(&self) -> &Sparse {
        &self.0.one.0.numerator
    }

    /// `f` times the powers with positive exponents. With one short factor at a time, a sparse product stays cheap.
    pub(super) fn expanded(&self, f: Sparse, powers: &Powers) -> Result<Sparse> {
        let cx = self.cx();
        let mut product: Option<Sparse> = None;
        for (prime, k) in powers.iter().filter(|(_, k)| *k > 0) {
            cx.check()?;
            let power = prime.pow(*k as u64, cx)?;
            product = Some(match product {
                Some(product) => product.mul(&power, cx)?,
                None => power,
            });
        }
        match product {
            None => Ok(f),
            Some(product) if f.is_one() => Ok(product),
            Some(product) => f.mul(&product, cx),
        }
    }

    /// For an element other than 0.
    pub(super) fn factored(&self, a: &Element, cx: &Context) -> Result<Factored> {
        self.admit(&[a])?;
        if a.0.numerator.is_zero() {
            return Err(Error::division_by_zero());
        }
        let (unit, above) = a.0.numerator.factor(cx)?;
        let above = above.into_iter().map(|(prime, k)| (prime, i64::try_from(k).unwrap_or(i64::MAX)));
        let powers = above.chain(a.0.denominator.iter().map(|(prime, k)| (prime.clone(), -k))).collect();
        check_exponents(&powers)?;
        Ok(Factored { unit, scale: a.0.scale.clone(), powers })
    }

    pub(super) fn reciprocal(&self, a: &Element) -> Result<Factored> {
        self.factored(a, self.cx())?.inverse(self.cx())
    }

    /// The least common denominator.
    pub(super) fn common_denominator(&self, elements: &[Element]) -> Factored {
        let mut common = Factored { unit: self.unit().clone(), scale: Integer::ONE, powers: Vec::new() };
        elements
            .iter()
            .flat_map(|a| &a.0.denominator)
            .for_each(|(p, k)| update(&mut common.powers, p, |own| own.max(*k)));
        common.unit = common.unit.integer(elements.iter().fold(Integer::ONE, |lcm, a| lcm.lcm(&a.0.scale)));
        common
    }

    pub(super) fn times_factored(&self, a: &Element, factor: &Factored) -> Result<Element> {
        self.admit(&[a])?;
        if a.0.numerator.is_zero() {
            return Ok(a.clone());
        }
        let mut numerator = a.0.numerator.mul(&factor.unit, self.cx())?;
        let mut below = a.0.denominator.clone();
        for (prime, k) in &factor.powers {
            let mut k = *k;
            if k < 0
                && exponent(&below, prime) == 0
                && let Some((quotient, count)) = numerator.without(prime, -k, self.cx())?
            {
                numerator = quotient;
                k += count;
            }
            update(&mut below, prime, |own| own - k);
        }
        let above = below.extract_if(.., |(_, k)| *k < 0).map(|(prime, k)| (prime, -k)).collect();
        self.assembled(self.expanded(numerator, &above)?, &a.0.scale * &factor.scale, below)
    }

    pub(super) fn ratio(&self, a: &Element, b: &Element) -> Result<Element> {
        self.times_factored(a, &self.reciprocal(b)?)
    }

    fn product<'a>(&self, pair: [&'a Element; 2]) -> Result<Product<'a>> {
        self.admit(&pair)?;
        let mut numerators = pair.map(|a| Cow::Borrowed(&a.0.numerator));
        let mut denominator = Powers::new();
        for (numerator, [own, other]) in numerators.iter_mut().zip([pair, [pair[1], pair[0]]]) {
            for (prime, k) in &other.0.denominator {
                let mut k = *k;
                if exponent(&own.0.denominator, prime) == 0
                    && let Some((quotient, count)) = numerator.without(prime, k, self.cx())?
                {
                    *numerator = Cow::Owned(quotient);
                    k -= count;
                }
                update(&mut denominator, prime, |known| known + k);
            }
        }
        Ok(Product { numerators, scale: &pair[0].0.scale * &pair[1].0.scale, denominator })
    }

    pub(super) fn times(&self, a: &Element, b: &Element) -> Result<Element> {
        let Product { numerators: [a, b], scale, denominator } = self.product([a, b])?;
        self.assembled(a.mul(&b, self.cx())?, scale, denominator)
    }

    /// The sum of the products of the pairs.
    pub(super) fn sum_of_products(&self, pairs: &mut dyn Iterator<Item = [&Element; 2]>) -> Result<Element> {
        let present = pairs.filter(|pair| pair.iter().all(|a| !a.0.numerator.is_zero()));
        let products = present.map(|pair| self.product(pair)).collect::<Result<Vec<_>>>()?;
        let sizes = products.iter().map(|product| product.denominator.len());
        // Over unrelated denominators, what cancels on the way keeps the common one small.
        if products.len() <= 2 || self.denominator_of(&products).len() <= sizes.max().unwrap_or(0) + 1 {
            return self.sum(products);
        }
        let mut sum = self.0.zero.clone();
        for product in products {
            sum = self.sum(vec![self.product([&sum, &self.0.one])?, product])?;
        }
        Ok(sum)
    }

    fn denominator_of(&self, products: &[Product]) -> Powers {
        let mut common = Powers::new();
        products.iter().flat_map(|each| &each.denominator).for_each(|(p, k)| update(&mut common, p, |own| own.max(*k)));
        common
    }

    fn sum(&self, mut products: Vec<Product>) -> Result<Element> {
        let cx = self.cx();
        let mut common = self.denominator_of(&products);
        let scale = products.iter().fold(Integer::ONE, |lcm, product| lcm.lcm(&product.scale));
        for Product { numerators, scale: own, denominator } in &mut products {
            let missing = common.iter().map(|(prime, k)| (prime.clone(), k - exponent(denominator, prime)));
            let missing: Powers = missing.filter(|(_, k)| *k > 0).collect();
            if !missing.is_empty() || *own != scale {
                let shorter = usize::from(numerators[1].len() < numerators[0].len());
                let scaled = Sparse::clone(&numerators[shorter]).scaled(&scale.exact_quotient(own), cx)?;
                numerators[shorter] = Cow::Owned(self.expanded(scaled, &missing)?);
            }
        }
        let pairs = Vec::from_iter(products.iter().map(|Product { numerators: [a, b], .. }| [&**a, &**b]));
        let mut numerator = self.unit().sum_of_products(&pairs, cx)?;
        // A prime whose highest power is in one term alone cannot cancel.
        for (prime, k) in &mut common {
            if products.iter().filter(|product| exponent(&product.denominator, prime) == *k).count() > 1
                && let Some((quotient, count)) = numerator.without(prime, *k, cx)?
            {
                numerator = quotient;
                *k -= count;
            }
        }
        common.retain(|(_, k)| *k > 0);
        self.assembled(numerator, scale, common)
    }
}
