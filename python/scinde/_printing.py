"""Results as text and as LaTeX, at any size of number."""

from fractions import Fraction

from ._native import Poly, RationalFunction, text
from ._sympy import is_matrix

# A browser takes minutes over a longer formula, so Jupyter is left to show plain text.
_LONGEST_FORMULA = 50_000


def displayed(formula: str) -> str | None:
    """What `_repr_latex_` returns."""
    return f"$\\displaystyle {formula}$" if len(formula) <= _LONGEST_FORMULA else None


def latex(value: object) -> str:
    if isinstance(value, bool):
        return f"\\mathrm{{{value}}}"
    if isinstance(value, int | Fraction | Poly | RationalFunction):
        return text(value, latex=True)
    if not isinstance(value, list):
        return value._formula() if hasattr(value, "_formula") else "\\square"
    if len(value) > 1 and is_matrix(value):
        rows = (" & ".join(map(latex, row)) for row in value)
        return "\\begin{bmatrix} " + " \\\\ ".join(rows) + " \\end{bmatrix}"
    if any(hasattr(item, "_formula") for item in value):
        return "\\begin{array}{l} " + " \\\\ ".join(map(latex, value)) + " \\end{array}"
    return "\\left[" + ",\\ ".join(map(latex, value)) + "\\right]"


def represented(value: object) -> str:
    """`repr`, without Python's limit on the digits of an integer."""
    if type(value) is int:
        return repr(value) if value.bit_length() < 2000 else text(value)
    if isinstance(value, Fraction):
        return f"Fraction({represented(value.numerator)}, {represented(value.denominator)})"
    if isinstance(value, list):
        return f"[{', '.join(map(represented, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(represented, value))}{',' * (len(value) == 1)})"
    return repr(value)


def power(base: str, exponent: int, is_latex: bool) -> str:
    if exponent == 1:
        return base
    return f"{base}^{{{exponent}}}" if is_latex else f"{base}^{exponent}"


def bracketed(formula: str, is_latex: bool) -> str:
    return f"\\left({formula}\\right)" if is_latex else f"({formula})"
