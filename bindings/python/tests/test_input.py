"""The forms that data may take, and the refusal of all else."""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from operator import methodcaller
from typing import Any, SupportsFloat

import mkb
import numpy as np
import pytest
from problems import correlated, general, taken, tiny
from scipy import sparse


def unaligned(weights: Any) -> Any:
    return np.frombuffer(b"\0" + weights.tobytes(), weights.dtype, offset=1).reshape(weights.shape)


FORMS: dict[str, Callable[[Any], Any]] = {
    "lists": lambda a: a.tolist(),
    "rows of arrays": list,
    "by columns": np.asfortranarray,
    "every other": lambda a: np.repeat(a, 2, axis=1)[:, ::2],
    "backwards": lambda a: a[::-1, ::-1].copy()[::-1, ::-1],
    "unaligned": unaligned,
    "masked nowhere": np.ma.masked_array,
    "decimals": lambda a: [[Decimal(entry) for entry in row] for row in a.tolist()],
    **{kind: methodcaller("astype", kind) for kind in ("i2", "i4", ">i8", "u8", "f4", ">f8", "g", "O")},
    **{
        name: getattr(sparse, name)
        for name in (
            "csr_matrix",
            "csc_array",
            "coo_array",
            "lil_matrix",
            "dok_array",
            "bsr_array",
            "dia_array",
        )
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_weights_come_in_any_form(form: str) -> None:
    profits, weights, capacities = correlated(9, 3, 4)
    weights[weights < 300] = 0
    solver = mkb.Solver(profits[::-1].copy()[::-1], FORMS[form](weights), tuple(capacities))
    assert np.array_equal(solver.weights(), weights) and np.array_equal(solver.profits(), profits)
    assert solver.solve().value == mkb.solve(profits, weights, capacities).value


def test_small_and_odd_shapes() -> None:
    assert mkb.solve([], [], []).range == (0, 0)
    assert mkb.solve([], np.zeros((2, 0)), [1, 1]).value == 0
    assert taken(mkb.solve([1, -1], [], [])) == [1, 0]
    assert mkb.solve([3, 4], [True, True], 1).value == 4
    assert mkb.solve([3, 4], np.broadcast_to(1, (3, 2)), [2, 1, math.inf]).value == 4
    assert mkb.solve([3, 4], np.ones((1500, 2)), np.arange(1500, 0, -1)).value == 4
    assert mkb.solve([3, 4], sparse.csr_array((2, 2)), [0, 0]).value == 7
    assert mkb.solve([3, 4], list[SupportsFloat]([Fraction(1, 10), Decimal("0.2")]), 0.3).value == 7
    assert mkb.solve([2**40, 1], np.ones((1, 2), np.int32), [2**32]).value == 2**40 + 1


def test_large_integers_stay_exact() -> None:
    large = 2**60 + 1
    assert mkb.solve([large, large - 1], [0.5, 0.5], 0.5).value == large
    assert mkb.solve([large, 2.0], [1, 1], 2).value == large + 2
    assert taken(mkb.solve([2, 1], [large, large - 1], float(large - 1))) == [0, 1]
    assert taken(mkb.solve([2, 1], np.array([large, 1], np.uint64), large - 1)) == [0, 1]


@pytest.mark.parametrize(
    ("entries", "total"),
    [
        ([2, 3], 5),
        ([0.1, 0.2], 0.1 + 0.2),
        (np.array([100, 100], np.int8), 200),
        ([True, True], 1),
        ([2**62, -1], 2**62 - 1),
    ],
)
def test_sparse_entries_in_one_place_add_up(entries: Any, total: float) -> None:
    weights = sparse.coo_array((np.append(entries, entries[:1]), ([0, 0, 0], [1, 1, 0])), shape=(1, 2))
    weights.data[2] = 1
    assert mkb.Solver([1, 1], weights, [1]).weights().tolist() == [[1, total]]
    assert weights.nnz == 3


def test_a_sum_of_sparse_entries_fits_its_typed_value() -> None:
    weights = sparse.coo_array(([0.1, 0.2], ([0, 0], [0, 0])), shape=(1, 1))
    assert mkb.solve([1], weights, [0.3]).value == 1


def test_a_sparse_row_is_added() -> None:
    solver = mkb.Solver(*tiny())
    solver.add_row(sparse.csr_array([[0, 1, 1]]), upper=1)
    assert solver.solve().value == 5


MASKED = np.ma.masked_array([1, 2], [False, True])
TWICE = sparse.coo_array(([2**62, 2**62], ([0, 0], [0, 0])), shape=(1, 2))


@pytest.mark.parametrize(
    ("problem", "error", "message"),
    [
        (([1, math.nan], [1, 1], 1), ValueError, "item 1.*NaN"),
        (([1, 2], [1, math.inf], 1), ValueError, "item 1.*inf"),
        (([1, 2], sparse.csr_array([[1, math.nan]]), 1), ValueError, "item 1.*NaN"),
        (([1, 2], [1, 1], math.nan), ValueError, "row 0.*NaN"),
        (([1, 2], [1, -1], 1), ValueError, "weight of item 1 in row 0 is negative"),
        (([1, 2], sparse.csr_array([[0, 0], [0, -1]]), [1, 1]), ValueError, "item 1 in row 1 is negative"),
        (([1, 2], sparse.csr_array([[1, 1]]), [-1]), ValueError, "capacity of row 0 is negative"),
        (([1, 2], [[1, 1], [1]], [1, 1]), ValueError, "weights is ragged"),
        (([1, 2], [[1, 1, 1]], [1]), ValueError, r"rows of 2 entries.*\(1, 3\)"),
        (([1, 2], [[1, 1]], [1, 1]), ValueError, "1 rows.*2 entries"),
        (([1, 2], np.ones((1, 2, 1)), [1]), ValueError, r"\(1, 2, 1\)"),
        (([[1, 2]], [[1, 1]], [1]), ValueError, "profits must have one dimension"),
        (([1, 2], [[1, 1]], None), TypeError, "together"),
        ((["1", "2"], [1, 1], 1), TypeError, "profits must hold real numbers"),
        (([1j, 2], [1, 1], 1), TypeError, "complex"),
        (([1, 2], [[1, None]], 1), TypeError, r"weights\[0, 1\].*None"),
        (({1, 2}, [1, 1], 1), TypeError, "profits must be a real number"),
        ((MASKED, [1, 1], 1), ValueError, "profits has masked"),
        (([1, 2], [MASKED], 1), ValueError, "weights has masked"),
        (([2**63, -1], [1, 1], 1), ValueError, r"profits\[0\] does not fit 64 bits"),
        (([1, 10**400], [1, 1], 1), ValueError, r"profits\[1\] does not fit 64 bits"),
        ((np.array([1, 2**64 - 1], np.uint64), [1, 1], 1), ValueError, "does not fit 64 bits"),
        (([1, 2], TWICE, 1), ValueError, "does not fit 64 bits"),
        (([2**62, 2**62], [1, 1], 1), ValueError, "profits"),
        (([2**53 + 1, 0.5], [1, 1], 1), ValueError, "no double holds it"),
        (([1, 2], [2**53 + 1, 1], 0.5), ValueError, "no double holds it"),
    ],
)
def test_bad_data_is_refused_by_its_cause(problem: Any, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        mkb.solve(*problem)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda s: s.add_row([1, 1], upper=0), ValueError, "rows of 3"),
        (lambda s: s.add_row(np.eye(3), upper=0), ValueError, "one row"),
        (lambda s: s.add_row([1, 1], items=[0, 0], upper=0), ValueError, "item 0"),
        (lambda s: s.add_row([1], items=[3], upper=0), ValueError, "item 3"),
        (lambda s: s.add_row([1], items=[2**32], upper=0), ValueError, "32 bits"),
        (lambda s: s.add_row([1, 1], items=[True, False], upper=0), TypeError, "mask"),
        (lambda s: s.add_row([1, 1, 1], upper=math.nan), ValueError, "NaN"),
        (lambda s: s.add_row([1, 1, 1], upper=2**64), ValueError, "64 bits"),
        (lambda s: s.set_row_limits(2**32, upper=0), ValueError, "32 bits"),
        (lambda s: s.set_row_limits(-1, upper=0), ValueError, "no row -1"),
        (lambda s: s.set_quantities([1, 1.5, 1]), ValueError, r"quantities\[1\]"),
        (lambda s: s.set_quantities([1, -1, 1]), ValueError, "negative"),
        (lambda s: s.set_profits([1, 2]), ValueError, r"\(3,\)"),
        (lambda s: s.set_incumbent([3, 4, 1]), ValueError, "row 0"),
        (lambda s: s.set_cutoff("20"), TypeError, "cutoff"),
        (lambda s: s.set_cutoff(2**64 + 20), ValueError, "64 bits"),
        (lambda s: s.restrict({-1: 0}), ValueError, "item -1"),
        (lambda s: s.restrict({0: -1}), ValueError, "-1 for item 0, and must have 0 to 3"),
        (lambda s: s.restrict([9, None, None]), ValueError, "9"),
        (lambda s: s.restrict(upper=1.5), TypeError, "upper"),
        (lambda s: s.set_limits(work_limit=0, memory_limit=-1), ValueError, "memory_limit"),
        (lambda s: s.set_limits(time_limit=math.nan), ValueError, "time_limit"),
        (lambda s: s.set_limits(threads=True), TypeError, "threads"),
        (lambda s: s.set_gap(relative=-1), ValueError, "gap"),
        (lambda s: s.set_callback(3), TypeError, "callback"),
        (lambda s: s.narrow("guess"), ValueError, "'glover'.*'guess'"),
        (lambda s: s.statistic("luck"), ValueError, "luck"),
        (lambda _: mkb.Solver([1], **dict[str, Any](timelimit=1)), TypeError, "'timelimit'.*time_limit"),
    ],
)
def test_a_refused_call_changes_nothing(
    call: Callable[[Any], object], error: type[Exception], message: str
) -> None:
    solver = general()
    with pytest.raises(error, match=message):
        call(solver)
    best = solver.solve()
    assert (solver.shape, best.status, best.value) == ((2, 3), "ok", 19)


def test_arrays_in_a_loop_are_checked_like_any_other() -> None:
    solver = mkb.Solver([1, 1, 1], [[2, 1, 1]], [2])
    for form in (
        np.asarray,
        unaligned,
        lambda a: np.repeat(a, 2)[::2],
        lambda a: a.astype(a.dtype.newbyteorder()),
    ):
        for profits, value in (
            (np.array([9, 3, 2]), 3),
            (np.array([9, 0.5, 2]), 0.5),
            (np.array([9.0, 4, 2]), 4),
        ):
            solver.set_profits(form(profits))
            solver.restrict(form(np.array([0, -1, 0], np.int32)))
            found = solver.solve()
            assert (found.value, type(found.value), taken(found)) == (value, type(value), [0, 1, 0])
    with pytest.raises(ValueError, match="shape"):
        solver.set_profits(np.zeros(2))
    with pytest.raises(ValueError, match="masked"):
        solver.set_profits(np.ma.masked_array(np.zeros(3), [False, True, False]))
    with pytest.raises(ValueError, match="32 bits"):
        solver.restrict(np.array([0, -(2**31), 0], np.int32))
