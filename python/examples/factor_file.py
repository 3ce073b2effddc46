"""Factors a file of polynomials, one a line, across a Dask cluster, and writes one answer a line in the same order.

python factor_file.py polynomials.txt factors.txt [--scheduler tcp://HOST:8786] [--modulus P]
"""

import argparse
from itertools import islice

import scinde
from distributed import Client

# The file is read a block at a time, so it can be larger than memory.
BLOCK = 100_000


def factor_file(source: str, target: str, client: Client, modulus: int | None = None) -> None:
    with open(source, encoding="utf-8") as lines, open(target, "w", encoding="utf-8") as answers:
        while block := list(islice(lines, BLOCK)):
            for result in scinde.factor_many(block, client=client, modulus=modulus, timeout=600):
                is_failure = isinstance(result, scinde.Error)
                print(f"error: {str(result).splitlines()[0]}" if is_failure else result, file=answers)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source")
    parser.add_argument("target")
    parser.add_argument("--scheduler", help="the address of a cluster; by default one is started on this machine")
    parser.add_argument("--modulus", type=int)
    given = parser.parse_args()
    with Client(given.scheduler) if given.scheduler else Client(host="127.0.0.1", dashboard_address=None) as client:
        factor_file(given.source, given.target, client, given.modulus)
