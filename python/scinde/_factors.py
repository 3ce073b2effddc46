"""Factorisations, and verdicts on irreducibility and primality."""

# mypy: disable-error-code="import-not-found, import-untyped"

from __future__ import annotations

import math
import re
from fractions import Fraction
from typing import Any, Literal

from . import _sympy
from ._formulas import Formula
from ._native import Poly, RationalFunction, text
from ._printing import bracketed, power
from ._record import Printed, Truth, Typeset


def _is_sum(written: str) -> bool:
    """Whether a text has a sign between terms outside all brackets."""
    depth = 0
    for token in re.findall(r"[()]| [-+] ", written):
        depth += (token == "(") - (token == ")")
        if depth == 0 and token != ")":
            return True
    return False


class Factorization(Typeset):
    """A polynomial as `unit` times the powers of `factors`, a list of (Poly, multiplicity) sorted by degree.

    Over the rationals, the factors have coprime integer coefficients and a positive leading term. Over any other
    `field`, a FiniteField or a NumberField, they are monic. Those of a rational function's denominator have negative
    multiplicities.

    >>> product = scinde.factor("2*x^3 - 2*x^2")
    >>> product.unit, product.factors
    (2, [(Poly('x - 1'), 1), (Poly('x'), 2)])
    >>> print(product)
    2*(x - 1)*x^2
    """

    __slots__ = ()
    unit: int | Fraction | Poly | RationalFunction
    factors: list[tuple[Poly, int]]
    field: Any

    def expand(self) -> Poly | Any:
        """The product, multiplied out. With a negative multiplicity it is a rational function."""
        unit: Any = self.unit if isinstance(self.unit, RationalFunction) else Poly(self.unit, field=self.field)
        parts = [unit, *(g**count for g, count in self.factors)]
        while len(parts) > 1:
            parts = [f * g for f, g in zip(parts[::2], parts[1::2], strict=False)] + parts[len(parts) // 2 * 2 :]
        return parts[0]

    def to_sympy(self) -> Any:
        """The product as a SymPy expression, still factored."""
        return _sympy.from_product(self.unit, self.factors)

    def _sympy_(self) -> Any:
        return _sympy.implicitly(self, self.field)

    def _written(self, is_latex: bool) -> str:
        unit = text(self.unit, is_latex)
        if not self.factors:
            return unit
        is_alone = unit == "1" and [count for _, count in self.factors] == [1]
        is_sum = isinstance(self.unit, Poly) and _is_sum(str(self.unit))
        parts = [] if unit in ("1", "-1") else [bracketed(unit, is_latex) if is_sum else unit]
        for g, count in self.factors:
            base = text(g, is_latex)
            is_bare = is_alone or (text(g) if is_latex else base) in g.variables
            parts.append(power(base if is_bare else bracketed(base, is_latex), count, is_latex))
        return "-" * (unit == "-1") + (" " if is_latex else "*").join(parts)

    def _formula(self) -> str:
        return self._written(True)

    def __str__(self) -> str:
        return self._written(False)

    def __repr__(self) -> str:
        return f"<Factorization {self}{f' over {self.field}' if self.field else ''}>"


class SplitFactorization(Printed):
    """A polynomial over R or C as `unit` times the powers of `factors`, a list of (Formula, multiplicity).

    The factors are monic, and linear or over R quadratic. It is `exact` unless some factor has no closed form, and so
    has correctly rounded decimals.

    >>> product = scinde.factor("x^4 + 1", field="R")
    >>> print(product, product.exact)
    (x^2 + sqrt(2)*x + 1)*(x^2 - sqrt(2)*x + 1) True
    """

    __slots__ = ()
    unit: int | Fraction | Poly
    factors: list[tuple[Formula, int]]
    exact: bool

    def to_sympy(self) -> Any:
        """The product as a SymPy expression, still factored."""
        return _sympy.from_product(self.unit, self.factors)

    _sympy_ = to_sympy

    def __repr__(self) -> str:
        return f"<SplitFactorization {self}>"


class IntegerFactorization(Typeset):
    """An integer as `unit`, which is 1 or -1, times the powers of `factors`, a rising list of (int, multiplicity).

    `statuses` says what is known of each factor. A "probable prime" has passed the Baillie-PSW test. "composite" and
    "untested" occur only in the `partial` result of work that was stopped.

    >>> product = scinde.factor(-360)
    >>> product.unit, product.factors, product.proven
    (-1, [(2, 3), (3, 2), (5, 1)], True)
    """

    __slots__ = ()
    unit: int
    factors: list[tuple[int, int]]
    statuses: list[Literal["prime", "probable prime", "composite", "untested"]]

    @property
    def proven(self) -> bool:
        """Whether every factor is proven prime."""
        return all(status == "prime" for status in self.statuses)

    def expand(self) -> int:
        """The product, multiplied out."""
        return math.prod((p**count for p, count in self.factors), start=self.unit)

    def to_sympy(self) -> Any:
        """The product as a SymPy expression that is left unevaluated."""
        import sympy

        powers = [sympy.Pow(p, count, evaluate=False) if count > 1 else p for p, count in self.factors]
        return sympy.Mul(*[-1] * (self.unit < 0), *powers, evaluate=False)

    def _written(self, is_latex: bool) -> str:
        parts = []
        for (p, count), status in zip(self.factors, self.statuses, strict=True):
            mark = f"\\operatorname{{{status}}}" if is_latex else status
            parts.append(power(text(p) if status.endswith("prime") else f"{mark}({text(p)})", count, is_latex))
        return "-" * (self.unit < 0) + ((" \\cdot " if is_latex else "*").join(parts) or "1")

    def _formula(self) -> str:
        return self._written(True)

    def __str__(self) -> str:
        return self._written(False)

    def __repr__(self) -> str:
        return f"<IntegerFactorization {self}{'' if self.proven else ', not proven'}>"


class Verdict(Truth, Printed):
    __slots__ = ()

    def __bool__(self) -> bool:
        return bool(self._values[2])


class Irreducibility(Verdict):
    """Whether a polynomial is `irreducible`, as a truth value with its `reason`, and a `factor` if it has one.

    >>> verdict = scinde.irreducible("x^3 + 8")
    >>> bool(verdict), verdict.factor
    (False, Poly('x + 2'))
    """

    __slots__ = ()
    irreducible: bool
    reason: str
    factor: Poly | None


class Primality(Verdict):
    """Whether a number is `prime`, as a truth value with its `reason`. It is certain if it is `proven`.

    A composite may come with a `divisor`, or with a `witness`: a base to which it fails the test.

    >>> verdict = scinde.isprime(2**127 - 1)
    >>> bool(verdict), verdict.proven
    (True, True)
    """

    __slots__ = ()
    prime: bool
    proven: bool
    reason: str
    witness: int | None
    divisor: int | None
