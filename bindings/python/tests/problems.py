"""Problems that the tests share."""

import itertools
from typing import Any

import mkb
import numpy as np
from numpy.typing import NDArray

Arrays = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]


def tiny() -> Arrays:
    """Its one optimum is items 1 and 2, worth 6. Item 0 alone is worth 5."""
    return np.array([5, 3, 3]), np.array([[2, 1, 1], [1, 2, 1]]), np.array([2, 3])


def correlated(n: int, m: int, seed: int) -> Arrays:
    random = np.random.default_rng(seed)
    weights = random.integers(1, 1000, (m, n))
    return weights.sum(axis=0) // m + random.integers(0, 500, n), weights, weights.sum(axis=1) // 2


def hard() -> Arrays:
    """A problem that no test could wait for."""
    return correlated(300, 20, 1)


def general() -> mkb.Solver:
    """Maximise 5a + 3b + 3c with 2a + b + c <= 7 and a - c = 1. The optimum is 19, at (2, 2, 1)."""
    solver = mkb.Solver([5, 3, 3], quantities=[3, 4, 1])
    solver.add_row([2, 1, 1], upper=7)
    solver.add_row([-1, 1], items=[2, 0], lower=1, upper=1)
    return solver


def feasible(problem: Arrays) -> NDArray[np.int64]:
    """Every solution, as a row."""
    profits, weights, capacities = problem
    choices = np.array(list(itertools.product([0, 1], repeat=len(profits))))
    solutions: NDArray[np.int64] = choices[(choices @ weights.T <= capacities).all(axis=1)]
    return solutions


def taken(result: mkb.Result | mkb.Solution) -> list[int]:
    assert result.x is not None
    return list(result.x.tolist())
