"""Uses that the stubs must allow or refuse. mypy checks this file too, and fails on a needless `ignore`."""

from typing import assert_type

import pytest
import scinde
from scinde import Poly, eval


def test_integers_give_integers() -> None:
    assert assert_type(scinde.gcd(4, 6), int) == 2 and len(range(scinde.lcm(4, 6))) == 12
    assert scinde.crt([1, 2], [3, 5]) < 9 and scinde.xgcd(240, 46)[0] < 3
    assert assert_type(scinde.factor(12), scinde.IntegerFactorization).statuses == scinde.factor("12").statuses


def test_polynomials_give_polynomials() -> None:
    assert scinde.resultant("x + y", "x - y", "x").degree() == 1
    assert len(scinde.det([["x", 1], [1, "x"]]).factor().factors) == 2
    assert scinde.factor(12, modulus=5).field.order == 5
    assert assert_type(scinde.gcd(Poly("x"), 2), Poly) == 1


def test_keywords_decide_the_class() -> None:
    assert len(scinde.apart("1/x", "x").terms) == 1
    with pytest.raises(AttributeError):
        _ = scinde.apart("1/x", real=True).terms  # type: ignore[attr-defined]
    assert isinstance(assert_type(scinde.integrate("x", "x"), scinde.Formula), scinde.Formula)
    assert assert_type(scinde.integrate("x", ("x", 0, 2)), scinde.Integral).exact == 2


def test_what_is_not_in_all_is_still_public() -> None:
    assert eval("1 + 1") == scinde.eval("2") and issubclass(scinde.TimeoutError, TimeoutError)


def test_limits_go_by_name_and_never_change() -> None:
    with pytest.raises(TypeError):
        scinde.Limits(5)  # type: ignore[call-arg]
    with pytest.raises(AttributeError):
        scinde.Limits().degree = 5  # type: ignore[misc]
