"""Normal forms, nearest vectors, small roots, logarithms and recurrences."""

import json
from functools import cache
from math import gcd
from random import Random

from .cases import (
    Answer,
    Batch,
    Case,
    edge_bits,
    edge_prime,
    ensure,
    ensure_equal,
    prime_from,
    sizes,
    spread,
    value_case,
)
from .linear import entries, structured, text
from .peers import Value, flint, pari
from .terms import read, terms_of


def normal_forms(rng: Random) -> Batch:
    name, options = rng.choice(("hermite_form", "smith_form")), rng.choice(([], ["--transform"]))

    def case(n: int) -> Case:
        a = structured(rng, n, rng.choice((n, n, spread(rng, 1, 2 * n))), edge_bits(rng, 3000 // (n * n + 10) + 2))
        if a.nrows() == a.ncols() and rng.random() < 0.2:
            a -= a.transpose()
        expected = cache(lambda: entries(a.hnf() if name == "hermite_form" else a.snf()))

        def check(answer: Answer) -> None:
            value = json.loads(answer["value"])
            form, *sides = map(flint.fmpz_mat, value if options else [value])
            ensure_equal(entries(form), expected())
            ensure(all(abs(side.det()) == 1 for side in sides), "a transformation is not unimodular")
            if sides:
                ensure(form == (sides[0] * a * sides[1] if sides[1:] else sides[0] * a), "it is not the product")

        return Case(text(a), check)

    return Batch([name, *options], [case(n) for n in sizes(rng, 36)])


def nearest_vectors(rng: Random) -> Batch:
    def case(n: int) -> Case:
        q = rng.getrandbits(spread(rng, 2, 10) * n) + 2
        rows = [[q] + [0] * n] + [[rng.randrange(q)] + [int(i == j) for j in range(n)] for i in range(n)]
        target = [rng.randrange(q) if k == 0 else 0 for k in range(n + 1)] if rng.random() < 0.5 else None

        def check(answer: Answer) -> None:
            v = json.loads(answer["value"])
            ensure((v[0] - sum(x * row[0] for x, row in zip(v[1:], rows[1:], strict=True))) % q == 0, "not a point")
            length = sum((x - y) ** 2 for x, y in zip(v, target or [0] * len(v), strict=True))
            reduced = f"default(realprecision, 100); B = Mat(apply(Col, {rows})); B *= qflll(B);"
            if target is None:
                return ensure_equal(length, int(pari(f"{reduced} print(round(qfminim(B~ * B, , 0, 2)[2]))")))
            # In Kannan's embedding, a closer point gives a shorter vector whose last entry is the weight.
            weight, difference = 1 + int(length**0.5 * 0.58), [y - x for x, y in zip(v, target, strict=True)]
            embedded = f"E = matconcat([B, {difference}~; 0, {weight}]); E *= qflll(E);"
            listed = f"V = E * qfminim(E~ * E, {length + weight**2} - 1/2, , 2)[3];"
            closer = pari(f"{reduced} {embedded} {listed} print(sum(k = 1, #V, abs(V[{n + 2}, k]) == {weight}))")
            ensure_equal(int(closer), 0)

        return Case(f"closest_vector({rows}, {target})" if target else f"shortest_vector({rows})", check)

    return Batch(["eval"], [case(n) for n in rng.sample(range(1, 27), 6)])


def small_roots(rng: Random) -> Batch:
    def case() -> Case:
        bits, degree, is_whole = spread(rng, 40, 400), rng.randint(1, 4), rng.random() < 0.5
        p, q = prime_from(rng.getrandbits(bits) | 2 << bits), prime_from(rng.getrandbits(bits) | 1 << bits)
        bound = 1 << int(rng.uniform(0.05, 0.85) * (2 * bits if is_whole else bits / 2) / degree)
        planted = [rng.choice((bound, -bound, 0, rng.randint(-bound, bound))) for _ in range(rng.randint(1, degree))]
        modulus = p * q if is_whole else p
        zeros = planted + [rng.randrange(p * q) for _ in range(degree - len(planted))]
        f = "*".join(f"(x - ({zero + modulus * rng.randrange(q)}))" for zero in zeros)
        call = f"small_roots({rng.choice((1, 7))}*{f}, {p * q}, {bound}, {'1' if is_whole else '1/2'})"
        return value_case(call, lambda roots: list(map(int, roots)), lambda: sorted(set(planted)))

    return Batch(["eval"], [case() for _ in range(12)])


def logarithms(rng: Random) -> Batch:
    def case() -> Case:
        n = 1
        for _ in range(rng.randint(1, 3)):
            n *= prime_from(rng.getrandbits(spread(rng, 1, 40)) + 2) ** spread(rng, 1, 4)
        g = next(g for g in range(rng.randrange(n), 2 * n) if gcd(g, n) == 1)
        k = rng.randrange(n)
        call = f"discrete_log({pow(g, k, n)}, {g}, {n})"
        return value_case(call, int, lambda: k % int(pari(f"print(znorder(Mod({g}, {n})))")))

    return Batch(["eval"], [case() for _ in range(20)])


def recurrences(rng: Random) -> Batch:
    p = edge_prime(rng)
    ring = flint.fmpz_mod_poly_ctx(p)

    def case(order: int) -> Case:
        weights, terms = ([rng.choice((0, rng.randrange(p))) for _ in range(order)] for _ in "wt")
        while len(terms) < 2 * order + 2:
            terms.append(sum(c * term for c, term in zip(weights, terms[-order:], strict=True)) % p)

        def expected() -> Value:
            return terms_of(ring.minpoly(terms))

        return value_case(f"berlekamp_massey({terms})", read, expected)

    return Batch(["eval", "--mod", str(p)], [case(order) for order in sizes(rng, 400)])
