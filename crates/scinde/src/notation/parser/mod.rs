//! Tokens to postfix steps, by operator precedence on an explicit stack, so that no input can recurse.

mod heads;
mod pasted;
mod plain;

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use super::expressions::{Dialect, Expressions, Labels, Meaning, Note, Reading, Statement, Step};
use super::foreign::numbers::based_number;
use super::foreign::spreadsheet::rounding_note;
use super::foreign::wrappers::Wrapper;
use super::foreign::{marks, notes};
use super::lexer::{Lexer, Token};
use super::names::{Names, is_letter, letters};
use super::plain::Store;
use super::{Span, syntax};
use crate::{Context, Result};

/// An operator or a bracket that waits for its last operand. The counts are of the operands before that one.
#[derive(Clone, Copy, PartialEq)]
enum Waiting {
    Bracket {
        open: char,
        role: Role,
        count: u32,
    },
    Equation,
    Comparison,
    Sum(u32),
    Product(u32),
    Quotient,
    Negate,
    Power,
    /// A radical sign, which takes no more than a number, a name or a bracket.
    Radical(u64),
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Group,
    List,
    /// A matrix with `;` between its rows, and the rows before this one.
    Rows(u32),
    Call(u32),
    Wrapper(Wrapper),
    Numerator,
    Denominator,
}

impl Waiting {
    fn precedence(self) -> u8 {
        match self {
            Self::Bracket { .. } => 0,
            Self::Equation | Self::Comparison => 1,
            Self::Sum(_) => 2,
            Self::Product(_) | Self::Quotient => 3,
            Self::Negate | Self::Power => 4,
            Self::Radical(_) => 5,
        }
    }
}

struct Pending {
    waiting: Waiting,
    /// From the start of the first operand to the end of the operator or the opening bracket.
    span: Span,
    depth: usize,
    is_in_call: bool,
}

pub(super) struct Parser<'a, 'b> {
    text: &'a str,
    lexer: Lexer<'a>,
    labels: Labels,
    dialect: Dialect,
    meaning: &'b dyn Fn(&str) -> Meaning,
    readings: &'b HashMap<String, Reading>,
    cx: &'b Context,
    names: Names<'a>,
    statements: Vec<Statement>,
    steps: Vec<(Step, Span)>,
    pending: Vec<Pending>,
    /// The operand that was just completed, if one is not awaited.
    operand: Option<Span>,
    plain: Store,
    /// The quick reader is not used.
    is_stepwise: bool,
    notes: Vec<Note>,
    moduli: Vec<Range<usize>>,
    /// The open list is a row of numbers with blanks between them.
    is_spaced: bool,
    /// How the text spells Magma's generator.
    generator: Option<&'a str>,
    /// Facts about the whole text, which are found when first needed.
    has_brace_list: Option<bool>,
    has_caret: Option<bool>,
}

impl<'a, 'b> Parser<'a, 'b> {
    pub(super) fn new(
        text: &'a str,
        labels: Labels,
        dialect: Dialect,
        meaning: &'b dyn Fn(&str) -> Meaning,
        readings: &'b HashMap<String, Reading>,
        cx: &'b Context,
    ) -> Self {
        Self {
            text,
            lexer: Lexer::new(text, dialect),
            labels,
            dialect,
            meaning,
            readings,
            cx,
            names: Names::default(),
            statements: Vec::new(),
            steps: Vec::new(),
            pending: Vec::new(),
            operand: None,
            plain: Store::default(),
            is_stepwise: false,
            notes: Vec::new(),
            moduli: Vec::new(),
            is_spaced: false,
            generator: None,
            has_brace_list: None,
            has_caret: None,
        }
    }

    pub(super) fn parse(mut self) -> Result<Expressions<'a>> {
        while self.statement()? {}
        if self.decimals().next().is_some() {
            self.refuse_ambiguous_numbers()?;
            let rounded = self.decimals().find_map(|span| rounding_note(&self.text[span.range()]));
            let exponent =
                |span: Span| notes::doubtful_exponent(&self.text[span.range()], &self.text[span.end as usize..]);
            let doubtful = self.decimals().find_map(exponent);
            self.notes.extend(rounded.into_iter().chain(doubtful).map(Note::from));
        }
        self.notes.extend(notes::numbered_item(self.text).map(Note::from));
        self.notes.extend(notes::equation_number(self.text).map(Note::from));
        Ok(self.finish())
    }

    /// Reads a text that is known to be one statement, and seeks no notes on it.
    pub(super) fn parse_again(mut self) -> Result<Expressions<'a>> {
        self.statement().map(|_| self.finish())
    }

    fn finish(self) -> Expressions<'a> {
        let Self { text, names, statements, plain, notes, generator, .. } = self;
        Expressions { text, names, statements, plain, notes, generator }
    }

    /// Reads one statement, and says whether more text follows.
    fn statement(&mut self) -> Result<bool> {
        let mut targets = Vec::new();
        let mut head = None;
        // No label starts as a sum does, nor with a digit.
        if self.plain_sum().is_none() && !self.lexer.rest().starts_with(|c: char| c.is_ascii_digit()) {
            self.skip_output_label();
            targets = self.targets().unwrap_or_default();
            head = if targets.is_empty() { self.head() } else { None };
            if head.is_some() {
                self.plain_sum();
            }
        }
        let (end, span) = loop {
            if self.steps.len() % 4096 == 4095 {
                self.cx.check()?;
            }
            match self.lexer.next()? {
                (Token::Semicolon, span) if self.is_in_row() => {
                    self.end_row(span).map_err(|error| error.at(span.range()))?;
                }
                (end @ (Token::Semicolon | Token::End), span) => break (end, span),
                (token, span) => self.token(token, span).map_err(|error| error.at(span.range()))?,
            }
            self.plain_sum();
        };
        if self.operand.is_none() && self.pending.is_empty() && head.is_none() && targets.is_empty() {
            return Ok(end != Token::End);
        }
        if self.operand.is_none() {
            let place = self.pending.last().map_or(span, |last| Span { start: last.span.end, ..last.span });
            return Err(syntax("the expression ends too soon").at(place.range()));
        }
        self.reduce(1);
        if let Some(Pending { waiting: Waiting::Bracket { open, .. }, span, .. }) = self.pending.last() {
            let message = format!("this bracket is never closed: expected `{}`", closing(*open));
            return Err(syntax(message).at(span.end as usize - 1..span.end as usize));
        }
        let label = head.and_then(|(name, span, is_certain)| self.label(name, span, is_certain));
        targets.iter().for_each(|&name| self.names.list[name].is_label = true);
        let steps = std::mem::take(&mut self.steps);
        self.statements.push(Statement { steps, label, targets, moduli: std::mem::take(&mut self.moduli) });
        self.operand = None;
        Ok(end != Token::End)
    }

    fn emit(&mut self, step: Step, span: Span) {
        self.steps.push((step, span));
        self.operand = Some(span);
    }

    fn wait(&mut self, waiting: Waiting, span: Span) -> Result<()> {
        let nests = matches!(waiting, Waiting::Bracket { .. } | Waiting::Power | Waiting::Radical(_));
        let depth = self.pending.last().map_or(0, |outer| outer.depth) + usize::from(nests);
        self.cx.limits().check_nesting(depth)?;
        let is_in_call = matches!(waiting, Waiting::Bracket { role: Role::Call(_), .. }) || self.is_in_call();
        self.pending.push(Pending { waiting, span, depth, is_in_call });
        self.operand = None;
        Ok(())
    }

    /// Completes the waiting operators of at least this precedence with the last operand.
    fn reduce(&mut self, precedence: u8) {
        while let Some(top) = self.pending.pop_if(|top| top.waiting.precedence() >= precedence) {
            let span = top.span.to(self.operand.unwrap_or(top.span));
            let step = match top.waiting {
                Waiting::Sum(count) => Step::Sum(count + 1),
                Waiting::Product(count) => Step::Product(count + 1),
                Waiting::Quotient => Step::Quotient,
                Waiting::Negate => Step::Negate,
                Waiting::Power => Step::Power,
                Waiting::Radical(index) => {
                    self.steps.extend([Step::Word(1), Step::Word(index), Step::Quotient].map(|step| (step, span)));
                    Step::Power
                }
                Waiting::Comparison => Step::Comparison,
                Waiting::Equation | Waiting::Bracket { .. } => {
                    self.emit(Step::Negate, span);
                    Step::Sum(2)
                }
            };
            self.emit(step, span);
        }
    }

    fn top(&self) -> Option<Waiting> {
        self.pending.last().map(|top| top.waiting)
    }

    fn is_in_call(&self) -> bool {
        self.pending.last().is_some_and(|top| top.is_in_call)
    }

    /// Starts a binary operator, or lengthens the sum or the product that is open.
    fn infix(&mut self, operator: Waiting, span: Span) -> Result<()> {
        self.reduce(operator.precedence() + 1);
        match (self.pending.last_mut(), operator) {
            (Some(Pending { waiting: Waiting::Sum(count), span: open, .. }), Waiting::Sum(_))
            | (Some(Pending { waiting: Waiting::Product(count), span: open, .. }), Waiting::Product(_)) => {
                (*count, open.end, self.operand) = (*count + 1, span.end, None);
                return Ok(());
            }
            (
                Some(Pending { waiting: Waiting::Equation | Waiting::Comparison, .. }),
                Waiting::Equation | Waiting::Comparison,
            ) => {
                return Err(syntax("an equation has only one `=`"));
            }
            (_, Waiting::Power) => {}
            _ => self.reduce(operator.precedence()),
        }
        self.wait(operator, self.operand.unwrap_or(span).to(span))
    }

    fn token(&mut self, token: Token<'a>, span: Span) -> Result<()> {
        let Some(operand) = self.operand else { return self.begin_operand(token, span) };
        if self.starts_entry(&token, operand, span) {
            self.comma(span)?;
            return self.begin_operand(token, span);
        }
        if self.lexer.starts_cell(&token, operand, span) {
            return Err(syntax("a tab before this is ambiguous: write `;` between operands, or a space within one"));
        }
        if matches!(token, Token::Times | Token::Caret) && self.is_entrywise_elsewhere(operand) {
            self.note(notes::MATRIX_PRODUCT);
        }
        match token {
            Token::Plus => self.infix(Waiting::Sum(1), span),
            Token::Minus => self.infix(Waiting::Sum(1), span).and_then(|()| self.wait(Waiting::Negate, span)),
            Token::Times => self.infix(Waiting::Product(1), span),
            Token::Over => {
                if self.text[span.range()] == *"//" {
                    self.note(notes::DOUBLE_SLASH);
                }
                self.infix(Waiting::Quotient, span)
            }
            Token::Caret => self.infix(Waiting::Power, span),
            Token::Same if self.labels.are_kept() && !self.is_in_call() => self.infix(Waiting::Comparison, span),
            Token::Equals | Token::Same => self.infix(Waiting::Equation, span),
            Token::Factorial => {
                self.emit(Step::Factorial, operand.to(span));
                Ok(())
            }
            Token::Superscript(exponent) => {
                self.reduce(Waiting::Radical(2).precedence());
                let operand = self.operand.unwrap_or(operand);
                self.emit(Step::Word(exponent.unsigned_abs()), span);
                if exponent < 0 {
                    self.emit(Step::Negate, span);
                }
                self.emit(Step::Power, operand.to(span));
                Ok(())
            }
            Token::Comma => self.comma(span),
            Token::Close(close) => self.close(close, span),
            Token::Name(_) | Token::Open('(') if self.modulus_clause(&token, span)? => Ok(()),
            Token::Open('[') if self.text[..span.start as usize].ends_with(char::is_alphanumeric) => {
                Err(syntax(marks::INDEXED))
            }
            Token::Name(_)
            | Token::Generator
            | Token::Fraction
            | Token::Radical(_)
            | Token::Matrix
            | Token::Open('(' | '{') => {
                if token == Token::Fraction && self.text[operand.range()].bytes().all(|byte| byte.is_ascii_digit()) {
                    self.refuse_mixed_number()?;
                }
                self.juxtapose(span)?;
                self.begin_operand(token, span)
            }
            Token::Define => Err(syntax("`:=` comes after a name at the start")),
            _ => Err(syntax("an operator is missing before this")),
        }
    }

    fn decimals(&self) -> impl Iterator<Item = Span> {
        let steps = self.statements.iter().flat_map(|statement| &statement.steps);
        steps.filter(|(step, _)| *step == Step::Decimal).map(|&(_, span)| span)
    }

    /// Beside a variable e, `2e-1` could be 1/5 or `2*e - 1`; and beside x1, `0x10` could be 16 or `0*x10`.
    fn refuse_ambiguous_numbers(&self) -> Result<()> {
        let is_indexed = |name: &str, letter: char| {
            name.starts_with([letter, letter.to_ascii_uppercase()]) && name[1..].parse::<u64>().is_ok()
        };
        let indexed = ['x', 'o', 'b'].map(|letter| {
            self.names.list.iter().find(|name| is_indexed(&name.text, letter)).map(|name| (letter, &*name.text))
        });
        let letters = ["e", "E"].map(|e| self.names.get(e).map(|_| e));
        for span in self.decimals() {
            let text = &self.text[span.range()];
            let rival = match based_number(text) {
                Some(_) => indexed
                    .into_iter()
                    .flatten()
                    .find(|&(letter, _)| is_indexed(&text[1..], letter))
                    .map(|(_, name)| (name, format!("`0*{}`, or a decimal", &text[1..]))),
                None => letters
                    .into_iter()
                    .flatten()
                    .find(|e| text.contains(e))
                    .map(|e| (e, format!("`*{e}`, or a power of 10"))),
            };
            if let Some((name, spellings)) = rival {
                return Err(
                    syntax(format!("this is ambiguous beside the variable {name}: write {spellings}")).at(span.range())
                );
            }
        }
        Ok(())
    }

    /// `2\frac{1}{2}` is 5/2 at school and 1 elsewhere.
    fn refuse_mixed_number(&self) -> Result<()> {
        let mut ahead = self.lexer.clone();
        let mut next = || ahead.next().map(|(token, _)| token);
        let mut is_whole = || matches!([next(), next(), next()], [_, Ok(Token::Word(_)), Ok(Token::Close(_))]);
        if self.top() != Some(Waiting::Power) && is_whole() && is_whole() {
            return Err(syntax("a number before a fraction is ambiguous: write `+` or `\\cdot` between them"));
        }
        Ok(())
    }

    /// A product with no sign, whose next factor starts with this token.
    fn juxtapose(&mut self, span: Span) -> Result<()> {
        self.reduce(Waiting::Power.precedence());
        if let (Some(Pending { waiting: Waiting::Quotient, span: over, .. }), Some(below)) =
            (self.pending.last(), self.operand)
            // Singular writes 4/3*x as `4/3x`.
            && (self.dialect != Dialect::Singular || self.text[below.range()].contains(|c: char| !c.is_ascii_digit()))
        {
            let short = |span: Span, other| Some(&self.text[span.range()]).filter(|s| s.len() < 24).unwrap_or(other);
            let (above, below) = (short(*over, "a/").trim_start_matches('-').trim(), short(below, "b"));
            let next = Some(short(span, "c")).filter(|next| next.starts_with(char::is_alphabetic)).unwrap_or("(...)");
            let message = format!(
                "`{above}{below}{next}` is ambiguous: write `{above}{below}*{next}` or `{above}({below}*{next})`"
            );
            return Err(syntax(message).at(over.to(span).range()));
        }
        self.infix(Waiting::Product(1), Span { end: span.start, ..span })
    }

    fn begin_operand(&mut self, token: Token<'a>, span: Span) -> Result<()> {
        match token {
            Token::Word(value) => self.emit(Step::Word(value), span),
            Token::Decimal => self.decimal(span),
            Token::Name(name) => self.name(name, span)?,
            Token::Plus => {}
            Token::Minus => self.wait(Waiting::Negate, span)?,
            Token::Generator => self.generator(span)?,
            Token::Radical(index) => self.wait(Waiting::Radical(index), span)?,
            Token::Open(open) if matches!(self.top(), Some(Waiting::Radical(_))) => {
                self.open(open, Role::Group, span)?
            }
            Token::Open('[') if self.plain_row().is_some() => {}
            Token::Open(open) => {
                let role = self.role_of(open);
                self.open(open, role, span)?;
            }
            Token::Matrix => self.open('[', Role::Rows(0), span)?,
            Token::Fraction => self.open_fraction(Role::Numerator, span)?,
            Token::Close(close)
                if matches!(
                    self.top(),
                    Some(Waiting::Bracket { role: Role::List | Role::Rows(_) | Role::Call(_), count: 0, .. })
                ) =>
            {
                self.close(close, span)?;
            }
            _ => {
                return Err(syntax(format!(
                    "expected a number, a name or a bracket before `{}`",
                    &self.text[span.range()]
                )));
            }
        }
        Ok(())
    }

    fn name(&mut self, text: Cow<'a, str>, span: Span) -> Result<()> {
        if self.dialect == Dialect::Singular && (self.meaning)(&text) == Meaning::Free && !text.contains('_') {
            return self.short_monomial(&text, span);
        }
        if self.readings.get(&*text) == Some(&Reading::Letters) {
            for letter in letters(&text) {
                if self.operand.is_some() {
                    self.juxtapose(span)?;
                }
                self.name(letter.to_owned().into(), span)?;
            }
            return Ok(());
        }
        self.variable_or_call(text, span)
    }

    fn variable_or_call(&mut self, text: Cow<'a, str>, span: Span) -> Result<()> {
        let mut ahead = self.lexer.clone();
        let is_operator = matches!(ahead.rest().as_bytes(), [b'^' | b'*' | b')', ..] | [b' ', b'+' | b'-', ..]);
        let next = if is_operator { None } else { ahead.next().ok() };
        let bracket = next.filter(|(token, _)| *token == Token::Open('('));
        if let Some((_, bracket)) = bracket
            && (self.meaning)(&text) == Meaning::Free
            && self.names.get(&text).is_none()
        {
            if text == "O" {
                return Err(syntax(marks::SERIES));
            } else if let Some(wrapper) = Wrapper::named(&text, ahead.rest())? {
                self.lexer = ahead;
                return self.open('(', Role::Wrapper(wrapper), span.to(bracket));
            }
        }
        let index = self.names.insert(text);
        let name = &mut self.names.list[index];
        name.last_use = self.statements.len() + 1;
        name.stands_alone |= bracket.is_none();
        name.before_bracket |= bracket.is_some();
        if let Some((_, bracket)) = bracket {
            let (word, meaning) = (&name.text, (self.meaning)(&name.text));
            if meaning == Meaning::Stored || name.is_label && self.labels != Labels::Inferred {
                return Err(syntax(format!(
                    "`{word}(...)` is ambiguous: write `{word}*(...)` or `evaluate({word}, ...)`"
                )));
            }
            let is_value = matches!(meaning, Meaning::Constant | Meaning::Declared);
            if !is_letter(word) && !self.readings.contains_key(&**word) && !is_value {
                self.lexer = ahead;
                return self.open('(', Role::Call(index as u32), span.to(bracket));
            }
        }
        self.emit(Step::Name(index), span);
        Ok(())
    }

    fn open(&mut self, open: char, role: Role, span: Span) -> Result<()> {
        self.wait(Waiting::Bracket { open, role, count: 0 }, span)
    }

    fn open_fraction(&mut self, role: Role, start: Span) -> Result<()> {
        match self.lexer.next()? {
            (Token::Open('{'), brace) => self.open('{', role, start.to(brace)),
            (_, other) => Err(syntax("expected `{`, as in `\\frac{1}{2}`").at(other.range())),
        }
    }

    fn comma(&mut self, span: Span) -> Result<()> {
        self.reduce(1);
        if let Some(Pending { waiting: Waiting::Bracket { role, count, .. }, .. }) = self.pending.last_mut() {
            match *role {
                Role::Wrapper(wrapper) if !wrapper.is_binary() => return self.wrapper_tail(wrapper),
                Role::List | Role::Rows(_) | Role::Call(_) | Role::Wrapper(_) => {
                    *count += 1;
                    self.operand = None;
                    return Ok(());
                }
                Role::Group | Role::Numerator | Role::Denominator => {}
            }
        }
        let is_other = |c: char| !c.is_ascii_digit();
        let before = self.text[..span.start as usize].rsplit(is_other).next().unwrap_or("");
        let after = self.text[span.end as usize..].split(is_other).next().unwrap_or("");
        let is_list = after.len() != 3 && self.text[span.end as usize + after.len()..].starts_with(',');
        if is_list || before.is_empty() || after.is_empty() || before.len() + after.len() > 40 {
            return Err(syntax("a comma belongs in a list or a call; operands are separated by `;`"));
        }
        let grouped = if after.len() == 3 && before != "0" { format!(" or `{before}{after}`") } else { String::new() };
        let message = format!("`{before},{after}` looks like a decimal comma: write `{before}.{after}`{grouped}");
        Err(syntax(message).at(span.start as usize - before.len()..span.end as usize + after.len()))
    }

    fn close(&mut self, close: char, span: Span) -> Result<()> {
        self.reduce(1);
        let Some(Pending { waiting: Waiting::Bracket { open, role, count }, span: start, .. }) = self.pending.pop()
        else {
            return Err(syntax(format!("the bracket `{close}` closes nothing")));
        };
        if close != closing(open) {
            return Err(syntax(format!("expected `{}` to close the bracket `{open}`", closing(open))));
        }
        let count = count + u32::from(self.operand.is_some());
        let whole = start.to(span);
        let holds_latex_matrix = self.operand.is_some_and(|inner| self.text[inner.range()].starts_with("\\begin"));
        self.is_spaced = false;
        match role {
            Role::Group => self.operand = Some(whole),
            Role::List if count == 1 && holds_latex_matrix => self.operand = Some(whole),
            Role::Rows(rows) => {
                self.steps.extend((count > 0).then_some((Step::List(count), whole)));
                self.emit(Step::List(rows + u32::from(count > 0)), whole);
            }
            Role::Wrapper(wrapper) => self.close_wrapper(wrapper, count, whole)?,
            Role::List => self.emit(Step::List(count), whole),
            Role::Call(name) => self.emit(Step::Call { name, count }, whole),
            Role::Numerator => self.open_fraction(Role::Denominator, start)?,
            Role::Denominator => self.emit(Step::Quotient, whole),
        }
        Ok(())
    }
}

fn closing(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}
