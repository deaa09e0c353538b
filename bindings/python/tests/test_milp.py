"""`mkb.milp` beside SciPy's."""

import math
import os
import pickle
from collections import Counter
from typing import Any

import mkb
import numpy as np
import pytest
from problems import hard
from scipy import optimize, sparse
from scipy.optimize import Bounds, LinearConstraint


def random_model(seed: int) -> dict[str, Any]:
    """Its numbers have at most two decimals, so that SciPy's tolerances admit nothing more than mkb does."""
    random = np.random.default_rng(seed)
    n, m, unit = random.integers(1, 13), random.integers(1, 6), random.choice([1, 1, 10])
    lower = random.integers(-3, 3, n) * (seed % 2)
    upper = lower + random.integers(0, 2 if seed % 3 == 0 else 7, n)
    a = random.integers(-9, 20, (m, n)) * (random.random((m, n)) < 0.7)
    use = a @ random.integers(lower, upper + 1) + random.integers(-4, 5, m) * (seed % 5 == 0)
    relation = random.integers(0, 4, m)
    lb = np.where(relation == 0, -np.inf, use - random.integers(0, 9, m) * (relation != 3)) / unit
    ub = np.where(relation == 1, np.inf, use + random.integers(0, 9, m) * (relation != 3)) / unit
    constraints = [LinearConstraint(sparse.csr_array(a / unit) if seed % 4 == 0 else a / unit, lb, ub)]

    integrality, bounds = np.ones(n), [lower.astype(float), upper.astype(float)]
    if seed % 7 == 0:
        # A row bounds them instead.
        bounds[1][:] = np.inf
        constraints.append(LinearConstraint(np.ones(n), ub=upper.sum()))
    elif seed % 7 == 1:
        integrality[lower == upper] = 0
    elif seed % 7 == 2:
        integrality[lower > 0] = 3
    c = random.integers(-50, 50, n) / random.choice([1, 100])
    return {"c": c, "integrality": integrality, "bounds": Bounds(*bounds), "constraints": constraints}


def test_agrees_with_scipy_on_300_random_models() -> None:
    statuses: Counter[int] = Counter()
    for seed in range(300):
        model = random_model(seed)
        ours, theirs = (
            mkb.milp(**model),
            optimize.milp(**model, options={"mip_rel_gap": 0, "presolve": False}),
        )
        assert (ours.status, ours.success) == (theirs.status, theirs.success), seed
        assert ours.keys() == theirs.keys(), seed
        statuses[ours.status] += 1
        if ours.x is None:
            assert theirs.x is None and ours.fun is None, seed
            continue
        x, bounds = ours.x, model["bounds"]
        assert ours.fun == pytest.approx(theirs.fun, abs=1e-4), seed
        assert ours.fun == ours.mip_dual_bound == pytest.approx(model["c"] @ x) and ours.mip_gap == 0, seed
        is_off = (model["integrality"] == 3) & (x == 0)
        assert (x == x.round()).all() and (is_off | (bounds.lb <= x) & (x <= bounds.ub)).all(), seed
        for row in model["constraints"]:
            assert (row.lb - 1e-9 <= row.A @ x).all() and (row.A @ x <= row.ub + 1e-9).all(), seed
    assert statuses[0] > 200 and statuses[2] > 10


def solution(*arguments: Any, **named: Any) -> list[float] | None:
    x = mkb.milp(*arguments, **named).x
    return None if x is None else list(x.tolist())


A, UB = [[-1, 1], [3, 2], [2, 3]], [1, 12, 12]


@pytest.mark.parametrize(
    "constraints",
    [
        LinearConstraint(A, -np.inf, UB),
        (A, -np.inf, UB),
        (sparse.coo_matrix(A), [-np.inf] * 3, np.array(UB)),
        [(A, -1e30, UB)],
        [LinearConstraint([row], ub=limit) for row, limit in zip(A, UB)],
        [(row, -np.inf, limit) for row, limit in zip(A, UB)],
        [(-np.array(A), -np.array(UB))],
    ],
)
def test_constraints_come_in_each_form_that_scipy_takes(constraints: Any) -> None:
    theirs = optimize.milp([-1, -3], integrality=[1, 1], constraints=constraints)
    assert theirs.x is not None
    assert solution([-1, -3], integrality=1, constraints=constraints) == theirs.x.round().tolist() == [2, 2]


def test_bounds_of_every_kind() -> None:
    assert solution([1, -1], integrality=True, bounds=(-2.5, [9, 0.1 * 3 / 0.1 - 1e-15])) == [-2, 3]
    assert solution([1, -1], integrality=1, bounds=(10**12, 10**12 + 5)) == [10**12, 10**12 + 5]
    assert solution(1, integrality=1, bounds=(0.2, 0.8)) is None
    assert solution(
        [-1, 1], integrality=[1, 0], bounds=([0, 0.7], [9, 0.7]), constraints=([0.1, 1], 0, 1)
    ) == [3, 0.7]
    assert solution([1, 2], integrality=3, bounds=(4, 6), constraints=([1, 2], 1, 20)) == [4, 0]
    free, chain = Bounds(-np.inf, np.inf), [([1, -1], -2, 2), ([0, 1], -5, 5)]
    assert solution([1, 0], integrality=1, bounds=free, constraints=chain) == [-7, -5]
    assert solution([-1] * 3, integrality=1, bounds=(0, 1e9), constraints=([2, 3, 3], 0, 4)) == [2, 0, 0]
    assert solution([1], integrality=1, constraints=([1], -np.inf, -1)) is None


def test_lower_bounds_are_moved_without_rounding() -> None:
    assert solution([1, 1], integrality=1, bounds=([3, 0], 5), constraints=([0.1, 0.7], 0.3, 0.3)) == [3, 0]
    # What the lower bounds use of this row has 17 digits.
    row = ([0.333333333333333, -0.333333333333333, 1], 1, 1)
    assert solution([-1, 0, 0], integrality=1, bounds=([-37, 0, 0], [0, 0, 1]), constraints=row) == [0, 0, 1]


def test_computed_numbers_stand_for_intervals() -> None:
    def least(c: Any, *constraints: Any) -> float | None:
        return mkb.milp(c, integrality=1, bounds=(0, 1), constraints=iter(constraints)).fun

    assert least([-3, -4, -5], LinearConstraint(np.full(3, 40) / 60, ub=2)) == -12
    assert least([-1] * 6, LinearConstraint(np.full(6, 1 / 6), ub=1)) == -6
    three_with_a_mean_of_7 = (
        LinearConstraint(np.array([7, 7, 7, 1, 1]) / 3, lb=7),
        LinearConstraint([[1] * 5], 3, 3),
    )
    assert least([-12, -7, -9, -4, -15], *three_with_a_mean_of_7) == -28
    tenths = np.array([0.1, 0.2, 0.3], np.float32)
    assert least([-1] * 3, LinearConstraint(tenths, ub=0.6)) == least([-1] * 3, (tenths, 0, 0.6)) == -3
    assert least([-1, -1], ([5e9, 5e9 + 0.01], 0, 1e10)) == -1


def test_variables_without_bounds() -> None:
    assert mkb.milp([7, 9, 4], integrality=1, constraints=LinearConstraint([[3, 5, 2]], lb=31)).fun == 57
    unbounded = mkb.milp([1, -1], integrality=1, constraints=([1, -1], -np.inf, 3))
    assert (unbounded.status, unbounded.success, unbounded.x) == (3, False, None)
    assert solution([1, -1], integrality=1, bounds=zip((-1, 4), (2, 2**31))) == [-1, 2**31]


def medium_model(seed: int) -> dict[str, Any]:
    """Whole numbers with any bounds, and continuous variables for overtime, for a worst case and for a balance."""
    random = np.random.default_rng(seed)
    n, m = int(random.integers(12, 31)), int(random.integers(2, 6))
    kinds = random.choice(5, n, p=[0.6, 0.15, 0.1, 0.1, 0.05])
    lower, upper = np.array([0, -3, 0, 0, -np.inf])[kinds], np.array([1, 4, np.inf, 1e9, 2])[kinds]
    point = np.clip(random.integers(-1, 3, n), lower, upper)
    a = random.integers(1, 60, (m, n)) * np.where(kinds == 4, -1, 1) / random.choice([1, 10])
    c = -random.integers(-10, 60, n) * np.where(kinds == 4, -1, 1)
    rows = [
        (np.append(row, -np.eye(m + 3)[i] * random.choice([0, 1, 2.5])), -np.inf, row @ point + 7)
        for i, row in enumerate(a)
    ]
    signed = random.integers(-9, 10, (4, n))
    for scenario in signed[: 3 * (seed % 2)]:
        rows.append((np.append(-scenario, np.eye(m + 3)[m]), -np.inf, 0))
    rows.append((np.append(signed[3], [0] * m + [0, -4, 0]), 3, 3))
    rows.append((np.append(signed[2], [0] * m + [0, 1.05, -1]), 0, 0))
    return {
        "c": np.concatenate([c, random.integers(2, 90, m) / 2, [-(seed % 2), 0, 0.5]]),
        "integrality": [1] * n + [0] * (m + 3),
        "bounds": Bounds(
            [*lower, *[0] * m, -np.inf, -30, -np.inf],
            [*upper, *random.choice([np.inf, 20.5], m), np.inf, 45, 99],
        ),
        "constraints": [LinearConstraint(*row) for row in rows],
    }


def test_agrees_with_scipy_on_medium_models_with_variables_of_any_kind() -> None:
    statuses: Counter[int] = Counter()
    seeds = range(int(os.environ.get("MKB_MODELS", "60")))
    for seed in seeds:
        model = medium_model(seed)
        ours, theirs = mkb.milp(**model), optimize.milp(**model, options={"mip_rel_gap": 0})
        statuses[ours.status] += 1
        # HiGHS gives 4 for "infeasible or unbounded".
        assert ours.status == theirs.status or (theirs.status == 4 and ours.status > 1), seed
        if ours.x is not None:
            assert ours.fun == pytest.approx(theirs.fun, abs=1e-4) == model["c"] @ ours.x, seed
            assert (model["bounds"].lb <= ours.x).all() and (ours.x <= model["bounds"].ub).all(), seed
            for row in model["constraints"]:
                # The check itself is in doubles, and some items pass 10⁹.
                rounding = 1e-9 + 1e-15 * (abs(row.A) @ abs(ours.x))
                assert row.lb - rounding <= row.A @ ours.x <= row.ub + rounding, seed
    assert statuses[0] > 0.7 * len(seeds)


def test_limits_and_gaps(capsys: pytest.CaptureFixture[str]) -> None:
    profits, weights, capacities = hard()
    model: Any = {"c": -profits, "integrality": 1, "bounds": (0, 1), "constraints": (weights, 0, capacities)}
    stopped = mkb.milp(**model, options={"work_limit": 3e7, "disp": True, "presolve": True})
    assert (stopped.status, stopped.success) == (1, False) and capsys.readouterr().out
    assert stopped["mip_dual_bound"] < stopped["fun"] == -profits @ stopped["x"] and stopped["mip_gap"] > 0
    assert mkb.milp(**model, options={"time_limit": 0}).status == 1
    assert mkb.milp(**model, options={"node_limit": 0}).status == 1
    early = mkb.milp(**model, options={"mip_rel_gap": 0.2})
    assert early.success and 0 < early["mip_gap"] <= 0.2
    assert pickle.loads(pickle.dumps(early)).fun == early.fun
    with pytest.warns(RuntimeWarning, match="speed"):
        mkb.milp([1], integrality=1, bounds=(0, 1), options={"speed": 11})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"integrality": None, "constraints": ([1, 2], 1, 2)},
            "item 0 is continuous, and shares a row with item 1",
        ),
        ({"integrality": [1, 4]}, r"integrality\[1\]"),
        ({"integrality": [1, 1, 1]}, r"integrality must have the shape \(2,\)"),
        ({"integrality": 3, "bounds": (-1, 1)}, "semi-integer"),
        ({"bounds": (0, math.nan)}, r"bounds.ub\[0\]"),
        ({"bounds": 1}, "`bounds` must be"),
        ({"c": [1, math.inf]}, r"c\[1\] must be finite"),
        ({"c": []}, "at least one"),
        ({"constraints": ([1, 1, 1], 0, 1)}, "constraints.A must have rows of 2"),
        ({"constraints": ([1, math.nan], 0, 1)}, "finite"),
        ({"constraints": [([1, 1], 0, [1, 2])]}, r"constraints\[0\].ub"),
        ({"c": None}, "^`c` must be a one-dimensional"),
        ({"c": sparse.coo_array([[1, 2]])}, "^`c` must be a dense array"),
        ({"bounds": 10}, "^`bounds` must be convertible"),
        ({"bounds": ([0, 0], [1, 1, 1])}, "must be broadcastable"),
        ({"bounds": (0, ["1", 1])}, "must contain reals.*bounds.ub"),
        ({"constraints": ([[1, 2, 3]], 0, 1)}, "^The shape of `A`"),
        ({"constraints": [7]}, r"constraints\[0\] must be"),
        ({"options": {"time_limit": -1}}, "time_limit"),
    ],
)
def test_other_models_are_refused_by_name(changes: dict[str, Any], message: str) -> None:
    model: dict[str, Any] = {"c": [1, -1], "integrality": 1, "bounds": (0, 1)}
    with pytest.raises(ValueError, match=message):
        mkb.milp(**model | changes)
