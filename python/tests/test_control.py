"""Time-outs, Ctrl-C, threads, forks, and inputs that would bring a C library down."""

import os
import threading
import time

import pytest
import scinde

# No method splits this product of two primes in a lifetime.
HARD = (2**521 - 1) * (2**607 - 1)
# One product of integers this large does not look at the clock.
UNCHECKED = "3^(10^8)*x + 1"


def test_a_timeout_keeps_the_factors_that_were_found():
    with pytest.raises(TimeoutError, match="timed out after 0.5 s") as caught:
        scinde.factor(12 * HARD, timeout=0.5)
    partial = caught.value.partial
    assert isinstance(caught.value, scinde.Error) and not partial.proven
    assert partial.factors == [(2, 2), (3, 1), (HARD, 1)] and partial.statuses[2] in ("composite", "untested")


@pytest.mark.parametrize(
    "call",
    [
        lambda **keywords: scinde.factor("x^100000 + x + 3", modulus=2**61 - 1, **keywords),
        lambda **keywords: scinde.roots("x^3000 - x - 1", digits=10_000, **keywords),
        lambda **keywords: scinde.explain(scinde.factor, HARD, **keywords),
        lambda **keywords: scinde.certify(scinde.factor, HARD, **keywords),
        lambda **keywords: scinde.try_curves(HARD, range(10**9), **keywords),
        lambda **keywords: scinde.FiniteField(2**23209 - 1, **keywords),
    ],
)
def test_every_kind_of_call_times_out(call):
    with pytest.raises(scinde.TimeoutError):
        call(timeout=0.05)


def test_other_threads_run_during_a_long_call():
    ticks, is_done = [], threading.Event()

    def tick():
        while not is_done.wait(0.01):
            ticks.append(time.monotonic())

    (thread := threading.Thread(target=tick)).start()
    start = time.monotonic()
    with pytest.raises(scinde.TimeoutError):
        scinde.factor(HARD, timeout=1, threads=1)
    is_done.set()
    thread.join()
    assert any(start + 0.2 < moment < start + 0.9 for moment in ticks)


INTERRUPTED = """
    import os, signal, threading, time, scinde
    signal.signal(signal.SIGINT, signal.default_int_handler)
    HARD, sent = {hard}, []
    threading.Timer(0.5, lambda: (sent.append(time.monotonic()), os.kill(os.getpid(), signal.SIGINT))).start()
    try:
        while True:
            {call}
    except KeyboardInterrupt as interruption:
        print(time.monotonic() - sent[0] < 1, str(interruption.partial)[:24], scinde.factor("x^2 - 1"))
"""


@pytest.mark.parametrize(
    ("call", "partial"),
    [
        ("scinde.factor(6*HARD)", "2*3*composite(3646154850"),
        (f"scinde.factor('{UNCHECKED}')", "None"),
        ("scinde.Poly('x + y + z + 1', modulus=2**61 - 1) ** 150", "None"),
        ("scinde.factor_many([6, HARD, HARD, HARD, 10], threads=2)", "[<IntegerFactorization 2"),
    ],
)
def test_ctrl_c_is_raised_within_a_second(call, partial, fresh_python):
    assert fresh_python(INTERRUPTED.format(hard=HARD, call=call)) == f"True {partial} (x - 1)*(x + 1)"


def test_work_that_does_not_look_at_the_clock_is_given_up(fresh_python):
    script = f"""
        import scinde
        results = scinde.factor_many(['{UNCHECKED}', 'x^2 - 1'], timeout=0.1, threads=1)
        print(*(type(result).__name__ for result in results))
    """
    assert fresh_python(script) == "TimeoutError Factorization"


def test_the_interpreter_can_end_during_a_call(fresh_python):
    script = f"""
        import threading, time, scinde
        threading.Thread(target=scinde.factor, args=[{HARD}], daemon=True).start()
        time.sleep(0.2)
        print("done")
    """
    assert fresh_python(script) == "done"


def test_many_items_keep_their_order_and_their_own_failures():
    items = ["x^2 - 1", "x +", 1.5, HARD, [0, 0, 1], scinde.Poly("x^2 + 1", modulus=2), 0] * 3
    kinds = [scinde.Factorization, scinde.ParseError, scinde.ArgumentError, scinde.TimeoutError]
    kinds += [scinde.Factorization, scinde.Factorization, scinde.DomainError]
    results = scinde.factor_many(iter(items), timeout=0.3, threads=3)
    assert [type(result) for result in results] == kinds * 3
    assert str(results[5]) == "(x + 1)^2" and results[3].partial.expand() == HARD
    squares = scinde.factor_many(([-n * n, 0, 1] for n in range(1, 2000)), modulus=65537)
    assert [result.factors[0][0].coefficients() for result in squares] == [[n, 1] for n in range(1, 2000)]
    assert scinde.factor_many([]) == []


def test_depth_does_not_overflow_even_a_small_stack(fresh_python):
    script = """
        import threading, scinde
        nested, cyclic = [1], []
        for _ in range(100_000):
            nested = [nested]
        cyclic.append(cyclic)
        deep = [a * n + "x" + b * n for n in (9_000, 10**6) for a, b in ["()", "[]", ("-", ""), ("degree(", ")")]]
        deep += ["1^" * n + "1" for n in (9_000, 10**6)]

        def work():
            for item in [*deep, nested, cyclic, "swinnerton_dyer(3)*(x^12 - 1)"]:
                try:
                    scinde.factor(item)
                except scinde.Error as error:
                    print(type(error).__name__)

        threading.stack_size(256 << 10)
        threading.Thread(target=work).start()
    """
    assert set(fresh_python(script).split()) == {"LimitError", "DomainError"}


def test_a_panic_is_an_exception(monkeypatch):
    # No input is known to cause one, so the bindings are handed an expression with no parts.
    monkeypatch.setattr(scinde._arguments, "take_apart", lambda *_: ("graph", []))
    with pytest.raises(scinde.InternalError, match="bug in scinde"):
        scinde.factor(object())
    assert [type(result) for result in scinde.factor_many([object(), "x"])] == [
        scinde.InternalError,
        scinde.Factorization,
    ]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_a_child_can_compute_whatever_its_parent_was_doing(fresh_python):
    """Children are forked all through the parent's first calls, which build the tables that both then need."""
    script = """
        import os, signal, threading, time, warnings, scinde
        warnings.simplefilter("ignore", DeprecationWarning)

        def work():
            f = scinde.Poly(range(1, 3000), modulus=2**127 - 1)
            assert (f * f).degree() == 5996
            assert len(scinde.factor((2**31 - 1) * (2**61 - 1), threads=2).factors) == 2
            assert scinde.explain(scinde.gcd, 4, 6).answer == 2
            assert len(scinde.factor_many(["x^2 - 1"] * 9, threads=2)) == 9

        (busy := threading.Thread(target=work)).start()
        children = []
        for turn in range(12):
            if turn == 11:
                busy.join()
            if (child := os.fork()) == 0:
                signal.alarm(120)
                work()
                os._exit(0)
            children.append(child)
            time.sleep(0.001 * turn)
        print({os.waitpid(child, 0)[1] for child in children})
    """
    assert fresh_python(script) == "{0}"


def test_threads_share_values_safely():
    f, results = scinde.Poly("x^24 - 1", modulus=2**89 - 1), []
    threads = [threading.Thread(target=lambda: results.append(f.factor())) for _ in range(8)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(results) == 8 and all(result.expand() == f for result in results)
