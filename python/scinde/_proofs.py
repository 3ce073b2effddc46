"""Worked solutions, certificates and their checking."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any, Literal

from . import _native, _sympy
from ._errors import ArgumentError, DomainError
from ._options import Limits
from ._record import Record, Truth


def _copied(value: Any) -> Any:
    """The same value in new lists of the same classes."""
    if not isinstance(value, list):
        return value
    twin = type(value)(map(_copied, value))
    if hasattr(value, "__dict__"):
        vars(twin).update(vars(value))
    return twin


class Answered(Record):
    __slots__ = ()
    _answer: Any

    @property
    def answer(self) -> Any:
        """What the function returns."""
        return _copied(self._answer)

    def to_sympy(self) -> Any:
        """The answer as SymPy's."""
        return _sympy.to_sympy(self._answer)


class Explanation(Answered):
    """A worked solution and its `answer`, as plain `text`, as `markdown`, and as a whole `latex` document.

    It prints as the text, and Jupyter typesets it.

    >>> solution = scinde.explain(scinde.xgcd, 240, 46)
    >>> solution.answer, solution.steps[0]["key"]
    ([2, -9, 47], 'problem.xgcd')
    """

    __slots__ = ()
    text: str
    markdown: str
    latex: str
    _steps: str

    @property
    def steps(self) -> list[dict[str, Any]]:
        """Each step's "key", its named "values" as plain text, and its "text"."""
        import json

        return list(json.loads(self._steps))

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return self.text


class Certificate(Answered):
    """An `answer` with its proof, whose `json` is the file that `scinde verify` checks.

    `unproven` lists the claims for which no evidence was found. The certificate is valid only if there are none.

    >>> certificate = scinde.certify(scinde.isprime, 2**89 - 1)
    >>> bool(certificate.answer), certificate.unproven
    (True, [])
    """

    __slots__ = ()
    json: str
    unproven: list[str]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the JSON file."""
        with open(path, "w", encoding="utf-8") as file:
            file.write(self.json)

    def __str__(self) -> str:
        return self.json

    def __repr__(self) -> str:
        return f"<Certificate of {self.answer!r}{', with unproven claims' if self.unproven else ''}>"


class Verification(Truth):
    """Whether a certificate is `valid`, as a truth value.

    `reason` is what it proves, or else the step that fails. `unproven` lists the claims that have no evidence.

    >>> scinde.verify('{"version": 1, "input": "x^2 - 1", "claim": {"irreducible": {"cyclotomic": 4}}}')
    Verification(valid=False, reason='irreducibility: it is not that cyclotomic polynomial', unproven=[])
    """

    __slots__ = ()
    valid: bool
    reason: str
    unproven: list[str]

    def __bool__(self) -> bool:
        return self.valid


def _function(function: object) -> _native.Function:
    if isinstance(function, str):
        return _native.Function(function)
    if not isinstance(function, _native.Function):
        raise ArgumentError(f"expected one of the calculator's functions, such as scinde.factor, not {function!r}")
    return function


def explain(
    function: Callable[..., object] | str, /, *arguments: object, lang: Literal["en", "fr"] = "en", **keywords: object
) -> Explanation:
    """Calls a function, given as itself or by name, and shows how its answer was found, in English or French.

    A small problem is solved by the method that is taught, unless `method` names another.

    >>> print(scinde.explain(scinde.factor, "x^2 + 1", modulus=5, lang="fr").text.splitlines()[0])
    Factorisation
    """
    if lang not in ("en", "fr"):
        raise DomainError(f"`lang` must be 'en' or 'fr', not {lang!r}")
    return _function(function)._explain(arguments, keywords, lang == "fr")


def certify(function: Callable[..., object] | str, /, *arguments: object, **keywords: object) -> Certificate:
    """Calls `factor`, `irreducible`, `isprime` or `roots`, given as itself or by name, and proves its answer.

    >>> certificate = scinde.certify(scinde.factor, "x^4 - 4")
    >>> print(certificate.answer)
    (x^2 - 2)*(x^2 + 2)
    """
    return _function(function)._certify(arguments, keywords)


def verify(
    certificate: Certificate | str | bytes | os.PathLike[str] | dict[str, Any],
    *,
    timeout: float | None = None,
    threads: int | None = None,
    limits: Limits | None = None,
) -> Verification:
    """Checks a certificate: itself, its JSON as text, bytes or a dict, or the path of its file.

    A text is a path unless it starts with `{`. One that does not hold gives a false result, not an exception.

    >>> scinde.verify(scinde.certify(scinde.irreducible, "x^4 + 1")).reason
    'x^4 + 1 is irreducible over Q'
    """
    if isinstance(certificate, Certificate):
        certificate = certificate.json
    elif isinstance(certificate, dict):
        import json

        try:
            certificate = json.dumps(certificate)
        except (TypeError, ValueError, RecursionError) as error:
            raise ArgumentError(f"the certificate is not JSON: {error}") from error
    if isinstance(certificate, str) and certificate.lstrip("\ufeff \t\r\n").startswith("{"):
        certificate = certificate.encode(errors="replace")
    elif isinstance(certificate, str | os.PathLike):
        certificate = _read(certificate, limits)
    elif not isinstance(certificate, bytes):
        raise ArgumentError(f"expected a certificate, its JSON or a path, not {type(certificate).__name__}")
    return _native.verify(certificate, {"timeout": timeout, "threads": threads, "limits": limits})


def _read(path: str | os.PathLike[str], limits: Limits | None) -> bytes:
    """Stops one byte past the limit, which is enough for the checker to refuse it."""
    limit, contents = _native.certificate_limit({"limits": limits}), bytearray()
    try:
        with open(path, "rb") as file:
            # `read` takes as much memory as it is asked for.
            while chunk := file.read(min(limit + 1 - len(contents), 1 << 20)):
                contents += chunk
    except (OSError, ValueError) as error:
        raise DomainError(f"cannot read the certificate: {error}") from error
    return bytes(contents)
