"""Algebraic numbers and closed forms: what Scinde prints is evaluated in FLINT's complex balls."""

import ast
import operator
from collections.abc import Callable
from fractions import Fraction
from random import Random

from .cases import Answer, Batch, Case, ensure, ensure_equal
from .peers import Value, flint
from .rational import X, dense
from .terms import write

BITS = 600
OPERATORS: dict[type, Callable[[Value, Value], Value]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


def ball(text: str, x: int = 0) -> Value:
    def walk(node: ast.expr) -> Value:
        match node:
            case ast.Constant(value=int(n)):
                return flint.acb(n)
            case ast.Name(id=name):
                return {"I": flint.acb(0, 1), "pi": flint.acb.pi(), "x": flint.acb(x)}[name]
            case ast.UnaryOp(operand=operand):
                return -walk(operand)
            case ast.Call(func=ast.Name(id=name), args=[argument]):
                return getattr(walk(argument), name)()
            case ast.BinOp(left=left, op=sign, right=right):
                return OPERATORS[type(sign)](walk(left), walk(right))
        raise ValueError(f"{ast.unparse(node)} is not exact")

    flint.ctx.prec = BITS
    return walk(ast.parse(text.replace("^", "**"), mode="eval").body)


def ensure_close(ours: Value, theirs: Value, what: str) -> None:
    ensure(abs(ours - theirs) < flint.arb(2) ** (-BITS // 3) * (1 + abs(theirs)), f"{what} is {ours}, not {theirs}")


def random_number(rng: Random, depth: int) -> str:
    if depth == 0:
        turn = f"{rng.randint(1, 9)}*pi/{rng.choice((3, 5, 7, 8, 9, 12))}"
        plain = f"({rng.choice((-3, -2, -1, 2, 3, 5, 6, 8, 12))}/{rng.choice((1, 1, 2, 3))})"
        return rng.choice((plain, plain, f"sqrt({plain})", f"sqrt({plain})", f"cos({turn})", f"exp(I*{turn})"))
    left = random_number(rng, depth - 1)
    # A ball cannot tell on which side of the cut a number lies.
    value = ball(left)
    if rng.random() < 0.4 and (value.real > 0 or value.imag.is_zero() or not value.imag.contains(0)):
        return f"({left})^(1/{rng.choice((2, 2, 3))})"
    right = random_number(rng, rng.randint(0, min(depth - 1, 1)))
    return f"({left} {rng.choice('+-*' if ball(right).contains(0) else '+-*/')} {right})"


def number_case(text: str) -> Case:
    def check(answer: Answer) -> None:
        if "error" in answer:
            return ensure_equal(answer["error"]["kind"], "limit")
        printed, polynomial = answer["value"][1:-1].rsplit(", ", 1)
        value = ball(text)
        ensure_close(ball(printed), value, printed)
        f = eval(polynomial.replace("^", "**"), {"x": X})
        ensure_equal(f.factor(), (1, [(f, 1)]))
        ensure(flint.acb_poly(f)(value).contains(0), f"{polynomial} does not vanish")

    return Case(f"b = {text}; [b, minimal_polynomial(b)]", check, may_be_refused=True)


def numbers(rng: Random) -> Batch:
    cases = [number_case(random_number(rng, rng.randint(1, 3))) for _ in range(30)]
    return Batch(["eval", "--field", "Q(I)", "--max-field-degree", "96"], cases)


def solvable(rng: Random) -> Value:
    def low(most: int) -> Value:
        return dense(rng, rng.randint(1, most), rng.choice((2, 4, 30)))

    match rng.randrange(4):
        case 0:
            return (rng.randint(1, 3) * X + rng.randint(-2, 2)) ** rng.randint(2, 24) - rng.choice((-4, -1, 1, 2, 64))
        case 1:
            return low(3)((X + rng.randint(-1, 1)) ** rng.randint(2, 5))
        case 2:
            return low(2)(low(4))
    return low(4) * low(4) ** rng.randint(0, 2)


def closed_form_case(f: Value) -> Case:
    def check(answer: Answer) -> None:
        flint.ctx.prec = BITS
        theirs = f.complex_roots()
        ensure_equal(len(answer["roots"]), len(theirs))
        for root in answer["roots"]:
            value = ball(root["closed_form"])
            nearest, multiplicity = theirs.pop(min(range(len(theirs)), key=lambda k: abs(theirs[k][0] - value).mid()))
            ensure_close(value, nearest, root["closed_form"])
            ensure_equal(root["multiplicity"], multiplicity)

    return Case(write(f), check)


def closed_forms(rng: Random) -> Batch:
    return Batch(["roots", "--exact"], [closed_form_case(f) for f in (solvable(rng) for _ in range(12)) if f])


def split_case(f: Value, is_real: bool) -> Case:
    def check(answer: Answer) -> None:
        product = ball(answer["unit"])
        for factor in answer["factors"]:
            value = ball(factor["factor"], 7)
            ensure(not is_real or value.imag.contains(0), f"{factor} is not real")
            product *= value ** factor["multiplicity"]
        ensure_close(product, flint.acb(f(7)), "the product")

    return Case(write(f), check)


def split_factors(rng: Random) -> Batch:
    field = rng.choice("RC")
    polynomials = (solvable(rng) for _ in range(12))
    return Batch(["factor", "--field", field], [split_case(f, field == "R") for f in polynomials if f])


def integral_case(rng: Random, low: int, high: str) -> Case:
    choices = (X**2 + rng.randint(1, 9), X ** rng.randint(1, 8) + rng.randint(1, 3), X**2 + X + rng.randint(1, 5))
    denominator = rng.choice(choices) * rng.choice(choices) ** rng.randint(0, 2) * (X + 1) ** 2
    numerator = dense(rng, rng.randint(0, denominator.degree() - 2), 3) or X**0

    def check(answer: Answer) -> None:
        value = ball(answer["closed_form"]).real
        lower, upper = (flint.arb(flint.fmpq(*Fraction(end).as_integer_ratio())) for end in answer["value"])
        ensure(not (value < lower or value > upper), f"{answer['closed_form']} is {value}")
        if high != "inf":
            above, below = flint.acb_poly(numerator), flint.acb_poly(denominator)
            ensure(
                flint.acb.integral(lambda x, _: above(x) / below(x), low, int(high)).real.overlaps(value),
                "FLINT differs",
            )

    return Case(f"({write(numerator)})/({write(denominator)})", check)


def integrals(rng: Random) -> Batch:
    low, high = rng.randint(0, 2), rng.choice(("1", "3", "inf"))
    return Batch(["integrate", "--from", str(low), "--to", high], [integral_case(rng, low, high) for _ in range(8)])
