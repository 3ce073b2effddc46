//! What other programs print, as functions of plain text. The lexer and the parser ask here before they guess.

pub(super) mod brackets;
pub(super) mod layout;
pub(super) mod lists;
pub(super) mod marks;
pub(super) mod notes;
pub(super) mod numbers;
pub(super) mod singular;
pub(super) mod spreadsheet;
#[cfg(test)]
mod tests;
pub(super) mod wrappers;

use std::ops::Range;

use crate::integer::digit_count;

/// The bytes of a text that a part of it takes.
pub fn place(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// The start of a text, for a message.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}`")
}

fn leading_digits(text: &str) -> &str {
    &text[..digit_count(text.as_bytes())]
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && digit_count(text.as_bytes()) == text.len()
}
