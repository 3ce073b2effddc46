"""Algebraic numbers as Python's numbers, and the places of SymPy's indexed roots among ours."""

# mypy: disable-error-code="import-not-found, import-untyped"

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ._errors import ArgumentError, DomainError
from ._native import Function, NumberField, Poly

# A float has 17, and the rest make it the nearest one but for a tie in these digits.
_FLOAT_DIGITS = 30


def converted(number: Poly, kind: type[float | complex]) -> float | complex:
    """A constant as a float or a complex."""
    if number.variables or not isinstance(number.field, NumberField | None):
        raise ArgumentError(f"only a rational or an algebraic number converts to {kind.__name__}")
    return kind(Function("approximate")._internally(number, digits=_FLOAT_DIGITS))


def _listed(coefficients: Sequence[int]) -> list[Any]:
    """The roots in the order in which `root(f, k)` counts them."""
    return list(Function("roots")._internally(list(coefficients)))


def _place(number: Any, roots: list[Any]) -> int:
    """Which of the roots a positive multiple of a CRootOf is. Their boxes are closed and disjoint, and one holds it."""
    import sympy

    scale, root = number.as_coeff_Mul()
    radius = sympy.Rational(1, 4)
    while True:
        near = root.eval_rational(radius / scale, radius / scale)
        re, im = (Fraction(part.p, part.q) for part in (scale * near).as_real_imag())
        reach = Fraction(radius.p, radius.q)
        meeting = [
            place
            for place, each in enumerate(roots)
            if each.re.lower - reach <= re <= each.re.upper + reach
            and each.im.lower - reach <= im <= each.im.upper + reach
        ]
        if len(meeting) == 1:
            return meeting[0]
        if not meeting:
            raise DomainError(f"SymPy places {number} where its polynomial has no root")
        radius /= 4


def from_indexed(root: Any) -> tuple[list[int], int]:
    """A CRootOf as rising coefficients and a place. Both systems list the real roots first, and differ on the rest."""
    coefficients = [int(c) for c in reversed(root.poly.all_coeffs())]
    return coefficients, int(root.index) if root.is_real else _place(root, _listed(coefficients))


def to_indexed(coefficients: Sequence[int], place: int) -> Any:
    """The inverse of `from_indexed`, for an irreducible polynomial."""
    import sympy

    roots = _listed(coefficients)
    f = sympy.PurePoly(list(reversed(coefficients)), sympy.Symbol("x"))
    if roots[place].is_real:
        return sympy.CRootOf(f, place)
    indices = sorted((k for k, root in enumerate(roots) if not root.is_real), key=lambda k: abs(k - place))
    return next(number for k in indices if _place(number := sympy.CRootOf(f, k), roots) == place)
