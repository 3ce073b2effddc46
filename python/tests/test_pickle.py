"""Pickles: faithful, compact, versioned, and readable by every later release."""

import copy
import pickle
import pickletools
import random
import warnings
import zlib
from pathlib import Path

import pytest
import scinde
from scinde import Poly

# Each line has an expression, and the pickle of its value in the file's version. Lines are added, and never changed.
FILES = {version: Path(__file__).with_name(f"pickles-{version}.tsv") for version in (1, 2)}
LINES = {version: path.read_text(encoding="utf-8").splitlines() for version, path in FILES.items()}
SAMPLES = {line.split("\t")[0]: bytes.fromhex(line.split("\t")[1]) for lines in LINES.values() for line in lines}
each_sample = pytest.mark.parametrize("expression", SAMPLES)


def value_of(expression):
    return eval(expression, dict(vars(scinde)))


def framed(data):
    return data + zlib.crc32(data).to_bytes(4, "little")


@each_sample
def test_a_stored_sample_is_still_read(expression):
    stored, fresh = pickle.loads(SAMPLES[expression]), value_of(expression)
    assert type(stored) is type(fresh)
    # Wording, formulas, pictures, evidence and the width of a proven box may change between releases.
    if isinstance(fresh, scinde.Explanation | scinde.Certificate):
        assert stored.answer == fresh.answer
    elif isinstance(fresh, scinde.Plot):
        assert stored.svg.startswith("<svg")
    elif isinstance(fresh, scinde.Formula):
        # Antiderivatives may differ by a constant.
        at = [complex(f.to_sympy().subs("x", point)) for f in (stored, fresh) for point in (4, 5)]
        assert at[1] - at[0] == pytest.approx(at[3] - at[2])
    elif isinstance(fresh, scinde.Interval):
        assert float(stored) == pytest.approx(float(fresh))
    elif isinstance(fresh, scinde.Roots | scinde.Solutions | scinde.Verification):
        assert repr(stored) == repr(fresh)
    else:
        assert stored == fresh


def test_a_value_is_stored_in_the_earliest_version_that_has_it():
    def version(expression):
        return scinde._native.encode(value_of(expression))[2]

    first, second = ([line.split("\t")[0] for line in lines] for lines in LINES.values())
    later = [each for each in first if hasattr(value_of(each), "to_sympy") and version(each) > 1]
    # It has gained a closed form.
    assert later == ['integrate("1/x", 1, 2)']
    assert {version(each) for each in second} == {2}


def test_a_stored_relation_is_not_believed():
    _, (version, data) = scinde.NumberField("a^2 - 2").__reduce__()
    # The coefficients -2, 0, 1 become -4, 0, 1.
    forged = data[:-4].replace(bytes([4 * 2 + 2, 0, 4]), bytes([4 * 4 + 2, 0, 4]))
    with pytest.raises(scinde.ParseError, match="damaged.*a - 2"):
        scinde.restore(version, framed(forged))


def test_there_is_a_sample_of_every_kind():
    stored = [pickle.loads(data) for data in SAMPLES.values()]
    kinds = {type(part) for value in stored for part in (value, *(value if isinstance(value, list) else ()))}
    classes = {kind for kind in vars(scinde).values() if isinstance(kind, type) and not issubclass(kind, Exception)}
    assert classes <= kinds


@each_sample
def test_copies_are_equal_and_print_alike(expression):
    value = value_of(expression)
    copies = [pickle.loads(pickle.dumps(value, protocol)) for protocol in range(pickle.HIGHEST_PROTOCOL + 1)]
    for twin in (*copies, copy.copy(value), copy.deepcopy(value)):
        assert (twin, type(twin), repr(twin), str(twin)) == (value, type(value), repr(value), str(value))
        assert isinstance(value, list) or hash(twin) == hash(value)


@each_sample
def test_a_pickle_names_only_public_places(expression):
    operations = pickletools.genops(pickle.dumps(value_of(expression), 3))
    names = {name for operation, name, _ in operations if operation.name == "GLOBAL"}
    assert names <= {"scinde restore", "scinde Limits", "scinde factor", "fractions Fraction"}


def test_exceptions_keep_their_fields():
    failures = scinde.factor_many(["x +", 1.5, "1/0", 6 * (2**521 - 1) * (2**607 - 1)], timeout=0.2)
    for failure in failures:
        for twin in (pickle.loads(pickle.dumps(failure)), copy.deepcopy(failure)):
            assert (type(twin), str(twin), vars(twin)) == (type(failure), str(failure), vars(failure))
        assert b"_errors" not in pickle.dumps(failure)
    assert failures[0].position == 3 and failures[3].partial.factors[0] == (2, 1)


def test_random_polynomials_come_back():
    rng = random.Random(2)
    for field in (None, 2, 3, 257, 2**61 - 1, 2**64 - 59, 2**89 - 1, 2**8, 5**3, (2**31 - 1) ** 2):
        a = scinde.FiniteField(field).generator if field else None
        for bits in (1, 61, 62, 63, 64, 65, 500):
            dense = Poly([rng.randint(-(2**bits), 2**bits) for _ in range(rng.randrange(20))], field=field) * (a or 1)
            for f in (dense, dense * Poly("x^1000 + 1"), dense * Poly("y - z^2/7"), dense / Poly("x + y")):
                assert pickle.loads(pickle.dumps(f)) == f


def test_codes_keep_their_decoders():
    code = pickle.loads(pickle.dumps(scinde.shorten(scinde.reed_solomon(255, 223, 256, first_root=0), 200)))
    word = scinde.encode(code, range(23))
    assert "Reed-Solomon" in str(code) and scinde.decode(code, [9] * 16 + word[16:]) == word


def test_a_code_comes_back_without_a_note():
    codes = scinde.cyclic_codes(3, 4)
    with warnings.catch_warnings(action="error"):
        assert pickle.loads(pickle.dumps(codes)) == codes


def test_pickles_are_compact():
    rng = random.Random(3)
    sizes = [
        (Poly("x^2 - 1"), 64),
        (Poly("x^1000000 + 1"), 70),
        (Poly([rng.randrange(2) for _ in range(8000)], modulus=2), 1080),
        (Poly([rng.randrange(256) for _ in range(1000)], modulus=251), 1080),
        (Poly([rng.getrandbits(800) for _ in range(100)]), 10_300),
        (scinde.factor("x^4 - 1"), 130),
        (scinde.reed_solomon(255, 223, 256), 130),
    ]
    assert [(size, most) for value, most in sizes if (size := len(pickle.dumps(value))) > most] == []


def test_a_newer_version_is_refused_by_name():
    _, (version, data) = Poly("x").__reduce__()
    assert version == 1
    with pytest.raises(scinde.ParseError, match="version 3 .* later release"):
        scinde.restore(3, data, None, "whatever version 3 adds")


def test_any_changed_or_missing_byte_is_noticed():
    _, (version, data) = scinde.factor("x^3 - 1/8").__reduce__()
    changed = [data[:i] + bytes([data[i] ^ 1 << bit]) + data[i + 1 :] for i in range(len(data)) for bit in range(8)]
    for damaged in (*changed, *(data[:length] for length in range(len(data))), "text"):
        with pytest.raises(scinde.ParseError, match="damaged"):
            scinde.restore(version, damaged)


def test_damage_under_a_good_checksum_is_at_worst_refused():
    rng, refusals = random.Random(4), 0
    values = [value_of(expression) for expression in SAMPLES if len(SAMPLES[expression]) < 400]
    bodies = [scinde._native.encode(value)[0] for value in values if hasattr(value, "to_sympy")]
    for _ in range(3000):
        body = bytearray(rng.choice(bodies))
        body[rng.randrange(len(body))] = rng.choice([0, 1, 2, 7, 10, 13, 127, 255, rng.randrange(256)])
        try:
            scinde.restore(2, framed(bytes(body)))
        except scinde.ParseError as error:
            assert "bug in scinde" not in str(error)
            refusals += 1
    assert refusals > 1000
    for body in (b"\x07\x01" * 100_000, b"\x07" + b"\xff" * 9 + b"\x01", b"\x05\x04" + b"\xff" * 8 + b"\x01"):
        with pytest.raises(scinde.ParseError):
            scinde.restore(1, framed(body))
