"""Polynomials in several variables."""

from collections import Counter
from contextlib import suppress
from functools import partial
from math import prod
from random import Random

from .cases import WIDE_EDGES, Batch, Case, edge_bits, edge_prime, integers, sizes, spread, value_case
from .finite import Field
from .peers import Value, flint
from .terms import Factorization, Terms, factor_case, read, terms_of, write


def ring(names: list[str], p: int) -> Value:
    if not p:
        return flint.fmpz_mpoly_ctx.get(names)
    return (flint.nmod_mpoly_ctx if p < 2**64 else flint.fmpz_mod_mpoly_ctx).get(names, modulus=p)


def characteristic(rng: Random) -> int:
    return rng.choice((0, 0, 0, 0, 2, 3, rng.choice((5, 7, 13, 31)), edge_prime(rng), edge_prime(rng, WIDE_EDGES[:6])))


class Source:
    """Polynomials of about one shape."""

    def __init__(self, rng: Random, p: int, terms: int, variables: int, volume: int) -> None:
        self.rng, self.p, self.terms = rng, p, terms
        self.ring = ring([f"x{i}" for i in range(variables)], p)
        self.degree = spread(rng, 1, max(2, min(terms, int(volume ** (1 / variables)))))
        self.coefficient = integers(rng, edge_bits(rng, 130))

    def sparse(self, terms: int) -> Value:
        rng = self.rng
        degrees = [rng.choice((self.degree, self.degree, rng.randint(0, self.degree))) for _ in self.ring.names()]
        monomials = (tuple(rng.randint(0, degree) for degree in degrees) for _ in range(terms))
        f = self.ring.from_dict({m: self.coefficient() % self.p if self.p else self.coefficient() for m in monomials})
        return f + rng.choice(self.ring.gens()) if f.is_constant() else f

    def structured(self) -> Value:
        rng, variables = self.rng, self.ring.gens()
        f, x, y = self.sparse(spread(rng, 2, self.terms)), rng.choice(variables), rng.choice(variables)
        small = self.sparse(rng.randint(1, 3))
        match rng.randrange(10):
            case 0:
                k = rng.choice((2, 3, self.p if 0 < self.p < 4 else 2))
                f = f.inflate([rng.choice((1, k)) for _ in variables])
            case 1:
                f = small ** rng.randint(2, 4) - rng.choice((1, -1, 2, -4)) * self.sparse(2) ** rng.choice((2, 4))
            case 2:
                f = f * small + y ** rng.randint(0, 3)
            case 3:
                f = sum(v ** (self.degree + 1) for v in variables) + rng.randint(-1, 1)
            case 4:
                # Its images at every point of a small field look alike.
                f = f * (x ** (self.p if 0 < self.p < 8 else 3) - x) + y**2 - 1
            case 5:
                f = self.sparse(self.terms)
        return x + 1 if f.is_constant() else f


def factors(rng: Random) -> Batch:
    """FLINT factors the pieces, and Scinde their product."""
    p = characteristic(rng)

    def case(terms: int) -> Case:
        source = Source(rng, p, terms, spread(rng, 2, 9), 300)
        f, unit, found = source.ring.constant(1), source.ring.constant(1), Counter[Terms]()
        for _ in range(rng.randint(1, 5)):
            g = source.structured()
            for piece in rng.choice(([g], [g], [g], [g, g + 1], [g, g])) if len(g) < 20 else [g]:
                # python-flint fails to sort factors that differ only in long coefficients.
                with suppress(OverflowError):
                    content, irreducibles = piece.factor()
                    f, unit = f * piece, unit * content
                    found.update({terms_of(factor): int(multiplicity) for factor, multiplicity in irreducibles})
            if len(f) > 10 * terms:
                break
        return case(terms) if f.is_constant() else factor_case(f, lambda: (terms_of(unit), list(found.items())))

    return Batch(["factor", *(["--mod", str(p)] if p else [])], [case(terms) for terms in sizes(rng, 200, 24)])


def elimination(rng: Random) -> Batch:
    p = characteristic(rng)

    def case(terms: int) -> Case:
        if rng.random() < 0.6:
            source = Source(rng, p, terms, spread(rng, 2, 9), 3000)
            f, g, common = (source.structured() for _ in range(3))
            f, g = f * common, rng.choice((g, g, f + edge_prime(rng) * g, common)) * common
            return value_case(f"gcd({write(f)}, {write(g)})", read, lambda: terms_of(f.gcd(g)))
        source = Source(rng, p, terms // 4 + 2, spread(rng, 2, 4), 64)
        f, g = source.sparse(source.terms), source.sparse(source.terms)
        if rng.random() < 0.5:
            # Few terms in many variables, or with gaps in the main one, go to minors or to subresultants.
            source = Source(rng, p, 3, spread(rng, 2, 10), 4096)
            x, count = source.ring.gen(0), rng.randint(2, 4)
            source.degree, degree = min(source.degree, 2), rng.randint(0, 8 if count < 4 else 4)
            f, g = (sum(source.sparse(1) * x ** rng.randint(0, degree) for _ in range(count)) for _ in "fg")
        if not f.degrees()[0]:
            f += source.ring.gen(0)
        return value_case(f"resultant({write(f)}, {write(g)}, x0)", read, lambda: terms_of(f.resultant(g, "x0")))

    return Batch(["eval", *(["--mod", str(p)] if p else [])], [case(terms) for terms in sizes(rng, 200, 24)])


def sums(rng: Random) -> Batch:
    """Sums as programs print them, in any order and with like terms, which are only read and written again."""

    def case(terms: int) -> Case:
        context = flint.fmpq_mpoly_ctx.get([f"x{i}" for i in range(spread(rng, 1, 10))])
        number, degree = integers(rng, edge_bits(rng, 9000)), rng.choice((2, 15, 16, 256, 10**7))
        text, total = "0", context.constant(0)
        for _ in range(terms):
            exponents = [rng.choice((0, 1, rng.randint(0, degree), degree)) for _ in context.names()]
            above, below = number(), rng.choice((1, 1, abs(number()) + 1))
            powers = "".join(f"*x{i}^{e}" if e > 1 else f"*x{i}" for i, e in enumerate(exponents) if e)
            divisor = f"/{below}" if below > 1 else ""
            text += rng.choice((f" + {above}{divisor}{powers}", f" - {-above}{powers}{divisor}"))
            total += context.from_dict({tuple(exponents): flint.fmpq(above, below)})
        return value_case(text, read, lambda: terms_of(total))

    return Batch(["eval"], [case(terms) for terms in sizes(rng, 300)])


def planted(rng: Random) -> Batch:
    """Over extensions, where FLINT only multiplies: Eisenstein's criterion shows the factors to be irreducible."""
    field = Field(rng, rng.choice((2, 2, 3, 5, edge_prime(rng))), spread(rng, 2, 9))
    polynomials = ring(["a", "x", "y", "z"], field.p)
    a, x, y, _ = polynomials.gens()
    modulus = sum(int(c) * a**i for i, c in enumerate(field.modulus.coeffs()))

    def sparse(terms: int, degrees: list[int]) -> Value:
        monomials = (tuple(rng.randrange(d) for d in [field.degree, *degrees]) for _ in range(terms))
        return polynomials.from_dict({monomial: rng.randrange(field.p) for monomial in monomials})

    def eisenstein(terms: int) -> Value:
        k, prime, degrees = rng.randint(1, 5), y + sparse(3, [1, 1, 1]), [rng.randint(1, 4), rng.randint(1, 3)]
        middle = x * sparse(terms, [k - 1, *degrees]) if k > 1 else 0
        return (x**k + prime * (middle + prime * sparse(terms, [1, *degrees]) + 1)) % modulus

    def expected(chosen: list[Value]) -> Factorization:
        return read("1"), list(Counter(map(terms_of, chosen)).items())

    def case(terms: int) -> Case:
        pool = [eisenstein(terms) for _ in range(4)]
        chosen = rng.choices(pool, k=rng.randint(1, 3))
        return factor_case(prod(chosen) % modulus, partial(expected, chosen))

    return Batch(["factor", *field.flags], [case(terms) for terms in sizes(rng, 30, 8)])
