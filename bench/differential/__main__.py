"""Checks Scinde's answers against FLINT's and PARI's, on every vector path and with several numbers of threads."""

import argparse
import multiprocessing
import signal
import sys
import time
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import Connection
from random import Random

from . import (
    absolute,
    cryptography,
    finite,
    fractions,
    integral,
    linear,
    methods,
    multivariate,
    number_fields,
    parameters,
    radicals,
    rational,
    residues,
    roots,
)
from .cases import Area
from .runner import PEER_SECONDS, findings, limit_peer, vector_paths

AREAS: dict[str, Area] = {
    "rational": rational.factors,
    "rational-short": rational.short_factors,
    "rational-arithmetic": rational.arithmetic,
    "word": partial(finite.factors, finite.word_field),
    "wide": partial(finite.factors, finite.wide_field),
    "binary": finite.binary,
    "extension": partial(finite.factors, finite.extension_field),
    "low-degree": finite.low_degree,
    "small-roots": finite.small_roots,
    "finite-arithmetic": finite.arithmetic,
    "p-adic": residues.p_adic,
    "residue-roots": residues.roots,
    "residue-arithmetic": residues.arithmetic,
    "multivariate": multivariate.factors,
    "multivariate-extension": multivariate.planted,
    "sums": multivariate.sums,
    "elimination": multivariate.elimination,
    "multivariate-algebraic": absolute.factors,
    "elimination-algebraic": absolute.elimination,
    "absolute": absolute.absolute,
    "real": partial(roots.roots, True),
    "complex": partial(roots.roots, False),
    "methods": methods.classical,
    "irreducible": methods.irreducibility,
    "number-field-factors": number_fields.factors,
    "number-field-arithmetic": number_fields.arithmetic,
    "splitting-fields": number_fields.splitting_fields,
    "conway": finite.conway,
    "products": fractions.products,
    "fractions": fractions.partial_fractions,
    "parameters": parameters.generic,
    "radicals": radicals.numbers,
    "closed-forms": radicals.closed_forms,
    "real-and-complex-factors": radicals.split_factors,
    "integrals": radicals.integrals,
    "matrices": linear.matrices,
    "lattices": linear.lattices,
    "normal-forms": cryptography.normal_forms,
    "nearest-vectors": cryptography.nearest_vectors,
    "coppersmith": cryptography.small_roots,
    "logarithms": cryptography.logarithms,
    "recurrences": cryptography.recurrences,
    "integer-arithmetic": integral.arithmetic,
    "primality": integral.primality,
    "integers": integral.factors,
}


@dataclass
class Tally:
    rounds: int = 0
    problems: int = 0
    findings: int = 0
    abandoned: int = 0
    seconds: float = 0


def play(area: str, name: str, options: argparse.Namespace, results: Connection) -> None:
    """One round, which its name decides. It has a process to itself, since a peer may hang or abort."""
    rng = Random(name)
    limit_peer(PEER_SECONDS)
    batch = AREAS[area](rng)
    limit_peer(0)
    for finding in findings(name, batch, rng, options.limit, options.shake):
        print(finding, flush=True)
        results.send((0, 1))
    results.send((len(batch.cases), 0))


def add_round(area: str, options: argparse.Namespace, tally: Tally) -> None:
    name, start, processes = (
        f"{area}-{options.seed}-{tally.rounds}",
        time.monotonic(),
        multiprocessing.get_context("fork"),
    )
    receiver, sender = processes.Pipe(duplex=False)
    process = processes.Process(target=play, args=(area, name, options, sender))
    process.start()
    process.join()
    while receiver.poll():
        problems, found = receiver.recv()
        tally.problems += problems
        tally.findings += found
    if process.exitcode == -signal.SIGPROF:
        tally.abandoned += 1
    elif process.exitcode:
        print(f"{name}: the test itself or a peer failed, with status {process.exitcode}", flush=True)
        tally.findings += 1
    tally.rounds += 1
    tally.seconds += time.monotonic() - start


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/differential/run", description=__doc__)
    parser.add_argument("areas", nargs="*", metavar="AREA", help=f"any of {', '.join(AREAS)} (default: all)")
    parser.add_argument("--seed", type=int, default=0, help="decides the problems of each round (default: 0)")
    parser.add_argument("--seconds", type=float, default=60, help="shared evenly among the areas (default: 60)")
    parser.add_argument("--limit", type=float, default=60, metavar="SECONDS", help="for one problem (default: 60)")
    parser.add_argument("--shake", action="store_true", help="scale the cutoffs at random; needs a tuning build")
    options = parser.parse_args()
    if unknown := set(options.areas) - set(AREAS):
        parser.error(f"there is no area {min(unknown)}; choose from {', '.join(AREAS)}")
    sys.set_int_max_str_digits(0)
    print(f"Seed {options.seed}, on {', '.join(vector_paths())}.", flush=True)
    tallies = {area: Tally() for area in options.areas or AREAS}
    end = time.monotonic() + options.seconds
    while time.monotonic() < end or not all(tally.rounds for tally in tallies.values()):
        area = min(tallies, key=lambda area: tallies[area].seconds)
        add_round(area, options, tallies[area])
    print("\n| area | rounds | problems | findings | rounds too slow for the peer |\n|---|--:|--:|--:|--:|")
    for area, tally in tallies.items():
        print(f"| {area} | {tally.rounds} | {tally.problems} | {tally.findings} | {tally.abandoned} |")
    sys.exit(any(tally.findings for tally in tallies.values()))


main()
