//! Formulas with quotients, square roots and functions, put together with no more brackets than they need.

use super::{Style, Tree};
use crate::mpoly::MPoly;
use crate::poly::Coefficients;
use crate::{Algebraic, Integer, Poly, Rational};

/// The outermost operation, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Quotient,
    Product,
    Power,
    Atom,
}

/// Written mathematics, with its sign kept apart so that a sum can take it.
#[derive(Clone)]
pub(super) struct Formula {
    is_negative: bool,
    body: String,
    binding: Binding,
}

impl Formula {
    pub(super) fn atom(body: impl ToString) -> Self {
        let text = body.to_string();
        let (is_negative, body) = text.strip_prefix('-').map_or((false, &*text), |body| (true, body));
        Self { is_negative, body: body.to_owned(), binding: Binding::Atom }
    }

    pub(super) fn negated_if(self, condition: bool) -> Self {
        Self { is_negative: self.is_negative != condition, ..self }
    }
}

/// Makes formulas in a style.
#[derive(Clone, Copy)]
pub(super) struct Writer<'a> {
    pub(super) style: Style<'a>,
    pub(super) variable: &'a str,
}

impl Writer<'_> {
    /// The body, in brackets if it binds less tightly than is needed.
    fn operand(self, formula: &Formula, needed: Binding) -> String {
        match &formula.body {
            body if formula.binding >= needed => body.clone(),
            body if self.style.latex => format!("\\left({body}\\right)"),
            body => format!("({body})"),
        }
    }

    pub(super) fn text(self, formula: &Formula) -> String {
        if formula.is_negative {
            format!("-{}", self.operand(formula, Binding::Quotient))
        } else {
            formula.body.clone()
        }
    }

    pub(super) fn sum(self, terms: impl IntoIterator<Item = Formula>) -> Formula {
        let mut terms: Vec<_> = terms.into_iter().filter(|term| term.body != "0").collect();
        if terms.len() <= 1 {
            return terms.pop().unwrap_or_else(|| Formula::atom(0));
        }
        let mut body = self.text(&terms[0]);
        for text in terms[1..].iter().map(|term| self.text(term)) {
            body.extend(text.strip_prefix('-').map_or([" + ", &text], |rest| [" - ", rest]));
        }
        Formula { is_negative: false, body, binding: Binding::Sum }
    }

    /// A sum with its sign taken out if the first term is negative, as suits a factor or a numerator.
    pub(super) fn signed_sum(self, terms: impl IntoIterator<Item = Formula>) -> Formula {
        let mut terms = terms.into_iter().filter(|term| term.body != "0").peekable();
        let is_negative = terms.peek().is_some_and(|first| first.is_negative);
        self.sum(terms.map(|term| term.negated_if(is_negative))).negated_if(is_negative)
    }

    pub(super) fn product(self, factors: impl IntoIterator<Item = Formula>) -> Formula {
        let mut factors: Vec<_> = factors.into_iter().collect();
        if factors.iter().any(|factor| factor.body == "0") {
            return Formula::atom(0);
        }
        let is_negative = factors.iter().filter(|factor| factor.is_negative).count() % 2 == 1;
        factors.retain(|factor| factor.body != "1");
        if factors.len() <= 1 {
            return Formula { is_negative, ..factors.pop().unwrap_or_else(|| Formula::atom(1)) };
        }
        let bodies = factors.iter().map(|factor| self.operand(factor, Binding::Quotient));
        let has_quotient = factors.iter().any(|factor| factor.binding == Binding::Quotient);
        let binding = if has_quotient { Binding::Quotient } else { Binding::Product };
        let joined = |product: String, next: String| match self.style.latex {
            true if next.starts_with(|c: char| c.is_ascii_digit()) => format!("{product} \\cdot {next}"),
            true => format!("{product} {next}"),
            false => format!("{product}*{next}"),
        };
        Formula { is_negative, body: bodies.reduce(joined).unwrap_or_default(), binding }
    }

    pub(super) fn quotient(self, above: Formula, below: &Formula) -> Formula {
        let body = match &*below.body {
            "1" => return above.negated_if(below.is_negative),
            _ if self.style.latex => format!("\\frac{{{}}}{{{}}}", above.body, below.body),
            _ => format!("{}/{}", self.operand(&above, Binding::Product), self.operand(below, Binding::Power)),
        };
        Formula { is_negative: above.is_negative != below.is_negative, body, binding: Binding::Quotient }
    }

    /// A power of a formula that has no sign.
    pub(super) fn power(self, base: Formula, exponent: usize) -> Formula {
        let body = match exponent {
            0 => return Formula::atom(1),
            1 => return base,
            _ if self.style.latex => format!("{}^{{{exponent}}}", self.operand(&base, Binding::Atom)),
            _ => format!("{}^{exponent}", self.operand(&base, Binding::Atom)),
        };
        Formula { is_negative: false, body, binding: Binding::Power }
    }

    /// An argument between what opens and what closes it, in plain text and in LaTeX.
    pub(super) fn call(self, plain: [&str; 2], latex: [&str; 2], argument: &Formula) -> Formula {
        let [open, close] = if self.style.latex { latex } else { plain };
        Formula::atom(format_args!("{open}{}{close}", self.text(argument)))
    }

    fn square_root(self, radicand: &Formula) -> Formula {
        if radicand.body == "1" { Formula::atom(1) } else { self.call(["sqrt(", ")"], ["\\sqrt{", "}"], radicand) }
    }

    pub(super) fn monomial(self, exponent: usize) -> Formula {
        let mut name = String::new();
        self.style.name(&mut name, self.variable).expect("a string takes any text");
        self.power(Formula::atom(name), exponent)
    }

    pub(super) fn decimal(self, text: &str) -> Formula {
        match text.split_once('e') {
            Some((digits, power)) if self.style.latex => {
                Formula { binding: Binding::Product, ..Formula::atom(format_args!("{digits} \\cdot 10^{{{power}}}")) }
            }
            _ => Formula::atom(text),
        }
    }

    pub(super) fn sparse<R: Coefficients>(self, f: &MPoly<R>) -> Formula {
        let text = |latex| {
            let mut text = String::new();
            Style { latex, ..self.style }.sparse(&mut text, f).expect("a string takes any text");
            text
        };
        if f.coefficients().len() > 1 {
            return Formula { is_negative: false, body: text(self.style.latex), binding: Binding::Sum };
        }
        // One term is still a sum if it is a constant of an extension field.
        let mut depth = 0;
        let binding = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            match c {
                ' ' if depth == 0 => Binding::Sum,
                '/' if depth == 0 => Binding::Quotient,
                '*' if depth == 0 => Binding::Product,
                '^' if depth == 0 => Binding::Power,
                _ => Binding::Atom,
            }
        };
        match text(false).chars().map(binding).min().unwrap_or(Binding::Atom) {
            Binding::Sum => Formula { is_negative: false, body: text(self.style.latex), binding: Binding::Sum },
            binding => Formula { binding, ..Formula::atom(text(self.style.latex)) },
        }
    }

    /// An irrational coefficient with its sign, before a variable or as the constant term.
    pub(super) fn coefficient(self, tree: &Tree, is_constant: bool) -> String {
        if is_constant {
            return self.text(&self.tree(tree));
        }
        let factor = self.factor(tree);
        format!("{}{}", if factor.is_negative { "-" } else { "" }, self.operand(&factor, Binding::Quotient))
    }

    /// As [`Writer::tree`], but a sum has its sign taken out.
    pub(super) fn factor(self, tree: &Tree) -> Formula {
        match tree {
            Tree::Node("sum", terms) => self.signed_sum(terms.iter().map(|term| self.tree(term))),
            _ => self.tree(tree),
        }
    }

    /// A formula. Within a `root_sum`, the variable of the writer is the root.
    pub(super) fn tree(self, tree: &Tree) -> Formula {
        let (head, operands) = match tree {
            Tree::Number(n) => return self.number(n),
            Tree::Decimal(_, digits) => return self.decimal(digits),
            Tree::Name(name) => return Writer { style: self.style, variable: name }.monomial(1),
            Tree::Node(head, operands) => (*head, &operands[..]),
        };
        if let Some((f, rank)) = tree.listed_root() {
            let f = Self { variable: "x", ..self }.dense(&Poly::from_elements(crate::Integers, f));
            let [open, close] =
                if self.style.latex { ["\\operatorname{root}\\left(", "\\right)"] } else { ["root(", ")"] };
            return Formula::atom(format_args!("{open}{}, {rank}{close}", self.text(&f)));
        }
        match (head, operands) {
            ("x" | "t", []) => self.monomial(1),
            ("generator", []) => Self { variable: self.style.generator, ..self }.monomial(1),
            ("abs", [argument]) => self.call(["abs(", ")"], ["\\left|", "\\right|"], &self.tree(argument)),
            ("log", [argument @ Tree::Node("abs", _)]) if self.style.latex => {
                self.call([""; 2], ["\\log", ""], &self.tree(argument))
            }
            ("root_sum", [factor, summand]) => {
                let names = ["t", "u"].map(String::from).into_iter().chain((1..).map(|k| format!("t{k}")));
                let t = { names }.find(|name| !tree.mentions(name)).unwrap_or_default();
                let inner = Writer { style: self.style, variable: &t };
                let factor = self.text(&inner.tree(factor));
                let (plain, latex) =
                    (format!("RootSum({factor}, Lambda({t}, "), format!("\\sum_{{{t} \\colon {factor} = 0}} "));
                self.call([&plain, "))"], [&latex, ""], &inner.tree(summand))
            }
            ("sum", terms) => self.sum(terms.iter().map(|term| self.tree(term))),
            ("product", factors) => self.factors(factors),
            ("power", [_, Tree::Number(k)]) if k.numerator().is_negative() => self.factors(std::slice::from_ref(tree)),
            ("power", [base, Tree::Number(exponent)]) => self.radical(&self.tree(base), exponent),
            ("sqrt", [radicand]) => self.square_root(&self.tree(radicand)),
            ("I", []) => Formula::atom(if self.style.latex { "i" } else { "I" }),
            ("pi", []) => Formula::atom(if self.style.latex { "\\pi" } else { "pi" }),
            (_, []) => Formula::atom(head),
            _ => {
                let arguments = Vec::from_iter(operands.iter().map(|each| self.text(&self.tree(each)))).join(", ");
                Formula::atom(match head {
                    _ if !self.style.latex => format!("{head}({arguments})"),
                    "atan" => format!("\\arctan\\left({arguments}\\right)"),
                    _ => format!("\\{head}\\left({arguments}\\right)"),
                })
            }
        }
    }

    /// A product, as one quotient with its numbers first.
    fn factors(self, factors: &[Tree]) -> Formula {
        let mut number = Rational::ONE;
        let [mut above, mut below] = [Vec::new(), Vec::new()];
        for factor in factors {
            match factor {
                Tree::Number(n) => number = number * n,
                Tree::Node("power", operands) => match &operands[..] {
                    [base, Tree::Number(k)] if k.numerator().is_negative() => {
                        below.push(self.factor(&base.clone().raised(-k)))
                    }
                    _ => above.push(self.tree(factor)),
                },
                _ => above.push(self.factor(factor)),
            }
        }
        let side = |n: &Integer, others: Vec<Formula>| self.product([Formula::atom(n)].into_iter().chain(others));
        self.quotient(side(number.numerator(), above), &side(number.denominator(), below))
    }

    /// A power with a positive exponent.
    fn radical(self, base: &Formula, exponent: &Rational) -> Formula {
        let text = self.text(base);
        let is_bare = base.binding == Binding::Atom && !base.is_negative;
        let body = match (self.style.latex, exponent.is_integer()) {
            (true, false) if exponent.numerator().is_one() => format!("\\sqrt[{}]{{{text}}}", exponent.denominator()),
            (true, _) if is_bare => format!("{text}^{{{exponent}}}"),
            (true, _) => format!("\\left({text}\\right)^{{{exponent}}}"),
            (false, is_whole) => {
                let base = if is_bare { text } else { format!("({text})") };
                if is_whole { format!("{base}^{exponent}") } else { format!("{base}^({exponent})") }
            }
        };
        Formula { is_negative: false, body, binding: Binding::Power }
    }

    pub(super) fn dense<R: Coefficients>(self, f: &Poly<R>) -> Formula {
        self.sparse(&MPoly::from_poly(f.clone(), self.variable))
    }

    /// A number as a factor.
    pub(super) fn algebraic(self, value: &Algebraic) -> Formula {
        self.factor(&value.to_tree())
    }

    pub(super) fn number(self, value: &Rational) -> Formula {
        self.quotient(Formula::atom(value.numerator()), &Formula::atom(value.denominator()))
    }

    /// The terms of the polynomial with these coefficients, from the highest.
    pub(super) fn terms(self, coefficients: impl Iterator<Item = Formula>) -> Vec<Formula> {
        let present = coefficients.enumerate().filter(|(_, c)| c.body != "0");
        let mut terms: Vec<_> = present.map(|(power, c)| self.product([c, self.monomial(power)])).collect();
        terms.reverse();
        terms
    }
}
