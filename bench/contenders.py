"""How each program is given a workload, and how its time and a count of its answers come back."""

import json
import math
import re
import subprocess
import time
from collections.abc import Callable
from typing import Any, NamedTuple, get_args

from problems import CALLS, MATRIX_JOBS, SCINDE, SYMBOLIC, SingularJob, Workload, coefficients

CHECK_PRIME = 1_000_003
TIMED_OUT = 124
"""The exit status of `timeout`."""


class Run(NamedTuple):
    seconds: float
    tally: int | None
    """Factors, roots, terms or rows, or a determinant's residue: something that all must agree on."""
    megabytes: float | None = None
    """The peak memory of the process."""


def output(command: list[str], text: str, limit: float) -> str:
    return subprocess.run(command, input=text, capture_output=True, text=True, timeout=limit, check=True).stdout


def weighed(command: list[str], text: str, limit: float) -> tuple[str, float]:
    """What a command prints, and its peak memory in megabytes."""
    wrapped = ["time", "--quiet", "--format=%M", "timeout", "--foreground", str(limit), *command]
    done = subprocess.run(wrapped, input=text, capture_output=True, text=True, check=False)
    if done.returncode == TIMED_OUT:
        raise subprocess.TimeoutExpired(command, limit)
    done.check_returncode()
    return done.stdout, int(done.stderr.split()[-1]) / 1024


def reported(command: list[str], text: str, limit: float) -> Run:
    """Runs a peer that prints its own time and tally; a tally of -1 is none."""
    printed, megabytes = weighed(command, text, limit)
    seconds, tally = printed.split()
    return Run(float(seconds), None if tally == "-1" else int(tally), megabytes)


def rows(workload: Workload) -> list[list[list[int]]]:
    return [json.loads(text) for (text,) in workload.problems]


def bracketed(matrix: list[list[int]]) -> str:
    return json.dumps(matrix).replace(",", "")


def residue(text: str) -> int:
    """The first entry of a printed value modulo the prime, where each `xk` is `(k + 2)^11`.

    A power below the size of a generic matrix would make it singular.
    """

    def value(polynomial: str) -> int:
        total = 0
        for sign, term in re.findall(r"(-?)([^-+()]+)", polynomial.replace(" ", "")):
            powers = re.findall(r"(x?)(\d+)(?:\^(\d+))?", term)
            factors = (pow((int(n) + 2) ** 11 if x else int(n), int(k or 1), CHECK_PRIME) for x, n, k in powers)
            total += math.prod(factors, start=-1 if sign else 1)
        return -total if polynomial.startswith("-(") else total

    above, _, below = text.partition(",")[0].strip("[]").partition("/")
    return value(above) * pow(value(below or "1"), -1, CHECK_PRIME) % CHECK_PRIME


def names(workload: Workload) -> list[str]:
    return sorted(set(re.findall(r"x\d+", str(workload.problems))), key=lambda name: int(name[1:]))


def invocation(workload: Workload, threads: int) -> tuple[list[str], str]:
    """Scinde's command for a workload, and its input."""
    command = {
        "zeros": "roots",
        "real": f"roots --real --digits {workload.digits}",
        "complex": f"roots --digits {workload.digits}",
        "p-adic": f"factor --field Q_{workload.prime} --digits {workload.digits}",
        "sparse": "factor",
        "sparse-algebraic": "factor",
        "absolute": "factor --field Qbar",
        "integer": "factor",
        "resultant": "resultant --var x0",
        **dict.fromkeys((*CALLS, *SYMBOLIC), "eval"),
    }.get(workload.job, workload.job)
    lines = [" ; ".join(problem) for problem in workload.expanded]
    if workload.job in CALLS:
        lines = [f"{workload.job}({', '.join(problem)})" for problem in workload.problems]
    if workload.job in SYMBOLIC:
        lines = [f"{workload.job.partition(' ')[2]}({text})" for (text,) in workload.problems]
    if workload.job == "lll":
        lines = [bracketed(matrix) for matrix in rows(workload)]
    flags = [*workload.field_flags, "--json", "--time", "--threads", str(threads)]
    return [SCINDE, *command.split(), *flags], "\n".join(lines)


def scinde(workload: Workload, limit: float) -> Run:
    printed, megabytes = weighed(*invocation(workload, 1), limit)
    answers = [json.loads(line) for line in printed.splitlines()]

    def tally(answer: dict[str, Any]) -> int:
        if workload.job in SYMBOLIC:
            return residue(answer["value"])
        if workload.job in ("det", "discrete_log"):
            return int(answer["value"]) % CHECK_PRIME
        if workload.job in ("hermite_form", "smith_form"):
            return sum(row[i] for i, row in enumerate(json.loads(answer["value"]))) % CHECK_PRIME
        if workload.job in ("shortest_vector", "small_roots"):
            return sum(int(entry) ** 2 for entry in json.loads(answer["value"])) % CHECK_PRIME
        if workload.job == "absolute":
            return sum(g["conjugates"] * g["multiplicity"] for g in answer["factors"])
        if workload.job in ("gcd", "resultant"):
            return 0 if answer["value"] == "0" else len(re.split(" [+-] ", answer["value"]))
        return sum(len(answer.get(key, ())) for key in ("factors", "roots", "basis"))

    return Run(sum(answer["seconds"] for answer in answers), sum(map(tally, answers)), megabytes)


def flint(workload: Workload, limit: float) -> Run | None:
    if workload.job in SYMBOLIC:
        texts = "\n".join(text.replace(" ", "") for (text,) in workload.problems)
        return reported(["flint-peer", workload.job, "0", "0"], texts, limit) if workload.job == "fractions" else None
    if workload.is_algebraic or workload.job in ("p-adic", "shortest_vector", "small_roots", "discrete_log"):
        return None
    if workload.job in get_args(SingularJob):
        return None
    if workload.job in ("sparse", "gcd", "resultant"):
        lines = [";".join(problem).replace(" ", "") for problem in workload.expanded]
    else:
        lines = [" ".join(values) for values in workload.integers]
    if workload.job in MATRIX_JOBS:
        lines = [f"{len(matrix)} {line}" for matrix, line in zip(rows(workload), lines, strict=True)]
    extension = [" ".join(coefficients(workload.extension, "a"))] if workload.extension else []
    command = ["flint-peer", workload.job, str(workload.modulus), str(workload.bits), *extension]
    return reported(command, "\n".join(lines), limit)


def ntl(workload: Workload, limit: float) -> Run | None:
    if workload.job != "factor" or workload.extension:
        return None
    lines = (f"[{' '.join(values)}]" for values in workload.integers)
    return reported(["ntl-peer", str(workload.modulus)], "\n".join(lines), limit)


def symbolic_pari(workload: Workload, limit: float) -> Run:
    ((text,),) = workload.problems
    task = "matdet(a)" if workload.job == "symbolic det" else "a^-1"
    variables = names(workload)
    point = [(int(name[1:]) + 2) ** 11 for name in variables]
    script = f"""{";".join(variables)}; a = Mat(apply(Col, {text}))~;
        rounds = 0; start = getwalltime(); until(elapsed >= 50, b = {task}; rounds++; elapsed = getwalltime() - start);
        first = substvec(Mat(b)[1, 1], [{", ".join(variables)}], {point});
        printf("%.9f %d", elapsed / rounds / 1000, first % {CHECK_PRIME});
    """
    return reported(["gp", "--quiet", "--fast", "--stacksize", "2G", "--default", "nbthreads=1"], script, limit)


def symbolic_singular(workload: Workload, limit: float) -> Run:
    """Polynomials stay in a ring of polynomials, where an inverse is the adjugate with the determinant, uncancelled."""
    ((text,),) = workload.problems
    size, variables = text.count("[") - 1, ", ".join(names(workload))
    ring = f"(0, {variables}), (z)" if "/" in text else f"0, ({variables})"
    inverse = "luinverse(a)" if "/" in text else f"list(det(a), minor(a, {size - 1}))"
    script = f"""ring r = {ring}, dp; matrix a[{size}][{size}] = {re.sub(r"[][]", "", text)};
        system("--ticks-per-sec", 1000000); int start = rtimer;
        def b = {"det(a)" if workload.job == "symbolic det" else inverse}; rtimer - start; quit;
    """
    printed, megabytes = weighed(["Singular", "-q", "-t"], script, limit)
    return Run(int(printed.split()[-1]) / 1e6, None, megabytes)


def pari(workload: Workload, limit: float) -> Run | None:
    if workload.job in ("symbolic det", "symbolic inverse"):
        return symbolic_pari(workload, limit)
    p, setup = workload.modulus, f"default(realbitprecision, {workload.bits}); x0;"
    task = {
        "factor": f"matsize(factormod(f, {p}))[1]" if p and not workload.extension else "matsize(factor(f))[1]",
        "integer": "matsize(factor(f))[1]",
        "p-adic": f"matsize(factorpadic(f, {workload.prime}, {workload.digits}))[1]",
        "zeros": f"length(polrootsmod(f, {p}))",
        "resultant": None if p else "(polresultant(f[1], f[2], x0) != 0)",
        "complex": "length(polroots(f))",
        "real": "length(polrootsreal(f))",
        "det": f"matdet(f) % {CHECK_PRIME}",
        "lll": "length(qflll(f))",
        # PARI's form is by columns and from the last row, so the order of the coordinates is reversed.
        "hermite_form": f"trace(mathnfmod(Mat(Vecrev(Vec(f~)))~, abs(matdet(f)))) % {CHECK_PRIME}",
        "smith_form": f"vecsum(matsnf(f)) % {CHECK_PRIME}",
        "shortest_vector": f"(g -> round(qfminim(g~ * g, , 0, 2)[2]))(f * qflll(f)) % {CHECK_PRIME}",
        "small_roots": "norml2(zncoppersmith(f[1], f[2], f[3], sqrtnint(f[2]^numerator(f[4]), denominator(f[4]))))"
        f" % {CHECK_PRIME}",
        "discrete_log": f"znlog(f[1], Mod(f[2], f[3])) % {CHECK_PRIME}",
    }.get(workload.job)
    if task is None:
        return None
    if workload.job in MATRIX_JOBS:
        inputs = [f"Mat(apply(Col, {text}))" for (text,) in workload.problems]
    elif workload.job in CALLS:
        inputs = [f"[{', '.join(problem)}]" for problem in workload.problems]
    elif workload.job == "integer":
        inputs = [text for (text,) in workload.problems]
    elif workload.job == "resultant":
        inputs = [f"[{f}, {g}]" for f, g in workload.expanded]
    elif workload.is_algebraic:
        task = f"matsize(nffactor({workload.extension}, f))[1]"
        inputs = [text for (text,) in workload.expanded]
    elif workload.extension:
        setup += f"a = ffgen(({workload.extension}) * Mod(1, {p}));"
        inner = (re.findall(r"\((.*?)\)", text) for (text,) in workload.problems)
        inputs = [f"Polrev([{', '.join(elements)}] * a^0)" for elements in inner]
    else:
        inputs = [f"Polrev([{', '.join(values)}])" for values in workload.integers]
    # PARI's clock counts milliseconds, so short work is repeated.
    script = f"""{setup}
        inputs = [{", ".join(inputs)}];
        rounds = 0; start = getwalltime();
        until(elapsed >= 50, tally = 0; foreach(inputs, f, tally += {task}); rounds++; elapsed = getwalltime() - start);
        printf("%.9f %d", elapsed / rounds / 1000, {-1 if workload.job == "resultant" else "tally"});
    """
    return reported(["gp", "--quiet", "--fast", "--stacksize", "2G", "--default", "nbthreads=1"], script, limit)


def singular(workload: Workload, limit: float) -> Run | None:
    if workload.job in ("symbolic det", "symbolic inverse"):
        return symbolic_singular(workload, limit)
    if workload.job not in get_args(SingularJob):
        return None
    ((f,),) = workload.expanded
    names = ", ".join(sorted(set(re.findall(r"x\d+", f))))
    if workload.job == "absolute":
        setup = f'LIB "absfact.lib"; ring r = 0, ({names}), dp;'
        task, tally = "def s = absFactorize(f); setring s;", "absolute_factors[4]"
    else:
        setup = f"ring r = (0, a), ({names}), dp; minpoly = {workload.extension};"
        task, tally = "list l = factorize(f);", "size(l[1]) - 1"
    script = f"""system("--ticks-per-sec", 1000); {setup} poly f = {f};
        int start = timer; {task} print(string(timer - start) + " " + string({tally})); quit;
    """
    printed, megabytes = weighed(["Singular", "-q", "-t"], script, limit)
    ticks, count = printed.split()[-2:]
    return Run(max(int(ticks), 1) / 1000, int(count), megabytes)


def timed_process(command: list[str], text: str, limit: float) -> Run:
    """For a peer without a clock of its own; the time includes starting, reading and printing."""
    start = time.perf_counter()
    output(command, text, limit)
    return Run(time.perf_counter() - start, None)


def mpsolve(workload: Workload, limit: float) -> Run | None:
    if workload.job not in ("real", "complex") or len(workload.problems) > 1:
        return None
    (values,) = workload.integers
    text = "\n".join(["Monomial;", "Real;", "Integer;", f"Degree={len(values) - 1};", *values, ""])
    return timed_process(["mpsolve", "-a", "s", "-G", "a", "-o", str(workload.digits), "-j", "1"], text, limit)


def fplll(workload: Workload, limit: float) -> Run | None:
    action = {"lll": "lll", "shortest_vector": "svp"}.get(workload.job)
    if action is None or len(workload.problems) > 1:
        return None
    return timed_process(["fplll", "-a", action], bracketed(rows(workload)[0]), limit)


PEERS: dict[str, Callable[[Workload, float], Run | None]] = {
    "FLINT": flint,
    "NTL": ntl,
    "PARI": pari,
    "Singular": singular,
    "MPSolve": mpsolve,
    "fplll": fplll,
}


def versions() -> str:
    commands = {
        "Scinde": [SCINDE, "--version"],
        "FLINT": ["flint-peer", "--version"],
        "NTL": ["ntl-peer", "--version"],
        "PARI": ["gp", "--version-short"],
        "MPSolve": ["mpsolve", "-v"],
        "fplll": ["fplll", "--version"],
        "Singular": ["Singular", "--dump-versiontuple"],
    }
    printed = {name: output(command, "", 10) for name, command in commands.items()}
    return ", ".join(name + " " + re.findall(r"\d+\.\d+\.\d+", text)[0] for name, text in printed.items())
