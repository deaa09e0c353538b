"""A running call: limits, callbacks, threads and Ctrl-C."""

import gc
import os
import signal
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NoReturn

import mkb
import pytest
from problems import hard, taken, tiny

# Ends a call that a fault has left running.
PATIENCE = 120


def assert_is_a_solution(result: mkb.Result) -> None:
    profits, weights, capacities = hard()
    assert (weights @ taken(result) <= capacities).all()
    assert 0 < profits @ taken(result) == result.value
    assert result.upper_bound is not None and profits @ taken(result) < result.upper_bound


def test_limits_stop_a_call() -> None:
    assert mkb.solve(*hard(), time_limit=0.05, threads=2, memory_limit=2**28).status == "stopped"
    result = mkb.solve(*hard(), work_limit=2e7, time_limit=float("inf"))
    assert result.status == "stopped" and not result.optimal
    assert_is_a_solution(result)
    solver = mkb.Solver(*hard())
    solver.interrupt()
    assert solver.solve().status == "stopped"


def test_the_callback_reads_results_and_stops_the_call() -> None:
    def has_a_solution(solver: mkb.Solver) -> bool:
        with pytest.raises(RuntimeError, match="busy"):
            solver.solve()
        return bool(solver.result().value)

    assert_is_a_solution(mkb.solve(*hard(), callback=has_a_solution, time_limit=PATIENCE))


@pytest.mark.parametrize("listener", ["callback", "log"])
def test_what_a_listener_raises_reaches_the_caller(listener: str) -> None:
    def fail(_: object) -> NoReturn:
        raise KeyError("enough")

    solver = mkb.Solver(*hard(), time_limit=PATIENCE)
    getattr(solver, f"set_{listener}")(fail)
    for _ in range(2):
        with pytest.raises(KeyError, match="enough"):
            solver.solve()
    getattr(solver, f"set_{listener}")(None)
    assert solver.narrow("lp").status == "ok"


def test_the_log_gets_lines() -> None:
    lines: list[str] = []
    mkb.solve(*hard(), log=lines.append, work_limit=2e7)
    assert lines and all(line and "\n" not in line for line in lines)


def on_a_solution(event: threading.Event) -> Callable[[mkb.Solver], None]:
    return lambda solver: event.set() if solver.result().value else None


@contextmanager
def running(solver: mkb.Solver) -> Iterator[Callable[[], mkb.Result]]:
    """Solves on another thread, and enters once the call has a solution. It gives a way to wait for the end."""
    under_way = threading.Event()
    solver.set_callback(on_a_solution(under_way))
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(solver.solve)
        assert under_way.wait(PATIENCE)
        yield call.result


def test_python_runs_beside_a_call_and_may_interrupt_it() -> None:
    solver = mkb.Solver(*hard(), time_limit=PATIENCE)
    with running(solver) as result:
        # Results can be read during the callback, and only then would a call that held the GIL let Python run.
        with pytest.raises(RuntimeError, match="busy"):
            while solver.statistic("work"):
                time.sleep(0.001)
        with pytest.raises(RuntimeError, match="busy"):
            solver.set_profits(hard()[0])
        assert solver.shape == (20, 300) and mkb.solve(*tiny()).value == 6
        solver.interrupt()
        assert_is_a_solution(result())


def test_closing_waits_for_a_running_call() -> None:
    solver, may_stop = mkb.Solver(*hard(), time_limit=PATIENCE), threading.Event()
    with running(solver) as result:
        solver.set_callback(lambda _: may_stop.is_set())
        solver.close()
        may_stop.set()
        assert_is_a_solution(result())


def test_a_closed_solver_says_so() -> None:
    with mkb.Solver(*tiny()) as solver:
        assert repr(solver) == "<Solver of 3 items and 2 rows>"
    solver.close()
    assert repr(solver) == "<Solver, closed>"
    for call in (solver.solve, solver.result, solver.profits, solver.copy, solver.interrupt):
        with pytest.raises(ValueError, match="closed"):
            call()


def test_a_solver_is_freed_without_the_garbage_collector() -> None:
    gc.disable()
    try:
        solver = mkb.Solver(*tiny(), callback=lambda _: False, log=len)
        solver.solve()
        handle = weakref.ref(solver._handle)
        del solver
        assert handle() is None
    finally:
        gc.enable()


def interrupted(call: Callable[[], object], wait: Callable[[], object]) -> Any:
    """The KeyboardInterrupt of a signal that comes from another thread, so while `call` is in the library."""

    def send() -> None:
        wait()
        time.sleep(0.02)
        os.kill(os.getpid(), signal.SIGINT)

    # A shell starts its background jobs with the signal ignored.
    earlier, start = signal.signal(signal.SIGINT, signal.default_int_handler), time.monotonic()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            threading.Thread(target=send).start()
            call()
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert time.monotonic() - start < PATIENCE
    return caught.value


def test_ctrl_c_ends_a_call_and_the_solver_keeps_what_it_found() -> None:
    solver, found = mkb.Solver(*hard(), time_limit=PATIENCE, threads=2), threading.Event()
    solver.set_callback(on_a_solution(found))
    interrupted(solver.solve, found.wait)
    assert_is_a_solution(solver.result())

    solver.set_callback(None)
    for log in (None, len) * 3:
        solver.set_log(log)
        interrupted(solver.solve, lambda: time.sleep(0.05))
    assert solver.narrow("lp").status == "ok"


def test_after_ctrl_c_a_single_call_hands_over_what_it_found() -> None:
    found = threading.Event()
    note = on_a_solution(found)
    result = interrupted(lambda: mkb.solve(*hard(), time_limit=PATIENCE, callback=note), found.wait).result
    assert result.status == "stopped"
    assert_is_a_solution(result)
