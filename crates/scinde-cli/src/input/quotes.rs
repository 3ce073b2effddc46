//! Quotation marks that are no part of a problem.

use std::borrow::Cow;

/// The text without the quotation marks that a spreadsheet, or a shell that does not know them, leaves around it or
/// around its operands.
pub fn unquoted(text: &str) -> Cow<'_, str> {
    fn within(text: &str) -> Option<&str> {
        let marks = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
        let inside = |&(open, close): &(char, char)| {
            text.trim().strip_prefix(open)?.strip_suffix(close).filter(|t| !t.contains(close))
        };
        marks.iter().find_map(inside)
    }
    // The typographic marks start with this byte.
    if memchr::memchr3(b'"', b'\'', 0xe2, text.as_bytes()).is_none() {
        return text.into();
    }
    if text.split(';').any(|cell| within(cell).is_some()) {
        return Vec::from_iter(text.split(';').map(|cell| within(cell).unwrap_or(cell))).join(";").into();
    }
    within(text).unwrap_or(text).into()
}
