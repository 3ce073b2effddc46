"""Normal forms, small roots, logarithms, and elements by their digits."""

import pytest
import scinde


def product(a, b):
    return [[sum(x * y for x, y in zip(row, column, strict=True)) for column in zip(*b, strict=True)] for row in a]


def test_transformations_give_the_forms():
    a = [[2, 4, 4], [-6, 6, 12], [10, -4, -16], [1, 1, 1]]
    h, u = scinde.hermite_form(a, transform=True)
    assert product(u, a) == h == scinde.hermite_form(a)
    s, u, v = scinde.smith_form(a, transform=True)
    assert product(product(u, a), v) == s == scinde.smith_form(a)
    assert scinde.lll([[1, 7], [7, 53]], gram=True) == [[1, 0], [0, 4]]


@pytest.mark.filterwarnings("ignore:above 2.64:scinde.Note")
def test_high_bits_give_a_factor():
    p, q = scinde.next_prime(3**80), scinde.next_prime(2**126)
    assert scinde.small_roots([p >> 40 << 40, 1], p * q, 2**40, 0.5) == [p % 2**40]
    with pytest.raises(scinde.LimitError, match="within reach"):
        scinde.small_roots([p >> 100 << 100, 1], p * q, 2**100, 0.5)


def test_the_field_of_aes():
    aes = scinde.FiniteField(2, scinde.to_element(0x11B, "a", modulus=2))
    assert aes == scinde.FiniteField(2, 0x11B) == scinde.FiniteField(2, "0x11b")
    x, y = (scinde.to_element(n, field=aes) for n in (0x57, 0x83))
    assert scinde.to_integer(x * y) == 0xC1
    assert scinde.discrete_log(x**200, x) == 200 % scinde.element_order(x)
    with pytest.raises(scinde.DomainError, match="no logarithm"):
        scinde.discrete_log(3, 2, 7)
