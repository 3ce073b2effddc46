"""Factors over the algebraic closure."""

# mypy: disable-error-code="import-not-found, import-untyped"

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ._native import Poly
from ._record import Printed, Record
from ._sympy import to_sympy


class AbsoluteFactor(Record):
    """One of so many `conjugates`, each an absolutely irreducible factor of this `multiplicity`.

    The `factor` is monic. If it has conjugates, it has one more variable, which stands for any root of `field`.
    Otherwise `field` is None.

    >>> scinde.factor("x^2 - 8*y^2", field="Qbar").factors
    [AbsoluteFactor(factor=Poly('-2*a*y + x'), multiplicity=1, conjugates=2, field=Poly('a^2 - 2'))]
    """

    __slots__ = ()
    factor: Poly
    multiplicity: int
    conjugates: int
    field: Poly | None

    def to_sympy(self) -> Any:
        """The product of the powers of all the conjugates, with SymPy's radicals or its `CRootOf` for the roots."""
        import sympy

        factor = self.factor.to_sympy()
        if self.field is None:
            return factor**self.multiplicity
        modulus = sympy.Poly(self.field.to_sympy())
        return sympy.Mul(*(factor.xreplace({modulus.gen: root}) ** self.multiplicity for root in modulus.all_roots()))


class AbsoluteFactorization(Printed):
    """A polynomial as `unit` times all the conjugates of `factors`, a list of AbsoluteFactor.

    >>> print(scinde.factor("3*x^3 + 3*x*y^2", field="Qbar"))
    3*x*conjugates(x - a*y, a^2 + 1)
    """

    __slots__ = ()
    unit: int | Fraction
    factors: list[AbsoluteFactor]

    def to_sympy(self) -> Any:
        """The product of every absolute factor as a SymPy expression."""
        import sympy

        parts = [part for factor in self.factors for part in sympy.Mul.make_args(factor.to_sympy())]
        return sympy.Mul(*([to_sympy(self.unit)] if self.unit != 1 else []), *parts, evaluate=False)

    def __repr__(self) -> str:
        return f"<AbsoluteFactorization {self}>"
