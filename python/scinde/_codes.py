"""Error-correcting codes."""

# mypy: disable-error-code="import-not-found, import-untyped"

from __future__ import annotations

from typing import Any, Self

from ._errors import ParseError
from ._native import FiniteField, Function, Opaque, text
from ._record import Typeset

_MAKERS = {"linear_code", "check_code", "hamming", "cyclic_code", "bch", "reed_solomon"}
_STEPS = {"dual", "extend", "shorten", "systematic"}


class Code(Typeset):
    """A linear code, for `encode`, `decode` and the other functions on codes.

    Two codes are equal if they have the same field and the same generator matrix, and so encode alike.

    >>> code = scinde.reed_solomon(9, 5, 256)
    >>> sent = scinde.encode(code, list(b"hello"))
    >>> bytes(scinde.decode(code, list(b"jello") + sent[5:])[: code.dimension])
    b'hello'
    """

    __slots__ = ()
    _code: Opaque

    @property
    def field(self) -> FiniteField:
        """The field of the symbols."""
        return self._code.shape()[0]

    @property
    def length(self) -> int:
        """The number of symbols in a word."""
        return self._code.shape()[1]

    @property
    def dimension(self) -> int:
        """The number of symbols in a message."""
        return self._code.shape()[2]

    def to_sympy(self) -> Any:
        """The generator matrix, whose entries are symbols: integers from 0 to q - 1."""
        import sympy

        rows = Function("generator_matrix")._internally(self)
        return sympy.Matrix(self.dimension, self.length, [entry for row in rows for entry in row])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Code):
            return NotImplemented
        if self._code.shape() != other._code.shape():
            return False
        matrix = Function("generator_matrix")._internally
        return bool(self._code.calls() == other._code.calls() or matrix(self) == matrix(other))

    def __hash__(self) -> int:
        return hash(self._code.shape())

    def __str__(self) -> str:
        return text(self)

    def _formula(self) -> str:
        return text(self, latex=True)

    def __repr__(self) -> str:
        return f"<Code {self}>"

    def _stored(self) -> tuple[str, tuple[object, ...]]:
        return "Code", (self.field, self._code.calls())

    @classmethod
    def _restored(cls, *fields: Any) -> Self:
        field, [(maker, arguments), *steps] = fields
        if maker not in _MAKERS or any(name not in _STEPS for name, _ in steps):
            raise ParseError("the stored Code is damaged")
        code: Self = Function(maker)._internally(*arguments, field=field)
        for name, arguments in steps:
            code = Function(name)._internally(code, *arguments)
        return code
