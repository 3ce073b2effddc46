"""Polynomials as sets of terms: the form in which answers are compared."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from typing import TypeAlias

from .cases import Answer, Case, ensure_equal
from .peers import Value, flint

Monomial: TypeAlias = tuple[tuple[str, int], ...]
Terms: TypeAlias = frozenset[tuple[Monomial, str]]
"""An extension's generator `a` counts as a variable."""
Factorization: TypeAlias = tuple[Terms, list[tuple[Terms, int]]]


def collect(names: Iterable[str], terms: Iterable[tuple[Iterable[int], Value]]) -> Terms:
    return frozenset(
        (tuple(sorted((name, int(e)) for name, e in zip(names, exponents, strict=True) if e)), str(c))
        for exponents, c in terms
        if c != 0
    )


def terms_of(f: Value) -> Terms:
    if hasattr(f, "monoms"):
        return collect(f.context().names(), f.terms())
    if isinstance(f, flint.fq_default_poly):
        return collect("ax", (((j, i), c) for i, e in enumerate(f.coeffs()) for j, c in enumerate(e.to_list())))
    if isinstance(f, flint.fq_default):
        return collect("a", (((j,), c) for j, c in enumerate(f.to_list())))
    return collect("x", (((i,), c) for i, c in enumerate(f.coeffs() if hasattr(f, "coeffs") else [f])))


def write(f: Value) -> str:
    terms = sorted(terms_of(f), reverse=True)
    return " + ".join(c + "".join(f"*{name}^{e}" for name, e in monomial) for monomial, c in terms) or "0"


def read(text: str) -> Terms:
    """Reads a polynomial as Scinde prints it."""
    text = re.sub(r"\((.*?)\)([^ ]*)", lambda match: "+".join(t + match[2] for t in match[1].split("+")), text)
    terms = []
    for sign, term in re.findall(r"(-?)([^+-]+)", text.replace(" ", "")):
        parts = term.split("*")
        coefficient = parts.pop(0) if term[0].isdigit() else "1"
        monomial = sorted((name, int(e or 1)) for name, _, e in (part.partition("^") for part in parts))
        terms.append((tuple(monomial), sign + coefficient))
    ensure_equal(len(dict(terms)), len(terms))
    return frozenset(term for term in terms if term[1] != "0")


def factorization(unit: Value, factors: Iterable[tuple[Value, int]]) -> Factorization:
    return terms_of(unit), [(terms_of(factor), int(multiplicity)) for factor, multiplicity in factors]


def factor_case(f: Value, expected: Callable[[], Factorization] | None = None) -> Case:
    once = cache(expected or (lambda: factorization(*f.factor())))

    def check(answer: Answer) -> None:
        unit, factors = once()
        ensure_equal(read(answer["unit"]), unit)
        ours, theirs = Counter((read(g["factor"]), g["multiplicity"]) for g in answer["factors"]), Counter(factors)
        ensure_equal(ours - theirs, theirs - ours)

    return Case(write(f), check)
