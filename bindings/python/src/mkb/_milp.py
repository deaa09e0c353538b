"""`scipy.optimize.milp` for bounded integer models."""

import math
import warnings
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._implied_bounds import tighten, width
from ._milp_model import Model, read_model
from ._numbers import INT32_MAX, Array, Number, Numbers, exact_value, number, vector
from ._one_call import answer
from ._problem import add_row
from ._results import Result
from ._settings import limit
from ._solver import Solver

LIMITS = ("time_limit", "work_limit", "memory_limit", "threads")
OPTIONS = ("disp", "presolve", "node_limit", "mip_rel_gap", "mip_abs_gap", *LIMITS)

# SciPy's statuses.
ENDINGS = {
    "ok": (0, "Optimization terminated successfully."),
    "stopped": (1, "A limit was reached."),
    "no_solution": (2, "The problem is infeasible."),
}


class MilpResult(dict[str, Any]):
    """Like SciPy's `OptimizeResult`, a dict whose keys are attributes too."""

    status: int
    """0 if `x` is optimal or within the gap, 1 if a limit was reached, and 2 if the model is infeasible."""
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

    Each variable must be an integer or fixed, and bounded by `bounds` or by the rows. Rows have no tolerance,
    and `mip_rel_gap` is 0 by default. Ctrl-C raises a KeyboardInterrupt whose `result` holds what was found.
    """
    options = options or {}
    if unknown := [name for name in options if name not in OPTIONS]:
        warnings.warn(f"mkb.milp ignores the options {unknown}", RuntimeWarning, stacklevel=2)
    model = read_model(c, integrality, bounds, constraints)
    if not tighten(model):
        return ending("no_solution")
    solver = shifted_solver(model)
    solver.set_limits(**{name: options.get(name) for name in LIMITS})
    solver.set_gap(absolute=options.get("mip_abs_gap") or 0, relative=options.get("mip_rel_gap") or 0)
    if options.get("disp"):
        solver.set_log(print)
    if options.get("node_limit") is not None:
        most_nodes = limit("node_limit", options["node_limit"])
        solver.set_callback(lambda running: running.statistic("nodes") >= most_nodes)
    return answer(solver, Solver.solve, lambda result: present(model, result, solver.statistic("nodes")))


def at_lower_bounds(model: Model, items: Array, weights: Array) -> int | Fraction:
    ends = ((weight, model.lower[item]) for item, weight in zip(items.tolist(), weights.tolist()))
    return sum(exact_value(weight) * Fraction(end) for weight, end in ends if end)


def exact_terms(total: int | Fraction) -> list[Number]:
    """Numbers that the library reads exactly, and that add up to `total`."""
    term = number("a lower bound's share", float(total))
    return [term, *exact_terms(total - exact_value(term))] if term else []


def shifted_solver(model: Model) -> Solver:
    """The library's items start at 0, so item `j` stands for `x[j] - lower[j]`.

    Moving a row's limits would round them. So items that are fixed at 1 carry what the lower bounds add to
    each row and to the cost. They follow the variables and a switch for each semi-integer.
    """
    n, switches = len(model.costs), len(model.semi_integers)
    widths = [width(model, item) for item in range(n)]
    if sum(widths) >= INT32_MAX:
        item = widths.index(max(widths))
        if widths[item] == math.inf:
            raise ValueError(f"x[{item}] has no finite bounds, and no row implies any: see `bounds`")
        raise ValueError(
            f"the variables' ranges sum to 2**31 - 1 or more; that of x[{item}] is {widths[item]}"
        )
    is_shifted = any(model.lower)
    offsets = [
        exact_terms(at_lower_bounds(model, row.items, row.weights)) if is_shifted else []
        for row in model.rows
    ]
    constant = exact_terms(at_lower_bounds(model, np.arange(n), model.costs)) if is_shifted else []
    ones = range(n + switches, n + switches + max(map(len, [constant, *offsets])))

    costs = model.costs.tolist() + [0] * switches + constant + [0] * (len(ones) - len(constant))
    profits = vector("c", [-cost for cost in costs])
    solver = Solver(profits, quantities=[*map(int, widths), *[1] * (ones.stop - n)])
    for row, offset in zip(model.rows, offsets):
        items, weights = row.items, row.weights
        if offset:
            items = np.concatenate([items, np.array(ones[: len(offset)], np.int32)])
            weights = vector("A", weights.tolist() + offset)
        add_row(solver._handle, items, weights, row.lower, row.upper)
    for switch, (item, least) in enumerate(model.semi_integers.items(), n):
        start = int(model.lower[item])
        solver.add_row([1, -int(least)], items=[item, switch], lower=-start)
        solver.add_row([1, -int(model.upper[item])], items=[item, switch], upper=-start)
    if ones:
        solver.restrict(dict.fromkeys(ones, 1))
    return solver


def ending(name: str) -> MilpResult:
    status, message = ENDINGS[name]
    figures = dict.fromkeys(("x", "fun", "mip_node_count", "mip_dual_bound", "mip_gap"))
    return MilpResult(status=status, success=status == 0, message=message, **figures)


def present(model: Model, result: Result, nodes: int) -> MilpResult:
    found = ending(result.status)
    if result.upper_bound is None:
        return found
    bound = float(0 - result.upper_bound)
    found.update(mip_node_count=nodes, mip_dual_bound=bound)
    if result.x is not None and result.value is not None:
        x, fun = result.x[: len(model.lower)] + np.array(model.lower, float), float(0 - result.value)
        bound = fun if result.optimal else bound
        gap = 0.0 if bound == fun else (fun - bound) / abs(fun) if fun else math.inf
        found.update(x=x, fun=fun, mip_dual_bound=bound, mip_gap=gap)
    return found
