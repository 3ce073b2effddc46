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
from ._native import FiniteField, Poly, RationalFunction, is_name

Symbols = dict[str, Any]


def _spelling(written: str) -> str:
    """The name for a symbol's own. One that would not be read back as a variable is respelt, with `__` and numbers."""
    name = re.sub(r"[\\{}]", "", written)
    # To `roots` I is the imaginary unit, and the others can end an interval.
    if is_name(name) and name != "I" and name.lower() not in ("inf", "infinity", "oo"):
        return name
    letters = "".join(filter(is_name, name))
    return f"{letters or 'x'}__{'_'.join(str(ord(c)) for c in name if not is_name(c)) or 1}"


def _enter(name: str, symbol: Any, symbols: Symbols) -> None:
    if symbols.setdefault(name, symbol) != symbol:
        import sympy

        both = " and ".join(sorted(map(sympy.srepr, (symbols[name], symbol))))
        raise DomainError(f"{both} are different symbols with the one name {name}: rename one, or use a Dummy")


def _bind(symbol: Any, symbols: Symbols) -> str:
    """Enters a symbol, and gives its name, which depends on no other."""
    if not symbol.is_commutative:
        raise DomainError(f"the symbol {symbol} does not commute, so it is not a variable of a polynomial")
    name = _spelling(symbol.name) if symbol.is_Symbol else "I"
    if symbol.is_Dummy:
        name = f"{name}__{symbol.dummy_index}"
    _enter(name, symbol, symbols)
    return name


def merge(symbols: Symbols, incoming: Symbols) -> None:
    """Enters a value's symbols among those of a call."""
    for name, symbol in incoming.items():
        _enter(name, symbol, symbols)


def agree(names: Iterable[str], symbols: Symbols, others: Symbols) -> bool:
    """Whether each name stands for the same symbol in two values."""
    return all(_symbol(name, symbols) == _symbol(name, others) for name in names)


def implicitly(value: Any, field: object) -> Any:
    """What `_sympy_` returns. After a refusal, SymPy leaves an operator to our side, which keeps the field."""
    import sympy

    if field is not None:
        raise sympy.SympifyError(f"{value} over {field}, since SymPy would lose the field: call to_sympy()")
    return value.to_sympy()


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
            nodes.append(("variable", _bind(part, symbols)))
        elif part.is_Add or part.is_Mul or part.is_Pow and part.exp.is_Integer:
            pending.append((part, True))
            pending += [(operand, False) for operand in part.args]
            continue
        else:
            raise _refusal(part)
        places[id(part)] = len(nodes) - 1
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
            names = [_bind(x, symbols) for x in value.gens]
            return "terms", int(domain.mod) if domain.is_FiniteField else None, names, parts
        while domain.is_Composite:
            domain = domain.domain
        if domain.is_FiniteField:
            raise DomainError(f"a Poly over {value.domain} must have a symbol as a generator for each variable")
        is_plain = domain.is_ZZ or domain.is_QQ or domain.is_EX or domain.is_EXRAW or not domain.is_Exact
        # Complex roots are the same over any field of numbers.
        if not (is_plain or is_complex and domain.is_Numerical):
            raise DomainError(f"a Poly over {value.domain} cannot keep its field: give as_expr() to work over Q")
        value = value.as_expr()
    return "graph", _graph(value, symbols, is_complex)


def _symbol(name: str, symbols: Symbols) -> Any:
    import sympy

    return symbols[name] if name in symbols else sympy.Symbol(name)


def from_number(number: int | Fraction) -> Any:
    import sympy

    return sympy.Integer(number) if isinstance(number, int) else sympy.Rational(number.numerator, number.denominator)


def from_algebraic(f: Poly | RationalFunction) -> Any:
    import sympy

    if isinstance(f, RationalFunction):
        return from_algebraic(f.numerator) / from_algebraic(f.denominator)
    field, symbols = f.field if isinstance(f.field, FiniteField) else None, f._symbols
    variables = [_symbol(name, symbols) for name in f.variables]
    extension = field and field.extension
    generator: Any = _symbol(extension.variables[0], symbols) if extension else None
    # Distinct powers of symbols cannot combine, so SymPy need not look for any that do, which takes most of its time.
    evaluate = generator is not None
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
    """A result as SymPy's, also a number, a truth value or a tuple, which has no `to_sympy()` of its own.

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
    if isinstance(value, tuple):
        return tuple(map(to_sympy, value))
    if not hasattr(value, "to_sympy"):
        raise ArgumentError(f"SymPy has no form for {type(value).__name__}")
    return value.to_sympy()


def is_matrix(rows: list[Any]) -> bool:
    """Whether these are rows of one length, of numbers, polynomials and rational functions."""
    if not rows or not all(isinstance(row, list) and len(row) == len(rows[0]) > 0 for row in rows):
        return False
    return all(isinstance(entry, int | Fraction | Poly | RationalFunction) for row in rows for entry in row)
