//! Operands that are lists of coefficients.

use scinde::internal::notation::{ListFormat, Placed, counted_modulus, entries, is_counted, place, rounding_note};
use scinde::internal::notation::{is_minus, is_parted_number, parted_refusal, quoted};
use scinde::{Context, Error, ErrorKind, Result};

use super::{Calculator, Report, hints};
use crate::Value;
use crate::domain::with_ring;

/// Whether the semicolons part the cells of one list, as some spreadsheets have it, and not operands.
fn is_one_row(text: &str) -> bool {
    let is_cell = |part: &str| entries(part).nth(1).is_none() && !(part.contains('[') && part.contains(']'));
    !text.contains('\n') && text.split(';').all(is_cell)
}

/// Semicolons between cells come with the decimal comma, and so with points between thousands.
fn check_marks(text: &str) -> Result<()> {
    let cells = || text.split(';').map(|cell| cell.trim().trim_matches('"')).filter(|cell| !cell.is_empty());
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let sides = |cell: &'_ str, mark: char| {
        let (whole, fraction) = cell.trim_start_matches(is_minus).split_once(mark)?;
        (is_digits(whole) && is_digits(fraction)).then_some((whole.len(), fraction.len(), whole.starts_with('0')))
    };
    let is_cell = |cell: &str| entries(cell).nth(1).is_none();
    if !text.contains('\n')
        && cells().filter(|cell| is_cell(cell)).count() > 1
        && let Some(cell) = cells().find(|cell| !cell.contains(',') && is_parted_number(cell))
    {
        return Err(Error::new(ErrorKind::Syntax, parted_refusal(cell)).at(place(text, cell)));
    }
    let is_row = cells().any(is_cell) && cells().all(|cell| is_cell(cell) || sides(cell, ',').is_some());
    if !is_row || text.contains('\n') || cells().nth(1).is_none() {
        return Ok(());
    }
    let is_doubtful = |cell: &&str| sides(cell, ',').is_some() || matches!(sides(cell, '.'), Some((1..=3, 3, false)));
    let Some(cell) = cells().find(is_doubtful) else { return Ok(()) };
    let message =
        format!("{} is ambiguous among semicolons: part the cells by commas, with decimal points", quoted(cell));
    Err(Error::new(ErrorKind::Syntax, message).at(place(text, cell)))
}

fn is_column(list: &str) -> bool {
    !list.contains(['[', ','])
        && list.lines().all(|line| entries(line).nth(1).is_none())
        && entries(list).nth(1).is_some()
}

impl Calculator {
    /// The operands, if they are lists of coefficients. Semicolons may part cells only where one operand is enough.
    pub(super) fn lists(
        &self,
        text: &str,
        format: Option<ListFormat>,
        may_be_row: bool,
        cx: &Context,
        report: &mut Report,
    ) -> Result<Option<Vec<Placed<Value>>>> {
        let after_count = text.bytes().find(|byte| !byte.is_ascii_digit());
        if format.is_none() && after_count.is_none_or(|byte| byte.is_ascii_alphabetic() || b"+-*/^".contains(&byte)) {
            return Ok(None);
        }
        let parts = || text.split(';').filter(|list| entries(list).next().is_some());
        let format = match (format, parts().next()) {
            (Some(format), _) => format,
            (None, Some(first)) if is_counted(first)? => ListFormat::Counted,
            _ => return Ok(None),
        };
        let is_counted = format == ListFormat::Counted;
        let lists = if !is_counted && may_be_row && is_one_row(text) { vec![text] } else { parts().collect() };
        if is_counted {
            let moduli = lists.iter().filter_map(|list| counted_modulus(list)).map(|modulus| place(text, modulus));
            self.bring(text, &Vec::from_iter(moduli), cx, report)?;
        } else if may_be_row {
            check_marks(text)?;
        }
        if !is_counted && lists.iter().any(|list| is_column(list)) {
            report.notes.push("the column of numbers is read as one polynomial".to_owned());
        }
        if text.contains("E+") {
            report.notes.extend(entries(text).flat_map(|entry| entry.split([';', '"'])).find_map(rounding_note));
        }
        report.notes.extend(hints::on_digits(self, text));
        let domain = report.field.as_ref().unwrap_or(&self.domain);
        let read = |list: &str| {
            let span = place(text, list);
            let x = domain.default_variable();
            Ok((with_ring!(domain, |ring| Value::univariate(format.read(ring, text, span.clone(), cx)?, x)), span))
        };
        lists.into_iter().map(read).collect::<Result<_>>().map(Some)
    }

    /// The value of a text that is one of FLINT's counted lists, and cannot be an expression.
    pub(super) fn counted_list(&self, text: &str, cx: &Context, report: &mut Report) -> Result<Option<Value>> {
        if is_counted(text) != Ok(true) || text.contains(';') {
            return Ok(None);
        }
        Ok(self.lists(text, None, false, cx, report)?.and_then(|mut lists| lists.pop()).map(|(value, _)| value))
    }
}
