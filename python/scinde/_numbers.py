"""Fractions from parts that are already in lowest terms."""

import numbers
from fractions import Fraction


@numbers.Rational.register
class _Reduced:
    """`Fraction` copies a rational number as it is, and so spares a gcd that takes quadratic time."""

    def __init__(self, numerator: int, denominator: int) -> None:
        self.numerator, self.denominator = numerator, denominator


def reduced_fraction(numerator: int, denominator: int) -> Fraction:
    if denominator.bit_length() < 256:
        return Fraction(numerator, denominator)
    return Fraction(_Reduced(numerator, denominator))  # type: ignore[call-overload, no-any-return]
