"""Reading results from a handle."""

import math
from collections.abc import Callable
from ctypes import byref

import numpy as np

from ._declarations import F64, I32, I64, MKB_BEST, MKB_ERR_DATA, MKB_ERR_STATE
from ._handle import Handle, text
from ._library import Status, check, lib
from ._numbers import INT64_MAX, Number
from ._results import CountRange, Result, Solution

# A function that gives an integer, and its twin that gives a double.
Twins = tuple[Callable[..., int], Callable[..., int]]


def shape(handle: Handle) -> tuple[int, int]:
    n, m = I32(), I32()
    check(lib.mkb_size(handle, byref(n), byref(m)))
    return m.value, n.value


def statistic(handle: Handle, name: str) -> int:
    figure = I64()
    check(lib.mkb_statistic(handle, text("name", name), byref(figure)))
    return figure.value


def count_range(handle: Handle) -> CountRange:
    """Raises if the handle is busy. Call it before `solution`, which cannot tell that from no solution."""
    lower, upper = I32(), I32()
    check(lib.mkb_range(handle, byref(lower), byref(upper)))
    return CountRange(lower.value, upper.value)


def result(handle: Handle, status: Status) -> Result:
    counts = count_range(handle)
    if status == "no_solution" or not counts:
        return Result("no_solution", None, None, CountRange(1, 0), None, optimal=False, range_exact=True)
    best = solution((lib.mkb_solution, lib.mkb_solution_f64), handle)
    known, bound = value((lib.mkb_upper_bound, lib.mkb_upper_bound_f64), (handle,), ())
    optimal = bool(statistic(handle, "optimal"))
    return Result(
        status,
        best.value if best else None,
        best.x if best else None,
        counts,
        None if check(known) != "ok" else math.inf if bound == INT64_MAX and not optimal else bound,
        optimal=optimal,
        range_exact=bool(statistic(handle, "range_exact")),
    )


def ranked_solutions(handle: Handle) -> list[Solution]:
    count_range(handle)
    solutions: list[Solution] = []
    while found := solution((lib.mkb_ranked_solution, lib.mkb_ranked_solution_f64), handle, len(solutions)):
        solutions.append(found)
    return solutions


def solution(functions: Twins, handle: Handle, *rank: int) -> Solution | None:
    x = np.zeros(shape(handle)[1], np.int32)
    status, worth = value(functions, (handle, *rank), (x.ctypes.data, len(x)))
    if status == MKB_ERR_STATE:
        return None
    if status == MKB_ERR_DATA:
        amounts, (status, worth) = np.zeros(len(x)), value(functions, (handle, *rank), (None, 0))
        check(lib.mkb_amounts(handle, *rank or [MKB_BEST], amounts.ctypes.data, len(x)))
        return Solution(worth, amounts if (amounts % 1).any() else amounts.astype(np.int64))
    check(status)
    return Solution(worth, x.astype(np.int64))


def value(functions: Twins, before: tuple[object, ...], after: tuple[object, ...]) -> tuple[int, Number]:
    """A getter's status and its value, which is an int if all profits are whole."""
    out: I64 | F64 = I64()
    status = functions[0](*before, byref(out), *after)
    if status == MKB_ERR_DATA:
        out = F64()
        status = functions[1](*before, byref(out), *after)
    return status, out.value
