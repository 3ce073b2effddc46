//! MPSolve's `.pol` files, which hold one polynomial, rewritten as an expression in `x` and the imaginary unit `I`.

use scinde::{Error, ErrorKind, Result};

use super::Problem;

const KEYWORDS: [&str; 10] =
    ["degree", "precision", "monomial", "dense", "sparse", "real", "complex", "integer", "rational", "floatingpoint"];

/// The old header is three letters: dense or sparse; real or complex; integer, quotient or float.
fn is_old_header(word: &str) -> bool {
    matches!(word.as_bytes(), [b'd' | b's', b'r' | b'c', b'i' | b'q' | b'f'])
}

/// Whether the first line of a file shows this format.
pub fn is_header(line: &str) -> bool {
    let keyword = line.split([';', '=']).next().unwrap_or(line).trim();
    line.split_whitespace().next().is_some_and(is_old_header)
        || line.contains(';') && KEYWORDS.iter().any(|known| known.eq_ignore_ascii_case(keyword))
}

fn malformed(complaint: String) -> Error {
    Error::new(ErrorKind::Syntax, format!("in this MPSolve file, {complaint}"))
}

struct Numbers<'a>(std::iter::Peekable<std::str::SplitWhitespace<'a>>);

impl Numbers<'_> {
    fn next(&mut self) -> Result<&str> {
        match self.0.next() {
            Some(word) if word.chars().all(|c| c.is_ascii_digit() || "+-./eE".contains(c)) => Ok(word),
            Some(word) => Err(malformed(format!("`{word}` is not a number"))),
            None => Err(malformed("there are too few numbers".to_owned())),
        }
    }

    fn count(&mut self) -> Result<usize> {
        let word = self.next()?;
        word.parse().map_err(|_| malformed(format!("`{word}` is not a degree or a count")))
    }

    fn real(&mut self, is_pair: bool) -> Result<String> {
        let numerator = self.next()?.to_owned();
        Ok(if is_pair { format!("{numerator}/{}", self.next()?) } else { numerator })
    }
}

/// The expression, and the number of surplus numbers.
fn expression(text: &str) -> Result<(String, usize)> {
    let (header, body) = text.rsplit_once(';').unwrap_or(("", text));
    let mut numbers = Numbers(body.split_whitespace().peekable());
    let (is_sparse, is_complex, is_pair, degree, terms);
    if let Some(code) = numbers.0.next_if(|word| is_old_header(word)) {
        (is_sparse, is_complex, is_pair) = (code.contains('s'), code.contains('c'), code.contains('q'));
        let _precision = numbers.count()?;
        degree = numbers.count()?;
        terms = if is_sparse { Some(numbers.count()?) } else { None };
    } else {
        let header = header.to_lowercase().replace(char::is_whitespace, "");
        let mut keys = header.split(';').map(|entry| entry.split('=').next().unwrap_or(entry));
        if let Some(key) = keys.find(|key| !KEYWORDS.contains(key)) {
            return Err(malformed(format!("the keyword `{key}` is not supported")));
        }
        (is_sparse, is_complex, is_pair, terms) = (header.contains("sparse"), !header.contains("real"), false, None);
        let stated = header.split(';').find_map(|entry| entry.strip_prefix("degree=")?.parse().ok());
        degree = stated.ok_or_else(|| malformed("the header has no degree".to_owned()))?;
    }
    let (mut sum, mut highest) = ("0".to_owned(), None);
    for index in 0..if is_sparse { terms.unwrap_or(usize::MAX) } else { degree.saturating_add(1) } {
        if is_sparse && terms.is_none() && numbers.0.peek().is_none() {
            break;
        }
        let power = if is_sparse { numbers.count()? } else { index };
        if power > degree {
            return Err(malformed(format!("the exponent {power} is above the degree {degree}")));
        }
        highest = highest.max(Some(power));
        sum += &format!(" + {}*x^{power}", numbers.real(is_pair)?);
        if is_complex {
            sum += &format!(" + {}*I*x^{power}", numbers.real(is_pair)?);
        }
    }
    if highest != Some(degree) {
        return Err(malformed(format!("there are too few numbers: no term has the stated degree {degree}")));
    }
    Ok((sum, numbers.0.count()))
}

pub fn read(file: &str) -> Problem {
    let lines: Vec<&str> = file.lines().map(|line| line.split('!').next().unwrap_or(line)).collect();
    let read = expression(&lines.join("\n"));
    let surplus = read.as_ref().map_or(0, |&(_, surplus)| surplus);
    let warning =
        (surplus > 0).then(|| format!("ignoring the surplus numbers ({surplus}) at the end of this MPSolve file"));
    Problem { text: read.map(|(sum, _)| sum), line: None, warning }
}
