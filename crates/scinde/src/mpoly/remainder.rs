//! The remainder of a sparse division in progress.
//!
//! A product that falls on a known term costs expected constant time, and a new one a step of a heap.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::MPoly;
use super::digits::{DigitSums, Digits, are_short};
use super::packing::Monomial;
use super::places::Table;
use super::window::{add_elements, check_places, integer, take};
use crate::poly::Coefficients;
use crate::{Context, Result};

/// The places of a remainder's terms. Most products fall on the dividend's, so only the few others need a heap.
struct Queue {
    /// The dividend's in order, and then the others as they came.
    table: Table,
    /// The dividend's that have not been popped.
    given: Range<usize>,
    /// Each under its first word, which settles most comparisons.
    others: BinaryHeap<(u64, Monomial, usize)>,
    /// The places of the latest row.
    located: Vec<u32>,
}

impl Queue {
    fn new(monomials: &[u64], words: usize) -> Self {
        let (mut table, mut located) = (Table::new(words, monomials.len() / words + 8), Vec::new());
        table.locate(&Monomial::from_elem(0, words), monomials, &mut located);
        Self { given: 0..table.len(), table, others: BinaryHeap::new(), located }
    }

    /// The products lie below the last monomial that was popped.
    fn locate(&mut self, shift: &[u64], row: &[u64]) {
        let known = self.table.len();
        self.table.locate(shift, row, &mut self.located);
        for place in known..self.table.len() {
            let monomial = self.table.monomial(place);
            self.others.push((monomial[0], Monomial::from_slice(&monomial[1..]), place));
        }
    }

    fn pop(&mut self) -> Option<usize> {
        let Some(&(.., other)) = self.others.peek() else { return self.given.next() };
        if !self.given.is_empty() && self.table.monomial(self.given.start) > self.table.monomial(other) {
            return self.given.next();
        }
        self.others.pop().map(|_| other)
    }
}

/// The coefficient at a place is the sum of what the digits and the elements hold there.
pub(super) struct Remainder<'a, R: Coefficients> {
    divisor: &'a MPoly<R>,
    digits: &'a Digits,
    queue: Queue,
    sums: DigitSums,
    elements: Vec<R::Elem>,
    unchecked: usize,
}

impl<'a, R: Coefficients> Remainder<'a, R> {
    /// The digits are the divisor's.
    pub fn new(dividend: MPoly<R>, divisor: &'a MPoly<R>, digits: &'a Digits) -> Self {
        let queue = Queue::new(&dividend.monomials, dividend.packing.words);
        let mut own = Digits::with_capacity(dividend.len());
        if digits.width > 0 {
            dividend.coefficients.iter().for_each(|c| own.push(integer(&divisor.ring, c)));
        }
        let is_short = digits.width > 0 && own.width > 0;
        let mut sums = DigitSums::new(if is_short { own.width.max(2 * digits.width - 1) } else { 0 }, dividend.len());
        sums.grow(dividend.len());
        if is_short {
            sums.add((0, &queue.located), 1, &[1], own.rows(0..dividend.len()));
        }
        let elements = if is_short { Vec::new() } else { dividend.coefficients.into_vec() };
        Self { divisor, digits, queue, sums, elements, unchecked: 0 }
    }

    /// Takes off one term times a run of the divisor's.
    pub fn subtract(&mut self, (shift, c): (&[u64], &R::Elem), run: Range<usize>, cx: &Context) -> Result<()> {
        let (ring, words) = (&self.divisor.ring, shift.len());
        self.queue.locate(shift, &self.divisor.monomials[run.start * words..run.end * words]);
        let (len, targets) = (self.queue.table.len(), (0, &self.queue.located[..]));
        self.sums.grow(len);
        let mut own = Digits::with_capacity(1);
        own.push((self.sums.width > 0).then(|| integer(ring, c)).flatten());
        if !are_short(own.width, self.digits.width) || own.width + self.digits.width - 1 > self.sums.width {
            let row = (&ring.neg(c), &self.divisor.coefficients[run]);
            return add_elements(ring, (&mut self.elements, len), targets, row, cx);
        }
        self.unchecked += 16 + run.len();
        self.sums.add(targets, -1, own.rows(0..1), self.digits.rows(run));
        if self.unchecked >= 1 << 14 {
            self.unchecked = 0;
            check_places(len, 16 * self.sums.width + 8 * words, cx)?;
        }
        Ok(())
    }

    /// The leading term that is not 0, which from then on counts as cancelled.
    pub fn pop(&mut self) -> Option<(&[u64], R::Elem)> {
        loop {
            let place = self.queue.pop()?;
            if let Some(c) = take(&self.divisor.ring, &self.sums, &mut self.elements, place) {
                return Some((self.queue.table.monomial(place), c));
            }
        }
    }
}
