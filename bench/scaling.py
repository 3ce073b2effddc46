"""Shows how Scinde's time and memory grow with the size of a problem, and what a second thread gains."""

import argparse
import json
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random
from statistics import geometric_mean
from typing import NamedTuple

from compare import three_digits
from contenders import invocation
from problems import Workload
from workloads import mandelbrot, over_prime_field, probable_prime, signed, single, sparse


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    answer: str


def cost(workload: Workload, threads: int) -> Cost:
    """Of a workload with one problem."""
    command, text = invocation(workload, threads)
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, text=True) as process:
        assert process.stdin and process.stdout
        # The start of another line ends the problem, and the open pipe keeps the process there to be looked at.
        process.stdin.write(f"{text}\n(\n")
        process.stdin.flush()
        answer = json.loads(process.stdout.readline())
        peak = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[0]
        process.kill()
    if "error" in answer:
        sys.exit(f"{workload.title}: {answer['error']['message']}")
    return Cost(answer.pop("seconds"), int(peak) / 1024, json.dumps(answer))


def two_factors(rng: Random, degree: int) -> Workload:
    return single("", "factor", f"{signed(rng, degree, 8)}*{signed(rng, degree, 8)}")


GROWING: dict[str, tuple[int, Callable[[Random, int], Workload]]] = {
    "random, mod 65537": (4000, lambda rng, degree: over_prime_field(rng, 1, degree, 65537, "")),
    "random, mod 2": (20_000, lambda rng, degree: over_prime_field(rng, 1, degree, 2, "")),
    "two random factors over Z": (600, two_factors),
}


def print_growth(pattern: str, rounds: int) -> None:
    print("\n| workload | degree | seconds | MB | degree | seconds | MB | time grows | memory grows |")
    print(f"|---|{'--:|' * 8}")
    for title, (degree, make) in GROWING.items():
        if re.search(pattern, title):
            # The time varies much with the degrees of the factors, so each round takes another polynomial.
            cells, means = [], []
            for size in (degree, 10 * degree):
                costs = [cost(make(Random(seed), size), 1) for seed in range(rounds)]
                means.append((geometric_mean(c.seconds for c in costs), geometric_mean(c.megabytes for c in costs)))
                cells += [f"{size:,}", three_digits(means[-1][0]), f"{means[-1][1]:.0f}"]
            cells += [f"{large / small:.0f}" for small, large in zip(*means, strict=True)]
            print(f"| {title} | {' | '.join(cells)} |", flush=True)


def sparse_product(rng: Random, variables: int, terms: int, degree: int, count: int, p: int) -> Workload:
    product = "*".join(sparse(rng, variables, terms, degree) for _ in range(count))
    title = f"{count} factors of {terms} terms and degree {degree} in {variables} variables"
    return Workload(title + (f" mod {p}" if p else ""), "sparse", [(product,)], p)


def long_problems(rng: Random) -> Iterator[Workload]:
    for degree, p, name in (
        (60_000, 2, "2"),
        (16_000, 17, "17"),
        (12_000, 65537, "65537"),
        (7000, 2**59 - 55, "2^59 - 55"),
        (2500, 2**256 - 189, "2^256 - 189"),
    ):
        yield over_prime_field(rng, 1, degree, p, name)
    yield single("real roots, Chebyshev 1600", "real", "chebyshev(1600)")
    yield single("real roots, Mandelbrot 2047", "real", mandelbrot(11))
    yield single("complex roots, random 10000", "complex", signed(rng, 10_000, 40))
    yield single("complex roots, Chebyshev 1300", "complex", "chebyshev(1300)")
    for shape in ((2, 300, 520, 2, 65521), (3, 30, 330, 3, 0), (10, 1600, 4, 2, 0)):
        yield sparse_product(rng, *shape)
    for variables, terms, degree in ((4, 100, 320), (9, 1200, 14)):
        common, f, g = (sparse(rng, variables, terms, degree) for _ in range(3))
        title = f"gcd of {terms} terms and degree {degree} in {variables} variables"
        yield Workload(title, "gcd", [(f"{common}*{f}", f"{common}*{g}")])
    yield Workload(
        "resultant of degree 52 in 2 variables", "resultant", [(sparse(rng, 2, 4000, 52), sparse(rng, 2, 4000, 52))]
    )
    for small, large in ((112, 112), (80, 300)):
        product = str(probable_prime(rng, small) * probable_prime(rng, large))
        yield single(f"an integer of {small} bits times {large} bits", "integer", product)
    yield single("real roots, Mandelbrot 4095", "real", mandelbrot(12))
    for shape in ((2, 300, 800, 2, 65521), (3, 30, 450, 3, 0)):
        yield sparse_product(rng, *shape)


def print_gains(pattern: str, rounds: int) -> None:
    print("\n| workload | one thread | two threads | gain | two processes gain |\n|---|--:|--:|--:|--:|")
    for workload in long_problems(Random(0)):
        if not re.search(pattern, workload.title):
            continue
        alone, shared, side_by_side = [], [], []
        for _ in range(rounds):
            alone.append(cost(workload, 1))
            shared.append(cost(workload, 2))
            with ThreadPoolExecutor() as pool:
                side_by_side.append(max(pool.map(cost, [workload] * 2, [1] * 2)))
        if len({run.answer for run in alone + shared}) > 1:
            sys.exit(f"the answers differ on {workload.title}")
        one, two, both = (min(runs).seconds for runs in (alone, shared, side_by_side))
        print(f"| {workload.title} | {one:.2f} | {two:.2f} | {one / two:.2f} | {2 * one / both:.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/scale", description=__doc__)
    parser.add_argument("table", choices=["growth", "threads"])
    parser.add_argument("--match", default="", metavar="REGEX", help="only the workloads whose title matches")
    parser.add_argument("--rounds", type=int, default=3, help="how often to run each (default: 3)")
    options = parser.parse_args()
    (print_growth if options.table == "growth" else print_gains)(options.match, options.rounds)


if __name__ == "__main__":
    main()
