//! Roots: finding, counting and bounding them.

use std::fmt::{self, Write};

use scinde::internal::algebraic::{closed_forms, embedded_bounds, embedded_measure};
use scinde::internal::notation::Style;
use scinde::internal::{bound_texts, gaussian_real_roots};
use scinde::{
    Algebraic, Bound, ClosedForm, Context, Endpoint, Error, IsolationMethod, MPoly, Poly, Rational, Rationals, Result,
    Root,
};

use super::embedded::{self, has_radicals};
use super::parameters::{VARIABLE, formulas, polynomials as letters};
use crate::call::{Area, Argument, CERTIFICATE, Call, Function, Setting, Yields};
use crate::value::{Answer, Claim, Data, Form, Record, Value, list, words};
use crate::{Closure, Domain, Figure};

const DEFAULT_DIGITS: usize = 15;
pub(super) const DIGITS: Setting =
    Setting { name: "digits", value: Some("D"), help: "Prove this many digits [default: 15]" };

pub(super) const AREA: Area = Area {
    title: "Roots",
    functions: &[
        Function::new(
            "roots(f, [digits])",
            "Finds every complex root with proven digits, or every root in a finite field, modulo any number or in Q_p.",
            ("roots(x^2 - 2*I*x - 1)", "1.000000000000000*I  (multiplicity 2)"),
            roots,
        ).with_letters(formulas::roots)
        .complex()
        .holding_copies(14)
        .command(&[
            Setting { name: "real", value: None, help: "Find only the real roots" },
            Setting {
                name: "exact",
                value: None,
                help: "Also give each root in radicals or cosines, where a form is found",
            },
            DIGITS,
            Setting {
                name: "method",
                value: Some("NAME"),
                help: "With --real, isolate by descartes, sturm, vincent or uspensky [default: descartes]",
            },
            Setting { name: "plot", value: Some("FILE.svg"), help: "Draw the roots, or with --real the graph" },
VARIABLE,
            CERTIFICATE,
        ]),
        Function::new(
            "real_roots(f, [digits])",
            "Finds every real root with proven digits.",
            ("real_roots(x^3 - 2, 20)", "1.2599210498948731648"),
            |call| enclosed_roots(call, true, None),
        )
        .complex()
        .holding_copies(14),
        Function::new(
            "count_real_roots(f, [low], [high])",
            "Counts the distinct real roots in a closed interval, whose ends may be -inf and inf.",
            ("count_real_roots(x^3 - 7*x + 7, 0, inf)", "2"),
            |call| {
                if has_radicals(call) {
                    return embedded::count_real_roots(call);
                }
                let [low, high] = interval(call)?;
                rational(call)?.0.count_real_roots(&low, &high, call.cx).map(Value::from)
            },
        )
        .holding_copies(14),
        Function::new(
            "sturm(f, [x])",
            "Sturm's sequence: f, its derivative, and the negated remainders.",
            ("sturm(x^3 - 3*x + 1)", "[x^3 - 3*x + 1, 3*x^2 - 3, 2*x - 1, 9/4]"),
            |call| {
                if has_radicals(call) {
                    return embedded::sturm(call);
                }
                let (f, variable) = rational(call)?;
                Ok(f.sturm_sequence(call.cx)?.into_iter().map(|g| Value::univariate(g, &variable)).collect())
            },
        ).with_letters(letters::sturm)
        .yielding(Yields::Polynomials),
        Function::new(
            "descartes(f)",
            "Descartes' bound on the positive roots: the sign changes in the coefficients.",
            ("descartes(x^3 - 3*x + 1)", "2"),
            |call| {
                require_reals(call)?;
                if has_radicals(call) {
                    return embedded::descartes(call);
                }
                let f = call.argument(0).polynomial(&Rationals)?;
                if f.lacunary_variable().is_some_and(|name| name != "I") {
                    let runs =
                        f.coefficients().chunk_by(|a, b| a.numerator().is_negative() == b.numerator().is_negative());
                    return Ok((runs.count() - 1).into());
                }
                let zero = Endpoint::At(Rational::ZERO);
                rational(call)?.0.budan_fourier(&zero, &Endpoint::Infinity, call.cx).map(Value::from)
            },
        ),
        Function::new(
            "budan_fourier(f, low, high)",
            "Budan and Fourier's bound on the roots above low and up to high, with multiplicity.",
            ("budan_fourier(x^3 - 3*x + 1, -inf, 1)", "2"),
            |call| {
                if has_radicals(call) {
                    return embedded::budan_fourier(call);
                }
                let [low, high] = interval(call)?;
                rational(call)?.0.budan_fourier(&low, &high, call.cx).map(Value::from)
            },
        ),
        Function::new(
            "hurwitz(f, [x])",
            "The Routh-Hurwitz determinants: the leading principal minors of the Hurwitz matrix.",
            ("hurwitz(x^3 + 2*x^2 + 3*x + 4)", "[2, 2, 8]"),
            |call| match has_radicals(call) {
                true => embedded::hurwitz(call),
                false => rational(call)?.0.hurwitz_determinants(call.cx).map(Value::from_iter),
            },
        ).with_letters(letters::hurwitz),
        Function::new(
            "is_stable(f)",
            "Whether every root has a negative real part.",
            ("is_stable(x^3 + 2*x^2 + 3*x + 4)", "true"),
            |call| match has_radicals(call) {
                true => embedded::half_planes(call).map(|[_, on, right]| (on + right == 0).into()),
                false => rational(call)?.0.is_stable(call.cx).map(Value::from),
            },
        ),
        Function::new(
            "half_planes(f)",
            "Counts the roots left of the imaginary axis, on it and right of it, with multiplicity.",
            ("half_planes(x^3 + x^2 + x + 1)", "[1, 2, 0]"),
            |call| match has_radicals(call) {
                true => embedded::half_planes(call).map(Value::from_iter),
                false => rational(call)?.0.half_plane_counts(call.cx).map(Value::from_iter),
            },
        ),
        Function::new(
            "mahler_measure(f, [digits])",
            "Encloses the leading coefficient times the moduli of the roots outside the unit circle.",
            ("mahler_measure(x^2 - x - 1, 3)", "[1.618, 1.6181]"),
            |call| {
                let digits = digits(call, 1)?;
                Ok(Value::answer(Enclosure(match has_radicals(call) {
                    true => embedded_measure(&embedded::polynomial(call)?.0, digits, call.cx)?,
                    false => rational(call)?.0.mahler_measure(digits, call.cx)?,
                })))
            },
        )
        .holding_copies(14),
        Function::new(
            "bounds(f, [digits])",
            "Bounds the roots, their separation and the size of factors.",
            ("bounds(-3)", "height = 3\nlength = 3\n2-norm = 3\nMahler measure <= 3  (Landau)\nMahler measure = 3"),
            |call| {
                let digits = digits(call, 1)?;
                Ok(Value::answer(Bounds(match has_radicals(call) {
                    true => embedded_bounds(&embedded::polynomial(call)?.0, digits, call.cx)?,
                    false => rational(call)?.0.bounds(digits, call.cx)?,
                })))
            },
        )
        .command(&[DIGITS]),
    ],
};

/// Refuses a domain whose elements are not real numbers.
pub(super) fn require_reals(call: &Call) -> Result<()> {
    call.require_rationals(format_args!("{} needs rational coefficients, not a finite field", call.function.name()))
}

pub(super) const IMAGINARY: &str = "must have real coefficients, but it has the imaginary unit I";

fn rational(call: &Call) -> Result<(Poly<Rationals>, String)> {
    require_reals(call)?;
    let argument = call.argument(0);
    if argument.polynomial(&Rationals)?.occurring_variables().contains(&"I") {
        return Err(argument.error(IMAGINARY));
    }
    argument.univariate(&Rationals)
}

/// The real and the imaginary part of a polynomial in one variable and `I`, and the name of that variable.
fn gaussian(argument: Argument, call: &Call) -> Result<([Poly<Rationals>; 2], String)> {
    let f = argument.polynomial(&Rationals)?;
    let mut names = f.occurring_variables();
    if let [variable] = names[..]
        && variable != "I"
    {
        let re = call.dense(&f).map_err(|error| argument.locate(error))?;
        return Ok(([re, Poly::new(Rationals, [])], variable.to_owned()));
    }
    names.retain(|&name| name != "I");
    let advice = if names.contains(&"i") || names.contains(&"j") { "; the imaginary unit is written I" } else { "" };
    let advised = |error: Error| argument.locate(error.reworded(format!("{error}{advice}")));
    let variable = argument.only_variable(&names).map_err(advised)?.unwrap_or("x");
    let mut parts = [Vec::new(), Vec::new()];
    for (power, part) in f.coefficients_in("I") {
        parts[power as usize % 2].push(if power % 4 < 2 { part } else { part.negated() });
    }
    let [re, im] =
        parts.map(|terms| call.dense(&MPoly::sum(&Rationals, &terms, call.cx)?).map_err(|e| argument.locate(e)));
    Ok(([re?, im?], variable.to_owned()))
}

/// The digits that the argument at this index or `--digits` asks for.
pub(super) fn digits(call: &Call, index: usize) -> Result<usize> {
    let digits = match (call.instead_of(index, "digits")?, call.setting("digits")) {
        (Some(argument), _) => Some(argument.size()?),
        (None, Some(text)) => text.trim().parse().ok(),
        (None, None) => Some(DEFAULT_DIGITS),
    };
    digits.filter(|&n| n > 0).ok_or_else(|| Error::domain("the number of digits must be a positive whole number"))
}

/// The two arguments after the polynomial. One that is left out is infinite.
fn interval(call: &Call) -> Result<[Endpoint; 2]> {
    let end = |index, absent| call.optional(index).map_or(Ok(absent), |end| super::fractions::end(call, &end));
    Ok([end(1, Endpoint::NegativeInfinity)?, end(2, Endpoint::Infinity)?])
}

fn roots(call: &Call) -> Result<Value> {
    let is_given = |name: &str| call.setting(name).is_some();
    match call.domain {
        Domain::Number(named) if !named.field.is_embedded() => {
            match ["real", "digits", "method", "plot"].into_iter().find(|name| is_given(name)) {
                Some(option) => {
                    Err(Error::domain(format!("--{option} needs a field of particular numbers, such as Q(sqrt(2))")))
                }
                None => super::finite_fields::roots_in_number_field(&named.field, call),
            }
        }
        Domain::Rationals | Domain::Number(_) => match call.method()? {
            Some(_) if !is_given("real") => {
                Err(Error::domain("--method chooses how real roots are isolated, so it needs --real"))
            }
            method => enclosed_roots(call, is_given("real") || call.domain.closure() == Some(Closure::Real), method),
        },
        Domain::Residues(ring) => super::residues::roots(ring, call),
        Domain::PAdic(p) => super::p_adic::roots(p, call),
        Domain::Finite(_) => match ["real", "digits", "method", "plot"].into_iter().find(|name| is_given(name)) {
            Some(option) => Err(Error::domain(format!("--{option} does not apply to roots in a finite field"))),
            None => super::finite_fields::roots(call),
        },
    }
}

fn enclosed_roots(call: &Call, is_real: bool, method: Option<IsolationMethod>) -> Result<Value> {
    require_reals(call)?;
    let digits = digits(call, 1)?;
    let (roots, graph, variable) = if has_radicals(call) {
        if method.is_some() {
            return Err(Error::domain("--method needs rational coefficients"));
        }
        let (f, variable) = embedded::polynomial(call)?;
        (
            if is_real { f.embedded_real_roots(digits, call.cx) } else { f.embedded_roots(digits, call.cx) }?,
            None,
            variable,
        )
    } else {
        let ([re, im], variable) = gaussian(call.argument(0), call)?;
        let roots = match is_real {
            true => gaussian_real_roots(&re, &im, method, digits, call.cx)?,
            false => re.gaussian_roots(&im, digits, call.cx)?,
        };
        (roots, is_real.then(|| if re.is_zero() { im } else { re }), variable)
    };
    let forms =
        call.setting("exact").map(|_| closed_forms(&embedded::polynomial(call)?.0, &roots, call.cx)).transpose()?;
    if forms.iter().flatten().any(Option::is_none) {
        call.note("no closed form was found for the roots that have only decimals; root(f, k) names each exactly");
    }
    let forms = forms.unwrap_or_default();
    Ok(Value::answer(Roots { f: call.argument(0).value.clone(), roots, forms, is_real, graph, variable, digits }))
}

/// Writes one root a line, or in LaTeX a list.
pub(super) fn write_roots(
    out: &mut dyn Write,
    style: Style<'_>,
    roots: Vec<(String, usize)>,
    none: &str,
) -> fmt::Result {
    if roots.is_empty() {
        return words(out, style, none);
    }
    let has_signs = !style.latex && roots.iter().any(|(root, _)| root.starts_with('-'));
    for (index, (root, multiplicity)) in roots.iter().enumerate() {
        let separator = [["", "\n"], ["", ",\\quad "]][usize::from(style.latex)][usize::from(index > 0)];
        write!(out, "{separator}{}{root}", if has_signs && !root.starts_with('-') { " " } else { "" })?;
        match multiplicity {
            1 => {}
            _ if style.latex => write!(out, "\\ (\\text{{multiplicity }} {multiplicity})")?,
            _ => write!(out, "  (multiplicity {multiplicity})")?,
        }
    }
    Ok(())
}

/// A fraction or decimals, perhaps with `*I` and powers of ten, in a style.
pub fn styled(number: &str, style: Style<'_>) -> String {
    if !style.latex {
        return number.to_owned();
    }
    let word = |word: &str| {
        let (word, unit) = word.strip_suffix("*I").map_or((word, ""), |word| (word, "\\,i"));
        let (sign, word) = word.strip_prefix('-').map_or(("", word), |word| ("-", word));
        match (word.split_once('e'), word.split_once('/')) {
            (Some((digits, power)), _) => format!("{sign}{digits} \\cdot 10^{{{power}}}{unit}"),
            (_, Some((numerator, denominator))) => format!("{sign}\\frac{{{numerator}}}{{{denominator}}}{unit}"),
            _ => format!("{sign}{word}{unit}"),
        }
    };
    number.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

pub(super) fn box_fields(record: Record, [re, im]: [[String; 2]; 2]) -> Record {
    record.field("re", Data::from_iter(re)).field("im", Data::from_iter(im))
}

/// The last fields of a root's object. `_identity`, which tells it from all others, is left for its class to fill.
pub(super) fn enclosure_fields(record: Record, inexact: Option<&Root>, digits: Option<usize>) -> Record {
    let ends = inexact.map(|root| Data::Tuple(root.re().into_iter().chain(root.im()).map(Data::from).collect()));
    let text = inexact.map(Root::to_string);
    record
        .field("_ends", ends)
        .field("_text", text)
        .field("_digits", digits)
        .field("_identity", Data::Nothing)
        .field("closed_form", Data::Nothing)
}

/// A root, or a coordinate of a point, which in JSON has no multiplicity of its own.
pub(super) fn describe_root(root: &Root, digits: usize, is_coordinate: bool, form: Form<'_>) -> Record {
    form.record("Root")
        .in_json(|record| box_fields(record, root.decimal_box()))
        .field("exact", root.exact().cloned())
        .field("multiplicity", (!is_coordinate || !form.is_json()).then(|| root.multiplicity()))
        .in_objects(|record| enclosure_fields(record, root.exact().is_none().then_some(root), Some(digits)))
}

/// The arguments that give the same answer again.
pub(super) fn problem_data(polynomials: impl IntoIterator<Item = Value>, digits: usize, is_real: bool) -> Data {
    Data::Tuple(polynomials.into_iter().map(Data::Algebraic).chain([digits.into(), is_real.into()]).collect())
}

#[derive(Debug)]
struct Roots {
    f: Value,
    roots: Vec<Root>,
    /// For each root, if they were asked for.
    forms: Vec<Option<ClosedForm>>,
    is_real: bool,
    /// If only real roots were sought, a rational polynomial that has them.
    graph: Option<Poly<Rationals>>,
    variable: String,
    digits: usize,
}

impl Roots {
    fn with_forms(&self) -> impl Iterator<Item = (&Root, Option<&ClosedForm>)> {
        self.roots.iter().enumerate().map(|(index, root)| (root, self.forms.get(index).and_then(Option::as_ref)))
    }
}

impl Answer for Roots {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        let roots = self.with_forms().map(|(root, form)| {
            let decimals = styled(&root.to_string(), style);
            let text = match form.filter(|_| root.exact().is_none()) {
                Some(form) => {
                    format!("{} {} {decimals}", form.display().style(style), if style.latex { "\\approx" } else { "≈" })
                }
                None => decimals,
            };
            (text, root.multiplicity())
        });
        write_roots(out, style, roots.collect(), if self.is_real { "no real roots" } else { "no roots" })
    }

    fn write_inline(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        out.write_str(&list(style, self.roots.iter().map(|root| styled(&root.to_string(), style))))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let roots = Data::from_iter(self.with_forms().map(|(root, closed)| {
            let closed = closed.map(|closed| super::fractions::expression(closed.tree(), &self.variable, form));
            describe_root(root, self.digits, false, form).with("closed_form", closed.into())
        }));
        let problem = || problem_data([self.f.clone()], self.digits, self.is_real);
        form.record("Roots").field("roots", roots).in_objects(|record| record.field("_problem", problem())).into()
    }

    fn value(&self, cx: &Context) -> Result<Value> {
        if let Some(rational) = self.roots.iter().map(|root| root.exact().cloned()).collect() {
            return Ok(rational);
        }
        let f = embedded::dense(self.f.clone(), cx)?;
        self.roots.iter().map(|root| Algebraic::from_root(&f, root, cx)).collect()
    }

    fn bytes(&self) -> usize {
        self.f.bytes() + self.roots.len() * (size_of::<Root>() + 2 * self.digits)
    }

    fn figure(&self) -> Option<Figure<'_>> {
        Some(Figure::Roots { roots: &self.roots, graph: self.graph.as_ref(), variable: &self.variable })
    }

    fn claim(&self) -> Option<Claim<'_>> {
        Some(Claim::Roots { roots: &self.roots, only_real: self.is_real })
    }
}

/// A number between two decimals.
#[derive(Debug)]
struct Enclosure(Bound);

fn enclosure(bound: &Bound, style: Style<'_>) -> String {
    let [lower, upper] = bound_texts(bound).map(|end| styled(end.unwrap_or_default(), style));
    format!("[{lower}, {upper}]")
}

/// JSON has the ends as they are printed, and an object has them exactly.
fn end_fields(record: Record, bound: &Bound, form: Form<'_>) -> Record {
    let [lower, upper]: [Data; 2] = match form {
        Form::Json(_) => bound_texts(bound).map(Data::from),
        Form::Objects(_) => [bound.lower(), bound.upper()].map(|end| end.cloned().into()),
    };
    record.field("lower", lower).field("upper", upper)
}

impl Answer for Enclosure {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        out.write_str(&enclosure(&self.0, style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        end_fields(form.record("Interval"), &self.0, form).into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok([self.0.lower(), self.0.upper()].into_iter().flatten().cloned().collect())
    }

    fn bytes(&self) -> usize {
        2 * bound_texts(&self.0).into_iter().flatten().map(str::len).sum::<usize>()
    }
}

#[derive(Debug)]
struct Bounds(Vec<Bound>);

impl Answer for Bounds {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        let lines = self.0.iter().map(|bound| {
            let (relations, number) = match bound_texts(bound) {
                [Some(lower), Some(upper)] if lower == upper => (["=", "="], styled(lower, style)),
                [Some(lower), None] => ([">=", "\\ge"], styled(lower, style)),
                [None, Some(upper)] => (["<=", "\\le"], styled(upper, style)),
                _ => (["in", "\\in"], enclosure(bound, style)),
            };
            let (quantity, rule) = (bound.quantity(), bound.rule().map_or(String::new(), |rule| format!("  ({rule})")));
            if style.latex {
                format!("\\text{{{quantity}}} &{} {number} && \\text{{{}}}", relations[1], rule.trim())
            } else {
                format!("{quantity} {} {number}{rule}", relations[0])
            }
        });
        let lines: Vec<_> = lines.collect();
        if style.latex {
            write!(out, "\\begin{{aligned}} {} \\end{{aligned}}", lines.join(" \\\\ "))
        } else {
            out.write_str(&lines.join("\n"))
        }
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let bounds = Data::from_iter(self.0.iter().map(|bound| {
            let record = form.printed("Bound", &Self(vec![bound.clone()]));
            end_fields(record.field("quantity", bound.quantity()).field("rule", bound.rule()), bound, form)
        }));
        if form.is_json() { form.row().field("bounds", bounds).into() } else { bounds }
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Err(Error::domain("a table of bounds cannot be used in an expression"))
    }

    fn bytes(&self) -> usize {
        self.0.iter().flat_map(bound_texts).flatten().map(|text| 2 * text.len()).sum()
    }
}
