//! Text to tokens. The spellings of other systems and of typesetting end here.

use std::borrow::Cow;

use super::foreign::{brackets, marks, numbers, quoted, spreadsheet};
use super::names::GREEK;
use super::{Dialect, Span, syntax};
use crate::Result;
use crate::integer::{digit_count, read_word};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A whole number of at most 19 digits.
    Word(u64),
    /// Any other number, which is read from its span.
    Decimal,
    Name(Cow<'a, str>),
    Superscript(i64),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Equals,
    /// `==`
    Same,
    Factorial,
    /// Magma's `$.1` or `F.1`.
    Generator,
    /// `\begin{pmatrix}`, after which `&`, `\\` and `\end` are a comma, a semicolon and `]`.
    Matrix,
    /// `:=`
    Define,
    Comma,
    Semicolon,
    /// `\frac`
    Fraction,
    /// `√`, `\sqrt[3]` or Mathematica's `Sqrt`, with its index.
    Radical(u64),
    Open(char),
    Close(char),
    End,
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Whether a character only separates others. Pasted text brings invisible ones.
#[inline]
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1a}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2062}' | '\u{feff}')
}

/// Whether a character is a minus sign, or a dash that stands for one.
#[inline]
pub fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '\u{2010}'..='\u{2014}' | '－')
}

fn operator(c: char) -> Option<Token<'static>> {
    Some(match c {
        '+' | '＋' => Token::Plus,
        '*' | '·' | '×' | '⋅' | '∙' | '∗' | '•' => Token::Times,
        '/' | '÷' | '⁄' | '∕' => Token::Over,
        '^' | 'ˆ' => Token::Caret,
        '=' | '≡' => Token::Equals,
        ',' => Token::Comma,
        _ if is_minus(c) => Token::Minus,
        _ => return None,
    })
}

/// Whether a line ends in an operator, which needs more to follow.
pub fn ends_in_operator(line: &str) -> bool {
    line.chars().next_back().and_then(operator).is_some() || line.ends_with("\\cdot") || line.ends_with("\\times")
}

pub(super) fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !matches!(c, 'ˆ' | 'ⁿ' | 'ⁱ')
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    position: usize,
    is_in_matrix: bool,
    dialect: Dialect,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, dialect: Dialect) -> Self {
        Self { text, position: 0, is_in_matrix: false, dialect }
    }

    pub(super) fn skip(&mut self, bytes: usize) {
        self.position += bytes;
    }

    pub(super) fn rewind(&mut self, position: usize) {
        self.position = position;
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !accept(c)).unwrap_or(rest.len())];
        self.position += taken.len();
        taken
    }

    fn digits(&mut self) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..digit_count(rest.as_bytes())];
        self.position += taken.len();
        taken
    }

    pub(super) fn next(&mut self) -> Result<(Token<'a>, Span)> {
        loop {
            let start = self.position;
            let token = self.token().map_err(|error| error.at(start..self.position))?;
            if let Some(token) = token {
                return Ok((token, Span::new(start, self.position)));
            }
        }
    }

    /// Whether the token just taken could start a spreadsheet's next cell: only a tab parts it from the operand before.
    pub(super) fn starts_cell(&self, token: &Token<'_>, operand: Span, span: Span) -> bool {
        let gap = self.text.as_bytes().get(operand.end as usize..span.start as usize).unwrap_or_default();
        if gap.iter().all(|&byte| byte != b'\t') || gap.contains(&b'\n') {
            return false;
        }
        match token {
            Token::Plus | Token::Minus => !self.rest().starts_with(is_blank),
            Token::Word(_) | Token::Decimal | Token::Name(_) | Token::Fraction | Token::Open(_) => true,
            _ => false,
        }
    }

    /// Takes a token, or something that means nothing.
    fn token(&mut self) -> Result<Option<Token<'a>>> {
        let (start, Some(c)) = (self.position, self.rest().chars().next()) else { return Ok(Some(Token::End)) };
        if c.is_ascii_digit() || c == '.' {
            return self.number().map(Some);
        }
        self.position += c.len_utf8();
        Ok(Some(match c {
            ' ' => return Ok(None),
            '$' => return Ok(self.generator("$")),
            '#' => {
                if let Some(failure) = spreadsheet::failure_at(self.text, start) {
                    self.position = start + failure.len();
                    return Err(syntax(format!("{} is a spreadsheet's failed formula", quoted(failure))));
                }
                self.take_while(|c| !matches!(c, '\n' | '\r'));
                return Ok(None);
            }
            '*' if self.eat("*") => Token::Caret,
            '=' if self.eat("=") => Token::Same,
            '^' if self.eat("^") => return Err(syntax("`^^` is not read: for a base write `0b`, `0o` or `0x`")),
            '/' if self.eat("/") => {
                if self.text[..start].ends_with(is_blank) || self.rest().starts_with(is_blank) {
                    return Err(syntax("`//` is a quotient only with no blank beside it; a comment starts with `#`"));
                }
                Token::Over
            }
            '!' if self.eat("!") => return Err(syntax("`!!` is ambiguous: for two factorials write `(n!)!`")),
            '!' if self.rest().starts_with('=') && !self.rest().starts_with("==") => {
                return Err(syntax("`!=` is not an operator; after a factorial, put a space before `=`"));
            }
            '?' if self.text[..start].trim().is_empty() => return Err(syntax(marks::PROMPT)),
            '!' => Token::Factorial,
            '&' if self.is_in_matrix => Token::Comma,
            ':' if self.eat("=") => Token::Define,
            ':' if matches!(self.rest().trim_start_matches(is_blank).chars().next(), None | Some('#' | ';' | '$')) => {
                Token::Semicolon
            }
            ';' => Token::Semicolon,
            '√' => Token::Radical(2),
            '∛' => Token::Radical(3),
            '∜' => Token::Radical(4),
            '(' | '[' | '{' => Token::Open(c),
            ')' | ']' | '}' => Token::Close(c),
            '\\' => return self.command(),
            _ => match operator(c) {
                Some(token) => token,
                None if is_letter(c) => {
                    self.take_while(|c| is_letter(c) || c.is_ascii_digit() || c == '_');
                    let word = &self.text[start..self.position];
                    if self.rest().starts_with('[') && word == "Sqrt" {
                        return Ok(Some(Token::Radical(2)));
                    } else if self.rest().starts_with('.') {
                        if matches!(word, "np" | "numpy" | "sympy") && self.rest()[1..].starts_with(is_letter) {
                            self.position += 1;
                            return Ok(None);
                        } else if let Some(generator) = self.generator(word) {
                            return Ok(Some(generator));
                        }
                    }
                    self.subscripted(word.into())?
                }
                None if is_blank(c) => return Ok(None),
                None if SUPERSCRIPTS.contains(&c) || c == '⁻' => {
                    self.position = start;
                    self.superscript()?
                }
                None => return Err(marks::unexpected(c)),
            },
        }))
    }

    fn generator(&mut self, owner: &str) -> Option<Token<'a>> {
        self.position += marks::generator_length(owner, self.rest())?;
        Some(Token::Generator)
    }

    fn number(&mut self) -> Result<Token<'a>> {
        if let Some(number) = numbers::based_number(self.rest()) {
            self.position += number.len();
            return Ok(Token::Decimal);
        }
        numbers::check_not_based(self.rest())?;
        let whole = self.digits();
        let has_point = self.eat(".");
        if has_point && self.digits().is_empty() && whole.is_empty() {
            if self.eat(".") {
                return Err(syntax(format!("unexpected `..`: {}", marks::ELISION)));
            }
            return Err(syntax("unexpected `.`; a product is written with `*`"));
        }
        let mut ahead = self.clone();
        if ahead.eat("e") || ahead.eat("E") {
            let sign = ahead.rest().chars().next().filter(|&c| c == '+' || is_minus(c));
            ahead.position += sign.map_or(0, char::len_utf8);
            // Singular's floats have a point and a sign, and its `2e2` is a monomial.
            let may_be_exponent = self.dialect != Dialect::Singular || has_point && sign.is_some();
            if may_be_exponent && !ahead.digits().is_empty() {
                *self = ahead;
                return Ok(Token::Decimal);
            }
        }
        let suffix = numbers::suffix_length(self.rest(), has_point);
        self.position += suffix;
        if has_point || suffix > 0 || whole.len() > 19 {
            return Ok(Token::Decimal);
        }
        Ok(Token::Word(read_word(whole.as_bytes(), whole.len())))
    }

    fn superscript(&mut self) -> Result<Token<'a>> {
        let sign = if self.eat("⁻") { -1 } else { 1 };
        let digits = self.take_while(|c| SUPERSCRIPTS.contains(&c));
        let mut values = digits.chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c));
        let value = values.try_fold(0_i64, |value, digit| value.checked_mul(10)?.checked_add(digit as i64));
        let value = value.filter(|_| !digits.is_empty());
        value.map(|value| Token::Superscript(sign * value)).ok_or_else(|| syntax("write this exponent with `^`"))
    }

    /// A name, in which `x_{1}` and `x₁` become `x_1`.
    fn subscripted(&mut self, stem: Cow<'a, str>) -> Result<Token<'a>> {
        if stem.ends_with('_') && self.eat("{") {
            let subscript = self.take_while(|c| is_letter(c) || c.is_ascii_digit());
            return match self.eat("}") && !subscript.is_empty() {
                true => Ok(Token::Name(format!("{stem}{subscript}").into())),
                false => Err(syntax("a subscript holds only letters and digits")),
            };
        }
        let lowered = self.take_while(|c| ('₀'..='₉').contains(&c));
        let digits = lowered.chars().filter_map(|c| char::from_digit(c as u32 - '₀' as u32, 10));
        Ok(Token::Name(if lowered.is_empty() { stem } else { stem.chars().chain(['_']).chain(digits).collect() }))
    }

    /// What follows a backslash: LaTeX, or the end of a line.
    fn command(&mut self) -> Result<Option<Token<'a>>> {
        let word = self.take_while(|c| c.is_ascii_alphabetic());
        Ok(Some(match word {
            "frac" | "dfrac" | "tfrac" => Token::Fraction,
            "sqrt" => {
                let index = if self.eat("[") { self.digits().parse().ok().filter(|_| self.eat("]")) } else { Some(2) };
                let index = index.filter(|&index| index > 0 && self.rest().trim_start().starts_with('{'));
                Token::Radical(index.ok_or_else(|| syntax("expected a root such as `\\sqrt{2}` or `\\sqrt[3]{2}`"))?)
            }
            "cos" | "sin" | "exp" => Token::Name(word.into()),
            "cdot" | "times" => Token::Times,
            "div" => Token::Over,
            "equiv" => Token::Equals,
            "pmod" | "bmod" | "mod" => Token::Name("mod".into()),
            "text" | "textrm" if self.eat("{mod}") || self.eat("{mod }") || self.eat("{ mod }") => {
                Token::Name("mod".into())
            }
            "begin" | "end" => {
                self.is_in_matrix = word == "begin";
                self.position += brackets::environment_length(self.rest(), self.is_in_matrix)?;
                if self.is_in_matrix { Token::Matrix } else { Token::Close(']') }
            }
            "dots" | "ldots" | "cdots" | "vdots" | "ddots" => return Err(syntax(marks::ELISION)),
            "" if self.is_in_matrix && self.eat("\\") => Token::Semicolon,
            "" if self.eat("\\") => {
                // Beside an operator, or at the end of a line, it can only break the line.
                let before = self.text[..self.position - 2].trim_end_matches(is_blank);
                let after = self.rest().trim_start_matches(|c| c != '\n' && is_blank(c));
                let is_break = ends_in_operator(before)
                    || after.chars().next().is_none_or(|c| operator(c).is_some() || "\n#$;)".contains(c))
                    || ["\\cdot", "\\times", "\\right", "\\]", "\\)"].iter().any(|mark| after.starts_with(mark));
                return if is_break { Ok(None) } else { Err(syntax(marks::BACKSLASHES)) };
            }
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "quad" | "qquad"
            | "displaystyle" => {
                return Ok(None);
            }
            "mathit" | "mathrm" | "operatorname" if self.eat("{") => {
                let name = self.take_while(|c| is_letter(c) || c.is_ascii_digit() || matches!(c, '_' | '\\'));
                if !self.eat("}") || !name.starts_with(is_letter) {
                    return Err(syntax(format!("expected a name in `\\{word}{{}}`")));
                }
                Token::Name(name.replace('\\', "").into())
            }
            "" => {
                let is_layout = [",", ";", ":", "!", "(", ")", "[", "]"].iter().any(|mark| self.eat(mark));
                let is_layout = is_layout || self.rest().chars().next().is_none_or(is_blank);
                return if is_layout { Ok(None) } else { Err(syntax("unexpected `\\`")) };
            }
            _ => {
                let greek = GREEK.iter().find(|(name, _)| *name == word);
                let &(_, letter) = greek.ok_or_else(|| syntax(format!("unknown LaTeX command `\\{word}`")))?;
                let subscript =
                    if self.rest().starts_with('_') { self.take_while(|c| c == '_' || c.is_ascii_digit()) } else { "" };
                self.subscripted(format!("{letter}{subscript}").into())?
            }
        }))
    }
}
