import pickle

import pytest
import scinde
import sympy
from scinde import Poly

a, b, x, y = sympy.symbols("a b x y", real=True)


def test_a_call_states_its_conditions():
    with pytest.warns(scinde.Note, match="t - 1 ≠ 0 and t \\+ 1 ≠ 0"):
        inverse = scinde.inverse([[1, "t"], ["t", 1]])
    found = scinde.conditional("inverse", [[1, "t"], ["t", 1]])
    assert found.answer == inverse and found.nonzero == [Poly("t - 1"), Poly("t + 1")]
    assert pickle.loads(pickle.dumps(found)) == found
    assert scinde.conditional(scinde.det, [[1, 2], [3, 4]]).nonzero == []


def test_sympy_keeps_its_symbols_and_generators():
    matrix = sympy.Matrix([[a, 1 / b], [2, a + 3]])
    inverse = scinde.conditional(scinde.inverse, matrix).answer.to_sympy()
    assert (inverse * matrix).applyfunc(sympy.cancel) == sympy.eye(2)
    f, g = sympy.Poly(y**2 + x, y), sympy.Poly(y - a * x, y)
    assert scinde.divide(f, g).to_sympy() == [part.as_expr() for part in sympy.div(f, g)]
    assert scinde.discriminant(f).to_sympy() == -4 * x
    assert scinde.divide(f.as_expr(), g.as_expr(), y) == scinde.divide(f, g)


def test_formulas_become_sympy_expressions():
    for f in (1 / (x**2 + a), (x + b) / (x**3 + a * x + 1), 1 / (x**2 + sympy.pi), 1 / (x**2 + sympy.sqrt(2))):
        antiderivative = scinde.conditional(scinde.integrate, f, x).answer
        assert pickle.loads(pickle.dumps(antiderivative)) == antiderivative
        assert abs((antiderivative.to_sympy().subs({a: 2, b: 3}).diff(x) - f).subs({a: 2, b: 3, x: 1}).n()) < 1e-12
    assert scinde.conditional(scinde.integrate, 1 / (x**2 + a), x).positive == [a]
    area = scinde.conditional(scinde.integrate, 1 / (x**2 + a**2), (x, -sympy.oo, sympy.oo)).answer
    assert area.to_sympy() == sympy.pi / abs(a)
    parts = scinde.conditional(scinde.apart, x**2 / (b * (x**2 - a**2)), x).answer
    assert sympy.cancel(parts.to_sympy() - x**2 / (b * (x**2 - a**2))) == 0
    roots = scinde.roots(y**2 - a * y + b, exact=True, var=y).roots
    assert [sympy.expand(r.to_sympy() ** 2 - a * r.to_sympy() + b) for r, _ in roots] == [0, 0]


def test_factor_puts_the_parameters_in_the_unit():
    product = scinde.conditional(scinde.factor, "(a + 1)*(x^2 - b^2)/c", var="x").answer
    assert str(product) == "(a + 1)/c*(-b + x)*(b + x)"
    assert product.expand() == scinde.eval("(a + 1)*(x^2 - b^2)/c")


def test_generic_roots_become_a_dictionary_unless_some_are_missing():
    assert scinde.roots((x - a) ** 2 * (x + b), exact=True).to_sympy() == {a: 2, -b: 1}
    with pytest.raises(scinde.DomainError, match="no formula"):
        scinde.roots((x - a) * (x**5 + a * x + b), exact=True).to_sympy()


def test_an_integral_between_equal_ends_needs_no_pole_there():
    assert scinde.conditional(scinde.integrate, 1 / x**2, (x, a, a)).nonzero == [Poly(a)]
    with pytest.raises(scinde.DomainError, match="diverges"):
        scinde.integrate(1 / (x - a), (x, a, a))
