//! Matrices with no outer brackets: a bracket on each row, as in Sage, Magma and PARI, and FLINT's counted line.

use scinde::internal::notation::is_blank;

use super::content;

/// The number of entries in a line that is one row in brackets.
pub fn bracketed_row(line: &str) -> Option<usize> {
    let row = content(line).trim().strip_prefix('[')?.strip_suffix(']')?;
    let entries = || row.split(|c| is_blank(c) || c == ',').filter(|entry| !entry.is_empty());
    (!row.contains(['[', ']', ';'])).then(|| entries().count())
}

/// Whether there are several lines, each a row in brackets, and all of one length. SymPy puts empty ones between.
pub fn are_one_matrix(text: &str) -> bool {
    if !text.contains('\n') {
        return false;
    }
    let lines = text.lines().filter(|line| !content(line).trim().is_empty());
    let mut lengths = lines.map(bracketed_row).filter(|&length| length != Some(0)).peekable();
    let first = lengths.next().flatten();
    first.is_some() && lengths.peek().is_some() && lengths.all(|length| length == first)
}

/// The rows of a line such as `2 2  1 2 3 4`: the numbers of rows and of columns, two spaces, and the entries.
pub(super) fn counted(line: &str) -> Option<Vec<Vec<&str>>> {
    let (sizes, entries) = line.split_once("  ")?;
    let (height, width) = sizes.split_once(' ')?;
    let width: usize = width.parse().ok().filter(|&width| width > 0)?;
    let entries: Vec<&str> = entries.split(' ').collect();
    let is_fit = height.parse::<usize>().ok()?.checked_mul(width)? == entries.len() && !entries.contains(&"");
    is_fit.then(|| entries.chunks(width).map(<[_]>::to_vec).collect())
}

/// Whether a line starts as FLINT's matrices do: two sizes, perhaps a modulus, and its only two spaces in a row.
pub(super) fn looks_counted(line: &str) -> bool {
    let Some((sizes, entries)) = line.split_once("  ") else { return false };
    let is_size = |word: &str| word.starts_with(|c| matches!(c, '1'..='9')) && word.bytes().all(|b| b.is_ascii_digit());
    matches!(sizes.split(' ').count(), 2 | 3)
        && sizes.split(' ').all(is_size)
        && entries.contains(' ')
        && !entries.contains([';', ',', '\t'])
        && !entries.split(' ').any(str::is_empty)
}
