"""Several variables over number fields, and absolute factors, beside Singular."""

import re
import signal
import subprocess
from collections import Counter
from math import prod
from random import Random

from .cases import Answer, Batch, Case, ensure_equal, spread
from .peers import Value, flint
from .runner import PEER_SECONDS
from .terms import terms_of, write

RING = flint.fmpq_mpoly_ctx.get(["a", "w", "x", "y", "z"])


def singular(program: str) -> list[str]:
    """The lines that it prints. A round on which it is too slow is dropped, as for FLINT."""
    try:
        done = subprocess.run(
            ["Singular", "-q", "-t"],
            input=f"{program} quit;",
            capture_output=True,
            text=True,
            timeout=PEER_SECONDS,
            check=True,
        )
    except subprocess.TimeoutExpired:
        signal.raise_signal(signal.SIGPROF)
    return [line for line in done.stdout.splitlines() if not line.startswith("//")]


def read(text: str) -> Value:
    """A sum whose coefficients may be bracketed polynomials in `a`, as either program prints it."""
    text = text.replace(" ", "").replace("-", "+-")
    text = re.sub(r"\((.*?)\)([^+]*)", lambda match: "+".join(t + match[2] for t in match[1].split("+") if t), text)
    total = RING.constant(0)
    for term in filter(None, text.split("+")):
        parts = term.lstrip("-").split("*")
        c = flint.fmpq(*map(int, parts.pop(0).split("/"))) if parts[0][0].isdigit() else 1
        powers = {name: int(e or 1) for name, _, e in (part.partition("^") for part in parts)}
        total += RING.from_dict({tuple(powers.get(name, 0) for name in RING.names()): -c if term[0] == "-" else c})
    return total


def modulus(rng: Random, most: int) -> Value:
    """An irreducible polynomial in `a`: often not monic, abelian, or with a large index."""
    a, degree = RING.gen(0), spread(rng, 2, most)
    while True:
        lower = sum(rng.randint(-9, 9) * a**k for k in range(degree))
        f = rng.choice((a**degree + lower, rng.randint(2, 6) * a**degree + lower, a**degree - rng.randint(-7, 7)))
        f = rng.choice((f, f, f, a**4 + 1, a**4 - 10 * a**2 + 1, a**2 - 5 * 6 ** (2 * rng.randint(1, 9))))
        if [count for _, count in f.factor()[1]] == [1]:
            return f


def sparse(rng: Random, m: Value, variables: int, terms: int, degree: int) -> Value:
    """Its coefficients are rational, in `Q(a^2)` or anywhere in the field."""
    bound, step = 2 ** spread(rng, 1, 24), rng.choice((1, 1, 1, 2, 99))
    monomials = [(*[0] * (4 - variables), *(rng.randint(0, degree) for _ in range(variables))) for _ in range(terms)]
    powers = range(0, m.degrees()[0], step)
    f = RING.from_dict({(k, *monomial): rng.randint(-bound, bound) for monomial in monomials for k in powers})
    return f + RING.gen(4) ** (degree + 1) + RING.gen(3)


def over_field(m: Value) -> str:
    return f"ring r = (0, a), (w, x, y, z), lp; minpoly = {m}; short = 0;"


def factors(rng: Random) -> Batch:
    m = modulus(rng, 7)

    def case() -> Case:
        variables = rng.randint(2, 4)
        f, g, h = (sparse(rng, m, variables, spread(rng, 1, 6), rng.randint(1, 2)) for _ in range(3))
        choices = [f * g, f * g * h, f * f * g, f * g + 1, f * (f + 1) * RING.gen(3)]
        if m.degrees()[0] <= 4:
            choices.append(sparse(rng, m, variables, 2, 1).resultant(m, "a") * g)
        f = rng.choice(choices) % m
        listing = "for (i = 2; i <= size(l[1]); i++) { print(string(l[2][i]) + ' ' + string(simplify(l[1][i], 1))); }"
        lines = singular(f"{over_field(m)} list l = factorize({f}); int i; " + listing.replace("'", '"'))
        theirs = Counter((terms_of(read(text)), int(count)) for count, text in map(str.split, lines))

        def check(answer: Answer) -> None:
            ours = [(read(g["factor"]), g["multiplicity"]) for g in answer["factors"]]
            ensure_equal(Counter((terms_of(g), count) for g, count in ours), theirs)
            ensure_equal(read(answer["unit"]) * prod(g**count for g, count in ours) % m, f)

        return Case(write(f), check)

    return Batch(["factor", "--ext", str(m)], [case() for _ in range(6)])


def elimination(rng: Random) -> Batch:
    m = modulus(rng, 9)

    def case() -> Case:
        if rng.random() < 0.6:
            variables = rng.randint(2, 4)
            f, g, h = (sparse(rng, m, variables, spread(rng, 1, 12), rng.randint(1, 3)) for _ in range(3))
            f, g = f * h % m, rng.choice((g * h, g * h, f * h * g, h, g * h + 1)) % m
            text, theirs = f"gcd({f}, {g})", f"simplify(gcd({f}, {g}), 1)"
        else:
            f, g = (sparse(rng, m, 2, spread(rng, 2, 30), rng.randint(1, 4)) for _ in range(2))
            text = theirs = f"resultant({f}, {g}, z)"
        (line,) = singular(f"{over_field(m)} print(string({theirs}));")
        return Case(text, lambda answer: ensure_equal(read(answer["value"]), read(line)))

    return Batch(["eval", "--ext", str(m)], [case() for _ in range(6)])


def absolute(rng: Random) -> Batch:
    """The conjugates multiply back to the polynomial, and are as many as Singular finds."""

    def piece(variables: int) -> Value:
        m = modulus(rng, 4)
        norm = sparse(rng, m, variables, spread(rng, 1, 4), 1).resultant(m, "a")
        return rng.choice((norm, norm, norm + 1, m.compose(RING.gen(4) * RING.gen(3), *RING.gens()[1:])))

    def case() -> Case:
        variables = rng.randint(2, 3)
        f = prod(piece(variables) for _ in range(rng.choice((1, 1, 2))))
        program = f'LIB "absfact.lib"; ring r = 0, (x, y, z), dp; def s = absFactorize({f}); setring s;'
        count = int(singular(f"{program} print(absolute_factors[4]);")[-1])

        def check(answer: Answer) -> None:
            product = read(answer["unit"])
            for g in answer["factors"]:
                m = read(g.get("field", "a"))
                ensure_equal(g["conjugates"], m.degrees()[0])
                product *= (m / m.leading_coefficient()).resultant(read(g["factor"]), "a") ** g["multiplicity"]
            ensure_equal(product, f)
            ensure_equal(sum(g["conjugates"] * g["multiplicity"] for g in answer["factors"]), count)

        return Case(write(f), check)

    return Batch(["factor", "--field", "Qbar"], [case() for _ in range(3)])
