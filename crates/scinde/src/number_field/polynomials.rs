//! Division, gcds and resultants of polynomials over a number field, from their images modulo primes.
//!
//! Gcds (Encarnación), exact quotients and Bezout's cofactors are guessed by rational reconstruction and proven by
//! multiplying back, so they take as many primes as their own size asks. A resultant takes those that a bound asks. For
//! degree `d` over a field of degree `n`, a prime costs O(d^2 n^2) operations on words.

use super::modular::{Algebra, Image, Remainder};
use super::{Element, NumberField, total_size, weighted_size};
use crate::poly::dense::{add, derivative, mul, padded, scaled, trimmed};
use crate::poly::multimodular::reconstruct;
use crate::poly::size::check_size;
use crate::poly::{Divisibility, division, integral};
use crate::{Context, Integer, Integers, Result, Ring, cutoff};

impl Element {
    /// The elements times their common denominator, and that denominator.
    pub(crate) fn integral(elements: &[Self]) -> (Vec<Self>, Integer) {
        let denominator = Self::common_denominator(elements);
        (elements.iter().map(|c| Self::new(c.numerators_over(&denominator), Integer::ONE)).collect(), denominator)
    }

    /// The rational multiple of the elements whose coordinates are coprime integers. Not all are 0.
    pub(crate) fn primitive(elements: &[Self]) -> Vec<Self> {
        let (mut multiple, _) = Self::integral(elements);
        let content = multiple.iter().flat_map(|c| &c.numerators).fold(Integer::ZERO, |content, n| content.gcd(n));
        if !content.is_one() {
            multiple.iter_mut().flat_map(|c| &mut c.numerators).for_each(|n| *n = n.exact_quotient(&content));
        }
        multiple
    }

    /// Rational elements times their common denominator.
    pub(crate) fn integers(elements: &[Self]) -> Vec<Integer> {
        Self::integral(elements).0.into_iter().map(|mut c| c.numerators.pop().unwrap_or_default()).collect()
    }

    /// The monic associate of a polynomial over Z.
    pub(crate) fn monic(f: &[Integer]) -> Vec<Self> {
        f.iter().map(|c| Self::new(vec![c.clone()], f[f.len() - 1].clone())).collect()
    }
}

impl NumberField {
    /// The lowest field of the tower that holds all these elements.
    pub(crate) fn holding_all(&self, lists: &[&[Element]]) -> &Self {
        let longest = lists.iter().copied().flatten().max_by_key(|c| c.numerators.len());
        self.holding(longest.unwrap_or(&Element::ZERO))
    }

    /// The monic associate, or 0.
    pub(crate) fn monic(&self, f: &[Element], cx: &Context) -> Result<Vec<Element>> {
        let Some((lead, lower)) = f.split_last().filter(|(lead, _)| **lead != self.one()) else {
            return Ok(f.to_vec());
        };
        let inverse = if lower.is_empty() { self.one() } else { self.reciprocal(lead, cx)? };
        let mut monic = self.multiples(lower, &inverse, cx)?;
        monic.push(self.one());
        Ok(monic)
    }

    /// The product of each element with the factor.
    pub(crate) fn multiples(&self, elements: &[Element], factor: &Element, cx: &Context) -> Result<Vec<Element>> {
        let limbs = integral::height_bits(&factor.numerators) / 64 + 8;
        let cycles = (elements.len() * self.degree() * limbs).saturating_mul(4 * limbs + self.degree());
        cx.map(cycles, elements, |c| cx.check().map(|()| self.mul(c, factor)))
    }

    /// The product of one or more polynomials.
    pub(crate) fn polynomial_product(&self, factors: &[Vec<Element>], cx: &Context) -> Result<Vec<Element>> {
        if let [only] = factors {
            return Ok(only.clone());
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let cycles = (left.len() - 1).saturating_mul(self.image_cycles(200 * left[0].len()));
        let (a, b) = cx.join(cycles, || self.polynomial_product(left, cx), || self.polynomial_product(right, cx))?;
        cx.check().map(|()| mul(self, &a, &b))
    }

    /// Whether `f` is a constant times `a b`, where those are monic. No fraction is brought to lowest terms.
    pub(crate) fn is_product(&self, f: &[Element], a: &[Element], b: &[Element], cx: &Context) -> Result<bool> {
        let [(a, alpha), (b, beta)] = [a, b].map(Element::integral);
        let left = self.multiples(&mul(self, &a, &b), &f[f.len() - 1], cx)?;
        Ok(left == self.multiples(f, &self.element(alpha * beta), cx)?)
    }

    /// The monic gcd and the cofactors, for polynomials of positive degree.
    fn modular_gcd(&self, a: &[Element], b: &[Element], cx: &Context) -> Result<[Vec<Element>; 3]> {
        let solve = |algebra: &Algebra| {
            let Some((a, b)) = algebra.polynomial(a).zip(algebra.polynomial(b)) else { return Ok(None) };
            let image = |Remainder { row: [gcd], .. }: Remainder<1>| Image { shape: vec![gcd.len()], residues: gcd };
            Ok(algebra.euclid([a], [b], cx)?.map(image))
        };
        // No image has a lower degree than the gcd, so a common divisor of that degree is the gcd.
        let mut answer = Default::default();
        let mut judge = |_: &[usize], gcd: Vec<Element>| {
            let Some(v) = self.divide_exactly(b, &gcd, cx)? else { return Ok(false) };
            let Some(u) = self.divide_exactly(a, &gcd, cx)? else { return Ok(false) };
            answer = [gcd, u, v];
            Ok(true)
        };
        self.recover(a.len().saturating_mul(b.len()), &solve, &mut judge, cx)?;
        Ok(answer)
    }

    /// The monic gcd of a square-free `f` with a polynomial over Z, where its degree is known. Only `f` need be divided:
    /// two of its divisors differ modulo a prime at which it stays square-free.
    pub(crate) fn gcd_of_degree(
        &self,
        f: &[Element],
        other: &[Integer],
        degree: usize,
        cx: &Context,
    ) -> Result<Vec<Element>> {
        let others = [derivative(self, f), other.iter().map(|c| self.element(c.clone())).collect()];
        let solve = |algebra: &Algebra| {
            let mut residues = Vec::new();
            for (g, len) in others.iter().zip([1, degree + 1]) {
                let Some((a, b)) = algebra.polynomial(g).zip(algebra.polynomial(f)) else { return Ok(None) };
                match algebra.euclid([a], [b], cx)? {
                    Some(Remainder { row: [gcd], .. }) if gcd.len() == len * algebra.degree => residues = gcd,
                    _ => return Ok(None),
                }
            }
            Ok(Some(Image { shape: Vec::new(), residues }))
        };
        let mut answer = Vec::new();
        let mut judge = |_: &[usize], gcd: Vec<Element>| {
            answer = gcd;
            Ok(self.divide_exactly(f, &answer, cx)?.is_some())
        };
        self.recover(f.len().saturating_mul(other.len()), &solve, &mut judge, cx)?;
        Ok(answer)
    }

    fn modular_quotient(&self, a: &[Element], b: &[Element], cx: &Context) -> Result<Option<Vec<Element>>> {
        let solve = |algebra: &Algebra| {
            let Some((a, b)) = algebra.polynomial(a).zip(algebra.polynomial(b)) else { return Ok(None) };
            let mut above = [a, Vec::new()];
            let is_lucky = algebra.reduce(&mut above, &mut [b, algebra.negated(&algebra.one())], cx)?;
            // One remainder other than 0 settles the question.
            Ok(is_lucky.then(|| match above {
                [remainder, quotient] if remainder.is_empty() => Image { shape: vec![1], residues: quotient },
                _ => Image { shape: vec![0], residues: Vec::new() },
            }))
        };
        let mut answer = None;
        let mut judge = |shape: &[usize], quotient: Vec<Element>| {
            answer = (shape == [1]).then_some(quotient);
            Ok(answer.as_ref().is_none_or(|quotient| mul(self, quotient, b) == a))
        };
        self.recover((a.len() + 1 - b.len()).saturating_mul(b.len()), &solve, &mut judge, cx)?;
        Ok(answer)
    }

    /// `[s, t]` with `s a + t b = 1`, for coprime polynomials of positive degree.
    fn coprime_bezout(&self, a: &[Element], b: &[Element], cx: &Context) -> Result<[Vec<Element>; 2]> {
        let solve = |algebra: &Algebra| {
            let Some((u, v)) = algebra.polynomial(a).zip(algebra.polynomial(b)) else { return Ok(None) };
            let last = algebra.euclid([u, algebra.one(), Vec::new()], [v, Vec::new(), algebra.one()], cx)?;
            Ok(last.filter(|last| last.row[0].len() == algebra.degree).map(|Remainder { row: [_, s, t], .. }| {
                let parts =
                    [(s, b), (t, a)].map(|(part, f)| padded(&algebra.field, &part, (f.len() - 1) * algebra.degree));
                Image { shape: Vec::new(), residues: parts.concat() }
            }))
        };
        let mut answer: [Vec<Element>; 2] = Default::default();
        let mut judge = |_: &[usize], mut s: Vec<Element>| {
            let t = s.split_off(b.len() - 1);
            answer = [s, t].map(|part| trimmed(self, part));
            Ok(add(self, &mul(self, &answer[0], a), &mul(self, &answer[1], b)) == [self.one()])
        };
        self.recover((3 * a.len()).saturating_mul(b.len()), &solve, &mut judge, cx)?;
        Ok(answer)
    }

    /// For integer coordinates. The determinant of Sylvester's matrix is at most the product of the sums of its rows.
    fn integral_resultant(&self, a: &[Element], b: &[Element], cx: &Context) -> Result<Vec<Integer>> {
        if self.degree() == 1 {
            return Ok(vec![Integers.resultant(&Element::integers(a), &Element::integers(b), cx)?]);
        }
        let weights = self.weights();
        let size =
            |f: &[Element]| total_size(&Vec::from_iter(f.iter().map(|c| weighted_size(&c.numerators, &weights))));
        let bits = size(a) * (b.len() - 1) as f64 + size(b) * (a.len() - 1) as f64;
        check_size::<Integers>(self.degree() as u128, bits, cx)?;
        reconstruct(bits, self.image_cycles(a.len().saturating_mul(b.len())), cx, &|field| {
            let algebra = Algebra::new(self, *field);
            let Some((a, b)) = algebra.polynomial(a).zip(algebra.polynomial(b)) else { return Ok(None) };
            let Some(Remainder { row: [gcd], divisors }) = algebra.euclid([a], [b], cx)? else { return Ok(None) };
            let mut product = if gcd == algebra.one() { gcd } else { return Ok(Some(vec![0; algebra.degree])) };
            // `res(a, b) = (-1)^(m n) lead(b)^m res(b / lead(b), a mod b)`, for the degrees `m` and `n`.
            for (lead, [m, n]) in divisors.into_iter().filter(|(_, [m, _])| *m > 0) {
                let power = crate::integer::power(&lead, &m.into(), |x, y| Ok(algebra.multiples(x, y)))?;
                product = algebra.multiples(&if m & n & 1 == 1 { algebra.negated(&power) } else { power }, &product);
            }
            Ok(Some(product))
        })
    }
}

impl Divisibility for NumberField {
    fn content(&self, f: &[Element]) -> Element {
        f.last().cloned().unwrap_or(Element::ZERO)
    }

    fn divide_exactly(&self, a: &[Element], b: &[Element], cx: &Context) -> Result<Option<Vec<Element>>> {
        if a.len() < b.len() {
            return Ok(a.is_empty().then(Vec::new));
        }
        let (field, lead) = (self.holding_all(&[a, b]), &b[b.len() - 1]);
        if b == [self.one()] {
            return Ok(Some(a.to_vec()));
        }
        if b.len() == 1 {
            return Ok(Some(scaled(field, a.to_vec(), &field.reciprocal(lead, cx)?)));
        }
        if a.len() > cutoff::long_division() || lead.numerators.len() > 1 {
            return field.modular_quotient(a, b, cx);
        }
        cx.check()?;
        let (quotient, remainder) = division::div_rem(field, a, b);
        Ok(remainder.is_empty().then_some(quotient))
    }

    fn gcd(&self, a: &[Element], b: &[Element], cx: &Context) -> Result<Vec<Element>> {
        self.cofactors(a, b, cx).map(|[gcd, ..]| gcd)
    }

    fn cofactors(&self, a: &[Element], b: &[Element], cx: &Context) -> Result<[Vec<Element>; 3]> {
        let field = self.holding_all(&[a, b]);
        if a.is_empty() || b.is_empty() {
            let [u, v] = [a, b].map(|f| Vec::from_iter(f.last().cloned()));
            return Ok([field.monic(if a.is_empty() { b } else { a }, cx)?, u, v]);
        }
        if a.len() == 1 || b.len() == 1 {
            return Ok([vec![self.one()], a.to_vec(), b.to_vec()]);
        }
        if field.degree() > 1 {
            return field.modular_gcd(a, b, cx);
        }
        let parts = integral::gcd_with_cofactors(&Element::integers(a), &Element::integers(b), cx)?;
        let [gcd, u, v] = parts.map(|part| Element::monic(&part));
        Ok([gcd, scaled(field, u, &a[a.len() - 1]), scaled(field, v, &b[b.len() - 1])])
    }

    fn bezout(&self, a: &[Element], b: &[Element], cx: &Context) -> Result<[Vec<Element>; 3]> {
        let [gcd, u, v] = self.cofactors(a, b, cx)?;
        let [s, t] = match (&u[..], &v[..]) {
            ([], []) => Default::default(),
            (_, [constant]) => [Vec::new(), vec![self.reciprocal(constant, cx)?]],
            ([constant], _) => [vec![self.reciprocal(constant, cx)?], Vec::new()],
            _ => self.holding_all(&[&u, &v]).coprime_bezout(&u, &v, cx)?,
        };
        Ok([gcd, s, t])
    }

    fn resultant(&self, a: &[Element], b: &[Element], cx: &Context) -> Result<Element> {
        let [(u, alpha), (v, beta)] = [a, b].map(Element::integral);
        let (m, n) = (a.len() - 1, b.len() - 1);
        check_size::<Integers>(1, alpha.log2() * n as f64 + beta.log2() * m as f64, cx)?;
        let numerators = self.holding_all(&[a, b]).integral_resultant(&u, &v, cx)?;
        Ok(Element::new(numerators, alpha.raised(n) * beta.raised(m)))
    }
}
