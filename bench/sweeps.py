"""For each cutoff, the problems whose time it governs, at sizes on both sides of it."""

import os
from operator import mul
from random import Random
from typing import NamedTuple

from series import (
    Series,
    calls,
    doubling,
    extension,
    family,
    integral,
    limbs,
    matrix,
    modular,
    monic,
    polynomial_matrix,
    products,
    residual,
    semiprimes,
    shared_factor,
    square,
)
from workloads import mandelbrot, signed, sparse


class Sweep(NamedTuple):
    series: list[Series]
    step: float = 2
    """The ratio of one factor to the next: less than 2 where the time is exponential in the cutoff."""
    threads: int = 1


def threaded(*series: Series, step: float = 4) -> Sweep:
    return Sweep(list(series), step, max(2, os.cpu_count() or 1))


SMALL, MEDIUM, WORD, BIG, HUGE = "7", "1000003", "2^59-55", "2^127-1", "2^256-189"
WIDE_BINARY = "--mod 2 --ext a^1279+a^216+1"
"""A product of polynomials over this field is one over F_2, with 40 words for each coefficient."""
WORD_PRIMES = (SMALL, MEDIUM, WORD)

TINY = [modular("factor", p, doubling(4, 32), 200) for p in WORD_PRIMES]
SHORT = [modular("factor", p, doubling(16, 256, 2), 200) for p in WORD_PRIMES]
LONG = [modular("factor", p, (200, 500), 800) for p in (SMALL, MEDIUM)]
BIG_PRIMES = [modular("factor", p, doubling(3, 24), 24) for p in (BIG, HUGE)]
TABLES = [extension(p, k, doubling(8, 128), 64) for p, k in ((3, 2), (7, 3), (3, 7))]
COORDINATES = [extension(p, k, (4, 12), 12) for p, k in ((101, 3), (101, 6), (13, 10), (7, 16), (3, 24))]
HIGH_EXTENSIONS = [
    Series(f"factor --mod 3 --ext {modulus}", "degree", (3, 8), lambda _, n: f"x^{n} + (a + 1)^999*x + (a + 2)^777")
    for modulus in ("a^97+a^12+2", "a^163+a^80+2", "a^353+a^142+2")
]
LONG_COORDINATES = [extension(p, k, (100, 200)) for p, k in ((10007, 2), (31, 5))]
BINARY = [modular("factor", "2", doubling(150, 2400), 2400)]
BINARY_GCDS = [modular("squarefree", "2", doubling(1000, 64000))]
GCDS = [
    modular("gcd", MEDIUM, doubling(400, 6400, 2), operands=2),
    modular("gcd", "2^40-87", doubling(200, 3200, 2), operands=2),
    modular("gcd", WORD, doubling(200, 3200, 2), operands=2),
    modular("gcd", BIG, doubling(100, 800, 2), operands=2),
    modular("gcd", HUGE, doubling(50, 400, 2), operands=2),
]
QUOTIENTS = [
    calls("divide(f, g)", "degree", doubling(4, 128), 30, f"--mod {p}", f=residual(p, 2), g=residual(p))
    for p in (MEDIUM, WORD, HUGE)
]
SMALL_PRODUCTS = [products(2, 8, (2, 4, 8, 16), 100)]
PRODUCTS = [products(2, 12, (30, 100), 200), products(8, 60, (4, 16), 16)]
LONG_COEFFICIENTS = [products(3, 1500, (4, 10))]
INFLATED = [
    Series("factor", "in x^2, degree", (4, 12, 30), lambda rng, n: signed(rng, n, 8).replace("x", "(x^2)"), 60, True),
    family("factor", "swinnerton_dyer(N)", (4, 5, 6, 7)),
    family("factor", "chebyshev(N)", (64, 105, 120)),
]
RECOMBINATION = [
    family("factor", "compose(swinnerton_dyer(N), x + 1)", (4, 5, 6, 7)),
    family("factor", "swinnerton_dyer(N)*compose(swinnerton_dyer(N), 3*x - 2)", (3, 4, 5, 6)),
    family("factor", "(x + 2)^N - (x - 1)^N", (24, 60, 120, 180)),
    family("factor", "composed_sum(cyclotomic(N), cyclotomic(16))", (15, 21, 35)),
    products(20, 16, (2, 5)),
]
REAL_ROOTS = [
    Series("roots --real", "random of degree", (100, 400, 1000), integral(40)),
    family("roots --real", "chebyshev(N)", (40, 120)),
    Series("roots --real", "Mandelbrot", (6, 7), lambda _, n: mandelbrot(n), expand=True),
]
COMPLEX_ROOTS = [
    family("roots", "chebyshev(N)", (40, 120)),
    Series("roots", "Mandelbrot", (6, 7), lambda _, n: mandelbrot(n), expand=True),
    Series("roots", "Wilkinson", (30, 80), lambda _, n: "*".join(f"(x - {k})" for k in range(n)) + "+1", expand=True),
]
DETERMINANTS = [square("det", bits, doubling(10, 56, 2), 12) for bits in (8, 60, 400)]
DIGITS = [
    Series(f"roots --real --digits {digits}", "random of degree", (3, 10, 30), integral(10), 100)
    for digits in (40, 150)
]
BIVARIATE = [shared_factor(f"factor --mod {p}", 2, degree, (100,)) for degree in (40, 120, 300) for p in (MEDIUM, WORD)]
SIEVE = [semiprimes((90, 110, 130, 150), 300)]
CURVES = [semiprimes((36, 44, 50), 600, cofactor=160)]


def rational_roots(bits: int, sizes: tuple[int, ...]) -> Series:
    def make(rng: Random, count: int) -> str:
        return "*".join(signed(rng, 1, bits) for _ in range(count))

    return Series("roots --real", f"rational roots of {bits} bits", sizes, make, expand=True)


def repeated_factor(bits: int) -> Series:
    def make(rng: Random, degree: int) -> str:
        return f"{signed(rng, 1, bits)}^2*{signed(rng, degree - 2, bits)}"

    return Series("squarefree", f"a square among {bits} bits, degree", (3, 4, 5, 6), make, 100, expand=True)


def resultants(variables: int, terms: int, degree: int, what: str, sizes: list[int], flags: str = "") -> Series:
    """In x0, whose degree is given; the size is the degree in the other variables."""

    def make(rng: Random, size: int) -> str:
        def coefficient() -> str:
            return sparse(rng, variables, terms, size).replace("x0", "y")

        return ";".join(" + ".join(f"{coefficient()}*x0^{i}" for i in range(degree + 1)) for _ in "fg")

    return Series(f"resultant --var x0 {flags}".strip(), what, sizes, make, expand=True)


def integer_resultants(bits: int) -> Series:
    def make(rng: Random, degree: int) -> str:
        return f"{signed(rng, degree, bits)};{signed(rng, degree, bits)}"

    return Series("resultant", f"{bits} bits, degree", doubling(2, 32, 2), make, 40, expand=True)


def generators(width: int) -> Series:
    """The volume of a lattice, which is the same for all of its reduced bases."""
    return calls("det(lll(A))^2", f"{width} columns, rows", (50, 100), 1, A=lambda rng, n: matrix(rng, n, width, 30))


def short_solution(rng: Random, bits: int) -> str:
    """A system of 32 rows and 32 right sides, with a solution of 32 times these bits, times a matrix of 100 bits."""
    mixer, system = ([[rng.getrandbits(b) for _ in range(n)] for _ in range(32)] for b, n in ((100, 32), (bits, 64)))
    return str([[sum(map(mul, row, column)) for column in zip(*system, strict=True)] for row in mixer])


def with_content(rng: Random, degree: int) -> str:
    content = sparse(rng, 2, 6, degree) if rng.getrandbits(1) else "1"
    return f"{content}*({sparse(rng, 3, 12, degree)} + 1)*({sparse(rng, 3, 12, degree)} + 1)"


def binomial(rng: Random, degree: int) -> str:
    return f"(x + a^{rng.randrange(1000)} + a)^{degree}"


def equal_degrees(prime: str) -> Series:
    def make(rng: Random, count: int) -> str:
        return "*".join(f"({monic(rng, 2, 2**19)})" for _ in range(count))

    return Series(f"factor --mod {prime}", "quadratics", (4, 7, 16, 40), make, 80, expand=True)


def irreducible_searches(prime: str) -> Series:
    return Series(
        f"eval --mod {prime}", "random_irreducible", range(20, 250, 23), lambda _, n: f"random_irreducible({n})"
    )


def irreducible_tests(prime: str) -> Series:
    """Irreducible polynomials, on which all screening is wasted. They are expanded in the field."""
    return Series(
        f"irreducible --mod {prime}", "degree", range(20, 250, 23), lambda _, n: f"random_irreducible({n})", expand=True
    )


def sparse_binary(rng: Random, terms: int) -> str:
    return "+".join(f"x^{power}" for power in [1500, 0, *rng.sample(range(1, 700), terms - 1)])


def polynomial_determinants(variables: int, terms: int, degree: int, sizes: tuple[int, ...]) -> Series:
    def make(rng: Random, size: int) -> str:
        return polynomial_matrix(size, lambda: sparse(rng, variables, terms, degree))

    return Series("det", f"{variables} variables, rows", sizes, make)


def interpolated_determinants(size: int, degrees: list[int]) -> Series:
    def make(rng: Random, degree: int) -> str:
        return polynomial_matrix(size, lambda: signed(rng, degree, 8))

    return Series("det", f"{size} rows, degree", degrees, make)


def sparse_products(expression: str, variables: int, degree: int, flags: str) -> Series:
    def operand(rng: Random, terms: int) -> str:
        return sparse(rng, variables, terms, degree)

    return calls(expression, f"{variables} variables, terms", doubling(28, 160, 2), 2, flags, f=operand, g=operand)


def matrix_products(bits: int, sizes: list[int]) -> Series:
    return calls("A*A", f"{bits} bits, rows", sizes, 4, A=lambda rng, n: matrix(rng, n, n, bits))


SWEEPS = {
    # Kernels.
    "scalar_products": Sweep(TINY[:2]),
    "packed_side": Sweep([modular("factor", p, (30, 60, 120, 250), 500) for p in (MEDIUM, WORD)]),
    "panel_rows": Sweep([square(f"det --mod {p}", 8, (200, 400)) for p in (MEDIUM, WORD)] + LONG),
    "leaf_vectors": Sweep([calls("gcd(f*g, f)", "limbs", (4000, 16000), 1, f=limbs(), g=limbs()), *GCDS[:1]], 4),
    "transform_cycles": Sweep(SHORT + BIG_PRIMES[1:], 1.5),
    "move_cycles": Sweep(PRODUCTS + LONG_COEFFICIENTS),
    "word_products": Sweep([*BINARY, extension(2, 128, (8, 24))]),
    "karatsuba_words": Sweep([modular("factor", "2", (2400, 4800, 7000)), *BINARY_GCDS]),
    "ternary_words": Sweep(
        [calls("f*g", "degree", [2**k - 1 for k in range(6, 10)], 2, WIDE_BINARY, f=binomial, g=binomial)]
    ),
    # Integers.
    "transform_limbs": Sweep([calls("f*g", "limbs", doubling(50, 1600, 2), 12, f=limbs(), g=limbs())]),
    "horner_decimal_words": Sweep(
        [Series("eval", "digits", doubling(800, 12800, 2), lambda rng, n: "".join(rng.choices("123456789", k=n)), 200)]
    ),
    "barrett_limbs": Sweep([calls("pow_mod(f, 2^12 - 1, g)", "limbs", doubling(80, 1280, 2), 1, f=limbs(), g=limbs())]),
    "newton_limbs": Sweep([calls("(f*g)/g", "limbs", doubling(200, 3200, 2), 2, f=limbs(), g=limbs())]),
    "karatsuba_limbs": Sweep([calls("f*g", "limbs", doubling(20, 160, 2), 60, f=limbs(), g=limbs())]),
    "products_per_limb": Sweep(LONG_COEFFICIENTS),
    "halved_division_limbs": Sweep([calls("(f*g)/g", "limbs", doubling(6, 96, 2), 60, f=limbs(), g=limbs())]),
    "lehmer_limbs": Sweep([calls("gcd(f, g)", "limbs", doubling(8, 128), 20, f=limbs(), g=limbs())]),
    "half_gcd_limbs": Sweep([calls("gcd(f, g)", "limbs", doubling(200, 3200), 1, f=limbs(), g=limbs())]),
    "halved_root_limbs": Sweep([calls("factor(x^2 - f^2)", "limbs", doubling(150, 2400), 1, f=limbs())]),
    "montgomery_limbs": Sweep([family("isprime --method bpsw", "2^(64*N) + 1", (3, 13, 43, 97, 193, 331))]),
    "scalar_residue_products": Sweep(BIG_PRIMES),
    # Products and quotients of polynomials.
    "always_schoolbook": Sweep(
        [
            calls("f*g", "degree", doubling(4, 32, 2), 20, f"--mod {p}", f=residual(p), g=residual(p, 4))
            for p in WORD_PRIMES
        ]
    ),
    "least_transform_cycles": Sweep(SHORT),
    "double_word_products": Sweep([calls("f*g", "degree", doubling(8, 64, 2), 40, f=integral(20), g=integral(20))]),
    "newton": Sweep(QUOTIENTS + TINY),
    "division_block": Sweep(
        [
            calls(
                "divide(f, g)",
                "degree",
                doubling(2, 64),
                8,
                f"--mod {p}",
                f=lambda rng, _: monic(rng, 1000, 999),
                g=residual(p),
            )
            for p in (MEDIUM, WORD, HUGE)
        ]
    ),
    "long_division": Sweep([products(2, bits, doubling(3, 48), 100) for bits in (8, 100)]),
    "dividing_primes": Sweep([products(2, bits, doubling(40, 640, 2)) for bits in (70, 150, 300)]),
    "reduction_table": Sweep(SHORT + TABLES),
    "modular_product_transforms": Sweep(SHORT + BIG_PRIMES[1:], 1.5),
    "gcd_by_halves": Sweep(GCDS),
    "half_gcd_recursion": Sweep(GCDS),
    # Other operations on polynomials.
    "remainder_sequence": Sweep([integer_resultants(10), integer_resultants(300)]),
    "gcd_by_remainders": Sweep([repeated_factor(bits) for bits in (8, 60, 1000)], 1.3),
    "horner": Sweep(
        [
            calls(f"evaluate(f, [{point}])", "degree", doubling(8, 512), 10, f=integral(20))
            for point in ("3", "1234567/89", "3^200")
        ]
    ),
    "pointwise": Sweep(
        [
            calls(
                "evaluate(f, g)",
                "points",
                doubling(4, 512),
                6,
                f"--mod {p}",
                f=residual(p),
                g=lambda _, n: str(list(range(n))),
            )
            for p in (MEDIUM, HUGE)
        ]
    ),
    "newton_identities": Sweep(
        [
            calls("composed_sum(f, f)", "degree", doubling(4, 23, 2), 3, flags, f=integral(8))
            for flags in ("", f"--mod {MEDIUM}")
        ]
    ),
    "synthetic_shift": Sweep(
        [
            calls(f"shift(f, {offset})", f"{bits} bits, degree", doubling(25, 400), 2, f=integral(bits))
            for offset, bits in ((1, 20), (1, 2000), (1000, 20))
        ]
        + [calls("shift(f, 3)", "degree", doubling(8, 512), 10, f"--mod {WORD}", f=residual(WORD))]
    ),
    # Extension fields, and polynomials over F_2.
    "table_schoolbook": Sweep(TABLES),
    "table_terms": Sweep(TABLES),
    "table_matrix_rows": Sweep(TABLES),
    "overflow_table": Sweep([extension(3, k, (3,)) for k in (50, 100, 150, 280)]),
    "overflow_planes": Sweep(COORDINATES),
    "overflow_transforms": Sweep(HIGH_EXTENSIONS),
    "planes_degree": Sweep(COORDINATES),
    "scalar_binary_products": Sweep([extension(2, k, doubling(4, 32), 400) for k in (8, 32, 64)]),
    "conjugation_steps": Sweep(HIGH_EXTENSIONS),
    "panel_columns": Sweep(LONG_COORDINATES),
    "panel_entries": Sweep(LONG_COORDINATES),
    "bit_division_block": Sweep(BINARY),
    "sparse_terms": Sweep([Series("factor --mod 2", "terms", (2, 4, 8, 12, 20), sparse_binary, 20)]),
    "bit_half_gcd": Sweep(BINARY_GCDS),
    # Factoring over finite fields.
    "baby_steps": Sweep(SHORT + LONG, 1.5),
    "batch_degrees": Sweep(SHORT + LONG),
    "shrinking_steps": Sweep(SHORT + LONG),
    "searched_values": Sweep([modular("roots", p, (2, 3, 6, 12), 2000) for p in ("13", "31", "61", "127")]),
    "cardano_degree": Sweep([extension(p, k, (3,), 60) for p in (7, 10007) for k in (3, 6, 12, 24)]),
    "descending_root_bits": Sweep([extension(p, k, (2,), 400) for p, k in ((3, 7), (7, 6), (131, 2), (10007, 2))]),
    "factors_by_values": Sweep([equal_degrees(p) for p in (MEDIUM, WORD, BIG)]),
    "montgomery_degree": Sweep(
        [modular("factor", p, doubling(4, 64, 2), 64) for p in ("2^27-39", "2^40-87", WORD, HUGE)]
    ),
    "montgomery_exponent_bits": Sweep([modular("factor --method berlekamp", p, (4, 6), 600) for p in ("251", "32003")]),
    "evaluated_order": Sweep([modular("roots", p, doubling(16, 2048), 4000) for p in ("251", "2003", "16001")]),
    "separate_values": Sweep([modular("roots", p, (200,), 20_000) for p in ("53", "101", "211", "401")]),
    "peeled_multiplicity": Sweep([modular("roots", "2", (200, 2000), 2000)]),
    "screened_degrees": Sweep(
        [*map(irreducible_searches, ("2", SMALL, MEDIUM)), *map(irreducible_tests, ("2", SMALL, MEDIUM))]
    ),
    # Factoring over the integers.
    "structured_degree": Sweep([*SMALL_PRODUCTS, family("factor", "x^N - 1", (6, 10, 12, 15, 24, 36))]),
    "small_cyclotomic_index": Sweep([family("factor", "cyclotomic(N)*cyclotomic(N - 90)*(x + 2)", (231, 455, 1155))]),
    "root_primes": Sweep([products(1, bits, (3, 4, 8), 600) for bits in (8, 300)] + SMALL_PRODUCTS),
    "early_root_share": Sweep(
        [rational_roots(bits, (3, 10)) for bits in (100, 400, 1500)]
        + [
            Series(
                "roots --real",
                "no rational roots, bits",
                (300, 1000, 4000),
                lambda rng, bits: signed(rng, 10, bits),
                4000,
            )
        ],
        3,
    ),
    "root_lifting_bits": Sweep([products(24, bits, (1,), 4) for bits in (2, 6, 20, 200)], 4),
    "fraction_degree": Sweep([products(16, 200, (4, 8, 12, 20))]),
    "fraction_share": Sweep([products(count, 500, (2, 4)) for count in (4, 6, 8, 12)]),
    "idle_patterns": Sweep([products(1, bits, (4, 8, 15), 600) for bits in (8, 300)] + SMALL_PRODUCTS),
    "first_prime": Sweep([*SMALL_PRODUCTS, *PRODUCTS, products(1, 16, (60, 150, 400), 800), *RECOMBINATION], 3),
    "most_primes": Sweep(RECOMBINATION),
    "prime_search_share": Sweep(SMALL_PRODUCTS + PRODUCTS + RECOMBINATION),
    "prime_ties": Sweep(RECOMBINATION),
    "informative_factors": Sweep(PRODUCTS + RECOMBINATION),
    "norm_primes": Sweep(INFLATED),
    "capelli_primes": Sweep(INFLATED),
    "capelli_share": Sweep(INFLATED),
    "capelli_chances": Sweep(INFLATED),
    "subset_budget": Sweep(PRODUCTS + RECOMBINATION, 4),
    "subset_conditions": Sweep(PRODUCTS + RECOMBINATION),
    "confirmations": Sweep(RECOMBINATION),
    "refuting_conditions": Sweep(RECOMBINATION),
    "cheap_precision": Sweep(SMALL_PRODUCTS + PRODUCTS),
    "knapsack_bits": Sweep(RECOMBINATION, 1.5),
    "first_conditions": Sweep(RECOMBINATION),
    "feeding_bits": Sweep(RECOMBINATION, 1.3),
    "idle_bits": Sweep(RECOMBINATION),
    # Several variables.
    "kronecker_pairs": Sweep(
        [
            sparse_products(e, v, d, flags)
            for e, v, d, flags in (
                ("f*g", 3, 7, ""),
                ("f*g", 2, 30, f"--mod {WORD}"),
                ("f*g", 5, 2, ""),
                ("(3^200*f)*(5^150*g)", 3, 7, ""),
                ("divide(f*g, g)", 1, 2000, f"--mod {MEDIUM}"),
            )
        ]
        + [shared_factor("gcd", 3, 5, doubling(16, 128, 2))]
    ),
    "kronecker_word_pairs": Sweep([sparse_products(e, 2, 12, "") for e in ("f*g", "divide(f*g, g)")], 4),
    "kronecker_integer_pairs": Sweep([sparse_products("(3^900*f)*(5^700*g)", 2, 12, "")]),
    "digit_products": Sweep([sparse_products(f"(3^{e}*f)*(5^{e}*g)", 3, 7, "") for e in (150, 300, 600)]),
    "ranked_cells": Sweep([sparse_products("f*g", 3, degree, "") for degree in (7, 15)]),
    "window_pairs": Sweep([sparse_products("f*g*f", 4, 9, "")], 4),
    "window_run": Sweep([sparse_products("(f*g)*(f*f)", 3, 9, "")], 4),
    "tallied_pairs": Sweep([resultants(3, 1, n, f"degree {n}, and in 3 more variables", [1, 2]) for n in (3, 5)]),
    "division_piece": Sweep([shared_factor("gcd", 6, 8, (60, 120))], 4),
    "chirp_length": Sweep(
        [resultants(1, 12, 12, "degree 12, and in y", doubling(2, 64), f"--mod {p}") for p in (MEDIUM, WORD)]
        + [shared_factor("gcd", 2, n, (2 * n * n,)) for n in (20, 60)]
    ),
    "relaxed_radix": Sweep(BIVARIATE),
    "series_blocks": Sweep(BIVARIATE),
    "frame_search": Sweep([shared_factor("factor", 6, 4, (40, 80, 160))], 4),
    "content_degree": Sweep([Series("factor", "with contents, degree", (2, 4, 8, 16, 32), with_content, 96, True)]),
    "eisenstein_degree": Sweep([Series("factor", "degree", doubling(6, 96), lambda _, n: f"x^{n} + y^{n} + 1", 20)]),
    "coprime_terms": Sweep([shared_factor("gcd", 5, 6, (10, 20, 40, 80))], 4),
    "sparse_axis": Sweep([shared_factor("gcd", 2, n, (4, 16)) for n in (10, 40)]),
    "probed_window": Sweep([shared_factor("gcd", 2, n, (n * n,)) for n in (4, 8, 16, 32)]),
    "dense_gcd": Sweep(
        [shared_factor("gcd", 3, 12, doubling(8, 64, 2), 32), shared_factor("gcd", 4, 5, doubling(8, 64))]
    ),
    "lane_degree": Sweep(
        [resultants(1, 2, n, f"degree {n}, and in y", [1], f"--mod {MEDIUM}") for n in (40, 80, 120, 200)]
    ),
    "sparse_field_bits": Sweep(
        [shared_factor(f"factor --mod {p}", v, d, (10, 30), 60) for p in (2, 7, 31, 257) for v, d in ((4, 4), (7, 2))],
        1.3,
    ),
    "resultant_step": Sweep(
        [
            resultants(v, 1, n, f"degree {n}, and in {v} more variables", doubling(1, last, 2))
            for v, n, last in ((3, 2, 4), (3, 3, 6), (3, 4, 4), (2, 4, 16))
        ],
        4,
    ),
    "resultant_trial": Sweep(
        [Series("resultant --var x", "degree", (10, 20, 60), lambda _, n: f"x^{n} + a*x^7 + b; x^{n - 1} + a*x^6")], 4
    ),
    "short_resultant": Sweep([resultants(1, terms, 4, "degree 4, and in y", [1, 3]) for terms in (1, 2)], 4),
    # Matrices and lattices.
    "modular_product": Sweep([matrix_products(bits, doubling(4, 45, 2)) for bits in (20, 600)]),
    "expanded_bits": Sweep([square("det", bits, (3, 4, 5, 6), 24) for bits in (80, 300, 1200)]),
    "cross_cycles": Sweep(DETERMINANTS),
    "modular_determinant_cycles": Sweep(DETERMINANTS),
    "fraction_free_size": Sweep([square("inverse", bits, doubling(3, 24, 2), 24) for bits in (10, 200)], 1.5),
    "fraction_free_bits": Sweep(
        [Series("inverse", "9 rows, bits", doubling(7000, 28000), lambda rng, bits: matrix(rng, 9, 9, bits))]
    ),
    "lifted_determinant": Sweep([square("det", bits, doubling(8, 64, 2)) for bits in (10, 40, 100)], 1.5),
    "lifted_system": Sweep(
        [square("rref", bits, doubling(8, 64), sides=sides) for bits in (8, 100) for sides in (1, 4, 8)]
    ),
    "short_solution": Sweep([Series("rref", "short solutions, bits", doubling(8, 128), short_solution)]),
    "interpolated_degree": Sweep(
        [interpolated_determinants(3, doubling(9, 288)), interpolated_determinants(6, doubling(18, 288))]
    ),
    "expanded_determinant": Sweep(
        [polynomial_determinants(2, 2, 1, (4, 6, 8, 10)), polynomial_determinants(3, 1, 1, (6, 8, 10))], 1.3
    ),
    "joining_rows": Sweep([generators(10), generators(25)]),
    # Roots.
    "doubles_degree": Sweep([Series("roots", "random of degree", doubling(24, 96, 2), integral(10), 200)]),
    "bernstein_degree": Sweep([Series("roots --real", "random of degree", (110, 180, 250), integral(10), 1000)]),
    "real_among_complex": Sweep([family("roots --real", "x^N - 2*(1000*x - 1)^2", (18, 26, 40, 60))]),
    "screened_content_bits": Sweep(
        [Series("roots", "degree 50, bits", (600, 1500, 4000), lambda rng, bits: signed(rng, 50, bits), 4000)]
    ),
    "turned_roots": Sweep([family("roots --digits 300", "x^N - 2", (5, 7, 10, 14))]),
    "unbatched_steps": Sweep(DIGITS),
    "scalar_step_cycles": Sweep(DIGITS),
    "lane_step_cycles": Sweep(DIGITS),
    "first_piece_bits": Sweep(REAL_ROOTS, 1.3),
    "piece_degree": Sweep(REAL_ROOTS),
    "shared_spread": Sweep(COMPLEX_ROOTS),
    "shared_precision": Sweep(COMPLEX_ROOTS),
    # Factoring integers.
    "trial_division": Sweep(
        [Series("factor", "random of bits", (32, 48, 64, 90), lambda rng, n: str(rng.getrandbits(n) + 2), 6000)]
    ),
    "word_trial_primes": Sweep(
        [Series("factor", "random of bits", (32, 48, 64), lambda rng, n: str(rng.getrandbits(n) + 2), 20000)]
    ),
    "curve_bits": Sweep([semiprimes(range(56, 100, 8), 1000)], 1.15),
    "second_bound": Sweep(CURVES),
    "p_minus_one_from": Sweep(CURVES),
    "p_minus_one_factor": Sweep(CURVES),
    "work_before_sieve": Sweep(
        [Series("factor", "random of bits", (100, 130), lambda rng, n: str(rng.getrandbits(n)), 5000), *SIEVE]
    ),
    "sieve_primes": Sweep(SIEVE, 1.3),
    "sieve_block": Sweep(SIEVE, 1.5),
    "sieve_skipped": Sweep(SIEVE, 1.5),
    "sieve_allowance": Sweep(SIEVE, 1.15),
    "sieve_large_factor": Sweep(SIEVE),
    "sparse_rows": Sweep(SIEVE),
    "sparse_pass_cost": Sweep(SIEVE, 4),
    # Threads.
    "thread_cycles": threaded(
        square("det", 100, doubling(8, 32, 2)),
        products(8, 100, doubling(2, 16)),
        shared_factor("gcd", 6, 8, doubling(16, 128)),
        family("roots", "chebyshev(N)", doubling(30, 240)),
        Series("roots --real", "random of degree", doubling(50, 800), integral(20)),
        rational_roots(40, (20, 40, 80, 160)),
        semiprimes((90, 105, 120, 135, 150)),
        modular("factor", MEDIUM, doubling(200, 1600)),
        modular("factor", WORD, doubling(100, 800)),
        shared_factor("factor", 3, 12, (50, 200, 800)),
    ),
    "lifting_waves": threaded(*BIVARIATE[2:], step=2),
}
