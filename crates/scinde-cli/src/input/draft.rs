//! A problem that the next line may still add to, and when it does.

use scinde::internal::notation::{ListFormat, ends_in_operator, entries, is_blank, is_minus};
use scinde::internal::notation::{has_fraction_bar, is_raised, without_comment};

use super::Problem;

/// How many more brackets a text opens than it closes.
#[derive(Clone, Copy, Default)]
struct Depth {
    all: isize,
    square: isize,
}

impl Depth {
    fn after(mut self, line: &str) -> Self {
        let count = |mark: u8| memchr::memchr_iter(mark, line.as_bytes()).count() as isize;
        let has_any = |[a, b, c]: [u8; 3]| memchr::memchr3(a, b, c, line.as_bytes()).is_some();
        if has_any(*b"([{") || has_any(*b")]}") {
            let square = count(b'[') - count(b']');
            self.all += square + count(b'(') - count(b')') + count(b'{') - count(b'}');
            self.square += square;
        }
        if count(b'\\') > 0 {
            let environments = line.matches("\\begin{").count() as isize - line.matches("\\end{").count() as isize;
            self.all += environments;
            self.square += environments;
        }
        self
    }
}

/// The line without its comment and its final blanks.
pub fn content(line: &str) -> &str {
    without_comment(line).trim_end_matches(is_blank)
}

fn indentation(line: &str) -> usize {
    line.chars().take_while(|&c| is_blank(c)).count()
}

fn calls_for_more(text: &str) -> bool {
    ends_in_operator(text) || text.ends_with('\\')
}

/// Whether a text typed at the prompt goes on.
pub fn is_unfinished(text: &str) -> bool {
    let lines = || text.lines().map(content);
    lines().fold(Depth::default(), Depth::after).all > 0 || lines().next_back().is_some_and(calls_for_more)
}

fn starts_with_sign(line: &str) -> bool {
    let rest = line.trim_start_matches(is_blank);
    rest.starts_with('+') || rest.len() < line.len() && rest.starts_with(is_minus)
}

/// The start of a line that belongs to a problem only if a bracket that is open there is ever closed.
struct Joint {
    offset: usize,
    line: usize,
    depth: isize,
}

pub struct Draft {
    text: String,
    format: Option<ListFormat>,
    first_line: usize,
    last_line: usize,
    /// Where the last line starts in the text.
    last_start: usize,
    depth: Depth,
    joints: Vec<Joint>,
    /// The entries that a counted list still lacks.
    missing: usize,
    /// It was handed over when the input paused.
    is_sent: bool,
    warning: Option<String>,
}

impl Draft {
    pub fn new(line: &str, number: usize, format: Option<ListFormat>, warning: Option<String>) -> Self {
        let counted = (format == Some(ListFormat::Counted)).then(|| entries(line));
        let missing = counted.and_then(|mut all| all.next()?.parse::<usize>().ok()?.checked_sub(all.count()));
        Self {
            text: line.to_owned(),
            format,
            first_line: number,
            last_line: number,
            last_start: 0,
            depth: Depth::default().after(line),
            joints: Vec::new(),
            missing: missing.unwrap_or(0),
            is_sent: false,
            warning,
        }
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + self.joints.len() * size_of::<Joint>()
    }

    fn calls_for_more(&self) -> bool {
        // A list's last commas may be a spreadsheet's padding, so only an open bracket takes it further.
        let is_padded = self.format.is_some() && self.text.ends_with(',');
        calls_for_more(&self.text) && !is_padded
    }

    fn is_open(&self) -> bool {
        self.depth.all > 0 || self.missing > 0 || self.calls_for_more()
    }

    pub fn may_be_cut_short(&self) -> bool {
        self.is_open() || self.last_line > self.first_line
    }

    /// Two-dimensional output is kept together, so that it is refused as a whole.
    fn is_stacked_on(&self, line: &str, number: usize) -> bool {
        let last = &self.text[self.last_start..];
        number == self.last_line + 1 && (is_raised(last, line) || has_fraction_bar(last) || has_fraction_bar(line))
    }

    /// Adds the line, if the problem goes on into it.
    pub fn take_in(&mut self, line: &str, number: usize) -> bool {
        let is_continued = self.format.is_none() && (starts_with_sign(line) || self.is_stacked_on(line, number));
        let is_certain = is_continued || self.calls_for_more();
        if !is_certain && self.missing > 0 {
            let starts_list = line.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with("  ");
            if starts_list && !line.starts_with(' ') {
                return false;
            }
        } else if !is_certain {
            let is_new = || line.starts_with(char::is_alphanumeric) && Depth::default().after(line).all >= 0;
            if self.depth.all <= 0 || is_new() && self.depth.square <= 0 && self.format.is_none() {
                return false;
            } else if !line.starts_with(is_blank) {
                let offset = self.text.len() + number - self.last_line;
                self.joints.push(Joint { offset, line: number, depth: self.depth.all });
            }
        }
        self.append(line, number);
        true
    }

    fn append(&mut self, line: &str, number: usize) {
        let first = self.first_line;
        // Lines that are indented alike may have been meant as a column of problems.
        let is_signed = starts_with_sign(line) && !has_fraction_bar(line);
        if !self.is_open() && is_signed && (1..=indentation(&self.text)).contains(&indentation(line)) {
            let advice = "put it in brackets if it is a problem of its own";
            let warning = || format!("line {number} starts with a sign, so it continues line {first}; {advice}");
            self.warning.get_or_insert_with(warning);
        }
        let is_digit = |c: char| c.is_ascii_digit();
        if self.text.strip_suffix('\\').is_some_and(|text| text.ends_with(is_digit)) && line.starts_with(is_digit) {
            // Some systems break a long number so.
            self.text.pop();
        } else {
            self.text.extend((self.last_line..number).map(|_| '\n'));
            self.missing -= if self.missing > 0 { entries(line).count().min(self.missing) } else { 0 };
        }
        self.last_start = self.text.len();
        self.text.push_str(line);
        self.last_line = number;
        self.depth = self.depth.after(line);
        if std::mem::take(&mut self.is_sent) {
            self.warning = Some(format!("line {number} came after line {first} was answered; this is the whole"));
        }
    }

    /// The problem so far, if it looks complete and has not been handed over.
    pub fn send(&mut self) -> Option<Problem> {
        if self.is_sent || self.is_open() {
            return None;
        }
        self.is_sent = true;
        Some(Problem { text: Ok(self.text.clone()), line: Some(self.first_line), warning: self.warning.take() })
    }

    /// Hands over the problem. If it may be cut, a bracket that was never closed gives back the lines that it took.
    pub fn finish(mut self, may_cut: bool, ready: &mut Vec<Problem>) {
        if self.is_sent {
            return;
        }
        let start = ready.len();
        // From the end, so that the least depth after each joint is known: no bracket open there closes if it is no less.
        let mut least = self.depth.all;
        for joint in self.joints.iter().rev().filter(|_| may_cut) {
            if joint.depth <= least {
                ready.push(Problem {
                    text: Ok(self.text.split_off(joint.offset)),
                    line: Some(joint.line),
                    warning: None,
                });
                self.text.truncate(self.text.trim_end_matches('\n').len());
                least = joint.depth;
            }
        }
        ready.push(Problem { text: Ok(self.text), line: Some(self.first_line), warning: self.warning });
        ready[start..].reverse();
    }
}
