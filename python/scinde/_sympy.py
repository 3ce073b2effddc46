"""To and from SymPy, by walking its trees and reading its Polys. No text is parsed, and SymPy is imported on demand."""

# mypy: disable-error-code="import-not-found, import-untyped"

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cmp_to_key
from typing import Any

from ._errors import ArgumentError, DomainError
from ._native import Poly, RationalFunction

Symbols = dict[str, Any]

_RESERVED = {"I", "inf", "infinity", "oo", "true", "false"}
_NAME = re.compile(r"[^\W\d_]\w*")


def _bind(symbol: Any, symbols: Symbols, wanted: str | None = None) -> str:
    """The name that stands for a symbol. One whose own name is taken or cannot be read back gets `__` and a number."""
    if not symbol.is_Symbol:
        symbols["I"] = symbol
        return "I"
    if not symbol.is_commutative:
        raise DomainError(f"the symbol {symbol} does not commute, so it is not a variable of a polynomial")
    name = wanted or re.sub(r"[\\{}]", "", symbol.name)
    if symbols.get(name) == symbol:
        return name
    for known, other in symbols.items():
        if other == symbol:
            return known
    is_spelt = _NAME.fullmatch(name) and all(c.isalpha() or c.isascii() for c in name) and name not in _RESERVED
    if name in symbols or not (wanted or is_spelt and not symbol.is_Dummy):
        stem, count = "".join(filter(str.isalpha, name.partition("__")[0])) or "x", 1
        while (name := f"{stem}__{count}") in symbols:
            count += 1
    symbols[name] = symbol
    return name


def _bind_all(found: Iterable[Any], symbols: Symbols) -> dict[Any, str]:
    """Namesakes are numbered in an order that does not depend on where they occur."""

    def rank(symbol: Any) -> tuple[Any, ...]:
        return getattr(symbol, "name", ""), getattr(symbol, "dummy_index", 0), sorted(symbol.assumptions0.items())

    distinct = list(dict.fromkeys(found))
    return {symbol: _bind(symbol, symbols) for symbol in (sorted(distinct, key=rank) if distinct[1:] else distinct)}


def merge(symbols: Symbols, incoming: Symbols) -> list[tuple[str, str]]:
    """Enters a value's symbols among those of a call, and gives the changes of name that this takes."""
    names = [(name, _bind(symbol, symbols, name)) for name, symbol in incoming.items()]
    return [(old, new) for old, new in names if old != new]


def _refusal(part: Any) -> Exception:
    import sympy

    if part.is_Float:
        return ArgumentError(f"{part} is not exact: give a sympy.Rational, as sympy.nsimplify does")
    if part is sympy.I:
        return DomainError("the coefficients must be rational: only roots and real_roots take the imaginary unit")
    shown = (
        str(part) if sum(1 for _ in zip(range(50), sympy.preorder_traversal(part), strict=False)) < 50 else part.func
    )
    return DomainError(f"{shown} is not a polynomial or a rational function with rational coefficients")


def _graph(expression: Any, symbols: Symbols, is_complex: bool) -> list[tuple[Any, ...]]:
    """Each distinct part after its operands. There is no recursion, so any depth will do."""
    import sympy

    nodes: list[tuple[Any, ...]] = []
    places: dict[int, int] = {}
    variables = []
    pending = [(expression, False)]
    while pending:
        part, is_ready = pending.pop()
        if id(part) in places:
            continue
        if is_ready:
            head = "sum" if part.is_Add else "product" if part.is_Mul else "power"
            nodes.append((head, [places[id(operand)] for operand in part.args]))
        elif getattr(part, "is_Rational", False):
            nodes.append(("number", part.p, part.q))
        elif isinstance(part, sympy.Symbol) or is_complex and part is sympy.I:
            variables.append((len(nodes), part))
            nodes.append(())
        elif part.is_Add or part.is_Mul or part.is_Pow and part.exp.is_Integer:
            pending.append((part, True))
            pending += [(operand, False) for operand in part.args]
            continue
        else:
            raise _refusal(part)
        places[id(part)] = len(nodes) - 1
    names = _bind_all((symbol for _, symbol in variables), symbols)
    for place, symbol in variables:
        nodes[place] = ("variable", names[symbol])
    return nodes


def take_apart(value: Any, symbols: Symbols, is_complex: bool) -> tuple[Any, ...]:
    """As `_arguments.take_apart`. An equation stands for the difference of its sides."""
    import sympy

    if isinstance(value, sympy.Equality):
        value = value.lhs - value.rhs
    if isinstance(value, sympy.Poly):
        domain = value.domain
        if (domain.is_ZZ or domain.is_QQ or domain.is_FiniteField) and all(x.is_Symbol for x in value.gens):
            terms = value.as_dict(native=True).items()
            if domain.is_QQ:
                parts = [(powers, operator.index(c.numerator), operator.index(c.denominator)) for powers, c in terms]
            else:
                parts = [(powers, int(c), 1) for powers, c in terms]
            names = _bind_all(value.gens, symbols)
            return "terms", int(domain.mod) if domain.is_FiniteField else None, [names[x] for x in value.gens], parts
        while domain.is_Composite:
            domain = domain.domain
        if domain.is_FiniteField:
            raise DomainError(f"a Poly over {value.domain} must have a symbol as a generator for each variable")
        value = value.as_expr()
    return "graph", _graph(value, symbols, is_complex)


def _symbol(name: str, symbols: Symbols, is_rational: bool) -> Any:
    import sympy

    if name in symbols:
        return symbols[name]
    return sympy.I if name == "I" and is_rational else sympy.Symbol(name)


def from_number(number: int | Fraction) -> Any:
    import sympy

    return sympy.Integer(number) if isinstance(number, int) else sympy.Rational(number.numerator, number.denominator)


def from_algebraic(f: Poly | RationalFunction) -> Any:
    import sympy

    if isinstance(f, RationalFunction):
        return from_algebraic(f.numerator) / from_algebraic(f.denominator)
    field, symbols = f.field, f._symbols
    variables = [_symbol(name, symbols, field is None) for name in f.variables]
    extension = field and field.extension
    generator: Any = _symbol(extension.variables[0], symbols, False) if extension else None
    # Distinct powers of symbols cannot combine, so SymPy need not look for any that do, which takes most of its time.
    evaluate = "I" in f.variables or generator is not None
    terms = []
    for exponents, c in f.terms():
        powers = [(x, sympy.Integer(e)) for x, e in zip(variables, exponents, strict=True) if e]
        parts = [x if e is sympy.S.One else sympy.Pow(x, e, evaluate=evaluate) for x, e in powers]
        if isinstance(c, Poly):
            digits = field.coordinates(c) if field else []
            terms += [sympy.Mul(digit, generator**power, *parts) for power, digit in enumerate(digits)]
        else:
            terms.append(_joined(sympy.Mul, parts if c == 1 else [from_number(c), *parts], evaluate))
    return _joined(sympy.Add, terms, evaluate)


def _joined(head: Any, operands: list[Any], evaluate: bool) -> Any:
    """A sum or a product. Unless it is evaluated, its operands are only put in the order that evaluation would give."""
    import sympy

    if evaluate or len(operands) < 2:
        return head(*operands) if len(operands) != 1 else operands[0]
    numbers, others = ([x for x in operands if x.is_Number == is_number] for is_number in (True, False))
    return head(*numbers, *sorted(others, key=cmp_to_key(sympy.Basic.compare)), evaluate=False)


def from_product(unit: object, factors: Iterable[tuple[Poly, int]]) -> Any:
    """The product as `sympy.factor` leaves it, with no number multiplied into a sum."""
    import sympy

    powers = (from_algebraic(g) if count == 1 else from_algebraic(g) ** count for g, count in factors)
    constant, product = to_sympy(unit), sympy.Mul(*powers)
    if product.is_Add and constant.is_Rational and abs(constant) != 1:
        return sympy.Mul(constant, product, evaluate=False)
    return product if unit == 1 else constant * product


def from_tree(tree: Any, x: Any) -> Any:
    """The expression for a tree as the library's `notation/tree.rs` defines it."""
    import sympy

    t = sympy.Dummy("t")
    heads = {
        "x": lambda: x,
        "t": lambda: t,
        "I": lambda: sympy.I,
        "sum": sympy.Add,
        "product": sympy.Mul,
        "power": sympy.Pow,
        "sqrt": sympy.sqrt,
        "abs": sympy.Abs,
        "log": sympy.log,
        "atan": sympy.atan,
        "decimal": lambda number, digits: number.evalf(int(digits)),
        "root_sum": lambda factor, term: sympy.RootSum(sympy.Poly(factor, t), sympy.Lambda(t, term)),
    }

    def walk(node: Any) -> Any:
        return heads[node[0]](*map(walk, node[1:])) if isinstance(node, tuple) else from_number(node)

    return walk(tree)


def to_sympy(value: object) -> Any:
    """Any result as SymPy's, also a number or a truth value, which has no `to_sympy()` of its own.

    A list of rows of one length becomes a Matrix, and any other list a list.

    >>> scinde.to_sympy(scinde.det([["1/2", 0], [0, 3]])), scinde.to_sympy(scinde.inverse([[2, 0], [0, 1]]))
    (3/2, Matrix([
    [1/2, 0],
    [  0, 1]]))
    """
    import sympy

    if isinstance(value, bool):
        return sympy.true if value else sympy.false
    if isinstance(value, int | Fraction):
        return from_number(value)
    if isinstance(value, list):
        if is_matrix(value):
            return sympy.Matrix([[to_sympy(entry) for entry in row] for row in value])
        return [to_sympy(item) for item in value]
    if not hasattr(value, "to_sympy"):
        raise ArgumentError(f"SymPy has no form for {type(value).__name__}")
    return value.to_sympy()


def is_matrix(rows: list[Any]) -> bool:
    """Whether these are rows of one length, of numbers, polynomials and rational functions."""
    if not rows or not all(isinstance(row, list) and len(row) == len(rows[0]) > 0 for row in rows):
        return False
    return all(isinstance(entry, int | Fraction | Poly | RationalFunction) for row in rows for entry in row)
