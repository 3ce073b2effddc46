"""Problems with the means to check their answers, and the random choices that all areas share."""

import json
import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from random import Random
from typing import Any, TypeAlias

from .peers import Value, flint

Answer: TypeAlias = dict[str, Any]
"""One line of `--json`."""

EDGES = (8, 14, 15, 16, 24, 26, 28, 30, 31, 32, 48, 50, 52, 53, 60, 62, 63, 64)
"""The numbers of bits, up to a word, at which some representation changes."""
WIDE_EDGES = (64, 100, 104, 127, 128, 156, 192, 208, 255, 256, 260, 512, 1024)
TRANSFORM_PRIMES = (1005 * 2**20 + 1, 119 * 2**23 + 1, 2**64 - 2**32 + 1)


class WrongAnswer(Exception):
    pass


@dataclass
class Case:
    text: str
    check: Callable[[Answer], None]
    may_be_refused: bool = False
    """Whether an error goes to `check`, and is not a finding by itself."""


@dataclass
class Batch:
    arguments: list[str]
    cases: list[Case]


Area: TypeAlias = Callable[[Random], Batch]


def ensure(condition: bool, complaint: str) -> None:
    if not condition:
        raise WrongAnswer(complaint)


def ensure_equal(ours: object, theirs: object) -> None:
    if ours != theirs:
        raise WrongAnswer(f"Scinde has {str(ours)[:200]}, and the peer {str(theirs)[:200]}")


def nested(text: str) -> Any:
    """Lists within lists, with the text of each entry."""
    return json.loads(re.sub(r"[^\[\], ][^\[\],]*", r'"\g<0>"', text))


def value_case(text: str, read: Callable[[Any], object], expected: Callable[[], object]) -> Case:
    once = cache(expected)
    return Case(text, lambda answer: ensure_equal(read(nested(answer["value"])), once()))


def spread(rng: Random, low: int, high: int) -> int:
    """A number in the closed range, with each order of magnitude as likely as another."""
    return max(low, min(high, int(math.exp(rng.uniform(math.log(low), math.log(max(low, high) + 1))))))


def size(rng: Random, high: int) -> int:
    """A size that is often next to the length of a transform."""
    n = spread(rng, max(1, high // 8), high)
    if n < 8 or rng.random() < 0.5:
        return n
    return (rng.choice((2, 3)) << n.bit_length() - 2) + rng.randint(-2, 1)


def sizes(rng: Random, high: int, many: int = 40) -> Iterator[int]:
    """Many small sizes, a few middling ones, or a large one, whose problem then has all the threads."""
    count, divisor = rng.choice(((many, 40), (many // 8, 6), (1, 1)))
    return (size(rng, max(3, high // divisor)) for _ in range(count))


def prime_from(start: int, step: int = 1) -> int:
    while not flint.fmpz(start).is_probable_prime():
        start += step
    return start


def edge_prime(rng: Random, edges: tuple[int, ...] = EDGES) -> int:
    bits, choice = rng.choice(edges), rng.random()
    if choice < 0.5:
        return prime_from(2**bits - 1, -1)
    if choice < 0.75:
        return prime_from(2**bits)
    if choice < 0.8:
        return rng.choice(TRANSFORM_PRIMES)
    return prime_from(max(2, rng.getrandbits(rng.randint(2, bits))))


def edge_bits(rng: Random, high: int) -> int:
    return min(high, rng.choice(EDGES + WIDE_EDGES)) if rng.random() < 0.5 else spread(rng, 1, high)


def integers(rng: Random, bits: int) -> Callable[[], Value]:
    """A source of integers of up to this size, all in one style: some styles make the longest carries and sums."""

    def runs() -> int:
        return sum((-1) ** i << k for i, k in enumerate(sorted(rng.randint(0, bits) for _ in range(4))))

    styles: list[Callable[[], int]] = [
        lambda: rng.randint(-(1 << bits), 1 << bits),
        lambda: rng.randint(-(1 << bits), 1 << bits),
        lambda: rng.getrandbits(bits),
        lambda: (1 << bits) - 1 - (rng.random() < 0.1),
        lambda: rng.choice((-1, 1)) * ((1 << bits) + rng.randint(-2, 1)),
        lambda: rng.choice((-1, 1)) * rng.getrandbits(spread(rng, 1, bits)),
        lambda: rng.randint(-(1 << bits), 1 << bits) * (rng.random() < 0.3),
        lambda: rng.choice((-1, 1)) * runs(),
    ]
    style = rng.choice(styles)
    return lambda: flint.fmpz(style())
