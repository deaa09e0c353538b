"""Proven bounds on the item count of the multidimensional knapsack, and an exact solver.

The problem is to maximise `profits @ x` over binary `x` with `weights @ x <= capacities`.

>>> import mkb
>>> mkb.solve([5, 3, 3], [[2, 1, 1]], [2]).value
6

A `Solver` also takes rows of any kind and items with any bounds. `milp` takes SciPy's arguments.
"""

from ._library import UnboundedError
from ._library import lib as _lib
from ._milp import MilpResult, milp
from ._one_call import bounds, range_once, solve
from ._results import CountRange, Fixings, Items, Ranking, Result, Row, Solution, ValueBound
from ._solver import Solver

__version__: str = _lib.mkb_version().decode()

__all__ = [
    "CountRange",
    "Fixings",
    "Items",
    "MilpResult",
    "Ranking",
    "Result",
    "Row",
    "Solution",
    "Solver",
    "UnboundedError",
    "ValueBound",
    "bounds",
    "milp",
    "range_once",
    "solve",
]
