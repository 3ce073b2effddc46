//! The quick reader against the parser alone, on random texts and on their mutations.

use rand::RngExt;

use crate::context::Rng;
use crate::mpoly::{MPoly, Variables};
use crate::notation::expressions::Step;
use crate::notation::parser::Parser;
use crate::notation::{Dialect, Expressions, Labels, Meaning, Operand, Operation, Placed, Plain, Scope};
use crate::{CoefficientRing, Context, FiniteField, Integers, Limits, Rational, Rationals, Result, testing};

/// It knows `k` as a number and `g` as a polynomial, and writes down whatever it is asked to do.
struct Recording<'a, R>(&'a R);

impl<R: CoefficientRing> Scope<R> for Recording<'_, R> {
    type Value = String;

    fn lookup(&self, name: &str) -> Result<Option<Operand<R, String>>> {
        Ok(match (name, Plain(self.0).lookup(name)?) {
            ("k", _) => Some(Operand::Number(3.into())),
            ("g", _) => Some(Operand::Polynomial(MPoly::variable(self.0, &Variables::new(["t"]), 0))),
            ("E", _) => return Err(Operation::List.refusal()),
            (_, Some(Operand::Polynomial(generator))) => Some(Operand::Polynomial(generator)),
            _ => None,
        })
    }

    fn check_function(&self, _: &str) -> Result<()> {
        Ok(())
    }

    fn apply(&self, operation: Operation<'_>, operands: Vec<Placed<Operand<R, String>>>) -> Result<Operand<R, String>> {
        Ok(Operand::Other(match operation {
            Operation::List => format!("{:?}", Vec::from_iter(operands.iter().map(|(operand, _)| operand))),
            _ => format!("{operation:?}{operands:?}"),
        }))
    }

    fn numbers(&self, numbers: &mut dyn ExactSizeIterator<Item = Rational>) -> Option<String> {
        Some(format!("{:?}", Vec::from_iter(numbers.map(Operand::<R, String>::Number))))
    }

    fn bytes(&self, _: &String) -> usize {
        0
    }
}

fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    choices.split('|').nth(rng.random_range(0..choices.split('|').count())).unwrap()
}

fn number(rng: &mut Rng) -> String {
    let length = [1, 1, 1, 2, 8, 19, 20, 45][rng.random_range(0..8)];
    (0..length).map(|_| pick(rng, "0|1|2|3|4|5|6|7|7|8|9")).collect()
}

fn sum(rng: &mut Rng) -> String {
    let names = pick(rng, "x|x|x y z|x1 x2 x10 x_1|x a|a|x y xy|x k g E|e x mod|x sixteen_letters_x sixteen_letters_y");
    let names = names.replace(' ', "|");
    let mut text = pick(rng, "||-").to_owned();
    for index in 0..rng.random_range(1..6) {
        text += if index > 0 { pick(rng, " + | - |+|-| + | - | + -| - -|\n+ ") } else { "" };
        let mut factors = Vec::new();
        match rng.random_range(0..6) {
            0 | 1 => {}
            2 => factors.push(format!("{}/{}", number(rng), number(rng))),
            _ => factors.push(number(rng)),
        }
        for _ in usize::from(!factors.is_empty())..rng.random_range(1..4) {
            factors.push(format!("{}{}", pick(rng, &names), pick(rng, "||^0|^1|^2|**3|^16|^300")));
        }
        text += &factors.join("*");
        text += pick(rng, "|||||||||||/2|/7");
    }
    text
}

fn row(rng: &mut Rng) -> String {
    let entry = |rng: &mut Rng| format!("{}{}{}", pick(rng, "|-"), number(rng), pick(rng, "||||/7|/0"));
    format!("[{}]", Vec::from_iter((0..rng.random_range(1..4)).map(|_| entry(rng))).join(pick(rng, ",|, |,\n")))
}

fn text(rng: &mut Rng) -> String {
    let forms = "@|@|@|@ ; @|f = @|x = @|f := @; f + x|@ = @|(@)*(@)|(@)*x^2*y + a*x|gcd(@, @)|[@, @]|[@; @]|@ mod 7|Mod(@, 7)|%1 = @|\
                 Poly(@, x)|~|[~, ~]|[~ ~]|Mat(~)|Mat([~])|~ + Mat(~)|array(~)*2|2^(@)|{@, ~}";
    let mut text = String::new();
    for c in pick(rng, forms).chars() {
        match c {
            '@' => text += &sum(rng),
            '~' => text += &row(rng),
            _ => text.push(c),
        }
    }
    for _ in 0..rng.random_range(0..5_usize).saturating_sub(2) {
        let start = rng.random_range(0..=text.len());
        let end = text.len().min(start + rng.random_range(0..2));
        let marks = "|| | |\t|\n|+|-|*|/|^|(|)|[|]|,|;|=|.|!|#|_|`|\\|0|0x|e|E|x|y|²|é|₁|−|:";
        if text.get(start..end).is_some() {
            text.replace_range(start..end, pick(rng, marks));
        }
    }
    text
}

/// All that can be seen of a text, and whether the quick reader took any of it.
fn reading<R: CoefficientRing>(ring: &R, text: &str, labels: Labels, is_quick: bool, cx: &Context) -> (String, bool) {
    let meaning = |name: &str| if matches!(name, "k" | "g") { Meaning::Stored } else { Meaning::Free };
    let parsed = Expressions::read(text, &meaning, &|readings| {
        let parser = Parser::new(text, labels, Dialect::Usual, &meaning, readings, cx);
        if is_quick { parser } else { parser.stepwise_from(0) }.parse()
    });
    let Ok(parsed) = parsed else { return (format!("{parsed:?}"), false) };
    let mut seen = format!("{:?} {:?}", parsed.notes(), parsed.names.list);
    for statement in parsed.statements() {
        let value = parsed.evaluate(statement, ring, &Recording(ring), cx);
        seen += &format!("{:?}", (value, parsed.label(statement), statement.span(), statement.moduli()));
    }
    let is_plain = |(step, _): &_| matches!(step, Step::PlainSum(_) | Step::PlainRow(_));
    (seen, parsed.statements.iter().flat_map(|statement| &statement.steps).any(is_plain))
}

#[test]
fn the_quick_reader_agrees_with_the_parser() {
    fn check<R: CoefficientRing>(ring: &R, seed: u64) {
        let rng = &mut testing::rng(seed);
        let mut taken = 0;
        for round in 0..5000 {
            let text = text(rng);
            let labels = [Labels::Never, Labels::Inferred, Labels::Shared, Labels::Always][round % 4];
            let nesting = if round % 11 == 0 { round % 3 } else { 100 };
            let coefficient_bits = if round % 13 == 0 { 100 } else { 1 << 14 };
            let cx =
                Context::new().with_limits(Limits { nesting, coefficient_bits, degree: 5000, ..Limits::default() });
            let (quick, is_taken) = reading(ring, &text, labels, true, &cx);
            assert_eq!(quick, reading(ring, &text, labels, false, &cx).0, "{text:?}");
            taken += usize::from(is_taken);
        }
        assert!(taken > 1000, "the quick reader took only {taken}");
    }
    check(&Rationals, 1);
    check(&Integers, 2);
    check(&FiniteField::prime(7).unwrap(), 3);
    check(&FiniteField::prime_power(7, 3).unwrap(), 4);
}

#[test]
fn sizes_beyond_the_quick_reader_are_still_read() {
    let cx = &Context::new();
    let names = |count: usize| Vec::from_iter((0..count).map(|index| format!("x{index}")));
    let products = [128, 129].map(|count| names(count).join("*") + " + 1");
    let powers = ["x^9999999 + 1", "x^10000000 + 1", "x^4294967297 + 1"].map(str::to_owned);
    for text in products.into_iter().chain(powers).chain([names(300).join(" + ")]) {
        assert_eq!(MPoly::parse_with(Rationals, &text, cx).unwrap().to_string(), text);
    }
    let cx = Context::new().with_limits(Limits { expansion_bytes: 1000, ..Limits::default() });
    let [quick, stepwise] =
        [true, false].map(|is_quick| reading(&Rationals, &names(30).join("+"), Labels::Never, is_quick, &cx));
    assert!(quick.0 == stepwise.0 && quick.0.contains("expansion limit"));
}
