# A result whose type depends on the values is `Any`. A union, even one with `Any`, would refuse correct uses of it.

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal, TypeAlias, Unpack, overload

from ._codes import Code
from ._enclosures import Bound, Integral, Interval, Root
from ._factors import Factorization, IntegerFactorization, Irreducibility, Primality
from ._formulas import Formula, PartialFractions
from ._native import Poly
from ._options import Controls, Options
from ._record import List
from ._roots import Roots, Solutions
from ._types import End, Expression, Integer, Matrix, Polynomial, Variable, Vector

# An int, a Fraction, or a Poly if a variable or a field's generator is left in it.
_Value: TypeAlias = Any

@overload
def factor(f: int, *, method: str | None = None, **options: Unpack[Controls]) -> IntegerFactorization:
    """Factors a polynomial or a rational function, in any number of variables, or an integer into primes."""

@overload
def factor(
    f: Poly | list[Any], *, method: str | None = None, var: Variable | None = None, **options: Unpack[Options]
) -> Factorization:
    """Factors a polynomial or a rational function, in any number of variables, or an integer into primes."""

@overload
def factor(
    f: Polynomial,
    *,
    method: str | None = None,
    digits: Integer | None = None,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> Any:
    """Factors a polynomial or a rational function, in any number of variables, or an integer into primes."""

def squarefree(f: Polynomial, *, method: str | None = None, **options: Unpack[Options]) -> Factorization:
    """Groups the factors of a polynomial by their multiplicity, without separating them."""

def irreducible(f: Polynomial, **options: Unpack[Options]) -> Irreducibility:
    """Decides whether a polynomial is irreducible, and gives the reason or a factor."""

def conjugates(f: Polynomial, m: Polynomial, **options: Unpack[Options]) -> _Value:
    """The product of f over the roots of m, as factors over Qbar are written."""

def degree(f: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> int:
    """The degree in the variable x, or else the total degree. That of 0 is -1."""

def coefficients(f: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> List[_Value]:
    """The coefficients of the powers of x, from the constant term up."""

def content(f: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> _Value:
    """Over Q, the positive number that leaves coprime integer coefficients; else the leading coefficient. With x, it
    includes the gcd of the coefficients in x."""

def primitive_part(f: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """The quotient of f by its content."""

def derivative(f: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> Any:
    """The derivative with respect to x."""

def evaluate(
    f: Polynomial, point: Expression | Vector, x: Variable | None = None, **options: Unpack[Options]
) -> _Value:
    """The value of f when x is the point, which may be a polynomial or a list of points."""

def shift(f: Polynomial, offset: Expression, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """Taylor's shift: f with x + offset in place of x."""

def compose(f: Polynomial, g: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> Any:
    """The composition: f with g in place of x."""

def divide(f: Polynomial, g: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> List[Poly]:
    """The quotient and the remainder of f by g."""

def pseudo_divide(f: Polynomial, g: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> List[Poly]:
    """The quotient and the remainder of c^k*f by g, where c leads g and k is the length of the quotient."""

@overload
def gcd(f: int, g: int, *others: int, **options: Unpack[Controls]) -> int:
    """The greatest common divisor: with the common content if all coefficients are integers, otherwise monic."""

@overload
def gcd(f: Poly, g: Polynomial, *others: Polynomial, **options: Unpack[Options]) -> Poly:
    """The greatest common divisor: with the common content if all coefficients are integers, otherwise monic."""

@overload
def gcd(f: Polynomial, g: Polynomial, *others: Polynomial, **options: Unpack[Options]) -> Any:
    """The greatest common divisor: with the common content if all coefficients are integers, otherwise monic."""

@overload
def lcm(f: int, g: int, *others: int, **options: Unpack[Controls]) -> int:
    """The least common multiple, scaled as the gcd is."""

@overload
def lcm(f: Poly, g: Polynomial, *others: Polynomial, **options: Unpack[Options]) -> Poly:
    """The least common multiple, scaled as the gcd is."""

@overload
def lcm(f: Polynomial, g: Polynomial, *others: Polynomial, **options: Unpack[Options]) -> Any:
    """The least common multiple, scaled as the gcd is."""

def xgcd(f: Polynomial, g: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> List[Any]:
    """Bezout's identity: [d, s, t] with the gcd d = s*f + t*g and the least s and t. Of polynomials, d is monic."""

def crt(remainders: Vector, moduli: Vector, x: Variable | None = None, **options: Unpack[Options]) -> Any:
    """The least polynomial or natural number with these remainders. The moduli need not be coprime."""

def resultant(
    f: Polynomial, g: Polynomial, x: Variable | None = None, *, var: Variable | None = None, **options: Unpack[Options]
) -> _Value:
    """The determinant of Sylvester's matrix, which is 0 exactly when f and g have a common root."""

def sylvester(
    f: Polynomial, g: Polynomial, x: Variable | None = None, **options: Unpack[Options]
) -> List[list[_Value]]:
    """Sylvester's matrix: the shifts of f and then those of g, leading coefficient first."""

def subresultants(f: Polynomial, g: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> List[Poly]:
    """The subresultant remainder sequence, from f and g, the higher degree first, down to a multiple of the gcd."""

def discriminant(f: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> _Value:
    """The discriminant, which is 0 exactly when f is constant or has a multiple root."""

def interpolate(points: Vector, values: Vector, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """Lagrange's polynomial of least degree with these values at these points."""

def hermite_interpolate(points: Vector, values: Matrix, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """Hermite's polynomial of least degree; each point has a list of the value and successive derivatives."""

def dft(list: Vector, w: Expression, **options: Unpack[Options]) -> List[_Value]:
    """The values at 1, w, w^2, ... of the polynomial with these ascending coefficients; w has their number as its
    order."""

def inverse_dft(list: Vector, w: Expression, **options: Unpack[Options]) -> List[_Value]:
    """The list with this discrete Fourier transform."""

def power_sums(f: Polynomial, n: Integer, x: Variable | None = None, **options: Unpack[Options]) -> List[_Value]:
    """The sums of the first, second, ..., n-th powers of the roots."""

def composed_sum(f: Polynomial, g: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """The resultant whose roots are the sums of a root of f and a root of g; monic if they are."""

def composed_product(f: Polynomial, g: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """The resultant whose roots are the products of a root of f and a root of g; monic if they are."""

def graeffe(f: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """Graeffe's step: the polynomial whose roots are the squares of those of f."""

def splitting_field(f: Polynomial, **options: Unpack[Options]) -> Poly:
    """A defining polynomial of the least number field in which f is a product of linear factors."""

def hensel_lift(f: Polynomial, factors: Vector, p: Integer, k: Integer, **options: Unpack[Options]) -> List[Poly]:
    """Lifts coprime factors of f modulo the prime p to monic ones modulo p^k, with symmetric residues."""

def lift_root(f: Polynomial, root: Integer, p: Integer, k: Integer, **options: Unpack[Options]) -> int:
    """Lifts a root of f modulo p to the nearest p-adic root, between 0 and p^k - 1."""

def newton_polygon(f: Polynomial, p: Integer, **options: Unpack[Options]) -> List[list[int]]:
    """The vertices of the Newton polygon at the prime p, each a degree and the exponent of p in its coefficient."""

def cyclotomic(n: Integer, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """The minimal polynomial over Q of the primitive n-th roots of unity."""

def chebyshev(n: Integer, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """Chebyshev's polynomial of the first kind, which takes cos(t) to cos(n*t)."""

def chebyshev_u(n: Integer, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """Chebyshev's polynomial of the second kind, which takes cos(t) to sin((n + 1)*t)/sin(t)."""

def swinnerton_dyer(n: Integer, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """The minimal polynomial over Q of the sum of the square roots of the first n primes."""

def distinct_degree(f: Polynomial, **options: Unpack[Options]) -> List[list[Any]]:
    """For each degree d that occurs, [the product of the distinct irreducible factors of degree d, d]."""

def berlekamp_matrix(f: Polynomial, **options: Unpack[Options]) -> List[list[_Value]]:
    """Berlekamp's matrix, whose row i has the ascending coefficients of x^(q*i) modulo f."""

def is_primitive(f: Polynomial, **options: Unpack[Options]) -> bool:
    """Whether f is irreducible and its roots generate the units of their field."""

def period(f: Polynomial, **options: Unpack[Options]) -> int:
    """The least e such that f divides x^e - 1."""

def count_irreducible(q: Integer, n: Integer, **options: Unpack[Options]) -> int:
    """The number of monic irreducible polynomials of degree n over the field of q elements."""

def count_primitive(q: Integer, n: Integer, **options: Unpack[Options]) -> int:
    """The number of monic primitive polynomials of degree n over the field of q elements."""

def least_irreducible(n: Integer, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """The least monic irreducible polynomial of degree n, comparing coefficients from the top."""

def least_primitive(n: Integer, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """The least monic primitive polynomial of degree n, comparing coefficients from the top."""

def conway(p: Integer, n: Integer, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """Conway's polynomial of degree n modulo the prime p, by which Magma, Sage and GAP define a field."""

def random_irreducible(n: Integer, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """A random monic irreducible polynomial of degree n, which `seed` decides."""

def random_primitive(n: Integer, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """A random monic primitive polynomial of degree n, which `seed` decides."""

def primitive_element(**options: Unpack[Options]) -> _Value:
    """The least generator of the field's multiplicative group."""

def to_element(n: Integer, x: Variable | None = None, **options: Unpack[Options]) -> _Value:
    """The element whose coordinates are the digits of n in base p. With x, the polynomial whose coefficients are its
    digits in base q."""

def to_integer(b: Expression, **options: Unpack[Options]) -> int:
    """The integer whose digits are the coordinates of an element, or the coefficients of a polynomial."""

def element_order(b: Expression, **options: Unpack[Options]) -> int:
    """The multiplicative order of an element."""

def minimal_polynomial(b: Expression, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """The minimal polynomial of an element over the prime field, or that of an algebraic number, primitive over Z."""

def trace(b: Expression, **options: Unpack[Options]) -> _Value:
    """The sum of an element's conjugates over the prime field, or over Q."""

def norm(b: Expression, **options: Unpack[Options]) -> _Value:
    """The product of an element's conjugates over the prime field, or over Q."""

def normal_basis(**options: Unpack[Options]) -> List[_Value]:
    """A basis b, b^p, b^(p^2), ... of the field over its prime field."""

def square_roots(b: Expression, **options: Unpack[Options]) -> List[_Value]:
    """Every square root of an element in the field."""

def nth_roots(b: Expression, n: Integer, **options: Unpack[Options]) -> List[_Value]:
    """Every n-th root of an element in the field."""

def sqrt(b: Expression, **options: Unpack[Options]) -> _Value:
    """The principal square root, which is denested where it can be."""

def cbrt(b: Expression, **options: Unpack[Options]) -> _Value:
    """The principal cube root, b^(1/3)."""

def root(f: Polynomial, k: Integer, **options: Unpack[Options]) -> _Value:
    """The root of f at place k, from 0, in the order of `roots`."""

def cos(angle: Expression, **options: Unpack[Options]) -> _Value:
    """The cosine of a rational multiple of pi."""

def sin(angle: Expression, **options: Unpack[Options]) -> _Value:
    """The sine of a rational multiple of pi."""

def exp(angle: Expression, **options: Unpack[Options]) -> _Value:
    """A root of unity: the exponential of a rational multiple of pi*I."""

def sign(b: Expression, **options: Unpack[Options]) -> int:
    """The sign of a real number, decided exactly."""

def abs(b: Expression, **options: Unpack[Options]) -> _Value:
    """The absolute value, or the modulus."""

def conjugate(b: Expression, **options: Unpack[Options]) -> _Value:
    """The complex conjugate."""

def real_part(b: Expression, **options: Unpack[Options]) -> _Value:
    """The real part."""

def imaginary_part(b: Expression, **options: Unpack[Options]) -> _Value:
    """The imaginary part."""

def approximate(b: Expression, *, digits: Integer | None = None, **options: Unpack[Options]) -> Root:
    """Encloses an algebraic number with proven digits."""

@overload
def roots(
    f: Polynomial,
    *,
    digits: Integer | None = None,
    real: bool = False,
    exact: bool = False,
    method: str | None = None,
    **options: Unpack[Controls],
) -> Roots:
    """Finds every complex root with proven digits, or every root in a finite field, modulo any number or in Q_p."""

@overload
def roots(
    f: Polynomial,
    *,
    digits: Integer | None = None,
    real: bool = False,
    exact: bool = False,
    method: str | None = None,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> Any:
    """Finds every complex root with proven digits, or every root in a finite field, modulo any number or in Q_p."""

def real_roots(
    f: Polynomial, *, digits: Integer | None = None, exact: bool = False, **options: Unpack[Options]
) -> Roots:
    """Finds every real root with proven digits."""

def count_real_roots(f: Polynomial, low: End | None = None, high: End | None = None, **options: Unpack[Options]) -> int:
    """Counts the distinct real roots in a closed interval, whose ends may be -inf and inf."""

def sturm(f: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> List[Poly]:
    """Sturm's sequence: f, its derivative, and the negated remainders."""

def descartes(f: Polynomial, **options: Unpack[Options]) -> int:
    """Descartes' bound on the positive roots: the sign changes in the coefficients."""

def budan_fourier(f: Polynomial, low: End, high: End, **options: Unpack[Options]) -> int:
    """Budan and Fourier's bound on the roots above low and up to high, with multiplicity."""

def hurwitz(f: Polynomial, x: Variable | None = None, **options: Unpack[Options]) -> List[_Value]:
    """The Routh-Hurwitz determinants: the leading principal minors of the Hurwitz matrix."""

def is_stable(f: Polynomial, **options: Unpack[Options]) -> bool:
    """Whether every root has a negative real part."""

def half_planes(f: Polynomial, **options: Unpack[Options]) -> List[int]:
    """Counts the roots left of the imaginary axis, on it and right of it, with multiplicity."""

def mahler_measure(f: Polynomial, *, digits: Integer | None = None, **options: Unpack[Options]) -> Interval:
    """Encloses the leading coefficient times the moduli of the roots outside the unit circle."""

def bounds(f: Polynomial, *, digits: Integer | None = None, **options: Unpack[Options]) -> List[Bound]:
    """Bounds the roots, their separation and the size of factors."""

def solve(
    f: Polynomial, g: Polynomial, *, digits: Integer | None = None, real: bool = False, **options: Unpack[Options]
) -> Solutions:
    """Finds every common point of two plane curves, with proven digits."""

def implicitize(x: Expression, y: Expression, t: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """The equation in x and y of the curve whose coordinates are these rational functions of t."""

def numerator(f: Polynomial, **options: Unpack[Options]) -> Any:
    """The numerator in lowest terms, as it is printed."""

def denominator(f: Polynomial, **options: Unpack[Options]) -> Any:
    """The denominator in lowest terms, as it is printed."""

@overload
def apart(
    f: Polynomial,
    x: Variable | None = None,
    *,
    real: Literal[False] = False,
    complex: Literal[False] = False,
    exact: Literal[False] = False,
    digits: None = None,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> PartialFractions:
    """Splits a rational function into partial fractions."""

@overload
def apart(
    f: Polynomial,
    x: Variable | None = None,
    *,
    real: Literal[True],
    complex: bool = False,
    exact: bool = False,
    digits: Integer | None = None,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> Formula:
    """Splits a rational function into partial fractions."""

@overload
def apart(
    f: Polynomial,
    x: Variable | None = None,
    *,
    real: bool = False,
    complex: Literal[True],
    exact: bool = False,
    digits: Integer | None = None,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> Formula:
    """Splits a rational function into partial fractions."""

@overload
def apart(
    f: Polynomial,
    x: Variable | None = None,
    *,
    real: bool = False,
    complex: bool = False,
    exact: bool = False,
    digits: Integer | None = None,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> PartialFractions | Formula:
    """Splits a rational function into partial fractions."""

def real_apart(
    f: Polynomial, *, digits: Integer | None = None, exact: bool = False, **options: Unpack[Options]
) -> Formula:
    """Partial fractions over the real numbers, with square roots or else proven digits."""

def complex_apart(
    f: Polynomial, *, digits: Integer | None = None, exact: bool = False, **options: Unpack[Options]
) -> Formula:
    """Partial fractions over the complex numbers, with square roots or else proven digits."""

@overload
def integrate(
    f: Polynomial,
    from_: Variable | None = None,
    to: None = None,
    *,
    digits: None = None,
    x: Variable | None = None,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> Formula:
    """Integrates a rational function, and between two ends encloses the value."""

@overload
def integrate(
    f: Polynomial,
    from_: tuple[Variable, End, End],
    to: None = None,
    *,
    digits: Integer | None = None,
    x: None = None,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> Integral:
    """Integrates a rational function, and between two ends encloses the value."""

@overload
def integrate(
    f: Polynomial,
    from_: End,
    to: End,
    *,
    digits: Integer | None = None,
    x: Variable | None = None,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> Integral:
    """Integrates a rational function, and between two ends encloses the value."""

def det(A: Matrix, **options: Unpack[Options]) -> _Value:
    """The determinant. The entries may be rational functions."""

def rank(A: Matrix, **options: Unpack[Options]) -> int:
    """The rank of a matrix."""

def rref(A: Matrix, **options: Unpack[Options]) -> List[list[_Value]]:
    """The reduced row echelon form."""

def kernel(A: Matrix, **options: Unpack[Options]) -> List[list[_Value]]:
    """A basis of the vectors v with A*v = 0."""

def image(A: Matrix, **options: Unpack[Options]) -> List[list[_Value]]:
    """A basis of the vectors A*v: the columns that do not depend on earlier ones."""

def inverse(A: Matrix, **options: Unpack[Options]) -> List[list[_Value]]:
    """The inverse of a matrix."""

def solve_linear(A: Matrix, b: Vector | Matrix | None = None, **options: Unpack[Options]) -> List[list[Any]]:
    """A solution of A*v = b, and a basis of the kernel. Without b, the last column of A is b."""

def charpoly(A: Matrix, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """The characteristic polynomial det(x*I - A). The entries may be rational functions of other variables."""

def transpose(A: Matrix, **options: Unpack[Options]) -> List[list[_Value]]:
    """The transpose."""

def identity(n: Integer, **options: Unpack[Options]) -> List[list[_Value]]:
    """The identity matrix of size n."""

def gram_schmidt(A: Matrix, **options: Unpack[Options]) -> List[list[_Value]]:
    """Each row less its projection on the rows before it, exactly and without normalising."""

def lll(
    A: Matrix,
    delta: Expression | float | None = None,
    eta: Expression | float | None = None,
    *,
    transform: bool = False,
    gram: bool = False,
    **options: Unpack[Options],
) -> List[list[_Value]]:
    """A proven LLL-reduced basis of the lattice that the integer rows span."""

def hermite_form(A: Matrix, *, transform: bool = False, **options: Unpack[Options]) -> List[list[_Value]]:
    """Hermite's normal form of an integer matrix, by rows: upper triangular, with zero rows last."""

def smith_form(A: Matrix, *, transform: bool = False, **options: Unpack[Options]) -> List[list[_Value]]:
    """Smith's normal form of an integer matrix: a diagonal on which each entry divides the next."""

def shortest_vector(A: Matrix, **options: Unpack[Options]) -> List[int]:
    """A shortest vector other than 0 in the lattice that the integer rows span, exactly."""

def closest_vector(A: Matrix, v: Vector, **options: Unpack[Options]) -> List[int]:
    """A vector that is closest to v in the lattice that the integer rows span, exactly."""

def small_roots(
    f: Polynomial, N: Integer, bound: Integer, beta: Expression | float | None = None, **options: Unpack[Options]
) -> List[int]:
    """Every integer x up to the bound in size with gcd(f(x), N) >= N^beta, by Coppersmith's method. beta is 1 unless it
    is given."""

def isprime(n: Integer, *, method: str | None = None, **options: Unpack[Options]) -> Primality:
    """Decides whether n is prime, and says how that is known."""

def next_prime(n: Integer, **options: Unpack[Options]) -> int:
    """The least prime above n."""

def lucas_lehmer(p: Integer, **options: Unpack[Options]) -> bool:
    """Whether 2^p - 1 is prime."""

def divisors(n: Integer, **options: Unpack[Options]) -> List[int]:
    """The positive divisors."""

def phi(n: Integer, **options: Unpack[Options]) -> int:
    """Euler's function: the number of units modulo n."""

def carmichael(n: Integer, **options: Unpack[Options]) -> int:
    """The greatest order of a unit modulo n."""

def moebius(n: Integer, **options: Unpack[Options]) -> int:
    """Möbius's function."""

def unit_group(n: Integer, **options: Unpack[Options]) -> List[int]:
    """The orders of cyclic groups whose product is the units modulo n, each a multiple of the next."""

def order(a: Integer, n: Integer, **options: Unpack[Options]) -> int:
    """The multiplicative order of a modulo n."""

def discrete_log(b: Expression, g: Expression, n: Integer | None = None, **options: Unpack[Options]) -> int:
    """The least k >= 0 with g^k = b modulo n. Without n, it is the logarithm in the finite field."""

def primitive_root(n: Integer, **options: Unpack[Options]) -> int:
    """The least generator of the units modulo n."""

def inverse_mod(a: Integer, n: Integer, **options: Unpack[Options]) -> int:
    """The inverse of a modulo n."""

def pow_mod(a: Integer, e: Integer, n: Integer, **options: Unpack[Options]) -> int:
    """The power a^e modulo n. The exponent may be negative."""

def jacobi(a: Integer, n: Integer, **options: Unpack[Options]) -> int:
    """The Jacobi symbol, for an odd n."""

def sqrt_mod(a: Integer, n: Integer, **options: Unpack[Options]) -> List[int]:
    """The square roots of a modulo n."""

def nth_roots_mod(a: Integer, k: Integer, n: Integer, **options: Unpack[Options]) -> List[int]:
    """The k-th roots of a modulo n."""

def digits(n: Integer, base: Integer | None = None, **options: Unpack[Options]) -> List[int]:
    """The digits of n, most significant first. The base is 10 unless it is given."""

def from_digits(digits: Vector, base: Integer | None = None, **options: Unpack[Options]) -> int:
    """The number with these digits, most significant first."""

def fibonacci(n: Integer, **options: Unpack[Options]) -> _Value:
    """The Fibonacci number with this index, in the field."""

def recurrence(coefficients: Vector, initial: Vector, n: Integer, **options: Unpack[Options]) -> _Value:
    """The term a(n) of the sequence that starts a(0), a(1), ... and has a(n) = c1 a(n - 1) + c2 a(n - 2) + ...."""

def berlekamp_massey(terms: Vector, x: Variable | None = None, **options: Unpack[Options]) -> Poly:
    """The monic characteristic polynomial of the shortest linear recurrence that the terms obey."""

def continued_fraction(r: Expression, **options: Unpack[Options]) -> List[int]:
    """The terms of the simple continued fraction of a rational number."""

def rational_reconstruction(a: Integer, n: Integer, **options: Unpack[Options]) -> int | Fraction:
    """The fraction that is a modulo n, with numerator and denominator below sqrt(n/2)."""

def linear_code(rows: Matrix, q: Integer | None = None, **options: Unpack[Options]) -> Code:
    """The code that the rows span, over the field of q elements. That is the chosen field, or else GF(2)."""

def check_code(rows: Matrix, q: Integer | None = None, **options: Unpack[Options]) -> Code:
    """The code whose words are orthogonal to the rows."""

def hamming(r: Integer, q: Integer | None = None, **options: Unpack[Options]) -> Code:
    """The Hamming code with r check symbols."""

def cyclic_code(n: Integer, g: Polynomial, q: Integer | None = None, **options: Unpack[Options]) -> Code:
    """The cyclic code of length n with the generator polynomial g."""

def cyclic_codes(n: Integer, q: Integer | None = None, **options: Unpack[Options]) -> List[Code]:
    """Every cyclic code of length n."""

def bch(
    n: Integer,
    distance: Integer,
    q: Integer | None = None,
    first_root: Integer | None = None,
    **options: Unpack[Options],
) -> Code:
    """The BCH code of length n with this designed distance. The exponent of its first root is 1 unless it is given."""

def reed_solomon(
    n: Integer, k: Integer, q: Integer | None = None, first_root: Integer | None = None, **options: Unpack[Options]
) -> Code:
    """The Reed-Solomon code of length n and dimension k. With no field it takes the least power of 2 above n."""

def dual(code: Code | Sequence[Code], **options: Unpack[Options]) -> Any:
    """The dual code."""

def extend(code: Code | Sequence[Code], **options: Unpack[Options]) -> Any:
    """The code with one more symbol, which makes the sum of each word 0."""

def shorten(code: Code | Sequence[Code], count: Integer, **options: Unpack[Options]) -> Any:
    """The words that start with this many zeros, without them."""

def systematic(code: Code | Sequence[Code], **options: Unpack[Options]) -> Any:
    """The same code, with its generator matrix in reduced echelon form."""

def parameters(code: Code | Sequence[Code], **options: Unpack[Options]) -> List[_Value]:
    """The length, the dimension and the minimum distance, or bounds on that if it is too costly to find."""

def minimum_distance(code: Code | Sequence[Code], **options: Unpack[Options]) -> _Value:
    """The least weight of a non-zero word, or bounds on it if it is too costly to find."""

def singleton_bound(n: Integer, k: Integer, **options: Unpack[Options]) -> int:
    """The greatest distance that the Singleton bound allows a code of length n and dimension k."""

def hamming_bound(n: Integer, k: Integer, q: Integer | None = None, **options: Unpack[Options]) -> int:
    """The greatest distance that the Hamming bound allows a code of length n and dimension k."""

def generator_matrix(code: Code | Sequence[Code], **options: Unpack[Options]) -> List[list[int]]:
    """The matrix by which messages are encoded."""

def check_matrix(code: Code | Sequence[Code], **options: Unpack[Options]) -> List[list[int]]:
    """The matrix whose product with a word is its syndrome."""

def generator_polynomial(code: Code | Sequence[Code], **options: Unpack[Options]) -> Any:
    """The polynomial whose multiples the words are."""

def encode(code: Code, message: Vector, **options: Unpack[Options]) -> List[int]:
    """The codeword of a message."""

def syndrome(code: Code, word: Vector, **options: Unpack[Options]) -> List[int]:
    """The product of the check matrix and a word."""

def decode(code: Code, word: Vector, erased_positions: Vector | None = None, **options: Unpack[Options]) -> List[int]:
    """The nearest codeword. Positions count from 0."""

def eval(text: str, **options: Unpack[Options]) -> Any:
    """Evaluates a text as the calculator does. Definitions may come first, separated by `;`."""
