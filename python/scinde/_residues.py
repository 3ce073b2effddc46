"""Roots modulo any integer, and factors and roots over the p-adic numbers."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from fractions import Fraction

from ._errors import LimitError
from ._native import Poly
from ._record import Printed


class ModularRoots(Printed):
    """Every root of a polynomial modulo a `modulus` that is not prime. There are `count` of them.

    Up to 10,000 are listed in `roots`. More are given as `classes`, each (residue, modulus). If those are too many as
    well, a root is a number that is in some class of each list of `conditions`. The other two are None.

    >>> list(scinde.roots("x^2 - 1", modulus=8))
    [1, 3, 5, 7]
    >>> many = scinde.roots("x^2", modulus=2**64)
    >>> many.count, many.classes, 3 * 2**32 in many
    (4294967296, [(0, 4294967296)], True)
    """

    __slots__ = ()
    modulus: int
    count: int
    roots: list[int] | None
    classes: list[tuple[int, int]] | None
    conditions: list[list[tuple[int, int]]] | None

    def __iter__(self) -> Iterator[int]:
        if self.roots is not None:
            return iter(self.roots)
        if self.classes is None:
            raise LimitError("the roots fall into too many classes to be listed in order; see `conditions`")
        return iter(heapq.merge(*(range(residue, self.modulus, step) for residue, step in self.classes)))

    def __contains__(self, number: int) -> bool:
        if self.roots is not None:
            return number % self.modulus in self.roots
        conditions = self.conditions or [self.classes or []]
        return all(any(number % step == residue for residue, step in classes) for classes in conditions)

    def __bool__(self) -> bool:
        return self.count > 0

    def __repr__(self) -> str:
        return f"<ModularRoots {self}>"


class PAdicFactorization(Printed):
    """A polynomial as `unit` times the powers of `factors`, a list of (Poly, multiplicity), over the p-adic numbers.

    The unit is exact, and so is each leading coefficient, a power of `prime`. The others are the true ones modulo
    `prime` to the power `digits`.

    >>> scinde.factor("x^2 + 1", field="Q_5", digits=3).factors
    [(Poly('x + 57'), 1), (Poly('x + 68'), 1)]
    """

    __slots__ = ()
    unit: int | Fraction
    factors: list[tuple[Poly, int]]
    prime: int
    digits: int

    def __repr__(self) -> str:
        return f"<PAdicFactorization {self}>"


class PAdicRoots(Printed):
    """The p-adic `roots`, a list of (value, multiplicity). Each value is cut before `prime` to the power `digits`.

    >>> scinde.roots("x^2 - 17", field="Q_2", digits=10).roots
    [(279, 1), (745, 1)]
    """

    __slots__ = ()
    roots: list[tuple[int | Fraction, int]]
    prime: int
    digits: int

    def __iter__(self) -> Iterator[int | Fraction]:
        return (value for value, _ in self.roots)

    def __len__(self) -> int:
        return len(self.roots)
