"""Runs one batch through Scinde on every vector path, and reports what is wrong."""

import json
import os
import shlex
import signal
import subprocess
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from random import Random

from .cases import Batch, Case, WrongAnswer

SCINDE = os.environ.get("SCINDE", "scinde")
FINDINGS = Path(os.environ.get("FINDINGS", "findings"))
PEER_SECONDS = 10


@cache
def vector_paths() -> list[str]:
    def is_present(path: str) -> bool:
        environment = os.environ | {"SCINDE_VECTOR_PATH": path}
        return path in subprocess.check_output([SCINDE, "--version"], env=environment, text=True)

    return [path for path in ("avx512", "avx2", "portable") if is_present(path)]


def limit_peer(seconds: float) -> None:
    """Ends this process once it has computed for so long, since FLINT cannot be interrupted. Zero lifts the limit."""
    signal.setitimer(signal.ITIMER_PROF, seconds)


def solve(command: list[str], path: str, cases: list[Case], limit: float) -> tuple[list[str], str | None]:
    """The lines of answers, and how the program died if it did."""
    text, environment = "".join(case.text + "\n" for case in cases), os.environ | {"SCINDE_VECTOR_PATH": path}
    patience = limit * (len(cases) + 1)
    try:
        done = subprocess.run(
            command, input=text, env=environment, capture_output=True, text=True, timeout=patience, check=False
        )
    except subprocess.TimeoutExpired:
        return [], "it ignores --timeout"
    lines = done.stdout.splitlines()
    is_sound = len(lines) == len(cases) and done.returncode in (0, 1, 3)
    return lines, None if is_sound else f"{len(lines)} answers and status {done.returncode}: {done.stderr[-300:]}"


def fault(case: Case, line: str) -> str | None:
    limit_peer(PEER_SECONDS)
    try:
        answer = json.loads(line)
        if "error" in answer and not case.may_be_refused:
            return line
        case.check(answer)
    except WrongAnswer as wrong:
        return str(wrong)
    except (KeyError, ValueError) as error:
        return f"{error!r} on reading {line[:200]}"
    finally:
        limit_peer(0)
    return None


def report(name: str, complaint: str, command: list[str], path: str, cases: list[Case]) -> str:
    FINDINGS.mkdir(parents=True, exist_ok=True)
    file = FINDINGS / f"{name}.txt"
    file.write_text("".join(case.text + "\n" for case in cases))
    return f"{name}: {complaint}\n  SCINDE_VECTOR_PATH={path} {shlex.join([*command, '-f', str(file)])}"


def findings(name: str, batch: Batch, rng: Random, limit: float) -> Iterator[str]:
    """Each path gets its own number of threads and its own seed. An answer that was seen is not checked again."""
    checked: set[tuple[int, str]] = set()
    for path, threads in zip(vector_paths(), rng.sample((1, 2, rng.randint(3, 9)), 3), strict=False):
        options = {"--threads": threads, "--seed": rng.getrandbits(32), "--timeout": limit}
        command = [SCINDE, *batch.arguments, "--json", *(str(word) for option in options.items() for word in option)]
        lines, death = solve(command, path, batch.cases, limit)
        if death:
            yield report(f"{name}-{path}", death, command, path, batch.cases)
            continue
        for index, (case, line) in enumerate(zip(batch.cases, lines, strict=True)):
            if (index, line) not in checked:
                checked.add((index, line))
                if complaint := fault(case, line):
                    yield report(f"{name}-{index}", complaint, command, path, [case])
