//! Two-dimensional output, with exponents on the line above and fractions over a bar. It is recognised to be refused.

use super::{is_digits, place};
use crate::Result;
use crate::notation::{is_blank, syntax};

/// Whether a line holds the bar of a fraction, so that the lines on either side belong to it.
pub fn has_fraction_bar(line: &str) -> bool {
    let is_dashes = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte == b'-');
    // One pass over vectors clears most lines. The box-drawing bar has a byte that is not ASCII.
    let bytes = line.as_bytes();
    let has_two = bytes
        .iter()
        .zip(bytes.get(1..).unwrap_or_default())
        .fold(false, |found, (&a, &b)| found | (a == b'-') & (b == b'-'));
    if !has_two && line.is_ascii() {
        return line.trim() == "-";
    }
    line.contains('─')
        || line.contains("---") && line.split(is_blank).any(|word| word.len() > 2 && is_dashes(word))
        || is_dashes(line.trim())
}

/// The line with spaces up to each tab stop.
fn untabbed(line: &str, width: usize) -> String {
    let mut spaced = String::new();
    for part in line.split_inclusive('\t') {
        let cell = part.trim_end_matches('\t');
        spaced.push_str(cell);
        if cell.len() < part.len() {
            spaced.push_str(&" ".repeat(width - cell.chars().count() % width));
        }
    }
    spaced
}

/// Whether the upper of two lines holds exponents or numerators of the lower.
pub fn is_raised(upper: &str, lower: &str) -> bool {
    let is_numbers = upper.bytes().all(|byte| byte.is_ascii_digit() || b" \t-".contains(&byte));
    if !is_numbers || !lower.contains(char::is_alphabetic) || lower.contains('^') || lower.contains("**") {
        return false;
    }
    if upper.contains('\t') || lower.contains('\t') {
        return [8, 4, 1].into_iter().any(|width| is_raised(&untabbed(upper, width), &untabbed(lower, width)));
    }
    let numbers = || upper.split(' ').filter(|word| !word.is_empty());
    if numbers().next().is_none() || !numbers().all(|word| is_digits(word.trim_start_matches('-'))) {
        return false;
    }
    let below: Vec<char> = lower.chars().take(upper.len() + 2).collect();
    let at = |column: usize| below.get(column).copied().unwrap_or(' ');
    let is_base = |c: char| c.is_alphanumeric() || c == ')';
    let fits = |word: &str| {
        let columns = place(upper, word);
        // An operator keeps its own space after an exponent, except in NumPy's `1 x - 4`.
        let next = at(columns.end);
        let is_tight = "+-=".contains(next) || "*/".contains(next) && is_blank(at(columns.end + 1));
        let is_numpy = columns.start > 2 && at(columns.start - 2) == ' ' && at(columns.start - 3).is_ascii_digit();
        let is_exponent = columns.start > 0 && is_base(at(columns.start - 1)) && (!is_tight || is_numpy);
        columns.clone().all(|j| is_exponent && is_blank(at(j)))
            || columns.start > 0 && columns.map(at).all(|c| c == '-')
    };
    // Copying often drops the first line's indentation, but the gaps that the exponents left remain.
    let leaves_gap = |(start, gap): (usize, &str)| {
        let rest = lower[start + gap.len()..].trim_start();
        let is_lopsided = matches!(rest.as_bytes(), [b'+' | b'-', b' ', next, ..] if *next != b' ');
        is_lopsided && lower[..start].ends_with(|c: char| c.is_alphabetic() || c == ')')
    };
    let gaps = lower.match_indices("  ").filter(|gap| !lower[..gap.0].ends_with(' ') && leaves_gap(*gap));
    numbers().all(fits) || gaps.count() == numbers().count()
}

pub(in crate::notation) fn check_one_dimensional(text: &str) -> Result<()> {
    if !text.contains('\n') {
        return Ok(());
    }
    let mut pairs = text.lines().map(super::spreadsheet::without_comment).zip(text.lines().skip(1));
    let is_stacked = |&(upper, lower): &(&str, &str)| {
        let lower = super::spreadsheet::without_comment(lower);
        is_raised(upper, lower) || has_fraction_bar(upper) || has_fraction_bar(lower)
    };
    let Some((upper, _)) = pairs.find(is_stacked) else { return Ok(()) };
    let message = "this is two-dimensional output, with exponents or fractions on several lines: print it on one, \
                   as lprint, InputForm and str do";
    Err(syntax(message).at(place(text, upper.trim())))
}
