"""Takes apart the arguments that the compiled module does not know by itself."""

import math
import numbers
import operator
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _sympy
from ._codes import Code
from ._enclosures import Enclosed, Root
from ._errors import ArgumentError, DomainError
from ._native import FiniteField, Poly


def is_sympy(value: object) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def is_operand(value: object) -> bool:
    """Whether the operators of polynomials take it."""
    if isinstance(value, numbers.Rational | Decimal | Enclosed):
        return True
    return not hasattr(value, "tolist") and (hasattr(value, "__index__") or is_sympy(value))


def end(value: object) -> object:
    """An end of an interval, with the infinities of Python and SymPy as the calculator writes them."""
    if (isinstance(value, float) or is_sympy(value)) and value in (math.inf, -math.inf):
        return "inf" if value == math.inf else "-inf"
    return value


def angle(value: Any) -> object:
    """The argument of `cos`, `sin` or `exp`, in which the calculator reads pi as a variable."""
    if not is_sympy(value):
        return value
    sympy = sys.modules["sympy"]
    return value.xreplace({sympy.pi: sympy.Symbol("pi")})


def integrand(value: Any) -> object:
    """An integrand, in which pi may stand as a parameter."""
    return angle(value) if is_sympy(value) and value.free_symbols else value


def generator(value: Any) -> object:
    """The generator of a SymPy Poly that has only one, which makes its other symbols parameters."""
    is_poly = is_sympy(value) and value.is_Poly
    return value.gens[0] if is_poly and len(value.gens) == 1 and value.gens[0].is_Symbol else None


def comparable(value: object) -> tuple[object, int]:
    """The other side of a comparison as an exact number and 0, or as 0 and the sign of an infinity."""
    if isinstance(value, float) and math.isnan(value):
        raise DomainError("NaN has no order")
    if isinstance(value, Enclosed) and value._exact() is None:
        # It is asked in turn, and answers from its box.
        return None, 0
    if isinstance(written := end(value), str) and written is not value:
        return 0, 1 if written == "inf" else -1
    return Fraction(value) if isinstance(value, float) else value, 0


def listed(generators: object) -> object:
    """A set of generators in an order that does not change from run to run."""
    return sorted(generators, key=str) if isinstance(generators, set | frozenset) else generators


def variable_and_ends(name: str, second: object, keywords: dict[str, object] | None) -> tuple[object, list[object]]:
    """The variable, if any, and the ends in the second of two arguments to `apart` or `integrate`."""
    if name == "apart":
        return second, []
    if isinstance(second, tuple | list):
        if len(second) not in (1, 3):
            raise ArgumentError("write integrate(f, x), integrate(f, (x, a, b)) or integrate(f, a, b)")
        return second[0], list(second[1:])
    is_end = isinstance(second, numbers.Number) or "to" in (keywords or {})
    return (None, [second]) if is_end else (second, [])


def lifted(factors: object) -> object:
    """The factors for `hensel_lift`, with integer coefficients where they come from a factorisation modulo a prime."""

    def lift(g: object) -> object:
        if isinstance(g, Poly) and isinstance(g.field, FiniteField) and g.field.degree == 1 and len(g.variables) == 1:
            return Poly(g.coefficients(), g._symbols.get(g.variables[0], g.variables[0]))
        return g

    return list(map(lift, factors)) if isinstance(factors, list | tuple) else factors


def take_apart(value: Any, symbols: dict[str, Any], is_complex: bool) -> tuple[Any, ...]:
    """The name of a form that `reader.rs` knows, and its parts. SymPy symbols are entered in `symbols`."""
    if isinstance(value, numbers.Rational):
        return "number", operator.index(value.numerator), operator.index(value.denominator)
    if isinstance(value, Enclosed):
        if isinstance(value, Root) and value.exact is None and value.closed_form is not None:
            return "plain", Poly(str(value.closed_form), extension=True)
        if value._exact() is None:
            raise ArgumentError(f"{value!r} is not exact: only bounds on it are known")
        return "plain", value._exact()
    if isinstance(value, Code):
        return "code", value._code
    if isinstance(value, Decimal) and value.is_finite():
        # This is decimal text already, and the calculator checks the exponent against the limits.
        return "plain", str(value).lower()
    if hasattr(value, "tolist") and not isinstance(value, type):
        plain = value.tolist()
        if isinstance(plain, list):
            return "list", plain
        if not hasattr(plain, "tolist"):
            return ("plain", plain) if isinstance(plain, str) else take_apart(plain, symbols, is_complex)
    if is_sympy(value):
        return _sympy.take_apart(value, symbols, is_complex)
    if hasattr(type(value), "__index__"):
        return "number", operator.index(value), 1
    if isinstance(value, numbers.Complex):
        raise ArgumentError(f"{value!r} is not exact: give an int, a Fraction, or a text such as '0.1' or '1/3'")
    raise ArgumentError(
        f"expected a text, a number, a Poly, a SymPy expression, a list or an array, not {type(value).__name__}"
    )
