//! Exact division: by Kronecker's substitution when dense, and term by term when sparse.
//!
//! The dense method is one division in one variable, as long as the box of the dividend's degrees. The sparse one takes
//! a product of terms for each pair from the divisor and the quotient, in windows of the dividend's terms.

use rand::RngExt;

use super::packing::Degrees;
use super::places::Ranking;
use super::product::{WORKING_COPIES, strides, volume};
use super::remainder::Remainder;
use super::sum_of_products::favours_kronecker;
use super::window::{Factor, Pair, Prepared, Window, count_above, integer};
use super::{MPoly, Variables};
use crate::poly::Coefficients;
use crate::poly::dense::trimmed;
use crate::ring::check_divisor;
use crate::{Context, Error, Poly, Result, cutoff, refuse};

impl<R: Coefficients> MPoly<R> {
    /// The quotient, if the division leaves no remainder.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let cx = Context::new();
    /// let f: MPoly<_> = "x^2 - y^2".parse()?;
    /// assert_eq!(f.exact_quotient(&"x - y".parse()?, &cx)?, Some("x + y".parse()?));
    /// assert_eq!(f.exact_quotient(&"x".parse()?, &cx)?, None);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the divisor is 0.
    pub fn exact_quotient(&self, divisor: &Self, cx: &Context) -> Result<Option<Self>> {
        self.check_same_ring(divisor)?;
        if divisor.is_zero() {
            return Err(Error::division_by_zero());
        }
        if self.is_zero() || divisor.to_constant() == Some(self.ring.one()) {
            return Ok(Some(self.clone()));
        }
        if self.ring.has_zero_divisors() {
            check_divisor(&self.ring, &divisor.coefficients[0])?;
            if divisor.len() > 1 {
                return self.quotient_among_zero_divisors(divisor, cx);
            }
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
        // The last terms are a product too.
        if self.exponents(self.len() - 1).zip(divisor.exponents(divisor.len() - 1)).any(|(a, b)| a < b) {
            return Ok(None);
        }
        if divisor.len() == 1 {
            return Ok(self.term_quotient(&divisor));
        }
        if let [degree] = &room[..] {
            cx.limits().check_degree((*degree).into())?;
        }
        // The quotient is taken to be no denser than either operand.
        let density = (self.len() as f64 / volume(&degrees)).min(divisor.len() as f64 / volume(&own));
        let pairs = (self.len() as f64).max(divisor.len() as f64 * density * volume(&room));
        let height = self.ring.bits(&self.coefficients[0]) as f64;
        let widths = || {
            let [whole, own] = [self.width(), divisor.width()];
            [own, if self.ring.fixed_bits() > 0 { whole } else { whole.saturating_sub(own).max(whole.min(1)) }]
        };
        // A dense quotient costs about two products.
        if !favours_kronecker(pairs, 2.0 * volume(&degrees), &widths)
            || self.check_size(self.packing, volume(&degrees), height, WORKING_COPIES, cx).is_err()
        {
            let is_dense = pairs > 1000.0 && volume(&degrees) <= cutoff::ranked_cells() as f64 * pairs;
            let ranking = is_dense.then(|| Ranking::new(self.packing, &degrees)).flatten();
            return self.sparse_quotient(&divisor, &room, ranking.as_ref(), cx);
        }
        let strides = strides(&degrees);
        let image =
            self.ring.dense_quotient(&self.kronecker_image(&strides), &divisor.kronecker_image(&strides), cx)?;
        // Within `room`, no exponent of the product carries into the next variable.
        let fits = |quotient: &Self| quotient.degrees().iter().zip(&room).all(|(degree, room)| degree <= room);
        Ok(image.map(|image| self.kronecker_preimage(image, &degrees)).filter(fits))
    }

    /// Where terms of a product can vanish, only its leading one tells anything of the factors.
    #[cold]
    fn quotient_among_zero_divisors(&self, divisor: &Self, cx: &Context) -> Result<Option<Self>> {
        let names = Variables::new([self, divisor].into_iter().flat_map(Self::occurring_variables));
        let [name] = &names[..] else { refuse!("dividing polynomials in several variables needs a prime modulus") };
        let quotient =
            self.ring.dense_quotient(self.to_poly(cx)?.coefficients(), divisor.to_poly(cx)?.coefficients(), cx)?;
        Ok(quotient.map(|quotient| Self::from_poly(Poly::from_elements(self.ring.clone(), quotient), name)))
    }

    fn term_quotient(&self, divisor: &Self) -> Option<Self> {
        let (ring, lead) = (&self.ring, &divisor.coefficients[0]);
        let exponents: Degrees = divisor.exponents(0).collect();
        if exponents.iter().enumerate().any(|(variable, &e)| e > 0 && self.span(variable).0 < e) {
            return None;
        }
        let inverse = ring.inverse(lead);
        let quotient =
            |c| inverse.as_ref().map_or_else(|| ring.quotient(c, lead), |inverse| Some(ring.mul(c, inverse)));
        let coefficients = self.coefficients.iter().map(quotient).collect::<Option<_>>()?;
        Some(self.with_coefficients(ring, coefficients).shifted_down(&exponents))
    }

    /// Divides in waves of the dividend's terms. What the known terms of the quotient contribute to a wave is taken off
    /// in pieces, which fit the cache and are independent. Little is then left to cancel term by term.
    fn sparse_quotient(
        &self,
        divisor: &Self,
        room: &[u64],
        ranking: Option<&Ranking>,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let (ring, words) = (&self.ring, self.packing.words);
        let mut quotient = Self::empty(ring, &self.variables, self.packing);
        let (unit, one) = (self.packing.pack([]), [ring.one()]);
        let prepare =
            |monomials: &[u64], coefficients: &[R::Elem]| Prepared::new(ring, monomials, coefficients, ranking);
        let prepared = prepare(&divisor.monomials, &divisor.coefficients);
        let (prepared_one, mut known) = (prepare(&unit, &one), prepare(&[], &[]));
        // A piece searches the longer factor once for each term of the shorter.
        let piece = cutoff::division_piece().max(32 * divisor.len().min(self.len() / divisor.len()));
        let wave = piece * if self.len() < 8 * piece { 1 } else { cx.threads().max(self.len() / piece / 32) };
        for start in (0..self.len()).step_by(wave) {
            let end = self.len().min(start + wave);
            let less_product = |first: usize| {
                let last = end.min(first + piece);
                let (monomials, own) = (&self.monomials[first * words..last * words], &self.coefficients[first..last]);
                if quotient.is_zero() {
                    let (monomials, coefficients) = (monomials.into(), own.into());
                    return Ok(Self { monomials, coefficients, ..Self::empty(ring, &self.variables, self.packing) });
                }
                let given = prepare(monomials, own);
                let dividend =
                    [Factor { monomials: &unit, prepared: &prepared_one }, Factor { monomials, prepared: &given }];
                let mut both = [(&quotient, &known), (divisor, &prepared)];
                both.rotate_left(usize::from(quotient.len() > divisor.len()));
                let factors = both.map(|(f, prepared)| Factor { monomials: &f.monomials, prepared });
                let pairs = [Pair { factors: dividend, is_negative: false }, Pair { factors, is_negative: true }];
                let window = Window { ceiling: Some(self.monomial(first)), floor: self.floor(last), ranking };
                self.window(&pairs, &[[&one, own], both.map(|(f, _)| &f.coefficients[..])], window, cx)
            };
            let pairs = (quotient.len() * divisor.len() / start.max(1)).saturating_add(8);
            let cycles = (end - start).saturating_mul(pairs).saturating_mul(cutoff::SPARSE_PAIR);
            let mut rest = Self::empty(ring, &self.variables, self.packing);
            cx.map(cycles, (start..end).step_by(piece), less_product)?.into_iter().for_each(|part| rest.append(part));
            let (rest, old) = (Remainder::new(rest, divisor, &prepared.digits), quotient.len());
            if !quotient.extend_quotient(rest, self.floor(end), [self, divisor], room, cx)? {
                return Ok(None);
            }
            if end < self.len() {
                quotient.coefficients[old..].iter().for_each(|c| known.digits.push(integer(ring, c)));
                known
                    .ranks
                    .extend(ranking.map_or(Vec::new(), |ranking| ranking.ranks(&quotient.monomials[old * words..])));
            }
        }
        Ok(Some(quotient))
    }

    /// The monomial of a term, or past the last the empty slice, which lies below every monomial.
    fn floor(&self, term: usize) -> &[u64] {
        if term < self.len() { self.monomial(term) } else { &[] }
    }

    /// Cancels the leading term of a remainder until none is left above the floor, and says whether that was possible.
    /// An exact quotient has the degrees in `room`, and holding it to them keeps every product within the packing.
    fn extend_quotient(
        &mut self,
        mut rest: Remainder<R>,
        floor: &[u64],
        [dividend, divisor]: [&Self; 2],
        room: &[u64],
        cx: &Context,
    ) -> Result<bool> {
        let (ring, packing) = (&divisor.ring, divisor.packing);
        let (inverse, mut shift) = (ring.inverse(&divisor.coefficients[0]), packing.pack([]));
        let leading: Degrees = divisor.exponents(0).collect();
        let (is_monic, mut above) = (divisor.coefficients[0] == ring.one(), divisor.len());
        cx.check()?;
        while let Some((monomial, lead)) = rest.pop() {
            let fits = |(i, &e)| packing.exponent(monomial, i).checked_sub(e).is_some_and(|e| e <= room[i]);
            let c = match &inverse {
                _ if is_monic => Some(lead),
                Some(inverse) => Some(ring.mul(&lead, inverse)),
                None => ring.quotient(&lead, &divisor.coefficients[0]),
            };
            let Some(c) = c.filter(|_| leading.iter().enumerate().all(fits)) else { return Ok(false) };
            shift.iter_mut().zip(monomial).zip(divisor.monomial(0)).for_each(|((word, a), b)| *word = a - b);
            if self.len() % 256 == 255 || ring.bits(&c) > 1 << 12 {
                self.check_size(packing, self.len() as f64 + 1.0, ring.bits(&c) as f64, 1.0, cx)?;
            }
            above = count_above(&shift, &divisor.monomials, floor, above);
            rest.subtract((&shift, &c), 1..above, cx)?;
            self.push(&shift, c);
            // An inexact division may fill all the room before it fails, and an exact one seldom outgrows its dividend.
            let len = self.len();
            if len.is_power_of_two() && len > dividend.len().max(256) && dividend.leaves_remainder(divisor, len, cx)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether random powers of one variable, put for all, show that the division is inexact. The images have at most
    /// this degree.
    fn leaves_remainder(&self, divisor: &Self, degree: usize, cx: &Context) -> Result<bool> {
        let (ring, degrees, rng) = (&self.ring, self.degrees(), &mut cx.rng());
        let total: u128 = degrees.iter().copied().map(u128::from).sum();
        let heaviest @ 1.. = (degree as u128 / total.max(1)).isqrt() as u64 else { return Ok(false) };
        let weights: Degrees = degrees.iter().map(|_| rng.random_range(1..=heaviest)).collect();
        let [a, b] = [self, divisor].map(|f| {
            let mut image = vec![ring.zero(); total as usize * heaviest as usize + 1];
            for (term, c) in f.coefficients.iter().enumerate() {
                let power = f.exponents(term).zip(&weights).map(|(e, weight)| e * weight).sum::<u64>() as usize;
                image[power] = ring.add(&image[power], c);
            }
            trimmed(ring, image)
        });
        Ok(!a.is_empty() && (b.is_empty() || ring.dense_quotient(&a, &b, cx)?.is_none()))
    }
}
