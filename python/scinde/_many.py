"""Many problems at once, on this machine's threads or on a Dask cluster."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex, Unpack

from . import _native
from ._errors import ArgumentError, DomainError
from ._functions import FUNCTIONS
from ._options import Options

if TYPE_CHECKING:
    from ._types import Polynomial


def factor_many(
    items: Iterable[Polynomial], client: Any = None, *, method: str | None = None, **options: Unpack[Options]
) -> list[Any]:
    """Factors each item, on this machine's threads or on the cluster of a `distributed` client.

    The answers are in the order of the items. An item that fails has its exception as its result, which is not raised.
    The keywords are those of `factor`; `timeout` is for each item, and on a cluster `threads` is for each task and is
    1 by default. After a KeyboardInterrupt, the exception's `partial` is the list so far, with None for the rest.

    >>> scinde.factor_many(["x^2 - 1", 0, 91])
    [<Factorization (x - 1)*(x + 1)>, DomainError('zero has no factorisation'), <IntegerFactorization 7*13>]
    """
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise ArgumentError(f"`items` must be a list or another iterable of problems, not {type(items).__name__}")
    keywords: dict[str, Any] = {"method": method, **options}
    if client is None:
        return factor_each(list(items), keywords)
    from ._dask import factor_on_cluster

    # A wrong keyword is the caller's mistake, and no item's.
    factor_each([], keywords)
    return factor_on_cluster(list(items), client, keywords | {"threads": options.get("threads") or 1})


def factor_each(items: list[Any], keywords: dict[str, Any]) -> list[Any]:
    function: _native.Function = FUNCTIONS["factor"]
    return function._each(items, keywords)


def try_curves(
    n: SupportsIndex,
    seeds: range,
    bound: int = 50_000,
    *,
    timeout: float | None = None,
    threads: int | None = None,
) -> int | None:
    """Looks for a proper divisor of an odd number on elliptic curves, and returns one or None.

    Each seed names eight curves, and different seeds name different ones, so ranges of seeds can go to different
    machines. `bound` is that of the first stage: 2,000 suits a divisor of 15 digits, 11,000 one of 20, 50,000 one of
    25 and 250,000 one of 30. The divisor need not be prime.

    >>> scinde.try_curves((2**31 - 1) * (2**127 - 1), range(4), bound=500)
    2147483647
    """
    if not isinstance(seeds, range) or not all(hasattr(number, "__index__") for number in (n, bound)):
        raise ArgumentError("try_curves takes an integer, a range of seeds and an integer bound")
    if seeds.step != 1 or not 0 <= seeds.start <= seeds.stop <= 2**56:
        raise DomainError("`seeds` must be a range of consecutive numbers from 0 up to 2^56")
    bound = min(max(operator.index(bound), 0), 2**63)
    return _native.try_curves(
        operator.index(n), seeds.start, seeds.stop, bound, {"timeout": timeout, "threads": threads}
    )
