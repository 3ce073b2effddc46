"""The exceptions, and the one kind of warning."""

import builtins
import re
import warnings
from typing import Any


class Error(Exception):
    """The base of every exception that Scinde raises.

    `partial` is what had been found when the work stopped, or None. For `factor` of an integer it is the unfinished
    factorisation, for `explain` the steps so far, and for `certify` the answer without its proof.

    >>> try:
    ...     scinde.factor("x^2 + 1", modulus=6)
    ... except scinde.Error as error:
    ...     print(str(error).split(";")[0])
    the modulus 6 is not prime, so factors are not unique
    """

    partial: Any = None


class ArgumentError(Error, TypeError):
    """An argument is missing, unknown or of the wrong type, such as a float."""


class ParseError(Error, ValueError):
    """A text or a pickle cannot be read. `position` is the index of the character at fault, where there is one."""

    position: int | None = None


class DomainError(Error, ValueError):
    """The input is well formed but has no answer, such as factors modulo a composite or a singular matrix."""


class DivisionError(DomainError, ZeroDivisionError):
    """A division by zero, also by a denominator that is zero at a point or in a field."""


class LimitError(Error):
    """The work would pass one of the `Limits`, or a fixed bound."""


class TimeoutError(Error, builtins.TimeoutError):
    """The time that `timeout` allows has passed."""


class WorkerError(Error):
    """A Dask cluster could not answer an item of `factor_many`, as when it kills each worker that tries it."""


class InternalError(Error):
    """A bug in Scinde. The interpreter and every existing value are unharmed."""


class Note(UserWarning):
    """Something to know beside an answer, such as that `xy` was read as one name."""


_KEYWORDS = {"mod": "modulus", "ext": "extension", "from": "from_"}
_OPTION = re.compile(r"(?<![\w`-])--(?!format\b)([a-z]+)")


def in_keywords(message: str) -> str:
    """One of the calculator's messages, with Python's keywords for the command line's options."""
    return _OPTION.sub(lambda option: f"`{_KEYWORDS.get(option[1], option[1])}`", message)


def _excerpt(text: str, start: int, length: int) -> str:
    """The line of the text around a place, with carets beneath that."""
    before = text[max(0, start - 32) : start].rpartition("\n")[2]
    rest = text[start : start + min(length, 40) + 20].partition("\n")[0]
    line = "".join(c if c.isprintable() else " " for c in before + rest)
    return f"\n  {line}\n  {' ' * len(before)}{'^' * max(1, min(length, 40, len(rest)))}"


def build(name: str, message: str, place: tuple[str, int, int] | None, partial: object, limit: str | None) -> Error:
    """The exception for one of the library's errors. `limit` is the field of `Limits` that the caller can raise."""
    message = in_keywords(message)
    if limit:
        message += f"; raise it with limits=scinde.Limits({limit}=...)"
    error: Error = globals()[name](message + (_excerpt(*place) if place else ""))
    if partial is not None:
        error.partial = partial
    if place and isinstance(error, ParseError):
        error.position = place[1]
    return error


def warn(note: str) -> None:
    warnings.warn(in_keywords(note), Note, stacklevel=2)
