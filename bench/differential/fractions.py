"""Partial fractions, which are unique once they add up and their denominators are FLINT's factors."""

from random import Random

from .cases import Answer, Batch, Case, ensure, sizes
from .peers import Value, flint
from .rational import dense, structured
from .terms import read, write


def polynomial(text: str) -> Value:
    coefficients = {dict(monomial).get("x", 0): flint.fmpq(c) for monomial, c in read(text)}
    return flint.fmpq_poly([coefficients.get(power, 0) for power in range(max(coefficients, default=0) + 1)])


def case(numerator: Value, denominator: Value) -> Case:
    def check(answer: Answer) -> None:
        total, factors = polynomial(answer["polynomial"]) * denominator, denominator.factor()[1]
        for term in answer["terms"]:
            top, factor, power = polynomial(term["numerator"]), polynomial(term["factor"]), term["power"]
            ensure(0 <= top.degree() < factor.degree(), f"{term} is not proper")
            ensure(any(factor == g and power <= e for g, e in factors), f"{term} is not over an irreducible divisor")
            total += top * (denominator // factor**power)
        ensure(total == numerator, "the terms do not add up")

    return Case(f"({write(numerator)})/({write(denominator)})", check)


def partial_fractions(rng: Random) -> Batch:
    return Batch(["apart"], [case(dense(rng, rng.randint(0, 2 * n), 20), structured(rng, n)) for n in sizes(rng, 40)])
