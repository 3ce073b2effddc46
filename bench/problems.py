"""A workload, and the forms in which the contenders read its problems."""

import os
import re
import subprocess
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

Job = Literal[
    "factor", "zeros", "real", "complex", "sparse", "gcd", "resultant", "det", "lll", "integer", "p-adic",
    "hermite_form", "smith_form", "shortest_vector", "small_roots", "discrete_log",
    "fractions", "symbolic det", "symbolic inverse",
]  # fmt: skip
MATRIX_JOBS = ("det", "lll", "hermite_form", "smith_form", "shortest_vector")
CALLS = ("det", "hermite_form", "smith_form", "shortest_vector", "small_roots", "discrete_log")
"""The jobs that Scinde is given as calls of the function with their name."""
SingularJob = Literal["sparse-algebraic", "absolute"]
SYMBOLIC = ("fractions", "symbolic det", "symbolic inverse")
"""The jobs on rational functions in x0, x1, ..., whose texts each contender reads as they are."""
SCINDE = os.environ.get("SCINDE", "scinde")


@dataclass
class Workload:
    """Problems of one kind, as the calculator reads them: one tuple of operands for each."""

    title: str
    job: Job | SingularJob
    problems: list[tuple[str, ...]]
    modulus: int = 0
    extension: str = ""
    skip: set[str] = field(default_factory=set)
    """The peers that are known to be far from the fastest here."""
    digits: int = 15
    prime: int = 0
    """The p of p-adic work."""

    @property
    def bits(self) -> int:
        return self.digits * 10 // 3 + 3

    @property
    def is_algebraic(self) -> bool:
        return bool(self.extension) and not self.modulus

    @cached_property
    def field_flags(self) -> list[str]:
        flags = ["--mod", str(self.modulus)] if self.modulus else []
        return flags + (["--ext", self.extension] if self.extension else [])

    @cached_property
    def expanded(self) -> list[tuple[str, ...]]:
        """The operands multiplied out, so that no contender sees the factors."""
        if (self.extension and self.modulus) or self.job in (*CALLS, *SYMBOLIC, "lll", "integer"):
            return self.problems
        text = "\n".join(operand for problem in self.problems for operand in problem)
        done = subprocess.run(
            [SCINDE, "eval", *self.field_flags], input=text, capture_output=True, text=True, check=True
        )
        operands = iter(done.stdout.splitlines())
        return [tuple(next(operands) for _ in problem) for problem in self.problems]

    @cached_property
    def integers(self) -> list[list[str]]:
        """Each dense problem as integers: coefficients from the constant term, or a matrix row by row."""
        texts = [text for (text,) in self.expanded]
        if self.job in (*MATRIX_JOBS, "integer"):
            return [re.findall(r"-?\d+", text) for text in texts]
        if not self.extension:
            return [coefficients(text, "x") for text in texts]
        degree = len(coefficients(self.extension, "a")) - 1
        return [
            [c for inner in re.findall(r"\((.*?)\)", text) for c in coefficients(inner, "a", degree)] for text in texts
        ]


def coefficients(text: str, variable: str, length: int = 0) -> list[str]:
    """The coefficients, constant term first, of a sum of distinct powers."""
    terms: dict[int, str] = {}
    for term in re.findall(r"-?[^+-]+", text.replace(" ", "")):
        number, has_variable, power = term.partition(variable)
        number = number.rstrip("*")
        terms[int(power.lstrip("^") or bool(has_variable))] = number + "1" if number in ("", "-") else number
    return [terms.get(power, "0") for power in range(max(length, max(terms) + 1))]
