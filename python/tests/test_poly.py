"""Polynomials and rational functions, and the numbers that cross with them."""

import array
import itertools
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scinde
from scinde import Poly, RationalFunction

x, y = Poly("x"), Poly("y")


def horner(coefficients, point):
    return sum(c * point**power for power, c in enumerate(coefficients))


def test_operators_agree_with_arithmetic_on_values():
    rng = random.Random(1)
    for _ in range(50):
        a, b = ([Fraction(rng.randint(-9, 9), rng.randint(1, 3)) for _ in range(n)] + [1] for n in (5, 2))
        f, g, point = Poly(a), Poly(b), Fraction(rng.randint(100, 200), 7)
        u, v = horner(a, point), horner(b, point)
        results = [f + g, f - g, 2 - f, f * g, -f, +f, f**3, f / g, Fraction(1, 2) / g, g**-2, f(g), f / 3]
        expected = [u + v, u - v, 2 - u, u * v, -u, u, u**3, u / v, 1 / (2 * v), v**-2, horner(a, v), u / 3]
        assert [h(point) for h in results] == expected
        quotient, remainder = divmod(f, g)
        assert quotient * g + remainder == f and remainder.degree() < 2 and (f // g, f % g) == (quotient, remainder)


def test_a_quotient_is_a_poly_when_it_can_be():
    assert type((x**2 - y**2) / (x - y)) is type((1 / x) * x) is Poly
    assert type(x / y) is RationalFunction
    assert (x**2 - y**2) // (x - y) == x + y and (x * y) % y == 0
    assert ((x / 2 + 1) / y).numerator == x + 2
    with pytest.raises(scinde.DomainError, match="one variable"):
        x % (x + y)


@pytest.mark.parametrize(
    "call",
    [
        "x / 0",
        "x // 0",
        "x % (x - x)",
        "(x - x) ** -1",
        "(1 / x)(0)",
        "(x / y)(0, 0)",
        "scinde.evaluate('1/x', 0)",
        "Poly('1/5', modulus=5)",
        "scinde.det([[Fraction(1, 5)]], modulus=5)",
        "scinde.det('1 1/0\\n0 1')",
    ],
)
def test_every_zero_denominator_is_a_division_error(call):
    with pytest.raises(scinde.DivisionError) as caught:
        eval(call)
    assert "  " not in str(caught.value).splitlines()[0]


def test_a_constant_serves_as_its_number():
    assert x ** Poly(2) == x * x and scinde.from_digits([Poly(1), Poly(2)]) == 12
    assert scinde.lll([[Poly(1), 0], [0, 1]]) == [[1, 0], [0, 1]]


def test_an_operator_does_not_advise_a_keyword():
    for call in (lambda: Poly(2) ** 10**12, lambda: (x**10**9).coefficients()):
        with pytest.raises(scinde.LimitError) as caught:
            call()
        assert "limit is" in str(caught.value) and "limits=" not in str(caught.value)


def test_a_generator_does_not_capture_a_variable():
    with_i, with_j = scinde.FiniteField(3, "i^2 + 1"), scinde.FiniteField(3, "j^2 + 1")
    variable, root = Poly("j", field=with_i), with_j.generator
    assert with_i.generator + root == 2 * root
    for call in (
        lambda: variable + root,
        lambda: root + variable,
        lambda: Poly(variable, field=with_j),
        lambda: with_j.coordinates(variable),
    ):
        with pytest.raises(scinde.DomainError, match="`j` is both"):
            call()


@pytest.mark.parametrize("name", ["x²", "x₁", "true", "2x", ""])
def test_a_name_that_would_not_read_back_is_refused(name):
    with pytest.raises(scinde.DomainError, match="a variable is named"):
        Poly([1, 1], name)


def test_a_variable_may_have_the_name_of_a_function():
    assert Poly([1, 1], "phi") == Poly("phi + 1")


@pytest.mark.parametrize("other", [0.5, "x", [1], None, 1j])
def test_operators_leave_other_types_to_python(other):
    with pytest.raises(TypeError, match="unsupported operand"):
        x + other


def test_a_rational_polynomial_maps_into_the_field_of_the_other_operand():
    f = Poly("x + 1", modulus=7)
    assert f**7 == Poly("x^7 + 1", modulus=7) and f * Fraction(1, 2) + x == Poly("5x + 4", modulus=7)
    assert f(10) == 4 and f.field == scinde.FiniteField(7) and x.field is None
    with pytest.raises(scinde.DomainError, match="another field"):
        f + Poly("x", modulus=5)


def test_equal_values_hash_alike():
    classes = [
        [x + 1, Poly([1, 1]), Poly("y + x + 1") - y, Poly((1, 1, 0, 0))],
        [y + 1],
        [Poly("x + 1", modulus=2), Poly([3, -1], field=2)],
        [Poly("x + 1", modulus=3)],
        [3, Fraction(3), Poly(3), Poly("10", modulus=7), Poly(3, field=25)],
        [10],
        [0, Poly([]), x - x],
        [-1, Poly(-1)],
        [Fraction(1, 2), Poly("0.5"), 0.5],
        [1 / x, RationalFunction("y/(x*y)")],
        [Poly("a", field=4), Poly("a^4", modulus=2, extension="a^2 + a + 1")],
        ["x + 1"],
    ]
    labelled = [(label, value) for label, values in enumerate(classes) for value in values]
    for (m, a), (n, b) in itertools.product(labelled, repeat=2):
        assert (a == b, a != b) == (m == n, m != n), (a, b)
        assert m != n or hash(a) == hash(b)


def test_the_parts_of_a_polynomial():
    f = Poly("3*x^2*y - y/2 + 5")
    assert (f.variables, f.degree(), f.degree("y"), Poly(0).degree()) == (("x", "y"), 3, 1, -1)
    assert f.coefficients(x) == [5 - y / 2, 0, 3 * y]
    assert f.terms() == [((2, 1), 3), ((0, 1), Fraction(-1, 2)), ((0, 0), 5)]
    assert (f(1, 2), f(x=y, y=x), f(y=0), Poly(7)(3)) == (10, Poly("3*y^2*x - x/2 + 5"), 5, 7)
    assert (x**2)([1, 2, 3]) == [1, 4, 9]
    assert not Poly(0) and f and int(Poly(-4)) == -4
    with pytest.raises(scinde.ArgumentError, match="each of x, y"):
        f(1)


@pytest.mark.parametrize("f", [x**2 / 3 - y, 1 / x, Poly("x + 8", modulus=7), Poly("a*x + 1", field=9), Poly(0)])
def test_repr_reads_back(f):
    assert eval(repr(f), dict(vars(scinde))) == f


def test_a_list_rises_unless_it_is_said_to_fall():
    assert Poly([1, 2, 3]) == Poly([3, 2, 1], order="descending") == Poly("1 + 2x + 3x^2")
    assert Poly([1, 2], "t") == Poly([1, 2], Poly("t")) == Poly("2t + 1", "t")
    assert Poly(["a", 1], field=4) == Poly("x + a", field=4)
    for call in (
        lambda: Poly([y, 1]),
        lambda: Poly([1], "2x"),
        lambda: Poly("1/x"),
        lambda: Poly([0, 1], "a", field=4),
    ):
        with pytest.raises(scinde.DomainError):
            call()


EDGES = [
    sign * (2**bits + step) for bits in (0, 31, 62, 63, 64, 127, 128, 192) for step in (-1, 0, 1) for sign in (1, -1)
]


def test_integers_cross_at_every_size():
    numbers = [*EDGES, 7**20_000, -(7**20_000), Fraction(3**15_000, 2**30_001), 1]
    assert Poly(numbers).coefficients() == numbers
    assert [type(n) for n in Poly(numbers).coefficients()[-2:]] == [Fraction, int]


def test_results_print_beyond_pythons_limit_on_digits():
    n = 10**5000
    assert scinde.factor([-n, 1]).factors == [(x - n, 1)]
    for result in (x + n, scinde.factor([0, n]), scinde.roots([-n, 3]), scinde.coefficients([n]), scinde.bounds([n])):
        assert "0" * 4990 in repr(result)
    assert scinde.factor(n).factors == [(2, 5000), (5, 5000)]


@pytest.mark.parametrize("dtype", ["int8", "uint8", "int32", ">i4", "int64", "uint64", "object"])
def test_numpy_arrays_cross_exactly(dtype):
    top = 2**200 if dtype == "object" else int(np.iinfo(dtype).max)
    values = np.array([top, 5, 0, 7, 1], dtype=dtype)
    assert Poly(values).coefficients() == [top, 5, 0, 7, 1]
    assert Poly(values[::-2]).coefficients() == [1, 0, top]
    assert scinde.det(values[:4].reshape(2, 2).T) == 7 * top
    assert values[1] * x == x * values[1] == 5 * x and x ** values[1] == x**5
    assert scinde.factor(values[::2], modulus=values[3], threads=values[4]).field.order == 7


def test_other_exact_numbers_cross():
    assert Poly([Decimal("0.1"), Decimal("2E+3"), True]) == Poly("x^2 + 2000x + 1/10")
    assert Poly(array.array("q", [1, 2])) == Poly(range(1, 3)) == 2 * x + 1


@pytest.mark.parametrize("value", [1.0, [1, 2.0], np.array([1.0, 2.0]), np.float32(1), 1j, np.poly1d([1, 2]), {1: 2}])
def test_floats_and_lists_of_unknown_order_are_refused(value):
    with pytest.raises(scinde.ArgumentError):
        Poly(value)
