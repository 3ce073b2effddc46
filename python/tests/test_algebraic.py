"""Number fields and algebraic numbers, against SymPy."""

import cmath
import math
import pickle
import random
from fractions import Fraction

import pytest
import scinde
import sympy
from scinde import NumberField, Poly
from sympy import CRootOf, GoldenRatio, I, Rational, cbrt, cos, exp, pi, sin, sqrt, tan

x, y, a = sympy.Symbol("x", real=True), sympy.Symbol("y"), sympy.Symbol("a")
t = sympy.Symbol("t")

NUMBERS = [
    sqrt(2) + sqrt(3),
    1 / (1 + cbrt(2)),
    sqrt(1 + sqrt(5)) / 3,
    sqrt(1 + I),
    sympy.Integer(-2) ** Rational(1, 3),
    sympy.Integer(5) ** Rational(-2, 3),
    (2 - I) / (1 + 3 * I),
    cos(2 * pi / 7),
    sin(pi / 9),
    tan(pi / 7),
    exp(2 * pi * I / 5),
    GoldenRatio**2,
    sympy.AlgebraicNumber(sqrt(2), [3, 1]),
    CRootOf(t**3 - t - 1, 0) ** 2,
]


def copied(value):
    return pickle.loads(pickle.dumps(value))


def is_near(ours, theirs):
    return abs(complex(ours) - complex(theirs)) < 1e-12


def vanishes(expression):
    return sympy.expand(expression) == 0


@pytest.mark.parametrize("number", NUMBERS, ids=str)
def test_a_number_goes_in_and_comes_out(number):
    ours = Poly(number)
    assert is_near(ours, number) and is_near(ours.to_sympy(), number)
    assert ours == number and ours != number + 1 and Poly(ours.to_sympy()) == ours
    for twin in (copied(ours), eval(repr(ours), dict(vars(scinde)))):
        assert twin == ours and hash(twin) == hash(ours)
    assert scinde.minimal_polynomial(number)(ours) == 0


@pytest.mark.parametrize("number", NUMBERS[:4], ids=str)
def test_minimal_polynomials_are_sympys(number):
    assert scinde.minimal_polynomial(number, t).to_sympy() == sympy.minimal_polynomial(number, t)


# SymPy lists the complex roots of the first in another order than ours.
@pytest.mark.parametrize("f", [t**4 + t**3 + 5 * t**2 + t + 2, t**3 - t + 3], ids=str)
def test_an_indexed_root_stays_the_same_number(f):
    for k in range(sympy.degree(f)):
        theirs = CRootOf(f, k)
        assert is_near(Poly(theirs), theirs.eval_approx(15))
        ours = scinde.root(f, k)
        back = ours.to_sympy()
        assert is_near(ours, back.xreplace({root: root.eval_approx(15) for root in back.atoms(CRootOf)}))


def test_an_indexed_root_that_sympy_scales():
    assert scinde.root("x^3 - 4*x - 8", 1) == 2 * scinde.root("x^3 - x - 1", 1)
    assert scinde.root("x^3 - 4*x - 8", 1).to_sympy() == CRootOf(t**3 - 4 * t - 8, 1)


@pytest.mark.parametrize("extension", [sqrt(2), I, [sqrt(2), sqrt(3)], {sqrt(-3)}, cbrt(2)], ids=str)
def test_factors_are_sympys(extension):
    rng = random.Random(1)
    generator = sum(extension) if isinstance(extension, list | set) else extension
    f = sympy.minimal_polynomial(generator + rng.randint(-3, 3), x) * (2 * x**2 + rng.randint(1, 9)) * (x - 1) ** 2
    f = sympy.expand(f)
    ours = scinde.factor(f, extension=extension)
    unit, theirs = sympy.factor_list(f, extension=extension)
    assert {(Poly(g), count) for g, count in theirs} == set(ours.factors) and ours.unit == unit
    assert vanishes(ours.to_sympy() - f) and ours.expand() == Poly(f) and copied(ours) == ours


def test_each_spelling_of_a_field():
    gaussian = NumberField(I)
    spellings = [{"gaussian": True}, {"extension": I}, {"extension": "I"}, {"field": "Q(I)"}, {"field": gaussian}]
    for keywords in spellings:
        product = scinde.factor(x**2 + 1, **keywords)
        assert product.to_sympy() == (x - I) * (x + I) and product.field == gaussian
        assert scinde.gcd("x^2 + 1", "x + I", **keywords) == Poly([I, 1])
    assert len(scinde.factor("x^2 + 2*I*x - 1", extension=True).factors) == 1
    assert scinde.factor("x^2 + 2*I*x - 1", extension=True).field == gaussian
    assert scinde.factor(4 * x**2 - 1, extension=True) == scinde.factor(4 * x**2 - 1, extension=False, gaussian=False)
    assert scinde.factor(x**2 + 2 * sqrt(2) * x + 2, extension=True).to_sympy() == (x + sqrt(2)) ** 2
    assert scinde.factor(x**2 - 2, extension=sqrt(4)).field is None
    for extension in ("a^2 - 2", a**2 - 2, [-2, 0, 1], Poly("a^2 - 2")):
        assert scinde.factor(x**2 - 2, extension=extension).to_sympy() == (x - a) * (x + a)
    assert repr(NumberField("I^2 + 1")) == "NumberField('I^2 + 1')"


def test_polys_bring_their_number_field():
    for keywords in ({"gaussian": True}, {"domain": sympy.ZZ_I}, {"extension": [sqrt(2), I]}):
        assert scinde.factor(sympy.Poly(x**2 + 1, x, **keywords)).to_sympy() == (x - I) * (x + I)
    f = sympy.Poly(x**4 - 2 * sqrt(2) * x**2 + 2, x, extension=[sqrt(2), sqrt(3)])
    assert Poly(f).field.degree == 4 and Poly(f).to_sympy() == f.as_expr()
    assert len(scinde.factor(sympy.Poly(x**2 + y**2, x, domain=sympy.QQ_I[y])).factors) == 2
    assert len(Poly("x^2 - 2", extension="sqrt(2)").factor().factors) == 2


def test_several_variables_and_fractions():
    z = sympy.Symbol("z")
    f = -I * t * x - t * y + x * z - I * y * z
    assert len(scinde.factor(f).factors) == 2 and vanishes(scinde.factor(f).to_sympy() - f)
    assert [count for _, count in scinde.factor(2 * x**2 - 2 * sqrt(2) * x * y + y**2).factors] == [2]
    parts = scinde.apart(1 / (x**2 - 2), extension=sqrt(2))
    assert len(parts.terms) == 2 and sympy.simplify(sympy.sympify(copied(parts)) - 1 / (x**2 - 2)) == 0
    g = Poly(x + sqrt(3)) / Poly(sqrt(2) * x - 1)
    assert copied(g) == g == (x + sqrt(3)) / (sqrt(2) * x - 1) and g(0) == -sqrt(3)
    assert scinde.factor(g).expand() == g
    assert scinde.det(sympy.Matrix([[sqrt(2), 1], [I, sqrt(3)]])).to_sympy() == sqrt(6) - I


@pytest.mark.parametrize(
    "f", ["(1 - sqrt(2))*(x^2 - 2)", "(sqrt(5) - 1)/2*x", "-sqrt(2)*x*(x + I)", "(1 - I)*x", "sqrt(2 - sqrt(2))*x^2"]
)
def test_a_product_is_read_back(f):
    product = scinde.factor(f, extension=True)
    assert Poly(str(product), extension=True) == product.expand() == Poly(f, extension=True)
    assert str(scinde.factor("(1 - a)*x", extension="a^2 - 2")) in ("(-a + 1)*x", "-(a - 1)*x")


def test_equality_and_hashes_ignore_the_tower():
    two, three, six = map(scinde.sqrt, (2, 3, 6))
    alike = [
        (two * three, six, Poly("sqrt(24)/2"), scinde.sqrt(6 + two) ** 0 * six),
        (two + three, three + two, scinde.sqrt(5 + 2 * six)),
        (Poly("x") * two * three, Poly([0, six]), Poly(sqrt(6) * sympy.Symbol("x"))),
        (Poly("x^2 - 2"), (Poly("x") - two) * (Poly("x") + two), Poly("x^2 - 2", extension="a^2 + 1")),
        (1 / Poly("2*x + 1"), two / Poly([two, 2 * two])),
        (1 / (Poly("x") + six), two / (two * Poly("x") + 2 * three)),
        (2, two * two, abs(scinde.sqrt(-4))),
    ]
    assert [len(set(group)) for group in alike] == [1] * len(alike)
    assert len({value for group in alike for value in group}) == len(alike)
    assert two != -two != Poly("a", extension="a^2 - 2") != Poly("a", extension="a^2 - 3") != Poly("a", field=4)
    assert scinde.eval("17 + 12*sqrt(2) - (3 + 2*sqrt(2))*sqrt(17 + 12*sqrt(2))") == 0
    assert two * Poly("I") == scinde.sqrt(-2) and two != pi and two != "sqrt(2)"


def test_order_is_exact():
    rng = random.Random(2)
    pairs = [(rng.randint(-9, 9), rng.randint(2, 30)) for _ in range(12)]
    numbers = [Poly(n + sqrt(m)) for n, m in pairs]
    assert list(map(float, sorted(numbers))) == pytest.approx(sorted(n + math.sqrt(m) for n, m in pairs))
    two, below = scinde.sqrt(2), Fraction(math.isqrt(2 * 10**120), 10**60)
    assert below < two < below + Fraction(1, 10**60) and two <= sqrt(2) and two >= sqrt(2) and two < sqrt(3)
    assert -math.inf < two < math.sqrt(2) < math.inf and two < sympy.oo and float(two) == math.sqrt(2)
    with pytest.raises(scinde.DomainError, match="real"):
        _ = scinde.sqrt(-2) < 1
    for call in (lambda: Poly("x") < 1, lambda: two < "1", lambda: float(Poly("x")), lambda: float(scinde.sqrt(-1))):
        with pytest.raises(TypeError):
            call()


def test_the_functions_of_numbers():
    z = Poly(3 + 4 * I)
    assert (abs(z), scinde.conjugate(z), scinde.real_part(z), scinde.imaginary_part(3 + 4 * I)) == (5, 3 - 4 * I, 3, 4)
    assert z ** Fraction(1, 2) == scinde.sqrt(3 + 4 * I) == 2 + I and Poly(8) ** Fraction(-2, 3) == Fraction(1, 4)
    assert scinde.cos(pi / 7) ** 2 + scinde.sin("pi/7") ** 2 == 1 and scinde.sign(sqrt(2) - cbrt(3)) == -1
    assert is_near(scinde.exp(2 * pi * I / 9), cmath.exp(2j * math.pi / 9))
    near, other = scinde.approximate(sqrt(2), digits=40), scinde.approximate(sqrt(2) + Rational(1, 10**50), digits=40)
    assert near.re.lower**2 < 2 < near.re.upper**2 and other != near == copied(near) == scinde.approximate("sqrt(2)")


def test_a_star_import_leaves_other_libraries_names():
    names = {}
    exec("from math import *\nfrom sympy import root, sign, conjugate\nfrom scinde import *", names)  # noqa: S102
    assert names["sqrt"] is math.sqrt and names["root"] is sympy.root and "abs" not in names


def test_fields():
    field = NumberField(sqrt(2), I)
    assert (field.degree, field.is_embedded, field.generators) == (4, True, (sqrt(2), I))
    assert field == NumberField(I, "sqrt(2)") == NumberField(exp(pi * I / 4)) != NumberField(sqrt(2), sqrt(3))
    assert len({field, NumberField(I + sqrt(2)), eval(repr(field), dict(vars(scinde))), copied(field)}) == 1
    assert field.coordinates(1 + sqrt(-2) / 3) == [1, 0, 0, Fraction(1, 3)] and str(field) == "Q(sqrt(2), I)"
    assert "I" in field and 5 in field and sqrt(3) not in field and "x" not in field
    assert len(scinde.factor(field.defining_polynomial, field=field).factors) == 4
    assert field._repr_latex_() == r"$\mathbb{Q}\left(\sqrt{2}, i\right)$"
    named = NumberField("2*b^3 - 1")
    [b] = named.generators
    assert (named.is_embedded, named.defining_polynomial, 2 * b**3) == (False, Poly("2*b^3 - 1"), 1)
    assert named.coordinates("1/b") == [0, 0, 2] and (b**3).field == named == copied(b**3).field
    assert named._repr_latex_() == r"$\mathbb{Q}[b]/\left(2 b^{3} - 1\right)$"
    with pytest.raises(sympy.SympifyError, match="to_sympy"):
        sympy.sympify(b)


@pytest.mark.parametrize(
    "generators",
    [["sqrt(2)*sqrt(3)"], ["sqrt(-2)", "2^(1/4)"], ["2^(1/3) + sqrt(2)", "sqrt(1 + sqrt(2))"], ["3*a^3 - 2*a + 7"]],
    ids=str,
)
def test_random_polynomials_come_back_from_pickles(generators):
    rng, field = random.Random(3), NumberField(*generators)
    elements = [math.prod(g + Fraction(rng.randint(-9, 9), 7) for g in field.generators) ** k for k in range(4)]
    f = Poly(elements, field=field) * Poly("y^100 + 1")
    assert copied(f) == f and copied(f).field == field and hash(copied(f)) == hash(f)


def test_closed_forms():
    for f in (x**2 - x - 1, x**3 - 3 * x + 1, x**4 + x + 1, x**5 - 2, x**2 - sqrt(2) * I):
        for root in copied(scinde.roots(f, exact=True)):
            assert not root.to_sympy().has(sympy.Float) and is_near(root, root.to_sympy())
    assert scinde.real_roots(x**2 - 2, exact=True).to_sympy() == [-sqrt(2), sqrt(2)]
    assert [Poly(x**4 + 2)(root) for root in scinde.roots(x**4 + 2, exact=True)] == [0] * 4
    root = scinde.roots(x**2 - 2, exact=True, digits=4)[1]
    assert repr(root) == "<Root sqrt(2) ≈ 1.414>" and scinde.cbrt(2) < root < scinde.sqrt(3)
    assert scinde.roots(x**2 - 2)[0].closed_form is scinde.roots(x**5 - x - 1, exact=True)[0].closed_form is None
    assert copied(scinde.integrate(1 / (x**2 + 1), (x, 0, 1))).closed_form.to_sympy() == pi / 4
    f = 1 / (x**3 - 2)
    for formula in (scinde.apart(f, real=True, exact=True), scinde.complex_apart(f, exact=True)):
        assert not formula.to_sympy().has(sympy.Float) and is_near(formula.to_sympy().subs(x, 3), 1 / 25)
    assert is_near(scinde.integrate(f).to_sympy().diff(x).subs(x, 3), 1 / 25)


def test_factors_over_the_real_and_complex_numbers():
    product = scinde.factor(3 * x**4 + 3, field="R")
    assert product.to_sympy() == sympy.Mul(3, x**2 + sqrt(2) * x + 1, x**2 - sqrt(2) * x + 1)
    assert product.exact and product.unit == 3 and copied(product) == product
    product = scinde.factor(x**5 - x - 1, field="C", digits=30)
    assert not product.exact and len(product.factors) == 5
    assert abs(product.to_sympy().subs(x, 2).expand() - 29) < 1e-27
    assert scinde.squarefree("x^2", field="R").field is scinde.derivative("x^3", field="C").field is None


def test_roots_with_the_imaginary_unit_need_no_number_field():
    roots = scinde.roots((x**2 - 2) * (x + I), real=True, method="sturm")
    assert len(roots) == 2 and roots.__reduce_ex__(4)[1][0] == 1
    assert is_near(scinde.roots([I, 1])[0], -I) and is_near(scinde.roots(x + 1 / (1 + I))[0], (I - 1) / 2)
    assert scinde.count_real_roots(x**2 + 2 * sqrt(2) * x + 1, -10, 10) == 2


def test_many_problems_share_a_field():
    for keywords in ({"extension": sqrt(2)}, {"field": NumberField("a^2 - 2")}, {"field": "R"}):
        first, second = scinde.factor_many([x**2 - 2, "x^4 + 1"], **keywords)
        assert len(first.factors) == len(second.factors) == 2


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        ("factor('x', extension='a^2 - 1')", scinde.DomainError, "a - 1"),
        ("factor('x', gaussian=True, modulus=5)", scinde.ArgumentError, "gaussian"),
        ("factor('x', extension=True, field=4)", scinde.ArgumentError, "extension"),
        ("factor('x', extension=['sqrt(2)', 'y'])", scinde.DomainError, "not an algebraic number"),
        ("factor('x', extension=1.5)", scinde.ArgumentError, "not exact"),
        ("factor('x', extension='2^(1/5)', limits=Limits(field_degree=4))", scinde.LimitError, "(field_degree="),
        ("factor('x', field=NumberField('I'), limits=Limits(field_degree=1))", scinde.LimitError, "(field_degree="),
        ("factor(sqrt(2) * Poly('x'), modulus=5)", scinde.DomainError, "rational"),
        ("Poly('x', field='R')", scinde.DomainError, "to factor"),
        ("Poly('a', extension='a^2 - 2') + sqrt(3)", scinde.DomainError, "no particular"),
        ("float(Poly('a', extension='a^2 - 2'))", scinde.DomainError, "no particular"),
        ("NumberField()", scinde.ArgumentError, "needs"),
        ("NumberField(2, 3, 1)", scinde.DomainError, "only Q"),
        ("NumberField('I').coordinates('sqrt(2)')", scinde.DomainError, "element of the field"),
    ],
)
def test_bad_fields_are_refused(call, kind, words):
    with pytest.raises(kind) as caught:
        eval(call, dict(vars(scinde)))
    assert words in str(caught.value)
