"""The bases of results: one that is a fixed set of fields, and the list."""

from typing import Any, ClassVar, Never, Self, SupportsIndex, TypeVar

from . import _native, _pickling
from ._errors import ArgumentError, ParseError
from ._printing import displayed, latex, represented
from ._sympy import to_sympy

T = TypeVar("T")


def _hashable(value: object) -> object:
    return tuple(map(_hashable, value)) if isinstance(value, list | tuple) else value


def _refuse_change(record: object, value: object) -> None:
    raise AttributeError("a result cannot be changed")


class Record(_native.Record):
    """A result that never changes, whose fields are the annotations of its class and of its bases, in order.

    An answer's `describe` names them in that order, and pickles store them so: a field can only be added last.
    """

    __slots__ = ()
    _names: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        for name in cls.__annotations__:
            setattr(cls, name, property(_native.Slot(len(cls._names)).read, _refuse_change, doc=""))
            cls._names += (name,)
        _native.KINDS.setdefault(cls.__name__, cls)

    def __init__(self, *_: Never, **__: Never) -> None:
        raise ArgumentError(f"{type(self).__name__} is the class of a result, which only scinde's functions make")

    @classmethod
    def _of(cls, *fields: object) -> Self:
        return cls.__new__(cls, *fields)

    def _key(self) -> object:
        """What equality and the hash go by."""
        return self._values

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if type(other) is type(self) else NotImplemented

    def __hash__(self) -> int:
        return hash(_hashable(self._key()))

    def __repr__(self) -> str:
        fields = (f"{name}={represented(getattr(self, name))}" for name in self._names if not name.startswith("_"))
        return f"{type(self).__name__}({', '.join(fields)})"

    @property
    def _version(self) -> int:
        """The earliest version of the format of pickles that has such a result, whatever its fields need."""
        return 1 if type(self).__name__ in _pickling.FIRST_KINDS else 2

    def _stored(self) -> tuple[str, tuple[object, ...]]:
        return type(self).__name__, self._values

    @classmethod
    def _restored(cls, *fields: Any) -> Self:
        if len(fields) != len(cls._names):
            raise ParseError(f"the stored {cls.__name__} is damaged")
        return cls._of(*fields)

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.reduce(self)


class Truth(Record):
    """A truth value with its grounds. It equals True or False, and so any other with the same truth."""

    __slots__ = ()

    def __bool__(self) -> bool:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return bool(self) == (bool(other) if isinstance(other, Truth) else other)

    def __hash__(self) -> int:
        return hash(bool(self))

    def to_sympy(self) -> Any:
        """SymPy's true or false."""
        return to_sympy(bool(self))


class Typeset(Record):
    """A result that Jupyter shows as mathematics."""

    __slots__ = ()

    def _formula(self) -> str:
        raise NotImplementedError

    def _repr_latex_(self) -> str | None:
        return displayed(self._formula())


class Printed(Typeset):
    """A result that carries the calculator's own text for it."""

    __slots__ = ()
    _text: str
    _latex: str

    def _key(self) -> object:
        return self._values[2:]

    def _formula(self) -> str:
        return self._latex

    def __str__(self) -> str:
        return self._text


class List(list[T]):
    """The list that a function returns. It also converts to SymPy, and Jupyter typesets it, as a matrix if it is one.

    >>> quotient, remainder = scinde.divide("x^3", "x + 1")
    >>> scinde.divide("x^3", "x + 1").to_sympy()
    [x**2 - x + 1, -1]
    """

    def to_sympy(self) -> Any:
        """A Matrix if these are rows of one length, and otherwise a list."""
        return to_sympy(self)

    def __repr__(self) -> str:
        return represented(self)

    def _repr_latex_(self) -> str | None:
        return displayed(latex(self))

    def _stored(self) -> tuple[str, tuple[object, ...]]:
        return "List", (list(self),)

    @classmethod
    def _of(cls, *fields: Any) -> Self:
        return cls(*fields)

    @classmethod
    def _restored(cls, *fields: Any) -> Self:
        return cls._of(*fields)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        # Anything may have been put in the list, so its items are left to pickle.
        return *_pickling.reduce(List()), None, iter(self)


_native.KINDS["List"] = List
