"""What the functions take, for type checkers."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, SupportsIndex, TypeAlias

from ._enclosures import Interval, Root
from ._native import Poly, RationalFunction


class Array(Protocol):
    """A NumPy array, or a SymPy matrix."""

    def tolist(self) -> Any: ...


class Symbolic(Protocol):
    """A SymPy expression or Poly."""

    @property
    def free_symbols(self) -> Any: ...


Integer: TypeAlias = SupportsIndex | str | Poly | Root
Operand: TypeAlias = Poly | RationalFunction | SupportsIndex | Fraction | Decimal | Symbolic | Root | Interval
Expression: TypeAlias = Operand | str
Variable: TypeAlias = str | Poly | Symbolic
# Text is a sequence of texts, so it is among these.
Vector: TypeAlias = Sequence[Expression] | Array
Matrix: TypeAlias = Sequence[Vector] | Array
Polynomial: TypeAlias = Expression | Vector
End: TypeAlias = Expression | float
