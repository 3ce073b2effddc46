"""Seeded random problems, answered by both Scinde and SymPy."""

import random

import pytest
import scinde
import sympy

x, y = sympy.symbols("x y", real=True)
each_seed = pytest.mark.parametrize("seed", range(25))


def polynomial(rng, degree, variables=(x,), height=9):
    """Of exactly this degree in x."""
    lower = (
        rng.randint(-height, height) * x**power * rng.choice([1, *variables[1:]]) ** rng.randint(1, 2)
        for power in range(degree)
    )
    return rng.choice([-2, -1, 1, 1, 3]) * x**degree + sum(lower)


def product(rng, count, degree, variables=(x,), height=9):
    powers = (polynomial(rng, rng.randint(1, degree), variables, height) ** rng.choice([1, 1, 2]) for _ in range(count))
    return sympy.expand(sympy.Mul(*powers))


@each_seed
@pytest.mark.parametrize("variables", [(x,), (x, y)], ids=["x", "xy"])
def test_factor(seed, variables):
    rng = random.Random(seed)
    f = product(rng, 3, 4 // len(variables) + 1, variables, rng.choice([2, 100, 2**70])) / rng.randint(1, 6)
    ours, (unit, factors) = scinde.factor(f), sympy.factor_list(f, *variables)
    assert ours.unit == unit
    assert {g.to_sympy(): count for g, count in ours.factors} == dict(factors)
    assert sympy.expand(ours.to_sympy()) == sympy.expand(f)


@each_seed
def test_factor_modulo_a_prime(seed):
    rng = random.Random(seed)
    p = rng.choice([2, 5, 7, 65537, 2**31 - 1])
    f = sympy.Poly(product(rng, 3, 4) + x**25, x, modulus=p) * sympy.Poly(x + 1, x, modulus=p) ** 2

    def residues(g):
        return tuple(int(c) % p for c in reversed(g.all_coeffs()))

    theirs = {residues(g.monic()): count for g, count in f.factor_list()[1]}
    assert {tuple(g.coefficients()): count for g, count in scinde.factor(f).factors} == theirs


@each_seed
@pytest.mark.parametrize("variables", [(x,), (x, y)], ids=["x", "xy"])
def test_gcd(seed, variables):
    rng = random.Random(seed)
    common = product(rng, rng.randint(0, 2), 2, variables) * rng.randint(1, 4)
    f, g = (sympy.expand(common * product(rng, 2, 2, variables)) for _ in range(2))
    assert scinde.gcd(f, g).to_sympy() == sympy.gcd(sympy.Poly(f, *variables), sympy.Poly(g, *variables)).as_expr()


@each_seed
def test_apart(seed):
    rng = random.Random(seed)
    f = polynomial(rng, rng.randint(0, 7)) / product(rng, 2, 2)

    def terms(expression):
        """The polynomial part, and each other term in lowest terms."""
        parts = [sympy.cancel(term) for term in sympy.Add.make_args(expression)]
        return sum(t for t in parts if t.is_polynomial(x)), {t for t in parts if not t.is_polynomial(x)}

    assert terms(scinde.apart(f).to_sympy()) == terms(sympy.apart(f, x))


@each_seed
def test_real_and_complex_partial_fractions_add_up(seed):
    rng = random.Random(seed)
    f, point = polynomial(rng, 2) / product(rng, 2, 3), sympy.Rational(101, 7)
    for keyword in ("real", "complex"):
        parts = scinde.apart(f, digits=40, **{keyword: True}).to_sympy()
        assert abs(parts.subs(x, point).evalf(50) - f.subs(x, point)) < 1e-30


@each_seed
def test_integrate(seed):
    """Both antiderivatives rise alike over an interval to the right of every pole, as does the definite integral."""
    rng = random.Random(seed)
    f = polynomial(rng, rng.randint(0, 4)) / product(rng, 2, 2, height=4)

    def rise(antiderivative):
        return (antiderivative.subs(x, 9) - antiderivative.subs(x, 6)).evalf(50)

    theirs = rise(sum(sympy.integrate(term, x) for term in sympy.Add.make_args(sympy.apart(f, x))))
    assert abs(rise(scinde.integrate(f).to_sympy()) - theirs) < 1e-35
    assert abs(scinde.integrate(f, 6, 9, digits=45).to_sympy() - theirs) < 1e-35


@pytest.mark.parametrize("f", [1 / (x**4 + 1), x / (x**3 - 2) ** 2, x / (x**6 + x**2 + 3), 1 / (x**4 - 2 * x**2 - 1)])
def test_antiderivatives_with_nested_roots_and_sums_over_roots_differentiate_back(f):
    slope, point = scinde.integrate(f).to_sympy().diff(x), sympy.Rational(1, 3)
    assert abs((slope - f).subs(x, point).evalf(40, chop=True)) < 1e-30


@each_seed
def test_real_root_counts(seed):
    rng = random.Random(seed)
    f = sympy.Poly(product(rng, 3, 4, height=rng.choice([2, 50])), x)
    low, high = sorted(sympy.Rational(rng.randint(-6, 6), rng.randint(1, 2)) for _ in range(2))
    assert scinde.count_real_roots(f, low, high) == f.sqf_part().count_roots(low, high)
    assert scinde.count_real_roots(f) == f.sqf_part().count_roots()
    assert [root.multiplicity for root in scinde.real_roots(f)] == [count for _, count in f.intervals()]
