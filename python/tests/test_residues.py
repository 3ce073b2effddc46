"""The integers modulo any number, and the p-adic numbers."""

import itertools
import pickle
from fractions import Fraction

import pytest
import scinde
from scinde import Poly


def test_polynomials_keep_their_ring():
    f = Poly("2*x + 3", modulus=6)
    assert f.field == scinde.IntegersModulo(6) and Poly("x", field=f.field) * 2 + 9 == f
    assert f * Poly("3*x + 2", modulus=6) == Poly("x", modulus=6) and f(2) == 1
    assert divmod(f * f, Poly("x + 1", modulus=6)) == (Poly("4*x + 2", modulus=6), 1)
    assert scinde.inverse([[2, 3], [3, 2]], modulus=6) == [[2, 3], [3, 2]]


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("Poly('x', modulus=15) / 6", "the factor 3"),
        ("1 / Poly('x', modulus=15)", "not prime"),
        ("Poly('x', modulus=15).factor()", "not prime"),
        ("Poly('x', modulus=15) + Poly('x', modulus=5)", "another"),
        ("Poly('x', field='Q_5')", "not p-adic"),
        ("IntegersModulo(7)", "is prime"),
        ("factor('x', field='Q_6')", "not prime"),
    ],
)
def test_refusals_name_their_cause(expression, cause):
    with pytest.raises(scinde.DomainError, match=cause):
        eval(expression, dict(vars(scinde)))


def test_roots_are_listed_in_order_however_they_are_held():
    assert list(Poly("x^3 - x", modulus=360).roots()) == [x for x in range(360) if (x**3 - x) % 360 == 0]
    many = scinde.roots("x^3 - x^2", modulus=2**64)
    assert list(itertools.islice(many, 4)) == [0, 1, 2**32, 2**33] and 1 - 2**64 in many and 2 not in many
    most = scinde.roots("x^2 - x", modulus=614889782588491410)
    assert most.count == 2**15 and 1 in most and 2 not in most and not scinde.roots("x^2 + 1", modulus=4)


@pytest.mark.filterwarnings("ignore::scinde.Note")
def test_a_pickle_keeps_the_factors_of_its_modulus():
    f = pickle.loads(pickle.dumps(Poly("x^2 - 4", modulus="(2^127 - 1)*(2^521 - 1)")))
    assert f.roots(timeout=60).count == 4


def test_p_adic_factors_multiply_back():
    product = scinde.factor("(x^2 - 17)*(2*x + 1)^2/3", field="Q_2", digits=30)
    [(f, _), (g, _), (h, count)] = product.factors
    assert (product.unit, h, count) == (Fraction(1, 3), Poly("2*x + 1"), 2)
    assert Poly(f * g, modulus=2**30) == Poly("x^2 - 17", modulus=2**30)
    assert list(scinde.roots("4*x - 1", field="Q_2")) == [Fraction(1, 4)]
