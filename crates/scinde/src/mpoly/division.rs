//! Exact division.

use super::packing::{Degrees, Monomial};
use super::product::{Rows, strides};
use super::{Coefficients, MPoly};
use crate::poly::division::div_rem;
use crate::{Context, Error, Result, cutoff};

impl<R: Coefficients> MPoly<R> {
    /// The quotient, if the division leaves no remainder.
    ///
    /// # Errors
    /// If the divisor is 0, the quotient passes a limit, or the context stops the work.
    pub fn exact_quotient(&self, divisor: &Self, cx: &Context) -> Result<Option<Self>> {
        let lead = divisor.coefficients.first().ok_or_else(Error::division_by_zero)?;
        if self.is_zero() {
            return Ok(Some(self.clone()));
        }
        let (variables, packing) = Self::common_form([self, divisor].into_iter());
        let (a, b) = (self.repacked(&variables, packing, cx)?, divisor.repacked(&variables, packing, cx)?);
        let degrees = a.degrees();
        let room: Option<Degrees> = degrees.iter().zip(b.degrees()).map(|(a, b)| a.checked_sub(b)).collect();
        let Some(room) = room else { return Ok(None) };
        if let ([degree], 2..) = (&room[..], b.len()) {
            cx.limits().check_degree((*degree).into())?;
            // Only where coefficients cannot grow is it safe to divide densely before the remainder is known.
            let is_dense = degrees[0] as f64 * cutoff::KRONECKER_PAIRS <= *degree as f64 * b.len() as f64;
            if is_dense && self.ring.fixed_bits() > 0 && self.ring.inverse(lead).is_some() {
                a.check_size(packing, degrees[0] as f64, 0.0, 3.0, cx)?;
                let strides = strides(&degrees);
                let (quotient, rest) = div_rem(&self.ring, &a.kronecker_image(&strides), &b.kronecker_image(&strides));
                return Ok(rest.is_empty().then(|| a.kronecker_preimage(quotient, &degrees)));
            }
        }
        a.heap_quotient(&b, &room, cx)
    }

    /// Cancels the leading term of `self - quotient * divisor` until none is left. An exact quotient has the degrees
    /// in `room`, and holding it to them keeps every product within the packing.
    fn heap_quotient(&self, divisor: &Self, room: &[u64], cx: &Context) -> Result<Option<Self>> {
        let (ring, packing) = (&self.ring, self.packing);
        let (mut quotient, mut rows) = (Self::empty(ring, &self.variables, packing), Rows::default());
        let (mut next, mut bytes) = (0, 0);
        loop {
            cx.check()?;
            let own = (next < self.len()).then(|| self.monomial(next));
            let Some(monomial) = own.max(rows.leading().map(|m| &m[..])).map(Monomial::from_slice) else {
                return Ok(Some(quotient));
            };
            let mut lead = ring.neg(&rows.take(&monomial, &quotient, divisor));
            if own == Some(&monomial) {
                lead = ring.add(&lead, &self.coefficients[next]);
                next += 1;
            }
            if ring.is_zero(&lead) {
                continue;
            }
            let exponent = |(i, e)| packing.exponent(&monomial, i).checked_sub(e).filter(|&e| e <= room[i]);
            let exponents: Option<Degrees> = divisor.exponents(0).enumerate().map(exponent).collect();
            let Some((exponents, c)) = exponents.zip(ring.quotient(&lead, &divisor.coefficients[0])) else {
                return Ok(None);
            };
            bytes += (ring.bits(&c) / 8 + size_of::<R::Elem>() + 8 * packing.words) as u128;
            cx.limits().check_expansion_bytes(bytes)?;
            quotient.push(&packing.pack(exponents.into_iter().enumerate()), c);
            if divisor.len() > 1 {
                rows.start(&quotient, quotient.len() - 1, divisor, 1);
            }
        }
    }
}
