"""What calls return."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._library import Status
from ._numbers import Array, Number


class CountRange(NamedTuple):
    """The counts from `lower` to `upper`, both included. It is false if it is empty.

    An end of `-2**31` or `2**31 - 1` stands for no limit.
    """

    lower: int
    upper: int

    def __contains__(self, count: Any) -> bool:
        return bool(self.lower <= count <= self.upper)

    def __bool__(self) -> bool:
        return self.lower <= self.upper


@dataclass(frozen=True, eq=False)
class Solution:
    """`x[j]` is how often item `j` is taken, in floats if one is a fraction. `value` is an int if all values are."""

    value: Number
    x: Array


@dataclass(frozen=True, eq=False)
class Result:
    """What is known after a call. All of it holds, whatever ended the call."""

    status: Status
    """"ok"; "stopped" by a limit or the callback; or "no_solution" if it is proven that none is wanted."""
    value: Number | None
    """The value of `x`: an int if all profits are whole."""
    x: Array | None
    """How often the best known solution takes each item, in floats if one is a fraction. None if there is no such solution."""
    range: CountRange
    """It holds the count of every wanted solution."""
    upper_bound: Number | None
    """No wanted solution is worth more. None if none is wanted."""
    optimal: bool
    """Whether `x` is proven optimal."""
    range_exact: bool
    """Whether wanted solutions attain both ends of the range, or none exist."""


@dataclass(frozen=True)
class Fixings:
    """`fixed[j]` is how often every wanted solution takes item `j`. Other items are left out."""

    status: Status
    fixed: dict[int, int]


@dataclass(frozen=True, eq=False)
class Ranking:
    """Distinct solutions, the best first."""

    status: Status
    solutions: list[Solution]


@dataclass(frozen=True, eq=False)
class ValueBound:
    """A proven upper bound, which is `-inf` for an infeasible relaxation. The arrays are approximate."""

    status: Status
    value: float
    multipliers: NDArray[np.float64] | None = None
    """The duals of the LP, or the weights of a surrogate row."""
    x: NDArray[np.float64] | None = None
    """The solution of the LP."""


@dataclass(frozen=True, eq=False)
class Items:
    """The bounds of each item as they were stated, with infinities for none, and two masks."""

    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    continuous: NDArray[np.bool_]
    counted: NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Row:
    """`lower <= weights @ x[items] <= upper`, where None is no limit."""

    items: NDArray[np.int32]
    weights: Array
    lower: Number | None
    upper: Number | None
