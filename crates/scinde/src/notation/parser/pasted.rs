//! Where the grammar gives way to other systems: rows, wrappers, moduli, generators and short monomials.

use std::borrow::Cow;

use super::{Parser, Pending, Role, Waiting};
use crate::Result;
use crate::notation::expressions::{Meaning, Step};
use crate::notation::foreign::numbers::mantissa_and_name;
use crate::notation::foreign::wrappers::{Wrapper, until_close};
use crate::notation::foreign::{brackets, marks, notes, place, quoted, singular};
use crate::notation::lexer::{Token, is_blank};
use crate::notation::{Span, syntax};

impl<'a> Parser<'a, '_> {
    pub(super) fn note(&mut self, note: &str) {
        if self.notes.iter().all(|given| given.text != note) {
            self.notes.push(note.to_owned().into());
        }
    }

    /// The innermost open bracket, and its role.
    pub(super) fn bracket(&self) -> Option<(char, Role)> {
        self.pending.iter().rev().find_map(|pending| match pending.waiting {
            Waiting::Bracket { open, role, .. } => Some((open, role)),
            _ => None,
        })
    }

    pub(super) fn is_in_row(&self) -> bool {
        matches!(self.bracket(), Some(('[', Role::List | Role::Rows(_))))
    }

    /// The role of a bracket that starts an operand.
    pub(super) fn role_of(&mut self, open: char) -> Role {
        match open {
            '[' => {
                let could_be_sum = brackets::spaced_row(self.lexer.rest());
                self.is_spaced = could_be_sum.is_some();
                if could_be_sum == Some(true) {
                    self.note(notes::SPACED_ROW);
                }
                Role::List
            }
            '{' if self.top() != Some(Waiting::Power)
                && *self.has_brace_list.get_or_insert_with(|| brackets::has_brace_list(self.text)) =>
            {
                Role::List
            }
            _ => Role::Group,
        }
    }

    /// Whether this token starts the next entry of a list, though no comma came before it.
    pub(super) fn starts_entry(&mut self, token: &Token<'_>, operand: Span, span: Span) -> bool {
        match token {
            Token::Word(_) | Token::Decimal | Token::Plus | Token::Minus if self.is_spaced => true,
            Token::Open('[') => {
                let before = &self.text[operand.range()];
                before.ends_with(']') && self.is_in_row() && !before.contains(',')
            }
            _ if operand.end == span.start => false,
            Token::Plus | Token::Minus if self.lexer.rest().starts_with(is_blank) => false,
            Token::Plus | Token::Minus | Token::Name(_) => {
                if self.is_in_row() {
                    self.note(notes::SIGN_IN_LIST);
                }
                false
            }
            _ => false,
        }
    }

    /// A number, which ends before PARI's ` E-3` if that starts with a name that has a meaning.
    pub(super) fn decimal(&mut self, mut span: Span) {
        if let Some((mantissa, name)) = mantissa_and_name(&self.text[span.range()])
            && ((self.meaning)(name) != Meaning::Free || self.names.get(name).is_some_and(|name| name.is_label))
        {
            span.end = span.start + mantissa.len() as u32;
            self.lexer.rewind(span.end as usize);
        }
        self.emit(Step::Decimal, span);
    }

    /// Whether an operand is a matrix of NumPy or Mathematica, where `*` and powers go entry by entry.
    pub(super) fn is_entrywise_elsewhere(&self, operand: Span) -> bool {
        let text = &self.text[operand.range()];
        text.starts_with("array(") || text.starts_with('{') && self.has_brace_list == Some(true)
    }

    /// Ends a row of a matrix at its `;`.
    pub(super) fn end_row(&mut self, span: Span) -> Result<()> {
        let last = self.operand.ok_or_else(|| syntax("expected an entry before the end of the row"))?;
        self.reduce(1);
        if let Some(Pending { waiting: Waiting::Bracket { role, count, .. }, span: start, .. }) =
            self.pending.last_mut()
        {
            let row = Step::List(std::mem::take(count) + 1);
            *role = Role::Rows(if let Role::Rows(rows) = *role { rows + 1 } else { 1 });
            self.steps.push((row, start.to(span).to(last)));
        }
        self.operand = None;
        Ok(())
    }

    /// Takes the arguments of a wrapper after its first, which are not expressions of this text.
    pub(super) fn wrapper_tail(&mut self, wrapper: Wrapper) -> Result<()> {
        let tail = until_close(self.lexer.rest()).ok_or_else(|| syntax("the bracket is never closed: expected `)`"))?;
        if let Some(modulus) = wrapper.modulus(tail).map_err(|error| error.at(place(self.text, tail)))? {
            self.bring(modulus);
            self.steps.push((Step::Residue, self.operand.expect("a comma follows an operand")));
        }
        self.lexer.skip(tail.len());
        Ok(())
    }

    pub(super) fn close_wrapper(&mut self, wrapper: Wrapper, count: u32, whole: Span) -> Result<()> {
        match wrapper {
            Wrapper::Residue if !matches!(self.steps.last(), Some((Step::Residue, _))) => {
                return Err(syntax("expected a modulus, as in `Mod(3, 7)`"));
            }
            Wrapper::Ratio | Wrapper::Equation if count != 2 => return Err(syntax("expected two arguments")),
            Wrapper::Ratio => self.emit(Step::Quotient, whole),
            Wrapper::Equation => self.steps.extend([(Step::Negate, whole), (Step::Sum(2), whole)]),
            Wrapper::Row => {
                let depth = match self.steps[..] {
                    [.., (Step::List(_) | Step::PlainRow(_), _), (Step::List(_), _)] => 2,
                    [.., (Step::List(_) | Step::PlainRow(_), _)] => 1,
                    _ => 0,
                };
                self.steps.extend((depth..2).map(|_| (Step::List(1), whole)));
            }
            Wrapper::Residue | Wrapper::Polynomial | Wrapper::Array | Wrapper::Number => {}
        }
        self.operand = Some(whole);
        Ok(())
    }

    fn bring(&mut self, modulus: &str) {
        let modulus = modulus.trim_matches(is_blank);
        if self.moduli.last().is_none_or(|last| self.text[last.clone()] != *modulus) {
            self.moduli.push(place(self.text, modulus));
        }
    }

    /// Takes a final `mod 7` or `(mod 7)`, if this token after an operand starts one.
    pub(super) fn modulus_clause(&mut self, token: &Token<'_>, span: Span) -> Result<bool> {
        let is_mod = |token: &Token<'_>| matches!(token, Token::Name(word) if word == "mod" || word == "modulo");
        let mut ahead = self.lexer.clone();
        let is_bracketed = *token == Token::Open('(');
        if matches!(token, Token::Name(word) if word == "rem" || word == "quo" || word == "div") {
            let word = quoted(&self.text[span.range()]);
            return Err(syntax(format!("{word} is not an operator: write `[q, r] = divide(f, g)`")));
        } else if is_bracketed {
            let may_follow = ahead.rest().trim_start().starts_with(['m', '\\']);
            if !may_follow || !ahead.next().is_ok_and(|(word, _)| is_mod(&word)) || ahead.rest().starts_with('(') {
                return Ok(false);
            }
        } else if !is_mod(token) {
            return Ok(false);
        }
        let misplaced = || syntax("a modulus holds for the whole expression, so it comes last, outside all brackets");
        let mut tokens: Option<Span> = None;
        let mut depth = usize::from(is_bracketed);
        let mut has_open_sum = false;
        loop {
            let before = ahead.clone();
            let (token, span) = ahead.next()?;
            match token {
                Token::Semicolon | Token::End if depth == 0 => {
                    self.lexer = before;
                    break;
                }
                Token::Semicolon | Token::End => return Err(syntax("a bracket is never closed: expected `)`")),
                _ if is_bracketed && depth == 0 => return Err(misplaced()),
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth = depth.checked_sub(1).ok_or_else(misplaced)?,
                Token::Plus | Token::Minus => has_open_sum |= depth == 0,
                Token::Equals | Token::Same | Token::Comma if depth == 0 => return Err(misplaced()),
                _ => {}
            }
            if !is_bracketed || depth > 0 {
                tokens = Some(tokens.unwrap_or(span).to(span));
            }
        }
        let modulus = &self.text[tokens.ok_or_else(|| syntax("expected a modulus after `mod`"))?.range()];
        if self.bracket().is_some() {
            return Err(misplaced());
        } else if has_open_sum && !modulus.contains('^') && !modulus.contains("**") {
            return Err(syntax("a sum after `mod` is ambiguous: put the modulus in brackets, at the end"));
        }
        self.bring(modulus);
        self.reduce(1);
        self.emit(Step::Residue, self.operand.expect("`mod` follows an operand"));
        Ok(true)
    }

    /// Magma's `$.1`, which stands for the field's generator as long as the text has no other.
    pub(super) fn generator(&mut self, span: Span) -> Result<()> {
        let name = &self.text[span.range()];
        let shown = quoted(name);
        if !name.ends_with(".1") || *self.generator.get_or_insert(name) != name {
            return Err(syntax(format!("{shown} is one of several generators in Magma: give each a name")));
        }
        self.emit(Step::Generator, span);
        Ok(())
    }

    /// A word of Singular's short output.
    pub(super) fn short_monomial(&mut self, word: &str, span: Span) -> Result<()> {
        let has_caret = *self.has_caret.get_or_insert_with(|| self.text.contains('^'));
        for (letter, exponent) in singular::powers(word, has_caret)? {
            if self.operand.is_some() {
                self.juxtapose(span)?;
            }
            let name = match singular::index(self.lexer.rest()).filter(|_| letter == word) {
                Some((index, length)) => {
                    self.lexer.skip(length);
                    format!("{letter}_{index}")
                }
                None => letter.to_owned(),
            };
            self.variable_or_call(Cow::Owned(name), span)?;
            if exponent != 1 {
                self.steps.extend([(Step::Word(exponent), span), (Step::Power, span)]);
            }
        }
        Ok(())
    }

    /// Skips the label of a numbered output.
    pub(super) fn skip_output_label(&mut self) {
        self.lexer.skip(marks::output_label_length(self.lexer.rest()).unwrap_or(0));
    }
}
