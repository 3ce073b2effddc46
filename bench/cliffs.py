"""Walks a logarithmic grid for each job beside the peers, and prints the cells on which Scinde loses, worst first.

The small cells of all grids come first, so a short budget still sees every job. The exit status is 1 if a cell is above
the tolerated ratio, takes too much memory, or has answers that differ.
"""

import argparse
import math
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

from compare import three_digits
from contenders import PEERS, Run, scinde, versions
from grids import GRIDS, Grid
from problems import Workload

BATCH_SECONDS, MOST_PROBLEMS, MOST_CHARACTERS = 0.004, 1000, 1_000_000
"""A cell repeats its family until Scinde computes this long, within these bounds."""

FREE_MEGABYTES = 100
"""Memory counts against Scinde above this and above twice the fastest peer's."""

Cell = tuple[int, ...]


class Outcome(NamedTuple):
    title: str
    problems: int
    ours: Run
    peer: str
    theirs: Run
    """The fastest peer's. Where all were stopped, it has the time that they were given."""
    agreed: bool

    @property
    def ratio(self) -> float:
        return self.ours.seconds / self.theirs.seconds

    @property
    def is_heavy(self) -> bool:
        return (self.ours.megabytes or 0) > max(FREE_MEGABYTES, 2 * (self.theirs.megabytes or math.inf))


def attempt(contender: Callable[[Workload, float], Run | None], workload: Workload, limit: float) -> Run | None:
    try:
        return contender(workload, limit)
    except subprocess.TimeoutExpired:
        return Run(limit, None)


def contest(workload: Workload, limit: float) -> Outcome:
    ours = attempt(scinde, workload, limit)
    assert ours is not None
    runs: dict[str, Run] = {}
    reading = 0.1 + 5e-7 * sum(len(operand) for problem in workload.expanded for operand in problem)
    for name, peer in PEERS.items():
        # A peer that is far behind need not finish.
        lead = min(run.seconds for run in (ours, *runs.values()))
        if run := attempt(peer, workload, min(limit, reading + 3 * lead)):
            runs[name] = run
    fastest = min(runs, key=lambda name: runs[name].seconds)
    agreed = len({run.tally for run in (ours, *runs.values()) if run.tally is not None}) <= 1
    return Outcome(workload.title, len(workload.problems), ours, fastest, runs[fastest], agreed)


def measure(grid: Grid, cell: Cell, seed: int, limit: float) -> Outcome | None:
    """None if the problem is too large to be written down."""
    workload = grid.workload(cell, 1, seed)
    try:
        characters = sum(map(len, workload.expanded[0]))
    except subprocess.CalledProcessError:
        return None
    if characters > 20 * MOST_CHARACTERS:
        return None
    most = min(MOST_PROBLEMS, 1 + MOST_CHARACTERS // characters)
    while len(workload.problems) < most and (run := attempt(scinde, workload, limit)) and run.seconds < BATCH_SECONDS:
        count = math.ceil(2 * len(workload.problems) * BATCH_SECONDS / run.seconds)
        workload = grid.workload(cell, min(count, most), seed)
    outcome = contest(workload, limit)
    for _ in range(2):
        if outcome.ratio > 0.9 and outcome.ours.seconds < limit / 4:
            again = contest(workload, limit)
            best = min(outcome, again, key=lambda other: other.theirs.seconds)
            outcome = best._replace(ours=min(outcome.ours, again.ours, key=lambda run: run.seconds))
    return outcome


def cells(grids: list[Grid]) -> list[tuple[Grid, Cell]]:
    """In the order of their mean place along the axes."""

    def placed(grid: Grid) -> Iterator[tuple[float, Grid, Cell]]:
        for cell in product(*grid.axes.values()):
            places = [axis.index(value) / len(axis) for axis, value in zip(grid.axes.values(), cell, strict=True)]
            yield sum(places) / len(places), grid, cell

    everything = [entry for grid in grids for entry in placed(grid)]
    return [(grid, cell) for _, grid, cell in sorted(everything, key=lambda entry: entry[0])]


def print_losses(outcomes: list[Outcome], shown: float) -> None:
    print("\n| cell | problems | Scinde | fastest peer | ratio | |\n|---|--:|--:|--:|--:|---|")
    for outcome in sorted(outcomes, key=lambda outcome: -outcome.ratio):
        ours, theirs = (three_digits(1000 * run.seconds) for run in (outcome.ours, outcome.theirs))
        remarks = [] if outcome.agreed else ["THE ANSWERS DIFFER"]
        if outcome.is_heavy:
            remarks.append(f"{outcome.ours.megabytes:.0f} MB against {outcome.theirs.megabytes:.0f}")
        if outcome.ratio > shown or remarks:
            times = f"{ours} | {outcome.peer} {theirs} | {outcome.ratio:.2f}"
            print(f"| {outcome.title} | {outcome.problems} | {times} | {', '.join(remarks)} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/sweep", description=__doc__)
    parser.add_argument("--match", default="", metavar="REGEX", help="only the grids whose title matches")
    parser.add_argument("--budget", type=float, default=900, metavar="SECONDS", help="for the whole walk (900)")
    parser.add_argument("--limit", type=float, default=2, metavar="SECONDS", help="when to stop one run (2)")
    parser.add_argument("--reach", type=float, default=0.1, metavar="SECONDS", help="go no further than cells so long")
    parser.add_argument("--shown", type=float, default=1, metavar="RATIO", help="print the cells above this (1)")
    parser.add_argument("--tolerated", type=float, default=1.5, metavar="RATIO", help="fail above this (1.5)")
    parser.add_argument("--seed", type=int, default=0, help="for the random problems")
    options = parser.parse_args()
    grids = [grid for grid in GRIDS if re.search(options.match, grid.title)]
    if not grids:
        parser.error(f"no grid matches; there are: {'; '.join(grid.title for grid in GRIDS)}")
    sys.set_int_max_str_digits(0)
    print(f"{versions()}. Milliseconds on one thread; the ratio is Scinde's time over the fastest peer's.")
    deadline, planned = time.monotonic() + options.budget, cells(grids)
    outcomes: list[Outcome] = []
    ends: dict[str, list[Cell]] = {grid.title: [] for grid in grids}
    beyond = 0
    for grid, cell in planned:
        if any(all(a <= b for a, b in zip(end, cell, strict=True)) for end in ends[grid.title]):
            beyond += 1
        elif time.monotonic() < deadline:
            outcome = measure(grid, cell, options.seed, options.limit)
            if outcome is None or outcome.ours.seconds > options.reach:
                ends[grid.title].append(cell)
            beyond += outcome is None
            outcomes += [outcome] if outcome else []
    print_losses(outcomes, options.shown)
    ratios = [outcome.ratio for outcome in outcomes]
    above = sum(ratio > options.tolerated for ratio in ratios)
    print(
        f"\nOf {len(planned)} cells, {len(outcomes)} were timed, {beyond} lie beyond the reach and "
        f"{len(planned) - len(outcomes) - beyond} beyond the budget. {sum(ratio > 1 for ratio in ratios)} lose, "
        f"{above} of them by more than {options.tolerated}."
    )
    sys.exit(above > 0 or any(outcome.is_heavy or not outcome.agreed for outcome in outcomes))


if __name__ == "__main__":
    main()
