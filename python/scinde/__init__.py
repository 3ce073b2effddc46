"""Exact computer algebra, whose main job is to factor polynomials.

>>> import scinde
>>> print(scinde.factor("x^4 - 1"))
(x - 1)*(x + 1)*(x^2 + 1)
>>> scinde.factor("x^2 + 1", modulus=5).factors
[(Poly('x + 2', modulus=5), 1), (Poly('x + 3', modulus=5), 1)]

Each of the calculator's functions is here under its own name, and `scinde.eval` takes a whole expression. An argument
is a text, an int, a Fraction, a Poly, a SymPy expression or Poly, or a list or NumPy array of those. Where a polynomial
is expected, a list has its coefficients from the constant term up. Floats are refused, since they are not exact.

Every function takes these keywords:

modulus     Work modulo this number. By default the field is that of the arguments, or else the rationals.
extension   Work in the extension by a root of this polynomial, such as "a^2 + 1". Without `modulus` it may also be a
            number or a list of numbers, such as "sqrt(2)", or True for the field of the coefficients.
gaussian    If True, work in Q(I).
field       Work in the field of this order, such as 256, or of this name, such as "Q(sqrt(2), I)", "R" or "C", or in
            this FiniteField or NumberField.
timeout     Raise scinde.TimeoutError after this many seconds.
threads     Use at most this many threads. By default a long call uses every core.
seed        Seed the random choices; it is 0 by default. Only the answers of the `random_` functions depend on it.
limits      Change the Limits on the size of a problem.

A long call releases the GIL, and Ctrl-C stops it. Every exception is a scinde.Error.
"""

# The compiled module calls these. They are loaded now, so that a fork never finds one half loaded.
from . import _arguments, _numbers, _radicals  # noqa: F401
from ._absolute import AbsoluteFactor, AbsoluteFactorization
from ._calculator import *
from ._calculator import abs as abs
from ._calculator import cbrt as cbrt
from ._calculator import conjugate as conjugate
from ._calculator import cos as cos
from ._calculator import eval as eval
from ._calculator import exp as exp
from ._calculator import root as root
from ._calculator import sign as sign
from ._calculator import sin as sin
from ._calculator import sqrt as sqrt
from ._codes import Code
from ._enclosures import Bound, Integral, Interval, Root
from ._errors import (
    ArgumentError,
    DivisionError,
    DomainError,
    Error,
    InternalError,
    LimitError,
    Note,
    ParseError,
    WorkerError,
)
from ._errors import TimeoutError as TimeoutError
from ._factors import Factorization, IntegerFactorization, Irreducibility, Primality, SplitFactorization
from ._formulas import Formula, PartialFractions
from ._many import factor_many, try_curves
from ._native import FiniteField, IntegersModulo, NumberField, Poly, RationalFunction
from ._native import __version__ as __version__
from ._options import Limits
from ._parameters import Conditional, GenericRoots, conditional
from ._pickling import restore as restore
from ._proofs import Certificate, Explanation, Verification, certify, explain, verify
from ._record import List
from ._residues import ModularRoots, PAdicFactorization, PAdicRoots
from ._roots import Plot, Roots, Solution, Solutions
from ._sympy import to_sympy

# Type checkers read this list, so it is written out. It lacks `restore`, which is for pickles, and what `import *` would
# put in place of Python's, `math`'s or SymPy's own: `TimeoutError`, `eval`, `abs`, `sqrt` and the like.
# fmt: off
__all__ = [
    "AbsoluteFactor", "AbsoluteFactorization", "ArgumentError", "Bound", "Certificate", "Code", "Conditional",
    "DivisionError", "DomainError", "Error", "Explanation", "Factorization", "FiniteField", "Formula", "GenericRoots",
    "IntegerFactorization", "IntegersModulo", "Integral", "InternalError", "Interval", "Irreducibility", "LimitError",
    "Limits", "List", "ModularRoots", "Note", "NumberField", "PAdicFactorization", "PAdicRoots", "ParseError",
    "PartialFractions", "Plot", "Poly", "Primality", "RationalFunction", "Root", "Roots", "Solution", "Solutions",
    "SplitFactorization", "Verification", "WorkerError", "apart", "approximate", "bch", "berlekamp_massey",
    "berlekamp_matrix", "bounds", "budan_fourier", "carmichael", "certify", "charpoly", "chebyshev", "chebyshev_u",
    "check_code", "check_matrix", "closest_vector", "coefficients", "complex_apart", "compose", "composed_product",
    "composed_sum", "conditional", "conjugates", "content", "continued_fraction", "conway", "count_irreducible",
    "count_primitive", "count_real_roots", "crt", "cyclic_code", "cyclic_codes", "cyclotomic", "decode", "degree",
    "denominator", "derivative", "descartes", "det", "dft", "digits", "discrete_log", "discriminant", "distinct_degree",
    "divide", "divisors", "dual", "element_order", "encode", "evaluate", "explain", "extend", "factor", "factor_many",
    "fibonacci", "from_digits", "gcd", "generator_matrix", "generator_polynomial", "graeffe", "gram_schmidt",
    "half_planes", "hamming", "hamming_bound", "hensel_lift", "hermite_form", "hermite_interpolate", "hurwitz",
    "identity", "image", "imaginary_part", "implicitize", "integrate", "interpolate", "inverse", "inverse_dft",
    "inverse_mod", "irreducible", "is_primitive", "is_stable", "isprime", "jacobi", "kernel", "lcm",
    "least_irreducible", "least_primitive", "lift_root", "linear_code", "lll", "lucas_lehmer", "mahler_measure",
    "minimal_polynomial", "minimum_distance", "moebius", "newton_polygon", "next_prime", "norm", "normal_basis",
    "nth_roots", "nth_roots_mod", "numerator", "order", "parameters", "period", "phi", "pow_mod", "power_sums",
    "primitive_element", "primitive_part", "primitive_root", "pseudo_divide", "random_irreducible", "random_primitive",
    "rank", "rational_reconstruction", "real_apart", "real_part", "real_roots", "recurrence", "reed_solomon",
    "resultant", "roots", "rref", "shift", "shorten", "shortest_vector", "singleton_bound", "small_roots", "smith_form",
    "solve", "solve_linear", "splitting_field", "sqrt_mod", "square_roots", "squarefree", "sturm", "subresultants",
    "swinnerton_dyer", "sylvester", "syndrome", "systematic", "to_element", "to_integer", "to_sympy", "trace",
    "transpose", "try_curves", "unit_group", "verify", "xgcd",
]
# fmt: on

# Pickles and tracebacks name the public place of each, which never moves.
for _name in (*__all__, "eval", "TimeoutError", "restore"):
    if globals()[_name].__module__ != __name__:
        globals()[_name].__module__ = __name__
