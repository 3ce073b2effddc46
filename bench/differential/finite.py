"""Polynomials in one variable over finite fields."""

import json
import math
from collections.abc import Callable
from functools import partial
from random import Random

from .cases import (
    WIDE_EDGES,
    Answer,
    Batch,
    Case,
    edge_prime,
    ensure_equal,
    prime_from,
    size,
    sizes,
    spread,
    value_case,
)
from .peers import Value, flint, pari
from .rational import operation_case, parts
from .terms import Factorization, factor_case, factorization, read, terms_of, write


class Field:
    """F_p, or an extension of it by a random polynomial."""

    def __init__(self, rng: Random, p: int, degree: int = 1) -> None:
        self.rng, self.p, self.degree = rng, p, degree
        self.flags = ["--mod", str(p)]
        self.ring = flint.fmpz_mod_poly_ctx(p)
        if degree > 1:
            self.modulus = self.irreducible(degree)
            self.flags += ["--ext", write(self.modulus).replace("x", "a")]
            self.ring = flint.fq_default_poly_ctx(flint.fq_default_ctx(modulus=self.modulus, fq_type="FQ"))
            if p < 2**63:
                self.ring = flint.fq_default_poly_ctx(flint.fq_default_ctx(modulus=self.modulus, fq_type="FQ_NMOD"))
        elif p < 2**64:
            self.ring = lambda coefficients: flint.nmod_poly(coefficients, p)
        self.x = self.ring([0, 1])

    def polynomial(self, degree: int, residue: Callable[[], int]) -> Value:
        def element() -> Value:
            if not hasattr(self, "modulus"):
                return residue()
            return self.ring.base_field()([residue() for _ in range(self.degree)])

        return self.ring([element() for _ in range(degree)] + [element() or 1]) or self.ring([1])

    def uniform(self, degree: int) -> Value:
        f = self.polynomial(degree, lambda: self.rng.randrange(self.p))
        return f if f.degree() == degree else f + self.ring([0] * degree + [1])

    def dense(self, degree: int) -> Value:
        rng, p = self.rng, self.p
        styles: list[Callable[[], int]] = [
            lambda: p - 1,
            lambda: p - 1 - (rng.random() < 0.1),
            lambda: (p // 2 + rng.randint(0, 1)) % p,
            lambda: rng.randrange(p) * (rng.random() < 4 / (degree + 1)),
        ]
        f = self.polynomial(degree, rng.choice(styles)) if rng.random() < 0.5 else self.uniform(degree)
        return f if f.degree() == degree else self.uniform(degree)

    def irreducible(self, degree: int) -> Value:
        while True:
            f = self.uniform(degree)
            if isinstance(f, flint.nmod_poly):
                if f.factor()[1][0][0].degree() == degree:
                    return f
            elif f.is_irreducible():
                return f.monic()

    def structured(self, degree: int) -> Value:
        rng, x = self.rng, self.x
        match rng.randrange(8):
            case 0:
                d = spread(rng, 1, min(12, math.isqrt(degree)))
                return math.prod(self.irreducible(d) for _ in range(min(degree // d, 200)))
            case 1:
                powers = (1, 2, 3, 4) + ((self.p, 2 * self.p, self.p + 1) if self.p < 8 else ())
                return math.prod(self.dense(d) ** rng.choice(powers) for d in parts(rng, degree // 3 + 1))
            case 2:
                return x**degree - rng.choice((1, -1, self.uniform(0), x, x + 1)) or x
            case 3:
                k = spread(rng, 1, degree)
                return self.dense(degree // k).compose(x**k)
            case 4:
                return math.prod(self.dense(d) for d in parts(rng, degree))
        return self.dense(degree)

    def affordable(self, degree: int) -> int:
        """The degree at which FLINT takes about as long as it does at this one over a small prime."""
        bits = self.p.bit_length()
        return int(degree / ((1 + bits / 16) * (2 if bits > 64 else 1) * self.degree**1.5) ** 0.6) + 3


def word_field(rng: Random) -> Field:
    return Field(rng, rng.choice((3, 5, 7, 17)) if rng.random() < 0.15 else edge_prime(rng))


def wide_field(rng: Random) -> Field:
    return Field(rng, edge_prime(rng, WIDE_EDGES))


def extension_field(rng: Random) -> Field:
    match rng.randrange(4):
        case 0:
            return Field(rng, 2, rng.choice((2, 3, 4, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129)))
        case 1:
            # On either side of the largest table of logarithms.
            return Field(rng, *rng.choice(((3, 8), (3, 9), (5, 6), (7, 5), (11, 4), (127, 2), (131, 2), (3, 2))))
        case 2:
            return Field(rng, rng.choice((3, 5, 13, 17, 251, 257)), spread(rng, 2, 80))
    return Field(rng, edge_prime(rng, rng.choice(((8, 16, 26, 32, 50, 52, 63, 64), (128, 256)))), spread(rng, 2, 10))


def factors(choose: Callable[[Random], Field], rng: Random) -> Batch:
    field = choose(rng)
    degrees = sizes(rng, field.affordable(4000 if field.degree == 1 else 1200))
    return Batch(["factor", *field.flags], [factor_case(field.structured(degree)) for degree in degrees])


def lopsided_field(rng: Random) -> Field:
    """A prime next to a multiple of a high power of 2 or 3, or of a size at which long powers change their digits."""
    step = rng.choice((2, 9, 3**20, 2**20, 2**60, 2**200))
    bits = rng.choice((8, 31, 61, 64, 119, 180, 240, 302, 420, 700, 1500))
    p = (rng.getrandbits(max(1, bits - step.bit_length())) + 1) * step + rng.choice((1, -1))
    return Field(rng, prime_from(max(p, step + 1), step))


def low_degree(rng: Random) -> Batch:
    """Formulas, searches of tiny fields, and splits by the values of a trace."""
    field = rng.choice((word_field, lopsided_field, lopsided_field, extension_field))(rng)

    def polynomial() -> Value:
        degrees = rng.choice(((2,), (3,), (3,), (1, 1), (1, 2), (1, 1, 1), (2, 2), (2, 2, 2), (1,) * 5, (4,), (7,)))
        f: Value = math.prod(field.dense(degree) for degree in degrees)
        return f * f if f.degree() < 3 and rng.random() < 0.1 else f

    count = 40 if field.p.bit_length() * field.degree < 200 else 6
    return Batch(["factor", *field.flags], [factor_case(polynomial()) for _ in range(count)])


def small_roots(rng: Random) -> Batch:
    """Many roots with high multiplicities, modulo a prime that is not far above the degree."""
    field = Field(rng, prime_from(spread(rng, 2, 3000)))

    def case(count: int) -> Case:
        powers = (field.ring([rng.randrange(field.p), 1]) ** spread(rng, 1, 900 // count) for _ in range(count))
        f: Value = math.prod(powers) * field.dense(spread(rng, 1, 300))

        def check(answer: Answer) -> None:
            ours = [(int(root["value"]), root["multiplicity"]) for root in answer["roots"]]
            ensure_equal(ours, sorted((int(root), multiplicity) for root, multiplicity in f.roots()))

        return Case(write(f), check)

    return Batch(["roots", *field.flags], [case(spread(rng, 1, 300)) for _ in range(20)])


def binary_factorization(f: Value) -> Factorization:
    """PARI packs bits, and FLINT does not."""
    program = f"F = lift(factormod(Polrev([{','.join(map(str, f.coeffs()))}]), 2));"
    found = json.loads(pari(program + "print(vector(#F~, i, [Vecrev(F[i, 1]), F[i, 2]]))"))
    return factorization(1, ((flint.nmod_poly(coefficients, 2), e) for coefficients, e in found))


def binary(rng: Random) -> Batch:
    field = Field(rng, 2)
    polynomials = (field.structured(degree) for degree in sizes(rng, rng.choice((4000, 4000, 4000, 30000))))
    cases = [factor_case(f, partial(binary_factorization, f) if f.degree() > 500 else None) for f in polynomials]
    return Batch(["factor", *field.flags], cases)


def arithmetic(rng: Random) -> Batch:
    field = rng.choice((word_field, word_field, wide_field, extension_field, lambda rng: Field(rng, 2)))(rng)

    def case(degree: int) -> Case:
        name = rng.choice(("product", "square", "divide", "gcd", "xgcd", "resultant" if field.degree == 1 else "gcd"))
        degree = degree // (1 if name in ("product", "square", "divide") else 4) + 1
        f, g = field.dense(degree + 1), field.dense(rng.choice((degree, size(rng, degree), spread(rng, 1, degree))))
        common = field.dense(spread(rng, 1, degree)) if "gcd" in name and rng.random() < 0.7 else 1
        return operation_case(name, f * common, g * common)

    longest = 16000 // field.degree // (1 + field.p.bit_length() // 64)
    return Batch(["eval", *field.flags], [case(degree) for degree in sizes(rng, longest)])


def conway(rng: Random) -> Batch:
    """FLINT defines a small field by Conway's polynomial, from a table."""

    def case(p: int) -> Case:
        n = rng.randint(2, max(2, int(math.log(2**30, p))))
        return value_case(f"conway({p}, {n})", read, lambda: terms_of(flint.fq_default_ctx(p, n).modulus()))

    return Batch(["eval"], [case(rng.choice((2, 2, 3, 3, 5, 7, 11, 13, 31, 97, 251))) for _ in range(20)])
