"""The p-adic numbers, and the integers modulo a number that is not prime."""

import json
import math
from functools import cache
from random import Random

from .cases import Answer, Batch, Case, edge_prime, ensure, ensure_equal, nested, spread, value_case
from .linear import text
from .peers import Value, flint, pari
from .terms import read, terms_of, write

# Each factor is made primitive, with a power of p in front, and its other coefficients are cut.
PARI_FACTORS = """
cut(g, p, k) = my(h = g / p^valuation(g, p), lead = p^valuation(pollead(h), p)); \
    concat([truncate(c * lead / pollead(h) + O(p^k)) | c <- Vecrev(h)[1..-2]], lead);
factors(f, p, k) = my(F = factorpadic(f, p, k + 400)); [[cut(F[i, 1], p, k), F[i, 2]] | i <- [1..#F~]];
roots(f, p, k) = [Str(truncate(r + O(p^k))) | r <- Vec(polrootspadic(f, p, k + 400))];
"""


def nested_powers(rng: Random, p: int) -> Value:
    """Its Newton polygons have several orders, with ramification and with growth of the residue field."""
    x = flint.fmpz_poly([0, 1])
    f, keys, height = x + rng.randrange(p), [x**0], 0
    for _ in range(rng.randint(1, 3)):
        e = rng.choice((1, 2, 2, 3))
        height = height * e + rng.randint(1, 4)
        middle = p ** ((height + 1) // 2) * f ** (e // 2) * rng.randint(0, p) * (e > 1)
        f, keys = f**e + middle + p**height * rng.choice(keys) * rng.randint(1, p * p), [*keys, f, x]
    return f


def clustered(rng: Random, p: int) -> Value:
    if rng.random() < 0.4:
        lower = [rng.randint(-9, 9) * p ** rng.randint(0, 4) for _ in range(rng.randint(1, 12))]
        return flint.fmpz_poly([*lower, rng.choice((1, 1, 3, p, p**3))])
    f, g = nested_powers(rng, p), nested_powers(rng, p)
    product = f * rng.choice((1, f, g, f + p ** rng.randint(1, 25)))
    return product if 0 < product.degree() <= (36 if p < 1000 else 12) else clustered(rng, p)


def p_adic(rng: Random) -> Batch:
    p = rng.choice((2, 2, 2, 3, 3, 5, 7, 101, edge_prime(rng)))
    command, digits = rng.choice(("factor", "factor", "roots")), spread(rng, 1, 200)
    polynomials = [clustered(rng, p) for _ in range(30 if p < 1000 else 5)]
    name = "factors" if command == "factor" else "roots"
    program = PARI_FACTORS + "".join(f"print({name}({write(f)}, {p}, {digits}))\n" for f in polynomials)
    expected = cache(lambda: [json.loads(line) for line in pari(program).splitlines()])

    def case(index: int, f: Value) -> Case:
        def check(answer: Answer) -> None:
            if command == "roots":
                return ensure_equal(sorted(root["value"] for root in answer["roots"]), sorted(expected()[index]))
            theirs = [(sorted(terms_of(flint.fmpz_poly(g))), count) for g, count in expected()[index]]
            ours = [(sorted(read(g["factor"])), g["multiplicity"]) for g in answer["factors"]]
            return ensure_equal(sorted(ours), sorted(theirs))

        return Case(write(f), check)

    flags = ["--field", f"Q_{p}", "--digits", str(digits)]
    return Batch([command, *flags], [case(index, f) for index, f in enumerate(polynomials)])


def roots(rng: Random) -> Batch:
    """Every residue is tried."""
    n = rng.choice((2 ** rng.randint(2, 13), 3 ** rng.randint(2, 8), spread(rng, 2, 90) * spread(rng, 2, 90), 7200))

    def case() -> Case:
        linear = (flint.fmpz_poly([rng.randint(0, 12), rng.choice((1, 1, 2, 3))]) for _ in range(rng.randint(1, 7)))
        f: Value = math.prod(linear) * rng.choice((1, 1, 2, 6)) + rng.choice((0, 0, 1, 8, 81, 256))
        found = cache(lambda: [str(x) for x in range(n) if f(x) % n == 0])
        return Case(write(f), lambda answer: ensure_equal([root["value"] for root in answer["roots"]], found()))

    return Batch(["roots", "--mod", str(n)], [case() for _ in range(20)])


def arithmetic(rng: Random) -> Batch:
    """An answer over Z, reduced; or for a linear system, PARI's verdict and the number of solutions."""
    n = math.prod(rng.choice((2, 3, 4, 5, 9, 2**64, edge_prime(rng))) for _ in range(rng.randint(2, 6)))

    def residue() -> int:
        return rng.randrange(n) * rng.choice((1, 1, 2, 6)) % n

    def polynomial() -> Value:
        return flint.fmpz_poly([residue() for _ in range(spread(rng, 1, 60))] + [residue() or 1])

    def reduced(f: Value) -> object:
        return terms_of(flint.fmpz_poly([c % n for c in flint.fmpz_poly(f).coeffs()]))

    def system(a: Value) -> Case:
        columns = a.ncols()
        b = a * flint.fmpz_mat(columns, 1, [residue() for _ in range(columns)])
        b[0, 0] += rng.choice((0, 0, n // 2))
        program = f"A = Mat(apply(Col, {text(a)}))~; S = matsolvemod(A, {n}, Col({b.entries()}), 1);"
        count = cache(lambda: int(pari(program + f"print(if(S == 0, 0, {n}^{columns} / abs(matdet(S[2]))))")))

        def check(answer: Answer) -> None:
            if "error" in answer:
                return ensure_equal(0, count())
            solution, kernel = nested(answer["value"])
            for v, right in ((solution, b), *((row, b * 0) for row in kernel)):
                error = a * flint.fmpz_mat(columns, 1, list(map(int, v))) - right
                ensure(all(entry % n == 0 for entry in error.entries()), "a vector is no solution")
            return ensure_equal(math.prod(n // next(int(c) for c in row if c != "0") for row in kernel), count())

        return Case(f"solve_linear({text(a)}, {b.entries()})", check, may_be_refused=True)

    def case() -> Case:
        f, g, size = polynomial(), polynomial(), spread(rng, 1, 25)
        a = flint.fmpz_mat(size, size, [residue() for _ in range(size * size)])
        match rng.randrange(6):
            case 0:
                return value_case(f"({write(f)})^2*({write(g)})", read, lambda: reduced(f * f * g))
            case 1:
                return value_case(f"resultant({write(f)}, {write(g)})", read, lambda: reduced(f.resultant(g)))
            case 2:
                return value_case(f"det({text(a)})", read, lambda: reduced(a.det()))
            case 3:
                return value_case(f"charpoly({text(a)})", read, lambda: reduced(a.charpoly()))
        rows, columns = spread(rng, 2, 8), spread(rng, 2, 8)
        return system(flint.fmpz_mat(rows, columns, [residue() for _ in range(rows * columns)]))

    return Batch(["eval", "--mod", str(n)], [case() for _ in range(20)])
