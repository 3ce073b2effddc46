"""`factor_many` and the two examples, on a cluster of worker processes on the loopback address."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import dask
import pytest
import scinde
import sympy
from distributed import Client, LocalCluster

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.fixture(scope="module")
def client():
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 1}),
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **local) as cluster,
        Client(cluster) as client,
    ):
        yield client


class Fatal:
    """An item that kills the worker that unpacks it: once if it has a file to leave behind, and otherwise always."""

    def __init__(self, text, marker=None):
        self.text, self.marker = text, marker

    def __reduce__(self):
        marker = repr(str(self.marker))
        script = "import os\n" + (
            f"if not os.path.exists({marker}) and not os.mkdir({marker}): " if self.marker else ""
        )
        return eval, (f"exec({script + f'os.kill(os.getpid(), {signal.SIGKILL:d})'!r}) or {self.text!r}",)


def squares(count):
    return [f"x^2 - {n * n}" for n in range(1, count + 1)]


def test_answers_come_in_order_with_failures_in_their_places(client):
    x = sympy.Symbol("x", positive=True)
    items = [*squares(100), "x +", x**2 - 1, threading.Lock(), 91, (2**521 - 1) * (2**607 - 1), *squares(100)]
    results = scinde.factor_many(items, client=client, timeout=2)
    assert results[:100] == results[105:] == scinde.factor_many(squares(100))
    assert isinstance(results[100], scinde.ParseError) and results[100].position == 3
    assert results[101].to_sympy() == (x - 1) * (x + 1)
    assert isinstance(results[102], scinde.ArgumentError) and results[103].factors == [(7, 1), (13, 1)]
    assert isinstance(results[104], scinde.TimeoutError) and results[104].partial.expand() == items[104]
    assert scinde.factor_many([], client=client) == []


def test_the_work_is_done_by_other_processes_in_the_chosen_field(client):
    assert os.getpid() not in client.run(os.getpid).values()
    field = scinde.FiniteField(9)
    assert scinde.factor_many(squares(9), client, field=field) == scinde.factor_many(squares(9), field=field)
    assert client.submit(scinde.roots, scinde.Poly("x^2 - 2"), digits=30).result() == scinde.roots("x^2 - 2", digits=30)
    with pytest.raises(scinde.ArgumentError, match="Client"):
        scinde.factor_many(["x"], client="a client")


def test_a_worker_killed_part_way_loses_and_repeats_no_answer(client, tmp_path):
    client.wait_for_workers(2)
    items, before = squares(3000), set(client.run(os.getpid).values())
    results = scinde.factor_many([*items[:1500], Fatal(items[1500], tmp_path / "killed"), *items[1501:]], client=client)
    assert [str(result) for result in results] == [f"(x - {n})*(x + {n})" for n in range(1, 3001)]
    client.wait_for_workers(2)
    assert len(before - set(client.run(os.getpid).values())) == 1


def test_an_item_that_kills_every_worker_fails_alone(client):
    results = scinde.factor_many([*squares(3), Fatal("x"), *squares(3)], client=client)
    assert isinstance(results[3], scinde.WorkerError)
    assert results[:3] == results[4:] == scinde.factor_many(squares(3))


def run_example(name, *words):
    done = subprocess.run(
        [sys.executable, EXAMPLES / name, *words], capture_output=True, text=True, timeout=600, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_example_that_factors_a_file(tmp_path):
    """It starts a cluster of its own."""
    (tmp_path / "in.txt").write_text("\n".join([*squares(5000), "1/0", "x^2"]) + "\n")
    run_example("factor_file.py", tmp_path / "in.txt", tmp_path / "out.txt")
    expected = [f"(x - {n})*(x + {n})" for n in range(1, 5001)]
    assert (tmp_path / "out.txt").read_text().splitlines() == [*expected, "error: division by zero", "x^2"]


def test_the_example_that_spreads_curves(client):
    found = run_example("spread_curves.py", "2^256 + 1", "--bound", "2000", "--scheduler", client.scheduler.address)
    assert int(found) == 1238926361552897


@pytest.mark.parametrize("field", [scinde.NumberField("sqrt(2)", "I"), scinde.NumberField("a^2 - 2"), "C"], ids=str)
def test_number_fields_travel(client, field):
    items = ["x^4 + 1", sympy.Symbol("t", real=True) ** 2 - 2, scinde.Poly("x^2 - 8")]
    assert scinde.factor_many(items, client, field=field) == [scinde.factor(f, field=field) for f in items]
