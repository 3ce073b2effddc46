//! Plane curves: their equations and their common points.

use std::fmt::{self, Write};

use scinde::internal::mpoly::Variables;
use scinde::internal::notation::{Placed, Style};
use scinde::{Context, Error, Intersection, MPoly, Rationals, Result, Root};

use super::roots::{DIGITS, describe_root, digits, problem_data, require_reals, styled, write_roots};
use crate::call::in_any_field;
use crate::value::{list, text};
use crate::{Answer, Area, Call, Data, Domain, Figure, Form, Function, Scalars, Setting, Value, Yields};

pub(super) const AREA: Area = Area {
    title: "Plane curves",
    functions: &[
        Function::new(
            "solve(f, g, [digits])",
            "Finds every common point of two plane curves, with proven digits.",
            ("solve(x^2 + y^2 - 1, y - 1)", "x = 0, y = 1  (multiplicity 2)"),
            solve,
        )
        .hinting(on_axis)
        .command(&[
            Setting { name: "real", value: None, help: "Find only the real points" },
            DIGITS,
            Setting { name: "plot", value: Some("FILE.svg"), help: "Draw the curves and their real common points" },
        ])
        .of_equations(),
        Function::new(
            "implicitize(x, y, [t])",
            "The equation in x and y of the curve whose coordinates are these rational functions of t.",
            ("implicitize(t^2 - 1, t^3 - t)", "x^3 + x^2 - y^2"),
            in_any_field!(implicitize),
        )
        .yielding(Yields::Polynomials),
    ],
};

/// For `solve(f, x)`, which elsewhere solves for `x`.
fn on_axis(domain: &Domain, arguments: &[Placed<Value>]) -> Option<String> {
    let [(Value::Polynomial(f), _), (g, place), ..] = arguments else { return None };
    // A curve in two variables may well be met with an axis, written as `y = 0`.
    let names = f.occurring_variables();
    let is_suspect = |x: &String| names.contains(&&**x) && (names.len() == 1 || place.len() == x.len());
    let x = g.as_variable(domain).filter(is_suspect)?;
    Some(format!("solve meets two curves, of which the second is {x} = 0; to solve for {x}, use roots"))
}

fn implicitize<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    if let Some(name @ ("x" | "y")) = call.domain.generator() {
        let message = format!("{name} is a coordinate of the curve, so it cannot also be the field's generator");
        return Err(Error::domain(message));
    }
    let (x, y) = (call.argument(0).fraction(ring)?, call.argument(1).fraction(ring)?);
    let names = Variables::new(x.occurring_variables().into_iter().chain(y.occurring_variables()));
    let parameter = match (call.optional(2), &names[..]) {
        (Some(argument), _) => argument.variable()?,
        (None, [only]) => only.to_string(),
        (None, all) if all.is_empty() || names.position("t").is_some() => "t".to_owned(),
        (None, all) => {
            return Err(Error::domain(format!("name the parameter with a last argument: one of {}", all.join(", "))));
        }
    };
    MPoly::implicitize(&x, &y, &parameter, call.cx).map(Value::from)
}

fn solve(call: &Call) -> Result<Value> {
    require_reals(call)?;
    let names = call.variables(&Rationals, 2)?;
    if names.position("I").is_some() {
        return Err(Error::domain("the curves must have real coefficients, but they have the imaginary unit I"));
    } else if names.len() > 2 {
        return Err(Error::domain(format!("plane curves have two variables, but these have {}", names.join(", "))));
    }
    let spare = ["x", "y"].into_iter().filter(|name| names.position(name).is_none());
    let names = Variables::new(names.iter().map(|name| &**name).chain(spare).take(2));
    let (f, g) = (call.argument(0).polynomial(&Rationals)?, call.argument(1).polynomial(&Rationals)?);
    let (digits, is_real) = (digits(call, 2)?, call.setting("real").is_some());
    let points = f.solve(&g, [&names[0], &names[1]], digits, call.cx)?;
    Ok(Value::answer(Solutions { curves: [f.into_owned(), g.into_owned()], names, points, is_real, digits }))
}

#[derive(Debug)]
struct Solutions {
    curves: [MPoly<Rationals>; 2],
    names: Variables,
    points: Vec<Intersection>,
    /// Whether only real points were sought.
    is_real: bool,
    digits: usize,
}

impl Solutions {
    fn shown(&self) -> impl Iterator<Item = &Intersection> {
        self.points.iter().filter(|point| !self.is_real || point.is_real())
    }
}

impl Answer for Solutions {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        let line = |point: &Intersection| {
            let [x, y] = [0, 1].map(|axis| text(|out| style.name(out, &self.names[axis])));
            let [a, b] = point.coordinates().each_ref().map(|root| styled(&root.to_string(), style));
            let line = if style.latex { format!("({x}, {y}) = ({a}, {b})") } else { format!("{x} = {a}, {y} = {b}") };
            (line, point.multiplicity())
        };
        let none = if self.is_real { "no real solutions" } else { "no solutions" };
        write_roots(out, style, self.shown().map(line).collect(), none)
    }

    fn write_inline(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        let point =
            |point: &Intersection| list(style, point.coordinates().iter().map(|root| styled(&root.to_string(), style)));
        out.write_str(&list(style, self.shown().map(point)))
    }

    /// The fields are `x` and `y` whatever the variables are called.
    fn describe(&self, form: Form<'_>) -> Data {
        let variables = || Data::Tuple(self.names.iter().map(|name| Data::Algebraic(Value::variable(name))).collect());
        let points = self.shown().map(|point| {
            let [x, y] = point.coordinates().each_ref().map(|root| describe_root(root, self.digits, true, form));
            let record =
                form.record("Solution").field("x", x).field("y", y).field("multiplicity", point.multiplicity());
            record.in_objects(|record| record.field("_variables", variables()))
        });
        let problem = || problem_data(self.curves.clone().map(Value::from), self.digits, self.is_real);
        form.record("Solutions")
            .field("solutions", Data::from_iter(points))
            .in_json(|record| record.field("variables", Data::from_iter(self.names.iter().map(|name| &**name))))
            .in_objects(|record| record.field("_problem", problem()))
            .into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        let refusal = || Error::domain("only rational points can be used in an expression, which is exact");
        let exact = |point: &Intersection| -> Result<Value> {
            point.coordinates().iter().map(|root| root.exact().cloned().ok_or_else(refusal)).collect()
        };
        self.shown().map(exact).collect()
    }

    fn bytes(&self) -> usize {
        self.curves.iter().map(MPoly::bytes).sum::<usize>()
            + 2 * self.points.len() * (size_of::<Root>() + 2 * self.digits)
    }

    fn figure(&self) -> Option<Figure<'_>> {
        Some(Figure::Curves { curves: &self.curves, points: &self.points, variables: [&self.names[0], &self.names[1]] })
    }
}
