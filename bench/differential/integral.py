"""Integers: arithmetic, primality and factoring."""

from collections.abc import Callable
from math import prod
from random import Random

from .cases import (
    EDGES,
    WIDE_EDGES,
    Answer,
    Batch,
    Case,
    edge_prime,
    ensure_equal,
    integers,
    prime_from,
    size,
    sizes,
    spread,
    value_case,
)
from .peers import Value, flint


def arithmetic(rng: Random) -> Batch:
    def case(words: int) -> Case:
        bits = words * rng.choice((52, 64)) + rng.randint(-1, 1)
        a, b, c = (integers(rng, n)() or flint.fmpz(3) for n in (bits, size(rng, bits), spread(rng, 1, bits)))
        m, base = abs(b) % (1 << 3000) | 1, a % (1 << 4000)
        operations: list[tuple[str, tuple[Value, ...], Callable[[], Value]]] = [
            ("({})*({})", (a, b), lambda: a * b),
            ("({})^2 - ({})", (a, c), lambda: a * a - c),
            ("({})/({})", (a * c, b * c), lambda: flint.fmpq(a, b)),
            ("({})/({})", (a * b, b), lambda: a),
            ("gcd({}, {})", (a * c, b * c), lambda: a.gcd(b) * abs(c)),
            ("pow_mod({}, {}, {})", (base, m, m + 1), lambda: pow(base, m, m + 1)),
            ("pow_mod({}, {}, {})", (base, m, m + 2), lambda: pow(base, m, m + 2)),
            ("inverse_mod({}, {})", (b, abs(a * b) + 1), lambda: pow(b, -1, abs(a * b) + 1)),
            ("jacobi({}, {})", (a, m), lambda: a.jacobi(m)),
            ("fibonacci({})", (bits,), lambda: flint.fmpz.fib_ui(bits)),
        ]
        template, operands, expected = rng.choice(operations)
        return value_case(template.format(*operands), str, lambda: str(expected()))

    return Batch(["eval"], [case(words) for words in sizes(rng, rng.choice((400, 4000, 40000)))])


def deceptive(rng: Random, bits: int) -> int:
    """A product of primes k + 1, 2k + 1, ...: often a pseudoprime, or one of Carmichael's numbers."""
    multipliers = rng.choice(((1, 1), (1, 2), (1, 3), (1, 4), (6, 12, 18), (1, 5, 9)))
    k = rng.getrandbits(min(72 // len(multipliers), bits // len(multipliers) + 1))
    while not all(flint.fmpz(m * k + 1).is_probable_prime() for m in multipliers):
        k += 1
    return prod(m * k + 1 for m in multipliers)


def primality(rng: Random) -> Batch:
    def case() -> Case:
        bits = rng.choice(EDGES + WIDE_EDGES[:-2])
        near = 2**bits + rng.randint(-200, 200)
        n = deceptive(rng, bits) if rng.random() < 0.2 else rng.choice((near | 1, prime_from(near), 2**bits - 1))
        return Case(str(n), lambda answer: ensure_equal(answer["prime"], bool(flint.fmpz(n).is_probable_prime())))

    return Batch(["isprime"], [case() for _ in range(60)])


def factors(rng: Random) -> Batch:
    def prime(bits: int) -> int:
        return prime_from(rng.getrandbits(bits) | 1 << bits - 1)

    def composite(bits: int) -> int:
        match rng.randrange(7):
            case 0:
                return prime(bits // 2) * prime(bits - bits // 2)
            case 1:
                return prod(prime(spread(rng, 2, min(bits, 40))) ** spread(rng, 1, 4) for _ in range(rng.randint(1, 6)))
            case 2:
                p = prime_from(2 ** (bits // 2) - rng.getrandbits(bits // 4))
                return p * prime_from(p + rng.getrandbits(spread(rng, 1, bits // 2)))
            case 3:
                return deceptive(rng, bits)
            case 4:
                return edge_prime(rng) * edge_prime(rng)
            case 5:
                return prime(bits // 3) ** 2 * prime(bits // 3)
        return (1 << bits) + rng.randint(-30, 30)

    def case(n: int) -> Case:
        def check(answer: Answer) -> None:
            found = [(int(factor["factor"]), factor["multiplicity"]) for factor in answer["factors"]]
            ensure_equal(int(answer["unit"]) * prod(p**e for p, e in found), n)
            ensure_equal([p for p, _ in found], sorted({p for p, _ in found if flint.fmpz(p).is_probable_prime()}))

        return Case(str(n), check)

    count, high = rng.choice(((40, 70), (12, 130), (1, 175)))
    return Batch(
        ["factor"], [case(rng.choice((1, -1)) * composite(rng.randint(high // 2, high))) for _ in range(count)]
    )
