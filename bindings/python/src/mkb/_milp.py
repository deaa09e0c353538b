"""`scipy.optimize.milp` for models of integers."""

import math
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import UnboundedError
from ._numbers import INT32_MAX, Array, Numbers, array, doubles, require, spread, vector
from ._one_call import answer
from ._problem import add_row
from ._results import Result
from ._rows import limits, matrix, sparse
from ._settings import limit
from ._solver import Solver

LIMITS = ("time_limit", "work_limit", "memory_limit", "threads")
OPTIONS = ("disp", "presolve", "node_limit", "mip_rel_gap", "mip_abs_gap", "feasibility_tolerance", *LIMITS)

CONTINUOUS, INTEGER, SEMI_CONTINUOUS, SEMI_INTEGER = range(4)
# SciPy takes a bound from here on for none.
INFINITE = 1e20

CONSTRAINTS_RULE = (
    "`constraints` (or each element within `constraints`) must be a LinearConstraint or a tuple (A, lb, ub)"
)

# SciPy's statuses.
ENDINGS = {
    "ok": (0, "Optimization terminated successfully."),
    "stopped": (1, "A limit was reached."),
    "no_solution": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
}


class MilpResult(dict[str, Any]):
    """Like SciPy's `OptimizeResult`, a dict whose keys are attributes too."""

    status: int
    """0 if `x` is optimal or within the gap, 1 at a limit, 2 if there is no solution, and 3 if unbounded."""
    success: bool
    message: str
    x: NDArray[np.float64] | None
    fun: float | None
    mip_node_count: int | None
    mip_dual_bound: float | None
    mip_gap: float | None

    def __init__(self, *entries: Any, **named: Any) -> None:
        super().__init__(*entries, **named)
        self.__dict__ = self

    def __reduce__(self) -> tuple[Any, ...]:
        return MilpResult, (dict(self),)


def milp(
    c: Numbers,
    *,
    integrality: Numbers | None = None,
    bounds: object = None,
    constraints: object = None,
    options: Mapping[str, Any] | None = None,
) -> MilpResult:
    """Minimises `c @ x`, with the arguments and the result of `scipy.optimize.milp`.

    A continuous variable has to be defined by an equation, or to share no row with another. Rows have no
    tolerance, and `mip_rel_gap` is 0 by default. Ctrl-C raises a KeyboardInterrupt whose `result` holds what was found.
    """
    options = options or {}
    if unknown := [name for name in options if name not in OPTIONS]:
        warnings.warn(f"mkb.milp ignores the options {unknown}", RuntimeWarning, stacklevel=2)
    costs = read_costs(c)
    n = len(costs)
    kinds = read_kinds(0 if integrality is None else integrality, n)
    given_bounds, is_semi = read_bounds(bounds), kinds >= SEMI_CONTINUOUS
    with refused_as("`bounds.lb` and `bounds.ub` must contain reals and have an entry for each variable"):
        lower, upper = (
            with_infinities(spread(f"bounds.{name}", end, n)) for name, end in zip(("lb", "ub"), given_bounds)
        )
    require(
        "the lower bound of a semi-integer or semi-continuous x", lower, ~is_semi | (lower >= 0), "0 or more"
    )
    is_never_on = is_semi & ((lower > upper) | (lower == math.inf))
    switched = np.flatnonzero(is_semi & (lower > 0) & ~is_never_on)
    least, upper = np.where(is_semi, 0, lower), np.where(is_never_on, 0, upper)

    def with_switches(entries: Array, value: int) -> Array:
        return np.append(entries, np.full(len(switched), value, entries.dtype))

    solver = Solver(with_switches(-costs, 0), feasibility_tolerance=options.get("feasibility_tolerance") or 0)
    solver._note_precision(c, *given_bounds)
    is_empty = bool((least == math.inf).any() or (upper == -math.inf).any())
    if not is_empty:
        continuous = with_switches(kinds % 2 == CONTINUOUS, False)
        solver.set_items(lower=with_switches(least, 0), upper=with_switches(upper, 1), continuous=continuous)
    if not all([add_constraint(solver, n, *named) for named in read_constraints(constraints)]) or is_empty:  # noqa: C419
        return ending("no_solution")
    add_switches(solver, switched, lower[switched], upper[switched])
    solver.set_option("closing_lp.on", 0)  # The result holds no range.
    solver.set_limits(**{name: options.get(name) for name in LIMITS})
    solver.set_gap(absolute=options.get("mip_abs_gap") or 0, relative=options.get("mip_rel_gap") or 0)
    if options.get("disp"):
        solver.set_log(print)
    if options.get("node_limit") is not None:
        most_nodes = limit("node_limit", options["node_limit"])
        solver.set_callback(lambda running: running.statistic("nodes") >= most_nodes)
    try:
        return answer(solver, Solver.solve, lambda result: present(result, n, solver.statistic("nodes")))
    except UnboundedError:
        return ending("unbounded")


def with_infinities(ends: Array) -> Array:
    return np.where(np.abs(ends) >= INFINITE, np.copysign(math.inf, ends), doubles("bounds", ends))


@contextmanager
def refused_as(rule: str) -> Iterator[None]:
    """Programs that were written for SciPy expect a ValueError that starts with its words."""
    try:
        yield
    except (TypeError, ValueError) as error:
        raise ValueError(f"{rule}. Here {error}") from None


def require_dense(rule: str, *given: object) -> None:
    if any(hasattr(values, "tocoo") for values in given):
        raise ValueError(rule)


def read_costs(c: Numbers) -> Array:
    require_dense("`c` must be a dense array", c)
    with refused_as("`c` must be a one-dimensional array of finite numbers with an entry for each variable"):
        costs = vector("c", np.atleast_1d(array("c", c)))
        if len(costs) == 0:
            raise ValueError("c must have at least one entry")
        require("c", costs, np.isfinite(costs), "finite")
    return costs


def read_kinds(integrality: Numbers, n: int) -> Array:
    require_dense("`integrality` must be a dense array", integrality)
    with refused_as("`integrality` must contain integers 0-3 and be broadcastable to `c.shape`"):
        kinds = spread("integrality", integrality, n)
        require("integrality", kinds, np.isin(kinds, range(4)), "0, 1, 2 or 3")
    return kinds


def read_bounds(bounds: Any) -> tuple[Any, Any]:
    if hasattr(bounds, "lb"):
        return bounds.lb, bounds.ub
    ends = (0,) if bounds is None else tuple(bounds) if isinstance(bounds, Iterable) else ()
    if len(ends) not in (1, 2):
        raise ValueError("`bounds` must be convertible into an instance of Bounds, as the pair (lb, ub) is")
    require_dense("Lower and upper bounds must be dense arrays.", *ends)
    with refused_as("`lb`, `ub`, and `keep_feasible` must be broadcastable"):
        np.broadcast_shapes(*map(np.shape, ends))
    return ends[0], (*ends, math.inf)[1]


def is_limit(value: Any) -> bool:
    """Whether this is an `lb` or a `ub`, and not a whole constraint."""
    if isinstance(value, list | tuple):
        return all(np.isscalar(entry) for entry in value)
    return not hasattr(value, "lb")


def read_constraints(given: Any) -> list[tuple[str, Any]]:
    """Each constraint with its name in messages."""
    if given is None or hasattr(given, "lb"):
        return [] if given is None else [("constraints", given)]
    parts = list(given) if isinstance(given, Iterable) else None
    if parts is None or (len(parts) == 3 and is_limit(parts[1]) and is_limit(parts[2])):
        return [("constraints", parts)]
    return [(f"constraints[{index}]", part) for index, part in enumerate(parts)]


def add_constraint(solver: Solver, n: int, name: str, constraint: Any) -> bool:
    """Returns False if a row has an infinite limit that nothing reaches."""
    if is_scipys := hasattr(constraint, "lb") and hasattr(constraint, "A"):
        constraint = (constraint.A, constraint.lb, constraint.ub)
    if not isinstance(constraint, list | tuple) or len(constraint) not in (1, 2, 3):
        raise ValueError(f"{CONSTRAINTS_RULE}. Here {name} must be one, and is not")
    a, lb, ub = list(constraint) + [-math.inf, math.inf][len(constraint) - 1 :]
    with refused_as("The shape of `A` must be (len(b_l), len(c))"):
        rows = sparse(matrix(f"{name}.A", a, n))
    if not np.isfinite(rows.weights).all():
        raise ValueError(f"{name}.A must hold only finite numbers")
    with refused_as(CONSTRAINTS_RULE):
        lower, upper = (
            spread(f"{name}.{side}", end, rows.shape[0]) for side, end in (("lb", lb), ("ub", ub))
        )
    if (lower == math.inf).any() or (upper == -math.inf).any():
        return False
    solver._note_precision(a, lb, ub)
    # A LinearConstraint makes doubles of its numbers, so their type shows only in their bits.
    if is_scipys and any(map(was_single, (rows.weights, lower, upper))):
        solver.set_option("single_precision", 1)
    for (items, weights), least, most in zip(rows, lower.tolist(), upper.tolist()):
        if least > -INFINITE or most < INFINITE:
            sides = limits(least if least > -INFINITE else None, most if most < INFINITE else None)
            add_row(solver._handle, items, weights, *sides)
    return True


def was_single(entries: Array) -> bool:
    """Whether these doubles have the 24 bits of single precision, and one needs nearly all of them for a long fraction."""
    fractions = entries[np.isfinite(entries) & (entries != np.floor(entries))].astype(np.float64)
    bits = fractions.view(np.uint64)
    return bool(
        len(bits) and not (bits % 2**29).any() and (bits % 2**33).any() and (fractions * 128 % 1).any()
    )


def add_switches(solver: Solver, items: Array, lower: Array, upper: Array) -> None:
    """A semi-integer or semi-continuous item is 0 or lies between its bounds, as a 0-1 item of its own says."""
    if np.isinf(upper).any():
        upper = np.where(np.isinf(upper), solver.quantities()[items], upper)
        require(
            "the upper bound of a semi-integer x", upper, upper < INT32_MAX, "finite, or follow from one row"
        )
    for switch, (item, least, most) in enumerate(zip(items, lower, upper), solver.shape[1] - len(items)):
        solver.add_row([1, -least], items=[item, switch], lower=0)
        solver.add_row([1, -most], items=[item, switch], upper=0)


def ending(name: str) -> MilpResult:
    status, message = ENDINGS[name]
    figures = dict.fromkeys(("x", "fun", "mip_node_count", "mip_dual_bound", "mip_gap"))
    return MilpResult(status=status, success=status == 0, message=message, **figures)


def present(result: Result, n: int, nodes: int) -> MilpResult:
    found = ending(result.status)
    if result.upper_bound is None:
        return found
    bound = float(0 - result.upper_bound)
    found.update(mip_node_count=nodes, mip_dual_bound=bound)
    if result.x is not None and result.value is not None:
        x, fun = result.x[:n].astype(float), float(0 - result.value)
        bound = fun if result.optimal else bound
        gap = 0.0 if bound == fun else (fun - bound) / abs(fun) if fun else math.inf
        found.update(x=x, fun=fun, mip_dual_bound=bound, mip_gap=gap)
    return found
