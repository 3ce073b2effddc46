"""FLINT and PARI."""

import importlib
import subprocess
from typing import Any, TypeAlias

flint: Any = importlib.import_module("flint")
"""Untyped, so that the type checker runs without it."""

Value: TypeAlias = Any
"""One of FLINT's numbers, polynomials or matrices."""


def pari(program: str) -> str:
    command = ["gp", "--quiet", "--fast", "--default", "parisizemax=2G", "--default", "nbthreads=1"]
    return subprocess.run(command, input=program + "\n", capture_output=True, text=True, check=True).stdout
