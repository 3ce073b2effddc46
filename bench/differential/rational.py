"""Polynomials in one variable over Z and Q."""

from collections.abc import Callable
from math import prod
from random import Random

from .cases import Batch, Case, edge_bits, edge_prime, integers, sizes, spread, value_case
from .peers import Value, flint
from .terms import factor_case, read, terms_of, write

X = flint.fmpz_poly([0, 1])


def dense(rng: Random, degree: int, bits: int = 0) -> Value:
    source = integers(rng, bits or edge_bits(rng, 30000 // (degree + 10)))
    return flint.fmpz_poly([source() for _ in range(degree)] + [rng.choice((1, source() or 1, source() or -1))])


def parts(rng: Random, total: int) -> list[int]:
    count = spread(rng, 1, min(total, 60))
    return [rng.choice((total // count, rng.randint(1, total // count))) for _ in range(count)]


def product(rng: Random, degree: int) -> Value:
    bits = edge_bits(rng, 12000 // (degree + 4))
    return prod(dense(rng, d, rng.choice((bits, bits, 2))) for d in parts(rng, degree))


def repeated(rng: Random, degree: int) -> Value:
    return prod(dense(rng, d, spread(rng, 1, 64)) ** rng.randint(1, 5) for d in parts(rng, degree // 3 + 1))


def in_a_power(rng: Random, degree: int) -> Value:
    """g(x^k), where g is random, or has roots that are k-th powers, or is one of Capelli's exceptions."""
    k = spread(rng, 2, max(2, min(degree, 36)))
    g = dense(rng, min(30, degree // k + 1), spread(rng, 1, 20))
    if rng.random() < 0.6:
        power = rng.choice([d for d in range(2, k + 1) if k % d == 0])
        monic = g.truncate(g.degree()) + X ** g.degree()
        n = monic.degree()
        companion = [[int(j == i + 1) for j in range(n)] for i in range(n - 1)] + [(-monic).coeffs()[:n]]
        g = (rng.choice((1, 1, -1, -4, 2, -3, -27)) * flint.fmpz_mat(companion) ** power).charpoly()
    return g.inflate(k) * rng.choice((1, X, X + 2))


def cyclotomic(rng: Random, degree: int) -> Value:
    f: Value = prod(
        rng.choice((X**d - 1, X**d + 1, flint.fmpz_poly.cyclotomic(d))) for d in parts(rng, min(degree, 240))
    )
    return rng.choice((f, f, f * dense(rng, 5, 4), f + X ** (f.degree() // 2), f(2 * X), f(X + 1)))


def reciprocal(rng: Random, degree: int) -> Value:
    g = product(rng, degree // 2 + 1)
    mirror = flint.fmpz_poly(g.coeffs()[::-1])
    return rng.choice((g * mirror, g * g(-X), g.left_shift(len(g)) + mirror, g.left_shift(len(g)) - mirror)) or g


def radicals(rng: Random, degree: int) -> Value:
    """The conjugates of sums of square roots, which have many factors modulo every prime."""

    def conjugates(count: int) -> Value:
        f = dense(rng, rng.choice((1, 1, 1, 2, 3)) if count < 5 else 1, 2)
        for radicand in rng.sample((-7, -3, -2, -1, 2, 3, 5, 6, 7, 10, 11, 13, 17), count):
            even = odd = 0 * X
            for c in reversed(f.coeffs()):
                even, odd = even * X + radicand * odd + c, odd * X + even
            f = even**2 - radicand * odd**2
        return f

    count = min(6, degree.bit_length() - 1)
    return prod(conjugates(rng.randint(max(0, count - 2), count)) for _ in range(rng.randint(1, 3)))


def lopsided(rng: Random, degree: int) -> Value:
    """Roots of very different sizes."""

    def factor(d: int) -> Value:
        f, scale = dense(rng, d, 4), rng.choice((2, 3, 10)) ** spread(rng, 1, 2000 // degree + 1)
        f = rng.choice((f(scale * X), f + scale**d * X ** rng.randint(0, d), f)) or f
        return rng.choice((f, flint.fmpz_poly(f.coeffs()[::-1])))

    return prod(factor(d) for d in parts(rng, min(degree, 100)))


def unlucky(rng: Random, degree: int) -> Value:
    """Likely primes divide the leading coefficient or the discriminant."""
    modulus = rng.choice((flint.fmpz.primorial_ui(spread(rng, 2, 300)), prod(edge_prime(rng) for _ in range(4))))
    f = dense(rng, min(degree // 2 + 1, 40), 8)
    return f * rng.choice((f + modulus * dense(rng, f.degree() - 1, 3) or f, modulus * X * f + 1))


def orthogonal(rng: Random, degree: int) -> Value:
    families = (flint.fmpz_poly.chebyshev_t, flint.fmpz_poly.chebyshev_u, flint.fmpq_poly.bernoulli_poly)
    return flint.fmpq_poly(rng.choice(families)(min(degree, 150))).numer() - rng.choice((0, 0, 1))


def composed(rng: Random, degree: int) -> Value:
    inner = dense(rng, rng.randint(2, 5), 3)
    return product(rng, min(degree, 150) // inner.degree() + 1)(inner)


FAMILIES: tuple[Callable[[Random, int], Value], ...] = (
    *(dense, product, product, repeated, in_a_power, in_a_power, cyclotomic, reciprocal),
    *(radicals, lopsided, unlucky, orthogonal, composed),
)


def structured(rng: Random, degree: int) -> Value:
    f = rng.choice(FAMILIES)(rng, degree)
    if rng.random() < 0.2:
        f *= rng.choice(FAMILIES)(rng, degree // 4 + 1)
    return f if f.degree() > 0 else X + 1


def factors(rng: Random) -> Batch:
    scales = (1, 1, -1, flint.fmpq(rng.getrandbits(70) + 1, rng.getrandbits(70) + 1))
    polynomials = (flint.fmpq_poly(structured(rng, degree)) * rng.choice(scales) for degree in sizes(rng, 600))
    return Batch(["factor"], [factor_case(f) for f in polynomials])


def short_factors(rng: Random) -> Batch:
    """Degrees up to 17, which take tiny primes; linear factors of all sizes; many factors; high multiplicities."""

    def with_roots() -> Value:
        bits = spread(rng, 1, 3000)
        linear = prod(dense(rng, 1, rng.choice((bits, spread(rng, 1, bits)))) for _ in range(spread(rng, 1, 20)))
        return linear * rng.choice((1, dense(rng, rng.randint(2, 5), bits), (X**2 - 2) * (X**2 - 3) * (X**2 - 6)))

    def powers() -> Value:
        count = rng.randint(1, 4)
        return prod(dense(rng, rng.randint(1, 4), spread(rng, 1, 200)) ** spread(rng, 1, 24) for _ in range(count))

    def many() -> Value:
        bits, degree = spread(rng, 8, 200), rng.randint(2, 5)
        return prod(dense(rng, rng.randint(1, degree), bits) for _ in range(rng.randint(6, 16)))

    makers: list[Callable[[], Value]] = [with_roots, powers, many, *[lambda: structured(rng, rng.randint(2, 17))] * 6]
    return Batch(["factor"], [factor_case(flint.fmpq_poly(rng.choice(makers)())) for _ in range(200)])


def operation_case(name: str, f: Value, g: Value) -> Case:
    """An operation on two polynomials over any field, or over Z if it needs no division."""
    operations: dict[str, tuple[str, Callable[[], list[Value]]]] = {
        "product": ("[({0})*({1})]", lambda: [f * g]),
        "square": ("[({0})^2]", lambda: [f * f]),
        "compose": ("[compose({0}, {1}, x)]", lambda: [f.compose(g) if hasattr(f, "compose") else f(g)]),
        "divide": ("divide({0}, {1})", lambda: list(divmod(f, g))),
        "gcd": ("[gcd({0}, {1})]", lambda: [f.gcd(g)]),
        "xgcd": ("xgcd({0}, {1})", lambda: list(f.xgcd(g))),
        "resultant": ("[resultant({0}, {1})]", lambda: [f.resultant(g)]),
        "discriminant": ("[discriminant({0})]", lambda: [f.discriminant()]),
    }
    template, expected = operations[name]
    return value_case(
        template.format(write(f), write(g)),
        lambda texts: [read(text) for text in texts],
        lambda: [terms_of(value) for value in expected()],
    )


def arithmetic(rng: Random) -> Batch:
    def case(degree: int) -> Case:
        name = rng.choice(("product", "square", "compose", "divide", "gcd", "gcd", "xgcd", "resultant", "discriminant"))
        degree = degree // {"product": 1, "square": 1, "gcd": 4, "xgcd": 60}.get(name, 20) + 1
        bits = edge_bits(rng, (300000 if name in ("product", "square", "gcd") else 6000) // (degree + 10))
        f, g = dense(rng, degree, bits), dense(rng, rng.choice((degree, spread(rng, 1, degree))), bits)
        if name == "gcd":
            common = dense(rng, spread(rng, 1, degree))
            f, g = f * common, rng.choice((g, f + edge_prime(rng) * g or g)) * common
        if name == "compose":
            g = dense(rng, rng.choice((1, 1, 2, 3)), spread(rng, 1, 64))
        if name in ("divide", "xgcd"):
            f, g = flint.fmpq_poly(f * (X + 3) + 1), flint.fmpq_poly(g)
        return operation_case(name, f, g)

    return Batch(["eval"], [case(degree) for degree in sizes(rng, 4000)])
