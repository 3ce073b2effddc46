//! Exact division: by Kronecker's substitution when dense, and term by term when sparse.

use std::collections::BinaryHeap;

use super::MPoly;
use super::packing::{Degrees, Monomial};
use super::product::{WORKING_COPIES, strides, volume};
use crate::{CoefficientRing, Context, Error, Result, cutoff};

impl<R: CoefficientRing> MPoly<R> {
    /// The quotient, if the division leaves no remainder.
    ///
    /// # Errors
    /// If the divisor is 0, the quotient passes a limit, or the context stops the work.
    pub fn exact_quotient(&self, divisor: &Self, cx: &Context) -> Result<Option<Self>> {
        self.check_same_ring(divisor)?;
        if divisor.is_zero() {
            return Err(Error::division_by_zero());
        }
        if self.is_zero() || divisor.to_constant() == Some(self.ring.one()) {
            return Ok(Some(self.clone()));
        }
        let degrees = self.degrees();
        if self.variables != divisor.variables {
            let [a, b] = self.aligned(divisor, cx)?;
            return a.exact_quotient(&b, cx);
        }
        let own = divisor.degrees();
        let room: Option<Degrees> = degrees.iter().zip(&own).map(|(a, &b)| a.checked_sub(b)).collect();
        let Some(room) = room else { return Ok(None) };
        let divisor = divisor.repacked(&self.variables, self.packing, cx)?;
        if let ([degree], 2..) = (&room[..], divisor.len()) {
            cx.limits().check_degree((*degree).into())?;
        }
        // The quotient is taken to be no denser than either operand.
        let density = (self.len() as f64 / volume(&degrees)).min(divisor.len() as f64 / volume(&own));
        let pairs = (self.len() as f64).max(divisor.len() as f64 * density * volume(&room));
        let height = self.ring.bits(&self.coefficients[0]) as f64;
        if volume(&degrees) * cutoff::kronecker_pairs() > pairs
            || self.check_size(self.packing, volume(&degrees), height, WORKING_COPIES, cx).is_err()
        {
            return self.sparse_quotient(&divisor, &room, cx);
        }
        let strides = strides(&degrees);
        let image =
            self.ring.dense_quotient(&self.kronecker_image(&strides), &divisor.kronecker_image(&strides), cx)?;
        // Within `room`, no exponent of the product carries into the next variable.
        let fits = |quotient: &Self| quotient.degrees().iter().zip(&room).all(|(degree, room)| degree <= room);
        Ok(image.map(|image| self.kronecker_preimage(image, &degrees)).filter(fits))
    }

    /// Cancels the leading term of the remainder until none is left. An exact quotient has the degrees in `room`, and
    /// holding it to them keeps every product within the packing.
    fn sparse_quotient(&self, divisor: &Self, room: &[u64], cx: &Context) -> Result<Option<Self>> {
        let (ring, packing) = (&self.ring, self.packing);
        let (mut quotient, mut rest) = (Self::empty(ring, &self.variables, packing), Remainder::new(self));
        let inverse = ring.inverse(&divisor.coefficients[0]);
        let (mut shift, mut product) = (packing.pack([]), packing.pack([]));
        let leading: Degrees = divisor.exponents(0).collect();
        while let Some(term) = rest.pop() {
            let (monomial, lead) = (rest.monomial(term), &rest.coefficients[term]);
            let fits = |(i, &e)| packing.exponent(monomial, i).checked_sub(e).is_some_and(|e| e <= room[i]);
            let c = match &inverse {
                Some(inverse) => Some(ring.mul(lead, inverse)),
                None => ring.quotient(lead, &divisor.coefficients[0]),
            };
            let Some(c) = c.filter(|_| leading.iter().enumerate().all(fits)) else { return Ok(None) };
            (0..packing.words).for_each(|word| shift[word] = monomial[word] - divisor.monomial(0)[word]);
            cx.check()?;
            // The remainder's new terms are about as long as this one.
            let added = (rest.coefficients.len() - self.len() + quotient.len()) as u128;
            cx.limits().check_expansion_bytes(
                added * (ring.bits(&c) / 8 + size_of::<R::Elem>() + 8 * packing.words) as u128,
            )?;
            let (product, shift) = (&mut product[..], &shift[..]);
            for (monomial, factor) in divisor.monomials.chunks_exact(packing.words).zip(&divisor.coefficients).skip(1) {
                product.iter_mut().zip(shift).zip(monomial).for_each(|((word, a), b)| *word = a + b);
                let slot = rest.entry(product);
                *slot = ring.sub(slot, &ring.mul(&c, factor));
            }
            quotient.push(shift, c);
        }
        Ok(Some(quotient))
    }
}

/// The terms of a dividend under a hash table. Most products fall on them, so only the few others need a heap.
struct Remainder<'a, R: CoefficientRing> {
    dividend: &'a MPoly<R>,
    monomials: Vec<u64>,
    coefficients: Vec<R::Elem>,
    /// Indices of terms, by open addressing, at most half full.
    slots: Vec<u32>,
    /// The first of the dividend's terms that has not been popped.
    next: usize,
    others: BinaryHeap<(Monomial, usize)>,
}

const VACANT: u32 = u32::MAX;

impl<'a, R: CoefficientRing> Remainder<'a, R> {
    fn new(dividend: &'a MPoly<R>) -> Self {
        let (monomials, coefficients) = (dividend.monomials.to_vec(), dividend.coefficients.to_vec());
        let mut rest =
            Self { dividend, monomials, coefficients, slots: Vec::new(), next: 0, others: BinaryHeap::new() };
        rest.rehash();
        rest
    }

    fn monomial(&self, term: usize) -> &[u64] {
        &self.monomials[term * self.dividend.packing.words..][..self.dividend.packing.words]
    }

    fn rehash(&mut self) {
        self.slots = vec![VACANT; (3 * self.coefficients.len()).next_power_of_two()];
        for term in 0..self.coefficients.len() {
            let slot = self.slot(self.monomial(term));
            self.slots[slot] = term as u32;
        }
    }

    /// Where the monomial is, or would go.
    #[inline]
    fn slot(&self, monomial: &[u64]) -> usize {
        let mix = |hash: u64, word: &u64| {
            let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
            product as u64 ^ (product >> 64) as u64
        };
        let mut slot = (monomial.iter().fold(0, mix) >> (64 - self.slots.len().ilog2())) as usize;
        while self.slots[slot] != VACANT && !self.monomial(self.slots[slot] as usize).iter().eq(monomial) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// The coefficient of a monomial below the last that was popped.
    #[inline]
    fn entry(&mut self, monomial: &[u64]) -> &mut R::Elem {
        let slot = self.slot(monomial);
        let mut term = self.slots[slot] as usize;
        if term == VACANT as usize {
            term = self.coefficients.len();
            self.slots[slot] = term as u32;
            self.monomials.extend_from_slice(monomial);
            self.coefficients.push(self.dividend.ring.zero());
            self.others.push((Monomial::from_slice(monomial), term));
            if 2 * term >= self.slots.len() {
                self.rehash();
            }
        }
        &mut self.coefficients[term]
    }

    /// The leading term that is not 0, which from then on counts as cancelled.
    fn pop(&mut self) -> Option<usize> {
        loop {
            let own = (self.next < self.dividend.len()).then(|| self.dividend.monomial(self.next));
            let term = if own > self.others.peek().map(|(monomial, _)| &monomial[..]) {
                self.next += 1;
                self.next - 1
            } else {
                self.others.pop()?.1
            };
            if !self.dividend.ring.is_zero(&self.coefficients[term]) {
                return Some(term);
            }
        }
    }
}
