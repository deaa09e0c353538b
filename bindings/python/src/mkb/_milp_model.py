"""The arguments of `scipy.optimize.milp`, read into a model over integers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._numbers import Array, Number, array, exact_value, place, vector
from ._rows import limits, matrix, sparse

CONTINUOUS, INTEGER, SEMI_CONTINUOUS, SEMI_INTEGER = range(4)
# SciPy takes a bound from here on for none.
INFINITE = 1e20

# An infinity, or else an exact number. Only a continuous variable is fixed at a fraction.
Bound = int | Fraction | float


@dataclass(frozen=True)
class Constraint:
    items: NDArray[np.int32]
    weights: Array
    lower: Number
    upper: Number


@dataclass(frozen=True)
class Model:
    costs: Array
    lower: list[Bound]
    upper: list[Bound]
    rows: list[Constraint]
    semi_integers: dict[int, Bound]
    """The least value of each, other than 0. `lower` allows for 0."""


def read_model(c: object, integrality: object, bounds: Any, constraints: Any) -> Model:
    costs = vector("c", np.atleast_1d(array("c", c)))
    if len(costs) == 0:
        raise ValueError("c must have at least one entry")
    require("c", costs, np.isfinite(costs), "finite")
    kinds = spread("integrality", 0 if integrality is None else integrality, len(costs))
    require("integrality", kinds, np.isin(kinds, range(4)), "0, 1, 2 or 3")
    model = Model(costs, [], [], list(read_constraints(constraints, len(costs))), {})
    for item, (kind, lower, upper) in enumerate(zip(kinds.tolist(), *read_bounds(bounds, len(costs)))):
        is_fixed = kind == CONTINUOUS and lower == upper
        if kind in (CONTINUOUS, SEMI_CONTINUOUS) and not is_fixed:
            raise ValueError(f"x[{item}] is continuous, and mkb takes only integers: see `integrality`")
        if not is_fixed:
            lower = lower if isinstance(lower, float) else math.ceil(lower)
            upper = upper if isinstance(upper, float) else math.floor(upper)
        if kind == SEMI_INTEGER:
            if lower < 0:
                raise ValueError(f"x[{item}] is semi-integer, and its lower bound is negative")
            if lower > upper or lower == math.inf:
                upper = 0
            elif lower > 1:
                model.semi_integers[item] = lower
            lower = 0
        model.lower.append(lower)
        model.upper.append(upper)
    return model


def require(name: str, entries: Array, holds: Array, what: str) -> None:
    for index in np.flatnonzero(~holds)[:1]:
        raise ValueError(f"{place(name, [int(index)])} must be {what}, and is {entries[index]}")


def spread(name: str, values: object, length: int) -> Array:
    """One number stands for all."""
    entries = array(name, values)
    entries = vector(name, np.full(length, entries.flat[0]) if entries.size == 1 else entries, length)
    require(name, entries, ~np.isnan(entries), "a number")
    return entries


def read_bounds(bounds: Any, n: int) -> list[list[Bound]]:
    if bounds is None:
        bounds = (0, math.inf)
    elif hasattr(bounds, "lb"):
        bounds = (bounds.lb, bounds.ub)
    elif not hasattr(bounds, "__len__") or len(bounds) not in (1, 2):
        raise ValueError("bounds must be a Bounds, or the pair (lb, ub)")
    ends = (spread(f"bounds.{name}", end, n) for name, end in zip(("lb", "ub"), (*bounds, math.inf)))
    return [
        [math.inf * end if abs(end) >= INFINITE else exact_value(end) for end in side.tolist()]
        for side in ends
    ]


def is_limit(value: Any) -> bool:
    """Whether this is an `lb` or a `ub`, and not a whole constraint."""
    if isinstance(value, list | tuple):
        return all(np.isscalar(entry) for entry in value)
    return not hasattr(value, "lb")


def read_constraints(given: Any, n: int) -> Iterator[Constraint]:
    expected = "a LinearConstraint, the tuple (A, lb, ub), or a sequence of those"
    if given is None:
        return
    if not hasattr(given, "lb") and not hasattr(given, "__len__"):
        raise ValueError(f"constraints must be {expected}")
    is_single = hasattr(given, "lb") or (len(given) == 3 and is_limit(given[1]) and is_limit(given[2]))
    for index, constraint in enumerate([given] if is_single else given):
        name = "constraints" if is_single else f"constraints[{index}]"
        if hasattr(constraint, "lb") and hasattr(constraint, "A"):
            constraint = (constraint.A, constraint.lb, constraint.ub)
        if not isinstance(constraint, list | tuple) or len(constraint) not in (1, 2, 3):
            raise ValueError(f"{name} must be {expected}")
        a, lb, ub = list(constraint) + [-math.inf, math.inf][len(constraint) - 1 :]
        rows = sparse(matrix(f"{name}.A", a, n))
        if not np.isfinite(rows.weights).all():
            raise ValueError(f"{name}.A must hold only finite numbers")
        ends = (
            spread(f"{name}.{side}", end, rows.shape[0]).tolist() for side, end in (("lb", lb), ("ub", ub))
        )
        for (items, weights), lower, upper in zip(rows, *ends):
            lower, upper = None if lower <= -INFINITE else lower, None if upper >= INFINITE else upper
            if (lower, upper) != (None, None):
                yield Constraint(items, weights, *limits(lower, upper))
