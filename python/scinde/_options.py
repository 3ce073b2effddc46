"""The keyword arguments that every function takes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, SupportsIndex, TypedDict

if TYPE_CHECKING:
    from ._native import FiniteField, IntegersModulo
    from ._types import Polynomial


@dataclass(frozen=True, kw_only=True)
class Limits:
    """How large a problem may be. Each limit is checked before memory is taken, and None leaves its default.

    `degree` is that of a dense polynomial (2^24), `bits` the size of one number (2^28), `bytes` the memory for one
    expanded value (2^30), and `nesting` the depth of brackets in a text (10,000).

    >>> scinde.factor("x^200 - 1", limits=scinde.Limits(degree=100))
    Traceback (most recent call last):
    scinde.LimitError: the degree limit is 100, and this needs 200; raise it with limits=scinde.Limits(degree=...)
    """

    degree: int | None = None
    bits: int | None = None
    bytes: int | None = None
    nesting: int | None = None


class Controls(TypedDict, total=False):
    timeout: float | None
    threads: int | None
    seed: int | None
    limits: Limits | None


class _Field(TypedDict, total=False):
    modulus: SupportsIndex | str | None
    extension: Polynomial | None
    field: FiniteField | IntegersModulo | SupportsIndex | str | None


class Options(_Field, Controls):
    pass
