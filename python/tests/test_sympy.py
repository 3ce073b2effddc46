"""SymPy's objects on the way in, and the caller's own symbols on the way out."""

import pickle
import random
import warnings
from decimal import Decimal

import pytest
import scinde
import sympy
from scinde import Poly
from sympy import Dummy, Eq, I, Matrix, Rational, Symbol, oo

x, y = Symbol("x", positive=True), Symbol("y", integer=True)


def copied(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("transport", [lambda value: value, copied])
def test_results_are_in_the_callers_symbols(transport):
    def back(result):
        return transport(result).to_sympy()

    assert back(scinde.factor(x**2 - y**2)) == (x - y) * (x + y)
    assert back(scinde.factor(sympy.Poly(x**2 / 4 - 1, x))) == sympy.factor(x**2 / 4 - 1)
    assert back(scinde.factor(2 * x + 2)) == sympy.factor(2 * x + 2)
    assert back(scinde.factor(x**2 - 1).factors[0][0]) == x - 1
    assert back(scinde.gcd(x**2 - 1, "x + 1")) == x + 1
    assert back(scinde.derivative(y / x, x)) == -y / x**2
    assert back(scinde.cyclotomic(3, x)) == back(Poly([1, 1, 1], x)) == x**2 + x + 1
    assert back(scinde.apart(1 / (x**2 + x))) == 1 / x - 1 / (x + 1)
    assert back(scinde.integrate(1 / x)) == sympy.log(x)
    assert back(scinde.solve(Eq(y, x**2), Eq(x, 2))) == [{x: 2, y: 4}]
    assert back(scinde.transpose(Matrix([[x, 1], [y, Rational(1, 2)]]))) == Matrix([[x, y], [1, Rational(1, 2)]])
    assert (
        back(scinde.explain(scinde.factor, x**2 - 1)) == back(scinde.certify("factor", x**2 - 1)) == (x - 1) * (x + 1)
    )
    assert back(Poly(x) * y + 1) == x * y + 1


ODD = [Dummy("x"), Dummy("x"), Symbol("x__1"), Symbol("phi"), Symbol("true"), Symbol("xⁿ")]
ODD += map(Symbol, ["I", "a b", "x'", r"\alpha", "x_{1}", "x''", "2", "gcd", "inf", "x^2", "$<b>", "x²", "θ"])


@pytest.mark.parametrize("other", ODD, ids=repr)
def test_any_symbol_stays_itself_and_apart_from_others(other):
    product = scinde.factor(x**2 - 4 * other**2)
    assert copied(product).to_sympy().expand() == x**2 - 4 * other**2 and len(product.factors) == 2
    assert (Poly(x) - 2 * copied(Poly(other))).to_sympy() == x - 2 * other
    assert Poly(x) != Poly(other)
    with warnings.catch_warnings(action="ignore", category=scinde.Note):
        assert Poly(str(Poly(other**2 + 1))).variables == Poly(other).variables
    assert scinde.resultant(x - other, x**2 + other, var=other).to_sympy() in (x**2 + x, -(x**2) - x)
    assert scinde.verify(scinde.certify(scinde.factor, other**2 - 1))


def test_all_those_symbols_together_stay_apart():
    total = sum(weight * symbol for weight, symbol in enumerate(ODD, 1))
    one_by_one = sum(weight * Poly(symbol) for weight, symbol in enumerate(ODD, 1))
    assert Poly(total).to_sympy() == one_by_one.to_sympy() == total
    assert Poly(total) - one_by_one == 0 == copied(one_by_one - Poly(ODD[0])) - total + ODD[0]


def test_expressions_have_the_form_that_sympy_gives_them():
    rng, z = random.Random(5), Dummy("z")
    for _ in range(100):
        terms = (
            Rational(rng.randint(-3, 3), rng.randint(1, 2)) * sympy.Mul(*(v ** rng.randrange(4) for v in (x, y, z)))
            for _ in range(rng.randrange(8))
        )
        assert Poly(f := sympy.Add(*terms)).to_sympy() == f
    assert Poly("I^2 + 1").to_sympy() == Symbol("I") ** 2 + 1


def test_namesakes_are_refused_and_equality_follows_the_symbols():
    plain = Symbol("x")
    for call in (lambda: Poly(x + plain), lambda: Poly(x) + Poly(plain), lambda: Poly(plain) * x):
        with pytest.raises(scinde.DomainError, match="different symbols with the one name x"):
            call()
    assert Poly(plain) == Poly("x") != Poly(x) != Poly(plain)
    u, v = Poly(Dummy("u")), Poly(Dummy("u"))
    assert u + 2 * v == 2 * v + u != v + 2 * u


def test_a_symbol_that_cancels_is_forgotten():
    zero = Poly(x) - x
    assert (zero + Poly("x")).to_sympy() == (zero + Symbol("x")).to_sympy() == Symbol("x")


def test_sympy_never_drops_a_modulus():
    f = Poly("x^2 + 3", modulus=5)
    assert sympy.Integer(2) * f == Poly("2x^2 + 1", modulus=5) and (x + f).field.order == 5
    assert f != x**2 + 3
    for value in (f, 1 / f, f.factor(), scinde.apart(1 / f), scinde.roots("x^2 + x + 1", field=4)[0]):
        assert isinstance(value.to_sympy(), sympy.Expr)
        with pytest.raises(sympy.SympifyError, match="to_sympy"):
            sympy.sympify(value)


def test_integrate_and_apart_take_sympys_spellings():
    assert scinde.integrate(1 / y, y) == scinde.integrate(1 / y, (y,)) == scinde.integrate(1 / y, x="y")
    assert scinde.integrate(3, y).to_sympy() == 3 * y and str(scinde.integrate(3, "t")) == "3*t"
    assert scinde.integrate(1 / y**2, (y, 2, oo)) == scinde.integrate(1 / y**2, 2, to=oo) == Rational(1, 2)
    assert scinde.integrate(3, (y, 0, 2)).antiderivative.to_sympy() == 3 * y
    assert scinde.apart(1 / (y**2 + y), y).to_sympy() == 1 / y - 1 / (y + 1)
    assert scinde.integrate(y, x).to_sympy() == x * y
    assert scinde.integrate(y, (x, 0, 1)).to_sympy() == scinde.apart(y, x).to_sympy() == y


def test_a_partial_result_keeps_its_field_and_its_symbols():
    field = scinde.FiniteField(3, "i^2 + 1")
    for f in ("a^2 + 1", x**2 + 1):
        with pytest.raises(scinde.LimitError) as caught:
            scinde.certify(scinde.factor, f, field=field, limits=scinde.Limits(bytes=2000))
        whole, partial = scinde.factor(f, field=field), caught.value.partial
        assert (str(partial), partial.to_sympy()) == (str(whole), whole.to_sympy())


def test_polys_bring_their_field():
    f = sympy.Poly(x**4 - 2, x, modulus=7)
    product = scinde.factor(f)
    assert product.field.order == 7 and sympy.Poly(product.to_sympy(), x, modulus=7) == f
    assert len(product.factors) == len(f.factor_list()[1]) == 3
    assert Poly(sympy.Poly(x * y + 1, y, x)) == Poly(sympy.Poly(x * y + 1, x, domain="EX"))
    assert Poly(sympy.Poly(x * y + 1, x)).to_sympy() == x * y + 1
    assert scinde.factor(sympy.Poly(6, x)).unit == 6
    with pytest.raises(scinde.DomainError, match="another field"):
        scinde.factor(f, modulus=5)
    with pytest.raises(scinde.DomainError, match="another field"):
        scinde.gcd(f, sympy.Poly(x, modulus=5))


def test_a_generator_can_be_a_symbol():
    a = Symbol("a", algebraic=True)
    assert copied(Poly(x * a**2, modulus=2, extension=a**2 + a + 1)).to_sympy() == a * x + x


def test_numbers_and_infinities_cross():
    n = sympy.Integer(10) ** 5000
    assert Poly(x / 3 - n).to_sympy() == x / 3 - n
    assert scinde.factor(sympy.Integer(-12)).to_sympy().doit() == -12
    assert scinde.count_real_roots(x**3 - x, Rational(-1, 2), oo) == 2
    assert scinde.integrate(1 / x**2, -oo, -2).to_sympy() == Rational(1, 2)
    assert scinde.det(sympy.ImmutableMatrix([[x, 1], [1, x]])).to_sympy() == x**2 - 1
    assert sympy.expand(Poly(x + 1) ** 2) == x + Poly(x**2) + x + 1


def test_roots_become_floats_with_their_digits():
    roots = scinde.roots(x**2 - 2 * I, digits=40).to_sympy()
    assert all(abs(root - exact).evalf(60) < 1e-40 for root, exact in zip(roots, (-1 - I, 1 + I), strict=True))
    [root] = scinde.real_roots(x**3 - 2, digits=40).to_sympy()
    assert abs(root - sympy.cbrt(2).evalf(60)) < 1e-40
    assert len(scinde.roots(sympy.Poly(x**2 + I, x, gaussian=True))) == 2


@pytest.mark.parametrize("power", [4, 20, 60])
def test_a_small_part_of_a_root_shows_only_its_own_digits(power):
    shown = Decimal(str(sympy.im(scinde.roots(f"(x - 1)^2 + 2/10^{power}")[1].to_sympy())))
    assert abs(shown - Decimal(2).sqrt().scaleb(-power // 2)) <= Decimal(1).scaleb(shown.as_tuple().exponent)


def test_tuples_convert():
    assert scinde.to_sympy(scinde.factor(x**3 - x**2).factors) == [(x - 1, 1), (x, 2)]


@pytest.mark.parametrize(
    ("expression", "kind", "words"),
    [
        (sympy.sin(x) + 1, scinde.DomainError, "sin"),
        (sympy.sqrt(x) * 2, scinde.DomainError, "sqrt"),
        (x**y, scinde.DomainError, "not a polynomial"),
        (sympy.pi, scinde.DomainError, "pi"),
        (x + sympy.cos(1), scinde.DomainError, "cos"),
        (x < 3, scinde.DomainError, "not a polynomial"),
        (sympy.nan, scinde.DomainError, "nan"),
        (Symbol("A", commutative=False), scinde.DomainError, "commute"),
        (sympy.MatrixSymbol("A", 2, 2), scinde.DomainError, "not a polynomial"),
        (sympy.Poly(sympy.sin(x) + 1), scinde.DomainError, "sin"),
        (sympy.Poly(x * y, x, domain=sympy.GF(5)[y]), scinde.DomainError, "generator"),
        (sympy.exp(sympy.pi) * x, scinde.DomainError, "exp"),
        (2 ** sympy.sqrt(2) * x, scinde.DomainError, "not a polynomial"),
        (sympy.sqrt(sympy.pi), scinde.DomainError, "pi"),
        (x + 0.5, scinde.ArgumentError, "not exact"),
        (sympy.Poly(x + 0.5), scinde.ArgumentError, "not exact"),
        (1 / (x - x), scinde.DomainError, "not a polynomial"),
        ((x + 1) ** 10**30, scinde.LimitError, "limit"),
    ],
    ids=range(18),
)
def test_what_is_no_polynomial_is_refused(expression, kind, words):
    with pytest.raises(kind, match=words):
        scinde.factor(expression)


def test_deep_and_shared_expressions_are_walked_once():
    deep = shared = x
    for _ in range(3000):
        deep = sympy.Add(deep, 1, evaluate=False)
    for _ in range(100):
        shared = sympy.Add(shared, shared, evaluate=False)
    assert Poly(deep) == Poly(x + 3000) and Poly(shared) == Poly(2**100 * x)


def test_nothing_optional_is_imported_or_needed(fresh_python):
    script = """
        import pickle, sys
        optional = ["sympy", "numpy", "mpmath", "dask", "distributed"]
        import scinde
        pickle.loads(pickle.dumps(scinde.factor_many([[-1, 0, 1], 1.5]))), complex(scinde.roots("x^2 + 1")[0])
        print([name for name in optional if name in sys.modules])
    """
    assert fresh_python(script) == "[]"
