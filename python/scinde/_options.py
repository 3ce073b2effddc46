"""The keyword arguments that every function takes."""

from __future__ import annotations

from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from typing import TYPE_CHECKING, SupportsIndex, TypedDict

if TYPE_CHECKING:
    from ._native import FiniteField, IntegersModulo, NumberField
    from ._types import Expression, Polynomial


@dataclass(frozen=True, kw_only=True)
class Limits:
    """How large a problem may be. Each limit is checked before memory is taken, and None leaves its default.

    `degree` is that of a dense polynomial (2^24), `bits` the size of one number (2^28), `bytes` the memory for one
    expanded value (2^30), `nesting` the depth of brackets in a text (10,000), and `field_degree` that of a number
    field (2048).

    >>> scinde.factor("x^200 - 1", limits=scinde.Limits(degree=100))
    Traceback (most recent call last):
    scinde.LimitError: the degree limit is 100, and this needs 200; raise it with limits=scinde.Limits(degree=...)
    """

    degree: int | None = None
    bits: int | None = None
    bytes: int | None = None
    nesting: int | None = None
    field_degree: int | None = None


class Controls(TypedDict, total=False):
    timeout: float | None
    threads: int | None
    seed: int | None
    limits: Limits | None


class _Field(TypedDict, total=False):
    modulus: SupportsIndex | str | None
    extension: Polynomial | AbstractSet[Expression] | None
    gaussian: bool | None
    field: FiniteField | IntegersModulo | NumberField | SupportsIndex | str | None


class Options(_Field, Controls):
    pass
