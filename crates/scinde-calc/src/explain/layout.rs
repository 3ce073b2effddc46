//! Sets titles, paragraphs, formulas and tables on a page.

use super::Format;

/// In plain text this stands on either side of the lines of a matrix, which are set beside the rest of their formula.
pub(super) const BLOCK: char = '\u{1}';

/// In plain text this stands for a space within a formula, at which no line breaks.
pub(super) const TIE: &str = "\u{2}";

/// The width to which plain text is wrapped.
const COLUMNS: usize = 100;

/// A table in LaTeX cannot cross a page, so it is cut after this many rows.
const ROWS: usize = 24;

/// A part of a page, whose strings are already in the page's format.
pub(super) enum Block {
    Title(String),
    Heading(String),
    Paragraph(String),
    Formula(String),
    /// The head, and then the rows.
    Table(Vec<Vec<String>>),
}

pub(super) fn set(blocks: impl Iterator<Item = Block>, format: Format) -> String {
    let mut merged = Vec::new();
    for block in blocks {
        match (merged.last_mut(), block) {
            (Some(Block::Table(table)), Block::Table(mut next)) if table[0] == next[0] => table.extend(next.pop()),
            (_, block) => merged.push(block),
        }
    }
    let write = match format {
        Format::Text => plain,
        Format::Markdown => markdown,
        Format::Latex => latex,
    };
    merged.into_iter().map(|block| write(padded(block)).replace(TIE, " ") + "\n\n").collect()
}

/// With as many cells in each row of a table.
fn padded(mut block: Block) -> Block {
    if let Block::Table(rows) = &mut block {
        let len = rows.iter().map(Vec::len).max().unwrap_or(0);
        rows.iter_mut().for_each(|row| row.resize(len, String::new()));
    }
    block
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// The rows as lines of one length, with their cells in columns.
pub(super) fn aligned(rows: &[Vec<String>], separator: &str, to_the_right: bool) -> Vec<String> {
    let cell = |(j, cell): (usize, &String)| {
        let widest = rows.iter().filter_map(|row| row.get(j)).map(|cell| width(cell)).max().unwrap_or(0);
        // The widths of `format!` stop at 2^16.
        let padding = " ".repeat(widest - width(cell));
        if to_the_right { padding + cell } else { cell.clone() + &padding }
    };
    rows.iter().map(|row| row.iter().enumerate().map(cell).collect::<Vec<_>>().join(separator)).collect()
}

fn indented(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| format!("    {line}").trim_end().to_owned()).collect::<Vec<_>>().join("\n")
}

fn plain(block: Block) -> String {
    match block {
        Block::Title(text) => format!("{text}\n{}", "=".repeat(width(&text))),
        Block::Heading(text) => format!("{text}\n{}", "-".repeat(width(&text))),
        Block::Paragraph(text) => {
            let mut lines: Vec<String> = Vec::new();
            for word in text.split(' ') {
                match lines.last_mut().filter(|line| width(line) + width(word) < COLUMNS || word == ":" || word == ";")
                {
                    Some(line) => *line += &format!(" {word}"),
                    None => lines.push(word.to_owned()),
                }
            }
            lines.join("\n")
        }
        Block::Formula(text) => {
            let pieces: Vec<Vec<&str>> = text.split(BLOCK).map(|piece| piece.lines().collect()).collect();
            let height = pieces.iter().map(Vec::len).max().unwrap_or(0);
            let cell = |i: usize, piece: &Vec<&str>| {
                i.checked_sub((height - piece.len()) / 2).and_then(|i| piece.get(i)).map_or("", |line| line).to_owned()
            };
            let rows: Vec<_> = (0..height).map(|i| pieces.iter().map(|piece| cell(i, piece)).collect()).collect();
            indented(aligned(&rows, "", false))
        }
        Block::Table(rows) => {
            let mut lines = aligned(&rows, " | ", false);
            lines.insert(1, "-".repeat(width(&lines[0])));
            indented(lines)
        }
    }
}

fn markdown(block: Block) -> String {
    match block {
        Block::Title(text) => format!("# {text}"),
        Block::Heading(text) => format!("## {text}"),
        Block::Paragraph(text) => text,
        Block::Formula(text) => format!("$$\n{text}\n$$"),
        Block::Table(rows) => {
            let line = |row: &Vec<String>| {
                row.iter().fold("|".to_owned(), |line, cell| line + " " + &cell.replace('|', "\\vert ") + " |")
            };
            let mut lines: Vec<_> = rows.iter().map(line).collect();
            lines.insert(1, "|".to_owned() + &"---|".repeat(rows[0].len()));
            lines.join("\n")
        }
    }
    .replace("\\allowbreak", "")
}

fn latex(block: Block) -> String {
    match block {
        Block::Title(text) => format!("\\section*{{\\boldmath {text}}}"),
        Block::Heading(text) => format!("\\subsection*{{\\boldmath {text}}}"),
        Block::Paragraph(text) => text,
        Block::Formula(text) if text.contains("\\begin") => format!("\\fitted{{$\\displaystyle {text}$}}"),
        Block::Formula(text) => format!("\\formula{{{text}}}"),
        Block::Table(rows) => {
            let line = |row: &Vec<String>| row.join(" & ") + " \\\\\n";
            let (columns, head) = ("c".repeat(rows[0].len()), line(&rows[0]));
            let table = |rows: &[Vec<String>]| {
                let body: String = rows.iter().map(line).collect();
                format!(
                    "\\fitted{{\\begin{{tabular}}{{{columns}}}\n\\toprule\n{head}\\midrule\n{body}\\bottomrule\n\\end{{tabular}}}}"
                )
            };
            rows[1..].chunks(ROWS).map(table).collect::<Vec<_>>().join("\n\\penalty0\n")
        }
    }
}
