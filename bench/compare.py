"""Times Scinde beside its peers on one thread, checks that their answers agree, and prints Markdown tables."""

import argparse
import math
import re
import subprocess
import sys
from collections.abc import Callable
from random import Random
from statistics import geometric_mean

from contenders import PEERS, Run, scinde, versions
from problems import Workload
from workloads import GROUPS

REPEAT_SECONDS, MOST_RUNS = 1.0, 5


def fastest(contender: Callable[[Workload, float], Run | None], workload: Workload, limit: float) -> Run | None:
    """The best of a few runs, infinite past the limit, or None if the contender cannot do the job."""
    runs: list[Run] = []
    while len(runs) < MOST_RUNS and sum(run.seconds for run in runs) < REPEAT_SECONDS:
        try:
            run = contender(workload, limit)
        except subprocess.TimeoutExpired:
            run = Run(math.inf, None)
        if run is None:
            return None
        runs.append(run)
    return min(runs, key=lambda run: run.seconds)


def measure(workload: Workload, limit: float) -> dict[str, float]:
    contenders = {"Scinde": scinde, **{name: peer for name, peer in PEERS.items() if name not in workload.skip}}
    runs = {name: run for name, contender in contenders.items() if (run := fastest(contender, workload, limit))}
    tallies = {name: run.tally for name, run in runs.items() if run.tally is not None}
    if len(set(tallies.values())) > 1:
        sys.exit(f"the answers differ on {workload.title}: {tallies}")
    return {name: run.seconds for name, run in runs.items()}


def three_digits(value: float) -> str:
    return f"{value:.{max(0, 2 - math.floor(math.log10(value)))}f}"


def print_table(group: str, times: dict[str, dict[str, float]], limit: float) -> None:
    def cell(seconds: float | None) -> str:
        return "" if seconds is None else f"> {1000 * limit:.0f}" if seconds > limit else three_digits(1000 * seconds)

    names = [name for name in ("Scinde", *PEERS) if any(name in row for row in times.values())]
    print(f"\n### {group}\n\n{GROUPS[group].__doc__}\n")
    print(f"| workload | {' | '.join(names)} | speed-up |\n|---|{'--:|' * (len(names) + 1)}")
    gains = []
    for title, row in times.items():
        best_peer = min(limit, *(seconds for name, seconds in row.items() if name != "Scinde"))
        gains.append(best_peer / min(limit, row["Scinde"]))
        print(f"| {title} | {' | '.join(cell(row.get(name)) for name in names)} | {gains[-1]:.1f} |")
    print(f"| **geometric mean** |{' |' * len(names)} **{geometric_mean(gains):.1f}** |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(GROUPS)} (default: all)")
    parser.add_argument("--match", default="", metavar="REGEX", help="only the workloads whose title matches")
    parser.add_argument("--seed", type=int, default=0, help="for the random workloads")
    parser.add_argument("--limit", type=float, default=10, metavar="SECONDS", help="when to stop one run (default: 10)")
    options = parser.parse_args()
    if unknown := set(options.groups) - set(GROUPS):
        parser.error(f"there is no group {min(unknown)}; choose from {', '.join(GROUPS)}")
    sys.set_int_max_str_digits(0)
    print(f"{versions()}. Milliseconds; the speed-up is over the fastest peer.")
    for group in options.groups or GROUPS:
        chosen = (w for w in GROUPS[group](Random(options.seed)) if re.search(options.match, w.title))
        if times := {workload.title: measure(workload, options.limit) for workload in chosen}:
            print_table(group, times, options.limit)


if __name__ == "__main__":
    main()
