"""Numbers that are known by proven bounds: intervals, definite integrals and roots."""

# mypy: disable-error-code="import-not-found, import-untyped"

from __future__ import annotations

import decimal
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from . import _sympy
from ._errors import ArgumentError, DomainError
from ._formulas import Formula
from ._native import Poly, decimal_latex, text
from ._record import Printed, Typeset

Number = int | Fraction
Box = tuple[Number, Number, Number, Number]


def _middle(low: Number, high: Number) -> tuple[int, int]:
    """A numerator and a denominator, which are not reduced since that can be slow. It is 0 if 0 lies between."""
    if low <= 0 <= high:
        return 0, 1
    return low.numerator * high.denominator + high.numerator * low.denominator, 2 * low.denominator * high.denominator


def _proven_bits(box: Box) -> int:
    """About how many leading bits the points of a box share, which is 0 for a single point."""
    sides = [(low, high) for low, high in (box[:2], box[2:]) if low != high]
    widths = [
        (high.numerator * low.denominator - low.numerator * high.denominator).bit_length()
        - (low.denominator * high.denominator).bit_length()
        for low, high in sides
    ]
    sizes = [end.numerator.bit_length() - end.denominator.bit_length() for end in box if end]
    return max(max(sizes) - max(widths), 4) if widths else 0


class Enclosed(Typeset):
    """A number in a box. It converts to the middle of that, and if it is exact it equals its value."""

    __slots__ = ()

    def _box(self) -> Box:
        raise NotImplementedError

    def _key(self) -> object:
        box = self._box()
        return box[0] if box[0] == box[1] and box[2] == box[3] == 0 else box

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Enclosed) else self._key() == other

    def __hash__(self) -> int:
        return hash(self._key())

    def __complex__(self) -> complex:
        box = self._box()
        (a, b), (c, d) = _middle(*box[:2]), _middle(*box[2:])
        try:
            return complex(a / b, c / d)
        except OverflowError:
            raise DomainError("this number is beyond the range of a float: use to_mpmath()") from None

    def __float__(self) -> float:
        if any(self._box()[2:]):
            raise ArgumentError("this number is not real, so it converts to complex and not to float")
        return complex(self).real

    def to_mpmath(self) -> Any:
        """An mpf if it is real and otherwise an mpc, with all its proven digits whatever mpmath's precision is."""
        import mpmath

        box = self._box()
        precision = max(mpmath.mp.prec, _proven_bits(box) + 8)
        re, im = (mpmath.fdiv(*_middle(*side), prec=precision) for side in (box[:2], box[2:]))
        return mpmath.mp.make_mpc((re._mpf_, im._mpf_)) if any(box[2:]) else re

    # mpmath takes anything that has one of these two.
    @property
    def _mpf_(self) -> Any:
        return self.to_mpmath()._mpf_

    @property
    def _mpc_(self) -> Any:
        return self.to_mpmath()._mpc_

    def to_sympy(self) -> Any:
        """A Rational if it is exact, and otherwise a Float or a sum of two, with the precision that is proven."""
        import sympy

        if not isinstance(value := self._key(), tuple):
            return _sympy.to_sympy(value)
        number, bits = self.to_mpmath(), _proven_bits(self._box()) or 53
        re, im = (sympy.Float(part, precision=bits) if part else 0 for part in (number.real, number.imag))
        return re + im * sympy.I

    _sympy_ = to_sympy


class Interval(Enclosed):
    """A real number that is proven to lie from `lower` to `upper`, which are exact. It unpacks as those two.

    >>> measure = scinde.mahler_measure("x^2 - x - 1", digits=5)
    >>> low, high = measure
    >>> low**2 - low - 1 < 0 < high**2 - high - 1, round(float(measure), 4)
    (True, 1.618)
    """

    __slots__ = ()
    lower: int | Fraction
    upper: int | Fraction

    @property
    def exact(self) -> int | Fraction | None:
        """The number itself, if the bounds meet."""
        return self.lower if self.lower == self.upper else None

    def _box(self) -> Box:
        return self.lower, self.upper, 0, 0

    def __iter__(self) -> Iterator[int | Fraction]:
        return iter((self.lower, self.upper))

    def __contains__(self, number: Any) -> bool:
        return bool(self.lower <= number <= self.upper)

    def _ends(self) -> Iterator[str]:
        """The bounds as decimals, rounded outward."""
        digits = _proven_bits(self._box()) * 3 // 10 + 3
        for end, rounding in zip(self, (decimal.ROUND_FLOOR, decimal.ROUND_CEILING), strict=True):
            context = decimal.Context(digits, rounding, decimal.MIN_EMIN, decimal.MAX_EMAX, traps=[])
            yield str(context.divide(end.numerator, end.denominator)).lower().replace("e+", "e")

    def __str__(self) -> str:
        return f"[{', '.join(self._ends())}]" if self.exact is None else text(self.exact)

    def _formula(self) -> str:
        return f"[{', '.join(map(decimal_latex, self._ends()))}]" if self.exact is None else text(self.exact, True)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"


class Integral(Interval):
    """The value of a definite integral, between `lower` and `upper`, with the integrand's `antiderivative`.

    >>> quarter = scinde.integrate("1/(x^2 + 1)", 0, 1, digits=20)
    >>> print(quarter, quarter.antiderivative)
    0.78539816339744830962 atan(x)
    """

    __slots__ = ()
    _text: str
    antiderivative: Formula

    def __str__(self) -> str:
        return self._text

    def _formula(self) -> str:
        return super()._formula() if self._text.startswith("[") else decimal_latex(self._text)


class Root(Enclosed):
    """A root with its `multiplicity`, in a box `re` by `im` that is proven to hold it and no other.

    A root that is rational or lies in a finite field is also `exact`, and equals that value. Any root over the
    rationals converts by `complex`, `mpmath.mpmathify`, `to_mpmath` and `to_sympy`, and a real one by `float`.

    >>> root = scinde.roots("x^2 - 2", digits=30)[1]
    >>> print(root)
    1.41421356237309504880168872421
    >>> complex(root), root.re.lower**2 < 2 < root.re.upper**2
    ((1.4142135623730951+0j), True)
    """

    __slots__ = ()
    exact: int | Fraction | Poly | None
    multiplicity: int
    _ends: Box | None
    _text: str | None

    def _box(self) -> Box:
        if self._ends is not None:
            return self._ends
        if not isinstance(self.exact, int | Fraction):
            raise DomainError("an element of an extension field is not a complex number")
        return self.exact, self.exact, 0, 0

    def _key(self) -> object:
        return self._ends if self.exact is None else self.exact

    @property
    def re(self) -> Interval:
        """The bounds on the real part."""
        return Interval(*self._box()[:2])

    @property
    def im(self) -> Interval:
        """The bounds on the imaginary part, which are both 0 exactly when the root is real."""
        return Interval(*self._box()[2:])

    @property
    def is_real(self) -> bool:
        """Whether the root is real. Either answer is proven."""
        return not any(self._box()[2:])

    def __int__(self) -> int:
        if self.exact is None or isinstance(self.exact, Fraction):
            raise DomainError("this root is not an integer")
        return int(self.exact)

    def _side(self, other: object) -> int:
        """The sign of the difference from another root or a number, as far as the boxes prove it."""
        if not isinstance(other, Root | int | Fraction | float):
            raise ArgumentError(f"a root cannot be compared with {type(other).__name__}")
        own, others = self._box(), other._box() if isinstance(other, Root) else (other, other, 0, 0)
        if any(own[2:] + others[2:]):
            raise DomainError("only real roots have an order")
        if own != others and own[0] <= others[1] and others[0] <= own[1]:
            raise DomainError("these are too close to be compared at this number of digits")
        return (own > others) - (own < others)

    def __lt__(self, other: Root | float | Fraction) -> bool:
        return self._side(other) < 0

    def __le__(self, other: Root | float | Fraction) -> bool:
        return self._side(other) <= 0

    def __gt__(self, other: Root | float | Fraction) -> bool:
        return self._side(other) > 0

    def __ge__(self, other: Root | float | Fraction) -> bool:
        return self._side(other) >= 0

    def __str__(self) -> str:
        return self._text or text(self.exact)

    def _number(self) -> str:
        return decimal_latex(self._text) if self._text else text(self.exact, latex=True)

    def _formula(self) -> str:
        return self._number() + multiplicity_latex(self.multiplicity)

    def __repr__(self) -> str:
        return f"<Root {self}{multiplicity_text(self.multiplicity)}>"


def multiplicity_text(count: int) -> str:
    return f", multiplicity {count}" if count > 1 else ""


def multiplicity_latex(count: int) -> str:
    return f"\\quad (\\text{{multiplicity }} {count})" if count > 1 else ""


class Bound(Printed):
    """What one `rule` says of one `quantity`: it is at least `lower` and at most `upper`, where those are not None.

    `rule` is None if the quantity itself was computed.

    >>> print(scinde.bounds("x^2 - 3")[0])
    root moduli in [0.75, 4]  (Cauchy)
    """

    __slots__ = ()
    quantity: str
    rule: str | None
    lower: int | Fraction | None
    upper: int | Fraction | None

    def to_sympy(self) -> Any:
        """The bounds as a SymPy Interval."""
        import sympy

        low, high = (None if end is None else _sympy.from_number(end) for end in (self.lower, self.upper))
        return sympy.Interval(-sympy.oo if low is None else low, sympy.oo if high is None else high)
