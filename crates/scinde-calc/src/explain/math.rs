//! Fills templates with values, as LaTeX or as plain text.

use scinde::Rational;
use scinde::internal::explain::{Coefficient, Name, Step, Term, Value};
use scinde::internal::notation::{Style, Written};

use super::layout::{BLOCK, Block, TIE, aligned};
use super::{Explainer, Format, Language, wording};
use crate::Domain;
use crate::value::text;

/// A formula that writes itself is left out beyond this length, unless it is the answer in plain text.
const LONGEST_FORMULA: usize = 3000;

/// The commands that templates may use without an argument, in plain text. Any other is written as its name.
#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 33] = [
    ("equiv", "≡"), ("le", "≤"), ("ge", "≥"), ("ne", "≠"), ("approx", "≈"), ("cdot", "·"), ("times", "×"), ("pm", "±"),
    ("cdots", "…"), ("dots", "…"), ("leftarrow", "←"), ("leftrightarrow", "↔"), ("mapsto", "↦"), ("int", "∫"),
    ("sum", "Σ"), ("prod", "Π"), ("alpha", "α"), ("delta", "δ"), ("mu", "μ"), ("rho", "ρ"), ("Delta", "Δ"),
    ("Lambda", "Λ"), ("Omega", "Ω"), ("Phi", "Φ"), ("infty", "∞"), ("lvert", "|"), ("rvert", "|"), ("Vert", "‖"),
    ("quad", " "), ("qquad", "  "), ("left", ""), ("right", ""), ("bmod", "mod"),
];

pub(super) struct Writer<'a> {
    explainer: Explainer,
    style: Style<'a>,
    /// The latest value named `variable`.
    variable: String,
}

impl<'a> Writer<'a> {
    pub(super) fn new(explainer: Explainer, domain: &'a Domain) -> Self {
        Self { explainer, style: domain.style(explainer.format != Format::Text), variable: "x".to_owned() }
    }

    pub(super) fn blocks(&mut self, step: &Step) -> Vec<Block> {
        if let Some(Value::Sum(terms, _)) = find(step, "variable")
            && let [(_, powers)] = &terms[..]
            && let [(Name::Given(name), _)] = &powers[..]
        {
            self.variable.clone_from(name);
        }
        let (mut blocks, mut head) = (Vec::new(), Vec::new());
        for line in wording::lines(&step.key, self.explainer.language) {
            match line.split_once(' ') {
                Some(("#", rest)) => blocks.push(Block::Title(self.words(rest, step))),
                Some(("##", rest)) => blocks.push(Block::Heading(self.words(rest, step))),
                Some(("$$", rest)) => blocks.push(Block::Formula(self.formula(rest, step))),
                Some(("|", rest)) => head = self.cells(rest, step),
                Some((">", rest)) => blocks.push(Block::Table(vec![head.clone(), self.cells(rest, step)])),
                _ => blocks.push(Block::Paragraph(self.words(line, step))),
            }
        }
        blocks
    }

    fn cells(&self, line: &str, step: &Step) -> Vec<String> {
        let cell = |cell: &str| match cell.strip_prefix('*').and_then(|name| find(step, name)) {
            Some(Value::List(items)) => items.iter().map(|item| self.inline(item)).collect(),
            _ => vec![self.words(cell, step)],
        };
        line.split(" | ").flat_map(cell).collect()
    }

    /// Words with mathematics between `$` signs.
    fn words(&self, template: &str, step: &Step) -> String {
        let piece = |(index, piece): (usize, &str)| match index % 2 {
            1 => self.delimited(self.formula(piece, step)),
            _ => self.fill(&self.punctuated(piece), step, true),
        };
        template.split('$').enumerate().map(piece).collect()
    }

    /// French puts a space before a colon, at which no line may break.
    fn punctuated(&self, words: &str) -> String {
        if self.explainer.format == Format::Latex {
            words.replace(" :", "~:").replace(" ;", "~;").replace(" ?", "~?")
        } else {
            words.to_owned()
        }
    }

    fn delimited(&self, formula: String) -> String {
        match self.style.latex {
            true if formula.is_empty() => formula,
            true => format!("${formula}$"),
            false => formula.replace(' ', TIE),
        }
    }

    fn formula(&self, template: &str, step: &Step) -> String {
        let gcd = if self.explainer.language == Language::French { "\\operatorname{pgcd}" } else { "\\gcd" };
        let mut template = template.replace("\\gcd", gcd);
        // A coefficient that is a whole number needs no brackets.
        for (name, value) in step.values.iter().filter(|(_, value)| matches!(value, Value::Sum(..))) {
            if self.math(value).bytes().all(|c| c.is_ascii_digit()) {
                template = template.replace(&format!("(@{name})\\,"), &format!("@{name}\\,"));
            }
        }
        if self.style.latex { self.fill(&template, step, false) } else { self.plain(&template, step) }
    }

    /// Replaces each `@name`, within words or within a formula.
    fn fill(&self, template: &str, step: &Step, is_words: bool) -> String {
        let mut pieces = template.split('@');
        let mut out = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (name, mut rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(piece.len()));
            let variable = Value::Sum(vec![(Coefficient::Number(Rational::ONE), vec![(Name::Variable, 1)])], false);
            match (find(step, name).or((name == "x").then_some(&variable)), group(rest).filter(|_| is_words)) {
                (Some(value), Some((forms, after))) => {
                    let (one, many) = forms.split_once('|').unwrap_or((forms, forms));
                    let number = self.math(value);
                    let is_singular = number == "1" || number == "0" && self.explainer.language == Language::French;
                    out += if is_singular { one } else { many };
                    rest = after;
                }
                (Some(value), None) => out += &if is_words { self.inline(value) } else { self.math(value) },
                (None, _) => out += &format!("@{name}"),
            }
            out += rest;
        }
        out
    }

    /// The LaTeX of a template as plain text.
    fn plain(&self, template: &str, step: &Step) -> String {
        let (mut out, mut rest) = (String::new(), template);
        while let Some(start) = rest.find(['\\', '{']) {
            out += &self.fill(&rest[..start], step, false);
            rest = &rest[start..];
            let mut name = "";
            if let Some(after) = rest.strip_prefix('\\') {
                (name, rest) =
                    after.split_at(after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len()).max(1));
            }
            let mut argument = || {
                let inner;
                (inner, rest) = group(rest).unwrap_or(("", rest));
                self.plain(inner, step)
            };
            out += &match name {
                "" if out.ends_with(['^', '_']) => match argument() {
                    script if script.len() == 1 || script.bytes().all(|c| c.is_ascii_digit()) => script,
                    script => format!("({script})"),
                },
                "" | "mathbb" | "operatorname" | "text" => argument(),
                "frac" => [(); 2].map(|()| bracketed(argument())).join("/"),
                "pmod" => format!("(mod {})", argument()),
                "sqrt" => format!("sqrt({})", argument()),
                "," | " " => " ".to_owned(),
                _ => SYMBOLS.iter().find(|(command, _)| *command == name).map_or(name, |(_, symbol)| symbol).to_owned(),
            };
        }
        out + &self.fill(rest, step, false)
    }

    /// A value among words.
    pub(super) fn inline(&self, value: &Value) -> String {
        match value {
            Value::Phrase(step) => self.words(self.phrase(step), step),
            Value::List(items) => items.iter().map(|item| self.inline(item)).collect::<Vec<_>>().join(", "),
            _ => self.delimited(self.math(value)),
        }
    }

    fn phrase<'s>(&self, step: &'s Step) -> &'s str {
        wording::lines(&step.key, self.explainer.language).next().unwrap_or_default()
    }

    fn pick<'s>(&self, plain: &'s str, latex: &'s str) -> &'s str {
        if self.style.latex { latex } else { plain }
    }

    /// A value within a formula.
    fn math(&self, value: &Value) -> String {
        let joined =
            |items: &[Value], separator| items.iter().map(|item| self.math(item)).collect::<Vec<_>>().join(separator);
        match value {
            Value::Sum(terms, false) => self.sum(terms),
            Value::Sum(terms, true) => self.sum(terms) + self.pick(" + …", " + \\cdots"),
            Value::Magnitude(is_negative, logarithm) => {
                let (sign, power) = (if *is_negative { "-" } else { "" }, logarithm.floor());
                let template = format!("(\\approx {sign}{:.3} \\cdot 10^{{{power}}})", 10f64.powf(logarithm - power));
                self.formula(&template, &Step { key: "".into(), values: Vec::new() })
            }
            Value::Product(factors) => self.product(factors),
            Value::List(items) => joined(items, self.pick(",  ", ",\\quad\\allowbreak ")),
            Value::Vector(items) => format!("({})", joined(items, self.pick(", ", ",\\allowbreak "))),
            Value::Matrix(rows, rule) => self.matrix(rows, *rule),
            Value::Phrase(step) => match self.phrase(step).strip_prefix('$') {
                Some(formula) => self.formula(formula.trim_end_matches('$'), step),
                None if self.style.latex => format!("\\text{{{}}}", self.inline(value)),
                None => self.inline(value),
            },
            Value::Formula(write) => match write(self.style) {
                long if long.len() > LONGEST_FORMULA && self.style.latex => {
                    self.math(&scinde::internal::phrase!("long.formula"))
                }
                formula => self.typeset(formula),
            },
            Value::Ellipsis => self.pick("…", "\\cdots").to_owned(),
        }
    }

    fn sum(&self, terms: &[Term]) -> String {
        let name = |name: &Name| match *name {
            Name::Variable => self.variable.clone(),
            Name::Given(ref name) => name.clone(),
            // In French a row is a *ligne*.
            Name::Indexed('R', index) if self.explainer.language == Language::French => format!("L_{index}"),
            Name::Indexed(letter, index) => format!("{letter}_{index}"),
        };
        let names: Vec<Vec<_>> =
            terms.iter().map(|(_, powers)| powers.iter().map(|(n, k)| (name(n), *k)).collect()).collect();
        let terms = terms.iter().zip(&names).map(|((c, _), powers)| {
            let written = match c {
                Coefficient::Number(q) => Written::Fraction(q),
                Coefficient::Coordinates(coordinates) => Written::Coordinates(coordinates.clone()),
                Coefficient::Formula(tree) => Written::Formula(tree.clone()),
            };
            (written, powers.iter().map(|(name, exponent)| (name.as_str(), *exponent)))
        });
        self.typeset(text(|out| self.style.sum(out, terms)))
    }

    /// Lets a formula break over lines, and spells out the letters of users' names that LaTeX does not have.
    fn typeset(&self, mut formula: String) -> String {
        if self.explainer.format != Format::Latex {
            return formula;
        }
        if !formula.contains("\\frac") {
            formula = formula.replace("\\left(", "(").replace("\\right)", ")");
        }
        let letter = |c: char| match c {
            _ if c.is_ascii() => c.to_string(),
            'À'..='ÿ' => format!("\\text{{{c}}}"),
            _ => format!("\\text{{[U+{:04X}]}}", u32::from(c)),
        };
        formula.chars().map(letter).collect()
    }

    fn product(&self, factors: &[(Value, usize)]) -> String {
        let factors: Vec<_> = factors.iter().filter(|&&(_, exponent)| exponent > 0).collect();
        let mut out = String::new();
        for (factor, exponent) in &factors {
            let (body, is_alone) = (self.math(factor), factors.len() == 1 && *exponent == 1);
            let is_sum = matches!(factor, Value::Sum(terms, is_cut) if terms.len() > 1 || *is_cut);
            let needs_brackets = !is_alone
                && (is_sum
                    || body.starts_with('-')
                    || body.contains(" + ")
                    || body.contains(" - ")
                    || body.contains('/'));
            let is_number = body.starts_with(|c: char| c.is_ascii_digit()) || body.starts_with("\\frac");
            if !out.is_empty() {
                out += self.pick("*", if is_number && !needs_brackets { " \\cdot " } else { "\\,\\allowbreak " });
            }
            out += &if needs_brackets { format!("({body})") } else { body };
            if *exponent > 1 {
                out += &if self.style.latex { format!("^{{{exponent}}}") } else { format!("^{exponent}") };
            }
        }
        if out.is_empty() { "1".to_owned() } else { out }
    }

    fn matrix(&self, rows: &[Vec<Value>], rule: Option<usize>) -> String {
        let mut cells: Vec<Vec<String>> = rows.iter().map(|row| row.iter().map(|c| self.math(c)).collect()).collect();
        if self.style.latex {
            let mut columns = "r".repeat(cells.first().map_or(1, Vec::len));
            rule.filter(|&rule| rule < columns.len()).inspect(|&rule| columns.insert(rule, '|'));
            let rows: Vec<_> = cells.iter().map(|row| row.join(" & ")).collect();
            return format!("\\left(\\begin{{array}}{{{columns}}} {} \\end{{array}}\\right)", rows.join(" \\\\ "));
        }
        if let Some(rule) = rule {
            cells.iter_mut().for_each(|row| row.insert(rule.min(row.len()), "|".to_owned()));
        }
        let lines: Vec<_> = aligned(&cells, "  ", true).iter().map(|line| format!("[ {line} ]")).collect();
        format!("{BLOCK}{}{BLOCK}", lines.join("\n"))
    }
}

fn find<'s>(step: &'s Step, name: &str) -> Option<&'s Value> {
    step.values.iter().find(|(own, _)| *own == name).map(|(_, value)| value)
}

/// What is within the braces that start a text, and what follows them.
fn group(text: &str) -> Option<(&str, &str)> {
    let mut depth = 0;
    let end = text.strip_prefix('{')?.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth < 0
    })?;
    Some((&text[1..=end], &text[end + 2..]))
}

/// The formula, in brackets if it has an operator outside any.
fn bracketed(formula: String) -> String {
    let mut depth = 0;
    let is_needed = formula.chars().any(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && " /*-".contains(c)
    });
    if is_needed { format!("({formula})") } else { formula }
}
