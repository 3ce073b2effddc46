//! Signs, coefficients, names and exponents as text. They gather in a buffer, since a call to a writer for each would
//! cost more than its bytes.

use std::fmt::{self, Write};

use super::formula::Writer;
use super::names::{GREEK, is_letter};
use crate::integer::write_word;
use crate::ring::{Style, Written};
use crate::{Integer, Rational};

/// The buffer is passed on once a term fills it so far.
const BUFFERED: usize = 1 << 13;

pub(super) struct Pen<'a> {
    pub(super) style: Style<'a>,
    out: &'a mut dyn Write,
    /// Whole characters.
    buffer: Vec<u8>,
}

/// Appends a number as plain text.
pub fn write_number(out: &mut Vec<u8>, n: &Rational) {
    if n.numerator().is_negative() {
        out.push(b'-');
    }
    n.numerator().write_digits(out);
    if !n.is_integer() {
        out.push(b'/');
        n.denominator().write_digits(out);
    }
}

impl<'a> Pen<'a> {
    pub(super) fn new(style: Style<'a>, out: &'a mut dyn Write) -> Self {
        Self { style, out, buffer: Vec::with_capacity(512) }
    }

    #[inline]
    pub(super) fn push(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }

    /// Passes on what was written. Nothing else does so at the end.
    pub(super) fn flush(&mut self) -> fmt::Result {
        self.out.write_str(str::from_utf8(&self.buffer).map_err(|_| fmt::Error)?)?;
        self.buffer.clear();
        Ok(())
    }

    /// Writes a coefficient that is the whole text.
    pub(super) fn alone(mut self, c: Written<'_>) -> fmt::Result {
        self.coefficient(c, true, true, false).and_then(|_| self.flush())
    }

    /// Writes the terms of a sum, which may have begun already.
    pub(super) fn terms<'t>(
        &mut self,
        terms: impl Iterator<Item = (Written<'t>, impl Iterator<Item = (&'t str, u64)>)>,
        mut is_first: bool,
    ) -> fmt::Result {
        for (c, powers) in terms {
            let mut powers = powers.filter(|&(_, exponent)| exponent > 0).peekable();
            let is_constant = powers.peek().is_none();
            let mut started = self.coefficient(c, is_first, is_constant, !(is_first && is_constant))?;
            powers.try_for_each(|(name, exponent)| self.power(&mut started, name, exponent))?;
            is_first = false;
        }
        if is_first {
            self.push("0");
        }
        Ok(())
    }

    /// Writes a term's sign and its coefficient, and says whether there was more than a sign.
    pub(super) fn coefficient(
        &mut self,
        c: Written<'_>,
        is_first: bool,
        keeps_one: bool,
        brackets_sum: bool,
    ) -> Result<bool, fmt::Error> {
        if self.buffer.len() >= BUFFERED {
            self.flush()?;
        }
        let (numerator, denominator) = match &c {
            Written::Integer(n) => (*n, None),
            Written::Fraction(q) => (q.numerator(), (!q.is_integer()).then(|| q.denominator())),
            Written::Coordinates(coordinates) if coordinates[1..].iter().all(Rational::is_zero) => {
                return self.coefficient(Written::Fraction(&coordinates[0]), is_first, keeps_one, brackets_sum);
            }
            Written::Coordinates(coordinates) => {
                let is_bracketed = brackets_sum && coordinates.iter().filter(|c| !c.is_zero()).count() > 1;
                self.push(if is_bracketed && !is_first { " + " } else { "" });
                let generator = self.style.generator;
                let terms = coordinates.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
                let terms = terms.map(|(k, c)| (Written::Fraction(c), std::iter::once((generator, k as u64))));
                self.bracketed(is_bracketed, |pen| pen.terms(terms, is_first || is_bracketed))?;
                return Ok(true);
            }
            Written::Formula(tree) => {
                let text = Writer { style: self.style, variable: "x" }.coefficient(tree, keeps_one);
                let [sign, rest] = text.strip_prefix('-').map_or([" + ", &text], |rest| [" - ", rest]);
                self.push(if is_first { "" } else { sign });
                self.push(if is_first { &text } else { rest });
                return Ok(true);
            }
        };
        if !is_first {
            self.buffer.extend_from_slice(&[b' ', if numerator.is_negative() { b'-' } else { b'+' }, b' ']);
        } else if numerator.is_negative() {
            self.push("-");
        }
        match denominator {
            None if numerator.limbs() == [1] && !keeps_one => return Ok(false),
            None => self.digits(numerator),
            Some(denominator) => {
                let [opening, bar, closing] = if self.style.latex { ["\\frac{", "}{", "}"] } else { ["", "/", ""] };
                self.push(opening);
                self.digits(numerator);
                self.push(bar);
                self.digits(denominator);
                self.push(closing);
            }
        }
        Ok(true)
    }

    /// Writes a magnitude.
    #[inline]
    fn digits(&mut self, n: &Integer) {
        if self.style.hex { self.hexadecimal(n) } else { n.write_digits(&mut self.buffer) }
    }

    #[cold]
    fn hexadecimal(&mut self, n: &Integer) {
        self.push(if self.style.latex { "\\mathtt{0x" } else { "0x" });
        let digit = |place: usize| b"0123456789abcdef"[n.bit_field(4 * place, 4) as usize];
        self.buffer.extend((0..n.bits().div_ceil(4).max(1)).rev().map(digit));
        self.push(if self.style.latex { "}" } else { "" });
    }

    /// Writes the sign of a product before each factor but the first.
    pub(super) fn separate(&mut self, started: &mut bool) {
        if std::mem::replace(started, true) {
            self.buffer.push(if self.style.latex { b' ' } else { b'*' });
        }
    }

    pub(super) fn bracketed(&mut self, needed: bool, inner: impl FnOnce(&mut Self) -> fmt::Result) -> fmt::Result {
        if needed {
            self.push(if self.style.latex { "\\left(" } else { "(" });
        }
        inner(self)?;
        if needed {
            self.push(if self.style.latex { "\\right)" } else { ")" });
        }
        Ok(())
    }

    fn power(&mut self, started: &mut bool, name: &str, exponent: u64) -> fmt::Result {
        self.separate(started);
        match *name.as_bytes() {
            _ if self.style.latex => self.flush().and_then(|()| self.style.name(self.out, name))?,
            // Copies of a known length need no call.
            [letter] => self.buffer.push(letter),
            [first, second] => self.buffer.extend_from_slice(&[first, second]),
            _ => self.push(name),
        }
        self.exponent(false, exponent);
        Ok(())
    }

    #[inline]
    pub(super) fn exponent(&mut self, is_negative: bool, magnitude: u64) {
        if magnitude == 1 && !is_negative {
            return;
        }
        if magnitude < 100 && !is_negative && !self.style.latex {
            let [tens, ones] = [magnitude / 10, magnitude % 10].map(|digit| b'0' + digit as u8);
            let is_single = magnitude < 10;
            self.buffer.extend_from_slice(&[b'^', std::hint::select_unpredictable(is_single, ones, tens), ones]);
            return self.buffer.truncate(self.buffer.len() - usize::from(is_single));
        }
        self.push("^");
        if self.style.latex {
            self.push("{");
        }
        if is_negative {
            self.push("-");
        }
        write_word(&mut self.buffer, magnitude);
        if self.style.latex {
            self.push("}");
        }
    }
}

impl Style<'_> {
    /// Writes a name. In LaTeX, whatever it holds stays text.
    pub fn name(self, out: &mut dyn Write, name: &str) -> fmt::Result {
        if !self.latex {
            return out.write_str(name);
        }
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let (stem, subscript) = name.split_once('_').unwrap_or((stem, &name[stem.len()..]));
        let greek = GREEK.iter().find(|&&(word, letter)| stem == word || stem == letter);
        let is_plain = stem.chars().chain(subscript.chars()).all(char::is_alphanumeric) && !name.ends_with('_');
        match greek {
            Some((word, _)) if is_plain => write!(out, "\\{word}")?,
            None if is_plain && is_letter(name) && stem.chars().count() == 1 => out.write_str(stem)?,
            _ => {
                out.write_str("\\mathit{")?;
                for c in name.chars() {
                    match c {
                        '_' | '#' | '$' | '%' | '&' | '{' | '}' => write!(out, "\\{c}")?,
                        '\\' => out.write_str("\\backslash ")?,
                        '^' => out.write_str("\\wedge ")?,
                        '~' => out.write_str("\\sim ")?,
                        _ => out.write_char(c)?,
                    }
                }
                return out.write_char('}');
            }
        }
        if subscript.is_empty() { Ok(()) } else { write!(out, "_{{{subscript}}}") }
    }
}
