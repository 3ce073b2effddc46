"""The frame of a pickle: a call of `scinde.restore` with the format's version, and bytes that end in their CRC-32."""

from binascii import crc32
from typing import Any

from . import _native
from ._errors import Error, ParseError

# The latest. A value is stored in the earliest version that can hold it.
VERSION = 2

# The results that version 1 has.
# fmt: off
FIRST_KINDS = frozenset({
    "Bound", "Certificate", "Code", "Explanation", "Factorization", "Formula", "IntegerFactorization", "Integral",
    "Interval", "Irreducibility", "List", "PartialFractions", "Plot", "Primality", "Root", "Roots", "Solution",
    "Solutions", "Verification",
})
# fmt: on


def reduce(value: object) -> tuple[Any, ...]:
    data, symbols, version = _native.encode(value)
    arguments = (version, data + crc32(data).to_bytes(4, "little"))
    return restore, (*arguments, symbols) if symbols else arguments


def restore(version: int, data: bytes, symbols: dict[str, Any] | None = None, /, *later: object) -> Any:
    """Makes a value again from its stored form. Pickles name this function, so there is no need to call it.

    >>> import pickle
    >>> pickle.loads(pickle.dumps(scinde.Poly("x^2 - 1")))
    Poly('x^2 - 1')
    """
    if isinstance(version, int) and version > VERSION:
        raise ParseError(
            f"this value was stored in version {version} of the format, and scinde {_native.__version__} reads only "
            f"up to version {VERSION}: install a later release"
        )
    is_framed = version in range(1, VERSION + 1) and isinstance(data, bytes) and isinstance(symbols, dict | None)
    if not is_framed or later or crc32(data[:-4]).to_bytes(4, "little") != data[-4:]:
        raise ParseError("the stored value is damaged")
    try:
        return _native.decode(data[:-4], symbols)
    except ParseError:
        raise
    except (Error, TypeError, ValueError) as error:
        raise ParseError(f"the stored value is damaged: {error}") from error
