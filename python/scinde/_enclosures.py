"""Numbers that are known by proven bounds: intervals, definite integrals and roots."""

# mypy: disable-error-code="import-not-found, import-untyped"

from __future__ import annotations

import decimal
import math
import numbers
import operator
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, Self, SupportsIndex

from . import _sympy
from ._errors import ArgumentError, DomainError
from ._formulas import Formula
from ._native import Function, NumberField, Poly, decimal_latex, text
from ._record import Printed, Typeset

Number = int | Fraction
Box = tuple[Number, Number, Number, Number]


def _middle(low: Number, high: Number) -> tuple[int, int]:
    """A numerator and a denominator, which are not reduced since that can be slow. It is 0 if 0 lies between."""
    if low <= 0 <= high:
        return 0, 1
    return low.numerator * high.denominator + high.numerator * low.denominator, 2 * low.denominator * high.denominator


def _proven_bits(low: Number, high: Number) -> int:
    """About how many leading bits the points between two different numbers share."""
    width = (high.numerator * low.denominator - low.numerator * high.denominator).bit_length()
    size = max(end.numerator.bit_length() - end.denominator.bit_length() for end in (low, high) if end)
    return max(size - width + (low.denominator * high.denominator).bit_length(), 1)


def _point(number: object) -> Any:
    """A number in a form that compares exactly with a Fraction, or None if it is not one."""
    if isinstance(number, numbers.Rational):
        numerator, denominator = operator.index(number.numerator), operator.index(number.denominator)
        return number if isinstance(number, Fraction) else Fraction(numerator, denominator)
    if not isinstance(number, float | decimal.Decimal):
        return None
    if number.is_nan() if isinstance(number, decimal.Decimal) else math.isnan(number):
        raise DomainError("NaN has no order")
    return float(number) if isinstance(number, float) else number


class Enclosed(Typeset):
    """A number in a box. It converts to the middle of that, and if it is exact it equals its value.

    An order or a truth value is given only if the box proves it.
    """

    __slots__ = ()

    def _box(self) -> Box:
        raise NotImplementedError

    def _exact(self) -> int | Fraction | Poly | None:
        raise NotImplementedError

    def _wanted_digits(self) -> int:
        return 0

    def _is_same(self, other: Enclosed) -> bool:
        """Whether two numbers are known to be one, although their boxes are not points."""
        return False

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Enclosed):
            return self._key() == other._key()
        if self._exact() is not None:
            return self._exact() == other
        # A number is not asked in turn, since it might compare itself with the middle.
        return False if isinstance(other, numbers.Number) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __bool__(self) -> bool:
        if (exact := self._exact()) is not None:
            return bool(exact)
        return self._side(0) != 0

    def _side(self, other: object) -> int:
        """The sign of the difference from another of these or from a number."""
        if isinstance(other, Poly) and not other.variables and isinstance(other.field, NumberField | None):
            other = Function("approximate")._internally(other, digits=max(self._wanted_digits(), 15) + 10)
        if isinstance(other, Enclosed):
            others = other._box()
        elif (point := _point(other)) is not None:
            others = point, point, 0, 0
        else:
            raise ArgumentError(f"{type(self).__name__} cannot be compared with {type(other).__name__}")
        own = self._box()
        if any(own[2:] + others[2:]):
            raise DomainError("only real roots have an order")
        if own[1] < others[0] or others[1] < own[0]:
            return -1 if own[1] < others[0] else 1
        if own[0] == own[1] == others[0] == others[1] or isinstance(other, Enclosed) and self._is_same(other):
            return 0
        raise DomainError("these are too close to be compared at this number of digits")

    def __lt__(self, other: Comparable) -> bool:
        return self._side(other) < 0

    def __le__(self, other: Comparable) -> bool:
        return self._side(other) <= 0

    def __gt__(self, other: Comparable) -> bool:
        return self._side(other) > 0

    def __ge__(self, other: Comparable) -> bool:
        return self._side(other) >= 0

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

    def _part(self, low: Number, high: Number) -> Any:
        """The middle of one side as an mpf."""
        import mpmath

        if low != high:
            bits = _proven_bits(low, high) + 8
        else:
            # The numerator's bits make it exact if the denominator is a power of 2.
            bits = max(low.numerator.bit_length(), self._wanted_digits() * 10 // 3 + 1)
        return mpmath.fdiv(*_middle(low, high), prec=max(mpmath.mp.prec, bits))

    def to_mpmath(self) -> Any:
        """An mpf if it is real and otherwise an mpc, with all its proven digits whatever mpmath's precision is.

        A fraction such as 1/3 has the digits that were asked for, or mpmath's if those are more.
        """
        import mpmath

        box = self._box()
        re, im = self._part(*box[:2]), self._part(*box[2:])
        return mpmath.mp.make_mpc((re._mpf_, im._mpf_)) if any(box[2:]) else re

    def _for_mpmath(self, name: str) -> Any:
        try:
            return getattr(self.to_mpmath(), name)
        except (DomainError, ImportError) as error:
            raise AttributeError(f"there is no {name}: {error}") from None

    # mpmath takes anything that has one of these two.
    @property
    def _mpf_(self) -> Any:
        return self._for_mpmath("_mpf_")

    @property
    def _mpc_(self) -> Any:
        return self._for_mpmath("_mpc_")

    def to_sympy(self) -> Any:
        """The number, of which each part is a Rational if it is exact, or else a Float with its proven precision."""
        import sympy

        if (exact := self._exact()) is not None:
            return _sympy.to_sympy(exact)

        def part(low: Number, high: Number) -> Any:
            if low == high or low <= 0 <= high:
                return _sympy.from_number(low if low == high else 0)
            return sympy.Float(self._part(low, high), precision=_proven_bits(low, high))

        box = self._box()
        return part(*box[:2]) + part(*box[2:]) * sympy.I

    def _sympy_(self) -> Any:
        exact = self._exact()
        return _sympy.implicitly(self, exact.field if isinstance(exact, Poly) else None)


Comparable = Enclosed | Poly | float | Fraction | decimal.Decimal | SupportsIndex


class Interval(Enclosed):
    """A real number that is proven to lie from `lower` to `upper`, which are exact. It unpacks as those two.

    Intervals are equal if their ends are, which does not prove that the numbers in them are.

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

    def _exact(self) -> int | Fraction | None:
        return self.exact

    def _key(self) -> object:
        return self._box() if self.exact is None else self.exact

    def __iter__(self) -> Iterator[int | Fraction]:
        return iter((self.lower, self.upper))

    def __contains__(self, number: Any) -> bool:
        return bool(self.lower <= number <= self.upper)

    def _ends(self) -> Iterator[str]:
        """The bounds as decimals, rounded outward."""
        digits = max(_proven_bits(self.lower, self.upper), 4) * 3 // 10 + 3
        for end, rounding in zip(self, (decimal.ROUND_FLOOR, decimal.ROUND_CEILING), strict=True):
            context = decimal.Context(digits, rounding, decimal.MIN_EMIN, decimal.MAX_EMAX, traps=[])
            yield str(context.divide(end.numerator, end.denominator)).lower().replace("e+", "e")

    def __str__(self) -> str:
        return f"[{', '.join(self._ends())}]" if self.exact is None else text(self.exact)

    def _formula(self) -> str:
        return f"[{', '.join(map(decimal_latex, self._ends()))}]" if self.exact is None else text(self.exact, True)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"


class Closed(Enclosed):
    """A number whose last field is its `closed_form`. Without one it is stored as in version 1, which lacks that field."""

    __slots__ = ()

    @property
    def _version(self) -> int:
        return 1 if self._values[-1] is None else 2

    def _stored(self) -> tuple[str, tuple[object, ...]]:
        return type(self).__name__, self._values[:-1] if self._values[-1] is None else self._values

    @classmethod
    def _restored(cls, *fields: Any) -> Self:
        return super()._restored(*fields, *[None] * (len(fields) == len(cls._names) - 1))


class Integral(Interval, Closed):
    """The value of a definite integral, between `lower` and `upper`, with the integrand's `antiderivative`.

    `closed_form` is the exact value as a Formula, or None if none was found.

    >>> quarter = scinde.integrate("1/(x^2 + 1)", 0, 1, digits=20)
    >>> print(quarter, quarter.antiderivative, quarter.closed_form)
    0.78539816339744830962 atan(x) pi/4
    """

    __slots__ = ()
    _text: str
    antiderivative: Formula
    _digits: int
    closed_form: Formula | None

    def _wanted_digits(self) -> int:
        return self._digits

    def __str__(self) -> str:
        return self._text

    def _formula(self) -> str:
        return super()._formula() if self._text.startswith("[") else decimal_latex(self._text)


class Root(Closed):
    """A root with its `multiplicity`, in a box `re` by `im` that is proven to hold it and no other.

    A root that is rational or lies in a finite field is also `exact`, and equals that value. Any root over the
    rationals converts by `complex`, `mpmath.mpmathify`, `to_mpmath` and `to_sympy`, and a real one by `float`.

    Other roots are equal only if they are known to be one number: the same real root of the same polynomial, or the
    same box from the same problem. The multiplicity does not count.

    With `exact=True`, `closed_form` is a Formula in radicals or cosines if one is found. `to_sympy` gives that, and
    as an argument the root is that algebraic number.

    >>> root = scinde.roots("x^2 - 2", digits=30)[1]
    >>> print(root)
    1.41421356237309504880168872421
    >>> complex(root), root.re.lower**2 < 2 < root.re.upper**2
    ((1.4142135623730951+0j), True)
    >>> print(scinde.roots("x^2 - x - 1", exact=True)[1].closed_form)
    (1 + sqrt(5))/2
    """

    __slots__ = ()
    exact: int | Fraction | Poly | None
    multiplicity: int
    _ends: Box | None
    _text: str | None
    _digits: int | None
    # A digest of the problem, and perhaps the rank among its real roots; or the number that `approximate` was given.
    _identity: tuple[int | Poly, int | None] | None
    closed_form: Formula | None

    def _identified(self, source: int, rank: int | None = None) -> Root:
        return self._of(*self._values[:-2], (source, rank), self.closed_form) if self.exact is None else self

    def _exact(self) -> int | Fraction | Poly | None:
        return self.exact

    def _wanted_digits(self) -> int:
        return self._digits or 0

    def _box(self) -> Box:
        if self._ends is not None:
            return self._ends
        if not isinstance(self.exact, int | Fraction):
            raise DomainError("an element of an extension field is not a complex number")
        return self.exact, self.exact, 0, 0

    def _key(self) -> object:
        if self._identity is None:
            return self.exact
        source, rank = self._identity
        return source, self._ends if rank is None else rank

    def _is_same(self, other: Enclosed) -> bool:
        return self == other

    @property
    def re(self) -> Interval:
        """The bounds on the real part."""
        return Interval._of(*self._box()[:2])

    @property
    def im(self) -> Interval:
        """The bounds on the imaginary part, which are both 0 exactly when the root is real."""
        return Interval._of(*self._box()[2:])

    @property
    def is_real(self) -> bool:
        """Whether the root is real. Either answer is proven."""
        return not any(self._box()[2:])

    def to_sympy(self) -> Any:
        """The closed form if it has one. Otherwise each part is a Rational, or a Float with its proven precision."""
        return super().to_sympy() if self.closed_form is None else self.closed_form.to_sympy()

    def __int__(self) -> int:
        if self.exact is None or isinstance(self.exact, Fraction):
            raise DomainError("this root is not an integer")
        return int(self.exact)

    def __bool__(self) -> bool:
        # A root that is 0 is exact.
        return self.exact is None or bool(self.exact)

    def __str__(self) -> str:
        return self._text or text(self.exact)

    def _number(self) -> str:
        return decimal_latex(self._text) if self._text else text(self.exact, latex=True)

    def _formula(self) -> str:
        form = "" if self.closed_form is None or self.exact is not None else f"{self.closed_form._latex} \\approx "
        return form + self._number() + multiplicity_latex(self.multiplicity)

    def __repr__(self) -> str:
        form = "" if self.closed_form is None or self.exact is not None else f"{self.closed_form} ≈ "
        return f"<Root {form}{self}{multiplicity_text(self.multiplicity)}>"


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
