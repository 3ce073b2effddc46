"""A callable for each function in the calculator's table, which also gives its signature and its docstring."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native

if TYPE_CHECKING:
    import inspect


class Function(_native.Function):
    # Calls go straight to the compiled base. What only people and their tools ask for is made when they do.

    def __init__(self, name: str) -> None:
        self.__name__ = self.__qualname__ = name
        self.__module__ = "scinde"

    @property
    def __doc__(self) -> str:  # type: ignore[override]
        from ._manual import docstring

        return docstring(self)

    @property
    def __signature__(self) -> inspect.Signature:
        from ._manual import signature

        return signature(self)

    def __get__(self, instance: object, owner: type | None = None) -> Function:
        """This makes `help` and `inspect` treat it as a routine. Like a built-in function, it does not bind."""
        return self

    def __reduce__(self) -> str:
        return self.__name__

    def __repr__(self) -> str:
        return f"<function scinde.{self.__name__}>"


FUNCTIONS: dict[str, Any] = {name: Function(name) for name in _native.function_names()}
