"""From data to an answer, without keeping a solver."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from ctypes import byref
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from . import _getters as getters
from ._declarations import I32
from ._library import check, lib
from ._numbers import EXACT_DOUBLES, Numbers, is_real, is_single, number
from ._packing import Packing
from ._results import CountRange, Result
from ._settings import GivenFixings, encoded_fixings
from ._solver import Options, Solver

if TYPE_CHECKING:
    from typing_extensions import Unpack

T = TypeVar("T")

# The library's own single call is not polled, so Ctrl-C waits for it. It gets only an LP of this many
# numbers, which takes milliseconds.
MOST_UNPOLLED = 20_000

# About 1 ms and 50 ms.
LEAST_RANGE_WORK, MOST_RANGE_WORK = 10**6, 5 * 10**7


def answer(solver: Solver, call: Callable[[Solver], Result], present: Callable[[Result], T]) -> T:
    """Makes a solver's only call. After Ctrl-C, what was found leaves with the exception, as its `result`."""
    with solver:
        try:
            return present(call(solver))
        except KeyboardInterrupt as interrupt:
            vars(interrupt)["result"] = present(getters.result(solver._handle, "stopped"))
            raise


def solve_with_range(solver: Solver, options: Options) -> Result:
    """A proof of the optimum leaves the LP's range, so a share of its work goes to the exact one, within the limits."""
    start = time.monotonic()
    found = solver.solve()
    if not found.optimal or found.range_exact:
        return found
    spent = solver.statistic("work")
    seconds, work = (
        math.inf if limit is None else limit
        for limit in (options.get("time_limit"), options.get("work_limit"))
    )
    share = min(max(spent // 4, LEAST_RANGE_WORK), MOST_RANGE_WORK)
    solver.set_limits(
        time_limit=max(seconds - (time.monotonic() - start), 0), work_limit=max(min(share, work - spent), 0)
    )
    narrowed = solver.narrow("search")
    return replace(found, range=narrowed.range, range_exact=narrowed.range_exact)


def solve(profits: Numbers, weights: Numbers, capacities: Numbers, **options: Unpack[Options]) -> Result:
    """Maximises `profits @ x` subject to `weights @ x <= capacities`. The arguments are those of `Solver`.

    Ctrl-C raises a KeyboardInterrupt whose attribute `result` holds what was found.
    """
    solver = Solver(profits, weights, capacities, **options)
    return answer(solver, lambda _: solve_with_range(solver, options), lambda result: result)


def bounds(
    profits: Numbers,
    weights: Numbers,
    capacities: Numbers,
    *,
    exact: bool = False,
    **options: Unpack[Options],
) -> Result:
    """Proves how many items an optimum holds, and gives a good solution. The rest is as for `solve`.

    With `exact` it goes on until optima attain both ends of the range, which can take as long as solving.
    """

    def call(solver: Solver) -> Result:
        return solver.narrow("search") if exact else solver.bounds()

    return answer(Solver(profits, weights, capacities, **options), call, lambda result: result)


def range_once(
    profits: Numbers,
    weights: Numbers,
    capacities: Numbers,
    *,
    fixings: GivenFixings | None = None,
    cutoff: float | None = None,
) -> CountRange:
    """With a cutoff, the LP's range for all solutions within the fixings that reach it.

    With none, the range of `bounds` for the optima within the fixings. An empty range means no such solution.
    """
    problem = Packing(profits, weights, capacities)
    entries, full = encoded_fixings(fixings, len(problem.profits)), problem.in_full()
    value = -math.inf if cutoff is None else number("cutoff", cutoff)
    is_small = full is not None and full.weights.size + len(entries) <= MOST_UNPOLLED
    is_small = is_small and not any(map(is_single, (profits, weights, capacities)))
    if full and is_small and abs(value) < EXACT_DOUBLES and (is_real(full.weights) or isinstance(value, int)):
        functions = {
            "int32": lib.mkb_range_once_i32,
            "int64": lib.mkb_range_once,
            "float64": lib.mkb_range_once_f64,
        }
        function, lower, upper = functions[full.weights.dtype.name], I32(), I32()
        check(function(*full.arguments(), entries.ctypes.data, value, byref(lower), byref(upper)))
        return CountRange(lower.value, upper.value)
    with Solver(profits, weights, capacities) as solver:
        solver.restrict(entries)
        if value == -math.inf:
            return solver.bounds().range
        solver.set_cutoff(cutoff)
        solver.set_wanted("above_cutoff")
        return solver.narrow("lp").range
