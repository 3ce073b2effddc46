//! MPSolve's `.pol` files, which hold one polynomial, rewritten as an expression in `x` and the imaginary unit `I`.

use std::collections::HashSet;

use scinde::{Error, ErrorKind, Result};

use super::Problem;

const KEYWORDS: [&str; 10] =
    ["degree", "precision", "monomial", "dense", "sparse", "real", "complex", "integer", "rational", "floatingpoint"];

/// The keywords of what MPSolve solves besides polynomials in the monomial basis, and what those are.
const UNSUPPORTED: [(&str, &str); 2] = [("secular", "a secular equation"), ("chebyshev", "in the Chebyshev basis")];

/// The old header is three letters: dense, sparse or the user's; real or complex; integer, quotient or float.
fn is_old_header(word: &str) -> bool {
    matches!(word.as_bytes(), [b'd' | b's' | b'u', b'r' | b'c', b'i' | b'q' | b'f'])
}

/// Whether the first line of a file shows this format.
pub fn is_header(line: &str) -> bool {
    // Only its start is read, since it may be a long polynomial.
    let is_gap = |c: char| c.is_whitespace() || c == '!';
    let old = line.trim_start_matches(is_gap).split_at_checked(3);
    let starts_with = |known: &str| {
        let (word, rest) = line.trim_start().split_at_checked(known.len()).unwrap_or_default();
        known.eq_ignore_ascii_case(word) && rest.trim_start().starts_with([';', '=']) && rest.contains(';')
    };
    old.is_some_and(|(word, rest)| is_old_header(word) && rest.chars().next().is_none_or(is_gap))
        || KEYWORDS.into_iter().chain(UNSUPPORTED.map(|(keyword, _)| keyword)).any(starts_with)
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

struct Header {
    is_sparse: bool,
    is_complex: bool,
    /// A fraction is two numbers.
    is_pair: bool,
    /// The digits to which the coefficients are known, or 0 if they are exact.
    precision: usize,
    degree: usize,
    /// How many terms follow, if it says.
    terms: Option<usize>,
}

impl Header {
    fn old(code: &str, numbers: &mut Numbers<'_>) -> Result<Self> {
        if code.starts_with('u') {
            return Err(malformed("the polynomial is a user's program, which is not supported".to_owned()));
        }
        let is_sparse = code.starts_with('s');
        Ok(Self {
            is_sparse,
            is_complex: code.contains('c'),
            is_pair: code.contains('q'),
            precision: numbers.count()?,
            degree: numbers.count()?,
            terms: if is_sparse { Some(numbers.count()?) } else { None },
        })
    }

    fn new(text: &str) -> Result<Self> {
        let text = text.to_lowercase().replace(char::is_whitespace, "");
        let entries: Vec<_> = text.split(';').map(|entry| entry.split_once('=').unwrap_or((entry, ""))).collect();
        let has = |keyword: &str| entries.iter().any(|&(key, _)| key == keyword);
        if let Some((_, what)) = UNSUPPORTED.iter().find(|(keyword, _)| has(keyword)) {
            return Err(malformed(format!("the problem is {what}, which is not supported")));
        } else if let Some((key, _)) = entries.iter().find(|(key, _)| !KEYWORDS.contains(key)) {
            return Err(malformed(format!("the keyword `{key}` is not supported")));
        } else if let Some([one, other]) =
            [["real", "complex"], ["dense", "sparse"]].into_iter().find(|pair| pair.map(has) == [true; 2])
        {
            return Err(malformed(format!("the header has both `{one}` and `{other}`")));
        }
        let number = |keyword: &str| {
            let mut values = entries.iter().filter(|&&(key, _)| key == keyword).map(|(_, value)| value.parse().ok());
            match values.next() {
                None => Ok(None),
                Some(Some(first)) if values.all(|value| value == Some(first)) => Ok(Some(first)),
                Some(_) => Err(malformed(format!("the {keyword} must be one whole number"))),
            }
        };
        Ok(Self {
            is_sparse: has("sparse"),
            is_complex: !has("real"),
            is_pair: false,
            precision: number("precision")?.unwrap_or(0),
            degree: number("degree")?.ok_or_else(|| malformed("the header has no degree".to_owned()))?,
            terms: None,
        })
    }
}

/// The expression, and what the user should know of it.
fn expression(text: &str) -> Result<(String, Vec<String>)> {
    let (header, body) = text.rsplit_once(';').unwrap_or(("", text));
    let mut numbers = Numbers(body.split_whitespace().peekable());
    let Header { is_sparse, is_complex, is_pair, precision, degree, terms } =
        match numbers.0.next_if(|word| is_old_header(word)) {
            Some(code) => Header::old(code, &mut numbers)?,
            None => Header::new(header)?,
        };
    let mut exponents = HashSet::new();
    let (mut sum, mut highest) = ("0".to_owned(), None);
    for index in 0..if is_sparse { terms.unwrap_or(usize::MAX) } else { degree.saturating_add(1) } {
        if is_sparse && terms.is_none() && numbers.0.peek().is_none() {
            break;
        }
        let power = if is_sparse { numbers.count()? } else { index };
        if power > degree {
            return Err(malformed(format!("the exponent {power} is above the degree {degree}")));
        } else if is_sparse && !exponents.insert(power) {
            return Err(malformed(format!("the exponent {power} is repeated")));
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
    let mut warnings = Vec::new();
    if let surplus @ 1.. = numbers.0.count() {
        let stated = terms.map_or(String::new(), |terms| format!(", after the {terms} terms that it states"));
        warnings.push(format!("ignoring the surplus numbers ({surplus}) at the end of this MPSolve file{stated}"));
    }
    if precision > 0 {
        warnings
            .push(format!("the coefficients are read exactly, though the file gives them a precision of {precision}"));
    }
    Ok((sum, warnings))
}

pub fn read(file: &str) -> Problem {
    let lines: Vec<&str> = file.lines().map(|line| line.split('!').next().unwrap_or(line)).collect();
    let read = expression(&lines.join("\n"));
    let warning = read.as_ref().ok().map(|(_, warnings)| warnings.join("; ")).filter(|warning| !warning.is_empty());
    Problem { text: read.map(|(sum, _)| sum), line: None, warning }
}
