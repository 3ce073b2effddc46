"""Every function of the calculator, and the keywords that they share."""

import ast
import builtins
import inspect
import json
import pydoc
import warnings
from fractions import Fraction
from pathlib import Path

import pytest
import scinde
from scinde import Poly, _manual
from scinde._errors import in_keywords
from scinde._functions import FUNCTIONS

STUB = ast.parse(Path(scinde.__file__).with_name("_calculator.pyi").read_text(encoding="utf-8"))
DECLARED = [node for node in STUB.body if isinstance(node, ast.FunctionDef)]
# The command line sets these out as tables.
PRINTED_OTHERWISE = {
    "roots": "[1.000000000000000*I]",
    "real_roots": "[1.2599210498948731648]",
    "solve": "[x = 0, y = 1]",
    "lll": "[[-4, -6]]",
    "bounds": "[height = 3, length = 3, 2-norm = 3, Mahler measure <= 3  (Landau), Mahler measure = 3]",
}


def printed(value):
    if isinstance(value, list):
        return f"[{', '.join(map(printed, value))}]"
    return str(value).lower() if isinstance(value, bool) else str(value)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_example_gives_what_the_calculator_prints(name):
    function = getattr(scinde, name)
    result = eval(_manual.example(function))
    assert printed(result) == PRINTED_OTHERWISE.get(name, function._manual[3])


@pytest.mark.parametrize("declared", [d for d in DECLARED if not d.decorator_list], ids=lambda d: d.name)
def test_the_stub_has_the_help_and_the_type_of_the_result(declared):
    function = getattr(scinde, declared.name)
    assert " ".join(ast.get_docstring(declared).split()) == in_keywords(function._manual[0])
    call = _manual.example(function)
    kind = ast.unparse(declared.returns).partition("[")[0]
    if call.startswith(f"scinde.{declared.name}(") and kind not in ("_Value", "Any"):
        assert isinstance(eval(call), eval(kind.removesuffix(" | Any"), {**vars(scinde), "Fraction": Fraction}))


def test_the_public_names_are_those_listed():
    public = {name for name in vars(scinde) if not name.startswith("_")}
    others = {"abs", "cbrt", "conjugate", "cos", "eval", "exp", "root", "sign", "sin", "sqrt"}
    assert public - set(scinde.__all__) == {*others, "TimeoutError", "restore"}
    assert public >= set(FUNCTIONS) == {declared.name for declared in DECLARED}
    assert not set(scinde.__all__) & set(vars(builtins))
    assert all(getattr(scinde, name).__doc__ for name in public)


def test_tools_see_a_function():
    assert list(inspect.signature(scinde.roots).parameters)[:6] == ["f", "digits", "real", "exact", "method", "var"]
    page = pydoc.render_doc(scinde.factor, renderer=pydoc.plaintext)
    assert "factor(f, *, method=None" in page and ">>> scinde.factor(" in page


def test_arguments_go_by_name_and_any_optional_one_may_be_left_out():
    assert scinde.count_real_roots(f="x^3 - x", high=0) == scinde.count_real_roots("x^3 - x", None, 0) == 2
    assert scinde.count_real_roots("x^3 - x", -float("inf"), Fraction(-1, 2)) == 1
    assert scinde.integrate("x", to=3, from_=1) == 4
    assert scinde.resultant("x + y", "x - y", var="y") == scinde.resultant("x + y", "x - y", x="y") == Poly("2x")
    assert scinde.gcd(12, 18, 27) == 3
    code = scinde.reed_solomon(7, 5, first_root=0)
    assert scinde.generator_polynomial(code) == Poly("(x - 1)*(x - a)", field=8)
    assert scinde.generator_polynomial(scinde.hamming(3)) == Poly("x^3 + x + 1", modulus=2)
    basis, transform = scinde.lll([[1, 2], [3, 4]], eta=0.6, transform=True)
    assert [[u + 3 * v, 2 * u + 4 * v] for u, v in transform] == basis


def test_a_constant_is_a_polynomial_where_the_result_can_be_one():
    assert type(scinde.gcd("x", "x + 1")) is type(scinde.derivative("x")) is type(scinde.gcd(Poly(4), 6)) is Poly
    assert type(scinde.gcd(4, 6)) is type(scinde.det([[1, 2], [3, 4]], modulus=5)) is int
    assert [type(n) for n in scinde.xgcd(4, 6)] == [int] * 3
    assert scinde.factor(Poly(12)).factors == scinde.factor([12]).factors == []
    assert scinde.factor("12").factors == [(2, 2), (3, 1)]


def test_results_serve_as_arguments():
    assert scinde.cyclotomic(Poly(2)) == Poly("x + 1") and scinde.count_real_roots("x^2 - 2", Poly(0)) == 1
    factors = [g for g, _ in scinde.factor("t^2 + 1", modulus=5).factors]
    assert scinde.hensel_lift("t^2 + 1", factors, 5, 3) == [Poly("t + 57"), Poly("t - 57")]


def test_fields_are_chosen_or_inherited():
    f = Poly("x^2 + 1", modulus=5)
    assert scinde.factor(f) == scinde.factor("x^2 + 1", modulus="2^2 + 1") == f.factor(field=5)
    assert scinde.gcd("x + 2", f) == Poly("x + 2", modulus=5)
    nine = scinde.FiniteField(3, "i^2 + 1")
    assert scinde.roots("x^2 + 1", field=nine) == [nine.generator, -nine.generator]
    assert scinde.factor(Poly("x^2 - i"), modulus=3, extension="i^2 + 1") == scinde.factor("x^2 - i", field=nine)
    assert (nine.order, nine.characteristic, nine.degree, nine.coordinates("2i + 1")) == (9, 3, 2, [1, 2])
    assert scinde.FiniteField("2^8") == scinde.FiniteField(2, [1, 0, 1, 1, 1, 0, 0, 0, 1]) != scinde.FiniteField(2)
    assert len(scinde.factor(Poly("x^2 + x + 1", modulus=2), field=4).factors) == 2
    assert scinde.FiniteField(9, "i^2 + 1") == nine
    assert not scinde.FiniteField(2**127 - 1).proven


@pytest.mark.parametrize("method", ["kronecker", "zassenhaus", "van-hoeij", None])
def test_the_answer_depends_on_no_method_seed_or_thread_count(method):
    product = scinde.factor("x^6 - 1", method=method, seed=7, threads=2, timeout=600, limits=scinde.Limits(degree=6))
    assert str(product) == "(x - 1)*(x + 1)*(x^2 - x + 1)*(x^2 + x + 1)"


def test_the_seed_decides_what_is_random():
    found = [scinde.random_irreducible(30, modulus=101, seed=seed) for seed in (1, 1, 2)]
    assert found[0] == found[1] != found[2]


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        ("factor('x +* 1')", scinde.ParseError, "\n  x +* 1\n     ^"),
        ("factor('x; y')", scinde.ParseError, "one expression"),
        ("factor('')", scinde.ParseError, "one expression"),
        ("factor('\\ud800')", scinde.ParseError, "unexpected character"),
        ("factor('x', method='best')", scinde.DomainError, "choose from"),
        ("factor('1/0')", ZeroDivisionError, "division by zero"),
        ("factor(0)", scinde.DomainError, "zero"),
        ("factor('x', modulus=91)", scinde.DomainError, "91 is not prime"),
        ("factor('x', field=6)", scinde.DomainError, "power of a prime"),
        ("factor('x', modulus=2, extension='a^2 + 1')", scinde.DomainError, "reducible"),
        ("factor(Poly('x', modulus=3), modulus=5)", scinde.DomainError, "another field"),
        ("gcd(Poly('x', modulus=3), Poly('x', modulus=5))", scinde.DomainError, "another field"),
        ("period('x + 1')", scinde.DomainError, "`modulus` or `field`"),
        ("factor('x', timeout=0)", scinde.DomainError, "positive"),
        ("factor('x', timeout=float('nan'))", scinde.DomainError, "positive"),
        ("factor('x', threads=-1)", scinde.DomainError, "`threads`"),
        ("factor('x^(10^9) + 1')", scinde.LimitError, "Limits(degree=...)"),
        ("factor('9^9^9^9')", scinde.LimitError, "limit"),
        ("factor(range(10**12))", scinde.LimitError, "Limits(bytes=...)"),
        ("factor()", scinde.ArgumentError, "needs its argument `f`"),
        ("factor('x', 7)", scinde.ArgumentError, "at most 1"),
        ("roots('x', 7)", scinde.ArgumentError, "write digits="),
        ("integrate('x', ('x', 0))", scinde.ArgumentError, "integrate(f, (x, a, b))"),
        ("integrate('x', 0)", scinde.DomainError, "both ends"),
        ("FiniteField(8, 'a^2 + a + 1')", scinde.DomainError, "degree 3, not 2"),
        ("FiniteField(6, 'a^2 + a + 1')", scinde.DomainError, "not prime"),
        ("factor('x', f='x')", scinde.ArgumentError, "twice"),
        ("factor('x', mod=7)", scinde.ArgumentError, "write modulus="),
        ("factor('x', explain=True)", scinde.ArgumentError, "scinde.explain(scinde.factor"),
        ("factor('x', modulus=2, field=4)", scinde.ArgumentError, "cannot go with"),
        ("factor('x', timeout='soon')", scinde.ArgumentError, "seconds"),
        ("factor('x', limits=5)", scinde.ArgumentError, "Limits"),
        ("factor(None)", scinde.ArgumentError, "NoneType"),
        ("factor(b'x')", scinde.ArgumentError, "bytes"),
        ("factor([1, 0.5])", scinde.ArgumentError, "0.5 is not exact"),
        ("factor('x', modulus=7.0)", scinde.ArgumentError, "not exact"),
        ("eval(3)", scinde.ArgumentError, "must be a str"),
        ("Poly()", scinde.ArgumentError, "`value`"),
        ("Poly([1], order=3)", scinde.DomainError, "'descending'"),
        ("certify(gcd, 1, 2)", scinde.DomainError, "no certificate"),
        ("explain(print, 1)", scinde.ArgumentError, "calculator's functions"),
        ("explain('factr', 1)", scinde.ParseError, "did you mean `factor`"),
        ("explain(factor, 1, lang='de')", scinde.DomainError, "'fr'"),
        ("verify('no such file')", scinde.DomainError, "cannot read"),
        ("try_curves(10, range(1))", scinde.DomainError, "odd"),
        ("try_curves(15, 3)", scinde.ArgumentError, "range"),
        ("factor_many('x')", scinde.ArgumentError, "iterable"),
        ("factor_many(['x'], field=6)", scinde.DomainError, "power of a prime"),
    ],
)
def test_bad_input_gets_one_of_our_errors_that_names_the_cause(call, kind, words):
    with pytest.raises(scinde.Error) as caught:
        eval(call, dict(vars(scinde)))
    assert isinstance(caught.value, kind) and words in str(caught.value)


def test_a_parse_error_counts_characters():
    with pytest.raises(scinde.ParseError) as caught:
        scinde.factor("θ² + ?")
    assert caught.value.position == 5


def test_a_doubtful_reading_is_a_warning_at_the_callers_line():
    with pytest.warns(scinde.Note, match="one name") as caught:
        assert Poly("xy + 1").variables == ("xy",)
    assert caught[0].filename == __file__
    for call in (lambda: scinde.factor("6xy"), lambda: Poly("xy"), lambda: Poly("t")("xy")):
        with pytest.warns(scinde.Note, match="one name"):
            call()
    with warnings.catch_warnings(action="error"):
        assert scinde.cyclotomic(2, "rate").variables == ("rate",)


def test_a_probable_prime_says_so():
    with pytest.warns(scinde.Note, match="Baillie-PSW"):
        assert scinde.next_prime(10**30) == 10**30 + 57
    verdict = scinde.isprime(10**30 + 57, method="bpsw")
    assert verdict and not verdict.proven


@pytest.mark.parametrize(("lang", "word"), [("en", "Answer"), ("fr", "Réponse")])
def test_explanations_come_in_every_form(lang, word):
    solution = scinde.explain("factor", [1, 1, 0, 0, 0, 1], modulus=2, lang=lang)
    assert solution.answer == scinde.factor("x^5 + x + 1", modulus=2)
    assert word in str(solution) and f"## {word}\n\n$$" in solution._repr_markdown_()
    assert solution.latex.startswith("\\documentclass") and solution.latex.endswith("\\end{document}\n")
    assert "berlekamp.matrix" in [step["key"] for step in solution.steps]


def test_the_steps_to_an_error_are_kept():
    with pytest.raises(scinde.DomainError) as caught:
        scinde.explain(scinde.inverse, [[1, 2], [2, 4]])
    assert caught.value.partial.answer is None and len(caught.value.partial.steps) > 1
    assert "Euclid" in scinde.explain(scinde.eval, "gcd(12, 18) + 1").text


@pytest.mark.parametrize(
    ("function", "operand", "keywords"),
    [
        (scinde.factor, "x^7 - 2*x^4 + 2*x^3 - 4", {}),
        (scinde.factor, [1, 0, 0, 1], {"field": 4}),
        (scinde.factor, 2**64 + 1, {}),
        (scinde.irreducible, Poly("x^4 + 3*x^2 + 1"), {}),
        (scinde.isprime, 561, {}),
        (scinde.roots, "x^3 - 2", {"real": True}),
    ],
)
def test_certificates_hold_in_every_form(function, operand, keywords, tmp_path):
    certificate = scinde.certify(function, operand, **keywords)
    assert certificate.answer == function(operand, **keywords)
    certificate.save(path := tmp_path / "proof.json")
    for form in (
        certificate,
        certificate.json,
        certificate.json.encode(),
        json.loads(certificate.json),
        path,
        str(path),
    ):
        assert scinde.verify(form, limits=scinde.Limits(bytes=2**50)).valid


def test_a_false_certificate_is_false():
    forged = json.loads(scinde.certify(scinde.factor, "x^4 - 4").json) | {"input": "x^4 - 5"}
    assert not scinde.verify(forged) and not scinde.verify("{") and not scinde.verify(b"\xff")


def test_a_text_brings_its_modulus():
    assert str(scinde.factor("Mod(1, 7)*x^2 + Mod(3, 7)")) == "(x + 2)*(x + 5)"
    assert Poly("x + 8 mod 7") == Poly("2 7  1 1") == Poly("x + 1", modulus=7)
    assert scinde.det("{{1, 2}, {3, 4}}") == -2
    with pytest.raises(ValueError, match="conflict"):
        scinde.factor("x mod 7", modulus=5)
