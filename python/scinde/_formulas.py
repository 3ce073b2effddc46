"""Partial fractions, antiderivatives and closed forms."""

# mypy: disable-error-code="import-not-found, import-untyped"

from typing import Any

from . import _sympy
from ._native import Poly
from ._record import Printed


def _has_later_head(tree: object) -> bool:
    """Whether a tree has a head that version 1 of the format of pickles lacks."""
    later = ("pi", "cos", "sin", "root", "name", "generator")
    return isinstance(tree, tuple) and (tree[0] in later or any(map(_has_later_head, tree[1:])))


class PartialFractions(Printed):
    """A rational function as `polynomial` plus `terms`, each a (numerator, factor, power) for numerator/factor**power.

    >>> parts = scinde.apart("(x^3 + 1)/(x^2 - x)")
    >>> print(parts)
    x + 1 + 2/(x - 1) - 1/x
    >>> parts.polynomial, parts.terms
    (Poly('x + 1'), [(Poly('2'), Poly('x - 1'), 1), (Poly('-1'), Poly('x'), 1)])
    """

    __slots__ = ()
    polynomial: Poly
    terms: list[tuple[Poly, Poly, int]]

    def to_sympy(self) -> Any:
        """The sum as a SymPy expression."""
        import sympy

        terms = (above.to_sympy() * below.to_sympy() ** -power for above, below, power in self.terms)
        return sympy.Add(self.polynomial.to_sympy(), *terms)

    def _sympy_(self) -> Any:
        return _sympy.implicitly(self, self.polynomial.field)

    def __repr__(self) -> str:
        return f"<PartialFractions {self}>"


class Formula(Printed):
    """An antiderivative, a closed form, or a factor or partial fractions over R or C, for printing and for SymPy.

    It may have radicals, cosines and sines, logarithms, arctangents, sums over roots, and correctly rounded decimals.

    >>> antiderivative = scinde.integrate("1/(x^2 + 3)")
    >>> print(antiderivative)
    sqrt(3)/3*atan(x/sqrt(3))
    >>> antiderivative.to_sympy()
    sqrt(3)*atan(sqrt(3)*x/3)/3
    """

    __slots__ = ()
    _tree: object
    _variable: Poly

    @property
    def _version(self) -> int:
        return 2 if _has_later_head(self._tree) else 1

    def to_sympy(self) -> Any:
        """The SymPy expression. Its logarithms have Abs where their argument can be negative."""
        return _sympy.from_tree(self._tree, self._variable.to_sympy())

    _sympy_ = to_sympy

    def __repr__(self) -> str:
        return f"<Formula {self}>"
