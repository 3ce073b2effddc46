"""Real and complex roots: each of Scinde's boxes must meet exactly one of FLINT's far smaller balls."""

from fractions import Fraction
from functools import cache
from math import prod
from random import Random

from .cases import Answer, Batch, Case, ensure, ensure_equal, sizes, spread
from .peers import Value, flint
from .rational import X, dense, structured
from .terms import write


def clustered(rng: Random, degree: int) -> Value:
    scale = 2 ** spread(rng, 1, 40) + rng.randint(-1, 1)
    match rng.randrange(6):
        case 0:
            return X ** (degree + 2) + rng.choice((-2, 2)) * (scale * X - 1) ** rng.randint(1, 3)
        case 1:
            return prod(X - k for k in range(degree)) * scale + rng.choice((0, 1, X)) or X
        case 2:
            return dense(rng, degree // 4 + 1, 4) ** rng.randint(2, 3) * scale**2 + rng.choice((-1, 1))
        case 3:
            # Roots at the points where intervals are halved.
            return prod(2 ** rng.randint(0, 9) * X - rng.randint(-17, 17) for _ in range(degree // 2 + 1)) * (X**2 - 2)
        case 4:
            k = spread(rng, 2, 6)
            return clustered(rng, degree // k or 1)(X**k)
    f = X**0
    for _ in range(degree.bit_length()):
        f = X * f**2 + 1
    return f


def tame(rng: Random, degree: int) -> Value:
    """What doubles settle: few terms of any length, in a power of x, and perhaps with rational roots."""
    stride = rng.choice((1, 1, 2, spread(rng, 1, degree)))
    f = dense(rng, min(degree // stride, rng.randint(1, 12)) or 1, spread(rng, 1, 3000))
    for _ in range(rng.choice((0, 0, 1, 2))):
        bits = spread(rng, 1, 100)
        f *= (rng.getrandbits(bits) + 1) ** stride * X - rng.randint(-(2**bits), 2**bits) ** stride
    return f(X**stride)


def number(text: str) -> Value:
    return flint.fmpq(*Fraction(text).as_integer_ratio())


def root_case(f: Value, digits: int, only_real: bool) -> Case:
    balls = cache(lambda bits: [(z, e) for z, e in f.complex_roots() if not only_real or z.imag.is_zero()])

    def check(answer: Answer) -> None:
        ours = answer["roots"]
        boxes = [[[number(end) for end in root[part]] for part in ("re", "im")] for root in ours]
        longest = max((len(end) for root in ours for end in root["re"] + root["im"]), default=0)
        flint.ctx.prec = 4 * max(longest, digits) + 100
        theirs, met = balls(flint.ctx.prec), set()
        ensure_equal(len(ours), len(theirs))
        for root, box in zip(ours, boxes, strict=True):
            (left, right), (bottom, top) = ([flint.arb(end) for end in side] for side in box)
            inside = [
                i
                for i, (z, _) in enumerate(theirs)
                if not (z.real < left or z.real > right or z.imag < bottom or z.imag > top)
            ]
            ensure(len(inside) == 1 and inside[0] not in met, f"{root} holds the roots {inside}")
            met.add(inside[0])
            z, multiplicity = theirs[inside[0]]
            ensure_equal((root["multiplicity"], root["im"] == ["0", "0"]), (multiplicity, z.imag.is_zero()))
            ensure(not any(flint.arb(high - low) * 10**digits > abs(z) for low, high in box), f"{root} is too wide")
        exact = sorted(number(root["exact"]) for root in ours if "exact" in root)
        ensure_equal(exact, sorted(root for root, _ in flint.fmpq_poly(f).roots()))

    return Case(write(f), check)


def roots(only_real: bool, rng: Random) -> Batch:
    digits = rng.choice((15, 15, spread(rng, 1, 200)))
    polynomials = (rng.choice((structured, clustered, tame))(rng, degree) for degree in sizes(rng, 90, 24))
    arguments = ["roots", "--digits", str(digits), *(["--real"] if only_real else [])]
    return Batch(arguments, [root_case(f, digits, only_real) for f in polynomials])
