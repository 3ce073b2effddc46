//! A quick reader for what programs print at length: sums such as `3*x^2*y - 1/2*x + y/4`, and rows such as `[1, -2/3]`.
//!
//! It takes one pass over the bytes. It accepts only text that the parser would read in the same way and without a note,
//! and leaves it all else, so it has no error of its own.

#[cfg(test)]
mod tests;

use std::ops::Range;

use scinde_kernels::prefer_huge_pages;

use super::Span;
use crate::integer::{digit_count, read_word};
use crate::{Integer, Limits, Rational};

/// A name's index and its exponent share 32 bits.
const NAME_BITS: u32 = 7;
const EXPONENT_DIGITS: usize = 7;

/// A variable of a sum, by its index among that sum's names, and its exponent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Power(u32);

impl Power {
    #[inline]
    pub(super) fn name(self) -> usize {
        (self.0 % (1 << NAME_BITS)) as usize
    }

    #[inline]
    pub(super) fn exponent(self) -> u64 {
        (self.0 >> NAME_BITS).into()
    }
}

/// A coefficient, and how many powers follow it. Digits that are absent stand for 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    numerator: Span,
    pub(super) denominator: Span,
    is_negative: bool,
    /// The denominator comes after the powers, so it divides a polynomial and not a number.
    pub(super) is_divided_last: bool,
    pub(super) powers: u8,
}

impl Term {
    #[inline]
    pub(super) fn numerator(self, text: &str) -> Integer {
        let magnitude = integer(text, self.numerator);
        if self.is_negative { -magnitude } else { magnitude }
    }

    /// The coefficient, if it is an integer of at most 19 digits.
    #[inline]
    pub(super) fn small(self, text: &str) -> Option<i128> {
        let magnitude = match self.numerator.range() {
            digits if digits.len() > 19 || !self.denominator.range().is_empty() => return None,
            digits if digits.is_empty() => 1,
            digits => i128::from(read_word(&text.as_bytes()[digits.start..], digits.len())),
        };
        Some(if self.is_negative { -magnitude } else { magnitude })
    }

    /// The coefficient, unless it divides by 0.
    #[inline]
    pub(super) fn number(self, text: &str) -> Option<Rational> {
        match self.denominator.range().is_empty() {
            true => Some(self.numerator(text).into()),
            false => Rational::new(self.numerator(text), integer(text, self.denominator)).ok(),
        }
    }

    #[inline]
    pub(super) fn digits(self) -> usize {
        self.numerator.range().len() + self.denominator.range().len()
    }
}

#[inline]
pub(super) fn integer(text: &str, digits: Span) -> Integer {
    if digits.range().is_empty() {
        Integer::ONE
    } else {
        Integer::from_decimal(&text.as_bytes()[digits.start as usize..], digits.range().len())
    }
}

/// A name of a sum: where it first occurs, and its index among the names of the whole text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub(super) span: Span,
    pub(super) name: usize,
    /// Its bytes.
    key: u128,
}

/// The sums and rows of a text, which share their memory.
#[derive(Debug, Default)]
pub(super) struct Store {
    terms: Vec<Term>,
    powers: Vec<Power>,
    names: Vec<Occurrence>,
    groups: Vec<Group>,
}

/// Where one of them lies in the store.
#[derive(Debug)]
struct Group {
    terms: Range<usize>,
    powers: Range<usize>,
    names: Range<usize>,
    degree: u64,
}

/// The terms of a sum, or the entries of a row.
pub(super) struct Terms<'a> {
    pub(super) terms: &'a [Term],
    pub(super) powers: &'a [Power],
    pub(super) names: &'a [Occurrence],
    /// The greatest exponent.
    pub(super) degree: u64,
}

impl Store {
    #[inline]
    pub(super) fn get(&self, index: usize) -> Terms<'_> {
        let group = &self.groups[index];
        Terms {
            terms: &self.terms[group.terms.clone()],
            powers: &self.powers[group.powers.clone()],
            names: &self.names[group.names.clone()],
            degree: group.degree,
        }
    }

    pub(super) fn names_mut(&mut self, index: usize) -> &mut [Occurrence] {
        &mut self.names[self.groups[index].names.clone()]
    }
}

/// Makes room in a full list for what the rest of the text will bring at the same rate, since touching new memory costs
/// more than reading does. A guess is at most sixteen times too large.
#[cold]
fn make_room<T>(list: &mut Vec<T>, position: usize, length: usize) {
    let expected = list.len() * (length - position) / (position + 1) * 9 / 8;
    list.reserve_exact(expected.clamp(list.len() / 2, 15 * list.len()) + 32);
    prefer_huge_pages(list.spare_capacity_mut());
}

pub(super) struct Reader<'a> {
    text: &'a [u8],
    position: usize,
    /// A term with more digits might pass the limit on a number.
    most_digits: u64,
    found: &'a mut Store,
    /// What it has added there, which has yet to be given its ends.
    group: Group,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, position: usize, limits: &Limits, found: &'a mut Store) -> Self {
        let [terms, powers, names] = [found.terms.len(), found.powers.len(), found.names.len()].map(|end| end..end);
        let group = Group { terms, powers, names, degree: 0 };
        Self { text: text.as_bytes(), position, most_digits: limits.coefficient_bits / 4, found, group }
    }

    /// Keeps what was read and gives its index, if it has a place, and otherwise takes it out of the store.
    fn finish(self, place: Option<Span>) -> Option<(usize, Span)> {
        let Self { found, mut group, .. } = self;
        let Some(place) = place else {
            found.terms.truncate(group.terms.start);
            found.powers.truncate(group.powers.start);
            found.names.truncate(group.names.start);
            return None;
        };
        group.terms.end = found.terms.len();
        group.powers.end = found.powers.len();
        group.names.end = found.names.len();
        found.groups.push(group);
        Some((found.groups.len() - 1, place))
    }

    /// The byte so far ahead, or past the end a semicolon.
    #[inline]
    fn peek(&self, ahead: usize) -> u8 {
        self.text.get(self.position + ahead).copied().unwrap_or(b';')
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek(0) == byte;
        self.position += usize::from(is_next);
        is_next
    }

    /// Says whether there was any.
    #[inline]
    fn skip_blanks(&mut self) -> bool {
        let start = self.position;
        while matches!(self.peek(0), b' ' | b'\n') {
            self.position += 1;
        }
        self.position > start
    }

    #[inline]
    fn digits(&mut self) -> Span {
        let start = self.position;
        self.position += digit_count(&self.text[start..]);
        Span::new(start, self.position)
    }

    /// The digits after a `/`, which are none if there is none.
    #[inline]
    fn denominator(&mut self) -> Option<Span> {
        if self.eat(b'/') {
            Some(self.digits()).filter(|digits| digits.end > digits.start)
        } else {
            Some(Span::new(0, 0))
        }
    }

    /// The index of the name that starts here. Terms tend to have their names in one order, so the search starts at a guess.
    #[inline]
    fn name(&mut self, guess: usize) -> Option<usize> {
        let start = self.position;
        let mut key = u128::from(Some(self.peek(0)).filter(u8::is_ascii_alphabetic)?);
        self.position += 1;
        while let byte @ (b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_') = self.peek(0) {
            key = key << 8 | u128::from(byte);
            self.position += 1;
        }
        if self.position - start > size_of::<u128>() {
            return None;
        }
        let names = &self.found.names[self.group.names.start..];
        let known = (guess..names.len()).chain(0..guess).find(|&index| names[index].key == key);
        let count = names.len();
        if known.is_none() && count < 1 << NAME_BITS {
            self.found.names.push(Occurrence { span: Span::new(start, self.position), name: 0, key });
            return Some(count);
        }
        known
    }

    #[inline]
    fn exponent(&mut self) -> Option<u64> {
        match [self.peek(0), self.peek(1)] {
            [b'^', _] => self.position += 1,
            [b'*', b'*'] => self.position += 2,
            _ => return Some(1),
        }
        let digits = self.digits().range();
        (1..=EXPONENT_DIGITS).contains(&digits.len()).then(|| read_word(&self.text[digits.start..], digits.len()))
    }

    /// Takes a product of powers of distinct names, and counts them.
    #[inline]
    fn powers(&mut self) -> Option<u8> {
        let mut seen = 0u128;
        let mut guess = 0;
        for count in 1.. {
            let name = self.name(guess).filter(|&name| seen >> name & 1 == 0)?;
            let exponent = self.exponent()?;
            if self.found.powers.len() == self.found.powers.capacity() {
                make_room(&mut self.found.powers, self.position, self.text.len());
            }
            self.found.powers.push(Power((exponent as u32) << NAME_BITS | name as u32));
            self.group.degree = self.group.degree.max(exponent);
            seen |= 1 << name;
            guess = name + 1;
            if !self.eat(b'*') {
                return Some(count);
            }
        }
        None
    }

    /// Takes a term, which may start with a minus of its own.
    fn term(&mut self, is_subtracted: bool) -> Option<()> {
        let is_negative = self.eat(b'-') != is_subtracted;
        let numerator = self.digits();
        let has_number = numerator.end > numerator.start;
        let mut denominator = if has_number { self.denominator()? } else { numerator };
        let powers = if !has_number || self.eat(b'*') { self.powers()? } else { 0 };
        let is_divided_last = powers > 0 && denominator.range().is_empty() && self.peek(0) == b'/';
        if is_divided_last {
            denominator = self.denominator()?;
        }
        let term = Term { numerator, denominator, is_negative, is_divided_last, powers };
        if self.found.terms.len() == self.found.terms.capacity() {
            make_room(&mut self.found.terms, self.position, self.text.len());
        }
        self.found.terms.push(term);
        ((term.digits() as u64) < self.most_digits).then_some(())
    }

    /// A sum of several terms with some name among them, and its place, if that is all up to a separator or a closing
    /// bracket. A single term is left to the parser, since `factor` takes a product piece by piece.
    pub(super) fn sum(mut self) -> Option<(usize, Span)> {
        let place = self.take_sum();
        self.finish(place)
    }

    fn take_sum(&mut self) -> Option<Span> {
        self.skip_blanks();
        let start = self.position;
        let mut is_subtracted = false;
        loop {
            self.term(is_subtracted)?;
            let end = self.position;
            let is_spaced = self.skip_blanks();
            let next = self.peek(0);
            if !matches!(next, b'+' | b'-') {
                let is_sum = self.found.terms.len() > self.group.terms.start + 1 && self.has_names();
                return (is_sum && b";,)]=".contains(&next)).then_some(Span::new(start, end));
            }
            is_subtracted = next == b'-';
            self.position += 1;
            // In a list, `x -1` gets a note.
            if !self.skip_blanks() && is_spaced {
                return None;
            }
        }
    }

    fn has_names(&self) -> bool {
        self.found.names.len() > self.group.names.start
    }

    /// The numbers after a `[`, with commas between them, and their place with both brackets.
    pub(super) fn row(mut self) -> Option<(usize, Span)> {
        let place = self.take_row();
        self.finish(place)
    }

    fn take_row(&mut self) -> Option<Span> {
        let start = self.position - 1;
        loop {
            self.skip_blanks();
            if !self.peek(usize::from(self.peek(0) == b'-')).is_ascii_digit() {
                return None;
            }
            self.term(false).filter(|()| !self.has_names())?;
            if !self.eat(b',') {
                return self.eat(b']').then_some(Span::new(start, self.position));
            }
        }
    }
}
