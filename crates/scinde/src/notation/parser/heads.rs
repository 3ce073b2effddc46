//! The start of a statement: `f =`, `f(x) :=` or `[q, r] =`, which may name its value.

use std::borrow::Cow;

use super::Parser;
use crate::notation::Span;
use crate::notation::expressions::{Labels, Reading, Step};
use crate::notation::lexer::Token;
use crate::notation::names::is_letter;

impl<'a> Parser<'a, '_> {
    /// Takes a leading `[q, r] =`, where labels can be used, and gives its names.
    pub(super) fn targets(&mut self) -> Option<Vec<usize>> {
        let mut ahead = self.lexer.clone();
        let mut next = || ahead.next().ok().map(|(token, _)| token);
        if !self.labels.are_kept() || next()? != Token::Open('[') {
            return None;
        }
        let mut names = Vec::new();
        loop {
            let Token::Name(name) = next()? else { return None };
            names.push(name);
            if next().filter(|token| matches!(token, Token::Comma | Token::Close(']')))? != Token::Comma {
                break;
            }
        }
        next().filter(|token| matches!(token, Token::Equals | Token::Define))?;
        self.lexer = ahead;
        Some(names.into_iter().map(|name| self.names.insert(name)).collect())
    }

    /// Takes a leading `f =`, `f :=` or `f(x) =`, and says whether it can only be a label.
    pub(super) fn head(&mut self) -> Option<(Cow<'a, str>, Span, bool)> {
        let mut ahead = self.lexer.clone();
        let (Token::Name(name), span) = ahead.next().ok()? else { return None };
        let mut next = || ahead.next().ok().map(|(token, _)| token);
        let mut token = next()?;
        let has_parameters = token == Token::Open('(') && is_letter(&name) && self.labels != Labels::Never;
        if has_parameters {
            while token != Token::Close(')') {
                next().filter(|parameter| matches!(parameter, Token::Name(parameter) if *parameter != name))?;
                token = next().filter(|token| matches!(token, Token::Comma | Token::Close(')')))?;
            }
            token = next()?;
        }
        let may_be_label = self.labels != Labels::Never && self.readings.get(&*name) != Some(&Reading::Letters);
        let is_equals = token == Token::Equals || token == Token::Same && !self.labels.are_kept();
        (token == Token::Define || is_equals && may_be_label).then(|| {
            self.lexer = ahead;
            (name, span, has_parameters || token == Token::Define)
        })
    }

    /// Decides what the statement's head is. If it is the left side of an equation, completes the steps.
    pub(super) fn label(&mut self, name: Cow<'a, str>, span: Span, is_certain: bool) -> Option<usize> {
        let statement = self.statements.len() + 1;
        let index = self.names.insert(name);
        let has_others =
            self.steps.iter().any(|(step, _)| matches!(step, Step::Name(_) | Step::PlainSum(_) | Step::Call { .. }));
        let is_last = matches!(self.lexer.clone().next(), Ok((Token::End, _)));
        let name = &mut self.names.list[index];
        let is_assigned = self.labels == Labels::Always || self.labels == Labels::Shared && (!is_last || name.is_label);
        if is_certain || is_assigned || has_others && name.last_use != statement {
            name.is_label = true;
            return Some(index);
        }
        name.stands_alone = true;
        let whole = span.to(self.operand?);
        self.steps.extend([(Step::Negate, whole), (Step::Name(index), span), (Step::Sum(2), whole)]);
        None
    }
}
