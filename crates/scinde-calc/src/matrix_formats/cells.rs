//! Lines to cells, and the cells of the matrix among titles, headers, labels and empty margins.

use scinde::Result;
use scinde::internal::notation::{is_blank, parted_cell};

use super::numbers::Marks;
use super::records::records;
use super::syntax;

/// The cells between separators outside quotes, or with none between blanks.
fn split(line: &str, separator: Option<char>) -> Vec<&str> {
    // Most rows have nothing to trim or to unquote.
    if let Some(separator) =
        separator.map_or(Some(b' '), |separator| u8::try_from(separator).ok()).filter(|mark| b" \t,;|".contains(mark))
        && let Some(cells) = bare_cells(line, separator)
    {
        return cells;
    }
    let mut is_quoted = false;
    let cells = line.split(|c: char| {
        is_quoted ^= c == '"';
        !is_quoted && separator.map_or(matches!(c, ' ' | '\t'), |separator| c == separator)
    });
    let cells = cells.filter(|cell| separator.is_some() || !cell.is_empty());
    cells.map(|cell| cell.trim_matches(is_blank)).map(|cell| unquoted(cell).trim_matches(is_blank)).collect()
}

/// The cells between separators, if each is only digits and signs, and none is empty.
fn bare_cells(line: &str, separator: u8) -> Option<Vec<&str>> {
    let mut cells = Vec::new();
    let mut start = 0;
    for (index, byte) in line.bytes().chain([separator]).enumerate() {
        if byte == separator {
            cells.push(line.get(start..index).filter(|cell| !cell.is_empty())?);
            start = index + 1;
        } else if !byte.is_ascii_digit() && byte != b'-' {
            return None;
        }
    }
    Some(cells)
}

fn unquoted(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// The last lines decide, since a title may hold any mark.
fn separator(lines: &[&str]) -> Option<char> {
    if lines.iter().any(|line| parted_cell(line).is_some()) {
        return Some('\t');
    }
    let last = &lines[lines.len().saturating_sub(2)..];
    let first_mark = |lines: &[&str]| {
        ['\t', ';', ','].into_iter().find(|&mark| lines.iter().any(|line| split(line, Some(mark)).len() > 1))
    };
    let gives_numbers = |separator: Option<char>| {
        last.iter().flat_map(|line| split(line, separator)).all(|cell| cell.is_empty() || Marks::is_number(cell))
    };
    // Blanks may also separate numbers that have commas, or stand beside tabs.
    first_mark(last).or_else(|| first_mark(lines)).filter(|&mark| gives_numbers(Some(mark)) || !gives_numbers(None))
}

/// The line of dashes under the header of a table in Markdown.
fn is_rule(line: &str) -> bool {
    line.contains('|') && line.contains('-') && line.chars().all(|c| "|-:+ ".contains(c))
}

fn rows<'a>(text: &'a str, notes: &mut Vec<String>) -> Result<Vec<Vec<&'a str>>> {
    let mut lines = records(text)?;
    let first = lines.first().copied().unwrap_or("");
    let mut declared = unquoted(first).strip_prefix("sep=").and_then(|rest| rest.chars().next());
    // Julia's `2×2 Matrix{Int64}:` names no columns.
    let is_type = first.contains('×') && first.ends_with("}:");
    lines.drain(..usize::from(declared.is_some() || is_type));
    let rule = lines.iter().position(|line| is_rule(line));
    if rule.is_some() || lines.last().is_some_and(|line| line.starts_with('|')) {
        let above = rule.and_then(|rule| lines.get(rule.checked_sub(1)?));
        if above.is_some_and(|line| line.trim_matches('|').split('|').all(|cell| Marks::is_number(cell.trim()))) {
            notes.push("the header of the table holds only numbers, so it is read as a row".to_owned());
        }
        declared = Some('|');
        lines.retain(|line| !is_rule(line));
        for line in &mut lines {
            *line = line.strip_prefix('|').map_or(line, |inner| inner.strip_suffix('|').unwrap_or(inner));
        }
    }
    // On one line, as in an argument, semicolons end the rows.
    if let ([line], None) = (&lines[..], declared)
        && line.split(';').all(|row| row.trim().contains([' ', ',']) || row.trim().is_empty())
    {
        lines = line.split(';').filter(|row| !row.trim().is_empty()).collect();
    }
    let separator = declared.or_else(|| separator(&lines));
    Ok(lines.iter().map(|line| split(line, separator)).filter(|row| row.iter().any(|cell| !cell.is_empty())).collect())
}

fn counts_from(first: usize, cells: impl Iterator<Item = impl AsRef<str>>) -> bool {
    cells.zip(first..).all(|(cell, index)| cell.as_ref().parse() == Ok(index))
}

/// The rows of the matrix, of which there is at least one, and none without a cell. Notes say what was skipped.
pub(super) fn body<'a>(
    text: &'a str,
    is_element: &dyn Fn(&str) -> bool,
    notes: &mut Vec<String>,
) -> Result<Vec<Vec<&'a str>>> {
    let is_missing = |cell: &str| cell.starts_with('#') || ["na", "n/a", "nan", "inf"].contains(&&*cell.to_lowercase());
    let is_text = |cell: &str| !cell.is_empty() && !Marks::is_number(cell) && !is_element(cell) && !is_missing(cell);
    let is_word = |cell: &str| is_text(cell) && cell.contains(char::is_alphabetic);
    let mut rows = rows(text, notes)?;
    let is_name = |cell: &&str| is_word(cell) || is_text(cell) && !cell.contains(char::is_numeric);
    let is_header = |row: &Vec<&str>| row.iter().any(is_name) && !row.iter().any(|cell| Marks::is_number(cell));
    let mut header: Vec<_> = rows.drain(..rows.iter().take_while(|row| is_header(row)).count()).collect();
    if rows.is_empty() {
        let advice = "expected a table of numbers, or a matrix in brackets such as [[1, x], [y, 4]]; a file needs -f";
        return Err(syntax(advice, text, header.first().map_or(text, |row| row[0])));
    }
    // An empty corner before numbered columns, or above words, also starts a header.
    if let [first, below @ ..] = &rows[..]
        && first[0].is_empty()
        && !below.is_empty()
        && (below.iter().all(|row| is_word(row[0]))
            || counts_from(0, first[1..].iter()) && counts_from(0, below.iter().map(|row| row[0])))
    {
        header.push(rows.remove(0));
    }
    let is_unused = |rows: &[Vec<&str>], j: usize| rows.iter().all(|row| row.get(j).is_none_or(|cell| cell.is_empty()));
    let longest = rows.iter().map(Vec::len).max().unwrap_or(0);
    // A column that has a name belongs to the matrix even if it is empty.
    let is_named =
        |j: usize| header.last().is_some_and(|names| names.len() == longest && j > 0 && !names[j].is_empty());
    let mut start = (0..longest).take_while(|&j| is_unused(&rows, j)).count();
    let end = longest - (0..longest).rev().take_while(|&j| is_unused(&rows, j) && !is_named(j)).count();

    let firsts = || rows.iter().map(|row| row.get(start).copied().unwrap_or(""));
    let is_counted = counts_from(0, firsts()) || counts_from(1, firsts());
    let is_unnamed = |names: &Vec<&str>| {
        names.len() == longest && names[start].is_empty() || names.len() + 1 == longest && names.len() > 1
    };
    if !header.is_empty() {
        let lines = if header.len() == 1 { "line".to_owned() } else { format!("{} lines", header.len()) };
        notes.push(format!(
            "the first {lines} of the table {} skipped as a header",
            if header.len() == 1 { "is" } else { "are" }
        ));
    }
    let has_labels = firsts().all(is_word) && rows.len() > 1 || is_counted && header.last().is_some_and(is_unnamed);
    if has_labels && start + 1 < end && rows.iter().all(|row| row.len() > start + 1) {
        notes.push("the first column of the table is skipped as labels".to_owned());
        start += 1;
    }
    Ok(rows.into_iter().map(|row| row[start..end.min(row.len())].to_vec()).collect())
}
