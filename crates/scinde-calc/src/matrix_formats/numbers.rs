//! Numbers as spreadsheets write them, with either decimal mark and with their digits in groups.

use std::borrow::Cow;

use scinde::internal::notation::{based_number, rounding_note, signed_number};
use scinde::{Context, Rational, Result};

use super::{is_sign, syntax};

#[derive(Clone, Copy)]
pub(super) struct Marks {
    decimal: char,
    group: char,
}

impl Marks {
    pub(super) const POINT: Self = Self { decimal: '.', group: ',' };
    const COMMA: Self = Self { decimal: ',', group: '.' };

    /// The number with a decimal point and no groups, if the cell is one.
    pub(super) fn plain(self, cell: &str) -> Option<Cow<'_, str>> {
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let is_integer = |text: &str| !text.is_empty() && is_digits(text);
        let unsigned = cell.strip_prefix(is_sign).unwrap_or(cell);
        let is_fraction = |(p, q): (&str, &str)| is_integer(p) && is_integer(q.strip_prefix('/').unwrap_or(q));
        if is_integer(unsigned)
            || unsigned.split_once('/').is_some_and(is_fraction)
            || based_number(unsigned) == Some(unsigned)
        {
            return Some(cell.into());
        }
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once(self.decimal).unwrap_or((mantissa, ""));
        let separators = [self.group, '\'', '’', '\u{a0}', '\u{202f}', '\u{2009}'];
        let groups: Vec<&str> = whole.split(separators).collect();
        let is_grouped = (1..=3).contains(&groups[0].len()) && !whole.starts_with('0');
        let is_number = groups.iter().chain([&fraction]).all(|digits| is_digits(digits))
            && (groups.len() == 1 || is_grouped && groups[1..].iter().all(|group| group.len() == 3))
            && whole.len() + fraction.len() > 0
            && is_integer(exponent.strip_prefix(is_sign).unwrap_or(exponent));
        is_number.then(|| cell.replace(separators, "").replace(self.decimal, ".").into())
    }

    pub(super) fn read(self, cell: &str, cx: &Context) -> Option<Result<Rational>> {
        self.plain(cell).map(|plain| signed_number(&plain, cx))
    }

    pub(super) fn is_number(cell: &str) -> bool {
        Self::POINT.plain(cell).is_some() || Self::COMMA.plain(cell).is_some()
    }

    /// The marks that the cells show. A point is decimal by default, except among semicolons, where it seldom is.
    pub(super) fn of_table(text: &str, rows: &[Vec<&str>], notes: &mut Vec<String>) -> Result<Self> {
        if text.contains('E') {
            notes.extend(rows.iter().flatten().find_map(|cell| rounding_note(cell)));
        }
        let mut doubtful = None;
        for &cell in rows.iter().flatten().filter(|cell| cell.contains(['.', ','])) {
            match (Self::POINT.plain(cell), Self::COMMA.plain(cell)) {
                (Some(_), None) => return Ok(Self::POINT),
                (None, Some(_)) => {
                    notes.push("commas within numbers are read as decimal marks".to_owned());
                    return Ok(Self::COMMA);
                }
                (Some(point), Some(comma)) if cell.contains(',') || rows[0].len() > 1 && text.contains(';') => {
                    doubtful.get_or_insert((cell, point, comma));
                }
                _ => {}
            }
        }
        let Some((cell, point, comma)) = doubtful else { return Ok(Self::POINT) };
        let (whole, decimal) = if cell.contains(',') { (point, comma) } else { (comma, point) };
        Err(syntax(format!("`{cell}` is ambiguous: write {whole} or {decimal}0"), text, cell))
    }
}
