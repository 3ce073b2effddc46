"""The `scinde` command that comes with the package."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import scinde

MODULE = [sys.executable, "-m", "scinde"]
SCRIPT = [str(Path(sys.executable).with_name("scinde"))]
posix = pytest.mark.skipif(os.name != "posix", reason="it needs signals and bytes as arguments")


def run(*words, command=MODULE, given=""):
    return subprocess.run([*command, *words], input=given, capture_output=True, text=True, timeout=120, check=False)


@pytest.mark.parametrize("command", [MODULE, SCRIPT], ids=["module", "script"])
def test_it_answers_with_the_same_statuses(command):
    assert run("factor", "x^4 - 1", command=command).stdout == "(x - 1)*(x + 1)*(x^2 + 1)\n"
    assert scinde.__version__ in run("--version", command=command).stdout
    failures = [("factor", "x +"), ("factor", "--nonsense"), ("factor", "x^(10^9) + 1")]
    assert [run(*words, command=command).returncode for words in failures] == [1, 2, 3]


def test_it_streams_standard_input():
    lines = run("factor", "--json", given="x^2 - 1\n12\n").stdout.splitlines()
    assert [len(json.loads(line)["factors"]) for line in lines] == [2, 2]


@pytest.mark.parametrize(
    ("text", "field"),
    [
        *((text, None) for text in ["-x", "x^3", "x + 1", "-(x + 1)", "(x*y - x)^2/3", "1/2", "-360", "1", "-1"]),
        *((text, 9) for text in ["(a + 1)*x^2", "a*(x^2 + 1)", "a + 1", "2*x + a"]),
    ],
)
def test_python_prints_a_factorisation_as_the_command_does(text, field):
    product, options = scinde.factor(text, field=field), ["--field", str(field)] if field else []
    printed = json.loads(run("eval", f"factor({text})", "--json", "--latex", *options).stdout)
    assert (str(product), product._repr_latex_()) == (printed["value"], f"$\\displaystyle {printed['latex']}$")


@posix
def test_a_file_name_need_not_be_utf_8(tmp_path):
    path = os.fsencode(tmp_path) + b"/caf\xe9.txt"
    with open(path, "w") as file:
        file.write("x^2 - 1")
    assert run("factor", "-f", path).stdout == "(x - 1)*(x + 1)\n"


@posix
def test_ctrl_c_ends_it_with_130():
    with subprocess.Popen([*MODULE, "factor"], stdin=-1, stdout=-1, stderr=-1, text=True) as child:
        print("6\n(2^521 - 1)*(2^607 - 1)\n10", file=child.stdin, flush=True)
        assert child.stdout.readline() == "2*3\n"
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == 130 and "Traceback" not in child.stderr.read()


@posix
def test_a_closed_pipe_ends_it_quietly():
    with subprocess.Popen([*MODULE, "eval", "(x + 1)^2000"], stdout=-1, stderr=-1) as child:
        child.stdout.close()
        assert (child.stderr.read(), child.wait(60)) == (b"", 0)
