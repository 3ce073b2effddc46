//! Matrices as other programs write them: tables from spreadsheets, and the brackets of fplll, NumPy, MATLAB and PARI.

mod brackets;
mod cells;
mod numbers;
mod records;
mod rows;
#[cfg(test)]
mod tests;

use std::ops::Range;

use scinde::internal::check_row_length;
use scinde::internal::notation::{is_blank, is_minus, place, quoted, row_without_comment};
use scinde::{Context, Error, ErrorKind, Result};

use crate::Value;
use crate::functions::lookup;
use numbers::Marks;
pub use rows::{are_one_matrix, bracketed_row};

fn syntax(message: impl Into<String>, text: &str, part: &str) -> Error {
    Error::new(ErrorKind::Syntax, message).at(place(text, part))
}

/// The line without its comment and its outer spaces. A quoted cell is a comment only if no number follows it.
fn content(line: &str) -> &str {
    let mut from = 0;
    let end = loop {
        let mark = from + row_without_comment(&line[from..]).len();
        let is_quoted = line[from..mark].matches('"').count() % 2 == 1;
        match line[mark..].find('"').filter(|_| is_quoted).map(|close| mark + close + 1) {
            Some(after) if line[..mark].trim() == "\"" && !line[after..].contains(char::is_numeric) => break 0,
            Some(after) => from = after,
            None => break mark,
        }
    };
    let line = &line[..end];
    line.strip_suffix('"').filter(|rest| rest.is_empty()).unwrap_or(line).trim_matches(|c| is_blank(c) && c != '\t')
}

/// Whether a matrix that starts with this line is a table, and so takes the whole of its file.
pub fn starts_table(line: &str) -> bool {
    if line.starts_with('[') {
        return false;
    }
    let line = content(line).trim();
    let opens_list = |rest: &str| !rest.trim_start().starts_with(char::is_alphabetic);
    let has_list = line.starts_with(['[', '{', '\\', '$']) || line.split('[').skip(1).any(opens_list);
    let is_call = line.split_once('(').is_some_and(|(name, _)| {
        lookup(name.trim()).is_some() || matches!(name, "Mat" | "Matrix" | "matrix" | "array")
    });
    !line.is_empty() && !has_list && !is_call
}

/// Values, each with its place in the text.
type Operands = Vec<(Value, Range<usize>)>;

/// The operands of a command that takes a matrix, unless they are in the calculator's own notation. A cell in the
/// field's generator is left to `evaluate`.
pub(crate) fn read(
    text: &str,
    generator: Option<&str>,
    evaluate: &dyn Fn(&str) -> Result<Value>,
    notes: &mut Vec<String>,
    cx: &Context,
) -> Result<Option<Operands>> {
    let mut lines = text.lines().filter(|line| !content(line).trim().is_empty());
    let Some(first) = lines.next() else { return Ok(None) };
    if !starts_table(first) {
        return if content(first).trim().starts_with('[') { bracketed(text, notes, cx) } else { Ok(None) };
    }
    let is_element = |cell: &str| {
        let mut names = cell.split(|c: char| !c.is_alphabetic()).filter(|name| !name.is_empty()).peekable();
        names.peek().is_some() && names.all(|name| Some(name) == generator)
    };
    let rows = match rows::counted(content(first)) {
        Some(rows) if lines.clone().next().is_none() => {
            notes.push(format!("the line is read as FLINT's matrix of {} by {}", rows.len(), rows[0].len()));
            rows
        }
        None if lines.clone().next().is_none() && rows::looks_counted(content(first)) => {
            let message = "this looks like FLINT's matrix, with a modulus or the wrong number of entries: \
                           give the modulus as --mod, or for one row use single spaces";
            return Err(syntax(message, text, content(first)));
        }
        counted => {
            if counted.is_some() && lines.all(|line| rows::counted(content(line)).is_some()) {
                notes.push(
                    "the lines are read as the rows of one table; give FLINT's matrices one at a time".to_owned(),
                );
            }
            cells::body(text, &is_element, notes)?
        }
    };
    let marks = Marks::of_table(text, &rows, notes)?;
    let mut bytes = 0;
    let mut read_row = |(i, row): (usize, &Vec<&str>)| {
        cx.check()?;
        let whole = place(text, row[0]).start..place(text, row[row.len() - 1]).end;
        check_row_length(i, row.len(), rows[0].len()).map_err(|error| error.at(whole))?;
        let mut read_cell = |(j, &cell): (usize, &&str)| {
            let value = match marks.read(cell, cx) {
                Some(number) => number.map(Value::Literal),
                None if is_element(cell) => evaluate(cell),
                None if cell.is_empty() => Err(Error::new(ErrorKind::Syntax, "the cell is empty; write 0 for a zero")),
                None => Err(not_a_number(cell)),
            };
            let named = |error: Error| error.reworded(format!("row {}, column {}: {error}", i + 1, j + 1));
            let value = value.map_err(|error| named(error).at(place(text, cell)))?;
            bytes += value.bytes() as u128;
            cx.limits().check_expansion_bytes(bytes).map(|()| value)
        };
        let mut values = Vec::with_capacity(row.len());
        row.iter().enumerate().try_for_each(|cell| read_cell(cell).map(|value| values.push(value)))?;
        Ok(Value::List(values))
    };
    let matrix = rows.iter().enumerate().map(&mut read_row).collect::<Result<Value>>()?;
    Ok(Some(vec![(matrix, place(text, rows[0][0]).start..text.len())]))
}

/// The matrices in brackets, of which lines that each hold a row make one.
fn bracketed(text: &str, notes: &mut Vec<String>, cx: &Context) -> Result<Option<Operands>> {
    let operands = brackets::read(text, cx)?;
    if !are_one_matrix(text) {
        return Ok(operands);
    }
    let row = |(matrix, _)| if let Value::List(rows) = matrix { rows } else { Vec::new() };
    let rows: Vec<Value> = operands.into_iter().flatten().flat_map(row).collect();
    notes.push(format!("the {} lines in brackets are read as the rows of one matrix", rows.len()));
    Ok(Some(vec![(Value::List(rows), 0..text.len())]))
}

fn not_a_number(cell: &str) -> Error {
    Error::new(ErrorKind::Syntax, format!("{} is not a number", quoted(cell)))
}

fn is_sign(c: char) -> bool {
    c == '+' || is_minus(c)
}
