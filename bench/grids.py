"""The grids of the sweep: for each job, families of problems whose sizes run over logarithmic axes."""

import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from random import Random

from problems import SCINDE, Job, Workload
from workloads import coppersmith, generic, hidden_number, mandelbrot, probable_prime, residues, signed, sparse, square

Problem = str | tuple[str, str]


@dataclass
class Grid:
    """Along each axis the problems grow harder. The axes `field_bits`, `extension_degree` and `digits` also set options."""

    title: str
    job: Job
    make: Callable[..., Problem]
    """Takes a generator of random numbers, then the cell's value on each axis."""
    axes: dict[str, Sequence[int]]

    def workload(self, cell: tuple[int, ...], count: int, seed: int) -> Workload:
        named = dict(zip(self.axes, cell, strict=True))
        rng = Random(seed)
        made = (self.make(rng, *cell) for _ in range(count))
        problems: list[tuple[str, ...]] = [(problem,) if isinstance(problem, str) else problem for problem in made]
        p = prime(named["field_bits"]) if named.get("field_bits") else 0
        extension = irreducible(p, named["extension_degree"]) if "extension_degree" in named else ""
        title = f"{self.title}: " + ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in named.items())
        return Workload(title, self.job, problems, p, extension, digits=named.get("digits", 15))


def calculated(*arguments: str) -> str:
    return subprocess.run([SCINDE, "eval", *arguments], capture_output=True, text=True, check=True).stdout.strip()


@cache
def prime(bits: int) -> int:
    """One above `2^(bits - 1)` with no special form; for one bit, 2."""
    return int(calculated(f"next_prime({2 ** (bits - 1) + Random(bits).getrandbits(max(bits - 2, 0))})"))


@cache
def irreducible(p: int, degree: int) -> str:
    return calculated(f"random_irreducible({degree}, a)", "--mod", str(p))


def monic(rng: Random, degree: int, field_bits: int) -> str:
    return f"({residues(rng, degree, prime(field_bits))} + x^{degree})"


def over_extension(rng: Random, degree: int, field_bits: int, k: int) -> str:
    lower = (f"({residues(rng, k, prime(field_bits), 'a')})*x^{power}" for power in range(degree))
    return " + ".join([*lower, f"(1)*x^{degree}"])


def product(count: int, make: Callable[[], str]) -> str:
    return "*".join(make() for _ in range(count))


def fewnomial(rng: Random, degree: int, terms: int) -> str:
    powers = [0, *rng.sample(range(1, degree), terms - 2), degree]
    return " + ".join(f"{rng.choice((-1, 1)) * rng.randint(1, 99)}*x^{power}" for power in powers[::-1]).lstrip("-")


def palindrome(rng: Random, degree: int) -> str:
    return " + ".join(f"{rng.randint(1, 99)}*(x^{power} + x^{degree - power})" for power in range(degree // 2 + 1))


def wilkinson(degree: int) -> str:
    return "*".join(f"(x - {k})" for k in range(1, degree + 1))


def in_several(rng: Random, variables: int, terms: int, degree: int) -> str:
    return f"({sparse(rng, variables, terms, degree)} + 1)"


def with_common_factor(rng: Random, variables: int, terms: int, degree: int) -> Problem:
    common, f, g = (in_several(rng, variables, terms, degree) for _ in range(3))
    return f"{common}*{f}", f"{common}*{g}"


def pair(rng: Random, variables: int, terms: int, degree: int) -> Problem:
    """Both have the full degree in `x0`."""
    f, g = (f"{in_several(rng, variables, terms, degree)} + x0^{degree}" for _ in range(2))
    return f, g


def determinant(size: int, entry: Callable[[int, int], str]) -> str:
    return "det([" + ", ".join(f"[{', '.join(entry(i, j) for j in range(size))}]" for i in range(size)) + "])"


def knapsack(rng: Random, size: int, bits: int) -> str:
    return str([[int(i == j) for j in range(size)] + [rng.getrandbits(bits)] for i in range(size)])


DEGREES = (2, 3, 4, 6, 10, 16, 32, 100, 300, 1000, 3000)
BITS = (4, 16, 60, 250, 2000, 16_000, 130_000)
FIELDS = (1, 2, 8, 20, 31, 50, 64, 128, 256, 1024, 4096)
FAMILY = (4, 8, 20, 60, 200, 600, 2000)

OVER_INTEGERS = [
    Grid("random over Z", "factor", signed, {"degree": DEGREES, "bits": BITS}),
    Grid(
        "product over Z",
        "factor",
        lambda rng, count, degree, bits: product(count, lambda: signed(rng, degree, bits)),
        {"factors": (2, 4, 16, 64), "degree": (1, 2, 5, 20, 100), "bits": (4, 30, 500, 16_000)},
    ),
    Grid(
        "two powers over Z",
        "factor",
        lambda rng, k, degree, bits: f"{signed(rng, degree, bits)}^{k}*{signed(rng, degree, bits)}^{2 * k // 3}",
        {"multiplicity": (2, 6, 40, 300), "degree": (1, 3, 10, 50), "bits": (4, 60, 1000)},
    ),
    Grid(
        "every multiplicity over Z",
        "factor",
        lambda rng, top, degree: "*".join(f"{signed(rng, degree, 6)}^{k}" for k in range(1, top + 1)),
        {"multiplicity": (3, 8, 20, 50), "degree": (1, 2, 8)},
    ),
    Grid("sparse over Z", "factor", fewnomial, {"degree": (12, 60, 300, 2000), "terms": (2, 3, 8)}),
    Grid(
        "in a power of x over Z",
        "factor",
        lambda rng, degree, k: f"compose({signed(rng, degree, 8)}, x^{k})",
        {"degree": (2, 6, 30, 120), "power": (2, 3, 12, 60)},
    ),
    Grid("palindrome", "factor", palindrome, {"degree": FAMILY}),
    Grid("x^n - 1", "factor", lambda _, n: f"x^{3 * n} - 1", {"third of the degree": FAMILY}),
    Grid("cyclotomic", "factor", lambda _, n: f"cyclotomic({n + 1})", {"index less 1": FAMILY}),
    Grid("Chebyshev", "factor", lambda _, n: f"chebyshev({n})", {"degree": FAMILY}),
    Grid("Wilkinson", "factor", lambda _, n: wilkinson(n), {"degree": FAMILY}),
    Grid("(x + 1)^n - x^n", "factor", lambda _, n: f"(x + 1)^{n} - x^{n}", {"n": FAMILY}),
    Grid("Swinnerton-Dyer", "factor", lambda _, n: f"swinnerton_dyer({n})", {"primes": range(2, 10)}),
]

OVER_FINITE_FIELDS = [
    Grid("random modulo a prime", "factor", monic, {"degree": DEGREES, "field_bits": FIELDS}),
    Grid("roots modulo a prime", "zeros", monic, {"degree": DEGREES[::2], "field_bits": FIELDS[2::2]}),
    Grid(
        "split modulo a prime",
        "zeros",
        lambda rng, degree, bits: product(degree, lambda: monic(rng, 1, bits)),
        {"degree": (2, 3, 8, 60, 1000), "field_bits": FIELDS[2::2]},
    ),
    Grid(
        "powers modulo a prime",
        "factor",
        lambda rng, k, degree, bits: f"{monic(rng, degree, bits)}^{k}*{monic(rng, degree, bits)}^{2 * k // 3}",
        {"multiplicity": (2, 10, 100), "degree": (2, 10, 100), "field_bits": (2, 31, 256)},
    ),
    Grid(
        "x^n - 1 modulo a prime", "factor", lambda _, n, __: f"x^{n + 1} - 1", {"n": FAMILY, "field_bits": (1, 8, 64)}
    ),
    Grid(
        "random over an extension",
        "factor",
        over_extension,
        {"degree": (2, 4, 12, 100), "field_bits": (1, 2, 20, 64, 256), "extension_degree": (2, 6, 24, 100)},
    ),
]

SHAPES: dict[str, Sequence[int]] = {"variables": (2, 3, 6, 12), "terms": (3, 12, 60, 400), "degree": (2, 5, 20)}

IN_SEVERAL_VARIABLES = [
    Grid("irreducible in several variables", "sparse", in_several, SHAPES),
    Grid("product in several variables", "sparse", lambda *cell: product(2, lambda: in_several(*cell)), SHAPES),
    Grid(
        "product in several variables modulo a prime",
        "sparse",
        lambda rng, variables, terms, _: product(3, lambda: in_several(rng, variables, terms, 4)),
        {"variables": (2, 3, 6), "terms": (3, 10, 30), "field_bits": (2, 16, 60)},
    ),
    Grid(
        "powers in several variables",
        "sparse",
        lambda rng, variables, k: f"{in_several(rng, variables, 4, 2)}^{k}*{in_several(rng, variables, 4, 2)}^2",
        {"variables": (2, 3, 6), "multiplicity": (3, 8, 20)},
    ),
    Grid("common factor", "gcd", with_common_factor, SHAPES),
    Grid("coprime pair", "gcd", pair, SHAPES),
    Grid("resultant", "resultant", pair, {"variables": (1, 2, 3, 6), "terms": (3, 8, 40), "degree": (2, 4, 10, 30)}),
    Grid("generic resultant", "resultant", lambda _, n: (generic(n, 1), generic(n, n + 2)), {"degree": range(1, 7)}),
    Grid(
        "generic discriminant",
        "resultant",
        lambda _, n: (generic(n, 1), f"derivative({generic(n, 1)}, x0)"),
        {"degree": range(2, 9)},
    ),
    Grid(
        "Vandermonde",
        "sparse",
        lambda _, n: "*".join(f"(x{i} - x{j})" for i, j in combinations(range(n), 2)),
        {"size": range(3, 10)},
    ),
    Grid("Toeplitz", "sparse", lambda _, n: determinant(n, lambda i, j: f"x{abs(i - j)}"), {"size": range(3, 11)}),
    Grid("circulant", "sparse", lambda _, n: determinant(n, lambda i, j: f"x{(i - j) % n}"), {"size": range(3, 10)}),
    Grid("x^n - y^n", "sparse", lambda _, n: f"x0^{3 * n} - x1^{3 * n}", {"third of the degree": FAMILY}),
    Grid(
        "Fateman",
        "sparse",
        lambda _, variables, n: "({0} + 1)*({0} + 2)".format(
            f"(1 + {' + '.join(f'x{i}' for i in range(variables))})^{n}"
        ),
        {"variables": (2, 3, 4, 6), "power": (2, 5, 10, 20)},
    ),
]


def root_grids(job: Job) -> list[Grid]:
    families: dict[str, Callable[[int], str]] = {
        "Chebyshev": lambda n: f"chebyshev({n})",
        "Wilkinson": wilkinson,
        "Mignotte": lambda n: f"x^{n} - 2*(1000*x - 1)^2",
        "Mandelbrot": lambda n: mandelbrot(n.bit_length() - 1),
        "x^n - 2": lambda n: f"x^{n} - 2",
    }

    def family(title: str) -> Grid:
        return Grid(f"{job} roots, {title}", job, lambda _, n: families[title](n), {"degree": FAMILY})

    return [
        Grid(f"{job} roots, random", job, signed, {"degree": DEGREES[::2], "bits": (8, 60, 2000, 60_000)}),
        Grid(
            f"{job} roots, many digits",
            job,
            lambda rng, degree, _: signed(rng, degree, 8),
            {"degree": (3, 9, 41, 201), "digits": (50, 300, 3000, 50_000)},
        ),
        Grid(f"{job} roots, sparse", job, fewnomial, {"degree": (12, 100, 2000), "terms": (3, 8)}),
        Grid(
            f"{job} roots, in a power of x",
            job,
            lambda rng, degree, k: f"compose({signed(rng, degree, 8)}, x^{k})",
            {"degree": (3, 30), "power": (2, 10, 100)},
        ),
        *map(family, families),
    ]


LINEAR = [
    Grid("determinant", "det", square, {"size": (2, 3, 6, 12, 30, 100, 300), "bits": BITS}),
    Grid("knapsack", "lll", knapsack, {"size": (2, 4, 10, 30, 80), "bits": (20, 200, 3000, 30_000)}),
    Grid("square lattice", "lll", square, {"size": (2, 4, 10, 30, 80), "bits": (8, 200, 3000)}),
    Grid("hidden number", "lll", lambda *cell: str(hidden_number(*cell)), {"size": (4, 15, 60), "bits": (32, 256)}),
    Grid("Coppersmith", "lll", lambda *cell: str(coppersmith(*cell)), {"powers": (1, 3, 6), "bits": (128, 2048)}),
]

INTEGERS = [
    Grid(
        "random integer",
        "integer",
        lambda rng, bits: str(rng.getrandbits(bits) | 1 << bits),
        {"bits": (12, 20, 31, 40, 52, 63, 80, 100, 128, 160)},
    ),
    Grid(
        "two primes",
        "integer",
        lambda rng, small, excess: str(probable_prime(rng, small) * probable_prime(rng, small + excess)),
        {"bits": (10, 16, 24, 32, 45, 64, 90), "further bits": (0, 30, 200)},
    ),
]

GRIDS = [
    *OVER_INTEGERS,
    *OVER_FINITE_FIELDS,
    *IN_SEVERAL_VARIABLES,
    *root_grids("real"),
    *root_grids("complex"),
    *LINEAR,
    *INTEGERS,
]
