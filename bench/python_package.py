"""Times the Python package beside python-flint and SymPy, and on one Dask worker and two. Prints Markdown tables."""

import argparse
import itertools
import math
import multiprocessing
import os
import time
import timeit
from collections.abc import Callable
from random import Random
from statistics import geometric_mean
from typing import Any

import scinde
from scinde import Poly


def random_product(rng: Random, degrees: list[int], height: int) -> Poly:
    """Each factor is monic, with a constant term that is not 0."""
    lists = ([rng.randint(1, height), *(rng.randint(-height, height) for _ in range(d - 1)), 1] for d in degrees)
    return math.prod(map(Poly, lists), start=Poly(1))


def table(head: str, rows: list[str]) -> None:
    print(f"| {head} |\n|---|{'--:|' * head.count('|')}", *(f"| {row} |" for row in rows), "", sep="\n", flush=True)


def microseconds(statements: list[str], names: dict[str, Any]) -> list[float]:
    """The best time of each, from rounds in which they take turns."""
    timers = [timeit.Timer(statement, globals=names) for statement in statements]
    count = max(1, int(0.01 / (timers[0].timeit(20) / 20)))
    rounds = [[timer.timeit(count) / count * 1e6 for timer in timers] for _ in range(15)]
    return [min(times) for times in zip(*rounds, strict=True)]


def small_calls() -> None:
    import flint

    rng = Random(1)
    problems = [
        ("x^4 - 1", Poly("x^4 - 1"), None),
        ("x^2 - 5x + 6", Poly("x^2 - 5x + 6"), None),
        ("x^3 - 2", Poly("x^3 - 2"), None),
        ("x^5 + x + 1", Poly("x^5 + x + 1"), None),
        ("degrees 2 + 3 + 3", random_product(rng, [2, 3, 3], 9), None),
        ("degrees 10 + 10", random_product(rng, [10, 10], 99), None),
        ("x^4 - 1 mod 7", Poly("x^4 - 1"), 7),
        ("degree 10 mod 65537", random_product(rng, [10], 65537), 65537),
        ("degree 10 mod 2^61 - 1", random_product(rng, [10], 2**61), 2**61 - 1),
    ]
    rows, ratios = [], []
    for title, f, p in problems:
        coefficients = list(Poly(f, modulus=p).coefficients())
        ours, theirs = ("factor(c, modulus=p)", "nmod_poly(c, p)") if p else ("factor(c)", "fmpz_poly(c)")
        names = {"factor": scinde.factor, "c": coefficients, "p": p, "f": Poly(f, modulus=p), **vars(flint)}
        names["g"] = eval(theirs, names)
        found = sorted((g.coefficients(), count) for g, count in scinde.factor(names["f"]).factors)
        if found != sorted((list(map(int, g.coeffs())), count) for g, count in names["g"].factor()[1]):
            raise SystemExit(f"the answers differ on {title}")
        a, b, c, d = microseconds(["factor(f).factors", "g.factor()", f"{ours}.factors", f"{theirs}.factor()"], names)
        ratios.append((a / b, c / d))
        rows.append(f"{title} | {a:.1f} | {b:.1f} | {a / b:.2f} | {c:.1f} | {d:.1f} | {c / d:.2f}")
    built, listed = (geometric_mean(column) for column in zip(*ratios, strict=True))
    rows.append(f"geometric mean | | | {built:.2f} | | | {listed:.2f}")
    table("µs for one call | Scinde | python-flint | ratio | Scinde, from a list | python-flint | ratio", rows)


def sympy_times(ground_types: str) -> dict[str, tuple[float, float]]:
    """Runs in a new process, since SymPy chooses its arithmetic when it is imported."""
    os.environ["SYMPY_GROUND_TYPES"] = ground_types
    import sympy

    def best(call: Callable[[Any], Any], expression: Any) -> tuple[float, Any]:
        times: list[float] = []
        while len(times) < 15 and sum(times) < 0.5:
            sympy.core.cache.clear_cache()
            start = time.perf_counter()
            answer = call(expression)
            times.append(time.perf_counter() - start)
        return min(times), answer

    rng, times = Random(2), {}
    problems = {
        "x^4 - 1": Poly("x^4 - 1"),
        "degrees 10 + 10": random_product(rng, [10, 10], 99),
        "degrees 50 + 50": random_product(rng, [50, 50], 10**6),
        "x^105 - 1": Poly("x^105 - 1"),
        "Swinnerton-Dyer, degree 32": scinde.swinnerton_dyer(5),
        "3 variables, degree 8": Poly("((x + y + z + 1)^4 + 1)*((x - y + 2z)^4 + 3)"),
    }
    for title, f in problems.items():
        ours, answer = best(lambda expression: scinde.factor(expression, threads=1).to_sympy(), f.to_sympy())
        theirs, expected = best(sympy.factor, f.to_sympy())
        if answer != expected:
            raise SystemExit(f"the answers differ on {title}")
        times[title] = ours, theirs
    return times


def beside_sympy() -> None:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        plain, with_flint = (pool.apply(sympy_times, (kind,)) for kind in ("python", "flint"))
    rows = []
    for title, (ours, theirs) in plain.items():
        again, aided = with_flint[title]
        rows.append(f"{title} | {ours * 1e3:.2f} | {theirs * 1e3:.2f} | {theirs / ours:.1f} | {aided / again:.1f}")
    table("ms, expression to expression | Scinde | `sympy.factor` | gain | gain if SymPy has python-flint", rows)


def throughput() -> None:
    from distributed import Client, LocalCluster

    def rate(items: list[Poly], keywords: dict[str, Any]) -> float:
        start = time.perf_counter()
        results = scinde.factor_many(items, **keywords)
        seconds = time.perf_counter() - start
        if any(isinstance(result, scinde.Error) for result in results):
            raise SystemExit("an item failed")
        return len(items) / seconds

    def cluster(workers: int) -> Any:
        # Even with no dashboard a scheduler takes a port for HTTP, and the two must not want the same.
        local = {
            "host": "127.0.0.1",
            "dashboard_address": None,
            "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
        }
        return LocalCluster(n_workers=workers, threads_per_worker=1, **local)

    rng, rows = Random(3), []
    workloads = {
        "degree 300 mod 65537": [Poly(random_product(rng, [300], 65537), modulus=65537) for _ in range(1000)],
        "degrees 10 + 10 over Z": [random_product(rng, [10, 10], 99) for _ in range(10_000)],
    }
    with cluster(1) as small, cluster(2) as large, Client(small) as first, Client(large) as second:
        ways: dict[str, list[dict[str, Any]]] = {
            "Dask workers": [{"client": first}, {"client": second}],
            "threads": [{"threads": 1}, {"threads": 2}],
        }
        for (unit, pair), (title, items) in itertools.product(ways.items(), workloads.items()):
            rounds = [[rate(items, keywords) for keywords in pair] for _ in range(5)]
            one, two = map(max, zip(*rounds, strict=True))
            rows.append(f"{title}, on {unit} | {one:,.0f} | {two:,.0f} | {two / one:.2f}")
    table("polynomials a second | one | two | gain", rows)


if __name__ == "__main__":
    parts = {"small": small_calls, "sympy": beside_sympy, "dask": throughput}
    parser = argparse.ArgumentParser(prog="bench/python", description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for part in [parts[only]] if only else parts.values():
        part()
