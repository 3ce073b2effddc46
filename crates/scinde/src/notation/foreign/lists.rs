//! Polynomials written as lists of coefficients, as FLINT, NTL, NumPy and spreadsheets have them.

use std::ops::Range;

use super::spreadsheet::{parted_cell, parted_refusal, row_without_comment, without_comment};
use super::{is_digits, leading_digits, place, quoted};
use crate::notation::numbers::{decimal, times};
use crate::notation::{is_blank, is_minus, syntax};
use crate::poly::Coefficients;
use crate::{Context, ErrorKind, Poly, Rational, Result};

/// The order of a list of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListFormat {
    /// The number of coefficients, perhaps a modulus, and then each from the constant term.
    Counted,
    /// From the constant term.
    Ascending,
    /// From the leading term.
    Descending,
}

fn is_bracket(c: char) -> bool {
    matches!(c, '[' | ']' | '(' | ')' | '{' | '}')
}

/// The entries between blanks, commas and brackets, outside comments.
pub fn entries(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().map(without_comment);
    lines
        .flat_map(|line| line.split(|c| is_blank(c) || is_bracket(c) || c == ',' || c == '\\'))
        .filter(|entry| !entry.is_empty())
}

/// Whether the text is only numbers, and at least two of them.
pub fn looks_like_list(text: &str) -> bool {
    let is_number = |entry: &str| {
        let digits = entry.trim_start_matches(|c| c == '+' || is_minus(c)).trim_end_matches(';');
        digits.starts_with(|c: char| c.is_ascii_digit())
            && digits.chars().all(|c| c.is_ascii_digit() || "./".contains(c))
    };
    !is_digits(text) && entries(text).all(is_number) && entries(text).nth(1).is_some()
}

/// The modulus of a counted list that has one, as `3 7  3 0 1` does.
pub fn counted_modulus(text: &str) -> Option<&str> {
    let text = text.trim_start_matches(is_blank);
    let count = leading_digits(text);
    let rest = text[count.len()..].strip_prefix(' ')?;
    let modulus = leading_digits(rest);
    let coefficients = rest[modulus.len()..].strip_prefix("  ")?;
    let is_fit = entries(coefficients).all(is_digits) && count.parse() == Ok(entries(coefficients).count());
    (is_fit && !modulus.is_empty()).then_some(modulus)
}

/// Whether the text describes itself as a counted list: a count, perhaps a modulus, two spaces, and that many numbers.
///
/// # Errors
/// If it is also a sum, as `2  -1 -1` is.
pub fn is_counted(text: &str) -> Result<bool> {
    let digits = text.trim_start_matches(is_blank);
    let rest = &digits[leading_digits(digits).len()..];
    let (true, Ok(count)) = (rest.starts_with(is_blank), leading_digits(digits).parse::<usize>()) else {
        return Ok(false);
    };
    if rest.chars().take(2).filter(|&c| is_blank(c)).count() < 2
        || !looks_like_list(text)
        || entries(rest).count() != count
    {
        return Ok(counted_modulus(text).is_some());
    }
    if entries(rest).all(|entry| entry.starts_with(|c| c == '+' || is_minus(c))) {
        return Err(syntax("this is ambiguous: it is a sum, and also a counted list of coefficients").at(0..text.len()));
    }
    Ok(true)
}

/// Reads a decimal, a fraction or a number in another base, after an optional sign.
///
/// # Errors
/// If it is none of them, or passes a limit.
pub fn signed_number(entry: &str, cx: &Context) -> Result<Rational> {
    let unsigned = entry.strip_prefix(|c| c == '+' || is_minus(c)).unwrap_or(entry);
    let value = match (!is_digits(unsigned)).then(|| unsigned.split_once('/')).flatten() {
        Some((above, below)) => {
            let below = below.strip_prefix('/').unwrap_or(below);
            times(&decimal(above, cx)?, &decimal(below, cx)?.inverse()?, cx)?
        }
        None => decimal(unsigned, cx)?,
    };
    Ok(if entry.starts_with(is_minus) { -value } else { value })
}

/// Each word, quoted cell, bracket and separator of a list. A tab is one too, since two make an empty cell.
fn tokens(list: &str) -> impl Iterator<Item = &str> + Clone {
    let is_mark = |c: char| is_bracket(c) || matches!(c, ',' | ';' | '\t');
    let is_gap = |c: char| c != '\t' && is_blank(c) || c == '\\';
    list.lines().map(row_without_comment).flat_map(move |mut rest| {
        std::iter::from_fn(move || {
            rest = rest.trim_start_matches(is_gap);
            let length = match rest.chars().next()? {
                '"' => rest[1..].find('"').map_or(rest.len(), |close| close + 2),
                c if is_mark(c) => 1,
                _ => rest.find(|c| is_mark(c) || is_gap(c)).unwrap_or(rest.len()),
            };
            let token;
            (token, rest) = rest.split_at(length);
            Some(token)
        })
    })
}

/// What a list is made of, once its brackets and separators are checked.
enum Piece<'a> {
    Number(&'a str),
    /// The numbers of an inner list, and its opening bracket.
    Inner(Vec<&'a str>, &'a str),
}

/// Where blanks separate entries and commas do too, a comma between two digits is a decimal one.
fn check_commas(text: &str, list: &str) -> Result<()> {
    let words = || without_comment(list).split(is_blank).filter(|word| word.contains(char::is_numeric));
    if list.contains(',')
        && words().rev().skip(1).any(|word| !word.ends_with(','))
        && let Some(word) = words().find(|word| word.trim_matches(',').contains(','))
    {
        let message = "this looks like a decimal comma: write a point, or a space after the comma";
        return Err(syntax(message).at(place(text, word)));
    }
    Ok(())
}

/// Refuses brackets that do not match, and the round ones in which accountants write a negative number.
fn check_brackets(text: &str, list: &str) -> Result<()> {
    if !list.contains(is_bracket) {
        return Ok(());
    }
    let mut open: Vec<(&str, usize)> = Vec::new();
    for (index, token) in tokens(list).enumerate() {
        let fault = |message: String| Err(syntax(message).at(place(text, token)));
        match token {
            "[" | "(" | "{" if open.len() == 2 => return fault("a list of coefficients is not this deep".to_owned()),
            "[" | "(" | "{" => open.push((token, index)),
            "]" | ")" | "}" => match (open.pop(), token) {
                (Some((bracket @ "(", start)), ")") if index == start + 2 => {
                    let cell = place(text, bracket).start..place(text, token).end;
                    let shown = quoted(&text[cell.clone()]);
                    return Err(syntax(format!("{shown} may be negative: write it without the brackets")).at(cell));
                }
                (Some(("[", _)), "]") | (Some(("(", _)), ")") | (Some(("{", _)), "}") => {}
                _ => return fault(format!("the bracket `{token}` closes nothing")),
            },
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |(bracket, _)| Err(syntax("this bracket is never closed").at(place(text, bracket))))
}

impl ListFormat {
    /// The list within NumPy's `array(...)`, or within a constructor that has this order.
    fn unwrapped(self, list: &str) -> &str {
        let names = match self {
            Self::Counted => return list,
            Self::Ascending => ["array(", "fmpz_poly(", "Polynomial("],
            Self::Descending => ["array(", "poly1d(", "Vec("],
        };
        let inner = names.iter().find_map(|name| list.trim().strip_prefix(name)?.strip_suffix(')'));
        let untyped = inner.map(|inner| inner.split(", dtype=").next().unwrap_or(inner));
        untyped.filter(|inner| inner.starts_with('[') && inner.ends_with(']')).unwrap_or(list)
    }

    /// Hands over each piece. Empty cells may only pad the end.
    fn scan<'a>(self, text: &str, list: &'a str, take: &mut dyn FnMut(Piece<'a>) -> Result<()>) -> Result<()> {
        let is_tabbed = self != Self::Counted && !list.contains([',', ';', '[', '\n']);
        let row = row_without_comment(list);
        if let Some(cell) = parted_cell(row).filter(|_| is_tabbed) {
            return Err(syntax(parted_refusal(cell)).at(place(text, cell)));
        }
        let has_tabbed_cells = row.trim_matches(is_blank).contains('\t');
        let mut depth = 0;
        let mut inner: Option<(Vec<&str>, &str)> = None;
        let mut is_filled = false;
        let mut has_begun = false;
        let mut cell = 1;
        let mut empty = None;
        let mut is_closed = false;
        for token in tokens(list).filter(|&token| token != "\"\"" && (token != "\t" || is_tabbed)) {
            let piece = match token {
                "," | ";" | "\t" => {
                    let is_indentation = !has_begun && token == "\t" && !has_tabbed_cells;
                    if !std::mem::take(&mut is_filled) && !is_indentation {
                        empty.get_or_insert((cell, token));
                    }
                    cell += 1;
                    continue;
                }
                _ if is_closed => {
                    let message = "this stands after the end of the list; operands are separated by `;`";
                    return Err(syntax(message).at(place(text, token)));
                }
                "[" | "(" | "{" => {
                    depth += 1;
                    inner = (depth == 2 || has_begun).then(|| (Vec::new(), token));
                    continue;
                }
                "]" | ")" | "}" => {
                    depth -= 1;
                    let Some((numbers, bracket)) = inner.take() else {
                        is_closed = true;
                        continue;
                    };
                    Piece::Inner(numbers, bracket)
                }
                _ => Piece::Number(token.strip_prefix('"').and_then(|t| t.strip_suffix('"')).map_or(token, str::trim)),
            };
            if let Some((cell, separator)) = empty {
                return Err(syntax(format!("cell {cell} is empty; write 0 for a zero")).at(place(text, separator)));
            }
            is_filled = true;
            has_begun = true;
            match (piece, &mut inner) {
                (Piece::Number(number), Some((numbers, _))) => numbers.push(number),
                (piece, _) => take(piece)?,
            }
        }
        Ok(())
    }

    /// Reads the list in these bytes of the text. In an extension, an inner list is an element, as NTL writes it.
    ///
    /// # Errors
    /// If an entry is not a number of the ring, a cell is empty, the count is wrong, or a limit is passed.
    pub fn read<R: Coefficients>(self, ring: &R, text: &str, span: Range<usize>, cx: &Context) -> Result<Poly<R>> {
        let generator = ring.named_element();
        let mut coefficients = Vec::new();
        let mut bytes = 0;
        self.numbers(text, span, generator.is_some(), cx, &mut |coordinates| {
            let mut c = ring.zero();
            for (index, coordinate) in coordinates.iter().rev().enumerate() {
                let image = ring.image(coordinate)?;
                c = match &generator {
                    Some(a) if index > 0 => ring.add(&ring.mul(&c, a), &image),
                    _ => image,
                };
            }
            bytes += (size_of::<R::Elem>() + ring.bits(&c) / 8) as u128;
            cx.limits().check_degree(coefficients.len() as u128)?;
            cx.limits().check_expansion_bytes(bytes)?;
            coefficients.push(c);
            Ok(())
        })?;
        if self == Self::Descending {
            coefficients.reverse();
        }
        Ok(Poly::from_elements(ring.clone(), coefficients))
    }

    /// Hands over each coefficient, as its coordinates from the constant one.
    fn numbers(
        self,
        text: &str,
        span: Range<usize>,
        is_extension: bool,
        cx: &Context,
        take: &mut dyn FnMut(&[Rational]) -> Result<()>,
    ) -> Result<()> {
        let mut list = self.unwrapped(&text[span.clone()]);
        let mut count = None;
        if let Some(modulus) = counted_modulus(list).filter(|_| self == Self::Counted) {
            count = entries(list).next();
            list = &list[place(list, modulus).end..];
        }
        check_brackets(text, list)?;
        check_commas(text, list)?;
        let number = |entry: &str| {
            signed_number(entry, cx).map_err(|error| match error.kind() {
                ErrorKind::Syntax => syntax(format!("{} is not a number", quoted(entry))).at(place(text, entry)),
                _ => error.at(place(text, entry)),
            })
        };
        let is_one_row = list.matches(['[', '(', '{']).count() == 2 && list.trim_start().starts_with(['[', '(', '{']);
        let mut found = 0;
        let mut give = |coordinates: &[Rational], at: &str| {
            found += 1;
            take(coordinates).map_err(|error| error.at(place(text, at)))
        };
        self.scan(text, list, &mut |piece| match piece {
            Piece::Number(entry) if self == Self::Counted && count.is_none() => {
                count = Some(entry);
                Ok(())
            }
            Piece::Number(entry) => give(&[number(entry)?], entry),
            Piece::Inner(inner, bracket) if is_extension && self == Self::Ascending || inner.len() == 1 => {
                cx.limits().check_expansion_bytes((inner.len() * size_of::<Rational>()) as u128)?;
                give(&inner.into_iter().map(number).collect::<Result<Vec<_>>>()?, bracket)
            }
            Piece::Inner(inner, _) if is_one_row && inner.len() == entries(list).count() => {
                inner.into_iter().try_for_each(|entry| give(&[number(entry)?], entry))
            }
            Piece::Inner(_, bracket) => {
                let message = "an inner list is an element of an extension, which needs --ext and --format ascending";
                Err(syntax(message).at(place(text, bracket)))
            }
        })?;
        match count {
            Some(count) if count.parse() != Ok(found) => {
                Err(syntax(format!("expected the number of coefficients, which is {found}")).at(place(text, count)))
            }
            None if found == 0 => Err(syntax("expected a list of coefficients").at(span)),
            _ => Ok(()),
        }
    }
}
