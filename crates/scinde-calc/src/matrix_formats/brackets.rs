//! Numbers in brackets without commas between the rows: `[[1 2] [3 4]]`, `[1 2; 3 4]` and `[1, 2; 3, 4]`.

use scinde::internal::check_row_length;
use scinde::internal::notation::is_blank;
use scinde::{Context, Result};

use super::numbers::Marks;
use super::{Operands, content, is_sign, not_a_number, place, syntax};
use crate::Value;

/// Each bracket, separator and word, and an empty token at the end of each line.
fn tokens(text: &str) -> impl Iterator<Item = &str> + Clone {
    let is_mark = |c: char| matches!(c, '[' | ']' | ',' | ';');
    text.lines().map(content).flat_map(move |line| {
        let mut rest = Some(line);
        std::iter::from_fn(move || {
            let start = rest?.trim_start_matches(is_blank);
            let word = start.find(|c| is_mark(c) || is_blank(c)).unwrap_or(start.len());
            let (token, after) = start.split_at(word.max(1).min(start.len()));
            rest = (!token.is_empty()).then_some(after);
            Some(token)
        })
    })
}

/// Whether the text is only numbers in brackets, with a comma before each blank and between any two rows.
fn is_own(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_fit = |(&before, &byte): (&u8, &u8)| {
        byte.is_ascii_digit()
            | matches!(byte, b',' | b']' | b'-' | b'/')
            | (byte == b'[') & (before != b']')
            | (byte == b' ') & (before == b',')
    };
    text.starts_with('[') && bytes.iter().zip(&bytes[1..]).fold(true, |so_far, pair| so_far & is_fit(pair))
}

/// Whether the text has something that only these notations have. Fails if `1 -2` could be one entry or two.
fn is_foreign(text: &str) -> Result<bool> {
    if is_own(text) {
        return Ok(false);
    }
    let (mut depth, mut has_list, mut has_gap, mut has_formula) = (0isize, false, false, false);
    let (mut earlier, mut previous, mut ambiguous) = ("", "", None);
    let is_word = |token: &str| !matches!(token, "" | "[" | "]" | "," | ";");
    let is_number = |token: &str| is_word(token) && Marks::POINT.plain(token).is_some();
    // The calculator's notation has moduli, and formulas between commas and semicolons.
    let has_modulus = text.contains("mod")
        && tokens(text).any(|token| token.trim_start_matches(['(', '\\', 'p', 'b']).starts_with("mod"));
    let has_name = || tokens(text).any(|token| token.contains(char::is_alphabetic) && !is_number(token));
    let has_commas = text.contains(',') && text.contains(';');
    if has_modulus || has_commas && has_name() {
        return Ok(false);
    }
    for token in tokens(text).filter(|token| !token.is_empty()) {
        if (previous, token) == ("]", "[") || token == ";" && depth > 0 {
            return Ok(true);
        }
        depth += isize::from(token == "[") - isize::from(token == "]");
        has_list |= token == "," && previous != "]";
        has_gap |= is_word(previous) && is_word(token);
        has_formula |= is_word(token) && !is_number(token);
        if matches!(earlier, "[" | ",") && token.starts_with(is_sign) && is_number(previous) && is_number(token) {
            ambiguous.get_or_insert(token);
        }
        (earlier, previous) = (previous, token);
    }
    let is_foreign = has_gap && !has_list && !has_formula;
    match ambiguous.filter(|_| !is_foreign) {
        Some(token) => {
            Err(syntax("this could be an entry or a term: put a comma before its sign, or a space after", text, token))
        }
        None => Ok(is_foreign),
    }
}

pub(super) fn read(text: &str, cx: &Context) -> Result<Option<Operands>> {
    if !is_foreign(text)? {
        return Ok(None);
    }
    let (mut operands, mut rows, mut row) = (Vec::new(), Vec::<Vec<Value>>::new(), Vec::new());
    let (mut open, mut row_start, mut is_nested, mut bytes) = (Vec::<&str>::new(), 0, false, 0);
    for token in tokens(text) {
        let ends_row = match (token, open.len()) {
            ("[", 0 | 1) if row.is_empty() => {
                is_nested = !open.is_empty();
                open.push(token);
                false
            }
            ("", 0 | 2) | (";", 0) | (",", 1 | 2) => false,
            ("]", 2) => true,
            ("]" | ";" | "", 1) => !row.is_empty(),
            ("[" | "]" | ";" | ",", _) => {
                return Err(syntax(format!("a matrix cannot have `{token}` here"), text, token));
            }
            (_, depth) if depth != 1 + usize::from(is_nested) => {
                return Err(syntax("this stands outside the brackets of a row", text, token));
            }
            _ => {
                let number = Marks::POINT.read(token, cx).unwrap_or_else(|| Err(not_a_number(token)));
                let value = Value::Literal(number.map_err(|error| error.at(place(text, token)))?);
                bytes += value.bytes() as u128;
                cx.limits().check_expansion_bytes(bytes)?;
                row_start = if row.is_empty() { place(text, token).start } else { row_start };
                row.push(value);
                false
            }
        };
        let end = place(text, token).end;
        if ends_row {
            cx.check()?;
            let (first, start) = (rows.first().unwrap_or(&row).len(), if row.is_empty() { end - 1 } else { row_start });
            check_row_length(rows.len(), row.len(), first).map_err(|error| error.at(start..end))?;
            rows.push(std::mem::replace(&mut row, Vec::with_capacity(first)));
        }
        if let Some(bracket) = open.pop_if(|_| token == "]").filter(|_| open.is_empty()) {
            operands.push((rows.drain(..).map(Value::List).collect(), place(text, bracket).start..end));
        }
    }
    match open.pop() {
        Some(bracket) => Err(syntax("this bracket is never closed", text, bracket)),
        None => Ok(Some(operands)),
    }
}
