"""The algorithms that `factor` does not run by default, on small polynomials."""

from random import Random

from . import finite, rational
from .cases import Answer, Batch, Case, ensure_equal, spread
from .peers import Value
from .roots import root_case
from .terms import factor_case, factorization, write


def small(rng: Random, degree: int) -> Value:
    while True:
        f = rational.structured(rng, rng.randint(2, degree))
        if f.degree() <= degree and f.height_bits() <= 100:
            return f


def squarefree_case(f: Value) -> Case:
    def expected() -> tuple[Value, list[tuple[Value, int]]]:
        unit, factors = f.factor()
        parts: dict[int, Value] = {}
        for factor, multiplicity in factors:
            parts[multiplicity] = parts.get(multiplicity, 1) * factor
        return unit, [(part, multiplicity) for multiplicity, part in parts.items()]

    return factor_case(f, lambda: factorization(*expected()))


def classical(rng: Random) -> Batch:
    field, count = rng.choice((finite.word_field, finite.extension_field, lambda rng: finite.Field(rng, 2)))(rng), 20
    match rng.randrange(5):
        case 0:
            method = rng.choice(("big-prime", "zassenhaus", "lll", "van-hoeij"))
            return Batch(["factor", "--method", method], [factor_case(small(rng, 10)) for _ in range(count)])
        case 1:
            method = rng.choice(("sturm", "vincent", "descartes"))
            cases = [root_case(small(rng, 20), 15, True) for _ in range(count)]
            return Batch(["roots", "--real", "--method", method], cases)
        case 2:
            method = rng.choice(("yun", "musser", "tobey-horowitz"))
            return Batch(["squarefree", "--method", method], [squarefree_case(small(rng, 40)) for _ in range(count)])
    polynomials = [field.structured(spread(rng, 2, field.affordable(80))) for _ in range(count)]
    method = rng.choice(("berlekamp", "cantor-zassenhaus", "yun", "musser", "tobey-horowitz"))
    if method in ("berlekamp", "cantor-zassenhaus"):
        return Batch(["factor", "--method", method, *field.flags], [factor_case(f) for f in polynomials])
    return Batch(["squarefree", "--method", method, *field.flags], [squarefree_case(f) for f in polynomials])


def irreducibility(rng: Random) -> Batch:
    def case(f: Value) -> Case:
        def check(answer: Answer) -> None:
            ensure_equal(answer["irreducible"], [multiplicity for _, multiplicity in f.factor()[1]] == [1])

        return Case(write(f), check)

    if rng.random() < 0.5:
        return Batch(["irreducible"], [case(rational.structured(rng, spread(rng, 2, 40))) for _ in range(30)])
    field = rng.choice((finite.word_field, lambda rng: finite.Field(rng, 2)))(rng)
    irreducibles = [field.irreducible(spread(rng, 1, 48)) for _ in range(6)]
    return Batch(["irreducible", *field.flags], [case(f * g) for f in irreducibles for g in (1, *irreducibles[:3])])
