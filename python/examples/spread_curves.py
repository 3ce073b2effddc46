"""Looks for a divisor of one integer by spreading elliptic curves over a Dask cluster.

python spread_curves.py '2^256 + 1' [--bound 11000] [--scheduler tcp://HOST:8786]
"""

import argparse
from itertools import islice

import scinde
from distributed import Client, as_completed

# Each seed names eight curves.
SEEDS_PER_TASK = 4


def find_divisor(n: int, client: Client, bound: int, seeds: int = 10_000) -> int | None:
    """Keeps two tasks in hand for each thread, each with seeds of its own, until one finds a divisor."""
    tasks = (
        client.submit(scinde.try_curves, n, range(first, first + SEEDS_PER_TASK), bound, threads=1)
        for first in range(0, seeds, SEEDS_PER_TASK)
    )
    running = as_completed(islice(tasks, 2 * max(1, sum(client.nthreads().values()))), loop=client.loop)
    for task in running:
        if divisor := task.result():
            # Dask drops the other tasks once nothing refers to them.
            running.clear()
            return int(divisor)
        running.update(islice(tasks, 1))
    return None


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("n", type=scinde.eval, help="an odd composite, such as '2^256 + 1'")
    parser.add_argument("--bound", type=int, default=11_000, help="11,000 suits a divisor of 20 digits")
    parser.add_argument("--scheduler", help="the address of a cluster; by default one is started on this machine")
    given = parser.parse_args()
    with Client(given.scheduler) if given.scheduler else Client(host="127.0.0.1", dashboard_address=None) as client:
        print(find_divisor(given.n, client, given.bound) or "no divisor was found: try a higher bound")
