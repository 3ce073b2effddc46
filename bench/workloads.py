"""The generated workloads, by group. The random ones depend only on the seed."""

from collections.abc import Callable, Iterator
from random import Random

from problems import Job, Workload


def single(title: str, job: Job, expression: str) -> Workload:
    return Workload(title, job, [(expression,)])


def signed(rng: Random, degree: int, bits: int) -> str:
    """A dense polynomial in brackets, with no coefficient 0."""
    terms = (f"{rng.choice('+-')}{rng.getrandbits(bits) + 1}*x^{power}" for power in range(degree + 1))
    return f"({''.join(terms)})"


def residues(rng: Random, degree: int, p: int, variable: str = "x") -> str:
    return " + ".join(f"{rng.randrange(p)}*{variable}^{power}" for power in range(degree))


def over_prime_field(rng: Random, count: int, degree: int, p: int, name: str) -> Workload:
    problems: list[tuple[str, ...]] = [(f"{residues(rng, degree, p)} + x^{degree}",) for _ in range(count)]
    return Workload(
        f"{count} of degree {degree} mod {name}", "factor", problems, p, skip={"FLINT"} if p == 2 else set()
    )


def recombination(rng: Random) -> Iterator[Workload]:
    """Integer polynomials with many more factors modulo every prime than over Z."""
    for n in (6, 7, 8):
        yield single(f"Swinnerton-Dyer {n}", "factor", f"swinnerton_dyer({n})")
    yield single("Swinnerton-Dyer 7 at x^2 + x", "factor", "compose(swinnerton_dyer(7), x^2 + x)")
    yield single(
        "two Swinnerton-Dyer 6, one at 3x - 2", "factor", "swinnerton_dyer(6)*compose(swinnerton_dyer(6), 3*x - 2)"
    )
    f = f"(x^22 + {signed(rng, 21, 4)})"
    yield single("sums of two roots of degree 22", "factor", f"composed_sum({f}, {f})")
    yield single("sums of roots of unity, 24 by 16", "factor", "composed_sum(cyclotomic(35), cyclotomic(48))")
    yield single("(x + 2)^360 - (x - 1)^360", "factor", "(x + 2)^360 - (x - 1)^360")
    yield single("x^1260 - 1", "factor", "x^1260 - 1")
    yield single("Chebyshev 315", "factor", "chebyshev(315)")


def products(rng: Random) -> Iterator[Workload]:
    """Products of random integer polynomials."""
    for count, degree, bits in ((1, 1500, 16), (2, 400, 12), (3, 80, 40), (10, 30, 100), (4, 20, 2000), (60, 3, 24)):
        product = "*".join(signed(rng, degree, bits) for _ in range(count))
        yield single(f"{count} of degree {degree} and {bits} bits", "factor", product)
    tiny: list[tuple[str, ...]] = [("*".join(signed(rng, rng.randint(1, 6), 8) for _ in "fg"),) for _ in range(3000)]
    yield Workload("3000 products of degree up to 12", "factor", tiny)


def word_primes(rng: Random) -> Iterator[Workload]:
    """Random polynomials modulo primes of one word."""
    for p, name in ((7, "7"), (1_000_003, "1000003"), (2**59 - 55, "2^59 - 55")):
        for count, degree in ((3000, 10), (30, 150), (4, 800), (1, 3000)):
            yield over_prime_field(rng, count, degree, p, name)


def other_fields(rng: Random) -> Iterator[Workload]:
    """Random polynomials over F_2, large prime fields and extension fields."""
    for count, degree in ((300, 200), (4, 3000), (1, 12000)):
        yield over_prime_field(rng, count, degree, 2, "2")
    yield over_prime_field(rng, 4, 250, 2**127 - 1, "2^127 - 1")
    yield over_prime_field(rng, 30, 24, 2**256 - 189, "2^256 - 189")
    yield over_prime_field(rng, 1, 300, 2**256 - 189, "2^256 - 189")
    for p, k, extension, degree in (
        (2, 16, "a^16 + a^5 + a^3 + a^2 + 1", 300),
        (2, 128, "a^128 + a^7 + a^2 + a + 1", 60),
        (7, 3, "a^3 + 3*a + 2", 300),
        (2**31 - 1, 2, "a^2 + 1", 300),
    ):
        f = " + ".join(f"({residues(rng, k, p, 'a')})*x^{power}" for power in range(degree)) + f" + (1)*x^{degree}"
        yield Workload(f"degree {degree} over GF({p}^{k})", "factor", [(f,)], p, extension)


def p_adic(rng: Random) -> Iterator[Workload]:
    """Integer polynomials over the p-adic numbers."""

    def over(p: int, digits: int, title: str, *polynomials: str) -> Workload:
        problems: list[tuple[str, ...]] = [(f,) for f in polynomials]
        return Workload(f"{title} over Q_{p}, {digits} digits", "p-adic", problems, digits=digits, prime=p)

    yield over(5, 500, "degree 200", f"x^200 + {signed(rng, 199, 16)}")
    yield over(5, 100, "x^250 - 1", "x^250 - 1")
    yield over(2, 40, "Swinnerton-Dyer 6", "swinnerton_dyer(6)")
    yield over(2, 100, "Wilkinson 128, plus 2^200", "*".join(f"(x - {k})" for k in range(1, 129)) + " + 2^200")
    yield over(3, 60, "four orders of polygons", "(((x^2 + 1)^3 + 3^2*x)^2 + 3^5*(x^2 + 1))^3 + 3^25")
    for p, degree in ((3, 9), (101, 5)):
        yield over(
            p, 20, f"1000 of degree {degree}", *(f"x^{degree} + {signed(rng, degree - 1, 6)}" for _ in range(1000))
        )


def number_fields(rng: Random) -> Iterator[Workload]:
    """Polynomials over number fields: random products, and rational polynomials that split."""

    def product(field_degree: int, degrees: list[int], bits: int) -> tuple[str, ...]:
        def factor(degree: int) -> str:
            terms = (f"{signed(rng, field_degree - 1, bits).replace('x', 'a')}*x^{k}" for k in range(degree + 1))
            return f"({'+'.join(terms)})"

        return ("*".join(map(factor, degrees)),)

    for n, count, degree, bits in ((2, 4, 30, 16), (6, 2, 60, 10), (12, 3, 8, 24), (24, 2, 6, 6), (3, 2, 6, 1500)):
        # Eisenstein's criterion holds at 2.
        field = f"a^{n}" + "".join(f" + {2 * rng.randint(1, 5)}*a^{k}" for k in range(n - 1, 0, -1)) + " + 6"
        title = f"{count} of degree {degree} and {bits} bits, over degree {n}"
        yield Workload(title, "factor", [product(n, [degree] * count, bits)], extension=field)
    roots = "a^8 - 40*a^6 + 352*a^4 - 960*a^2 + 576"
    yield Workload("Swinnerton-Dyer 6 over three square roots", "factor", [("swinnerton_dyer(6)",)], extension=roots)
    yield Workload("x^30 - 3 over its own field", "factor", [("x^30 - 3",)], extension="a^30 - 3")
    yield Workload("Chebyshev 48 over the 32nd roots of unity", "factor", [("chebyshev(48)",)], extension="a^16 + 1")
    tiny = [product(2, [rng.randint(1, 3), rng.randint(1, 3)], 5) for _ in range(1000)]
    yield Workload("1000 products of degree up to 6 over Q(sqrt(2))", "factor", tiny, extension="a^2 - 2")


def mandelbrot(steps: int) -> str:
    return f"(1 + x*{mandelbrot(steps - 1)}^2)" if steps else "1"


def root_workloads(rng: Random, job: Job, scale: int) -> Iterator[Workload]:
    yield single("random, degree 1500", job, signed(rng, 1500, 40))
    yield single(f"Chebyshev {250 * scale}", job, f"chebyshev({250 * scale})")
    yield single(f"Mandelbrot {256 * scale - 1}", job, mandelbrot(7 + scale))
    wilkinson = "*".join(f"(x - {k})" for k in range(1, 120 * scale + 1))
    yield single(f"Wilkinson {120 * scale}, plus 1", job, f"{wilkinson} + 1")
    yield single("Mignotte 128", job, "x^128 - 2*(10^6*x - 1)^2")


def real_roots(rng: Random) -> Iterator[Workload]:
    """The real roots of integer polynomials, to 15 digits."""
    return root_workloads(rng, "real", 2)


def complex_roots(rng: Random) -> Iterator[Workload]:
    """All the roots of integer polynomials, to 15 digits."""
    return root_workloads(rng, "complex", 1)


def sparse(rng: Random, variables: int, terms: int, degree: int) -> str:
    monomials = ("*".join(f"x{i}^{rng.randint(0, degree)}" for i in range(variables)) for _ in range(terms))
    return f"({' + '.join(f'{rng.randint(1, 30000)}*{monomial}' for monomial in monomials)})"


def absolute(rng: Random) -> Iterator[Workload]:
    """Several variables over number fields, and absolute factors."""

    def algebraic(field_degree: int, variables: int, terms: int, degree: int) -> str:
        def term() -> str:
            powers = "*".join(f"x{i}^{rng.randint(0, degree)}" for i in range(variables))
            return f"({residues(rng, field_degree, 32, 'a')} - 16)*{powers}"

        return f"({' + '.join(term() for _ in range(terms))} + a + 2)"

    for n, variables, terms, degree in ((2, 2, 100, 12), (3, 3, 50, 6), (5, 5, 12, 2), (9, 2, 12, 5)):
        product = "*".join(algebraic(n, variables, terms, degree) for _ in range(2))
        title = f"2 factors of {terms} terms in {variables} variables, field of degree {n}"
        yield Workload(title, "sparse-algebraic", [(product,)], extension=f"a^{n} - a - 1")
    for n, variables, terms, degree in ((2, 2, 20, 4), (3, 2, 8, 2), (3, 3, 5, 1)):
        norm = f"resultant(a^{n} - a - 1, {algebraic(n, variables, terms, degree)}, a)"
        yield Workload(f"{n} conjugates of {terms} terms in {variables} variables", "absolute", [(norm,)])


def several_variables(rng: Random) -> Iterator[Workload]:
    """Factors of random products, gcds and resultants."""
    for variables, terms, degree, count, p in (
        (2, 500, 24, 3, 0),
        (3, 400, 8, 2, 0),
        (7, 18, 3, 3, 0),
        (4, 40, 7, 3, 65521),
    ):
        product = "*".join(sparse(rng, variables, terms, degree) for _ in range(count))
        title = f"{count} factors of {terms} terms in {variables} variables" + (f" mod {p}" if p else "")
        yield Workload(title, "sparse", [(product,)], p)
    for variables, terms, degree in ((3, 1500, 12), (8, 200, 10)):
        common, f, g = (sparse(rng, variables, terms, degree) for _ in range(3))
        yield Workload(f"gcd of {terms} terms in {variables} variables", "gcd", [(f"{common}*{f}", f"{common}*{g}")])
    for variables, terms, degree in ((2, 400, 15), (3, 40, 4)):
        pair = tuple(sparse(rng, variables, terms, degree) for _ in "fg")
        yield Workload(f"resultant of degree {degree} in {variables} variables", "resultant", [pair])


def hidden_number(rng: Random, size: int, bits: int) -> list[list[int]]:
    """Boneh and Venkatesan's lattice, for random multipliers."""
    modulus = rng.getrandbits(bits)
    rows = [[(modulus << bits) * (i == j) for j in range(size)] for i in range(size - 1)]
    return [*rows, [rng.randrange(modulus) << bits for _ in range(size - 1)] + [1]]


def coppersmith(rng: Random, powers: int, bits: int) -> list[list[int]]:
    """Howgrave-Graham's lattice of the x^j f^i N^(powers - i), for small roots of a random cubic f modulo N."""
    modulus, size, rows = rng.getrandbits(bits), 3 * powers + 3, list[list[int]]()
    f, power = [rng.randrange(modulus) for _ in range(3)] + [1], [1] + [0] * (size - 1)
    for i in range(powers + 1):
        for j in range(3):
            multiple = ([0] * j + power)[:size]
            rows.append([c * modulus ** (powers - i) << k * (bits // 4) for k, c in enumerate(multiple)])
        power = [sum(c * power[k - e] for e, c in enumerate(f[: k + 1])) for k in range(size)]
    return rows


def matrices(rng: Random) -> Iterator[Workload]:
    """Determinants of random integer matrices, and the reduction of lattices."""
    for size, bits in ((300, 16), (80, 400)):
        yield single(f"determinant of size {size} and {bits} bits", "det", square(rng, size, bits))
    for size, bits in ((40, 2000), (100, 1000)):
        basis = [[0] * i + [1] + [0] * (size - 1 - i) + [rng.getrandbits(bits)] for i in range(size)]
        yield single(f"LLL of a knapsack, {size} rows and {bits} bits", "lll", str(basis))
    yield single("LLL for a hidden number, 60 rows and 256 bits", "lll", str(hidden_number(rng, 60, 256)))
    yield single("LLL for Coppersmith's method, 18 rows and 1024 bits", "lll", str(coppersmith(rng, 5, 1024)))


def probable_prime(rng: Random, bits: int) -> int:
    while True:
        n = rng.getrandbits(bits) | 1 << (bits - 1) | 1
        if all(pow(base, n - 1, n) == 1 for base in (2, 3, 5)):
            return n


def integers(rng: Random) -> Iterator[Workload]:
    """Integers into primes."""
    yield Workload("3000 random of 62 bits", "integer", [(str(rng.getrandbits(62) + 2),) for _ in range(3000)])
    for count, small, large in ((30, 45, 45), (5, 70, 70), (1, 90, 90), (4, 50, 200)):
        numbers = [probable_prime(rng, small) * probable_prime(rng, large) for _ in range(count)]
        yield Workload(f"{count} of {small} bits times {large} bits", "integer", [(str(n),) for n in numbers])


def small_root(rng: Random, bits: int, degree: int, root_bits: int, beta: str) -> Workload:
    """A planted root modulo a product of two primes, or with a `beta` below 1 modulo the greater."""
    q, p = sorted(probable_prime(rng, bits // 2) for _ in "pq")
    root, lower = rng.getrandbits(root_bits), [rng.randrange(p * q) for _ in range(degree)]
    lower[0] -= (root**degree + sum(c * root**k for k, c in enumerate(lower))) % (p * q if beta == "1" else p)
    f = " + ".join(f"({c})*x^{k}" for k, c in enumerate([*lower, 1]))
    title = f"root of {root_bits} bits, degree {degree}, modulo {'' if beta == '1' else 'a factor of '}{bits} bits"
    return Workload(title, "small_roots", [(f, str(p * q), f"2^{root_bits}", beta)])


def cryptography(rng: Random) -> Iterator[Workload]:
    """Small roots, normal forms, shortest vectors and logarithms."""
    for bits, degree, root_bits in ((1024, 3, 290), (1024, 3, 315), (2048, 3, 600), (1024, 5, 170)):
        yield small_root(rng, bits, degree, root_bits, "1")
    for bits, root_bits in ((1024, 230), (2048, 480)):
        yield small_root(rng, bits, 1, root_bits, "1/2")
    dense = [[rng.randint(-128, 128) for _ in range(200)] for _ in range(200)]
    scales = [rng.choice((1, 2, 6, 60)) for _ in dense]
    matrices = {
        "random": dense,
        "skew": [[entry - dense[j][i] for j, entry in enumerate(row)] for i, row in enumerate(dense)],
        "scaled rows": [[scale * entry for entry in row] for scale, row in zip(scales, dense, strict=True)],
    }
    for kind, matrix in matrices.items():
        yield single(f"Hermite form of size 200, {kind}", "hermite_form", str(matrix))
        yield single(f"Smith form of size 200, {kind}", "smith_form", str(matrix))
    for size in (32, 42):
        q = rng.getrandbits(10 * size)
        rows = [[rng.randrange(q)] + [int(i == j) for j in range(1, size)] for i in range(1, size)]
        yield single(f"shortest vector in {size} dimensions", "shortest_vector", str([[q] + [0] * (size - 1), *rows]))
    primes = [probable_prime(rng, 48) for _ in range(20)]
    logarithms: list[tuple[str, ...]] = [(str(pow(3, rng.randrange(p), p)), "3", str(p)) for p in primes]
    yield Workload("20 logarithms modulo primes of 48 bits", "discrete_log", logarithms)


def generic(degree: int, first: int) -> str:
    """Its coefficients are the variables from number `first` on."""
    return " + ".join(f"x{first + power}*x0^{power}" for power in range(degree + 1))


def square(rng: Random, size: int, bits: int) -> str:
    return str([[rng.getrandbits(bits) - rng.getrandbits(bits) for _ in range(size)] for _ in range(size)])


def corners(rng: Random) -> Iterator[Workload]:
    """Tiny problems, huge coefficients, high multiplicities and structure."""

    def many(count: int, title: str, job: Job, make: Callable[[], str], p: int = 0) -> Workload:
        return Workload(f"{count} {title}", job, [(make(),) for _ in range(count)], p)

    yield many(10_000, "cubics of 12 bits", "factor", lambda: signed(rng, 3, 12))
    yield many(3000, "of degree 7 and 20 bits", "factor", lambda: signed(rng, 7, 20))
    yield many(300, "quartics of 3000 bits", "factor", lambda: signed(rng, 4, 3000))
    yield single("5 linear factors of 30000 bits", "factor", "*".join(signed(rng, 1, 30_000) for _ in range(5)))
    yield single("multiplicities 60 and 41", "factor", f"{signed(rng, 8, 10)}^60*{signed(rng, 6, 10)}^41")
    yield over_prime_field(rng, 2000, 2, 2**255 - 19, "2^255 - 19")
    yield over_prime_field(rng, 10, 3, 2**2203 - 1, "2^2203 - 1")
    yield many(2000, "quartics, roots mod 998244353", "zeros", lambda: f"x^4 + {residues(rng, 4, 10**9)}", 998_244_353)
    yield many(2000, "sextics, real roots", "real", lambda: signed(rng, 6, 12))
    yield Workload("real roots to 50000 digits", "real", [("chebyshev(15) + x^2",)], digits=50_000, skip={"MPSolve"})
    yield single("complex roots of x^2000 - 3", "complex", "x^2000 - 3")
    yield many(3000, "determinants of size 5", "det", lambda: square(rng, 5, 20))
    yield single("determinant of size 6 and 150000 bits", "det", square(rng, 6, 150_000))
    yield many(10_000, "integers of 30 bits", "integer", lambda: str(rng.getrandbits(30) + 2))
    yield Workload("generic resultant of two quintics", "resultant", [(generic(5, 1), generic(5, 7))])
    yield single("16 quadratic factors of 500 bits", "factor", "*".join(signed(rng, 2, 500) for _ in range(16)))
    yield single("real roots of Chebyshev 40 at x^25", "real", "compose(chebyshev(40), x^25)")
    yield many(200, "irreducibles of 12 terms in 6 variables", "sparse", lambda: f"{sparse(rng, 6, 12, 20)} + 1")
    yield single("Vandermonde 7", "sparse", "*".join(f"(x{i} - x{j})" for j in range(7) for i in range(j)))


Sparse = dict[tuple[int, ...], int]
"""Positive coefficients, by the exponents of x0 to x3."""


def multiplied(factors: list[Sparse]) -> str:
    """The product, with like terms collected."""
    product: Sparse = {(0, 0, 0, 0): 1}
    for factor in factors:
        before, product = product, {}
        for left, a in before.items():
            for right, b in factor.items():
                monomial = tuple(i + j for i, j in zip(left, right, strict=True))
                product[monomial] = product.get(monomial, 0) + a * b
    terms = sorted(product.items(), reverse=True)
    return " + ".join(str(c) + "".join(f"*x{k}^{e}" for k, e in enumerate(monomial) if e) for monomial, c in terms)


def circuit(rng: Random, nodes: int, letters: int) -> list[list[str]]:
    """The nodal equations of a ring with a few chords, in the frequency x0 and some conductances."""
    branches = [(i, (i + 1) % nodes) for i in range(nodes)] + [tuple(rng.sample(range(nodes), 2)) for _ in range(6)]
    rows = [[f"{rng.randint(1, 9)}*x0" if i == j else "0" for j in range(nodes)] for i in range(nodes)]
    for i, j in branches:
        conductance = f"x{rng.randint(1, letters)}"
        for row, column, sign in ((i, i, "+"), (j, j, "+"), (i, j, "-"), (j, i, "-")):
            rows[row][column] += f" {sign} {conductance}"
    return rows


def parameters(rng: Random) -> Iterator[Workload]:
    """Rational functions, and matrices of them."""

    def polynomial(terms: int, degree: int) -> Sparse:
        return {tuple(rng.randint(0, degree) for _ in range(4)): rng.randint(1, 99) for _ in range(terms)}

    def quotient(above: list[Sparse], below: list[Sparse]) -> str:
        return f"(({multiplied(above)})/({multiplied(below)}))"

    monomials = [tuple(int(j == k) for j in range(4)) for k in range(5)]
    linear = [{monomial: rng.randint(1, 20) for monomial in monomials} for _ in range(16)]
    yield single("sum of 16 simple fractions", "fractions", " + ".join(quotient([], [f]) for f in linear))
    shared = (quotient([polynomial(3, 1)], [linear[i - 1], linear[i]]) for i in range(16))
    yield single("sum of 16 with shared poles", "fractions", " + ".join(shared))
    a, b, c, d, e, f = (polynomial(30, 5) for _ in range(6))
    yield single("sum of two with a common factor", "fractions", f"{quotient([a], [b, c])} + {quotient([d], [b, e])}")
    yield single("product of two that cancel", "fractions", f"{quotient([a, b], [c, d])} * {quotient([c, e], [b, f])}")
    matrices = {
        "generic 7 by 7": [[f"x{7 * i + j}" for j in range(7)] for i in range(7)],
        "Vandermonde 7": [[f"x{i}^{j}" for j in range(7)] for i in range(7)],
        "Cauchy 4": [[f"1/(x{i} + x{4 + j})" for j in range(4)] for i in range(4)],
        "circuit of 20 nodes in 3 letters": circuit(rng, 20, 2),
    }
    for title, rows in matrices.items():
        yield single(f"determinant, {title}", "symbolic det", str(rows).replace("'", ""))
        yield single(f"inverse, {title}", "symbolic inverse", str(rows).replace("'", ""))


GROUPS: dict[str, Callable[[Random], Iterator[Workload]]] = {
    "recombination": recombination,
    "products": products,
    "word-primes": word_primes,
    "other-fields": other_fields,
    "number-fields": number_fields,
    "p-adic": p_adic,
    "real-roots": real_roots,
    "complex-roots": complex_roots,
    "several-variables": several_variables,
    "absolute": absolute,
    "matrices": matrices,
    "parameters": parameters,
    "integers": integers,
    "cryptography": cryptography,
    "corners": corners,
}
