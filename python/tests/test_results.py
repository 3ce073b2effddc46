"""What results offer: their fields, their conversions, and their display in Jupyter."""

import math
import operator
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import mpmath
import numpy as np
import pytest
import scinde
import sympy
from scinde import Poly


def test_a_factorisation_has_a_unit_and_factors():
    product = scinde.factor("(x^2 - 1)^2*(3x + 6)/-4")
    assert product.unit == Fraction(-3, 4)
    assert product.factors == [(Poly("x - 1"), 2), (Poly("x + 1"), 2), (Poly("x + 2"), 1)]
    assert product.expand() == Poly("(x^2 - 1)^2*(3x + 6)/-4")
    assert len({product, scinde.factor(product.expand()), scinde.factor("x")}) == 2
    assert scinde.factor(10, modulus=7).expand().field.order == 7
    with pytest.raises(AttributeError):
        product.unit = 1


def test_an_integer_has_proven_primes():
    product = scinde.factor(-(2**128) - 1)
    assert product.factors == [(59649589127497217, 1), (5704689200685129054721, 1)]
    assert product.proven and product.expand() == -(2**128) - 1


def test_verdicts_are_truth_values():
    assert [scinde.isprime(7), scinde.isprime(9), scinde.irreducible("x^2 + 1")] == [True, False, True]
    assert scinde.isprime(91).divisor == 7 and not scinde.irreducible("x^2 + 1", modulus=2)
    holds, fails = scinde.verify(scinde.certify(scinde.isprime, 7)), scinde.verify("{")
    assert [holds, fails] == [True, False] and len({holds, True, scinde.isprime(7)}) == 1
    assert holds.to_sympy() is sympy.true


def test_changing_a_list_leaves_its_result_alone():
    product, certificate = scinde.factor(12), scinde.certify(scinde.roots, "x^2 - 2")
    parts, solution = scinde.apart("1/(x^2 - 1)"), scinde.explain(scinde.inverse, [[1, 0], [0, 1]])
    results = [product, certificate, parts, solution]
    copies = pickle.loads(pickle.dumps(results))
    for items in (product.factors, product.statuses, certificate.unproven, certificate.answer, parts.terms):
        items.append(0)
    solution.answer[0].pop()
    assert results == copies and certificate.answer.plot().svg


@pytest.mark.parametrize("name", ["Interval", "Root", "Roots", "Factorization", "Code", "Plot", "Verification"])
def test_a_result_cannot_be_forged(name):
    with pytest.raises(scinde.ArgumentError, match=name):
        getattr(scinde, name)([3, 1])


def test_roots_are_equal_only_if_they_are_one_number():
    a, b = scinde.roots("x^2 - 2")[1], scinde.roots("10^40*x^2 - 2*10^40 - 1")[1]
    assert a != b and a.re != a != float(a) and a != sympy.sympify(a)
    for compare in (operator.lt, operator.le, operator.gt, operator.ge):
        for left, right in ((a, b), (a.re, b.re), (a.re, a.re), (a, a.re.upper), (a, math.nan), (a.re, math.nan)):
            with pytest.raises(scinde.DomainError):
                compare(left, right)
    finer = scinde.real_roots("x^2 - 2", digits=60)
    assert scinde.roots("x^2 - 2") == finer and hash(a) == hash(finer[1]) and a <= finer[1] <= a
    assert finer[1] < scinde.roots("10^40*x^2 - 2*10^40 - 1", digits=60)[1]
    assert pickle.loads(pickle.dumps(a)) == a and scinde.roots("x^2")[0] == scinde.roots("x")[0]
    points = scinde.solve("x^2 - 2", "10^40*y^2 - 2*10^40 - 1")
    assert len({root for point in points for root in point}) == 4
    assert a.re != (*a.re, 0, 0)


def test_roots_and_intervals_compare_with_any_exact_number():
    root = scinde.roots("x^2 - 2")[1]
    for value in (root, root.re):
        assert np.int64(1) < value < sympy.Rational(3, 2) and value > np.int64(1) and value < math.inf


def test_zero_is_false():
    assert [bool(root) for root in scinde.roots("x^5 - 4*x")] == [True, False, True, True, True]
    assert [bool(root) for root in scinde.roots("x^2 + a*x", field=4)] == [False, True]
    assert not scinde.integrate("x", -1, 1) and scinde.integrate("1/x", 1, 2)
    with pytest.raises(scinde.DomainError, match="too close"):
        bool(scinde.Interval._of(-1, 1))


def test_exact_roots_serve_as_arguments():
    f, g = Poly("2*x^2 - 7*x + 3"), Poly("x^2 + x + 1", field=4)
    assert [h(root) for h in (f, g) for root in h.roots()] == [0] * 4
    assert Poly("x") - g.roots()[0] == Poly("x + a", field=4) and scinde.phi(f.roots()[1]) == 2
    with pytest.raises(scinde.ArgumentError, match="not exact"):
        f(scinde.roots("x^2 - 2")[0])


def test_exact_numbers_keep_their_digits_in_mpmath():
    assert int(scinde.roots("x - 10^30 - 1")[0].to_mpmath()) == 10**30 + 1
    thirds = [scinde.roots("3x - 1", digits=50)[0], scinde.integrate("x^2", 0, 1, digits=50)]
    thirds = [mpmath.mpmathify(third) for third in thirds]
    with mpmath.workdps(80):
        assert all(abs(3 * third - 1) < 1e-50 for third in thirds)
    assert not hasattr(scinde.roots("x^2 + x + 1", field=4)[0], "_mpf_")


def test_roots_convert_to_complex():
    roots = scinde.roots("(x^2 + 1)*(x^2 - 2)*(2x - 1)^3")
    assert [complex(root) for root in roots] == pytest.approx([-(2**0.5), 0.5, 2**0.5, -1j, 1j], rel=1e-15)
    assert [(root.multiplicity, root.is_real, root.exact) for root in roots[1:4]] == [
        (3, True, Fraction(1, 2)),
        (1, True, None),
        (1, False, None),
    ]
    assert complex(roots[4]).real == 0 and 1 in roots[4].im and float(roots[1]) == 0.5
    assert sorted(roots[2::-1]) == roots[:3] and roots[0] < 0 < roots[1] <= Fraction(1, 2)
    with pytest.raises(TypeError, match="not real"):
        float(roots[3])
    with pytest.raises(scinde.DomainError, match="to_mpmath"):
        complex(scinde.roots("x^2 - 2*10^700")[0])


@pytest.mark.parametrize("convert", [mpmath.mpmathify, scinde.Root.to_mpmath])
def test_roots_keep_their_digits_in_mpmath(convert):
    numbers = [convert(root) for root in scinde.roots("x^3 - 2", digits=50)]
    assert [type(z) for z in numbers] == [mpmath.mpf, mpmath.mpc, mpmath.mpc]
    with mpmath.workdps(80):
        assert all(abs(z - mpmath.root(2, 3, k)) < 1e-50 for z, k in zip(numbers, (0, 2, 1), strict=True))
        assert convert(scinde.roots("3x - 1")[0]) == mpmath.mpf(1) / 3


def test_mpmath_takes_roots_as_they_are():
    real, other, _ = scinde.roots("x^3 - 2", digits=40)
    with mpmath.workdps(35):
        assert mpmath.almosteq(mpmath.mpf(real) ** 3, 2) and mpmath.almosteq(mpmath.mpc(other) ** 3, 2)
        assert mpmath.almosteq(mpmath.log(real), mpmath.log(2) / 3)


def test_roots_in_a_finite_field_are_its_elements():
    roots = scinde.roots("(x - 3)^2*(x^2 + 1)*(x + 1)", modulus=7)
    assert roots == [3, 6] and [(int(root), root.multiplicity) for root in roots] == [(3, 2), (6, 1)]
    assert roots._repr_svg_() is None


def test_a_definite_integral_is_enclosed():
    value = scinde.integrate("4/(1 + x^2)", 0, 1, digits=60)
    with mpmath.workdps(100):
        low, high = (mpmath.mpf(end.numerator) / end.denominator for end in value)
        assert low < mpmath.pi < high < low + 1e-59
    assert float(value) == math.pi and value.exact is None
    assert scinde.integrate("1/x^3", 2, math.inf).exact == Fraction(1, 8)


def test_solutions_name_their_variables():
    [point] = scinde.solve("v = u^2", "v = 2u - 1")
    assert (point.variables, tuple(point), point.multiplicity, point.is_real) == (("u", "v"), (1, 1), 2, True)
    assert scinde.solve("x^2 + y^2 + 1", "x - y", real=True) == []


def test_codes_are_equal_if_they_encode_alike():
    hamming = scinde.hamming(3)
    assert len({hamming, scinde.cyclic_code(7, [1, 1, 0, 1]), scinde.dual(scinde.dual(hamming))}) == 1
    assert hamming != scinde.cyclic_code(7, [1, 0, 1, 1]) and (hamming.length, hamming.dimension) == (7, 4)


@pytest.mark.parametrize(
    ("result", "formula"),
    [
        (Poly("theta^2/2"), r"\frac{1}{2} \theta^{2}"),
        (1 / Poly("x"), r"\frac{1}{x}"),
        (scinde.factor("x^3 + x^2"), r"x^{2} \left(x + 1\right)"),
        (scinde.factor(12), r"2^{2} \cdot 3"),
        (scinde.apart("1/(x^2 + x)"), r"\frac{1}{x} - \frac{1}{x + 1}"),
        (scinde.integrate("1/(x^2 + 1)"), r"\arctan\left(x\right)"),
        (scinde.inverse([[2, 0], [0, 1]]), r"\begin{bmatrix} \frac{1}{2} & 0 \\ 0 & 1 \end{bmatrix}"),
        (scinde.roots("x^2*(x - 1)"), r"\begin{array}{l} 0\quad (\text{multiplicity } 2) \\ 1 \end{array}"),
        (scinde.real_roots("x^2 + 1"), r"\emptyset"),
    ],
)
def test_jupyter_gets_mathematics(result, formula):
    assert result._repr_latex_() == f"$\\displaystyle {formula}$"


def test_a_formula_too_long_to_typeset_is_left_as_text():
    assert Poly(range(20_000))._repr_latex_() is None


@pytest.mark.parametrize(
    "result", [scinde.roots("x^7 - x - 1"), scinde.real_roots("t^3 - t"), scinde.solve("x^2 + y^2 - 4", "x*y - 1")]
)
def test_plots_are_svg_also_from_a_copy(result, tmp_path):
    picture = ElementTree.fromstring(result._repr_svg_())
    assert picture.tag == "{http://www.w3.org/2000/svg}svg" and len(picture.findall(".//{*}circle")) >= len(result)
    pickle.loads(pickle.dumps(result)).plot().save(tmp_path / "plot.svg")
    assert (tmp_path / "plot.svg").read_text(encoding="utf-8") == result.plot()._repr_svg_() == result._repr_svg_()
