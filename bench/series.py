"""Problems of one kind at a range of sizes, for the benchmark of cutoffs. The random ones depend only on the title."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random

from problems import Workload
from workloads import probable_prime, residues, signed, sparse

Maker = Callable[[Random, int], str]
"""One problem of a size, as a line for the command."""


@dataclass
class Series:
    command: str
    what: str
    """What the sizes count."""
    sizes: Sequence[int]
    make: Maker
    total: int = 0
    """Each size is repeated until its problems add up to this."""
    expand: bool = False
    """Whether the operands are multiplied out before they are timed."""

    @property
    def title(self) -> str:
        return f"{self.command}, {self.what}"

    @cached_property
    def problems(self) -> list[tuple[int, str]]:
        rng = Random(self.title)
        sizes = [size for size in self.sizes for _ in range(max(1, self.total // size))]
        lines = [self.make(rng, size) for size in sizes]
        if self.expand:
            modulus = number(self.command.partition("--mod ")[2] or "0")
            operands = Workload(self.title, "factor", [tuple(line.split(";")) for line in lines], modulus).expanded
            lines = [";".join(problem) for problem in operands]
        return list(zip(sizes, lines, strict=True))


def doubling(first: int, last: int, steps: int = 1) -> list[int]:
    """Sizes that double in so many steps."""
    sizes = (round(first * 2 ** (i / steps)) for i in range(steps * (last // first).bit_length()))
    return sorted({size for size in sizes if size <= last})


def monic(rng: Random, degree: int, p: int, k: int = 1) -> str:
    """A random polynomial over the field of p^k elements."""
    if k > 1:
        return " + ".join([f"x^{degree}", *(f"({residues(rng, k, p, 'a')})*x^{i}" for i in range(degree))])
    if p == 2:
        return "+".join([f"x^{degree}", *(f"x^{i}" for i in range(degree) if rng.getrandbits(1))])
    return f"x^{degree} + {residues(rng, degree, p)}"


def number(name: str) -> int:
    """The value of a name such as `2^59-55`."""
    power, _, less = name.partition("-")
    base, _, exponent = power.partition("^")
    return int(int(base) ** int(exponent or 1)) - int(less or 0)


def modular(command: str, prime: str, degrees: Sequence[int], total: int = 0, operands: int = 1) -> Series:
    def make(rng: Random, degree: int) -> str:
        return ";".join(monic(rng, degree - i, number(prime)) for i in range(operands))

    return Series(f"{command} --mod {prime}", "degree", degrees, make, total)


def extension(p: int, k: int, degrees: Sequence[int], total: int = 0) -> Series:
    return Series(f"factor --field {p}^{k}", "degree", degrees, lambda rng, n: monic(rng, n, p, k), total)


def repeated(expression: str, times: int, operands: Mapping[str, object]) -> str:
    """A line for `eval` in which computing outweighs reading."""
    return "; ".join([*(f"{name} = {value}" for name, value in operands.items()), *[f"last = {expression}"] * times])


def calls(expression: str, what: str, sizes: Sequence[int], times: int, flags: str = "", **operands: Maker) -> Series:
    def make(rng: Random, size: int) -> str:
        return repeated(expression, times, {name: operand(rng, size) for name, operand in operands.items()})

    return Series(f"eval {flags}".strip(), f"{expression}, {what}", sizes, make)


def limbs(scale: int = 1) -> Maker:
    """An integer of the size in limbs, times the scale. Its expression is short, and quick to evaluate."""

    def make(rng: Random, size: int) -> str:
        return f"({rng.getrandbits(63) | 1 << 63}^{scale * size} + {rng.getrandbits(60)})"

    return make


def integral(bits: int) -> Maker:
    return lambda rng, degree: signed(rng, degree, bits)


def residual(prime: str, scale: int = 1) -> Maker:
    return lambda rng, degree: monic(rng, scale * degree, number(prime))


def products(count: int, bits: int, degrees: Sequence[int], total: int = 0) -> Series:
    def make(rng: Random, degree: int) -> str:
        return "*".join(signed(rng, degree, bits) for _ in range(count))

    return Series("factor", f"{count} factors of {bits} bits and degree", degrees, make, total, expand=True)


def family(command: str, template: str, sizes: Sequence[int]) -> Series:
    return Series(command, f"{template}, N", sizes, lambda _, n: template.replace("N", str(n)), expand=True)


def matrix(rng: Random, rows: int, columns: int, bits: int) -> str:
    return str([[rng.getrandbits(bits) - rng.getrandbits(bits) for _ in range(columns)] for _ in range(rows)])


def square(command: str, bits: int, sizes: Sequence[int], total: int = 0, sides: int = 0) -> Series:
    what = f"{bits} bits, {sides} more columns, rows"
    return Series(command, what, sizes, lambda rng, n: matrix(rng, n, n + sides, bits), total)


def polynomial_matrix(size: int, entry: Callable[[], str]) -> str:
    return str([[entry() for _ in range(size)] for _ in range(size)]).replace("'", "")


def semiprimes(sizes: Sequence[int], total: int = 0, cofactor: int = 0) -> Series:
    """Products of two primes: halves of the size, or one of the size and one of the cofactor's bits."""

    def make(rng: Random, bits: int) -> str:
        least = bits if cofactor else bits // 2
        return str(probable_prime(rng, least) * probable_prime(rng, cofactor or bits - least))

    return Series("factor", f"{cofactor} bits times a prime of" if cofactor else "semiprimes of", sizes, make, total)


def shared_factor(command: str, variables: int, degree: int, terms: Sequence[int], total: int = 0) -> Series:
    """Products of two polynomials with so many terms; for a gcd, two that share one."""

    def make(rng: Random, count: int) -> str:
        common, f, g = (f"({sparse(rng, variables, count, degree)} + 1)" for _ in range(3))
        return f"{common}*{f};{common}*{g}" if command.startswith("gcd") else f"{common}*{f}"

    return Series(command, f"{variables} variables of degree {degree}, terms", terms, make, total, expand=True)
