"""Lists of roots and of points, and their pictures."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, Self, SupportsIndex, TypeVar

from . import _native, _pickling
from ._enclosures import Root, multiplicity_latex, multiplicity_text
from ._errors import ArgumentError, DomainError
from ._native import Poly, text
from ._printing import displayed
from ._record import List, Record, Typeset

T = TypeVar("T")


def _digest(*problem: object) -> int:
    return int.from_bytes(hashlib.blake2b(_native.encode(problem)[0], digest_size=16).digest())


class Plot(Record):
    """A picture, whose `svg` is the text of an SVG file. Jupyter shows it.

    >>> scinde.roots("x^5 - 1").plot().svg[:4]
    '<svg'
    """

    __slots__ = ()
    svg: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the SVG file."""
        with open(path, "w", encoding="utf-8") as file:
            file.write(self.svg)

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return f"<Plot of {len(self.svg)} characters>"


class Solution(Typeset):
    """A common point of two curves, with its `multiplicity`. It unpacks as `x` and `y`, in the order of `variables`.

    >>> [(float(x), float(y)) for x, y in scinde.solve("x^2 + y^2 = 25", "x - y = 1")]
    [(-3.0, -4.0), (4.0, 3.0)]
    """

    __slots__ = ()
    x: Root
    y: Root
    multiplicity: int
    _variables: tuple[Poly, Poly]

    @property
    def variables(self) -> tuple[str, str]:
        """The names of the two variables."""
        return str(self._variables[0]), str(self._variables[1])

    @property
    def is_real(self) -> bool:
        """Whether both coordinates are real. Either answer is proven."""
        return self.x.is_real and self.y.is_real

    def __iter__(self) -> Iterator[Root]:
        return iter((self.x, self.y))

    def to_sympy(self) -> Any:
        """A dictionary from each symbol to its value."""
        return {name.to_sympy(): root.to_sympy() for name, root in zip(self._variables, self, strict=True)}

    def __str__(self) -> str:
        return ", ".join(f"{name} = {root}" for name, root in zip(self.variables, self, strict=True))

    def _formula(self) -> str:
        sides = (f"{text(name, True)} = {root._number()}" for name, root in zip(self._variables, self, strict=True))
        return ",\\quad ".join(sides) + multiplicity_latex(self.multiplicity)

    def __repr__(self) -> str:
        return f"<Solution {self}{multiplicity_text(self.multiplicity)}>"


class Drawable(List[T]):
    """A list that keeps its problem. A copy has no answer to draw from, so it solves that again to be drawn."""

    _function: ClassVar[str]
    _item: ClassVar[type]
    _problem: tuple[Any, ...] | None = None
    _answer: _native.Opaque | None = None

    def __init__(self, items: Iterable[T] = (), /) -> None:
        super().__init__(items)
        if not all(isinstance(item, self._item) for item in self):
            raise ArgumentError(f"each item of {type(self).__name__} must be a {self._item.__name__}")

    @classmethod
    def _of(cls, *fields: Any) -> Self:
        items, problem, *answer = fields
        made = cls(items)
        made._problem = problem
        if answer and problem is not None:
            [made._answer] = answer
            made._identify(problem[:-2])
        return made

    def _identify(self, polynomials: list[Poly]) -> None:
        """Tells each new root what it is a root of."""
        raise NotImplementedError

    def plot(self) -> Plot:
        """The picture that the command's `--plot` draws."""
        if self._answer is None and self._problem is not None:
            *arguments, digits, is_real = self._problem
            solve = _native.Function(self._function)._internally
            self._answer = solve(*arguments, digits=digits, real=is_real)._answer
        if self._answer is None:
            raise DomainError("only what was found over the rationals can be drawn, and not roots in a finite field")
        return Plot._of(self._answer.svg())

    def _repr_svg_(self) -> str | None:
        return None if self._problem is None else self.plot().svg

    def _repr_latex_(self) -> str | None:
        return super()._repr_latex_() if self else displayed("\\emptyset")

    def _stored(self) -> tuple[str, tuple[object, ...]]:
        return type(self).__name__, (list(self), self._problem)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return _pickling.reduce(self)


class Roots(Drawable[Root]):
    """A list of distinct roots: the real ones first, rising, and then the others by their real parts.

    `plot()` draws them in the complex plane, or if only real ones were sought, on the polynomial's graph.

    >>> scinde.roots("(x - 1)^2*(x^2 + 2)", digits=4)
    [<Root 1, multiplicity 2>, <Root -1.414*I>, <Root 1.414*I>]
    """

    _function = "roots"
    _item = Root

    def _identify(self, polynomials: list[Poly]) -> None:
        # A real root has the same rank at any number of digits.
        source = _digest(*polynomials)
        self[:] = [root._identified(source, rank if root.is_real else None) for rank, root in enumerate(self)]


class Solutions(Drawable[Solution]):
    """A list of the common points of two curves, the real ones first. `plot()` draws the curves and the real points.

    >>> scinde.solve("y = x^2", "y = 0")
    [<Solution x = 0, y = 0, multiplicity 2>]
    """

    _function = "solve"
    _item = Solution

    def _identify(self, polynomials: list[Poly]) -> None:
        # Each coordinate is isolated among the roots of a resultant of its own.
        xs, ys = (_digest(*polynomials, axis) for axis in (0, 1))
        self[:] = [Solution._of(p.x._identified(xs), p.y._identified(ys), *p._values[2:]) for p in self]


_native.KINDS.update(Roots=Roots, Solutions=Solutions)
