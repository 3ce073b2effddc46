use super::{End, definite_integral, primitive};
use crate::ring::Tree;
use crate::{
    Conditions, Context, ErrorKind, FiniteField, Fraction, FunctionField, FunctionFieldElement, Limits, Matrix,
    Rationals, Ring,
};

fn field() -> FunctionField {
    FunctionField::new(&Rationals, ["a", "b", "c", "x"], &Context::new()).unwrap()
}

fn read(field: &FunctionField, text: &str) -> FunctionFieldElement {
    field.embed(&text.parse::<Fraction<_>>().unwrap()).unwrap()
}

#[test]
fn arithmetic_agrees_with_that_of_fractions() {
    fn over<R: super::Parametric>(base: R) {
        let cx = &Context::new();
        let field = FunctionField::new(&base, ["s", "t"], cx).unwrap();
        let texts = ["0", "-2/7", "s/(2*t - 2*s)", "(s - t)^2/(s*t)", "1/(s^2 - t^2)", "(u + s)/(4*t^2)", "s^3 - t^3"];
        let all = texts.map(|text| Fraction::parse_with(base.clone(), text, cx).unwrap());
        for (f, g) in all.iter().flat_map(|f| all.iter().map(move |g| (f, g))) {
            let [a, b] = [f, g].map(|f| field.embed(f).unwrap());
            let agree = |found: FunctionFieldElement, expected: Fraction<R>| {
                assert_eq!(field.to_fraction::<R>(&found).unwrap(), expected);
                assert_eq!(found, field.embed(&expected).unwrap());
            };
            agree(field.sub(&a, &b), f.sub(g, cx).unwrap());
            agree(field.mul(&a, &b), f.mul(g, cx).unwrap());
            field.quotient(&a, &b).into_iter().for_each(|quotient| agree(quotient, f.div(g, cx).unwrap()));
        }
    }
    over(Rationals);
    over(FiniteField::prime(3).unwrap());
}

#[test]
fn inverses_multiply_back_by_either_method() {
    let (field, cx) = (field(), &Context::new());
    let entries: [fn(usize, usize) -> String; 4] = [
        |i, j| format!("m{i}{j}"),
        |i, j| format!("1/(p{i} + q{j})"),
        |i, j| format!("p{i}^{j}"),
        |i, j| format!("{}*a/b - {}", (i * i + j) % 3, (i + j * j) % 4),
    ];
    for entry in entries {
        let a = Matrix::new(field.clone(), (0..3).map(|i| Vec::from_iter((0..3).map(|j| read(&field, &entry(i, j))))))
            .unwrap();
        let inverse = a.inverse(cx).unwrap();
        assert_eq!(a.mul(&inverse, cx).unwrap(), Matrix::identity(field.clone(), 3, cx).unwrap());
        assert_eq!(field.mul(&a.determinant(cx).unwrap(), &inverse.determinant(cx).unwrap()), field.one());
    }
}

#[test]
fn a_large_sparse_determinant_agrees_with_elimination() {
    let (field, cx) = (field(), &Context::new());
    let entry = |i: usize, j: usize| match (7 * i % 12 + 12 - j) % 12 {
        0 => "a",
        1 => "b + 1",
        11 => "2",
        _ => "0",
    };
    let a = Matrix::new(field.clone(), (0..12).map(|i| Vec::from_iter((0..12).map(|j| read(&field, entry(i, j))))))
        .unwrap();
    let triangle = super::matrices::Triangle::new(&a, super::matrices::Pivots::InOrder, false, cx).unwrap();
    assert_eq!(a.determinant(cx).unwrap(), triangle.minor().unwrap());
}

#[test]
fn swell_meets_the_limit() {
    let cx = &Context::new().with_limits(Limits { expansion_bytes: 100_000, ..Limits::default() });
    let field = FunctionField::new(&Rationals, ["a", "b", "c"], cx).unwrap();
    let f = field.polynomial(&read(&field, "x^3 + a*x^2 + b*x + c"), "x").unwrap();
    assert_eq!(f.power_sums(200, cx).unwrap_err().kind(), ErrorKind::Limit);
    let power = field.pow(&read(&field, "a + b + c + 1"), &1000.into());
    assert_eq!(power.to_string(), "undefined");
    assert_eq!(field.check().unwrap_err().kind(), ErrorKind::Limit);
}

/// The value with these for `a`, `b`, `c` and `x`.
fn value(tree: &Tree, point: [f64; 4]) -> f64 {
    let (head, operands) = match tree {
        Tree::Number(n) | Tree::Decimal(n, _) => return n.numerator().to_f64() / n.denominator().to_f64(),
        Tree::Name(name) => return point["abcx".find(&**name).unwrap()],
        Tree::Node(head, operands) => (*head, Vec::from_iter(operands.iter().map(|each| value(each, point)))),
    };
    match head {
        "sum" => operands.iter().sum(),
        "product" => operands.iter().product(),
        "power" => operands[0].powf(operands[1]),
        "pi" => std::f64::consts::PI,
        "sqrt" => operands[0].sqrt(),
        "abs" => operands[0].abs(),
        "log" => operands[0].ln(),
        "atan" => operands[0].atan(),
        _ => panic!("{head} has no value"),
    }
}

/// The points of a grid at which the conditions hold.
fn admitted(conditions: &Conditions) -> Vec<[f64; 4]> {
    let values = [-2.0, 0.0, 1.0, 3.0];
    let nonzero = Vec::from_iter(conditions.nonzero().unwrap().iter().map(FunctionFieldElement::to_tree));
    let holds = |&point: &[f64; 4]| {
        nonzero.iter().all(|f| value(f, point) != 0.0)
            && conditions.positive().iter().all(|f| value(&f.to_tree(), point) > 0.0)
    };
    let points = Vec::from_iter((0..64).map(|k| [values[k % 4], values[k / 4 % 4], values[k / 16], 0.0]).filter(holds));
    assert!(!points.is_empty());
    points
}

#[test]
fn antiderivatives_are_real_and_right_wherever_their_conditions_hold() {
    let field = field();
    for text in [
        "(x + c)/(a*x^2 + b*x + c)",
        "1/((a*x^2 - b)*(x + c))",
        "(a*x^5 + b)/(x^2 + c)^2",
        "1/(b*x + 1)^2/(a - x)",
        "(x^2 + b*x + 1)/(x^4 + a^4)",
        "(x^3 + x + c)/((x - b)^4 + a^4)",
        "(x^3 + c*x^2 + x + 2)/(x^4 + a*x^2 + b)",
        "(x^2 + c)/(x^4 - a)",
        "(x^2 + 3)/(x^4 + (a^2 + 3)*x^2 + 1)",
        "(x^2 + 3)/(x^4 - (a^2 + 3)*x^2 + 1)",
        "1/(x^4 + a^2)",
        "x^2/(x^3 + a) + a/(x^2 - pi)",
    ] {
        let (f, mut conditions) = (read(&field, text), Conditions::new(&field));
        let tree = primitive(&f, "x", &mut conditions, &Context::new()).unwrap().to_tree().unwrap();
        for ([a, b, c, _], x) in admitted(&conditions).into_iter().zip([0.37, -2.61, 4.3].into_iter().cycle()) {
            let slope = (value(&tree, [a, b, c, x + 1e-6]) - value(&tree, [a, b, c, x - 1e-6])) / 2e-6;
            let expected = value(&f.to_tree(), [a, b, c, x]);
            assert!((slope - expected).abs() < 1e-5 * (1.0 + expected.abs()), "{text} at {a}, {b}, {c}, {x}");
        }
    }
}

#[test]
fn definite_integrals_agree_with_quadrature() {
    let field = field();
    let at = |n: i64| End::At(field.element(n));
    for (text, ends) in [
        ("1/(x^2 + a^2)", [End::Below, End::Above]),
        ("(x + b)/((a^2*x^2 + 1)*(x^2 + 4))", [End::Below, at(1)]),
        ("1/((x - a)^2 + b^2)^2", [End::Above, at(0)]),
        ("(x^2 + x)/(x^4 + a^4)", [at(0), End::Above]),
        ("1/((b^2*x + 1)*(x + a^2 + 1))", [at(0), End::Above]),
        ("a*x^3/(x + pi)", [at(2), at(-1)]),
    ] {
        let (f, mut conditions) = (read(&field, text), Conditions::new(&field));
        let (_, tree, _) = definite_integral(&f, "x", &ends, &mut conditions, &Context::new()).unwrap();
        let [from, to] = ends.map(|end| match end {
            End::Below => -std::f64::consts::FRAC_PI_2,
            End::At(point) => value(&point.to_tree(), [0.0; 4]).atan(),
            End::Above => std::f64::consts::FRAC_PI_2,
        });
        let integrand = f.to_tree();
        for point @ [a, b, c, _] in admitted(&conditions).into_iter().filter(|point| point[2] == 0.0) {
            let step = (to - from) / 400.0;
            let points = (0..400).map(|k| (from + (f64::from(k) + 0.5) * step).tan());
            let sum: f64 = points.map(|x| value(&integrand, [a, b, c, x]) * (1.0 + x * x) * step).sum();
            assert!((sum - value(&tree, point)).abs() < 1e-3 * (1.0 + sum.abs()), "{text} at {a}, {b}");
        }
    }
    for (text, cause) in
        [("1/(x + a)", "sign of a,"), ("a/(x - pi + 3)", "diverges"), ("1/(x^2 - a^2 - 4)", "cannot be placed")]
    {
        let found =
            definite_integral(&read(&field, text), "x", &[at(0), at(3)], &mut Conditions::new(&field), &Context::new());
        assert!(found.err().unwrap().to_string().contains(cause), "{text}");
    }
}
