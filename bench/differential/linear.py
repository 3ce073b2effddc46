"""Matrices and lattices."""

from collections.abc import Callable
from functools import cache
from random import Random

from .cases import (
    WIDE_EDGES,
    Answer,
    Batch,
    Case,
    edge_bits,
    edge_prime,
    ensure,
    ensure_equal,
    integers,
    nested,
    sizes,
    spread,
    value_case,
)
from .peers import Value, flint
from .terms import read, terms_of


def entries(matrix: Value) -> list[list[str]]:
    return [[str(entry) for entry in row] for row in matrix.tolist()]


def text(matrix: Value) -> str:
    return str(entries(matrix)).replace("'", "")


def structured(rng: Random, rows: int, columns: int, bits: int) -> Value:
    def dense(rows: int, columns: int, bits: int) -> Value:
        source = integers(rng, bits)
        return flint.fmpz_mat(rows, columns, [source() for _ in range(rows * columns)])

    matrix = dense(rows, columns, bits)
    match rng.randrange(7):
        case 0:
            rank = rng.choice((rng.randint(1, rows), max(1, rows - 1)))
            return dense(rows, rank, 3) * dense(rank, columns, bits)
        case 1:
            # Modulo a likely prime, the rank falls.
            return matrix * edge_prime(rng) + dense(rows, 1, 3) * dense(1, columns, 3)
        case 2:
            # Many invariant factors.
            diagonal = [rng.choice((1, 2, 6, 2**bits)) * (i == j) for i in range(rows) for j in range(rows)]
            return flint.fmpz_mat(rows, rows, diagonal) * dense(rows, columns, 3)
        case 3:
            shuffled = [[entry * (j >= i) for j, entry in enumerate(row)] for i, row in enumerate(matrix.tolist())]
            return flint.fmpz_mat(rng.sample(shuffled, rows))
    return matrix


def kernel(matrix: Value) -> list[list[str]]:
    echelon, rank = matrix.rref()
    rows, columns = echelon.tolist()[:rank], range(matrix.ncols())
    pivots = {next(j for j in columns if row[j] != 0): row for row in rows}
    return [
        [str(-pivots[j][free] if j in pivots else int(j == free)) for j in columns]
        for free in columns
        if free not in pivots
    ]


def inverse_case(matrix: Value) -> Case:
    expected = cache(lambda: entries(matrix.inv()) if matrix.det() != 0 else "singular")

    def check(answer: Answer) -> None:
        is_singular = "singular" in answer.get("error", {}).get("message", "")
        ensure_equal("singular" if is_singular else nested(answer["value"]), expected())

    return Case(f"inverse({text(matrix)})", check, may_be_refused=True)


def matrices(rng: Random) -> Batch:
    p = rng.choice((0, 0, 0, 2, edge_prime(rng), edge_prime(rng), edge_prime(rng, WIDE_EDGES[:10])))

    def case(n: int) -> Case:
        name = rng.choice(("det", "det", "rank", "rref", "kernel", "inverse", "charpoly", "product"))
        n = n if name in ("det", "rank", "product") or 0 < p < 2**64 else n // 3 + 1
        columns = rng.choice((n, n + 1, spread(rng, 1, 2 * n))) if name in ("rank", "rref", "kernel", "product") else n
        bits = p.bit_length() or edge_bits(rng, 40000 // (n * n + 10) + 10)
        if name == "det" and not p and rng.random() < 0.2:
            # Few entries, long enough for shared transforms.
            n = columns = rng.randint(2, 9)
            bits = spread(rng, 60, 120000 // n)

        def choose(rows: int, columns: int) -> Value:
            matrix = structured(rng, rows, columns, bits)
            if not p:
                return flint.fmpq_mat(matrix) / rng.choice((1, 1, 1, 6))
            matrix -= flint.fmpz_mat(rows, columns, [rng.randint(0, 1)] * (rows * columns))
            if p < 2**64:
                return flint.nmod_mat(matrix, p)
            return flint.fmpz_mod_mat(matrix, flint.fmpz_mod_ctx(p))

        a = choose(n, columns)
        if name == "inverse":
            return inverse_case(a)
        if name == "charpoly":
            return value_case(f"charpoly({text(a)})", read, lambda: terms_of(a.charpoly()))
        if name == "product":
            b = choose(columns, spread(rng, 1, n))
            return value_case(f"{text(a)}*{text(b)}", list, lambda: entries(a * b))
        expected: dict[str, Callable[[], object]] = {
            "det": lambda: str(a.det()),
            "rank": lambda: str(a.rank()),
            "rref": lambda: entries(a.rref()[0]),
            "kernel": lambda: kernel(a),
        }
        return value_case(f"{name}({text(a)})", lambda value: value, expected[name])

    return Batch(["eval", *(["--mod", str(p)] if p else [])], [case(n) for n in sizes(rng, 160)])


def ensure_reduced(basis: Value) -> None:
    """In integers: Bareiss's elimination of the Gram matrix gives the minors d, and each mu times its d."""
    gram, d = (basis * basis.transpose()).tolist(), flint.fmpz(1)
    for k, row in enumerate(gram):
        ensure(row[k] > 0, "the rows are dependent")
        ensure(all(100 * abs(entry) <= 51 * row[k] for entry in row[k + 1 :]), f"a coefficient on row {k} is too large")
        for i in range(k + 1, len(gram)):
            gram[i][i:] = [(row[k] * gram[i][j] - row[i] * row[j]) // d for j in range(i, len(gram))]
        if k + 1 < len(gram):
            holds = 100 * (gram[k + 1][k + 1] * d + row[k + 1] ** 2) >= 99 * row[k] ** 2
            ensure(holds, f"Lovász's condition fails after row {k}")
        d = row[k]


def lattice_case(lattice: Value) -> Case:
    def check(answer: Answer) -> None:
        ensure_equal(len(answer["basis"]), lattice.rank())
        if answer["basis"]:
            basis = flint.fmpz_mat([[flint.fmpz(entry) for entry in row] for row in answer["basis"]])
            ensure_reduced(basis)
            transform = flint.fmpz_mat([[flint.fmpz(entry) for entry in row] for row in answer["transform"]])
            ensure(transform * lattice == basis, "the transform does not give the basis")
            coordinates = flint.fmpq_mat(basis * basis.transpose()).solve(flint.fmpq_mat(basis * lattice.transpose()))
            ensure(coordinates.numer_denom()[1] == 1, "the basis spans only a sublattice")

    return Case(text(lattice), check)


def lattices(rng: Random) -> Batch:
    def lattice(n: int) -> Value:
        bits, unit = edge_bits(rng, 20000 // (n + 5)), [[int(i == j) for j in range(n)] for i in range(n)]
        source, q = integers(rng, bits), rng.getrandbits(min(bits, 100)) + 2
        match rng.randrange(4):
            case 0:
                width = rng.randint(1, 3)
                return flint.fmpz_mat([[source() for _ in range(width)] + row for row in unit])
            case 1:
                top = [row[: n // 2] + [rng.randrange(q) for _ in row[n // 2 :]] for row in unit[: n // 2]]
                return flint.fmpz_mat(top + [[q * entry for entry in row] for row in unit[n // 2 :]])
        n = n // 2 + 1
        return structured(rng, n, rng.choice((n, n + 3, spread(rng, 1, n))), min(bits, 130))

    return Batch(["lll", "--transform"], [lattice_case(lattice(n)) for n in sizes(rng, 50, 24)])
