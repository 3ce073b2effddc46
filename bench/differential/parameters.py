"""Answers with parameters: wherever their conditions hold, they must specialise to FLINT's answers for numbers."""

import re
from collections.abc import Callable
from itertools import product
from random import Random

from .cases import Answer, Batch, Case, ensure, ensure_equal
from .peers import Value, flint

Point = dict[str, Value]


def at(text: str, point: Point) -> Value:
    """A printed value, with numbers for its parameters and a polynomial for `x`."""
    exact = re.sub(r"(?<![\^\d])\d+", r"Q(\g<0>)", text).replace("^", "**")
    return eval(exact, {"Q": flint.fmpq, "x": flint.fmpq_poly([0, 1])}, point)


def entry(rng: Random) -> str:
    """Short, and with small roots, so that pivots vanish at the points that are tried."""
    factor = rng.choice(("0", "1", "1", "-2", "s", "t", "(t - 1)", "(s + t)", "(s*t - 2)"))
    return f"({factor}*{rng.choice(('1', '1', 't', '(t + 1)', '1/(s - 2)'))} + {rng.choice('0001')})"


def specialising(text: str, ours: Callable[[Value], object], theirs: Callable[[Point], object]) -> Case:
    def check(answer: Answer) -> None:
        if "error" in answer:
            return ensure(bool(re.search("singular|by zero", answer["error"]["message"])), str(answer))
        for s, t in product((-2, -1, 0, 1, 2, 37), repeat=2):
            point = {"s": flint.fmpq(s), "t": flint.fmpq(t)}
            if all(at(f, point) != 0 for f in answer.get("nonzero", ())):
                ensure_equal(ours(at(answer["value"], point)), theirs(point))

    return Case(text, check, may_be_refused=True)


def matrix_case(rng: Random) -> Case:
    name = rng.choice(("rank", "rref", "inverse", "det"))
    height = rng.randint(1, 4)
    width = height if name in ("inverse", "det") else rng.randint(1, 4)
    rows = [[entry(rng) for _ in range(width)] for _ in range(height)]
    if rng.random() < 0.3 and name != "inverse":
        rows[-1] = [f"{a}*t + {b}" for a, b in zip(rows[0], rows[height // 2], strict=True)]
    text = str(rows).replace("'", "")
    methods: dict[str, Callable[[Value], object]] = {
        "rank": lambda a: a.rank(),
        "rref": lambda a: a.rref()[0],
        "inverse": lambda a: a.inv(),
        "det": lambda a: a.det(),
    }
    # A denominator of the text may cancel, and is then no condition.
    text = text.replace("(s - 2)", "(s^2 + 2)") if "0*" in text or "*t + " in text else text
    return specialising(
        f"{name}({text})",
        lambda value: flint.fmpq_mat(value) if isinstance(value, list) else value,
        lambda point: methods[name](flint.fmpq_mat(at(text, point))),
    )


def polynomial_case(rng: Random) -> Case:
    def polynomial(degree: int) -> str:
        return " + ".join(f"{entry(rng)}*x^{k}" for k in range(degree + 1)).replace("(s - 2)", "(s^2 + 2)")

    common = rng.choice(("1", "1", "(x - s)"))
    f, g = (f"{common}*({polynomial(rng.randint(1, 3))} + t^3*x)" for _ in "fg")
    name = rng.choice(("divide", "xgcd"))

    def theirs(point: Point) -> object:
        a, b = at(f, point), at(g, point)
        if name == "divide":
            return list(divmod(a, b))
        d = a.gcd(b)
        s = a.xgcd(b)[1] % (b // d) if b else 1 / a.leading_coefficient()
        return [d, s, (d - s * a) // b if b else b]

    return specialising(f"{name}({f}, {g})", lambda parts: [flint.fmpq_poly([0]) + part for part in parts], theirs)


def generic(rng: Random) -> Batch:
    return Batch(["eval"], [case(rng) for _ in range(15) for case in (matrix_case, polynomial_case)])
