"""To and from SymPy, by walking its trees and reading its Polys. No text is parsed, and SymPy is imported on demand."""

# mypy: disable-error-code="import-not-found, import-untyped"

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cmp_to_key
from typing import Any

from . import _radicals
from ._errors import ArgumentError, DomainError
from ._native import FiniteField, NumberField, Poly, RationalFunction, is_name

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

    if field is not None and not (isinstance(field, NumberField) and field.is_embedded):
        raise sympy.SympifyError(f"{value} over {field}, since SymPy would lose the field: call to_sympy()")
    return value.to_sympy()


def equals(f: Poly | RationalFunction, other: Any) -> bool:
    """Whether a value over a number field is a SymPy expression. SymPy would compare only how the two are written."""
    import sympy

    if not f.field.is_embedded or not isinstance(other, sympy.Expr):
        return False
    try:
        return not f - other
    except (ArgumentError, DomainError):
        return False


def _refusal(part: Any) -> Exception:
    import sympy

    if part.is_Float:
        return ArgumentError(f"{part} is not exact: give a sympy.Rational, as sympy.nsimplify does")
    shown = (
        str(part) if sum(1 for _ in zip(range(50), sympy.preorder_traversal(part), strict=False)) < 50 else part.func
    )
    return DomainError(f"{shown} is not a polynomial or a rational function with algebraic coefficients")


def _constant(part: Any) -> tuple[Any, ...] | None:
    """The node for an indexed root, or for a cosine, a sine or a power of -1, which has its angle over pi."""
    import sympy

    if part is sympy.I:
        return "turn", 1, 2
    if isinstance(part, sympy.CRootOf):
        coefficients, place = _radicals.from_indexed(part)
        return "root", [*coefficients, place]
    for function, head in ((sympy.cos, "cos"), (sympy.sin, "sin"), (sympy.exp, "turn")):
        if isinstance(part, function):
            turn = part.args[0] / (sympy.pi * sympy.I if head == "turn" else sympy.pi)
            return (head, turn.p, turn.q) if turn.is_Rational else None
    return None


def _operands(part: Any) -> tuple[str, tuple[Any, ...]]:
    """An operation and its operands. A number that has a name is the sum of its one formula."""
    import sympy

    if part.is_Add or part.is_Mul:
        return "sum" if part.is_Add else "product", part.args
    if part.is_Pow and (part.exp.is_Integer or part.exp.is_Rational and not part.base.free_symbols):
        return "power", part.args
    if isinstance(part, sympy.AlgebraicNumber):
        return "sum", (part.as_expr(),)
    if part is sympy.GoldenRatio or part is sympy.TribonacciConstant:
        return "sum", (part.expand(func=True),)
    if isinstance(part, sympy.tan) and (part.args[0] / sympy.pi).is_Rational:
        return "product", (sympy.sin(*part.args), 1 / sympy.cos(*part.args))
    raise _refusal(part)


def _graph(expression: Any, symbols: Symbols, is_complex: bool) -> list[tuple[Any, ...]]:
    """Each distinct part after its operands. There is no recursion, so any depth will do."""
    import sympy

    nodes: list[tuple[Any, ...]] = []
    places: dict[int, int] = {}
    # It keeps every operand alive, and so its `id` its own.
    operations: dict[int, tuple[str, tuple[Any, ...]]] = {}
    is_gaussian = is_complex
    pending = [(expression, False)]
    while pending:
        part, is_ready = pending.pop()
        if id(part) in places:
            continue
        if is_ready:
            head, operands = operations[id(part)]
            nodes.append((head, [places[id(operand)] for operand in operands]))
            is_gaussian = is_gaussian and (head != "power" or part.exp.is_Integer and part.exp.p >= 0)
        elif getattr(part, "is_Rational", False):
            nodes.append(("number", part.p, part.q))
        elif isinstance(part, sympy.Symbol):
            nodes.append(("variable", _bind(part, symbols)))
        elif not (part.is_Add or part.is_Mul or part.is_Pow) and (constant := _constant(part)):
            nodes.append(constant)
            is_gaussian = is_gaussian and part is sympy.I
        else:
            operations[id(part)] = _operands(part)
            pending.append((part, True))
            pending += [(operand, False) for operand in operations[id(part)][1]]
            continue
        places[id(part)] = len(nodes) - 1
    # A polynomial in I needs no number field where the function takes the variable of that name for the unit.
    if is_gaussian and id(sympy.I) in places:
        nodes[places[id(sympy.I)]] = "variable", _bind(sympy.I, symbols)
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
        is_gaussian = domain.is_GaussianRing or domain.is_GaussianField
        # Complex roots are the same over any field of numbers.
        if (is_gaussian or domain.is_AlgebraicField) and not is_complex:
            return "extended", (sympy.I,) if is_gaussian else tuple(domain.orig_ext), value.as_expr()
        is_plain = domain.is_ZZ or domain.is_QQ or domain.is_EX or domain.is_EXRAW or not domain.is_Exact
        if not (is_plain or domain.is_Numerical):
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
    field, symbols = f.field, f._symbols
    variables = [_symbol(name, symbols) for name in f.variables]
    if isinstance(field, NumberField):
        extension = None if field.is_embedded else field.defining_polynomial
    else:
        extension = field.extension if isinstance(field, FiniteField) else None
    generator: Any = _symbol(extension.variables[0], symbols) if extension else None
    # Distinct powers of symbols cannot combine, so SymPy need not look for any that do, which takes most of its time.
    evaluate = generator is not None or isinstance(field, NumberField)
    terms = []
    for exponents, c in f.terms():
        powers = [(x, sympy.Integer(e)) for x, e in zip(variables, exponents, strict=True) if e]
        parts = [x if e is sympy.S.One else sympy.Pow(x, e, evaluate=evaluate) for x, e in powers]
        if isinstance(c, Poly) and generator is None:
            terms.append(sympy.Mul(from_tree(c._tree, None), *parts))
        elif isinstance(c, Poly):
            digits = map(from_number, field.coordinates(c))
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


def from_product(unit: object, factors: Iterable[tuple[Any, int]]) -> Any:
    """The product as `sympy.factor` leaves it, with no number multiplied into a sum."""
    import sympy

    powers = (g.to_sympy() if count == 1 else g.to_sympy() ** count for g, count in factors)
    constant, product = to_sympy(unit), sympy.Mul(*powers)
    if product.is_Add and constant.is_Rational and abs(constant) != 1:
        return sympy.Mul(constant, product, evaluate=False)
    return product if unit == 1 else constant * product


def from_tree(tree: Any, x: Any) -> Any:
    """The expression for a tree as the library's `ring/tree.rs` defines it."""
    import sympy

    t = sympy.Dummy("t")
    heads = {
        "x": lambda: x,
        "t": lambda: t,
        "I": lambda: sympy.I,
        "pi": lambda: sympy.pi,
        "name": lambda symbol: symbol,
        "generator": lambda: sympy.Symbol("a"),
        "cos": sympy.cos,
        "sin": sympy.sin,
        "root": lambda *numbers: _radicals.to_indexed([int(c) for c in numbers[:-1]], int(numbers[-1])),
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
        return heads[node[0]](*map(walk, node[1:])) if isinstance(node, tuple) else to_sympy(node)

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
