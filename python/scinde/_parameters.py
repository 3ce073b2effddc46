"""Answers that depend on parameters, and the conditions under which they hold."""

from collections.abc import Callable
from typing import Any

from ._errors import DomainError
from ._formulas import Formula
from ._native import Poly
from ._proofs import _function
from ._record import Printed, Record


class Conditional(Record):
    """An `answer` that holds wherever no polynomial in `nonzero` vanishes, and is real where all in `positive` are.

    >>> scinde.conditional(scinde.integrate, "1/(x^2 + a)").positive
    [Poly('a')]
    """

    __slots__ = ()
    answer: Any
    nonzero: list[Poly]
    positive: list[Poly]


class GenericRoots(Printed):
    """The `roots` of a polynomial with parameters, as (Formula, multiplicity), and its `unsolved` factors likewise.

    >>> print(scinde.roots("x^2 - a", exact=True))
    -sqrt(a)
     sqrt(a)
    """

    __slots__ = ()
    roots: list[tuple[Formula, int]]
    unsolved: list[tuple[Poly, int]]

    def to_sympy(self) -> Any:
        """A dictionary from each root to its multiplicity, as SymPy's `roots` gives. Every factor must be solved."""
        if self.unsolved:
            raise DomainError(f"the roots of {self.unsolved[0][0]} have no formula")
        return {root.to_sympy(): multiplicity for root, multiplicity in self.roots}

    def __repr__(self) -> str:
        return f"<GenericRoots {'; '.join(line.strip() for line in str(self).splitlines())}>"


def conditional(function: Callable[..., object] | str, /, *arguments: object, **keywords: object) -> Conditional:
    """Calls a function, given as itself or by name, and gives what its answer needs of the parameters.

    A plain call states the same in a `scinde.Note`.

    >>> scinde.conditional(scinde.rank, [[1, "t"], ["t", 1]])
    Conditional(answer=2, nonzero=[Poly('t - 1'), Poly('t + 1')], positive=[])
    """
    result: Conditional = _function(function)._conditional(arguments, keywords)
    return result
