//! Expressions, calls of functions, lists of coefficients and tables, through the calculator in this process.

use std::sync::LazyLock;

use rand::RngExt;
use scinde::internal::notation::{Labels, ListFormat};
use scinde::{Context, ErrorKind, Result};
use scinde_calc::{
    Calculator, Data, Domain, Extras, Function, Json, Report, Request, Response, Task, Value, find, functions,
};

use crate::mutation::{self, number, pick, word};
use crate::{Case, Rng, context};

pub const EXPRESSIONS: &[&str] = &[
    "3*x^2*y - x + 1/2",
    "$\\frac{1}{2}\\left(x² − 0.25\\right)/(2x + 1)$",
    "f(x) = 2x(x+1)(x-1)**3;",
    "f := t_{1}^{2} \\cdot \\theta - t₁·θ × 1e-3 # comment",
    "xy^2 + x + y = 0x1F:",
    "g = (a + 1)*x^3 - a^-2; [g, g^2/(x - a), [true]]",
    "A = [[1, 1], [x, 0]]; [A^10, A^-1*[5, 3]]",
    "(1 + sqrt(5))/-2*x^2 - 2^(1/3)*I + √(3 + 2√2)/cos(pi/5)",
    "abs(root(x^5 - x + 1, 1) - exp(2*pi*I/3)) + \\sqrt[3]{-8}",
    "-2^-3^2 + 1.5e3/(1/x - 1/y)^2",
    "x^4000000000000*y^2 - z^3",
    "%1 = Mod(1, 7)*x^2 + Mod(3, 7)*$.1 - 1.50 E-3*F.1",
    "Out[2]= {{1.5`20.*^-3 x, 0b101}, {0o17, 5!}} == {{1//3}}",
    "p = 7; [q, r] = divide(x3-3x2, Poly(x**2, x, domain='GF(7)')) (mod p)",
    "2. Eq(x, Rational(1, 2)) ≡ 1 \\pmod{2^3 - 1}",
    "det(\\left[\\begin{array}{rr} 1 & x \\\\ 3 & 4 \\end{array}\\right]) + Mat([1 -2; 3 -4])",
    "np.array([[1 -2] [3 4]], dtype=int8) mod 5",
    " 4      2\nx  - 5 x  + 4 #N/A",
];

pub const LISTS: &[&str] = &[
    "3  -4 0 1",
    "[-4 0 1]",
    "[1, 0, -4]",
    "4 7  1 0 3 1",
    "1/2, 0.25, -1e3",
    "2  1 1; 3  1 2 1",
    "3 7  3 0 1",
    "[[1 1] [] [0 1]]",
    "\"1\";\"0\";-4;;",
    "1,,(4),#DIV/0!",
    "1\n0\n-0x4",
    "poly1d([1,\t2])",
];

pub const TABLES: &[&str] = &[
    "1.5,-2\n3000,4",
    "  1.5 \t -2 # first\n\n3e3    4\n",
    "# exported\nsep=;\n1,5;−2\n3.000;4;\n;;",
    "1,5 -2\n3\u{a0}000 4",
    "Report, final,\n,\n\"a\",\"b\"\n\"1.5\", \"-2\"\n\"3,000\",4.0",
    ",0,1\n0,3/2,-2\n1,3'000,1.23457E+11",
    "\"V1\" \"V2\"\n\"1\" 1 -2\n\"2\" 3000 4",
    ";2020;2021\nnorth;1;-2\nsouth;3000;a + 1",
    "[[1 1 1]\n[-1 0 2]\n[3 5 6]\n]",
    "[3/2, -2; 3000, 4]; [1 2]",
    "[[1, 2], [3, x]]",
    "[ 1 -2]\n\n[ 3  4]",
    "2 2  1 -2 3 0xC",
    "| u | v |\n|---|--:|\n| 1 | 2//3 |\n| 3 | 4 |",
    "name,u,v\n\"first\nrow #1\",1,2 # a \"\nsecond,3,4",
    "2×2 Matrix{Int64}:\n 1  2\n 3  4",
    "\\begin{pmatrix}\n1 & 2 \\\\\n3 & 4\n\\end{pmatrix}",
];

/// Arguments of every kind, most of them degenerate.
const ARGUMENTS: &str = "x y a x 1/2 -3/4 2^61-1 2^127-1 10^100 2^16000 1/2^900 x+1 x^2 x^2+1 2*x^2-2 (x-1)^3*x x^3+x+1 \
    x/2-1/3 7*x^2+x x^4+a x^2047+1 x^2049-1 x^4294967296+1 x^18446744073709551615 2^999*x^2-1 x*y x^2-y^3 x^2+y^2-1 \
    (x+y+z)^3 x^1000000*y+1 x^9223372036854775808*y+y^2 1/x x/(x^2+1)^2 1/(x*y+1) 1/x^1000000 I I*x+1 inf -inf true [] \
    [[]] [[],[]] [0] [1] [0,0] [1,2,3] [1,0,1,1] [x,x] [x+1,x-1] [1/2,-1] [[0]] [[1,2],[3,4]] [[1,2],[2,4]] [[1],[2,3]] \
    [[0,0,0]] [[x,y],[1,x^2]] [[1/x]] [[[1]]] [[2^900,1],[1,0]] [true] hamming(3) bch(15,5) reed_solomon(6,2,7) \
    linear_code([[0,0]]) factor(x^2-1) factor(12) roots(x^2-2) sqrt(2) -sqrt(-3)/2 x^2-sqrt(2) 1/(x-2^(1/3)) \
    sqrt(2)*x*y+1 [[sqrt(2),1],[1,sqrt(3)]] root(x^3-x-1,2)";

static FIELDS: LazyLock<Vec<(&str, Domain)>> = LazyLock::new(|| {
    let orders = ["2", "3", "7", "9", "256", "3^20", "2^64-59", "2^127-1"];
    let fields = orders.map(|order| (order, Domain::with_order(order, &Context::new()).unwrap()));
    let rings =
        ["Z/4", "Z/30", "Z/6^30"].map(|name| (name, Domain::with_modulus(&name[2..], &Context::new()).unwrap()));
    [&fields[..], &rings, &[("Q_2", Domain::named("Q_2", &Context::new()).unwrap())]].concat()
});

/// The calculator on a text, in a random field.
fn case(rng: &mut Rng, command: Option<&'static Function>, format: Option<ListFormat>, text: String) -> Case {
    let (order, domain) =
        if rng.random() { FIELDS[rng.random_range(0..FIELDS.len())].clone() } else { ("Q", Domain::default()) };
    let shown = format!("{} over {order}, as {format:?}: {text:?}", command.map_or("eval", Function::name));
    let check = move || {
        let task = match command {
            Some(function) => Task::Command { function, text: &text, format },
            None => Task::Evaluate { text: &text, labels: Labels::Shared },
        };
        let request = Request { task, settings: &[], extras: Extras::default() };
        let Response { value, failure, .. } = request.answer(&mut Calculator::new(domain.clone()), &context());
        value.inspect(|value| check_printing(value, &domain));
        if let Some(error) = failure.map(|failure| failure.error) {
            assert!(error.span().is_none_or(|span| text.get(span).is_some()), "{error:?} points nowhere");
        }
    };
    Case { shown, check: Box::new(check) }
}

fn check_printing(value: &Value, domain: &Domain) {
    let latex = value.to_text(domain.style(true));
    assert_eq!(latex.matches('{').count(), latex.matches('}').count(), "{latex}");
    assert!(Data::from(value.json(domain)).to_json(domain.style(false)).parse::<Json>().unwrap().is_object());
    check_reading_back(value, domain);
}

fn check_reading_back(value: &Value, domain: &Domain) {
    let text = value.to_text(domain.style(false));
    let domain = match value {
        Value::List(items) => return items.iter().for_each(|item| check_reading_back(item, domain)),
        Value::Answer(_) | Value::Code(_) => return,
        // A count stays an integer in every field.
        Value::Number(_) => &Domain::default(),
        _ => domain,
    };
    let report = &mut Report::default();
    let again: Result<_> = Calculator::new(domain.clone()).evaluate(&text, Labels::Never, &context(), report);
    match again {
        // A note owns up to a reading that was not the only one.
        Ok(again) => assert!(again.to_text(domain.style(false)) == text || !report.notes.is_empty(), "{text} changes"),
        Err(error) => assert!(matches!(error.kind(), ErrorKind::Limit | ErrorKind::Timeout), "{text}: {error}"),
    }
}

fn function(rng: &mut Rng) -> &'static Function {
    pick(rng, &functions().collect::<Vec<_>>())
}

pub fn expression(rng: &mut Rng) -> Case {
    let samples = [pick(rng, EXPRESSIONS), pick(rng, EXPRESSIONS), function(rng).example.0];
    let text = mutation::sample(rng, &samples);
    case(rng, None, None, text)
}

/// A function's example, with some arguments replaced and perhaps with more.
pub fn call_text(rng: &mut Rng) -> String {
    let function = function(rng);
    let (name, example) = (function.name(), function.example.0);
    let (mut arguments, mut depth) = (vec![String::new()], 0);
    for c in example.split_once(&format!("{name}(")).map_or("", |(_, rest)| rest).chars() {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        match (c, depth) {
            (_, ..0) => break,
            (',', 0) => arguments.push(String::new()),
            _ => arguments.last_mut().unwrap().push(c),
        }
    }
    let most = function.signature.matches(',').count() + usize::from(!function.signature.ends_with("()"));
    arguments.resize(rng.random_range(arguments.len().min(most)..=most), String::new());
    let chosen = rng.random_range(0..arguments.len().max(1));
    for (index, argument) in arguments.iter_mut().enumerate() {
        if index == chosen || argument.is_empty() || rng.random_ratio(1, 3) {
            let wants_number = argument.trim().chars().all(|c| c.is_ascii_digit());
            *argument = match rng.random_range(0..if wants_number { 12 } else { 5 }) {
                0..3 => word(rng, ARGUMENTS).to_owned(),
                3 => format!("({}){}({})", word(rng, ARGUMENTS), word(rng, "+ * / ^"), word(rng, ARGUMENTS)),
                _ => number(rng).to_owned(),
            };
        }
    }
    format!("{name}({})", arguments.join(","))
}

pub fn call(rng: &mut Rng) -> Case {
    let text = call_text(rng);
    case(rng, None, None, text)
}

pub fn list(rng: &mut Rng) -> Case {
    let format =
        pick(rng, &[None, Some(ListFormat::Counted), Some(ListFormat::Ascending), Some(ListFormat::Descending)]);
    let (command, text) = (find(word(rng, "factor squarefree gcd roots")).unwrap(), mutation::sample(rng, LISTS));
    case(rng, Some(command), format, text)
}

pub fn table(rng: &mut Rng) -> Case {
    let command = pick(rng, &functions().filter(|function| function.takes_matrix).collect::<Vec<_>>());
    let text = mutation::sample(rng, TABLES);
    case(rng, Some(command), None, text)
}
