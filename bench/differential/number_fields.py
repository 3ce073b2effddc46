"""Polynomials in one variable and matrices over number fields. PARI expands the problems and judges the answers."""

from random import Random

from .cases import Answer, Batch, Case, ensure_equal, integers, spread
from .peers import Value, flint, pari
from .terms import write


def defining_polynomial(rng: Random) -> Value:
    x = flint.fmpz_poly([0, 1])
    while True:
        n = spread(rng, 1, 12) if rng.random() < 0.9 else rng.randint(24, 40)
        match rng.randrange(6):
            case 0:
                f = flint.fmpz_poly.cyclotomic(rng.randint(3, 30))
            case 1:
                f = x**n - rng.randint(2, 20)
            case 2:
                f = flint.fmpz_poly.swinnerton_dyer(rng.randint(1, 3))
            case 3:
                # The generator's order has a large index.
                f = flint.fmpz_poly([rng.randint(-9, 9) * 30 ** (n - k) for k in range(n)] + [1]) if n < 7 else x
            case _:
                f = flint.fmpz_poly([rng.randint(-3, 3) for _ in range(n)] + [rng.choice((1, 1, 2, 12))])
        if [multiplicity for _, multiplicity in f.factor()[1]] == [1]:
            return f


class Field:
    def __init__(self, rng: Random) -> None:
        f = defining_polynomial(rng)
        self.rng, self.degree, self.definition = rng, int(f.degree()), write(f)
        self.flags = ["--ext", self.definition.replace("x", "a")]
        # PARI wants a monic polynomial, whose root `y` is a multiple of `a`.
        self.setup = (
            f"lead = {f.leading_coefficient()}; T = subst({self.definition}, x, y / lead) * lead^{self.degree - 1};"
            "a = Mod(y, T) / lead; plain(f) = subst(liftall(f), y, lead * 'a);\n"
        )

    def element(self, bits: int) -> str:
        source = integers(self.rng, bits)
        terms = " + ".join(f"({source()})*a^{k}" for k in range(self.degree))
        return f"(({terms}) / {self.rng.choice((1, 1, 1, 2, 35))})"

    def polynomial(self, degree: int, bits: int) -> str:
        lead = self.rng.choice(("1", f"if(c = {self.element(bits)}, c, 1)"))
        return f"({lead}*x^{degree}" + "".join(f" + {self.element(bits)}*x^{k}" for k in range(degree)) + ")"

    def product(self) -> str:
        rng, room = self.rng, max(2, 40 // self.degree)
        bits = spread(rng, 1, 600 // self.degree**2)
        match rng.randrange(6):
            case 0:
                f = self.polynomial(spread(rng, 1, room // 2), bits)
                return f"polresultant(T, liftall({f}), y)" if self.degree < 9 else "x^3 - a^3"
            case 1:
                return f"subst({self.definition}, x, x^{rng.randint(1, 2)})" if self.degree < 13 else "x^2 - a^4"
            case 2:
                power = rng.randint(2, min(room, 6))
                return f"x^{power} - ({self.element(bits)})^{rng.choice((1, 2, power))}"
            case 3 if self.degree < 13:
                return rng.choice((f"x^{rng.randint(2, 24)} - 1", f"polchebyshev({rng.randint(2, 16)})"))
        factors = (self.polynomial(spread(rng, 1, room), bits) for _ in range(rng.randint(1, min(room, 4))))
        return "*".join(f"{factor}^{rng.choice((1, 1, 1, 1, 2))}" for factor in factors)

    def expanded(self, expressions: list[str]) -> list[str]:
        return pari(self.setup + "".join(f"print(plain({each}));\n" for each in expressions)).splitlines()

    def ensure(self, claim: str) -> None:
        ensure_equal(pari(f"{self.setup}print({claim})").strip(), "1")


def factors(rng: Random) -> Batch:
    field = Field(rng)

    def case(f: str) -> Case:
        def check(answer: Answer) -> None:
            ours = ", ".join(f"[{g['factor']}, {g['multiplicity']}]" for g in answer["factors"])
            field.ensure(
                f"f = ({f}) * a^0; F = nffactor(T, liftall(f)); G = [{ours}];"
                f"pollead(f) == {answer['unit']} && #G == #F~ && "
                "prod(i = 1, #G, #[g | g <- G, g[1] * pollead(F[i, 1]) == F[i, 1] * a^0 && g[2] == F[i, 2]])"
            )

        return Case(f, check)

    methods = [[], [], ["--method", "van-hoeij"]] + [["--method", "trager"]] * (field.degree < 5)
    problems = field.expanded([field.product() for _ in range(10 if field.degree < 13 else 2)])
    return Batch(["factor", *field.flags, *rng.choice(methods)], [case(f) for f in problems])


def arithmetic(rng: Random) -> Batch:
    field = Field(rng)
    room, bits = max(2, 40 // field.degree), spread(rng, 1, 600 // field.degree**2)

    def case(ours: str, theirs: str) -> Case:
        return Case(ours, lambda answer: field.ensure(f"{theirs} == {answer['value']}"))

    common, u, v = (field.polynomial(spread(rng, 1, room), bits) for _ in range(3))
    f, g, u, v = field.expanded([f"{common}*{u}", f"{common}*{v}", u, v])
    size = spread(rng, 2, min(room + 1, 10))
    matrix = str([field.expanded([field.element(bits) for _ in range(size)]) for _ in range(size)]).replace("'", "")
    columns = f"Mat(apply(Col, {matrix}))"
    cases = [
        case(f"gcd({f}, {g})", f"h = gcd(({f}) * a^0, ({g}) * a^0); h / pollead(h)"),
        case(f"resultant({u}, {v})", f"polresultant({u}, {v})"),
        case(f"det({matrix})", f"matdet({columns})"),
        case(f"charpoly({matrix})", f"charpoly({columns})"),
    ]
    return Batch(["eval", *field.flags], cases)


def splitting_fields(rng: Random) -> Batch:
    def polynomial() -> str:
        n = rng.randint(2, 4)
        dense = f"{rng.randint(1, 4)}*x^{n}" + "".join(f" + ({rng.randint(-5, 5)})*x^{k}" for k in range(n))
        others = (f"({dense})*(x^2 - {rng.randint(1, 9)})", f"x^{rng.randint(2, 8)} + {rng.randint(1, 20)}")
        return rng.choice((dense, *others))

    def case(f: str) -> Case:
        def check(answer: Answer) -> None:
            # A field in which the polynomial splits is the least if its degree is right.
            claim = (
                f"g = subst({answer['value']}, x, y); f = {f}; f = f / gcd(f, f'); polisirreducible(g) && "
                "#nfroots(g, f) == poldegree(f) && poldegree(g) == poldegree(nfsplitting(f / content(f)))"
            )
            ensure_equal(pari(f"print({claim})").strip(), "1")

        return Case(f"splitting_field({f})", check)

    return Batch(["eval"], [case(polynomial()) for _ in range(5)])
