"""Factors over the algebraic closure."""

import pickle

import pytest
import scinde
import sympy


def test_classes_have_their_fields_and_survive_pickling() -> None:
    product = scinde.factor("(a^2 - 12*y^2)^2*(2*a*y - 1)", field="Qbar")
    assert product.unit == 2
    classes = [(g.multiplicity, g.conjugates, g.field) for g in product.factors]
    assert classes == [(2, 2, scinde.Poly("b^2 - 3")), (1, 1, None)]
    assert scinde.eval(str(product)) == scinde.Poly("(a^2 - 12*y^2)^2*(2*a*y - 1)")
    assert pickle.loads(pickle.dumps(product)) == product


def test_sympy_gets_every_conjugate() -> None:
    x, y = sympy.symbols("x y")
    f = 3 * (x + 1) ** 2 + 6 * y**2
    product = scinde.factor(f, field="Qbar").to_sympy()
    assert len(product.args) == 3
    assert sympy.expand(product - f) == 0


def test_verdicts_and_refusals() -> None:
    assert scinde.irreducible("x^2 + y^2 - 1", field="Qbar")
    assert scinde.irreducible("x^2 + y^2", field="Qbar").factor == scinde.Poly("x - a*y")
    with pytest.raises(scinde.DomainError, match="rational coefficients"):
        scinde.factor("x^2 - sqrt(2)", field="Qbar")
