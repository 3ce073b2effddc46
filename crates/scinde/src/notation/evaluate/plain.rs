//! The values of plain sums and rows. One that has a fault, or a name with a value, is parsed again and evaluated step by
//! step, so that every error comes from there.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::{Machine, Operand, Scope};
use crate::mpoly::{Listing, MPoly};
use crate::notation::parser::Parser;
use crate::notation::plain::{Term, Terms, integer};
use crate::notation::{Dialect, Expressions, Labels, Meaning, Span};
use crate::poly::Coefficients;
use crate::{Context, Rational, Result};

/// The powers of a generator are kept up to this exponent.
const KEPT_POWERS: u64 = 1 << 12;

/// The value of a name, or none for a variable.
type Lookup<R, V> = Option<Operand<R, V>>;

/// The powers that have occurred of one name that is a field's generator, or any element of a finite field.
pub(super) struct Powers<R: Coefficients> {
    name: usize,
    base: R::Elem,
    is_generator: bool,
    known: Vec<Option<R::Elem>>,
}

impl<R: Coefficients> Powers<R> {
    fn get(&mut self, ring: &R, exponent: u64) -> Option<&R::Elem> {
        let index = (exponent < KEPT_POWERS).then_some(exponent as usize)?;
        if self.known.len() <= index {
            self.known.resize(index + 1, None);
        }
        Some(self.known[index].get_or_insert_with(|| ring.pow(&self.base, &exponent.into())))
    }
}

/// Looks at the context after every few thousand digits.
#[derive(Default)]
struct Watch(usize);

impl Watch {
    #[inline]
    fn pass(&mut self, term: Term, cx: &Context) -> Option<()> {
        self.0 += term.digits() + 8;
        if self.0 < 8192 {
            return Some(());
        }
        self.0 = 0;
        cx.check().ok()
    }
}

/// The steps for the bytes of a plain sum or row, in which every name stands alone.
pub(super) fn spelled_out<'a>(text: &'a str, span: Span, cx: &Context) -> Result<Expressions<'a>> {
    cx.check()?;
    let readings = HashMap::new();
    let parser =
        Parser::new(&text[..span.end as usize], Labels::Never, Dialect::Usual, &|_| Meaning::Free, &readings, cx);
    parser.stepwise_from(span.start as usize).parse_again()
}

impl<R: Coefficients, S: Scope<R>> Machine<'_, R, S> {
    /// The bytes that the next operand may take.
    fn room(&self) -> usize {
        let most = usize::try_from(self.cx.limits().expansion_bytes).unwrap_or(usize::MAX);
        most.saturating_sub(self.stack.last().map_or(0, |below| below.held))
    }

    #[inline]
    fn coefficient(&self, term: Term, text: &str) -> Option<R::Elem> {
        if term.denominator.range().is_empty() {
            return Some(self.ring.element(term.numerator(text)));
        }
        if term.is_divided_last && self.ring.is_zero(&self.ring.element(integer(text, term.denominator))) {
            return None;
        }
        self.ring.image(&term.number(text)?).ok()
    }

    /// A sum in the generator alone, as an element is printed, from its coordinates.
    fn generated(&self, sum: &Terms, text: &str) -> Option<R::Elem> {
        let [only] = sum.names else { return None };
        self.powers.as_ref().filter(|powers| powers.is_generator && powers.name == only.name)?;
        let count = (sum.degree < KEPT_POWERS).then_some(sum.degree as usize + 1)?;
        // Fewer than 2^32 words add up within two.
        let mut coordinates = SmallVec::<[i128; 16]>::from_elem(0, count);
        let mut powers = sum.powers.iter();
        for term in sum.terms {
            let exponent = if term.powers == 0 { 0 } else { powers.next()?.exponent() };
            coordinates[exponent as usize] += term.small(text)?;
        }
        let bytes = Listing::<R>::term_bytes(&self.variables, 0) + count * size_of::<u64>();
        self.ring.with_coordinates(&coordinates).filter(|_| sum.terms.len().saturating_mul(bytes) <= self.room())
    }

    /// The sum, given the value of each name of the text, and the index of each that is a variable.
    pub(super) fn plain_sum(
        &mut self,
        sum: &Terms,
        text: &str,
        values: &[Option<Lookup<R, S::Value>>],
        indices: &[Option<usize>],
    ) -> Option<Operand<R, S::Value>> {
        let ring = self.ring;
        for name in sum.names.iter().map(|occurrence| occurrence.name).filter(|&name| indices[name].is_none()) {
            if self.powers.is_none() {
                let Some(Some(Operand::Polynomial(value))) = &values[name] else { return None };
                let base = value.to_constant()?;
                let is_generator = ring.named_element().as_ref() == Some(&base);
                let is_bounded = is_generator || ring.fixed_bits() > 0;
                self.powers = is_bounded.then(|| Powers { name, base, is_generator, known: Vec::new() });
            }
            self.powers.as_ref().filter(|powers| powers.name == name)?;
        }
        if let Some(element) = self.generated(sum, text) {
            return Some(Operand::Polynomial(MPoly::constant(ring, &self.variables, element)));
        }
        let indices: SmallVec<[Option<usize>; 8]> = sum.names.iter().map(|each| indices[each.name]).collect();
        let bytes = sum.terms.len().checked_mul(Listing::<R>::term_bytes(&self.variables, sum.degree))?;
        let mut room = self.room().checked_sub(bytes)?;
        let mut listing = Listing::new(ring, &self.variables, sum.degree, sum.terms.len());
        let mut powers = sum.powers.iter();
        let mut watch = Watch::default();
        for &term in sum.terms {
            watch.pass(term, self.cx)?;
            let mut coefficient = self.coefficient(term, text)?;
            for power in powers.by_ref().take(term.powers.into()) {
                match indices[power.name()] {
                    Some(variable) => listing.raise(variable, power.exponent()),
                    None => coefficient = ring.mul(&coefficient, self.powers.as_mut()?.get(ring, power.exponent())?),
                }
            }
            room = room.checked_sub(ring.bits(&coefficient) / 8)?;
            listing.push(coefficient);
        }
        Some(Operand::Polynomial(listing.sum()))
    }

    pub(super) fn plain_row(&self, row: &Terms, text: &str) -> Option<Operand<R, S::Value>> {
        // A digit takes less than half a byte.
        let bytes = row.terms.iter().map(|term| size_of::<Rational>() + term.digits().div_ceil(2)).sum::<usize>();
        let mut watch = Watch::default();
        let mut is_sound = bytes <= self.room();
        let mut numbers = row.terms.iter().map(|&term| {
            let number = is_sound.then(|| watch.pass(term, self.cx).and_then(|()| term.number(text))).flatten();
            is_sound = number.is_some();
            number.unwrap_or_default()
        });
        self.scope.numbers(&mut numbers).filter(|_| is_sound).map(Operand::Other)
    }
}
