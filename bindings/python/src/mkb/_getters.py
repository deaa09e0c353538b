"""Reading results from a handle."""

import math
from collections.abc import Callable
from ctypes import byref

import numpy as np

from ._declarations import F64, I32, I64, MKB_BEST, MKB_ERR_DATA, MKB_ERR_STATE
from ._handle import Handle
from ._library import Status, check, lib
from ._numbers import INT32, INT64, INT64_MAX, Array, Number
from ._results import CountRange, Result, Solution

# A function that gives an integer, and its twin that gives a double.
Twins = tuple[Callable[..., int], Callable[..., int]]
BEST: Twins = lib.mkb_solution, lib.mkb_solution_f64
RANKED: Twins = lib.mkb_ranked_solution, lib.mkb_ranked_solution_f64


def shape(handle: Handle) -> tuple[int, int]:
    n, m = I32(), I32()
    check(lib.mkb_size(handle, byref(n), byref(m)))
    return m.value, n.value


def statistic(handle: Handle, name: bytes) -> int:
    figure = I64()
    check(lib.mkb_statistic(handle, name, byref(figure)))
    return figure.value


def count_range(handle: Handle) -> CountRange:
    """Raises if the handle is busy. Call it before `solution`, which cannot tell that from no solution."""
    lower, upper = I32(), I32()
    check(lib.mkb_range(handle, byref(lower), byref(upper)))
    return CountRange(lower.value, upper.value)


def upper_bound(handle: Handle) -> tuple[Status, Number]:
    """It is an int if all profits are whole, and so tells the type of every value."""
    bound: I64 | F64 = I64()
    status = lib.mkb_upper_bound(handle, byref(bound))
    if status == MKB_ERR_DATA:
        bound = F64()
        status = lib.mkb_upper_bound_f64(handle, byref(bound))
    return check(status), bound.value


def result(handle: Handle, status: Status) -> Result:
    counts = count_range(handle)
    if status == "no_solution" or counts.lower > counts.upper:
        return Result("no_solution", None, None, CountRange(1, 0), None, optimal=False, range_exact=True)
    known, bound = upper_bound(handle)
    value, x = solution(BEST, isinstance(bound, int), handle) or (None, None)
    optimal = bool(statistic(handle, b"optimal"))
    reported = None if known != "ok" else math.inf if bound == INT64_MAX and not optimal else bound
    return Result(status, value, x, counts, reported, optimal, bool(statistic(handle, b"range_exact")))


def ranked_solutions(handle: Handle) -> list[Solution]:
    count_range(handle)
    solutions: list[Solution] = []
    while found := solution(RANKED, True, handle, len(solutions)):
        solutions.append(Solution(*found))
    return solutions


def solution(functions: Twins, may_be_whole: bool, handle: Handle, *rank: int) -> tuple[Number, Array] | None:
    """The value, which is an int if all profits are whole, and the items' amounts."""
    x = (I32 * handle.n)()
    status, worth = value(functions, may_be_whole, (handle, *rank), (x, handle.n))
    if status == MKB_ERR_STATE:
        return None
    if status == MKB_ERR_DATA:
        amounts = np.zeros(handle.n)
        check(lib.mkb_amounts(handle, *rank or [MKB_BEST], amounts.ctypes.data, handle.n))
        _, worth = value(functions, may_be_whole, (handle, *rank), (None, 0))
        return worth, amounts if (amounts % 1).any() else amounts.astype(np.int64)
    check(status)
    return worth, np.frombuffer(memoryview(x), INT32).astype(INT64)


def value(
    functions: Twins, may_be_whole: bool, before: tuple[object, ...], after: tuple[object, ...]
) -> tuple[int, Number]:
    if may_be_whole:
        whole = I64()
        status = functions[0](*before, byref(whole), *after)
        if status != MKB_ERR_DATA:
            return status, whole.value
    real = F64()
    return functions[1](*before, byref(real), *after), real.value
